//! Other forms of the circular and hyperbolic functions.

use crate::builtins::{Builtin, function};

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("trigsimp", "expr"),
        "A short form in sines and cosines, with sums of angles where they save terms.",
        ["trigsimp(a*sin(x)^2+a*cos(x)^2+cos(u)*cos(v)-sin(u)*sin(v))", "cos(v+u)+a"],
        |call| call.each_as_exact(|algebra, expr| algebra.with_waves_shortened(expr)),
    ),
    function(
        ("trigexpand", "expr"),
        "Takes sums and whole multiples of angles apart, one level at a time.",
        ["trigexpand(sin(2*x))", "2*cos(x)*sin(x)"],
        |call| call.each(|expr| call.algebra().with_angles_apart(expr)),
    ),
    function(
        ("trigreduce", "expr, x?"),
        "Writes products and powers of sines and cosines as sums; with `x`, only those that hold it.",
        ["trigreduce(2*sin(x)^2)", "1-cos(2*x)"],
        |call| {
            let variable = (call.args.len() > 1).then(|| call.variable(1)).transpose()?;
            call.each_as_exact(|algebra, expr| algebra.with_waves_linear(expr, variable))
        },
    ),
    function(
        ("trigrat", "expr"),
        "A quotient without common factors, whose two parts have no products of sines and cosines.",
        ["trigrat(sin(3*x)/sin(x))", "2*cos(2*x)+1"],
        |call| call.each_as_exact(|algebra, expr| algebra.with_waves_cancelled(expr)),
    ),
];
