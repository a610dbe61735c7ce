//! Powers.

use hensel_arith::control::{Control, Result, limits};
use hensel_arith::{Integer, convolution_cost};

use super::Flat;

impl Flat {
    pub fn pow(&self, exponent: usize, control: &Control) -> Result<Self> {
        match exponent {
            0 => return Ok(self.one()),
            _ if exponent == 1 || self.is_zero() => return Ok(self.clone()),
            _ => self.check_power_fits(exponent, control)?,
        }
        match self.len() {
            1 => {
                let exponents: Vec<u32> = self.exponents(0).iter().map(|&e| e * exponent as u32).collect();
                Ok(Self::monomial(&exponents, self.leading().pow(exponent)))
            }
            2 => self.binomial_power(exponent, control),
            _ if exponent > 3
                && let Some(power) = self.power_of_short(exponent) =>
            {
                Ok(power)
            }
            _ => self.general_power(exponent, control),
        }
    }

    pub fn check_degrees_of_power(&self, exponent: usize) -> Result<()> {
        limits::DEGREE.check((self.degrees().into_iter().max().unwrap_or(0) as usize).saturating_mul(exponent))
    }

    /// Refuses a power that would pass a limit, or that plainly cannot fit in memory.
    fn check_power_fits(&self, exponent: usize, control: &Control) -> Result<()> {
        self.check_degrees_of_power(exponent)?;
        // The Euclidean norm of a power is at least the power of the norm.
        let bits = self.coefficients.iter().map(|c| c * c).sum::<Integer>().log2() / 2.0 * exponent as f64;
        limits::INTEGER_BITS.check(bits as usize)?;
        // Neighbours that first differ in different variables span a simplex, and its lattice points all occur.
        let first_difference = |i: usize| self.exponents(i).iter().zip(self.exponents(i - 1)).position(|(a, b)| a != b);
        let mut is_first = vec![false; self.variables];
        (1..self.len()).filter_map(first_difference).for_each(|variable| is_first[variable] = true);
        let dimension = is_first.iter().filter(|is_first| **is_first).count();
        let terms: f64 = (1..=dimension).map(|i| (exponent + i) as f64 / i as f64).product();
        control.reserve::<u8>((terms * (16.0 + bits / 16.0)) as usize)
    }

    fn binomial_power(&self, exponent: usize, control: &Control) -> Result<Self> {
        let (mut power, mut coefficient) = (Self::zero(self.variables), self.leading().pow(exponent));
        let mut exponents: Vec<u32> = self.exponents(0).iter().map(|&e| e * exponent as u32).collect();
        for k in 0..exponent {
            control.check()?;
            let next = &coefficient * (&self.coefficients[1] * Integer::from(exponent - k));
            power.push(&exponents, coefficient);
            coefficient = next / (self.leading() * Integer::from(k + 1));
            for ((exponent, first), second) in exponents.iter_mut().zip(self.exponents(0)).zip(self.exponents(1)) {
                *exponent = *exponent + second - first;
            }
        }
        power.push(&exponents, coefficient);
        Ok(power)
    }

    /// Squares a half power if that is cheap; in many variables, multiplying by the base again and again is cheaper.
    fn general_power(&self, exponent: usize, control: &Control) -> Result<Self> {
        if exponent == 1 {
            return Ok(self.clone());
        }
        let half = self.general_power(exponent / 2, control)?;
        let (bits, degrees) = (half.bits(), half.degrees());
        let cells = degrees.iter().fold(1usize, |cells, &degree| cells.saturating_mul(2 * degree as usize + 1));
        let squaring = Self::term_product_cost(half.len().pow(2), bits, bits);
        let squaring = squaring.min(convolution_cost(cells.min(limits::VAST), 2 * bits));
        let growth = 1 << (degrees.iter().filter(|&&degree| degree > 0).count().min(8) - 1);
        let stepping =
            Self::term_product_cost(half.len() * growth * (self.len() + 8) * (exponent / 2), bits * 3 / 2, 1);
        let (power, steps) =
            if squaring <= stepping { (half.mul(&half, control)?, exponent % 2) } else { (half, exponent.div_ceil(2)) };
        (0..steps).try_fold(power, |power, _| power.mul(self, control))
    }
}
