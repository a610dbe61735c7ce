//! Exact division: by transforms when dense, by blocks when sparse.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::Flat;
use super::blocks::{Accumulator, Blocks, Key, Layout};
use super::cell::{Cell, Triple};
use super::packing::Packing;
use crate::arith::{Division, Integer};
use crate::control::{Control, Error, Result};

impl Flat {
    /// The quotient by a polynomial that is known to divide.
    pub fn div(&self, divisor: &Self, control: &Control) -> Result<Self> {
        Ok(self.div_exact(divisor, control)?.expect("the divisor is a factor"))
    }

    /// The quotient, if the division leaves no remainder.
    pub fn div_exact(&self, divisor: &Self, control: &Control) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero);
        }
        if self.is_zero() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        let ends_divide = [(0, 0), (self.len() - 1, divisor.len() - 1)].into_iter().all(|(i, j)| {
            self.exponents(i).iter().zip(divisor.exponents(j)).all(|(a, b)| a >= b)
                && divisor.coefficients[j].divides(&self.coefficients[i])
        });
        let degrees = self.degrees();
        let room: Option<Vec<u32>> = degrees.iter().zip(divisor.degrees()).map(|(a, b)| a.checked_sub(b)).collect();
        let (true, Some(room)) = (ends_divide, room) else { return Ok(None) };

        let mut outcome = self.div_dense(divisor, &degrees, &room, control)?;
        let job = Job { dividend: self, divisor, layout: Layout::new(&degrees, self.len() / 2), room, control };
        if matches!(outcome, Division::Undecided) {
            outcome = match job.layout.key_words() {
                1 => job.run::<u64, Triple>()?,
                2 => job.run::<u128, Triple>()?,
                _ => Division::Undecided,
            };
        }
        if matches!(outcome, Division::Undecided) {
            let is_packed = job.layout.key_words() <= 2;
            outcome = if is_packed { job.run::<u128, Integer>()? } else { job.run::<Box<[u32]>, Integer>()? };
        }
        Ok(if let Division::Exact(quotient) = outcome { Some(quotient) } else { None })
    }

    fn div_dense(&self, divisor: &Self, degrees: &[u32], room: &[u32], control: &Control) -> Result<Division<Self>> {
        // Guess that the quotient fills its box as densely as the dividend does.
        let share: f64 = room.iter().zip(degrees).map(|(&a, &b)| f64::from(a + 1) / f64::from(b + 1)).product();
        let products = (self.len() as f64 * share) as usize * divisor.len();
        let (bits, divisor_bits) = (self.bits(), divisor.bits());
        let cost = Self::term_product_cost(products, bits.saturating_sub(divisor_bits), divisor_bits);
        let Some(packing) = Packing::cheaper_than(cost, degrees, || self.total_degree(), bits) else {
            return Ok(Division::Undecided);
        };
        Ok(match packing.domain.divide(&packing.pack(self), &packing.pack(divisor), control)? {
            Division::Exact(entries) => {
                // Within these degrees no product of terms carries into the next variable.
                let quotient = packing.unpack(entries);
                let fits = quotient.degrees() == room;
                if fits { Division::Exact(quotient) } else { Division::Inexact }
            }
            Division::Inexact => Division::Inexact,
            Division::Undecided => Division::Undecided,
        })
    }
}

struct Job<'a> {
    dividend: &'a Flat,
    divisor: &'a Flat,
    layout: Layout,
    /// The degrees that an exact quotient has.
    room: Vec<u32>,
    control: &'a Control,
}

impl Job<'_> {
    /// Johnson's division, on blocks. Undecided if a coefficient outgrows the cells.
    fn run<K: Key, C: Cell>(&self) -> Result<Division<Flat>> {
        let dividend = Blocks::<K, C>::new(self.dividend, &self.layout, C::holding);
        let divisor = Blocks::<K, _>::new(self.divisor, &self.layout, |c| C::factor(&-c));
        let (Some(dividend), Some(negated)) = (dividend, divisor) else { return Ok(Division::Undecided) };
        let (mut quotient, mut blocks) = (Flat::zero(self.room.len()), Blocks::<K, C::Factor>::empty());
        let (mut sums, mut heap) = (Accumulator::<C>::new(&self.layout), BinaryHeap::<(K, u32, u32)>::new());
        let (mut monomial, mut exponents) = (self.room.clone(), self.room.clone());
        let (mut next, mut pass) = (0, 0);
        let pair = |quotient_keys: &[K], i: usize, j: usize| {
            Some((quotient_keys[i].plus(negated.keys.get(j)?), i as u32, j as u32))
        };
        while let Some(key) = dividend.keys.get(next).max(heap.peek().map(|top| &top.0)).cloned() {
            if dividend.keys.get(next) == Some(&key) {
                dividend.block(next).iter().for_each(|(offset, value)| *sums.cell(*offset) = value.clone());
                next += 1;
            }
            while let Some(mut top) = heap.peek_mut().filter(|top| top.0 == key) {
                let (i, j) = (top.1 as usize, top.2 as usize);
                sums.add_products(blocks.block(i), negated.block(j));
                pass += 1;
                self.control.tick(pass)?;
                match pair(&blocks.keys, i, j + 1) {
                    Some(next) => *top = next,
                    None => drop(PeekMut::pop(top)),
                }
            }
            let known = blocks.keys.len();
            while let Some((offset, value)) = sums.pop() {
                self.control.tick(quotient.len())?;
                key.unpack(&self.layout, &mut monomial);
                self.layout.unpack_offset(offset, &mut monomial);
                let Some(coefficient) = self.divide_term(&monomial, &value, &mut exponents) else {
                    return Ok(Division::Inexact);
                };
                let Some(factor) = C::factor(&coefficient) else { return Ok(Division::Undecided) };
                let term = [(self.layout.offset(&exponents), factor)];
                sums.add_products(&term, &negated.block(0)[1..]);
                let [(offset, factor)] = term;
                blocks.push(K::pack(&self.layout, &exponents), offset, factor);
                quotient.push(&exponents, coefficient);
            }
            if blocks.keys.len() > known {
                heap.extend(pair(&blocks.keys, known, 1));
            }
        }
        Ok(Division::Exact(quotient))
    }

    /// Divides a term by the divisor's greatest, if the result can belong to an exact quotient.
    fn divide_term(&self, monomial: &[u32], value: &Integer, exponents: &mut [u32]) -> Option<Integer> {
        for (variable, lead) in self.divisor.exponents(0).iter().enumerate() {
            exponents[variable] = monomial[variable].checked_sub(*lead).filter(|e| *e <= self.room[variable])?;
        }
        value.div_exact(self.divisor.leading())
    }
}
