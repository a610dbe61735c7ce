//! Counting: factorials, binomial coefficients and running totals.

use crate::Integer;
use crate::control::{Control, Result, limits};

/// `top * (top - step) * ...`, with `count` factors, multiplied by halves.
fn falling(top: &Integer, count: usize, step: usize, control: &Control) -> Result<Integer> {
    if count <= 16 {
        return Ok((0..count).map(|i| top - Integer::from(i * step)).product());
    }
    control.check()?;
    let middle = top - Integer::from(count / 2 * step);
    Ok(falling(top, count / 2, step, control)? * falling(&middle, count - count / 2, step, control)?)
}

/// For `n` that is not negative.
pub fn factorial(n: &Integer, control: &Control) -> Result<Integer> {
    let count = n.to_usize().unwrap_or(usize::MAX);
    limits::INTEGER_BITS.check((count as f64 * (count as f64 / std::f64::consts::E).log2()) as usize)?;
    falling(n, count, 1, control)
}

/// `n * (n - 2) * ...`, for `n` from -1 up.
pub fn double_factorial(n: &Integer, control: &Control) -> Result<Integer> {
    let count = (n + Integer::ONE).to_usize().map_or(usize::MAX, |next| next / 2);
    limits::INTEGER_BITS.check((count as f64 * (2.0 * count as f64 / std::f64::consts::E).log2()) as usize)?;
    falling(n, count, 2, control)
}

pub fn binomial(n: &Integer, k: &Integer, control: &Control) -> Result<Integer> {
    let k = if n.is_negative() { k.clone() } else { k.clone().min(n - k) };
    if k.is_negative() {
        return Ok(Integer::ZERO);
    }
    let count = k.to_usize().unwrap_or(usize::MAX);
    limits::INTEGER_BITS.check(count.saturating_mul(n.bits().max(k.bits())))?;
    Ok(falling(n, count, 1, control)? / factorial(&k, control)?)
}

/// The sums of the first 1, 2, 3, ... counts.
pub fn running_totals(counts: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
    counts.scan(0, |total, count| {
        *total += count;
        Some(*total)
    })
}
