//! From the factors of the image to true ones, a variable at a time (Section 5).

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::{Integer, primes};

use super::leading::Start;
use super::predetermine::Prediction;
use crate::factor::{Options, Point, subsets};
use crate::lift::{Lifted, PrimePower, VariableLift, truncate};
use crate::poly::Flat;

/// A variable and its value.
type Value = (usize, Integer);

pub(super) enum Outcome {
    Factors(Vec<Flat>),
    /// The lifts were not all polynomials. The univariate factors in each group belong to one true factor.
    Groups {
        groups: Vec<Vec<usize>>,
        /// The variables that still had their values when that showed.
        pending: Vec<Value>,
    },
}

/// Lifts modulo a word if that has a chance, since division proves the result; then modulo a safe bound.
pub(super) fn lift(start: &Start, point: &Point, options: &Options, control: &Control) -> Result<Outcome> {
    let ((main, values), target) = (point, &start.target);
    let images = Vec::from_iter(start.images.iter().map(|image| Flat::from_dense(target.variables(), *main, image)));
    let leading = Vec::from_iter(
        start.leading.iter().zip(&images).map(|(leading, image)| leading.clone().shifted(*main, image.degree(*main))),
    );
    let (prediction, mut known) = (Prediction { target, images: &images, pending: values, control }, leading.clone());
    if !options.skips_prediction {
        prediction.extend(&mut known, &leading)?;
    }
    if let Some(factors) = prediction.complete(&known)? {
        return Ok(Outcome::Factors(factors));
    }
    let whole = target.evaluate(values, control)?.to_dense(*main);
    let prime = options.prime_for(&whole, primes::large(), control)?;
    let growth: f64 =
        values.iter().map(|(v, value)| f64::from(target.degree(*v)) * value.abs().max(1.into()).log2()).sum();
    let safe = PrimePower::above(prime, target.factor_bits() + growth as usize + target.len().ilog2() as usize + 3);
    let guess = PrimePower::above(prime, (whole.bits() * 2 / 3).max(target.bits()).max(26));

    let lifter = |modulus| Lifter { target, images: &images, leading: &leading, point, modulus, options, control };
    if guess.value < safe.value
        && let Ok(factors) = lifter(&guess).run(&known)?
    {
        return Ok(Outcome::Factors(factors));
    }
    match lifter(&safe).run(&known)? {
        Ok(factors) => Ok(Outcome::Factors(factors)),
        Err(stuck) => {
            let pending = values.iter().filter(|value| !stuck.values.contains(value)).cloned().collect();
            Ok(Outcome::Groups { groups: lifter(&safe).recombine(&stuck)?, pending })
        }
    }
}

struct Lifter<'a> {
    target: &'a Flat,
    images: &'a [Flat],
    /// The true leading terms in the main variable.
    leading: &'a [Flat],
    point: &'a Point,
    modulus: &'a PrimePower,
    options: &'a Options,
    control: &'a Control,
}

/// A stage whose lifts are not all polynomials, and the values of its variables.
struct Stuck {
    values: Vec<Value>,
    lifted: Lifted,
}

impl Lifter<'_> {
    /// `known` are the predetermined parts of the factors.
    fn run(&self, known: &[Flat]) -> Result<Result<Vec<Flat>, Stuck>> {
        let (values, control) = (&self.point.1, self.control);
        explain!(
            control,
            Lift,
            "The lifting works modulo {}, where a fraction is just a residue. If that is too small for the factors, it starts again with more.",
            self.modulus.value
        );
        explain!(
            control,
            Idea,
            "Each stage of the lifting brings back one variable. It starts from the factors so far, with all that is known of their coefficients put in."
        );
        let mut targets = vec![self.target.clone()];
        for value in values[1..].iter().rev() {
            targets.push(targets[targets.len() - 1].evaluate(std::slice::from_ref(value), control)?);
        }
        let (mut factors, mut known) = (self.images.to_vec(), known.to_vec());
        for (stage, target) in (1..).zip(targets.iter().rev()) {
            factors = match self.stage(target, (&factors, &known), values.split_at(stage), control)? {
                Ok(factors) => factors,
                stuck => return Ok(stuck),
            };
            explain!(control, Lift, "The factors of this target are {}.", Math::product(&factors)
                => [Claim::equal(&Math::product(&factors), target)]
            );
            if stage == values.len() {
                break;
            }
            // A predicted coefficient is dropped once the lifting has changed it.
            let prediction = Prediction { target: self.target, images: &factors, pending: &values[stage..], control };
            known = prediction.confirmed(&known)?;
            if !self.options.skips_prediction {
                prediction.extend(&mut known, self.leading)?;
            }
            if let Some(factors) = prediction.complete(&known)? {
                return Ok(Ok(factors));
            }
            if stage == 1
                && let Some(stuck) = self.detect_extraneous()?
            {
                return Ok(Err(stuck));
            }
        }
        Ok(Ok(factors))
    }

    /// Lifts `factors` into the last of the `lifted` variables, with their `known` parts put in.
    fn stage(
        &self,
        target: &Flat,
        (factors, known): (&[Flat], &[Flat]),
        (lifted, pending): (&[Value], &[Value]),
        control: &Control,
    ) -> Result<Result<Vec<Flat>, Stuck>> {
        let new = &lifted[lifted.len() - 1..];
        let start = |(factor, known): (&Flat, &Flat)| {
            let known = known.evaluate(pending, control)?;
            Ok(factor.add(&known.sub(&known.evaluate(new, control)?)))
        };
        let starts = factors.iter().zip(known).map(start).collect::<Result<Vec<_>>>()?;
        let variable = Math::Variable(new[0].0);
        match pending {
            [] => explain!(
                control,
                Lift,
                "{} comes next and last, so the target is the whole polynomial. The start is {}.",
                variable,
                Math::product(&starts)
            ),
            _ => explain!(
                control,
                Lift,
                "{} comes next. The target is only the image at {}. The start is {}.",
                variable,
                Math::point(pending.iter().cloned()),
                Math::product(&starts)
            ),
        }
        let (main, modulus, is_as_published) = (self.point.0, self.modulus, self.options.is_as_published);
        let outcome = VariableLift { main, point: lifted, modulus, is_as_published, control }.run(target, starts)?;
        Ok(if outcome.unfinished.is_empty() {
            Ok(outcome.factors)
        } else {
            Err(Stuck { values: lifted.to_vec(), lifted: outcome })
        })
    }

    /// Tries each other variable as the second one, since an extraneous factor costs little in two variables.
    fn detect_extraneous(&self) -> Result<Option<Stuck>> {
        if self.point.1.len() > 1 {
            explain!(
                self.control,
                Idea,
                "An extraneous lift costs little while there are two variables. So each other variable is tried as the second one too."
            );
        }
        for second in 1..self.point.1.len() {
            let mut values = self.point.1.clone();
            values.swap(0, second);
            let (target, quiet) = (self.target.evaluate(&values[1..], self.control)?, self.control.quiet());
            if let Err(stuck) = self.stage(&target, (self.images, self.leading), values.split_at(1), &quiet)? {
                let variable = Math::Variable(values[0].0);
                explain!(
                    self.control,
                    Lift,
                    "With {} for the second variable, the lifts are not all polynomials.",
                    variable
                );
                return Ok(Some(stuck));
            }
        }
        explain!(self.control, Lift, "No other choice of the second variable shows an extraneous factor.");
        Ok(None)
    }

    /// Finds which of the unfinished lifts multiply to polynomials.
    fn recombine(&self, Stuck { values, lifted }: &Stuck) -> Result<Vec<Vec<usize>>> {
        let (main, control, modulus) = (self.point.0, self.control, &self.modulus.value);
        let (rest, degrees) = (lifted.rest.mul(&lifted.rest.leading_in(main), control)?, lifted.rest.degrees());
        explain!(
            control,
            Recombine,
            "At the target's full degree, {} lifts still do not divide it. So subsets of them are multiplied out and tried, the smallest first.",
            lifted.unfinished.len()
        );
        // With the others' leading coefficients, a true factor is a polynomial however they were distributed.
        let divides = |subset: &[usize], _: &[usize]| {
            let candidate = lifted.unfinished.iter().enumerate().try_fold(rest.one(), |product, (i, &place)| {
                let factor = &lifted.factors[place];
                let part = if subset.contains(&i) { factor } else { &factor.leading_in(main) };
                truncate(product.mul(part, control)?, (values, &degrees), modulus, control)
            })?;
            Ok(rest.div_exact(&candidate, control)?.is_some())
        };
        let groups = subsets::search(lifted.unfinished.len(), divides, control)?;
        let joined = groups.iter().map(|group| group.iter().map(|&i| lifted.unfinished[i]).collect());
        let finished = (0..lifted.factors.len()).filter(|place| !lifted.unfinished.contains(place));
        Ok(finished.map(|place| vec![place]).chain(joined).collect())
    }
}
