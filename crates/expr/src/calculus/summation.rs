//! Sums and products in closed form.

use std::collections::BTreeMap;

use hensel_algebra::rational::MAIN;
use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational, factorial, sequences};

use crate::syntax::Op;
use crate::{Algebra, Expr, Signs};

impl Algebra<'_> {
    /// A sum that is not carried out, with its constant factors before it.
    pub fn standing_sum(&self, body: &Expr, index: &Expr, [from, to]: [&Expr; 2]) -> Result<Expr> {
        let (inside, mut outside): (Vec<Expr>, Vec<Expr>) = body
            .factors()
            .iter()
            .cloned()
            .partition(|factor| factor.is_container() || self.context.varies(factor, index));
        outside.push(Expr::noun("sum", [self.product(inside)?, index.clone(), from.clone(), to.clone()]));
        self.product(outside)
    }

    /// With the factors beside each standing sum taken into it. If it `joins`, sums over one range become one.
    pub fn with_factors_in_sums(&self, expr: &Expr, joins: bool) -> Result<Expr> {
        if expr.is_container() {
            return self.map_operands(expr, &mut |part| self.with_factors_in_sums(part, joins));
        }
        let (mut terms, mut bodies) = (Vec::new(), BTreeMap::<Vec<Expr>, Vec<Expr>>::new());
        for term in expr.terms() {
            let mut others = term.factors().to_vec();
            let sum =
                others.iter().rposition(|factor| factor.noun_arguments("sum").is_some()).map(|i| others.remove(i));
            match sum.as_ref().and_then(|sum| sum.noun_arguments("sum")) {
                // The sum would capture a variable that is named like its index.
                Some([body, range @ ..])
                    if range.len() == 3 && !others.iter().any(|factor| factor.contains(&range[0])) =>
                {
                    others.push(body.clone());
                    bodies.entry(range.to_vec()).or_default().push(self.product(others)?);
                }
                _ => terms.push(term),
            }
        }
        for (range, bodies) in bodies {
            let bodies = if joins { vec![self.sum(bodies)?] } else { bodies };
            let nonzero = bodies.into_iter().filter(|body| !body.is_zero());
            terms.extend(nonzero.map(|body| Expr::noun("sum", [&[body], &range[..]].concat())));
        }
        self.sum(terms)
    }

    /// The sum of polynomials times powers `r^index`, for limits that are taken to be whole and in order.
    pub fn closed_sum(&self, expr: &Expr, index: &Expr, [from, to]: [&Expr; 2]) -> Result<Option<Expr>> {
        if from.is_named("minf") {
            return Ok(None);
        }
        let (mut groups, mut sums) = (BTreeMap::<Expr, Vec<Expr>>::new(), Vec::new());
        for term in self.expand(expr)?.terms() {
            let known = match to.is_named("inf") {
                true => self.sum_of_reciprocal_powers(&term, index, from)?,
                false => self.binomial_sum(&term, index, [from, to])?,
            };
            if let Some(sum) = known {
                sums.push(sum);
                continue;
            }
            let (powers, mut others): (Vec<Expr>, Vec<Expr>) =
                term.factors().iter().cloned().partition(|factor| factor.split_power().1.contains(index));
            let mut ratios = Vec::new();
            for (base, exponent) in powers.iter().map(Expr::split_power) {
                let slope = self.derivative(exponent, index)?;
                if base.contains(index) || slope.contains(index) {
                    return Ok(None);
                }
                ratios.push(self.power(base.clone(), slope)?);
                others.push(self.power(base.clone(), self.substitute(exponent, index, &Expr::ZERO)?)?);
            }
            groups.entry(self.product(ratios)?).or_default().push(self.product(others)?);
        }
        for (ratio, terms) in groups {
            let poly = self.rational_in(&[&self.sum(terms)?, &ratio], index)?;
            let Some((ring, poly)) = poly.filter(|(_, poly)| poly.denominator.degree(MAIN) == 0) else {
                return Ok(None);
            };
            let Some(total) = ring.fractions.antidifference(&poly, &ring.fraction(&ratio)?)? else { return Ok(None) };
            let total = ring.quotient(&total)?;
            let at = |place: Expr| {
                let value = self.plain().rat(&self.substitute(&total, index, &place)?)?.plain().clone();
                self.product(vec![value, self.power(ratio.clone(), place)?])
            };
            let last = match to.is_named("inf") {
                true if self.signs_at_length(&self.difference(Expr::ONE, self.function("abs", ratio.clone())?)?)?
                    == Signs::POSITIVE =>
                {
                    Expr::ZERO
                }
                true => return Ok(None),
                false => at(self.sum(vec![to.clone(), Expr::ONE])?)?,
            };
            let sum = self.difference(last, at(from.clone())?)?;
            sums.push(if ratio.is_one() { self.plain().rat(&sum)?.plain().clone() } else { sum });
        }
        self.sum(sums).map(Some)
    }

    /// That of a whole row of binomial coefficients, times a constant and powers `r^index`.
    fn binomial_sum(&self, term: &Expr, index: &Expr, [from, to]: [&Expr; 2]) -> Result<Option<Expr>> {
        let row = Expr::call("binomial", [to.clone(), index.clone()]);
        if !from.is_zero() || !term.factors().contains(&row) {
            return Ok(None);
        }
        let rest = self.quotient(term.clone(), row)?;
        let Some(ratio) = self.step_ratio(&rest, index)?.filter(|expr| !expr.contains(index)) else { return Ok(None) };
        // The first term's own powers join in, so that the sum of `x^k*y^(n-k)` holds for `y = 0` too.
        let first = self.substitute(&rest, index, from)?;
        let (powers, mut factors): (Vec<Expr>, Vec<Expr>) =
            first.factors().iter().cloned().partition(|factor| factor.split_power().1 == to);
        let scale = self.product(powers.iter().map(|power| power.split_power().0.clone()).collect())?;
        match self.sum(vec![self.product(vec![scale.clone(), ratio])?, scale])? {
            // A row that alternates adds up to 0, unless it is the first.
            base if base.is_zero() && self.signs(to)? != Signs::POSITIVE => return Ok(None),
            base => factors.push(self.power(base, to.clone())?),
        }
        self.product(factors).map(Some)
    }

    /// The product of powers of `index + c` from where that is a positive integer, and of powers `r^f(index)`.
    pub fn closed_product(&self, expr: &Expr, index: &Expr, [from, to]: [&Expr; 2]) -> Result<Option<Expr>> {
        let mut factors = Vec::new();
        for (base, exponent) in expr.factors().iter().map(Expr::split_power) {
            let factor = if base.contains(index) {
                let offset = self.difference(base.clone(), index.clone())?;
                let before = self.sum(vec![from.clone(), offset.clone(), Expr::number(-1)])?;
                if before.as_integer().is_none_or(Integer::is_negative) || exponent.as_integer().is_none() {
                    return Ok(None);
                }
                let [above, below] =
                    [self.sum(vec![to.clone(), offset])?, before].map(|end| self.build(Op::Factorial, vec![end]));
                self.power(self.quotient(above?, below?)?, exponent.clone())?
            } else {
                let Some(total) = self.closed_sum(exponent, index, [from, to])? else { return Ok(None) };
                self.power(base.clone(), total)?
            };
            factors.push(factor);
        }
        self.product(factors).map(Some)
    }

    /// That of a constant over an even power of the index, from a positive integer on, by Euler's formula.
    fn sum_of_reciprocal_powers(&self, term: &Expr, index: &Expr, from: &Expr) -> Result<Option<Expr>> {
        let (varying, constant): (Vec<Expr>, Vec<Expr>) =
            term.factors().iter().cloned().partition(|factor| factor.contains(index));
        let [power] = &varying[..] else { return Ok(None) };
        let (base, exponent) = power.split_power();
        let degree =
            exponent.as_integer().and_then(|count| (-count).to_usize()).filter(|count| count % 2 == 0 && base == index);
        let start = from.as_integer().and_then(Integer::to_usize).filter(|&start| start > 0);
        let (Some(degree), Some(start)) = (degree, start) else { return Ok(None) };
        let bernoulli = sequences::bernoulli(degree, self.control)?.swap_remove(degree);
        let weight = Rational::new(
            bernoulli.numerator().abs() << (degree - 1),
            bernoulli.denominator() * &factorial(&degree.into(), self.control)?,
        );
        let mut terms = vec![Expr::term(weight, vec![Expr::symbol("%pi").raised(degree)])];
        for skipped in 1..start {
            terms.push(self.negate(self.power(Expr::number(skipped), exponent.clone())?)?);
            self.control.reserve::<[Expr; 2]>(terms.len())?;
        }
        self.product([constant, vec![self.sum(terms)?]].concat()).map(Some)
    }
}
