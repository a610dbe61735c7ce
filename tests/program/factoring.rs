//! Factors of determinants, over the complex numbers, and over fields of prime-power order.

use crate::check;

#[test]
fn a_determinant_has_the_factors_of_its_expansion() {
    let same = "same(call)::=buildq([call],is(string(factor(call))=string(block([d:call],factor(d)))))$
        square(f,n):=genmatrix(f,n,n)$ t:square(lambda([i,j],concat(x,abs(i-j))),9)$ same(determinant(t))";
    check(&[
        (same, "true"),
        ("same(determinant(t)),modulus:3", "true"),
        ("same(determinant(rat(t))),modulus:32003", "true"),
        ("same(charpoly(subst(x0=0,t),z))", "true"),
        ("same(determinant(t/(x0+x1)))", "true"),
        ("same(determinant(square(lambda([i,j],concat(x,i)^(2*j)),7)))", "true"),
        ("same(resultant((y-a)*(y-b)*(y^2-c)*(d*y-1),(y-e)*(y-f)*(y+a)*(y^3-g),y))", "true"),
        ("same(poly_discriminant((y-a)*(y-b)*(y^2-c)*(d*y-1)*(y-e)/f,y))", "true"),
        ("length(factor(determinant(square(lambda([i,j],concat(x,i)^(j-1)),14))))", "91"),
        ("factor(determinant(square(lambda([i,j],concat(x,i)*concat(y,j)+concat(x,j)),14)))", "0"),
        ("factor(determinant(matrix([x,6],[x+2,6])))", "-2^2*3"),
        ("factor(determinant(matrix([1,2])))", "error: determinant: argument 1 must be a square matrix"),
        ("determinant(m):=x^2-1$ factor(determinant(t))", "(x-1)*(x+1)"),
    ]);
}

#[test]
fn absolute_factors_name_their_least_fields() {
    check(&[
        ("absfactor(y*(x^2-2*y^2-4*y-2)^2/3,a)", "[[y,a,1],[2*y-a*x+2,a^2-2,2]]"),
        ("absfactor(x^3-2,b)", "[[x-b,b^3-2,1]]"),
        ("absfactor(x^4+y^4+z^4,a)", "[[z^4+y^4+x^4,a,1]]"),
        ("absfactor(x^4-2*y^2,a)", "[[2*y-a*x^2,a^2-2,1]]"),
        ("absfactor(7,a)", "[]"),
        ("absfactor(0,a)", "error: zero"),
        ("absfactor(1/x,a)", "error: no polynomial"),
        ("absfactor(x^2+a,a)", "error: a occurs"),
        ("absfactor(x^2+sqrt(2)*y^2,a)", "error: must be rational"),
        ("absfactor(x^2+y^2,a),modulus:5", "error: no modulus"),
    ]);
}

#[test]
fn roots_under_a_modulus_make_a_finite_field() {
    check(&[
        ("modulus:2$ factor(a*x^2+1,a^2+a+1)", "a*(x+a)^2"),
        ("factor(x^2+x+1,a^2+1)", "error: must be irreducible"),
        ("factor(x^2+x+a,[a^2+a+1,b^2+b+a])", "(x+b)*(x+b+1)"),
        ("gfactor(x^2+1)", "error: named by its polynomial"),
        ("(tellrat(a^2+a+1),algebraic:true)$ rat((a+1)^(3*10^30+1))", "a+1"),
        ("[rat((x^2+a)/(x+a+1)),gcd(a*x^2+a,x+1),sqfr(x^2+a)]", "[x+a+1,x+1,(x+a+1)^2]"),
        (
            "[determinant(rat(matrix([a,x],[x,a]))),resultant(x^2+a,x+y,x),divide(x^2,a*x+1,x)]",
            "[x^2+a+1,y^2+a,[(a+1)*x+a,a]]",
        ),
        ("invert(rat(matrix([a,1],[0,a])))", "matrix([a+1,a],[0,a+1])"),
        ("solve(x^2=a,x)", "[x = a+1]"),
        ("solve([x*y=a,x+y=a+1],[x,y])", "[[x = 1,y = a],[x = a,y = 1]]"),
        ("poly_reduced_grobner([a*x+y,x*y+1],[x,y])", "[y^2+a,a*y+y+x]"),
        ("rat(1/(a^2+a+1))", "error: division by zero"),
        ("tellrat(c^2+1)$ rat([c^3,1/c])", "[c,c]"),
        ("rank(matrix([c,1],[1,c]))", "error: must be irreducible"),
        ("gcd(x+c,x+1)", "error: must be irreducible"),
    ]);
}

#[test]
fn the_functions_on_elements_obey_their_definitions() {
    let laws = "laws(p,n):=(gf_set_data(p,n),every(lambda([k],block([a:gf_n2p(mod(7^k,p^n-1)+1),all],
        all:makelist(gf_exp(a,p^i),i,0,n-1),
        is([gf_exp(gf_primitive(),gf_log(a)),gf_mult(a,gf_inv(a)),gf_exp(a,gf_order(a)),gf_trace(a),gf_norm(a),gf_degree(a),
            gf_compose(a,gf_minimal_poly(a)),gf_l2p(gf_n2l(gf_p2n(a))),member(a,gf_nth_root(gf_exp(a,6),6)),gf_eval(x^9/a)]
          =[a,1,1,apply(gf_add,all),apply(gf_mult,all),length(unique(all)),0,a,true,gf_div(x^9,a)]))),makelist(k,k,8)))$
        map(laws,[2,2,3,7,101],[8,36,5,2,3])";
    check(&[
        ("gf_inv(x)", "error: call gf_set_data first"),
        (laws, "[true,true,true,true,true]"),
        ("gf_set_data(2,(x+1)^3*(x^2+x+1))$ [gf_order(),gf_order(x),gf_order(x+1),gf_inv(x+1)]", "[12,12,false,false]"),
        ("gf_minimal_poly(x)", "error: needs a field"),
        ("gf_set_data(4,2)", "error: must be a prime"),
        ("gf_set_data(3,3*x+1)", "error: positive degree"),
        ("gf_mult(x*y,x)", "error: one variable"),
    ]);
}
