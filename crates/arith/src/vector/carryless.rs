//! Products of polynomials over the field of two elements, a word of coefficients at a time.

/// A way to multiply without carries.
#[derive(Clone, Copy)]
pub struct Carryless {
    /// Only `best` sets this, after asking the processor.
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
