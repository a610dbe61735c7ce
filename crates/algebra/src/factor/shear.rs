//! Shrinking the box around a polynomial's exponents by changes such as `x*y` for `y` (Berthomieu and Lecerf).
//!
//! Such a change is undone by its opposite, up to monomials. So it takes irreducible factors to irreducible factors.

use hensel_arith::control::{Control, explain};
use itertools::Itertools;

use crate::poly::Flat;

/// Below this degree, or past this many steps for a look at all pairs of variables, lifting is cheap beside the search.
const LEAST_DEGREE: u32 = 32;
const MOST_STEPS: usize = 20_000;

/// Each adds a multiple of one variable's exponents to those of another.
pub(super) struct Shears(Vec<Shear>);

#[derive(Clone, Copy)]
struct Shear {
    target: usize,
    source: usize,
    multiple: i64,
}

/// The sheared polynomial, if some shear at least halves a degree.
pub(super) fn shrink(poly: &Flat, degrees: &[u32], control: &Control) -> Option<(Flat, Shears)> {
    let occurring = poly.occurring();
    if degrees.iter().all(|&degree| degree < LEAST_DEGREE) || poly.len() * occurring.len().pow(2) > MOST_STEPS {
        return None;
    }
    let (mut columns, mut shears) = (columns_of(poly), Vec::new());
    let pairs = occurring.iter().copied().array_combinations().flat_map(|[a, b]| [(a, b), (b, a)]);
    while let Some(shear) = pairs.clone().find_map(|(target, source)| narrowing(&columns, target, source)) {
        shear.apply(&mut columns);
        shears.push(shear);
    }
    occurring.iter().find(|&&variable| 2 * width(columns[variable].iter().copied()) <= degrees[variable].into())?;
    let sheared = with_columns(poly, &columns);
    explain!(control, Reduce, "With products of the variables for new ones, it is {}.", sheared);
    Some((sheared, Shears(shears)))
}

impl Shears {
    pub fn undo(&self, factor: &Flat) -> Flat {
        let mut columns = columns_of(factor);
        self.0.iter().rev().for_each(|shear| Shear { multiple: -shear.multiple, ..*shear }.apply(&mut columns));
        with_columns(factor, &columns)
    }
}

impl Shear {
    fn column(self, columns: &[Vec<i64>]) -> impl Iterator<Item = i64> {
        columns[self.target].iter().zip(&columns[self.source]).map(move |(entry, other)| entry + self.multiple * other)
    }

    fn apply(self, columns: &mut [Vec<i64>]) {
        columns[self.target] = self.column(columns).collect();
    }
}

/// The width is a convex function of the multiple, so doubling finds one that is near the best.
fn narrowing(columns: &[Vec<i64>], target: usize, source: usize) -> Option<Shear> {
    let shear = |multiple: i64| Shear { target, source, multiple };
    let width_at = |multiple: i64| width(shear(multiple).column(columns));
    let unsheared = width_at(0);
    let mut multiple = [1, -1].into_iter().find(|&sign| width_at(sign) < unsheared)?;
    while width_at(2 * multiple) < width_at(multiple) {
        multiple *= 2;
    }
    Some(shear(multiple))
}

fn width(column: impl Iterator<Item = i64>) -> i64 {
    column.minmax().into_option().map_or(0, |(least, greatest)| greatest - least)
}

fn columns_of(poly: &Flat) -> Vec<Vec<i64>> {
    (0..poly.variables()).map(|variable| poly.column(variable).map(i64::from).collect()).collect()
}

/// The coefficients of `poly` with these exponents, less the least in each variable.
fn with_columns(poly: &Flat, columns: &[Vec<i64>]) -> Flat {
    let lowest: Vec<i64> = columns.iter().map(|column| column.iter().copied().min().unwrap_or(0)).collect();
    let mut result = Flat::zero(columns.len());
    for (term, coefficient) in poly.coefficients().iter().enumerate() {
        let row = columns.iter().zip(&lowest).map(|(column, least)| (column[term] - least) as u32);
        result.push(&row.collect_vec(), coefficient.clone());
    }
    result.sorted()
}
