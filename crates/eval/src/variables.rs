//! Names and their values: variables, options, labels and subscripted names.

use hensel_arith::host::files;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Name};
use itertools::Itertools;

use crate::arrays::{Array, MADE_STEM};
use crate::failure::{Outcome, fail};
use crate::{Interpreter, names, options};

pub const CONSTANTS: [&str; 5] = ["%i", "%pi", "%e", "true", "false"];

/// What `local` has set aside.
pub struct Definitions {
    name: Name,
    function: Option<Expr>,
    elements: Option<Array>,
}

impl Interpreter {
    /// The user's own spelling comes first; everything built in is found in any letter case.
    pub(crate) fn lookup(&self, name: &str) -> Option<Expr> {
        if let Some(value) = self.values.get(name) {
            return Some(value.clone());
        }
        if name.len() == 1 && name != "%" {
            return None;
        }
        let listed = |names: Vec<Expr>| Some(Expr::list(names));
        match name.to_ascii_lowercase().as_str() {
            "%%" => self.running.previous.clone(),
            "values" => {
                let fast = self.arrays.iter().filter(|(_, array)| array.is_fast).map(|(name, _)| name);
                listed(
                    self.values.keys().chain(fast).filter(|name| !name.is_empty()).cloned().map(Expr::Symbol).collect(),
                )
            }
            "props" if name == "props" => {
                listed(self.settings.context.features.iter().map(|(name, _)| name.clone()).dedup().collect())
            }
            "arrays" if name == "arrays" => {
                let is_value = |name: &Name| {
                    name.starts_with(MADE_STEM) || self.arrays.get(name).is_some_and(|array| array.is_fast)
                };
                listed(self.array_names().into_iter().filter(|name| !name.as_symbol().is_some_and(is_value)).collect())
            }
            "dependencies" if name == "dependencies" => {
                let function = |(name, variables): (&Expr, &[Expr])| {
                    Expr::form(Op::Call, [std::slice::from_ref(name), variables].concat())
                };
                listed(self.settings.context.dependents().map(function).collect())
            }
            "maxima_tempdir" => Some(Expr::Text(files::temp_dir().to_string_lossy().into())),
            "functions" => self.headers(Op::Define),
            "macros" if name == "macros" => self.headers(Op::DefineMacro),
            "aliases" if name == "aliases" => {
                listed(self.grammar.aliases.keys().map(|name| Expr::symbol(name)).collect())
            }
            lower if CONSTANTS.contains(&lower) && lower != name => Some(Expr::symbol(lower)),
            lower => options::find(name)
                .map(|option| (option.get)(&self.settings))
                .filter(|value| !value.is_named(lower))
                .or_else(|| self.result_named(name))
                .or_else(|| names::default_of(name)),
        }
    }

    /// The left sides of the definitions that were made with an operator.
    fn headers(&self, op: Op) -> Option<Expr> {
        Some(Expr::list(
            self.functions.values().filter_map(|definition| Some(definition.operands_of(op)?[0].clone())).collect(),
        ))
    }

    /// A name that no earlier call has given, and that has no array.
    pub(crate) fn fresh_name(&mut self, stem: &str) -> Name {
        loop {
            self.names_made += 1;
            let name = Name::from(format!("{stem}{}", 100_000 + self.names_made));
            if !self.arrays.contains_key(&name) && !self.values.contains_key(&name) {
                return name;
            }
        }
    }

    /// The result that lies `back` statements back.
    pub(crate) fn recent(&self, back: usize) -> Option<Expr> {
        self.history.iter().nth_back(back.checked_sub(1)?).map(|(_, value)| value.clone())
    }

    /// What `%` or a label stands for.
    pub(crate) fn result_named(&self, name: &str) -> Option<Expr> {
        if name == "%" {
            return self.recent(1);
        }
        if let Some(digits) = name.strip_prefix("%t") {
            return self.labelled.get(&digits.parse().ok()?).cloned();
        }
        let digits = ["D", "%o", "%O"]
            .iter()
            .find_map(|prefix| name.strip_prefix(prefix))
            .filter(|digits| !digits.starts_with('0'))?;
        let line: usize = digits.parse().ok()?;
        self.history.iter().rfind(|(number, _)| *number == line).map(|(_, value)| value.clone())
    }

    pub(crate) fn assign(&mut self, target: &Expr, value: Expr) -> Outcome<()> {
        if let Some(name) = target.as_symbol() {
            self.set(name, Some(value))?;
            self.settings.is_linel_chosen |= name.eq_ignore_ascii_case("linel");
            return Ok(());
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
            (Some(Op::Index), [base, subscripts @ ..]) => self.assign_subscripted(base, subscripts, value),
            (Some(Op::Call), _) => {
                fail(format!("cannot assign to {}; to define a function, write `:=`", brief(target)))
            }
            _ => fail(format!("cannot assign to {}; only a name can take a value", brief(target))),
        }
    }

    /// Gives a name a value, or takes it away, and returns the old one. An option always keeps a value.
    pub(crate) fn set(&mut self, name: &Name, value: Option<Expr>) -> Outcome<Option<Expr>> {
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
    pub(crate) fn with_bindings<T>(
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
    pub(crate) fn set_aside(&mut self, name: Name) {
        let (function, elements) = (self.functions.shift_remove(&name), self.arrays.shift_remove(&name));
        self.running.set_aside.push(Definitions { name, function, elements });
    }

    /// Brings back all but the first `kept` that were set aside.
    pub(crate) fn restore_definitions(&mut self, kept: usize) {
        for Definitions { name, function, elements } in self.running.set_aside.split_off(kept).into_iter().rev() {
            self.functions.shift_remove(&name);
            self.arrays.shift_remove(&name);
            self.functions.extend(function.map(|function| (name.clone(), function)));
            self.arrays.extend(elements.map(|elements| (name, elements)));
        }
    }
}
