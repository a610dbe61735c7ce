//! Algorithm (4.1), with the point and the modulus of (4.2) and (4.3). The lattice alone decides.
//!
//! A short vector that misses the factor would have a resultant with it that is not zero, but counts as zero. The
//! paper bounds that resultant so that it cannot. With more variables its argument is repeated: the remainder by one
//! `(Y - s)^(n_Y + 1)` is not zero, and its size then bounds the next `s`.

use std::f64::consts::LOG2_E;

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain};

use super::lattice::{LocalFactor, Multiples};
use super::shape::Shape;
use super::{MOST_DIMENSIONS, Verdict, explain_image};
use crate::factor::true_factors::height;
use crate::factor::{Options, Point, image_at, univariate};
use crate::poly::{Domain, Flat};

/// Past this product of the modulus's bits and the squared dimension, a reduction takes minutes.
const MOST_WORK: f64 = 3e7;

/// Sizes are binary logarithms.
struct Bounds<'a> {
    poly: &'a Flat,
    main: usize,
    /// Of the coefficients of a reduced basis's first vector, if the lattice holds a factor.
    short: f64,
    /// Of the length of its resultant with a factor, by (3.9).
    resultant: f64,
}

impl<'a> Bounds<'a> {
    fn new(poly: &'a Flat, main: usize, shape: &Shape) -> Self {
        let (n, size) = (f64::from(poly.degree(main)), shape.dimension(poly.degree(main) as usize - 1) as f64);
        let factor = (n + shape.total as f64) * LOG2_E + height(poly.coefficients()).log2();
        let short = ((size - 1.0) / 2.0 + size.log2() / 2.0 + factor).ceil();
        let spread = (shape.monomials.len() as f64).log2();
        let resultant = (n - 1.0) * (factor + (n + 1.0).log2() / 2.0 + spread) + n * (short + n.log2() / 2.0 + spread);
        Self { poly, main, short, resultant }
    }

    /// A point, and the bits of the modulus for it. `choose` gives a variable a value of at least two to some power.
    fn point(&self, most_bits: f64, mut choose: impl FnMut(usize, usize) -> Option<Integer>) -> Option<(Point, usize)> {
        let (n, mut bits, mut values) = (f64::from(self.poly.degree(self.main)), self.resultant, Vec::new());
        for variable in self.poly.occurring().into_iter().filter(|&variable| variable != self.main) {
            let degree = f64::from(self.poly.degree(variable));
            let length = bits + if values.is_empty() { 0.0 } else { (2.0 * n * degree).log2() / 2.0 };
            let value = choose(variable, (length / (degree + 1.0)) as usize + 1)?;
            bits += 2.0 * degree * (n - 1.0) * ((degree + 1.0) * value.bits() as f64 + 1.0);
            values.push((variable, value));
            if bits > most_bits {
                return None;
            }
        }
        Some(((self.main, values), bits as usize + 1))
    }
}

/// For a primitive polynomial. Nothing if the bounds ask for more than can be reduced.
pub(super) fn find_factor(poly: &Flat, main: usize, options: &Options, control: &Control) -> Result<Option<Verdict>> {
    let degree = poly.degree(main) as usize;
    let Some(shape) = Shape::whole(poly, main).filter(|shape| shape.dimension(degree - 1) <= MOST_DIMENSIONS) else {
        return Ok(None);
    };
    let (bounds, most_bits) = (Bounds::new(poly, main, &shape), MOST_WORK / shape.dimension(degree - 1).pow(2) as f64);
    let mut given = options.fixed_point(poly)?.and_then(|(_, values)| {
        let large = |variable, least| {
            values.iter().find(|(own, value)| *own == variable && value.bits() > least).map(|(_, value)| value.clone())
        };
        bounds.point(f64::INFINITY, large).or_else(|| {
            options.decline("proves nothing at so small a factor_point, so it takes one that (4.2) allows");
            None
        })
    });
    let mut rng = control.rng();
    let (point, bits, image) = loop {
        let is_given = given.is_some();
        let drawn = || {
            bounds.point(most_bits, |_, least| {
                Some((Integer::ONE << least) + Integer::from(rng.u32(..1 << least.min(12))))
            })
        };
        let Some((point, bits)) = given.take().or_else(drawn) else { return Ok(None) };
        match image_at(poly, &point, &Domain::Integers, control)? {
            Ok(image) => break (point, bits, image),
            Err(reason) if is_given => return Err(crate::factor::unsuitable_point(reason)),
            Err(_) => control.check()?,
        }
    };
    explain!(
        control,
        Point,
        "By the paper's bounds, a vector whose entries are at most $2^{}$ must be a multiple of the factor, if the point is as large as {} and the modulus has {} bits.",
        bounds.short as usize,
        Math::point(point.1.iter().cloned()),
        bits
    );
    explain_image(poly, &point, &image, control);
    let smallest = univariate::irreducibles(&image.primitive(), None, &control.quiet())?
        .into_iter()
        .min_by_key(|part| part.degree());
    let local = LocalFactor::choose(&image, &smallest.expect("the image is not constant"), options, control)?;
    if local.factor.degree() < degree {
        let mut multiples = Multiples::lift(poly, &point, (&local, bits), &shape, control)?;
        for (main_degree, top) in itertools::iproduct!(local.factor.degree()..degree, 1..=shape.leading) {
            let dimension = main_degree * shape.monomials.len() + top;
            let shortest = multiples.short_vectors(dimension, true)?.next().expect("there are rows").primitive();
            if height(shortest.coefficients()) <= Integer::ONE << bounds.short as usize
                && poly.div_exact(&shortest, control)?.is_some()
            {
                explain!(control, Proof, "Up to the leading monomial {}, the row {} is short enough to be a factor. It is irreducible, since no smaller lattice had one.", multiples.last_column(), shortest => [Claim::divides(&shortest, poly), Claim::irreducible(&shortest)]);
                return Ok(Some(Verdict::Irreducible { factor: shortest }));
            }
            explain!(
                control,
                Recombine,
                "Up to the leading monomial {}, the shortest row has entries of {} bits, so no factor is there.",
                multiples.last_column(),
                shortest.bits()
            );
            explain!(
                control,
                Idea,
                "The lattice then gains columns and rows for the next leading monomial, and the reduction goes on from the rows that it has."
            );
        }
    }
    explain!(control, Proof, "{} is irreducible: the chosen factor of the image lies in no factor of a lower degree.", poly => [Claim::irreducible(poly)]);
    Ok(Some(Verdict::Irreducible { factor: poly.clone() }))
}
