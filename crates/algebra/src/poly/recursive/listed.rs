//! Terms that list their powers, all in two vectors: how polynomials are read, and built in very many variables.

use std::cmp::Ordering;
use std::ops::Range;

use hensel_arith::Integer;
use hensel_arith::control::{make_room, poll_at, poll_often, polled};
use itertools::{EitherOrBoth, Itertools};

use super::{Fields, RecursivePoly, Terms};

/// A variable and its exponent.
type Power = (u32, i32);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Listed {
    powers: Vec<Power>,
    terms: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq)]
struct Term {
    /// The exponents of as many leading variables as fit, which settles most comparisons.
    key: u64,
    /// Where its powers are.
    span: Range<u32>,
    coefficient: Integer,
}

impl Term {
    fn powers<'a>(&self, all: &'a [Power]) -> &'a [Power] {
        &all[self.span.start as usize..self.span.end as usize]
    }
}

impl Listed {
    /// Terms may come in any order, and so may their powers, with repeats. Fails if there is no more room.
    pub fn push(&mut self, powers: impl IntoIterator<Item = Power>, coefficient: Integer) -> Option<()> {
        let start = self.powers.len().try_into().ok()?;
        self.powers.extend(powers);
        self.terms.push(Term { key: 0, span: start..self.powers.len().try_into().ok()?, coefficient });
        Some(())
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn coefficients(&mut self) -> impl Iterator<Item = &mut Integer> {
        self.terms.iter_mut().map(|term| &mut term.coefficient)
    }

    /// Turns each variable `i` into `places[i]`, puts the greatest term first, and adds up like terms.
    pub fn sort(&mut self, places: &[u32]) {
        self.tidy_powers(places);
        let (mut weights, mut free) = (vec![0; places.len()], u64::BITS);
        let mut zero = 0u64;
        for (weight, (lowest, highest)) in weights.iter_mut().zip(self.ranges(places.len())) {
            let Some(left) = free.checked_sub((highest.abs_diff(lowest) | 1).ilog2() + 1) else { break };
            (free, *weight) = (left, 1u64 << left);
            zero += *weight * u64::from(lowest.unsigned_abs());
        }
        let Self { powers, terms } = self;
        let add = |key: u64, &(variable, exponent): &Power| {
            key.wrapping_add(weights[variable as usize].wrapping_mul(i64::from(exponent) as u64))
        };
        terms.iter_mut().for_each(|term| term.key = term.powers(powers).iter().fold(zero, add));
        terms.sort_unstable_by(|a, b| b.key.cmp(&a.key).then_with(|| compare(b.powers(powers), a.powers(powers))));
        terms.dedup_by(|next, kept| {
            let is_like = next.key == kept.key && next.powers(powers) == kept.powers(powers);
            is_like.then(|| kept.coefficient += &next.coefficient).is_some()
        });
        terms.retain(|term| !term.coefficient.is_zero());
    }

    /// Leaves each term with ascending variables, each once and with an exponent other than zero.
    fn tidy_powers(&mut self, places: &[u32]) {
        for (i, term) in self.terms.iter_mut().enumerate() {
            poll_at(i);
            let (listed, mut kept) = (&mut self.powers[term.span.start as usize..term.span.end as usize], 0);
            listed.iter_mut().for_each(|power| power.0 = places[power.0 as usize]);
            // They are mostly written with the most main variable last.
            listed.reverse();
            listed.sort_unstable_by_key(|power| power.0);
            for next in 0..listed.len() {
                if kept > 0 && listed[kept - 1].0 == listed[next].0 {
                    listed[kept - 1].1 += listed[next].1;
                } else {
                    (listed[kept], kept) = (listed[next], kept + 1);
                }
                kept -= usize::from(listed[kept - 1].1 == 0);
            }
            term.span.end = term.span.start + kept as u32;
        }
    }

    /// For each variable, the least range that holds zero and all its exponents.
    fn ranges(&self, variables: usize) -> Vec<(i32, i32)> {
        let mut ranges = vec![(0, 0); variables];
        for &(variable, exponent) in self.terms.iter().flat_map(|term| term.powers(&self.powers)) {
            let (lowest, highest) = &mut ranges[variable as usize];
            (*lowest, *highest) = (exponent.min(*lowest), exponent.max(*highest));
        }
        ranges
    }

    /// Numbers the variables that occur from zero, and multiplies by the least monomial that leaves no negative power.
    /// Returns their old numbers, and their exponents in that monomial. The terms must be sorted.
    pub fn normalise(&mut self, variables: usize) -> (Vec<usize>, Vec<u32>) {
        let ranges = self.ranges(variables);
        let kept: Vec<usize> = ranges.iter().positions(|range| *range != (0, 0)).collect();
        let shift = kept.iter().map(|&variable| ranges[variable].0.unsigned_abs()).collect_vec();
        let lifts = (0..).zip(&shift).filter(|(_, by)| **by > 0).map(|(new, &by)| (new, by as i32)).collect_vec();
        if kept.len() < variables || !lifts.is_empty() {
            let Self { powers, terms } = std::mem::take(self);
            let renamed =
                |&(old, exponent): &Power| (kept.partition_point(|&entry| entry < old as usize) as u32, exponent);
            for term in terms {
                let pairs = term.powers(&powers).iter().map(renamed).merge_join_by(&lifts, |a, b| a.0.cmp(&b.0));
                let sums = pairs.map(|pair| pair.map_right(|lift| *lift).reduce(|a, b| (a.0, a.1 + b.1)));
                self.push(sums.filter(|power| power.1 != 0), term.coefficient).expect("memory ends before the room");
            }
        }
        (kept, shift)
    }

    /// The terms must be sorted, and have no negative power.
    pub fn into_poly(self, variables: usize) -> RecursivePoly {
        let fields = Fields::new(self.ranges(variables).into_iter().map(|(_, highest)| highest as u32));
        make_room::<u64>(self.len() * (fields.words + 2));
        let mut keys = vec![0; self.len() * fields.words];
        for ((_, term), key) in polled(&self.terms).zip(keys.chunks_exact_mut(fields.words)) {
            for &(variable, exponent) in term.powers(&self.powers) {
                fields.by_variable[variable as usize].write(key, exponent as u32);
            }
        }
        drop(self.powers);
        let mut coefficients = Vec::with_capacity(self.terms.len());
        coefficients.extend(self.terms.into_iter().map(|term| term.coefficient));
        RecursivePoly::from_terms(Terms { fields, keys, coefficients })
    }
}

fn compare(a: &[Power], b: &[Power]) -> Ordering {
    poll_often();
    let mut orders = a.iter().merge_join_by(b, |a, b| a.0.cmp(&b.0)).map(|pair| match pair {
        EitherOrBoth::Both(a, b) => a.1.cmp(&b.1),
        EitherOrBoth::Left(a) => a.1.cmp(&0),
        EitherOrBoth::Right(b) => 0.cmp(&b.1),
    });
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}
