//! Lenstra's elliptic curve method, on Montgomery's curves with Suyama's parameters.

use super::primes;
use crate::control::{Control, Result};
use crate::{BigModulus, Field, Integer};

/// The second stage steps by this, and pairs each step with the odd offsets below half of it.
const WHEEL: u64 = 2310;

/// Residues modulo the number to be factored.
trait Residues: Sync {
    type Value: Clone;
    fn from(&self, value: &Integer) -> Self::Value;
    /// Up to a unit.
    fn to_integer(&self, value: &Self::Value) -> Integer;
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
}

impl Residues for BigModulus {
    type Value = Integer;

    fn from(&self, value: &Integer) -> Integer {
        self.element(value)
    }

    fn to_integer(&self, value: &Integer) -> Integer {
        value.clone()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        Field::add(self, a, b)
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        Field::sub(self, a, b)
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        Field::mul(self, a, b)
    }
}

/// Montgomery's arithmetic in `N` words, for an odd modulus that leaves the top bit free.
struct Words<const N: usize> {
    modulus: Integer,
    words: [u64; N],
    negated_inverse: u64,
}

fn padded<const N: usize>(value: &Integer) -> [u64; N] {
    let words = value.to_words();
    std::array::from_fn(|i| words.get(i).copied().unwrap_or(0))
}

/// `a + b` or, if `subtract`, `a - b`, and whether that wrapped around.
fn combine<const N: usize>(a: &[u64; N], b: &[u64; N], subtract: bool) -> ([u64; N], bool) {
    let (mut result, mut carry) = ([0; N], subtract);
    for i in 0..N {
        (result[i], carry) = a[i].carrying_add(if subtract { !b[i] } else { b[i] }, carry);
    }
    (result, carry != subtract)
}

impl<const N: usize> Words<N> {
    fn new(modulus: &Integer) -> Self {
        let words: [u64; N] = padded(modulus);
        let inverse =
            (0..5).fold(words[0], |inverse, _| inverse.wrapping_mul(2u64.wrapping_sub(words[0].wrapping_mul(inverse))));
        Self { modulus: modulus.clone(), words, negated_inverse: inverse.wrapping_neg() }
    }

    fn reduce_once(&self, value: [u64; N]) -> [u64; N] {
        let (less, wrapped) = combine(&value, &self.words, true);
        if wrapped { value } else { less }
    }
}

impl<const N: usize> Residues for Words<N> {
    type Value = [u64; N];

    fn from(&self, value: &Integer) -> [u64; N] {
        padded(&(value.clone() << (64 * N)).modulo(&self.modulus))
    }

    fn to_integer(&self, value: &[u64; N]) -> Integer {
        Integer::from_words(false, value)
    }

    fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.reduce_once(combine(a, b, false).0)
    }

    fn sub(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (difference, wrapped) = combine(a, b, true);
        if wrapped { combine(&difference, &self.words, false).0 } else { difference }
    }

    fn mul(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let mut sum = [0; N];
        for &digit in b {
            let (low, mut carry) = a[0].carrying_mul_add(digit, sum[0], 0);
            let multiple = low.wrapping_mul(self.negated_inverse);
            let (_, mut excess) = multiple.carrying_mul_add(self.words[0], low, 0);
            for j in 1..N {
                let word;
                (word, carry) = a[j].carrying_mul_add(digit, sum[j], carry);
                (sum[j - 1], excess) = multiple.carrying_mul_add(self.words[j], word, excess);
            }
            sum[N - 1] = carry + excess;
        }
        self.reduce_once(sum)
    }
}

/// A proper divisor of an odd composite that is no prime power.
pub fn find_divisor(n: &Integer, control: &Control) -> Result<Integer> {
    match n.bits() / 64 + 1 {
        ..=2 => search(&Words::<2>::new(n), n, control),
        3 => search(&Words::<3>::new(n), n, control),
        4 => search(&Words::<4>::new(n), n, control),
        5..=8 => search(&Words::<8>::new(n), n, control),
        _ => search(&BigModulus::new(n.clone()), n, control),
    }
}

/// Tries curves with bounds that grow slowly, so that a factor of any size meets about the right ones.
fn search(ring: &impl Residues, n: &Integer, control: &Control) -> Result<Integer> {
    const AT_ONCE: u64 = 4;
    for batch in 0.. {
        let bound = 600 + 400 * batch + 6 * batch * batch;
        let attempt =
            |seed: u64| Curve::new(ring, n, seed).map_or_else(Ok, |(curve, point)| curve.run(point, bound, control));
        let found = control.map(500 * bound as usize, 6 + batch * AT_ONCE..6 + (batch + 1) * AT_ONCE, attempt)?;
        if let Some(divisor) =
            found.iter().map(|multiple| multiple.gcd(n)).find(|divisor| !divisor.is_one() && divisor != n)
        {
            return Ok(divisor);
        }
    }
    unreachable!("the curves never end")
}

/// `X` and `Z`.
type Point<R> = [<R as Residues>::Value; 2];

struct Curve<'a, R: Residues> {
    ring: &'a R,
    /// `(A + 2) / 4`
    constant: R::Value,
}

impl<'a, R: Residues> Curve<'a, R> {
    /// A curve and a point on it, or else a number that has no inverse.
    fn new(ring: &'a R, n: &Integer, seed: u64) -> Result<(Self, Point<R>), Integer> {
        let (u, v) = (Integer::from(seed * seed - 5), Integer::from(4 * seed));
        let denominator = u.pow(3) * &v * Integer::from(16);
        let constant =
            (&v - &u).pow(3) * (&u * Integer::from(3) + &v) * denominator.inverse_modulo(n).ok_or(denominator)?;
        Ok((Self { ring, constant: ring.from(&constant) }, [u, v].map(|value| ring.from(&value.pow(3)))))
    }

    fn double(&self, [x, z]: &Point<R>) -> Point<R> {
        let ring = self.ring;
        let [sum, difference] = [ring.add(x, z), ring.sub(x, z)].map(|value| ring.mul(&value, &value));
        let gap = ring.sub(&sum, &difference);
        [ring.mul(&sum, &difference), ring.mul(&gap, &ring.add(&difference, &ring.mul(&self.constant, &gap)))]
    }

    /// The sum of two points whose difference is known.
    fn add(&self, [x1, z1]: &Point<R>, [x2, z2]: &Point<R>, difference: &Point<R>) -> Point<R> {
        let ring = self.ring;
        let (a, b) = (ring.mul(&ring.sub(x1, z1), &ring.add(x2, z2)), ring.mul(&ring.add(x1, z1), &ring.sub(x2, z2)));
        let [sum, gap] = [ring.add(&a, &b), ring.sub(&a, &b)].map(|value| ring.mul(&value, &value));
        [ring.mul(&difference[1], &sum), ring.mul(&difference[0], &gap)]
    }

    fn multiple(&self, point: &Point<R>, factor: u64) -> Point<R> {
        let ladder = (0..factor.ilog2()).rev().fold((point.clone(), self.double(point)), |(low, high), bit| {
            let between = self.add(&low, &high, point);
            if factor >> bit & 1 == 1 { (between, self.double(&high)) } else { (self.double(&low), between) }
        });
        ladder.0
    }

    /// A multiple of each prime modulo which the point's order is smooth up to `bound`, but for one larger prime.
    fn run(&self, mut point: Point<R>, bound: u64, control: &Control) -> Result<Integer> {
        for prime in primes::from(2).take_while(|&prime| prime <= bound) {
            control.check()?;
            point = self.multiple(&point, prime.pow(bound.ilog(prime)));
        }
        let (ring, is_coprime) =
            (self.ring, |offset: &u64| [3, 5, 7, 11].iter().all(|prime| !offset.is_multiple_of(*prime)));
        let offsets = (1..WHEEL / 2)
            .step_by(2)
            .filter(is_coprime)
            .map(|offset| control.check().map(|()| self.multiple(&point, offset)));
        let (offsets, stride) = (offsets.collect::<Result<Vec<_>>>()?, self.multiple(&point, WHEEL));
        let (mut giant, mut next, mut product) = (stride.clone(), self.double(&stride), point[1].clone());
        for _ in 0..=40 * bound / WHEEL {
            for [x, z] in &offsets {
                control.check()?;
                product = ring.mul(&product, &ring.sub(&ring.mul(x, &giant[1]), &ring.mul(z, &giant[0])));
            }
            (next, giant) = (self.add(&next, &stride, &giant), next);
        }
        Ok(ring.to_integer(&product))
    }
}
