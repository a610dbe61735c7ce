//! Reading the arguments of a call.

use hensel_arith::Integer;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Operands, Rows, width};

use super::Call;
use crate::failure::Outcome;

impl Call<'_> {
    /// An argument as `read` finds it, or else a failure that says what was `expected`.
    pub fn argument<'a, T>(
        &'a self,
        index: usize,
        expected: &str,
        read: impl FnOnce(&'a Expr) -> Option<T>,
    ) -> Outcome<T> {
        read(&self.args[index]).map_or_else(|| self.wrong(index, expected), Ok)
    }

    pub fn count(&self, index: usize) -> Outcome<usize> {
        self.argument(index, "a whole number that is not negative", |arg| arg.as_integer()?.to_usize())
    }

    pub fn optional_count(&self, index: usize) -> Outcome<Option<usize>> {
        (index < self.args.len()).then(|| self.count(index)).transpose()
    }

    pub fn integer(&self, index: usize) -> Outcome<&Integer> {
        self.argument(index, "an integer", Expr::as_integer)
    }

    pub fn integer_above(&self, index: usize, floor: i64) -> Outcome<&Integer> {
        let expected = || match floor {
            -1 => "a whole number that is not negative".into(),
            0 => "a positive integer".into(),
            _ => format!("an integer above {floor}"),
        };
        self.args[index].as_integer().filter(|n| **n > floor.into()).map_or_else(|| self.wrong(index, &expected()), Ok)
    }

    pub fn list(&self, index: usize) -> Outcome<&[Expr]> {
        self.argument(index, "a list", |arg| arg.operands_of(Op::List))
    }

    pub fn text(&self, index: usize) -> Outcome<&str> {
        self.argument(index, "a string", |arg| if let Expr::Text(text) = arg { Some(&**text) } else { None })
    }

    pub fn variable(&self, index: usize) -> Outcome<&Expr> {
        self.argument(index, "a variable", |arg| Some(arg.plain()).filter(|arg| arg.is_variable()))
    }

    /// An argument that arithmetic can act on as a whole.
    pub fn scalar(&self, index: usize) -> Outcome<&Expr> {
        self.argument(index, "an algebraic expression", |arg| {
            Some(arg).filter(|arg| !arg.is_container() && !matches!(arg, Expr::Text(_)))
        })
    }

    /// An end of a range, where `-inf` is `minf`.
    pub fn end(&self, index: usize) -> Outcome {
        let (given, algebra) = (self.scalar(index)?.plain(), self.algebra());
        Ok(match algebra.negate(given.clone())? {
            mirrored if mirrored.is_infinite() => Expr::symbol(if mirrored.is_named("inf") { "minf" } else { "inf" }),
            _ => given.clone(),
        })
    }

    /// Puts the values that names are assumed to equal into the first argument. The next two are its variables.
    pub fn take_assumed_values(&mut self) -> Outcome<()> {
        let free = Vec::from_iter(self.args[1..].iter().take(2).flat_map(Expr::variables));
        self.args[0] = self.algebra().with_assumed_values(&self.args[0], &free)?;
        Ok(())
    }

    pub fn set(&self, index: usize) -> Outcome<&[Expr]> {
        self.argument(index, "a set", |arg| arg.operands_of(Op::Set))
    }

    /// Those of a set, to count them or to find one.
    pub fn elements(&self, index: usize) -> Outcome<&Operands> {
        self.argument(index, "a set", |arg| arg.as_operands().filter(|_| arg.op() == Some(Op::Set)))
    }

    pub fn members(&self, index: usize) -> Outcome<&[Expr]> {
        self.argument(index, "a list or a set", |arg| arg.operands_of(Op::List).or(arg.operands_of(Op::Set)))
    }

    pub fn matrix(&self, index: usize) -> Outcome<Rows> {
        self.argument(index, "a matrix with rows of one length", Expr::as_block)
    }

    pub fn square(&self, index: usize) -> Outcome<Rows> {
        self.argument(index, "a square matrix", |arg| arg.as_block().filter(|rows| width(rows) == rows.len()))
    }

    /// The number of a row or column, counted from 0.
    pub fn place(&self, index: usize, count: usize) -> Outcome<usize> {
        let read = |arg: &Expr| arg.as_integer()?.to_usize()?.checked_sub(1).filter(|&place| place < count);
        self.argument(index, &format!("a number from 1 to {count}"), read)
    }

    /// All arguments, one below another. A list is a row, and a matrix is `turned` first.
    pub fn joined(&self, turned: fn(Rows) -> Rows, extent: &str) -> Outcome<Rows> {
        let mut rows = turned(self.matrix(0)?);
        for (index, arg) in self.args.iter().enumerate().skip(1) {
            let more = arg
                .operands_of(Op::List)
                .map_or_else(|| self.matrix(index).map(turned), |row| Ok(vec![row.to_vec()]))?;
            if !rows.is_empty() && !more.is_empty() && width(&more) != width(&rows) {
                return self.wrong(index, &format!("{} entries {extent}", width(&rows)));
            }
            rows.extend(more);
        }
        Ok(rows)
    }

    /// The matrix in the first argument, with the others joined on below. Its own rows are not copied.
    pub fn with_more_rows(&mut self) -> Outcome {
        let whole = self.args[0].clone();
        let Some((count, first)) = whole
            .long_operands(Op::Call)
            .filter(|_| whole.is_call_of("matrix"))
            .and_then(|rows| Some((rows.len(), rows.at(1)?)))
        else {
            return self.joined(|rows| rows, "wide").map(Expr::matrix);
        };
        self.args[0] = Expr::call("matrix", [first.clone()]);
        let more = Vec::from_iter(self.joined(|rows| rows, "wide")?.into_iter().skip(1).map(Expr::list));
        Ok(whole.spliced(count..count, &more))
    }

    /// The places from a start, if one argument gives it, to before an end in the next. Those count from 1.
    pub fn span(&self, index: usize, length: usize) -> Outcome<std::ops::Range<usize>> {
        let place =
            |index: usize, or: usize| if index < self.args.len() { self.place(index, length + 1) } else { Ok(or) };
        let (start, end) = (place(index, 0)?, place(index + 1, length)?);
        if start > end { self.wrong(index + 1, "an end that is not before the start") } else { Ok(start..end) }
    }

    /// One equation or a list of them. An expression stands for its being zero.
    pub fn equations(&self, index: usize) -> Outcome<Vec<Expr>> {
        let is_scalar = |side: &Expr| !side.is_container() && !matches!(side, Expr::Text(_));
        let is_equation =
            |item: &Expr| item.operands_of(Op::Equal).map_or(is_scalar(item), |both| both.iter().all(is_scalar));
        self.argument(index, "an equation or a list of equations", |arg| {
            Some(Expr::flattened(std::slice::from_ref(arg))).filter(|items| items.iter().all(is_equation))
        })
    }

    /// One variable or a list of distinct ones.
    pub fn unknowns(&self, index: usize) -> Outcome<Vec<Expr>> {
        self.argument(index, "a variable or a list of distinct variables", |arg| {
            let items = arg.operands_of(Op::List).unwrap_or(std::slice::from_ref(arg));
            let are_distinct = std::collections::BTreeSet::from_iter(items).len() == items.len();
            let is_unknown = |item: &Expr| item.is_variable() && !item.is_algebraic_number();
            (are_distinct && items.iter().all(is_unknown))
                .then(|| items.iter().map(|variable| variable.plain().clone()).collect())
        })
    }

    pub fn equalities(&self, index: usize) -> Outcome<Vec<(Expr, Expr)>> {
        self.argument(index, "an equation or a list of equations", Expr::equations)
    }

    pub fn evaluate_from(&mut self, first: usize) -> Outcome<()> {
        let values = self.interpreter.evaluate_all(&self.args[first..])?;
        self.args.splice(first.., values);
        Ok(())
    }

    /// Calls the function in one argument, which must say true or false.
    pub fn test(&mut self, index: usize, args: Vec<Expr>) -> Outcome<bool> {
        let verdict = self.interpreter.apply(&self.args[index], args)?;
        self.interpreter.must_decide(&verdict)
    }
}
