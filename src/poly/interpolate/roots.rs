//! The roots of a polynomial that splits into distinct linear factors modulo a Fourier prime.
//!
//! One power `(x + a)^((p-1)/2^k)` maps the roots to `2^k`-th roots of unity. Its successive squares tell those
//! apart bit by bit, so one long powering does the work of `k` in Cantor and Zassenhaus's method.

use crate::arith::primes::FourierPrime;
use crate::arith::{Field, Modulus};
use crate::control::{Result, Rng};
use crate::poly::{PolyRing, QuotientRing};

/// The roots of a monic polynomial, or nothing if it has fewer than its degree.
pub(super) fn distinct_roots(
    ring: PolyRing<Modulus>,
    prime: &FourierPrime,
    poly: &[u64],
    rng: &mut Rng,
) -> Result<Option<Vec<u64>>> {
    let (mut roots, mut pending) = (Vec::new(), vec![poly.to_vec()]);
    while let Some(poly) = pending.pop() {
        if poly.len() <= 2 {
            roots.extend((poly.len() == 2).then(|| ring.field.neg(poly[0])));
            continue;
        }
        let (quotient, bits) = (QuotientRing::new(ring, &poly)?, poly.len().ilog2() + 5);
        let mut squares = vec![quotient.pow(&[ring.field.random(rng), 1], &(ring.field.value() >> bits).into())?];
        for _ in 0..bits {
            let last = &squares[squares.len() - 1];
            squares.push(quotient.mul(last, last));
        }
        if squares.pop() != Some(ring.one()) {
            return Ok(None);
        }
        let splitter = Splitter { ring, unity: prime.root_of_unity(bits), bits };
        splitter.split(poly, &squares, 0, &mut pending)?;
    }
    Ok(Some(roots))
}

struct Splitter<'a> {
    ring: PolyRing<'a, Modulus>,
    unity: u64,
    bits: u32,
}

impl Splitter<'_> {
    /// On all roots of `poly`, the square of the last of `squares` is `unity^(2 * exponent)`.
    fn split(&self, poly: Vec<u64>, squares: &[Vec<u64>], exponent: u64, parts: &mut Vec<Vec<u64>>) -> Result<()> {
        let ring = self.ring;
        if poly.len() <= 2 || squares.is_empty() {
            parts.push(poly);
            return Ok(());
        }
        let mut squares = squares.iter().map(|square| ring.rem(square, &poly)).collect::<Result<Vec<_>>>()?;
        let last = squares.pop().unwrap_or_default();
        let plus = ring.gcd(&poly, &ring.sub(last, &[ring.field.pow(self.unity, exponent)]))?;
        let minus = ring.quotient(&poly, &plus)?;
        self.split(plus, &squares, exponent / 2, parts)?;
        self.split(minus, &squares, exponent / 2 + (1 << (self.bits - 2)), parts)
    }
}
