//! The subresultant remainder sequence (Collins, Brown). Slow, but it makes no random choice.

use super::{GcdMethod, content, without_contents};
use crate::control::{Control, Result, explain};
use crate::poly::Flat;

/// The gcd of two primitive polynomials that share a variable.
pub(super) fn gcd(a: &Flat, b: &Flat, method: GcdMethod, control: &Control) -> Result<Flat> {
    without_contents([a, b], method, control, |pair, main| primitive_gcd(pair, main, method, control))
}

fn primitive_gcd(mut pair: [Flat; 2], main: usize, method: GcdMethod, control: &Control) -> Result<Flat> {
    pair.sort_by_key(|poly| std::cmp::Reverse(poly.degree(main)));
    let [mut upper, mut lower] = pair;
    // Each pseudo-remainder is divisible by `lead * scale^gap`, where `scale` is the last subresultant's lead.
    let (mut lead, mut scale) = (upper.one(), upper.one());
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
    let primitive = upper.div(&content(&upper, main, method, &control.quiet())?, control)?.primitive();
    explain!(control, Proof, "The last one that is not zero has the primitive part {}.", primitive);
    Ok(primitive)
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
