//! Conditionals and loops as lists of parts, in the layout that Maxima's scripts expect.

use crate::Expr;
use crate::syntax::{Clause, Op};

/// The seven parts of a loop. Any that is missing is `false`.
const SLOTS: [Clause; 7] =
    [Clause::For, Clause::From, Clause::Step, Clause::Next, Clause::Thru, Clause::Unless, Clause::Do];

impl Expr {
    fn clause(&self, clause: Clause) -> Option<Self> {
        self.operands_of(Op::Loop)?.iter().find_map(|expr| expr.operands_of(Op::Clause(clause))?.first().cloned())
    }

    /// Whether it is a loop over items, which are then its second part.
    pub fn has_items(&self) -> bool {
        self.clause(Clause::In).is_some()
    }

    /// For `if`, conditions and branches in turn, with `true` for `else`. For a loop, [`SLOTS`].
    pub(crate) fn slots(&self) -> Option<Vec<Self>> {
        if let Some(operands) = self.operands_of(Op::If) {
            let (branches, otherwise) = operands.split_at(operands.len() / 2 * 2);
            return Some(
                [branches, &[Self::truth(true), otherwise.first().cloned().unwrap_or(Self::truth(false))]].concat(),
            );
        }
        let slot = |clause: Clause| match (clause, self.clause(clause)) {
            (Clause::From, given) => self.clause(Clause::In).or(given),
            (Clause::Unless, given) => {
                let stops = self.clause(Clause::While).map(|expr| Self::form(Op::Not, vec![expr]));
                given.into_iter().chain(stops).reduce(|a, b| Self::form(Op::Or, vec![a, b]))
            }
            (_, given) => given,
        };
        (self.op() == Some(Op::Loop)).then(|| SLOTS.map(|clause| slot(clause).unwrap_or(Self::truth(false))).into())
    }

    /// The inverse of [`Self::slots`] for `if`.
    pub fn conditional(mut slots: Vec<Self>) -> Option<Self> {
        if slots.len() % 2 == 1 || slots.is_empty() {
            return None;
        }
        if let [_, _, .., condition, _] = &slots[..]
            && condition.as_truth() == Some(true)
        {
            slots.remove(slots.len() - 2);
            slots.pop_if(|otherwise| otherwise.as_truth() == Some(false));
        }
        Some(Self::form(Op::If, slots))
    }

    /// The inverse of [`Self::slots`] for a loop.
    pub fn repetition(slots: Vec<Self>, has_items: bool) -> Option<Self> {
        let is_valid = slots.len() == SLOTS.len() && slots[0].as_symbol().is_some();
        let given = SLOTS
            .into_iter()
            .zip(slots)
            .filter(|(clause, expr)| *clause == Clause::Do || expr.as_truth() != Some(false));
        let clauses = given.map(|(clause, expr)| {
            Self::form(Op::Clause(if has_items && clause == Clause::From { Clause::In } else { clause }), vec![expr])
        });
        is_valid.then(|| Self::form(Op::Loop, clauses.collect()))
    }
}
