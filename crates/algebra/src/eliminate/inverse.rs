//! Solutions, inverses and their stand-ins, for matrices of quotients.

use hensel_arith::control::Result;

use super::{Reduced, Sparse, determinant};
use crate::poly::Flat;
use crate::rational::{Fraction, Fractions};

type Rows = Vec<Vec<Fraction>>;

/// All solutions of `A x + b = 0`.
pub struct Solutions {
    /// The unknowns that the equations settle, ascending. Each vector below has an entry for each of them.
    pub settled: Vec<usize>,
    /// Their values where all other unknowns are zero.
    pub particular: Vec<Fraction>,
    /// Each other unknown, and what its being 1 adds.
    pub free: Vec<(usize, Vec<Fraction>)>,
}

impl Solutions {
    /// From `A` with `b` beside it. Nothing if the equations contradict each other.
    pub fn of(matrix: Sparse<Fraction>, fractions: &Fractions) -> Result<Option<Self>> {
        let (count, Reduced { pivots, mut others }) = (matrix.width - 1, Reduced::of(matrix, fractions)?);
        for weight in others.iter_mut().flat_map(|(_, weights)| weights) {
            *weight = fractions.neg(weight)?;
        }
        let particular = others.pop_if(|(column, _)| *column == count);
        Ok(particular.map(|(_, particular)| Self { settled: pivots, particular, free: others }))
    }
}

/// The `X` in `A X = B` for a square `A`, with `B` beside it. Nothing if `A` is singular.
pub fn solve_square(matrix: Sparse<Fraction>, fractions: &Fractions) -> Result<Option<Rows>> {
    let size = matrix.rows.len();
    let Reduced { pivots, others } = Reduced::of(matrix, fractions)?;
    let row = |i: usize| others.iter().map(|(_, weights)| weights[i].clone()).collect();
    Ok(pivots.into_iter().eq(0..size).then(|| (0..size).map(row).collect()))
}

/// Nothing if the matrix is singular.
pub fn inverse(mut matrix: Sparse<Fraction>, fractions: &Fractions) -> Result<Option<Rows>> {
    let (size, one) = (matrix.width, Fraction::from(Flat::constant(matrix.variables, 1.into())));
    matrix.rows.iter_mut().enumerate().for_each(|(i, row)| row.push((size + i, one.clone())));
    solve_square(Sparse { width: 2 * size, ..matrix }, fractions)
}

/// The transposed cofactors: from the inverse if there is one, and else minor by minor.
pub fn adjugate(matrix: Sparse<Fraction>, fractions: &Fractions) -> Result<Rows> {
    let (size, whole) = (matrix.width, determinant(matrix.clone(), fractions)?);
    let inverse = if whole.is_zero() { None } else { inverse(matrix.clone(), fractions)? };
    let all_but = |left_out: usize| Vec::from_iter((0..size).filter(|&line| line != left_out));
    let entry = |i: usize, j: usize| match &inverse {
        Some(inverse) => fractions.mul(inverse[i][j].clone(), whole.clone()),
        None => {
            let minor = determinant(matrix.part(&all_but(j), &all_but(i)), fractions)?;
            if (i + j) % 2 == 1 { fractions.neg(&minor) } else { Ok(minor) }
        }
    };
    (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect()
}

/// Of two matrices that fit and have entries.
pub fn matrix_product(left: &[Vec<Fraction>], right: &[Vec<Fraction>], fractions: &Fractions) -> Result<Rows> {
    let entry = |row: &[Fraction], column: usize| {
        let terms = row.iter().zip(right).map(|(a, lower)| fractions.mul(a.clone(), lower[column].clone()));
        fractions.sum(row[0].numerator.variables(), terms.collect::<Result<_>>()?)
    };
    left.iter().map(|row| (0..right[0].len()).map(|column| entry(row, column)).collect()).collect()
}

/// Moore and Penrose's, of a matrix `M` with entries, given its conjugate transpose. With `B` for independent columns
/// of `M` and `C` for those of `M*`, it is `C (B* M C)^-1 B*`. Modulo a prime there may be none.
pub fn pseudoinverse(
    matrix: &[Vec<Fraction>],
    conjugate: &[Vec<Fraction>],
    fractions: &Fractions,
) -> Result<Option<Rows>> {
    let independent =
        |rows: &[Vec<Fraction>]| Reduced::of(without_zeros(rows), fractions).map(|reduced| reduced.pivots);
    let right = Vec::from_iter(independent(matrix)?.into_iter().map(|column| conjugate[column].clone()));
    if right.is_empty() {
        return Ok(Some(conjugate.to_vec()));
    }
    let columns = independent(conjugate)?;
    let left = Rows::from_iter(conjugate.iter().map(|row| columns.iter().map(|&j| row[j].clone()).collect()));
    let core = matrix_product(&matrix_product(&right, matrix, fractions)?, &left, fractions)?;
    let system = Rows::from_iter(core.into_iter().zip(right).map(|(core, sides)| [core, sides].concat()));
    solve_square(without_zeros(&system), fractions)?.map(|solved| matrix_product(&left, &solved, fractions)).transpose()
}

fn without_zeros(rows: &[Vec<Fraction>]) -> Sparse<Fraction> {
    let entries = |row: &Vec<Fraction>| row.iter().cloned().enumerate().filter(|(_, entry)| !entry.is_zero()).collect();
    Sparse {
        rows: rows.iter().map(entries).collect(),
        width: rows[0].len(),
        variables: rows[0][0].numerator.variables(),
    }
}
