//! Subscripts: the elements of lists, matrices and subscripted names.

use std::collections::BTreeMap;

use hensel_arith::control::limits;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Name};

use crate::Interpreter;
use crate::failure::{Outcome, fail};

/// How the names start that `make_array` gives.
pub const MADE_STEM: &str = "%array";

/// The elements of a subscripted name, assigned or remembered.
#[derive(Clone, Default)]
pub struct Array {
    pub elements: BTreeMap<Vec<Expr>, Expr>,
    /// If it is declared, the greatest subscripts.
    pub limits: Option<Vec<usize>>,
    /// The value of all other elements.
    pub filler: Option<Expr>,
    /// It was made under `use_fast_arrays`, so it counts as a value, and has `false` for any missing element.
    pub is_fast: bool,
}

impl Array {
    pub fn get(&self, subscripts: &[Expr]) -> Option<&Expr> {
        self.elements.get(subscripts).or(self
            .filler
            .as_ref()
            .filter(|_| self.is_fast || subscripts.iter().all(|subscript| subscript.as_integer().is_some())))
    }

    fn check(&self, subscripts: &[Expr]) -> Outcome<()> {
        let is_within = |(subscript, &limit): (&Expr, &usize)| {
            subscript.as_number().is_none()
                || subscript.as_integer().and_then(|count| count.to_usize()).is_some_and(|count| count <= limit)
        };
        match &self.limits {
            Some(limits) if limits.len() != subscripts.len() || !subscripts.iter().zip(limits).all(is_within) => {
                fail(format!(
                    "the subscripts {} are outside the array's limits, {limits:?}",
                    brief(&Expr::list(subscripts.to_vec()))
                ))
            }
            _ => Ok(()),
        }
    }
}

/// Whether a definition is that of `f[n]` or of `f[n](x)`.
pub fn is_subscripted(definition: &Expr) -> bool {
    let header = &definition.operands()[0];
    header.op() == Some(Op::Index) || header.operands_of(Op::Call).is_some_and(|parts| parts[0].op() == Some(Op::Index))
}

impl Interpreter {
    pub(crate) fn array_names(&self) -> Vec<Expr> {
        let defined = self
            .functions
            .iter()
            .filter(|(name, definition)| is_subscripted(definition) && !self.arrays.contains_key(*name));
        self.arrays.keys().chain(defined.map(|(name, _)| name)).cloned().map(Expr::Symbol).collect()
    }

    pub(crate) fn assign_subscripted(&mut self, base: &Expr, subscripts: &[Expr], value: Expr) -> Outcome<()> {
        let (whole, subscripts) = (self.evaluate(base)?, self.evaluate_all(subscripts)?);
        let held = whole.as_symbol().filter(|name| self.arrays.contains_key(*name));
        match held.or(base.as_symbol()) {
            _ if whole.is_container() => self.assign_element(base, whole, &subscripts, value),
            Some(name) => self.store(name, subscripts, value),
            None => fail(format!("cannot assign to an element of {}", brief(&whole))),
        }
    }

    pub(crate) fn store(&mut self, name: &Name, subscripts: Vec<Expr>, value: Expr) -> Outcome<()> {
        let is_fast = self.settings.context.is_on("use_fast_arrays") && !self.functions.contains_key(name);
        let filler = is_fast.then(|| Expr::truth(false));
        let array = self.arrays.entry(name.clone()).or_insert_with(|| Array { filler, is_fast, ..Array::default() });
        array.check(&subscripts).map(|()| drop(array.elements.insert(subscripts, value)))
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

    pub(crate) fn element(&mut self, whole: Expr, subscripts: Vec<Expr>) -> Outcome {
        if whole.is_container() && subscripts.iter().all(|subscript| subscript.as_number().is_some()) {
            return subscripts.iter().try_fold(whole, |whole, subscript| Ok(position(&whole, subscript)?.1));
        }
        if let Some(name) = whole.as_symbol() {
            if let Some(array) = self.arrays.get(name)
                && let Some(value) = array.check(&subscripts).map(|()| array.get(&subscripts))?
            {
                return Ok(value.clone());
            }
            if let Some(definition) = self.functions.get(name).filter(|definition| is_subscripted(definition)).cloned()
            {
                let value = self.run_definition(&definition, subscripts.clone())?;
                return self.store(name, subscripts, value.clone()).map(|()| value);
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
