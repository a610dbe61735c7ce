//! The package's functions, on expressions of any origin.

use hensel_arith::ball::Decimal;
use hensel_arith::control::{Control, Result};
use hensel_arith::{Integer, Rational};
use hensel_expr::display::{brief, tex};
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Relation, Ring, Rows};
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::graph;
use super::graph::{Node, Writer};
use super::numbers::integer;
use super::worker::Deadline;
use crate::api::workspace::{
    Coefficients, LowestTerms, Solutions, Split, Workspace, invalid, prime_field, unsimplified,
};
use crate::api::{Error, MonomialOrder};

/// What to compute. All its numbers are places of nodes.
#[derive(FromPyObject)]
pub(super) struct Request {
    operation: String,
    operands: Vec<usize>,
    /// The main variables first, or the unknowns.
    variables: Vec<usize>,
    /// Radicals, or minimal polynomials in new variables.
    extension: Vec<usize>,
    /// Variables, each with a polynomial that it is some root of.
    relations: Vec<(usize, usize)>,
    /// What the results are written as: text, printed (that and LaTeX), values, nodes, or terms (both parts
    /// as values with whole coefficients).
    form: String,
    /// Names of generators, each with what it stands for.
    meanings: Vec<(String, String)>,
    /// Names of symbols that are `complex`, `positive` or `integer`.
    assumptions: Vec<(String, String)>,
    /// `proof`, `real`, or the name of a monomial order.
    switches: Vec<String>,
}

/// The results, and for factors their multiplicities.
type Answer = (Vec<LowestTerms>, Vec<i64>);
/// Nodes, the places of the results among them, and any multiplicities.
type Written<Nodes> = (Nodes, Vec<usize>, Vec<i64>);

#[pyfunction]
pub(super) fn compute<'py>(
    nodes: Bound<'py, PyList>,
    request: Request,
    modulus: Option<Bound<PyAny>>,
    timeout: Option<f64>,
) -> PyResult<Written<Bound<'py, PyList>>> {
    let (py, deadline) = (nodes.py(), Deadline::after(timeout));
    let (nodes, modulus) = (graph::read(&nodes, deadline)?, modulus.as_ref().map(integer).transpose()?);
    let (nodes, places, counts) = deadline.run(py, move |control| {
        let rationals = Coefficients { has_fractions: true, ..Coefficients::default() };
        let exprs = graph::build(nodes, &Workspace::new(&rationals, control))?;
        request.answer(&exprs, modulus, control).map_err(Error::inner)
    })?;
    Ok((graph::write(py, nodes, deadline)?, places, counts))
}

impl Request {
    fn answer(&self, exprs: &[Expr], modulus: Option<Integer>, control: &Control) -> Result<Written<Vec<Node>>> {
        let at = |places: &[usize]| Vec::from_iter(places.iter().map(|&place| exprs[place].clone()));
        let (coefficients, radicals) = self.field(exprs, modulus, control)?;
        let (operands, variables) = (at(&self.operands), at(&self.variables));
        let (mut work, ranked) =
            (Workspace::new(&coefficients, control), Vec::from_iter(variables.iter().rev().cloned()));
        work.radicals = &radicals;
        let mut context = super::meanings::context(&self.meanings, &self.assumptions, &work.algebra)?;
        context.options.extend(self.is_on("proof").then(|| ("grobner_proof", Expr::truth(true))));
        work.algebra.context = &context;
        // This does not prove the roots irreducible for later rings: an operand may bring in sqrt(2) beside a^2-2.
        if !self.extension.is_empty() {
            work.ring_over_numbers(&[])?;
        }
        variables.iter().try_for_each(|variable| work.check_variable(variable))?;
        if ["factor", "factor_list", "sqf_list", "gcd"].contains(&&*self.operation) {
            work.algebra.ratvars = &ranked;
        }
        let mut writer = Writer::default();
        if ["nroots", "nsolve"].contains(&&*self.operation) {
            let (parts, counts) = self.numbers(&work, &operands, &variables)?;
            let places = parts.iter().map(|part| writer.push(Node::Text(part.to_string()))).collect();
            return Ok((writer.into_nodes(), places, counts));
        }
        let (results, counts) =
            work.algebra.certainly(|&algebra| match (&*self.operation, &Workspace { algebra, ..work }) {
                ("groebner" | "reduced", work) => Ok((self.with_ideal(work, &operands, &variables)?, Vec::new())),
                (operation, work) => perform(work, operation, &operands, &variables),
            })?;
        let places = results.iter().map(|result| self.write(result, &work, &mut writer)).collect::<Result<_>>()?;
        Ok((writer.into_nodes(), places, counts))
    }

    fn is_on(&self, switch: &str) -> bool {
        self.switches.iter().any(|name| name == switch)
    }

    /// The parts of all roots or solutions in a row, and their multiplicities.
    fn numbers(&self, work: &Workspace, operands: &[Expr], unknowns: &[Expr]) -> Result<(Vec<Decimal>, Vec<i64>)> {
        let meanings = Vec::from_iter(work.algebra.context.meanings.clone());
        let given = work.algebra.plain().substitute_all(&operands[0], &meanings)?;
        let (digits, are_real) =
            (operands[1].as_integer().and_then(Integer::to_usize).unwrap_or(0), self.is_on("real"));
        let found = match &*self.operation {
            "nsolve" => work.solutions(items(&given), unknowns, digits, are_real)?,
            _ => {
                let roots = work.roots(&work.algebra.left_less_right(&given)?, digits, are_real)?;
                roots.into_iter().map(|(parts, count)| (vec![parts], count)).collect()
            }
        };
        let counts = found.iter().map(|(_, count)| *count as i64).collect();
        Ok((found.into_iter().flat_map(|(values, _)| values).flatten().collect(), counts))
    }

    fn with_ideal(&self, work: &Workspace, operands: &[Expr], unknowns: &[Expr]) -> Result<Vec<LowestTerms>> {
        use MonomialOrder::{Grevlex, Grlex, Invlex, Lex};
        let named =
            [("grlex", Grlex), ("grevlex", Grevlex), ("invlex", Invlex)].into_iter().find(|(name, _)| self.is_on(name));
        let ranking = named.map_or(Lex, |(_, order)| order).ranking(unknowns.to_vec());
        match operands {
            [poly, divisors] => work.reduce(poly, items(divisors), &ranking),
            _ => work.basis(items(&operands[0]), &ranking, true),
        }
    }

    /// The coefficients, and the radicals that were asked for.
    fn field(&self, exprs: &[Expr], modulus: Option<Integer>, control: &Control) -> Result<(Coefficients, Vec<Expr>)> {
        let base = modulus.map(|prime| prime_field(prime, control)).transpose()?;
        let roots =
            self.relations.iter().map(|&(root, relation)| Relation::new(exprs[root].clone(), exprs[relation].clone()));
        let mut coefficients = match base {
            Some(base) => Coefficients { base, ..Coefficients::default() },
            None => Coefficients { roots: roots.collect(), has_fractions: true, ..Coefficients::default() },
        };
        let told = coefficients.roots.len();
        let mut radicals = Vec::new();
        for generator in self.extension.iter().flat_map(|&place| items(&exprs[place])) {
            let algebra = Workspace::new(&coefficients, control).algebra;
            let given = Algebra { relations: Some(&coefficients.roots[..told]), ..algebra };
            if Ring::unrelated(&given, &[generator])?.variables.iter().all(|root| given.is_root_of_numbers(root)) {
                if !coefficients.has_fractions {
                    return invalid(
                        "under a modulus, an extension must be named by its polynomial, as in extension=\"a^2+1\"",
                    );
                }
                radicals.push(generator.clone());
            } else if let Some(root) =
                algebra.new_root(generator).filter(|root| !algebra.is_root_of_numbers(&root.variable))
            {
                coefficients.roots.push(root);
            } else {
                return invalid(format!(
                    "an extension is an algebraic number, or an irreducible polynomial in a new variable, but got {}",
                    brief(generator)
                ));
            }
        }
        Ok((coefficients, radicals))
    }

    fn write(&self, result: &LowestTerms, work: &Workspace, writer: &mut Writer) -> Result<usize> {
        let node = match (&*self.form, result) {
            ("text", _) => Node::Text(unsimplified(result).to_string()),
            ("printed", _) => {
                let expr = unsimplified(result);
                Node::Form(Op::List, [expr.to_string(), tex(&expr)].map(|text| writer.push(Node::Text(text))).into())
            }
            ("nodes", [numerator, denominator]) if denominator.is_one() => return writer.add(numerator),
            ("nodes", [numerator, denominator]) => {
                Node::Form(Op::Product, vec![writer.add(numerator)?, writer.add(&denominator.clone().raised(-1))?])
            }
            ("terms", _) => {
                let parts =
                    if self.operation == "fraction" { result } else { &work.lowest_terms(&unsimplified(result))? };
                Node::Form(Op::List, vec![writer.push(value(&parts[0])?), writer.push(value(&parts[1])?)])
            }
            (_, [numerator, denominator]) if denominator.is_one() => value(numerator)?,
            (_, [_, denominator]) if denominator.as_number().is_some() => {
                value(&work.as_polynomial(&unsimplified(result))?)?
            }
            (_, [numerator, denominator]) => {
                Node::Form(Op::List, vec![writer.push(value(numerator)?), writer.push(value(denominator)?)])
            }
        };
        Ok(writer.push(node))
    }
}

fn value(expr: &Expr) -> Result<Node> {
    match expr.has_only_names() && !expr.any_part(&Expr::is_imaginary_unit) {
        true => Ok(Node::Value(expr.clone())),
        false => invalid(format!(
            "a Poly holds only names and numbers, but got {}; name a root by its polynomial, as in extension=\"a^2-2\"",
            brief(expr)
        )),
    }
}

/// Those of a list; anything else is its own.
pub(super) fn items(expr: &Expr) -> &[Expr] {
    expr.operands_of(Op::List).unwrap_or(std::slice::from_ref(expr))
}

fn whole(expr: Expr) -> LowestTerms {
    [expr, Expr::ONE]
}

fn perform(work: &Workspace, operation: &str, operands: &[Expr], variables: &[Expr]) -> Result<Answer> {
    let (first, plain) = (&operands[0], work.algebra.plain());
    let result = match operation {
        "expand" | "cancel" | "factor" | "apart" if let Some(op) = first.op().filter(|_| first.is_container()) => {
            let each =
                |part: Expr| perform(work, operation, &[part], variables).map(|(value, _)| unsimplified(&value[0]));
            whole(first.with_parts(op, first.parts().into_iter().map(each).collect::<Result<_>>()?))
        }
        "same" => whole(first.clone()),
        "expand" if work.algebra.domain.prime().is_none() && work.algebra.relations.is_none() => {
            Ring::unrelated(&plain, &[first])?;
            whole(plain.expand(first)?)
        }
        "fraction" => work.lowest_terms(first)?,
        "expand" | "cancel" if first.has_only_names() => whole(work.normal(first)?),
        "expand" | "cancel" => work.lowest_terms(first)?,
        "factor" if work.has_parameters(&[first], variables)? => {
            let ([above, below], factors) = work.factors_in(first, variables, Split::Irreducible)?;
            let ([scale, above], [divisor, below]) = (work.content(&above)?, work.content(&below)?);
            whole(scaled(&plain, &plain.quotient(scale, divisor)?, [factors, vec![(above, 1), (below, -1)]].concat())?)
        }
        "factor_list" | "sqf_list" if work.has_parameters(&[first], variables)? => {
            let (constant, factors) = work.factors_in(
                first,
                variables,
                if operation == "sqf_list" { Split::ByMultiplicity } else { Split::Irreducible },
            )?;
            let (mut results, counts) = listed((Expr::ONE, factors));
            results[0] = constant;
            return Ok((results, counts));
        }
        "gcd" if work.has_parameters(&Vec::from_iter(operands.iter().flat_map(items)), variables)? => {
            work.gcd_in(&Vec::from_iter(operands.iter().flat_map(items)), variables)?
        }
        "trigsimp" | "integrate" => whole(work.apply(operation, operands)?),
        "solve" => {
            return Ok((
                super::solving::solutions(work, first, variables)?.into_iter().map(whole).collect(),
                Vec::new(),
            ));
        }
        "factor" => {
            let (constant, factors) = work.factors(first, Split::Irreducible)?;
            whole(scaled(&plain, &constant, factors)?)
        }
        "factor_list" => return work.factors(first, Split::Irreducible).map(listed),
        "sqf_list" => return work.factors(first, Split::ByMultiplicity).map(listed),
        "det_factors" => return work.factors_of_determinant(&rows(first)?).map(listed),
        "gcd" => whole(work.gcd(&Vec::from_iter(operands.iter().flat_map(items)), false)?),
        "apart" => whole(partial_fractions(work, first, &main_variable(work, operands, variables)?)?),
        "resultant" => work.resultant([first, &operands[1]], &main_variable(work, operands, variables)?)?,
        "discriminant" => work.discriminant(first, &main_variable(work, operands, variables)?)?,
        "diff" => work.derivative(first, &main_variable(work, operands, variables)?)?,
        "div" => {
            let both = work.div_rem([first, &operands[1]], &main_variable(work, operands, variables)?)?;
            return Ok((both.into(), Vec::new()));
        }
        "subs" => {
            work.substitute(first, &Vec::from_iter(variables.iter().cloned().zip(operands[1..].iter().cloned())))?
        }
        "det" => work.determinant(&rows(first)?)?,
        "linsolve" => return Ok((solve(work, first, variables)?, Vec::new())),
        _ => return invalid(format!("there is no operation {operation}")),
    };
    Ok((vec![result], Vec::new()))
}

/// The one that was named, or else the only one.
fn main_variable(work: &Workspace, operands: &[Expr], variables: &[Expr]) -> Result<Expr> {
    if let Some(named) = variables.first() {
        return Ok(named.clone());
    }
    let ring = Ring::unrelated(&work.algebra, &Vec::from_iter(operands))?;
    let is_free = |variable: &&Expr| {
        !work.algebra.is_root_of_numbers(variable) && operands.iter().any(|expr| expr.contains(variable))
    };
    match Vec::from_iter(ring.variables.iter().filter(is_free))[..] {
        [] => Ok(Expr::symbol("%x")),
        [only] => Ok(only.clone()),
        _ => invalid("there are several variables, so name the one that is meant"),
    }
}

fn scaled(algebra: &Algebra, constant: &Expr, factors: Vec<(Expr, i64)>) -> Result<Expr> {
    let (number, roots): (&Rational, _) = constant.split_coefficient();
    let powers = factors.into_iter().map(|(factor, power)| algebra.power(factor, Expr::number(power)));
    algebra.scaled_product(number.clone(), roots.iter().cloned().map(Ok).chain(powers).collect::<Result<_>>()?)
}

/// The constant, and then the factors.
fn listed((constant, factors): (Expr, Vec<(Expr, i64)>)) -> Answer {
    let (factors, counts): (Vec<Expr>, _) = factors.into_iter().unzip();
    (std::iter::once(constant).chain(factors).map(whole).collect(), counts)
}

fn partial_fractions(work: &Workspace, expr: &Expr, main: &Expr) -> Result<Expr> {
    let ((polynomial, poles), plain) = (work.partial_fractions(expr, main)?, work.algebra.plain());
    let mut terms = vec![match polynomial[1].as_number() {
        Some(_) => work.as_polynomial(&unsimplified(&polynomial))?,
        None => plain.resimplify(&unsimplified(&polynomial))?,
    }];
    for ([numerator, denominator], factor, exponent) in poles {
        let ([above, numerator], [below, denominator]) = (work.content(&numerator)?, work.content(&denominator)?);
        let factors = vec![(numerator, 1), (denominator, -1), (factor, -(exponent as i64))];
        terms.push(scaled(&plain, &plain.quotient(above, below)?, factors)?);
    }
    plain.sum(terms)
}

fn rows(matrix: &Expr) -> Result<Rows> {
    let rows = matrix.arguments_of("matrix").or(matrix.operands_of(Op::List));
    match rows.and_then(|rows| Expr::call("matrix", rows.iter().cloned()).as_rows()) {
        Some(rows) => Ok(rows),
        None => invalid(format!("expected a matrix, as rows of equal length, but got {}", brief(matrix))),
    }
}

/// The value of each unknown, in which a free one stands for itself. Nothing if the equations contradict each other.
fn solve(work: &Workspace, system: &Expr, unknowns: &[Expr]) -> Result<Vec<LowestTerms>> {
    let is_matrix = system.is_call_of("matrix") || items(system).iter().any(|arg| arg.op() == Some(Op::List));
    let found = if is_matrix {
        match rows(system)? {
            rows if rows.first().is_some_and(|row| row.len() == unknowns.len() + 1) => work.solve_augmented(&rows)?,
            _ => return invalid("the matrix needs a column for each unknown, and one for the right sides"),
        }
    } else {
        let zero = |equation: &Expr| match equation.operands_of(Op::Equal) {
            Some([left, right]) => work.algebra.plain().difference(left.clone(), right.clone()),
            _ => Ok(equation.clone()),
        };
        work.solve(&items(system).iter().map(zero).collect::<Result<Vec<_>>>()?, unknowns)?
    };
    let Some(Solutions { particular, free }) = found else { return Ok(Vec::new()) };
    if free.is_empty() {
        return Ok(particular);
    }
    let general = |(place, value): (usize, &LowestTerms)| {
        let share = |(unknown, vector): &(usize, Vec<LowestTerms>)| {
            Expr::form(Op::Product, vec![unsimplified(&vector[place]), unknowns[*unknown].clone()])
        };
        work.lowest_terms(&Expr::form(Op::Sum, free.iter().map(share).chain([unsimplified(value)]).collect()))
    };
    particular.iter().enumerate().map(general).collect()
}
