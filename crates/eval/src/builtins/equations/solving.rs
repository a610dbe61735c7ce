//! The roots of one equation.

use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Roots};

use crate::builtins::{Builtin, function};
use crate::call::{Call, systems};
use crate::failure::{Outcome, Stop};

pub(crate) const TABLE: &[Builtin] = &[function(
    ("solve", "equations, unknowns?"),
    "The roots of a rational equation in radicals, or the solutions of a list of them. What no formula solves comes \
        back as an equation. An unknown may stand in roots, `abs` and related exponentials, or in one elementary function.",
    ["solve([x*y=6,x-y=1],[x,y])", "[[x = -2,y = -3],[x = 3,y = 2]]"],
    solve,
)
.looking_back(),
    function(
        ("solve_rat_ineq", "inequality"),
        "Where a rational inequality in one unknown holds: a list of intervals and points, or `all`. A bound without \
         simple radicals is a bigfloat.",
        ["solve_rat_ineq(1/x>=x)", "[[x <= -1],[x > 0,x <= 1]]"],
        |call| {
            let algebra = call.algebra().plain();
            Ok(match call.named(algebra.solve_inequality(&algebra.in_fractions(&call.args[0])?))? {
                found if found.iter().any(Vec::is_empty) => Expr::symbol("all"),
                found => Expr::list(found.into_iter().map(Expr::list).collect()),
            })
        },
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
    let found = match roots_as_written(call, only, unknown) {
        Err(Stop::Failed(failure)) if failure.error == call.solver().out_of_class(unknown) => {
            Some(checked_roots(call, only, unknown)?.ok_or(Stop::Failed(failure))?)
        }
        found => found?,
    };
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

/// With its roots and exponentials as further unknowns, if it has no other functions.
fn checked_roots(call: &mut Call, equation: &Expr, unknown: &Expr) -> Outcome<Option<Vec<Roots>>> {
    let exprs = [call.algebra().left_less_right(equation)?];
    let Ok(solutions) = systems::nonlinear(call, &exprs, std::slice::from_ref(unknown))? else { return Ok(None) };
    let roots = |pair: [Expr; 2]| {
        Ok(Roots {
            factor: exprs[0].clone(),
            multiplicity: call.solver().multiplicity(&exprs[0], &pair)?,
            values: Some(vec![pair[1].clone()]),
        })
    };
    solutions.into_iter().flatten().map(roots).collect::<Outcome<_>>().map(Some)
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
