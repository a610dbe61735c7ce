//! Past a limit comes an error that names it; just under it, the input works.

use crate::{answers, answers_in, answers_of, check, hensel};

#[test]
fn hopeless_sizes_are_refused_and_values_survive() {
    check(&[
        ("kept:42", "42"),
        ("2^2^2^2^2^2", "error: bits in an integer"),
        ("100000000!", "error: bits in an integer"),
        ("1e99999999", "error: bits in an integer"),
        ("expand((x+1)^(10^8))", "error: degree in one variable"),
        ("factor(x^(10^12)-1)", "error: degree in one variable"),
        ("expand((a+b+c+d+e+f)^100000)", "error: memory limit"),
        ("expand(sum(v[i],i,1,1001))", "error: number of variables"),
        ("makelist(i,i,10^12)", "error: memory limit"),
        ("f(x):=f(x)$ f(1)", "error: depth of calls"),
        ("block([e:x],do e:[e])", "error: depth of an expression"),
        ("block([e:x],do e:[e,e])", "error: memory limit"),
        ("kept", "42"),
    ]);
}

#[test]
fn sizes_just_under_the_limits_work() {
    check(&[
        ("mod(2^9999999,7)", "1"),
        ("hipow(expand((x^5000000+1)^2),x)", "10000000"),
        ("nterms(expand((a^999999+b^999999+c^999999+d^999999+e^999999+1)^10))", "3003"),
        ("nterms(factor(sum(v[i],i,1,1000)))", "1000"),
        ("f(n):=if n=1 then 1 else 1+f(n-1)$ f(10000)", "10000"),
        ("f(10001)", "error: depth of calls"),
    ]);
}

#[test]
fn deep_nesting_overflows_no_stack() {
    let nested = |open: &str, close: &str, depth: usize| format!("{}x{}", open.repeat(depth), close.repeat(depth));
    for text in [
        nested("f(", ")", 10_000),
        nested("[", "]", 10_000),
        nested("1/(1+y*g(", "))", 4999),
        nested("1/(1+x*g(", "))", 4999),
    ] {
        let shown = answers(format!("{text}; is(%=%th(1));"));
        assert!(shown[0].len() > 20_000 && shown[1] == "true");
        hensel().write_stdin(format!("{text}; tex(%)$")).assert().success();
    }
    assert!(answers(nested("(", ")", 10_001))[0].contains("nesting of brackets"));
    assert!(answers(nested("(", ")", 1_000_000))[0].contains("nesting of brackets"));
    for text in [
        nested("-", "", 200_000),
        nested("x^", "", 200_000),
        nested("", "!", 200_000),
        nested("", "[1]", 200_000),
        nested("a:", "", 200_000),
    ] {
        assert!(answers(text)[0].contains("depth of an expression"));
    }
}

#[test]
fn a_long_sum_is_read_flat() {
    let terms: Vec<String> = (0..200_000).map(|i| format!("{i}*x^{}", i % 1000)).collect();
    assert_eq!(answers(format!("subst(1,x,{});", terms.join("+"))), ["19999900000"]);
}

#[test]
fn a_file_that_loads_itself_is_stopped() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("again.mac"), "load(\"again.mac\")$").unwrap();
    assert!(answers_in(folder.path(), "load(again);")[0].contains("files that load each other"));
}

#[test]
fn the_time_limit_stops_every_kind_of_work() {
    let slow = [
        "do 1",
        "errcatch(do 1)",
        "factor(x^1000000+x+1)",
        "gcd(3^6000000,2^9000000-1)",
        "factor(2^1201-1)",
        "expand((a+b+c+d+e+f+g)^40)",
        "expand((x+y+1)^1500)",
        "3^6000000",
    ];
    let found = answers_of(hensel().args(["--timeout", "0.05"]), format!("kept:1$ {}; kept;", slow.join(";")));
    assert_eq!(found, [vec!["error: the time limit ran out"; slow.len()], vec!["1"]].concat());
}

#[test]
fn the_memory_limit_stops_a_statement_and_frees_its_work() {
    let found = answers_of(
        hensel().args(["--max-memory", "40M"]),
        "block([l:[]],for i do l:cons(2^100000+i,l)); factor(x^2-1);",
    );
    assert_eq!(
        found,
        [
            "error: this needs more than the memory limit of 40 MB; labels hold old results, and kill(labels) frees them",
            "(x-1)*(x+1)"
        ]
    );
}

#[test]
fn training_on_what_is_no_list_is_refused() {
    assert!(answers("polyfact_train(y^u[1]);")[0].contains("argument 1 must be"));
}

#[test]
fn work_can_be_saved_and_freed_when_memory_has_run_out() {
    let folder = tempfile::tempdir().unwrap();
    let fill = "for i do a[i]:i^2$";
    let script = format!("{fill} a[7]; {fill} {fill} save(\"a.mac\"); kill(a); factor(x^2-1); {fill} quit(); 1;");
    let mut found = answers_of(hensel().current_dir(&folder).args(["--max-memory", "8M"]), script);
    found.retain(|answer| !answer.starts_with("error: this needs more than the memory limit of 8 MB"));
    assert_eq!(found, ["49", "\"a.mac\"", "done", "(x-1)*(x+1)"]);
    assert_eq!(answers_in(folder.path(), "load(a)$ a[1000];"), ["1000000"]);
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_cap_on_address_space_only_the_greedy_statement_fails() {
    let greedy = [
        "block([l:[]],for i do l:[l,makelist(2^100000+k,k,50)])",
        "expand((a+b+c+d+e+f+g)^200)",
        "block([s:\"x\"],do s:sconcat(s,s))",
        "block([e:x],do e:[e])",
        "f(x):=1+f([x])$ f(1)",
    ];
    for kilobytes in [300_000, 700_000, 1_200_000, 1_600_000] {
        let mut shell = assert_cmd::Command::new("sh");
        shell.args(["-c", &format!("ulimit -v {kilobytes}; exec \"$0\" \"$@\""), crate::PROGRAM]);
        let found = answers_of(&mut shell, format!("kept:7$ {}; factor(kept*x^2-7);", greedy.join(";")));
        assert!(found[..5].iter().all(|answer| answer.contains("limit")) && found[5] == "7*(x-1)*(x+1)", "{found:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_degree_that_sizes_more_than_the_address_space_is_an_error() {
    let mut shell = assert_cmd::Command::new("sh");
    shell.args(["-c", "ulimit -v 3000000; exec \"$0\" \"$@\"", crate::PROGRAM]);
    let found = answers_of(&mut shell, "polydecomp(x^9999999+x+1,x); polydecomp(x^9999999+y^9999999+1,x); 6*7;");
    assert!(found[..2].iter().all(|answer| answer.contains("memory limit")) && found[2] == "42", "{found:?}");
}

#[test]
fn products_in_very_many_variables_match_those_in_few() {
    check(&[
        ("s:sum(concat(a,k)/2,k,1,300)$ p:expand((s+1)^2*a7-(s-1)^2*a7+a1^3)$ is(p=expand(4*s*a7)+a1^3)", "true"),
        ("[nterms(expand(s^2)),expand(expand(s^2)-s*s)]", "[45150,0]"),
    ]);
}
