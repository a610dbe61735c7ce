//! The paper's Hensel construction: one factor as a power series in a second variable.

use hensel_arith::Field;
use hensel_arith::control::Result;

use crate::poly::{PolyRing, Residues};

/// For each power of the second variable, a polynomial in the main one.
pub type Series<F> = Vec<Residues<F>>;

/// A monic factor and its cofactor, to the same order.
pub struct SeriesLift<'a, F: Field> {
    ring: PolyRing<'a, F>,
    whole: Series<F>,
    pub factor: Series<F>,
    pub cofactor: Series<F>,
    inverse: Residues<F>,
}

impl<F: Field> PolyRing<'_, F> {
    /// The coefficient of one order in a product of series, from the orders that they have.
    pub fn product_at(&self, a: &[Residues<F>], b: &[Residues<F>], order: usize) -> Residues<F> {
        let pairs = a.iter().enumerate().filter_map(|(i, a)| Some((a, b.get(order.checked_sub(i)?)?)));
        pairs.fold(Vec::new(), |sum, (a, b)| self.add(sum, &self.mul(a, b)))
    }
}

impl<'a, F: Field> SeriesLift<'a, F> {
    /// Starts from a monic factor of order zero of `whole`, prime to its cofactor.
    pub fn new(ring: PolyRing<'a, F>, whole: Series<F>, factor: Residues<F>) -> Result<Self> {
        let cofactor = ring.quotient(&whole[0], &factor)?;
        let inverse = ring.inverse_modulo(&cofactor, &factor)?.expect("the factors are coprime");
        Ok(Self { ring, whole, factor: vec![factor], cofactor: vec![cofactor], inverse })
    }

    /// `(A, B)` with `A * cofactor + B * factor = target` at order zero.
    pub fn solve(&self, target: Residues<F>) -> Result<(Residues<F>, Residues<F>)> {
        let ring = self.ring;
        let share = ring.rem(&ring.mul(&target, &self.inverse), &self.factor[0])?;
        let other = ring.quotient(&ring.sub(target, &ring.mul(&share, &self.cofactor[0])), &self.factor[0])?;
        Ok((share, other))
    }

    /// Lifts until there are this many orders.
    pub fn extend_to(&mut self, orders: usize) -> Result<()> {
        for order in self.factor.len()..orders {
            self.ring.control.check()?;
            let known = self.ring.product_at(&self.factor, &self.cofactor, order);
            let (factor, cofactor) =
                self.solve(self.ring.sub(self.whole.get(order).cloned().unwrap_or_default(), &known))?;
            self.factor.push(factor);
            self.cofactor.push(cofactor);
        }
        Ok(())
    }
}
