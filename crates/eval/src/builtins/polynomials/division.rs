//! Division with remainder, elimination and partial fractions.

use hensel_algebra::eliminate::{discriminant, resultant};
use hensel_arith::Arrange;
use hensel_arith::control::{Error, Result};
use hensel_expr::{Algebra, Expr, Ring};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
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
            let ring = call.ring_in_main(2)?;
            let fraction =
                resultant(&call.pure_polynomial(&ring, 0)?, &call.pure_polynomial(&ring, 1)?, &ring.fractions)?;
            Ok(call.like_arguments(&ring, &fraction)?)
        },
    ),
    function(
        ("poly_discriminant", "p, variable"),
        "The discriminant.",
        ["poly_discriminant(a*x^2+b*x+c,x)", "b^2-4*a*c"],
        |call| {
            let ring = call.ring_in_main(1)?;
            match call.pure_polynomial(&ring, 0)? {
                poly if poly.degree() == 0 => call.wrong(0, &format!("a polynomial in which {} occurs", call.args[1])),
                poly => Ok(call.like_arguments(&ring, &discriminant(&poly, &ring.fractions)?)?),
            }
        },
    ),
    function(
        ("partfrac", "expr, variable"),
        "Partial fractions over the irreducible factors of the denominator. Other variables are parameters.",
        ["partfrac(1/(x^2-1),x)", "1/(2*(x-1))-1/(2*(x+1))"],
        |call| call.ranked(1).and_then(|algebra| call.each(|expr| partial_fractions(call, &algebra, expr))),
    ),
    function(
        ("bezout", "a, b, x"),
        "Bézout's matrix, whose determinant is the resultant but for its sign.",
        ["bezout(x^2+a,x^2+b*x,x)", "matrix([-a,-a*b],[b,-a])"],
        |call| {
            let ring = call.ring_in_main(2)?;
            let mut polys = [call.pure_polynomial(&ring, 0)?, call.pure_polynomial(&ring, 1)?];
            polys.arrange_by_key(|poly| std::cmp::Reverse(poly.degree()));
            Ok(Expr::matrix(ring.quotients(&ring.fractions.bezout_rows(&polys[0], &polys[1])?)?))
        },
    ),
    function(
        ("sylvester_matrix", "a, b, x"),
        "Sylvester's matrix, whose determinant is the resultant.",
        ["sylvester_matrix(x^2+a,x+b,x)", "matrix([1,0,a],[1,b,0],[0,1,b])"],
        |call| {
            let ring = call.ring_in_main(2)?;
            let (a, b) = (call.pure_polynomial(&ring, 0)?, call.pure_polynomial(&ring, 1)?);
            Ok(Expr::matrix(ring.quotients(&ring.fractions.sylvester_rows(&a, &b)?)?))
        },
    ),
];

fn divide(call: &mut Call) -> Outcome<[Expr; 2]> {
    if let (Some(a), Some(b), None) = (call.args[0].as_integer(), call.args[1].as_integer(), call.algebra().modulus()) {
        let (quotient, remainder) = if b.is_zero() { return Err(Error::DivisionByZero.into()) } else { a.div_rem(b) };
        return Ok([quotient, remainder].map(Expr::number));
    }
    let ring = call.ring_in_main(2)?;
    let (quotient, remainder) = ring.fractions.div_rem(&call.polynomial(&ring, 0)?, &call.polynomial(&ring, 1)?)?;
    Ok([call.like_arguments(&ring, &quotient)?, call.like_arguments(&ring, &remainder)?])
}

fn extended_gcd(call: &mut Call) -> Outcome {
    if let (Some(a), Some(b)) = (call.args[0].as_integer(), call.args[1].as_integer()) {
        let [common, s, t] = a.extended_gcd(b);
        return Ok(Expr::list([s, t, common].map(Expr::number).into()));
    }
    let ring = call.ring_in_main(2)?;
    let row = ring.fractions.extended_gcd(&call.polynomial(&ring, 0)?, &call.polynomial(&ring, 1)?)?;
    Ok(Expr::list(row.iter().map(|entry| ring.rational(entry)).collect::<Result<_>>()?))
}

fn partial_fractions(call: &Call, algebra: &Algebra, expr: &Expr) -> Result<Expr> {
    let ring = Ring::in_main(algebra, &[expr], call.args[1].plain())?;
    let (whole, parts) =
        ring.fractions.partial_fractions(ring.fraction(expr)?, |below| call.coprime_factors(&ring, below))?;
    let mut terms = vec![ring.quotient(&whole)?];
    for part in parts {
        let power = algebra.power(ring.recursive(&part.factor)?, Expr::number(-(part.exponent as i64)))?;
        terms.push(algebra.product(vec![ring.quotient(&part.numerator)?, power])?);
    }
    algebra.sum(terms)
}
