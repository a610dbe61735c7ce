//! Quotients of polynomials.

use std::fmt;
use std::str::FromStr;

use hensel_algebra::rational::{Fraction, Fractions};
use hensel_arith::control;
use hensel_expr::Expr;

use super::domain::symbol;
use super::polynomial::check_same;
use super::workspace::{LowestTerms, Workspace, parts, unsimplified};
use super::{Domain, Error, Integers, Options, Polynomial, text};

/// A quotient of polynomials, always in lowest terms. Neither part has a fraction among its coefficients. The
/// denominator's leading coefficient is a positive integer, which is 1 over a prime field.
///
/// The operators panic where those of a [`Polynomial`] do, and `/` also if the divisor is zero.
///
/// ```
/// use hensel::Poly;
///
/// let (x, one) = (Poly::variable("x"), Poly::constant(1));
/// let sum = &one / (&x - 1) - &one / (&x + 1);
/// assert_eq!(sum.to_string(), "2/(x^2-1)");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct RationalFunction<D: Domain = Integers> {
    numerator: Polynomial<D>,
    denominator: Polynomial<D>,
}

/// A numerator over a power of an irreducible polynomial, from [`RationalFunction::partial_fractions`].
///
/// ```
/// let quotient: hensel::RationalFunction = "1/(x^2+x)".parse()?;
/// let (_, parts) = quotient.partial_fractions("x")?;
/// let [numerator, factor] = [parts[1].numerator.to_string(), parts[1].factor.to_string()];
/// assert_eq!((&*numerator, &*factor, parts[1].exponent), ("-1", "x+1", 1));
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PartialFraction<D: Domain = Integers> {
    /// A polynomial in the chosen variable, of a lower degree than the factor.
    pub numerator: RationalFunction<D>,
    /// A factor of the denominator.
    pub factor: Polynomial<D>,
    /// The power of it that stands below.
    pub exponent: usize,
}

impl<D: Domain> RationalFunction<D> {
    pub(super) fn from_parts(domain: &D, parts: LowestTerms) -> Self {
        let [numerator, denominator] = parts.map(|part| Polynomial::new(domain, part));
        Self { numerator, denominator }
    }

    pub(super) fn expr(&self) -> Expr {
        unsimplified(&[&self.numerator, &self.denominator].map(|part| part.expr.clone()))
    }

    fn compute(
        &self,
        options: &Options,
        work: impl FnOnce(&Workspace) -> control::Result<LowestTerms>,
    ) -> Result<Self, Error> {
        options.over(self.domain(), work).map(|parts| Self::from_parts(self.domain(), parts))
    }

    /// Both are in lowest terms already, so no gcd is taken to read them.
    pub(super) fn combined(
        &self,
        other: &Self,
        combine: impl FnOnce(&Fractions, Fraction, Fraction) -> control::Result<Fraction>,
    ) -> Result<Self, Error> {
        check_same(self.domain(), other.domain())?;
        let exprs = [&self.numerator, &self.denominator, &other.numerator, &other.denominator].map(|part| &part.expr);
        self.compute(&Options::plain(), |work| {
            work.with(exprs, |[a, b, c, d], ring| {
                let [first, second] = [(a, b), (c, d)]
                    .map(|(above, below)| Fraction { numerator: above.numerator, denominator: below.numerator });
                parts(ring, &ring.fractions.settle(combine(&ring.fractions, first, second)?)?)
            })
        })
    }

    /// The quotient in lowest terms. Fails if the denominator is zero.
    ///
    /// ```
    /// let quotient = hensel::RationalFunction::<hensel::Integers>::new(&"x^2-1".parse()?, &"2-2*x".parse()?)?;
    /// assert_eq!(quotient, "(-x-1)/2".parse()?);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new(numerator: &Polynomial<D>, denominator: &Polynomial<D>) -> Result<Self, Error> {
        Self::new_with(numerator, denominator, &Options::new())
    }

    /// [`RationalFunction::new`] with options.
    ///
    /// ```
    /// let a: hensel::Poly = "x^12 - 1".parse()?;
    /// let b: hensel::Poly = "x^18 - 1".parse()?;
    /// let quotient = hensel::RationalFunction::new_with(&a, &b, &hensel::Options::new().threads(1))?;
    /// assert_eq!(quotient.to_string(), "(x^6+1)/(x^12+x^6+1)");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new_with(numerator: &Polynomial<D>, denominator: &Polynomial<D>, options: &Options) -> Result<Self, Error> {
        let divide = |work: &Workspace, pair: [&Expr; 2]| {
            work.with(pair, |[above, below], ring| parts(ring, &ring.fractions.div(above, below)?))
        };
        numerator.beside(denominator, options, divide).map(|parts| Self::from_parts(&numerator.domain, parts))
    }

    /// Reads sums, products, quotients and whole powers of names and numbers.
    ///
    /// ```
    /// let quotient = hensel::RationalFunction::parse(&hensel::PrimeField::new(2)?, "(x^2+1)/(x+1)")?;
    /// assert_eq!(quotient.to_string(), "x+1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn parse(domain: &D, text: &str) -> Result<Self, Error> {
        text::quotient(text, domain).map(|parts| Self::from_parts(domain, parts))
    }

    /// Where the coefficients come from.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "1/x".parse()?;
    /// assert_eq!(*quotient.domain(), hensel::Integers);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn domain(&self) -> &D {
        &self.numerator.domain
    }

    /// The numerator.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "1/x+1/y".parse()?;
    /// assert_eq!(quotient.numerator().to_string(), "y+x");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn numerator(&self) -> &Polynomial<D> {
        &self.numerator
    }

    /// The denominator.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "1/x+1/y".parse()?;
    /// assert_eq!(quotient.denominator().to_string(), "x*y");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn denominator(&self) -> &Polynomial<D> {
        &self.denominator
    }

    /// Whether it is zero.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "1/(x-1)+1/(1-x)".parse()?;
    /// assert!(quotient.is_zero());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// The same value, if it is a polynomial over the domain.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "(x^2-1)/(x-1)".parse()?;
    /// assert_eq!(quotient.to_polynomial(), Some("x+1".parse()?));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn to_polynomial(&self) -> Option<Polynomial<D>> {
        self.denominator.expr.as_number()?;
        Polynomial::from_quotient(self.domain(), &[&self.numerator, &self.denominator].map(|part| part.expr.clone()))
            .ok()
    }

    /// The quotient, or an error where `/` would panic.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "1/x".parse()?;
    /// assert!(quotient.checked_div(&"0".parse()?).is_err());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn checked_div(&self, divisor: &Self) -> Result<Self, Error> {
        self.combined(divisor, |fractions, a, b| fractions.div(a, b))
    }

    /// A power.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "2/x".parse()?;
    /// assert_eq!(quotient.pow(-2)?.to_string(), "x^2/4");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn pow(&self, exponent: i32) -> Result<Self, Error> {
        self.combined(self, |fractions, base, _| {
            let base = if exponent < 0 { fractions.reciprocal(base)? } else { base };
            fractions.pow(&base, exponent.unsigned_abs() as usize)
        })
    }

    /// The derivative. Fails for the name of a root.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "x/(x+1)".parse()?;
    /// assert_eq!(quotient.derivative("x")?.to_string(), "1/(x^2+2*x+1)");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn derivative(&self, variable: &str) -> Result<Self, Error> {
        let variable = symbol(variable)?;
        self.compute(&Options::plain(), |work| work.derivative(&self.expr(), &variable))
    }

    /// With each variable replaced by its value, all at once. Fails at a pole.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "x/(x+1)".parse()?;
    /// assert_eq!(quotient.substitute([("x", &quotient)])?.to_string(), "x/(2*x+1)");
    /// assert!(quotient.substitute([("x", &"-1".parse()?)]).is_err());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn substitute<'a>(&self, values: impl IntoIterator<Item = (&'a str, &'a Self)>) -> Result<Self, Error> {
        let pair = |(name, value): (&str, &Self)| {
            check_same(self.domain(), value.domain())?;
            Ok((symbol(name)?, value.expr()))
        };
        let values = values.into_iter().map(pair).collect::<Result<Vec<_>, Error>>()?;
        self.compute(&Options::plain(), |work| work.substitute(&self.expr(), &values))
    }

    /// The quotient and the remainder of two polynomials in one variable, whose coefficients are quotients in the others.
    ///
    /// ```
    /// let dividend: hensel::RationalFunction = "x^2".parse()?;
    /// let (quotient, remainder) = dividend.div_rem(&"a*x+1".parse()?, "x")?;
    /// assert_eq!([quotient, remainder].map(|part| part.to_string()), ["(a*x-1)/a^2", "1/a^2"]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn div_rem(&self, divisor: &Self, variable: &str) -> Result<(Self, Self), Error> {
        check_same(self.domain(), divisor.domain())?;
        let main = symbol(variable)?;
        let both = Options::plain().over(self.domain(), |work| work.div_rem([&self.expr(), &divisor.expr()], &main))?;
        Ok(both.map(|parts| Self::from_parts(self.domain(), parts)).into())
    }

    /// The part that is a polynomial in one variable, and the partial fractions over the domain that make up the rest.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "x^3/(x^2-1)".parse()?;
    /// let (whole, parts) = quotient.partial_fractions("x")?;
    /// assert_eq!((whole.to_string(), parts.len()), ("x".into(), 2));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn partial_fractions(&self, variable: &str) -> Result<(Self, Vec<PartialFraction<D>>), Error> {
        self.partial_fractions_with(variable, &Options::new())
    }

    /// [`RationalFunction::partial_fractions`] with options.
    ///
    /// ```
    /// let quotient: hensel::RationalFunction = "1/(x^6-1)".parse()?;
    /// assert_eq!(quotient.partial_fractions_with("x", &hensel::Options::new().threads(1))?.1.len(), 4);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn partial_fractions_with(
        &self,
        variable: &str,
        options: &Options,
    ) -> Result<(Self, Vec<PartialFraction<D>>), Error> {
        let (main, domain) = (symbol(variable)?, self.domain());
        let (whole, poles) = options.over(domain, |work| work.partial_fractions(&self.expr(), &main))?;
        let part = |(numerator, factor, exponent)| PartialFraction {
            numerator: Self::from_parts(domain, numerator),
            factor: Polynomial::new(domain, factor),
            exponent,
        };
        Ok((Self::from_parts(domain, whole), poles.into_iter().map(part).collect()))
    }
}

impl<D: Domain> From<Polynomial<D>> for RationalFunction<D> {
    fn from(poly: Polynomial<D>) -> Self {
        let parts = match poly.domain.coefficients().has_fractions {
            true => Options::plain().over(&poly.domain, |work| work.lowest_terms(&poly.expr)),
            false => Ok([poly.expr, Expr::ONE]),
        };
        Self::from_parts(&poly.domain, parts.unwrap_or_else(|error| panic!("{error}")))
    }
}

/// Zero.
impl<D: Domain + Default> Default for RationalFunction<D> {
    fn default() -> Self {
        Polynomial::default().into()
    }
}

/// As [`RationalFunction::parse`] reads it.
impl<D: Domain + Default> FromStr for RationalFunction<D> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(&D::default(), text)
    }
}

/// Both parts expanded, on one line, which [`RationalFunction::parse`] reads back.
impl<D: Domain> fmt::Display for RationalFunction<D> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.expr().fmt(f)
    }
}

impl<D: Domain> fmt::Debug for RationalFunction<D> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "RationalFunction({self})")
    }
}
