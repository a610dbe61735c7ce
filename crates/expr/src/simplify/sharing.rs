//! Naming the parts that an expression holds more than once.

use std::collections::{BTreeMap, BTreeSet};

use hensel_arith::control::Result;

use crate::syntax::Op;
use crate::{Algebra, Expr};

/// Whether its parts can be computed ahead of it. Those of a derivative or a program cannot.
fn is_open(expr: &Expr) -> bool {
    expr.op().is_some_and(|op| op != Op::Index) && !expr.is_noun() && !expr.is_program()
}

/// The parts of a repeated part count once, since it is computed once.
fn count_parts(expr: &Expr, counts: &mut BTreeMap<Expr, usize>) {
    let is_negated_name = matches!(expr.factors(), [sign, name] if *sign == Expr::number(-1) && name.op().is_none());
    if !is_open(expr) || is_negated_name {
        return;
    }
    if expr.is_container() || *counts.entry(expr.plain().clone()).and_modify(|total| *total += 1).or_insert(1) == 1 {
        expr.operands().iter().for_each(|part| count_parts(part, counts));
    }
}

struct Sharing<'a, Names> {
    algebra: &'a Algebra<'a>,
    counts: BTreeMap<Expr, usize>,
    free_names: Names,
    names: BTreeMap<Expr, Expr>,
    assignments: Vec<Expr>,
}

impl<Names: Iterator<Item = Expr>> Sharing<'_, Names> {
    fn shortened(&mut self, expr: &Expr) -> Result<Expr> {
        if let Some(name) = self.names.get(expr) {
            return Ok(name.clone());
        }
        if !is_open(expr) {
            return Ok(expr.clone());
        }
        let value = self.algebra.map_operands(expr, &mut |part| self.shortened(part))?;
        if self.counts.get(expr).is_none_or(|&count| count == 1) {
            return Ok(value);
        }
        let name = self.free_names.next().expect("they never end");
        self.assignments.push(Expr::form(Op::Assign, vec![name.clone(), value]));
        self.names.insert(expr.clone(), name.clone());
        Ok(name)
    }
}

impl Algebra<'_> {
    /// A block that gives each repeated part to a local, `%1`, `%2` and so on. Without any, the expression itself.
    pub fn with_shared_parts(&self, expr: &Expr) -> Result<Expr> {
        let mut counts = BTreeMap::new();
        count_parts(expr, &mut counts);
        let mut taken = BTreeSet::new();
        expr.for_each_part(&mut |part| taken.extend(part.as_symbol().filter(|name| name.starts_with('%')).cloned()));
        let free_names = (1..)
            .map(|number| format!("%{number}"))
            .filter(|name| !taken.contains(&**name))
            .map(|name| Expr::symbol(&name));
        let mut sharing =
            Sharing { algebra: self, counts, free_names, names: BTreeMap::new(), assignments: Vec::new() };
        let value = sharing.shortened(expr)?;
        if sharing.assignments.is_empty() {
            return Ok(expr.clone());
        }
        let locals =
            Expr::list(sharing.assignments.iter().map(|assignment| assignment.operands()[0].clone()).collect());
        Ok(Expr::call("block", [locals].into_iter().chain(sharing.assignments).chain([value])))
    }
}
