//! Putting one expression for another.

use hensel_algebra::rational::MAIN;
use hensel_arith::control::{Error, Result};
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Context, Expr, Ring};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("subst", "new, old, expr?"),
        "Puts `new` for `old`, which may be a function, or an operator in a string. As `subst(equations, expr)`, \
        makes the substitutions one after another.",
        ["subst([x=1,y=2],x^2+x*y+z)", "z+3"],
        substitute,
    )
    .also(&["substitute"]),
    function(
        ("opsubst", "new, old, expr?"),
        "Like `subst`, but changes only functions and the operators of the stored form.",
        ["opsubst(f,g,g(g))", "f(g)"],
        |call| call.in_stored_form(substitute_operators),
    ),
    function(
        ("psubst", "new, old, expr?"),
        "Like `subst`, but makes the substitutions all at once.",
        ["psubst([x=y,y=x],x-2*y)", "y-2*x"],
        |call| {
            let (pairs, expr) = call.substitution()?;
            let value = call.algebra().substitute_all(expr, &pairs)?;
            call.interpreter.simplify_calls(&value)
        },
    )
    .also(&["sublis", "subst_parallel"]),
    function(
        ("ratsubst", "new, old, expr"),
        "Like `subst`, but finds `old` wherever division can.",
        ["ratsubst(a,x*y^2,x^4*y^3+x^4*y^8)", "a*x^3*y+a^4"],
        |call| rational(call, 1),
    ),
    function(
        ("lratsubst", "equations, expr"),
        "`ratsubst` for each equation in turn.",
        ["lratsubst([x^2=a,y^2=b],x^3*y^2)", "a*b*x"],
        |call| rational(call, 1),
    ),
    function(
        ("fullratsubst", "new, old, expr?"),
        "Repeats `ratsubst` or `lratsubst` until nothing changes.",
        ["fullratsubst(x+1,x^2,x^4)", "3*x+2"],
        |call| rational(call, MOST_ROUNDS),
    ),
];

const MOST_ROUNDS: usize = 1000;

impl Call<'_> {
    /// Each old part with its new one, and the expression.
    fn substitution(&self) -> Outcome<(Vec<(Expr, Expr)>, &Expr)> {
        match &self.args[..] {
            [new, old, expr] => Ok((vec![(old.clone(), new.clone())], expr)),
            _ => Ok((self.equalities(0)?, &self.args[1])),
        }
    }

    /// Applies `new` to the parts of each node that is written with an operator, or is a call of a function.
    fn with_operator(&mut self, expr: &Expr, old: &Expr, new: &Expr) -> Outcome {
        let Some((_, parts)) = self.algebra().written(expr).filter(|_| expr.op().is_some()) else {
            return Ok(expr.clone());
        };
        let parts = parts.iter().map(|part| self.with_operator(part, old, new)).collect::<Outcome<_>>()?;
        let is_sought = self.algebra().operator_of(expr).as_ref() == Some(old);
        if is_sought { self.interpreter.applied_form(new, parts) } else { self.with_parts(expr, parts) }
    }
}

fn substitute(call: &mut Call) -> Outcome {
    let (pairs, mut expr) = call.substitution().map(|(pairs, expr)| (pairs, expr.clone()))?;
    for run in pairs.chunk_by(|a, b| [a, b].iter().all(|(old, _)| !matches!(old, Expr::Text(_)))) {
        let (old, new) = &run[0];
        expr = match old {
            Expr::Text(spelling)
                if Op::infix(spelling).is_some()
                    || call.interpreter.grammar.declares(spelling)
                    || ["-", "/", "[", "{"].contains(&&**spelling) && !expr.contains(old) =>
            {
                call.with_operator(&expr, old, new)?
            }
            _ => call.algebra().substitute_in_turn(&expr, run)?,
        };
    }
    call.interpreter.simplify_calls(&expr)
}

fn substitute_operators(call: &mut Call) -> Outcome {
    let (pairs, expr) = call.substitution().map(|(pairs, expr)| (pairs, expr.clone()))?;
    let changed = pairs.iter().try_fold(expr, |expr, (old, new)| call.with_operator(&expr, old, new))?;
    call.interpreter.simplify_calls(&changed)
}

fn rational(call: &mut Call, rounds: usize) -> Outcome {
    let (pairs, algebra) = (call.substitution()?.0, call.algebra());
    let pass = |expr: &Expr| {
        pairs.iter().try_fold(expr.clone(), |expr, (old, new)| rewritten(&algebra, &expr, old.plain(), new.plain()))
    };
    let value = call.each_of(call.args.len() - 1, &|expr| {
        let mut value = expr.clone();
        for _ in 0..rounds {
            let next = pass(&value)?;
            if rounds == 1 || next == value {
                return Ok(next);
            }
            value = next;
        }
        call.fail(format!("the expression still changes after {MOST_ROUNDS} rounds"))
    })?;
    if value.is_rational_form() { Ok(value) } else { call.interpreter.simplify_calls(&value) }
}

fn rewritten(algebra: &Algebra, expr: &Expr, old: &Expr, new: &Expr) -> Result<Expr> {
    let (radicand, exponent) = old.split_power();
    if algebra.context.is_on("radsubstflag")
        && let Some(share) = exponent.as_number().filter(|number| number.numerator().is_one() && !number.is_one())
    {
        let plain = Algebra { context: &Context::EMPTY, ..*algebra };
        let name = Expr::symbol(" root");
        let power = algebra.power(name.clone(), Expr::number(share.denominator().clone()))?;
        let named = rewritten(&plain, &rewritten(&plain, expr, old, &name)?, radicand, &power)?;
        return algebra.ratsimp(&algebra.substitute(&named, &name, new)?);
    }
    if !algebra.is_polynomial(old)? {
        let ring = Ring::unrelated(algebra, &[old])?;
        let fraction = ring.fraction(old)?;
        let (above, below) = (ring.expanded(&fraction.numerator)?, ring.expanded(&fraction.denominator)?);
        return match (fraction.numerator.is_constant(), fraction.denominator.is_constant()) {
            (true, true) => {
                Err(Error::Invalid("ratsubst: what is replaced must be an expression that is not a number".into()))
            }
            (true, _) => rewritten(algebra, expr, &below, &algebra.quotient(above, new.clone())?),
            _ => rewritten(algebra, expr, &above, &algebra.product(vec![below, new.clone()])?),
        };
    }
    let mut inner = |part: &Expr| {
        let shares = part.op().is_some()
            && !part.is_container()
            && part.any_part(&|variable| variable.is_variable() && old.contains(variable));
        if shares || part == old { rewritten(algebra, part, old, new) } else { Ok(part.clone()) }
    };
    let (placeholder, kernels) = (Expr::symbol(""), Ring::unrelated(algebra, &[old])?.variables);
    let mut expr = expr.clone();
    for kernel in Ring::unrelated(algebra, &[&expr])?
        .variables
        .iter()
        .filter(|kernel| kernel.op().is_some() && !kernel.is_noun() && !kernels.contains(kernel))
    {
        expr = algebra.substitute(&expr, kernel, &algebra.map_operands(kernel, &mut inner)?)?;
    }
    let ring = Ring::relating(algebra, &[&expr, old], Some(&placeholder), |_| false)?;
    let fraction = ring.fractions.rewrite(&ring.fraction(&expr)?, &ring.fraction(old)?, MAIN)?;
    algebra.ratsimp(&algebra.substitute(&ring.quotient(&fraction)?, &placeholder, new)?)
}
