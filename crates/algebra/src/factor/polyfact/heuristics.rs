//! What POLYFACT has learned, and the heuristics that are rebuilt from it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt;

use hensel_arith::{Arrange, Arranged};
use itertools::Itertools;

use super::classes::{Class, Tree, bits};
use super::formula::{Action, Formula, Member, Rule};

pub(super) const TERM_PREDICATES: [&str; 4] =
    ["least_degree(T)", "fewest_variables(T)", "least_coefficient(T)", "prime_coefficient(T)"];

pub(super) const POSSIBILITY_PREDICATES: [&str; 6] =
    ["single_variable(P)", "low_t(P)", "high_t(P)", "unit_polynomial", "unit_coefficient(P)", "multivariable(T)"];

/// How far a term falls short of each of [`TERM_PREDICATES`]; the least among all terms satisfies it.
pub(super) type TermMeasures = [u64; 4];

/// Which of [`POSSIBILITY_PREDICATES`] hold.
pub(super) type PossibilityFeatures = [bool; 6];

#[derive(Clone, Default, PartialEq, Debug)]
pub struct Knowledge {
    /// For each class, how often the term with the fewest possibilities satisfied each predicate.
    pub(super) term_counts: Tree<[u64; 4]>,
    /// The history matrix: how often a term of a factor had each vector of features.
    pub(super) history: BTreeMap<PossibilityFeatures, u64>,
}

/// The heuristics for one class, in the order that they apply.
pub(super) struct Heuristics {
    term_rules: Vec<Rule>,
    rank_rules: Vec<Rule>,
}

impl Knowledge {
    pub(super) fn heuristics(&self, class: Class) -> Heuristics {
        let counts = self.term_counts.nearest(class);
        let term_rule = |place: usize| Rule {
            antecedent: Formula::literal(place, TERM_PREDICATES[place], false),
            action: Action::Drop,
        };
        let rank_rule = |(features, &count): (&PossibilityFeatures, &u64)| {
            let literal = |place: usize| Formula::literal(place, POSSIBILITY_PREDICATES[place], features[place]);
            Rule { antecedent: Formula::And((0..features.len()).map(literal).collect()), action: Action::Rank(count) }
        };
        Heuristics {
            term_rules: (0..counts.len()).arranged_by_key(|&place| Reverse(counts[place])).map(term_rule).collect(),
            rank_rules: self.history.iter().arranged_by_key(|row| Reverse(row.1)).map(rank_rule).collect(),
        }
    }

    /// Credits the predicates that the `best` term satisfies. A new class starts from its nearest neighbour.
    pub(super) fn learn_term(&mut self, class: Class, measures: &[TermMeasures], best: usize) {
        let mut counts = *self.term_counts.nearest(class);
        for (predicate, count) in counts.iter_mut().enumerate() {
            // A predicate that every term satisfies would not have helped to find it.
            let (measure, mut all) = (measures[best][predicate], measures.iter().map(|term| term[predicate]));
            *count = count.saturating_add(u64::from(all.clone().min() == Some(measure) && !all.all_equal()));
        }
        self.term_counts.set(class, counts);
    }

    pub(super) fn learn_possibility(&mut self, features: PossibilityFeatures) {
        let count = self.history.entry(features).or_default();
        *count = count.saturating_add(1);
    }
}

impl Heuristics {
    /// Takes the term `T` that the rules keep out of those that are `unused`.
    pub fn select_term(&self, unused: &mut Vec<usize>, measures: &[TermMeasures]) -> Option<usize> {
        let mut set = unused.iter().map(|&index| Member { index, rank: 0.0 }).collect_vec();
        for rule in &self.term_rules {
            let least: [_; 4] = std::array::from_fn(|place| set.iter().map(|term| measures[term.index][place]).min());
            rule.apply(&mut set, |place, term| Some(measures[term][place]) == least[place]);
        }
        let selected = set.first()?.index;
        unused.retain(|&term| term != selected);
        Some(selected)
    }

    /// The possibilities with these features, the best first.
    pub fn rank(&self, features: &[PossibilityFeatures]) -> Vec<Member> {
        let mut set = (0..features.len()).map(|index| Member { index, rank: 0.0 }).collect_vec();
        self.rank_rules.iter().for_each(|rule| rule.apply(&mut set, |place, index| features[index][place]));
        set.arrange_by(|a, b| b.rank.total_cmp(&a.rank));
        set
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
            let rules = self.heuristics(class).term_rules.into_iter().zip(counts.iter().arranged().rev());
            for (number, (rule, count)) in (1..).zip(rules) {
                writeln!(f, "  H1.{number} {rule}  [count {count}]")?;
            }
        }
        write!(f, "Ranking of possibilities:")?;
        (1..)
            .zip(self.heuristics(Class::default()).rank_rules)
            .try_for_each(|(number, rule)| write!(f, "\n  H3.{number} {rule}"))
    }
}
