//! A long run of monomials in a sum, read as one token straight into packed terms.
//!
//! It takes only what can have no error and one meaning. Anything else ends the run, and is left to the parser.

use std::collections::HashMap;

use hensel_algebra::poly::Listed;
use hensel_arith::control::{limits, poll_at, thresholds};
use hensel_arith::{Integer, Rational};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, one_of, u32};
use nom::combinator::{eof, opt, peek};
use nom::sequence::delimited;
use nom::{IResult, Parser};

use super::Span;
use super::token::{after_blanks, continues_name, digits, is_plain_name};

/// A monomial may have brackets this deep, as Maxima's `(-(2*y)/x)` does.
const MOST_BRACKETS: usize = 2;
/// Over a common denominator, the coefficients may grow by this many bits for each byte of the text.
const BITS_PER_BYTE: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub struct Monomials {
    /// The variables of the terms, as they first appear.
    pub names: Vec<String>,
    pub terms: Listed,
    /// Common to all terms.
    pub denominator: Integer,
    /// With the sign of the first term.
    pub span: Span,
    /// The sign of the second term, and the last token, to which errors may point.
    pub(super) first_sign: Span,
    pub(super) last_token: Span,
}

type Read<'a, T = ()> = IResult<&'a str, T, ()>;

/// The run that starts at `start`, or else how far it is useless to look for one.
pub(super) fn read(text: &str, start: usize) -> Result<Monomials, usize> {
    let least = thresholds::PACKED_TERMS.get();
    if text.as_bytes().get(start..start + 2 * least - 1).is_none_or(|ahead| ahead.iter().any(|c| b",;$".contains(c))) {
        return Err(start);
    }
    let (mut reader, mut terms, mut denominators) = (Reader::default(), Listed::default(), Vec::new());
    let (mut end, mut rest, mut first_sign) = (start, &text[start..], 0..0);
    while terms.len() == 0 || rest.starts_with(['+', '-']) {
        poll_at(terms.len());
        let Ok((after, ())) = reader.term(rest) else { break };
        if terms.len() == 1 {
            first_sign = text.len() - rest.len()..text.len() - rest.len() + 1;
        }
        let mut numerator = std::mem::take(&mut reader.numerator);
        if !reader.denominator.is_one() {
            let reduced = Rational::new(numerator, std::mem::take(&mut reader.denominator));
            denominators.push((terms.len(), reduced.denominator().clone()));
            numerator = reduced.numerator().clone();
        }
        terms.push(reader.powers.iter().copied(), numerator).ok_or(end)?;
        (end, rest) = (text.len() - after.len(), after_blanks(after));
    }
    if terms.len() < least {
        return Err(end);
    }
    let most_bits = ((end - start) * BITS_PER_BYTE / terms.len()).min(limits::INTEGER_BITS.most / 4);
    let denominator = clear_denominators(&mut terms, denominators, most_bits).ok_or(end)?;
    let last_token = end - (end - text[..end].trim_end_matches(continues_name).len()).max(1)..end;
    let names = reader.names.into_iter().map(String::from).collect();
    Ok(Monomials { names, terms, denominator, span: start..end, first_sign, last_token })
}

/// Puts the terms over the least common multiple of the denominators that some have, unless it is too long.
fn clear_denominators(terms: &mut Listed, denominators: Vec<(usize, Integer)>, most_bits: usize) -> Option<Integer> {
    let grown = |common: Integer, (_, denominator): &(usize, Integer)| {
        Some(common.lcm(denominator)).filter(|lcm| lcm.bits() <= most_bits)
    };
    let common = denominators.iter().try_fold(Integer::ONE, grown)?;
    let mut denominators = denominators.into_iter().peekable();
    for (i, coefficient) in terms.coefficients().enumerate().take_while(|_| !common.is_one()) {
        *coefficient *=
            denominators.next_if(|pair| pair.0 == i).map_or_else(|| common.clone(), |pair| &common / pair.1);
    }
    Some(common)
}

#[derive(Default)]
struct Reader<'a> {
    names: Vec<&'a str>,
    numbers: HashMap<&'a str, u32>,
    /// The numbers of names met lately, by a hash that is quicker than the map's.
    recent: [[u32; 16]; 16],
    // The term that is being read.
    numerator: Integer,
    denominator: Integer,
    powers: Vec<(u32, i32)>,
    degree: usize,
}

fn require(condition: bool) -> Result<(), nom::Err<()>> {
    if condition { Ok(()) } else { Err(nom::Err::Error(())) }
}

/// A token after any blanks.
#[inline(always)]
fn spaced<'a, T>(mut token: impl Parser<&'a str, Output = T, Error = ()>) -> impl FnMut(&'a str) -> Read<'a, T> {
    move |input| token.parse(after_blanks(input))
}

impl<'a> Reader<'a> {
    /// A monomial with its sign, before something that binds no more tightly than a sum.
    fn term(&mut self, input: &'a str) -> Read<'a> {
        let (rest, sign) = opt(one_of("+-")).parse(input)?;
        self.powers.clear();
        (self.numerator, self.denominator) = (if sign == Some('-') { -1 } else { 1 }.into(), Integer::ONE);
        self.degree = 0;
        let (rest, ()) = self.product(rest, false, 0)?;
        let ends = alt((one_of("+-)],;$=#<>").map(drop), eof.map(drop)));
        peek(spaced(ends)).parse(rest)
    }

    fn product(&mut self, input: &'a str, is_below: bool, brackets: usize) -> Read<'a> {
        let (rest, sign) = opt(spaced(char('-'))).parse(input)?;
        if sign.is_some() {
            self.numerator = -&self.numerator;
        }
        let (mut rest, ()) = self.factor(rest, is_below, brackets)?;
        while let Ok((after, operator)) = spaced(alt((char('*'), char('/'))))(rest) {
            (rest, ()) = self.factor(after, is_below != (operator == '/'), brackets)?;
        }
        Ok((rest, ()))
    }

    fn factor(&mut self, input: &'a str, is_below: bool, brackets: usize) -> Read<'a> {
        let input = after_blanks(input);
        match input.as_bytes().first() {
            Some(b'(') if brackets < MOST_BRACKETS => {
                delimited(char('('), |inner| self.product(inner, is_below, brackets + 1), spaced(char(')')))
                    .parse(input)
            }
            Some(b'0'..=b'9') => {
                let (rest, digits) = digits(input).map_err(|error| error.map(drop))?;
                let side = if is_below { &mut self.denominator } else { &mut self.numerator };
                require(side.bits() + 4 * digits.len() < limits::INTEGER_BITS.most / 2)?;
                *side *= Integer::parse(&digits).unwrap_or_default();
                require(!side.is_zero()).map(|()| (rest, ()))
            }
            _ => {
                let (rest, name) = take_while1(continues_name).parse(input)?;
                let (rest, (is_negative, magnitude)) = exponent(rest).unwrap_or((rest, (false, 1)));
                // Half of the limit, since negative powers shift the others up.
                self.degree += magnitude as usize;
                require(self.degree <= limits::DEGREE.most / 2)?;
                let variable = self.number_of(name).ok_or(nom::Err::Error(()))?;
                self.powers.push((variable, if is_negative == is_below { 1 } else { -1 } * magnitude as i32));
                Ok((rest, ()))
            }
        }
    }

    fn number_of(&mut self, name: &'a str) -> Option<u32> {
        let hash = name.bytes().fold(0u8, |hash, byte| hash.wrapping_mul(11).wrapping_add(byte));
        let recent = &mut self.recent.as_flattened_mut()[usize::from(hash)];
        if self.names.get(*recent as usize).is_some_and(|other| other.bytes().eq(name.bytes())) {
            return Some(*recent);
        }
        if !self.numbers.contains_key(name) {
            // The powers of the imaginary unit simplify.
            require(is_plain_name(name) && name != "%i" && self.names.len() < limits::VARIABLES.most).ok()?;
            self.numbers.insert(name, self.names.len() as u32);
            self.names.push(name);
        }
        *recent = self.numbers[name];
        Some(*recent)
    }
}

/// Whether an exponent is negative, and its magnitude.
#[inline]
fn exponent(input: &str) -> Read<'_, (bool, u32)> {
    let (rest, _) = spaced(alt((tag("^"), tag("**"))))(input)?;
    let signed = || (opt(spaced(char('-'))).map(|sign| sign.is_some()), spaced(u32));
    alt((signed(), delimited(spaced(char('(')), signed(), spaced(char(')'))))).parse(rest)
}
