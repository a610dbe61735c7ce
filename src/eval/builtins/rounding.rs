//! Signs, order and rounding. They are exact for every real number that roots spell.

use std::cmp::Ordering;

use super::{Builtin, Call, function};
use crate::arith::{Integer, Rational};
use crate::control::Result;
use crate::eval::failure::Outcome;
use crate::expr::{Algebra, Expr, Signs};

pub(super) const TABLE: &[Builtin] = &[
    function(("floor", "x"), "Rounds down.", ["floor(-7/2)", "-4"], |call| call.rounded("floor", |floor, _| floor))
        .standing(),
    function(("fix", "x"), "The same as `floor`.", ["fix(sqrt(10))", "3"], |call| {
        call.rounded("floor", |floor, _| floor)
    }),
    function(("entier", "x"), "The same as `floor`.", ["entier(7/2)", "3"], |call| {
        call.rounded("floor", |floor, _| floor)
    }),
    function(("ceiling", "x"), "Rounds up.", ["ceiling(-7/2)", "-3"], |call| {
        call.rounded("ceiling", |floor, is_whole| floor + Integer::from(u32::from(!is_whole)))
    })
    .standing(),
    function(("truncate", "x"), "Rounds towards zero.", ["truncate(-7/2)", "-3"], |call| {
        call.rounded("truncate", |floor, is_whole| Integer::from(u32::from(floor.is_negative() && !is_whole)) + floor)
    })
    .standing(),
    function(("round", "x"), "The nearest integer; of two, the even one.", ["round(5/2)", "2"], |call| {
        call.or_standing("round", |algebra, x| {
            let raised = algebra.sum(vec![x.plain().clone(), Expr::Number(Rational::new(1.into(), 2.into()))])?;
            let even = |(floor, is_tie): (Integer, bool)| &floor - Integer::from(u32::from(is_tie && floor.is_odd()));
            Ok(algebra.floor(&raised)?.map(even).map(Expr::number))
        })
    })
    .standing(),
    function(("signum", "x"), "-1, 0 or 1.", ["signum(-4)", "-1"], |call| {
        call.or_standing("signum", |algebra, x| Ok(algebra.sign(x)?.map(|sign| Expr::number(sign as i32))))
    })
    .standing(),
    function(("max", "items..."), "The greatest, as far as can be told.", ["max(1,5,x)", "max(5,x)"], |call| {
        extreme(call, Ordering::Greater)
    })
    .standing(),
    function(("min", "items..."), "The least, as far as can be told.", ["min(2,7)", "2"], |call| {
        extreme(call, Ordering::Less)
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

    /// The strictest that is known to hold between the two arguments, in a string.
    pub(super) fn relation(&self) -> Outcome {
        const RELATIONS: [(Signs, &str); 6] = [
            (Signs::ZERO, "="),
            (Signs::NEGATIVE, "<"),
            (Signs::POSITIVE, ">"),
            (Signs::NOT_POSITIVE, "<="),
            (Signs::NOT_NEGATIVE, ">="),
            (Signs::NOT_ZERO, "#"),
        ];
        let (algebra, a, b) = (self.algebra(), self.scalar(0)?, self.scalar(1)?);
        let signs = algebra.gap(a, b)?;
        if signs != Signs::ZERO && [algebra.signs(a)?, algebra.signs(b)?].contains(&Signs::NOT_REAL) {
            return Ok(Expr::symbol("notcomparable"));
        }
        let known = RELATIONS.iter().find(|(wanted, _)| signs.is_within(*wanted));
        Ok(known.map_or_else(|| Expr::symbol("unknown"), |(_, spelling)| Expr::Text((*spelling).into())))
    }

    /// `from_floor` is also told whether the number is whole.
    fn rounded(&self, name: &str, from_floor: fn(Integer, bool) -> Integer) -> Outcome {
        self.or_standing(name, |algebra, x| {
            if algebra.is_whole(x) {
                return Ok(Some(x.plain().clone()));
            }
            Ok(algebra.floor(x)?.map(|(floor, is_whole)| Expr::number(from_floor(floor, is_whole))))
        })
    }
}

fn extreme(call: &mut Call, wanted: Ordering) -> Outcome {
    let mut kept: Vec<Expr> = Vec::new();
    'candidates: for index in 0..call.args.len() {
        let candidate = call.scalar(index)?;
        for rival in &mut kept {
            if let Some(order) = call.algebra().compare(candidate, rival)? {
                *rival = if order == wanted { candidate } else { &*rival }.clone();
                continue 'candidates;
            }
        }
        kept.push(candidate.clone());
    }
    kept.sort();
    kept.extend(kept.is_empty().then(|| Expr::symbol(if wanted.is_gt() { "minf" } else { "inf" })));
    Ok(if kept.len() == 1 { kept.swap_remove(0) } else { Expr::call(call.builtin.name, kept) })
}
