//! Operators on values, under the options that change what arithmetic gives.

use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use crate::Interpreter;
use crate::arrays::MADE_STEM;
use crate::failure::{Outcome, fail};

impl Interpreter {
    pub(crate) fn operate(&mut self, op: Op, operands: Vec<Expr>) -> Outcome {
        let is_array = |operand: &Expr| operand.as_symbol().is_some_and(|name| name.starts_with(MADE_STEM));
        if op == Op::Dot && operands.iter().any(is_array) {
            return fail("`.` takes no array; `genmatrix` or `listarray` gives a matrix or a list");
        }
        let is_steered = op.is_arithmetic() || matches!(op, Op::Dot | Op::DotPower | Op::Set);
        if self.settings.context.options.is_empty() || !is_steered {
            return Ok(self.algebra().build(op, operands)?);
        }
        let by_own_functions = match op {
            Op::Dot => self.own_product(&operands)?,
            Op::DotPower => self.own_power(&operands[0], &operands[1])?,
            _ => None,
        };
        if let Some(value) = by_own_functions {
            return Ok(value);
        }
        let (algebra, context) = (self.algebra(), &self.settings.context);
        if self.is_held_back(op, &operands) {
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
            |name: &str| context.options.get(name).filter(|limit| limit.as_integer().is_some_and(|n| !n.is_negative()));
        let [above, below] = ["expop", "expon"].map(|name| limit(name).cloned().unwrap_or(Expr::ZERO));
        if above.is_zero() && below.is_zero() || value.is_series() || op == Op::Set {
            Ok(value)
        } else {
            self.call_builtin("expand", vec![value, above, below])
        }
    }

    /// Whether the result is to be shown as it is written.
    fn is_held_back(&self, op: Op, operands: &[Expr]) -> bool {
        let context = &self.settings.context;
        let keeps_scalars_out = |option: &str| {
            context.switch("doallmxops") == Some(false)
                && !context.is_on(option)
                && operands.iter().any(|operand| operand.is_call_of("matrix"))
                && !operands.iter().all(Expr::is_container)
        };
        match op {
            Op::Dot | Op::DotPower => false,
            _ if context.switch("simp") == Some(false) => true,
            Op::Product => keeps_scalars_out("doscmxops"),
            Op::Sum => keeps_scalars_out("doscmxplus"),
            _ => false,
        }
    }
}
