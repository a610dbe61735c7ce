//! Simplifying by the laws that a function or an operator is declared to obey.

use hensel_arith::control::Result;
use hensel_arith::{Arrange, Arranged};
use itertools::Itertools;

use crate::syntax::{Fixity, Op};
use crate::{Algebra, Expr, Feature};

/// A call, or an operator on its operands.
struct Application<'a> {
    algebra: &'a Algebra<'a>,
    node: &'a Expr,
    op: Op,
    /// The function, or the spelling of the operator.
    name: Expr,
    args: Vec<Expr>,
}

impl Algebra<'_> {
    /// A node with simplified operands, rewritten until no law applies.
    pub fn by_laws(&self, node: Expr) -> Result<Expr> {
        let (op, name) = match node.op() {
            _ if self.context.features.is_empty() => return Ok(node),
            Some(Op::Call) => (Op::Call, node.operands()[0].clone()),
            Some(op @ (Op::Dot | Op::Declared(_))) => (op, Expr::Text(op.spelling().into())),
            _ => return Ok(node),
        };
        let application = Application { algebra: self, node: &node, op, name, args: node.parts() };
        let laws = [
            Application::over_terms,
            Application::over_factors,
            Application::without_constants,
            Application::by_parity,
            Application::reassociated,
            Application::in_order,
        ];
        let rewritten =
            laws.iter().filter(|_| !application.args.is_empty()).find_map(|law| law(&application).transpose());
        rewritten.unwrap_or(Ok(node))
    }
}

/// Each law gives nothing if it is not declared, or would change nothing.
impl Application<'_> {
    fn obeys(&self, law: Feature) -> bool {
        self.algebra.context.features.contains(&(self.name.clone(), law))
    }

    fn on(&self, args: Vec<Expr>) -> Result<Expr> {
        self.algebra.control.check()?;
        self.algebra.build(self.op, self.node.with_parts(self.op, args).operands().into_owned())
    }

    fn on_first(&self, first: Expr) -> Result<Expr> {
        self.on([&[first], &self.args[1..]].concat())
    }

    /// Takes a sum or a product out of the first argument.
    fn spread(&self, op: Op, applies: bool) -> Result<Option<Expr>> {
        if !applies || self.args[0].op() != Some(op) {
            return Ok(None);
        }
        let parts = self.args[0].operands().iter().map(|part| self.on_first(part.clone())).collect::<Result<_>>()?;
        self.algebra.build(op, parts).map(Some)
    }

    fn over_terms(&self) -> Result<Option<Expr>> {
        self.spread(Op::Sum, self.obeys(Feature::Additive) || self.obeys(Feature::Linear))
    }

    fn over_factors(&self) -> Result<Option<Expr>> {
        self.spread(Op::Product, self.obeys(Feature::Multiplicative))
    }

    /// A factor comes out if it is free of the second argument or, without one, is constant.
    fn without_constants(&self) -> Result<Option<Expr>> {
        if !self.obeys(Feature::Outative) && !self.obeys(Feature::Linear)
            || self.args[0].is_one()
            || self.args[0].is_container()
        {
            return Ok(None);
        }
        let comes_out = |factor: &Expr| match self.args.get(1) {
            Some(variable) if variable.is_variable() => !factor.contains(variable),
            _ => self.algebra.is_made_of(factor, &[Feature::Constant]),
        };
        let (mut outside, inside): (Vec<Expr>, Vec<Expr>) = self.args[0].factors().iter().cloned().partition(comes_out);
        if outside.is_empty() {
            return Ok(None);
        }
        outside.push(self.on_first(self.algebra.product(inside)?)?);
        self.algebra.build(Op::Product, outside).map(Some)
    }

    fn by_parity(&self) -> Result<Option<Expr>> {
        let is_odd = self.obeys(Feature::OddFunction);
        let [only] = &self.args[..] else { return Ok(None) };
        if !is_odd && !self.obeys(Feature::EvenFunction)
            || !only.terms().next().is_some_and(|greatest| greatest.is_negative_term())
        {
            return Ok(None);
        }
        let mirrored = self.on_first(self.algebra.negate(only.plain().clone())?)?;
        if is_odd { self.algebra.negate(mirrored) } else { Ok(mirrored) }.map(Some)
    }

    fn is_alike(&self, arg: &Expr) -> bool {
        arg.op() == Some(self.op) && (self.op != Op::Call || arg.operands()[0] == self.name)
    }

    /// The arguments, with those of inner calls in their place.
    fn leaves(&self) -> Vec<Expr> {
        let (mut pending, mut leaves) = (Vec::from_iter(self.args.iter().rev().cloned()), Vec::new());
        while let Some(next) = pending.pop() {
            if self.is_alike(&next) { pending.extend(next.parts().into_iter().rev()) } else { leaves.push(next) }
        }
        leaves
    }

    fn reassociated(&self) -> Result<Option<Expr>> {
        let (is_flat, to_the_right) = (self.obeys(Feature::Nary), self.obeys(Feature::RightAssociative));
        if self.op == Op::Dot || !is_flat && !to_the_right && !self.obeys(Feature::LeftAssociative) {
            return Ok(None);
        }
        let mut leaves = self.leaves();
        if self.obeys(Feature::Commutative) {
            leaves.arrange();
        }
        // An infix operator has room for two operands only.
        let is_binary = matches!(self.op, Op::Declared(operator) if operator.fixity != Fixity::Nary && operator.fixity != Fixity::Matchfix);
        if is_flat && !is_binary {
            return self.args.iter().any(|arg| self.is_alike(arg)).then(|| self.on(leaves)).transpose();
        }
        let pair = |a: Expr, b: Expr| self.node.with_parts(self.op, vec![a, b]);
        let nested = match to_the_right {
            _ if leaves.len() < 3 => None,
            true => leaves.into_iter().rev().reduce(|rest, leaf| pair(leaf, rest)),
            false => leaves.into_iter().reduce(pair),
        };
        Ok(nested.filter(|part| part != self.node))
    }

    fn in_order(&self) -> Result<Option<Expr>> {
        let alternates = self.obeys(Feature::Antisymmetric);
        if alternates && self.args.iter().arranged().tuple_windows().any(|(a, b)| a == b) {
            return Ok(Some(Expr::ZERO));
        }
        if !alternates && !self.obeys(Feature::Commutative) || self.args.is_sorted() {
            return Ok(None);
        }
        let flips = alternates && self.args.iter().array_combinations().filter(|[a, b]| a > b).count() % 2 == 1;
        let sorted = self.on(self.args.iter().arranged().cloned().collect())?;
        if flips { self.algebra.negate(sorted) } else { Ok(sorted) }.map(Some)
    }
}
