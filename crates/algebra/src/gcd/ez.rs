//! One univariate gcd, lifted with its cofactor: by total degree in the EZ-GCD of Moses and Yun, or variable by
//! variable in the EEZ-GCD that Wang proposes.

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::{Integer, Modulus, primes};

use super::{GcdMethod, content, univariate, without_contents};
use crate::lift::{Pair, PrimePower, VariableLift, by_total_degree, lift_by_total_degree, points_with_zeros};
use crate::poly::{Dense, Flat, PolyRing};

/// The gcd of two stripped polynomials that share a variable.
pub(super) fn gcd(a: &Flat, b: &Flat, method: GcdMethod, control: &Control) -> Result<Flat> {
    without_contents([a, b], method.over_integers(), control, |polys, main| {
        primitive_gcd(&polys, main, method, &control.nested(Math::Variable(main)))
    })
}

fn primitive_gcd(polys: &[Flat; 2], main: usize, method: GcdMethod, control: &Control) -> Result<Flat> {
    let others = (0..polys[0].variables()).filter(|&v| v != main && polys.iter().any(|poly| poly.degree(v) > 0));
    let mut least_failed = usize::MAX;
    for point in points_with_zeros(others.collect(), control.rng()) {
        control.check()?;
        let images =
            [polys[0].evaluate(&point, control)?.to_dense(main), polys[1].evaluate(&point, control)?.to_dense(main)];
        let shown = || Math::point(point.iter().cloned());
        if (0..2).any(|i| images[i].is_zero() || images[i].degree() < polys[i].degree(main) as usize) {
            explain!(control, Point, "{} is rejected: a leading coefficient vanishes there.", shown());
            continue;
        }
        let common = univariate::gcd(&images[0], &images[1], &control.quiet())?;
        explain!(control, Image, "At {} the gcd is {}.", shown(), common);
        if common.degree() >= least_failed {
            continue;
        }
        let candidate = match (0..2).find(|&i| images[i].degree() == common.degree()) {
            _ if common.degree() == 0 => polys[0].one(),
            Some(whole) => polys[whole].clone(),
            None => lift(polys, &images, &common, (main, &point), method, control)?,
        };
        let divides = |poly: &Flat| poly.div_exact(&candidate, control).map(|quotient| quotient.is_some());
        if candidate.degree(main) as usize == common.degree() && divides(&polys[0])? && divides(&polys[1])? {
            explain!(
                control,
                Proof,
                "{} divides both, and no common divisor has a higher degree than the image's.",
                candidate
                => [Claim::divides(&candidate, &polys[0]), Claim::divides(&candidate, &polys[1])]
            );
            return Ok(candidate);
        }
        explain!(control, Point, "That gcd is too large, so only a point with a smaller one is worth lifting.");
        least_failed = common.degree();
    }
    unreachable!("the points never end")
}

/// Lifts the gcd's image within a combination of the inputs in which it is prime to its cofactor.
fn lift(
    polys: &[Flat; 2],
    images: &[Dense; 2],
    common: &Dense,
    (main, point): (usize, &[(usize, Integer)]),
    method: GcdMethod,
    control: &Control,
) -> Result<Flat> {
    for weights in [[1, 0], [0, 1]].into_iter().chain((1..).map(|k| [1, k])).map(|weights| weights.map(Integer::from)) {
        let whole = polys[0].scale(&weights[0]).add(&polys[1].scale(&weights[1]));
        let image = images[0].scale(&weights[0]).sub(&images[1].scale(&-&weights[1]));
        let cofactor = image.div_exact(common, control)?.expect("a common divisor divides every combination");
        let is_full = !image.is_zero() && image.degree() == whole.degree(main) as usize && cofactor.degree() > 0;
        if !is_full || univariate::gcd(common, &cofactor, &control.quiet())?.degree() > 0 {
            continue;
        }
        if method == GcdMethod::Eez {
            return lift_by_variables(polys, &whole, [common, &cofactor], (main, point), control);
        }
        let shifted = whole.translate(point, control)?;
        let order = shifted.total_degree_without(main) + 1;
        let prime =
            Integer::from(coprime_modulo([common, &cofactor], primes::from(3).map(Modulus::new), control)?.value());
        let pair = Pair::new(common, &cofactor, &prime, control)?.lift(
            &image,
            &(Integer::ONE << (shifted.factor_bits() + 1)),
            control,
        )?;
        explain!(control, Lift, "F is the gcd and G its cofactor in {}, modulo {}.", whole, pair.modulus);
        // The cofactor's leading coefficient turns the lifted gcd from a power series into a polynomial.
        let [f, g] = lift_by_total_degree(&shifted, main, &pair, order, control)?;
        let multiple = by_total_degree(&f.mul(&g.leading_in(main), control)?, main, |degree| degree < order)
            .symmetric(&pair.modulus);
        let primitive =
            multiple.div(&content(&multiple, main, GcdMethod::Ez.over_integers(), &control.quiet())?, control)?;
        return Ok(primitive.translate_back(point, control)?.primitive());
    }
    unreachable!("only finitely many combinations fail")
}

/// The gcd of the leading coefficients is imposed on the common factor, and that of `whole` on its cofactor.
/// At an unlucky point the lifts are no polynomials, and it gives 1.
fn lift_by_variables(
    polys: &[Flat; 2],
    whole: &Flat,
    [common, cofactor]: [&Dense; 2],
    (main, point): (usize, &[(usize, Integer)]),
    control: &Control,
) -> Result<Flat> {
    let (over, quiet) = (GcdMethod::Eez.over_integers(), control.quiet());
    let leading =
        [super::gcd(&polys[0].leading_in(main), &polys[1].leading_in(main), over, &quiet)?, whole.leading_in(main)];
    let target = whole.mul(&leading[0], control)?;
    let scales = [leading[0].evaluate(point, control)?.leading() / common.leading(), common.leading().clone()];
    let images = [common.scale(&scales[0]), cofactor.scale(&scales[1])];
    let prime = coprime_modulo([&images[0], &images[1]], primes::large(), control)?;
    let mut factors = Vec::from_iter(images.iter().map(|image| Flat::from_dense(whole.variables(), main, image)));
    explain!(control, Lift, "The gcd and its cofactor in {} get the leading coefficients {}.", whole, leading);
    for stage in 1..=point.len() {
        let image = target.evaluate(&point[stage..], control)?;
        let modulus = &PrimePower::above(prime, image.factor_bits() + 2);
        let imposed = |(factor, leading): (&Flat, &Flat)| {
            let change = leading.evaluate(&point[stage..], control)?.sub(&factor.leading_in(main));
            Ok(factor.add(&change.shifted(main, factor.degree(main))))
        };
        let starts = factors.iter().zip(&leading).map(imposed).collect::<Result<_>>()?;
        let lifted = VariableLift { main, point: &point[..stage], modulus, is_as_published: false, control }
            .run(&image, starts)?;
        if !lifted.unfinished.is_empty() {
            return Ok(whole.one());
        }
        factors = lifted.factors;
    }
    Ok(factors[0].div(&content(&factors[0], main, over, &quiet)?, control)?.primitive())
}

/// The first of some primes modulo which two coprime polynomials stay so, and keep their degrees.
fn coprime_modulo([a, b]: [&Dense; 2], primes: impl Iterator<Item = Modulus>, control: &Control) -> Result<Modulus> {
    for prime in primes.filter(|prime| (a.leading() * b.leading()).residue(prime) != 0) {
        control.check()?;
        if PolyRing::new(&prime, control).gcd(&a.reduce(&prime), &b.reduce(&prime))?.len() == 1 {
            return Ok(prime);
        }
    }
    unreachable!("only the primes of the resultant fail")
}
