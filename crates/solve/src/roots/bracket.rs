//! A root of any real function, between two points at which its signs differ.
//!
//! The secant picks one of many equal parts of the interval. While it is right, their number is squared (Abbott 2014).

use hensel_arith::ball::{Ball, Dyadic, Float, Format};
use hensel_arith::control::Error;
use hensel_arith::{Integer, Rational};

/// The value at a point to about so many bits: a ball whose sign is certain.
pub type Function<'a, E> = &'a mut dyn FnMut(&Rational, usize) -> Result<Ball, E>;

pub struct Bracket {
    /// Ascending.
    pub ends: [Dyadic; 2],
    /// Of opposite signs.
    pub values: [Ball; 2],
}

impl Bracket {
    /// The ball of all its points.
    pub fn hull(&self) -> Ball {
        let [low, high] = &self.ends;
        Ball::exact((low + high).scaled(-1)).widened((high - low).bounds()[1].scaled(-1))
    }

    /// Narrows it until all its points round alike, or one is found to be a root.
    pub fn root<E: From<Error>>(&mut self, function: Function<E>, format: Format) -> Result<Float, E> {
        let (mut bits, mut tried, first_width) = (2, None, self.hull().radius());
        loop {
            let hull = self.hull();
            if let Some(root) = format.of_ball(&hull)? {
                return Ok(root);
            }
            let is_narrow = hull.radius().scaled(20) < first_width.min(hull.greatest())
                || hull.radius().scaled(20) < first_width && hull.sign().is_none();
            if let Some(obstacle) =
                is_narrow.then(|| format.obstacle(&hull)).flatten().filter(|obstacle| tried.as_ref() != Some(obstacle))
            {
                if function(&obstacle, 2)?.is_zero() {
                    self.ends = [(); 2].map(|()| Ball::of(&obstacle, format.bits()).middle().clone());
                    return Ok(format.of_rational(&obstacle)?);
                }
                tried = Some(obstacle);
            }
            let (width, [low, high]) = (&self.ends[1] - &self.ends[0], &self.values);
            let share = (low.at(bits + 16) / (low - high).at(bits + 16)).middle().scaled(bits as i64).floor();
            let part = share.clamp(Integer::ZERO, (Integer::ONE << bits) - Integer::ONE);
            let points = [part.clone(), part + Integer::ONE]
                .map(|count| &self.ends[0] + &(&width * &count.into()).scaled(-(bits as i64)));
            for point in &points {
                self.cut_at(point, function, 2 * bits + 8)?;
            }
            if self.ends == points {
                bits = (2 * bits).min(format.bits() / 2 + 32);
            } else {
                bits = (bits / 2).max(2);
                self.cut_at(&(&self.ends[0] + &self.ends[1]).scaled(-1).trimmed(), function, 2 * bits + 8)?;
            }
        }
    }

    fn cut_at<E>(&mut self, point: &Dyadic, function: Function<E>, bits: usize) -> Result<(), E> {
        if self.ends[0] < *point && *point < self.ends[1] {
            let value = function(&point.to_rational(), bits)?;
            let side = usize::from(value.sign() != self.values[0].sign());
            if value.is_zero() {
                self.ends[0] = point.clone();
            }
            (self.ends[side], self.values[side]) = (point.clone(), value);
        }
        Ok(())
    }
}
