//! The elementary functions.

use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("exp", "x"), "The same as `%e^x`.", ["exp(x)*exp(-x)", "1"], elementary),
    function(("log", "x"), "The natural logarithm.", ["log(%e^2)", "2"], elementary),
    function(
        ("gamma", "x"),
        "The gamma function; exact at integers and halfway between them.",
        ["gamma(1/2)", "sqrt(%pi)"],
        elementary,
    ),
    function(
        ("sin", "x"),
        "Exact at the multiples of `%pi/4` and `%pi/6`. Signs and quarter turns come out of the argument.",
        ["[sin(%pi/6),cos(%pi-x)]", "[1/2,-cos(x)]"],
        elementary,
    )
    .also(&["cos", "tan", "cot", "sec", "csc"]),
    function(("asin", "x"), "The inverses, exact at those angles.", ["asin(1/2)", "%pi/6"], elementary)
        .also(&["acos", "atan", "acot"]),
    function(
        ("sinh", "x"),
        "The hyperbolic functions and their inverses.",
        ["cosh(-x)+sinh(0)", "cosh(x)"],
        elementary,
    )
    .also(&["cosh", "tanh", "coth", "sech", "csch", "asinh", "acosh", "atanh"]),
    function(("erf", "x"), "The error function.", ["erf(-x)", "-erf(x)"], elementary),
    function(("atan2", "y, x"), "The angle of the point `(x,y)`.", ["atan2(1,-1)", "3*%pi/4"], |call| {
        Ok(call.algebra().build(
            Op::Call,
            vec![Expr::symbol("atan2"), call.scalar(0)?.plain().clone(), call.scalar(1)?.plain().clone()],
        )?)
    }),
];

fn elementary(call: &mut Call) -> Outcome {
    match call.args[0].op() {
        Some(op) if op.is_relation() && op != Op::Equal => call.wrong(0, "an expression or an equation"),
        _ => call.each(|argument| call.algebra().function(call.name, argument.clone())),
    }
}
