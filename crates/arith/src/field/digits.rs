//! Extensions of an odd prime field. An element is a polynomial in a root, with its coefficients side by side in a word.

use super::Field;
use crate::control::Rng;
use crate::{Integer, Modulus, vector};

/// With `MOST` up to 3, that is the degree, and all loops unroll.
pub struct Digits<const MOST: usize> {
    prime: Modulus,
    degree: usize,
    /// The root's powers from the degree on, by their coefficients.
    overflows: Vec<[u64; MOST]>,
}

/// The low and the high coefficients of a sum of products.
#[derive(Clone)]
pub struct Products<const MOST: usize>([[u64; MOST]; 2]);

impl<const MOST: usize> Default for Products<MOST> {
    fn default() -> Self {
        Self([[0; MOST]; 2])
    }
}

/// Whether the elements fit in a word, and sums of their products in the words of [`Products`].
pub(super) fn fits(prime: u64, degree: usize) -> bool {
    prime < 1 << 25 && prime < 1 << (64 / degree) && (prime * prime).checked_mul(4096 * degree as u64).is_some()
}

impl<const MOST: usize> Digits<MOST> {
    /// Searches for an irreducible polynomial. The choice is always the same.
    pub fn new(prime: u64, degree: usize) -> Self {
        assert!(fits(prime, degree) && (degree == MOST || (4..MOST).contains(&degree)));
        let (mut field, mut rng) =
            (Self { prime: Modulus::new(prime), degree, overflows: Vec::new() }, Rng::with_seed(prime));
        loop {
            let tail: [u64; MOST] = std::array::from_fn(|i| if i < degree { rng.u64(..prime) } else { 0 });
            let times_root = |row: &[u64; MOST]| {
                let shifted = |i: usize| if (1..degree).contains(&i) { row[i - 1] } else { 0 };
                Some(std::array::from_fn(|i| (shifted(i) + row[degree - 1] * tail[i]) % prime))
            };
            field.overflows = std::iter::successors(Some(tail), times_root).take(degree - 1).collect();
            if field.is_field() {
                return field;
            }
        }
    }

    /// Ben-Or's test: the polynomial has no factor of any degree up to half its own.
    fn is_field(&self) -> bool {
        let (prime, degree, root) = (&self.prime, self.degree(), self.nth(self.prime.value()));
        let minimal: Vec<u64> = self.overflows[0][..degree].iter().map(|&c| prime.neg(c)).chain([1]).collect();
        let conjugates = std::iter::successors(Some(root), |power| Some(self.raise(power, prime.value())));
        conjugates.skip(1).take(degree / 2).all(|power| {
            let mut difference = self.unpack(self.sub(&power, &root))[..degree].to_vec();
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

    /// The bits of each coefficient.
    #[inline(always)]
    fn width(&self) -> usize {
        64 / self.degree()
    }

    #[inline(always)]
    fn unpack(&self, a: u64) -> [u64; MOST] {
        let mut digits = [0; MOST];
        (0..self.degree()).for_each(|i| digits[i] = a >> (i * self.width()) & ((1 << self.width()) - 1));
        digits
    }

    #[inline(always)]
    fn pack(&self, digit: impl Fn(usize) -> u64) -> u64 {
        (0..self.degree()).fold(0, |word, i| word | digit(i) << (i * self.width()))
    }
}

impl<const MOST: usize> Field for Digits<MOST> {
    type Element = u64;
    type Sum = Products<MOST>;

    fn characteristic(&self) -> Integer {
        self.prime.value().into()
    }

    fn order(&self) -> Integer {
        self.characteristic().pow(self.degree())
    }

    fn element(&self, value: &Integer) -> u64 {
        value.residue(&self.prime)
    }

    fn to_integer(&self, a: &u64) -> Option<Integer> {
        (*a < self.prime.value()).then(|| self.prime.signed(*a).into())
    }

    fn nth(&self, index: u64) -> u64 {
        self.pack(|i| index / self.prime.value().pow(i as u32) % self.prime.value())
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        self.nth(rng.u64(..self.prime.value().pow(self.degree() as u32)))
    }

    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        let (a, b) = (self.unpack(*a), self.unpack(*b));
        self.pack(|i| self.prime.add(a[i], b[i]))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        let (a, b) = (self.unpack(*a), self.unpack(*b));
        self.pack(|i| self.prime.sub(a[i], b[i]))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        let mut sum = Products::default();
        self.add_product(&mut sum, a, b);
        self.settle(sum)
    }

    fn inverse(&self, unit: &u64) -> u64 {
        self.raise(unit, self.prime.value().pow(self.degree() as u32) - 2)
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut Products<MOST>, a: &u64, b: &u64) {
        let (a, b, sum) = (self.unpack(*a), self.unpack(*b), sum.0.as_flattened_mut());
        for i in 0..self.degree() {
            (0..self.degree()).for_each(|j| sum[i + j] += a[i] * b[j]);
        }
    }

    #[inline]
    fn settle(&self, mut sum: Products<MOST>) -> u64 {
        let (low, high) = sum.0.as_flattened_mut().split_at_mut(self.degree());
        for (&excess, overflow) in high.iter().zip(&self.overflows[..self.degree() - 1]) {
            let excess = self.prime.reduce(excess.into());
            low.iter_mut().zip(overflow).for_each(|(digit, weight)| *digit += excess * weight);
        }
        self.pack(|i| self.prime.reduce(low[i].into()))
    }
}
