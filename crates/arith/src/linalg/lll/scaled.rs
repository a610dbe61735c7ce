//! LLL on long rows of very different lengths, steered by doubles with an exponent for each row (Schnorr and Euchner).

use crate::Integer;
use crate::control::{Control, Result};

const MANTISSA_BITS: i32 = 52;
const LOVASZ: f64 = 0.9;
/// A projection this much shorter than its row may be rounding alone.
const NOISE: f64 = 1e-10;

/// A row over a power of two, with its Gram-Schmidt data on the same scale.
#[derive(Clone, Default)]
struct Scaled {
    exponent: i32,
    /// Its components along the unit vectors of the rows before it.
    along: Vec<f64>,
    unit: Vec<f64>,
    height: f64,
}

impl Scaled {
    fn new(row: &[Integer], before: &[Self]) -> Self {
        let shift = Integer::max_bits(row).saturating_sub(MANTISSA_BITS as usize);
        let scale = 2f64.powi(-MANTISSA_BITS);
        let mut rest: Vec<f64> = row.iter().map(|entry| (entry >> shift).wrapped() as f64 * scale).collect();
        let project = |other: &Self| {
            let along: f64 = rest.iter().zip(&other.unit).map(|(a, b)| a * b).sum();
            rest.iter_mut().zip(&other.unit).for_each(|(a, b)| *a -= along * b);
            along
        };
        let along = before.iter().map(project).collect();
        let height = rest.iter().map(|a| a * a).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        Self { exponent: shift as i32, along, unit: rest.iter().map(|a| a / height).collect(), height }
    }
}

/// Brings independent rows close to a reduced basis, so that exact arithmetic has little left to do.
pub(super) fn reduce_scaled(rows: &mut [Vec<Integer>], control: &Control) -> Result<()> {
    let bits = rows.iter().map(|row| Integer::max_bits(row)).max().unwrap_or(0);
    let mut done: Vec<Scaled> = Vec::new();
    // Rounding could lead in a circle; exact work needs fewer passes than this.
    for _ in 0..8 * rows.len().pow(2) * (bits + 1) {
        control.check()?;
        let (before, [row, ..]) = rows.split_at_mut(done.len()) else { break };
        let mut scaled = Scaled::new(row, &done);
        if shorten(row, &mut scaled, before, &done) {
            continue;
        }
        let is_shorter = done.last().zip(scaled.along.last()).is_some_and(|(last, along)| {
            (along.hypot(scaled.height) / last.height).log2() + f64::from(scaled.exponent - last.exponent)
                < LOVASZ.log2() / 2.0
        });
        if is_shorter {
            done.pop();
            rows.swap(done.len(), done.len() + 1);
        } else {
            done.push(scaled);
        }
    }
    Ok(())
}

/// Subtracts the multiples of earlier rows that the doubles show, and says whether there were any.
fn shorten(row: &mut [Integer], scaled: &mut Scaled, rows: &[Vec<Integer>], done: &[Scaled]) -> bool {
    let (mut has_changed, noise) =
        (false, NOISE * scaled.along.iter().fold(scaled.height, |length, along| length.hypot(*along)));
    for (j, other) in done.iter().enumerate().rev() {
        let (ratio, gap) = (scaled.along[j] / other.height, scaled.exponent - other.exponent);
        let size = ratio.abs().log2() + f64::from(gap);
        if scaled.along[j].abs() <= noise || size < 0.52f64.log2() || !size.is_finite() {
            continue;
        }
        let shift = (size as i32 - MANTISSA_BITS).max(0);
        let digits = libm::scalbn(ratio, gap - shift).round();
        let (multiple, taken) = (Integer::from(digits as i64) << shift as usize, libm::scalbn(digits, shift - gap));
        row.iter_mut().zip(&rows[j]).for_each(|(entry, earlier)| *entry -= earlier * &multiple);
        scaled.along.iter_mut().zip(&other.along).for_each(|(along, earlier)| *along -= taken * earlier);
        has_changed = true;
    }
    has_changed
}
