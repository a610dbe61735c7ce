//! From univariate factors to true ones: lifting by total degree, then TRUEFACTORS (Wang and Rothschild 1975).

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::{Integer, Modulus};

use super::{Bound, Options, Point, subsets};
use crate::gcd::content;
use crate::lift::{Pair, by_total_degree, lift_by_total_degree, points_with_zeros};
use crate::poly::{Dense, Flat};

/// The user's point, or the one with the most zeros at which the image is square-free and of full degree.
/// A small field may have none.
pub(super) fn choose_point(
    poly: &Flat,
    main: usize,
    options: &Options,
    control: &Control,
) -> Result<Option<(Point, Dense)>> {
    const MOST_MODULAR_POINTS: usize = 60;
    if let Some(point) = options.fixed_point(poly)? {
        let image = super::image_at(poly, &point, &options.domain, control)?.map_err(super::unsuitable_point)?;
        return Ok(Some((point, image)));
    }
    let others = poly.occurring().into_iter().filter(|&variable| variable != main).collect();
    let tries = if options.domain.prime().is_some() { MOST_MODULAR_POINTS } else { usize::MAX };
    explain!(
        control,
        Idea,
        "Zeros are tried first for the point, since any other value makes the polynomial swell when it is moved there."
    );
    for values in points_with_zeros(others, control.rng()).take(tries) {
        let point = (main, values);
        match super::image_at(poly, &point, &options.domain, control)? {
            Ok(image) => return Ok(Some((point, image))),
            Err(reason) => explain!(control, Point, "{} is rejected: {}.", Math::point(point.1), reason),
        }
    }
    Ok(None)
}

/// The variable with the simplest leading coefficient, and then the lowest degree (Section 4).
pub(super) fn main_variable(poly: &Flat, options: &Options) -> Result<usize> {
    let cost = |&variable: &usize| {
        let leading = poly.leading_in(variable);
        (leading.len(), leading.total_degree(), leading.bits(), poly.degree(variable))
    };
    Ok(options.main_variable(poly)?.or(poly.occurring().into_iter().min_by_key(cost)).unwrap_or(0))
}

impl Bound {
    /// A bound on the coefficients of the factors of a polynomial with this height and sum of degrees (Section 6).
    pub(super) fn value(&self, height: Integer, degrees: usize) -> Integer {
        match self {
            // 87/32 is a little above e.
            Self::Gelfond => &(height * Integer::from(87).pow(degrees)) >> (5 * degrees),
            Self::Heuristic => (height.max(degrees.into()) * Integer::from(degrees)) << degrees.div_ceil(2),
            Self::Given(bound) => bound.clone(),
        }
    }
}

pub(super) fn height(coefficients: &[Integer]) -> Integer {
    coefficients.iter().map(Integer::abs).max().unwrap_or_default()
}

/// The irreducible factors of `poly`. Each of the `images` lies within one of them, and all are coprime modulo `prime`.
pub(super) fn lift_and_combine(
    poly: &Flat,
    point: &Point,
    (images, prime): (&[Dense], &Modulus),
    options: &Options,
    control: &Control,
) -> Result<Vec<Flat>> {
    let (main, values) = (point.0, &point.1);
    let shifted = poly.translate(values, control)?;
    if shifted != *poly {
        explain!(
            control,
            Point,
            "From here on, each variable stands for its distance from the point. Then {} terms become {}: {}.",
            poly.len(),
            shifted.len(),
            shifted
        );
    }
    let (scaled, order) = (shifted.mul(&shifted.leading_in(main), control)?, shifted.total_degree_without(main) + 1);
    let degrees = if options.bound == Bound::Gelfond { scaled.degrees().iter().sum::<u32>() as usize } else { order };
    let least = options.bound.value(height(scaled.coefficients()), degrees) * Integer::from(2) + Integer::ONE;
    let (lifted, modulus) = lift_all(&shifted, main, (images, prime), (order, &least), control)?;

    explain!(
        control,
        Idea,
        "The lifts are numbered in the order of their images. Subsets of them are multiplied out, with the leading coefficients of the others, and tried by division, the smallest first."
    );
    let (mut rest, mut factors) = (shifted.clone(), Vec::new());
    let degree = |subset: &[usize]| subset.iter().map(|&i| lifted[i].degree(main)).sum::<u32>();
    let divides = |offered: &[usize], others: &[usize]| {
        // Only products of at most half the degree are formed; the other side is then the quotient.
        let is_flipped = degree(offered) > degree(others);
        let subset = if is_flipped { others } else { offered };
        // With the others' leading coefficients, a true factor becomes a divisor of `scaled`.
        let candidate = lifted.iter().enumerate().try_fold(poly.one(), |product, (i, factor)| {
            let part = if subset.contains(&i) { factor } else { &factor.leading_in(main) };
            Ok(by_total_degree(&product.mul(part, control)?, main, |degree| degree < order).symmetric(&modulus))
        })?;
        let numbers = || subset.iter().map(|i| i + 1).collect::<Vec<_>>();
        if scaled.div_exact(&candidate, control)?.is_none() {
            explain!(control, Recombine, "The product of the lifts numbered {} does not divide.", numbers());
            return Ok(false);
        }
        let factor = candidate.div(&content(&candidate, main, options.over(), &control.quiet())?, control)?;
        let Some(quotient) = rest.div_exact(&factor, control)? else { return Ok(false) };
        explain!(
            control,
            Recombine,
            "The product of the lifts numbered {} gives a divisor. In the variables of the input, it is {}.",
            numbers(), factor.translate_back(values, control)?
            => [Claim::divides(&factor.translate_back(values, control)?, poly)]
        );
        let (factor, quotient) = if is_flipped { (quotient, factor) } else { (factor, quotient) };
        rest = quotient;
        factors.push(factor);
        Ok(true)
    };
    subsets::search(lifted.len(), divides, control)?;
    factors.push(rest);
    if factors.len() < images.len() && options.bound != Bound::Gelfond {
        explain!(
            control,
            Proof,
            "The bound may have been too small to see every factor, so Gelfond's proven bound takes over."
        );
        return lift_and_combine(
            poly,
            point,
            (images, prime),
            &Options { bound: Bound::Gelfond, ..options.clone() },
            control,
        );
    }
    let factors: Vec<Flat> =
        factors.iter().map(|factor| Ok(factor.translate_back(values, control)?.primitive())).collect::<Result<_>>()?;
    explain!(
        control, Proof, "In {}, each factor is irreducible: no smaller set of lifts divides.", Math::product(&factors)
        => [Claim::irreducible(&Math::product(&factors)), Claim::divides(&Math::product(&factors), poly)]
    );
    Ok(factors)
}

/// Lifts each image against the product of those after it. Gives the modulus too.
fn lift_all(
    target: &Flat,
    main: usize,
    (images, prime): (&[Dense], &Modulus),
    (order, least): (usize, &Integer),
    control: &Control,
) -> Result<(Vec<Flat>, Integer)> {
    let (mut rest, mut lifted, mut modulus) = (target.clone(), Vec::new(), Integer::ONE);
    let mut product = by_total_degree(target, main, |degree| degree == 0).to_dense(main);
    for image in &images[..images.len() - 1] {
        let cofactor = product.div_exact(image, control)?.expect("the images divide");
        let pair = Pair::new(image, &cofactor, &prime.value().into(), control)?.lift(&product, least, control)?;
        explain!(
            control,
            Lift,
            "The lifting works modulo {} and below the total degree {}, which no factor reaches. It starts from $F_1 = {}$, a factor of the image, and $G_1 = {}$, the rest.",
            pair.modulus, order, pair.f, pair.g
            => [Claim::equal(&product, &Math::product(&[pair.f.clone(), pair.g.clone()])).modulo(&pair.modulus)]
        );
        let [f, g] = lift_by_total_degree(&rest, main, &pair, order, control)?;
        lifted.push(f);
        (rest, product, modulus) = (g, cofactor, pair.modulus);
    }
    lifted.push(rest);
    Ok((lifted, modulus))
}
