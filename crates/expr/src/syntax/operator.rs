//! The operators: their spellings, and how tightly they bind.

use super::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Op {
    Sum,
    Product,
    Power,
    Negate,
    /// The operand after a `/`.
    Reciprocal,
    Factorial,
    Dot,
    /// `^^`, the power by `.`
    DotPower,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
    Not,
    Quote,
    /// `''x`, which is replaced by its value before the statement runs.
    Insert,
    Assign,
    /// `::`, which assigns to the value of its left side.
    AssignThrough,
    Define,
    /// `::=`
    DefineMacro,
    List,
    Set,
    Sequence,
    /// The function, then the arguments.
    Call,
    /// The name, then the subscripts.
    Index,
    /// Conditions and their branches in turn, then perhaps one for `else`.
    If,
    /// Its operands are [`Op::Clause`]s.
    Loop,
    Clause(Clause),
    /// Terms of a sum that were read in one go: their value while no name has one, and then the names.
    Monomials,
    /// One of the user's own.
    Declared(&'static Operator),
}

/// A part of a loop, by its keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clause {
    For,
    In,
    From,
    Step,
    Next,
    Thru,
    While,
    Unless,
    Do,
}

/// Each clause and its keyword.
pub(super) const CLAUSES: [(Clause, &str); 9] = [
    (Clause::For, "for"),
    (Clause::In, "in"),
    (Clause::From, "from"),
    (Clause::Step, "step"),
    (Clause::Next, "next"),
    (Clause::Thru, "thru"),
    (Clause::While, "while"),
    (Clause::Unless, "unless"),
    (Clause::Do, "do"),
];

/// Each infix operator, its spelling, and how tightly it binds to the left and to the right.
pub(super) const INFIX: [(Op, &str, u8, u8); 17] = [
    (Op::AssignThrough, "::", 180, 20),
    (Op::Assign, ":", 180, 20),
    (Op::Define, ":=", 180, 20),
    (Op::DefineMacro, "::=", 180, 20),
    (Op::Power, "^", 140, 139),
    (Op::DotPower, "^^", 140, 139),
    (Op::Dot, ".", 130, 130),
    (Op::Product, "*", 120, 120),
    (Op::Sum, "+", 100, 100),
    (Op::Equal, "=", 80, 80),
    (Op::NotEqual, "#", 80, 80),
    (Op::Less, "<", 80, 80),
    (Op::LessOrEqual, "<=", 80, 80),
    (Op::Greater, ">", 80, 80),
    (Op::GreaterOrEqual, ">=", 80, 80),
    (Op::And, "and", 65, 65),
    (Op::Or, "or", 60, 60),
];

impl Op {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Negate => "-",
            Self::Reciprocal => "/",
            Self::Factorial => "!",
            Self::Not => "not",
            Self::Quote => "'",
            Self::Insert => "''",
            Self::List => "[",
            Self::Set => "{",
            Self::If => "if",
            Self::Loop => "do",
            Self::Declared(operator) => &operator.spelling,
            Self::Clause(clause) => CLAUSES.iter().find(|entry| entry.0 == clause).map_or("", |entry| entry.1),
            _ => INFIX.iter().find(|entry| entry.0 == self).map_or("(", |entry| entry.1),
        }
    }

    pub fn infix(spelling: &str) -> Option<Self> {
        INFIX.iter().find(|entry| entry.1 == spelling).map(|entry| entry.0)
    }

    /// How tightly an infix operator binds, on its looser side.
    pub fn binding(self) -> Option<u8> {
        INFIX.iter().find(|entry| entry.0 == self).map(|entry| entry.3)
    }

    pub fn is_arithmetic(self) -> bool {
        (Self::Sum..=Self::Factorial).contains(&self)
    }

    pub fn is_definition(self) -> bool {
        matches!(self, Self::Define | Self::DefineMacro)
    }

    pub fn is_relation(self) -> bool {
        (Self::Equal..=Self::GreaterOrEqual).contains(&self)
    }
}
