//! Functions that write an expression in another form.

use hensel_algebra::rational::Fraction;
use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational, binomial};
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr, Ring};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("rat", "expr, variables..."),
        "The canonical rational form, collected by the main variable. Arithmetic on it keeps that form.",
        ["rat((x+y+1)^2)", "y^2+(2*x+2)*y+x^2+2*x+1"],
        |call| {
            let algebra = call.ranked(1)?;
            if algebra.context.is_on("ratfac") {
                return call.each(|expr| call.factors_of(expr));
            }
            // The numbers in a matrix keep the form, so that a modulus set later applies to them.
            let spell = if call.args[0].is_call_of("matrix") { Ring::dressed } else { Ring::rational };
            call.each(|expr| {
                algebra
                    .within_weight(Ring::for_form(&algebra, expr).and_then(|ring| spell(&ring, &ring.fraction(expr)?))?)
            })
        },
    ),
    function(
        ("ratvars", "variables..."),
        "Sets the option `ratvars`: the last one named is the main variable.",
        ["ratvars(y,x)$ rat(x+y)", "x+y"],
        |call| {
            (0..call.args.len()).try_for_each(|i| call.variable(i).map(drop))?;
            call.interpreter.settings.ratvars.clone_from(&call.args);
            Ok(Expr::list(call.args.clone()))
        },
    ),
    function(
        ("ordergreat", "variables..."),
        "Makes these the main variables of rational forms, the first most of all. `orderless` has no effect.",
        ["ordergreat(x)$ rat((x+y)^2)", "x^2+2*y*x+y^2"],
        |call| {
            (0..call.args.len()).try_for_each(|i| call.variable(i).map(drop))?;
            call.rank_first(&if call.name == "ordergreat" { call.args.clone() } else { Vec::new() });
            Ok(Expr::done())
        },
    )
    .quoting()
    .also(&["orderless"]),
    function(
        ("unorder", ""),
        "Empties `ratvars`, and lists what it held.",
        ["ordergreat(x)$ unorder()", "[x]"],
        |call| Ok(Expr::list(std::mem::take(&mut call.interpreter.settings.ratvars))),
    ),
    function(
        ("ratweight", "pairs..."),
        "Gives each variable the weight that follows it, for `ratwtlvl`. Without arguments, lists them.",
        ["ratweight(h,1)$ rat(1+h)^9, ratwtlvl:2", "36*h^2+9*h+1"],
        set_weights,
    ),
    function(
        ("ratexpand", "expr"),
        "In lowest terms, with the numerator expanded and each of its terms over the denominator.",
        ["ratexpand((x+1)/(x-1))", "x/(x-1)+1/(x-1)"],
        |call| call.each(|expr| ratexpand(&call.algebra(), &call.algebra().within_weight(expr.clone())?)),
    ),
    function(
        ("polymod", "expr, m?"),
        "With coefficients of least magnitude modulo `m`, or else modulo `modulus`.",
        ["polymod(10*x^2+8*x+3,7)", "3*x^2+x+3"],
        polymod,
    ),
    function(
        ("nterms", "expr"),
        "The number of terms after expanding, if none were to combine.",
        ["nterms((x+1)^3*(y+1))", "8"],
        |call| {
            Ok(Expr::Number(if call.args[0].is_zero() {
                Rational::ZERO
            } else {
                count_terms(&call.algebra(), &call.args[0])?
            }))
        },
    ),
    function(("sqrt", "expr"), "The square root: the power with exponent 1/2.", ["sqrt(12)", "2*sqrt(3)"], |call| {
        Ok(call.algebra().square_root(call.args[0].clone())?)
    }),
    function(
        ("expand", "expr, positive?, negative?"),
        "Multiplies out products and powers of sums: all of them, or up to an exponent above the bar and one below \
        it.",
        ["expand((x+y)^2)", "y^2+2*x*y+x^2"],
        |call| {
            let (Some(above), below) = (call.optional_count(1)?, call.optional_count(2)?) else {
                return call.each(|expr| call.algebra().expand(expr));
            };
            let stays = |part: &Expr, is_factor: bool| {
                let (base, exponent) = part.split_power();
                let is_beyond = |count: &Integer| {
                    count.abs() > if count.is_negative() { below.unwrap_or(usize::MAX) } else { above }.into()
                };
                base.op() == Some(Op::Sum)
                    && (is_factor || !exponent.is_one())
                    && exponent.as_integer().is_some_and(is_beyond)
            };
            call.each(|expr| call.algebra().expand_partly(expr, &stays))
        },
    ),
    function(
        ("ratsimp", "expr, variables..."),
        "One quotient of polynomials in lowest terms; the arguments of functions are simplified too.",
        ["ratsimp(1/(x-1)-1/(x+1))", "2/(x^2-1)"],
        |call| {
            call.ranked(1).and_then(|algebra| {
                call.each(|expr| call.as_set_by_ratfac(algebra.within_weight(algebra.ratsimp(expr)?)?))
            })
        },
    ),
    function(
        ("fullratsimp", "expr, variables..."),
        "Repeats `ratsimp` until nothing changes.",
        ["fullratsimp((x^(a/2)+1)*(x^(a/2)-1))", "x^a-1"],
        |call| {
            const MOST_ROUNDS: usize = 10;
            let algebra = call.ranked(1)?;
            call.each(|expr| {
                let mut value = expr.clone();
                for _ in 0..MOST_ROUNDS {
                    let next = algebra.ratsimp(&value)?;
                    if std::mem::replace(&mut value, next) == value || value.is_in_names(Expr::is_whole_power) {
                        break;
                    }
                }
                call.as_set_by_ratfac(algebra.within_weight(value)?)
            })
        },
    ),
    function(
        ("ratdisrep", "expr"),
        "Turns a rational form or a series back into an ordinary expression.",
        ["ratdisrep(rat(x+1))^2", "(x+1)^2"],
        |call| call.each(|expr| Ok(expr.plain().clone())),
    )
    .also(&["totaldisrep"]),
];

fn count_terms(algebra: &Algebra, expr: &Expr) -> Result<Rational> {
    if let Expr::Polynomial(polynomial) = expr.plain() {
        return Ok(polynomial.numerator.term_count().into());
    }
    let counts =
        || expr.operands().iter().map(|part| count_terms(algebra, part).map(Expr::Number)).collect::<Result<Vec<_>>>();
    let (base, exponent) = expr.split_power();
    let count = match (expr.op(), exponent.as_integer()) {
        (Some(op @ (Op::Sum | Op::Product)), _) => algebra.build(op, counts()?)?,
        (Some(Op::Power), Some(exponent)) if !exponent.is_negative() => {
            let others = count_terms(algebra, base)?.floor() - Integer::ONE;
            Expr::number(binomial(&(exponent + &others), &others, algebra.control)?)
        }
        _ => Expr::ONE,
    };
    Ok(count.as_number().cloned().unwrap_or(Rational::ONE))
}

fn ratexpand(algebra: &Algebra, expr: &Expr) -> Result<Expr> {
    let ring = Ring::for_form(algebra, expr)?;
    let Fraction { numerator, denominator } = ring.fraction(expr)?;
    if denominator.is_constant() {
        return ring.expanded_over(&numerator, &denominator);
    }
    let (above, below) = (ring.expanded(&numerator)?, ring.expanded(&denominator)?);
    if algebra.context.switch("ratdenomdivide") == Some(false) {
        return algebra.quotient(above, below);
    }
    algebra.sum(above.terms().map(|term| algebra.quotient(term, below.clone())).collect::<Result<_>>()?)
}

fn set_weights(call: &mut Call) -> Outcome {
    if call.args.len() % 2 == 1 {
        return call.fail("each variable needs its weight");
    }
    let mut weights = call.algebra().weights();
    for index in (0..call.args.len()).step_by(2) {
        let pair = [call.variable(index)?.clone(), Expr::number(call.integer(index + 1)?.clone())];
        match weights.iter_mut().find(|other| other[0] == pair[0]) {
            Some(old) => *old = pair,
            None => weights.insert(0, pair),
        }
    }
    let all = Expr::list(weights.concat());
    call.interpreter.settings.context.options.insert("ratweights", all.clone());
    Ok(if call.args.is_empty() { all } else { Expr::list(call.args.clone()) })
}

fn polymod(call: &mut Call) -> Outcome {
    let given = call.algebra();
    let modulus = match given.modulus() {
        _ if call.args.len() > 1 => call.integer_above(1, 1)?,
        Some(modulus) => modulus,
        None => return call.fail("give a modulus, or set the option `modulus`"),
    };
    let algebra = if call.args.len() > 1 || given.composite.is_some() { given.over_integers() } else { given };
    call.each(|expr| {
        let ring = Ring::unrelated(&algebra, &[expr])?;
        ring.quotient(&ring.fractions.coefficients_modulo(ring.fraction(expr)?, modulus)?)
    })
}

impl Call<'_> {
    fn as_set_by_ratfac(&self, value: Expr) -> Result<Expr> {
        if self.algebra().context.is_on("ratfac") { self.factors_of(&value) } else { Ok(value) }
    }
}
