//! The subresultant remainder sequence (Collins, Brown). Slow, but it makes no random choice.

use hensel_arith::control::{Control, Result, explain};

use super::{Over, content, without_contents};
use crate::poly::{Domain, Flat};

/// The gcd of two primitive polynomials that share a variable.
pub(super) fn gcd(a: &Flat, b: &Flat, over: Over, control: &Control) -> Result<Flat> {
    without_contents([a, b], over, control, |pair, main| primitive_gcd(pair, main, over, control))
}

fn primitive_gcd(pair: [Flat; 2], main: usize, over: Over, control: &Control) -> Result<Flat> {
    let last = Sequence::run(pair, main, over.domain, control)?.last;
    let primitive = over.domain.div(&last, &content(&last, main, over, &control.quiet())?, control)?;
    let primitive = over.domain.primitive(primitive, control)?;
    explain!(control, Proof, "The last one that is not zero has the primitive part {}.", primitive);
    Ok(primitive)
}

/// The resultant in `main` of two polynomials other than zero.
pub fn resultant(a: &Flat, b: &Flat, main: usize, domain: &Domain, control: &Control) -> Result<Flat> {
    let Sequence { last, scale, is_negated } = Sequence::run([a.clone(), b.clone()], main, domain, control)?;
    Ok(if last.degree(main) > 0 {
        Flat::zero(a.variables())
    } else if is_negated {
        domain.reduce(scale.neg(), control)?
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
    fn run([mut upper, mut lower]: [Flat; 2], main: usize, domain: &Domain, control: &Control) -> Result<Self> {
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
                _ => {
                    let known = domain.mul(&lead, &domain.pow(&scale, gap, control)?, control)?;
                    domain.div(&pseudo_remainder(upper, &lower, main, domain, control)?, &known, control)?
                }
            };
            explain!(control, Image, "The next subresultant is {}.", remainder);
            (upper, lower) = (lower, remainder);
            lead = upper.leading_in(main);
            if gap > 0 {
                scale =
                    domain.div(&domain.pow(&lead, gap, control)?, &domain.pow(&scale, gap - 1, control)?, control)?;
            }
        }
        Ok(Self { last: upper, scale, is_negated })
    }
}

/// The remainder of `a`, times the leading coefficient of `b` once for each step of a full division.
fn pseudo_remainder(mut a: Flat, b: &Flat, main: usize, domain: &Domain, control: &Control) -> Result<Flat> {
    let (lead, degree) = (b.leading_in(main), b.degree(main));
    let mut skipped = (a.degree(main) + 1).saturating_sub(degree) as usize;
    while let Some(gap) = a.degree(main).checked_sub(degree).filter(|_| !a.is_zero()) {
        control.check()?;
        let removed = a.leading_in(main).shifted(main, gap).mul(b, control)?;
        a = domain.reduce(if lead.is_one() { a } else { a.mul(&lead, control)? }.sub(&removed), control)?;
        skipped -= 1;
    }
    domain.mul(&a, &domain.pow(&lead, skipped, control)?, control)
}
