//! What POLYFACT has learned, and the heuristics that are rebuilt from it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use itertools::Itertools;

use super::classes::{Class, Tree, bits};

pub(super) const TERM_PREDICATES: [&str; 4] =
    ["least_degree", "fewest_variables", "least_coefficient", "prime_coefficient"];

pub(super) const POSSIBILITY_PREDICATES: [&str; 6] =
    ["single_variable(P)", "low_t(P)", "high_t(P)", "unit_polynomial", "unit_coefficient(P)", "multivariable(T)"];

/// How far a term falls short of each of [`TERM_PREDICATES`]; the least among all terms satisfies it.
pub(super) type TermMeasures = [u64; 4];

/// Which of [`POSSIBILITY_PREDICATES`] hold.
pub(super) type PossibilityFeatures = [bool; 6];

#[derive(Clone, Default, PartialEq, Debug)]
pub(crate) struct Knowledge {
    /// For each class, how often the term with the fewest possibilities satisfied each predicate.
    pub(super) term_counts: Tree<[u64; 4]>,
    /// The history matrix: how often a term of a factor had each vector of features.
    pub(super) history: BTreeMap<PossibilityFeatures, u64>,
}

/// A term that fails the predicate with this index gives way to those that satisfy it.
pub(super) struct TermRule(usize);

/// A possibility with exactly these features has this rank.
pub(super) struct RankRule(PossibilityFeatures, u64);

/// The heuristics for one class, in the order that they apply.
pub(super) struct Heuristics {
    term_rules: Vec<TermRule>,
    rank_rules: Vec<RankRule>,
}

impl Knowledge {
    pub(super) fn heuristics(&self, class: Class) -> Heuristics {
        let counts = self.term_counts.nearest(class);
        let term_rules =
            (0..counts.len()).sorted_by_key(|&predicate| Reverse(counts[predicate])).map(TermRule).collect();
        let rank_rules = self.history.iter().map(|(features, count)| RankRule(*features, *count));
        Heuristics { term_rules, rank_rules: rank_rules.sorted_by_key(|rule| Reverse(rule.1)).collect() }
    }

    /// Credits the predicates that the `best` term satisfies. A new class starts from its nearest neighbour.
    pub(super) fn learn_term(&mut self, class: Class, measures: &[TermMeasures], best: usize) {
        let mut counts = *self.term_counts.nearest(class);
        for (predicate, count) in counts.iter_mut().enumerate() {
            // A predicate that every term satisfies would not have helped to find it.
            let (own, mut all) = (measures[best][predicate], measures.iter().map(|term| term[predicate]));
            *count = count.saturating_add(u64::from(all.clone().min() == Some(own) && !all.all_equal()));
        }
        self.term_counts.set(class, counts);
    }

    pub(super) fn learn_possibility(&mut self, features: PossibilityFeatures) {
        let count = self.history.entry(features).or_default();
        *count = count.saturating_add(1);
    }
}

impl Heuristics {
    /// All terms, those that the rules keep longest first.
    pub fn order_terms(&self, measures: &[TermMeasures]) -> Vec<usize> {
        (0..measures.len())
            .sorted_by_key(|&term| self.term_rules.iter().map(|rule| measures[term][rule.0]).collect_vec())
            .collect()
    }

    pub fn rank(&self, features: PossibilityFeatures) -> u64 {
        self.rank_rules.iter().find(|rule| rule.0 == features).map_or(0, |rule| rule.1)
    }
}

impl fmt::Display for TermRule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "for all T in S0: not {}(T) => drop(T)", TERM_PREDICATES[self.0])
    }
}

impl fmt::Display for RankRule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut literals = POSSIBILITY_PREDICATES
            .iter()
            .zip(self.0)
            .map(|(name, holds)| format!("{}{name}", if holds { "" } else { "not " }));
        write!(f, "for all P in F0, F1: {} => rank(P) = {}", literals.join(" and "), self.1)
    }
}

/// The heuristics as formulas.
impl fmt::Display for Knowledge {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if *self == Self::default() {
            return write!(f, "POLYFACT has learned nothing.");
        }
        for (class, counts) in self.term_counts.leaves() {
            writeln!(f, "Term selection in class {}:", bits(&class.0))?;
            for (number, rule) in (1..).zip(self.heuristics(class).term_rules) {
                writeln!(f, "  H1.{number} {rule}  [count {}]", counts[rule.0])?;
            }
        }
        write!(f, "Ranking of possibilities:")?;
        (1..)
            .zip(self.heuristics(Class::default()).rank_rules)
            .try_for_each(|(number, rule)| write!(f, "\n  H3.{number} {rule}"))
    }
}
