//! What has been assumed.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Expr, Signs};

#[derive(Clone)]
pub struct Fact {
    /// The relation as it is shown.
    pub written: Expr,
    /// The expanded difference of its sides, and the signs that it can have.
    pub gap: Expr,
    pub signs: Signs,
    /// More expressions with those signs: `1-x` and `1+x`, if the gap is `1-abs(x)`.
    pub implied: Vec<Expr>,
}

impl Fact {
    /// Each term that is no number, with the expression that it is a term of.
    pub(super) fn pivots(&self) -> impl Iterator<Item = (&Expr, Expr)> {
        let terms =
            [&self.gap].into_iter().chain(&self.implied).flat_map(|gap| gap.terms().map(move |term| (gap, term)));
        terms.filter(|(_, term)| !term.symbolic_factors().is_empty())
    }
}

/// Facts by their numbers, which ascend as they were assumed.
#[derive(Clone, Default)]
pub struct Facts {
    all: BTreeMap<usize, Fact>,
    /// For the factors of a term, the facts that have such a term.
    by_term: BTreeMap<Vec<Expr>, BTreeSet<usize>>,
}

impl Facts {
    pub const NONE: Self = Self { all: BTreeMap::new(), by_term: BTreeMap::new() };

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &Fact)> {
        self.all.iter().map(|(number, fact)| (*number, fact))
    }

    /// Those that have a term like this one.
    pub fn about(&self, term: &Expr) -> impl Iterator<Item = (usize, &Fact)> + use<'_> {
        self.by_term.get(term.symbolic_factors()).into_iter().flatten().map(|number| (*number, &self.all[number]))
    }

    pub fn add(&mut self, fact: Fact) {
        let number = self.all.last_key_value().map_or(0, |(last, _)| last + 1);
        for (_, term) in fact.pivots() {
            self.by_term.entry(term.symbolic_factors().to_vec()).or_default().insert(number);
        }
        self.all.insert(number, fact);
    }

    pub fn remove(&mut self, number: usize) {
        for (_, term) in self.all.remove(&number).iter().flat_map(Fact::pivots) {
            self.by_term.entry(term.symbolic_factors().to_vec()).or_default().remove(&number);
        }
    }

    pub fn retain(&mut self, is_kept: impl Fn(&Fact) -> bool) {
        let doomed = Vec::from_iter(self.iter().filter(|(_, fact)| !is_kept(fact)).map(|(number, _)| number));
        doomed.into_iter().for_each(|number| self.remove(number));
    }
}
