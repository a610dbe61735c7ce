//! The roots of a polynomial in one variable, each in a ball that holds no other.

pub mod bracket;
mod evaluate;
mod isolate;
mod nodes;
mod polygon;
mod quotients;
mod real;
mod rounding;
mod search;
mod secular;
#[cfg(test)]
mod tests;
mod wide;

use evaluate::Evaluator;
use hensel_arith::Rational;
use hensel_arith::ball::{ComplexBall, Magnitude};
use hensel_arith::control::{Control, Result};
pub use isolate::Root;
pub use real::fractions_among;

/// A square-free polynomial whose first and last coefficients are not zero. Its degree is at least 1.
pub trait Source {
    /// From the constant up. The more precision, the narrower they are.
    fn coefficients(&self, precision: usize) -> Result<Vec<ComplexBall>>;

    /// The coefficients of the polynomial without those roots whose mirror images in a line are roots too.
    /// The line is where the real or the imaginary `part` has this value.
    fn without_mirrored(&self, part: usize, value: &Rational) -> Result<Box<dyn Source + '_>>;
}

pub struct Roots<'a> {
    source: &'a dyn Source,
    poly: Evaluator<'a>,
    roots: Vec<Root>,
}

impl<'a> Roots<'a> {
    /// All of them. `bits` is a hint at how many will be asked for.
    pub fn complex(source: &'a dyn Source, bits: usize, control: &'a Control) -> Result<Self> {
        control.enter("finding roots");
        let mut poly = Evaluator::new(source, control)?;
        control.reserve::<[ComplexBall; 12]>(poly.degree())?;
        let roots = isolate::isolate(&mut poly, bits)?;
        Ok(Self { source, poly, roots })
    }

    pub fn all(&self) -> &[Root] {
        &self.roots
    }

    /// Narrows each to the radius that is wanted of it.
    pub fn refine(&mut self, wanted: impl Fn(usize, &ComplexBall) -> Magnitude) -> Result<()> {
        let wanted = Vec::from_iter(self.roots.iter().enumerate().map(|(place, root)| wanted(place, &root.ball)));
        isolate::refine(&mut self.poly, &mut self.roots, &wanted)
    }

    /// Doubles the digits of one.
    pub fn sharpen(&mut self, place: usize) -> Result<()> {
        let wanted = sharper(&self.roots[place].ball);
        isolate::refine(&mut self.poly, &mut self.roots[place..=place], &[wanted])
    }
}

/// The radius at which a ball has twice its digits.
fn sharper(ball: &ComplexBall) -> Magnitude {
    ball.radius() * (ball.radius() / ball.greatest()).min(Magnitude::power_of_two(-32))
}
