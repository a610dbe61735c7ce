//! Raising the precision until a question about a constant is decided.
//!
//! Balls decide all but whether something is exactly zero. For an algebraic number, a bound says how small is zero. For
//! any other, the relations among its parts must show it, or the question stays open and that is said.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::BTreeMap;

use hensel_arith::Integer;
use hensel_arith::ball::{Ball, ComplexBall};
use hensel_arith::control::{Error, Result, limits};

use super::enclose::{Enclosed, Encloser};
use crate::display::brief;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// How many more bits than were asked for may be spent, beside four for each bit of the numbers that are given.
const MOST_EXTRA_BITS: usize = 1 << 17;
/// Likewise, while a bound would tell an algebraic number from zero.
const MOST_ALGEBRAIC_BITS: usize = 1 << 22;
/// From this many, a look for relations costs less than more digits would.
const RELATING_BITS: usize = 500;

/// What has been found out about zeros.
#[derive(Default)]
pub(crate) struct Proofs {
    extra_bits: Cell<usize>,
    /// For an expression, whether all of it, its real part or its imaginary part has been shown to be zero.
    tried: RefCell<BTreeMap<(Expr, Option<usize>), bool>>,
    /// The first part in doubt during a pass, and whether a bound will decide all those in doubt.
    doubt: RefCell<Option<(Expr, bool)>>,
}

impl Proofs {
    /// A ball with each part that is shown to be zero as exactly that.
    pub(super) fn with_zeros(&self, algebra: &Algebra, expr: &Expr, value: &Enclosed) -> Result<ComplexBall> {
        let mut ball = value.measure.as_ref().map_or(value.ball.clone(), |measure| measure.snapped(value.ball.clone()));
        let is_small = |part: &Ball| part.sign().is_none() && part.is_finite();
        if !ball.parts().into_iter().any(is_small) {
            return Ok(ball);
        }
        let gap =
            value.measure.as_ref().map_or(f64::INFINITY, |measure| measure.gaps()[usize::from(!ball.may_be_zero())]);
        if self.extra_bits.get() >= RELATING_BITS && gap > MOST_EXTRA_BITS as f64 {
            let zero = Ball::ZERO.at(ball.precision());
            let is_zero = ball.may_be_zero() && self.shows_zero(algebra, expr, None)?;
            for (part, slot) in [&mut ball.real, &mut ball.imaginary].into_iter().enumerate() {
                if is_zero
                    || is_small(slot)
                        && gap > MOST_ALGEBRAIC_BITS as f64
                        && self.shows_zero(algebra, expr, Some(part))?
                {
                    *slot = zero.clone();
                }
            }
        }
        if ball.parts().into_iter().any(is_small) {
            self.doubt.borrow_mut().get_or_insert_with(|| (expr.clone(), false)).1 |= gap < MOST_ALGEBRAIC_BITS as f64;
        }
        Ok(ball)
    }

    fn shows_zero(&self, algebra: &Algebra, expr: &Expr, part: Option<usize>) -> Result<bool> {
        if let Some(&known) = self.tried.borrow().get(&(expr.clone(), part)) {
            return Ok(known);
        }
        let exact = algebra.in_fractions(expr);
        let suspect = exact.and_then(|expr| match part {
            Some(part) => algebra.parts(&expr).map(|parts| if part == 0 { parts.real } else { parts.imaginary }),
            None => Ok(expr),
        });
        let is_zero = or_false(suspect.and_then(|suspect| algebra.is_shown_zero(&suspect)))?;
        self.tried.borrow_mut().insert((expr.clone(), part), is_zero);
        Ok(is_zero)
    }
}

/// A failure to show something is no error, unless the computation must stop.
fn or_false(outcome: Result<bool>) -> Result<bool> {
    match outcome {
        Err(error) if !error.must_stop() => Ok(false),
        outcome => outcome,
    }
}

impl Expr {
    /// By how many halvings to lower a limit on precision, since `gamma` costs the square of what other functions do.
    pub(crate) fn costliness(&self) -> usize {
        let is_gamma =
            |part: &Self| part.is_call_of("gamma") || part.is_call_of("binomial") || part.op() == Some(Op::Factorial);
        if self.any_part(&is_gamma) { 4 } else { 0 }
    }

    /// Those of all its numbers together. About so many may cancel.
    pub(crate) fn bits_of_numbers(&self) -> usize {
        match self.plain() {
            Self::Number(number) => number.bits(),
            Self::Float(float) => {
                float.format().bits() + (float.value().top().unsigned_abs() as usize).min(MOST_EXTRA_BITS)
            }
            other => other.operands().iter().fold(0, |bits, operand| bits.saturating_add(operand.bits_of_numbers())),
        }
    }
}

impl Algebra<'_> {
    /// Whether the relations among its kernels make it zero.
    pub(crate) fn is_shown_zero(&self, expr: &Expr) -> Result<bool> {
        let algebra = Algebra { relates_kernels: true, notes: None, ..self.plain() };
        or_false(Ring::new(&algebra, &[expr]).and_then(|ring| Ok(ring.fraction(expr)?.is_zero())))
    }

    /// What `read` tells from a ball around a constant, of `bits` or more. It also learns whether much has been tried.
    pub(crate) fn decide<T>(
        &self,
        constant: &Expr,
        bits: usize,
        mut read: impl FnMut(&ComplexBall, bool) -> Result<Option<T>>,
    ) -> Result<T> {
        let (proofs, mut extra) = (Proofs::default(), 32);
        loop {
            proofs.extra_bits.set(extra);
            let mut encloser = Encloser::new(self, bits + extra);
            encloser.proofs = (extra > 32).then_some(&proofs);
            let ball = encloser.ball(constant)?;
            if let Some(answer) = read(&ball, extra >= RELATING_BITS)? {
                return Ok(answer);
            }
            let doubt = proofs.doubt.take();
            let most = if matches!(doubt, Some((_, true))) {
                MOST_ALGEBRAIC_BITS
            } else {
                MOST_EXTRA_BITS >> constant.costliness()
            };
            if extra >= most && extra >= most + 4 * constant.bits_of_numbers().min(limits::INTEGER_BITS.most) - most / 2
            {
                return Err(Error::Undecided(match doubt {
                    Some((part, _)) => format!("hensel cannot tell whether {}, or a part of it, is zero", brief(&part)),
                    None if ball.is_finite() => format!("no precision tells the digits of {}", brief(constant)),
                    None => format!("{} is too large, or is not defined", brief(constant)),
                }));
            }
            extra *= if extra < 1 << 15 { 4 } else { 2 };
        }
    }

    /// A ball around a constant, with about this many right bits in its larger part.
    pub fn ball_around(&self, constant: &Expr, bits: usize) -> Result<ComplexBall> {
        self.decide(constant, bits, |ball, _| {
            Ok((ball.radius().scaled(bits as i64) <= ball.least()).then(|| ball.clone()))
        })
    }

    /// The sign of a constant, if it is real.
    pub(crate) fn sign_of_constant(&self, constant: &Expr) -> Result<Option<Ordering>> {
        self.decide(constant, 32, |ball, _| {
            Ok(match ball.imaginary.sign() {
                Some(Ordering::Equal) => ball.real.sign().map(Some),
                imaginary => imaginary.map(|_| None),
            })
        })
    }

    /// Whether a constant, real or not, is zero.
    pub fn is_zero_constant(&self, constant: &Expr) -> Result<bool> {
        self.decide(constant, 32, |ball, _| Ok((ball.is_zero() || !ball.may_be_zero()).then(|| ball.is_zero())))
    }

    /// The greatest integer that a real constant reaches, and whether it is that.
    pub(crate) fn floor_of_constant(&self, constant: &Expr) -> Result<Option<(Integer, bool)>> {
        let size =
            self.decide(constant, 32, |ball, _| Ok(ball.is_finite().then(|| ball.least().bits().max(0) as usize)))?;
        limits::INTEGER_BITS.check(size)?;
        let near = self.decide(constant, size + 8, |ball, _| {
            Ok((ball.radius().bits() < -2).then(|| ball.real.middle().nearest_integer()))
        })?;
        let rest =
            self.sum(vec![self.in_fractions(constant.plain()).unwrap_or(constant.clone()), Expr::number(-&near)])?;
        Ok(self.sign_of_constant(&rest)?.map(|sign| (near - Integer::from(u32::from(sign.is_lt())), sign.is_eq())))
    }

    /// Nothing, and a note, for a question that stays open.
    pub(crate) fn noting_doubt<T>(&self, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(Error::Undecided(doubt)) => {
                self.note(doubt);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }
}
