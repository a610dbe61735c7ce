//! Trigonometry, integrals, limits, transforms and linear equations, each held against its inverse or its values.

use fastrand::Rng;
use itertools::Itertools;

use crate::{answers, check};

/// `near` holds two expressions against each other at a point, to 25 digits of the first.
const SETUP: &str = "fpprec:30$ point:[x=7/5,y=-3/7,z=2/9,t=5/4,s=9/4,a=11/10]$ \
                     value(e):=bfloat(subst(point,e)+%pi+%i*%e)$ near(u,v):=is(cabs(value(u)/value(v)-1)<10^-25)$";

/// Each of so many random statements must give `true`.
fn hold(count: usize, mut statement: impl FnMut(&mut Rng) -> String) {
    let mut rng = Rng::with_seed(1);
    let statements = Vec::from_iter((0..count).map(|_| statement(&mut rng)));
    let found = answers(format!("{SETUP}{}", statements.iter().map(|statement| format!("({statement});\n")).join("")));
    let wrong = Vec::from_iter(statements.iter().zip(&found).filter(|(_, found)| *found != "true"));
    assert!(wrong.is_empty() && found.len() == count, "{wrong:#?}");
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// With a leading coefficient that is not zero.
fn poly(rng: &mut Rng, variable: &str, degree: usize) -> String {
    let lower = (0..degree).map(|power| format!("+({})*{variable}^{power}", rng.i32(-3..=3))).join("");
    format!("({}*{variable}^{degree}{lower})", rng.i32(1..=3))
}

/// A product with all kinds of roots: rational, in pairs, in radicals and without them, some of them multiple.
fn denominator(rng: &mut Rng, variable: &str) -> String {
    let factor = |rng: &mut Rng| {
        let degree = rng.usize(1..=4);
        let special = pick(rng, &["v^4+1", "v^3+2", "v^2+a^2", "v^2+v+a", "v^4-2", "v^4+v^2+2", "v^2-sqrt(2)", "v+%i"]);
        let base = if rng.u8(..3) == 0 { special.replace('v', variable) } else { poly(rng, variable, degree) };
        format!("({base})^{}", 1 + usize::from(rng.u8(..4) == 0))
    };
    format!("({}*{})", factor(rng), factor(rng))
}

fn waves(rng: &mut Rng, depth: usize) -> String {
    let angles = ["x", "y", "x", "y", "x+y", "2*x", "x-z", "x/2", "y+%pi/3"];
    match if depth == 0 { 0 } else { rng.u8(1..6) } {
        0 => format!(
            "{}({})",
            pick(rng, &["sin", "cos", "sin", "cos", "sin", "cos", "tan", "sinh", "cosh"]),
            pick(rng, &angles)
        ),
        1 => format!("({})^2", waves(rng, depth - 1)),
        2 => format!("({}+{}*{})", waves(rng, depth - 1), pick(rng, &["1", "-1", "a", "2"]), waves(rng, depth - 1)),
        3 => format!("({}-{})", waves(rng, depth - 1), rng.u8(1..3)),
        _ => format!("({}*{})", waves(rng, depth - 1), waves(rng, depth - 1)),
    }
}

fn exponential_polynomial(rng: &mut Rng, variable: &str) -> String {
    let mut factor = |_| {
        let forms =
            ["v", "v^2+1", "exp(-2*v)", "exp(a*v)", "2^v", "sin(3*v)", "cos(v+1)", "sin(v)", "cosh(v)", "exp(%i*v)"];
        format!("({})", pick(rng, &forms).replace('v', variable))
    };
    format!("({}+{})", (0..3).map(&mut factor).join("*"), (0..2).map(&mut factor).join("*"))
}

#[test]
fn trigonometric_forms_keep_their_values() {
    hold(120, |rng| {
        let below = if rng.u8(..3) == 0 { format!("(9+{})", waves(rng, 1)) } else { "1".into() };
        format!("e:{}/{below},every(lambda([f],near(e,f(e))),[trigsimp,trigexpand,trigreduce,trigrat])", waves(rng, 3))
    });
}

#[test]
fn trigsimp_sees_each_zero_and_no_other() {
    hold(60, |rng| {
        let given = waves(rng, 2);
        format!("e:{given}-trigexpand(trigexpand({given})),is([trigsimp(e),trigsimp(e+cos(x)/10^30)]=[0,cos(x)/10^30])")
    });
}

#[test]
fn trigsimp_finds_the_forms_of_mechanics() {
    check(&[
        (
            "R(q):=matrix([cos(q),-sin(q)],[sin(q),cos(q)])$ p:R(q1).([l1,0]+R(q2).([l2,0]+R(q3).[l3,0]))$ trigsimp(p[1,1])",
            "l3*cos(q3+q2+q1)+l2*cos(q2+q1)+l1*cos(q1)",
        ),
        ("trigsimp(p[1,1]^2+p[2,1]^2)", "2*l1*l3*cos(q3+q2)+2*l2*l3*cos(q3)+2*l1*l2*cos(q2)+l3^2+l2^2+l1^2"),
        ("trigsimp(determinant(jacobian(r*[sin(u)*cos(v),sin(u)*sin(v),cos(u)],[r,u,v])))", "r^2*sin(u)"),
        ("trigsimp([sin(2*x)/sin(x),1+tan(x)^2,sin(x+%pi/3)+sin(x-%pi/3)])", "[2*cos(x),1/cos(x)^2,sin(x)]"),
        (
            "trigsimp(expand((2+sin(x))*(3+sin(x)+cos(x)))/expand((2+sin(x))*(1-sin(x))*(1+sin(x))))",
            "(sin(x)+cos(x)+3)/cos(x)^2",
        ),
        ("trigsimp(1/(sin(x)^2+cos(x)^2-1))", "error: division by zero"),
        ("trigrat(sin(3*x)/sin(x+%pi/3))", "sqrt(3)*sin(2*x)+cos(2*x)-1"),
    ]);
}

#[test]
fn an_integral_has_its_integrand_for_derivative() {
    let holds = |integrand: String| format!("e:{integrand},near(e,diff(integrate(e,x),x))");
    hold(60, |rng| holds(format!("{}/{}", poly(rng, "x", 3), denominator(rng, "x"))));
    hold(15, |rng| holds(format!("x*{}/{}", poly(rng, "(x^2)", 1), poly(rng, "(x^2)", 3))));
    hold(40, |rng| holds(exponential_polynomial(rng, "x")));
    hold(30, |rng| {
        let kernels = [
            "log(x)",
            "log(2*x+1)^2",
            "atan(3*x)",
            "log(x^2+x+1)",
            "sqrt(3-x)",
            "(x+a)^(-2/3)",
            "x^a*log(x)",
            "atan(1/x)",
        ];
        holds(format!("{}*{}", poly(rng, "x", 2), pick(rng, &kernels)))
    });
}

#[test]
fn a_definite_integral_agrees_with_simpsons_rule() {
    hold(30, |rng| {
        let kernels = [
            "1/(x^4+1)",
            "1/(x^5+x+40)",
            "1/(x^2-7)^2",
            "x/(x^6+x^2+1)",
            "atan(x)",
            "sqrt(x+3)",
            "exp(-x)*cos(x)",
            "log(4-x)",
        ];
        let (integrand, from) = (format!("{}*{}", poly(rng, "x", 2), pick(rng, &kernels)), rng.i32(-2..=0));
        format!(
            "e:{integrand},rule:sum((if k=0 or k=200 then 1 else 3-(-1)^k)*float(subst(x={from}+k/100,e)),k,0,200)/300,\
             is(abs(float(integrate(e,x,{from},{from}+2)+1000)-1000-rule)<10^-5)"
        )
    });
}

#[test]
fn an_improper_integral_is_right_or_diverges() {
    check(&[
        (
            "[integrate(1/(x^4+1),x,-inf,inf),integrate(1/(x^3+1),x,0,inf),integrate(x/(x^4+1),x,inf,0)]",
            "[%pi/sqrt(2),2*%pi/3^(3/2),-%pi/4]",
        ),
        ("[integrate(log(x),x,0,1),integrate(x^(-2/3),x,-1,1),integrate(log(x^2),x,1,-1)]", "[-1,6,4]"),
        ("[integrate(exp(-x)*sin(k*x),x,0,inf),integrate(log(x)/x^2,x,1,inf)]", "[k/(k^2+1),1]"),
        ("float(integrate(1/(x^6+x+3),x,minf,inf))", "0.8648685439306221"),
        ("float(integrate(1/(x^2+%i),x,minf,inf))", "2.221441469079183-2.221441469079183*%i"),
        ("makelist(ratsimp(diff(integrate(1/p,x),x)*p),p,[x^8+1,x^5-2,x^7-2,x^6+3])", "[1,1,1,1]"),
        ("integrate(x^(-4/3),x,-1,1)", "error: diverges"),
        ("integrate(1/(x^2-2),x,0,1414214/10^6)", "error: diverges"),
        ("is(integrate(1/(x^2-2),x,0,1414213/10^6)<-5)", "true"),
        ("integrate(1/(x^5+x+3),x,-2,0)", "error: diverges"),
        ("integrate(x/(x^2+1),x,minf,inf)", "error: diverges"),
        ("integrate(sin(x),x,0,inf)", "error: diverges"),
        ("integrate(1/(x^2+c),x,0,1)", "error: assume"),
        ("integrate(exp(-c*x),x,0,inf)", "error: assume"),
        ("assume(equal(n,-1))$ integrate(x^n,x)", "log(x)"),
    ]);
}

#[test]
fn a_limit_is_near_the_values_beside_it() {
    let small = [
        "sin(u)",
        "u",
        "log(1+u)",
        "exp(u)-1",
        "tan(2*u)",
        "sqrt(1+u)-1",
        "atan(u)+u*exp(-1/u)",
        "u+u^2*log(u)",
        "u+u^(3/2)",
    ];
    hold(60, |rng| {
        let [first, second, third] = [(); 3].map(|()| format!("({})", pick(rng, &small)));
        let form = match rng.u8(..3) {
            0 => format!("{first}/{second}"),
            1 => format!("({first}+3*{third})/{second}"),
            _ => format!("{first}^2*exp(1/u)/({second}*{third}*(2*exp(1/u)+1/u^9))"),
        };
        let (inner, place, beside) =
            [("x", "0,plus", "1/10^8"), ("1/x", "inf", "10^8"), ("2-x", "2,minus", "2-1/10^8")][rng.usize(..3)];
        format!("e:subst(u={inner},{form}),is(abs(limit(e,x,{place})-bfloat(subst(x={beside},e)))<10^-3)")
    });
}

#[test]
fn a_limit_that_does_not_exist_is_not_given() {
    check(&[
        ("[limit(1/x,x,0),limit(1/x^2,x,0),limit(log(x),x,0,plus),limit(x+sin(x),x,-inf)]", "[infinity,inf,minf,minf]"),
        ("[limit(x*sin(1/x),x,0),limit((-1)^n/n,n,inf),limit(exp(x)/(1+1/x)^(x^2),x,inf)]", "[0,0,sqrt(%e)]"),
        ("limit(abs(x)/x,x,0)", "error: -1 from the left and 1 from the right"),
        ("limit(exp(-1/x),x,0)", "error: from the left"),
        ("limit(sin(x),x,inf)", "error: no limit"),
        ("limit((-1)^n,n,inf)", "error: no limit"),
        ("limit(1+x/sin(log(x)),x,0,plus)", "error: no limit"),
        ("limit(x*(1+sin(x)),x,inf)", "error: no limit"),
        ("limit(f(x),x,0)", "error: no limit"),
        ("limit(log(gamma(x+1))/x,x,0)", "error: no limit"),
        ("limit(a*x,x,inf)", "error: assume"),
        ("assume(equal(a,0))$ [limit(a*x,x,inf),limit(tanh(a*x),x,inf)]", "[0,0]"),
    ]);
}

#[test]
fn the_transform_and_its_inverse_undo_each_other() {
    hold(50, |rng| format!("e:{}/{},near(e,laplace(ilt(e,s,t),t,s))", poly(rng, "s", 1), denominator(rng, "s")));
    hold(30, |rng| {
        let delay = pick(rng, &["1", "1", "unit_step(t-1)", "unit_step(t-2)", "unit_step(t-1)*unit_step(3-t)"]);
        format!("e:{}*{delay},near(e,ilt(laplace(e,t,s),s,t))", exponential_polynomial(rng, "t"))
    });
}

#[test]
fn poles_without_radicals_give_numbers() {
    check(&[
        (
            "g:ilt(1/(s*(s^3+2*s^2+3*s+1)),s,t)$ [subst(t=0,g),limit(g,t,inf),float(subst(t=1,g))]",
            "[0,1,0.09456477500842987]",
        ),
        ("is(abs(subst(t=1,bfloat(g))-bfloat(subst(t=1,g)))<10^-14) and freeof(%i,lsum,bfloat(g))", "true"),
        ("ratsimp(diff(g,t,3)+2*diff(g,t,2)+3*diff(g,t)+g)", "1"),
        ("limit(ilt(1/(s^3+s+1),s,t),t,inf)", "error: no limit"),
        ("ilt(s/(s+1),s,t)", "error: proper quotients"),
        ("ilt(exp(s)/s,s,t)", "error: proper quotients"),
        ("laplace(1/t,t,s)", "error: hensel transforms"),
        ("laplace(f(t-2)*unit_step(t-2)+3*delta(t),t,s)", "%e^(-2*s)*'laplace(f(t),t,s)+3"),
    ]);
}

#[test]
fn the_exponential_of_a_matrix_solves_its_equation() {
    hold(15, |rng| {
        let size = rng.usize(2..=3);
        let rows = (0..size).map(|_| format!("[{}]", (0..size).map(|_| rng.i32(-2..=2)).join(","))).join(",");
        format!(
            "m:matrix({rows}),e:matrixexp(m,t),every(near,diff(e,t),m.e) and is(ratsimp(subst(t=0,e))=ident({size}))"
        )
    });
}

#[test]
fn a_differential_equation_holds_for_its_solution() {
    hold(25, |rng| {
        let left = format!(
            "diff(u(t),t,3)+({})*diff(u(t),t,2)+({})*diff(u(t),t)+({})*u(t)",
            rng.i32(-2..=2),
            rng.i32(-2..=2),
            rng.i32(-2..=2)
        );
        let force = pick(rng, &["0", "1", "sin(t)", "t*exp(-t)"]);
        format!(
            "atvalue(u(t),t=0,1),atvalue('diff(u(t),t),t=0,2),atvalue('diff(u(t),t,2),t=0,0),e:rhs(desolve({left}={force},u(t))),\
             is(ratsimp([{}-{force},subst(t=0,e),subst(t=0,diff(e,t))])=[0,1,2])",
            left.replace("u(t)", "e")
        )
    });
    hold(30, |rng| {
        let left = format!("'diff(w,x,2)+({})*'diff(w,x)+({})*w", rng.i32(-2..=2), rng.i32(-2..=2));
        format!(
            "f:{},e:rhs(ic2(ode2({left}=f,w,x),x=0,w=1,'diff(w,x)=a)),near({},f) and near(subst(x=0,e),1) and near(subst(x=0,diff(e,x)),a)",
            pick(rng, &["0", "x^2", "exp(x)", "x*sin(x)", "exp(-x)*cos(x+1)"]),
            left.replace('\'', "").replace('w', "e")
        )
    });
    hold(20, |rng| {
        let (rate, force) = (pick(rng, &["2/x", "-1/(x+1)", "1/(2*x)", "0"]), poly(rng, "x", 2));
        format!(
            "e:rhs(ic1(ode2('diff(w,x)+{rate}*w={force},w,x),x=1,w=a)),near(diff(e,x)+{rate}*e,{force}) and near(subst(x=1,e),a)"
        )
    });
    hold(15, |rng| {
        let slope = format!(
            "{}*{}",
            pick(rng, &["x", "exp(x)", "1/(1+x^2)"]),
            pick(rng, &["y^2", "y*(1-y)", "exp(y)", "(1+y^2)", "1/y"])
        );
        format!("e:ode2('diff(y,x)={slope},y,x),e:lhs(e)-rhs(e),near(-diff(e,x)/diff(e,y),{slope})")
    });
}

#[test]
fn a_differential_equation_outside_the_class_is_refused() {
    check(&[
        ("ode2('diff(y,x)=x+y^2,y,x)", "error: linear or separable"),
        ("ode2('diff(y,x,2)=x*y,y,x)", "error: constant coefficients"),
        ("ode2('diff(y,x,3)=y,y,x)", "error: desolve takes any order"),
        ("ode2('diff(y,x)+x*y=1,y,x)", "error: does not implement integrands"),
        ("desolve('diff(y(t),t)=y(t)^2,y(t))", "error: must be linear"),
        ("desolve('diff(y(t),t)=t*y(t),y(t))", "error: must be linear"),
        ("bc2(ode2('diff(y,x,2)+y=0,y,x),x=0,y=0,x=%pi,y=1)", "error: no solution, or by many"),
    ]);
}

#[test]
fn a_closed_form_gives_the_terms_of_its_recurrence() {
    hold(30, |rng| {
        let order = rng.usize(1..=3);
        let earlier = (1..=order).map(|back| format!("({})*b[n-{back}]", [-2, -1, 1, 2, 3][rng.usize(..5)])).join("+");
        let (drive, start) = (pick(rng, &["0", "1", "n*2^n", "(-1)^n", "n^2"]), rng.i32(-1..=2));
        let values = (0..order as i32).map(|place| format!("b[{}]={}", start + place, rng.i32(-3..=3))).join(",");
        format!(
            "e:rhs(solve_rec(b[n]={earlier}+{drive},b[n],{values})),g:rhs(solve_rec(b[n]={earlier}+{drive},b[n])),\
             at_place(e,k):=subst(n=k,e),terms(e):=makelist(b[k]=at_place(e,k),k,-1,7),\
             holds(e):=is(ratsimp(subst(terms(e),subst(n=7,{earlier}+{drive}-b[n])))=0),\
             holds(e) and holds(g) and every(lambda([given],ratsimp(subst(terms(e),lhs(given)))=rhs(given)),[{values}])"
        )
    });
}

#[test]
fn a_power_series_starts_as_taylors_does() {
    hold(20, |rng| {
        format!(
            "e:{}/((1+x*{})*x),first_terms:ev(subst(inf=6,powerseries(e,x,0)),sum),is(ratsimp(ratdisrep(taylor(e-first_terms,x,0,6)))=0)",
            poly(rng, "x", 4),
            poly(rng, "x", 2)
        )
    });
}

#[test]
fn an_inequality_holds_just_within_its_intervals() {
    hold(40, |rng| {
        let (above, below, relation) = (poly(rng, "x", 3), poly(rng, "x", 2), pick(rng, &["<", "<=", ">", ">="]));
        format!(
            "found:solve_rat_ineq({above}*(x-1)^2/{below}{relation}0),\
             within(k):=found=all or some(lambda([bounds],every(lambda([bound],is(subst(x=k,bound))),bounds)),found),\
             every(lambda([k],within(k)=(subst(x=k,{below})#0 and is(subst(x=k,{above}*(x-1)^2/{below}){relation}0))),makelist(k/6,k,-20,20))"
        )
    });
    check(&[
        ("[solve_rat_ineq(x^2<=0),solve_rat_ineq(x^2>=0),solve_rat_ineq(x^2<0)]", "[[[x = 0]],all,[]]"),
        ("solve_rat_ineq((x^2-1)/(x-1)>0)", "[[x > -1,x < 1],[x > 1]]"),
        ("solve_rat_ineq(x^5>x+1)", "[[x > 1.167303978261419b0]]"),
        ("solve_rat_ineq(x^2>a)", "error: one unknown"),
    ]);
}
