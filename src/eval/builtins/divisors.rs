//! Greatest common divisors, least common multiples and contents.

use super::{Builtin, Call, function};
use crate::arith::Integer;
use crate::control::Result;
use crate::eval::failure::Outcome;
use crate::expr::{Algebra, Expr, Fraction, Ring};
use crate::poly::Flat;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("gcd", "a, b, variables..."),
        "The greatest common divisor. Of fractions, it is that of the numerators over the least common \
        denominator.",
        ["gcd(x^12-1,x^18-1)", "x^6-1"],
        greatest_common_divisor,
    ),
    function(
        ("ezgcd", "a, others..."),
        "The gcd of all, then each divided by it.",
        ["ezgcd(x^2-1,x^2+2*x+1)", "[x+1,x-1,x+1]"],
        gcd_and_cofactors,
    ),
    function(
        ("lcm", "items..."),
        "The least common multiple, factored; of the items of a list too.",
        ["lcm(x^2-1,x^2+x)", "(x-1)*x*(x+1)"],
        least_common_multiple,
    ),
    function(
        ("content", "expr, variables..."),
        "The gcd of the coefficients in the main variable, which is the last one named, and the expression \
        divided by it.",
        ["content(2*x*y+4*x^2*y^2)", "[2*x,2*x*y^2+y]"],
        content,
    ),
];

/// The gcd of the numerators over the lcm of the denominators.
fn common_divisor(call: &Call, ring: &Ring, a: &Fraction, b: &Fraction) -> Result<Fraction> {
    let numerator = Algebra { control: &call.watched(ring), ..ring.algebra }.gcd(&a.numerator, &b.numerator)?;
    Ok(Fraction { numerator, denominator: ring.algebra.lcm(&a.denominator, &b.denominator)? })
}

fn greatest_common_divisor(call: &mut Call) -> Outcome {
    let ring = call.ring(2)?;
    let common = common_divisor(call, &ring, &ring.fraction(&call.args[0])?, &ring.fraction(&call.args[1])?)?;
    Ok(call.like_arguments(&ring, &common)?)
}

fn gcd_and_cofactors(call: &mut Call) -> Outcome {
    let ring = call.ring(call.args.len())?;
    let all = call.args.iter().map(|arg| ring.fraction(arg)).collect::<Result<Vec<_>>>()?;
    let common = all
        .iter()
        .try_fold(Flat::zero(ring.variables.len()).into(), |common, next| common_divisor(call, &ring, &common, next))?;
    let cofactor = |own: Fraction| {
        if common.is_zero() { Ok(own) } else { ring.algebra.reduce(own.div(common.clone(), &ring.algebra)?) }
    };
    let parts = std::iter::once(Ok(common.clone())).chain(all.into_iter().map(cofactor));
    Ok(Expr::list(parts.map(|part| call.like_arguments(&ring, &part?)).collect::<Result<_>>()?))
}

fn least_common_multiple(call: &mut Call) -> Outcome {
    call.args = super::lists::flatten(&call.args);
    let ring = call.ring(call.args.len())?;
    let (algebra, count) = (&ring.algebra, ring.variables.len());
    let (mut numerator, mut denominator) = (Flat::constant(count, 1.into()), Flat::zero(count));
    for arg in &call.args {
        let next = ring.fraction(arg)?;
        (numerator, denominator) =
            (algebra.lcm(&numerator, &next.numerator)?, algebra.gcd(&denominator, &next.denominator)?);
    }
    let sign = Integer::ONE.with_sign_of(numerator.leading());
    let denominator = if denominator.is_zero() { numerator.one() } else { denominator };
    Ok(call.factored(&ring, Fraction { numerator: numerator.unscale(&sign), denominator })?)
}

fn content(call: &mut Call) -> Outcome {
    let ring = call.ring(1)?;
    let (algebra, Fraction { numerator, denominator }) = (&ring.algebra, ring.fraction(&call.args[0])?);
    if numerator.is_zero() {
        return Ok(Expr::list(vec![Expr::ZERO, Expr::ZERO]));
    }
    let main = if call.args.len() > 1 { Some(0) } else { numerator.occurring().first().copied() };
    let content = match main {
        Some(main) => numerator
            .coefficients_in(main)
            .values()
            .try_fold(Flat::zero(numerator.variables()), |common, next| algebra.gcd(&common, next))?,
        None => numerator.clone(),
    };
    let primitive = algebra.reduce(Fraction::new(numerator, content.clone(), algebra)?)?;
    let parts = [Fraction { numerator: content, denominator }, primitive];
    Ok(Expr::list(parts.iter().map(|part| call.like_arguments(&ring, part)).collect::<Result<_>>()?))
}
