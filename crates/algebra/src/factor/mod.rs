//! Factoring over every domain: the steps that all methods share, and the choice among them.
//! It knows no quotient and no matrix of polynomials.

mod absolute;
mod algebraic;
mod auto;
mod collinear;
pub(crate) mod eez;
mod ez;
pub(crate) mod finite_field;
mod image;
pub(crate) mod kronecker;
pub(crate) mod lacunary;
mod lenstra;
mod moses_yun;
mod options;
pub mod polyfact;
pub(crate) mod polygon;
mod residue_ring;
mod shear;
mod sparse;
mod subsets;

mod true_factors;
mod univariate;

pub use absolute::{AbsoluteFactor, absolute_factors};
use hensel_arith::Rational;
use hensel_arith::control::{Claim, Control, Explain, Math, Result, explain};
use image::{Point, image_at, local_factors, small_primes};
pub use options::{Bound, Method, Options};
use options::{unsuitable_point, unsuitable_prime};
pub use residue_ring::ResidueRing;
pub(crate) use univariate::cyclotomic::cyclotomic;

use crate::gcd::{content, contents_apart, join_by_multiplicity, split_contents, square_free};
use crate::poly::{Dense, Domain, Flat};

/// Coprime polynomials, each with a positive leading coefficient, and their multiplicities.
pub type Factors = Vec<(Flat, usize)>;

pub struct Factorization {
    /// The integer content, with the sign. Only over a tower can it be a fraction.
    pub constant: Rational,
    /// Over a tower, one of them may be a number of it.
    pub factors: Factors,
}

impl Factorization {
    /// From monic factors, and the leading coefficient in a tower.
    fn of_monic(leading: Flat, mut factors: Factors) -> Self {
        let constant = if leading.is_constant() { leading.leading().clone().into() } else { Rational::ONE };
        factors.extend((!leading.is_constant()).then_some((leading, 1)));
        Self { constant, factors }
    }
}

/// The irreducible factors of a polynomial other than zero.
pub fn factor(poly: Flat, options: &Options, control: &Control) -> Result<Factorization> {
    match (&options.domain, options.method) {
        (Domain::Integers, _) | (_, Method::Auto) | (Domain::Finite(_), Method::MosesYun) => {}
        (_, Method::MosesYun) => options.decline("serves no number field, so auto takes its place here"),
        _ => options.decline("serves only the integers, so auto takes its place here"),
    }
    match &options.domain {
        Domain::Integers => {}
        Domain::Finite(_) => {
            return decompose(poly, &options.domain, control, |stripped| match options.method {
                Method::MosesYun => by_method(stripped, moses_yun::split, &options.without_choices(), control),
                _ => auto::factor_modulo(stripped, options, control),
            });
        }
        domain if let Some(folded) = domain.folded(control)? => {
            let options = Options { domain: folded.domain.clone(), gcd: options.gcd, ..Options::default() };
            let factors = folded.unfold_each(factor(folded.fold(&poly), &options, &control.quiet())?.factors);
            explain!(
                control,
                Proof,
                "With the roots as part of the coefficients, the methods for a prime field give {} irreducible factors.",
                factors.len()
            );
            return Ok(Factorization::of_monic(domain.leading(&poly), factors));
        }
        Domain::Algebraic(tower) => return algebraic::factor(poly, tower, options, control),
    }
    decompose(poly, &options.domain, control, |stripped| match options.method {
        Method::Auto => auto::factor(stripped, options, control),
        Method::Eez => by_method(stripped, eez::split, options, control),
        Method::Polyfact => polyfact::factor(stripped, options, control),
        Method::Ez => by_method(stripped, ez::split, options, control),
        Method::Lenstra => by_method(stripped, lenstra::split, options, control),
        Method::MosesYun => by_method(stripped, moses_yun::split, options, control),
    })
}

/// Coprime square-free factors over any domain, for where numbers among them do not matter.
/// They are irreducible, unless a tower is so large that this would cost much.
pub fn coprime_factors(poly: Flat, options: &Options, control: &Control) -> Result<Factors> {
    /// For roots of polynomials, and for numbers.
    const MOST_DEGREE: [usize; 2] = [16, 64];
    let unrelated = options.without_roots();
    let factors = |poly: Flat, options: &Options| {
        let found = factor(poly, options, control)?.factors;
        // What POLYFACT leaves in doubt may still split.
        let doubts = std::mem::take(&mut options.polyfact.experience().doubts);
        refine(found, |part| match doubts.contains(&part) {
            true => Ok(factor(part, &Options { method: Method::Auto, ..options.without_choices() }, control)?.factors),
            false => Ok(vec![(part, 1)]),
        })
    };
    match &options.domain {
        domain if domain.is_modular_tower() => factors(poly, options),
        Domain::Algebraic(tower) if !tower.has_roots(&poly) || !tower.is_workable() => factors(poly, &unrelated),
        Domain::Algebraic(tower) if tower.degree() > MOST_DEGREE[usize::from(tower.is_numeric())] => {
            refine(square_free(&poly, options.over(), control)?, |part| factors(part, &unrelated))
        }
        _ => factors(poly, options),
    }
}

/// The square-free decomposition of a polynomial other than zero, with contents apart over the integers.
pub fn square_free_factors(poly: Flat, options: &Options, control: &Control) -> Result<Factorization> {
    if options.domain.is_modular_tower() {
        return Ok(Factorization::of_monic(
            options.domain.leading(&poly),
            square_free(&poly, options.over(), control)?,
        ));
    }
    if let Domain::Finite(_) = &options.domain {
        let Factorization { constant, factors } =
            decompose(poly, &options.domain, control, |stripped| square_free(&stripped, options.over(), control))?;
        return Ok(Factorization { constant, factors: join_by_multiplicity(factors, options.over(), control)? });
    }
    decompose(poly, &options.domain, control, |stripped| {
        let mut parts = Factors::new();
        for (part, multiplicity) in square_free(&stripped, options.over(), control)? {
            parts.extend(contents_apart(part, options.over(), control)?.into_iter().map(|part| (part, multiplicity)));
        }
        Ok(parts)
    })
}

/// Takes out the greatest term that divides `poly`, and leaves the rest to `split`.
pub fn decompose(
    poly: Flat,
    domain: &Domain,
    control: &Control,
    split: impl FnOnce(Flat) -> Result<Factors>,
) -> Result<Factorization> {
    let (lowest, constant) = (poly.lowest_degrees(), domain.content(&poly));
    let powers = lowest.iter().enumerate().filter(|(_, power)| **power > 0);
    let mut factors: Factors = powers.map(|(i, &power)| (Flat::power_of(lowest.len(), i, 1), power as usize)).collect();
    if !factors.is_empty() || !constant.is_one() {
        explain!(
            control, Reduce, "All terms share {}.", Flat::monomial(&lowest, constant.clone())
            => [Claim::divides(&Flat::monomial(&lowest, constant.clone()), &poly)]
        );
    }
    if poly.len() > 1 {
        factors.extend(split(domain.primitive(poly.div_monomial(&lowest), control)?)?);
    }
    Ok(Factorization { constant: constant.into(), factors })
}

/// The polynomial whose power by `degree` is `poly`, if there is one.
pub(crate) fn polynomial_root(poly: Flat, degree: usize, options: &Options, control: &Control) -> Result<Option<Flat>> {
    if poly.is_zero() {
        return Ok(Some(poly));
    }
    let variables = poly.variables();
    let parts = decompose(poly, &options.domain, control, |stripped| square_free(&stripped, options.over(), control))?;
    let whole = parts.constant.numerator();
    let is_power =
        parts.factors.iter().all(|(_, power)| power % degree == 0) && (degree % 2 == 1 || !whole.is_negative());
    let Some(constant) = whole.abs().exact_root(degree).filter(|_| is_power) else { return Ok(None) };
    let roots =
        parts.factors.iter().map(|(part, power)| part.pow(power / degree, control)).collect::<Result<Vec<_>>>()?;
    Ok(Some(Flat::product(variables, roots, control)?.scale(&constant.with_sign_of(whole))))
}

/// Splits a square-free polynomial in at least two variables.
/// It is primitive in each or, at the user's point, in the main one.
type Split = fn(&Flat, &Options, &Control) -> Result<Vec<Flat>>;

/// Removes contents and repeated factors, and hands what is truly multivariate to `split`.
fn by_method(poly: Flat, split: Split, options: &Options, control: &Control) -> Result<Factors> {
    let (mut factors, quiet) = (Factors::new(), control.quiet());
    let primitives = match poly.occurring().len() {
        // A worked example should reach the method whole, so only the content in its main variable goes first.
        2.. if let Some((main, _)) = options.fixed_point(&poly)? => {
            let content = content(&poly, main, options.over(), &quiet)?;
            let primitive = poly.div(&content, control)?;
            factors = by_method(content, split, &options.without_choices(), control)?;
            vec![primitive]
        }
        _ => split_contents(poly, options.over(), control)?,
    };
    explain!(
        control,
        Idea,
        "The method needs a polynomial that is primitive, so that its coefficients share no factor, and square-free, so that no factor is repeated. Gcds take the input apart into such parts."
    );
    for primitive in primitives {
        for (part, multiplicity) in square_free(&primitive, options.over(), &quiet)? {
            explain!(
                control, Reduce, "{} is square-free, and has multiplicity {}.", part, multiplicity
                => [
                    Claim::SquareFree(part.math()),
                    Claim::divides(&Math::product(&vec![part.clone(); multiplicity]), &primitive),
                ]
            );
            let irreducibles = match part.occurring()[..] {
                [variable] if options.method == Method::Ez => ez::split_univariate(&part, variable, options, control)?,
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
    let factors = dense_factors(&poly.to_dense(variable), options, &control.nested(Math::Variable(variable)))?;
    Ok(factors.iter().map(|(factor, power)| (Flat::from_dense(poly.variables(), variable, factor), *power)).collect())
}

fn dense_factors(poly: &Dense, options: &Options, control: &Control) -> Result<Vec<(Dense, usize)>> {
    let Domain::Finite(base) = &options.domain else { return univariate::factor(poly, options.prime, control) };
    let factors = base.factors(poly, control)?;
    let all = || Vec::from_iter(factors.iter().flat_map(|(factor, power)| vec![factor.clone(); *power]));
    let product = || Math::scaled_product(poly.leading(), &all());
    explain!(
        control,
        Proof,
        "Modulo {}, gcds with powers of Frobenius leave irreducible factors: {}.",
        base.prime(), product()
        => [Claim::equal(poly, &product()).modulo(base.prime()), Claim::irreducible(&Math::product(&all()))]
    );
    Ok(factors)
}

/// Factors each of several coprime parts.
fn refine(parts: Factors, factor: impl Fn(Flat) -> Result<Factors>) -> Result<Factors> {
    let mut factors = Factors::new();
    for (part, multiplicity) in parts {
        factors.extend(factor(part)?.into_iter().map(|(factor, power)| (factor, power * multiplicity)));
    }
    Ok(factors)
}
