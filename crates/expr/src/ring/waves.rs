//! Rings in which the sine and the cosine of an angle are two related variables.

use std::collections::{BTreeMap, BTreeSet};

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fraction;
use hensel_algebra::waves::{Angle, Angles, Circle, Monomial, Terms, Wave, add_term};
use hensel_arith::control::{Result, limits};
use hensel_arith::{Integer, Rational};

use super::variables_of;
use crate::functions::{Kind, Side};
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// A circular or hyperbolic function of an angle.
pub(crate) struct WaveCall<'e> {
    pub is_hyperbolic: bool,
    pub sides: [Side; 2],
    pub angle: &'e Expr,
}

impl Expr {
    pub(crate) fn as_wave(&self) -> Option<WaveCall<'_>> {
        let (function, angle) = self.as_elementary()?;
        let Kind::Wave { is_hyperbolic, above, below } = function.kind else { return None };
        Some(WaveCall { is_hyperbolic, sides: [above, below], angle })
    }
}

pub(crate) fn wave_name(is_hyperbolic: bool, is_sine: bool) -> &'static str {
    [["cos", "sin"], ["cosh", "sinh"]][usize::from(is_hyperbolic)][usize::from(is_sine)]
}

pub(crate) struct WaveRing<'a> {
    pub ring: Ring<'a>,
    pub circles: Vec<Circle>,
    /// For each circle: the number of its angle, and -1 if that is the negative.
    numbers: Vec<(usize, i32)>,
    angles: Angles<'a>,
    /// The terms whose whole multiples make up all angles.
    units: Vec<Expr>,
}

/// A form of a polynomial in waves.
pub(crate) type Form<'a> = fn(&mut Angles<'a>, &Terms) -> Result<Terms>;

impl<'a> WaveRing<'a> {
    /// For an expression whose waves are sines and cosines of expanded angles. Only those that `takes` picks are related.
    pub fn new(algebra: &Algebra<'a>, expr: &Expr, takes: &dyn Fn(&Expr) -> bool) -> Result<Self> {
        let algebra = Algebra { relates_kernels: false, ..algebra.plain() };
        let variables = variables_of(&[expr], false)?;
        let waves = variables.iter().filter(|variable| takes(variable)).filter_map(Expr::as_wave);
        let given = BTreeSet::from_iter(waves.map(|wave| (wave.is_hyperbolic, wave.angle.clone())));
        let both = |(is_hyperbolic, angle): &(bool, Expr)| {
            [true, false].map(|is_sine| Expr::call(wave_name(*is_hyperbolic, is_sine), [angle.clone()]))
        };
        let pairs = Vec::from_iter(given.iter().map(both));
        let all = Vec::from_iter(pairs.iter().flatten().chain([expr]));
        let ring = Ring::relating(&algebra, &all, None, |root| !root.any_part(&|part| part.as_wave().is_some()))?;
        let mut shares = BTreeMap::<Vec<Expr>, Rational>::new();
        for term in given.iter().flat_map(|(_, angle)| angle.terms()) {
            let (share, kind) = term.split_coefficient();
            let least = shares.entry(kind.to_vec()).or_insert(share.clone());
            *least =
                Rational::new(least.numerator().gcd(share.numerator()), least.denominator().lcm(share.denominator()));
        }
        let (mut angles, mut numbers, mut circles) = (Angles::new(algebra.control), Vec::new(), Vec::new());
        for ((is_hyperbolic, angle), pair) in given.iter().zip(&pairs) {
            let mut multiples = vec![Integer::ZERO; shares.len()];
            for term in angle.terms() {
                let (share, kind) = term.split_coefficient();
                let place = shares.keys().position(|other| other == kind).expect("it has been seen");
                multiples[place] = &multiples[place] + &(share * &shares[kind].reciprocal()?).floor();
            }
            if let [Some(sine), Some(cosine)] = pair.each_ref().map(|wave| ring.number_of(wave))
                && let Some(number) = angles.number_of(Angle { is_hyperbolic: *is_hyperbolic, multiples })
            {
                numbers.push(number);
                circles.push(Circle { sine, cosine, is_hyperbolic: *is_hyperbolic });
            }
        }
        let units = shares.into_iter().map(|(kind, share)| Expr::term(share, kind)).collect();
        Ok(Self { ring, circles, numbers, angles, units })
    }

    pub fn units(&self) -> &[Expr] {
        &self.units
    }

    /// It takes out the squares of sines after each product, which keeps long products of rotations small.
    pub fn fraction(&self, expr: &Expr) -> Result<Fraction> {
        let (over, count) = (&self.ring.fractions, self.ring.variables.len());
        let (base, exponent) = expr.split_power();
        match (expr.plain(), expr.op(), exponent.as_integer()) {
            (Expr::Form(_), Some(Op::Sum), _) => {
                let terms = expr.operands().iter().map(|term| self.fraction(term)).collect::<Result<_>>()?;
                self.reduced(over.sum(count, terms)?)
            }
            (_, Some(Op::Product), _)
                if expr.factors().iter().any(|factor| factor.split_power().0.op() == Some(Op::Sum)) =>
            {
                let one = Fraction::from(Flat::constant(count, Integer::ONE));
                expr.factors().iter().try_fold(one, |all, factor| self.reduced(over.mul(all, self.fraction(factor)?)?))
            }
            (_, Some(Op::Power), Some(power)) if base.op() == Some(Op::Sum) => {
                limits::DEGREE.check(power.abs().to_usize().unwrap_or(usize::MAX))?;
                let base = self.fraction(base)?;
                let base = if power.is_negative() { over.reciprocal(base)? } else { base };
                self.reduced(over.power(&base, &power.abs())?)
            }
            _ => self.reduced(self.ring.fraction(expr)?),
        }
    }

    fn reduced(&self, Fraction { numerator, denominator }: Fraction) -> Result<Fraction> {
        let control = self.ring.algebra.control;
        let reduce = |poly: Flat| self.circles.iter().try_fold(poly, |poly, circle| circle.reduce(poly, control));
        match self.has_waves(&denominator) {
            // Single terms stay, since they cancel as they are.
            true if denominator.len() == 1 => self.ring.fractions.of(reduce(numerator)?, denominator),
            true => self.ring.fractions.of(reduce(numerator)?, reduce(denominator)?),
            false if denominator.is_one() => reduce(numerator).map(Fraction::from),
            false => self.ring.fractions.of(reduce(numerator)?, denominator),
        }
    }

    pub fn has_waves(&self, poly: &Flat) -> bool {
        self.circles.iter().any(|circle| circle.occurs_in(poly))
    }

    /// Whether no angle is made of others.
    pub fn has_free_angles(&self) -> bool {
        let term =
            |&(angle, _): &(usize, i32)| (Monomial::default().times(Wave { angle, is_sine: true }, 1), Rational::ONE);
        let parts =
            self.circles.iter().map(|circle| circle.is_hyperbolic).zip(&self.numbers).map(|(kind, (angle, _))| {
                (kind, Vec::from_iter(self.angles.get(*angle).multiples.iter().map(Integer::is_zero)))
            });
        BTreeSet::from_iter(parts).len() == self.circles.len()
            && self.angles.are_plainly_independent(&self.numbers.iter().map(term).collect())
    }

    /// Each product of waves in a form of a polynomial, with its coefficient. The form is chosen for each product of
    /// the other variables apart.
    pub fn terms(&mut self, poly: &Flat, form: Form<'a>) -> Result<Vec<[Expr; 2]>> {
        let mut groups = BTreeMap::<Vec<u32>, Terms>::new();
        for (exponents, value) in poly.terms() {
            let (mut others, mut monomial, mut value) = (exponents.to_vec(), Monomial::default(), value.clone());
            for (circle, &(angle, sign)) in self.circles.iter().zip(&self.numbers) {
                let [sines, cosines] = [circle.sine, circle.cosine].map(|place| std::mem::take(&mut others[place]));
                monomial =
                    monomial.times(Wave { angle, is_sine: true }, sines).times(Wave { angle, is_sine: false }, cosines);
                value = if sign < 0 && sines % 2 == 1 { -value } else { value };
            }
            add_term(groups.entry(others).or_default(), monomial, value.into());
        }
        let mut by_waves = BTreeMap::<Monomial, Vec<Fraction>>::new();
        for (others, terms) in groups {
            for (monomial, value) in form(&mut self.angles, &terms)? {
                let numerator = Flat::monomial(&others, value.numerator().clone());
                let denominator = Flat::constant(others.len(), value.denominator().clone());
                by_waves.entry(monomial).or_default().push(Fraction { numerator, denominator });
            }
        }
        let (ring, mut known) = (&self.ring, BTreeMap::<Wave, Expr>::new());
        let term = |(monomial, parts): (Monomial, Vec<Fraction>)| {
            let mut factors = Vec::new();
            for &(wave, power) in monomial.powers() {
                let spelled = known.get(&wave).cloned().map_or_else(|| self.spelled(wave), Ok)?;
                known.insert(wave, spelled.clone());
                factors.push(ring.algebra.power(spelled, Expr::number(power))?);
            }
            Ok([ring.algebra.product(factors)?, ring.quotient(&ring.fractions.sum(ring.variables.len(), parts)?)?])
        };
        by_waves.into_iter().map(term).collect()
    }

    /// The sum of [`Self::terms`].
    pub fn sum(&mut self, poly: &Flat, form: Form<'a>) -> Result<Expr> {
        let (terms, algebra) = (self.terms(poly, form)?, self.ring.algebra);
        algebra.sum(terms.into_iter().map(|factors| algebra.product(factors.into())).collect::<Result<_>>()?)
    }

    fn spelled(&self, wave: Wave) -> Result<Expr> {
        let (algebra, angle) = (self.ring.algebra, self.angles.get(wave.angle));
        let term =
            |(multiple, unit): (&Integer, &Expr)| algebra.product(vec![Expr::number(multiple.clone()), unit.clone()]);
        let sum = algebra.sum(angle.multiples.iter().zip(&self.units).map(term).collect::<Result<_>>()?)?;
        algebra.function(wave_name(angle.is_hyperbolic, wave.is_sine), sum)
    }
}
