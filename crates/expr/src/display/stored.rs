//! Writing a stored polynomial term by term, without a tree for it.

use std::fmt;
use std::fmt::Write;
use std::rc::Rc;

use hensel_algebra::poly::RecursivePoly;
use hensel_arith::control::poll_often;
use hensel_arith::{Integer, Rational};
use itertools::Itertools;

use super::linear::Within;
use super::shape::{Shape, binding};
use crate::{Expr, Layout, Polynomial};

/// The one-line form is handed on in stretches of about this many bytes.
const STRETCH: usize = 1 << 14;

/// A sum of two terms or more.
#[derive(Clone)]
pub(super) struct Stored {
    style: Rc<Style>,
    poly: RecursivePoly,
}

struct Style {
    variables: Vec<Shape>,
    layout: Layout,
    denominator: Integer,
    shift: Vec<u32>,
    /// `1-x` reads better than `-x+1`, but the rational form keeps its order.
    may_swap: bool,
    /// Every coefficient changes its sign.
    is_flipped: bool,
}

/// A term before it is divided by the denominator and the shift.
#[derive(Clone, Copy)]
struct Term<'a> {
    coefficient: Coefficient<'a>,
    /// The most main variable first.
    powers: &'a [(usize, u32)],
}

#[derive(Clone, Copy)]
enum Coefficient<'a> {
    Number(&'a Integer),
    Sum(&'a RecursivePoly),
}

#[derive(Clone, Copy)]
enum Factor<'a> {
    Magnitude(&'a Integer),
    Sum(&'a RecursivePoly),
    Power(usize, u32),
}

type Powers = Vec<(usize, u32)>;
/// An error ends the walk.
type Visit<'a> = &'a mut dyn FnMut(Term) -> fmt::Result;

impl Stored {
    pub fn of(polynomial: &Polynomial) -> Self {
        let Polynomial { variables, numerator, denominator, layout, shift, .. } = polynomial.clone();
        let variables = variables.iter().map(Shape::of).collect();
        let style = Style { variables, layout, denominator, shift, may_swap: true, is_flipped: false };
        Self { style: style.into(), poly: numerator }
    }

    /// The numerator or denominator of a rational form, which may be a single term.
    pub fn rational(variables: &[Expr], poly: &RecursivePoly, is_flipped: bool) -> Shape {
        let (variables, layout) = (variables.iter().map(Shape::of).collect(), Layout::Recursive);
        let style =
            Style { variables, layout, denominator: Integer::ONE, shift: Vec::new(), may_swap: false, is_flipped };
        let whole = Self { style: style.into(), poly: poly.clone() };
        if poly.has_several_cells() {
            return Shape::Stored(whole);
        }
        let mut only = Shape::integer(&Integer::ZERO);
        whole.for_each_term(|term| {
            only = term;
            false
        });
        only
    }

    /// Hands the terms to `take`, for as long as it asks for more.
    pub fn for_each_term(&self, mut take: impl FnMut(Shape) -> bool) {
        let mut visit = |term: Term| take(self.shape(term)).then_some(()).ok_or(fmt::Error);
        self.style.in_written_order(&self.poly, &mut visit).unwrap_or_default();
    }

    fn shape(&self, term: Term) -> Shape {
        let style = &self.style;
        let shape = |factor: &Factor| match *factor {
            Factor::Magnitude(value) => Shape::integer(value),
            Factor::Sum(poly) => Shape::Stored(Self { style: style.clone(), poly: poly.clone() }),
            Factor::Power(variable, exponent) => {
                Shape::power(style.variables[variable].clone(), &Expr::number(exponent))
            }
        };
        let magnitude = style.with_factors(term, |above, below| {
            Shape::quotient(above.iter().map(shape).collect(), below.iter().map(shape).collect())
        });
        magnitude.negated_if(style.is_negative(term))
    }
}

impl Style {
    fn is_negative(&self, term: Term) -> bool {
        matches!(term.coefficient, Coefficient::Number(value) if value.is_negative() != self.is_flipped)
    }

    fn in_written_order(&self, poly: &RecursivePoly, visit: Visit) -> fmt::Result {
        let (mut powers, mut count) = (Powers::new(), 0);
        let mut expect_signs = |term: Term| {
            count += 1;
            (count <= 2 && self.is_negative(term) == (count == 1)).then_some(()).ok_or(fmt::Error)
        };
        let is_swapped = self.may_swap && self.walk(poly, &mut powers, &mut expect_signs).is_ok();
        powers.clear();
        if !is_swapped {
            return self.walk(poly, &mut powers, visit);
        }
        [false, true].into_iter().try_for_each(|negative| {
            self.walk(poly, &mut powers, &mut |term| {
                if self.is_negative(term) == negative { visit(term) } else { Ok(()) }
            })
        })
    }

    /// The terms of `poly` times `powers`, from the greatest down.
    fn walk(&self, poly: &RecursivePoly, powers: &mut Powers, visit: Visit) -> fmt::Result {
        let outer = powers.len();
        if let Some(number) = poly.list_term(powers) {
            poll_often();
            visit(Term { coefficient: Coefficient::Number(number), powers })?;
        } else if self.layout == Layout::Recursive && outer > 0 && poly.has_several_cells() {
            visit(Term { coefficient: Coefficient::Sum(poly), powers })?;
        } else if self.layout == Layout::Expanded && self.shift.is_empty() {
            for (listed, number) in poly.listed_terms() {
                poll_often();
                powers.truncate(outer);
                // `extend` is not inlined here, and costs more than writing the term does.
                for power in listed {
                    powers.push(power);
                }
                visit(Term { coefficient: Coefficient::Number(number), powers })?;
            }
        } else {
            // The terms in which the shift leaves none of the variable come last.
            let (variable, cells) = (poly.variable().unwrap_or(0), || poly.cells().rev());
            let shift = self.shift.get(variable).copied().filter(|&by| by > 0);
            let last = shift.and_then(|by| cells().find(|cell| cell.0 == by));
            for (power, cell) in cells().filter(|cell| Some(cell.0) != shift).chain(last) {
                powers.truncate(outer);
                powers.extend((power > 0).then_some((variable, power)));
                self.walk(&cell, powers, visit)?;
            }
        }
        powers.truncate(outer);
        Ok(())
    }

    /// The factors above and below the bar of a term's magnitude, as they are written.
    fn with_factors<T>(&self, term: Term, write: impl FnOnce(&[Factor], &[Factor]) -> T) -> T {
        let (mut above, mut below, mut reduced) =
            (Vec::with_capacity(term.powers.len() + 1), Vec::new(), Rational::ONE);
        match term.coefficient {
            Coefficient::Sum(poly) => above.push(Factor::Sum(poly)),
            Coefficient::Number(value) if self.denominator.is_one() => above.push(Factor::Magnitude(value)),
            Coefficient::Number(value) => reduced = Rational::new(value.clone(), self.denominator.clone()),
        }
        above.extend(above.is_empty().then(|| Factor::Magnitude(reduced.numerator())));
        above.pop_if(|factor| matches!(factor, Factor::Magnitude(value) if value.is_unit()));
        below.extend((!reduced.denominator().is_one()).then(|| Factor::Magnitude(reduced.denominator())));
        let shifts = self.shift.iter().copied().enumerate().rev();
        for pair in term.powers.iter().copied().rev().merge_join_by(shifts, |a, b| b.0.cmp(&a.0)) {
            let ((variable, power), (shifted, by)) = pair.or_default();
            let side = if power > by { &mut above } else { &mut below };
            side.extend((power != by).then(|| Factor::Power(variable.max(shifted), power.abs_diff(by))));
        }
        write(&above, &below)
    }
}

impl fmt::Display for Stored {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let spell =
            |variable| [binding::PRODUCT + 1, binding::POWER + 1].map(|least| Within(variable, least).to_string());
        let variables = self.style.variables.iter().map(spell).collect();
        let mut line = Line { style: &self.style, variables, text: String::new(), output: f };
        line.sum(&self.poly)?;
        line.output.write_str(&line.text)
    }
}

/// Writes the one-line form.
struct Line<'a> {
    style: &'a Style,
    /// Each as a factor, and as the base of a power.
    variables: Vec<[String; 2]>,
    text: String,
    output: &'a mut dyn Write,
}

impl Line<'_> {
    fn sum(&mut self, poly: &RecursivePoly) -> fmt::Result {
        let (style, mut plus) = (self.style, "");
        let is_whole = style.denominator.is_one() && style.shift.is_empty();
        style.in_written_order(poly, &mut |term| {
            if self.text.len() > STRETCH {
                self.output.write_str(&self.text)?;
                self.text.clear();
            }
            self.text.push_str(if style.is_negative(term) { "-" } else { plus });
            plus = "+";
            if let Coefficient::Number(value) = term.coefficient
                && is_whole
            {
                self.whole_term(value, term.powers);
                return Ok(());
            }
            style.with_factors(term, |above, below| {
                self.product(above)?;
                let (open, close) = match below.len() {
                    0 => return Ok(()),
                    1 => ("/", ""),
                    _ => ("/(", ")"),
                };
                self.text.push_str(open);
                self.product(below)?;
                self.text.write_str(close)
            })
        })
    }

    /// Most terms have nothing below a bar, and need no list of factors.
    fn whole_term(&mut self, value: &Integer, powers: &[(usize, u32)]) {
        let mut is_started = !value.is_unit() || powers.is_empty();
        if is_started {
            value.push_digits(&mut self.text);
        }
        for &(variable, exponent) in powers.iter().rev() {
            if std::mem::replace(&mut is_started, true) {
                self.text.push('*');
            }
            self.power(variable, exponent);
        }
    }

    #[inline(always)]
    fn power(&mut self, variable: usize, exponent: u32) {
        self.text.push_str(&self.variables[variable][usize::from(exponent != 1)]);
        match exponent {
            1 => {}
            ..10 => {
                self.text.push('^');
                self.text.push(char::from(b'0' + exponent as u8));
            }
            _ => self.text.extend(["^", itoa::Buffer::new().format(exponent)]),
        }
    }

    fn product(&mut self, factors: &[Factor]) -> fmt::Result {
        self.text.extend(factors.is_empty().then_some('1'));
        for (i, factor) in factors.iter().enumerate() {
            if i > 0 {
                self.text.push('*');
            }
            match *factor {
                Factor::Magnitude(value) => value.push_digits(&mut self.text),
                Factor::Sum(poly) => {
                    self.text.push('(');
                    self.sum(poly)?;
                    self.text.push(')');
                }
                Factor::Power(variable, exponent) => self.power(variable, exponent),
            }
        }
        Ok(())
    }
}
