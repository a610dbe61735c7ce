//! The command line. This is the program's own code, and no part of the library's interface.

mod allocator;
mod arguments;
mod diagnostic;
mod editor;
mod json;
mod machine;
mod output;
mod progress;
mod repl;
mod session;
#[cfg(feature = "python")]
mod wheel;

use std::ffi::OsString;
use std::io::{IsTerminal, Read};
use std::process::ExitCode;

pub use allocator::CountingAllocator;
use arguments::Arguments;
use hensel_arith::host::stack;
use hensel_eval::Source;
use hensel_expr::syntax::{decode, tidy};
use machine::Machine;
use session::{End, Session};

const WRONG_CALL: u8 = 2;

/// Runs the program.
pub fn main() -> ExitCode {
    status_of(std::env::args_os()).into()
}

/// Runs the program on a command line, which starts with its name.
fn status_of(words: impl IntoIterator<Item = OsString>) -> u8 {
    let machine = Machine::inspect();
    if machine.address_space.is_some() {
        allocator::spare_address_space();
    }
    let arguments = Arguments::read(words);
    arguments.apply_color();
    // A panic in a statement is reported as its failure.
    if std::env::var_os("RUST_BACKTRACE").is_none() {
        std::panic::set_hook(Box::new(|_| {}));
    }
    let work = || std::panic::catch_unwind(|| run(&arguments, &machine));
    let outcome = match stack::run(machine.stack_bytes(), work) {
        Ok(outcome) => outcome.unwrap_or_else(|_| Err("this is a bug in hensel, please report it".into())),
        Err(error) => Err(format!("cannot reserve address space for the stack: {error}")),
    };
    outcome.unwrap_or_else(|message| {
        diagnostic::complain(&message);
        WRONG_CALL
    })
}

fn run(arguments: &Arguments, machine: &Machine) -> Result<u8, String> {
    if let Some(text) = arguments.generated() {
        output::print(text.trim_end());
        return Ok(0);
    }
    let mut sources = arguments.scripts().map(|path| Source::read(path)).collect::<Result<Vec<_>, _>>()?;
    sources.extend(arguments.expressions.iter().map(|text| Source::new("<argument>", tidy(text.clone()))));
    let is_interactive = std::io::stdin().is_terminal() && (arguments.interactive || sources.is_empty());
    if !is_interactive && (arguments.interactive || sources.is_empty()) {
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes).map_err(|error| format!("cannot read standard input: {error}"))?;
        sources.push(Source::new("<stdin>", decode(bytes)));
    }
    let mut session = Session::new(arguments, machine);
    if is_interactive {
        session.stop_statements_on_interrupt()?;
    }
    let end = sources.into_iter().map(|source| session.run(source, false)).find(|end| *end != End::Finished);
    if is_interactive && end != Some(End::Quit) {
        repl::run(&mut session)?;
    }
    let status = u8::from(session.has_failed && !is_interactive);
    // Freeing large values one by one would only delay the exit.
    std::mem::forget(session);
    Ok(status)
}
