//! Derivatives, and what a name depends on.

use std::collections::BTreeSet;

use hensel_arith::Integer;
use hensel_expr::syntax::Op;
use hensel_expr::{Dependency, Expr};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("diff", "expr, variables..."),
        "The derivative. Each variable may be followed by the order. Without any, the total differential.",
        ["diff((x+1)^5,x,2)", "20*(x+1)^3"],
        differentiate,
    )
    .also(&["derivative"]),
    function(
        ("ratdiff", "expr, x"),
        "The derivative in rational form.",
        ["ratdiff(x/(x+1),x)", "1/(x^2+2*x+1)"],
        |call| {
            call.variable(1).and_then(|x| call.each(|expr| call.algebra().rat(&call.algebra().derivative(expr, x)?)))
        },
    ),
    function(
        ("depends", "names, variables, more..."),
        "Makes a name, or each in a list, a function of a variable or of a list of them, and of no others.",
        ["depends(y,t)$ diff(y^2,t)", "2*y*'diff(y,t,1)"],
        depends,
    ),
    function(
        ("dependencies", "functions..."),
        "Like `depends`, from calls such as `y(t)`.",
        ["dependencies(y(t))$ diff(y,t)", "'diff(y,t,1)"],
        |call| {
            let count = call.args.len();
            let add = |index: usize| {
                let parts = call.argument(index, "a call such as y(t)", |arg| arg.operands_of(Op::Call))?.to_vec();
                call.set_dependency(&parts[0], &parts[1..])
            };
            (0..count).map(add).collect::<Outcome<_>>().map(Expr::list)
        },
    )
    .quoting(),
    function(
        ("gradef", "function, derivatives..."),
        "Gives the derivatives of `f(x,y)` by each parameter. `gradef(a,x,d)` gives that of the name `a` by `x`.",
        ["gradef(f(x),1/f(x))$ diff(f(2*t),t)", "2/f(2*t)"],
        gradients,
    )
    .quoting(),
    function(
        ("at", "expr, point"),
        "With the equations put in all at once. A derivative by one of their variables stays.",
        ["at(diff(f(x),x)+x,x=0)", "'at('diff(f(x),x,1),x = 0)"],
        |call| {
            let value = call.algebra().at(&call.args[0], &call.equalities(1)?)?;
            call.interpreter.simplify_calls(&value)
        },
    ),
    function(
        ("atvalue", "function, point, value"),
        "Tells `at` the value of a function or a derivative at a point.",
        ["atvalue(f(x),x=0,a)$ at(f(x)^2,x=0)", "a^2"],
        |call| {
            let key = (call.variable(0)?.clone(), call.equalities(1)?);
            call.interpreter.settings.context.point_values.insert(key, call.args[2].clone());
            Ok(call.args[2].clone())
        },
    ),
    function(
        ("derivdegree", "expr, y, x"),
        "The highest order of a derivative of `y` by `x`.",
        ["derivdegree('diff(y,x,2)+y,y,x)", "2"],
        |call| {
            let highest = std::cell::RefCell::new(Expr::ZERO);
            call.args[0].any_part(&|part| {
                let pairs =
                    part.as_derivative().filter(|args| args[0] == call.args[1]).map_or(&[][..], |args| &args[1..]);
                pairs
                    .chunks_exact(2)
                    .filter(|pair| pair[0] == call.args[2])
                    .for_each(|pair| drop(highest.replace_with(|highest| pair[1].clone().max(highest.clone()))));
                false
            });
            Ok(highest.into_inner())
        },
    ),
    function(
        ("wronskian", "functions, x"),
        "A row for each derivative of the functions.",
        ["wronskian([x,x^2],x)", "matrix([x,x^2],[1,2*x])"],
        |call| {
            let row = |order: usize| {
                Ok(call.algebra().higher_derivative(call.args[0].clone(), call.variable(1)?, &order.into())?.parts())
            };
            (0..call.list(0)?.len()).map(row).collect::<Outcome<_>>().map(Expr::matrix)
        },
    ),
];

fn differentiate(call: &mut Call) -> Outcome {
    let (algebra, mut expr, mut index) = (call.algebra(), call.args[0].clone(), 1);
    if call.args.len() == 1 {
        return Ok(algebra.differential(&expr)?);
    }
    let mut ranges = expr.ranges().to_vec();
    while index < call.args.len() {
        let has_order = call.args.get(index + 1).is_some_and(|next| !next.is_variable());
        let variable = call.variable(index)?;
        if !has_order && call.args.get(index + 1).is_some_and(|next| !algebra.context.varies(&call.args[0], next)) {
            let next = &call.args[index + 1];
            call.interpreter.note(format!("diff takes {next} for one more variable; an order must be a number"));
        }
        let order = if has_order { call.integer_above(index + 1, -1)? } else { &Integer::ONE };
        expr = algebra.higher_derivative(expr, variable, order)?;
        for range in ranges
            .iter_mut()
            .filter(|range| range.point.iter().any(|pair| pair.0 == *variable && !pair.1.is_named("inf")))
        {
            range.order -= order.to_i64().unwrap_or(i64::MAX).min(1 << 30);
        }
        index += 1 + usize::from(has_order);
    }
    Ok(match ranges.is_empty() {
        true if call.args[0].is_rational_form() => algebra.rat(&expr)?,
        true => expr,
        false => algebra.taylor(expr.plain(), &ranges)?,
    })
}

impl Call<'_> {
    fn set_dependency(&mut self, name: &Expr, variables: &[Expr]) -> Outcome {
        self.algebra().control.check()?;
        let context = &self.interpreter.settings.context;
        if name.as_symbol().is_none()
            || variables.iter().any(|variable| !variable.is_variable() || context.varies(variable, name))
        {
            return self.fail("a name can depend only on variables that do not depend on it");
        }
        let mut seen = BTreeSet::new();
        let all = Vec::from_iter(variables.iter().filter(|variable| seen.insert(*variable)).cloned());
        self.interpreter.dependencies_made += 1;
        let dependency = Dependency { number: self.interpreter.dependencies_made, variables: all.clone() };
        self.interpreter.settings.context.dependencies.insert(name.clone(), dependency);
        Ok(Expr::form(Op::Call, [vec![name.clone()], all].concat()))
    }
}

fn depends(call: &mut Call) -> Outcome {
    let mut functions = Vec::new();
    for pair in call.args.clone().chunks(2) {
        let [names, variables] = pair else { return call.fail("each name needs its variables") };
        for name in names.listed() {
            functions.push(call.set_dependency(name, variables.listed())?);
        }
    }
    Ok(Expr::list(functions))
}

fn gradients(call: &mut Call) -> Outcome {
    let header = call.args[0].clone();
    let parameters = header.operands_of(Op::Call).map_or(&[][..], |operands| &operands[1..]);
    let unbound = parameters.iter().map(|variable| (variable.clone(), None)).collect();
    let values = call.interpreter.with_bindings(unbound, |this| this.evaluate_all(&call.args[1..]))?;
    match &values[..] {
        [variable, rate] if header.as_symbol().is_some() => {
            let earlier = call.algebra().context.variables_of(&header).to_vec();
            call.set_dependency(&header, &[earlier, vec![variable.clone()]].concat())?;
            call.interpreter.settings.context.rates.insert((header.clone(), variable.clone()), rate.clone());
        }
        _ if values.len() == parameters.len() && !values.is_empty() => {
            call.interpreter
                .settings
                .context
                .gradients
                .insert(header.root_name().clone(), parameters.iter().cloned().zip(values).collect());
        }
        _ => {
            return call
                .fail("give a function and a derivative for each parameter, or a name, a variable and the derivative");
        }
    }
    Ok(header)
}
