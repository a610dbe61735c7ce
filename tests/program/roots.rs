//! Roots and `%i` are related to each other, and to what they are roots of.

use crate::{answers, check};

#[test]
fn quotients_come_out_in_lowest_terms() {
    check(&[
        ("ratsimp((x^2-2)/(x-sqrt(2)))", "x+sqrt(2)"),
        ("ratsimp((x^2+y^2)/(x+%i*y))", "x-%i*y"),
        ("ratsimp((x^3-2)/(x-2^(1/3)))", "x^2+2^(1/3)*x+2^(2/3)"),
        ("ratsimp((x-1)/(sqrt(x)-1))", "sqrt(x)+1"),
        ("ratsimp((x-1)/(x+2*sqrt(x)+1))", "(sqrt(x)-1)/(sqrt(x)+1)"),
        ("ratsimp((y^2-x^2-1)/(y-sqrt(x^2+1)))", "y+sqrt(x^2+1)"),
        ("ratsimp((2^x-1)/(2^(x/2)-1))", "2^(x/2)+1"),
        ("ratsimp([(1+%i)/(1-%i),(2+sqrt(2))/(1+sqrt(2))])", "[%i,sqrt(2)]"),
        ("ratsimp([1/(1+sqrt(2)),1/(x+%i),sqrt(6)+sqrt(2)])", "[1/(sqrt(2)+1),1/(x+%i),sqrt(6)+sqrt(2)]"),
        ("gcd(2*x^2-4,2*x^2-4*sqrt(2)*x+4)", "2*x-2^(3/2)"),
        ("gcd(x^2-2,x-sqrt(3))", "1"),
        ("factor((x^2-2)/(x-sqrt(2)))", "x+sqrt(2)"),
        ("factor((x+sqrt(2))*(x+3*sqrt(2)))", "(x+sqrt(2))*(x+3*sqrt(2))"),
        ("divide(x^2-2,x-sqrt(2))", "[x+sqrt(2),0]"),
        ("gcdex(x^2+1,x^2+2*%i*x-1,x)[3]", "x+%i"),
        ("solve((x^2-2)/(x-sqrt(2)),x)", "[x = -sqrt(2)]"),
        ("solve(x^2-2*sqrt(2)*x+2,x)", "[x = sqrt(2)]"),
        ("partfrac(4/(x^2+4*sqrt(2)*x+6),x)", "sqrt(2)/(x+sqrt(2))-sqrt(2)/(x+3*sqrt(2))"),
    ]);
}

#[test]
fn a_zero_is_seen_and_a_near_miss_is_none() {
    check(&[
        ("z:sqrt(6)-sqrt(2)*sqrt(3)$ [ratsimp(z),factor(z*x),ratsimp(z+1/10^40)*10^40]", "[0,0,1]"),
        ("ratsimp(1/(1+1/z))", "error: division by zero"),
        ("ratsimp([6^(1/3)-2^(1/3)*3^(1/3),12^(1/4)-sqrt(2)*3^(1/4),sqrt(10)*sqrt(15)-5*sqrt(6)])", "[0,0,0]"),
        ("ratsimp(sqrt((2^89-1)*(2^61-1))-sqrt(2^89-1)*sqrt(2^61-1))", "0"),
        (
            "ratsimp([sqrt(3+2*sqrt(2))-sqrt(2),sqrt(3-2*sqrt(2))-sqrt(2),sqrt(5+2*sqrt(6))-sqrt(2)-sqrt(3)])",
            "[1,-1,0]",
        ),
        ("is(equal(sqrt(3+2*sqrt(3)),1+sqrt(3)))", "false"),
        ("ratsimp(sqrt(x*y)-sqrt(x)*sqrt(y))", "sqrt(x*y)-sqrt(x)*sqrt(y)"),
        ("invert(matrix([sqrt(x+1),x+1],[y,y*sqrt(x+1)]))", "error: division by zero"),
        ("invert(matrix([sqrt(3+2*sqrt(2)),1+sqrt(2)],[1,1]))", "error: division by zero"),
        ("[resultant(z*x^2+x-1,x-3,x),poly_discriminant(x^2+2*%i*x-1,x)]", "[-2,0]"),
        ("ratsimp(sum(sqrt(k),k,1,60)-sum(apply(\"*\",map(lambda([p],p[1]^(p[2]/2)),ifactors(k))),k,1,60))", "0"),
    ]);
}

#[test]
fn the_second_argument_of_factor_names_a_field() {
    check(&[
        ("factor(x^2-1,x)", "error: argument 2 must be an irreducible polynomial of degree 2 or more"),
        ("factor(x^2-1,5)", "error: argument 2 must be"),
        ("factor(x^2-1,a*b-1)", "error: argument 2 must be"),
        ("factor(x^2-1,sqrt(a))", "error: argument 2 must be"),
        ("factor(x^2-1,modulus=5)", "error: argument 2 must be"),
        ("factor(x^2-2,sqrt(2))", "(x-sqrt(2))*(x+sqrt(2))"),
        ("factor(x^2+1,%i)", "(x-%i)*(x+%i)"),
        ("factor(x^2-3,sqrt(2))", "x^2-3"),
        ("length(factor(x^4-10*x^2+1,[sqrt(2),sqrt(3)]))", "4"),
        ("gfactor(x^2-2*sqrt(2)*x+3)", "(x-%i-sqrt(2))*(x+%i-sqrt(2))"),
        ("factor(x^2-2,2^(1/1000))", "error: the degree of a field of roots"),
        ("length(factor(y^7-y*x^6-x^7,a^7-a-1))", "2"),
    ]);
}

#[test]
fn seeded_identities_hold_over_roots() {
    let script = "roots:[sqrt(2),%i,2^(1/3),sqrt(6),sqrt(a),sqrt(a^2+1),sqrt(1+sqrt(2))]$
    c(r):=random(7)-3+(random(5)-2)*r[1+random(2)]$
    p(r):=x^2+c(r)*x*y+c(r)*x+c(r)*y+c(r)+9$
    holds(check):=every(lambda([r],check(p(r),p(r),p(r))),makelist([roots[1+random(7)],roots[1+random(7)]],25))$
    holds(lambda([f,g,h],block([q:ratsimp(expand(f*g)/expand((f*h)))],ratsimp(q-g/h)=0 and hipow(expand(denom(q)),x)<=2)));
    holds(lambda([f,g,h],hipow(expand(gcd(expand(f*g),expand(f*(g+1)))),x)=2));
    holds(lambda([f,g,h],block([e:subst(1,y,h/expand(f^2*g))],ratsimp(partfrac(e,x)-e)=0)));";
    assert_eq!(answers(script), ["true"; 3]);
}

#[test]
fn a_field_is_named_by_any_of_its_generators() {
    check(&[
        ("factor(x^4-10*x^2+1,[a^2-2,b^2-3])", "(x-b-a)*(x-b+a)*(x+b-a)*(x+b+a)"),
        ("factor(x^2-1/2,a^2/3-2/3)", "(2*x-a)*(2*x+a)/4"),
        ("factor(x^4-2,a^2-sqrt(2))", "(x-a)*(x+a)*(x^2+sqrt(2))"),
        (
            "factor(x^2-210,[sqrt(2),sqrt(3),sqrt(5),sqrt(7),%i,sqrt(11)])",
            "(x-sqrt(2)*sqrt(3)*sqrt(5)*sqrt(7))*(x+sqrt(2)*sqrt(3)*sqrt(5)*sqrt(7))",
        ),
        ("map(lambda([f],length(factor(f,subst(a,x,f)))),[x^20-x-1,x^20-2,x^16+1,x^12-x^6+3])", "[2,6,16,5]"),
        ("factor(x^4-10*x^2+1,a^10-a-1)", "x^4-10*x^2+1"),
        ("factor(x^2-2,a^4-4)", "error: has the factor a^2-2"),
        ("factor(x^2-2,[a^2-2,b^2-8])", "error: that of b has the factor"),
        ("factor(x^2-2,a^300-2)", "error: limit of 256"),
    ]);
}

#[test]
fn told_roots_count_once_algebraic_is_set() {
    check(&[
        ("tellrat(a^2-2,b^3=a)", "[b^3-a,a^2-2]"),
        ("[ratsimp(b^7),ev(ratsimp(b^7),algebraic)]", "[b^7,2*b]"),
        ("gcd(x^2-2,x^2-2*a*x+2),algebraic", "x-a"),
        ("factor(x^3-a,b)", "(x-b)*(x^2+b*x+b^2)"),
        ("tellrat(a=b^2)", "error: defined by it"),
        ("(tellrat(e^2),ev(ratsimp(1/(1+e)),algebraic))", "1-e"),
        ("ratsimp(1/e),algebraic", "error: division by zero"),
        ("(algebraic:x+1,[algebraic,ratsimp(a^2)])", "[x+1,a^2]"),
        ("(kill(all),tellrat())", "[]"),
    ]);
}

#[test]
fn signs_are_exact_at_zero_and_beside_it() {
    check(&[
        ("z:(2+sqrt(5))^(1/3)+(2-sqrt(5))^(1/3)", "(sqrt(5)+2)^(1/3)+(2-sqrt(5))^(1/3)"),
        ("[is(z>1),is(z>=1),is(z>1-1/10^900),is(equal(z,1+1/10^900))]", "[false,true,true,false]"),
        ("[floor(z),ceiling(z),floor(z-1/10^99),round(z/2),round(3*z/2),truncate(-z)]", "[1,1,0,0,2,-1]"),
        ("floor((2+11*%i)^(1/3)+(2-11*%i)^(1/3))", "4"),
        ("[is(sqrt(10^400+1)>10^200),is(%i>0),is(equal(%i,1))]", "[true,false,false]"),
        ("abs(1/(sqrt(2)+sqrt(3)-sqrt(5+2*sqrt(6))))", "error: division by zero"),
        ("sort([sqrt(2),7/5,2^(1/3)+1/7],\"<\")", "[7/5,2^(1/3)+1/7,sqrt(2)]"),
    ]);
}

#[test]
fn complex_parts_and_canonical_radicals() {
    check(&[
        ("rectform(1/(x+%i*y))", "x/(y^2+x^2)-%i*y/(y^2+x^2)"),
        ("[realpart(sqrt(3+4*%i)),imagpart(sqrt(3-4*%i)),rectform(%e^(%i*%pi))]", "[2,-1,-1]"),
        ("[conjugate(sqrt(2)+%i*x),cabs(1/(1+%i*w)),cabs(x)]", "[sqrt(2)-%i*x,1/sqrt(w^2+1),abs(x)]"),
        ("realpart(f(x))", "error: a call of f"),
        (
            "radcan([sqrt(1-x^2),sqrt((1-sqrt(2))^2),log(12*x^2),4^x/2^x])",
            "[sqrt(1-x)*sqrt(x+1),sqrt(2)-1,2*log(x)+log(3)+2*log(2),2^x]",
        ),
        ("rootscontract([sqrt(x)*y^(1/4),sqrt(x)*y^(1/3)])", "[sqrt(x*sqrt(y)),sqrt(x)*y^(1/3)]"),
    ]);
}

#[test]
fn told_roots_are_saved() {
    let folder = tempfile::tempdir().unwrap();
    crate::answers_in(folder.path(), "tellrat(a^2=z,b^3-a)$ algebraic:true$ save(\"s.mac\",all)$");
    assert_eq!(crate::answers_in(folder.path(), "load(\"s.mac\")$ ratsimp(b^7);"), ["b*z"]);
}

#[test]
fn more_roots_than_a_word_can_count_the_degree_of_still_simplify() {
    check(&[("s:sum(sqrt(x+k),k,1,70)$ ratsimp(2*s-s*(y+2)+s*y)", "0")]);
}
