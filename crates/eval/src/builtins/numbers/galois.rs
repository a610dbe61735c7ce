//! The elements of one chosen finite field.

use std::sync::Arc;

use hensel_algebra::factor::ResidueRing;
use hensel_algebra::poly::Dense;
use hensel_arith::Integer;
use hensel_expr::Expr;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::call::galois::{digits_of, number_of};
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("gf_set_data", "p, m?"),
        "Chooses the field for the `gf_` functions: the polynomials in `x` modulo the prime `p` and the polynomial `m`, or \
         the first irreducible one of the degree `m`. If `m` is reducible, that is only a ring.",
        ["gf_set_data(2,8)$ gf_reduction()", "x^8+x^4+x^3+x+1"], choose).also(&["gf_minimal_set"]),
    function(("gf_unset", ""), "Forgets the field.", ["gf_unset()", "true"], |call| {
        call.interpreter.settings.galois = None;
        Ok(Expr::truth(true))
    }),
    function(("gf_infolist", ""),
        "The field's characteristic, polynomial, first primitive element, and numbers of elements and of units.",
        ["gf_set_data(3,2)$ gf_infolist()", "[3,x^2+1,x+1,9,8]"],
        |call| Ok(Expr::list(PROPERTIES.iter().map(|name| property(call, name)).collect::<Outcome<_>>()?))),
    function(("gf_characteristic", ""), "One property of the field. The exponent is its degree.",
        ["gf_set_data(3,2)$ [gf_characteristic(),gf_exponent()]", "[3,2]"], |call| property(call, call.name))
        .also(&["gf_exponent", "gf_reduction", "gf_cardinality", "gf_primitive"]),
    function(("gf_eval", "a"), "The element that sums, products and integer powers of `x` stand for.",
        ["gf_set_data(2,3)$ gf_eval(x^9/(x+1))", "x^2+1"], |call| call.in_x(&call.element(0)?)),
    function(("gf_add", "a, more..."), "Arithmetic on elements, from the left. A division by what is no unit gives `false`.",
        ["gf_set_data(2,3)$ [gf_add(x,x+1),gf_mult(x^2,x)]", "[1,x+1]"], arithmetic).also(&["gf_sub", "gf_mult", "gf_div"]),
    function(("gf_neg", "a"), "The negative of an element.", ["gf_set_data(3,2)$ gf_neg(x)", "2*x"],
        |call| call.in_x(&call.galois()?.reduce(&call.element(0)?.map(|c| -c)))),
    function(("gf_inv", "a"), "The inverse of an element other than zero; `false` if it is no unit.", ["gf_set_data(2,3)$ gf_inv(x)", "x^2+1"],
        |call| call.in_x_or_false(call.galois()?.inverse(&divisor(call, 0)?, call.algebra().control)?)),
    function(("gf_exp", "a, n"), "A power by any integer.", ["gf_set_data(2,3)$ gf_exp(x,-2)", "x^2+x+1"], |call| {
        let base = if call.integer(1)?.is_negative() { divisor(call, 0)? } else { call.element(0)? };
        call.in_x_or_false(call.galois()?.signed_power(&base, call.integer(1)?, call.algebra().control)?)
    }),
    function(("gf_nth_root", "a, n"), "All `n`-th roots in the field, or `false`.", ["gf_set_data(3,2)$ gf_nth_root(2,2)", "[x,2*x]"], |call| {
        let mut roots = field(call)?.roots(&call.element(0)?, call.integer_above(1, 0)?, call.algebra().control)?;
        let prime = call.galois()?.base.prime();
roots.sort_by_cached_key(|root| number_of(root.coefficients(), prime));
        if roots.is_empty() { Ok(Expr::truth(false)) } else { Ok(Expr::list(roots.iter().map(|root| call.in_x(root)).collect::<Outcome<_>>()?)) }
    }),
    function(("gf_compose", "a, p"), "The polynomial `p` at the element `a`.", ["gf_set_data(2,3)$ gf_compose(x^2,x^2+1)", "x^2+x+1"], |call| {
        let ring = call.galois()?;
        call.in_x(&ring.compose(&call.modular_polynomial(1, &ring.base)?, &call.element(0)?, call.algebra().control)?)
    }),
    function(("gf_unit_p", "a"), "Whether an element has an inverse.", ["gf_set_data(2,x^2+1)$ gf_unit_p(x+1)", "false"],
        |call| Ok(Expr::truth(call.galois()?.inverse(&call.element(0)?, call.algebra().control)?.is_some()))),
    function(("gf_order", "a?"), "The multiplicative order of an element, or `false`; without one, the number of units.",
        ["gf_set_data(2,4)$ gf_order(x^3)", "5"], |call| {
        let ring = call.galois()?;
        if call.args.is_empty() {
            return property(call, call.name);
        }
        Ok(ring.units(call.algebra().control)?.order(&ring.spell(&call.element(0)?))?.map_or(Expr::truth(false), Expr::number))
    }),
    function(("gf_primitive_p", "a"), "Whether the powers of an element are all the units.", ["gf_set_data(3,2)$ gf_primitive_p(x)", "false"], |call| {
        let ring = call.galois()?;
        Ok(Expr::truth(ring.units(call.algebra().control)?.is_generator(&ring.spell(&call.element(0)?))?))
    }),
    function(("gf_log", "a, base?"), "The least exponent that takes `base`, or else `gf_primitive()`, to `a`; `false` if none does.",
        ["gf_set_data(2,4)$ gf_log(x+1)", "4"], logarithm).also(&["gf_index"]),
    function(("gf_trace", "a"), "The sum of an element's conjugates, or their product.", ["gf_set_data(3,2)$ [gf_trace(x+1),gf_norm(x+1)]", "[2,2]"], |call| {
        let ring = call.galois()?;
        let (poly, degree) = (ring.characteristic_polynomial(&call.element(0)?, call.algebra().control)?, ring.modulus.degree());
        let count = if call.name == "gf_trace" { 1 } else { degree };
        let coefficient = &poly.coefficients()[degree - count];
        Ok(Expr::number(if count % 2 == 1 { (-coefficient).modulo(ring.base.prime()) } else { coefficient.clone() }))
    }).also(&["gf_norm"]),
    function(("gf_minimal_poly", "a"), "The minimal polynomial of an element, in `z`, or its degree.", ["gf_set_data(2,4)$ gf_minimal_poly(x^5)", "z^2+z+1"], |call| {
        let minimal = field(call)?.minimal_polynomial(&call.element(0)?, call.algebra().control)?;
        if call.name == "gf_degree" { Ok(Expr::number(minimal.degree())) } else { call.in_variable(&minimal, "z") }
    }).also(&["gf_degree"]),
    function(("gf_random", ""), "A random element.", ["gf_set_data(2,4)$ is(gf_p2n(gf_random())<16)", "true"], |call| {
        let (count, prime) = (call.galois()?.cardinality(), call.galois()?.base.prime().clone());
        let number = count.random_below(&mut call.interpreter.random);
        call.in_x(&digits_of(&number, &prime))
    }),
    function(("gf_add_table", ""), "The sums of all elements, or the products of all units, each as its `gf_p2n`.",
        ["gf_set_data(2,2)$ gf_mult_table()", "matrix([1,2,3],[2,3,1],[3,1,2])"], table).also(&["gf_mult_table"]),
];

const PROPERTIES: [&str; 5] = ["gf_characteristic", "gf_reduction", "gf_primitive", "gf_cardinality", "gf_order"];

fn choose(call: &mut Call) -> Outcome {
    let (base, control) = (call.prime_field(0)?, call.algebra().control);
    let modulus = match call.args.get(1).map_or(Some(&Integer::ONE), Expr::as_integer) {
        Some(degree) => match degree.to_usize().filter(|&degree| degree > 0) {
            Some(degree) => base.first_irreducible(degree, false, control)?,
            None => return call.wrong(1, "a polynomial or a positive degree"),
        },
        None => call.modular_polynomial(1, &base)?,
    };
    if modulus.degree() == 0 {
        return call.wrong(1, &format!("of a positive degree modulo {}", base.prime()));
    }
    call.interpreter.settings.galois = Some(Arc::new(ResidueRing::new(base.prime(), &modulus, control)?));
    Ok(Expr::symbol("done"))
}

fn property(call: &Call, name: &str) -> Outcome {
    let ring = call.galois()?;
    Ok(match name {
        "gf_characteristic" => Expr::number(ring.base.prime().clone()),
        "gf_exponent" => Expr::number(ring.modulus.degree()),
        "gf_reduction" => call.in_x(&ring.modulus)?,
        "gf_cardinality" => Expr::number(ring.cardinality()),
        "gf_order" => Expr::number(ring.unit_count()),
        _ if ring.is_field() => call.in_x_or_false(ring.generator(call.algebra().control)?)?,
        _ => Expr::symbol("unknown"),
    })
}

fn field<'a>(call: &'a Call) -> Outcome<&'a ResidueRing> {
    let ring = call.galois()?;
    if ring.is_field() {
        Ok(ring)
    } else {
        call.fail("this needs a field, but the polynomial of gf_set_data is reducible")
    }
}

fn divisor(call: &Call, index: usize) -> Outcome<Dense> {
    let element = call.element(index)?;
    if element.is_zero() { call.fail("division by zero") } else { Ok(element) }
}

fn arithmetic(call: &mut Call) -> Outcome {
    let (ring, control, mut total) = (call.galois()?, call.algebra().control, call.element(0)?);
    for index in 1..call.args.len() {
        total = match call.name {
            "gf_add" => ring.add(&total, &call.element(index)?),
            "gf_sub" => ring.reduce(&total.sub(&call.element(index)?)),
            "gf_mult" => ring.mul(&total, &call.element(index)?, control)?,
            _ => match ring.inverse(&divisor(call, index)?, control)? {
                Some(inverse) => ring.mul(&total, &inverse, control)?,
                None => return Ok(Expr::truth(false)),
            },
        };
    }
    call.in_x(&total)
}

fn logarithm(call: &mut Call) -> Outcome {
    let (ring, control) = (call.galois()?, call.algebra().control);
    let base =
        if call.args.len() > 1 { call.element(1)? } else { field(call)?.generator(control)?.expect("a field has one") };
    Ok(ring
        .units(control)?
        .logarithm(&ring.spell(&call.element(0)?), &ring.spell(&base))?
        .map_or(Expr::truth(false), Expr::number))
}

fn table(call: &mut Call) -> Outcome {
    let (ring, control, adds) = (call.galois()?, call.algebra().control, call.name == "gf_add_table");
    let (count, prime, mut elements) =
        (ring.cardinality().to_usize().unwrap_or(usize::MAX), ring.base.prime(), Vec::new());
    control.reserve::<Expr>(count.saturating_pow(2))?;
    for element in (0..count).map(|number| digits_of(&number.into(), prime)) {
        elements.extend((adds || ring.inverse(&element, control)?.is_some()).then_some(element));
    }
    let entry = |a: &Dense, b: &Dense| {
        control.check()?;
        Ok(Expr::number(number_of(if adds { ring.add(a, b) } else { ring.mul(a, b, control)? }.coefficients(), prime)))
    };
    Ok(Expr::matrix(elements.iter().map(|a| elements.iter().map(|b| entry(a, b)).collect()).collect::<Outcome<_>>()?))
}
