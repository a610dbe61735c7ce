//! Commands for what POLYFACT learns.

use hensel_algebra::factor::polyfact::Knowledge;
use hensel_algebra::factor::{Method, factor};
use hensel_arith::host::files::{path_of, write_atomically};
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Ring};

use crate::Source;
use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("polyfact_train", "polynomials, m?, n?"),
        "Training mode: factors each polynomial, told that it has factors of `m` and `n` terms. Without those, \
        each must be a product, and they are read off it.",
        ["polyfact_train([(x^2-y^3+1)*(x^3*y^2+y^4+2*x)])", "done"],
        train,
    ),
    function(
        ("polyfact_show", ""),
        "Prints the learned heuristics as formulas.",
        ["polyfact_show()", "done"],
        |call| {
            let text = call.interpreter.settings.polyfact.experience().knowledge.to_string();
            call.interpreter.print(&text);
            Ok(Expr::done())
        },
    ),
    function(("polyfact_reset", ""), "Forgets what was learned.", ["polyfact_reset()", "done"], |call| {
        call.interpreter.settings.polyfact.experience().knowledge = Knowledge::default();
        Ok(Expr::done())
    }),
    function(
        ("polyfact_save", "file"),
        "Writes what was learned to a file.",
        ["polyfact_save(\"learned.txt\")", "done"],
        |call| {
            let text = call.interpreter.settings.polyfact.experience().knowledge.to_text();
            write_atomically(&path_of(call.text(0)?), &[text])
                .map_or_else(|reason| call.fail(reason), |()| Ok(Expr::done()))
        },
    ),
    function(
        ("polyfact_load", "file"),
        "Replaces what was learned by the contents of a file.",
        ["polyfact_save(\"learned.txt\")$ polyfact_load(\"learned.txt\")", "done"],
        load,
    ),
    function(
        ("polyfact_statistics", ""),
        "Figures of POLYFACT's last factorization: the `trials` in the searches that succeeded, and in any that failed before those; then, for its \
        first split, the possibilities in the poorest, the richest and the selected term, and the sizes of the \
        actual and the reduced search space.",
        ["polyfact_statistics()", "[trials = 0]"],
        statistics,
    ),
];

fn train(call: &mut Call) -> Outcome {
    let given = match call.args.len() {
        1 => None,
        3 => Some((call.count(1)?, call.count(2)?)).filter(|(m, n)| (2..=*n).contains(m) && *n < 1 << 30),
        _ => return call.fail("give both m and n, or neither"),
    };
    if given.is_none() && call.args.len() == 3 {
        return call.wrong(1, "at least 2 and at most n");
    }
    for expr in call.args[0].operands_of(Op::List).unwrap_or(&call.args[..1]) {
        let ring = Ring::unrelated(&call.algebra().over_integers(), &[expr])?;
        let (control, poly) = (call.watched(&ring), ring.fraction(expr)?.numerator);
        let parts = expr
            .factors()
            .iter()
            .map(Expr::split_power)
            .filter(|(_, exponent)| exponent.as_integer().is_some())
            .map(|(base, _)| Ok(ring.fraction(base)?.numerator))
            .collect::<Outcome<Vec<_>>>()?;
        let smallest = parts.iter().filter(|part| part.len() > 1).min_by_key(|part| part.len());
        let cofactor = smallest
            .map(|part| poly.div_exact(part, &control))
            .transpose()?
            .flatten()
            .filter(|cofactor| cofactor.len() > 1);
        let Some(hint) = given.or(smallest.zip(cofactor).map(|(m, n)| (m.len(), n.len()))).filter(|_| !poly.is_zero())
        else {
            return call.wrong(0, "a product of sums or a list of them, unless m and n are given");
        };
        let mut options = call.factor_options(&ring);
        (options.method, options.polyfact.hint, options.polyfact.is_frozen) = (Method::Polyfact, Some(hint), false);
        factor(poly, &options, &control)?;
    }
    Ok(Expr::done())
}

fn load(call: &mut Call) -> Outcome {
    let source = Source::read(&path_of(call.text(0)?)).or_else(|reason| call.fail(reason))?;
    let knowledge = Knowledge::from_text(&source.text)
        .or_else(|reason| call.fail(format!("{} is refused: {reason}", source.name)))?;
    call.interpreter.settings.polyfact.experience().knowledge = knowledge;
    Ok(Expr::done())
}

fn statistics(call: &mut Call) -> Outcome {
    let figures = call.interpreter.settings.polyfact.experience().statistics.clone();
    let values = [figures.trials]
        .into_iter()
        .chain(figures.possibilities.into_iter().flatten())
        .chain(figures.search_space.into_iter().flatten());
    let names = ["trials", "fewest", "most", "selected", "actual", "reduced"].into_iter();
    Ok(Expr::list(
        names
            .zip(values)
            .map(|(name, value)| Expr::form(Op::Equal, vec![Expr::symbol(name), Expr::number(value)]))
            .collect(),
    ))
}
