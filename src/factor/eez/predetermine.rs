//! Predetermining other coefficients (Section 4).
//!
//! Assume that each factor has just the powers of the main variable that its image has. Where only one unknown
//! coefficient then contributes to a coefficient of the product, a division yields it.

use std::collections::BTreeMap;

use super::leading::Start;
use crate::arith::Integer;
use crate::control::{Claim, Control, Math, Result, explain};
use crate::factor::Point;
use crate::poly::{Dense, Flat};

/// Coefficients of a factor, by power of the main variable.
pub(super) type Known = BTreeMap<u32, Flat>;

/// What can be found of each factor, by setting it against the product of the others.
pub(super) fn predetermine(start: &Start, (main, values): &Point, control: &Control) -> Result<Vec<Known>> {
    let (product, count) = (start.target.coefficients_in(*main), start.images.len());
    let mut all = Vec::new();
    while all.len() < count {
        let own = all.len();
        let others = || (0..count).filter(|&i| i != own);
        let images = [start.images[own].clone(), Dense::product(others().map(|i| &start.images[i]), control)?];
        let rest = Flat::product(start.target.variables(), others().map(|i| start.leading[i].clone()), control)?;
        let mut known = [(0, start.leading[own].clone()), (1, rest)]
            .map(|(side, leading)| Known::from([(images[side].degree() as u32, leading)]));
        while let Some((side, power, coefficient)) = deduce(&product, &images, &known, values, control)? {
            if side == 0 || count == 2 {
                let term = Flat::power_of(coefficient.variables(), *main, power);
                explain!(
                    control,
                    Leading,
                    "In factor {}, the coefficient of {} is predicted to be {}.",
                    own + side + 1,
                    term,
                    coefficient
                );
            }
            known[side].insert(power, coefficient);
        }
        all.extend(known.into_iter().take(if count == 2 { 2 } else { 1 }));
    }
    Ok(all)
}

/// One more coefficient of either side: which side, its power and its value.
fn deduce(
    product: &Known,
    images: &[Dense; 2],
    known: &[Known; 2],
    point: &[(usize, Integer)],
    control: &Control,
) -> Result<Option<(usize, u32, Flat)>> {
    let value = |side: usize, power: u32| images[side].coefficients().get(power as usize).filter(|c| !c.is_zero());
    for (&total, coefficient) in product.iter().rev() {
        control.check()?;
        let pairs =
            (0..=total).map(|power| [power, total - power]).filter(|&[a, b]| value(0, a).and(value(1, b)).is_some());
        let is_known = |[a, b]: &[u32; 2]| known[0].contains_key(a) && known[1].contains_key(b);
        let mut open = pairs.clone().filter(|pair| !is_known(pair));
        let (Some(pair), None) = (open.next(), open.next()) else { continue };
        let Some(side) = (0..2).find(|&side| known[1 - side].contains_key(&pair[1 - side])) else { continue };
        let subtract = |rest: Flat, [a, b]: [u32; 2]| Ok(rest.sub(&known[0][&a].mul(&known[1][&b], control)?));
        let rest = pairs.filter(is_known).try_fold(coefficient.clone(), subtract)?;
        let Some(found) = rest.div_exact(&known[1 - side][&pair[1 - side]], control)? else { continue };
        if Some(found.evaluate(point, control)?.leading()) == value(side, pair[side]) {
            return Ok(Some((side, pair[side], found)));
        }
    }
    Ok(None)
}

/// All factors without any lifting, if all but one are known whole and divide.
pub(super) fn complete(start: &Start, known: &[Known], main: usize, control: &Control) -> Result<Option<Vec<Flat>>> {
    let is_whole = |&i: &usize| known[i].len() == Integer::entries(start.images[i].coefficients()).len();
    let whole: Vec<usize> = (0..known.len()).filter(is_whole).take(known.len() - 1).collect();
    if whole.len() + 1 < known.len() {
        return Ok(None);
    }
    let (mut rest, mut factors) = (start.target.clone(), Vec::new());
    for i in whole {
        let terms = known[i].iter().map(|(&power, coefficient)| coefficient.clone().shifted(main, power));
        let factor = terms.fold(Flat::zero(rest.variables()), |sum, term| sum.add(&term));
        let Some(quotient) = rest.div_exact(&factor, control)? else { return Ok(None) };
        factors.push(factor);
        rest = quotient;
    }
    factors.push(rest);
    explain!(
        control, Lift, "Nothing is left to lift: division gives {}.", Math::product(&factors)
        => [Claim::equal(&Math::product(&factors), &start.target)]
    );
    Ok(Some(factors))
}
