//! Predetermining other coefficients (Section 4).
//!
//! Assume that each factor has just the monomials that its image has, in the variables lifted so far. Where only one
//! unknown coefficient then contributes to a coefficient of the product, a division yields it.

use std::collections::BTreeMap;

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain};

use crate::poly::Flat;

/// For monomials in the lifted variables, their coefficients in the others.
type Terms = BTreeMap<Vec<u32>, Flat>;

/// What is known before one stage of the lifting.
pub struct Prediction<'a> {
    pub target: &'a Flat,
    /// The true factors of `target` at `pending`, the values of the variables that are yet to be lifted.
    pub images: &'a [Flat],
    pub pending: &'a [(usize, Integer)],
    pub control: &'a Control,
}

impl Prediction<'_> {
    fn terms(&self, poly: &Flat) -> Terms {
        let mut terms = Terms::new();
        for (exponents, coefficient) in poly.terms() {
            let (mut lifted, mut others) = (exponents.to_vec(), vec![0; exponents.len()]);
            self.pending.iter().for_each(|&(variable, _)| std::mem::swap(&mut lifted[variable], &mut others[variable]));
            terms.entry(lifted).or_insert_with(|| Flat::zero(exponents.len())).push(&others, coefficient.clone());
        }
        terms
    }

    fn sum(&self, terms: Terms) -> Flat {
        let mut sum = Flat::zero(self.target.variables());
        terms.into_iter().for_each(|(monomial, coefficient)| sum.append(coefficient.mul_monomial(&monomial)));
        sum.sorted()
    }

    /// The `known` part of each factor, without the coefficients that its image contradicts.
    pub fn confirmed(&self, known: &[Flat]) -> Result<Vec<Flat>> {
        let keep = |(known, image): (&Flat, &Flat)| {
            let (image, mut kept, zero) = (self.terms(image), Terms::new(), Flat::zero(known.variables()));
            for (monomial, coefficient) in self.terms(known) {
                if coefficient.evaluate(self.pending, self.control)? == *image.get(&monomial).unwrap_or(&zero) {
                    kept.insert(monomial, coefficient);
                }
            }
            Ok(self.sum(kept))
        };
        known.iter().zip(self.images).map(keep).collect()
    }

    /// Adds to the `known` part of each factor, by setting it against the product of the others.
    /// `leading` are their true leading terms in the main variable.
    pub fn extend(&self, known: &mut [Flat], leading: &[Flat]) -> Result<()> {
        /// Where far more terms combine than that, hardly a coefficient stands alone.
        const MOST_PAIRS_PER_TERM: usize = 16;
        let (product, count, control) = (self.terms(self.target), known.len(), self.control);
        for first in 0..if count == 2 { 1 } else { count } {
            let others = |all: &[Flat]| {
                let parts = (0..count).filter(|&i| i != first).map(|i| all[i].clone());
                Flat::product(self.target.variables(), parts, control)
            };
            let images = [&self.images[first], &others(self.images)?].map(|image| self.terms(image));
            if images[0].len() * images[1].len() > MOST_PAIRS_PER_TERM * self.target.len() {
                continue;
            }
            let mut sides =
                [&known[first], &others(if count == 2 { known } else { leading })?].map(|part| self.terms(part));
            for (side, monomial) in self.deduce(&product, &images, &mut sides)? {
                if side == 0 || count == 2 {
                    let (term, value) = (Flat::monomial(&monomial, Integer::ONE), &sides[side][&monomial]);
                    explain!(
                        control,
                        Idea,
                        "Suppose that each factor has just the monomials of its image. Where only one unknown coefficient then adds to a coefficient of the product, a division predicts it, and it needs no lifting."
                    );
                    explain!(
                        control,
                        Leading,
                        "In factor {}, the coefficient of {} is predicted to be {}.",
                        first + side + 1,
                        term,
                        value
                    );
                }
            }
            for (side, terms) in sides.into_iter().enumerate().take(if count == 2 { 2 } else { 1 }) {
                known[first + side] = self.sum(terms);
            }
        }
        Ok(())
    }

    /// Adds coefficients to two sides while it can, and lists them in the order found.
    fn deduce(&self, product: &Terms, images: &[Terms; 2], known: &mut [Terms; 2]) -> Result<Vec<(usize, Vec<u32>)>> {
        let mut equations = BTreeMap::<Vec<u32>, Vec<[&Vec<u32>; 2]>>::new();
        for (a, b) in itertools::iproduct!(images[0].keys(), images[1].keys()) {
            equations.entry(a.iter().zip(b).map(|(a, b)| a + b).collect()).or_default().push([a, b]);
        }
        let (mut found, control) = (Vec::new(), self.control);
        loop {
            let count = found.len();
            for (total, pairs) in equations.iter().rev() {
                control.check()?;
                let is_known = |[a, b]: &&[&Vec<u32>; 2]| known[0].contains_key(*a) && known[1].contains_key(*b);
                let mut open = pairs.iter().filter(|pair| !is_known(pair));
                let (Some(pair), None, Some(whole)) = (open.next(), open.next(), product.get(total)) else { continue };
                let Some(side) = (0..2).find(|&side| known[1 - side].contains_key(pair[1 - side])) else { continue };
                let subtract =
                    |rest: Flat, [a, b]: &[&Vec<u32>; 2]| Ok(rest.sub(&known[0][*a].mul(&known[1][*b], control)?));
                let rest = pairs.iter().filter(is_known).try_fold(whole.clone(), subtract)?;
                if let Some(value) = rest.div_exact(&known[1 - side][pair[1 - side]], control)?
                    && value.evaluate(self.pending, control)? == images[side][pair[side]]
                {
                    known[side].insert(pair[side].clone(), value);
                    found.push((side, pair[side].clone()));
                }
            }
            if found.len() == count {
                return Ok(found);
            }
        }
    }

    /// All factors without more lifting, if all but one are known whole and divide.
    pub fn complete(&self, known: &[Flat]) -> Result<Option<Vec<Flat>>> {
        let (mut whole, control) = (Vec::new(), self.control);
        for (part, image) in known.iter().zip(self.images) {
            if whole.len() + 1 < known.len() && part.evaluate(self.pending, control)? == *image {
                whole.push(part.clone());
            }
        }
        if whole.len() + 1 < known.len() {
            return Ok(None);
        }
        let mut rest = self.target.clone();
        for factor in &whole {
            let Some(quotient) = rest.div_exact(factor, control)? else { return Ok(None) };
            rest = quotient;
        }
        whole.push(rest);
        explain!(
            control, Lift, "Nothing is left to lift: division gives {}.", Math::product(&whole)
            => [Claim::equal(&Math::product(&whole), self.target)]
        );
        Ok(Some(whole))
    }
}
