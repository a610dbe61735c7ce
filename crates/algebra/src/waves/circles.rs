//! Polynomials and quotients in which a sine and its cosine are two of the variables.

use hensel_arith::control::{Control, Result};

use crate::poly::Flat;
use crate::rational::{Fraction, Fractions};

/// The numbers of those variables. No root may depend on them.
#[derive(Clone, Copy)]
pub struct Circle {
    pub sine: usize,
    pub cosine: usize,
    pub is_hyperbolic: bool,
}

impl Circle {
    fn times_unit(&self, poly: Flat) -> Flat {
        if self.is_hyperbolic { poly } else { poly.neg() }
    }

    pub fn occurs_in(&self, poly: &Flat) -> bool {
        poly.degree(self.sine) + poly.degree(self.cosine) > 0
    }

    /// With no square of the sine.
    pub fn reduce(&self, poly: Flat, control: &Control) -> Result<Flat> {
        if poly.degree(self.sine) < 2 {
            return Ok(poly);
        }
        let mut powers = poly.coefficients_in(self.sine);
        while let Some((power, top)) = powers.last_entry().filter(|top| *top.key() > 1).map(|top| top.remove_entry()) {
            control.check()?;
            let lowered = self.times_unit(top.clone().shifted(self.cosine, 2).sub(&top));
            powers.entry(power - 2).and_modify(|known| *known = known.add(&lowered)).or_insert(lowered);
        }
        let zero = Flat::zero(poly.variables());
        Ok(powers.into_iter().fold(zero, |sum, (power, part)| sum.add(&part.shifted(self.sine, power))))
    }

    /// Both times one factor, in the tangent of the half angle. That takes the place of the sine.
    fn in_half_angle(&self, polys: [Flat; 2], control: &Control) -> Result<[Flat; 2]> {
        let degrees = polys.iter().flat_map(Flat::terms).map(|(powers, _)| powers[self.sine] + powers[self.cosine]);
        let (degree, one) = (degrees.max().unwrap_or(0), polys[1].one());
        let square = self.times_unit(one.clone().shifted(self.sine, 2));
        let sides = [one.add(&one).shifted(self.sine, 1), one.add(&square), one.sub(&square)];
        let [above, below] = polys.map(|poly| -> Result<Flat> {
            let mut sum = Flat::zero(poly.variables());
            for (sines, part) in poly.coefficients_in(self.sine) {
                for (cosines, part) in part.coefficients_in(self.cosine) {
                    sum = sum.add(&times_powers(part, &sides, [sines, cosines, degree - sines - cosines], control)?);
                }
            }
            Ok(sum)
        });
        Ok([above?, below?])
    }

    /// The way back, again up to one factor of both, and with the least degree.
    fn in_whole_angle(&self, polys: [Flat; 2], control: &Control) -> Result<[Flat; 2]> {
        let (degree, one) = (polys[0].degree(self.sine).max(polys[1].degree(self.sine)).div_ceil(2), polys[1].one());
        let cosine = one.clone().shifted(self.cosine, 1);
        // Twice the products of the half angle's sine and cosine.
        let products = [self.times_unit(cosine.sub(&one)), one.clone().shifted(self.sine, 1), cosine.add(&one)];
        let [above, below] = polys.map(|poly| -> Result<Flat> {
            let mut sum = Flat::zero(poly.variables());
            for (power, part) in poly.coefficients_in(self.sine) {
                sum = sum.add(&times_powers(
                    part,
                    &products,
                    [power / 2, power % 2, degree - power.div_ceil(2)],
                    control,
                )?);
            }
            Ok(sum)
        });
        Ok([above?, below?])
    }

    /// A quotient without the common factors that `C² = 1 + σS²` hides. In the tangents of the half angles, they show.
    pub fn cancel(circles: &[Self], fraction: &Fraction, fractions: &Fractions) -> Result<Fraction> {
        let below = Vec::from_iter(circles.iter().filter(|circle| circle.occurs_in(&fraction.denominator)));
        let (polys, control) = ([fraction.numerator.clone(), fraction.denominator.clone()], fractions.control);
        let [numerator, denominator] =
            below.iter().try_fold(polys, |polys, circle| circle.in_half_angle(polys, control))?;
        let Fraction { numerator, denominator } = fractions.of(numerator, denominator)?;
        let [numerator, denominator] =
            below.iter().try_fold([numerator, denominator], |polys, circle| circle.in_whole_angle(polys, control))?;
        fractions.of(numerator, denominator)
    }
}

fn times_powers(poly: Flat, bases: &[Flat; 3], exponents: [u32; 3], control: &Control) -> Result<Flat> {
    bases
        .iter()
        .zip(exponents)
        .try_fold(poly, |product, (base, exponent)| product.mul(&base.pow(exponent as usize, control)?, control))
}
