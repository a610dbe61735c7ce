//! Newton interpolation on a grid, one variable inside another, as in Brown's gcd.

use super::{BlackBox, Terms};
use crate::arith::{Field, Modulus, vector};
use crate::control::Result;
use crate::poly::PolyRing;

struct Grid<'a> {
    source: &'a BlackBox<'a>,
    modulus: &'a Modulus,
    /// For each variable, one point more than its degree can need.
    points: Vec<Vec<u64>>,
    target: usize,
    slots: usize,
}

impl BlackBox<'_> {
    /// The terms of one target, which has `slots` coefficients; nothing if some point was unlucky.
    pub fn on_grid(&self, modulus: &Modulus, target: usize, slots: usize) -> Result<Option<Terms>> {
        self.control.reserve::<u64>(self.grid_cells().saturating_mul(3))?;
        let extents: Vec<usize> = self.degrees().iter().map(|&degree| degree as usize + 1).collect();
        let (mut cells, mut first_slot, width) = (vec![0; self.grid_cells()], 0, self.width());
        for input in self.inputs {
            for (term, (power, residue)) in input.powers().zip(input.residues(modulus)).enumerate() {
                let row =
                    input.columns.iter().zip(&extents).fold(0, |row, (column, n)| row * n + column[term] as usize);
                cells[row * width + first_slot + power] = residue;
            }
            first_slot += input.ends.len();
        }
        let mut rng = self.control.rng();
        let points = extents.iter().map(|&extent| modulus.random_units(extent, &mut rng)).collect();
        let grid = Grid { source: self, modulus, points, target, slots };
        let Some(values) = grid.interpolate(&cells, 0)? else { return Ok(None) };

        let (mut terms, mut exponents) = (Terms::new(extents.len()), vec![0; extents.len()]);
        for slot in 0..slots {
            for (mut row, &value) in values[slot..].iter().step_by(slots).enumerate().filter(|(_, value)| **value != 0)
            {
                for (exponent, extent) in exponents.iter_mut().zip(&extents).rev() {
                    (*exponent, row) = ((row % extent) as u32, row / extent);
                }
                terms.push(exponents.iter().copied(), value);
            }
            terms.end_slot();
        }
        Ok(Some(terms))
    }
}

impl Grid<'_> {
    /// From the inputs as an array over the variables from `variable` on, the target as a like array.
    fn interpolate(&self, cells: &[u64], variable: usize) -> Result<Option<Vec<u64>>> {
        let (modulus, control) = (self.modulus, self.source.control);
        let Some(points) = self.points.get(variable) else {
            let image = (self.source.solve)(modulus, cells)?.and_then(|targets| targets.into_iter().nth(self.target));
            return Ok(image.filter(|image| image.len() == self.slots));
        };
        let value_at = |&point: &u64| {
            control.check()?;
            let mut inner = vec![0; cells.len() / points.len()];
            modulus.add_rows(&mut inner, cells, &modulus.powers(point, points.len()));
            self.interpolate(&inner, variable + 1)
        };
        let mut newton = Newton { modulus, points: Vec::new(), rows: Vec::new() };
        // Only the outermost variable has enough work under each point to share among threads.
        let at_once = if variable == 0 && cells.len() > 50_000 { 4 } else { 1 };
        'points: for points in points.chunks(at_once) {
            for (&point, values) in points.iter().zip(control.map(16 * cells.len(), points, value_at)?) {
                let Some(values) = values.filter(|_| !newton.points.contains(&point)) else { return Ok(None) };
                if !newton.absorb(point, values) {
                    break 'points;
                }
            }
        }
        let width = self.points[variable + 1..].iter().map(Vec::len).product::<usize>() * self.slots;
        newton.coefficients(PolyRing::new(modulus, control), width, points.len()).map(Some)
    }
}

/// The interpolant of vectors in Newton's basis, a row for each point.
struct Newton<'a> {
    modulus: &'a Modulus,
    points: Vec<u64>,
    rows: Vec<u64>,
}

impl Newton<'_> {
    /// Takes in the values at one more point, and says whether they changed anything.
    fn absorb(&mut self, point: u64, mut values: Vec<u64>) -> bool {
        let (mut weights, mut basis) = (Vec::with_capacity(self.points.len()), 1);
        for &earlier in &self.points {
            weights.push(self.modulus.neg(basis));
            basis = self.modulus.mul(basis, self.modulus.sub(point, earlier));
        }
        self.modulus.add_rows(&mut values, &self.rows, &weights);
        if values.iter().all(|&value| value == 0) {
            return false;
        }
        vector::scale(self.modulus, &mut values, self.modulus.inverse(basis));
        self.points.push(point);
        self.rows.extend(values);
        true
    }

    /// The first `count` coefficients in the ordinary basis, a row each.
    fn coefficients(&self, ring: PolyRing<Modulus>, width: usize, count: usize) -> Result<Vec<u64>> {
        let (mut coefficients, mut basis) = (vec![0; width * count], ring.one());
        for (row, &point) in self.rows.chunks(width).zip(&self.points) {
            ring.control.check()?;
            for (target, &weight) in coefficients.chunks_mut(width).zip(&basis) {
                vector::add_scaled(self.modulus, target, row, weight);
            }
            basis = ring.mul(&basis, &[self.modulus.neg(point), 1]);
        }
        Ok(coefficients)
    }
}
