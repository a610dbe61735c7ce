//! Tables of values in text files.

use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Rows};
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("write_data", "rows, to, separator?"),
        "Writes a matrix or a list to a file or a stream, a row a line. The separator is `space`, `tab`, `comma`, \
        `semicolon` or `pipe`; a comma for a file whose name ends in `.csv`, and else a space.",
        ["write_data(ident(2),\"data.csv\")", "done"],
        write_rows,
    ),
    function(
        ("read_matrix", "from, separator?"),
        "Reads such a table. Each entry is an expression, which is simplified but not evaluated. One in quotes is a \
        string, and an empty one is `false`. Rows without entries are passed over.",
        ["write_data(matrix([1,x/2]),\"data.csv\")$ read_matrix(\"data.csv\")", "matrix([1,x/2])"],
        |call| {
            let rows = call.read_rows()?;
            match rows.iter().position(|row| row.len() != rows[0].len()) {
                Some(odd) => call.fail(format!("row {} is not as long as the first", odd + 1)),
                None => Ok(Expr::matrix(rows)),
            }
        },
    ),
    function(
        ("read_nested_list", "from, separator?"),
        "Likewise, as a list of rows of any lengths.",
        ["write_data([[1],[2,3]],\"data.txt\")$ read_nested_list(\"data.txt\")", "[[1],[2,3]]"],
        |call| Ok(Expr::list(call.read_rows()?.into_iter().map(Expr::list).collect())),
    ),
    function(
        ("read_list", "from, separator?"),
        "Likewise, as one list of all entries.",
        ["write_data(ident(2),\"data.txt\")$ read_list(\"data.txt\")", "[1,0,0,1]"],
        |call| Ok(Expr::list(call.read_rows()?.concat())),
    ),
];

const SEPARATORS: [(&str, char); 6] =
    [("space", ' '), ("tab", '\t'), ("comma", ','), ("csv", ','), ("semicolon", ';'), ("pipe", '|')];

/// The text between the separators that stand outside brackets and strings.
fn fields(line: &str, separator: char) -> Vec<&str> {
    let (mut depth, mut is_quoted, mut is_escaped) = (0i32, false, false);
    let parts = line.split(|next: char| {
        let is_plain = !std::mem::replace(&mut is_escaped, false);
        match next {
            '\\' if is_plain => is_escaped = true,
            '"' if is_plain => is_quoted ^= true,
            '(' | '[' | '{' if is_plain && !is_quoted => depth += 1,
            ')' | ']' | '}' if is_plain && !is_quoted => depth -= 1,
            _ => {}
        }
        is_plain && !is_quoted && depth == 0 && (next == separator || separator == ' ' && next.is_whitespace())
    });
    parts.map(str::trim).filter(|field| separator != ' ' || !field.is_empty()).collect()
}

impl Call<'_> {
    /// For the file in one argument, from the next.
    fn separator(&self, file: usize) -> Outcome<char> {
        if self.args.len() == file + 1 {
            let is_csv = self.text(file).is_ok_and(|name| name.to_ascii_lowercase().ends_with(".csv"));
            return Ok(if is_csv { ',' } else { ' ' });
        }
        self.argument(file + 1, "space, tab, comma, semicolon or pipe", |arg| {
            let spelling = hensel_expr::display::unquoted(arg);
            SEPARATORS.iter().find(|(name, mark)| *name == spelling || mark.to_string() == spelling).map(|own| own.1)
        })
    }

    fn read_rows(&mut self) -> Outcome<Rows> {
        let (separator, mut rows) = (self.separator(0)?, Rows::new());
        let has_entries = |line: &str| line.chars().any(|own| own != separator && !own.is_whitespace());
        for (number, line) in (1..).zip(self.remaining_lines(0)?).filter(|(_, line)| has_entries(line)) {
            let entry = |field: &str| match self.interpreter.only_expression(field) {
                _ if field.is_empty() => Ok(Expr::truth(false)),
                Some(entry) => Ok(entry),
                None => {
                    self.fail(format!("line {number} has `{field}`, which is no single value; is the separator right?"))
                }
            };
            rows.push(fields(&line, separator).into_iter().map(entry).collect::<Outcome<_>>()?);
        }
        Ok(rows)
    }
}

fn write_rows(call: &mut Call) -> Outcome {
    let rows = call.argument(0, "a matrix or a list", |arg| {
        let is_nested = |items: &&[Expr]| items.iter().all(|item| item.op() == Some(Op::List));
        let rows = arg.arguments_of("matrix").or(arg.operands_of(Op::List).filter(is_nested));
        rows.or(arg.items().map(|_| std::slice::from_ref(arg)))
    })?;
    let separator = call.separator(1)?;
    let field = |entry: &Expr| match entry.to_string() {
        text if fields(&text, separator).len() > 1 => format!("({text})"),
        text => text,
    };
    let line = |row: &Expr| row.operands().iter().map(field).join(&separator.to_string()) + "\n";
    let text = rows.iter().map(line).collect();
    call.write_out(1, text, call.appends_to_files()).map(|()| Expr::done())
}
