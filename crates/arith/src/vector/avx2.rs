//! Four lanes of doubles. A fused multiply-add recovers the bits that a product rounds away.
//!
//! SAFETY, for every block here: an `Avx2` can be made only where its instructions are enabled, and
//! each access to memory is masked to the slice that it was given.

use std::arch::x86_64::*;

use super::{Lanes, Modulus};

pub(super) fn is_supported() -> bool {
    is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
}

/// Adding this to an integer below it leaves that integer in the low bits of the double.
const OFFSET: f64 = (1u64 << 52) as f64;

/// A product that is added to this is rounded to a multiple of 2^50, and the low bits of the double count those.
const HIGH_OFFSET: f64 = (1u128 << 102) as f64;
/// What that rounding left, plus this, is in the low bits of another double. It exceeds [`OFFSET`] by 2^50.
const LOW_OFFSET: f64 = (5u64 << 50) as f64;

#[derive(Clone, Copy)]
pub(super) struct Avx2 {
    modulus: __m256d,
    reciprocal: __m256d,
    /// 2^50 and 2^100 as residues.
    weights: [__m256d; 2],
}

impl Avx2 {
    #[target_feature(enable = "avx2,fma")]
    pub fn new(modulus: &Modulus) -> Self {
        let value = modulus.value() as f64;
        let weight = modulus.reduce(1 << 50);
        let weights = [_mm256_set1_pd(weight as i64 as f64), _mm256_set1_pd(modulus.mul(weight, weight) as i64 as f64)];
        Self { modulus: _mm256_set1_pd(value), reciprocal: _mm256_set1_pd(1.0 / value), weights }
    }

    /// A modulus for each lane.
    #[target_feature(enable = "avx2,fma")]
    pub fn of_each(moduli: [&Modulus; 4]) -> Self {
        let [a, b, c, d] = [Self::new(moduli[0]), Self::new(moduli[1]), Self::new(moduli[2]), Self::new(moduli[3])];
        let mixed = |part: fn(&Self) -> &__m256d| {
            let (low, high) = (_mm256_blend_pd::<2>(*part(&a), *part(&b)), _mm256_blend_pd::<8>(*part(&c), *part(&d)));
            _mm256_blend_pd::<12>(low, high)
        };
        let weights = [mixed(|one| &one.weights[0]), mixed(|one| &one.weights[1])];
        Self { modulus: mixed(|one| &one.modulus), reciprocal: mixed(|one| &one.reciprocal), weights }
    }

    #[inline(always)]
    fn raise_negative(self, vector: __m256d) -> __m256d {
        unsafe {
            let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(vector, _mm256_setzero_pd());
            _mm256_add_pd(vector, _mm256_and_pd(negative, self.modulus))
        }
    }

    /// From integers below 2^52.
    #[inline(always)]
    pub fn to_doubles(self, words: __m256i) -> __m256d {
        unsafe {
            _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(words), _mm256_set1_pd(OFFSET)), _mm256_set1_pd(OFFSET))
        }
    }

    /// The way back.
    #[inline(always)]
    pub fn to_words(self, vector: __m256d) -> __m256i {
        unsafe {
            _mm256_castpd_si256(_mm256_xor_pd(_mm256_add_pd(vector, _mm256_set1_pd(OFFSET)), _mm256_set1_pd(OFFSET)))
        }
    }

    /// The residue of `a * b + c`, where `b` is a residue and the others are below 2^45.
    #[inline(always)]
    pub fn mul_add(self, a: __m256d, b: __m256d, c: __m256d) -> __m256d {
        unsafe {
            let (high, offset) = (_mm256_fmadd_pd(a, b, c), _mm256_set1_pd(OFFSET));
            let quotient = _mm256_sub_pd(_mm256_fmadd_pd(high, self.reciprocal, offset), offset);
            let multiple = _mm256_mul_pd(quotient, self.modulus);
            // Each part is an integer far below 2^53, so none is rounded.
            let rest =
                _mm256_sub_pd(_mm256_fmsub_pd(a, b, multiple), _mm256_fmsub_pd(quotient, self.modulus, multiple));
            self.raise_negative(_mm256_add_pd(rest, c))
        }
    }

    #[inline(always)]
    fn first_lanes(self, count: usize) -> __m256i {
        unsafe { _mm256_cmpgt_epi64(_mm256_set1_epi64x(count as i64), _mm256_setr_epi64x(0, 1, 2, 3)) }
    }
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    type Vector = __m256d;
    type Multiplier = __m256d;
    /// The sums of the bits of both those doubles, and the number of products.
    type Sum = (__m256i, __m256i, u64);
    const FEW_PRODUCTS: usize = 3;

    #[inline(always)]
    fn load(self, source: &[u64]) -> __m256d {
        unsafe {
            let bits = match source.len() {
                4.. => _mm256_loadu_pd(source.as_ptr().cast()),
                len => _mm256_maskload_pd(source.as_ptr().cast(), self.first_lanes(len)),
            };
            self.to_doubles(_mm256_castpd_si256(bits))
        }
    }

    #[inline(always)]
    fn store(self, target: &mut [u64], vector: __m256d) {
        unsafe {
            let bits = _mm256_castsi256_pd(self.to_words(vector));
            match target.len() {
                4.. => _mm256_storeu_pd(target.as_mut_ptr().cast(), bits),
                len => _mm256_maskstore_pd(target.as_mut_ptr().cast(), self.first_lanes(len), bits),
            }
        }
    }

    #[inline(always)]
    fn splat(self, residue: u64) -> __m256d {
        unsafe { _mm256_set1_pd(residue as i64 as f64) }
    }

    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        self.sub(unsafe { _mm256_add_pd(a, b) }, self.modulus)
    }

    #[inline(always)]
    fn sub(self, a: __m256d, b: __m256d) -> __m256d {
        self.raise_negative(unsafe { _mm256_sub_pd(a, b) })
    }

    #[inline(always)]
    fn multiplier(self, vector: __m256d) -> __m256d {
        vector
    }

    #[inline(always)]
    fn mul(self, a: __m256d, b: __m256d) -> __m256d {
        // Below 2^50 the quotient is off by less than one, so the remainder is within one modulus of zero.
        unsafe {
            let (high, offset) = (_mm256_mul_pd(a, b), _mm256_set1_pd(OFFSET));
            let low = _mm256_fmsub_pd(a, b, high);
            let quotient = _mm256_sub_pd(_mm256_fmadd_pd(high, self.reciprocal, offset), offset);
            self.raise_negative(_mm256_add_pd(_mm256_fnmadd_pd(quotient, self.modulus, high), low))
        }
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        unsafe { (_mm256_setzero_si256(), _mm256_setzero_si256(), 0) }
    }

    #[inline(always)]
    fn add_product(self, (highs, lows, count): Self::Sum, a: __m256d, b: __m256d) -> Self::Sum {
        unsafe {
            let high = _mm256_fmadd_pd(a, b, _mm256_set1_pd(HIGH_OFFSET));
            let low = _mm256_fmadd_pd(a, b, _mm256_sub_pd(_mm256_set1_pd(HIGH_OFFSET + LOW_OFFSET), high));
            (
                _mm256_add_epi64(highs, _mm256_castpd_si256(high)),
                _mm256_add_epi64(lows, _mm256_castpd_si256(low)),
                count + 1,
            )
        }
    }

    #[inline(always)]
    fn reduce(self, (highs, lows, count): Self::Sum) -> __m256d {
        unsafe {
            // Each low part is 2^50 too large, so that none is negative; the high parts give that back.
            let lows = _mm256_sub_epi64(lows, _mm256_set1_epi64x(count.wrapping_mul(OFFSET.to_bits()) as i64));
            let highs =
                _mm256_sub_epi64(highs, _mm256_set1_epi64x(count.wrapping_mul(HIGH_OFFSET.to_bits() + 1) as i64));
            let (highs, mask) =
                (_mm256_add_epi64(highs, _mm256_srli_epi64::<50>(lows)), _mm256_set1_epi64x((1 << 50) - 1));
            let low = self.mul(self.to_doubles(_mm256_and_si256(lows, mask)), _mm256_set1_pd(1.0));
            let middle = self.mul(self.to_doubles(_mm256_and_si256(highs, mask)), self.weights[0]);
            self.add(self.add(low, middle), self.mul(self.to_doubles(_mm256_srli_epi64::<50>(highs)), self.weights[1]))
        }
    }

    #[inline(always)]
    fn total(self, vector: __m256d) -> u64 {
        let mut lanes = [0; 4];
        self.store(&mut lanes, vector);
        lanes.iter().sum()
    }

    #[inline(always)]
    fn repeat(self, pattern: &[u64]) -> __m256d {
        if let &[a, b] = pattern { self.load(&[a, b, a, b]) } else { self.load(pattern) }
    }

    #[inline(always)]
    fn zip(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        unsafe {
            let (even, odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            (_mm256_permute2f128_pd::<0x20>(even, odd), _mm256_permute2f128_pd::<0x31>(even, odd))
        }
    }

    #[inline(always)]
    fn unzip(self, a: __m256d, b: __m256d) -> (__m256d, __m256d) {
        unsafe {
            let (even, odd) = (_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b));
            (_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd))
        }
    }
}
