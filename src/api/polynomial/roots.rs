//! Roots, with their enclosures.

use std::fmt;
use std::ops::RangeInclusive;

use hensel_arith::ball::Decimal;

use super::Polynomial;
use crate::api::{Domain, Error, Options, Rational};

/// A complex root. Its real and its imaginary part are each correctly rounded to the digits that were asked for.
///
/// ```
/// let roots = "x^2+2".parse::<hensel::Poly>()?.roots(5)?;
/// assert_eq!(roots[0].to_string(), "-1.4142*%i");
/// assert!(roots[1].imaginary().contains(&"141421/100000".parse()?));
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Root {
    pub(in crate::api) parts: [Decimal; 2],
    pub(in crate::api) multiplicity: usize,
}

impl<D: Domain> Polynomial<D> {
    /// The distinct complex roots of a polynomial in one variable over the integers or the rationals, by real and then
    /// by imaginary parts. Roots that agree in all the digits still come apart.
    ///
    /// ```
    /// let roots = "(x-1)^2*(x^2-2)".parse::<hensel::Poly>()?.roots(10)?;
    /// let shown: Vec<_> = roots.iter().map(|root| (root.to_string(), root.multiplicity())).collect();
    /// assert_eq!(shown, [("-1.414213562".into(), 1), ("1.000000000".into(), 2), ("1.414213562".into(), 1)]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn roots(&self, digits: usize) -> Result<Vec<Root>, Error> {
        self.roots_with(digits, &Options::new())
    }

    /// [`Polynomial::roots`] with options.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^100-x-1".parse()?;
    /// assert_eq!(poly.roots_with(30, &hensel::Options::new().threads(1))?.len(), 100);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn roots_with(&self, digits: usize, options: &Options) -> Result<Vec<Root>, Error> {
        self.some_roots(digits, false, options)
    }

    /// Those of [`Polynomial::roots`] that are real, which are faster to find.
    ///
    /// ```
    /// let roots = "x^5-x+1".parse::<hensel::Poly>()?.real_roots(20)?;
    /// assert_eq!(roots.iter().map(ToString::to_string).collect::<Vec<_>>(), ["-1.1673039782614186843"]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn real_roots(&self, digits: usize) -> Result<Vec<Root>, Error> {
        self.real_roots_with(digits, &Options::new())
    }

    /// [`Polynomial::real_roots`] with options.
    ///
    /// ```
    /// let poly: hensel::Poly = "x^100+1".parse()?;
    /// assert!(poly.real_roots_with(30, &hensel::Options::new().threads(1))?.is_empty());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn real_roots_with(&self, digits: usize, options: &Options) -> Result<Vec<Root>, Error> {
        self.some_roots(digits, true, options)
    }

    fn some_roots(&self, digits: usize, are_real: bool, options: &Options) -> Result<Vec<Root>, Error> {
        let found = options.over(&self.domain, |work| work.roots(&self.expr, digits, are_real))?;
        Ok(found.into_iter().map(|(parts, multiplicity)| Root { parts, multiplicity }).collect())
    }
}

/// All that rounds to a decimal. Only zero rounds to zero.
fn enclosure(part: &Decimal) -> RangeInclusive<Rational> {
    let reach = hensel_arith::Integer::from(if part.digits.is_zero() { 0 } else { 5 });
    let end = |step| {
        Rational(
            Decimal { digits: &part.digits * hensel_arith::Integer::from(10) + step, exponent: part.exponent - 1 }
                .to_rational(),
        )
    };
    end(-&reach)..=end(reach)
}

impl Root {
    /// An interval that holds the real part. If that is zero, it holds nothing else.
    ///
    /// ```
    /// let roots = "3*x-1".parse::<hensel::Poly>()?.roots(2)?;
    /// assert_eq!(roots[0].real(), "13/40".parse()?..="67/200".parse()?);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn real(&self) -> RangeInclusive<Rational> {
        enclosure(&self.parts[0])
    }

    /// Likewise for the imaginary part.
    ///
    /// ```
    /// let roots = "x^2+4".parse::<hensel::Poly>()?.roots(8)?;
    /// assert!(roots[0].imaginary().contains(&"-2".parse()?));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn imaginary(&self) -> RangeInclusive<Rational> {
        enclosure(&self.parts[1])
    }

    /// Whether the imaginary part is exactly zero.
    ///
    /// ```
    /// let roots = "10^80*(x-1)^2+1".parse::<hensel::Poly>()?.roots(8)?;
    /// assert!(!roots[0].is_real());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn is_real(&self) -> bool {
        self.parts[1].digits.is_zero()
    }

    /// How often it is a root.
    ///
    /// ```
    /// assert_eq!("x^3".parse::<hensel::Poly>()?.roots(8)?[0].multiplicity(), 3);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn multiplicity(&self) -> usize {
        self.multiplicity
    }

    /// The doubles nearest to the digits of the real and of the imaginary part.
    ///
    /// ```
    /// assert_eq!("4*x^2+1".parse::<hensel::Poly>()?.roots(17)?[1].to_f64(), (0.0, 0.5));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn to_f64(&self) -> (f64, f64) {
        self.parts.each_ref().map(|part| part.to_rational().to_float()).into()
    }
}

/// With all its digits, and without a part that is zero.
impl fmt::Display for Root {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [real, imaginary] = &self.parts;
        match (real.digits.is_zero(), imaginary.digits.is_negative()) {
            _ if self.is_real() => write!(f, "{real}"),
            (true, _) => write!(f, "{imaginary}*%i"),
            (_, is_below) => write!(f, "{real}{}{imaginary}*%i", if is_below { "" } else { "+" }),
        }
    }
}
