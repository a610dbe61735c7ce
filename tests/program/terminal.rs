//! The REPL, through a pseudo-terminal.

use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::PROGRAM;

struct Terminal(PtySession);

impl Terminal {
    fn open(home: &Path) -> Self {
        let mut command = Command::new(PROGRAM);
        command
            .current_dir(home)
            .env("HOME", home)
            .env("XDG_DATA_HOME", home)
            .env("TERM", "xterm")
            .args(["--color", "never"]);
        let mut terminal = Self(spawn_command(command, Some(120_000)).unwrap());
        terminal.keys("", "(C1) ");
        terminal
    }

    /// Types, waits for a text, and gives what came before it.
    fn keys(&mut self, keys: &str, awaited: &str) -> String {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self.0.exp_string(awaited).unwrap()
    }

    /// Types a statement, and waits for its result and then for the next prompt.
    fn expect(&mut self, keys: &str, result: &str) {
        self.keys(keys, result);
        self.keys("", "(C");
    }
}

#[test]
fn lines_can_be_edited_continued_pasted_and_recalled() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect("display2d:false;\r", "(D1) false");
    terminal.expect("actor(x^2-11\x7f);\x01f\r", "(D2) (x-1)*(x+1)");
    terminal.keys("gcd(12,\r", "(needs )) ");
    terminal.keys("18)\r", "(needs ;) ");
    terminal.expect(";\r", "(D3) 6");
    terminal.expect("\x1b[200~a:2$\r/* pasted */\ra^10;\x1b[201~\r", "(D5) 1024");
    terminal.expect("1/0;\r", "division by zero");
    terminal.expect("? sqfr\r", "square-free");
    terminal.expect("expand((x+y+z+1)^60);\r", "This is shortened");
    terminal.expect("a+40;\r", "(D9) 42");
    terminal.0.send_control('d').unwrap();
    terminal.0.exp_eof().unwrap();

    let mut terminal = Terminal::open(home.path());
    terminal.expect("\x1b[A\r", "a + 40");
    terminal.0.send_line("quit();").unwrap();
    terminal.0.exp_eof().unwrap();
}

#[test]
fn tab_completes_functions_options_variables_and_files() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("helpers.mac"), "long_name:77$").unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect("display2\t:false;\r", "(D1) false");
    terminal.expect("load(\"hel\t\");\r", "(D2) \"helpers.mac\"");
    terminal.expect("ifac\t(long_\t);\r", "(D3) [[7,1],[11,1]]");
}

#[test]
fn ctrl_c_drops_a_line_or_stops_a_computation_and_keeps_the_values() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect("kept:1234;\r", "(D1)");
    terminal.keys("1+(\r", "(needs )) ");
    terminal.keys("\x03", "(C2) ");
    terminal.keys("block([kept:0],factor(x^300000+x+1));\r", "s: factoring modulo a prime (Ctrl-C stops)");
    terminal.expect("\x03", "interrupted");
    terminal.expect("kept+1;\r", "1235");
}

#[test]
fn lines_that_arrive_together_all_run() {
    let home = tempfile::tempdir().unwrap();
    Terminal::open(home.path()).expect("a:2$\rb:a+\r3$\rdisplay2d:false$\ra*b;\r", "(D4) 10");
}

#[test]
fn a_stray_byte_or_an_early_ctrl_d_loses_nothing() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect("display2d:false$ kept:20;\r", "(D2) 20");
    terminal.keys("kept+1", "1");
    std::io::Write::write_all(&mut terminal.0.process().get_file_handle().unwrap(), b"\xff").unwrap();
    terminal.expect("", "not UTF-8");
    terminal.expect("\x1b[A;\r", "(D3) 21");
    terminal.keys("(kept+\r", "(needs )) ");
    terminal.expect("\x04", "unfinished");
    terminal.expect("\x1b[A2);\r", "(D4) 22");
}

#[test]
fn the_log_has_the_notes_and_the_whole_of_a_long_result() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect("display2d:false$ writefile(\"log\")$ factr(x);\r", "(D3)");
    terminal.expect("makelist(i,i,50000);\r", "This is shortened");
    let log = std::fs::read_to_string(home.path().join("log")).unwrap();
    assert!(log.contains("did you mean factor") && log.contains(",25000,") && !log.contains("shortened"));
}

#[test]
fn ctrl_c_stops_a_long_print() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.keys("grind(makelist(i,i,2000000))$\r", "[1,2,3,");
    assert!(!terminal.keys("\x03", "interrupted").contains("1999999"));
    terminal.keys("", "(C2) ");
    terminal.expect("6*7;\r", "42");
}
