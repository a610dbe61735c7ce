//! Newton interpolation on a grid, one variable inside another, as in Brown's gcd.

use hensel_arith::Field;
use hensel_arith::control::{Control, Result, Rng};
use itertools::Itertools;

use super::{BlackBox, Terms};

struct Grid<'a, F: Field> {
    source: &'a BlackBox<'a, F>,
    field: &'a F,
    /// For each variable, one point more than its degree can need.
    points: Vec<Vec<F::Element>>,
    target: usize,
    slots: usize,
}

impl<F: Field> BlackBox<'_, F> {
    /// The terms of one target, which has `slots` coefficients; nothing if some point was unlucky.
    pub fn on_grid(&self, field: &F, target: usize, slots: usize) -> Result<Option<Terms<F>>> {
        self.control.reserve::<F::Element>(self.grid_cells().saturating_mul(3))?;
        let extents: Vec<usize> = self.degrees().iter().map(|&degree| degree as usize + 1).collect();
        let (mut cells, mut first_slot, width) = (vec![F::Element::default(); self.grid_cells()], 0, self.width());
        for input in self.inputs {
            for (term, (power, residue)) in input.powers().zip(input.residues(field)).enumerate() {
                let row =
                    input.columns.iter().zip(&extents).fold(0, |row, (column, n)| row * n + column[term] as usize);
                cells[row * width + first_slot + power] = residue;
            }
            first_slot += input.ends.len();
        }
        let mut rng = self.control.rng();
        let points = extents.iter().map(|&extent| distinct_units(field, extent, &mut rng)).collect();
        let grid = Grid { source: self, field, points, target, slots };
        let Some(values) = grid.interpolate(&cells, 0)? else { return Ok(None) };

        let (mut terms, mut exponents) = (Terms::new(extents.len()), vec![0; extents.len()]);
        for slot in 0..slots {
            for (mut row, value) in
                values[slot..].iter().step_by(slots).enumerate().filter(|(_, value)| !field.is_zero(value))
            {
                for (exponent, extent) in exponents.iter_mut().zip(&extents).rev() {
                    (*exponent, row) = ((row % extent) as u32, row / extent);
                }
                terms.push(exponents.iter().copied(), value.clone());
            }
            terms.end_slot();
        }
        Ok(Some(terms))
    }
}

impl<F: Field> Grid<'_, F> {
    /// From the inputs as an array over the variables from `variable` on, the target as a like array.
    fn interpolate(&self, cells: &[F::Element], variable: usize) -> Result<Option<Vec<F::Element>>> {
        let (field, control) = (self.field, self.source.control);
        let Some(points) = self.points.get(variable) else {
            let image = (self.source.solve)(field, cells)?.and_then(|targets| targets.into_iter().nth(self.target));
            return Ok(image.filter(|image| image.len() == self.slots));
        };
        let value_at = |point: &F::Element| {
            control.check()?;
            let mut inner = vec![F::Element::default(); cells.len() / points.len()];
            field.add_rows(&mut inner, cells, &field.powers(point, points.len()));
            self.interpolate(&inner, variable + 1)
        };
        let mut newton = Newton { field, points: Vec::new(), rows: Vec::new() };
        // Only the outermost variable has enough work under each point to share among threads.
        let at_once = if variable == 0 && cells.len() > 50_000 { 4 } else { 1 };
        'points: for points in points.chunks(at_once) {
            for (point, values) in points.iter().zip(control.map(16 * cells.len(), points, value_at)?) {
                let Some(values) = values else { return Ok(None) };
                if !newton.absorb(point, values) {
                    break 'points;
                }
            }
        }
        let width = self.points[variable + 1..].iter().map(Vec::len).product::<usize>() * self.slots;
        newton.coefficients(width, points.len(), control).map(Some)
    }
}

/// The interpolant of vectors in Newton's basis, a row for each point.
struct Newton<'a, F: Field> {
    field: &'a F,
    points: Vec<F::Element>,
    rows: Vec<F::Element>,
}

impl<F: Field> Newton<'_, F> {
    /// Takes in the values at one more point, and says whether they changed anything.
    fn absorb(&mut self, point: &F::Element, mut values: Vec<F::Element>) -> bool {
        let (mut weights, mut basis) = (Vec::with_capacity(self.points.len()), self.field.one());
        for earlier in &self.points {
            weights.push(self.field.neg(&basis));
            basis = self.field.mul(&basis, &self.field.sub(point, earlier));
        }
        self.field.add_rows(&mut values, &self.rows, &weights);
        if values.iter().all(|value| self.field.is_zero(value)) {
            return false;
        }
        self.field.scale(&mut values, &self.field.inverse(&basis));
        self.points.push(point.clone());
        self.rows.extend(values);
        true
    }

    /// The first `count` coefficients in the ordinary basis, a row each.
    fn coefficients(&self, width: usize, count: usize, control: &Control) -> Result<Vec<F::Element>> {
        let mut coefficients = vec![F::Element::default(); width * count];
        // One power's coefficient in each polynomial of the basis; and in each, that of the power below.
        let [mut weights, mut lower] = [(); 2].map(|()| vec![F::Element::default(); self.points.len()]);
        for (power, target) in coefficients.chunks_mut(width).enumerate().take(self.points.len()) {
            control.check()?;
            weights[power] = self.field.one();
            for i in power + 1..self.points.len() {
                weights[i] = self.field.sub(&lower[i - 1], &self.field.mul(&self.points[i - 1], &weights[i - 1]));
            }
            self.field.add_rows(target, &self.rows[power * width..], &weights[power..]);
            std::mem::swap(&mut weights, &mut lower);
        }
        Ok(coefficients)
    }
}

fn distinct_units<F: Field>(field: &F, count: usize, rng: &mut Rng) -> Vec<F::Element> {
    std::iter::repeat_with(|| field.random_units(1, rng)).flatten().unique().take(count).collect()
}
