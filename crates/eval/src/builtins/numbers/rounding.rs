//! Signs, order and rounding. They are exact for every real number that roots spell.

use std::slice::from_ref;

use hensel_arith::control::Result;
use hensel_arith::{Arrange, Rational};
use hensel_expr::{Algebra, Expr, Signs};
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;
use hensel_expr::syntax::Op;

pub(crate) const TABLE: &[Builtin] = &[
    function(("floor", "x"), "Rounds down.", ["floor(-7/2)", "-4"], round_down).standing(),
    function(("fix", "x"), "The same as `floor`.", ["fix(sqrt(10))", "3"], round_down).also(&["entier"]),
    function(("ceiling", "x"), "Rounds up.", ["ceiling(-7/2)", "-3"], |call| {
        call.or_standing("ceiling", |algebra, x| algebra.rounded_up(x))
    })
    .standing(),
    function(("truncate", "x"), "Rounds towards zero.", ["truncate(-7/2)", "-3"], |call| {
        call.or_standing("truncate", |algebra, x| match algebra.signs_at_length(x.plain())? {
            signs if signs.is_within(Signs::NOT_NEGATIVE) => algebra.rounded_down(x),
            signs if signs.is_within(Signs::NOT_POSITIVE) => algebra.rounded_up(x),
            _ => Ok(algebra.is_whole(x).then(|| x.plain().clone())),
        })
    })
    .standing(),
    function(("round", "x"), "The nearest integer; of two, the even one.", ["round(5/2)", "2"], |call| {
        call.or_standing("round", nearest)
    })
    .standing(),
    function(("signum", "x"), "-1, 0 or 1; of a complex number, `x/abs(x)`.", ["signum(-4)", "-1"], |call| {
        call.or_standing("signum", signum)
    })
    .standing(),
    function(("max", "items..."), "The greatest, as far as can be told.", ["max(1,5,x)", "max(5,x)"], |call| {
        extreme(call, Signs::NOT_NEGATIVE)
    })
    .standing(),
    function(("min", "items..."), "The least, as far as can be told.", ["min(2,7)", "2"], |call| {
        extreme(call, Signs::NOT_POSITIVE)
    })
    .standing(),
    function(("abs", "x"), "The magnitude.", ["abs(1-sqrt(2))", "sqrt(2)-1"], |call| {
        call.each(|x| call.algebra().function("abs", x.clone()))
    }),
    function(("lmax", "items"), "`max` of a list or a set.", ["lmax([3,1,2])", "3"], |call| {
        call.members(0).map(<[Expr]>::to_vec).and_then(|items| call.interpreter.call_builtin("max", items))
    }),
    function(("lmin", "items"), "`min` of a list or a set.", ["lmin({3,1,2})", "1"], |call| {
        call.members(0).map(<[Expr]>::to_vec).and_then(|items| call.interpreter.call_builtin("min", items))
    }),
];

impl Call<'_> {
    /// Where `change` gives nothing, a call of `name` stands for the value.
    fn or_standing(&self, name: &str, change: impl Fn(&Algebra, &Expr) -> Result<Option<Expr>>) -> Outcome {
        self.each(|expr| Ok(change(&self.algebra(), expr)?.unwrap_or_else(|| Expr::call(name, [expr.clone()]))))
    }
}

fn round_down(call: &mut Call) -> Outcome {
    call.or_standing("floor", |algebra, x| algebra.rounded_down(x))
}

fn nearest(algebra: &Algebra, x: &Expr) -> Result<Option<Expr>> {
    let moved =
        |halves: i32| algebra.sum(vec![x.plain().clone(), Expr::Number(Rational::new(halves.into(), 2.into()))]);
    let (Some(above), Some(below)) = (algebra.rounded_down(&moved(1)?)?, algebra.rounded_up(&moved(-1)?)?) else {
        return Ok(None);
    };
    let is_odd = if above == below { Some(false) } else { algebra.is_odd(&above) };
    Ok(is_odd.map(|is_odd| if is_odd { below } else { above }))
}

/// Factors of known sign come out, and so does a minus.
fn signum(algebra: &Algebra, x: &Expr) -> Result<Option<Expr>> {
    if let Some(sign) = algebra.sign(x)? {
        return Ok(Some(Expr::number(sign as i32)));
    }
    if x.is_algebraic_number() && algebra.signs_at_length(x.plain())? == Signs::NOT_REAL {
        return algebra.quotient(x.plain().clone(), algebra.function("abs", x.plain().clone())?).map(Some);
    }
    let (mut sign, mut open) = (1, Vec::new());
    for factor in x.factors() {
        match algebra.sign(factor)? {
            Some(known) => sign *= known as i32,
            None if factor.terms().next().is_some_and(|greatest| greatest.is_negative_term()) => {
                sign = -sign;
                open.push(algebra.negate(factor.clone())?);
            }
            None => open.push(factor.clone()),
        }
    }
    algebra.product(vec![Expr::number(sign), Expr::call("signum", [algebra.product(open)?])]).map(Some)
}

/// `beyond` holds the signs of a gap by which one value makes another needless.
fn extreme(call: &mut Call, beyond: Signs) -> Outcome {
    if let [only] = &call.args[..]
        && only.op() == Some(Op::List)
    {
        call.interpreter.note(format!("{0} of one list is that list; l{0} takes the items of a list", call.name));
        return Ok(only.clone());
    }
    let (algebra, mut kept) = (call.algebra(), Vec::<Expr>::new());
    let given: Vec<_> = (0..call.args.len()).map(|index| call.scalar(index)).try_collect()?;
    for candidate in given.into_iter().flat_map(|arg| arg.arguments_of(call.builtin.name).unwrap_or(from_ref(arg))) {
        let outdo = |a: &Expr, b: &Expr| algebra.gap(a, b).map(|signs| signs.is_within(beyond));
        if kept.iter().map(|rival| outdo(rival, candidate)).process_results(|mut all| all.any(|arg| arg))? {
            continue;
        }
        let others = kept.into_iter().map(|rival| Ok((!outdo(candidate, &rival)?).then_some(rival)));
        kept = others.flatten_ok().chain([Ok(candidate.clone())]).collect::<Result<_>>()?;
    }
    kept.arrange();
    kept.extend(kept.is_empty().then(|| Expr::symbol(if beyond == Signs::NOT_NEGATIVE { "minf" } else { "inf" })));
    Ok(if kept.len() == 1 { kept.swap_remove(0) } else { Expr::call(call.builtin.name, kept) })
}
