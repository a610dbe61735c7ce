//! Loops.

use hensel_expr::Expr;
use hensel_expr::display::brief;
use hensel_expr::syntax::{Clause, Op};

use crate::Interpreter;
use crate::failure::{Outcome, Stop, fail};

struct Loop<'a> {
    clauses: &'a [Expr],
    step: Expr,
    limit: Option<Expr>,
}

impl Loop<'_> {
    fn clause(&self, clause: Clause) -> Option<&Expr> {
        self.clauses.iter().find_map(|part| part.operands_of(Op::Clause(clause))?.first())
    }
}

/// Ends a `return` here.
pub fn catch_return(outcome: Outcome) -> Outcome {
    if let Err(Stop::Return(value)) = outcome { Ok(value) } else { outcome }
}

impl Interpreter {
    pub(crate) fn repeat(&mut self, clauses: &[Expr]) -> Outcome {
        let mut plan = Loop { clauses, step: Expr::ONE, limit: None };
        let mut given = |clause| plan.clause(clause).map(|expr| self.evaluate(expr)).transpose();
        let (items, start) = (given(Clause::In)?, given(Clause::From)?.unwrap_or(Expr::ONE));
        (plan.step, plan.limit) = (given(Clause::Step)?.unwrap_or(Expr::ONE), given(Clause::Thru)?);
        if let Some(items) = items.as_ref().filter(|items| items.op().is_none()) {
            return fail(format!("`for ... in` needs a list, but got {}", brief(items)));
        }
        // Without `for`, the counter has a name that cannot be typed.
        let counter = plan.clause(Clause::For).cloned().unwrap_or_else(|| Expr::symbol(""));
        catch_return(self.with_bindings(vec![(counter.clone(), Some(start))], |this| {
            match items {
                Some(items) => {
                    for item in items.parts() {
                        this.assign(&counter, item)?;
                        if !this.pass(&plan)? {
                            break;
                        }
                    }
                }
                None => this.count(&plan, &counter)?,
            }
            Ok(Expr::done())
        }))
    }

    fn count(&mut self, plan: &Loop, counter: &Expr) -> Outcome<()> {
        let is_falling = plan.step.is_negative_term();
        let within = if is_falling { Op::GreaterOrEqual } else { Op::LessOrEqual };
        loop {
            let value = self.evaluate(counter)?;
            let is_within =
                plan.limit.as_ref().map(|limit| self.must_decide(&Expr::form(within, vec![value, limit.clone()])));
            if is_within.transpose()? == Some(false) || !self.pass(plan)? {
                return Ok(());
            }
            let next = match plan.clause(Clause::Next) {
                Some(next) => self.evaluate(next)?,
                None => self
                    .evaluate(counter)
                    .and_then(|value| Ok(self.algebra().sum(vec![value, plan.step.clone()])?))?,
            };
            self.assign(counter, next)?;
        }
    }

    /// Runs the body once, unless a condition ends the loop.
    fn pass(&mut self, plan: &Loop) -> Outcome<bool> {
        self.running.control.check()?;
        for (clause, goes_on) in [(Clause::While, true), (Clause::Unless, false)] {
            if let Some(condition) = plan.clause(clause)
                && self.holds(condition)? != goes_on
            {
                return Ok(false);
            }
        }
        plan.clause(Clause::Do).map(|body| self.evaluate(body)).transpose().map(|_| true)
    }
}
