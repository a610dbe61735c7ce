//! Factoring the univariate image as Section 5 does, with Zassenhaus's quadratic lifting.

use crate::arith::{Integer, Modulus};
use crate::control::{Control, Math, Result, explain};
use crate::factor::true_factors::height;
use crate::factor::{Bound, local_factors, univariate};
use crate::lift::Pair;
use crate::poly::Dense;

/// With more factors than this modulo the prime, the search over subsets would never end.
const MOST_LOCAL_FACTORS: usize = 16;

/// The irreducible factors of a primitive polynomial that is square-free modulo `prime`.
pub(super) fn factor(poly: &Dense, prime: &Modulus, bound: &Bound, control: &Control) -> Result<Vec<Dense>> {
    let local = local_factors(poly, prime, control)?;
    explain!(control, Image, "Modulo {} it is {}.", prime.value(), Math::product(&local));
    if local.len() == 1 || local.len() > MOST_LOCAL_FACTORS {
        return if local.len() == 1 { Ok(vec![poly.clone()]) } else { univariate::irreducibles(poly, None, control) };
    }
    let bound_value = bound.value(height(poly.coefficients()), poly.degree());
    explain!(control, Lift, "The bound on the coefficients of its factors is {}.", bound_value);
    let (least, base) = (bound_value * poly.leading() * Integer::from(2) + Integer::ONE, Integer::from(prime.value()));
    let (mut rest, mut lifted, mut modulus) = (poly.clone(), Vec::new(), base.clone());
    for count in (1..local.len()).rev() {
        let others = Dense::product(local[..count].iter(), control)?.scale(rest.leading()).symmetric(&base);
        explain!(control, Lift, "Modulo {}: F = {}, G = {}.", base, others, local[count]);
        let pair = Pair::new(&others, &local[count], &base, control)?.lift(&rest, &least, control)?;
        lifted.push(pair.g);
        (rest, modulus) = (pair.f, pair.modulus);
    }
    lifted.push(rest.scale(&rest.leading().inverse_modulo_power(prime, &modulus)).symmetric(&modulus));
    explain!(control, Lift, "Modulo {} it is {}.", modulus, Math::product(&lifted));
    let factors = univariate::combine_subsets(poly, &lifted, &modulus, |_| true, control)?;
    if *bound == Bound::Gelfond {
        return Ok(factors);
    }
    // Any other bound may have hidden a factor.
    Ok(factors
        .iter()
        .map(|factor| univariate::irreducibles(factor, None, &control.quiet()))
        .collect::<Result<Vec<_>>>()?
        .concat())
}
