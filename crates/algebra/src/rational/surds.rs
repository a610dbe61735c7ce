//! The exact signs of numbers that are built from rationals by arithmetic and roots.
//!
//! Intervals decide, if the number is not zero. Each number is a quotient of algebraic integers whose conjugates are
//! bounded; since a norm that is not zero is at least 1, a number below a certain size is zero (Burnikel, Funke,
//! Mehlhorn, Schirra and Schmitt).

use std::cmp::Ordering;

use hensel_arith::control::{Control, Error, Result, limits};
use hensel_arith::{Approximation, Integer, Rational};

/// One step of a computation. It names earlier steps by their places.
pub enum Surd {
    Number(Rational),
    Sum(Vec<usize>),
    Product(Vec<usize>),
    Power(usize, usize),
    Reciprocal(usize),
    Root(usize, u32),
}

/// A number is `U / L` for algebraic integers whose conjugates have at most `above` and `below` bits.
#[derive(Clone, Copy)]
struct Measure {
    above: f64,
    below: f64,
}

/// The number is the last step.
pub struct Surds<'a> {
    steps: &'a [Surd],
    /// For each step, its real or imaginary part is zero if it is below two to minus this.
    gaps: Vec<usize>,
    most_bits: usize,
    control: &'a Control,
}

impl<'a> Surds<'a> {
    /// Intervals go no further than this, times the size of the numbers that they start from.
    const MOST_PRECISION: usize = 1 << 20;

    pub fn new(steps: &'a [Surd], control: &'a Control) -> Result<Self> {
        let (mut measures, mut gaps, mut most_bits) = (Vec::<Measure>::new(), Vec::new(), 0.0f64);
        let (mut degree, mut signs) = (1.0, Vec::<Option<bool>>::new());
        // Until the root of a number that may be negative, all is real.
        let mut is_real = true;
        for step in steps {
            let measure = step.measure(&measures);
            if let Surd::Root(radicand, order) = step {
                degree *= f64::from(*order);
                let is_positive = || {
                    Self::roughly(&steps[..=*radicand]).is_some_and(|rough| rough.signs()[0] == Some(Ordering::Greater))
                };
                is_real &= order % 2 == 1 || *signs[*radicand].get_or_insert_with(is_positive);
            }
            // A part is half the sum of the number and its conjugate.
            let gap = match is_real {
                true => (degree - 1.0) * measure.above + measure.below,
                false => degree * degree * (measure.above + measure.below + 1.0) + 2.0 * measure.below + 1.0,
            };
            most_bits = most_bits.max(measure.above + measure.below);
            gaps.push((gap * 1.01 + 4.0) as usize);
            measures.push(measure);
            signs.push(None);
        }
        limits::INTEGER_BITS.check(most_bits as usize)?;
        Ok(Self { steps, gaps, most_bits: most_bits as usize, control })
    }

    fn roughly(steps: &[Surd]) -> Option<Approximation> {
        let mut values = Vec::new();
        for step in steps {
            values.push(step.approximate(&values, 128)?);
        }
        values.pop()
    }

    fn approximate(&self, precision: usize) -> Result<Option<Approximation>> {
        let mut values: Vec<Approximation> = Vec::new();
        for (step, &gap) in self.steps.iter().zip(&self.gaps) {
            self.control.check()?;
            if matches!(step, Surd::Reciprocal(of) if values[*of].signs() == [Some(Ordering::Equal); 2]) {
                return Err(Error::DivisionByZero);
            }
            let Some(value) = step.approximate(&values, precision) else { return Ok(None) };
            values.push(value.snapped(gap));
        }
        Ok(values.pop())
    }

    /// Raises the precision until `read` can tell something. Before that gets costly, `is_zero` may know better.
    pub fn decide<T>(
        &self,
        read: impl Fn(&Approximation) -> Option<T>,
        mut is_zero: impl FnMut() -> Result<bool>,
    ) -> Result<T> {
        const CHEAP_PRECISION: usize = 2048;
        let limit = Self::MOST_PRECISION + 4 * self.most_bits;
        for precision in std::iter::successors(Some(96), |bits| Some(bits * 3)).take_while(|&bits| bits / 3 < limit) {
            let is_time = precision > CHEAP_PRECISION && precision / 3 <= CHEAP_PRECISION;
            let value = match is_time && is_zero()? {
                true => Some(Approximation::of(&Rational::ZERO, precision)),
                false => self.approximate(precision)?,
            };
            if let Some(answer) = value.as_ref().and_then(&read) {
                return Ok(answer);
            }
        }
        Err(Error::Limit { what: "the precision that tells a number from zero", limit })
    }
}

impl Surd {
    fn approximate(&self, values: &[Approximation], precision: usize) -> Option<Approximation> {
        let constant = |value: &Rational| Approximation::of(value, precision);
        Some(match self {
            Self::Number(value) => constant(value),
            Self::Sum(terms) => terms.iter().fold(constant(&Rational::ZERO), |sum, &term| sum.add(&values[term])),
            Self::Product(factors) => {
                factors.iter().fold(constant(&Rational::ONE), |all, &factor| all.mul(&values[factor]))
            }
            Self::Power(base, exponent) => values[*base].pow(*exponent),
            Self::Reciprocal(of) => constant(&Rational::ONE).div(&values[*of])?,
            Self::Root(radicand, degree) => values[*radicand].root(*degree)?,
        })
    }

    fn measure(&self, known: &[Measure]) -> Measure {
        let bits = |value: &Integer| if value.is_zero() { 0.0 } else { value.log2() };
        let total =
            |parts: &[usize], side: fn(Measure) -> f64| parts.iter().map(|&measure| side(known[measure])).sum::<f64>();
        let (above, below) = match self {
            Self::Number(value) => (bits(value.numerator()), bits(value.denominator())),
            Self::Sum(terms) => {
                let largest =
                    terms.iter().map(|&place| known[place].above - known[place].below).fold(f64::MIN, f64::max);
                let below = total(terms, |measure| measure.below);
                (largest + below + (terms.len() as f64).log2(), below)
            }
            Self::Product(factors) => {
                (total(factors, |measure| measure.above), total(factors, |measure| measure.below))
            }
            Self::Power(base, exponent) => {
                (known[*base].above * *exponent as f64, known[*base].below * *exponent as f64)
            }
            Self::Reciprocal(of) => (known[*of].below, known[*of].above),
            Self::Root(radicand, degree) => {
                let (Measure { above, below }, degree) = (known[*radicand], f64::from(*degree));
                ((above + (degree - 1.0) * below) / degree, below)
            }
        };
        Measure { above, below }
    }
}
