//! Expansion around a value of one variable.

use hensel_arith::Integer;
use hensel_arith::control::{Control, Result};

use super::Flat;

impl Flat {
    /// The coefficients of the powers of `variable - value`, as symmetric residues if there is a modulus.
    pub fn taylor(
        &self,
        variable: usize,
        value: &Integer,
        modulus: Option<&Integer>,
        control: &Control,
    ) -> Result<Vec<Self>> {
        let reduce = |c: Integer| if let Some(modulus) = modulus { c.symmetric(modulus) } else { c };
        let rest = |term: usize| (&self.exponents(term)[..variable], &self.exponents(term)[variable + 1..]);
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by(|&i, &j| rest(j).cmp(&rest(i)));
        let mut orders = vec![Self::zero(self.variables); self.degree(variable) as usize + 1];
        let (mut cells, mut exponents) = (Vec::new(), vec![0; self.variables]);
        for like in order.chunk_by(|&i, &j| rest(i) == rest(j)) {
            exponents.copy_from_slice(self.exponents(like[0]));
            cells.resize(std::mem::take(&mut exponents[variable]) as usize + 1, Integer::ZERO);
            like.iter()
                .for_each(|&term| cells[self.exponents(term)[variable] as usize] = self.coefficients[term].clone());
            // Horner's rule, once for each order.
            for done in (0..cells.len()).take_while(|_| !value.is_zero()) {
                control.check()?;
                for i in (done + 1..cells.len()).rev() {
                    cells[i - 1] = reduce(&cells[i] * value + &cells[i - 1]);
                }
            }
            orders.iter_mut().zip(cells.drain(..)).for_each(|(order, cell)| order.push(&exponents, reduce(cell)));
        }
        Ok(orders)
    }

    /// Writes `variable + value` for each variable, which moves the point to the origin.
    pub fn translate(&self, point: &[(usize, Integer)], control: &Control) -> Result<Self> {
        point.iter().filter(|(_, value)| !value.is_zero()).try_fold(self.clone(), |poly, (variable, value)| {
            Ok(Self::from_coefficients(poly.taylor(*variable, value, None, control)?, *variable))
        })
    }

    pub fn translate_back(&self, point: &[(usize, Integer)], control: &Control) -> Result<Self> {
        self.translate(&point.iter().map(|(variable, value)| (*variable, -value)).collect::<Vec<_>>(), control)
    }

    /// Undoes [`Self::taylor`].
    pub fn from_taylor(
        orders: &[Self],
        variable: usize,
        value: &Integer,
        modulus: &Integer,
        control: &Control,
    ) -> Result<Self> {
        let shifted = Self::from_coefficients(orders.iter().cloned(), variable);
        Ok(Self::from_coefficients(shifted.taylor(variable, &-value, Some(modulus), control)?, variable))
    }

    /// From at least one coefficient of the powers of `variable`, the constant one first.
    pub fn from_coefficients(coefficients: impl IntoIterator<Item = Self>, variable: usize) -> Self {
        let mut terms: Vec<Self> =
            coefficients.into_iter().zip(0..).map(|(c, power)| c.shifted(variable, power)).collect();
        let mut sum = terms.pop().expect("at least one coefficient");
        terms.into_iter().rev().for_each(|term| sum.append(term));
        sum.sorted()
    }
}
