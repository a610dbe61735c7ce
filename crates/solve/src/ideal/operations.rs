//! Ideals from ideals, and questions about them. Each new ideal comes as its reduced basis.

use hensel_algebra::poly::Flat;
use hensel_arith::control::Result;

use super::order::divides;
use super::{Ideals, Kind, Order};

/// Multiplies by a power of a new variable.
type TimesPower<'a> = &'a dyn Fn(&Flat, u32) -> Flat;

impl Ideals<'_> {
    /// What the generators imply without some further unknowns.
    pub fn eliminate(&self, generators: &[Flat], gone: &[usize]) -> Result<Vec<Flat>> {
        let graded = self.graded();
        let order = Order::new(Kind::Grevlex, gone.len()).followed_by(&graded.order);
        let basis =
            Self { unknowns: [gone, &self.unknowns].concat(), order, ..*self }.basis_without(generators, gone.len())?;
        if self.order == graded.order { Ok(basis) } else { self.basis(&basis) }
    }

    /// Eliminates one more variable from the generators that `build` makes with it.
    fn through_one_more(&self, build: &dyn Fn(TimesPower) -> Vec<Flat>) -> Result<Vec<Flat>> {
        let width = self.width;
        let times_power = |poly: &Flat, power: u32| {
            poly.map_exponents(width + 1, |old, new| new.copy_from_slice(&[old, &[power]].concat()))
        };
        let narrow = |poly: &Flat| poly.map_exponents(width, |old, new| new.copy_from_slice(&old[..width]));
        let narrowed = |poly: &Flat| self.confirm.map_or(Ok(()), |confirm| confirm(&narrow(poly)));
        let wider = Ideals { width: width + 1, confirm: self.confirm.map(|_| &narrowed as _), ..self.clone() };
        Ok(wider.eliminate(&build(&times_power), &[width])?.iter().map(narrow).collect())
    }

    pub fn intersection(&self, a: &[Flat], b: &[Flat]) -> Result<Vec<Flat>> {
        self.through_one_more(&|times| {
            a.iter()
                .map(|poly| times(poly, 1))
                .chain(b.iter().map(|poly| times(poly, 0).sub(&times(poly, 1))))
                .collect()
        })
    }

    fn intersection_of(&self, mut ideals: impl Iterator<Item = Result<Vec<Flat>>>) -> Result<Vec<Flat>> {
        let first = ideals.next().unwrap_or_else(|| Ok(vec![Flat::constant(self.width, 1.into())]))?;
        ideals.try_fold(first, |common, next| self.intersection(&common, &next?))
    }

    /// The polynomials whose products with all `divisors` are in the ideal.
    pub fn quotient(&self, generators: &[Flat], divisors: &[Flat]) -> Result<Vec<Flat>> {
        self.intersection_of(divisors.iter().filter(|divisor| !divisor.is_zero()).map(|divisor| {
            let divisor = std::slice::from_ref(divisor);
            let divided = |member: &Flat| Ok(self.divide(member, divisor)?.quotients.swap_remove(0).numerator);
            self.basis(&self.intersection(generators, divisor)?.iter().map(divided).collect::<Result<Vec<_>>>()?)
        }))
    }

    /// The polynomials whose products with some power of each of the `divisors` are in the ideal.
    pub fn saturation(&self, generators: &[Flat], divisors: &[Flat]) -> Result<Vec<Flat>> {
        self.intersection_of(divisors.iter().map(|divisor| {
            self.through_one_more(&|times| {
                generators
                    .iter()
                    .map(|poly| times(poly, 0))
                    .chain([times(divisor, 1).sub(&times(&divisor.one(), 0))])
                    .collect()
            })
        }))
    }

    /// Whether each of `polys` is in the ideal.
    pub fn contains(&self, generators: &[Flat], polys: &[Flat]) -> Result<bool> {
        let graded = self.graded();
        graded.reduces_to_zero(polys.iter().cloned().map(Ok), &graded.basis(generators)?)
    }

    fn reduces_to_zero(&self, polys: impl Iterator<Item = Result<Flat>>, divisors: &[Flat]) -> Result<bool> {
        for poly in polys {
            if !self.divide(&poly?, divisors)?.remainder.is_zero() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether polynomials other than zero are a basis: whether their leads divide all those of their ideal.
    pub fn is_basis(&self, polys: &[Flat]) -> Result<bool> {
        let leads = Vec::from_iter(polys.iter().map(|poly| self.lead(poly)));
        Ok(self.staircase(polys)?.leads.iter().all(|needed| leads.iter().any(|lead| divides(lead, needed))))
    }

    /// Those whose leads no other divides, by ascending leads.
    pub fn minimized(&self, polys: &[Flat]) -> Vec<Flat> {
        let mut sorted =
            Vec::from_iter(polys.iter().filter(|poly| !poly.is_zero()).map(|poly| (self.lead(poly), poly)));
        sorted.sort_by(|a, b| self.order.compare(&a.0, &b.0));
        let is_needed = |place: &usize| !sorted[..*place].iter().any(|(lead, _)| divides(lead, &sorted[*place].0));
        (0..sorted.len()).filter(is_needed).map(|place| sorted[place].1.clone()).collect()
    }

    /// Generators of the same ideal, none of which another reduces, by ascending leads.
    pub fn interreduced(&self, polys: &[Flat]) -> Result<Vec<Flat>> {
        let (mut polys, mut unchanged) = (std::collections::VecDeque::from_iter(polys.iter().cloned()), 0);
        while unchanged < polys.len()
            && let Some(poly) = polys.pop_front()
        {
            let division = self.divide(&poly, polys.make_contiguous())?;
            unchanged = if division.steps == 0 && !poly.is_zero() { unchanged + 1 } else { 0 };
            if !division.remainder.is_zero() {
                polys.push_back(self.normalized(&division.remainder.numerator)?);
            }
        }
        Ok(self.minimized(polys.make_contiguous()))
    }

    /// As a member of a basis is.
    pub fn normalized(&self, poly: &Flat) -> Result<Flat> {
        Ok(self.basis(std::slice::from_ref(poly))?.pop().unwrap_or_else(|| poly.clone()))
    }
}
