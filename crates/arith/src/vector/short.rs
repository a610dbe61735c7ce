//! Weighted sums modulo a number below 2^31, where AVX2 multiplies exactly and four products fit in a word.

use std::arch::x86_64::*;

use super::avx2::Avx2;
use super::{Backend, Lanes, MAX_PRODUCTS};
use crate::Modulus;
use crate::control::poll_after;

/// So many residues of a target are summed at once.
const BLOCK: usize = 16;
const VECTORS: usize = BLOCK / 4;

pub(super) fn serves(modulus: &Modulus) -> bool {
    modulus.value() < 1 << 31 && Backend::best() == Backend::Avx2
}

/// [`super::add_rows`] on as much of the target as these kernels serve. Says how much that was.
pub fn add_rows(modulus: &Modulus, target: &mut [u64], rows: &[u64], stride: usize, weights: &[u64]) -> usize {
    let len = if weights.len() >= 4 && serves(modulus) { target.len() / BLOCK * BLOCK } else { 0 };
    if len > 0 {
        // SAFETY: likewise.
        unsafe { add_blocks(modulus, &mut target[..len], rows, stride, weights) };
    }
    len
}

/// [`super::convolve`], where these kernels serve.
pub fn convolve(modulus: &Modulus, short: &[u64], long: &[u64]) -> Option<Vec<u64>> {
    // SAFETY: likewise.
    (short.len() >= 4 && serves(modulus)).then(|| unsafe { product(modulus, short, long) })
}

/// Each window of the long operand, between zeros, is a row.
#[target_feature(enable = "avx2,fma")]
fn product(modulus: &Modulus, short: &[u64], long: &[u64]) -> Vec<u64> {
    let (lanes, len, zeros) = (Avx2::new(modulus), short.len() + long.len() - 1, [0; BLOCK]);
    let (shift, padded, mut product) =
        (lanes.splat(modulus.reduce(1 << 32)), [&zeros, long, &zeros].concat(), vec![0; len.next_multiple_of(BLOCK)]);
    for (start, target) in (0usize..).step_by(BLOCK).zip(product.chunks_exact_mut(BLOCK)) {
        let powers = (start + 1).saturating_sub(long.len())..short.len().min(start + BLOCK);
        for (first, weights) in powers.clone().step_by(MAX_PRODUCTS).zip(short[powers].chunks(MAX_PRODUCTS)) {
            Totals::of(&padded, weights.len(), |j| (BLOCK + start - first - j, weights[j] as u32))
                .add_to(lanes, shift, target);
        }
    }
    product.truncate(len);
    product
}

/// The sums of words, which wrap around, and of their upper halves.
struct Totals([[__m256i; 2]; VECTORS]);

impl Totals {
    /// `term` gives the start of each source among the values, and its weight.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn of(values: &[u64], count: usize, term: impl Fn(usize) -> (usize, u32)) -> Self {
        let mut totals = [[_mm256_setzero_si256(); 2]; VECTORS];
        let add_product = |sums: &mut [__m256i; VECTORS], (start, weight): (usize, u32)| {
            let (source, weight) = (&values[start..start + BLOCK], _mm256_set1_epi32(weight as i32));
            for (i, sum) in sums.iter_mut().enumerate() {
                // SAFETY: the source has four words for each sum.
                *sum = _mm256_add_epi64(
                    *sum,
                    _mm256_mul_epu32(weight, unsafe { _mm256_loadu_si256(source.as_ptr().add(4 * i).cast()) }),
                );
            }
        };
        let mut flush = |sums: [__m256i; VECTORS]| {
            for ([whole, upper], sum) in totals.iter_mut().zip(sums) {
                (*whole, *upper) =
                    (_mm256_add_epi64(*whole, sum), _mm256_add_epi64(*upper, _mm256_srli_epi64::<32>(sum)));
            }
        };
        for group in 0..count / 4 {
            let mut sums = [_mm256_setzero_si256(); VECTORS];
            for j in 0..4 {
                add_product(&mut sums, term(4 * group + j));
            }
            flush(sums);
        }
        let mut sums = [_mm256_setzero_si256(); VECTORS];
        for j in count / 4 * 4..count {
            add_product(&mut sums, term(j));
        }
        flush(sums);
        Self(totals)
    }

    /// `shift` is 2^32 as a residue.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn add_to(self, lanes: Avx2, shift: __m256d, target: &mut [u64]) {
        for (target, [whole, upper]) in target[..BLOCK].chunks_exact_mut(4).zip(self.0) {
            let lower = lanes.to_doubles(_mm256_sub_epi64(whole, _mm256_slli_epi64::<32>(upper)));
            lanes
                .store(target, lanes.mul_add(lanes.to_doubles(upper), shift, _mm256_add_pd(lower, lanes.load(target))));
        }
    }
}

#[target_feature(enable = "avx2,fma")]
fn add_blocks(modulus: &Modulus, target: &mut [u64], rows: &[u64], stride: usize, weights: &[u64]) {
    let (lanes, band) = (Avx2::new(modulus), if stride > 256 { 32 } else { MAX_PRODUCTS });
    let shift = lanes.splat(modulus.reduce(1 << 32));
    for (first, weights) in (0..).step_by(band * stride).zip(weights.chunks(band)) {
        poll_after(target.len());
        for (start, target) in (first..).step_by(BLOCK).zip(target.chunks_exact_mut(BLOCK)) {
            Totals::of(rows, weights.len(), |j| (start + j * stride, weights[j] as u32)).add_to(lanes, shift, target);
        }
    }
}
