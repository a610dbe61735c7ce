//! Zeros that hide behind the relations among kernels.

use crate::{answers, check, hensel, records_of};

const IDENTITIES: [(&str, &str); 17] = [
    ("log(12)", "2*log(2)+log(3)"),
    ("log((10^30+57)*(10^31+33))", "log(10^30+57)+log(10^31+33)"),
    ("log(-2)", "log(2)+%i*%pi"),
    ("6^(n+1)", "6*2^n*exp(n*log(3))"),
    ("sqrt(12*a+4)", "2*sqrt(3*a+1)"),
    ("sqrt(x^2+2*x+1)", "abs(x+1)"),
    ("abs(x^2-1)", "abs(x-1)*abs(x+1)"),
    ("sin(x)^2", "1-cos(x)^2"),
    ("sin(2*x+y)", "2*sin(x)*cos(x)*cos(y)+cos(2*x)*sin(y)"),
    ("exp(%i*x)", "cos(x)*(1+%i*tan(x))"),
    ("2*sinh(x)", "exp(x)-exp(-x)"),
    ("2*cos(%pi/5)", "%phi"),
    ("cos(%pi/7)+cos(3*%pi/7)", "cos(2*%pi/7)+1/2"),
    ("(-1)^(1/8)", "cos(%pi/8)+%i*sin(%pi/8)"),
    ("%e^(2*%i*%pi/5)+%e^(-2*%i*%pi/5)", "(sqrt(5)-1)/2"),
    ("(n+1)!", "(n+1)*gamma(n+1)"),
    ("f(log(4))", "f(2*log(2))"),
];

#[test]
fn every_operation_sees_a_hidden_zero_and_no_near_miss() {
    for (left, right) in IDENTITIES {
        let questions = "[rank(matrix([l,r],[1,1])),length(linsolve([u=l,u=r],[u])),length(solve([u^2=l*u,u=r],[u])),\
            length(solve((l-r)*u=1,u)),hipow(gcd(u-l,u-r),u),length(errcatch(invert(matrix([l,r],[1,1])))),is(ratsimp(l-r)=0)];";
        let found = answers(format!("l:{left}$ r:{right}$ {questions} r:r+10^-30$ {questions}"));
        assert_eq!(found, ["[1,1,1,0,1,0,true]", "[2,0,0,1,0,1,false]"], "{left}");
    }
}

#[test]
fn what_is_divided_by_is_not_zero() {
    check(&[
        ("z:log(4)-2*log(2)$ ratsimp(1/z)", "error: division by zero"),
        ("[taylor(1/(x+z),x,0,1),divide(x^2,z*x+1,x),solve((x-z)/x,x)]", "[1/x,[x^2,0],[]]"),
        ("partfrac(1/((x-log(4))*(x-2*log(2))),x)", "1/(x-2*log(2))^2"),
        ("[echelon(matrix([z,1],[1,1])),lu_factor(matrix([z,1],[1,1]))[2]]", "[matrix([1,1],[0,1]),[2,1]]"),
        ("eigenvectors(matrix([log(4),1],[0,2*log(2)]))", "[[[2*log(2)],[2]],[[[1,0]]]]"),
        ("nullspace(matrix([sin(x),1-cos(x)],[1+cos(x),sin(x)]))", "span(matrix([cos(x)-1],[sin(x)]))"),
        ("length(factor(x^5-1,%e^(2*%i*%pi/5)))", "5"),
        ("ratsimp(sin(x)^2+cos(x)^2)", "sin(x)^2+cos(x)^2"),
        ("rank(matrix([f(x+1),f(x+2)],[f(x+2),f(x+3)]))", "2"),
    ]);
}

#[test]
fn a_doubt_that_stays_is_told() {
    let records =
        records_of(&mut hensel(), "rank(matrix([atan(1/2)+atan(1/3),%pi],[1,4])); rank(matrix([abs(x),x],[1,1]));");
    assert!(records[0]["error"].as_str().unwrap().contains("cannot tell whether the columns with %pi and atan(1/2)"));
    assert!(records[1]["notes"][0].as_str().unwrap().contains("depends on the variables"));
}

#[test]
fn a_second_try_repeats_no_effect() {
    let script = "n:0$ errcatch(map(lambda([m],n:n+1,rank(m)),[matrix([atan(1/2)+atan(1/3),%pi],[1,4])]))$ n;";
    assert_eq!(answers(script), ["1"]);
}

#[test]
fn the_root_of_a_square_denests_to_its_principal_root() {
    let draw = "apply(\"+\",makelist((random(7)-3)*r,r,[1,sqrt(2),sqrt(3),sqrt(10),mod(k,2)*%i]))*[1,2^(1/4),sqrt(7)][1+mod(k,3)]";
    let is_right = "is(equal(d,sqrt(s)))  and d#sqrt(s)";
    assert_eq!(
        answers(format!(
            "unique(makelist((s:expand(({draw})^2),d:sqrtdenest(sqrt(s)),atom(s) or op(s)#\"+\" or {is_right}),k,1,30));"
        )),
        ["[true]"]
    );
    check(&[
        ("sqrtdenest([sqrt(3+4*%i),(17+12*sqrt(2))^(1/4),sqrt(-3-2*sqrt(2))])", "[%i+2,sqrt(2)+1,sqrt(2)*%i+%i]"),
        ("sqrtdenest([sqrt(4+3*sqrt(2)),sqrt(5+3*sqrt(2))])", "[2^(3/4)+2^(1/4),sqrt(3*sqrt(2)+5)]"),
    ]);
}
