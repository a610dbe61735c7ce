//! The search over subsets of lifted factors, for when they are few or a paper prescribes it.

use hensel_arith::control::{Control, Result};
use itertools::Itertools;

/// Offers subsets of `0..count` by growing size, each with the others that remain. One that is accepted is removed.
///
/// Returns the accepted subsets and, last, what remains. Each is minimal, since its own subsets were offered first.
pub(super) fn search(
    count: usize,
    mut accept: impl FnMut(&[usize], &[usize]) -> Result<bool>,
    control: &Control,
) -> Result<Vec<Vec<usize>>> {
    control.enter("trying subsets of factors");
    let (mut remaining, mut groups, mut size) = ((0..count).collect::<Vec<_>>(), Vec::new(), 1);
    'sizes: while 2 * size <= remaining.len() {
        let is_half = 2 * size == remaining.len();
        // Of two halves, it is enough to offer one.
        let first = remaining[0];
        for subset in
            remaining.clone().into_iter().combinations(size).take_while(|subset| !is_half || subset[0] == first)
        {
            control.check()?;
            let others: Vec<usize> = remaining.iter().copied().filter(|i| !subset.contains(i)).collect();
            if accept(&subset, &others)? {
                remaining = others;
                groups.push(subset);
                continue 'sizes;
            }
        }
        size += 1;
    }
    groups.push(remaining);
    Ok(groups)
}
