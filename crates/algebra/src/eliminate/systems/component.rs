//! Solutions in triangular form.

use std::sync::Arc;

use hensel_arith::Arrange;
use hensel_arith::control::{Control, Result};
use itertools::Itertools;

use crate::eliminate::{Formula, Formulas};
use crate::poly::{Domain, Flat, Tower};
use crate::rational::Fractions;

/// Solutions that are conjugate, or a family of them. The unknowns without an equation are free.
#[derive(Clone)]
pub struct Component {
    /// Each unknown with its irreducible polynomial, which holds only the unknowns before it and the free ones.
    pub chain: Vec<(usize, Flat)>,
    /// The field that the coefficients' roots and the chain generate.
    pub(super) tower: Arc<Tower>,
    /// The field before each link of the chain.
    pub(super) lower: Vec<Arc<Tower>>,
    /// For each link, whether its values are listed backwards.
    pub(super) are_reversed: Vec<bool>,
}

impl Component {
    /// All values of the unknowns, over the roots among the coefficients.
    pub(super) fn whole(roots: Arc<Tower>) -> Self {
        Self { chain: Vec::new(), tower: roots, lower: Vec::new(), are_reversed: Vec::new() }
    }

    /// With `main` at the roots of a polynomial that is irreducible over it.
    pub(super) fn adjoin(&self, main: usize, poly: Flat, control: &Control) -> Result<Self> {
        if self.tower.has_roots(&poly.leading_in(main)) {
            self.tower.check_workable()?;
        }
        let mut above = self.clone();
        above.tower = Arc::new(self.tower.adjoin(main, poly, true, control)?);
        above.chain.push((main, above.tower.last_polynomial()));
        above.lower.push(self.tower.clone());
        above.are_reversed.push(true);
        Ok(above)
    }

    pub(super) fn reduce(&self, poly: &Flat, control: &Control) -> Result<Flat> {
        self.tower.reduce([poly.clone()], control).map(|[poly]| poly)
    }

    /// How many solutions it has for each value of its free unknowns.
    pub fn degree(&self) -> usize {
        self.chain.iter().fold(1, |degree, (unknown, poly)| degree.saturating_mul(poly.degree(*unknown) as usize))
    }

    pub fn is_zero_of(&self, poly: &Flat, control: &Control) -> Result<bool> {
        Ok(self.reduce(poly, control)?.is_zero())
    }

    /// The values of one link's unknown in terms of those before it, if formulas give them.
    pub fn values(&self, link: usize, fractions: &Fractions) -> Result<Option<Vec<Formula>>> {
        let ((main, poly), tower) = (&self.chain[link], &self.lower[link]);
        let is_plain = poly.degree(*main) == 1 || !tower.has_roots(poly);
        let domain = if is_plain { Domain::Integers } else { Domain::Algebraic(tower.clone()) };
        let formulas =
            Formulas { fractions: &Fractions { domain, ..*fractions }, main: *main, variables: poly.variables() };
        let mut values = formulas.roots(poly)?;
        values.iter_mut().filter(|_| self.are_reversed[link]).for_each(|all| all.reverse());
        Ok(values)
    }

    /// Whether its formulas give all of another.
    fn covers(&self, other: &Self, control: &Control) -> Result<bool> {
        for (unknown, poly) in &self.chain {
            if !other.is_zero_of(poly, control)? || other.is_zero_of(&poly.leading_in(*unknown), control)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Those that the formulas of no other give, from the largest.
pub fn without_covered(found: Vec<Component>, control: &Control) -> Result<Vec<Component>> {
    without_covered_if(found, |_, _| true, control)
}

/// `may_cover` is a quick test, which saves the exact one if it fails.
pub(super) fn without_covered_if(
    mut found: Vec<Component>,
    may_cover: impl Fn(&Component, &Component) -> bool,
    control: &Control,
) -> Result<Vec<Component>> {
    found.arrange_by_key(|component| component.chain.len());
    let mut kept: Vec<Component> = Vec::new();
    for component in found {
        let covering =
            kept.iter().filter(|other| may_cover(other, &component)).map(|other| other.covers(&component, control));
        if !covering.process_results(|mut verdicts| verdicts.any(|covers| covers))? {
            kept.push(component);
        }
    }
    Ok(kept)
}
