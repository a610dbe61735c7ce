//! Input that gives a value back with its look, whatever names and options are set when it is read.

use hensel_arith::Integer;
use hensel_arith::ball::Float;
use itertools::Itertools;

use crate::syntax::Op;
use crate::{Expr, Look, Range};

pub fn literal(value: &Expr) -> String {
    let value = if value.written_form().is_some() { value.plain() } else { value };
    match (value, value.op()) {
        (Expr::Dressed(_) | Expr::Float(_), _) => rebuilding(value).to_string(),
        (_, Some(Op::List)) => format!("[{}]", value.operands().iter().map(literal).join(",")),
        (Expr::Number(_) | Expr::Text(_), _) => value.to_string(),
        _ => format!("'({})", faithful(value)),
    }
}

/// The same value or definition, in a form that simplifies back to it when it is read within a quote.
pub fn faithful(expr: &Expr) -> Expr {
    let expr = if expr.written_form().is_some() { expr.plain() } else { expr };
    if let Expr::Polynomial(stored) = expr
        && stored.variables.iter().any(|variable| variable.op().is_some())
    {
        // Its variables may hold floats, or values with looks.
        return faithful(&Expr::form(Op::Sum, expr.operands().into_owned()));
    }
    if matches!(expr, Expr::Float(Float::Big(float)) if float.typed.is_some()) {
        return expr.clone();
    }
    let Expr::Form(form) = expr else {
        return if matches!(expr, Expr::Dressed(_) | Expr::Float(_)) {
            Expr::form(Op::Insert, vec![rebuilding(expr)])
        } else {
            expr.clone()
        };
    };
    // As a call, it can be read whether or not the operator is still declared.
    if let Op::Declared(operator) = form.op {
        let head = Expr::Text(operator.spelling.as_str().into());
        return Expr::form(Op::Call, std::iter::once(head).chain(form.args.iter().map(faithful)).collect());
    }
    let (coefficient, factors) = expr.split_coefficient();
    // A minus sign would go into the first sum, so the coefficient is written as a factor of its own.
    let hides_sign = coefficient.is_negative() && factors.iter().any(|factor| factor.op() == Some(Op::Sum));
    // Within a program nothing is simplified on reading, so a value that was put there must be put there again.
    let operand = |arg: &Expr| match arg {
        Expr::Form(inner) if form.place.is_some() && inner.place.is_none() && inner.op.is_arithmetic() => {
            Expr::form(Op::Insert, vec![Expr::form(Op::Quote, vec![faithful(arg)])])
        }
        _ => faithful(arg),
    };
    let operands = form.args.iter().map(operand).collect();
    if hides_sign && form.op == Op::Product {
        Expr::verbatim(form.op, operands)
    } else {
        Expr::placed(form.op, operands, form.place.clone())
    }
}

/// A call that makes a value with a look of its own.
fn rebuilding(value: &Expr) -> Expr {
    let quoted = |expr: &Expr| Expr::form(Op::Quote, vec![faithful(expr)]);
    if let Expr::Float(Float::Big(float)) = value {
        let bigfloat = |whole: Integer| Expr::call("bfloat", [Expr::number(whole)]);
        let scale = Expr::form(Op::Power, vec![bigfloat(2.into()), Expr::number(float.value.exponent)]);
        let precision = Expr::form(Op::Assign, vec![Expr::symbol("fpprec"), Expr::number(float.digits)]);
        return Expr::call(
            "block",
            [
                Expr::list(vec![precision]),
                Expr::verbatim(Op::Product, vec![bigfloat(float.value.mantissa.clone()), scale]),
            ],
        );
    }
    let Expr::Dressed(dressed) = value else { return Expr::call("float", value.exact_value().map(Expr::Number)) };
    if value.is_series() {
        let range = |range: &Range| {
            let (variables, values) =
                range.point.iter().map(|(variable, value)| (quoted(variable), quoted(value))).unzip();
            [Expr::list(variables), Expr::list(values), Expr::number(range.order)]
        };
        return Expr::call("taylor", [quoted(&dressed.0)].into_iter().chain(value.ranges().iter().flat_map(range)));
    }
    let Look::Rational { variables, .. } = &dressed.1 else { return Expr::call("factor", [dressed.0.clone()]) };
    let ranked = variables.iter().rev().filter(|variable| variable.is_kernel()).map(quoted);
    let rat = match dressed.0.as_number() {
        // Without a modulus, only a matrix keeps numbers in rational form.
        Some(_) => {
            let whole = Expr::call("rat", [Expr::matrix(vec![vec![dressed.0.clone()]])]);
            Expr::form(Op::Index, vec![whole, Expr::ONE, Expr::ONE])
        }
        None => Expr::call("rat", [quoted(&dressed.0)].into_iter().chain(ranked)),
    };
    let no_modulus = Expr::form(Op::Assign, vec![Expr::symbol("modulus"), Expr::truth(false)]);
    Expr::call("block", [Expr::list(vec![no_modulus]), rat])
}
