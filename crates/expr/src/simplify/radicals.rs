//! Taking roots, powers and logarithms apart by the factors of their arguments, and joining roots again.

use std::collections::BTreeMap;

use hensel_algebra::factor::{Options, factor};
use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational, factor_integer};

use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

impl Algebra<'_> {
    /// The canonical form of `radcan`. Variables count as large and positive, the more so the more main they are.
    pub fn canonical_radicals(&self, expr: &Expr) -> Result<Expr> {
        let apart = self.take_apart(expr)?;
        if apart.is_container() || apart.op().is_none() {
            return Ok(apart);
        }
        let ring = Ring::new(self, &[&apart])?;
        ring.quotient(&ring.fraction(&apart)?)
    }

    fn take_apart(&self, expr: &Expr) -> Result<Expr> {
        let (base, exponent) = expr.split_power();
        if let Some([argument]) = expr.arguments_of("log") {
            return self.logarithm_apart(&self.canonical_radicals(argument)?);
        }
        match expr.op() {
            _ if expr.has_only_names() => Ok(expr.plain().clone()),

            Some(Op::Power) if exponent.as_integer().is_none() => self.power_apart(base, exponent),
            Some(Op::Sum | Op::Product | Op::Power) => self.map_operands(expr, &mut |part| self.take_apart(part)),
            _ => self.map_operands(expr, &mut |part| self.canonical_radicals(part)),
        }
    }

    fn power_apart(&self, base: &Expr, exponent: &Expr) -> Result<Expr> {
        let (exponent, mut powers) = (self.expand(&self.canonical_radicals(exponent)?)?, Vec::new());
        for (base, multiple) in self.irreducible_powers(&self.canonical_radicals(base)?)? {
            for term in self.expand(&self.product(vec![multiple, exponent.clone()])?)?.terms() {
                let logarithm = term.factors().iter().find(|factor| factor.is_call_of("log"));
                powers.push(match logarithm.filter(|_| base == Expr::symbol("%e")) {
                    Some(log) => self.power(log.parts().swap_remove(0), self.quotient(term.clone(), log.clone())?)?,
                    None => self.power(base.clone(), term)?,
                });
            }
        }
        self.product(powers)
    }

    fn logarithm_apart(&self, argument: &Expr) -> Result<Expr> {
        let term = |(base, exponent): (Expr, Expr)| match base == Expr::symbol("%e") {
            true => Ok(exponent),
            false => self.product(vec![exponent, Expr::call("log", [base])]),
        };
        self.sum(self.irreducible_powers(argument)?.into_iter().map(term).collect::<Result<_>>()?)
    }

    /// Bases and exponents that multiply to an expression. At most one base is not positive.
    fn irreducible_powers(&self, expr: &Expr) -> Result<Vec<(Expr, Expr)>> {
        let (ring, whole) = (Ring::unrelated(&self.plain(), &[expr])?, vec![(expr.clone(), Expr::ONE)]);
        if expr.is_zero()
            || ring.variables.iter().any(|factor| factor.is_algebraic_number() && matches!(self.sign(factor), Ok(None)))
        {
            return Ok(whole);
        }
        let (fraction, mut powers, mut is_negative) = (ring.fraction(expr)?, Vec::new(), false);
        for (part, side) in [(fraction.numerator, 1), (fraction.denominator, -1)] {
            let found = factor(part, &Options::default(), self.control)?;
            is_negative ^= found.constant.is_negative();
            let primes = factor_integer(&found.constant.numerator().abs(), self.control)?;
            powers.extend(primes.into_iter().map(|(prime, count)| (Expr::number(prime), side * count as i64)));
            for (factor, count) in found.factors {
                let leading = factor.filter(|exponents| {
                    let is_same = |(i, variable): (usize, &Expr)| {
                        variable.is_algebraic_number() || exponents[i] == factor.exponents(0)[i]
                    };
                    ring.variables.iter().enumerate().all(is_same)
                });
                let free = (0..ring.variables.len()).filter(|&i| !ring.variables[i].is_algebraic_number());
                let number = leading.evaluate(&Vec::from_iter(free.map(|i| (i, Integer::ONE))), self.control)?;
                let is_flipped = self.sign(&ring.expanded(&number)?)?.is_some_and(|sign| sign.is_lt());
                is_negative ^= is_flipped && count % 2 == 1;
                powers.push((ring.recursive(&if is_flipped { factor.neg() } else { factor })?, side * count as i64));
            }
        }
        // The sign goes into a sum that is negative near 0, so that the root of `1-x^2` is right where it is real.
        let is_quotient = powers.iter().any(|(base, count)| *count < 0 && base.as_number().is_none());
        let odd_sums = powers.iter_mut().filter(|(base, count)| *count == 1 && base.op() == Some(Op::Sum));
        let odd_sum = odd_sums
            .max_by_key(|(base, _)| base.terms().last().is_some_and(|term| term.split_coefficient().0.is_negative()));
        match odd_sum.filter(|_| is_negative) {
            Some((base, _)) => *base = self.negate(base.clone())?,
            None if is_negative && is_quotient => return Ok(whole),
            None => powers.extend(is_negative.then(|| (Expr::number(-1), 1))),
        }
        let flattened = |(base, count): (Expr, i64)| {
            let (inner, exponent) = base.split_power();
            Ok((inner.clone(), self.product(vec![exponent.clone(), Expr::number(count)])?))
        };
        powers.into_iter().map(flattened).collect()
    }

    /// Puts the roots of each degree in a product under one sign. Under `rootsconmode`, all even degrees share one.
    pub fn contract_roots(&self, expr: &Expr) -> Result<Expr> {
        let expr = self.map_operands(expr, &mut |part| self.contract_roots(part))?;
        let (mut kept, mut roots) = (Vec::new(), BTreeMap::<Integer, Vec<&Expr>>::new());
        let degree_of = |part: &Expr| {
            Some(part.split_power().1.as_number()?.denominator().clone()).filter(|number| !number.is_one())
        };
        let keeps_degrees = self.context.switch("rootsconmode") == Some(false);
        let joined = |degree: Integer| if degree.is_odd() || keeps_degrees { degree } else { 2.into() };
        for factor in expr.factors() {
            match degree_of(factor) {
                Some(degree) => roots.entry(joined(degree)).or_default().push(factor),
                None => kept.push(factor.clone()),
            }
        }
        if roots.values().all(|like| like.len() == 1) {
            return Ok(expr.clone());
        }
        for (degree, like) in roots {
            if let [only] = like[..] {
                kept.push(only.clone());
                continue;
            }
            let powers = like.iter().map(|&root| self.power(root.clone(), Expr::number(degree.clone())));
            let radicand = self.contract_roots(&self.product(powers.collect::<Result<_>>()?)?)?;
            let is_root = |part: &Expr| degree_of(part).is_some();
            let has_inner_sums =
                radicand.factors().iter().any(|factor| factor.op() == Some(Op::Sum) && factor.any_part(&is_root));
            let radicand = if has_inner_sums { self.expand(&radicand)? } else { radicand };
            kept.push(self.power(radicand, Expr::Number(Rational::new(Integer::ONE, degree)))?);
        }
        self.product(kept)
    }
}
