//! Integrals.

use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("integrate", "expr, x, from?, to?"),
        "The integral of a polynomial in `x`, or of a quotient whose poles are rational. Any other integrand is an \
        error.",
        ["integrate(1/(x^2+x),x)", "log(x)-log(x+1)"],
        integrate,
    ),
    function(("defint", "expr, x, from, to"), "The same as `integrate`.", ["defint(1/x^2,x,1,inf)", "1"], integrate),
];

fn integrate(call: &mut Call) -> Outcome {
    let (algebra, variable) = (call.algebra().plain(), call.variable(1)?);
    match call.args.len() {
        2 if call.args[0].op() == Some(Op::Equal) => call.fail("an equation needs limits; or integrate each side"),
        2 => call.each(|expr| algebra.antiderivative(expr, variable)),
        3 => call.fail("give both limits, or neither"),
        _ => {
            let limits = [call.scalar(2)?.plain(), call.scalar(3)?.plain()];
            call.each(|expr| {
                algebra
                    .as_exact_as(algebra.definite_integral(expr, variable, limits)?, [expr].into_iter().chain(limits))
            })
        }
    }
}
