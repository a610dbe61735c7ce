//! The algebra on untyped values. The public types and the Python package are both thin layers over it.

mod factors;
mod ideals;
mod linear;
#[cfg(feature = "python")]
mod parameters;
mod roots;

use hensel_algebra::eliminate::{discriminant, resultant};
use hensel_algebra::factor::Method;
use hensel_algebra::gcd::GcdMethod;
use hensel_algebra::poly::{Domain, Flat};
pub(crate) use hensel_algebra::rational::Split;
use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::control::{Control, Error, Result, limits};
use hensel_arith::{Integer, primes};
use hensel_expr::display::brief;
use hensel_expr::{Algebra, Context, Expr, Relation, Ring};
pub(crate) use ideals::Ranking;
pub(crate) use linear::Solutions;

/// Where coefficients come from.
#[derive(Clone, Default)]
pub(crate) struct Coefficients {
    /// The integers or a prime field.
    pub base: Domain,
    /// The variables that stand for roots.
    pub roots: Vec<Relation>,
    /// Whether a polynomial may have a number for its denominator.
    pub has_fractions: bool,
}

/// A numerator and a denominator in lowest terms, both expanded and free of fractions.
pub(crate) type LowestTerms = [Expr; 2];

/// A numerator over a power of an irreducible polynomial.
pub(crate) type Pole = (LowestTerms, Expr, usize);

#[derive(Clone, Copy)]
pub(crate) struct Workspace<'a> {
    pub algebra: Algebra<'a>,
    /// Radicals that belong to the field, whether they occur or not.
    pub radicals: &'a [Expr],
    pub has_fractions: bool,
    pub method: Method,
}

pub(crate) fn invalid<T>(message: impl Into<String>) -> Result<T> {
    Err(Error::Invalid(message.into()))
}

/// Fails for anything but a prime.
pub(crate) fn prime_field(prime: Integer, control: &Control) -> Result<Domain> {
    limits::MODULUS_BITS.check(prime.bits())?;
    match primes::is_prime(&prime, control)? {
        true => Ok(Domain::modulo(prime)),
        false => invalid(format!("the modulus must be a prime, but is {prime}")),
    }
}

impl<'a> Workspace<'a> {
    pub fn new(coefficients: &'a Coefficients, control: &'a Control) -> Self {
        let algebra = Algebra {
            ratvars: &[],
            gcd: GcdMethod::Auto,
            domain: &coefficients.base,
            relations: Some(&coefficients.roots[..]).filter(|roots| !roots.is_empty()),
            context: const { &Context::EMPTY },
            composite: None,
            relates_kernels: false,
            are_variables_real: true,
            control,
            notes: None,
        };
        Self { algebra, radicals: &[], has_fractions: coefficients.has_fractions, method: Method::Auto }
    }

    /// The named roots and the radicals, which a ring must hold for its factors to be over the whole field.
    fn generators(&self) -> impl Iterator<Item = &'a Expr> + use<'a> {
        self.algebra.relations.into_iter().flatten().map(|relation| &relation.variable).chain(self.radicals)
    }

    /// The ring of some expressions, over the field of all roots of numbers, which must be one.
    pub fn ring_over_numbers(&self, exprs: &[&Expr]) -> Result<Ring<'a>> {
        let all = [exprs, &Vec::from_iter(self.generators())].concat();
        match Ring::over_numbers(&self.algebra, &all)? {
            (ring, None) => Ok(ring),
            (ring, Some((_, factor))) => invalid(format!(
                "a minimal polynomial must be irreducible, but one has the factor {}",
                brief(&ring.expanded(&factor)?)
            )),
        }
    }

    /// Runs `work` on the expressions as quotients in the ring of all their variables.
    pub fn with<const N: usize, T>(
        &self,
        exprs: [&Expr; N],
        work: impl FnOnce([Fraction; N], &Ring) -> Result<T>,
    ) -> Result<T> {
        let mut ring = Ring::new(&self.algebra, &exprs)?;
        // To free a denominator of a root of a variable would give it new zeros.
        let mut roots = self.algebra.relations.into_iter().flatten();
        ring.fractions.frees_denominators &= roots.all(|root| self.algebra.is_root_of_numbers(&root.variable));
        work(fractions_in(&ring, exprs)?, &ring)
    }

    /// [`Self::with`] for polynomials in `main`, which becomes the main variable.
    fn with_main<const N: usize, T>(
        &self,
        exprs: [&Expr; N],
        main: &Expr,
        work: impl FnOnce([Fraction; N], &Ring) -> Result<T>,
    ) -> Result<T> {
        let ring = self.ring_in_main(&exprs, main)?;
        let fractions = fractions_in(&ring, exprs)?;
        match fractions.iter().position(|poly| poly.denominator.degree(MAIN) > 0) {
            Some(odd) => invalid(format!("{} is not a polynomial in {main}", brief(exprs[odd]))),
            None => work(fractions, &ring),
        }
    }

    fn ring_in_main(&self, exprs: &[&Expr], main: &Expr) -> Result<Ring<'a>> {
        self.check_variable(main)?;
        let ring = Ring::in_main(&self.algebra, exprs, main)?;
        let depends =
            |variable: &&Expr| variable.any_part(&|part| part == main) || self.algebra.rests_on(variable, main);
        match ring.variables[1..].iter().find(depends) {
            Some(odd) => invalid(format!("{} is not rational in {main}", brief(odd))),
            None => Ok(ring),
        }
    }

    pub fn check_variable(&self, variable: &Expr) -> Result<()> {
        match variable.is_variable() && !self.algebra.is_root_of_numbers(variable) {
            true => Ok(()),
            false => invalid(format!("{} is not a variable", brief(variable))),
        }
    }

    pub fn is_polynomial(&self, fraction: &Fraction) -> bool {
        fraction.denominator.is_one() || self.has_fractions && fraction.denominator.is_constant()
    }

    /// The expanded form, if the quotient is a polynomial.
    pub fn polynomial(&self, ring: &Ring, fraction: &Fraction) -> Result<Expr> {
        if !self.is_polynomial(fraction) {
            let denominator = brief(&ring.expanded(&fraction.denominator)?);
            return invalid(format!("expected a polynomial, but got a quotient with the denominator {denominator}"));
        }
        ring.expanded_over(&fraction.numerator, &fraction.denominator)
    }

    /// The normal form of sums, products and powers of polynomials.
    pub fn normal(&self, expr: &Expr) -> Result<Expr> {
        match self.algebra.relations.is_none() && self.algebra.domain.prime().is_none() && expr.has_only_names() {
            true => self.algebra.expand(expr),
            false => self.as_polynomial(expr),
        }
    }

    /// The normal form of any expression that is a polynomial in lowest terms.
    pub fn as_polynomial(&self, expr: &Expr) -> Result<Expr> {
        self.with([expr], |[value], ring| self.polynomial(ring, &value))
    }

    pub fn lowest_terms(&self, expr: &Expr) -> Result<LowestTerms> {
        self.with([expr], |[value], ring| parts(ring, &value))
    }

    pub fn derivative(&self, expr: &Expr, variable: &Expr) -> Result<LowestTerms> {
        self.check_variable(variable)?;
        let ring = Ring::new(&self.algebra, &[expr, variable])?;
        let number = ring.number_of(variable).expect("the ring was made for it");
        parts(&ring, &ring.fractions.derivative(&ring.fraction(expr)?, number)?)
    }

    /// With each variable replaced by its value, all at once.
    pub fn substitute(&self, expr: &Expr, values: &[(Expr, Expr)]) -> Result<LowestTerms> {
        let all = values.iter().flat_map(|(variable, value)| [variable, value]).chain([expr]);
        let (ring, mut numbered) = (Ring::new(&self.algebra, &Vec::from_iter(all))?, Vec::new());
        for (variable, value) in values {
            self.check_variable(variable)?;
            let number = ring.number_of(variable).expect("the ring was made for it");
            if numbered.iter().any(|(known, _)| *known == number) {
                return invalid(format!("{variable} is given two values"));
            }
            numbered.push((number, ring.fraction(value)?));
        }
        let Fraction { numerator, denominator } = ring.fraction(expr)?;
        let [above, below] = [numerator, denominator].map(|part| ring.fractions.compose(&part, &numbered));
        parts(&ring, &ring.fractions.div(above?, below?)?)
    }

    /// Each power of one variable in a polynomial, ascending, with its coefficient.
    pub fn coefficients(&self, expr: &Expr, variable: &Expr) -> Result<Vec<(u32, Expr)>> {
        self.with_main([expr], variable, |[entry], ring| {
            let all = ring.fractions.coefficients(&entry)?;
            all.iter().map(|(power, coefficient)| Ok((*power, self.polynomial(ring, coefficient)?))).collect()
        })
    }

    /// The quotient and the remainder of polynomials in `main`, with quotients in the others for coefficients.
    pub fn div_rem(&self, exprs: [&Expr; 2], main: &Expr) -> Result<[LowestTerms; 2]> {
        self.with_main(exprs, main, |[a, b], ring| {
            let (quotient, remainder) = ring.fractions.div_rem(&a, &b)?;
            Ok([self.reordered(ring, &quotient)?, self.reordered(ring, &remainder)?])
        })
    }

    pub fn resultant(&self, exprs: [&Expr; 2], main: &Expr) -> Result<LowestTerms> {
        self.with_main(exprs, main, |[a, b], ring| self.reordered(ring, &resultant(&a, &b, &ring.fractions)?))
    }

    /// Zero if the variable does not occur.
    pub fn discriminant(&self, expr: &Expr, main: &Expr) -> Result<LowestTerms> {
        self.with_main([expr], main, |[value], ring| match value.degree() {
            0 => Ok([Expr::ZERO, Expr::ONE]),
            _ => self.reordered(ring, &discriminant(&value, &ring.fractions)?),
        })
    }

    /// The parts of a quotient from a ring with another main variable, which may have chosen other signs.
    fn reordered(&self, ring: &Ring, fraction: &Fraction) -> Result<LowestTerms> {
        let parts = parts(ring, fraction)?;
        if fraction.denominator.is_constant() { Ok(parts) } else { self.lowest_terms(&unsimplified(&parts)) }
    }
}

fn fractions_in<const N: usize>(ring: &Ring, exprs: [&Expr; N]) -> Result<[Fraction; N]> {
    let mut all = exprs.into_iter().map(|expr| ring.fraction(expr)).collect::<Result<Vec<_>>>()?.into_iter();
    Ok(std::array::from_fn(|_| all.next().unwrap_or_else(|| Flat::zero(0).into())))
}

pub(crate) fn parts(ring: &Ring, fraction: &Fraction) -> Result<LowestTerms> {
    ring.confirm_divisor(&fraction.denominator)?;
    Ok([ring.expanded(&fraction.numerator)?, ring.expanded(&fraction.denominator)?])
}

/// One expression that a ring can read, and that prints as the quotient.
pub(crate) fn unsimplified([numerator, denominator]: &LowestTerms) -> Expr {
    if denominator.is_one() {
        return numerator.clone();
    }
    let ((above, upper), (below, lower)) = (numerator.split_coefficient(), denominator.split_coefficient());
    let inverted = lower.iter().map(Expr::split_power).map(|(base, exponent)| match exponent.as_number() {
        Some(exponent) => base.clone().raised(-exponent),
        None => Expr::form(hensel_expr::syntax::Op::Power, vec![base.clone(), exponent.clone()]).raised(-1),
    });
    let scale = above * &below.reciprocal().expect("a denominator is not zero");
    Expr::term(scale, upper.iter().cloned().chain(inverted).collect())
}
