//! The polynomials modulo an ideal with finitely many solutions, as a vector space on which the variables act.

use std::ops::Range;

use hensel_algebra::poly::{PolyRing, QuotientRing, Residues};
use hensel_arith::Field;
use hensel_arith::control::{Control, Result, Rng};
use hensel_arith::linalg::Recurrence;

use super::basis::Basis;
use super::f4::F4;
use super::monomials::Table;

/// The coefficients of a run, by their places.
pub type Coefficients<'a, F> = &'a dyn Fn(usize) -> <F as Field>::Element;

/// The normal form of a monomial.
#[derive(Clone)]
enum Form {
    Standard(usize),
    /// The places of its monomials among the standard ones, and of its coefficients.
    Tail(Vec<u32>, Range<usize>),
}

/// The standard monomials, from 1 on.
pub struct Quotient(Table);

/// Multiplication by one variable: the normal form of its product with each standard monomial.
pub struct Action(Vec<Form>);

/// [`Action`] in a field.
pub struct Operator<'a, F: Field> {
    field: &'a F,
    size: usize,
    /// Standard monomials, each with its standard product.
    shifts: Vec<[usize; 2]>,
    /// The other monomials, and a dense row for each.
    others: Vec<usize>,
    rows: Vec<F::Element>,
}

/// The action of the last variable, and the forms of the others.
pub struct Powers {
    pub action: Action,
    variables: Vec<Form>,
}

/// What the powers of the last variable say, for a random linear function of them.
pub struct InLast<F: Field> {
    /// A monic divisor of its minimal polynomial; in a large field, that itself.
    pub minimal: Residues<F>,
    /// For 1 and for each other variable. Where the last tells solutions apart, their quotients are the coordinates.
    numerators: Vec<Residues<F>>,
}

impl Quotient {
    /// Nothing if there are more than `most`.
    pub fn new(basis: &Basis, most: usize, control: &Control) -> Result<Option<Self>> {
        let (variables, mut standard) = (variables(basis)?, Table::new(basis.packing.words));
        let (mut done, mut product) = (0, vec![0; basis.packing.words]);
        standard.insert(&product);
        while done < standard.len() && standard.len() <= most {
            control.check()?;
            let last = basis.packing.exponents(standard.get(done)).enumerate().filter(|term| term.1 > 0).last();
            for variable in &variables[last.map_or(0, |term| term.0)..] {
                product = basis.packing.product(standard.get(done), variable)?;
                if basis.reducer(&product).is_none() {
                    standard.insert(&product);
                }
            }
            done += 1;
        }
        Ok((standard.len() <= most).then_some(Self(standard)))
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    fn forms(&mut self, f4: &mut F4, basis: &mut Basis, monomials: Vec<Vec<u64>>) -> Result<Vec<Form>> {
        let mut border = Table::new(basis.packing.words);
        let place = |monomial: &Vec<u64>| match basis.reducer(monomial) {
            Some(_) => Err(border.insert(monomial) as usize),
            None => Ok(self.0.insert(monomial) as usize),
        };
        let places = Vec::from_iter(monomials.iter().map(place));
        f4.control.reserve::<[u64; 3]>(border.len() * self.size())?;
        let rules =
            f4.normal_forms(basis, &Vec::from_iter((0..border.len()).map(|place| border.get(place).to_vec())))?;
        let form = |place: Result<usize, usize>| match place.map_err(|place| &basis.rules[rules[place]]) {
            Ok(standard) => Form::Standard(standard),
            Err(rule) => {
                Form::Tail(basis.tail(rule).map(|monomial| self.0.insert(monomial)).collect(), rule.coefficients())
            }
        };
        Ok(places.into_iter().map(form).collect())
    }

    fn products(&self, basis: &Basis, variables: &[Vec<u64>]) -> Result<Vec<Vec<u64>>> {
        let times = |variable| (0..self.size()).map(move |place| basis.packing.product(self.0.get(place), variable));
        variables.iter().map(Vec::as_slice).flat_map(times).collect()
    }

    pub fn actions(&mut self, f4: &mut F4, basis: &mut Basis) -> Result<Vec<Action>> {
        let products = self.products(basis, &variables(basis)?)?;
        Ok(self.forms(f4, basis, products)?.chunks(self.size()).map(|forms| Action(forms.to_vec())).collect())
    }

    pub fn powers(&mut self, f4: &mut F4, basis: &mut Basis) -> Result<Powers> {
        let mut others = variables(basis)?;
        let products = self.products(basis, others.pop().as_slice())?;
        let mut forms = self.forms(f4, basis, [products, others].concat())?;
        Ok(Powers { variables: forms.split_off(self.size()), action: Action(forms) })
    }
}

fn variables(basis: &Basis) -> Result<Vec<Vec<u64>>> {
    let count = basis.packing.variables;
    (0..count)
        .map(|one| basis.packing.packed(&Vec::from_iter((0..count).map(|other| u32::from(one == other)))))
        .collect()
}

impl Action {
    pub fn in_field<'a, F: Field>(&self, field: &'a F, coefficients: Coefficients<F>) -> Operator<'a, F> {
        Operator::new(field, self.0.len(), self.0.iter(), coefficients)
    }
}

impl<'a, F: Field> Operator<'a, F> {
    fn new<'f>(
        field: &'a F,
        size: usize,
        forms: impl Iterator<Item = &'f Form>,
        coefficients: Coefficients<F>,
    ) -> Self {
        let mut operator = Self { field, size, shifts: Vec::new(), others: Vec::new(), rows: Vec::new() };
        for (monomial, form) in forms.enumerate() {
            match form {
                Form::Standard(product) => operator.shifts.push([monomial, *product]),
                Form::Tail(places, range) => {
                    let start = operator.rows.len();
                    operator.rows.resize(start + size, F::Element::default());
                    places
                        .iter()
                        .zip(range.clone())
                        .for_each(|(&place, at)| operator.rows[start + place as usize] = coefficients(at));
                    operator.others.push(monomial);
                }
            }
        }
        operator
    }

    pub fn apply(&self, vector: &[F::Element]) -> Vec<F::Element> {
        let mut product = vec![F::Element::default(); self.size];
        self.shifts.iter().for_each(|&[from, to]| product[to] = vector[from].clone());
        self.field.add_rows(
            &mut product,
            &self.rows,
            &Vec::from_iter(self.others.iter().map(|&from| vector[from].clone())),
        );
        product
    }
}

impl Powers {
    pub fn size(&self) -> usize {
        self.action.0.len()
    }

    /// About that of [`Self::in_last`], in word operations.
    pub fn work(&self) -> usize {
        self.size().pow(2).saturating_mul(self.size() / 8 + 4 * self.variables.len())
    }

    /// After Wiedemann, and Bostan, Salvy and Schost.
    pub fn in_last<F: Field>(
        &self,
        ring: PolyRing<F>,
        coefficients: Coefficients<F>,
        rng: &mut Rng,
    ) -> Result<InLast<F>> {
        let (field, size, count) = (ring.field, self.size(), self.variables.len() + 1);
        let Operator { shifts, others, rows, .. } =
            Operator::new(field, size, self.action.0.iter().chain(&self.variables), coefficients);
        let mut columns = Vec::with_capacity(rows.len());
        (0..size).for_each(|column| columns.extend(rows.iter().skip(column).step_by(size).cloned()));
        // The function's values at the products of a power with each standard monomial, and with each variable.
        let mut values = Vec::from_iter((0..size + count - 1).map(|_| field.random(rng)));
        let (mut next, mut dense, mut sequences) = (values.clone(), Vec::new(), vec![Vec::new(); count]);
        for power in 0..2 * size + 1 {
            ring.control.tick(power * 16 + 15)?;
            dense.clear();
            dense.resize(others.len(), F::Element::default());
            field.add_rows(&mut dense, &columns, &values[..size]);
            others.iter().zip(&dense).for_each(|(&to, value)| next[to] = value.clone());
            shifts.iter().for_each(|&[to, from]| next[to] = values[from].clone());
            let wanted = if power < size { count } else { 1 };
            let taken = [&values[0]].into_iter().chain(&next[size..]);
            sequences[..wanted].iter_mut().zip(taken).for_each(|(sequence, value)| sequence.push(value.clone()));
            std::mem::swap(&mut values, &mut next);
        }
        let mut recurrence = Recurrence::new(field);
        recurrence.read_all(field, &sequences[0]);
        let minimal = recurrence.characteristic();
        let degree = minimal.len() - 1;
        let numerator = |mut sequence: Vec<F::Element>| {
            sequence.truncate(degree);
            sequence.reverse();
            ring.trim(ring.mul(&minimal, &sequence).into_iter().skip(degree).collect())
        };
        Ok(InLast { numerators: sequences.into_iter().map(numerator).collect(), minimal })
    }
}

impl<F: Field> InLast<F> {
    /// The other variables times `factor`, modulo a divisor of the minimal polynomial.
    pub fn coordinates(
        &self,
        ring: PolyRing<F>,
        modulus: &[F::Element],
        factor: &[F::Element],
    ) -> Result<Option<Vec<Residues<F>>>> {
        let Some(inverse) = ring.inverse_modulo(&self.numerators[0], modulus)? else { return Ok(None) };
        let residues = QuotientRing::new(ring, modulus)?;
        let scale = residues.mul(&inverse, factor);
        let scaled = |numerator: &Residues<F>| Ok(residues.mul(&ring.rem(numerator, modulus)?, &scale));
        self.numerators[1..].iter().map(scaled).collect::<Result<_>>().map(Some)
    }
}
