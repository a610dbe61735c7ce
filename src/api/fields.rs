//! Finite fields and number fields.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use hensel_expr::Expr;
use hensel_expr::Relation;

use super::domain::Sealed;
use super::workspace::{Coefficients, invalid, prime_field};
use super::{Domain, Error, Integer, Options, Polynomial, Rationals};

/// The integers modulo a prime. Coefficients are the residues of least magnitude.
///
/// ```
/// use hensel::{Domain, PrimeField};
///
/// let x = PrimeField::new(5)?.variable("x");
/// assert_eq!((x.pow(2)? + 1).factor()?.to_string(), "(x-2)*(x+2)");
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone)]
pub struct PrimeField(Arc<Coefficients>);

impl PrimeField {
    /// Fails for anything but a prime of at most 5,000 bits.
    ///
    /// ```
    /// assert!(hensel::PrimeField::new(i128::MAX).is_ok() && hensel::PrimeField::new(91).is_err());
    /// ```
    pub fn new(prime: impl Into<Integer>) -> Result<Self, Error> {
        let base = Options::plain().run(|control| prime_field(prime.into().0, control))?;
        Ok(Self(Arc::new(Coefficients { base, ..Coefficients::default() })))
    }

    /// The characteristic.
    ///
    /// ```
    /// assert_eq!(hensel::PrimeField::new(7)?.prime(), 7.into());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn prime(&self) -> Integer {
        Integer(self.0.base.prime().expect("it was made of one").clone())
    }
}

/// A field of prime-power order: the polynomials in a named root, modulo a prime. A coefficient is such a polynomial.
///
/// ```
/// use hensel::{Domain, GaloisField, PrimeField};
///
/// let field = GaloisField::new(&PrimeField::new(2)?.parse("a^2+a+1")?)?;
/// assert_eq!(field.parse("x^3+1")?.factor()?.factors().count(), 3);
/// assert_eq!(field.parse("1/a")?.to_string(), "a+1");
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone)]
pub struct GaloisField(Arc<Coefficients>);

impl GaloisField {
    /// The field of a root of an irreducible polynomial of degree 2 or more, whose one variable names the root.
    ///
    /// ```
    /// use hensel::{Domain, GaloisField, PrimeField};
    ///
    /// let field = |prime| GaloisField::new(&PrimeField::new(prime)?.parse("a^2+1")?);
    /// assert!(field(3).is_ok() && field(5).is_err());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new(minimal: &Polynomial<PrimeField>) -> Result<Self, Error> {
        adjoin(&minimal.domain, &minimal.expr, Self)
    }

    /// The monic polynomial of the root.
    ///
    /// ```
    /// # use hensel::{Domain, GaloisField, PrimeField};
    /// let field = GaloisField::new(&PrimeField::new(3)?.parse("2*a^2+2")?)?;
    /// assert_eq!(field.minimal_polynomial().to_string(), "a^2+1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn minimal_polynomial(&self) -> Polynomial<PrimeField> {
        let base = PrimeField(Arc::new(Coefficients { base: self.0.base.clone(), ..Coefficients::default() }));
        Polynomial::new(&base, self.0.roots[0].polynomial.clone())
    }

    /// The characteristic.
    ///
    /// ```
    /// # use hensel::{Domain, GaloisField, PrimeField};
    /// assert_eq!(GaloisField::new(&PrimeField::new(3)?.parse("a^2+1")?)?.prime(), 3.into());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn prime(&self) -> Integer {
        self.minimal_polynomial().domain.prime()
    }
}

/// A domain with one more root, whose polynomial must be irreducible over it.
fn adjoin<D: Domain>(domain: &impl Domain, minimal: &Expr, wrap: fn(Arc<Coefficients>) -> D) -> Result<D, Error> {
    let (options, known) = (Options::new(), domain.coefficients());
    let root = options.over(domain, |work| {
        let root = work.algebra.new_root(&work.as_polynomial(minimal)?);
        match root.filter(|root| !work.algebra.is_root_of_numbers(&root.variable)) {
            Some(root) => Ok(root),
            None => invalid("a minimal polynomial must have degree 2 or more in just one new variable"),
        }
    })?;
    let with =
        |root: Relation| wrap(Arc::new(Coefficients { roots: [&known.roots[..], &[root]].concat(), ..known.clone() }));
    options.over(&with(root.clone()), |work| work.ring_over_numbers(&[]).map(drop))?;
    let [_, polynomial] = options.over(domain, |work| work.content(&root.polynomial))?;
    Ok(with(Relation { polynomial, is_irreducible: true, ..root }))
}

/// The rationals with some roots. Each root has a name, and a coefficient is a polynomial in those names.
///
/// ```
/// use hensel::{Domain, NumberField, Rationals};
///
/// let field = NumberField::new(&(Rationals.variable("a").pow(2)? - 2))?;
/// let [a, x] = ["a", "x"].map(|name| field.variable(name));
/// assert_eq!(&a * &a, field.constant(2));
/// assert_eq!((x.pow(4)? + 1).factor()?.to_string(), "(x^2-a*x+1)*(x^2+a*x+1)");
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone)]
pub struct NumberField(Arc<Coefficients>);

impl NumberField {
    /// The field of a root of an irreducible polynomial of degree 2 to 256, whose one variable names the root.
    ///
    /// ```
    /// use hensel::NumberField;
    ///
    /// assert!(NumberField::new(&"i^2+1".parse()?).is_ok() && NumberField::new(&"a^2-4".parse()?).is_err());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new(minimal: &Polynomial<Rationals>) -> Result<Self, Error> {
        Self(Arc::new(Rationals.coefficients().clone())).extend(minimal)
    }

    /// This field with one more root. Its polynomial may hold the earlier ones, and must be irreducible over them.
    ///
    /// ```
    /// use hensel::{Domain, NumberField};
    ///
    /// let field = NumberField::new(&"a^2-2".parse()?)?.extend(&"b^2-a".parse()?)?;
    /// assert_eq!(field.variable("b").pow(4)?, field.constant(2));
    /// assert!(field.extend(&"c^2-8".parse()?).is_err());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn extend(&self, minimal: &Polynomial<Rationals>) -> Result<Self, Error> {
        adjoin(self, &minimal.expr, Self)
    }

    /// The name of each root with its primitive minimal polynomial, in the order that they were added.
    ///
    /// ```
    /// let field = hensel::NumberField::new(&"a^3-1/2".parse()?)?;
    /// assert!(field.roots().eq([("a", "2*a^3-1".parse()?)]));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn roots(&self) -> impl Iterator<Item = (&str, Polynomial<Rationals>)> {
        self.0.roots.iter().filter_map(|root| {
            Some((&**root.variable.as_symbol()?, Polynomial::new(&Rationals, root.polynomial.clone())))
        })
    }
}

impl Domain for PrimeField {
    type Element = Integer;
}

impl Domain for GaloisField {
    type Element = Polynomial<Rationals>;
}

impl Domain for NumberField {
    type Element = Polynomial<Rationals>;
}

/// A field is known by what it was made of.
macro_rules! identified_by {
    ($field:ident, $key:expr) => {
        impl Sealed for $field {
            fn coefficients(&self) -> &Coefficients {
                &self.0
            }
        }

        impl PartialEq for $field {
            fn eq(&self, other: &Self) -> bool {
                Arc::ptr_eq(&self.0, &other.0) || $key(self) == $key(other)
            }
        }

        impl Eq for $field {}

        impl Hash for $field {
            fn hash<H: Hasher>(&self, state: &mut H) {
                $key(self).hash(state)
            }
        }

        impl fmt::Debug for $field {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                write!(f, "{}({})", stringify!($field), itertools::join($key(self), ", "))
            }
        }
    };
}
identified_by!(PrimeField, |field: &PrimeField| [field.prime()]);
identified_by!(GaloisField, |field: &GaloisField| [field.prime().to_string(), field.minimal_polynomial().to_string()]);
identified_by!(NumberField, |field: &NumberField| Vec::from_iter(field.roots().map(|(_, minimal)| minimal)));
