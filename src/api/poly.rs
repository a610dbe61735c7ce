use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use itertools::Itertools;

use super::{Error, ErrorKind, Factorization, Integer, Options, on_large_stack};
use crate::control::{self, Control};
use crate::eval::Source;
use crate::expr::{Algebra, Context, Expr, Name, Ring};
use crate::gcd::GcdMethod;
use crate::poly::{Domain, Flat};
use crate::syntax::{Op, statements, tidy};
use crate::{factor, gcd};

/// A polynomial in named variables, with integer coefficients. Cloning is cheap.
///
/// The variable whose name sorts last is the most main. It decides the order of terms, and so the signs of factors.
///
/// The operators `+`, `-` and `*` run on one thread. They panic if the result would pass a limit: a degree of
/// 10,000,000, 1,000 variables, or 10,000,000 bits in a coefficient. [`Poly::checked_mul`] reports that instead.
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
#[derive(Clone, PartialEq, Eq)]
pub struct Poly(pub(super) Expr);

/// One term of a [`Poly`].
#[derive(Clone, Debug)]
pub struct Term {
    coefficient: Integer,
    powers: Vec<(Name, u32)>,
}

fn algebra(control: &Control) -> Algebra<'_> {
    Algebra {
        ratvars: &[],
        gcd: GcdMethod::Auto,
        domain: &Domain::Integers,
        relations: None,
        context: const { &Context::EMPTY },
        are_variables_real: true,
        control,
    }
}

/// Runs `work` on the flat forms of `polys`, in the ring of all their variables.
fn with_flat<const N: usize, T>(
    polys: [&Poly; N],
    options: &Options,
    work: impl FnOnce([Flat; N], &Ring) -> control::Result<T>,
) -> Result<T, Error> {
    options.run(|control| {
        let ring = Ring::new(&algebra(control), &polys.map(|poly| &poly.0))?;
        let mut flats = polys
            .iter()
            .map(|poly| Ok(ring.fraction(&poly.0)?.numerator))
            .collect::<control::Result<Vec<Flat>>>()?
            .into_iter();
        work(std::array::from_fn(|_| flats.next().unwrap_or_else(|| Flat::zero(0))), &ring)
    })
}

fn plain() -> Options {
    Options::new().threads(1)
}

impl Poly {
    /// The polynomial that is one variable. A name that would not read back as it is gets backslashes when printed.
    ///
    /// # Panics
    ///
    /// If the name is empty or is `%i`, the imaginary unit.
    pub fn variable(name: &str) -> Self {
        assert!(!["", "%i"].contains(&name), "`{name}` cannot be the name of a variable");
        Self(Expr::symbol(name))
    }

    /// A constant polynomial.
    pub fn constant(value: impl Into<Integer>) -> Self {
        Self(Expr::number(value.into().0))
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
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
    pub fn terms(&self) -> impl Iterator<Item = Term> + '_ {
        self.0.terms().filter(|term| !term.is_zero()).map(|term| {
            let (coefficient, factors) = term.split_coefficient();
            let power = |(base, exponent): (&Expr, &Expr)| {
                Some((base.as_symbol()?.clone(), exponent.as_integer()?.to_usize()? as u32))
            };
            Term {
                coefficient: Integer(coefficient.numerator().clone()),
                powers: factors.iter().map(Expr::split_power).filter_map(power).collect(),
            }
        })
    }

    /// The product, within the limits of `options`.
    pub fn checked_mul(&self, other: &Self, options: &Options) -> Result<Self, Error> {
        options
            .run(|control| algebra(control).expand(&Expr::form(Op::Product, vec![self.0.clone(), other.0.clone()])))
            .map(Self)
    }

    /// A power.
    pub fn pow(&self, exponent: u32) -> Result<Self, Error> {
        with_flat([self], &plain(), |[base], ring| ring.expanded(&base.pow(exponent as usize, ring.algebra.control)?))
            .map(Self)
    }

    /// The quotient, or `None` if the division would leave a remainder or fractions.
    pub fn div_exact(&self, divisor: &Self) -> Result<Option<Self>, Error> {
        with_flat([self, divisor], &plain(), |[a, b], ring| {
            a.div_exact(&b, ring.algebra.control)?.map(|quotient| ring.expanded(&quotient).map(Self)).transpose()
        })
    }

    /// The greatest common divisor, with a positive leading coefficient.
    ///
    /// ```
    /// use hensel::Poly;
    ///
    /// let (a, b): (Poly, Poly) = ("x^12 - 1".parse()?, "x^18 - 1".parse()?);
    /// assert_eq!(a.gcd(&b)?.to_string(), "x^6-1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        self.gcd_with(other, &Options::new())
    }

    /// [`Poly::gcd`] with options.
    pub fn gcd_with(&self, other: &Self, options: &Options) -> Result<Self, Error> {
        with_flat([self, other], options, |[a, b], ring| {
            ring.expanded(&gcd::gcd(&a, &b, ring.fractions.over(), ring.algebra.control)?)
        })
        .map(Self)
    }

    /// Square-free factors: each variable that divides the polynomial, and one more factor for each multiplicity.
    pub fn square_free(&self) -> Result<Factorization, Error> {
        self.square_free_with(&Options::new())
    }

    /// [`Poly::square_free`] with options.
    pub fn square_free_with(&self, options: &Options) -> Result<Factorization, Error> {
        self.decompose(options, |poly, control| {
            let over = GcdMethod::Auto.over_integers();
            factor::decompose(poly, over.domain, control, |stripped| gcd::square_free(&stripped, over, control))
        })
    }

    /// The irreducible factors over the integers. Zero has the constant 0 and no factors.
    pub fn factor(&self) -> Result<Factorization, Error> {
        self.factor_with(&Options::new())
    }

    /// [`Poly::factor`] with options.
    pub fn factor_with(&self, options: &Options) -> Result<Factorization, Error> {
        let choices = factor::Options { method: options.inner_method(), ..Default::default() };
        self.decompose(options, |poly, control| factor::factor(poly, &choices, control))
    }

    fn decompose(
        &self,
        options: &Options,
        split: impl FnOnce(Flat, &Control) -> control::Result<factor::Factorization>,
    ) -> Result<Factorization, Error> {
        if let Some(constant) = self.0.as_integer() {
            return Ok(Factorization { constant: Integer(constant.clone()), factors: Vec::new() });
        }
        with_flat([self], options, |[poly], ring| {
            let found = split(poly, ring.algebra.control)?;
            let mut factors = found
                .factors
                .iter()
                .map(|(factor, power)| Ok((Self(ring.expanded(factor)?), *power)))
                .collect::<control::Result<Vec<_>>>()?;
            factors.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0));
            Ok(Factorization { constant: Integer(found.constant.numerator().clone()), factors })
        })
    }
}

impl Term {
    /// The coefficient, which is not zero.
    pub fn coefficient(&self) -> &Integer {
        &self.coefficient
    }

    /// The variables that occur, in the order of their names, with their exponents.
    pub fn powers(&self) -> impl Iterator<Item = (&str, u32)> {
        self.powers.iter().map(|(name, exponent)| (&**name, *exponent))
    }
}

/// Reads sums, products and powers of names and numbers, in the syntax of the language, and multiplies them out.
impl FromStr for Poly {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let source = Source::new("", tidy(text.into()));
        on_large_stack(|| {
            let Ok(statement) = statements(&source.text).exactly_one() else {
                return Err(Error::new(ErrorKind::Syntax, "expected one expression"));
            };
            let tree = statement.tree.map_err(|error| {
                Error::new(ErrorKind::Syntax, error.message).at(Some(source.position(error.span.start)))
            })?;
            plain().run(|control| {
                let expr = algebra(control).resimplify(&Expr::from_tree(tree, 0))?;
                if matches!(&expr, Expr::Polynomial(read) if read.denominator.is_one() && read.shift.is_empty()) {
                    return Ok(Self(expr));
                }
                let ring = Ring::unrelated(&algebra(control), &[&expr])?;
                let are_names =
                    ring.variables.iter().all(|variable| variable.as_symbol().is_some_and(|name| &**name != "%i"));
                match Some(ring.fraction(&expr)?).filter(|fraction| are_names && fraction.denominator.is_one()) {
                    Some(fraction) => ring.expanded(&fraction.numerator).map(Self),
                    None => {
                        Err(control::Error::Invalid("expected a polynomial in names, with integer coefficients".into()))
                    }
                }
            })
        })?
    }
}

/// The expanded form on one line, which [`FromStr`] reads back.
impl fmt::Display for Poly {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Poly({self})")
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $work:expr) => {
        impl<T: std::borrow::Borrow<Poly>> $trait<T> for &Poly {
            type Output = Poly;

            fn $method(self, other: T) -> Poly {
                let work: fn(&Poly, &Poly) -> Result<Poly, Error> = $work;
                work(self, other.borrow()).unwrap_or_else(|error| panic!("{error}"))
            }
        }

        impl<T: std::borrow::Borrow<Poly>> $trait<T> for Poly {
            type Output = Poly;

            fn $method(self, other: T) -> Poly {
                (&self).$method(other)
            }
        }
    };
}
operator!(Add, add, |a, b| with_flat([a, b], &plain(), |[a, b], ring| ring.expanded(&a.add(&b))).map(Poly));
operator!(Sub, sub, |a, b| with_flat([a, b], &plain(), |[a, b], ring| ring.expanded(&a.sub(&b))).map(Poly));
operator!(Mul, mul, |a, b| a.checked_mul(b, &plain()));

impl Neg for &Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        Poly::constant(0) - self
    }
}

impl Neg for Poly {
    type Output = Poly;

    fn neg(self) -> Poly {
        -&self
    }
}
