//! The classical orthogonal polynomials, as sums of the hypergeometric kind.

use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational};

use super::values::ratio;
use crate::syntax::Op;
use crate::{Algebra, Expr};

impl Algebra<'_> {
    /// The sum over `k` of `(-x)^k * (top)_k * (low + k)_(n - k) / (k! * (n - k)!)`, expanded; without `top`, Laguerre's.
    fn terminating_sum(&self, n: usize, top: Option<&Expr>, low: &Expr, x: &Expr) -> Result<Expr> {
        let plus = |expr: &Expr, k: usize| self.sum(vec![expr.clone(), Expr::number(k)]);
        let over = |k: usize| Expr::Number(Rational::new(Integer::ONE, k.into()));
        let (mut total, mut weight) = (Expr::ONE, Expr::ONE);
        for k in (0..n).rev() {
            self.control.check()?;
            weight = self.expand(&self.product(vec![weight, plus(low, k)?, over(n - k)])?)?;
            let rising = top.map_or(Ok(Expr::ONE), |top| plus(top, k))?;
            let higher = self.product(vec![Expr::number(-1), over(k + 1), x.clone(), rising, total])?;
            total = self.expand(&self.sum(vec![weight.clone(), higher])?)?;
        }
        Ok(total)
    }

    pub fn laguerre(&self, n: usize, a: &Expr, x: &Expr) -> Result<Expr> {
        self.terminating_sum(n, None, &self.sum(vec![a.clone(), Expr::ONE])?, x)
    }

    pub fn jacobi(&self, n: usize, [a, b]: [&Expr; 2], x: &Expr) -> Result<Expr> {
        let top = self.sum(vec![a.clone(), b.clone(), Expr::number(n), Expr::ONE])?;
        let half_distance = self.product(vec![ratio(1, 2), self.difference(Expr::ONE, x.clone())?])?;
        self.terminating_sum(n, Some(&top), &self.sum(vec![a.clone(), Expr::ONE])?, &half_distance)
    }

    /// From `p[0] = 1` and `p[k + 1] = a*x*p[k] - b*p[k - 1]`, where `weights(k)` gives `a` and `b`.
    fn by_recurrence(&self, n: usize, x: &Expr, weights: impl Fn(i64) -> Result<[Expr; 2]>) -> Result<Expr> {
        let (mut earlier, mut last) = (Expr::ZERO, Expr::ONE);
        for k in 0..n {
            self.control.check()?;
            let [a, b] = weights(k as i64)?;
            let terms = vec![
                self.product(vec![a, x.clone(), last.clone()])?,
                self.product(vec![Expr::number(-1), b, earlier])?,
            ];
            earlier = std::mem::replace(&mut last, self.expand(&Expr::form(Op::Sum, terms))?);
        }
        Ok(last)
    }

    pub fn hermite(&self, n: usize, x: &Expr) -> Result<Expr> {
        self.by_recurrence(n, x, |k| Ok([2, 2 * k].map(Expr::number)))
    }

    /// Of the first kind.
    pub fn chebyshev(&self, n: usize, x: &Expr) -> Result<Expr> {
        self.by_recurrence(n, x, |k| Ok([1 + k.min(1), 1].map(Expr::number)))
    }

    pub fn gegenbauer(&self, n: usize, a: &Expr, x: &Expr) -> Result<Expr> {
        let weight = |k: i64, offset: i64| {
            self.quotient(self.sum(vec![a.clone(), a.clone(), Expr::number(offset)])?, Expr::number(k + 1))
        };
        self.by_recurrence(n, x, |k| Ok([weight(k, 2 * k)?, weight(k, k - 1)?]))
    }

    /// The associated function, with the sign of Condon and Shortley.
    pub fn legendre(&self, n: usize, order: usize, x: &Expr) -> Result<Expr> {
        let Some(degree) = n.checked_sub(order) else { return Ok(Expr::ZERO) };
        let half = Expr::Number(Rational::new(order.into(), 2.into()));
        let poly = self.gegenbauer(degree, &self.sum(vec![half.clone(), half.clone(), ratio(1, 2)])?, x)?;
        (0..order).try_fold(poly, |value, k| self.product(vec![value, Expr::number(-2 * k as i64 - 1)])).and_then(
            |value| match order {
                0 => Ok(value),
                _ => self.product(vec![
                    value,
                    self.power(self.difference(Expr::ONE, self.power(x.clone(), Expr::number(2))?)?, half)?,
                ]),
            },
        )
    }
}
