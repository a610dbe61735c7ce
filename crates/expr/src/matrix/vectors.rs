//! Inner products and lengths of vectors.

use hensel_arith::control::Result;

use crate::syntax::Op;
use crate::{Algebra, Expr};

impl Algebra<'_> {
    pub fn conjugate_product(&self, x: &[Expr], y: &[Expr]) -> Result<Expr> {
        let term = |(x, y): (&Expr, &Expr)| self.build(Op::Product, vec![self.conjugate(x)?, y.clone()]);
        self.build(Op::Sum, x.iter().zip(y).map(term).collect::<Result<_>>()?)
    }

    pub fn vector_length(&self, entries: &[Expr]) -> Result<Expr> {
        self.square_root(self.tidy(self.conjugate_product(entries, entries)?)?)
    }

    pub fn scaled_to_unit(&self, entries: &[Expr], vector: Expr) -> Result<Expr> {
        self.build(Op::Product, vec![vector, self.power(self.vector_length(entries)?, Expr::number(-1))?])
    }
}
