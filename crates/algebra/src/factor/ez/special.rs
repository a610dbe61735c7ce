//! The special cases of Section 10: a polynomial that is linear or quadratic in some variable.

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain};

use crate::factor::{Options, polynomial_root};
use crate::gcd::content;
use crate::poly::Flat;

/// The factors of a square-free polynomial that is primitive in each variable, if it has such a form.
pub(super) fn split(poly: &Flat, options: &Options, control: &Control) -> Result<Option<Vec<Flat>>> {
    let (degrees, quiet) = (poly.degrees(), control.quiet());
    if let Some(variable) = degrees.iter().position(|&degree| degree == 1) {
        explain!(
            control, Proof, "{} is irreducible: it is primitive and linear in {}.", poly, Math::Variable(variable)
            => [Claim::irreducible(poly)]
        );
        return Ok(Some(vec![poly.clone()]));
    }
    let Some(variable) = degrees.iter().position(|&degree| degree == 2) else { return Ok(None) };
    let [c, b, a] = [0, 1, 2].map(|power| poly.coefficient_in(variable, power));
    let discriminant = b.mul(&b, control)?.sub(&a.mul(&c, control)?.scale(&Integer::from(4)));
    explain!(
        control,
        Reduce,
        "It is quadratic in {}, so it splits exactly if its discriminant {} is a square.",
        Math::Variable(variable),
        discriminant
    );
    let Some(root) = polynomial_root(discriminant, 2, options, &quiet)? else {
        explain!(control, Proof, "That is no square, so {} is irreducible.", poly => [Claim::irreducible(poly)]);
        return Ok(Some(vec![poly.clone()]));
    };
    let linear = a.scale(&Integer::from(2)).shifted(variable, 1).add(&b).sub(&root);
    let first = linear.div(&content(&linear, variable, options.over(), &quiet)?, control)?;
    let factors = vec![poly.div(&first, control)?, first];
    explain!(
        control, Proof, "That is the square of {}, which gives the linear factors {}.", root, factors
        => [Claim::equal(&Math::product(&factors), poly), Claim::irreducible(&Math::product(&factors))]
    );
    Ok(Some(factors))
}
