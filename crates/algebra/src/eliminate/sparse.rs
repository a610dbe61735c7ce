//! Matrices without their zeros, and what the pattern of the other entries tells.

use std::collections::HashMap;

use hensel_arith::control::{Explain, Math, Result, poll};
use hensel_arith::linalg::length_bits;
use hensel_arith::{Arrange, Integer};

use crate::poly::{Flat, Folded};
use crate::rational::{Fraction, Fractions};

#[derive(Clone)]
pub struct Sparse<T> {
    /// In each, the entries with their columns, ascending.
    pub rows: Vec<Vec<(usize, T)>>,
    pub width: usize,
    /// That of the entries' ring.
    pub variables: usize,
}

/// A square part, whose rows and columns are paired by entries.
pub struct Block {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

impl<T: Clone> Sparse<T> {
    /// The entries in these rows and columns, in their order.
    pub fn part(&self, rows: &[usize], columns: &[usize]) -> Self {
        // A small part of a wide matrix should cost no pass over its width.
        let places = HashMap::<usize, usize>::from_iter(columns.iter().copied().zip(0..));
        let cut = |&row: &usize| {
            let kept = self.rows[row].iter().filter_map(|(column, entry)| Some((*places.get(column)?, entry.clone())));
            let mut kept: Vec<(usize, T)> = kept.collect();
            kept.arrange_by_key(|(column, _)| *column);
            kept
        };
        Self { rows: rows.iter().map(cut).collect(), width: columns.len(), variables: self.variables }
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, usize, &T)> + Clone {
        self.rows.iter().enumerate().flat_map(|(i, row)| row.iter().map(move |(j, entry)| (i, *j, entry)))
    }

    pub(super) fn transposed(self) -> Self {
        let (width, mut rows) = (self.rows.len(), vec![Vec::new(); self.width]);
        for (i, row) in self.rows.into_iter().enumerate() {
            row.into_iter().for_each(|(j, entry)| rows[j].push((i, entry)));
        }
        Self { rows, width, variables: self.variables }
    }

    /// The finest block triangular form of the leading square. The rows of a block have no entries in the columns of
    /// later ones. Nothing if the pattern alone makes the square singular.
    pub fn blocks(&self) -> Option<Vec<Block>> {
        let size = self.rows.len();
        let pattern =
            |row: &Vec<(usize, T)>| row.iter().map(|(column, _)| *column).filter(|&column| column < size).collect();
        let pattern: Vec<Vec<usize>> = self.rows.iter().map(pattern).collect();
        let (mut owners, mut visits) = (vec![None; size], vec![None; size]);
        for row in 0..size {
            poll();
            augment(&pattern, row, row, &mut owners, &mut visits).then_some(())?;
        }
        let owners: Vec<usize> = owners.into_iter().flatten().collect();
        let edges: Vec<&[usize]> = owners.iter().map(|&row| &pattern[row][..]).collect();
        let mut search = Components { edges: &edges, lowest: vec![None; size], open: Vec::new(), found: Vec::new() };
        (0..size).for_each(|column| _ = search.visit(column));
        let block = |mut columns: Vec<usize>| {
            columns.sort_unstable();
            Block { rows: columns.iter().map(|&column| owners[column]).collect(), columns }
        };
        Some(search.found.into_iter().map(block).collect())
    }
}

/// Finds a column for a row, by moving other rows on to other columns if need be.
fn augment(
    pattern: &[Vec<usize>],
    row: usize,
    round: usize,
    owners: &mut [Option<usize>],
    visits: &mut [Option<usize>],
) -> bool {
    let free = pattern[row].iter().copied().find(|&column| owners[column].is_none());
    let found = free.or_else(|| {
        pattern[row].iter().copied().find(|&column| {
            visits[column].replace(round) != Some(round)
                && owners[column].is_some_and(|owner| augment(pattern, owner, round, owners, visits))
        })
    });
    found.map(|column| owners[column] = Some(row)).is_some()
}

/// Tarjan's search for strongly connected components. Each is found after all that it leads to.
struct Components<'a> {
    edges: &'a [&'a [usize]],
    /// The lowest place in `open` that a node is known to reach; past all once it is in a component.
    lowest: Vec<Option<usize>>,
    open: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl Components<'_> {
    fn visit(&mut self, node: usize) -> Option<usize> {
        if self.lowest[node].is_none() {
            let place = self.open.len();
            self.open.push(node);
            self.lowest[node] = Some(place);
            let lowest = self.edges[node].iter().filter_map(|&next| self.visit(next)).fold(place, usize::min);
            self.lowest[node] = Some(lowest);
            if lowest == place {
                let component = self.open.split_off(place);
                component.iter().for_each(|&column| self.lowest[column] = Some(usize::MAX));
                self.found.push(component);
            }
        }
        self.lowest[node]
    }
}

impl Sparse<Fraction> {
    pub(super) fn folded(mut self, folded: &Folded) -> Self {
        self.rows.iter_mut().flatten().for_each(|(_, entry)| *entry = folded.fold_fraction(entry));
        self
    }

    /// With each row times its common denominator, and those of them that are not 1.
    pub(super) fn cleared(self, fractions: &Fractions) -> Result<(Sparse<Flat>, Vec<Flat>)> {
        let (mut rows, mut scales) = (Vec::new(), Vec::new());
        for row in self.rows {
            fractions.control.check()?;
            if row.iter().all(|(_, entry)| entry.denominator.is_one()) {
                rows.push(row.into_iter().map(|(column, entry)| (column, entry.numerator)).collect());
                continue;
            }
            let (columns, entries): (Vec<usize>, Vec<Fraction>) = row.into_iter().unzip();
            let (entries, scale) = fractions.common_denominator(&entries)?;
            rows.push(columns.into_iter().zip(entries).collect());
            scales.push(scale);
        }
        Ok((Sparse { rows, width: self.width, variables: self.variables }, scales))
    }
}

impl Sparse<Flat> {
    pub(super) fn constant(&self, value: impl Into<Integer>) -> Flat {
        Flat::constant(self.variables, value.into())
    }

    /// The determinant in these columns, for a claim.
    pub(super) fn minor(&self, columns: impl Iterator<Item = usize> + Clone) -> Math {
        let entry = |row: &[(usize, Flat)], column| {
            row.iter().find(|(own, _)| *own == column).map_or(0usize.math(), |(_, entry)| entry.math())
        };
        Math::Determinant(
            self.rows.iter().map(|row| columns.clone().map(|column| entry(row, column)).collect()).collect(),
        )
    }

    /// That of the leading square.
    pub(super) fn determinant(&self) -> Math {
        self.minor(0..self.rows.len())
    }

    /// All rows with their zeros, if the entries are numbers.
    pub(super) fn numbers(&self) -> Option<Vec<Vec<Integer>>> {
        let dense = |row: &Vec<(usize, Flat)>| {
            let mut dense = vec![Integer::ZERO; self.width];
            row.iter().for_each(|(column, entry)| dense[*column] = entry.leading().clone());
            dense
        };
        self.entries().all(|(.., entry)| entry.is_constant()).then(|| self.rows.iter().map(dense).collect())
    }

    /// No coefficient of a largest minor exceeds two to this: it is Hadamard's bound where all variables have length 1.
    pub(super) fn minor_bits(&self) -> usize {
        let norms = |row: &Vec<(usize, Flat)>| Vec::from_iter(row.iter().map(|(_, entry)| entry.sum_of_magnitudes()));
        self.rows.iter().map(|row| length_bits(&norms(row))).sum::<f64>() as usize + 1
    }

    /// A bound on the degree of the leading square's determinant, also with one of its columns replaced by a later one.
    /// `degrees` are those of the entries in order.
    ///
    /// If each degree is at most a number of its row plus one of its column, the sum of those numbers is a bound.
    pub(super) fn minor_degree(&self, degrees: &[i64]) -> i64 {
        let (size, entries) =
            (self.rows.len(), self.entries().zip(degrees).map(|((i, j, _), &degree)| ([i, j], degree)));
        let greatest = |side: usize, others: &[i64]| {
            let mut found = vec![None; [size, self.width][side]];
            for (place, degree) in entries.clone() {
                found[place[side]] = found[place[side]].max(Some(degree - others[place[1 - side]]));
            }
            found.into_iter().map(|found| found.unwrap_or(0)).collect::<Vec<i64>>()
        };
        let total = |rows: &[i64], columns: &[i64]| {
            let (leading, later) = columns.split_at(size);
            let gain = later.iter().max().zip(leading.iter().min()).map_or(0, |(best, least)| (best - least).max(0));
            rows.iter().chain(leading).sum::<i64>() + gain
        };
        let zeros = vec![0; self.width];
        let (by_rows, by_columns) = (greatest(0, &zeros), greatest(1, &zeros));
        total(&by_rows, &greatest(1, &by_rows)).min(total(&greatest(0, &by_columns), &by_columns))
    }
}
