//! One call of a built-in, and the reading of its arguments.

use hensel_algebra::rational::Fraction;
use hensel_arith::Integer;
use hensel_arith::control::{Control, Result};
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Ring};

use crate::Interpreter;
use crate::builtins::Builtin;
use crate::failure::{Outcome, fail};

pub struct Call<'a> {
    pub(crate) interpreter: &'a mut Interpreter,
    pub(crate) builtin: &'static Builtin,
    /// That of the built-in, or the alias that it was called by.
    pub(crate) name: &'static str,
    pub(crate) args: Vec<Expr>,
}

impl Call<'_> {
    pub fn run(
        builtin: &'static Builtin,
        name: &'static str,
        interpreter: &mut Interpreter,
        args: Vec<Expr>,
    ) -> Outcome {
        if !builtin.arity().contains(&args.len()) {
            let plural = if args.len() == 1 { "" } else { "s" };
            return fail(format!(
                "{name}: got {} argument{plural}, but is called as {name}({})",
                args.len(),
                builtin.arguments
            ));
        }
        if let Some(name) =
            args.first().and_then(Expr::as_symbol).filter(|name| !builtin.quotes && interpreter.equated.contains(*name))
        {
            interpreter.note(format!(
                "{name} has no value: `{name} = ...` is an equation. To give it one, write `{name}: ...`"
            ));
        }
        (builtin.run)(&mut Call { interpreter, builtin, name, args })
    }

    pub(crate) fn algebra(&self) -> Algebra<'_> {
        self.interpreter.algebra()
    }

    /// Fails with a message that names the function.
    pub(crate) fn fail<T>(&self, message: impl std::fmt::Display) -> Outcome<T> {
        fail(format!("{}: {message}", self.name))
    }

    pub(crate) fn wrong<T>(&self, index: usize, expected: &str) -> Outcome<T> {
        self.fail(format!("argument {} must be {expected}, but is {}", index + 1, brief(&self.args[index])))
    }

    /// An argument as `read` finds it, or else a failure that says what was `expected`.
    pub(crate) fn argument<'a, T>(
        &'a self,
        index: usize,
        expected: &str,
        read: impl FnOnce(&'a Expr) -> Option<T>,
    ) -> Outcome<T> {
        read(&self.args[index]).map_or_else(|| self.wrong(index, expected), Ok)
    }

    pub(crate) fn count(&self, index: usize) -> Outcome<usize> {
        self.argument(index, "a whole number that is not negative", |arg| arg.as_integer()?.to_usize())
    }

    pub(crate) fn integer(&self, index: usize) -> Outcome<&Integer> {
        self.argument(index, "an integer", Expr::as_integer)
    }

    pub(crate) fn integer_above(&self, index: usize, floor: i64) -> Outcome<&Integer> {
        let expected = || match floor {
            -1 => "a whole number that is not negative".into(),
            0 => "a positive integer".into(),
            _ => format!("an integer above {floor}"),
        };
        self.args[index].as_integer().filter(|n| **n > floor.into()).map_or_else(|| self.wrong(index, &expected()), Ok)
    }

    pub(crate) fn list(&self, index: usize) -> Outcome<&[Expr]> {
        self.argument(index, "a list", |arg| arg.operands_of(Op::List))
    }

    pub(crate) fn text(&self, index: usize) -> Outcome<&str> {
        self.argument(index, "a string", |arg| if let Expr::Text(text) = arg { Some(&**text) } else { None })
    }

    pub(crate) fn variable(&self, index: usize) -> Outcome<&Expr> {
        self.argument(index, "a variable", |arg| Some(arg.plain()).filter(|arg| arg.is_variable()))
    }

    /// An argument that arithmetic can act on as a whole.
    pub(crate) fn scalar(&self, index: usize) -> Outcome<&Expr> {
        self.argument(index, "an algebraic expression", |arg| {
            Some(arg).filter(|arg| !arg.is_container() && !matches!(arg, Expr::Text(_)))
        })
    }

    /// Applies `change` to the first argument, or to each entry if that is a list, set, matrix or equation.
    pub(crate) fn each(&self, change: impl Fn(&Expr) -> Result<Expr>) -> Outcome {
        self.each_of(0, &|expr| Ok(change(expr)?))
    }

    /// [`Self::each`] for any argument.
    pub(crate) fn each_of(&self, index: usize, change: &dyn Fn(&Expr) -> Outcome) -> Outcome {
        fn within(expr: &Expr, change: &dyn Fn(&Expr) -> Outcome) -> Outcome {
            let Some(op) = expr.op().filter(|&op| op == Op::Set || expr.is_container()) else { return change(expr) };
            let parts = expr.parts().iter().map(|part| within(part, change)).collect::<Outcome<_>>()?;
            Ok(if op == Op::Set { Expr::set(parts) } else { expr.with_parts(op, parts) })
        }
        if matches!(self.args[index], Expr::Text(_)) {
            self.wrong(index, "an algebraic expression")
        } else {
            within(&self.args[index], change)
        }
    }

    /// [`Self::each`] for a function of integers, which stays as a call of anything that is no number.
    pub(crate) fn on_integers(&self, value: impl Fn(&Integer) -> Outcome) -> Outcome {
        self.each_of(0, &|entry| match entry.as_integer() {
            Some(whole) => value(whole),
            None if entry.real_value().is_some() => self.wrong(0, "an integer"),
            None => Ok(Expr::call(self.name, [entry].into_iter().chain(&self.args[1..]).cloned())),
        })
    }

    /// Likewise, for integers that are not negative.
    pub(crate) fn on_counts(&self, value: impl Fn(usize, &Control) -> Result<Expr>) -> Outcome {
        self.on_integers(|whole| match whole.to_usize() {
            Some(count) => Ok(value(count, self.algebra().control)?),
            None => self.wrong(0, "a whole number that is not negative"),
        })
    }

    pub(crate) fn optional_count(&self, index: usize) -> Outcome<Option<usize>> {
        (index < self.args.len()).then(|| self.count(index)).transpose()
    }

    pub(crate) fn unevaluated(&self) -> Outcome {
        Ok(Expr::call(self.name, self.args.iter().cloned()))
    }

    /// The ring of the first `count` arguments. Any further ones are variables, ranked as by `ratvars`.
    pub(crate) fn ring(&self, count: usize) -> Outcome<Ring<'_>> {
        (0..count).try_for_each(|i| self.scalar(i).map(drop))?;
        Ok(Ring::new(&self.ranked(count)?, &Vec::from_iter(&self.args))?)
    }

    /// [`Self::ring`] for polynomials in the last variable named, or else in the most main one that occurs.
    pub(crate) fn ring_in_main(&self, count: usize) -> Outcome<Ring<'_>> {
        (0..count).try_for_each(|i| self.scalar(i).map(drop))?;
        let (algebra, args) = (self.ranked(count)?, Vec::from_iter(&self.args));
        let occurs = |variable: &&Expr| variable.op().is_some() || args.iter().any(|arg| arg.contains(variable));
        let main = Ring::unrelated(&algebra, &args)?.variables.iter().find(occurs).cloned();
        Ok(Ring::in_main(&algebra, &args, &main.unwrap_or_else(|| Expr::symbol("x")))?)
    }

    /// The algebra in which the arguments after the first `count`, if any, take the place of `ratvars`.
    pub(crate) fn ranked(&self, count: usize) -> Outcome<Algebra<'_>> {
        (count..self.args.len()).filter(|&i| !self.args[i].is_kernel()).try_for_each(|i| self.variable(i).map(drop))?;
        let ratvars = &self.args[count..];
        Ok(if ratvars.is_empty() { self.algebra() } else { Algebra { ratvars, ..self.algebra() } })
    }

    /// In rational form if any argument is.
    pub(crate) fn like_arguments(&self, ring: &Ring, fraction: &Fraction) -> Result<Expr> {
        if self.args.iter().any(Expr::is_rational_form) { ring.rational(fraction) } else { ring.quotient(fraction) }
    }
}
