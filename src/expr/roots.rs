//! Which variables of a ring are roots, and of what.

use std::cmp::Reverse;
use std::sync::Arc;

use super::power::IMAGINARY_UNIT;
use super::ring::variables_of;
use super::{Algebra, Expr, Ring};
use crate::control::{Result, limits};
use crate::poly::Domain;
use crate::rational::{Radical, tower_of};
use crate::syntax::Op;

impl Expr {
    /// If a variable of a ring is a root, the radicand and the degree. That of `2^(x/3)` is `2^x`.
    fn as_radical(&self) -> Option<(Self, u32)> {
        if self.as_symbol().is_some_and(|name| &**name == IMAGINARY_UNIT) {
            return Some((Self::number(-1), 2));
        }
        let [base, exponent] = self.operands_of(Op::Power)? else { return None };
        let (coefficient, rest) = exponent.split_coefficient();
        let degree =
            coefficient.denominator().to_usize().filter(|degree| (2..=limits::DEGREE.most).contains(degree))?;
        let whole = Self::term(coefficient.numerator().clone().into(), rest.to_vec());
        Some((
            if whole.is_one() { base.clone() } else { Self::form(Op::Power, vec![base.clone(), whole]) },
            degree as u32,
        ))
    }

    /// Whether it is built from numbers and `%i` by arithmetic and roots.
    pub fn is_algebraic_number(&self) -> bool {
        match self.op() {
            Some(Op::Sum | Op::Product) => self.operands().iter().all(Self::is_algebraic_number),
            Some(Op::Power) => self.split_power().1.as_number().is_some() && self.split_power().0.is_algebraic_number(),
            _ => self.as_number().is_some() || self.as_radical().is_some(),
        }
    }
}

impl<'a> Ring<'a> {
    /// The ring over the tower of the roots that pass a test. Under a modulus, all roots stay unrelated.
    pub fn relating(
        algebra: &Algebra<'a>,
        exprs: &[&Expr],
        main: Option<&Expr>,
        relates: impl Fn(&Expr) -> bool,
    ) -> Result<Self> {
        let (mut found, mut roots) = (variables_of(exprs, false)?, Vec::new());
        let is_related =
            |variable: &&Expr| !variable.is_inert() && algebra.domain.prime().is_none() && relates(variable);
        let mut pending: Vec<Expr> = found.iter().filter(is_related).cloned().collect();
        while let Some(root) = pending.pop() {
            let Some((radicand, degree)) = root.as_radical() else { continue };
            let Ok(inner) = variables_of(&[&radicand], false) else { continue };
            pending.extend(inner.difference(&found).filter(is_related).cloned());
            found.extend(inner);
            roots.push((root, radicand, degree));
        }
        limits::VARIABLES.check(found.len())?;
        let mut ring = Self::of(algebra, found, main);
        if roots.is_empty() {
            return Ok(ring);
        }
        roots.sort_by_key(|(root, radicand, degree)| {
            (radicand.as_number().is_none(), nesting(radicand), Reverse(*degree), root.clone())
        });
        let radical = |(root, radicand, degree): (Expr, Expr, u32)| {
            Ok(Radical {
                variable: ring.number_of(&root).expect("it was found"),
                degree,
                radicand: ring.unsettled(&radicand)?,
            })
        };
        let radicals = roots.into_iter().map(radical).collect::<Result<Vec<_>>>()?;
        ring.fractions.domain =
            Domain::Algebraic(Arc::new(tower_of(ring.variables.len(), &radicals, algebra.control)?));
        Ok(ring)
    }
}

/// How many roots deep the variables of an expression go.
fn nesting(expr: &Expr) -> usize {
    let variables = variables_of(&[expr], false).unwrap_or_default();
    variables.iter().filter_map(Expr::as_radical).map(|(radicand, _)| nesting(&radicand) + 1).max().unwrap_or(0)
}
