//! Truncated series.

use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Range};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("taylor", "expr, ranges..."),
        "The series in `x` at `a` up to the power `n`, for each `x,a,n` or `[x,a,n]`. With a list for `x`, `n` is \
        the total degree. Arithmetic on a series gives a series.",
        ["taylor(1/sin(x),x,0,3)", "1/x+x/6+7*x^3/360"],
        |call| {
            let ranges =
                call.argument(0, "followed by a variable, a point and a whole order for each range", |_| {
                    ranges(&call.args[1..])
                })?;
            call.each(|expr| call.algebra().taylor(expr, &ranges))
        },
    ),
    function(("taylorp", "expr"), "Whether it is a series.", ["taylorp(taylor(x,x,0,1))", "true"], |call| {
        Ok(Expr::truth(call.args[0].is_series()))
    }),
    function(
        ("taylorinfo", "expr"),
        "The variable, point and order of each range of a series, or `false`.",
        ["taylorinfo(taylor(exp(x),x,0,3))", "[[x,0,3]]"],
        |call| {
            let described = |range: &Range| {
                let (variables, values) = range.point.iter().cloned().unzip();
                let parts: [Vec<Expr>; 3] = [variables, values, vec![Expr::number(range.order); range.point.len()]];
                if range.point.len() == 1 { vec![Expr::list(parts.concat())] } else { parts.map(Expr::list).into() }
            };
            let ranges = Vec::from_iter(call.args[0].ranges().iter().flat_map(described));
            Ok(if ranges.is_empty() { Expr::truth(false) } else { Expr::list(ranges) })
        },
    ),
    function(("trunc", "expr"), "A series as an ordinary sum.", ["trunc(taylor(exp(x),x,0,1))^2", "(x+1)^2"], |call| {
        call.each(|expr| Ok(expr.plain().clone()))
    })
    .also(&["taytorat"]),
    function(
        ("residue", "expr, x, a"),
        "The coefficient of `1/(x-a)` in the series at `a`.",
        ["residue(1/(x^2+1),x,%i)", "-%i/2"],
        |call| Ok(call.algebra().residue(call.scalar(0)?, call.variable(1)?, call.scalar(2)?.plain())?),
    ),
    function(
        ("pade", "series, above, below"),
        "The quotients of at most these degrees that agree with a series as far as it goes.",
        ["pade(taylor(exp(x),x,0,2),1,1)", "[-(x+2)/(x-2)]"],
        |call| {
            let range =
                call.argument(0, "a result of taylor in one variable, at a finite point", |arg| match arg.ranges() {
                    [only] if only.point.len() == 1 && !only.point[0].1.is_named("inf") => Some(only),
                    _ => None,
                })?;
            Ok(Expr::list(call.algebra().pade(&call.args[0], range, [call.count(1)?, call.count(2)?])?))
        },
    ),
    function(
        ("revert", "series, x"),
        "The polynomial that undoes a series at 0 which starts with a multiple of `x`, as far as that goes.",
        ["revert(taylor(exp(x)-1,x,0,3),x)", "(2*x^3-3*x^2+6*x)/6"],
        revert,
    ),
    function(
        ("revert2", "expr, x, n"),
        "Likewise, up to the power `n`.",
        ["revert2(x+x^2,x,3)", "2*x^3-x^2+x"],
        revert,
    ),
    function(
        ("powerseries", "expr, x, point"),
        "The whole series of a quotient of polynomials, with its general term.",
        ["powerseries(1/(1-2*x),x,0)", "'sum(2^i1*x^i1,i1,0,inf)"],
        |call| {
            let variable = call.variable(1)?;
            let point = call.argument(2, "a finite point or inf", |arg| {
                Some(arg.plain()).filter(|point| {
                    point.is_named("inf") || point.is_finite() && !point.is_container() && !point.contains(variable)
                })
            })?;
            call.each_as_exact(|algebra, expr| algebra.power_series(expr, variable, point))
        },
    ),
];

fn revert(call: &mut Call) -> Outcome {
    let (algebra, expr, variable) = (call.algebra(), call.scalar(0)?, call.variable(1)?);
    match algebra.reverted(expr, variable, call.optional_count(2)?)? {
        Some(inverse) => Ok(inverse),
        None => call.wrong(0, &format!("a series or a polynomial that starts with a multiple of {variable}")),
    }
}

fn ranges(args: &[Expr]) -> Option<Vec<Range>> {
    let range = |parts: &[Expr]| {
        let [variables, values, orders] = parts else { return None };
        let (variables, values, orders) = (variables.listed(), values.listed(), orders.listed());
        let are_fit = variables.iter().all(Expr::is_variable)
            && values
                .iter()
                .all(|point| !point.is_container() && !variables.iter().any(|variable| point.contains(variable)));
        let order = orders
            .iter()
            .max()?
            .as_integer()
            .filter(|count| count.bits() < 24 && are_fit && !variables.is_empty())?
            .to_i64()?;
        let values = values.iter().map(|point| point.plain().clone()).cycle();
        [1, variables.len()]
            .contains(&parts[1].listed().len())
            .then(|| Range { point: variables.iter().cloned().zip(values).collect(), order })
    };
    let is_bracketed =
        |arg: &Expr| matches!(arg.operands_of(Op::List), Some([_, _, order]) if order.as_number().is_some());
    match args {
        [] => None,
        _ if args.iter().all(is_bracketed) => args.iter().map(|arg| range(arg.listed())).collect(),
        _ => args.chunks(3).map(range).collect(),
    }
}
