//! Sums and products with open limits.

use crate::check;

#[test]
fn a_sum_with_open_limits_keeps_its_index() {
    check(&[
        ("s:sum(k^2,k,1,n)", "'sum(k^2,k,1,n)"),
        ("[ev(s,n=3),factor(ev(s,simpsum)),subst(k=1,s),sum(a,k,1,n)]", "[14,n*(n+1)*(2*n+1)/6,'sum(k^2,k,1,n),a*n]"),
        ("ratsimp(subst(n=6,nusum(k^2*r^k+(-1)^k,k,2,n))-sum(k^2*r^k+(-1)^k,k,2,6))", "0"),
        ("[sum(k/2^k,k,1,inf),sum(2^k,k,0,inf)],simpsum", "[2,'sum(2^k,k,0,inf)]"),
        ("nusum(1/k,k,1,n)", "error: no closed form"),
    ]);
}

#[test]
fn reciprocals_of_even_powers_add_up() {
    check(&[
        ("(simpsum:true, [sum(3/k^4,k,1,inf),sum(1/k^2+1/2^k,k,2,inf)])", "[%pi^4/30,%pi^2/6-1/2]"),
        (
            "[sum(1/k^3,k,1,inf),sum(1/k^2,k,0,inf),sum(1/k^2,k,1,n)]",
            "['sum(1/k^3,k,1,inf),'sum(1/k^2,k,0,inf),'sum(1/k^2,k,1,n)]",
        ),
    ]);
}

#[test]
fn closed_sums_and_differences_agree_with_the_terms() {
    const TERMS: &str = "terms:[k*k!,1/(k*(k+2)),binomial(2*k,k)/4^k,(k-1)/k!,k^4*4^k/binomial(2*k,k),k*x^k,
        (-1)^k*binomial(7,k),binomial(k+4,k)*(k+a),1/((k+a)*(k+a+3)),(k^2-2*k-1)*2^k/(k^2*(k+1)^2),pochhammer(a,k)/k!,
        (4*k+1)*k!/(2*k+1)!,k*k!+2^k+1/(k^2+k),1/(k^2+sqrt(5)*k-1),binomial(5,k)*(5-2*k),1/(k^2+1)-1/((k+2)^2+1)]$";
    check(&[
        (
            &format!(
                "{TERMS} error_in_sum(t,j):=ratsimp(subst(n=j,nusum(t,k,1,n))-apply(sum,[t,k,1,j]))$
                unique(create_list(error_in_sum(t,j),t,terms,j,1,9))"
            ),
            "[0]",
        ),
        ("unique(create_list(ratsimp(subst(k=j,unsum(t,k)-t)+subst(k=j-1,t)),t,terms,j,2,9))", "[0]"),
        ("nusum([k,1/(k^2+k),k*k!],k,1,n)", "[n*(n+1)/2,n/(n+1),(n+1)!-1]"),
        ("nusum(unsum(product(i^2,i,1,n),n),n,1,n)", "'product(i^2,i,1,n)-1"),
    ]);
}

#[test]
fn a_sum_that_nearly_telescopes_is_refused() {
    check(&[
        ("nusum((k+1)*k!,k,1,n)", "error: no closed form"),
        ("nusum(1/(k*(2*k+1)),k,1,n)", "error: no closed form"),
        ("nusum(1/(k*(k+a)),k,1,n)", "error: no closed form"),
        ("nusum(binomial(m,k),k,0,n)", "error: no closed form"),
        ("nusum(1/(k^2+1)-1/((k+2)^2+2),k,1,n)", "error: no closed form"),
        ("nusum(1/((k-3)*(k-2)),k,1,10)", "error: division by zero"),
        ("nusum(1/((k-3)*(k-2)),k,4,10)", "7/8"),
    ]);
}

#[test]
fn only_a_whole_row_of_binomials_is_a_power() {
    check(&[
        ("simpsum:true$ [sum(binomial(n,k),k,0,n),sum(binomial(n,k)*x^k*y^(n-k),k,0,n)]", "[2^n,(y+x)^n]"),
        (
            "[sum(binomial(n,k),k,1,n),sum(binomial(m,k),k,0,n)]",
            "['sum(binomial(n,k),k,1,n),'sum(binomial(m,k),k,0,n)]",
        ),
        ("subst(n=0,sum((-1)^k*binomial(n,k),k,0,n)),nouns", "1"),
        ("assume(n>0)$ sum((-1)^k*binomial(n,k),k,0,n)", "0"),
    ]);
}

#[test]
fn factors_move_in_and_out_of_a_standing_sum() {
    check(&[
        ("s:sum(2*a*f(k),k,1,n)", "2*a*'sum(f(k),k,1,n)"),
        ("[intosum(s),intosum(k*sum(f(k),k,1,n))]", "['sum(2*a*f(k),k,1,n),k*'sum(f(k),k,1,n)]"),
        ("sumcontract(sum(f(k),k,1,n)+sum(g(k),k,1,n))", "'sum(g(k)+f(k),k,1,n)"),
        ("nterms(sumcontract(sum(f(k),k,1,n)+sum(g(k),k,0,n)))", "2"),
    ]);
}

#[test]
fn a_product_closes_on_request() {
    check(&[
        ("product(k,k,1,n)", "'product(k,k,1,n)"),
        ("simpproduct:true$ [product(k,k,1,n),product(k+1,k,2,n),product(x^k,k,1,n)]", "[n!,(n+1)!/2,x^((n^2+n)/2)]"),
        ("[product(k-2,k,1,n),product(2*k+1,k,1,n)]", "['product(k-2,k,1,n),'product(2*k+1,k,1,n)]"),
    ]);
}
