//! The multivariate gcd, interpolated from univariate gcds modulo primes.
//!
//! A [`Grading`] gives one input a single term for its leading coefficient. The gcd then has one too, so its images
//! are monic gcds times a known term.

use super::GcdMethod;
use crate::arith::primes::{FOURIER, FourierPrime};
use crate::arith::{Integer, Modulus};
use crate::control::{Control, Result, explain, thresholds};
use crate::poly::interpolate::{BlackBox, Strategy};
use crate::poly::{Flat, Grading, PolyRing};

/// An attempt fails only by rare bad luck, or on input built against our primes.
pub(super) const ATTEMPTS: usize = 6;

/// A grading that suits one of `polys`, and which one.
pub(super) fn choose_grading(polys: &[&Flat], degrees: &[Vec<u32>], control: &Control) -> Result<(usize, Grading)> {
    let simple =
        (0..polys.len()).flat_map(|i| Grading::by_one_variable(polys[i], &degrees[i]).into_iter().map(move |g| (i, g)));
    let cost = |degree: usize| thresholds::CHEAP_GCD_DEGREE.get().checked_sub(degree).unwrap_or(degree);
    let (owner, grading) = match simple.min_by_key(|(_, grading)| cost(grading.degree)) {
        Some(best) => best,
        None => {
            let shorter = (0..polys.len()).min_by_key(|&i| polys[i].len()).unwrap_or(0);
            (shorter, Grading::by_search(polys[shorter], control)?)
        }
    };
    grading.explain(control);
    Ok((owner, grading))
}

impl GcdMethod {
    pub(super) fn strategy(self, source: &BlackBox) -> Strategy {
        match self {
            Self::Dense => Strategy::Grid,
            Self::Sparse => Strategy::Sparse,
            _ if source.is_dense() => Strategy::Grid,
            _ => Strategy::Sparse,
        }
    }
}

/// The gcd of two stripped polynomials, or nothing if every attempt failed.
pub(super) fn gcd(
    mut polys: [&Flat; 2],
    degrees: &[Vec<u32>; 2],
    method: GcdMethod,
    control: &Control,
) -> Result<Option<Flat>> {
    let (owner, grading) = choose_grading(&polys, degrees, control)?;
    polys.swap(0, owner);
    let either: Vec<u32> = degrees[0].iter().zip(&degrees[1]).map(|(a, b)| a + b).collect();
    let others = grading.others(&either);
    let problem = Problem { polys, grading, others, method, control };
    for prime in &FOURIER[..ATTEMPTS] {
        if let Some(gcd) = problem.attempt(prime)? {
            return Ok(Some(gcd));
        }
        explain!(control, Point, "Some point or prime was unlucky, so the work starts again.");
    }
    Ok(None)
}

struct Problem<'a> {
    /// The first has a single term for its leading coefficient.
    polys: [&'a Flat; 2],
    grading: Grading,
    others: Vec<usize>,
    method: GcdMethod,
    control: &'a Control,
}

impl Problem<'_> {
    fn attempt(&self, prime: &FourierPrime) -> Result<Option<Flat>> {
        let (control, ring) = (self.control, PolyRing::new(&prime.modulus, self.control));
        let point = Vec::from_iter(
            self.others.iter().copied().zip(ring.field.random_units(self.others.len(), &mut control.rng())),
        );
        let [first, second] = self.polys.map(|poly| self.grading.image(poly, ring.field, &point, control));
        let images = [first?, second?];
        let degree = ring.gcd(&ring.trim(images[0].clone()), &ring.trim(images[1].clone()))?.len().saturating_sub(1);
        // Where the first input keeps its degree, so does the gcd, and the images bound that degree.
        if images[0].last() == Some(&0) || degree >= images[1].len() {
            return Ok(None);
        }
        explain!(control, Image, "At a random point modulo {}, the gcd has degree {}.", ring.field.value(), degree);
        if degree == 0 {
            explain!(control, Proof, "A common factor would show in that image, so there is none.");
            return Ok(Some(self.polys[0].one()));
        }
        for i in (0..2).filter(|&i| images[i].len() == degree + 1) {
            if self.polys[1 - i].div_exact(self.polys[i], control)?.is_some() {
                explain!(control, Proof, "One input divides the other.");
                return Ok(Some(self.polys[i].clone()));
            }
        }
        self.interpolate(prime, degree)
    }

    fn interpolate(&self, prime: &FourierPrime, degree: usize) -> Result<Option<Flat>> {
        let control = self.control;
        let [first, second] = self.polys.map(|poly| self.grading.apply(poly, &self.others, control));
        let inputs @ [first, second] = &[first?, second?];
        // The gcd's leading integer divides those of both inputs; the rest of the first's need not be carried.
        let top_of_second = &second.coefficients[second.ends[second.degree() - 1]..];
        let excess = first.leading() / Integer::gcd_of(top_of_second.iter().copied()).gcd(first.leading());
        let solve = |modulus: &Modulus, images: &[u64]| {
            self.targets(modulus, images.split_at(first.degree() + 1), degree, &excess)
        };
        let source = BlackBox { inputs, solve: &solve, control };
        let lengths = [degree, first.degree() - degree, second.degree() - degree].map(|degree| degree + 1);
        source.reconstruct(prime, self.method.strategy(&source), &lengths, |target, terms, values| {
            let found = self.grading.restore(&self.others, terms, 0..terms.slots(), values);
            explain!(control, Interpolate, "The images give {}: {}.", ["the gcd", "a cofactor"][target.min(1)], found);
            self.confirm(target, found, degree)
        })
    }

    /// The images of the gcd and of both cofactors, each times a single term that makes it a polynomial.
    fn targets(
        &self,
        modulus: &Modulus,
        (first, second): (&[u64], &[u64]),
        degree: usize,
        excess: &Integer,
    ) -> Result<Option<Vec<Vec<u64>>>> {
        let ring = PolyRing::new(modulus, self.control);
        let gcd = ring.gcd(first, &ring.trim(second.to_vec()))?;
        if gcd.len() != degree + 1 {
            return Ok(None);
        }
        let (first_cofactor, mut second_cofactor) = (ring.quotient(first, &gcd)?, ring.quotient(second, &gcd)?);
        second_cofactor.resize(second.len() - degree, 0);
        let leading = modulus.mul(first[first.len() - 1], modulus.inverse(excess.residue(modulus)));
        Ok(Some(vec![ring.scale(gcd, &leading), first_cofactor, second_cofactor]))
    }

    /// A common divisor whose degree reaches the bound is the gcd, since no factor is free of the main variable.
    fn confirm(&self, target: usize, found: Flat, degree: usize) -> Result<Option<Flat>> {
        let (gcd, unchecked) = match target {
            0 => (Some(found), &self.polys[..]),
            _ if found.is_zero() => (None, &[][..]),
            _ => (self.polys[target - 1].div_exact(&found, self.control)?, &self.polys[2 - target..][..1]),
        };
        let Some(gcd) = gcd.filter(|gcd| self.grading.degree_of(gcd) == degree) else { return Ok(None) };
        let work = 16 * self.polys[0].len().min(self.polys[1].len());
        let divides = self.control.map(work, unchecked, |poly| Ok(poly.div_exact(&gcd, self.control)?.is_some()))?;
        if divides.contains(&false) {
            return Ok(None);
        }
        explain!(self.control, Proof, "{} divides both inputs, and has the degree of the image.", gcd);
        Ok(Some(gcd))
    }
}
