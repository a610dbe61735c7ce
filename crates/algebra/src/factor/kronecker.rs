//! Kronecker's method: the last resort modulo a prime. It needs no lucky point, so it always finishes.
//!
//! With powers of one variable for all of them, a factor becomes a product of some factors of the image.

use hensel_arith::control::{Control, Result, explain, limits};
use itertools::Itertools;

use super::{Factors, Options, dense_factors, subsets};
use crate::poly::Flat;

/// The monic irreducible factors of a stripped polynomial.
pub fn factor(poly: &Flat, options: &Options, control: &Control) -> Result<Factors> {
    explain!(control, Reduce, "No point served, so powers of one variable stand for all the variables of {}.", poly);
    let (domain, count, degrees) = (&options.domain, poly.variables(), poly.degrees());
    limits::DEGREE
        .check(degrees.iter().fold(1, |size: usize, &degree| size.saturating_mul(degree as usize + 1)) - 1)?;
    let pack =
        |exponents: &[u32]| exponents.iter().zip(&degrees).fold(0, |power, (e, degree)| power * (degree + 1) + e);
    let unpack = |packed: &[u32], row: &mut [u32]| {
        let mut power = packed[0];
        for (exponent, degree) in row.iter_mut().zip(&degrees).rev() {
            (*exponent, power) = (power % (degree + 1), power / (degree + 1));
        }
    };
    let image = poly.map_exponents(1, |exponents, row| row[0] = pack(exponents));
    // The power of the variable is shared out by trying each part of it, which is far less than its subsets.
    let lowest = image.lowest_degrees();
    let pieces = dense_factors(&image.div_monomial(&lowest).to_dense(0), options, &control.quiet())?;
    let pieces = Vec::from_iter(pieces.iter().flat_map(|(piece, power)| vec![Flat::from_dense(1, 0, piece); *power]));
    let (mut rest, mut factors) = (poly.clone(), Vec::new());
    let accept = |subset: &[usize], _: &[usize]| {
        let product = domain.product(1, subset.iter().map(|&piece| pieces[piece].clone()).collect(), control)?;
        for shift in 0..=lowest[0] {
            let candidate = product.clone().shifted(0, shift).map_exponents(count, unpack);
            let may_divide = candidate.lowest_degrees().iter().all(|&degree| degree == 0)
                && product.degree(0) + shift <= pack(rest.exponents(0));
            if may_divide && let Some(quotient) = domain.div_exact(&rest, &candidate, control)? {
                factors.push(candidate);
                rest = quotient;
                return Ok(true);
            }
        }
        Ok(false)
    };
    // A proper factor of any of them would have been accepted with a smaller subset.
    subsets::search(pieces.len(), accept, control)?;
    factors.push(domain.primitive(rest, control)?);
    Ok(factors.into_iter().sorted().dedup_with_count().map(|(power, factor)| (factor, power)).collect())
}
