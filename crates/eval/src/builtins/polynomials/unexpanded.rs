//! `factor` of a determinant, a resultant or a discriminant, without its expansion.

use hensel_algebra::eliminate::{Part, determinant_in_parts, discriminant_in_parts, resultant_in_parts};
use hensel_algebra::factor::Method;
use hensel_arith::Rational;
use hensel_arith::control::Error;
use hensel_expr::{Expr, Ring};

use crate::builtins::Fusion;
use crate::call::Call;
use crate::failure::{Outcome, Stop};

pub(super) const FUSION: Fusion =
    Fusion { inner: &["determinant", "newdet", "charpoly", "resultant", "poly_discriminant"], run };

/// Whatever goes wrong, the two functions will meet it again, and say so in their own words.
fn run(call: &Call) -> Outcome<Option<Expr>> {
    let settings = &call.interpreter.settings;
    let is_plain =
        settings.factor_method == Method::Auto && settings.factor_point.is_empty() && settings.composite.is_none();
    if !is_plain || call.args.iter().any(Expr::has_floats) || call.interpreter.refuse_own_arithmetic(call.name).is_err()
    {
        return Ok(None);
    }
    match factored(call) {
        Err(Stop::Failed(failure)) if !Error::must_stop(&failure.error) => Ok(None),
        outcome => outcome,
    }
}

fn factored(call: &Call) -> Outcome<Option<Expr>> {
    let Some((inner, parts)) = parts(call)? else { return Ok(None) };
    // The variables may rank otherwise for `factor`, and a modulus applies to it in any case.
    let (algebra, is_modular) = (call.algebra(), inner.fractions.domain.prime().is_some());
    let ring = Ring::new(&algebra, &Vec::from_iter(inner.variables.iter()))?;
    let places = Vec::from_iter(inner.variables.iter().filter_map(|variable| ring.number_of(variable)));
    let moved = |part: Part| Part {
        poly: part.poly.map_exponents(places.len(), |old, new| {
            places.iter().zip(old).for_each(|(&place, &exponent)| new[place] = exponent)
        }),
        is_irreducible: part.is_irreducible && is_modular == algebra.modulus().is_some(),
        ..part
    };
    let found = ring
        .fractions
        .factored_parts(places.len(), parts.into_iter().map(moved).collect(), &|poly| call.factorize(&ring, poly))?;
    let constant =
        Rational::coprime(found.constant.numerator.leading().clone(), found.constant.denominator.leading().clone());
    Ok(match algebra.modulus() {
        _ if !found.powers.is_empty() => Some(ring.product_of(&found, Ring::expanded)?),
        None => Some(algebra.factored_number(&constant)?),
        Some(_) => (is_modular && constant.is_zero()).then_some(Expr::ZERO),
    })
}

fn parts<'a>(call: &'a Call) -> Outcome<Option<(Ring<'a>, Vec<Part>)>> {
    if let "resultant" | "poly_discriminant" = call.name {
        let ring = call.ring_in_main(call.args.len() - 1)?;
        let parts = match (0..call.args.len() - 1)
            .map(|index| call.pure_polynomial(&ring, index))
            .collect::<Outcome<Vec<_>>>()?
            .as_slice()
        {
            [a, b] if ring.is_plain() => resultant_in_parts(a, b, &ring.fractions)?,
            [poly] if ring.is_plain() && poly.degree() > 1 => discriminant_in_parts(poly, &ring.fractions)?,
            _ => None,
        };
        return Ok(parts.map(|parts| (ring, parts)));
    }
    let (mut rows, is_rational) = (call.square(0)?, call.args.get(1).is_some_and(Expr::is_rational_form));
    let algebra = if is_rational { call.algebra() } else { call.algebra().for_entries(&rows) };
    if call.name == "charpoly" {
        rows = algebra.less_on_diagonal(&rows, call.scalar(1)?)?;
    }
    let (ring, matrix) = Ring::of_matrix(&algebra, &rows)?;
    let parts =
        if ring.is_plain() && ring.variables.len() > 1 { determinant_in_parts(matrix, &ring.fractions)? } else { None };
    Ok(parts.map(|parts| (ring, parts)))
}
