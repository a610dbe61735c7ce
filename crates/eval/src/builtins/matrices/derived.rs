//! Matrices that are made from polynomials and functions.

use hensel_algebra::rational::MAIN;
use hensel_arith::control::Result;
use hensel_expr::{Expr, Rows, filled};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("polytocompanion", "p, x"),
        "The companion matrix.",
        ["polytocompanion(x^2+3*x+5,x)", "matrix([0,-5],[1,-3])"],
        |call| {
            let ring = call.ring_in_main(1)?;
            let poly = call.pure_polynomial(&ring, 0)?.numerator;
            let (size, lead) = (poly.degree(MAIN) as usize, poly.leading_in(MAIN).neg());
            let mut rows = filled(size, size, |i, j| Expr::number(u32::from(i == j + 1)));
            for (power, row) in (0..).zip(&mut rows) {
                row[size - 1] = ring.quotient(&ring.fractions.of(poly.coefficient_in(MAIN, power), lead.clone())?)?;
            }
            Ok(Expr::matrix(rows))
        },
    ),
    function(
        ("jacobian", "functions, variables"),
        "A row of derivatives for each function.",
        ["jacobian([x*y],[x,y])", "matrix([y,x])"],
        |call| call.derivatives(call.list(0)?).map(Expr::matrix),
    ),
    function(
        ("hessian", "f, variables"),
        "The second derivatives.",
        ["hessian(x^2*y,[x,y])", "matrix([2*y,2*x],[2*x,0])"],
        |call| call.derivatives(&call.derivatives(std::slice::from_ref(call.scalar(0)?))?[0]).map(Expr::matrix),
    ),
];

impl Call<'_> {
    fn derivatives(&self, functions: &[Expr]) -> Outcome<Rows> {
        let (variables, algebra) = (self.unknowns(1)?, self.algebra());
        let row = |function: &Expr| variables.iter().map(|variable| algebra.derivative(function, variable)).collect();
        Ok(functions.iter().map(row).collect::<Result<_>>()?)
    }
}
