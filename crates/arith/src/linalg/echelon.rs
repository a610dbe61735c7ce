//! Gauss-Jordan elimination over a field, one equation at a time.

use crate::Field;

/// Homogeneous linear equations in reduced row echelon form.
pub struct Echelon<'a, F: Field> {
    field: &'a F,
    unknowns: usize,
    /// Each row with the column of its leading 1.
    rows: Vec<(usize, Vec<F::Element>)>,
}

impl<'a, F: Field> Echelon<'a, F> {
    pub fn new(field: &'a F, unknowns: usize) -> Self {
        Self { field, unknowns, rows: Vec::new() }
    }

    /// The dimension of the space of solutions.
    pub fn nullity(&self) -> usize {
        self.unknowns - self.rows.len()
    }

    pub fn insert(&mut self, mut equation: Vec<F::Element>) {
        let field = self.field;
        let eliminate = |target: &mut [F::Element], pivot: usize, row: &[F::Element]| {
            if !field.is_zero(&target[pivot]) {
                let factor = field.neg(&target[pivot]);
                field.add_scaled(&mut target[pivot..], &row[pivot..], &factor);
            }
        };
        self.rows.iter().for_each(|(pivot, row)| eliminate(&mut equation, *pivot, row));
        let Some(pivot) = equation.iter().position(|entry| !field.is_zero(entry)) else { return };
        let inverse = field.inverse(&equation[pivot]);
        field.scale(&mut equation, &inverse);
        self.rows.iter_mut().for_each(|(_, row)| eliminate(row, pivot, &equation));
        self.rows.push((pivot, equation));
    }

    /// A basis of the solutions: for each free unknown, in order, the solution in which it alone is 1.
    pub fn kernel(&self) -> Vec<Vec<F::Element>> {
        let solution = |free: usize| {
            let mut solution = vec![F::Element::default(); self.unknowns];
            solution[free] = self.field.one();
            self.rows.iter().for_each(|(pivot, row)| solution[*pivot] = self.field.neg(&row[free]));
            solution
        };
        (0..self.unknowns).filter(|&column| self.rows.iter().all(|(pivot, _)| *pivot != column)).map(solution).collect()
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
