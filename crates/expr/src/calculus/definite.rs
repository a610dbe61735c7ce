//! Integrals between limits. An antiderivative gives them, once it is known where it jumps or has no value.

use std::cmp::Ordering;

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::MAIN;
use hensel_arith::control::{Error, Result};
use itertools::Itertools;

use super::integral::{Primitive, out_of_class, refusal};
use super::limit::Limit;
use super::logarithms::Logarithm;
use crate::assume::signs::Signs;
use crate::ring::zeros::Zero;
use crate::simplify::complex::Parts;
use crate::{Algebra, Expr, Ring, Univariate};

fn diverges() -> Error {
    refusal("the integral diverges")
}

fn undecided() -> Error {
    refusal("a pole may lie between the limits; use `assume` to rule that out")
}

/// Where a real point lies to the limits.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Outside,
    AtLimit(usize),
    Inside,
    Unknown,
}

impl Algebra<'_> {
    /// Along the straight path between the limits, on which no pole may lie. A limit may be `inf` or `minf`.
    pub fn definite_integral(&self, expr: &Expr, variable: &Expr, limits: [&Expr; 2]) -> Result<Expr> {
        if limits.iter().any(|limit| !limit.is_infinite() && !limit.is_finite()) {
            return Err(refusal("a limit must be finite, inf or minf"));
        }
        let terms = match self.primitive(expr, variable, true)? {
            Some(primitive) => self.definite_of_quotient(expr, &primitive, variable, limits)?,
            None => self.definite_by_limits(expr, variable, limits)?,
        };
        self.lowest(&self.sum(terms)?)
    }

    fn definite_of_quotient(
        &self,
        expr: &Expr,
        primitive: &Primitive,
        variable: &Expr,
        limits: [&Expr; 2],
    ) -> Result<Vec<Expr>> {
        let (ring, mut terms) = (&primitive.ring, Vec::new());
        for (factor, exponent, weight) in &primitive.poles {
            terms.extend(self.across_pole((factor, exponent, weight), variable, limits)?);
        }
        for factor in &primitive.factors {
            match self.zeros_on_path(ring, factor, limits)?.first() {
                Some((_, Position::Unknown)) => return Err(undecided()),
                Some(_) => return Err(diverges()),
                None => {}
            }
        }
        if limits.into_iter().any(Expr::is_infinite) {
            let whole = ring.fraction(expr)?;
            if !whole.is_zero() && whole.degree() + 2 > whole.denominator.degree(MAIN) {
                return Err(diverges());
            }
        }
        for (limit, side) in limits.into_iter().zip([-1, 1]).filter(|(limit, _)| !limit.is_infinite()) {
            for part in primitive.quotients.iter().chain([&primitive.polynomial]) {
                terms.push(self.product(vec![Expr::number(side), self.substitute(part, variable, limit)?])?);
            }
        }
        for term in &primitive.logarithms {
            terms.push(term.with_value(self.change_of(term, variable, limits)?, self)?);
        }
        Ok(terms)
    }

    /// What a power or the logarithm of a linear factor adds.
    fn across_pole(
        &self,
        (factor, exponent, weight): (&Expr, &usize, &Expr),
        variable: &Expr,
        limits: [&Expr; 2],
    ) -> Result<Vec<Expr>> {
        let mut terms = Vec::new();
        // Far out, a linear factor has the sign of its slope, and differs from that by a factor that all share.
        let slope = self.derivative(factor, variable)?;
        let value = |limit: &Expr| match limit.is_infinite() {
            true => self.product(vec![Expr::number(if limit.is_named("inf") { 1 } else { -1 }), slope.clone()]),
            false => self.substitute(factor, variable, limit),
        };
        let ends = [value(limits[0])?, value(limits[1])?];
        let is_real = self.is_real(&ends[0])? && self.is_real(&ends[1])? && self.is_real(factor)?;
        let passes = match is_real {
            true => self.signs_at_length(&self.product(ends.to_vec())?)?.decide(Signs::POSITIVE),
            false => self.passes_by(factor, variable, limits, &ends)?,
        };
        if !passes.ok_or_else(undecided)? {
            return Err(diverges());
        }
        if *exponent == 0 && !is_real {
            // The whole line is taken in two halves, since from the pole it spans a half turn.
            let middle = limits.into_iter().all(Expr::is_infinite).then(|| value(&Expr::ZERO)).transpose()?;
            for (from, to) in [&ends[0]].into_iter().chain(&middle).chain([&ends[1]]).tuple_windows() {
                let logarithm = self.function("log", self.ratsimp(&self.quotient(to.clone(), from.clone())?)?)?;
                let is_number = self.is_made_of(&logarithm, &[]);
                let logarithm = if is_number { self.rectangular(self.parts(&logarithm)?)? } else { logarithm };
                terms.push(self.product(vec![weight.clone(), logarithm])?);
            }
        }
        for ((end, limit), side) in ends.into_iter().zip(limits).zip([-1, 1]) {
            if *exponent == 0 && is_real || *exponent > 0 && !limit.is_infinite() {
                let end = if *exponent == 0 { self.function("abs", end)? } else { end };
                terms.push(self.product(vec![Expr::number(side), weight.clone(), self.pole(end, *exponent)?])?);
            }
        }

        Ok(terms)
    }

    /// Whether the straight path between the limits misses the zero of a linear factor that has these values at its ends.
    fn passes_by(&self, factor: &Expr, variable: &Expr, limits: [&Expr; 2], ends: &[Expr; 2]) -> Result<Option<bool>> {
        let parts_of = |above: Expr, below: Expr| {
            let Parts { real, imaginary } = self.parts(&self.ratsimp(&self.quotient(above, below)?)?)?;
            Ok::<_, Error>([self.signs_at_length(&real)?, self.signs_at_length(&imaginary)?])
        };
        if self.is_real(limits[0])? && self.is_real(limits[1])? {
            let [_, height] =
                parts_of(self.substitute(factor, variable, &Expr::ZERO)?, self.derivative(factor, variable)?)?;
            if !height.meets(Signs::ZERO) {
                return Ok(Some(true));
            }
        }
        if self.rat(&self.product(ends.to_vec())?)?.is_zero() {
            return Ok(Some(false));
        }
        Ok(match parts_of(ends[1].clone(), ends[0].clone())? {
            [real, imaginary] if real == Signs::POSITIVE || !imaginary.meets(Signs::ZERO) => Some(true),
            [real, Signs::ZERO] => real.decide(Signs::POSITIVE),
            _ => None,
        })
    }

    /// From one limit to the other. At infinity, a logarithm is taken without its growth, which cancels in the sum.
    fn change_of(&self, term: &Logarithm, variable: &Expr, limits: [&Expr; 2]) -> Result<Expr> {
        let at = |limit: &Expr| {
            if !limit.is_infinite() {
                return self.lowest(&self.substitute(&term.argument, variable, limit)?);
            }
            let (ring, poly) = self.rational_in(&[&term.argument], variable)?.ok_or_else(out_of_class)?;
            let sign = if limit.is_named("minf") && poly.degree() % 2 == 1 { -1 } else { 1 };
            self.product(vec![Expr::number(sign), ring.quotient(&ring.fractions.leading(&poly)?)?])
        };
        if !term.is_arctangent && !term.is_real(self)? {
            // Seen from a root, a straight path spans less than a half turn, unless it is the whole line.
            let middle = limits.into_iter().all(Expr::is_infinite).then_some(&Expr::ZERO);
            let steps = [limits[0]].into_iter().chain(middle).chain([limits[1]]).tuple_windows();
            let step = |(from, to)| self.function("log", self.quotient(at(to)?, at(from)?)?);
            return self.sum(steps.map(step).collect::<Result<_>>()?);
        }
        let [from, to] = limits.map(|limit| {
            let (value, size) = (at(limit)?, self.function("abs", at(limit)?)?);
            match (term.is_arctangent, limit.is_infinite()) {
                (false, _) => self.function("log", size),
                (true, false) => self.function("atan", value),
                (true, true) => {
                    let sign = self
                        .sign(&value)?
                        .map_or_else(|| self.quotient(value, size), |sign| Ok(Expr::number(sign as i32)))?;
                    self.quotient(self.product(vec![sign, Expr::symbol("%pi")])?, Expr::number(2))
                }
            }
        });
        self.difference(to?, from?)
    }

    fn position(&self, point: &Expr, limits: [&Expr; 2]) -> Result<Position> {
        match self.signs_at_length(point)? {
            Signs::NOT_REAL => return Ok(Position::Outside),
            signs if signs.meets(Signs::NOT_REAL) => return Ok(Position::Unknown),
            _ => {}
        }
        let gaps = [self.gap(point, limits[0])?, self.gap(point, limits[1])?];
        let are_both = |signs: Signs| gaps.iter().all(|gap| gap.is_within(signs));
        Ok(match gaps.map(Signs::definite) {
            [Some(Ordering::Equal), _] => Position::AtLimit(0),
            [_, Some(Ordering::Equal)] => Position::AtLimit(1),
            _ if are_both(Signs::NOT_NEGATIVE) || are_both(Signs::NOT_POSITIVE) => Position::Outside,
            [Some(_), Some(_)] => Position::Inside,

            _ => Position::Unknown,
        })
    }

    /// Those of an irreducible factor that are not known to be off the path. One without radicals has no value.
    fn zeros_on_path(&self, ring: &Ring, factor: &Flat, limits: [&Expr; 2]) -> Result<Vec<(Option<Expr>, Position)>> {
        if !self.is_real(limits[0])? || !self.is_real(limits[1])? {
            return Err(refusal("for this integrand, the limits must be real"));
        }
        let (poly, mut found) = (ring.expanded(factor)?, Vec::new());
        let numeric = match poly.has_values_for(&ring.variables[..1]) && factor.degree(MAIN) > 2 {
            true => Univariate::new(self, &poly, 64)?,
            false => None,
        };
        if let Some(numeric) = &numeric {
            if !numeric.has_real_root()? {
                return Ok(found);
            }
            if numeric.is_real() && limits.iter().all(|limit| limit.is_infinite() || limit.is_constant()) {
                let [from, to] = numeric.count_above(self, limits)?;
                let is_root = |limit: &Expr| {
                    Ok::<_, Error>(
                        !limit.is_infinite()
                            && self.is_zero_constant(&self.substitute(&poly, &ring.variables[MAIN], limit)?)?,
                    )
                };
                if from == to && !is_root(limits[0])? && !is_root(limits[1])? {
                    return Ok(found);
                }
                found.push((None, Position::Inside));
            }
        }
        // Being irreducible, it could touch zero only for special values of the parameters.
        let signs = self.signs(&poly)?;
        if signs.is_within(Signs::NOT_NEGATIVE) || signs.is_within(Signs::NOT_POSITIVE) {
            return Ok(Vec::new());
        }
        let mut spelled = Vec::new();
        for zero in ring.zeros(factor)? {
            match zero {
                Zero::Single(value) => spelled.push((Some(value.clone()), self.position(&value, limits)?)),
                Zero::Pair(Parts { real, imaginary }) if self.is_real(&real)? && self.is_real(&imaginary)? => {}
                _ => return Ok(vec![found.pop().unwrap_or((None, Position::Unknown))]),
            }
        }
        spelled.retain(|(_, position)| *position != Position::Outside);
        Ok(spelled)
    }

    /// The points on the path where a denominator, a radicand or the argument of a logarithm is zero.
    fn singular_points(&self, expr: &Expr, variable: &Expr, limits: [&Expr; 2]) -> Result<Vec<(Expr, Position)>> {
        let varies = |part: &Expr| self.context.varies(part, variable);
        let (mut polys, mut points) = (Vec::new(), Vec::new());
        for [kernels, weight] in self.by_kernels(expr, variable, &varies)?.unwrap_or_default() {
            polys.push((weight, false));
            for (base, _) in kernels.factors().iter().map(Expr::split_power).filter(|(base, _)| varies(base)) {
                match base.as_elementary() {
                    _ if base.as_wave().is_some() => {}
                    Some((function, inner)) => polys.push((inner.clone(), function.name == "log")),
                    None => polys.push((base.clone(), true)),
                }
                let is_real = |inner: &Expr| self.is_real(inner).unwrap_or(false);
                if base.as_wave().is_none()
                    && !(polys.last().into_iter().map(|(poly, _)| poly).chain(limits)).all(is_real)
                {
                    return Err(refusal("with roots, log or atan, their arguments and the limits must be real"));
                }
            }
        }
        for (poly, with_zeros) in polys {
            let (ring, fraction) = self.rational_in(&[&poly], variable)?.ok_or_else(out_of_class)?;
            for part in [&fraction.denominator].into_iter().chain(with_zeros.then_some(&fraction.numerator)) {
                for (factor, _) in ring.fractions.factors_in_main(part)? {
                    for (value, position) in self.zeros_on_path(&ring, &factor, limits)? {
                        let value = value
                            .ok_or_else(|| refusal("a singular point without radicals may lie between the limits"))?;
                        let is_new = points.iter().try_fold(true, |all, (other, _)| {
                            self.are_equal(other, &value).map(|verdict| all && verdict != Some(true))
                        })?;
                        points.extend(is_new.then_some((value, position)));
                    }
                }
            }
        }
        Ok(points)
    }

    /// The change of an antiderivative, less its jumps.
    fn definite_by_limits(&self, expr: &Expr, variable: &Expr, limits: [&Expr; 2]) -> Result<Vec<Expr>> {
        let primitive = self.integral_of_whole(expr, variable, true)?;
        let (points, mut terms) = (self.singular_points(expr, variable, limits)?, Vec::new());
        let near = |point: &Expr, side: i64| match self.limit_from(&primitive, variable, point, side) {
            Ok(Limit::Finite(value)) => Ok(value),
            Ok(Limit::Infinite(_)) => Err(diverges()),
            Err(Error::Invalid(problem)) if problem.contains("`assume`") => Err(refusal(&problem)),
            Err(Error::Invalid(_)) => {
                Err(refusal("the integral diverges, or hensel does not find the limit of its antiderivative"))
            }
            Err(error) => Err(error),
        };
        let through = |point: &Expr| match [near(point, -1), near(point, 1)] {
            [Err(error), _] | [_, Err(error)] if error.must_stop() => Err(error),
            [Ok(left), Ok(right)] if self.are_equal(&left, &right)? == Some(true) => Ok(left),
            _ => Err(undecided()),
        };
        let direction = self.compare(limits[1], limits[0])?.filter(|order| order.is_ne()).map(|order| order as i64);
        for (place, (limit, side)) in limits.into_iter().zip([-1, 1]).enumerate() {
            let is_singular = points.iter().any(|(_, position)| *position == Position::AtLimit(place));
            let value = match direction {
                _ if limit.is_infinite() => near(limit, 1)?,
                _ if !is_singular => self.substitute(&primitive, variable, limit)?,
                Some(direction) => near(limit, -side * direction)?,
                None => through(limit)?,
            };
            terms.push(self.product(vec![Expr::number(side), value])?);
        }
        for (point, position) in &points {
            match (position, direction) {
                (Position::Inside, Some(direction)) => {
                    terms.push(self.difference(near(point, -direction)?, near(point, direction)?)?)
                }
                (Position::Inside | Position::Unknown, _) => drop(through(point)?),
                _ => {}
            }
        }
        Ok(terms)
    }
}
