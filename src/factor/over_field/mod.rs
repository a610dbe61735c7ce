//! Factoring over other coefficients than the integers: modulo a prime, and over a number field.

mod lines;
mod modular;

pub(crate) use modular::{factor_modulo, square_free_modulo};

use crate::arith::Field;
use crate::control::Result;
use crate::gcd::gcd_over;
use crate::poly::{Multi, MultiRing};

/// Monic factors with their multiplicities.
///
/// `split` gets polynomials that are primitive and separable in the variable that comes with them. It may leave
/// them whole: the result is then coprime and square-free. In finite characteristic, `poly` is over the prime field.
fn decompose<F: Field>(
    ring: &MultiRing<F>,
    poly: &Multi<F>,
    split: impl Fn(&Multi<F>, usize) -> Result<Vec<Multi<F>>>,
) -> Result<Vec<(Multi<F>, usize)>> {
    let (mut rest, mut factors, mut scale) = (ring.monic(poly), Vec::new(), 1);
    while !ring.occurring(&rest).is_empty() {
        let separable =
            ring.occurring(&rest).into_iter().filter(|&variable| !ring.derivative(&rest, variable).is_empty());
        let Some(main) = separable.min_by_key(|&variable| ring.degree(&rest, variable)) else {
            // All derivatives vanish, so it is a power by the characteristic.
            let prime = ring.ring.field.characteristic().to_usize().unwrap_or(1);
            rest = rest
                .into_iter()
                .map(|(exponents, c)| (exponents.iter().map(|e| e / prime as u32).collect(), c))
                .collect();
            scale *= prime;
            continue;
        };
        // Peel off one copy of each separable factor at a time; those that stop coming have the multiplicity reached.
        let mut layer = ring.div(&rest, &gcd_over(ring, &rest, &ring.derivative(&rest, main))?)?;
        for multiplicity in 1.. {
            rest = ring.div(&rest, &layer)?;
            let next = gcd_over(ring, &layer, &rest)?;
            let part = ring.div(&layer, &next)?;
            if ring.degree(&part, main) > 0 {
                factors.extend(split(&part, main)?.iter().map(|factor| (ring.monic(factor), multiplicity * scale)));
            }
            if ring.degree(&next, main) == 0 {
                break;
            }
            layer = next;
        }
    }
    Ok(factors)
}
