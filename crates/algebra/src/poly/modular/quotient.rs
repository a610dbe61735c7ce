//! Arithmetic modulo a fixed polynomial: products, powers and composition.

use hensel_arith::control::{Result, poll_after, thresholds};
use hensel_arith::{Field, Integer, Multiplier};

use super::{PolyRing, Residues};

/// The residues modulo a monic polynomial of positive degree.
pub struct QuotientRing<'a, F: Field> {
    pub ring: PolyRing<'a, F>,
    pub modulus: Residues<F>,
    reduction: Reduction<F::Element>,
}

enum Reduction<E> {
    /// The residues of `x^n` up to `x^(2n-1)`, a row each.
    Table(Vec<E>),
    /// The reciprocal of the reversed modulus, and the modulus.
    Newton(Box<[Multiplier<E>; 2]>),
}

impl<'a, F: Field> QuotientRing<'a, F> {
    pub fn new(ring: PolyRing<'a, F>, modulus: &[F::Element]) -> Result<Self> {
        let (field, degree) = (ring.field, modulus.len() - 1);
        let reduction = if !field.is_past(thresholds::NEWTON_REDUCTION_DEGREE, degree) {
            let first: Residues<F> = modulus[..degree].iter().map(|c| field.neg(c)).collect();
            Reduction::Table(ring.shifted_rows(&first, modulus, degree))
        } else {
            ring.control.reserve::<F::Element>(64 * degree)?;
            let reversed: Residues<F> = modulus.iter().rev().cloned().collect();
            let reciprocal = field.multiplier(&ring.series_inverse(&reversed, degree)?, 2 * degree);
            Reduction::Newton(Box::new([reciprocal, field.multiplier(modulus, degree)]))
        };
        Ok(Self { ring, modulus: modulus.to_vec(), reduction })
    }

    pub fn degree(&self) -> usize {
        self.modulus.len() - 1
    }

    /// The quotient and remainder of a polynomial at most twice as long as the degree.
    pub fn div_rem(&self, poly: Residues<F>) -> Result<(Residues<F>, Residues<F>)> {
        match &self.reduction {
            Reduction::Newton(multipliers) if poly.len() > self.degree() => Ok(self.divide(poly, multipliers)),
            _ => self.ring.div_rem(&poly, &self.modulus),
        }
    }

    fn divide(&self, mut poly: Residues<F>, multipliers: &[Multiplier<F::Element>; 2]) -> (Residues<F>, Residues<F>) {
        let (field, degree) = (self.ring.field, self.degree());
        let top: Residues<F> = poly[degree..].iter().rev().cloned().collect();
        let mut quotient = field.mul_cyclic(&multipliers[0], &top);
        quotient.truncate(top.len());
        quotient.reverse();
        // The remainder is short, so it can be computed modulo `x^len - 1`.
        let wrapped = field.mul_cyclic(&multipliers[1], &quotient);
        let (low, high) = poly.split_at_mut_checked(wrapped.len()).unwrap_or((&mut [], &mut []));
        field.add_all(low, high);
        poly.truncate(degree);
        (self.ring.trim(quotient), self.ring.sub(poly, &wrapped[..degree]))
    }

    /// The remainder of a polynomial at most twice as long as the degree.
    pub fn reduce(&self, mut poly: Residues<F>) -> Residues<F> {
        let degree = self.degree();
        debug_assert!(poly.len() <= 2 * degree.max(1));
        match &self.reduction {
            _ if poly.len() <= degree => {}
            Reduction::Table(rows) => {
                let (low, high) = poly.split_at_mut(degree);
                self.ring.field.add_rows(low, rows, high);
                poly.truncate(degree);
            }
            Reduction::Newton(multipliers) => return self.divide(poly, multipliers).1,
        }
        self.ring.trim(poly)
    }

    pub fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Residues<F> {
        self.reduce(self.ring.mul(a, b))
    }

    /// A power of a residue.
    pub fn pow(&self, base: &[F::Element], exponent: &Integer) -> Result<Residues<F>> {
        let mut power = if exponent.is_zero() { self.ring.one() } else { base.to_vec() };
        for bit in (0..exponent.bits().saturating_sub(1)).rev() {
            self.ring.control.check()?;
            power = self.mul(&power, &power);
            if exponent.bit(bit) {
                power = self.mul(&power, base);
            }
        }
        Ok(power)
    }

    /// The residue of `x` to the order of the field.
    pub fn frobenius(&self) -> Result<Residues<F>> {
        self.pow(&self.reduce(self.ring.x()), &self.ring.field.order())
    }

    /// The first `count` powers of `base`, a row each, and the next power.
    pub fn power_rows(&self, base: &[F::Element], count: usize) -> Result<(Vec<F::Element>, Residues<F>)> {
        self.ring.control.reserve::<F::Element>(count * self.degree())?;
        let (mut rows, mut power) = (Vec::with_capacity(count * self.degree()), self.ring.one());
        for i in 1..=count {
            self.ring.control.check()?;
            rows.extend_from_slice(&power);
            rows.resize(i * self.degree(), F::Element::default());
            power = self.mul(&power, base);
        }
        Ok((rows, power))
    }
}

impl<F: Field> PolyRing<'_, F> {
    /// The residues of `first * x^i` modulo a monic polynomial for `i` below `count`, a row each.
    pub fn shifted_rows(&self, first: &[F::Element], modulus: &[F::Element], count: usize) -> Vec<F::Element> {
        let degree = modulus.len() - 1;
        let mut rows = Vec::with_capacity(count * degree);
        rows.extend_from_slice(first);
        rows.resize(degree, F::Element::default());
        for start in (1..count).map(|i| i * degree) {
            poll_after(degree * 8);
            let overflow = self.field.neg(&rows[start - 1]);
            rows.push(F::Element::default());
            rows.extend_from_within(start - degree..start - 1);
            self.field.add_scaled(&mut rows[start..], &modulus[..degree], &overflow);
        }
        rows
    }
}

/// Substitutes one residue into many others (Brent and Kung).
pub struct Composer<'a, F: Field> {
    quotient: &'a QuotientRing<'a, F>,
    rows: Vec<F::Element>,
    giant: Residues<F>,
}

impl<'a, F: Field> Composer<'a, F> {
    /// The table of powers is sized for about `uses` compositions.
    pub fn new(quotient: &'a QuotientRing<'a, F>, inner: &[F::Element], uses: usize) -> Result<Self> {
        const MOST_CELLS: usize = 1 << 24;
        let degree = quotient.degree();
        let count = (degree * uses.max(1)).isqrt().min(degree).min(MOST_CELLS / degree).max(1);
        let (rows, giant) = quotient.power_rows(inner, degree.div_ceil(degree.div_ceil(count)))?;
        Ok(Self { quotient, rows, giant })
    }

    /// `outer(inner)`
    pub fn compose(&self, outer: &[F::Element]) -> Result<Residues<F>> {
        let (ring, degree) = (self.quotient.ring, self.quotient.degree());
        outer.chunks(self.rows.len() / degree).try_rfold(Vec::new(), |value, block| {
            ring.control.check()?;
            let mut value = self.quotient.mul(&value, &self.giant);
            value.resize(degree, F::Element::default());
            ring.field.add_rows(&mut value, &self.rows, block);
            Ok(ring.trim(value))
        })
    }
}
