//! The values of a polynomial and of its derivative at many points, each to the accuracy that it is asked for.

use hensel_algebra::poly::Dense;
use hensel_arith::Arrange;
use hensel_arith::ball::{Ball, ComplexBall, Magnitude};
use hensel_arith::control::{Control, Result, thresholds};
use hensel_arith::vector::LANES;
use hensel_arith::vector::long_horner::{Batch, Coefficient, MOST_POINT_DIGITS, Words, digits_for};

use super::Source;
use super::polygon::Polygon;

/// An exact point, and the error that the value there may have.
pub type Request<'a> = (&'a ComplexBall, Magnitude);

/// A polynomial and its derivative, with coefficients that get more digits as they are needed.
pub struct Evaluator<'a> {
    source: &'a dyn Source,
    precision: usize,
    orders: [Terms; 2],
    pub control: &'a Control,
}

struct Terms {
    balls: Vec<ComplexBall>,
    words: Vec<Coefficient>,
    /// The powers whose coefficients may not be zero.
    powers: Vec<usize>,
    sizes: Polygon,
    errors: Polygon,
}

/// What a request takes, in bits.
#[derive(Clone, Copy)]
struct Need {
    place: usize,
    is_real: bool,
    reach: f64,
    finest: i64,
    tolerance: i64,
}

impl<'a> Evaluator<'a> {
    pub fn new(source: &'a dyn Source, control: &'a Control) -> Result<Self> {
        let mut precision = 128;
        loop {
            let balls = source.coefficients(precision)?;
            let is_known = |ball: &ComplexBall| ball.radius().scaled(60) < ball.least();
            if is_known(&balls[0]) && is_known(&balls[balls.len() - 1]) && balls.iter().all(ComplexBall::is_finite) {
                return Ok(Self { source, precision, orders: Terms::with_derivative(balls), control });
            }
            precision *= 4;
        }
    }

    /// For the values of any polynomial over the integers, and not for its slopes.
    pub fn of_integers(poly: &'a Dense, control: &'a Control) -> Result<Self> {
        let mut balls = Source::coefficients(poly, 0)?;
        balls.resize(balls.len().max(2), ComplexBall::ZERO);
        Ok(Self { source: poly, precision: 0, orders: [balls, Vec::new()].map(Terms::new), control })
    }

    /// No derivative in a narrow ball, which is not near zero, is larger.
    pub fn slope_bound(&self, ball: &ComplexBall) -> Magnitude {
        let (reach, count) = (ball.greatest().log2(), self.orders[0].balls.len() as f64);
        let largest = self.polygon().largest_term(reach + 1e-12 * (1.0 + reach.abs()));
        Magnitude::exp2(largest - reach) * (2.0 * count * count).into()
    }

    pub fn degree(&self) -> usize {
        self.orders[0].balls.len() - 1
    }

    pub fn coefficients(&self) -> &[ComplexBall] {
        &self.orders[0].balls
    }

    pub fn is_real(&self) -> bool {
        self.coefficients().iter().all(ComplexBall::is_real)
    }

    pub fn polygon(&self) -> &Polygon {
        &self.orders[0].sizes
    }

    pub fn values(&mut self, requests: &[Request]) -> Result<Vec<ComplexBall>> {
        self.of_order(0, requests)
    }

    pub fn slopes(&mut self, requests: &[Request]) -> Result<Vec<ComplexBall>> {
        self.of_order(1, requests)
    }

    fn of_order(&mut self, order: usize, requests: &[Request]) -> Result<Vec<ComplexBall>> {
        let need = |(place, (point, tolerance)): (usize, &Request)| {
            let parts = point.parts().map(Ball::middle).into_iter().filter(|part| !part.is_zero());
            let (finest, reach) = (parts.map(|part| part.exponent).min().unwrap_or(0), point.greatest().log2());
            let reach = reach + 1e-12 * (1.0 + reach.abs());
            Need { place, is_real: point.is_real(), reach, finest, tolerance: tolerance.bits() - 3 }
        };
        let (mut needs, zeros): (Vec<Need>, Vec<Need>) =
            requests.iter().enumerate().map(need).partition(|need| need.reach.is_finite());
        loop {
            let terms = &self.orders[order];
            let lack = needs.iter().map(|need| terms.inherited_error(need.reach).bits() - need.tolerance).max();
            let Some(lack) = lack.filter(|lack| *lack > 0) else { break };
            self.precision += (lack as usize + 64).max(self.precision / 2);
            self.orders = Terms::with_derivative(self.source.coefficients(self.precision)?);
        }
        needs.arrange_by(|a, b| a.is_real.cmp(&b.is_real).then(b.reach.total_cmp(&a.reach)));
        let (terms, control) = (&self.orders[order], self.control);
        let batches = terms.batches(&needs);
        let work = batches.iter().map(|batch| terms.balls.len() * terms.cost(batch)).sum();
        let found = control.map(work, &batches, |batch| control.check().map(|()| terms.values(batch, requests)))?;
        let mut values = vec![ComplexBall::ZERO; requests.len()];
        zeros.iter().for_each(|need| values[need.place] = terms.balls[0].clone());
        needs.iter().zip(found.into_iter().flatten()).for_each(|(need, value)| values[need.place] = value);
        Ok(values)
    }
}

impl Terms {
    fn with_derivative(balls: Vec<ComplexBall>) -> [Self; 2] {
        let slopes = balls.iter().enumerate().skip(1).map(|(power, ball)| ball * ComplexBall::exact(power)).collect();
        [balls, slopes].map(Self::new)
    }

    fn new(balls: Vec<ComplexBall>) -> Self {
        let words = |ball: &ComplexBall| Coefficient {
            parts: ball.parts().map(|part| Words::of(part.middle())),
            size: ball.greatest().log2() + 0.1,
        };
        let words = Vec::from_iter(balls.iter().map(words));
        Self {
            powers: (0..balls.len()).filter(|&power| !balls[power].is_zero()).collect(),
            sizes: Polygon::new(words.iter().map(|coefficient| coefficient.size)),
            errors: Polygon::new(balls.iter().map(|ball| ball.radius().log2())),
            words,
            balls,
        }
    }

    /// What the radii of the coefficients add to a value.
    fn inherited_error(&self, reach: f64) -> Magnitude {
        Magnitude::exp2(self.errors.largest_term(reach)) * (2.0 * self.balls.len() as f64).into()
    }

    /// The bits of a sum and of a point, if these share their steps. The first is the largest.
    fn lengths(&self, batch: &[Need]) -> [usize; 2] {
        let (tolerance, finest) =
            batch.iter().fold((i64::MAX, i64::MAX), |all, need| (all.0.min(need.tolerance), all.1.min(need.finest)));
        let sum = self.sizes.largest_term(batch[0].reach) as i64 - tolerance;
        [sum.max(0) + 64, batch[0].reach as i64 + 2 - finest].map(|bits| bits.max(1) as usize)
    }

    /// That of one step for a batch, in word operations.
    fn cost(&self, batch: &[Need]) -> usize {
        let [sum, point] = self.lengths(batch);
        sum.div_ceil(24) * (point.min(sum).div_ceil(24) + 2) * if batch[0].is_real { 2 } else { 6 }
    }

    /// Points of about one size go together.
    fn batches<'a>(&self, mut needs: &'a [Need]) -> Vec<&'a [Need]> {
        let mut batches = Vec::new();
        while !needs.is_empty() {
            let joins = |&last: &usize| {
                needs[last].is_real == needs[0].is_real
                    && self.cost(&needs[..=last]) <= self.cost(&needs[..last]) + self.cost(&needs[last..=last])
            };
            let count = 1 + (1..needs.len().min(LANES)).take_while(joins).count();
            batches.extend(needs.split_off(..count));
        }
        batches
    }

    fn values(&self, batch: &[Need], requests: &[Request]) -> Vec<ComplexBall> {
        let ([sum_bits, point_bits], len) = (self.lengths(batch), self.balls.len());
        let products = self.powers.len() * (1 + (len / self.powers.len().max(1)).ilog2() as usize);
        let one_by_one =
            batch.len() * products * (thresholds::BALL_STEP_COST.get() + (sum_bits / 32).pow(2).min(12 * sum_bits));
        let point = |need: &Need| requests[need.place].0;
        if digits_for(point_bits).1 > MOST_POINT_DIGITS || one_by_one < len * self.cost(batch) {
            return batch.iter().map(|need| self.value(point(need), self.lengths(&[*need])[0])).collect();
        }
        let points = Vec::from_iter(batch.iter().map(|need| point(need).parts().map(Ball::middle)));
        let tolerance = batch.iter().map(|need| need.tolerance).min().unwrap_or(0);
        let (values, error) = Batch { points: &points, reach: batch[0].reach, tolerance }.values(&self.words);
        let is_real = batch[0].is_real && self.powers.iter().all(|&power| self.balls[power].is_real());
        let ball = |(need, parts): (&Need, [_; 2])| {
            let [real, imaginary] = parts.map(Ball::exact);
            ComplexBall { real, imaginary }.widened(error + self.inherited_error(need.reach), is_real)
        };
        batch.iter().zip(values).map(ball).collect()
    }

    /// For few terms, or very many digits. The error is kept as a disc, since each product would widen a box.
    fn value(&self, point: &ComplexBall, precision: usize) -> ComplexBall {
        let point = point.at(precision + 2 * self.balls.len().ilog2() as usize);
        let (mut sum, mut error, mut last) = (ComplexBall::ZERO, Magnitude::ZERO, None);
        for &power in self.powers.iter().rev().chain((self.powers.first() != Some(&0)).then_some(&0)) {
            let factor = point.pow(&(last.replace(power).unwrap_or(power) - power).into());
            let next = sum * &factor + &self.balls[power];
            (sum, error) = (next.map(Ball::centre), error * factor.greatest() + next.radius());
        }
        sum.widened(error, point.is_real() && self.powers.iter().all(|&power| self.balls[power].is_real()))
    }
}
