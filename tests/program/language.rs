//! Statements with their results.

use crate::{answers, answers_in, check, hensel, records_of};

/// The files hold what Maxima 5.46 prints, and faults.mac, zeros.mac and equations.mac right values.
/// It writes brackets that are not needed, so ours are checked by value.
#[test]
fn results_agree_with_maxima() {
    for file in [
        include_str!("../language/core.mac"),
        include_str!("../language/algebra.mac"),
        include_str!("../language/programs.mac"),
        include_str!("../language/faults.mac"),
        include_str!("../language/precision.mac"),
        include_str!("../language/zeros.mac"),
        include_str!("../language/ideals.mac"),
        include_str!("../language/galois.mac"),
        include_str!("../language/equations.mac"),
    ] {
        let expected: Vec<&str> =
            file.lines().filter_map(|line| line.split_once("/* => ")?.1.strip_suffix(" */")).collect();
        let (found, bare) = (answers(file), |text: &str| text.replace(['(', ')'], ""));
        assert_eq!(found.len(), expected.len());
        let mut differences = String::new();
        for (found, expected) in found.iter().zip(expected).filter(|(found, expected)| found != expected) {
            assert!(
                expected == "error" && found.starts_with("error") || bare(found) == bare(expected),
                "{found} is not {expected}"
            );
            differences.extend(
                (expected != "error").then(|| format!("ratsimp(apply(\"+\",flatten([({found})-({expected})])));")),
            );
        }
        assert!(answers(differences).iter().all(|difference| difference == "0"));
    }
}

#[test]
fn every_example_in_the_manual_gives_its_result() {
    let (folder, manual) = (tempfile::tempdir().unwrap(), include_str!("../../docs/functions.md"));
    let rows = manual[..manual.find("## Options").unwrap()].lines().filter(|line| line.starts_with("| `"));
    let examples: Vec<Vec<&str>> =
        rows.map(|row| row.rsplit('|').skip(1).take(2).map(|cell| cell.trim().trim_matches('`')).collect()).collect();
    let wrong: Vec<_> = examples
        .iter()
        .map(|cells| (cells, answers_in(folder.path(), cells[1]).concat()))
        .filter(|(cells, found)| found != cells[0])
        .collect();
    assert!(examples.len() > 100 && wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn values_are_equal_however_they_arose() {
    check(&[
        ("is(expand((x+y)^2)=x^2+2*x*y+y^2)", "true"),
        ("expand((x+1)^2)*(x^2+2*x+1)", "(x^2+2*x+1)^2"),
        ("f(expand((x+y)*(x-y)+y^2+1))-f(x^2+1)", "0"),
        ("[factor(12)+1,factor(-x-1)+x,2*(x+1)-(x+1)]", "[13,-1,2*(x+1)-x-1]"),
        ("sqrt(8)+sqrt(2)-sqrt(18)", "0"),
        ("subst(1/2,x,expand((x+y)^2))", "y^2+y+1/4"),
        ("expand((sqrt(x+1)+1)^2*y)", "2*sqrt(x+1)*y+x*y+2*y"),
    ]);
}

#[test]
fn wrong_arguments_name_the_function_and_what_it_expects() {
    check(&[
        ("gcd(x)", "error: gcd: got 1 argument, but is called as gcd(a, b, variables...)"),
        ("gcd([1],x)", "error: gcd: argument 1 must be an algebraic expression, but is [1]"),
        ("partfrac(1/x,2)", "error: partfrac: argument 2 must be a variable, but is 2"),
        ("factor(x^2-2,a^2-1)", "error: must be irreducible"),
        ("modulus:1", "error: modulus must be false or an integer above 1"),
        ("factor_method:fast", "error: factor_method must be one of"),
        ("factor(x^2*y^2-x^2+y),factor_point:[y=1]", "error: the leading coefficient vanishes"),
        ("factor(x^2-y^3),factor_method:ez,factor_point:[y=0]", "error: the image has a repeated factor"),
        ("factor(x^2+y^2+z^2),factor_point:[z=1]", "error: exactly one variable free"),
        ("factor(x^3+x+1),factor_prime:31", "error: factor_prime does not suit"),
        ("factor(expand((x^9*y^9+z^9+1)*(x^9+y^9*z^9+2))),factor_method:lenstra", "error: a dimension beyond 120"),
    ]);
}

#[test]
fn scope_is_dynamic_and_is_restored_after_a_failure() {
    check(&[
        ("a:1$ g():=a$ block([a:2],g())", "2"),
        ("block([a:3,modulus:5],1/0)", "error: division by zero"),
        ("[a,modulus]", "[1,false]"),
        ("l:[1,[2,3]]$ l[2][1]:9$ l", "[1,[9,3]]"),
        ("h(first,[others]):=others$ h(1,2,3)", "[2,3]"),
        ("p:k^2$ sum(p,k,1,3)", "14"),
        ("if x>0 then 1", "error: cannot tell whether `x > 0`"),
    ]);
}

#[test]
fn algebraic_and_modular_factors_split_known_products() {
    check(&[
        ("factor(expand((x^2+y^2+x*y+1)*(x^3+y^2*x+y))),modulus:2", "(y^2+x*y+x^2+1)*(x*y^2+y+x^3)"),
        ("factor(x^4*y^2+z^2+1),modulus:2", "(z+x^2*y+1)^2"),
        ("factor(x^2+y^2),modulus:3", "y^2+x^2"),
        ("factor(x^2+y^2),modulus:5", "(y-2*x)*(y+2*x)"),
        ("gcd(x^2-y^2,x^3+y^3+x+y),modulus:3", "y+x"),
        ("sqfr(expand((x+y)^3*(x-y)*(x*y+1)^4)),modulus:3", "-(y-x)*(y+x)^3*(x*y+1)^4"),
        ("factor(x^3+y^3+z^3-3*x*y*z,w^2+w+1)", "(z+y+x)*(z-w*y-y+w*x)*(z+w*y-w*x-x)"),
        ("factor(2*x^2-1,a^2-2)", "(2*x-a)*(2*x+a)/2"),
        ("gfactor(%i*(x^2+1)^2/(x-%i))", "%i*(x-%i)*(x+%i)^2"),
    ]);
}

#[test]
fn seeded_identities_hold() {
    let script = "r(n):=sum((random(9)-4)*x^random(3)*a^random(2),k,1,n)+x^3$
        splits(g):=if member(op(g),[\"-\",\"/\"]) then splits(first(g)) else op(g)=\"*\"$
        holds(check):=every(check,makelist([r(3),r(2),r(4)],25))$
        holds(lambda([p],block([f:p[3]^3/(p[1]*p[2]^2*(x-a))],ratsimp(partfrac(f,x)-f)=0)));
        holds(lambda([p],block([d:divide(p[1]*p[3],a*p[2]+1,x)],ratsimp(d[1]*(a*p[2]+1)+d[2]-p[1]*p[3])=0)));
        holds(lambda([p],block([g:gcdex(p[1]*p[3],p[2]*p[3],x)],ratsimp(g[1]*p[1]*p[3]+g[2]*p[2]*p[3]-g[3])=0)));
        holds(lambda([p],block([f:expand((p[1]+%i*p[2])*(p[1]-%i*p[2])),g],g:gfactor(f),expand(g)=f and splits(g))));
        holds(lambda([p],block([f:expand(p[1]^3-2*y^3),g],g:factor(f,b^3-2),remainder(g-f,b^3-2,b)=0 and splits(g))));";
    assert_eq!(answers(script), ["true"; 5]);
}

#[test]
fn compare_marks_a_cell_that_runs_out_and_keeps_the_rest() {
    let records = records_of(
        &mut hensel(),
        "compare([x^3-y^3+x-y,(x^9*y^9+z^9+1)*(x^9+y^9*z^9+2)],[lenstra,polyfact,auto])$ compare((x^12+y^12+x*y-1)*(x^11-y^12+1),[moses_yun],1/1000)$",
    );
    let [first, second] = [0, 1].map(|i| records[i]["output"].as_str().unwrap());
    assert!(
        first.contains("* 2, lenstra: lenstra: even the least lattice")
            && first.contains("polyfact/auto")
            && first.matches('*').count() == 2,
        "{first}"
    );
    assert!(second.contains("* 1, moses_yun: the time limit ran out"), "{second}");
}

#[test]
fn help_comes_from_the_tables() {
    let records = records_of(&mut hensel(), "? gcd\n?? discrim\nhelp; example(sqfr)$ tex([a\\$b,\"50%\"])$");
    let printed = [
        "gcd(a, b, variables...)",
        "poly_discriminant(p, variable)",
        "matrices; linear algebra",
        "=> (2*x+1)^2",
        "\\textit{a\\$b}, \\mbox{50\\%}",
    ];
    assert_eq!(records.len(), printed.len());
    records
        .iter()
        .zip(printed)
        .for_each(|(record, part)| assert!(record["output"].as_str().unwrap().contains(part), "{record}"));
}

#[test]
fn deep_forms_keep_the_order_of_shallow_ones() {
    let sorted = |depth: usize| {
        let nest = |inner: &str| format!("{}{inner}{}", "g(2*".repeat(depth), ")".repeat(depth));
        let items = [nest("m"), nest("7"), nest("h()"), nest("m^2"), "a".into(), "m".into(), "z".into()].join(",");
        answers(format!("l:[{items}]$ makelist(first(sublist(makelist(i,i,7),lambda([i],l[i]=e))),e,sort(l));"))
    };
    assert_eq!(sorted(40), sorted(1));
    assert_eq!(sorted(40), ["[2,3,5,6,1,4,7]"]);
}

#[test]
fn factors_that_differ_over_the_integers_may_agree_over_an_extension() {
    check(&[
        ("factor(expand((x-a)*(a*x-2)*(x^2-2)),a^2-2)", "a*(x-a)^3*(x+a)"),
        ("length(factor(x^24-1,a^8-a^4+1))", "24"),
    ]);
}

#[test]
fn the_short_cuts_for_long_values_change_no_result() {
    check(&[
        (
            "t:makelist((random(3)-1)*[x,y,1/x,2,x+y][random(5)+1]^random(9),300)$ s:0$ for e in t do s:s+e$ s-apply(\"+\",t)",
            "0",
        ),
        (
            "p:sum(x^i,i,0,20)$ [is(p+y=apply(\"+\",cons(y,args(p)))),length(p-x^7),coeff(x^7+p,x,7),length(p+0)]",
            "[true,20,2,21]",
        ),
        ("a:[[1,2],[3,4]]$ b:a$ b[1][2]:u$ b[2,1]:b$ [a,b]", "[[[1,2],[3,4]],[[1,u],[[[1,u],[3,4]],4]]]"),
        ("errcatch(a[1,3]:0)$ a", "[[1,2],[3,4]]"),
        ("h:genmatrix(lambda([i,j],1/(i+2*j)),9,9)$ is(h.invert(h)=ident(9))", "true"),
        ("invert(matrix([0,2],[1,0]))", "matrix([0,1],[1/2,0])"),
        ("invert(matrix([1,2],[2,4]))", "error: division by zero"),
        ("remainder(x^20000-1,x^2+x+1)", "-x-2"),
        ("d:3*y*x^2+x-y$ [q,r]:divide((x+y+2)^5/7,d,x)$ [ratsimp(q*d+r-(x+y+2)^5/7),hipow(num(r),x)]", "[0,1]"),
    ]);
}

#[test]
fn resultants_agree_whether_the_remainders_are_few_or_many() {
    check(&[
        ("resultant(x^100000+1,x^2+x+1,x)", "1"),
        ("is(resultant(x^20000+1,x^3000+1,x)=2^1000)", "true"),
        (
            "p(n):=3*x^n+sum((random(19)-9)*x^i,i,0,n-1)$ [f,g,h]:[p(21),p(10),p(13)]$ \
             is(resultant(f,expand(g*h),x)=resultant(f,g,x)*resultant(f,h,x))",
            "true",
        ),
    ]);
}

#[test]
fn a_composite_modulus_reduces_polynomials_and_refuses_what_needs_a_field() {
    check(&[
        ("modulus:21$ rat(30*x+11)", "9*x-10"),
        ("[ratsimp((x+10)^3),ratexpand((x+10)^2),polymod(25*x)]", "[x^3+9*x^2+6*x-8,x^2-x-5,4*x]"),
        ("[rat(x/2),rat(20)*20,rat(3*x)*7,diff(rat(10*x^2),x)]", "[-10*x,1,0,-x]"),
        ("[ratcoef((x+10)^3,x,2),coeff(rat(11*x),x),denom(rat(x/2))]", "[9,-10,1]"),
        ("[expand((x+10)^2),is(equal(x,x+21))]", "[x^2+20*x+100,false]"),
        ("rat(x/3)", "error: division by zero"),
        ("rat(1/x)", "error: needs a prime modulus"),
        ("factor(x^2-1)", "error: needs a prime modulus"),
        ("gcd(x^2-1,x+1)", "error: needs a prime modulus"),
        ("sqfr(x^2)", "error: needs a prime modulus"),
        ("divide(7,3)", "error: needs a prime modulus"),
        ("solve(9*x=15,x)", "error: needs a prime modulus"),
        ("linsolve([9*x=15],[x])", "error: needs a prime modulus"),
        ("rank(matrix([21]))", "error: needs a prime modulus"),
        ("modulus:7$ factor(x^2-8)", "(x-1)*(x+1)"),
        ("block([modulus:8],rat(x+1)^4)", "x^4+4*x^3-2*x^2+4*x+1"),
        ("modulus", "7"),
    ]);
}

#[test]
fn a_quoted_call_of_the_users_function_shows_its_quote() {
    check(&[
        ("g(x):=x^2$ ['g(2),'g(2)+1,subst(1,x,'g(x)),nounify(g)(3)]", "['g(2),'g(2)+1,'g(1),'g(3)]"),
        ("[op('g(2)),is('g(2)='(g(2))),subst(h,g,'g(2))]", "[g,true,h(2)]"),
        ("[ev('g(2),nouns),ev('g(3),g)]", "[4,9]"),
        ("e:'g(2)$ ev(e)", "4"),
    ]);
}

#[test]
fn without_simp_a_set_shows_its_repeats() {
    check(&[(
        "simp:false$ [{b,a,a},listify(set(b,a,a)),full_listify({a,a,{}}),cardinality({a,a})]",
        "[{b,a,a},[b,a,a],[a,a,[]],1]",
    )]);
}
