//! What a script has added to the language: operators of its own, and other names for names.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

use super::token::is_built_in;

/// Where an operator stands among its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixity {
    Infix,
    /// Between any number of them.
    Nary,
    Prefix,
    Postfix,
    /// It has none.
    Nofix,
    /// Before them, with a closer after.
    Matchfix,
}

/// Each fixity, by the function that declares it.
pub const FIXITIES: [(&str, Fixity); 6] = [
    ("infix", Fixity::Infix),
    ("nary", Fixity::Nary),
    ("prefix", Fixity::Prefix),
    ("postfix", Fixity::Postfix),
    ("nofix", Fixity::Nofix),
    ("matchfix", Fixity::Matchfix),
];

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Operator {
    pub spelling: String,
    pub fixity: Fixity,
    /// Empty but for [`Fixity::Matchfix`].
    pub closer: String,
    /// How tightly it binds to the left and to the right.
    pub powers: [u8; 2],
}

impl Operator {
    pub const USUAL_POWER: u8 = 180;

    /// Whether an expression starts with it.
    pub fn leads(&self) -> bool {
        matches!(self.fixity, Fixity::Prefix | Fixity::Nofix | Fixity::Matchfix)
    }

    pub fn takes(&self, count: usize) -> bool {
        match self.fixity {
            Fixity::Infix => count == 2,
            Fixity::Nary => count >= 2,
            Fixity::Prefix | Fixity::Postfix => count == 1,
            Fixity::Nofix => count == 0,
            Fixity::Matchfix => true,
        }
    }

    /// Values outlive the declaration of their operator, so each distinct one is kept for good.
    fn interned(self) -> &'static Self {
        static KNOWN: Mutex<BTreeSet<&Operator>> = Mutex::new(BTreeSet::new());
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        let kept = known.get(&self).copied().unwrap_or_else(|| Box::leak(Box::new(self)));
        known.insert(kept);
        kept
    }
}

#[derive(Clone, Default)]
pub struct Grammar {
    operators: Vec<&'static Operator>,
    /// Names, each with the one that it is read as.
    pub aliases: BTreeMap<String, String>,
}

impl Grammar {
    /// Whether a text can be made an operator without changing how anything else is read.
    pub fn is_free(spelling: &str) -> bool {
        let is_reserved = |c: char| c.is_whitespace() || c.is_control() || "()[]{},;$\"\\".contains(c);
        spelling.starts_with(|c: char| !c.is_ascii_digit())
            && !spelling.contains(is_reserved)
            && !spelling.contains("/*")
            && !is_built_in(spelling)
    }

    /// One spelling may both start an expression and go on with one, as `-` does.
    pub fn declare(&mut self, operator: Operator) {
        self.operators.retain(|other| other.spelling != operator.spelling || other.leads() != operator.leads());
        self.operators.push(operator.interned());
    }

    /// Drops the operators and aliases whose spellings pass a test.
    pub fn forget(&mut self, is_doomed: impl Fn(&str) -> bool) {
        self.operators.retain(|other| !is_doomed(&other.spelling));
        self.aliases.retain(|other, _| !is_doomed(other));
    }

    pub fn operators(&self) -> impl Iterator<Item = &'static Operator> {
        self.operators.iter().copied()
    }

    pub fn spelled(&self, spelling: &str) -> impl Iterator<Item = &'static Operator> {
        self.operators().filter(move |other| other.spelling == spelling)
    }

    pub fn declares(&self, spelling: &str) -> bool {
        self.spelled(spelling).next().is_some()
    }

    /// The operator of this spelling that takes so many operands.
    pub fn taking(&self, spelling: &str, count: usize) -> Option<&'static Operator> {
        self.spelled(spelling).find(|other| other.takes(count))
    }

    pub(super) fn is_standard(&self) -> bool {
        self.operators.is_empty() && self.aliases.is_empty()
    }

    /// The longest operator or closer that a text starts with.
    pub(super) fn mark_at(&self, text: &str) -> Option<&'static str> {
        let marks = self.operators().flat_map(|other| [other.spelling.as_str(), other.closer.as_str()]);
        marks.filter(|mark| !mark.is_empty() && text.starts_with(mark)).max_by_key(|mark| mark.len())
    }
}
