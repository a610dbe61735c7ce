//! What a script adds to the language: operators, macros, laws and properties.

use crate::{answers_in, check};

#[test]
fn declared_operators_bind_as_they_are_told() {
    check(&[
        ("a@b", "error: "),
        (r#"infix("@")$ args(a@b@c)"#, "[a @ b,c]"),
        ("args(a@b*c)", "[a @ b,c]"),
        ("a@b:=10*a+b$ [1@2@3,1@(2@3),1+2@3]", "[123,33,24]"),
        (r#"infix("~",90,90)$ args(a+b~c*d)"#, "[b+a,c*d]"),
        (r#"infix("^*",151,150)$ args(a^*b^*c)"#, "[a,b ^* c]"),
        (r#"subst(f,"~",1+g(p~q))"#, "g(f(p,q))+1"),
        (r#"tex1(p~q)"#, r#""p\\;\\mbox{\\~{}}\\;q""#),
        (r#"nary("&&")$ args(a&&b&&c)"#, "[a,b,c]"),
        (r#"prefix("dd")$ [op(dd x+1),ddx]"#, r#"["+",ddx]"#),
        (r#"postfix("squared")$ x squared:=x^2$ 2*3 squared"#, "18"),
        (r#"matchfix("<<",">>")$ <<a,b>>:=a-b$ <<<<5,1>>,2>>"#, "2"),
        ("<<1,2", "error: "),
        (r#"infix("+")"#, "error: not yet an operator"),
        (r#"infix("a b")"#, "error: not yet an operator"),
        (r#"infix("@@",201)"#, "error: up to 200"),
        (r#"remove("&&",op)$ a&&b"#, "error: "),
    ]);
}

#[test]
fn a_macro_runs_in_the_place_of_its_call() {
    check(&[
        ("raise(v)::=buildq([v],v:v+1)$ n:1$ [raise(n),n]", "[2,2]"),
        ("macroexpand(raise(w))", "w:w+1"),
        ("twice(v)::=buildq([v],raise(raise(v)))$ macroexpand1(twice(w))", "raise(raise(w))"),
        ("macros", "[raise(v),twice(v)]"),
        ("buildq([a:[1,2,3]],f(splice(a),4))", "f(1,2,3,4)"),
        ("buildq([a:y,y:a],[a,y])", "[y,a]"),
        ("buildq([a:1],f(splice(a)))", "error: needs a list"),
        ("forever(x)::=buildq([x],forever(x))$ forever(1)", "error: limit"),
        ("m(x,[x])::=x", "error: named twice"),
        ("m::=1", "error: a name with parameters"),
    ]);
}

#[test]
fn a_law_holds_only_where_it_is_declared() {
    check(&[
        ("declare(f,linear)$ [f(2*a*x+b,x),g(2*a*x+b,x)]", "[2*a*f(x,x)+f(1,x)*b,g(2*a*x+b,x)]"),
        ("declare(w,antisymmetric)$ [w(b,a,c),w(b,c,a),w(a,b,a)]", "[-w(a,b,c),w(a,b,c),0]"),
        ("declare(h,commutative)$ h(c,b,a)", "h(a,b,c)"),
        ("remove(h,commutative)$ h(c,b,a)", "h(c,b,a)"),
        ("declare(o,oddfun,e,evenfun)$ [o(-x),o(x),e(-x),e(a-b)-e(b-a)]", "[-o(x),o(x),e(x),0]"),
        ("declare(n,nary)$ n(n(a,b),g(n(c,d)))", "n(a,b,g(n(c,d)))"),
        ("declare(m,multiplicative)$ [m(2*a*b),m(a+b)]", "[m(2)*m(a)*m(b),m(b+a)]"),
        ("[featurep(f,linear),featurep(g,linear)]", "[true,false]"),
        ("declare(sin,linear)", "error: built in"),
        ("put(p,3,k)$ [get(p,k),get(p,j),rem(p,k),get(p,k),rem(p,k)]", "[3,false,done,false,false]"),
    ]);
}

#[test]
fn extensions_are_saved() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"infix("@")$ infix("~",90,90)$ a@b:=a*b-1$ v:(p~q)*r$ raise(x)::=buildq([x],x:x+1)$
        declare(h,commutative)$ put(p,3,k)$ alias(ex,expand)$ save("s.mac",all)$"#;
    assert_eq!(answers_in(folder.path(), script), [""; 0]);
    assert_eq!(
        answers_in(
            folder.path(),
            r#"load("s.mac")$ 2@3; is(v=(p~q)*r); n:1$ raise(n); h(b,a); get(p,k); ex((x+1)^2);"#
        ),
        ["5", "true", "2", "h(a,b)", "3", "x^2+2*x+1"]
    );
}

#[test]
fn statements_have_parts() {
    check(&[
        ("args('(if a then b))", "[a,b,true,false]"),
        ("args('(for i:1 step 2 thru 3 while a unless c do b))", "[i,1,2,false,3,c or not a,b]"),
        (r#"e:funmake("if",[1>2,p,true,q])$ [e,ev(e)]"#, "[if 1 > 2 then p else q,q]"),
        ("e:'(z:3,z+1)$ [z,ev(e),z]", "[z,4,3]"),
        ("e:'(1>2 or 2>1)$ ev(e)", "true"),
    ]);
}

#[test]
fn a_quoted_parameter_takes_its_argument_as_it_is_written() {
    check(&[
        ("a:1$ f('u,v,['w]):=[u,v,w]$ f(a+a,a,a,factor(4))", "[2*a,1,[a,factor(4)]]"),
        ("[lambda(['u],u)(a),apply(f,[a,a])]", "[a,[1,1,[]]]"),
        ("bump('name):=name::ev(name)+1$ bump(a)$ a", "2"),
        ("g(u,['u]):=1", "error: the parameter u is named twice"),
        ("g('2):=1", "error: a parameter must be a name"),
        ("1+?length([1])", "error: calls on Lisp"),
    ]);
}
