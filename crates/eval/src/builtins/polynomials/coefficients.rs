//! Looking inside an expression.

use std::collections::BTreeSet;

use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Ring};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("num", "expr"), "The numerator as it is written.", ["num((x+1)/(y-1))", "x+1"], |call| {
        side_of_quotient(call, 0, false)
    }),
    function(("denom", "expr"), "The denominator as it is written.", ["denom((x+1)/(y-1))", "y-1"], |call| {
        side_of_quotient(call, 1, false)
    }),
    function(("ratnumer", "expr"), "The numerator of the rational form.", ["ratnumer(1/x+1/y)", "y+x"], |call| {
        side_of_quotient(call, 0, true)
    }),
    function(("ratdenom", "expr"), "The denominator of the rational form.", ["ratdenom(1/x+1/y)", "x*y"], |call| {
        side_of_quotient(call, 1, true)
    }),
    function(
        ("coeff", "expr, x, n?"),
        "The coefficient of `x^n` among the terms as they stand; `n` is 1 by default.",
        ["coeff(3*x^2*y+x^2+5,x,2)", "3*y+1"],
        coefficient,
    ),
    function(
        ("ratcoef", "expr, x, n?"),
        "Like `coeff`, after expanding and simplifying. `x` may be a product or a sum too.",
        ["ratcoef((x+y)^4,x,2)", "6*y^2"],
        rational_coefficient,
    )
    .also(&["ratcoeff"]),
    function(("hipow", "expr, x"), "The highest exponent of `x` as it stands.", ["hipow(x^5+x*y^7,y)", "7"], |call| {
        extreme_power(call, "max")
    }),
    function(("lopow", "expr, x"), "The lowest exponent of `x` as it stands.", ["lopow(x^5+x^2*y,x)", "2"], |call| {
        extreme_power(call, "min")
    }),
    function(
        ("listofvars", "expr"),
        "The names and subscripted names that occur.",
        ["listofvars(x^2+y*z)", "[x,y,z]"],
        |call| {
            let mut found = call.args[0].variables();
            found.retain(|variable| !variable.is_infinite());
            if call.algebra().context.is_on("listconstvars") {
                let constants = ["%e", "%i", "%phi", "%pi"].map(Expr::symbol);
                found.splice(..0, constants.into_iter().filter(|variable| call.args[0].contains(variable)));
            }
            Ok(Expr::list(found))
        },
    ),
    function(
        ("freeof", "x, more, others..."),
        "Whether none of the other arguments occurs in the last.",
        ["freeof(x,y^2+1)", "true"],
        |call| {
            let (sought, expr) = call.args.split_at(call.args.len() - 1);
            Ok(free_of(sought, &expr[0]))
        },
    ),
    function(
        ("lfreeof", "list, expr"),
        "Like `freeof`, with those in a list.",
        ["lfreeof([x,y],y+1)", "false"],
        |call| Ok(free_of(call.list(0)?, &call.args[1])),
    ),
    function(
        ("lhs", "expr"),
        "The left side of a relation; anything else is its own.",
        ["lhs(x^2=y+1)", "x^2"],
        |call| Ok(call.args[0].sides()[0].clone()),
    ),
    function(
        ("rhs", "expr"),
        "The right side of a relation; that of anything else is 0.",
        ["rhs(x^2=y+1)", "y+1"],
        |call| Ok(call.args[0].sides()[1].clone()),
    ),
    function(
        ("bothcoef", "expr, x"),
        "The coefficient of `x`, and the rest.",
        ["bothcoef(a*x+b,x)", "[a,b]"],
        |call| {
            let (linear, algebra) = (rational_coefficient(call)?, call.algebra());
            let rest = algebra.difference(
                call.scalar(0)?.plain().clone(),
                algebra.product(vec![linear.clone(), call.args[1].clone()])?,
            )?;
            Ok(Expr::list(vec![linear, algebra.ratsimp(&rest)?]))
        },
    )
    .also(&["bothcoeff"]),
    function(("numfactor", "expr"), "The number that multiplies it.", ["numfactor(3*x/4)", "3/4"], |call| {
        Ok(call.scalar(0)?.numeric_factor().clone())
    }),
    function(
        ("showratvars", "expr"),
        "What the algebra takes for its variables, the most main last.",
        ["showratvars(x+sin(y))", "[x,sin(y)]"],
        |call| {
            Ok(Expr::list(
                Ring::unrelated(&call.algebra(), &Vec::from_iter(&Expr::flattened(&call.args)))?
                    .variables
                    .iter()
                    .rev()
                    .cloned()
                    .collect(),
            ))
        },
    ),
];

fn free_of(sought: &[Expr], expr: &Expr) -> Expr {
    // Only what stands in it at all needs a closer look.
    let (mut parts, named) = (BTreeSet::new(), BTreeSet::from_iter(sought));
    expr.for_each_part(&mut |part| parts.extend(named.get(part).copied()));
    let may_occur = |item: &&Expr| !item.is_variable() || parts.contains(item);
    Expr::truth(!sought.iter().filter(may_occur).any(|item| occurs(item, expr)))
}

/// A string may name an operator.
fn occurs(sought: &Expr, expr: &Expr) -> bool {
    let Expr::Text(spelling) = sought else { return expr.has_free(sought) };
    let is_operator = expr.op().is_some_and(|op| !matches!(op, Op::Call | Op::Index) && op.spelling() == &**spelling);
    is_operator || expr == sought || expr.operands().iter().any(|operand| occurs(sought, operand))
}

fn side_of_quotient(call: &mut Call, side: usize, is_rational: bool) -> Outcome {
    if is_rational || call.args[0].is_rational_form() && call.algebra().composite.is_none() {
        let ring = call.ring(1)?;
        let Fraction { numerator, denominator } = ring.fraction(&call.args[0])?;
        return Ok(ring.rational(&if side == 0 { numerator } else { denominator }.into())?);
    }
    let (above, below) = call.algebra().split_quotient(&call.args[0])?;
    Ok(if side == 0 { above } else { below })
}

/// The coefficient of one power of `base` in each term that has it.
fn coefficient_among_terms(algebra: &Algebra, expr: &Expr, base: &Expr, exponent: &Expr) -> Result<Expr> {
    let cofactor = |term: Expr| {
        let (powers, others): (Vec<Expr>, Vec<Expr>) =
            term.factors().iter().cloned().partition(|factor| factor.split_power().0 == base);
        let has_power = powers.first().map_or(&Expr::ZERO, |power| power.split_power().1) == exponent;
        has_power.then(|| algebra.product(others))
    };
    algebra.sum(expr.terms().filter_map(cofactor).collect::<Result<_>>()?)
}

impl Call<'_> {
    /// The base and exponent that the second and third arguments name: `x, 2` or `x^2`.
    fn sought_power(&self) -> Outcome<(&Expr, Expr)> {
        let (base, exponent) = self.scalar(1)?.split_power();
        if base.as_number().is_some() && exponent.is_one() {
            return self.wrong(1, "a variable or a power of one");
        }
        Ok((base, self.algebra().product([exponent].into_iter().chain(self.args.get(2)).cloned().collect())?))
    }
}

fn coefficient(call: &mut Call) -> Outcome {
    if call.args[0].is_rational_form() {
        return rational_coefficient(call);
    }
    let (base, exponent) = call.sought_power()?;
    if base.op() == Some(Op::Product) {
        call.interpreter.note("coeff looks for one factor of each term; for a product, use ratcoef".into());
    }
    call.each(|expr| coefficient_among_terms(&call.algebra(), expr, base, &exponent))
}

fn rational_coefficient(call: &mut Call) -> Outcome {
    let (base, exponent) = call.sought_power()?;
    // Once the expression is reduced, its coefficients need no field.
    let (given, algebra) = (call.algebra(), Algebra { composite: None, ..call.algebra() });
    call.each(|expr| {
        let expr = &if given.composite.is_some() { given.rat(expr)? } else { expr.clone() };
        let is_compound = matches!(base.op(), Some(Op::Sum | Op::Product)) && algebra.is_polynomial(base)?;
        let Some(exponent) = exponent.as_integer().filter(|_| is_compound || base.is_variable()) else {
            let among_terms = coefficient_among_terms(&algebra, &algebra.expand(expr)?, base, &exponent)?;
            return algebra.ratsimp(&among_terms);
        };
        let main = if is_compound { &Expr::symbol("") } else { base };
        let ring = Ring::in_main(&algebra, &[expr, base], main)?;
        let (fractions, mut whole) = (&ring.fractions, ring.fraction(expr)?);
        if is_compound {
            whole = fractions.in_powers_of(&whole, &ring.fraction(base)?, MAIN)?;
        }
        call.like_arguments(&ring, &fractions.coefficient(&whole, MAIN, exponent)?)
    })
}

fn extreme_power(call: &mut Call, extreme: &str) -> Outcome {
    fn exponents(expr: &Expr, base: &Expr, found: &mut BTreeSet<Expr>) {
        match (expr.split_power(), expr.op()) {
            ((inner, exponent), _) if inner == base => found.extend([exponent.clone()]),
            _ if !expr.any_part(&|part| part == base) => found.extend([Expr::ZERO]),
            (_, Some(Op::Sum)) => expr.terms().for_each(|term| exponents(&term, base, found)),
            _ => expr
                .parts()
                .iter()
                .filter(|part| part.any_part(&|part| part == base))
                .for_each(|part| exponents(part, base, found)),
        }
    }
    let mut found = BTreeSet::new();
    exponents(&call.args[0], &call.args[1], &mut found);
    found.extend(found.is_empty().then_some(Expr::ZERO));
    call.interpreter.apply(&Expr::symbol(extreme), found.into_iter().collect())
}
