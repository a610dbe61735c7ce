//! The dense-recursive polynomial, the form in which values are stored.

mod build;
mod flatten;
mod lone;

use itertools::Either;
use lone::{LongTerm, ShortTerm};
use triomphe::ThinArc;

use crate::arith::Integer;

/// An integer, or a main variable with a dense vector of coefficients in lesser variables.
///
/// A sparse polynomial ends in chains of vectors with one cell each, so such a chain is kept as one lone term.
/// The form is canonical: a value takes the first variant that holds it, a node's first and last coefficients are not
/// zero, and its variable really occurs.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Poly {
    Constant(Integer),
    Short(ShortTerm),
    Long(LongTerm),
    Node(ThinArc<Head, Poly>),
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

    /// The main variable, unless this is a constant.
    pub fn variable(&self) -> Option<usize> {
        match self {
            Self::Constant(_) => None,
            Self::Short(term) => Some(term.variable()),
            Self::Long(term) => Some(term.variable()),
            Self::Node(node) => Some(node.header.header.variable as usize),
        }
    }

    pub fn term_count(&self) -> usize {
        if let Self::Node(node) = self { node.header.header.terms } else { usize::from(!self.is_zero()) }
    }

    /// The powers of the main variable that occur, ascending, with their coefficients.
    pub fn coefficients(&self) -> impl DoubleEndedIterator<Item = (u32, Self)> {
        match self {
            Self::Node(node) => Either::Left(cells(node).map(|(power, cell)| (power, cell.clone()))),
            _ => Either::Right(self.split_term().into_iter()),
        }
    }

    pub fn degree(&self, variable: usize) -> u32 {
        match self {
            _ if self.variable().is_none_or(|own| own > variable) => 0,
            Self::Node(node) if self.variable() == Some(variable) => cells(node).next_back().map_or(0, |top| top.0),
            Self::Node(node) => node.slice.iter().map(|cell| cell.degree(variable)).max().unwrap_or(0),
            _ => self.exponent(variable),
        }
    }

    /// The terms from the greatest down, each with an exponent for every one of `variables`.
    pub fn terms(&self, variables: usize) -> impl Iterator<Item = (Vec<u32>, Integer)> {
        let mut pending = Vec::from_iter((!self.is_zero()).then(|| (vec![0; variables], self)));
        std::iter::from_fn(move || {
            loop {
                let (mut exponents, poly) = pending.pop()?;
                let Self::Node(node) = poly else {
                    let coefficient = poly.write_term(&mut exponents);
                    return Some((exponents, coefficient));
                };
                pending.extend(cells(node).map(|(power, cell)| {
                    exponents[node.header.header.variable as usize] = power;
                    (exponents.clone(), cell)
                }));
            }
        })
    }
}

/// The cells that are not zero, ascending, with their powers.
fn cells(node: &ThinArc<Head, Poly>) -> impl DoubleEndedIterator<Item = (u32, &Poly)> {
    let lowest = node.header.header.lowest;
    node.slice.iter().enumerate().filter(|(_, cell)| !cell.is_zero()).map(move |(i, cell)| (lowest + i as u32, cell))
}
