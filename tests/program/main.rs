//! Tests that run the real program.

mod calculus;
mod collections;
mod command_line;
mod derivatives;
mod digits;
mod engineering;
mod equations;
mod extending;
mod factoring;
mod files;
mod generated;
mod ideals;
mod input;
mod language;
mod limits;
mod long;
mod matrices;
mod methods;
mod names;
mod numerical;
mod plots;
mod released;
mod roots;
mod scripts;
mod stored;
mod sums;
mod systems;
#[cfg(unix)]
mod terminal;
mod values;
mod zeros;

use std::path::Path;

use assert_cmd::Command;
use serde_json::Value;

const PROGRAM: &str = env!("CARGO_BIN_EXE_hensel");

fn hensel() -> Command {
    let mut command = Command::new(PROGRAM);
    command.env_remove("CLICOLOR_FORCE").env_remove("RUST_BACKTRACE").timeout(std::time::Duration::from_secs(300));
    command
}

/// The exit status, standard output and standard error.
fn outcome(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    (output.status.code().expect("no signal ends the program"), text(output.stdout), text(output.stderr))
}

fn records_of(command: &mut Command, script: impl Into<Vec<u8>>) -> Vec<Value> {
    let (status, lines, errors) = outcome(command.arg("--json").write_stdin(script));
    assert!(status <= 1 && errors.is_empty(), "status {status}: {errors}");
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Each statement's result, or its error after `error: `. Silent statements are left out.
fn answers_of(command: &mut Command, script: impl Into<Vec<u8>>) -> Vec<String> {
    let answer = |record: &Value| {
        record["result"].as_str().map(String::from).or(record["error"].as_str().map(|error| format!("error: {error}")))
    };
    records_of(command, script).iter().filter_map(answer).collect()
}

fn answers(script: impl Into<Vec<u8>>) -> Vec<String> {
    answers_of(&mut hensel(), script)
}

fn answers_in(folder: &Path, script: &str) -> Vec<String> {
    answers_of(hensel().current_dir(folder), script)
}

/// Runs the cases in one session. An expected error need only hold the words given.
fn check(cases: &[(&str, &str)]) {
    let found = answers(cases.iter().map(|(statement, _)| format!("{statement};\n")).collect::<String>());
    let is_wrong = |((_, expected), found): &(&(&str, &str), &String)| match expected.strip_prefix("error: ") {
        Some(words) => !found.starts_with("error: ") || !found.contains(words),
        None => found != expected,
    };
    let wrong: Vec<_> = cases.iter().zip(&found).filter(is_wrong).collect();
    assert!(wrong.is_empty() && found.len() == cases.len(), "{wrong:#?}");
}
