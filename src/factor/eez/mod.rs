//! Wang's algorithm of 1978, with the lifting that he named EEZ.

mod images;
mod leading;
mod predetermine;
#[cfg(test)]
mod tests;

use super::{Options, Point, subsets, unsuitable_point};
use crate::arith::primes;
use crate::control::{Claim, Control, Math, Result, explain};
use crate::lift::{Lifted, PrimePower, VariableLift, truncate};
use crate::poly::{Dense, Flat};
use images::{Image, Images};
use leading::{Leading, Start};
use predetermine::predetermine;

/// Splits a primitive, square-free polynomial into irreducible factors.
pub(super) fn split(poly: &Flat, options: &Options, control: &Control) -> Result<Vec<Flat>> {
    let fixed = options.fixed_point(poly)?;
    let main = options.main_variable(poly)?.unwrap_or_else(|| main_variable(poly));
    let control = &control.nested(Math::Variable(main));
    let leading = Leading::factor(poly, main, options, control)?;
    let mut images = Images::new(poly, main, &leading, control);
    loop {
        let mut image = match &fixed {
            Some(point) => images.at(point.clone())?.map_err(unsuitable_point)?,
            None => images.next_with_fewest_factors()?,
        };
        loop {
            // The image keeps the full degree, so any split of `poly` would show in it.
            if image.factors.len() == 1 {
                explain!(
                    control, Proof, "{} is irreducible: any split of it would show in that image.", poly
                    => [Claim::irreducible(poly)]
                );
                return Ok(vec![poly.clone()]);
            }
            let Some(start) = leading.distribute(poly, &image, control)? else { break };
            match lift(start, &image, options, control)? {
                Outcome::Factors(factors) => {
                    explain!(
                        control,
                        Proof,
                        "Without its integer content, each factor is irreducible, since the image allows no more than {}.",
                        factors.len()
                        => [
                            Claim::irreducible(&Math::product(&Vec::from_iter(factors.iter().cloned().map(Flat::primitive)))),
                        ]
                    );
                    return Ok(factors);
                }
                Outcome::Groups(groups) if groups.len() < image.factors.len() => image.merge(&groups, control)?,
                Outcome::Groups(_) => break,
            }
        }
        if fixed.is_some() {
            return Err(unsuitable_point(
                "the leading coefficient cannot be distributed there: some factor of it has no prime of its own, \
                or some factor of the image is extraneous",
            ));
        }
    }
}

/// A high degree spreads the terms over many coefficients, so that more of them can be predetermined.
fn main_variable(poly: &Flat) -> usize {
    /// Beyond this, factoring the images costs more than the spreading saves.
    const MODERATE_DEGREE: u32 = 40;
    let degrees = poly.degrees();
    let cost = |&variable: &usize| match degrees[variable] {
        1 => 0,
        degree @ ..=MODERATE_DEGREE => 1 + MODERATE_DEGREE - degree,
        degree => degree,
    };
    poly.occurring().into_iter().min_by_key(cost).unwrap_or(0)
}

enum Outcome {
    Factors(Vec<Flat>),
    /// The lifts were not all polynomials. The univariate factors in each group belong to one true factor.
    Groups(Vec<Vec<usize>>),
}

/// Lifts modulo a word if that has a chance, since division proves the result; then modulo a safe bound.
fn lift(start: Start, image: &Image, options: &Options, control: &Control) -> Result<Outcome> {
    let (main, values) = &image.point;
    let guesses = predetermine(&start, &image.point, control)?;
    if let Some(factors) = predetermine::complete(&start, &guesses, *main, control)? {
        return Ok(Outcome::Factors(factors));
    }
    let whole = start.target.evaluate(values, control)?.to_dense(*main);
    let prime = options.prime_for(&whole, primes::large(), control)?;
    let growth: f64 =
        values.iter().map(|(v, value)| f64::from(start.target.degree(*v)) * value.abs().max(1.into()).log2()).sum();
    let safe = PrimePower::above(
        prime,
        start.target.factor_bits() + growth as usize + start.target.len().ilog2() as usize + 3,
    );
    let guess = PrimePower::above(prime, (whole.bits() * 2 / 3).max(start.target.bits()).max(26));
    let lifter = |modulus| Lifter { start: &start, guesses: &guesses, point: &image.point, modulus, control };
    if guess.value < safe.value
        && let Ok(factors) = lifter(&guess).run()?
    {
        return Ok(Outcome::Factors(factors));
    }
    match lifter(&safe).run()? {
        Ok(factors) => Ok(Outcome::Factors(factors)),
        Err((stage, lifted)) => lifter(&safe).recombine(stage, &lifted).map(Outcome::Groups),
    }
}

struct Lifter<'a> {
    start: &'a Start,
    guesses: &'a [predetermine::Known],
    point: &'a Point,
    modulus: &'a PrimePower,
    control: &'a Control,
}

impl Lifter<'_> {
    /// Section 5. On failure, gives the number of variables lifted and the state of the last.
    fn run(&self) -> Result<Result<Vec<Flat>, (usize, Lifted)>> {
        let ((main, values), control) = (self.point, self.control);
        explain!(control, Lift, "The lifting works modulo {}.", self.modulus.value);
        let mut targets = vec![self.start.target.clone()];
        for value in values[1..].iter().rev() {
            targets.push(targets[targets.len() - 1].evaluate(std::slice::from_ref(value), control)?);
        }
        let to_flat = |image: &Dense| Flat::from_dense(targets[0].variables(), *main, image);
        let mut factors: Vec<Flat> = self.start.images.iter().map(to_flat).collect();
        for (stage, target) in (1..).zip(targets.iter().rev()) {
            let starts = factors.iter().zip(self.guesses).map(|(factor, known)| self.with_known(factor, known, stage));
            let starts = starts.collect::<Result<Vec<_>>>()?;
            explain!(
                control,
                Lift,
                "{} comes next, starting from {}.",
                Math::Variable(values[stage - 1].0),
                Math::product(&starts)
            );
            let lifted = VariableLift { main: *main, point: &values[..stage], modulus: self.modulus, control }
                .run(target, starts)?;
            if !lifted.unfinished.is_empty() {
                return Ok(Err((stage, lifted)));
            }
            factors = lifted.factors;
            explain!(
                control, Lift, "The factors are now {}.", Math::product(&factors)
                => [Claim::equal(&Math::product(&factors), target)]
            );
        }
        Ok(Ok(factors))
    }

    /// Puts the predetermined coefficients in, but for those that the lifting so far has contradicted.
    fn with_known(&self, factor: &Flat, known: &predetermine::Known, stage: usize) -> Result<Flat> {
        let (main, values) = self.point;
        known.iter().try_fold(factor.clone(), |factor, (&power, coefficient)| {
            let (old, new) =
                (factor.coefficient_in(*main, power), coefficient.evaluate(&values[stage..], self.control)?);
            let agrees = new.evaluate(&values[stage - 1..stage], self.control)? == old;
            Ok(if agrees { factor.add(&new.sub(&old).shifted(*main, power)) } else { factor })
        })
    }

    /// Finds which of the unfinished lifts multiply to polynomials.
    fn recombine(&self, stage: usize, lifted: &Lifted) -> Result<Vec<Vec<usize>>> {
        let ((main, values), control, modulus) = (self.point, self.control, &self.modulus.value);
        let (rest, degrees) = (lifted.rest.mul(&lifted.rest.leading_in(*main), control)?, lifted.rest.degrees());
        // With the others' leading coefficients, a true factor is a polynomial however they were distributed.
        let divides = |subset: &[usize], _: &[usize]| {
            let candidate = lifted.unfinished.iter().enumerate().try_fold(rest.one(), |product, (i, &place)| {
                let factor = &lifted.factors[place];
                let part = if subset.contains(&i) { factor } else { &factor.leading_in(*main) };
                truncate(product.mul(part, control)?, (&values[..stage], &degrees), modulus, control)
            })?;
            Ok(rest.div_exact(&candidate, control)?.is_some())
        };
        let groups = subsets::search(lifted.unfinished.len(), divides, control)?;
        let joined = groups.iter().map(|group| group.iter().map(|&i| lifted.unfinished[i]).collect());
        let finished = (0..lifted.factors.len()).filter(|place| !lifted.unfinished.contains(place));
        Ok(finished.map(|place| vec![place]).chain(joined).collect())
    }
}
