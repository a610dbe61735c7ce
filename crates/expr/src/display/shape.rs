//! How an expression is written, whatever the style: signs, quotients, the order of terms, and brackets.

use hensel_algebra::poly::RecursivePoly;
use hensel_arith::ball::Float;
use hensel_arith::control::{Control, poll_often};
use hensel_arith::{Integer, Rational, remove_powers};
use itertools::Itertools;

use super::stored::Stored;
use crate::syntax::{Fixity, Op, Operator, is_keyword, is_plain_name};
use crate::{Expr, Look};

#[derive(Clone)]
pub(super) enum Shape {
    Number(String),
    Name(String),
    Text(String),
    /// A subtracted term is [`Shape::Negative`].
    Sum(Vec<Shape>),
    Stored(Stored),
    /// The terms of a series, which goes on.
    Truncated(Box<Shape>),
    Negative(Box<Shape>),
    Product(Vec<Shape>),
    Quotient(Box<[Shape; 2]>),
    Power(Box<[Shape; 2]>),
    Call(Box<Shape>, Vec<Shape>),
    Index(Box<Shape>, Vec<Shape>),
    /// Items between an opening and a closing bracket.
    Bracketed([&'static str; 2], Vec<Shape>),
    /// Operands and words in a row, which together bind this tightly.
    Phrase(u8, Vec<Shape>),
    /// An operator or keyword, with the spaces that it needs.
    Word(String),
}

/// How tightly each kind of shape binds. An operand that binds less than its place asks for gets brackets.
pub(super) mod binding {
    pub const STATEMENT: u8 = 20;
    pub const NOT: u8 = 70;
    pub const SUM: u8 = 100;
    pub const PRODUCT: u8 = 120;
    pub const POWER: u8 = 140;
    pub const ATOM: u8 = 200;
}

impl Shape {
    pub fn of(expr: &Expr) -> Self {
        poll_often();
        match expr {
            Expr::Number(value) => Self::term(value, &[]),
            Expr::Float(_) => Self::term(&Rational::ONE, std::slice::from_ref(expr)),
            Expr::Symbol(name) => Self::Name(name.to_string()),
            Expr::Text(text) => Self::Text(text.to_string()),
            Expr::Polynomial(polynomial) => Self::Stored(Stored::of(polynomial)),
            Expr::Dressed(dressed) => match &dressed.1 {
                Look::Factored(primes) => Self::prime_powers(primes),
                Look::Written(form) => Self::of(form),
                Look::Series { terms, .. } => Self::Truncated(Box::new(match &terms[..] {
                    [] | [_] => Self::of(&dressed.0),
                    _ => Self::Sum(terms.iter().map(Self::of).collect()),
                })),
                Look::Rational { variables, numerator, denominator } => {
                    Self::rational(variables, numerator, denominator)
                }
            },
            Expr::Form(form) if form.place.is_some() => Self::program(form.op, &form.args),
            Expr::Form(form) => match form.op {
                Op::Sum => Self::sum(expr),
                Op::Product | Op::Power => {
                    let (coefficient, factors) = expr.split_coefficient();
                    Self::term(coefficient, factors)
                }
                op => Self::program(op, &form.args),
            },
        }
    }

    pub fn binding(&self) -> u8 {
        match self {
            Self::Sum(_) | Self::Truncated(_) | Self::Stored(_) | Self::Negative(_) => binding::SUM,
            Self::Product(_) | Self::Quotient(_) => binding::PRODUCT,
            Self::Power(_) => binding::POWER,
            Self::Phrase(binding, _) => *binding,
            _ => binding::ATOM,
        }
    }

    pub fn integer(value: &Integer) -> Self {
        Self::Number(value.abs().to_string())
    }

    pub fn negated_if(self, negative: bool) -> Self {
        if negative { Self::Negative(Box::new(self)) } else { self }
    }

    fn product(mut factors: Vec<Self>) -> Self {
        if factors.len() > 1 { Self::Product(factors) } else { factors.pop().unwrap_or(Self::Number("1".into())) }
    }

    pub fn quotient(above: Vec<Self>, below: Vec<Self>) -> Self {
        if below.is_empty() {
            Self::product(above)
        } else {
            Self::Quotient(Box::new([above, below].map(Self::product)))
        }
    }

    fn sum(expr: &Expr) -> Self {
        let mut terms: Vec<Self> = expr.terms().map(|term| Self::of(&term)).collect();
        // `1-x` reads better than `-x+1`.
        if matches!(terms[..], [Self::Negative(_), ref other] if !matches!(other, Self::Negative(_))) {
            terms.swap(0, 1);
        }
        Self::Sum(terms)
    }

    fn term(coefficient: &Rational, factors: &[Expr]) -> Self {
        let (mut coefficient, mut sides) = (coefficient.clone(), [Vec::new(), Vec::new()]);
        for (base, exponent) in factors.iter().map(Expr::split_power) {
            if let (Some(value), true) = (base.as_float(), exponent.is_one()) {
                sides[0].push(Self::Number(float_digits(value)));
                coefficient = if value.sign().is_lt() { -&coefficient } else { coefficient };
                continue;
            } else if base.is_named("%e") {
                sides[0].push(Self::power(Self::of(base), exponent));
                continue;
            }
            let exponent = match (base.as_integer(), exponent.as_number()) {
                (Some(base), Some(exponent)) => Expr::Number(exponent + &absorb(&mut coefficient, base).into()),
                _ => exponent.clone(),
            };
            let (number, rest) = exponent.split_coefficient();
            let magnitude = if number.is_negative() { Expr::term(-number, rest.to_vec()) } else { exponent.clone() };
            sides[usize::from(number.is_negative())].push(Self::power(Self::of(base), &magnitude));
        }
        for (side, part) in sides.iter_mut().zip([coefficient.numerator(), coefficient.denominator()]) {
            side.splice(..0, (!part.is_unit()).then(|| Self::integer(part)));
        }
        let [above, below] = sides;
        Self::quotient(above, below).negated_if(coefficient.is_negative())
    }

    pub fn power(base: Self, exponent: &Expr) -> Self {
        match exponent.as_number() {
            Some(number) if number.is_one() => base,
            Some(number) if (number + number).is_one() => Self::Call(Box::new(Self::Name("sqrt".into())), vec![base]),
            _ => Self::Power(Box::new([base, Self::of(exponent)])),
        }
    }

    fn prime_powers(primes: &Expr) -> Self {
        let (mut sides, mut negative) = ([Vec::new(), Vec::new()], false);
        for (base, exponent) in primes.factors().iter().map(Expr::split_power) {
            match (base.as_integer(), exponent.as_integer()) {
                (Some(prime), Some(power)) if !prime.is_negative() => {
                    sides[usize::from(power.is_negative())]
                        .push(Self::power(Self::integer(prime), &Expr::number(power.abs())));
                }
                _ => negative = true,
            }
        }
        let [above, below] = sides;
        Self::quotient(above, below).negated_if(negative)
    }

    fn rational(variables: &[Expr], numerator: &RecursivePoly, denominator: &RecursivePoly) -> Self {
        let whole = |poly: &RecursivePoly, flipped: bool| Stored::rational(variables, poly, flipped);
        if denominator.is_one() {
            return whole(numerator, false);
        }
        let negative = numerator.leading().is_negative();
        Self::Quotient(Box::new([whole(numerator, negative), whole(denominator, false)])).negated_if(negative)
    }

    /// An operator and its operands just as they stand.
    fn program(op: Op, args: &[Expr]) -> Self {
        let mut parts: Vec<Self> = args.iter().map(Self::of).collect();
        let word = |text: &str| Self::Word(text.into());
        match op {
            Op::Monomials => parts.swap_remove(0),
            Op::Declared(operator) => Self::declared(operator, parts),
            Op::Sum => Self::Sum(parts),
            Op::Product => {
                args.iter().zip(parts).fold(Self::Product(Vec::new()), |product, (arg, part)| match (product, part) {
                    (product, Self::Quotient(parts)) if arg.op() == Some(Op::Reciprocal) => {
                        let [_, below] = *parts;
                        Self::Quotient(Box::new([
                            if let Self::Product(factors) = product { Self::product(factors) } else { product },
                            below,
                        ]))
                    }
                    (Self::Product(mut factors), part) => {
                        factors.push(part);
                        Self::Product(factors)
                    }
                    (quotient, part) => Self::Product(vec![quotient, part]),
                })
            }
            Op::Power => Self::Power(Box::new([parts.remove(0), parts.remove(0)])),
            Op::Negate => parts.remove(0).negated_if(true),
            Op::Reciprocal => Self::quotient(Vec::new(), parts),
            Op::Call => match parts.remove(0) {
                // A quote on a name needs no brackets before the arguments.
                Self::Phrase(_, quoted)
                    if args[0].is_held()
                        || args[0].operands_of(Op::Quote).is_some_and(|name| name[0].as_symbol().is_some()) =>
                {
                    Self::Call(Box::new(Self::Phrase(binding::ATOM, quoted)), parts)
                }
                head => Self::Call(Box::new(head), parts),
            },
            Op::Index => Self::Index(Box::new(parts.remove(0)), parts),
            Op::List => Self::Bracketed(["[", "]"], parts),
            Op::Set => Self::Bracketed(["{", "}"], parts),
            Op::Sequence => Self::Bracketed(["(", ")"], parts),
            Op::Factorial => Self::Phrase(binding::ATOM - 40, vec![parts.remove(0).within(binding::ATOM), word("!")]),
            Op::Quote | Op::Insert => {
                let least = binding::ATOM + u8::from(args[0].op() == Some(Op::Call));
                Self::Phrase(binding::ATOM - 10, vec![word(op.spelling()), parts.remove(0).within(least)])
            }
            Op::Not => Self::Phrase(binding::NOT, vec![word("not "), parts.remove(0).within(binding::NOT)]),
            Op::Clause(_) => Self::Phrase(
                binding::STATEMENT,
                vec![word(&format!("{} ", op.spelling())), parts.remove(0).within(binding::STATEMENT + 1)],
            ),
            Op::Loop => {
                Self::Phrase(binding::STATEMENT, Itertools::intersperse_with(parts.into_iter(), || word(" ")).collect())
            }
            Op::If => {
                let keyword = |i: usize| match i {
                    0 => "if ",
                    _ if i % 2 == 1 => " then ",
                    _ if i + 1 == args.len() => " else ",
                    _ => " elseif ",
                };
                let pieces = parts
                    .into_iter()
                    .enumerate()
                    .flat_map(|(i, part)| [word(keyword(i)), part.within(binding::STATEMENT + 1)]);
                Self::Phrase(binding::STATEMENT, pieces.collect())
            }
            _ => {
                let (level, is_tight) = (
                    op.binding().unwrap_or(binding::STATEMENT),
                    matches!(op, Op::Assign | Op::AssignThrough) || op.is_definition(),
                );
                let spelling =
                    if is_tight || op == Op::DotPower { op.spelling().into() } else { format!(" {} ", op.spelling()) };
                let operands = parts.into_iter().map(|part| part.within(level + u8::from(!is_tight)));
                Self::Phrase(level, Itertools::intersperse_with(operands, || word(&spelling)).collect())
            }
        }
    }

    /// It gets brackets as a factor or in a power; and wherever it is an operand, if it binds less tightly than usual.
    fn declared(operator: &Operator, operands: Vec<Self>) -> Self {
        let Operator { spelling, fixity, closer, powers } = operator;
        let is_tight = powers.iter().all(|power| *power >= Operator::USUAL_POWER);
        let least = if *fixity == Fixity::Matchfix { 0 } else { binding::ATOM };
        let (before, between, after) = match fixity {
            Fixity::Infix | Fixity::Nary => (None, format!(" {spelling} "), None),
            Fixity::Prefix => (Some(format!("{spelling} ")), String::new(), None),
            Fixity::Postfix => (None, String::new(), Some(format!(" {spelling}"))),
            Fixity::Nofix => (Some(spelling.clone()), String::new(), None),
            Fixity::Matchfix => (Some(format!("{spelling} ")), ",".into(), Some(format!(" {closer}"))),
        };
        let operands = operands.into_iter().map(|operand| operand.within(least));
        let inner = Itertools::intersperse_with(operands, || Self::Word(between.clone()));
        let level = if is_tight { binding::PRODUCT } else { 0 };
        Self::Phrase(level, before.map(Self::Word).into_iter().chain(inner).chain(after.map(Self::Word)).collect())
    }

    fn within(self, least: u8) -> Self {
        if self.binding() < least { Self::Bracketed(["(", ")"], vec![self]) } else { self }
    }
}

/// Takes all powers of `base` out of a coefficient, so that `2*sqrt(2)` is written `2^(3/2)`, and says how many.
fn absorb(coefficient: &mut Rational, base: &Integer) -> i64 {
    let (mut parts, mut count) = ([coefficient.numerator().clone(), coefficient.denominator().clone()], 0);
    for (part, step) in parts.iter_mut().zip([1, -1]).filter(|_| base.bits() > 1) {
        count += step * remove_powers(part, base, &Control::default()).unwrap_or(0) as i64;
    }
    let [numerator, denominator] = parts;
    *coefficient = Rational::new(numerator, denominator);
    count
}

/// Those of the magnitude. A bigfloat always has an exponent, after a `b`.
fn float_digits(float: &Float) -> String {
    let Float::Big(float) = float else { return float_text(float.to_double().abs()) };
    let (digits, exponent) = float.shown().scientific();
    format!("{}.{:0<1}b{exponent}", &digits[..1], digits[1..].trim_end_matches('0'))
}

/// At most 16 digits of a magnitude, with an exponent outside the range from 0.001 to 10,000,000.
pub(super) fn float_text(magnitude: f64) -> String {
    let shortest = format!("{magnitude:e}");
    let text = if shortest.find('e').is_some_and(|end| end > 17) { format!("{magnitude:.15e}") } else { shortest };
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let (digits, exponent) = (mantissa.replace('.', ""), exponent.parse::<i32>().unwrap_or(0));
    let pointed = |digits: String, whole: usize| {
        let digits = format!("{digits:0<whole$}");
        format!("{}.{:0<1}", &digits[..whole], digits[whole..].trim_end_matches('0'))
    };
    match exponent {
        _ if magnitude != 0.0 && !(1e-3..=1e7).contains(&magnitude) => format!("{}E{exponent:+}", pointed(digits, 1)),
        ..0 => pointed("0".repeat(-exponent as usize) + &digits, 1),
        _ => pointed(digits, exponent as usize + 1),
    }
}

/// A name as it must be typed.
pub(super) fn spelled_name(name: &str) -> String {
    if is_plain_name(name) {
        return name.into();
    }
    let needs_backslash = |i: usize, c: char| {
        !is_plain_name(&format!("{}{c}", if i == 0 { "" } else { "_" })) || i == 0 && is_keyword(name)
    };
    name.chars().enumerate().flat_map(|(i, c)| needs_backslash(i, c).then_some('\\').into_iter().chain([c])).collect()
}
