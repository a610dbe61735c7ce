//! Integrals and limits.

use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("integrate", "expr, x, from?, to?"),
        "The integral of a rational function, or of polynomials times exponentials, sines and cosines, times powers of a \
         linear form, or times `log` or `atan`. Any other integrand is an error, and so is an integral that diverges.",
        ["integrate(1/(x^2+x),x)", "log(x)-log(x+1)"],
        integrate,
    ),
    function(("defint", "expr, x, from, to"), "The same as `integrate`.", ["defint(1/x^2,x,1,inf)", "1"], integrate),
    function(
        ("limit", "expr, x, point, side?"),
        "The limit of what has a series with fractional powers and logarithms, or of that times exponentials. The side \
         is `plus` or `minus`; without one, both must agree.",
        ["[limit(sin(x)/x,x,0),limit(x*log(x),x,0,plus),limit(x^9/2^x,x,inf)]", "[1,0,0]"],
        limit,
    ),
    function(
        ("rootsof", "p, r"),
        "Stands for the roots of a polynomial, as the last argument of `lsum`. A sum that is rational in them is \
         carried out, and `bfloat` takes any other apart.",
        ["lsum(r^2,r,rootsof(r^5-r^3+1,r))", "2"],
        |call| Ok(Expr::call("rootsof", [call.scalar(0)?.plain().clone(), call.variable(1)?.clone()])),
    ),
];

fn integrate(call: &mut Call) -> Outcome {
    call.take_assumed_values()?;
    let (algebra, variable) = (call.algebra().plain(), call.variable(1)?);
    match call.args.len() {
        2 if call.args[0].op() == Some(Op::Equal) => call.fail("an equation needs limits; or integrate each side"),
        2 => call.each(|expr| algebra.antiderivative(expr, variable)),
        3 => call.fail("give both limits, or neither"),
        _ => {
            let limits = [&call.end(2)?, &call.end(3)?];
            call.each(|expr| {
                algebra
                    .as_exact_as(algebra.definite_integral(expr, variable, limits)?, [expr].into_iter().chain(limits))
            })
        }
    }
}

fn limit(call: &mut Call) -> Outcome {
    call.take_assumed_values()?;
    let (variable, point) = (call.variable(1)?, &call.end(2)?);
    let read =
        |arg: &Expr| [("plus", 1), ("minus", -1)].into_iter().find(|(name, _)| arg.is_named(name)).map(|pair| pair.1);
    let side = (call.args.len() > 3).then(|| call.argument(3, "plus or minus", read)).transpose()?;
    call.each_as_exact(|algebra, expr| {
        algebra.limit(&algebra.in_fractions(expr)?, variable, &algebra.in_fractions(point)?, side)
    })
}
