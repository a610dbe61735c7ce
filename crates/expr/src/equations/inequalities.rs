//! Rational inequalities in one unknown. The sign changes only at real roots of odd multiplicity.

use std::cmp::Ordering;

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::MAIN;
use hensel_arith::control::{Error, Result};

use crate::assume::signs::Signs;
use crate::ring::zeros::Zero;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

fn out_of_class() -> Error {
    Error::Invalid(
        "hensel solves inequalities between rational functions of one unknown, with real numbers for coefficients"
            .into(),
    )
}

/// A real point at which a side is zero or has no value.
struct Mark {
    value: Expr,
    changes_sign: bool,
    is_pole: bool,
}

impl Ring<'_> {
    /// In radicals where those are simple.
    fn real_zeros(&self, factor: &Flat) -> Result<Vec<Expr>> {
        let (algebra, mut found) = (self.algebra, Vec::new());
        for zero in self.zeros(factor)? {
            match zero {
                Zero::Pair(_) => {}
                Zero::Single(value) if algebra.is_real(&value)? => found.push(value),
                _ => {
                    let roots = algebra.isolated_roots(&self.expanded(factor)?, &self.variables[MAIN])?;
                    return Ok(roots
                        .into_iter()
                        .filter(|root| root.parts[1].is_zero())
                        .map(|root| root.value)
                        .collect());
                }
            }
        }
        Ok(found)
    }
}

impl Algebra<'_> {
    /// The intervals and points where it holds, from left to right, each as a list of comparisons. An empty one is the
    /// whole line. A bound without simple radicals is a bigfloat.
    pub fn solve_inequality(&self, inequality: &Expr) -> Result<Vec<Vec<Expr>>> {
        let (left, right, wanted) = inequality.as_comparison().ok_or_else(out_of_class)?;
        let gap = self.difference(left.plain().clone(), right.plain().clone())?;
        let mut variables = Ring::unrelated(self, &[left, right])?.variables.to_vec();
        variables.retain(|variable| variable.op() == Some(Op::Power) || inequality.contains(variable));
        let unknown = match Vec::from_iter(variables.iter().filter(|variable| !variable.is_constant()))[..] {
            [] => &Expr::symbol("x"),
            [only] if only.is_variable() && only.function().is_none() => only,
            _ => return Err(out_of_class()),
        };
        if !variables
            .iter()
            .try_fold(true, |all, part| self.is_real(part).map(|real| all && (real || part == unknown)))?
        {
            return Err(out_of_class());
        }
        // A pole stays one, though it may cancel.
        let mut divisors = Vec::new();
        for side in [left, right] {
            side.for_each_part(&mut |part| {
                divisors.extend(part.split_power().1.is_negative_term().then(|| part.split_power().0.clone()))
            });
            divisors.push(self.over_one_bar(side)?[1].clone());
        }
        let (ring, whole) = self
            .rational_in(&Vec::from_iter([&gap].into_iter().chain(&divisors)), unknown)?
            .ok_or_else(out_of_class)?;
        let mut polys = vec![(whole.numerator.clone(), true, false), (whole.denominator.clone(), true, true)];
        for divisor in &divisors {
            polys.push((ring.fraction(divisor)?.numerator, false, true));
        }
        let mut marks = Vec::new();
        for (poly, counts, is_pole) in polys {
            for (factor, multiplicity) in ring.fractions.factors_in_main(&poly)? {
                for value in ring.real_zeros(&factor)? {
                    self.insert_mark(
                        &mut marks,
                        Mark { value, changes_sign: counts && multiplicity % 2 == 1, is_pole },
                    )?;
                }
            }
        }
        let lead = ring.fractions.of(whole.numerator.leading_in(MAIN), whole.denominator.leading_in(MAIN))?;
        let last = self
            .sign(&ring.quotient(&lead)?)?
            .filter(|sign| sign.is_ne() || whole.is_zero())
            .ok_or_else(out_of_class)?;
        self.intervals(&marks, last, wanted, unknown)
    }

    fn insert_mark(&self, marks: &mut Vec<Mark>, mark: Mark) -> Result<()> {
        let (mut low, mut high) = (0, marks.len());
        while low < high {
            let middle = low.midpoint(high);
            match self
                .compare(&mark.value, &marks[middle].value)?
                .ok_or_else(|| Error::Undecided("hensel cannot tell two roots apart".into()))?
            {
                Ordering::Less => high = middle,
                Ordering::Greater => low = middle + 1,
                Ordering::Equal => {
                    marks[middle].changes_sign ^= mark.changes_sign;
                    marks[middle].is_pole |= mark.is_pole;
                    return Ok(());
                }
            }
        }
        marks.insert(low, mark);
        Ok(())
    }

    /// `last` is the sign to the right of all marks.
    fn intervals(&self, marks: &[Mark], last: Ordering, wanted: Signs, unknown: &Expr) -> Result<Vec<Vec<Expr>>> {
        let flipped = |sign: Ordering, mark: &Mark| if mark.changes_sign { sign.reverse() } else { sign };
        let (mut sign, mut found) = (marks.iter().fold(last, flipped), Vec::new());
        let mut open = wanted.meets(Signs::of(sign)).then(Vec::new);
        for mark in marks {
            sign = flipped(sign, mark);
            let (holds_here, holds_after) = (!mark.is_pole && wanted.meets(Signs::ZERO), wanted.meets(Signs::of(sign)));
            let bound = |op: Op| {
                if !mark.value.is_isolated_root() {
                    return Ok(Expr::form(op, vec![unknown.clone(), mark.value.clone()]));
                }
                self.note("a bound that has no simple radicals is rounded to fpprec digits".into());
                self.in_format(&mark.value, Some(self.big_format()))
                    .map(|value| Expr::form(op, vec![unknown.clone(), value]))
            };
            match open.take() {
                Some(bounds) if holds_here && holds_after => open = Some(bounds),
                Some(bounds) => {
                    found.push([bounds, vec![bound(if holds_here { Op::LessOrEqual } else { Op::Less })?]].concat())
                }
                None if holds_here && !holds_after => found.push(vec![bound(Op::Equal)?]),
                None => {}
            }
            if holds_after && open.is_none() {
                open = Some(vec![bound(if holds_here { Op::GreaterOrEqual } else { Op::Greater })?]);
            }
        }
        found.extend(open);
        Ok(found)
    }
}
