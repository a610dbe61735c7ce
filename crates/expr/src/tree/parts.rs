//! Reading lists, equations and variables out of an expression.

use std::collections::BTreeSet;

use hensel_arith::Integer;
use hensel_arith::control::poll_often;

use super::Expr;
use crate::syntax::Op;

impl Expr {
    pub fn equation(left: Self, right: Self) -> Self {
        Self::form(Op::Equal, vec![left, right])
    }

    /// Those of a relation, a definition or an assignment. Anything else has 0 on its right.
    pub fn sides(&self) -> [Self; 2] {
        match (self.op(), self.as_operands().map_or(&[][..], |operands| operands)) {
            (Some(op), [left, right])
                if op.is_relation() || op.is_definition() || matches!(op, Op::Assign | Op::AssignThrough) =>
            {
                [left.clone(), right.clone()]
            }
            (_, [_, left, right]) if self.arguments_of("equal").or(self.arguments_of("notequal")).is_some() => {
                [left.clone(), right.clone()]
            }
            _ => [self.clone(), Self::ZERO],
        }
    }

    /// The items of a list; anything else is one item.
    pub fn listed(&self) -> &[Self] {
        self.operands_of(Op::List).unwrap_or(std::slice::from_ref(self))
    }

    /// With the items of lists, at any depth, in their place.
    pub fn flattened(items: &[Self]) -> Vec<Self> {
        items
            .iter()
            .flat_map(|item| item.operands_of(Op::List).map_or_else(|| vec![item.clone()], Self::flattened))
            .collect()
    }

    /// The items of a list of integers.
    pub fn as_integers(&self) -> Option<Vec<&Integer>> {
        self.operands_of(Op::List)?.iter().map(Self::as_integer).collect()
    }

    /// Whether mapping takes it whole: it has no parts, or only subscripts.
    pub fn is_leaf(&self) -> bool {
        self.op().is_none_or(|op| op == Op::Index)
    }

    /// Whether it holds no infinity.
    pub fn is_finite(&self) -> bool {
        !self.any_part(&Self::is_infinite)
    }

    /// The names and subscripted names that are no constants, in the order that they first occur.
    pub fn variables(&self) -> Vec<Self> {
        fn gather(expr: &Expr, seen: &mut BTreeSet<Expr>, found: &mut Vec<Expr>) {
            poll_often();
            match (expr.as_symbol(), expr.op()) {
                (Some(_), _) if expr.is_imaginary_unit() || expr.as_truth().is_some() || expr.is_real_atom() => {}
                (Some(_), _) | (_, Some(Op::Index)) => {
                    found.extend(seen.insert(expr.clone()).then(|| expr.plain().clone()))
                }
                (_, op) => expr
                    .operands()
                    .iter()
                    .skip(usize::from(op == Some(Op::Call)))
                    .for_each(|operand| gather(operand, seen, found)),
            }
        }
        let mut found = Vec::new();
        gather(self, &mut BTreeSet::new(), &mut found);
        found
    }
}
