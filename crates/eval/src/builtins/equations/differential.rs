//! Differential equations and recurrences.

use std::collections::BTreeMap;

use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("desolve", "equations, functions"),
        "Solves linear equations with constant coefficients, from the values at 0 that `atvalue` gives.",
        ["atvalue(u(t),t=0,0)$ desolve('diff(u(t),t)=1-u(t),u(t))", "u(t) = 1-%e^(-t)"],
        desolve,
    ),
    function(
        ("ode2", "equation, y, x"),
        "The general solution of a linear or separable equation of the first order, or of a linear one of the second \
         order with constant coefficients.",
        ["ode2('diff(y,x,2)+y=0,y,x)", "y = %k1*sin(x)+%k2*cos(x)"],
        |call| {
            call.take_assumed_values()?;
            let (unknown, variable, expr) = (call.variable(1)?, call.variable(2)?, one_equation(call)?);
            if unknown == variable {
                return call.wrong(2, "another variable");
            }
            call.as_exact(call.algebra().plain().solve_differential(&expr, unknown, variable))
        },
    ),
    function(
        ("ic1", "solution, x = a, y = b"),
        "Fits the constant of a solution from `ode2` to a point.",
        ["ic1(ode2('diff(y,x)=2*x*y,y,x),x=0,y=3)", "y = 3*%e^x^2"],
        |call| fitted(call, &["%c"], vec![at_point(call, 1)?]),
    ),
    function(
        ("ic2", "solution, x = a, y = b, slope = c"),
        "Fits both constants to a point and the slope there.",
        ["ic2(ode2('diff(y,x,2)+y=0,y,x),x=0,y=0,'diff(y,x)=2)", "y = 2*sin(x)"],
        |call| {
            let (algebra, (variable, place), (_, slope)) = (call.algebra(), value_of(call, 1)?, value_of(call, 3)?);
            let rate = algebra.derivative(&call.args[0].sides()[1], &variable)?;
            let gap = algebra.difference(algebra.substitute(&rate, &variable, &place)?, slope)?;
            fitted(call, &["%k1", "%k2"], vec![at_point(call, 1)?, gap])
        },
    ),
    function(
        ("bc2", "solution, x = a, y = b, x = c, y = d"),
        "Fits both constants to two points.",
        ["bc2(ode2('diff(y,x,2)=0,y,x),x=0,y=1,x=1,y=3)", "y = 2*x+1"],
        |call| fitted(call, &["%k1", "%k2"], vec![at_point(call, 1)?, at_point(call, 3)?]),
    ),
    function(
        ("solve_rec", "equation, a[n], values..."),
        "Solves a linear recurrence with constant coefficients, driven by polynomials times powers. Values such as \
         `a[0] = 1` fix its constants `%k[1]`, `%k[2]` and so on.",
        ["solve_rec(a[n+1]=2*a[n]+1,a[n],a[0]=0)", "a[n] = 2^n-1"],
        solve_recurrence,
    ),
];

/// The left side of the first argument less its right.
fn one_equation(call: &Call) -> Outcome {
    match &call.equations(0)?[..] {
        [only] => Ok(call.algebra().left_less_right(only)?),
        _ => call.wrong(0, "one equation"),
    }
}

fn value_of(call: &Call, index: usize) -> Outcome<(Expr, Expr)> {
    call.argument(index, "an equation such as x = 0", |arg| match arg.operands_of(Op::Equal)? {
        [name, value] if name.is_variable() && !value.is_container() => Some((name.clone(), value.plain().clone())),
        _ => None,
    })
}

/// What is zero if a solution passes through the point in two arguments.
fn at_point(call: &Call, index: usize) -> Outcome {
    let (expr, point) = (one_equation(call)?, [value_of(call, index)?, value_of(call, index + 1)?]);
    if !expr.contains(&point[1].0) {
        return call.wrong(index + 1, "a value of the function in the solution");
    }
    let [variable, unknown] = point;
    call.named(call.algebra().substitute_in_turn(&expr, &[unknown, variable]))
}

fn fitted(call: &Call, constants: &[&str], conditions: Vec<Expr>) -> Outcome {
    let constants = Vec::from_iter(constants.iter().map(|name| Expr::symbol(name)));
    call.as_exact(call.algebra().plain().with_constants_fitted(&call.args[0], &constants, &conditions))
}

fn desolve(call: &mut Call) -> Outcome {
    call.take_assumed_values()?;
    let (algebra, unknowns) = (call.algebra().plain(), call.unknowns(1)?);
    let times = Vec::from_iter(unknowns.iter().map(|unknown| unknown.operands_of(Op::Call).map(|parts| &parts[1..])));
    let time = match times.first() {
        Some(Some([time])) if time.is_variable() && times.iter().all(|other| *other == times[0]) => time,
        _ => return call.wrong(1, "a function of one variable, such as y(t), or a list of them"),
    };
    let exprs =
        call.equations(0)?.iter().map(|equation| algebra.left_less_right(equation)).collect::<Result<Vec<_>, _>>()?;
    if exprs.len() != unknowns.len() {
        return call.fail("there must be as many equations as functions");
    }
    call.refuse_special_functions(0, time)?;
    let values = call.named(algebra.solve_by_transform(&exprs, &unknowns, time))?;
    let mut found = Vec::from_iter(unknowns.iter().cloned().zip(values).map(|(a, b)| Expr::equation(a, b)));
    call.as_exact(Ok(if found.len() == 1 { found.swap_remove(0) } else { Expr::list(found) }))
}

fn solve_recurrence(call: &mut Call) -> Outcome {
    call.take_assumed_values()?;
    let parts = |member: &Expr| member.operands_of(Op::Index).or(member.operands_of(Op::Call)).map(<[Expr]>::to_vec);
    let (unknown, name) = call.argument(1, "a member of a sequence, such as a[n]", |arg| match &parts(arg)?[..] {
        [name, index] if index.as_symbol().is_some() && !arg.is_container() => Some((arg, name.clone())),
        _ => None,
    })?;
    let mut values = BTreeMap::new();
    for index in 2..call.args.len() {
        for (member, value) in call.equalities(index)? {
            let place = parts(&member).filter(|parts| parts.len() == 2 && parts[0] == name);
            let place = place.and_then(|parts| i32::try_from(parts[1].as_integer()?.to_i64()?).ok());
            if place.is_none_or(|place| values.insert(place.into(), value).is_some()) {
                return call.wrong(index, &format!("a value of {name} at a new whole place"));
            }
        }
    }
    let value = call.algebra().plain().solve_recurrence(&one_equation(call)?, unknown, &values);
    call.as_exact(value.map(|value| Expr::equation(unknown.clone(), value)))
}
