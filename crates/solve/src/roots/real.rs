//! The real roots, and where they lie among the fractions.

use std::cmp::Ordering;

use hensel_arith::ball::{Ball, ComplexBall, Dyadic, Magnitude};
use hensel_arith::control::{Control, Result};
use hensel_arith::{Integer, Modulus, Rational, primes};

use super::{Roots, Source, sharper};

impl<'a> Roots<'a> {
    /// The real ones, ascending, of a polynomial whose coefficients are real for certain.
    pub fn real(source: &'a dyn Source, control: &'a Control) -> Result<Self> {
        let mut all = Self::complex(source, 64, control)?;
        all.roots.retain(|root| root.ball.is_real());
        all.roots.sort_by(|a, b| a.ball.real.middle().cmp(b.ball.real.middle()));
        Ok(all)
    }

    /// The order of a real root against a real number that is known to be a root, or not to be.
    pub fn compare_to(
        &mut self,
        place: usize,
        number: &dyn Fn(usize) -> Result<Ball>,
        is_root: bool,
    ) -> Result<Ordering> {
        for precision in (6..).map(|doublings| 1 << doublings) {
            let gap = &self.roots[place].ball.real - number(precision)?;
            match gap.sign() {
                Some(sign) => return Ok(sign),
                None if is_root && gap.greatest().scaled(1) < self.roots[place].clearance => break,
                None => self.sharpen(place)?,
            }
        }
        Ok(Ordering::Equal)
    }

    /// For each real root, a fraction that is off by less than half the accuracy, and that is nearer to it than those
    /// of its neighbours: the middle of the widest such interval between multiples of a power of two. Those that are
    /// fractions must be `known`, and stay exact.
    pub fn near_fractions(&mut self, accuracy: &Rational, mut known: Vec<Option<Rational>>) -> Result<Vec<Rational>> {
        let below = Dyadic::standing_for(accuracy.numerator(), accuracy.denominator(), 2).trimmed();
        let widest = below.top() - 1 - i64::from(below.mantissa.is_one());
        self.refine(
            |place, _| if known[place].is_some() { Magnitude::INFINITE } else { Magnitude::power_of_two(widest - 12) },
        )?;
        let is_clear =
            |place: usize, ball: &ComplexBall| known[place].is_some() || interval(&ball.real, widest).is_some();
        while !self.roots.iter().enumerate().all(|(place, root)| is_clear(place, &root.ball)) {
            self.refine(|place, ball| if is_clear(place, ball) { Magnitude::INFINITE } else { sharper(ball) })?;
        }
        let open = Vec::from_iter((0..known.len()).filter(|&place| known[place].is_none()));
        let mut exponents = vec![widest; open.len()];
        for (pair, places) in open.windows(2).enumerate() {
            let parting = self.parting([places[0], places[1]], widest)?;
            exponents[pair..=pair + 1].iter_mut().for_each(|exponent| *exponent = parting.min(*exponent));
        }
        for (&place, exponent) in open.iter().zip(exponents) {
            let mantissa = (self.interval(place, exponent)? << 1) + Integer::ONE;
            known[place] = Some(Dyadic { mantissa, exponent: exponent - 1 }.to_rational());
        }
        Ok(known.into_iter().flatten().collect())
    }

    /// The greatest exponent up to `widest` at which two roots are in different intervals.
    fn parting(&mut self, places: [usize; 2], widest: i64) -> Result<i64> {
        let [low, high] = places.map(|place| self.roots[place].ball.real.clone());
        let mut exponent = widest.min((high - low).greatest().bits() - 3);
        let mut indices = [self.interval(places[0], exponent)?, self.interval(places[1], exponent)?];
        while exponent < widest {
            indices = indices.map(|index| Dyadic { mantissa: index, exponent: -1 }.floor());
            if indices[0] == indices[1] {
                break;
            }
            exponent += 1;
        }
        Ok(exponent)
    }

    fn interval(&mut self, place: usize, exponent: i64) -> Result<Integer> {
        loop {
            match interval(&self.roots[place].ball.real, exponent) {
                Some(index) => return Ok(index),
                None => self.sharpen(place)?,
            }
        }
    }
}

/// The floor of a ball over `2^exponent`, if it has one.
fn interval(ball: &Ball, exponent: i64) -> Option<Integer> {
    let near = ball.middle().scaled(-exponent).nearest_integer();
    let side = (ball - Ball::exact(Dyadic { mantissa: near.clone(), exponent })).sign()?;
    (ball.radius().bits() < exponent - 1).then(|| near - Integer::from(u32::from(side.is_lt())))
}

/// For each real root of a polynomial over the integers, its value if it is a fraction.
pub fn fractions_among(roots: &mut Roots, coefficients: &[Integer]) -> Result<Vec<Option<Rational>>> {
    let lead = coefficients[coefficients.len() - 1].abs();
    let usable = |start: u64| primes::from(start).map(Modulus::new).filter(|prime| lead.residue(prime) != 0);
    if roots.roots.is_empty() || usable(11).take(8).any(|prime| has_no_root(coefficients, &prime)) {
        return Ok(vec![None; roots.roots.len()]);
    }
    // A denominator divides the leading coefficient.
    roots.refine(|_, _| Magnitude::power_of_two(-(lead.bits() as i64) - 2))?;
    let (scale, mut found) = (Ball::from(lead.clone()), Vec::new());
    for root in &roots.roots {
        roots.poly.control.check()?;
        let scaled = &root.ball.real * &scale;
        let whole = scaled.middle().nearest_integer();
        let is_within = (scaled - Ball::from(whole.clone())).least().is_zero();
        found.push(is_within.then(|| Rational::new(whole, lead.clone())).filter(|value| is_root(coefficients, value)));
    }
    Ok(found)
}

fn has_no_root(coefficients: &[Integer], prime: &Modulus) -> bool {
    let residues = Vec::from_iter(coefficients.iter().map(|coefficient| coefficient.residue(prime)));
    // At the units, powers repeat.
    let mut folded = vec![0; residues.len().min(prime.value() as usize - 1)];
    for turn in residues.chunks(prime.value() as usize - 1) {
        folded.iter_mut().zip(turn).for_each(|(sum, residue)| *sum = prime.add(*sum, *residue));
    }
    let value = |point: u64| folded.iter().rev().fold(0, |sum, residue| prime.add(prime.mul(sum, point), *residue));
    residues[0] != 0 && (1..prime.value()).all(|point| value(point) != 0)
}

/// By dividing by its linear factor, which leaves integers at each step.
fn is_root(coefficients: &[Integer], value: &Rational) -> bool {
    let step = |carry: Integer, coefficient: &Integer| {
        Some((coefficient + carry).div_exact(value.denominator())? * value.numerator())
    };
    coefficients[1..]
        .iter()
        .rev()
        .try_fold(Integer::ZERO, step)
        .is_some_and(|carry| (carry + &coefficients[0]).is_zero())
}
