//! The REPL, through a pseudo-terminal.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::PROGRAM;

struct Terminal(PtySession);

impl Terminal {
    fn open(home: &Path) -> Self {
        Self::in_shell(home, "exec \"$0\" \"$@\"")
    }

    /// The line is for `sh`, with the program as `$0`.
    fn in_shell(home: &Path, line: &str) -> Self {
        let mut command = Command::new("sh");
        command
            .args(["-c", line, PROGRAM])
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
    let pipe = home.path().join("pipe");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    // The print stands still while nobody reads the pipe, so the key cannot come too late.
    let opening = std::thread::spawn(|| BufReader::new(File::open(pipe).unwrap()));
    let mut terminal = Terminal::in_shell(home.path(), "stty echo; exec \"$0\" \"$@\" > pipe");
    let mut output = opening.join().unwrap();
    terminal.keys("grind(makelist(i,i,1000000))$\r", "$");
    (0..100).for_each(|_| assert!(output.skip_until(b',').unwrap() > 0));
    terminal.keys("\x03", "^C");
    let rest = std::thread::spawn(|| std::io::read_to_string(output).unwrap());
    terminal.expect("", "interrupted");
    terminal.expect("6*7*1001*1001;\r", "1001");
    terminal.0.send_line("quit").unwrap();
    let rest = rest.join().unwrap();
    assert!(!rest.contains("999999") && rest.contains("42084042"));
}

#[test]
fn results_follow_the_terminal_until_a_width_is_chosen() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::in_shell(home.path(), "stty cols 131 rows 40; exec \"$0\" \"$@\"");
    terminal.expect("linel*1000;\r", "130000");
    terminal.expect("makelist(i,i,30000);\r", "This is shortened");
    terminal.expect("linel:50$\r", "TIME");
    terminal.expect("linel*1000;\r", "50000");
}

#[test]
fn typing_shows_while_the_output_goes_to_a_pipe() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::in_shell(home.path(), "\"$0\" \"$@\" | cat > log");
    terminal.keys("6*7", "6*7");
    terminal.keys(";\r", "(C2) ");
    terminal.0.send_line("exit").unwrap();
    terminal.0.exp_eof().unwrap();
    let log = std::fs::read_to_string(home.path().join("log")).unwrap();
    assert!(log.contains("(C1) 6*7;") && log.contains("42") && !log.contains('\x1b'), "{log}");
}

#[test]
fn help_is_found_in_every_way_and_leaves_the_last_result() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect("1234;\r", "(D1)");
    for (request, words) in [
        ("help sqfr", "square-free"),
        ("help(sqfr);", "square-free"),
        ("? for", "A loop"),
        ("? factr", "Did you mean factor?"),
        ("? sets", "union"),
    ] {
        terminal.expect(&format!("{request}\r"), words);
    }
    assert!(terminal.keys("?\r", "options").lines().count() < 22);
    terminal.keys("", "(C");
    terminal.expect("%+1;\r", "1235");
}

#[test]
fn tab_completes_keywords_constants_arrays_and_values() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.expect("display2d:f\t$ wanted[1]:5$ factor_method:mos\t;\r", "(D3) moses_yun");
    terminal.expect("if false then 1 elsei\t true then wante\t[1]*%p\t;\r", "(D4) 5*%pi");
}

#[test]
fn a_statement_of_several_lines_comes_back_whole() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.keys("1000+\r", "(needs ;) ");
    terminal.expect("234;\r", "1234");
    terminal.expect("\x1b[A\x7f+1;\r", "1235");
}

#[test]
fn a_tilde_is_the_home_folder_and_any_word_for_leaving_leaves() {
    let home = tempfile::tempdir().unwrap();
    for word in ["quit", "quit;", "exit()", "EXIT();"] {
        let mut terminal = Terminal::open(home.path());
        terminal.expect("a:61$ save(\"~/w.mac\")$ kill(a)$ load(\"~/w\")$ a*2;\r", "122");
        terminal.0.send_line(word).unwrap();
        terminal.0.exp_eof().unwrap();
    }
    assert!(home.path().join("w.mac").is_file());
}
