//! Which monomials a lattice has columns for.

use hensel_arith::control::{Control, Result};
use hensel_arith::{Arranged, Integer};
use itertools::Itertools;

use super::MOST_DIMENSIONS;
use crate::factor::{Options, factor};
use crate::poly::Flat;

/// The monomials in the minor variables that a factor may have.
pub(super) struct Shape {
    /// Ascending, and with each all its divisors.
    pub monomials: Vec<Vec<u32>>,
    /// How many of them may occur in the leading coefficient: the paper's `m_Y + 1`.
    pub leading: usize,
    /// The highest power of each variable, and the highest total degree.
    pub degrees: Vec<u32>,
    pub total: usize,
}

impl Shape {
    /// That of (3.5), with the polynomial's own degrees. Nothing if it is far too large.
    pub fn whole(poly: &Flat, main: usize) -> Option<Self> {
        Self::new(poly, main, poly.degrees(), usize::MAX)
    }

    fn new(poly: &Flat, main: usize, mut degrees: Vec<u32>, total: usize) -> Option<Self> {
        let (mut monomials, sum) =
            (vec![vec![0; degrees.len()]], |monomial: &Vec<u32>| monomial.iter().sum::<u32>() as usize);
        degrees[main] = 0;
        for (variable, &degree) in degrees.iter().enumerate() {
            let raised =
                |known: &Vec<u32>, exponent| [&known[..variable], &[exponent], &known[variable + 1..]].concat();
            let longer = monomials.iter().flat_map(|known| {
                (0..=degree).map(|exponent| raised(known, exponent)).take_while(|monomial| sum(monomial) <= total)
            });
            monomials = longer.take(MOST_DIMENSIONS + 1).collect();
        }
        let lead = poly.leading_in(main).terms().map(|(exponents, _)| exponents.to_vec()).max()?;
        let (leading, total) =
            (monomials.partition_point(|monomial| *monomial <= lead), monomials.iter().map(sum).max()?);
        (monomials.len() <= MOST_DIMENSIONS).then_some(Self { monomials, leading, degrees, total })
    }

    /// Guesses from the factors of images on lines, by growing total degree. Division will tell if one is right.
    pub fn guesses(poly: &Flat, main: usize, size: &Integer, control: &Control) -> Result<Vec<Option<Self>>> {
        let mut rng = control.rng();
        let mut draw = || Flat::constant(poly.variables(), size + size.random_below(&mut rng));
        // Once the main variable has its value, it can serve as the line's own.
        let fixed = poly.substitute(main, &draw(), control)?;
        let mut factor_degrees = |moving: Option<usize>| {
            let line = fixed.occurring().into_iter().try_fold(fixed.clone(), |line, variable| {
                let is_moving = moving.is_none_or(|moving| moving == variable);
                line.substitute(
                    variable,
                    &if is_moving { draw().add(&draw().shifted(main, 1)) } else { draw() },
                    control,
                )
            })?;
            let factors =
                if line.is_zero() { Vec::new() } else { factor(line, &Options::default(), &control.quiet())?.factors };
            Ok(factors.iter().map(|(factor, _)| factor.degree(main)).arranged().dedup().collect_vec())
        };
        let mut degrees = poly.degrees();
        for variable in fixed.occurring() {
            degrees[variable] = factor_degrees(Some(variable))?.pop().unwrap_or(0);
        }
        Ok(factor_degrees(None)?
            .into_iter()
            .map(|total| Self::new(poly, main, degrees.clone(), total as usize))
            .collect())
    }

    pub fn dimension(&self, main_degree: usize) -> usize {
        main_degree * self.monomials.len() + self.leading
    }

    pub fn has(&self, exponents: &[u32], main: usize) -> bool {
        let minor = exponents
            .iter()
            .zip(&self.degrees)
            .enumerate()
            .filter(|(variable, _)| *variable != main)
            .map(|(_, pair)| pair);
        minor.clone().all(|(exponent, most)| exponent <= most)
            && minor.map(|(exponent, _)| *exponent as usize).sum::<usize>() <= self.total
    }
}
