//! The parts of an expression, as it is written.

use std::collections::BTreeSet;

use hensel_expr::Expr;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("args", "expr"), "The parts, as they are written.", ["args(factor(x^2-1))", "[x-1,x+1]"], |call| {
        call.parts(0).map(|parts| Expr::list(parts.into_owned()))
    }),
    function(("op", "expr"), "The outermost operator or function, as it is written.", ["op(x/y)", "\"/\""], |call| {
        call.argument(0, "an expression with parts", |arg| call.algebra().operator_of(arg))
    }),
    function(
        ("operatorp", "expr, operators"),
        "Whether that is an operator, or one in a list.",
        ["operatorp(a+b,[\"+\",\"*\"])", "true"],
        |call| {
            Ok(Expr::truth(
                call.algebra()
                    .operator_of(&call.args[0])
                    .is_some_and(|operator| call.args[1].listed().contains(&operator)),
            ))
        },
    ),
    function(
        ("part", "expr, positions..."),
        "A part of a part, and so on. Position 0 is the operator, and a list or `allbut(...)` picks several.",
        ["part(x^2+3*x+5,2,1)", "3"],
        part,
    ),
    function(
        ("inpart", "expr, positions..."),
        "Like `part`, but in the stored form: terms ascend, and there are no quotients or differences.",
        ["inpart(x-y,2,1)", "-1"],
        |call| call.in_stored_form(part),
    ),
    function(
        ("substpart", "new, expr, positions..."),
        "With `new` for a part. In `new`, `piece` is the old part.",
        ["substpart(piece^2,f(a,b),2)", "f(a,b^2)"],
        substitute_part,
    )
    .quoting(),
    function(
        ("substinpart", "new, expr, positions..."),
        "Like `substpart`, in the stored form.",
        ["substinpart(z,x+y,1)", "z+y"],
        |call| call.in_stored_form(substitute_part),
    )
    .quoting(),
    function(
        ("rempart", "expr, n"),
        "Without one part, or without those from `i` to `j` if `n` is `[i,j]`.",
        ["rempart([a,b,c],2)", "[a,c]"],
        |call| {
            let mut parts = call.parts(0)?.into_owned();
            let ends =
                call.args[1].operands_of(Op::List).map(|ends| ends.iter().map(|place| place.as_integer()?.to_usize()));
            let range = match ends.map(Vec::from_iter).as_deref() {
                Some(&[Some(first), Some(last)]) if 0 < first && first <= last && last <= parts.len() => {
                    first - 1..last
                }
                _ => call.place(1, parts.len()).map(|place| place..place + 1)?,
            };
            parts.drain(range);
            call.with_parts(&call.args[0], parts)
        },
    ),
    function(
        ("partition", "expr, x"),
        "The terms, factors or items that are free of `x`, and the others.",
        ["partition(2*a*x,x)", "[2*a,x]"],
        |call| {
            let op = call.argument(0, "a sum, a product or a list", |arg| {
                arg.op().filter(|op| [Op::Sum, Op::Product, Op::List].contains(op))
            })?;
            let (free, others) =
                call.args[0].operands().iter().cloned().partition(|part| !part.contains(&call.args[1]));
            Ok(Expr::list(vec![call.algebra().build(op, free)?, call.algebra().build(op, others)?]))
        },
    ),
    function(
        ("allbut", "positions..."),
        "Stands for all positions but these.",
        ["part([a,b,c],allbut(2))", "[a,c]"],
        |call| call.unevaluated(),
    ),
    function(("box", "expr, label?"), "The expression itself: hensel draws no frame.", ["box(x+1)", "x+1"], |call| {
        Ok(call.args[0].clone())
    })
    .also(&["rembox"]),
];

impl Call<'_> {
    /// The parts of an expression, and the places among them that an argument names.
    fn places(&self, expr: &Expr, index: usize) -> Outcome<(Vec<Expr>, Vec<usize>)> {
        let parts = self.algebra().written(expr).map(|(_, parts)| parts).unwrap_or_default();
        let place =
            |number: &Expr| number.as_integer()?.to_usize()?.checked_sub(1).filter(|&place| place < parts.len());
        let places = self.argument(index, &format!("a position within {}", brief(expr)), |arg| {
            let left_out = arg.arguments_of("allbut").filter(|_| !parts.is_empty());
            let named = left_out.unwrap_or(arg.listed()).iter().map(place).collect::<Option<Vec<_>>>()?;
            Some(if left_out.is_some() {
                BTreeSet::from_iter(0..parts.len()).difference(&BTreeSet::from_iter(named)).copied().collect()
            } else {
                named
            })
            .filter(|_| !parts.is_empty())
        })?;
        Ok((parts, places))
    }

    fn part_at(&self, expr: &Expr, index: usize) -> Outcome {
        if self.args[index].is_zero()
            && let Some(operator) = self.algebra().operator_of(expr)
        {
            return Ok(operator);
        }
        let place = self.args[index].as_integer().and_then(|position| position.to_usize()?.checked_sub(1));
        if let Some(part) = self.algebra().long_parts(expr).and_then(|(_, pick)| pick(place?)) {
            return Ok(part);
        }
        let (parts, places) = self.places(expr, index)?;
        let mut picked = Vec::from_iter(places.into_iter().map(|place| parts[place].clone()));
        if self.args[index].op().is_none() { Ok(picked.swap_remove(0)) } else { self.with_parts(expr, picked) }
    }

    /// With the value of the first argument at the positions from `index` on.
    fn replaced(&mut self, expr: &Expr, index: usize) -> Outcome {
        if index == self.args.len() {
            let piece = vec![(Expr::symbol("piece"), Some(expr.clone()))];
            return self.interpreter.with_bindings(piece, |this| this.evaluate(&self.args[0]));
        }
        let new = self.replaced(&self.part_at(expr, index)?, index + 1)?;
        if self.args[index].is_zero() {
            let parts = self.algebra().written(expr).map(|(_, parts)| parts).unwrap_or_default();
            return self.interpreter.applied_form(&new, parts);
        }
        let (parts, places) = self.places(expr, index)?;
        let named = BTreeSet::from_iter(&places);
        let kept = |(place, part): (usize, Expr)| {
            if named.contains(&place) { (place == places[0]).then(|| new.clone()) } else { Some(part) }
        };
        self.with_parts(expr, parts.into_iter().enumerate().filter_map(kept).collect())
    }
}

fn part(call: &mut Call) -> Outcome {
    let mut expr = call.args[0].clone();
    for index in 1..call.args.len() {
        let written = || call.algebra().written(&expr).map_or(0, |(_, parts)| parts.len());
        let count = || call.algebra().long_parts(&expr).map_or_else(written, |(count, _)| count);
        if call.algebra().context.is_on("partswitch")
            && call.args[index]
                .as_integer()
                .is_some_and(|place| *place > count().into() || expr.op().is_none() && count() == 0)
        {
            return Ok(Expr::symbol("end"));
        }
        expr = call.part_at(&expr, index)?;
    }
    Ok(expr)
}

fn substitute_part(call: &mut Call) -> Outcome {
    call.evaluate_from(1)?;
    call.replaced(&call.args[1].clone(), 2)
}
