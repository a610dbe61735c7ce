//! Factors, common divisors and partial fractions.

use std::collections::BTreeMap;

use hensel_algebra::factor::Factors;
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::Fraction;
use hensel_algebra::{factor, gcd};
use hensel_arith::Integer;
use hensel_arith::control::{Error, Result, limits};
use hensel_expr::{Expr, Ring};

use super::{Pole, Quotient, Workspace, fractions_in, invalid};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Split {
    Irreducible,
    /// Each variable that divides, and one more factor for each multiplicity.
    SquareFree,
    /// One factor for each multiplicity.
    ByMultiplicity,
}

impl Workspace<'_> {
    /// A constant, and primitive factors in order. Those of a denominator have negative multiplicities.
    pub fn factors(&self, expr: &Expr, split: Split) -> Result<(Expr, Vec<(Expr, i64)>)> {
        let ring = self.ring_over_numbers(&[expr])?;
        let (fractions, count) = (&ring.fractions, ring.variables.len());
        let (mut constant, mut found) = (Fraction::from(Flat::constant(count, Integer::ONE)), BTreeMap::new());
        // What is written as a product need not be multiplied out first.
        let written = if split == Split::Irreducible { expr.factors() } else { std::slice::from_ref(expr) };
        for piece in written {
            let small = piece.split_power().1.as_integer().filter(|own| own.bits() < 32 && split == Split::Irreducible);
            let (base, exponent) =
                small.and_then(Integer::to_i64).map_or((piece, 1), |own| (piece.split_power().0, own));
            let Fraction { numerator, denominator } = ring.fraction(base)?;
            for (part, exponent) in [(numerator, exponent), (denominator, -exponent)] {
                let (unit, factors) = self.split(&ring, part, split)?;
                let unit = if exponent < 0 { fractions.reciprocal(unit)? } else { unit };
                constant = fractions.mul(constant, fractions.pow(&unit, exponent.unsigned_abs() as usize)?)?;
                for (factor, power) in factors {
                    *found.entry(factor).or_default() += power as i64 * exponent;
                }
            }
        }
        found.retain(|_, power: &mut i64| *power != 0 && !constant.is_zero());
        let spell = |(factor, power): (&Flat, &i64)| {
            limits::DEGREE.check(power.unsigned_abs() as usize)?;
            Ok((ring.expanded(factor)?, *power))
        };
        let mut factors = found.iter().map(spell).collect::<Result<Vec<_>>>()?;
        factors.sort();
        Ok((number(&ring, constant)?, factors))
    }

    fn split(&self, ring: &Ring, poly: Flat, split: Split) -> Result<(Fraction, Factors)> {
        let (fractions, domain, control) = (&ring.fractions, &ring.fractions.domain, ring.algebra.control);
        if domain.is_constant(&poly) {
            return Ok((poly.into(), Factors::new()));
        }
        let (lead, square_free) = (domain.leading(&poly), |own| gcd::square_free(&own, fractions.over(), control));
        let mut factors = match (split, domain) {
            (Split::Irreducible, _) => factor::factor(poly, &self.options(ring), control)?.factors,
            (_, Domain::Algebraic(_)) => self.joined(ring, square_free(poly)?)?,
            _ => {
                factor::decompose(poly, domain, control, |stripped| self.joined(ring, square_free(stripped)?))?.factors
            }
        };
        factors.retain(|(factor, _)| !domain.is_constant(factor));
        if split == Split::ByMultiplicity {
            factors = self.joined(ring, factors)?;
        }
        let leads = factors.iter().map(|(factor, power)| domain.pow(&domain.leading(factor), *power, control));
        let leads = Flat::product(lead.variables(), leads.collect::<Result<Vec<_>>>()?, control)?;
        Ok((fractions.of(lead, leads)?, factors))
    }

    /// One primitive factor for each multiplicity.
    fn joined(&self, ring: &Ring, factors: Factors) -> Result<Factors> {
        let (domain, control) = (&ring.fractions.domain, ring.algebra.control);
        let joined = gcd::join_by_multiplicity(factors, ring.fractions.over(), control)?;
        joined.into_iter().map(|(factor, power)| Ok((domain.primitive(factor, control)?, power))).collect()
    }

    fn options(&self, ring: &Ring) -> factor::Options {
        factor::Options { method: self.method, domain: ring.fractions.domain.clone(), ..Default::default() }
    }

    /// A polynomial's content and its primitive part.
    pub fn content(&self, expr: &Expr) -> Result<[Expr; 2]> {
        self.with([expr], |[own], ring| {
            let (fractions, domain) = (&ring.fractions, &ring.fractions.domain);
            if own.is_zero() {
                return Ok([Expr::ZERO, Expr::ZERO]);
            }
            let primitive = domain.primitive(own.numerator.clone(), ring.algebra.control)?;
            let below = domain.leading(&primitive).scale(own.denominator.leading());
            Ok([number(ring, fractions.of(domain.leading(&own.numerator), below)?)?, ring.expanded(&primitive)?])
        })
    }

    /// Of any number of polynomials. It is monic if `is_monic`, or if there are fractions or roots among them.
    pub fn gcd(&self, exprs: &[&Expr], is_monic: bool) -> Result<Expr> {
        let ring = self.ring_over_numbers(exprs)?;
        let (over, mut common) = (ring.fractions.over(), Flat::zero(ring.variables.len()));
        let mut is_monic = is_monic || matches!(over.domain, Domain::Algebraic(_));
        for expr in exprs {
            let own = ring.fraction(expr)?;
            if !self.is_polynomial(&own) {
                return self.polynomial(&ring, &own);
            }
            is_monic |= !own.denominator.is_one();
            common = gcd::gcd(&common, &own.numerator, over, ring.algebra.control)?;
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
            true => Some(fractions.div(a, b)?).filter(|own| own.denominator.is_constant()),
            false => fractions.domain.div_exact(&a.numerator, &b.numerator, fractions.control)?.map(Fraction::from),
        };
        quotient.map(|own| self.polynomial(&ring, &own)).transpose()
    }

    /// The polynomial part in `main`, and the proper fractions.
    pub fn partial_fractions(&self, expr: &Expr, main: &Expr) -> Result<(Quotient, Vec<Pole>)> {
        let ring = self.ring_in_main(&[&Vec::from_iter(self.generators())[..], &[expr]].concat(), main)?;
        let (fraction, options, control) = (ring.fraction(expr)?, self.options(&ring), ring.algebra.control);
        let factors = match &options.domain {
            Domain::Algebraic(tower) if !tower.is_numeric() || !tower.is_workable() => {
                factor::coprime_factors(fraction.denominator.clone(), &options, control)?
            }
            _ => self.split(&ring, fraction.denominator.clone(), Split::Irreducible)?.1,
        };
        let (whole, parts) = ring.fractions.partial_fractions(fraction, factors)?;
        let mut poles = Vec::new();
        for part in parts.iter().filter(|part| !part.numerator.is_zero()) {
            poles.push((self.reordered(&ring, &part.numerator)?, ring.expanded(&part.factor)?, part.exponent));
        }
        poles.sort_by(|a, b| (&a.1, a.2).cmp(&(&b.1, b.2)));
        Ok((self.reordered(&ring, &whole)?, poles))
    }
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
