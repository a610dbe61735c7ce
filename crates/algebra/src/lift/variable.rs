//! Lifting all factors at once into one more variable (Wang 1978, Section 5).

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, explain};

use super::correction::cofactors;
use super::{Corrector, PrimePower};
use crate::poly::Flat;

/// One stage of the construction: the last variable of `point` is new.
pub struct VariableLift<'a> {
    pub main: usize,
    pub point: &'a [(usize, Integer)],
    pub modulus: &'a PrimePower,
    /// Whether to take the slower steps of the paper.
    pub is_as_published: bool,
    pub control: &'a Control,
}

/// The factors after a stage.
pub struct Lifted {
    pub factors: Vec<Flat>,
    /// The places of those that are only truncated power series.
    pub unfinished: Vec<usize>,
    /// What is left of the target once the finished factors are divided out.
    pub rest: Flat,
}

impl Lifted {
    /// For the unfinished factor at `index`, which divides the rest.
    pub(super) fn set_aside(&mut self, index: usize, quotient: Flat, control: &Control) {
        let factor = &self.factors[self.unfinished.remove(index)];
        explain!(control, Lift, "{} divides the target, so this stage is done with it.", factor => [Claim::divides(factor, &self.rest)]);
        self.rest = quotient;
    }
}

/// Polynomials by their Taylor coefficients in the new variable.
type Expansions = Vec<Vec<Flat>>;

impl VariableLift<'_> {
    /// Corrects `starts`, which have their true leading coefficients and are right at the new variable's value.
    pub fn run(&self, target: &Flat, starts: Vec<Flat>) -> Result<Lifted> {
        self.control.enter("lifting one more variable");
        let mut lifted = Lifted { unfinished: (0..starts.len()).collect(), factors: starts, rest: target.clone() };
        let lift =
            if self.is_as_published { Self::differentiate_until_one_divides } else { Self::lift_until_one_divides };
        while lifted.unfinished.len() > 1 && lift(self, &mut lifted)? {}
        if let [last] = lifted.unfinished[..] {
            lifted.factors[last] = std::mem::replace(&mut lifted.rest, target.one());
            lifted.unfinished.clear();
        }
        Ok(lifted)
    }

    /// Says whether a finished factor was removed; if not, the lifting has run to the full degree.
    fn lift_until_one_divides(&self, lifted: &mut Lifted) -> Result<bool> {
        let (((variable, value), earlier), control) = (self.point.split_last().expect("a new variable"), self.control);
        let (modulus, zero, degrees) =
            (&self.modulus.value, Flat::zero(lifted.rest.variables()), lifted.rest.degrees());
        let expand = |poly: &Flat| {
            let mut orders = poly.taylor(*variable, value, Some(modulus), control)?;
            orders.resize(degrees[*variable] as usize + 1, zero.clone());
            Ok(orders)
        };
        let assemble = |orders: &[Flat]| Flat::from_taylor(orders, *variable, value, modulus, control);
        let record = |lifted: &mut Lifted, series: &Expansions| -> Result<()> {
            for (&place, orders) in lifted.unfinished.iter().zip(series) {
                lifted.factors[place] = assemble(orders)?;
            }
            Ok(())
        };
        let target = expand(&lifted.rest)?;
        let mut series: Expansions =
            lifted.unfinished.iter().map(|&i| expand(&lifted.factors[i])).collect::<Result<_>>()?;
        let images: Vec<Flat> = series.iter().map(|orders| orders[0].clone()).collect();
        let (mut corrector, mut products) = (None, vec![Vec::new(); series.len()]);
        let mut tested = vec![false; series.len()];
        for order in 0..target.len() {
            let error = self.running_products(&series, &mut products, order)?.sub(&target[order]).symmetric(modulus);
            let mut settled = vec![true; series.len()];
            if order > 0 && !error.is_zero() {
                let corrector = match &mut corrector {
                    Some(corrector) => corrector,
                    empty => {
                        empty.insert(Corrector::new(&images, self.main, (earlier, &degrees), self.modulus, control)?)
                    }
                };
                let corrections = corrector.solve(&error)?;
                self.explain_error(order, &error);
                self.explain_corrections(&images, &corrections, (&error, &degrees))?;
                for (i, correction) in corrections.iter().enumerate().filter(|(_, correction)| !correction.is_zero()) {
                    series[i][order] = series[i][order].sub(correction).symmetric(modulus);
                    (settled[i], tested[i]) = (false, false);
                }
                if series.len() > 2 {
                    self.running_products(&series, &mut products, order)?;
                }
            }
            // Past the average degree, a factor that has stopped changing is probably finished.
            let is_last = order + 1 == target.len();
            for i in (0..series.len()).filter(|&i| is_last || settled[i] && order * series.len() >= target.len()) {
                if std::mem::replace(&mut tested[i], true) {
                    continue;
                }
                let Some(quotient) = lifted.rest.div_exact(&assemble(&series[i])?, control)? else { continue };
                record(lifted, &series)?;
                lifted.set_aside(i, quotient, control);
                return Ok(true);
            }
        }
        record(lifted, &series).map(|()| false)
    }

    pub(super) fn explain_error(&self, order: usize, error: &Flat) {
        let (new, control) = (&self.point[self.point.len() - 1], self.control);
        explain!(
            control,
            Idea,
            "The error is the product of the factors less the target, written in powers of the new variable's distance from its value, here {}. Its lowest coefficient that is not zero is called $C$.",
            Math::power_of_distance(new, 1)
        );
        explain!(
            control,
            Lift,
            "The error begins with the power {}, and $C = {}$.",
            Math::power_of_distance(new, order),
            Math::in_fractions(error, &self.modulus.value)
        );
        explain!(
            control,
            Idea,
            "Each factor gets a correction $A_i$ such that $A_1*B_1 + A_2*B_2 + ... = C$, where $B_i$ is the product of the other factors before this stage. Subtracting $A_i$ times that power from each factor cancels $C$."
        );
    }

    pub(super) fn explain_corrections(
        &self,
        images: &[Flat],
        corrections: &[Flat],
        (error, degrees): (&Flat, &[u32]),
    ) -> Result<()> {
        let (earlier, modulus, control) = (&self.point[..self.point.len() - 1], &self.modulus.value, self.control);
        let excess = || {
            let mut terms = corrections.iter().zip(cofactors(images, modulus, control)?);
            let sum = terms.try_fold(error.neg(), |sum, (a, b)| a.mul(&b, control).map(|term| sum.add(&term)))?;
            truncate(sum, (earlier, degrees), modulus, control)
        };
        explain!(control, Lift, "The corrections $A_i$ are {}.", Math::in_fractions(&corrections.math(), modulus) => [Claim::equal(&excess()?, &0usize)]);
        Ok(())
    }

    /// Brings one order of the products of the first 2, 3, ... factors up to date, and returns that of the last.
    fn running_products(&self, series: &Expansions, products: &mut Expansions, order: usize) -> Result<Flat> {
        for i in 1..series.len() {
            let before = if i == 1 { &series[0] } else { &products[i - 1] };
            let mut sum = Flat::zero(before[0].variables());
            for (a, b) in before[..=order].iter().zip(series[i][..=order].iter().rev()) {
                if !a.is_zero() && !b.is_zero() {
                    sum = sum.add(&a.mul(b, self.control)?);
                }
            }
            products[i].truncate(order);
            products[i].push(sum.symmetric(&self.modulus.value));
        }
        Ok(products[series.len() - 1][order].clone())
    }
}

/// The remainder modulo `(variable - value)^(degree + 1)` for each variable of `point`, and modulo `modulus`.
pub fn truncate(
    poly: Flat,
    (point, degrees): (&[(usize, Integer)], &[u32]),
    modulus: &Integer,
    control: &Control,
) -> Result<Flat> {
    point.iter().try_fold(poly.symmetric(modulus), |poly, (variable, value)| {
        if poly.degree(*variable) <= degrees[*variable] {
            return Ok(poly);
        }
        let orders = poly.taylor(*variable, value, Some(modulus), control)?;
        Flat::from_taylor(&orders[..=degrees[*variable] as usize], *variable, value, modulus, control)
    })
}
