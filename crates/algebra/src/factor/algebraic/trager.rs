//! Factoring over a tower of roots, by norms (Trager).

use hensel_arith::control::{Control, Result, explain};
use hensel_arith::{GrowingCrt, Integer, primes};

use crate::factor::{Options, factor};
use crate::gcd::{cofactors, last_subresultant};
use crate::poly::{Dense, Domain, Flat, NumberField, PolyRing, Tower};

pub(super) struct Trager<'a> {
    pub tower: &'a Tower,
    pub options: &'a Options,
    pub control: &'a Control,
}

impl Trager<'_> {
    /// Splits a square-free polynomial that is primitive in each variable.
    /// Once a shift makes the norm square-free, each of its factors holds exactly one factor of the polynomial.
    pub fn split(&self, poly: Flat) -> Result<Vec<Flat>> {
        let (domain, control, quiet) = (&self.options.domain, self.control, &self.control.quiet());
        let main = domain.occurring(&poly).into_iter().min_by_key(|&variable| poly.degree(variable)).unwrap_or(0);
        let variable = Flat::power_of(poly.variables(), main, 1);
        let first = u32::from(!self.tower.has_roots(&poly));
        for steps in (first..).take_while(|_| poly.degree(main) > 1 && self.tower.degree() > 1) {
            let roots = self.tower.minimal_polynomials().map(|(root, _)| Flat::power_of(poly.variables(), root, 1));
            let shift =
                roots.fold(Flat::zero(poly.variables()), |sum, root| sum.add(&root).scale(&Integer::from(steps)));
            let shifted = domain.reduce(poly.substitute(main, &variable.add(&shift), control)?, control)?;
            let mut norm = factor(self.norm(&shifted)?, &self.options.without_roots(), quiet)?.factors;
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
        if let (Some(field), &[main]) = (self.tower.numbers(self.control), &self.options.domain.occurring(poly)[..])
            && field.splits_often()?
        {
            return Ok(Flat::from_dense(poly.variables(), main, &norm_from_images(poly, main, field)?));
        }
        self.tower.minimal_polynomials().try_fold(poly.clone(), |norm, (root, minimal)| {
            let norm = last_subresultant(&minimal, &norm, root, &Domain::Integers, &self.control.quiet())?;
            self.options.domain.reduce(norm, self.control)
        })
    }
}

/// With its denominators cleared, the norm has integer coefficients below a power of the sum of the magnitudes.
fn norm_from_images(poly: &Flat, main: usize, field: NumberField) -> Result<Dense> {
    let whole = poly.scale(&field.denominator(&[poly]));
    let spread = field.spread(&whole);
    let bits = field.degree() * field.magnitudes(&spread)?.iter().sum::<Integer>().bits();
    let mut norm = GrowingCrt::unknown(field.degree() * poly.degree(main) as usize + 1);
    let supply = (0..).map(|number| Ok(field.conjugate_places(number)?[0].prime));
    for (number, prime) in
        itertools::process_results(supply, |supply| primes::past_bound(bits, supply)).flatten()?.iter().enumerate()
    {
        let (places, ring) = (field.conjugate_places(number)?, PolyRing::new(prime, field.control));
        let images = places.iter().map(|place| spread.with(spread.residues(place)).to_dense(main).reduce(ring.field));
        let mut product = ring.product(&Vec::from_iter(images));
        product.resize(norm.values.len(), 0);
        norm.absorb(ring.field, &product);
    }
    Ok(Dense::new(norm.values))
}
