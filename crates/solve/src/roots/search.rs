//! The search for all roots. Nothing here needs to be right: what it finds is certified afterwards.

use hensel_arith::Arrange;
use hensel_arith::ball::{ComplexBall, Magnitude};
use hensel_arith::control::{Result, Rng};

use super::evaluate::Evaluator;
use super::nodes::{Nodes, Surroundings, on_grid};
use super::secular::{Guess, Secular};
use super::wide::Wide;

pub struct Search {
    pub points: Vec<ComplexBall>,
    /// For each, an estimate of its distance from a root.
    pub errors: Vec<Magnitude>,
    /// For each, the radius of the last cluster that it leapt to. Each leap must be to a smaller one, so they end.
    leaps: Vec<Magnitude>,
    rng: Rng,
}

impl Search {
    pub fn new(poly: &Evaluator) -> Self {
        let spacing = |guess: Wide| guess.size().scaled(-8 - i64::from(poly.degree().ilog2()));
        let points = Vec::from_iter(
            poly.polygon().guesses().into_iter().map(|guess| on_grid(&guess.to_point(), spacing(guess))),
        );
        let unknown = vec![Magnitude::INFINITE; points.len()];
        Self { errors: unknown.clone(), leaps: unknown, points, rng: Rng::with_seed(0) }
    }

    /// Moves a point by about this much.
    fn shake(&mut self, index: usize, distance: Magnitude) {
        let shift = Wide::polar(distance.log2(), self.rng.f64()).to_point();
        self.points[index] = &self.points[index] + on_grid(&shift, distance.scaled(-8));
    }

    /// Moves the `active` points until each seems far nearer to a root than to the others.
    pub fn run(&mut self, poly: &mut Evaluator, mut active: Vec<usize>) -> Result<()> {
        let bound = Magnitude::exp2(poly.polygon().circles().next_back().map_or(0.0, |(_, size)| size) + 1.0);
        let lead = Wide::of(&poly.coefficients()[poly.degree()]);
        let mut last_nearest = vec![Magnitude::ZERO; self.points.len()];
        loop {
            let nodes = Nodes::new(self.points.clone());
            let around = nodes.surroundings(&active, poly.control)?;
            if self.parts_twins(&nodes, &active, &around)
                || self.enters_clusters(poly, &active, &around, &mut last_nearest)?
            {
                continue;
            }
            let tolerance = |around: &Surroundings| ((lead * around.product).size() * around.nearest).scaled(-52);
            let requests = Vec::from_iter(
                active.iter().zip(&around).map(|(&index, around)| (&nodes.points[index], tolerance(around))),
            );
            let weights = poly.values(&requests)?.into_iter().zip(&around);
            let weights = Vec::from_iter(weights.map(|(value, around)| Wide::of(&value) / (lead * around.product)));
            let guesses = Secular::new(&nodes, &active, &around, &weights, bound).solve(&around, poly.control)?;
            let (mut unsettled, mut are_all_near) = (Vec::new(), true);
            for ((&index, around), Guess { moved, error, gap, .. }) in active.iter().zip(&around).zip(guesses) {
                let spacing = error.min(gap.scaled(-6)).max(moved.size().scaled(-56));
                self.points[index] = on_grid(&(&self.points[index] + moved.to_point()), spacing);
                self.errors[index] = error;
                are_all_near &= error.scaled(24) < gap;
                if error.scaled(40) > gap.min(around.nearest) || moved.size().scaled(6) > around.nearest {
                    unsettled.push(index);
                }
            }
            if are_all_near {
                return Ok(());
            }
            active = unsettled;
        }
    }

    /// Whether two points were the same.
    fn parts_twins(&mut self, nodes: &Nodes, active: &[usize], around: &[Surroundings]) -> bool {
        let twins = Vec::from_iter(active.iter().zip(around).filter(|(_, around)| around.nearest.is_zero()));
        for &(&index, _) in &twins {
            let size = nodes.rough[index].size().max(Magnitude::power_of_two(nodes.scale - 1000));
            let error = self.errors[index].min(size.scaled(-10));
            self.shake(index, if error.is_zero() { size.scaled(-50) } else { error });
        }
        !twins.is_empty()
    }

    /// The iteration closes in on a cluster by only a few bits at a time. Says whether any points have leapt instead.
    fn enters_clusters(
        &mut self,
        poly: &mut Evaluator,
        active: &[usize],
        around: &[Surroundings],
        last_nearest: &mut [Magnitude],
    ) -> Result<bool> {
        const APART_BITS: i64 = 12;
        let (mut is_seen, mut has_leapt) = (vec![false; self.points.len()], false);
        for (&index, around) in active.iter().zip(around) {
            let has_shrunk = around.nearest.scaled(1) < std::mem::replace(&mut last_nearest[index], around.nearest);
            if is_seen[index] || !has_shrunk || around.close.is_empty() {
                continue;
            }
            let mut close = around.close.clone();
            close.arrange_by(|a, b| a.1.size().log2().total_cmp(&b.1.size().log2()));
            let size = self.points[index].greatest();
            let beyond = |count: usize| close.get(count).map_or(size.scaled(-22), |pair| pair.1.size());
            let is_apart = |&count: &usize| close[count - 1].1.size().scaled(APART_BITS) < beyond(count);
            let Some(count) = (1..=close.len()).find(is_apart) else { continue };
            let members = Vec::from_iter(close[..count].iter().map(|pair| pair.0).chain([index]));
            members.iter().for_each(|&member| is_seen[member] = true);
            let lead = Wide::of(&poly.coefficients()[poly.degree()]);
            let outside = close[..count].iter().fold(lead * around.product, |product, pair| product / pair.1).size();
            let cluster = Cluster { count: count + 1, outside, clearance: beyond(count) };
            if members.iter().all(|member| active.binary_search(member).is_ok())
                && let Some((centre, radius)) =
                    cluster.narrowed(poly, &self.points[index], close[count - 1].1.size())?
                && radius.scaled(4) < self.leaps[index]
            {
                for (place, &member) in members.iter().enumerate() {
                    let shift = Wide::polar(radius.log2(), (place as f64 + 0.3) / members.len() as f64);
                    self.points[member] =
                        on_grid(&(&centre + shift.to_point()), radius.scaled(-8 - i64::from(count.ilog2())));
                    (last_nearest[member], self.leaps[member]) = (Magnitude::ZERO, radius);
                }
                has_leapt = true;
            }
        }
        Ok(has_leapt)
    }
}

/// Roots that look like one multiple root from the others.
struct Cluster {
    count: usize,
    /// The size there of the polynomial without their factors.
    outside: Magnitude,
    clearance: Magnitude,
}

impl Cluster {
    /// A centre and a radius far below the one given, by Newton's method for a multiple root.
    fn narrowed(
        &self,
        poly: &mut Evaluator,
        start: &ComplexBall,
        mut radius: Magnitude,
    ) -> Result<Option<(ComplexBall, Magnitude)>> {
        let (mut best, count) = (None::<ComplexBall>, self.count as f64);
        loop {
            let (centre, ratio) = (best.as_ref().unwrap_or(start), (radius / self.clearance).scaled(-4));
            let tolerance = self.outside * radius.pow(count) * ratio;
            let value = poly.values(&[(centre, tolerance)])?.remove(0);
            let slope = poly.slopes(&[(centre, tolerance / radius)])?.remove(0);
            let step = (value * ComplexBall::exact(self.count)).at(16 + ratio.bits().unsigned_abs() as usize) / slope;
            let next = on_grid(&(centre - step.at(0)), radius * ratio);
            let size = self.outside * (radius * ratio).pow(count);
            let value = poly.values(&[(&next, size)])?.remove(0).greatest();
            // At one root of the cluster, only the slope tells of the others.
            let slope = poly.slopes(&[(&next, size / (radius * ratio))])?.remove(0).greatest() / count.into();
            let narrower = (value / self.outside).pow(1.0 / count).max((slope / self.outside).pow(1.0 / (count - 1.0)));
            if !step.is_finite() || narrower.scaled(4) > radius {
                return Ok(best.map(|centre| (centre, radius)));
            }
            (best, radius) = (Some(next), narrower.max(radius * ratio));
        }
    }
}
