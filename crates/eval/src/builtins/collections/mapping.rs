//! Applying a function to the parts of an expression.

use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Feature, Rows};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;
use crate::quoting::stays_quoted;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("apply", "f, list"),
        "Calls a function, or an operator given as a string, on the items.",
        ["apply(\"*\",[x,y,2])", "2*x*y"],
        |call| call.list(1).map(<[Expr]>::to_vec).and_then(|args| call.apply_first(args)),
    ),
    function(("funmake", "f, list"), "The call, not carried out.", ["funmake(factor,[6])", "factor(6)"], |call| {
        call.list(1).map(<[Expr]>::to_vec).and_then(|args| call.interpreter.applied_form(&call.args[0], args))
    }),
    function(
        ("nounify", "f"),
        "The head of a call of `f` that is held back, as `op` gives it.",
        ["is(op('diff(y,x)) = nounify(diff))", "true"],
        |call| {
            let name = call.argument(0, "a name", |arg| head_name(arg).as_symbol())?;
            match stays_quoted(name) {
                true => Ok(Expr::noun(name, Vec::new()).operands()[0].clone()),
                false if crate::builtins::find(name).is_some() => Ok(Expr::Symbol(name.clone())),
                false => Ok(Expr::held(&call.args[0])),
            }
        },
    ),
    function(("verbify", "f"), "The name of such a head.", ["verbify(op('diff(y,x)))", "diff"], |call| {
        call.argument(0, "a name", |arg| head_name(arg).as_symbol()).cloned().map(Expr::Symbol)
    }),
    function(("identity", "x"), "The argument.", ["identity(x)", "x"], |call| Ok(call.args[0].clone())),
    function(
        ("map", "f, expr, others..."),
        "Applies a function to each part, or to the matching parts of several.",
        ["map(factor,[x^2-1,4])", "[(x-1)*(x+1),2^2]"],
        |call| mapped(call).and_then(|values| call.with_parts(&call.args[1], values)),
    ),
    function(
        ("maplist", "f, expr, others..."),
        "Like `map`, but always gives a list.",
        ["maplist(f,a+b)", "[f(b),f(a)]"],
        |call| mapped(call).map(Expr::list),
    ),
    function(
        ("fullmap", "f, expr, others..."),
        "Like `map`, but goes down to the atoms.",
        ["fullmap(f,[a*b,[2]])", "[f(a)*f(b),[f(2)]]"],
        |call| match call.args[1..].iter().all(Expr::is_leaf) {
            true => call.wrong(1, "an expression with parts"),
            false => call.map_deeply(call.args[1..].to_vec(), Expr::is_leaf),
        },
    ),
    function(
        ("fullmapl", "f, list, others..."),
        "Like `fullmap`, but goes only into lists and matrices.",
        ["fullmapl(f,[a*b,[2]])", "[f(a*b),[f(2)]]"],
        |call| call.map_deeply(call.args[1..].to_vec(), |part| part.as_rows().is_none()),
    ),
    function(
        ("scanmap", "f, expr, bottomup?"),
        "Applies a function to the whole, then to each part of the result, and so on; or the other way round.",
        ["scanmap(factor,(x^2-1)*y+1)", "x^2*y-y+1"],
        |call| call.scan(call.args[1].clone()),
    ),
    function(
        ("outermap", "f, list, others..."),
        "Applies a function to each choice of an item from every list.",
        ["outermap(\"*\",[a,b],[1,2])", "[[a,2*a],[b,2*b]]"],
        |call| call.map_outer(call.args[1..].to_vec()),
    ),
    function(
        ("lreduce", "f, items, start?"),
        "Combines the items from the left.",
        ["lreduce(f,[a,b,c])", "f(f(a,b),c)"],
        |call| call.operands(true).and_then(|items| call.reduce(items, false)),
    ),
    function(
        ("rreduce", "f, items, start?"),
        "Combines the items from the right.",
        ["rreduce(f,[a,b,c])", "f(a,f(b,c))"],
        |call| call.operands(false).and_then(|items| call.reduce(items, true)),
    ),
    function(
        ("xreduce", "f, items, start?"),
        "Like `lreduce`, but a function that takes any number is called once.",
        ["xreduce(\"+\",[])", "0"],
        |call| {
            let items = call.operands(true)?;
            let is_named = |name: &&str| hensel_expr::display::unquoted(&call.args[0]) == *name;
            let is_declared = call.algebra().context.has(&call.args[0], Feature::Nary);
            if is_declared || ["+", "*", "and", "or", "max", "min", "append", "union"].iter().any(is_named) {
                call.apply_first(items)
            } else {
                call.reduce(items, false)
            }
        },
    ),
    function(
        ("tree_reduce", "f, items, start?"),
        "Combines neighbours, then their results, and so on.",
        ["tree_reduce(f,[a,b,c,d])", "f(f(a,b),f(c,d))"],
        |call| {
            let mut items = call.operands(true)?;
            while items.len() > 2 {
                items = items.chunks(2).map(|pair| call.reduce(pair.to_vec(), false)).collect::<Outcome<_>>()?;
            }
            call.reduce(items, false)
        },
    ),
    function(
        ("every", "test, items, others..."),
        "Whether all items pass a test: the entries of a matrix, or the matching ones of several. It may be \
        `unknown`.",
        ["every(oddp,[1,3])", "true"],
        |call| any_gives(call, false),
    ),
    function(
        ("some", "test, items, others..."),
        "Like `every`, but whether any item passes.",
        ["some(evenp,[1,3])", "false"],
        |call| any_gives(call, true),
    ),
];

fn head_name(head: &Expr) -> &Expr {
    head.operands_of(Op::Quote).map_or(head, |quoted| &quoted[0])
}

impl Call<'_> {
    fn apply_first(&mut self, args: Vec<Expr>) -> Outcome {
        self.interpreter.apply(&self.args[0], args)
    }

    /// The first items of all, then the second, and so on.
    fn matched(&self, columns: Rows) -> Outcome<Rows> {
        let shortest = columns.iter().map(Vec::len).min().unwrap_or(0);
        match columns.iter().position(|column| column.len() != columns[0].len()) {
            Some(odd) if self.algebra().context.switch("maperror") != Some(false) => {
                self.wrong(odd + 1, "as long as argument 2")
            }
            _ => Ok((0..shortest).map(|i| columns.iter().map(|column| column[i].clone()).collect()).collect()),
        }
    }

    fn map_deeply(&mut self, args: Vec<Expr>, stops: fn(&Expr) -> bool) -> Outcome {
        if args.iter().any(stops) {
            return self.apply_first(args);
        }
        let written =
            args.iter().map(|arg| self.algebra().written(arg).filter(|_| !stops(arg) && arg.op() == args[0].op()));
        let Some(columns) = written.map(|written| written.map(|(_, parts)| parts)).collect() else {
            return self.fail("the arguments differ in their form");
        };
        let parts =
            self.matched(columns)?.into_iter().map(|row| self.map_deeply(row, stops)).collect::<Outcome<_>>()?;
        self.with_parts(&args[0], parts)
    }

    fn scan(&mut self, expr: Expr) -> Outcome {
        let is_upwards = self.args.len() > 2;
        let mut value = if is_upwards { expr.clone() } else { self.apply_first(vec![expr.clone()])? };
        // A call that stands has the expression itself for its part, which would be met again without end.
        let stands = !is_upwards && value.op() == Some(Op::Call) && value.parts() == std::slice::from_ref(&expr);
        let call = stands.then(|| std::mem::replace(&mut value, expr));
        if let Some((_, parts)) = self.algebra().written(&value).filter(|_| !value.is_leaf()) {
            let (builtin, name, args) = (self.builtin, self.name, self.args.clone());
            value = self.interpreter.one_call_deeper(|interpreter| {
                let mut inner = Call { interpreter, builtin, name, args, written: &[] };
                let parts = parts.into_iter().map(|part| inner.scan(part)).collect::<Outcome<_>>()?;
                inner.with_parts(&value, parts)
            })?;
        }
        match call {
            Some(call) => self.with_parts(&call, vec![value]),
            None if is_upwards => self.apply_first(vec![value]),
            None => Ok(value),
        }
    }

    fn map_outer(&mut self, mut args: Vec<Expr>) -> Outcome {
        let Some(place) = args.iter().position(|arg| arg.as_rows().is_some() || arg.op() == Some(Op::Set)) else {
            return self.apply_first(args);
        };
        let whole = args[place].clone();
        let part = |part: Expr| {
            args[place] = part;
            self.map_outer(args.clone())
        };
        let parts = whole.parts().into_iter().map(part).collect::<Outcome<_>>()?;
        self.with_parts(&whole, parts)
    }

    /// The items, with any start at one end.
    fn operands(&self, starts_first: bool) -> Outcome<Vec<Expr>> {
        let (items, start) = (self.members(1)?, &self.args[2..]);
        Ok(if starts_first { [start, items] } else { [items, start] }.concat())
    }

    fn reduce(&mut self, mut items: Vec<Expr>, from_the_right: bool) -> Outcome {
        if from_the_right {
            items.reverse();
        }
        let mut items = items.into_iter();
        let Some(first) = items.next() else { return self.wrong(1, "a list with at least one item") };
        items.try_fold(first, |value, item| {
            self.apply_first(if from_the_right { vec![item, value] } else { vec![value, item] })
        })
    }
}

fn mapped(call: &mut Call) -> Outcome<Vec<Expr>> {
    let columns = (1..call.args.len()).map(|index| Ok(call.parts(index)?.into_owned())).collect::<Outcome<_>>()?;
    call.matched(columns)?.into_iter().map(|args| call.apply_first(args)).collect()
}

/// Whether it is `a[i]` or `a[i](x)`.
fn is_subscripted(expr: &Expr) -> bool {
    expr.operands_of(Op::Call).map_or(expr, |operands| &operands[0]).op() == Some(Op::Index)
}

fn any_gives(call: &mut Call, wanted: bool) -> Outcome {
    let entries = |index: usize| match call.args[index].as_rows() {
        Some(rows) => Ok(rows.concat()),
        // Its subscripts are not its items, which nobody knows.
        None if is_subscripted(&call.args[index]) => call.wrong(index, "a list, a set or a matrix"),
        None => Ok(call.parts(index)?.into_owned()),
    };
    let mut open = None;
    for args in call.matched((1..call.args.len()).map(entries).collect::<Outcome<_>>()?)? {
        let verdict = call.apply_first(args)?;
        match call.interpreter.decide(&verdict)? {
            Some(truth) if truth == wanted => return Ok(Expr::truth(wanted)),
            Some(_) => {}
            None => open = Some(verdict),
        }
    }
    open.map_or(Ok(Expr::truth(!wanted)), |verdict| call.interpreter.verdict(&verdict))
}
