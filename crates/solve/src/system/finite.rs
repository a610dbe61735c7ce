//! The solutions whose coordinates are all in the prime field.

use hensel_algebra::factor::{Options, factor};
use hensel_algebra::poly::Flat;
use hensel_arith::Integer;
use hensel_arith::control::{Error, Result};

use crate::ideal::{Ideals, Kind, Order, Staircase};

/// Up to this prime, `x^p = x` helps a basis more than it burdens it.
const SMALL_PRIME: usize = 5;

/// A family is listed only if its free unknowns have at most so many values.
const MOST_LISTED: usize = 100_000;

/// Each has a residue of least magnitude for each unknown, and they are sorted. There are no parameters.
pub fn in_prime_field(ideals: &Ideals, polys: &[Flat], denominators: &[Flat]) -> Result<Vec<Vec<Integer>>> {
    let (mut polys, prime) = (polys.to_vec(), ideals.fractions.domain.prime().expect("there is a modulus"));
    if let Some(prime) = prime.to_usize().filter(|&prime| prime <= SMALL_PRIME) {
        let power = |unknown: usize, exponent: usize| Flat::power_of(ideals.width, unknown, exponent as u32);
        polys.extend(ideals.unknowns.iter().map(|&unknown| power(unknown, prime).sub(&power(unknown, 1))));
    }
    let mut found = Vec::new();
    for point in (Search { ideals, prime }).points(&polys, &ideals.unknowns)? {
        let values = denominators
            .iter()
            .map(|poly| Ok(poly.evaluate(&point, ideals.fractions.control)?.into_symmetric(prime).is_zero()));
        if !values.collect::<Result<Vec<_>>>()?.contains(&true) {
            let value =
                |unknown: &usize| point.iter().find(|(given, _)| given == unknown).map(|(_, value)| value.clone());
            found.push(ideals.unknowns.iter().filter_map(value).collect());
        }
    }
    found.sort();
    Ok(found)
}

struct Search<'a> {
    ideals: &'a Ideals<'a>,
    prime: &'a Integer,
}

impl Search<'_> {
    fn points(&self, polys: &[Flat], unknowns: &[usize]) -> Result<Vec<Vec<(usize, Integer)>>> {
        let (control, count) = (self.ideals.fractions.control, unknowns.len());
        control.check()?;
        let Some(&last) = unknowns.last() else {
            return Ok(Vec::from_iter(polys.iter().all(Flat::is_zero).then(Vec::new)));
        };
        let graded = Ideals { unknowns: unknowns.to_vec(), ..self.ideals.clone() }.graded();
        let mut basis = graded.basis(polys)?;
        let staircase = Staircase { variables: count, leads: basis.iter().map(|member| graded.lead(member)).collect() };
        let (unknown, values) = match (&staircase.free_variables(control)?[..], self.prime.to_usize()) {
            _ if staircase.is_whole_ring() => return Ok(Vec::new()),
            ([], Some(prime @ ..=SMALL_PRIME)) => (last, self.all(prime)),
            ([], _) => {
                basis = Ideals { order: Order::new(Kind::Lex, count), ..graded }.basis(&basis)?;
                (last, self.roots(basis[0].clone(), last)?)
            }
            (free, Some(prime)) if prime.saturating_pow(free.len() as u32) <= MOST_LISTED => {
                (unknowns[free[0]], self.all(prime))
            }
            (free, _) => {
                let dimension = free.len();
                return Err(Error::Invalid(format!(
                    "the solutions form a set of dimension {dimension}, which is too large to list modulo this prime"
                )));
            }
        };
        let (others, mut found) =
            (Vec::from_iter(unknowns.iter().copied().filter(|&other| other != unknown)), Vec::new());
        for value in values {
            let narrowed = basis.iter().map(|poly| self.substituted(poly, unknown, &value));
            let points = self.points(&narrowed.collect::<Result<Vec<_>>>()?, &others)?;
            found.extend(points.into_iter().map(|point| [point, vec![(unknown, value.clone())]].concat()));
        }
        Ok(found)
    }

    /// By Horner's rule, so that no coefficient grows.
    fn substituted(&self, poly: &Flat, unknown: usize, value: &Integer) -> Result<Flat> {
        let (domain, control) = (&self.ideals.fractions.domain, self.ideals.fractions.control);
        let (mut sum, mut last, value) =
            (Flat::zero(poly.variables()), poly.degree(unknown), Flat::constant(poly.variables(), value.clone()));
        for (power, coefficient) in poly.coefficients_in(unknown).into_iter().rev().chain([(0, sum.clone())]) {
            let factor = domain.pow(&value, (std::mem::replace(&mut last, power) - power) as usize, control)?;
            sum = sum.scale(factor.leading()).add(&coefficient).into_symmetric(self.prime);
        }
        Ok(sum)
    }

    fn all(&self, prime: usize) -> Vec<Integer> {
        (0..prime).map(|value| Integer::from(value).symmetric(self.prime)).collect()
    }

    fn roots(&self, poly: Flat, unknown: usize) -> Result<Vec<Integer>> {
        let options = Options { domain: self.ideals.fractions.domain.clone(), ..Options::default() };
        let linear = factor(poly, &options, self.ideals.fractions.control)?
            .factors
            .into_iter()
            .filter(|(factor, _)| factor.degree(unknown) == 1);
        Ok(linear.map(|(factor, _)| (-&factor.to_dense(unknown).coefficients()[0]).symmetric(self.prime)).collect())
    }
}
