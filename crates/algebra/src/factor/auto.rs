//! The default method: shrink the problem while that is cheap, then lift.

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain, thresholds};

use super::{
    Factors, Options, by_method, collinear, eez, in_one_variable, kronecker, lacunary, polygon, refine, shear, sparse,
};
use crate::gcd::{cofactors, content, some_content, split_contents, square_free};
use crate::poly::{Flat, Grading};

/// Factors a stripped polynomial.
pub(super) fn factor(poly: Flat, options: &Options, control: &Control) -> Result<Factors> {
    let pipeline = Pipeline { options, control };
    if options.point.is_empty() { pipeline.reduce(poly) } else { by_method(poly, eez::split, options, control) }
}

/// The monic factors of a stripped polynomial modulo a prime.
pub(super) fn factor_modulo(poly: Flat, options: &Options, control: &Control) -> Result<Factors> {
    let factors = Pipeline { options, control }.reduce(poly)?.into_iter();
    factors.map(|(factor, power)| Ok((options.domain.primitive(factor, control)?, power))).collect()
}

struct Pipeline<'a> {
    options: &'a Options,
    control: &'a Control,
}

enum Failure {
    Unlucky,
    /// The polynomial is square-free, and its images are not.
    Inseparable,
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
        // Powers of the characteristic in the exponents split nothing: they leave a power of an irreducible polynomial.
        let prime = self.options.domain.prime().and_then(Integer::to_usize).and_then(|prime| u32::try_from(prime).ok());
        let without_prime = |mut stride: u32| {
            while let Some(prime) = prime.filter(|&prime| stride.is_multiple_of(prime)) {
                stride /= prime;
            }
            stride
        };
        let splitting: Vec<u32> = strides.iter().copied().map(without_prime).collect();
        let mut factors = self.reduce(deflated)?;
        if splitting.iter().any(|&stride| stride > 1) {
            factors = refine(factors, |factor| self.split(factor.inflate(&splitting)))?;
        }
        let rest: Vec<u32> = strides.iter().zip(&splitting).map(|(stride, done)| stride / done).collect();
        if rest.iter().all(|&stride| stride == 1) {
            return Ok(factors);
        }
        Ok(factors
            .into_iter()
            .map(|(factor, power)| self.without_characteristic_power(factor.inflate(&rest), power))
            .collect())
    }

    fn without_characteristic_power(&self, poly: Flat, power: usize) -> (Flat, usize) {
        let Some((root, prime)) = self.options.domain.characteristic_root(&poly) else { return (poly, power) };
        explain!(
            self.control, Reduce, "{} is the power of {} by the characteristic.", poly, root
            => [Claim::equal(&poly, &Math::product(&vec![root.clone(); prime]))]
        );
        self.without_characteristic_power(root, power * prime)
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
            Ok((self.primitive(whole)?, power))
        };
        self.reduce(self.primitive(affine)?)?.into_iter().map(restore).collect()
    }

    fn primitive(&self, poly: Flat) -> Result<Flat> {
        self.options.domain.primitive(poly, self.control)
    }

    /// Finds a main variable without content, or else a content.
    fn split(&self, poly: Flat) -> Result<Factors> {
        let (control, degrees) = (self.control, poly.degrees());
        if let [variable] = poly.occurring()[..] {
            return in_one_variable(&poly, variable, self.options, control);
        }
        if !degrees.contains(&1) && polygon::is_irreducible(&poly, &degrees, control) {
            explain!(
                control, Proof, "{} is irreducible: its Newton polygon is no sum of smaller ones.", poly
                => [Claim::irreducible(&poly)]
            );
            return Ok(vec![(poly, 1)]);
        }
        let poly = if self.options.domain.prime().is_some() { self.primitive(poly)? } else { poly };
        if !degrees.contains(&1)
            && self.options.domain.spelling().is_none()
            && let Some(parts) = lacunary::split(&poly, &degrees, &self.options.domain, control)?
        {
            return self.reduce_each(parts);
        }
        if !degrees.contains(&1)
            && let Some((sheared, shears)) = shear::shrink(&poly, &degrees, control)
        {
            let factors = self.reduce(self.primitive(sheared)?)?.into_iter();
            return factors.map(|(factor, power)| Ok((self.primitive(shears.undo(&factor))?, power))).collect();
        }
        let simplest = Grading::by_one_variable(&poly, &degrees).into_iter().min_by_key(|grading| grading.degree);
        if let Some(variable) = degrees.iter().position(|&degree| degree == 1) {
            let is_primitive = simplest.is_some_and(|grading| grading.degree == 1);
            let content = if is_primitive {
                poly.one()
            } else {
                content(&poly, variable, self.options.over(), &control.quiet())?
            };
            let primitive = self.options.domain.div(&poly, &content, control)?;
            explain!(
                control, Proof, "{} is irreducible: it is primitive and of degree 1 in some variable.", primitive
                => [Claim::irreducible(&primitive), Claim::divides(&primitive, &poly)]
            );
            return Ok([(primitive, 1)].into_iter().chain(self.reduce(content)?).collect());
        }
        if let Some(grading) = simplest {
            if grading.degree + poly.bits() / 16 >= thresholds::CONTENT_DEGREE.get()
                && let Some(content) = some_content(&poly, &degrees, self.options.over(), control)?
            {
                return self.reduce_each([self.options.domain.div(&poly, &content, control)?, content]);
            }
            return self.lift(poly, &degrees, &grading);
        }
        let mut parts = split_contents(poly, self.options.over(), control)?;
        if parts.len() > 1 {
            return self.reduce_each(parts);
        }
        let poly = parts.swap_remove(0);
        let grading = Grading::by_search(&poly, control)?;
        self.lift(poly, &degrees, &grading)
    }

    /// The factors of a product, whose parts need not be coprime.
    fn reduce_each(&self, parts: impl IntoIterator<Item = Flat>) -> Result<Factors> {
        let mut factors = Factors::new();
        for part in parts {
            for (factor, power) in self.reduce(part)? {
                let factor = self.primitive(factor)?;
                match factors.iter_mut().find(|(known, _)| *known == factor) {
                    Some((_, known)) => *known += power,
                    None => factors.push((factor, power)),
                }
            }
        }
        Ok(factors)
    }

    fn lift(&self, poly: Flat, degrees: &[u32], grading: &Grading) -> Result<Factors> {
        if let Some(prime) = self.options.domain.prime() {
            return self.lift_modulo(&poly, grading.clone(), prime);
        }
        // Wang's algorithm can take any main variable, which wins when ours would have a far higher degree.
        let least = degrees.iter().copied().filter(|&degree| degree > 0).min().unwrap_or(0) as usize;
        if grading.degree <= thresholds::EEZ_DEGREE_RATIO.get() * (least + 10)
            && let Ok(factors) = self.try_lift(&poly, grading)?
        {
            return Ok(factors);
        }
        by_method(poly, eez::split, self.options, self.control)
    }

    fn try_lift(&self, poly: &Flat, grading: &Grading) -> Result<std::result::Result<Factors, Failure>> {
        Ok(match sparse::split(poly, grading, self.options, self.control)? {
            sparse::Outcome::Factors(factors) => Ok(factors.into_iter().map(|factor| (factor, 1)).collect()),
            sparse::Outcome::Repeated => match square_free(poly, self.options.over(), self.control)? {
                parts if parts.iter().all(|(_, multiplicity)| *multiplicity == 1) => Err(Failure::Inseparable),
                parts => Ok(refine(parts, |part| self.reduce(part))?),
            },
            sparse::Outcome::Unlucky => Err(Failure::Unlucky),
        })
    }

    /// A factor without a derivative in the main variable repeats its roots in every image. If all factors are of that
    /// kind, the main variable's power by the characteristic takes its place; if only some, a gcd sets them apart.
    fn lift_modulo(&self, poly: &Flat, mut grading: Grading, prime: &Integer) -> Result<Factors> {
        const ROUNDS: usize = 6;
        let (domain, control) = (&self.options.domain, self.control);
        for _ in 0..ROUNDS {
            match self.try_lift(poly, &grading)? {
                Ok(factors) => return Ok(factors),
                Err(Failure::Unlucky) => continue,
                Err(Failure::Inseparable) => {}
            }
            grading = grading.separable(poly, prime);
            let derivative = domain.reduce(grading.derivative(poly), control)?;
            let [inseparable, rest, _] = cofactors(poly, &derivative, self.options.over(), &control.quiet())?;
            if !inseparable.is_constant() {
                explain!(
                    control, Reduce, "The factor {} has no derivative in the main variable.", inseparable
                    => [Claim::divides(&inseparable, poly)]
                );
                return self.reduce_each([inseparable, rest]);
            }
        }
        kronecker::factor(poly, self.options, control)
    }
}
