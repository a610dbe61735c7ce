//! What all coefficient domains share, and the two that need no parameter.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use hensel_algebra::poly;
use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use super::workspace::Coefficients;
use super::{Error, Integer, Matrix, Options, Polynomial, Rational, text};

/// The side of a domain that only this crate sees.
pub(crate) trait Sealed {
    fn coefficients(&self) -> &Coefficients;
}

/// A coefficient, to and from the inner form.
pub(crate) trait Scalar {
    fn into_expr(self) -> Expr;
    fn from_expr(expr: Expr) -> Self;
}

/// Where the coefficients of a [`Polynomial`] come from: [`Integers`], [`Rationals`], a
/// [`PrimeField`](crate::PrimeField), a [`GaloisField`](crate::GaloisField) or a [`NumberField`](crate::NumberField).
/// A domain makes its polynomials.
///
/// ```
/// use hensel::{Domain, Integers, PrimeField};
///
/// fn count_factors(domain: impl Domain) -> Result<usize, hensel::Error> {
///     Ok((domain.variable("x").pow(4)? + 1).factor()?.factors().count())
/// }
/// assert_eq!([count_factors(Integers)?, count_factors(PrimeField::new(17)?)?], [1, 4]);
/// # Ok::<(), hensel::Error>(())
/// ```
#[expect(private_bounds)]
pub trait Domain: Sealed + Clone + Debug + Eq + Hash + Send + Sync + 'static {
    /// The type of a coefficient.
    type Element: Scalar + Clone + Debug + Display + Eq + Hash + Send + Sync + From<i64> + From<Integer>;

    /// The polynomial that is one variable. A name that would not read back as it is gets backslashes when printed.
    ///
    /// # Panics
    ///
    /// If the name is empty or is `%i`, the imaginary unit.
    ///
    /// ```
    /// use hensel::{Domain, Rationals};
    ///
    /// let [x, y] = ["x", "y"].map(|name| Rationals.variable(name));
    /// assert_eq!((&x * &y + 1).to_string(), "x*y+1");
    /// ```
    fn variable(&self, name: &str) -> Polynomial<Self> {
        Polynomial::new(self, symbol(name).unwrap_or_else(|error| panic!("{error}")))
    }

    /// A constant polynomial.
    ///
    /// ```
    /// use hensel::{Domain, PrimeField};
    ///
    /// assert_eq!(PrimeField::new(7)?.constant(12).to_string(), "-2");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    fn constant(&self, value: impl Into<Self::Element>) -> Polynomial<Self> {
        Polynomial::normalised(self, &value.into().into_expr(), &Options::plain())
            .unwrap_or_else(|error| panic!("{error}"))
    }

    /// The sum of some terms, in any order: each a coefficient, and an exponent for every one of `variables`.
    ///
    /// ```
    /// use hensel::{Domain, Integers};
    ///
    /// let poly = Integers.polynomial(&["x", "y"], [(3, [2, 1]), (-5, [0, 0]), (1, [2, 1])])?;
    /// assert_eq!(poly.to_string(), "4*x^2*y-5");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    fn polynomial<C: Into<Self::Element>, E: AsRef<[u32]>>(
        &self,
        variables: &[&str],
        terms: impl IntoIterator<Item = (C, E)>,
    ) -> Result<Polynomial<Self>, Error> {
        let variables = variables.iter().map(|name| symbol(name)).collect::<Result<Vec<_>, _>>()?;
        let term = |(coefficient, exponents): (C, E)| match exponents.as_ref() {
            places if places.len() == variables.len() => {
                Ok(monomial(coefficient.into().into_expr(), variables.iter().cloned().zip(places.iter().copied())))
            }
            places => {
                Err(Error::invalid(format!("a term has {} exponents for {} variables", places.len(), variables.len())))
            }
        };
        Polynomial::sum_of(self, terms.into_iter().map(term).collect::<Result<_, _>>()?)
    }

    /// Reads sums, products and powers of names and numbers, in the syntax of the language, and multiplies them out.
    ///
    /// ```
    /// use hensel::{Domain, PrimeField};
    ///
    /// assert_eq!(PrimeField::new(3)?.parse("(x+1/2)^3")?.to_string(), "x^3-1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    fn parse(&self, text: &str) -> Result<Polynomial<Self>, Error> {
        text::polynomial(text, self).map(|expr| Polynomial::new(self, expr))
    }

    /// A matrix of constants, from its rows.
    ///
    /// ```
    /// use hensel::{Domain, Integers};
    ///
    /// assert_eq!(Integers.matrix([[1, 2], [3, 4]])?.determinant()?, Integers.constant(-2));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    fn matrix<Row: IntoIterator<Item: Into<Self::Element>>>(
        &self,
        rows: impl IntoIterator<Item = Row>,
    ) -> Result<Matrix<Polynomial<Self>>, Error> {
        Matrix::from_rows(rows.into_iter().map(|row| row.into_iter().map(|entry| self.constant(entry))))
    }
}

pub(super) fn symbol(name: &str) -> Result<Expr, Error> {
    match name {
        "" | "%i" => Err(Error::invalid(format!("`{name}` cannot be the name of a variable"))),
        _ => Ok(Expr::symbol(name)),
    }
}

/// Not simplified.
pub(crate) fn monomial(coefficient: Expr, powers: impl Iterator<Item = (Expr, u32)>) -> Expr {
    let powers = powers.filter(|(_, exponent)| *exponent > 0).map(|(variable, exponent)| variable.raised(exponent));
    Expr::form(Op::Product, std::iter::once(coefficient).chain(powers).collect())
}

/// The integers, the domain of a [`Poly`](crate::Poly).
///
/// ```
/// use hensel::{Domain, Integers, Poly};
///
/// assert_eq!(Integers.variable("x"), Poly::variable("x"));
/// assert!(Integers.parse("x/2").is_err());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Integers;

/// The rational numbers.
///
/// ```
/// use hensel::{Domain, Rationals};
///
/// assert_eq!(Rationals.parse("x^2 - 1/4")?.factor()?.to_string(), "(2*x-1)*(2*x+1)/4");
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rationals;

impl Domain for Integers {
    type Element = Integer;
}

impl Domain for Rationals {
    type Element = Rational;
}

impl Sealed for Integers {
    fn coefficients(&self) -> &Coefficients {
        const { &Coefficients { base: poly::Domain::Integers, roots: Vec::new(), has_fractions: false } }
    }
}

impl Sealed for Rationals {
    fn coefficients(&self) -> &Coefficients {
        const { &Coefficients { base: poly::Domain::Integers, roots: Vec::new(), has_fractions: true } }
    }
}

impl Scalar for Integer {
    fn into_expr(self) -> Expr {
        Expr::number(self.0)
    }

    fn from_expr(expr: Expr) -> Self {
        Self(expr.as_integer().expect("the domain has no other coefficients").clone())
    }
}

impl Scalar for Rational {
    fn into_expr(self) -> Expr {
        Expr::Number(self.0)
    }

    fn from_expr(expr: Expr) -> Self {
        Self(expr.as_number().expect("the domain has no other coefficients").clone())
    }
}

impl Scalar for Polynomial<Rationals> {
    fn into_expr(self) -> Expr {
        self.expr
    }

    fn from_expr(expr: Expr) -> Self {
        Self::new(&Rationals, expr)
    }
}
