//! From the flat form to the recursive one.

use triomphe::ThinArc;

use super::{Head, Poly};
use crate::control::{Control, Result};
use crate::poly::Flat;

impl Poly {
    pub fn from_flat(flat: &Flat, control: &Control) -> Result<Self> {
        if flat.is_zero() {
            return Ok(Self::ZERO);
        }
        let mut builder = Builder { flat, next: 0, shared: shared_with_next(flat, 0), cells: Vec::new(), control };
        builder.push(0)?;
        Ok(builder.cells.swap_remove(0))
    }

    /// The product, built piece by piece on all threads, without ever holding all of it in flat form.
    pub fn product(a: &Flat, b: &Flat, control: &Control) -> Result<Self> {
        let mut parts = a.mul_in_parts(b, |part| Self::from_flat(&part, control), control)?;
        parts.retain(|part| !part.is_zero());
        if parts.len() <= 1 {
            return Ok(parts.pop().unwrap_or(Self::ZERO));
        }
        // The parts cover disjoint, descending ranges of powers of variable 0.
        let (mut lowest, mut cells) = (None, Vec::new());
        for part in parts.iter().rev() {
            let own = if part.variable() == Some(0) { part.coefficients().collect() } else { vec![(0, part.clone())] };
            for (power, coefficient) in own {
                cells.resize((power - *lowest.get_or_insert(power)) as usize, Self::ZERO);
                cells.push(coefficient);
            }
        }
        let head = Head { variable: 0, lowest: lowest.unwrap_or(0), terms: parts.iter().map(Self::term_count).sum() };
        Ok(Self::Node(ThinArc::from_header_and_iter(head, cells.into_iter())))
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
    /// A stack of the cells of unfinished nodes.
    cells: Vec<Poly>,
    control: &'a Control,
}

impl Builder<'_> {
    /// Makes one cell of all terms that agree with the next in the variables before `from`.
    /// Returns the variable in which the term after them differs.
    #[inline(always)]
    fn push(&mut self, from: usize) -> Result<Option<usize>> {
        let (term, exponents) = (self.next, &self.flat.exponents(self.next)[from..]);
        if self.shared >= Some(from) {
            let skipped = exponents.iter().take_while(|&&exponent| exponent == 0).count();
            return self.push_node(from + skipped, exponents[skipped]);
        }
        self.cells.push(Poly::term(from, exponents, &self.flat.coefficients()[term]));
        self.control.tick(term)?;
        self.next += 1;
        Ok(std::mem::replace(&mut self.shared, shared_with_next(self.flat, self.next)))
    }

    fn push_node(&mut self, variable: usize, mut lowest: u32) -> Result<Option<usize>> {
        let (first_cell, first_term) = (self.cells.len(), self.next);
        loop {
            let branch = self.push(variable + 1)?;
            if branch != Some(variable) {
                let head = Head { variable: variable as u32, lowest, terms: self.next - first_term };
                let node = ThinArc::from_header_and_iter(head, self.cells.drain(first_cell..).rev());
                self.cells.push(Poly::Node(node));
                return Ok(branch);
            }
            let power = self.flat.exponents(self.next)[variable];
            let gap = (std::mem::replace(&mut lowest, power) - power - 1) as usize;
            if gap > 256 {
                self.control.reserve::<Poly>(3 * gap)?;
            }
            self.cells.extend((0..gap).map(|_| Poly::ZERO));
        }
    }
}
