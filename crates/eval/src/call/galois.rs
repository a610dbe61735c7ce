//! The arguments and the results of the `gf_` functions. Any one variable is read, and `x` is written.

use hensel_algebra::factor::ResidueRing;
use hensel_algebra::poly::{Dense, Domain, Flat, GaloisField};
use hensel_arith::Integer;
use hensel_arith::control::{Result, limits};
use hensel_arith::primes::is_prime;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Ring};

use super::Call;
use crate::failure::Outcome;

const POLYNOMIAL: &str = "a polynomial in one variable with integer coefficients";

/// The number that has these digits, from the least up.
pub fn number_of(digits: &[Integer], base: &Integer) -> Integer {
    digits.iter().rfold(Integer::ZERO, |sum, digit| sum * base + digit)
}

pub fn digits_of(number: &Integer, base: &Integer) -> Dense {
    let higher = |rest: &Integer| Some(rest / base).filter(|rest| !rest.is_zero());
    Dense::new(std::iter::successors(Some(number.clone()), higher).map(|rest| rest % base).collect())
}

impl Call<'_> {
    pub fn galois(&self) -> Outcome<&ResidueRing> {
        self.interpreter
            .settings
            .galois
            .as_deref()
            .map_or_else(|| self.fail("no field has been chosen; call gf_set_data first"), Ok)
    }

    /// The prime in an argument or, if there is none, that of the chosen field.
    pub fn prime_field(&self, index: usize) -> Outcome<GaloisField> {
        if index >= self.args.len() {
            return Ok(GaloisField::new(self.galois()?.base.prime().clone()));
        }
        let prime = self.argument(index, "a prime", Expr::as_integer)?;
        limits::MODULUS_BITS.check(prime.bits())?;
        if is_prime(prime, self.algebra().control)? {
            Ok(GaloisField::new(prime.clone()))
        } else {
            self.wrong(index, "a prime")
        }
    }

    /// An argument modulo a prime, not reduced by the field's polynomial.
    pub fn modular_polynomial(&self, index: usize, base: &GaloisField) -> Outcome<Dense> {
        let domain = &Domain::modulo(base.prime().clone());
        let ring = Ring::unrelated(&Algebra { domain, ..self.algebra().plain() }, &[self.scalar(index)?])?;
        self.check_variables(index, &ring)?;
        match ring.fraction(&self.args[index])? {
            value if !value.denominator.is_one() => self.wrong(index, POLYNOMIAL),
            value if ring.variables.is_empty() => Ok(base.natural(&Dense::constant(value.numerator.leading().clone()))),
            value => Ok(base.natural(&value.numerator.to_dense(0))),
        }
    }

    fn check_variables(&self, index: usize, ring: &Ring) -> Outcome<()> {
        let are_names = ring.variables.iter().all(|variable| variable.as_symbol().is_some() && !variable.is_constant());
        if ring.variables.len() <= 1 && are_names && !self.args[index].has_floats() {
            Ok(())
        } else {
            self.wrong(index, POLYNOMIAL)
        }
    }

    /// An argument as an element of the chosen field. Its powers may be negative, or of any height.
    pub fn element(&self, index: usize) -> Outcome<Dense> {
        self.check_variables(index, &Ring::unrelated(&self.algebra().plain(), &[self.scalar(index)?])?)?;
        self.value_in(self.galois()?, self.args[index].plain())?
            .map_or_else(|| self.fail(format!("argument {} divides by what is no unit", index + 1)), Ok)
    }

    fn value_in(&self, ring: &ResidueRing, expr: &Expr) -> Result<Option<Dense>> {
        let (control, whole) = (self.algebra().control, |value: &Integer| ring.reduce(&Dense::constant(value.clone())));
        control.check()?;
        if let Some(number) = expr.as_number() {
            return Ok(ring
                .inverse(&whole(number.denominator()), control)?
                .map(|inverse| ring.reduce(&inverse.scale(number.numerator()))));
        }
        match (expr.op(), expr.split_power()) {
            (Some(op @ (Op::Sum | Op::Product)), _) => {
                let mut total = Dense::constant(u32::from(op == Op::Product).into());
                for operand in expr.operands().iter() {
                    let Some(value) = self.value_in(ring, operand)? else { return Ok(None) };
                    total = if op == Op::Sum { ring.add(&total, &value) } else { ring.mul(&total, &value, control)? };
                }
                Ok(Some(total))
            }
            (Some(Op::Power), (base, exponent)) if let Some(exponent) = exponent.as_integer() => {
                self.value_in(ring, base)?.map_or(Ok(None), |base| ring.signed_power(&base, exponent, control))
            }
            _ => Ok(Some(ring.reduce(&Dense::new(vec![Integer::ZERO, Integer::ONE])))),
        }
    }

    pub fn in_variable(&self, poly: &Dense, name: &str) -> Outcome {
        let ring = Ring::unrelated(&self.algebra().plain(), &[&Expr::symbol(name)])?;
        Ok(ring.expanded(&Flat::from_dense(1, 0, poly))?)
    }

    pub fn in_x(&self, poly: &Dense) -> Outcome {
        self.in_variable(poly, "x")
    }

    pub fn in_x_or_false(&self, poly: Option<Dense>) -> Outcome {
        poly.map_or(Ok(Expr::truth(false)), |poly| self.in_x(&poly))
    }
}
