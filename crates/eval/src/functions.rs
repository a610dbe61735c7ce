//! Defining and calling functions.

use hensel_arith::control::limits;
use hensel_expr::display::brief;
use hensel_expr::syntax::{Fixity, Grammar, Op, is_plain_name};
use hensel_expr::{Expr, Name};
use itertools::Itertools;

use crate::arrays::is_subscripted;
use crate::builtins::Named;
use crate::call::Call;
use crate::failure::{Outcome, Stop, fail};
use crate::{Interpreter, builtins, names};

/// What `op` gives for a conditional and for the two kinds of loop.
const STATEMENTS: [&str; 3] = ["if", "do", "do_in"];

impl Interpreter {
    pub(crate) fn define(&mut self, header: Expr, body: Expr) -> Outcome {
        if let Some((spelling, parameters)) = operator_header(&header) {
            check_parameters(&parameters)?;
            let definition = Expr::form(Op::Define, vec![header, body]);
            self.functions.insert(spelling, definition.clone());
            return Ok(definition);
        }
        let parts =
            header.operands_of(Op::Call).or(header.operands_of(Op::Index)).and_then(|parts| parts.split_first());
        let subscripted =
            parts.and_then(|(head, _)| head.operands_of(Op::Index)).filter(|_| header.op() == Some(Op::Call));
        let Some((Expr::Symbol(name), parameters)) = subscripted.map_or(parts, |parts| parts.split_first()) else {
            return fail(format!(
                "`:=` needs a name with parameters on its left, such as f(x), but got {}; to give a value, write \
`:`",
                brief(&header)
            ));
        };
        let definition = Expr::form(Op::Define, vec![header.clone(), body.clone()]);
        subscripted.map_or(Ok(()), |_| check_parameters(&header.parts()))?;
        if is_subscripted(&definition) && parameters.iter().all(|parameter| parameter.as_number().is_some()) {
            let value = if subscripted.is_some() {
                Expr::call("lambda", [Expr::list(header.parts()), body])
            } else {
                self.evaluate(&body)?
            };
            return self.store(name, parameters.to_vec(), value).map(|()| definition);
        }
        check_parameters(parameters)?;
        // A definition gives the missing elements from now on.
        self.arrays
            .entry(name.clone())
            .and_modify(|array| array.filler = array.filler.take().filter(|_| !array.is_fast));
        // What an earlier definition gave is stale.
        if self
            .functions
            .insert(name.clone(), definition.clone())
            .is_some_and(|old| is_subscripted(&old) && old != definition)
        {
            self.arrays.entry(name.clone()).and_modify(|array| array.elements.clear());
        }
        Ok(definition)
    }

    /// Evaluates a call as it is written.
    pub(crate) fn call(&mut self, head: &Expr, args: &[Expr]) -> Outcome {
        if let Some(expansion) = self.expansion(head, args)? {
            return self.run_expansion(&expansion);
        }
        let function = match head.as_symbol() {
            Some(name) if self.functions.contains_key(name) => head.plain().clone(),
            Some(name) => {
                let held = || self.values.get(name).cloned().or_else(|| self.result_named(name)).filter(is_callable);
                match builtins::find_named(name) {
                    Some((_, known))
                        if let Some(function) = held()
                            && builtins::is_recent(known) =>
                    {
                        function
                    }
                    Some((builtin, known)) if builtin.quotes => {
                        return Call::run(builtin, known, self, args.to_vec(), &[]);
                    }
                    Some(outer) if let Some((inner, args)) = self.fused_with(outer, args) => {
                        return self.call_both(outer, inner, args);
                    }
                    Some((builtin, known)) if builtin.looks_back => {
                        self.note_call(name, args);
                        return self
                            .evaluate_all(args)
                            .and_then(|values| Call::run(builtin, known, self, values, args));
                    }
                    None if let Some(function) = held() => function,
                    found => {
                        found.map_or_else(|| names::refuse_command(name), |_| Ok(()))?;
                        self.note_call(name, args);
                        head.clone()
                    }
                }
            }
            None => self.evaluate(head)?,
        };
        let args = match self.quoting_parameters(&function) {
            None => self.evaluate_all(args)?,
            Some(parameters) => {
                let is_quoted = |place: usize| is_quoted(&parameters[place.min(parameters.len() - 1)]);
                let value = |(place, arg): (usize, &Expr)| match is_quoted(place) {
                    true => Ok(self.algebra().resimplify_all(arg)?),
                    false => self.evaluate(arg),
                };
                args.iter().enumerate().map(value).collect::<Outcome<_>>()?
            }
        };
        self.apply(&function, args)
    }

    /// The built-in and its arguments, if the only argument of another is a call that it has a [`builtins::Fusion`] for.
    fn fused_with<'a>(&self, (outer, _): Named, args: &'a [Expr]) -> Option<(Named, &'a [Expr])> {
        let (fusion, [only]) = (outer.fusion.as_ref()?, args) else { return None };
        let (head, args) = only.operands_of(Op::Call)?.split_first()?;
        let name =
            head.as_symbol().filter(|name| !self.functions.contains_key(*name) && !self.values.contains_key(*name))?;
        builtins::find_named(name)
            .filter(|(inner, known)| fusion.inner.contains(known) && inner.arity.contains(&args.len()))
            .map(|inner| (inner, args))
    }

    fn call_both(&mut self, outer: Named, (builtin, name): Named, args: &[Expr]) -> Outcome {
        let args = self.evaluate_all(args)?;
        let call = Call { interpreter: self, builtin, name, args, written: &[] };
        if let Some(value) = outer.0.fusion.as_ref().map_or(Ok(None), |fusion| (fusion.run)(&call))? {
            return Ok(value);
        }
        let value = Call::run(builtin, name, call.interpreter, call.args, &[])?;
        Call::run(outer.0, outer.1, self, vec![value], &[])
    }

    /// The parameters of a function of the user's, if one has a quote and so takes its argument as it is written.
    fn quoting_parameters(&self, function: &Expr) -> Option<Vec<Expr>> {
        let parameters = match function.arguments_of("lambda") {
            Some(parts) => parts.first()?.operands_of(Op::List)?,
            None => &self.functions.get(function.as_symbol()?)?.operands_of(Op::Define)?[0].operands_of(Op::Call)?[1..],
        };
        parameters.iter().any(is_quoted).then(|| parameters.to_vec())
    }

    /// Calls a function on values.
    pub(crate) fn apply(&mut self, function: &Expr, args: Vec<Expr>) -> Outcome {
        self.running.control.check()?;
        if let Some([parameters, body @ ..]) = function.arguments_of("lambda") {
            return self.run_function("lambda", &parameters.operands(), body, args);
        }
        if function.is_held() {
            return self.applied_form(function, args);
        }
        if let Some(expansion) = self.expansion(function, &args)? {
            return self.run_expansion(&expansion);
        }
        match function.plain() {
            Expr::Text(keyword) if STATEMENTS.contains(&&**keyword) => {
                return self.applied_form(function, args).and_then(|statement| self.evaluate(&statement));
            }
            Expr::Text(name) if self.functions.contains_key(name) => {
                return self.apply(&Expr::Symbol(name.clone()), args);
            }
            Expr::Text(spelling) if self.grammar.declares(spelling) => {
                return self.applied_form(function, args);
            }
            Expr::Text(name) if is_plain_name(name) => return self.apply(&Expr::Symbol(name.clone()), args),
            Expr::Text(spelling) => return self.apply_operator(spelling, args),
            _ if let Some([name]) = function.operands_of(Op::Quote) => return self.applied_noun(name, args),
            Expr::Symbol(name) => {
                if let Some(definition) =
                    self.functions.get(name).filter(|definition| !is_subscripted(definition)).cloned()
                {
                    return self.run_definition(&definition, args);
                }
                if builtins::find(name).is_some() {
                    return self.call_builtin(name, args);
                }
                names::refuse_command(name)?;
                if self.lacking.contains(&**name) {
                    return fail(names::explanation(name));
                }
                names::unknown_function(name).into_iter().for_each(|note| self.note(note));
            }
            _ if is_callable(function) => {}
            _ => return fail(format!("{} is not a function", brief(function))),
        }
        Ok(self.algebra().by_laws(Expr::form(Op::Call, [vec![function.clone()], args].concat()))?)
    }

    /// Calls a built-in, whatever the user has defined.
    pub(crate) fn call_builtin(&mut self, name: &str, args: Vec<Expr>) -> Outcome {
        let (builtin, known) = builtins::find_named(name).expect("it is built in");
        Call::run(builtin, known, self, args, &[])
    }

    /// An operator or a function on these arguments, simplified but not carried out.
    pub(crate) fn applied_form(&mut self, function: &Expr, args: Vec<Expr>) -> Outcome {
        match function {
            Expr::Text(keyword) if STATEMENTS.contains(&&**keyword) => {
                let count = args.len();
                let made = if &**keyword == "if" {
                    Expr::conditional(args)
                } else {
                    Expr::repetition(args, &**keyword == "do_in")
                };
                made.map_or_else(|| wrong_operands(keyword, count), Ok)
            }
            Expr::Text(spelling) if let Some(first) = self.grammar.spelled(spelling).next() => {
                match self.grammar.taking(spelling, args.len()) {
                    Some(operator) => Ok(self.algebra().build(Op::Declared(operator), args)?),
                    None if first.fixity == Fixity::Nary => {
                        Ok(Expr::form(Op::Call, [vec![function.clone()], args].concat()))
                    }
                    None => wrong_operands(spelling, args.len()),
                }
            }
            Expr::Text(name) if is_plain_name(name) => self.applied_form(&Expr::Symbol(name.clone()), args),
            Expr::Text(_) => self.apply(function, args),
            _ if is_callable(function) => {
                let head = if function.is_held() { function } else { function.plain() };
                Ok(self.algebra().build(Op::Call, [vec![head.clone()], args].concat())?)
            }
            _ => fail(format!("{} is not a function", brief(function))),
        }
    }

    fn apply_operator(&mut self, spelling: &str, mut args: Vec<Expr>) -> Outcome {
        let op = match (spelling, args.len()) {
            ("[", _) => Op::List,
            ("{", _) => Op::Set,
            ("!", 1) => Op::Factorial,
            ("not", 1) => return self.evaluate(&Expr::form(Op::Not, args)),
            ("-", 1) => Op::Negate,
            ("-", _) | ("/", 2) => {
                let (inverse, op) = if spelling == "-" { (Op::Negate, Op::Sum) } else { (Op::Reciprocal, Op::Product) };
                for arg in args.iter_mut().skip(1) {
                    *arg = self.algebra().build(inverse, vec![arg.clone()])?;
                }
                op
            }
            (_, count) => match Op::infix(spelling) {
                Some(op @ (Op::And | Op::Or)) => return self.evaluate(&Expr::form(op, args)),
                Some(op @ (Op::Sum | Op::Product | Op::Dot)) => op,
                Some(Op::Assign | Op::AssignThrough) if count == 2 => {
                    return self.assign(&args[0], args[1].clone()).map(|()| args.swap_remove(1));
                }
                Some(op) if count == 2 && !op.is_definition() => op,
                _ => return wrong_operands(spelling, count),
            },
        };
        Ok(self.algebra().build(op, args)?)
    }

    pub(crate) fn run_definition(&mut self, definition: &Expr, args: Vec<Expr>) -> Outcome {
        let parts = definition.operands();
        if let Some((spelling, parameters)) = operator_header(&parts[0]) {
            return self.run_function(&spelling, &parameters, &parts[1..], args);
        }
        let (header, name) = (parts[0].operands(), parts[0].root_name().as_symbol().map_or("", |name| name));
        let Some([_, subscripts @ ..]) = header[0].operands_of(Op::Index) else {
            return self.run_function(name, &header[1..], &parts[1..], args);
        };
        // `f[n]` is a function whose body has been evaluated for that `n`.
        let unbound = header[1..]
            .iter()
            .map(|parameter| (parameter.operands().first().unwrap_or(parameter).clone(), None))
            .collect();
        let body = self.with_bindings(unbound, |this| this.run_function(name, subscripts, &parts[1..], args))?;
        Ok(Expr::call("lambda", [Expr::list(header[1..].to_vec()), body]))
    }

    fn run_function(&mut self, name: &str, parameters: &[Expr], body: &[Expr], mut args: Vec<Expr>) -> Outcome {
        let mut names = parameters.to_vec();
        if let Some([rest]) =
            parameters.last().and_then(|last| last.operands_of(Op::List)).filter(|_| args.len() + 1 >= names.len())
        {
            let others = args.split_off(parameters.len() - 1);
            args.push(Expr::list(others));
            names[parameters.len() - 1] = rest.clone();
        }
        if args.len() != names.len() {
            return fail(format!(
                "{name} takes the arguments ({}), but got {}",
                parameters.iter().join(","),
                args.len()
            ));
        }
        let bindings =
            names.iter().map(|name| without_quote(name).clone()).zip(args.iter().cloned().map(Some)).collect();
        self.one_call_deeper(|this| {
            let mut outcome = this.with_bindings(bindings, |this| this.evaluate_in_turn(body));
            if let Err(Stop::Failed(failure)) = &mut outcome {
                failure.add_call(|| format!("{name}({})", args.iter().map(brief).join(",")));
            }
            outcome
        })
    }

    /// Runs something that may recurse, within the limit on nested calls.
    pub(crate) fn one_call_deeper(&mut self, run: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        limits::CALLS.check(self.running.calls + 1)?;
        self.running.calls += 1;
        let outcome = run(self);
        self.running.calls -= 1;
        outcome
    }
}

fn wrong_operands(spelling: &str, count: usize) -> Outcome {
    fail(format!("\"{spelling}\" is not an operator that takes {count} operands"))
}

/// The spelling and the parameters in `a ## b` or `"##"(a,b)`, on the left of a definition.
fn operator_header(header: &Expr) -> Option<(Name, Vec<Expr>)> {
    match (header.op()?, &header.operands()[..]) {
        (Op::Declared(operator), parameters) => Some((operator.spelling.as_str().into(), parameters.to_vec())),
        (Op::Call, [Expr::Text(spelling), parameters @ ..]) if Grammar::is_free(spelling) => {
            Some((spelling.clone(), parameters.to_vec()))
        }
        _ => None,
    }
}

fn is_callable(value: &Expr) -> bool {
    matches!(value.plain(), Expr::Symbol(_) | Expr::Text(_))
        || matches!(value.op(), Some(Op::Index | Op::Quote))
        || value.is_call_of("lambda")
}

fn without_quote(parameter: &Expr) -> &Expr {
    parameter.operands_of(Op::Quote).map_or(parameter, |name| &name[0])
}

fn is_quoted(parameter: &Expr) -> bool {
    parameter.operands_of(Op::List).and_then(<[Expr]>::first).unwrap_or(parameter).op() == Some(Op::Quote)
}

/// Parameters are names, with or without a quote. The last may stand in brackets, to take all remaining arguments.
pub fn check_parameters(parameters: &[Expr]) -> Outcome<()> {
    let is_name = |parameter: &Expr| without_quote(parameter).as_symbol().is_some();
    let is_rest = |parameter: &Expr| matches!(parameter.operands_of(Op::List), Some([name]) if is_name(name));
    let fixed = if parameters.last().is_some_and(is_rest) { &parameters[..parameters.len() - 1] } else { parameters };
    match fixed.iter().find(|parameter| !is_name(parameter)) {
        Some(parameter) => fail(format!("a parameter must be a name, but got {}", brief(parameter))),
        // Scripts may rely on plain parameters being allowed twice.
        None if parameters.iter().any(is_quoted) => check_distinct(parameters),
        None => Ok(()),
    }
}

pub fn check_distinct(parameters: &[Expr]) -> Outcome<()> {
    let names = parameters
        .iter()
        .map(|parameter| without_quote(parameter.operands_of(Op::List).map_or(parameter, |rest| &rest[0])));
    names
        .sorted()
        .tuple_windows()
        .find(|(a, b)| a == b)
        .map_or(Ok(()), |(name, _)| fail(format!("the parameter {name} is named twice")))
}
