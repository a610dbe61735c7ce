//! The roots that factoring and the quadratic formula find.

use super::inspecting::{list_variables, sides};
use super::{Builtin, Call, function};
use crate::arith::{Integer, Rational};
use crate::control::Result;
use crate::eval::failure::Outcome;
use crate::expr::{Algebra, Expr, Fraction, MAIN, Ring};
use crate::poly::Flat;
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[function(
    ("solve", "equation, x?"),
    "The roots of one polynomial equation. A factor of degree above 2 comes back as an equation.",
    ["solve(x^5-2*x^3+x^2-2,x)", "[x = -1,x = -sqrt(2),x = sqrt(2),x = -(sqrt(3)*%i-1)/2,x = (sqrt(3)*%i+1)/2]"],
    solve,
)];

fn solve(call: &mut Call) -> Outcome {
    let lone = |expr: &Expr| if let Some([only]) = expr.operands_of(Op::List) { only.clone() } else { expr.clone() };
    let (equation, mut names) = (lone(&call.args[0]), Vec::new());
    if equation.is_container() && equation.op() != Some(Op::Equal) {
        return call.wrong(0, "one equation");
    }
    list_variables(&equation, &mut names);
    let unknown = match (call.args.get(1).map(lone), &names[..]) {
        (Some(unknown), _) if unknown.is_variable() => unknown,
        (Some(_), _) => return call.wrong(1, "a variable"),
        (None, [only]) => only.clone(),
        _ => return call.fail("name the variable to solve for"),
    };
    let ([left, right], algebra) =
        (sides(&equation), Algebra { ratvars: std::slice::from_ref(&unknown), ..call.algebra() });
    let difference = algebra.difference(left.plain().clone(), right.plain().clone())?;
    let ring = Ring::new(&algebra, &[&difference, &unknown])?;
    if ring.variables[1..].iter().any(|other| other.any_part(&|part| *part == unknown)) {
        return call.wrong(0, &format!("a rational equation in {unknown}"));
    }
    let poly = ring.fraction(&difference)?.numerator;
    if poly.is_zero() {
        return Ok(Expr::symbol("all"));
    }
    let (mut factors, mut solutions) = (call.factorize(&ring, poly)?.factors, Vec::new());
    factors.sort_by_key(|(factor, _)| (factor.degree(MAIN), factor.clone()));
    for (factor, _) in factors {
        match roots(call, &ring, &factor)? {
            Some(roots) => {
                solutions.extend(roots.into_iter().map(|root| Expr::form(Op::Equal, vec![unknown.clone(), root])))
            }
            None => solutions.push(Expr::form(Op::Equal, vec![Expr::ZERO, ring.recursive(&factor)?])),
        }
    }
    Ok(Expr::list(solutions))
}

/// The roots of an irreducible factor, if a formula gives them.
fn roots(call: &Call, ring: &Ring, factor: &Flat) -> Result<Option<Vec<Expr>>> {
    let (algebra, control, [c, b, a]) =
        (&ring.algebra, ring.algebra.control, [0, 1, 2].map(|power| factor.coefficient_in(MAIN, power)));
    match factor.degree(MAIN) {
        0 => return Ok(Some(Vec::new())),
        1 => return Ok(Some(vec![ring.quotient(&algebra.reduce(Fraction::new(c.neg(), b, algebra)?)?)?])),
        2 if algebra.modulus.is_none() => {}
        _ => return Ok(None),
    }
    // Both signs occur, so a square comes out of the root without a magnitude.
    let discriminant = call.factorize(ring, b.mul(&b, control)?.sub(&a.mul(&c, control)?.scale(&Integer::from(4))))?;
    let (mut outside, mut inside) = (Vec::new(), vec![Flat::constant(a.variables(), discriminant.constant)]);
    for (part, power) in discriminant.factors {
        outside.push(algebra.power(ring.recursive(&part)?, Expr::number(power / 2))?);
        inside.extend((power % 2 == 1).then_some(part));
    }
    let (inside, half) =
        (Flat::product(a.variables(), inside, control)?, Expr::Number(Rational::new(1.into(), 2.into())));
    let content = inside.integer_content().abs();
    outside.extend([
        algebra.power(ring.recursive(&inside.unscale(&content))?, half.clone())?,
        algebra.power(Expr::number(content), half)?,
    ]);
    let (root, centre, below) =
        (algebra.product(outside)?, ring.recursive(&b.neg())?, ring.recursive(&a.scale(&Integer::from(2)))?);
    let value = |sign: i32| {
        let above = algebra.sum(vec![centre.clone(), algebra.product(vec![Expr::number(sign), root.clone()])?])?;
        super::simplifying::ratsimp(&Algebra { ratvars: &[], ..*algebra }, &algebra.quotient(above, below.clone())?)
    };
    Ok(Some(vec![value(-1)?, value(1)?]))
}
