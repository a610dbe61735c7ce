//! The coefficients of expressions that are linear in some unknowns. The unknowns never become variables of a ring, so
//! there may be any number of them.

use std::collections::{BTreeMap, HashMap};

use hensel_arith::control::Result;
use hensel_arith::{Arrange, Rational};

use crate::syntax::Op;
use crate::{Algebra, Expr, Polynomial, Ring};

pub struct Unknowns<'a> {
    pub all: &'a [Expr],
    names: HashMap<&'a str, usize>,
    others: BTreeMap<&'a Expr, usize>,
}

/// Coefficients with the numbers of their unknowns, ascending. The rest has the number after the last.
pub type LinearTerms = Vec<(usize, Expr)>;

impl<'a> Unknowns<'a> {
    pub fn new(all: &'a [Expr]) -> Self {
        let (names, others): (Vec<_>, Vec<_>) = all.iter().zip(0..).partition(|(expr, _)| expr.as_symbol().is_some());
        let names = names.into_iter().filter_map(|(expr, number)| Some((&**expr.as_symbol()?, number))).collect();
        Self { all, names, others: others.into_iter().collect() }
    }

    fn number_of(&self, expr: &Expr) -> Option<usize> {
        match expr.as_symbol() {
            Some(name) => self.names.get(&**name).copied(),
            None => expr.is_variable().then(|| self.others.get(expr).copied()).flatten(),
        }
    }

    /// Those of a stored sum, if each term is a number or a number times one unknown.
    fn numeric_terms(&self, stored: &Polynomial) -> Option<LinearTerms> {
        let numbers: Vec<usize> =
            stored.variables.iter().map(|variable| self.number_of(variable)).collect::<Option<_>>()?;
        let terms = stored.numerator.listed_terms().map(|(mut powers, coefficient)| {
            let number = match (powers.next(), powers.next()) {
                (None, _) => self.all.len(),
                (Some((variable, 1)), None) => numbers[variable],
                _ => return None,
            };
            Some((number, Expr::Number(Rational::new(coefficient.clone(), stored.denominator.clone()))))
        });
        stored.shift.is_empty().then(|| terms.collect()).flatten()
    }

    /// An unknown within a derivative or a subscript counts as another variable.
    pub fn occur_in(&self, expr: &Expr) -> bool {
        match expr.plain() {
            Expr::Number(_) => false,
            _ if self.number_of(expr).is_some() => true,
            Expr::Polynomial(stored) => {
                stored.variables.iter().enumerate().any(|(i, variable)| self.occur_in(variable) && stored.holds(i))
            }
            _ if expr.op() == Some(Op::Index) || expr.as_derivative().is_some() => false,
            _ => expr.operands().iter().any(|operand| self.occur_in(operand)),
        }
    }
}

impl Algebra<'_> {
    /// Those of the first side less the second. Nothing if that is not linear, even in lowest terms.
    pub fn linear_terms(&self, [left, right]: &[Expr; 2], unknowns: &Unknowns) -> Result<Option<LinearTerms>> {
        let mut terms = LinearTerms::new();
        if !self.gather(left, &[], unknowns, &mut terms)?
            || !self.gather(right, &[Expr::number(-1)], unknowns, &mut terms)?
        {
            let difference = self.difference(left.plain().clone(), right.plain().clone())?;
            let ring = Ring::new(self, &[&difference])?;
            terms.clear();
            if !self.gather(&ring.quotient(&ring.fraction(&difference)?)?, &[], unknowns, &mut terms)? {
                return Ok(None);
            }
        }
        terms.arrange_by_key(|(number, _)| *number);
        let total = |like: &[(usize, Expr)]| match like {
            [only] => Ok(only.clone()),
            _ => Ok((like[0].0, self.sum(like.iter().map(|(_, term)| term.clone()).collect())?)),
        };
        terms.chunk_by(|a, b| a.0 == b.0).map(total).collect::<Result<_>>().map(Some)
    }

    /// Appends the terms of an expression times `scale`, and says whether it is linear as it is written.
    fn gather(&self, expr: &Expr, scale: &[Expr], unknowns: &Unknowns, terms: &mut LinearTerms) -> Result<bool> {
        let times =
            |factors: &[Expr]| if let [only] = factors { Ok(only.clone()) } else { self.product(factors.to_vec()) };
        if let Some(number) = unknowns.number_of(expr) {
            terms.push((number, times(scale)?));
            return Ok(true);
        }
        if let ([], [coefficient @ Expr::Number(_), last]) = (scale, expr.factors())
            && let Some(number) = unknowns.number_of(last)
        {
            terms.push((number, coefficient.clone()));
            return Ok(true);
        }
        if let ([], Expr::Polynomial(stored)) = (scale, expr.plain())
            && let Some(found) = unknowns.numeric_terms(stored)
        {
            terms.extend(found);
            return Ok(true);
        }
        if !unknowns.occur_in(expr) {
            terms.push((unknowns.all.len(), times(&[scale, &[expr.plain().clone()]].concat())?));
            return Ok(true);
        }
        match expr.op() {
            Some(Op::Sum) => {
                self.control.check()?;
                expr.operands().iter().try_fold(true, |all, term| Ok(all && self.gather(term, scale, unknowns, terms)?))
            }
            Some(Op::Product) => {
                let factors = expr.factors();
                let place = factors.iter().position(|factor| unknowns.occur_in(factor)).unwrap_or(0);
                let (before, after) = (&factors[..place], &factors[place + 1..]);
                Ok(!after.iter().any(|factor| unknowns.occur_in(factor))
                    && self.gather(&factors[place], &[scale, before, after].concat(), unknowns, terms)?)
            }
            _ => Ok(false),
        }
    }
}
