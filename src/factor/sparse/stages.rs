//! Recovering the factors one variable at a time.
//!
//! At a random point, a factor has the same monomials in the variables already recovered as it has anywhere. So a
//! stage needs only as many bivariate lifts as there are monomials in one coefficient, and then solves Vandermonde
//! systems. Variables are scaled so that the point is all ones, and each factor's leading term has coefficient 1.

use super::walk::{Shape, Walk};
use crate::arith::{Integer, Modulus, vector};
use crate::control::{Math, Result, explain};
use crate::lift::{BivariateLift, PowerOfZ};
use crate::linalg::solve_vandermonde;
use crate::poly::Sweep;
use crate::poly::interpolate::Terms;

/// A factor in the variables so far, with a slot for each power of the main variable.
struct Partial {
    index: usize,
    terms: Terms,
    /// Each monomial at the ratio of the geometric sequence.
    nodes: Vec<u64>,
}

/// The slots of all factors but the `omitted` one, each factor with its entry of `scales` for leading integer.
/// `names` are the variables as the problem numbers them.
pub(super) fn interpolate(walk: Walk, omitted: usize, scales: &[Integer], names: &[usize]) -> Result<Option<Terms>> {
    let (modulus, control, variables) = (walk.modulus(), walk.frame.ring.control, walk.point.len());
    let kept = (0..walk.images.len()).filter(|&index| index != omitted);
    let mut factors: Vec<Partial> =
        kept.map(|index| Partial::univariate(index, &walk.images[index], variables)).collect();
    let mut ratios = vec![1; walk.values.len()];
    for (variable, ratio) in modulus.random_units(variables, &mut control.rng()).into_iter().enumerate() {
        let mut active: Vec<&mut Partial> =
            factors.iter_mut().filter(|f| walk.shapes[variable][f.index].degree > 0).collect();
        let known = active.iter().map(|factor| walk.bivariate[factor.index].clone().filter(|_| variable == 0));
        let lifts = match known.collect::<Option<Vec<_>>>() {
            Some(known) => Some(vec![known]),
            None => lift_at_points(&walk, variable, &active, &ratios)?,
        };
        let Some(lifts) = lifts else { return Ok(None) };
        for (i, factor) in active.iter_mut().enumerate() {
            let images: Vec<&[u64]> = lifts.iter().map(|lifts| &lifts[i][..]).collect();
            if !factor.extend(&walk, variable, ratio, &images)? {
                return Ok(None);
            }
        }
        let sizes = || factors.iter().map(|factor| factor.nodes.len()).collect::<Vec<_>>();
        explain!(
            control,
            Lift,
            "In {}: bivariate lifts, {}; terms in the smaller factors, {}.",
            Math::Variable(names[variable]),
            lifts.len(),
            sizes()
        );
        walk.poly.mul_by_powers(modulus, &mut ratios, variable, ratio);
    }
    let mut all = Terms::new(variables);
    for factor in &factors {
        factor.unscale_into(&mut all, modulus, &walk.point, scales[factor.index].residue(modulus));
    }
    Ok(Some(all))
}

/// For each point of the sequence and each factor, its bivariate image: a row for each power of `variable`.
fn lift_at_points(
    walk: &Walk,
    variable: usize,
    factors: &[&mut Partial],
    ratios: &[u64],
) -> Result<Option<Vec<Vec<Vec<u64>>>>> {
    let (ring, width) = (walk.frame.ring, walk.poly.degree() + 1);
    let own_cells = width * (walk.poly.degrees[variable] as usize + 1);
    let column = &walk.poly.columns[variable];
    let mut cells: Vec<usize> = walk.poly.powers().zip(column).map(|(power, &e)| e as usize * width + power).collect();
    let (mut values, mut ratios, mut count) = (walk.values.clone(), ratios.to_vec(), own_cells);
    for factor in factors {
        values.extend(&factor.terms.residues);
        ratios.extend(&factor.nodes);
        cells.extend((0..factor.terms.slots()).flat_map(|slot| factor.terms.slot(slot).map(move |_| count + slot)));
        count += factor.terms.slots();
    }
    let shapes: Vec<Shape> = factors.iter().map(|factor| walk.shapes[variable][factor.index]).collect();
    let powers: Vec<PowerOfZ> = shapes.iter().map(|shape| PowerOfZ::new(ring.field, shape.lead)).collect();
    let order = shapes.iter().map(|shape| shape.degree).max().unwrap_or(0);

    let lift = |_, cells: &[u64]| {
        let (rows, mut rest) = cells.split_at(own_cells);
        let images: Vec<&[u64]> = factors.iter().filter_map(|factor| rest.split_off(..factor.terms.slots())).collect();
        let monic = images.iter().map(|image| ring.monic(image.to_vec())).collect();
        let Some(mut lift) = BivariateLift::new(walk.frame, rows, monic)? else { return Ok(None) };
        (0..order).try_for_each(|_| lift.step())?;
        let polynomial = |i: usize| {
            let mut rows = lift.polynomial(i, &powers[i], shapes[i].degree)?;
            vector::scale(ring.field, &mut rows, images[i][images[i].len() - 1]);
            Ok(rows)
        };
        (0..factors.len()).map(polynomial).collect::<Result<Vec<_>>>().map(Some)
    };
    let points = factors.iter().map(|factor| factor.terms.widest()).max().unwrap_or(0);
    let work = (order + 8) * (width * width / 4 + 200 * (factors.len() + 1));
    let lifts =
        Sweep::into_cells(ring.field, &values, &ratios, &cells, count).map(0..points, work, lift, ring.control)?;
    Ok(lifts.into_iter().collect())
}

impl Partial {
    fn univariate(index: usize, image: &[u64], variables: usize) -> Self {
        let mut terms = Terms::new(variables);
        for &coefficient in image {
            terms.push(std::iter::repeat_n(0, variables), coefficient);
            terms.end_slot();
        }
        Self { index, nodes: vec![1; terms.residues.len()], terms }
    }

    /// Takes in one more variable, from the bivariate `images` along the sequence.
    fn extend(&mut self, walk: &Walk, variable: usize, ratio: u64, images: &[&[u64]]) -> Result<bool> {
        let (modulus, control, width) = (walk.modulus(), walk.frame.ring.control, self.terms.slots());
        let powers = modulus.powers(ratio, images[0].len() / width);
        let solve = |slot: usize| {
            let nodes = &self.nodes[self.terms.slot(slot)];
            let sequence =
                |power: usize| images.iter().take(nodes.len() + 1).map(|rows| rows[power * width + slot]).collect();
            let mut sequences: Vec<(usize, Vec<u64>)> =
                (0..powers.len()).map(|power| (power, sequence(power))).collect();
            sequences.retain(|(_, values)| values.iter().any(|&value| value != 0));
            let values: Vec<&[u64]> = sequences.iter().map(|(_, values)| &values[..]).collect();
            let weights = solve_vandermonde(modulus, nodes, &values, control)?;
            Ok(weights.map(|weights| sequences.iter().map(|(power, _)| *power).zip(weights).collect::<Vec<_>>()))
        };
        let solutions = control.map(self.nodes.len() * images.len() * powers.len() / 8, 0..width, solve)?;
        let (mut terms, mut nodes) = (Terms::new(self.terms.variables), Vec::new());
        for (slot, solution) in solutions.into_iter().enumerate() {
            let Some(solution) = solution else { return Ok(false) };
            for (power, weights) in solution {
                for (term, weight) in self.terms.slot(slot).zip(weights).filter(|(_, weight)| *weight != 0) {
                    let row = self.terms.row(term).iter().enumerate();
                    terms.push(row.map(|(i, &exponent)| if i == variable { power as u32 } else { exponent }), weight);
                    nodes.push(modulus.mul(self.nodes[term], powers[power]));
                }
            }
            terms.end_slot();
        }
        (self.terms, self.nodes) = (terms, nodes);
        Ok(self.terms.slot(width - 1).len() == 1)
    }

    /// Appends the slots in the true variables, with `leading` for the leading coefficient.
    fn unscale_into(&self, all: &mut Terms, modulus: &Modulus, point: &[u64], leading: u64) {
        let mut residues = self.terms.monomials_at(modulus, point);
        let scale = modulus.mul(leading, residues[residues.len() - 1]);
        modulus.invert_all(&mut residues);
        vector::mul(modulus, &mut residues, &self.terms.residues);
        vector::scale(modulus, &mut residues, scale);
        for slot in 0..self.terms.slots() {
            self.terms.slot(slot).for_each(|term| all.push(self.terms.row(term).iter().copied(), residues[term]));
            all.end_slot();
        }
    }
}
