//! Defining and calling functions.

use itertools::Itertools;

use super::builtins::{self, Call};
use super::failure::{Outcome, Stop, fail};
use super::{Interpreter, names};
use crate::control::limits;
use crate::display::brief;
use crate::expr::Expr;
use crate::syntax::Op;

impl Interpreter {
    pub(super) fn define(&mut self, header: Expr, body: Expr) -> Outcome {
        let parts = header.operands_of(Op::Call).or(header.operands_of(Op::Index));
        let Some((Expr::Symbol(name), parameters)) = parts.and_then(|parts| parts.split_first()) else {
            return fail(format!(
                "`:=` needs a name with parameters on its left, such as f(x), but got {}; to give a value, write \
                `:`",
                brief(&header)
            ));
        };
        check_parameters(parameters)?;
        let (name, definition) = (name.clone(), Expr::form(Op::Define, vec![header.clone(), body]));
        if header.op() == Some(Op::Index) {
            self.arrays.shift_remove(&name);
        }
        self.functions.insert(name, definition.clone());
        Ok(definition)
    }

    /// The definition of a name with round brackets, `Op::Call`, or square ones, `Op::Index`.
    pub(super) fn definition(&self, name: &str, brackets: Op) -> Option<Expr> {
        self.functions.get(name).filter(|definition| definition.operands()[0].op() == Some(brackets)).cloned()
    }

    /// Evaluates a call as it is written.
    pub(super) fn call(&mut self, head: &Expr, args: &[Expr]) -> Outcome {
        let function = match head.as_symbol() {
            Some(name) if self.functions.contains_key(name) => head.clone(),
            Some(name) => {
                let held = || self.values.get(name).cloned().or_else(|| self.result_named(name)).filter(is_callable);
                match builtins::find(name) {
                    Some(builtin)
                        if builtin.is_recent
                            && let Some(function) = held() =>
                    {
                        function
                    }
                    Some(builtin) if builtin.quotes => return Call::run(builtin, self, args.to_vec()),
                    None if let Some(function) = held() => function,
                    found => {
                        found.map_or_else(|| names::refuse_command(name), |_| Ok(()))?;
                        self.note_call(name, args);
                        head.clone()
                    }
                }
            }
            None => self.evaluate(head)?,
        };
        let args = self.evaluate_all(args)?;
        self.apply(&function, args)
    }

    /// Calls a function on values.
    pub(super) fn apply(&mut self, function: &Expr, args: Vec<Expr>) -> Outcome {
        self.running.control.check()?;
        if let Some([parameters, body @ ..]) = function.arguments_of("lambda") {
            return self.run_function("lambda", &parameters.operands(), body, args);
        }
        match function.plain() {
            Expr::Text(spelling) => return self.apply_operator(spelling, args),
            Expr::Symbol(name) => {
                if let Some(definition) = self.definition(name, Op::Call) {
                    return self.run_definition(&definition, args);
                }
                if let Some(builtin) = builtins::find(name) {
                    return Call::run(builtin, self, args);
                }
                names::refuse_command(name)?;
                names::unknown_function(name).into_iter().for_each(|note| self.note(note));
            }
            _ if is_callable(function) => {}
            _ => return fail(format!("{} is not a function", brief(function))),
        }
        Ok(Expr::form(Op::Call, [vec![function.clone()], args].concat()))
    }

    fn apply_operator(&mut self, spelling: &str, mut args: Vec<Expr>) -> Outcome {
        let op = match (spelling, args.len()) {
            ("[", _) => Op::List,
            ("-", 1) => Op::Negate,
            ("-" | "/", 2) => {
                let (inverse, op) = if spelling == "-" { (Op::Negate, Op::Sum) } else { (Op::Reciprocal, Op::Product) };
                args[1] = self.algebra().build(inverse, vec![args[1].clone()])?;
                op
            }
            (_, count) => match Op::infix(spelling) {
                Some(op @ (Op::And | Op::Or)) => return self.evaluate(&Expr::form(op, args)),
                Some(op @ (Op::Sum | Op::Product)) => op,
                Some(op) if count == 2 && ![Op::Assign, Op::Define].contains(&op) => op,
                _ => return fail(format!("\"{spelling}\" is not an operator that takes {count} operands")),
            },
        };
        Ok(self.algebra().build(op, args)?)
    }

    pub(super) fn run_definition(&mut self, definition: &Expr, args: Vec<Expr>) -> Outcome {
        let parts = definition.operands();
        let header = parts[0].operands();
        self.run_function(header[0].as_symbol().map_or("", |name| name), &header[1..], &parts[1..], args)
    }

    fn run_function(&mut self, name: &str, parameters: &[Expr], body: &[Expr], mut args: Vec<Expr>) -> Outcome {
        let mut names = parameters.to_vec();
        if let Some([rest]) =
            parameters.last().and_then(|last| last.operands_of(Op::List)).filter(|_| args.len() + 1 >= names.len())
        {
            let others = args.split_off(parameters.len() - 1);
            args.push(Expr::list(others));
            names[parameters.len() - 1] = rest.clone();
        }
        if args.len() != names.len() {
            return fail(format!(
                "{name} takes the arguments ({}), but got {}",
                parameters.iter().join(","),
                args.len()
            ));
        }
        limits::CALLS.check(self.running.calls + 1)?;
        self.running.calls += 1;
        let bindings = names.into_iter().zip(args.iter().cloned().map(Some)).collect();
        let mut outcome = self.with_bindings(bindings, |this| this.evaluate_in_turn(body));
        self.running.calls -= 1;
        if let Err(Stop::Failed(failure)) = &mut outcome {
            failure.add_call(|| format!("{name}({})", args.iter().map(brief).join(",")));
        }
        outcome
    }
}

fn is_callable(value: &Expr) -> bool {
    matches!(value, Expr::Symbol(_) | Expr::Text(_))
        || value.op() == Some(Op::Index)
        || value.arguments_of("lambda").is_some()
}

/// Parameters are names. The last may stand in brackets, to take all remaining arguments as a list.
pub(super) fn check_parameters(parameters: &[Expr]) -> Outcome<()> {
    let is_rest = |parameter: &Expr| matches!(parameter.operands_of(Op::List), Some([Expr::Symbol(_)]));
    let fixed = if parameters.last().is_some_and(is_rest) { &parameters[..parameters.len() - 1] } else { parameters };
    match fixed.iter().find(|parameter| parameter.as_symbol().is_none()) {
        Some(parameter) => fail(format!("a parameter must be a name, but got {}", brief(parameter))),
        None => Ok(()),
    }
}
