//! What is declared or stored about names and operators.

use hensel_expr::syntax::Grammar;
use hensel_expr::{Expr, FEATURES, Feature};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;
use crate::options::named;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("declare", "names, feature, more..."),
        "Makes a name, or each in a list, `integer`, `even`, `odd`, `rational`, `real`, `complex`, `noninteger`, \
        `irrational`, `constant`, `scalar`, `nonscalar`, `evflag` or `mainvar`, which is as `ordergreat`. A function \
        can be `integervalued`, `posfun` or `evfun`. That, an operator of yours or `\".\"` can be `commutative`, \
        `symmetric`, `antisymmetric`, `linear`, `additive`, `multiplicative`, `outative`, `oddfun`, `evenfun`, \
        `nary`, `lassociative` or `rassociative`.",
        ["declare(n,integer)$ cos(2*n*%pi)", "1"],
        declare,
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
                Some(Feature::NonInteger) => {
                    expr.as_number().is_some_and(|number| number.as_integer().is_none())
                        || [Feature::NonInteger, Feature::Irrational]
                            .iter()
                            .any(|&feature| algebra.context.has(expr, feature))
                }
                Some(Feature::Real) => algebra.is_real(expr)?,
                Some(Feature::Complex) => !expr.is_container(),
                Some(parity @ (Feature::Even | Feature::Odd)) => algebra.is_odd(expr) == Some(parity == Feature::Odd),
                Some(other) => {
                    algebra.context.has(expr, other) || other == Feature::Scalar && expr.is_named("kron_delta")
                }
                None => return call.fail(format!("hensel does not implement the feature {}", call.args[1])),
            }))
        },
    ),
    function(
        ("remove", "names, property, more..."),
        "Takes a feature, or `dependency`, `gradef`, `atvalue`, `value`, `function`, `array` or `op`, from a name or \
        from `all`.",
        ["depends(y,x)$ remove(y,dependency)$ diff(y,x)", "0"],
        remove,
    )
    .quoting(),
    function(
        ("put", "name, value, key"),
        "Stores a value for a name under a key.",
        ["put(p,3,degree)$ get(p,degree)", "3"],
        put,
    ),
    function(("qput", "name, value, key"), "Likewise, but evaluates nothing.", ["a:1$ qput(p,a+a,k)", "2*a"], |call| {
        call.args[1] = call.algebra().resimplify_all(&call.args[1])?;
        put(call)
    })
    .quoting(),
    function(("get", "name, key"), "What `put` has stored, or `false`.", ["get(p,degree)", "false"], |call| {
        Ok(call.algebra().context.properties.get(&call.slot(1)?).cloned().unwrap_or(Expr::truth(false)))
    }),
    function(("rem", "name, key"), "Undoes `put`, or gives `false`.", ["put(p,3,k)$ rem(p,k)", "done"], |call| {
        let slot = call
            .slot(1)
            .or_else(|_| call.fail("this undoes `put`, and takes two names; for a remainder, write remainder(a,b)"))?;
        Ok(call.interpreter.settings.context.properties.remove(&slot).map_or(Expr::truth(false), |_| Expr::done()))
    }),
];

fn is_name(expr: &Expr) -> bool {
    matches!(expr, Expr::Symbol(_) | Expr::Text(_))
}

impl Call<'_> {
    /// The name in the first argument, and the key in another.
    fn slot(&self, key: usize) -> Outcome<(Expr, Expr)> {
        let name = |index: usize| self.argument(index, "a name or a string", |arg| is_name(arg).then(|| arg.clone()));
        Ok((name(0)?, name(key)?))
    }

    /// Each name with each property that follows it.
    fn properties(&self) -> Outcome<Vec<(Expr, Expr)>> {
        if self.args.len() % 2 == 1 {
            return self.fail("each name needs its property");
        }
        (0..self.args.len()).try_for_each(|i| {
            self.argument(i, "a name or a list of names", |arg| arg.listed().iter().all(is_name).then_some(()))
        })?;
        Ok(self
            .args
            .chunks(2)
            .flat_map(|pair| itertools::iproduct!(pair[0].listed().to_vec(), pair[1].listed().to_vec()))
            .collect())
    }
}

fn put(call: &mut Call) -> Outcome {
    let slot = call.slot(2)?;
    call.interpreter.settings.context.properties.insert(slot, call.args[1].clone());
    Ok(call.args[1].clone())
}

fn declare(call: &mut Call) -> Outcome {
    for (name, given) in call.properties()? {
        let is_built_in = match &name {
            Expr::Text(spelling) => &**spelling != "." && !Grammar::is_free(spelling),
            _ => name.as_symbol().is_some_and(|name| {
                crate::builtins::find(name).is_some() && !call.interpreter.functions.contains_key(name)
            }),
        };
        match named(FEATURES, &given) {
            None if given.is_named("mainvar") && name.as_symbol().is_some() => {
                call.rank_first(&[name]);
                continue;
            }
            None => return call.fail(format!("hensel does not implement the feature {given}")),
            Some(feature) if feature.is_law() && is_built_in => {
                return call.fail(format!("hensel does not implement new laws for {name}, which is built in"));
            }
            Some(feature) => call.interpreter.settings.context.features.insert((name, feature)),
        };
    }
    Ok(Expr::done())
}

fn remove(call: &mut Call) -> Outcome {
    for (name, property) in call.properties()? {
        let (interpreter, is_kept) = (&mut *call.interpreter, |value: &Expr| *value != name && !name.is_named("all"));
        let (context, is_other) = (&mut interpreter.settings.context, |name: &str| is_kept(&Expr::symbol(name)));
        match property.as_symbol().map_or("", |name| name) {
            "dependency" => context.dependencies.retain(|name, _| is_kept(name)),
            "gradef" | "atomgrad" => {
                context.rates.retain(|name, _| is_kept(&name.0));
                context.gradients.retain(|name, _| is_kept(name));
            }
            "atvalue" => context
                .point_values
                .retain(|key, _| key.0.parts().iter().chain([&key.0]).all(|part| is_kept(part.root_name()))),
            "value" => interpreter.values.retain(|name, _| is_other(name)),
            "function" => interpreter.functions.retain(|name, _| is_other(name)),
            "op" | "operator" | "alias" => {
                interpreter.grammar.forget(|name| !is_other(name) || !is_kept(&Expr::Text(name.into())))
            }
            "array" => interpreter.arrays.retain(|name, _| is_other(name)),
            _ => {
                context.features.retain(|(name, feature)| is_kept(name) || Some(*feature) != named(FEATURES, &property))
            }
        }
    }
    Ok(Expr::done())
}
