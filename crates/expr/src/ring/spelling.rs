//! Spelling kernels by fewer and simpler ones, so that their relations show.
//!
//! Logarithms and roots come apart by the positive factors of their arguments. Powers become exponentials, and those come
//! apart by their terms: real ones into powers of simple bases, and imaginary ones into the sine and the cosine of one
//! angle for each kind of term. Every step holds for all values of the variables.

use std::collections::{BTreeMap, BTreeSet};

use hensel_algebra::factor::{Options, factor};
use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational, remove_powers};

use super::variables_of;
use crate::functions::{Floats, Function, Kind, Side};
use crate::simplify::power::IMAGINARY_UNIT;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring, Signs};

/// No angle is spelled as a greater multiple of another, and no argument of `gamma` moved further.
const MOST_MULTIPLE: i64 = 500;

/// What all kernels must agree on.
#[derive(Clone, Default, PartialEq)]
struct Basis {
    /// Coprime, and their powers make up every integer whose logarithm is taken.
    integers: BTreeSet<Integer>,
    /// For each kind of term in an angle, the share of it whose multiples they all are.
    angles: BTreeMap<Vec<Expr>, Rational>,
}

struct Speller<'a> {
    algebra: Algebra<'a>,
    basis: Basis,
    known: BTreeMap<Expr, Expr>,
}

/// Factors that are not negative, with their exponents, and the other factors.
type Factors = (Vec<(Expr, Integer)>, Vec<Expr>);

impl Algebra<'_> {
    /// Those of some kernels that have another spelling, with that.
    pub(super) fn spellings(&self, kernels: Vec<Expr>) -> Result<Vec<(Expr, Expr)>> {
        let algebra = Algebra { relations: Some(self.relations.unwrap_or_default()), notes: None, ..self.plain() };
        let mut speller = Speller { algebra, basis: Basis::default(), known: BTreeMap::new() };
        // A pass spells with what the last one has learned, and that reaches one level further out each time.
        for pass in 0.. {
            let before = speller.basis.clone();
            speller.known.clear();
            kernels.iter().try_for_each(|kernel| speller.spelled(kernel).map(drop))?;
            if speller.basis == before || pass == 8 {
                break;
            }
        }
        let spelled = |kernel: Expr| {
            speller.known.get(&kernel).cloned().filter(|other| *other != kernel).map(|other| (kernel, other))
        };
        Ok(kernels.into_iter().filter_map(spelled).collect())
    }
}

fn unit() -> Expr {
    Expr::symbol(IMAGINARY_UNIT)
}

fn half() -> Expr {
    Expr::Number(Rational::new(1.into(), 2.into()))
}

impl Speller<'_> {
    fn spelled(&mut self, expr: &Expr) -> Result<Expr> {
        let (algebra, expr) = (self.algebra, expr.plain());
        if matches!(expr.op(), Some(Op::Sum | Op::Product))
            || expr.op() == Some(Op::Power) && expr.split_power().1.as_integer().is_some()
        {
            return algebra.map_operands(expr, &mut |operand| self.spelled(operand));
        }
        if let Some(known) = self.known.get(expr) {
            return Ok(known.clone());
        }
        let is_told = algebra.relations.into_iter().flatten().any(|relation| relation.variable == *expr);
        let spelling = match (expr.op(), expr.split_power()) {
            _ if let Some(meaning) =
                algebra.context.meanings.get(expr).filter(|meaning| !is_told || meaning.is_constant()) =>
            {
                self.spelled(meaning)?
            }
            _ if expr.is_named("%phi") => {
                algebra.product(vec![half(), algebra.sum(vec![algebra.square_root(Expr::number(5))?, Expr::ONE])?])?
            }
            (Some(Op::Power), (base, exponent)) if base.is_named("%e") => {
                self.spelled(exponent).and_then(|exponent| self.exponential(&exponent))?
            }
            (Some(Op::Power), (base, exponent @ Expr::Number(_))) => {
                self.normal(base).and_then(|base| self.root(&base, exponent))?
            }
            (Some(Op::Power), (base, exponent)) if !base.is_zero() => {
                let logarithm = self.normal(base).and_then(|base| self.logarithm(&base))?;
                let exponent = algebra.product(vec![self.spelled(exponent)?, logarithm])?;
                self.exponential(&exponent)?
            }
            (Some(Op::Factorial), _) => self
                .normal(&algebra.sum(vec![expr.parts().swap_remove(0), Expr::ONE])?)
                .and_then(|next| self.gamma(&next))?,
            (Some(Op::Call), _) if !expr.is_noun() && !expr.is_container() && !expr.is_program() => self.call(expr)?,
            _ => expr.clone(),
        };
        self.known.insert(expr.clone(), spelling.clone());
        Ok(spelling)
    }

    /// Spelled, and as one quotient in lowest terms, so that equal arguments look alike.
    fn normal(&mut self, expr: &Expr) -> Result<Expr> {
        self.spelled(expr).and_then(|spelled| self.lowest_terms(&spelled))
    }

    fn lowest_terms(&self, spelled: &Expr) -> Result<Expr> {
        if spelled.op().is_none() || spelled.is_container() {
            return Ok(spelled.clone());
        }
        let (ring, _) = Ring::over_roots(&self.algebra, variables_of(&[spelled], false)?, None, &|_| true)?;
        ring.quotient(&ring.fraction(spelled)?)
    }

    fn call(&mut self, call: &Expr) -> Result<Expr> {
        let algebra = self.algebra;
        let args = call.parts().iter().map(|arg| self.normal(arg)).collect::<Result<Vec<_>>>()?;
        let standing = || algebra.build(Op::Call, [&call.operands()[..1], &args].concat());
        let (Some(function), [argument]) = (call.function(), &args[..]) else {
            let Some([above, below]) = call.arguments_of("binomial") else { return standing() };
            let [whole, first, second] =
                [above.clone(), below.clone(), algebra.difference(above.clone(), below.clone())?]
                    .map(|count| Expr::form(Op::Factorial, vec![count]));
            return algebra.quotient(
                self.spelled(&whole)?,
                algebra.product(vec![self.spelled(&first)?, self.spelled(&second)?])?,
            );
        };
        match (function.kind, function.name) {
            (Kind::Wave { is_hyperbolic, above, below }, _) => {
                let scale = if is_hyperbolic { Expr::ONE } else { unit() };
                let exponent = algebra.product(vec![scale.clone(), argument.clone()])?;
                let (rising, falling) = (self.exponential(&exponent)?, self.exponential(&algebra.negate(exponent)?)?);
                let side = |side: Side| match side {
                    Side::One => Ok(Expr::ONE),
                    Side::Sine => algebra.expand(&algebra.product(vec![
                        half(),
                        algebra.quotient(algebra.difference(rising.clone(), falling.clone())?, scale.clone())?,
                    ])?),
                    Side::Cosine => algebra
                        .expand(&algebra.product(vec![half(), algebra.sum(vec![rising.clone(), falling.clone()])?])?),
                };
                algebra.quotient(side(above)?, side(below)?)
            }
            (Kind::Logarithm, _) => self.logarithm(argument),
            (Kind::Magnitude, _) => self.magnitude(argument),
            (Kind::Gamma, _) => self.gamma(argument),
            (_, "signum") if !argument.is_zero() => {
                algebra.quotient(self.magnitude(argument)?, algebra.conjugate(argument)?)
            }
            (_, "acos") => algebra.difference(
                algebra.product(vec![half(), Expr::symbol("%pi")])?,
                algebra.function("asin", argument.clone())?,
            ),
            (Kind::Inverse(inverse), _) if is_by_logarithms(function) => {
                self.spelled(&algebra.instance(inverse.definition, &[argument])?)
            }
            _ => standing(),
        }
    }

    fn factors(&self, expr: &Expr) -> Result<Factors> {
        let (algebra, mut known, mut others) = (&self.algebra, Vec::<(Expr, Integer)>::new(), Vec::new());
        let ring = Ring::unrelated(algebra, &[expr])?;
        let (fraction, mut is_negative) = (ring.fraction(expr)?, false);
        for (part, side) in [(fraction.numerator, 1), (fraction.denominator, -1)] {
            let found = factor(part, &Options::default(), &algebra.control.quiet())?;
            is_negative ^= found.constant.is_negative();
            known.push((Expr::number(found.constant.numerator().abs()), side.into()));
            for (factor, count) in found.factors {
                let (factor, count) = (ring.expanded(&factor)?, side * count as i64);
                match algebra.signs(&factor)? {
                    signs if signs.is_within(Signs::NOT_NEGATIVE) => known.push((factor, count.into())),
                    signs if signs.is_within(Signs::NOT_POSITIVE) => {
                        is_negative ^= count % 2 != 0;
                        known.push((algebra.negate(factor)?, count.into()));
                    }
                    signs if signs.is_within(Signs::REAL) => {
                        known.push((algebra.function("abs", factor.clone())?, (count - count.rem_euclid(2)).into()));
                        others.extend((count % 2 != 0).then_some(factor));
                    }
                    _ => others.push(algebra.power(factor, Expr::number(count))?),
                }
            }
        }
        known.retain(|(base, count)| !base.is_one() && !count.is_zero());
        others.extend(is_negative.then(|| Expr::number(-1)));
        Ok((known, others))
    }

    fn magnitude(&mut self, argument: &Expr) -> Result<Expr> {
        if argument.is_zero() {
            return Ok(Expr::ZERO);
        }
        let (algebra, (known, others)) = (self.algebra, self.factors(argument)?);
        let known = known.into_iter().map(|(base, count)| algebra.power(base, Expr::number(count)));
        algebra.product(
            known.chain(others.into_iter().map(|factor| algebra.function("abs", factor))).collect::<Result<_>>()?,
        )
    }

    fn root(&mut self, radicand: &Expr, exponent: &Expr) -> Result<Expr> {
        let algebra = self.algebra;
        if radicand.is_algebraic_number() {
            return algebra.power(radicand.clone(), exponent.clone());
        }
        let (known, others) = self.factors(radicand)?;
        let power = |(base, count): (Expr, Integer)| {
            algebra.power(base, algebra.product(vec![Expr::number(count), exponent.clone()])?)
        };
        let rest = (algebra.product(others)?, Integer::ONE);
        algebra.product(known.into_iter().chain([rest]).map(power).collect::<Result<_>>()?)
    }

    fn logarithm(&mut self, argument: &Expr) -> Result<Expr> {
        let algebra = self.algebra;
        if argument.is_zero() {
            return algebra.function("log", Expr::ZERO);
        }
        let ((known, others), mut terms) = (self.factors(argument)?, Vec::new());
        for (factor, count) in known {
            let logarithm = match (factor.as_integer(), factor.split_power()) {
                (Some(whole), _) => self.logarithm_of_integer(whole)?,
                (_, (base, exponent))
                    if !exponent.is_one() && algebra.is_nonnegative(base)? && algebra.is_real(exponent)? =>
                {
                    algebra.product(vec![exponent.clone(), self.logarithm(base)?])?
                }
                _ => algebra.function("log", factor.clone())?,
            };
            terms.push(algebra.product(vec![Expr::number(count), logarithm])?);
        }
        let rest = algebra.product(others)?;
        let quarters = [Expr::number(-1), unit(), algebra.negate(unit())?].iter().position(|turn| *turn == rest);
        terms.push(match quarters {
            Some(place) => {
                algebra.product(vec![Expr::number([2, 1, -1][place]), half(), unit(), Expr::symbol("%pi")])?
            }
            None => algebra.function("log", rest)?,
        });
        algebra.sum(terms)
    }

    fn logarithm_of_integer(&mut self, whole: &Integer) -> Result<Expr> {
        let integers = Integer::coprime_basis(self.basis.integers.iter().chain([whole]).cloned().collect());
        self.basis.integers = integers.into_iter().collect();
        let term = |base: &Integer| {
            let count = remove_powers(&mut whole.clone(), base, self.algebra.control)?;
            self.algebra.product(vec![Expr::number(count), Expr::call("log", [Expr::number(base.clone())])])
        };
        self.algebra.sum(self.basis.integers.iter().map(term).collect::<Result<_>>()?)
    }

    /// Of an exponent that is spelled.
    fn exponential(&mut self, exponent: &Expr) -> Result<Expr> {
        let (algebra, mut factors) = (self.algebra, Vec::new());
        for term in algebra.expand(&self.lowest_terms(exponent)?)?.terms() {
            let logarithms = Vec::from_iter(term.factors().iter().filter(|factor| factor.is_call_of("log")));
            factors.push(match logarithms[..] {
                _ if term.factors().contains(&unit()) => self.turn(&algebra.quotient(term.clone(), unit())?)?,
                // An odd root would be the real one.
                [logarithm]
                    if term.symbolic_factors().len() > 1 || algebra.is_nonnegative(&logarithm.parts()[0])? =>
                {
                    algebra
                        .power(logarithm.parts().swap_remove(0), algebra.quotient(term.clone(), logarithm.clone())?)?
                }
                _ => algebra.power(Expr::symbol("%e"), term.clone())?,
            });
        }
        algebra.product(factors)
    }

    /// The number of length 1 whose angle is this term.
    fn turn(&mut self, angle: &Expr) -> Result<Expr> {
        let (algebra, (share, kind)) = (self.algebra, angle.split_coefficient());
        if let Some(count) = angle.half_turns(false) {
            let within_turn = Rational::new(
                count.numerator().modulo(&(count.denominator() + count.denominator())),
                count.denominator().clone(),
            );
            return algebra
                .function("exp", algebra.product(vec![Expr::Number(within_turn), unit(), Expr::symbol("%pi")])?);
        }
        let size = Rational::new(share.numerator().abs(), share.denominator().clone());
        let least = self.basis.angles.entry(kind.to_vec()).or_insert(size.clone());
        *least = Rational::new(least.numerator().gcd(size.numerator()), least.denominator().lcm(size.denominator()));
        let multiple = (&size * &least.reciprocal()?).floor();
        let (least, multiple) =
            if multiple > MOST_MULTIPLE.into() { (size, Integer::ONE) } else { (least.clone(), multiple) };
        let [cosine, sine] = ["cos", "sin"]
            .map(|name| algebra.function(name, algebra.product([&[Expr::Number(least.clone())], kind].concat())?));
        let side = Expr::number(Integer::ONE.with_sign_of(share.numerator()));
        algebra.power(algebra.sum(vec![cosine?, algebra.product(vec![side, unit(), sine?])?])?, Expr::number(multiple))
    }

    /// With no whole number among the terms of its argument.
    fn gamma(&mut self, argument: &Expr) -> Result<Expr> {
        let (algebra, argument) = (self.algebra, self.algebra.expand(argument)?);
        let shift = argument.terms().last().and_then(|term| term.as_number()?.floor().to_i64());
        let shift = shift.filter(|shift| shift.abs() <= MOST_MULTIPLE && argument.as_integer().is_none()).unwrap_or(0);
        let moved = |step: i64| algebra.sum(vec![argument.clone(), Expr::number(step - shift)]);
        let between = algebra.product((shift.min(0)..shift.max(0)).map(moved).collect::<Result<_>>()?)?;
        algebra
            .product(vec![algebra.function("gamma", moved(0)?)?, algebra.power(between, Expr::number(shift.signum()))?])
    }
}

/// Whether its definition is real where it is, or only passes to another inverse.
fn is_by_logarithms(function: &Function) -> bool {
    matches!(function.floats, Floats::OfOneOver(_)) || function.name.ends_with('h')
}
