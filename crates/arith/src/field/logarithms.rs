//! Small extensions of an odd prime field, by tables of logarithms (Zech).
//!
//! An element other than zero is its logarithm plus the number of units. So the sum of two elements is an index at
//! which one table has their product, even if one of them is zero. That table gives coefficients side by side in a
//! word, with room between them for many products to be added up.

use std::sync::{Arc, Mutex, PoisonError};

use super::Field;
use crate::control::Rng;
use crate::{Integer, Modulus, factor_word, vector};

pub struct Logarithms {
    prime: Modulus,
    degree: usize,
    /// The bits of each coefficient in a sum.
    width: usize,
    units: u64,
    /// The coefficients of a product, by the sum of its factors.
    products: Vec<u64>,
    /// The element whose coefficients are the digits of the index.
    elements: Vec<u32>,
    /// By its logarithm, one more than each unit.
    successors: Vec<u32>,
    /// `2^64 / prime`, rounded up.
    reciprocal: u64,
    most_products: usize,
}

impl Logarithms {
    /// Larger tables take longer to build than most problems, and leave the cache.
    pub const MOST_ORDER: u64 = 1 << 18;

    /// The last few are kept, since a table can take longer than the work that it serves.
    pub fn shared(prime: u64, degree: usize) -> Arc<Self> {
        const MOST_KEPT: usize = 4;
        static KEPT: Mutex<Vec<Arc<Logarithms>>> = Mutex::new(Vec::new());
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        let place = kept.iter().position(|field| (field.prime.value(), field.degree) == (prime, degree));
        let field = place.map_or_else(|| Arc::new(Self::new(prime, degree)), |place| kept.remove(place));
        kept.truncate(MOST_KEPT - 1);
        kept.insert(0, field.clone());
        field
    }

    fn new(prime: u64, degree: usize) -> Self {
        let (modulus, units, width) = (Modulus::new(prime), prime.pow(degree as u32) - 1, (64 / degree).min(31));
        let tail = primitive_tail(&modulus, degree);
        let spread =
            |digits: &mut dyn DoubleEndedIterator<Item = u64>| digits.rfold(0, |word, digit| word << width | digit);
        let multiples: Vec<u64> =
            (0..prime).map(|top| spread(&mut tail.iter().map(|&c| modulus.mul(c, top)))).collect();
        let (ones, top) = (spread(&mut (0..degree).map(|_| 1)), (degree - 1) * width);
        let (mut products, mut elements) = (vec![0; 4 * units as usize], vec![0; units as usize + 1]);
        let (mut indices, mut power) = (Vec::with_capacity(units as usize), 1u64);
        for logarithm in 0..units as usize {
            let index = (0..degree).rfold(0, |index, i| index * prime + (power >> (i * width) & ((1 << width) - 1)));
            (products[2 * units as usize + logarithm], products[3 * units as usize + logarithm]) = (power, power);
            elements[index as usize] = (units as usize + logarithm) as u32;
            indices.push(index as u32 + 1 - if power & ((1 << width) - 1) == prime - 1 { prime as u32 } else { 0 });
            // Times the root. A coefficient that has reached the prime shows in the top bit of its place.
            let sum = ((power & ((1 << top) - 1)) << width) + multiples[(power >> top) as usize];
            power = sum - ((sum + ones * ((1 << (width - 1)) - prime)) >> (width - 1) & ones) * prime;
        }
        let successors = indices.into_iter().map(|index| elements[index as usize]).collect();
        let most_products = ((1 << width) - 1) / (prime as usize - 1);
        Self {
            most_products,
            prime: modulus,
            degree,
            width,
            units,
            products,
            elements,
            successors,
            reciprocal: u64::MAX / prime + 1,
        }
    }

    /// The element whose logarithm, below twice the number of units, is given.
    #[inline(always)]
    fn with_logarithm(&self, logarithm: u64) -> u64 {
        logarithm + std::hint::select_unpredictable(logarithm < self.units, self.units, 0)
    }
}

/// The coefficients of the power by `degree` of a root that generates all units. The choice is always the same.
fn primitive_tail(prime: &Modulus, degree: usize) -> Vec<u64> {
    let (units, mut rng) = (prime.value().pow(degree as u32) - 1, Rng::with_seed(prime.value()));
    let divisors = factor_word(units as usize);
    loop {
        let tail: Vec<u64> = (0..degree).map(|_| prime.random(&mut rng)).collect();
        let reduce = |mut poly: Vec<u64>| {
            while poly.len() > degree
                && let Some(top) = poly.pop()
            {
                let start = poly.len() - degree;
                prime.add_scaled(&mut poly[start..], &tail, &top);
            }
            poly
        };
        let is_one = |exponent: u64| {
            let power = (0..=exponent.ilog2()).rfold(vec![1], |power, bit| {
                reduce([vec![0; (exponent >> bit & 1) as usize], vector::convolve(prime, &power, &power)].concat())
            });
            power[0] == 1 && power[1..].iter().all(|&c| c == 0)
        };
        if is_one(units) && !divisors.iter().any(|(divisor, _)| is_one(units / *divisor as u64)) {
            return tail;
        }
    }
}

impl Field for Logarithms {
    type Element = u64;
    type Sum = u64;

    fn characteristic(&self) -> Integer {
        self.prime.value().into()
    }

    fn order(&self) -> Integer {
        (self.units + 1).into()
    }

    fn element(&self, value: &Integer) -> u64 {
        self.elements[value.residue(&self.prime) as usize].into()
    }

    fn to_integer(&self, a: &u64) -> Option<Integer> {
        let coefficients = self.products[(a + self.units) as usize];
        (coefficients < self.prime.value()).then(|| self.prime.signed(coefficients).into())
    }

    fn nth(&self, index: u64) -> u64 {
        self.elements[index as usize].into()
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        self.nth(rng.u64(..=self.units))
    }

    fn coordinates(&self, a: &u64) -> Vec<u64> {
        let coefficients = self.products[(a + self.units) as usize];
        (0..self.degree).map(|i| coefficients >> (i * self.width) & ((1 << self.width) - 1)).collect()
    }

    fn with_coordinates(&self, coordinates: &[u64]) -> u64 {
        self.nth(coordinates.iter().rfold(0, |index, digit| index * self.prime.value() + digit))
    }

    fn one(&self) -> u64 {
        self.units
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        let (low, high) = (*a.min(b), *a.max(b));
        let ratio = std::hint::select_unpredictable(low == 0, 0, high - low);
        std::hint::select_unpredictable(low == 0, high, self.mul(&low, &self.successors[ratio as usize].into()))
    }

    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.add(a, &self.neg(b))
    }

    #[inline(always)]
    fn neg(&self, a: &u64) -> u64 {
        self.mul(a, &(self.units + self.units / 2))
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let (logarithm, is_zero) = (a + b).overflowing_sub(2 * self.units);
        std::hint::select_unpredictable(is_zero, 0, self.with_logarithm(logarithm))
    }

    fn inverse(&self, unit: &u64) -> u64 {
        self.with_logarithm(2 * self.units - unit)
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut u64, a: &u64, b: &u64) {
        *sum += self.products[(a + b) as usize];
    }

    #[inline]
    fn settle(&self, sum: u64) -> u64 {
        // Lemire's remainder by two products.
        let residue = |value: u64| {
            ((u128::from(self.reciprocal.wrapping_mul(value)) * u128::from(self.prime.value())) >> 64) as u64
        };
        let digit = |i: usize| residue(sum >> (i * self.width) & ((1 << self.width) - 1));
        self.nth((0..self.degree).rfold(0, |index, i| index * self.prime.value() + digit(i)))
    }

    fn most_products(&self) -> usize {
        self.most_products
    }
}
