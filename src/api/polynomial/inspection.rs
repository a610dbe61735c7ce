//! Terms, degrees and coefficients.

use std::collections::{BTreeMap, BTreeSet};

use hensel_arith::Rational;
use hensel_expr::{Expr, Name};
use itertools::Either;

use super::Polynomial;
use crate::api::domain::{Scalar, symbol};
use crate::api::{Domain, Error, Integers, Options, Rationals};

/// One term of a [`Polynomial`].
///
/// ```
/// let poly: hensel::Poly = "3*x^2*y - 5".parse()?;
/// let degrees = poly.terms().map(|term| term.powers().map(|(_, exponent)| exponent).sum::<u32>());
/// assert!(degrees.eq([3, 0]));
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term<D: Domain = Integers> {
    coefficient: D::Element,
    powers: Vec<(Name, u32)>,
}

impl<D: Domain> Term<D> {
    fn new(coefficient: Expr, factors: &[Expr]) -> Self {
        let power = |(base, exponent): (&Expr, &Expr)| {
            Some((base.as_symbol()?.clone(), exponent.as_integer()?.to_usize()? as u32))
        };
        Self {
            coefficient: Scalar::from_expr(coefficient),
            powers: factors.iter().map(Expr::split_power).filter_map(power).collect(),
        }
    }

    /// The coefficient, which is not zero.
    ///
    /// ```
    /// let poly: hensel::Poly = "3*x^2*y".parse()?;
    /// assert_eq!(*poly.terms().next().unwrap().coefficient(), 3.into());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn coefficient(&self) -> &D::Element {
        &self.coefficient
    }

    /// The variables that occur, in the order of their names, with their exponents.
    ///
    /// ```
    /// let poly: hensel::Poly = "3*x^2*y".parse()?;
    /// assert!(poly.terms().next().unwrap().powers().eq([("x", 2), ("y", 1)]));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn powers(&self) -> impl Iterator<Item = (&str, u32)> {
        self.powers.iter().map(|(name, exponent)| (&**name, *exponent))
    }
}

impl<D: Domain> Polynomial<D> {
    fn is_root(&self, variable: &Expr) -> bool {
        self.domain.coefficients().roots.iter().any(|root| root.variable == *variable)
    }

    /// Whether this is the zero polynomial.
    ///
    /// ```
    /// let x = hensel::Poly::variable("x");
    /// assert!((&x - &x).is_zero());
    /// ```
    pub fn is_zero(&self) -> bool {
        self.expr.is_zero()
    }

    /// The value, if no variable occurs.
    ///
    /// ```
    /// assert_eq!(hensel::Poly::constant(4).as_constant(), Some(4.into()));
    /// assert_eq!(hensel::Poly::variable("x").as_constant(), None);
    /// ```
    pub fn as_constant(&self) -> Option<D::Element> {
        self.variables().next().is_none().then(|| Scalar::from_expr(self.expr.clone()))
    }

    /// The variables that occur, in the order of their names. The roots of a number field are not among them.
    ///
    /// ```
    /// let poly: hensel::Poly = "y^2+x+z-z".parse()?;
    /// assert!(poly.variables().eq(["x", "y"]));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn variables(&self) -> impl Iterator<Item = &str> {
        let found: BTreeSet<&Expr> = match self.expr.plain() {
            Expr::Polynomial(stored) => stored
                .variables
                .iter()
                .enumerate()
                .filter(|(i, _)| stored.holds(*i))
                .map(|(_, variable)| variable)
                .collect(),
            term => term.factors().iter().map(|factor| factor.split_power().0).collect(),
        };
        found
            .into_iter()
            .filter(|variable| !self.is_root(variable))
            .filter_map(|variable| variable.as_symbol().map(|name| &**name))
    }

    /// The terms, from the greatest down.
    ///
    /// ```
    /// let poly: hensel::Poly = "3*x^2*y - 5".parse()?;
    /// let first = poly.terms().next().unwrap();
    /// assert_eq!(first.coefficient().to_i128(), Some(3));
    /// assert!(first.powers().eq([("x", 2), ("y", 1)]));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn terms(&self) -> impl Iterator<Item = Term<D>> + '_ {
        let terms = self.expr.terms().filter(|term| !term.is_zero());
        if self.domain.coefficients().roots.is_empty() {
            return Either::Left(terms.map(|term| {
                let (coefficient, factors) = term.split_coefficient();
                Term::new(Expr::Number(coefficient.clone()), factors)
            }));
        }
        let mut gathered = BTreeMap::<Expr, Vec<Expr>>::new();
        for term in terms {
            let (number, factors) = term.split_coefficient();
            let (roots, others) = factors.iter().cloned().partition(|factor| self.is_root(factor.split_power().0));
            gathered.entry(Expr::term(Rational::ONE, others)).or_default().push(Expr::term(number.clone(), roots));
        }
        Either::Right(gathered.into_iter().rev().map(|(monomial, parts)| {
            let coefficient = Polynomial::sum_of(&Rationals, parts).expect("it is part of a polynomial");
            Term::new(coefficient.expr, monomial.split_coefficient().1)
        }))
    }

    /// The number of terms.
    ///
    /// ```
    /// let poly: hensel::Poly = "(x+y)^3".parse()?;
    /// assert_eq!(poly.term_count(), 4);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn term_count(&self) -> usize {
        let is_plain = self.domain.coefficients().roots.is_empty() && !self.is_zero();
        if is_plain { self.expr.term_count() } else { self.terms().count() }
    }

    /// The degree in one variable; `None` for the zero polynomial.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^3*y+y^2".parse()?;
    /// assert_eq!(["x", "y", "z"].map(|name| poly.degree(name)), [Some(3), Some(2), Some(0)]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn degree(&self, variable: &str) -> Option<u32> {
        let symbol = Expr::symbol(variable);
        match self.expr.plain() {
            Expr::Polynomial(stored) if !self.is_root(&symbol) => Some(
                stored
                    .variables
                    .iter()
                    .position(|variable| *variable == symbol)
                    .map_or(0, |i| stored.numerator.degree(i)),
            ),
            _ => self.terms().map(|term| term.powers().find(|pair| pair.0 == variable).map_or(0, |pair| pair.1)).max(),
        }
    }

    /// The greatest sum of the exponents in a term; `None` for the zero polynomial.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^3*y+y^2".parse()?;
    /// assert_eq!(poly.total_degree(), Some(4));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn total_degree(&self) -> Option<u64> {
        self.terms().map(|term| term.powers().map(|(_, exponent)| u64::from(exponent)).sum()).max()
    }

    /// The coefficient of the greatest term, or zero.
    ///
    /// ```
    /// let poly: hensel::Poly = "5*x^3-2*y".parse()?;
    /// assert_eq!(poly.leading_coefficient(), (-2).into());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn leading_coefficient(&self) -> D::Element {
        self.terms().next().map_or_else(|| 0.into(), |term| term.coefficient)
    }

    /// The coefficient of a power of one variable, which is a polynomial in the others. Fails for the name of a root.
    ///
    /// ```
    /// let poly: hensel::Poly = "(x+y+1)^2".parse()?;
    /// assert_eq!(poly.coefficient("x", 1)?.to_string(), "2*y+2");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn coefficient(&self, variable: &str, power: u32) -> Result<Self, Error> {
        let found = self.coefficients(variable)?.into_iter().find(|(exponent, _)| *exponent == power);
        Ok(found.map_or_else(|| Self::new(&self.domain, Expr::ZERO), |(_, coefficient)| coefficient))
    }

    /// Each power of one variable that occurs, ascending, with its coefficient.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^5*y+x^5-3".parse()?;
    /// assert_eq!(poly.coefficients("x")?, [(0, "-3".parse()?), (5, "y+1".parse()?)]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn coefficients(&self, variable: &str) -> Result<Vec<(u32, Self)>, Error> {
        let variable = symbol(variable)?;
        let all = Options::plain().over(&self.domain, |work| work.coefficients(&self.expr, &variable))?;
        Ok(all.into_iter().map(|(power, coefficient)| (power, Self::new(&self.domain, coefficient))).collect())
    }
}
