//! Maxima's order of expressions, which decides how sums and products are written.
//!
//! Numbers come first. Otherwise the most significant part decides: the last factor of a product, the base of a
//! power, the last term of a sum, the first argument of a function. An exponential counts as a function.

use std::cmp::Ordering;

use hensel_arith::ball::Format;
use itertools::Itertools;

use crate::syntax::Op;
use crate::{Expr, Form, Operands};

/// Up to this depth, walking down to a name is quicker than keeping a [`Bottom`].
const SHALLOW: u32 = 16;

/// Where the chain of most significant parts ends. With it, a deep form is compared to a name at once.
#[derive(Clone)]
pub struct Bottom {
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
            let first = match form.op {
                Op::Sum | Op::Product => form.args.last(),
                Op::Power if !self.is_exponential() => form.args.first(),
                _ => arguments(form).next(),
            };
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
        let is_power = |operand: &Self| operand.op() == Some(Op::Power) && !operand.is_exponential();
        let either = |op: Op| a.op() == Some(op) || b.op() == Some(op);
        match (a, b) {
            (Self::Number(a), Self::Number(b)) => a.cmp(b),
            (Self::Float(a), Self::Float(b)) => {
                a.compare(b).then((a.format() > Format::Double).cmp(&(b.format() > Format::Double)))
            }
            (Self::Float(a), Self::Number(b)) => a.compare_to(b).then(Ordering::Greater),
            (Self::Number(a), Self::Float(b)) => b.compare_to(a).reverse().then(Ordering::Less),
            (Self::Number(_) | Self::Float(_), _) => Ordering::Less,
            (_, Self::Number(_) | Self::Float(_)) => Ordering::Greater,
            (Self::Symbol(a), Self::Symbol(b)) | (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::Form(a), Self::Form(b)) if std::sync::Arc::ptr_eq(a, b) => Ordering::Equal,
            (Self::Polynomial(a), Self::Polynomial(b)) if a.is_comparable_to(b) => a.compare(b),
            (Self::Polynomial(a), Self::Symbol(_)) if let Some(order) = a.compare_to_name(b) => order,
            (Self::Symbol(_), Self::Polynomial(b)) if let Some(order) = b.compare_to_name(a) => order.reverse(),
            _ if either(Op::Product) => Self::compare_factors(a.factors(), b.factors()),
            _ if is_power(a) || is_power(b) => split(a).cmp(&split(b)),
            _ if either(Op::Sum) => padded(a.terms(), b.terms(), Self::ZERO),
            (Self::Form(a), Self::Form(b)) => arguments(a)
                .cmp(arguments(b))
                .then_with(|| (a.op, &a.args[..head_len(a)]).cmp(&(b.op, &b.args[..head_len(b)]))),
            (Self::Form(form), atom) => {
                arguments(form).next().map_or(Ordering::Less, |first| first.cmp(atom).then(Ordering::Greater))
            }
            (_, Self::Form(_)) => b.cmp(a).reverse(),
            (Self::Text(_), _) => Ordering::Less,
            _ => Ordering::Greater,
        }
    }

    /// Whether it is a number or `%e` to a power that is no number.
    pub(crate) fn is_exponential(&self) -> bool {
        let (base, exponent) = self.split_power();
        exponent.as_number().is_none() && (matches!(base, Self::Number(_) | Self::Float(_)) || base.is_named("%e"))
    }

    /// Compares two products by their factors.
    pub(crate) fn compare_factors(a: &[Self], b: &[Self]) -> Ordering {
        padded(a.iter().rev(), b.iter().rev(), &Self::ONE)
    }
}

fn head_len(form: &Form) -> usize {
    usize::from(matches!(form.op, Op::Call | Op::Index | Op::Power))
}

/// The base and the exponent, as the order takes them.
fn split(expr: &Expr) -> (&Expr, &Expr) {
    if expr.is_exponential() { (expr, const { &Expr::ONE }) } else { expr.split_power() }
}

/// The operands but for the name of a function, or the base of an exponential.
fn arguments(form: &Form) -> impl Iterator<Item = &Expr> {
    form.args[head_len(form)..].iter()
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
        let length =
            |list: &Self| list.items().or(list.as_operands().filter(|_| list.op() == Some(Op::Set))).map(Operands::len);
        self.op() == other.op() && length(self) == length(other) && self.cmp(other).is_eq()
    }
}

impl Eq for Expr {}
