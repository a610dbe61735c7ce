//! The gcd in one variable over the field of one root, from Euclid's algorithm modulo primes (Encarnación).
//!
//! The root stays a symbol, so a prime gives all coordinates of a number where a place gives one residue. That is far
//! cheaper for the long coefficients and low degrees that systems of equations lead to.

use std::cmp::Ordering;

use hensel_arith::control::{Result, explain, thresholds};
use hensel_arith::fractions::{Image, lift};
use hensel_arith::{Integer, Modulus, primes};

use crate::poly::{Dense, Flat, NumberField, PolyRing, RationalPoly};

/// Coefficients from the lowest, each a polynomial in the root.
type Numbers = Vec<Vec<u64>>;

/// Polynomials in the root modulo its minimal polynomial and a prime. This need not be a field.
struct Residues<'a> {
    ring: PolyRing<'a, Modulus>,
    minimal: Vec<u64>,
}

/// Very likely the monic gcd and both cofactors. It is proven that no common divisor has a higher degree.
/// Nothing if the input does not suit this method, or if the first prime was unlucky.
pub(super) fn candidates(polys: [&Flat; 2], field: NumberField) -> Result<Option<Vec<RationalPoly>>> {
    let (control, roots) = (field.control, Vec::from_iter(field.tower.minimal_polynomials()));
    let [(root, minimal)] = &roots[..] else { return Ok(None) };
    let degrees = polys.map(|poly| field.tower.free_part(&poly.degrees()));
    let free = Vec::from_iter((0..degrees[0].len()).filter(|&v| degrees[0][v] + degrees[1][v] > 0));
    let ([main], width) = (&free[..], field.degree()) else { return Ok(None) };
    let higher = degrees[0][*main].max(degrees[1][*main]) as usize;
    if higher > thresholds::SYMBOLIC_ROOT_DEGREE.get() * width.saturating_sub(2) {
        return Ok(None);
    }
    explain!(control, Image, "Euclid's algorithm runs modulo primes, with the root as a symbol.");
    let (minimal, inputs) = (minimal.to_dense(*root), polys.map(|poly| by_powers(poly, *main, *root)));
    let (mut length, mut taken, mut primes) = (None, 0, primes::large());
    let image_at = |prime: Modulus| {
        control.consume(|| (4 * (inputs[0].len() * inputs[1].len() + 10) * (width * width + 50)) as f64)?;
        let Some(residues) = Residues::new(PolyRing::new(&prime, control), &minimal)? else { return Ok(None) };
        let padded = |numbers: Numbers| {
            numbers.into_iter().flat_map(|number| number.into_iter().chain(std::iter::repeat(0)).take(width)).collect()
        };
        Ok(residues.cofactors(&inputs)?.map(|polys| Image { prime, rows: polys.map(padded).into() }))
    };
    let mut next = || {
        let mut batch = Vec::new();
        while batch.len() <= taken / 8 {
            let Some(image) = image_at(primes.next().expect("there are primes enough"))? else { continue };
            match image.rows[0].len().cmp(length.get_or_insert(image.rows[0].len())) {
                Ordering::Less => return Ok(None),
                Ordering::Equal => batch.push(image),
                Ordering::Greater => {}
            }
        }
        taken += batch.len();
        Ok(Some(batch))
    };
    let restore = |(denominator, values): (Integer, Vec<Integer>)| {
        let (mut poly, mut exponents) = (Flat::zero(degrees[0].len()), vec![0; degrees[0].len()]);
        for (place, value) in values.into_iter().enumerate() {
            (exponents[*main], exponents[*root]) = ((place / width) as u32, (place % width) as u32);
            poly.push(&exponents, value);
        }
        RationalPoly::new(poly.sorted(), denominator)
    };
    let Some(found) = lift(&mut next, &mut control.rng(), &control.quiet())? else { return Ok(None) };
    let (denominator, common) = &found[0];
    let keeps_degree = common[common.len() - width] == *denominator;
    Ok(keeps_degree.then(|| found.into_iter().map(restore).collect()))
}

fn by_powers(poly: &Flat, main: usize, root: usize) -> Vec<Dense> {
    let mut coefficients = vec![Dense::new(Vec::new()); poly.degree(main) as usize + 1];
    for (power, coefficient) in poly.coefficients_in(main) {
        coefficients[power as usize] = coefficient.to_dense(root);
    }
    coefficients
}

impl<'a> Residues<'a> {
    /// Only at a prime that divides neither the leading coefficient nor the discriminant, so that it divides no
    /// denominator of an algebraic integer.
    fn new(ring: PolyRing<'a, Modulus>, minimal: &Dense) -> Result<Option<Self>> {
        let image = ring.monic(ring.reduce(minimal.coefficients()));
        let is_good = image.len() == minimal.degree() + 1 && ring.is_square_free(&image)?;
        Ok(is_good.then_some(Self { ring, minimal: image }))
    }

    /// The monic gcd and both cofactors, unless a leading coefficient has no inverse.
    fn cofactors(&self, inputs: &[Vec<Dense>; 2]) -> Result<Option<[Numbers; 3]>> {
        let [a, b] =
            inputs.each_ref().map(|poly| Vec::from_iter(poly.iter().map(|c| self.ring.reduce(c.coefficients()))));
        let Some(mut common) = self.monic(&a)? else { return Ok(None) };
        let mut rest = self.div_rem(b.clone(), &common)?.1;
        while !rest.is_empty() {
            let Some(divisor) = self.monic(&rest)? else { return Ok(None) };
            (rest, common) = (self.div_rem(common, &divisor)?.1, divisor);
        }
        let (first, second) = (self.div_rem(a, &common)?.0, self.div_rem(b, &common)?.0);
        Ok(Some([common, first, second]))
    }

    fn monic(&self, poly: &Numbers) -> Result<Option<Numbers>> {
        let Some(inverse) = self.ring.inverse_modulo(&poly[poly.len() - 1], &self.minimal)? else { return Ok(None) };
        poly.iter().map(|c| self.ring.rem(&self.ring.mul(c, &inverse), &self.minimal).map(Some)).collect()
    }

    /// By a monic divisor.
    fn div_rem(&self, mut rest: Numbers, divisor: &Numbers) -> Result<(Numbers, Numbers)> {
        let (ring, degree) = (self.ring, divisor.len() - 1);
        let mut quotient = vec![Vec::new(); rest.len().saturating_sub(degree)];
        for (shift, digit) in quotient.iter_mut().enumerate().rev() {
            ring.control.check()?;
            *digit = ring.rem(&rest.pop().unwrap_or_default(), &self.minimal)?;
            for (target, c) in rest[shift..].iter_mut().zip(divisor) {
                *target = ring.sub(std::mem::take(target), &ring.mul(digit, c));
            }
        }
        let mut rest = rest.iter().map(|c| ring.rem(c, &self.minimal)).collect::<Result<Numbers>>()?;
        while rest.pop_if(|c| c.is_empty()).is_some() {}
        Ok((quotient, rest))
    }
}
