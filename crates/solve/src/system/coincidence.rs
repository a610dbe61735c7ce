//! Whether a part of a coordinate is exactly zero, or exactly a tie, which no precision shows.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};

use hensel_algebra::gcd::{GcdMethod, cofactors};
use hensel_algebra::poly::{Dense, Flat, PolyRing, QuotientRing, Residues};
use hensel_arith::ball::{Ball, ComplexBall, Dyadic, Magnitude};
use hensel_arith::control::{Control, Result};
use hensel_arith::linalg::characteristic_polynomial;
use hensel_arith::{Field, Integer, Modulus, Rational, Rationals};

use super::parametrize::{Parametrization, count_roots};
use crate::ideal::images::{Supply, persist};

/// Where the real or the imaginary part of a variable has a value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Line {
    pub variable: usize,
    pub part: usize,
    pub value: Rational,
}

pub struct Coincidences<'a> {
    solutions: &'a Parametrization,
    /// Without one, counts are exact.
    supply: Option<Supply>,
    control: &'a Control,
    /// For a real part: the minimal polynomial without the roots at which the variable has the value.
    cofactors: HashMap<Line, Dense>,
    /// How many distinct numbers the variable's values and their mirror images are.
    counts: HashMap<Line, usize>,
    /// For a variable, its characteristic polynomial modulo a prime.
    images: HashMap<usize, (Modulus, Vec<u64>)>,
}

impl<'a> Coincidences<'a> {
    pub fn new(solutions: &'a Parametrization, supply: Option<Supply>, control: &'a Control) -> Self {
        Self { solutions, supply, control, cofactors: HashMap::new(), counts: HashMap::new(), images: HashMap::new() }
    }

    /// Whether the real solution at this root is shown to be on a line.
    pub fn has_value(&mut self, line: &Line, root: &Ball) -> Result<bool> {
        if !self.cofactors.contains_key(line) {
            let Parametrization { minimal, coordinates, .. } = self.solutions;
            let (above, below) = (line.value.numerator(), line.value.denominator());
            let gap = match coordinates.get(line.variable) {
                Some(given) => {
                    let scaled = given.numerator.scale(&(given.factor.numerator() * below));
                    scaled.sub(&minimal.derivative().scale(&(given.factor.denominator() * above)))
                }
                None => Dense::new(vec![-above, below.clone()]),
            };
            let [minimal, gap] = [minimal, &gap].map(|poly| Flat::from_dense(1, 0, poly));
            let [_, cofactor, _] = cofactors(&minimal, &gap, GcdMethod::Auto.over_integers(), self.control)?;
            self.cofactors.insert(line.clone(), cofactor.to_dense(0));
        }
        let root = root.at(root.middle().mantissa.bits() + 64);
        let terms = self.cofactors[line].coefficients().iter().rev();
        Ok(terms
            .fold(Ball::ZERO, |sum, coefficient| sum * &root + Ball::from(coefficient.clone()))
            .sign()
            .is_some_and(|sign| sign.is_ne()))
    }

    /// For the values of a variable at all solutions, one of each conjugate pair: which are shown to be on a line.
    ///
    /// A number is on a line if it is its own mirror image. If the values and their images fall into as many cells of a
    /// fine grid as there are distinct ones, those in one cell are equal.
    pub fn on_line(&mut self, line: &Line, values: &[&ComplexBall]) -> Result<Vec<bool>> {
        let radius =
            values.iter().map(|value| value.radius()).fold(Magnitude::power_of_two(-(1 << 40)), Magnitude::max);
        let finest = values
            .iter()
            .flat_map(|value| value.parts())
            .filter(|part| !part.middle().is_zero())
            .map(|part| part.middle().exponent);
        let spacing = radius.bits().max(finest.min().unwrap_or(0) - 64) + 24;
        let precision = (line.value.bits() as i64 - spacing).max(0) as usize + 64;
        let twice = ComplexBall::from(Ball::of(&line.value, precision).scaled(1).at(0));
        // No short fraction is near the edge of a cell.
        let offset = Dyadic::from(0x5bd1_e995).scaled(spacing - 32);
        let index = |part: &Ball| {
            let [low, high] = part.ends()?.map(|end| (&end + &offset).scaled(-spacing).floor());
            (low == high).then_some(low)
        };
        let cell = |value: &ComplexBall| index(&value.real).zip(index(&value.imaginary));
        let (mut cells, mut verdicts) = (HashSet::<Option<(Integer, Integer)>>::new(), Vec::new());
        for value in values.iter().map(|value| value.at(0)) {
            let mirrors = match line.part {
                0 => vec![&twice - value.conjugate()],
                _ => vec![value.conjugate() + twice.turned(), value.conjugate() - twice.turned()],
            };
            verdicts.push(cell(&value) == cell(&mirrors[0]));
            cells.extend(mirrors.iter().chain([&value]).flat_map(|number| [cell(number), cell(&number.conjugate())]));
        }
        let are_told_apart = !cells.contains(&None) && cells.len() == self.count(line)?;
        Ok(verdicts.into_iter().map(|verdict| verdict && are_told_apart).collect())
    }

    fn count(&mut self, line: &Line) -> Result<usize> {
        if let Some(&count) = self.counts.get(line) {
            return Ok(count);
        }
        let (solutions, control) = (self.solutions, self.control);
        let count = match &mut self.supply {
            Some(supply) => {
                if let Entry::Vacant(entry) = self.images.entry(line.variable) {
                    let image = persist(|_| {
                        let prime = supply.prime();
                        Ok(characteristic(solutions, line.variable, PolyRing::new(&prime, control))?
                            .map(|poly| (prime, poly)))
                    })?;
                    entry.insert(image);
                }
                let (prime, poly) = &self.images[&line.variable];
                count_with_mirrors(PolyRing::new(prime, control), poly, line)?
            }
            None => {
                let ring = PolyRing::new(&Rationals, control);
                count_with_mirrors(
                    ring,
                    &characteristic(solutions, line.variable, ring)?.expect("the minimal polynomial is square-free"),
                    line,
                )?
            }
        };
        self.counts.insert(line.clone(), count);
        Ok(count)
    }
}

fn element<F: Field>(field: &F, value: &Rational) -> F::Element {
    field.mul(&field.element(value.numerator()), &field.inverse(&field.element(value.denominator())))
}

/// The polynomial whose roots are the values of a variable. Nothing at an unlucky prime.
fn characteristic<F: Field>(
    solutions: &Parametrization,
    variable: usize,
    ring: PolyRing<F>,
) -> Result<Option<Residues<F>>> {
    let (minimal, size) = (ring.reduce(solutions.minimal.coefficients()), solutions.minimal.degree());
    let Some(inverse) = ring.inverse_modulo(&ring.derivative(&minimal), &minimal)?.filter(|_| minimal.len() > size)
    else {
        return Ok(None);
    };
    let Some(given) = solutions.coordinates.get(variable) else { return Ok(Some(minimal)) };
    let (minimal, numerator) = (
        ring.monic(minimal),
        ring.scale(ring.reduce(given.numerator.coefficients()), &element(ring.field, &given.factor)),
    );
    let rows = ring.shifted_rows(&QuotientRing::new(ring, &minimal)?.mul(&numerator, &inverse), &minimal, size);
    let apply = |vector: &[F::Element]| {
        let mut product = vec![F::Element::default(); size];
        ring.field.add_rows(&mut product, &rows, vector);
        product
    };
    characteristic_polynomial(ring.field, size, apply, ring.control).map(Some)
}

/// The mirror images are the roots of the polynomial at `2v - x`, or at `x + 2iv` and `x - 2iv`.
fn count_with_mirrors<F: Field>(ring: PolyRing<F>, poly: &[F::Element], line: &Line) -> Result<usize> {
    let (field, twice) = (ring.field, element(ring.field, &(&line.value + &line.value)));
    let (real, imaginary) = match line.part {
        0 => (vec![twice, field.neg(&field.one())], Vec::new()),
        _ => (ring.x(), ring.trim(vec![twice])),
    };
    let mut parts = [Vec::new(), Vec::new()];
    for coefficient in poly.iter().rev() {
        let [a, b] = &parts;
        let first = ring.add(ring.sub(ring.mul(a, &real), &ring.mul(b, &imaginary)), std::slice::from_ref(coefficient));
        parts = [first, ring.add(ring.mul(a, &imaginary), &ring.mul(b, &real))];
    }
    let [a, b] = parts;
    let mirrored = if b.is_empty() { a } else { ring.add(ring.mul(&a, &a), &ring.mul(&b, &b)) };
    count_roots(ring, &ring.mul(poly, &mirrored))
}
