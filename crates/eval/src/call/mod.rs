//! One call of a built-in, and what several built-ins share. It knows none of them.

mod algebra;
mod arguments;
mod equations;
mod files;
pub(crate) mod galois;
pub(crate) mod ideals;
mod parts;
pub(crate) mod systems;

use hensel_arith::Integer;
use hensel_arith::control::{Control, Error, Result};
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr};

use crate::Interpreter;
use crate::builtins::Builtin;
use crate::failure::{Outcome, Stop, fail};

pub struct Call<'a> {
    pub interpreter: &'a mut Interpreter,
    pub builtin: &'static Builtin,
    /// That of the built-in, or the alias that it was called by.
    pub name: &'static str,
    pub args: Vec<Expr>,
    /// The arguments before they were evaluated, if it asks for them and was called by its name.
    pub written: &'a [Expr],
}

impl Call<'_> {
    pub fn run(
        builtin: &'static Builtin,
        name: &'static str,
        interpreter: &mut Interpreter,
        args: Vec<Expr>,
        written: &[Expr],
    ) -> Outcome {
        if !builtin.arity.contains(&args.len()) {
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
        interpreter.running.steps += 1;
        let (steps, mut call) = (interpreter.running.steps, Call { interpreter, builtin, name, args, written });
        match (builtin.run)(&mut call) {
            // A zero may have gone unseen. Unless anything was evaluated, nothing is lost by looking for relations and starting over.
            Err(Stop::Failed(failure))
                if matches!(failure.error, Error::Undecided(_))
                    && call.interpreter.running.steps == steps
                    && !call.interpreter.running.relates_kernels =>
            {
                call.interpreter.running.relates_kernels = true;
                let outcome = (builtin.run)(&mut call);
                call.interpreter.running.relates_kernels = false;
                outcome
            }
            outcome => outcome,
        }
    }

    pub fn print_wrapped(&mut self, paragraphs: impl IntoIterator<Item = String>) {
        let options = textwrap::Options::new(self.interpreter.settings.linel).subsequent_indent("  ");
        paragraphs.into_iter().for_each(|paragraph| self.interpreter.print(&textwrap::fill(&paragraph, &options)));
    }

    pub fn algebra(&self) -> Algebra<'_> {
        self.interpreter.algebra()
    }

    /// Fails with a message that names the function.
    pub fn fail<T>(&self, message: impl std::fmt::Display) -> Outcome<T> {
        fail(format!("{}: {message}", self.name))
    }

    pub fn wrong<T>(&self, index: usize, expected: &str) -> Outcome<T> {
        self.fail(self.mismatch(index, expected))
    }

    fn mismatch(&self, index: usize, expected: &str) -> String {
        format!("argument {} must be {expected}, but is {}", index + 1, brief(&self.args[index]))
    }

    /// Applies `change` to the first argument, or to each entry if that is a list, set, matrix or equation.
    pub fn each(&self, change: impl Fn(&Expr) -> Result<Expr>) -> Outcome {
        self.each_of(0, &|expr| Ok(change(expr)?))
    }

    /// With the name of the function before a refusal.
    pub fn named<T>(&self, outcome: Result<T>) -> Outcome<T> {
        match outcome {
            Err(Error::Invalid(problem)) => self.fail(problem),
            outcome => Ok(outcome?),
        }
    }

    /// [`Self::named`], and in floats if an argument has one.
    pub fn as_exact(&self, outcome: Result<Expr>) -> Outcome {
        Ok(self.algebra().as_exact_as(self.named(outcome)?, self.args.iter())?)
    }

    /// [`Self::each`] and [`Self::as_exact`], for work that ignores a modulus.
    pub fn each_as_exact(&self, change: impl Fn(&Algebra, &Expr) -> Result<Expr>) -> Outcome {
        self.each_of(0, &|expr| self.as_exact(change(&self.algebra().plain(), expr.plain())))
    }

    /// A function such as `erfc` is not unknown, so its transform must not stay as if it were.
    pub fn refuse_special_functions(&self, index: usize, time: &Expr) -> Outcome<()> {
        let is_special = |part: &Expr| {
            let name = part.head().and_then(Expr::as_symbol);
            name.is_some_and(|name| &**name != "delta" && crate::names::is_mathematical(name)) && part.contains(time)
        };
        match self.args[index].any_part(&is_special) {
            true => self
                .fail("hensel transforms polynomials times exponentials, sines and cosines, but no special function"),
            false => Ok(()),
        }
    }

    /// [`Self::each`] for any argument.
    pub fn each_of(&self, index: usize, change: &dyn Fn(&Expr) -> Outcome) -> Outcome {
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
    pub fn on_integers(&self, value: impl Fn(&Integer) -> Outcome) -> Outcome {
        self.each_of(0, &|entry| match entry.as_integer() {
            Some(whole) => value(whole),
            None if entry.is_real_atom() => self.wrong(0, "an integer"),
            None => Ok(Expr::call(self.name, [entry].into_iter().chain(&self.args[1..]).cloned())),
        })
    }

    /// Likewise, for integers that are not negative.
    pub fn on_counts(&self, value: impl Fn(usize, &Control) -> Result<Expr>) -> Outcome {
        self.on_integers(|whole| match whole.to_usize() {
            Some(count) => Ok(value(count, self.algebra().control)?),
            None => self.wrong(0, "a whole number that is not negative"),
        })
    }

    pub fn unevaluated(&self) -> Outcome {
        Ok(Expr::call(self.name, self.args.iter().cloned()))
    }
}
