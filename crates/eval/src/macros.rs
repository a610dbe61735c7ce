//! Macros: functions from the arguments as they are written to a program, which then runs in the caller's place.

use hensel_expr::Expr;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;

use crate::Interpreter;
use crate::failure::{Outcome, fail};
use crate::functions::{check_distinct, check_parameters};

impl Interpreter {
    pub(crate) fn define_macro(&mut self, header: &Expr, body: &Expr) -> Outcome {
        let Some([Expr::Symbol(name), parameters @ ..]) = header.operands_of(Op::Call) else {
            return fail(format!(
                "`::=` needs a name with parameters on its left, such as m(x), but got {}",
                brief(header)
            ));
        };
        check_parameters(parameters)?;
        check_distinct(parameters)?;
        let definition = Expr::form(Op::DefineMacro, vec![header.clone(), body.clone()]);
        self.functions.insert(name.clone(), definition.clone());
        Ok(definition)
    }

    /// The program that a call stands for, if it is that of a macro.
    pub(crate) fn expansion(&mut self, head: &Expr, args: &[Expr]) -> Outcome<Option<Expr>> {
        let definition = head.as_symbol().and_then(|name| self.functions.get(name));
        let Some(definition) = definition.filter(|definition| definition.op() == Some(Op::DefineMacro)).cloned() else {
            return Ok(None);
        };
        let args = args.iter().map(|arg| self.algebra().resimplify_all(arg)).collect::<Result<_, _>>()?;
        self.run_definition(&definition, args).map(Some)
    }

    /// It counts as a call, since a macro may expand to itself.
    pub(crate) fn run_expansion(&mut self, program: &Expr) -> Outcome {
        self.one_call_deeper(|this| this.evaluate(program))
    }
}

/// A template with values for names, all at once and wherever they stand; not simplified. The items of a list take
/// the place of `splice(name)`.
pub fn filled_in(template: &Expr, values: &[(Expr, Expr)]) -> Outcome {
    let value_of = |name: &Expr| values.iter().find(|pair| pair.0 == *name).map(|pair| &pair.1);
    let Some(op) = template.op() else { return Ok(value_of(template).unwrap_or(template).clone()) };
    let is_open = matches!(
        op,
        Op::Call | Op::Index | Op::List | Op::Set | Op::Sequence | Op::Sum | Op::Product | Op::Dot | Op::And | Op::Or
    );
    let mut operands = Vec::new();
    for (place, operand) in template.operands().iter().enumerate() {
        let Some(value) = operand.arguments_of("splice").and_then(<[Expr]>::first).and_then(value_of) else {
            operands.push(filled_in(operand, values)?);
            continue;
        };
        let is_head = place == 0 && matches!(op, Op::Call | Op::Index);
        match value.operands_of(Op::List) {
            Some(items) if is_open && !is_head || items.len() == 1 => operands.extend_from_slice(items),
            Some(items) => return fail(format!("buildq: {operand} stands for one operand, but has {}", items.len())),
            None => return fail(format!("buildq: {operand} needs a list, but got {}", brief(value))),
        }
    }
    let place = if let Expr::Form(form) = template { form.place.clone() } else { None };
    Ok(Expr::placed(op, operands, place))
}
