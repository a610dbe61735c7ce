//! Solving one equation, and eliminating unknowns from several. The options for factoring and the wording of messages
//! are the caller's; the formulas for roots are `hensel_algebra`'s.

mod differential;
pub(crate) mod ideals;
mod inequalities;
mod inverting;
mod iterating;
pub(crate) mod numerical;
mod recurrences;
pub(crate) mod replacing;

use hensel_algebra::eliminate::{Formulas, eliminate_main, sort_like_maxima};
use hensel_algebra::factor::Factors;
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::Arrange;
use hensel_arith::control::{Error, Result};

use crate::display::brief;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// Whoever has asked for a solution.
pub trait Caller {
    /// Irreducible over the ring's domain, unless that is a very large field.
    fn coprime_factors(&self, ring: &Ring, poly: Flat) -> Result<Factors>;
    fn note(&self, remark: &str);
    fn refusal(&self, problem: &str) -> Error;
    /// For an equation that is not what is `expected`.
    fn wrong_equation(&self, expected: &str) -> Error;
}

pub struct Solver<'a> {
    pub algebra: Algebra<'a>,
    pub caller: &'a dyn Caller,
}

/// Those of one factor.
pub struct Roots {
    pub factor: Expr,
    pub multiplicity: usize,
    /// Nothing if no formula gives them.
    pub values: Option<Vec<Expr>>,
}

impl Algebra<'_> {
    /// What is zero where an equation holds.
    pub fn left_less_right(&self, equation: &Expr) -> Result<Expr> {
        let [left, right] = equation.sides().map(|side| side.plain().clone());
        if right.is_zero() { Ok(left) } else { self.difference(left, right) }
    }
}

impl Solver<'_> {
    /// Nothing if the expression is zero. The factors are irreducible, but a binomial may be kept whole.
    pub fn roots(&self, expr: &Expr, unknown: &Expr, keeps_binomial: bool) -> Result<Option<Vec<Roots>>> {
        let algebra = Algebra { ratvars: std::slice::from_ref(unknown), ..self.algebra };
        let ring = Ring::in_main(&algebra, &[expr], unknown)?;
        if ring.variables.iter().any(|other| inverting::encloses(other, unknown)) {
            return self.roots_by_inverses(expr, unknown);
        }
        let Fraction { numerator: poly, denominator } = ring.fraction(expr)?;
        if poly.is_zero() {
            return Ok(None);
        }
        ring.confirm_nonzero(&poly.leading_in(MAIN))?;
        ring.confirm_coprime([&poly, &denominator], MAIN)?;
        let (formulas, is_modular) = (
            Formulas { fractions: &ring.fractions, main: MAIN, variables: poly.variables() },
            algebra.domain.prime().is_some(),
        );
        let mut factors = self.factors_to_solve(&ring, poly, keeps_binomial && expr.op() != Some(Op::Product))?;
        for (place, (factor, _)) in factors.iter().enumerate().filter(|_| ring.is_doubtful()) {
            ring.confirm_coprime([factor, &factor.derivative(MAIN)], MAIN)?;
            factors[..place].iter().try_for_each(|(other, _)| ring.confirm_coprime([factor, other], MAIN))?;
        }
        self.sort_as_written(&ring, expr, &mut factors)?;
        let solve = |(factor, multiplicity): (Flat, usize)| {
            let found = if is_modular && factor.degree(MAIN) > 1 { None } else { formulas.roots(&factor)? };
            // Over the field of a root of unity, it may split further.
            if found.is_none() && !algebra.relates_kernels && ring.variables.iter().any(Expr::is_root_of_unity) {
                return Err(Error::Undecided("the roots of unity may be related".into()));
            }
            let values =
                found.map(|all| all.iter().map(|formula| ring.formula(formula)).collect::<Result<_>>()).transpose()?;
            Ok(Roots { factor: ring.recursive(&factor)?, multiplicity, values })
        };
        Ok(Some(factors.into_iter().map(solve).collect::<Result<_>>()?))
    }

    /// The roots of a product come factor by factor, from its last.
    fn sort_as_written(&self, ring: &Ring, expr: &Expr, factors: &mut Factors) -> Result<()> {
        if let Some(written) =
            expr.operands_of(Op::Product).filter(|_| matches!(ring.fractions.domain, Domain::Integers))
        {
            let written = written
                .iter()
                .rev()
                .map(|factor| ring.fraction(if factor.is_whole_power() { factor.split_power().0 } else { factor }));
            let written = written.collect::<Result<Vec<_>>>()?;
            let divides = |factor: &Flat, whole: &Flat| {
                whole.div_exact(factor, self.algebra.control).is_ok_and(|rest| rest.is_some())
            };
            factors.arrange_by_key(|(factor, _)| written.iter().position(|part| divides(factor, &part.numerator)));
        }
        Ok(())
    }

    fn factors_to_solve(&self, ring: &Ring, poly: Flat, keeps_binomial: bool) -> Result<Factors> {
        let (powers, zeros) = (poly.coefficients_in(MAIN).len(), poly.lowest_degrees()[MAIN]);
        let is_binomial = powers == 2 && keeps_binomial && matches!(ring.fractions.domain, Domain::Integers);
        if is_binomial || poly.degree(MAIN) == 1 {
            let variable = Flat::power_of(poly.variables(), MAIN, 1);
            let rest = poly.div_monomial(Flat::power_of(variable.variables(), MAIN, zeros).exponents(0));
            let mut factors = vec![(rest, 1), (variable, zeros as usize)];
            factors.retain(|(factor, power)| factor.degree(MAIN) > 0 && *power > 0);
            sort_like_maxima(&mut factors);
            return Ok(factors);
        }
        let mut factors = self.caller.coprime_factors(ring, poly)?;
        factors.retain(|(factor, _)| factor.degree(MAIN) > 0);
        sort_like_maxima(&mut factors);
        Ok(factors)
    }

    /// What is left of some expressions after resultants remove each unknown in turn. With as many unknowns as
    /// expressions, the values of the last; nothing if it may have any.
    pub fn eliminate(&self, mut exprs: Vec<Expr>, unknowns: &[Expr]) -> Result<Option<Vec<Expr>>> {
        let count = exprs.len();
        for (place, unknown) in unknowns.iter().enumerate() {
            if let [last] = &exprs[..]
                && place + 1 == count
            {
                let values =
                    |roots: Roots| roots.values.unwrap_or_else(|| vec![Expr::equation(Expr::ZERO, roots.factor)]);
                return Ok(self.roots(last, unknown, true)?.map(|found| found.into_iter().flat_map(values).collect()));
            }
            let ring = Ring::in_main(&Algebra { ratvars: &[], ..self.algebra }, &Vec::from_iter(&exprs), unknown)?;
            if let Some(odd) = ring.variables[1..].iter().find(|variable| variable.contains(unknown)) {
                let problem = format!("the equations must be rational in {unknown}, but hold {}", brief(odd));
                return Err(self.caller.refusal(&problem));
            }
            let polys = exprs.iter().map(|expr| Ok(ring.fraction(expr)?.numerator)).collect::<Result<_>>()?;
            if let Some(left) = eliminate_main(polys, &ring.fractions)? {
                exprs = left.iter().map(|poly| ring.quotient(poly)).collect::<Result<_>>()?;
            }
        }
        Ok(Some(exprs))
    }
}
