//! Solving a square system that is not singular. Its right sides stand beside it as more columns.

use std::collections::{BTreeMap, BTreeSet};

use hensel_arith::control::{Claim, Explain, Math, Result, explain};
use hensel_arith::linalg::{Matrix, solve_integers};
use hensel_arith::{Field, Integer, in_field};

use super::Sparse;
use super::determinant::{most_minors, share_of};
use super::fraction_free::Budget;
use super::lanes::Cramer;
use super::minors::Minors;
use crate::poly::{Domain, Flat};
use crate::rational::{Fraction, Fractions};

/// For each side, its unknowns in lowest terms.
type Unknowns = Vec<Vec<Fraction>>;

/// Where less than this share of the determinant stays in the denominators, it is better never to form it.
const LEAST_SHARE: f64 = 0.45;

/// Block by block. `fractions` relates no roots.
pub(super) fn solve(matrix: &Sparse<Flat>, fractions: &Fractions) -> Result<Unknowns> {
    let (size, unknowns) = (matrix.rows.len(), by_blocks(matrix, fractions)?);
    let by_cramer = |side: usize, place: usize, value: &Fraction| {
        let replaced = matrix.minor((0..size).map(|column| if column == place { size + side } else { column }));
        Claim::equal(
            &Math::Product(vec![value.numerator.math(), matrix.determinant()]),
            &Math::Product(vec![value.denominator.math(), replaced]),
        )
    };
    explain!(fractions.control.outline(), Proof, "Each of the {} unknowns is now a quotient in lowest terms.", size => itertools::iproduct!(0..unknowns.len(), 0..size).map(|(side, place)| by_cramer(side, place, &unknowns[side][place])));
    Ok(unknowns)
}

fn by_blocks(matrix: &Sparse<Flat>, fractions: &Fractions) -> Result<Unknowns> {
    let (size, variables, control) = (matrix.rows.len(), matrix.variables, fractions.control);
    let blocks = matrix.blocks().expect("the square is not singular");
    let is_numeric = matrix.entries().all(|(.., entry)| entry.is_constant());
    if blocks.len() == 1 || is_numeric && blocks.iter().any(|block| 2 * block.rows.len() > size) {
        return solve_block(matrix, fractions);
    }
    explain!(
        control.outline(),
        Reduce,
        "The system is solved block by block, with the sizes {}.",
        Vec::from_iter(blocks.iter().map(|block| block.rows.len()))
    );
    let mut unknowns = vec![vec![Fraction::from(matrix.constant(0)); size]; matrix.width - size];
    for block in blocks {
        let (mut part, mut scales) = (matrix.part(&block.rows, &block.columns), Vec::new());
        for (side, known) in unknowns.iter().enumerate() {
            let rest = |&row: &usize| {
                let term = |(column, entry): &(usize, Flat)| match known.get(*column) {
                    Some(value) => (!value.is_zero()).then(|| fractions.mul(entry.neg().into(), value.clone())),
                    None => (*column == size + side).then(|| Ok(entry.clone().into())),
                };
                control.check()?;
                fractions.sum(variables, matrix.rows[row].iter().filter_map(term).collect::<Result<_>>()?)
            };
            let rests: Vec<Fraction> = block.rows.iter().map(rest).collect::<Result<_>>()?;
            if rests.iter().all(Fraction::is_zero) {
                continue;
            }
            let (mut cleared, below) = fractions.common_denominator(&rests)?;
            // A lone right side is a factor of all unknowns, however long it is.
            let above = match cleared.iter_mut().filter(|entry| !entry.is_zero()).collect::<Vec<_>>().as_mut_slice() {
                [only] => std::mem::replace(*only, below.one()),
                _ => below.one(),
            };
            for (row, entry) in part.rows.iter_mut().zip(cleared).filter(|(_, entry)| !entry.is_zero()) {
                row.push((part.width, entry));
            }
            scales.push((side, Fraction { numerator: above, denominator: below }));
            part.width += 1;
        }
        let found = if scales.is_empty() { Vec::new() } else { solve_block(&part, fractions)? };
        for (values, (side, scale)) in found.into_iter().zip(scales) {
            for (&column, value) in block.columns.iter().zip(values).filter(|(_, value)| !value.is_zero()) {
                unknowns[side][column] = fractions.mul(value, scale.clone())?;
            }
        }
    }
    Ok(unknowns)
}

fn solve_block(matrix: &Sparse<Flat>, fractions: &Fractions) -> Result<Unknowns> {
    let (size, domain, control) = (matrix.rows.len(), &fractions.domain, fractions.control);

    // A narrow band has no fill, while its inverse is full.
    let is_chain = || matrix.rows.iter().all(|row| row.iter().filter(|(column, _)| *column < size).count() <= 3);
    if size == 1 || size > 64 && matrix.variables == 0 && is_chain() {
        return by_elimination(matrix, fractions);
    }
    control.reserve::<[u64; 6]>(size * matrix.width)?;
    if let Some(rows) = matrix.numbers() {
        explain!(
            control.outline(),
            Image,
            "A system of order {} in numbers is solved from its images modulo a prime.",
            size
        );
        return of_numbers(matrix, rows, fractions);
    }
    let cramer = Cramer::new(matrix, domain, control)?;
    let cost = cramer.cost(domain);
    let is_costly = size > 3 && cost > 3e5;
    explain!(control.outline(), Reduce, "A system of order {} has polynomial entries.", size);
    if is_costly && cramer.uncancelled_share(domain)? < LEAST_SHARE {
        explain!(control.outline(), Image, "An image along a line suggests that most of its determinant cancels.");
        return by_elimination(matrix, fractions);
    }
    let mut budget = Budget(share_of(cost));
    let minors = Minors::plan(matrix, most_minors(size, &budget));
    let mut found = match minors.map(|minors| minors.expand(domain, &mut budget, control)).transpose()?.flatten() {
        Some(found) => {
            explain!(control.outline(), Reduce, "The determinants of Cramer's rule come from shared minors.");
            found
        }
        None if cost.is_finite() => {
            explain!(
                control.outline(),
                Interpolate,
                "The determinants of Cramer's rule are interpolated, within proven bounds."
            );
            cramer.interpolate(domain)?
        }
        None => return by_elimination(matrix, fractions),
    };
    let (numerators, determinant) = (found.split_off(1), found.swap_remove(0));
    let work = 100 * numerators.len() * determinant.len();
    let unknowns = control.map(work, numerators, |numerator| fractions.of(numerator, determinant.clone()))?;
    Ok(in_groups(unknowns, size))
}

fn in_groups(unknowns: Vec<Fraction>, size: usize) -> Unknowns {
    let (count, mut unknowns) = (unknowns.len() / size, unknowns.into_iter());
    (0..count).map(|_| unknowns.by_ref().take(size).collect()).collect()
}

fn of_numbers(matrix: &Sparse<Flat>, rows: Vec<Vec<Integer>>, fractions: &Fractions) -> Result<Unknowns> {
    let (size, width, control) = (rows.len(), matrix.width, fractions.control);
    if let Domain::Finite(base) = &fractions.domain {
        let values: Vec<Integer> = in_field!(base.base(), |field| {
            let cells = rows.iter().flatten().map(|entry| field.element(entry)).collect();
            let (_, values) = Matrix { field, width, cells }.solve(control)?.expect("the square is not singular");
            values.iter().filter_map(|value| field.to_integer(value)).collect()
        });
        let side = |side: usize| {
            values.iter().skip(side).step_by(width - size).map(|value| matrix.constant(value.clone()).into()).collect()
        };
        return Ok((0..width - size).map(side).collect());
    }
    let columns: Vec<Vec<Integer>> = (0..width).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect();
    let solution = solve_integers(&columns[..size], &columns[size..], control)?.expect("the square is not singular");
    // One gcd with the product of all numerators bounds what any of them shares with the denominator.
    let (below, all) = (&solution.denominator, solution.numerators.iter().flatten());
    let product = all
        .filter(|numerator| !numerator.is_zero())
        .fold(Integer::ONE, |product, numerator| (product * numerator) % below);
    let shared = product.gcd(below);
    let lowest = |above: &Integer| {
        control.check()?;
        let common = above.gcd(if above.is_zero() { below } else { &shared });
        Ok(Fraction { numerator: matrix.constant(above / &common), denominator: matrix.constant(below / &common) })
    };
    solution.numerators.iter().map(|side| side.iter().map(lowest).collect()).collect()
}

/// Gaussian elimination on quotients in lowest terms, with short pivots in sparse rows and columns.
fn by_elimination(matrix: &Sparse<Flat>, fractions: &Fractions) -> Result<Unknowns> {
    explain!(
        fractions.control.outline(),
        Reduce,
        "A system of order {} is eliminated on quotients in lowest terms.",
        matrix.rows.len()
    );
    type Row = BTreeMap<usize, Fraction>;
    let (size, control) = (matrix.rows.len(), fractions.control);
    control.enter("eliminating");
    let whole = |row: &Vec<(usize, Flat)>| row.iter().map(|(j, entry)| (*j, entry.clone().into())).collect();
    let (mut open, mut done) = (Vec::<Row>::from_iter(matrix.rows.iter().map(whole)), Vec::new());
    let length = |entry: &Fraction| entry.numerator.len() + entry.denominator.len() + entry.numerator.total_degree();
    let weight = |row: &Row| row.values().map(length).sum::<usize>();
    // A row without a right side keeps the others' as they are.
    let rank = |row: &Row| (row.keys().next_back().is_some_and(|&last| last >= size), weight(row));
    let mut queue = BTreeSet::new();
    queue.extend(open.iter().map(rank).zip(0..));
    // For each column, the open rows that have an entry in it.
    let mut holders = vec![BTreeSet::new(); matrix.width];
    matrix.entries().for_each(|(i, j, _)| _ = holders[j].insert(i));
    while let Some((_, place)) = queue.pop_first() {
        let mut row = std::mem::take(&mut open[place]);
        row.keys().for_each(|&j| _ = holders[j].remove(&place));
        let best = row.range(..size).min_by_key(|(column, entry)| (holders[**column].len(), length(entry)));
        let column = *best.expect("the square is not singular").0;
        let inverse = fractions.reciprocal(fractions.neg(&row.remove(&column).expect("it was found"))?)?;
        let negated = row.into_iter().map(|(j, entry)| Ok((j, fractions.mul(entry, inverse.clone())?)));
        let negated: Row = negated.collect::<Result<_>>()?;
        let below =
            Vec::from_iter(std::mem::take(&mut holders[column]).into_iter().map(|i| (i, std::mem::take(&mut open[i]))));
        below.iter().for_each(|(i, other)| _ = queue.remove(&(rank(other), *i)));
        let changed = control.map(2000 * below.len() * weight(&negated), below, |(i, mut other)| {
            let head = other.remove(&column).expect("it holds the column");
            for (&j, entry) in &negated {
                control.check()?;
                let change = fractions.mul(head.clone(), entry.clone())?;
                let sum = other.remove(&j).into_iter().try_fold(change, |sum, value| fractions.add(sum, value))?;
                other.extend((!sum.is_zero()).then_some((j, sum)));
            }
            Ok((i, other))
        })?;
        for (i, other) in changed {
            for j in negated.keys() {
                if other.contains_key(j) {
                    holders[*j].insert(i)
                } else {
                    holders[*j].remove(&i)
                };
            }
            queue.insert((rank(&other), i));
            open[i] = other;
        }
        done.push((column, negated));
    }
    let back = |side: usize| {
        let mut values = vec![Fraction::from(matrix.constant(0)); size];
        for (column, negated) in done.iter().rev() {
            let known = negated.range(..size).filter(|(j, _)| !values[**j].is_zero());
            let terms = known.map(|(&j, entry)| fractions.mul(entry.clone(), values[j].clone()));
            let mut terms = terms.chain(negated.get(&side).map(|entry| fractions.neg(entry)));
            let first = terms.next().unwrap_or_else(|| Ok(matrix.constant(0).into()))?;
            values[*column] = terms.try_fold(first, |sum, term| fractions.add(sum, term?))?;
        }
        Ok(values)
    };
    (size..matrix.width).map(back).collect()
}
