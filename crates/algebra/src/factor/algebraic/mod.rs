//! Factoring over a tower of roots.

mod belabas;
mod local;
mod trager;

use std::sync::Arc;

pub(super) use belabas::irreducibles;
use hensel_arith::Rational;
use hensel_arith::control::{Control, Result, explain};
use trager::Trager;

use super::{Factorization, Factors, Options, refine, sparse};
use crate::gcd::{split_contents, square_free};
use crate::poly::{Domain, Flat, Grading, NumberField, Tower};

/// Factors a polynomial in normal form over a workable tower. Unless the roots are numbers, the constant and the
/// factor that is a number are left out.
pub(super) fn factor(poly: Flat, tower: &Tower, options: &Options, control: &Control) -> Result<Factorization> {
    let (pipeline, mut factors) = (Pipeline { tower, options, control }, Factors::new());
    // The integers' engine is the quickest, so whatever splits with the roots as variables is split so first.
    let parts = super::factor(poly.clone(), &options.without_roots(), &control.quiet())?.factors;
    for (factor, power) in refine(parts, |part| pipeline.split_upwards(part))? {
        let factor = options.domain.primitive(factor, control)?;
        match factors.iter_mut().find(|(known, _)| *known == factor) {
            Some((_, known)) => *known += power,
            None => factors.push((factor, power)),
        }
    }
    if !tower.is_numeric() {
        return Ok(Factorization { constant: Rational::ONE, factors });
    }
    let leads = factors.iter().map(|(factor, power)| tower.leading_term(factor).1.leading().pow(*power));
    let (unit, denominator) = (tower.leading_term(&poly).1, leads.product());
    let content = if unit.is_constant() { unit.leading().clone() } else { unit.integer_content().abs() };
    factors.extend((!unit.is_constant()).then(|| (unit.unscale(&content), 1)));
    Ok(Factorization { constant: Rational::new(content, denominator), factors })
}

struct Pipeline<'a> {
    tower: &'a Tower,
    options: &'a Options,
    control: &'a Control,
}

impl Pipeline<'_> {
    /// [`Self::split`], over ever larger subfields first. Few of many roots take part in a factor, most often.
    fn split_upwards(&self, poly: Flat) -> Result<Factors> {
        let is_large = self.tower.is_numeric() && self.tower.degree() > 2 * belabas::SMALL_DEGREE;
        let Some(tower) = self.tower.subfield_for(&poly).filter(|_| is_large).map(Arc::new) else {
            return self.split(poly);
        };
        let options = &Options { domain: Domain::Algebraic(tower.clone()), ..self.options.clone() };
        refine(Pipeline { tower: &tower, options, control: self.control }.split_upwards(poly)?, |part| self.split(part))
    }

    /// The factors of a variable, or of a polynomial that no variable divides. They need not be distinct.
    fn split(&self, poly: Flat) -> Result<Factors> {
        let (domain, control) = (&self.options.domain, self.control);
        let occurring = domain.occurring(&poly);
        match (self.tower.numbers(control), &occurring[..]) {
            (_, []) => Ok(Vec::new()),
            (_, &[main]) if poly.degree(main) == 1 => Ok(vec![(poly, 1)]),
            (None, _) => self.by_norms(poly),
            (Some(field), &[main]) if prefers_norms(poly.degree(main) as usize, field)? => self.by_norms(poly),
            (Some(field), &[main]) => {
                let split = |part: Flat| Ok(simple(irreducibles(&part, main, field)?));
                refine(square_free(&poly, self.options.over(), &control.quiet())?, split)
            }
            (Some(field), _) => self.lift(poly, field),
        }
    }

    fn lift(&self, poly: Flat, field: NumberField) -> Result<Factors> {
        let (over, control) = (self.options.over(), self.control);
        let shape = field.spread(&poly).shape;
        let degrees = shape.degrees();
        let grading = match Grading::by_one_variable(&shape, &degrees).into_iter().min_by_key(|grading| grading.degree)
        {
            Some(grading) => grading,
            None if self.tower.has_roots(&poly)
                && let parts @ [_, _, ..] = &split_contents(poly.clone(), over, control)?[..] =>
            {
                return refine(simple(parts.to_vec()), |part| self.split(part));
            }
            None => Grading::by_search(&shape, control)?,
        };
        if grading.degree == 1 {
            explain!(control, Proof, "{} is irreducible: it is primitive and of degree 1 in some variable.", poly);
            return Ok(vec![(poly, 1)]);
        }
        match sparse::split_over_field(&poly, &grading, field)? {
            sparse::Outcome::Factors(factors) => Ok(simple(factors)),
            sparse::Outcome::Repeated => match square_free(&poly, over, &control.quiet())? {
                parts if parts.iter().all(|(_, multiplicity)| *multiplicity == 1) => self.by_norms(poly),
                parts => refine(parts, |part| self.split(part)),
            },
            sparse::Outcome::Unlucky => self.by_norms(poly),
        }
    }

    /// The way that always ends, and the only one if the roots are no numbers.
    fn by_norms(&self, poly: Flat) -> Result<Factors> {
        let (over, quiet) = (self.options.over(), &self.control.quiet());
        let trager = Trager { tower: self.tower, options: self.options, control: self.control };
        refine(square_free(&poly, over, quiet)?, |part| {
            refine(simple(split_contents(part, over, quiet)?), |primitive| trager.split(primitive).map(simple))
        })
    }
}

fn simple(factors: Vec<Flat>) -> Factors {
    factors.into_iter().map(|factor| (factor, 1)).collect()
}

/// A lattice costs the fourth power of the field's degree; a norm, about the third of that times the polynomial's.
fn prefers_norms(degree: usize, field: NumberField) -> Result<bool> {
    Ok(16 * degree.saturating_pow(3) <= field.degree() && field.splits_often()?)
}
