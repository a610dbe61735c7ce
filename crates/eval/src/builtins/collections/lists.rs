//! Lists. As in Maxima, most of these take the parts of any expression.

use std::collections::BTreeSet;
use std::ops::Range;

use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

const ORDINALS: [&str; 9] = ["second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

pub(crate) const TABLE: &[Builtin] = &[
    function(("length", "expr"), "The number of parts.", ["length([a,b,c])", "3"], |call| {
        call.length(0).map(Expr::number)
    }),
    function(("first", "expr"), "The first part, and so on.", ["third([a,b,c])", "c"], |call| {
        nth(call, ORDINALS.iter().position(|ordinal| *ordinal == call.name).map_or(0, |place| place + 1))
    })
    .also(&ORDINALS),
    function(("last", "expr"), "The last part.", ["last([a,b,c])", "c"], |call| {
        nth(call, call.length(0)?.saturating_sub(1))
    }),
    function(
        ("rest", "expr, n?"),
        "Without the first `n` parts, or the last `-n`; `n` is 1 by default.",
        ["rest([a,b,c],-1)", "[a,b]"],
        rest,
    ),
    function(("cons", "item, expr"), "With an item in front.", ["cons(a,[b])", "[a,b]"], |call| {
        call.extended(&call.args[..1], &[])
    }),
    function(("endcons", "item, expr"), "With an item at the end.", ["endcons(a,[b])", "[b,a]"], |call| {
        call.extended(&[], &call.args[..1])
    }),
    function(
        ("append", "lists..."),
        "The lists joined, or the rows of matrices.",
        ["append([1],[2,3])", "[1,2,3]"],
        |call| {
            if let Some(first) = call.args.first().filter(|first| first.op() == Some(Op::Set)) {
                return call.with_parts(
                    first,
                    (0..call.args.len()).map(|i| call.set(i)).collect::<Outcome<Vec<_>>>()?.concat(),
                );
            }
            if call.args.first().is_some_and(|first| first.is_call_of("matrix")) {
                return call.with_more_rows();
            }
            let longest = (0..call.args.len()).max_by_key(|&i| call.args[i].items().map(|items| items.len()));
            let joined = |lists: Range<usize>| {
                lists.map(|i| call.list(i)).collect::<Outcome<Vec<_>>>().map(|lists| lists.concat())
            };
            match longest.filter(|&i| call.args[i].items().is_some()) {
                Some(i) => Ok(call.args[i].between(&joined(0..i)?, &joined(i + 1..call.args.len())?)),
                None => joined(0..call.args.len()).map(Expr::list),
            }
        },
    ),
    function(("reverse", "expr"), "The parts in reverse.", ["reverse([1,2,3])", "[3,2,1]"], |call| {
        call.rebuilt(0, call.parts(0)?.iter().rev().cloned().collect())
    }),
    function(
        ("sort", "list, before?"),
        "Sorted in Maxima's order, or by a function that says whether one item comes before another.",
        ["sort([1,3,2],\">\")", "[3,2,1]"],
        sort,
    ),
    function(("unique", "list"), "Sorted, without repeats.", ["unique([b,a,b])", "[a,b]"], |call| {
        Ok(Expr::list(BTreeSet::from_iter(call.list(0)?.iter().cloned()).into_iter().collect()))
    }),
    function(("member", "item, expr"), "Whether an item is one of the parts.", ["member(2,[1,2])", "true"], |call| {
        Ok(Expr::truth(call.parts(1)?.contains(&call.args[0])))
    }),
    function(
        ("delete", "item, expr, n?"),
        "Without the parts that equal an item, or the first `n` of them.",
        ["delete(a,[a,b,a],1)", "[b,a]"],
        |call| {
            let (mut left, mut parts) =
                (if call.args.len() > 2 { call.count(2)? } else { usize::MAX }, call.parts(1)?.into_owned());
            parts.retain(|part| *part != call.args[0] || left.checked_sub(1).map(|fewer| left = fewer).is_none());
            call.rebuilt(1, parts)
        },
    ),
    function(("sublist", "list, test"), "The items that pass a test.", ["sublist([1,2,3],oddp)", "[1,3]"], |call| {
        let items = call.list(0)?.to_vec();
        items
            .into_iter()
            .filter_map(|item| call.test(1, vec![item.clone()]).map(|passes| passes.then_some(item)).transpose())
            .collect::<Outcome<_>>()
            .map(Expr::list)
    }),
    function(("listp", "expr"), "Whether it is a list.", ["listp([])", "true"], |call| {
        Ok(Expr::truth(call.args[0].op() == Some(Op::List)))
    }),
    function(
        ("firstn", "expr, n"),
        "The first `n` parts, or all if there are fewer.",
        ["firstn([a,b,c],2)", "[a,b]"],
        |call| call.rebuilt(0, call.parts(0)?.iter().take(call.count(1)?).cloned().collect()),
    ),
    function(("lastn", "expr, n"), "The last `n` parts.", ["lastn([a,b,c],2)", "[b,c]"], |call| {
        call.rebuilt(0, call.parts(0)?[call.length(0)?.saturating_sub(call.count(1)?)..].to_vec())
    }),
    function(
        ("flatten", "expr"),
        "With the parts of inner lists, sets or calls of the same function spliced in.",
        ["flatten([1,[2,[3]]])", "[1,2,3]"],
        |call| match call.args[0].op() {
            Some(Op::List | Op::Set | Op::Call) if call.args[0].as_derivative().is_none() => {
                call.rebuilt(0, spliced(&call.args[0]))
            }
            _ => Ok(call.args[0].clone()),
        },
    ),
    function(
        ("emptyp", "expr"),
        "Whether it is a list, set or matrix without entries.",
        ["emptyp([])", "true"],
        |call| {
            let is_empty = || {
                call.elements(0).is_ok_and(|elements| elements.at(0).is_none())
                    || call.args[0].as_rows().is_some_and(|rows| rows.iter().all(Vec::is_empty))
            };
            Ok(Expr::truth(call.args[0].items().map_or_else(is_empty, |items| items.at(0).is_none())))
        },
    ),
    function(
        ("push", "item, name"),
        "Puts an item in front of the list that a name has.",
        ["l:[b]$ push(a,l)$ l", "[a,b]"],
        |call| {
            let target = call.args[1].clone();
            call.evaluate_from(0)?;
            call.argument(1, "a name that has a list", Expr::items)?;
            let longer = call.extended(&call.args[..1], &[])?;
            call.interpreter.assign(&target, longer.clone()).map(|()| longer)
        },
    )
    .quoting(),
    function(("pop", "name"), "Takes the first item off that list.", ["l:[a,b]$ [pop(l),l]", "[a,[b]]"], |call| {
        let target = call.args[0].clone();
        call.evaluate_from(0)?;
        let first = call.argument(0, "a name that has a list with an item", |arg| arg.items()?.at(0).cloned())?;
        rest(call).and_then(|shorter| call.interpreter.assign(&target, shorter)).map(|()| first)
    })
    .quoting(),
    function(
        ("copylist", "list"),
        "The value itself, since an assignment copies it anyway.",
        ["copylist([a])", "[a]"],
        |call| Ok(call.args[0].clone()),
    )
    .also(&["copy"]),
    function(
        ("join", "a, b"),
        "The items of two lists in turn, as far as both go.",
        ["join([a,b],[1,2,3])", "[a,1,b,2]"],
        |call| {
            Ok(Expr::list(call.list(0)?.iter().zip(call.list(1)?).flat_map(|(a, b)| [a.clone(), b.clone()]).collect()))
        },
    ),
    function(
        ("assoc", "key, pairs, default?"),
        "The second part of the first pair whose first part is the key.",
        ["assoc(y,[x=1,y=2])", "2"],
        |call| {
            let pair = |part: &Expr| <[Expr; 2]>::try_from(call.algebra().written(part)?.1).ok();
            let pairs = call.parts(1)?.iter().map(pair).collect::<Option<Vec<_>>>();
            let found = call
                .argument(1, "a list of expressions with two parts", |_| pairs)?
                .into_iter()
                .find(|[key, _]| *key == call.args[0]);
            Ok(found.map(|[_, value]| value).or(call.args.get(2).cloned()).unwrap_or(Expr::truth(false)))
        },
    ),
    function(
        ("sublist_indices", "list, test"),
        "The positions of the items that pass a test.",
        ["sublist_indices([4,5,7],oddp)", "[2,3]"],
        |call| {
            let items = call.list(0)?.to_vec().into_iter().zip(1usize..);
            items
                .filter_map(|(item, place)| {
                    call.test(1, vec![item]).map(|passes| passes.then(|| Expr::number(place))).transpose()
                })
                .collect::<Outcome<_>>()
                .map(Expr::list)
        },
    ),
];

impl Call<'_> {
    fn length(&self, index: usize) -> Outcome<usize> {
        self.algebra()
            .long_parts(&self.args[index])
            .map_or_else(|| self.parts(index).map(|parts| parts.len()), |(count, _)| Ok(count))
    }

    /// The second argument with more parts at both ends.
    fn extended(&self, before: &[Expr], after: &[Expr]) -> Outcome {
        match self.args[1].items() {
            Some(_) => Ok(self.args[1].between(before, after)),
            None => self.rebuilt(1, [before, &self.parts(1)?, after].concat()),
        }
    }

    /// An argument with other parts.
    fn rebuilt(&self, index: usize, parts: Vec<Expr>) -> Outcome {
        self.with_parts(&self.args[index], parts)
    }
}

fn nth(call: &mut Call, index: usize) -> Outcome {
    let part = match call.algebra().long_parts(&call.args[0]) {
        Some((_, pick)) => pick(index),
        None => call.parts(0)?.get(index).cloned(),
    };
    part.map_or_else(|| call.wrong(0, &format!("at least {} long", index + 1)), Ok)
}

fn rest(call: &mut Call) -> Outcome {
    let (length, count) = (call.length(0)?, if call.args.len() > 1 { call.integer(1)?.clone() } else { 1.into() });
    let Some(kept) = count.abs().to_usize().and_then(|dropped| length.checked_sub(dropped)) else {
        return call.wrong(0, &format!("at least {} long", count.abs()));
    };
    let kept = if count.is_negative() { 0..kept } else { length - kept..length };
    match call.args[0].items() {
        Some(_) => Ok(call.args[0].stretch(kept)),
        None => call.rebuilt(0, call.parts(0)?[kept].to_vec()),
    }
}

fn sort(call: &mut Call) -> Outcome {
    /// A merge sort, since the user's order may fail or contradict itself.
    fn by_test(call: &mut Call, items: &[Expr]) -> Outcome<Vec<Expr>> {
        if items.len() <= 1 {
            return Ok(items.to_vec());
        }
        let (left, right) = (by_test(call, &items[..items.len() / 2])?, by_test(call, &items[items.len() / 2..])?);
        let (mut sides, mut merged) = ([&left[..], &right[..]], Vec::new());
        while let [[a, ..], [b, ..]] = sides {
            merged.extend(sides[usize::from(call.test(1, vec![b.clone(), a.clone()])?)].split_off_first().cloned());
        }
        Ok([&merged, sides[0], sides[1]].concat())
    }
    let mut items = call.list(0)?.to_vec();
    if call.args.len() > 1 {
        return by_test(call, &items).map(Expr::list);
    }
    call.algebra().sort(&mut items, Expr::cmp)?;
    Ok(Expr::list(items))
}

fn spliced(expr: &Expr) -> Vec<Expr> {
    let is_alike = |part: &Expr| {
        part.op() == expr.op() && (expr.op() != Some(Op::Call) || part.operands()[0] == expr.operands()[0])
    };
    expr.parts().into_iter().flat_map(|part| if is_alike(&part) { spliced(&part) } else { vec![part] }).collect()
}
