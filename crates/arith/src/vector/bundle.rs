//! Arithmetic modulo eight primes at once, one to a lane.

use super::sums::{Layout, Sums, always, run};
use super::{Backend, LANES, Lanes, MAX_PRODUCTS, Modulus, portable};
#[cfg(target_arch = "x86_64")]
use super::{avx2, ifma};
use crate::control::poll_after;

/// A residue for each prime, in one line of the cache.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(C, align(64))]
pub struct Residues(pub [u64; LANES]);

fn words(cells: &[Residues]) -> &[u64] {
    // SAFETY: a cell is just its words, without padding.
    unsafe { std::slice::from_raw_parts(cells.as_ptr().cast(), cells.len() * LANES) }
}

fn words_mut(cells: &mut [Residues]) -> &mut [u64] {
    // SAFETY: likewise.
    unsafe { std::slice::from_raw_parts_mut(cells.as_mut_ptr().cast(), cells.len() * LANES) }
}

/// The primes need not differ.
#[derive(Clone)]
pub struct Bundle(pub [Modulus; LANES]);

/// Declares methods that run the kernel of the same name on each part of the lanes.
macro_rules! on_all_lanes {
    ($($(#[$doc:meta])* fn $name:ident($($arg:ident: $kind:ty),*);)*) => {$(
        $(#[$doc])*
        pub fn $name(&self, $($arg: $kind),*) {
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            fn with_avx2(bundle: &Bundle, $($arg: $kind),*) {
                for (part, primes) in bundle.0.as_chunks().0.iter().enumerate() {
                    $name(avx2::Avx2::of_each(primes.each_ref()), bundle, 4 * part, $($arg),*);
                }
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512dq,avx512ifma,bmi2")]
            fn with_ifma(bundle: &Bundle, $($arg: $kind),*) {
                $name(ifma::Ifma::of_each(bundle.0.each_ref()), bundle, 0, $($arg),*);
            }
            match Backend::best() {
                Backend::Portable => {
                    for (lane, prime) in self.0.iter().enumerate() {
                        $name(portable::Portable(prime), self, lane, $($arg),*);
                    }
                }
                // SAFETY: the processor has the features of the backend that `best` returns.
                #[cfg(target_arch = "x86_64")]
                Backend::Avx2 => unsafe { with_avx2(self, $($arg),*) },
                // SAFETY: likewise.
                #[cfg(target_arch = "x86_64")]
                Backend::Ifma => unsafe { with_ifma(self, $($arg),*) },
            }
        }
    )*};
}

impl Bundle {
    /// How many cells of a slot one pass over a program serves.
    pub const WIDTH: usize = 4;

    on_all_lanes! {
        /// Runs a program on slots of `width` cells, which is at most [`Self::WIDTH`].
        fn add_sums(values: &mut [Residues], width: usize, sums: &Sums, weights: &[Residues]);
        /// Multiplies the later columns by minus the inverse of the first `height`, which are spoilt. No rows are
        /// swapped, so a lane fails where a leading minor vanishes.
        fn solve(columns: &mut [Residues], height: usize, has_failed: &mut [bool; LANES]);
    }
}

#[inline(always)]
fn add_sums<L: Lanes>(
    lanes: L,
    _: &Bundle,
    first: usize,
    values: &mut [Residues],
    width: usize,
    sums: &Sums,
    weights: &[Residues],
) {
    let (values, weights) = (words_mut(values), &words(weights)[first..]);
    let layout = Layout { slot: width * LANES, first, step: LANES };
    let weight = always(
        #[inline(always)]
        |place| lanes.load(&weights[place as usize * LANES..][..L::WIDTH]),
    );
    match width {
        1 => run::<L, 1>(lanes, values, layout, sums, weight),
        2 => run::<L, 2>(lanes, values, layout, sums, weight),
        3 => run::<L, 3>(lanes, values, layout, sums, weight),
        _ => run::<L, 4>(lanes, values, layout, sums, weight),
    }
}

/// In each of `N` columns, the entry of `row` less the product of `weights` and the entries from `start` on.
#[inline(always)]
fn less_products<L: Lanes, const N: usize>(
    lanes: L,
    first: usize,
    columns: &[Residues],
    [row, start]: [usize; 2],
    weights: &[Residues],
) -> [L::Vector; N] {
    let (height, mut entries) = (columns.len() / N, [lanes.splat(0); N]);
    for (i, entry) in entries.iter_mut().enumerate() {
        *entry = lanes.load(&columns[i * height + row].0[first..][..L::WIDTH]);
    }
    for (stretch, weights) in weights.chunks(MAX_PRODUCTS).enumerate() {
        let mut totals = [lanes.empty_sum(); N];
        for (j, weight) in weights.iter().enumerate() {
            let weight = lanes.load(&weight.0[first..][..L::WIDTH]);
            for (i, total) in totals.iter_mut().enumerate() {
                let entry = &columns[i * height + start + stretch * MAX_PRODUCTS + j];
                *total = lanes.add_product(*total, lanes.load(&entry.0[first..][..L::WIDTH]), weight);
            }
        }
        for (entry, &total) in entries.iter_mut().zip(&totals) {
            *entry = lanes.sub(*entry, lanes.reduce(total));
        }
    }
    entries
}

/// By Doolittle's decomposition. The square comes to hold both triangles by rows, and the inverses of the pivots.
#[inline(always)]
fn solve<L: Lanes>(
    lanes: L,
    bundle: &Bundle,
    first: usize,
    columns: &mut [Residues],
    height: usize,
    has_failed: &mut [bool; LANES],
) {
    let ((square, others), part) = (columns.split_at_mut(height * height), first..first + L::WIDTH);
    let mut triangles = vec![Residues::default(); height * height];
    for (done, column) in square.chunks_mut(height).enumerate() {
        poll_after(height * done);
        for row in 0..height {
            let [entry] = less_products(lanes, first, column, [row, 0], &triangles[row * height..][..row.min(done)]);
            lanes.store(&mut column[row].0[part.clone()], entry);
        }
        for lane in part.clone() {
            let pivot = &mut column[done].0[lane];
            has_failed[lane] |= *pivot == 0;
            *pivot = bundle.0[lane].inverse((*pivot).max(1));
        }
        let inverse = lanes.multiplier(lanes.load(&column[done].0[part.clone()]));
        for (row, entry) in column.iter().enumerate() {
            let entry = lanes.load(&entry.0[part.clone()]);
            let entry = if row > done { lanes.mul(entry, inverse) } else { entry };
            lanes.store(&mut triangles[row * height + done].0[part.clone()], entry);
        }
    }
    let (blocks, rest) = others.split_at_mut(others.len() / (4 * height) * (4 * height));
    for block in blocks.chunks_mut(4 * height) {
        substitute::<L, 4>(lanes, first, block, &triangles);
    }
    for column in rest.chunks_mut(height) {
        substitute::<L, 1>(lanes, first, column, &triangles);
    }
}

#[inline(always)]
fn substitute<L: Lanes, const N: usize>(lanes: L, first: usize, columns: &mut [Residues], triangles: &[Residues]) {
    let (height, part) = (columns.len() / N, first..first + L::WIDTH);
    poll_after(triangles.len());
    for cell in columns.iter_mut() {
        let entry = lanes.sub(lanes.splat(0), lanes.load(&cell.0[part.clone()]));
        lanes.store(&mut cell.0[part.clone()], entry);
    }
    for row in 1..height {
        let entries = less_products::<L, N>(lanes, first, columns, [row, 0], &triangles[row * height..][..row]);
        for (i, &entry) in entries.iter().enumerate() {
            lanes.store(&mut columns[i * height + row].0[part.clone()], entry);
        }
    }
    for row in (0..height).rev() {
        let weights = &triangles[row * height..][row..height];
        let inverse = lanes.multiplier(lanes.load(&weights[0].0[part.clone()]));
        let entries = less_products::<L, N>(lanes, first, columns, [row, row + 1], &weights[1..]);
        for (i, &entry) in entries.iter().enumerate() {
            lanes.store(&mut columns[i * height + row].0[part.clone()], lanes.mul(entry, inverse));
        }
    }
}
