//! Matrices of numbers with one variable on the diagonal, whose determinants are characteristic polynomials.

use hensel_arith::control::{Control, Result};
use hensel_arith::linalg::characteristic_polynomial;
use hensel_arith::{Crt, Field, Integer, in_field, primes};

use super::Sparse;
use crate::poly::{Dense, Domain, Flat, PolyRing};

/// `A + x D`, where `D` is diagonal and not singular.
pub(super) struct Pencil<'a> {
    matrix: &'a Sparse<Flat>,
    variable: usize,
    diagonal: Vec<Integer>,
    numbers: Vec<Vec<(usize, &'a Integer)>>,
}

impl<'a> Pencil<'a> {
    pub fn recognize(matrix: &'a Sparse<Flat>) -> Option<Self> {
        let variable = *matrix.rows[0].iter().find(|(column, _)| *column == 0)?.1.occurring().first()?;
        let linear = Flat::power_of(matrix.variables, variable, 1);
        let (mut diagonal, mut numbers) = (Vec::new(), vec![Vec::new(); matrix.width]);
        for (i, j, entry) in matrix.entries() {
            for (exponents, coefficient) in entry.terms() {
                match exponents {
                    _ if exponents.iter().all(|&exponent| exponent == 0) => numbers[i].push((j, coefficient)),
                    _ if i == j && exponents == linear.exponents(0) => diagonal.push(coefficient.clone()),
                    _ => return None,
                }
            }
        }
        (diagonal.len() == matrix.width).then_some(Self { matrix, variable, diagonal, numbers })
    }

    pub fn determinant(&self, domain: &Domain, control: &Control) -> Result<Flat> {
        control.enter("computing a characteristic polynomial");
        let dense = match domain {
            Domain::Finite(base) => {
                in_field!(base.base(), |field| PolyRing::new(field, control).to_dense(&self.image(field, control)?))
            }
            _ => {
                let usable = primes::large().filter(|prime| !prime.residues(&self.diagonal).contains(&0));
                let primes = primes::past_bound(self.matrix.minor_bits(), usable)?;
                let work = primes.len() * self.diagonal.len().pow(3) / 2;
                let images = control.map(work, &primes, |prime| self.image(prime, control))?;
                Dense::new(Crt::new(primes).integers(images))
            }
        };
        Ok(Flat::from_dense(self.matrix.variables, self.variable, &dense))
    }

    /// The determinant is that of `D` times the characteristic polynomial of `-A / D`.
    fn image<F: Field>(&self, field: &F, control: &Control) -> Result<Vec<F::Element>> {
        let size = self.diagonal.len();
        control.reserve::<F::Element>(4 * size * size)?;
        let mut scales: Vec<F::Element> = self.diagonal.iter().map(|scale| field.element(scale)).collect();
        let leading = scales.iter().fold(field.one(), |product, scale| field.mul(&product, scale));
        field.invert_all(&mut scales);
        field.scale(&mut scales, &field.neg(&field.one()));
        let entries =
            self.numbers.iter().enumerate().flat_map(|(i, row)| row.iter().map(move |&(j, entry)| (i, j, entry)));
        let entries: Vec<(usize, usize, F::Element)> =
            entries.map(|(i, j, entry)| (i, j, field.element(entry))).collect();
        let mut cells = vec![F::Element::default(); if 12 * entries.len() > size * size { size * size } else { 0 }];
        entries.iter().take(cells.len()).for_each(|(i, j, entry)| cells[i * size + j] = entry.clone());
        let apply = |vector: &[F::Element]| {
            let (mut weights, mut sum) = (vector.to_vec(), vec![F::Element::default(); size]);
            field.mul_all(&mut weights, &scales);
            if cells.is_empty() {
                entries.iter().for_each(|(i, j, entry)| sum[*j] = field.add(&sum[*j], &field.mul(entry, &weights[*i])));
            } else {
                field.add_rows(&mut sum, &cells, &weights);
            }
            sum
        };
        let mut polynomial = characteristic_polynomial(field, size, apply, control)?;
        field.scale(&mut polynomial, &leading);
        Ok(polynomial)
    }
}
