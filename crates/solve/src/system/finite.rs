//! The solutions whose coordinates are all in a finite field.

use hensel_algebra::factor::{Options, factor};
use hensel_algebra::poly::{Domain, Flat, GaloisField};
use hensel_algebra::rational::Fractions;
use hensel_arith::control::{Error, Result};
use hensel_arith::{Field, Integer, in_field};

use crate::ideal::{Ideals, Kind, Order, Staircase};

/// Up to this order of the field, `x^q = x` helps a basis more than it burdens it.
const SMALL_ORDER: usize = 5;

/// A family is listed only if its free unknowns have at most so many values.
const MOST_LISTED: usize = 100_000;

/// Each has a number of the field for each unknown, and they are sorted. There are no parameters.
pub fn in_finite_field(ideals: &Ideals, polys: &[Flat], denominators: &[Flat]) -> Result<Vec<Vec<Flat>>> {
    if let Some((folded, plain)) = ideals.fractions.folded()? {
        let [polys, denominators] =
            [polys, denominators].map(|all| Vec::from_iter(all.iter().map(|poly| folded.fold(poly))));
        let found = in_finite_field(
            &Ideals { fractions: &Fractions { control: &plain.control.quiet(), ..plain }, ..ideals.clone() },
            &polys,
            &denominators,
        )?;
        return Ok(found.iter().map(|values| values.iter().map(|value| folded.unfold(value)).collect()).collect());
    }
    let Domain::Finite(field) = &ideals.fractions.domain else { unreachable!("there is a modulus") };
    let (mut polys, search, mut found) = (polys.to_vec(), Search { ideals, field }, Vec::new());
    if let Some(order) = field.order().to_usize().filter(|&order| order <= SMALL_ORDER) {
        let power = |unknown: usize, exponent: usize| Flat::power_of(ideals.width, unknown, exponent as u32);
        polys
            .extend(ideals.unknowns.iter().map(|&unknown| field.reduce(power(unknown, order).sub(&power(unknown, 1)))));
    }
    for point in search.points(&polys, &ideals.unknowns)? {
        let at_point = |poly: &Flat| {
            point.iter().try_fold(poly.clone(), |poly, (unknown, value)| search.substituted(&poly, *unknown, value))
        };
        if !denominators.iter().map(at_point).collect::<Result<Vec<_>>>()?.iter().any(Flat::is_zero) {
            let value =
                |unknown: &usize| point.iter().find(|(given, _)| given == unknown).map(|(_, value)| value.clone());
            found.push(Vec::from_iter(ideals.unknowns.iter().filter_map(value)));
        }
    }
    found.sort();
    Ok(found
        .into_iter()
        .map(|values| values.into_iter().map(|value| Flat::constant(ideals.width, value)).collect())
        .collect())
}

struct Search<'a> {
    ideals: &'a Ideals<'a>,
    field: &'a GaloisField,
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
        let (unknown, values) = match (&staircase.free_variables(control)?[..], self.field.order().to_usize()) {
            _ if staircase.is_whole_ring() => return Ok(Vec::new()),
            ([], Some(order @ ..=SMALL_ORDER)) => (last, self.all(order)),
            ([], _) => {
                basis = Ideals { order: Order::new(Kind::Lex, count), ..graded }.basis(&basis)?;
                (last, self.roots(basis[0].clone(), last)?)
            }
            (free, Some(order)) if order.saturating_pow(free.len() as u32) <= MOST_LISTED => {
                (unknowns[free[0]], self.all(order))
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
            sum = self.field.reduce(sum.scale(factor.leading()).add(&coefficient));
        }
        Ok(sum)
    }

    fn all(&self, order: usize) -> Vec<Integer> {
        in_field!(self.field.base(), |field| (0..order as u64)
            .filter_map(|index| field.to_integer(&field.nth(index)))
            .collect())
    }

    fn roots(&self, poly: Flat, unknown: usize) -> Result<Vec<Integer>> {
        let options = Options { domain: self.ideals.fractions.domain.clone(), ..Options::default() };
        let linear = factor(poly, &options, self.ideals.fractions.control)?
            .factors
            .into_iter()
            .filter(|(factor, _)| factor.degree(unknown) == 1);
        Ok(linear.map(|(factor, _)| self.field.normal(&-&factor.to_dense(unknown).coefficients()[0])).collect())
    }
}
