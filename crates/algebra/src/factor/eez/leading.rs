//! Predetermining the leading coefficients of the factors (Section 3).

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain};

use super::images::Image;
use crate::factor::{Factorization, Options, factor};
use crate::poly::{Dense, Flat};

/// The leading coefficient, factored: an integer Omega times powers of irreducible `F_i`.
pub struct Leading(pub Factorization);

/// What the lifting starts from.
pub struct Start {
    /// The polynomial, times whatever power of delta could not be distributed.
    pub target: Flat,
    /// The univariate factors, scaled so that their product is the target at the point.
    pub images: Vec<Dense>,
    /// The leading coefficient `C_i` of each factor.
    pub leading: Vec<Flat>,
}

impl Leading {
    pub fn factor(poly: &Flat, main: usize, options: &Options, control: &Control) -> Result<Self> {
        let whole = poly.leading_in(main);
        explain!(
            control,
            Leading,
            "In the main variable {}, the leading coefficient is {}.",
            Math::Variable(main),
            whole
        );
        let factored = factor(whole, &options.without_choices(), &control.quiet())?;
        if !factored.factors.is_empty() {
            explain!(
                control,
                Idea,
                "Lifting cannot tell how the factors share that leading coefficient, so this is settled first. The point should give each factor of it a value with a prime of its own. That prime then shows which factor of the image it goes with."
            );
        }
        for (factor, power) in &factored.factors {
            explain!(
                control, Leading, "It has the factor {}, with multiplicity {}.", factor, power
                => [
                    Claim::irreducible(factor),
                    Claim::divides(&Math::product(&vec![factor.clone(); *power]), &poly.leading_in(main)),
                ]
            );
        }
        Ok(Self(factored))
    }

    pub fn values_at(&self, point: &[(usize, Integer)], control: &Control) -> Result<Vec<Integer>> {
        self.0.factors.iter().map(|(factor, _)| Ok(factor.evaluate(point, control)?.leading().clone())).collect()
    }

    /// Algorithm N: for each of `values`, its part prime to Omega, to `content` and to the values before it.
    /// Gives nothing if some value has no such part.
    pub fn nondivisors(&self, values: &[Integer], content: &Integer) -> Option<Vec<Integer>> {
        let mut parts = vec![content * self.0.constant.numerator()];
        for value in values {
            let mut part = Some(value.abs()).filter(|value| !value.is_zero())?;
            for earlier in parts.iter().rev() {
                let mut common = earlier.gcd(&part);
                while !common.is_one() {
                    part = part / &common;
                    common = common.gcd(&part);
                }
            }
            parts.push(Some(part).filter(|part| !part.is_one())?);
        }
        Some(parts.split_off(1))
    }

    /// Gives each univariate factor its leading coefficient, or nothing if extraneous factors prevent it.
    pub fn distribute(&self, poly: &Flat, image: &Image, control: &Control) -> Result<Option<Start>> {
        let count = image.factors.len();
        let mut undivided: Vec<Integer> =
            image.factors.iter().map(|factor| factor.leading() * &image.content).collect();
        let (mut leading, mut values) = (vec![poly.one(); count], vec![Integer::ONE; count]);
        // The last `F_i` first: its own prime shows in no value before it.
        for ((factor, multiplicity), value) in self.0.factors.iter().zip(&image.leading_values).rev() {
            let mut left = *multiplicity;
            for i in 0..count {
                while let Some(quotient) = undivided[i].div_exact(value).filter(|_| left > 0) {
                    (undivided[i], leading[i], left) = (quotient, leading[i].mul(factor, control)?, left - 1);
                    values[i] *= value;
                }
            }
            if left > 0 {
                if self.nondivisors(&image.leading_values, &image.content).is_some() {
                    explain!(control, Leading, "{} cannot be distributed, so some factor is extraneous.", factor);
                } else {
                    explain!(
                        control,
                        Leading,
                        "{} cannot be distributed. Some factor of the leading coefficient has no prime of its own here.",
                        factor
                    );
                }
                return Ok(None);
            }
        }
        if !image.leading_values.is_empty() {
            explain!(
                control,
                Leading,
                "At the point, the factors of the leading coefficient are {}.",
                image.leading_values
            );
        }

        let (mut images, mut content) = (image.factors.clone(), image.content.clone());
        for ((image, leading), value) in images.iter_mut().zip(&mut leading).zip(&values) {
            let common = image.leading().gcd(value).with_sign_of(value);
            let missing = value / &common;
            *leading = leading.scale(&(image.leading() / &common));
            *image = image.scale(&missing);
            let Some(rest) = content.div_exact(&missing) else { return Ok(None) };
            content = rest;
        }
        // What is left of delta goes to every factor, and comes off again as integer content.
        let images = images.iter().map(|image| image.scale(&content)).collect();
        let leading: Vec<Flat> = leading.iter().map(|leading| leading.scale(&content)).collect();
        explain!(
            control,
            Leading,
            "If no lift is extraneous, the true factors have the leading coefficients {}, in the order of their images.",
            leading
        );
        Ok(Some(Start { target: poly.scale(&content.pow(count - 1)), images, leading }))
    }
}
