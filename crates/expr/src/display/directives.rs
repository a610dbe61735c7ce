//! The format strings of `printf`, whose directives start with a tilde.

use hensel_arith::ball::{Decimal, Float, Format};
use hensel_arith::control::{Error, Result, limits, make_room, poll_often};
use hensel_arith::{Integer, Rational};

use super::{planar, unquoted};
use crate::syntax::Op;
use crate::{Algebra, Expr};

enum Piece {
    Text(char),
    Directive(Directive),
}

#[derive(Default)]
struct Directive {
    letter: char,
    parameters: Vec<Parameter>,
    has_colon: bool,
    has_at: bool,
    /// Between `~{` and `~}`, and so on; those of `~[` are parted by `~;`.
    bodies: Vec<Vec<Piece>>,
}

#[derive(Clone, Copy)]
enum Parameter {
    Absent,
    /// A number, or the code of a character.
    Given(usize),
    /// `v`, which takes the next argument.
    Next,
}

fn fault<T>(problem: impl Into<String>) -> Result<T> {
    Err(Error::Invalid(format!("printf: {}", problem.into())))
}

/// The pieces up to a directive that closes or parts a body, and its letter.
fn parse(text: &mut std::iter::Peekable<std::str::Chars>, depth: usize) -> Result<(Vec<Piece>, Option<char>)> {
    limits::NESTING.check(depth)?;
    let mut pieces = Vec::new();
    while let Some(next) = text.next() {
        if next != '~' {
            pieces.push(Piece::Text(next));
            continue;
        }
        let mut directive = Directive::default();
        while directive.parameters.is_empty() || text.next_if_eq(&',').is_some() {
            let digits = String::from_iter(std::iter::from_fn(|| text.next_if(char::is_ascii_digit)));
            directive.parameters.push(
                match text.next_if(|character| digits.is_empty() && "'vV".contains(*character)) {
                    Some('\'') => {
                        text.next().map_or(Parameter::Absent, |character| Parameter::Given(character as usize))
                    }
                    Some(_) => Parameter::Next,
                    None => digits.parse().map_or(Parameter::Absent, Parameter::Given),
                },
            );
        }
        while let Some(flag) = text.next_if(|character| ":@".contains(*character)) {
            *if flag == ':' { &mut directive.has_colon } else { &mut directive.has_at } = true;
        }
        directive.letter =
            text.next().map_or_else(|| fault("the format ends within a directive"), Ok)?.to_ascii_lowercase();
        if "}]);".contains(directive.letter) {
            return Ok((pieces, Some(directive.letter)));
        }
        if directive.letter == '\n' {
            while text.next_if(|character| character.is_whitespace()).is_some() {}
        }
        while let Some((_, closer)) =
            [('{', '}'), ('[', ']'), ('(', ')')].into_iter().find(|stored| stored.0 == directive.letter)
        {
            let (body, end) = parse(text, depth + 1)?;
            directive.bodies.push(body);
            match end {
                Some(';') if closer == ']' => {}
                _ if end == Some(closer) => break,
                _ => return fault(format!("`~{}` needs its `~{closer}`", directive.letter)),
            }
        }
        pieces.push(Piece::Directive(directive));
    }
    Ok((pieces, None))
}

/// The text that a format makes of some arguments.
pub fn formatted(format: &str, mut args: &[Expr], width: usize, algebra: &Algebra) -> Result<String> {
    let (pieces, end) = parse(&mut format.chars().peekable(), 0)?;
    if let Some(letter) = end {
        return fault(format!("`~{letter}` closes nothing"));
    }
    let mut writer = Writer { text: String::new(), width, last: Expr::ZERO, algebra };
    writer.write(&pieces, &mut args).map(|_| writer.text)
}

struct Writer<'a> {
    algebra: &'a Algebra<'a>,
    text: String,
    width: usize,
    /// The argument that was taken last.
    last: Expr,
}

fn items(list: &Expr) -> Result<&[Expr]> {
    list.operands_of(Op::List).or(list.operands_of(Op::Set)).map_or_else(|| fault("`~{` needs a list"), Ok)
}

impl Writer<'_> {
    fn take<'a>(&mut self, args: &mut &'a [Expr]) -> Result<&'a Expr> {
        let next = args.split_off_first().map_or_else(|| fault("the format needs more arguments"), Ok)?;
        self.last = next.clone();
        Ok(next)
    }

    fn repeat(&mut self, filler: char, count: usize) {
        make_room::<char>(count);
        self.text.extend(std::iter::repeat_n(filler, count));
    }

    /// Says whether to go on, as `~^` does not once the arguments have run out.
    fn write(&mut self, pieces: &[Piece], args: &mut &[Expr]) -> Result<bool> {
        for piece in pieces {
            poll_often();
            match piece {
                Piece::Text(character) => self.text.push(*character),
                Piece::Directive(directive) if !self.obey(directive, args)? => return Ok(false),
                Piece::Directive(_) => {}
            }
        }
        Ok(true)
    }

    fn obey(&mut self, directive: &Directive, args: &mut &[Expr]) -> Result<bool> {
        let value = |parameter: &Parameter| match parameter {
            Parameter::Absent => Ok(None),
            Parameter::Given(value) => Ok(Some(*value)),
            Parameter::Next => Ok(match self.take(args)? {
                Expr::Text(filler) => filler.chars().next().map(|character| character as usize),
                other => other.as_integer().and_then(Integer::to_usize),
            }),
        };
        let mut parameters = directive.parameters.iter().map(value).collect::<Result<Vec<_>>>()?;
        parameters.resize(parameters.len().max(6), None);
        let count = parameters[0].unwrap_or(1);
        match directive.letter {
            '%' => self.repeat('\n', count),
            '&' => self.repeat('\n', usize::from(!self.text.is_empty() && !self.text.ends_with('\n'))),
            '~' => self.repeat('~', count),
            't' => {
                let column = self.text.chars().rev().take(count).take_while(|&last| last != '\n').count();
                self.repeat(' ', if directive.has_at { count } else { (count - column).max(1) })
            }
            '\n' => {}
            '^' => return Ok(!args.is_empty()),
            '*' => (0..count).try_for_each(|_| self.take(args).map(drop))?,
            'p' => {
                let is_one = if directive.has_colon { self.last.is_one() } else { self.take(args)?.is_one() };
                self.text += [["s", ""], ["ies", "y"]][usize::from(directive.has_at)][usize::from(is_one)];
            }
            '{' => self.iterate(directive, args)?,
            '[' => {
                let choice = self.take(args)?;
                let place = if directive.has_colon {
                    Some(usize::from(choice.as_truth() != Some(false)))
                } else {
                    choice.as_integer().and_then(Integer::to_usize)
                };
                return place
                    .and_then(|place| directive.bodies.get(place))
                    .map_or(Ok(true), |body| self.write(body, args));
            }
            '(' if directive.has_colon == directive.has_at => {
                let start = self.text.len();
                self.write(&directive.bodies[0], args)?;
                let inner = self.text.split_off(start);
                self.text += &if directive.has_at { inner.to_uppercase() } else { inner.to_lowercase() };
            }
            _ => {
                let arg = self.take(args)?;
                self.field(directive, &parameters, arg)?;
            }
        }
        Ok(true)
    }

    fn iterate(&mut self, directive: &Directive, args: &mut &[Expr]) -> Result<()> {
        let mut rest = if directive.has_at { std::mem::take(args) } else { items(self.take(args)?)? };
        while !rest.is_empty() {
            let before = rest.len();
            if directive.has_colon {
                let mut row = items(self.take(&mut rest)?)?;
                self.write(&directive.bodies[0], &mut row)?;
            } else if self.write(&directive.bodies[0], &mut rest)? && rest.len() == before {
                return fault("the body of `~{` takes no argument, so it would never end");
            }
        }
        Ok(())
    }

    /// A fraction that a directive writes with the same digits as a real constant.
    fn standing_for(&self, arg: &Expr, letter: char, parameters: &[Option<usize>]) -> Result<Option<Rational>> {
        let algebra = self.algebra;
        let shown = |float: &Float| match float {
            Float::Big(float) => Some(float.shown())
                .filter(|shown| shown.bits() < limits::INTEGER_BITS.most as f64)
                .map(|shown| shown.to_rational()),
            Float::Double(_) => float.to_rational(),
        };
        if let Some(float) = arg.as_float() {
            return Ok(shown(float));
        }
        if arg.as_number().is_some() || !"fheg$".contains(letter) || !arg.is_constant() || algebra.sign(arg)?.is_none()
        {
            return Ok(arg.exact_value());
        }
        let places = match (letter, parameters[1]) {
            ('$', _) => parameters[0].unwrap_or(2),
            ('f' | 'h', Some(places)) => places.saturating_add(parameters[2].unwrap_or(0)),
            (_, places) => {
                let format = places.map_or(Ok(Format::Double), |places| {
                    limits::DIGITS.check(places).map(|()| Format::Digits(places + 1))
                })?;
                return Ok(shown(&algebra.rounded_parts(arg, format)?[0]));
            }
        };
        limits::DIGITS.check(places)?;
        // Every tie is a whole number of these parts, so the middle of a part rounds as all of it does.
        let parts = Integer::from(10).pow(places) << 1;
        let floor = algebra.floor_of_constant(&algebra.product(vec![Expr::number(parts.clone()), arg.clone()])?)?;
        Ok(floor.map(|(floor, is_exact)| Rational::new((floor << 1) + Integer::from(u32::from(!is_exact)), parts << 1)))
    }

    /// Writes one argument, padded to its width.
    fn field(&mut self, directive: &Directive, parameters: &[Option<usize>], arg: &Expr) -> Result<()> {
        let sign = |value: &Rational| {
            if value.is_negative() {
                "-"
            } else if directive.has_at {
                "+"
            } else {
                ""
            }
        };
        let known = self.standing_for(arg, directive.letter, parameters)?;
        let number = || known.clone().map_or_else(|| fault(format!("`~{}` needs a number", directive.letter)), Ok);
        parameters[..2].iter().flatten().for_each(|&count| make_room::<char>(count));
        let (text, width, filler) = match (directive.letter, arg.as_integer()) {
            ('a' | 'c', _) | ('d', None) => (unquoted(arg), parameters[0], parameters[3]),
            ('f' | 'e' | 'g', _) if known.is_none() => (unquoted(arg), parameters[0], None),
            ('s', _) => (arg.to_string(), parameters[0], parameters[3]),
            ('m', _) => (planar("", std::slice::from_ref(arg), self.width), None, None),
            (letter @ ('d' | 'b' | 'o' | 'x'), Some(whole)) => {
                let digits = in_base(whole, [10, 2, 8, 16]["dbox".find(letter).unwrap_or(0)]);
                let groups = digits.as_bytes().rchunks(if directive.has_colon { 3 } else { usize::MAX }).rev();
                (
                    sign(&number()?).to_string() + &itertools::join(groups.map(String::from_utf8_lossy), ","),
                    parameters[0],
                    parameters[1],
                )
            }
            ('$', _) => (
                sign(&number()?).to_string() + &fixed(&number()?, parameters[0].unwrap_or(2))?,
                parameters[2],
                parameters[3],
            ),
            ('f' | 'h', _) => {
                let scale = parameters[2].filter(|_| directive.letter == 'f').unwrap_or(0);
                limits::INTEGER_BITS.check(scale.saturating_mul(4))?;
                let value = &number()? * &Integer::from(10).pow(scale).into();
                let plain = match arg {
                    Expr::Float(Float::Big(_)) => in_full(&value)?,
                    _ => Some(format!("{:?}", value.to_float().abs()))
                        .filter(|plain| !plain.contains(['e', 'i']))
                        .map_or_else(|| in_full(&Decimal::nearest(&value, 16).to_rational()), Ok)?,
                };
                let room = |width: usize| {
                    width.saturating_sub(sign(&value).len() + plain.find('.').unwrap_or(plain.len()) + 1)
                };
                let places =
                    parameters[1].or(parameters[0].filter(|&width| width < sign(&value).len() + plain.len()).map(room));
                (
                    sign(&value).to_string() + &places.map_or(Ok(plain.clone()), |places| fixed(&value, places))?,
                    parameters[0],
                    parameters[4],
                )
            }
            ('e' | 'g', _) => {
                let (value, magnitude) = (number()?, number()?.to_float().abs());
                let is_double = magnitude.is_normal() && !matches!(arg, Expr::Float(Float::Big(_)));
                let (digits, exponent) = match (parameters[1], arg) {
                    (Some(places), _) => {
                        let (digits, exponent) =
                            limits::DIGITS.check(places).map(|()| Decimal::nearest(&value, places + 1).scientific())?;
                        (digits.clone() + &"0".repeat(places + 1 - digits.len()), exponent)
                    }
                    (None, Expr::Float(Float::Big(float))) => trimmed(&float.shown()),
                    (None, _) if is_double => shortest(magnitude),
                    (None, _) => trimmed(&Decimal::nearest(&value, 16)),
                };
                let text = format!("{}.{:0<1}E{exponent:+}", &digits[..1], &digits[1..]);
                let is_fixed = directive.letter == 'g' && parameters[1].is_none() && (is_double || value.is_zero());
                (
                    sign(&number()?).to_string() + &if is_fixed { super::shape::float_text(magnitude) } else { text },
                    parameters[0],
                    parameters[5],
                )
            }
            (letter @ ('b' | 'o' | 'x'), None) => return fault(format!("`~{letter}` needs an integer")),
            (letter, _) => return fault(format!("hensel does not implement this use of `~{letter}`")),
        };
        let filler = filler.and_then(|code| char::from_u32(code as u32)).unwrap_or(' ');
        let (gap, is_left) = (
            width.unwrap_or(0).saturating_sub(text.chars().count()),
            "as".contains(directive.letter) && !directive.has_at,
        );
        self.repeat(filler, if is_left { 0 } else { gap });
        self.text += &text;
        self.repeat(filler, if is_left { gap } else { 0 });
        Ok(())
    }
}

/// The digits of the magnitude, to base 10 or a power of 2.
fn in_base(value: &Integer, base: u32) -> String {
    let (value, bits) = (value.abs(), base.ilog2() as usize);
    let digit = |place: usize| (0..bits).map(|bit| u32::from(value.bit(place * bits + bit)) << bit).sum();
    let digits = (0..value.bits().div_ceil(bits).max(1)).rev().filter_map(|place| char::from_digit(digit(place), base));
    if base == 10 { value.to_string() } else { String::from_iter(digits).to_uppercase() }
}

/// The fewest digits that tell a double from the others, and the power of ten of the first.
fn shortest(magnitude: f64) -> (String, i64) {
    let text = format!("{magnitude:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
}

/// Likewise, without the zeros at its end.
fn trimmed(decimal: &Decimal) -> (String, i64) {
    let (digits, exponent) = decimal.scientific();
    (format!("{:0<1}", digits.trim_end_matches('0')), exponent)
}

/// All digits of the magnitude of a decimal.
fn in_full(value: &Rational) -> Result<String> {
    let text = fixed(value, value.denominator().bits())?;
    let (whole, places) = text.split_once('.').unwrap_or((&text, ""));
    Ok(format!("{whole}.{:0<1}", places.trim_end_matches('0')))
}

/// The magnitude, rounded to some places.
fn fixed(value: &Rational, places: usize) -> Result<String> {
    limits::INTEGER_BITS.check(places.saturating_mul(4))?;
    let doubled = value.numerator().abs() * Integer::from(10).pow(places) * Integer::from(2);
    let digits = (&(doubled / value.denominator() + Integer::ONE) >> 1).to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    Ok(format!("{}.{}", &digits[..digits.len() - places], &digits[digits.len() - places..]))
}
