//! Nonlinear systems: as numbers, modulo a prime, with parameters, and with roots of the unknowns.

use crate::check;

#[test]
fn numbers_come_sorted_with_exact_zeros_ties_and_multiplicities() {
    check(&[
        ("nsolve([x/(y-1)=1,x^2+y^2=1],[x,y])", "[[x = -1.0b0,y = 0.0b0]]"),
        ("[nsolve([x^2+y^2=1,y=1],[x,y]),multiplicities]", "[[[x = 0.0b0,y = 1.0b0]],[2]]"),
        ("[nsolve([y*x^2,x^3+y],[x,y]),multiplicities]", "[[[x = 0.0b0,y = 0.0b0]],[5]]"),
        ("[length(nsolve([x^3,y^3-x*y^2-x*y+x-1],[x,y])),multiplicities]", "[3,[3,3,3]]"),
        ("nsolve([x=1/8,y^2=-9/64],[x,y]),fpprec:2", "[[x = 1.2b-1,y = -3.8b-1*%i],[x = 1.2b-1,y = 3.8b-1*%i]]"),
        ("nsolve([x^2=0.01,y=x,x*y=0.01],[x,y])", "[[x = -1.0b-1,y = -1.0b-1],[x = 1.0b-1,y = 1.0b-1]]"),
        (
            "nsolve([x^2=sqrt(2),y=x*%i],[x,y]),fpprec:4",
            "[[x = -1.189b0,y = -1.189b0*%i],[x = 1.189b0,y = 1.189b0*%i]]",
        ),
        ("length(nsolve([x^2=y,y=-10^-60],[x,y])),realonly:true", "0"),
        ("nsolve([x^2=y,y=10^-60],[x,y]),realonly:true", "[[x = -1.0b-30,y = 1.0b-60],[x = 1.0b-30,y = 1.0b-60]]"),
        (
            "nsolve([(8*x+7)*(x^2+4),y-x],[y,x]),fpprec:3",
            "[[y = -8.75b-1,x = -8.75b-1],[y = -2.0b0*%i,x = -2.0b0*%i],[y = 2.0b0*%i,x = 2.0b0*%i]]",
        ),
        ("length(nsolve([2*x+8*y+7,7*x*y^2+4*x],[x,y]))", "3"),
        ("nsolve([x=1,x=2],[x])", "[]"),
        ("nsolve([x^2+y^2=1],[x,y])", "error: dimension 1"),
        ("nsolve([x=a,y=1],[x,y])", "error: algebraic numbers, but hold a"),
        ("nsolve([sin(x)=y,y=0],[x,y])", "error: rational in the unknowns"),
    ]);
}

#[test]
fn a_modulus_gives_the_solutions_in_its_field() {
    check(&[
        ("solve(x^2=2,x),modulus:7", "[x = -3,x = 3]"),
        ("solve([x^2+y^2=1,x*y=2],[x,y]),modulus:13", "[]"),
        ("solve([x*y=1],[x,y]),modulus:5", "[[x = -2,y = 2],[x = -1,y = -1],[x = 1,y = 1],[x = 2,y = -2]]"),
        ("solve([x*y=1],[x,y]),modulus:2^31-1", "error: too large to list"),
    ]);
}

#[test]
fn the_order_conditions_of_four_stages_force_the_last_node() {
    let conditions = "rk:[b1+b2+b3+b4=1,b2*c2+b3*c3+b4*c4=1/2,b2*c2^2+b3*c3^2+b4*c4^2=1/3,b2*c2^3+b3*c3^3+b4*c4^3=1/4,
        b3*a32*c2+b4*(a42*c2+a43*c3)=1/6,b3*c3*a32*c2+b4*c4*(a42*c2+a43*c3)=1/8,
        b3*a32*c2^2+b4*(a42*c2^2+a43*c3^2)=1/12,b4*a43*a32*c2=1/24]$ solve(rk,[b1,b2,b3,b4,a42,a43])";
    check(&[
        (conditions, "[]"),
        ("[found]:solve(rk,[b1,b2,b3,b4,a42,a43,a32,c4])$ last(found)", "c4 = 1"),
        ("subst([c2=1/3,c3=2/3],map(rhs,found))", "[1/8,3/8,3/8,1/8,-1,1,1,1]"),
    ]);
}

#[test]
fn systems_that_resultants_finish_keep_their_order_and_form() {
    check(&[
        (
            "firstn(solve([x^2+y^2+z^2=21,x^3+y^3+z^3=73,x^4+y^4+z^4=273],[x,y,z]),3)",
            "[[x = 1,y = 4,z = 2],[x = 1,y = 2,z = 4],[x = 2,y = 1,z = 4]]",
        ),
        (
            "map(lhs,first(solve([a*v-2*y,2*z^2-w*v-1,2*x+y-2,2*b+a-u^2,a*z*w+2*x,1+b+a*z*x],[x,y,z,u,v,w])))",
            "[x,y,0,u,v,w]",
        ),
        (
            "map(lambda([s],map(lhs,sublist(s,lambda([e],atom(rhs(e)))))),\
             solve([z*x+b*v+a+a*v^2,-2*y^2-1-v*x+b*u*z,b*w^2-2+b*w,b*z-u*w+a*v*z],[x,y,z,u,v,w]))",
            "[[u,v],[u,v],[u,v],[u,v],[v],[v],[v],[v],[v],[v],[v],[v],[v],[v],[v],[v],\
             [y,z,u],[y,z,u],[y,z,u],[y,z,u],[y,u],[y,u]]",
        ),
        (
            "map(lambda([s],lhs(s[2])),solve([3-2*y^3-2*x*u,3*z+2*x+u,3*u-2*y*x+3-3*u*z-2*z*u^2],[x,y,z,u]))",
            "[y,y,y,y,0,0,0,0,y,y,y]",
        ),
    ]);
}

#[test]
fn roots_and_exponentials_of_the_unknown_leave_no_false_candidate() {
    check(&[
        ("solve(sqrt(x)+sqrt(x+5)=5,x)", "[x = 4]"),
        ("solve(sqrt(x)-sqrt(x+5)=5,x)", "[]"),
        ("solve(x^(1/3)+x^(1/2)=12,x)", "[x = 64]"),
        ("solve(abs(x-1)+abs(x+1)=4,x)", "[x = -2,x = 2]"),
        ("solve(9^x-4*3^x+3,x)", "[x = 1,x = 0]"),
        ("solve([abs(x)+y=1,x^2=y+1],[x,y])", "[[x = -1,y = 0],[x = 1,y = 0]]"),
        ("solve(sqrt(x+a)=x,x)", "error: cannot tell whether a candidate is a solution"),
    ]);
}
