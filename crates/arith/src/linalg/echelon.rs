//! Homogeneous equations over a field that come one at a time.

use super::reduction::clear_column;
use crate::Field;

/// Homogeneous linear equations in reduced row echelon form.
pub struct Echelon<'a, F: Field> {
    field: &'a F,
    unknowns: usize,
    /// The rows end to end, and for each the column of its leading 1.
    cells: Vec<F::Element>,
    pivots: Vec<usize>,
}

impl<'a, F: Field> Echelon<'a, F> {
    pub fn new(field: &'a F, unknowns: usize) -> Self {
        Self { field, unknowns, cells: Vec::new(), pivots: Vec::new() }
    }

    /// The dimension of the space of solutions.
    pub fn nullity(&self) -> usize {
        self.unknowns - self.pivots.len()
    }

    pub fn insert(&mut self, mut equation: Vec<F::Element>) {
        let field = self.field;
        let weights = Vec::from_iter(self.pivots.iter().map(|&pivot| field.neg(&equation[pivot])));
        if weights.iter().any(|weight| !field.is_zero(weight)) {
            field.add_rows(&mut equation, &self.cells, &weights);
        }
        let Some(pivot) = equation.iter().position(|entry| !field.is_zero(entry)) else { return };
        clear_column(field, &mut equation, pivot..self.unknowns, self.cells.chunks_mut(self.unknowns));
        self.cells.extend(equation);
        self.pivots.push(pivot);
    }

    /// A basis of the solutions: for each free unknown, in order, the solution in which it alone is 1.
    pub fn kernel(&self) -> Vec<Vec<F::Element>> {
        let solution = |free: usize| {
            let mut solution = vec![F::Element::default(); self.unknowns];
            solution[free] = self.field.one();
            self.pivots
                .iter()
                .zip(self.cells.chunks(self.unknowns))
                .for_each(|(pivot, row)| solution[*pivot] = self.field.neg(&row[free]));
            solution
        };
        (0..self.unknowns).filter(|column| !self.pivots.contains(column)).map(solution).collect()
    }
}

/// Groups the first `columns` columns of `rows` into classes of equal ones.
/// Every combination of the rows is constant on each class.
pub fn equal_columns<T: PartialEq>(rows: &[Vec<T>], columns: usize) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for column in 0..columns {
        match classes.iter_mut().find(|class| rows.iter().all(|row| row[class[0]] == row[column])) {
            Some(class) => class.push(column),
            None => classes.push(vec![column]),
        }
    }
    classes
}
