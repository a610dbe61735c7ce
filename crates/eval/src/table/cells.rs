//! Parting a text into cells: by the rules of CSV, but never within the brackets or strings of an expression.

use std::ops::Range;

use csv_core::{ReadFieldResult, ReaderBuilder};

pub(super) struct Cell {
    /// Without its quotes, or else without the space around it.
    pub text: String,
    pub is_quoted: bool,
}

impl Cell {
    fn new(raw: &str) -> Self {
        let raw = raw.trim();
        let is_quoted = raw.len() > 1 && raw.starts_with('"') && raw.ends_with('"');
        let text = if is_quoted { fields(raw, b'\n').swap_remove(0).content } else { raw.into() };
        Self { text, is_quoted }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty() && !self.is_quoted
    }

    /// Whether it reads like a label, such as `New York` or `Part no. 7`.
    pub fn is_words(&self) -> bool {
        let is_in_words = |next: char| next.is_alphanumeric() || !next.is_ascii() || " .'-&".contains(next);
        self.text.starts_with(char::is_alphabetic) && self.text.chars().all(is_in_words)
    }

    /// Whether it has an operator between names.
    pub fn is_formula(&self) -> bool {
        let has_name =
            self.text.split(|next: char| !next.is_alphanumeric()).any(|word| word.starts_with(char::is_alphabetic));
        !self.is_quoted && has_name && self.text.contains(['+', '-', '*', '/', '^'])
    }
}

pub(super) struct Line {
    pub number: usize,
    pub cells: Vec<Cell>,
}

struct Field {
    /// Up to its separator.
    span: Range<usize>,
    content: String,
    is_last: bool,
}

/// A quote within quotes may be doubled, as spreadsheets write it, or follow a backslash, as hensel does.
fn fields(text: &str, separator: u8) -> Vec<Field> {
    let mut reader = ReaderBuilder::new().delimiter(separator).escape(Some(b'\\')).build();
    let (mut found, mut buffer, mut start) = (Vec::new(), vec![0; text.len() + 1], 0);
    let (mut end, mut filled) = (0, 0);
    loop {
        let (outcome, read, written) = reader.read_field(&text.as_bytes()[end..], &mut buffer[filled..]);
        (end, filled) = (end + read, filled + written);
        match outcome {
            ReadFieldResult::Field { record_end } => {
                let content = String::from_utf8_lossy(&buffer[..std::mem::take(&mut filled)]).into();
                found.push(Field { span: start..end - usize::from(read > 0), content, is_last: record_end });
                start = end;
            }
            ReadFieldResult::End => return found,
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
        }
    }
}

/// Follows the brackets and strings of an expression through its pieces.
#[derive(Default)]
struct Nesting {
    depth: i32,
    is_in_string: bool,
}

impl Nesting {
    fn is_open_after(&mut self, piece: &str) -> bool {
        let mut characters = piece.chars();
        while let Some(next) = characters.next() {
            match next {
                '\\' => _ = characters.next(),
                '"' => self.is_in_string ^= true,
                '(' | '[' | '{' if !self.is_in_string => self.depth += 1,
                ')' | ']' | '}' if !self.is_in_string => self.depth -= 1,
                _ => {}
            }
        }
        self.depth > 0 || self.is_in_string
    }
}

/// The lines that have entries and are no comments. For a space, any run of spaces and tabs parts the cells.
pub(super) fn split(text: &str, separator: u8) -> Vec<Line> {
    let is_spaced = separator == b' ';
    let pieces = if is_spaced { fields(&text.replace('\t', " "), separator) } else { fields(text, separator) };
    let (mut lines, mut counted, mut number) = (Vec::new(), 0, 1);
    for record in pieces.split_inclusive(|field| field.is_last) {
        let whole = text[record[0].span.start..record[record.len() - 1].span.end].trim_start_matches('\n');
        let mut start = record[record.len() - 1].span.end - whole.len();
        number += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        let (mut cells, mut nesting) = (Vec::new(), Nesting::default());
        for Field { span, is_last, .. } in record {
            if !nesting.is_open_after(&text[span.clone()]) || *is_last {
                cells.push(Cell::new(&text[start..span.end]));
                (start, nesting) = (span.end + 1, Nesting::default());
            }
        }
        cells.retain(|cell| !is_spaced || !cell.is_empty());
        let is_comment = whole
            .trim_start()
            .strip_prefix('#')
            .is_some_and(|rest| !rest.starts_with(char::is_uppercase) || rest.contains(' '));
        if !is_comment && !cells.iter().all(Cell::is_empty) {
            lines.push(Line { number, cells });
        }
    }
    lines
}
