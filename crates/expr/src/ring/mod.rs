//! Between expressions and polynomials. Whatever is not a sum, a product or an integer power becomes a variable.
//! The work on the polynomials is left to `hensel_algebra`.

pub(crate) mod factored;
pub(crate) mod formula;
mod grouping;
mod lowest_terms;
pub(crate) mod relations;
mod spelling;
pub(crate) mod waves;
pub(crate) mod weights;
mod witness;
pub(crate) mod zeros;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use hensel_algebra::poly::{Domain, Flat, RecursivePoly};
use hensel_algebra::rational::{Fraction, Fractions, Powers};
use hensel_arith::ball::Float;
use hensel_arith::control::{Error, Result, limits};
use hensel_arith::{Arrange, Integer, Rational};

use self::witness::Witness;
use crate::simplify::power::IMAGINARY_UNIT;
use crate::syntax::Op;
use crate::{Algebra, Expr, Layout, Look, Polynomial};

/// The variables of some expressions, numbered from the most main.
pub struct Ring<'a> {
    pub algebra: Algebra<'a>,
    /// The arithmetic over the domain that the modulus or the roots among the variables give.
    pub fractions: Fractions<'a>,
    pub variables: Arc<[Expr]>,
    /// The numbers of the variables in Maxima's order, to look them up.
    sorted: Vec<usize>,
    /// For `expand`, which never cancels: the reciprocal of a sum or a root is a variable too.
    keeps_reciprocals: bool,
    /// Kernels that are spelled by the variables, since they are related.
    spelled: BTreeMap<Expr, Fraction>,
    /// If the variables may have relations that the ring does not know.
    witness: Option<Witness>,
}

impl Expr {
    fn divides_by_a_sum(&self) -> bool {
        let is_below = |(base, exponent): (&Self, &Self)| {
            base.op() == Some(Op::Sum) && exponent.as_integer().is_some_and(Integer::is_negative)
        };
        self.factors().iter().map(Self::split_power).any(is_below)
    }

    /// Whether its powers never simplify, alone or in products with those of others.
    pub(crate) fn is_inert(&self) -> bool {
        match self {
            Self::Symbol(name) => &**name != IMAGINARY_UNIT,
            Self::Float(_) => false,
            _ => self.op() != Some(Op::Power) && self.arguments_of("abs").is_none(),
        }
    }
}

/// A power as a product of integer powers: `x^(2*n + 3/2)` is `(x^n)^2 * (x^(1/2))^3`.
fn integer_powers(base: &Expr, exponent: &Expr, keeps_reciprocals: bool) -> Vec<(Expr, Integer)> {
    // Taken apart, `%e^(x+0.25)` would have a float for one of its variables.
    if !keeps_reciprocals && exponent.op() == Some(Op::Sum) && exponent.terms().any(|term| term.as_float().is_some()) {
        return vec![(Expr::form(Op::Power, vec![base.clone(), exponent.clone()]), Integer::ONE)];
    }
    let split = |term: Expr| {
        let (coefficient, rest) = term.split_coefficient();
        let mut count = coefficient.numerator().clone();
        let mut unit = Rational::new(Integer::ONE, coefficient.denominator().clone());
        // A plain variable in a denominator is only a shift of the exponents.
        let is_shift =
            || unit.is_one() && rest.is_empty() && base.is_variable() && base.is_inert() && count.bits() <= 16;
        if keeps_reciprocals && count.is_negative() && !is_shift() {
            (unit, count) = (-&unit, -count);
        }
        let unit = Expr::term(unit, rest.to_vec());
        (if unit.is_one() { base.clone() } else { Expr::form(Op::Power, vec![base.clone(), unit]) }, count)
    };
    exponent.terms().map(split).collect()
}

impl<'a> Ring<'a> {
    pub fn new(algebra: &Algebra<'a>, exprs: &[&Expr]) -> Result<Self> {
        Self::relating(algebra, exprs, None, |_| true)
    }

    /// For the rational form of one expression, which any modulus allows.
    pub fn for_form(algebra: &Algebra<'a>, expr: &Expr) -> Result<Self> {
        match algebra.composite {
            Some(_) => {
                let found = variables_of(&[expr], false)?;
                algebra.refuse_told_roots(&found).map(|()| Self::of(algebra, found, None))
            }
            None => Self::new(algebra, &[expr]),
        }
    }

    /// For polynomials in `main`, old or new. A root that depends on it is no coefficient, and stays unrelated.
    pub fn in_main(algebra: &Algebra<'a>, exprs: &[&Expr], main: &Expr) -> Result<Self> {
        Self::relating(algebra, exprs, Some(main), |root| {
            !root.any_part(&|part| part == main) && !algebra.rests_on(root, main)
        })
    }

    /// With roots as variables like any other.
    pub fn unrelated(algebra: &Algebra<'a>, exprs: &[&Expr]) -> Result<Self> {
        algebra.refuse_composite()?;
        Ok(Self::of(algebra, variables_of(exprs, false)?, None))
    }

    pub(crate) fn with_reciprocals(algebra: &Algebra<'a>, expr: &Expr) -> Result<Self> {
        Ok(Self { keeps_reciprocals: true, ..Self::of(algebra, variables_of(&[expr], true)?, None) })
    }

    pub(crate) fn of(algebra: &Algebra<'a>, mut found: BTreeSet<Expr>, main: Option<&Expr>) -> Self {
        found.extend(main.cloned());
        let mut variables: Vec<(usize, Expr)> = found.into_iter().enumerate().collect();
        variables.reverse();
        let rank =
            |variable: &Expr| (main == Some(variable), algebra.ratvars.iter().rposition(|other| other == variable));
        variables.arrange_by_key(|(_, variable)| Reverse(rank(variable)));
        let mut sorted = vec![0; variables.len()];
        variables.iter().enumerate().for_each(|(number, (rank, _))| sorted[*rank] = number);
        let variables = variables.into_iter().map(|(_, variable)| variable).collect();
        let fractions = Fractions {
            domain: algebra.domain.clone(),
            method: algebra.gcd,
            frees_denominators: algebra.relations.is_some(),
            control: algebra.control,
        };
        Self {
            algebra: *algebra,
            fractions,
            variables,
            sorted,
            keeps_reciprocals: false,
            spelled: BTreeMap::new(),
            witness: None,
        }
    }

    /// The numbers of the variables of a stored polynomial.
    pub(crate) fn places(&self, polynomial: &Polynomial) -> Vec<usize> {
        polynomial.variables.iter().filter_map(|variable| self.number_of(variable)).collect()
    }

    pub fn number_of(&self, variable: &Expr) -> Option<usize> {
        self.sorted.binary_search_by(|&number| self.variables[number].cmp(variable)).ok().map(|rank| self.sorted[rank])
    }

    fn constant(&self, value: &Integer) -> Flat {
        Flat::constant(self.variables.len(), value.clone())
    }

    /// One of the expressions that the ring was made for, in lowest terms.
    pub fn fraction(&self, expr: &Expr) -> Result<Fraction> {
        match expr {
            _ if let Some(modulus) = self.algebra.composite => {
                let whole = self.unsettled(expr)?;
                if !whole.denominator.is_constant() {
                    self.algebra.refuse_composite()?;
                }
                self.fractions.coefficients_modulo(whole, modulus)
            }
            Expr::Number(number) if matches!(self.fractions.domain, Domain::Integers) => Ok(Fraction {
                numerator: self.constant(number.numerator()),
                denominator: self.constant(number.denominator()),
            }),
            _ => self.fractions.settle(self.unsettled(expr)?),
        }
    }

    /// [`Self::fraction`] with any roots as unrelated variables, unless there is a modulus.
    pub fn unsettled(&self, expr: &Expr) -> Result<Fraction> {
        let converted = match self.fractions.domain.is_modular_tower() {
            true => self.convert(expr, &self.fractions).and_then(|fraction| self.fractions.settle(fraction)),
            false => self.convert(expr, &self.fractions.unrelated()),
        };
        match converted {
            // The modulus may divide both parts of a quotient, and cancel over the integers.
            Err(Error::DivisionByZero) if self.fractions.domain.prime().is_some() => {
                let Fraction { numerator, denominator } = self.convert(expr, &self.fractions.over_integers())?;
                self.fractions.of(numerator, denominator)
            }
            outcome => outcome,
        }
    }

    fn convert(&self, expr: &Expr, fractions: &Fractions) -> Result<Fraction> {
        let count = self.variables.len();
        fractions.control.check()?;
        if let Some(term) = self.single_term(expr) {
            return fractions.embed(term);
        }
        let operands = || expr.operands().iter().map(|operand| self.convert(operand, fractions)).collect::<Result<_>>();
        match (expr.plain(), expr.op()) {
            // For `expand`, the float 1 is a variable that marks the terms which must come back as floats.
            (Expr::Float(value), _) => match self.number_of(&mark_of(value)) {
                Some(mark) => fractions.mul(
                    self.convert(&self.algebra.in_fractions(expr)?, fractions)?,
                    Flat::power_of(count, mark, 1).into(),
                ),
                None => self.convert(&Expr::Number(value.near_fraction()?), fractions),
            },
            (Expr::Polynomial(polynomial), _)
                if polynomial.variables.iter().any(|variable| self.spelled.contains_key(variable)) =>
            {
                fractions.sum(count, operands()?)
            }
            (Expr::Polynomial(polynomial), _) => {
                let (places, mut shift) = (self.places(polynomial), vec![0; count]);
                places.iter().zip(&polynomial.shift).for_each(|(&place, &by)| shift[place] = by);
                let denominator = Flat::monomial(&shift, polynomial.denominator.clone());
                fractions.embed(Fraction { numerator: polynomial.numerator.flatten(&places, count), denominator })
            }
            (_, Some(Op::Sum)) if !self.keeps_reciprocals && expr.operands().iter().any(Expr::divides_by_a_sum) => {
                let (quotients, others): (Vec<Expr>, Vec<Expr>) = expr.terms().partition(Expr::divides_by_a_sum);
                let mut terms =
                    quotients.iter().map(|factor| self.powers(factor, fractions)).collect::<Result<Vec<_>>>()?;
                let rest = others.iter().map(|term| self.convert(term, fractions)).collect::<Result<_>>()?;
                let Fraction { numerator, denominator } = fractions.sum(count, rest)?;
                terms.extend((!numerator.is_zero()).then(|| vec![(numerator, 1), (denominator, -1)]));
                fractions.sum_of_products(count, terms)
            }
            (_, Some(Op::Sum)) => fractions.sum(count, operands()?),
            (_, Some(Op::Product)) => fractions.product(count, operands()?),
            _ => {
                let (base, exponent) = expr.split_power();
                let power = |(base, power): (Expr, Integer)| {
                    let mut base = match self.number_of(&base) {
                        Some(variable) => Flat::power_of(count, variable, 1).into(),
                        None if let Some(value) = self.spelled.get(&base) => value.clone(),
                        None if base == *expr => {
                            return Err(Error::Invalid("an expression has a variable that was not expected".into()));
                        }
                        None => self.convert(&base, fractions)?,
                    };
                    if power.is_negative() {
                        self.check_divisor(&base)?;
                        base = fractions.reciprocal(base)?;
                    }
                    fractions.power(&base, &power.abs())
                };
                let powers = integer_powers(base, exponent, self.keeps_reciprocals).into_iter().map(power);
                fractions.product(count, powers.collect::<Result<_>>()?)
            }
        }
    }

    /// The factors of a term, not multiplied out.
    fn powers(&self, term: &Expr, fractions: &Fractions) -> Result<Powers> {
        let mut powers = Powers::new();
        for factor in term.factors() {
            let (base, exponent) = factor.split_power();
            let exponent = exponent.as_integer().filter(|count| count.bits() < 32).and_then(Integer::to_i64);
            let (base, exponent) = exponent.map_or((factor, 1), |exponent| (base, exponent));
            let base = self.convert(base, fractions)?;
            if exponent < 0 {
                self.check_divisor(&base)?;
            }
            powers.extend(
                [(base.numerator, exponent), (base.denominator, -exponent)]
                    .into_iter()
                    .filter(|(factor, _)| !factor.is_one()),
            );
        }
        Ok(powers)
    }

    /// The common case of a number times powers of variables, without any polynomial arithmetic.
    fn single_term(&self, expr: &Expr) -> Option<Fraction> {
        let ((coefficient, factors), mut exponents) = (expr.split_coefficient(), vec![0u32; self.variables.len()]);
        for (base, exponent) in factors.iter().map(Expr::split_power) {
            let exponent = exponent.as_integer()?.to_usize().filter(|_| base.op() != Some(Op::Sum))?;
            let slot = &mut exponents[self.number_of(base)?];
            *slot = Some(exponent.checked_add(*slot as usize)?).filter(|&sum| sum <= limits::DEGREE.most)? as u32;
        }
        let numerator = Flat::monomial(&exponents, coefficient.numerator().clone());
        Some(Fraction { numerator, denominator: self.constant(coefficient.denominator()) })
    }

    pub fn expanded(&self, poly: &Flat) -> Result<Expr> {
        self.expanded_over(poly, &poly.one())
    }

    /// The expanded sum, with each term divided by a positive term that they do not all share a factor with.
    pub fn expanded_over(&self, poly: &Flat, denominator: &Flat) -> Result<Expr> {
        if self.is_in_order() {
            let shift = if denominator.is_constant() { Vec::new() } else { denominator.exponents(0).to_vec() };
            return self.stored_over(
                RecursivePoly::from_flat(poly),
                denominator.leading().clone(),
                shift,
                Layout::Expanded,
            );
        }
        let order: Vec<usize> = self.sorted.iter().rev().copied().collect();
        let [poly, denominator] = [poly, denominator].map(|part| {
            part.map_exponents(order.len(), |old, new| new.iter_mut().zip(&order).for_each(|(new, &i)| *new = old[i]))
        });
        let variables = order.iter().map(|&i| self.variables[i].clone()).collect();
        Self { variables, sorted: (0..order.len()).rev().collect(), ..self.for_spelling() }
            .expanded_over(&poly, &denominator)
    }

    /// Collected by the powers of the main variable, and so on down.
    pub fn recursive(&self, poly: &Flat) -> Result<Expr> {
        let is_canonical = self.is_in_order() && self.variables.iter().all(Expr::is_inert);
        let kept = if is_canonical { Vec::new() } else { poly.occurring() };
        if kept.is_empty() || kept.len() == self.variables.len() {
            return self.stored(RecursivePoly::from_flat(poly), Integer::ONE, Layout::Recursive);
        }
        // Without the variables that do not occur, such as one that was eliminated, it may be stored as it is.
        let variables = kept.iter().map(|&variable| self.variables[variable].clone()).collect();
        let sorted = self.sorted.iter().filter_map(|variable| kept.binary_search(variable).ok()).collect();
        let narrow =
            poly.map_exponents(kept.len(), |old, new| new.iter_mut().zip(&kept).for_each(|(new, &i)| *new = old[i]));
        Self { variables, sorted, ..self.for_spelling() }.recursive(&narrow)
    }

    /// The recursive form of both parts.
    pub fn quotient(&self, fraction: &Fraction) -> Result<Expr> {
        if fraction.denominator.is_one() {
            return self.recursive(&fraction.numerator);
        }
        if fraction.numerator.is_constant() && fraction.denominator.is_constant() {
            return Ok(Expr::Number(Rational::coprime(
                fraction.numerator.leading().clone(),
                fraction.denominator.leading().clone(),
            )));
        }
        self.confirm_divisor(&fraction.denominator)?;
        // The sign stands before the fraction.
        let sign = Integer::ONE.with_sign_of(fraction.numerator.leading());
        let reciprocal = self.algebra.power(self.recursive(&fraction.denominator)?, Expr::number(-1))?;
        self.algebra.product(vec![self.recursive(&fraction.numerator.scale(&sign))?, Expr::number(sign), reciprocal])
    }

    /// The canonical rational form. A number needs it only to stay a residue.
    pub fn rational(&self, fraction: &Fraction) -> Result<Expr> {
        let is_number = fraction.numerator.is_constant() && fraction.denominator.is_constant();
        if is_number && self.fractions.domain.prime().or(self.algebra.composite).is_none() {
            self.quotient(fraction)
        } else {
            self.dressed(fraction)
        }
    }

    /// The canonical rational form, even of a number.
    pub fn dressed(&self, fraction: &Fraction) -> Result<Expr> {
        let value = self.quotient(fraction)?.plain().clone();
        let [numerator, denominator] = [&fraction.numerator, &fraction.denominator].map(RecursivePoly::from_flat);
        Ok(Expr::Dressed(Arc::new((
            value,
            Look::Rational { variables: self.variables.clone(), numerator, denominator },
        ))))
    }

    /// One that only turns polynomials into expressions, to be given other variables.
    fn for_spelling(&self) -> Self {
        Self { fractions: self.fractions.clone(), ..Self::of(&self.algebra, BTreeSet::new(), None) }
    }

    fn is_in_order(&self) -> bool {
        self.sorted.iter().rev().is_sorted()
    }

    /// Keeps the polynomial as it is, unless its terms need simplifying or reordering.
    pub(crate) fn stored(&self, numerator: RecursivePoly, denominator: Integer, layout: Layout) -> Result<Expr> {
        self.stored_over(numerator, denominator, Vec::new(), layout)
    }

    fn stored_over(
        &self,
        numerator: RecursivePoly,
        denominator: Integer,
        shift: Vec<u32>,
        layout: Layout,
    ) -> Result<Expr> {
        let polynomial =
            Polynomial { variables: self.variables.clone(), numerator, denominator, layout, shift, additions: 0 }
                .into_expr();
        let is_canonical = self.is_in_order() && self.variables.iter().all(Expr::is_inert);
        if is_canonical { Ok(polynomial) } else { self.algebra.resimplify(&polynomial) }
    }
}

/// The 1 of a float's kind.
fn mark_of(float: &Float) -> Expr {
    Expr::Float(float.format().of_dyadic(&1.into()).expect("1 is in range"))
}

pub fn variables_of(exprs: &[&Expr], keeps_reciprocals: bool) -> Result<BTreeSet<Expr>> {
    let mut found = BTreeSet::new();
    exprs.iter().try_for_each(|expr| collect(expr, keeps_reciprocals, &mut found)).map(|()| found)
}

fn collect(expr: &Expr, keeps_reciprocals: bool, found: &mut BTreeSet<Expr>) -> Result<()> {
    match (expr.plain(), expr.op()) {
        (Expr::Number(_), _) => {}
        (Expr::Float(value), _) => found.extend(keeps_reciprocals.then(|| mark_of(value))),
        (Expr::Polynomial(polynomial), _) => found.extend(polynomial.variables.iter().cloned()),
        (_, Some(Op::Sum | Op::Product)) => {
            expr.operands().iter().try_for_each(|operand| collect(operand, keeps_reciprocals, found))?
        }
        (_, Some(Op::Power)) => {
            let (base, exponent) = expr.split_power();
            if exponent.as_integer().is_some_and(|count| !count.is_negative()) {
                return collect(base, keeps_reciprocals, found);
            }
            for (part, _) in integer_powers(base, exponent, keeps_reciprocals) {
                if part == *base { collect(base, keeps_reciprocals, found)? } else { found.extend([part]) }
            }
        }
        (Expr::Text(_), _) => return Err(Error::Invalid("a string cannot be part of a polynomial".into())),
        _ if expr.is_container() => {
            return Err(Error::Invalid("a list, matrix or equation cannot be part of a polynomial".into()));
        }
        (variable, _) if !found.contains(variable) => found.extend([variable.clone()]),
        _ => {}
    }
    limits::VARIABLES.check(found.len())
}

impl Algebra<'_> {
    pub(crate) fn refuse_composite(&self) -> Result<()> {
        let problem = |modulus| format!("this needs a prime modulus; {modulus} serves only to reduce polynomials");
        self.composite.map_or(Ok(()), |modulus| Err(Error::Invalid(problem(modulus))))
    }
}
