//! Watching and comparing the algorithms.

use std::time::Duration;

use hensel_algebra::factor::{Factors, Method, Options, factor};
use hensel_algebra::poly::Flat;
use hensel_arith::Arranged;
use hensel_arith::control::{Control, Error, Sink};
use hensel_arith::host::Instant;
use hensel_expr::display::{Table, paragraphs, written_steps};
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Ring, Signs};
use itertools::Itertools;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;
use crate::options::{FACTOR_METHODS, named};

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("explain", "expr"),
        "Evaluates `expr`, and prints the steps that factoring, gcds and elimination took on the way.",
        ["explain(factor(x^2-y^2))", "-(y-x)*(y+x)"],
        explain,
    )
    .quoting(),
    function(
        ("compare", "polynomials, methods, seconds?"),
        "Prints the time that each factoring method takes on each polynomial, and checks that they agree. A cell \
        may take 10 seconds, or as many as are given. Of two values, gives their relation: `compare(1,2)` is `\"<\"`.",
        ["compare([x^3-y^3+x-y],[ez,eez])", "done"],
        compare,
    ),
];

const SECONDS_FOR_A_CELL: u64 = 10;

fn explain(call: &mut Call) -> Outcome {
    let (interpreter, sink) = (&mut *call.interpreter, Sink::default());
    let reporting = interpreter.running.control.reporting_to(sink.clone()).quiet();
    let control = std::mem::replace(&mut interpreter.running.control, reporting);
    let outcome = interpreter.evaluate(&call.args[0]);
    interpreter.running.control = control;
    match &sink.take()[..] {
        [] if outcome.is_ok() => interpreter.note("explain: no polynomial algorithm had a step to take".into()),
        [] => {}
        taken => {
            let mut steps = written_steps(taken);
            interpreter.present(paragraphs(&steps, interpreter.settings.linel), || {
                crate::Figure::Steps(std::mem::take(&mut steps))
            });
            interpreter.running.explained.append(&mut steps);
        }
    }
    outcome
}

/// The factors in a fixed order with the time they took, or why there are none.
type Cell = Result<(Factors, Duration), Error>;

fn compare(call: &mut Call) -> Outcome {
    let listed = |expr: &Expr| expr.operands_of(Op::List).map_or_else(|| vec![expr.clone()], <[Expr]>::to_vec);
    let (polys, names) = (listed(&call.args[0]), listed(&call.args[1]));
    let read_methods = |_| {
        names
            .iter()
            .map(|name| named(FACTOR_METHODS, name))
            .collect::<Option<Vec<Method>>>()
            .filter(|all| !all.is_empty())
    };
    if call.args.len() == 2 && !call.args.iter().any(Expr::is_container) && named(FACTOR_METHODS, &names[0]).is_none() {
        return call.relation();
    }
    let methods = call.argument(1, "a list of values of factor_method", read_methods)?;
    let limit = match call.args.get(2) {
        Some(_) => call.argument(2, "a positive number of seconds", duration)?,
        None => Duration::from_secs(SECONDS_FOR_A_CELL),
    };
    if call.algebra().domain.prime().is_some() && methods != [Method::Auto] {
        call.interpreter.note("compare: under a modulus, every column shows auto".into());
    }
    let (last, mut rows, mut footnotes) = (&names[names.len() - 1], Vec::new(), Vec::new());
    let times = names.iter().map(|name| format!("{name} ms"));
    let ratios = names[..names.len() - 1].iter().map(|name| format!("{name}/{last}"));
    let header = ["#".into(), "terms".into()].into_iter().chain(times).chain(ratios).collect();
    let mut has_compared = false;
    for (number, expr) in (1..).zip(&polys) {
        let ring = Ring::unrelated(&call.algebra(), &[expr])?;
        let poly = Some(ring.fraction(expr)?)
            .filter(|fraction| fraction.denominator.is_constant() && !fraction.numerator.is_constant());
        let Some(poly) = poly.map(|fraction| fraction.numerator) else { return call.wrong(0, "a list of polynomials") };
        let options = |&method: &Method| Options { method, ..call.factor_options(&ring) };
        let cells = methods
            .iter()
            .map(|method| run_cell(&poly, &options(method), limit, ring.algebra.control))
            .collect::<Outcome<Vec<Cell>>>()?;
        if !cells.iter().flatten().map(|(factors, _)| factors).all_equal() {
            return call.fail(format!(
                "the methods disagree on polynomial {number}; this is a bug in hensel, please report it"
            ));
        }
        has_compared |= cells.iter().flatten().count() > 1;
        footnotes.extend(
            names
                .iter()
                .zip(&cells)
                .filter_map(|(name, cell)| Some(format!("* {number}, {name}: {}", cell.as_ref().err()?))),
        );
        rows.push([number.to_string(), poly.len().to_string()].into_iter().chain(figures(&cells)).collect());
    }

    footnotes.push(
        if has_compared { "The methods that finished agree." } else { "No polynomial was finished by two methods." }
            .into(),
    );
    let table = Table { header, rows };
    call.interpreter.present(table.within(call.interpreter.settings.linel), || crate::Figure::Table(table));
    call.print_wrapped(footnotes);
    Ok(Expr::done())
}

fn duration(seconds: &Expr) -> Option<Duration> {
    let microseconds = (seconds.as_number()? * &1_000_000.into()).floor().to_usize()?;
    (microseconds > 0).then(|| Duration::from_micros(microseconds as u64))
}

/// Only what stops the whole statement is a failure.
fn run_cell(poly: &Flat, options: &Options, limit: Duration, control: &Control) -> Outcome<Cell> {
    let (poly, start) = (poly.clone(), Instant::now());
    let limited = control.within(limit);
    let options = &Options { declined: Default::default(), ..options.clone() };
    let cell = limited
        .guard(|| factor(poly, options, &limited))
        .flatten()
        .map(|factorization| (factorization.factors, start.elapsed()));
    control.check()?;
    if let Some(reason) = options.declined.get() {
        return Ok(Err(Error::Invalid(format!("it {reason}"))));
    }
    let doubts = std::mem::take(&mut options.polyfact.experience().doubts);
    if !doubts.is_empty() && options.method == Method::Polyfact && cell.is_ok() {
        // Its result counts only if the factors that it left in doubt are irreducible after all.
        let is_irreducible =
            |doubt: Flat| factor(doubt, &Options::default(), control).map(|found| found.factors.len() == 1);
        if doubts.into_iter().map(is_irreducible).collect::<Result<Vec<_>, _>>()?.contains(&false) {
            return Ok(Err(Error::Invalid("the search missed a factor".into())));
        }
    }
    Ok(cell.map(|(factors, time)| (factors.into_iter().arranged().collect(), time)))
}

/// Each time, then each ratio to the last.
fn figures(cells: &[Cell]) -> Vec<String> {
    let times: Vec<Option<f64>> =
        cells.iter().map(|cell| cell.as_ref().ok().map(|(_, time)| time.as_secs_f64() * 1e3)).collect();
    let (last, others) = (times[times.len() - 1], &times[..times.len() - 1]);
    let ratios =
        others.iter().map(|time| time.zip(last).map_or("-".into(), |(time, last)| format!("{:.2}", time / last)));
    times.iter().map(|time| time.map_or("*".into(), |time| format!("{time:.3}"))).chain(ratios).collect()
}

impl Call<'_> {
    /// The strictest that is known to hold between the two arguments, in a string.
    fn relation(&self) -> Outcome {
        const RELATIONS: [(Signs, &str); 6] = [
            (Signs::ZERO, "="),
            (Signs::NEGATIVE, "<"),
            (Signs::POSITIVE, ">"),
            (Signs::NOT_POSITIVE, "<="),
            (Signs::NOT_NEGATIVE, ">="),
            (Signs::NOT_ZERO, "#"),
        ];
        let (algebra, a, b) = (self.algebra(), self.scalar(0)?, self.scalar(1)?);
        let signs = algebra.gap(a, b)?;
        if signs != Signs::ZERO && [algebra.signs(a)?, algebra.signs(b)?].contains(&Signs::NOT_REAL) {
            return Ok(Expr::symbol("notcomparable"));
        }
        let known = RELATIONS.iter().find(|(wanted, _)| signs.is_within(*wanted));
        Ok(known.map_or_else(|| Expr::symbol("unknown"), |(_, spelling)| Expr::Text((*spelling).into())))
    }
}
