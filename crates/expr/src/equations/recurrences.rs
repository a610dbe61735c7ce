//! Sequences that linear recurrences with constant coefficients give, and their generating functions.
//!
//! Such a sequence is known by the proper quotient that is the sum of `a[n]/z^(n+1)`. A pole of order `k+1` at `r`
//! stands for `binomial(n,k)*r^(n-k)`.

use std::collections::{BTreeMap, BTreeSet};

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::control::{Error, Result};

use crate::calculus::root_sums::RootSum;
use crate::ring::zeros::{Zero, fresh_name};
use crate::simplify::complex::Parts;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

fn out_of_class<T>() -> Result<T> {
    Err(Error::Invalid(
        "hensel solves linear recurrences with constant coefficients, driven by polynomials times powers such as 2^n"
            .into(),
    ))
}

fn shift() -> Expr {
    Expr::symbol(" shift")
}

fn constant(number: usize) -> Expr {
    Expr::form(Op::Index, vec![Expr::symbol("%k"), Expr::number(number + 1)])
}

/// The sum of `coefficients[k]*a[n+k]`, and of `drive`, is zero. The first and the last coefficient are not.
struct Recurrence<'e> {
    coefficients: Vec<Expr>,
    drive: Expr,
    index: &'e Expr,
}

impl Algebra<'_> {
    /// The `n`-th term of the sequence of a quotient that has no pole at 0. `only` is as for [`Self::response`].
    fn sequence_of(&self, image: &Expr, index: &Expr, only: Option<&Expr>) -> Result<Expr> {
        let ring = Ring::in_main(self, &[image, only.unwrap_or(image)], &shift())?;
        let (fraction, mut terms) = (ring.fraction(image)?, Vec::new());
        for mut part in ring.principal_parts(&fraction, only)? {
            let mut binomials = vec![Expr::ONE];
            for count in 1..part.weights.len() {
                let next =
                    self.quotient(self.difference(index.clone(), Expr::number(count - 1))?, Expr::number(count))?;
                binomials.push(self.product(vec![binomials[count - 1].clone(), next])?);
                part.weights[count] = ring
                    .fractions
                    .div(part.weights[count].clone(), part.factor.one().shifted(MAIN, count as u32).into())?;
            }
            for zero in ring.zeros(&part.factor)? {
                terms.push(self.times_powers(ring.amplitude(&part, &binomials, &zero, 1)?, &zero, index)?);
            }
        }
        self.sum(terms)
    }

    /// A pair stays complex, so that each term is found by arithmetic alone.
    fn times_powers(&self, amplitude: Parts, zero: &Zero, index: &Expr) -> Result<Expr> {
        let term = |amplitude: Expr, root: Expr| {
            self.product(vec![self.lowest(&amplitude)?, self.power(root, index.clone())?])
        };
        let mirrored = |Parts { real, imaginary }: &Parts| {
            self.rectangular(Parts { real: real.clone(), imaginary: self.negate(imaginary.clone())? })
        };
        match zero {
            Zero::Single(root) => term(amplitude.real, root.clone()),
            Zero::All { name, poly } => {
                self.root_sum(RootSum { body: &term(amplitude.real, name.clone())?, name, poly })
            }
            Zero::Pair(root) => self.sum(vec![
                term(mirrored(&amplitude)?, mirrored(root)?)?,
                term(self.rectangular(amplitude)?, zero.value(self)?)?,
            ]),
        }
    }

    /// A quotient as its first terms and an infinite sum.
    pub fn power_series(&self, expr: &Expr, variable: &Expr, point: &Expr) -> Result<Expr> {
        let refusal = || {
            Error::Invalid(
                "hensel knows the general term only for quotients of polynomials; taylor gives the first terms".into(),
            )
        };
        let (centred, base) = match point.is_named("inf") {
            true => (self.quotient(Expr::ONE, variable.clone())?, self.quotient(Expr::ONE, variable.clone())?),
            false => {
                (self.sum(vec![variable.clone(), point.clone()])?, self.difference(variable.clone(), point.clone())?)
            }
        };
        let (ring, fraction) =
            self.rational_in(&[&self.substitute(expr, variable, &centred)?], variable)?.ok_or_else(refusal)?;
        let split = |below: Flat| {
            let (power, monomial) = (below.lowest_degrees()[MAIN], below.one().shifted(MAIN, 1));
            let rest = below.div_monomial(monomial.one().shifted(MAIN, power).exponents(0));
            Ok([(rest, 1)].into_iter().chain((power > 0).then_some((monomial, power as usize))).collect())
        };
        let (whole, parts) = ring.fractions.partial_fractions(fraction, split)?;
        let (mut first, mut terms) = (vec![self.expand(&ring.quotient(&whole)?)?], Vec::new());
        for part in parts {
            let is_at_point = part.factor.len() == 1;
            let below = ring.fractions.pow(&Fraction::from(part.factor), part.exponent)?;
            let quotient = ring.quotient(&ring.fractions.div(part.numerator, below)?)?;
            if is_at_point {
                first.push(quotient);
                continue;
            }
            let index = fresh_name("i1", [expr, variable, point].into_iter());
            let image = self.quotient(self.substitute(&quotient, variable, &shift().raised(-1))?, shift())?;
            let body =
                self.product(vec![self.sequence_of(&image, &index, None)?, self.power(base.clone(), index.clone())?])?;
            terms.push(Expr::noun("sum", [body, index, Expr::ZERO, Expr::symbol("inf")]));
        }
        terms.push(self.substitute(&self.sum(first)?, variable, &base)?);
        self.sum(terms)
    }

    /// For an unknown such as `a[n]`, and values at some whole places. Free constants are `%k[1]`, `%k[2]` and so on.
    pub fn solve_recurrence(&self, expr: &Expr, unknown: &Expr, values: &BTreeMap<i64, Expr>) -> Result<Expr> {
        let index = &unknown.operands()[1].clone();
        let recurrence = self.recurrence(expr, unknown, index)?;
        let order = recurrence.coefficients.len() - 1;
        let power = |(exponent, coefficient): (usize, &Expr)| {
            self.product(vec![coefficient.clone(), self.power(shift(), Expr::number(exponent))?])
        };
        let own = self.sum(recurrence.coefficients.iter().enumerate().map(power).collect::<Result<_>>()?)?;
        let (annihilator, degree) = self.annihilator(&recurrence.drive, index)?;
        let start = values.keys().next().copied().unwrap_or(0);
        let reach = values.keys().last().map_or(0, |last| last.abs_diff(start) as usize + 1);
        let first = Vec::from_iter(
            (0..order)
                .map(|place| if values.is_empty() { Expr::ZERO } else { Expr::symbol(&format!(" start {place}")) }),
        );
        let mut terms = self.run(&recurrence, start, first.clone(), reach.max(order + degree))?;
        if !values.is_empty() {
            let gaps = values
                .iter()
                .map(|(place, value)| self.difference(terms[place.abs_diff(start) as usize].clone(), value.clone()));
            let fitted = self.fitted(gaps.collect::<Result<_>>()?, &first)?;
            terms = terms[..order + degree]
                .iter()
                .map(|term| self.substitute_in_turn(term, &fitted))
                .collect::<Result<_>>()?;
        }
        let image = self.image_of(&terms, &self.product(vec![own.clone(), annihilator.clone()])?)?;
        match values.is_empty() {
            true => {
                let driven = self.sequence_of(&image, index, Some(&self.quotient(Expr::ONE, annihilator)?))?;
                self.sum(vec![driven, self.free_sequences(&own, index)?])
            }
            false => self.sequence_of(&image, &self.difference(index.clone(), Expr::number(start))?, None),
        }
    }

    fn recurrence<'e>(&self, expr: &Expr, unknown: &Expr, index: &'e Expr) -> Result<Recurrence<'e>> {
        let mut members = BTreeSet::new();
        let is_member = |part: &Expr| {
            part.op() == unknown.op() && part.operands().len() == 2 && part.operands()[0] == unknown.operands()[0]
        };
        expr.for_each_part(&mut |part| members.extend((is_member(part) && part.contains(index)).then(|| part.clone())));
        let (members, mut shifts) = (Vec::from_iter(members), BTreeMap::new());
        let Some(mut row) = self.linear_rows(std::slice::from_ref(expr), &members)?.map(|rows| rows.concat()) else {
            return out_of_class();
        };
        let rest = row.pop().unwrap_or(Expr::ZERO);
        for (member, coefficient) in members.iter().zip(&row) {
            let by = self.expand(&self.difference(member.operands()[1].clone(), index.clone())?)?;
            let Some(by) = by.as_integer().and_then(|by| i32::try_from(by.to_i64()?).ok()) else {
                return out_of_class();
            };
            let sum = self.sum(vec![shifts.remove(&by).unwrap_or(Expr::ZERO), coefficient.clone()])?;
            shifts.extend(Some((by, self.ratsimp(&sum)?)).filter(|(_, sum)| !sum.is_zero()));
        }
        let (Some((&low, _)), Some((&high, lead))) = (shifts.first_key_value(), shifts.last_key_value()) else {
            return out_of_class();
        };
        self.control.reserve::<[Expr; 4]>(high.abs_diff(low) as usize)?;
        let over_lead = |part: &Expr| self.ratsimp(&self.quotient(part.clone(), lead.clone())?);
        let coefficients =
            (low..=high).map(|by| over_lead(shifts.get(&by).unwrap_or(&Expr::ZERO))).collect::<Result<Vec<_>>>()?;
        if coefficients.iter().any(|coefficient| coefficient.contains(index)) {
            return out_of_class();
        }
        let drive = self.substitute(&over_lead(&rest)?, index, &self.difference(index.clone(), Expr::number(low))?)?;
        Ok(Recurrence { coefficients, drive, index })
    }

    /// The polynomial in the shift that takes polynomials times powers to zero, and its degree.
    fn annihilator(&self, expr: &Expr, index: &Expr) -> Result<(Expr, usize)> {
        let Some(groups) = self.by_kernels(expr, index, &|kernel| kernel.contains(index))? else {
            return out_of_class();
        };
        let mut counts = BTreeMap::<Expr, usize>::new();
        for [kernels, weight] in groups {
            let mut ratios = Vec::new();
            for (base, exponent) in kernels.factors().iter().map(Expr::split_power).filter(|(base, _)| !base.is_one()) {
                match self.as_line(exponent, index)? {
                    Some([slope, _]) if !base.contains(index) && !base.is_zero() => {
                        ratios.push(self.power(base.clone(), slope)?)
                    }
                    _ => return out_of_class(),
                }
            }
            let poly = self.rational_in(&[&weight], index)?.map(|(_, poly)| poly);
            let Some(poly) = poly.filter(|poly| poly.denominator.degree(MAIN) == 0) else { return out_of_class() };
            let count = counts.entry(self.product(ratios)?).or_default();
            *count = (*count).max(poly.degree() as usize + 1);
        }
        let factor = |(ratio, count): (&Expr, &usize)| {
            self.power(self.difference(shift(), ratio.clone())?, Expr::number(*count))
        };
        Ok((self.product(counts.iter().map(factor).collect::<Result<_>>()?)?, counts.values().sum()))
    }

    /// So many terms from a place on, given the first ones.
    fn run(&self, recurrence: &Recurrence, start: i64, mut terms: Vec<Expr>, count: usize) -> Result<Vec<Expr>> {
        let order = terms.len();
        self.control.reserve::<[Expr; 4]>(count)?;
        for place in 0..count - order {
            let known = recurrence
                .coefficients
                .iter()
                .zip(&terms[place..])
                .map(|(a, b)| self.product(vec![a.clone(), b.clone()]));
            let drive = self.substitute(&recurrence.drive, recurrence.index, &Expr::number(start + place as i64));
            terms.push(self.lowest(&self.negate(self.sum(known.chain([drive]).collect::<Result<_>>()?)?)?)?);
        }
        Ok(terms)
    }

    /// Values of the unknowns that make linear expressions zero, to be put in one after another.
    fn fitted(&self, gaps: Vec<Expr>, unknowns: &[Expr]) -> Result<Vec<(Expr, Expr)>> {
        let mut pairs = Vec::<(Expr, Expr)>::new();
        for gap in gaps {
            let gap = self.ratsimp(&self.substitute_in_turn(&gap, &pairs)?)?;
            match unknowns.iter().find(|unknown| gap.contains(unknown)) {
                Some(unknown) if let Some([slope, offset]) = self.as_line(&gap, unknown)? => {
                    pairs.push((unknown.clone(), self.negate(self.quotient(offset, slope)?)?))
                }
                _ if gap.is_zero() => {}
                _ => return Err(Error::Invalid("no solution has all these values".into())),
            }
        }
        let free =
            Vec::from_iter(unknowns.iter().filter(|unknown| pairs.iter().all(|pair| pair.0 != **unknown)).cloned());
        pairs.extend(free.into_iter().zip((0..).map(constant)));
        Ok(pairs)
    }

    /// The quotient for a sequence that a polynomial takes to zero, from as many terms as that has roots.
    fn image_of(&self, terms: &[Expr], annihilator: &Expr) -> Result<Expr> {
        let term = |(place, term): (usize, &Expr)| self.product(vec![term.clone(), shift().raised(-1 - place as i64)]);
        let series = self.sum(terms.iter().enumerate().map(term).collect::<Result<_>>()?)?;
        let product = self.product(vec![series, annihilator.clone()])?;
        let ring = Ring::in_main(self, &[&product], &shift())?;
        let Fraction { numerator, denominator } = ring.fraction(&product)?;
        let (whole, _) = ring.fractions.div_rem(&numerator.into(), &denominator.into())?;
        self.quotient(ring.quotient(&whole)?, annihilator.clone())
    }

    /// All sequences that a polynomial takes to zero.
    fn free_sequences(&self, poly: &Expr, index: &Expr) -> Result<Expr> {
        let ring = Ring::in_main(self, &[poly], &shift())?;
        let (mut constants, mut terms) = ((0..).map(constant), Vec::new());
        for (factor, count) in ring.fractions.factors_in_main(&ring.fraction(poly)?.numerator)? {
            for zero in ring.zeros(&factor)? {
                let (root, width) =
                    (zero.value(self)?, if let Zero::All { .. } = zero { factor.degree(MAIN) } else { 1 });
                let mut roots = vec![root];
                if let Zero::Pair(Parts { real, imaginary }) = &zero {
                    roots.push(
                        self.rectangular(Parts { real: real.clone(), imaginary: self.negate(imaginary.clone())? })?,
                    );
                }
                for root in roots {
                    let term = |((of_index, of_root), constant): ((usize, u32), Expr)| {
                        let powers = [
                            self.power(index.clone(), Expr::number(of_index))?,
                            self.power(root.clone(), Expr::number(of_root))?,
                        ];
                        self.product([&[constant], &powers[..]].concat())
                    };
                    let weights = itertools::iproduct!(0..count, 0..width).zip(&mut constants).map(term);
                    let body = self.product(vec![
                        self.sum(weights.collect::<Result<_>>()?)?,
                        self.power(root.clone(), index.clone())?,
                    ])?;
                    terms.push(match &zero {
                        Zero::All { name, poly } => self.root_sum(RootSum { body: &body, name, poly })?,
                        _ => body,
                    });
                }
            }
        }
        self.sum(terms)
    }
}
