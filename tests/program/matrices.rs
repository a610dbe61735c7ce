//! Matrices and their linear algebra.

use crate::check;

#[test]
fn sizes_that_do_not_fit_are_named() {
    check(&[
        ("matrix([1,2],[3])", "error: as long as the first row"),
        ("matrix([1,2]).ident(3)", "error: has 2 and 3"),
        ("addrow(ident(2),[1])", "error: 2 entries wide"),
        ("addcol(ident(2),matrix([1]))", "error: 2 entries high"),
        ("minor(ident(2),3,1)", "error: from 1 to 2"),
        ("determinant(matrix([1,2]))", "error: a square matrix"),
        ("matrix([1,2])^^2", "error: a square matrix"),
        ("matrix([x,x^2],[1,x])^^-1", "error: singular"),
        ("cholesky(matrix([1,2],[2,1]))", "error: positive definite"),
        ("eigenvalues(polytocompanion(x^5-x+1,x))", "error: x^5-x+1"),
    ]);
}

#[test]
fn decompositions_multiply_back() {
    check(&[
        ("m:matrix([0,2,x],[3,4,1],[1,x,5])", "matrix([0,2,x],[3,4,1],[1,x,5])"),
        ("is(ratsimp([m.invert(m),m^^3 . m^^-2-m+ident(3),m.adjoint(m)/determinant(m)])=makelist(ident(3),3))", "true"),
        ("zeromatrixp(lreduce(\".\",get_lu_factors(lu_factor(m)))-m)", "true"),
        ("zeromatrixp(m.lu_backsub(lu_factor(m),ident(3))-ident(3))", "true"),
        ("adjoint(matrix([1,x],[x,x^2]))", "matrix([x^2,-x],[-x,1])"),
        ("nullspace(matrix([1,2,3],[4,5,6],[7,8,9]))", "span(matrix([1],[-2],[1]))"),
        ("[rank(matrix([1,sqrt(2)],[sqrt(2),2])),rank(matrix([1,sqrt(2)],[sqrt(2),2+1/10^30]))]", "[1,2]"),
        ("triangularize(matrix([0,2,4],[3,5,10],[6,1,1]))", "matrix([3,5,10],[0,6,12],[0,0,-6])"),
        ("moore_penrose_pseudoinverse(matrix([1,2],[2,4]))", "matrix([1/25,2/25],[2/25,4/25])"),
        ("gramschmidt([[1,2,3],[4,5,7]])", "[[1,2,3],[3/2,0,-1/2]]"),
        ("determinant(hilbert_matrix(5))", "1/266716800000"),
    ]);
}

#[test]
fn eigenvectors_span_each_eigenspace() {
    check(&[
        ("eigenvectors(matrix([1,1,1],[1,1,1],[1,1,1]))", "[[[0,3],[2,1]],[[[1,0,-1],[0,1,-1]],[[1,1,1]]]]"),
        ("eigenvectors(matrix([1,2],[3,4]))[2]", "[[[1,-(sqrt(33)-3)/4]],[[1,(sqrt(33)+3)/4]]]"),
        ("eigenvectors(matrix([0,1,0],[0,0,1],[2,0,0]))[2][3]", "[[1,2^(1/3),2^(2/3)]]"),
    ]);
}

#[test]
fn negative_powers_expand_in_maximas_order() {
    check(&[
        ("l:expand((x+1/x+y)^2)", "y^2+2*x*y+2*y/x+x^2+1/x^2+2"),
        ("is(l=y^2+2*x*y+2*y/x+x^2+1/x^2+2)", "true"),
        ("[subst(2,x,l),diff(l,x),freeof(x,expand((y+1)/x))]", "[y^2+5*y+25/4,-2*y/x^2+2*y+2*x-2/x^3,false]"),
        ("ratsimp(expand((x-1/x)^3/2))", "(x^6-3*x^4+3*x^2-1)/(2*x^3)"),
        ("expand((sqrt(x)+1/x)^2)", "x+2/sqrt(x)+1/x^2"),
    ]);
}

#[test]
fn a_permanent_has_no_signs() {
    check(&[("permanent(matrix([1,2],[a,b]))", "b+2*a"), ("permanent(genmatrix(lambda([i,j],1),7,7))", "5040")]);
}

#[test]
fn options_choose_the_arithmetic_of_entries() {
    check(&[
        (
            "m:matrix([0,3],[1,7])$ [m.m,m^^3], matrix_element_add:min, matrix_element_mult:\"+\"",
            "[matrix([0,3],[1,4]),matrix([0,3],[1,4])]",
        ),
        ("[a,b].[c,d], matrix_element_mult:\".\"", "b . d+a . c"),
        ("determinant(m), matrix_element_add:min", "error: does not implement this under matrix_element_add"),
        ("m^^-1, matrix_element_add:min", "error: does not implement this under matrix_element_add"),
        ("block([matrix_element_transpose:nonscalars],transpose(matrix([m,a])))", "matrix([matrix([0,1],[3,7])],[a])"),
        ("block([matrix_element_transpose:f],transpose([a,b]))", "matrix([f(a)],[f(b)])"),
        ("block([doallmxops:false],[b*m,m+m,(2*m)[1,2]])", "[b*matrix([0,3],[1,7]),matrix([0,6],[2,14]),6]"),
        ("block([doallmxops:false,doscmxops:true],[2*m,m+1])", "[matrix([0,6],[2,14]),matrix([0,3],[1,7])+1]"),
        ("invert(matrix([1,2],[2,4])), detout", "error: singular"),
    ]);
}

#[test]
fn without_dotassoc_brackets_on_the_left_stay() {
    check(&[
        ("dotassoc:false$ [a.b.c,(a.b).c,a.(b.c),a.(a.b)]", "[a . b . c,(a . b) . c,a . b . c,a . a . b]"),
        ("[(2*a.b).c,(a.b) . 2,a.a]", "[2*(a . b) . c,2*a . b,a^^2]"),
        ("is(equal((a.b).c,a.(b.c)))", "unknown"),
    ]);
}

#[test]
fn eigenvalues_of_a_triangular_matrix_ascend() {
    check(&[
        ("eigenvalues(matrix([3,1,2],[0,-1,5],[0,0,3]))", "[[-1,3],[1,2]]"),
        ("eigenvalues(matrix([5,0,0],[1,0,0],[2,7,2]))", "[[0,2,5],[1,1,1]]"),
        ("sort(first(eigenvalues(matrix([1,0,0],[9,2,1],[9,1,2]))))", "[1,3]"),
    ]);
}

#[test]
fn blocks_and_names_stand_for_matrices() {
    check(&[
        ("m:diag_matrix(matrix([1,2],[3,%i]),matrix([5]))$ mat_fullunblocker(m)", "matrix([1,2,0],[3,%i,0],[0,0,5])"),
        ("[mat_trace(m),is(mat_unblocker(identfor(m))=ident(3))]", "[%i+6,true]"),
        ("mat_unblocker(ctranspose(m))", "matrix([1,3,0],[2,-%i,0],[0,0,5])"),
        ("t:transpose(a.transpose(b)+2*c)", "2*transpose(c)+b . transpose(a)"),
        ("subst([a=matrix([1,2],[3,4]),b=matrix([0,1],[0,0]),c=ident(2)],t)", "matrix([4,4],[0,2])"),
        ("p:x^3+u*x+v$ q:2*x^2+u$ expand(determinant(sylvester_matrix(p,q,x))-resultant(p,q,x))", "0"),
        ("gramschmidt([1,x,x^2],lambda([f,g],integrate(f*g,x,-1,1)))", "[1,x,(3*x^2-1)/3]"),
    ]);
}

#[test]
fn the_eigenvalues_of_a_triangular_matrix_come_in_maximas_order() {
    check(&[
        ("eigenvalues(diag_matrix(a,2,b,-1,a))", "[[b,a,-1,2],[1,2,1,1]]"),
        ("eigenvalues(matrix([u,1,1],[0,u+c,1],[0,0,u-c]))", "[[u-c,u+c,u],[1,1,1]]"),
    ]);
}

#[test]
fn a_field_of_floats_rounds_the_exact_result() {
    check(&[
        (
            "m:matrix([1,2],[3,4])$ [determinant_by_lu(m,floatfield),invert_by_lu(m,floatfield)]",
            "[-2.0,matrix([-2.0,1.0],[1.5,-0.5])]",
        ),
        ("[p,l,u]:get_lu_factors(lu_factor(m,floatfield))$ p.l.u", "matrix([1.0,2.0],[3.0,4.0])"),
        ("invert_by_lu(m,bigfloatfield)", "matrix([-2.0b0,1.0b0],[1.5b0,-5.0b-1])"),
        ("invert_by_lu(m,noncommutingring)", "error: or complexfield"),
    ]);
}
