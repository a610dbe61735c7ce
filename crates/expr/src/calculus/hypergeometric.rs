//! Terms whose ratio from one index to the next is rational: their sums and their differences.

use hensel_algebra::factor::{Options, coprime_factors, factor};
use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::Integer;
use hensel_arith::control::{Error, Result};

use crate::syntax::Op;
use crate::{Algebra, Expr, Ring, Signs};

/// `weight * core`, where the weight is rational in the index.
struct Term<'a> {
    ring: Ring<'a>,
    weight: Fraction,
    core: Expr,
    /// That of the core at the next index to the core.
    ratio: Fraction,
}

impl<'a> Algebra<'a> {
    /// The value at `index + 1` over that at `index`, for a product of powers, factorials and their relatives.
    pub(crate) fn step_ratio(&self, expr: &Expr, index: &Expr) -> Result<Option<Expr>> {
        let ((base, exponent), operands) = (expr.split_power(), expr.operands());
        let slope = |part: &Expr| Ok(Some(self.derivative(part, index)?).filter(|expr| !expr.contains(index)));
        match expr.op() {
            _ if !self.context.varies(expr, index) => Ok(Some(Expr::ONE)),
            Some(Op::Product) => {
                let ratios = operands.iter().map(|factor| self.step_ratio(factor, index));
                ratios.collect::<Result<Option<_>>>()?.map(|ratios| self.product(ratios)).transpose()
            }
            Some(Op::Power) if expr.is_whole_power() => {
                self.step_ratio(base, index)?.map(|ratio| self.power(ratio, exponent.clone())).transpose()
            }
            Some(Op::Power) if !self.context.varies(base, index) => {
                slope(exponent)?.map(|slope| self.power(base.clone(), slope)).transpose()
            }
            Some(Op::Factorial) => self.further_factors(&operands[0], index, &Ok),
            _ if let Some([body, inner, from, to]) = expr.noun_arguments("product")
                && !from.contains(index)
                && !body.contains(index) =>
            {
                self.further_factors(to, index, &|place| self.substitute(body, inner, &place))
            }
            Some(Op::Call) => match self.in_factorials(&self.in_factorials(expr, true)?, false)? {
                rewritten if rewritten != *expr => self.step_ratio(&rewritten, index),
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    /// What a product gains, or loses, when the index in its `last` place grows by one.
    fn further_factors(&self, last: &Expr, index: &Expr, at: &dyn Fn(Expr) -> Result<Expr>) -> Result<Option<Expr>> {
        let slope = self.derivative(last, index)?;
        let Some(count) = slope.as_integer().and_then(|count| count.to_i64()) else { return Ok(None) };
        self.control.reserve::<[Expr; 4]>(count.unsigned_abs() as usize)?;
        let factors =
            (count.min(0) + 1..=count.max(0)).map(|step| at(self.sum(vec![last.clone(), Expr::number(step)])?));
        self.power(self.product(factors.collect::<Result<_>>()?)?, Expr::number(count.signum())).map(Some)
    }

    /// The terms of an expression, with like ones joined. Nothing if the ratio of one is not rational.
    fn hypergeometric_terms(&self, expr: &Expr, index: &Expr) -> Result<Option<Vec<Term<'a>>>> {
        let is_core = |factor: &Expr| !matches!(self.rational_in(&[factor], index), Ok(Some(_)));
        let mut terms = Vec::new();
        for (core, weight) in self.collected(&self.distribute(&self.with_least_factorials(expr)?, true)?, is_core)? {
            let Some(ratio) = self.step_ratio(&core, index)? else { return Ok(None) };
            let Some((ring, weight)) = self.rational_in(&[&weight, &ratio], index)? else { return Ok(None) };
            terms.push(Term { ratio: ring.fraction(&ratio)?, ring, weight, core });
        }
        Ok(Some(terms))
    }

    /// The sum between finite limits, if it telescopes.
    pub fn telescoped_sum(&self, expr: &Expr, index: &Expr, [from, to]: [&Expr; 2]) -> Result<Option<Expr>> {
        let Some(terms) = self.hypergeometric_terms(expr, index)? else { return Ok(None) };
        let mut ends = Vec::new();
        for term in terms {
            term.check_poles([from, to])?;
            let over = &term.ring.fractions;
            let Some(before) = over.antidifference(&term.weight, &term.ratio)? else { return Ok(None) };
            let through = over.add(before.clone(), term.weight.clone())?;
            ends.extend([term.at(&through, to)?, term.at(&over.neg(&before)?, from)?]);
        }
        self.sum(ends).map(Some)
    }

    /// In irreducible factors, if it is a quotient of polynomials in names and no number.
    pub fn factored_if_rational(&self, expr: &Expr) -> Result<Expr> {
        if !expr.is_in_names(Expr::is_whole_power) {
            return Ok(expr.clone());
        }
        let ring = Ring::unrelated(&self.plain(), &[expr])?;
        let decompose = |poly| factor(poly, &Options::default(), &self.control.quiet());
        let fraction = ring.fraction(expr)?;
        let is_number = fraction.numerator.is_constant() && fraction.denominator.is_constant();
        if is_number { ring.quotient(&fraction) } else { ring.factored(fraction, decompose, Ring::expanded) }
    }

    /// With the standing products whose lengths are known carried out.
    fn with_known_products(&self, expr: &Expr) -> Result<Expr> {
        let expr = self.map_operands(expr, &mut |part| self.with_known_products(part))?;
        let Some([body, index, from, to]) = expr.noun_arguments("product") else { return Ok(expr) };
        let count = self.sum(vec![self.difference(to.clone(), from.clone())?, Expr::ONE])?;
        let Some(count) = count.as_integer().and_then(Integer::to_usize) else { return Ok(expr) };
        self.control.reserve::<[Expr; 4]>(count)?;
        let factor = |step: usize| self.substitute(body, index, &self.sum(vec![from.clone(), Expr::number(step)])?);
        self.product((0..count).map(factor).collect::<Result<_>>()?)
    }

    /// The value less that at `index - 1`, as multiples of its terms. Nothing unless their ratios are rational.
    pub fn backward_difference(&self, expr: &Expr, index: &Expr) -> Result<Option<Expr>> {
        let earlier = self.difference(index.clone(), Expr::ONE)?;
        let difference = |term: Term| {
            let over = &term.ring.fractions;
            let next = over.mul(over.stepped(&term.weight, 1)?, term.ratio.clone())?;
            term.at(&over.add(next, over.neg(&term.weight)?)?, &earlier)
        };
        let terms = self.hypergeometric_terms(expr, index)?;
        terms.map(|terms| self.sum(terms.into_iter().map(difference).collect::<Result<_>>()?)).transpose()
    }
}

impl Term<'_> {
    /// The core times another weight, at one value of the index. It is written with the next core if that is shorter.
    fn at(&self, weight: &Fraction, place: &Expr) -> Result<Expr> {
        let (algebra, index) = (self.ring.algebra, &self.ring.variables[MAIN]);
        let written = |weight: &Fraction, core_place: &Expr| {
            let weight = algebra.rat(&algebra.substitute(&self.ring.quotient(weight)?, index, place)?)?.plain().clone();
            let core = algebra.with_known_products(&algebra.substitute(&self.core, index, core_place)?)?;
            algebra.with_factorials_combined(&algebra.product(vec![algebra.factored_if_rational(&weight)?, core])?)
        };
        let (value, later) = (written(weight, place)?, self.ring.fractions.div(weight.clone(), self.ratio.clone())?);
        // It must not gain a pole; and at a number, the ratio may have one.
        if later.denominator.degree(MAIN) > 0 || place.as_number().is_some() {
            return Ok(value);
        }
        let other = written(&later, &algebra.sum(vec![place.clone(), Expr::ONE])?)?;
        Ok(if other.size() < value.size() { other } else { value })
    }

    /// The ends alone would not show a term that has no value between them.
    fn check_poles(&self, [from, to]: [&Expr; 2]) -> Result<()> {
        let (algebra, over) = (self.ring.algebra, &self.ring.fractions);
        let options = Options { domain: over.domain.clone(), ..Options::default() };
        let factors = coprime_factors(self.weight.denominator.clone(), &options, &algebra.control.quiet())?;
        for factor in factors.iter().map(|(factor, _)| factor).filter(|factor: &&Flat| factor.degree(MAIN) == 1) {
            let pole = self.ring.quotient(&over.of(factor.coefficient_in(MAIN, 0).neg(), factor.leading_in(MAIN))?)?;
            let is_ordered = |a, b| algebra.gap(a, b).map(|signs| signs.is_within(Signs::NOT_POSITIVE));
            if algebra.is_whole(&pole) && is_ordered(from, &pole)? && is_ordered(&pole, to)? {
                return Err(Error::DivisionByZero);
            }
        }
        Ok(())
    }
}
