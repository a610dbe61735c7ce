//! The classical sequences, and continued fractions.

use std::collections::BTreeMap;

use hensel_arith::control::{Error, Result};
use hensel_arith::sequences::{bernoulli, euler, fibonacci};
use hensel_arith::{Integer, Rational, binomial, convergents};
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Expr};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("fib", "n"), "Fibonacci's number.", ["fib(10)", "55"], |call| {
        call.on_integers(|n| Ok(Expr::number(signed_fibonacci(n)?)))
    })
    .standing(),
    function(("lucas", "n"), "Lucas's number.", ["lucas(10)", "123"], |call| {
        call.on_integers(|n| {
            Ok(Expr::number(signed_fibonacci(&(n - Integer::ONE))? + signed_fibonacci(&(n + Integer::ONE))?))
        })
    })
    .standing(),
    function(("bern", "n"), "Bernoulli's number.", ["bern(4)", "-1/30"], |call| {
        let place = |n: usize| if n > 2 && call.skips_zeros() { n.saturating_mul(2) - 2 } else { n };
        call.on_counts(|n, control| Ok(Expr::Number(bernoulli(place(n), control)?.swap_remove(place(n)))))
    })
    .standing(),
    function(("euler", "n"), "Euler's number.", ["euler(4)", "5"], |call| {
        call.on_counts(|n, control| {
            euler(n.saturating_mul(1 + usize::from(call.skips_zeros())), control).map(Expr::number)
        })
    })
    .standing(),
    function(("bernpoly", "x, n"), "Bernoulli's polynomial.", ["bernpoly(x,2)", "x^2-x+1/6"], |call| {
        call.binomial_polynomial(bernoulli(call.count(1)?, call.algebra().control)?)
    }),
    function(("eulerpoly", "x, n"), "Euler's polynomial.", ["eulerpoly(x,2)", "x^2-x"], |call| {
        let numbers = bernoulli(call.count(1)?.saturating_add(1), call.algebra().control)?;
        let at_zero = |(k, number): (usize, &Rational)| {
            number * &Rational::new(Integer::from(2) - (Integer::ONE << (k + 1)), k.into())
        };
        call.binomial_polynomial(numbers.iter().enumerate().skip(1).map(at_zero).collect())
    }),
    function(
        ("pochhammer", "x, n"),
        "The product of `n` factors that rise from `x` by ones.",
        ["pochhammer(x,3)", "x*(x+1)*(x+2)"],
        |call| match call.args[1].as_integer() {
            Some(n) if n.is_negative() => {
                let (algebra, start) =
                    (call.algebra(), call.algebra().sum(vec![call.scalar(0)?.clone(), Expr::number(-1)])?);
                Ok(algebra.quotient(Expr::ONE, algebra.stepping_product(&start, &n.abs(), &Expr::number(-1))?)?)
            }
            Some(n) => Ok(call.algebra().stepping_product(call.scalar(0)?, n, &Expr::ONE)?),
            None if call.args.iter().all(|arg| arg.as_number().is_some()) => {
                let value = call.algebra().in_factorials(&call.unevaluated()?, true)?;
                if value.any_part(&|part| part.is_named("gamma")) { call.unevaluated() } else { Ok(value) }
            }
            None => call.unevaluated(),
        },
    )
    .standing(),
    function(
        ("genfact", "x, n, step"),
        "The product of `n` factors that fall from `x` by steps.",
        ["genfact(7,3,2)", "105"],
        |call| {
            Ok(call.algebra().stepping_product(
                call.scalar(0)?,
                call.integer_above(1, -1)?,
                &call.algebra().negate(call.scalar(2)?.clone())?,
            )?)
        },
    ),
    function(
        ("cf", "x"),
        "The continued fraction of a rational number; of a root of a quadratic, up to the end of `cflength` \
        periods. A list in `x` stands for the value of its continued fraction.",
        ["cf(sqrt(7))", "[2,1,1,1,4]"],
        continued_fraction,
    )
    .quoting(),
    function(
        ("cfdisrep", "terms"),
        "A continued fraction written out. Arithmetic and `ratsimp` give its value.",
        ["cfdisrep([3,7,15])", "3+1/(7+1/15)"],
        |call| {
            let (algebra, Some((last, others))) = (call.algebra(), call.list(0)?.split_last()) else {
                return call.wrong(0, "a list with a term");
            };
            let step = |value: Expr, term: &Expr| {
                let rest = algebra.build_as_written(Op::Reciprocal, vec![value])?;
                if term.is_zero() { Ok(rest) } else { algebra.build_as_written(Op::Sum, vec![term.clone(), rest]) }
            };
            Ok(others.iter().rev().try_fold(last.clone(), step)?)
        },
    ),
    function(
        ("cfexpand", "terms"),
        "The last two convergents, as columns.",
        ["cfexpand([3,7])", "matrix([22,3],[7,1])"],
        |call| {
            let terms = call
                .argument(0, "a list of integers", |arg| arg.as_integers().filter(|integers| !integers.is_empty()))?;
            let all = Vec::from_iter(
                [[Integer::ONE, Integer::ZERO]].into_iter().chain(convergents(terms.into_iter().cloned())),
            );
            Ok(Expr::matrix(
                [0, 1]
                    .map(|i| all.iter().rev().take(2).map(|convergent| Expr::number(convergent[i].clone())).collect())
                    .into(),
            ))
        },
    ),
];

impl Call<'_> {
    fn skips_zeros(&self) -> bool {
        self.algebra().context.switch("zerobern") == Some(false)
    }

    /// The sum of `binomial(n,k) * weights[k] * x^(n-k)`, where `x` is the first argument.
    fn binomial_polynomial(&self, weights: Vec<Rational>) -> Outcome {
        let (n, algebra) = (weights.len() - 1, self.algebra());
        let term = |(k, weight): (usize, Rational)| {
            let power = (k < n).then(|| algebra.build(Op::Power, vec![self.args[0].clone(), Expr::number(n - k)]));
            let count = Expr::number(binomial(&n.into(), &k.into(), algebra.control)?);
            algebra.build(Op::Product, vec![count, Expr::Number(weight), power.unwrap_or(Ok(Expr::ONE))?])
        };
        Ok(algebra.build(Op::Sum, weights.into_iter().enumerate().map(term).collect::<Result<_>>()?)?)
    }
}

fn signed_fibonacci(n: &Integer) -> Result<Integer> {
    let [value, _] = fibonacci(n.abs().to_usize().unwrap_or(usize::MAX))?;
    Ok(if n.is_negative() && !n.is_odd() { -value } else { value })
}

/// The value of a program, in whose arithmetic each list of numbers is a continued fraction.
fn with_lists_as_fractions(call: &mut Call, program: &Expr) -> Outcome {
    if let Some(op) = program.op().filter(|op| op.is_arithmetic()) {
        let operands =
            program.operands().iter().map(|operand| with_lists_as_fractions(call, operand)).collect::<Outcome<_>>()?;
        return Ok(call.algebra().build(op, operands)?);
    }
    let (value, algebra) = (call.interpreter.evaluate(program)?, call.algebra());
    let Some((last, others)) = value.operands_of(Op::List).and_then(<[Expr]>::split_last) else { return Ok(value) };
    let step = |rest: Expr, term: &Expr| {
        algebra.build(Op::Sum, vec![term.clone(), algebra.build(Op::Reciprocal, vec![rest])?])
    };
    Ok(others.iter().rev().try_fold(last.clone(), step)?)
}

fn continued_fraction(call: &mut Call) -> Outcome {
    call.args[0] = with_lists_as_fractions(call, &call.args[0].clone())?;
    if let Some(number) = call.args[0].exact_value() {
        return Ok(Expr::list(number.partial_quotients().map(Expr::number).collect()));
    }
    let algebra = Algebra { relations: Some(&[]), ..call.algebra().plain() };
    let mut rest = algebra.rat(call.scalar(0)?)?.plain().clone();
    let is_square_root = |radicand: &Expr| {
        radicand.split_power().0.as_integer().is_some()
            && radicand.split_power().1.as_number().is_some_and(|power| *power.denominator() == 2.into())
    };
    let expanded = algebra.expand(&rest)?;
    let roots = Vec::from_iter(expanded.terms().filter(|term| term.as_number().is_none()));
    if roots.len() > 1 || !roots.iter().all(|term| term.split_coefficient().1.iter().all(is_square_root)) {
        return call
            .fail("hensel does not implement this for other than rational numbers and real roots of quadratics");
    }
    // The first term counts as no part of the period.
    let (mut terms, mut places) = (Vec::new(), BTreeMap::new());
    let start = loop {
        let (floor, is_whole) = algebra.floor(&rest)?.ok_or(Error::DivisionByZero)?;
        terms.push(Expr::number(floor.clone()));
        if is_whole {
            return Ok(Expr::list(terms));
        }
        let fraction = algebra.difference(rest, Expr::number(floor))?;
        rest = algebra.rat(&algebra.quotient(Expr::ONE, fraction)?)?.plain().clone();
        if let Some(start) = places.insert(rest.clone(), terms.len()) {
            break start;
        }
    };
    let periods = call.interpreter.settings.option("cflength").as_integer().and_then(Integer::to_usize).unwrap_or(1);
    let (period, more) = (terms[start..].to_vec(), (terms.len() - start).saturating_mul(periods.saturating_sub(1)));
    algebra.control.reserve::<Expr>(more)?;
    terms.extend(period.into_iter().cycle().take(more));
    Ok(Expr::list(terms))
}
