//! The default method: shrink the problem while that is cheap, then lift.

use super::{Factors, Options, by_method, collinear, eez, in_one_variable, polygon, refine, sparse};
use crate::control::{Control, Math, Result, explain, thresholds};
use crate::gcd::{content, split_contents, square_free};
use crate::poly::{Flat, Grading};

/// Factors a stripped polynomial.
pub(super) fn factor(poly: Flat, options: &Options, control: &Control) -> Result<Factors> {
    let pipeline = Pipeline { options, control };
    if options.point.is_empty() { pipeline.reduce(poly) } else { by_method(poly, eez::split, options, control) }
}

struct Pipeline<'a> {
    options: &'a Options,
    control: &'a Control,
}

impl Pipeline<'_> {
    /// Changes of variables that make the polynomial smaller.
    fn reduce(&self, poly: Flat) -> Result<Factors> {
        let (occurring, degrees) = (poly.occurring(), poly.degrees());
        let total = |exponents: &[u32]| exponents.iter().map(|&e| u64::from(e)).sum::<u64>();
        match occurring[..] {
            [] => return Ok(Vec::new()),
            [variable] => return in_one_variable(&poly, variable, self.options, self.control),
            _ if degrees.contains(&1) => return self.split(poly),
            _ => {}
        }
        let degree = total(poly.exponents(0));
        if poly.terms().all(|(exponents, _)| total(exponents) == degree) {
            return self.homogeneous(&poly, occurring[occurring.len() - 1]);
        }
        if let Some(factors) = collinear::factor(&poly, self.options, self.control)? {
            return Ok(factors);
        }
        let strides: Vec<u32> = poly.strides(vec![0; degrees.len()]).into_iter().map(|stride| stride.max(1)).collect();
        if strides.iter().all(|&stride| stride == 1) {
            return self.split(poly);
        }
        let deflated = poly.deflate(&strides);
        explain!(self.control, Reduce, "With each variable's exponents divided by their gcd, it is {}.", deflated);
        refine(self.reduce(deflated)?, |factor| self.split(factor.inflate(&strides)))
    }

    fn homogeneous(&self, poly: &Flat, variable: usize) -> Result<Factors> {
        explain!(
            self.control,
            Reduce,
            "All terms have the same degree, so {} is set to 1 for now.",
            Math::Variable(variable)
        );
        let affine = poly.map_exponents(poly.variables(), |exponents, row| {
            row.copy_from_slice(exponents);
            row[variable] = 0;
        });
        let restore = |(factor, power): (Flat, usize)| {
            let degree = factor.total_degree_without(variable) as u32;
            let whole = factor.map_exponents(poly.variables(), |exponents, row| {
                row.copy_from_slice(exponents);
                row[variable] = degree - exponents.iter().sum::<u32>();
            });
            (whole.primitive(), power)
        };
        Ok(self.reduce(affine.primitive())?.into_iter().map(restore).collect())
    }

    /// Finds a main variable without content, or else a content.
    fn split(&self, poly: Flat) -> Result<Factors> {
        let (control, degrees) = (self.control, poly.degrees());
        if let [variable] = poly.occurring()[..] {
            return in_one_variable(&poly, variable, self.options, control);
        }
        if !degrees.contains(&1) && polygon::is_irreducible(&poly, &degrees, control) {
            explain!(control, Proof, "{} is irreducible: its Newton polygon is no sum of smaller ones.", poly);
            return Ok(vec![(poly, 1)]);
        }
        let simplest = Grading::by_one_variable(&poly, &degrees).into_iter().min_by_key(|grading| grading.degree);
        if let Some(variable) = degrees.iter().position(|&degree| degree == 1) {
            let is_primitive = simplest.is_some_and(|grading| grading.degree == 1);
            let content = if is_primitive {
                poly.one()
            } else {
                content(&poly, variable, self.options.over(), &control.quiet())?
            };
            let primitive = poly.div(&content, control)?;
            explain!(control, Proof, "{} is irreducible: it is primitive and of degree 1 in some variable.", primitive);
            return Ok([(primitive, 1)].into_iter().chain(self.reduce(content)?).collect());
        }
        if let Some(grading) = simplest {
            return self.lift(poly, &degrees, &grading);
        }
        let mut parts = split_contents(poly, self.options.over(), control)?;
        if parts.len() > 1 {
            return refine(parts.into_iter().map(|part| (part, 1)).collect(), |part| self.reduce(part));
        }
        let poly = parts.swap_remove(0);
        let grading = Grading::by_search(&poly, control)?;
        self.lift(poly, &degrees, &grading)
    }

    fn lift(&self, poly: Flat, degrees: &[u32], grading: &Grading) -> Result<Factors> {
        // Wang's algorithm can take any main variable, which wins when ours would have a far higher degree.
        let least = degrees.iter().copied().filter(|&degree| degree > 0).min().unwrap_or(0) as usize;
        if grading.degree <= thresholds::EEZ_DEGREE_RATIO.get() * (least + 10) {
            match sparse::split(&poly, grading, self.options, self.control)? {
                sparse::Outcome::Factors(factors) => {
                    return Ok(factors.into_iter().map(|factor| (factor, 1)).collect());
                }
                sparse::Outcome::Repeated => {
                    let parts = square_free(&poly, self.options.over(), self.control)?;
                    if parts.iter().any(|(_, multiplicity)| *multiplicity > 1) {
                        return refine(parts, |part| self.reduce(part));
                    }
                }
                sparse::Outcome::Unlucky => {}
            }
        }
        by_method(poly, eez::split, self.options, self.control)
    }
}
