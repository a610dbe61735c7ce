//! Polynomials modulo a prime, as the `gf_` functions have them, and their forms as numbers and lists.

use hensel_algebra::factor::ResidueRing;
use hensel_algebra::poly::Dense;
use hensel_arith::Integer;
use hensel_expr::Expr;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::call::galois::{digits_of, number_of};
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("gf_irreducible", "p, n"), "The first irreducible polynomial of degree `n` modulo a prime, or the first whose root is primitive.",
        ["[gf_irreducible(5,3),gf_primitive_poly(5,3)]", "[x^3+x+1,x^3+3*x+2]"], |call| {
        let (base, degree) = (call.prime_field(0)?, call.integer_above(1, 0)?.to_usize().unwrap_or(usize::MAX));
        call.in_x(&base.first_irreducible(degree, call.name != "gf_irreducible", call.algebra().control)?)
    }).also(&["gf_primitive_poly"]),
    function(("gf_irreducible_p", "f, p?"),
        "Whether a polynomial is irreducible modulo a prime, or has a primitive root too. The prime is the field's by default.",
        ["[gf_irreducible_p(x^2+1,3),gf_primitive_poly_p(x^2+1,3)]", "[true,false]"], |call| {
        let (base, control) = (call.prime_field(1)?, call.algebra().control);
        let poly = call.modular_polynomial(0, &base)?;
        Ok(Expr::truth(poly.degree() > 0 && match ResidueRing::new(base.prime(), &poly, control)? {
            ring if call.name == "gf_irreducible_p" => ring.is_field(),
            ring => ring.has_primitive_root(control)?,
        }))
    }).also(&["gf_primitive_poly_p"]),
    function(("gf_factor", "f, p?"), "The factors modulo a prime.", ["gf_factor(x^2+2,3)", "(x+1)*(x+2)"], |call| {
        let (base, algebra) = (call.prime_field(1)?, call.algebra().plain());
        let poly = call.modular_polynomial(0, &base)?;
        let factors = if poly.is_zero() { Vec::new() } else { base.factors(&poly, algebra.control)? };
        let power = |(factor, power): &(Dense, usize)| Ok(algebra.power(call.in_x(&base.natural(factor))?, Expr::number(*power))?);
        Ok(algebra.scaled_product(poly.leading().clone().into(), factors.iter().map(power).collect::<Outcome<_>>()?)?)
    }),
    function(("gf_gcd", "f, g, p?"), "The monic gcd modulo a prime, or `[s,t,gcd]` with `s*f+t*g = gcd`.",
        ["gf_gcdex(x^2+1,x,3)", "[1,2*x,1]"], gcd).also(&["gf_gcdex"]),
    function(("gf_reduce", "f, m"), "The remainder by `m`, modulo the field's prime.", ["gf_set_data(3)$ gf_reduce(x^5,x^2+1)", "x"], |call| {
        let base = &call.galois()?.base;
        match call.modular_polynomial(1, base)? {
            divisor if divisor.is_zero() => call.fail("division by zero"),
            divisor => call.in_x(&base.natural(&call.modular_polynomial(0, base)?.div_rem_modulo(&divisor, base, call.algebra().control)?[1])),
        }
    }),
    function(("gf_p2n", "f, p?"), "The number whose digits to the base of the prime are the coefficients.", ["gf_p2n(x^3+1,2)", "9"], |call| {
        let base = call.prime_field(1)?;
        let poly = call.modular_polynomial(0, &base)?;
        hensel_arith::control::limits::INTEGER_BITS.check((poly.degree() as f64 * base.prime().log2()) as usize)?;
        Ok(Expr::number(number_of(poly.coefficients(), base.prime())))
    }),
    function(("gf_n2p", "n, p?"), "The inverse of `gf_p2n`.", ["gf_n2p(9,2)", "x^3+1"],
        |call| call.in_x(&digits_of(call.integer_above(0, -1)?, call.prime_field(1)?.prime()))),
    function(("gf_p2l", "f, length?"), "The coefficients of a polynomial, or the digits of a number, from the highest and with zeros in front up to a length.",
        ["gf_set_data(3)$ [gf_p2l(x+2,3),gf_n2l(5)]", "[[0,1,2],[1,2]]"], |call| {
        let base = &call.galois()?.base;
        let poly = if call.name == "gf_p2l" { call.modular_polynomial(0, base)? } else { digits_of(call.integer_above(0, -1)?, base.prime()) };
        let length = call.optional_count(1)?.unwrap_or(0).max(poly.degree() + 1);
        call.algebra().control.reserve::<Expr>(length)?;
        Ok(Expr::list((0..length).rev().map(|power| poly.coefficients().get(power).cloned().map_or(Expr::ZERO, Expr::number)).collect()))
    }).also(&["gf_n2l"]),
    function(("gf_l2p", "list"), "The polynomial, or the number, of such a list.", ["gf_set_data(3)$ [gf_l2p([1,2]),gf_l2n([1,2])]", "[x+2,5]"], |call| {
        let (base, items) = (&call.galois()?.base, call.list(0)?);
        let digits = call.argument(0, "a list of integers", |_| items.iter().rev().map(|item| item.as_integer().cloned()).collect())?;
        let poly = base.natural(&Dense::new(digits));
        if call.name == "gf_l2p" { call.in_x(&poly) } else { Ok(Expr::number(number_of(poly.coefficients(), base.prime()))) }
    }).also(&["gf_l2n"]),
];

fn gcd(call: &mut Call) -> Outcome {
    let base = call.prime_field(2)?;
    let (a, b, zero) =
        (call.modular_polynomial(0, &base)?, call.modular_polynomial(1, &base)?, Dense::constant(Integer::ZERO));
    let all = match [&a, &b].into_iter().position(|poly| !poly.is_zero()) {
        Some(_) if !a.is_zero() && !b.is_zero() => a.extended_gcd_modulo(&b, &base, call.algebra().control)?,
        Some(place) => {
            let (only, mut all) = ([&a, &b][place], [zero.clone(), zero.clone(), zero]);
            all[place] = Dense::constant(base.inverse(only.leading()));
            all[2] = only.scale(all[place].leading());
            all
        }
        None => [zero.clone(), zero.clone(), zero],
    };
    let mut all = all.iter().map(|poly| call.in_x(&base.natural(poly))).collect::<Outcome<Vec<_>>>()?;
    Ok(if call.name == "gf_gcd" { all.swap_remove(2) } else { Expr::list(all) })
}
