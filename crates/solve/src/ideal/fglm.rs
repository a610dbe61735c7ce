//! A change of order by linear algebra, for finitely many solutions (Faugère, Gianni, Lazard and Mora).

use std::collections::BTreeMap;

use hensel_algebra::poly::PolyRing;
use hensel_arith::Field;
use hensel_arith::control::{Result, Rng};

use super::order::{Order, divides};
use super::problem::{Shape, Shapes};
use super::quotient::{Action, Coefficients, Powers};

/// Rules whose tails are dense in the first few standard monomials of the new order.
pub struct Changed<F: Field> {
    pub shapes: Shapes,
    pub tails: Vec<Vec<F::Element>>,
}

impl<F: Field> Changed<F> {
    fn new(standard: Vec<u32>, rules: Vec<(Vec<u32>, Vec<F::Element>)>) -> Self {
        let shaped = |(lead, tail): (Vec<u32>, Vec<F::Element>)| {
            (Shape { lead, family: 0, tail: (0..tail.len() as u32).collect() }, tail)
        };
        let (members, tails) = rules.into_iter().map(shaped).unzip();
        Self { shapes: Shapes { families: vec![standard], members }, tails }
    }
}

/// If the powers of the last variable span the quotient, they are its standard monomials, and the others are
/// polynomials in it.
pub fn in_last_variable<F: Field>(
    powers: &Powers,
    order: &Order,
    ring: PolyRing<F>,
    coefficients: Coefficients<F>,
    rng: &mut Rng,
) -> Result<Option<Changed<F>>> {
    let (found, size, count) = (powers.in_last(ring, coefficients, rng)?, powers.size(), order.variables());
    if found.minimal.len() <= size {
        return Ok(None);
    }
    let Some(coordinates) = found.coordinates(ring, &found.minimal, &ring.one())? else { return Ok(None) };
    let power = |variable: usize, exponent: usize| {
        Vec::from_iter((0..count).map(|other| if other == variable { exponent as u32 } else { 0 }))
    };
    let mut rules =
        Vec::from_iter(coordinates.into_iter().enumerate().map(|(variable, tail)| (power(variable, 1), tail)));
    rules.push((power(count - 1, size), found.minimal.iter().map(|value| ring.field.neg(value)).collect()));
    rules.iter_mut().for_each(|(_, tail)| tail.resize(size, F::Element::default()));
    rules.sort_by(|a, b| order.compare(&a.0, &b.0));
    Ok(Some(Changed::new((0..size).flat_map(|exponent| power(count - 1, exponent)).collect(), rules)))
}

/// Takes the monomials in the new order. One whose normal form depends on those before it leads a rule.
pub fn in_any_order<F: Field>(
    actions: &[Action],
    size: usize,
    order: &Order,
    ring: PolyRing<F>,
    coefficients: Coefficients<F>,
) -> Result<Changed<F>> {
    let (field, zero) = (ring.field, F::Element::default());
    ring.control.reserve::<F::Element>((3 + actions.len()) * size * size)?;
    let operators = Vec::from_iter(actions.iter().map(|action| action.in_field(field, coefficients)));
    let (mut standard, mut forms, mut rules) = (Vec::new(), Vec::<Vec<F::Element>>::new(), Vec::<(Vec<u32>, _)>::new());
    // Each row is a normal form beside the combination of monomials that has it. It is zero at the earlier pivots.
    let (mut rows, mut pivots, mut at_pivots) = (Vec::new(), Vec::<usize>::new(), Vec::<Vec<F::Element>>::new());
    let one = vec![0; actions.len()];
    let mut next = BTreeMap::from([(order.key(&one), (one, None::<[usize; 2]>))]);
    while let Some((_, (monomial, origin))) = next.pop_first() {
        ring.control.check()?;
        if rules.iter().any(|(lead, _)| divides(lead, &monomial)) {
            continue;
        }
        let form = match origin {
            Some([variable, earlier]) => operators[variable].apply(&forms[earlier]),
            None => [vec![field.one()], vec![zero.clone(); size - 1]].concat(),
        };
        let mut weights = Vec::new();
        for (&pivot, column) in pivots.iter().zip(&at_pivots) {
            weights.push(field.neg(&field.add(&form[pivot], &field.dot(&weights, column))));
        }
        let mut row = [form.clone(), vec![zero.clone(); size]].concat();
        field.add_spaced_rows(&mut row[..size + pivots.len()], &rows, 2 * size, &weights);
        let Some(pivot) = row[..size].iter().position(|value| *value != zero) else {
            rules.push((monomial, row[size..][..pivots.len()].iter().map(|value| field.neg(value)).collect()));
            continue;
        };
        row[size + pivots.len()] = field.one();
        let inverse = field.inverse(&row[pivot]);
        field.scale(&mut row, &inverse);
        at_pivots.push(rows.iter().skip(pivot).step_by(2 * size).cloned().collect());
        for variable in 0..monomial.len() {
            let mut product = monomial.clone();
            product[variable] += 1;
            next.insert(order.key(&product), (product, Some([variable, forms.len()])));
        }
        pivots.push(pivot);
        rows.extend(row);
        forms.push(form);
        standard.extend(monomial);
    }
    Ok(Changed::new(standard, rules))
}
