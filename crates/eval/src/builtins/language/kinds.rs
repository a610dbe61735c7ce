//! Tests of what kind an expression is.

use std::collections::BTreeSet;

use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Feature};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("atom", "expr"),
        "Whether it is a name, an integer, a float or a string.",
        ["atom(x+1)", "false"],
        |call| Ok(Expr::truth(call.parts(0).is_err())),
    ),
    function(
        ("mapatom", "expr"),
        "Whether `fullmap` stops at it: an atom, a fraction or a subscripted name.",
        ["mapatom(a[1])", "true"],
        |call| Ok(Expr::truth(call.args[0].is_leaf())),
    ),
    function(("symbolp", "expr"), "Whether it is a name.", ["symbolp(x)", "true"], |call| {
        Ok(Expr::truth(call.args[0].as_symbol().is_some()))
    }),
    function(("subvarp", "expr"), "Whether it is a subscripted name.", ["subvarp(a[1])", "true"], |call| {
        Ok(Expr::truth(call.args[0].op() == Some(Op::Index)))
    }),
    function(("numberp", "expr"), "Whether it is a rational number or a float.", ["numberp(1/2)", "true"], |call| {
        Ok(Expr::truth(call.args[0].as_number().is_some() || call.args[0].as_float().is_some()))
    }),
    function(("ratnump", "expr"), "Whether it is a rational number.", ["ratnump(sqrt(2))", "false"], |call| {
        Ok(Expr::truth(call.args[0].as_number().is_some()))
    }),
    function(("integerp", "expr"), "Whether it is an integer.", ["integerp(4/2)", "true"], |call| {
        Ok(Expr::truth(call.args[0].as_integer().is_some()))
    }),
    function(
        ("nonnegintegerp", "expr"),
        "Whether it is an integer that is not negative.",
        ["nonnegintegerp(0)", "true"],
        |call| Ok(Expr::truth(call.args[0].as_integer().is_some_and(|n| !n.is_negative()))),
    ),
    function(("evenp", "expr"), "Whether it is an even integer.", ["evenp(4)", "true"], |call| {
        Ok(Expr::truth(call.args[0].as_integer().is_some_and(|n| !n.is_odd())))
    }),
    function(("oddp", "expr"), "Whether it is an odd integer.", ["oddp(4)", "false"], |call| {
        Ok(Expr::truth(call.args[0].as_integer().is_some_and(|n| n.is_odd())))
    }),
    function(("ratp", "expr"), "Whether it is in rational form, or a series.", ["ratp(rat(x+1))", "true"], |call| {
        Ok(Expr::truth(call.args[0].is_rational_form() || call.args[0].is_series()))
    }),
    function(
        ("constantp", "expr"),
        "Whether it is built from numbers, constants and names declared `constant`.",
        ["constantp(sin(%pi/5))", "true"],
        |call| Ok(Expr::truth(is_constant(&call.algebra(), &call.args[0]))),
    ),
    function(
        ("scalarp", "expr"),
        "Likewise, with names declared `scalar`.",
        ["declare(k,scalar)$ scalarp(2*k)", "true"],
        |call| Ok(Expr::truth(call.algebra().is_made_of(&call.args[0], &[Feature::Constant, Feature::Scalar]))),
    ),
    function(
        ("nonscalarp", "expr"),
        "Whether it holds a list, a matrix or a name declared `nonscalar`.",
        ["nonscalarp([1])", "true"],
        |call| {
            Ok(Expr::truth(
                call.args[0]
                    .any_part(&|part| part.as_rows().is_some() || call.algebra().context.has(part, Feature::Nonscalar)),
            ))
        },
    ),
    function(
        ("polynomialp", "expr, variables, coefficient?, exponent?"),
        "Whether it is a polynomial as it stands. Coefficients must pass `constantp` and exponents \
        `nonnegintegerp`, or the tests given.",
        ["polynomialp(a*x^2,[x],atom)", "true"],
        |call| {
            call.args.extend(["constantp", "nonnegintegerp"].map(Expr::symbol).into_iter().skip(call.args.len() - 2));
            let variables = BTreeSet::from_iter(call.list(1)?.iter().cloned());
            is_polynomial(call, &call.args[0].clone(), &variables).map(Expr::truth)
        },
    ),
    function(
        ("orderlessp", "a, b"),
        "Whether `a` comes before `b` in Maxima's order.",
        ["orderlessp(2,x)", "true"],
        |call| Ok(Expr::truth(call.args[0] < call.args[1])),
    ),
    function(("ordergreatp", "a, b"), "Whether it comes after.", ["ordergreatp(2,x)", "false"], |call| {
        Ok(Expr::truth(call.args[0] > call.args[1]))
    }),
];

fn is_constant(algebra: &Algebra, expr: &Expr) -> bool {
    match expr.as_rows() {
        Some(rows) => rows.iter().flatten().all(|entry| is_constant(algebra, entry)),
        None => algebra.is_made_of(expr, &[Feature::Constant]),
    }
}

fn is_polynomial(call: &mut Call, expr: &Expr, variables: &BTreeSet<Expr>) -> Outcome<bool> {
    let (base, exponent) = expr.split_power();
    match expr.op() {
        _ if variables.contains(expr) => Ok(true),
        _ if !expr.any_part(&|part| variables.contains(part)) && call.test(2, vec![expr.clone()])? => Ok(true),
        Some(Op::Sum | Op::Product) => {
            expr.operands().iter().try_fold(true, |all, part| Ok(all && is_polynomial(call, part, variables)?))
        }
        Some(Op::Power) => Ok(is_polynomial(call, base, variables)? && call.test(3, vec![exponent.clone()])?),
        _ => Ok(false),
    }
}
