//! Polynomials in the sines and cosines of angles, circular or hyperbolic: their Fourier forms, their short forms, and
//! their quotients in lowest terms. It knows an angle only as whole multiples of some independent ones.
//!
//! One set of formulas serves both kinds. With `σ` as -1 or, for hyperbolic functions, 1: `C² = 1 + σS²`,
//! `C(a+b) = C(a)C(b) + σS(a)S(b)`, and `S(a+b) = S(a)C(b) + C(a)S(b)`.

mod circles;
mod short;

use std::collections::{BTreeMap, HashMap};

pub use circles::Circle;
use hensel_arith::control::{Control, Result, poll_often};
use hensel_arith::{Integer, Rational};
use indexmap::IndexSet;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Angle {
    pub is_hyperbolic: bool,
    /// Not all are zero.
    pub multiples: Vec<Integer>,
}

/// The sine or the cosine of the angle with this number.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wave {
    pub angle: usize,
    pub is_sine: bool,
}

/// Waves with their powers.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial(Vec<(Wave, u32)>);

pub type Terms = BTreeMap<Monomial, Rational>;

/// The angles that have been met, each with a positive first multiple.
pub struct Angles<'a> {
    all: IndexSet<Angle>,
    sums: HashMap<(usize, usize, i32), Option<(usize, i32)>>,
    control: &'a Control,
}

impl Angle {
    fn parts(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.multiples.len()).filter(|&place| !self.multiples[place].is_zero())
    }

    fn is_parallel_to(&self, other: &Self) -> bool {
        let first = self.parts().next().expect("an angle is not zero");
        let mut pairs = self.multiples.iter().zip(&other.multiples);
        self.is_hyperbolic == other.is_hyperbolic
            && pairs.all(|(a, b)| a * &other.multiples[first] == b * &self.multiples[first])
    }
}

impl Monomial {
    pub fn powers(&self) -> &[(Wave, u32)] {
        &self.0
    }

    fn power_of(&self, wave: Wave) -> u32 {
        self.0.iter().find(|(other, _)| *other == wave).map_or(0, |(_, power)| *power)
    }

    fn with_power(mut self, wave: Wave, power: u32) -> Self {
        self.0.retain(|(other, _)| *other != wave);
        if power > 0 {
            self.0.insert(self.0.partition_point(|(other, _)| *other < wave), (wave, power));
        }
        self
    }

    pub fn times(self, wave: Wave, power: u32) -> Self {
        let known = self.power_of(wave);
        self.with_power(wave, known + power)
    }

    fn over(self, wave: Wave) -> Self {
        let known = self.power_of(wave);
        self.with_power(wave, known - 1)
    }
}

impl Wave {
    /// The cosine for the sine, and the reverse.
    fn other(self) -> Self {
        Self { is_sine: !self.is_sine, ..self }
    }
}

/// Keeps no term that is zero.
pub fn add_term<K: Ord>(terms: &mut BTreeMap<K, Rational>, key: K, value: Rational) {
    poll_often();
    let sum = terms.remove(&key).map_or(value.clone(), |known| &known + &value);
    if !sum.is_zero() {
        terms.insert(key, sum);
    }
}

fn scaled(value: &Rational, by: i32) -> Rational {
    value * &Rational::from(by)
}

impl<'a> Angles<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self { all: IndexSet::new(), sums: HashMap::new(), control }
    }

    pub fn get(&self, number: usize) -> &Angle {
        &self.all[number]
    }

    /// The number of an angle or of its negative, and the sign that says which. Nothing for zero.
    pub fn number_of(&mut self, mut angle: Angle) -> Option<(usize, i32)> {
        let is_negative = angle.multiples[angle.parts().next()?].is_negative();
        if is_negative {
            angle.multiples.iter_mut().for_each(|multiple| *multiple = -&*multiple);
        }
        Some((self.all.insert_full(angle).0, if is_negative { -1 } else { 1 }))
    }

    /// The `σ` of an angle.
    fn square_of_unit(&self, angle: usize) -> i32 {
        if self.all[angle].is_hyperbolic { 1 } else { -1 }
    }

    /// Adds a term times the sine or the cosine of `a + side*b`.
    fn add_of_sum(
        &mut self,
        (rest, value): (Monomial, Rational),
        is_sine: bool,
        key @ (a, b, side): (usize, usize, i32),
        add: &mut dyn FnMut(Monomial, Rational),
    ) {
        if !self.sums.contains_key(&key) {
            let pairs = self.all[a].multiples.iter().zip(&self.all[b].multiples);
            let multiples = pairs.map(|(a, b)| if side < 0 { a - b } else { a + b }).collect();
            let sum = self.number_of(Angle { multiples, is_hyperbolic: self.all[a].is_hyperbolic });
            self.sums.insert(key, sum);
        }
        match self.sums[&key] {
            None if is_sine => {}
            None => add(rest, value),
            Some((angle, sign)) => {
                add(rest.times(Wave { angle, is_sine }, 1), if is_sine { scaled(&value, sign) } else { value })
            }
        }
    }

    /// With at most one circular and one hyperbolic wave in a term. Equal polynomials have the same such form.
    pub fn fourier(&mut self, terms: &Terms) -> Result<Terms> {
        self.as_sums(terms, |a, b| a.is_hyperbolic == b.is_hyperbolic)
    }

    /// With a sum for each product of two waves whose angles pass a test.
    fn as_sums(&mut self, terms: &Terms, joins: fn(&Angle, &Angle) -> bool) -> Result<Terms> {
        // Each term takes in one more wave at each step, so that like terms meet early.
        let start =
            |(monomial, value): (&Monomial, &Rational)| ((monomial.clone(), Monomial::default()), value.clone());
        let (mut open, mut finished) = (BTreeMap::from_iter(terms.iter().map(start)), Terms::new());
        let half = Rational::new(1.into(), 2.into());
        while !open.is_empty() {
            for (step, ((waiting, taken), value)) in std::mem::take(&mut open).into_iter().enumerate() {
                self.control.tick(step)?;
                let Some(&(next, _)) = waiting.0.first() else {
                    add_term(&mut finished, taken, value);
                    continue;
                };
                let waiting = waiting.over(next);
                let mut add = |taken, value| add_term(&mut open, (waiting.clone(), taken), value);
                let partner = taken.0.iter().find(|(wave, _)| joins(&self.all[wave.angle], &self.all[next.angle]));
                let Some(&(known, _)) = partner else {
                    add(taken.times(next, 1), value);
                    continue;
                };
                for side in [1, -1] {
                    let sign = match (known.is_sine, next.is_sine) {
                        (true, true) => side * self.square_of_unit(next.angle),
                        (false, true) => side,
                        _ => 1,
                    };
                    let term = (taken.clone().over(known), scaled(&(&value * &half), sign));
                    self.add_of_sum(term, known.is_sine != next.is_sine, (known.angle, next.angle, side), &mut add);
                }
            }
        }
        Ok(finished)
    }

    /// Of a Fourier form: with each angle a multiple of just one of the independent ones. Nothing past so many terms.
    fn taken_apart(&mut self, mut open: Terms, most: usize) -> Result<Option<Terms>> {
        let mut finished = Terms::new();
        while !open.is_empty() {
            self.control.check()?;
            if open.len() + finished.len() > most {
                return Ok(None);
            }
            for (monomial, value) in std::mem::take(&mut open) {
                let Some(&(wave, _)) = monomial.0.iter().find(|(wave, _)| self.all[wave.angle].parts().count() > 1)
                else {
                    add_term(&mut finished, monomial, value);
                    continue;
                };
                let mut rest = self.all[wave.angle].clone();
                let (mut first, place) = (rest.clone(), rest.parts().next().expect("it has several"));
                first.multiples[place + 1..].fill(Integer::ZERO);
                rest.multiples[place] = Integer::ZERO;
                let [(a, _), (b, side)] = [first, rest].map(|part| self.number_of(part).expect("neither is zero"));
                let (a, b) = (Wave { angle: a, ..wave }, Wave { angle: b, is_sine: false });
                let sign = side * if wave.is_sine { 1 } else { self.square_of_unit(wave.angle) };
                let others = monomial.over(wave);
                add_term(&mut open, others.clone().times(a.other(), 1).times(b.other(), 1), scaled(&value, sign));
                add_term(&mut open, others.times(a, 1).times(b, 1), value);
            }
        }
        Ok(Some(finished))
    }
}
