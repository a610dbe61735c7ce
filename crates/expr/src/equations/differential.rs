//! Differential equations: linear ones with constant coefficients, and those of the first order whose integrals close.

use std::collections::BTreeMap;

use hensel_algebra::factor::{Options, factor};
use hensel_arith::Integer;
use hensel_arith::control::{Error, Result};

use crate::ring::zeros::Zero;
use crate::simplify::complex::Parts;
use crate::{Algebra, Expr, Ring, Rows, Unknowns};

fn refuse<T>(problem: &str) -> Result<T> {
    Err(Error::Invalid(problem.into()))
}

fn out_of_class<T>() -> Result<T> {
    refuse(
        "hensel solves equations of the first order that are linear or separable, and linear ones of the second order \
         with constant coefficients; desolve takes any order",
    )
}

impl Algebra<'_> {
    /// The coefficients of some unknowns in each of some expressions, and then the rest. Nothing unless all are linear.
    pub(crate) fn linear_rows(&self, exprs: &[Expr], unknowns: &[Expr]) -> Result<Option<Rows>> {
        let row = |expr: &Expr| {
            let terms = self.linear_terms(&[expr.clone(), Expr::ZERO], &Unknowns::new(unknowns))?;
            Ok(terms.map(|terms| {
                let mut row = vec![Expr::ZERO; unknowns.len() + 1];
                terms.into_iter().for_each(|(place, term)| row[place] = term);
                row
            }))
        };
        exprs.iter().map(row).collect()
    }

    /// The values of the unknowns that make each of as many linear expressions zero. Nothing unless there is just one way.
    pub(crate) fn only_solution(&self, rows: Rows) -> Result<Option<Vec<Expr>>> {
        let split = |mut row: Vec<Expr>| Ok((vec![self.negate(row.pop().unwrap_or(Expr::ZERO))?], row));
        let (sides, square): (Rows, Rows) = rows.into_iter().map(split).collect::<Result<_>>()?;
        match self.ratsimp(&self.determinant(&square)?)?.is_zero() {
            true => Ok(None),
            false => Ok(Some(self.solve_matrix(&square, &sides)?.concat())),
        }
    }

    /// By the transform, from the values at 0. The unknowns are calls on the time.
    pub fn solve_by_transform(&self, exprs: &[Expr], unknowns: &[Expr], time: &Expr) -> Result<Vec<Expr>> {
        let frequency = Expr::symbol(" frequency");
        let transform = |expr: &Expr| self.laplace(expr, time, &frequency);
        let images = unknowns.iter().map(transform).collect::<Result<Vec<_>>>()?;
        let transformed = exprs.iter().map(transform).collect::<Result<Vec<_>>>();
        let transformed = transformed.map_err(|error| match error {
            Error::Invalid(problem) => {
                Error::Invalid(format!("the equations must be linear, with constant coefficients; {problem}"))
            }
            other => other,
        })?;
        let rows = self.linear_rows(&transformed, &images)?;
        let Some(found) = rows.map(|rows| self.only_solution(rows)).transpose()?.flatten() else {
            return refuse("the equations do not determine the functions");
        };
        found.iter().map(|image| self.inverse_laplace(image, &frequency, time)).collect()
    }

    /// The general solution, as an equation with the constant `%c`, or `%k1` and `%k2`.
    pub fn solve_differential(&self, expr: &Expr, unknown: &Expr, variable: &Expr) -> Result<Expr> {
        let names = [" value", " slope", " curvature"].map(Expr::symbol);
        let derivative =
            |order: usize| self.standing_derivative(&[unknown.clone(), variable.clone(), Expr::number(order)]);
        let pairs = (0..3).map(|order| Ok((derivative(order)?, names[order].clone()))).collect::<Result<Vec<_>>>()?;
        let is_other = |part: &Expr| {
            part.as_derivative().is_some() && part.contains(unknown) && pairs.iter().all(|pair| pair.0 != *part)
        };
        if expr.any_part(&is_other) {
            return out_of_class();
        }
        let expr = self.substitute_all(expr, &pairs)?;
        let row = self.linear_rows(std::slice::from_ref(&expr), &names)?.map(|rows| rows.concat());
        let value =
            match row.map(|row| row.iter().map(|entry| self.ratsimp(entry)).collect::<Result<Vec<_>>>()).transpose()? {
                Some(row) if !row[2].is_zero() => self.of_second_order(&row, variable)?,
                Some(row) if !row[1].is_zero() => self.of_first_order(&row, variable)?,
                _ if expr.contains(&names[2]) || !expr.contains(&names[1]) => return out_of_class(),
                _ => return self.substitute(&self.separated(&expr, &names, variable)?, &names[0], unknown),
            };
        Ok(Expr::equation(unknown.clone(), value))
    }

    /// From the coefficients of the function and its derivatives, and the rest.
    fn of_first_order(&self, row: &[Expr], variable: &Expr) -> Result<Expr> {
        let over_lead = |part: &Expr| self.ratsimp(&self.quotient(part.clone(), row[1].clone())?);
        // The integrating factor. A logarithm in its exponent gives a power, which is as good up to a constant.
        let power = |term: Expr| match term
            .factors()
            .iter()
            .find(|factor| factor.is_call_of("log") && factor.contains(variable))
        {
            Some(logarithm)
                if let weight = self.quotient(term.clone(), logarithm.clone())?
                    && !weight.contains(variable) =>
            {
                self.power(logarithm.parts().swap_remove(0), weight)
            }
            _ => self.function("exp", term.clone()),
        };
        let exponent = self.expand(&self.antiderivative(&over_lead(&row[0])?, variable)?)?;
        let factor = self.product(exponent.terms().map(power).collect::<Result<_>>()?)?;
        let driven = self.product(vec![Expr::number(-1), over_lead(&row[3])?, factor.clone()])?;
        self.quotient(self.sum(vec![self.antiderivative(&driven, variable)?, Expr::symbol("%c")])?, factor)
    }

    /// An equation between two integrals, if the slope is a function of the variable times one of the value.
    fn separated(&self, expr: &Expr, [value, slope, _]: &[Expr; 3], variable: &Expr) -> Result<Expr> {
        let Some(row) =
            self.linear_rows(std::slice::from_ref(expr), std::slice::from_ref(slope))?.map(|rows| rows.concat())
        else {
            return out_of_class();
        };
        let rate = self.negate(self.quotient(row[1].clone(), row[0].clone())?)?;
        let ring = Ring::new(self, &[&rate])?;
        let factored = ring.factored(
            ring.fraction(&rate)?,
            |poly| factor(poly, &Options::default(), self.control),
            Ring::expanded,
        )?;
        let mut sides = BTreeMap::<bool, Vec<Expr>>::from([(true, Vec::new()), (false, Vec::new())]);
        for part in factored.factors() {
            let (base, exponent) = part.split_power();
            let is_spread = base.is_named("%e") || base.as_integer().is_some_and(|whole| *whole > Integer::ZERO);
            for exponent in if is_spread { exponent.terms().collect() } else { vec![exponent.clone()] } {
                let part = self.power(base.clone(), exponent)?;
                if part.contains(value) && part.contains(variable) {
                    return out_of_class();
                }
                sides.entry(part.contains(value)).or_default().push(part);
            }
        }
        let left = self.antiderivative(&self.quotient(Expr::ONE, self.product(sides[&true].clone())?)?, value)?;
        let right = self.antiderivative(&self.product(sides[&false].clone())?, variable)?;
        Ok(Expr::equation(left, self.sum(vec![right, Expr::symbol("%c")])?))
    }

    fn of_second_order(&self, row: &[Expr], variable: &Expr) -> Result<Expr> {
        let over_lead = |part: &Expr| self.ratsimp(&self.quotient(part.clone(), row[2].clone())?);
        let (stiffness, damping, force) = (over_lead(&row[0])?, over_lead(&row[1])?, self.negate(over_lead(&row[3])?)?);
        if [&stiffness, &damping].iter().any(|part| self.context.varies(part, variable)) {
            return out_of_class();
        }
        let frequency = Expr::symbol(" frequency");
        let poly = self.sum(vec![
            frequency.clone().raised(2),
            self.product(vec![damping.clone(), frequency.clone()])?,
            stiffness,
        ])?;
        let basis = self.free_motions(&poly, &frequency, variable)?;
        let driven = match self.modes(&force, variable)? {
            Some(_) => {
                let image = self.laplace(&force, variable, &frequency)?;
                self.response(&self.quotient(image.clone(), poly)?, &frequency, variable, Some(&image))?
            }
            None => self.by_variation(&basis, &force, variable)?,
        };
        let free =
            basis.into_iter().zip(["%k1", "%k2"]).map(|(motion, name)| self.product(vec![Expr::symbol(name), motion]));
        self.sum(free.chain([Ok(driven)]).collect::<Result<_>>()?)
    }

    /// Two solutions for a characteristic polynomial, in Maxima's order.
    fn free_motions(&self, poly: &Expr, frequency: &Expr, variable: &Expr) -> Result<Vec<Expr>> {
        let (ring, mut found) = (Ring::in_main(self, &[poly], frequency)?, Vec::<(Expr, Expr)>::new());
        let of_variable =
            |name: &str, rate: &Expr| self.function(name, self.product(vec![rate.clone(), variable.clone()])?);
        for (factor, count) in ring.fractions.factors_in_main(&ring.fraction(poly)?.numerator)? {
            for zero in ring.zeros(&factor)? {
                let (rate, factors) = match zero {
                    Zero::Pair(Parts { real, imaginary }) => {
                        (real, vec![of_variable("sin", &imaginary)?, of_variable("cos", &imaginary)?])
                    }
                    zero => (zero.value(self)?, [Expr::ONE, variable.clone()][..count].to_vec()),
                };
                for factor in factors {
                    found.push((rate.clone(), self.product(vec![factor, of_variable("exp", &rate)?])?));
                }
            }
        }
        if self.compare(&found[0].0, &found[1].0)?.is_some_and(|order| order.is_lt()) {
            found.reverse();
        }
        Ok(found.into_iter().map(|(_, motion)| motion).collect())
    }

    /// A solution by the variation of constants.
    fn by_variation(&self, basis: &[Expr], force: &Expr, variable: &Expr) -> Result<Expr> {
        let crossed = |a: usize, b: usize| self.product(vec![basis[a].clone(), self.derivative(&basis[b], variable)?]);
        let wronskian = self.with_waves_shortened(&self.difference(crossed(0, 1)?, crossed(1, 0)?)?)?;
        let term = |a: usize, b: usize| {
            let integrand = self.quotient(self.product(vec![basis[b].clone(), force.clone()])?, wronskian.clone())?;
            self.product(vec![basis[a].clone(), self.antiderivative(&integrand, variable)?])
        };
        self.difference(term(1, 0)?, term(0, 1)?)
    }

    /// A general solution with the values of its constants that make some expressions zero.
    pub fn with_constants_fitted(&self, solution: &Expr, constants: &[Expr], conditions: &[Expr]) -> Result<Expr> {
        if let Some(missing) = constants.iter().find(|constant| !solution.contains(constant)) {
            return refuse(&format!("the solution must hold the constant {missing}, as one from ode2 does"));
        }
        let rows = self.linear_rows(conditions, constants)?;
        let Some(values) = rows.map(|rows| self.only_solution(rows)).transpose()?.flatten() else {
            return refuse("these conditions are met by no solution, or by many");
        };
        let values = values.iter().map(|value| self.with_waves_shortened(value)).collect::<Result<Vec<_>>>()?;
        self.substitute_all(solution, &Vec::from_iter(constants.iter().cloned().zip(values)))
    }
}
