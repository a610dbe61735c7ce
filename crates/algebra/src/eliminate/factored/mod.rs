//! Determinants as products, where that spares their expansion: structure first, then a black box.

mod black_box;
mod planes;

use std::cell::{Cell, RefCell};

use hensel_arith::Integer;
use hensel_arith::control::{Control, Error, Result, explain, thresholds};

use super::Sparse;
use super::determinant::{diagonal_blocks, of_polynomials, within, without_contents};
use super::fraction_free::Budget;
use super::resultant::bezout;
use crate::factor::Factorization;
use crate::poly::{Domain, Flat};
use crate::rational::{Factored, Fraction, Fractions, MAIN};

/// Past this degree, a plane of Bézout's matrix costs more than many images of the resultant.
const MOST_DEGREE: u32 = 40;

/// One factor of a product. It may be a number, even zero.
pub struct Part {
    pub poly: Flat,
    /// Negative in a denominator.
    pub power: i64,
    pub is_irreducible: bool,
}

impl Part {
    fn new(poly: Flat, power: i64) -> Self {
        Self { poly, power, is_irreducible: false }
    }
}

/// Nothing if the determinant may as well be expanded. The domain has no roots.
pub fn determinant_in_parts(matrix: Sparse<Fraction>, fractions: &Fractions) -> Result<Option<Vec<Part>>> {
    let (cleared, scales) = matrix.cleared(fractions)?;
    let parts = in_parts(cleared, &fractions.domain, fractions.control)?;
    Ok(parts.map(|parts| parts.into_iter().chain(scales.into_iter().map(|scale| Part::new(scale, -1))).collect()))
}

/// Likewise for [`super::resultant()`].
pub fn resultant_in_parts(a: &Fraction, b: &Fraction, fractions: &Fractions) -> Result<Option<Vec<Part>>> {
    let ([high, low], (domain, control)) =
        (if a.degree() < b.degree() { [b, a] } else { [a, b] }, (&fractions.domain, fractions.control));
    let parameters = (1..a.numerator.variables())
        .filter(|&variable| a.numerator.degree(variable) + b.numerator.degree(variable) > 0);
    if low.degree() == 0 || high.degree() > MOST_DEGREE || parameters.count() < 3 {
        return Ok(None);
    }
    let Some(mut parts) = in_parts(bezout(&high.numerator, &low.numerator, MAIN, domain, control)?, domain, control)?
    else {
        return Ok(None);
    };
    parts.extend([(a, b), (b, a)].map(|(this, other)| Part::new(this.denominator.clone(), -i64::from(other.degree()))));
    parts.extend(
        (a.degree() < b.degree()).then(|| Part::new(a.numerator.one().neg(), i64::from(a.degree() * b.degree() % 2))),
    );
    Ok(Some(parts))
}

/// Likewise for [`super::discriminant`], by the two derivatives of the homogeneous form.
pub fn discriminant_in_parts(poly: &Fraction, fractions: &Fractions) -> Result<Option<Vec<Part>>> {
    let (degree, numerator, reduce) =
        (poly.degree(), &poly.numerator, |poly| fractions.domain.reduce(poly, fractions.control));
    let slope = Fraction::from(reduce(numerator.derivative(MAIN))?);
    let other = Fraction::from(reduce(numerator.scale(&degree.into()).sub(&slope.numerator.clone().shifted(MAIN, 1)))?);
    if slope.degree() + 1 != degree || other.is_zero() {
        return Ok(None);
    }
    let Some(mut parts) = resultant_in_parts(&slope, &other, fractions)? else { return Ok(None) };
    let (number, degree) = (|value: i64| Flat::constant(numerator.variables(), value.into()), i64::from(degree));
    parts.extend([
        Part::new(slope.numerator.leading_in(MAIN), i64::from(slope.degree() - other.degree())),
        Part::new(number(degree), 2 - degree),
        Part::new(poly.denominator.clone(), 2 - 2 * degree),
        Part::new(number(-1), degree / 2 % 2),
    ]);
    Ok(Some(parts))
}

fn in_parts(matrix: Sparse<Flat>, domain: &Domain, control: &Control) -> Result<Option<Vec<Part>>> {
    let variables = matrix.variables;
    let (sign, blocks) = diagonal_blocks(matrix, control);
    let (mut parts, is_lone) = (vec![Part::new(Flat::constant(variables, sign.into()), 1)], blocks.len() == 1);
    for block in blocks {
        let (block, contents) = without_contents(block, domain, control)?;
        match of_block(&block, domain, control)? {
            Some(found) => parts.extend(found),
            None if is_lone && contents.iter().all(Flat::is_constant) => return Ok(None),
            None => parts.push(Part::new(of_polynomials(block, domain, control)?, 1)),
        }
        parts.extend(contents.into_iter().map(|content| Part::new(content, 1)));
    }
    Ok(Some(parts))
}

/// Nobody knows beforehand how many terms the factors have, nor the expansion. So the two take turns, with budgets that
/// grow, and the first to finish wins.
fn of_block(matrix: &Sparse<Flat>, domain: &Domain, control: &Control) -> Result<Option<Vec<Part>>> {
    let strides = matrix.entries().fold(vec![0; matrix.variables], |strides, (.., entry)| entry.strides(strides));
    // In two variables the expansion is about as long as one plane.
    if matrix.width < 2 || strides.iter().filter(|&&stride| stride > 0).count() < 3 {
        return Ok(None);
    }
    let (expanded, granted) = (RefCell::new(None), Cell::new(0.0));
    let is_overtaken = |spent: f64| {
        let budget = spent * thresholds::EXPANSION_SHARE.get() as f64 / 100.0;
        if expanded.borrow().is_none() && budget > 4.0 * granted.get() {
            granted.set(budget);
            match control.guard(|| within(matrix.clone(), &mut Budget(budget), domain, &control.quiet())).flatten() {
                Err(Error::OutOfMemory { .. }) => granted.set(f64::INFINITY),
                outcome => _ = expanded.replace(outcome?),
            }
        }
        Ok(expanded.borrow().is_some())
    };
    let mut found = None;
    // Images over the integers have the quickest arithmetic, and what splits there splits modulo any prime.
    for (over, is_own) in
        [(&Domain::Integers, domain.prime().is_none())].into_iter().chain(domain.prime().map(|_| (domain, true)))
    {
        if found.is_none() && expanded.borrow().is_none() {
            found = black_box::factor(matrix, over, &is_overtaken, control)?.map(|found| (found, is_own));
        }
    }
    let Some((Factorization { constant, factors }, is_own)) = found else {
        return Ok(expanded.into_inner().map(|whole| vec![Part::new(whole, 1)]));
    };
    explain!(
        control.outline(),
        Proof,
        "Values of the determinant at random points confirm its {} distinct factors.",
        factors.len()
    );
    let is_irreducible = is_own && strides.iter().all(|&stride| stride <= 1);
    let parts = factors.into_iter().map(|(poly, power)| Part { poly, power: power as i64, is_irreducible });
    Ok(Some(parts.chain([Part::new(matrix.constant(constant.numerator().clone()), 1)]).collect()))
}

impl Fractions<'_> {
    /// The factors of a product. `split` gives the irreducible ones of a polynomial that is no number.
    pub fn factored_parts(
        &self,
        variables: usize,
        parts: Vec<Part>,
        split: &dyn Fn(Flat) -> Result<Factorization>,
    ) -> Result<Factored> {
        let mut whole = Factored { constant: Flat::constant(variables, Integer::ONE).into(), powers: Vec::new() };
        let mut parts = parts
            .into_iter()
            .map(|part| Ok(Part { poly: self.domain.reduce(part.poly, self.control)?, ..part }))
            .collect::<Result<Vec<_>>>()?;
        parts
            .iter()
            .filter(|part| part.power < 0)
            .try_for_each(|part| self.check_divisor(&part.poly.clone().into()))?;
        parts.retain(|part| part.power != 0);
        if parts.iter().any(|part| part.poly.is_zero()) {
            return Ok(Factored { constant: Flat::zero(variables).into(), ..whole });
        }
        let mut powers = indexmap::IndexMap::<Flat, i64>::new();
        for Part { poly, power, is_irreducible } in parts {
            let known = |poly: Flat| {
                Ok(Factorization {
                    constant: self.domain.content(&poly).into(),
                    factors: vec![(self.domain.primitive(poly, self.control)?, 1)],
                })
            };
            let factored = self.factored(poly.into(), power, |poly| {
                Ok(if is_irreducible { known(poly) } else { split(poly) }?.into_parts(variables))
            })?;
            whole.constant = self.mul(whole.constant, factored.constant)?;
            factored.powers.into_iter().for_each(|(factor, power)| *powers.entry(factor).or_default() += power);
        }
        Ok(Factored { powers: powers.into_iter().filter(|(_, power)| *power != 0).collect(), ..whole })
    }
}
