//! The multivariate gcd, interpolated from univariate gcds in finite fields.
//!
//! A [`Grading`] gives one input a single term for its leading coefficient. The gcd then has one too, so its images
//! are monic gcds times a known term.

use hensel_arith::control::{Control, Result, explain, thresholds};
use hensel_arith::{Field, Integer};

use super::{GcdMethod, Over};
use crate::poly::interpolate::{BlackBox, Strategy, order_for};
use crate::poly::{Flat, Grading, Images, Job, Needs, PolyRing};

/// An attempt fails only by rare bad luck, or on input built against our primes.
pub(super) const ATTEMPTS: usize = 8;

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
    pub(super) fn strategy<F: Field>(self, source: &BlackBox<F>) -> Strategy {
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
    over: Over,
    control: &Control,
) -> Result<Option<Flat>> {
    let (owner, grading) = choose_grading(&polys, degrees, control)?;
    polys.swap(0, owner);
    let either: Vec<u32> = degrees[0].iter().zip(&degrees[1]).map(|(a, b)| a + b).collect();
    let others = grading.others(&either);
    let degrees = grading.degree + either.iter().map(|&degree| degree as usize).sum::<usize>();
    let needs = Needs {
        order: order_for(polys[0].len() + polys[1].len(), degrees),
        unit: grading.leading(polys[0]),
        attempts: ATTEMPTS,
    };
    over.domain.by_images(&Problem { polys, grading, others, over, control }, needs)
}

struct Problem<'a> {
    /// The first has a single term for its leading coefficient.
    polys: [&'a Flat; 2],
    grading: Grading,
    others: Vec<usize>,
    over: Over<'a>,
    control: &'a Control,
}

impl Job for Problem<'_> {
    type Output = Flat;

    fn attempt<F: Field>(&self, source: &Images<F>, attempt: usize) -> Result<Option<Flat>> {
        let (control, ring) = (self.control, PolyRing::new(source.field, self.control));
        if attempt > 0 {
            explain!(control, Point, "Some point or prime was unlucky, so the work starts again.");
        }
        let point = ring.field.random_units(self.others.len(), &mut control.rng());
        let [first, second] =
            self.polys.map(|poly| self.grading.image(poly, ring.field, (&self.others, &point), control));
        let images = [first?, second?];
        let degree = ring.gcd(&ring.trim(images[0].clone()), &ring.trim(images[1].clone()))?.len().saturating_sub(1);
        // The first input keeps its degree, so the gcd does too, and the images bound that degree.
        if degree >= images[1].len() {
            return Ok(None);
        }
        explain!(control, Image, "At a random point {}, the gcd has degree {}.", source, degree);
        if degree == 0 {
            explain!(control, Proof, "A common factor would show in that image, so there is none.");
            return Ok(Some(self.polys[0].one()));
        }
        for i in (0..2).filter(|&i| images[i].len() == degree + 1) {
            if self.over.domain.div_exact(self.polys[1 - i], self.polys[i], control)?.is_some() {
                explain!(control, Proof, "One input divides the other.");
                return Ok(Some(self.polys[i].clone()));
            }
        }
        self.interpolate(source, degree)
    }
}

impl Problem<'_> {
    fn interpolate<F: Field>(&self, images: &Images<F>, degree: usize) -> Result<Option<Flat>> {
        let control = self.control;
        let [first, second] = self.polys.map(|poly| self.grading.apply(poly, &self.others, control));
        let inputs @ [first, second] = &[first?, second?];
        // The gcd's leading integer divides those of both inputs; the rest of the first's need not be carried.
        let top_of_second = &second.coefficients[second.ends[second.degree() - 1]..];
        let shared = || Integer::gcd_of(top_of_second.iter().copied()).gcd(first.leading());
        let excess = if self.over.domain.prime().is_some() { Integer::ONE } else { first.leading() / shared() };
        let solve = |field: &F, images: &[F::Element]| {
            self.targets(field, images.split_at(first.degree() + 1), degree, &excess)
        };
        let source = BlackBox { inputs, solve: &solve, control };
        let lengths = [degree, first.degree() - degree, second.degree() - degree].map(|degree| degree + 1);
        let strategy = self.over.method.strategy(&source);
        source.reconstruct(images, strategy, &lengths, &|_, crt| crt.settled(), &|target, terms, values| {
            let found = self
                .over
                .domain
                .primitive(self.grading.restore(&self.others, terms, 0..terms.slots(), values), control)?;
            explain!(control, Interpolate, "The images give {}: {}.", ["the gcd", "a cofactor"][target.min(1)], found);
            self.confirm(target, found, degree)
        })
    }

    /// The images of the gcd and of both cofactors, each times a single term that makes it a polynomial.
    fn targets<F: Field>(
        &self,
        field: &F,
        (first, second): (&[F::Element], &[F::Element]),
        degree: usize,
        excess: &Integer,
    ) -> Result<Option<Vec<Vec<F::Element>>>> {
        let ring = PolyRing::new(field, self.control);
        let gcd = ring.gcd(first, &ring.trim(second.to_vec()))?;
        if gcd.len() != degree + 1 {
            return Ok(None);
        }
        let (first_cofactor, mut second_cofactor) = (ring.quotient(first, &gcd)?, ring.quotient(second, &gcd)?);
        second_cofactor.resize(second.len() - degree, F::Element::default());
        let leading = first[first.len() - 1].clone();
        let leading =
            if excess.is_one() { leading } else { field.mul(&leading, &field.inverse(&field.element(excess))) };
        Ok(Some(vec![ring.scale(gcd, &leading), first_cofactor, second_cofactor]))
    }

    /// A common divisor whose degree reaches the bound is the gcd, since no factor is free of the main variable.
    fn confirm(&self, target: usize, found: Flat, degree: usize) -> Result<Option<Flat>> {
        let (gcd, unchecked) = match target {
            0 => (Some(found), &self.polys[..]),
            _ if found.is_zero() => (None, &[][..]),
            _ => (
                self.over.domain.div_exact(self.polys[target - 1], &found, self.control)?,
                &self.polys[2 - target..][..1],
            ),
        };
        let Some(gcd) = gcd.filter(|gcd| self.grading.degree_of(gcd) == degree) else { return Ok(None) };
        let work = 16 * self.polys[0].len().min(self.polys[1].len());
        let divides = self
            .control
            .map(work, unchecked, |poly| Ok(self.over.domain.div_exact(poly, &gcd, self.control)?.is_some()))?;
        if divides.contains(&false) {
            return Ok(None);
        }
        explain!(self.control, Proof, "{} divides both inputs, and has the degree of the image.", gcd);
        Ok(Some(gcd))
    }
}
