//! Solving systems for a call: the names of free unknowns, and the solutions as lists of equations.

use hensel_algebra::eliminate::{Component, Solutions};
use hensel_algebra::poly::Flat;
use hensel_arith::control::Result;
use hensel_arith::{Arrange, Integer};
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, LinearTerms, Ring, Signs, System, Univariate, Unknowns, Values};

use crate::call::Call;
use crate::failure::Outcome;

impl Call<'_> {
    /// The terms of each equation, or else the place of the first that is not linear.
    fn linear(&self, equations: &[Expr], unknowns: &[Expr]) -> Result<Result<Vec<LinearTerms>, usize>> {
        let (unknowns, algebra) = (Unknowns::new(unknowns), self.algebra());
        let terms =
            |(place, equation): (usize, &Expr)| Ok(algebra.linear_terms(&equation.sides(), &unknowns)?.ok_or(place));
        equations.iter().enumerate().map(terms).collect()
    }

    pub(crate) fn all_linear(&self, equations: &[Expr], unknowns: &[Expr]) -> Outcome<Vec<LinearTerms>> {
        self.linear(equations, unknowns)?.or_else(|place| {
            self.fail(format!("equation {} is not linear in the unknowns: {}", place + 1, brief(&equations[place])))
        })
    }
}

/// Hands out the names of free unknowns.
struct Parameters {
    count: Integer,
    given: Vec<Expr>,
}

impl Parameters {
    fn new(call: &Call) -> Self {
        Self {
            count: call.interpreter.settings.option("%rnum").as_integer().map(Integer::abs).unwrap_or_default(),
            given: Vec::new(),
        }
    }

    fn next(&mut self) -> Expr {
        self.count += Integer::ONE;
        self.given.push(Expr::symbol(&format!("%r{}", self.count)));
        self.given[self.given.len() - 1].clone()
    }

    fn record(self, call: &mut Call) {
        call.interpreter
            .settings
            .context
            .options
            .extend([("%rnum", Expr::number(self.count)), ("%rnum_list", Expr::list(self.given))]);
    }
}

/// Nothing if the equations contradict each other.
pub(crate) fn solve_linear(call: &mut Call, rows: &[LinearTerms], unknowns: &[Expr]) -> Outcome<Option<Vec<Expr>>> {
    let (algebra, count, mut parameters) = (call.algebra(), unknowns.len(), Parameters::new(call));
    let (ring, solutions) = Ring::of_solutions(&algebra, rows, count)?;
    let Some(Solutions { settled, particular, free }) = solutions else {
        parameters.record(call);
        return Ok(None);
    };
    let mut values = unknowns.to_vec();
    if algebra.context.switch("linsolve_params") != Some(false) {
        free.iter().rev().for_each(|(unknown, _)| values[*unknown] = parameters.next());
    }
    for (place, &unknown) in settled.iter().enumerate() {
        let mut terms = vec![ring.quotient(&particular[place])?];
        for (other, weights) in free.iter().filter(|(_, weights)| !weights[place].is_zero()) {
            terms.push(algebra.product(vec![ring.quotient(&weights[place])?, values[*other].clone()])?);
        }
        values[unknown] =
            if free.is_empty() { terms.swap_remove(0) } else { algebra.rat(&algebra.sum(terms)?)?.plain().clone() };
    }
    parameters.record(call);
    let solved = unknowns.iter().zip(values).filter(|(unknown, value)| *unknown != value);
    let assigns = call.algebra().context.is_on("globalsolve") && call.name != "algsys";
    let stated = |(unknown, value): (&Expr, Expr)| match assigns {
        true => call
            .interpreter
            .assign(unknown, value.clone())
            .map(|()| Expr::form(Op::Assign, vec![unknown.clone(), value])),
        false => Ok(Expr::equation(unknown.clone(), value)),
    };
    solved.map(stated).collect::<Outcome<_>>().map(Some)
}

/// A list of solutions, each a list of equations.
pub(crate) fn solve(call: &mut Call, equations: &[Expr], unknowns: &[Expr]) -> Outcome {
    // `algsys` leaves the first unknowns free, and `solve` the last.
    let ranked = if call.name == "algsys" { unknowns.iter().rev().cloned().collect() } else { unknowns.to_vec() };
    if let Ok(rows) = call.linear(equations, &ranked)? {
        let mut solution = solve_linear(call, &rows, &ranked)?.filter(|solution| !solution.is_empty());
        solution.iter_mut().filter(|_| call.name == "algsys").for_each(|solution| solution.reverse());
        return Ok(Expr::list(Vec::from_iter(solution.map(Expr::list))));
    }
    let exprs =
        equations.iter().map(|equation| call.algebra().left_less_right(equation)).collect::<Result<Vec<_>>>()?;
    let solutions = nonlinear(call, &exprs, unknowns)?.or_else(|odd| {
        call.fail(format!("the equations must be rational in the unknowns and their roots, but hold {}", brief(&odd)))
    })?;
    let stated =
        |values: Values| Expr::list(values.into_iter().map(|[left, right]| Expr::equation(left, right)).collect());
    Ok(Expr::list(solutions.into_iter().map(stated).collect()))
}

/// Where some expressions are zero, or else a function of the unknowns that stands in the way.
pub(crate) fn nonlinear(call: &mut Call, exprs: &[Expr], unknowns: &[Expr]) -> Result<Result<Vec<Values>, Expr>> {
    let (algebra, mut parameters) = (call.algebra(), Parameters::new(call));
    let solutions = match System::new(&algebra, exprs, unknowns)? {
        Ok(system) => all_solutions(call, &system, &mut parameters)?,
        Err(odd) => {
            let Some(replaced) = call.solver().replace_kernels(exprs, unknowns)? else { return Ok(Err(odd)) };
            let Ok(system) = System::new(&algebra, &replaced.exprs, &replaced.unknowns)? else { return Ok(Err(odd)) };
            call.solver().check_candidates(
                &replaced,
                all_solutions(call, &system, &mut parameters)?,
                exprs,
                unknowns,
            )?
        }
    };
    parameters.record(call);
    Ok(Ok(solutions))
}

fn all_solutions(call: &Call, system: &System, parameters: &mut Parameters) -> Result<Vec<Values>> {
    let (System { ring, unknowns, .. }, mut solutions) = (system, Vec::new());
    if ring.fractions.domain.prime().is_some() {
        let named = |(&unknown, value): (&usize, Flat)| Ok([ring.variables[unknown].clone(), ring.expanded(&value)?]);
        return system
            .residue_solutions()?
            .into_iter()
            .map(|values| unknowns.iter().zip(values).map(named).collect())
            .collect();
    }
    for component in system.components()? {
        solutions.extend(spell_out(call, ring, &component, unknowns, parameters)?);
    }
    Ok(solutions)
}

/// All solutions in a component. An unknown that no formula gives keeps its name, and has an equation for its value.
fn spell_out(
    call: &Call,
    ring: &Ring,
    component: &Component,
    unknowns: &[usize],
    parameters: &mut Parameters,
) -> Result<Vec<Values>> {
    let algebra = Algebra { are_variables_real: false, ..call.algebra() };
    let name = |unknown: usize| &ring.variables[unknown];
    let free = unknowns.iter().copied().filter(|unknown| component.chain.iter().all(|(linked, _)| linked != unknown));
    // Each solution so far: for some unknowns, the equation that gives it.
    let mut solutions = vec![Vec::<(usize, [Expr; 2])>::new()];
    for (link, (unknown, poly)) in component.chain.iter().enumerate() {
        let choices = match component.values(link, &ring.fractions)? {
            Some(all) => all
                .iter()
                .map(|equation| Ok([name(*unknown).clone(), ring.formula(equation)?]))
                .collect::<Result<_>>()?,
            None => {
                let problem = format!(
                    "hensel has no radicals for some values of {}, so triangular equations stand for them",
                    name(*unknown)
                );
                call.interpreter.note(format!("{}: {problem}", call.builtin.name));
                vec![[Expr::ZERO, ring.expanded(poly)?]]
            }
        };
        let extend = |(known, [left, right]): (&Vec<(usize, [Expr; 2])>, &[Expr; 2])| {
            let mut values = known.iter().map(|(_, value)| value).filter(|[old, _]| !old.is_zero());
            let value = values.try_fold(right.clone(), |value, [old, new]| algebra.substitute(&value, old, new))?;
            let value = if value == *right { value } else { algebra.tidy(value)? };
            Ok([&known[..], &[(*unknown, [left.clone(), value])]].concat())
        };
        solutions = itertools::iproduct!(&solutions, &choices).map(extend).collect::<Result<_>>()?;
    }
    let mut spelled = Vec::new();
    for mut solution in solutions {
        let is_wanted = |all: bool, (_, [left, value]): &(usize, [Expr; 2])| match algebra.context.is_on("realonly") {
            true if all && left.is_zero() => {
                Univariate::new(&algebra, value, 0)?.map_or(Ok(true), |poly| poly.has_real_root())
            }
            true if all && value.is_constant() => Ok(algebra.signs_at_length(value)? != Signs::NOT_REAL),
            _ => Ok(all),
        };
        if solution.iter().try_fold::<_, _, Result<_>>(true, is_wanted)? {
            for unknown in free.clone() {
                let parameter = parameters.next();
                for (_, [_, value]) in &mut solution {
                    *value = algebra.substitute(value, name(unknown), &parameter)?;
                }
                solution.push((unknown, [name(unknown).clone(), parameter]));
            }
            solution.arrange_by_key(|(given, _)| unknowns.iter().position(|unknown| unknown == given));
            let tidy = |(_, [left, right]): (usize, [Expr; 2])| {
                Ok([left, if free.clone().next().is_some() { algebra.tidy(right)? } else { right }])
            };
            spelled.push(solution.into_iter().map(tidy).collect::<Result<_>>()?);
        }
    }
    Ok(spelled)
}
