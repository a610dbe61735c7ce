//! The way back from images at places.
//!
//! Where a prime splits the field, interpolation over its places gives each coordinate. Such primes can be too rare to
//! find, but single places never are. Their residues give a number as the shortest vector that fits them (Lenstra).

use hensel_arith::control::{Result, explain};
use hensel_arith::linalg::{Congruence, Rounding};
use hensel_arith::{Arrange, Field, GrowingCrt, Integer, Modulus, Rational};
use indexmap::IndexSet;

use super::places::Splitting;
use super::{NumberField, Place};
use crate::poly::{Domain, Flat};

/// A polynomial over a positive integer, in lowest terms.
pub struct RationalPoly {
    pub numerator: Flat,
    pub denominator: Integer,
}

impl RationalPoly {
    pub fn new(numerator: Flat, denominator: Integer) -> Self {
        let all = std::iter::once(&denominator).chain(numerator.coefficients());
        let common = Integer::gcd_of(all).with_sign_of(&denominator);
        Self { numerator: numerator.unscale(&common), denominator: denominator / common }
    }
}

/// What a job finds at one place.
pub enum Image {
    /// Polynomials in the free variables. Where their `rank` is not the least one, the place is unlucky.
    Found {
        rank: Vec<u32>,
        polys: Vec<Flat>,
    },
    Unlucky,
    /// The job has no answer to come back to.
    Hopeless,
}

/// Polynomials over the field that are known by their images.
pub struct Recovery<'a, T> {
    /// Times this, their coefficients are algebraic integers.
    pub denominator: Integer,
    /// The search ends when the images would have told coefficients whose conjugates have this many bits.
    pub most_bits: Option<usize>,
    pub image: &'a mut dyn FnMut(&Place) -> Result<Image>,
    pub accept: &'a mut dyn FnMut(Vec<RationalPoly>) -> Result<Option<T>>,
}

/// Reads numbers from their residues at one or more places.
pub struct Reader<'a> {
    field: NumberField<'a>,
    rounding: Rounding<'a>,
    basis: &'a [Integer],
    modulus: &'a Integer,
    denominator: &'a Integer,
    /// The residue of the number that makes coordinates whole: the denominator times the different.
    multiplier: Integer,
}

impl<'a> Reader<'a> {
    /// The lattice is that of the residues of the `basis`.
    pub fn new(
        field: NumberField<'a>,
        lattice: &'a Congruence,
        basis: &'a [Integer],
        denominator: &'a Integer,
    ) -> Result<Self> {
        let (modulus, different) = (lattice.modulus(), field.spread(&field.different()?.value));
        let multiplier = (&different.values(basis)[0] * denominator).symmetric(modulus);
        Ok(Self { field, rounding: lattice.rounding(field.control)?, basis, modulus, denominator, multiplier })
    }

    /// The polynomial that these residues very likely come from. Most often its coordinates are whole as they are.
    pub fn read(&self, residues: &Flat) -> Result<Option<RationalPoly>> {
        let (field, control) = (self.field, self.field.control);
        if let Some(numerator) = self.whole(residues, &Integer::ONE)? {
            return Ok(Some(RationalPoly { numerator, denominator: Integer::ONE }));
        }
        let Some(multiple) = self.whole(residues, &self.multiplier)? else { return Ok(None) };
        let inverse = field.inverse_different()?;
        let below = Flat::constant(multiple.variables(), &inverse.denominator * self.denominator);
        let [above, below] = field.tower.reduce([multiple.mul(&inverse.numerator, control)?, below], control)?;
        Ok(Some(RationalPoly::new(above, below.leading().clone())))
    }

    fn whole(&self, residues: &Flat, multiplier: &Integer) -> Result<Option<Flat>> {
        let mut poly = Flat::zero(residues.variables());
        // The last coefficients tend to be the largest, and so the first to fail.
        for (monomial, residue) in residues.terms().rev() {
            self.field.control.check()?;
            let value = (residue * multiplier).symmetric(self.modulus);
            let Some(coordinates) = self.rounding.short_vector(&value) else { return Ok(None) };
            self.field.push(&mut poly, monomial, coordinates.into_iter());
        }
        Ok(Some(poly.sorted()))
    }

    /// Weights, each with a number of bits. Times the weight, the residue of a number such as [`Self::read`] is for
    /// exceeds its conjugates by no more than those bits. This is proven, however well the lattice is reduced.
    pub fn tests(&self) -> Result<Vec<(Integer, usize)>> {
        let excess = self.field.different()?.bits as usize + 1 + self.denominator.bits();
        let test = |dual: &Integer| {
            let length: Integer = self.basis.iter().map(|vector| (vector * dual).symmetric(self.modulus).abs()).sum();
            ((dual * &self.multiplier).symmetric(self.modulus), length.bits() + excess)
        };
        let mut tests: Vec<(Integer, usize)> = self.rounding.duals.iter().map(test).collect();
        tests.arrange_by_key(|(_, bits)| *bits);
        Ok(tests)
    }
}

/// The images so far, of the least rank.
struct Gathered {
    rank: Vec<u32>,
    count: usize,
    /// The number of a polynomial, and a monomial of it.
    terms: IndexSet<(usize, Vec<u32>)>,
    /// For each term, its coordinates or its one residue.
    values: GrowingCrt,
    /// Without splittings: the residues of the basis, and their lattice.
    lattice: Option<(GrowingCrt, Congruence)>,
}

impl NumberField<'_> {
    /// Takes images until the job accepts what they give.
    pub fn come_back<T>(self, job: Recovery<T>) -> Result<Option<T>> {
        const MOST_FAILURES: usize = 8;
        let (splits, mut places) = (self.splits_often()?, self.large_places());
        let most_bits = job.most_bits.map(|bits| self.precision_for(bits + job.denominator.bits())).transpose()?;
        let (mut known, mut failures, mut next_try) = (None::<Gathered>, 0, 0);
        for number in 0.. {
            let batch = match splits {
                true => self.splitting(number)?.expect("there was a first one"),
                false => vec![(places.next().expect("there are places enough")?, vec![1])],
            };
            let mut images = Vec::new();
            for (place, _) in &batch {
                match (job.image)(place)? {
                    Image::Found { rank, polys } => images.push((rank, polys)),
                    Image::Unlucky => break,
                    Image::Hopeless => return Ok(None),
                }
            }
            let is_good = |(rank, _): &(Vec<u32>, _)| {
                *rank == images[0].0 && known.as_ref().is_none_or(|known| *rank <= known.rank)
            };
            if images.len() < batch.len() || !images.iter().all(is_good) {
                failures += 1;
                if failures >= MOST_FAILURES && most_bits.is_some() {
                    break;
                }
                continue;
            }
            if known.take_if(|known| images[0].0 < known.rank).is_some() {
                next_try = 0;
            }
            let known = known.get_or_insert_with(|| Gathered {
                rank: images[0].0.clone(),
                count: images[0].1.len(),
                terms: IndexSet::new(),
                values: GrowingCrt::unknown(0),
                lattice: (!splits).then(|| (GrowingCrt::unknown(self.degree()), Congruence::new(self.degree()))),
            });
            known.absorb(self, &batch, images.iter().map(|(_, polys)| &polys[..]))?;
            // A splitting tells as much as `degree` places, and fractions need twice the bits.
            let bits = known.values.modulus.bits() * batch.len() / if splits { 2 } else { 1 };
            let is_last = most_bits.is_some_and(|most| bits > most);
            if bits >= next_try || is_last {
                next_try = bits + bits / 8;
                if let Some(result) = known.read(self, &job.denominator)?.map(&mut *job.accept).transpose()?.flatten() {
                    return Ok(Some(result));
                }
                explain!(self.control, Interpolate, "The coefficients need another prime.");
            }
            if is_last {
                break;
            }
        }
        Ok(None)
    }

    /// The quotient, if the division leaves no remainder. Times the divisor's leading coefficient, it has no more
    /// denominators than the dividend (Gauss's lemma), and none at a place where that coefficient does not vanish.
    pub fn div_exact(self, dividend: &Flat, divisor: &Flat) -> Result<Option<RationalPoly>> {
        let (control, [above, below]) = (self.control, [dividend, divisor].map(|poly| self.spread(poly)));
        let mut image = |place: &Place| {
            let (Some(above), Some(below)) = (above.image(place), below.image(place)) else {
                return Ok(Image::Unlucky);
            };
            let domain = Domain::modulo(place.prime.value().into());
            let quotient = domain.div_exact(&above, &domain.primitive(below, control)?, control)?;
            Ok(quotient.map_or(Image::Hopeless, |quotient| Image::Found { rank: Vec::new(), polys: vec![quotient] }))
        };
        let [monic, inverse] = self.tower.rationalize([divisor.clone(), divisor.one()], control)?;
        let lead = self.tower.leading_term(&monic).1.leading().clone();
        let mut accept = |mut found: Vec<RationalPoly>| {
            let RationalPoly { numerator, denominator } = found.swap_remove(0);
            let scale = &lead * denominator;
            if !self.is_zero(numerator.mul(&monic, control)?.sub(&dividend.scale(&scale)))? {
                return Ok(None);
            }
            let parts = [numerator.mul(&inverse, control)?, Flat::constant(dividend.variables(), scale)];
            let [above, below] = self.tower.reduce(parts, control)?;
            Ok(Some(RationalPoly::new(above, below.leading().clone())))
        };
        let denominator = self.denominator(&[dividend]);
        self.come_back(Recovery { denominator, most_bits: None, image: &mut image, accept: &mut accept })
    }
}

impl Gathered {
    fn absorb<'a>(
        &mut self,
        field: NumberField,
        batch: &Splitting,
        images: impl Iterator<Item = &'a [Flat]>,
    ) -> Result<()> {
        let (prime, width): (&Modulus, usize) = (&batch[0].0.prime, batch.len());
        let mut residues = vec![0; self.terms.len() * width];
        for ((_, weights), polys) in batch.iter().zip(images) {
            for (number, poly) in polys.iter().enumerate() {
                field.control.check()?;
                for (monomial, value) in poly.terms() {
                    let (term, _) = self.terms.insert_full((number, monomial.to_vec()));
                    residues.resize(self.terms.len() * width, 0);
                    prime.add_scaled(&mut residues[term * width..][..width], weights, &value.residue(prime));
                }
            }
        }
        self.values.values.resize(residues.len(), Integer::ZERO);
        self.values.absorb(prime, &residues);
        let Some((basis, lattice)) = &mut self.lattice else { return Ok(()) };
        basis.absorb(prime, &batch[0].0.basis);
        lattice.refine(&basis.values, prime, field.control)
    }

    fn read(&self, field: NumberField, denominator: &Integer) -> Result<Option<Vec<RationalPoly>>> {
        let mut polys = vec![Flat::zero(field.tower.is_free.len()); self.count];
        let GrowingCrt { values, modulus } = &self.values;
        let Some((basis, lattice)) = &self.lattice else {
            for ((number, monomial), coordinates) in self.terms.iter().zip(values.chunks(field.degree())) {
                field.push(&mut polys[*number], monomial, coordinates.iter().cloned());
            }
            return Ok(polys.into_iter().map(|poly| over_the_rationals(poly.sorted(), modulus)).collect());
        };
        self.terms
            .iter()
            .zip(values)
            .for_each(|((number, monomial), value)| polys[*number].push(monomial, value.clone()));
        let reader = Reader::new(field, lattice, &basis.values, denominator)?;
        polys.into_iter().map(|poly| reader.read(&poly.sorted()).transpose()).collect::<Option<Result<_>>>().transpose()
    }
}

/// The polynomial with rational coefficients that very likely has these residues.
fn over_the_rationals(residues: Flat, modulus: &Integer) -> Option<RationalPoly> {
    const DOUBT_BITS: usize = 16;
    let mut denominator = Integer::ONE;
    for residue in residues.coefficients() {
        let value = (residue * &denominator).symmetric(modulus);
        if value.bits() + DOUBT_BITS > modulus.bits() {
            denominator *= Rational::reconstruct(&value, modulus)?.denominator();
            if 2 * denominator.bits() + DOUBT_BITS / 2 > modulus.bits() {
                return None;
            }
        }
    }
    Some(RationalPoly::new(residues.scale(&denominator).into_symmetric(modulus), denominator))
}
