//! Sets.

use std::collections::BTreeSet;

use hensel_arith::Arrange;
use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Operands};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("set", "items..."),
        "The same as `{items}`: in Maxima's order, without repeats.",
        ["set(b,a,b)", "{a,b}"],
        |call| call.interpreter.operate(Op::Set, call.args.clone()),
    ),
    function(("setify", "list"), "The set of the items.", ["setify([2,1,2])", "{1,2}"], |call| {
        Ok(Expr::set(call.members(0)?.to_vec()))
    }),
    function(
        ("listify", "set"),
        "The list of the elements. Anything but a set stays.",
        ["listify({b,a})", "[a,b]"],
        |call| {
            Ok(written_items(&call.args[0], Op::Set)
                .map_or_else(|| call.args[0].clone(), |items| Expr::list(items.to_vec())))
        },
    ),
    function(
        ("fullsetify", "expr"),
        "With sets for lists, and for the lists among their items, and so on.",
        ["fullsetify([a,[b]])", "{a,{b}}"],
        |call| Ok(converted(&call.algebra(), &call.args[0], Op::List, Op::Set)?),
    ),
    function(
        ("full_listify", "expr"),
        "With lists for sets, at every level.",
        ["full_listify(f({{a}}))", "f([[a]])"],
        |call| Ok(converted(&call.algebra(), &call.args[0], Op::Set, Op::List)?),
    ),
    function(("setp", "expr"), "Whether it is a set.", ["setp([1])", "false"], |call| {
        Ok(Expr::truth(call.args[0].op() == Some(Op::Set)))
    }),
    function(("cardinality", "set"), "The number of elements.", ["cardinality({a,b,a})", "2"], |call| {
        Ok(Expr::number(call.elements(0)?.len()))
    }),
    function(("elementp", "item, set"), "Whether an item is an element.", ["elementp(1,{1,2})", "true"], |call| {
        Ok(Expr::truth(call.elements(1)?.search(|element| element.cmp(&call.args[0])).is_ok()))
    }),
    function(("adjoin", "item, set"), "With one more element.", ["adjoin(2,{1,3})", "{1,2,3}"], |call| {
        call.elements(1).map(|_| call.args[1].with_membership(&call.args[0], true))
    }),
    function(("disjoin", "item, set"), "Without an element.", ["disjoin(1,{1,3})", "{3}"], |call| {
        call.elements(1).map(|_| call.args[1].with_membership(&call.args[0], false))
    }),
    function(("union", "sets..."), "The elements of any.", ["union({1},{2})", "{1,2}"], |call| {
        let Some(longest) = (0..call.args.len()).max_by_key(|&i| call.elements(i).map_or(0, Operands::len)) else {
            return Ok(Expr::set([]));
        };
        let others =
            (0..call.args.len()).filter(|&i| i != longest).map(|i| call.set(i)).collect::<Outcome<Vec<_>>>()?.concat();
        match 8 * others.len() < call.elements(longest)?.len() {
            true => Ok(others
                .iter()
                .fold(call.args[longest].plain().clone(), |set, element| set.with_membership(element, true))),
            false => call.by_count(|_, _| true),
        }
    }),
    function(
        ("intersection", "set, others..."),
        "The elements of all.",
        ["intersection({1,2},{2,3})", "{2}"],
        |call| call.by_count(|count, all| count == all),
    )
    .also(&["intersect"]),
    function(
        ("symmdifference", "sets..."),
        "The elements of an odd number of them.",
        ["symmdifference({1,2},{2,3})", "{1,3}"],
        |call| call.by_count(|count, _| count % 2 == 1),
    ),
    function(
        ("in_exactly_one", "sets..."),
        "The elements of just one.",
        ["in_exactly_one({1},{1},{1,2})", "{2}"],
        |call| call.by_count(|count, _| count == 1),
    ),
    function(
        ("setdifference", "a, b"),
        "The elements of `a` that are not in `b`.",
        ["setdifference({1,2},{2})", "{1}"],
        |call| call.both().map(|[a, b]| Expr::set(a.difference(&b).copied().cloned())),
    ),
    function(("subsetp", "a, b"), "Whether all of `a` is in `b`.", ["subsetp({1},{1,2})", "true"], |call| {
        call.both().map(|[a, b]| Expr::truth(a.is_subset(&b)))
    }),
    function(
        ("disjointp", "a, b"),
        "Whether they have no element in common.",
        ["disjointp({1},{2})", "true"],
        |call| call.both().map(|[a, b]| Expr::truth(a.is_disjoint(&b))),
    ),
    function(
        ("setequalp", "a, b"),
        "Whether they have the same elements.",
        ["setequalp({1,2},{2,1})", "true"],
        |call| call.both().map(|[a, b]| Expr::truth(a == b)),
    ),
    function(("subset", "set, test"), "The elements that pass a test.", ["subset({1,2,3},oddp)", "{1,3}"], |call| {
        sifted(call).map(|[_, passed]| passed)
    }),
    function(
        ("partition_set", "set, test"),
        "The elements that fail a test, and those that pass.",
        ["partition_set({1,2},oddp)", "[{2},{1}]"],
        |call| sifted(call).map(|parts| Expr::list(parts.into())),
    ),
    function(
        ("extremal_subset", "set, f, extreme"),
        "The elements at which a function takes its `max` or its `min`.",
        ["extremal_subset({-2,1,2},abs,max)", "{-2,2}"],
        extremal,
    ),
    function(
        ("equiv_classes", "set, relation"),
        "The classes of an equivalence relation.",
        ["equiv_classes({-1,1,2},lambda([a,b],a^2=b^2))", "{{-1,1},{2}}"],
        classes,
    ),
    function(
        ("makeset", "expr, names, values"),
        "The set of the values that an expression takes, with the names bound to each list of values.",
        ["makeset(i/j,[i,j],[[1,2],[2,4]])", "{1/2}"],
        |call| {
            call.evaluate_from(2)?;
            let (names, rows) = (call.list(1)?.to_vec(), call.members(2)?.to_vec());
            let value = |row: Expr| match row.operands_of(Op::List).filter(|row| row.len() == names.len()) {
                Some(values) => call
                    .interpreter
                    .with_bindings(names.iter().cloned().zip(values.iter().cloned().map(Some)).collect(), |this| {
                        this.evaluate(&call.args[0])
                    }),
                None => call.wrong(2, "lists with a value for each name"),
            };
            rows.into_iter().map(value).collect::<Outcome<Vec<_>>>().map(Expr::set)
        },
    )
    .quoting(),
];

impl Call<'_> {
    fn both(&self) -> Outcome<[BTreeSet<&Expr>; 2]> {
        Ok([self.set(0)?, self.set(1)?].map(BTreeSet::from_iter))
    }

    /// The elements that pass a test of how many of the arguments have them, and how many arguments there are.
    fn by_count(&self, is_kept: fn(usize, usize) -> bool) -> Outcome {
        let mut all = (0..self.args.len()).map(|index| self.set(index)).collect::<Outcome<Vec<_>>>()?.concat();
        all.arrange();
        Ok(Expr::set(
            all.chunk_by(Expr::eq).filter(|like| is_kept(like.len(), self.args.len())).map(|like| like[0].clone()),
        ))
    }
}

/// Under `simp:false`, a set keeps its order and its repeats.
fn written_items(expr: &Expr, op: Op) -> Option<&[Expr]> {
    expr.written_form().and_then(|form| form.operands_of(op)).or(expr.operands_of(op))
}

fn converted(algebra: &Algebra, expr: &Expr, old: Op, new: Op) -> Result<Expr> {
    let mut inner = |part: &Expr| converted(algebra, part, old, new);
    match written_items(expr, old) {
        Some(items) => algebra.build(new, items.iter().map(inner).collect::<Result<_>>()?),
        None if old == Op::List || !expr.any_part(&|part| part.op() == Some(old)) => Ok(expr.clone()),
        None => algebra.map_operands(expr, &mut inner),
    }
}

fn sifted(call: &mut Call) -> Outcome<[Expr; 2]> {
    let mut parts = [Vec::new(), Vec::new()];
    for item in call.set(0)?.to_vec() {
        parts[usize::from(call.test(1, vec![item.clone()])?)].push(item);
    }
    Ok(parts.map(Expr::set))
}

fn extremal(call: &mut Call) -> Outcome {
    let wanted = call
        .argument(2, "max or min", |arg| [("min", -1), ("max", 1)].into_iter().find(|pair| arg.is_named(pair.0)))?
        .1;
    let (mut best, mut kept) = (Expr::symbol(if wanted > 0 { "minf" } else { "inf" }), Vec::new());
    for item in call.set(0)?.to_vec() {
        let value = call.interpreter.apply(&call.args[1], vec![item.clone()])?;
        match call.algebra().compare(&value, &best)?.map(|order| order as i32 * wanted) {
            None => return call.fail("the values cannot all be compared"),
            Some(1) => (best, kept) = (value, vec![item]),
            Some(order) => kept.extend((order == 0).then_some(item)),
        }
    }
    Ok(Expr::set(kept))
}

fn classes(call: &mut Call) -> Outcome {
    let mut classes: Vec<Vec<Expr>> = Vec::new();
    'items: for item in call.set(0)?.to_vec() {
        for class in &mut classes {
            if call.test(1, vec![class[0].clone(), item.clone()])? {
                class.push(item);
                continue 'items;
            }
        }
        classes.push(vec![item]);
    }
    Ok(Expr::set(classes.into_iter().map(Expr::set)))
}
