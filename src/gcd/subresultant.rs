//! The subresultant remainder sequence (Collins, Brown). Slow, but it makes no random choice.

use super::{GcdMethod, content, without_contents};
use crate::control::{Control, Result, explain};
use crate::poly::Flat;

/// The gcd of two primitive polynomials that share a variable.
pub(super) fn gcd(a: &Flat, b: &Flat, method: GcdMethod, control: &Control) -> Result<Flat> {
    without_contents([a, b], method, control, |pair, main| primitive_gcd(pair, main, method, control))
}

fn primitive_gcd(pair: [Flat; 2], main: usize, method: GcdMethod, control: &Control) -> Result<Flat> {
    let last = Sequence::run(pair, main, control)?.last;
    let primitive = last.div(&content(&last, main, method, &control.quiet())?, control)?.primitive();
    explain!(control, Proof, "The last one that is not zero has the primitive part {}.", primitive);
    Ok(primitive)
}

/// The resultant in `main` of two polynomials other than zero.
pub(super) fn resultant(a: &Flat, b: &Flat, main: usize, control: &Control) -> Result<Flat> {
    let Sequence { last, scale, is_negated } = Sequence::run([a.clone(), b.clone()], main, control)?;
    Ok(if last.degree(main) > 0 {
        Flat::zero(a.variables())
    } else if is_negated {
        scale.neg()
    } else {
        scale
    })
}

/// The end of a remainder sequence.
struct Sequence {
    /// The last remainder that is not zero.
    last: Flat,
    /// The leading coefficient of the subresultant of that degree, up to its sign.
    scale: Flat,
    is_negated: bool,
}

impl Sequence {
    fn run([mut upper, mut lower]: [Flat; 2], main: usize, control: &Control) -> Result<Self> {
        control.enter("computing subresultants");
        let both_odd = |a: &Flat, b: &Flat| a.degree(main) & b.degree(main) & 1 == 1;
        let mut is_negated = false;
        if upper.degree(main) < lower.degree(main) {
            is_negated = both_odd(&upper, &lower);
            std::mem::swap(&mut upper, &mut lower);
        }
        // Each pseudo-remainder is divisible by `lead * scale^gap`.
        let (mut lead, mut scale) = (upper.one(), upper.one());
        while !lower.is_zero() {
            let gap = (upper.degree(main) - lower.degree(main)) as usize;
            is_negated ^= both_odd(&upper, &lower);
            let remainder = match lower.degree(main) {
                0 => Flat::zero(lower.variables()),
                _ => pseudo_remainder(upper, &lower, main, control)?
                    .div(&lead.mul(&scale.pow(gap, control)?, control)?, control)?,
            };
            explain!(control, Image, "The next subresultant is {}.", remainder);
            (upper, lower) = (lower, remainder);
            lead = upper.leading_in(main);
            if gap > 0 {
                scale = lead.pow(gap, control)?.div(&scale.pow(gap - 1, control)?, control)?;
            }
        }
        Ok(Self { last: upper, scale, is_negated })
    }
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
