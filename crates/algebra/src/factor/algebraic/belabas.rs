//! Factoring in one variable over a number field, by lifting at one place (Belabas).
//!
//! The precision grows until the factors can be read from a lattice and multiply back. Small factors show long before
//! any bound says they must. That each is irreducible rests on bounds alone: the local factors are joined into classes
//! only where van Hoeij's knapsack proves that no true factor parts them.

use hensel_arith::control::{Result, explain};
use hensel_arith::linalg::Congruence;
use hensel_arith::{Integer, Modulus};

use super::local::Local;
use crate::factor::univariate::{Column, Knapsack, Traces, trace_bounds};
use crate::lift::FactorTree;
use crate::poly::{Dense, Flat, NumberField, Reader};

/// A column of the knapsack must have this many bits to teach.
const LEAST_GAP: usize = 10;
/// Up to this degree of the field, its lattice costs next to nothing.
pub(super) const SMALL_DEGREE: usize = 8;

/// Those of a square-free polynomial in `main` alone, which that does not divide.
pub(in crate::factor) fn irreducibles(poly: &Flat, main: usize, field: NumberField) -> Result<Vec<Flat>> {
    let control = field.control;
    let local = if poly.degree(main) > 1 { Local::choose(poly, main, field)? } else { None };
    let Some(Local { place, factors }) = local else { return Ok(vec![poly.clone()]) };
    let (spread, denominator) = (field.spread(poly), field.denominator(&[poly]));
    let magnitudes = spread.with(field.magnitudes(&spread)?).to_dense(main);
    let base = FactorTree::base(&place.prime, magnitudes.degree());
    let classes = (0..factors.len()).map(|factor| vec![factor]).collect();
    let (mut search, mut lattice) =
        (Search { field, main, classes, rest: poly.clone(), found: Vec::new() }, Congruence::new(field.degree()));
    let mut bits = first_precision(&magnitudes, factors.len(), field)?;
    loop {
        let step = Integer::from(base.value());
        let modulus = step.pow((bits as f64 / step.log2()) as usize + 1);
        let basis = field.lifted_basis(&place, &modulus)?;
        while *lattice.modulus() < modulus {
            lattice.refine(&basis, &base, control)?;
        }
        let image = spread.with(spread.values(&basis)).to_dense(main).symmetric(&modulus);
        let lifted = FactorTree::new(&image, &factors, &place.prime, &base, control)?.lift(modulus.bits() - 1)?;
        explain!(control, Lift, "The {} factors and the roots are lifted to {} bits.", lifted.len(), modulus.bits());
        let reader = Reader::new(field, &lattice, &basis, &denominator)?;
        let level = Level { image, lifted, base: &base, modulus, magnitudes: &magnitudes, reader };
        // In a small field the knapsack is cheap, and spares the reading of cofactors.
        if field.degree() <= SMALL_DEGREE {
            search.join(&level)?;
        }
        loop {
            if search.peel(&level)? {
                explain!(control, Proof, "The factors multiply back, and none can split further: {}.", search.found);
                return Ok(search.found);
            }
            if !search.join(&level)? {
                break;
            }
        }
        bits = level.modulus.bits() * if field.degree() < 16 { 4 } else { 3 } / 2;
    }
}

/// In a small field, enough for the knapsack. In a large one the lattice is the cost, so it starts low.
fn first_precision(magnitudes: &Dense, count: usize, field: NumberField) -> Result<usize> {
    if field.degree() > SMALL_DEGREE {
        return Ok(8 * field.degree());
    }
    let bounds = trace_bounds(magnitudes.coefficients());
    Ok(field.precision_for(bounds[1].min(bounds[bounds.len() - 1]))? + 2 * count)
}

/// All that is known at one precision.
struct Level<'a> {
    image: Dense,
    /// The monic local factors.
    lifted: Vec<Dense>,
    base: &'a Modulus,
    modulus: Integer,
    /// Bounds on the conjugates of the coefficients.
    magnitudes: &'a Dense,
    reader: Reader<'a>,
}

struct Search<'a> {
    field: NumberField<'a>,
    main: usize,
    /// The local factors of `rest`. Each class lies within one irreducible factor.
    classes: Vec<Vec<usize>>,
    rest: Flat,
    found: Vec<Flat>,
}

impl Search<'_> {
    /// Times the whole leading coefficient, a monic factor has no denominators but the polynomial's (Gauss's lemma).
    fn read(&self, members: &[usize], level: &Level) -> Result<Option<Flat>> {
        let (control, mut product) = (self.field.control, Dense::constant(level.image.leading().clone()));
        for &member in members {
            product = product.mul(&level.lifted[member], control)?.symmetric(&level.modulus);
        }
        let found = level.reader.read(&Flat::from_dense(self.rest.variables(), self.main, &product))?;
        found.map(|found| self.field.tower.primitive(&found.numerator, control)).transpose()
    }

    /// Takes off the classes that are true factors, and says whether that finishes the work.
    fn peel(&mut self, level: &Level) -> Result<bool> {
        if self.classes.len() > 1 {
            let (mut factors, mut open) = (Vec::new(), Vec::new());
            for class in &self.classes {
                match self.read(class, level)? {
                    Some(factor) => factors.push(factor),
                    None => open.push(class.clone()),
                }
            }
            let rest = match open.len() {
                _ if factors.is_empty() => None,
                0 => Some(self.rest.one()),
                1 => self.cofactor(&factors)?,
                _ => self.read(&open.concat(), level)?,
            };
            let Some(rest) = rest else { return Ok(false) };
            let product = self.field.product(factors.iter().chain([&rest]).cloned().collect())?;
            if !self.field.are_associates(&product, &self.rest)? {
                return Ok(false);
            }
            self.found.extend(factors);
            (self.classes, self.rest) = (open, rest);
            if self.classes.len() > 1 && Local::choose(&self.rest, self.main, self.field)?.is_some() {
                return Ok(false);
            }
        }
        self.found.extend((!self.classes.is_empty()).then(|| self.rest.clone()));
        Ok(true)
    }

    /// A division spares the precision that the last and largest factor would need.
    fn cofactor(&self, factors: &[Flat]) -> Result<Option<Flat>> {
        let (tower, control) = (self.field.tower, self.field.control);
        let quotient = tower.div_in_main(&self.rest, &self.field.product(factors.to_vec())?, self.main, control)?;
        quotient.map(|quotient| tower.primitive(&quotient, control)).transpose()
    }

    /// Joins classes by the knapsack, and says whether it did.
    ///
    /// For a true factor `g`, the coefficients of `f g' / g` are numbers with small conjugates, so each of the reader's
    /// tests makes small integers of them.
    fn join(&mut self, level: &Level) -> Result<bool> {
        let (control, modulus, count) = (self.field.control, &level.modulus, self.classes.len());
        let tests = level.reader.tests()?;
        let has_gap = |bits: usize| bits + LEAST_GAP < modulus.bits();
        let lifted: Vec<Dense> = self.classes.iter().flatten().map(|&member| level.lifted[member].clone()).collect();
        let mut ends = Traces::both_ends(&level.image, level.magnitudes, &lifted, level.base, modulus);
        let usable = |end: &&mut Traces| end.next_bits().is_some_and(|bits| has_gap(bits + tests[0].1));
        let mut knapsack = Knapsack::new(count);
        'columns: while count > 1
            && let Some(end) = ends.iter_mut().filter(usable).min_by_key(|end| end.next_bits())
        {
            let Column { values, bits } = end.next_column(modulus);
            let mut values = values.into_iter();
            let sums: Vec<Integer> = self.classes.iter().map(|class| values.by_ref().take(class.len()).sum()).collect();
            for (weight, excess) in tests.iter().filter(|(_, excess)| has_gap(bits + excess)) {
                control.check()?;
                let values = sums.iter().map(|sum| (sum * weight).symmetric(modulus)).collect();
                let column = Column { values, bits: bits + excess };
                if !knapsack.is_informative(&column, modulus) {
                    break;
                }
                if !knapsack.feed(&column, modulus, control)? {
                    return Ok(false);
                }
                if knapsack.partition().is_some_and(|groups| groups.len() < count) {
                    break 'columns;
                }
            }
        }
        let Some(groups) = knapsack.partition().filter(|groups| groups.len() < count) else { return Ok(false) };
        explain!(control, Recombine, "Lattice reduction proves that at most {} true factors are left.", groups.len());
        self.classes =
            groups.iter().map(|group| group.iter().flat_map(|&i| self.classes[i].clone()).collect()).collect();
        Ok(true)
    }
}
