//! The two-dimensional style, with raised exponents, fraction bars and line breaks.

use std::collections::{BTreeMap, VecDeque};

use super::shape::{Shape, binding, spelled_name};
use crate::arith::running_totals;
use crate::control::poll_often;
use crate::expr::Expr;

/// Deeper than this, exponents and fractions are written on one line.
const MOST_LEVELS: usize = 12;

/// Text placed around a base line. Rows count upwards from it.
#[derive(Default)]
struct Block {
    width: usize,
    marks: Vec<(i32, usize, String)>,
}

impl Block {
    fn text(text: &str) -> Self {
        Self { width: text.chars().count(), marks: vec![(0, 0, text.into())] }
    }

    fn top(&self) -> i32 {
        self.marks.iter().map(|mark| mark.0).max().unwrap_or(0)
    }

    fn bottom(&self) -> i32 {
        self.marks.iter().map(|mark| mark.0).min().unwrap_or(0)
    }

    fn place(&mut self, other: Self, row: i32, column: usize) {
        self.width = self.width.max(column + other.width);
        self.marks.extend(other.marks.into_iter().map(|(r, c, text)| (r + row, c + column, text)));
    }

    fn append(&mut self, other: Self) {
        self.place(other, 0, self.width);
    }

    /// The rows from the top down, each moved right by `indent`, with `label` before the base line.
    fn rows(mut self, label: &str, indent: usize) -> Vec<String> {
        poll_often();
        let mut rows = BTreeMap::from([(0, (label.to_string(), label.chars().count()))]);
        self.marks.sort_by_key(|mark| mark.1);
        for (row, column, text) in self.marks {
            let (line, width) = rows.entry(-row).or_default();
            line.extend(std::iter::repeat_n(' ', (indent + column).saturating_sub(*width)));
            line.push_str(&text);
            *width = indent + column + text.chars().count();
        }
        rows.into_values().map(|(line, _)| line.trim_end().into()).collect()
    }
}

/// Lays shapes out as pieces, between which a line may break.
struct Typesetter {
    /// Each piece, and how unwelcome a break before it is.
    pieces: Vec<(Block, usize)>,
    room: usize,
    level: usize,
    brackets: usize,
}

impl Typesetter {
    fn new(room: usize, level: usize) -> Self {
        Self { pieces: vec![(Block::default(), 0)], room, level, brackets: 0 }
    }

    /// A shape as one unbroken block.
    fn block(&self, write: impl FnOnce(&mut Self)) -> Block {
        let (mut inner, mut block) = (Self::new(usize::MAX, self.level + 1), Block::default());
        write(&mut inner);
        inner.pieces.into_iter().for_each(|(piece, _)| block.append(piece));
        block
    }

    fn put(&mut self, block: Block) {
        if self.pieces.last().is_some_and(|(last, _)| last.width > 0 && last.width + block.width > self.room) {
            self.allow_break(9);
        }
        self.pieces.last_mut().expect("there is always a piece").0.append(block);
    }

    fn text(&mut self, text: &str) {
        self.put(Block::text(text));
    }

    fn allow_break(&mut self, cost: usize) {
        self.pieces.push((Block::default(), 2 * self.brackets + cost));
    }

    fn list(&mut self, [open, close]: [&str; 2], items: &[Shape]) {
        self.text(open);
        self.brackets += 1;
        for (i, item) in items.iter().enumerate() {
            if i > 0 {
                self.text(", ");
                self.allow_break(0);
            }
            self.write(item);
        }
        self.brackets -= 1;
        self.text(close);
    }

    fn within(&mut self, shape: &Shape, least: u8) {
        if shape.binding() < least { self.list(["(", ")"], std::slice::from_ref(shape)) } else { self.write(shape) }
    }

    fn write(&mut self, shape: &Shape) {
        poll_often();
        match shape {
            _ if self.level > MOST_LEVELS => self.text(&shape.to_string()),
            Shape::Number(digits) => self.digits(digits),
            Shape::Name(name) => self.text(&spelled_name(name)),
            Shape::Text(text) => self.text(text),
            Shape::Word(word) => self.text(&word.replace(":=", " := ")),
            Shape::Sum(terms) => self.sum(terms),
            Shape::Negative(_) => self.sum(std::slice::from_ref(shape)),
            Shape::Product(factors) => {
                for (i, factor) in factors.iter().enumerate() {
                    if i > 0 {
                        let is_large = |factor: &Shape| {
                            factor.binding() <= binding::SUM
                                || matches!(factor, Shape::Power(parts) if parts[0].binding() <= binding::SUM)
                        };
                        if is_large(factor) || is_large(&factors[i - 1]) {
                            self.allow_break(1);
                        }
                        self.text(" ");
                    }
                    self.within(factor, binding::PRODUCT);
                }
            }
            Shape::Quotient(parts) => self.quotient(parts),
            Shape::Power(parts) => {
                self.within(&parts[0], binding::POWER + 1);
                self.raise(&parts[1]);
            }
            Shape::Index(head, items) => self.subscript(head, items),
            Shape::Call(head, items) => match self.matrix(head, items) {
                Some(block) => self.put(block),
                None => {
                    self.within(head, binding::ATOM);
                    self.list(["(", ")"], items);
                }
            },
            Shape::Bracketed(brackets, items) => self.list(*brackets, items),
            Shape::Phrase(_, parts) => parts.iter().for_each(|part| {
                if matches!(part, Shape::Word(word) if word.starts_with(' ')) {
                    self.allow_break(0);
                }
                self.write(part);
            }),
        }
    }

    /// A backslash carries a long number over to the next line.
    fn digits(&mut self, mut digits: &str) {
        while digits.len() > self.room {
            let (line, rest) = digits.split_at(self.room - 1);
            self.text(&format!("{line}\\"));
            digits = rest;
        }
        self.text(digits);
    }

    fn sum(&mut self, terms: &[Shape]) {
        for (i, term) in terms.iter().enumerate() {
            let (sign, magnitude) =
                if let Shape::Negative(magnitude) = term { (" - ", &**magnitude) } else { (" + ", term) };
            if i > 0 {
                self.allow_break(0);
            }
            self.text(if i > 0 { sign } else { sign.trim_start().trim_start_matches("+ ") });
            self.within(magnitude, binding::PRODUCT);
        }
    }

    fn quotient(&mut self, parts: &[Shape; 2]) {
        let [above, below] = [0, 1].map(|i| self.block(|inner| inner.write(&parts[i])));
        let width = above.width.max(below.width);
        if width.saturating_add(3) > self.room {
            self.within(&parts[0], binding::PRODUCT);
            self.allow_break(1);
            self.text("/");
            return self.within(&parts[1], binding::POWER);
        }
        let mut block = Block::text(&"-".repeat(width));
        for (row, part) in [(1 - above.bottom(), above), (-1 - below.top(), below)] {
            let column = (width - part.width) / 2;
            block.place(part, row, column);
        }
        self.put(block);
    }

    fn raise(&mut self, exponent: &Shape) {
        let raised = match exponent {
            Shape::Quotient(_) => Block::text(&exponent.to_string()),
            _ => self.block(|inner| inner.write(exponent)),
        };
        if raised.width > self.room {
            self.text("^");
            return self.within(exponent, binding::ATOM);
        }
        let (mut block, row) = (Block::default(), 1 - raised.bottom());
        block.place(raised, row, 0);
        self.put(block);
    }

    fn subscript(&mut self, head: &Shape, items: &[Shape]) {
        self.within(head, binding::ATOM);
        let lowered = self.block(|inner| inner.list(["", ""], items));
        if lowered.width > self.room {
            return self.list(["[", "]"], items);
        }
        let (mut block, row) = (Block::default(), -1 - lowered.top());
        block.place(lowered, row, 0);
        self.put(block);
    }

    /// A matrix as a grid, if this is one and it fits.
    fn matrix(&self, head: &Shape, rows: &[Shape]) -> Option<Block> {
        let cells = |row: &Shape| match (head, row) {
            (Shape::Name(name), Shape::Bracketed(["[", _], cells)) if name == "matrix" => {
                Some(cells.iter().map(|cell| self.block(|inner| inner.write(cell))).collect::<Vec<_>>())
            }
            _ => None,
        };
        let rows: Vec<Vec<Block>> = rows.iter().map(cells).collect::<Option<_>>()?;
        let widest =
            |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width).max().unwrap_or(0);
        let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max()?).map(widest).collect();
        let (mut grid, mut line, width) = (Block::default(), 0, widths.iter().map(|width| width + 2).sum::<usize>());
        for row in rows {
            line -= row.iter().map(Block::top).max()?;
            let (depth, mut column) = (row.iter().map(Block::bottom).min()?, 2);
            for (cell, width) in row.into_iter().zip(&widths) {
                let start = column + (width - cell.width) / 2;
                grid.place(cell, line, start);
                column += width + 2;
            }
            line += depth - 2;
        }
        for row in line + 2..=0 {
            grid.place(Block::text("["), row, 0);
            grid.place(Block::text("]"), row, width + 1);
        }
        let mut centred = Block::default();
        centred.place(grid, -(line + 2) / 2, 0);
        (centred.width <= self.room).then_some(centred)
    }
}

/// The lines that show `exprs` side by side after `label`. A labelled result that fits on one line is centred.
pub(crate) fn planar(label: &str, exprs: &[Expr], width: usize) -> String {
    let margin = if label.is_empty() { 0 } else { label.chars().count() + 1 };
    let room = width.saturating_sub(margin).max(8);
    let mut typesetter = Typesetter::new(room, 0);
    for (i, expr) in exprs.iter().enumerate() {
        if i > 0 {
            typesetter.allow_break(0);
            typesetter.text(" ");
        }
        typesetter.write(&Shape::of(expr));
    }
    let mut lines = break_lines(typesetter.pieces, room);
    if let [only] = &mut lines[..] {
        let indent = if label.is_empty() { 0 } else { margin.max(width.saturating_sub(only.width) / 2) };
        return std::mem::take(only).rows(label, indent).join("\n");
    }
    let rows = lines.into_iter().enumerate().flat_map(|(i, line)| line.rows(if i == 0 { label } else { "" }, margin));
    rows.collect::<Vec<_>>().join("\n")
}

/// Fills each line at least half, and then breaks at the last of the most welcome places.
fn break_lines(pieces: Vec<(Block, usize)>, room: usize) -> Vec<Block> {
    let (mut pieces, mut lines) = (VecDeque::from(pieces), Vec::new());
    while !pieces.is_empty() {
        poll_often();
        let ends = running_totals(pieces.iter().map(|(piece, _)| piece.width));
        let fitting: Vec<usize> = ends.take_while(|&end| end <= room).collect();
        let cost = |&count: &usize| {
            pieces.get(count).map_or(0, |next| 1 + next.1 + if 2 * fitting[count - 1] < room { 1000 } else { 0 })
        };
        let (count, mut line) = ((1..=fitting.len()).rev().min_by_key(cost).unwrap_or(1), Block::default());
        pieces.drain(..count).for_each(|(piece, _)| line.append(piece));
        lines.push(line);
    }
    lines
}
