//! Orders of monomials.

use std::cmp::Ordering;
use std::ops::Range;

/// How monomials are compared, if the first variable is the greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lex,
    /// By degree, and then as [`Self::Lex`].
    Grlex,
    /// By degree; then the greater has less of the last variable.
    Grevlex,
    /// As [`Self::Lex`], with the last variable the greatest.
    Invlex,
}

/// Blocks of neighbouring variables, from the first variable on. A later block only breaks ties.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Order(Vec<(Kind, Range<usize>)>);

/// One of the numbers that a monomial is compared by.
#[derive(Clone)]
pub(super) enum Measure {
    Exponent { variable: usize, is_reversed: bool },
    Degree(Range<usize>),
}

impl Order {
    pub fn new(kind: Kind, variables: usize) -> Self {
        Self::default().then(kind, variables)
    }

    /// With a block of lesser variables.
    pub fn then(mut self, kind: Kind, variables: usize) -> Self {
        let start = self.variables();
        let kind = if variables == 1 { Kind::Grevlex } else { kind };
        self.0.extend((variables > 0).then_some((kind, start..start + variables)));
        self
    }

    /// With the blocks of another for lesser variables.
    pub fn followed_by(self, other: &Self) -> Self {
        other.0.iter().fold(self, |order, (kind, block)| order.then(*kind, block.len()))
    }

    pub fn variables(&self) -> usize {
        self.0.last().map_or(0, |(_, block)| block.end)
    }

    /// Whether a monomial of a higher degree is always the greater.
    pub(super) fn is_graded(&self) -> bool {
        matches!(self.0[..], [] | [(Kind::Grlex | Kind::Grevlex, _)])
    }

    /// Whether all powers of the last variable come before any other monomial.
    pub(super) fn ends_in_one_variable(&self) -> bool {
        self.0.last().is_some_and(|(kind, block)| *kind == Kind::Lex || block.len() == 1)
    }

    pub(super) fn measures(&self) -> Vec<Measure> {
        let mut measures = Vec::new();
        for (kind, block) in &self.0 {
            if matches!(kind, Kind::Grlex | Kind::Grevlex) && block.len() > 1 {
                measures.push(Measure::Degree(block.clone()));
            }
            let is_reversed = *kind == Kind::Grevlex && block.len() > 1;
            let start = measures.len();
            measures.extend(block.clone().map(|variable| Measure::Exponent { variable, is_reversed }));
            if matches!(kind, Kind::Grevlex | Kind::Invlex) {
                measures[start..].reverse();
            }
        }
        measures
    }

    /// Keys compare as their monomials do. Any exponents past the order's variables are left out.
    pub fn key(&self, exponents: &[u32]) -> Vec<i64> {
        let value = |measure: Measure| match measure {
            Measure::Exponent { variable, is_reversed } => {
                i64::from(exponents[variable]) * if is_reversed { -1 } else { 1 }
            }
            Measure::Degree(block) => exponents[block].iter().copied().map(i64::from).sum(),
        };
        self.measures().into_iter().map(value).collect()
    }

    /// As by [`Self::key`].
    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        let in_block = |(kind, block): &(Kind, Range<usize>)| {
            let (a, b) = (&a[block.clone()], &b[block.clone()]);
            let degrees = || a.iter().copied().map(u64::from).sum::<u64>().cmp(&b.iter().copied().map(u64::from).sum());
            match kind {
                Kind::Lex => a.cmp(b),
                Kind::Grlex => degrees().then_with(|| a.cmp(b)),
                Kind::Grevlex => degrees().then_with(|| b.iter().rev().cmp(a.iter().rev())),
                Kind::Invlex => a.iter().rev().cmp(b.iter().rev()),
            }
        };
        self.0.iter().map(in_block).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }
}

pub fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(a, b)| a <= b)
}
