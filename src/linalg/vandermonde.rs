//! Transposed Vandermonde systems, in quadratic time and linear space.

use crate::arith::{Field, Modulus, vector};
use crate::control::{Control, Result};

/// For each sequence `v`, the weights `w` with `v[j] = sum of w[i] * nodes[i]^j`.
///
/// Gives nothing if two nodes are equal, or if a sequence has a value to spare and it does not fit.
pub(crate) fn solve_vandermonde(
    modulus: &Modulus,
    nodes: &[u64],
    sequences: &[&[u64]],
    control: &Control,
) -> Result<Option<Vec<Vec<u64>>>> {
    let (master, count) = (vanishing_at(modulus, nodes), nodes.len());
    if sequences.iter().any(|values| values.len() > count && vector::dot(modulus, &master, &values[..=count]) != 0) {
        return Ok(None);
    }
    if count <= 1 {
        return Ok(Some(sequences.iter().map(|values| values[..count].to_vec()).collect()));
    }
    // The weights are the residues of the generating function: a numerator over the master's derivative.
    let numerator = |values: &&[u64]| {
        let reversed: Vec<u64> = values[..count].iter().rev().copied().collect();
        modulus.convolve(&master, &reversed).split_off(count)
    };
    let mut polys: Vec<Vec<u64>> = sequences.iter().map(numerator).collect();
    polys.push((1..=count).map(|i| modulus.mul(master[i], i as u64)).collect());
    let mut weights = evaluate_all(modulus, &polys, nodes, control)?;
    let mut slopes = weights.pop().unwrap_or_default();
    if slopes.contains(&0) {
        return Ok(None);
    }
    modulus.invert_all(&mut slopes);
    weights.iter_mut().for_each(|weights| vector::mul(modulus, weights, &slopes));
    Ok(Some(weights))
}

/// The monic polynomial with the given roots.
pub(crate) fn vanishing_at(modulus: &Modulus, roots: &[u64]) -> Vec<u64> {
    if roots.len() > 6 {
        let (left, right) = roots.split_at(roots.len() / 2);
        return modulus.convolve(&vanishing_at(modulus, left), &vanishing_at(modulus, right));
    }
    let mut poly = vec![1; roots.len() + 1];
    for (degree, &root) in roots.iter().enumerate() {
        for i in (0..=degree).rev() {
            poly[i] = modulus.sub(if i > 0 { poly[i - 1] } else { 0 }, modulus.mul(poly[i], root));
        }
    }
    poly
}

/// Each polynomial, as long as there are nodes, at every node.
fn evaluate_all(modulus: &Modulus, polys: &[Vec<u64>], nodes: &[u64], control: &Control) -> Result<Vec<Vec<u64>>> {
    const BAND: usize = 32;
    let count = nodes.len();
    let (mut values, mut power, mut rows) = (vec![vec![0; count]; polys.len()], vec![1; count], Vec::new());
    for start in (0..count).step_by(BAND) {
        control.check()?;
        let band = start..count.min(start + BAND);
        rows.clear();
        for _ in band.clone() {
            rows.extend_from_slice(&power);
            vector::mul(modulus, &mut power, nodes);
        }
        values.iter_mut().zip(polys).for_each(|(values, poly)| modulus.add_rows(values, &rows, &poly[band.clone()]));
    }
    Ok(values)
}
