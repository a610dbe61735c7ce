//! One solution of any equations, from an interval or from a guess, with every digit certified.

use hensel_arith::Rational;
use hensel_arith::ball::linear::Row;
use hensel_arith::ball::{Ball, ComplexBall, Float, Format, Magnitude};
use hensel_arith::control::{Error, Result};
use hensel_solve::newton::solution_near;
use hensel_solve::roots::bracket::Bracket;

use crate::display::brief;
use crate::numeric::enclose::Encloser;
use crate::simplify::complex::Parts;
use crate::{Algebra, Expr};

impl Algebra<'_> {
    /// A real constant to about so many bits, in a ball whose sign is certain.
    pub fn real_ball(&self, constant: &Expr, bits: usize) -> Result<Ball> {
        match constant.is_constant() && self.sign_of_constant(constant)?.is_some() {
            true => Ok(self.ball_around(constant, bits)?.real),
            false => Err(Error::Invalid(format!("{} is not a real number", brief(constant)))),
        }
    }

    /// The value of an expression in one variable at a fraction, as [`Self::real_ball`] gives it.
    pub fn real_ball_at(&self, expr: &Expr, variable: &Expr, point: &Rational, bits: usize) -> Result<Ball> {
        let precision = point.bits() + bits + 32;
        let ball =
            Encloser::new(self, precision).at([(variable.clone(), Ball::of(point, precision).into())]).ball(expr)?;
        match ball.is_real() && ball.radius().scaled(bits as i64) <= ball.least() {
            true => Ok(ball.real),
            false => self.real_ball(&self.substitute(expr, variable, &Expr::Number(point.clone()))?, bits),
        }
    }

    /// Whether an expression in one variable has no pole in a bracket.
    pub fn is_bounded_on(&self, expr: &Expr, variable: &Expr, bracket: &Bracket) -> Result<bool> {
        let hull = bracket.hull();
        let precision = hull.middle().mantissa.bits() + 64;
        Ok(Encloser::new(self, precision).at([(variable.clone(), hull.at(precision).into())]).ball(expr)?.is_finite())
    }

    /// The solution that Newton's method leads to from a guess, unless it finds none that is simple.
    pub fn solution_from(
        &self,
        exprs: &[Expr],
        unknowns: &[Expr],
        guess: &[Expr],
        format: Format,
        most_steps: usize,
    ) -> Result<Option<Vec<Expr>>> {
        let row = |expr: &Expr| {
            unknowns.iter().map(|unknown| self.derivative(expr, unknown)).chain([Ok(expr.clone())]).collect()
        };
        let rows = exprs.iter().map(row).collect::<Result<Vec<Vec<Expr>>>>()?;
        let system = |point: &[ComplexBall]| {
            let mut encloser =
                Encloser::new(self, point[0].precision()).at(unknowns.iter().cloned().zip(point.iter().cloned()));
            let mut balls = |row: &Vec<Expr>| {
                let entries =
                    row.iter().enumerate().filter(|(column, entry)| !entry.is_zero() || *column == unknowns.len());
                entries.map(|(column, entry)| Ok((column, encloser.ball(entry)?))).collect::<Result<Row>>()
            };
            rows.iter().map(&mut balls).collect::<Result<Vec<Row>>>()
        };
        let mut point = guess.iter().map(|value| self.ball_around(value, 64)).collect::<Result<Vec<_>>>()?;
        let mut precision = 128;
        while precision < 16 * format.bits() + (1 << 13) {
            let Some(found) = solution_near(&system, &point, precision, most_steps)? else { return Ok(None) };
            if let Some(values) = self.rounded_solution(exprs, unknowns, &found, format)? {
                return Ok(Some(values));
            }
            (point, precision) = (found, 2 * precision);
        }
        Err(Error::Undecided("hensel cannot tell whether a part of the solution is zero".into()))
    }

    fn rounded_solution(
        &self,
        exprs: &[Expr],
        unknowns: &[Expr],
        found: &[ComplexBall],
        format: Format,
    ) -> Result<Option<Vec<Expr>>> {
        let rounded = |ball: &ComplexBall| {
            Ok(format.of_ball(&ball.real)?.zip(format.of_ball(&ball.imaginary)?).map(<[Float; 2]>::from))
        };
        let mut values = found.iter().map(rounded).collect::<Result<Vec<_>>>()?;
        // No precision shows a zero. But if as many equations as unknowns vanish with those, a simple solution has them zero.
        let is_small =
            |ball: &ComplexBall| ball.may_be_zero() && ball.radius() < Magnitude::power_of_two(-(format.bits() as i64));
        let zeros = Vec::from_iter(
            unknowns
                .iter()
                .zip(found)
                .filter(|(_, ball)| is_small(ball))
                .map(|(unknown, _)| (unknown.clone(), Expr::ZERO)),
        );
        if !zeros.is_empty() && values.iter().any(Option::is_none) {
            let left = exprs.iter().map(|expr| self.substitute_all(expr, &zeros).is_ok_and(|rest| rest.is_zero()));
            if left.filter(|is_zero| *is_zero).count() >= zeros.len() {
                let zero = format.of_rational(&Rational::ZERO)?;
                values
                    .iter_mut()
                    .zip(found)
                    .filter(|(_, ball)| is_small(ball))
                    .for_each(|(value, _)| *value = Some([zero.clone(), zero.clone()]));
            }
        }
        if values.iter().any(Option::is_none)
            && let Some(fractions) = self.solution_in_fractions(exprs, unknowns, found)?
        {
            return fractions.iter().map(|value| self.approximated(value, format)).collect::<Result<_>>().map(Some);
        }
        Ok(values.into_iter().map(|parts| Some(self.complex_float(parts?))).collect())
    }

    /// The solution in a narrow box, if it is one of simple fractions. Those may be zeros or ties.
    fn solution_in_fractions(
        &self,
        exprs: &[Expr],
        unknowns: &[Expr],
        found: &[ComplexBall],
    ) -> Result<Option<Vec<Expr>>> {
        let simple = |part: &Ball| {
            let near = Some(part.middle().to_float()).filter(|near| near.is_finite())?;
            let value = if part.sign().is_none() { Rational::ZERO } else { Rational::near_float(near) };
            (part - Ball::of(&value, part.precision() + 64)).least().is_zero().then_some(Expr::Number(value))
        };
        let Some(parts) =
            found.iter().map(|ball| simple(&ball.real).zip(simple(&ball.imaginary))).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let values = parts
            .into_iter()
            .map(|(real, imaginary)| self.rectangular(Parts { real, imaginary }))
            .collect::<Result<Vec<_>>>()?;
        let point = Vec::from_iter(unknowns.iter().cloned().zip(values.iter().cloned()));
        let holds = |expr: &Expr| self.substitute_all(expr, &point).and_then(|rest| self.is_zero_constant(&rest));
        Ok(exprs.iter().map(holds).collect::<Result<Vec<_>>>()?.into_iter().all(|holds| holds).then_some(values))
    }
}
