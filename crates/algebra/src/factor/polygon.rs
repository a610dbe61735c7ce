//! Irreducibility from the exponents alone (Ostrowski; Gao and Lauder).
//!
//! The Newton polygon of a product is the sum of those of its factors, and that stays true when the exponents are
//! projected to a plane. If the polygon is no sum of lattice polygons, one of two factors projects to a point. That
//! factor is a single term if some corner comes from a single term, since it divides the terms at each corner.

use hensel_arith::control::{Control, thresholds};
use hensel_arith::word_gcd;
use itertools::Itertools;

use crate::poly::Flat;

type Point = [i64; 2];

/// A side of the polygon: its shortest lattice step, and how many such steps it is long.
struct Side {
    step: Point,
    steps: i64,
}

/// Whether the polygon proves a stripped polynomial in several variables irreducible.
/// It gives up where the proof would cost as much as factoring an image.
pub fn is_irreducible(poly: &Flat, degrees: &[u32], control: &Control) -> bool {
    let degree = degrees.iter().copied().max().unwrap_or(0) as usize;
    if poly.len() > (thresholds::POLYGON_TERMS_PER_DEGREE.get() * (degree + 4)).min(1 << 16) {
        return false;
    }
    let points = projected(poly, degrees, control);
    let corners = corners(&points);
    let is_single = |corner: &Point| points.iter().filter(|point| *point == corner).count() == 1;
    let side = |(from, to): (&Point, &Point)| {
        let offset = [to[0] - from[0], to[1] - from[1]];
        let steps = word_gcd(offset[0].unsigned_abs(), offset[1].unsigned_abs()) as i64;
        Side { step: offset.map(|length| length / steps), steps }
    };
    let sides: Vec<Side> = corners.iter().circular_tuple_windows().map(side).collect();
    corners.iter().any(is_single) && is_indecomposable(&sides, (degree * degree / 4).clamp(64, 1 << 16))
}

/// The exponents in a plane, sorted. Two variables are its axes, and the others point in random directions.
fn projected(poly: &Flat, degrees: &[u32], control: &Control) -> Vec<Point> {
    let (mut axes, mut rng) = ([[1, 0], [0, 1]].into_iter(), control.rng());
    let mut direction = || axes.next().unwrap_or_else(|| [rng.i64(-99..100), rng.i64(-99..100)]);
    let directions: Vec<Point> = degrees.iter().map(|&degree| if degree > 0 { direction() } else { [0, 0] }).collect();
    let project = |exponents: &[u32]| {
        [0, 1].map(|axis| exponents.iter().zip(&directions).map(|(&e, direction)| i64::from(e) * direction[axis]).sum())
    };
    poly.terms().map(|(exponents, _)| project(exponents)).sorted_unstable().collect()
}

/// The convex hull of sorted points, by Andrew's two chains. It is empty if they all coincide.
fn corners(points: &[Point]) -> Vec<Point> {
    fn chain<'a>(points: impl Iterator<Item = &'a Point>) -> Vec<Point> {
        let mut chain: Vec<Point> = Vec::new();
        for &next in points.dedup() {
            while let [.., a, b] = chain[..]
                && i128::from(b[0] - a[0]) * i128::from(next[1] - a[1])
                    <= i128::from(b[1] - a[1]) * i128::from(next[0] - a[0])
            {
                chain.pop();
            }
            chain.push(next);
        }
        chain.pop();
        chain
    }
    [chain(points.iter()), chain(points.iter().rev())].concat()
}

/// A summand takes some steps of each side, and closes up. Taking none and taking all always do; this looks for a third
/// way by meeting in the middle, unless half of the sides allow more than `most_walks`.
fn is_indecomposable(sides: &[Side], most_walks: usize) -> bool {
    let mut halves = [vec![[0, 0]], vec![[0, 0]]];
    for Side { step, steps } in sides {
        let half = usize::from(halves[1].len() < halves[0].len());
        if halves[half].len().saturating_mul(*steps as usize + 1) > most_walks {
            return false;
        }
        // The second half walks backwards, so that a closed walk is a point that both reach.
        let [across, up] = step.map(|length| length * [1, -1][half]);
        let ends = (0..=*steps).cartesian_product(&halves[half]);
        halves[half] = ends.map(|(count, [x, y])| [x + count * across, y + count * up]).collect();
    }
    let [mut there, back] = halves;
    there.sort_unstable();
    let meetings = |end: &Point| {
        there[there.partition_point(|other| other < end)..].iter().take_while(|other| *other == end).take(3).count()
    };
    back.iter().map(meetings).sum::<usize>() == 2
}
