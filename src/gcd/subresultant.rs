//! The subresultant remainder sequence (Collins, Brown). Slow, but it makes no random choice.

use super::{GcdMethod, content};
use crate::control::{Control, Math, Result, explain};
use crate::poly::Flat;

/// The gcd of two primitive polynomials that share a variable.
pub(super) fn gcd(a: &Flat, b: &Flat, method: GcdMethod, control: &Control) -> Result<Flat> {
    let degrees = a.degrees().into_iter().zip(b.degrees()).enumerate();
    let shared = degrees.filter(|(_, (a, b))| *a > 0 && *b > 0).min_by_key(|(_, (a, b))| *a.max(b));
    let main = shared.map_or(0, |(variable, _)| variable);
    let quiet = control.quiet();
    let contents = [content(a, main, method, &quiet)?, content(b, main, method, &quiet)?];
    let common = super::gcd(&contents[0], &contents[1], method, &quiet)?;
    explain!(
        control,
        Reduce,
        "In the main variable {}, the contents are {}, with gcd {}.",
        Math::Variable(main),
        contents,
        common
    );

    let mut pair = [a.div(&contents[0], control)?, b.div(&contents[1], control)?];
    pair.sort_by_key(|poly| std::cmp::Reverse(poly.degree(main)));
    let [mut upper, mut lower] = pair;
    // Each pseudo-remainder is divisible by `lead * scale^gap`, where `scale` is the last subresultant's lead.
    let (mut lead, mut scale) = (a.one(), a.one());
    while !lower.is_zero() {
        let gap = (upper.degree(main) - lower.degree(main)) as usize;
        let divisor = lead.mul(&scale.pow(gap, control)?, control)?;
        let remainder = pseudo_remainder(upper, &lower, main, control)?.div(&divisor, control)?;
        explain!(control, Image, "The next subresultant is {}.", remainder);
        (upper, lower) = (lower, remainder);
        lead = upper.leading_in(main);
        if gap > 0 {
            scale = lead.pow(gap, control)?.div(&scale.pow(gap - 1, control)?, control)?;
        }
    }
    let primitive = upper.div(&content(&upper, main, method, &quiet)?, control)?.primitive();
    explain!(control, Proof, "The last one that is not zero has the primitive part {}.", primitive);
    primitive.mul(&common, control)
}

/// The remainder of `a`, times the leading coefficient of `b` once for each step of a full division.
fn pseudo_remainder(mut a: Flat, b: &Flat, main: usize, control: &Control) -> Result<Flat> {
    let (lead, degree) = (b.leading_in(main), b.degree(main));
    for power in (degree..=a.degree(main)).rev() {
        control.check()?;
        let top = a.coefficient_in(main, power).shifted(main, power - degree);
        a = a.mul(&lead, control)?.sub(&top.mul(b, control)?);
    }
    Ok(a)
}
