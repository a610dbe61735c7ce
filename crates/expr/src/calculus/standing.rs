//! Derivatives that stay as they are: `'diff(f(x,y),x,2,y,1)`, with the variables in order.

use std::collections::{BTreeMap, BTreeSet};

use hensel_arith::control::{Error, Result};
use hensel_arith::{Arrange, Integer};

use crate::simplify::substitute::Replacements;
use crate::syntax::Op;
use crate::{Algebra, Expr};

impl Expr {
    /// A call that is not carried out, and shows that by its quote.
    pub fn noun(name: &str, args: impl IntoIterator<Item = Self>) -> Self {
        Self::form(Op::Call, std::iter::once(Self::form(Op::Quote, vec![Self::symbol(name)])).chain(args).collect())
    }

    pub fn is_noun(&self) -> bool {
        self.operands_of(Op::Call).is_some_and(|operands| operands[0].op() == Some(Op::Quote))
    }

    /// The arguments, if this is a call of the named function with its quote.
    pub fn noun_arguments(&self, name: &str) -> Option<&[Self]> {
        let (head, args) = self.operands_of(Op::Call)?.split_first()?;
        head.operands_of(Op::Quote)?[0].as_symbol()?.eq_ignore_ascii_case(name).then_some(args)
    }

    /// The operand of a derivative, followed by its variables and their orders.
    pub fn as_derivative(&self) -> Option<&[Self]> {
        self.noun_arguments("diff").filter(|args| args.len() > 1)
    }

    /// The variables that a standing sum, product, integral, transform, limit or `at` keeps to itself.
    pub fn bound_variables(&self) -> Vec<Self> {
        let ranging = ["sum", "product", "lsum", "integrate", "laplace", "ilt", "limit"]
            .iter()
            .find_map(|name| self.noun_arguments(name));
        match (ranging, self.noun_arguments("at")) {
            (Some([_, index, _, ..]), _) => vec![index.clone()],
            (_, Some([_, point])) => point.equations().into_iter().flatten().map(|(variable, _)| variable).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether a part occurs, other than where a standing call, a function or a block keeps it to itself.
    pub fn has_free(&self, part: &Self) -> bool {
        let binder = self.arguments_of("lambda").or(self.arguments_of("block")).and_then(<[Self]>::first);
        let locals = binder.and_then(|list| list.operands_of(Op::List)).unwrap_or_default();
        let is_local = |local: &Self| local == part || local.operands().first() == Some(part);
        match self.plain() {
            whole if whole == part => true,
            Self::Polynomial(_) if !self.any_part(&Self::is_noun) => self.contains(part),
            _ if locals.iter().any(is_local) => false,
            _ if let Some([_, point]) = self.noun_arguments("at")
                && self.bound_variables().contains(part) =>
            {
                point.equations().into_iter().flatten().any(|(_, value)| value.has_free(part))
            }
            _ if self.bound_variables().contains(part) => self.parts()[2..].iter().any(|limit| limit.has_free(part)),
            _ => self.operands().iter().any(|operand| operand.has_free(part)),
        }
    }

    /// The sides of an equation, or of each in a list.
    pub fn equations(&self) -> Option<Vec<(Self, Self)>> {
        match (self.operands_of(Op::Equal), self.operands_of(Op::List)) {
            (Some([left, right]), _) => Some(vec![(left.clone(), right.clone())]),
            (_, items) => Some(items?.iter().map(Self::equations).collect::<Option<Vec<_>>>()?.concat()),
        }
    }

    pub fn contains(&self, part: &Self) -> bool {
        self.any_part(&|other| other == part)
    }
}

impl Algebra<'_> {
    /// From an operand and its variables, each perhaps with an order.
    pub fn standing_derivative(&self, args: &[Expr]) -> Result<Expr> {
        let inner = args[0].as_derivative().unwrap_or(&args[..1]);
        let mut orders: BTreeMap<&Expr, Expr> = BTreeMap::new();
        for pair in inner[1..].chunks(2).chain(args[1..].chunks(2)) {
            let order = pair.get(1).unwrap_or(const { &Expr::ONE });
            if !pair[0].is_variable() {
                return Err(Error::Invalid(
                    "a derivative needs a variable; differentiate first, and then put in the value".into(),
                ));
            }
            if order.as_number().is_some_and(|order| order.as_integer().is_none_or(Integer::is_negative)) {
                return Err(Error::Invalid(
                    "the order of a derivative must be a whole number that is not negative".into(),
                ));
            }
            let known = orders.remove(pair[0].plain()).unwrap_or(Expr::ZERO);
            orders.insert(pair[0].plain(), self.sum(vec![known, order.clone()])?);
        }
        orders.retain(|_, order| !order.is_zero());
        Ok(match inner[0].plain().clone() {
            operand if orders.is_empty() => operand,
            Expr::Number(_) => Expr::ZERO,
            operand => Expr::noun(
                "diff",
                [operand].into_iter().chain(orders.into_iter().flat_map(|(variable, order)| [variable.clone(), order])),
            ),
        })
    }

    /// A derivative whose arguments have been changed. It must not come to vary other arguments of its function.
    pub fn changed_derivative(&self, before: &[Expr], after: &[Expr]) -> Result<Expr> {
        let derivative = self.standing_derivative(after)?;
        if let (Some([old_name, old @ ..]), Some([name, new @ ..])) =
            (before[0].operands_of(Op::Call), after[0].operands_of(Op::Call))
            && old_name == name
        {
            let mut pairs = itertools::iproduct!(before[1..].iter().zip(&after[1..]).step_by(2), old.iter().zip(new));
            if pairs.any(|((old_variable, variable), (old, new))| old.contains(old_variable) != new.contains(variable))
            {
                return Err(Error::Invalid(
                    "this would change which arguments a derivative varies; differentiate afterwards".into(),
                ));
            }
        }
        Ok(derivative)
    }

    /// Within a quote, `diff` of an unknown function is the derivative that stays, as older saved files have it.
    pub(crate) fn quoted_derivative(&self, expr: Expr) -> Result<Expr> {
        match (expr.as_derivative(), expr.arguments_of("diff")) {
            (Some(args), _) => self.standing_derivative(args),
            (_, Some(args @ [operand, variable]))
                if operand.is_variable()
                    && variable.is_variable()
                    && operand != variable
                    && operand.contains(variable) =>
            {
                self.standing_derivative(args)
            }
            _ => Ok(expr),
        }
    }

    /// The value at a point. A derivative by one of its variables stays, unless it has been given a value there.
    pub fn at(&self, expr: &Expr, point: &[(Expr, Expr)]) -> Result<Expr> {
        self.at_point(expr, &Replacements::new(point))
    }

    /// The pairs of a point whose variables an expression varies with.
    fn bearing_on<'p>(&self, expr: &Expr, point: &Replacements<'p>, found: &mut BTreeSet<&'p (Expr, Expr)>) {
        expr.for_each_part(&mut |part| {
            found.extend(point.of(part));
            self.context.variables_of(part).iter().for_each(|variable| self.bearing_on(variable, point, found));
        });
    }

    fn at_point(&self, expr: &Expr, replacements: &Replacements) -> Result<Expr> {
        let (point, mut relevant) = (replacements.pairs, BTreeSet::new());
        if let Some((_, value)) = replacements.of(expr) {
            return Ok(value.clone());
        }
        for ((function, place), value) in &self.context.point_values {
            if function == expr && place.iter().all(|equation| point.contains(equation)) {
                return self
                    .at(value, &Vec::from_iter(point.iter().filter(|equation| !place.contains(equation)).cloned()));
            }
        }
        self.bearing_on(expr, replacements, &mut relevant);
        if let Some(value) = self.standing_at(expr, &relevant)? {
            return Ok(value);
        }
        if expr.is_noun() || relevant.is_empty() || expr.has_only_names() && self.context.dependencies.is_empty() {
            return self.replace(expr, replacements);
        }
        self.map_operands(expr, &mut |part| self.at_point(part, replacements))
    }

    /// `'at(expr, point)`, if some of the point cannot be put in. The rest of it is.
    fn standing_at(&self, expr: &Expr, point: &BTreeSet<&(Expr, Expr)>) -> Result<Option<Expr>> {
        let (mut bound, mut core) = (Vec::new(), expr);
        while let Some([inner, _]) = core.noun_arguments("at") {
            bound.extend(core.bound_variables());
            core = inner;
        }
        let is_held = |variable: &Expr| match core.as_derivative() {
            _ if bound.contains(variable) => false,
            Some(args) if args[1..].iter().step_by(2).any(|other| other == variable) => true,
            derivative => {
                let function = derivative.map_or(core, |args| &args[0]);
                self.context.variables_of(function).iter().any(|other| self.context.varies(other, variable))
            }
        };

        // A value with a variable of the derivative in it would come to be varied.
        let (held, free): (Vec<_>, Vec<_>) = point
            .iter()
            .map(|&pair| pair.clone())
            .filter(|(variable, value)| variable != value)
            .partition(|(variable, value)| is_held(variable) || value.any_part(&is_held));
        if !held.iter().any(|(variable, _)| is_held(variable)) {
            return Ok(None);
        }
        let mut equations = Vec::from_iter(held.into_iter().map(|(a, b)| Expr::form(Op::Equal, vec![a, b])));
        equations.arrange();
        let place = if equations.len() == 1 { equations.swap_remove(0) } else { Expr::list(equations) };
        Ok(Some(Expr::noun("at", [self.substitute_all(expr, &free)?, place])))
    }

    /// Carries out the derivatives of whole order: `all` of them, or else those whose operands show their variables.
    pub fn carry_out_derivatives(&self, expr: &Expr, all: bool) -> Result<Expr> {
        if !expr.any_part(&|part| part.as_derivative().is_some()) {
            return Ok(expr.clone());
        }
        let expr = self.map_operands(expr, &mut |operand| self.carry_out_derivatives(operand, all))?;
        let Some([operand, pairs @ ..]) = expr.as_derivative() else { return Ok(expr) };
        let shows = pairs.iter().step_by(2).any(|variable| operand.contains(variable));
        pairs.chunks(2).try_fold(operand.clone(), |value, pair| match pair[1].as_integer().filter(|_| all || shows) {
            Some(order) => self.higher_derivative(value, &pair[0], order),
            None => self.standing_derivative(&[&[value], pair].concat()),
        })
    }
}
