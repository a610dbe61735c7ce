//! The classical sequences of numbers.

use crate::control::{Control, Result, limits};
use crate::{Integer, Rational};

/// Fibonacci's numbers `n` and `n + 1`, by doubling.
pub fn fibonacci(n: usize) -> Result<[Integer; 2]> {
    limits::INTEGER_BITS.check(n / 10 * 7)?;
    Ok((0..usize::BITS - n.leading_zeros()).rev().fold([Integer::ZERO, Integer::ONE], |[a, b], bit| {
        let (even, odd) = (&a * (&b + &b - &a), &a * &a + &b * &b);
        if (n >> bit) & 1 == 1 { [odd.clone(), even + odd] } else { [even, odd] }
    }))
}

/// The last entry of each row up to `n`, in a triangle whose rows are the running totals of the row before.
fn triangle(n: usize, start: fn(&[Integer]) -> Integer, turns: bool, control: &Control) -> Result<Vec<Integer>> {
    control.reserve::<u8>(n.saturating_mul(n))?;
    let (mut row, mut ends) = (vec![Integer::ONE], vec![Integer::ONE]);
    for _ in 0..n {
        control.check()?;
        let mut total = start(&row);
        if turns {
            row.reverse();
        }
        row.iter_mut().for_each(|entry| {
            let next = &total + &*entry;
            *entry = std::mem::replace(&mut total, next);
        });
        row.push(total.clone());
        ends.push(total);
    }
    Ok(ends)
}

/// The derivatives of `sec + tan` at 0, up to order `n`.
fn zigzags(n: usize, control: &Control) -> Result<Vec<Integer>> {
    triangle(n, |_| Integer::ZERO, true, control)
}

pub fn bell(n: usize, control: &Control) -> Result<Integer> {
    let ends = triangle(n.saturating_sub(1), |row| row[row.len() - 1].clone(), false, control)?;
    Ok(ends[ends.len() - 1].clone())
}

pub fn euler(n: usize, control: &Control) -> Result<Integer> {
    Ok(if n % 2 == 1 { Integer::ZERO } else { zigzags(n, control)?.swap_remove(n) * Integer::from(1 - n as i64 % 4) })
}

/// Bernoulli's numbers up to `n`. The second is -1/2.
pub fn bernoulli(n: usize, control: &Control) -> Result<Vec<Rational>> {
    let tangents = zigzags(n.saturating_sub(1), control)?;
    let number = |k: usize| match k {
        0 => Rational::ONE,
        1 => Rational::new((-1).into(), 2.into()),
        _ if k % 2 == 1 => Rational::ZERO,
        _ => {
            let weight = Integer::from(k as i64 * (k as i64 % 4 - 1));
            Rational::new(&tangents[k - 1] * weight, (Integer::ONE << (2 * k)) - (Integer::ONE << k))
        }
    };
    (0..=n).map(|k| control.check().map(|()| number(k))).collect()
}

/// Stirling's number, where `weight(n, k)` is that of the entry `(n, k)` in the one below it.
pub fn stirling(n: usize, k: usize, weight: fn(i64, i64) -> i64, control: &Control) -> Result<Integer> {
    if k >= n {
        return Ok(u32::from(k == n).into());
    }
    control.reserve::<Integer>(k + 1)?;
    let mut row = vec![Integer::ZERO; k + 1];
    row[0] = Integer::ONE;
    for above in 0..n {
        control.check()?;
        for j in (1..=k.min(above + 1)).rev() {
            row[j] = &row[j] * Integer::from(weight(above as i64, j as i64)) + &row[j - 1];
        }
        row[0] = Integer::ZERO;
    }
    Ok(row.swap_remove(k))
}

/// The sum of `values[n - stride * p]` over the pentagonal numbers `p` above 0, with Euler's signs.
fn pentagonal_sum(values: &[Integer], n: usize, stride: usize) -> Integer {
    let offsets = (1..).flat_map(|k: usize| [(k, k * (3 * k - 1) / 2), (k, k * (3 * k + 1) / 2)]);
    let terms = offsets.map_while(|(k, offset)| Some((k, &values[n.checked_sub(stride * offset)?])));
    terms.fold(Integer::ZERO, |sum, (k, value)| if k % 2 == 1 { sum + value } else { sum - value })
}

/// How many partitions each number up to `n` has, into any parts or into distinct ones.
pub fn partition_counts(n: usize, are_distinct: bool, control: &Control) -> Result<Vec<Integer>> {
    control.reserve::<Integer>(n)?;
    let mut counts = vec![Integer::ONE];
    for m in 1..=n {
        control.check()?;
        counts.push(pentagonal_sum(&counts, m, 1));
    }
    let distinct = |m: usize| control.check().map(|()| &counts[m] - pentagonal_sum(&counts, m, 2));
    if are_distinct { (0..=n).map(distinct).collect() } else { Ok(counts) }
}
