//! Aberth's iteration on the secular form of a polynomial (Bini and Robol 2014).
//!
//! For any distinct nodes `b`, the roots are those of `1 + sum(w / (x - b))`, where the weights `w` are Weierstrass's
//! corrections. Only the weights need long numbers. The nearer the nodes are to the roots, the more digits doubles give.

use hensel_arith::ball::Magnitude;
use hensel_arith::control::{Control, Result};
use hensel_arith::vector::pairs::{self, Poles, Row};

use super::nodes::{Nodes, Surroundings};
use super::wide::Wide;

/// The relative error of a term of the sum.
const NOISE_BITS: i64 = 50;
const MOST_SWEEPS: usize = 100;
/// Of so many guesses, a block moves at once, which threads can share.
const BLOCK: usize = 256;

/// Where the iteration has taken a node.
#[derive(Clone, Copy)]
pub struct Guess {
    pub moved: Wide,
    /// An estimate of its distance from a root.
    pub error: Magnitude,
    /// That from the nearest other guess.
    pub gap: Magnitude,
    is_at_rest: bool,
}

pub struct Secular<'a> {
    nodes: &'a Nodes,
    weights: &'a [Wide],
    poles: Poles,
    /// The vector kernels take the weights over two to this.
    weight_scale: i64,
    /// For each node, the places and the differences of those that the vector kernels leave out.
    close: Vec<Vec<(usize, Wide)>>,
    guesses: Vec<Guess>,
    /// No root is farther from zero.
    bound: Magnitude,
}

impl<'a> Secular<'a> {
    /// For the nodes that are `active`, ascending. The others count as roots, and are divided out.
    pub fn new(
        nodes: &'a Nodes,
        active: &[usize],
        around: &[Surroundings],
        weights: &'a [Wide],
        bound: Magnitude,
    ) -> Self {
        let largest = weights.iter().map(|weight| weight.size().bits()).max().unwrap_or(0);
        let weight_scale = nodes.scale.max(largest - 300);
        let poles = Poles {
            nodes: Row::new(active.iter().map(|&index| nodes.in_doubles(index)), f64::NAN),
            weights: Row::new(weights.iter().map(|weight| weight.over(weight_scale)), 0.0),
            moves: Row::new(active.iter().map(|_| [0.0; 2]), 0.0),
        };
        let placed = |&(index, difference): &(usize, Wide)| Some((active.binary_search(&index).ok()?, difference));
        let close = around.iter().map(|around| around.close.iter().filter_map(placed).collect()).collect();
        let start = |around: &Surroundings| Guess {
            moved: Wide::ZERO,
            error: around.nearest,
            gap: around.nearest,
            is_at_rest: false,
        };
        Self { nodes, weights, poles, weight_scale, close, guesses: around.iter().map(start).collect(), bound }
    }

    /// Moves each guess until rounding errors hide the way on.
    pub fn solve(mut self, around: &[Surroundings], control: &Control) -> Result<Vec<Guess>> {
        let count = self.guesses.len();
        let mut moving = Vec::from_iter(0..count);
        for _ in 0..MOST_SWEEPS {
            control.check()?;
            if count < 4 * BLOCK {
                moving.iter().for_each(|&place| self.set(place, self.step(place, around[place].nearest)));
            } else {
                // Neighbours are in different blocks, so that each sees where the others have gone.
                let stride = moving.len().div_ceil(BLOCK);
                for first in 0..stride {
                    let block = Vec::from_iter(moving.iter().copied().skip(first).step_by(stride));
                    let steps = |some: &[usize]| {
                        Ok(Vec::from_iter(some.iter().map(|&place| self.step(place, around[place].nearest))))
                    };
                    let found =
                        control.check().and_then(|()| control.map(4 * block.len() * count, block.chunks(32), steps))?;
                    block.iter().zip(found.into_iter().flatten()).for_each(|(&place, guess)| self.set(place, guess));
                }
            }
            moving.retain(|&place| !self.guesses[place].is_at_rest);
            if moving.is_empty() {
                break;
            }
        }
        Ok(self.guesses)
    }

    fn set(&mut self, place: usize, guess: Guess) {
        let is_in_row = !self.poles.nodes.get(place)[0].is_nan();
        self.poles.moves.set(place, if is_in_row { guess.moved.over(self.nodes.scale) } else { [0.0; 2] });
        self.guesses[place] = guess;
    }

    fn step(&self, place: usize, nearest: Magnitude) -> Guess {
        let (guess, node, scale) = (self.guesses[place], self.poles.nodes.get(place), self.nodes.scale);
        let moved = guess.moved;
        let far = pairs::sums(node, self.poles.moves.get(place), &self.poles, Nodes::least_square(node));
        let [mut sum, mut bend, mut pull] =
            [(0, self.weight_scale - scale), (1, self.weight_scale - 2 * scale), (2, -scale)]
                .map(|(term, exponent)| Wide::new(far.terms[term], exponent));
        let (mut size, mut gap) =
            (Magnitude::new(far.size, self.weight_scale - scale), Magnitude::new(far.least_square.sqrt(), scale));
        for &(other, difference) in &self.close[place] {
            let to_node = difference + moved;
            let (inverse, to_guess) = (to_node.reciprocal(), to_node - self.guesses[other].moved);
            let term = self.weights[other] * inverse;
            (sum, bend, pull) = (sum + term, bend + term * inverse, pull + inverse - to_guess.reciprocal());
            (size, gap) = (size + term.size(), gap.min(to_guess.size()));
        }
        // The secular function times the distance from this node, which so is no pole; and its derivative.
        let (rest, weight) = (sum + Wide::ONE, self.weights[place]);
        let (value, slope) = (moved * rest + weight, rest - moved * bend);
        let noise = (moved.size() * (size + Magnitude::ONE) + weight.size() + nearest).scaled(-NOISE_BITS);
        let (step, floor) =
            (value / (slope + value * pull), (noise / slope.size()).max(moved.size().scaled(-NOISE_BITS)));
        let gap = if gap.is_finite() { gap } else { nearest };
        if !step.is_finite() {
            return Guess { error: gap.max(moved.size().scaled(-NOISE_BITS)), gap, is_at_rest: true, ..guess };
        }
        if value.size() < noise || step.size() < floor.min(moved.size().scaled(-NOISE_BITS)) {
            return Guess { error: floor, gap, is_at_rest: true, ..guess };
        }
        let step =
            if step.size() > self.bound { step * Wide::polar((self.bound / step.size()).log2(), 0.0) } else { step };
        // The next step would be below this, and so lost in the noise.
        let next = step.size() * step.size() / gap;
        Guess {
            moved: moved - step,
            error: floor.max(next.min(step.size())),
            gap,
            is_at_rest: next < floor && step.size().scaled(8) < gap,
        }
    }
}
