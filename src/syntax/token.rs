//! Tokens.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_while, take_while1};
use nom::character::complete::{anychar, char, digit1, line_ending, one_of, satisfy};
use nom::combinator::{map_opt, not, opt, recognize, value};
use nom::multi::{fold_many0, many0_count};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Span;
use crate::arith::{Integer, Rational};
use crate::control::limits;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    Name(String),
    Text(String),
    /// Punctuation, an operator or a keyword, in its usual spelling.
    Mark(&'static str),
    /// A comment or string that lacks this closer.
    Unclosed(&'static str),
    Invalid(String),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

const KEYWORDS: [&str; 16] = [
    "and", "or", "not", "if", "then", "elseif", "else", "for", "in", "from", "step", "next", "thru", "while", "unless",
    "do",
];

/// Longer marks come before those that they start with.
const MARKS: [&str; 22] =
    [",", "*", "^", "+", "-", "(", ")", "[", "]", ";", "$", "/", ":=", ":", "<=", ">=", "<", ">", "=", "#", "!", "'"];

fn keyword(name: &str) -> Option<&'static str> {
    KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(name))
}

pub(crate) fn is_keyword(name: &str) -> bool {
    keyword(name).is_some()
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '%' || c == '_'
}

fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit()
}

/// Whether a name reads back as itself without backslashes.
pub(crate) fn is_plain_name(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(continues_name) && !is_keyword(name)
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text }
    }

    /// The tokens up to and including a terminator or the end.
    pub fn statement(&mut self) -> Vec<Token> {
        let mut tokens = Vec::new();
        while !matches!(tokens.last(), Some(Token { kind: Kind::End | Kind::Mark(";" | "$"), .. })) {
            tokens.push(self.token());
        }
        tokens
    }

    fn token(&mut self) -> Token {
        self.rest = self.rest.trim_start();
        while let Some(after) = comment(self.rest) {
            self.rest = after.trim_start();
        }
        let start = self.text.len() - self.rest.len();
        let (rest, kind) =
            alt((unclosed_comment, number, name, mark, string, stray)).parse(self.rest).unwrap_or(("", Kind::End));
        self.rest = rest;
        let end = if matches!(kind, Kind::Unclosed(_)) { start + 1 } else { self.text.len() - rest.len() };
        Token { kind, span: start..end }
    }
}

/// What follows a whole comment. Comments nest.
fn comment(input: &str) -> Option<&str> {
    let (mut rest, mut depth) = (input.strip_prefix("/*")?, 1usize);
    while depth > 0 {
        let mut step = alt((value(1, tag("/*")), value(-1, tag("*/")), value(0, is_not("/*")), value(0, anychar)));
        let (after, change): (&str, isize) = step.parse(rest).map_err(|_: nom::Err<()>| ()).ok()?;
        (rest, depth) = (after, depth.checked_add_signed(change)?);
    }
    Some(rest)
}

fn unclosed_comment(input: &str) -> IResult<&str, Kind> {
    tag("/*").parse(input).map(|_| ("", Kind::Unclosed("*/")))
}

/// Digits, which a backslash may carry over a line break.
fn digits(input: &str) -> IResult<&str, String> {
    let spelled = recognize((digit1, many0_count((char('\\'), line_ending, take_while(|c| c == ' '), digit1))));
    spelled.map(|text: &str| text.chars().filter(char::is_ascii_digit).collect()).parse(input)
}

fn number(input: &str) -> IResult<&str, Kind> {
    let point = preceded((char('.'), not(satisfy(|c| starts_name(c) || c == '('))), opt(digits));
    let mantissa = alt((
        (digits, opt(point).map(Option::flatten)),
        preceded(char('.'), digits).map(|after| (String::new(), Some(after))),
    ));
    let exponent = preceded(one_of("eEbBdD"), recognize((opt(one_of("+-")), digit1)));
    (mantissa, opt(exponent))
        .map(|((whole, fraction), exponent)| decimal(whole, fraction.unwrap_or_default(), exponent))
        .parse(input)
}

/// The exact fraction that a decimal spells.
fn decimal(whole: String, fraction: String, exponent: Option<&str>) -> Kind {
    let shift =
        exponent.map_or(Some(0), |text| text.parse::<i32>().ok()).map(|shift| i64::from(shift) - fraction.len() as i64);
    let digits = whole + &fraction;
    let fits = |shift: &i64| {
        (digits.len() as f64 + shift.abs() as f64 - 1.0) * 10f64.log2() < limits::INTEGER_BITS.most as f64
    };
    let Some((shift, value)) = shift.filter(fits).and_then(|shift| Some((shift, Integer::parse(&digits)?))) else {
        return Kind::Invalid(limits::INTEGER_BITS.error().to_string());
    };
    let scale = Integer::from(10).pow(shift.unsigned_abs() as usize);
    Kind::Number(if shift < 0 { Rational::new(value, scale) } else { (value * scale).into() })
}

/// A backslash and the character that it protects; with a line break, nothing.
fn escaped(input: &str) -> IResult<&str, &str> {
    preceded(char('\\'), alt((value("", line_ending), recognize(anychar)))).parse(input)
}

fn name(input: &str) -> IResult<&str, Kind> {
    alt((recognize(satisfy(starts_name)), escaped.map_opt(|text| (!text.is_empty()).then_some(text)))).parse(input)?;
    let (rest, name) = fold_many0(alt((take_while1(continues_name), escaped)), String::new, |name, piece| name + piece)
        .parse(input)?;
    Ok((rest, keyword(&input[..input.len() - rest.len()]).map_or(Kind::Name(name), Kind::Mark)))
}

fn string(input: &str) -> IResult<&str, Kind> {
    let body = fold_many0(alt((is_not("\"\\"), escaped)), String::new, |text, piece| text + piece);
    let unclosed = |input| char('"').parse(input).map(|_| ("", Kind::Unclosed("\"")));
    alt((delimited(char('"'), body, char('"')).map(Kind::Text), unclosed)).parse(input)
}

fn mark(input: &str) -> IResult<&str, Kind> {
    let usual = |input| match MARKS.iter().find_map(|mark| Some((str::strip_prefix(input, mark)?, *mark))) {
        Some(found) => Ok(found),
        None => value(".", char('.')).parse(input),
    };
    alt((value("^", tag("**")), usual)).map(Kind::Mark).parse(input)
}

fn stray(input: &str) -> IResult<&str, Kind> {
    map_opt(anychar, |c| Some(Kind::Invalid(format!("`{}` has no meaning here", c.escape_debug())))).parse(input)
}
