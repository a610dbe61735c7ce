//! The built-in names, for an editor that must answer while the interpreter is busy.

use hensel_eval::builtins;
use hensel_eval::options::OPTIONS;
use hensel_expr::syntax::KEYWORDS;
use serde::Serialize;

#[derive(Default, Serialize)]
pub struct Entry {
    name: &'static str,
    kind: &'static str,
    usage: String,
    help: String,
    /// The names that an option takes.
    choices: Vec<&'static str>,
}

pub fn catalog() -> Vec<Entry> {
    let functions = builtins::all().flat_map(|builtin| {
        builtin.names().map(|name| Entry {
            name,
            kind: "function",
            usage: builtin.usage(),
            help: builtin.description(),
            choices: Vec::new(),
        })
    });
    let options = OPTIONS.iter().map(|option| Entry {
        name: option.name,
        kind: "option",
        usage: option.expects.into(),
        help: option.help.into(),
        choices: option.choices().collect(),
    });
    functions.chain(options).chain(KEYWORDS.map(|name| Entry { name, kind: "keyword", ..Entry::default() })).collect()
}
