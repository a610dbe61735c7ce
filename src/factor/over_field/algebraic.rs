//! Factoring over a number field by norms (Trager).

use super::decompose;
use crate::arith::{Field, Integer, Rational, Rationals};
use crate::control::{Control, Error, Result};
use crate::factor::{Factors, Options, factor};
use crate::gcd::{gcd_over, resultant};
use crate::poly::{Algebraic, Extension, Flat, Multi, MultiRing, PolyRing};

type NumberField = Extension<Rationals>;

/// Factors `poly`, in which the variable `root` is a root of `minimal`.
/// Gives a rational constant and factors with integer coefficients, one of which may be a number of the field.
pub(crate) fn factor_algebraic(
    poly: &Flat,
    (root, minimal): (usize, &Flat),
    options: &Options,
    control: &Control,
) -> Result<(Rational, Factors)> {
    if !matches!(factor(minimal.clone(), options, control)?.factors[..], [(_, 1)]) {
        return Err(Error::Invalid("factor: the minimal polynomial must be irreducible".into()));
    }
    let field =
        Extension::new(Rationals, minimal.to_dense(root).coefficients().iter().map(|c| c.clone().into()).collect());
    let trager = Trager {
        ring: MultiRing { ring: PolyRing::new(&field, control), variables: poly.variables() },
        root,
        minimal,
        options,
    };
    let embedded = trager.embed(poly);
    let Some((exponents, leading)) = embedded.last_key_value() else { return Ok((Rational::ZERO, Vec::new())) };
    let unit = Multi::<NumberField>::from([(vec![0; exponents.len()], leading.clone())]);
    let (mut constant, mut factors) = (Rational::ONE, Factors::new());
    for (factor, power) in trager.factor(poly)?.into_iter().chain([(unit, 1)]) {
        let (cleared, denominator) = trager.clear(&factor);
        let content = if cleared.is_constant() { cleared.leading().clone() } else { cleared.integer_content().abs() };
        constant = &constant * &Rational::new(content.clone(), denominator).pow(power);
        factors.extend((!cleared.is_constant()).then(|| (cleared.unscale(&content), power)));
    }
    Ok((constant, factors))
}

struct Trager<'a> {
    ring: MultiRing<'a, NumberField>,
    root: usize,
    minimal: &'a Flat,
    options: &'a Options,
}

impl Trager<'_> {
    /// The monic factors. What splits over the integers is split there first, since norms multiply the degree.
    fn factor(&self, poly: &Flat) -> Result<Vec<(Multi<NumberField>, usize)>> {
        let mut factors: Vec<(Multi<NumberField>, usize)> = Vec::new();
        for (part, outer) in factor(poly.clone(), self.options, self.ring.ring.control)?.factors {
            for (factor, inner) in decompose(&self.ring, &self.embed(&part), |part, main| self.split(part, main))? {
                match factors.iter_mut().find(|(known, _)| *known == factor) {
                    Some((_, power)) => *power += outer * inner,
                    None => factors.push((factor, outer * inner)),
                }
            }
        }
        Ok(factors)
    }

    fn embed(&self, poly: &Flat) -> Multi<NumberField> {
        let plain =
            MultiRing { ring: PolyRing::new(&Rationals, self.ring.ring.control), variables: self.ring.variables };
        let columns = plain.columns(&plain.embed(poly), self.root);
        self.ring
            .collect(columns.into_iter().map(|(exponents, column)| (exponents, self.ring.ring.field.reduce(&column))))
    }

    /// With the root as a variable again, and times the least common denominator, which comes with it.
    fn clear(&self, poly: &Multi<NumberField>) -> (Flat, Integer) {
        let common = poly
            .values()
            .flat_map(|Algebraic(parts)| parts)
            .fold(Integer::ONE, |common, part| common.lcm(part.denominator()));
        let mut flat = Flat::zero(self.ring.variables);
        for (exponents, Algebraic(parts)) in poly {
            let mut exponents = exponents.clone();
            for (power, part) in (0..).zip(parts) {
                exponents[self.root] = power;
                flat.push(&exponents, part.numerator() * (&common / part.denominator()));
            }
        }
        (flat.sorted(), common)
    }

    /// Once a shift makes the norm square-free, each of its factors holds exactly one factor of the polynomial.
    fn split(&self, poly: &Multi<NumberField>, main: usize) -> Result<Vec<Multi<NumberField>>> {
        let (ring, field, control) = (&self.ring, self.ring.ring.field, self.ring.ring.control);
        for steps in (0i64..).take_while(|_| ring.degree(poly, main) > 1) {
            let shift = field.reduce(&[Rational::ZERO, steps.into()]);
            let shifted = ring.translate(poly, main, &shift)?;
            let norm =
                factor(resultant(self.minimal, &self.clear(&shifted).0, self.root, control)?, self.options, control)?
                    .factors;
            match &norm[..] {
                _ if norm.iter().any(|(_, power)| *power > 1) => {}
                [others @ .., _] => {
                    let (mut rest, mut factors) = (shifted, Vec::new());
                    for (other, _) in others {
                        factors.push(gcd_over(ring, &rest, &ring.embed(other))?);
                        rest = ring.div(&rest, &factors[factors.len() - 1])?;
                    }
                    return factors
                        .iter()
                        .chain([&rest])
                        .map(|factor| ring.translate(factor, main, &field.neg(&shift)))
                        .collect();
                }
                [] => break,
            }
        }
        Ok(vec![poly.clone()])
    }
}
