//! Transposed Vandermonde systems, in quadratic time and linear space.

use crate::Field;
use crate::control::{Control, Result};

/// For each sequence `v`, the weights `w` with `v[j] = sum of w[i] * nodes[i]^j`.
///
/// Gives nothing if two nodes are equal, or if a sequence has a value to spare and it does not fit.
pub fn solve_vandermonde<F: Field>(
    field: &F,
    nodes: &[F::Element],
    sequences: &[&[F::Element]],
    control: &Control,
) -> Result<Option<Vec<Vec<F::Element>>>> {
    let (master, count) = (vanishing_at(field, nodes), nodes.len());
    if sequences.iter().any(|values| values.len() > count && !field.is_zero(&field.dot(&master, &values[..=count]))) {
        return Ok(None);
    }
    if count <= 1 {
        return Ok(Some(sequences.iter().map(|values| values[..count].to_vec()).collect()));
    }
    // The weights are the residues of the generating function: a numerator over the master's derivative.
    let numerator = |values: &&[F::Element]| {
        let reversed: Vec<F::Element> = values[..count].iter().rev().cloned().collect();
        field.convolve(&master, &reversed).split_off(count)
    };
    let mut polys: Vec<Vec<F::Element>> = sequences.iter().map(numerator).collect();
    polys.push((1..=count).map(|i| field.mul(&master[i], &field.element(&i.into()))).collect());
    let mut weights = evaluate_all(field, &polys, nodes, control)?;
    let mut slopes = weights.pop().unwrap_or_default();
    if slopes.contains(&F::Element::default()) {
        return Ok(None);
    }
    field.invert_all(&mut slopes);
    weights.iter_mut().for_each(|weights| field.mul_all(weights, &slopes));
    Ok(Some(weights))
}

/// The monic polynomial with the given roots.
pub fn vanishing_at<F: Field>(field: &F, roots: &[F::Element]) -> Vec<F::Element> {
    if roots.len() > 6 {
        let (left, right) = roots.split_at(roots.len() / 2);
        return field.convolve(&vanishing_at(field, left), &vanishing_at(field, right));
    }
    let mut poly = vec![field.one(); roots.len() + 1];
    for (degree, root) in roots.iter().enumerate() {
        for i in (0..=degree).rev() {
            let lower = if i > 0 { poly[i - 1].clone() } else { F::Element::default() };
            poly[i] = field.sub(&lower, &field.mul(&poly[i], root));
        }
    }
    poly
}

/// Each polynomial, as long as there are nodes, at every node.
fn evaluate_all<F: Field>(
    field: &F,
    polys: &[Vec<F::Element>],
    nodes: &[F::Element],
    control: &Control,
) -> Result<Vec<Vec<F::Element>>> {
    const BAND: usize = 32;
    let count = nodes.len();
    let (mut values, mut power, mut rows) =
        (vec![vec![F::Element::default(); count]; polys.len()], vec![field.one(); count], Vec::new());
    for start in (0..count).step_by(BAND) {
        control.check()?;
        let band = start..count.min(start + BAND);
        rows.clear();
        for _ in band.clone() {
            rows.extend_from_slice(&power);
            field.mul_all(&mut power, nodes);
        }
        values.iter_mut().zip(polys).for_each(|(values, poly)| field.add_rows(values, &rows, &poly[band.clone()]));
    }
    Ok(values)
}
