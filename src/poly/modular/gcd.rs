//! Euclid's algorithm over a field, with the half-gcd for high degrees.

use super::{PolyRing, Residues};
use crate::arith::Field;
use crate::control::{Result, copy_of, thresholds};

type Pair<F> = [Residues<F>; 2];

/// A product of Euclid's steps, as the two columns of its matrix.
type Steps<F> = [Pair<F>; 2];

impl<F: Field> PolyRing<'_, F> {
    /// The monic gcd.
    pub fn gcd(&self, a: &[F::Element], b: &[F::Element]) -> Result<Residues<F>> {
        if let Some(gcd) = self.field.quick_gcd(a, b) {
            return Ok(self.monic(gcd));
        }
        if b.is_empty() {
            return Ok(self.monic(copy_of(a)));
        }
        let mut pair = [copy_of(b), self.rem(a, b)?];
        while !pair[1].is_empty() {
            if let Some(gcd) = self.field.quick_gcd(&pair[0], &pair[1]) {
                return Ok(self.monic(gcd));
            }
            if self.field.characteristic().is_zero() {
                // Fractions stay far shorter in monic remainders.
                pair[1] = self.monic(std::mem::take(&mut pair[1]));
                self.step(&mut pair, &mut [])?;
            } else {
                self.advance(&mut pair, &mut [])?;
            }
        }
        let [gcd, _] = pair;
        Ok(self.monic(gcd))
    }

    /// The inverse of `a` modulo `modulus`, if they are coprime.
    pub fn inverse_modulo(&self, a: &[F::Element], modulus: &[F::Element]) -> Result<Option<Residues<F>>> {
        let (mut pair, mut weights) = ([copy_of(modulus), self.rem(a, modulus)?], [[Vec::new(), self.one()]]);
        while pair[1].len() > 1 {
            self.advance(&mut pair, &mut weights)?;
        }
        let [weights] = weights;
        let unit = pair.iter().zip(weights).find(|(remainder, _)| remainder.len() == 1);
        Ok(unit.map(|(unit, weight)| self.scale(weight, &self.field.inverse(&unit[0]))))
    }

    /// Takes at least one step on a pair of falling degrees, and the same steps on its `followers`.
    fn advance(&self, pair: &mut Pair<F>, followers: &mut [Pair<F>]) -> Result<()> {
        if self.half_gcd_pays(pair) {
            let steps = self.half_gcd(pair.each_ref().map(|poly| copy_of(poly)))?;
            std::iter::once(&mut *pair).chain(&mut *followers).for_each(|pair| *pair = self.apply(&steps, pair));
        }
        if pair[1].is_empty() { Ok(()) } else { self.step(pair, followers) }
    }

    fn half_gcd_pays(&self, pair: &Pair<F>) -> bool {
        self.field.is_past(thresholds::HALF_GCD_DEGREE, pair[1].len())
    }

    fn step(&self, pair: &mut Pair<F>, followers: &mut [Pair<F>]) -> Result<()> {
        self.control.check()?;
        let (quotient, remainder) = self.div_rem(&pair[0], &pair[1])?;
        pair[0] = remainder;
        pair.swap(0, 1);
        for [upper, lower] in followers {
            *upper = self.sub(std::mem::take(upper), &self.mul(&quotient, lower));
            std::mem::swap(upper, lower);
        }
        Ok(())
    }

    fn apply(&self, [left, right]: &Steps<F>, [a, b]: &Pair<F>) -> Pair<F> {
        [0, 1].map(|row| self.add(self.mul(&left[row], a), &self.mul(&right[row], b)))
    }

    /// The steps that bring the second degree below half the first. They depend only on the upper coefficients.
    fn half_gcd(&self, mut pair: Pair<F>) -> Result<Steps<F>> {
        let half = pair[0].len() / 2;
        let upper = |pair: &Pair<F>, from: usize| [0, 1].map(|i| copy_of(&pair[i][from..]));
        let mut steps = [[self.one(), Vec::new()], [Vec::new(), self.one()]];
        if !self.half_gcd_pays(&pair) || pair[1].len() <= half {
            while pair[1].len() > half {
                self.step(&mut pair, &mut steps)?;
            }
            return Ok(steps);
        }
        steps = self.half_gcd(upper(&pair, half))?;
        pair = self.apply(&steps, &pair);
        if pair[1].len() > half {
            self.step(&mut pair, &mut steps)?;
        }
        if pair[1].len() > half {
            let rest = self.half_gcd(upper(&pair, 2 * half + 1 - pair[0].len()))?;
            self.control.check()?;
            steps = steps.map(|column| self.apply(&rest, &column));
        }
        Ok(steps)
    }
}
