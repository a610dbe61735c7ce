//! Factors, common divisors and partial fractions.

use std::collections::BTreeMap;

use hensel_algebra::eliminate::determinant_in_parts;
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::Factored;
use hensel_algebra::rational::Fraction;
use hensel_algebra::{factor, gcd};
use hensel_arith::Integer;
use hensel_arith::control::{Error, Result, limits};
use hensel_expr::Rows;
use hensel_expr::{Expr, Ring};

use super::linear::square;
use super::{LowestTerms, Pole, Split, Workspace, fractions_in, invalid, unsimplified};

impl Workspace<'_> {
    /// A constant, and primitive factors in order. Those of a denominator have negative multiplicities.
    pub fn factors(&self, expr: &Expr, split: Split) -> Result<(Expr, Vec<(Expr, i64)>)> {
        let ring = self.ring_over_numbers(&[expr])?;
        let (fractions, count, options) = (&ring.fractions, ring.variables.len(), self.options(&ring));
        let (mut constant, mut found) = (Fraction::from(Flat::constant(count, Integer::ONE)), BTreeMap::new());
        // What is written as a product need not be multiplied out first.
        let written = if split == Split::Irreducible { expr.factors() } else { std::slice::from_ref(expr) };
        for piece in written {
            let small =
                piece.split_power().1.as_integer().filter(|count| count.bits() < 32 && split == Split::Irreducible);
            let (base, exponent) =
                small.and_then(Integer::to_i64).map_or((piece, 1), |count| (piece.split_power().0, count));
            let factored =
                fractions.factored(ring.fraction(base)?, exponent, |poly| fractions.split(poly, split, &options))?;
            constant = fractions.mul(constant, factored.constant)?;
            factored.powers.into_iter().for_each(|(factor, power)| *found.entry(factor).or_default() += power);
        }
        found.retain(|_, power: &mut i64| *power != 0 && !constant.is_zero());
        listed(&ring, Factored { constant, powers: found.into_iter().collect() })
    }

    /// [`Self::factors`] of a determinant, without its expansion where that is faster.
    pub fn factors_of_determinant(&self, rows: &Rows) -> Result<(Expr, Vec<(Expr, i64)>)> {
        let (ring, matrix) = Ring::of_matrix(&self.algebra, square(rows)?)?;
        let is_plain = ring.is_plain() && self.generators().next().is_none() && self.method == factor::Method::Auto;
        let Some(parts) = (if is_plain { determinant_in_parts(matrix, &ring.fractions)? } else { None }) else {
            return self.factors(&unsimplified(&self.determinant(rows)?), Split::Irreducible);
        };
        let split = |poly| factor::factor(poly, &self.options(&ring), ring.algebra.control);
        listed(&ring, ring.fractions.factored_parts(ring.variables.len(), parts, &split)?)
    }

    fn options(&self, ring: &Ring) -> factor::Options {
        factor::Options { method: self.method, domain: ring.fractions.domain.clone(), ..Default::default() }
    }

    /// A polynomial's content and its primitive part.
    pub fn content(&self, expr: &Expr) -> Result<[Expr; 2]> {
        self.with([expr], |[value], ring| {
            let (fractions, domain) = (&ring.fractions, &ring.fractions.domain);
            if value.is_zero() {
                return Ok([Expr::ZERO, Expr::ZERO]);
            }
            let primitive = domain.primitive(value.numerator.clone(), ring.algebra.control)?;
            let below = domain.leading(&primitive).scale(value.denominator.leading());
            Ok([number(ring, fractions.of(domain.leading(&value.numerator), below)?)?, ring.expanded(&primitive)?])
        })
    }

    /// Of any number of polynomials. It is monic if `is_monic`, or if there are fractions or roots among them.
    pub fn gcd(&self, exprs: &[&Expr], is_monic: bool) -> Result<Expr> {
        let ring = self.ring_over_numbers(exprs)?;
        let (over, mut common) = (ring.fractions.over(), Flat::zero(ring.variables.len()));
        let mut is_monic = is_monic || matches!(over.domain, Domain::Algebraic(_));
        for expr in exprs {
            let value = ring.fraction(expr)?;
            if !self.is_polynomial(&value) {
                return self.polynomial(&ring, &value);
            }
            is_monic |= !value.denominator.is_one();
            let shared = gcd::gcd(&common, &value.numerator, over, ring.algebra.control)?;
            ring.confirm_gcd([&common, &value.numerator], &shared)?;
            common = shared;
        }
        if !is_monic || common.is_zero() {
            return ring.expanded(&common);
        }
        let common = over.domain.primitive(common, ring.algebra.control)?;
        ring.expanded_over(&common, &over.domain.leading(&common))
    }

    /// The quotient of two polynomials, if it is one.
    pub fn div_exact(&self, exprs: [&Expr; 2]) -> Result<Option<Expr>> {
        let ring = self.ring_over_numbers(&exprs)?;
        let ([a, b], fractions) = (fractions_in(&ring, exprs)?, &ring.fractions);
        if b.is_zero() {
            return Err(Error::DivisionByZero);
        }
        let quotient = match self.has_fractions {
            true => Some(fractions.div(a, b)?).filter(|fraction| fraction.denominator.is_constant()),
            false => fractions.domain.div_exact(&a.numerator, &b.numerator, fractions.control)?.map(Fraction::from),
        };
        quotient.map(|fraction| self.polynomial(&ring, &fraction)).transpose()
    }

    /// The polynomial part in `main`, and the proper fractions.
    pub fn partial_fractions(&self, expr: &Expr, main: &Expr) -> Result<(LowestTerms, Vec<Pole>)> {
        let ring = self.ring_in_main(&[&Vec::from_iter(self.generators())[..], &[expr]].concat(), main)?;
        let (fraction, options, control) = (ring.fraction(expr)?, self.options(&ring), ring.algebra.control);
        let split = |below| match &options.domain {
            Domain::Algebraic(tower) if !tower.is_numeric() || !tower.is_workable() => {
                factor::coprime_factors(below, &options, control)
            }
            _ => Ok(ring.fractions.split(below, Split::Irreducible, &options)?.1),
        };
        let (whole, parts) = ring.fractions.partial_fractions(fraction, split)?;
        let mut poles = Vec::new();
        for part in parts {
            poles.push((self.reordered(&ring, &part.numerator)?, ring.expanded(&part.factor)?, part.exponent));
        }
        poles.sort_by(|a, b| (&a.1, a.2).cmp(&(&b.1, b.2)));
        Ok((self.reordered(&ring, &whole)?, poles))
    }
}

fn listed(ring: &Ring, Factored { constant, powers }: Factored) -> Result<(Expr, Vec<(Expr, i64)>)> {
    let spell = |(factor, power): &(Flat, i64)| {
        limits::DEGREE.check(power.unsigned_abs() as usize)?;
        Ok((ring.expanded(factor)?, *power))
    };
    let mut factors = powers.iter().map(spell).collect::<Result<Vec<_>>>()?;
    factors.sort();
    Ok((number(ring, constant)?, factors))
}

/// A quotient of numbers, with no root left below.
fn number(ring: &Ring, value: Fraction) -> Result<Expr> {
    let value =
        hensel_algebra::rational::Fractions { frees_denominators: true, ..ring.fractions.clone() }.settle(value)?;
    match value.denominator.is_constant() {
        true => ring.expanded_over(&value.numerator, &value.denominator),
        false => invalid("the roots have a relation that hensel cannot use"),
    }
}
