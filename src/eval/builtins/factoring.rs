//! Factors.

use super::{Builtin, Call, function};
use crate::arith::Rational;
use crate::control::{Control, Result};
use crate::display::brief;
use crate::eval::failure::Outcome;
use crate::expr::{Expr, Fraction, Ring};
use crate::factor::{self, Factorization, Factors, Options};
use crate::gcd;
use crate::poly::Flat;
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("factor", "expr, minimal?"),
        "The irreducible factors of an integer, a polynomial or a quotient. Given an irreducible polynomial in \
        one variable, factors over the field of its root.",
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
];

impl Call<'_> {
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

    pub(super) fn factored(&self, ring: &Ring, fraction: Fraction) -> Result<Expr> {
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
