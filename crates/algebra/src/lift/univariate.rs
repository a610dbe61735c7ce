//! Lifting a factorization modulo a prime `p`, on a tree of its factors.
//!
//! Newton's iteration reaches the largest power `q` of `p` that is convenient in a word. From there each node
//! turns one base-`q` digit of its polynomial into one digit of each half. So no long integer is multiplied, and
//! the lifting can stop and resume at any precision.

use std::cmp::Reverse;

use hensel_arith::control::{Control, Result};
use hensel_arith::{Arrange, Integer, Modulus, vector};

use super::digits::DigitProducts;
use crate::poly::{Dense, PolyRing, QuotientRing};

/// A factorization modulo a growing power of a prime.
pub struct FactorTree<'a> {
    base: &'a Modulus,
    root: Node<'a>,
    /// The digits of the polynomial that are not yet lifted.
    rest: Vec<Integer>,
    leading: Integer,
    pub modulus: Integer,
}

enum Node<'a> {
    /// The place of a factor in the list, and its digits.
    Leaf(usize, Vec<Vec<i64>>),
    Split(Box<Split<'a>>),
}

/// A polynomial as `G * H`. The monic `H` has at least half of the degree; `G` carries the leading coefficient.
struct Split<'a> {
    halves: [Node<'a>; 2],
    g: Vec<u64>,
    modulo_h: QuotientRing<'a, Modulus>,
    g_inverse: Vec<u64>,
    products: DigitProducts,
    carries: Vec<i128>,
}

impl<'a> FactorTree<'a> {
    /// The base for lifting a polynomial of the given degree.
    pub fn base(prime: &Modulus, degree: usize) -> Modulus {
        let most = 1u64 << DigitProducts::digit_bits(degree);
        let powers = std::iter::successors(Some(prime.value()), |power| power.checked_mul(prime.value()));
        Modulus::new(powers.take_while(|&power| power < most).last().unwrap_or(prime.value()))
    }

    /// `factors` are monic and coprime modulo the odd `prime`, and their product is `poly` made monic.
    pub fn new(
        poly: &Dense,
        factors: &[Vec<u64>],
        prime: &Modulus,
        base: &'a Modulus,
        control: &'a Control,
    ) -> Result<Self> {
        control.enter("lifting modulo prime powers");
        let mut rest = poly.coefficients().to_vec();
        let first = take_digit(&mut rest, base).iter().map(|&digit| base.reduce_signed(digit)).collect();
        let mut places: Vec<usize> = (0..factors.len()).collect();
        places.arrange_by_key(|&place| Reverse(factors[place].len()));
        let root = Node::new(first, &places, factors, PolyRing::new(prime, control), PolyRing::new(base, control))?;
        Ok(Self { base, root, rest, leading: poly.leading().clone(), modulus: base.value().into() })
    }

    /// Lifts until the modulus exceeds `2^bits`, and returns the monic factors with symmetric coefficients.
    pub fn lift(&mut self, bits: usize) -> Result<Vec<Dense>> {
        let base = Integer::from(self.base.value());
        while self.modulus.bits() <= bits {
            self.root.push(take_digit(&mut self.rest, self.base))?;
            self.modulus *= &base;
        }
        let mut factors = Vec::new();
        self.root.collect(&base, &mut factors);
        // Only the first leaf has the leading coefficient.
        if !self.leading.is_one() {
            let inverse = self.leading.inverse_modulo_power(self.base, &self.modulus);
            factors[0].1 = factors[0].1.scale(&inverse).symmetric(&self.modulus);
        }
        factors.arrange_by_key(|(place, _)| *place);
        Ok(factors.into_iter().map(|(_, factor)| factor).collect())
    }
}

/// Removes the lowest symmetric digit of each value.
fn take_digit(values: &mut [Integer], base: &Modulus) -> Vec<i64> {
    let take = |value: &mut Integer| {
        let digit = base.signed(value.residue(base));
        *value = (&*value - Integer::from(digit)) / Integer::from(base.value());
        digit
    };
    values.iter_mut().map(take).collect()
}

fn signed_digits(base: &Modulus, residues: &[u64], len: usize) -> Vec<i64> {
    residues.iter().map(|&residue| base.signed(residue)).chain(std::iter::repeat(0)).take(len).collect()
}

impl<'a> Node<'a> {
    /// `poly` is known modulo the base, and the factors at `places`, by falling degree, modulo the prime.
    fn new(
        poly: Vec<u64>,
        places: &[usize],
        factors: &[Vec<u64>],
        small: PolyRing<Modulus>,
        ring: PolyRing<'a, Modulus>,
    ) -> Result<Self> {
        let first = signed_digits(ring.field, &poly, poly.len());
        if let [place] = places {
            return Ok(Self::Leaf(*place, vec![first]));
        }
        let mut sides = [(0, Vec::new()), (0, Vec::new())];
        for &place in places {
            sides[0].0 += factors[place].len() - 1;
            sides[0].1.push(place);
            sides.arrange_by_key(|side| side.0);
        }
        let h = small.product(&sides[1].1.iter().map(|&place| factors[place].clone()).collect::<Vec<_>>());
        let (g, modulo_h, g_inverse) = lift_to_base(&poly, h, small, ring)?;
        let h = modulo_h.modulus.clone();
        let products = DigitProducts::new([&g, &h].map(|half| signed_digits(ring.field, half, half.len())));
        let mut carries: Vec<i128> = first.into_iter().map(i128::from).collect();
        products.subtract_outer(&mut carries);
        divide_by_base(&mut carries, ring.field);
        let halves = [
            Self::new(g.clone(), &sides[0].1, factors, small, ring)?,
            Self::new(h, &sides[1].1, factors, small, ring)?,
        ];
        Ok(Self::Split(Box::new(Split { halves, g, modulo_h, g_inverse, products, carries })))
    }

    /// Takes in the next digit of this node's polynomial.
    fn push(&mut self, digit: Vec<i64>) -> Result<()> {
        match self {
            Self::Leaf(_, digits) => digits.push(digit),
            Self::Split(split) => {
                let digits = split.next_digits(&digit)?;
                split.halves.iter_mut().zip(digits).try_for_each(|(half, digit)| half.push(digit))?;
            }
        }
        Ok(())
    }

    fn collect(&self, base: &Integer, factors: &mut Vec<(usize, Dense)>) {
        match self {
            Self::Leaf(place, digits) => {
                let value =
                    |i: usize| digits.iter().rfold(Integer::ZERO, |sum, digit| sum * base + Integer::from(digit[i]));
                factors.push((*place, Dense::new((0..digits[0].len()).map(value).collect())));
            }
            Self::Split(split) => split.halves.iter().for_each(|half| half.collect(base, factors)),
        }
    }
}

/// Newton's iteration on `H` and on the inverse of `G` modulo `H`, from the prime to the base.
fn lift_to_base<'a>(
    poly: &[u64],
    mut h: Vec<u64>,
    small: PolyRing<Modulus>,
    ring: PolyRing<'a, Modulus>,
) -> Result<(Vec<u64>, QuotientRing<'a, Modulus>, Vec<u64>)> {
    let prime = small.field.value();
    let g = small.quotient(&poly.iter().map(|c| c % prime).collect::<Vec<_>>(), &h)?;
    let mut inverse = small.inverse_modulo(&g, &h)?.expect("the factors are coprime");
    let mut precision = prime;
    loop {
        ring.control.check()?;
        let ((g, error), modulo_h) = (ring.div_rem(poly, &h)?, QuotientRing::new(ring, &h)?);
        if precision > prime {
            inverse = modulo_h.mul(&inverse, &ring.sub(vec![2], &modulo_h.mul(&inverse, &g)));
        }
        if precision >= ring.field.value() {
            return Ok((g, modulo_h, inverse));
        }
        h = ring.add(h, &modulo_h.mul(&inverse, &error));
        precision = precision.saturating_mul(precision);
    }
}

impl Split<'_> {
    fn next_digits(&mut self, digit: &[i64]) -> Result<[Vec<i64>; 2]> {
        let (ring, base, h) = (self.modulo_h.ring, self.modulo_h.ring.field, &self.modulo_h.modulus);
        ring.control.check()?;
        self.carries.iter_mut().zip(digit).for_each(|(carry, &digit)| *carry += i128::from(digit));
        self.products.subtract_inner(&mut self.carries);
        let mut error: Vec<u64> = self.carries.iter().map(|&carry| base.reduce_wide(carry)).collect();

        // Solve `G * dH + dG * H = error`. The top of `dG` is the digit of the leading coefficient.
        let (top, g_degree) = (error[error.len() - 1], self.g.len() - 1);
        vector::add_scaled(base, &mut error[g_degree..], h, base.neg(top));
        let error = ring.trim(error);
        let h_digit = self.modulo_h.mul(&self.modulo_h.reduce(error.clone()), &self.g_inverse);
        let (mut g_digit, _) = self.modulo_h.div_rem(ring.sub(error, &ring.mul(&self.g, &h_digit)))?;
        g_digit.resize(g_degree, 0);
        g_digit.push(top);

        let digits = [signed_digits(base, &g_digit, self.g.len()), signed_digits(base, &h_digit, h.len())];
        self.products.push(&digits);
        self.products.subtract_outer(&mut self.carries);
        divide_by_base(&mut self.carries, base);
        Ok(digits)
    }
}

/// Exact division by an odd number is multiplication by its inverse modulo 2^128.
fn divide_by_base(multiples: &mut [i128], base: &Modulus) {
    let base = i128::from(base.value());
    let inverse = (0..6).fold(base, |inverse, _| inverse.wrapping_mul(2i128.wrapping_sub(base.wrapping_mul(inverse))));
    multiples.iter_mut().for_each(|multiple| *multiple = multiple.wrapping_mul(inverse));
}
