//! Factoring over the integers: the steps that all methods share, and the choice among them.

mod auto;
mod eez;
mod ez;
mod finite_field;
mod lenstra;
mod moses_yun;
mod over_field;
pub(crate) mod polyfact;
mod polygon;
mod sparse;
mod subsets;
#[cfg(test)]
mod tests;
mod true_factors;
mod univariate;

pub(crate) use over_field::{factor_algebraic, factor_modulo, square_free_modulo};

use crate::arith::{Integer, Modulus, primes};
use crate::control::{Control, Error, Math, Result, explain};
use crate::gcd::{GcdMethod, content, split_contents, square_free};
use crate::lift::PrimePower;
use crate::poly::{Dense, Flat, PolyRing};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Method {
    /// The fastest way for the input.
    #[default]
    Auto,
    /// Wang 1978.
    Eez,
    /// Wang and Rothschild 1975.
    Ez,
    /// Lenstra 1983.
    Lenstra,
    /// Sasaki and Inaba.
    MosesYun,
    /// Claybrook 1974.
    Polyfact,
}

/// The bound on coefficients that lifting by total degree starts with.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Bound {
    #[default]
    Gelfond,
    /// Wang and Rothschild's guess.
    Heuristic,
    Given(Integer),
}

#[derive(Clone, Default)]
pub(crate) struct Options {
    pub method: Method,
    pub gcd: GcdMethod,
    /// Values for all variables but the main one, to replay a worked example.
    pub point: Vec<(usize, Integer)>,
    /// The prime to work modulo, likewise.
    pub prime: Option<Modulus>,
    pub bound: Bound,
    pub polyfact: polyfact::Polyfact,
}

/// Coprime polynomials, each with a positive leading coefficient, and their multiplicities.
pub(crate) type Factors = Vec<(Flat, usize)>;

pub(crate) struct Factorization {
    /// The integer content, with the sign.
    pub constant: Integer,
    pub factors: Factors,
}

/// The irreducible factors of a polynomial other than zero.
pub(crate) fn factor(poly: Flat, options: &Options, control: &Control) -> Result<Factorization> {
    decompose(poly, control, |stripped| match options.method {
        Method::Auto => auto::factor(stripped, options, control),
        Method::Eez => by_method(stripped, eez::split, options, control),
        Method::Polyfact => polyfact::factor(stripped, options, control),
        Method::Ez => by_method(stripped, ez::split, options, control),
        Method::Lenstra => by_method(stripped, lenstra::split, options, control),
        Method::MosesYun => by_method(stripped, moses_yun::split, options, control),
    })
}

/// Takes out the greatest term that divides `poly`, and leaves the rest to `split`.
pub(crate) fn decompose(
    poly: Flat,
    control: &Control,
    split: impl FnOnce(Flat) -> Result<Factors>,
) -> Result<Factorization> {
    let (lowest, constant) = (poly.lowest_degrees(), poly.integer_content());
    let powers = lowest.iter().enumerate().filter(|(_, power)| **power > 0);
    let mut factors: Factors = powers.map(|(i, &power)| (Flat::power_of(lowest.len(), i, 1), power as usize)).collect();
    if !factors.is_empty() || !constant.is_one() {
        explain!(control, Reduce, "All terms share {}.", Flat::monomial(&lowest, constant.clone()));
    }
    if poly.len() > 1 {
        factors.extend(split(poly.div_monomial(&lowest).unscale(&constant))?);
    }
    Ok(Factorization { constant, factors })
}

/// The polynomial whose power by `degree` is `poly`, if there is one.
fn root(poly: Flat, degree: usize, options: &Options, control: &Control) -> Result<Option<Flat>> {
    let variables = poly.variables();
    let parts = decompose(poly, control, |stripped| square_free(&stripped, options.gcd, control))?;
    let is_power = parts.factors.iter().all(|(_, power)| power % degree == 0);
    let Some(constant) = parts.constant.exact_root(degree).filter(|_| is_power) else { return Ok(None) };
    let roots =
        parts.factors.iter().map(|(part, power)| part.pow(power / degree, control)).collect::<Result<Vec<_>>>()?;
    Ok(Some(Flat::product(variables, roots, control)?.scale(&constant)))
}

/// Splits a square-free polynomial in at least two variables. It is primitive in each or, at the user's point, in the main one.
type Split = fn(&Flat, &Options, &Control) -> Result<Vec<Flat>>;

/// Removes contents and repeated factors, and hands what is truly multivariate to `split`.
fn by_method(poly: Flat, split: Split, options: &Options, control: &Control) -> Result<Factors> {
    let (mut factors, quiet) = (Factors::new(), control.quiet());
    let primitives = match poly.occurring().len() {
        // A worked example should reach the method whole, so only the content in its main variable goes first.
        2.. if let Some((main, _)) = options.fixed_point(&poly)? => {
            let content = content(&poly, main, options.gcd, &quiet)?;
            let primitive = poly.div(&content, control)?;
            factors = by_method(content, split, &options.without_choices(), control)?;
            vec![primitive]
        }
        _ => split_contents(poly, options.gcd, control)?,
    };
    for primitive in primitives {
        for (part, multiplicity) in square_free(&primitive, options.gcd, &quiet)? {
            explain!(control, Reduce, "{} is primitive and square-free, with multiplicity {}.", part, multiplicity);
            let irreducibles = match part.occurring()[..] {
                [variable] => {
                    in_one_variable(&part, variable, options, control)?.into_iter().map(|(factor, _)| factor).collect()
                }
                _ => split(&part, options, control)?,
            };
            factors.extend(irreducibles.into_iter().map(|factor| (factor.primitive(), multiplicity)));
        }
    }
    Ok(factors)
}

fn in_one_variable(poly: &Flat, variable: usize, options: &Options, control: &Control) -> Result<Factors> {
    let factors =
        univariate::factor(&poly.to_dense(variable), options.prime, &control.nested(Math::Variable(variable)))?;
    Ok(factors.iter().map(|(factor, power)| (Flat::from_dense(poly.variables(), variable, factor), *power)).collect())
}

/// A main variable, with values for the others.
type Point = (usize, Vec<(usize, Integer)>);

impl Options {
    /// The same method, for a side problem that the fixed choices were not meant for.
    fn without_choices(&self) -> Self {
        Self { point: Vec::new(), prime: None, ..self.clone() }
    }

    /// The user's point, if there is one, for the variables of `poly`.
    fn fixed_point(&self, poly: &Flat) -> Result<Option<Point>> {
        if self.point.is_empty() {
            return Ok(None);
        }
        let mut free = poly.occurring();
        let values: Vec<_> = self.point.iter().filter(|(variable, _)| free.contains(variable)).cloned().collect();
        free.retain(|variable| values.iter().all(|(fixed, _)| fixed != variable));
        match free[..] {
            [main] => Ok(Some((main, values))),
            _ => Err(Error::Invalid(format!(
                "factor_point must leave exactly one variable free, but leaves {}",
                free.len()
            ))),
        }
    }

    /// The user's prime, or the first of `candidates`, modulo which `image` stays square-free and of full degree.
    fn prime_for(
        &self,
        image: &Dense,
        candidates: impl Iterator<Item = Modulus>,
        control: &Control,
    ) -> Result<Modulus> {
        for prime in self.prime.into_iter().chain(candidates.take_while(|_| self.prime.is_none())) {
            if PrimePower::suits(&prime, image, control)? {
                return Ok(prime);
            }
        }
        Err(unsuitable_prime())
    }
}

fn unsuitable_prime() -> Error {
    Error::Invalid(
        "factor_prime does not suit: modulo it, the univariate polynomial loses its degree or has a repeated factor"
            .into(),
    )
}

fn unsuitable_point(reason: &str) -> Error {
    Error::Invalid(format!("factor_point does not suit: {reason}"))
}

/// The odd primes, ascending.
fn small_primes() -> impl Iterator<Item = Modulus> {
    primes::from(3).map(Modulus::new)
}

/// The monic factors modulo a prime that suits `poly`, by rising degree, with symmetric coefficients.
fn local_factors(poly: &Dense, prime: &Modulus, control: &Control) -> Result<Vec<Dense>> {
    let mut factors = finite_field::factor(PolyRing::new(prime, control), &poly.reduce(prime))?;
    factors.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
    Ok(factors.iter().map(|(factor, _)| Dense::from_residues(factor, prime)).collect())
}

/// The univariate image at a point, or why it cannot be lifted.
fn image_at(poly: &Flat, (main, values): &Point, control: &Control) -> Result<Result<Dense, &'static str>> {
    let image = poly.evaluate(values, control)?.to_dense(*main);
    Ok(if image.degree() < poly.degree(*main) as usize {
        Err("the leading coefficient vanishes there")
    } else if crate::gcd::square_free_dense(&image.primitive(), control)?.iter().any(|(_, power)| *power > 1) {
        Err("the image has a repeated factor")
    } else {
        Ok(image)
    })
}
