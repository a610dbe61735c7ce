//! Seeded random programs.

use fastrand::Rng;

use crate::{answers, answers_of, hensel};

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A rational expression in `x` and `y`.
fn arithmetic(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return pick(rng, &["x", "y", "x", "1", "2", "3", "(-1)", "(2/3)"]).into();
    }
    let (a, b) = (arithmetic(rng, depth - 1), {
        let depth = rng.usize(..depth);
        arithmetic(rng, depth)
    });
    match rng.usize(..8) {
        0 => format!("({a})^({})", rng.i32(-2..4)),
        1 => format!("-({a})"),
        _ => format!("({a}){}({b})", pick(rng, &["+", "-", "*", "/", "+"])),
    }
}

#[test]
fn every_form_of_a_value_prints_and_parses_back_to_that_value() {
    let mut rng = Rng::with_seed(1);
    let inputs: Vec<String> = (0..1500).map(|_| arithmetic(&mut rng, 4)).collect();
    let forms = ["", "expand", "factor", "rat", "ratsimp", "sqfr", "ratexpand"].iter().cycle();
    let printed =
        answers(inputs.iter().zip(forms).map(|(input, form)| format!("{form}({input});")).collect::<String>());
    let pairs: Vec<_> = inputs.iter().zip(&printed).filter(|(_, text)| !text.starts_with("error")).collect();
    // Putting in numbers checks by arithmetic alone, and ratsimp by the polynomials.
    let checks = pairs
        .iter()
        .map(|(input, text)| format!("block([x:1009/7,y:-331/13],({input})-({text}))+ratsimp(({input})-({text}));"));
    let differences = answers(checks.collect::<String>());
    let wrong: Vec<_> = pairs
        .iter()
        .zip(&differences)
        .filter(|(_, difference)| {
            *difference != "0" && !difference.contains("division by zero") && !difference.contains("0^0")
        })
        .collect();
    assert!(pairs.len() > 1300 && wrong.is_empty(), "{wrong:#?}");
}

/// Anything at all, with every built-in whose first argument is no file.
fn program(rng: &mut Rng, functions: &[&str], depth: usize) -> String {
    const ATOMS: [&str; 20] = [
        "x",
        "y",
        "a",
        "0",
        "1",
        "2",
        "-3",
        "1/2",
        "%i",
        "sqrt(2)",
        "[]",
        "\"+\"",
        "true",
        "x^2-y^2",
        "rat(x+1)",
        "factor(12)",
        "f",
        "u[1]",
        "[x,1]",
        "matrix([1,x],[y,2])",
    ];
    if depth == 0 {
        return pick(rng, &ATOMS).into();
    }
    let parts: Vec<String> = (0..4)
        .map(|_| {
            let depth = rng.usize(..depth);
            program(rng, functions, depth)
        })
        .collect();
    let (a, b, c) = (&parts[0], &parts[1], &parts[2]);
    match rng.usize(..14) {
        0..3 => format!("({a}){}({b})", pick(rng, &["+", "-", "*", "/", "^", " . ", "=", "<", " and ", ":"])),
        3 => format!("(if {a} then {b} else {c})"),
        4 => format!("(for i in {a} do {b})"),
        5 => format!("({a})[{b}]"),
        6 => format!("{}({a})", pick(rng, &["'", "a:", "f(x):=", "not "])),
        7 => format!(
            "ev({a},{})",
            pick(rng, &["modulus:2", "modulus:101", "x=y", "factor_method:polyfact", "factor_method:ez", "gcd:ez"])
        ),
        _ => format!("{}({})", pick(rng, functions), parts[..1 + rng.usize(..4) * rng.usize(1..4) / 3].join(",")),
    }
}

#[test]
fn random_programs_give_a_result_or_a_message() {
    let rows = include_str!("../../docs/functions.md")
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split('`').next()?.split_once('('));
    let functions: Vec<&str> = rows
        .filter(|(name, arguments)| !arguments.starts_with("file") && *name != "quit")
        .map(|(name, _)| name)
        .collect();
    let mut rng = Rng::with_seed(std::env::var("PROGRAM_SEED").map_or(1, |seed| seed.parse().unwrap()));
    let programs: Vec<String> = (0..30_000).map(|_| program(&mut rng, &functions, 3) + ";\n").collect();
    // Some take a file among their other arguments.
    let folder = tempfile::tempdir().unwrap();
    let found =
        answers_of(hensel().current_dir(&folder).args(["--timeout", "2", "--max-memory", "1G"]), programs.concat());
    let bugs: Vec<_> = programs.iter().zip(&found).filter(|(_, answer)| answer.contains("a bug in hensel")).collect();
    assert!(found.len() == programs.len() && bugs.is_empty(), "{bugs:#?}");
}
