//! Listing arrangements and partitions, one at a time.

/// Rearranges the items to come next in lexicographic order, and says whether there was a next.
pub fn next_permutation<T: Ord>(items: &mut [T]) -> bool {
    let Some(pivot) = items.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    let successor = items.iter().rposition(|item| *item > items[pivot]).unwrap_or(pivot);
    items.swap(pivot, successor);
    items[pivot + 1..].reverse();
    true
}

/// The partitions of `n` into at most `most` parts, each with its greatest part first.
pub fn partitions(n: usize, most: usize) -> impl Iterator<Item = Vec<usize>> {
    let first = (n == 0 || most > 0).then(|| Vec::from_iter((n > 0).then_some(n)));
    std::iter::successors(first, move |parts| {
        let (mut parts, mut freed) = (parts.clone(), 0);
        while let Some(part) = parts.pop() {
            freed += part;
            if part > 1 && freed.div_ceil(part - 1) <= most - parts.len() {
                parts.extend(std::iter::repeat_n(part - 1, freed / (part - 1)));
                parts.extend(Some(freed % (part - 1)).filter(|&rest| rest > 0));
                return Some(parts);
            }
        }
        None
    })
}

/// The ways to put `n` items into at most `most` classes, as the class of each. Classes count up as they first appear.
pub fn classifications(n: usize, most: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors((n == 0 || most > 0).then(|| vec![0; n]), move |classes| {
        let can_grow = |&i: &usize| classes[i] + 1 < most && classes[..i].iter().any(|&class| class >= classes[i]);
        let place = (0..n).rfind(can_grow)?;
        Some([&classes[..place], &[classes[place] + 1], &vec![0; n - place - 1]].concat())
    })
}
