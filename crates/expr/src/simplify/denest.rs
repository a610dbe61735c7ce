//! Square roots of sums of roots, without the nesting (Borodin, Fagin, Hopcroft and Tompa 1985).

use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational};

use crate::syntax::Op;
use crate::{Algebra, Expr};

/// Each further square root in a sum triples the work.
const MOST_ROOTS: usize = 6;

impl Algebra<'_> {
    /// Writes each root of even degree of a sum of numbers and their square roots without that nesting, where it can.
    pub fn denested(&self, expr: &Expr) -> Result<Expr> {
        let expr = self.map_operands(expr, &mut |part| self.denested(part))?;
        let (base, exponent) = expr.split_power();
        let Some(exponent) =
            exponent.as_number().filter(|number| !number.denominator().is_odd() && base.is_algebraic_number())
        else {
            return Ok(expr);
        };
        let Some(radicand) =
            Some(self.expand(base)?).filter(|sum| radicands(sum).is_some()).map(|sum| self.joined(&sum)).transpose()?
        else {
            return Ok(expr);
        };
        let Some(root) = (radicand.op() == Some(Op::Sum)).then(|| self.plain_root(&radicand)).transpose()?.flatten()
        else {
            return Ok(expr);
        };

        self.denested(&self.power(root, Expr::Number(exponent + exponent))?)
    }

    /// The principal square root of an expanded number, in square and fourth roots of fractions.
    fn plain_root(&self, number: &Expr) -> Result<Option<Expr>> {
        let Some(radicands) = radicands(number).filter(|radicands| radicands.len() <= MOST_ROOTS) else {
            return Ok(None);
        };
        let mut found = self.root_in_square_roots(number, &radicands)?;
        // A number that is `sqrt(r)` times a square has a root with a fourth root in it.
        for subset in 1..1usize << radicands.len() {
            if found.is_none() {
                let chosen = radicands.iter().enumerate().filter(|(place, _)| subset >> place & 1 == 1);
                let Some(product) = Some(chosen.map(|(_, radicand)| radicand).product::<Integer>())
                    .filter(|product| !product.is_negative())
                else {
                    continue;
                };
                let scale = self.square_root(Expr::number(product))?;
                let rest = self
                    .root_in_square_roots(&self.joined(&self.quotient(number.clone(), scale.clone())?)?, &radicands)?;
                found =
                    rest.map(|rest| self.expand(&self.product(vec![rest, self.square_root(scale)?])?)).transpose()?;
            }
        }
        let Some(root) = found else { return Ok(None) };
        let ratio =
            Expr::form(Op::Product, vec![root.clone(), number.clone().raised(Rational::new((-1).into(), 2.into()))]);
        Ok(Some(if self.ball_around(&ratio, 8)?.real.middle().sign().is_lt() {
            self.expand(&self.negate(root)?)?
        } else {
            root
        }))
    }

    /// One of the two roots of `a+b*sqrt(r)`, for the last radicand `r`. It is `s+b*sqrt(r)/(2*s)`, where `s^2` is half
    /// the sum of `a` and a root of `a^2-b^2*r`; and both of those have one radicand fewer.
    fn root_in_square_roots(&self, number: &Expr, radicands: &[Integer]) -> Result<Option<Expr>> {
        let Some((last, others)) = radicands.split_last() else { return self.square_root(number.clone()).map(Some) };
        let (with, without): (Vec<Expr>, Vec<Expr>) = number.terms().partition(|term| holds(term, last));
        let (with, without) = (self.sum(with)?, self.sum(without)?);
        if with.is_zero() {
            return self.root_in_square_roots(number, others);
        }
        let square = |part: &Expr| self.power(part.clone(), Expr::number(2));
        let norm = self.joined(&self.difference(square(&without)?, square(&with)?)?)?;
        let Some(gap) = self.root_in_square_roots(&norm, others)?.filter(|gap| is_within(gap, others)) else {
            return Ok(None);
        };
        let halved = |sum: Expr| self.quotient(sum, Expr::number(2));
        let Some(first) =
            self.root_in_square_roots(&self.joined(&halved(self.sum(vec![without.clone(), gap.clone()])?)?)?, others)?
        else {
            return Ok(None);
        };
        let Some(second) =
            self.root_in_square_roots(&self.joined(&halved(self.difference(without, gap)?)?)?, others)?
        else {
            return Ok(None);
        };
        let product = self.product(vec![Expr::number(2), first.clone(), second.clone()])?;
        match self.is_zero_constant(&self.difference(product, with)?)? {
            true => self.sum(vec![first, second]),
            false => self.difference(first, second),
        }
        .map(Some)
    }

    /// Expanded, with one square root in each term.
    fn joined(&self, number: &Expr) -> Result<Expr> {
        let term = |term: Expr| {
            let (roots, rest): (Vec<Expr>, Vec<Expr>) =
                term.factors().iter().cloned().partition(|factor| factor.op() == Some(Op::Power));
            let radicand = self.product(roots.iter().map(|root| root.split_power().0.clone()).collect())?;
            self.product([rest, vec![self.square_root(radicand)?]].concat())
        };
        self.sum(self.expand(number)?.terms().map(term).collect::<Result<_>>()?)
    }
}

/// The integer under the square roots of a term, which is negative with `%i`. Nothing if it has other roots.
fn radicand(term: &Expr) -> Option<Integer> {
    let of_factor = |factor: &Expr| match factor.split_power() {
        _ if factor.is_imaginary_unit() => Some(Integer::from(-1)),
        (base, Expr::Number(exponent)) if (exponent + exponent).is_one() => base.as_integer().cloned(),
        _ => None,
    };
    term.split_coefficient().1.iter().map(of_factor).product()
}

/// Coprime ones, of which those of all terms are products. Any -1 comes last, so that real numbers are left.
fn radicands(number: &Expr) -> Option<Vec<Integer>> {
    let all = number.terms().map(|term| radicand(&term)).collect::<Option<Vec<_>>>()?;
    let mut basis = Integer::coprime_basis(all.iter().map(Integer::abs).collect());
    basis.extend(all.iter().any(Integer::is_negative).then(|| Integer::from(-1)));
    Some(basis)
}

fn holds(term: &Expr, base: &Integer) -> bool {
    let has_odd_power = |mut radicand: Integer| {
        std::iter::from_fn(|| radicand.div_exact(base).map(|rest| radicand = rest)).count() % 2 == 1
    };
    radicand(term)
        .is_some_and(|radicand| if base.is_negative() { radicand.is_negative() } else { has_odd_power(radicand) })
}

/// Whether it is in the field of these square roots.
fn is_within(number: &Expr, radicands: &[Integer]) -> bool {
    number.terms().all(|term| {
        let rest =
            radicands.iter().filter(|base| holds(&term, base)).fold(radicand(&term), |rest, base| Some(rest? * base));
        rest.is_some_and(|rest| !rest.is_negative() && rest.exact_root(2).is_some())
    })
}
