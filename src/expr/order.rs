//! Maxima's order of expressions, which decides how sums and products are written.
//!
//! Numbers come first. Otherwise the most significant part decides: the last factor of a product, the base of a
//! power, the last term of a sum, the last argument of a function.

use std::cmp::Ordering;

use itertools::Itertools;

use super::Expr;
use crate::syntax::Op;

impl Ord for Expr {
    fn cmp(&self, other: &Self) -> Ordering {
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
}

impl Expr {
    /// Compares two products by their factors.
    pub(super) fn compare_factors(a: &[Self], b: &[Self]) -> Ordering {
        padded(a.iter().rev(), b.iter().rev(), &Self::ONE)
    }
}

fn head_len(form: &super::Form) -> usize {
    usize::from(matches!(form.op, Op::Call | Op::Index))
}

/// The operands but for a function's name, the last first.
fn arguments(form: &super::Form) -> impl Iterator<Item = &Expr> {
    form.args[head_len(form)..].iter().rev()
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
        self.op() == other.op() && self.cmp(other).is_eq()
    }
}

impl Eq for Expr {}
