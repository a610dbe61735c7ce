//! The steps that an algorithm reported, as readable text.

use hensel_arith::Arranged;
use hensel_arith::control::{Math, Step};
use itertools::Itertools;

use super::Table;

/// A polynomial or list with more items than this shows only its ends.
const MOST_ITEMS: usize = 24;
const MOST_DIGITS: usize = 40;
/// Of a run with more steps than this, the middle is left out.
const MOST_STEPS: usize = 400;

/// A row for each step: its stage, and its sentence, which is indented by its depth.
pub fn table_of_steps(steps: &[Step]) -> Table {
    let least_depth = steps.iter().map(|step| step.depth).min().unwrap_or(0);
    let row = |step: &Step| {
        let mut values = step.values.iter().map(|value| Writer { names: &step.names, main: &step.main }.write(value));
        let sentence: String =
            step.sentence.split("{}").map(|text| text.to_string() + &values.next().unwrap_or_default()).collect();
        vec![format!("{:?}", step.stage).to_lowercase(), "  ".repeat((step.depth - least_depth).min(4)) + &sentence]
    };
    let rows = shortened(steps, MOST_STEPS, row, |count| vec![String::new(), format!("... {count} more steps ...")]);
    Table { header: vec!["stage".into(), "step".into()], rows }
}

/// A paragraph for each row of a [`table_of_steps`].
pub fn steps(table: &Table, width: usize) -> String {
    let paragraph = |row: &Vec<String>| {
        let (stage, sentence) = (&row[0], row[1].trim_start());
        let indent = if stage.is_empty() { 0 } else { 13 + row[1].len() - sentence.len() };
        let (first, later) = (format!("{stage:indent$}"), " ".repeat(indent + 2));
        let options = textwrap::Options::new(width.max(40)).initial_indent(&first).subsequent_indent(&later);
        let (prose, grid) = sentence.split_once('\n').unwrap_or((sentence, ""));
        let options = options
            .break_words(false)
            .word_separator(textwrap::WordSeparator::AsciiSpace)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        std::iter::once(textwrap::fill(prose, options))
            .chain(grid.lines().map(|line| format!("{later}{line}")))
            .join("\n")
    };
    table.rows.iter().map(paragraph).join("\n")
}

/// The first and last few of many items, with a word on those between.
fn shortened<T, U>(items: &[T], most: usize, write: impl Fn(&T) -> U, gap: impl Fn(usize) -> U) -> Vec<U> {
    if items.len() <= most {
        return items.iter().map(write).collect();
    }
    let (head, tail) = (&items[..most / 4], &items[items.len() - most / 8..]);
    head.iter().map(&write).chain([gap(items.len() - head.len() - tail.len())]).chain(tail.iter().map(&write)).collect()
}

struct Writer<'a> {
    names: &'a [String],
    main: &'a Math,
}

impl Writer<'_> {
    fn write(&self, math: &Math) -> String {
        let more = |count| format!("...{count} more...");
        match math {
            Math::Text(text) if text.len() > MOST_DIGITS && text[1..].bytes().all(|byte| byte.is_ascii_digit()) => {
                format!("{}..({} digits)..{}", &text[..8], text.trim_start_matches('-').len(), &text[text.len() - 8..])
            }
            Math::Text(text) => text.clone(),
            Math::Variable(variable) => self.names[*variable].clone(),
            Math::Main => self.write(self.main),
            Math::Polynomial(terms) if terms.is_empty() => "0".into(),
            Math::Polynomial(terms) => {
                shortened(terms, MOST_ITEMS, |term| self.term(term), |count| format!("...{count} terms..."))
                    .join(" + ")
                    .replace("+ -", "- ")
            }
            Math::Joined(separator, items) => {
                shortened(items, MOST_ITEMS, |item| self.write(item), more).join(separator)
            }
            Math::Product(factors) => shortened(
                factors,
                MOST_ITEMS,
                |factor| {
                    if let Math::Text(_) = factor { self.write(factor) } else { format!("({})", self.write(factor)) }
                },
                more,
            )
            .join(" "),
            Math::Matrix(rows) => self.matrix(rows),
        }
    }

    fn term(&self, (coefficient, powers): &(String, Vec<(Math, u32)>)) -> String {
        let power = |(variable, exponent): &(Math, u32)| {
            self.write(variable) + &if *exponent > 1 { format!("^{exponent}") } else { String::new() }
        };
        let monomial = powers.iter().filter(|(_, exponent)| *exponent > 0).map(power).arranged().join("*");
        match (coefficient.as_str(), self.write(&Math::Text(coefficient.clone()))) {
            (_, number) if monomial.is_empty() => number,
            ("1", _) => monomial,
            ("-1", _) => format!("-{monomial}"),
            (_, number) => format!("{number}*{monomial}"),
        }
    }

    /// On lines of its own; a large one only by its size.
    fn matrix(&self, rows: &[Vec<Math>]) -> String {
        let columns = rows.first().map_or(0, Vec::len);
        if rows.len().max(columns) > MOST_ITEMS / 2 {
            return format!("({} by {columns}, too large to show)", rows.len());
        }
        let cells: Vec<Vec<String>> =
            rows.iter().map(|row| row.iter().map(|cell| self.write(cell)).collect()).collect();
        let width = |column: usize| cells.iter().map(|row| row[column].len()).max().unwrap_or(0);
        let line =
            |row: &Vec<String>| row.iter().enumerate().map(|(i, cell)| format!("{cell:>0$}", width(i))).join("  ");
        cells.iter().map(|row| format!("\n[ {} ]", line(row))).join("")
    }
}
