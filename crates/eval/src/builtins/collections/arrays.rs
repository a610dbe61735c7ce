//! Arrays: the elements of subscripted names.

use hensel_arith::ball::Float;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Name};
use itertools::Itertools;

use crate::arrays::{Array, MADE_STEM};
use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("array", "names, limits..."),
        "Declares that each subscript runs from 0 to a limit. After `fixnum` or `flonum`, the elements start as \
        zeros.",
        ["array(a,fixnum,2)$ a[1]:5$ listarray(a)", "[0,5,0]"],
        |call| {
            let is_typed = call.args.get(1).is_some_and(|arg| KINDS.iter().any(|kind| arg.is_named(kind)));
            call.evaluate_from(1 + usize::from(is_typed))?;
            let mut array = call.declared(1 + usize::from(is_typed), 0)?;
            if call.algebra().context.is_on("use_fast_arrays") {
                array.is_fast = true;
                array.filler.get_or_insert(Expr::truth(false));
            }
            for name in call.argument(0, "a name or a list of names", |arg| {
                arg.listed().iter().map(|name| name.as_symbol().cloned()).collect::<Option<Vec<_>>>()
            })? {
                call.interpreter.arrays.insert(name, array.clone());
            }
            Ok(call.args[0].clone())
        },
    )
    .quoting(),
    function(
        ("make_array", "kind, lengths..."),
        "A declared array with a new name, which a variable can hold.",
        ["a:make_array(fixnum,2)$ a[0]:7$ listarray(a)", "[7,0]"],
        |call| {
            let (mut array, name) = (call.declared(1, 1)?, call.interpreter.fresh_name(MADE_STEM));
            array.filler.get_or_insert(Expr::truth(false));
            call.interpreter.arrays.insert(name.clone(), array);
            Ok(Expr::Symbol(name))
        },
    ),
    function(
        ("listarray", "array"),
        "The elements, by their subscripts. `#####` stands for a declared one that has no value.",
        ["h[2]:b$ h[1]:a$ listarray(h)", "[a,b]"],
        |call| {
            let (_, array) = call.array(0)?;
            let value = |place: Vec<Expr>| array.get(&place).cloned().unwrap_or_else(|| Expr::symbol("#####"));
            Ok(Expr::list(call.subscripts(&array)?.into_iter().map(value).collect()))
        },
    ),
    function(
        ("arrayinfo", "array"),
        "`declared`, the number of subscripts and their limits; or `hashed`, that number and all the subscripts.",
        ["h[x,1]:0$ arrayinfo(h)", "[hashed,2,[x,1]]"],
        |call| {
            let (_, array) = call.array(0)?;
            if array.is_fast && array.limits.is_none() {
                let keys = call.subscripts(&array)?;
                let is_plain = keys.iter().all(|key| key.len() == 1);
                let head = [Expr::symbol("hash_table"), if is_plain { Expr::ONE } else { Expr::truth(true) }];
                let keys = if is_plain { keys.concat() } else { keys.into_iter().map(Expr::list).collect() };
                return Ok(Expr::list([&head[..], &keys].concat()));
            }
            let (kind, rows) = match &array.limits {
                Some(limits) => ("declared", vec![limits.iter().copied().map(Expr::number).collect()]),
                None => ("hashed", call.subscripts(&array)?),
            };
            let head = [Expr::symbol(kind), Expr::number(rows.first().map_or(1, Vec::len))];
            Ok(Expr::list(head.into_iter().chain(rows.into_iter().map(Expr::list)).collect()))
        },
    ),
    function(
        ("fillarray", "array, items"),
        "Fills a declared array from a list, whose last item is repeated.",
        ["array(a,2)$ listarray(fillarray(a,[x,y]))", "[x,y,y]"],
        |call| {
            let ((name, mut array), items) = (call.array(0)?, call.list(1)?);
            if array.limits.is_none() {
                return call.wrong(0, "a declared array");
            }
            array.elements.extend(
                call.subscripts(&array)?.into_iter().zip(items.iter().chain(items.last().into_iter().cycle()).cloned()),
            );
            call.interpreter.arrays.insert(name, array);
            Ok(call.args[0].clone())
        },
    ),
    function(
        ("remarray", "names..."),
        "Forgets arrays, or `all`, and lists them.",
        ["h[1]:2$ remarray(h)$ h[1]", "h[1]"],
        |call| {
            let doomed = Vec::from_iter(
                call.interpreter
                    .array_names()
                    .into_iter()
                    .filter(|name| call.args.iter().any(|arg| arg == name || arg.is_named("all"))),
            );
            for name in doomed.iter().filter_map(Expr::as_symbol) {
                call.interpreter.arrays.shift_remove(name);
                call.interpreter
                    .functions
                    .retain(|other, definition| other != name || !crate::arrays::is_subscripted(definition));
            }
            Ok(Expr::list(doomed))
        },
    )
    .quoting()
    .rescuing(),
    function(
        ("arraymake", "name, subscripts"),
        "The subscripted name, not looked up.",
        ["arraymake(a,[1,2])", "a[1,2]"],
        |call| {
            call.argument(0, "a name", |arg| {
                arg.op().or(arg.as_symbol().map(|_| Op::Index)).filter(|_| !arg.is_program())
            })?;
            Ok(Expr::form(Op::Index, [&call.args[..1], call.list(1)?].concat()))
        },
    ),
    function(("arrayapply", "name, subscripts"), "The element.", ["h[1]:5$ arrayapply(h,[1])", "5"], |call| {
        call.list(1)
            .map(<[Expr]>::to_vec)
            .and_then(|subscripts| call.interpreter.element(call.args[0].clone(), subscripts))
    }),
    function(
        ("subvar", "name, subscripts..."),
        "The same, from the subscripts one by one.",
        ["subvar(a,1)", "a[1]"],
        |call| call.interpreter.element(call.args[0].clone(), call.args[1..].to_vec()),
    ),
];

const KINDS: [&str; 7] = ["fixnum", "integer", "flonum", "float", "any", "hashed", "complete"];

impl Call<'_> {
    /// From the limits in the arguments from `first` on, each less `excess`, and any kind before them.
    fn declared(&self, first: usize, excess: usize) -> Outcome<Array> {
        let limit = |index: usize| Ok(self.integer_above(index, excess as i64 - 1).and(self.count(index))? - excess);
        let limits = (first..self.args.len()).map(limit).collect::<Outcome<Vec<_>>>()?;
        let kind = KINDS.iter().position(|kind| first + excess > 1 && self.args[first - 1].is_named(kind));
        let filler = kind.and_then(|kind| {
            [Expr::ZERO, Expr::Float(Float::Double(0.0)), Expr::truth(false)].into_iter().nth(kind / 2)
        });
        if limits.is_empty() {
            self.fail("an array needs a size")
        } else {
            Ok(Array { limits: Some(limits), filler, ..Array::default() })
        }
    }

    fn array(&self, index: usize) -> Outcome<(Name, Array)> {
        let is_array = self.interpreter.array_names().contains(&self.args[index]);
        let name = self.argument(index, "an array", |arg| arg.as_symbol().filter(|_| is_array))?;
        Ok((name.clone(), self.interpreter.arrays.get(name).cloned().unwrap_or_default()))
    }

    fn subscripts(&self, array: &Array) -> Outcome<Vec<Vec<Expr>>> {
        let Some(limits) = &array.limits else { return Ok(array.elements.keys().cloned().collect()) };
        self.algebra().control.reserve::<[Expr; 4]>(
            limits.iter().fold(limits.len(), |all, limit| all.saturating_mul(limit.saturating_add(1))),
        )?;
        Ok(limits.iter().map(|&limit| (0..=limit).map(Expr::number)).multi_cartesian_product().collect())
    }
}
