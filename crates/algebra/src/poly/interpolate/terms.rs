//! The terms that interpolation finds.

use std::ops::Range;

use hensel_arith::Field;

/// The monomials of several polynomials, each in a slot of its own.
#[derive(Clone, Default, PartialEq)]
pub struct Monomials {
    pub variables: usize,
    pub(super) exponents: Vec<u32>,
    pub(super) ends: Vec<usize>,
}

/// [`Monomials`] with their coefficients in a field.
pub struct Terms<F: Field> {
    pub monomials: Monomials,
    pub residues: Vec<F::Element>,
}

impl Monomials {
    pub fn slots(&self) -> usize {
        self.ends.len()
    }

    pub fn slot(&self, slot: usize) -> Range<usize> {
        slot.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[slot]
    }

    /// The most terms in one slot.
    pub fn widest(&self) -> usize {
        (0..self.slots()).map(|slot| self.slot(slot).len()).max().unwrap_or(0)
    }

    pub fn row(&self, term: usize) -> &[u32] {
        &self.exponents[term * self.variables..][..self.variables]
    }

    /// The value of each.
    pub fn at<F: Field>(&self, field: &F, point: &[F::Element]) -> Vec<F::Element> {
        let mut values = vec![field.one(); self.ends.last().copied().unwrap_or(0)];
        for (variable, base) in point.iter().enumerate() {
            let column: Vec<u32> = self.exponents.iter().skip(variable).step_by(self.variables).copied().collect();
            field.mul_by_powers(&mut values, base, &column, column.iter().copied().max().unwrap_or(0));
        }
        values
    }
}

impl<F: Field> Terms<F> {
    pub fn new(variables: usize) -> Self {
        Self { monomials: Monomials { variables, ..Monomials::default() }, residues: Vec::new() }
    }

    /// Adds a term to the open slot, unless it is zero.
    pub fn push(&mut self, exponents: impl IntoIterator<Item = u32>, residue: F::Element) {
        if residue != F::Element::default() {
            self.monomials.exponents.extend(exponents);
            self.residues.push(residue);
        }
    }

    pub fn end_slot(&mut self) {
        self.monomials.ends.push(self.residues.len());
    }

    /// The residues, if the monomials are those of `other`.
    pub fn residues_like(self, other: &Self) -> Option<Vec<F::Element>> {
        (self.monomials == other.monomials).then_some(self.residues)
    }
}
