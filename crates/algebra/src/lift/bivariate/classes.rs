//! Which lifted factors belong together.

use hensel_arith::Field;
use hensel_arith::control::Result;
use hensel_arith::linalg::{Echelon, equal_columns};

use super::{BivariateLift, Frame, PowerOfZ, Series};

impl<F: Field> BivariateLift<'_, F> {
    /// Groups the factors so that every polynomial factor of `F` is made of whole groups.
    ///
    /// For a true factor `G`, the logarithmic derivative `F G' / G` stays under the Newton polygon of `F`, and it is the
    /// sum of those of its series. So the orders above the polygon give linear equations for who belongs to `G` (Lecerf).
    /// A few orders do as a rule, but a small characteristic may need up to the degree of a resultant. So if some
    /// series is `known_to_be_endless`, the search goes on until it has joined any.
    ///
    /// The lift must have started from the factors that the frame was made for, or from their products.
    pub fn classes(&mut self, known_to_be_endless: bool) -> Result<Vec<Vec<usize>>> {
        let (field, points, count) = (self.frame.ring.field, self.frame.degree, self.series.len());
        let (z_degree, bounds) = (self.rows.len() / (points + 1) - 1, self.polygon_heights());
        let mut inverses: Vec<F::Element> =
            self.series.iter().flat_map(|series| &series.values[..points]).cloned().collect();
        field.invert_all(&mut inverses);
        // `F` is monic here, so it needs its leading coefficient back.
        let (power, mut equations) = (PowerOfZ::new(field, bounds[points - 1]), Echelon::new(field, count));
        let (mut ratios, mut whole, mut idle) = (vec![Vec::new(); count], Vec::new(), 0);
        let is_long = known_to_be_endless && self.is_characteristic_small();
        for order in 0..=z_degree * if is_long { 2 * points } else { 2 } + 1 {
            self.reach(order)?;
            let terms = power.0.len().min(order + 1);
            whole.resize((order + 1) * points, F::Element::default());
            let product = &self.series[count - 1].product[(order + 1 - terms) * points..];
            field.add_rows(&mut whole[order * points..], product, &power.0[power.0.len() - terms..]);
            for ((series, ratio), inverse) in self.series.iter().zip(&mut ratios).zip(inverses.chunks(points)) {
                series.extend_ratio(self.frame, ratio, inverse)?;
            }
            // The powers of `x` from here on have passed the polygon.
            let first = bounds.iter().rposition(|&bound| bound >= order).map_or(0, |power| power + 1);
            if points - first < 2 && first > 0 {
                continue;
            }
            let derivative = |ratio: &Vec<F::Element>| {
                let (mut values, mut coefficients) =
                    (vec![F::Element::default(); points], vec![F::Element::default(); points - first]);
                field.add_crossed_rows(&mut values, &whole, ratio);
                field.add_spaced_rows(&mut coefficients, &self.frame.lagrange[first..], points, &values);
                coefficients
            };
            let (nullity, derivatives) = (equations.nullity(), Vec::from_iter(ratios.iter().map(derivative)));
            for power in 0..points - first {
                equations.insert(derivatives.iter().map(|coefficients| coefficients[power].clone()).collect());
            }
            idle = if equations.nullity() == nullity { idle + 1 } else { 0 };
            let has_joined = || equal_columns(&equations.kernel(), count).len() < count;
            if equations.nullity() == 1 || idle >= 3 && (!known_to_be_endless && order > z_degree || has_joined()) {
                break;
            }
        }
        Ok(equal_columns(&equations.kernel(), count))
    }

    /// For each power of `x` from the first on, the highest power of `z` within the Newton polygon of `F`.
    fn polygon_heights(&self) -> Vec<usize> {
        let (field, width) = (self.frame.ring.field, self.frame.degree + 1);
        let height = |power: usize| self.rows[power..].iter().step_by(width).rposition(|c| !field.is_zero(c));
        let mut hull: Vec<[usize; 2]> = Vec::new();
        for next in (0..width).map(|power| [power, height(power).unwrap_or(0)]) {
            while let [.., a, b] = hull[..]
                && b[1] * (next[0] - a[0]) <= a[1] * (next[0] - b[0]) + next[1] * (b[0] - a[0])
            {
                hull.pop();
            }
            hull.push(next);
        }
        let side = |(a, b): (&[usize; 2], &[usize; 2])| {
            let (a, b) = (*a, *b);
            (a[0] + 1..=b[0]).map(move |power| (a[1] * (b[0] - power) + b[1] * (power - a[0])) / (b[0] - a[0]))
        };
        hull.iter().zip(&hull[1..]).flat_map(side).collect()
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
