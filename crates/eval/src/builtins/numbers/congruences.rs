//! Divisors and congruences.

use hensel_arith::primes::is_prime;
use hensel_arith::{Integer, Units, chinese, divisors, factor_integer, kronecker, word_gcd};
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Rows, filled};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(("divisors", "n"), "The set of the positive divisors.", ["divisors(12)", "{1,2,3,4,6,12}"], |call| {
        call.on_integers(|n| match n.is_zero() {
            true => call.wrong(0, "an integer other than 0"),
            false => Ok(Expr::set(divisors(&n.abs(), call.algebra().control)?.into_iter().map(Expr::number))),
        })
    })
    .standing(),
    function(
        ("divsum", "n, k?"),
        "The sum of the divisors, or of their `k`-th powers.",
        ["divsum(6,2)", "50"],
        |call| {
            call.on_integers(|n| {
                let (algebra, exponent) = (call.algebra(), call.args.get(1).unwrap_or(const { &Expr::ONE }));
                let all = if n.is_zero() { Vec::new() } else { divisors(&n.abs(), algebra.control)? };
                let powers =
                    all.into_iter().map(|unit| algebra.build(Op::Power, vec![Expr::number(unit), exponent.clone()]));
                Ok(algebra.build(Op::Sum, powers.collect::<Result<_, _>>()?)?)
            })
        },
    )
    .standing(),
    function(
        ("moebius", "n"),
        "0 if a square divides `n`; otherwise 1 or -1, as it has an even or an odd number of primes.",
        ["moebius(30)", "-1"],
        |call| {
            call.on_integers(|n| match *n > Integer::ZERO {
                true => Ok(Expr::number(
                    factor_integer(n, call.algebra().control)?
                        .iter()
                        .map(|pair| -i32::from(pair.1 == 1))
                        .product::<i32>(),
                )),
                false => call.wrong(0, "a positive integer"),
            })
        },
    )
    .standing(),
    function(("primes", "from, to"), "The primes in a range.", ["primes(10,20)", "[11,13,17,19]"], |call| {
        let (mut next, last, mut found) = (call.integer(0)?.max(&Integer::ONE).clone(), call.integer(1)?, Vec::new());
        while next <= *last {
            call.algebra().control.check()?;
            found.extend(is_prime(&next, call.algebra().control)?.then(|| Expr::number(next.clone())));
            next += Integer::ONE;
        }
        Ok(Expr::list(found))
    }),
    function(("igcdex", "a, b"), "`[s, t, g]` with `s*a+t*b = g`, the gcd.", ["igcdex(12,18)", "[-1,1,6]"], |call| {
        let [common, s, t] = call.integer(0)?.extended_gcd(call.integer(1)?);
        Ok(Expr::list([s, t, common].map(Expr::number).into()))
    }),
    function(("inrt", "n, k"), "The `k`-th root of the magnitude, rounded down.", ["inrt(1000,3)", "10"], |call| {
        let (n, degree) = (call.integer(0)?, call.integer_above(1, 0)?.to_usize().unwrap_or(usize::MAX));
        Ok(Expr::number(if degree >= n.bits() { u32::from(!n.is_zero()).into() } else { n.abs().root(degree) }))
    }),
    function(("inv_mod", "a, m"), "The inverse modulo `m`, or `false`.", ["inv_mod(3,7)", "5"], |call| {
        Ok(or_false(call.integer(0)?.inverse_modulo(call.integer_above(1, 1)?)))
    }),
    function(
        ("chinese", "residues, moduli"),
        "The least solution of the congruences that is not negative, or `false`.",
        ["chinese([2,3],[3,5])", "8"],
        |call| {
            let residues = call.argument(0, "a list of integers", Expr::as_integers)?;
            let are_fit = |row: &Vec<&Integer>| {
                row.len() == residues.len() && row.iter().all(|modulus| **modulus > Integer::ZERO)
            };
            let moduli =
                call.argument(1, "a positive integer for each residue", |arg| arg.as_integers().filter(are_fit))?;
            Ok(or_false(chinese(residues.into_iter().zip(moduli))))
        },
    ),
    function(
        ("jacobi", "a, n"),
        "Jacobi's symbol, with Kronecker's extension to every `n`.",
        ["jacobi(2,7)", "1"],
        |call| Ok(Expr::number(kronecker(call.integer(0)?, call.integer(1)?, call.algebra().control)?)),
    ),
    function(
        ("zn_order", "a, m, factors?"),
        "The least power of `a` that is 1 modulo `m`, or `false`.",
        ["zn_order(2,7)", "3"],
        |call| Ok(or_false(call.units(1)?.order(call.integer(0)?)?)),
    ),
    function(
        ("zn_primroot", "m, factors?"),
        "The least primitive root, or `false`.",
        ["zn_primroot(7)", "3"],
        |call| Ok(or_false(call.units(0)?.generator()?)),
    ),
    function(
        ("zn_primroot_p", "a, m, factors?"),
        "Whether `a` is a primitive root.",
        ["zn_primroot_p(2,7)", "false"],
        |call| {
            let units = call.units(1)?;
            Ok(Expr::truth(units.order(call.integer(0)?)? == Some(units.count)))
        },
    ),
    function(
        ("zn_log", "a, base, m, factors?"),
        "The least power of the base that is `a` modulo `m`, or `false`.",
        ["zn_log(6,3,7)", "3"],
        |call| Ok(or_false(call.units(2)?.logarithm(call.integer(0)?, call.integer(1)?)?)),
    ),
    function(
        ("zn_carmichael_lambda", "m"),
        "The greatest order modulo `m`.",
        ["zn_carmichael_lambda(24)", "2"],
        |call| Ok(if call.args[0].is_one() { Expr::ONE } else { Expr::number(call.units(0)?.exponent) }),
    ),
    function(("zn_add_table", "m"), "The sums modulo `m`.", ["zn_add_table(2)", "matrix([0,1],[1,0])"], |call| {
        let (modulus, all) = call.residues(0, true)?;
        Ok(Expr::matrix(filled(all.len(), all.len(), |i, j| Expr::number((all[i] + all[j]) % modulus))))
    }),
    function(
        ("zn_mult_table", "m, all?"),
        "The products of the units modulo `m`, or of `all` residues but 0.",
        ["zn_mult_table(4)", "matrix([1,3],[3,1])"],
        |call| {
            let are_all = call.args.len() > 1 && call.argument(1, "all", |arg| arg.is_named("all").then_some(true))?;
            let (modulus, all) = call.residues(1, are_all)?;
            Ok(Expr::matrix(filled(all.len(), all.len(), |i, j| Expr::number(all[i] * all[j] % modulus))))
        },
    ),
    function(
        ("zn_power_table", "m"),
        "For each unit modulo `m`, its powers up to the greatest order.",
        ["zn_power_table(4)", "matrix([1,1],[3,1])"],
        |call| {
            let ((modulus, units), count) = (call.residues(1, false)?, call.units(0)?.exponent.to_usize().unwrap_or(0));
            let powers = |&unit: &u64| {
                std::iter::successors(Some(unit), |power| Some(power * unit % modulus))
                    .take(count)
                    .map(Expr::number)
                    .collect()
            };
            Ok(Expr::matrix(units.iter().map(powers).collect()))
        },
    ),
    function(
        ("zn_determinant", "matrix, m"),
        "The determinant modulo `m`.",
        ["zn_determinant(matrix([1,2],[3,4]),5)", "3"],
        |call| call.residue(&call.algebra().determinant(&call.square(0)?)?).map(Expr::number),
    ),
    function(
        ("zn_invert_by_lu", "matrix, m"),
        "The inverse modulo `m`, or `false`.",
        ["zn_invert_by_lu(matrix([2]),5)", "matrix([3])"],
        |call| {
            let (rows, algebra) = (call.square(0)?, call.algebra());
            let Some(scale) = call.residue(&algebra.determinant(&rows)?)?.inverse_modulo(call.integer(1)?) else {
                return Ok(Expr::truth(false));
            };
            let entry = |entry: &Expr| {
                call.residue(&algebra.product(vec![entry.clone(), Expr::number(scale.clone())])?).map(Expr::number)
            };
            algebra
                .adjoint(&rows)?
                .iter()
                .map(|row| row.iter().map(entry).collect())
                .collect::<Outcome<Rows>>()
                .map(Expr::matrix)
        },
    ),
];

fn or_false(value: Option<Integer>) -> Expr {
    value.map_or(Expr::truth(false), Expr::number)
}

impl Call<'_> {
    /// Those of the modulus in one argument. The next may list the factors of their number, as `ifactors` does.
    fn units(&self, index: usize) -> Outcome<Units<'_>> {
        let listed = Expr::flattened(self.args.get(index + 1..).unwrap_or_default());
        let hints = Vec::from_iter(listed.iter().filter_map(Expr::as_integer).cloned());
        Ok(Units::new(self.integer_above(index, 1)?, &hints, self.algebra().control)?)
    }

    /// The modulus of a table, and the residues from `first` on: all, or the units.
    fn residues(&self, first: u64, are_all: bool) -> Outcome<(u64, Vec<u64>)> {
        let modulus = self.integer_above(0, 1)?.to_usize().unwrap_or(usize::MAX);
        self.algebra().control.reserve::<Expr>(modulus.saturating_mul(modulus))?;
        let modulus = modulus as u64;
        Ok((modulus, (first..modulus).filter(|&residue| are_all || word_gcd(residue, modulus) == 1).collect()))
    }

    fn residue(&self, value: &Expr) -> Outcome<Integer> {
        let modulus = self.integer_above(1, 1)?;
        value.as_integer().map_or_else(|| self.wrong(0, "a matrix of integers"), |entry| Ok(entry.modulo(modulus)))
    }
}
