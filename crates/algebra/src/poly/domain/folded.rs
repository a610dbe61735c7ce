//! A [`Tower`] of numbers modulo a prime is a finite field. With its roots folded into the coefficients, every
//! algorithm for prime fields serves it.

use std::sync::Arc;

use hensel_arith::control::{Control, Result};
use hensel_arith::linalg::Matrix;
use hensel_arith::{BigModulus, Field, Integer, Spelling};

use super::{Domain, GaloisField, Tower};
use crate::poly::Flat;

pub struct Folded {
    /// What the folded polynomials are over.
    pub domain: Domain,
    /// Each root with its degree. In the basis of their monomials, the first counts least.
    roots: Vec<(usize, usize)>,
    /// With several roots, the field is that of some other element. These are the matrices to the coordinates in its
    /// powers, and back.
    change: Option<[Vec<Integer>; 2]>,
}

impl Folded {
    pub(super) fn new(tower: &Tower, base: &Arc<GaloisField>, control: &Control) -> Result<Self> {
        let proper = Vec::from_iter(tower.roots.iter().filter(|root| root.degree > 1));
        let roots = proper.iter().map(|root| (root.variable, root.degree as usize)).collect();
        let mut this = Self { domain: Domain::Finite(base.clone()), roots, change: None };
        match proper[..] {
            [] => {}
            [root] => this.domain = Domain::Finite(base.adjoin(root.minimal().to_dense(root.variable).coefficients())),
            _ => {
                while this.change.is_none() {
                    this.try_generator(tower, base, control)?;
                }
            }
        }
        Ok(this)
    }

    /// A random element most often has independent powers.
    fn try_generator(&mut self, tower: &Tower, base: &GaloisField, control: &Control) -> Result<()> {
        let (degree, prime, mut rng) = (tower.degree(), &BigModulus::new(base.prime().clone()), control.rng());
        control.reserve::<Integer>(degree.saturating_pow(2).saturating_mul(4))?;
        let mut generator = Flat::zero(tower.is_free.len());
        self.push(&mut generator, &vec![0; tower.is_free.len()], (0..degree).map(|_| prime.random(&mut rng)).collect());
        let (generator, mut rows) = (generator.sorted(), Vec::new());
        let mut power = generator.one();
        for _ in 0..=degree {
            let mut row = vec![Integer::ZERO; degree];
            power.terms().for_each(|(exponents, c)| row[self.place(exponents)] = prime.element(c));
            rows.push(row);
            [power] = tower.reduce([power.mul(&generator, control)?], control)?;
        }
        let unit = |row: usize| (0..degree).map(move |column| Integer::from(u32::from(row == column)));
        let cells = (0..degree).flat_map(|row| rows[row].iter().cloned().chain(unit(row))).collect();
        if let Some((_, inverse)) = (Matrix { field: prime, width: 2 * degree, cells }).solve(control)? {
            let mut minimal = vec![Integer::ZERO; degree];
            prime.add_rows(&mut minimal, &inverse, &rows[degree]);
            self.domain =
                Domain::Finite(base.adjoin(&Vec::from_iter(minimal.iter().map(|c| -c).chain([Integer::ONE]))));
            self.change = Some([inverse, rows[..degree].concat()]);
        }
        Ok(())
    }

    fn place(&self, exponents: &[u32]) -> usize {
        self.roots.iter().rfold(0, |place, &(root, degree)| place * degree + exponents[root] as usize)
    }

    /// Appends a monomial in the free variables times the number with these coordinates.
    fn push(&self, poly: &mut Flat, monomial: &[u32], coordinates: Vec<Integer>) {
        let mut exponents = monomial.to_vec();
        for (mut place, coordinate) in coordinates.into_iter().enumerate().rev() {
            for &(root, degree) in &self.roots {
                (exponents[root], place) = ((place % degree) as u32, place / degree);
            }
            poly.push(&exponents, coordinate);
        }
    }

    fn changed(&self, spelling: &Spelling, coordinates: Vec<Integer>, direction: usize) -> Vec<Integer> {
        let Some(matrices) = &self.change else { return coordinates };
        let mut changed = vec![Integer::ZERO; coordinates.len()];
        BigModulus::new(spelling.prime().clone()).add_rows(&mut changed, &matrices[direction], &coordinates);
        changed
    }

    /// For a polynomial in normal form. The roots no longer occur.
    pub fn fold(&self, poly: &Flat) -> Flat {
        let Some(spelling) = self.domain.spelling() else { return poly.clone() };
        let (mut folded, mut monomial, mut next) = (Flat::zero(poly.variables()), Vec::new(), Vec::new());
        let mut coordinates = Vec::new();
        // The terms of one coefficient need not be neighbours. Then their spellings add up.
        let mut flush = |monomial: &[u32], coordinates: &mut Vec<Integer>| {
            let taken = std::mem::replace(coordinates, vec![Integer::ZERO; spelling.degree()]);
            folded.push(monomial, spelling.write(&taken));
        };
        for (exponents, coefficient) in poly.terms() {
            exponents.clone_into(&mut next);
            self.roots.iter().for_each(|&(root, _)| next[root] = 0);
            if next != monomial {
                flush(&monomial, &mut coordinates);
                std::mem::swap(&mut monomial, &mut next);
            }
            coordinates[self.place(exponents)] = coefficient.modulo(spelling.prime());
        }
        flush(&monomial, &mut coordinates);
        match self.change {
            Some(_) => {
                folded.sorted().map_coefficients(|c| spelling.write(&self.changed(spelling, spelling.read(c), 0)))
            }
            None => folded.sorted(),
        }
    }

    pub fn unfold(&self, folded: &Flat) -> Flat {
        let Some(spelling) = self.domain.spelling() else { return folded.clone() };
        let mut poly = Flat::zero(folded.variables());
        for (monomial, coefficient) in folded.terms() {
            self.push(&mut poly, monomial, self.changed(spelling, spelling.read(coefficient), 1));
        }
        poly.sorted().into_symmetric(spelling.prime())
    }

    pub fn unfold_each(&self, factors: Vec<(Flat, usize)>) -> Vec<(Flat, usize)> {
        factors.into_iter().map(|(factor, power)| (self.unfold(&factor), power)).collect()
    }
}
