//! Greatest common divisors, least common multiples and contents.

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, Fractions};
use hensel_arith::control::Result;
use hensel_expr::{Expr, Ring};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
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

fn common_divisor(call: &Call, ring: &Ring, a: &Fraction, b: &Fraction) -> Result<Fraction> {
    let common = Fractions { control: &call.watched(ring), ..ring.fractions.clone() }.gcd(a, b)?;
    ring.confirm_gcd([&a.numerator, &b.numerator], &common.numerator).map(|()| common)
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
    let cofactor = |poly: Fraction| {
        if common.is_zero() { Ok(poly) } else { ring.fractions.div(poly, common.clone()) }
    };
    let parts = std::iter::once(Ok(common.clone())).chain(all.into_iter().map(cofactor));
    let is_rational = call.args.iter().any(Expr::is_rational_form);
    let shown = |part: Result<Fraction>| if is_rational { ring.rational(&part?) } else { ring.quotient(&part?) };
    Ok(Expr::list(parts.map(shown).collect::<Result<_>>()?))
}

fn least_common_multiple(call: &mut Call) -> Outcome {
    call.args = Expr::flattened(&call.args);
    let ring = call.ring(call.args.len())?;
    let (Some((first, others)), fractions) = (call.args.split_first(), &ring.fractions) else { return Ok(Expr::ONE) };
    let first = ring.fraction(first)?;
    let start = fractions.lcm(&first, &Fraction { numerator: first.numerator.one(), ..first.clone() })?;
    let multiple = others.iter().try_fold(start, |multiple, next| {
        let next = ring.fraction(next)?;
        if ring.is_doubtful() {
            common_divisor(call, &ring, &multiple, &next)?;
        }
        fractions.lcm(&multiple, &next)
    })?;
    Ok(call.factored(&ring, multiple)?)
}

fn content(call: &mut Call) -> Outcome {
    let ring = call.ring(1)?;
    let fraction = ring.fraction(&call.args[0])?;
    let main = if call.args.len() > 1 { Some(0) } else { fraction.numerator.occurring().first().copied() };
    let parts = ring.fractions.content(fraction, main)?;
    Ok(Expr::list(parts.iter().map(|part| call.like_arguments(&ring, part)).collect::<Result<_>>()?))
}
