//! Roots of polynomials as constants that have balls, and sums over them term by term. The constants have names that
//! nobody can type, and are rounded before anybody sees them.

use hensel_arith::Rational;
use hensel_arith::ball::{Ball, ComplexBall, Float, Format, Magnitude};
use hensel_arith::control::{Error, Result};

use super::enclose::Encloser;
use crate::assume::signs::Signs;
use crate::calculus::root_sums::RootSum;
use crate::simplify::complex::Parts;
use crate::syntax::Op;
use crate::{Algebra, Expr, Univariate};

/// Its arguments: a polynomial and its derivative in [`unknown`], the degree, both parts of a point, and a distance
/// from that point within which there is just this root. A part that is zero is exact.
const ROOT: &str = " root";
/// Of a constant: the real part for 0, and the imaginary one for 1.
const PART: &str = " part";

fn unknown() -> Expr {
    Expr::symbol(" unknown")
}

fn magnitude(value: &Rational) -> Rational {
    if value.is_negative() { -value } else { value.clone() }
}

pub(crate) struct Root {
    pub value: Expr,
    /// Rounded, and zero only if exactly so.
    pub parts: [Rational; 2],
}

impl Expr {
    pub(crate) fn is_isolated_root(&self) -> bool {
        self.is_call_of(ROOT) || self.is_call_of(PART)
    }

    /// One over the roots of a polynomial with constant coefficients.
    pub(crate) fn as_numeric_root_sum(&self) -> Option<RootSum<'_>> {
        self.as_root_sum().filter(|sum| sum.poly.has_values_for(std::slice::from_ref(sum.name)))
    }
}

impl Algebra<'_> {
    /// Those of a square-free polynomial with constant coefficients.
    pub(crate) fn isolated_roots(&self, poly: &Expr, variable: &Expr) -> Result<Vec<Root>> {
        let poly = self.substitute(poly, variable, &unknown())?;
        let all =
            Univariate::new(self, &poly, 128)?.filter(|all| all.zeros < 2 && all.parts.iter().all(|part| part.1 == 1));
        let all = all.ok_or_else(|| Error::Invalid("rootsof needs a polynomial without multiple roots".into()))?;
        let (slope, mut digits) = (self.derivative(&poly, &unknown())?, 24);
        loop {
            let exact = |part: Float| part.to_rational().ok_or_else(|| Error::Invalid("a root is too large".into()));
            let rounded = all.rounded_roots(Format::Digits(digits), false)?.into_iter();
            let points = rounded.map(|([a, b], _)| Ok([exact(a)?, exact(b)?])).collect::<Result<Vec<_>>>()?;
            let root = |(place, [real, imaginary]): (usize, &[Rational; 2])| {
                let others = points.iter().enumerate().filter(|(other, _)| *other != place);
                let distances = others.map(|(_, [a, b])| magnitude(&(real - a)).max(magnitude(&(imaginary - b))));
                let size = &magnitude(real) + &magnitude(imaginary);
                let reach = &distances.min().unwrap_or(&size + &Rational::ONE) * &Rational::new(1.into(), 3.into());
                let numbers = [points.len().into(), real.clone(), imaginary.clone(), reach.clone()].map(Expr::Number);
                let value = Expr::call(ROOT, [poly.clone(), slope.clone()].into_iter().chain(numbers));
                (size < &reach * &Rational::from(10).pow(digits - 10))
                    .then(|| Root { value, parts: [real.clone(), imaginary.clone()] })
            };
            if let Some(roots) = points.iter().enumerate().map(root).collect() {
                return Ok(roots);
            }
            digits *= 2;
        }
    }

    /// With a term for each root, or one in real form for each pair of conjugates.
    pub(crate) fn term_by_term(&self, RootSum { body, name, poly }: RootSum) -> Result<Expr> {
        let algebra = Algebra { are_variables_real: true, ..self.plain() };
        let (roots, mut terms) = (algebra.isolated_roots(poly, name)?, Vec::new());
        let mut is_mirrored = algebra.commutes_with_conjugation(poly, name, None)?;
        for root in roots.iter().filter(|root| !root.parts[1].is_zero()) {
            is_mirrored = is_mirrored && algebra.commutes_with_conjugation(body, name, Some(&root.value))?;
        }
        for root in roots {
            match &root.parts[1] {
                height if height.is_zero() || !is_mirrored => {
                    terms.push(algebra.substitute(body, name, &root.value)?)
                }
                height if height.is_negative() => {}
                _ => terms.push(algebra.twice_real_part(body, name, &root)?),
            }
        }
        algebra.sum(terms)
    }

    fn commutes_with_conjugation(&self, expr: &Expr, name: &Expr, root: Option<&Expr>) -> Result<bool> {
        if expr == name || !expr.contains(name) {
            return Ok(expr == name || self.is_real(expr)?);
        }
        let (base, exponent) = expr.split_power();
        let has_cut = match expr.op() {
            Some(Op::Sum | Op::Product) => None,
            Some(Op::Power) if exponent.as_integer().is_some() || self.signs(base)? == Signs::POSITIVE => None,
            Some(Op::Power) => Some(base),
            _ if expr.as_wave().is_some() => None,
            _ if let Some([inner]) = expr.arguments_of("log") => Some(inner),
            _ => return Ok(false),
        };
        if let Some((inner, root)) = has_cut.zip(root) {
            let value = self.substitute(inner, name, root)?;
            if !inner.contains(name) || value.is_constant() && self.signs_at_length(&value)?.meets(Signs::NEGATIVE) {
                return Ok(false);
            }
        }
        expr.parts().iter().try_fold(true, |all, part| Ok(all && self.commutes_with_conjugation(part, name, root)?))
    }

    fn twice_real_part(&self, body: &Expr, name: &Expr, root: &Root) -> Result<Expr> {
        let part = |constant: &Expr, which: i32| Expr::call(PART, [constant.clone(), Expr::number(which)]);
        let names = [" real", " imaginary"].map(Expr::symbol);
        let real = if root.parts[0].is_zero() { Expr::ZERO } else { names[0].clone() };
        let point = self.rectangular(Parts { real, imaginary: names[1].clone() })?;
        let values = Vec::from_iter(names.into_iter().zip([0, 1].map(|which| part(&root.value, which))));
        let mut terms = Vec::new();
        for [varying, constant] in self.by_constants(body, name)? {
            let constant = self.substitute(&constant, name, &root.value)?;
            let Parts { real, imaginary } = self.parts(&self.substitute(&varying, name, &point)?)?;
            for (which, factor) in [(0, real), (1, imaginary)] {
                let factor = self.substitute_all(&factor, &values)?;
                if !factor.is_zero() && !self.is_zero_constant(&part(&constant, which))? {
                    terms.push(self.product(vec![Expr::number(2 - 4 * which), part(&constant, which), factor])?);
                }
            }
        }
        self.sum(terms)
    }

    /// Terms of an expression, each as two factors of which the second has a value at a root.
    fn by_constants(&self, expr: &Expr, name: &Expr) -> Result<Vec<[Expr; 2]>> {
        let has_value = |part: &Expr| part.has_values_for(std::slice::from_ref(name));
        let groups = self.by_kernels(expr, name, &|kernel| !has_value(kernel))?;
        Ok(groups.unwrap_or_else(|| vec![[expr.clone(), Expr::ONE]]))
    }
}

impl Encloser<'_> {
    /// Of what [`Expr::is_isolated_root`] accepts.
    pub(super) fn isolated_root(&mut self, root: &Expr) -> Result<ComplexBall> {
        let args = root.parts();
        let [poly, slope, Expr::Number(degree), Expr::Number(real), Expr::Number(imaginary), Expr::Number(reach)] =
            &args[..]
        else {
            return Ok(self.ball(&args[0])?.parts()[usize::from(args[1].is_one())].clone().into());
        };
        let working = self.precision + 64 + real.bits().max(imaginary.bits());
        let start = ComplexBall { real: Ball::of(real, working), imaginary: Ball::of(imaginary, working) };
        let kept = |ball: ComplexBall| ComplexBall {
            real: if real.is_zero() { Ball::ZERO.at(working) } else { ball.real },
            imaginary: if imaginary.is_zero() { Ball::ZERO.at(working) } else { ball.imaginary },
        };
        let (mut point, mut radius) = (start.map(Ball::centre), Magnitude::INFINITE);
        for steps_left in (0..working.ilog2()).rev() {
            let mut encloser = Encloser::new(&self.algebra, working).at([(unknown(), point.clone())]);
            let step = encloser.ball(poly)? / encloser.ball(slope)?;
            // Some root is at most as many of Newton's steps away as the degree says.
            radius = step.greatest() * Ball::of(degree, 64).greatest();
            if steps_left == 0 || step.may_be_zero() || radius.scaled(self.precision as i64) <= point.least() {
                break;
            }
            point = kept((point - step).map(Ball::centre));
        }
        let is_this_one = (&point - start).greatest() + radius < Ball::of(reach, 64).least();
        Ok(if is_this_one { kept(point.widened(radius, false)).at(self.precision) } else { ComplexBall::UNKNOWN })
    }
}
