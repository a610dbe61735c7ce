//! Primality, and the primes that the modular algorithms use.

use std::borrow::Borrow;

use crate::control::{Control, Error, Result, poll_at};
use crate::{BigModulus, Field, Integer, Modulus};

/// A prime of 50 bits with a root of unity whose order is a large power of two.
#[derive(Clone, Copy)]
pub struct FourierPrime {
    pub modulus: Modulus,
    root: u64,
}

impl FourierPrime {
    const fn new(prime: u64) -> Self {
        let modulus = Modulus::new(prime);
        let mut non_square = 3;
        while modulus.pow(non_square, prime / 2) == 1 {
            non_square += 2;
        }
        Self { modulus, root: modulus.pow(non_square, prime >> (prime - 1).trailing_zeros()) }
    }

    /// A root of unity of order `2^log_order`.
    pub fn root_of_unity(&self, log_order: u32) -> u64 {
        let squarings = (self.modulus.value() - 1).trailing_zeros() - log_order;
        (0..squarings).fold(self.root, |root, _| self.modulus.mul(root, root))
    }
}

impl Borrow<Modulus> for FourierPrime {
    fn borrow(&self) -> &Modulus {
        &self.modulus
    }
}

/// Each prime in [`FOURIER`] is 1 modulo two to this power.
pub const FOURIER_LOG_ORDER: u32 = 40;

/// Every prime from [`fourier`] has more bits than this.
pub const FOURIER_BITS: usize = 49;

/// A signed value is read from its residues only if it is below a quarter of their modulus.
const SIGN_BITS: usize = 2;

/// All the 50-bit primes `c * 2^40 + 1`. Discrete logarithms are cheap modulo these.
pub static FOURIER: [FourierPrime; 28] = {
    let multipliers: [u64; 28] = [
        1008, 988, 975, 933, 930, 922, 897, 855, 853, 828, 817, 790, 786, 765, 763, 762, 753, 742, 741, 715, 673, 643,
        636, 627, 600, 561, 546, 517,
    ];
    let mut primes = [FourierPrime::new((multipliers[0] << FOURIER_LOG_ORDER) + 1); 28];
    let mut i = 1;
    while i < primes.len() {
        primes[i] = FourierPrime::new((multipliers[i] << FOURIER_LOG_ORDER) + 1);
        i += 1;
    }
    primes
};

/// [`FOURIER`], then tens of thousands more that allow transforms of length 2^30. They end at about 1.4 million bits.
pub fn fourier() -> impl Iterator<Item = FourierPrime> {
    let candidates = (1u64 << 19..1 << 20).rev().filter(|c| c % 1024 != 0).map(|c| (c << 30) + 1);
    FOURIER.iter().copied().chain(candidates.filter(|&n| is_word_prime(n)).map(FourierPrime::new))
}

/// More large primes than any computation can use up.
pub fn large() -> impl Iterator<Item = Modulus> {
    fourier().map(|prime| prime.modulus).chain(from(1 << 48).map(Modulus::new))
}

/// Takes primes from `supply` until their product tells apart all integers whose magnitude is below `2^bits`, as
/// [`Crt`](crate::Crt) needs it. Whatever rests on a bound gets its primes here.
pub fn past_bound<P: Borrow<Modulus>>(bits: usize, supply: impl IntoIterator<Item = P>) -> Result<Vec<P>> {
    let (mut taken, mut reached, mut supply) = (Vec::new(), 0, supply.into_iter());
    while reached < bits + SIGN_BITS {
        let too_few = || Error::Limit { what: "the number of bits in a result from its images", limit: reached };
        let prime = supply.next().ok_or_else(too_few)?;
        reached += prime.borrow().value().ilog2() as usize;
        taken.push(prime);
        poll_at(taken.len());
    }
    Ok(taken)
}

/// About how many primes [`past_bound`] takes, for models of cost. No proof may rest on it.
pub fn expected_count(bits: usize) -> usize {
    (bits + SIGN_BITS).div_ceil(FOURIER_BITS)
}

/// The primes from `start` up.
pub fn from(start: u64) -> impl Iterator<Item = u64> {
    (start..1 << Modulus::MAX_BITS).filter(|&n| is_word_prime(n))
}

/// The primes from about `start` up that are 1 modulo `step`.
pub fn in_progression(start: u64, step: u64) -> impl Iterator<Item = u64> {
    (start / step..)
        .map(move |count| count * step + 1)
        .take_while(|n| n >> Modulus::MAX_BITS == 0)
        .filter(|&n| is_word_prime(n))
}

const SMALL: [u64; 16] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

/// Exact below 2^50: no composite there is a strong pseudoprime to the first nine primes.
fn is_word_prime(n: u64) -> bool {
    if let Some(&divisor) = SMALL.iter().find(|&&prime| n.is_multiple_of(prime)) {
        return n == divisor;
    }
    if n < 59 * 59 {
        return n > 1;
    }
    let (modulus, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    SMALL[..9].iter().all(|&base| passes_strong_test(&modulus, modulus.pow(base, n >> twos), twos as usize))
}

/// Miller's test, given a base raised to the odd part of `n - 1`.
fn passes_strong_test<F: Field>(ring: &F, power: F::Element, twos: usize) -> bool {
    let minus_one = ring.neg(&ring.one());
    power == ring.one()
        || std::iter::successors(Some(power), |x| Some(ring.mul(x, x))).take(twos).any(|x| x == minus_one)
}

/// Exact for words; beyond them the Baillie-PSW test, which no known composite passes.
pub fn is_prime(n: &Integer, control: &Control) -> Result<bool> {
    if n.is_negative() || n.bits() <= Modulus::MAX_BITS {
        return Ok(n.to_u64().is_some_and(is_word_prime));
    }
    if SMALL.iter().any(|&prime| Integer::from(prime).divides(n)) || n.exact_root(2).is_some() {
        return Ok(false);
    }
    let ring = BigModulus::new(n.clone());
    let twos = (1..).find(|&bit| n.bit(bit)).unwrap_or(1);
    let power = ring.power(&Integer::from(2), &(n >> twos), control)?;
    Ok(passes_strong_test(&ring, power, twos) && passes_lucas_test(&ring, n, control)?)
}

/// The extra strong Lucas test on the sequence `V` with `Q = 1`, for `n` that is no square.
fn passes_lucas_test(ring: &BigModulus, n: &Integer, control: &Control) -> Result<bool> {
    let p = Integer::from((3u64..).find(|p| jacobi(p * p - 4, n) == -1).unwrap_or(3));
    let (two, next) = (Integer::from(2), n + Integer::ONE);
    let twos = (1..).find(|&bit| next.bit(bit)).unwrap_or(1);
    let double = |v: &Integer| ring.sub(&ring.mul(v, v), &two);
    let (mut v, mut following) = (two.clone(), p.clone());
    for bit in (twos..next.bits()).rev() {
        control.check()?;
        let between = ring.sub(&ring.mul(&v, &following), &p);
        (v, following) = if next.bit(bit) { (between, double(&following)) } else { (double(&v), between) };
    }
    let u_vanishes = ring.mul(&p, &v) == ring.mul(&two, &following);
    let starts_at_two = u_vanishes && (v == two || v == ring.neg(&two));
    Ok(starts_at_two || std::iter::successors(Some(v), |v| Some(double(v))).take(twos - 1).any(|v| v.is_zero()))
}

/// The Jacobi symbol `(a / n)` for an odd `n`.
fn jacobi(mut a: u64, n: &Integer) -> i32 {
    // The symbol depends only on `n` modulo `4a`.
    let (mut n, mut sign) = (n.residue(&Modulus::new(4 * a)), 1);
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}
