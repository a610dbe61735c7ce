//! Sums and products over the differences between one complex number and many, in doubles.
//!
//! Each leaves out the numbers that are within a distance of the one, and those that are NaN, which pad the rows.

use super::{Doubles, LANES, each, widened};

/// Rows of real and of imaginary parts.
#[derive(Clone, Default)]
pub struct Row(Vec<[Doubles; 2]>);

impl Row {
    pub fn new(values: impl ExactSizeIterator<Item = [f64; 2]>, padding: f64) -> Self {
        let mut row = Self(vec![[[padding; LANES]; 2]; values.len().div_ceil(LANES)]);
        values.enumerate().for_each(|(index, value)| row.set(index, value));
        row
    }

    pub fn get(&self, index: usize) -> [f64; 2] {
        [0, 1].map(|part| self.0[index / LANES][part][index % LANES])
    }

    pub fn set(&mut self, index: usize, value: [f64; 2]) {
        (0..2).for_each(|part| self.0[index / LANES][part][index % LANES] = value[part]);
    }
}

/// The numbers of a row must be within this many bits of 1, so that no product overflows.
pub const RANGE_BITS: i64 = 100;

/// Whether the kernels take `other` for `point`, given the square of the distance.
pub fn is_apart(point: [f64; 2], other: [f64; 2], least_square: f64) -> bool {
    let (x, y) = (point[0] - other[0], point[1] - other[1]);
    x * x + y * y > least_square
}

pub struct Product {
    /// Factors of it, each with an exponent of two.
    pub factors: [([f64; 2], i64); LANES],
    /// How many numbers were taken.
    pub count: usize,
    pub least_square: f64,
}

/// The product of `point - node`.
pub fn product(point: [f64; 2], nodes: &Row, least_square: f64) -> Product {
    const EXPONENT: u64 = 0x7ff << 52;
    widened(
        #[inline(always)]
        || {
            let (mut real, mut imaginary, mut exponents) = ([1.0; LANES], [0.0; LANES], [0u64; LANES]);
            let (mut count, mut least) = ([0.0; LANES], [f64::INFINITY; LANES]);
            for stretch in nodes.0.chunks(4) {
                for node in stretch {
                    let (x, y) = (each(|i| point[0] - node[0][i]), each(|i| point[1] - node[1][i]));
                    let square = each(|i| x[i] * x[i] + y[i] * y[i]);
                    let taken =
                        |value: Doubles, or: f64| each(|i| if square[i] > least_square { value[i] } else { or });
                    let (x, y, ones, square) =
                        (taken(x, 1.0), taken(y, 0.0), taken([1.0; LANES], 0.0), taken(square, f64::INFINITY));
                    (real, imaginary) = (
                        each(|i| real[i] * x[i] - imaginary[i] * y[i]),
                        each(|i| real[i] * y[i] + imaginary[i] * x[i]),
                    );
                    count = each(|i| count[i] + ones[i]);
                    least = each(|i| if square[i] < least[i] { square[i] } else { least[i] });
                }
                let size = each(|i| real[i].abs() + imaginary[i].abs());
                let scale = each(|i| f64::from_bits((2046 << 52) - (size[i].to_bits() & EXPONENT)));
                (real, imaginary) = (each(|i| real[i] * scale[i]), each(|i| imaginary[i] * scale[i]));
                (0..LANES).for_each(|i| exponents[i] += size[i].to_bits() >> 52);
            }
            let bias = 1023 * nodes.0.len().div_ceil(4) as i64;
            Product {
                factors: std::array::from_fn(|i| ([real[i], imaginary[i]], exponents[i] as i64 - bias)),
                count: count.iter().sum::<f64>() as usize,
                least_square: least.into_iter().fold(f64::INFINITY, f64::min),
            }
        },
    )
}

/// Nodes with weights, and how far a guess has moved from each.
pub struct Poles {
    pub nodes: Row,
    pub weights: Row,
    pub moves: Row,
}

/// With `r` for one over the difference to a node, `s` for one over that to a guess, and `w` for a weight.
pub struct Sums {
    /// Of `w r`, of `w r^2`, and of `r - s`.
    pub terms: [[f64; 2]; 3],
    /// Of the sizes of `w r`, about.
    pub size: f64,
    /// The least square of a distance to a guess.
    pub least_square: f64,
}

/// The sums at `node + moved`. Whether a pole is left out depends on its distance from `node`.
pub fn sums(node: [f64; 2], moved: [f64; 2], poles: &Poles, least_square: f64) -> Sums {
    widened(
        #[inline(always)]
        || {
            let (mut sums, mut size, mut least) = ([[[0.0; LANES]; 2]; 3], [0.0; LANES], [f64::INFINITY; LANES]);
            for ((other, weight), step) in poles.nodes.0.iter().zip(&poles.weights.0).zip(&poles.moves.0) {
                let (x, y) = (each(|i| node[0] - other[0][i]), each(|i| node[1] - other[1][i]));
                let apart = each(|i| x[i] * x[i] + y[i] * y[i]);
                let taken = |value: Doubles, or: f64| each(|i| if apart[i] > least_square { value[i] } else { or });
                let (x, y) = (taken(each(|i| x[i] + moved[0]), 0.0), taken(each(|i| y[i] + moved[1]), 0.0));
                let (u, v) = (each(|i| x[i] - step[0][i]), each(|i| y[i] - step[1][i]));
                let (to_node, to_guess) = (each(|i| x[i] * x[i] + y[i] * y[i]), each(|i| u[i] * u[i] + v[i] * v[i]));
                // One division serves both reciprocals.
                let both = taken(each(|i| 1.0 / (to_node[i] * to_guess[i])), 0.0);
                let (first, second) = (each(|i| both[i] * to_guess[i]), each(|i| both[i] * to_node[i]));
                // These are the conjugates of `r`.
                let (x, y) = (each(|i| x[i] * first[i]), each(|i| y[i] * first[i]));
                let real = each(|i| weight[0][i] * x[i] + weight[1][i] * y[i]);
                let imaginary = each(|i| weight[1][i] * x[i] - weight[0][i] * y[i]);
                let terms = [
                    [real, imaginary],
                    [each(|i| real[i] * x[i] + imaginary[i] * y[i]), each(|i| imaginary[i] * x[i] - real[i] * y[i])],
                    [each(|i| x[i] - u[i] * second[i]), each(|i| v[i] * second[i] - y[i])],
                ];
                for (sum, term) in sums.as_flattened_mut().iter_mut().zip(terms.as_flattened()) {
                    *sum = each(|i| sum[i] + term[i]);
                }
                size = each(|i| size[i] + (real[i].abs() + imaginary[i].abs()));
                let square = taken(to_guess, f64::INFINITY);
                least = each(|i| if square[i] < least[i] { square[i] } else { least[i] });
            }
            let total = |lanes: Doubles| {
                (lanes[0] + lanes[4]) + (lanes[1] + lanes[5]) + ((lanes[2] + lanes[6]) + (lanes[3] + lanes[7]))
            };
            let least_square = least.into_iter().fold(f64::INFINITY, |a, b| if b < a { b } else { a });
            Sums { terms: sums.map(|parts| parts.map(total)), size: total(size), least_square }
        },
    )
}
