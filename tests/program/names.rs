//! Nothing that hensel lacks passes in silence.

use crate::{check, hensel, records_of};

fn notes(statement: &str) -> String {
    records_of(&mut hensel(), statement).iter().filter_map(|record| Some(record.get("notes")?.to_string())).collect()
}

#[test]
fn a_command_of_maxima_is_refused_unless_the_user_defines_it() {
    check(&[
        ("ef_mult(x,x)", "error: does not implement"),
        ("map(ScSimp,[s])", "error: does not implement"),
        ("defrule(r,1/0,x)", "error: does not implement"),
        ("x,risch", "error: does not implement"),
        ("draw2d(1)", "error: the nearest is plot2d"),
        ("load(simplex)", "error: a package of Maxima's that hensel lacks"),
        ("load(\"absimp.mac\")", "error: a package of Maxima's"),
        ("unitstep(1)", "error: does not implement"),
        ("[box(x)+x,max([1,2]),determinant(matrix([[a],b],[c,[d]]))]", "[2*x,[1,2],[a*d-b*c]]"),
        ("[bessel_j(0,x),gamma(x),At(t),unheard_of(x)]", "[bessel_j(0,x),gamma(x),At(t),unheard_of(x)]"),
        ("'integrate(f(x),x)", "'integrate(f(x),x)"),
        ("mean(l):=first(l)$ var:lambda([u],2*u)$ go:lambda([u],3*u)$ [mean([1]),var(1),go(1)]", "[1,2,3]"),
    ]);
}

#[test]
fn habits_and_slips_get_a_note() {
    let cases = [
        ("obase:2", "no effect"),
        ("block([ratprint:false],1)", "no effect"),
        ("factor_metod:ez", "did you mean factor_method"),
        ("factor(x),factor_metod:ez", "did you mean factor_method"),
        ("factr(x)", "did you mean factor"),
        ("cancel(x)", "ratsimp"),
        ("together(x)", "ratsimp"),
        ("apart(x)", "partfrac"),
        ("simplify(x)", "ratsimp"),
        ("Rational(1,2)", "a/b"),
        ("Matrix([[1,2],[3,4]])", "matrix([a,b],[c,d])"),
        ("modulus=5", "modulus:5"),
        ("factor(x^2+1,modulus=5)", "modulus:5"),
        ("x**2+I", "%i"),
        ("x!=2", "x#y"),
        ("ln(2)", "write log"),
        ("sin(pi)", "%pi"),
        ("x(x+1)", "x*(...)"),
        ("a:2$ a(x+1)", "a*(...)"),
        ("infolists", "does not keep up"),
        ("x,halfangles", "no effect"),
        ("diff(x^3,x,n)", "must be a number"),
        ("factor(x^4-1,x^2+1)", "no variable is left"),
    ];
    cases.iter().for_each(|(statement, words)| assert!(notes(statement).contains(words), "{statement}"));
    let quiet =
        "I:2$ I; lines:3$ modulus1:4$ c:1$ f(x+1); f(f(x)); sin(x); n! = 6; factor(x),modulus=5; g(domain):=1$ g(2);";
    assert_eq!(notes(quiet), "");
}

#[test]
fn small_forms_mean_what_they_do_in_maxima() {
    check(&[
        ("[0!!,6!!,3!!!,(3!)!,subst(n=5,n!!)]", "[1,48,6,720,15]"),
        ("(1/2)!!", "error: must be an integer"),
        ("k:x+1$ x:2$ [k,''k]", "[x+1,3]"),
        ("kill(x)$ s(x):=''(diff(x^4,x))$ s(2)", "32"),
        ("f(u):=(u+1,%%^2)$ [f(2),block([a:2],a,(%%+1,%%*%%),%%+1),%%]", "[9,10,%%]"),
        ("lambda([p,q],p-2*q)$ %(9,1)", "7"),
        ("block(go(nowhere))", "error: no block with the tag nowhere"),
        ("[10,100]+matrix([2,3],[5,7])", "matrix([12,13],[105,107])"),
        ("matrix([1,2,3])*[1,2,3]", "error: an item for each row"),
        ("[ratcoef(a*x+b*x+5,a+b),ratcoef(5*u^2*v^2+u^2*v+u*v,u*v,2),ratcoef(u^2*v+u*v+3,u*v,0)]", "[x,5,3]"),
        ("[some(oddp,matrix([2,4],[1,2])),every(\"<\",[1,5],[2,5]),emptyp(matrix([]))]", "[true,false,true]"),
        ("m:matrix([4,5],[-3,2])$ r:rat(m)$ modulus:11$ [determinant(m),determinant(r),rat(4)*rat(5)]", "[23,1,-2]"),
        ("[invert(r),charpoly(r,x)]", "[matrix([2,-5],[3,4]),x^2+5*x+1]"),
        ("invert(rat(matrix([3,1],[1,4])))", "error: division by zero"),
        ("rat((11*x+11)/(11*x+22))", "(x+1)/(x+2)"),
    ]);
}

#[test]
fn an_option_of_maximas_starts_at_its_value() {
    crate::check(&[
        ("[fpprec,if verbose then 1 else 2]", "[16,2]"),
        ("(names:'[ratprint,inflag], names::[false,true], ev(names))", "[false,true]"),
        ("(reset(ratprint,inflag), ev(names))", "[true,false]"),
        ("factor(sparse^2-expon^2)", "(sparse-expon)*(sparse+expon)"),
        ("[is(op('diff(y,x))=nounify(diff)),is(%i<2),is(%i>=2),is(%i+1>%i)]", "[true,false,false,true]"),
        ("nounify(mine)", "'mine"),
    ]);
}
