//! Factors, greatest common divisors and contents.

use super::{Builtin, Call, function};
use crate::arith::{BigModulus, Field, Integer, Modulus};
use crate::control::{Control, Error, Result};
use crate::display::brief;
use crate::eval::failure::Outcome;
use crate::expr::{Expr, Fraction, Ring};
use crate::factor::{self, Factorization, Factors, Options, finite_field};
use crate::gcd;
use crate::poly::{Dense, Flat, PolyRing};

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("factor", "expr"),
        "The irreducible factors of an integer, a polynomial or a quotient.",
        ["factor(x^4-y^4)", "-(y-x)*(y+x)*(y^2+x^2)"],
        factor,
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

fn factor(call: &mut Call) -> Outcome {
    let (algebra, doubts) = (call.algebra(), std::cell::RefCell::new(Vec::new()));
    let factored = call.each(|expr| {
        if let Some(number) = expr.as_number() {
            return algebra.factored_number(number);
        }
        let ring = Ring::new(&algebra, &[expr])?;
        let options = call.factor_options(&ring);
        let decompose = |poly: Flat| match algebra.modulus {
            Some(prime) => factor_modulo(&poly, prime, algebra.control),
            None => {
                options.polyfact.experience().doubts.clear();
                let factorization = factor::factor(poly, &options, &call.watched(&ring))?;
                options
                    .polyfact
                    .experience()
                    .doubts
                    .iter()
                    .try_for_each(|doubt| ring.expanded(doubt).map(|doubt| doubts.borrow_mut().push(doubt)))?;
                Ok(factorization)
            }
        };
        ring.factored(ring.fraction(expr)?, decompose, Ring::expanded)
    })?;
    for doubt in doubts.take() {
        call.interpreter
            .note(format!("polyfact could neither split {} nor show that it is irreducible", brief(&doubt)));
    }
    Ok(factored)
}

fn factor_modulo(poly: &Flat, prime: &Integer, control: &Control) -> Result<Factorization> {
    fn over<F: Field<Element: Into<Integer>>>(
        field: &F,
        poly: &Flat,
        variable: usize,
        control: &Control,
    ) -> Result<Factorization> {
        let (ring, prime) = (PolyRing::new(field, control), field.characteristic());
        let image = ring.reduce(poly.to_dense(variable).coefficients());
        let to_flat = |factor: Vec<F::Element>| {
            Flat::from_dense(
                poly.variables(),
                variable,
                &Dense::new(factor.into_iter().map(Into::into).collect()).symmetric(&prime),
            )
        };
        let factors =
            finite_field::factor(ring, &image)?.into_iter().map(|(factor, power)| (to_flat(factor), power)).collect();
        Ok(Factorization { constant: image.last().cloned().unwrap_or_default().into().symmetric(&prime), factors })
    }
    let [variable] = poly.occurring()[..] else {
        return Err(Error::Invalid("factor: with a modulus, only one variable is supported".into()));
    };
    match prime.to_usize().filter(|_| prime.bits() <= Modulus::MAX_BITS) {
        Some(word) => over(&Modulus::new(word as u64), poly, variable, control),
        None => over(&BigModulus::new(prime.clone()), poly, variable, control),
    }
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
        ring.factored(
            ring.fraction(expr)?,
            |poly| factor::decompose(poly, control, |poly| split(poly, control)),
            Ring::recursive,
        )
    })
}

fn greatest_common_divisor(call: &mut Call) -> Outcome {
    let ring = call.ring(2)?;
    let (a, b) = (ring.fraction(&call.args[0])?, ring.fraction(&call.args[1])?);
    let (method, control) = (ring.algebra.gcd, ring.algebra.control);
    let shared = gcd::gcd(&a.denominator, &b.denominator, method, control)?;
    let denominator = a.denominator.div(&shared, control)?.mul(&b.denominator, control)?;
    let common =
        Fraction { numerator: gcd::gcd(&a.numerator, &b.numerator, method, &call.watched(&ring))?, denominator };
    Ok(call.like_arguments(&ring, &common)?)
}

fn content(call: &mut Call) -> Outcome {
    let ring = call.ring(1)?;
    let Fraction { numerator, denominator } = ring.fraction(&call.args[0])?;
    if numerator.is_zero() {
        return Ok(Expr::list(vec![Expr::ZERO, Expr::ZERO]));
    }
    let main = if call.args.len() > 1 { Some(0) } else { numerator.occurring().first().copied() };
    let content = match main {
        Some(main) => gcd::content(&numerator, main, ring.algebra.gcd, ring.algebra.control)?,
        None => numerator.clone(),
    };
    let primitive = numerator.div(&content, ring.algebra.control)?.into();
    let parts = [Fraction { numerator: content, denominator }, primitive];
    Ok(Expr::list(parts.iter().map(|part| call.like_arguments(&ring, part)).collect::<Result<_>>()?))
}

impl Call<'_> {
    /// In rational form if any argument is.
    pub(super) fn like_arguments(&self, ring: &Ring, fraction: &Fraction) -> Result<Expr> {
        if self.args.iter().any(Expr::is_rational_form) { ring.rational(fraction) } else { ring.quotient(fraction) }
    }
}
