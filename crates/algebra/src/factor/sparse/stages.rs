//! Recovering the factors one variable at a time.
//!
//! At a random point, a factor has the same monomials in the variables already recovered as it has anywhere. So a
//! stage needs only as many bivariate lifts as there are monomials in one coefficient, and then solves Vandermonde
//! systems. Variables are scaled so that the point is all ones, and each factor's leading term has coefficient 1.

use hensel_arith::control::{Math, Result, Rng, explain};
use hensel_arith::linalg::solve_vandermonde;
use hensel_arith::{Field, Integer};
use itertools::Itertools;

use super::walk::{Shape, Walk};
use crate::lift::{BivariateLift, PowerOfZ};
use crate::poly::Sweep;
use crate::poly::interpolate::Terms;

/// How often a ratio is drawn before the field is taken to be too small.
const DRAWS: usize = 12;

/// A bivariate image: a row for each power of the stage's variable.
type Rows<F> = Vec<<F as Field>::Element>;

/// A factor in the variables so far, with a slot for each power of the main variable.
struct Partial<F: Field> {
    index: usize,
    terms: Terms<F>,
    /// Each monomial at the ratio of the geometric sequence.
    nodes: Vec<F::Element>,
}

/// The slots of all factors but the `omitted` one, each factor with its entry of `scales` for leading integer.
/// `names` are the variables as the problem numbers them.
pub(super) fn interpolate<F: Field>(
    walk: Walk<F>,
    omitted: usize,
    scales: &[Integer],
    names: &[usize],
) -> Result<Option<Terms<F>>> {
    let (field, control, variables) = (walk.field(), walk.frame.ring.control, walk.point.len());
    let kept = (0..walk.images.len()).filter(|&index| index != omitted);
    let mut factors: Vec<Partial<F>> =
        kept.map(|index| Partial::univariate(field, index, &walk.images[index], variables)).collect();
    let (mut ratios, mut rng) = (vec![field.one(); walk.values.len()], control.rng());
    for (variable, &name) in names.iter().enumerate() {
        let mut active: Vec<&mut Partial<F>> =
            factors.iter_mut().filter(|f| walk.shapes[variable][f.index].degree > 0).collect();
        let known = active.iter().map(|factor| walk.bivariate[factor.index].clone().filter(|_| variable == 0));
        let lifts = match known.collect::<Option<Vec<_>>>() {
            Some(known) => Some(vec![known]),
            None => lift_at_points(&walk, variable, &active, &ratios)?,
        };
        let Some(lifts) = lifts else { return Ok(None) };
        for (i, factor) in active.iter_mut().enumerate() {
            let images: Vec<&[F::Element]> = lifts.iter().map(|lifts| &lifts[i][..]).collect();
            if !factor.extend(&walk, variable, &images)? {
                return Ok(None);
            }
        }
        if variable + 1 < variables {
            let Some(ratio) = draw_ratio(field, &mut active, variable, &mut rng) else { return Ok(None) };
            walk.poly.mul_by_powers(field, &mut ratios, variable, &ratio);
        }
        let sizes = || factors.iter().map(|factor| factor.nodes.len()).collect::<Vec<_>>();
        explain!(
            control,
            Lift,
            "In {}: bivariate lifts, {}; terms in the smaller factors, {}.",
            Math::Variable(name),
            lifts.len(),
            sizes()
        );
    }
    let mut all = Terms::new(variables);
    for factor in &factors {
        factor.unscale_into(&mut all, field, &walk.point, &field.element(&scales[factor.index]));
    }
    Ok(Some(all))
}

/// A ratio for the newest variable under which the nodes of each slot differ. The factors' nodes take it in.
fn draw_ratio<F: Field>(
    field: &F,
    factors: &mut [&mut Partial<F>],
    variable: usize,
    rng: &mut Rng,
) -> Option<F::Element> {
    let is_vast = field.order().bits() > 44;
    let nodes_at = |factor: &Partial<F>, ratio: &F::Element| {
        let (monomials, mut nodes) = (&factor.terms.monomials, factor.nodes.clone());
        let column: Vec<u32> = (0..nodes.len()).map(|term| monomials.row(term)[variable]).collect();
        field.mul_by_powers(&mut nodes, ratio, &column, column.iter().copied().max().unwrap_or(0));
        (is_vast || (0..monomials.slots()).all(|slot| nodes[monomials.slot(slot)].iter().all_unique())).then_some(nodes)
    };
    let (nodes, ratio) = (0..DRAWS).find_map(|_| {
        let ratio = field.random_units(1, rng).pop()?;
        Some((factors.iter().map(|factor| nodes_at(factor, &ratio)).collect::<Option<Vec<_>>>()?, ratio))
    })?;
    factors.iter_mut().zip(nodes).for_each(|(factor, nodes)| factor.nodes = nodes);
    Some(ratio)
}

/// For each point of the sequence and each factor, its bivariate image.
fn lift_at_points<F: Field>(
    walk: &Walk<F>,
    variable: usize,
    factors: &[&mut Partial<F>],
    ratios: &[F::Element],
) -> Result<Option<Vec<Vec<Rows<F>>>>> {
    let (ring, width) = (walk.frame.ring, walk.poly.degree() + 1);
    let own_cells = width * (walk.poly.degrees[variable] as usize + 1);
    let column = &walk.poly.columns[variable];
    let mut cells: Vec<usize> = walk.poly.powers().zip(column).map(|(power, &e)| e as usize * width + power).collect();
    let (mut values, mut ratios, mut count) = (walk.values.clone(), ratios.to_vec(), own_cells);
    for Partial { terms: Terms { monomials, residues }, nodes, .. } in factors.iter().map(|factor| &**factor) {
        values.extend_from_slice(residues);
        ratios.extend_from_slice(nodes);
        cells.extend((0..monomials.slots()).flat_map(|slot| monomials.slot(slot).map(move |_| count + slot)));
        count += monomials.slots();
    }
    let shapes: Vec<Shape> = factors.iter().map(|factor| walk.shapes[variable][factor.index]).collect();
    let powers: Vec<PowerOfZ<F>> = shapes.iter().map(|shape| PowerOfZ::new(ring.field, shape.lead)).collect();
    let order = shapes.iter().map(|shape| shape.degree).max().unwrap_or(0);

    let lift = |cells: &[F::Element]| {
        let (rows, mut rest) = cells.split_at(own_cells);
        let images: Vec<&[F::Element]> =
            factors.iter().filter_map(|factor| rest.split_off(..factor.terms.monomials.slots())).collect();
        let monic = images.iter().map(|image| ring.monic(image.to_vec())).collect();
        let Some(mut lift) = BivariateLift::new(walk.frame, rows, monic)? else { return Ok(None) };
        lift.reach(order)?;
        let polynomial = |i: usize| {
            let mut rows = lift.polynomial(i, &powers[i], shapes[i].degree)?;
            ring.field.scale(&mut rows, &images[i][images[i].len() - 1]);
            Ok(rows)
        };
        (0..factors.len()).map(polynomial).collect::<Result<Vec<_>>>().map(Some)
    };
    let points = factors.iter().map(|factor| factor.terms.monomials.widest()).max().unwrap_or(0);
    let work = (order + 8) * (width * width / 4 + 200 * (factors.len() + 1));
    let lifts =
        Sweep::into_cells(ring.field, &values, &ratios, &cells, count).map(0..points, work, &lift, ring.control)?;
    Ok(lifts.into_iter().collect())
}

impl<F: Field> Partial<F> {
    fn univariate(field: &F, index: usize, image: &[F::Element], variables: usize) -> Self {
        let mut terms = Terms::<F>::new(variables);
        for coefficient in image {
            terms.push(std::iter::repeat_n(0, variables), coefficient.clone());
            terms.end_slot();
        }
        Self { index, nodes: vec![field.one(); terms.residues.len()], terms }
    }

    /// Takes in one more variable, from the bivariate `images` along the sequence. The nodes still lack it.
    fn extend(&mut self, walk: &Walk<F>, variable: usize, images: &[&[F::Element]]) -> Result<bool> {
        let (field, control, known) = (walk.field(), walk.frame.ring.control, &self.terms.monomials);
        let (width, powers) = (known.slots(), images[0].len() / known.slots());
        let solve = |slot: usize| {
            let nodes = &self.nodes[known.slot(slot)];
            let sequence = |power: usize| {
                images.iter().take(nodes.len() + 1).map(|rows| rows[power * width + slot].clone()).collect()
            };
            let mut sequences: Vec<(usize, Vec<F::Element>)> =
                (0..powers).map(|power| (power, sequence(power))).collect();
            sequences.retain(|(_, values)| values.iter().any(|value| !field.is_zero(value)));
            let values: Vec<&[F::Element]> = sequences.iter().map(|(_, values)| &values[..]).collect();
            let weights = solve_vandermonde(field, nodes, &values, control)?;
            Ok(weights.map(|weights| sequences.iter().map(|(power, _)| *power).zip(weights).collect::<Vec<_>>()))
        };
        let solutions = control.map(self.nodes.len() * images.len() * powers / 8, 0..width, solve)?;
        let (mut terms, mut nodes) = (Terms::new(known.variables), Vec::new());
        for (slot, solution) in solutions.into_iter().enumerate() {
            let Some(solution) = solution else { return Ok(false) };
            for (power, weights) in solution {
                for (term, weight) in known.slot(slot).zip(weights).filter(|(_, weight)| !field.is_zero(weight)) {
                    let row = known.row(term).iter().enumerate();
                    terms.push(row.map(|(i, &exponent)| if i == variable { power as u32 } else { exponent }), weight);
                    nodes.push(self.nodes[term].clone());
                }
            }
            terms.end_slot();
        }
        (self.terms, self.nodes) = (terms, nodes);
        Ok(self.terms.monomials.slot(width - 1).len() == 1)
    }

    /// Appends the slots in the true variables, with `leading` for the leading coefficient.
    fn unscale_into(&self, all: &mut Terms<F>, field: &F, point: &[F::Element], leading: &F::Element) {
        let monomials = &self.terms.monomials;
        let mut residues = monomials.at(field, point);
        let scale = field.mul(leading, &residues[residues.len() - 1]);
        field.invert_all(&mut residues);
        field.mul_all(&mut residues, &self.terms.residues);
        field.scale(&mut residues, &scale);
        for slot in 0..monomials.slots() {
            monomials.slot(slot).for_each(|term| all.push(monomials.row(term).iter().copied(), residues[term].clone()));
            all.end_slot();
        }
    }
}
