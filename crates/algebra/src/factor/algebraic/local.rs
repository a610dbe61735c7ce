//! Choosing a place of a number field, and factoring there.

use hensel_arith::control::{Result, explain};
use hensel_arith::{Modulus, primes};

use super::belabas::SMALL_DEGREE;
use crate::factor::finite_field;
use crate::factor::finite_field::{DegreeClass, distinct_degree};
use crate::factor::univariate::subset_sums;
use crate::poly::{Flat, NumberField, Place, PolyRing};

pub(super) struct Local {
    pub place: Place,
    pub factors: Vec<Vec<u64>>,
}

impl Local {
    /// The place with the fewest factors among some, or nothing if their degrees prove the polynomial irreducible.
    pub fn choose(poly: &Flat, main: usize, field: NumberField) -> Result<Option<Self>> {
        let (control, spread, degree) = (field.control, field.spread(poly), poly.degree(main) as usize);
        let (mut allowed, mut rng) = (vec![true; degree + 1], control.rng());
        let mut best: Option<(usize, Place, Vec<DegreeClass<Modulus>>)> = None;
        // The larger the field, the more a lattice costs, and the longer it pays to look for a proof without one.
        let (patience, mut idle) = (1 + field.degree(), 0);
        for prime in primes::from(50).map(Modulus::new) {
            idle += 1;
            if idle > patience && best.is_some() {
                break;
            }
            let Some(place) = field.place(prime, &mut rng)? else { continue };
            let Some(image) = spread.image(&place) else { continue };
            let ring = PolyRing::new(&prime, control);
            let image = ring.monic(image.to_dense(main).reduce(&prime));
            if image[0] == 0 || !ring.is_square_free(&image)? {
                continue;
            }
            let classes = distinct_degree(ring, &image)?;
            let pattern =
                Vec::from_iter(classes.iter().flat_map(|class| std::iter::repeat_n(class.degree, class.count())));
            explain!(
                control,
                Image,
                "With values for the roots modulo {}, the factors of {} have the degrees {}.",
                prime.value(),
                poly,
                pattern
            );
            let before = allowed.clone();
            allowed.iter_mut().zip(subset_sums(&pattern)).for_each(|(allowed, here)| *allowed &= here);
            if !allowed[1..degree].contains(&true) {
                explain!(control, Proof, "{} is irreducible: no proper factor could have a degree that fits.", poly);
                return Ok(None);
            }
            if best.is_none() || allowed != before && field.degree() > SMALL_DEGREE {
                idle = 0;
            }
            if best.as_ref().is_none_or(|best| pattern.len() < best.0) {
                best = Some((pattern.len(), place, classes));
            }
        }
        let (_, place, classes) = best.expect("almost all places suit a square-free polynomial");
        Ok(Some(Self { factors: finite_field::split(PolyRing::new(&place.prime, control), classes)?, place }))
    }
}
