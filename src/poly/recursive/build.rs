//! From the flat form to the recursive one.

use std::vec::Drain;

use triomphe::{Arc, ThinArc};

use super::{Head, Poly};
use crate::control::{Control, Result};
use crate::poly::Flat;

impl Poly {
    pub fn from_flat(flat: &Flat, control: &Control) -> Result<Self> {
        if flat.is_zero() {
            return Ok(Self::ZERO);
        }
        let mut builder = Builder { flat, next: 0, shared: shared_with_next(flat, 0), cells: Vec::new(), control };
        builder.push(0, 0)?;
        Ok(builder.cells.swap_remove(0).1)
    }

    /// The product, built piece by piece on all threads, without ever holding all of it in flat form.
    pub fn product(a: &Flat, b: &Flat, control: &Control) -> Result<Self> {
        let mut parts = a.mul_in_parts(b, |part| Self::from_flat(&part, control), control)?;
        parts.retain(|part| !part.is_zero());
        if parts.len() <= 1 {
            return Ok(parts.pop().unwrap_or(Self::ZERO));
        }
        // The parts cover disjoint, descending ranges of powers of variable 0.
        let mut cells = Vec::new();
        for part in &parts {
            match part.variable() {
                Some(0) => cells.extend(part.coefficients().rev()),
                _ => cells.push((0, part.clone())),
            }
        }
        Ok(Self::node(0, parts.iter().map(Self::term_count).sum(), cells.drain(..)))
    }

    /// A node with this many `terms`, from the coefficients that are not zero, by falling powers.
    #[inline]
    pub(super) fn node(variable: usize, terms: usize, cells: Drain<(u32, Self)>) -> Self {
        let (highest, lowest) = (cells.as_slice()[0].0, cells.as_slice()[cells.len() - 1].0);
        let (head, len) = (Head { variable: variable as u32, lowest, terms }, (highest - lowest) as usize + 1);
        if len > 4 * cells.len() + 16 {
            return Self::Gapped(ThinArc::from_header_and_iter(head, cells.rev()));
        }
        let mut node = ThinArc::from_header_and_iter(head, (0..len).map(|_| Self::ZERO));
        node.with_arc_mut(|node| {
            let slots = Arc::get_mut(node).expect("nothing shares a new node").slice_mut();
            cells.for_each(|(power, cell)| slots[(power - lowest) as usize] = cell);
        });
        Self::Dense(node)
    }
}

/// In how many leading variables a term agrees with the one after it, if there is one.
#[inline(always)]
fn shared_with_next(flat: &Flat, term: usize) -> Option<usize> {
    let following = (term + 1 < flat.len()).then(|| flat.exponents(term + 1))?;
    flat.exponents(term).iter().zip(following).position(|(a, b)| a != b)
}

/// Reads the terms of a flat polynomial once, from the greatest down.
struct Builder<'a> {
    flat: &'a Flat,
    next: usize,
    /// [`shared_with_next`] of the next term.
    shared: Option<usize>,
    /// A stack of the cells of unfinished nodes, with their powers.
    cells: Vec<(u32, Poly)>,
    control: &'a Control,
}

impl Builder<'_> {
    /// Makes one cell of all terms that agree with the next in the variables before `from`.
    /// Returns the variable in which the term after them differs.
    #[inline(always)]
    fn push(&mut self, power: u32, from: usize) -> Result<Option<usize>> {
        let (term, exponents) = (self.next, &self.flat.exponents(self.next)[from..]);
        if self.shared >= Some(from) {
            let skipped = exponents.iter().take_while(|&&exponent| exponent == 0).count();
            return self.push_node(power, from + skipped);
        }
        self.cells.push((power, Poly::term(from, exponents, &self.flat.coefficients()[term])));
        self.control.tick(term)?;
        self.next += 1;
        Ok(std::mem::replace(&mut self.shared, shared_with_next(self.flat, self.next)))
    }

    fn push_node(&mut self, power: u32, variable: usize) -> Result<Option<usize>> {
        let (first_cell, first_term, mut branch) = (self.cells.len(), self.next, Some(variable));
        while branch == Some(variable) {
            branch = self.push(self.flat.exponents(self.next)[variable], variable + 1)?;
        }
        let node = Poly::node(variable, self.next - first_term, self.cells.drain(first_cell..));
        self.cells.push((power, node));
        Ok(branch)
    }
}
