//! The roots that factoring and the quadratic formula find.

use super::inspecting::{list_variables, sides};
use super::{Builtin, Call, function};

use crate::control::Result;
use crate::eliminate::Quadratic;
use crate::eval::failure::Outcome;
use crate::expr::{Algebra, Expr, Ring};
use crate::poly::Flat;
use crate::rational::MAIN;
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
    let ring = Ring::in_main(&algebra, &[&difference], &unknown)?;
    if ring.variables[1..].iter().any(|other| other.any_part(&|part| *part == unknown)) {
        return call.wrong(0, &format!("a rational equation in {unknown}"));
    }
    let poly = ring.fraction(&difference)?.numerator;
    if poly.is_zero() {
        return Ok(Expr::symbol("all"));
    }
    let mut factors =
        if poly.degree(MAIN) > 1 { call.coprime_factors(&ring, poly)? } else { call.factorize(&ring, poly)?.factors };
    let mut solutions = Vec::new();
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
    let algebra = &ring.algebra;
    match factor.degree(MAIN) {
        0 => return Ok(Some(Vec::new())),
        1 => {
            let root = ring.fractions.of(factor.coefficient_in(MAIN, 0).neg(), factor.leading_in(MAIN))?;
            return Ok(Some(vec![ring.quotient(&root)?]));
        }
        2 if algebra.domain.prime().is_none() => {}
        _ => return Ok(None),
    }
    let formula = Quadratic::new(factor, |discriminant| call.factorize(ring, discriminant), algebra.control)?;
    let mut root = vec![
        algebra.square_root(ring.recursive(&formula.inside)?)?,
        algebra.square_root(Expr::number(formula.content))?,
    ];
    for (part, power) in formula.outside {
        root.push(algebra.power(ring.recursive(&part)?, Expr::number(power))?);
    }
    let (root, centre, below) =
        (algebra.product(root)?, ring.recursive(&formula.centre)?, ring.recursive(&formula.below)?);
    let value = |sign: i32| {
        let above = algebra.sum(vec![centre.clone(), algebra.product(vec![Expr::number(sign), root.clone()])?])?;
        super::simplifying::ratsimp(&Algebra { ratvars: &[], ..*algebra }, &algebra.quotient(above, below.clone())?)
    };
    Ok(Some(vec![value(-1)?, value(1)?]))
}
