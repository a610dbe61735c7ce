//! Derivatives of unknown functions, and orders too high to count up to.

use crate::{answers_in, check};

#[test]
fn a_derivative_that_stays_has_one_form() {
    check(&[
        ("diff(f(x,y),y,1,x,2)", "'diff(f(x,y),x,2,y,1)"),
        ("diff(f(x)*g(x),x)", "f(x)*'diff(g(x),x,1)+g(x)*'diff(f(x),x,1)"),
        ("is(diff(diff(f(x),x),x)='diff(f(x),x,2))", "true"),
        ("['diff(y,x,0),'diff(3,x),diff(diff(f(x),x),z)]", "[y,0,0]"),
        ("l:m*diff(q(t),t)^2/2-k*q(t)^2/2$ diff(diff(l,diff(q(t),t)),t)-diff(l,q(t))", "m*'diff(q(t),t,2)+k*q(t)"),
        ("diff(f(x),x,10^30)", "'diff(f(x),x,1000000000000000000000000000000)"),
        ("diff([x^3,exp(x),sin(x)],x,10^30+1)", "[0,%e^x,cos(x)]"),
        ("[diff(atan(2*x),x),diff(sinh(x),x)]", "[2/(4*x^2+1),cosh(x)]"),
    ]);
}

#[test]
fn substitution_keeps_the_meaning_or_fails() {
    check(&[
        ("d:diff(f(x,y),x)$ subst([x=t,y=2],d)", "'diff(f(t,2),t,1)"),
        ("subst(x=0,d)", "error: differentiate first"),
        ("ev(d,x=y+1)", "error: differentiate first"),
        ("subst(y=x,d)", "error: which arguments"),
        ("ev(d,x=y)", "error: which arguments"),
        ("ev(d,f(x,y)=x^3*y)", "3*x^2*y"),
        ("f(x,y):=x^2$ ev(d)", "2*x"),
        ("[ev('diff(t^4,t),nouns),ev('diff(y,x),y=x^2,diff)]", "[4*t^3,2*x]"),
    ]);
}

#[test]
fn a_derivative_loads_from_old_and_new_files() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("old.mac"), "x:5$\nd:'(diff(diff(f(x),x),x)+1)$\n").unwrap();
    let found = answers_in(folder.path(), "load(old)$ d; save(\"new.mac\")$ kill(d)$ load(new)$ d;");
    assert_eq!(found, ["'diff(f(x),x,2)+1"; 2]);
}

#[test]
fn a_gradient_is_not_asked_about_a_constant_argument() {
    check(&[("gradef(j(n,z),'diff(j(n,z),n),j(n-1,z)-n/z*j(n,z))$ diff(j(2,x),x)", "j(1,x)-2*j(2,x)/x")]);
}

#[test]
fn depends_replaces_the_variables_and_gradef_adds_one() {
    check(&[
        ("depends(f,[x,y])$ depends(f,r)$ [diff(f,x),diff(f,r)]", "[0,'diff(f,r,1)]"),
        ("gradef(f,q,2)$ [diff(f,q),diff(f,r)]", "[2,'diff(f,r,1)]"),
    ]);
}
