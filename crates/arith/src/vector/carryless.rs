//! Products of polynomials over the field of two elements, a word of coefficients at a time.

/// A way to multiply without carries.
#[derive(Clone, Copy)]
pub struct Carryless {
    /// Only `best` sets this, after asking the processor.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    has_instruction: bool,
}

impl Carryless {
    pub fn best() -> Self {
        #[cfg(target_arch = "x86_64")]
        let has_instruction =
            super::Backend::best() != super::Backend::Portable && is_x86_feature_detected!("pclmulqdq");
        #[cfg(not(target_arch = "x86_64"))]
        let has_instruction = false;
        Self { has_instruction }
    }

    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u128 {
        #[cfg(target_arch = "x86_64")]
        if self.has_instruction {
            use std::arch::x86_64::{__m128i, _mm_cvtsi64_si128};
            // SAFETY: the processor has the instruction, and it touches only registers. As an intrinsic it would
            // not be inlined into generic code.
            unsafe {
                let mut product = _mm_cvtsi64_si128(a as i64);
                let other = _mm_cvtsi64_si128(b as i64);
                std::arch::asm!("pclmulqdq {}, {}, 0", inout(xmm_reg) product, in(xmm_reg) other, options(pure, nomem, nostack));
                return std::mem::transmute::<__m128i, u128>(product);
            }
        }
        portable(a, b)
    }

    /// Adds the product of two polynomials. The target has as many words as both.
    pub fn add_product(self, target: &mut [u64], a: &[u64], b: &[u64]) {
        #[cfg(target_arch = "x86_64")]
        if self.has_instruction {
            // SAFETY: the processor has the instruction.
            return unsafe { add_product_by_instruction(target, a, b) };
        }
        for ((i, &a), (j, &b)) in itertools::iproduct!(a.iter().enumerate(), b.iter().enumerate()) {
            let product = portable(a, b);
            target[i + j] ^= product as u64;
            target[i + j + 1] ^= (product >> 64) as u64;
        }
    }
}

/// Two words at a time, with the sums for each place kept in registers.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "pclmulqdq")]
fn add_product_by_instruction(target: &mut [u64], a: &[u64], b: &[u64]) {
    use std::arch::x86_64::{
        _mm_clmulepi64_si128 as product, _mm_cvtsi128_si64, _mm_set_epi64x, _mm_setzero_si128, _mm_slli_si128,
        _mm_srli_si128, _mm_xor_si128 as xor,
    };
    // Each pair of words beside their sum, for Karatsuba's three products.
    let load = |pair: &[u64]| {
        let (low, high) = (pair[0] as i64, pair.get(1).map_or(0, |&word| word as i64));
        [_mm_set_epi64x(high, low), _mm_set_epi64x(0, low ^ high)]
    };
    let (len, pairs) = (a.len() + b.len(), Vec::from_iter(a.chunks(2).chain(b.chunks(2)).map(load)));
    let ((a, b), mut carry) = (pairs.split_at(a.len().div_ceil(2)), _mm_setzero_si128());
    for (place, words) in target[..len].chunks_mut(2).enumerate() {
        let ([mut low, mut middle, mut high], last) = ([_mm_setzero_si128(); 3], b.len().min(place + 1));
        for (x, y) in a.iter().skip(place + 1 - last).zip(b[..last].iter().rev()) {
            low = xor(low, product::<0>(x[0], y[0]));
            high = xor(high, product::<0x11>(x[0], y[0]));
            middle = xor(middle, product::<0>(x[1], y[1]));
        }
        let middle = xor(middle, xor(low, high));
        let sum = xor(xor(low, carry), _mm_slli_si128::<8>(middle));
        carry = xor(high, _mm_srli_si128::<8>(middle));
        words
            .iter_mut()
            .zip([sum, _mm_srli_si128::<8>(sum)])
            .for_each(|(word, half)| *word ^= _mm_cvtsi128_si64(half) as u64);
    }
}

/// With only every fifth bit set in each factor, the carries of an ordinary product stay between the bits that count.
#[inline(never)]
fn portable(a: u64, b: u64) -> u128 {
    const COMB: u128 = (((1 << 125) - 1) / 31) | 1 << 125;
    let mut product = 0;
    for (i, j) in itertools::iproduct!(0..5, 0..5) {
        product ^= ((u128::from(a) & COMB << i) * (u128::from(b) & COMB << j)) & COMB << ((i + j) % 5);
    }
    product
}
