//! Products of cyclotomic polynomials, such as `x^n - 1` and `x^n + 1`.
//!
//! Such a product is also a product of powers, positive and negative, of the `1 - x^d`. As a power series it gives
//! away those exponents one after another, and any other polynomial soon asks for an impossible one.

use std::collections::BTreeMap;

use hensel_arith::control::{Control, Result, explain, pad, polled};
use hensel_arith::{Integer, factor_word};

use crate::poly::Dense;

/// No `d` with `phi(d)` within the limit on degrees has `d / phi(d)` above this.
const INDEX_PER_DEGREE: usize = 7;

/// The factors with their multiplicities, if all are cyclotomic.
pub(super) fn factor(poly: &Dense, control: &Control) -> Result<Option<Vec<(Dense, usize)>>> {
    let coefficients = poly.coefficients();
    let mirrored = |(a, b): (&Integer, &Integer)| *a == b * &coefficients[0];
    if !poly.leading().is_one() || !coefficients.iter().zip(coefficients.iter().rev()).all(mirrored) {
        return Ok(None);
    }
    for len in [poly.degree() + 1, INDEX_PER_DEGREE * poly.degree()] {
        control.reserve::<i64>(len)?;
        let Some(exponents) = binomial_exponents(coefficients, len, control)? else { return Ok(None) };
        let mut multiplicities: BTreeMap<usize, i64> = BTreeMap::new();
        for (index, exponent) in exponents {
            divisors(index).into_iter().for_each(|divisor| *multiplicities.entry(divisor).or_default() += exponent);
        }
        multiplicities.retain(|_, multiplicity| *multiplicity != 0);
        // A polynomial of the same degree that agrees beyond that degree is the same polynomial.
        let degree: i64 =
            multiplicities.iter().map(|(&index, multiplicity)| totient(index) as i64 * multiplicity).sum();
        if degree == poly.degree() as i64 && multiplicities.values().all(|&multiplicity| multiplicity > 0) {
            let indices: Vec<usize> = multiplicities.keys().copied().collect();
            explain!(
                control,
                Proof,
                "{} is made of the cyclotomic polynomials of orders {}, all irreducible.",
                poly,
                indices
            );
            let factor =
                |(index, power): (usize, i64)| Ok(cyclotomic(index, control)?.map(|poly| (poly, power as usize)));
            return multiplicities.into_iter().map(factor).collect();
        }
    }
    Ok(None)
}

/// The exponent of each `1 - x^d` with `d` below `len`, unless one is too large to be true.
fn binomial_exponents(coefficients: &[Integer], len: usize, control: &Control) -> Result<Option<Vec<(usize, i64)>>> {
    let series: Option<Vec<i64>> = polled(coefficients).map(|(_, c)| (c * &coefficients[0]).to_i64()).collect();
    let Some(mut series) = series else { return Ok(None) };
    pad(&mut series, len);
    let mut exponents = Vec::new();
    for index in 1..len {
        let found = series[index];
        if found.unsigned_abs() >= coefficients.len() as u64 {
            return Ok(None);
        }
        for _ in 0..found.abs() {
            control.check()?;
            if apply_binomial(&mut series, index, found > 0).is_none() {
                return Ok(None);
            }
        }
        exponents.extend((found != 0).then_some((index, -found)));
    }
    Ok(Some(exponents))
}

/// Multiplies or divides a series by `1 - x^index`; fails on overflow.
fn apply_binomial(series: &mut [i64], index: usize, multiply: bool) -> Option<()> {
    if multiply {
        (index..series.len()).rev().try_for_each(|i| series[i].checked_sub(series[i - index]).map(|c| series[i] = c))
    } else {
        (index..series.len()).try_for_each(|i| series[i].checked_add(series[i - index]).map(|c| series[i] = c))
    }
}

/// The cyclotomic polynomial of an order, by Möbius inversion; nothing if words cannot hold the work.
pub(crate) fn cyclotomic(order: usize, control: &Control) -> Result<Option<Dense>> {
    let primes: Vec<usize> = factor_word(order).into_iter().map(|(prime, _)| prime).collect();
    let radical: usize = primes.iter().product();
    let mut series = vec![0; totient(radical) + 1];
    series[0] = if order == 1 { -1 } else { 1 };
    for subset in 0..1usize << primes.len() {
        control.check()?;
        let removed: usize =
            primes.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1).map(|(_, prime)| prime).product();
        if apply_binomial(&mut series, radical / removed, subset.count_ones().is_multiple_of(2)).is_none() {
            return Ok(None);
        }
    }
    Ok(Some(Dense::new(series.into_iter().map(Integer::from).collect()).inflate(order / radical)))
}

fn totient(n: usize) -> usize {
    factor_word(n).into_iter().fold(n, |count, (prime, _)| count / prime * (prime - 1))
}

fn divisors(n: usize) -> Vec<usize> {
    factor_word(n).into_iter().fold(vec![1], |known, (prime, exponent)| {
        (0..=exponent).flat_map(|power| known.iter().map(move |divisor| divisor * prime.pow(power))).collect()
    })
}
