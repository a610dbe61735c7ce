//! Gröbner bases, and the operations on ideals.

use hensel_algebra::poly::Flat;
use hensel_arith::control::Result;
use hensel_expr::Expr;
use hensel_solve::ideal::{Ideals, Kind, Order};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("poly_reduced_grobner", "polys, variables"),
        "The reduced Gröbner basis for `poly_monomial_order`, by ascending leading monomials. Other names are parameters.",
        ["poly_reduced_grobner([x^2+y^2-1,x*y-2],[x,y])", "[y^4-y^2+4,y^3-y+2*x]"],
        |call| call.with_polynomials("lv", &|given| given.list(given.ideals.basis(&given.generators(0))?)),
    )
    .also(&["poly_grobner", "poly_buchberger"]),
    function(
        ("poly_dimension", "polys, variables"),
        "The dimension and the degree of the ideal. With no solution they are -1 and 0.",
        ["poly_dimension([x^2+y^2-1,z-x*y],[x,y,z])", "[1,4]"],
        |call| {
            call.with_polynomials("lv", &|given| {
                let found = given.ideals.graded().staircase(&given.generators(0))?.dimension(given.ring.algebra.control)?;
                let (dimension, degree) = found.map_or((Expr::number(-1), Expr::ZERO), |(dimension, degree)| (Expr::number(dimension), Expr::number(degree)));
                Ok(Expr::list(vec![dimension, degree]))
            })
        },
    ),
    function(
        ("poly_elimination_ideal", "polys, count, variables"),
        "The reduced basis of the polynomials in the ideal that are free of the first `count` variables.",
        ["poly_elimination_ideal([x-t^2,y-t^3],1,[t,x,y])", "[x^3-y^2]"],
        eliminate,
    ),
    function(
        ("poly_buchberger_criterion", "polys, variables"),
        "Whether they are a Gröbner basis.",
        ["poly_buchberger_criterion([x+y,x-y],[x,y])", "false"],
        |call| call.with_polynomials("lv", &|given| Ok(Expr::truth(given.ideals.is_basis(&given.generators(0))?))),
    ),
    function(
        ("poly_reduction", "polys, variables"),
        "Generators of the same ideal, none of which another reduces.",
        ["poly_reduction([x+y,x-y],[x,y])", "[y,x]"],
        |call| call.with_polynomials("lv", &|given| given.list(given.ideals.interreduced(&given.generators(0))?)),
    ),
    function(
        ("poly_minimization", "polys, variables"),
        "Those whose leading monomial no other's divides.",
        ["poly_minimization([x^2-y,x+1,y^2],[x,y])", "[y^2,x+1]"],
        |call| call.with_polynomials("lv", &|given| given.list(given.ideals.minimized(&given.generators(0)))),
    ),
    function(
        ("poly_grobner_member", "p, polys, variables"),
        "Whether a polynomial is in the ideal. The generators need not be a basis.",
        ["poly_grobner_member(y,[x+y,x-y],[x,y])", "true"],
        |call| call.with_polynomials("plv", &|given| Ok(Expr::truth(given.ideals.contains(&given.generators(1), &given.generators(0))?))),
    ),
    function(
        ("poly_grobner_subsetp", "polys, others, variables"),
        "Whether the first ideal is within the second.",
        ["poly_grobner_subsetp([x^2-y^2],[x-y],[x,y])", "true"],
        |call| call.with_polynomials("llv", &|given| Ok(Expr::truth(given.ideals.contains(&given.generators(1), &given.generators(0))?))),
    ),
    function(
        ("poly_grobner_equal", "polys, others, variables"),
        "Whether two ideals are the same.",
        ["poly_grobner_equal([x+y,x-y],[x,y],[x,y])", "true"],
        |call| {
            call.with_polynomials("llv", &|given| {
                let basis = |index| given.ideals.graded().basis(&given.generators(index));
                Ok(Expr::truth(basis(0)? == basis(1)?))
            })
        },
    ),
    function(
        ("poly_ideal_intersection", "polys, others, variables"),
        "The reduced basis of what two ideals share.",
        ["poly_ideal_intersection([x^2*y],[x*y^2],[x,y])", "[x^2*y^2]"],
        |call| combine(call, |ideals, a, b| ideals.intersection(a, b)),
    ),
    function(
        ("poly_colon_ideal", "polys, divisors, variables"),
        "That of the polynomials whose products with all the divisors are in the ideal.",
        ["poly_colon_ideal([x*z,y*z],[z],[x,y,z])", "[y,x]"],
        |call| combine(call, |ideals, a, b| ideals.quotient(a, b)),
    ),
    function(
        ("poly_ideal_saturation", "polys, divisors, variables"),
        "Likewise for high powers of the divisors. It removes the solutions at which all of those vanish.",
        ["poly_ideal_saturation([x^3*(y-1),x^2*(z-2)],[x],[x,y,z])", "[z-2,y-1]"],
        |call| combine(call, |ideals, a, b| ideals.saturation(a, b)),
    )
    .also(&["poly_ideal_saturation1"]),
    function(
        ("poly_ideal_polysaturation", "polys, ideals, variables"),
        "Saturates by each of a list of ideals or polynomials in turn.",
        ["poly_ideal_polysaturation([x*y*(x-y)],[[x],[y]],[x,y])", "[x-y]"],
        saturate_in_turn,
    )
    .also(&["poly_ideal_polysaturation1"]),
    function(
        ("poly_saturation_extension", "polys, divisors, variables, new"),
        "The polynomials, and each divisor times a new variable less 1.",
        ["poly_saturation_extension([x*y],[x,y],[x,y],[u,v])", "[x*y,u*x-1,v*y-1]"],
        |call| extend(call, false),
    ),
    function(
        ("poly_polysaturation_extension", "polys, divisors, variables, new"),
        "The polynomials, and the sum of each divisor times a new variable, less 1.",
        ["poly_polysaturation_extension([x*y],[x,y],[x,y],[u,v])", "[x*y,v*y+u*x-1]"],
        |call| extend(call, true),
    ),
];

type OnTwoIdeals = fn(&Ideals, &[Flat], &[Flat]) -> Result<Vec<Flat>>;

fn combine(call: &Call, operation: OnTwoIdeals) -> Outcome {
    call.with_polynomials("llv", &|given| {
        given.list(operation(given.ideals, &given.generators(0), &given.generators(1))?)
    })
}

fn eliminate(call: &mut Call) -> Outcome {
    let (count, unknowns) = (call.count(1)?, call.unknowns(2)?);
    let Some(left) = unknowns.len().checked_sub(count) else { return call.wrong(1, "at most the number of variables") };
    let order = call
        .monomial_order(&["poly_elimination_order", "poly_secondary_elimination_order", "poly_monomial_order"], left)?;
    call.with_lists(
        vec![call.equations(0)?],
        &unknowns,
        Order::new(Kind::Grevlex, count).followed_by(&order),
        &|given| {
            let (gone, kept) = given.ideals.unknowns.split_at(count);
            given.list(
                Ideals { unknowns: kept.to_vec(), order: order.clone(), ..*given.ideals }
                    .eliminate(&given.generators(0), gone)?,
            )
        },
    )
}

fn saturate_in_turn(call: &mut Call) -> Outcome {
    let (_, unknowns) = (call.equations(1)?, call.unknowns(2)?);
    let divisors = call.list(1)?.iter().map(|item| Expr::flattened(std::slice::from_ref(item)));
    let order = call.monomial_order(&["poly_monomial_order"], unknowns.len())?;
    call.with_lists([call.equations(0)?].into_iter().chain(divisors).collect(), &unknowns, order, &|given| {
        let graded = given.ideals.graded();
        let saturated = (1..given.arguments.len())
            .try_fold(given.generators(0), |polys, index| graded.saturation(&polys, &given.generators(index)))?;
        given.list(given.ideals.basis(&saturated)?)
    })
}

fn extend(call: &Call, is_summed: bool) -> Outcome {
    let (algebra, divisors, new) = (call.algebra(), call.equations(1)?, call.unknowns(3)?);
    let unknowns = [call.unknowns(2)?, new.clone()].concat();
    if new.len() != divisors.len() || std::collections::BTreeSet::from_iter(&unknowns).len() < unknowns.len() {
        return call.wrong(3, "a list of one new variable for each divisor");
    }
    let product =
        |(divisor, variable): (&Expr, Expr)| algebra.product(vec![algebra.left_less_right(divisor)?, variable]);
    let products = divisors.iter().zip(new).map(product).collect::<Result<Vec<_>>>()?;
    let units = if is_summed { vec![algebra.sum(products)?] } else { products };
    let polys =
        call.equations(0)?.into_iter().chain(units.into_iter().map(|unit| Expr::equation(unit, Expr::number(1))));
    call.with_lists(vec![polys.collect()], &unknowns, Order::new(Kind::Lex, unknowns.len()), &|given| {
        given.list(given.arguments[0].to_vec())
    })
}
