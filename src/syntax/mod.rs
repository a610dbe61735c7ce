//! From text to trees that remember where they came from.

mod decode;
mod parser;
mod token;

use std::ops::Range;

use crate::arith::Rational;
pub(crate) use decode::{decode, tidy};
use token::{Kind, Lexer, Token};
pub(crate) use token::{is_keyword, is_plain_name};

/// A range of bytes in the source.
pub(crate) type Span = Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Op {
    Sum,
    Product,
    Power,
    Negate,
    /// The operand after a `/`.
    Reciprocal,
    Factorial,
    Dot,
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
    Assign,
    Define,
    List,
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
}

/// A part of a loop, by its keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Clause {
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
const CLAUSES: [(Clause, &str); 9] = [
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
const INFIX: [(Op, &str, u8, u8); 14] = [
    (Op::Assign, ":", 180, 20),
    (Op::Define, ":=", 180, 20),
    (Op::Power, "^", 140, 139),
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
            Self::List => "[",
            Self::If => "if",
            Self::Loop => "do",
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

    pub fn is_relation(self) -> bool {
        (Self::Equal..=Self::GreaterOrEqual).contains(&self)
    }
}

#[derive(Debug)]
pub(crate) enum Tree {
    Number(Rational),
    Name(String),
    Text(String),
    /// The span is that of the operator, or of a whole call.
    Form(Op, Vec<Tree>, Span),
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub tree: Result<Tree, SyntaxError>,
    /// From its first token to its terminator.
    pub span: Span,
    /// It ends with `$`.
    pub is_silent: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct SyntaxError {
    pub message: String,
    pub span: Span,
}

impl SyntaxError {
    fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span }
    }
}

/// The statements of a text. After an error, reading resumes past the next `;` or `$`. The last may lack one.
pub(crate) fn statements(text: &str) -> impl Iterator<Item = Statement> {
    let mut lexer = Lexer::new(text);
    std::iter::from_fn(move || {
        let tokens = std::iter::repeat_with(|| lexer.statement())
            .find(|tokens| !matches!(tokens[..], [Token { kind: Kind::Mark(_), .. }]))?;
        let (first, last) = (tokens.first()?, tokens.last()?);
        let end = if last.kind == Kind::End { tokens.iter().nth_back(1)?.span.end } else { last.span.end };
        let (span, is_silent) = (first.span.start..end, last.kind == Kind::Mark("$"));
        Some(Statement { tree: parser::parse(text, tokens), span, is_silent })
    })
}

/// What must still be typed before `text` is a whole number of statements.
#[cfg(feature = "cli")]
pub(crate) fn awaited(text: &str) -> Option<&'static str> {
    let mut lexer = Lexer::new(text);
    let tokens = std::iter::repeat_with(|| lexer.statement())
        .find(|tokens| tokens.last().is_some_and(|last| last.kind == Kind::End))?;
    let mut awaited = Vec::new();
    for token in &tokens[..tokens.len() - 1] {
        match token.kind {
            Kind::Unclosed(closer) => return Some(closer),
            Kind::Mark("(") => awaited.push(")"),
            Kind::Mark("[") => awaited.push("]"),
            Kind::Mark(")" | "]") => drop(awaited.pop()),
            _ => {}
        }
    }
    (tokens.len() > 1).then(|| awaited.pop().unwrap_or(";"))
}
