//! Truncated series as values. Arithmetic on one gives another, as far as its terms are right.

use std::sync::Arc;

use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::control::{Error, Result, limits};

use super::expansion::{Expansion, Reach, scale};
use crate::{Algebra, Expr, Look, Ring};

/// Where a series is taken, and how far.
#[derive(Clone, PartialEq)]
pub struct Range {
    /// Variables and their values. In several, the order bounds the total degree.
    pub point: Vec<(Expr, Expr)>,
    pub order: i64,
}

impl Expr {
    /// Those of a series, the outermost first.
    pub fn ranges(&self) -> &[Range] {
        if let Self::Dressed(dressed) = self
            && let Look::Series { ranges, .. } = &dressed.1
        {
            ranges
        } else {
            &[]
        }
    }

    pub fn is_series(&self) -> bool {
        !self.ranges().is_empty()
    }
}

impl Algebra<'_> {
    pub fn taylor(&self, expr: &Expr, ranges: &[Range]) -> Result<Expr> {
        let mut ranges = ranges.to_vec();
        // A series does not get longer by being expanded again.
        for (range, earlier) in ranges
            .iter_mut()
            .flat_map(|range| expr.ranges().iter().find(|found| found.point == range.point).map(|found| (range, found)))
        {
            range.order = range.order.min(earlier.order);
        }
        self.dressed_series(self.series_terms(expr.plain(), &ranges)?, ranges)
    }

    /// The coefficient of `1/(x-a)` in the series at `a`; at infinity, that of `-1/x`.
    pub fn residue(&self, expr: &Expr, variable: &Expr, point: &Expr) -> Result<Expr> {
        let is_endless = point.is_infinite() || point.is_named("infinity");
        let moved = match is_endless {
            true => {
                let inverted = self.substitute(expr, variable, &variable.clone().raised(-1))?;
                self.product(vec![Expr::number(-1), inverted, variable.clone().raised(-2)])?
            }
            false => self.substitute(expr, variable, &self.sum(vec![variable.clone(), point.clone()])?)?,
        };
        let Expansion { coefficients, only_side, .. } =
            self.expansion(&moved, variable, &Expr::ZERO, Reach::Order(-1))?;
        if only_side.is_some() || coefficients.iter().any(|(_, coefficient)| coefficient.has_free(variable)) {
            return Err(Error::Invalid("residue: this is a branch point, or lies on a cut".into()));
        }
        Ok(coefficients.into_iter().find(|(power, _)| *power == -1).map_or(Expr::ZERO, |(_, residue)| residue))
    }

    /// The inverse under composition, up to an order or else to the degree. Nothing unless it starts with the first power.
    pub fn reverted(&self, expr: &Expr, variable: &Expr, order: Option<usize>) -> Result<Option<Expr>> {
        let range = |order: usize| Range { point: vec![(variable.clone(), Expr::ZERO)], order: order.max(1) as i64 };
        order.map_or(Ok(()), |order| limits::DEGREE.check(order))?;
        let series = order.map_or_else(|| Ok(expr.clone()), |order| self.taylor(expr, &[range(order)]))?;
        let Some((ring, poly)) = self.rational_in(&[series.plain()], variable)? else { return Ok(None) };
        if poly.denominator.degree(MAIN) > 0 || poly.numerator.column(MAIN).min() != Some(1) {
            return Ok(None);
        }
        let known = series.ranges().iter().find(|found| found.point == range(1).point).map(|found| found.order as u32);
        let order = order.and(known).unwrap_or(poly.degree());
        ring.quotient(&ring.fractions.series_reversion(&poly, order + 1)?).map(Some)
    }

    /// The quotients within these degrees that agree with a series in one variable as far as it goes.
    pub fn pade(&self, series: &Expr, range: &Range, most: [usize; 2]) -> Result<Vec<Expr>> {
        let (algebra, (variable, point)) = (self.plain(), &range.point[0]);
        let moved =
            |expr: &Expr, by: Expr| algebra.substitute(expr, variable, &algebra.sum(vec![variable.clone(), by])?);
        let centred = moved(series.plain(), point.clone())?;
        let ring = Ring::in_main(&algebra, &[&centred], variable)?;
        let back = |found: &Fraction| moved(&ring.quotient(found)?, algebra.negate(point.clone())?);
        let found = ring.fractions.pade(ring.fraction(&centred)?, range.order, most)?;
        found.iter().map(|quotient| Ok(algebra.rat(&back(quotient)?)?.plain().clone())).collect()
    }

    fn dressed_series(&self, terms: Vec<Expr>, ranges: Vec<Range>) -> Result<Expr> {
        Ok(Expr::Dressed(Arc::new((self.sum(terms.clone())?, Look::Series { ranges, terms }))))
    }

    /// Ascending in the first range.
    fn series_terms(&self, expr: &Expr, ranges: &[Range]) -> Result<Vec<Expr>> {
        let Some((range, inner)) = ranges.split_first() else { return Ok(vec![expr.clone()]) };
        if let [(variable, point)] = &range.point[..] {
            return self.terms_of(self.expansion(expr, variable, point, Reach::Order(range.order))?, inner);
        }
        // The total degree is that in a factor which scales every distance from the point.
        let scale = scale();
        let scaled = |(variable, value): &(Expr, Expr)| {
            let distance = self.product(vec![scale.clone(), self.difference(variable.clone(), value.clone())?])?;
            Ok((variable.clone(), self.sum(vec![value.clone(), distance])?))
        };
        let expr = self.substitute_all(
            &self.without_unknown_functions(expr, range)?,
            &range.point.iter().map(scaled).collect::<Result<Vec<_>>>()?,
        )?;
        let scaling = Range { point: vec![(scale.clone(), Expr::ZERO)], order: range.order };
        let terms = self.series_terms(&expr, &[&[scaling], inner].concat())?;
        let holds_scale = |part: &Expr| part.is_variable() && part.op().is_some() && part.contains(&scale);
        if terms.iter().any(|term| term.any_part(&holds_scale)) {
            return Err(no_total_degree());
        }
        terms.iter().map(|term| self.substitute(term, &scale, &Expr::ONE)).collect()
    }

    fn terms_of(&self, expansion: Expansion, inner: &[Range]) -> Result<Vec<Expr>> {
        if let Some(side) = expansion.only_side.as_ref() {
            self.note(format!("this series holds for {side}, and not on the other side of the point"));
        }
        let mut terms = Vec::new();
        for (power, coefficient) in expansion.coefficients {
            let coefficient = self.sum(self.series_terms(&coefficient, inner)?)?;
            let term = self.product(vec![coefficient, self.power(expansion.base.clone(), Expr::number(power))?])?;
            terms.extend((!term.is_zero()).then_some(term));
        }
        Ok(terms)
    }

    /// An unknown function has no series in the scale alone, so it is expanded in one variable after another.
    fn without_unknown_functions(&self, expr: &Expr, range: &Range) -> Result<Expr> {
        let varies = |part: &Expr| range.point.iter().any(|(variable, _)| self.context.varies(part, variable));
        let is_unknown = |part: &Expr| {
            let is_own = range.point.iter().any(|(variable, _)| variable == part);
            part.is_variable() && !part.is_elementary_call() && !is_own && varies(part)
        };
        if !expr.any_part(&is_unknown) {
            return Ok(expr.clone());
        }
        let ranges =
            Vec::from_iter(range.point.iter().map(|pair| Range { point: vec![pair.clone()], order: range.order }));
        let expanded = self.sum(self.series_terms(expr, &ranges)?)?;
        // Beside a pole in one variable, higher powers of another would count too.
        let is_pole = |part: &Expr| {
            let (base, exponent) = part.split_power();
            exponent.is_negative_term() && range.point.iter().any(|(variable, _)| base.has_free(variable))
        };
        if expanded.any_part(&is_pole) { Err(no_total_degree()) } else { Ok(expanded) }
    }

    /// The series of a node that has series among its operands, given the value that it has without their looks.
    pub(crate) fn spread_series(&self, node: &Expr, value: &Expr) -> Result<Expr> {
        let mut ranges: Vec<Range> = Vec::new();
        for range in node.operands().iter().flat_map(Expr::ranges) {
            let shares = |entry: &&mut Range| itertools::iproduct!(&entry.point, &range.point).any(|(a, b)| a.0 == b.0);
            match ranges.iter_mut().find(shares) {
                Some(earlier) if earlier.point == range.point => earlier.order = earlier.order.min(range.order),
                Some(_) => return Err(Error::Invalid("these series are taken at different points".into())),
                None => ranges.push(range.clone()),
            }
        }
        if let [Range { point, order }] = &ranges[..]
            && let [(variable, point)] = &point[..]
        {
            let expansion = self.expansion(node, variable, point, Reach::OfOperands(*order))?;
            let Some(order) = expansion.order else { return Ok(Expr::ZERO) };
            let terms = self.terms_of(expansion, &[])?;
            ranges[0].order = order;
            return self.dressed_series(terms, ranges);
        }
        let series = self.taylor(value, &ranges)?;
        let varies =
            |expr: &Expr| ranges.iter().flat_map(|range| &range.point).any(|(variable, _)| expr.contains(variable));
        let has_pole = |expr: &Expr| expr.any_part(&|part| part.split_power().1.is_negative_term() && varies(part));
        match has_pole(&series) || node.operands().iter().any(|operand| operand.is_series() && has_pole(operand)) {
            true => Err(Error::Invalid(
                "with a pole, a series in several variables takes no arithmetic; use ratdisrep first".into(),
            )),
            false => Ok(series),
        }
    }
}

fn no_total_degree() -> Error {
    Error::Invalid("there is no series by total degree at this point".into())
}
