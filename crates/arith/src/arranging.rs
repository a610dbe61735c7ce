//! Stable sorting that is compiled once. The standard sort is compiled anew for each comparison, which is worth its
//! build time only where many items are sorted.

use std::cmp::Ordering;

use crate::control::poll_often;

/// For each place in turn, the place to swap it with.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..len).all(|place| compare(place - 1, place).is_le()) {
        return Vec::new();
    }
    let mut sources = Vec::from_iter(0..len);
    sources.sort_by(|&a, &b| {
        poll_often();
        compare(a, b)
    });
    for place in 0..len {
        // An item that stood before this place has been swapped away since.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

pub trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Each key is worked out once.
    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn arrange(&mut self)
    where
        T: Ord,
    {
        self.arrange_by(T::cmp);
    }
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
        swaps.into_iter().enumerate().for_each(|(a, b)| self.swap(a, b));
    }

    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys = Vec::from_iter(self.iter().map(key));
            swaps(keys.len(), &|a, b| keys[a].cmp(&keys[b])).into_iter().enumerate().for_each(|(a, b)| self.swap(a, b));
        }
    }
}

pub trait Arranged: Iterator + Sized {
    fn arranged(self) -> std::vec::IntoIter<Self::Item>
    where
        Self::Item: Ord,
    {
        let mut items = Vec::from_iter(self);
        items.arrange();
        items.into_iter()
    }

    fn arranged_by_key<K: Ord>(self, key: impl FnMut(&Self::Item) -> K) -> std::vec::IntoIter<Self::Item> {
        let mut items = Vec::from_iter(self);
        items.arrange_by_key(key);
        items.into_iter()
    }
}

impl<I: Iterator> Arranged for I {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in 0..200 {
            let mut items = Vec::from_iter((0..len).map(|place| (rng.u8(..9), place)));
            let (mut compared, keyed) =
                (items.clone(), Vec::from_iter(items.iter().copied().arranged_by_key(|item| item.0)));
            compared.arrange_by(|a, b| a.0.cmp(&b.0));
            items.sort_by_key(|item| item.0);
            assert!(compared == items && keyed == items);
        }
    }
}
