//! The guesses at all roots, and the distances between them.

use hensel_arith::ball::{Ball, ComplexBall, Magnitude};
use hensel_arith::control::{Control, Result};
use hensel_arith::vector::pairs::{self, RANGE_BITS, Row};

use super::wide::Wide;

/// Doubles give the difference of two nodes only if it is more than this many bits below their size.
const CLOSE_BITS: i64 = 22;

pub struct Nodes {
    /// Exact, and with as many digits as tell them apart.
    pub points: Vec<ComplexBall>,
    pub rough: Vec<Wide>,
    /// The vector kernels take them over two to this, or as NaN if they are too far from that size.
    pub scale: i64,
    row: Row,
}

/// How one node lies among the others.
pub struct Surroundings {
    /// That of its differences from them.
    pub product: Wide,
    /// The least distance, right to many digits.
    pub nearest: Magnitude,
    /// The nodes that the vector kernels leave out, with the differences from them.
    pub close: Vec<(usize, Wide)>,
}

/// The nearest exact point whose parts are multiples of about this much.
pub fn on_grid(point: &ComplexBall, spacing: Magnitude) -> ComplexBall {
    point.map(|part| Ball::exact(part.middle().rounded_at(spacing.bits() - 1).trimmed()))
}

impl Nodes {
    pub fn new(points: Vec<ComplexBall>) -> Self {
        let rough = Vec::from_iter(points.iter().map(Wide::of));
        let mut sizes = Vec::from_iter(rough.iter().map(|node| node.size().bits().max(-1 << 50)));
        let scale = *sizes.select_nth_unstable(rough.len() / 2).1;
        let mut nodes = Self { points, rough, scale, row: Row::default() };
        nodes.row = Row::new((0..sizes.len()).map(|index| nodes.in_doubles(index)), f64::NAN);
        nodes
    }

    pub fn in_doubles(&self, index: usize) -> [f64; 2] {
        let node = self.rough[index];
        if (node.size().bits() - self.scale).abs() < RANGE_BITS { node.over(self.scale) } else { [f64::NAN; 2] }
    }

    /// The square of the distance within which the vector kernels leave out the neighbours of a node.
    pub fn least_square(node: [f64; 2]) -> f64 {
        (node[0] * node[0] + node[1] * node[1]) / (1u64 << (2 * CLOSE_BITS)) as f64
    }

    fn difference(&self, first: usize, second: usize) -> Wide {
        let rough = self.rough[first] - self.rough[second];
        match rough.size().scaled(CLOSE_BITS) > self.rough[first].size() {
            true => rough,
            false => Wide::of(&(&self.points[first] - &self.points[second])),
        }
    }

    pub fn surroundings(&self, indices: &[usize], control: &Control) -> Result<Vec<Surroundings>> {
        let of_some =
            |some: &[usize]| control.check().map(|()| Vec::from_iter(some.iter().map(|&index| self.around(index))));
        Ok(control.map(indices.len() * self.points.len(), indices.chunks(64), of_some)?.into_iter().flatten().collect())
    }

    fn around(&self, index: usize) -> Surroundings {
        let (node, count) = (self.row.get(index), self.points.len());
        let least_square = Self::least_square(node);
        let far = pairs::product(node, &self.row, least_square);
        let is_close = |&other: &usize| other != index && !pairs::is_apart(node, self.row.get(other), least_square);
        let close = (0..count).filter(is_close).take(count - 1 - far.count);
        let close = Vec::from_iter(close.map(|other| (other, self.difference(index, other))));
        let factors = far.factors.into_iter().map(|(parts, exponent)| Wide::new(parts, exponent));
        let unit = Wide::new([1.0, 0.0], self.scale * far.count as i64);
        let nearest =
            if count == 1 { self.rough[index].size() } else { Magnitude::new(far.least_square.sqrt(), self.scale) };
        Surroundings {
            product: factors.chain(close.iter().map(|pair| pair.1)).fold(unit, |product, factor| product * factor),
            nearest: close.iter().fold(nearest, |nearest, pair| nearest.min(pair.1.size())),
            close,
        }
    }
}
