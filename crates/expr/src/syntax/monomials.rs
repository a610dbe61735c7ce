//! A long run of monomials in a sum, read as one token straight into packed terms.
//!
//! It takes only what can have no error and one meaning. Anything else ends the run, and is left to the parser.
//! It scans bytes without nom, whose combinators are quick only in a crate that is optimised for speed.

use std::collections::HashMap;

use hensel_algebra::poly::Listed;
use hensel_arith::control::{limits, poll_at, thresholds};
use hensel_arith::{Integer, Rational};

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
        let Some(after) = reader.term(rest) else { break };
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

fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

/// What follows a mark, if that comes next after any blanks.
#[inline(always)]
fn after(mark: u8, input: &str) -> Option<&str> {
    let input = after_blanks(input);
    if input.as_bytes().first() == Some(&mark) { input.get(1..) } else { None }
}

/// Each method gives what follows the part that it has read.
impl<'a> Reader<'a> {
    /// A monomial with its sign, before something that binds no more tightly than a sum.
    fn term(&mut self, input: &'a str) -> Option<&'a str> {
        self.powers.clear();
        (self.numerator, self.denominator) = (if input.starts_with('-') { -1 } else { 1 }.into(), Integer::ONE);
        self.degree = 0;
        let rest = self.product(input.strip_prefix(['+', '-']).unwrap_or(input), false, 0)?;
        let next = after_blanks(rest).bytes().next();
        matches!(next, None | Some(b'+' | b'-' | b')' | b']' | b',' | b';' | b'$' | b'=' | b'#' | b'<' | b'>'))
            .then_some(rest)
    }

    fn product(&mut self, input: &'a str, is_below: bool, brackets: usize) -> Option<&'a str> {
        let negated = after(b'-', input);
        if negated.is_some() {
            self.numerator = -&self.numerator;
        }
        let mut rest = self.factor(negated.unwrap_or(input), is_below, brackets)?;
        loop {
            rest = match after(b'*', rest) {
                Some(next) => self.factor(next, is_below, brackets)?,
                None if let Some(next) = after(b'/', rest) => self.factor(next, !is_below, brackets)?,
                None => return Some(rest),
            };
        }
    }

    fn factor(&mut self, input: &'a str, is_below: bool, brackets: usize) -> Option<&'a str> {
        let input = after_blanks(input);
        match input.as_bytes().first()? {
            b'(' if brackets < MOST_BRACKETS => after(b')', self.product(&input[1..], is_below, brackets + 1)?),
            b'0'..=b'9' => {
                let (rest, digits) = digits(input).ok()?;
                let side = if is_below { &mut self.denominator } else { &mut self.numerator };
                require(side.bits() + 4 * digits.len() < limits::INTEGER_BITS.most / 2)?;
                *side *= Integer::parse(&digits).unwrap_or_default();
                (!side.is_zero()).then_some(rest)
            }
            _ => {
                let plain = input.bytes().take_while(u8::is_ascii_alphanumeric).count();
                let rest = input[plain..].trim_start_matches(continues_name);
                let name = &input[..input.len() - rest.len()];
                let (rest, is_negative, magnitude) = exponent(rest).unwrap_or((rest, false, 1));
                // Half of the limit, since negative powers shift the others up.
                self.degree += magnitude as usize;
                require(self.degree <= limits::DEGREE.most / 2)?;
                let variable = self.number_of(name)?;
                self.powers.push((variable, if is_negative == is_below { 1 } else { -1 } * magnitude as i32));
                Some(rest)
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
            require(is_plain_name(name) && name != "%i" && self.names.len() < limits::VARIABLES.most)?;
            self.numbers.insert(name, self.names.len() as u32);
            self.names.push(name);
        }
        *recent = self.numbers[name];
        Some(*recent)
    }
}

/// What follows an exponent, whether it is negative, and its magnitude.
#[inline(always)]
fn exponent(input: &str) -> Option<(&str, bool, u32)> {
    let rest = after(b'^', input).or_else(|| after(b'*', input).filter(|rest| rest.starts_with('*'))?.get(1..))?;
    let bracketed = after(b'(', rest);
    let negated = after(b'-', bracketed.unwrap_or(rest));
    let rest = after_blanks(negated.or(bracketed).unwrap_or(rest));
    let (mut length, mut magnitude) = (0, 0u32);
    while let Some(digit @ b'0'..=b'9') = rest.as_bytes().get(length) {
        (length, magnitude) = (length + 1, magnitude.checked_mul(10)?.checked_add(u32::from(digit - b'0'))?);
    }
    let rest = rest.get(length..).filter(|_| length > 0)?;
    Some((if bracketed.is_some() { after(b')', rest)? } else { rest }, negated.is_some(), magnitude))
}
