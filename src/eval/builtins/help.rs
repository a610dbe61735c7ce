//! Help, from the tables of functions and options.

use itertools::Itertools;

use super::{Builtin, Call, TOPICS, function};
use crate::eval::failure::Outcome;
use crate::eval::options::{self, OPTIONS, Settings};
use crate::expr::Expr;

pub(super) const TABLE: &[Builtin] = &[
    function(("help", ""), "Lists the functions and options. `help;` does the same.", ["help()", "done"], overview),
    function(
        ("describe", "topic, inexact?"),
        "Describes a function or option, as `? factor` does. With `inexact`, as `?? fact` does, lists all that \
        mention the topic.",
        ["describe(factor)", "true"],
        describe,
    )
    .quoting(),
    function(("example", "function"), "Prints an example.", ["example(factor)", "done"], |call| {
        let builtin = call.argument(0, "the name of a built-in function", |arg| super::find(topic(arg)?))?;
        call.interpreter.print(&builtin.shown_example());
        Ok(Expr::done())
    })
    .quoting(),
];

fn topic(expr: &Expr) -> Option<&str> {
    if let Expr::Symbol(name) | Expr::Text(name) = expr { Some(name) } else { None }
}

impl Builtin {
    fn description(&self) -> String {
        let others = self.aliases.iter().map(|name| format!("`{name}`")).join(", ");
        if others.is_empty() { self.help.into() } else { format!("{} Also {others}.", self.help) }
    }

    fn shown_example(&self) -> String {
        format!("  {};\n  => {}", self.example[0], self.example[1])
    }
}

impl Call<'_> {
    fn print_wrapped(&mut self, paragraphs: impl IntoIterator<Item = String>) {
        let options = textwrap::Options::new(self.interpreter.settings.linel).subsequent_indent("  ");
        paragraphs.into_iter().for_each(|paragraph| self.interpreter.print(&textwrap::fill(&paragraph, &options)));
    }
}

fn overview(call: &mut Call) -> Outcome {
    let start = "End a statement with ; to see its result, or with $ to hide it. Give a name a value with a colon, \
        as in p:x^2-1. The last result is %. Type ? factor for one topic and ?? fact to search. Ctrl-C stops a \
        computation, and Ctrl-D leaves.";
    let topics =
        TOPICS.iter().map(|(topic, table)| format!("{topic}: {}", table.iter().flat_map(Builtin::names).join(" ")));
    let options = format!("Options: {}", OPTIONS.iter().map(|option| option.name).join(" "));
    call.print_wrapped([start.into(), String::new()].into_iter().chain(topics).chain([options]));
    Ok(Expr::done())
}

fn describe(call: &mut Call) -> Outcome {
    let sought = call.argument(0, "a name or a string", topic)?.to_ascii_lowercase();
    let mut paragraphs = Vec::new();
    if call.args.len() == 1 {
        paragraphs.extend(
            super::find(&sought)
                .into_iter()
                .flat_map(|found| [found.usage(), format!("  {}", found.description()), found.shown_example()]),
        );
        paragraphs.extend(options::find(&sought).into_iter().flat_map(|found| {
            [
                format!("{}: {}; at first {}", found.name, found.expects, (found.get)(&Settings::default())),
                format!("  {}", found.help),
            ]
        }));
    }
    if paragraphs.is_empty() {
        let entries = super::all()
            .map(|builtin| (builtin.usage(), builtin.help))
            .chain(OPTIONS.iter().map(|option| (option.name.into(), option.help)));
        let lines = entries.map(|(name, help)| format!("{name}: {help}"));
        paragraphs.extend(lines.filter(|line| line.to_ascii_lowercase().contains(&sought)));
    }
    let is_found = !paragraphs.is_empty();
    paragraphs.extend((!is_found).then(|| format!("Nothing mentions {sought}. Type help; for a list.")));
    call.print_wrapped(paragraphs);
    Ok(Expr::truth(is_found))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn manual() -> String {
        let cell = |text: &str| text.replace('|', "\\|");
        let mut page = String::from(
            "# Functions and options\n\nAn argument with `?` may be left out, and one with `...` stands for any number. \
            In the REPL, `? name` shows the same text.\n",
        );
        let link =
            |(topic, _): &(&str, _)| format!("[{topic}](#{})", topic.to_lowercase().replace(',', "").replace(' ', "-"));
        page += &format!("\n{}\n", TOPICS.iter().chain([&("Options", &[][..])]).map(link).join(" ·\n"));
        for (topic, table) in TOPICS {
            page += &format!("\n## {topic}\n\n| call | meaning | example | result |\n|---|---|---|---|\n");
            for builtin in *table {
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
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/functions.md");
        if std::env::var_os("UPDATE_MANUAL").is_some() {
            std::fs::write(path, manual()).unwrap();
        }
        assert_eq!(std::fs::read_to_string(path).unwrap().replace("\r\n", "\n"), manual());
    }
}
