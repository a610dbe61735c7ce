//! Proven bounds on numbers of a field and on their coordinates.
//!
//! Let `m` be the polynomial of a root `a`, and `b_j` the coefficients of `m(x) / (x - a)`. These are algebraic
//! integers. For any `c`, the coordinate of `c * m'(a)` at `a^j` is the trace of `c * b_j` (Euler). So if `c` is an
//! algebraic integer, `c * m'(a)` has whole coordinates, and they are small if all conjugates of `c` are.
//! In a tower, the same holds for the product of all the derivatives.

use hensel_arith::Integer;
use hensel_arith::control::Result;

use super::{NumberField, RationalPoly, Spread, once};
use crate::poly::{Dense, Flat};

/// That product of derivatives, in normal form.
pub(super) struct Different {
    pub value: Flat,
    /// The coordinates of its product with an algebraic integer have at most this many bits more than the conjugates.
    pub bits: f64,
}

/// `log2` of the sum of two to each of these, never too low.
fn log_sum(logarithms: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = logarithms.clone().fold(f64::NEG_INFINITY, f64::max);
    top + logarithms.map(|logarithm| (logarithm - top).exp2()).sum::<f64>().log2() + 1e-6
}

/// `log2` of Cauchy's bound on the roots, from the sizes of the coefficients with their powers, the leading one last.
fn radius(sizes: &[(usize, f64)]) -> f64 {
    let Some(((degree, lead), lower)) = sizes.split_last().filter(|(_, lower)| !lower.is_empty()) else { return 0.0 };
    let gap = |power: usize| (degree - power) as f64;
    let mut low = lower.iter().map(|&(power, size)| (size - lead) / gap(power)).fold(f64::NEG_INFINITY, f64::max);
    let mut high = low + 1.001;
    for _ in 0..10 {
        let middle = (low + high) / 2.0;
        let is_above = log_sum(lower.iter().map(|&(power, size)| size - gap(power) * middle)) < lead - 1e-6;
        (low, high) = if is_above { (low, middle) } else { (middle, high) };
    }
    high
}

impl<'a> NumberField<'a> {
    /// A positive integer whose products with the coefficients of these polynomials are algebraic integers.
    pub fn denominator(self, polys: &[&Flat]) -> Integer {
        let mut scales: Vec<(usize, Integer)> = Vec::new();
        let of = |polys: &[&Flat], scales: &[(usize, Integer)]| -> Integer {
            let degree = |variable: usize| polys.iter().map(|poly| poly.degree(variable)).max().unwrap_or(0) as usize;
            scales.iter().filter(|(_, scale)| !scale.is_one()).map(|(root, scale)| scale.pow(degree(*root))).product()
        };
        for root in self.roots() {
            let minimal = root.minimal();
            scales.push((root.variable, minimal.leading_in(root.variable).leading().abs() * of(&[&minimal], &scales)));
        }
        of(polys, &scales)
    }

    /// `log2` of a bound on all conjugates, for each variable that is a root.
    fn radii(self) -> Result<&'a Vec<f64>> {
        once(&self.tower.known.radii, || {
            let mut radii = vec![0.0; self.tower.is_free.len()];
            for root in self.roots() {
                let minimal = root.minimal();
                radii[root.variable] = match minimal.occurring().len() {
                    1 => self.radius_by_squaring(minimal.to_dense(root.variable))?,
                    _ => {
                        let parts = minimal.coefficients_in(root.variable);
                        radius(&Vec::from_iter(parts.iter().map(|(&power, part)| (power as usize, size(part, &radii)))))
                    }
                };
            }
            Ok(radii)
        })
    }

    /// Cauchy's bound can be far off, and that counts for each power of the root. Squaring the roots halves its error
    /// (Graeffe).
    fn radius_by_squaring(self, mut poly: Dense) -> Result<f64> {
        let mut power = 1;
        while 2 * power < poly.degree() && poly.bits() < 1000 {
            let sign = |(i, c): (usize, &Integer)| if i % 2 == 1 { -c } else { c.clone() };
            let mirrored = Dense::new(poly.coefficients().iter().enumerate().map(sign).collect());
            (poly, power) = (poly.mul(&mirrored, self.control)?.deflate(2), 2 * power);
        }
        let sizes = Integer::entries(poly.coefficients()).into_iter().rev().map(|(power, c)| (power, c.log2()));
        Ok(radius(&Vec::from_iter(sizes)) / power as f64)
    }

    /// For each coefficient, an integer that none of its conjugates exceeds in magnitude.
    pub fn magnitudes(self, poly: &Spread) -> Result<Vec<Integer>> {
        let has_roots = poly.numbers.iter().flatten().any(|(place, _)| *place > 0);
        let radii = if has_roots { &self.radii()?[..] } else { &[] };
        let basis = self.basis(0.0, |variable| radii.get(variable).copied().unwrap_or(0.0), |a, b| a + b);
        let bits = |number: &Vec<(usize, &Integer)>| log_sum(number.iter().map(|(place, c)| c.log2() + basis[*place]));
        Ok(poly.numbers.iter().map(|number| Integer::ONE << bits(number).ceil().max(0.0) as usize).collect())
    }

    pub(super) fn different(self) -> Result<&'a Different> {
        once(&self.tower.known.different, || {
            let one = Flat::constant(self.tower.is_free.len(), Integer::ONE);
            let (mut value, mut bits) = (one.clone(), 0.0);
            for root in self.roots() {
                let parts: Vec<Flat> = root.minimal().coefficients_in(root.variable).into_values().collect();
                let radii = if parts.iter().all(Flat::is_constant) { &[][..] } else { &self.radii()?[..] };
                let scale = self.denominator(&Vec::from_iter(&parts));
                let height = parts.iter().map(|part| size(part, radii)).fold(0.0, f64::max);
                // A trace has `degree` terms, and each `b_j` is below `degree` times the height.
                bits += height + scale.log2() + 2.0 * f64::from(root.degree).log2();
                value = value.mul(&root.minimal().derivative(root.variable).scale(&scale), self.control)?;
            }
            let [value, scale] = self.tower.reduce([value, one], self.control)?;
            Ok(Different { value, bits: bits + scale.leading().log2() })
        })
    }

    pub(super) fn inverse_different(self) -> Result<&'a RationalPoly> {
        once(&self.tower.known.inverse_different, || {
            let different = &self.different()?.value;
            let [norm, numerator] = self.tower.rationalize([different.clone(), different.one()], self.control)?;
            Ok(RationalPoly::new(numerator, norm.leading().clone()))
        })
    }

    /// How many bits of a modulus the coordinates of algebraic integers of this size can need, with room to spare.
    pub fn precision_for(self, bits: usize) -> Result<usize> {
        Ok(self.degree() * (bits + self.different()?.bits as usize + self.degree() / 8 + 16))
    }
}

/// `log2` of a bound on the conjugates of a number.
fn size(number: &Flat, radii: &[f64]) -> f64 {
    let of_roots =
        |exponents: &[u32]| exponents.iter().zip(radii).map(|(&e, radius)| f64::from(e) * radius).sum::<f64>();
    log_sum(number.terms().map(|(exponents, c)| c.log2() + of_roots(exponents)))
}
