//! Programs of sums modulo a number below 2^31. Fetching the sources is what they cost, so a slot has its sixteen
//! residues in one line of the cache. The even and the odd ones are multiplied in turn, and four products fit in a word.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::avx2::Avx2;
use super::{Backend, Run, Sums};
use crate::Modulus;
use crate::control::{Control, Result};

#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
struct Slot([u32; 16]);

/// For the even and the odd residues: the sums of words, which wrap around, and of their upper halves.
type Totals = [[[__m256i; 2]; 2]; 2];

pub fn serves(modulus: &Modulus) -> bool {
    modulus.value() < 1 << 31 && matches!(Backend::best(), Backend::Avx2 | Backend::Ifma)
}

/// For a modulus that it [`serves`].
pub fn run(modulus: &Modulus, run: Run<u64>, control: &Control) -> Result<Vec<u64>> {
    assert!(serves(modulus));
    control.reserve::<Slot>(run.results.end + 2 * run.results.len())?;
    let mut slots = vec![Slot::default(); run.results.end];
    for (slot, residues) in slots.iter_mut().zip(run.start.chunks(run.width)) {
        slot.0.iter_mut().zip(residues).for_each(|(lane, &residue)| *lane = residue as u32);
    }
    for sums in run.program {
        control.check()?;
        // SAFETY: the processor has the features of the backend that `best` returns.
        match (Backend::best() == Backend::Ifma, sums.holds_residues) {
            (true, true) => unsafe { wide::add_sums(modulus, &mut slots, sums, |residue| residue) },
            (true, false) => unsafe {
                wide::add_sums(modulus, &mut slots, sums, |place| run.weights[place as usize] as u32)
            },
            (false, true) => unsafe { narrow::add_sums(modulus, &mut slots, sums, |residue| residue) },
            (false, false) => unsafe {
                narrow::add_sums(modulus, &mut slots, sums, |place| run.weights[place as usize] as u32)
            },
        }
    }
    let mut results = Vec::with_capacity(run.results.len() * run.width);
    slots[run.results].iter().for_each(|slot| results.extend(slot.0[..run.width].iter().map(|&lane| u64::from(lane))));
    Ok(results)
}

/// Declares the kernel for vectors of which a slot has so many.
macro_rules! kernel {
    ($name:ident, $features:literal, [$vector:ty; $count:literal], $splat:ident, $mul:ident, $add:ident, $shift:ident) => {
        mod $name {
            use super::*;

            #[target_feature(enable = $features)]
            pub fn add_sums(modulus: &Modulus, slots: &mut [Slot], sums: &Sums, weight: impl Fn(u32) -> u32) {
                let (lanes, shift) = (Avx2::new(modulus), _mm256_set1_pd(modulus.reduce(1 << 32) as f64));
                for (target, terms) in sums.iter() {
                    let mut totals = [[[$splat(0); $count]; 2]; 2];
                    let mut add_group = |terms: &[[u32; 2]]| {
                        let mut sums = [[$splat(0); $count]; 2];
                        for &[source, name] in terms {
                            // SAFETY: a slot is as long as these vectors, which take any bits.
                            let source = unsafe { transmute::<Slot, [$vector; $count]>(slots[source as usize]) };
                            let weight = $splat(weight(name) as i32);
                            for (part, source) in source.into_iter().enumerate() {
                                sums[0][part] = $add(sums[0][part], $mul(source, weight));
                                sums[1][part] = $add(sums[1][part], $mul($shift::<32>(source), weight));
                            }
                        }
                        for ([whole, upper], sums) in totals.iter_mut().zip(sums) {
                            for (part, sum) in sums.into_iter().enumerate() {
                                whole[part] = $add(whole[part], sum);
                                upper[part] = $add(upper[part], $shift::<32>(sum));
                            }
                        }
                    };
                    let (groups, rest) = terms.as_chunks::<4>();
                    for group in groups {
                        add_group(group);
                    }
                    add_group(rest);
                    // SAFETY: likewise, these are the same words.
                    #[allow(clippy::useless_transmute, reason = "it is needed for the wide vectors")]
                    let totals = unsafe { transmute::<[[[$vector; $count]; 2]; 2], Totals>(totals) };
                    add_totals(lanes, shift, totals, &mut slots[target]);
                }
            }
        }
    };
}

kernel!(narrow, "avx2,fma", [__m256i; 2], _mm256_set1_epi32, _mm256_mul_epu32, _mm256_add_epi64, _mm256_srli_epi64);
kernel!(
    wide,
    "avx2,fma,avx512f",
    [__m512i; 1],
    _mm512_set1_epi32,
    _mm512_mul_epu32,
    _mm512_add_epi64,
    _mm512_srli_epi64
);

/// `shift` is 2^32 as a residue.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn add_totals(lanes: Avx2, shift: __m256d, [even, odd]: Totals, target: &mut Slot) {
    // SAFETY: a slot is as long as two vectors and more strictly aligned, and both take any bits.
    let target = unsafe { transmute::<&mut Slot, &mut [__m256i; 2]>(target) };
    for (part, old) in target.iter_mut().enumerate() {
        let residues = |[whole, upper]: [[__m256i; 2]; 2], old: __m256i| {
            let lower = _mm256_add_epi64(old, _mm256_sub_epi64(whole[part], _mm256_slli_epi64::<32>(upper[part])));
            lanes.to_words(lanes.mul_add(lanes.to_doubles(upper[part]), shift, lanes.to_doubles(lower)))
        };
        let even = residues(even, _mm256_and_si256(*old, _mm256_set1_epi64x(u32::MAX.into())));
        *old = _mm256_or_si256(even, _mm256_slli_epi64::<32>(residues(odd, _mm256_srli_epi64::<32>(*old))));
    }
}
