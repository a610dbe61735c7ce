//! Newton's method for any square system, from a guess to a certified solution.

use hensel_arith::ball::linear::{self, Row};
use hensel_arith::ball::{Ball, ComplexBall, Magnitude};
use hensel_arith::control::Result;

/// For each equation at a point: its derivatives by the unknowns, and then its value.
pub type System<'a> = &'a dyn Fn(&[ComplexBall]) -> Result<Vec<Row>>;

fn largest(balls: &[ComplexBall]) -> Magnitude {
    balls.iter().map(ComplexBall::greatest).fold(Magnitude::ZERO, Magnitude::max)
}

/// A box around a simple solution that the guess leads to, about as narrow as the precision allows.
pub fn solution_near(
    system: System,
    guess: &[ComplexBall],
    precision: usize,
    most_steps: usize,
) -> Result<Option<Vec<ComplexBall>>> {
    let centres =
        |point: &[ComplexBall]| Vec::from_iter(point.iter().map(|value| value.at(precision).map(Ball::centre)));
    let mut point = centres(guess);
    for _ in 0..most_steps {
        let rows = system(&point)?;
        let Some(steps) = linear::solve(rows.clone()).filter(|steps| largest(steps).is_finite()) else {
            return Ok(None);
        };
        let size = largest(&steps);
        if size.scaled(precision as i64 / 2) <= largest(&point).max(Magnitude::ONE)
            && let Some(found) = certified(system, &point, &rows, &steps)?
        {
            return Ok(Some(found));
        }
        point = centres(&Vec::from_iter(point.iter().zip(steps).map(|(value, step)| value - step)));
    }
    Ok(None)
}

/// If a step with the derivatives anywhere in a box stays in it, the box holds just one solution, and so does the step.
fn certified(
    system: System,
    point: &[ComplexBall],
    rows: &[Row],
    steps: &[ComplexBall],
) -> Result<Option<Vec<ComplexBall>>> {
    let (size, reach) = (point.len(), largest(steps).scaled(1));
    let is_real = point.iter().chain(rows.iter().flat_map(Row::values)).all(ComplexBall::is_real);
    let mut wide = system(&Vec::from_iter(point.iter().map(|value| value.widened(reach, is_real))))?;
    for (wide, row) in wide.iter_mut().zip(rows) {
        wide.insert(size, row[&size].clone());
    }
    let stays =
        |steps: &Vec<ComplexBall>| largest(steps) <= reach && (!is_real || steps.iter().all(ComplexBall::is_real));
    Ok(linear::solve(wide)
        .filter(stays)
        .map(|steps| point.iter().zip(steps).map(|(value, step)| value - step).collect()))
}
