//! Long transposed Vandermonde systems, by halves.
//!
//! Applying the recurrence of one half of the nodes to a sequence leaves a sequence of the other half, with each weight
//! scaled. The power sums, whose weights are all 1, go along and show the scales.

use hensel_arith::Field;
use hensel_arith::control::{Result, thresholds};
use hensel_arith::linalg::{solve_vandermonde, vanishing_at};

use crate::poly::modular::{PolyRing, Residues};

fn is_long<F: Field>(field: &F, nodes: &[F::Element]) -> bool {
    nodes.len() > 1 && field.is_past(thresholds::VANDERMONDE_NODES, nodes.len())
}

/// As [`solve_vandermonde`], for one sequence.
pub(super) fn weights<F: Field>(
    ring: PolyRing<F>,
    nodes: &[F::Element],
    values: &[F::Element],
) -> Result<Option<Residues<F>>> {
    let (field, count) = (ring.field, nodes.len());
    if !is_long(field, nodes) {
        return Ok(solve_vandermonde(field, nodes, &[values], ring.control)?.map(|weights| weights.concat()));
    }
    let mut master = vanishing_at(field, nodes);
    if values.len() > count && !field.is_zero(&field.dot(&master, &values[..=count])) {
        return Ok(None);
    }
    let mut slope = ring.derivative(&master);
    slope.resize(count, F::Element::default());
    slope.reverse();
    master.reverse();
    let power_sums = field.convolve(&slope, &ring.series_inverse(&master, count)?);
    quotients(ring, nodes, [&values[..count], &power_sums[..count]])
}

/// The weights of the first sequence over those of the second.
fn quotients<F: Field>(
    ring: PolyRing<F>,
    nodes: &[F::Element],
    sequences: [&[F::Element]; 2],
) -> Result<Option<Residues<F>>> {
    let field = ring.field;
    if !is_long(field, nodes) {
        let Some([mut above, mut below]) =
            solve_vandermonde(field, nodes, &sequences, ring.control)?.and_then(|both| <[_; 2]>::try_from(both).ok())
        else {
            return Ok(None);
        };
        if below.contains(&F::Element::default()) {
            return Ok(None);
        }
        field.invert_all(&mut below);
        field.mul_all(&mut above, &below);
        return Ok(Some(above));
    }
    let (left, right) = nodes.split_at(nodes.len() / 2);
    let mut all = Vec::new();
    for (own, others) in [(left, right), (right, left)] {
        let recurrence = Vec::from_iter(vanishing_at(field, others).into_iter().rev());
        let applied = sequences.map(|values| field.convolve(&recurrence, values));
        let Some(found) = quotients(ring, own, applied.each_ref().map(|values| &values[others.len()..nodes.len()]))?
        else {
            return Ok(None);
        };
        all.extend(found);
    }
    Ok(Some(all))
}

#[cfg(test)]
mod tests {
    use hensel_arith::control::{Control, Rng};
    use hensel_arith::primes;
    use hensel_arith::testing::in_every_setting;

    use super::*;

    #[test]
    fn planted_weights_come_back_and_a_near_miss_is_refused() {
        in_every_setting(|| {
            let (field, control) = (&primes::large().next().unwrap(), &Control::default());
            let (ring, mut rng) = (PolyRing::new(field, control), Rng::with_seed(1));
            for count in [1, 2, 3, 4, 7, 33, 1600] {
                let [mut nodes, planted] = [(); 2].map(|()| Vec::from_iter((0..count).map(|_| field.random(&mut rng))));
                let mut terms = planted.clone();
                let mut values = Vec::from_iter((0..=count).map(|_| {
                    let sum = terms.iter().fold(0, |sum, term| Field::add(field, &sum, term));
                    Field::mul_all(field, &mut terms, &nodes);
                    sum
                }));
                assert_eq!(weights(ring, &nodes, &values).unwrap(), Some(planted));
                values[count] ^= 1;
                assert_eq!(weights(ring, &nodes, &values).unwrap(), None);
                nodes[0] = nodes[count - 1];
                assert!(count == 1 || weights(ring, &nodes, &values[..count]).unwrap().is_none());
            }
        });
    }
}
