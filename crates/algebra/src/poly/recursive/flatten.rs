//! From the recursive form to the flat one.

use hensel_arith::control::{copy_of, make_room, poll_after};

use super::RecursivePoly;
use crate::poly::Flat;

/// Exponents are written a variable at a time, for as many terms as stay in the cache.
const BLOCK: usize = 128;

impl RecursivePoly {
    /// The flat form in `variables` variables, where this polynomial's variable `i` becomes `places[i]`.
    pub fn flatten(&self, places: &[usize], variables: usize) -> Flat {
        let (terms, span) = (&self.arena.terms, self.arena.span(self.cell));
        make_room::<u32>(span.len() * (variables + 4));
        let (mut exponents, words) = (vec![0; span.len() * variables], terms.fields.words);
        let keys = terms.keys[span.start * words..span.end * words].chunks(BLOCK * words);
        for (rows, keys) in exponents.chunks_mut(BLOCK * variables.max(1)).zip(keys) {
            poll_after(span.len());
            for (field, &place) in terms.fields.by_variable.iter().zip(places) {
                if field.degree > 0 && field.start >= self.from {
                    let pairs = rows.chunks_exact_mut(variables).zip(keys.chunks_exact(words));
                    pairs.for_each(|(row, key)| row[place] = field.read(key));
                }
            }
        }
        let flat = Flat::from_parts(variables, exponents, copy_of(&terms.coefficients[span]));
        if places.is_sorted() { flat } else { flat.sorted() }
    }
}
