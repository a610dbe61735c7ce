//! The values in a step, as plain text or in TeX.

use hensel_arith::Arranged;
use hensel_arith::control::{Math, Step};
use itertools::Itertools;

use super::tex::{name_in_tex, tex};
use crate::Expr;
use crate::syntax::{Grammar, Statements};

/// A polynomial or list with more items than this shows only its ends.
const MOST_ITEMS: usize = 24;
const MOST_DIGITS: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Plain,
    Tex,
}

/// The first and last few of many items, with a word on those between.
pub(super) fn shortened<T, U>(items: &[T], most: usize, write: impl Fn(&T) -> U, gap: impl Fn(usize) -> U) -> Vec<U> {
    if items.len() <= most {
        return items.iter().map(write).collect();
    }
    let (head, tail) = (&items[..most / 4], &items[items.len() - most / 8..]);
    head.iter().map(&write).chain([gap(items.len() - head.len() - tail.len())]).chain(tail.iter().map(&write)).collect()
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit() || b"-/".contains(&byte))
}

fn is_too_large(rows: &[Vec<Math>]) -> bool {
    rows.len().max(rows.first().map_or(0, Vec::len)) > MOST_ITEMS / 2
}

pub(super) fn is_prose(math: &Math) -> bool {
    match math {
        Math::Text(text) => !is_number(text),
        Math::Joined(_, items) => items.iter().any(is_prose),
        Math::Matrix { rows, .. } => is_too_large(rows),
        _ => false,
    }
}

pub(super) struct Writer<'a> {
    step: &'a Step,
    style: Style,
}

impl<'a> Writer<'a> {
    pub fn new(step: &'a Step, style: Style) -> Self {
        Self { step, style }
    }

    fn choose<T>(&self, plain: T, tex: T) -> T {
        if self.style == Style::Plain { plain } else { tex }
    }

    /// A formula of the algorithm's own, with a value for each `{}`.
    pub fn fill(&self, pattern: &str, values: &[&Math]) -> String {
        let piece = |(place, text): (usize, &str)| {
            let value = values.get(place).map_or_else(String::new, |value| self.write(value));
            let is_script = self.style == Style::Tex && text.ends_with(['_', '^']);
            self.symbols(text) + &if is_script { format!("{{{value}}}") } else { value }
        };
        pattern.split("{}").enumerate().map(piece).collect()
    }

    /// The algorithm's own symbols, in which brackets hold subscripts.
    fn symbols(&self, text: &str) -> String {
        if self.style == Style::Plain {
            return text.into();
        }
        let runs = text
            .as_bytes()
            .chunk_by(|a, b| a.is_ascii_alphabetic() == b.is_ascii_alphabetic())
            .map(String::from_utf8_lossy);
        let spell = |run: &str| match run.starts_with(char::is_alphabetic) {
            true => name_in_tex(run),
            false => run.replace('*', "\\,").replace('[', "_{").replace(']', "}").replace("...", "\\cdots "),
        };
        runs.map(|run| spell(&run)).collect()
    }

    /// A variable may be any expression that the algebra takes for one.
    fn variable(&self, name: &str) -> String {
        if self.style == Style::Plain {
            return name.into();
        }
        let tree = Statements::of(name).read(&Grammar::default()).and_then(|statement| statement.tree.ok());
        match tree.map(|tree| Expr::from_tree(tree, 0)) {
            Some(symbol @ Expr::Symbol(_)) => tex(&symbol),
            Some(kernel) => format!("{{{}}}", tex(&kernel)),
            None => name_in_tex(name),
        }
    }

    fn gap(&self, count: usize, what: &str) -> String {
        self.choose(format!("...{count} {what}..."), format!("\\ldots\\text{{{count} {what}}}\\ldots "))
    }

    fn number(&self, text: &str) -> String {
        let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
        match digits.split_once('/') {
            Some((above, below)) => {
                let [above, below] = [above, below].map(|part| self.number(part));
                self.choose(format!("{sign}{above}/{below}"), format!("{sign}\\frac{{{above}}}{{{below}}}"))
            }
            None if digits.len() > MOST_DIGITS => {
                format!(
                    "{sign}{}{}{}",
                    &digits[..8],
                    self.gap(digits.len() - 16, "digits"),
                    &digits[digits.len() - 8..]
                )
            }
            None => text.into(),
        }
    }

    pub fn write(&self, math: &Math) -> String {
        let more = |count| self.gap(count, "more");
        match math {
            Math::Text(text) if is_number(text) => self.number(text),
            Math::Text(text) => self.symbols(text),
            Math::Variable(variable) => self.variable(&self.step.names[*variable]),
            Math::Main => self.write(&self.step.main),
            Math::Polynomial(terms) if terms.is_empty() => "0".into(),
            Math::Polynomial(terms) => {
                shortened(terms, MOST_ITEMS, |term| self.term(term), |count| self.gap(count, "terms"))
                    .join(" + ")
                    .replace("+ -", "- ")
            }
            Math::Joined(separator, items) => shortened(items, MOST_ITEMS, |item| self.write(item), more)
                .join(if *separator == ", " { self.choose(", ", ",\\allowbreak\\ ") } else { separator }),
            Math::Product(factors) => {
                let factor = |factor: &Math| {
                    if let Math::Text(_) = factor { self.write(factor) } else { format!("({})", self.write(factor)) }
                };
                shortened(factors, MOST_ITEMS, factor, more).join(self.choose(" ", "\\,"))
            }
            Math::Matrix { rows, .. } | Math::Determinant(rows) if is_too_large(rows) => {
                format!("({} by {}, too large to show)", rows.len(), rows[0].len())
            }
            Math::Matrix { columns, labels, rows } => self.matrix(columns, labels, rows),
            Math::Determinant(rows) => self.choose("det", "\\det").to_string() + &self.matrix(&[], &[], rows),
        }
    }

    fn term(&self, (coefficient, powers): &(String, Vec<(Math, u32)>)) -> String {
        let power = |(base, exponent): &(Math, u32)| match (self.write(base), exponent) {
            (base, 1) => base,
            (base, _) => self.choose(format!("{base}^{exponent}"), format!("{base}^{{{exponent}}}")),
        };
        let times = self.choose("*", "\\,");
        let monomial = powers.iter().filter(|(_, exponent)| *exponent > 0).map(power).arranged().join(times);
        match (coefficient.as_str(), self.number(coefficient)) {
            (_, number) if monomial.is_empty() => number,
            ("1", _) => monomial,
            ("-1", _) => format!("-{monomial}"),
            (_, number) => format!("{number}{times}{monomial}"),
        }
    }

    /// In plain text, on lines of its own.
    fn matrix(&self, columns: &[Math], labels: &[Math], rows: &[Vec<Math>]) -> String {
        let written = |row: &[Math]| row.iter().map(|cell| self.write(cell)).collect_vec();
        let (columns, labels, rows) =
            (written(columns), written(labels), rows.iter().map(|row| written(row)).collect_vec());
        let label = |row: usize| labels.get(row).map_or("", String::as_str);
        if self.style == Style::Tex {
            let body =
                rows.iter().enumerate().map(|(i, row)| format!("{} & {}", label(i), row.join(" & "))).join(" \\\\ ");
            let alignment = "r".repeat(rows.first().map_or(0, Vec::len));
            return format!(
                "\\begin{{array}}{{r|{alignment}}} & {} \\\\ \\hline {body}\\end{{array}}",
                columns.join(" & ")
            );
        }
        let width = |column: usize| {
            rows.iter().chain([&columns]).filter_map(|row| Some(row.get(column)?.chars().count())).max().unwrap_or(0)
        };
        let line = |row: &[String]| row.iter().enumerate().map(|(i, cell)| format!("{cell:>0$}", width(i))).join("  ");
        let body =
            rows.iter().enumerate().map(|(i, row)| format!("\n[ {} ]  {}", line(row), label(i)).trim_end().to_string());
        format!("\n  {}{}", line(&columns), body.format(""))
    }
}
