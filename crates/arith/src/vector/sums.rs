//! Sparse elimination as a straight-line program, run on many vectors at once.

use std::ops::Range;

use super::{Lanes, Modulus};

/// Slots that each gain, in turn, a weighted sum of other slots. Slots and weights are named by their places, so one
/// program serves every field.
#[derive(Default)]
pub struct Sums {
    /// A target, and how many of the terms it gains: at most [`Self::MOST_TERMS`].
    pub runs: Vec<[u32; 2]>,
    /// A source and a weight.
    pub terms: Vec<[u32; 2]>,
    /// Whether a term holds the residue of its weight and not its place, which spares a third of the memory traffic.
    /// Only where [`Field::as_short`](crate::Field::as_short) allows it.
    pub holds_residues: bool,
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

/// A whole program with its input.
pub struct Run<'a, E> {
    pub program: &'a [Sums],
    pub weights: &'a [E],
    /// How many elements a slot has: [`LANES`](super::LANES), or twice as many.
    pub width: usize,
    /// The first slots. The others begin as zero.
    pub start: Vec<E>,
    /// The last slots, which are the result.
    pub results: Range<usize>,
}

/// Where `N` vectors of each slot are.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub slot: usize,
    pub first: usize,
    pub step: usize,
}

/// Only a closure that is an argument may have an attribute.
pub(super) fn always<V>(weight: impl Fn(u32) -> V + Copy) -> impl Fn(u32) -> V + Copy {
    weight
}

/// `weight` gives the vector that a term names.
#[inline(always)]
pub(super) fn run<L: Lanes, const N: usize>(
    lanes: L,
    values: &mut [u64],
    layout: Layout,
    sums: &Sums,
    weight: impl Fn(u32) -> L::Vector,
) {
    let span = (N - 1) * layout.step + L::WIDTH;
    for (target, terms) in sums.iter() {
        let mut totals = [lanes.empty_sum(); N];
        for &[source, name] in terms {
            let weight = weight(name);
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
    let weight = always(
        #[inline(always)]
        |place| lanes.splat(weights[place as usize]),
    );
    let mut layout = Layout { slot: width, first: 0, step: L::WIDTH };
    while layout.first < width {
        let vectors = 1 << ((width - layout.first) / L::WIDTH).clamp(1, 4).ilog2();
        match vectors {
            1 => run::<L, 1>(lanes, values, layout, sums, weight),
            2 => run::<L, 2>(lanes, values, layout, sums, weight),
            _ => run::<L, 4>(lanes, values, layout, sums, weight),
        }
        layout.first += vectors * L::WIDTH;
    }
}
