//! Characters, which are strings of length 1, and their case.

use hensel_expr::Expr;
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("charp", "expr"), "Whether it is a character.", ["charp(\"ab\")", "false"], |call| {
        Ok(Expr::truth(call.character(0).is_ok()))
    }),
    function(("ascii", "code"), "The character with a code.", ["ascii(97)", "\"a\""], |call| {
        call.argument(0, "the code of a character", |arg| {
            char::from_u32(arg.as_integer()?.to_usize()?.try_into().ok()?)
        })
        .map(Expr::text)
    })
    .also(&["unicode"]),
    function(("cint", "character"), "The code.", ["cint(\"a\")", "97"], |call| {
        call.character(0).map(|character| Expr::number(character as u32))
    }),
    function(
        ("alphacharp", "character"),
        "Whether it is a letter, a digit, either, a letter of that case, or visible.",
        ["digitcharp(\"7\")", "true"],
        |call| {
            call.character(0).map(|character| {
                Expr::truth(match call.name {
                    "digitcharp" => character.is_ascii_digit(),
                    "alphanumericp" => character.is_alphanumeric(),
                    "lowercasep" => character.is_lowercase(),
                    "uppercasep" => character.is_uppercase(),
                    "constituent" => !character.is_whitespace() && !character.is_control(),
                    _ => character.is_alphabetic(),
                })
            })
        },
    )
    .also(&["digitcharp", "alphanumericp", "lowercasep", "uppercasep", "constituent"]),
    function(
        ("clessp", "a, b"),
        "Whether a character's code is less, or greater, than another's; with `ignore`, in any letter case.",
        ["clessp(\"a\",\"B\")", "false"],
        |call| {
            let code = |index: usize| {
                let character = call.character(index)?;
                Outcome::Ok(if call.name.ends_with("ignore") {
                    character.to_lowercase().next().unwrap_or(character)
                } else {
                    character
                })
            };
            let order = code(0)?.cmp(&code(1)?);
            Ok(Expr::truth(if call.name.starts_with("cless") { order.is_lt() } else { order.is_gt() }))
        },
    )
    .also(&["cgreaterp", "clesspignore", "cgreaterpignore"]),
    function(
        ("supcase", "string, start?, end?"),
        "In capitals, in small letters, or each in its other case; from `start` up to but not including `end`.",
        ["supcase(\"abc\",1,2)", "\"Abc\""],
        |call| {
            let characters = call.text(0)?.chars().collect_vec();
            let range = call.span(1, characters.len())?;
            let changed = |(place, character): (usize, char)| match call.name {
                _ if !range.contains(&place) => character.to_string(),
                "supcase" => character.to_uppercase().to_string(),
                "sinvertcase" if character.is_lowercase() => character.to_uppercase().to_string(),
                _ => character.to_lowercase().to_string(),
            };
            Ok(Expr::text(String::from_iter(characters.into_iter().enumerate().map(changed))))
        },
    )
    .also(&["sdowncase", "sinvertcase"]),
    function(
        ("tokens", "string, test?"),
        "The runs of visible characters, or of those that pass a test.",
        ["tokens(\"a1 b22\",digitcharp)", "[\"1\",\"22\"]"],
        |call| {
            let mut runs = vec![String::new()];
            for character in call.text(0)?.chars().collect_vec() {
                let passes = if call.args.len() > 1 {
                    call.test(1, vec![Expr::text(character)])?
                } else {
                    !character.is_whitespace()
                };
                match runs.last_mut().filter(|_| passes) {
                    Some(run) => run.push(character),
                    None => runs.push(String::new()),
                }
            }
            Ok(Expr::list(runs.into_iter().filter(|run| !run.is_empty()).map(Expr::text).collect()))
        },
    ),
    function(
        ("ssort", "string, test?"),
        "With its characters sorted, as by `sort`.",
        ["ssort(\"bca\",cgreaterp)", "\"cba\""],
        |call| {
            let characters = Expr::list(call.text(0)?.chars().map(Expr::text).collect());
            let sorted = call.interpreter.call_builtin("sort", [&[characters], &call.args[1..]].concat())?;
            call.interpreter.call_builtin("simplode", vec![sorted])
        },
    ),
];

impl Call<'_> {
    fn character(&self, index: usize) -> Outcome<char> {
        self.text(index)?.chars().exactly_one().or_else(|_| self.wrong(index, "one character"))
    }
}
