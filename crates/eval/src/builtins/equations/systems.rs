//! Systems of equations.

use hensel_algebra::eliminate::{Component, Reduced, resultant, solve_system};
use hensel_algebra::rational::Fraction;
use hensel_arith::Integer;
use hensel_arith::control::Result;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, LinearTerms, Ring, Unknowns, filled};

use super::solving::{difference, equation};
use crate::builtins::polynomials::coefficients::sides;
use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("linsolve", "equations, unknowns"),
        "The solution of linear equations in lowest terms, or `[]` if there is none. Free unknowns get the names `%r1`, \
        `%r2` and so on.",
        ["linsolve([x+a*y=1,x-y=0],[x,y])", "[x = 1/(a+1),y = 1/(a+1)]"],
        |call| {
            let (equations, unknowns) = (call.equations(0)?, call.unknowns(1)?);
            let rows = call.all_linear(&equations, &unknowns)?;
            Ok(Expr::list(solve_linear(call, &rows, &unknowns)?.unwrap_or_default()))
        },
    ),
    function(
        ("algsys", "equations, unknowns"),
        "Like `solve`, but always gives a list for each solution.",
        ["algsys([x^2=4],[x])", "[[x = -2],[x = 2]]"],
        |call| {
            let (equations, unknowns) = (call.equations(0)?, call.unknowns(1)?);
            solve(call, &equations, &unknowns)
        },
    ),
    function(
        ("eliminate", "equations, unknowns"),
        "What is left after resultants remove each unknown in turn. With as many unknowns as equations, the values of \
        the last.",
        ["eliminate([x=t^2,y=t^3],[t])", "[x^3-y^2]"],
        eliminate,
    ),
    function(
        ("coefmatrix", "equations, unknowns"),
        "The coefficients of linear equations.",
        ["coefmatrix([a*x-y=5],[x,y])", "matrix([a,-1])"],
        |call| coefficient_matrix(call, 0),
    ),
    function(
        ("augcoefmatrix", "equations, unknowns"),
        "Like `coefmatrix`, with a column for the rest of each left side less its right.",
        ["augcoefmatrix([a*x-y=5],[x,y])", "matrix([a,-1,-5])"],
        |call| coefficient_matrix(call, 1),
    ),
];

impl Call<'_> {
    /// The terms of each equation, or else the place of the first that is not linear.
    fn linear(&self, equations: &[Expr], unknowns: &[Expr]) -> Result<Result<Vec<LinearTerms>, usize>> {
        let (unknowns, algebra) = (Unknowns::new(unknowns), self.algebra());
        let terms = |(place, own): (usize, &Expr)| Ok(algebra.linear_terms(&sides(own), &unknowns)?.ok_or(place));
        equations.iter().enumerate().map(terms).collect()
    }

    fn all_linear(&self, equations: &[Expr], unknowns: &[Expr]) -> Outcome<Vec<LinearTerms>> {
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

fn coefficient_matrix(call: &mut Call, extra: usize) -> Outcome {
    let (equations, unknowns) = (call.equations(0)?, call.unknowns(1)?);
    let mut rows = filled(equations.len(), unknowns.len() + extra, |_, _| Expr::ZERO);
    for (row, terms) in rows.iter_mut().zip(call.all_linear(&equations, &unknowns)?) {
        for (column, coefficient) in terms.into_iter().filter(|(column, _)| *column < unknowns.len() + extra) {
            row[column] = crate::builtins::polynomials::simplifying::ratsimp(&call.algebra(), &coefficient)?;
        }
    }
    Ok(Expr::matrix(rows))
}

/// Nothing if the equations contradict each other.
fn solve_linear(call: &mut Call, rows: &[LinearTerms], unknowns: &[Expr]) -> Outcome<Option<Vec<Expr>>> {
    let (algebra, count, mut parameters) = (call.algebra(), unknowns.len(), Parameters::new(call));
    let entries: Vec<Vec<(usize, &Expr)>> =
        rows.iter().map(|row| row.iter().map(|(j, own)| (*j, own)).collect()).collect();
    let (ring, matrix) = Ring::of_entries(&algebra, &entries, count + 1)?;
    let Reduced { pivots, others } = Reduced::of(matrix, &ring.fractions)?;
    let is_solvable = pivots.last() != Some(&count);
    let are_named = algebra.context.switch("linsolve_params") != Some(false);
    let mut values = [unknowns, &[Expr::ONE]].concat();
    for (free, _) in others.iter().rev().skip(1).filter(|_| are_named && is_solvable) {
        values[*free] = parameters.next();
    }
    for (place, &pivot) in pivots.iter().enumerate().filter(|_| is_solvable) {
        let term = |(other, weights): &(usize, Vec<Fraction>)| {
            let weight = ring.quotient(&ring.fractions.neg(&weights[place])?)?;
            if *other == count { Ok(weight) } else { algebra.product(vec![weight, values[*other].clone()]) }
        };
        let mut terms =
            others.iter().filter(|(_, weights)| !weights[place].is_zero()).map(term).collect::<Result<Vec<_>>>()?;
        values[pivot] = match terms.len() {
            1 if others.len() == 1 => terms.swap_remove(0),
            _ => algebra.rat(&algebra.sum(terms)?)?.plain().clone(),
        };
    }
    parameters.record(call);
    let solved = unknowns.iter().zip(values).filter(|(unknown, value)| *unknown != value);
    let assigns = call.algebra().context.is_on("globalsolve") && call.name != "algsys";
    let stated = |(unknown, value): (&Expr, Expr)| match assigns {
        true => call
            .interpreter
            .assign(unknown, value.clone())
            .map(|()| Expr::form(Op::Assign, vec![unknown.clone(), value])),
        false => Ok(equation(unknown.clone(), value)),
    };
    is_solvable.then(|| solved.map(stated).collect()).transpose()
}

/// A list of solutions, each a list of equations.
pub(crate) fn solve(call: &mut Call, equations: &[Expr], unknowns: &[Expr]) -> Outcome {
    // `algsys` leaves the first unknowns free, and `solve` the last.
    let ranked = if call.name == "algsys" { unknowns.iter().rev().cloned().collect() } else { unknowns.to_vec() };
    if let Ok(rows) = call.linear(equations, &ranked)? {
        let mut solution = solve_linear(call, &rows, &ranked)?.filter(|own| !own.is_empty());
        solution.iter_mut().filter(|_| call.name == "algsys").for_each(|own| own.reverse());
        return Ok(Expr::list(Vec::from_iter(solution.map(Expr::list))));
    }
    let (algebra, mut parameters, sought) = (call.algebra(), Parameters::new(call), Unknowns::new(unknowns));
    let exprs = equations.iter().map(|own| difference(&algebra, own)).collect::<Result<Vec<_>>>()?;
    let ring =
        Ring::relating(&algebra, &Vec::from_iter(exprs.iter().chain(unknowns)), None, |root| !sought.occur_in(root))?;
    if let Some(odd) = ring.variables.iter().find(|own| sought.occur_in(own) && !unknowns.contains(own)) {
        return call.fail(format!("the equations must be rational in the unknowns, but hold {}", brief(odd)));
    }
    let fractions = exprs.iter().map(|own| ring.fraction(own)).collect::<Result<Vec<_>>>()?;
    let numbers: Vec<usize> = unknowns.iter().filter_map(|own| ring.number_of(own)).collect();
    let mut solutions = Vec::new();
    for component in
        solve_system(fractions.iter().map(|own| own.numerator.clone()).collect(), &numbers, &ring.fractions)?
    {
        let poles = fractions.iter().map(|own| component.is_zero_of(&own.denominator, algebra.control));
        if !poles.collect::<Result<Vec<_>>>()?.contains(&true) {
            solutions.extend(spell_out(call, &ring, &component, &numbers, &mut parameters)?);
        }
    }
    parameters.record(call);
    Ok(Expr::list(solutions))
}

/// All solutions in a component. An unknown that no formula gives keeps its name, and has an equation for its value.
fn spell_out(
    call: &Call,
    ring: &Ring,
    component: &Component,
    unknowns: &[usize],
    parameters: &mut Parameters,
) -> Result<Vec<Expr>> {
    let algebra = Algebra { are_variables_real: false, ..call.algebra() };
    let name = |unknown: usize| &ring.variables[unknown];
    let free = unknowns.iter().copied().filter(|unknown| component.chain.iter().all(|(own, _)| own != unknown));
    // Each solution so far: for some unknowns, the equation that gives it.
    let mut solutions = vec![Vec::<(usize, [Expr; 2])>::new()];
    for (link, (unknown, poly)) in component.chain.iter().enumerate() {
        let choices = match component.values(link, &ring.fractions)? {
            Some(all) => {
                all.iter().map(|own| Ok([name(*unknown).clone(), ring.formula(own)?])).collect::<Result<_>>()?
            }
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
            let mut values = known.iter().map(|(_, own)| own).filter(|[old, _]| !old.is_zero());
            let value = values.try_fold(right.clone(), |value, [old, new]| algebra.substitute(&value, old, new))?;
            let value = if value == *right { value } else { algebra.tidy(value)? };
            Ok([&known[..], &[(*unknown, [left.clone(), value])]].concat())
        };
        solutions = itertools::iproduct!(&solutions, &choices).map(extend).collect::<Result<_>>()?;
    }
    let mut spelled = Vec::new();
    for mut solution in solutions {
        let is_wanted = |all: bool, (_, [_, value]): &(usize, [Expr; 2])| {
            let is_strict = algebra.context.is_on("realonly");
            Ok(all && !(is_strict && value.is_algebraic_number() && algebra.sign(value)?.is_none()))
        };
        if solution.iter().try_fold::<_, _, Result<_>>(true, is_wanted)? {
            for own in free.clone() {
                let parameter = parameters.next();
                for (_, [_, value]) in &mut solution {
                    *value = algebra.substitute(value, name(own), &parameter)?;
                }
                solution.push((own, [name(own).clone(), parameter]));
            }
            solution.sort_by_key(|(own, _)| unknowns.iter().position(|unknown| unknown == own));
            let tidy = |(_, [left, right]): (usize, [Expr; 2])| {
                Ok(equation(left, if free.clone().next().is_some() { algebra.tidy(right)? } else { right }))
            };
            spelled.push(Expr::list(solution.into_iter().map(tidy).collect::<Result<_>>()?));
        }
    }
    Ok(spelled)
}

fn eliminate(call: &mut Call) -> Outcome {
    let (equations, unknowns, algebra) = (call.equations(0)?, call.unknowns(1)?, call.algebra());
    if unknowns.len() > equations.len() {
        return call.fail("there are more unknowns than equations");
    }
    let mut exprs = equations.iter().map(|own| difference(&algebra, own)).collect::<Result<Vec<_>>>()?;
    for (place, unknown) in unknowns.iter().enumerate() {
        if let [last] = &exprs[..]
            && place + 1 == equations.len()
        {
            let Some(found) = call.roots(last, unknown, true)? else { return Ok(Expr::symbol("all")) };
            let values =
                found.into_iter().map(|own| own.values.unwrap_or_else(|| vec![equation(Expr::ZERO, own.factor)]));
            return Ok(Expr::list(values.flatten().collect()));
        }
        let ring = Ring::in_main(&Algebra { ratvars: &[], ..algebra }, &Vec::from_iter(&exprs), unknown)?;
        if let Some(odd) = ring.variables[1..].iter().find(|own| own.any_part(&|part| part == unknown)) {
            return call.fail(format!("the equations must be rational in {unknown}, but hold {}", brief(odd)));
        }
        let mut polys =
            exprs.iter().map(|own| Ok(Fraction::from(ring.fraction(own)?.numerator))).collect::<Result<Vec<_>>>()?;
        let Some(first) = polys.iter().position(|own| own.degree() > 0) else { continue };
        let pivot = polys.remove(first);
        let without =
            |own: &Fraction| if own.degree() > 0 { resultant(own, &pivot, &ring.fractions) } else { Ok(own.clone()) };
        exprs = polys.iter().map(|own| ring.quotient(&without(own)?)).collect::<Result<_>>()?;
    }
    Ok(Expr::list(exprs))
}
