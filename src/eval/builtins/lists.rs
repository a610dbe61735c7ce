//! Lists. As in Maxima, most of these take the parts of any expression.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use super::{Builtin, Call, function};
use crate::eval::failure::Outcome;
use crate::expr::{Expr, Rows, transposed};
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(("length", "expr"), "The number of parts.", ["length([a,b,c])", "3"], |call| {
        call.length(0).map(Expr::number)
    }),
    function(("first", "expr"), "The first part.", ["first([a,b,c])", "a"], |call| nth(call, 0)),
    function(("second", "expr"), "The second part.", ["second([a,b,c])", "b"], |call| nth(call, 1)),
    function(("third", "expr"), "The third part.", ["third([a,b,c])", "c"], |call| nth(call, 2)),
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
            if call.args.first().is_some_and(|first| first.arguments_of("matrix").is_some()) {
                return call.joined(|rows| rows, "wide").map(Expr::matrix);
            }
            let longest = (0..call.args.len()).max_by_key(|&i| call.args[i].items().map(|items| items.len()));
            let joined =
                |lists: Range<usize>| lists.map(|i| call.list(i)).collect::<Outcome<Vec<_>>>().map(|own| own.concat());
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
    function(("flatten", "list"), "With inner lists spliced in.", ["flatten([1,[2,[3]]])", "[1,2,3]"], |call| {
        Ok(Expr::list(flatten(call.list(0)?)))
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
    function(
        ("every", "test, list, others..."),
        "Whether all items pass a test: the entries of a matrix, or the matching ones of several.",
        ["every(oddp,[1,3])", "true"],
        |call| any_gives(call, false).map(|found| Expr::truth(!found)),
    ),
    function(
        ("some", "test, list, others..."),
        "Like `every`, but whether any item passes.",
        ["some(evenp,[1,3])", "false"],
        |call| any_gives(call, true).map(Expr::truth),
    ),
    function(
        ("map", "f, expr, others..."),
        "Applies a function to each part, or to the matching parts of several.",
        ["map(factor,[x^2-1,4])", "[(x-1)*(x+1),2^2]"],
        |call| mapped(call).and_then(|values| call.rebuilt(1, values)),
    ),
    function(
        ("maplist", "f, expr, others..."),
        "Like `map`, but always gives a list.",
        ["maplist(f,a+b)", "[f(b),f(a)]"],
        |call| mapped(call).map(Expr::list),
    ),
    function(
        ("apply", "f, list"),
        "Calls a function, or an operator given as a string, on the items.",
        ["apply(\"*\",[x,y,2])", "2*x*y"],
        |call| {
            let args = call.list(1)?.to_vec();
            call.interpreter.apply(&call.args[0], args)
        },
    ),
    function(
        ("lreduce", "f, list, start?"),
        "Combines the items from the left.",
        ["lreduce(f,[a,b,c])", "f(f(a,b),c)"],
        |call| reduce(call, false),
    ),
    function(
        ("rreduce", "f, list, start?"),
        "Combines the items from the right.",
        ["rreduce(f,[a,b,c])", "f(a,f(b,c))"],
        |call| reduce(call, true),
    ),
    function(("listp", "expr"), "Whether it is a list.", ["listp([])", "true"], |call| {
        Ok(Expr::truth(call.args[0].op() == Some(Op::List)))
    }),
    function(("emptyp", "expr"), "Whether it is a list or matrix without entries.", ["emptyp([])", "true"], |call| {
        let is_empty = || call.args[0].as_rows().is_some_and(|rows| rows.iter().all(Vec::is_empty));
        Ok(Expr::truth(call.args[0].items().map_or_else(is_empty, |items| items.at(0).is_none())))
    }),
];

impl Call<'_> {
    pub(super) fn parts(&self, index: usize) -> Outcome<Cow<'_, [Expr]>> {
        self.argument(index, "a list or another expression with parts", |arg| match arg.operands_of(Op::List) {
            Some(items) => Some(items.into()),
            None => self.algebra().written(arg).map(|(_, parts)| parts.into()),
        })
    }

    fn length(&self, index: usize) -> Outcome<usize> {
        self.args[index].items().map_or_else(|| self.parts(index).map(|parts| parts.len()), |items| Ok(items.len()))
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
        let (algebra, arg) = (self.algebra(), &self.args[index]);
        if arg.op() == Some(Op::List) {
            return Ok(Expr::list(parts));
        }
        match (algebra.written(arg).map(|(op, _)| op), &parts[..]) {
            (Some(Op::Reciprocal), [above, below]) => {
                Ok(algebra.quotient(above.plain().clone(), below.plain().clone())?)
            }
            (Some(op @ (Op::Sum | Op::Product)), _) => Ok(algebra.build(op, parts)?),
            (Some(op @ (Op::Call | Op::Index)), _) => Ok(arg.with_parts(op, parts)),
            (Some(op), _) if parts.len() == self.parts(index)?.len() => Ok(algebra.build(op, parts)?),
            _ => self.wrong(index, "an expression that can take another number of parts"),
        }
    }

    /// Calls the function in one argument, which must say true or false.
    fn test(&mut self, index: usize, args: Vec<Expr>) -> Outcome<bool> {
        let verdict = self.interpreter.apply(&self.args[index], args)?;
        self.interpreter.must_decide(&verdict)
    }
}

fn nth(call: &mut Call, index: usize) -> Outcome {
    let part = match call.args[0].items() {
        Some(items) => items.at(index).cloned(),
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

pub(super) fn flatten(items: &[Expr]) -> Vec<Expr> {
    items.iter().flat_map(|item| item.operands_of(Op::List).map_or_else(|| vec![item.clone()], flatten)).collect()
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

fn any_gives(call: &mut Call, wanted: bool) -> Outcome<bool> {
    let entries = |call: &Call, index: usize| match call.args[index].as_rows() {
        Some(rows) => Ok(rows.concat()),
        None => call.parts(index).map(Cow::into_owned),
    };
    for args in matching(call, entries)? {
        if call.test(0, args)? == wanted {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The first `items` of all arguments after the function, then the second, and so on.
fn matching(call: &Call, items: impl Fn(&Call, usize) -> Outcome<Vec<Expr>>) -> Outcome<Rows> {
    let columns = (1..call.args.len()).map(|index| items(call, index)).collect::<Outcome<Rows>>()?;
    match columns.iter().position(|column| column.len() != columns[0].len()) {
        Some(odd) => call.wrong(odd + 1, "as long as argument 2"),
        None => Ok(transposed(&columns)),
    }
}

fn mapped(call: &mut Call) -> Outcome<Vec<Expr>> {
    let rows = matching(call, |call, index| call.parts(index).map(Cow::into_owned))?;
    rows.into_iter().map(|args| call.interpreter.apply(&call.args[0], args)).collect()
}

fn reduce(call: &mut Call, from_the_right: bool) -> Outcome {
    let mut items = call.list(1)?.to_vec();
    if from_the_right {
        items.reverse();
    }
    let mut items = call.args.get(2).cloned().into_iter().chain(items);
    let Some(first) = items.next() else { return call.wrong(1, "a list with at least one item") };
    items.try_fold(first, |value, item| {
        call.interpreter.apply(&call.args[0], if from_the_right { vec![item, value] } else { vec![value, item] })
    })
}
