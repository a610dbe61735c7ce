//! Recombination by trying subsets of the lifted factors.

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain};

use crate::factor::subsets;
use crate::lift::FactorTree;
use crate::poly::Dense;

/// Bits enough for a factor of the given degree that carries the whole leading coefficient (Mignotte), and its sign.
pub(super) fn factor_bits(poly: &Dense, degree: usize) -> usize {
    poly.bits() + poly.degree().ilog2() as usize / 2 + degree + 2
}

/// The factor of `poly` that `lifted` make up, and its cofactor, if they make up one at this precision.
pub(super) fn try_factor<'a>(
    poly: &Dense,
    lifted: impl Iterator<Item = &'a Dense> + Clone,
    modulus: &Integer,
    control: &Control,
) -> Result<Option<(Dense, Dense)>> {
    let leading = poly.leading();
    let constant =
        lifted.clone().fold(leading.clone(), |product, f| (product * &f.coefficients()[0]).symmetric(modulus));
    if !constant.divides(&(leading * &poly.coefficients()[0])) {
        return Ok(None);
    }
    let candidate =
        product(&lifted.collect::<Vec<_>>(), modulus, control)?.scale(leading).symmetric(modulus).primitive();
    Ok(poly.div_exact(&candidate, control)?.map(|cofactor| (candidate, cofactor)))
}

fn product(factors: &[&Dense], modulus: &Integer, control: &Control) -> Result<Dense> {
    if let [only] = factors {
        return Ok((*only).clone());
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    Ok(product(left, modulus, control)?.mul(&product(right, modulus, control)?, control)?.symmetric(modulus))
}

/// `degrees` says which degrees a factor can have.
pub(super) fn recombine(
    poly: &Dense,
    tree: &mut FactorTree,
    degrees: &[bool],
    control: &Control,
) -> Result<Vec<Dense>> {
    let lifted = tree.lift(factor_bits(poly, poly.degree() / 2))?;
    explain!(
        control,
        Lift,
        "Modulo {}, beyond Mignotte's bound, it is {}.",
        tree.modulus, Math::scaled_product(poly.leading(), &lifted)
        => [Claim::equal(poly, &Math::scaled_product(poly.leading(), &lifted)).modulo(&tree.modulus)]
    );
    combine_subsets(poly, &lifted, &tree.modulus, |degree| degrees[degree], control)
}

/// The true factors that the monic `lifted` ones make up.
pub(in crate::factor) fn combine_subsets(
    poly: &Dense,
    lifted: &[Dense],
    modulus: &Integer,
    is_possible_degree: impl Fn(usize) -> bool,
    control: &Control,
) -> Result<Vec<Dense>> {
    let degree = |subset: &[usize]| subset.iter().map(|&i| lifted[i].degree()).sum::<usize>();
    let (mut rest, mut factors) = (poly.clone(), Vec::new());
    let accept = |subset: &[usize], others: &[usize]| {
        // The precision suffices only for the side of lower degree.
        let flipped = degree(subset) > degree(others);
        let lower = if flipped { others } else { subset };
        if !is_possible_degree(degree(subset)) {
            return Ok(false);
        }
        let found = try_factor(&rest, lower.iter().map(|&i| &lifted[i]), modulus, control)?;
        let Some((factor, cofactor)) = found.map(|(a, b)| if flipped { (b, a) } else { (a, b) }) else {
            return Ok(false);
        };
        explain!(
            control,
            Recombine,
            "A subset of size {} gives {}, which divides; no smaller one does.",
            subset.len(), factor
            => [Claim::divides(&factor, poly), Claim::irreducible(&factor)]
        );
        factors.push(factor);
        rest = cofactor;
        Ok(true)
    };
    subsets::search(lifted.len(), accept, control)?;
    explain!(
        control, Proof, "{} is irreducible: no subset of the remaining factors divides it.", rest
        => [Claim::irreducible(&rest)]
    );
    factors.push(rest);
    Ok(factors)
}
