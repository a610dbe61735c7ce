//! Determinants: structure first, then the cheapest of several methods.
//!
//! What interpolation costs is known beforehand; what work on polynomials costs is not. So that goes first, with a
//! part of the other's cost for its budget.

use hensel_arith::control::{Claim, Control, Math, Result, explain, thresholds};
use hensel_arith::linalg::{Matrix, determinant_of_integers, is_odd_permutation};
use hensel_arith::{Arrange, Arranged, Field, in_field};

use super::Sparse;
use super::fraction_free::{Budget, Elimination};
use super::lanes::Cramer;
use super::minors::Minors;
use super::pencil::Pencil;
use crate::gcd::{GcdMethod, Over, gcd};
use crate::poly::{Domain, Flat};
use crate::rational::{Fraction, Fractions};

pub fn determinant(matrix: Sparse<Fraction>, fractions: &Fractions) -> Result<Fraction> {
    if let Some((folded, plain)) = fractions.folded_if_field()? {
        return Ok(folded.unfold_fraction(&determinant(matrix.folded(folded), &plain)?));
    }
    let (domain, control, variables) = (fractions.unrelated().domain, fractions.control, matrix.variables);
    let (cleared, scales) = matrix.cleared(fractions)?;
    fractions.of(of_polynomials(cleared, &domain, control)?, domain.product(variables, scales, control)?)
}

pub fn of_polynomials(matrix: Sparse<Flat>, domain: &Domain, control: &Control) -> Result<Flat> {
    let (size, whole) = (matrix.width, claimed(&matrix, control));
    let found = within(matrix, &mut Budget(f64::INFINITY), domain, control)?.expect("the budget has no end");
    explain!(control.outline(), Proof, "The determinant of order {} has {} terms.", size, found.len() => whole.map(|whole| Claim::equal(&whole, &found)));
    Ok(found)
}

/// The determinant of a matrix that is about to be used up, if claims are kept.
fn claimed(matrix: &Sparse<Flat>, control: &Control) -> Option<Math> {
    control.keeps_claims().then(|| matrix.determinant())
}

/// Nothing if the budget runs out.
pub(super) fn within(
    matrix: Sparse<Flat>,
    budget: &mut Budget,
    domain: &Domain,
    control: &Control,
) -> Result<Option<Flat>> {
    let variables = matrix.variables;
    let (sign, mut blocks) = diagonal_blocks(matrix, control);
    if blocks.len() == 1 {
        return of_block(blocks.swap_remove(0), budget, domain, control);
    }
    let mut factors = vec![Flat::constant(variables, sign.into())];
    for block in blocks {
        let Some(factor) = of_block(block, budget, domain, control)? else { return Ok(None) };
        factors.push(factor);
    }
    domain.product(variables, factors, control).map(Some)
}

/// The determinant is a sign, or zero, times those of the blocks. A lone block is the matrix.
pub(super) fn diagonal_blocks(matrix: Sparse<Flat>, control: &Control) -> (i32, Vec<Sparse<Flat>>) {
    let Some(blocks) = matrix.blocks() else {
        explain!(control.outline(), Proof, "Every term of the determinant has a zero entry." => [Claim::equal(&matrix.determinant(), &0usize)]);
        return (0, Vec::new());
    };
    if blocks.len() == 1 {
        return (1, vec![matrix]);
    }

    // In their own order, the rows keep a diagonal where it was.
    let rows = Vec::from_iter(blocks.iter().map(|block| Vec::from_iter(block.rows.iter().copied().arranged())));
    let columns = Vec::from_iter(blocks.iter().flat_map(|block| block.columns.iter().copied()));
    let sign = if is_odd_permutation(&rows.concat()) == is_odd_permutation(&columns) { 1 } else { -1 };
    let parts: Vec<Sparse<Flat>> =
        rows.iter().zip(&blocks).map(|(rows, block)| matrix.part(rows, &block.columns)).collect();
    explain!(control.outline(), Reduce, "The determinant is that of triangular blocks of the sizes {}.", Vec::from_iter(rows.iter().map(Vec::len)) => [Claim::equal(&matrix.determinant(), &Math::scaled_product(&i64::from(sign), &Vec::from_iter(parts.iter().map(Sparse::determinant))))]);
    (sign, parts)
}

fn of_block(mut matrix: Sparse<Flat>, budget: &mut Budget, domain: &Domain, control: &Control) -> Result<Option<Flat>> {
    let size = matrix.width;
    if size == 1 {
        return Ok(matrix.rows[0].pop().map(|(_, entry)| entry));
    }
    if size <= 3 {
        explain!(control.outline(), Reduce, "A determinant of order {} is small enough for minors.", size);
        let minors = Minors::plan(&matrix, usize::MAX).expect("there are few");
        return Ok(minors.expand(domain, budget, control)?.and_then(|mut found| found.pop()));
    }
    control.reserve::<[u64; 4]>(size * size)?;
    if let Some(rows) = matrix.numbers() {
        explain!(
            control.outline(),
            Image,
            "A determinant of order {} in numbers comes from elimination modulo a prime, or several.",
            size
        );
        return Ok(Some(matrix.constant(match domain {
            Domain::Finite(base) => in_field!(base.base(), |field| {
                let cells = rows.iter().flatten().map(|entry| field.element(entry)).collect();
                field
                    .to_integer(&Matrix { field, width: size, cells }.determinant(control)?)
                    .expect("the field is prime")
            }),
            _ => determinant_of_integers(&rows, control)?,
        })));
    }
    if let Some(pencil) = Pencil::recognize(&matrix) {
        explain!(
            control.outline(),
            Image,
            "The determinant of order {} is a characteristic polynomial, found modulo primes.",
            size
        );
        return pencil.determinant(domain, control).map(Some);
    }
    let whole = claimed(&matrix, control);
    let (matrix, factors) = without_contents(matrix, domain, control)?;
    let found = match factors.is_empty() {
        true => by_cost(&matrix, budget, domain, control)?,
        false => {
            explain!(control.outline(), Reduce, "Common factors are taken out of {} rows and columns.", factors.len() => whole.map(|whole| Claim::equal(&whole, &Math::Product(vec![Math::product(&factors), matrix.determinant()]))));
            of_block(matrix, budget, domain, control)?
        }
    };
    found.map(|found| domain.product(found.variables(), [factors, vec![found]].concat(), control)).transpose()
}

/// With the common factors of rows and columns beside it.
pub(super) fn without_contents(
    mut matrix: Sparse<Flat>,
    domain: &Domain,
    control: &Control,
) -> Result<(Sparse<Flat>, Vec<Flat>)> {
    let mut factors = Vec::new();
    for _ in 0..2 {
        take_contents(&mut matrix, &mut factors, domain, control)?;
        matrix = matrix.transposed();
    }
    Ok((matrix, factors))
}

/// Divides each row by the gcd of its entries, and appends those that are no units.
fn take_contents(matrix: &mut Sparse<Flat>, found: &mut Vec<Flat>, domain: &Domain, control: &Control) -> Result<()> {
    let (over, quiet) = (Over { domain, method: GcdMethod::Auto }, &control.quiet());
    for row in &mut matrix.rows {
        let mut entries: Vec<&Flat> = row.iter().map(|(_, entry)| entry).collect();
        entries.arrange_by_key(|entry| entry.len());
        let mut common = Flat::zero(matrix.variables);
        for entry in entries {
            common = if common.is_one() { break } else { gcd(&common, entry, over, quiet)? };
        }
        if !common.is_one() {
            row.iter_mut().try_for_each(|(_, entry)| domain.div(entry, &common, control).map(|rest| *entry = rest))?;
            found.push(common);
        }
    }
    Ok(())
}

fn by_cost(matrix: &Sparse<Flat>, budget: &mut Budget, domain: &Domain, control: &Control) -> Result<Option<Flat>> {
    let cramer = Cramer::new(matrix, domain, control)?;
    let cost = cramer.cost(domain);
    let mut allowance = Budget(budget.0.min(share_of(cost)));
    let granted = allowance.0;
    let found = on_polynomials(matrix, &mut allowance, domain, control)?;
    if budget.0.is_finite() {
        budget.0 -= granted - allowance.0;
    }
    if found.is_some() || cost.is_infinite() || !budget.spend(cost as usize, 1) {
        return Ok(found);
    }
    explain!(
        control.outline(),
        Interpolate,
        "Work on polynomials would cost more, so the determinant is interpolated, within proven bounds."
    );
    Ok(cramer.interpolate(domain)?.pop())
}

/// The budget for work on polynomials, beside interpolation of this cost.
pub(super) fn share_of(cost: f64) -> f64 {
    cost * 100.0 / thresholds::INTERPOLATION_PREFERENCE.get() as f64
}

/// How many minors are worth listing, beside the cube of steps that elimination takes.
pub(super) fn most_minors(size: usize, budget: &Budget) -> usize {
    (64 * size.pow(3)).min((budget.0 / (200 * size) as f64) as usize).min(1 << 19)
}

fn on_polynomials(
    matrix: &Sparse<Flat>,
    budget: &mut Budget,
    domain: &Domain,
    control: &Control,
) -> Result<Option<Flat>> {
    let (size, most) = (matrix.width, most_minors(matrix.width, budget));
    let mut minors = Minors::plan(matrix, most.min(8 * size * size));
    if minors.is_none() {
        if let Some((smaller, is_negated)) = Elimination::new(matrix.clone(), domain, control).without_units(budget)? {
            explain!(control.outline(), Reduce, "Pivots that are units leave the order {}.", smaller.width => [Claim::equal(&matrix.determinant(), &Math::scaled_product(&if is_negated { -1 } else { 1i64 }, &[smaller.determinant()]))]);
            let found = within(smaller, budget, domain, control)?;
            return found.map(|found| domain.reduce(if is_negated { found.neg() } else { found }, control)).transpose();
        }
        minors = Minors::plan(matrix, most);
    }
    let method = if minors.is_some() { "expansion by minors" } else { "Bareiss's elimination" };
    explain!(control.outline(), Reduce, "For the order {}, {} is tried.", size, method);
    match minors {
        Some(minors) => Ok(minors.expand(domain, budget, control)?.and_then(|mut found| found.pop())),
        None => Elimination::new(matrix.clone(), domain, control).determinant(budget),
    }
}
