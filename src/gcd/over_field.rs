//! The gcd over a large field of any kind, by dense interpolation.

use crate::arith::{BigModulus, Field, Integer, Modulus};
use crate::control::{Control, Result, Rng};
use crate::poly::{Algebraic, Dense, Extension, Flat, Multi, MultiRing, PolyRing};

/// A field of this many bits has points enough, and few unlucky ones.
const FIELD_BITS: usize = 20;

/// Work on polynomials modulo a prime, to be done in a field that is large enough.
pub(crate) trait ModularTask {
    type Output;
    /// `flatten` reads back a polynomial whose coefficients are in the prime field.
    fn run<F: Field>(self, ring: &MultiRing<F>, flatten: impl Fn(&Multi<F>) -> Flat) -> Result<Self::Output>;

    fn modulo(self, prime: &Integer, variables: usize, degree: u32, control: &Control) -> Result<Self::Output>
    where
        Self: Sized,
    {
        let bits = FIELD_BITS.max(2 * (degree + 1).ilog2() as usize + 8);
        if let Some(small) = prime.to_usize().filter(|_| prime.bits() <= bits.min(Modulus::MAX_BITS)) {
            let base = Modulus::new(small as u64);
            let field = Extension::of_size(base, bits, control)?;
            let ring = MultiRing { ring: PolyRing::new(&field, control), variables };
            return self.run(&ring, |poly| ring.flatten(poly, |Algebraic(c)| base.signed(c[0]).into()));
        }
        let field = BigModulus::new(prime.clone());
        let ring = MultiRing { ring: PolyRing::new(&field, control), variables };
        self.run(&ring, |poly| ring.flatten(poly, |c| c.symmetric(prime)))
    }
}

/// The monic gcd modulo a prime, and the two cofactors. Not both polynomials may vanish.
pub(crate) fn gcd_modulo(a: &Flat, b: &Flat, prime: &Integer, control: &Control) -> Result<[Flat; 3]> {
    struct Gcd<'a>([&'a Flat; 2]);
    impl ModularTask for Gcd<'_> {
        type Output = [Flat; 3];
        fn run<F: Field>(self, ring: &MultiRing<F>, flatten: impl Fn(&Multi<F>) -> Flat) -> Result<[Flat; 3]> {
            let [a, b] = self.0.map(|poly| ring.embed(poly));
            let common = gcd_over(ring, &a, &b)?;
            Ok([flatten(&common), flatten(&ring.div(&a, &common)?), flatten(&ring.div(&b, &common)?)])
        }
    }
    let mut occurring = [a.occurring(), b.occurring()].concat();
    occurring.dedup();
    if let (&[variable], Some(word)) = (&occurring[..], prime.to_usize().filter(|_| prime.bits() <= Modulus::MAX_BITS))
    {
        let field = Modulus::new(word as u64);
        let (ring, [first, second]) =
            (PolyRing::new(&field, control), [a, b].map(|poly| poly.to_dense(variable).reduce(&field)));
        let common = ring.gcd(&first, &second)?;
        let parts = [common.clone(), ring.quotient(&first, &common)?, ring.quotient(&second, &common)?];
        return Ok(parts.map(|part| Flat::from_dense(a.variables(), variable, &Dense::from_residues(&part, &field))));
    }
    Gcd([a, b]).modulo(prime, a.variables(), a.degrees().into_iter().chain(b.degrees()).max().unwrap_or(0), control)
}

/// The monic gcd.
pub(crate) fn gcd_over<F: Field>(ring: &MultiRing<F>, a: &Multi<F>, b: &Multi<F>) -> Result<Multi<F>> {
    if a.is_empty() || b.is_empty() {
        return Ok(ring.monic(if a.is_empty() { b } else { a }));
    }
    let Some(main) = ring.occurring(a).into_iter().find(|&variable| ring.degree(b, variable) > 0) else {
        return Ok(ring.one());
    };
    let contents = [content_over(ring, a, main)?, content_over(ring, b, main)?];
    let polys = [ring.div(a, &contents[0])?, ring.div(b, &contents[1])?];
    let [a_leading, b_leading] =
        [0, 1].map(|i| ring.coefficients(&polys[i], main).into_values().next_back().unwrap_or_default());
    let (scale, mut rng) = (gcd_over(ring, &a_leading, &b_leading)?, ring.ring.control.rng());
    loop {
        let mut degree = None;
        let Some(multiple) = scaled_gcd(ring, [&polys[0], &polys[1], &scale], main, &mut degree, &mut rng)? else {
            continue;
        };
        let candidate = ring.div(&multiple, &content_over(ring, &multiple, main)?)?;
        // No image has a lower degree than the gcd, so a common divisor of that degree is the gcd.
        if degree == Some(ring.degree(&candidate, main))
            && ring.div_exact(&polys[0], &candidate)?.is_some()
            && ring.div_exact(&polys[1], &candidate)?.is_some()
        {
            return Ok(ring.monic(&ring.mul(&candidate, &gcd_over(ring, &contents[0], &contents[1])?)?));
        }
    }
}

/// The gcd of the first two with the third for its leading coefficient, if all images have the same `degree`.
fn scaled_gcd<F: Field>(
    ring: &MultiRing<F>,
    polys: [&Multi<F>; 3],
    main: usize,
    degree: &mut Option<usize>,
    rng: &mut Rng,
) -> Result<Option<Multi<F>>> {
    let Some(scale) = polys[2].values().next() else { return Ok(None) };
    let minor = (0..ring.variables)
        .rfind(|&variable| variable != main && polys.iter().any(|poly| ring.degree(poly, variable) > 0));
    let Some(minor) = minor.filter(|_| *degree != Some(0)) else {
        let common = if *degree == Some(0) {
            ring.ring.one()
        } else {
            ring.ring.gcd(&ring.dense(polys[0], main), &ring.dense(polys[1], main))?
        };
        let is_consistent = !common.is_empty() && *degree.get_or_insert(common.len() - 1) == common.len() - 1;
        return Ok(is_consistent.then(|| {
            if common.len() == 1 { ring.one() } else { ring.univariate(&ring.ring.scale(common, scale), main) }
        }));
    };
    let most_degree = ring.degree(polys[2], minor) + ring.degree(polys[0], minor).min(ring.degree(polys[1], minor));
    ring.interpolate(minor, most_degree, rng, |point, rng| {
        scaled_gcd(ring, polys.map(|poly| ring.evaluate(poly, minor, point)).each_ref(), main, degree, rng)
    })
}

/// The monic gcd of the coefficients in `variable`.
pub(crate) fn content_over<F: Field>(ring: &MultiRing<F>, poly: &Multi<F>, variable: usize) -> Result<Multi<F>> {
    let mut coefficients: Vec<Multi<F>> = ring.coefficients(poly, variable).into_values().collect();
    coefficients.sort_by_key(Multi::<F>::len);
    coefficients.iter().try_fold(Multi::<F>::new(), |common, coefficient| gcd_over(ring, &common, coefficient))
}
