//! Long sums and long lists take paths of their own, which must mean what the plain ones do.

use fastrand::Rng;

use crate::generated::pick;
use crate::{check, hensel, records_of};

fn monomial(rng: &mut Rng) -> String {
    const FACTORS: [&str; 16] = [
        "x",
        "y",
        "z^2",
        "x**3",
        "y ^ 2",
        "z^-1",
        "x^(-2)",
        "y^0",
        "7",
        "12",
        "(2*y)",
        "(-x)",
        "w1",
        "X",
        "x\n",
        "340282366920938463463374607431768211457",
    ];
    const ODD: [&str; 12] = ["0", "%i", "f(x)", "x^y", "2^3", "1.5", "x!", "(x+1)", "x²", "x/* c */", "x y", "x^2^2"];
    let factor = |rng: &mut Rng| if rng.usize(..250) == 0 { pick(rng, &ODD) } else { pick(rng, &FACTORS) };
    let first = factor(rng).to_string();
    (0..rng.usize(..4)).fold(first, |term, _| term + pick(rng, &["*", "*", " * ", "/"]) + factor(rng))
}

/// The body of a function is never packed, so it shows the general path.
#[test]
fn a_packed_sum_means_what_the_general_path_reads() {
    let mut rng = Rng::with_seed(1);
    let mut scripts = [String::new(), String::new()];
    for _ in 0..400 {
        let terms =
            (0..rng.usize(30..70)).map(|_| format!("{}{}", pick(&mut rng, &["+", "-", " - "]), monomial(&mut rng)));
        let sum: String = terms.collect();
        let text =
            pick(&mut rng, &["@", "@", "[@,1]", "(@)/(y+1)", "2*(@)=z", "matrix([@])", "g(u)@"]).replace('@', &sum);
        let bound = pick(&mut rng, &["", "", "x:2", "y:z+1", "z:0"]);
        scripts[0] += &format!("block([{bound}],held  :{text},held);\n");
        scripts[1] += &format!("block([{bound}],run():={text},run());\n");
    }
    let [packed, plain] = scripts.map(|script| records_of(&mut hensel(), script));
    assert!(packed.len() == 400 && packed.iter().filter(|record| record["result"].is_string()).count() > 250);
    for (packed, plain) in packed.iter().zip(&plain) {
        assert_eq!(
            ["result", "error", "line", "column"].map(|key| &packed[key]),
            ["result", "error", "line", "column"].map(|key| &plain[key])
        );
    }
}

#[test]
fn a_long_list_stays_a_value_when_it_shares_its_items() {
    check(&[
        (
            "a:makelist(i,i,100)$ b:cons(0,a)$ c:endcons(101,rest(b,2))$ c[1]:x$ [a[2],b[3],c[1],last(c),length(c)]",
            "[2,2,x,101,100]",
        ),
        ("l:[]$ for i thru 3000 do l:endcons(i,l)$ s:0$ while l#[] do (s:s+first(l),l:rest(l))$ s", "4501500"),
        ("d:a$ for i thru 100 do d[i]:-d[i]$ [apply(\"+\",a),apply(\"+\",d),is(d=-a)]", "[5050,-5050,true]"),
    ]);
}

#[test]
fn the_short_cuts_of_a_gcd_reject_near_misses() {
    check(&[
        ("p:expand((x+y+2)^3)$ q:expand(p*(x-3*y+5))$ is(expand(gcd(p,q))=p)", "true"),
        ("gcd(p,q+x*y-x^2*y)", "1"),
        ("gcd(expand((x+y)*(z^2*(x-y)+z*(x-y)+x+1)),expand((x+y)*(x-y)*(w+x)))", "y+x"),
    ]);
}
