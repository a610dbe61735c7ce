//! The roots of one equation.

use hensel_algebra::eliminate::{Formulas, RealRoot, sort_like_maxima};
use hensel_algebra::factor::Factors;
use hensel_algebra::poly::{Dense, Domain, Flat};
use hensel_algebra::rational::MAIN;
use hensel_arith::Rational;
use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Ring};

use super::inverting::encloses;
use super::systems;
use crate::builtins::polynomials::coefficients::{list_variables, sides};
use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("solve", "equations, unknowns?"),
        "The roots of a rational equation in radicals, or the solutions of a list of them. What no formula solves comes \
        back as an equation. In one equation, the unknown may stand in a root or an elementary function.",
        ["solve([x*y=6,x-y=1],[x,y])", "[[x = -2,y = -3],[x = 3,y = 2]]"],
        solve,
    ),
    function(
        ("realroots", "p, accuracy?"),
        "The real roots of a polynomial with rational coefficients: exactly if they are fractions, and else a fraction \
        that is off by less than half the accuracy.",
        ["realroots((3*x-1)*(x^3-2),1/10)", "[x = 1/3,x = 41/32]"],
        real_roots,
    ),
    function(
        ("nroots", "p, low?, high?"),
        "How many real roots, with their multiplicities, are above `low` and at most `high`. Those may be `minf` and `inf`.",
        ["nroots(x^3-x,-1,inf)", "2"],
        count_roots,
    ),
];

/// Those of one factor.
pub(crate) struct Roots {
    pub factor: Expr,
    pub multiplicity: usize,
    /// Nothing if no formula gives them.
    pub values: Option<Vec<Expr>>,
}

pub(crate) fn equation(left: Expr, right: Expr) -> Expr {
    Expr::form(Op::Equal, vec![left, right])
}

pub(crate) fn difference(algebra: &Algebra, equation: &Expr) -> Result<Expr> {
    let [left, right] = sides(equation).map(|side| side.plain().clone());
    if right.is_zero() { Ok(left) } else { algebra.difference(left, right) }
}

fn solve(call: &mut Call) -> Outcome {
    let equations = call.equations(0)?;
    let unknowns = match call.args.len() {
        1 => {
            let mut names = Vec::new();
            list_variables(&call.args[0], &mut names);
            if names.len() > equations.len() || names.is_empty() && !equations.is_empty() {
                return call.fail("name the variables to solve for");
            }
            names.into_iter().rev().collect()
        }
        _ => call.unknowns(1)?,
    };
    let ([only], [unknown]) = (&equations[..], &unknowns[..]) else {
        return systems::solve(call, &equations, &unknowns);
    };
    call.interpreter.settings.context.options.remove("multiplicities");
    let found = call.roots(&difference(&call.algebra(), only)?, unknown, true)?;
    let (mut solutions, mut multiplicities) = (Vec::new(), Vec::new());
    for Roots { factor, multiplicity, values } in found.iter().flatten() {
        match values {
            Some(values) => solutions.extend(values.iter().map(|value| equation(unknown.clone(), value.clone()))),
            None => solutions.push(equation(Expr::ZERO, factor.clone())),
        }
        multiplicities.resize(solutions.len(), Expr::number(*multiplicity));
    }
    if found.iter().flatten().any(|own| own.values.is_none()) && call.algebra().domain.prime().is_none() {
        call.interpreter.note("solve: hensel has no radicals for some roots, so their equation stands for them".into());
    }
    call.interpreter.settings.context.options.insert("multiplicities", Expr::list(multiplicities));
    Ok(if found.is_some() { Expr::list(solutions) } else { Expr::symbol("all") })
}

impl Call<'_> {
    /// One equation or a list of them. An expression stands for its being zero.
    pub(crate) fn equations(&self, index: usize) -> Outcome<Vec<Expr>> {
        let is_scalar = |side: &Expr| !side.is_container() && !matches!(side, Expr::Text(_));
        let is_equation =
            |item: &Expr| item.operands_of(Op::Equal).map_or(is_scalar(item), |own| own.iter().all(is_scalar));
        self.argument(index, "an equation or a list of equations", |arg| {
            Some(crate::builtins::collections::lists::flatten(std::slice::from_ref(arg)))
                .filter(|items| items.iter().all(is_equation))
        })
    }

    /// One variable or a list of distinct ones.
    pub(crate) fn unknowns(&self, index: usize) -> Outcome<Vec<Expr>> {
        self.argument(index, "a variable or a list of distinct variables", |arg| {
            let items = arg.operands_of(Op::List).unwrap_or(std::slice::from_ref(arg));
            let are_distinct = std::collections::BTreeSet::from_iter(items).len() == items.len();
            let is_unknown = |item: &Expr| item.is_variable() && !item.is_algebraic_number();
            (are_distinct && items.iter().all(is_unknown))
                .then(|| items.iter().map(|own| own.plain().clone()).collect())
        })
    }

    /// Nothing if the expression is zero. The factors are irreducible, but a binomial may be kept whole.
    pub(crate) fn roots(&self, expr: &Expr, unknown: &Expr, keeps_binomial: bool) -> Outcome<Option<Vec<Roots>>> {
        let algebra = Algebra { ratvars: std::slice::from_ref(unknown), ..self.algebra() };
        let ring = Ring::in_main(&algebra, &[expr], unknown)?;
        if ring.variables.iter().any(|other| encloses(other, unknown)) {
            return self.roots_by_inverses(expr, unknown);
        }
        let poly = ring.fraction(expr)?.numerator;
        if poly.is_zero() {
            return Ok(None);
        }
        let (formulas, is_modular) = (
            Formulas { fractions: &ring.fractions, main: MAIN, variables: poly.variables() },
            algebra.domain.prime().is_some(),
        );
        let mut factors = self.factors_to_solve(&ring, poly, keeps_binomial && expr.op() != Some(Op::Product))?;
        self.sort_as_written(&ring, expr, &mut factors)?;
        let solve = |(factor, multiplicity): (Flat, usize)| {
            let found = if is_modular && factor.degree(MAIN) > 1 { None } else { formulas.roots(&factor)? };
            let values = found.map(|all| all.iter().map(|own| ring.formula(own)).collect::<Result<_>>()).transpose()?;
            Ok(Roots { factor: ring.recursive(&factor)?, multiplicity, values })
        };
        Ok(Some(factors.into_iter().map(solve).collect::<Result<_>>()?))
    }

    /// The roots of a product come factor by factor, from its last.
    pub(crate) fn sort_as_written(&self, ring: &Ring, expr: &Expr, factors: &mut Factors) -> Result<()> {
        if let Some(written) =
            expr.operands_of(Op::Product).filter(|_| matches!(ring.fractions.domain, Domain::Integers))
        {
            let written = written
                .iter()
                .rev()
                .map(|own| ring.fraction(if own.is_whole_power() { own.split_power().0 } else { own }));
            let written = written.collect::<Result<Vec<_>>>()?;
            let divides = |factor: &Flat, own: &Flat| {
                own.div_exact(factor, self.algebra().control).is_ok_and(|rest| rest.is_some())
            };
            factors.sort_by_cached_key(|(factor, _)| written.iter().position(|own| divides(factor, &own.numerator)));
        }
        Ok(())
    }

    fn factors_to_solve(&self, ring: &Ring, poly: Flat, keeps_binomial: bool) -> Result<Factors> {
        let (powers, zeros) = (poly.coefficients_in(MAIN).len(), poly.lowest_degrees()[MAIN]);
        let is_binomial = powers == 2 && keeps_binomial && matches!(ring.fractions.domain, Domain::Integers);
        if is_binomial || poly.degree(MAIN) == 1 {
            let variable = Flat::power_of(poly.variables(), MAIN, 1);
            let rest = poly.div_monomial(Flat::power_of(variable.variables(), MAIN, zeros).exponents(0));
            let mut factors = vec![(rest, 1), (variable, zeros as usize)];
            factors.retain(|(own, power)| own.degree(MAIN) > 0 && *power > 0);
            sort_like_maxima(&mut factors);
            return Ok(factors);
        }
        let mut factors = self.coprime_factors(ring, poly)?;
        factors.retain(|(factor, _)| factor.degree(MAIN) > 0);
        sort_like_maxima(&mut factors);
        Ok(factors)
    }

    /// The variable of the first argument, and its irreducible factors.
    fn rational_factors(&self) -> Outcome<(Expr, Vec<(Dense, usize)>)> {
        const EXPECTED: &str = "a polynomial in one variable with rational coefficients, other than zero";
        let (algebra, [given]) = (self.algebra().plain(), &self.equations(0)?[..]) else {
            return self.wrong(0, EXPECTED);
        };
        let expr = difference(&algebra, given)?;
        let ring = Ring::unrelated(&algebra, &[&expr])?;
        let poly = ring.fraction(&expr)?;
        let (variable, is_polynomial) = (poly.numerator.occurring(), poly.denominator.is_constant() && !poly.is_zero());
        match variable[..] {
            [] if is_polynomial => Ok((Expr::ZERO, Vec::new())),
            [only]
                if is_polynomial
                    && ring.variables[only].is_variable()
                    && !ring.variables[only].is_algebraic_number() =>
            {
                let factors =
                    hensel_algebra::factor::factor(poly.numerator, &Default::default(), algebra.control)?.factors;
                Ok((
                    ring.variables[only].clone(),
                    factors.iter().map(|(own, power)| (own.to_dense(only), *power)).collect(),
                ))
            }
            _ => self.wrong(0, EXPECTED),
        }
    }
}

fn real_roots(call: &mut Call) -> Outcome {
    let accuracy = call.args.get(1).cloned().unwrap_or_else(|| call.interpreter.settings.option("rootsepsilon"));
    let Some(accuracy) = &accuracy.exact_value().filter(|own| *own > Rational::ZERO) else {
        return call.fail("the accuracy must be a positive number");
    };
    let ((variable, factors), control, mut found) = (call.rational_factors()?, call.algebra().control, Vec::new());
    for (factor, power) in &factors {
        for mut root in RealRoot::all(factor, control)? {
            root.narrow(accuracy, control)?;
            found.push((std::cmp::Reverse(*power), root.middle()));
        }
    }
    found.sort();
    let multiplicities = Expr::list(found.iter().map(|(power, _)| Expr::number(power.0)).collect());
    call.interpreter.settings.context.options.insert("multiplicities", multiplicities);
    Ok(Expr::list(found.into_iter().map(|(_, value)| equation(variable.clone(), Expr::Number(value))).collect()))
}

fn count_roots(call: &mut Call) -> Outcome {
    let (factors, mut count) = (call.rational_factors()?.1, 0);
    for (factor, power) in &factors {
        for root in RealRoot::all(factor, call.algebra().control)? {
            let is_above = |index: usize| -> Outcome<bool> {
                match call.args.get(index) {
                    None => Ok(index == 1),
                    Some(end) if ["minf", "inf"].map(Expr::symbol).contains(end) => Ok(*end == Expr::symbol("minf")),
                    Some(_) => Ok(root
                        .compare(call.argument(index, "a rational number, minf or inf", Expr::as_number)?)
                        .is_gt()),
                }
            };
            count += if is_above(1)? & !is_above(2)? { *power } else { 0 };
        }
    }
    Ok(Expr::number(count))
}
