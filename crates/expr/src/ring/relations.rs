//! Which variables of a ring are roots, and of what.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::{Generated, Generator, Radical, tower_of};
use hensel_arith::Arrange;
use hensel_arith::control::{Error, Result, limits};

use super::variables_of;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

impl Expr {
    /// If a variable of a ring is a root, the radicand and the degree. That of `2^(x/3)` is `2^x`.
    fn as_radical(&self) -> Option<(Self, u32)> {
        if self.is_imaginary_unit() {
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
            _ => self.as_number().is_some() || self.is_imaginary_unit(),
        }
    }
}

/// A variable that stands for a root of a polynomial in it.
#[derive(Clone)]
pub struct Relation {
    pub variable: Expr,
    pub polynomial: Expr,
    /// Whether that is known to be irreducible over the other roots, which saves factoring it.
    pub is_irreducible: bool,
}

impl Relation {
    pub fn new(variable: Expr, polynomial: Expr) -> Self {
        Self { variable, polynomial, is_irreducible: false }
    }
}

/// What makes a variable a root: a radicand with a degree, or a polynomial.
struct Definition {
    root: Expr,
    source: Expr,
    degree: Option<u32>,
}

impl Algebra<'_> {
    fn definition(&self, root: &Expr) -> Option<Definition> {
        let told = self.relations.unwrap_or_default().iter().find(|relation| relation.variable == *root);
        let (source, degree) = match told {
            Some(relation) => (relation.polynomial.clone(), None),
            None => root.as_radical().map(|(radicand, degree)| (radicand, Some(degree)))?,
        };
        Some(Definition { root: root.clone(), source, degree })
    }

    /// Under a modulus their relations would be dropped.
    pub(super) fn refuse_told_roots(&self, variables: &BTreeSet<Expr>) -> Result<()> {
        let told = self.relations.filter(|_| self.modulus().is_some()).unwrap_or_default();
        match told.iter().find(|relation| variables.contains(&relation.variable)) {
            Some(Relation { variable, .. }) => Err(Error::Invalid(format!(
                "`tellrat` has made {variable} a root, and hensel does not implement that under a modulus"
            ))),
            None => Ok(()),
        }
    }

    /// The other variables that a root is defined by.
    fn sources(&self, root: &Expr) -> BTreeSet<Expr> {
        let mut found = self
            .definition(root)
            .and_then(|definition| variables_of(&[&definition.source], false).ok())
            .unwrap_or_default();
        found.remove(root);
        found
    }

    /// Whether some variable of an expression is `variable`, or is a root that is defined by way of it.
    pub fn rests_on(&self, expr: &Expr, variable: &Expr) -> bool {
        let rests =
            |root: &Expr| root == variable || self.sources(root).iter().any(|inner| self.rests_on(inner, variable));
        variables_of(&[expr], false).unwrap_or_default().iter().any(rests)
    }

    /// Whether a variable is a root that rests on numbers alone.
    pub fn is_root_of_numbers(&self, variable: &Expr) -> bool {
        self.definition(variable).is_some()
            && self.sources(variable).iter().all(|variable| self.is_root_of_numbers(variable))
    }

    /// The relation by which a polynomial names a root: its one variable that is none yet, if that has degree 2 or more.
    pub fn new_root(&self, polynomial: &Expr) -> Option<Relation> {
        let ring = Ring::unrelated(self, &[polynomial]).ok()?;
        let value = ring.fraction(polynomial).ok().filter(|value| value.denominator.is_constant())?.numerator;
        let mut new = value.occurring();
        if new.len() > 1 {
            new.retain(|&variable| !self.is_root_of_numbers(&ring.variables[variable]));
        }
        let [root] = new[..] else { return None };
        (value.degree(root) > 1 && ring.variables[root].is_variable())
            .then(|| Relation::new(ring.variables[root].clone(), polynomial.clone()))
    }

    /// How many roots deep the definition of a variable goes.
    fn nesting(&self, variable: &Expr) -> usize {
        let deepest = || self.sources(variable).iter().map(|variable| self.nesting(variable)).max().unwrap_or(0);
        self.definition(variable).map_or(0, |_| deepest() + 1)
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
        Self::generated(algebra, exprs, main, relates).map(|(ring, _)| ring)
    }

    /// The ring over the field of all roots of numbers. With it comes the first root, if any, whose polynomial is
    /// reducible, and a factor of that; otherwise the field is workable.
    pub fn over_numbers(algebra: &Algebra<'a>, exprs: &[&Expr]) -> Result<(Self, Option<(usize, Flat)>)> {
        let (ring, reducible) = Self::generated(algebra, exprs, None, |root| algebra.is_root_of_numbers(root))?;
        if let (Domain::Algebraic(tower), None) = (&ring.fractions.domain, &reducible) {
            tower.check_workable()?;
        }
        Ok((ring, reducible))
    }

    fn generated(
        algebra: &Algebra<'a>,
        exprs: &[&Expr],
        main: Option<&Expr>,
        relates: impl Fn(&Expr) -> bool,
    ) -> Result<(Self, Option<(usize, Flat)>)> {
        algebra.refuse_composite()?;
        let (mut found, mut roots) = (variables_of(exprs, false)?, Vec::new());
        algebra.refuse_told_roots(&found)?;
        let is_related = |variable: &&Expr| {
            (algebra.relations.is_some() || !variable.is_inert())
                && algebra.domain.prime().is_none()
                && relates(variable)
        };
        let mut pending: Vec<Expr> = found.iter().filter(is_related).cloned().collect();
        while let Some(root) = pending.pop() {
            let Some(definition) = algebra.definition(&root) else { continue };
            let Ok(inner) = variables_of(&[&definition.source], false) else { continue };
            pending.extend(inner.difference(&found).filter(is_related).cloned());
            found.extend(inner);
            roots.push(definition);
        }
        limits::VARIABLES.check(found.len())?;
        let mut ring = Self::of(algebra, found, main);
        if roots.is_empty() {
            return Ok((ring, None));
        }
        roots.arrange_by_key(|Definition { root, source, degree }| {
            (source.as_number().is_none(), algebra.nesting(root), Reverse(*degree), root.clone())
        });
        let generator = |Definition { root, source, degree }: Definition| {
            let (variable, source) = (ring.number_of(&root).expect("it was found"), ring.unsettled(&source)?);
            Ok(match degree {
                Some(degree) => Generator::Radical(Radical { variable, degree, radicand: source }),
                None if algebra
                    .relations
                    .into_iter()
                    .flatten()
                    .any(|relation| relation.variable == root && relation.is_irreducible) =>
                {
                    Generator::Irreducible(variable, source.numerator)
                }
                None => Generator::Root(variable, source.numerator),
            })
        };
        let generators = roots.into_iter().map(generator).collect::<Result<Vec<_>>>()?;
        let Generated { tower, reducible } = tower_of(ring.variables.len(), &generators, algebra.control)?;
        ring.fractions.domain = Domain::Algebraic(Arc::new(tower));
        Ok((ring, reducible))
    }
}
