//! Series, integrals and dependencies.

use crate::{answers, check, hensel, records_of};

#[test]
fn a_series_keeps_only_the_terms_that_are_right() {
    check(&[
        ("[taylor(sin(x),x,0,3)^2,1/taylor(x+x^2,x,0,3),x*taylor(exp(x),x,0,1)]", "[x^2-x^4/3,1/x-1+x,x+x^2]"),
        ("taylor((sin(tan(x))-tan(sin(x)))/x^7,x,0,2)", "-1/30-29*x^2/756"),
        (
            "[taylor(x/(x+1),x,inf,2),taylor(atan(x),x,1,2),taylor((1+x)^n,x,0,1)]",
            "[1-1/x+1/x^2,%pi/4+(x-1)/2-(x-1)^2/4,1+n*x]",
        ),
        ("taylor(taylor(exp(x),x,0,1),x,0,5)+x^3", "1+x"),
        ("diff(taylor(1/(1-x),x,0,2),x)+x^2", "1+2*x"),
        ("expand(taylor(exp(x+y),[x,y],0,1)^2)", "2*y+2*x+1"),
        ("is(coeff(taylor(x/(exp(x)-1),x,0,60),x,60)*60!=bern(60))", "true"),
        ("taylor(exp(1/x),x,0,2)", "error: no series"),
        ("taylor(abs(x),x,0,2)", "error: no series"),
        ("taylor(1/(sin(x)^2+cos(x)^2-1),x,0,0)", "error: no first term"),
    ]);
}

#[test]
fn an_integral_is_right_or_refused() {
    check(&[
        ("f:(x^5+a)/((x-1)^3*(2*x+b))$ ratsimp(diff(integrate(f,x),x)-f)", "0"),
        ("[integrate(x*(x^2+1)^3,x),integrate((x+1)^2,x),integrate(1/(1-x),x)]", "[(x^2+1)^4/8,x^3/3+x^2+x,-log(1-x)]"),
        (
            "[integrate(1/(x^2-1),x,2,inf),integrate(1/x,x,-2,-1),integrate(1/(2*x-1)^2,x,minf,0)]",
            "[log(3)/2,-log(2),1/2]",
        ),
        ("integrate(1/x^2,x,-1,1)", "error: diverges"),
        ("integrate(1/x^2,x,0,1)", "error: diverges"),
        ("integrate(1/(x+1),x,0,inf)", "error: diverges"),
        ("integrate(1/x^2,x,1,c)", "error: assume"),
        ("assume(c>0)$ integrate(1/x^2,x,1,c)", "(c-1)/c"),
        ("integrate(exp(x^2),x)", "error: does not implement"),
        ("depends(y,x)$ integrate(y,x)", "error: does not implement"),
    ]);
}

#[test]
fn derivatives_follow_dependencies() {
    check(&[
        ("depends(r,[u,v],u,t)$ diff(r,t)", "'diff(r,u,1)*'diff(u,t,1)"),
        ("depends(t,r)", "error: do not depend on it"),
        ("at(diff(g(x),x)*g(x),x=0)", "g(0)*'at('diff(g(x),x,1),x = 0)"),
        ("atvalue('diff(g(x),x),x=0,5)$ ratdisrep(taylor(g(x),x,0,1))", "5*x+g(0)"),
        ("ev(diff(h(x),x),h(x):=x^3)", "3*x^2"),
    ]);
}

#[test]
fn pade_approximants_agree_with_their_series() {
    check(&[
        ("pade(taylor(exp(x),x,0,3),2,2)", "[(2*x+6)/(x^2-4*x+6),-(x^2+4*x+6)/(2*x-6)]"),
        ("pade(taylor(1/(1-x-x^2),x,0,6),3,3)", "[-1/(x^2+x-1)]"),
        ("pade(taylor(exp(x),x,0,5),2,2)", "[]"),
    ]);
}

#[test]
fn a_reverted_series_undoes_the_first() {
    check(&[
        ("revert2(x-x^2,x,6)", "42*x^6+14*x^5+5*x^4+2*x^3+x^2+x"),
        ("f:a*x+b*x^2+x^4$ ratdisrep(taylor(subst(x=revert2(f,x,5),f),x,0,5))", "x"),
        ("expand(revert(taylor(exp(x)-1,x,0,3),x))", "x^3/3-x^2/2+x"),
        ("expand(revert2(taylor(exp(x)-1,x,0,2),x,5))", "x-x^2/2"),
        ("revert(1+x,x)", "error: starts with a multiple of x"),
        ("revert(x^2,x)", "error: starts with a multiple of x"),
    ]);
}

#[test]
fn a_point_goes_in_only_where_no_derivative_varies_it() {
    check(&[
        ("at(diff(f(x,y),x),[x=0,y=1])", "'at('diff(f(x,1),x,1),x = 0)"),
        ("at(diff(f(x,y),x),[x=0,y=x])", "'at('diff(f(x,y),x,1),[x = 0,y = x])"),
        ("ev(taylor(f(x,y),[x,y],0,2),f(x,y):=(1+x+2*y)^3,diff,at,expand)", "12*y^2+12*x*y+6*y+3*x^2+3*x+1"),
        ("taylor(f(x,y)/x,[x,y],0,1)", "error: no series by total degree"),
        ("diff('integrate(g(t),t,x,x^2),x)", "2*x*g(x^2)-g(x)"),
        ("[freeof(x,lambda([x],x)),freeof(x,lambda([y],x)),freeof(x,at(diff(g(x),x),x=0))]", "[true,false,true]"),
    ]);
}

/// Points on every cut, at every branch point and elsewhere, which an argument leaves in every direction.
fn calls_near_cuts() -> Vec<String> {
    const FUNCTIONS: [&str; 17] = [
        "sqrt(Z)",
        "(Z)^(1/3)",
        "(Z)^(3/2)",
        "log(Z)",
        "asin(Z)",
        "acos(Z)",
        "atan(Z)",
        "acot(Z)",
        "asec(Z)",
        "acsc(Z)",
        "asinh(Z)",
        "acosh(Z)",
        "atanh(Z)",
        "acoth(Z)",
        "asech(Z)",
        "acsch(Z)",
        "abs(Z)",
    ];
    const STARTS: [&str; 10] = ["-2", "-1", "-1/2", "0", "1/2", "1", "2", "%i", "-2*%i", "1/x^2"];
    const PATHS: [&str; 6] = ["x", "%i*x", "x^2", "-x^4", "%i*x^2", "x-%i*x^2"];
    let calls = itertools::iproduct!(FUNCTIONS, STARTS, PATHS)
        .map(|(call, start, path)| call.replace('Z', &format!("{start}+{path}")));
    let others = [
        "cos(sqrt(x))",
        "x^(x-1)",
        "sinh(log(x))",
        "log(x^2)",
        "sqrt(1-cos(x))",
        "tan(1+sqrt(-1-%i*x^2))",
        "sqrt(log(1+x)-2)",
    ];
    others.map(String::from).into_iter().chain(calls).collect()
}

const DISTANCE: &str = "distance(a,b):=cabs(float(rectform(float(a)-float(b))))$";

#[test]
fn a_series_has_the_values_of_its_function_on_each_side_that_it_claims() {
    let calls = calls_near_cuts();
    let ask = |call: &String| {
        format!(
            "s:false$ s:trunc(taylor({call},x,0,2))$ if s=false then [] else makelist(distance(subst(x=float(h),s),subst(x=float(h),{call})),h,[1/200,-1/200]);\n"
        )
    };
    let records = records_of(&mut hensel(), DISTANCE.to_owned() + &calls.iter().map(ask).collect::<String>());
    let mut expanded = 0;
    for (call, [_, series, distances]) in calls.iter().zip(records[1..].as_chunks().0) {
        if let Some(error) = series["error"].as_str() {
            assert!(error.contains("no series in whole powers"), "{call}: {error}");
            continue;
        }
        let distances: Vec<f64> =
            serde_json::from_str(distances["result"].as_str().unwrap_or_else(|| panic!("{call}: {distances}")))
                .unwrap();
        let sides = if series["notes"].to_string().contains("holds for x > 0") { 1 } else { 2 };
        assert!(distances[..sides].iter().all(|distance| *distance < 2e-5), "{call}: {distances:?}");
        expanded += 1;
    }
    assert!(4 * expanded > 3 * calls.len(), "{expanded}");
}

#[test]
fn a_derivative_is_the_slope_of_the_values_along_and_beside_each_cut() {
    let calls = calls_near_cuts();
    let ask = |call: &String| {
        format!(
            "f:{call}$ makelist(distance(subst(x=float(h),diff(f,x)),(float(subst(x=float(h+10^-6),f))-float(subst(x=float(h-10^-6),f)))*500000),h,[2/5,-2/5]);\n"
        )
    };
    for (call, distances) in calls.iter().zip(answers(DISTANCE.to_owned() + &calls.iter().map(ask).collect::<String>()))
    {
        let distances: Vec<f64> = serde_json::from_str(&distances).unwrap_or_else(|_| panic!("{call}: {distances}"));
        assert!(distances.iter().all(|distance| *distance < 1e-5), "{call}: {distances:?}");
    }
}

#[test]
fn series_and_residues_at_branch_points_are_right_or_refused() {
    check(&[
        (
            "[taylor(acosh(x),x,minf,1),ratdisrep(taylor(acos(1/x^2-x^4)-acos(1/x^2),x,0,2))]",
            "[log(-x)+%i*%pi+log(2),0]",
        ),
        (
            "map(lambda([z],round(1000*imagpart(float(z)))),[asin(-10^9),asin(10^9),acos(-10^9),asinh(-10^9*%i)])",
            "[21416,-21416,-21416,-1571]",
        ),
        ("[taylor(x^(x-1),x,0,0),taylor(cos(abs(x)),x,0,2),taylor(abs(x),x,minf,1)]", "[1/x+log(x),1-x^2/2,-x]"),
        ("[taylor(atan(x),x,minf,1),taylor(asinh(x),x,inf,2)]", "[-%pi/2-1/x,(log(x)+log(2))+1/(4*x^2)]"),
        ("assume(u<0)$ taylor(sqrt(u^2+u^3),u,0,2)", "-u-u^2/2"),
        ("taylor(sqrt(x)+1,x,0,2)", "error: no series in whole powers"),
        ("taylor(floor(x),x,0,1)", "error: no series"),
        ("residue(log(x)/x,x,0)", "error: branch point"),
        ("residue(1/sqrt(x^2+x^3),x,0)", "error: branch point"),
        ("residue(x/(x^2+1),x,inf)", "-1"),
    ]);
}

#[test]
fn a_path_diverges_only_through_a_pole() {
    check(&[
        (
            "[integrate(1/(x-%i),x,-1,1),integrate(1/(x+%i)^2,x,minf,inf),integrate(1/x,x,1,%i)]",
            "[%i*%pi/2,0,%i*%pi/2]",
        ),
        ("integrate(1/((x-%i)*(x+2*%i)),x,minf,inf)", "2*%pi/3"),
        ("integrate(1/(x-%i)^2,x,0,2*%i)", "error: diverges"),
        ("integrate(1/(x-%i),x,0,inf)", "error: diverges"),
        ("integrate(1/(x-%i*c)^2,x,-1,1)", "error: assume"),
    ]);
}
