//! The settings of `ev`.

use std::collections::BTreeSet;

use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Feature};

use crate::builtins::Builtin;
use crate::call::Call;
use crate::failure::Outcome;
use crate::{Interpreter, names, options};

/// The functions that a setting applies to the whole value, beside those of the first release. As in Maxima, naming
/// any other only carries out its quoted calls.
const ON_THE_WHOLE: [&str; 13] = [
    "bfloat",
    "demoivre",
    "exponentialize",
    "float",
    "fullratsimp",
    "logcontract",
    "polarform",
    "radcan",
    "rectform",
    "rootscontract",
    "trigrat",
    "trigreduce",
    "trigsimp",
];

#[derive(Default)]
struct Plan {
    bindings: Vec<(Expr, Option<Expr>)>,
    definitions: Vec<Expr>,
    /// Of anything but a name.
    replacements: Vec<(Expr, Expr)>,
    /// The functions whose quoted calls are carried out; `nouns` stands for all.
    nouns: Vec<Expr>,
    /// Calls that lack their first argument.
    functions: Vec<(Expr, Vec<Expr>)>,
    more_rounds: usize,
}

pub(crate) fn ev(call: &mut Call) -> Outcome {
    let mut plan = Plan::default();
    for index in 1..call.args.len() {
        plan.take(call, &call.args[index].clone(), true)?;
    }
    let bound: BTreeSet<Expr> = plan
        .bindings
        .iter()
        .map(|(name, _)| name.clone())
        .chain(plan.definitions.iter().map(|definition| definition.operands()[0].root_name().clone()))
        .collect();
    let program = call.interpreter.with_values_in_place(&call.args[0], &bound, true);
    call.interpreter.with_bindings(std::mem::take(&mut plan.bindings), |interpreter| plan.run(interpreter, &program))
}

fn is_quoted(expr: &Expr) -> bool {
    expr.is_noun() || expr.operands_of(Op::Call).is_some_and(|operands| operands[0].is_held())
}

impl Plan {
    /// A setting that is not `as_written` is the value of one, and is not evaluated again.
    fn take(&mut self, call: &mut Call, setting: &Expr, as_written: bool) -> Outcome<()> {
        const ENDLESS_ROUNDS: usize = 100;
        let (interpreter, name) = (&mut *call.interpreter, setting.as_symbol().map_or("", |name| name));
        let held = interpreter.values.get(name).cloned().or_else(|| interpreter.result_named(name));
        let holds_equations = held.is_some_and(|value| value.equations().is_some());
        match (setting.op(), &setting.operands()[..], &*name.to_ascii_lowercase()) {
            (Some(Op::Assign | Op::Equal), [name, value], _)
                if name.is_named("trigexpand") && value.as_truth() == Some(true) =>
            {
                self.take(call, name, false)?
            }
            (Some(Op::Assign | Op::Equal), [name @ Expr::Symbol(_), value], _) => {
                interpreter.note_assignment(name);
                self.bindings
                    .push((name.clone(), Some(if as_written { interpreter.evaluate(value)? } else { value.clone() })));
            }
            (Some(Op::Assign | Op::Equal), [old, new], _) if !as_written => {
                self.replacements.push((old.clone(), new.clone()))
            }
            (Some(Op::Assign), sides, _) => self.take(call, &Expr::form(Op::Equal, sides.to_vec()), true)?,
            (Some(Op::Define), ..) => self.definitions.push(setting.clone()),
            (Some(Op::List), items, _) if !as_written => {
                items.iter().try_for_each(|item| self.take(call, item, false))?
            }
            _ if let Some(limits @ [_, _]) = setting.arguments_of("expand") => {
                self.functions.push((Expr::symbol("expand"), interpreter.evaluate_all(limits)?));
            }
            _ if as_written && (name.is_empty() || holds_equations) => {
                let value = interpreter.evaluate(setting)?;
                self.take(call, &value, false)?;
            }
            (.., "") => {
                return call.fail(format!(
                    "a setting must be an equation, an option or a function, but is {}",
                    brief(setting)
                ));
            }
            (.., "nouns" | "diff" | "sum" | "product" | "integrate" | "at") => {
                self.nouns.push(Expr::symbol(&name.to_ascii_lowercase()))
            }
            // Once for the sums, and once for the multiples among their terms.
            (.., "trigexpand") => self.functions.extend([(); 2].map(|()| (Expr::symbol("trigexpand"), Vec::new()))),
            (.., "pred") => self.functions.push((Expr::symbol("is"), Vec::new())),
            (.., "eval") => self.more_rounds += 1,
            (.., "infeval") => self.more_rounds = ENDLESS_ROUNDS,
            _ if interpreter.settings.context.has(setting, Feature::EvFunction) => {
                self.functions.push((setting.clone(), Vec::new()))
            }
            _ if options::find(name).is_some() || interpreter.settings.context.has(setting, Feature::EvFlag) => {
                self.bindings.push((setting.clone(), Some(Expr::truth(true))))
            }
            _ if interpreter.functions.contains_key(name) => self.nouns.push(setting.clone()),
            _ if let Some(builtin) = crate::builtins::find(name) => {
                if crate::builtins::is_recent(&name.to_ascii_lowercase()) && !ON_THE_WHOLE.contains(&builtin.name) {
                    self.nouns.push(Expr::symbol(&name.to_ascii_lowercase()));
                } else {
                    self.functions.push((setting.clone(), Vec::new()));
                }
            }
            _ if names::is_command(name) && !names::is_option(name) => names::refuse_command(name)?,
            _ => interpreter.note(format!("ev: hensel does not know the setting {name}, so it has no effect")),
        }
        Ok(())
    }

    fn run(&self, interpreter: &mut Interpreter, program: &Expr) -> Outcome {
        for definition in &self.definitions {
            definition.operands()[0]
                .root_name()
                .as_symbol()
                .into_iter()
                .for_each(|name| interpreter.set_aside(name.clone()));
            interpreter.evaluate(definition)?;
        }
        let mut value = interpreter.evaluate(program)?;
        for _ in 0..self.more_rounds {
            let next = interpreter.evaluate(&value)?;
            if std::mem::replace(&mut value, next) == value {
                break;
            }
        }
        if !self.replacements.is_empty() {
            value = interpreter.algebra().substitute_in_turn(&value, &self.replacements)?;
            value = interpreter.algebra().carry_out_derivatives(&value, false)?;
            value = interpreter.simplify_calls(&value)?;
        }
        if !self.nouns.is_empty() {
            // An unchanged value keeps its look.
            value = Some(self.carry_out(interpreter, &value)?).filter(|carried| *carried != value).unwrap_or(value);
        }
        let value = self
            .functions
            .iter()
            .try_fold(value, |value, (function, rest)| interpreter.apply(function, [&[value], &rest[..]].concat()))?;
        interpreter.as_set_by_numer(value)
    }

    fn asks_for(&self, name: &Expr) -> bool {
        self.nouns.iter().any(|other| other == name || other.is_named("nouns"))
    }

    /// Most built-ins lose their quote, so that a call of one is itself what was quoted.
    fn builtin_asked_for(&self, expr: &Expr) -> Option<&'static Builtin> {
        let name = expr.operands_of(Op::Call)?.first().filter(|name| self.asks_for(name))?;
        crate::builtins::find(name.as_symbol()?)
    }

    /// Carries out the quoted calls that are asked for, the innermost first.
    fn carry_out(&self, interpreter: &mut Interpreter, expr: &Expr) -> Outcome {
        let is_open = |part: &Expr| is_quoted(part) || self.builtin_asked_for(part).is_some();
        let Some(op) = expr.op().filter(|_| expr.any_part(&is_open) && !expr.is_program()) else {
            return Ok(expr.clone());
        };
        if self.builtin_asked_for(expr).is_some_and(|builtin| builtin.quotes) {
            return interpreter.evaluate(expr);
        }
        let operands =
            expr.operands().iter().map(|operand| self.carry_out(interpreter, operand)).collect::<Outcome<Vec<_>>>()?;
        let name = is_open(expr).then(|| operands[0].operands().first().unwrap_or(&operands[0]).plain().clone());
        let rebuilt = interpreter.algebra().build(op, operands.clone())?;
        match name.filter(|name| self.asks_for(name)) {
            Some(_) if rebuilt.as_derivative().is_some() => {
                Ok(interpreter.algebra().carry_out_derivatives(&rebuilt, true)?)
            }
            Some(name) => interpreter.apply(&name, operands[1..].to_vec()),
            None => Ok(rebuilt),
        }
    }
}
