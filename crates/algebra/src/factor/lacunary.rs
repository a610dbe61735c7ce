//! Splitting a polynomial of few terms and high degree one term at a time, at a cost that is free of the degree.
//!
//! Divide the polynomial and both factors by their leading monomials. What the product of the terms known so far leaves
//! of the polynomial then begins with the next term of one factor or the other. A wrong choice soon gives products that
//! the polynomial does not have. The search misses factors whose terms overlap much, and proves nothing by failing.

use std::collections::{BTreeMap, HashSet};

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain, thresholds};

use crate::poly::{Domain, Flat};

const MOST_TERMS: usize = 1000;
/// Up to this many terms, a search costs far less than the first image, if they are no more than the sum of the degrees.
const FEW_TERMS: usize = 40;
/// The products of terms that one search may try, for each term of the polynomial.
const EFFORT_PER_TERM: usize = 60;

/// Exponents less those of the leading term.
type Offsets = Vec<i64>;

struct Search<'a> {
    prime: Option<&'a Integer>,
    /// The leading coefficient of the polynomial and of both factors. So they multiply to this times the polynomial.
    leading: &'a Integer,
    support: HashSet<Offsets>,
    remainder: BTreeMap<Offsets, Integer>,
    factors: [Vec<(Offsets, Integer)>; 2],
    effort: usize,
}

/// Two proper factors of a stripped polynomial, if it is lacunary and they are found. Modulo a prime it is monic.
pub fn split(poly: &Flat, degrees: &[u32], domain: &Domain, control: &Control) -> Result<Option<[Flat; 2]>> {
    let degree = degrees.iter().copied().max().unwrap_or(0) as usize;
    let few = FEW_TERMS.min(degrees.iter().sum::<u32>() as usize);
    if poly.len() > MOST_TERMS.min(degree / thresholds::LACUNARY_DEGREE_PER_TERM.get()).max(few) {
        return Ok(None);
    }
    let (top, leading) = (poly.exponents(0), poly.leading());
    let offsets = |exponents: &[u32]| Vec::from_iter(super::collinear::offsets(exponents, top));
    let mut search = Search {
        prime: domain.prime(),
        leading,
        support: poly.terms().map(|(exponents, _)| offsets(exponents)).collect(),
        remainder: poly.terms().skip(1).map(|(exponents, c)| (offsets(exponents), c * leading)).collect(),
        factors: [(); 2].map(|()| vec![(offsets(top), leading.clone())]),
        effort: 0,
    };
    for strays in [0, poly.len() / 4 + 4] {
        control.check()?;
        search.effort = EFFORT_PER_TERM * poly.len();
        if search.extend(strays) {
            let factor = domain.primitive(polynomial(&search.factors[1]), control)?;
            let Some(cofactor) = domain.div_exact(poly, &factor, control)? else { return Ok(None) };
            explain!(
                control, Reduce, "Its terms, taken one at a time, are those of {} times {}.", factor, cofactor
                => [Claim::equal(poly, &Math::product(&[factor.clone(), cofactor.clone()]))]
            );
            return Ok(Some([factor, cofactor]));
        }
    }
    Ok(None)
}

impl Search<'_> {
    /// Whether the factors can be completed with at most this many `strays`: products that must cancel each other.
    fn extend(&mut self, strays: usize) -> bool {
        let Some((top, coefficient)) = self.remainder.last_key_value() else { return self.factors[1].len() > 1 };
        if !self.leading.divides(coefficient) {
            return false;
        }
        let term = (top.clone(), coefficient / self.leading);
        // The factors may be swapped, so the first has the greater second term.
        for side in (0..self.factors[0].len().min(2)).rev() {
            let product = |(offsets, c): &(Offsets, Integer)| {
                (Vec::from_iter(offsets.iter().zip(&term.0).map(|(a, b)| a + b)), c * &term.1)
            };
            let (mut products, mut left) = (Vec::new(), Some(strays));
            for (offsets, c) in self.factors[1 - side].iter().map(product) {
                left = left.and_then(|left| left.checked_sub(usize::from(!self.support.contains(&offsets))));
                self.effort = self.effort.saturating_sub(1);
                if left.is_none() {
                    break;
                }
                products.push((offsets, c));
            }
            let Some(left) = left.filter(|_| self.effort > 0) else { continue };
            products.iter().for_each(|(offsets, c)| self.add(offsets, &-c));
            self.factors[side].push(term.clone());
            if self.extend(left) {
                return true;
            }
            self.factors[side].pop();
            products.iter().for_each(|(offsets, c)| self.add(offsets, c));
        }
        false
    }

    fn add(&mut self, offsets: &Offsets, coefficient: &Integer) {
        let sum = self.remainder.remove(offsets).unwrap_or_default() + coefficient;
        let sum = if let Some(prime) = self.prime { sum.symmetric(prime) } else { sum };
        if !sum.is_zero() {
            self.remainder.insert(offsets.clone(), sum);
        }
    }
}

fn polynomial(terms: &[(Offsets, Integer)]) -> Flat {
    let least = |variable: usize| terms.iter().map(|(offsets, _)| offsets[variable]).min().unwrap_or(0);
    let lowest: Vec<i64> = (0..terms[0].0.len()).map(least).collect();
    let mut poly = Flat::zero(lowest.len());
    for (offsets, coefficient) in terms {
        poly.push(
            &Vec::from_iter(offsets.iter().zip(&lowest).map(|(e, least)| (e - least) as u32)),
            coefficient.clone(),
        );
    }
    poly
}
