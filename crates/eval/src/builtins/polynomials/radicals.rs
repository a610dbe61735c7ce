//! Roots and complex numbers.

use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Relation, Ring};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("tellrat", "polynomials..."),
        "Makes the main variable of each polynomial a root of it, for when `algebraic` is set. In `a^2=b`, the root is \
        the variable on the left. Gives all that it has been told.",
        ["tellrat(a^3=a+1)$ ratsimp(1/a),algebraic", "a^2-1"],
        tell,
    ),
    function(
        ("untellrat", "variables..."),
        "Undoes `tellrat`, and gives what is left of it.",
        ["tellrat(a^2-2,b^2-3)$ untellrat(a)", "[b^2-3]"],
        |call| {
            (0..call.args.len()).try_for_each(|i| call.variable(i).map(drop))?;
            call.interpreter.settings.relations.retain(|relation| !call.args.contains(&relation.variable));
            Ok(told(call))
        },
    ),
    function(
        ("radcan", "expr"),
        "Takes roots, powers and logarithms apart by factors, and simplifies. It holds where variables are large and \
        positive.",
        ["radcan(sqrt(x^2-1)/sqrt(x+1))", "sqrt(x-1)"],
        |call| call.on_each(|algebra, expr| algebra.canonical_radicals(expr)),
    ),
    function(
        ("rootscontract", "expr"),
        "Joins the roots in each product, as holds for positive radicands.",
        ["rootscontract(sqrt(x)*y^(3/2))", "sqrt(x*y^3)"],
        |call| call.on_each(|algebra, expr| algebra.contract_roots(expr)),
    ),
    function(
        ("sqrtdenest", "expr"),
        "Writes a square or fourth root of a sum of numbers and their square roots, `%i` among them, without that nesting, where it can.",
        ["sqrtdenest(sqrt(5-2*sqrt(6)))", "sqrt(3)-sqrt(2)"],
        |call| call.on_each(|algebra, expr| algebra.denested(expr)),
    ),
    function(
        ("demoivre", "expr"),
        "With a sine and a cosine for each power of `%e` to an imaginary exponent.",
        ["demoivre(%e^(a+%i*x))", "%e^a*(%i*sin(x)+cos(x))"],
        |call| call.on_each(|algebra, expr| algebra.in_waves(expr)),
    ),
    function(
        ("exponentialize", "expr"),
        "With powers of `%e` for the circular and hyperbolic functions.",
        ["exponentialize(cosh(x))", "(%e^x+%e^(-x))/2"],
        |call| call.on_each(|algebra, expr| algebra.in_exponentials(expr)),
    ),
    function(("rectform", "expr"), "As `a+%i*b`. Variables count as real.", ["rectform(5/(2+%i))", "2-%i"], |call| {
        call.on_each(|algebra, expr| algebra.rectangular(algebra.parts(expr)?))
    }),
    function(("realpart", "expr"), "The `a` of `rectform`.", ["realpart((x+%i)^2)", "x^2-1"], |call| {
        call.on_each(|algebra, expr| Ok(algebra.parts(expr)?.real))
    }),
    function(("imagpart", "expr"), "The `b` of `rectform`.", ["imagpart((x+%i)^2)", "2*x"], |call| {
        call.on_each(|algebra, expr| Ok(algebra.parts(expr)?.imaginary))
    }),
    function(("conjugate", "expr"), "The complex conjugate.", ["conjugate(1/(x+%i))", "1/(x-%i)"], |call| {
        call.on_each(|algebra, expr| algebra.conjugate(expr))
    })
    .standing(),
    function(("cabs", "expr"), "The magnitude of a complex expression.", ["cabs(x+2*%i)", "sqrt(x^2+4)"], |call| {
        call.on_each(|algebra, expr| algebra.magnitude(expr))
    }),
    function(("polarform", "expr"), "As `r*%e^(%i*t)`.", ["polarform(1+%i)", "sqrt(2)*%e^(%i*%pi/4)"], |call| {
        call.on_each(|algebra, expr| {
            let length = algebra.magnitude(expr)?;
            let angle = if length.is_zero() { Expr::ZERO } else { algebra.angle(&algebra.parts(expr)?)? };
            let exponent = algebra.product(vec![Expr::symbol("%i"), angle])?;
            if exponent.is_zero() {
                return Ok(length);
            }
            // A simple angle would be multiplied out again.
            let (base, turn) = (Expr::symbol("%e"), algebra.power(Expr::symbol("%e"), exponent.clone())?);
            let turn = if turn.split_power().0 == &base {
                turn
            } else {
                algebra.build_as_written(Op::Power, vec![base, exponent])?
            };
            if length.is_one() { Ok(turn) } else { algebra.build_as_written(Op::Product, vec![length, turn]) }
        })
    }),
    function(("carg", "expr"), "The angle, above `-%pi` and at most `%pi`.", ["carg(1-%i)", "-%pi/4"], |call| {
        call.on_each(|algebra, expr| algebra.angle(&algebra.parts(expr)?))
    }),
];

impl Call<'_> {
    fn on_each(&self, change: fn(&Algebra, &Expr) -> Result<Expr>) -> Outcome {
        self.each(|expr| change(&self.algebra().over_integers(), expr))
    }
}

fn told(call: &Call) -> Expr {
    Expr::list(call.interpreter.settings.relations.iter().map(|relation| relation.polynomial.clone()).collect())
}

fn tell(call: &mut Call) -> Outcome {
    let mut relations = call.interpreter.settings.relations.clone();
    for index in 0..call.args.len() {
        let Some(relation) = relation(&call.algebra(), &call.args[index])? else {
            return call.wrong(index, "a polynomial whose main variable has a number for its leading coefficient");
        };
        relations.retain(|other| other.variable != relation.variable);
        let algebra = Algebra { relations: Some(&relations), ..call.algebra() };
        let ring = Ring::unrelated(&algebra, &[&relation.polynomial])?;
        let is_circular = |other: &Expr| *other != relation.variable && algebra.rests_on(other, &relation.variable);
        if let Some(other) = ring.variables.iter().find(|other| is_circular(other)) {
            return call.fail(format!("{} cannot be defined by {other}, which is defined by it", relation.variable));
        }
        relations.insert(0, relation);
    }
    call.interpreter.settings.relations = relations;
    Ok(told(call))
}

fn relation(algebra: &Algebra, given: &Expr) -> Result<Option<Relation>> {
    if given.is_container() && given.op() != Some(Op::Equal) || matches!(given, Expr::Text(_)) {
        return Ok(None);
    }
    let ([left, right], algebra) = (given.sides(), algebra.over_integers());
    let difference = algebra.difference(left.plain().clone(), right.plain().clone())?;
    let ring = Ring::unrelated(&algebra, &[&difference])?;
    let whole = ring.fraction(&difference)?;
    let (poly, named) = (&whole.numerator, ring.number_of(left.split_power().0));
    let is_fit =
        |&variable: &usize| ring.variables[variable].is_variable() && !ring.variables[variable].is_algebraic_number();
    let main = named.into_iter().chain(poly.occurring()).find(is_fit).filter(|&main| poly.degree(main) > 0);
    let Some(main) = main.filter(|&main| whole.denominator.is_constant() && poly.leading_in(main).is_constant()) else {
        return Ok(None);
    };
    Ok(Some(Relation::new(ring.variables[main].clone(), ring.expanded(poly)?)))
}
