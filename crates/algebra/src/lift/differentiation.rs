//! Wang's lifting as he published it (1978, Sections 5 and 6): each Taylor coefficient by differentiation, and the
//! correction coefficients by total degree. It gives what [`super::variable`] does, which stores expansions instead.

use hensel_arith::Integer;
use hensel_arith::control::{Control, Math, Result, explain};

use super::correction::cofactors;
use super::{Corrector, Lifted, VariableLift, truncate};
use crate::poly::Flat;

type Value = (usize, Integer);

impl VariableLift<'_> {
    /// Says whether a finished factor was removed; if not, the lifting has run to the full degree.
    pub(super) fn differentiate_until_one_divides(&self, lifted: &mut Lifted) -> Result<bool> {
        let ((new, earlier), control) = (self.point.split_last().expect("a new variable"), self.control);
        let (modulus, degrees, places) = (&self.modulus.value, lifted.rest.degrees(), lifted.unfinished.clone());
        let image = |&place: &usize| lifted.factors[place].evaluate(std::slice::from_ref(new), control);
        let images = places.iter().map(image).collect::<Result<Vec<_>>>()?;
        let last = degrees[new.0] as usize;
        for order in 0..=last {
            let factors = places.iter().map(|&place| lifted.factors[place].clone());
            let difference = Flat::product(lifted.rest.variables(), factors, control)?.sub(&lifted.rest);
            let derivative = derivatives(difference, new.0).nth(order).unwrap_or(Flat::zero(degrees.len()));
            let error = derivative.evaluate(std::slice::from_ref(new), control)?;
            let error = truncate(error, (earlier, &degrees), modulus, control)?;
            let mut corrections = vec![error.clone(); places.len()];
            if !error.is_zero() {
                self.explain_error(order, &error);
                corrections = self.corrections_by_total_degree(&images, &error, &degrees)?;
                self.explain_corrections(&images, &corrections, (&error, &degrees))?;
            }
            let power = distance(new, degrees.len()).pow(order, control)?;
            for (&place, correction) in places.iter().zip(&corrections) {
                lifted.factors[place] = lifted.factors[place].sub(&correction.mul(&power, control)?).symmetric(modulus);
            }
            for (i, correction) in corrections.iter().enumerate() {
                if (order == last || correction.is_zero() && order * places.len() > last)
                    && let Some(quotient) = lifted.rest.div_exact(&lifted.factors[places[i]], control)?
                {
                    lifted.set_aside(i, quotient, control);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Section 6: the `A_{i,m}`, until they fit or the degrees are spent.
    fn corrections_by_total_degree(&self, factors: &[Flat], error: &Flat, degrees: &[u32]) -> Result<Vec<Flat>> {
        let (point, modulus, control) = (&self.point[..self.point.len() - 1], &self.modulus.value, self.control);
        let images = factors.iter().map(|factor| factor.evaluate(point, control)).collect::<Result<Vec<_>>>()?;
        let stored = Corrector::new(&images, self.main, (&[], degrees), self.modulus, control)?;
        let cofactors = cofactors(factors, modulus, control)?;
        let (mut found, mut excess) = (vec![Flat::zero(degrees.len()); factors.len()], error.neg());
        for order in 0..=point.iter().map(|value| degrees[value.0] as usize).sum() {
            if excess.is_zero() {
                break;
            }
            for (coefficient, power) in terms_of_order(&excess, order, (point, degrees), control)? {
                for (i, share) in stored.solve(&coefficient)?.iter().enumerate() {
                    let change = share.mul(&power, control)?;
                    found[i] = found[i].sub(&change).symmetric(modulus);
                    excess = excess.sub(&change.mul(&cofactors[i], control)?).symmetric(modulus);
                }
            }
            if !point.is_empty() {
                explain!(
                    control,
                    Idea,
                    "The $A_i$ hold the earlier variables too. So they are built up by total degree in the distances of those from the point, from equations in {} alone.",
                    Math::Main
                );
                explain!(control, Lift, "To total degree {}, the $A_i$ are {}.", order, found);
            }
        }
        Ok(found)
    }
}

/// The derivatives that are not zero, from the 0th, each over the factorial of its order.
fn derivatives(poly: Flat, variable: usize) -> impl Iterator<Item = Flat> {
    let next =
        move |(poly, order): &(Flat, usize)| Some((poly.derivative(variable).unscale(&(*order).into()), order + 1));
    std::iter::successors(Some((poly, 1)), next).map(|(poly, _)| poly).take_while(|poly| !poly.is_zero())
}

fn distance((variable, value): &Value, variables: usize) -> Flat {
    Flat::power_of(variables, *variable, 1).sub(&Flat::constant(variables, value.clone()))
}

/// The terms (7) of one total degree at the point, by formula (8): each `g(x)` with its powers of the distances.
fn terms_of_order(
    poly: &Flat,
    order: usize,
    (point, degrees): (&[Value], &[u32]),
    control: &Control,
) -> Result<Vec<(Flat, Flat)>> {
    let Some((value, others)) = point.split_first() else {
        return Ok(Vec::from_iter((order == 0 && !poly.is_zero()).then(|| (poly.clone(), poly.one()))));
    };
    let mut terms = Vec::new();
    for (taken, derivative) in (0..=order.min(degrees[value.0] as usize)).zip(derivatives(poly.clone(), value.0)) {
        control.check()?;
        let rest = derivative.evaluate(std::slice::from_ref(value), control)?;
        for (coefficient, power) in terms_of_order(&rest, order - taken, (others, degrees), control)? {
            terms.push((coefficient, power.mul(&distance(value, degrees.len()).pow(taken, control)?, control)?));
        }
    }
    Ok(terms)
}
