//! Equations and systems of them.

use crate::{answers, check};

#[test]
fn roots_come_in_maximas_order_with_their_multiplicities() {
    check(&[
        ("solve(x^2-7*x+6)", "[x = 6,x = 1]"),
        ("solve(x^2-3*x+2)", "[x = 1,x = 2]"),
        ("solve(x^3-x)", "[x = -1,x = 1,x = 0]"),
        ("solve(x^2-x)", "[x = 0,x = 1]"),
        ("solve(x^3-6*x^2+9*x)", "[x = 3,x = 0]"),
        ("solve(x^3-7*x^2+14*x-8)", "[x = 2,x = 4,x = 1]"),
        ("map(rhs,solve(expand(product(x-k,k,1,6))))", "[5,6,4,2,3,1]"),
        ("solve(x^4-1)", "[x = %i,x = -1,x = -%i,x = 1]"),
        ("solve(expand((x-a)*(x-b)),x)", "[x = b,x = a]"),
        ("solve(x^2=a^2,x)", "[x = -a,x = a]"),
        ("solve(x*(x-1)^2*(x^2-2),x)", "[x = -sqrt(2),x = sqrt(2),x = 0,x = 1]"),
        ("multiplicities", "[1,1,1,2]"),
        ("solve(x^6-x^5-x^2+2*x-1)", "[x = 1,0 = x^5-x+1]"),
        ("solve((x^2-1)/(x-1))", "[x = -1]"),
        ("[solve(0,x),solve(1,x)]", "[all,[]]"),
        ("solve(sin(x)=x,x)", "error: a rational equation"),
        ("solve(x<1,x)", "error: an equation"),
    ]);
}

#[test]
fn roots_and_functions_around_the_unknown_are_undone() {
    check(&[
        ("solve(exp(2*x)+2*exp(x)+1=z,x)", "[x = log(-sqrt(z)-1),x = log(sqrt(z)-1)]"),
        ("[solve(a*b^x=c,x),solve(log(x)=a,x)]", "[[x = log(c/a)/log(b)],[x = %e^a]]"),
        ("[solve(sqrt(1+sqrt(x))=2),solve(x^(3/2)=8),solve(x^(2/3)=4)]", "[[x = 9],[x = 4],[x = 8,x = -8]]"),
        ("[solve(sin(x)=1/2),solve(acos(x)=%pi),solve(sqrt(x)=%i)]", "[[x = %pi/6],[x = -1],[x = -1]]"),
        ("solve((x+1)*(sinh(x)-1)^2*cos(3*x)^3)", "[x = %pi/6,x = asinh(1),x = -1]"),
        ("[solve(x*sin(x)),multiplicities]", "[[x = 0],[2]]"),
        ("solve(2*%pi*sqrt(l/g)=T,l)", "error: cannot tell whether sqrt(l/g) can be T/(2*%pi)"),
        ("multiplicities", "not_set_yet"),
        ("assume(T>0)$ solve(2*%pi*sqrt(l/g)=T,l)", "[l = T^2*g/(4*%pi^2)]"),
        ("solve(x+sqrt(x)=2)", "[x = 1]"),
    ]);
}

#[test]
fn values_off_the_branch_and_poles_are_no_solutions() {
    check(&[
        ("map(solve,[sqrt(x)=-2,sqrt(x)=-%i,exp(x)=0,asin(x)=2,acosh(x)=-1])", "[[],[],[],[],[]]"),
        ("map(solve,[atan(x)=%pi/2,tan(x)=%i,tanh(x)=1])", "[[],[],[]]"),
        ("[solve(x*log(x)),solve((x-2)*x/x^(4/3))]", "[[x = 1],[x = 2]]"),
        ("solve((x^2-x-1)*log(x^2-x-1))", "[x = 2,x = -1]"),
        ("solve(sin(x)/x)", "error: the principal value is no solution"),
    ]);
}

#[test]
fn formulas_give_all_roots() {
    let polys = "[x^3+x+1,x^3-3*x+1,2*x^3+3*x^2+5,x^4+x+1,x^4+2*x^3+3*x+7,x^4+2*x^3-2*x^2-3*x+1,x^4+4,x^6+x^3+1,\
        expand(subst(x^3+x,y,y^2+y+3)),x^4+x^3+x^2+x+1,x^3-sqrt(2)*x+1,expand((x+1)^6+2)]";
    let script = format!(
        "zeros(q,s):=length(sublist(s,lambda([e],is(equal(subst(e,q),0)))))$
        holds(p):=block([s:solve(p,x)],zeros(p,unique(s))=hipow(p,x) and zeros(p+1/10^30,s)=0)$
        sublist({polys},lambda([p],not holds(p)));"
    );
    assert_eq!(answers(script), ["[]"]);
}

#[test]
fn what_polyfact_leaves_in_doubt_is_not_taken_for_irreducible() {
    check(&[
        (
            "factor_method:polyfact$ p:expand((x^3+y*x^2+(y^2+z)*x+z*y+3*y+z^2+7)*(x^3+(y+z+1)^2*x^2-x*y*z+5*y^3+z*x+y*z^2+11+y))$ op(factor(p))",
            "\"+\"",
        ),
        ("map(lhs,solve(p,x))", "[x,x,x,x,x,x]"),
    ]);
}

#[test]
fn real_roots_are_isolated_however_close_they_are() {
    check(&[
        ("realroots(x^2-2)", "[x = -47453133/33554432,x = 47453133/33554432]"),
        ("[realroots((x-1)^2*(3*x-1)*(x^2+1)),multiplicities]", "[[x = 1,x = 1/3],[2,1]]"),
        ("length(unique(realroots(x^20-2*(1000*x-1)^2,1/10)))", "4"),
        ("[nroots(x^3-x,-1,1),nroots((x-1)^2),nroots(x^2+1/10^40),nroots(x^2-1/10^41,0,inf)]", "[2,2,0,1]"),
        ("[nroots(x^2-2,0,1414213/10^6),nroots(x^2-2,0,1414214/10^6)]", "[0,1]"),
        ("realroots(x^2-y)", "error: one variable"),
        ("realroots(x,0)", "error: positive"),
    ]);
}

#[test]
fn linear_systems_of_every_kind() {
    check(&[
        ("linsolve([2*x+k*y=1,x-y=k],[x,y])", "[x = (k^2+1)/(k+2),y = -(2*k-1)/(k+2)]"),
        ("linsolve([u[1]+u[2]=3,2*u[1]+2*u[2]=6,u[1]=u[2]+1],[u[1],u[2]])", "[u[1] = 2,u[2] = 1]"),
        ("linsolve([x+y=1,x+y=1+1108307720798209],[x,y])", "[]"),
        ("linsolve([x+y=1,x+1108307720798210*y=1],[x,y])", "[x = 1,y = 0]"),
        ("[linsolve([x+y=1],[x,y,z]),%rnum_list]", "[[x = 1-%r2,y = %r2,z = %r1],[%r1,%r2]]"),
        ("linsolve([x+y=a],[x,y]),linsolve_params:false", "[x = a-y]"),
        ("linsolve([(x+1)^2-x^2=y,y=5],[x,y])", "[x = 2,y = 5]"),
        ("linsolve([x+sqrt(2)*y=1,sqrt(2)*x+2*y=1],[x,y])", "[]"),
        ("linsolve([x+3*y=1,2*x+y=1],[x,y]),modulus:5", "[]"),
        (
            "rhs(linsolve(makelist(u[i-1]-2*u[i]+u[i+1]=0,i,1,1200),makelist(u[i],i,1,1200))[1])",
            "(u[1201]+1200*u[0])/1201",
        ),
        ("linsolve([x=1,x*y=1],[x,y])", "error: equation 2 is not linear"),
        ("linsolve([x=1],[x,x])", "error: distinct"),
    ]);
}

#[test]
fn polynomial_systems_lose_no_solution_and_invent_none() {
    check(&[
        ("sort(solve([x^2+y^2=13,x*y=6],[x,y]))", "[[x = -3,y = -2],[x = -2,y = -3],[x = 2,y = 3],[x = 3,y = 2]]"),
        ("solve([x*y=1,x*y+x=1],[x,y])", "[]"),
        ("solve([1/x+1/y=1,x=y],[x,y])", "[[x = 2,y = 2]]"),
        ("solve([x^2=2,y^2=2,x*y=2],[x,y])", "[[x = -sqrt(2),y = -sqrt(2)],[x = sqrt(2),y = sqrt(2)]]"),
        ("solve([x^5=x-1,y=x^2],[x,y])", "[[0 = x^5-x+1,y = x^2]]"),
        ("solve([x*y=0],[x,y])", "[[x = 0,y = %r1],[x = %r2,y = 0]]"),
        ("length(solve([x*z=y,y*z=x],[x,y,z]))", "3"),
        ("length(solve([x^2+y+z=1,x+y^2+z=1,x+y+z^2=1],[x,y,z]))", "5"),
        ("algsys([x^3=1],[x]),realonly", "[[x = 1]]"),
        ("solve([b1+b2=1,b2*c2=1/2],[b1,b2])", "[[b1 = (2*c2-1)/(2*c2),b2 = 1/(2*c2)]]"),
        (
            "solve([b1+b2+b3=1,b2/2+b3*c3=1/2,b2/4+b3*c3^2=1/3,b2/8+b3*c3^3=1/4,b3*a32/2=1/6],[b1,b2,b3,c3,a32])",
            "[[b1 = 1/6,b2 = 2/3,b3 = 1/6,c3 = 1,a32 = 2]]",
        ),
        ("eliminate([x^2+y^2=1,x=y],[x])", "[2*y^2-1]"),
        ("solve([sin(x)=y,x*y=2],[x,y])", "error: rational in the unknowns"),
    ]);
}

#[test]
fn solutions_of_systems_come_in_maximas_order_and_with_its_parameters() {
    check(&[
        ("solve([x^2+y^2=5,y=x+1],[x,y])", "[[x = -2,y = -1],[x = 1,y = 2]]"),
        ("solve([x*y=2,x+3*y=5],[x,y])", "[[x = 2,y = 1],[x = 3,y = 2/3]]"),
        ("solve([x*(3-x-3*y),y*(3-5*x+y)],[x,y])", "[[x = 0,y = 0],[x = 3,y = 0],[x = 0,y = -3],[x = 3/4,y = 3/4]]"),
        ("solve([x^2=9,y^2+4*y=0],[x,y])", "[[x = -3,y = 0],[x = 3,y = 0],[x = -3,y = -4],[x = 3,y = -4]]"),
        ("algsys([x+2*y+z],[x,y,z])", "[[x = %r1,y = %r2,z = -2*%r2-%r1]]"),
        ("algsys([x^2+y^2=4],[x,y])", "[[x = %r3,y = sqrt(4-%r3^2)],[x = %r4,y = -sqrt(4-%r4^2)]]"),
    ]);
}

#[test]
fn large_systems_are_solved_by_their_easiest_equations() {
    check(&[
        ("(x:makelist(concat(x,i),i,5), turn(l):=endcons(first(l),rest(l)), turns:makelist(x:turn(x),5), 0)", "0"),
        (
            "(cyclic:makelist(lsum(product(t[i],i,1,k),t,turns),k,4), length(solve(cons(apply(\"*\",x)-1,cyclic),x)))",
            "70",
        ),
        ("(b:makelist(concat(b,i),i,20), length(solve(append(b^2-b,rest(b)+rest(b,-1)-1),b)))", "2"),
    ]);
}

#[test]
fn an_even_root_stays_over_a_whole_quotient() {
    check(&[
        ("solve(m*w^2=k,w)", "[w = -sqrt(k/m),w = sqrt(k/m)]"),
        ("makelist(expand(subst(s,m^3*w^4+3*k)),s,solve(m^3*w^4+3*k,w))", "[0,0,0,0]"),
    ]);
}

#[test]
fn nothing_that_is_eliminated_or_told_is_passed_over() {
    check(&[
        ("poly_discriminant(x^2+sin(x),x)", "error: a polynomial in x"),
        ("resultant(x+'diff(y,x),x-1,x)", "-'diff(y,x,1)-1"),
        ("[solve(sqrt(2^x)=-1,x),solve(log(exp(x))=2,x),solve(exp(x/2)=-1,x)]", "[[],[x = 2],[x = 2*log(-1)]]"),
        ("tellrat(a^2+1)$ rank(matrix([1,a],[a,-1])),algebraic,modulus:7", "1"),
        ("rat(a^2),algebraic,modulus:8", "error: only modulo a prime"),
        ("factor(x^2-2),algebraic,modulus:7", "(x-3)*(x+3)"),
        ("solve(x^5-2*x^3+x^2-2,x)", "[x = -(sqrt(3)*%i-1)/2,x = (sqrt(3)*%i+1)/2,x = -sqrt(2),x = sqrt(2),x = -1]"),
    ]);
}
