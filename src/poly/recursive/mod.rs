//! The dense-recursive polynomial, the form in which values are stored.

mod build;
mod flatten;
mod listed;
mod lone;
mod wide;

use std::cmp::Ordering;

pub(crate) use listed::Listed;
use lone::{LongTerm, ShortTerm};
use triomphe::ThinArc;
pub(crate) use wide::Wide;

use crate::arith::Integer;

/// An integer, or a main variable with a dense vector of coefficients in lesser variables.
///
/// Two more forms keep its size in step with its terms: a lone term stands for a chain of vectors with one cell each,
/// and a vector that would be nearly all zeros lists the others. The form is canonical: the value decides it, a
/// vector's first and last coefficients are not zero, and its variable really occurs.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Poly {
    Constant(Integer),
    Short(ShortTerm),
    Long(LongTerm),
    Dense(ThinArc<Head, Poly>),
    Gapped(ThinArc<Head, (u32, Poly)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Head {
    variable: u32,
    /// The power that the first coefficient belongs to.
    lowest: u32,
    terms: usize,
}

const _: () = assert!(size_of::<Poly>() == 16);

impl Poly {
    pub const ZERO: Self = Self::Constant(Integer::ZERO);

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Constant(value) if value.is_zero())
    }

    /// That of a polynomial with several terms.
    #[inline]
    fn head(&self) -> Option<&Head> {
        match self {
            Self::Dense(node) => Some(&node.header.header),
            Self::Gapped(node) => Some(&node.header.header),
            _ => None,
        }
    }

    /// The cells of a polynomial with several terms that are not zero, ascending, with their powers.
    pub fn cells(&self) -> impl DoubleEndedIterator<Item = (u32, &Self)> {
        let (lowest, dense, gapped) = match self {
            Self::Dense(node) => (node.header.header.lowest, &node.slice, &[][..]),
            Self::Gapped(node) => (0, &[][..], &node.slice),
            _ => Default::default(),
        };
        let dense = dense.iter().enumerate().map(move |(i, cell)| (lowest + i as u32, cell));
        dense.filter(|(_, cell)| !cell.is_zero()).chain(gapped.iter().map(|(power, cell)| (*power, cell)))
    }

    /// The main variable, unless this is a constant.
    pub fn variable(&self) -> Option<usize> {
        match self {
            Self::Short(term) => Some(term.variable()),
            Self::Long(term) => Some(term.variable()),
            _ => self.head().map(|head| head.variable as usize),
        }
    }

    pub fn term_count(&self) -> usize {
        self.head().map_or(usize::from(!self.is_zero()), |head| head.terms)
    }

    /// The powers of the main variable that occur, ascending, with their coefficients.
    pub fn coefficients(&self) -> impl DoubleEndedIterator<Item = (u32, Self)> {
        let lone = self.head().is_none().then(|| self.split_term()).flatten();
        self.cells().map(|(power, cell)| (power, cell.clone())).chain(lone)
    }

    pub fn degree(&self, variable: usize) -> u32 {
        match self.head().map(|head| (head.variable as usize).cmp(&variable)) {
            None => self.exponent(variable),
            Some(Ordering::Less) => self.cells().map(|(_, cell)| cell.degree(variable)).max().unwrap_or(0),
            Some(Ordering::Equal) => self.cells().next_back().map_or(0, |(power, _)| power),
            Some(Ordering::Greater) => 0,
        }
    }

    /// The terms from the greatest down, each with an exponent for every one of `variables`.
    pub fn terms(&self, variables: usize) -> impl Iterator<Item = (Vec<u32>, Integer)> {
        self.terms_ending_in(variables, &[])
    }

    /// [`Self::terms`], but among the powers of each variable, the one that `last` names comes last.
    pub fn terms_ending_in(&self, variables: usize, last: &[u32]) -> impl Iterator<Item = (Vec<u32>, Integer)> {
        let mut pending = Vec::from_iter((!self.is_zero()).then(|| (vec![0; variables], self)));
        std::iter::from_fn(move || {
            loop {
                let (mut exponents, poly) = pending.pop()?;
                let Some(head) = poly.head() else {
                    let coefficient = poly.write_term(&mut exponents);
                    return Some((exponents, coefficient));
                };
                let (variable, start) = (head.variable as usize, pending.len());
                pending.extend(poly.cells().map(|(power, cell)| {
                    exponents[variable] = power;
                    (exponents.clone(), cell)
                }));
                let place = last
                    .get(variable)
                    .and_then(|own| pending[start..].iter().position(|(row, _)| row[variable] == *own));
                pending[start..=start + place.unwrap_or(0)].rotate_right(1);
            }
        })
    }
}
