//! Numbering the monomials of a dense polynomial, so that it can be multiplied and divided by its values.

use hensel_arith::control::{make_room, poll_at};
use hensel_arith::{Integer, MOST_PRIMES, Positions, Simplex, convolution_cost, prime_count};

use super::Flat;

const MOST_CELLS: usize = 1 << 29;

pub struct Packing {
    pub positions: Positions,
    /// Of a product, if it was chosen for that.
    pub cost: f64,
    variables: usize,
    /// The variables that occur, with the number of their powers.
    radices: Vec<(usize, u32)>,
}

impl Packing {
    /// Kronecker's box of `degrees` or the simplex of a total degree, if either costs less than `cost`.
    pub fn cheaper_than(cost: usize, degrees: &[u32], total_degree: impl Fn() -> usize, bits: usize) -> Option<Self> {
        if cost < convolution_cost(0, bits) {
            return None;
        }
        let radices = radices(degrees);
        let len = radices.iter().fold(1usize, |len, (_, radix)| len.saturating_mul(*radix as usize));
        let box_cost = if len < MOST_CELLS { convolution_cost(len, bits) } else { usize::MAX };
        let total_degree = total_degree();
        let (size, simplex_cost) = Simplex::size_and_cost(radices.len(), total_degree);
        let simplex_cost = simplex_cost * (prime_count(bits) as f64 + 0.5);
        let simplex_pays = simplex_cost < cost.min(box_cost) as f64;
        match radices.len() > 1 && size < MOST_CELLS as f64 && simplex_pays && prime_count(bits) <= MOST_PRIMES {
            true => Some(Self { cost: simplex_cost, ..Self::new(degrees, Some(total_degree)) }),
            false => (box_cost < cost).then(|| Self { cost: box_cost as f64, ..Self::new(degrees, None) }),
        }
    }

    /// The box of `degrees` or, given a total degree, the simplex in the variables that occur.
    pub fn new(degrees: &[u32], total_degree: Option<usize>) -> Self {
        let radices = radices(degrees);
        let simplex = total_degree.map(|degree| Simplex::new(radices.len(), degree));
        Self {
            positions: simplex.map_or(Positions::Line, Positions::Simplex),
            cost: 0.0,
            variables: degrees.len(),
            radices,
        }
    }

    /// The terms with their positions; nothing if one has none here.
    pub fn pack<'a>(&self, poly: &'a Flat) -> Option<Vec<(usize, &'a Integer)>> {
        let fits_box = poly.degrees().iter().enumerate().all(|(variable, &degree)| {
            degree == 0 || self.radices.iter().any(|&(power, radix)| power == variable && degree < radix)
        });
        let mut digits = vec![0; self.radices.len()];
        let mut position = |exponents: &[u32]| match &self.positions {
            Positions::Line => {
                Some(self.radices.iter().fold(0, |sum, &(i, radix)| sum * radix + exponents[i]) as usize)
            }
            Positions::Simplex(simplex) => {
                digits.iter_mut().zip(&self.radices).for_each(|(digit, (i, _))| *digit = exponents[*i]);
                simplex.position(&digits)
            }
        };
        let mut entries = fits_box.then(|| Vec::with_capacity(poly.len()))?;
        for (exponents, coefficient) in poly.terms() {
            entries.push((position(exponents)?, coefficient));
        }
        Some(entries)
    }

    pub fn unpack(&self, entries: Vec<(usize, Integer)>) -> Flat {
        make_room::<u32>(entries.len() * (self.variables + 4));
        let (mut exponents, mut digits, mut reached) =
            (vec![0; self.variables * entries.len()], vec![0; self.radices.len()], 0);
        for (row, (i, &(position, _))) in exponents.chunks_mut(self.variables).zip(entries.iter().enumerate()).rev() {
            poll_at(i);
            match &self.positions {
                Positions::Line => {
                    let mut rest = position as u32;
                    self.radices.iter().rev().for_each(|&(i, radix)| (row[i], rest) = (rest % radix, rest / radix));
                }
                Positions::Simplex(simplex) => {
                    (std::mem::replace(&mut reached, position)..position).for_each(|_| simplex.advance(&mut digits));
                    self.radices.iter().zip(&digits).for_each(|((i, _), &digit)| row[*i] = digit);
                }
            }
        }
        Flat { variables: self.variables, exponents, coefficients: entries.into_iter().map(|entry| entry.1).collect() }
    }
}

fn radices(degrees: &[u32]) -> Vec<(usize, u32)> {
    degrees.iter().map(|degree| degree + 1).enumerate().filter(|(_, radix)| *radix > 1).collect()
}
