//! Comparing strings, and finding one in another. Positions count from 1.

use hensel_expr::Expr;
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("sequal", "a, b"), "Whether two strings are the same.", ["sequal(\"a\",\"A\")", "false"], |call| {
        Ok(Expr::truth(call.text(0)? == call.text(1)?))
    })
    .also(&["cequal"]),
    function(
        ("sequalignore", "a, b"),
        "Likewise, in any letter case.",
        ["sequalignore(\"a\",\"A\")", "true"],
        |call| Ok(Expr::truth(call.text(0)?.to_lowercase() == call.text(1)?.to_lowercase())),
    )
    .also(&["cequalignore"]),
    function(
        ("smismatch", "a, b, test?"),
        "Where two strings first differ, or `false`. A test is `sequal` or `sequalignore`.",
        ["smismatch(\"abc\",\"abd\")", "3"],
        |call| {
            let (a, b) = (call.compared(0, 2)?, call.compared(1, 2)?);
            Ok(position(a.iter().zip_longest(&b).position(|pair| pair.both().is_none_or(|(a, b)| a != b))))
        },
    ),
    function(
        ("ssearch", "piece, string, test?, start?, end?"),
        "Where a piece first stands, or `false`. It looks from `start` up to but not including `end`.",
        ["ssearch(\"c\",\"abc\")", "3"],
        |call| Ok(position(call.occurrences(0)?.first().copied())),
    )
    .also(&["sposition"]),
    function(
        ("ssubst", "new, old, string, test?, start?, end?"),
        "With `new` for each `old`, or for the first.",
        ["ssubst(\"x\",\"b\",\"abb\")", "\"axx\""],
        |call| call.with_new_piece(1, call.text(0)?),
    )
    .also(&["ssubstfirst"]),
    function(
        ("sremove", "piece, string, test?, start?, end?"),
        "Without a piece, wherever it stands or where it first does.",
        ["sremove(\"B\",\"abb\",sequalignore)", "\"a\""],
        |call| call.with_new_piece(0, ""),
    )
    .also(&["sremovefirst"]),
];

fn position(place: Option<usize>) -> Expr {
    place.map_or(Expr::truth(false), |place| Expr::number(place + 1))
}

impl Call<'_> {
    /// The characters of one argument, as the test in another sees them.
    fn compared(&self, index: usize, test: usize) -> Outcome<Vec<char>> {
        let tests = [("sequal", false), ("cequal", false), ("sequalignore", true), ("cequalignore", true)];
        let read = |arg: &Expr| tests.into_iter().find(|pair| arg.is_named(pair.0));
        let ignores_case = test < self.args.len() && self.argument(test, "sequal or sequalignore", read)?.1;
        let seen = |character: char| {
            if ignores_case { character.to_lowercase().next().unwrap_or(character) } else { character }
        };
        Ok(self.text(index)?.chars().map(seen).collect())
    }

    /// Where the piece in one argument starts in the next, without overlaps. A test and limits may follow.
    fn occurrences(&self, index: usize) -> Outcome<Vec<usize>> {
        let (piece, whole) = (self.compared(index, index + 2)?, self.compared(index + 1, index + 2)?);
        if piece.is_empty() {
            return self.wrong(index, "a string that is not empty");
        }
        let range = self.span(index + 3, whole.len())?;
        let (searched, piece) = (String::from_iter(&whole[range.clone()]), String::from_iter(piece));
        let (mut byte, mut place) = (0, range.start);
        let counted = |(start, _): (usize, &str)| {
            place += searched[std::mem::replace(&mut byte, start)..start].chars().count();
            place
        };
        Ok(searched.match_indices(&piece).map(counted).collect())
    }

    fn with_new_piece(&self, index: usize, new: &str) -> Outcome {
        let mut starts = self.occurrences(index)?;
        starts.truncate(if self.name.ends_with("first") { 1 } else { usize::MAX });
        self.algebra().control.reserve::<u16>(starts.len().saturating_mul(new.len()))?;
        let (whole, length) = (self.text(index + 1)?.chars().collect_vec(), self.text(index)?.chars().count());
        let (mut made, mut next) = (String::new(), 0);
        for start in starts {
            made.extend(&whole[next..start]);
            made += new;
            next = start + length;
        }
        made.extend(&whole[next..]);
        Ok(Expr::text(made))
    }
}
