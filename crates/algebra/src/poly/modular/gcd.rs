//! Euclid's algorithm over a field, with the half-gcd for high degrees.

use hensel_arith::Field;
use hensel_arith::control::{Result, copy_of, thresholds};

use super::{PolyRing, Residues};

type Pair<F> = [Residues<F>; 2];

/// A product of Euclid's steps, as the two columns of its matrix.
type Steps<F> = [Pair<F>; 2];

/// Where it is wanted, the degree and the leading coefficient of each quotient.
type Log<F> = Option<Vec<(usize, <F as Field>::Element)>>;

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
                self.step(&mut pair, &mut [], &mut None)?;
            } else {
                self.advance(&mut pair, &mut [], &mut None)?;
            }
        }
        let [gcd, _] = pair;
        Ok(self.monic(gcd))
    }

    /// The inverse of `a` modulo `modulus`, if they are coprime.
    pub fn inverse_modulo(&self, a: &[F::Element], modulus: &[F::Element]) -> Result<Option<Residues<F>>> {
        let (mut pair, mut weights) = ([copy_of(modulus), self.rem(a, modulus)?], [[Vec::new(), self.one()]]);
        while pair[1].len() > 1 {
            self.advance(&mut pair, &mut weights, &mut None)?;
        }
        let [weights] = weights;
        let unit = pair.iter().zip(weights).find(|(remainder, _)| remainder.len() == 1);
        Ok(unit.map(|(unit, weight)| self.scale(weight, &self.field.inverse(&unit[0]))))
    }

    /// For two trimmed polynomials other than zero. The quotients tell the degree and the leading coefficient of each
    /// remainder, also of those that the half-gcd never forms.
    pub fn resultant(&self, a: &[F::Element], b: &[F::Element]) -> Result<F::Element> {
        let (field, mut pair, mut log) = (self.field, [copy_of(b), self.rem(a, b)?], Some(Vec::new()));
        while !pair[1].is_empty() {
            let is_long = 2 * pair[1].len() > thresholds::EUCLID_DEGREE.get();
            let proceed = if is_long { Self::advance } else { Self::step };
            proceed(self, &mut pair, &mut [], &mut log)?;
        }
        if pair[0].len() > 1 {
            return Ok(F::Element::default());
        }
        // From the last remainder, a constant, back to `b`.
        let (mut lead, mut degrees) = (pair[0][0].clone(), [0, 0]);
        let mut resultant = field.one();
        let steps = log.into_iter().flatten().rev().map(Some).chain([None]);
        for step in steps {
            let [degree, lower] = degrees;
            let higher = step.as_ref().map_or(a.len() - 1, |(gap, _)| degree + gap);
            resultant = field.mul(&resultant, &field.raise(&lead, (higher - lower) as u64));
            if higher & degree & 1 == 1 {
                resultant = field.neg(&resultant);
            }
            (lead, degrees) = (step.map_or(field.one(), |(_, pivot)| field.mul(&lead, &pivot)), [higher, degree]);
        }
        Ok(resultant)
    }

    /// Takes at least one step on a pair of falling degrees, and the same steps on its `followers`.
    fn advance(&self, pair: &mut Pair<F>, followers: &mut [Pair<F>], log: &mut Log<F>) -> Result<()> {
        if self.half_gcd_pays(pair) {
            let steps = self.half_gcd(pair.each_ref().map(|poly| copy_of(poly)), log)?;
            std::iter::once(&mut *pair).chain(&mut *followers).for_each(|pair| *pair = self.apply(&steps, pair));
        }
        if pair[1].is_empty() { Ok(()) } else { self.step(pair, followers, log) }
    }

    fn half_gcd_pays(&self, pair: &Pair<F>) -> bool {
        self.field.is_past(thresholds::HALF_GCD_DEGREE, pair[1].len())
    }

    fn step(&self, pair: &mut Pair<F>, followers: &mut [Pair<F>], log: &mut Log<F>) -> Result<()> {
        self.control.check()?;
        let (quotient, remainder) = self.div_rem(&pair[0], &pair[1])?;
        if let Some((log, lead)) = log.as_mut().zip(quotient.last()) {
            log.push((quotient.len() - 1, lead.clone()));
        }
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
    fn half_gcd(&self, mut pair: Pair<F>, log: &mut Log<F>) -> Result<Steps<F>> {
        let half = pair[0].len() / 2;
        let upper = |pair: &Pair<F>, from: usize| [0, 1].map(|i| copy_of(&pair[i][from..]));
        let mut steps = [[self.one(), Vec::new()], [Vec::new(), self.one()]];
        if !self.half_gcd_pays(&pair) || pair[1].len() <= half {
            while pair[1].len() > half {
                self.step(&mut pair, &mut steps, log)?;
            }
            return Ok(steps);
        }
        steps = self.half_gcd(upper(&pair, half), log)?;
        pair = self.apply(&steps, &pair);
        if pair[1].len() > half {
            self.step(&mut pair, &mut steps, log)?;
        }
        if pair[1].len() > half {
            let rest = self.half_gcd(upper(&pair, 2 * half + 1 - pair[0].len()), log)?;
            self.control.check()?;
            steps = steps.map(|column| self.apply(&rest, &column));
        }
        Ok(steps)
    }
}
