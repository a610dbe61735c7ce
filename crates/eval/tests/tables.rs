//! The tables of built-ins, options and foreign names. As unit tests, these would compile the crate a second time.

use hensel_eval::builtins::{self, TOPICS};
use hensel_eval::names;
use hensel_eval::options::{self, OPTIONS, Settings};
use itertools::Itertools;

fn manual() -> String {
    let cell = |text: &str| text.replace('|', "\\|");
    let mut page = String::from(
        "# Functions and options\n\nAn argument with `?` may be left out, and one with `...` stands for any number. \
            In the REPL, `? name` shows the same text.\n",
    );
    let link =
        |(topic, _): &(&str, _)| format!("[{topic}](#{})", topic.to_lowercase().replace(',', "").replace(' ', "-"));
    page += &format!("\n{}\n", TOPICS.iter().chain([&("Options", &[][..])]).map(link).join(" ·\n"));
    for (topic, tables) in TOPICS {
        page += &format!("\n## {topic}\n\n| call | meaning | example | result |\n|---|---|---|---|\n");
        for builtin in tables.iter().copied().flatten() {
            let result =
                if builtin.example[1].is_empty() { String::new() } else { format!("`{}`", builtin.example[1]) };
            page += &format!(
                "| `{}` | {} | `{}` | {result} |\n",
                builtin.usage(),
                cell(&builtin.description()),
                builtin.example[0]
            );
        }
    }
    page += "\n## Options\n\n| option | values | at first | meaning |\n|---|---|---|---|\n";
    OPTIONS.iter().fold(page, |page, option| {
        page + &format!(
            "| `{}` | {} | `{}` | {} |\n",
            option.name,
            option.expects,
            (option.get)(&Settings::default()),
            option.help
        )
    })
}

/// `UPDATE_MANUAL=1 cargo test` rewrites the page.
#[test]
fn the_manual_matches_the_tables() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/functions.md");
    if std::env::var_os("UPDATE_MANUAL").is_some() {
        std::fs::write(path, manual()).unwrap();
    }
    assert_eq!(std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"), manual());
}

#[test]
fn the_lists_are_sorted_and_hold_nothing_that_is_built_in() {
    let [commands, mathematical, maximas, system, defaults] = [
        include_str!("../src/names/commands.txt"),
        include_str!("../src/names/mathematical.txt"),
        include_str!("../src/names/options.txt"),
        include_str!("../src/names/system.txt"),
        include_str!("../src/names/defaults.txt"),
    ];
    for list in [commands, mathematical, maximas, system] {
        assert!(list.split_ascii_whitespace().is_sorted());
    }
    assert_eq!(commands.split_ascii_whitespace().find(|name| builtins::find(name).is_some()), None);
    let mut defaulted = defaults.split_ascii_whitespace().filter_map(|pair| Some(pair.split_once('=')?.0));
    assert!(defaulted.all(|name| names::is_option(name) && names::default_of(name).is_some()));
    assert_eq!(maximas.split_ascii_whitespace().find(|name| options::find(name).is_some()), None);
}
