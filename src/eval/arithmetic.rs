//! Operators on values, under the options that change what arithmetic gives.

use super::Interpreter;
use super::failure::Outcome;
use crate::expr::Expr;
use crate::syntax::Op;

impl Interpreter {
    pub(super) fn operate(&mut self, op: Op, operands: Vec<Expr>) -> Outcome {
        let (algebra, context) = (self.algebra(), &self.settings.context);
        if context.options.is_empty() || !op.is_arithmetic() && op != Op::DotPower && op != Op::Dot {
            return Ok(algebra.build(op, operands)?);
        }
        if context.switch("simp") == Some(false) && op.is_arithmetic() {
            return Ok(algebra.build_as_written(op, operands)?);
        }
        if op == Op::DotPower
            && context.is_on("detout")
            && operands[0].as_rows().is_some()
            && operands[1] == Expr::number(-1)
        {
            return self.call_builtin("invert", operands[..1].to_vec());
        }
        let value = algebra.build(op, operands)?;
        if value.is_rational_form() {
            return Ok(algebra.within_weight(value)?);
        }
        let limit =
            |name: &str| context.options.get(name).filter(|own| own.as_integer().is_some_and(|n| !n.is_negative()));
        let [above, below] = ["expop", "expon"].map(|name| limit(name).cloned().unwrap_or(Expr::ZERO));
        if above.is_zero() && below.is_zero() || value.is_series() {
            Ok(value)
        } else {
            self.call_builtin("expand", vec![value, above, below])
        }
    }
}
