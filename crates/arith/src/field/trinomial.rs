//! The quickest extensions of the field of two elements. An element is a polynomial in a root of `x^degree + x^middle + 1`.

use super::Field;
use crate::Integer;
use crate::control::Rng;
use crate::vector::Carryless;

pub struct Trinomial {
    degree: u32,
    middle: u32,
    carryless: Carryless,
}

impl Trinomial {
    /// The degrees are prime, so that hardly any irreducible polynomial splits here.
    const TRINOMIALS: [(u32, u32); 4] = [(11, 2), (17, 3), (23, 5), (31, 3)];

    /// That of the least with this many elements, or else of the largest.
    pub fn degree_for(least_order: u64) -> usize {
        Self::TRINOMIALS.into_iter().find(|(degree, _)| 1 << degree >= least_order).unwrap_or(Self::TRINOMIALS[3]).0
            as usize
    }

    pub fn new(degree: usize) -> Self {
        let (degree, middle) =
            Self::TRINOMIALS.into_iter().find(|listed| listed.0 == degree as u32).expect("it is listed");
        Self { degree, middle, carryless: Carryless::best() }
    }
}

impl Field for Trinomial {
    type Element = u64;
    type Sum = u64;

    fn characteristic(&self) -> Integer {
        2.into()
    }

    fn order(&self) -> Integer {
        (1u64 << self.degree).into()
    }

    fn element(&self, value: &Integer) -> u64 {
        value.is_odd().into()
    }

    fn to_integer(&self, a: &u64) -> Option<Integer> {
        (*a <= 1).then(|| (*a).into())
    }

    fn nth(&self, index: u64) -> u64 {
        index
    }

    fn random(&self, rng: &mut Rng) -> u64 {
        rng.u64(..1 << self.degree)
    }

    #[inline(always)]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    #[inline(always)]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a ^ b
    }

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.settle(self.carryless.mul(*a, *b) as u64)
    }

    fn inverse(&self, unit: &u64) -> u64 {
        let (mut upper, mut lower) = ([*unit, 1], [1 << self.degree | 1 << self.middle | 1, 0u64]);
        while upper[0] > 1 {
            if upper[0].ilog2() < lower[0].ilog2() {
                std::mem::swap(&mut upper, &mut lower);
            }
            let gap = upper[0].ilog2() - lower[0].ilog2();
            upper = [upper[0] ^ lower[0] << gap, upper[1] ^ lower[1] << gap];
        }
        upper[1]
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut u64, a: &u64, b: &u64) {
        *sum ^= self.carryless.mul(*a, *b) as u64;
    }

    #[inline(always)]
    fn settle(&self, sum: u64) -> u64 {
        let high = sum >> self.degree;
        // What the first fold pushes beyond the degree is folded with it.
        let high = high ^ high >> (self.degree - self.middle);
        (sum ^ high ^ high << self.middle) & ((1 << self.degree) - 1)
    }
}
