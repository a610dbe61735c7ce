//! Algorithm (4.1) in two variables, with the point and the modulus of (4.2) and (4.3). The lattice alone decides.

use std::f64::consts::LOG2_E;

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain};

use super::check_size;
use super::lattice::Multiples;
use crate::factor::true_factors::height;
use crate::factor::{Options, image_at, local_factors, small_primes};
use crate::poly::{Dense, Domain, Flat};

/// Binary logarithms, rounded up.
struct Bounds {
    /// Of the coefficients of a reduced basis's first vector, if the lattice holds a factor.
    short: usize,
    /// Of the least `s` that (4.2) allows.
    point: usize,
    /// Of the least `p^k` that (4.3) allows, for any `s` up to twice that.
    modulus: usize,
}

impl Bounds {
    fn new(poly: &Flat, [main_degree, minor_degree]: [usize; 2], dimension: usize) -> Self {
        let (n, m, size) = (main_degree as f64, minor_degree as f64, dimension as f64);
        let factor = (n + m) * LOG2_E + height(poly.coefficients()).log2();
        let short = ((size - 1.0) / 2.0 + size.log2() / 2.0 + factor).ceil();
        let resultant =
            (n - 1.0) * (factor + ((n + 1.0) * (m + 1.0)).log2() / 2.0) + n * (short + (n * (m + 1.0)).log2() / 2.0);
        let point = (resultant / (m + 1.0)).floor() + 1.0;
        let modulus = resultant + 2.0 * m * (n - 1.0) * ((m + 1.0) * (point + 1.0) + 1.0);
        Self { short: short as usize, point: point as usize, modulus: modulus as usize + 1 }
    }
}

/// An irreducible, proper factor of a primitive polynomial in two variables, if there is one.
pub(super) fn find_factor(poly: &Flat, main: usize, options: &Options, control: &Control) -> Result<Option<Flat>> {
    let minor = poly.occurring().into_iter().find(|&variable| variable != main).expect("it has two variables");
    let (degrees, leading_degree) =
        ([main, minor].map(|variable| poly.degree(variable) as usize), poly.leading_in(main).degree(minor) as usize);
    let dimension = (degrees[0] - 1) * (degrees[1] + 1) + leading_degree + 1;
    let bounds = Bounds::new(poly, degrees, dimension);
    check_size(dimension, bounds.modulus)?;
    let mut point = (main, vec![(minor, Integer::ONE << bounds.point)]);
    let image = loop {
        match image_at(poly, &point, &Domain::Integers, control)? {
            Ok(image) => break image,
            Err(_) => point.1[0].1 += Integer::ONE,
        }
    };
    explain!(
        control,
        Point,
        "(4.2) allows {}, and then (4.3) asks for a modulus of {} bits.",
        Math::point(point.1.iter().cloned()),
        bounds.modulus
    );
    let prime = options.prime_for(&image, small_primes(), control)?;
    let mut local = local_factors(&image, &prime, control)?;
    let chosen = local.pop().expect("the image is not constant");
    if !local.is_empty() {
        let cofactor = Dense::product(local.iter(), control)?.scale(image.leading());
        let mut multiples = Multiples::lift(poly, &point, [&cofactor, &chosen], (&prime, bounds.modulus), control)?;
        multiples.is_for_proof = true;
        for (main_degree, top) in itertools::iproduct!(chosen.degree()..degrees[0], 0..=leading_degree) {
            let shortest = multiples.short_vectors(main_degree, top + 1, control)?.swap_remove(0).primitive();
            if height(shortest.coefficients()) <= Integer::ONE << bounds.short
                && poly.div_exact(&shortest, control)?.is_some()
            {
                explain!(
                    control, Proof, "For m_X = {} and m_Y = {}, {} is short enough to be the irreducible factor.",
                    main_degree, top, shortest
                    => [Claim::divides(&shortest, poly), Claim::irreducible(&shortest)]
                );
                return Ok(Some(shortest));
            }
            explain!(control, Recombine, "For m_X = {} and m_Y = {}, no vector is short enough.", main_degree, top);
        }
    }
    explain!(
        control, Proof, "{} is irreducible: by (3.10), no lower degree has a factor that h divides.", poly
        => [Claim::irreducible(poly)]
    );
    Ok(None)
}
