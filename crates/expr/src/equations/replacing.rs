//! Systems whose unknowns stand in roots, absolute values or exponentials, which become unknowns themselves.
//!
//! A root brings the equation of its power, and an absolute value that of its square. Those hold for other values too,
//! so each candidate is checked. Any other function stands in for its unknown, which must occur nowhere else.

use hensel_algebra::poly::Flat;
use hensel_arith::control::Result;

use super::Solver;
use super::inverting::if_defined;
use crate::display::brief;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring, Unknowns};

/// Each unknown beside its value, or zero beside a polynomial that no formula solves.
pub type Values = Vec<[Expr; 2]>;

pub struct Replaced {
    /// Rational in the unknowns.
    pub exprs: Vec<Expr>,
    pub unknowns: Vec<Expr>,
    /// A new unknown, the function that it names, and the old unknown in that.
    stand_ins: Vec<[Expr; 3]>,
}

/// For a root or an absolute value: a power of it, and what that equals.
fn relation(kernel: &Expr) -> Option<(usize, Expr)> {
    match (kernel.arguments_of("abs"), kernel.split_power()) {
        (Some([argument]), _) => Some((2, argument.clone().raised(2))),
        (_, (base, Expr::Number(exponent))) if !exponent.denominator().is_one() => {
            Some((exponent.denominator().to_usize()?, base.clone()))
        }
        _ => None,
    }
}

impl Solver<'_> {
    /// Nothing if some function is of another kind.
    pub fn replace_kernels(&self, exprs: &[Expr], unknowns: &[Expr]) -> Result<Option<Replaced>> {
        let (algebra, sought) = (Algebra { relates_kernels: true, ..self.algebra }, Unknowns::new(unknowns));
        let is_kernel = |variable: &&Expr| sought.occur_in(variable) && !unknowns.contains(variable);
        let (mut all, mut done) = (exprs.to_vec(), 0);
        while let Some(next) = all.get(done) {
            let inner = Vec::from_iter(
                Ring::unrelated(&algebra, &[next])?.variables.iter().filter(is_kernel).filter_map(relation),
            );
            all.extend(inner.into_iter().map(|(_, power)| power));
            done += 1;
        }
        let is_exponential = |kernel: &Expr| sought.occur_in(kernel.split_power().1);
        let ring = Ring::relating(&algebra, &Vec::from_iter(&all), None, |kernel| {
            is_exponential(kernel) || !sought.occur_in(kernel)
        })?;
        let name = |(place, variable): (usize, &Expr)| {
            if is_kernel(&variable) { Expr::symbol(&format!("kernel {place}")) } else { variable.clone() }
        };
        let names = Vec::from_iter(ring.variables.iter().enumerate().map(name));
        let renamed = |poly: &Flat| {
            let power = |(name, &exponent): (&Expr, &u32)| name.clone().raised(exponent as usize);
            let term = |(exponents, value): (&[u32], &hensel_arith::Integer)| {
                let powers = names.iter().zip(exponents).filter(|(_, exponent)| **exponent > 0).map(power);
                Expr::form(Op::Product, powers.chain([Expr::number(value.clone())]).collect())
            };
            algebra.resimplify_all(&Expr::form(Op::Sum, poly.terms().map(term).collect()))
        };
        let spelled = |expr: &Expr| {
            let fraction = ring.fraction(expr)?;
            algebra.quotient(renamed(&fraction.numerator)?, renamed(&fraction.denominator)?)
        };
        let mut replaced = Replaced {
            exprs: exprs.iter().map(spelled).collect::<Result<_>>()?,
            unknowns: Vec::new(),
            stand_ins: Vec::new(),
        };
        for (kernel, name) in ring.variables.iter().zip(&names).filter(|(variable, _)| is_kernel(variable)) {
            replaced.unknowns.push(name.clone());
            match (relation(kernel), &Vec::from_iter(unknowns.iter().filter(|unknown| kernel.contains(unknown)))[..]) {
                (Some((power, value)), _) => replaced
                    .exprs
                    .push(algebra.difference(algebra.power(name.clone(), Expr::number(power))?, spelled(&value)?)?),
                (None, [only]) if replaced.stand_ins.iter().all(|[.., other]| other != *only) => {
                    replaced.stand_ins.push([name.clone(), kernel.clone(), (*only).clone()])
                }
                _ => return Ok(None),
            }
            if kernel.is_call_of("abs") {
                self.caller.note("this takes the argument of abs to be real");
            }
        }
        let is_gone = |unknown: &Expr| replaced.stand_ins.iter().any(|[.., gone]| gone == unknown);
        let (gone, kept): (Vec<Expr>, Vec<Expr>) = unknowns.iter().cloned().partition(is_gone);
        replaced.unknowns.extend(kept);
        let occurs_elsewhere = gone.iter().any(|unknown| replaced.exprs.iter().any(|expr| expr.contains(unknown)));
        Ok((!occurs_elsewhere && algebra.modulus().is_none()).then_some(replaced))
    }

    /// The true solutions, in the old unknowns, among those of the replaced system.
    pub fn check_candidates(
        &self,
        replaced: &Replaced,
        candidates: Vec<Values>,
        exprs: &[Expr],
        unknowns: &[Expr],
    ) -> Result<Vec<Values>> {
        let (algebra, mut found) = (self.algebra, Vec::new());
        let unchecked = || {
            self.caller.refusal(
                "some candidates have no radicals, so hensel cannot check them; `find_root` and `mnewton` give numbers",
            )
        };
        for candidate in candidates {
            let value_of = |name: &Expr| {
                candidate.iter().find(|[left, _]| left == name).map(|[_, value]| value.clone()).ok_or_else(unchecked)
            };
            let mut solutions = vec![Values::new()];
            for unknown in unknowns {
                let values = match replaced.stand_ins.iter().find(|[.., gone]| gone == unknown) {
                    Some([name, kernel, _]) => {
                        let roots = self.roots(&algebra.difference(kernel.clone(), value_of(name)?)?, unknown, true)?;
                        roots
                            .into_iter()
                            .flatten()
                            .map(|roots| roots.values.ok_or_else(unchecked))
                            .collect::<Result<Vec<_>>>()?
                            .concat()
                    }
                    None => vec![value_of(unknown)?],
                };
                let extended =
                    |(known, value): (&Values, &Expr)| [&known[..], &[[unknown.clone(), value.clone()]]].concat();
                solutions = itertools::iproduct!(&solutions, &values).map(extended).collect();
            }
            for solution in solutions {
                if !found.contains(&solution) && self.satisfies(&solution, exprs)? {
                    found.push(solution);
                }
            }
        }
        Ok(found)
    }

    fn satisfies(&self, solution: &Values, exprs: &[Expr]) -> Result<bool> {
        let (algebra, mut doubt) = (self.algebra, None);
        for expr in exprs {
            let value = solution
                .iter()
                .try_fold(expr.clone(), |expr, [unknown, value]| algebra.substitute(&expr, unknown, value));
            let Some(value) = if_defined(value)? else { return Ok(false) };
            match algebra.are_equal(&value, &Expr::ZERO) {
                Ok(Some(false)) | Err(hensel_arith::control::Error::DivisionByZero) => return Ok(false),
                verdict => doubt = doubt.or(verdict?.is_none().then_some(value)),
            }
        }
        let problem = |value: Expr| {
            format!(
                "cannot tell whether a candidate is a solution, which it is if {} is zero; `assume` may settle it",
                brief(&value)
            )
        };
        doubt.map_or(Ok(true), |value| Err(self.caller.refusal(&problem(value))))
    }

    /// Of a root of an expression: how many of its derivatives vanish there, if it has them.
    pub fn multiplicity(&self, expr: &Expr, [unknown, value]: &[Expr; 2]) -> Result<usize> {
        let (algebra, mut derivative, mut count) = (self.algebra, expr.clone(), 1);
        loop {
            derivative = algebra.derivative(&derivative, unknown)?;
            match if_defined(algebra.substitute(&derivative, unknown, value))? {
                Some(slope) if !derivative.is_zero() && algebra.are_equal(&slope, &Expr::ZERO) == Ok(Some(true)) => {
                    count += 1
                }
                _ => return Ok(count),
            }
        }
    }
}
