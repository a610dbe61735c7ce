//! Help, from the tables of functions and options.

use hensel_expr::Expr;
use itertools::Itertools;

use crate::builtins::{Builtin, TOPICS, function};
use crate::call::Call;
use crate::failure::Outcome;
use crate::options::{OPTIONS, Settings};
use crate::{names, options};

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("describe", "topic, inexact?"),
        "Describes a function or option, as `? factor` does. With `inexact`, as `?? fact` does, lists all that \
        mention the topic.",
        ["describe(factor)", "true"],
        describe,
    )
    .quoting(),
    function(("example", "function"), "Prints an example.", ["example(factor)", "done"], |call| {
        let builtin = call.argument(0, "the name of a built-in function", |arg| crate::builtins::find(topic(arg)?))?;
        call.interpreter.print(&builtin.shown_example());
        Ok(Expr::done())
    })
    .quoting(),
    function(
        ("help", "topic?"),
        "Lists the topics, or describes one as `describe` does. At the prompt it needs no brackets.",
        ["help()", "done"],
        |call| if call.args.is_empty() { overview(call) } else { describe(call).map(|_| Expr::done()) },
    )
    .quoting(),
];

/// For each page, the words that lead to it, a form, and its meaning.
const SYNTAX: [(&str, &str, &str); 12] = [
    (
        "for do thru step from next while unless in",
        "for i:1 step 2 thru 9 while c do body;  for item in list do body;",
        "A loop. All but `do` may be left out, and `return(value)` leaves it.",
    ),
    (
        "if then else elseif",
        "if a then b elseif c then d else e;",
        "The value of the first branch whose condition holds.",
    ),
    ("and or not", "a and not b or c", "Logic. It stops at the first operand that settles the matter."),
    (
        ": ::",
        "p:x^2-1;  [a,b]:[1,2];  l[2]:0;  name::value;",
        "Assignment. `::` assigns to the value of its left side.",
    ),
    (
        ":=",
        "f(x):=x^2;  g(x,[rest]):=rest;  h[n]:=n*h[n-1];",
        "A function. With square brackets, it remembers its values.",
    ),
    (
        "= # < > <= >=",
        "a = b;  a # b;  a <= b;",
        "An equation or a comparison. `is` and `if` decide it; `=` and `#` compare forms.",
    ),
    ("^ ** ! !!", "x^2;  x**2;  n!;  n!!;", "A power, the factorial, and the double factorial."),
    (". ^^", "a . b;  a^^-1;", "The product and the power of matrices. `*` and `^` act on the entries."),
    (
        "' ''",
        "'x;  'diff(y,x);  ''x;",
        "One quote holds evaluation back. Two put a value in before the statement runs.",
    ),
    (
        "% %% labels",
        "%;  %th(2);  D12;  %%",
        "The last result, an earlier one, that of a line, and the last value within a block.",
    ),
    ("[ ] [] { } {}", "[a,b];  l[1];  {a,b};", "A list, its first item, and a set."),
    (",", "p, x=1, expand;", "Settings for one statement, as `ev` takes them."),
];

fn topic(expr: &Expr) -> Option<&str> {
    if let Expr::Symbol(name) | Expr::Text(name) = expr { Some(name) } else { None }
}

impl Builtin {
    fn shown_example(&self) -> String {
        format!("  {};\n  => {}", self.example[0], self.example[1])
    }
}

fn overview(call: &mut Call) -> Outcome {
    let start = "End a statement with ; to see its result, or with $ to hide it. Give a name a value with a colon, \
        as in p:x^2-1. The last result is %. Ctrl-C stops a computation, and Ctrl-D or quit leaves.";
    let more = "Type ? factor for a function or an option, ? for or ? := for the syntax, ?? fact to search, and ? \
        with one of these for its functions:";
    let topics = TOPICS.iter().map(|(topic, _)| topic.to_lowercase()).chain(["options".into()]).join("; ");
    call.print_wrapped([start.into(), String::new(), more.into(), topics]);
    Ok(Expr::done())
}

fn describe(call: &mut Call) -> Outcome {
    let sought = call.argument(0, "a name or a string", topic)?.to_ascii_lowercase();
    if sought.is_empty() {
        return overview(call).map(|_| Expr::truth(true));
    }
    let mut paragraphs = Vec::new();
    if call.args.len() == 1 {
        let pages = SYNTAX.iter().filter(|(words, ..)| words.split(' ').any(|word| word == sought));
        paragraphs.extend(pages.flat_map(|(_, form, meaning)| [form.to_string(), format!("  {meaning}")]));
        let topics = TOPICS.iter().filter(|(topic, _)| topic.eq_ignore_ascii_case(&sought));
        paragraphs.extend(topics.map(|(topic, tables)| {
            format!("{topic}: {}", tables.iter().copied().flatten().flat_map(Builtin::names).join(" "))
        }));
        paragraphs.extend((sought == "options").then(|| OPTIONS.iter().map(|option| option.name).join(" ")));
        paragraphs.extend(
            crate::builtins::find(&sought)
                .into_iter()
                .flat_map(|found| [found.usage(), format!("  {}", found.description()), found.shown_example()]),
        );
        let is_choice = |option: &&options::Declaration| {
            option
                .expects
                .strip_prefix("one of ")
                .is_some_and(|all| all.split([' ', ',']).any(|value| value == sought && value != "and"))
        };
        let choosers = OPTIONS.iter().filter(is_choice).filter(|_| paragraphs.is_empty()).collect_vec();
        paragraphs.extend(
            choosers.iter().map(|option| format!("{sought} is a value of {0}: write {0}:{sought}.", option.name)),
        );
        paragraphs.extend(options::find(&sought).into_iter().chain(choosers).flat_map(|found| {
            [
                format!("{}: {}; at first {}", found.name, found.expects, (found.get)(&Settings::default())),
                format!("  {}", found.help),
            ]
        }));
    }
    if paragraphs.is_empty() && call.args.len() == 1 {
        paragraphs.extend(names::described(topic(&call.args[0]).unwrap_or_default()));
    }
    if paragraphs.is_empty() {
        let entries = crate::builtins::all()
            .map(|builtin| (builtin.usage(), builtin.help))
            .chain(OPTIONS.iter().map(|option| (option.name.into(), option.help)));
        let lines = entries.map(|(name, help)| format!("{name}: {help}"));
        paragraphs.extend(lines.filter(|line| line.to_ascii_lowercase().contains(&sought)));
    }
    let is_found = !paragraphs.is_empty();
    let advice =
        names::nearest(&sought).map_or("Type ? for the topics.".into(), |name| format!("Did you mean {name}?"));
    paragraphs.extend((!is_found).then(|| format!("Nothing mentions {sought}. {advice}")));
    call.print_wrapped(paragraphs);
    Ok(Expr::truth(is_found))
}
