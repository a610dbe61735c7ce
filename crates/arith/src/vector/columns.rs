//! Sums of multiples of rows of half words, without any carry or reduction.

/// The length of a row.
pub const COLUMNS: usize = 32;

/// The sum of each factor times its row. A row starts every `stride` limbs, and all values are below 2^32.
pub fn weighted_rows(factors: &[u64], limbs: &[u64], stride: usize) -> [u64; COLUMNS] {
    #[cfg(target_arch = "x86_64")]
    if super::Backend::best() != super::Backend::Portable {
        // SAFETY: every wider backend has AVX2.
        return unsafe { with_avx2(factors, limbs, stride) };
    }
    let mut sums = [0; COLUMNS];
    for (i, factor) in factors.iter().enumerate() {
        sums.iter_mut().zip(&limbs[i * stride..][..COLUMNS]).for_each(|(sum, limb)| *sum += factor * limb);
    }
    sums
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2(factors: &[u64], limbs: &[u64], stride: usize) -> [u64; COLUMNS] {
    use std::arch::x86_64::*;
    let mut sums = [_mm256_setzero_si256(); COLUMNS / 4];
    for (i, &factor) in factors.iter().enumerate() {
        let (factor, row) = (_mm256_set1_epi64x(factor as i64), &limbs[i * stride..][..COLUMNS]);
        for (lane, sum) in sums.iter_mut().enumerate() {
            // SAFETY: the row has four limbs for each sum.
            let limbs = unsafe { _mm256_loadu_si256(row[4 * lane..].as_ptr().cast()) };
            *sum = _mm256_add_epi64(*sum, _mm256_mul_epu32(factor, limbs));
        }
    }
    // SAFETY: both are just so many words.
    unsafe { std::mem::transmute(sums) }
}
