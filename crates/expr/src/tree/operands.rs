//! The operands of a node. A long list, set, sum, product or matrix that is changed piece by piece shares the rest with its earlier versions.

use std::cmp::Ordering;
use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use imbl::Vector;

use crate::syntax::Op;
use crate::{Expr, Form};

/// Up to this length, copying a list is quicker than sharing its parts.
const SHORT: usize = 32;

#[derive(Clone)]
pub enum Operands {
    Plain(Vec<Expr>),
    Shared(Box<Shared>),
}

pub struct Shared {
    items: Vector<Expr>,
    /// The items side by side, once someone has asked for them all.
    slice: OnceLock<Vec<Expr>>,
}

impl Clone for Shared {
    fn clone(&self) -> Self {
        Self { items: self.items.clone(), slice: OnceLock::new() }
    }
}

impl Deref for Operands {
    type Target = [Expr];

    #[inline]
    fn deref(&self) -> &[Expr] {
        match self {
            Self::Plain(items) => items,
            Self::Shared(shared) => shared.slice.get_or_init(|| shared.items.iter().cloned().collect()),
        }
    }
}

impl Operands {
    fn shared(items: Vector<Expr>) -> Self {
        Self::Shared(Box::new(Shared { items, slice: OnceLock::new() }))
    }

    pub fn len(&self) -> usize {
        if let Self::Shared(shared) = self { shared.items.len() } else { self.deref().len() }
    }

    pub fn at(&self, place: usize) -> Option<&Expr> {
        if let Self::Shared(shared) = self { shared.items.get(place) } else { self.get(place) }
    }

    /// The place of an operand in a sorted node, or else where it would stand.
    pub fn search(&self, order: impl Fn(&Expr) -> Ordering) -> Result<usize, usize> {
        if let Self::Shared(shared) = self {
            shared.items.binary_search_by(order)
        } else {
            self.binary_search_by(order)
        }
    }

    fn at_mut(&mut self, place: usize) -> &mut Expr {
        match self {
            Self::Plain(items) => &mut items[place],
            Self::Shared(shared) => {
                shared.slice.take();
                &mut shared.items[place]
            }
        }
    }

    fn to_vector(&self) -> Vector<Expr> {
        if let Self::Shared(shared) = self { shared.items.clone() } else { self.iter().cloned().collect() }
    }
}

impl Form {
    /// A node like this one, but with other operands. The depth stays an upper bound.
    fn with_items<'a>(&self, items: Vector<Expr>, added: &[Expr], dropped: impl Iterator<Item = &'a Expr>) -> Self {
        let depth = added.iter().fold(self.depth, |depth, item| depth.max(item.depth() as u32 + 1));
        let size = dropped.fold(self.size, |size, item| size.saturating_sub(item.size() as u32));
        let size = added.iter().fold(size, |size, item| size.saturating_add(item.size() as u32));
        Self { op: self.op, args: Operands::shared(items), place: None, depth, size, bottom: OnceLock::new() }
    }
}

impl Expr {
    /// The operands of a tree, to count them or to pick one.
    pub fn as_operands(&self) -> Option<&Operands> {
        if let Self::Form(form) = self.plain() { Some(&form.args) } else { None }
    }

    /// Those of a list.
    pub fn items(&self) -> Option<&Operands> {
        self.as_operands().filter(|_| self.op() == Some(Op::List))
    }

    /// Those of a tree with this operator, if they are so many that a change to one should not copy the others.
    pub fn long_operands(&self, op: Op) -> Option<&Operands> {
        self.as_operands().filter(|operands| operands.len() > SHORT && self.op() == Some(op))
    }

    /// This tree with other operands in the place of a few; not simplified.
    pub fn spliced(&self, old: Range<usize>, new: &[Self]) -> Self {
        let Self::Form(form) = self.plain() else { return self.clone() };
        if form.args.len() <= SHORT.max(4 * new.len()) {
            return Self::form(form.op, [&form.args[..old.start], new, &form.args[old.end..]].concat());
        }
        let (mut items, replaced) = (form.args.to_vector(), old.len().min(new.len()));
        let mut dropped = Vec::from_iter(old.clone().zip(new).map(|(place, item)| items.set(place, item.clone())));
        dropped.extend((replaced..old.len()).map(|_| items.remove(old.start + replaced)));
        new.iter().enumerate().skip(replaced).for_each(|(i, item)| items.insert(old.start + i, item.clone()));
        Self::Form(Arc::new(form.with_items(items, new, dropped.iter())))
    }

    /// This set with an element, or without it.
    pub fn with_membership(&self, element: &Self, is_member: bool) -> Self {
        match (self.as_operands().map(|elements| elements.search(|other| other.cmp(element))), is_member) {
            (Some(Err(gap)), true) => self.spliced(gap..gap, std::slice::from_ref(element)),
            (Some(Ok(place)), false) => self.spliced(place..place + 1, &[]),
            _ => self.plain().clone(),
        }
    }

    fn as_long_list(&self) -> Option<&Form> {
        if let Self::Form(form) = self
            && form.op == Op::List
            && form.args.len() > SHORT
        {
            Some(form)
        } else {
            None
        }
    }

    /// This list with more items at both ends.
    pub fn between(&self, before: &[Self], after: &[Self]) -> Self {
        let Some(list) = self.as_long_list().filter(|list| list.args.len() > before.len() + after.len()) else {
            return Self::list([before, &self.operands(), after].concat());
        };
        let mut items = list.args.to_vector();
        before.iter().rev().for_each(|item| items.push_front(item.clone()));
        items.extend(after.iter().cloned());
        Self::Form(Arc::new(list.with_items(items, &[before, after].concat(), std::iter::empty())))
    }

    /// Some items of this list.
    pub fn stretch(&self, kept: Range<usize>) -> Self {
        let Some(list) = self.as_long_list().filter(|list| list.args.len() < 2 * kept.len()) else {
            let items = self.as_operands().into_iter().flat_map(|items| kept.clone().filter_map(|i| items.at(i)));
            return Self::list(items.cloned().collect());
        };
        let (mut items, mut dropped) = (list.args.to_vector(), Vec::new());
        dropped.extend((kept.end..items.len()).filter_map(|_| items.pop_back()));
        dropped.extend((0..kept.start).filter_map(|_| items.pop_front()));
        Self::Form(Arc::new(list.with_items(items, &[], dropped.iter())))
    }

    /// Changes one operand of a tree that needs no simplifying, in place if nothing else shares the tree.
    pub fn change_operand(&mut self, place: usize, change: impl FnOnce(&mut Self)) {
        if let Self::Dressed(dressed) = self {
            *self = dressed.0.clone();
        }
        let is_long = self.as_long_list().is_some();
        let Self::Form(form) = self else { return };
        if is_long && Arc::strong_count(form) > 1 {
            *form = Arc::new(form.with_items(form.args.to_vector(), &[], std::iter::empty()));
        }
        let form = Arc::make_mut(form);
        let operand = form.args.at_mut(place);
        let old_size = operand.size();
        change(operand);
        // The depth stays an upper bound if the operand got shallower.
        form.depth = form.depth.max(operand.depth() as u32 + 1);
        form.size = form.size.saturating_sub(old_size as u32).saturating_add(operand.size() as u32);
        form.bottom = OnceLock::new();
    }
}
