//! The roots of a polynomial that splits into distinct linear factors.
//!
//! Modulo a Fourier prime, one power `(x + a)^((p-1)/2^k)` maps the roots to `2^k`-th roots of unity. Its successive squares tell those
//! apart bit by bit, so one long powering does the work of `k` in Cantor and Zassenhaus's method.

use hensel_arith::Field;
use hensel_arith::control::{Result, Rng, thresholds};

use crate::poly::{PolyRing, QuotientRing};

/// The roots of a monic polynomial, or nothing if it has fewer than its degree.
pub(super) fn distinct_roots<F: Field>(
    ring: PolyRing<F>,

    poly: &[F::Element],
    rng: &mut Rng,
) -> Result<Option<Vec<F::Element>>> {
    let field = ring.field;
    if field.root_of_unity(1).is_none() {
        return Ok(Some(ring.roots(poly, rng)?).filter(|roots| roots.len() + 1 == poly.len()));
    }
    let (mut roots, mut pending) = (Vec::new(), vec![poly.to_vec()]);
    while let Some(poly) = pending.pop() {
        if poly.len() <= 2 {
            roots.extend((poly.len() == 2).then(|| field.neg(&poly[0])));
            continue;
        }
        let (quotient, bits) = (QuotientRing::new(ring, &poly)?, poly.len().ilog2() + 5);
        let mut squares = vec![quotient.pow(&[field.random(rng), field.one()], &(&field.order() >> bits as usize))?];
        for _ in 0..bits {
            let last = &squares[squares.len() - 1];
            squares.push(quotient.mul(last, last));
        }
        if squares.pop() != Some(ring.one()) {
            return Ok(None);
        }
        let splitter = Splitter { ring, unity: field.root_of_unity(bits).expect("the prime is a Fourier prime"), bits };
        splitter.split(poly, &squares, 0, &mut pending)?;
    }
    Ok(Some(roots))
}

struct Splitter<'a, F: Field> {
    ring: PolyRing<'a, F>,
    unity: F::Element,
    bits: u32,
}

impl<F: Field> Splitter<'_, F> {
    /// On all roots of `poly`, the square of the last of `squares` is `unity^(2 * exponent)`.
    fn split(
        &self,
        poly: Vec<F::Element>,
        squares: &[Vec<F::Element>],
        exponent: u64,
        parts: &mut Vec<Vec<F::Element>>,
    ) -> Result<()> {
        let ring = self.ring;
        if poly.len() <= 2 || squares.is_empty() {
            parts.push(poly);
            return Ok(());
        }
        // Long remainders share one reciprocal.
        let shared = ring
            .field
            .is_past(thresholds::NEWTON_REDUCTION_DEGREE, poly.len())
            .then(|| QuotientRing::new(ring, &poly))
            .transpose()?;
        let reduce = |square: &Vec<F::Element>| match &shared {
            Some(quotient) => Ok(square
                .rchunks(quotient.degree())
                .fold(Vec::new(), |high, low| quotient.reduce([low, &high].concat()))),
            None => ring.rem(square, &poly),
        };
        let mut squares = squares.iter().map(reduce).collect::<Result<Vec<_>>>()?;
        let last = squares.pop().unwrap_or_default();
        let plus = ring.gcd(&poly, &ring.sub(last, &[ring.field.raise(&self.unity, exponent)]))?;
        let minus = ring.quotient(&poly, &plus)?;
        self.split(plus, &squares, exponent / 2, parts)?;
        self.split(minus, &squares, exponent / 2 + (1 << (self.bits - 2)), parts)
    }
}
