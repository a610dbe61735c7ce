//! Other groupings of the same terms and factors. Nothing is cancelled.

use std::cell::RefCell;
use std::collections::BTreeMap;

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fraction;
use hensel_arith::Integer;
use hensel_arith::control::{Result, limits};

use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

impl Algebra<'_> {
    /// The numerator and denominator of one quotient, with no product of sums multiplied out.
    pub fn over_one_bar(&self, expr: &Expr) -> Result<[Expr; 2]> {
        let (base, exponent) = expr.split_power();
        let parts = || expr.operands().iter().map(|part| self.over_one_bar(part)).collect::<Result<Vec<_>>>();
        match (expr.op(), exponent.as_integer()) {
            (Some(Op::Sum), _) => {
                let (parts, mut number, mut powers) = (parts()?, Integer::ONE, BTreeMap::<Expr, Expr>::new());
                for [_, below] in &parts {
                    number = number.lcm(below.split_coefficient().0.numerator());
                    for factor in below.symbolic_factors() {
                        let (base, power) = if factor.split_power().1.as_number().is_some() {
                            factor.split_power()
                        } else {
                            (factor, const { &Expr::ONE })
                        };
                        powers
                            .entry(base.clone())
                            .and_modify(|total| *total = power.max(total).clone())
                            .or_insert(power.clone());
                    }
                }
                let powers = powers.into_iter().map(|(base, power)| self.power(base, power));
                let common = self.product(powers.chain([Ok(Expr::number(number))]).collect::<Result<_>>()?)?;
                let scaled =
                    |[above, below]: [Expr; 2]| self.product(vec![above, self.quotient(common.clone(), below)?]);
                Ok([self.sum(parts.into_iter().map(scaled).collect::<Result<_>>()?)?, common])
            }
            (Some(Op::Product), _) => {
                let (above, below) = parts()?.into_iter().map(|[above, below]| (above, below)).unzip();
                Ok([self.product(above)?, self.product(below)?])
            }
            (Some(Op::Power), Some(power)) => {
                let [above, below] = self.over_one_bar(base)?.map(|part| self.power(part, Expr::number(power.abs())));
                Ok(if power.is_negative() { [below?, above?] } else { [above?, below?] })
            }
            _ => self.split_quotient(expr).map(Into::into),
        }
    }

    /// Each term of a sum times a factor.
    pub fn through_terms(&self, factor: &Expr, sum: &Expr) -> Result<Expr> {
        self.sum(sum.terms().map(|term| self.product(vec![factor.plain().clone(), term])).collect::<Result<_>>()?)
    }

    /// Multiplies the other factors into the greatest sum of a product, or into `all` of its sums.
    pub fn distribute(&self, expr: &Expr, all: bool) -> Result<Expr> {
        let factors = expr.factors();
        match factors.iter().rposition(|factor| factor.op() == Some(Op::Sum)).filter(|_| factors.len() > 1) {
            Some(place) => {
                let others = self.product([&factors[..place], &factors[place + 1..]].concat())?;
                let others = if all { self.distribute(&others, all)? } else { others };
                let parts = if all { others.terms().collect() } else { vec![others] };
                self.sum(parts.iter().map(|part| self.through_terms(part, &factors[place])).collect::<Result<_>>()?)
            }
            None if let Some(factors) = expr.operands_of(Op::Dot) => self.distributed(factors),
            None if all && expr.op() == Some(Op::Sum) => {
                self.map_operands(expr, &mut |term| self.distribute(term, all))
            }
            None => Ok(expr.plain().clone()),
        }
    }

    /// Joins the terms that have the same denominator; all numbers count as the same.
    pub fn combine(&self, expr: &Expr) -> Result<Expr> {
        let mut groups = BTreeMap::<Expr, Vec<Expr>>::new();
        for term in expr.terms() {
            let below = self.split_quotient(&term)?.1;
            groups
                .entry(if below.as_number().is_some() && !below.is_one() { Expr::ZERO } else { below })
                .or_default()
                .push(term);
        }
        let joined = |(below, terms): (Expr, Vec<Expr>)| {
            let common = terms.iter().fold(Integer::ONE, |all, term| all.lcm(term.split_coefficient().0.denominator()));
            let below = if below.is_zero() { Expr::number(common) } else { below };
            self.quotient(self.through_terms(&below, &self.sum(terms)?)?, below)
        };
        self.sum(groups.into_iter().map(joined).collect::<Result<_>>()?)
    }

    /// Each product of the factors that pass a test, with the sum of what it is multiplied by.
    pub fn collected(&self, expr: &Expr, is_kept: impl Fn(&Expr) -> bool) -> Result<Vec<(Expr, Expr)>> {
        let mut groups = BTreeMap::<Vec<Expr>, Vec<Expr>>::new();
        for term in expr.terms() {
            let (kept, others) = term.factors().iter().cloned().partition(&is_kept);
            groups.entry(kept).or_default().push(self.product(others)?);
        }
        groups.into_iter().map(|(kept, others)| Ok((self.product(kept)?, self.sum(others)?))).collect()
    }

    /// Both parts of the quotient in lowest terms, nested by Horner's rule in each variable in turn.
    pub fn horner(&self, expr: &Expr) -> Result<Expr> {
        fn nested(ring: &Ring, poly: &Flat) -> Result<Expr> {
            let Some(&main) = poly.occurring().first() else { return ring.expanded(poly) };
            let (algebra, mut value, mut last) = (ring.algebra, Expr::ZERO, poly.degree(main));
            let raised = |value: Expr, by: u32| {
                algebra.product(vec![value, algebra.power(ring.variables[main].clone(), Expr::number(by))?])
            };
            for (power, coefficient) in poly.coefficients_in(main).iter().rev() {
                (value, last) = (algebra.sum(vec![raised(value, last - power)?, nested(ring, coefficient)?])?, *power);
                limits::depth().check(value.depth())?;
            }
            raised(value, last)
        }
        let ring = Ring::new(self, &[expr])?;
        let Fraction { numerator, denominator } = ring.fraction(expr)?;
        self.quotient(nested(&ring, &numerator)?, nested(&ring, &denominator)?)
    }

    /// Expands, but leaves whole each sum, power of a sum or function that `stays` picks.
    pub fn expand_partly(&self, expr: &Expr, stays: &dyn Fn(&Expr, bool) -> bool) -> Result<Expr> {
        let hidden = RefCell::new(BTreeMap::new());
        let expanded = self.expand(&self.hiding(expr, false, stays, &hidden)?)?;
        self.substitute_all(&expanded, &Vec::from_iter(hidden.take().into_iter().map(|(part, name)| (name, part))))
    }

    /// `stays` is also told whether a part is a factor of a product.
    fn hiding(
        &self,
        expr: &Expr,
        is_factor: bool,
        stays: &dyn Fn(&Expr, bool) -> bool,
        hidden: &RefCell<BTreeMap<Expr, Expr>>,
    ) -> Result<Expr> {
        if expr.op().is_some() && stays(expr, is_factor) {
            let mut hidden = hidden.borrow_mut();
            let name = Expr::symbol(&format!(" {}", hidden.len()));
            return Ok(hidden.entry(expr.plain().clone()).or_insert(name).clone());
        }
        self.map_operands(expr, &mut |part| self.hiding(part, expr.op() == Some(Op::Product), stays, hidden))
    }
}
