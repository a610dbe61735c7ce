//! Shortening a value that is too long to read.

use crate::Expr;
use crate::syntax::Op;

/// An integer beyond this many bits for each part allowed is given only by its length.
const BITS_PER_PART: usize = 32;

/// A stand-in with about `parts` parts, to be shown and not computed with; nothing if the value is as short as that.
pub fn abridged(expr: &Expr, parts: usize) -> Option<Expr> {
    let mut cutter = Cutter { left: parts, most_bits: parts * BITS_PER_PART, has_cut: false };
    let short = cutter.cut(expr);
    cutter.has_cut.then_some(short)
}

struct Cutter {
    left: usize,
    most_bits: usize,
    has_cut: bool,
}

impl Cutter {
    fn gap(&mut self, what: String) -> Expr {
        self.has_cut = true;
        Expr::Text(format!("<{what}>").into())
    }

    fn cut(&mut self, expr: &Expr) -> Expr {
        self.left = self.left.saturating_sub(1 + expr.as_number().map_or(0, |number| number.bits() / BITS_PER_PART));
        match (expr.as_number(), expr.op()) {
            (Some(number), _) if number.bits() > self.most_bits => {
                self.gap(format!("about {:.0} digits", number.bits() as f64 * 2f64.log10()))
            }
            (_, None) => expr.clone(),
            (_, Some(Op::Sum)) => {
                let mut terms = self.cut_all(expr.terms(), expr.term_count(), "terms");
                terms.reverse();
                Expr::form(Op::Sum, terms)
            }
            (_, Some(op @ (Op::List | Op::Set | Op::Product))) if expr.operands().len() > 8 => {
                Expr::form(op, self.cut_all(expr.operands().iter().cloned(), expr.operands().len(), "items"))
            }
            (_, Some(_)) if self.left == 0 && expr.depth() > 2 => self.gap("...".into()),
            (_, Some(op)) => Expr::form(op, expr.operands().iter().map(|operand| self.cut(operand)).collect()),
        }
    }

    fn cut_all(&mut self, items: impl Iterator<Item = Expr>, count: usize, kind: &str) -> Vec<Expr> {
        let mut kept: Vec<Expr> = items.map_while(|item| (self.left > 0).then(|| self.cut(&item))).collect();
        kept.extend((kept.len() < count).then(|| self.gap(format!("{} more {kind}", count - kept.len()))));
        kept
    }
}
