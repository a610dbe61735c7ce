//! Polynomials over any domain: making them, and their arithmetic.

mod division;
mod inspection;
mod roots;

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use hensel_arith::control;
use hensel_expr::Expr;
use hensel_expr::syntax::Op;
pub use inspection::Term;
pub use roots::Root;

use super::domain::Scalar;
use super::workspace::{LowestTerms, Workspace, unsimplified};
use super::{Domain, Error, Integer, Integers, Options, Rational, Rationals, domain};

/// A polynomial in named variables, over a [`Domain`], which also makes it. Cloning is cheap.
///
/// The variable whose name sorts last is the most main. It decides the order of terms, and so the signs of factors.
///
/// The operators `+`, `-` and `*` take polynomials or an `i64`, and run on one thread. They panic if the fields differ,
/// or if the result would pass a limit: a degree of 10,000,000, 1,000 variables, or 10,000,000 bits in a coefficient.
/// [`Polynomial::checked_mul`] reports that instead. `/` gives a [`RationalFunction`](crate::RationalFunction).
///
/// An empty sum or product would know no field. So over a prime or number field, they come as an `Option`.
///
/// ```
/// use hensel::{Domain, Polynomial, PrimeField};
///
/// let x = PrimeField::new(3)?.variable("x");
/// let product: Option<Polynomial<_>> = (0..3).map(|root| &x - root).product();
/// assert_eq!(product, Some(x.pow(3)? - &x));
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Polynomial<D: Domain> {
    pub(super) expr: Expr,
    pub(super) domain: D,
}

/// A polynomial with integer coefficients.
///
/// ```
/// use hensel::Poly;
///
/// let (x, y) = (Poly::variable("x"), Poly::variable("y"));
/// let product = (&x + &y) * (&x - &y + Poly::constant(1));
/// assert_eq!(product, "x^2 - y^2 + x + y".parse()?);
/// assert_eq!(product.to_string(), "-y^2+y+x^2+x");
/// # Ok::<(), hensel::Error>(())
/// ```
pub type Poly = Polynomial<Integers>;

impl Poly {
    /// [`Domain::variable`] over the integers, which panics for the same names.
    ///
    /// ```
    /// assert_eq!(hensel::Poly::variable("x").to_string(), "x");
    /// ```
    pub fn variable(name: &str) -> Self {
        Integers.variable(name)
    }

    /// A constant polynomial.
    ///
    /// ```
    /// assert_eq!(hensel::Poly::constant(-3).to_string(), "-3");
    /// ```
    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::new(&Integers, value.into().into_expr())
    }
}

impl<D: Domain> Polynomial<D> {
    /// From a normal form.
    pub(crate) fn new(domain: &D, expr: Expr) -> Self {
        Self { expr, domain: domain.clone() }
    }

    pub(super) fn normalised(domain: &D, expr: &Expr, options: &Options) -> Result<Self, Error> {
        options.over(domain, |work| work.normal(expr)).map(|expr| Self::new(domain, expr))
    }

    pub(super) fn sum_of(domain: &D, terms: Vec<Expr>) -> Result<Self, Error> {
        let sum = if terms.is_empty() { Expr::ZERO } else { Expr::form(Op::Sum, terms) };
        Self::normalised(domain, &sum, &Options::plain())
    }

    /// Fails if a quotient is no polynomial over the domain.
    pub(super) fn from_quotient(domain: &D, quotient: &LowestTerms) -> Result<Self, Error> {
        match quotient {
            [numerator, denominator] if denominator.is_one() => Ok(Self::new(domain, numerator.clone())),
            _ => Options::plain()
                .over(domain, |work| work.as_polynomial(&unsimplified(quotient)))
                .map(|expr| Self::new(domain, expr)),
        }
    }

    /// Runs work on this polynomial and another over the same domain.
    pub(super) fn beside<T>(
        &self,
        other: &Self,
        options: &Options,
        work: impl FnOnce(&Workspace, [&Expr; 2]) -> control::Result<T>,
    ) -> Result<T, Error> {
        check_same(&self.domain, &other.domain)?;
        options.over(&self.domain, |workspace| work(workspace, [&self.expr, &other.expr]))
    }

    pub(super) fn combined(&self, op: Op, other: &Self, options: &Options) -> Result<Self, Error> {
        check_same(&self.domain, &other.domain)?;
        Self::normalised(&self.domain, &Expr::form(op, vec![self.expr.clone(), other.expr.clone()]), options)
    }

    /// Where the coefficients come from.
    ///
    /// ```
    /// use hensel::{Domain, PrimeField};
    ///
    /// let x = PrimeField::new(7)?.variable("x");
    /// assert_eq!(x.domain().prime(), 7.into());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn domain(&self) -> &D {
        &self.domain
    }

    /// The same terms over another domain. A residue counts as the integer that stands for it, and a root as a variable.
    /// Fails if a denominator has no inverse there.
    ///
    /// ```
    /// use hensel::{Domain, Integers, PrimeField, Rationals};
    ///
    /// let poly = Rationals.parse("x/2+7")?;
    /// assert_eq!(poly.over(&PrimeField::new(7)?)?.to_string(), "-3*x");
    /// assert!(poly.over(&Integers).is_err());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn over<E: Domain>(&self, domain: &E) -> Result<Polynomial<E>, Error> {
        Options::plain().over(domain, |work| work.as_polynomial(&self.expr)).map(|expr| Polynomial::new(domain, expr))
    }

    /// The product, within the limits of `options`.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^9000000".parse()?;
    /// assert!(poly.checked_mul(&poly, &hensel::Options::new()).is_err());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn checked_mul(&self, other: &Self, options: &Options) -> Result<Self, Error> {
        self.combined(Op::Product, other, options)
    }

    /// A power, on one thread.
    ///
    /// ```
    /// let poly: hensel::Poly = "x+1".parse()?;
    /// assert_eq!(poly.pow(2)?.to_string(), "x^2+2*x+1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn pow(&self, exponent: u32) -> Result<Self, Error> {
        self.pow_with(exponent, &Options::plain())
    }

    /// [`Polynomial::pow`] with options.
    ///
    /// ```
    /// let poly: hensel::Poly = "x+y+1".parse()?;
    /// assert_eq!(poly.pow_with(10, &hensel::Options::new())?.term_count(), 66);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn pow_with(&self, exponent: u32, options: &Options) -> Result<Self, Error> {
        let power = |work: &Workspace| {
            work.with([&self.expr], |[base], ring| {
                work.polynomial(ring, &ring.fractions.pow(&base, exponent as usize)?)
            })
        };
        options.over(&self.domain, power).map(|expr| Self::new(&self.domain, expr))
    }

    /// The derivative. Fails for the name of a root.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^3*y+y".parse()?;
    /// assert_eq!(poly.derivative("x")?.to_string(), "3*x^2*y");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn derivative(&self, variable: &str) -> Result<Self, Error> {
        let variable = domain::symbol(variable)?;
        Self::from_quotient(
            &self.domain,
            &Options::plain().over(&self.domain, |work| work.derivative(&self.expr, &variable))?,
        )
    }

    /// With each variable replaced by its polynomial, all at once.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^2-y".parse()?;
    /// let swapped = poly.substitute([("x", &"y".parse()?), ("y", &"x+1".parse()?)])?;
    /// assert_eq!(swapped.to_string(), "y^2-x-1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn substitute<'a>(&self, values: impl IntoIterator<Item = (&'a str, &'a Self)>) -> Result<Self, Error> {
        let pair = |(name, value): (&str, &Self)| {
            check_same(&self.domain, &value.domain)?;
            Ok((domain::symbol(name)?, value.expr.clone()))
        };
        let values = values.into_iter().map(pair).collect::<Result<Vec<_>, Error>>()?;
        Self::from_quotient(
            &self.domain,
            &Options::plain().over(&self.domain, |work| work.substitute(&self.expr, &values))?,
        )
    }

    /// The value at a point, which must name every variable.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^2-y".parse()?;
    /// assert_eq!(poly.evaluate([("x", 3), ("y", 2)])?, 7.into());
    /// assert!(poly.evaluate([("x", 3)]).is_err());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn evaluate<'a>(
        &self,
        point: impl IntoIterator<Item = (&'a str, impl Into<D::Element>)>,
    ) -> Result<D::Element, Error> {
        let point = Vec::from_iter(point.into_iter().map(|(name, value)| (name, self.domain.constant(value))));
        if let Some(name) = self.variables().find(|name| point.iter().all(|(key, _)| key != name)) {
            return Err(Error::invalid(format!("the point has no value for {name}")));
        }
        self.substitute(point.iter().map(|(name, value)| (*name, value))).map(|value| Scalar::from_expr(value.expr))
    }
}

pub(super) fn check_same<D: Domain>(first: &D, second: &D) -> Result<(), Error> {
    if first == second { Ok(()) } else { Err(Error::invalid(format!("{first:?} and {second:?} do not mix"))) }
}

/// Zero.
impl<D: Domain + Default> Default for Polynomial<D> {
    fn default() -> Self {
        Self::new(&D::default(), Expr::ZERO)
    }
}

impl<T: Into<Rational>> From<T> for Polynomial<Rationals> {
    fn from(value: T) -> Self {
        Self::new(&Rationals, value.into().into_expr())
    }
}

/// As [`Domain::parse`] reads it.
impl<D: Domain + Default> FromStr for Polynomial<D> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        D::default().parse(text)
    }
}

impl<D: Domain> Hash for Polynomial<D> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.domain.hash(state);
        self.terms().for_each(|term| term.hash(state));
    }
}

/// The expanded form on one line, which [`Domain::parse`] reads back.
impl<D: Domain> fmt::Display for Polynomial<D> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.expr.fmt(f)
    }
}

impl<D: Domain> fmt::Debug for Polynomial<D> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Poly({self})")
    }
}
