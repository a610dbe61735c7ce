//! Sparse elimination as a straight-line program, run on many vectors at once.

use super::{Lanes, Modulus};

/// Slots that each gain, in turn, a weighted sum of other slots. Slots and weights are named by their places, so one
/// program serves every field.
#[derive(Default)]
pub struct Sums {
    /// A target, and how many of the terms it gains: at most [`Self::MOST_TERMS`].
    pub runs: Vec<[u32; 2]>,
    /// A source and a weight.
    pub terms: Vec<[u32; 2]>,
}

impl Sums {
    pub const MOST_TERMS: usize = 1024;

    /// Each target with its terms.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = (usize, &[[u32; 2]])> {
        let mut rest = &self.terms[..];
        self.runs.iter().map(move |&[target, count]| {
            let terms;
            (terms, rest) = rest.split_at(count as usize);
            (target as usize, terms)
        })
    }
}

/// Where `N` vectors of each slot are.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub slot: usize,
    pub first: usize,
    pub step: usize,
}

/// With `IS_SHARED`, a weight is one residue for all lanes. Otherwise it is a row of eight, from `weights` on.
#[inline(always)]
pub(super) fn run<L: Lanes, const N: usize, const IS_SHARED: bool>(
    lanes: L,
    values: &mut [u64],
    layout: Layout,
    sums: &Sums,
    weights: &[u64],
) {
    let span = (N - 1) * layout.step + L::WIDTH;
    for (target, terms) in sums.iter() {
        let mut totals = [lanes.empty_sum(); N];
        for &[source, weight] in terms {
            let weight = match IS_SHARED {
                true => lanes.splat(weights[weight as usize]),
                false => lanes.load(&weights[weight as usize * super::LANES..][..L::WIDTH]),
            };
            let source = &values[source as usize * layout.slot + layout.first..][..span];
            for (i, total) in totals.iter_mut().enumerate() {
                *total = lanes.add_product(*total, lanes.load(&source[i * layout.step..][..L::WIDTH]), weight);
            }
        }
        let target = &mut values[target * layout.slot + layout.first..][..span];
        for (i, &total) in totals.iter().enumerate() {
            let target = &mut target[i * layout.step..][..L::WIDTH];
            lanes.store(target, lanes.add(lanes.load(target), lanes.reduce(total)));
        }
    }
}

#[inline(always)]
pub(super) fn add_sums<L: Lanes>(
    lanes: L,
    _: &Modulus,
    values: &mut [u64],
    width: usize,
    sums: &Sums,
    weights: &[u64],
) {
    let mut layout = Layout { slot: width, first: 0, step: L::WIDTH };
    while layout.first < width {
        let vectors = ((width - layout.first) / L::WIDTH).min(4);
        match vectors {
            1 => run::<L, 1, true>(lanes, values, layout, sums, weights),
            2 => run::<L, 2, true>(lanes, values, layout, sums, weights),
            3 => run::<L, 3, true>(lanes, values, layout, sums, weights),
            _ => run::<L, 4, true>(lanes, values, layout, sums, weights),
        }
        layout.first += vectors.max(1) * L::WIDTH;
    }
}
