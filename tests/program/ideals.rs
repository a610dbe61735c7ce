//! The functions on ideals.

use crate::{answers, answers_of, check, hensel, records_of};

#[test]
fn bases_come_sorted_and_normalized_in_every_domain() {
    check(&[
        ("poly_reduced_grobner([x^2-y,1/3-x*y/3],[x,y])", "[y^3-1,x-y^2]"),
        ("poly_reduced_grobner([x^2-y,x*y-1],[x,y]),poly_monomial_order:invlex", "[x^3-1,y-x^2]"),
        ("poly_reduced_grobner([2*x-y,y^2-3],[x,y]),modulus:5", "[y^2+2,2*y+x]"),
        ("poly_reduced_grobner([x^2-sqrt(2)*y,x*y-%i],[x,y])", "[2*y^3+sqrt(2),sqrt(2)*%i*y^2+x]"),
        ("poly_reduced_grobner([a*x-1,x*y-b],[x,y])", "[y-a*b,a*x-1]"),
        ("poly_reduced_grobner([log(4)*x-y,2*log(2)*x-y-1],[x,y])", "[1]"),
        ("[poly_reduced_grobner([],[x]),poly_reduced_grobner([0],[x])]", "[[],[]]"),
        ("poly_reduced_grobner([x^200-y,y^2-x],[x,y])", "[y^400-y,x-y^2]"),
        (
            "[poly_dimension([x*y,x*z],[x,y,z]),poly_dimension([x^2,y^3],[x,y]),poly_dimension([1],[x])]",
            "[[2,1],[0,6],[-1,0]]",
        ),
    ]);
}

#[test]
fn what_is_no_polynomial_or_no_order_is_named() {
    check(&[
        ("poly_reduced_grobner([sin(x)*y],[x,y])", "error: sin(x)"),
        ("poly_reduced_grobner([1/x],[x])", "error: 1/x"),
        ("poly_reduced_grobner([x],[x]),poly_monomial_order:revlex", "error: lex, grlex, grevlex, invlex"),
        ("poly_reduced_grobner([x],[x]),modulus:6", "error: prime"),
    ]);
}

const CYCLIC: &str = "cyclic(n):=block([v:makelist(x[i],i,1,n)],
    [endcons(apply(\"*\",v)-1,makelist(sum(product(x[mod(i+j,n)+1],j,1,k),i,1,n),k,1,n-1)),v])$";

#[test]
fn a_proof_and_a_second_thread_change_no_basis() {
    let script = format!(
        "{CYCLIC} apply(poly_reduced_grobner,cyclic(5)); apply(poly_reduced_grobner,cyclic(5)),grobner_proof:true;"
    );
    let found = answers_of(hensel().args(["--threads", "1"]), script.clone());
    assert!(found[0].starts_with("[x[5]^15+122*x[5]^10-122*x[5]^5-1,") && found[0] == found[1]);
    assert_eq!(found, answers_of(hensel().args(["--threads", "3", "--seed", "5"]), script));
}

#[test]
fn a_large_basis_keeps_to_the_limits() {
    let script =
        format!("{CYCLIC} apply(poly_reduced_grobner,cyclic(11)),poly_monomial_order:grevlex,modulus:32003; 1+1;");
    for (limit, words) in [(["--max-memory", "60M"], "memory limit"), (["--timeout", "0.3"], "time limit")] {
        let found = answers_of(hensel().args(limit), script.clone());
        assert!(found[0].contains(words) && found[1] == "2", "{found:?}");
    }
}

#[test]
fn a_small_basis_is_explained_pair_by_pair() {
    let records = records_of(&mut hensel(), "linel:200$ explain(poly_reduced_grobner([x^2-y,x*y-1],[x,y]));");
    let steps = records[1]["output"].as_str().unwrap();
    assert!(steps.contains("g1 and g2 both divide x^2*y") && steps.contains("It reduces to g3 = x - y^2"), "{steps}");
    assert_eq!(records[1]["result"], answers("poly_reduced_grobner([x^2-y,x*y-1],[x,y]);")[0]);
}
