//! From text to trees that remember where they came from.
//! It knows no value of a name, and no built-in.

mod decode;
mod grammar;
mod monomials;
mod operator;
mod parser;
mod token;

use std::ops::Range;

pub use decode::{decode, tidy};
pub use grammar::{FIXITIES, Fixity, Grammar, Operator};
use hensel_arith::Rational;
pub use monomials::Monomials;
pub use operator::{Clause, Op};
pub(crate) use token::is_keyword;
pub use token::{KEYWORDS, is_plain_name};
use token::{Kind, Lexer, Token};

/// A range of bytes in the source.
pub type Span = Range<usize>;

#[derive(Debug)]
pub enum Tree {
    Number(Rational),
    Float(hensel_arith::ball::Float),
    Name(String),
    Text(String),
    /// Only ever an operand of a sum.
    Monomials(Box<Monomials>),
    /// The span is that of the operator, or of a whole call.
    Form(Op, Vec<Tree>, Span),
}

#[derive(Debug)]
pub struct Statement {
    pub tree: Result<Tree, SyntaxError>,
    /// From its first token to its terminator.
    pub span: Span,
    /// It ends with `$`.
    pub is_silent: bool,
    /// It holds `''`.
    pub has_insertions: bool,
    /// It holds `!=`, which is a factorial and an equation.
    pub has_factorial_equals: bool,
}

#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub message: String,
    pub span: Span,
}

impl SyntaxError {
    fn new(message: impl Into<String>, span: Span) -> Self {
        Self { message: message.into(), span }
    }
}

/// The statements of a text. After an error, reading resumes past the next `;` or `$`. The last may lack one.
pub struct Statements<'a> {
    text: &'a str,
    lexer: Lexer<'a>,
}

impl<'a> Statements<'a> {
    pub fn of(text: &'a str) -> Self {
        Self { text, lexer: Lexer::new(text) }
    }

    /// A statement may change the grammar of those after it, so each is read only when its turn comes.
    pub fn read(&mut self, grammar: &Grammar) -> Option<Statement> {
        let Self { text, lexer } = self;
        let tokens = std::iter::repeat_with(|| lexer.statement(grammar))
            .find(|tokens| !matches!(tokens[..], [Token { kind: Kind::Mark(_), .. }]))?;
        let (first, last) = (tokens.first()?, tokens.last()?);
        let end = if last.kind == Kind::End { tokens.iter().nth_back(1)?.span.end } else { last.span.end };
        let (span, is_silent) = (first.span.start..end, last.kind == Kind::Mark("$"));
        let has_insertions = tokens.iter().any(|token| token.kind == Kind::Mark("''"));
        let has_factorial_equals =
            tokens.iter().any(|token| token.kind == Kind::Mark("!") && text[token.span.end..].starts_with('='));
        Some(Statement {
            tree: parser::parse(text, tokens, grammar),
            span,
            is_silent,
            has_insertions,
            has_factorial_equals,
        })
    }
}

/// The sum that a run of monomials spells, term by term. If the run goes on with a sum, zero stands for that.
pub fn unpacked(text: &str, run: Span, goes_on: bool) -> Tree {
    let mut tokens = Lexer::unpack(text, run.clone());
    tokens.splice(..0, goes_on.then_some(Token { kind: Kind::Number(Rational::ZERO), span: run.start..run.start }));
    parser::parse(text, tokens, &Grammar::default()).expect("it has been read before")
}

/// What must still be typed before `text` is a whole number of statements.
pub fn awaited(text: &str) -> Option<&'static str> {
    let mut lexer = Lexer::new(text);
    let tokens = std::iter::repeat_with(|| lexer.statement(&Grammar::default()))
        .find(|tokens| tokens.last().is_some_and(|last| last.kind == Kind::End))?;
    let mut awaited = Vec::new();
    for token in &tokens[..tokens.len() - 1] {
        match token.kind {
            Kind::Unclosed(closer) => return Some(closer),
            Kind::Mark("(") => awaited.push(")"),
            Kind::Mark("[") => awaited.push("]"),
            Kind::Mark("{") => awaited.push("}"),
            Kind::Mark(")" | "]" | "}") => drop(awaited.pop()),
            _ => {}
        }
    }
    (tokens.len() > 1).then(|| awaited.pop().unwrap_or(";"))
}
