//! Building the vectors over sorted terms, in one pass.

use hensel_arith::control::{copy_of, make_room, poll_at};
use triomphe::Arc;

use super::{Arena, Cell, Fields, GAPPED, HEAD, RecursivePoly, Terms, WHOLE};
use crate::poly::Flat;

impl RecursivePoly {
    pub fn from_flat(flat: &Flat) -> Self {
        let fields = Fields::new(flat.degrees().into_iter());
        Self::from_terms(Terms { keys: fields.keys(flat), coefficients: copy_of(flat.coefficients()), fields })
    }

    pub(super) fn from_terms(terms: Terms) -> Self {
        let cell = match terms.coefficients.len() {
            count @ (0 | 1) => count as Cell,
            _ => WHOLE,
        };
        Self { arena: Arc::new(Arena { terms, vectors: Default::default() }), cell, from: 0 }
    }
}

impl Terms {
    /// Those of several terms, and the cell of the whole.
    pub(super) fn vectors(&self) -> (Vec<u32>, Cell) {
        let room = 4 * self.coefficients.len() + 16;
        make_room::<u32>(room);
        let (vectors, open) = (Vec::with_capacity(room), Vec::with_capacity(room.min(64)));
        let mut builder = Builder { terms: self, next: 0, parting: parting(self, 0), parted: None, vectors, open };
        let whole = builder.cell(0);
        (builder.vectors, whole)
    }
}

impl Fields {
    pub(super) fn keys(&self, flat: &Flat) -> Vec<u64> {
        make_room::<u64>(flat.len() * self.words);
        let mut keys = vec![0; flat.len() * self.words];
        for (term, key) in keys.chunks_exact_mut(self.words).enumerate() {
            poll_at(term);
            self.pack(flat.exponents(term), key);
        }
        keys
    }
}

/// The first bit in which the key of a term differs from that of the one after it, if there is one.
#[inline(always)]
fn parting(terms: &Terms, term: usize) -> Option<u32> {
    let (words, mut place) = (terms.fields.words, 0);
    loop {
        let difference = terms.keys.get((term + 1) * words + place)? ^ terms.keys[term * words + place];
        if difference != 0 {
            return Some(64 * place as u32 + difference.leading_zeros());
        }
        place += 1;
    }
}

struct Builder<'a> {
    terms: &'a Terms,
    next: usize,
    /// [`parting`] of the next term, and of the one before it.
    parting: Option<u32>,
    parted: Option<u32>,
    vectors: Vec<u32>,
    /// A stack of the cells of unfinished vectors, with their powers.
    open: Vec<(u32, Cell)>,
}

impl Builder<'_> {
    /// Makes one cell of all terms that agree with the next before this bit.
    #[inline(always)]
    fn cell(&mut self, from: u32) -> Cell {
        if self.parting >= Some(from) {
            return self.vector(from);
        }
        poll_at(self.next);
        self.next += 1;
        self.parted = std::mem::replace(&mut self.parting, parting(self.terms, self.next));
        2 * self.next as u32 - 1
    }

    fn vector(&mut self, from: u32) -> Cell {
        let (terms, first_term, first_cell) = (self.terms, self.next, self.open.len());
        let variable = terms.fields.first_variable(terms.key(first_term), from).expect("the greater term has one");
        let field = terms.fields.by_variable[variable];
        while self.next == first_term || self.parted >= Some(field.start) {
            let read = (field.read(terms.key(self.next)), self.cell(field.end));
            self.open.push(read);
        }
        let cells = &self.open[first_cell..];
        let lowest = cells[cells.len() - 1].0;
        let len = (cells[0].0 - lowest) as usize + 1;
        let (lowest, len) = if len > 4 * cells.len() + 4 { (GAPPED, cells.len()) } else { (lowest, len) };
        let start = self.vectors.len() + HEAD;
        self.vectors
            .extend([variable, first_term, self.next - first_term, lowest as usize, len].map(|number| number as u32));
        if lowest == GAPPED {
            self.vectors.extend(cells.iter().rev().map(|pair| pair.1));
        } else {
            self.vectors.resize(start + len, 0);
            cells.iter().for_each(|&(power, cell)| self.vectors[start + (power - lowest) as usize] = cell);
        }
        self.open.truncate(first_cell);
        (2 * (start + len)).try_into().map(|_: u32| 2 * start as u32).expect("memory ends before the room")
    }
}
