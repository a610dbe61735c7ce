//! The papers' methods, and what `explain` says of them.

use itertools::Itertools;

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

#[test]
fn wangs_reason_is_the_search_where_the_image_splits() {
    let text = report("explain(factor(x^2-y)),factor_method:eez,factor_point:[y=4];");
    assert!(text.contains("search over subsets") && !text.contains("would show"), "{text}");
    assert!(text.contains("the power (y - 4)") && text.contains("is called C"), "{text}");
}

#[test]
fn no_point_is_rejected_twice() {
    for method in ["ez", "eez"] {
        let script =
            format!("explain(factor(expand((x^2*y*(y^2-1)+2)*(x^2*(y^2-4)+y)))),factor_method:{method},ratvars:[x];");
        let record = records_of(&mut hensel(), script).pop().unwrap();
        let steps = record["steps"].as_array().unwrap().iter().map(|step| step["text"].as_str().unwrap());
        let rejected = Vec::from_iter(steps.filter(|text| text.contains("rejected")));
        assert!(!rejected.is_empty() && rejected.iter().all_unique(), "{rejected:?}");
    }
}

#[test]
fn steps_come_in_parts_with_their_formulas_in_tex() {
    let records = records_of(&mut hensel(), "explain(factor(x^3*y-x^3)); factor(x^2-1);");
    let parts = serde_json::json!([{"text": "All terms share "}, {"text": "x^3", "tex": "x^{3}"}, {"text": "."}]);
    let first = serde_json::json!({"stage": "reduce", "depth": 0, "text": "All terms share x^3.", "parts": parts});
    assert_eq!((&records[0]["steps"][0], records[1].get("steps")), (&first, None));
}

#[test]
fn a_comparison_keeps_to_linel_and_help_leads_to_the_option() {
    let records =
        records_of(&mut hensel(), "compare([x^3-y^3+x-y],[ez,eez,lenstra,moses_yun,polyfact,auto])$\n? eez\n");
    let table = records[0]["output"].as_str().unwrap();
    assert!(table.lines().all(|line| line.len() <= 79) && table.contains("polyfact/auto"), "{table}");
    assert!(records[1]["output"].as_str().unwrap().contains("factor_method"));
}

/// Those of some random products that a method gets wrong or refuses.
fn missed(method: &str, factor: &str, count: usize) -> String {
    let products = format!("makelist(expand(({factor})*({factor})),{count})");
    let is_missed = format!("lambda([p],errcatch(ev(factor(p),factor_method:{method}))#[factor(p)])");
    answers(format!("c():=(1+random(9))*(2*random(2)-1)$ sublist({products},{is_missed});")).remove(0)
}

#[test]
fn lenstra_refuses_only_what_needs_a_large_lattice() {
    let found = answers("factor(expand((x+y+1)*(x^10+y^10+2))),factor_method:lenstra;");
    assert_eq!(found, ["(y+x+1)*(y^10+x^10+2)"]);
    assert_eq!(missed("lenstra", "sum(c()*x^random(3)*y^random(3)*z^random(3),k,1,3)+c()", 60), "[]");
}

#[test]
fn lenstras_proven_loop_takes_three_variables_and_heeds_the_point() {
    let proven = "factor_method:lenstra,factor_shortcuts:false";
    let text = report(&format!("explain(factor(expand((x+y+1)*(x+z-2)+x*y*z+1))),{proven};"));
    assert!(text.contains("By the paper's bounds") && !text.contains("short cut"), "{text}");
    let explained =
        |value: &str| report(&format!("explain(factor(x^2-y^2+x+y)),{proven},ratvars:[x],factor_point:[y={value}];"));
    assert!(explained("10^30").contains(&format!("At y = 1{}", "0".repeat(30))));
    assert!(explained("3").contains("proves nothing at so small a factor_point"));
}

#[test]
fn sasaki_and_inaba_try_another_factor_before_a_higher_degree() {
    let poly = "expand((x^2+x*y^4+y^3-9)*(x^2-y-1))";
    let text = report(&format!("explain(factor({poly})),factor_method:moses_yun,ratvars:[x],factor_point:[y=0];"));
    let (before, after) = text.split_once("It has the solution").unwrap();
    assert!(
        before.contains("the system for m = 3 and e = 2 has no solution") && before.contains("For m = 2 and e = 2"),
        "{text}"
    );
    assert!(after.contains("x^2 - y - 1 divides"), "{text}");
}

#[test]
fn polyfact_finds_products_of_linear_forms() {
    let found = answers("factor_method:polyfact$ factor(4*x^2-y^2-2*y-1); factor(expand((x+2*y+1)*(x+3*y-1)));");
    assert_eq!(found, ["-(y-2*x+1)*(y+2*x+1)", "(2*y+x+1)*(3*y+x-1)"]);
    assert_eq!(missed("polyfact", "c()*x+c()*y+c()", 100), "[]");
    assert_eq!(missed("polyfact", "c()*x+c()*y+c()*z+c()", 100), "[]");
}
