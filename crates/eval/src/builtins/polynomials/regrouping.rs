//! Other groupings of a rational expression.

use std::collections::BTreeSet;

use hensel_algebra::eliminate::Formulas;
use hensel_algebra::rational::MAIN;
use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Ring};

use crate::builtins::{Builtin, function};
use crate::call::Call;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("xthru", "expr"),
        "As one quotient, with nothing multiplied out.",
        ["xthru(1/(x+1)+y)", "((x+1)*y+1)/(x+1)"],
        |call| {
            call.each(|expr| {
                call.algebra().over_one_bar(expr).and_then(|[above, below]| call.algebra().quotient(above, below))
            })
        },
    ),
    function(
        ("multthru", "factor, expr?"),
        "Multiplies each term of a sum or an equation by a factor; of one product, those of its greatest sum by \
        the rest.",
        ["multthru(x,1/x+y)", "x*y+1"],
        |call| match call.args.len() {
            1 => call.each(|expr| call.algebra().distribute(expr, false)),
            _ => call.each_of(1, &|expr| Ok(call.algebra().through_terms(call.scalar(0)?, expr)?)),
        },
    ),
    function(
        ("distrib", "expr"),
        "Multiplies out the sums that are factors, and goes no deeper.",
        ["distrib((a+b)*(x+1)^2)", "b*(x+1)^2+a*(x+1)^2"],
        |call| call.each(|expr| call.algebra().distribute(expr, true)),
    ),
    function(
        ("combine", "expr"),
        "Joins the terms that have the same denominator.",
        ["combine(a/x+b/x+y)", "y+(b+a)/x"],
        |call| call.each(|expr| call.algebra().combine(expr)),
    )
    .also(&["rncombine"]),
    function(
        ("horner", "expr, variables..."),
        "Nested by Horner's rule, the variable named first outermost.",
        ["horner(x^3+2*x^2+5,x)", "x^2*(x+2)+5"],
        |call| {
            let ratvars = Vec::from_iter(call.ranked(1)?.ratvars.iter().rev().cloned());
            let algebra =
                if call.args.len() > 1 { Algebra { ratvars: &ratvars, ..call.algebra() } } else { call.algebra() };
            call.each(|expr| algebra.as_exact_as(algebra.horner(expr)?, [expr].into_iter()))
        },
    ),
    function(
        ("expandwrt", "expr, variables..."),
        "Multiplies out only what holds the variables.",
        ["expandwrt((a+b)*(x+1)^2,x)", "(b+a)*x^2+2*(b+a)*x+b+a"],
        |call| {
            let named = BTreeSet::from_iter(&call.args[1..]);
            call.each(|expr| {
                call.algebra().expand_partly(expr, &|part, _| !part.any_part(&|inner| named.contains(inner)))
            })
        },
    ),
    function(
        ("collectterms", "expr, variables..."),
        "Joins the terms that have the same powers of the variables.",
        ["collectterms(a*x+b*x+1,x)", "(b+a)*x+1"],
        |call| call.each(|expr| call.gathered(expr, true, |coefficient| Ok(coefficient.clone()))),
    ),
    function(
        ("facsum", "expr, variables..."),
        "Expanded in the variables, with factored coefficients.",
        ["facsum(a^2*x-x+a,x)", "(a-1)*(a+1)*x+a"],
        |call| {
            call.each(|expr| {
                let algebra = call.algebra();
                let (above, below) = algebra.split_quotient(&algebra.ratsimp(expr)?)?;
                let [above, below] = [above, below]
                    .map(|part| call.gathered(&algebra.expand(&part)?, true, |part| call.factors_of(part)));
                algebra.quotient(above?, below?)
            })
        },
    ),
    function(
        ("factorout", "expr, variables..."),
        "Expanded in all other variables, with factored coefficients.",
        ["factorout(a*x^2-a+x,x)", "a*(x-1)*(x+1)+x"],
        |call| call.each(|expr| call.gathered(&call.algebra().expand(expr)?, false, |part| call.factors_of(part))),
    ),
    function(
        ("factorsum", "expr"),
        "Factors; then, within each factor, each group of terms that shares no variable with the others.",
        ["factorsum(x^2+2*x*y+y^2+a*z+b*z)", "(b+a)*z+(y+x)^2"],
        |call| {
            call.each(|expr| {
                let algebra = call.algebra();
                let factor = |factor: &Expr| {
                    algebra.power(call.in_groups(factor.split_power().0)?, factor.split_power().1.clone())
                };
                algebra.product(call.factors_of(expr)?.factors().iter().map(factor).collect::<Result<_>>()?)
            })
        },
    ),
    function(
        ("polydecomp", "p, x"),
        "Polynomials that compose to `p`, the outermost first.",
        ["polydecomp(x^4+2*x^3+x^2+5,x)", "[x^2+5,x^2+x]"],
        |call| {
            let ring = Ring::in_main(&call.algebra().plain(), &[call.scalar(0)?], call.variable(1)?)?;
            let whole = call.pure_polynomial(&ring, 0)?;
            let mut parts = Formulas { fractions: &ring.fractions, main: MAIN, variables: ring.variables.len() }
                .components(&whole.numerator)?;
            parts[0] = ring.fractions.div(parts[0].clone(), whole.denominator.into())?;
            Ok(Expr::list(parts.iter().map(|part| ring.quotient(part)).collect::<Result<_>>()?))
        },
    ),
    function(
        ("logcontract", "expr"),
        "Joins whole multiples of logarithms, as holds for positive arguments.",
        ["logcontract(2*log(x)-log(y))", "log(x^2/y)"],
        |call| Ok(contract_logarithms(&call.algebra(), &call.args[0])?),
    ),
];

impl Call<'_> {
    /// Collected by the variables that the call names, or else by all others, with each coefficient changed.
    fn gathered(&self, expr: &Expr, by_named: bool, change: impl Fn(&Expr) -> Result<Expr>) -> Result<Expr> {
        let (algebra, named) = (self.algebra(), BTreeSet::from_iter(Expr::flattened(&self.args[1..])));
        let is_kept = |factor: &Expr| {
            !factor.is_real_atom() && by_named == (named.contains(factor) || named.contains(factor.split_power().0))
        };
        let groups = algebra.collected(expr, is_kept)?.into_iter();
        algebra.sum(
            groups
                .map(|(kept, coefficient)| algebra.product(vec![kept, change(&coefficient)?]))
                .collect::<Result<_>>()?,
        )
    }

    /// A sum, with each group of terms factored that shares no variable with the rest.
    fn in_groups(&self, sum: &Expr) -> Result<Expr> {
        let (algebra, mut groups, mut constant) = (self.algebra(), Vec::<Vec<Expr>>::new(), Vec::new());
        for term in sum.terms() {
            let shares = |group: &mut Vec<Expr>| {
                term.symbolic_factors()
                    .iter()
                    .any(|factor| group.iter().any(|variable| variable.contains(factor.split_power().0)))
            };
            let joined = groups.extract_if(.., shares).flatten().chain([term.clone()]).collect();
            if term.symbolic_factors().is_empty() { constant = joined } else { groups.push(joined) }
        }
        let mut parts = Vec::new();
        for group in groups {
            // The constant goes to the first group that splits with it.
            let with_constant = self.factors_of(&algebra.sum([&group[..], &constant].concat())?)?;
            let splits = with_constant.symbolic_factors().len() > 1
                || with_constant.symbolic_factors().iter().any(|factor| factor.op() == Some(Op::Power));
            constant.retain(|_| !splits);
            parts.push(if splits { with_constant } else { self.factors_of(&algebra.sum(group)?)? });
        }
        algebra.sum([parts, constant].concat())
    }
}

fn contract_logarithms(algebra: &Algebra, expr: &Expr) -> Result<Expr> {
    let is_logarithm = |part: &Expr| part.is_call_of("log");
    if !expr.any_part(&is_logarithm) {
        return Ok(expr.clone());
    }
    let expr = algebra.map_operands(expr, &mut |part| contract_logarithms(algebra, part))?;
    let (mut groups, mut terms) = (std::collections::BTreeMap::<Expr, Vec<Expr>>::new(), Vec::new());
    for term in expr.terms() {
        let (number, rest) = term.split_coefficient();
        let (logarithms, others): (Vec<Expr>, Vec<Expr>) = rest.iter().cloned().partition(is_logarithm);
        let [only] = &logarithms[..] else {
            terms.push(term);
            continue;
        };
        let weight = algebra.quotient(algebra.product(others)?, Expr::number(number.denominator().clone()))?;
        groups
            .entry(weight)
            .or_default()
            .push(algebra.power(only.parts().swap_remove(0), Expr::number(number.numerator().clone()))?);
    }
    for (weight, powers) in groups {
        let argument = algebra.product(powers)?;
        terms.push(if argument.is_one() {
            Expr::ZERO
        } else {
            algebra.product(vec![weight, Expr::call("log", [argument])])?
        });
    }
    algebra.sum(terms)
}
