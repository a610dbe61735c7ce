//! Roots as numbers.

use crate::{answers, check, hensel, records_of};

#[test]
fn all_roots_come_in_order_with_their_zero_parts_exact() {
    check(&[
        ("allroots(x^4-1)", "[x = -1.0,x = -1.0*%i,x = 1.0*%i,x = 1.0]"),
        ("bfallroots(x^2+%i*x+1)", "[x = -1.618033988749895b0*%i,x = 6.180339887498948b-1*%i]"),
        ("map(rhs,allroots((x-sqrt(2))^2*(x-%pi)*x))", "[0.0,1.414213562373095,1.414213562373095,3.141592653589793]"),
        ("map(rhs,allroots(expand((x-log(4))*(x-2*log(2)))))", "[1.386294361119891,1.386294361119891]"),
        ("allroots((log(4)-2*log(2))*x^2+x-1)", "[x = 1.0]"),
        ("map(rhs,bfallroots(expand((x-1)^2+10^-2000)))", "[1.0b0-1.0b-1000*%i,1.0b-1000*%i+1.0b0]"),
        ("map(rhs,bfallroots(x^2+10^-300*x+1))", "[-1.0b0*%i-5.0b-301,1.0b0*%i-5.0b-301]"),
        ("makelist(realpart(rhs(bfallroots((8*x-1-d)^2+2)[1])),d,[0,10^-60]),fpprec:2", "[1.2b-1,1.3b-1]"),
        ("bfallroots(x^2-10^1000*x+1)", "[x = 1.0b-1000,x = 1.0b1000]"),
        ("allroots(x^2-10^1000*x+1)", "error: bfallroots"),
        ("allroots(3)", "[]"),
        ("allroots(0)", "error: other than zero"),
        ("allroots(x*y)", "error: one variable"),
        ("allroots(sin(x)-x)", "error: polynomial"),
    ]);
}

#[test]
fn the_roots_multiply_back_to_the_polynomial() {
    let draw = "p:expand(x^k+sum((random(19)-9)*[1,%i,sqrt(2),%pi][1+random(1+mod(k,4))]*x^i,i,0,k-1))";
    let gap = "cabs(bfloat(subst(x=3+%i,p))/expand(lreduce(lambda([a,b],expand(a*b)),map(lambda([e],3+%i-rhs(e)),bfallroots(p))))-1)";
    assert_eq!(answers(format!("fpprec:40$ unique(makelist(({draw},is({gap}<10^-35)),k,1,40));")), ["[true]"]);
}

#[test]
fn real_roots_take_any_real_coefficients_and_limits() {
    check(&[
        ("realroots(x^2-sqrt(2)*x+sqrt(2)-1)", "[x = 13898701/33554432,x = 1]"),
        ("makelist(nroots(x^2-2,0,sqrt(2)+d),d,[-10^-90,0])", "[0,1]"),
        ("[nroots(x^2-2,-sqrt(2),sqrt(2)),nroots(x^2-sqrt(3)*x-1,0,5),nroots(x^2-%pi,minf,0)]", "[1,1,1]"),
        ("realroots(x^2-%i)", "error: real coefficients"),
        ("nroots(x,%i,2)", "error: a real number"),
        ("algsys([x^5+x+3,y-x],[x,y]),realonly:true", "[[0 = x^5+x+3,y = x]]"),
    ]);
}

#[test]
fn one_root_is_found_from_an_interval_or_a_guess() {
    check(&[
        (
            "[find_root(x-1/3,x,1,0),bf_find_root(x^3,x,-1,2),find_root(sin,%pi,4)]",
            "[0.3333333333333333,0.0b0,3.141592653589793]",
        ),
        ("makelist(bf_find_root(exp(8*x-1-d)=1,x,0,1),d,[0,10^-40]),fpprec:2", "[1.2b-1,1.3b-1]"),
        (
            "g(x):=if x>1 then x^2-3 else x-3$ [find_root(g(x),x,0,3),find_root(g,0,3)]",
            "[1.732050807568877,1.732050807568877]",
        ),
        ("find_root(tan(x),x,1,2)", "error: a pole or a jump"),
        ("find_root(if x>1/3 then 1 else -1,x,0,1)", "error: a pole or a jump"),
        ("find_root(log(x),x,-1,2)", "error: not a real number"),
        ("find_root(x,x,1,2),find_root_error:none", "none"),
        ("[mnewton(x^2+1,x,1+%i),mnewton(x^2+1,x,1/2),mnewton(x^2*exp(x),x,1)]", "[[[x = 1.0*%i]],[],[]]"),
        ("mnewton([sin(x)+y-1,x+y^2-1],[x,y],[0.1b0,1.1b0])", "[[x = 0.0b0,y = 1.0b0]]"),
        ("mnewton(x+y,x,1)", "error: an equation for each unknown"),
    ]);
}

#[test]
fn what_has_no_radicals_names_the_way_to_numbers() {
    for record in records_of(&mut hensel(), "bfloat(solve(x^5-x+1,x)); float(eigenvalues(polytocompanion(x^5-x+1,x)));")
    {
        assert!(record.to_string().contains("allroots"), "{record}");
    }
}
