//! Which variables of a ring are roots, and of what.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::sync::Arc;

use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::{Generated, Generator, Radical, tower_of};
use hensel_arith::Arrange;
use hensel_arith::control::{Error, Result, limits};

use super::variables_of;
use super::witness::Witness;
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

/// What makes a variable a root.
struct Definition {
    root: Expr,
    source: Expr,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    /// Of this degree. The source is the radicand.
    Radical(u32),
    /// The source is its polynomial.
    Root { is_irreducible: bool },
    /// It is `exp(%i*%pi/n)` for this `n`.
    Unity(u32),
}

/// Past this, a root of unity stays a variable.
const MOST_HALF_ORDER: usize = 10_000;

impl Algebra<'_> {
    fn definition(&self, root: &Expr) -> Option<Definition> {
        let told = self.relations.unwrap_or_default().iter().find(|relation| relation.variable == *root);
        let (source, kind) = match told {
            Some(relation) => (relation.polynomial.clone(), Kind::Root { is_irreducible: relation.is_irreducible }),
            None if let Some(hidden) = self.relates_kernels.then(|| self.hidden_definition(root)).flatten() => hidden,
            None => root.as_radical().map(|(radicand, degree)| (radicand, Kind::Radical(degree)))?,
        };
        Some(Definition { root: root.clone(), source, kind })
    }

    /// The relations that are only looked for when a zero has gone unseen.
    fn hidden_definition(&self, root: &Expr) -> Option<(Expr, Kind)> {
        let with_square = |square: Expr, is_irreducible: bool| {
            let polynomial = Expr::form(Op::Sum, vec![self.negate(square).ok()?, root.clone().raised(2)]);
            Some((polynomial, Kind::Root { is_irreducible }))
        };
        let (base, exponent) = root.split_power();
        if let Some([angle]) = root.arguments_of("cos") {
            let square = self.power(self.function("sin", angle.clone()).ok()?, Expr::number(2)).ok()?;
            with_square(self.difference(Expr::ONE, square).ok()?, true)
        } else if let Some([inner]) = root.arguments_of("abs") {
            with_square(self.is_real(inner).ok()?.then(|| self.power(inner.clone(), Expr::number(2)).ok())??, false)
        } else if *base == Expr::number(-1) && self.is_whole(exponent) {
            with_square(Expr::ONE, false)
        } else {
            let count = exponent.half_turns(true).filter(|count| base.is_named("%e") && count.numerator().is_one())?;
            Some((
                Expr::ONE,
                Kind::Unity(count.denominator().to_usize().filter(|&order| order <= MOST_HALF_ORDER)? as u32),
            ))
        }
    }

    /// Under a modulus that is no prime, their relations would be dropped.
    pub(super) fn refuse_told_roots(&self, variables: &BTreeSet<Expr>) -> Result<()> {
        let told = self.relations.unwrap_or_default();
        match told.iter().find(|relation| variables.contains(&relation.variable)) {
            Some(Relation { variable, .. }) => Err(Error::Invalid(format!(
                "`tellrat` has made {variable} a root, and hensel implements that only modulo a prime"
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
    /// The ring over the tower of the roots that pass a test. Under a modulus, only those of `tellrat` count.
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
        let is_constant = |kernel: &Expr| {
            algebra.relates_kernels && algebra.context.meanings.get(kernel).unwrap_or(kernel).is_constant()
        };
        let (ring, reducible) =
            Self::generated(algebra, exprs, None, |root| algebra.is_root_of_numbers(root) || is_constant(root))?;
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
        let mut found = variables_of(exprs, false)?;
        let mut spellings = Vec::new();
        if algebra.relates_kernels && algebra.domain.prime().is_none() {
            let is_own = |kernel: &&Expr| main != Some(*kernel) && !algebra.ratvars.contains(kernel) && relates(kernel);
            spellings = algebra.spellings(found.iter().filter(is_own).cloned().collect())?;
            found.retain(|kernel| spellings.iter().all(|(spelled, _)| spelled != kernel));
            found.extend(variables_of(&Vec::from_iter(spellings.iter().map(|(_, spelling)| spelling)), false)?);
        }
        let (mut ring, reducible) = Self::over_roots(algebra, found, main, &relates)?;
        let spell = |(kernel, spelling): (Expr, Expr)| Ok((kernel, ring.unsettled(&spelling)?));
        ring.spelled = spellings.into_iter().map(spell).collect::<Result<_>>()?;
        ring.witness = Witness::if_needed(&ring);
        Ok((ring, reducible))
    }

    /// Over the tower of those variables that are roots, and pass a test.
    pub(super) fn over_roots(
        algebra: &Algebra<'a>,
        mut found: BTreeSet<Expr>,
        main: Option<&Expr>,
        relates: &dyn Fn(&Expr) -> bool,
    ) -> Result<(Self, Option<(usize, Flat)>)> {
        let sines =
            BTreeSet::from_iter(found.iter().filter_map(|variable| variable.arguments_of("sin")).map(<[Expr]>::to_vec));
        // The square of `abs` makes no field, so it is left out where it can meet nothing.
        let given = if algebra.relates_kernels { found.clone() } else { BTreeSet::new() };
        let is_lone = |variable: &Expr| variable.is_call_of("abs") && algebra.sources(variable).is_disjoint(&given);
        let is_related = |variable: &&Expr| {
            let is_told = || algebra.relations.into_iter().flatten().any(|relation| relation.variable == **variable);
            (!variable.is_inert()
                || is_told()
                || variable.arguments_of("cos").is_some_and(|angle| sines.contains(angle)))
                && !is_lone(variable)
                && (algebra.domain.prime().is_none() || is_told())
                && relates(variable)
        };
        let mut roots = Vec::new();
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
        roots.arrange_by_key(|Definition { root, source, kind }| {
            let degree = if let Kind::Radical(degree) = kind { *degree } else { 0 };
            (
                source.as_number().is_none(),
                !algebra.is_root_of_numbers(root),
                algebra.nesting(root),
                Reverse(degree),
                root.clone(),
            )
        });
        let generator = |Definition { root, source, kind }: Definition| {
            let (variable, source) = (ring.number_of(&root).expect("it was found"), ring.unsettled(&source)?);
            Ok(match kind {
                Kind::Radical(degree) => Generator::Radical(Radical { variable, degree, radicand: source }),
                Kind::Root { is_irreducible: true } => Generator::Irreducible(variable, source.numerator),
                Kind::Root { .. } => Generator::Root(variable, source.numerator),
                Kind::Unity(half_order) => Generator::Unity(variable, half_order),
            })
        };
        let generators = roots.into_iter().map(generator).collect::<Result<Vec<_>>>()?;
        let Generated { tower, reducible } =
            tower_of(algebra.domain, ring.variables.len(), &generators, algebra.control)?;
        ring.fractions.domain = Domain::Algebraic(Arc::new(tower));
        Ok((ring, reducible))
    }
}
