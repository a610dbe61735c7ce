//! Equations whose unknown stands within a root, an exponential or an elementary function, which is undone.

use hensel_algebra::poly::Flat;
use hensel_arith::control::{Error, Result};

use super::{Roots, Solver};
use crate::display::brief;
use crate::functions::{Function, Inverse, Kind, Side};
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring, Signs};

/// Whether a variable of the algebra has the unknown within it. A derivative is independent of it.
pub(super) fn encloses(variable: &Expr, unknown: &Expr) -> bool {
    variable != unknown && variable.any_part(&|part| part == unknown) && variable.as_derivative().is_none()
}

/// Whether an exponential or another periodic function has the unknown within it.
fn repeats(kernel: &Expr, unknown: &Expr) -> bool {
    kernel.any_part(&|part| {
        let is_periodic = part.function().is_some_and(|function| matches!(function.kind, Kind::Wave { .. }));
        if is_periodic { part.contains(unknown) } else { part.split_power().1.contains(unknown) }
    })
}

/// For a function whose values are limited to one branch: what undoes it, and the ends of that branch.
fn branch(function: &Function) -> Option<(&'static str, [Option<i32>; 2])> {
    match function.kind {
        Kind::Logarithm => Some(("exp", [None, None])),
        Kind::Inverse(Inverse { of, range, .. }) => Some((of, range?)),
        _ => None,
    }
}

/// Nothing in place of a pole, or of another point where a function has no value.
pub(super) fn if_defined(value: Result<Expr>) -> Result<Option<Expr>> {
    match value {
        Err(Error::DivisionByZero | Error::Invalid(_)) => Ok(None),
        value => value.map(Some),
    }
}

impl Solver<'_> {
    /// [`Self::roots`] of an expression whose factors are each rational in one thing that holds the unknown.
    pub(super) fn roots_by_inverses(&self, expr: &Expr, unknown: &Expr) -> Result<Option<Vec<Roots>>> {
        let algebra = self.algebra;
        if algebra.modulus().is_some() {
            return self.beyond_reach(unknown);
        }
        let ring = Ring::in_main(&algebra, &[expr], unknown)?;
        let poly = ring.fraction(expr)?.numerator;
        if poly.is_zero() {
            return Ok(None);
        }
        let mut factors = self.caller.coprime_factors(&ring, poly)?;
        self.sort_as_written(&ring, expr, &mut factors)?;
        let (mut found, mut may_have_others) = (Vec::<Roots>::new(), false);
        for (factor, power) in factors {
            let occurring = factor.occurring().into_iter().map(|variable| &ring.variables[variable]);
            let kernel = match Vec::from_iter(
                occurring.filter(|variable| *variable == unknown || encloses(variable, unknown)),
            )[..]
            {
                [] => continue,
                [only] => only,
                _ => return self.beyond_reach(unknown),
            };
            let is_periodic = repeats(kernel, unknown);
            for Roots { factor, multiplicity, values } in self.roots_within(&ring, &factor, kernel, unknown)? {
                let multiplicity = multiplicity * power;
                let Some(values) = values else {
                    found.push(Roots { factor, multiplicity, values });
                    continue;
                };
                for value in values {
                    if !is_defined_at(&ring, expr, unknown, &value)? {
                        may_have_others |= is_periodic;
                        continue;
                    }
                    let values = Some(vec![value]);
                    match found.iter_mut().find(|roots| roots.values == values) {
                        Some(same) => same.multiplicity += multiplicity,
                        None => found.push(Roots { factor: factor.clone(), multiplicity, values }),
                    }
                }
            }
        }
        if found.is_empty() && may_have_others {
            return Err(self.caller.refusal("the principal value is no solution, and hensel does not look for others"));
        }
        Ok(Some(found))
    }

    /// Those of a polynomial in `kernel`, which is the unknown or holds it.
    fn roots_within(&self, ring: &Ring, poly: &Flat, kernel: &Expr, unknown: &Expr) -> Result<Vec<Roots>> {
        // A name that nobody can type keeps the powers of a root from simplifying.
        let (algebra, name) = (self.algebra, if kernel == unknown { unknown.clone() } else { Expr::symbol("") });
        let place = ring.number_of(kernel).expect("it is a variable of the ring");
        let term = |(power, coefficient): (u32, Flat)| {
            algebra.product(vec![ring.recursive(&coefficient)?, algebra.power(name.clone(), Expr::number(power))?])
        };
        let outer = algebra.sum(poly.coefficients_in(place).into_iter().map(term).collect::<Result<_>>()?)?;
        let outer = self.roots(&outer, &name, true)?.unwrap_or_default();
        if kernel == unknown {
            return Ok(outer);
        }
        let mut found = Vec::new();
        for Roots { multiplicity, values, .. } in outer {
            for value in values.map_or_else(|| self.beyond_reach(unknown), Ok)? {
                let Some(inner) = self.undone(kernel, &value, unknown)? else { continue };
                let roots = self.roots(&inner, unknown, true)?.map_or_else(|| self.beyond_reach(unknown), Ok)?;
                found.extend(
                    roots.into_iter().map(|roots| Roots { multiplicity: roots.multiplicity * multiplicity, ..roots }),
                );
            }
        }
        Ok(found)
    }

    /// What must be zero for `kernel` to have this value. Nothing if it never has.
    fn undone(&self, kernel: &Expr, value: &Expr, unknown: &Expr) -> Result<Option<Expr>> {
        let (algebra, is_free) = (self.algebra, |part: &Expr| !part.any_part(&|part| part == unknown));
        let (inner, wanted) = match (kernel.op(), &kernel.operands()[..]) {
            (Some(Op::Power), [base, exponent]) if is_free(base) => {
                let [above, below] = [value, base].map(|value| algebra.function("log", value.clone()));
                (exponent.clone(), self.principal("log", above.and_then(|above| algebra.quotient(above, below?)))?)
            }
            (Some(Op::Power), [base, Expr::Number(exponent)]) => {
                let degree = Expr::number(exponent.denominator().clone());
                let power = algebra.power(value.clone(), degree)?;
                let back = algebra.power(power.clone(), Expr::Number(exponent.clone()))?;
                let is_taken = match algebra.signs_at_length(value)? {
                    signs if signs.is_within(Signs::NOT_NEGATIVE) => Some(true),
                    signs if signs.is_within(Signs::REAL) && exponent.denominator().is_odd() => Some(true),
                    Signs::NEGATIVE => Some(false),
                    _ => algebra.are_equal(&back, value)?,
                };
                (base.clone(), self.must_know(is_taken, kernel, value)?.then_some(power))
            }
            _ if let Some((function, argument)) = kernel.as_elementary()
                && let Kind::Wave { is_hyperbolic, above, below } = function.kind
                && above != Side::One
                && let Some(inverse) = function.principal_inverse() =>
            {
                // A quotient of the sine and the cosine only approaches the two values with this square.
                let unreached = Expr::number(if is_hyperbolic { 1 } else { -1 });
                let is_pole = below != Side::One
                    && algebra.are_equal(&algebra.power(value.clone(), Expr::number(2))?, &unreached)? == Some(true);
                (
                    argument.clone(),
                    if is_pole {
                        None
                    } else {
                        self.principal(inverse.name, algebra.function(inverse.name, value.clone()))?
                    },
                )
            }
            _ if let Some((function, argument)) = kernel.as_elementary()
                && let Some((inverse, ends)) = branch(function) =>
            {
                let is_taken = self.must_know(is_between(&algebra, value, ends)?, kernel, value)?;
                (argument.clone(), if is_taken { if_defined(algebra.function(inverse, value.clone()))? } else { None })
            }
            _ => return self.beyond_reach(unknown),
        };
        wanted.map(|wanted| algebra.difference(inner, wanted)).transpose()
    }

    /// The value of an inverse that has other branches.
    fn principal(&self, inverse: &str, value: Result<Expr>) -> Result<Option<Expr>> {
        let value = if_defined(value)?;
        if value.is_some() {
            self.caller
                .note(&format!("this takes the principal value of {inverse}; its other values give more solutions"));
        }
        Ok(value)
    }

    fn must_know(&self, is_taken: Option<bool>, kernel: &Expr, value: &Expr) -> Result<bool> {
        let (kernel, value) = (brief(kernel), brief(value));
        is_taken.ok_or_else(|| {
            self.caller.refusal(&format!("cannot tell whether {kernel} can be {value}; `assume` may settle it"))
        })
    }

    fn beyond_reach<T>(&self, unknown: &Expr) -> Result<T> {
        Err(self.out_of_class(unknown))
    }

    /// What an equation ends in if no function in it can be undone.
    pub fn out_of_class(&self, unknown: &Expr) -> Error {
        self.caller
            .wrong_equation(&format!("a rational equation in {unknown}, or in one root or elementary function of it"))
    }
}

/// Whether an expression, and each variable of its ring, has a value where the unknown has this one.
fn is_defined_at(ring: &Ring, expr: &Expr, unknown: &Expr, value: &Expr) -> Result<bool> {
    let algebra = &ring.algebra;
    let divisor = algebra.power(ring.recursive(&ring.fraction(expr)?.denominator)?, Expr::number(-1))?;
    for part in ring.variables.iter().filter(|variable| encloses(variable, unknown)).chain([&divisor, expr]) {
        // A zero may show only once it is simplified.
        if if_defined(algebra.substitute(part, unknown, value).and_then(|value| algebra.ratsimp(&value)))?.is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether a value is real and within these halves of `%pi`. Nothing unless that is so, or it is real and beyond one.
fn is_between(algebra: &Algebra, value: &Expr, ends: [Option<i32>; 2]) -> Result<Option<bool>> {
    if !algebra.is_real(value)? {
        return Ok(None);
    }
    let mut verdicts = vec![Some(true)];
    for (end, side) in ends.into_iter().zip([Signs::NOT_NEGATIVE, Signs::NOT_POSITIVE]) {
        if let Some(halves) = end {
            let turns = algebra.product(vec![Expr::number(halves), Expr::symbol("%pi")])?;
            verdicts.push(algebra.gap(value, &algebra.quotient(turns, Expr::number(2))?)?.decide(side));
        }
    }
    Ok(if verdicts.contains(&Some(false)) { Some(false) } else { verdicts.into_iter().min().flatten() })
}
