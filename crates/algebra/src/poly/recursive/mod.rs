//! The dense-recursive polynomial, the form in which values are stored.

mod build;
mod fields;
mod flatten;
mod listed;
mod product;
mod wide;

use std::ops::Range;
use std::sync::OnceLock;

use fields::Fields;
use hensel_arith::Integer;
pub use listed::Listed;
use triomphe::Arc;
pub use wide::Wide;

/// An integer, or a main variable with a dense vector of coefficients in lesser variables.
///
/// Two more forms keep its size in step with its terms: a lone term stands for a chain of vectors with one cell each,
/// and a vector that would be nearly all zeros lists the others. A vector's first and last coefficients are not zero,
/// and its variable really occurs. All of them lie in one arena, which a coefficient shares with the whole.
#[derive(Clone)]
pub struct RecursivePoly {
    arena: Arc<Arena>,
    cell: Cell,
    /// The bits of a key before this one are for the vectors above.
    from: u32,
}

struct Arena {
    terms: Terms,
    /// One vector after another: the words of its [`Head`], then its cells by rising powers. The cell of the whole is
    /// beside them. Arithmetic reads only the terms, so they are laid out when someone first looks at a cell.
    vectors: OnceLock<(Vec<u32>, Cell)>,
}

/// From the greatest down. None is zero.
struct Terms {
    fields: Fields,
    keys: Vec<u64>,
    coefficients: Vec<Integer>,
}

impl Terms {
    #[inline(always)]
    fn key(&self, term: usize) -> &[u64] {
        &self.keys[term * self.fields.words..][..self.fields.words]
    }
}

/// Zero; or twice the number of a lone term, and one; or twice the place of a vector's cells.
type Cell = u32;

/// All terms, if there are several.
const WHOLE: Cell = Cell::MAX - 1;

/// The variable, the first term, the number of terms, the power of the first cell or [`GAPPED`], the number of cells.
type Head = [u32; HEAD];
const HEAD: usize = 5;

/// The vector has no zeros, and the power of a cell is that of its terms.
const GAPPED: u32 = u32::MAX;

impl Arena {
    /// The head of a vector, and the words from its cells on.
    #[inline(always)]
    fn vector(&self, cell: Cell) -> Option<(&Head, &[u32])> {
        if cell == 0 || cell % 2 == 1 {
            return None;
        }
        let (vectors, whole) = self.vectors.get_or_init(|| self.terms.vectors());
        let (before, cells) = vectors.split_at(if cell == WHOLE { *whole } else { cell } as usize / 2);
        Some((before.last_chunk()?, cells))
    }

    #[inline(always)]
    fn span(&self, cell: Cell) -> Range<usize> {
        if cell == WHOLE {
            return 0..self.terms.coefficients.len();
        }
        let [first, count] = self.vector(cell).map_or([cell / 2, cell % 2], |(head, _)| [head[1], head[2]]);
        first as usize..(first + count) as usize
    }
}

impl RecursivePoly {
    pub fn is_zero(&self) -> bool {
        self.cell == 0
    }

    pub fn is_one(&self) -> bool {
        self.variable().is_none() && self.leading().is_one()
    }

    /// The coefficient of the greatest term.
    pub fn leading(&self) -> &Integer {
        self.arena.terms.coefficients[self.arena.span(self.cell)].first().unwrap_or(const { &Integer::ZERO })
    }

    /// The cells of a polynomial with several terms that are not zero, ascending, with their powers.
    pub fn cells(&self) -> impl DoubleEndedIterator<Item = (u32, Self)> {
        let (terms, (&[variable, _, _, lowest, len], cells)) =
            (&self.arena.terms, self.arena.vector(self.cell).unwrap_or((&[0; HEAD], &[])));
        let cells = &cells[..len as usize];
        cells.iter().enumerate().filter(|(_, cell)| **cell != 0).map(move |(i, &cell)| {
            let field = terms.fields.by_variable[variable as usize];
            let power =
                if lowest == GAPPED { field.read(terms.key(self.arena.span(cell).start)) } else { lowest + i as u32 };
            (power, Self { arena: self.arena.clone(), cell, from: field.end })
        })
    }

    /// The main variable, unless this is a constant.
    pub fn variable(&self) -> Option<usize> {
        Some(self.listed_terms().next()?.0.next()?.0)
    }

    pub fn term_count(&self) -> usize {
        self.arena.span(self.cell).len()
    }

    /// Whether more than one power of the main variable occurs.
    pub fn has_several_cells(&self) -> bool {
        let (terms, span) = (&self.arena.terms, self.arena.span(self.cell));
        let field = self.variable().map(|variable| terms.fields.by_variable[variable]);
        field.is_some_and(|field| field.read(terms.key(span.start)) != field.read(terms.key(span.end - 1)))
    }

    /// The powers of the main variable that occur, ascending, with their coefficients.
    pub fn coefficients(&self) -> impl DoubleEndedIterator<Item = (u32, Self)> {
        let first = self.listed_terms().next().filter(|_| self.term_count() == 1).and_then(|mut term| term.0.next());
        let rest = |variable: usize| Self { from: self.arena.terms.fields.by_variable[variable].end, ..self.clone() };
        self.cells().chain(first.map(|(variable, power)| (power, rest(variable))))
    }

    pub fn degree(&self, variable: usize) -> u32 {
        let (terms, span) = (&self.arena.terms, self.arena.span(self.cell));
        match terms.fields.by_variable.get(variable).filter(|field| field.start >= self.from) {
            Some(field) if span.len() == terms.coefficients.len() => field.degree,
            Some(field) => span.map(|term| field.read(terms.key(term))).max().unwrap_or(0),
            None => 0,
        }
    }

    /// The terms from the greatest down, each with the variables that occur and their exponents, the most main first.
    #[inline]
    pub fn listed_terms(&self) -> impl Iterator<Item = (impl Iterator<Item = (usize, u32)>, &Integer)> {
        let terms = &self.arena.terms;
        self.arena
            .span(self.cell)
            .map(|term| (terms.fields.powers(terms.key(term), self.from), &terms.coefficients[term]))
    }

    /// Appends the variables of a lone term with their exponents, the most main first, and returns its coefficient.
    #[inline]
    pub fn list_term(&self, powers: &mut Vec<(usize, u32)>) -> Option<&Integer> {
        (self.term_count() <= 1).then(|| {
            self.listed_terms().for_each(|(listed, _)| powers.extend(listed));
            self.leading()
        })
    }

    /// The terms from the greatest down, each with an exponent for every one of `variables`.
    /// Among the powers of each variable, the one that `last` names comes last.
    pub fn terms_ending_in(&self, variables: usize, last: &[u32]) -> impl Iterator<Item = (Vec<u32>, Integer)> {
        let mut pending = Vec::from_iter((!self.is_zero()).then(|| (vec![0; variables], self.clone())));
        std::iter::from_fn(move || {
            loop {
                let (mut exponents, poly) = pending.pop()?;
                let Some((&[variable, ..], _)) = poly.arena.vector(poly.cell) else {
                    let (powers, coefficient) = poly.listed_terms().next()?;
                    powers.for_each(|(variable, exponent)| exponents[variable] = exponent);
                    return Some((exponents, coefficient.clone()));
                };
                let (variable, start) = (variable as usize, pending.len());
                pending.extend(poly.cells().map(|(power, cell)| {
                    exponents[variable] = power;
                    (exponents.clone(), cell)
                }));
                let place = last
                    .get(variable)
                    .and_then(|last| pending[start..].iter().position(|(row, _)| row[variable] == *last));
                pending[start..=start + place.unwrap_or(0)].rotate_right(1);
            }
        })
    }
}

impl PartialEq for RecursivePoly {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.listed_terms().zip(other.listed_terms());
        Arc::ptr_eq(&self.arena, &other.arena) && (self.cell, self.from) == (other.cell, other.from)
            || self.term_count() == other.term_count() && pairs.all(|(a, b)| a.1 == b.1 && a.0.eq(b.0))
    }
}
