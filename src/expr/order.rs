//! Maxima's order of expressions, which decides how sums and products are written.
//!
//! Numbers come first. Otherwise the most significant part decides: the last factor of a product, the base of a
//! power, the last term of a sum, the last argument of a function.

use std::cmp::Ordering;

use itertools::{Either, Itertools};

use super::{Expr, Form, Operands};
use crate::syntax::Op;

/// Up to this depth, walking down to a name is quicker than keeping a [`Bottom`].
const SHALLOW: u32 = 16;

/// Where the chain of most significant parts ends. With it, a deep form is compared to a name at once.
#[derive(Clone)]
pub(super) struct Bottom {
    part: Expr,
    /// The order of the whole form against that part, if it is a name.
    tie: Ordering,
}

impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.plain(), other.plain()) {
            (Self::Form(form), name @ Self::Symbol(_)) if form.depth > SHALLOW => {
                let bottom = self.bottom(form);
                bottom.part.cmp(name).then(bottom.tie)
            }
            (Self::Symbol(_), Self::Form(form)) if form.depth > SHALLOW => other.cmp(self).reverse(),
            _ => self.compare_parts(other),
        }
    }
}

impl Expr {
    /// That of `form`, which is this expression.
    fn bottom<'a>(&self, form: &'a Form) -> &'a Bottom {
        form.bottom.get_or_init(|| {
            let first = if form.op == Op::Power { form.args.first() } else { arguments(form).next() };
            let part = match first.map(Self::plain) {
                Some(inner @ Self::Form(inner_form)) => inner.bottom(inner_form).part.clone(),
                // Without arguments, a form comes before every name, as a number does.
                other => other.cloned().unwrap_or(Self::ZERO),
            };
            let tie = if part.as_symbol().is_some() { self.compare_parts(&part) } else { Ordering::Equal };
            Box::new(Bottom { part, tie })
        })
    }

    fn compare_parts(&self, other: &Self) -> Ordering {
        let (a, b) = (self.plain(), other.plain());
        let either = |op: Op| a.op() == Some(op) || b.op() == Some(op);
        match (a, b) {
            (Self::Number(a), Self::Number(b)) => a.cmp(b),
            (Self::Number(_), _) => Ordering::Less,
            (_, Self::Number(_)) => Ordering::Greater,
            (Self::Symbol(a), Self::Symbol(b)) | (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Form(a), Self::Form(b)) if std::sync::Arc::ptr_eq(a, b) => Ordering::Equal,
            (Self::Polynomial(a), Self::Polynomial(b)) if a.is_comparable_to(b) => a.compare(b),
            _ if either(Op::Product) => Self::compare_factors(a.factors(), b.factors()),
            _ if either(Op::Power) => a.split_power().cmp(&b.split_power()),
            _ if either(Op::Sum) => padded(a.terms(), b.terms(), Self::ZERO),
            (Self::Form(a), Self::Form(b)) => arguments(a)
                .cmp(arguments(b))
                .then_with(|| (a.op, &a.args[..head_len(a)]).cmp(&(b.op, &b.args[..head_len(b)]))),
            (Self::Form(form), atom) => {
                arguments(form).next().map_or(Ordering::Less, |last| last.cmp(atom).then(Ordering::Greater))
            }
            (_, Self::Form(_)) => b.cmp(a).reverse(),
            (Self::Text(_), _) => Ordering::Greater,
            _ => Ordering::Less,
        }
    }

    /// Compares two products by their factors.
    pub(super) fn compare_factors(a: &[Self], b: &[Self]) -> Ordering {
        padded(a.iter().rev(), b.iter().rev(), &Self::ONE)
    }
}

fn head_len(form: &Form) -> usize {
    usize::from(matches!(form.op, Op::Call | Op::Index))
}

/// The operands but for a function's name, the last first. A derivative goes with what it is a derivative of.
fn arguments(form: &Form) -> impl Iterator<Item = &Expr> {
    let arguments = form.args[head_len(form)..].iter();
    if form.op == Op::Call && form.args[0].op() == Some(Op::Quote) {
        Either::Left(arguments)
    } else {
        Either::Right(arguments.rev())
    }
}

/// Compares item by item; the shorter side goes on with `filler`.
fn padded<T: Ord + Clone>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>, filler: T) -> Ordering {
    let mut orders =
        a.zip_longest(b).map(|pair| pair.or_else(|| filler.clone(), || filler.clone())).map(|(a, b)| a.cmp(&b));
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

impl PartialOrd for Expr {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        let length = |list: &Self| list.items().map(Operands::len);
        self.op() == other.op() && length(self) == length(other) && self.cmp(other).is_eq()
    }
}

impl Eq for Expr {}
