//! The roots of one equation.

use hensel_algebra::eliminate::RealRoot;
use hensel_algebra::poly::Dense;
use hensel_arith::{Arrange, Rational};
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Ring, Roots};

use crate::builtins::{Builtin, function};
use crate::call::{Call, systems};
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("solve", "equations, unknowns?"),
        "The roots of a rational equation in radicals, or the solutions of a list of them. What no formula solves comes \
        back as an equation. In one equation, the unknown may stand in a root or an elementary function.",
        ["solve([x*y=6,x-y=1],[x,y])", "[[x = -2,y = -3],[x = 3,y = 2]]"],
        solve, ).looking_back(), function( ("realroots", "p, accuracy?"),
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

fn solve(call: &mut Call) -> Outcome {
    let equations = call.equations(0)?;
    let unknowns = match call.args.len() {
        1 => {
            let names = call.args[0].variables();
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
    let found = roots_as_written(call, only, unknown)?;
    let (mut solutions, mut multiplicities) = (Vec::new(), Vec::new());
    for Roots { factor, multiplicity, values } in found.iter().flatten() {
        match values {
            Some(values) => solutions.extend(values.iter().map(|value| Expr::equation(unknown.clone(), value.clone()))),
            None => solutions.push(Expr::equation(Expr::ZERO, factor.clone())),
        }
        multiplicities.resize(solutions.len(), Expr::number(*multiplicity));
    }
    if found.iter().flatten().any(|roots| roots.values.is_none()) && call.algebra().domain.prime().is_none() {
        call.interpreter.note("solve: hensel has no radicals for some roots, so their equation stands for them".into());
    }
    call.interpreter.settings.context.options.insert("multiplicities", Expr::list(multiplicities));
    Ok(if found.is_some() { Expr::list(solutions) } else { Expr::symbol("all") })
}

/// `sqrt(exp(x))` has become `exp(x/2)`, as holds for real `x`. So if a root is not real, the equation is read again
/// with complex variables.
fn roots_as_written(call: &mut Call, equation: &Expr, unknown: &Expr) -> Outcome<Option<Vec<Roots>>> {
    let roots =
        |call: &Call, equation: &Expr| call.solver().roots(&call.algebra().left_less_right(equation)?, unknown, true);
    let found = roots(call, equation)?;
    let is_exponential = |part: &Expr| part.split_power().1.contains(unknown);
    let has_effect = |part: &Expr| match part.head() {
        Some(head) => {
            let is_defined = head.as_symbol().is_none_or(|name| call.interpreter.functions.contains_key(name));
            is_defined || !part.is_elementary_call() && !part.is_call_of("sqrt") && !part.is_call_of("exp")
        }
        None => part.op().is_some_and(|op| !op.is_arithmetic() && !matches!(op, Op::Equal | Op::List)),
    };
    let is_complex = |value: &Expr| call.algebra().is_real(value) != Ok(true);
    let Some(written) = call.written.first().filter(|written| {
        written.any_part(&|part| is_exponential(part) || part.is_call_of("exp"))
            && !written.any_part(&has_effect)
            && found.iter().flatten().flat_map(|roots| roots.values.iter().flatten()).any(is_complex)
    }) else {
        return Ok(found);
    };
    let (args, builtin, name) = (call.args.clone(), call.builtin, call.name);
    let complex = vec![(Expr::symbol("domain"), Some(Expr::symbol("complex")))];
    call.interpreter.with_bindings(complex, |interpreter| match &Expr::flattened(&[interpreter.evaluate(written)?])[..]
    {
        [again] if again != equation => Ok(roots(&Call { interpreter, args, builtin, name, written: &[] }, again)?),
        _ => Ok(found),
    })
}

impl Call<'_> {
    /// The variable of the first argument, and its irreducible factors.
    fn rational_factors(&self) -> Outcome<(Expr, Vec<(Dense, usize)>)> {
        const EXPECTED: &str = "a polynomial in one variable with rational coefficients, other than zero";
        let (algebra, [given]) = (self.algebra().plain(), &self.equations(0)?[..]) else {
            return self.wrong(0, EXPECTED);
        };
        let expr = algebra.left_less_right(given)?;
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
                    factors.iter().map(|(factor, power)| (factor.to_dense(only), *power)).collect(),
                ))
            }
            _ => self.wrong(0, EXPECTED),
        }
    }
}

fn real_roots(call: &mut Call) -> Outcome {
    let accuracy = call.args.get(1).cloned().unwrap_or_else(|| call.interpreter.settings.option("rootsepsilon"));
    let Some(accuracy) = &accuracy.exact_value().filter(|value| *value > Rational::ZERO) else {
        return call.fail("the accuracy must be a positive number");
    };
    let ((variable, factors), control, mut found) = (call.rational_factors()?, call.algebra().control, Vec::new());
    for (factor, power) in &factors {
        for mut root in RealRoot::all(factor, control)? {
            root.narrow(accuracy, control)?;
            found.push((std::cmp::Reverse(*power), root.middle()));
        }
    }
    found.arrange();
    let multiplicities = Expr::list(found.iter().map(|(power, _)| Expr::number(power.0)).collect());
    call.interpreter.settings.context.options.insert("multiplicities", multiplicities);
    Ok(Expr::list(found.into_iter().map(|(_, value)| Expr::equation(variable.clone(), Expr::Number(value))).collect()))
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
