//! Orthogonal polynomials, and other polynomials with a name.

use hensel_arith::binomial;
use hensel_arith::control::Result;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("legendre_p", "n, x"),
        "Legendre's polynomial. Like all of these, it comes expanded.",
        ["legendre_p(2,x)", "3*x^2/2-1/2"],
        |call| call.of_degree(|algebra, n, _, x| algebra.legendre(n, 0, x)),
    )
    .standing(),
    function(
        ("assoc_legendre_p", "n, m, x"),
        "The associated function.",
        ["assoc_legendre_p(2,1,x)", "-3*x*sqrt(1-x^2)"],
        |call| {
            if call.args[1].as_number().is_none() {
                call.unevaluated()
            } else {
                call.count(1).and_then(|order| call.of_degree(|algebra, n, _, x| algebra.legendre(n, order, x)))
            }
        },
    )
    .standing(),
    function(
        ("chebyshev_t", "n, x"),
        "Chebyshev's polynomial of the first kind.",
        ["chebyshev_t(3,x)", "4*x^3-3*x"],
        |call| call.of_degree(|algebra, n, _, x| algebra.chebyshev(n, x)),
    )
    .standing(),
    function(("chebyshev_u", "n, x"), "That of the second kind.", ["chebyshev_u(2,x)", "4*x^2-1"], |call| {
        call.of_degree(|algebra, n, _, x| algebra.gegenbauer(n, &Expr::ONE, x))
    })
    .standing(),
    function(
        ("hermite", "n, x"),
        "Hermite's polynomial, with the leading coefficient `2^n`.",
        ["hermite(2,x)", "4*x^2-2"],
        |call| call.of_degree(|algebra, n, _, x| algebra.hermite(n, x)),
    )
    .standing(),
    function(("laguerre", "n, x"), "Laguerre's polynomial.", ["laguerre(2,x)", "x^2/2-2*x+1"], |call| {
        call.of_degree(|algebra, n, _, x| algebra.laguerre(n, &Expr::ZERO, x))
    })
    .standing(),
    function(("gen_laguerre", "n, a, x"), "The generalized one.", ["gen_laguerre(1,a,x)", "-x+a+1"], |call| {
        call.of_degree(|algebra, n, args, x| algebra.laguerre(n, &args[1], x))
    })
    .standing(),
    function(("ultraspherical", "n, a, x"), "Gegenbauer's polynomial.", ["ultraspherical(1,a,x)", "2*a*x"], |call| {
        call.of_degree(|algebra, n, args, x| algebra.gegenbauer(n, &args[1], x))
    })
    .standing(),
    function(("jacobi_p", "n, a, b, x"), "Jacobi's polynomial.", ["jacobi_p(1,1,0,x)", "3*x/2+1/2"], |call| {
        call.of_degree(|algebra, n, args, x| algebra.jacobi(n, [&args[1], &args[2]], x))
    })
    .standing(),
    function(
        ("bernstein_poly", "k, n, x"),
        "`binomial(n,k)*x^k*(1-x)^(n-k)`",
        ["bernstein_poly(1,2,x)", "2*(1-x)*x"],
        |call| {
            let (algebra, Some(k), Some(n)) = (call.algebra(), call.args[0].as_integer(), call.args[1].as_integer())
            else {
                return call.unevaluated();
            };
            if k.is_negative() || k > n {
                return Ok(Expr::ZERO);
            }
            let x = call.scalar(2)?.plain().clone();
            let powers = [(x.clone(), k.clone()), (algebra.difference(Expr::ONE, x)?, n - k)]
                .into_iter()
                .filter(|pair| !pair.1.is_zero());
            let factors = powers.map(|(base, count)| algebra.power(base, Expr::number(count)));
            Ok(algebra
                .product(factors.chain([binomial(n, k, algebra.control).map(Expr::number)]).collect::<Result<_>>()?)?)
        },
    )
    .standing(),
    function(
        ("lagrange", "points, name?"),
        "The polynomial through points `[x,y]`, or through values at 1, 2 and so on. Its variable is `x`, unless \
        `varname=t` follows.",
        ["lagrange([[0,1],[1,2],[2,5]])", "x^2+1"],
        interpolate,
    ),
];

impl Call<'_> {
    /// The first argument is the degree, and the last the variable, or a list or matrix of values.
    fn of_degree(&self, poly: impl Fn(&Algebra, usize, &[Expr], &Expr) -> Result<Expr>) -> Outcome {
        if self.args[0].as_number().is_none() {
            return self.unevaluated();
        }
        let (degree, last, algebra) = (self.count(0)?, self.args.len() - 1, self.algebra());
        (1..last).try_for_each(|index| self.scalar(index).map(drop))?;
        self.each_of(last, &|x| Ok(poly(&algebra, degree, &self.args, x.plain())?))
    }
}

fn interpolate(call: &mut Call) -> Outcome {
    let point = |(place, point): (usize, &Expr)| match point.operands_of(Op::List) {
        Some([x, y]) => Some((x.clone(), y.clone())),
        _ => (!point.is_container()).then(|| (Expr::number(place + 1), point.clone())),
    };
    let (places, values): (Vec<Expr>, Vec<Expr>) =
        call.argument(0, "a list of points or values, or a matrix of points", |arg| {
            arg.arguments_of("matrix").or(arg.operands_of(Op::List))?.iter().enumerate().map(point).collect()
        })?;
    let named = |arg: &Expr| Some(arg.equations()?.pop().filter(|pair| pair.0.is_named("varname"))?.1);
    let variable =
        if call.args.len() > 1 { call.argument(1, "an equation such as varname=t", named)? } else { Expr::symbol("x") };
    let algebra = call.algebra().plain();
    Ok(algebra.as_exact_as(algebra.interpolant(&places, values, &variable)?, call.args.iter())?)
}
