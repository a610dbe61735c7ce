//! Sums that telescope (Gosper 1978). The index `k` is the main variable.

use std::collections::BTreeMap;

use hensel_arith::Integer;
use hensel_arith::control::{Result, limits};
use itertools::iproduct;

use super::{Fraction, Fractions, MAIN};
use crate::factor::{Options, factor};
use crate::poly::Flat;

/// A ratio of terms as `above(k) / below(k) * shifting(k+1) / shifting(k)`, where no factor of `above(k)` is one of
/// `below(k+h)` for a whole `h` that is not negative.
struct GosperForm {
    above: Fraction,
    below: Fraction,
    shifting: Fraction,
}

impl Fractions<'_> {
    /// At `k + step`.
    pub fn stepped(&self, fraction: &Fraction, step: i64) -> Result<Fraction> {
        let moved = |poly: &Flat| poly.translate(&[(MAIN, step.into())], self.control);
        self.of(moved(&fraction.numerator)?, moved(&fraction.denominator)?)
    }

    /// For terms `t` whose `t(k+1) / t(k)` is `ratio`, the quotient `r` by which `r(k) * t(k)` grows by
    /// `weight(k) * t(k)` at each step. Nothing if there is none.
    pub fn antidifference(&self, weight: &Fraction, ratio: &Fraction) -> Result<Option<Fraction>> {
        let poles = Fraction::from(weight.denominator.clone());
        let ratio = self.mul(ratio.clone(), self.div(poles.clone(), self.stepped(&poles, 1)?)?)?;
        let GosperForm { above, below, shifting } = self.gosper_form(ratio)?;
        let (before, sought) =
            (self.stepped(&below, -1)?, self.mul(shifting.clone(), weight.numerator.clone().into())?);
        let scaled = |solution| self.div(self.mul(before.clone(), solution)?, self.mul(shifting, poles)?);
        self.solve_difference(&above, &before, sought)?.map(scaled).transpose()
    }

    fn gosper_form(&self, ratio: Fraction) -> Result<GosperForm> {
        let (gaps, one) = (self.gaps_between_factors(&ratio)?, ratio.numerator.one());
        let mut form =
            GosperForm { above: ratio.numerator.into(), below: ratio.denominator.into(), shifting: one.into() };
        for gap in gaps {
            let common = self.gcd(&form.above, &self.stepped(&form.below, gap)?)?;
            form.above = self.div(form.above, common.clone())?;
            form.below = self.div(form.below, self.stepped(&common, -gap)?)?;
            for step in (1..=gap).take_while(|_| common.degree() > 0) {
                form.shifting = self.mul(form.shifting, self.stepped(&common, -step)?)?;
            }
        }
        Ok(form)
    }

    /// Ascending, the steps by which a factor below the bar may become one above it. The means of their roots tell.
    fn gaps_between_factors(&self, ratio: &Fraction) -> Result<Vec<i64>> {
        let means = |poly: &Flat| -> Result<Vec<Fraction>> {
            let options = Options { domain: self.domain.clone(), ..Options::default() };
            let factors = factor(poly.clone(), &options, &self.control.quiet())?.factors;
            let varying = factors.into_iter().map(|(factor, _)| factor).filter(|factor| factor.degree(MAIN) > 0);
            let mean = |factor: Flat| {
                let (degree, lead) = (factor.degree(MAIN), factor.leading_in(MAIN));
                self.of(factor.coefficient_in(MAIN, degree - 1).neg(), lead.scale(&degree.into()))
            };
            varying.map(mean).collect()
        };
        let mut gaps = Vec::new();
        if ratio.degree() > 0 && ratio.denominator.degree(MAIN) > 0 {
            for (above, below) in iproduct!(means(&ratio.numerator)?, means(&ratio.denominator)?) {
                gaps.extend(as_degree(&self.add(below, self.neg(&above)?)?)?.map(i64::from));
            }
        }
        gaps.sort_unstable();
        Ok(gaps)
    }

    /// A polynomial `x` for which `next(k) * x(k+1) - same(k) * x(k)` is the polynomial `sought`.
    fn solve_difference(&self, next: &Fraction, same: &Fraction, sought: Fraction) -> Result<Option<Fraction>> {
        let (count, one) = (sought.numerator.variables(), sought.numerator.one());
        // For each degree, an image of that degree and the polynomial that has it.
        let mut basis = BTreeMap::<u32, [Fraction; 2]>::new();
        let reduced = |basis: &BTreeMap<u32, [Fraction; 2]>, [mut image, mut source]: [Fraction; 2]| -> Result<_> {
            while let Some([known, its_source]) = basis.get(&image.degree()).filter(|_| !image.is_zero()) {
                self.control.check()?;
                let weight = self.neg(&self.div(self.leading(&image)?, self.leading(known)?)?)?;
                image = self.add(image, self.mul(weight.clone(), known.clone())?)?;
                source = self.add(source, self.mul(weight, its_source.clone())?)?;
            }
            Ok([image, source])
        };
        let (successor, mut raised) = (Fraction::from(Flat::power_of(count, MAIN, 1).add(&one)), next.clone());
        for degree in 0..=self.degree_of_solution(next, same, &sought)? {
            let power = Fraction::from(Flat::power_of(count, MAIN, degree));
            let image = self.add(raised.clone(), self.mul(self.neg(same)?, power.clone())?)?;
            let pair = reduced(&basis, [image, power])?;
            basis.extend((!pair[0].is_zero()).then(|| (pair[0].degree(), pair)));
            raised = self.mul(raised, successor.clone())?;
        }
        let [rest, source] = reduced(&basis, [sought, Flat::zero(count).into()])?;
        rest.is_zero().then(|| self.neg(&source)).transpose()
    }

    /// A bound. If the leading terms cancel, the next ones do too at one degree at most.
    fn degree_of_solution(&self, next: &Fraction, same: &Fraction, sought: &Fraction) -> Result<u32> {
        let (top, gap) = (next.degree().max(same.degree()), self.add(same.clone(), self.neg(next)?)?);
        if !gap.is_zero() && gap.degree() == top {
            return Ok(sought.degree().saturating_sub(top));
        }
        let second = self.of(gap.numerator.coefficient_in(MAIN, top.saturating_sub(1)), gap.denominator)?;
        let cancelling = as_degree(&self.div(second, self.leading(next)?)?)?;
        Ok((sought.degree() + 1).saturating_sub(top).max(cancelling.unwrap_or(0)))
    }
}

/// If it is a whole number that is not negative.
fn as_degree(value: &Fraction) -> Result<Option<u32>> {
    if !value.numerator.is_constant() || !value.denominator.is_one() {
        return Ok(None);
    }
    let whole = value.numerator.coefficients().first().unwrap_or(const { &Integer::ZERO });
    let degree = (!whole.is_negative()).then(|| whole.to_usize().unwrap_or(usize::MAX));
    degree.map(|degree| limits::DEGREE.check(degree).map(|()| degree as u32)).transpose()
}
