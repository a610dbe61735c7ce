//! Arithmetic on polynomials in listed variables, whose terms are in the order of `poly_monomial_order`.

use hensel_algebra::gcd::cofactors;
use hensel_algebra::rational::{Fraction, Fractions};
use hensel_arith::control::Result;
use hensel_expr::Expr;
use hensel_solve::ideal::Division;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::call::ideals::Given;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("poly_normal_form", "p, divisors, variables"),
        "The remainder, in which no divisor's leading monomial divides a term. By a Gröbner basis, it is unique.",
        ["poly_normal_form(x^3+y,[2*x^2-y],[x,y])", "x*y/2+y"],
        |call| {
            call.with_polynomials("plv", &|given| {
                let (Fraction { numerator, denominator }, fractions) = (given.one(0), given.ideals.fractions);
                let remainder = given.ideals.divide(numerator, &given.generators(1))?.remainder;
                Ok(given.expanded(&fractions.div(remainder, denominator.clone().into())?)?)
            })
        },
    ),
    function(
        ("poly_pseudo_divide", "p, divisors, variables"),
        "The quotients, the remainder, the constant that `p` is multiplied by to keep those free of denominators, and the \
        number of steps.",
        ["poly_pseudo_divide(x^2+1,[2*x-1],[x])", "[[2*x+1],5,4,2]"],
        |call| call.with_polynomials("plv", &pseudo_divide),
    ),
    function(
        ("poly_exact_divide", "p, q, variables"),
        "The quotient, or an error if there is a remainder.",
        ["poly_exact_divide(x^2-y^2,x+y,[x,y])", "x-y"],
        |call| {
            call.with_polynomials("ppv", &|given| {
                let quotient = given.ideals.fractions.div(given.one(0).clone(), given.one(1).clone())?;
                match given.ideals.unknowns.iter().any(|&unknown| quotient.denominator.degree(unknown) > 0) {
                    true => call.fail("the division leaves a remainder"),
                    false => Ok(given.expanded(&quotient)?),
                }
            })
        },
    ),
    function(
        ("poly_s_polynomial", "p, q, variables"),
        "The difference of their least multiples in which the leading terms cancel.",
        ["poly_s_polynomial(x^2-y,x*y-1,[x,y])", "x-y^2"],
        |call| {
            call.with_polynomials("ppv", &|given| match [0, 1].map(|index| given.generators(index).pop()) {
                [Some(a), Some(b)] => Ok(given.expanded(&given.ideals.s_polynomial(&a, &b)?)?),
                _ => call.fail("zero has no leading term"),
            })
        },
    ),
    function(
        ("poly_expand", "p, variables"),
        "Expands a polynomial, and fails for anything else.",
        ["poly_expand((x+1)^2/a,[x])", "x^2/a+2*x/a+1/a"],
        |call| call.with_polynomials("pv", &|given| Ok(given.expanded(given.one(0))?)),
    ),
    function(("poly_add", "p, q, variables"), "The expanded sum.", ["poly_add(x+y,x-y,[x,y])", "2*x"], |call| {
        on_two(call, |fractions, a, b| fractions.add(a, b))
    }),
    function(
        ("poly_subtract", "p, q, variables"),
        "The expanded difference.",
        ["poly_subtract(x+y,x-y,[x,y])", "2*y"],
        |call| on_two(call, |fractions, a, b| fractions.add(a, fractions.neg(&b)?)),
    ),
    function(
        ("poly_multiply", "p, q, variables"),
        "The expanded product.",
        ["poly_multiply(x+y,x-y,[x,y])", "x^2-y^2"],
        |call| on_two(call, |fractions, a, b| fractions.mul(a, b)),
    ),
    function(("poly_expt", "p, n, variables"), "The expanded power.", ["poly_expt(x+1,2,[x])", "x^2+2*x+1"], |call| {
        call.with_polynomials("p-v", &|given| {
            Ok(given.expanded(&given.ideals.fractions.pow(given.one(0), call.count(1)?)?)?)
        })
    }),
    function(
        ("poly_gcd", "p, q, variables"),
        "The greatest common divisor, with a positive leading coefficient.",
        ["poly_gcd(x^2-y^2,x*y+y^2,[x,y])", "y+x"],
        |call| call.with_polynomials("ppv", &|given| from_cofactors(given, 1)),
    ),
    function(
        ("poly_lcm", "p, q, variables"),
        "Likewise the least common multiple.",
        ["poly_lcm(x^2*y,x*y^2,[x,y])", "x^2*y^2"],
        |call| call.with_polynomials("ppv", &|given| from_cofactors(given, 3)),
    ),
    function(
        ("poly_content", "p, variables"),
        "The greatest common divisor of the coefficients, with the sign of the leading one.",
        ["poly_content(35*y+21*x,[x,y])", "7"],
        |call| call.with_polynomials("pv", &|given| Ok(given.ring.quotient(&given.ideals.content(given.one(0))?)?)),
    ),
    function(
        ("poly_primitive_part", "p, variables"),
        "The polynomial over its content.",
        ["poly_primitive_part(35*y+21*x,[x,y])", "5*y+3*x"],
        |call| {
            call.with_polynomials("pv", &|given| {
                Ok(given.expanded(&over(given, given.one(0), given.ideals.content(given.one(0))?)?)?)
            })
        },
    ),
    function(
        ("poly_normalize", "p, variables"),
        "The polynomial over its leading coefficient.",
        ["poly_normalize(2*x+y,[x,y])", "y/2+x"],
        |call| call.with_polynomials("pv", &|given| Ok(given.expanded(&monic(given, given.one(0))?)?)),
    ),
    function(
        ("poly_normalize_list", "polys, variables"),
        "Likewise for each.",
        ["poly_normalize_list([2*x+y,3*y],[x,y])", "[y/2+x,y]"],
        |call| {
            call.with_polynomials("lv", &|given| {
                given.list(given.arguments[0].iter().map(|poly| monic(given, poly)).collect::<Result<Vec<_>>>()?)
            })
        },
    ),
    function(
        ("poly_depends_p", "p, x, variables"),
        "Whether one of the variables occurs in the expanded polynomial.",
        ["poly_depends_p((x+y)^2-x*(x+2*y),x,[x,y])", "false"],
        |call| {
            let Some(place) = call.unknowns(2)?.iter().position(|unknown| *unknown == call.args[1]) else {
                return call.wrong(1, "one of the variables");
            };
            call.with_polynomials("p-v", &|given| {
                Ok(Expr::truth(given.one(0).numerator.degree(given.ideals.unknowns[place]) > 0))
            })
        },
    ),
];

fn on_two(call: &Call, operation: fn(&Fractions, Fraction, Fraction) -> Result<Fraction>) -> Outcome {
    call.with_polynomials("ppv", &|given| {
        Ok(given.expanded(&operation(given.ideals.fractions, given.one(0).clone(), given.one(1).clone())?)?)
    })
}

/// Zero stays zero.
fn over(given: &Given, poly: &Fraction, divisor: Fraction) -> Result<Fraction> {
    if poly.is_zero() { Ok(poly.clone()) } else { given.ideals.fractions.div(poly.clone(), divisor) }
}

fn monic(given: &Given, poly: &Fraction) -> Result<Fraction> {
    over(given, &poly.numerator.clone().into(), given.ideals.leading_coefficient(&poly.numerator).into())
}

/// The product of so many of the gcd and its two cofactors.
fn from_cofactors(given: &Given, count: usize) -> Outcome {
    let ([a, b], Fractions { domain, control, .. }) =
        ([0, 1].map(|index| &given.one(index).numerator), given.ideals.fractions);
    let parts = cofactors(a, b, given.ideals.fractions.over(), control)?;
    given.ring.confirm_gcd([a, b], &parts[0])?;
    let product = domain.product(a.variables(), parts[..count].to_vec(), control)?;
    let is_negative = given.ideals.leading_coefficient(&product).leading().is_negative();
    Ok(given.expanded(&domain.reduce(if is_negative { product.neg() } else { product }, control)?.into())?)
}

fn pseudo_divide(given: &Given) -> Outcome {
    let Division { mut quotients, remainder, steps } =
        given.ideals.divide_fractions(given.one(0), given.arguments[1])?;
    quotients.push(remainder);
    let (mut parts, constant) = given.ideals.fractions.common_denominator(&quotients)?;
    let remainder = given.expanded(&parts.remove(quotients.len() - 1).into())?;
    Ok(Expr::list(vec![given.list(parts)?, remainder, given.ring.expanded(&constant)?, Expr::number(steps)]))
}
