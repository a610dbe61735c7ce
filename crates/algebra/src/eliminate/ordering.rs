//! The order in which roots are listed. Scripts pick roots by their places, so it follows Maxima's wherever that has a
//! rule. Its rule for fractions comes from factoring modulo a small prime.

use std::cmp::Reverse;

use hensel_arith::{Arrange, Modulus, Rational, primes};
use itertools::Itertools;

use crate::factor::Factors;
use crate::poly::Flat;
use crate::rational::MAIN;

fn rational_root(factor: &Flat, main: usize) -> Option<Rational> {
    let is_linear = factor.occurring() == [main] && factor.degree(main) == 1;
    is_linear.then(|| Rational::new(-factor.coefficient_in(main, 0).leading(), factor.leading().clone()))
}

/// Sorts the factors of a polynomial in the main variable: by multiplicity, and the root 0 last unless there is one simple other.
pub fn sort_like_maxima(factors: &mut Factors) {
    factors.arrange_by_key(|(factor, power)| {
        let (degree, root) = (factor.degree(MAIN), rational_root(factor, MAIN));
        (factor.len() == 1, *power, degree > 4, degree == 1, root, degree, Reverse(factor.clone()))
    });
    if matches!(&factors[..], [(other, 1), (zero, _)] if zero.len() == 1 && other.degree(MAIN) == 1) {
        return factors.swap(0, 1);
    }
    let count = factors.iter().filter(|(factor, _)| factor.len() > 1).count();
    let is_opposite = |a: &Flat, b: &Flat| {
        a.degree(MAIN) == 1 && a.leading_in(MAIN) == b.leading_in(MAIN) && a.add(b).coefficient_in(MAIN, 0).is_zero()
    };
    for alike in factors[..count].chunk_by_mut(|a, b| a.1 == b.1) {
        if matches!(alike, [(a, _), (b, _)] if is_opposite(a, b) && is_opposite(b, a)) {
            alike.arrange_by_key(|(factor, _)| Reverse(factor.coefficient_in(MAIN, 0).leading().clone()));
        } else if sort_by_residues(alike, MAIN) {
            swap_halves(alike);
        }
    }
}

/// The later half goes first, and so on within each, down to pairs.
fn swap_halves<T>(items: &mut [T]) {
    if items.len() > 2 {
        let half = items.len() / 2;
        let (first, second) = items.split_at_mut(half);
        [first, second].into_iter().for_each(swap_halves);
        items.rotate_left(half);
    }
}

/// Sorts the factors of an equation in a system: a variable first, and then by degree.
pub(super) fn sort_branches(factors: &mut Factors, main: usize) {
    factors.arrange_by_key(|(factor, power)| (factor.len() > 1, *power, factor.total_degree(), factor.neg()));
    let is_fraction = |(factor, _): &(Flat, usize)| factor.len() > 1 && rational_root(factor, main).is_some();
    for alike in factors.chunk_by_mut(|a, b| is_fraction(a) && is_fraction(b)) {
        sort_by_residues(alike, main);
    }
}

/// If all roots are fractions, sorts them by their residues modulo the first odd prime that tells them apart.
fn sort_by_residues(factors: &mut [(Flat, usize)], main: usize) -> bool {
    /// The prime may be near the square of their number.
    const MOST_ROOTS: usize = 100;
    let roots = factors.iter().map(|(factor, _)| rational_root(factor, main)).collect::<Option<Vec<_>>>();
    let Some(roots) = roots.filter(|all| all.len() <= MOST_ROOTS) else {
        return false;
    };
    let residue = |root: &Rational, prime: &Modulus| {
        let below = Some(root.denominator().residue(prime)).filter(|&below| below != 0)?;
        Some(prime.mul(root.numerator().residue(prime), prime.inverse(below)))
    };
    let separates =
        |prime: &Modulus| std::iter::once(None).chain(roots.iter().map(|root| residue(root, prime))).all_unique();
    // Over a tower that is no field, a factor may be listed twice.
    let prime = roots.iter().all_unique().then(|| primes::from(3).map(Modulus::new).find(separates)).flatten();
    factors.arrange_by_key(|(factor, _)| residue(&rational_root(factor, main)?, prime.as_ref()?));
    true
}
