//! Factoring the univariate image as Section 5 does, with Zassenhaus's quadratic lifting.

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::{Integer, Modulus};

use crate::factor::true_factors::height;
use crate::factor::{Bound, local_factors, univariate};
use crate::lift::Pair;
use crate::poly::Dense;

/// With more factors than this modulo the prime, the search over subsets would never end.
const MOST_LOCAL_FACTORS: usize = 16;

/// The irreducible factors of a primitive polynomial that is square-free modulo `prime`.
pub(super) fn factor(poly: &Dense, prime: &Modulus, bound: &Bound, control: &Control) -> Result<Vec<Dense>> {
    let local = local_factors(poly, prime, control)?;
    let product = || Math::scaled_product(poly.leading(), &local);
    explain!(
        control,
        Idea,
        "A polynomial in one variable is first factored modulo a small prime, where that is quick. It may split further there than over the integers."
    );
    explain!(
        control, Image, "Modulo {} it is {}.", prime.value(), product()
        => [Claim::equal(poly, &product()).modulo(&prime.value())]
    );
    if local.len() == 1 || local.len() > MOST_LOCAL_FACTORS {
        return if local.len() == 1 { Ok(vec![poly.clone()]) } else { univariate::irreducibles(poly, None, control) };
    }
    let bound_value = bound.value(height(poly.coefficients()), poly.degree());
    explain!(
        control,
        Lift,
        "The coefficients of its factors are taken to be at most {}. A modulus past twice that, times the leading coefficient, leaves each only one value.",
        bound_value
    );
    explain!(
        control,
        Idea,
        "The modular factors are lifted one at a time. $G$ is one of them, and $F$ the product of the rest. Each step corrects both so that $F*G$ is right modulo the square of the modulus."
    );
    let (least, base) = (bound_value * poly.leading() * Integer::from(2) + Integer::ONE, Integer::from(prime.value()));
    let (mut rest, mut lifted, mut modulus) = (poly.clone(), Vec::new(), base.clone());
    for count in (1..local.len()).rev() {
        let others = Dense::product(local[..count].iter(), control)?.scale(rest.leading()).symmetric(&base);
        explain!(
            control, Lift, "Modulo {}: $F = {}$, $G = {}$.", base, others, local[count]
            => [Claim::equal(&rest, &Math::product(&[others.clone(), local[count].clone()])).modulo(&base)]
        );
        let pair = Pair::new(&others, &local[count], &base, control)?.lift(&rest, &least, control)?;
        lifted.push(pair.g);
        (rest, modulus) = (pair.f, pair.modulus);
    }
    lifted.push(rest.scale(&rest.leading().inverse_modulo_power(prime, &modulus)).symmetric(&modulus));
    let product = || Math::scaled_product(poly.leading(), &lifted);
    explain!(
        control, Lift, "Modulo {} it is {}.", modulus, product()
        => [Claim::equal(poly, &product()).modulo(&modulus)]
    );
    explain!(
        control,
        Idea,
        "A factor over the integers is a product of some of these. So subsets are multiplied out and tried by division, the smallest first."
    );
    if *bound == Bound::Gelfond {
        return univariate::combine_subsets(poly, &lifted, &modulus, |_| true, control);
    }
    let factors = univariate::combine_subsets(poly, &lifted, &modulus, |_| true, &control.quiet())?;
    explain!(
        control, Recombine, "Subsets give {}. That bound is a guess, and may have hidden a factor.", Math::product(&factors)
        => [Claim::equal(poly, &Math::product(&factors))]
    );
    let checked = factors.iter().map(|factor| univariate::irreducibles(factor, None, &control.quiet()));
    let factors = checked.collect::<Result<Vec<_>>>()?.concat();
    explain!(
        control, Proof, "A safe bound leaves the irreducible factors {}.", Math::product(&factors)
        => [Claim::equal(poly, &Math::product(&factors)), Claim::irreducible(&Math::product(&factors))]
    );
    Ok(factors)
}
