//! Axes, and the round numbers along them.

#[derive(Default)]
pub struct Axis {
    pub label: String,
    pub is_logarithmic: bool,
    /// In coordinates. Without one, the curves decide.
    pub range: Option<[f64; 2]>,
}

impl Axis {
    /// Nothing if the axis has no place for it.
    pub fn coordinate(&self, value: f64) -> Option<f64> {
        Some(if self.is_logarithmic { value.log10() } else { value }).filter(|coordinate| coordinate.is_finite())
    }

    pub fn value(&self, coordinate: f64) -> f64 {
        if self.is_logarithmic { 10f64.powf(coordinate) } else { coordinate }
    }

    /// At most about so many coordinates, with their labels.
    pub(super) fn ticks(&self, [low, high]: [f64; 2], most: usize) -> Vec<(f64, String)> {
        if self.is_logarithmic && high.floor() > low.ceil() {
            let step = ((high - low) / most as f64).ceil().max(1.0);
            let powers = ((low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64)
                .map(|count| count * step as i64);
            return powers.map(|power| (power as f64, spelled(1, power as i32))).collect();
        }
        let [low, high] = [low, high].map(|end| self.value(end));
        let least = (high - low) / most as f64;
        let exponent = least.log10().floor() as i32;
        let unit = 10f64.powi(exponent);
        let digit = [1, 2, 5].into_iter().find(|&digit| digit as f64 * unit >= least).unwrap_or(10);
        let step = digit as f64 * unit;
        let counts = ((low / step - 1e-9).ceil() as i64..=(high / step + 1e-9).floor() as i64).take(2 * most);
        counts
            .filter_map(|count| {
                Some((self.coordinate(count as f64 * step)?, spelled(count.checked_mul(digit)?, exponent)))
            })
            .collect()
    }
}

/// `digits * 10^exponent`, exactly.
fn spelled(digits: i64, exponent: i32) -> String {
    let value: f64 = format!("{digits}e{exponent}").parse().unwrap_or(0.0);
    if value == 0.0 || (1e-3..1e5).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}
