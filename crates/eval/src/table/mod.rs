//! Tables of values as people and spreadsheets save them. What could mean two things is refused, with its place.
//! It knows no file and no built-in.

mod cells;
mod numbers;

use cells::{Cell, Line, split};
use hensel_arith::control::poll_often;
use hensel_expr::Expr;
use itertools::Itertools;
use numbers::{Marks, Numeral};

/// What stands for a missing value, in any letter case.
const MISSING: [&str; 7] = ["n/a", "#n/a", "n.a.", "na", "nan", "null", "none"];

/// The one value that a text spells, if any.
pub(crate) type Parser<'a> = &'a dyn Fn(&str) -> Option<Expr>;

pub(crate) struct Row {
    /// Its line in the file, from 1.
    pub line: usize,
    pub entries: Vec<Expr>,
}

/// The rows that have entries. The separator is the one given, or the one that a first line `sep=;` names, or else the
/// first of the `likely` ones that parts cells which can be read.
pub(crate) fn read(text: &str, given: Option<u8>, likely: &[u8], parse: Parser) -> Result<Vec<Row>, String> {
    let first = text.lines().next().unwrap_or_default();
    let named = first.trim_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().exactly_one().ok());
    let text = &text[if named.is_some() { first.len() } else { 0 }..];
    if let Some(separator) = given.or(named) {
        return rows_of(&split(text, separator), parse);
    }
    let parted =
        |&separator: &u8| Some(split(text, separator)).filter(|lines| lines.iter().any(|line| line.cells.len() > 1));
    let mut tries = likely.iter().filter_map(parted);
    match tries.next().map(|lines| rows_of(&lines, parse)) {
        Some(Err(problem)) => tries.find_map(|lines| rows_of(&lines, parse).ok()).ok_or(problem),
        Some(rows) => rows,
        None => rows_of(&split(text, likely[0]), parse),
    }
}

fn rows_of(lines: &[Line], parse: Parser) -> Result<Vec<Row>, String> {
    let filled = || lines.iter().flat_map(|line| &line.cells).filter(|cell| !cell.is_empty());
    let reader = Reader {
        marks: Marks::of(filled().map(|cell| &*cell.text)),
        quotes_all: filled().all(|cell| cell.is_quoted) && filled().any(|cell| Numeral::of(&cell.text).is_some()),
        has_formulas: filled().any(|cell| cell.is_formula() && !is_missing(&cell.text)),
        parse,
    };
    // Columns that are empty throughout come from separators at the ends of the lines.
    let start = lines.iter().filter_map(|line| line.cells.iter().position(|cell| !cell.is_empty())).min().unwrap_or(0);
    let end = lines.iter().filter_map(|line| line.cells.iter().rposition(|cell| !cell.is_empty())).max().unwrap_or(0);
    let row = |line: &Line| {
        let entry = |(column, cell): (usize, &Cell)| {
            reader
                .entry(cell, line.cells.iter().filter(|cell| !cell.is_empty()).nth(1).is_none())
                .map_err(|cause| format!("line {} has `{}` in column {}, {cause}", line.number, cell.text, column + 1))
        };
        let entries = line.cells.iter().enumerate().take(end + 1).skip(start).map(entry);
        Ok(Row { line: line.number, entries: entries.collect::<Result<_, String>>()? })
    };
    lines.iter().map(row).collect()
}

fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(text))
}

/// What the whole table tells about each of its cells.
struct Reader<'a> {
    marks: Marks,
    /// Then quotes make no string.
    quotes_all: bool,
    /// Then `n/a` is one more.
    has_formulas: bool,
    parse: Parser<'a>,
}

impl Reader<'_> {
    /// Words that stand alone in their line may be a title, or may have another separator.
    fn entry(&self, cell: &Cell, is_alone: bool) -> Result<Expr, &'static str> {
        poll_often();
        let (text, is_string) = (cell.text.trim(), cell.is_quoted && !self.quotes_all);
        match Numeral::of(text) {
            Some(numeral) => {
                (self.parse)(&numeral.spelled(self.marks)?).ok_or("which is no number that hensel can hold")
            }
            None if is_string => Ok(Expr::text(&cell.text)),
            None if text.is_empty() => Ok(Expr::truth(false)),
            None if is_missing(text) && !self.has_formulas => Err(
                "which may stand for a missing value; leave the cell empty for that, or put an expression in brackets",
            ),
            None if numbers::is_date(text) && cell.is_quoted => Ok(Expr::text(text)),
            None if numbers::is_date(text) => {
                Err("which looks like a date; put a date in quotes, and arithmetic in brackets")
            }
            None if numbers::is_bracketed(text) => {
                Err("which may be a negative number; write its sign, and no brackets")
            }
            None => (self.parse)(text)
                .or_else(|| (cell.is_quoted || cell.is_words() && !is_alone).then(|| Expr::text(text)))
                .ok_or("which is no single value; put text in quotes, or name the separator"),
        }
    }
}

/// Lines that [`read`] gives back as these rows.
pub(crate) fn written(rows: &[Expr], separator: u8) -> String {
    let cell = |entry: &Expr| {
        let text = entry.to_string();
        let is_misread = match entry {
            Expr::Text(content) => Numeral::of(content.trim()).is_some(),
            _ => is_missing(&text) || numbers::is_date(&text),
        };
        // Whoever reads it may try any separator.
        let is_parted = || {
            [separator, b';', b'|'].iter().any(|&mark| {
                text.contains(char::from(mark)) && split(&text, mark).iter().any(|line| line.cells.len() > 1)
            })
        };
        if is_misread || is_parted() { format!("({text})") } else { text }
    };
    rows.iter().map(|row| row.operands().iter().map(cell).join(&char::from(separator).to_string()) + "\n").collect()
}
