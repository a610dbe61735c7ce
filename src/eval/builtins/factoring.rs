//! Factors, greatest common divisors and contents.

use super::{Builtin, Call, function};
use crate::arith::{Integer, Rational};
use crate::control::{Control, Result};
use crate::display::brief;
use crate::eval::failure::Outcome;
use crate::expr::{Algebra, Expr, Fraction, Ring};
use crate::factor::{self, Factorization, Factors, Options};
use crate::gcd;
use crate::poly::Flat;
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("factor", "expr, minimal?"),
        "The irreducible factors of an integer, a polynomial or a quotient. Given an irreducible polynomial in one variable, factors over the field of its root.",
        ["factor(x^4-y^4)", "-(y-x)*(y+x)*(y^2+x^2)"],
        factor,
    ),
    function(
        ("gfactor", "expr"),
        "Factors over the Gaussian rationals.",
        ["gfactor(x^2+y^2)", "(y-%i*x)*(y+%i*x)"],
        |call| factor_over(call, &Expr::form(Op::Sum, vec![Expr::ONE, Expr::symbol("%i").raised(2)])),
    ),
    function(
        ("sqfr", "expr"),
        "The square-free decomposition: factors grouped by multiplicity, with contents apart.",
        ["sqfr(4*x^4+4*x^3-3*x^2-4*x-1)", "(2*x+1)^2*(x^2-1)"],
        square_free,
    ),
    function(
        ("gcd", "a, b, variables..."),
        "The greatest common divisor. Of fractions, it is that of the numerators over the least common denominator.",
        ["gcd(x^12-1,x^18-1)", "x^6-1"],
        greatest_common_divisor,
    ),
    function(
        ("ezgcd", "a, others..."),
        "The gcd of all, then each divided by it.",
        ["ezgcd(x^2-1,x^2+2*x+1)", "[x+1,x-1,x+1]"],
        gcd_and_cofactors,
    ),
    function(
        ("lcm", "items..."),
        "The least common multiple, factored; of the items of a list too.",
        ["lcm(x^2-1,x^2+x)", "(x-1)*x*(x+1)"],
        least_common_multiple,
    ),
    function(
        ("content", "expr, variables..."),
        "The gcd of the coefficients in the main variable, which is the last one named, and the expression divided by it.",
        ["content(2*x*y+4*x^2*y^2)", "[2*x,2*x*y^2+y]"],
        content,
    ),
];

impl Call<'_> {
    /// The ring of the first `count` arguments. Any further ones are variables, ranked as by `ratvars`.
    pub(super) fn ring(&self, count: usize) -> Outcome<Ring<'_>> {
        (0..count).try_for_each(|i| self.scalar(i).map(drop))?;
        (count..self.args.len()).try_for_each(|i| self.variable(i).map(drop))?;
        let (mut algebra, exprs) = (self.algebra(), self.args.iter().collect::<Vec<_>>());
        if self.args.len() > count {
            algebra.ratvars = &self.args[count..];
        }
        Ok(Ring::new(&algebra, &exprs)?)
    }

    pub(super) fn factor_options(&self, ring: &Ring) -> Options {
        let settings = &self.interpreter.settings;
        let point = settings
            .factor_point
            .iter()
            .filter_map(|(variable, value)| Some((ring.number_of(variable)?, value.clone())));
        Options {
            method: settings.factor_method,
            gcd: settings.gcd,
            point: point.collect(),
            prime: settings.factor_prime,
            bound: settings.factor_bound.clone(),
            polyfact: settings.polyfact.clone(),
        }
    }
}

impl Call<'_> {
    /// The irreducible factors of a polynomial other than zero, under all the options.
    pub(super) fn factorize(&self, ring: &Ring, poly: Flat) -> Result<Factorization> {
        if let Some(prime) = ring.algebra.modulus {
            return factor::factor_modulo(&poly, prime, ring.algebra.control);
        }
        self.noting_doubts(ring, |options| factor::factor(poly, options, &self.watched(ring)))
    }

    fn noting_doubts<T>(&self, ring: &Ring, work: impl FnOnce(&Options) -> Result<T>) -> Result<T> {
        let options = self.factor_options(ring);
        options.polyfact.experience().doubts.clear();
        let result = work(&options)?;
        for doubt in std::mem::take(&mut options.polyfact.experience().doubts) {
            let doubt = brief(&ring.expanded(&doubt)?);
            self.interpreter.note(format!("polyfact could neither split {doubt} nor show that it is irreducible"));
        }
        Ok(result)
    }

    fn factored(&self, ring: &Ring, fraction: Fraction) -> Result<Expr> {
        ring.factored(fraction, |poly| self.factorize(ring, poly).map(rational), Ring::expanded)
    }
}

fn rational(Factorization { constant, factors }: Factorization) -> (Rational, Factors) {
    (constant.into(), factors)
}

fn factor(call: &mut Call) -> Outcome {
    if call.args.len() > 1 {
        return factor_over(call, call.scalar(1)?);
    }
    let algebra = call.algebra();
    call.each(|expr| match expr.as_number() {
        Some(number) => algebra.factored_number(number),
        None => Ring::new(&algebra, &[expr]).and_then(|ring| call.factored(&ring, ring.fraction(expr)?)),
    })
}

/// Over the field that a root of `minimal` generates.
fn factor_over(call: &Call, minimal: &Expr) -> Outcome {
    let algebra = call.algebra();
    if algebra.modulus.is_some() {
        return call.fail("an algebraic extension cannot be combined with a modulus");
    }
    if Ring::new(&algebra, &[minimal])
        .and_then(|ring| ring.fraction(minimal))
        .is_ok_and(|own| own.numerator.occurring().len() != 1 || !own.denominator.is_constant())
    {
        return call.wrong(1, "a polynomial in one variable");
    }
    call.each(|expr| {
        let ring = Ring::new(&algebra, &[expr, minimal])?;
        let minimal = ring.fraction(minimal)?.numerator;
        let over = (minimal.occurring()[0], &minimal);
        let decompose = |poly: Flat| {
            call.noting_doubts(&ring, |options| factor::factor_algebraic(&poly, over, options, algebra.control))
        };
        ring.factored(ring.fraction(expr)?, decompose, Ring::expanded)
    })
}

fn square_free(call: &mut Call) -> Outcome {
    let algebra = call.algebra();
    let split = |poly: Flat, control: &Control| {
        let mut parts = Factors::new();
        for (mut part, multiplicity) in gcd::square_free(&poly, algebra.gcd, control)? {
            while let Some(&main) = part.occurring().first() {
                let content = gcd::content(&part, main, algebra.gcd, algebra.control)?;
                parts.push((part.div(&content, control)?, multiplicity));
                part = content;
            }
        }
        Ok(parts)
    };
    call.each(|expr| {
        let ring = Ring::new(&algebra, &[expr])?;
        let control = &call.watched(&ring);
        let decompose = |poly: Flat| match algebra.modulus {
            Some(prime) => factor::square_free_modulo(&poly, prime, control),
            None => factor::decompose(poly, control, |poly| split(poly, control)),
        };
        ring.factored(ring.fraction(expr)?, |poly| decompose(poly).map(rational), Ring::recursive)
    })
}

/// The gcd of the numerators over the lcm of the denominators.
fn common_divisor(call: &Call, ring: &Ring, a: &Fraction, b: &Fraction) -> Result<Fraction> {
    let numerator = Algebra { control: &call.watched(ring), ..ring.algebra }.gcd(&a.numerator, &b.numerator)?;
    Ok(Fraction { numerator, denominator: ring.algebra.lcm(&a.denominator, &b.denominator)? })
}

fn greatest_common_divisor(call: &mut Call) -> Outcome {
    let ring = call.ring(2)?;
    let common = common_divisor(call, &ring, &ring.fraction(&call.args[0])?, &ring.fraction(&call.args[1])?)?;
    Ok(call.like_arguments(&ring, &common)?)
}

fn gcd_and_cofactors(call: &mut Call) -> Outcome {
    let ring = call.ring(call.args.len())?;
    let all = call.args.iter().map(|arg| ring.fraction(arg)).collect::<Result<Vec<_>>>()?;
    let common = all
        .iter()
        .try_fold(Flat::zero(ring.variables.len()).into(), |common, next| common_divisor(call, &ring, &common, next))?;
    let cofactor = |own: Fraction| {
        if common.is_zero() { Ok(own) } else { ring.algebra.reduce(own.div(common.clone(), &ring.algebra)?) }
    };
    let parts = std::iter::once(Ok(common.clone())).chain(all.into_iter().map(cofactor));
    Ok(Expr::list(parts.map(|part| call.like_arguments(&ring, &part?)).collect::<Result<_>>()?))
}

fn least_common_multiple(call: &mut Call) -> Outcome {
    call.args = super::lists::flatten(&call.args);
    let ring = call.ring(call.args.len())?;
    let (algebra, count) = (&ring.algebra, ring.variables.len());
    let (mut numerator, mut denominator) = (Flat::constant(count, 1.into()), Flat::zero(count));
    for arg in &call.args {
        let next = ring.fraction(arg)?;
        (numerator, denominator) =
            (algebra.lcm(&numerator, &next.numerator)?, algebra.gcd(&denominator, &next.denominator)?);
    }
    let sign = Integer::ONE.with_sign_of(numerator.leading());
    let denominator = if denominator.is_zero() { numerator.one() } else { denominator };
    Ok(call.factored(&ring, Fraction { numerator: numerator.unscale(&sign), denominator })?)
}

fn content(call: &mut Call) -> Outcome {
    let ring = call.ring(1)?;
    let (algebra, Fraction { numerator, denominator }) = (&ring.algebra, ring.fraction(&call.args[0])?);
    if numerator.is_zero() {
        return Ok(Expr::list(vec![Expr::ZERO, Expr::ZERO]));
    }
    let main = if call.args.len() > 1 { Some(0) } else { numerator.occurring().first().copied() };
    let content = match main {
        Some(main) => numerator
            .coefficients_in(main)
            .values()
            .try_fold(Flat::zero(numerator.variables()), |common, next| algebra.gcd(&common, next))?,
        None => numerator.clone(),
    };
    let primitive = algebra.reduce(Fraction::new(numerator, content.clone(), algebra)?)?;
    let parts = [Fraction { numerator: content, denominator }, primitive];
    Ok(Expr::list(parts.iter().map(|part| call.like_arguments(&ring, part)).collect::<Result<_>>()?))
}

impl Call<'_> {
    /// In rational form if any argument is.
    pub(super) fn like_arguments(&self, ring: &Ring, fraction: &Fraction) -> Result<Expr> {
        if self.args.iter().any(Expr::is_rational_form) { ring.rational(fraction) } else { ring.quotient(fraction) }
    }
}
