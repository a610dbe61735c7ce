//! Division with remainder, elimination and partial fractions.

use super::{Builtin, Call, function};
use crate::control::{Error, Result};
use crate::eval::failure::Outcome;
use crate::expr::{Algebra, Expr, Fraction, MAIN, Ring};
use crate::gcd::resultant;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("divide", "a, b, variables..."),
        "The quotient and remainder in the main variable, which is the last one named.",
        ["divide(x^4+1,2*x^2+1)", "[(2*x^2-1)/4,5/4]"],
        |call| divide(call).map(|parts| Expr::list(parts.into())),
    ),
    function(("quotient", "a, b, variables..."), "The first result of `divide`.", ["quotient(17,5)", "3"], |call| {
        divide(call).map(|[quotient, _]| quotient)
    }),
    function(
        ("remainder", "a, b, variables..."),
        "The second result of `divide`.",
        ["remainder(x^5+x+1,x^2+1)", "2*x+1"],
        |call| divide(call).map(|[_, rest]| rest),
    ),
    function(
        ("gcdex", "a, b, variable?"),
        "`[s, t, g]` with `s*a+t*b = g`, the gcd; for polynomials it is monic.",
        ["gcdex(x^2-1,x^2+x)", "[-1,1,x+1]"],
        extended_gcd,
    ),
    function(
        ("resultant", "a, b, variable"),
        "The determinant of the Sylvester matrix.",
        ["resultant(x^2+a*x+b,2*x+a,x)", "4*b-a^2"],
        |call| {
            let ring = call.ring(2)?;
            let fraction = resultant_of(&call.polynomial(&ring, 0)?, &call.polynomial(&ring, 1)?, &ring.algebra)?;
            Ok(call.like_arguments(&ring, &fraction)?)
        },
    ),
    function(
        ("poly_discriminant", "p, variable"),
        "The discriminant.",
        ["poly_discriminant(a*x^2+b*x+c,x)", "b^2-4*a*c"],
        discriminant,
    ),
    function(
        ("partfrac", "expr, variable"),
        "Partial fractions over the irreducible factors of the denominator. Other variables are parameters.",
        ["partfrac(1/(x^2-1),x)", "1/(2*(x-1))-1/(2*(x+1))"],
        |call| call.ranked(1).and_then(|algebra| call.each(|expr| partial_fractions(call, &algebra, expr))),
    ),
];

impl Call<'_> {
    /// An argument that is a polynomial in the main variable.
    pub(super) fn polynomial(&self, ring: &Ring, index: usize) -> Outcome<Fraction> {
        let fraction = ring.fraction(&self.args[index])?;
        if fraction.denominator.degree(MAIN) == 0 {
            Ok(fraction)
        } else {
            self.wrong(index, &format!("a polynomial in {}", ring.variables[MAIN]))
        }
    }

    /// The ring of two arguments, whose variable 0 really occurs or was named.
    fn ring_with_main(&self) -> Outcome<Ring<'_>> {
        let ring = self.ring(2)?;
        let occurs = |variable: &&Expr| {
            self.args.iter().any(|arg| arg.any_part(&|part| part == *variable)) || variable.op().is_some()
        };
        let main = ring.variables.iter().find(occurs).cloned().unwrap_or_else(|| Expr::symbol("x"));
        Ok(ring.with_main(main))
    }
}

fn divide(call: &mut Call) -> Outcome<[Expr; 2]> {
    if let (Some(a), Some(b), None) = (call.args[0].as_integer(), call.args[1].as_integer(), call.algebra().modulus) {
        let (quotient, remainder) = if b.is_zero() { return Err(Error::DivisionByZero.into()) } else { a.div_rem(b) };
        return Ok([quotient, remainder].map(Expr::number));
    }
    let ring = call.ring_with_main()?;
    let (quotient, remainder) = call.polynomial(&ring, 0)?.div_rem(&call.polynomial(&ring, 1)?, &ring.algebra)?;
    Ok([call.like_arguments(&ring, &quotient)?, call.like_arguments(&ring, &remainder)?])
}

fn extended_gcd(call: &mut Call) -> Outcome {
    if let (Some(a), Some(b)) = (call.args[0].as_integer(), call.args[1].as_integer()) {
        let [common, s, t] = a.extended_gcd(b);
        return Ok(Expr::list([s, t, common].map(Expr::number).into()));
    }
    let ring = call.ring_with_main()?;
    let row = call.polynomial(&ring, 0)?.extended_gcd(&call.polynomial(&ring, 1)?, &ring.algebra)?;
    Ok(Expr::list(row.iter().map(|entry| ring.rational(entry)).collect::<Result<_>>()?))
}

fn resultant_of(a: &Fraction, b: &Fraction, algebra: &Algebra) -> Result<Fraction> {
    let control = algebra.control;
    let denominator = a
        .denominator
        .pow(b.degree() as usize, control)?
        .mul(&b.denominator.pow(a.degree() as usize, control)?, control)?;
    algebra.reduce(Fraction::new(resultant(&a.numerator, &b.numerator, MAIN, control)?, denominator, algebra)?)
}

fn discriminant(call: &mut Call) -> Outcome {
    let ring = call.ring(1)?;
    let (algebra, poly) = (&Algebra { modulus: None, ..ring.algebra }, call.polynomial(&ring, 0)?);
    if poly.degree() == 0 {
        return call.wrong(0, &format!("a polynomial in which {} occurs", call.args[1]));
    }
    let slope = Fraction::new(poly.numerator.derivative(MAIN), poly.denominator.clone(), algebra)?;
    let unsigned = resultant_of(&poly, &slope, algebra)?.div(poly.leading(algebra)?, algebra)?;
    Ok(call
        .like_arguments(&ring, &ring.algebra.reduce(if poly.degree() % 4 < 2 { unsigned } else { unsigned.neg() })?)?)
}

fn partial_fractions(call: &Call, algebra: &Algebra, expr: &Expr) -> Result<Expr> {
    let ring = Ring::new(algebra, &[expr, &call.args[1]])?;
    let Fraction { numerator, denominator } = ring.fraction(expr)?;
    let (whole, rest) = Fraction::from(numerator).div_rem(&denominator.clone().into(), algebra)?;
    let mut terms = vec![ring.quotient(&whole)?];
    for (factor, multiplicity) in
        call.factorize(&ring, denominator.clone())?.factors.into_iter().filter(|(factor, _)| factor.degree(MAIN) > 0)
    {
        let (base, divisor) = (ring.recursive(&factor)?, Fraction::from(factor));
        let power = algebra.reduce(divisor.clone().pow(multiplicity, algebra)?)?;
        let (cofactor, _) = Fraction::from(denominator.clone()).div_rem(&power, algebra)?;
        let [inverse, ..] = cofactor.div_rem(&power, algebra)?.1.extended_gcd(&power, algebra)?;
        // The share of this factor, written in powers of it.
        let (_, mut share) = rest.clone().mul(inverse, algebra)?.div_rem(&power, algebra)?;
        for exponent in (1..=multiplicity as i64).rev() {
            let digit;
            (share, digit) = share.div_rem(&divisor, algebra)?;
            terms.push(
                algebra.product(vec![ring.quotient(&digit)?, algebra.power(base.clone(), Expr::number(-exponent))?])?,
            );
        }
    }
    algebra.sum(terms)
}
