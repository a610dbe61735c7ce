//! Generators, split into monomials in the unknowns and coefficients in the parameters; and the way back.

use std::collections::BTreeMap;

use hensel_algebra::poly::Flat;
use hensel_arith::control::Result;
use hensel_arith::{Field, Integer, Modulus};

use super::basis::Basis;
use super::monomials::Packing;

#[derive(Hash)]
pub struct Problem {
    /// How many variables the polynomials have.
    pub width: usize,
    /// The unknowns, and then the roots among the coefficients, which their polynomials make unknowns too.
    pub variables: Vec<usize>,
    pub unknowns: usize,
    pub parameters: Vec<usize>,
    /// For each generator, the exponents of each term.
    pub monomials: Vec<Vec<Vec<u32>>>,
    /// Those of all terms, in the parameters alone.
    pub coefficients: Vec<Flat>,
}

/// The monomials of some rules.
#[derive(Default)]
pub struct Shapes {
    /// Lists of exponents, end to end.
    pub families: Vec<Vec<u32>>,
    pub members: Vec<Shape>,
}

#[derive(Clone, PartialEq)]
pub struct Shape {
    pub lead: Vec<u32>,
    pub family: usize,
    pub tail: Vec<u32>,
}

impl Shapes {
    pub fn of(basis: &Basis, rules: &[usize]) -> Result<Self> {
        let mut shapes = Self { families: vec![Vec::new(); basis.families.len()], members: Vec::new() };
        for &number in rules {
            let (rule, lead) = (&basis.rules[number], basis.packing.unpacked(basis.lead(number))?);
            if shapes.families[rule.family].is_empty() {
                shapes.families[rule.family] = basis.packing.unpacked(&basis.families[rule.family])?;
            }
            shapes.members.push(Shape { lead, family: rule.family, tail: rule.tail.clone() });
        }
        Ok(shapes)
    }
}

impl Problem {
    /// `roots` are variables with their polynomials, each in those before it.
    pub fn new(generators: &[Flat], width: usize, unknowns: &[usize], roots: &[(usize, Flat)]) -> Self {
        let (mut polys, mut variables) =
            (Vec::from_iter(generators.iter().filter(|poly| !poly.is_zero())), unknowns.to_vec());
        let mut occurs = vec![false; width];
        polys.iter().flat_map(|poly| poly.occurring()).for_each(|variable| occurs[variable] = true);
        for (root, minimal) in roots.iter().rev() {
            if occurs[*root] {
                minimal.occurring().into_iter().for_each(|variable| occurs[variable] = true);
                variables.push(*root);
                polys.push(minimal);
            }
        }
        variables.iter().for_each(|&variable| occurs[variable] = false);
        let parameters = Vec::from_iter((0..width).filter(|&variable| occurs[variable]));
        let (mut monomials, mut coefficients) = (Vec::new(), Vec::new());
        for poly in polys {
            let mut terms = BTreeMap::new();
            for (exponents, value) in poly.terms() {
                let part = |places: &[usize]| {
                    Vec::from_iter(places.iter().map(|&place| exponents.get(place).copied().unwrap_or(0)))
                };
                terms
                    .entry(part(&variables))
                    .or_insert_with(|| Flat::zero(parameters.len()))
                    .push(&part(&parameters), value.clone());
            }
            let (keys, values): (Vec<_>, Vec<Flat>) = terms.into_iter().unzip();
            monomials.push(keys);
            coefficients.extend(values);
        }
        Self { width, variables, unknowns: unknowns.len(), parameters, monomials, coefficients }
    }

    /// The generators as inputs, whose coefficients follow -1.
    pub fn basis(&self, packing: Packing) -> Result<Basis> {
        let (mut basis, mut start) = (Basis::new(packing), 1);
        for terms in &self.monomials {
            basis.push(None, &mut terms.iter().map(Vec::as_slice), start)?;
            start += terms.len();
        }
        Ok(basis)
    }

    /// The coefficients, if there are no parameters.
    pub fn numbers<F: Field>(&self, field: &F) -> Vec<F::Element> {
        self.coefficients.iter().map(|coefficient| field.element(coefficient.leading())).collect()
    }

    pub fn residues(&self, prime: &Modulus, point: &[u64]) -> Vec<u64> {
        let value = |poly: &Flat| prime.total(&poly.terms_at_point(point.iter().copied().enumerate(), prime));
        if point.is_empty() { self.numbers(prime) } else { self.coefficients.iter().map(value).collect() }
    }

    fn spread(&self, exponents: &[u32], row: &mut [u32]) {
        self.variables.iter().zip(exponents).for_each(|(&variable, &exponent)| row[variable] = exponent);
    }

    /// Each member from the coefficient of its lead, and what that equals. There are no parameters.
    pub fn members(&self, shapes: &Shapes, rows: impl Iterator<Item = (Integer, Vec<Integer>)>) -> Vec<Flat> {
        let (count, width) = (self.variables.len().max(1), self.width.max(1));
        // A family's terms are sorted once for all its members.
        let sorted = |family: &Vec<u32>| {
            let mut spread = vec![0; family.len() / count * width];
            family.chunks(count).zip(spread.chunks_mut(width)).for_each(|(exponents, row)| self.spread(exponents, row));
            let mut order = Vec::from_iter(0..family.len() / count);
            order.sort_unstable_by(|&a, &b| spread[b * width..][..width].cmp(&spread[a * width..][..width]));
            (order, spread)
        };
        let families = Vec::from_iter(shapes.families.iter().map(sorted));
        let member = |(shape, (factor, mut tail)): (&Shape, (Integer, Vec<Integer>))| {
            let ((order, spread), mut lead) = (&families[shape.family], vec![0; self.width]);
            self.spread(&shape.lead, &mut lead);
            let (mut terms, mut poly) = (vec![u32::MAX; order.len()], Flat::zero(self.width));
            shape.tail.iter().zip(0..).for_each(|(&place, term)| terms[place as usize] = term);
            poly.reserve(tail.len() + 1);
            let mut push = |poly: &mut Flat, places: &[usize]| {
                for &place in places.iter().filter(|&&place| terms[place] != u32::MAX) {
                    poly.push(&spread[place * width..][..width], -std::mem::take(&mut tail[terms[place] as usize]));
                }
            };
            let (before, after) =
                order.split_at(order.partition_point(|&place| spread[place * width..][..width] > lead[..]));
            push(&mut poly, before);
            poly.push(&lead, factor);
            push(&mut poly, after);
            poly
        };
        shapes.members.iter().zip(rows).map(member).collect()
    }

    /// Likewise with parameters: the first coefficient is that of the lead.
    pub fn member(&self, shapes: &Shapes, shape: &Shape, coefficients: &[Flat]) -> Flat {
        let (count, mut poly, mut row) = (self.variables.len(), Flat::zero(self.width), vec![0; self.width]);
        let tail = shape.tail.iter().map(|&place| &shapes.families[shape.family][place as usize * count..][..count]);
        for (place, (monomial, coefficient)) in [&shape.lead[..]].into_iter().chain(tail).zip(coefficients).enumerate()
        {
            self.spread(monomial, &mut row);
            let is_negated = (place > 0) != coefficients[0].leading().is_negative();
            for (exponents, value) in coefficient.terms() {
                self.parameters.iter().zip(exponents).for_each(|(&parameter, &exponent)| row[parameter] = exponent);
                poly.push(&row, if is_negated { -value } else { value.clone() });
            }
        }
        poly.sorted()
    }
}
