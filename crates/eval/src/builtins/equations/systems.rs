//! Systems of equations.

use hensel_arith::control::{Error, Result};
use hensel_expr::{Expr, filled};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::call::systems::{solve, solve_linear};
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
        ("nsolve", "equations, unknowns"),
        "Every distinct complex solution of rational equations whose coefficients are algebraic numbers, certified to \
        `fpprec` digits and sorted. It heeds `realonly`, and sets `multiplicities`.",
        ["nsolve([x^2=2,x*y=1],[x,y]),fpprec:5", "[[x = -1.4142b0,y = -7.0711b-1],[x = 1.4142b0,y = 7.0711b-1]]"],
        nsolve,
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

fn nsolve(call: &mut Call) -> Outcome {
    let (equations, unknowns, algebra) = (call.equations(0)?, call.unknowns(1)?, call.algebra());
    if unknowns.is_empty() {
        return call.wrong(1, "at least one unknown");
    }
    let solutions = match algebra.numerical_solutions(
        &equations,
        &unknowns,
        algebra.big_format(),
        algebra.context.is_on("realonly"),
    ) {
        Err(Error::Invalid(problem)) => return call.fail(problem),
        solutions => solutions?,
    };
    let multiplicities = Expr::list(solutions.iter().map(|solution| Expr::number(solution.multiplicity)).collect());
    let stated = |(unknown, value): (&Expr, _)| Expr::equation(unknown.clone(), algebra.complex_float(value));
    let all = solutions
        .into_iter()
        .map(|solution| Expr::list(unknowns.iter().zip(solution.values).map(stated).collect()))
        .collect();
    call.interpreter.settings.context.options.insert("multiplicities", multiplicities);
    Ok(Expr::list(all))
}

fn coefficient_matrix(call: &mut Call, extra: usize) -> Outcome {
    let (equations, unknowns) = (call.equations(0)?, call.unknowns(1)?);
    let mut rows = filled(equations.len(), unknowns.len() + extra, |_, _| Expr::ZERO);
    for (row, terms) in rows.iter_mut().zip(call.all_linear(&equations, &unknowns)?) {
        for (column, coefficient) in terms.into_iter().filter(|(column, _)| *column < unknowns.len() + extra) {
            row[column] = call.algebra().ratsimp(&coefficient)?;
        }
    }
    Ok(Expr::matrix(rows))
}

fn eliminate(call: &mut Call) -> Outcome {
    let (equations, unknowns, algebra) = (call.equations(0)?, call.unknowns(1)?, call.algebra());
    if unknowns.len() > equations.len() {
        return call.fail("there are more unknowns than equations");
    }
    let exprs = equations.iter().map(|equation| algebra.left_less_right(equation)).collect::<Result<_>>()?;
    Ok(call.solver().eliminate(exprs, &unknowns)?.map_or_else(|| Expr::symbol("all"), Expr::list))
}
