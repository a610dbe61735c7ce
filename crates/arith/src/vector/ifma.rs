//! Eight lanes on AVX-512's 52-bit integer multiplier, with Shoup's reduction.
//!
//! SAFETY, for every block here: an `Ifma` can be made only where its instructions are enabled, and
//! each access to memory is masked to the slice that it was given.

use std::arch::x86_64::*;

use super::{Lanes, Modulus};

pub(super) fn is_supported() -> bool {
    is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512ifma")
        && is_x86_feature_detected!("bmi2")
}

const LIMB: u64 = (1 << 52) - 1;

#[derive(Clone, Copy)]
pub(super) struct Ifma {
    modulus: __m512i,
    reciprocal: __m512d,
    /// The weights of three limbs, as multipliers.
    weights: [(__m512i, __m512i); 3],
}

impl Ifma {
    #[inline]
    #[target_feature(enable = "avx512f,avx512dq,avx512ifma,bmi2")]
    pub fn new(modulus: &Modulus) -> Self {
        Self::of_each([modulus; 8])
    }

    /// A modulus for each lane. The caller has enabled the instructions.
    #[inline(always)]
    pub fn of_each(moduli: [&Modulus; 8]) -> Self {
        let mut rows = [[0; 8]; 8];
        for (lane, modulus) in moduli.into_iter().enumerate() {
            (rows[0][lane], rows[1][lane]) = (modulus.value(), modulus.scaled_reciprocal.to_bits());
            for (row, &word) in rows[2..].iter_mut().zip(modulus.limb_weights.as_flattened()) {
                row[lane] = word;
            }
        }
        let [modulus, reciprocal, a, b, c, d, e, f]: [__m512i; 8] = unsafe { std::mem::transmute(rows) };
        Self { modulus, reciprocal: unsafe { _mm512_castsi512_pd(reciprocal) }, weights: [(a, b), (c, d), (e, f)] }
    }

    #[inline(always)]
    fn reduce_once(self, below_twice: __m512i) -> __m512i {
        unsafe { _mm512_min_epu64(below_twice, _mm512_sub_epi64(below_twice, self.modulus)) }
    }

    #[inline(always)]
    fn pick(self, a: __m512i, b: __m512i, lanes: [u64; 8]) -> __m512i {
        unsafe { _mm512_permutex2var_epi64(a, self.load(&lanes), b) }
    }
}

impl Lanes for Ifma {
    const WIDTH: usize = 8;
    type Vector = __m512i;
    /// A residue `b`, and `b * 2^52 / modulus` too small by less than 4.
    type Multiplier = (__m512i, __m512i);
    /// The sums of the low and of the high 52 bits.
    type Sum = (__m512i, __m512i);

    #[inline(always)]
    fn load(self, source: &[u64]) -> __m512i {
        match source.len() {
            8.. => unsafe { _mm512_loadu_epi64(source.as_ptr().cast()) },
            len => unsafe { _mm512_maskz_loadu_epi64((1 << len) - 1, source.as_ptr().cast()) },
        }
    }

    #[inline(always)]
    fn store(self, target: &mut [u64], vector: __m512i) {
        match target.len() {
            8.. => unsafe { _mm512_storeu_epi64(target.as_mut_ptr().cast(), vector) },
            len => unsafe { _mm512_mask_storeu_epi64(target.as_mut_ptr().cast(), (1 << len) - 1, vector) },
        }
    }

    #[inline(always)]
    fn splat(self, residue: u64) -> __m512i {
        unsafe { _mm512_set1_epi64(residue as i64) }
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        self.reduce_once(unsafe { _mm512_add_epi64(a, b) })
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        unsafe {
            let difference = _mm512_sub_epi64(a, b);
            _mm512_min_epu64(difference, _mm512_add_epi64(difference, self.modulus))
        }
    }

    #[inline(always)]
    fn multiplier(self, vector: __m512i) -> Self::Multiplier {
        const DOWN: i32 = _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC;
        unsafe {
            (vector, _mm512_cvttpd_epu64(_mm512_mul_round_pd::<DOWN>(_mm512_cvtepu64_pd(vector), self.reciprocal)))
        }
    }

    #[inline(always)]
    fn mul(self, a: __m512i, (b, scaled): Self::Multiplier) -> __m512i {
        unsafe {
            let quotient = _mm512_madd52hi_epu64(self.splat(0), a, scaled);
            let product = _mm512_madd52lo_epu64(self.splat(0), a, b);
            let remainder = _mm512_madd52lo_epu64(product, quotient, _mm512_sub_epi64(self.splat(0), self.modulus));
            self.reduce_once(_mm512_and_si512(remainder, self.splat(LIMB)))
        }
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        (self.splat(0), self.splat(0))
    }

    #[inline(always)]
    fn add_product(self, (low, high): Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        unsafe { (_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)) }
    }

    #[inline(always)]
    fn reduce(self, (low, high): Self::Sum) -> __m512i {
        // The multiplier reads only 52 bits of each limb, so the carries need no masking off.
        let middle = unsafe { _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low)) };
        let top = unsafe { _mm512_srli_epi64::<52>(middle) };
        self.add(
            self.add(self.mul(low, self.weights[0]), self.mul(middle, self.weights[1])),
            self.mul(top, self.weights[2]),
        )
    }

    #[inline(always)]
    fn total(self, vector: __m512i) -> u64 {
        unsafe { _mm512_reduce_add_epi64(vector) as u64 }
    }

    #[inline(always)]
    fn repeat(self, pattern: &[u64]) -> __m512i {
        match pattern.len() {
            2 => unsafe { _mm512_broadcast_i64x2(_mm_loadu_si128(pattern.as_ptr().cast())) },
            4 => unsafe { _mm512_broadcast_i64x4(_mm256_loadu_si256(pattern.as_ptr().cast())) },
            _ => self.load(pattern),
        }
    }

    #[inline(always)]
    fn zip(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        (self.pick(a, b, [0, 8, 1, 9, 2, 10, 3, 11]), self.pick(a, b, [4, 12, 5, 13, 6, 14, 7, 15]))
    }

    #[inline(always)]
    fn unzip(self, a: __m512i, b: __m512i) -> (__m512i, __m512i) {
        (self.pick(a, b, [0, 2, 4, 6, 8, 10, 12, 14]), self.pick(a, b, [1, 3, 5, 7, 9, 11, 13, 15]))
    }
}
