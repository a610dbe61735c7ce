//! Quotients, common divisors, factors and resultants.

use hensel_expr::Expr;

use super::Polynomial;
use crate::api::domain::{Scalar, symbol};
use crate::api::workspace::Split;
use crate::api::{Domain, Error, Factorization, Options};

impl<D: Domain> Polynomial<D> {
    fn like(&self, expr: Expr) -> Self {
        Self::new(&self.domain, expr)
    }

    /// The quotient, or `None` if it is no polynomial over the domain.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^2-1".parse()?;
    /// assert_eq!(poly.div_exact(&"x+1".parse()?)?, Some("x-1".parse()?));
    /// assert_eq!(poly.div_exact(&"2*x+2".parse()?)?, None);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn div_exact(&self, divisor: &Self) -> Result<Option<Self>, Error> {
        Ok(self.beside(divisor, &Options::plain(), |work, pair| work.div_exact(pair))?.map(|expr| self.like(expr)))
    }

    /// The quotient and the remainder as polynomials in one variable. Fails if they have a denominator that the domain
    /// lacks; [`RationalFunction::div_rem`](crate::RationalFunction::div_rem) allows any.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^3+y".parse()?;
    /// let (quotient, remainder) = poly.div_rem(&"x-y".parse()?, "x")?;
    /// assert_eq!([quotient, remainder].map(|part| part.to_string()), ["y^2+x*y+x^2", "y^3+y"]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn div_rem(&self, divisor: &Self, variable: &str) -> Result<(Self, Self), Error> {
        let main = symbol(variable)?;
        let [quotient, remainder] = self.beside(divisor, &Options::plain(), |work, pair| work.div_rem(pair, &main))?;
        Ok((Self::from_quotient(&self.domain, &quotient)?, Self::from_quotient(&self.domain, &remainder)?))
    }

    /// The content and the primitive part, whose product this is. That part is normalised as a factor is.
    ///
    /// ```
    /// let poly: hensel::Poly = "-6*x-4".parse()?;
    /// assert_eq!(poly.content_and_primitive()?, ((-2).into(), "3*x+2".parse()?));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn content_and_primitive(&self) -> Result<(D::Element, Self), Error> {
        let [content, primitive] = Options::plain().over(&self.domain, |work| work.content(&self.expr))?;
        Ok((Scalar::from_expr(content), self.like(primitive)))
    }

    /// The gcd of the coefficients of the powers of one variable.
    ///
    /// ```
    /// let poly: hensel::Poly = "x*y^2-x+y+1".parse()?;
    /// assert_eq!(poly.content_in("x")?.to_string(), "y+1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn content_in(&self, variable: &str) -> Result<Self, Error> {
        let coefficients = self.coefficients(variable)?;
        let exprs = Vec::from_iter(coefficients.iter().map(|(_, coefficient)| &coefficient.expr));
        Options::new().over(&self.domain, |work| work.gcd(&exprs, work.has_fractions)).map(|expr| self.like(expr))
    }

    /// The greatest common divisor. It has a positive leading coefficient, which is 1 over a field.
    ///
    /// ```
    /// let a: hensel::Poly = "x^12 - 1".parse()?;
    /// let b: hensel::Poly = "x^18 - 1".parse()?;
    /// assert_eq!(a.gcd(&b)?.to_string(), "x^6-1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        self.gcd_with(other, &Options::new())
    }

    /// [`Polynomial::gcd`] with options.
    ///
    /// ```
    /// let a: hensel::Poly = "x^12 - 1".parse()?;
    /// let b: hensel::Poly = "x^18 - 1".parse()?;
    /// assert_eq!(a.gcd_with(&b, &hensel::Options::new().threads(1))?.to_string(), "x^6-1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn gcd_with(&self, other: &Self, options: &Options) -> Result<Self, Error> {
        self.beside(other, options, |work, pair| work.gcd(&pair, work.has_fractions)).map(|expr| self.like(expr))
    }

    /// Square-free factors: each variable that divides the polynomial, and one more factor for each multiplicity.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^4-2*x^2+1".parse()?;
    /// assert_eq!(poly.square_free()?.to_string(), "(x^2-1)^2");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn square_free(&self) -> Result<Factorization<D>, Error> {
        self.square_free_with(&Options::new())
    }

    /// [`Polynomial::square_free`] with options.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^4-2*x^2+1".parse()?;
    /// assert_eq!(poly.square_free_with(&hensel::Options::new().threads(1))?.factors().count(), 1);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn square_free_with(&self, options: &Options) -> Result<Factorization<D>, Error> {
        self.split(Split::SquareFree, options)
    }

    /// The irreducible factors over the domain. Zero has the constant 0 and no factors.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^3-y^3".parse()?;
    /// assert_eq!(poly.factor()?.to_string(), "-(y-x)*(y^2+x*y+x^2)");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Factorization<D>, Error> {
        self.factor_with(&Options::new())
    }

    /// [`Polynomial::factor`] with options. Over a prime or number field, a method that does not serve it gives way to
    /// the automatic one.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^3-y^3".parse()?;
    /// assert_eq!(poly.factor_with(&hensel::Options::new().threads(1))?.factors().count(), 2);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn factor_with(&self, options: &Options) -> Result<Factorization<D>, Error> {
        self.split(Split::Irreducible, options)
    }

    fn split(&self, split: Split, options: &Options) -> Result<Factorization<D>, Error> {
        Ok(Factorization::new(&self.domain, options.over(&self.domain, |work| work.factors(&self.expr, split))?))
    }

    /// The determinant of the Sylvester matrix in one variable.
    ///
    /// ```
    /// let poly: hensel::Poly = "x-t^2".parse()?;
    /// assert_eq!(poly.resultant(&"y-t^3".parse()?, "t")?.to_string(), "x^3-y^2");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self, variable: &str) -> Result<Self, Error> {
        self.resultant_with(other, variable, &Options::new())
    }

    /// [`Polynomial::resultant`] with options.
    ///
    /// ```
    /// let a: hensel::Poly = "x^12 - 1".parse()?;
    /// let b: hensel::Poly = "x^18 - 1".parse()?;
    /// assert!(a.resultant_with(&b, "x", &hensel::Options::new().threads(1))?.is_zero());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn resultant_with(&self, other: &Self, variable: &str, options: &Options) -> Result<Self, Error> {
        let main = symbol(variable)?;
        Self::from_quotient(&self.domain, &self.beside(other, options, |work, pair| work.resultant(pair, &main))?)
    }

    /// The discriminant in one variable; zero if that does not occur.
    ///
    /// ```
    /// let poly: hensel::Poly = "a*x^2+b*x+c".parse()?;
    /// assert_eq!(poly.discriminant("x")?.to_string(), "b^2-4*a*c");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn discriminant(&self, variable: &str) -> Result<Self, Error> {
        self.discriminant_with(variable, &Options::new())
    }

    /// [`Polynomial::discriminant`] with options.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^2+1".parse()?;
    /// assert_eq!(poly.discriminant_with("x", &hensel::Options::new().threads(1))?.to_string(), "-4");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn discriminant_with(&self, variable: &str, options: &Options) -> Result<Self, Error> {
        let main = symbol(variable)?;
        Self::from_quotient(&self.domain, &options.over(&self.domain, |work| work.discriminant(&self.expr, &main))?)
    }
}
