//! Factorizations as expressions.

use std::sync::Arc;

use hensel_algebra::factor::{AbsoluteFactor, Factorization, absolute_factors};
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::{Factored, Fraction};
use hensel_arith::control::{Error, Result};
use hensel_arith::{Gaussian, Integer, Rational, factor_gaussian, factor_integer};

use crate::display::brief;
use crate::syntax::Op;
use crate::{Algebra, Expr, Look, Ring};

impl Algebra<'_> {
    /// A number times some factors. Plain simplifying would multiply a sign into a lone sum.
    pub fn scaled_product(&self, constant: Rational, factors: Vec<Expr>) -> Result<Expr> {
        let product = self.product(factors)?;
        match product.op() {
            Some(Op::Sum) if !constant.is_zero() => Ok(Expr::term(constant, vec![product])),
            _ => self.product(vec![Expr::Number(constant), product]),
        }
    }

    /// A Gaussian integer that shows its primes. Anything else stays as it is.
    pub fn factored_gaussian(&self, expr: &Expr) -> Result<Expr> {
        let (unit, mut number) = (Expr::symbol("%i"), [Integer::ZERO, Integer::ZERO]);
        for term in self.expand(expr)?.terms() {
            match term.split_coefficient() {
                (share, rest)
                    if let Some(whole) = share.as_integer()
                        && (rest.is_empty() || *rest == [unit.clone()]) =>
                {
                    number[rest.len()] = whole.clone()
                }
                _ => return Ok(expr.clone()),
            }
        }
        if number.iter().all(Integer::is_zero) {
            return Ok(Expr::ZERO);
        }
        let spelled = |[real, imaginary]: Gaussian| {
            let terms = vec![Expr::number(real), self.product(vec![Expr::number(imaginary), unit.clone()])?];
            if terms.iter().any(Expr::is_zero) { self.sum(terms) } else { self.build_as_written(Op::Sum, terms) }
        };
        let (sign, primes) = factor_gaussian(number, self.control)?;
        let mut factors = vec![spelled(sign)?];
        factors.retain(|sign| !sign.is_one());
        let is_negative = factors.first().is_some_and(Expr::is_negative_term);
        if is_negative {
            factors = Vec::from_iter(factors[0].contains(&unit).then(|| unit.clone()));
        }
        for (prime, count) in primes {
            factors.push(if count == 1 {
                spelled(prime)?
            } else {
                self.build_as_written(Op::Power, vec![spelled(prime)?, Expr::number(count)])?
            });
        }
        let product = if factors.len() > 1 {
            self.build_as_written(Op::Product, factors)?
        } else {
            factors.pop().unwrap_or(Expr::ONE)
        };
        if is_negative { self.build_as_written(Op::Negate, vec![product]) } else { Ok(product) }
    }

    /// A number that shows its primes.
    pub fn factored_number(&self, value: &Rational) -> Result<Expr> {
        if value.bits() <= 1 {
            return Ok(Expr::Number(value.clone()));
        }
        let mut factors: Vec<Expr> = value.is_negative().then(|| Expr::number(-1)).into_iter().collect();
        for (part, sign) in [(value.numerator(), 1), (value.denominator(), -1)] {
            let primes = factor_integer(part, self.control)?;
            factors.extend(primes.into_iter().map(|(prime, power)| Expr::number(prime).raised(sign * power as i64)));
        }
        Ok(Expr::Dressed(Arc::new((Expr::Number(value.clone()), Look::Factored(Expr::term(Rational::ONE, factors))))))
    }
}

impl Ring<'_> {
    /// Whether all variables are unrelated, so that a product of irreducible polynomials needs no further look.
    pub fn is_plain(&self) -> bool {
        !self.is_doubtful()
            && !matches!(self.fractions.domain, Domain::Algebraic(_))
            && self.variables.iter().all(Expr::is_inert)
    }

    /// One of each set of conjugate factors over the complex numbers, beside the polynomial of the root that has this name.
    pub fn absolute_factors(algebra: &Algebra, expr: &Expr, name: &Expr) -> Result<Vec<([Expr; 2], usize)>> {
        let refuse = |problem: String| Err(Error::Invalid(problem));
        if algebra.modulus().is_some() {
            return refuse("factors over the complex numbers allow no modulus".into());
        }
        let ring = Ring::new(algebra, &[expr, name])?;
        let (root, Fraction { numerator, denominator }) =
            (ring.number_of(name).expect("the ring was made for it"), ring.fraction(expr)?);
        let is_number =
            |variable: &&Expr| variable.is_constant() || algebra.is_root_of_numbers(variable) || !variable.is_inert();
        if let Some(odd) = ring.variables.iter().find(is_number) {
            return refuse(format!(
                "the coefficients must be rational and the variables free, but {} is neither",
                brief(odd)
            ));
        }
        if numerator.is_zero() || !denominator.is_constant() {
            return refuse(format!("{} is zero, or no polynomial", brief(expr)));
        }
        if numerator.degree(root) > 0 {
            return refuse(format!("{name} occurs in the polynomial, so it cannot name a root"));
        }
        let control = algebra.control.naming(|| ring.variables.iter().map(brief).collect());
        let spell = |AbsoluteFactor { factor, minimal, power }| {
            Ok((
                [ring.expanded(&factor)?, ring.expanded(&Flat::from_dense(factor.variables(), root, &minimal))?],
                power,
            ))
        };
        absolute_factors(numerator, root, &control)?.into_iter().map(spell).collect()
    }

    /// Decomposes both parts of a fraction, and writes each factor with `spell`.
    pub fn factored(
        &self,
        fraction: Fraction,
        decompose: impl Fn(Flat) -> Result<Factorization>,
        spell: impl Fn(&Self, &Flat) -> Result<Expr>,
    ) -> Result<Expr> {
        let split = |poly| Ok(decompose(poly)?.into_parts(self.variables.len()));
        self.product_of(&self.fractions.over_integers().factored(fraction, 1, split)?, spell)
    }

    /// With a number for the constant.
    pub fn product_of(
        &self,
        Factored { constant, powers }: &Factored,
        spell: impl Fn(&Self, &Flat) -> Result<Expr>,
    ) -> Result<Expr> {
        let power =
            |(factor, exponent): &(Flat, i64)| self.algebra.power(spell(self, factor)?, Expr::number(*exponent));
        let constant = Rational::coprime(constant.numerator.leading().clone(), constant.denominator.leading().clone());
        self.algebra.scaled_product(constant, powers.iter().map(power).collect::<Result<_>>()?)
    }
}
