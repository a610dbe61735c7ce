//! The model-builder: guesses at the sizes `M` and `N` of two factors, and the terms that the smaller could have.

use std::cmp::Reverse;

use hensel_arith::control::{Control, Result};
use hensel_arith::{Arrange, Arranged, Integer, factor_integer};
use itertools::Itertools;

use super::heuristics::PossibilityFeatures;
use crate::poly::Flat;

/// No factor with more terms than this is sought.
pub(super) const MOST_TERMS: usize = 9;
/// No list of possibilities grows beyond this.
const MOST_POSSIBILITIES: usize = 4000;
/// A longer coefficient is not factored.
const MOST_COEFFICIENT_BITS: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Model<'a> {
    pub poly: &'a Flat,
    pub m: usize,
    pub n: usize,
    /// Like terms may have combined or cancelled when the factors were multiplied.
    pub is_simplified: bool,
}

/// The order of monomials by one variable, up or down, and then by all, up or down.
#[derive(Clone, Copy)]
pub(super) struct Order {
    variable: usize,
    signs: [i64; 2],
}

impl Order {
    fn key(self, exponents: &[u32]) -> impl Ord {
        let all = if self.signs[1] > 0 { Ok(exponents) } else { Err(Reverse(exponents)) };
        (self.signs[0] * i64::from(exponents[self.variable]), all)
    }
}

/// The greatest term in each [`Order`]. These are corners of the Newton polytope.
pub(super) fn corners(poly: &Flat) -> Vec<(Order, usize)> {
    let orders = itertools::iproduct!(poly.occurring(), [1, -1], [1, -1])
        .map(|(variable, first, rest)| Order { variable, signs: [first, rest] });
    orders
        .filter_map(|order| Some((order, (0..poly.len()).max_by_key(|&term| order.key(poly.exponents(term)))?)))
        .collect()
}

fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

impl<'a> Model<'a> {
    /// Every way to write the number of terms as `M * N`.
    pub fn unsimplifiable(poly: &'a Flat) -> impl Iterator<Item = Self> {
        let sizes = (2..=poly.len().isqrt().min(MOST_TERMS)).filter(|m| poly.len().is_multiple_of(*m));
        sizes.map(move |m| Self { poly, m, n: poly.len() / m, is_simplified: false })
    }

    /// Section V's rule, `N = K * max(M, ceil(terms / M))`, with the shorter list of `K = 2` first.
    pub fn simplified(poly: &'a Flat) -> impl Iterator<Item = Self> {
        let sizes = (2..=(poly.len().isqrt() + 2).min(MOST_TERMS)).cartesian_product([2, 1]);
        sizes.map(move |(m, k)| Self { poly, m, n: k * m.max(poly.len().div_ceil(m)), is_simplified: true })
    }

    /// The paper's `t`: in how many terms a monomial is a factor.
    fn occurrences(&self, monomial: &[u32]) -> usize {
        self.poly.terms().filter(|(exponents, _)| divides(monomial, exponents)).count()
    }

    /// A term of the smaller factor divides the `N` terms that it was multiplied into.
    pub fn allows(&self, monomial: &[u32]) -> bool {
        self.occurrences(monomial) >= self.n.min(self.poly.len())
    }

    /// The part of the `M x N` list that divides `within`, by rising degree. It starts with the monomial 1.
    pub fn list(&self, within: &[u32]) -> Vec<Vec<u32>> {
        let mut list = vec![vec![0; within.len()]];
        for variable in 0..within.len() {
            // A multiple of a monomial that is not allowed is not allowed either.
            let raised =
                |known: &Vec<u32>, exponent| [&known[..variable], &[exponent], &known[variable + 1..]].concat();
            let longer = list.iter().flat_map(|known| {
                (1..=within[variable]).map(|e| raised(known, e)).take_while(|monomial| self.allows(monomial))
            });
            list.extend(longer.take(MOST_POSSIBILITIES - list.len()).collect_vec());
        }
        list.arrange_by_key(|monomial| (monomial.iter().sum::<u32>(), monomial.clone()));
        list
    }

    /// The set `F_0`: the possibilities that divide a term, with positive coefficients.
    pub fn possibilities_in(&self, term: usize, control: &Control) -> Result<Vec<Flat>> {
        let (exponents, coefficient) = (self.poly.exponents(term), &self.poly.coefficients()[term]);
        // A constant leaves the whole monomial to the other factor, so another term must have it too.
        let monomials = self.list(exponents).into_iter().skip(usize::from(self.occurrences(exponents) < 2));
        let pairs = monomials.cartesian_product(divisors(coefficient, control)?).take(MOST_POSSIBILITIES);
        Ok(pairs.map(|(monomial, divisor)| Flat::monomial(&monomial, divisor)).collect())
    }

    /// The set `F_1`: the other terms divided by `cofactor`, where that gives a possibility.
    pub fn completions(&self, term: usize, cofactor: &Flat) -> Vec<Flat> {
        let quotient = |(exponents, coefficient): (&[u32], &Integer)| {
            let monomial: Vec<u32> = exponents.iter().zip(cofactor.exponents(0)).map(|(a, b)| a - b).collect();
            Some(Flat::monomial(&monomial, coefficient.div_exact(cofactor.leading())?))
                .filter(|_| self.allows(&monomial))
        };
        let others = self
            .poly
            .terms()
            .enumerate()
            .filter(|(i, (exponents, _))| *i != term && divides(cofactor.exponents(0), exponents));
        others.filter_map(|(_, other)| quotient(other)).collect()
    }

    /// The greatest of `terms` in some order, if no factor that has just those terms can have it for its greatest.
    ///
    /// In each lexicographic order, the greatest term of a product is the product of the factors' greatest terms.
    /// Such a term never combines, so the factor's must divide it.
    pub fn misfit<'t>(
        &self,
        terms: impl Iterator<Item = &'t Flat> + Clone,
        corners: &[(Order, usize)],
    ) -> Option<&'t Flat> {
        corners.iter().find_map(|(order, corner)| {
            let greatest = terms.clone().max_by_key(|term| order.key(term.exponents(0)))?;
            let fits = divides(greatest.exponents(0), self.poly.exponents(*corner))
                && greatest.leading().divides(&self.poly.coefficients()[*corner]);
            (!fits).then_some(greatest)
        })
    }

    /// Drops the `completions` that cannot stand in one factor with `first`; all of them if `first` cannot stand in any.
    pub fn prune(&self, first: &Flat, completions: &mut Vec<Flat>, corners: &[(Order, usize)]) {
        while !completions.is_empty()
            && let Some(term) = self.misfit(completions.iter().chain([first]), corners).cloned()
        {
            completions.retain(|other| *other != term && term != *first);
        }
    }

    /// Terms whose products with the cofactor may have cancelled or combined: each must divide two terms.
    pub fn restorations(&self, control: &Control) -> Result<Vec<Flat>> {
        let mut restored = Vec::new();
        for monomial in self.list(&self.poly.degrees()) {
            let multiples = self.poly.terms().filter(|(exponents, _)| divides(&monomial, exponents));
            let all = multiples.map(|(_, coefficient)| divisors(coefficient, control)).collect::<Result<Vec<_>>>()?;
            let shared = all.concat().into_iter().duplicates().chain([Integer::ONE]).unique().arranged();
            restored.extend(shared.flat_map(|c| [Flat::monomial(&monomial, -&c), Flat::monomial(&monomial, c)]));
            if restored.len() > MOST_POSSIBILITIES {
                break;
            }
        }
        Ok(restored)
    }

    /// The `restorations` whose product with `cofactor` has the monomial of another term, small coefficients first.
    pub fn with_monomials_present(&self, restorations: &[Flat], term: usize, cofactor: &Flat) -> Vec<Flat> {
        let unit = Flat::monomial(cofactor.exponents(0), Integer::ONE);
        let present = self.completions(term, &unit);
        let is_present = |run: &&[Flat]| present.iter().any(|other| other.exponents(0) == run[0].exponents(0));
        let runs = restorations.chunk_by(|a, b| a.exponents(0).iter().eq(b.exponents(0)));
        runs.filter(is_present).flatten().arranged_by_key(|restored| restored.leading().abs()).cloned().collect()
    }

    /// The terms of a factor whose products with `cofactor` combined with, or cancelled against, those of the other
    /// factor's with `first`. If another corner is `P' * Q'`, then `P * Q' + P' * Q` must be the polynomial's term there.
    pub fn uncombined(&self, corners: &[usize], first: &Flat, cofactor: &Flat, control: &Control) -> Result<Vec<Flat>> {
        let (poly, mut found) = (self.poly, Vec::new());
        for &corner in corners {
            let (exponents, coefficient) = (poly.exponents(corner), &poly.coefficients()[corner]);
            // The two products have one monomial, so the square of that of `P'` is the corner's times `P / Q`.
            let half = |(whole, own, other): (&u32, &u32, &u32)| {
                (whole + own)
                    .checked_sub(*other)
                    .filter(|twice| twice % 2 == 0 && twice / 2 <= *whole)
                    .map(|twice| twice / 2)
            };
            let monomial = itertools::izip!(exponents, first.exponents(0), cofactor.exponents(0))
                .map(half)
                .collect::<Option<Vec<u32>>>();
            let Some(monomial) = monomial.filter(|monomial| monomial != first.exponents(0)) else { continue };
            let product = Vec::from_iter(monomial.iter().zip(cofactor.exponents(0)).map(|(a, b)| a + b));
            let combined =
                poly.terms().find(|(exponents, _)| *exponents == product).map_or(Integer::ZERO, |term| term.1.clone());
            let signed = divisors(coefficient, control)?.into_iter().flat_map(|divisor| [-&divisor, divisor]);
            let fitting =
                signed.filter(|own| own * cofactor.leading() + coefficient / own * first.leading() == combined);
            found.extend(fitting.map(|own| Flat::monomial(&monomial, own)));
        }
        Ok(found)
    }

    /// What the ranking looks at. A `t` in the lowest or highest third of its range is low or high.
    pub fn features(&self, possibility: &Flat, term: usize) -> PossibilityFeatures {
        let variables = |exponents: &[u32]| exponents.iter().filter(|&&exponent| exponent > 0).count();
        let (occurrences, third) =
            (self.occurrences(possibility.exponents(0)), self.poly.len().saturating_sub(self.n) / 3);
        [
            variables(possibility.exponents(0)) == 1,
            occurrences <= self.n + third,
            occurrences + third >= self.poly.len(),
            self.poly.coefficients().iter().all(Integer::is_unit),
            possibility.leading().is_unit(),
            variables(self.poly.exponents(term)) > 1,
        ]
    }
}

/// The positive divisors, ascending; of a long number only the trivial ones.
fn divisors(value: &Integer, control: &Control) -> Result<Vec<Integer>> {
    if value.bits() > MOST_COEFFICIENT_BITS {
        return Ok(vec![Integer::ONE, value.abs()]);
    }
    let grow = |known: Vec<Integer>, (prime, exponent): (Integer, usize)| {
        (0..=exponent)
            .cartesian_product(known)
            .map(|(power, divisor)| divisor * prime.pow(power))
            .take(MOST_POSSIBILITIES)
            .collect()
    };
    Ok(factor_integer(value, control)?.into_iter().fold(vec![Integer::ONE], grow).into_iter().arranged().collect())
}
