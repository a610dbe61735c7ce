//! The papers' methods, and what `explain` says of them.

use crate::{answers, hensel, records_of};

/// What a statement prints and notes, on one line.
fn report(statement: &str) -> String {
    let record = records_of(&mut hensel(), statement).pop().unwrap();
    let text = format!("{} {}", record["output"].as_str().unwrap_or_default(), record["notes"]);
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn a_guess_is_worded_as_one() {
    let cases = [
        ("(x^2+(y-1)*x+y+1)*(x^2+y*x+3)", "factor_method:eez,factor_point:[y=1]", "predicted", "must be"),
        (
            "(x*y^2+1)*(x*z+1)",
            "factor_method:eez,factor_point:[y=2,z=6]",
            "no prime of its own",
            "so some factor is extraneous",
        ),
        (
            "(x^3+1000*x+y^3+7001)*(x^3-900*x+y^3-5003)",
            "factor_method:ez,factor_point:[y=0],factor_bound:300",
            "is a guess",
            "is irreducible: no subset",
        ),
        ("3*x^4+x^3+5*x^2+x+2", "factor_prime:5", "it is 3 (", "it is (x"),
        ("x^2*y^2+x+1", "factor_method:lenstra,modulus:7", "serves only the integers", "no polynomial algorithm"),
    ];
    for (poly, settings, said, unsaid) in cases {
        let text = report(&format!("errcatch(ev(explain(factor(expand({poly}))),{settings}));"));
        assert!(text.contains(said) && !text.contains(unsaid), "{text}");
    }
    assert!(!report("compare([x^200-y^200+x*y],[lenstra,lenstra]);").contains("agree"));
}

#[test]
fn the_reader_chooses_the_main_variable_and_lenstras_bounds() {
    let explained = |settings: &str| report(&format!("explain(factor(expand((x^2+y+1)*(x^3*y+y^2+2)))),{settings};"));
    assert!(explained("factor_method:eez,ratvars:[y]").contains("main variable y"));
    assert!(explained("factor_method:eez,ratvars:[x]").contains("main variable x"));
    assert!(explained("factor_method:lenstra,lenstra_shortcut:false").contains("short enough to be"));
}

#[test]
fn hard_cases_of_single_methods() {
    let found = answers(
        "factor(x^20+y^20+1),factor_method:moses_yun; factor(x^12+y^12+x*y-1),factor_method:moses_yun;
        factor(expand((x^4+y^4+x*y-1)*(x^3-y^5+1))),factor_method:moses_yun; factor(x^4+4*y^4),factor_method:polyfact;",
    );
    let expected =
        ["y^20+x^20+1", "y^12+x*y+x^12-1", "-(y^4+x*y+x^4-1)*(y^5-x^3-1)", "(2*y^2-2*x*y+x^2)*(2*y^2+2*x*y+x^2)"];
    assert_eq!(found, expected);
}
