//! Which lifted factors belong together.

use super::{BivariateLift, Frame, PowerOfZ, Series};
use crate::arith::{Field, vector};
use crate::control::Result;
use crate::linalg::{Echelon, equal_columns};

impl BivariateLift<'_> {
    /// Groups the factors so that every polynomial factor of `F` is made of whole groups.
    ///
    /// For a true factor `G`, the logarithmic derivative `F G' / G` has no higher degree in `z` than `F`, and it is
    /// the sum of those of its series. So the higher orders give linear equations for who belongs to `G` (Lecerf).
    pub fn classes(&mut self) -> Result<Vec<Vec<usize>>> {
        let (modulus, points, count) = (self.frame.ring.field, self.frame.degree, self.series.len());
        let z_degree = self.rows.len() / (points + 1) - 1;
        let mut inverses: Vec<u64> = self.series.iter().flat_map(|series| &series.values[..points]).copied().collect();
        if inverses.contains(&0) {
            return Ok((0..count).map(|factor| vec![factor]).collect());
        }
        modulus.invert_all(&mut inverses);
        // `F` is monic here, so it needs its leading coefficient back.
        let lead = self.rows.chunks(points + 1).position(|row| row[points] != 0).unwrap_or(0);
        let (power, mut equations) = (PowerOfZ::new(modulus, lead), Echelon::new(modulus, count));
        let (mut ratios, mut whole, mut idle) = (vec![Vec::new(); count], Vec::new(), 0);
        for order in 0..=2 * z_degree + 1 {
            if order > self.order() {
                self.step()?;
            }
            let terms = power.0.len().min(order + 1);
            whole.resize((order + 1) * points, 0);
            let product = &self.series[count - 1].product[(order + 1 - terms) * points..];
            modulus.add_rows(&mut whole[order * points..], product, &power.0[power.0.len() - terms..]);
            for ((series, ratio), inverse) in self.series.iter().zip(&mut ratios).zip(inverses.chunks(points)) {
                series.extend_ratio(self.frame, ratio, inverse)?;
            }
            if order > z_degree {
                let (nullity, mut derivatives) = (equations.nullity(), vec![vec![0; points]; count]);
                derivatives
                    .iter_mut()
                    .zip(&ratios)
                    .for_each(|(sum, ratio)| vector::add_crossed_rows(modulus, sum, &whole, ratio));
                (0..points)
                    .for_each(|point| equations.insert(derivatives.iter().map(|values| values[point]).collect()));
                idle = if equations.nullity() == nullity && nullity < count { idle + 1 } else { 0 };
                if idle == 2 || equations.nullity() == 1 {
                    break;
                }
            }
        }
        Ok(equal_columns(&equations.kernel(), count))
    }
}

impl Series {
    /// Appends the next order of the values of `G' / G`, given the inverses of the first values of `G`.
    fn extend_ratio(&self, frame: &Frame, ratio: &mut Vec<u64>, inverse: &[u64]) -> Result<()> {
        let (modulus, points) = (frame.ring.field, frame.degree);
        frame.ring.control.check()?;
        let coefficients = &self.coefficients[ratio.len() / points * self.start.len()..][..self.start.len()];
        let (mut next, mut known) = (frame.values(&frame.ring.derivative(coefficients)), vec![0; points]);
        vector::add_crossed_rows(modulus, &mut known, &self.values[points..points + ratio.len()], ratio);
        vector::sub(modulus, &mut next, &known);
        vector::mul(modulus, &mut next, inverse);
        ratio.extend(next);
        Ok(())
    }
}
