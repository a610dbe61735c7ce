//! Sparse lifting over a number field: the same walk and stages at one place after another.

use hensel_arith::control::{Math, Result, explain};
use hensel_arith::{Field, Integer, Modulus};

use super::start::{Start, draw_point};
use super::walk::{Classes, End, Walk};
use super::{ATTEMPTS, Outcome, kept_slots, stages};
use crate::factor::algebraic;
use crate::lift::Frame;
use crate::poly::{Domain, Flat, Graded, Grading, Image, NumberField, Place, PolyRing, RationalPoly, Recovery, Spread};

/// Factors a polynomial in several free variables, none of which divides it. `grading` suits its monomials.
pub(in crate::factor) fn split_over_field(poly: &Flat, grading: &Grading, field: NumberField) -> Result<Outcome> {
    let (control, spread) = (field.control, &field.spread(poly));
    grading.explain(control);
    let (others, main) = (grading.others(&spread.shape.degrees()), spread.shape.occurring()[0]);
    let graded = grading.apply(&spread.shape, &others, control)?;
    let problem = Problem { poly, spread, grading, others, graded, main, field };
    for attempt in 0..ATTEMPTS {
        let point = draw_point(&problem.graded, attempt, control);
        let (image, shown) =
            (problem.exact_image(&point)?, Math::point(problem.others.iter().copied().zip(point.clone())));
        let place = field.large_places().next().expect("there are places enough")?;
        let ring = PolyRing::new(&place.prime, control);
        let is_good = |image: Vec<u64>| {
            Ok(image.len() > problem.graded.degree() && image[0] != 0 && ring.is_square_free(&image)?)
        };
        if !is_good(problem.residues_of(&field.spread(&image), &place))? {
            explain!(control, Point, "{} is rejected: the image has a repeated root, or the root 0.", shown);
            let (residues, random) =
                (spread.residues(&place), ring.field.random_units(point.len(), &mut control.rng()));
            if !ring.is_square_free(&ring.trim(problem.graded_with(&residues).image(ring.field, &random)))? {
                return Ok(Outcome::Repeated);
            }
            continue;
        }
        let factors = algebraic::irreducibles(&image, main, NumberField { control: &control.quiet(), ..field })?;
        let degrees = || Vec::from_iter(factors.iter().map(|factor| factor.degree(main) as usize));
        explain!(control, Image, "At {} the image has irreducible factors of the degrees {}.", shown, degrees());
        if let Some(factors) =
            problem.lift(&point, &Vec::from_iter(factors.iter().map(|factor| field.spread(factor))))?
        {
            return Ok(Outcome::Factors(factors));
        }
        explain!(control, Point, "{} was unlucky.", shown);
    }
    Ok(Outcome::Unlucky)
}

struct Problem<'a> {
    poly: &'a Flat,
    spread: &'a Spread<'a>,
    grading: &'a Grading,
    others: Vec<usize>,
    /// Of the monomials, each with its number.
    graded: Graded<'a>,
    /// The variable that exact images are written in.
    main: usize,
    field: NumberField<'a>,
}

fn place_of(number: &Integer) -> usize {
    number.to_usize().expect("monomials are counted") - 1
}

impl Problem<'_> {
    fn graded_with<'b>(&self, coefficients: &'b [Integer]) -> Graded<'b> {
        let Graded { ends, columns, degrees, coefficients: numbers } = &self.graded;
        let coefficients = numbers.iter().map(|number| &coefficients[place_of(number)]).collect();
        Graded { ends: ends.clone(), columns: columns.clone(), degrees: degrees.clone(), coefficients }
    }

    fn residues_of(&self, image: &Spread, place: &Place) -> Vec<u64> {
        image.with(image.residues(place)).to_dense(self.main).reduce(&place.prime)
    }

    fn exact_image(&self, point: &[i64]) -> Result<Flat> {
        let mut rows = vec![vec![Integer::ZERO; self.field.degree()]; self.graded.degree() + 1];
        for (term, (power, number)) in self.graded.powers().zip(&self.graded.coefficients).enumerate() {
            self.field.control.tick(term)?;
            let factor = |(column, &value): (&Vec<u32>, &i64)| Integer::from(value).pow(column[term] as usize);
            let weight: Integer = self.graded.columns.iter().zip(point).map(factor).product();
            self.spread.numbers[place_of(number)].iter().for_each(|&(place, c)| rows[power][place] += c * &weight);
        }
        let mut image = Flat::zero(self.poly.variables());
        for (power, row) in rows.into_iter().enumerate().rev() {
            let monomial = Flat::power_of(self.poly.variables(), self.main, power as u32);
            self.field.push(&mut image, monomial.exponents(0), row.into_iter());
        }
        Ok(image.sorted().primitive())
    }

    /// If as many factors multiply back as there are classes of the image's factors, they are irreducible.
    fn lift(&self, point: &[i64], exact: &[Spread]) -> Result<Option<Vec<Flat>>> {
        let (field, control) = (self.field, self.field.control);
        let mut classes: Classes = (0..exact.len()).map(|factor| vec![factor]).collect();
        let mut accept = |found: Vec<RationalPoly>| {
            let factors = found.iter().map(|factor| field.tower.primitive(&factor.numerator, control));
            let factors: Vec<Flat> = factors.collect::<Result<_>>()?;
            Ok(field.are_associates(&field.product(factors.clone())?, self.poly)?.then_some(factors))
        };
        let degrees: u32 = self.spread.shape.degrees().iter().sum();
        let most_bits = || Ok(Some(field.magnitudes(self.spread)?.iter().sum::<Integer>().bits() + degrees as usize));
        let found = match exact.len() {
            1 => None,
            _ => field.come_back(Recovery {
                denominator: field.denominator(&[self.poly]),
                most_bits: most_bits()?,
                image: &mut |place| self.factors_at(place, point, exact, &mut classes),
                accept: &mut accept,
            })?,
        };
        if classes.len() == 1 {
            explain!(control, Proof, "{} is irreducible: any split of it would show in that image.", self.poly);
            return Ok(Some(vec![self.poly.clone()]));
        }
        let found = found.filter(|factors| factors.len() == classes.len());
        if let Some(factors) = &found {
            explain!(control, Proof, "{} multiply back, and the image allows no more factors.", factors);
        }
        Ok(found)
    }

    /// The factor of each class, with the whole leading coefficient. Classes that prove to belong together are joined.
    fn factors_at(&self, place: &Place, point: &[i64], exact: &[Spread], classes: &mut Classes) -> Result<Image> {
        let (control, prime) = (&self.field.control.quiet(), &place.prime);
        let (ring, residues) = (PolyRing::<Modulus>::new(prime, control), self.spread.residues(place));
        let locals: Vec<Vec<u64>> = exact.iter().map(|factor| ring.monic(self.residues_of(factor, place))).collect();
        let degree: usize = locals.iter().map(|local| local.len().saturating_sub(1)).sum();
        if residues.iter().any(Integer::is_zero)
            || degree < self.graded.degree()
            || !ring.is_square_free(&ring.product(&locals))?
        {
            return Ok(Image::Unlucky);
        }
        let graded = self.graded_with(&residues);
        while classes.len() > 1 {
            let product = |class: &Vec<usize>| ring.product(&Vec::from_iter(class.iter().map(|&i| locals[i].clone())));
            let start = Start {
                point: point.iter().map(|&value| prime.reduce_signed(value)).collect(),
                factors: classes.iter().map(product).collect(),
                exact: None,
                is_point_random: false,
                is_likely_too_fine: false,
            };
            match Walk::run(&graded, &Frame::new(ring, &start.factors)?, &start)? {
                End::Arrived(walk) => {
                    let found = self.interpolate(walk, self.spread.with(residues.clone()))?;
                    return Ok(
                        found.map_or(Image::Unlucky, |polys| Image::Found { rank: vec![polys.len() as u32], polys })
                    );
                }
                End::Extraneous(groups) if groups.len() < classes.len() => {
                    *classes =
                        groups.iter().map(|group| group.iter().flat_map(|&i| classes[i].clone()).collect()).collect();
                }
                _ => return Ok(Image::Unlucky),
            }
        }
        Ok(Image::Hopeless)
    }

    fn interpolate(&self, walk: Walk<Modulus>, whole: Flat) -> Result<Option<Vec<Flat>>> {
        let (prime, control, (omitted, slots)) = (walk.field(), self.field.control, kept_slots(&walk));
        let (domain, scales) = (Domain::modulo(prime.value().into()), vec![Integer::ONE; walk.images.len()]);
        let Some(terms) = stages::interpolate(walk, omitted, &scales, &self.others)? else { return Ok(None) };
        let values: Vec<Integer> = terms.residues.iter().map(|&residue| prime.signed(residue).into()).collect();
        let (lead, mut rest, mut factors) = (whole.leading().clone(), whole, Vec::new());
        for slots in slots {
            let factor =
                domain.primitive(self.grading.restore(&self.others, &terms.monomials, slots, &values), control)?;
            let Some(quotient) = domain.div_exact(&rest, &factor, control)? else { return Ok(None) };
            factors.push(factor.scale(&lead));
            rest = quotient;
        }
        factors.insert(omitted, rest);
        Ok(Some(factors))
    }
}
