use std::fmt;

use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use super::domain::Scalar;
use super::{Domain, Integers, Polynomial};

/// A constant times powers of coprime polynomials. Each is primitive with a positive integer for its leading
/// coefficient, and monic over a prime field.
///
/// ```
/// assert_eq!("2*x^3-2*x".parse::<hensel::Poly>()?.factor()?.to_string(), "2*(x-1)*x*(x+1)");
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Factorization<D: Domain = Integers> {
    pub(super) constant: D::Element,
    pub(super) factors: Vec<(Polynomial<D>, usize)>,
}

impl<D: Domain> Factorization<D> {
    pub(super) fn new(domain: &D, (constant, factors): (hensel_expr::Expr, Vec<(hensel_expr::Expr, i64)>)) -> Self {
        let factors =
            factors.into_iter().map(|(factor, power)| (Polynomial::new(domain, factor), power as usize)).collect();
        Self { constant: Scalar::from_expr(constant), factors }
    }

    /// The content, with the sign.
    ///
    /// ```
    /// assert_eq!(*"6-6*x".parse::<hensel::Poly>()?.factor()?.constant(), (-6).into());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn constant(&self) -> &D::Element {
        &self.constant
    }

    /// Each factor with its multiplicity, in an order that does not depend on the options.
    ///
    /// ```
    /// let x = hensel::Poly::variable("x");
    /// assert!(x.pow(3)?.factor()?.factors().eq([(&x, 3)]));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn factors(&self) -> impl ExactSizeIterator<Item = (&Polynomial<D>, usize)> {
        self.factors.iter().map(|(factor, multiplicity)| (factor, *multiplicity))
    }
}

impl<D: Domain> fmt::Display for Factorization<D> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let constant = self.constant.clone().into_expr();
        if self.factors.is_empty() && constant.op() == Some(Op::Sum) {
            return constant.fmt(f);
        }
        let (number, roots) = constant.split_coefficient();
        let powers = self.factors().map(|(factor, multiplicity)| factor.expr.clone().raised(multiplicity));
        Expr::term(number.clone(), roots.iter().cloned().chain(powers).collect()).fmt(f)
    }
}
