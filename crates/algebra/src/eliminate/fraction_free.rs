//! Elimination on polynomials in which every division is exact.

use hensel_arith::control::{Control, Result};
use hensel_arith::linalg::is_odd_permutation;

use super::Sparse;
use crate::poly::{Domain, Flat};

/// The nanoseconds, roughly, that a method may take before another is the better one.
pub struct Budget(pub f64);

impl Budget {
    /// Takes the cost of one step, if what is left would pay for this many.
    pub fn spend(&mut self, cost: usize, steps: usize) -> bool {
        let is_covered = self.0 >= cost as f64 * steps as f64;
        self.0 -= if is_covered { cost as f64 } else { 0.0 };
        is_covered
    }
}

/// What is left of a square matrix after some steps of Bareiss's elimination.
pub struct Elimination<'a> {
    matrix: Sparse<Flat>,
    /// The rows and the columns of the pivots.
    taken: [Vec<usize>; 2],
    last_pivot: Flat,
    domain: &'a Domain,
    control: &'a Control,
}

impl<'a> Elimination<'a> {
    pub fn new(matrix: Sparse<Flat>, domain: &'a Domain, control: &'a Control) -> Self {
        Self { last_pivot: matrix.constant(1), matrix, taken: Default::default(), domain, control }
    }

    /// Of the entries that pass a test, a short one with few others in its row and column (Markowitz).
    fn choose(&self, passes: fn(&Flat) -> bool) -> Option<(usize, usize)> {
        let mut heights = vec![0; self.matrix.width];
        self.matrix.entries().for_each(|(_, j, _)| heights[j] += 1);
        let cost = |&(i, j, entry): &(usize, usize, &Flat)| {
            (entry.len() * ((self.matrix.rows[i].len() - 1) * (heights[j] - 1) + 1), !entry.is_constant())
        };
        self.matrix.entries().filter(|(.., entry)| passes(entry)).min_by_key(cost).map(|(i, j, _)| (i, j))
    }

    /// Says whether the budget allowed it.
    fn step(&mut self, (row, column): (usize, usize), budget: &mut Budget) -> Result<bool> {
        let (domain, control, mut beside) = (self.domain, self.control, std::mem::take(&mut self.matrix.rows[row]));
        let take =
            |row: &mut Vec<(usize, Flat)>| Some(row.remove(row.binary_search_by_key(&column, |entry| entry.0).ok()?).1);
        let pivot = take(&mut beside).expect("it is an entry");
        let is_neutral = pivot == self.last_pivot;
        let rows = self.matrix.rows.iter_mut().map(|row| (take(row), row));
        let rows: Vec<_> = rows.filter(|(head, row)| head.is_some() || !is_neutral && !row.is_empty()).collect();
        let terms = |row: &[(usize, Flat)]| row.iter().map(|(_, entry)| entry.len() + 16).sum::<usize>();
        let cost = |(head, row): &(Option<Flat>, &mut Vec<(usize, Flat)>)| {
            head.as_ref().map_or(0, Flat::len) * terms(&beside) + pivot.len() * terms(row)
        };
        let work = 12 * rows.iter().map(cost).sum::<usize>();
        if !budget.spend(work, (self.matrix.width - self.taken[0].len()).min(4)) {
            return Ok(false);
        }
        control.map(work, rows, |(head, row)| {
            let (zero, mut changed) = (Flat::zero(pivot.variables()), Vec::new());
            let others = if head.is_some() { &beside[..] } else { &[] };
            for pair in itertools::merge_join_by(&*row, others, |a, b| a.0.cmp(&b.0)) {
                control.check()?;
                let column = pair.reduce(|first, _| first).0;
                let (upper, other) = pair.left_and_right();
                let kept = upper.map_or(Ok(zero.clone()), |(_, entry)| entry.mul(&pivot, control))?;
                let removed = other.zip(head.as_ref()).map_or(Ok(zero.clone()), |((_, a), b)| a.mul(b, control))?;
                let entry = domain.div(&domain.reduce(kept.sub(&removed), control)?, &self.last_pivot, control)?;
                changed.extend((!entry.is_zero()).then_some((column, entry)));
            }
            *row = changed;
            Ok(())
        })?;
        self.taken[0].push(row);
        self.taken[1].push(column);
        self.last_pivot = pivot;
        Ok(true)
    }

    /// The rows and columns that are left, and whether moving the pivots to the front changes the sign.
    fn rest(&self) -> ([Vec<usize>; 2], bool) {
        let rest =
            self.taken.each_ref().map(|taken| Vec::from_iter((0..self.matrix.width).filter(|i| !taken.contains(i))));
        let [rows, columns] = [0, 1].map(|side| is_odd_permutation(&[&self.taken[side][..], &rest[side]].concat()));
        (rest, rows != columns)
    }

    /// Takes pivots of 1 and -1, which need no division. Gives a smaller matrix, and whether its determinant is the
    /// negative of this one's; nothing if there is no such pivot or the budget runs out.
    pub fn without_units(mut self, budget: &mut Budget) -> Result<Option<(Sparse<Flat>, bool)>> {
        let mut is_negated = false;
        while let Some((row, column)) = self.choose(|entry| entry.is_constant() && entry.leading().is_unit()) {
            let entries = &mut self.matrix.rows[row];
            if entries.iter().any(|(j, entry)| *j == column && !entry.is_one()) {
                entries.iter_mut().for_each(|(_, entry)| *entry = entry.neg());
                is_negated = !is_negated;
            }
            if !self.step((row, column), budget)? {
                return Ok(None);
            }
        }
        let ([rows, columns], is_odd) = self.rest();
        Ok((rows.len() < self.matrix.width).then(|| (self.matrix.part(&rows, &columns), is_odd != is_negated)))
    }

    /// Nothing if the budget runs out.
    pub fn determinant(mut self, budget: &mut Budget) -> Result<Option<Flat>> {
        self.control.enter("eliminating");
        while self.taken[0].len() < self.matrix.width {
            let Some(pivot) = self.choose(|_| true) else { return Ok(Some(self.matrix.constant(0))) };
            if !self.step(pivot, budget)? {
                return Ok(None);
            }
        }
        let value = if self.rest().1 { self.last_pivot.neg() } else { self.last_pivot };
        self.domain.reduce(value, self.control).map(Some)
    }
}
