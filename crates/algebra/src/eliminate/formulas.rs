//! The roots of a polynomial in radicals: up to degree 4, of binomials, and of compositions of those.
//!
//! Each formula holds whichever value a root in it is given, as long as that is the same throughout.

use hensel_arith::control::{Result, make_room};
use hensel_arith::{Integer, Rational, word_gcd};

use crate::factor;
use crate::factor::Options;
use crate::poly::Flat;
use crate::rational::{Fraction, Fractions};

#[derive(Clone)]
pub enum Formula {
    Value(Fraction),
    Sum(Vec<Formula>),
    Product(Vec<Formula>),
    Power(Box<Formula>, Rational),
    /// The number of length 1 whose angle is this share of a full turn.
    Turn(Rational),
    /// It is short, and reads best as one quotient.
    Tidy(Box<Formula>),
}
use Formula::{Power, Product, Sum, Tidy, Turn, Value};

pub struct Formulas<'a> {
    pub fractions: &'a Fractions<'a>,
    pub main: usize,
    pub variables: usize,
}

/// From the constant term up.
type Coefficients = Vec<Fraction>;

fn ratio(above: i64, below: i64) -> Rational {
    Rational::new(above.into(), below.into())
}

impl Formula {
    fn raised(self, above: i64, below: i64) -> Self {
        Power(Box::new(self), ratio(above, below))
    }

    fn is_zero(&self) -> bool {
        matches!(self, Value(value) if value.is_zero())
    }
}

impl Formulas<'_> {
    /// All roots of a square-free polynomial, if formulas give them.
    pub fn roots(&self, poly: &Flat) -> Result<Option<Vec<Formula>>> {
        const MOST_ROOTS: u32 = 100_000;
        if poly.degree(self.main) > MOST_ROOTS {
            return Ok(None);
        }
        self.roots_of(&self.coefficients(poly))
    }

    /// Polynomials that compose to this one, the outermost first, of which none is composed itself.
    pub fn components(&self, poly: &Flat) -> Result<Vec<Fraction>> {
        let (mut outer, mut found) = (self.coefficients(poly), Vec::new());
        loop {
            let degree = outer.len() - 1;
            let mut splits =
                (2..degree).filter(|inner| degree % inner == 0).map(|inner| self.with_inner(&outer, inner));
            let Some([rest, mut inner]) = splits.find_map(Result::transpose).transpose()? else { break };
            // A whole shift goes to the inner one, which leaves the outer one without its second term.
            let (shift, depressed) = self.depressed(&rest)?;
            outer = if shift.denominator.is_one() { depressed } else { rest };
            inner[0] = if shift.denominator.is_one() { self.fractions.neg(&shift)? } else { self.whole(0) };
            found.push(inner);
        }
        let joined = |coefficients: Coefficients| {
            let term = |(power, coefficient): (u32, Fraction)| Fraction {
                numerator: coefficient.numerator.shifted(self.main, power),
                ..coefficient
            };
            self.fractions.sum(self.variables, (0..).zip(coefficients).map(term).collect())
        };
        found.into_iter().chain([outer]).rev().map(joined).collect()
    }

    fn coefficients(&self, poly: &Flat) -> Coefficients {
        // Each coefficient holds a few vectors, and the formulas make a few copies of all.
        make_room::<[Fraction; 8]>(poly.degree(self.main) as usize);
        let mut coefficients = vec![self.whole(0); poly.degree(self.main) as usize + 1];
        poly.coefficients_in(self.main)
            .into_iter()
            .for_each(|(power, coefficient)| coefficients[power as usize] = coefficient.into());
        coefficients
    }

    fn whole(&self, value: i64) -> Fraction {
        Flat::constant(self.variables, value.into()).into()
    }

    fn number(&self, above: i64, below: i64) -> Result<Formula> {
        self.fractions.div(self.whole(above), self.whole(below)).map(Value)
    }

    /// With all plain values combined into one.
    fn combined(&self, parts: Vec<Formula>, start: i64, node: fn(Vec<Formula>) -> Formula) -> Result<Formula> {
        let (mut value, mut others) = (self.whole(start), Vec::new());
        for part in parts {
            match part {
                Value(plain) if start == 0 => value = self.fractions.add(value, plain)?,
                Value(plain) => value = self.fractions.mul(value, plain)?,
                other => others.push(other),
            }
        }
        if others.is_empty() || start == 1 && value.is_zero() {
            return Ok(Value(value));
        }
        others.push(Value(value));
        Ok(node(others))
    }

    fn sum(&self, terms: &[&Formula]) -> Result<Formula> {
        self.combined(terms.iter().copied().cloned().collect(), 0, Sum)
    }

    /// A fraction times some factors.
    fn term(&self, above: i64, below: i64, factors: &[&Formula]) -> Result<Formula> {
        self.combined(factors.iter().copied().cloned().chain([self.number(above, below)?]).collect(), 1, Product)
    }

    fn reciprocal(&self, formula: &Formula) -> Result<Formula> {
        match formula {
            Value(value) => self.fractions.reciprocal(value.clone()).map(Value),
            other => Ok(other.clone().raised(-1, 1)),
        }
    }

    /// Some root of this degree. Whole powers come out of it, and a negative number is never under an even root but the
    /// square root.
    fn root(&self, radicand: &Formula, degree: usize) -> Result<Formula> {
        let Value(value) = radicand else { return Ok(Tidy(Box::new(radicand.clone())).raised(1, degree as i64)) };
        if value.is_zero() {
            return Ok(radicand.clone());
        }
        let (control, mut factors, mut kept_inside) = (self.fractions.control, Vec::new(), Vec::new());
        for (part, side) in [(&value.numerator, 1), (&value.denominator, -1)] {
            let found = factor::square_free_factors(part.clone(), &Options::default(), &control.quiet())?;
            let kept = found.factors.iter().map(|(factor, power)| factor.pow(power % degree, control));
            let inside = Flat::product(self.variables, kept.collect::<Result<Vec<_>>>()?, control)?;
            let sign = Integer::ONE.with_sign_of(found.constant.numerator());
            kept_inside.push(inside.scale(&sign));
            let content = Flat::constant(self.variables, found.constant.numerator().abs());
            factors.push(Value(content.into()).raised(side, degree as i64));
            let outside = found.factors.into_iter().filter(|(_, power)| *power >= degree);
            factors
                .extend(outside.map(|(factor, power)| Value(factor.into()).raised(side * (power / degree) as i64, 1)));
        }
        factors.extend(self.root_of_quotient(kept_inside.remove(0), kept_inside.remove(0), degree)?);
        Ok(Product(factors))
    }

    /// As in Maxima, an even root stays over the whole quotient if both parts have variables.
    fn root_of_quotient(&self, above: Flat, below: Flat, degree: usize) -> Result<Vec<Formula>> {
        let (is_even, degree) = (degree.is_multiple_of(2), degree as i64);
        if is_even && !above.is_constant() && !below.is_constant() {
            return Ok(vec![Value(self.fractions.of(above, below)?).raised(1, degree)]);
        }
        let root = |(part, side): (Flat, i64)| match is_even && part.neg().is_one() {
            true => Turn(ratio(1, 2 * degree)),
            false => Value(part.into()).raised(side, degree),
        };
        Ok([(above, 1), (below, -1)].map(root).into())
    }

    fn roots_of(&self, poly: &[Fraction]) -> Result<Option<Vec<Formula>>> {
        let (degree, zero) = (poly.len() - 1, Value(self.whole(0)));
        if degree <= 2 || stride(poly) == degree {
            return self.solve(poly, &zero).map(Some);
        }
        let Some([outer, inner]) = self.decompose(poly)? else {
            return (degree <= 4).then(|| self.solve(poly, &zero)).transpose();
        };
        let Some(values) = self.roots_of(&outer)? else { return Ok(None) };
        Ok(Some(values.iter().rev().map(|value| self.solve(&inner, value)).collect::<Result<Vec<_>>>()?.concat()))
    }

    /// Where a polynomial takes a value. It has degree 4 at most, or is a binomial after a shift.
    fn solve(&self, poly: &[Fraction], value: &Formula) -> Result<Vec<Formula>> {
        let tidy = |roots: Vec<Formula>| match value {
            Value(_) => roots.into_iter().map(|root| Tidy(Box::new(root))).collect(),
            _ => roots,
        };
        let less_value = |poly: &[Fraction]| {
            let mut all: Vec<Formula> = poly.iter().cloned().map(Value).collect();
            all[0] = self.sum(&[&all[0], &self.term(-1, 1, &[value])?])?;
            Ok(all)
        };
        match &less_value(poly)?[..] {
            [b, a] => return Ok(vec![self.term(-1, 1, &[b, &self.reciprocal(a)?])?]),
            [c, b, a] if !b.is_zero() => return self.quadratic(a, b, c).map(tidy),
            _ => {}
        }
        let (shift, depressed) = self.depressed(poly)?;
        let (lead, degree) = (self.reciprocal(&Value(poly[poly.len() - 1].clone()))?, poly.len() - 1);
        let monic: Vec<Formula> =
            less_value(&depressed)?.iter().map(|root| self.term(1, 1, &[root, &lead])).collect::<Result<_>>()?;
        let roots = match &monic[..] {
            [constant, ..] if stride(&depressed) == degree => tidy(self.binomial(constant, degree)?),
            [q, p, _, _] => self.cubic(p, q)?,
            [r, q, p, _, _] => self.quartic(p, q, r)?,
            _ => unreachable!("no other polynomial is passed"),
        };
        roots.iter().map(|root| self.sum(&[root, &Value(shift.clone())])).collect()
    }

    fn quadratic(&self, a: &Formula, b: &Formula, c: &Formula) -> Result<Vec<Formula>> {
        let root = self.root(&self.sum(&[&self.term(1, 1, &[b, b])?, &self.term(-4, 1, &[a, c])?])?, 2)?;
        let (centre, below) = (self.term(-1, 1, &[b])?, self.reciprocal(a)?);
        [-1, 1]
            .into_iter()
            .map(|sign| self.term(1, 2, &[&self.sum(&[&centre, &self.term(sign, 1, &[&root])?])?, &below]))
            .collect()
    }

    /// `x^degree + constant`
    fn binomial(&self, constant: &Formula, degree: usize) -> Result<Vec<Formula>> {
        let root = self.root(&self.term(-1, 1, &[constant])?, degree)?;
        Ok((1..=degree as i64).map(|k| Product(vec![root.clone(), Turn(ratio(k, degree as i64))])).collect())
    }

    /// `x^3 + p x + q`, by Cardano's formula. The cube root is not zero unless `p` is.
    fn cubic(&self, p: &Formula, q: &Formula) -> Result<Vec<Formula>> {
        if p.is_zero() {
            return self.binomial(q, 3);
        }
        let square = self.sum(&[&self.term(1, 4, &[q, q])?, &self.term(1, 27, &[p, p, p])?])?;
        let u = self.sum(&[&self.root(&square, 2)?, &self.term(-1, 2, &[q])?])?.raised(1, 3);
        let v = self.term(-1, 3, &[p, &self.reciprocal(&u)?])?;
        let turned = |root: &Formula, thirds: i64| Product(vec![root.clone(), Turn(ratio(thirds, 3))]);
        Ok([2, 1, 0].map(|k| Sum(vec![turned(&u, k), turned(&v, 3 - k)])).into())
    }

    /// `x^4 + p x^2 + q x + r`, by Ferrari's method: it is the product of `x^2 ± s x + (p + s^2 ∓ q / s) / 2`.
    fn quartic(&self, p: &Formula, q: &Formula, r: &Formula) -> Result<Vec<Formula>> {
        if q.is_zero() {
            let squares = self.quadratic(&self.number(1, 1)?, p, r)?;
            let halves = squares.iter().rev().map(|square| self.binomial(&self.term(-1, 1, &[square])?, 2));
            return Ok(halves.collect::<Result<Vec<_>>>()?.concat());
        }
        let square = self.resolvent_root(p, q, r)?;
        let (s, mut roots) = (square.clone().raised(1, 2), Vec::new());
        for side in [-1, 1] {
            let quotient = self.term(-2 * side, 1, &[q, &self.reciprocal(&s)?])?;
            let width = self.sum(&[&self.term(-1, 1, &[&square])?, &self.term(-2, 1, &[p])?, &quotient])?.raised(1, 2);
            for sign in [-1, 1] {
                roots.push(self.sum(&[&self.term(side, 2, &[&s])?, &self.term(sign, 2, &[&width])?])?);
            }
        }
        Ok(roots)
    }

    /// A root of `z^3 + 2 p z^2 + (p^2 - 4 r) z - q^2`, which is `s^2`: one without radicals, if there is any.
    fn resolvent_root(&self, p: &Formula, q: &Formula, r: &Formula) -> Result<Formula> {
        let (square, control) = (self.term(1, 1, &[p, p])?, self.fractions.control);
        let cubic =
            [self.term(-1, 1, &[q, q])?, self.sum(&[&square, &self.term(-4, 1, &[r])?])?, self.term(2, 1, &[p])?];
        if let [Value(c), Value(b), Value(a)] = &cubic {
            let (cleared, _) = self.fractions.common_denominator(&[c.clone(), b.clone(), a.clone(), self.whole(1)])?;
            let options = Options { domain: self.fractions.domain.clone(), ..Options::default() };
            let resolvent = options.domain.reduce(Flat::from_coefficients(cleared, self.main), control)?;
            let factors = factor::coprime_factors(resolvent, &options, &control.quiet())?;
            if let Some((linear, _)) = factors.iter().find(|(factor, _)| factor.degree(self.main) == 1) {
                return self
                    .fractions
                    .of(linear.coefficient_in(self.main, 0).neg(), linear.leading_in(self.main))
                    .map(Value);
            }
        }
        let linear = self.sum(&[&self.term(-1, 3, &[&square])?, &self.term(-4, 1, &[r])?])?;
        let constant = self.sum(&[&self.term(-2, 27, &[&square, p])?, &self.term(8, 3, &[p, r])?, &cubic[0]])?;
        self.sum(&[&self.cubic(&linear, &constant)?[2], &self.term(-2, 3, &[p])?])
    }

    /// The mean of the roots, and the polynomial whose roots are those less that.
    fn depressed(&self, poly: &[Fraction]) -> Result<(Fraction, Coefficients)> {
        let (fractions, degree, mut poly) = (self.fractions, poly.len() - 1, poly.to_vec());
        let shift = fractions
            .div(poly[degree - 1].clone(), fractions.mul(poly[degree].clone(), self.whole(-(degree as i64)))?)?;
        for done in (0..degree).filter(|_| !shift.is_zero()) {
            fractions.control.check()?;
            for i in (done..degree).rev() {
                poly[i] = fractions.add(poly[i].clone(), fractions.mul(poly[i + 1].clone(), shift.clone())?)?;
            }
        }
        Ok((shift, poly))
    }

    /// An outer and an inner polynomial that it is composed of, where [`Self::solve`] takes the inner one.
    fn decompose(&self, poly: &[Fraction]) -> Result<Option<[Coefficients; 2]>> {
        /// A shift takes the square of the degree.
        const MOST_SHIFTED: usize = 200;
        let (degree, step) = (poly.len() - 1, stride(poly));
        if step > 1 {
            let mut power = vec![self.whole(0); step];
            power.push(self.whole(1));
            return Ok(Some([poly.iter().step_by(step).cloned().collect(), power]));
        }
        let shifted = if degree <= MOST_SHIFTED { stride(&self.depressed(poly)?.1) } else { 1 };
        let is_proper = |&inner: &usize| inner > 1 && degree % inner == 0 && (inner < degree || inner == shifted);
        [shifted, 2, 3, 4]
            .into_iter()
            .filter(is_proper)
            .find_map(|inner| self.with_inner(poly, inner).transpose())
            .transpose()
    }

    /// The leading coefficients fix the inner polynomial, as those of a root of the series at infinity (Kozen and Landau).
    fn with_inner(&self, poly: &[Fraction], inner: usize) -> Result<Option<[Coefficients; 2]>> {
        let (fractions, degree) = (self.fractions, poly.len() - 1);
        let (outer, mut root) = ((degree / inner) as i64, vec![self.whole(1)]);
        for k in 1..inner {
            let term = |j: usize| {
                let weight = self.whole(j as i64 - outer * (k - j) as i64);
                fractions.product(self.variables, vec![weight, poly[degree - j].clone(), root[k - j].clone()])
            };
            let sum = fractions.sum(self.variables, (1..=k).map(term).collect::<Result<_>>()?)?;
            root.push(fractions.div(sum, fractions.mul(poly[degree].clone(), self.whole(outer * k as i64))?)?);
        }
        root.push(self.whole(0));
        root.reverse();
        let (mut rest, mut digits) = (poly.to_vec(), Vec::new());
        while rest.len() > 1 {
            fractions.control.check()?;
            for top in (inner..rest.len()).rev() {
                for (j, coefficient) in
                    root[..inner].iter().enumerate().filter(|(_, coefficient)| !coefficient.is_zero())
                {
                    let removed = fractions.mul(fractions.neg(coefficient)?, rest[top].clone())?;
                    rest[top - inner + j] = fractions.add(rest[top - inner + j].clone(), removed)?;
                }
            }
            if !rest[1..inner].iter().all(Fraction::is_zero) {
                return Ok(None);
            }
            digits.extend(rest.drain(..inner).take(1));
        }
        Ok(Some([[digits, rest].concat(), root]))
    }
}

/// The gcd of the powers that occur.
fn stride(poly: &[Fraction]) -> usize {
    poly.iter()
        .enumerate()
        .filter(|(_, coefficient)| !coefficient.is_zero())
        .fold(0, |gcd, (power, _)| word_gcd(power as u64, gcd)) as usize
}
