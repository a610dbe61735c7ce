//! Long transposed Vandermonde systems, by halves.
//!
//! Applying the recurrence of one half of the nodes to a sequence leaves a sequence of the other half, with each weight
//! scaled. The power sums, whose weights are all 1, go along and show the scales.

use hensel_arith::Field;
use hensel_arith::control::{Result, thresholds};
use hensel_arith::linalg::{solve_vandermonde, vanishing_at};

use crate::poly::modular::{PolyRing, Residues};

fn is_long<F: Field>(field: &F, nodes: &[F::Element]) -> bool {
    field.is_past(thresholds::VANDERMONDE_NODES, nodes.len())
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
