//! Functions that write an expression in another form.

use super::{Builtin, Call, equations, function};
use crate::arith::{Integer, Rational, binomial};
use crate::control::{Error, Result};
use crate::eval::failure::Outcome;
use crate::expr::{Algebra, Expr, Fraction, Ring};
use crate::poly::Flat;
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("expand", "expr"),
        "Multiplies out products and powers of sums.",
        ["expand((x+y)^2)", "y^2+2*x*y+x^2"],
        |call| call.each(|expr| call.algebra().expand(expr)),
    ),
    function(
        ("rat", "expr, variables..."),
        "The canonical rational form, collected by the main variable. Arithmetic on it keeps that form.",
        ["rat((x+y+1)^2)", "y^2+(2*x+2)*y+x^2+2*x+1"],
        |call| call.ranked(1).and_then(|algebra| call.each(|expr| algebra.rat(expr))),
    ),
    function(
        ("ratsimp", "expr, variables..."),
        "One quotient of polynomials in lowest terms; the arguments of functions are simplified too.",
        ["ratsimp(1/(x-1)-1/(x+1))", "2/(x^2-1)"],
        |call| call.ranked(1).and_then(|algebra| call.each(|expr| ratsimp(&algebra, expr))),
    ),
    function(
        ("ratvars", "variables..."),
        "Sets the option `ratvars`: the last one named is the main variable.",
        ["ratvars(y,x)$ rat(x+y)", "x+y"],
        |call| {
            (0..call.args.len()).try_for_each(|i| call.variable(i).map(drop))?;
            call.interpreter.settings.ratvars.clone_from(&call.args);
            Ok(Expr::list(call.args.clone()))
        },
    ),
    function(
        ("subst", "new, old, expr?"),
        "Puts `new` for `old`. As `subst(equations, expr)`, makes the substitutions one after another.",
        ["subst([x=1,y=2],x^2+x*y+z)", "z+3"],
        substitute,
    ),
    function(
        ("ratexpand", "expr"),
        "In lowest terms, with the numerator expanded and each of its terms over the denominator.",
        ["ratexpand((x+1)/(x-1))", "x/(x-1)+1/(x-1)"],
        |call| call.each(|expr| ratexpand(&call.algebra(), expr)),
    ),
    function(
        ("ratdisrep", "expr"),
        "Turns a rational form back into an ordinary expression.",
        ["ratdisrep(rat(x+1))^2", "(x+1)^2"],
        |call| call.each(|expr| Ok(expr.plain().clone())),
    ),
    function(
        ("polymod", "expr, m?"),
        "With coefficients of least magnitude modulo `m`, or else modulo `modulus`.",
        ["polymod(10*x^2+8*x+3,7)", "3*x^2+x+3"],
        polymod,
    ),
    function(
        ("ratsubst", "new, old, expr"),
        "Like `subst`, but finds the polynomial `old` wherever division can.",
        ["ratsubst(a,x*y^2,x^4*y^3+x^4*y^8)", "a*x^3*y+a^4"],
        ratsubst,
    ),
    function(
        ("nterms", "expr"),
        "The number of terms after expanding, if none were to combine.",
        ["nterms((x+1)^3*(y+1))", "8"],
        |call| {
            Ok(Expr::Number(if call.args[0].is_zero() {
                Rational::ZERO
            } else {
                count_terms(&call.algebra(), &call.args[0])?
            }))
        },
    ),
    function(("sqrt", "expr"), "The square root: the power with exponent 1/2.", ["sqrt(12)", "2*sqrt(3)"], |call| {
        let half = Expr::Number(Rational::new(1.into(), 2.into()));
        Ok(call.algebra().build(Op::Power, vec![call.args[0].clone(), half])?)
    }),
];

pub(super) fn ratsimp(algebra: &Algebra, expr: &Expr) -> Result<Expr> {
    if expr.is_container() || expr.op().is_none() && algebra.modulus.is_none() {
        return algebra.map_operands(expr, &mut |part| ratsimp(algebra, part));
    }
    let simplified = algebra.map_variables(expr, &mut |argument| {
        if argument.op().is_some() { ratsimp(algebra, argument) } else { Ok(argument.clone()) }
    })?;
    let ring = Ring::new(algebra, &[&simplified])?;
    let fraction = ring.fraction(&simplified)?;
    if expr.is_rational_form() { ring.rational(&fraction) } else { ring.quotient(&fraction) }
}

fn substitute(call: &mut Call) -> Outcome {
    let pairs = match &call.args[..] {
        [new, old, _] => vec![(old.clone(), new.clone())],
        _ => call.argument(0, "an equation or a list of equations", equations)?,
    };
    let mut expr = call.args[call.args.len() - 1].clone();
    for (old, new) in pairs {
        expr = call.algebra().substitute(&expr, &old, &new)?;
    }
    call.interpreter.simplify_calls(&expr)
}

fn count_terms(algebra: &Algebra, expr: &Expr) -> Result<Rational> {
    if let Expr::Polynomial(polynomial) = expr.plain() {
        return Ok(polynomial.numerator.term_count().into());
    }
    let counts =
        || expr.operands().iter().map(|part| count_terms(algebra, part).map(Expr::Number)).collect::<Result<Vec<_>>>();
    let (base, exponent) = expr.split_power();
    let count = match (expr.op(), exponent.as_integer()) {
        (Some(op @ (Op::Sum | Op::Product)), _) => algebra.build(op, counts()?)?,
        (Some(Op::Power), Some(exponent)) if !exponent.is_negative() => {
            let others = count_terms(algebra, base)?.floor() - Integer::ONE;
            Expr::number(binomial(&(exponent + &others), &others, algebra.control)?)
        }
        _ => Expr::ONE,
    };
    Ok(count.as_number().cloned().unwrap_or(Rational::ONE))
}

fn ratexpand(algebra: &Algebra, expr: &Expr) -> Result<Expr> {
    let ring = Ring::new(algebra, &[expr])?;
    let Fraction { numerator, denominator } = ring.fraction(expr)?;
    if denominator.is_constant() {
        return ring.expanded_over(&numerator, denominator.leading());
    }
    let (above, below) = (ring.expanded(&numerator)?, ring.expanded(&denominator)?);
    algebra.sum(above.terms().map(|term| algebra.quotient(term, below.clone())).collect::<Result<_>>()?)
}

fn polymod(call: &mut Call) -> Outcome {
    let modulus = match call.algebra().modulus {
        _ if call.args.len() > 1 => call.integer_above(1, 1)?,
        Some(prime) => prime,
        None => return call.fail("give a modulus, or set the option `modulus`"),
    };
    // The modulus need not be prime, so nothing is cancelled modulo it.
    let algebra = Algebra { modulus: None, ..call.algebra() };
    call.each(|expr| {
        let ring = Ring::new(&algebra, &[expr])?;
        let Fraction { numerator, denominator } = ring.fraction(expr)?;
        let unit = denominator.leading().inverse_modulo(modulus).filter(|_| denominator.is_constant());
        if denominator.is_constant() && unit.is_none() {
            return Err(Error::DivisionByZero);
        }
        let [above, below] = [numerator, denominator]
            .map(|part| unit.iter().fold(part, |part, unit| part.scale(unit)).symmetric(modulus));
        ring.quotient(&Fraction::new(above, below, &algebra)?)
    })
}

fn ratsubst(call: &mut Call) -> Outcome {
    let (algebra, placeholder) = (call.algebra(), Expr::symbol(""));
    let (new, old) = (call.scalar(0)?.plain().clone(), call.scalar(1)?.clone());
    let is_polynomial = |own: Fraction| own.denominator.is_constant() && !own.numerator.is_constant();
    if !is_polynomial(Ring::new(&algebra, &[&old])?.fraction(&old)?) {
        return call.wrong(1, "a polynomial that is not a number");
    }
    call.args.swap(0, 2);
    let algebra = call.algebra();
    call.each(|expr| {
        let ring = Ring::new(&algebra, &[expr, &old, &placeholder])?;
        let (relation, whole) = (ring.fraction(&old)?, ring.fraction(expr)?);
        let stand_in = Flat::power_of(ring.variables.len(), ring.number_of(&placeholder).unwrap_or(0), 1);
        let [above, below] =
            [whole.numerator, whole.denominator].map(|part| reduce_by(&part, &relation, &stand_in, &algebra));
        ratsimp(&algebra, &algebra.substitute(&ring.quotient(&above?.div(below?, &algebra)?)?, &placeholder, &new)?)
    })
}

/// Rewrites `poly` with `new` for every multiple of the greatest term of `old`, where `new = old` is the relation.
fn reduce_by(poly: &Flat, old: &Fraction, new: &Flat, algebra: &Algebra) -> Result<Fraction> {
    let (control, lead) = (algebra.control, old.numerator.exponents(0));
    let tail = old.numerator.filter(|exponents| exponents != lead);
    let (replacement, mut poly, mut scale) =
        (new.mul(&old.denominator, control)?.sub(&tail), poly.clone(), Integer::ONE);
    let is_multiple = |exponents: &[u32]| exponents.iter().zip(lead).all(|(a, b)| a >= b);
    while poly.terms().any(|(exponents, _)| is_multiple(exponents)) {
        control.check()?;
        let rewritten = poly.filter(is_multiple).div_monomial(lead).mul(&replacement, control)?;
        poly = poly.filter(|exponents| !is_multiple(exponents)).scale(old.numerator.leading()).add(&rewritten);
        scale *= old.numerator.leading();
    }
    Fraction::new(poly, Flat::constant(lead.len(), scale), algebra)
}
