//! Factoring over a tower of roots, by norms (Trager).

use super::{Factorization, Factors, Options};
use crate::arith::{Integer, Rational};
use crate::control::{Control, Error, Result, explain};
use crate::gcd::{cofactors, last_subresultant, split_contents, square_free};
use crate::poly::{Domain, Flat, Tower};

/// The field of a root of a polynomial in one variable, which must be irreducible.
pub(crate) fn number_field(minimal: Flat, control: &Control) -> Result<Domain> {
    if !matches!(super::factor(minimal.clone(), &Options::default(), control)?.factors[..], [(_, 1)]) {
        return Err(Error::Invalid("factor: the minimal polynomial must be irreducible".into()));
    }
    let (tower, root) = (Tower::new(minimal.variables()), minimal.occurring()[0]);
    Ok(Domain::Algebraic(tower.adjoin(root, minimal, true, control)?.into()))
}

/// Factors a polynomial in normal form over a workable tower. Unless the roots are numbers, the constant and the
/// factor that is a number are left out.
pub(super) fn factor(poly: Flat, tower: &Tower, options: &Options, control: &Control) -> Result<Factorization> {
    let trager = Trager { tower, options, unrelated: Options { domain: Domain::Integers, ..options.clone() }, control };
    let (domain, mut factors) = (&options.domain, Factors::new());
    // What splits with the roots as variables is split so first, since norms multiply the degree.
    for (part, outer) in super::factor(poly.clone(), &trager.unrelated, &control.quiet())?.factors {
        for (part, inner) in square_free(&part, options.over(), &control.quiet())? {
            for primitive in split_contents(part, options.over(), &control.quiet())? {
                for factor in trager.split(primitive)? {
                    let factor = domain.primitive(factor, control)?;
                    match factors.iter_mut().find(|(known, _)| *known == factor) {
                        Some((_, power)) => *power += outer * inner,
                        None => factors.push((factor, outer * inner)),
                    }
                }
            }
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

struct Trager<'a> {
    tower: &'a Tower,
    options: &'a Options,
    /// For the roots as variables.
    unrelated: Options,
    control: &'a Control,
}

impl Trager<'_> {
    /// Splits a square-free polynomial that is primitive in each variable.
    /// Once a shift makes the norm square-free, each of its factors holds exactly one factor of the polynomial.
    fn split(&self, poly: Flat) -> Result<Vec<Flat>> {
        let (domain, control, quiet) = (&self.options.domain, self.control, &self.control.quiet());
        let main = domain.occurring(&poly).into_iter().min_by_key(|&variable| poly.degree(variable)).unwrap_or(0);
        let variable = Flat::power_of(poly.variables(), main, 1);
        let first = u32::from(!self.tower.has_roots(&poly));
        for steps in (first..).take_while(|_| poly.degree(main) > 1 && self.tower.degree() > 1) {
            let roots = self.tower.minimal_polynomials().map(|(root, _)| Flat::power_of(poly.variables(), root, 1));
            let shift =
                roots.fold(Flat::zero(poly.variables()), |sum, root| sum.add(&root).scale(&Integer::from(steps)));
            let shifted = domain.reduce(poly.substitute(main, &variable.add(&shift), control)?, control)?;
            let mut norm = super::factor(self.norm(&shifted)?, &self.unrelated, quiet)?.factors;
            norm.retain(|(factor, _)| factor.degree(main) > 0);
            if norm.iter().any(|(_, power)| *power > 1) {
                continue;
            }
            explain!(
                control,
                Image,
                "The norm of {} is square-free, and has {} irreducible factors.",
                shifted,
                norm.len()
            );
            if norm.len() == 1 {
                break;
            }
            let (mut rest, mut factors) = (shifted, Vec::new());
            for (other, _) in &norm[1..] {
                let factor;
                [factor, rest, _] = cofactors(&rest, other, self.options.over(), quiet)?;
                factors.push(factor);
            }
            let back = |factor: &Flat| domain.reduce(factor.substitute(main, &variable.sub(&shift), control)?, control);
            return factors.iter().chain([&rest]).map(back).collect();
        }
        Ok(vec![poly])
    }

    /// The product of all conjugates, up to a unit.
    fn norm(&self, poly: &Flat) -> Result<Flat> {
        self.tower.minimal_polynomials().try_fold(poly.clone(), |norm, (root, minimal)| {
            let norm = last_subresultant(&minimal, &norm, root, &Domain::Integers, &self.control.quiet())?;
            self.options.domain.reduce(norm, self.control)
        })
    }
}
