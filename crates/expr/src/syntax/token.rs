//! Tokens.

use std::borrow::Cow;

use hensel_arith::ball::{Decimal, Float};
use hensel_arith::control::limits;
use hensel_arith::{Integer, Rational, leading_digits};
use itertools::Itertools;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_while, take_while1};
use nom::character::complete::{anychar, char, digit1, line_ending, one_of, satisfy};
use nom::combinator::{fail, map_opt, not, opt, recognize, value};
use nom::multi::fold_many0;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::{Grammar, Monomials, Span, monomials};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    Float(Float),
    Name(String),
    Text(String),
    Superscript(Integer),
    Monomials(Box<Monomials>),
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

pub const KEYWORDS: [&str; 16] = [
    "and", "or", "not", "if", "then", "elseif", "else", "for", "in", "from", "step", "next", "thru", "while", "unless",
    "do",
];

/// Longer marks come before those that they start with.
const MARKS: [&str; 31] = [
    ",", "*", "^^", "^", "+", "-", "(", ")", "[", "]", ";", "$", "/", "::=", "::", "{", "}", ":=", ":", "<=", ">=",
    "<", ">", "=", "#", "!!", "!", "''", "'", ".", "?",
];

/// Other spellings of marks, most of them from typeset text.
const VARIANTS: [(&str, &str); 12] = [
    ("**", "^"),
    ("\u{2212}", "-"),
    ("\u{2013}", "-"),
    ("×", "*"),
    ("·", "*"),
    ("⋅", "*"),
    ("∗", "*"),
    ("÷", "/"),
    ("\u{2215}", "/"),
    ("≤", "<="),
    ("≥", ">="),
    ("≠", "#"),
];

const SUPERSCRIPT_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Spaces of every width, a byte-order mark in the middle, and the character that ends a DOS file.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}' | '\u{1a}')
}

fn keyword(name: &str) -> Option<&'static str> {
    KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(name))
}

pub fn is_keyword(name: &str) -> bool {
    keyword(name).is_some()
}

/// Whether a text is one of the language's own operators or keywords.
pub(super) fn is_built_in(spelling: &str) -> bool {
    is_keyword(spelling) || matches!(mark(spelling), Ok(("", _)))
}

fn starts_name(c: char) -> bool {
    // A raised or lowered letter, as in xⁿ, must not pass for a part of the name.
    let is_raised = matches!(c, 'ª' | 'º' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{209f}');
    c.is_alphabetic() && !is_raised || c == '%' || c == '_'
}

#[inline]
pub(super) fn continues_name(c: char) -> bool {
    if c.is_ascii() { c.is_ascii_alphanumeric() || c == '%' || c == '_' } else { starts_name(c) }
}

/// Whether a name reads back as itself without backslashes.
pub fn is_plain_name(name: &str) -> bool {
    name.starts_with(starts_name) && name.chars().all(continues_name) && !is_keyword(name)
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    /// No run of monomials is looked for before this byte.
    plain_until: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, rest: text, plain_until: 0 }
    }

    /// Each token of a run of monomials, and then the end.
    pub fn unpack(text: &'a str, span: Span) -> Vec<Token> {
        let mut lexer = Self { text: &text[..span.end], rest: &text[span], plain_until: usize::MAX };
        std::iter::repeat_with(|| lexer.token()).take_while_inclusive(|token| token.kind != Kind::End).collect()
    }

    /// The tokens up to and including a terminator or the end.
    pub fn statement(&mut self, grammar: &Grammar) -> Vec<Token> {
        let (mut tokens, mut defines): (Vec<Token>, bool) = (Vec::new(), false);
        while !matches!(tokens.last(), Some(Token { kind: Kind::End | Kind::Mark(";" | "$"), .. })) {
            // The body of a function is shown as it was written.
            if !defines && grammar.is_standard() {
                self.pack_monomials(&mut tokens);
            }
            let Token { kind, span } = self.token_in(grammar);
            defines |= match &kind {
                Kind::Name(name) => ["lambda", "buildq"].iter().any(|word| name.eq_ignore_ascii_case(word)),
                other => matches!(other, Kind::Mark(":=" | "::=")),
            };
            match kind {
                Kind::Mark("?") if tokens.is_empty() => return self.request_for_help(span.start),
                Kind::Superscript(exponent) => {
                    tokens.extend(
                        [Kind::Mark("^"), Kind::Number(exponent.into())].map(|kind| Token { kind, span: span.clone() }),
                    );
                }
                kind => tokens.push(Token { kind, span }),
            }
            if tokens.len() == 4 {
                self.drop_pasted_label(&mut tokens);
            }
        }
        tokens
    }

    /// Takes a long run of monomials, if one starts a sum here or goes on with one.
    fn pack_monomials(&mut self, tokens: &mut Vec<Token>) {
        self.rest = after_blanks(self.rest);
        let (start, mut goes_on) = (self.text.len() - self.rest.len(), false);
        let is_possible = match tokens.last().map(|token| &token.kind) {
            // A bracket at the start may hold a pasted label.
            None => !self.rest.starts_with('('),
            Some(Kind::Mark(")")) if tokens.len() == 3 => false,
            Some(Kind::Mark("(" | "[" | "," | ":" | "=")) => true,
            Some(Kind::Number(_) | Kind::Float(_) | Kind::Name(_) | Kind::Mark(")" | "]")) => {
                goes_on = true;
                self.rest.starts_with(['+', '-'])
            }
            _ => false,
        };
        if !is_possible || start < self.plain_until {
            return;
        }
        match monomials::read(self.text, start) {
            Ok(run) => {
                self.rest = &self.text[run.span.end..];
                tokens.extend(goes_on.then(|| Token { kind: Kind::Mark("+"), span: start..start + 1 }));
                tokens.push(Token { span: run.span.clone(), kind: Kind::Monomials(run.into()) });
            }
            Err(end) => self.plain_until = end,
        }
    }

    /// `? topic` and `?? topic` end with their line, and stand for calls of `describe`.
    fn request_for_help(&mut self, start: usize) -> Vec<Token> {
        let end = self.rest.find(['\n', ';', '$']).unwrap_or(self.rest.len());
        let (request, span) = (&self.rest[..end], start..self.text.len() - self.rest.len() + end);
        self.rest = &self.rest[end..];
        let topic = Kind::Text(request.trim_start_matches('?').trim().into());
        let inexact = [Kind::Mark(","), Kind::Name("inexact".into())].into_iter().filter(|_| request.starts_with('?'));
        let call = [Kind::Name("describe".into()), Kind::Mark("("), topic]
            .into_iter()
            .chain(inexact)
            .chain([Kind::Mark(")"), Kind::Mark("$")]);
        call.map(|kind| Token { kind, span: span.clone() }).collect()
    }

    /// Drops `(C3)` or `(%i3)` before a statement. `C3` may also be a variable, so an operator after it keeps it.
    fn drop_pasted_label(&self, tokens: &mut Vec<Token>) {
        let [open, Token { kind: Kind::Name(name), .. }, close, next] = &mut tokens[..] else { return };
        let is_numbered = |prefix: &str| name.strip_prefix(prefix).is_some_and(|digits| digits.parse::<u32>().is_ok());
        if [&open.kind, &close.kind] != [&Kind::Mark("("), &Kind::Mark(")")] || !is_numbered("C") && !is_numbered("%i")
        {
            return;
        }
        let is_spaced = close.span.end < next.span.start;
        match next.kind {
            _ if is_numbered("%i") => {}
            Kind::Mark(sign @ ("-" | "+")) if is_spaced && !self.rest.starts_with(' ') => {
                next.kind = Kind::Invalid(format!(
                    "`({name})` could be a pasted label or a variable; remove it, or write `{name}{sign}`"
                ));
                return;
            }
            Kind::Mark("[") if is_spaced => {}
            Kind::Mark("(" | "{" | "'" | "''" | "if" | "for" | "while" | "unless" | "thru" | "do" | "not")
            | Kind::Number(_)
            | Kind::Float(_)
            | Kind::Name(_)
            | Kind::Text(_) => {}
            _ => return,
        }
        tokens.drain(..3);
    }

    /// A declared operator goes before any token that is no longer than it.
    fn token_in(&mut self, grammar: &Grammar) -> Token {
        let Token { kind, span } = self.token();
        if let Some(mark) = grammar.mark_at(&self.text[span.start..]).filter(|mark| mark.len() >= span.len()) {
            let span = span.start..span.start + mark.len();
            self.rest = &self.text[span.end..];
            return Token { kind: Kind::Mark(mark), span };
        }
        match kind {
            Kind::Name(name) if let Some(meant) = grammar.aliases.get(&name) => {
                Token { kind: Kind::Name(meant.clone()), span }
            }
            kind => Token { kind, span },
        }
    }

    fn token(&mut self) -> Token {
        self.rest = after_blanks(self.rest);
        let start = self.text.len() - self.rest.len();
        let (rest, kind) = alt((unclosed_comment, number, name, mark, superscript, string, stray))
            .parse(self.rest)
            .unwrap_or(("", Kind::End));
        self.rest = rest;
        let end = if matches!(kind, Kind::Unclosed(_)) { start + 1 } else { self.text.len() - rest.len() };
        Token { kind, span: start..end }
    }
}

/// What follows any spaces and comments.
#[inline(always)]
pub(super) fn after_blanks(input: &str) -> &str {
    fn skip(input: &str) -> &str {
        let mut rest = input.trim_start_matches(is_blank);
        while let Some(after) = comment(rest) {
            rest = after.trim_start_matches(is_blank);
        }
        rest
    }
    if input.as_bytes().first().is_some_and(|&byte| byte.is_ascii_graphic() && byte != b'/') {
        input
    } else {
        skip(input)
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
#[inline]
pub(super) fn digits(input: &str) -> IResult<&str, Cow<'_, str>> {
    let (first, rest) = input.split_at(leading_digits(input));
    if first.is_empty() {
        return fail().parse(input);
    }
    if !rest.starts_with('\\') {
        return Ok((rest, first.into()));
    }
    let more = preceded((char('\\'), line_ending, take_while(|c| c == ' ')), digit1);
    fold_many0(more, || Cow::from(first), |digits, more| digits + more).parse(rest)
}

fn number(input: &str) -> IResult<&str, Kind> {
    let point = preceded((char('.'), not(satisfy(|c| starts_name(c) || c == '('))), opt(digits));
    let mantissa = alt((
        (digits, opt(point).map(Option::flatten)),
        preceded(char('.'), digits).map(|after| (Cow::default(), Some(after))),
    ));
    let exponent = (one_of("eEbBdD"), recognize((opt(one_of("+-")), digit1)));
    (mantissa, opt(exponent))
        .map(|((whole, fraction), exponent)| match exponent {
            Some(('b' | 'B', exponent)) => bigfloat(&whole, &fraction.unwrap_or_default(), exponent),
            _ => decimal(whole, fraction.unwrap_or_default(), exponent.map(|(_, exponent)| exponent)),
        })
        .parse(input)
}

fn bigfloat(whole: &str, fraction: &str, exponent: &str) -> Kind {
    let (digits, exponent) =
        (format!("{whole}{fraction}"), exponent.parse().unwrap_or(i64::MAX).clamp(-1 << 50, 1 << 50));
    let float = limits::DIGITS.check(digits.len()).and_then(|()| {
        Float::typed(Decimal {
            digits: Integer::parse(&digits).unwrap_or_default(),
            exponent: exponent - fraction.len() as i64,
        })
    });
    float.map_or_else(|error| Kind::Invalid(error.to_string()), Kind::Float)
}

/// The exact fraction that a decimal spells.
fn decimal(whole: Cow<str>, fraction: Cow<str>, exponent: Option<&str>) -> Kind {
    let shift =
        exponent.map_or(Some(0), |text| text.parse::<i32>().ok()).map(|shift| i64::from(shift) - fraction.len() as i64);
    let digits = whole.into_owned() + &fraction;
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
    let mut spellings = VARIANTS.into_iter().chain(MARKS.map(|mark| (mark, mark)));
    spellings
        .find_map(|(spelling, mark)| Some((input.strip_prefix(spelling)?, Kind::Mark(mark))))
        .map_or_else(|| fail().parse(input), Ok)
}

fn superscript(input: &str) -> IResult<&str, Kind> {
    let exponent = |(sign, raised): (Option<char>, &str)| {
        let digits: String = raised
            .chars()
            .filter_map(|c| SUPERSCRIPT_DIGITS.chars().position(|digit| digit == c))
            .map(|digit| digit.to_string())
            .collect();
        Integer::parse(&digits).map(|value| Kind::Superscript(if sign.is_some() { -value } else { value }))
    };
    map_opt((opt(char('⁻')), take_while1(|c| SUPERSCRIPT_DIGITS.contains(c))), exponent).parse(input)
}

fn stray(input: &str) -> IResult<&str, Kind> {
    map_opt(anychar, |c| Some(Kind::Invalid(format!("`{}` has no meaning here", c.escape_debug())))).parse(input)
}
