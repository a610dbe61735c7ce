//! The values of a determinant's factors at any point (after Kaltofen and Trager).
//!
//! On one fixed line the determinant has been factored. The plane through that line and a point holds a polynomial in
//! two variables, and its factors are lifts of those. The line's direction gives it a number for its leading coefficient.

use std::ops::Range;

use hensel_arith::Field;
use hensel_arith::control::Result;

use crate::eliminate::lanes::Cramer;
use crate::lift::{BivariateLift, Frame};
use crate::poly::interpolate::Rows;
use crate::poly::{Parts, PolyRing, Residues};

/// So many determinants are taken side by side.
const LANES: usize = 128;

/// The points `start + x * direction`.
#[derive(Clone)]
pub(super) struct Line<E> {
    pub start: Vec<E>,
    pub direction: Vec<E>,
}

/// A determinant over one field.
pub(super) struct Values<'a, F: Field> {
    cramer: &'a Cramer<'a>,
    pub ring: PolyRing<'a, F>,
    weights: Rows<F>,
}

/// A step for each lane, and a direction.
type Move<'m, F> = (&'m [<F as Field>::Element], &'m [<F as Field>::Element]);

impl<'a, F: Field> Values<'a, F> {
    pub fn new(cramer: &'a Cramer<'a>, ring: PolyRing<'a, F>) -> Self {
        Self { cramer, ring, weights: cramer.inputs.weights(ring.field) }
    }

    /// At the origin plus, for each of some directions, a step for each lane.
    pub fn at(&self, origin: &[F::Element], moves: &[Move<F>]) -> Result<Vec<F::Element>> {
        let (field, count, mut values) =
            (self.ring.field, moves.first().map_or(1, |(steps, _)| steps.len()), Vec::new());
        let width = count.div_ceil(count.div_ceil(LANES));
        for lanes in (0..count).step_by(width).map(|first| first..count.min(first + width)) {
            let along = |(axis, start): (usize, &F::Element)| {
                let mut coordinates = vec![start.clone(); lanes.len()];
                moves.iter().for_each(|(steps, direction)| {
                    field.add_scaled(&mut coordinates, &steps[lanes.clone()], &direction[axis])
                });
                coordinates
            };
            let entries = self.cramer.inputs.at(
                field,
                &self.weights,
                &Vec::from_iter(origin.iter().enumerate().map(along)),
                lanes.len(),
            );
            values.append(&mut self.cramer.solve(field, entries)?[0]);
        }
        Ok(values)
    }

    pub fn on(&self, line: &Line<F::Element>, most_degree: usize) -> Result<Residues<F>> {
        let nodes = Nodes::new(self.ring, most_degree + 1)?;
        Ok(self.ring.trim(nodes.interpolate(&self.at(&line.start, &[(&nodes.points, &line.direction)])?)))
    }
}

/// Points for one variable, 1 first, with the two steps of Newton's interpolation as triangular matrices.
struct Nodes<'a, F: Field> {
    field: &'a F,
    points: Vec<F::Element>,
    /// Row `i` has the divided differences of the values that are 1 at point `i` alone.
    differences: Vec<F::Element>,
    /// Row `i` has the coefficients of the polynomial that vanishes at the first `i` points.
    powers: Vec<F::Element>,
}

impl<'a, F: Field> Nodes<'a, F> {
    fn new(ring: PolyRing<'a, F>, count: usize) -> Result<Self> {
        let (field, mut rng) = (ring.field, ring.control.rng());
        ring.control.reserve::<F::Element>(count.saturating_pow(2).saturating_mul(8))?;
        let first = rng.u64(2..field.order().to_u64().unwrap_or(u64::MAX) / 2);
        let points = Vec::from_iter([1].into_iter().chain(first..).take(count).map(|index| field.nth(index)));
        let (mut differences, mut powers) =
            (vec![F::Element::default(); count * count], vec![F::Element::default(); count * count]);
        let mut basis = ring.one();
        for (i, point) in points.iter().enumerate() {
            ring.control.check()?;
            let (row, mut product) = (&mut differences[i * count..][i..count], ring.evaluate(&basis, point));
            for (cell, j) in row.iter_mut().zip(i..) {
                product = if j > i { field.mul(&product, &field.sub(point, &points[j])) } else { product };
                cell.clone_from(&product);
            }
            field.invert_all(row);
            powers[i * count..][..=i].clone_from_slice(&basis);
            basis = ring.mul(&basis, &[field.neg(point), field.one()]);
        }
        Ok(Self { field, points, differences, powers })
    }

    /// A vector times the leading square of a matrix.
    fn times(&self, weights: &[F::Element], matrix: &[F::Element]) -> Vec<F::Element> {
        let mut sum = vec![F::Element::default(); weights.len()];
        self.field.add_spaced_rows(&mut sum, matrix, self.points.len(), weights);
        sum
    }

    fn interpolate(&self, values: &[F::Element]) -> Vec<F::Element> {
        self.times(&self.times(values, &self.differences), &self.powers)
    }
}

/// Planes through one line.
pub(super) struct Planes<'a, F: Field> {
    pub values: Values<'a, F>,
    pub line: Line<F::Element>,
    nodes: Nodes<'a, F>,
    /// That of the product of the distinct factors.
    radical_degree: usize,
    /// The values on the line, which all planes share, and for each other point of the grid its `x` and its `z - 1`.
    shared: Vec<F::Element>,
    grid: [Vec<F::Element>; 2],
}

impl<'a, F: Field> Planes<'a, F> {
    /// From the factors on the line, where the determinant has its total degree.
    pub fn new(values: Values<'a, F>, line: Line<F::Element>, factors: &Parts<Residues<F>>) -> Result<Self> {
        let (field, degree) =
            (values.ring.field, factors.iter().map(|(factor, power)| (factor.len() - 1) * power).sum::<usize>());
        let radical_degree = factors.iter().map(|(factor, _)| factor.len() - 1).sum();
        let (nodes, mut grid) = (Nodes::new(values.ring, degree + 1)?, [Vec::new(), Vec::new()]);
        for (row, z) in nodes.points[..=radical_degree].iter().enumerate().skip(1) {
            // A triangle determines the determinant. Repeated factors can be told only on whole lines.
            grid[0].extend_from_slice(&nodes.points[..=degree - if radical_degree == degree { row } else { 0 }]);
            grid[1].resize(grid[0].len(), field.sub(z, &field.one()));
        }
        let shared = values.at(&line.start, &[(&nodes.points, &line.direction)])?;
        Ok(Self { values, line, nodes, radical_degree, shared, grid })
    }

    /// The determinants that one plane takes.
    pub fn size(&self) -> usize {
        self.grid[0].len()
    }

    /// The monic product of the distinct factors at `start + x * direction + (z - 1) * offset`, a row for each power
    /// of `z`. Nothing if some line of the grid is unlucky.
    pub fn radical(&self, offset: &[F::Element]) -> Result<Option<Vec<F::Element>>> {
        let (ring, nodes, count, width) =
            (self.values.ring, &self.nodes, self.nodes.points.len(), self.radical_degree + 1);
        let values =
            self.values.at(&self.line.start, &[(&self.grid[0], &self.line.direction), (&self.grid[1], offset)])?;
        let values = [&self.shared[..], &values].concat();
        // For each `z`, the divided differences in `x`, as far as they are known.
        let (mut rest, mut lines) = (&values[..], Vec::new());
        for row in 0..width {
            let mut own = rest.split_off(..count - if width == count { row } else { 0 }).unwrap_or_default().to_vec();
            if width < count {
                let parts = ring.square_free(&ring.monic(ring.trim(nodes.interpolate(&own))))?;
                own = ring.product(&Vec::from_iter(parts.into_iter().map(|(part, _)| part)));
                if own.len() != width {
                    return Ok(None);
                }
            }
            lines.push(if width < count { own } else { nodes.times(&own, &nodes.differences) });
        }
        let mut cells = vec![F::Element::default(); width * width];
        for column in 0..width {
            let in_z =
                nodes.interpolate(&Vec::from_iter(lines[..width - column].iter().map(|line| line[column].clone())));
            in_z.into_iter().enumerate().for_each(|(power, c)| cells[power * width + column] = c);
        }
        if width == count {
            cells = cells.chunks(width).flat_map(|row| nodes.times(row, &nodes.powers)).collect();
        }
        let lead = Some(cells[width - 1].clone()).filter(|lead| !ring.field.is_zero(lead));
        Ok(lead.map(|lead| {
            ring.field.scale(&mut cells, &ring.field.inverse(&lead));
            cells
        }))
    }

    /// Joins the factors on the line that lie within one factor of a random plane. Says whether all are then factors.
    pub fn join(&self, factors: &mut Parts<Residues<F>>) -> Result<bool> {
        let ring = self.values.ring;
        let frame = &frame_for(ring, factors)?;
        let Some(rows) = self.radical(&ring.field.random_units(self.line.start.len(), &mut ring.control.rng()))? else {
            return Ok(false);
        };
        for round in 0.. {
            let Some(mut lift) = start_lift(frame, &rows, factors)? else { break };
            lift.reach(self.radical_degree)?;
            if lift.stays_within_degrees() {
                return Ok(true);
            }
            let classes = lift.classes(round > 0)?;
            if round > 0 && classes.len() == factors.len() {
                break;
            }
            let product = |class: &Vec<usize>| {
                (ring.product(&Vec::from_iter(class.iter().map(|&i| factors[i].0.clone()))), factors[class[0]].1)
            };
            *factors = classes.iter().map(product).collect();
        }
        Ok(false)
    }

    /// Each monic factor on the line through a point that has the same direction.
    pub fn factors_through(
        &self,
        point: &[F::Element],
        start: &BivariateLift<F>,
        degrees: &[usize],
    ) -> Result<Option<Rows<F>>> {
        let (field, mut offset) = (self.values.ring.field, point.to_vec());
        field.sub_all(&mut offset, &self.line.start);
        let Some(rows) = self.radical(&offset)? else { return Ok(None) };
        let (mut lift, most) = (start.again(&rows), degrees.iter().copied().max().unwrap_or(0));
        lift.reach(most)?;

        Ok(lift.stays_within_degrees().then(|| (0..degrees.len()).map(|factor| lift.at_two(factor)).collect()))
    }
}

pub(super) fn frame_for<'a, F: Field>(ring: PolyRing<'a, F>, factors: &Parts<Residues<F>>) -> Result<Frame<'a, F>> {
    Frame::new(ring, &Vec::from_iter(factors.iter().map(|(factor, _)| factor.clone())))
}

pub(super) fn start_lift<'a, F: Field>(
    frame: &'a Frame<'a, F>,
    rows: &'a [F::Element],
    factors: &Parts<Residues<F>>,
) -> Result<Option<BivariateLift<'a, F>>> {
    BivariateLift::new(frame, rows, factors[..factors.len() - 1].iter().map(|(factor, _)| factor.clone()).collect())
}

/// The points `start * ratio^i`.
pub(super) fn geometric<F: Field>(
    field: &F,
    start: &[F::Element],
    ratio: &[F::Element],
    places: Range<usize>,
) -> Rows<F> {
    let first = start
        .iter()
        .zip(ratio)
        .map(|(start, ratio)| field.mul(start, &field.raise(ratio, places.start as u64)))
        .collect();
    let next =
        |point: &Vec<F::Element>| Some(point.iter().zip(ratio).map(|(value, ratio)| field.mul(value, ratio)).collect());
    std::iter::successors(Some(first), next).take(places.len()).collect()
}
