//! Tables of values in text files.

use hensel_expr::Expr;
use hensel_expr::display::unquoted;
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;
use crate::table::{self, Row};

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("write_data", "rows, to, separator?"),
        "Writes a matrix or a list to a file or a stream, a row a line. The separator is `space`, `tab`, `comma`, \
        `semicolon` or `pipe`; a comma for a file whose name ends in `.csv`, a tab for `.tsv`, and else a space.",
        ["write_data(ident(2),\"data.csv\")", "done"],
        write_rows,
    ),
    function(
        ("read_matrix", "from, separator?"),
        "Reads such a table, and finds its separator if none is named. Each entry is an expression, which is simplified \
        but not evaluated. One in quotes is a string unless it is a number, and an empty one is `false`.",
        ["write_data(matrix([1,x/2]),\"data.csv\")$ read_matrix(\"data.csv\")", "matrix([1,x/2])"],
        |call| {
            let rows = call.read_rows()?;
            match rows.iter().enumerate().find(|(_, row)| row.entries.len() != rows[0].entries.len()) {
                Some((odd, Row { line, entries })) => call.fail(format!(
                    "row {} is not as long as the first: line {line} has {} entries, and line {} has {}",
                    odd + 1,
                    entries.len(),
                    rows[0].line,
                    rows[0].entries.len()
                )),
                None => Ok(Expr::matrix(rows.into_iter().map(|row| row.entries).collect())),
            }
        },
    ),
    function(
        ("read_nested_list", "from, separator?"),
        "Likewise, as a list of rows of any lengths.",
        ["write_data([[1],[2,3]],\"data.txt\")$ read_nested_list(\"data.txt\")", "[[1],[2,3]]"],
        |call| Ok(Expr::list(call.read_rows()?.into_iter().map(|row| Expr::list(row.entries)).collect())),
    ),
    function(
        ("read_list", "from, separator?"),
        "Likewise, as one list of all entries.",
        ["write_data(ident(2),\"data.txt\")$ read_list(\"data.txt\")", "[1,0,0,1]"],
        |call| Ok(Expr::list(call.read_rows()?.into_iter().flat_map(|row| row.entries).collect())),
    ),
];

const SEPARATORS: [(&str, u8); 6] =
    [("space", b' '), ("tab", b'\t'), ("comma", b','), ("csv", b','), ("semicolon", b';'), ("pipe", b'|')];

impl Call<'_> {
    /// The one that an argument names, if it is there.
    fn separator(&self, index: usize) -> Outcome<Option<u8>> {
        let read = |arg: &Expr| {
            let spelling = unquoted(arg);
            SEPARATORS
                .iter()
                .find(|(name, mark)| *name == spelling || spelling.as_bytes() == [*mark])
                .map(|(_, mark)| *mark)
        };
        (index < self.args.len())
            .then(|| self.argument(index, "space, tab, comma, semicolon or pipe", read))
            .transpose()
    }

    fn names_a_file_ending_in(&self, index: usize, ending: &str) -> bool {
        self.text(index).is_ok_and(|name| name.to_ascii_lowercase().ends_with(ending))
    }

    fn read_rows(&mut self) -> Outcome<Vec<Row>> {
        // A comma comes late, since beside another separator it is a decimal mark.
        let is_from_a_spreadsheet = self.names_a_file_ending_in(0, ".csv") || self.names_a_file_ending_in(0, ".tsv");
        let likely: &[u8] = if is_from_a_spreadsheet { b"\t;|," } else { b" \t;|," };
        let (given, text) = (self.separator(1)?, self.remaining_lines(0)?.join("\n"));
        table::read(&text, given, likely, &|cell| self.interpreter.only_expression(cell))
            .or_else(|problem| self.fail(problem))
    }
}

fn write_rows(call: &mut Call) -> Outcome {
    let rows = call.argument(0, "a matrix or a list", |arg| {
        let is_nested = |items: &&[Expr]| items.iter().all(|item| item.op() == Some(Op::List));
        let rows = arg.arguments_of("matrix").or(arg.operands_of(Op::List).filter(is_nested));
        rows.or(arg.items().map(|_| std::slice::from_ref(arg)))
    })?;
    let usual =
        [(".csv", b','), (".tsv", b'\t')].into_iter().find(|(ending, _)| call.names_a_file_ending_in(1, ending));
    let text = table::written(rows, call.separator(2)?.unwrap_or(usual.map_or(b' ', |(_, mark)| mark)));
    call.write_out(1, text, call.appends_to_files()).map(|()| Expr::done())
}
