//! Univariate polynomials over a field: trimmed vectors, from the constant term up.

mod gcd;
mod irreducible;
pub(crate) mod quotient;
mod roots;

use hensel_arith::control::{Control, Result, copy_of, pad, poll, poll_after, polled, thresholds};
use hensel_arith::{Field, Integer};
pub(crate) use quotient::Composer;
pub use quotient::QuotientRing;

use super::{Dense, Differential, Parts};

/// A polynomial over the field `F`.
pub type Residues<F> = Vec<<F as Field>::Element>;

/// The operations on polynomials over one field.
pub struct PolyRing<'a, F> {
    pub field: &'a F,
    pub control: &'a Control,
}

impl<F> Clone for PolyRing<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for PolyRing<'_, F> {}

impl<'a, F: Field> PolyRing<'a, F> {
    pub fn new(field: &'a F, control: &'a Control) -> Self {
        Self { field, control }
    }

    pub fn one(&self) -> Residues<F> {
        vec![self.field.one()]
    }

    pub fn x(&self) -> Residues<F> {
        vec![F::Element::default(), self.field.one()]
    }

    pub fn trim(&self, mut poly: Residues<F>) -> Residues<F> {
        poll_after(poly.len());
        poly.truncate(poly.iter().rposition(|c| !self.field.is_zero(c)).map_or(0, |top| top + 1));
        poly
    }

    /// The polynomial with the coefficients of least magnitude. They must lie in the prime field.
    pub fn to_dense(self, poly: &[F::Element]) -> Dense {
        Dense::new(polled(poly).map(|(_, c)| self.field.to_integer(c).expect("it is in the prime field")).collect())
    }

    pub fn reduce(&self, coefficients: &[Integer]) -> Residues<F> {
        self.trim(polled(coefficients).map(|(_, c)| self.field.element(c)).collect())
    }

    pub fn add(&self, mut a: Residues<F>, b: &[F::Element]) -> Residues<F> {
        pad(&mut a, b.len());
        self.field.add_all(&mut a, b);
        self.trim(a)
    }

    pub fn sub(&self, mut a: Residues<F>, b: &[F::Element]) -> Residues<F> {
        pad(&mut a, b.len());
        self.field.sub_all(&mut a, b);
        self.trim(a)
    }

    pub fn scale(&self, mut poly: Residues<F>, factor: &F::Element) -> Residues<F> {
        self.field.scale(&mut poly, factor);
        self.trim(poly)
    }

    pub fn monic(&self, poly: Residues<F>) -> Residues<F> {
        match poly.last().filter(|lead| **lead != self.field.one()).map(|lead| self.field.inverse(lead)) {
            Some(inverse) => self.scale(poly, &inverse),
            None => poly,
        }
    }

    pub fn mul(&self, a: &[F::Element], b: &[F::Element]) -> Residues<F> {
        if a.is_empty() || b.is_empty() { Vec::new() } else { self.trim(self.field.convolve(a, b)) }
    }

    /// The product of many, by halves.
    pub fn product(&self, factors: &[Residues<F>]) -> Residues<F> {
        match factors {
            [] => self.one(),
            [only] => only.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.mul(&self.product(left), &self.product(right))
            }
        }
    }

    pub fn evaluate(&self, poly: &[F::Element], point: &F::Element) -> F::Element {
        poly.iter().rfold(F::Element::default(), |sum, c| self.field.add(&self.field.mul(&sum, point), c))
    }

    pub fn derivative(&self, poly: &[F::Element]) -> Residues<F> {
        let terms = polled(poly).skip(1);
        self.trim(terms.map(|(i, c)| self.field.mul(c, &self.field.element(&i.into()))).collect())
    }

    /// The first `len` terms of the reciprocal of a power series, by Newton's iteration.
    pub fn series_inverse(&self, series: &[F::Element], len: usize) -> Result<Residues<F>> {
        if len <= 1 {
            return Ok(vec![self.field.inverse(&series[0])]);
        }
        let known = len.div_ceil(2);
        let mut inverse = self.series_inverse(series, known)?;
        self.control.check()?;
        let mut error = self.field.convolve(&series[..len.min(series.len())], &inverse);
        error.resize(len, F::Element::default());
        let correction = self.field.convolve(&error[known..], &inverse);
        inverse.extend(correction[..len - known].iter().map(|c| self.field.neg(c)));
        Ok(inverse)
    }

    /// The quotient and remainder by a divisor whose leading coefficient is a unit.
    pub fn div_rem(&self, a: &[F::Element], divisor: &[F::Element]) -> Result<(Residues<F>, Residues<F>)> {
        let degree = divisor.len() - 1;
        let Some(len) = a.len().checked_sub(degree).filter(|&len| len > 0) else {
            return Ok((Vec::new(), self.trim(copy_of(a))));
        };
        if self.field.is_past(thresholds::NEWTON_DIVISION_DEGREE, len.min(degree)) {
            let reversed = |poly: &[F::Element]| {
                let mut top = copy_of(&poly[poly.len().saturating_sub(len)..]);
                top.reverse();
                top
            };
            let mut quotient = self.field.convolve(&reversed(a), &self.series_inverse(&reversed(divisor), len)?);
            quotient.truncate(len);
            quotient.reverse();
            self.control.check()?;
            let remainder = self.sub(copy_of(a), &self.mul(&quotient, divisor));
            return Ok((self.trim(quotient), remainder));
        }
        let inverse = Some(&divisor[degree]).filter(|lead| **lead != self.field.one()).map(|c| self.field.inverse(c));
        let mut cells = copy_of(a);
        for i in (0..len).rev() {
            poll_after(degree);
            self.control.tick(i)?;
            let (low, high) = cells.split_at_mut(i + degree);
            if let Some(inverse) = &inverse {
                high[0] = self.field.mul(&high[0], inverse);
            }
            if !self.field.is_zero(&high[0]) {
                self.field.add_scaled(&mut low[i..], &divisor[..degree], &self.field.neg(&high[0]));
            }
        }
        let quotient = copy_of(&cells[degree..]);
        cells.truncate(degree);
        Ok((self.trim(quotient), self.trim(cells)))
    }

    pub fn quotient(&self, a: &[F::Element], divisor: &[F::Element]) -> Result<Residues<F>> {
        Ok(self.div_rem(a, divisor)?.0)
    }

    pub fn rem(&self, a: &[F::Element], divisor: &[F::Element]) -> Result<Residues<F>> {
        Ok(self.div_rem(a, divisor)?.1)
    }

    pub fn is_square_free(&self, poly: &[F::Element]) -> Result<bool> {
        Ok(self.gcd(poly, &self.derivative(poly))?.len() == 1)
    }

    /// The decomposition of a monic polynomial over a finite field.
    pub fn square_free(&self, poly: &[F::Element]) -> Result<Parts<Residues<F>>> {
        let parts = self.yun(&poly.to_vec())?;
        let seen: usize = parts.iter().map(|(part, multiplicity)| (part.len() - 1) * multiplicity).sum();
        let Some(prime) = self.field.characteristic().to_usize().filter(|_| seen + 1 < poly.len()) else {
            return Ok(parts);
        };
        // What Yun's algorithm leaves is a power by the characteristic.
        let powers: Vec<_> = parts.iter().flat_map(|(part, multiplicity)| vec![part.clone(); *multiplicity]).collect();
        let (rest, exponent) =
            (self.quotient(poly, &self.product(&powers))?, self.field.order() / Integer::from(prime));
        let root = rest.iter().step_by(prime).map(|c| self.field.power(c, &exponent, self.control));
        let deeper = self.square_free(&root.collect::<Result<Vec<_>>>()?)?;
        self.merge(parts, deeper.into_iter().map(|(part, multiplicity)| (part, multiplicity * prime)).collect())
    }
}

impl<F: Field> Differential for PolyRing<'_, F> {
    type Poly = Residues<F>;

    fn is_constant(&self, poly: &Self::Poly) -> bool {
        poly.len() <= 1
    }

    fn derivative(&self, poly: &Self::Poly) -> Result<Self::Poly> {
        Ok(self.derivative(poly))
    }

    fn difference(&self, a: Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        Ok(self.sub(a, b))
    }

    fn product(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        Ok(self.mul(a, b))
    }

    fn cofactors(&self, a: &Self::Poly, b: &Self::Poly) -> Result<[Self::Poly; 3]> {
        poll();
        let gcd = self.gcd(a, b)?;
        let [a, b] = [a, b].map(|poly| if gcd.len() == 1 { Ok(poly.clone()) } else { self.quotient(poly, &gcd) });
        Ok([gcd, a?, b?])
    }
}
