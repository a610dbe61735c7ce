//! The signs that an expression can have, from its form and from what has been assumed.

use std::cmp::Ordering;

use hensel_algebra::factor::{Options, factor};
use hensel_arith::Integer;
use hensel_arith::control::{Error, Result};
use itertools::{Itertools, iproduct};

use super::facts::Fact;
use crate::functions::{Function, OnReals};
use crate::numeric::enclose::Encloser;
use crate::syntax::Op;
use crate::{Algebra, Expr, Feature, Ring};

/// Past these sizes, an expression is not looked into.
const MOST_DEPTH: usize = 60;
const MOST_TERMS: usize = 500;
/// How many facts one argument may chain.
const MOST_STEPS: usize = 3;

/// A set of the possibilities: negative, zero, positive, and not real.
#[derive(Clone, Copy, PartialEq)]
pub struct Signs(u8);

impl Signs {
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const POSITIVE: Self = Self(4);
    pub const NOT_POSITIVE: Self = Self(3);
    pub const NOT_ZERO: Self = Self(13);
    pub const NOT_NEGATIVE: Self = Self(6);
    pub const REAL: Self = Self(7);
    pub const NOT_REAL: Self = Self(8);
    pub(crate) const ANY: Self = Self(15);

    pub(crate) fn of(order: Ordering) -> Self {
        Self(1 << (order as i32 + 1))
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the sign is among `wanted`, if that can be told.
    pub fn decide(self, wanted: Self) -> Option<bool> {
        if self.is_within(wanted) { Some(true) } else { (!self.meets(wanted)).then_some(false) }
    }

    fn orders(self) -> impl Iterator<Item = i32> + Clone {
        (-1..=1).filter(move |sign| self.meets(Self::of(sign.cmp(&0))))
    }

    pub fn definite(self) -> Option<Ordering> {
        self.orders().exactly_one().ok().filter(|_| self.is_within(Self::REAL)).map(|sign| sign.cmp(&0))
    }

    fn combine(self, other: Self, both: fn(i32, i32) -> Self) -> Self {
        Self(iproduct!(self.orders(), other.orders()).fold(0, |all, (a, b)| all | both(a, b).0))
    }

    fn plus(self, other: Self) -> Self {
        match (self.is_within(Self::REAL), other.is_within(Self::REAL)) {
            _ if other == Self::ZERO => self,
            (true, true) => self.combine(other, |a, b| if a * b < 0 { Self::REAL } else { Self::of((a + b).cmp(&0)) }),
            (true, _) | (_, true) if [self, other].contains(&Self::NOT_REAL) => Self::NOT_REAL,
            _ => Self::ANY,
        }
    }

    fn times(self, other: Self) -> Self {
        let (union, zero) = (Self(self.0 | other.0), (self.0 | other.0) & Self::ZERO.0);
        match (self.is_within(Self::REAL), other.is_within(Self::REAL)) {
            _ if union.is_within(Self::REAL) => self.combine(other, |a, b| Self::of((a * b).cmp(&0))),
            (true, _) | (_, true) if [self, other].contains(&Self::NOT_REAL) => Self(Self::NOT_REAL.0 | zero),
            _ => Self(Self::NOT_ZERO.0 | zero),
        }
    }

    fn magnitude(self) -> Self {
        Self(self.0 & Self::ZERO.0 | if self == Self::ZERO { 0 } else { Self::POSITIVE.0 })
    }

    /// As Maxima's `sign` words it.
    pub fn name(self) -> &'static str {
        ["pnz", "neg", "zero", "nz", "pos", "pn", "pz", "pnz"][usize::from(self.0 & Self::REAL.0)]
    }
}

impl Expr {
    /// The sides of a comparison of values, and the signs of their difference under which it holds.
    pub fn as_comparison(&self) -> Option<(&Self, &Self, Signs)> {
        let Self::Form(form) = self else { return None };
        let signs = match form.op {
            Op::Less => Signs::NEGATIVE,
            Op::LessOrEqual => Signs::NOT_POSITIVE,
            Op::Greater => Signs::POSITIVE,
            Op::GreaterOrEqual => Signs::NOT_NEGATIVE,
            _ if self.is_call_of("equal") => Signs::ZERO,
            _ => self.arguments_of("notequal").map(|_| Signs::NOT_ZERO)?,
        };
        let [a, b] = &form.args[usize::from(form.op == Op::Call)..] else { return None };
        Some((a, b, signs))
    }
}

impl Algebra<'_> {
    /// Cheap enough for simplification. A variable or an unknown function is real, unless it is declared complex.
    pub fn signs(&self, expr: &Expr) -> Result<Signs> {
        if expr.depth() > MOST_DEPTH || matches!(expr.plain(), Expr::Polynomial(_)) && expr.term_count() > MOST_TERMS {
            return Ok(Signs::ANY);
        }
        self.signs_given(expr, &[])
    }

    /// The fact that an expanded expression has these signs.
    pub fn fact(&self, written: Expr, gap: Expr, signs: Signs) -> Result<Fact> {
        let mut implied = Vec::new();
        for term in gap
            .terms()
            .filter(|term| term.is_negative_term() && [Signs::POSITIVE, Signs::NOT_NEGATIVE].contains(&signs))
        {
            if let [magnitude] = term.symbolic_factors()
                && let Some([inner]) = magnitude.arguments_of("abs")
                && self.is_real(inner)?
            {
                let rest = self.difference(gap.clone(), term.clone())?;
                for side in [inner.clone(), self.negate(inner.clone())?] {
                    let lowered = self.product(vec![term.numeric_factor().clone(), side])?;
                    implied.push(self.expand(&self.sum(vec![rest.clone(), lowered])?)?);
                }
            }
        }
        Ok(Fact { written, gap, signs, implied })
    }

    pub fn is_real(&self, expr: &Expr) -> Result<bool> {
        Ok(self.signs(expr)?.is_within(Signs::REAL))
    }

    pub fn is_nonnegative(&self, expr: &Expr) -> Result<bool> {
        Ok(self.signs(expr)?.is_within(Signs::NOT_NEGATIVE))
    }

    /// [`Self::signs`], but exact for a constant, and with a look at the factors.
    pub fn signs_at_length(&self, expr: &Expr) -> Result<Signs> {
        if expr.is_constant() {
            let by_form = self.signs(expr)?;
            if by_form.definite().is_some() {
                return Ok(by_form);
            }
            let sign = self.noting_doubt(self.sign_of_constant(expr))?;
            return Ok(sign.map_or(by_form, |sign| sign.map_or(Signs::NOT_REAL, Signs::of)));
        }
        if expr.any_part(&|part| matches!(part, Expr::Text(_))) {
            return Err(Error::Invalid("a string has no sign".into()));
        }
        let signs = self.signs(expr)?;
        if signs.definite().is_some() || expr.op().is_none() || expr.is_container() {
            return Ok(signs);
        }
        let (ring, fraction) = Ring::seeing_zero(&self.plain(), expr)?;
        let is_small = fraction.numerator.len() + fraction.denominator.len() <= MOST_TERMS
            && fraction.numerator.total_degree() + fraction.denominator.total_degree() <= MOST_DEPTH;
        if fraction.is_zero() || !is_small {
            return Ok(if fraction.is_zero() { Signs::ZERO } else { signs });
        }
        let simplified = ring.quotient(&fraction)?;
        if simplified.is_constant() {
            return self.signs_at_length(&simplified);
        }
        let factored =
            ring.factored(fraction, |poly| factor(poly, &Options::default(), self.control), Ring::expanded)?;
        Ok(Signs(signs.0 & self.signs(&factored)?.0 & self.signs(&simplified)?.0))
    }

    /// `used` are the numbers of the facts that the argument has taken so far.
    fn signs_given(&self, expr: &Expr, used: &[usize]) -> Result<Signs> {
        self.control.check()?;
        match expr.plain() {
            Expr::Number(value) => return Ok(Signs::of(value.numerator().cmp(&Integer::ZERO))),
            Expr::Float(value) => return Ok(Signs::of(value.sign())),
            constant
                if constant.is_constant()
                    && let Ok(ball) = Encloser::new(self, 64).ball(constant)
                    && let Some(sign) = ball.real.sign().filter(|_| ball.is_real()) =>
            {
                return Ok(Signs::of(sign));
            }
            _ => {}
        }
        let (facts, by_form) =
            (&self.context.facts, |used: &[usize]| self.signs_by_form(expr, &|part| self.signs_given(part, used)));
        if facts.is_empty() || used.len() == MOST_STEPS {
            return by_form(used);
        }
        // A real sum takes every sign if one of its variables is free of all facts, however many the others have.
        let is_free = |term: Expr| {
            matches!(term.symbolic_factors(), [only] if only.is_leaf() && !only.is_real_atom() && only.is_finite())
                && facts.about(&term).next().is_none()
        };
        if expr.terms().any(is_free) && by_form(&[usize::MAX; MOST_STEPS])? == Signs::REAL {
            return Ok(Signs::REAL);
        }
        let mut signs = by_form(used)?;
        // An expression is a multiple of a fact's gap, and a rest in which one term has cancelled.
        for like in expr.terms() {
            for (number, fact) in facts.about(&like).filter(|(number, _)| !used.contains(number)) {
                for (gap, pivot) in
                    fact.pivots().filter(|(_, pivot)| pivot.symbolic_factors() == like.symbolic_factors())
                {
                    if signs.definite().is_some() {
                        return Ok(signs);
                    }
                    let ratio = self.quotient(like.numeric_factor().clone(), pivot.numeric_factor().clone())?;
                    let removed = gap.terms().map(|term| self.product(vec![Expr::number(-1), ratio.clone(), term]));
                    let rest = self.sum(removed.chain([Ok(expr.plain().clone())]).collect::<Result<_>>()?)?;
                    let rest = self.signs_given(&rest, &[used, &[number]].concat())?;
                    signs.0 &= self.signs(&ratio)?.times(fact.signs).plus(rest).0;
                }
            }
        }
        Ok(signs)
    }

    fn signs_by_form(&self, expr: &Expr, signs: &dyn Fn(&Expr) -> Result<Signs>) -> Result<Signs> {
        let (base, exponent) = expr.split_power();
        let any =
            if self.are_variables_real && !self.context.has(expr, Feature::Complex) { Signs::REAL } else { Signs::ANY };
        Ok(match expr.op() {
            None if expr.is_imaginary_unit() => Signs::NOT_REAL,
            None if expr.is_named("inf") => Signs::POSITIVE,
            None if expr.is_named("minf") => Signs::NEGATIVE,
            None | Some(Op::Index) => any,
            Some(Op::Sum) => expr.terms().try_fold(Signs::ZERO, |all, term| signs(&term).map(|sign| all.plus(sign)))?,
            Some(Op::Product) => expr
                .factors()
                .iter()
                .try_fold(Signs::POSITIVE, |all, factor| signs(factor).map(|sign| all.times(sign)))?,
            Some(Op::Power) => {
                let (below, power) = (signs(base)?, signs(exponent)?);
                if power == Signs::NEGATIVE && below == Signs::ZERO {
                    return Err(Error::DivisionByZero);
                }
                let below = if power == Signs::NEGATIVE { Signs(below.0 & !Signs::ZERO.0) } else { below };
                match exponent.as_number().filter(|number| number.denominator().is_odd()) {
                    Some(number) if below.is_within(Signs::REAL) => {
                        if number.numerator().is_odd() {
                            below
                        } else {
                            below.magnitude()
                        }
                    }
                    _ if below == Signs::POSITIVE && power.is_within(Signs::REAL) => below,
                    _ if below.is_within(Signs::NOT_NEGATIVE) && power.is_within(Signs::REAL) => Signs::NOT_NEGATIVE,
                    _ if below.is_within(Signs::REAL) && self.is_whole(exponent) => {
                        Signs(below.0 | below.magnitude().0)
                    }
                    _ => Signs(Signs::NOT_ZERO.0 | below.0),
                }
            }
            Some(Op::Call | Op::Factorial) if !expr.is_container() => {
                let name = expr.root_name().as_symbol().map_or("", |name| name);
                let parts = expr.parts().iter().map(signs).collect::<Result<Vec<_>>>()?;
                let less_one = || signs(&self.sum(vec![expr.parts().swap_remove(0), Expr::number(-1)])?);
                match (name, &parts[..]) {
                    _ if self.context.has(expr, Feature::PositiveFunction) => Signs::POSITIVE,
                    ("abs", [only]) => only.magnitude(),
                    ("kron_delta", _) => Signs::NOT_NEGATIVE,
                    ("realpart" | "imagpart", _) => Signs::REAL,
                    _ if parts.iter().any(|arg| !arg.is_within(Signs::REAL)) => Signs::ANY,

                    ("log", [Signs::POSITIVE]) => less_one()?,
                    ("gamma", [Signs::POSITIVE]) => Signs::POSITIVE,

                    ("max" | "min", [first, rest @ ..]) => {
                        let greater = |a: i32, b: i32| Signs::of(a.max(b).cmp(&0));
                        let lesser = |a: i32, b: i32| Signs::of(a.min(b).cmp(&0));
                        rest.iter()
                            .fold(*first, |all, &arg| all.combine(arg, if name == "max" { greater } else { lesser }))
                    }
                    _ => match (Function::named(name).map(|function| function.on_reals), &parts[..]) {
                        (Some(OnReals::Complex), _) => Signs::ANY,
                        (Some(OnReals::Positive), _) => Signs::POSITIVE,
                        (Some(OnReals::OfTheSameSign), [only]) => *only,
                        _ => any,
                    },
                }
            }
            _ => Signs::ANY,
        })
    }
}
