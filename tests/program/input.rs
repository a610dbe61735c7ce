//! Input as people save or paste it.

use crate::{answers, check, hensel, records_of};

const CLEAN: &str = "/* café */\np: x^2 - 1$\nfactor(p);\n\"é\";\n";
const EXPECTED: [&str; 2] = ["(x-1)*(x+1)", "\"é\""];

#[test]
fn every_encoding_and_line_ending_reads_the_same() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{CLEAN}");
    let texts = [
        marked.clone(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace(' ', "\u{a0}"),
        CLEAN.trim_end_matches([';', '\n']).into(),
        format!("#!/usr/bin/env hensel\n{CLEAN}\x1a"),
    ];
    let encoded = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        CLEAN.chars().map(|c| c as u8).collect(),
    ];
    texts.map(String::into_bytes).into_iter().chain(encoded).for_each(|bytes| assert_eq!(answers(bytes), EXPECTED));
    assert!(answers("").is_empty() && answers("/* only /* nested */ comments */ ;;").is_empty());
}

#[test]
fn a_wxmaxima_file_is_a_script() {
    let file = format!(
        "/* [wxMaxima batch file version 1] [ DO NOT EDIT BY HAND! ]*/\n/* [wxMaxima: comment start ]\nIt's a \"test; of $ text.\n   [wxMaxima: comment end   ] */\n/* [wxMaxima: input   start ] */\n{CLEAN}/* [wxMaxima: input   end   ] */\n\"Created with wxMaxima 22.04.0\"$\n"
    );
    assert_eq!(records_of(&mut hensel(), file.clone()).len(), 3);
    assert_eq!(answers(file), EXPECTED);
}

#[test]
fn pasted_and_typeset_text_means_what_it_shows() {
    check(&[
        ("123\\\n   456+2**3", "123464"),
        ("(C3) factor(x^2-1)", "(x-1)*(x+1)"),
        ("(%i3) -x", "-x"),
        ("(C3) (x+1)^2", "(x+1)^2"),
        ("(C3)*2", "2*C3"),
        ("6×x²⋅α − 4·y¹²÷x⁻¹", "6*x^2*α-4*x*y^12"),
        ("is(1≤2 and 1≠2)", "true"),
        ("[.5,1.,1.25e2,2e-1]", "[1/2,1,125,1/5]"),
        ("Factor(X^2-x^2),DISPLAY2D:FALSE", "-(x-X)*(x+X)"),
    ]);
}

#[test]
fn ambiguous_text_gets_the_likely_repair() {
    check(&[
        ("2x", "error: write `2*x`"),
        ("(x+1)(x-1)", "error: write `)*(`"),
        ("2(x+1)", "error: write `2*(`"),
        ("x y", "error: write `x*y`"),
        ("x²y", "error: for a product"),
        ("a:1\nb:2", "error: is a `;` missing after `1`?"),
        ("f(x,[y)", "error: this bracket needs `]`"),
        ("x+1)", "error: closes no bracket"),
        ("(C3) -x", "error: could be a pasted label"),
        ("xⁿ", "error: has no meaning here"),
        ("1<2<3", "error: do not chain"),
        ("f(x):x", "error: write `:=`"),
        ("risch(x,x)", "error: does not implement"),
    ]);
    let records = records_of(&mut hensel(), "f = x^2-1; factor(f);\n  /* open /* */\n1;");
    assert!(records[1]["notes"][0].as_str().unwrap().contains("write `f: ...`"));
    assert_eq!((&records[2]["line"], &records[2]["column"]), (&2.into(), &3.into()));
}

#[test]
fn one_foreign_byte_spoils_nothing_else() {
    assert_eq!(answers([&b"/* caf\xe9 */ "[..], "x²+α; \"é".as_bytes(), b"\xe9\";"].concat()), ["α+x^2", "\"éé\""]);
}

#[test]
fn scripts_run_in_the_order_that_they_are_named() {
    let folder = tempfile::tempdir().unwrap();
    ["a", "b", "c"].iter().for_each(|name| std::fs::write(folder.path().join(name), *name).unwrap());
    hensel().current_dir(&folder).args(["-q", "a", "-b", "b", "c", "--batch=a"]).assert().stdout("a\nb\nc\na\n");
}
