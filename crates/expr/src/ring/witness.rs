//! Showing that what the algebra takes not to be zero is not.
//!
//! A ring takes `log(4)` and `log(2)` for free variables, so a zero may go unseen. What it then divides by is held against
//! balls, at a sample point. If those cannot show it to be other than zero, the work is done again in a ring that looks for
//! all relations; and if the doubt stays, that is the answer.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use hensel_algebra::eliminate::{Reduced, Sparse};
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::Fraction;
use hensel_arith::ball::{ComplexBall, linear};
use hensel_arith::control::{Error, Result};

use crate::display::brief;
use crate::functions::Kind;
use crate::numeric::SAMPLES;
use crate::numeric::enclose::{Encloser, named_constant};
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

type Point = Rc<[ComplexBall]>;

pub(super) struct Witness {
    /// Whether a variable, such as `abs(x)`, may have relations that hold only for some values of the others.
    has_regions: bool,
    /// Those of the numbers within the variables.
    bits: usize,
    costliness: usize,
    /// The values of the variables, for a sample and a precision.
    points: RefCell<BTreeMap<(usize, usize), Point>>,
    last_divisor: RefCell<Option<Flat>>,
}

impl Witness {
    pub fn if_needed(ring: &Ring) -> Option<Self> {
        let algebra = &ring.algebra;
        let meaning = |variable: &Expr| algebra.context.meanings.get(variable).cloned();
        let tower = if let Domain::Algebraic(tower) = &ring.fractions.domain { Some(tower) } else { None };
        let is_free = |(number, variable): &(usize, &Expr)| match (meaning(variable), variable.op()) {
            (Some(_), _) => false,
            (_, None) => named_constant(variable).is_none(),
            (_, Some(Op::Power)) => tower.is_some_and(|tower| tower.is_workable() && tower.is_root(*number)),
            (_, Some(Op::Call)) if !variable.is_noun() => {
                variable.function().is_none() && variable.parts().iter().all(|arg| arg.op().is_none())
            }
            (_, op) => op != Some(Op::Factorial),
        };
        let doubtful = Vec::from_iter(
            ring.variables.iter().enumerate().filter(|variable| !is_free(variable)).map(|(_, variable)| variable),
        );
        let is_transcendental = |variable: &Expr| variable.is_named("%pi") || variable.is_named("%e");
        // A root that `tellrat` names has no value.
        let has_no_value = |variable: &Expr| {
            meaning(variable).is_none()
                && algebra.relations.into_iter().flatten().any(|told| told.variable == *variable)
        };
        if doubtful.is_empty()
            || matches!(doubtful[..], [only] if is_transcendental(only))
            || algebra.modulus().is_some()
            || ring.variables.iter().any(has_no_value)
        {
            return None;
        }
        let has_branches = |part: &Expr| match part.function() {
            Some(function) => {
                !matches!(function.kind, Kind::Wave { .. } | Kind::Entire | Kind::Gamma) && !part.is_constant()
            }
            None => {
                part.op() == Some(Op::Power) && !part.is_whole_power() && !part.split_power().0.is_constant()
                    || *part.split_power().0 == Expr::number(-1) && !part.is_constant() && part.op().is_some()
            }
        };
        let spelled =
            Vec::from_iter(doubtful.into_iter().map(|variable| meaning(variable).unwrap_or(variable.clone())));
        Some(Self {
            has_regions: spelled.iter().any(|variable| variable.any_part(&has_branches)),
            bits: spelled.iter().map(Expr::bits_of_numbers).sum(),
            costliness: spelled.iter().map(Expr::costliness).max().unwrap_or(0),
            points: RefCell::default(),
            last_divisor: RefCell::default(),
        })
    }
}

impl Algebra<'_> {
    /// Does some work, and again with all relations if a zero may have gone unseen.
    pub fn certainly<T>(&self, work: impl Fn(&Self) -> Result<T>) -> Result<T> {
        match work(self) {
            Err(Error::Undecided(_)) if !self.relates_kernels => work(&Self { relates_kernels: true, ..*self }),
            outcome => outcome,
        }
    }
}

/// Whether something is shown at a point, whose balls have this precision.
type Test<'a> = &'a dyn Fn(&[ComplexBall], usize) -> Result<bool>;

impl<'a> Ring<'a> {
    /// The ring of an expression and its quotient there, which is zero if the relations among its kernels make it so.
    pub(crate) fn seeing_zero(algebra: &Algebra<'a>, expr: &Expr) -> Result<(Self, Fraction)> {
        const MOST_TERMS: usize = 10_000;
        let (ring, fraction) = algebra.certainly(|algebra| {
            let ring = Ring::for_form(algebra, expr)?;
            ring.fraction(expr).map(|fraction| (ring, fraction))
        })?;
        let is_suspect = match &ring.witness {
            Some(_) if fraction.numerator.len() > 1 && fraction.numerator.len() < MOST_TERMS => {
                ring.point(0, 128).is_ok_and(|point| fraction.numerator.value_at(&point, 128).may_be_zero())
            }
            _ => false,
        };
        let is_zero = is_suspect && algebra.is_shown_zero(expr)?;
        Ok((ring, if is_zero { Flat::zero(fraction.numerator.variables()).into() } else { fraction }))
    }

    /// Whether the variables may have relations that the ring does not know.
    pub fn is_doubtful(&self) -> bool {
        self.witness.is_some()
    }

    fn point(&self, sample: usize, precision: usize) -> Result<Point> {
        let points = &self.witness.as_ref().expect("only a doubtful ring asks").points;
        if let Some(point) = points.borrow().get(&(sample, precision)) {
            return Ok(point.clone());
        }
        let mut encloser = Encloser::new(&self.algebra, precision);
        encloser.sample = Some(sample);
        let value = |variable: &Expr| match encloser.ball(variable) {
            Err(Error::DivisionByZero) => Ok(ComplexBall::UNKNOWN),
            outcome => outcome,
        };
        let point: Rc<[_]> = self.variables.iter().map(value).collect::<Result<_>>()?;
        points.borrow_mut().insert((sample, precision), point.clone());
        Ok(point)
    }

    /// Fails unless a test passes at some point. If it matters `everywhere`, a note tells when it fails at others.
    /// `bits` are those that the test may lose.
    fn confirm(&self, bits: usize, everywhere: bool, test: Test, doubt: &dyn Fn() -> Result<String>) -> Result<()> {
        let Some(witness) = &self.witness else { return Ok(()) };
        let most = if self.algebra.relates_kernels { 1 << (14 - witness.costliness) } else { 1 << 9 }
            + 4 * (bits + witness.bits);
        let has_variables = self.variables.iter().any(|variable| !variable.is_constant());
        let (mut open, mut precision) = (Vec::from_iter(0..if has_variables { SAMPLES } else { 1 }), 128);
        let (count, wants_all) = (open.len(), everywhere && witness.has_regions);
        // Beyond the values at which a variable is finite, nothing is asked.
        let mut is_outside = vec![false; count];
        while !open.is_empty() && precision / 4 < most && (open.len() == count || precision <= 2048) {
            for sample in std::mem::take(&mut open) {
                let point = self.point(sample, precision)?;
                match test(&point, precision)? {
                    true if !wants_all => return Ok(()),
                    true => {}
                    false => open.push(sample),
                }
                is_outside[sample] = !point.iter().all(ComplexBall::is_finite);
            }
            precision *= 4;
        }
        if open.len() == count {
            return Err(Error::Undecided(format!("hensel cannot tell {}", doubt()?)));
        }
        if open.iter().any(|&sample| !is_outside[sample]) {
            let remark = format!("it depends on the variables {}", doubt()?);
            match self.algebra.notes {
                Some(_) => {
                    self.algebra.note(format!("{remark}; the result holds for some values, and `assume` can choose"))
                }
                None => return Err(Error::Undecided(remark)),
            }
        }
        Ok(())
    }

    fn confirm_value(&self, poly: &Flat, everywhere: bool) -> Result<()> {
        if poly.is_constant() {
            return Ok(());
        }
        let test = |point: &[ComplexBall], precision| Ok(!poly.value_at(point, precision).may_be_zero());
        self.confirm(poly.bits(), everywhere, &test, &|| {
            Ok(format!("whether {} is zero", brief(&self.expanded(poly)?)))
        })
    }

    /// For a polynomial on whose not being zero an answer rests.
    pub fn confirm_nonzero(&self, poly: &Flat) -> Result<()> {
        if self.witness.is_some() { self.confirm_value(poly, true) } else { Ok(()) }
    }

    /// For a denominator, which needs only not be zero everywhere.
    pub fn confirm_divisor(&self, poly: &Flat) -> Result<()> {
        let Some(witness) =
            self.witness.as_ref().filter(|witness| witness.last_divisor.borrow().as_ref() != Some(poly))
        else {
            return Ok(());
        };
        self.confirm_value(poly, false).map(|()| drop(witness.last_divisor.replace(Some(poly.clone()))))
    }

    pub(super) fn check_divisor(&self, divisor: &Fraction) -> Result<()> {
        self.fractions.check_divisor(divisor).and_then(|()| self.confirm_divisor(&divisor.numerator))
    }

    /// That the first independent columns are those that the algebra finds.
    pub fn confirm_rank(&self, matrix: &Sparse<Fraction>) -> Result<()> {
        if self.witness.is_none() {
            return Ok(());
        }
        let (claimed, size) = (std::cell::OnceCell::new(), matrix.rows.len().min(matrix.width));
        let test = |point: &[ComplexBall], precision| {
            let value = |(column, entry): &(usize, Fraction)| {
                (*column, entry.numerator.value_at(point, precision) / entry.denominator.value_at(point, precision))
            };
            let found = linear::independent_columns(
                matrix.rows.iter().map(|row| row.iter().map(value).collect()).collect(),
                matrix.width,
            );
            if found.iter().copied().eq(0..size) {
                return Ok(true);
            }
            let claimed = claimed
                .get_or_init(|| Reduced::unsettled(matrix.clone(), &self.fractions).map(|reduced| reduced.pivots));
            Ok(*claimed.as_ref().map_err(Error::clone)? == found)
        };
        let bits = matrix
            .rows
            .iter()
            .map(|row| {
                row.iter().map(|(_, entry)| entry.numerator.bits() + entry.denominator.bits()).max().unwrap_or(0)
            })
            .sum();
        self.confirm(bits, true, &test, &|| Ok(format!("whether the columns with {} are independent", self.kernels())))
    }

    /// That two polynomials, which the algebra takes to be coprime, have no common root in a variable.
    pub fn confirm_coprime(&self, polys: [&Flat; 2], variable: usize) -> Result<()> {
        if self.witness.is_none() || polys.iter().any(|poly| poly.degree(variable) == 0) {
            return Ok(());
        }
        let coefficients = polys.map(|poly| poly.coefficients_in(variable));
        let test = |point: &[ComplexBall], precision| {
            let values = [0, 1].map(|side| {
                let value = |power| {
                    coefficients[side].get(&power).map_or(ComplexBall::ZERO, |poly| poly.value_at(point, precision))
                };
                Vec::from_iter((0..=polys[side].degree(variable)).map(value))
            });
            Ok(linear::are_coprime(values))
        };
        let bits = polys.iter().map(|poly| poly.bits() + 4 * poly.degree(variable) as usize).sum();
        let shown = |poly| self.expanded(poly).map(|poly| brief(&poly));
        self.confirm(bits, true, &test, &|| {
            Ok(format!("whether {} and {} have a common root", shown(polys[0])?, shown(polys[1])?))
        })
    }

    /// That `common` is the whole gcd of two polynomials.
    pub fn confirm_gcd(&self, polys: [&Flat; 2], common: &Flat) -> Result<()> {
        if self.witness.is_none() || common.is_zero() {
            return Ok(());
        }
        polys.iter().filter(|poly| !poly.is_zero()).try_for_each(|poly| self.confirm_divisor(poly))?;
        let [first, second] = polys.map(|poly| self.fractions.div(poly.clone().into(), common.clone().into()));
        let (first, second) = (first?.numerator, second?.numerator);
        let is_name = |&variable: &usize| {
            let variable = &self.variables[variable];
            variable.is_leaf() && !variable.is_constant() && !self.algebra.context.meanings.contains_key(variable)
        };
        first
            .occurring()
            .into_iter()
            .filter(is_name)
            .try_for_each(|variable| self.confirm_coprime([&first, &second], variable))
    }

    /// A few of the variables that may be related, for a message.
    fn kernels(&self) -> String {
        let is_kernel = |variable: &&Expr| {
            variable.op().is_some() || variable.is_constant() || self.algebra.context.meanings.contains_key(variable)
        };
        itertools::join(self.variables.iter().filter(is_kernel).take(5).map(brief), " and ")
    }
}
