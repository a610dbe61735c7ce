//! What is known about names.

use super::calculus::listed;
use super::{Builtin, Call, function};
use crate::eval::failure::Outcome;
use crate::eval::options::named;
use crate::expr::{Expr, FEATURES, Fact, Feature, Signs};
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("assume", "relations..."),
        "Takes comparisons, `equal` and `notequal` for true. Lists each, or `redundant` or `inconsistent`.",
        ["assume(a>1)$ [abs(a),is(a^2>1)]", "[a,true]"],
        assume,
    )
    .quoting(),
    function(("forget", "relations..."), "Undoes `assume`.", ["assume(a>0)$ forget(a>0)$ abs(a)", "abs(a)"], |call| {
        let facts = call.facts()?;
        let is_same = |a: &Fact, b: &Fact| a.gap == b.gap && a.signs == b.signs;
        call.interpreter.settings.context.facts.retain(|own| !facts.iter().any(|fact| is_same(own, fact)));
        Ok(Expr::list(facts.into_iter().map(|fact| fact.written).collect()))
    })
    .quoting(),
    function(
        ("facts", "name?"),
        "What is assumed, or all of it that holds a name.",
        ["assume(a<b)$ facts()", "[b > a]"],
        |call| {
            let all = call.algebra().context.facts.iter().map(|fact| fact.written.clone());
            Ok(Expr::list(all.filter(|fact| call.args.iter().all(|name| fact.contains(name))).collect()))
        },
    ),
    function(
        ("sign", "expr"),
        "`pos`, `neg` or `zero`; or `pz`, `nz`, `pn` or `pnz` for those that are possible.",
        ["sign(x^2)", "pz"],
        |call| match call.algebra().signs_at_length(call.scalar(0)?.plain())? {
            Signs::NOT_REAL => call.wrong(0, "real"),
            signs => Ok(Expr::symbol(signs.name())),
        },
    ),
    function(
        ("declare", "names, feature, more..."),
        "Makes a name, or each in a list, `integer`, `even`, `odd`, `rational`, `real`, `complex`, `constant`, \
        `scalar` or `nonscalar`.",
        ["declare(n,integer)$ cos(2*n*%pi)", "1"],
        |call| {
            for (name, feature) in call.properties()? {
                let Some(feature) = named(FEATURES, &feature) else {
                    return call.fail(format!("hensel does not implement the feature {feature}"));
                };
                call.interpreter.settings.context.features.insert((name, feature));
            }
            Ok(Expr::done())
        },
    )
    .quoting(),
    function(
        ("featurep", "expr, feature"),
        "Whether it is known to have a feature.",
        ["declare(n,odd)$ featurep(n+1,even)", "true"],
        |call| {
            let (algebra, expr) = (call.algebra(), &call.args[0]);
            Ok(Expr::truth(match named(FEATURES, &call.args[1]) {
                Some(Feature::Integer) => algebra.is_whole(expr),
                Some(Feature::Rational) => {
                    algebra.is_whole(expr) || expr.as_number().is_some() || algebra.context.has(expr, Feature::Rational)
                }
                Some(Feature::Real) => algebra.is_real(expr)?,
                Some(Feature::Complex) => !expr.is_container(),
                Some(parity @ (Feature::Even | Feature::Odd)) => algebra.is_odd(expr) == Some(parity == Feature::Odd),

                Some(other) => algebra.context.has(expr, other),
                None => return call.fail(format!("hensel does not implement the feature {}", call.args[1])),
            }))
        },
    ),
    function(
        ("remove", "names, property, more..."),
        "Takes a feature, or `dependency`, `gradef`, `atvalue`, `value`, `function` or `array`, from a name or \
        from `all`.",
        ["depends(y,x)$ remove(y,dependency)$ diff(y,x)", "0"],
        remove,
    )
    .quoting(),
];

impl Call<'_> {
    /// The relations in the arguments, in lists and joined by `and` too. None is decided on the way.
    fn facts(&mut self) -> Outcome<Vec<Fact>> {
        let (mut pending, mut facts) = (Vec::from_iter(self.args.iter().rev().cloned()), Vec::new());
        while let Some(next) = pending.pop() {
            let is_joined = |own: &Expr| matches!(own.op(), Some(Op::And | Op::List));
            let relation = if is_joined(&next) { next } else { self.interpreter.evaluate(&next)? };
            if is_joined(&relation) {
                pending.extend(relation.operands().iter().rev().cloned());
                continue;
            }
            let Some((a, b, signs)) =
                relation.as_comparison().filter(|(a, b, _)| !a.is_container() && !b.is_container())
            else {
                return self.fail(format!(
                    "{} is no comparison of values; for `=`, write equal(a,b)",
                    crate::display::brief(&relation)
                ));
            };
            let (a, b, signs) = match signs {
                Signs::NEGATIVE => (b, a, Signs::POSITIVE),
                Signs::NOT_POSITIVE => (b, a, Signs::NOT_NEGATIVE),
                _ => (a, b, signs),
            };
            let op = [(Signs::POSITIVE, Op::Greater), (Signs::NOT_NEGATIVE, Op::GreaterOrEqual)]
                .into_iter()
                .find(|own| own.0 == signs);
            let written = op.map_or(relation.clone(), |(_, op)| Expr::form(op, vec![a.clone(), b.clone()]));
            let gap = self.algebra().expand(&self.algebra().difference(a.plain().clone(), b.plain().clone())?)?;
            facts.push(Fact { written: if a.as_number().is_some() { relation.clone() } else { written }, gap, signs });
        }
        Ok(facts)
    }

    /// Each name with each property that follows it.
    fn properties(&self) -> Outcome<Vec<(Expr, Expr)>> {
        let is_name = |own: &Expr| own.as_symbol().is_some();
        if self.args.len() % 2 == 1 {
            return self.fail("each name needs its property");
        }
        if self.args.iter().flat_map(listed).any(|own| matches!(own, Expr::Text(_))) {
            return self.fail("hensel does not implement properties of operators");
        }
        (0..self.args.len()).try_for_each(|i| {
            self.argument(i, "a name or a list of names", |arg| listed(arg).iter().all(is_name).then_some(()))
        })?;
        Ok(self
            .args
            .chunks(2)
            .flat_map(|pair| itertools::iproduct!(listed(&pair[0]).to_vec(), listed(&pair[1]).to_vec()))
            .collect())
    }
}

fn assume(call: &mut Call) -> Outcome {
    let mut verdicts = Vec::new();
    for fact in call.facts()? {
        verdicts.push(match call.algebra().signs_at_length(&fact.gap)?.decide(fact.signs) {
            Some(holds) => Expr::symbol(if holds { "redundant" } else { "inconsistent" }),
            None => {
                call.interpreter.settings.context.facts.push(fact.clone());
                fact.written
            }
        });
    }
    Ok(Expr::list(verdicts))
}

fn remove(call: &mut Call) -> Outcome {
    for (name, property) in call.properties()? {
        let (interpreter, is_kept) = (&mut *call.interpreter, |own: &Expr| *own != name && !name.is_named("all"));
        let (context, is_other) = (&mut interpreter.settings.context, |own: &str| is_kept(&Expr::symbol(own)));
        match property.as_symbol().map_or("", |own| own) {
            "dependency" => context.dependencies.retain(|own| is_kept(&own.0)),
            "gradef" | "atomgrad" => {
                context.rates.retain(|own, _| is_kept(&own.0));
                context.gradients.retain(|own, _| is_kept(own));
            }
            "atvalue" => context
                .point_values
                .retain(|own, _| own.0.parts().iter().chain([&own.0]).all(|part| is_kept(part.root_name()))),
            "value" => interpreter.values.retain(|own, _| is_other(own)),
            "function" => interpreter.functions.retain(|own, _| is_other(own)),
            "array" => interpreter.arrays.retain(|own, _| is_other(own)),
            _ => context.features.retain(|(own, feature)| is_kept(own) || Some(*feature) != named(FEATURES, &property)),
        }
    }
    Ok(Expr::done())
}
