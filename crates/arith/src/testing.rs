//! For the tests of this crate and of those above it: random input, and runs in every setting.

use crate::Integer;
use crate::control::Rng;
pub use crate::vector::in_every_setting;

/// A random integer other than zero.
pub fn integer(rng: &mut Rng, bits: usize) -> Integer {
    let magnitude = (Integer::ONE << bits).random_below(rng) + Integer::ONE;
    if rng.bool() { -magnitude } else { magnitude }
}

/// A prime for each kind of arithmetic, and at the edges between them.
pub fn all_kinds_of_primes() -> Vec<Integer> {
    let below = |bits: usize, gap: i64| (Integer::ONE << bits) - Integer::from(gap);
    let large = [(31, 1), (50, 27), (61, 1), (64, 59), (89, 1), (127, 1), (128, 159), (255, 19), (256, 189), (521, 1)];
    [2, 3, 7, 101, 32_003].map(Integer::from).into_iter().chain(large.map(|(bits, gap)| below(bits, gap))).collect()
}
