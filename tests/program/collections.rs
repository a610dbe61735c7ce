//! Sets, arrays, parts, formats and number theory.

use crate::check;

#[test]
fn sets_and_lists_sort_from_the_front() {
    check(&[
        (
            "[sort([[2,1],[1,9]]),subst(b=a,{a,b}),map(abs,{-1,1}),f(a,z)+f(b,y)]",
            "[[[1,9],[2,1]],{a},{1},f(b,y)+f(a,z)]",
        ),
        (
            "[cardinality(set_partitions({1,2,3,4,5},3)),stirling2(5,3),cardinality(integer_partitions(20,4)),cardinality(set_partitions({1,2,3,4,5}))]",
            "[25,25,108,52]",
        ),
        ("union({1},[2])", "error: must be a set"),
        ("{1,2]", "error: needs `}`"),
    ]);
}

#[test]
fn arrays_keep_their_elements_and_limits() {
    check(&[
        ("a[0]:1$ a[n]:=n*a[n-1]$ a[5]", "120"),
        ("t[n](x):=expand(2*x*t[n-1](x)-t[n-2](x))$ t[0](x):=1$ t[1](x):=x$ t[3](y)", "4*y^3-3*y"),
        ("array(d,2)$ d[3]:1", "error: outside the array's limits"),
        ("m:make_array(fixnum,2)$ n:m$ n[1]:4$ listarray(m)", "[0,4]"),
    ]);
}

#[test]
fn parts_and_products_by_dot() {
    check(&[
        (
            "[substpart(\"+\",a*b,0),substpart(z,[a,b,c],[1,3]),subst(\"*\"=\"+\",f(a*b)),subst(f=lambda([u],u^2),f(x)+1)]",
            "[b+a,[z,b],f(b+a),x^2+1]",
        ),
        (
            "[ratsubst(u,x+y,sin(x+y)),ratsubst(u,x/y,x^2/y^2),expand((x+1)^2/(y+1)^2,2,0)]",
            "[sin(u),u^2,x^2/(y+1)^2+2*x/(y+1)^2+1/(y+1)^2]",
        ),
        (
            "[expand((a+b)^^2)-expand((a+b).(a+b)),(a.b).c-a.(b.c),a.(2*b),a^^2 .a^^-2,is(a.b=b.a)]",
            "[0,0,2*a . b,1,false]",
        ),
        ("throw(1)", "error: outside any `catch`"),
        ("fullratsubst(x^2,x,x+y),1", "error: setting"),
    ]);
}

#[test]
fn formats() {
    check(&[
        (
            "printf(false,\"~s|~5d|~4a|~8,'0b|~:d|~,2f|~e|~d item~:p~[a~;b~]\",\"a\",3,x,5,1234567,1/8,1234.5,2,1)",
            "\"\\\"a\\\"|    3|x   |00000101|1,234,567|0.13|1.2345E+3|2 itemsb\"",
        ),
        ("printf(false,\"~a ~a\",1)", "error: more arguments"),
        ("printf(false,\"~{x~}\",[1])", "error: never end"),
        ("printf(false,\"~{~a\",[1])", "error: needs its"),
    ]);
}

#[test]
fn number_theory_agrees_with_plain_searches() {
    check(&[
        (
            "sublist(create_list([a,p],p,primes(3,60),a,-5,20),lambda([c],mod(jacobi(c[1],c[2])-power_mod(c[1],(c[2]-1)/2,c[2]),c[2])#0))",
            "[]",
        ),
        (
            "search(a,g,m):=catch(for k:0 thru m do if power_mod(g,k,m)=a then throw(k),false)$ sublist(create_list([a,g,m],m,[16,21,25,31],g,[2,3,5],a,1,15),lambda([c],gcd(c[2],c[3])=1 and apply(zn_log,c)#apply(search,c)))",
            "[]",
        ),
        (
            "[chinese([1,3],[4,6]),chinese([1,2],[4,6]),zn_primroot(8),fib(-6),euler(6),num_distinct_partitions(30)]",
            "[9,false,false,-8,-61,296]",
        ),
        ("makelist(integrate(legendre_p(4,x)*legendre_p(n,x),x,-1,1),n,2,5)", "[0,0,2/9,0]"),
        (
            "expand([jacobi_p(3,0,0,x)-legendre_p(3,x),diff(laguerre(4,x),x)+gen_laguerre(3,1,x),diff(chebyshev_t(5,x),x)-5*chebyshev_u(4,x)])",
            "[0,0,0]",
        ),
    ]);
}

#[test]
fn a_fast_array_is_a_value_with_false_for_what_is_missing() {
    check(&[
        ("(use_fast_arrays:true, seen[\"a\"]:1, [seen[\"a\"],seen[b],values,arrays])", "[1,false,[seen],[]]"),
        ("arrayinfo(seen)", "[hash_table,1,\"a\"]"),
        ("(fact[0]:1, fact[n]:=n*fact[n-1], fact[4])", "24"),
        ("(use_fast_arrays:false, slow[1]:1, slow[2])", "slow[2]"),
    ]);
    let script = r#"slow[1]:1$ use_fast_arrays:true$ seen[a]:1$ use_fast_arrays:false$
        save("fast.mac",values,arrays)$ kill(all)$ load("fast.mac")$ [seen[a],seen[b],slow[2]];"#;
    let answers = crate::answers_in(tempfile::tempdir().unwrap().path(), script);
    assert_eq!(answers.last().unwrap(), "[1,false,slow[2]]");
}

#[test]
fn stirling_numbers_have_closed_forms_only_for_counts() {
    check(&[
        ("[stirling1(m+1,1),stirling2(m+1,2),stirling1(m,0)]", "[stirling1(m+1,1),stirling2(m+1,2),stirling1(m,0)]"),
        (
            "(declare(m,integer), assume(m>=0), [stirling1(m+1,1),stirling2(m+1,2),stirling1(m,0)])",
            "[(-1)^m*m!,2^m-1,kron_delta(0,m)]",
        ),
        ("subst(m=4,%) - [stirling1(5,1),stirling2(5,2),stirling1(4,0)]", "[0,0,0]"),
    ]);
}

#[test]
fn searches_in_strings_take_a_test_and_limits() {
    check(&[
        (r#"makelist(ssearch("a","bänana",sequal,3,e),e,[4,5])"#, "[false,4]"),
        (r#"[ssubst("X","an","banana",sequal,1,5),ssubst("é","aa","aaaaa")]"#, r#"["bXana","ééa"]"#),
        (r#"[sremove("A","banana",sequalignore,3),sremovefirst("a","banana")]"#, r#"["bann","bnana"]"#),
        (r#"[smismatch("ab","ab"),smismatch("ab","abc"),smismatch("aB","Ab",sequalignore)]"#, "[false,3,false]"),
        (r#"[supcase("banana",2,4),sinvertcase("aB"),ssort("bca")]"#, r#"["bANana","Ab","abc"]"#),
        (r#"ssearch("a","abc",sequal,3,2)"#, "error: an end that is not before the start"),
        (r#"ssearch("a","abc",sequal,9)"#, "error: a number from 1 to 4"),
        (r#"ssubst("x","","ab")"#, "error: not empty"),
        (r#"ssearch("a","abc",f)"#, "error: sequal or sequalignore"),
    ]);
}

#[test]
fn walks_over_parts_stop_where_they_should() {
    check(&[
        ("scanmap(f,u*v+c)", "f(f(f(u)*f(v))+f(c))"),
        ("[fullsetify([a,f([b])]),listify(f({a}))]", "[{a,f([b])},f({a})]"),
        (
            r#"[freeof("^",x^2+1),freeof("^",expand((x+1)^2)),freeof("^",x*y),freeof("+",f(a-b))]"#,
            "[false,false,true,false]",
        ),
        ("[freeof(k,sum(f(k),k,1,n)),freeof(n,sum(f(k),k,1,n)),freeof(k,k*sum(f(k),k,1,n))]", "[true,false,false]"),
        ("freeof(x,'integrate(f(x),x))", "false"),
    ]);
}

#[test]
fn printf_shows_constants_as_numbers_and_other_values_as_they_are() {
    check(&[
        (r#"printf(false,"~5,3f|~4f|~,1,2f|~v,1,,,vf",sqrt(2),x,1/8,5,"*",2)"#, r#""1.414|   x|12.5|**2.0""#),
        ("[rempart([a,b,c,d],[2,3]),errcatch(rempart([a,b],[2,3]))]", "[[a,d],[]]"),
    ]);
}

/// Long values change in place of being built anew, which must not show.
#[test]
fn what_grows_step_by_step_equals_what_is_built_at_once() {
    let terms = "makelist([x^(random(60)-30),-a[random(99)],2*a[random(99)]^-1,(y+random(40))*(random(3)+1),sqrt(b[random(9)]),2^c[random(4)],\
        random(5)+1,%i,abs(z),sqrt(2)][random(10)+1],i,600)";
    check(&[
        (
            &format!("t:{terms}$ [s,p,e]:[0,1,{{}}]$ for u in t do (s:s+u,p:p*u,e:adjoin(u,e))$ is(s=apply(\"+\",t))"),
            "true",
        ),
        ("[is(p/apply(\"*\",t)=1),is(e=setify(t)),is(makelist(part(s,i),i,length(s))=args(s))]", "[true,true,true]"),
        ("for u in t do (s:s-u,p:p/u,e:disjoin(u,e))$ [expand(s),p,e]", "[0,1,{}]"),
        ("s:expand((x+1)^40)$ for i thru 99 do s:s+x^i$ is(s=expand((x+1)^40+sum(x^i,i,1,99)))", "true"),
        ("m:matrix()$ for i thru 50 do m:addrow(m,[i,x])$ is(m=genmatrix(lambda([i,j],[i,x][j]),50,2))", "true"),
        ("addrow(m,[1])", "error: 2 entries wide"),
    ]);
}

#[test]
fn many_substitutions_go_in_one_after_another() {
    let pairs = "makelist(block([v:[x,y,i,a[1],a[2],a[i],f(1),b[1],b[2],b[3],b[4],b[5],b[6],b[7],b[8],u,w]],v[random(17)+1]=[0,1,2,3,v[random(17)+1]][random(5)+1]),k,14)";
    let one_by_one = "block([e:e],for q in l do e:subst(q,e),e)";
    let script = format!(
        "e:[x*y,a[i]+a[a[1]]*f(i),sum(k*b[k],k,1,8),u^2+w]$ every(identity,makelist((l:{pairs},is(subst(l,e)={one_by_one})),n,400))"
    );
    check(&[(&script, "true"), ("subst(append([x=0,y=0],makelist(a[k]=k,k,20)),x/y+a[7])", "7")]);
}
