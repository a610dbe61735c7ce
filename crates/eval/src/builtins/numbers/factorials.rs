//! Rewriting factorials.

use crate::builtins::{Builtin, function};

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("makefact", "expr"),
        "With factorials for `binomial`, `gamma` and `beta`.",
        ["makefact(binomial(n,k))", "n!/(k!*(n-k)!)"],
        |call| call.each(|expr| call.algebra().in_factorials(expr, false)),
    ),
    function(
        ("makegamma", "expr"),
        "With `gamma` for factorials, `binomial`, `beta` and `pochhammer`.",
        ["makegamma(n!)", "gamma(n+1)"],
        |call| call.each(|expr| call.algebra().in_factorials(expr, true)),
    ),
    function(
        ("minfactorial", "expr"),
        "Writes factorials whose arguments differ by integers by the least of them.",
        ["minfactorial((n+2)!/n!)", "(n+1)*(n+2)"],
        |call| call.each(|expr| call.algebra().with_least_factorials(expr)),
    ),
    function(
        ("factcomb", "expr"),
        "Takes the factors beside a factorial into it.",
        ["factcomb(n*n!+n!)", "(n+1)!"],
        |call| call.each(|expr| call.algebra().with_factorials_combined(expr)),
    ),
];
