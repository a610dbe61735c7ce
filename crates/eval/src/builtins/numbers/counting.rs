//! Subsets, permutations, partitions, and their numbers.

use hensel_arith::control::poll_often;
use hensel_arith::enumeration::{classifications, next_permutation, partitions};
use hensel_arith::sequences::{bell, partition_counts, stirling};
use hensel_arith::{Arrange, Integer};
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Signs};
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("powerset", "set, size?"),
        "All subsets, or those of one size.",
        ["powerset({a,b})", "{{},{a},{a,b},{b}}"],
        |call| {
            let items = call.set(0)?;
            let sizes = call.optional_count(1)?.map_or(0..=items.len(), |size| size..=size);
            Ok(Expr::set(
                sizes
                    .filter(|&size| size <= items.len())
                    .flat_map(|size| items.iter().cloned().combinations(size))
                    .map(Expr::set),
            ))
        },
    ),
    function(
        ("cartesian_product", "sets..."),
        "All lists with an element from each.",
        ["cartesian_product({a},{1,2})", "{[a,1],[a,2]}"],
        |call| call.tuples(Call::set).map(Expr::set),
    ),
    function(
        ("cartesian_product_list", "lists..."),
        "The same for lists, in their order.",
        ["cartesian_product_list([b,a],[1])", "[[b,1],[a,1]]"],
        |call| call.tuples(Call::list).map(Expr::list),
    ),
    function(
        ("permutations", "items"),
        "All orders of a list or a set.",
        ["permutations([1,1,2])", "{[1,1,2],[1,2,1],[2,1,1]}"],
        |call| {
            let first = call.members(0)?.iter().cloned().sorted().collect_vec();
            let all = std::iter::successors(Some(first), |items| {
                Some(items.clone()).and_then(|mut next| next_permutation(&mut next).then_some(next))
            });
            Ok(Expr::set(all.map(Expr::list)))
        },
    ),
    function(
        ("random_permutation", "items"),
        "The items in a random order.",
        ["random_permutation([a])", "[a]"],
        |call| {
            let mut items = call.members(0)?.to_vec();
            call.interpreter.random.shuffle(&mut items);
            Ok(Expr::list(items))
        },
    ),
    function(
        ("set_partitions", "set, parts?"),
        "All ways to split a set, or those into so many parts.",
        ["set_partitions({a,b})", "{{{a},{b}},{{a,b}}}"],
        |call| {
            let (items, wanted) = (call.set(0)?, call.optional_count(1)?);
            let split = |classes: Vec<usize>| {
                poll_often();
                let mut parts = vec![Vec::new(); classes.iter().max().map_or(0, |last| last + 1)];
                classes.into_iter().zip(items).for_each(|(class, item)| parts[class].push(item.clone()));
                wanted.is_none_or(|count| count == parts.len()).then(|| Expr::set(parts.into_iter().map(Expr::set)))
            };
            Ok(Expr::set(classifications(items.len(), wanted.unwrap_or(usize::MAX)).filter_map(split)))
        },
    ),
    function(
        ("integer_partitions", "n, length?"),
        "All sums that make `n`, or those of a length, filled up with zeros.",
        ["integer_partitions(3,2)", "{[2,1],[3,0]}"],
        |call| {
            let (n, length) = (call.count(0)?, call.optional_count(1)?);
            call.algebra().control.reserve::<Expr>(length.unwrap_or(n))?;
            let filled = |parts: Vec<usize>| {
                Expr::list(parts.into_iter().pad_using(length.unwrap_or(0), |_| 0).map(Expr::number).collect())
            };
            Ok(Expr::set(partitions(n, length.unwrap_or(usize::MAX)).map(filled)))
        },
    ),
    function(
        ("num_partitions", "n, list?"),
        "How many sums make `n`; with `list`, each number from 1 to `n`.",
        ["num_partitions(100)", "190569292"],
        |call| count_partitions(call, false),
    )
    .standing(),
    function(
        ("num_distinct_partitions", "n, list?"),
        "Likewise, for sums of distinct parts.",
        ["num_distinct_partitions(6,list)", "[1,1,2,2,3,4]"],
        |call| count_partitions(call, true),
    )
    .standing(),
    function(("belln", "n"), "How many ways there are to split a set of `n`.", ["belln(5)", "52"], |call| {
        call.on_counts(|n, control| bell(n, control).map(Expr::number))
    })
    .standing(),
    function(
        ("stirling1", "n, k"),
        "The coefficient of `x^k` in `x*(x-1)*...*(x-n+1)`.",
        ["stirling1(4,2)", "11"],
        |call| stirling_number(call, |n, _| -n),
    )
    .standing(),
    function(
        ("stirling2", "n, k"),
        "How many ways there are to split a set of `n` into `k` parts.",
        ["stirling2(4,2)", "7"],
        |call| stirling_number(call, |_, k| k),
    )
    .standing(),
    function(
        ("multinomial_coeff", "counts..."),
        "The factorial of the sum, over the factorial of each.",
        ["multinomial_coeff(2,1,1)", "12"],
        |call| {
            let algebra = call.algebra();
            let factorial = |count: &Expr| algebra.build(Op::Factorial, vec![count.clone()]);
            let below = algebra.build(Op::Product, call.args.iter().map(factorial).collect::<Result<_, _>>()?)?;
            Ok(algebra.quotient(factorial(&algebra.build(Op::Sum, call.args.clone())?)?, below)?)
        },
    ),
    function(
        ("kron_delta", "items..."),
        "1 if all are equal, and 0 if any two differ.",
        ["[kron_delta(x,x),kron_delta(x,x+1)]", "[1,0]"],
        delta,
    )
    .standing(),
];

impl Call<'_> {
    fn tuples(&self, read: fn(&Self, usize) -> Outcome<&[Expr]>) -> Outcome<Vec<Expr>> {
        let choices = (0..self.args.len()).map(|index| read(self, index)).collect::<Outcome<Vec<_>>>()?;
        Ok(choices.into_iter().map(|set| set.iter().cloned()).multi_cartesian_product().map(Expr::list).collect())
    }
}

fn count_partitions(call: &mut Call, are_distinct: bool) -> Outcome {
    if call.args.len() == 1 {
        return call
            .on_counts(|n, control| Ok(Expr::number(partition_counts(n, are_distinct, control)?.swap_remove(n))));
    }
    call.argument(1, "list", |arg| arg.is_named("list").then_some(()))?;
    let counts = partition_counts(call.count(0)?, are_distinct, call.algebra().control)?;
    Ok(Expr::list(counts.into_iter().skip(1).map(Expr::number).collect()))
}

fn stirling_number(call: &mut Call, weight: fn(i64, i64) -> i64) -> Outcome {
    let ([n, k], algebra) = ([0, 1].map(|i| call.args[i].as_integer().and_then(Integer::to_usize)), call.algebra());
    let signs_of = |end: &Expr| if algebra.is_whole(end) { algebra.signs(end) } else { Ok(Signs::REAL) };
    let (signs, is_first_kind) = (signs_of(&call.args[0])?, weight(1, 1) < 0);
    let (is_count, before) =
        (|signs: Signs| signs.is_within(Signs::NOT_NEGATIVE), algebra.difference(call.args[0].clone(), Expr::ONE)?);
    match (n, k) {
        (Some(n), Some(k)) => Ok(Expr::number(stirling(n, k, weight, algebra.control)?)),
        (_, Some(0)) if signs == Signs::POSITIVE => Ok(Expr::ZERO),
        _ if call.args[0] == call.args[1] && is_count(signs) => Ok(Expr::ONE),
        (_, Some(1)) if signs == Signs::POSITIVE && !is_first_kind => Ok(Expr::ONE),
        (_, Some(1)) if signs == Signs::POSITIVE => {
            let sign = algebra.power(Expr::number(-1), before.clone())?;
            Ok(algebra.product(vec![sign, algebra.build(Op::Factorial, vec![before])?])?)
        }
        (_, Some(2)) if signs == Signs::POSITIVE && !is_first_kind => {
            Ok(algebra.difference(algebra.power(Expr::number(2), before)?, Expr::ONE)?)
        }
        (Some(1), _) if is_first_kind && is_count(signs_of(&call.args[1])?) => delta(call),
        (_, Some(0)) if is_first_kind && is_count(signs) => delta(call),
        _ if signs == Signs::POSITIVE && algebra.difference(call.args[0].clone(), call.args[1].clone())?.is_one() => {
            Ok(algebra.quotient(algebra.product(call.args.clone())?, Expr::number(2 * weight(1, 1)))?)
        }
        _ => call.unevaluated(),
    }
}

fn delta(call: &mut Call) -> Outcome {
    if call.args.len() == 1 {
        return call.fail("one item has nothing to be compared with");
    }
    let (algebra, mut distinct) = (call.algebra(), Vec::<Expr>::new());
    for arg in &call.args {
        let verdicts = distinct.iter().map(|seen| algebra.are_equal(seen, arg)).collect::<Result<Vec<_>, _>>()?;
        if verdicts.contains(&Some(false)) {
            return Ok(Expr::ZERO);
        }
        distinct.extend((!verdicts.contains(&Some(true))).then(|| arg.plain().clone()));
    }
    let mut negated = distinct.iter().map(|seen| algebra.negate(seen.clone())).collect::<Result<Vec<_>, _>>()?;
    [&mut distinct, &mut negated].into_iter().for_each(|items| items.arrange());
    Ok(if distinct.len() < 2 {
        Expr::ONE
    } else {
        Expr::call("kron_delta", if negated.iter().rev().gt(distinct.iter().rev()) { negated } else { distinct })
    })
}
