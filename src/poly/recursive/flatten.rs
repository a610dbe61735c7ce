//! From the recursive form to the flat one.

use triomphe::ThinArc;

use super::{Head, Poly};
use crate::arith::Integer;
use crate::control::{make_room, poll_at};
use crate::poly::Flat;

/// Exponents are written this many at a time, which spares a branch on each. The next row overwrites the excess.
const LANES: usize = 8;

impl Poly {
    /// The flat form in `variables` variables, where this polynomial's variable `i` becomes `places[i]`.
    pub fn flatten(&self, places: &[usize], variables: usize) -> Flat {
        let (own, terms) = (places.len(), self.term_count());
        make_room::<u32>(terms * (own + 4));
        let mut rows = Rows {
            variables: own,
            monomial: vec![0; own.next_multiple_of(LANES)],
            exponents: vec![0; terms * own + LANES],
            coefficients: Vec::with_capacity(terms),
        };
        if !self.is_zero() {
            rows.push(self);
        }
        rows.exponents.truncate(terms * own);
        let flat = Flat::from_parts(own, rows.exponents, rows.coefficients);
        if places.iter().copied().eq(0..variables) {
            return flat;
        }
        flat.map_exponents(variables, |old, new| places.iter().zip(old).for_each(|(&place, &e)| new[place] = e))
    }
}

struct Rows {
    variables: usize,
    /// The powers that the nodes above stand for.
    monomial: Vec<u32>,
    exponents: Vec<u32>,
    coefficients: Vec<Integer>,
}

impl Rows {
    #[inline(always)]
    fn push(&mut self, poly: &Poly) {
        match poly {
            Poly::Dense(node) => return self.push_dense(node),
            Poly::Gapped(node) => return self.push_gapped(node),
            _ => {}
        }
        let row = &mut self.exponents[self.coefficients.len() * self.variables..];
        for (i, lanes) in self.monomial.as_chunks::<LANES>().0.iter().enumerate() {
            row[i * LANES..][..LANES].copy_from_slice(lanes);
        }
        self.coefficients.push(poly.write_term(row));
        poll_at(self.coefficients.len());
    }

    fn push_gapped(&mut self, node: &ThinArc<Head, (u32, Poly)>) {
        let variable = node.header.header.variable as usize;
        for (power, cell) in node.slice.iter().rev() {
            self.monomial[variable] = *power;
            self.push(cell);
        }
        self.monomial[variable] = 0;
    }

    fn push_dense(&mut self, node: &ThinArc<Head, Poly>) {
        let Head { variable, lowest, .. } = node.header.header;
        for (block, cells) in node.slice.chunks(64).enumerate().rev() {
            // Zeros come at random, so a mask is quicker than a branch on each.
            let mut present = cells.iter().rfold(0u64, |mask, cell| mask << 1 | u64::from(!cell.is_zero()));
            while let Some(top) = present.checked_ilog2() {
                present ^= 1 << top;
                self.monomial[variable as usize] = lowest + 64 * block as u32 + top;
                self.push(&cells[top as usize]);
            }
        }
        self.monomial[variable as usize] = 0;
    }
}
