//! The Newton polygon: which term is the largest at each distance from zero, and so about how large the roots are.

use super::wide::Wide;

/// The powers on the upper hull, each with the logarithm of its coefficient.
pub struct Polygon(Vec<(usize, f64)>);

fn slope(from: (usize, f64), to: (usize, f64)) -> f64 {
    (to.1 - from.1) / (to.0 - from.0) as f64
}

impl Polygon {
    pub fn new(sizes: impl Iterator<Item = f64>) -> Self {
        let mut hull: Vec<(usize, f64)> = Vec::new();
        for corner in sizes.enumerate().filter(|(_, size)| size.is_finite()) {
            while let [.., first, second] = hull[..]
                && slope(first, second) <= slope(second, corner)
            {
                hull.pop();
            }
            hull.push(corner);
        }
        Self(hull)
    }

    /// The logarithm of the largest term, where `reach` is that of the variable.
    pub fn largest_term(&self, reach: f64) -> f64 {
        let (mut low, mut high) = (0, self.0.len().saturating_sub(1));
        while low < high {
            let middle = low.midpoint(high);
            if slope(self.0[middle], self.0[middle + 1]) + reach > 0.0 { low = middle + 1 } else { high = middle }
        }
        self.0.get(low).map_or(f64::NEG_INFINITY, |&(power, size)| size + power as f64 * reach)
    }

    /// For each edge, how many roots it stands for, and the logarithm of their size.
    pub fn circles(&self) -> impl DoubleEndedIterator<Item = (usize, f64)> {
        self.0.windows(2).map(|edge| (edge[1].0 - edge[0].0, -slope(edge[0], edge[1])))
    }

    /// A guess at each root (Bini 1996). They are not symmetric, since the iteration would keep them so.
    pub fn guesses(&self) -> Vec<Wide> {
        let on_circle = |(edge, (count, size)): (usize, (usize, f64))| {
            let offset = 0.11 + edge as f64 / std::f64::consts::GOLDEN_RATIO;
            (0..count).map(move |place| Wide::polar(size, (place as f64 + offset.fract()) / count as f64))
        };
        self.circles().enumerate().flat_map(on_circle).collect()
    }
}
