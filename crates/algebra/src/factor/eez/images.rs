//! Choosing the point (Section 3).

use std::cmp::Ordering;

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, Rng, explain};

use super::leading::Leading;
use crate::factor::{Point, image_at, univariate};
use crate::poly::{Dense, Domain, Flat};

/// This many points must agree on the fewest factors before those are lifted.
const AGREEING_POINTS: usize = 3;

/// The polynomial at a suitable point, factored.
pub struct Image {
    pub point: Point,
    /// The content, called delta, with the sign.
    pub content: Integer,
    pub factors: Vec<Dense>,
    /// The factors of the leading coefficient at the point.
    pub leading_values: Vec<Integer>,
}

impl Image {
    /// Multiplies the factors in each group together.
    pub fn merge(&mut self, groups: &[Vec<usize>], control: &Control) -> Result<()> {
        self.factors = groups
            .iter()
            .map(|group| Dense::product(group.iter().map(|&i| &self.factors[i]), control))
            .collect::<Result<_>>()?;
        explain!(
            control,
            Recombine,
            "Some lifts were extraneous. By the subsets that divide, the factors of the image are grouped as {}.",
            Math::product(&self.factors)
        );
        Ok(())
    }
}

pub struct Images<'a> {
    poly: &'a Flat,
    main: usize,
    leading: &'a Leading,
    control: &'a Control,
    rng: Rng,
    drawn: usize,
    seen: Vec<Point>,
}

impl<'a> Images<'a> {
    pub fn new(poly: &'a Flat, main: usize, leading: &'a Leading, control: &'a Control) -> Self {
        Self { poly, main, leading, control, rng: control.rng(), drawn: 0, seen: Vec::new() }
    }

    /// Extraneous factors are rare, so a number of factors that several points share is almost surely the true one.
    pub fn next_with_fewest_factors(&mut self) -> Result<Image> {
        explain!(
            self.control,
            Idea,
            "At an unlucky point the image has too many factors. So points are drawn until three agree on the fewest, or one image is irreducible."
        );
        let (mut best, mut agreeing) = (self.next()?, 1);
        while best.factors.len() > 1 && agreeing < AGREEING_POINTS {
            let image = self.next()?;
            match image.factors.len().cmp(&best.factors.len()) {
                Ordering::Less => (best, agreeing) = (image, 1),
                Ordering::Equal => agreeing += 1,
                Ordering::Greater => {}
            }
        }
        explain!(self.control, Point, "The point chosen is {}.", Math::point(best.point.1.iter().cloned()));
        Ok(best)
    }

    /// The next suitable random point, from a range that widens as points are used up.
    fn next(&mut self) -> Result<Image> {
        let others: Vec<usize> = self.poly.occurring().into_iter().filter(|&variable| variable != self.main).collect();
        loop {
            self.control.check()?;
            self.drawn += 1;
            let range = (2 + self.drawn + self.drawn.pow(2) / 16) as i64;
            let values = others.iter().map(|&variable| (variable, self.rng.i64(-range..=range).into())).collect();
            let point = (self.main, values);
            if self.seen.contains(&point) {
                continue;
            }
            self.seen.push(point.clone());
            if let Ok(image) = self.examine(point, true)? {
                return Ok(image);
            }
        }
    }

    /// The image at the user's point. Condition (2) only guarantees that the leading coefficient can be distributed,
    /// so it is waived here: the paper's own example in Section 4 does not meet it.
    pub fn at(&self, point: Point) -> Result<Result<Image, &'static str>> {
        self.examine(point, false)
    }

    /// The image at a point, or which of the three conditions the point fails.
    fn examine(&self, point: Point, needs_own_primes: bool) -> Result<Result<Image, &'static str>> {
        const NO_PRIME: &str = "some factor of the leading coefficient has no prime of its own there";
        let control = self.control;
        let leading_values = self.leading.values_at(&point.1, control)?;
        let is_distinct =
            |content: &Integer| !needs_own_primes || self.leading.nondivisors(&leading_values, content).is_some();
        let image = match leading_values.iter().any(Integer::is_zero) || is_distinct(&Integer::ONE) {
            true => image_at(self.poly, &point, &Domain::Integers, control)?,
            false => Err(NO_PRIME),
        };
        let shown = || Math::point(point.1.iter().cloned());
        let image = match image.and_then(|image| if is_distinct(&image.content()) { Ok(image) } else { Err(NO_PRIME) })
        {
            Ok(image) => image,
            Err(reason) => {
                explain!(control, Point, "{} is rejected: {}.", shown(), reason);
                return Ok(Err(reason));
            }
        };
        explain!(
            control, Image, "At {} the image is {}.", shown(), image
            => [Claim::equal(self.poly, &image).at(&point.1)]
        );
        let factors = univariate::irreducibles(&image.primitive(), None, &control.quiet())?;
        explain!(
            control,
            Image,
            "Its coefficients share {}, and the irreducible factors of the rest are {}.",
            image.content(), Math::product(&factors)
            => [
                Claim::equal(&image, &Math::scaled_product(&image.content(), &factors)),
                Claim::irreducible(&Math::product(&factors)),
            ]
        );
        Ok(Ok(Image { point, content: image.content(), factors, leading_values }))
    }
}
