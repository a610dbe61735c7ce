use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::{PROGRAM, hensel, outcome, records_of};

#[test]
fn expressions_print_bare_results() {
    assert_eq!(
        outcome(hensel().args(["-e", "a:2$ factor(x^2-a^2); -a"])),
        (0, "(x-2)*(x+2)\n-2\n".into(), String::new())
    );
    assert_eq!(outcome(hensel().arg("-q").write_stdin("print(\"a\",x^2)$ quit()$ 1;")).1, "a x^2\n");
}

#[test]
fn the_transcript_has_labels_and_follows_the_options() {
    let (_, text, _) = outcome(
        hensel().args(["--no-time", "--width", "20"]).write_stdin("linenum:10$ x^2/2; display2d:false$ D11+%o11;"),
    );
    assert_eq!(
        text,
        "(C1) linenum:10$\n(C11) x^2/2;\n          2\n         x\n(D11)    --\n         2\n(C12) display2d:false$\n(C13) D11+%o11;\n(D13) x^2\n"
    );
    assert!(outcome(hensel().args(["--color", "always"]).write_stdin("1;")).1.contains('\x1b'));
}

#[test]
fn long_results_break_within_the_width() {
    let script = "expand((x+y+1)^9)/expand((x-y)^12)+300!+makelist(f(i)^i,i,40);";
    let (_, text, _) = outcome(hensel().args(["--no-time", "--width", "40"]).write_stdin(script));
    assert!(text.lines().count() > 100 && text.lines().skip(1).all(|line| line.chars().count() <= 40), "{text}");
}

#[test]
fn a_failure_stops_a_script_and_points_at_its_place() {
    let (status, text, errors) = outcome(hensel().arg("-q").write_stdin("1;\nf(x):=1/x$\n  f(0);\n2;"));
    assert_eq!((status, text.as_str()), (1, "1\n"));
    for part in ["error: division by zero", "<stdin>:2:8", "f(x):=1/x$", "       ^", "in f(0)"] {
        assert!(errors.contains(part), "{errors}");
    }
    assert_eq!(outcome(hensel().args(["-q", "--keep-going"]).write_stdin("1/0; 2 2; 3;")).1, "3\n");
}

#[test]
fn a_wrong_call_has_status_2() {
    for args in [&["--nonsense"][..], &["--timeout", "-1"], &["--max-memory", "lots"], &["missing.mac"], &["."]] {
        let (status, text, errors) = outcome(hensel().args(args));
        assert!(status == 2 && text.is_empty() && errors.contains("error"), "{args:?}: {errors}");
    }
}

#[test]
fn json_has_one_record_for_each_statement() {
    let mut records = records_of(&mut hensel(), "factor(x^2-1);\nprint(2)$\nfactr(x)$\n1/0;\n(1+;2;");
    records.iter_mut().filter_map(|record| record.get_mut("time_ms")).for_each(|time| *time = time.is_f64().into());
    let hint = "factr is not a known function, so it stands for itself; did you mean factor?";
    let expected = [
        json!({"label": "D1", "result": "(x-1)*(x+1)", "time_ms": true}),
        json!({"label": "D2", "result": null, "time_ms": true, "output": "2\n"}),
        json!({"label": "D3", "result": null, "time_ms": true, "notes": [hint]}),
        json!({"label": "D4", "error": "division by zero", "line": 4, "column": 2}),
        json!({"label": "D5", "error": "this bracket is never closed; add `)`", "line": 5, "column": 1}),
        json!({"label": "D6", "result": "2", "time_ms": true}),
    ];
    assert_eq!(records, expected);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = Command::new(PROGRAM)
        .args(["-e", "for i do print(i)"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 4]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn completions_and_the_manual_page_know_the_flags() {
    assert!(outcome(hensel().args(["--completions", "bash"])).1.contains("--max-memory"));
    assert!(outcome(hensel().arg("--man")).1.contains("max\\-memory"));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    for format in ["-q", "--no-time", "--json"] {
        let (_, text, errors) = outcome(
            hensel()
                .args([format, "--keep-going"])
                .write_stdin("print(\"\x1b[2J\u{9b}\"); a\\\x07b; error(\"\x1b\u{9b}\"); \x1b;"),
        );
        assert!(!(text + &errors).contains(|c: char| c.is_control() && c != '\n'));
    }
}
