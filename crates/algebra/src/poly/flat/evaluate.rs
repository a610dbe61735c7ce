//! Putting integers for variables.

use hensel_arith::control::{Control, Result, limits, zeros};
use hensel_arith::{Field, Integer, Modulus, Rational};

use super::Flat;

impl Flat {
    /// Puts each value for its variable.
    pub fn evaluate(&self, point: &[(usize, Integer)], control: &Control) -> Result<Self> {
        let mut values = self.coefficients.clone();
        for (variable, value) in point {
            let powers = self.powers_needed(*variable, value, control)?;
            for (term, (product, exponent)) in values.iter_mut().zip(self.column(*variable)).enumerate() {
                control.tick(term)?;
                if exponent > 0 {
                    *product *= &powers[exponent as usize];
                }
            }
        }
        Ok(self.without(point.iter().map(|(variable, _)| *variable), values))
    }

    /// [`Self::evaluate`] modulo a prime, with coefficients of least magnitude.
    pub fn evaluate_modulo(&self, point: &[(usize, u64)], prime: &Modulus) -> Self {
        let values = self.terms_at_point(point.iter().copied(), prime).into_iter().map(Integer::from);
        self.without(point.iter().map(|(variable, _)| *variable), values).symmetric(&prime.value().into())
    }

    /// The trimmed image in `main` modulo a prime. `point` has a value for every variable.
    pub fn image_in(&self, main: usize, prime: &Modulus, point: &[u64]) -> Vec<u64> {
        let others = point.iter().copied().enumerate().filter(|(variable, _)| *variable != main);
        self.image_of_values(main, &self.terms_at_point(others, prime), prime)
    }

    /// The value of each term, with 1 for the variables that `point` lacks.
    pub fn terms_at_point(&self, point: impl Iterator<Item = (usize, u64)>, prime: &Modulus) -> Vec<u64> {
        let (mut values, degrees) = (prime.residues(&self.coefficients), self.degrees());
        let mut point = point.filter(|(variable, _)| degrees[*variable] > 0).peekable();
        while let Some((variable, value)) = point.next() {
            // Variables of low degree share one table of their monomials.
            let (mut table, mut places) = (vec![1], Vec::from_iter(self.column(variable)));
            let fits =
                |table: &[u64], power: usize| 4 * table.len() * (degrees[power] as usize + 1) < self.len().min(1 << 14);
            if !fits(&table, variable) {
                prime.mul_by_powers(&mut values, &value, &places, degrees[variable]);
                continue;
            }
            table = prime.powers(&value, degrees[variable] as usize + 1);
            while let Some((other, value)) = point.next_if(|(other, _)| fits(&table, *other)) {
                let stride = table.len();
                places
                    .iter_mut()
                    .zip(self.column(other))
                    .for_each(|(place, exponent)| *place += exponent * stride as u32);
                for lower in 0..stride * degrees[other] as usize {
                    table.push(prime.mul(table[lower], value));
                }
            }
            prime.mul_gathered(&mut values, &table, &places);
        }
        values
    }

    /// From the `values` of the terms, the trimmed image in the factor by which `main` exceeds its own value.
    pub fn image_of_values(&self, main: usize, values: &[u64], prime: &Modulus) -> Vec<u64> {
        let mut image = zeros(self.degree(main) as usize + 1);
        for (power, &value) in self.column(main).zip(values) {
            image[power as usize] = prime.add(image[power as usize], value);
        }
        image.truncate(image.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        image
    }

    /// With these `coefficients`, and with 1 for some `variables`.
    fn without(
        &self,
        variables: impl Iterator<Item = usize> + Clone,
        coefficients: impl IntoIterator<Item = Integer>,
    ) -> Self {
        let (mut result, mut row) = (Self::zero(self.variables), vec![0; self.variables]);
        for (term, value) in coefficients.into_iter().enumerate() {
            row.copy_from_slice(self.exponents(term));
            variables.clone().for_each(|variable| row[variable] = 0);
            result.push(&row, value);
        }
        result.sorted()
    }

    /// Puts a polynomial for `variable`.
    pub fn substitute(&self, variable: usize, value: &Self, control: &Control) -> Result<Self> {
        let mut coefficients = self.coefficients_in(variable);
        let Some((mut power, mut sum)) = coefficients.pop_last() else { return Ok(self.clone()) };
        for (lower, coefficient) in coefficients.into_iter().rev() {
            let gap = std::mem::replace(&mut power, lower) - lower;
            sum = sum.mul(&value.pow(gap as usize, control)?, control)?.add(&coefficient);
        }
        sum.mul(&value.pow(power as usize, control)?, control)
    }

    /// Puts a fraction for `variable`, and multiplies by its denominator to the degree.
    pub fn evaluate_at_fraction(&self, variable: usize, value: &Rational, control: &Control) -> Result<Self> {
        // Neighbours join in pairs, since Horner's rule would go over all terms at each power. A part has its least and its greatest.
        let mut parts =
            Vec::from_iter(self.coefficients_in(variable).into_iter().map(|(power, part)| (power, power, part)));
        let raised = |base: &Integer, power: u32| base.pow(power as usize);
        while parts.len() > 1 {
            let (mut pending, mut joined) = (parts.into_iter(), Vec::new());
            while let Some((least, middle, low)) = pending.next() {
                control.check()?;
                joined.push(match pending.next() {
                    Some((next, greatest, high)) => {
                        let low = low.scale(&raised(value.denominator(), greatest - middle));
                        (least, greatest, high.scale(&raised(value.numerator(), next - least)).add(&low))
                    }
                    None => (least, middle, low),
                });
            }
            parts = joined;
        }
        Ok(parts.pop().map_or_else(|| self.clone(), |(least, _, sum)| sum.scale(&raised(value.numerator(), least))))
    }

    /// The powers of `value`, by exponent; those that `variable` never has are left zero.
    fn powers_needed(&self, variable: usize, value: &Integer, control: &Control) -> Result<Vec<Integer>> {
        let degree = self.degree(variable) as usize;
        limits::INTEGER_BITS.check(degree * value.bits().saturating_sub(1))?;
        let mut powers = zeros::<Integer>(degree + 1);
        self.column(variable).for_each(|exponent| powers[exponent as usize] = Integer::ONE);
        let (mut known, mut power) = (0, Integer::ONE);
        for (exponent, slot) in powers.iter_mut().enumerate().filter(|(_, slot)| slot.is_one()) {
            control.check()?;
            power *= value.pow(exponent - known);
            (known, *slot) = (exponent, power.clone());
        }
        Ok(powers)
    }
}
