//! What is assumed about values.

use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Fact, Signs};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::Outcome;

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("assume", "relations..."),
        "Takes comparisons, `equal` and `notequal` for true. Lists each, or `redundant` or `inconsistent`.",
        ["assume(a>1)$ [abs(a),is(a^2>1)]", "[a,true]"],
        assume,
    )
    .quoting(),
    function(("forget", "relations..."), "Undoes `assume`.", ["assume(a>0)$ forget(a>0)$ abs(a)", "abs(a)"], forget)
        .quoting(),
    function(
        ("facts", "name?"),
        "What is assumed, or all of it that holds a name.",
        ["assume(a<b)$ facts()", "[b > a]"],
        |call| {
            let all = call.algebra().context.facts.iter().map(|(_, fact)| fact.written.clone());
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
        ("asksign", "expr"),
        "`pos`, `neg` or `zero`. hensel asks no questions, so a sign that it cannot tell is an error.",
        ["assume(a<0)$ asksign(a^3)", "neg"],
        |call| match call.algebra().signs_at_length(call.scalar(0)?.plain())? {
            signs if signs.definite().is_some() => Ok(Expr::symbol(signs.name())),
            _ => call.wrong(0, "of a sign that is known, or given by `assume`"),
        },
    ),
    function(("charfun", "condition"), "1 if it holds, and 0 if not.", ["subst(x=0,charfun(x<1))", "1"], |call| {
        call.interpreter
            .decide(&call.args[0])?
            .map_or_else(|| call.unevaluated(), |holds| Ok(Expr::number(u32::from(holds))))
    })
    .standing(),
];

impl Call<'_> {
    /// From relations, in lists and joined by `and` too. None is decided on the way.
    fn facts(&mut self, relations: Vec<Expr>) -> Outcome<Vec<Fact>> {
        let (mut pending, mut facts) = (Vec::from_iter(relations.into_iter().rev()), Vec::new());
        while let Some(next) = pending.pop() {
            let is_joined = |operand: &Expr| matches!(operand.op(), Some(Op::And | Op::List));
            let relation = match next.operands_of(Op::Not) {
                _ if is_joined(&next) => next,
                Some([denied]) => Expr::form(Op::Not, vec![self.interpreter.evaluate(denied)?]),
                _ => self.interpreter.evaluate(&next)?,
            };
            if is_joined(&relation) {
                pending.extend(relation.operands().iter().rev().cloned());
                continue;
            }
            let relation = without_not(relation);
            let Some((a, b, signs)) =
                relation.as_comparison().filter(|(a, b, _)| !a.is_container() && !b.is_container())
            else {
                return self.fail(format!(
                    "{} is no comparison of values; for `=`, write equal(a,b)",
                    hensel_expr::display::brief(&relation)
                ));
            };
            let (a, b, signs) = match signs {
                Signs::NEGATIVE => (b, a, Signs::POSITIVE),
                Signs::NOT_POSITIVE => (b, a, Signs::NOT_NEGATIVE),
                _ => (a, b, signs),
            };
            let op = [(Signs::POSITIVE, Op::Greater), (Signs::NOT_NEGATIVE, Op::GreaterOrEqual)]
                .into_iter()
                .find(|pair| pair.0 == signs);
            let written = op.map_or(relation.clone(), |(_, op)| Expr::form(op, vec![a.clone(), b.clone()]));
            let gap = self.algebra().expand(&self.algebra().difference(a.plain().clone(), b.plain().clone())?)?;
            facts.push(self.algebra().fact(
                if a.as_number().is_some() { relation.clone() } else { written },
                gap,
                signs,
            )?);
        }
        Ok(facts)
    }
}

/// The opposite comparison in place of a denied one.
fn without_not(relation: Expr) -> Expr {
    const OPPOSITES: [(Op, Op); 2] = [(Op::Less, Op::GreaterOrEqual), (Op::Greater, Op::LessOrEqual)];
    let Some([denied]) = relation.operands_of(Op::Not) else { return relation };
    let mut pairs = OPPOSITES.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
    match (denied.as_comparison(), pairs.find(|pair| Some(pair.0) == denied.op())) {
        (Some(_), Some((_, opposite))) => Expr::form(opposite, denied.parts()),
        (Some((_, _, signs)), None) => {
            Expr::call(if signs == Signs::ZERO { "notequal" } else { "equal" }, denied.parts())
        }
        _ => relation,
    }
}

fn assume(call: &mut Call) -> Outcome {
    let mut verdicts = Vec::new();
    for fact in call.facts(call.args.clone())? {
        verdicts.push(match call.algebra().signs_at_length(&fact.gap)?.decide(fact.signs) {
            Some(holds) => Expr::symbol(if holds { "redundant" } else { "inconsistent" }),
            None => {
                call.interpreter.settings.context.facts.add(fact.clone());
                fact.written
            }
        });
    }
    Ok(Expr::list(verdicts))
}

fn forget(call: &mut Call) -> Outcome {
    let (given, mut doomed) = (call.facts(call.args.clone())?, Vec::new());
    let is_same = |a: &Fact, b: &Fact| a.gap == b.gap && a.signs == b.signs;
    for fact in &given {
        let known = &call.interpreter.settings.context.facts;
        let rarest = fact
            .gap
            .terms()
            .filter(|term| !term.symbolic_factors().is_empty())
            .min_by_key(|term| known.about(term).take(8).count());
        let same = rarest.iter().flat_map(|term| known.about(term)).find(|(_, stored)| is_same(stored, fact));
        if let Some((number, _)) = same {
            doomed.push(number);
            continue;
        }
        // The facts of today have simplified it, and may not have been there when it was assumed.
        let may_simplify =
            |stored: &Fact| !stored.written.parts().iter().all(|side| side.is_in_names(Expr::is_whole_power));
        let others = Vec::from_iter(
            known
                .iter()
                .filter(|(_, stored)| may_simplify(stored))
                .map(|(number, stored)| (number, stored.written.clone())),
        );
        for (number, written) in others {
            doomed.extend(call.facts(vec![written])?.iter().any(|today| is_same(today, fact)).then_some(number));
        }
    }
    doomed.into_iter().for_each(|number| call.interpreter.settings.context.facts.remove(number));
    Ok(Expr::list(given.into_iter().map(|fact| fact.written).collect()))
}
