//! Long sums and products that a loop extends a little at a time. A step costs no pass over the whole.

use std::sync::Arc;

use hensel_arith::control::{Error, Result};

use super::arithmetic::order_of_terms;
use crate::syntax::Op;
use crate::{Algebra, Expr, Polynomial};

/// After so many small additions in a row, a stored polynomial gives way to a tree, unless it is huge.
const MOST_ADDITIONS: u8 = 32;
const MOST_SPELLED_TERMS: usize = 200_000;

impl Algebra<'_> {
    /// The sum of stored polynomials and monomials, unless a tree serves better.
    pub(super) fn stored_sum(&self, operands: &[Expr]) -> Result<Option<Expr>> {
        let stored = operands
            .iter()
            .filter_map(|operand| if let Expr::Polynomial(stored) = operand { Some(stored) } else { None });
        let longest = stored.max_by_key(|stored| stored.numerator.term_count()).expect("one is stored");
        let count = longest.numerator.term_count();
        let is_slight =
            (operands.iter().map(Expr::term_count).sum::<usize>() - count) * 16 < count && count < MOST_SPELLED_TERMS;
        if is_slight && longest.additions >= MOST_ADDITIONS {
            return Ok(None);
        }
        match self.expand(&Expr::form(Op::Sum, operands.to_vec())) {
            // A tree may have any number of variables.
            Err(Error::Limit { .. }) => Ok(None),
            Ok(Expr::Polynomial(sum)) if is_slight => {
                Ok(Some(Expr::Polynomial(Arc::new(Polynomial { additions: longest.additions + 1, ..(*sum).clone() }))))
            }
            outcome => outcome.map(Some),
        }
    }

    /// The sum or product, if one operand is a long one and the few parts of the others each find their place in it.
    #[inline]
    pub(super) fn extend_long(&self, op: Op, operands: &[Expr]) -> Result<Option<Expr>> {
        let Some(place) = operands.iter().position(|operand| operand.long_operands(op).is_some()) else {
            return Ok(None);
        };
        let (mut whole, others) =
            (operands[place].plain().clone(), [&operands[..place], &operands[place + 1..]].concat());
        let count = |operand: &Expr| if op == Op::Sum { operand.term_count() } else { operand.factors().len() };
        if whole.long_operands(op).is_some_and(|long| 8 * others.iter().map(count).sum::<usize>() > long.len()) {
            return Ok(None);
        }
        for other in &others {
            for part in if op == Op::Sum { other.terms().collect() } else { other.factors().to_vec() } {
                let extended =
                    if op == Op::Sum { self.with_term(&whole, part) } else { self.with_factor(&whole, part) };
                let Some(extended) = extended? else { return Ok(None) };
                whole = extended;
            }
        }
        Ok(Some(whole))
    }

    fn with_term(&self, sum: &Expr, term: Expr) -> Result<Option<Expr>> {
        let terms = sum.as_operands().expect("it is a tree");
        let like =
            terms.search(|other| order_of_terms(other, &term)).map_or_else(|gap| gap..gap, |found| found..found + 1);
        let combined = self.sum(like.clone().filter_map(|place| terms.at(place).cloned()).chain([term]).collect())?;
        let is_gone = combined.is_any_zero();
        Ok((combined.op() != Some(Op::Sum)).then(|| sum.spliced(like, (!is_gone).then_some(combined).as_slice())))
    }

    fn with_factor(&self, product: &Expr, factor: Expr) -> Result<Option<Expr>> {
        let (factors, base) = (product.as_operands().expect("it is a tree"), factor.split_power().0);
        let is_number = |expr: &Expr| matches!(expr, Expr::Number(_) | Expr::Float(_));
        // Powers of these are not in the order of their bases.
        if base.op() == Some(Op::Power) || factor.is_exponential() || base.is_named("%e") {
            return Ok(None);
        }
        let like = match is_number(&factor) {
            true => 0..usize::from(factors.at(0).is_some_and(is_number)),
            false if is_number(base) => return Ok(None),
            false => {
                let order =
                    |other: &Expr| Expr::cmp(if other.is_exponential() { other } else { other.split_power().0 }, base);
                factors.search(order).map_or_else(|gap| gap..gap, |found| found..found + 1)
            }
        };
        let combined = self
            .product(like.clone().filter_map(|place| factors.at(place).cloned()).chain([factor.clone()]).collect())?;
        let stays = match is_number(&factor) {
            true => !combined.is_any_zero(),
            false => combined.op() != Some(Op::Product) && combined.split_power().0 == base,
        };
        Ok(if combined.is_one() {
            Some(product.spliced(like, &[]))
        } else {
            stays.then(|| product.spliced(like, &[combined]))
        })
    }
}
