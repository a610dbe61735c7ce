//! What a name that is being typed may become.

use std::collections::BTreeSet;

use hensel_expr::syntax::KEYWORDS;

use crate::variables::CONSTANTS;
use crate::{builtins, options};

/// Where the last name in `typed` starts, and its completions. After an option, those are its values.
pub fn completions(typed: &str, defined: &[String]) -> (usize, Vec<String>) {
    let is_in_name = |c: char| c.is_alphanumeric() || c == '_' || c == '%';
    let start = typed.trim_end_matches(is_in_name).len();
    let (prefix, lower) = (&typed[start..], typed[start..].to_ascii_lowercase());
    let option = typed[..start]
        .trim_end()
        .strip_suffix([':', '='])
        .and_then(|before| options::find(before.trim_end().rsplit(|c| !is_in_name(c)).next()?));
    let mut found = BTreeSet::<&str>::from_iter(
        option.iter().flat_map(|setting| setting.choices()).filter(|name| name.starts_with(&lower)),
    );
    if found.is_empty() && !prefix.is_empty() {
        let functions = builtins::all().flat_map(|builtin| builtin.names());
        for name in functions.chain(options::OPTIONS.iter().map(|option| option.name)).chain(KEYWORDS).chain(CONSTANTS)
        {
            found.extend(name.starts_with(&lower).then_some(name));
        }
        found.extend(defined.iter().map(String::as_str).filter(|name| name.starts_with(prefix)));
    }
    (start, found.into_iter().filter(|name| !name.contains(char::is_control)).map(String::from).collect())
}
