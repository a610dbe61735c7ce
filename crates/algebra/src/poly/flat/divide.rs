//! Exact division: by transforms when dense, by blocks when sparse.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use hensel_arith::control::{Control, Error, Result};
use hensel_arith::{Division, Field, Integer, convolution_cost, primes};

use super::Flat;
use super::blocks::{Accumulator, Blocks, Key, Layout};
use super::cell::{Cell, Fixed, Triple};
use super::packing::Packing;
use crate::poly::{Dense, GaloisField, PolyRing};

impl Flat {
    /// The quotient by a polynomial that is known to divide.
    pub fn div(&self, divisor: &Self, control: &Control) -> Result<Self> {
        Ok(self.div_exact(divisor, control)?.expect("the divisor is a factor"))
    }

    /// The quotient, if the division leaves no remainder.
    pub fn div_exact(&self, divisor: &Self, control: &Control) -> Result<Option<Self>> {
        self.div_exact_modulo(divisor, None, control)
    }

    /// [`Self::div_exact`], over the finite field if there is one. Both polynomials are then reduced already.
    pub(in crate::poly) fn div_exact_modulo(
        &self,
        divisor: &Self,
        base: Option<&GaloisField>,
        control: &Control,
    ) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Err(Error::DivisionByZero);
        }
        if self.is_zero() || divisor.is_one() {
            return Ok(Some(self.clone()));
        }
        let Some(job) = Job::new(self, divisor, base, control) else { return Ok(None) };
        let mut outcome = job.by_values(base)?;
        if matches!(outcome, Division::Undecided) {
            outcome = job.by_blocks()?;
        }
        Ok(if let Division::Exact(quotient) = outcome { Some(quotient) } else { None })
    }
}

pub struct Job<'a> {
    dividend: &'a Flat,
    divisor: &'a Flat,
    /// The finite field, and the inverse there of the divisor's leading coefficient.
    modular: Option<(&'a GaloisField, Integer)>,
    /// The dividend's.
    pub degrees: Vec<u32>,
    /// The degrees that an exact quotient has.
    room: Vec<u32>,
    pub layout: Layout,
    control: &'a Control,
}

impl<'a> Job<'a> {
    /// Nothing if the degrees, or the terms at either end, rule the division out.
    pub fn new(
        dividend: &'a Flat,
        divisor: &'a Flat,
        base: Option<&'a GaloisField>,
        control: &'a Control,
    ) -> Option<Self> {
        let ends_divide = [(0, 0), (dividend.len() - 1, divisor.len() - 1)].into_iter().all(|(i, j)| {
            dividend.exponents(i).iter().zip(divisor.exponents(j)).all(|(a, b)| a >= b)
                && (base.is_some() || divisor.coefficients[j].divides(&dividend.coefficients[i]))
        });
        let degrees = ends_divide.then(|| dividend.degrees())?;
        let room = degrees.iter().zip(divisor.degrees()).map(|(a, b)| a.checked_sub(b)).collect::<Option<_>>()?;
        let modular = base.map(|base| (base, base.inverse(divisor.leading())));
        Some(Self {
            dividend,
            divisor,
            modular,
            layout: Layout::new(&degrees, dividend.len() / 2),
            degrees,
            room,
            control,
        })
    }

    fn by_values(&self, base: Option<&GaloisField>) -> Result<Division<Flat>> {
        // Guess that the quotient fills its box as densely as the dividend does.
        let share: f64 =
            self.room.iter().zip(&self.degrees).map(|(&a, &b)| f64::from(a + 1) / f64::from(b + 1)).product();
        let products = (self.dividend.len() as f64 * share) as usize * self.divisor.len();
        let (bits, divisor_bits) = (self.dividend.bits(), self.divisor.bits());
        if let Some(base) = base {
            return self.in_one_variable(base, Flat::term_product_cost(products, bits, divisor_bits));
        }
        let cost = Flat::term_product_cost(products, bits.saturating_sub(divisor_bits), divisor_bits);
        Packing::cheaper_than(cost, &self.degrees, || self.dividend.total_degree(), bits)
            .map_or(Ok(Division::Undecided), |packing| self.packed(&packing))
    }

    /// Modulo a prime, divides by Kronecker's substitution, if that costs less than `cost`.
    fn in_one_variable(&self, base: &GaloisField, cost: usize) -> Result<Division<Flat>> {
        let cells = self.degrees.iter().fold(1usize, |cells, &degree| cells.saturating_mul(degree as usize + 1));
        let is_full = cells < 2 * self.dividend.len() && self.degrees.iter().filter(|&&degree| degree > 0).count() == 1;
        if !is_full && (cells > 1 << 26 || 4 * convolution_cost(cells, 2 * base.prime().bits()) > cost) {
            return Ok(Division::Undecided);
        }
        let packing = Packing::new(&self.degrees, None);
        let [dividend, divisor] = [self.dividend, self.divisor].map(|poly| {
            Dense::from_entries(packing.pack(poly).expect("the degrees fit").into_iter().map(|(i, c)| (i, c.clone())))
        });
        let [quotient, remainder] = dividend.div_rem_modulo(&divisor, base, self.control)?;
        let entries = Integer::entries(quotient.coefficients()).into_iter().map(|(i, c)| (i, c.clone()));
        Ok(if remainder.is_zero() { self.unpacked(&packing, entries.collect()) } else { Division::Inexact })
    }

    /// Within the degrees of an exact quotient, no product of terms carries into the next variable.
    fn unpacked(&self, packing: &Packing, entries: Vec<(usize, Integer)>) -> Division<Flat> {
        let quotient = packing.unpack(entries);
        if quotient.degrees() == self.room { Division::Exact(quotient) } else { Division::Inexact }
    }

    /// Divides within a packing that holds the dividend.
    pub fn packed(&self, packing: &Packing) -> Result<Division<Flat>> {
        // No factor has a monomial beyond the dividend's box or simplex.
        let Some(divisor) = packing.pack(self.divisor) else { return Ok(Division::Inexact) };
        let dividend = packing.pack(self.dividend).expect("the packing was made for it");
        Ok(match packing.positions.divide(&dividend, &divisor, self.control)? {
            Division::Exact(entries) => self.unpacked(packing, entries),
            Division::Inexact => Division::Inexact,
            Division::Undecided => Division::Undecided,
        })
    }

    fn by_blocks(&self) -> Result<Division<Flat>> {
        let in_words = match self.layout.key_words() {
            1 => self.run::<u64, Triple>()?,
            2 => self.run::<u128, Triple>()?,
            3 | 4 => return self.run::<[u128; 2], Integer>(),
            _ => return self.run::<Box<[u32]>, Integer>(),
        };
        match in_words {
            Division::Undecided if self.divisor.len() > 4 && self.divisor.bits() <= Fixed::MOST_BITS => {
                self.in_fixed_cells()
            }
            Division::Undecided => self.run::<u128, Integer>(),
            decided => Ok(decided),
        }
    }

    fn in_fixed_cells(&self) -> Result<Division<Flat>> {
        match self.run::<u128, Fixed>()? {
            Division::Undecided => self.run::<u128, Integer>(),
            decided => Ok(decided),
        }
    }

    /// Johnson's division, on blocks. Undecided if a coefficient outgrows the cells.
    pub fn run<K: Key, C: Cell>(&self) -> Result<Division<Flat>> {
        let dividend = Blocks::<K, C>::new(self.dividend, &self.layout, C::holding);
        let divisor = Blocks::<K, _>::new(self.divisor, &self.layout, |c| C::factor(&-c));
        let (Some(dividend), Some(negated)) = (dividend, divisor) else { return Ok(Division::Undecided) };
        let (mut quotient, mut blocks) = (Flat::zero(self.room.len()), Blocks::<K, C::Factor>::empty());
        let (mut sums, mut heap) = (Accumulator::<C>::new(&self.layout), BinaryHeap::<(K, u32, u32)>::new());
        let (mut monomial, mut exponents) = (self.room.clone(), self.room.clone());
        let (mut next, mut pass) = (0, 0);
        // A false quotient can swell for long before a remainder shows, so one that outgrows the dividend is tested.
        let mut plausible_size =
            self.modular.is_none().then(|| (self.dividend.len() + 4096, self.dividend.bits() + 64));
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
                let coefficient = match &self.modular {
                    Some((base, inverse)) if inverse.is_one() => Some(base.normal(&value)),
                    Some((base, inverse)) => Some(base.normal(&(base.normal(&value) * inverse))),
                    None => value.div_exact(self.divisor.leading()),
                };
                let Some(coefficient) = coefficient else { return Ok(Division::Inexact) };
                if coefficient.is_zero() {
                    continue;
                }
                key.unpack(&self.layout, &mut monomial);
                self.layout.unpack_offset(offset, &mut monomial);
                let has_swollen = |&mut (terms, bits): &mut _| quotient.len() > terms || coefficient.bits() > bits;
                if self.divide_monomial(&monomial, &mut exponents).is_none()
                    || plausible_size.take_if(has_swollen).is_some() && self.image_has_remainder()?
                {
                    return Ok(Division::Inexact);
                }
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

    /// Divides a monomial by the divisor's greatest, if the result can belong to an exact quotient.
    fn divide_monomial(&self, monomial: &[u32], exponents: &mut [u32]) -> Option<()> {
        for (variable, lead) in self.divisor.exponents(0).iter().enumerate() {
            exponents[variable] = monomial[variable].checked_sub(*lead).filter(|e| *e <= self.room[variable])?;
        }
        Some(())
    }

    /// Whether one univariate image modulo a prime refutes the division.
    fn image_has_remainder(&self) -> Result<bool> {
        let Some(main) = self.divisor.occurring().into_iter().min_by_key(|&variable| self.degrees[variable]) else {
            return Ok(false);
        };
        let prime = &primes::FOURIER[0].modulus;
        let point = prime.random_units(self.degrees.len(), &mut self.control.rng());
        let [dividend, divisor] = [self.dividend, self.divisor].map(|poly| poly.image_in(main, prime, &point));
        Ok(!divisor.is_empty() && !PolyRing::new(prime, self.control).rem(&dividend, &divisor)?.is_empty())
    }
}
