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
        ("(x^30+y^31+1)*(x^29+y^33+2)", "factor_method:moses_yun", "too many unknowns", "linear system"),
        ("3*x^4+x^3+5*x^2+x+2", "factor_prime:5", "it is 3 (", "it is (x"),
        ("x^2*y^2+x+1", "factor_method:lenstra,modulus:7", "serves only the integers", "no polynomial algorithm"),
    ];
    for (poly, settings, said, unsaid) in cases {
        let text = report(&format!("errcatch(ev(explain(factor(expand({poly}))),{settings}));"));
        assert!(text.contains(said) && !text.contains(unsaid), "{text}");
    }
    assert!(!report("compare([(x^20+y^20+x)*(x^20-y^20+y)],[lenstra,lenstra]);").contains("agree"));
}

#[test]
fn the_reader_chooses_the_main_variable_and_lenstras_bounds() {
    let explained = |settings: &str| report(&format!("explain(factor(expand((x^2+y+1)*(x^3*y+y^2+2)))),{settings};"));
    assert!(explained("factor_method:eez,ratvars:[y]").contains("main variable y"));
    assert!(explained("factor_method:eez,ratvars:[x]").contains("main variable x"));
    assert!(explained("factor_method:lenstra,factor_shortcuts:false").contains("short enough to be"));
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

#[test]
fn wangs_published_steps_give_the_numbers_of_section_6() {
    let text = report(
        "explain(factor(expand(((y^2-z^2)*x^2+y-z^2)*(4*(y+z)*x^2+x*y*z-1)*(y*z^2*x^2+3*x*z+2*y)))),
        ratvars:[z,y,x],factor_method:eez,factor_point:[y=-14,z=3],factor_predetermine:false,factor_shortcuts:false;",
    );
    assert!(text.contains("To total degree 0, the A_i are -14*x, 6, 3*x."), "{text}");
    assert!(text.contains("To total degree 1, the A_i are x*y, 6, 3*x."), "{text}");
}

#[test]
fn wangs_later_stages_predict_and_detect() {
    let explained =
        |poly: &str| report(&format!("explain(factor(expand({poly}))),factor_method:eez,factor_point:[y=1,z=1];"));
    let text = explained("(x^2+x*y^3*z+x*z^2+y*z^3+2)*(x^2+x*y*z^2+3*x*z+y^5*z+1)");
    assert!(text.contains("x*y^3 is predicted to be z.") && !text.contains("z comes next"), "{text}");
    // The first factor splits wherever z is 1.
    let text = explained("(x^2-y^2*z)*(x^2+x*y+x*z+y*z+y+z+5)");
    assert!(text.contains("With z for the second variable, the lifts are not all polynomials."), "{text}");
}

#[test]
fn sasaki_and_inaba_solve_for_polynomials_and_modulo_primes() {
    let poly = "expand((x^2+y*z+y-1)*(x+y-2*z+3))";
    for settings in ["factor_shortcuts:false", "modulus:11"] {
        let text = report(&format!("explain(factor({poly})),factor_method:moses_yun,ratvars:[x],{settings};"));
        assert!(text.contains("It has the solution") && !text.contains("In two variables"), "{text}");
        let both = format!("is(factor({poly})=ev(factor({poly}),factor_method:moses_yun)),{settings};");
        assert_eq!(answers(both), ["true"]);
    }
    let text = report("factor((y^2+y)*(x^2+x)+1),factor_method:moses_yun,modulus:2;");
    assert!(text.contains("finds no point"), "{text}");
}

#[test]
fn lenstras_proof_rests_on_a_basis_that_is_truly_reduced() {
    let found = answers("factor(expand((x^2-3*y)*(4*x^2*y^2+4*y+3))),factor_method:lenstra,factor_shortcuts:false;");
    assert_eq!(found, ["-(3*y-x^2)*(4*x^2*y^2+4*y+3)"]);
}

#[test]
fn elimination_names_its_methods() {
    let cases = [
        ("determinant(matrix([a,b,0],[c,d,0],[1,x,y]))", "triangular blocks"),
        ("charpoly(genmatrix(lambda([i,j],i^j+j),5,5),x)", "characteristic polynomial"),
        ("resultant(x^6+a*x^2+1,x^4+b,x)", "multiples of 2"),
        ("linsolve([x+a*y=1,x-y=2],[x,y])", "order"),
    ];
    for (call, said) in cases {
        let text = report(&format!("explain({call});"));
        assert!(text.contains(said), "{text}");
    }
}
