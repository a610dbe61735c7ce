//! Rebuilding an expression from changed parts.

use std::collections::{BTreeMap, BTreeSet};

use hensel_algebra::poly::RecursivePoly;
use hensel_arith::control::{Error, Result, limits, polled};
use hensel_arith::{Integer, Rational};

use crate::syntax::Op;
use crate::{Algebra, Expr, Layout, Polynomial, Ring};

/// Pairs of an old part and a new one.
pub(crate) struct Replacements<'a> {
    pub pairs: &'a [(Expr, Expr)],
    /// If they are many: for each base of an old part, the places of its pairs.
    by_base: BTreeMap<&'a Expr, Vec<usize>>,
}

/// Up to this many pairs, a look at each is quicker than an index.
const FEW_PAIRS: usize = 8;

impl<'a> Replacements<'a> {
    pub fn new(pairs: &'a [(Expr, Expr)]) -> Self {
        let mut by_base = BTreeMap::<_, Vec<_>>::new();
        for (place, (old, _)) in polled(pairs).filter(|_| pairs.len() > FEW_PAIRS) {
            by_base.entry(old.split_power().0).or_default().push(place);
        }
        Self { pairs, by_base }
    }

    /// Among them, in order, are all whose old part has the same base as `expr`.
    fn near(&self, expr: &Expr) -> impl Iterator<Item = &'a (Expr, Expr)> + use<'a, '_> {
        let indexed = self.by_base.get(expr.split_power().0).into_iter().flatten().map(|&place| &self.pairs[place]);
        indexed.chain(if self.by_base.is_empty() { self.pairs } else { &[] })
    }

    /// The first pair for just this part.
    pub fn of(&self, expr: &Expr) -> Option<&'a (Expr, Expr)> {
        self.near(expr).find(|(old, _)| old == expr)
    }
}

pub type Change<'a> = &'a mut dyn FnMut(&Expr) -> Result<Expr>;

impl Algebra<'_> {
    /// Changes each operand, and simplifies the result.
    pub fn map_operands(&self, expr: &Expr, change: Change) -> Result<Expr> {
        self.control.check()?;
        match expr.op() {
            Some(op) => self.build(op, expr.operands().iter().map(change).collect::<Result<_>>()?),
            None if expr.is_held() => Ok(expr.clone()),
            None => Ok(expr.plain().clone()),
        }
    }

    /// Simplifies a tree that was put together without it.
    pub fn resimplify(&self, expr: &Expr) -> Result<Expr> {
        match expr.op() {
            Some(Op::Monomials) => Ok(expr.operands()[0].clone()),
            Some(op) if op.is_arithmetic() => self.map_operands(expr, &mut |operand| self.resimplify(operand)),
            _ => Ok(expr.clone()),
        }
    }

    /// Simplifies a piece of program without evaluating it. The body of a `lambda` stays as it is written.
    pub fn resimplify_all(&self, expr: &Expr) -> Result<Expr> {
        if !matches!(expr, Expr::Form(_)) || expr.is_call_of("lambda") {
            return Ok(expr.clone());
        }
        // This is how `save` writes a factored value whose sign stands outside its only factor.
        if let Some([sign, sum]) = expr.operands_of(Op::Product)
            && sign.operands_of(Op::Negate).is_some_and(|magnitude| magnitude[0].is_one())
        {
            let sum = self.resimplify_all(sum)?;
            return if sum.op() == Some(Op::Sum) { Ok(Expr::term((-1).into(), vec![sum])) } else { self.negate(sum) };
        }
        self.quoted_derivative(self.map_operands(expr, &mut |operand| self.resimplify_all(operand))?)
    }

    /// Changes the arguments of whatever the algebra takes for a variable, such as `sin(...)` or a root.
    pub fn map_variables(&self, expr: &Expr, change: Change) -> Result<Expr> {
        let is_plain = |power: &Expr| {
            let (base, exponent) = power.split_power();
            exponent.as_integer().is_some_and(|exponent| !exponent.is_negative() || base.op().is_none())
        };
        if expr.is_in_names(is_plain) {
            return Ok(expr.plain().clone());
        }
        match (expr.op(), expr.split_power().1.as_integer()) {
            (Some(Op::Power), Some(exponent)) if exponent.is_negative() => self.map_operands(expr, change),
            (Some(Op::Sum | Op::Product | Op::Power), Some(_)) => {
                self.map_operands(expr, &mut |part| self.map_variables(part, change))
            }
            _ => self.map_operands(expr, change),
        }
    }

    /// Puts `new` wherever `old` stands as a whole operand.
    pub fn substitute(&self, expr: &Expr, old: &Expr, new: &Expr) -> Result<Expr> {
        self.substitute_all(expr, &[(old.clone(), new.clone())])
    }

    /// Puts the second of each pair for the first, all at once.
    pub fn substitute_all(&self, expr: &Expr, pairs: &[(Expr, Expr)]) -> Result<Expr> {
        self.replace(expr, &Replacements::new(pairs))
    }

    /// Likewise, one pair after another. Long runs of pairs that do not bear on each other go in at once.
    pub fn substitute_in_turn(&self, expr: &Expr, mut pairs: &[(Expr, Expr)]) -> Result<Expr> {
        let mut expr = expr.clone();
        while !pairs.is_empty() {
            let (run, rest) = pairs.split_at(independent_pairs(pairs).max(1));
            // A pair must not make an old part for a later one, as `i=1` does of `a[i]`.
            let heads =
                BTreeSet::from_iter(run.iter().filter(|(old, _)| old.op().is_some()).map(|(old, _)| old.root_name()));
            let may_become_old =
                |part: &Expr| part.op().is_some() && !is_fixed(part) && heads.contains(part.root_name());
            let is_narrow = matches!(expr.plain(), Expr::Polynomial(stored) if stored.variables.len() <= 64);
            let is_joint = run.len() > FEW_PAIRS
                && !is_narrow
                && !run.iter().map(|(_, new)| new).chain([&expr]).any(|part| part.any_part(&may_become_old));
            expr = match is_joint.then(|| self.substitute_all(&expr, run)) {
                // One at a time, a factor that has become 0 may take a pole away.
                None | Some(Err(Error::DivisionByZero | Error::Invalid(_))) => {
                    run.iter().try_fold(expr, |expr, (old, new)| self.substitute(&expr, old, new))?
                }
                Some(outcome) => outcome?,
            };
            pairs = rest;
        }
        Ok(expr)
    }

    pub(crate) fn replace(&self, expr: &Expr, replacements: &Replacements) -> Result<Expr> {
        let pairs = replacements.pairs;
        for (old, new) in replacements.near(expr) {
            let ((base, exponent), (old_base, old_exponent)) = (expr.split_power(), old.split_power());
            if expr == old {
                return Ok(new.clone());
            }
            if old.op() != Some(Op::Power) || base != old_base {
                continue;
            }
            if exponent.is_negative_term() && *exponent == self.negate(old_exponent.clone())? {
                return self.build(Op::Reciprocal, vec![new.clone()]);
            }
            if self.context.is_on("exptsubst") && expr.op() == Some(Op::Power) {
                let multiple = self.quotient(exponent.clone(), old_exponent.clone())?;
                if self.is_whole(&multiple) {
                    return self.power(new.clone(), multiple);
                }
            }
        }
        let bound = expr.bound_variables();
        if bound.iter().any(|variable| replacements.of(variable).is_some()) {
            let free = Vec::from_iter(pairs.iter().filter(|(old, _)| !bound.contains(old)).cloned());
            let parts = expr
                .parts()
                .into_iter()
                .enumerate()
                .map(|(i, part)| self.substitute_all(&part, if i < 2 { &free } else { pairs }));
            return Ok(expr.with_parts(Op::Call, parts.collect::<Result<_>>()?));
        }
        if let ([(old, new)], Expr::Polynomial(polynomial)) = (pairs, expr.plain())
            && old.as_symbol().is_some()
            && polynomial.variables.iter().all(|variable| variable.op().is_none())
        {
            let Some(variable) = polynomial.variables.iter().position(|variable| variable == old) else {
                return Ok(expr.clone());
            };
            if let (Some(value), Layout::Expanded) = (new.as_number(), polynomial.layout)
                && polynomial.shift.is_empty()
            {
                return self.evaluate(expr, polynomial, variable, value);
            }
        }
        let changed = self.map_operands(expr, &mut |operand| self.replace(operand, replacements))?;
        if let Some((before, after)) = expr.as_derivative().zip(changed.as_derivative()) {
            return self.changed_derivative(before, after);
        }
        if expr.is_rational_form() && !changed.is_container() { self.rat(&changed) } else { Ok(changed) }
    }

    /// Puts a number for one variable of a stored polynomial.
    fn evaluate(&self, expr: &Expr, polynomial: &Polynomial, variable: usize, value: &Rational) -> Result<Expr> {
        let ring = Ring::unrelated(&self.plain(), &[expr])?;
        let degree = polynomial.numerator.degree(variable) as usize;
        limits::INTEGER_BITS.check(degree * (value.bits().max(1) - 1))?;
        let places: Vec<usize> = (0..ring.variables.len()).collect();
        let flat =
            polynomial.numerator.flatten(&places, places.len()).evaluate_at_fraction(variable, value, self.control)?;
        let denominator = &polynomial.denominator * value.denominator().pow(degree);
        let common = Integer::gcd_of(std::iter::once(&denominator).chain(flat.coefficients()));
        ring.stored(RecursivePoly::from_flat(&flat.unscale(&common)), denominator / common, Layout::Expanded)
    }
}

impl Expr {
    /// Whether it is built from names and numbers by sums, products and natural powers alone.
    pub fn has_only_names(&self) -> bool {
        self.is_in_names(|power| power.split_power().1.as_integer().is_some_and(|exponent| !exponent.is_negative()))
    }

    /// Whether a power has an integer for its exponent.
    pub fn is_whole_power(&self) -> bool {
        self.split_power().1.as_integer().is_some()
    }

    /// Whether it is built from names and numbers by sums, products and the powers that pass a test.
    pub fn is_in_names(&self, passes: fn(&Self) -> bool) -> bool {
        match (self.plain(), self.op()) {
            (Self::Polynomial(polynomial), _) => {
                polynomial.variables.iter().all(|variable| variable.op().is_none())
                    && (polynomial.shift.is_empty() || passes(&polynomial.variables[0].clone().raised(-1)))
            }
            (_, Some(Op::Sum | Op::Product)) => self.operands().iter().all(|operand| operand.is_in_names(passes)),
            (_, Some(Op::Power)) => passes(self) && self.split_power().0.is_in_names(passes),
            (_, op) => op.is_none(),
        }
    }
}

/// Whether it is a name, or a call or subscripted name with numbers alone in it.
fn is_fixed(expr: &Expr) -> bool {
    let is_plain = |operands: &[Expr]| {
        operands[0].as_symbol().is_some() && operands[1..].iter().all(|operand| operand.as_number().is_some())
    };
    expr.as_symbol().is_some() || expr.operands_of(Op::Index).or(expr.operands_of(Op::Call)).is_some_and(is_plain)
}

/// How many pairs at the start replace fixed variables that no earlier one of them brings in or takes apart.
fn independent_pairs(pairs: &[(Expr, Expr)]) -> usize {
    // A name that is replaced, or is put in for one, may be the head of a later old part, as `f` is of `f(1)`.
    let (mut brought, mut heads) = (BTreeSet::new(), BTreeSet::new());
    let is_independent = |(old, new): &&(Expr, Expr)| {
        let is_untouched = is_fixed(old) && !brought.contains(old) && !heads.contains(old.root_name());
        heads.extend([old, new].into_iter().filter(|part| old.op().is_none() && part.op().is_none()).cloned());
        new.for_each_part(&mut |part| brought.extend(is_fixed(part).then(|| part.clone())));
        is_untouched
    };
    if pairs.len() > FEW_PAIRS { pairs.iter().take_while(is_independent).count() } else { pairs.len() }
}
