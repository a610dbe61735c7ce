//! What the user has told about names and functions, and the options that steer simplification.

use std::collections::{BTreeMap, BTreeSet};

use hensel_arith::Arranged;

use super::facts::Facts;
use crate::Expr;
use crate::syntax::Op;

#[derive(Clone, Default)]
pub struct Context {
    pub facts: Facts,
    /// Of names, and of operators by their spellings.
    pub features: BTreeSet<(Expr, Feature)>,
    /// What `put` has stored for a name and a key.
    pub properties: BTreeMap<(Expr, Expr), Expr>,
    /// Names, each with the variables that it depends on.
    pub dependencies: BTreeMap<Expr, Dependency>,
    /// For a name and a variable, the derivative.
    pub rates: BTreeMap<(Expr, Expr), Expr>,
    /// For the name of a function, its parameters and the derivatives by them.
    pub gradients: BTreeMap<Expr, Vec<(Expr, Expr)>>,
    /// For a function or derivative, and equations that name a point, its value there.
    pub point_values: BTreeMap<(Expr, Vec<(Expr, Expr)>), Expr>,
    /// Names that stand for expressions, which the algebra looks at only when it is in doubt of a zero.
    pub meanings: BTreeMap<Expr, Expr>,
    /// The values of those that have been set.
    pub options: BTreeMap<&'static str, Expr>,
}

#[derive(Clone)]
pub struct Dependency {
    /// It grows with each one that is declared.
    pub number: usize,
    pub variables: Vec<Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    Integer,
    Even,
    Odd,
    Rational,
    Real,
    Complex,
    NonInteger,
    Irrational,
    /// A function whose values are integers.
    IntegerValued,
    PositiveFunction,
    /// As a setting of `ev`, it is bound to `true`.
    EvFlag,
    /// As a setting of `ev`, it is applied to the result.
    EvFunction,
    Constant,
    Scalar,
    Nonscalar,
    /// It matters only to a compiler.
    Special,
    Commutative,
    Antisymmetric,
    Linear,
    Additive,
    Multiplicative,
    /// Constant factors come out of the first argument.
    Outative,
    OddFunction,
    EvenFunction,
    /// Inner calls merge with the outer one.
    Nary,
    LeftAssociative,
    RightAssociative,
}

pub const FEATURES: &[(&str, Feature)] = &[
    ("integer", Feature::Integer),
    ("even", Feature::Even),
    ("odd", Feature::Odd),
    ("rational", Feature::Rational),
    ("real", Feature::Real),
    ("complex", Feature::Complex),
    ("noninteger", Feature::NonInteger),
    ("irrational", Feature::Irrational),
    ("integervalued", Feature::IntegerValued),
    ("posfun", Feature::PositiveFunction),
    ("evflag", Feature::EvFlag),
    ("evfun", Feature::EvFunction),
    ("constant", Feature::Constant),
    ("scalar", Feature::Scalar),
    ("nonscalar", Feature::Nonscalar),
    ("special", Feature::Special),
    ("commutative", Feature::Commutative),
    ("symmetric", Feature::Commutative),
    ("antisymmetric", Feature::Antisymmetric),
    ("linear", Feature::Linear),
    ("additive", Feature::Additive),
    ("multiplicative", Feature::Multiplicative),
    ("outative", Feature::Outative),
    ("oddfun", Feature::OddFunction),
    ("evenfun", Feature::EvenFunction),
    ("nary", Feature::Nary),
    ("lassociative", Feature::LeftAssociative),
    ("rassociative", Feature::RightAssociative),
];

impl Feature {
    /// Whether it is one of a function or an operator, by which its calls simplify.
    pub fn is_law(self) -> bool {
        self >= Self::Commutative
    }
}

impl Context {
    pub const EMPTY: Self = Self {
        facts: Facts::NONE,
        features: BTreeSet::new(),
        properties: BTreeMap::new(),
        dependencies: BTreeMap::new(),
        rates: BTreeMap::new(),
        gradients: BTreeMap::new(),
        point_values: BTreeMap::new(),
        meanings: BTreeMap::new(),
        options: BTreeMap::new(),
    };

    /// Nothing until the option is set. Only `true` turns it on.
    pub fn switch(&self, name: &str) -> Option<bool> {
        self.options.get(name).map(|value| value.as_truth() == Some(true))
    }

    /// For an option that is off at first.
    pub fn is_on(&self, name: &str) -> bool {
        self.switch(name) == Some(true)
    }

    /// A call or a subscripted name has the features of its name.
    pub fn has(&self, expr: &Expr, feature: Feature) -> bool {
        !self.features.is_empty() && self.features.contains(&(expr.root_name().clone(), feature))
    }

    /// The variables that a name was said to depend on.
    pub fn variables_of(&self, expr: &Expr) -> &[Expr] {
        let name = if expr.op() == Some(Op::Index) { expr.root_name() } else { expr };
        name.as_symbol().and_then(|_| self.dependencies.get(name)).map_or(&[], |dependency| &dependency.variables)
    }

    /// Each name with its variables, in the order that they were declared.
    pub fn dependents(&self) -> impl Iterator<Item = (&Expr, &[Expr])> {
        let all = self.dependencies.iter().arranged_by_key(|(_, dependency)| dependency.number);
        all.map(|(name, dependency)| (name, &dependency.variables[..]))
    }

    /// Whether an expression holds a variable, or a name that depends on it.
    pub fn varies(&self, expr: &Expr, variable: &Expr) -> bool {
        expr.any_part(&|part| {
            part == variable || self.variables_of(part).iter().any(|other| self.varies(other, variable))
        })
    }

    /// Drops what is known about the names that pass a test, but for the facts.
    pub fn forget_names(&mut self, is_doomed: impl Fn(&Expr) -> bool) {
        self.features.retain(|(name, _)| !is_doomed(name));
        self.properties.retain(|(name, _), _| !is_doomed(name));
        self.dependencies.retain(|name, _| !is_doomed(name));
        self.rates.retain(|(name, _), _| !is_doomed(name));
        self.gradients.retain(|name, _| !is_doomed(name));
        self.point_values.retain(|(function, _), _| !function.any_part(&is_doomed));
    }
}
