//! Floats and bigfloats.

use hensel_arith::ball::{Float, Format};
use hensel_expr::Expr;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("float", "expr"),
        "With the nearest doubles for numbers and constants, whatever cancels. Exponents and subscripts stay exact.",
        ["float(x^2/4+%pi)", "0.25*x^2+3.141592653589793"],
        |call| in_format(call, Format::Double),
    ),
    function(
        ("bfloat", "expr"),
        "Likewise, with bigfloats of `fpprec` digits. Every digit is right.",
        ["bfloat(exp(%pi*sqrt(163))),fpprec:32", "2.6253741264076874399999999999925b17"],
        |call| in_format(call, call.algebra().big_format()),
    ),
    function(
        ("floatnump", "expr"),
        "Whether it is a double. A typed decimal is not.",
        ["floatnump(float(1/2))", "true"],
        |call| Ok(Expr::truth(call.args[0].as_double().is_some())),
    ),
    function(("bfloatp", "expr"), "Whether it is a bigfloat.", ["bfloatp(1.5b0)", "true"], |call| {
        Ok(Expr::truth(matches!(call.args[0], Expr::Float(Float::Big(_)))))
    }),
    function(
        ("rationalize", "expr"),
        "With each float as the fraction that it is.",
        ["rationalize(float(3/8))", "3/8"],
        |call| Ok(call.algebra().in_fractions(&call.args[0])?),
    ),
];

fn in_format(call: &Call, format: Format) -> Outcome {
    // `solve` leaves such an equation where it has no radicals.
    let (mut unsolved, items) = (None, Expr::flattened(&call.args));
    for sides in items.iter().filter_map(|item| item.operands_of(Op::Equal)) {
        unsolved = unsolved
            .or((sides[0].is_zero() && sides[1].op() == Some(Op::Sum) && !sides[1].is_constant()).then_some(&sides[1]));
    }
    if let Some(poly) = unsolved {
        let way = if format == Format::Double { "allroots" } else { "bfallroots" };
        call.interpreter.note(format!(
            "{}: 0 = {} stays unsolved; `{way}` gives the roots of a polynomial as numbers",
            call.name,
            brief(poly)
        ));
    }
    Ok(call.algebra().in_format(&call.args[0], Some(format))?)
}
