//! Names and their values: variables, options, labels and subscripted names.

use std::collections::BTreeMap;

use super::failure::{Outcome, fail};
use super::{Interpreter, options};
use crate::control::limits;
use crate::display::brief;
use crate::expr::{Expr, Name};
use crate::syntax::Op;

pub(super) const CONSTANTS: [&str; 5] = ["%i", "%pi", "%e", "true", "false"];

/// What `local` has set aside.
pub(super) struct Definitions {
    name: Name,
    function: Option<Expr>,
    elements: Option<BTreeMap<Vec<Expr>, Expr>>,
}

impl Interpreter {
    /// The user's own spelling comes first; everything built in is found in any letter case.
    pub(super) fn lookup(&self, name: &str) -> Option<Expr> {
        if let Some(value) = self.values.get(name) {
            return Some(value.clone());
        }
        if name.len() == 1 && name != "%" {
            return None;
        }
        let listed = |names: Vec<Expr>| Some(Expr::list(names));
        match name.to_ascii_lowercase().as_str() {
            "%%" => self.running.previous.clone(),
            "values" => listed(self.values.keys().filter(|name| !name.is_empty()).cloned().map(Expr::Symbol).collect()),
            "functions" => listed(self.functions.values().map(|definition| definition.operands()[0].clone()).collect()),
            lower if CONSTANTS.contains(&lower) && lower != name => Some(Expr::symbol(lower)),
            _ => options::find(name).map(|option| (option.get)(&self.settings)).or_else(|| self.result_named(name)),
        }
    }

    /// The result that lies `back` statements back.
    pub(super) fn recent(&self, back: usize) -> Option<Expr> {
        self.history.iter().nth_back(back.checked_sub(1)?).map(|(_, value)| value.clone())
    }

    /// What `%` or a label stands for.
    pub(super) fn result_named(&self, name: &str) -> Option<Expr> {
        if name == "%" {
            return self.recent(1);
        }
        let digits = ["D", "%o", "%O"]
            .iter()
            .find_map(|prefix| name.strip_prefix(prefix))
            .filter(|digits| !digits.starts_with('0'))?;
        let line: usize = digits.parse().ok()?;
        self.history.iter().rfind(|(number, _)| *number == line).map(|(_, value)| value.clone())
    }

    pub(super) fn assign(&mut self, target: &Expr, value: Expr) -> Outcome<()> {
        if let Some(name) = target.as_symbol() {
            return self.set(name, Some(value)).map(drop);
        }
        match (target.op(), &target.operands()[..]) {
            (Some(Op::List), targets) => match value.operands_of(Op::List) {
                Some(values) if values.len() != targets.len() => {
                    fail(format!("cannot assign {} values to {} names", values.len(), targets.len()))
                }
                Some(values) => {
                    targets.iter().zip(values).try_for_each(|(target, value)| self.assign(target, value.clone()))
                }
                None => targets.iter().try_for_each(|target| self.assign(target, value.clone())),
            },
            (Some(Op::Index), [base, subscripts @ ..]) => {
                let (whole, subscripts) = (self.evaluate(base)?, self.evaluate_all(subscripts)?);
                match base.as_symbol() {
                    _ if whole.is_container() => self.assign_element(base, whole, &subscripts, value),
                    Some(name) => {
                        self.arrays.entry(name.clone()).or_default().insert(subscripts, value);
                        Ok(())
                    }
                    None => fail(format!("cannot assign to an element of {}", brief(&whole))),
                }
            }
            (Some(Op::Call), _) => {
                fail(format!("cannot assign to {}; to define a function, write `:=`", brief(target)))
            }
            _ => fail(format!("cannot assign to {}; only a name can take a value", brief(target))),
        }
    }

    /// `whole` is the value of `base`, a list or matrix.
    fn assign_element(&mut self, base: &Expr, mut whole: Expr, subscripts: &[Expr], value: Expr) -> Outcome<()> {
        let (mut places, mut part) = (Vec::new(), whole.clone());
        for subscript in subscripts {
            let place;
            (place, part) = position(&part, subscript)?;
            places.push(place);
        }
        limits::depth().check(value.depth() + places.len())?;
        drop(part);
        // Once the variable lets go, a loop over the elements copies nothing.
        if let Some(held) = base.as_symbol().and_then(|name| self.values.get_mut(name)) {
            *held = Expr::ZERO;
        }
        replace(&mut whole, &places, value);
        self.assign(base, whole)
    }

    /// Gives a name a value, or takes it away, and returns the old one. An option always keeps a value.
    pub(super) fn set(&mut self, name: &Name, value: Option<Expr>) -> Outcome<Option<Expr>> {
        if CONSTANTS.contains(&&**name) || &**name == "%" {
            return fail(format!("cannot assign to {name}"));
        }
        let Some(option) = options::find(name) else {
            return Ok(match value {
                Some(value) => self.values.insert(name.clone(), value),
                None => self.values.shift_remove(name),
            });
        };
        let old = (option.get)(&self.settings);
        if let Some(value) = value
            && (option.set)(&mut self.settings, &value).is_none()
        {
            return fail(format!("{} must be {}, but got {}", option.name, option.expects, brief(&value)));
        }
        Ok(Some(old))
    }

    /// Runs `body` with names bound, or unbound, and restores them however it ends. The scope is dynamic.
    pub(super) fn with_bindings<T>(
        &mut self,
        bindings: Vec<(Expr, Option<Expr>)>,
        body: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let (mut shadowed, outer) = (Vec::with_capacity(bindings.len()), self.running.set_aside.len());
        let bound = bindings.into_iter().try_for_each(|(target, value)| {
            let Some(name) = target.as_symbol() else {
                return fail(format!("cannot bind {}; only a name can take a value", brief(&target)));
            };
            self.set(name, value).map(|old| shadowed.push((name.clone(), old)))
        });
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| bound.and_then(|()| body(self))));
        self.restore_definitions(outer);
        shadowed.into_iter().rev().try_for_each(|(name, old)| self.set(&name, old).map(drop))?;
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    }

    /// Hides the function and the array of a name, until the innermost bindings end.
    pub(super) fn set_aside(&mut self, name: Name) {
        let (function, elements) = (self.functions.shift_remove(&name), self.arrays.shift_remove(&name));
        self.running.set_aside.push(Definitions { name, function, elements });
    }

    /// Brings back all but the first `kept` that were set aside.
    pub(super) fn restore_definitions(&mut self, kept: usize) {
        for Definitions { name, function, elements } in self.running.set_aside.split_off(kept).into_iter().rev() {
            self.functions.shift_remove(&name);
            self.arrays.shift_remove(&name);
            self.functions.extend(function.map(|function| (name.clone(), function)));
            self.arrays.extend(elements.map(|elements| (name, elements)));
        }
    }

    pub(super) fn index(&mut self, base: &Expr, subscripts: &[Expr]) -> Outcome {
        let (whole, subscripts) = (self.evaluate(base)?, self.evaluate_all(subscripts)?);
        self.element(whole, subscripts)
    }

    pub(super) fn element(&mut self, whole: Expr, subscripts: Vec<Expr>) -> Outcome {
        if whole.is_container() && subscripts.iter().all(|subscript| subscript.as_number().is_some()) {
            return subscripts.iter().try_fold(whole, |whole, subscript| Ok(position(&whole, subscript)?.1));
        }
        if let Some(name) = whole.as_symbol() {
            if let Some(value) = self.arrays.get(name).and_then(|elements| elements.get(&subscripts)) {
                return Ok(value.clone());
            }
            if let Some(definition) = self.definition(name, Op::Index) {
                let value = self.run_definition(&definition, subscripts.clone())?;
                self.arrays.entry(name.clone()).or_default().insert(subscripts, value.clone());
                return Ok(value);
            }
        } else if !whole.is_container() && !matches!(whole.op(), Some(Op::Index | Op::Call)) {
            return fail(format!("{} cannot take a subscript", brief(&whole)));
        }
        Ok(Expr::form(Op::Index, [vec![whole], subscripts].concat()))
    }
}

/// Where among the operands of a list or matrix a subscript points, and what stands there.
fn position(whole: &Expr, subscript: &Expr) -> Outcome<(usize, Expr)> {
    let (skipped, operands) = (usize::from(whole.op() == Some(Op::Call)), whole.as_operands());
    let count = operands.filter(|_| whole.is_container()).map_or(0, |operands| operands.len() - skipped);
    let index = subscript.as_integer().and_then(|subscript| subscript.to_usize());
    let place = index.filter(|index| (1..=count).contains(index)).map(|index| index - 1 + skipped);
    match place.and_then(|place| Some((place, operands?.at(place)?.clone()))) {
        Some(found) => Ok(found),
        None => fail(format!("the subscript {} is not between 1 and {count}", brief(subscript))),
    }
}

fn replace(whole: &mut Expr, places: &[usize], value: Expr) {
    match places.split_first() {
        Some((&place, inner)) => whole.change_operand(place, |part| replace(part, inner, value)),
        None => *whole = value,
    }
}
