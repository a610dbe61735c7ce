//! A sum that stays a [`RecursivePoly`]. Its terms are spelled out only when someone looks at them.

use std::cmp::Ordering;
use std::sync::Arc;

use hensel_algebra::poly::{Listed, RecursivePoly};
use hensel_arith::control::{Control, Result, limits};
use hensel_arith::{Integer, Rational};
use itertools::{Either, EitherOrBoth, Itertools};

use crate::Expr;

/// Which sum a polynomial stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// A term for each monomial.
    Expanded,
    /// A term for each power of the main variable.
    Recursive,
}

#[derive(Clone)]
pub struct Polynomial {
    /// Descending in Maxima's order. No product of their powers simplifies any further.
    pub variables: Arc<[Expr]>,
    pub numerator: RecursivePoly,
    /// Positive; 1 in the recursive layout.
    pub denominator: Integer,
    pub layout: Layout,
    /// The exponents of a monomial that it is divided by, and that has no factor in common with the numerator.
    /// Empty for 1, as it always is in the recursive layout.
    pub shift: Vec<u32>,
    /// How many small additions in a row have led to it.
    pub additions: u8,
}

impl Polynomial {
    /// The sum of `terms` in these `names`, over a positive denominator.
    pub fn from_terms(mut terms: Listed, denominator: Integer, names: &[Expr]) -> Self {
        let order = (0..names.len()).sorted_by(|&i, &j| names[j].cmp(&names[i])).collect_vec();
        let mut places = vec![0; names.len()];
        (0..).zip(&order).for_each(|(place, &name)| places[name] = place);
        terms.sort(&places);
        let (kept, mut shift) = terms.normalise(names.len());
        if shift.iter().all(|&by| by == 0) {
            shift.clear();
        }
        let common =
            Integer::gcd_of(std::iter::once(&denominator).chain(terms.coefficients().map(|coefficient| &*coefficient)));
        terms
            .coefficients()
            .take_while(|_| !common.is_one())
            .for_each(|coefficient| *coefficient = &*coefficient / &common);
        Self {
            numerator: terms.into_poly(kept.len()),
            variables: kept.into_iter().map(|place| names[order[place]].clone()).collect(),
            denominator: denominator / common,
            layout: Layout::Expanded,
            shift,
            additions: 0,
        }
    }

    /// As an expression: itself, unless it has fewer than two terms.
    pub fn into_expr(self) -> Expr {
        let is_sum = match self.layout {
            Layout::Expanded => self.numerator.term_count() > 1,
            Layout::Recursive => self.numerator.has_several_cells(),
        };
        if is_sum { Expr::Polynomial(Arc::new(self)) } else { self.terms().next().unwrap_or(Expr::ZERO) }
    }

    pub fn holds(&self, variable: usize) -> bool {
        self.shift.get(variable).is_some_and(|&by| by > 0) || self.numerator.degree(variable) > 0
    }

    pub(crate) fn depth(&self) -> usize {
        2 * self.variables.len() + self.variables.iter().map(Expr::depth).max().unwrap_or(0) + 2
    }

    /// From the greatest down.
    pub(crate) fn terms(&self) -> Box<dyn Iterator<Item = Expr> + '_> {
        match self.layout {
            Layout::Expanded => Box::new(
                self.numerator.terms_ending_in(self.variables.len(), &self.shift).map(|term| self.monomial(term)),
            ),
            Layout::Recursive => self.recursive_terms(&self.numerator),
        }
    }

    fn monomial(&self, (exponents, coefficient): (Vec<u32>, Integer)) -> Expr {
        let shifted = exponents
            .iter()
            .enumerate()
            .map(|(i, &power)| i64::from(power) - self.shift.get(i).map_or(0, |&by| by.into()));
        let powers = self.variables.iter().zip(shifted).rev().filter(|(_, exponent)| *exponent != 0);
        let factors = powers.map(|(variable, exponent)| variable.clone().raised(exponent)).collect();
        Expr::term(Rational::new(coefficient, self.denominator.clone()), factors)
    }

    fn recursive_terms<'a>(&'a self, poly: &'a RecursivePoly) -> Box<dyn Iterator<Item = Expr> + 'a> {
        let Some(variable) = poly.variable() else {
            return Box::new(poly.terms_ending_in(0, &[]).map(|term| self.monomial(term)));
        };
        Box::new(poly.coefficients().rev().flat_map(move |(exponent, coefficient)| {
            if exponent == 0 {
                return Either::Left(self.recursive_terms(&coefficient).collect_vec().into_iter());
            }
            let part = Self {
                numerator: coefficient,
                variables: self.variables.clone(),
                denominator: Integer::ONE,
                shift: Vec::new(),
                ..*self
            }
            .into_expr();
            let (number, factors) = part.split_coefficient();
            let factors = factors.iter().cloned().chain([self.variables[variable].clone().raised(exponent)]).collect();
            Either::Right(std::iter::once(Expr::term(number.clone(), factors)))
        }))
    }

    /// Whether [`Self::compare`] can read the order from the stored terms.
    pub(crate) fn is_comparable_to(&self, other: &Self) -> bool {
        let is_plain = |stored: &Self| stored.layout == Layout::Expanded && stored.shift.is_empty();
        let is_in_names = |stored: &Self| stored.variables.iter().all(|variable| variable.op().is_none());
        is_plain(self)
            && is_plain(other)
            && self.denominator == other.denominator
            && (is_in_names(self) && is_in_names(other) || self.variables == other.variables)
    }

    /// The first terms that differ decide. A sum that has run out goes on with zeros.
    pub(crate) fn compare(&self, other: &Self) -> Ordering {
        let mut orders = self.numerator.listed_terms().zip_longest(other.numerator.listed_terms()).map(|pair| {
            let ((a, x), (b, y)) = match pair {
                EitherOrBoth::Both(a, b) => (a, b),
                EitherOrBoth::Left((mut a, x)) => {
                    return (a.next().is_some() || !x.is_negative()).cmp(&false).then(Ordering::Less);
                }
                EitherOrBoth::Right((mut b, y)) => {
                    return false.cmp(&(b.next().is_some() || !y.is_negative())).then(Ordering::Greater);
                }
            };
            let a = a.map(|(variable, exponent)| (&self.variables[variable], exponent));
            a.cmp(b.map(|(variable, exponent)| (&other.variables[variable], exponent))).then_with(|| x.cmp(y))
        });
        orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    }

    /// Where the main variable's greatest power decides, so that no term need be spelled out.
    pub(crate) fn compare_to_name(&self, name: &Expr) -> Option<Ordering> {
        let (variable, exponent) = self.numerator.listed_terms().next()?.0.next()?;
        let main =
            Some(&self.variables[variable]).filter(|main| self.shift.is_empty() && main.as_symbol().is_some())?;
        Some(main.cmp(name).then(exponent.cmp(&1))).filter(|order| order.is_ne())
    }

    /// The product of two sums in names, if both are whole and expanded.
    pub(crate) fn times(&self, other: &Self, control: &Control) -> Result<Option<Self>> {
        let is_plain = |stored: &Self| {
            stored.shift.is_empty()
                && stored.denominator.is_one()
                && stored.variables.iter().all(|name| name.op().is_none() && name.is_inert())
        };
        if !is_plain(self) || !is_plain(other) {
            return Ok(None);
        }
        let variables: Arc<[Expr]> = match self.variables == other.variables {
            true => self.variables.clone(),
            false => self.variables.iter().merge_by(other.variables.iter(), |a, b| a > b).dedup().cloned().collect(),
        };
        limits::VARIABLES.check(variables.len())?;
        let [first, second] = [self, other].map(|stored| {
            let mut wanted = stored.variables.iter().peekable();
            let has_all = stored.variables.len() == variables.len();
            Vec::from_iter(variables.iter().positions(|name| has_all || wanted.next_if_eq(&name).is_some()))
        });
        let numerator =
            RecursivePoly::product([(&self.numerator, &first), (&other.numerator, &second)], variables.len(), control)?;
        Ok(Some(Self {
            variables,
            numerator,
            denominator: Integer::ONE,
            layout: Layout::Expanded,
            shift: Vec::new(),
            additions: 0,
        }))
    }
}
