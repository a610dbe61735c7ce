//! The values of quotients of polynomials at the roots.

use hensel_algebra::poly::Dense;
use hensel_arith::Rational;
use hensel_arith::ball::{Ball, ComplexBall, Magnitude};
use hensel_arith::control::{Error, Result};

use super::evaluate::Evaluator;
use super::{Roots, Source};

impl Source for Dense {
    fn coefficients(&self, _: usize) -> Result<Vec<ComplexBall>> {
        Ok(self.coefficients().iter().cloned().map(ComplexBall::exact).collect())
    }

    fn without_mirrored(&self, _: usize, _: &Rational) -> Result<Box<dyn Source + '_>> {
        Err(Error::Undecided("hensel cannot tell whether a part of a root is zero".into()))
    }
}

impl Roots<'_> {
    /// At each root: each numerator times its factor, over the denominator, and last the root itself. They are off by
    /// about `2^-bits`, or by that share of themselves. The denominator is the derivative times the root to `power`.
    pub fn quotients(
        &mut self,
        numerators: &[(&Dense, &Rational)],
        (denominator, power): (&Dense, f64),
        bits: usize,
    ) -> Result<Vec<Vec<ComplexBall>>> {
        let control = self.poly.control;
        let polys = [(denominator, &Rational::ONE)].into_iter().chain(numerators.iter().copied());
        let evaluator =
            |(poly, factor): (_, &Rational)| Ok((Evaluator::of_integers(poly, control)?, Ball::of(factor, bits + 16)));
        let mut polys = polys.map(evaluator).collect::<Result<Vec<_>>>()?;
        let sizes = Vec::from_iter(self.roots.iter().map(|root| root.slope * root.ball.greatest().pow(power)));
        let tolerance = |place: usize, factor: &Ball| sizes[place].scaled(-(bits as i64)) / factor.greatest();
        self.refine(|place, ball| {
            let radii = polys.iter().map(|(poly, factor)| tolerance(place, factor) / poly.slope_bound(ball));
            radii.fold(ball.greatest().scaled(-(bits as i64)), Magnitude::min)
        })?;
        let centres = Vec::from_iter(self.roots.iter().map(|root| root.ball.map(Ball::centre)));
        let mut points = vec![Vec::new(); centres.len()];
        for (poly, factor) in &mut polys {
            let requests =
                Vec::from_iter(centres.iter().enumerate().map(|(place, centre)| (centre, tolerance(place, factor))));
            for ((point, value), root) in points.iter_mut().zip(poly.values(&requests)?).zip(&self.roots) {
                let value = value.widened(poly.slope_bound(&root.ball) * root.ball.radius(), root.ball.is_real());
                point.push(value.at(bits + 16).map(|part| part * &*factor));
            }
        }
        let divided = |(values, root): (Vec<ComplexBall>, &super::Root)| {
            let scale = values[0].reciprocal();
            values[1..].iter().map(|value| value * &scale).chain([root.ball.clone()]).collect()
        };
        Ok(points.into_iter().zip(&self.roots).map(divided).collect())
    }
}
