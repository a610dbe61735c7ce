//! The roots of an irreducible polynomial in the main variable, as the calculus wants them: real or in pairs where
//! simple radicals give them, and else all together under a sum.

use hensel_algebra::eliminate::Formulas;
use hensel_algebra::factor::{Options, square_free_factors};
use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::control::Result;
use hensel_arith::{Integer, Rational};

use crate::assume::signs::Signs;
use crate::simplify::complex::Parts;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// Past this degree, even the roots of a binomial read better as a sum.
const MOST_SPELLED: u32 = 12;

pub(crate) enum Zero {
    Single(Expr),
    /// Both of `real ± %i*imaginary`. Whatever is written by them holds also where parameters make those parts complex.
    Pair(Parts),
    /// A name for each root of a polynomial in that name.
    All {
        name: Expr,
        poly: Expr,
    },
}

impl Zero {
    /// The root, the first of the pair, or the name.
    pub fn value(&self, algebra: &Algebra) -> Result<Expr> {
        match self {
            Self::Single(value) | Self::All { name: value, .. } => Ok(value.clone()),
            Self::Pair(parts) => algebra.rectangular(parts.clone()),
        }
    }
}

/// A name that starts so, and occurs in none of these.
pub(crate) fn fresh_name<'e>(stem: &str, exprs: impl Iterator<Item = &'e Expr> + Clone) -> Expr {
    let mut names = (1..).map(|count| Expr::symbol(&format!("{stem}{}", "_".repeat(count - 1))));
    names.find(|name| !exprs.clone().any(|expr| expr.contains(name))).expect("they are endless")
}

/// Whether it has a root of a root other than a square root, as Cardano's formula does.
fn is_nested(value: &Expr) -> bool {
    let degree =
        |part: &Expr| part.split_power().1.as_number().map_or(Integer::ONE, |number| number.denominator().clone());
    value.any_part(&|part| {
        !degree(part).to_u64().is_some_and(u64::is_power_of_two)
            && part.split_power().0.any_part(&|inner| inner.op() == Some(Op::Power) && !inner.is_whole_power())
    })
}

/// Whether it is a root of unity that [`Algebra::in_square_roots`] cannot spell.
fn needs_more_than_square_roots(part: &Expr) -> bool {
    let order = part.split_power().1.half_turns(true).and_then(|turns| turns.denominator().to_u64());
    order.is_some_and(|order| ![1, 3, 5].contains(&(order >> order.trailing_zeros())))
}

impl Ring<'_> {
    pub(crate) fn zeros(&self, factor: &Flat) -> Result<Vec<Zero>> {
        let (algebra, over) = (self.algebra, &self.fractions);
        let [constant, linear, square] = [0, 1, 2].map(|power| factor.coefficient_in(MAIN, power));
        let spelled = match factor.degree(MAIN) {
            1 => Some(vec![Zero::Single(self.quotient(&over.of(constant.neg(), linear)?)?)]),
            2 => Some(self.zeros_of_quadratic([constant, linear, square])?),
            ..=MOST_SPELLED => self.zeros_in_radicals(factor)?,
            _ => None,
        };
        let all = || {
            let name = fresh_name("%r", self.variables.iter());
            let poly = algebra.substitute(&self.expanded(factor)?, &self.variables[MAIN], &name)?;
            Ok(vec![Zero::All { name, poly }])
        };
        spelled.map_or_else(all, Ok)
    }

    /// Where the discriminant has no known sign, they are written as real if positive parameters make them so.
    fn zeros_of_quadratic(&self, [constant, linear, square]: [Flat; 3]) -> Result<Vec<Zero>> {
        let (algebra, over, twice) = (self.algebra, &self.fractions, square.scale(&2.into()));
        let discriminant =
            linear.mul(&linear, over.control)?.sub(&square.mul(&constant, over.control)?.scale(&4.into()));
        let Fraction { numerator: discriminant, denominator } = over.settle(discriminant.into())?;
        self.confirm_nonzero(&discriminant)?;
        let discriminant = discriminant.mul(&denominator, over.control)?;
        let are_real = match algebra.signs_at_length(&self.expanded(&discriminant)?)? {
            signs if signs.is_within(Signs::NOT_POSITIVE) => false,
            signs if signs.is_within(Signs::NOT_NEGATIVE) || !signs.is_within(Signs::REAL) => true,
            _ => !discriminant.coefficients().iter().any(Integer::is_negative),
        };
        // Either root serves, so squares come out without a magnitude.
        let radicand = if are_real { discriminant } else { discriminant.neg() };
        let found = square_free_factors(radicand, &Options::default(), &over.control.quiet())?;
        let (mut inside, mut outside) = (vec![Expr::Number(found.constant)], Vec::new());
        for (factor, count) in found.factors {
            inside.extend((count % 2 == 1).then(|| self.expanded(&factor)).transpose()?);
            outside.push(algebra.power(self.expanded(&factor)?, Expr::number(count / 2))?);
        }
        let (share, sums) = (inside.remove(0), algebra.product(inside)?);
        let size = algebra.function("abs", share.clone())?;
        let signed = algebra.expand(&algebra.product(vec![algebra.quotient(share, size.clone())?, sums])?)?;
        outside.extend([algebra.square_root(size)?, algebra.square_root(signed)?]);
        let below = self.recursive(&twice.mul(&denominator, over.control)?)?;
        let (middle, half_gap) =
            (self.quotient(&over.of(linear.neg(), twice)?)?, algebra.quotient(algebra.product(outside)?, below)?);
        Ok(match are_real {
            true => vec![
                Zero::Single(algebra.tidy(algebra.sum(vec![middle.clone(), half_gap.clone()])?)?),
                Zero::Single(algebra.tidy(algebra.difference(middle, half_gap)?)?),
            ],
            false => vec![Zero::Pair(Parts { real: middle, imaginary: half_gap })],
        })
    }

    fn zeros_in_radicals(&self, factor: &Flat) -> Result<Option<Vec<Zero>>> {
        let formulas = Formulas { fractions: &self.fractions, main: MAIN, variables: factor.variables() };
        let Some(found) = formulas.roots(factor)? else { return Ok(None) };
        let values = found.iter().map(|formula| self.formula(formula)).collect::<Result<Vec<_>>>()?;
        if values.iter().any(|value| is_nested(value) || value.any_part(&needs_more_than_square_roots)) {
            return Ok(None);
        }
        let is_real = !self.expanded(factor)?.any_part(&Expr::is_imaginary_unit);
        let paired = match is_real.then(|| self.algebra.in_pairs(&values)).transpose() {
            Err(error) if !error.must_stop() => None,
            outcome => outcome?.flatten(),
        };
        Ok(Some(paired.unwrap_or_else(|| values.into_iter().map(Zero::Single).collect())))
    }

    /// The value of a quotient at a root of a factor. At a pair it is `real ± %i*imaginary`, and else just `real`.
    pub(crate) fn at_zero(&self, fraction: &Fraction, factor: &Flat, zero: &Zero) -> Result<Parts> {
        let is_spelled = !matches!(zero, Zero::All { .. });
        let fraction = if is_spelled { &self.fractions.modulo(fraction, factor)? } else { fraction };
        self.algebra.at_zero(&self.quotient(fraction)?, &self.variables[MAIN], zero)
    }
}

impl Algebra<'_> {
    /// [`Ring::at_zero`] for a polynomial in a variable.
    pub(crate) fn at_zero(&self, poly: &Expr, variable: &Expr, zero: &Zero) -> Result<Parts> {
        match zero {
            _ if !poly.contains(variable) => Ok(poly.clone().into()),
            Zero::All { name, .. } => self.substitute(poly, variable, name).map(Parts::from),
            Zero::Single(value) => self.lowest(&self.substitute(poly, variable, value)?).map(Parts::from),
            Zero::Pair(Parts { real, imaginary }) => {
                let unit = Expr::symbol(" unit");
                let root = self.sum(vec![real.clone(), self.product(vec![unit.clone(), imaginary.clone()])?])?;
                let value = self.by_unit(&self.substitute(poly, variable, &root)?, &unit, false)?;
                // A root often reads better below the bar.
                let scaled = self.lowest(&self.product(vec![value.imaginary.clone(), imaginary.clone()])?)?;
                let forms = [value.imaginary, self.quotient(scaled, imaginary.clone())?];
                Ok(Parts { imaginary: forms.into_iter().min_by_key(Expr::length).unwrap_or(Expr::ZERO), ..value })
            }
        }
    }

    /// Spells out the sines and cosines of the angles that come from halving a third or a fifth of a turn.
    fn in_square_roots(&self, expr: &Expr) -> Result<Expr> {
        let Some((name, turns)) =
            expr.as_elementary().and_then(|(function, angle)| Some((function.name, angle.half_turns(false)?)))
        else {
            return self.map_operands(expr, &mut |part| self.in_square_roots(part));
        };
        let half = Rational::new(1.into(), 2.into());
        let cosine =
            |turns: Rational| self.function("cos", self.product(vec![Expr::Number(turns), Expr::symbol("%pi")])?);
        let signed =
            |size: Expr| self.product(vec![Expr::number(self.sign(expr)?.map_or(1, |sign| sign as i32)), size]);
        match name {
            "sin" => self.in_square_roots(&cosine(&half - turns)?),
            "cos" if *turns.denominator() == 5.into() => {
                let is_larger = [1, 4].map(Integer::from).contains(&turns.numerator().modulo(&5.into()));
                let sum =
                    self.sum(vec![self.square_root(Expr::number(5))?, Expr::number(if is_larger { 1 } else { -1 })])?;
                signed(self.quotient(sum, Expr::number(4))?)
            }
            "cos" if !turns.denominator().is_odd() => {
                let double = self.sum(vec![Expr::ONE, self.in_square_roots(&cosine(turns + turns)?)?])?;
                signed(self.square_root(self.lowest(&self.product(vec![Expr::Number(half), double])?)?)?)
            }
            _ => Ok(expr.clone()),
        }
    }

    /// The roots of a real polynomial, if their parts are known without an angle that stays.
    fn in_pairs(&self, values: &[Expr]) -> Result<Option<Vec<Zero>>> {
        let (algebra, mut zeros, mut waiting) =
            (Algebra { are_variables_real: true, ..*self }, Vec::new(), Vec::<Parts>::new());
        for value in values {
            let Parts { real, imaginary } = algebra.parts(value)?;
            let [real, imaginary] = [real, imaginary].map(|part| algebra.lowest(&algebra.in_square_roots(&part)?));
            let (real, imaginary) = (real?, imaginary?);
            if [&real, &imaginary]
                .iter()
                .any(|part| part.any_part(&|part| part.is_call_of("atan2") || part.is_call_of("atan")))
            {
                return Ok(None);
            }
            let are_equal = |a: &Expr, b: &Expr| algebra.are_equal(a, b).map(|verdict| verdict == Some(true));
            let mirrored = algebra.negate(imaginary.clone())?;
            let mut partner = None;
            for (place, other) in waiting.iter().enumerate() {
                if are_equal(&other.real, &real)? && are_equal(&other.imaginary, &mirrored)? {
                    partner = Some(place);
                }
            }
            match partner.map(|place| waiting.remove(place)) {
                _ if are_equal(&imaginary, &Expr::ZERO)? => zeros.push(Zero::Single(real)),
                Some(other) if imaginary.is_negative_term() => zeros.push(Zero::Pair(other)),
                Some(_) => zeros.push(Zero::Pair(Parts { real, imaginary })),
                None => waiting.push(Parts { real, imaginary }),
            }
        }
        Ok(waiting.is_empty().then_some(zeros))
    }
}
