//! Many polynomials at many points, a lane of a vector for each point.

use hensel_arith::{Field, Integer};
use indexmap::IndexSet;

use crate::poly::Flat;

/// Polynomials other than zero, with the monomials that they share.
pub struct Inputs<'a> {
    /// The variables that occur, each with the gcd of its exponents.
    pub axes: Vec<(usize, u32)>,
    /// For each, the axes that it has, with their exponents in units of that gcd.
    monomials: Vec<Vec<(usize, u32)>>,
    terms: Vec<Vec<(usize, &'a Integer)>>,
}

/// For each of some polynomials, its coefficients or its lanes.
pub type Rows<F> = Vec<Vec<<F as Field>::Element>>;

impl<'a> Inputs<'a> {
    pub fn new(polys: &[&'a Flat]) -> Self {
        let strides = polys.iter().fold(vec![0; polys[0].variables()], |strides, poly| poly.strides(strides));
        let axes: Vec<(usize, u32)> = strides.into_iter().enumerate().filter(|(_, stride)| *stride > 0).collect();
        let mut seen = IndexSet::new();
        let mut numbered = |poly: &&'a Flat| poly.terms().map(|(row, c)| (seen.insert_full(row).0, c)).collect();
        let terms = polys.iter().map(&mut numbered).collect();
        let powers = |row: &[u32]| {
            let all = axes.iter().map(|&(variable, stride)| row[variable] / stride).enumerate();
            all.filter(|(_, exponent)| *exponent > 0).collect()
        };
        Self { monomials: seen.into_iter().map(powers).collect(), axes, terms }
    }

    pub fn dimension(&self) -> usize {
        self.axes.len()
    }

    /// The products that one point takes.
    pub fn cost(&self) -> usize {
        self.terms.iter().map(Vec::len).sum::<usize>() + 2 * self.monomials.iter().map(Vec::len).sum::<usize>()
    }

    /// The degree of each polynomial, with a weight for each axis.
    pub fn degrees(&self, weight: impl Fn(usize) -> i64) -> Vec<i64> {
        let of = |powers: &Vec<(usize, u32)>| powers.iter().map(|&(axis, e)| weight(axis) * i64::from(e)).sum();
        let degrees: Vec<i64> = self.monomials.iter().map(of).collect();
        self.terms.iter().map(|terms| terms.iter().map(|(monomial, _)| degrees[*monomial]).max().unwrap_or(0)).collect()
    }

    pub fn weights<F: Field>(&self, field: &F) -> Rows<F> {
        self.terms.iter().map(|terms| terms.iter().map(|(_, c)| field.element(c)).collect()).collect()
    }

    /// Each polynomial at all points. `coordinates` has the lanes of each axis.
    pub fn at<F: Field>(&self, field: &F, weights: &Rows<F>, coordinates: &[Vec<F::Element>], lanes: usize) -> Rows<F> {
        let mut powers: Vec<Rows<F>> = coordinates.iter().map(|axis| vec![axis.clone()]).collect();
        let mut value_of = |monomial: &Vec<(usize, u32)>| {
            let mut value = vec![field.one(); lanes];
            for &(axis, exponent) in monomial {
                // The table of an axis holds all low powers; a high one is built from its digits.
                let table = &mut powers[axis];
                while table.len() < (exponent as usize).min(TABLE) {
                    let mut next = table[table.len() - 1].clone();
                    field.mul_all(&mut next, &table[0]);
                    table.push(next);
                }
                match table.get(exponent as usize - 1) {
                    Some(power) => field.mul_all(&mut value, power),
                    None => field.mul_all(&mut value, &raised(field, &table[0], exponent)),
                }
            }
            value
        };
        let values: Rows<F> = self.monomials.iter().map(&mut value_of).collect();
        let combine = |(terms, weights): (&Vec<(usize, &Integer)>, &Vec<F::Element>)| {
            let (mut sum, first) = (values[terms[0].0].clone(), &weights[0]);
            if *first != field.one() {
                field.scale(&mut sum, first);
            }
            terms
                .iter()
                .zip(weights)
                .skip(1)
                .for_each(|((monomial, _), weight)| field.add_scaled(&mut sum, &values[*monomial], weight));
            sum
        };
        self.terms.iter().zip(weights).map(combine).collect()
    }
}

const TABLE: usize = 256;

/// Each lane to one power.
pub fn raised<F: Field>(field: &F, lanes: &[F::Element], exponent: u32) -> Vec<F::Element> {
    let Some(top) = exponent.checked_ilog2() else { return vec![field.one(); lanes.len()] };
    (0..top).rev().fold(lanes.to_vec(), |power, bit| {
        let mut square = power.clone();
        field.mul_all(&mut square, &power);
        if exponent >> bit & 1 == 1 {
            field.mul_all(&mut square, lanes);
        }
        square
    })
}
