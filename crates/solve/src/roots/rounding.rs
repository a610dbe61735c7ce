//! Correct rounding of both parts of each root. No precision shows that a part is exactly zero, or exactly a tie. But a
//! root is on a line if its mirror image in that line is a root too, and is too near to be another.

use hensel_arith::Rational;
use hensel_arith::ball::{Ball, ComplexBall, Float, Format, Magnitude};
use hensel_arith::control::{Error, Result};

use super::{Roots, Source, sharper};

/// The lines that have been looked at, each with the polynomial of the roots that have no mirror image in it.
#[derive(Default)]
struct Lines<'a>(Vec<(usize, Rational, Box<dyn Source + 'a>)>);

impl<'a> Roots<'a> {
    /// The real and the imaginary part of every root, in no order.
    pub fn rounded(&mut self, format: Format) -> Result<Vec<[Float; 2]>> {
        let bits = format.bits() as i64 + 14;
        let least_part = |ball: &ComplexBall| {
            let sizes = ball.parts().into_iter().map(Ball::least).filter(|size| !size.is_zero());
            sizes.reduce(Magnitude::min).unwrap_or(ball.greatest())
        };
        self.refine(|_, ball| least_part(ball).scaled(-bits))?;
        let (mut parts, mut lines) = (vec![[None, None]; self.roots.len()], Lines::default());
        for pass in 0.. {
            for (place, known) in parts.iter_mut().enumerate() {
                self.poly.control.check()?;
                for (part, slot) in known.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
                    let ball = self.roots[place].ball.parts()[part];
                    *slot = match if ball.sign().is_some() { format.of_ball(ball)? } else { None } {
                        Some(float) if float.sign().is_eq() && !ball.is_zero() => return Err(too_small()),
                        // Most doubts pass with more digits, which cost less than a look at the line.
                        None if pass > 0
                            && let Some(value) = format.obstacle(ball)
                            && self.is_on_line(place, part, &value, &mut lines)? =>
                        {
                            Some(format.of_rational(&value)?)
                        }
                        found => found,
                    };
                }
            }
            if parts.iter().flatten().all(Option::is_some) {
                break;
            }
            self.refine(
                |place, ball| {
                    if parts[place].iter().all(Option::is_some) { Magnitude::INFINITE } else { sharper(ball) }
                },
            )?;
        }
        let mut all = Vec::new();
        for (root, known) in self.roots.iter().zip(parts) {
            let [real, imaginary] = known.map(|part| part.expect("the passes ended"));
            all.extend(root.is_paired.then(|| [real.clone(), imaginary.neg()]));
            all.push([real, imaginary]);
        }
        Ok(all)
    }

    /// Whether a part of a root, whose ball holds `value`, is shown to be that.
    fn is_on_line(&self, place: usize, part: usize, value: &Rational, lines: &mut Lines<'a>) -> Result<bool> {
        let (root, known) = (&self.roots[place], &mut lines.0);
        if root.ball.radius().scaled(3) > root.clearance {
            return Ok(false);
        }
        let found = known.iter().position(|line| line.0 == part && line.1 == *value).unwrap_or(known.len());
        if found == known.len() {
            known.push((part, value.clone(), self.source.without_mirrored(part, value)?));
        }
        let precision = (root.ball.greatest().bits() - root.ball.radius().bits()).clamp(0, 1 << 30) as usize + 64;
        let (point, others) = (root.ball.at(precision), known[found].2.coefficients(precision)?);
        Ok(!others.iter().rev().fold(ComplexBall::ZERO, |sum, coefficient| sum * &point + coefficient).may_be_zero())
    }
}

fn too_small() -> Error {
    Error::Invalid("a part of a root is too small for a float; `bfallroots` has room for it".into())
}
