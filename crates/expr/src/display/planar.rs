//! The two-dimensional style, with raised exponents, fraction bars and line breaks.

use std::collections::VecDeque;
use std::fmt::{self, Write};

use hensel_arith::control::poll_often;
use hensel_arith::{Arrange, running_totals};

use super::shape::{Shape, binding, spelled_name};
use crate::Expr;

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

    /// Appends the rows from the top down, each moved right by `indent`, with `label` before the base line.
    fn write_rows(mut self, label: &str, indent: usize, page: &mut String) {
        poll_often();
        self.marks.push((0, self.width, String::new()));
        self.marks.arrange_by_key(|mark| (-mark.0, mark.1));
        for marks in self.marks.chunk_by(|a, b| a.0 == b.0) {
            let (start, label) = (page.len(), if marks[0].0 == 0 { label } else { "" });
            let mut width = label.chars().count();
            page.push_str(label);
            for (_, column, text) in marks {
                page.extend(std::iter::repeat_n(' ', (indent + column).saturating_sub(width)));
                page.push_str(text);
                width = indent + column + text.chars().count();
            }
            page.truncate(start + page[start..].trim_end().len());
            page.push('\n');
        }
    }
}

/// Takes text until it has more characters than were `left`.
struct Start {
    text: String,
    left: usize,
}

impl Write for Start {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.push_str(text);
        self.left = self.left.checked_sub(text.chars().count()).ok_or(fmt::Error)?;
        Ok(())
    }
}

/// Lays shapes out as pieces, between which a line may break.
struct Typesetter<'a> {
    /// Each piece, and how unwelcome a break before it is.
    pieces: VecDeque<(Block, usize)>,
    /// Of all the pieces.
    width: usize,
    room: usize,
    /// Past this width a block cannot fit on the page, so the rest of it is left out.
    widest: usize,
    level: usize,
    brackets: usize,
    page: Page<'a>,
}

/// The lines that are finished.
#[derive(Default)]
struct Page<'a> {
    /// Until the first line has taken it.
    label: &'a str,
    margin: usize,
    text: String,
}

impl Typesetter<'_> {
    fn new(room: usize, widest: usize, level: usize) -> Self {
        let (pieces, page) = ([(Block::default(), 0)].into(), Page::default());
        Self { pieces, width: 0, room, widest, level, brackets: 0, page }
    }

    /// A shape as one unbroken block.
    fn block(&self, write: impl FnOnce(&mut Self)) -> Block {
        let mut inner = Self::new(usize::MAX, self.room.min(self.widest), self.level + 1);
        write(&mut inner);
        inner.join(inner.pieces.len())
    }

    /// Takes the first pieces out.
    fn join(&mut self, count: usize) -> Block {
        let mut block = Block::default();
        self.pieces.drain(..count).for_each(|(piece, _)| block.append(piece));
        self.width -= block.width;
        block
    }

    /// Fills a line at least half, and then breaks at the last of the most welcome places.
    fn next_line(&mut self) -> Block {
        let ends = running_totals(self.pieces.iter().map(|(piece, _)| piece.width));
        let fitting: Vec<usize> = ends.take_while(|&end| end <= self.room).collect();
        let cost = |&count: &usize| {
            let is_short = 2 * fitting[count - 1] < self.room;
            self.pieces.get(count).map_or(0, |next| 1 + next.1 + if is_short { 1000 } else { 0 })
        };
        self.join((1..=fitting.len()).rev().min_by_key(cost).unwrap_or(1))
    }

    fn finish_line(&mut self) {
        let line = self.next_line();
        line.write_rows(std::mem::take(&mut self.page.label), self.page.margin, &mut self.page.text);
    }

    fn put(&mut self, block: Block) {
        if self.pieces.back().is_some_and(|(last, _)| last.width > 0 && last.width + block.width > self.room) {
            self.allow_break(9);
        }
        self.width += block.width;
        self.pieces.back_mut().expect("there is always a piece").0.append(block);
    }

    fn text(&mut self, text: &str) {
        self.put(Block::text(text));
    }

    fn allow_break(&mut self, cost: usize) {
        self.pieces.push_back((Block::default(), 2 * self.brackets + cost));
        while self.width > self.room {
            self.finish_line();
        }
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
            _ if self.width > self.widest => {}
            _ if self.level > MOST_LEVELS => {
                let mut start = Start { text: String::new(), left: self.widest };
                // An error only says that the rest cannot fit.
                _ = write!(start, "{shape}");
                self.text(&start.text);
            }
            Shape::Number(digits) => self.digits(digits),
            Shape::Name(name) => self.text(&spelled_name(name)),
            Shape::Text(text) => self.text(text),
            Shape::Word(word) => self.text(&word.replace(":=", " := ")),
            Shape::Sum(terms) => terms.iter().enumerate().for_each(|(i, term)| self.term(term, i == 0)),
            Shape::Stored(sum) => {
                let mut is_first = true;
                sum.for_each_term(|term| {
                    self.term(&term, std::mem::take(&mut is_first));
                    self.width <= self.widest
                });
            }
            Shape::Truncated(terms) => {
                self.write(terms);
                self.allow_break(0);
                self.text(" + . . .");
            }
            Shape::Negative(_) => self.term(shape, true),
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
                match &parts[0] {
                    base @ Shape::Call(head, items) if as_fraction_of_differentials(head, items).is_some() => {
                        self.list(["(", ")"], std::slice::from_ref(base))
                    }
                    base => self.within(base, binding::POWER + 1),
                }
                self.raise(&parts[1]);
            }
            Shape::Index(head, items) => self.subscript(head, items),
            Shape::Call(head, items) if let Some(fraction) = as_fraction_of_differentials(head, items) => {
                self.write(&fraction)
            }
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

    fn term(&mut self, term: &Shape, is_first: bool) {
        let (sign, magnitude) =
            if let Shape::Negative(magnitude) = term { (" - ", &**magnitude) } else { (" + ", term) };
        if !is_first {
            self.allow_break(0);
        }
        self.text(if is_first { sign.trim_start().trim_start_matches("+ ") } else { sign });
        self.within(magnitude, binding::PRODUCT);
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

/// Leibniz's notation for a derivative that stays, if its orders are numbers or it has one variable.
fn as_fraction_of_differentials(head: &Shape, items: &[Shape]) -> Option<Shape> {
    let (Shape::Phrase(_, quoted), [operand, pairs @ ..]) = (head, items) else { return None };
    if !matches!(&quoted[..], [_, Shape::Name(name)] if name == "diff") || pairs.is_empty() || pairs.len() % 2 == 1 {
        return None;
    }
    let joined = |parts: Vec<Shape>| Shape::Phrase(binding::ATOM, parts);
    let raised = |base: Shape, order: &Shape| match order {
        Shape::Number(digits) if digits == "1" => base,
        _ => Shape::Power(Box::new([base, order.clone()])),
    };
    let count = |order: &Shape| {
        if let Shape::Number(digits) = order { digits.parse::<u32>().ok().map(u64::from) } else { None }
    };
    let total = match pairs {
        [_, order] => order.clone(),
        _ => Shape::Number(pairs.chunks(2).map(|pair| count(&pair[1])).sum::<Option<u64>>()?.to_string()),
    };
    let mark = || Shape::Name("d".into());
    let below = pairs.chunks(2).map(|pair| joined(vec![mark(), raised(pair[0].clone(), &pair[1])])).collect();
    Some(match operand {
        Shape::Name(_) | Shape::Index(..) => {
            Shape::quotient(vec![joined(vec![raised(mark(), &total), operand.clone()])], below)
        }
        _ => {
            let operator = Shape::quotient(vec![raised(mark(), &total)], below);
            joined(vec![operator, Shape::Text(" ".into()), Shape::Bracketed(["(", ")"], vec![operand.clone()])])
        }
    })
}

/// The lines that show `exprs` side by side after `label`. A labelled result that fits on one line is centred.
pub fn planar(label: &str, exprs: &[Expr], width: usize) -> String {
    let margin = if label.is_empty() { 0 } else { label.chars().count() + 1 };
    let room = width.saturating_sub(margin).max(8);
    let page = Page { label, margin, text: String::new() };
    let mut typesetter = Typesetter { page, ..Typesetter::new(room, usize::MAX, 0) };
    for (i, expr) in exprs.iter().enumerate() {
        if i > 0 {
            typesetter.allow_break(0);
            typesetter.text(" ");
        }
        typesetter.write(&Shape::of(expr));
    }
    if typesetter.page.text.is_empty() && typesetter.width <= room && !label.is_empty() {
        typesetter.page.margin = margin.max(width.saturating_sub(typesetter.width) / 2);
    }
    while !typesetter.pieces.is_empty() {
        typesetter.finish_line();
    }
    typesetter.page.text.pop();
    typesetter.page.text
}
