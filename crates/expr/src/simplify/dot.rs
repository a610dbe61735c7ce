//! The product `.` of expressions that are not all matrices: not commutative, and associative unless `dotassoc` is off.

use hensel_arith::control::Result;

use crate::syntax::Op;
use crate::{Algebra, Expr, Feature};

impl Expr {
    fn split_dot_power(&self) -> (&Self, &Self) {
        match self.operands_of(Op::DotPower) {
            Some([base, exponent]) => (base, exponent),
            _ => (self, const { &Self::ONE }),
        }
    }

    pub fn is_dotted(&self) -> bool {
        matches!(self.op(), Some(Op::Dot | Op::DotPower))
    }
}

impl Algebra<'_> {
    /// Whether it is built from numbers, constants and the names that have one of these features.
    pub fn is_made_of(&self, expr: &Expr, features: &[Feature]) -> bool {
        match expr.op() {
            _ if features.iter().any(|&feature| self.context.has(expr, feature)) => true,
            None => expr.is_real_atom() || expr.is_imaginary_unit(),
            Some(Op::Call) if expr.is_call_of("kron_delta") && features.contains(&Feature::Scalar) => true,
            Some(Op::Call) if !expr.is_elementary_call() => false,
            Some(Op::Sum | Op::Product | Op::Power | Op::Factorial | Op::Call) => {
                expr.parts().iter().all(|part| self.is_made_of(part, features))
            }
            _ => false,
        }
    }

    /// Whether it comes out of a product by `.`.
    fn commutes(&self, expr: &Expr) -> bool {
        self.is_made_of(
            expr,
            &[Feature::Constant, Feature::Scalar][..1 + usize::from(self.context.is_on("dotscrules"))],
        )
    }

    fn dot_identity(&self) -> Expr {
        self.context.options.get("dotident").cloned().unwrap_or(Expr::ONE)
    }

    pub(crate) fn dot_product(&self, mut factors: Vec<Expr>) -> Result<Expr> {
        if self.context.switch("dotassoc") == Some(false)
            && let Some(last) = factors.pop()
        {
            return factors.into_iter().rev().try_fold(last, |right, left| self.bracketed_product(left, right));
        }
        self.associative_product(factors)
    }

    /// `left . right` with its brackets kept. Those on the right need no writing, so that side is merged.
    fn bracketed_product(&self, left: Expr, right: Expr) -> Result<Expr> {
        let sides = [left, right];
        if !sides.iter().flat_map(Expr::factors).any(|factor| factor.op() == Some(Op::Dot)) {
            return self.associative_product(sides.into());
        }
        let (mut scalars, mut kept) = (Vec::new(), Vec::new());
        for side in &sides {
            let (outside, inside): (Vec<Expr>, Vec<Expr>) =
                side.factors().iter().cloned().partition(|factor| self.commutes(factor));
            scalars.extend(outside);
            kept.extend((!inside.is_empty()).then(|| self.product(inside)).transpose()?);
        }
        let right = kept.pop().expect("one side holds a product");
        kept.extend_from_slice(right.operands_of(Op::Dot).unwrap_or(std::slice::from_ref(&right)));
        scalars.push(if kept.len() == 1 { right } else { Expr::form(Op::Dot, kept) });
        self.product(scalars)
    }

    fn associative_product(&self, mut pending: Vec<Expr>) -> Result<Expr> {
        let (mut scalars, mut kept, identity) = (Vec::new(), Vec::<Expr>::new(), self.dot_identity());
        let alternates = self.context.has(&Expr::Text(".".into()), Feature::Antisymmetric);
        let (makes_powers, mut has_identity) =
            (self.context.switch("dotexptsimp") != Some(false) && !alternates, false);
        pending.reverse();
        while let Some(next) = pending.pop() {
            self.control.check()?;
            let (outside, inside): (Vec<Expr>, Vec<Expr>) =
                next.factors().iter().cloned().partition(|factor| self.commutes(factor));
            let (base, exponent) = next.split_dot_power();
            if next == identity {
                has_identity = true;
            } else if let Some(inner) = next.operands_of(Op::Dot) {
                pending.extend(inner.iter().rev().cloned());
            } else if !outside.is_empty() {
                scalars.extend(outside);
                pending.extend((!inside.is_empty()).then(|| self.product(inside)).transpose()?);
            } else if next.as_rows().is_some()
                && let Some(last) = kept.pop_if(|last| last.as_rows().is_some())
            {
                let product = self.dot(&last, &next)?;
                if kept.is_empty() && pending.is_empty() { kept.push(product) } else { pending.push(product) }
            } else if makes_powers && let Some(last) = kept.pop_if(|last| last.split_dot_power().0 == base) {
                pending
                    .push(self.dot_power(base, &self.sum(vec![last.split_dot_power().1.clone(), exponent.clone()])?)?);
            } else {
                kept.push(next);
            }
        }
        scalars.extend(match kept.len() {
            0 => has_identity.then_some(identity),
            1 => kept.pop(),
            _ if self.context.is_on("dotdistrib") && kept.iter().any(|factor| factor.op() == Some(Op::Sum)) => {
                Some(self.distributed(&kept)?)
            }
            _ => Some(self.by_laws(Expr::form(Op::Dot, kept))?),
        });
        if scalars.len() == 1 { Ok(scalars.swap_remove(0)) } else { self.build(Op::Product, scalars) }
    }

    /// `base ^^ exponent`, for any base but a matrix.
    pub(crate) fn standing_dot_power(&self, base: &Expr, exponent: &Expr) -> Result<Expr> {
        let (inner, first) = base.split_dot_power();
        match exponent.as_integer() {
            _ if self.commutes(base) => self.build(Op::Power, vec![base.clone(), exponent.clone()]),
            _ if exponent.is_zero() || *base == self.dot_identity() => Ok(self.dot_identity()),
            _ if exponent.is_one() => Ok(base.clone()),
            Some(_) if first.as_integer().is_some() && !first.is_one() => {
                self.dot_power(inner, &self.product(vec![first.clone(), exponent.clone()])?)
            }
            _ => Ok(Expr::form(Op::DotPower, vec![base.clone(), exponent.clone()])),
        }
    }

    /// The product by `.` of sums, term by term.
    pub(crate) fn distributed(&self, factors: &[Expr]) -> Result<Expr> {
        factors[1..].iter().try_fold(factors[0].clone(), |product, next| {
            let pairs = itertools::iproduct!(product.terms(), Vec::from_iter(next.terms()));
            self.build(Op::Sum, pairs.map(|(a, b)| self.dot_product(vec![a, b])).collect::<Result<_>>()?)
        })
    }

    /// Multiplies out each product and power by `.` among the terms and factors.
    pub(crate) fn expand_dots(&self, expr: &Expr) -> Result<Expr> {
        let (base, exponent) = expr.split_dot_power();
        match expr.op() {
            Some(Op::Dot) => self
                .distributed(&expr.operands().iter().map(|operand| self.expand(operand)).collect::<Result<Vec<_>>>()?),
            Some(Op::DotPower) => {
                let base = self.expand(base)?;
                let is_long = base.op() == Some(Op::Sum)
                    || base.op() == Some(Op::Dot) && self.context.switch("dotexptsimp") == Some(false);
                let Some(count) = exponent.as_integer().and_then(|count| count.abs().to_usize()).filter(|_| is_long)
                else {
                    return self.dot_power(&base, exponent);
                };
                self.control.reserve::<Expr>(count)?;
                self.dot_power(
                    &self.distributed(&vec![base; count])?,
                    &Expr::number(if exponent.is_negative_term() { -1 } else { 1 }),
                )
            }
            Some(Op::Sum | Op::Product | Op::Power) => self.map_operands(expr, &mut |part| self.expand_dots(part)),
            _ => Ok(expr.clone()),
        }
    }
}
