//! The logarithms in the integral of a quotient, over the least field (Lazard and Rioboo 1990; Trager).

use hensel_arith::control::Result;

use super::resultant;
use crate::poly::Flat;
use crate::rational::{Fraction, Fractions, MAIN};

/// The integral is the sum of `z*log(argument)` over the roots `z` of a polynomial.
pub struct Logarithms {
    /// In the main variable.
    pub residues: Flat,
    /// With a spare variable for `z`.
    pub argument: Flat,
}

/// For a proper quotient with an irreducible denominator. Nothing unless some of its poles have the same residue.
pub fn shared_logarithms(
    above: &Flat,
    below: &Flat,
    spare: usize,
    fractions: &Fractions,
) -> Result<Option<Logarithms>> {
    let primitive = |poly: Fraction| fractions.content(poly, Some(MAIN)).map(|[_, primitive]| primitive);
    let mut pair = [below.clone(), above.sub(&below.derivative(MAIN).shifted(spare, 1))].map(Fraction::from);
    let residues = resultant(&pair[0], &pair[1], fractions)?.numerator.map_exponents(below.variables(), |old, new| {
        new.copy_from_slice(old);
        new.swap(MAIN, spare);
    });
    let Ok([(residues, count @ 2..)]) = <[_; 1]>::try_from(fractions.factors_in_main(&residues)?) else {
        return Ok(None);
    };
    while pair[0].degree() as usize > count && !pair[1].is_zero() {
        let (_, remainder) = fractions.div_rem(&pair[0], &pair[1])?;
        pair = [pair[1].clone(), if remainder.is_zero() { remainder } else { primitive(remainder)? }];
    }
    let argument = primitive(pair[0].clone())?.numerator;
    Ok((argument.degree(MAIN) as usize == count).then_some(Logarithms { residues, argument }))
}

/// Polynomials whose arctangents add up to that of `a/b`, but for its jumps (Rioboo).
pub fn arctangents(mut a: Fraction, mut b: Fraction, fractions: &Fractions) -> Result<Vec<Fraction>> {
    let mut found = Vec::new();
    while !b.is_zero() {
        let (quotient, remainder) = fractions.div_rem(&a, &b)?;
        if remainder.is_zero() {
            found.push(quotient);
            break;
        }
        if a.degree() < b.degree() {
            (a, b) = (fractions.neg(&b)?, a);
            continue;
        }
        let [d, c, common] = fractions.extended_gcd(&b, &fractions.neg(&a)?)?;
        found.push(fractions.div(fractions.add(fractions.mul(a, d.clone())?, fractions.mul(b, c.clone())?)?, common)?);
        (a, b) = (d, c);
    }
    found.retain(|poly| poly.degree() > 0);
    Ok(found)
}
