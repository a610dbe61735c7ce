//! The characteristic polynomial over a field, by way of a Hessenberg form.

use crate::Field;
use crate::control::{Control, Result};

/// `det(x - A)`, from the constant term up. `apply` multiplies a vector by `A` or by its transpose.
///
/// Each new vector of the basis is the image of the one before, less what the earlier ones account for. In that basis
/// the matrix has zeros below its subdiagonal, and the determinants of its leading parts obey a recurrence.
pub fn characteristic_polynomial<F: Field>(
    field: &F,
    size: usize,
    apply: impl Fn(&[F::Element]) -> Vec<F::Element>,
    control: &Control,
) -> Result<Vec<F::Element>> {
    let zero = F::Element::default;
    // Each vector has a 1 at its pivot, where all later ones have a 0. `at_pivots[j]` is what the earlier ones have there.
    let (mut basis, mut pivots, mut at_pivots) = (Vec::with_capacity(size * size), Vec::new(), Vec::<Vec<_>>::new());
    // For each earlier vector, the product of the subdiagonal from there on.
    let (mut chain, mut minors, mut next) = (Vec::new(), vec![zero(); (size + 1) * (size + 1)], vec![zero(); size]);
    minors[0] = field.one();
    for count in 0..size {
        control.check()?;
        let found = next.iter().position(|entry| !field.is_zero(entry));
        let pivot = found.or_else(|| (0..size).find(|place| !pivots.contains(place))).expect("the basis is not full");
        field.scale(&mut chain, &next[pivot]);
        chain.push(field.one());
        match found.map(|pivot| field.inverse(&next[pivot])) {
            Some(inverse) => field.scale(&mut next, &inverse),
            None => next[pivot] = field.one(),
        }
        at_pivots.push(basis.iter().skip(pivot).step_by(size).cloned().collect());
        pivots.push(pivot);
        basis.extend_from_slice(&next);
        next = apply(&next);
        let mut negated: Vec<F::Element> = Vec::with_capacity(count + 1);
        for (&pivot, earlier) in pivots.iter().zip(&at_pivots) {
            negated.push(field.neg(&field.add(&next[pivot], &field.dot(&negated, earlier))));
        }
        field.add_rows(&mut next, &basis, &negated);
        field.mul_all(&mut negated, &chain);
        let (known, rest) = minors.split_at_mut((count + 1) * (size + 1));
        rest[1..=count + 1].clone_from_slice(&known[count * (size + 1)..][..=count]);
        field.add_spaced_rows(&mut rest[..=count], known, size + 1, &negated);
    }
    Ok(minors.split_off(size * (size + 1)))
}
