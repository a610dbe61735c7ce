//! Integers and rationals.

use hensel_arith::primes::is_prime;
use hensel_arith::{BigModulus, Field, Integer, binomial, double_factorial, factor_integer};
use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("gcfactor", "n"), "The primes of a Gaussian integer.", ["gcfactor(5)", "-%i*(1+2*%i)*(2+%i)"], |call| {
        call.each(|expr| call.algebra().factored_gaussian(expr))
    }),
    function(("totient", "n"), "Euler's function.", ["totient(360)", "96"], |call| {
        Ok(Expr::number(
            call.primes()?
                .iter()
                .map(|(prime, exponent)| prime.pow(exponent - 1) * (prime - Integer::ONE))
                .product::<Integer>(),
        ))
    }),
    function(
        ("primep", "n"),
        "Whether the magnitude is prime. Beyond 2^64 this rests on the Baillie-PSW test.",
        ["primep(2^89-1)", "true"],
        |call| Ok(Expr::truth(is_prime(&call.integer(0)?.abs(), call.algebra().control)?)),
    ),
    function(("next_prime", "n"), "The least prime above `n`.", ["next_prime(100)", "101"], |call| {
        prime_from(call, call.integer(0)?.clone().max(1.into()), 1)
    }),
    function(("prev_prime", "n"), "The greatest prime below `n`.", ["prev_prime(100)", "97"], |call| {
        prime_from(call, call.integer_above(0, 2)?.clone(), -1)
    }),
    function(("mod", "a, b"), "`a-b*floor(a/b)`, and `a` if `b` is 0.", ["mod(-7,3)", "2"], |call| {
        if call.args[0].is_container() {
            let divisor = call.args[1].clone();
            return call.args[0]
                .parts()
                .into_iter()
                .map(|part| Call::run(call.builtin, call.name, call.interpreter, vec![part, divisor.clone()], &[]))
                .collect::<Outcome<_>>()
                .and_then(|parts| call.with_parts(&call.args[0], parts));
        }
        match (call.args[0].as_number(), call.args[1].as_number()) {
            (_, Some(b)) if b.is_zero() => Ok(call.args[0].clone()),
            (Some(a), _) if a.is_zero() => Ok(Expr::ZERO),
            (Some(a), Some(b)) => Ok(Expr::Number(a - &(b * &(a * &b.reciprocal()?).floor().into()))),
            _ if call.args.iter().all(|arg| call.algebra().is_made_of(arg, &[])) => {
                let (algebra, [a, b]) = (call.algebra(), [0, 1].map(|i| call.args[i].plain().clone()));
                match algebra.floor(&algebra.quotient(a.clone(), b.clone())?)? {
                    Some((floor, _)) => Ok(algebra.difference(a, algebra.product(vec![Expr::number(floor), b])?)?),
                    None => call.unevaluated(),
                }
            }
            _ => call.unevaluated(),
        }
    })
    .standing(),
    function(
        ("power_mod", "a, n, m"),
        "`a^n` modulo `m`, or `false` if it needs an inverse that does not exist.",
        ["power_mod(3,-1,7)", "5"],
        |call| {
            let (exponent, modulus) = (call.integer(1)?, call.integer_above(2, 1)?);
            let base = if exponent.is_negative() {
                call.integer(0)?.inverse_modulo(modulus)
            } else {
                Some(call.integer(0)?.modulo(modulus))
            };
            let power = base
                .map(|base| BigModulus::new(modulus.clone()).power(&base, exponent, call.algebra().control))
                .transpose()?;
            Ok(power.map_or(Expr::truth(false), Expr::number))
        },
    ),
    function(
        ("binomial", "n, k"),
        "The binomial coefficient; with a whole `k`, `n` may be any expression.",
        ["binomial(x,2)", "(x-1)*x/2"],
        binomial_coefficient,
    )
    .standing(),
    function(("factorial", "n"), "The same as `n!`.", ["factorial(5)", "120"], |call| {
        Ok(call.algebra().build(Op::Factorial, call.args.clone())?)
    }),
    function(
        ("double_factorial", "n"),
        "The same as `n!!`: the product of `n`, `n-2`, and so on down.",
        ["7!!", "105"],
        |call| match call.args[0].as_number() {
            Some(_) => Ok(Expr::number(double_factorial(call.integer_above(0, -2)?, call.algebra().control)?)),
            None => call.scalar(0).and_then(|_| call.unevaluated()),
        },
    )
    .standing(),
    function(("isqrt", "n"), "The square root of the magnitude, rounded down.", ["isqrt(99)", "9"], |call| {
        Ok(Expr::number(call.integer(0)?.root(2)))
    }),
    function(
        ("ifactors", "n"),
        "The primes of a positive integer, with their exponents unless `factors_only` is set.",
        ["ifactors(360)", "[[2,3],[3,2],[5,1]]"],
        |call| {
            let are_bare = call.algebra().context.is_on("factors_only");
            let pair = |(prime, exponent): (Integer, usize)| {
                if are_bare {
                    Expr::number(prime)
                } else {
                    Expr::list(vec![Expr::number(prime), Expr::number(exponent)])
                }
            };
            Ok(Expr::list(call.primes()?.into_iter().map(pair).collect()))
        },
    ),
];

impl Call<'_> {
    fn primes(&self) -> Outcome<Vec<(Integer, usize)>> {
        Ok(factor_integer(self.integer_above(0, 0)?, self.algebra().control)?)
    }
}

fn prime_from(call: &Call, mut n: Integer, step: i64) -> Outcome {
    loop {
        n += Integer::from(step);
        if is_prime(&n, call.algebra().control)? {
            return Ok(Expr::number(n));
        }
    }
}

fn binomial_coefficient(call: &mut Call) -> Outcome {
    let algebra = call.algebra();
    match (call.args[0].as_integer(), call.args[1].as_integer()) {
        (Some(n), Some(k)) => Ok(Expr::number(binomial(n, k, algebra.control)?)),
        (_, Some(k)) if k.is_negative() => Ok(Expr::ZERO),
        (_, Some(k)) => {
            let divisor = algebra.build(Op::Factorial, vec![call.args[1].clone()])?;
            Ok(algebra.quotient(algebra.stepping_product(call.scalar(0)?.plain(), k, &Expr::number(-1))?, divisor)?)
        }
        _ => match algebra.difference(call.scalar(0)?.plain().clone(), call.scalar(1)?.plain().clone())? {
            rest if rest.as_integer().is_some_and(|number| !number.is_negative()) => {
                call.args[1] = rest;
                binomial_coefficient(call)
            }
            _ => call.unevaluated(),
        },
    }
}
