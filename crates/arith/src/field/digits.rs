//! Extensions of an odd prime field. An element is a polynomial in a root, with its coefficients side by side in words.

use std::array::from_fn;
use std::marker::PhantomData;
use std::ops::{AddAssign, Mul};

use super::montgomery::Storage;
use super::{Field, kernels};
use crate::control::Rng;
use crate::control::thresholds::Threshold;
use crate::{Integer, Modulus, vector};

/// With fewer coefficients in all, the vector kernels of the prime field gain nothing.
const LEAST_COEFFICIENTS: usize = 48;

/// The type in which products of coefficients are added up.
pub trait Total: Copy + Default + From<u64> + Into<u128> + AddAssign + Mul<Output = Self> + Sync {}

impl Total for u64 {}

impl Total for u128 {}

/// With `MOST` up to 3, that is the degree, and all loops unroll.
pub struct Digits<const MOST: usize, E = u64, T = u64> {
    prime: Modulus,
    degree: usize,
    /// The root's powers from the degree on, by their coefficients.
    overflows: Vec<[u64; MOST]>,
    inverting: Integer,
    types: PhantomData<(E, T)>,
}

/// The low and the high coefficients of a sum of products.
#[derive(Clone)]
pub struct Products<const MOST: usize, T>([[T; MOST]; 2]);

impl<const MOST: usize, T: Total> Default for Products<MOST, T> {
    fn default() -> Self {
        Self([[T::default(); MOST]; 2])
    }
}

/// Whether the elements fit in a word, and sums of their products in words too.
pub(super) fn fits(prime: u64, degree: usize) -> bool {
    degree < 24
        && prime < 1 << 25
        && prime < 1 << (64 / degree)
        && (prime * prime).checked_mul(4096 * degree as u64).is_some()
}

/// Whether the elements fit in four words.
pub(super) fn fits_long(prime: u64, degree: usize) -> bool {
    degree <= 64 && prime.ilog2() < 64 / degree.div_ceil(4) as u32
}

/// The coefficients of the power by `degree` of a root of some irreducible polynomial. The choice is always the same.
pub(super) fn irreducible_tail(prime: u64, degree: usize) -> Vec<u64> {
    let mut rng = Rng::with_seed(prime);
    let tails = std::iter::repeat_with(|| Vec::from_iter((0..degree).map(|_| rng.u64(..prime))));
    { tails }.find(|tail| Digits::<24>::new(prime, tail).is_field()).expect("the search has no end")
}

impl<const MOST: usize, E: Storage, T: Total> Digits<MOST, E, T> {
    const WORDS: usize = size_of::<E>() / 8;

    /// From the coefficients of the root's power by the degree.
    pub fn new(prime: u64, tail: &[u64]) -> Self {
        let (degree, inverting) = (tail.len(), Integer::from(prime).pow(tail.len()) - Integer::from(2));
        let (prime, tail): (_, [u64; MOST]) = (Modulus::new(prime), from_fn(|i| tail.get(i).copied().unwrap_or(0)));
        let times_root = |row: &[u64; MOST]| {
            let shifted = |i: usize| if (1..degree).contains(&i) { row[i - 1] } else { 0 };
            Some(from_fn(|i| prime.add(shifted(i), prime.mul(row[degree - 1], tail[i]))))
        };
        let overflows = std::iter::successors(Some(tail), times_root).take(degree - 1).collect();
        Self { prime, degree, overflows, inverting, types: PhantomData }
    }

    /// Ben-Or's test: the polynomial has no factor of any degree up to half its own.
    fn is_field(&self) -> bool {
        let (prime, degree, root) = (&self.prime, self.degree(), self.nth(self.prime.value()));
        let minimal: Vec<u64> = self.overflows[0][..degree].iter().map(|&c| prime.neg(c)).chain([1]).collect();
        let conjugates = std::iter::successors(Some(root), |power| Some(self.raise(power, prime.value())));
        conjugates.skip(1).take(degree / 2).all(|power| {
            let mut difference = self.coordinates(&self.sub(&power, &root));
            while difference.pop_if(|top| *top == 0).is_some() {}
            let (mut gcd, mut rest) = (minimal.clone(), difference);
            vector::euclid(prime, &mut gcd, &mut rest);
            gcd.len() == 1
        })
    }

    #[inline(always)]
    fn degree(&self) -> usize {
        if MOST <= 3 { MOST } else { self.degree }
    }

    /// The bits of each coefficient. The words take the coefficients in turn.
    #[inline(always)]
    fn width(&self) -> usize {
        if MOST <= Self::WORDS { 64 } else { (64 / self.degree().div_ceil(Self::WORDS) as u32) as usize }
    }

    #[inline(always)]
    fn unpack(&self, a: &E) -> [u64; MOST] {
        let (mut digits, words, width) = ([0; MOST], a.words(), self.width());
        (0..self.degree())
            .for_each(|i| digits[i] = words[i % Self::WORDS] >> (i / Self::WORDS * width) & u64::MAX >> (64 - width));
        digits
    }

    #[inline(always)]
    fn pack(&self, mut digit: impl FnMut(usize) -> u64) -> E {
        let (mut words, width) = ([0; 4], self.width());
        (0..self.degree()).for_each(|i| words[i % Self::WORDS] |= digit(i) << (i / Self::WORDS * width));
        E::from_words(words)
    }
}

impl<const MOST: usize, E: Storage, T: Total> Field for Digits<MOST, E, T> {
    type Element = E;
    type Sum = Products<MOST, T>;

    fn characteristic(&self) -> Integer {
        self.prime.value().into()
    }

    fn order(&self) -> Integer {
        &self.inverting + Integer::from(2)
    }

    fn element(&self, value: &Integer) -> E {
        E::from_words([value.residue(&self.prime), 0, 0, 0])
    }

    fn to_integer(&self, a: &E) -> Option<Integer> {
        let digits = self.unpack(a);
        digits[1..].iter().all(|&digit| digit == 0).then(|| self.prime.signed(digits[0]).into())
    }

    fn nth(&self, mut index: u64) -> E {
        self.pack(|_| {
            let rest = index / self.prime.value();
            std::mem::replace(&mut index, rest) % self.prime.value()
        })
    }

    fn random(&self, rng: &mut Rng) -> E {
        self.pack(|_| rng.u64(..self.prime.value()))
    }

    fn coordinates(&self, a: &E) -> Vec<u64> {
        self.unpack(a)[..self.degree()].to_vec()
    }

    fn with_coordinates(&self, coordinates: &[u64]) -> E {
        self.pack(|i| coordinates[i])
    }

    #[inline]
    fn add(&self, a: &E, b: &E) -> E {
        let (a, b) = (self.unpack(a), self.unpack(b));
        self.pack(|i| self.prime.add(a[i], b[i]))
    }

    #[inline]
    fn sub(&self, a: &E, b: &E) -> E {
        let (a, b) = (self.unpack(a), self.unpack(b));
        self.pack(|i| self.prime.sub(a[i], b[i]))
    }

    #[inline]
    fn mul(&self, a: &E, b: &E) -> E {
        let mut sum = Products::default();
        self.add_product(&mut sum, a, b);
        self.settle(sum)
    }

    fn inverse(&self, unit: &E) -> E {
        kernels::inverse(self, unit, &self.inverting)
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut Self::Sum, a: &E, b: &E) {
        let (a, b, sum) = (self.unpack(a), self.unpack(b), sum.0.as_flattened_mut());
        for i in 0..self.degree() {
            (0..self.degree()).for_each(|j| sum[i + j] += T::from(a[i]) * T::from(b[j]));
        }
    }

    #[inline]
    fn settle(&self, mut sum: Self::Sum) -> E {
        let (low, high) = sum.0.as_flattened_mut().split_at_mut(self.degree());
        for (&excess, overflow) in high.iter().zip(&self.overflows[..self.degree() - 1]) {
            let excess = T::from(self.prime.reduce(excess.into()));
            low.iter_mut().zip(overflow).for_each(|(digit, &weight)| *digit += excess * T::from(weight));
        }
        self.pack(|i| self.prime.reduce(low[i].into()))
    }

    fn most_products(&self) -> usize {
        if size_of::<T>() > 8 { 2048 / self.degree() - 1 } else { 2048 }
    }

    fn add_scaled(&self, target: &mut [E], source: &[E], factor: &E) {
        self.add_spaced_rows(&mut target[..source.len()], source, 0, &[*factor]);
    }

    /// Over the prime field a weight is a matrix, and each coefficient of the rows has a vector of its own.
    fn add_spaced_rows(&self, target: &mut [E], rows: &[E], stride: usize, weights: &[E]) {
        const BAND: usize = 16;
        let (prime, degree, len, width) = (&self.prime, self.degree(), target.len(), self.width());
        if len * degree < LEAST_COEFFICIENTS || len < 4 || MOST <= 3 && Self::WORDS == 1 {
            return match weights {
                [weight] => target
                    .iter_mut()
                    .zip(rows)
                    .for_each(|(value, other)| *value = self.add(value, &self.mul(other, weight))),
                _ => kernels::add_spaced_rows(self, target, rows, stride, weights),
            };
        }
        let padded = len.next_multiple_of(vector::LANES);
        let spread = |planes: &mut [u64], elements: &[E]| {
            for (i, plane) in planes.chunks_mut(padded).enumerate() {
                let (word, shift, mask) = (i % Self::WORDS, i / Self::WORDS * width, u64::MAX >> (64 - width));
                plane
                    .iter_mut()
                    .zip(elements)
                    .for_each(|(digit, element)| *digit = element.words()[word] >> shift & mask);
            }
        };
        let (mut sums, mut planes) = (vec![0; degree * padded], vec![0; weights.len().min(BAND) * degree * padded]);
        spread(&mut sums, target);
        for (band, weights) in weights.chunks(BAND).enumerate() {
            let count = weights.len() * degree;
            for (j, planes) in planes.chunks_mut(degree * padded).take(weights.len()).enumerate() {
                spread(planes, &rows[(band * BAND + j) * stride..][..len]);
            }
            // Row `s` has the coefficient `s` of each weight times each power of the root.
            let mut matrix = vec![0; degree * count];
            for (j, weight) in weights.iter().enumerate() {
                let mut power = self.unpack(weight);
                for i in 0..degree {
                    let top = power[degree - 1];
                    for s in (0..degree).rev() {
                        matrix[s * count + j * degree + i] = power[s];
                        power[s] = prime.reduce(
                            u128::from(top) * u128::from(self.overflows[0][s])
                                + u128::from(if s > 0 { power[s - 1] } else { 0 }),
                        );
                    }
                }
            }
            sums.chunks_mut(padded).zip(matrix.chunks(count)).for_each(|(sum, row)| prime.add_rows(sum, &planes, row));
        }
        target.iter_mut().enumerate().for_each(|(place, value)| *value = self.pack(|i| sums[i * padded + place]));
    }

    fn is_past(&self, threshold: Threshold, degree: usize) -> bool {
        degree * self.degree() > threshold.get()
    }

    /// With the root as a power of the variable, it is one product over the prime field.
    fn convolve(&self, a: &[E], b: &[E]) -> Vec<E> {
        let (degree, slots) = (self.degree(), 2 * self.degree() - 1);
        if a.len().min(b.len()) * degree < LEAST_COEFFICIENTS {
            return kernels::schoolbook(self, a, b);
        }
        let [a, b] = [a, b].map(|poly| {
            let mut spread = vec![0; (poly.len() - 1) * slots + degree];
            spread
                .chunks_mut(slots)
                .zip(poly)
                .for_each(|(slot, c)| slot[..degree].copy_from_slice(&self.unpack(c)[..degree]));
            spread
        });
        let settle = |slot: &[u64]| {
            let mut sum = Products::default();
            sum.0.as_flattened_mut().iter_mut().zip(slot).for_each(|(total, &digit)| *total = T::from(digit));
            self.settle(sum)
        };
        self.prime.convolve(&a, &b).chunks(slots).map(settle).collect()
    }
}
