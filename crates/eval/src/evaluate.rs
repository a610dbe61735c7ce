//! Evaluating an expression.

use hensel_arith::ball::Float;
use hensel_arith::control::limits;
use hensel_arith::host::stack;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Form, Place, Signs, syntax};
use itertools::Itertools;

use crate::failure::{Outcome, Stop, fail};
use crate::{Interpreter, names};

impl Interpreter {
    pub(crate) fn evaluate(&mut self, expr: &Expr) -> Outcome {
        // A divisor waits for its product, so that `4/2` stays whole.
        self.running.steps += 1;
        let value = self.evaluate_exactly(expr)?;
        if expr.op() == Some(Op::Reciprocal) { Ok(value) } else { self.as_set_by_numer(value) }
    }

    #[inline]
    pub(crate) fn as_set_by_numer(&self, value: Expr) -> Outcome {
        let is_changed = self.settings.context.is_on("numer") && !value.is_named("%e");
        Ok(if is_changed { self.algebra().in_floats(&value, false)? } else { value })
    }

    fn evaluate_exactly(&mut self, expr: &Expr) -> Outcome {
        match expr {
            Expr::Dressed(_) if let Some(form) = expr.written_form() => {
                let is_kept = self.settings.context.switch("simp") == Some(false);
                self.evaluate(if is_kept { form } else { expr.plain() })
            }
            Expr::Dressed(_) if expr.is_series() => {
                self.evaluate(expr.plain()).map(|value| if value == *expr { expr.clone() } else { value })
            }
            Expr::Symbol(name) => Ok(self.lookup(name).unwrap_or_else(|| {
                if names::unbound(name).is_some() {
                    self.running.unbound.borrow_mut().insert(name.clone());
                }
                expr.clone()
            })),
            Expr::Float(Float::Big(float)) if let Some(typed) = &float.typed => {
                Ok(Expr::Float(self.algebra().big_format().of_decimal(typed)?))
            }
            Expr::Form(form) if let Some(plain) = self.unpacked(form) => self.evaluate(&plain),
            Expr::Form(form) => self
                .evaluate_form(form)
                .map_err(|stop| form.place.iter().filter(|origin| !origin.span.is_empty()).fold(stop, Stop::at)),
            Expr::Polynomial(polynomial) if polynomial.variables.iter().any(|variable| self.may_change(variable)) => {
                self.evaluate(&Expr::form(Op::Sum, expr.operands().into_owned()))
            }
            Expr::Dressed(_) if expr.is_rational_form() => {
                let value = self.evaluate(expr.plain())?;
                Ok(if value.is_container() { value } else { self.algebra().rat(&value)? })
            }
            _ => Ok(expr.clone()),
        }
    }

    /// A sum as it was written, if it has a run of monomials that was packed and one of their names now has a value.
    pub(crate) fn unpacked(&self, sum: &Form) -> Option<Expr> {
        let is_stale = |term: &Expr| {
            term.operands_of(Op::Monomials).is_some_and(|run| run[1..].iter().any(|name| self.may_change(name)))
        };
        if sum.op != Op::Sum || !sum.args.iter().any(is_stale) {
            return None;
        }
        let mut terms = Vec::new();
        for (i, term) in sum.args.iter().enumerate() {
            match term {
                Expr::Form(run) if let Some(Place { source, span }) = run.place.clone().filter(|_| is_stale(term)) => {
                    let plain = Expr::from_tree(syntax::unpacked(&self.source(source).text, span, i > 0), source);
                    terms.extend_from_slice(&plain.operands()[usize::from(i > 0)..]);
                }
                _ => terms.push(term.clone()),
            }
        }
        Some(Expr::placed(Op::Sum, terms, sum.place.clone()))
    }

    fn may_change(&self, variable: &Expr) -> bool {
        variable.as_symbol().is_none_or(|name| self.lookup(name).is_some())
    }

    pub(crate) fn evaluate_all(&mut self, exprs: &[Expr]) -> Outcome<Vec<Expr>> {
        exprs.iter().map(|expr| self.evaluate(expr)).collect()
    }

    /// The value of the last.
    pub(crate) fn evaluate_in_turn(&mut self, exprs: &[Expr]) -> Outcome {
        self.evaluate_with_jumps(exprs, false)
    }

    /// `%%` is the value of the one before. In a block, `go` goes on from a name or number that stands among them.
    pub(crate) fn evaluate_with_jumps(&mut self, exprs: &[Expr], has_tags: bool) -> Outcome {
        let (outer, mut next, mut outcome) = (self.running.previous.clone(), 0, Ok(Expr::done()));
        while let Some(expr) = exprs.get(next) {
            (outcome, next) = (self.evaluate(expr), next + 1);
            match &outcome {
                Ok(value) => self.running.previous = Some(value.clone()),
                Err(Stop::Go(tag)) if has_tags && let Some(place) = exprs.iter().position(|other| other == tag) => {
                    next = place
                }
                Err(_) => break,
            }
        }
        self.running.previous = outer;
        outcome
    }

    fn evaluate_form(&mut self, form: &Form) -> Outcome {
        self.running.control.check()?;
        if self.running.stack_base.abs_diff((&raw const form).addr()) > stack::bytes() / 2 {
            return Err(limits::CALLS.error().into());
        }
        let args = &form.args[..];
        let value = match form.op {
            Op::Call if args[0].op() == Some(Op::Quote) => self.quoted_call(form)?,
            Op::Call => self.call(&args[0], &args[1..])?,
            Op::Index => {
                let (whole, subscripts) = (self.evaluate(&args[0])?, self.evaluate_all(&args[1..])?);
                self.element(whole, subscripts)?
            }
            Op::Power if self.settings.context.is_on("numer") => {
                // An exact exponent keeps an odd root real, and a square root a root.
                let binding = vec![(Expr::symbol("numer"), Some(Expr::truth(false)))];
                let operands =
                    vec![self.evaluate(&args[0])?, self.with_bindings(binding, |this| this.evaluate(&args[1]))?];
                self.algebra().build(Op::Power, operands)?
            }
            Op::AssignThrough => {
                let (target, value) = (self.evaluate(&args[0])?, self.evaluate(&args[1])?);
                self.assign(&target, value.clone()).map(|()| value)?
            }
            Op::Monomials => self.evaluate_all(&args[1..]).map(|_| args[0].clone())?,
            Op::Quote => self.algebra().resimplify_all(&args[0])?,
            Op::Assign => {
                let value = self.evaluate(&args[1])?;
                self.assign(&args[0], value.clone())?;
                self.note_assignment(&args[0]);
                value
            }
            Op::Define => self.define(args[0].clone(), args[1].clone())?,
            Op::DefineMacro => self.define_macro(&args[0], &args[1])?,
            Op::Declared(operator) if self.functions.contains_key(&*operator.spelling) => {
                self.call(&Expr::symbol(&operator.spelling), args)?
            }
            Op::Sequence => self.evaluate_in_turn(args)?,
            Op::If => self.conditional(args)?,
            Op::Loop => self.repeat(args)?,
            Op::And | Op::Or | Op::Not => self.connective(form.op, args)?,
            op => {
                let operands = self.evaluate_all(args)?;
                self.operate(op, operands)?
            }
        };
        limits::depth().check(value.depth())?;
        // A value that shares its parts takes little room, but must still fit when it is written out.
        self.running.control.reserve::<[Expr; 4]>(value.size())?;
        Ok(value)
    }

    fn conditional(&mut self, args: &[Expr]) -> Outcome {
        for branch in args.chunks(2) {
            match branch {
                [condition, _] if !self.holds(condition)? => {}
                _ => return self.evaluate(&branch[branch.len() - 1]),
            }
        }
        Ok(Expr::truth(false))
    }

    /// Evaluates a condition that must come out true or false.
    pub(crate) fn holds(&mut self, condition: &Expr) -> Outcome<bool> {
        let value = self.evaluate(condition)?;
        self.must_decide(&value)
    }

    pub(crate) fn must_decide(&self, value: &Expr) -> Outcome<bool> {
        self.decide(value)?.map_or_else(|| fail(format!("cannot tell whether `{}` is true or false", brief(value))), Ok)
    }

    /// Stops at the first operand that settles the matter; those that cannot be decided stay.
    fn connective(&mut self, op: Op, args: &[Expr]) -> Outcome {
        let mut open = Vec::new();
        for arg in args {
            let value = self.evaluate(arg)?;
            match (self.decide(&value)?, op) {
                (None, Op::And | Op::Or) if value.op() == Some(op) => open.extend(value.parts()),
                (None, _) => open.push(value),
                (Some(truth), Op::Not) => return Ok(Expr::truth(!truth)),
                (Some(truth), _) if truth == (op == Op::Or) => return Ok(Expr::truth(truth)),
                _ => {}
            }
        }
        Ok(if open.len() > 1 || op == Op::Not {
            Expr::form(op, open)
        } else {
            open.pop().unwrap_or(Expr::truth(op == Op::And))
        })
    }

    /// The truth of a value, where it can be known. `=` compares forms, and `equal` values.
    pub(crate) fn decide(&self, value: &Expr) -> Outcome<Option<bool>> {
        Ok(match (value.as_comparison(), value.op()) {
            (Some((a, b, wanted)), Some(Op::Call)) => {
                self.algebra().are_equal(a, b)?.map(|are_equal| are_equal == (wanted == Signs::ZERO))
            }
            (Some((a, b, wanted)), _) => match self.algebra().gap(a, b)? {
                // Numbers that differ by one that is not real are in no order.
                Signs::NOT_REAL => Some(false),
                signs => signs.decide(wanted).filter(|_| signs.is_within(Signs::REAL)),
            },
            (_, Some(op @ (Op::Equal | Op::NotEqual))) => {
                Some(value.operands().iter().all_equal() == (op == Op::Equal))
            }
            (_, Some(Op::Not)) => self.decide(&value.operands()[0])?.map(|truth| !truth),
            (_, Some(op @ (Op::And | Op::Or))) => {
                let (truths, settling) = (
                    value.operands().iter().map(|operand| self.decide(operand)).collect::<Outcome<Vec<_>>>()?,
                    op == Op::Or,
                );
                if truths.contains(&Some(settling)) {
                    Some(settling)
                } else {
                    (!truths.contains(&None)).then_some(!settling)
                }
            }
            _ => value.as_truth(),
        })
    }

    /// `true`, `false` or `unknown`; with `prederror` set, the last is an error.
    pub(crate) fn verdict(&self, value: &Expr) -> Outcome {
        let truth =
            if self.settings.context.is_on("prederror") { Some(self.must_decide(value)?) } else { self.decide(value)? };
        Ok(truth.map_or_else(|| Expr::symbol("unknown"), Expr::truth))
    }
}
