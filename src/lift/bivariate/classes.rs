//! Which lifted factors belong together.

use super::{BivariateLift, Frame, PowerOfZ, Series};
use crate::arith::Field;
use crate::control::Result;
use crate::linalg::{Echelon, equal_columns};

impl<F: Field> BivariateLift<'_, F> {
    /// Groups the factors so that every polynomial factor of `F` is made of whole groups.
    ///
    /// For a true factor `G`, the logarithmic derivative `F G' / G` has no higher degree in `z` than `F`, and it is
    /// the sum of those of its series. So the higher orders give linear equations for who belongs to `G` (Lecerf).
    /// A few orders do as a rule, but a small characteristic may need up to the degree of a resultant. So if some
    /// series is `known_to_be_endless`, the search goes on until it has joined any.
    pub fn classes(&mut self, known_to_be_endless: bool) -> Result<Vec<Vec<usize>>> {
        let (field, points, count) = (self.frame.ring.field, self.frame.degree, self.series.len());
        let z_degree = self.rows.len() / (points + 1) - 1;
        let mut inverses: Vec<F::Element> =
            self.series.iter().flat_map(|series| &series.values[..points]).cloned().collect();
        // A point that is a root of some factor gives no equations.
        let mut usable = vec![true; points];
        for (i, value) in inverses.iter_mut().enumerate().filter(|(_, value)| field.is_zero(value)) {
            (*value, usable[i % points]) = (field.one(), false);
        }
        field.invert_all(&mut inverses);
        // `F` is monic here, so it needs its leading coefficient back.
        let lead = self.rows.chunks(points + 1).position(|row| !field.is_zero(&row[points])).unwrap_or(0);
        let (power, mut equations) = (PowerOfZ::new(field, lead), Echelon::new(field, count));
        let (mut ratios, mut whole, mut idle) = (vec![Vec::new(); count], Vec::new(), 0);
        let is_small = self.is_characteristic_small();
        for order in 0..=z_degree * if known_to_be_endless && is_small { 2 * points } else { 2 } + 1 {
            if order > self.order() {
                self.step()?;
            }
            let terms = power.0.len().min(order + 1);
            whole.resize((order + 1) * points, F::Element::default());
            let product = &self.series[count - 1].product[(order + 1 - terms) * points..];
            field.add_rows(&mut whole[order * points..], product, &power.0[power.0.len() - terms..]);
            for ((series, ratio), inverse) in self.series.iter().zip(&mut ratios).zip(inverses.chunks(points)) {
                series.extend_ratio(self.frame, ratio, inverse)?;
            }
            if order > z_degree {
                let (nullity, mut derivatives) =
                    (equations.nullity(), vec![vec![F::Element::default(); points]; count]);
                derivatives.iter_mut().zip(&ratios).for_each(|(sum, ratio)| field.add_crossed_rows(sum, &whole, ratio));
                for point in (0..points).filter(|&point| usable[point]) {
                    equations.insert(derivatives.iter().map(|values| values[point].clone()).collect());
                }
                idle = if equations.nullity() == nullity && nullity < count { idle + 1 } else { 0 };
                let has_joined = || equal_columns(&equations.kernel(), count).len() < count;
                if equations.nullity() == 1 || idle == 2 && has_joined() {
                    break;
                }
            }
        }
        Ok(equal_columns(&equations.kernel(), count))
    }
}

impl<F: Field> Series<F> {
    /// Appends the next order of the values of `G' / G`, given the inverses of the first values of `G`.
    fn extend_ratio(&self, frame: &Frame<F>, ratio: &mut Vec<F::Element>, inverse: &[F::Element]) -> Result<()> {
        let (field, points) = (frame.ring.field, frame.degree);
        frame.ring.control.check()?;
        let coefficients = &self.coefficients[ratio.len() / points * self.start.len()..][..self.start.len()];
        let (mut next, mut known) =
            (frame.values(&frame.ring.derivative(coefficients)), vec![F::Element::default(); points]);
        let used = ratio.len().min(self.top * points);
        field.add_crossed_rows(&mut known, &self.values[points..points + used], &ratio[ratio.len() - used..]);
        field.sub_all(&mut next, &known);
        field.mul_all(&mut next, inverse);
        ratio.extend(next);
        Ok(())
    }
}
