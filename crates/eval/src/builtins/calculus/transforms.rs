//! Laplace's transform, and the steps that go with it.

use hensel_arith::Rational;
use hensel_expr::{Expr, Signs};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("laplace", "expr, t, s"),
        "The transform of polynomials times exponentials, sines and cosines, also with `unit_step` or `delta`, and of \
         unknown functions, their derivatives and their integrals.",
        ["laplace(t*exp(-2*t),t,s)", "1/(s+2)^2"],
        |call| {
            call.take_assumed_values()?;
            let [time, frequency] = distinct_variables(call)?;
            call.refuse_special_functions(0, time)?;
            call.each_as_exact(|algebra, expr| algebra.laplace(expr, time, frequency))
        },
    ),
    function(
        ("ilt", "expr, s, t"),
        "The inverse transform of a proper quotient, also with a delay. Poles without simple radicals give a sum over \
         `rootsof`, which `bfloat` takes apart.",
        ["ilt(1/(s^2+4),s,t)", "sin(2*t)/2"],
        |call| {
            call.take_assumed_values()?;
            let [frequency, time] = distinct_variables(call)?;
            call.each_as_exact(|algebra, expr| algebra.inverse_laplace(expr, frequency, time))
        },
    ),
    function(
        ("matrixexp", "matrix, t?"),
        "The exponential of a matrix, or of `t` times it.",
        ["matrixexp(matrix([0,1],[-1,0]),t)", "matrix([cos(t),sin(t)],[-sin(t),cos(t)])"],
        |call| {
            call.take_assumed_values()?;
            let time = if call.args.len() > 1 { call.scalar(1)?.plain() } else { &Expr::ONE };
            call.named(call.algebra().plain().matrix_exponential(&call.square(0)?, time)).map(Expr::matrix)
        },
    ),
    function(
        ("unit_step", "x"),
        "1 for a positive argument, and else 0. `hstep` is 1/2 at 0.",
        ["[unit_step(0),hstep(0),unit_step(%pi-3)]", "[0,1/2,1]"],
        step,
    )
    .also(&["hstep"])
    .standing(),
];

fn distinct_variables<'a>(call: &'a Call) -> Outcome<[&'a Expr; 2]> {
    let [old, new] = [call.variable(1)?, call.variable(2)?];
    if old == new { call.wrong(2, "another variable") } else { Ok([old, new]) }
}

fn step(call: &mut Call) -> Outcome {
    let is_half = call.name == "hstep";
    call.each(|argument| {
        Ok(match call.algebra().signs_at_length(argument.plain())? {
            Signs::POSITIVE => Expr::ONE,
            Signs::ZERO if is_half => Expr::Number(Rational::new(1.into(), 2.into())),
            signs if signs.is_within(if is_half { Signs::NEGATIVE } else { Signs::NOT_POSITIVE }) => Expr::ZERO,
            _ => Expr::call(call.name, [argument.clone()]),
        })
    })
}
