//! Factors.

use hensel_algebra::factor;
use hensel_arith::control::Error;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Ring};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("factor", "expr, field?"),
        "The irreducible factors of an integer, a polynomial or a quotient. A field is named by an irreducible \
        polynomial in one variable, which then stands for its root, or by a root such as `sqrt(2)`, or by a list of either.",
        ["factor(x^4-y^4)", "-(y-x)*(y+x)*(y^2+x^2)"],
        factor).fusing(super::unexpanded::FUSION),
function(("absfactor", "p, a"),
 "The factors over the complex numbers, as a list of `[g,m,e]`: `g` and its conjugates divide `p` to the power `e`, and \
         `m` is the minimal polynomial of `a`, for the least field of `g`. Over the rationals it is just `a`.",
 ["absfactor(x^2+y^2,a)", "[[y-a*x,a^2+1,1]]"], absolute_factors),
function(("gfactor", "expr"),
        "Factors over the Gaussian rationals.",
        ["gfactor(x^2+y^2)", "(y-%i*x)*(y+%i*x)"],
        |call| factor_over(call, &[Expr::symbol("%i")]),
    ),
    function(
        ("sqfr", "expr"),
        "The square-free decomposition: factors grouped by multiplicity, with contents apart.",
        ["sqfr(4*x^4+4*x^3-3*x^2-4*x-1)", "(2*x+1)^2*(x^2-1)"],
        square_free,
    ),
    function(
        ("nthroot", "p, n"),
        "The polynomial whose `n`-th power is `p`, or an error.",
        ["nthroot(x^2+2*x+1,2)", "x+1"],
        whole_root,
    ),
];

const FIELDS: &str =
    "an irreducible polynomial of degree 2 or more in a new variable, such as a^2-2, or roots, such as sqrt(2) or %i";

fn factor(call: &mut Call) -> Outcome {
    if let Some(field) = call.args.get(1) {
        return factor_over(call, field.operands_of(Op::List).unwrap_or(std::slice::from_ref(field)));
    }
    let algebra = call.algebra();
    call.each(|expr| match expr.as_number() {
        Some(number) => algebra.factored_number(number),
        None => call.factors_of(expr),
    })
}

/// Over the field of some roots and of those in the expression. A polynomial names the root that its new variable is.
fn factor_over(call: &Call, field: &[Expr]) -> Outcome {
    let is_radical = |part: &Expr| part.as_number().is_none() && part.is_algebraic_number() || part.is_root_of_unity();
    if call.algebra().domain.prime().is_some() && field.iter().any(|generator| generator.any_part(&is_radical)) {
        return call.fail("under a modulus, a field must be named by its polynomial, as in factor(x^2+1,a^2+1)");
    }
    let told = &call.interpreter.settings.relations;
    let is_told = |generator: &Expr| told.iter().any(|relation| relation.variable == *generator);
    let mut relations =
        if call.algebra().relations.is_some() || field.iter().any(is_told) { told.clone() } else { Vec::new() };
    let mut roots = Vec::new();
    for generator in field {
        let is_root = is_told(generator)
            || generator.is_algebraic_number() && generator.as_number().is_none()
            || generator.is_root_of_unity();
        let algebra = Algebra { relations: Some(&relations), ..call.algebra() };
        match if is_root { None } else { algebra.new_root(generator) } {
            Some(relation) => {
                roots.push(relation.variable.clone());
                relations.insert(0, relation);
            }
            None if is_root => roots.push(generator.clone()),
            None => return call.wrong(1, FIELDS),
        }
    }
    if roots.is_empty() {
        return call.wrong(1, FIELDS);
    }
    let relates_kernels = roots.iter().any(Expr::is_root_of_unity);
    let algebra = Algebra { relations: Some(&relations), relates_kernels, ..call.algebra() };
    call.each(|expr| {
        let (mut ring, reducible) = Ring::over_numbers(&algebra, &Vec::from_iter(roots.iter().chain([expr])))?;
        if let Some((root, factor)) = reducible {
            let (root, factor) = (&ring.variables[root], brief(&ring.expanded(&factor)?));
            let problem =
                format!("the minimal polynomial must be irreducible, but that of {root} has the factor {factor}");
            return Err(Error::Invalid(format!("{}: {problem}", call.builtin.name)));
        }
        if let ([root], [minimal]) = (&ring.variables[..], field)
            && root != minimal
            && expr.contains(root)
            && root.is_variable()
        {
            call.interpreter
                .note(format!("factor: {root} stands for a root of {}, so no variable is left", brief(minimal)));
        }
        ring.fractions.frees_denominators = false;
        let decompose = |poly| {
            call.noting_doubts(&ring, call.options_over(&ring), |options, control| {
                factor::factor(poly, options, control)
            })
        };
        ring.factored(ring.fraction(expr)?, decompose, Ring::expanded)
    })
}

fn absolute_factors(call: &mut Call) -> Outcome {
    let name = call.argument(1, "a name", |arg| {
        Some(arg.plain()).filter(|name| name.as_symbol().is_some() && !name.is_constant())
    })?;
    let found = match Ring::absolute_factors(&call.algebra(), call.scalar(0)?, name) {
        Err(Error::Invalid(problem)) => return call.fail(problem),
        found => found?,
    };
    Ok(Expr::list(
        found
            .into_iter()
            .map(|([factor, minimal], power)| Expr::list(vec![factor, minimal, Expr::number(power)]))
            .collect(),
    ))
}

fn square_free(call: &mut Call) -> Outcome {
    let algebra = call.algebra();
    call.each(|expr| {
        let ring = Ring::new(&algebra, &[expr])?;
        let (options, control) = (call.factor_options(&ring), call.watched(&ring));
        let fraction = ring.fractions.keeping_factors(ring.unsettled(expr)?)?;
        ring.factored(fraction, |poly| factor::square_free_factors(poly, &options, &control), Ring::recursive)
    })
}

fn whole_root(call: &mut Call) -> Outcome {
    let (degree, algebra) = (
        call.argument(1, "a positive integer", |arg| arg.as_integer()?.to_usize().filter(|count| *count > 0))?,
        call.algebra().plain(),
    );
    let ring = Ring::unrelated(&algebra, &[call.scalar(0)?])?;
    match ring.fractions.whole_root(ring.fraction(&call.args[0])?, degree)? {
        Some(root) => Ok(call.like_arguments(&ring, &root)?),
        None => call.wrong(0, &format!("a power with exponent {degree}")),
    }
}
