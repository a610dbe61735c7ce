//! Expressions cross to and from Python as a flat list of nodes, in which a node names earlier ones by their places.
//! So neither side needs recursion to read one, and a part that is shared crosses once.

use std::collections::{BTreeMap, BTreeSet};

use hensel_algebra::poly::Listed;
use hensel_arith::control::{Result, limits};
use hensel_arith::{Integer, Rational};
use hensel_eval::names;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Name, Polynomial};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::numbers::{from_rational, rational};
use super::value::Value;
use super::worker::Deadline;
use crate::api::domain::monomial;
use crate::api::workspace::{Workspace, invalid};
use crate::api::{Error, text};

pub(super) enum Node {
    Number(Rational),
    Name(Name),
    Text(String),
    Value(Expr),
    Form(Op, Vec<usize>),
    /// A polynomial: the nodes of its variables, and the exponents and coefficient of each term.
    Terms(Vec<usize>, Vec<(Vec<u32>, Rational)>),
}

const FORMS: [(&str, Op); 5] = [("(", Op::Call), ("+", Op::Sum), ("*", Op::Product), ("^", Op::Power), ("[", Op::List)];

/// From pairs of a tag and its content.
pub(super) fn read(nodes: &Bound<PyList>, deadline: Deadline) -> PyResult<Vec<Node>> {
    let node = |(place, node): (usize, Bound<PyAny>)| {
        deadline.tick(nodes.py(), place)?;
        let (tag, content): (String, Bound<PyAny>) = node.extract()?;
        Ok(match &*tag {
            "number" => Node::Number(rational(&content)?),
            "name" => Node::Name(content.extract::<String>()?.into()),
            "text" => Node::Text(content.extract()?),
            "value" => Node::Value(content.cast::<Value>()?.get().0.clone()),
            "terms" => {
                let (variables, terms): (Vec<usize>, Bound<PyAny>) = content.extract()?;
                let terms = super::terms::read(&terms, variables.len(), deadline, rational)?;
                Node::Terms(variables, terms)
            }
            _ => match FORMS.iter().find(|(known, _)| *known == tag) {
                Some((_, op)) => Node::Form(*op, content.extract()?),
                None => return Err(PyValueError::new_err(format!("no node has the tag {tag}"))),
            },
        })
    };
    nodes.iter().enumerate().map(node).collect()
}

/// The simplified expression of each node.
pub(super) fn build(nodes: Vec<Node>, work: &Workspace) -> Result<Vec<Expr>, Error> {
    let (algebra, mut built) = (&work.algebra, Vec::<Expr>::with_capacity(nodes.len()));
    for node in nodes {
        let at = |places: &[usize]| Vec::from_iter(places.iter().map(|&place| built[place].clone()));
        let expr = match node {
            Node::Number(value) => Ok(Expr::Number(value)),
            Node::Name(name) => Ok(Expr::Symbol(name)),
            Node::Text(source) => simplified(&text::written(&source)?, algebra),
            Node::Value(expr) => Ok(expr),
            Node::Form(op, places) => algebra.control.check().and_then(|()| algebra.build(op, at(&places))),
            Node::Terms(places, terms) => sum_of_terms(&at(&places), terms, work),
        };
        built.push(expr.and_then(|expr| limits::depth().check(expr.depth()).map(|()| expr)).map_err(Error::inner)?);
    }
    Ok(built)
}

fn sum_of_terms(variables: &[Expr], terms: Vec<(Vec<u32>, Rational)>, work: &Workspace) -> Result<Expr> {
    let are_names = variables.iter().all(|variable| variable.as_symbol().is_some() && !variable.is_imaginary_unit());
    if are_names && let Some(stored) = stored(variables, &terms) {
        return work.normal(&stored);
    }
    let terms = terms
        .into_iter()
        .map(|(exponents, coefficient)| monomial(Expr::Number(coefficient), variables.iter().cloned().zip(exponents)));
    let sum = Expr::form(Op::Sum, terms.chain([Expr::ZERO]).collect());
    if are_names { work.normal(&sum) } else { work.algebra.resimplify(&sum) }
}

/// Terms with whole coefficients in distinct names need no tree.
fn stored(names: &[Expr], terms: &[(Vec<u32>, Rational)]) -> Option<Expr> {
    let are_distinct = BTreeSet::from_iter(names).len() == names.len();
    let mut listed = (are_distinct && names.len() <= limits::VARIABLES.most).then(Listed::default)?;
    for (exponents, coefficient) in terms {
        let powers = (0..).zip(exponents).filter(|(_, power)| **power > 0).map(|(place, &power)| (place, power as i32));
        listed.push(powers, coefficient.as_integer()?.clone())?;
    }
    Some(Polynomial::from_terms(listed, Integer::ONE, names).into_expr())
}

/// Text is only simplified, never run. So a call that asks for a computation is refused, and not taken for a variable.
fn simplified(written: &Expr, algebra: &Algebra) -> Result<Expr> {
    use Op::*;
    let is_algebraic = |op| {
        matches!(op, Sum | Product | Power | Negate | Reciprocal | Factorial | Monomials | Call | Index | List | Equal)
    };
    let is_program = |part: &Expr| part.op().is_some_and(|op| !is_algebraic(op));
    let is_command = |part: &Expr| {
        let name = part.operands_of(Call).and_then(|operands| operands[0].as_symbol());
        name.is_some_and(|name| &**name != "matrix" && names::computes(name) && !part.is_elementary_call())
    };
    let expr = if written.any_part(&is_program) { None } else { Some(algebra.resimplify_all(written)?) };
    match expr.filter(|expr| !expr.any_part(&is_command)) {
        Some(expr) => Ok(expr),
        None => {
            invalid(format!("{} is a program, and no plain expression; hensel.Interpreter runs those", brief(written)))
        }
    }
}

/// Collects the nodes of some results.
#[derive(Default)]
pub(super) struct Writer {
    nodes: Vec<Node>,
    /// The places of names and of their powers.
    known: BTreeMap<Expr, usize>,
}

impl Writer {
    /// The place of an expression in names, numbers, powers and calls.
    pub fn add(&mut self, expr: &Expr) -> Result<usize> {
        let recurs = expr.split_power().0.as_symbol().is_some();
        if let Some(&place) = recurs.then(|| self.known.get(expr)).flatten() {
            return Ok(place);
        }
        let node = match (expr.plain(), expr.op()) {
            (Expr::Number(value), _) => Node::Number(value.clone()),
            (Expr::Symbol(name), _) => Node::Name(name.clone()),
            (_, Some(op @ (Op::Sum | Op::Product | Op::Power | Op::Call))) => {
                Node::Form(op, expr.operands().iter().map(|operand| self.add(operand)).collect::<Result<_>>()?)
            }
            _ => return invalid(format!("{} has no form in SymPy", brief(expr))),
        };
        self.known.extend(recurs.then(|| (expr.clone(), self.nodes.len())));
        Ok(self.push(node))
    }

    /// The place of a node that was made elsewhere.
    pub fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn into_nodes(self) -> Vec<Node> {
        self.nodes
    }
}

/// As pairs of a tag and its content.
pub(super) fn write<'py>(py: Python<'py>, nodes: Vec<Node>, deadline: Deadline) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for (place, node) in nodes.into_iter().enumerate() {
        deadline.tick(py, place)?;
        list.append(match node {
            Node::Number(value) => ("number", from_rational(py, &value)?),
            Node::Name(name) => ("name", (&*name).into_bound_py_any(py)?),
            Node::Text(text) => ("text", text.into_bound_py_any(py)?),
            Node::Value(expr) => ("value", Value(expr).into_bound_py_any(py)?),
            Node::Form(op, places) => {
                let (tag, _) = FORMS.iter().find(|(_, row)| *row == op).expect("no other form is written");
                (*tag, places.into_bound_py_any(py)?)
            }
            Node::Terms(..) => unreachable!("terms are only read"),
        })?;
    }
    Ok(list)
}
