//! Floats, exact values, and what is assumed.

use crate::{answers_in, check};

#[test]
fn floats_come_only_on_request_and_spread() {
    check(&[
        (
            "[0.5,float(1/3),float(10^20/3),float(1/1001),float(10^7),float(-x/2)]",
            "[1/2,0.3333333333333333,3.333333333333333E+19,9.99000999000999E-4,10000000.0,-0.5*x]",
        ),
        (
            "h:float(1/2)$ [h+1/4,h*x-x,expand((x+h)^2),rat(h*x),h-h,floor(-h),is(h<1)]",
            "[0.75,-0.5*x,x^2+1.0*x+0.25,x/2,0.0,-1,true]",
        ),
        ("[4/2,(-8)^(1/3),sqrt(x),%pi*x,a[2/2]],numer", "[2,-2,sqrt(x),3.141592653589793*x,a[1]]"),
        ("freeof(%i,float(solve(x^3-3*x+1,x)))", "true"),
        ("[rationalize(float(2^53+1))-2^53,rationalize(float(2^53+3))-2^53,float(10^400/(2*10^400+1))]", "[0,4,0.5]"),
        ("float(10^400)", "error: too large"),
        ("1/(h-h)", "error: division by zero"),
    ]);
}

#[test]
fn a_root_or_logarithm_is_taken_apart_only_where_that_is_right() {
    check(&[
        (
            "[sqrt(x^2*y),sqrt(x^4),(x^3)^(1/3),sqrt(x^3),sqrt(x*y),log(x^2),sqrt((x+%i)^2)]",
            "[abs(x)*sqrt(y),x^2,x,sqrt(x^3),sqrt(x*y),log(x^2),sqrt((x+%i)^2)]",
        ),
        ("[sqrt(x^2),abs(x)^2],domain:complex", "[sqrt(x^2),abs(x)^2]"),
        ("declare(z,complex)$ [sqrt(z^2),conjugate(z),subst(z=%i,conjugate(z))]", "[sqrt(z^2),conjugate(z),-%i]"),
        (
            "[cos(5*%pi/6),tan(x+%pi/2),sin(a-b),acos(-1/2),exp(%i*%pi),gamma(-3/2),exp(2*log(x))]",
            "[-sqrt(3)/2,-cot(x),-sin(b-a),2*%pi/3,-1,4*sqrt(%pi)/3,x^2]",
        ),
        (
            "sublist(create_list([f,k],f,[sin,cos],k,-25,25),lambda([p],abs(float(apply(p[1],[p[2]*%pi/12]))-apply(p[1],[float(p[2]*%pi/12)]))>1/10^12))",
            "[]",
        ),
        ("tan(%pi/2)", "error: not defined"),
    ]);
}

#[test]
fn a_sign_is_decided_only_if_it_follows() {
    check(&[
        (
            "assume(a>b,b>=c,c>1,notequal(d,0))$ map(is,[a>1,a>c,b>c,b>=c,a^2>1,c>2,equal(a,c),d>0,d^2>0])",
            "[true,true,unknown,true,true,unknown,false,unknown,true]",
        ),
        ("[assume(a>0),assume(c<0),forget(c>1),sign(a)]", "[[redundant],[inconsistent],[c > 1],pnz]"),
        (
            "map(is,[x^2>0,x^2>=0,sqrt(x)>=0,x^2-2*x+1>=0,%pi<22/7,sin(4)>0,log(x)>0])",
            "[unknown,true,unknown,true,true,false,unknown]",
        ),
        ("is(sin(1)^2+cos(1)^2>1)", "false"),
    ]);
}

#[test]
fn a_released_script_keeps_its_names() {
    check(&[
        ("numer:x+1$ domain:[1,2]$ [numer,1/2,domain[2]]", "[x+1,1/2,2]"),
        (
            "union(a,b):=a+b$ sign:lambda([u],-u)$ gamma:3$ [union(1,2),sign(1),gamma^2,Gamma(1),Set(1)]",
            "[3,-1,9,Gamma(1),Set(1)]",
        ),
    ]);
}

#[test]
fn floats_series_arrays_and_knowledge_load_as_they_were_saved() {
    let folder = tempfile::tempdir().unwrap();
    let work = "f:float(1/3)*x-float(2/7)$ s:taylor(exp(x),x,1,1)$ c:{b,[float(1/10)]}$ array(t,fixnum,2)$ t[1]:5$ p[n](x):=x^n$ p[2]$ \
    assume(a>0)$ declare(n,even)$ depends(y,x)$ gradef(g(x),x)$ atvalue(h(x),x=0,7)$ o:sum(k,k,1,m)$ m:make_array(any,2)$";
    let questions = "rationalize(f); s^2; c; listarray(t); p[2](3)+p[3](2); abs(a); (-1)^n; diff(y+g(x),x); at(h(x),x=0); o; listarray(m);";
    let before = answers_in(folder.path(), &format!("{work} save(\"work.mac\")$ {questions}"));
    assert!(before.len() == 11 && before.iter().all(|answer| !answer.starts_with("error")), "{before:?}");
    assert_eq!(answers_in(folder.path(), &format!("load(work)$ {questions}")), before);
}

#[test]
fn gaussian_factors_multiply_back() {
    check(&[
        ("gcfactor(5)", "-%i*(1+2*%i)*(2+%i)"),
        ("[gcfactor(-12),gcfactor(7),gcfactor(3+4*%i)]", "[3*(1+%i)^4,7,(2+%i)^2]"),
        ("unique(create_list(expand(gcfactor(a+b*%i)-a-b*%i),a,-15,15,b,-15,15))", "[0]"),
    ]);
}

#[test]
fn factorials_are_rewritten_to_equal_values() {
    check(&[
        ("[minfactorial(n!/(n+2)!),minfactorial(n!/(n+1/2)!)]", "[1/((n+1)*(n+2)),n!/(n+1/2)!]"),
        ("[factcomb((n+1)*n!),factcomb(n!/(n*(n-1))),factcomb((n+2)*n!)]", "[(n+1)!,(n-2)!,(n+2)*n!]"),
        ("[makefact(binomial(n,k)),makegamma(n!)]", "[n!/(k!*(n-k)!),gamma(n+1)]"),
    ]);
}

#[test]
fn only_a_whole_power_has_a_polynomial_root() {
    check(&[
        ("[nthroot(x^2+2*x+1,2),nthroot(-8*x^3*y^6,3)]", "[x+1,-2*x*y^2]"),
        ("nthroot(x^2+2*x+2,2)", "error: a power"),
        ("nthroot(2*x^2,2)", "error: a power"),
        ("nthroot(-x^2,2)", "error: a power"),
    ]);
}

#[test]
fn options_change_what_arithmetic_gives() {
    check(&[
        ("expop:2$ [(x+1)^2,(x+1)^3]", "[x^2+2*x+1,(x+1)^3]"),
        ("expop:0$ ratweight(a,1,b,1)$ ratwtlvl:1$ rat(1+a+b)^2", "2*b+2*a+1"),
        ("ratwtlvl:false$ simp:false$ 1+1", "1+1"),
        ("simp:true$ [cfdisrep([1,2,3]),cfdisrep([1,2,3])+1]", "[1+1/(2+1/3),17/7]"),
        ("globalsolve:true$ [linsolve([u+v=1,u-v=3],[u,v]),u*v]", "[[u:2,v:-1],-2]"),
        ("M:matrix([a,b],[c,d])$ detout:true$ M^^-1", "matrix([d,-b],[-c,a])/(a*d-b*c)"),
        ("ratsimp(invert(M).M)", "matrix([1,0],[0,1])"),
        ("invert(matrix([1,2],[2,4]))", "error: singular"),
    ]);
}

#[test]
fn ev_takes_its_equations_from_a_label() {
    check(&[("solve([x+y=3,x-y=1])$ ev(x*y,%)", "2"), ("x=5$ [ev(x+1,D3),ev(x+2,%o3)]", "[6,7]")]);
}

#[test]
fn declarations_tell_of_whole_values_signs_and_settings() {
    check(&[
        (
            "declare(n,integer,f,integervalued,p,posfun)$ map(floor,[abs(n),f(x)-1,ceiling(x)])",
            "[abs(n),f(x)-1,ceiling(x)]",
        ),
        ("map(floor,[abs(x),max(n,x),f,f(x)/2])", "[floor(abs(x)),floor(max(n,x)),floor(f),floor(f(x)/2)]"),
        ("[abs(p(x)),abs(p)]", "[p(x),abs(p)]"),
        ("twice(e):=2*e$ declare(twice,evfun,loud,evflag)$ [ev(x,twice),ev(loud,loud)]", "[2*x,true]"),
        ("declare(x,mainvar)$ rat(x+y)", "x+y"),
        (
            "[compare(1,2),compare(x^2,0),compare(x,y),compare(%i,1),compare(%i,%i)]",
            r#"["<",">=",unknown,notcomparable,"="]"#,
        ),
    ]);
}

#[test]
fn continued_fractions_of_quadratic_roots_end_with_a_period() {
    check(&[
        ("map(cf,[1+sqrt(2),-sqrt(2),1/sqrt(2),(1+sqrt(5))/2,sqrt(8)])", "[[2,2],[-2,1,1,2],[0,1,2],[1,1],[2,1,4]]"),
        ("cf(sqrt(3)), cflength:2", "[1,1,2,1,2]"),
        ("cf(sqrt(2)+sqrt(3))", "error: does not implement"),
        ("cf(2^(1/3))", "error: does not implement"),
        ("cf(x)", "error: does not implement"),
    ]);
}

#[test]
fn given_factors_are_used_only_where_they_are_right() {
    check(&[
        ("[zn_order(2,31,[[2,1],[3,1],[5,1]]),zn_order(2,31,[[30,1]]),zn_order(2,31,[[7,1]])]", "[5,5,5]"),
        ("[zn_mult_table(4,all),zn_power_table(5)[2]]", "[matrix([1,2,3],[2,0,2],[3,2,1]),[2,4,3,1]]"),
    ]);
}

#[test]
fn a_random_state_can_be_kept_and_taken_up_again() {
    check(&[("s:make_random_state(false)$ a:random(10^9)$ set_random_state(s)$ is(a=random(10^9))", "true")]);
}

#[test]
fn infinities_are_in_order_only_with_what_is_finite_and_real() {
    check(&[
        ("map(is,[inf>x,minf<inf,minf<-10^99,inf>inf+7,inf>-minf,inf>%i])", "[true,true,true,unknown,unknown,unknown]"),
        ("[max(x,inf),min(x,inf),is(equal(true,false))]", "[inf,x,false]"),
    ]);
}

#[test]
fn a_bound_on_a_magnitude_bounds_both_sides() {
    check(&[
        ("assume(abs(x)<1,abs(y-2)<=a,abs(z)>1)$ map(sign,[1-x,x+1,x,a+2-y,1-2*x])", "[pos,pos,pnz,pz,pnz]"),
        ("map(sign,[z-1,z+1])", "[pnz,pnz]"),
        ("forget(abs(x)<1)$ sign(1-x)", "pnz"),
    ]);
}

#[test]
fn an_index_is_not_the_variable_of_its_name() {
    check(&[("assume(k<0)$ sum(abs(k),k,1,n)", "'sum(abs(k),k,1,n)"), ("errcatch(sum(1/0,k,1,n))$ abs(k)", "-k")]);
}

#[test]
fn simpsum_closes_what_it_can_of_a_finite_sum() {
    check(&[
        ("sum(f(k)+1,k,1,n), simpsum", "n+'sum(f(k),k,1,n)"),
        ("sum(f(k)+1/2^k,k,1,inf), simpsum", "'sum(f(k)+1/2^k,k,1,inf)"),
        ("'sum(f(k)+1,k,1,2), simpsum", "f(2)+f(1)+2"),
    ]);
}

#[test]
fn rounding_uses_declarations_and_facts() {
    check(&[
        ("declare(n,integer,e,even,o,odd)$ [floor(n+1/2),ceiling(n+1/2),floor(e/2)]", "[n,n+1,e/2]"),
        ("[round(e+1/2),round(o+1/2),round(n+1/2),floor(o/2)]", "[e,o+1,round(n+1/2),floor(o/2)]"),
        ("[featurep(e/2,even),featurep(e^n,even),featurep(e/4,integer)]", "[false,false,false]"),
        ("assume(z>0,z<1,w>=0,w<=1)$ [floor(z+n),ceiling(z),truncate(-z)]", "[n,1,0]"),
        ("[floor(2*z),floor(w),round(z)]", "[floor(2*z),floor(w),round(z)]"),
        ("[signum(-2*x*z),signum(%i),max(max(a,z),c,0),max(x^2,0),min(w,1)]", "[-signum(x),%i,max(a,c,z),x^2,w]"),
        ("assume(not(q<0))$ [is(q>=0),is(q>0),assume(not(q<0))]", "[true,unknown,[redundant]]"),
        ("forget(not(q<0))$ is(q>=0)", "unknown"),
        ("makelist(t,t,0,%pi,%pi/2)", "[0,%pi/2,%pi]"),
    ]);
}

#[test]
fn other_forms_of_elementary_functions_keep_their_values() {
    check(&[
        (
            "[log(a*b),ev(log(a^2/b),logexpand:all),ev(log(2/3),logexpand:super)]",
            "[log(a*b),2*log(a)-log(b),log(2)-log(3)]",
        ),
        ("demoivre(%e^(a+2*%i*b))", "%e^a*(%i*sin(2*b)+cos(2*b))"),
        ("makelist(ratsimp(demoivre(exponentialize(f(x)))),f,[sin,cos,tan])", "[sin(x),cos(x),sin(x)/cos(x)]"),
        ("sqrtdenest([sqrt(3+2*sqrt(2)),sqrt(3-2*sqrt(2))])", "[sqrt(2)+1,sqrt(2)-1]"),
        ("sqrtdenest([sqrt(2+sqrt(2)),sqrt(1+2^(1/3))])", "[sqrt(sqrt(2)+2),sqrt(2^(1/3)+1)]"),
        ("ratsubst(u,sqrt(x),x+sqrt(x)),radsubstflag:true", "u^2+u"),
        ("[eulerpoly(x,4),ev(bern(3),zerobern:false),cf([1,2]+[1,3])]", "[x^4-2*x^3+x,-1/30,[2,1,5]]"),
        ("opsubst(\"+\",\"*\",a*b+g(g))", "g(g)+b+a"),
        ("every(atom,a[1])", "error: a list, a set or a matrix"),
    ]);
}

#[test]
fn a_setting_changes_the_whole_value_only_if_it_is_meant_to() {
    check(&[
        ("[ev(x+1,sin),ev(x+1,log),ev(x^2+x,horner),ev('horner(x^2+x),horner)]", "[x+1,x+1,x^2+x,x*(x+1)]"),
        (
            "['gcd(4,6)+sin('length([0])),'makelist(factor(i^2-i),i,[u,2]),lambda([u],factor(u))],nouns",
            "[sin(1)+2,[(u-1)*u,2],lambda([u],factor(u))]",
        ),
        ("taylorp(ev(taylor(sin(a+x),x,0,1),nouns))", "true"),
        ("[ev(1/%i+1,rectform),ev(1/2,float),ev(x^2+x,nterms),ev(x^2+x,FACTOR)]", "[1-%i,0.5,2,x*(x+1)]"),
    ]);
}

#[test]
fn a_label_recalls_what_was_shown() {
    check(&[
        ("ldisp(a,b+1)", "[%t1,%t2]"),
        ("ldisplay(%t2)", "[%t3]"),
        ("[%t1,rhs(%t3),%t9,values]", "[a,b+1,%t9,[]]"),
        ("kill(labels)$ %t1", "%t1"),
    ]);
}

#[test]
fn options_choose_among_equal_forms() {
    check(&[
        ("subst(u,%e^y,%e^(2*y)+%e^(y/2)+%e^(x*y)),exptsubst", "%e^(x*y)+%e^(y/2)+u^2"),
        ("[subst(u,x^2,x^4+x^3),ev(subst(u,x^2,x^4+x^3),exptsubst)]", "[x^4+x^3,x^3+u^2]"),
        ("ratexpand((x+1)^2/(x+2)),ratdenomdivide:false", "(x^2+2*x+1)/(x+2)"),
        ("[matrix([1,2]).matrix([1],[2]),[1,2].[1,2]],scalarmatrixp:false", "[matrix([5]),5]"),
        ("[inpart(c,0),part(a+b,3),part(a+b,0)],partswitch", "[end,end,\"+\"]"),
    ]);
}
