//! A polynomial over a number field, arranged for taking many images.

use hensel_arith::Integer;

use super::{NumberField, Place};
use crate::poly::Flat;

pub struct Spread<'a> {
    /// The monomials in the free variables. The coefficient of each is its number, from 1.
    pub shape: Flat,
    /// For each monomial, the coordinates that are not zero, with their places in the basis.
    pub numbers: Vec<Vec<(usize, &'a Integer)>>,
}

impl NumberField<'_> {
    /// For a polynomial in normal form.
    pub fn spread(self, poly: &Flat) -> Spread<'_> {
        let width = poly.variables();
        let free: Vec<u32> = poly.terms().flat_map(|(exponents, _)| self.tower.free_exponents(exponents)).collect();
        let (row, mut order) = (|term: usize| &free[term * width..][..width], Vec::from_iter(0..poly.len()));
        order.sort_by(|&a, &b| row(b).cmp(row(a)));
        let mut spread = Spread { shape: Flat::zero(width), numbers: Vec::new() };
        for like in order.chunk_by(|&a, &b| row(a) == row(b)) {
            let coordinate = |&term: &usize| (self.coordinate(poly.exponents(term)), &poly.coefficients()[term]);
            spread.numbers.push(like.iter().map(coordinate).collect());
            spread.shape.push(row(like[0]), spread.numbers.len().into());
        }
        spread
    }
}

impl Spread<'_> {
    /// The residue of each coefficient, of least magnitude.
    pub fn residues(&self, Place { prime, basis, .. }: &Place) -> Vec<Integer> {
        let term = |&(place, value): &(usize, &Integer)| u128::from(value.residue(prime)) * u128::from(basis[place]);
        self.numbers.iter().map(|number| prime.signed(prime.reduce(number.iter().map(term).sum())).into()).collect()
    }

    /// Each coefficient, with these values for the basis.
    pub fn values(&self, basis: &[Integer]) -> Vec<Integer> {
        self.numbers.iter().map(|number| number.iter().map(|&(place, value)| value * &basis[place]).sum()).collect()
    }

    /// The polynomial with these coefficients.
    pub fn with(&self, coefficients: Vec<Integer>) -> Flat {
        let mut coefficients = coefficients.into_iter();
        self.shape.map_coefficients(|_| coefficients.next().unwrap_or_default())
    }

    /// The image, unless the leading coefficient vanishes.
    pub fn image(&self, place: &Place) -> Option<Flat> {
        Some(self.residues(place)).filter(|residues| !residues[0].is_zero()).map(|residues| self.with(residues))
    }
}
