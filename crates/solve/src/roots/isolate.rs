//! The proof that each guess has a root of its own, and Newton's method from there.
//!
//! At any point, `p'/p` is the sum of `1 / (point - root)`. So some root is within the degree times `|p/p'|`, and if as
//! many such discs as there are roots lie apart, each holds one. Once the other roots are known to be far, their share of
//! the sum is small, which bounds the error of a step of Newton's method.

use hensel_arith::ball::{Ball, ComplexBall, Magnitude};
use hensel_arith::control::Result;

use super::evaluate::Evaluator;
use super::nodes::{Nodes, on_grid};
use super::search::Search;
use super::wide::Wide;

/// A simple root.
#[derive(Clone)]
pub struct Root {
    /// It is real for certain if the root is, and the coefficients are.
    pub ball: ComplexBall,
    /// Whether it stands for its conjugate too.
    pub is_paired: bool,
    /// No other root is this near to any point that Newton's method takes.
    pub(super) clearance: Magnitude,
    /// About the size of the derivative.
    pub(super) slope: Magnitude,
}

/// All roots, as near as one step from the search gets them, but no nearer than to `bits`.
pub fn isolate(poly: &mut Evaluator, bits: usize) -> Result<Vec<Root>> {
    let (mut search, all) = (Search::new(poly), Vec::from_iter(0..poly.degree()));
    let mut active = all.clone();
    for attempt in 1.. {
        search.run(poly, active)?;
        active = match certify(poly, &search, bits)? {
            Ok(roots) => return Ok(roots),
            Err(failed) if attempt % 3 != 0 && !failed.is_empty() => failed,
            Err(_) => all.clone(),
        };
    }
    unreachable!("only an error or success ends the attempts")
}

/// The roots, or else some of the guesses that are at fault.
fn certify(poly: &mut Evaluator, search: &Search, bits: usize) -> Result<Result<Vec<Root>, Vec<usize>>> {
    let (degree, is_real) = (poly.degree(), poly.is_real());
    // With real coefficients, a disc around a real point that holds one root holds a real one.
    let is_on_axis = |&index: &usize| search.points[index].imaginary.greatest() < search.errors[index].scaled(12);
    let (on_axis, mut others): (Vec<usize>, Vec<usize>) = (0..degree).partition(|index| is_real && is_on_axis(index));
    others.retain(|&index| !is_real || search.points[index].imaginary.middle().sign().is_gt());
    let mut points = Vec::from_iter(on_axis.iter().map(|&index| ComplexBall::from(search.points[index].real.clone())));
    points.extend(others.iter().map(|&index| search.points[index].clone()));
    points.extend(others.iter().filter(|_| is_real).map(|&index| search.points[index].conjugate()));
    if points.len() != degree {
        return Ok(Err(Vec::new()));
    }
    let (nodes, origins) = (Nodes::new(points), [on_axis, others].concat());
    let around = nodes.surroundings(&Vec::from_iter(0..origins.len()), poly.control)?;
    if around.iter().any(|around| around.nearest.is_zero()) {
        return Ok(Err(Vec::new()));
    }
    let lead = Wide::of(&poly.coefficients()[degree]);
    let mut roots = Vec::from_iter(nodes.points.iter().zip(&around).map(|(point, around)| Root {
        ball: point.clone(),
        is_paired: is_real && !point.is_real(),
        clearance: around.nearest.scaled(-1),
        slope: (lead * around.product).size(),
    }));
    let aims = roots.iter().zip(&origins).map(|(root, &index)| {
        let error = search.errors[index].min(root.clearance);
        Aim {
            point: root.ball.clone(),
            error,
            goal: root.goal(error, root.ball.greatest().scaled(-(bits as i64)), degree),
        }
    });
    let aims = Vec::from_iter(aims);
    let steps = newton_steps(poly, &Vec::from_iter(&roots), &aims)?;
    let is_apart =
        |place: &usize| (steps[*place].greatest() * (degree as f64).into()).scaled(3) < roots[*place].clearance;
    let mut failed = Vec::from_iter((0..roots.len()).filter(|place| !is_apart(place)).map(|place| origins[place]));
    if !failed.is_empty() {
        failed.sort_unstable();
        return Ok(Err(if is_real { Vec::new() } else { failed }));
    }
    roots
        .iter_mut()
        .zip(aims)
        .zip(steps)
        .for_each(|((root, aim), step)| root.ball = root.after_step(&aim.point, &step, degree));
    Ok(Ok(roots))
}

/// An exact point, about how far it is from its root, and how near a step should take it.
struct Aim {
    point: ComplexBall,
    error: Magnitude,
    goal: Magnitude,
}

/// The quotients `p/p'`.
fn newton_steps(poly: &mut Evaluator, roots: &[&Root], aims: &[Aim]) -> Result<Vec<ComplexBall>> {
    let requests = |tolerance: &dyn Fn(&Aim) -> Magnitude| {
        Vec::from_iter(roots.iter().zip(aims).map(|(root, aim)| (&aim.point, (root.slope * tolerance(aim)).scaled(-3))))
    };
    let values = poly.values(&requests(&|aim| aim.goal))?;
    let slopes = poly.slopes(&requests(&|aim| (aim.goal / aim.error).scaled(-4).min(Magnitude::power_of_two(-8))))?;
    let step = |((value, slope), aim): ((ComplexBall, ComplexBall), &Aim)| {
        let precision =
            (value.greatest().bits() - slope.greatest().bits() - aim.goal.bits()).clamp(0, 1 << 30) as usize + 40;
        (value.at(precision) / slope.at(precision)).at(0)
    };
    Ok(values.into_iter().zip(slopes).zip(aims).map(step).collect())
}

impl Root {
    /// What one step can reach from this error, if that is not more than is wanted.
    fn goal(&self, error: Magnitude, wanted: Magnitude, degree: usize) -> Magnitude {
        let share = Magnitude::from(degree as f64) / self.clearance;
        wanted.max(error * error * share).min(share.pow(-1.0).scaled(-10))
    }

    /// With `n` for the step and `s` for the share of the other roots, the root is at `point - n / (1 - n s)`.
    fn after_step(&self, point: &ComplexBall, step: &ComplexBall, degree: usize) -> ComplexBall {
        let reach = step.greatest() * Magnitude::from((degree - 1) as f64) / self.clearance;
        (point - step).widened(step.greatest() * reach / Magnitude::ONE.less(reach), point.is_real() && step.is_real())
    }
}

/// Narrows each root that has a radius above the one that is `wanted` of it.
pub fn refine(poly: &mut Evaluator, roots: &mut [Root], wanted: &[Magnitude]) -> Result<()> {
    let degree = poly.degree();
    loop {
        let open = Vec::from_iter((0..roots.len()).filter(|&place| roots[place].ball.radius() > wanted[place]));
        if open.is_empty() {
            return Ok(());
        }
        let aim = |&place: &usize| {
            let root = &roots[place];
            let (unit, radius) = (root.clearance / (degree as f64).into(), root.ball.radius());
            // The last step costs most, so those before it go only as far as it needs.
            let halfway = |goal: Magnitude| (goal * unit).pow(0.5).scaled(-3);
            let mut goal = wanted[place].scaled(-3).min(unit.scaled(-10));
            while halfway(goal) < radius && halfway(goal) > goal.scaled(2) {
                goal = halfway(goal);
            }
            let spacing = halfway(goal).min(unit.scaled(-8));
            Aim {
                point: on_grid(&root.ball.map(Ball::centre), spacing),
                error: radius + spacing,
                goal: goal.scaled(-1).min(radius.scaled(-3)),
            }
        };
        let aims = Vec::from_iter(open.iter().map(aim));
        let steps = newton_steps(poly, &Vec::from_iter(open.iter().map(|&place| &roots[place])), &aims)?;
        for ((&place, aim), step) in open.iter().zip(aims).zip(steps) {
            let (root, narrower) = (&roots[place], roots[place].after_step(&aim.point, &step, degree));
            match narrower.radius().scaled(1) < root.ball.radius() {
                true => roots[place].ball = narrower,
                // The derivative is smaller than it seemed.
                false => roots[place].slope = root.slope.scaled(-16),
            }
        }
    }
}
