//! Heuristics as formulas of the predicate calculus. Learning builds and orders them, and the search interprets them.

use std::fmt;

use itertools::Itertools;

pub(super) enum Formula {
    /// A predicate, by its place in the table for its kind of member, and its text.
    Atom(usize, &'static str),
    Not(Box<Self>),
    And(Vec<Self>),
}

pub(super) enum Action {
    Drop,
    /// Shares this count among the members that it applies to.
    Rank(u64),
}

/// For all members of a set, the antecedent implies the action.
pub(super) struct Rule {
    pub antecedent: Formula,
    pub action: Action,
}

/// A term or a possibility, by its index.
pub(super) struct Member {
    pub index: usize,
    pub rank: f64,
}

impl Formula {
    pub fn literal(place: usize, text: &'static str, is_positive: bool) -> Self {
        let atom = Self::Atom(place, text);
        if is_positive { atom } else { Self::Not(Box::new(atom)) }
    }

    fn holds(&self, predicate: &impl Fn(usize) -> bool) -> bool {
        match self {
            Self::Atom(place, _) => predicate(*place),
            Self::Not(inner) => !inner.holds(predicate),
            Self::And(parts) => parts.iter().all(|part| part.holds(predicate)),
        }
    }
}

impl Rule {
    /// `holds` says whether the predicate at some place is true of the member with some index.
    pub fn apply(&self, set: &mut Vec<Member>, holds: impl Fn(usize, usize) -> bool) {
        let applies = |member: &Member| self.antecedent.holds(&|place| holds(place, member.index));
        match self.action {
            Action::Drop => set.retain(|member| !applies(member)),
            Action::Rank(count) => {
                let members = set.iter_mut().filter(|member| applies(member)).collect_vec();
                let share = count as f64 / members.len() as f64;
                members.into_iter().for_each(|member| member.rank = share);
            }
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Atom(_, text) => f.write_str(text),
            Self::Not(inner) => write!(f, "not {inner}"),
            Self::And(parts) => write!(f, "{}", parts.iter().format(" and ")),
        }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.action {
            Action::Drop => write!(f, "for all T in S0: {} => drop(T)", self.antecedent),
            Action::Rank(count) => write!(f, "for all P in F0, F1: {} => rank(P) = {count} / matches", self.antecedent),
        }
    }
}
