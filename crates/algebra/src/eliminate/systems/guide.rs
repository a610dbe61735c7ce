//! What bases know of a system with finitely many solutions, for projections to skip what would decide nothing.
//!
//! Each component is known by a witness: one of its points modulo a random prime. A point without a witness is a false
//! solution, and a gcd with at most one true factor need not be taken. The order of several depends on the false ones.

use std::cell::RefCell;
use std::rc::Rc;

use hensel_arith::Modulus;
use hensel_arith::control::{Control, Error, Result};

use super::Component;
use crate::poly::Flat;

/// All components, with their chains from the last of these unknowns to the first.
type Decompose<'a> = &'a dyn Fn(Vec<usize>) -> Result<Vec<Component>>;

#[derive(Clone)]
pub struct Guide<'a> {
    decompose: Decompose<'a>,
    /// Those of the branch at hand.
    witnesses: Vec<Rc<Witness>>,
    /// The components, once for each order of the unknowns that was needed.
    known: Rc<RefCell<Vec<Component>>>,
}

struct Witness {
    prime: Modulus,
    point: Vec<u64>,
}

impl Witness {
    fn of(component: &Component, control: &Control) -> Result<Rc<Self>> {
        let found = component.tower.points(1, control.rng_for(&component.chain), control).next();
        let (prime, point) = found.ok_or(Error::Limit { what: "the search for a point", limit: 0 })??;
        Ok(Rc::new(Self { prime, point }))
    }

    fn is_zero_of(&self, poly: &Flat) -> bool {
        let terms = poly.terms_at_point(self.point.iter().copied().enumerate(), &self.prime);
        terms.into_iter().fold(0, |sum, term| self.prime.add(sum, term)) == 0
    }

    fn lies_on(&self, component: &Component) -> bool {
        component.chain.iter().all(|(_, poly)| self.is_zero_of(poly))
    }
}

impl<'a> Guide<'a> {
    /// From all components of a system, in any order of the unknowns.
    pub fn new(components: &[Component], decompose: Decompose<'a>, control: &Control) -> Result<Self> {
        let witnesses = components.iter().map(|component| Witness::of(component, control)).collect::<Result<_>>()?;
        Ok(Self { decompose, witnesses, known: Rc::new(components.to_vec().into()) })
    }

    /// For the solutions at which these vanish too.
    pub(super) fn narrowed<'p>(&self, polys: impl Iterator<Item = &'p Flat> + Clone) -> Self {
        let mut narrower = self.clone();
        narrower.witnesses.retain(|witness| polys.clone().all(|poly| witness.is_zero_of(poly)));
        narrower
    }

    pub(super) fn has_zero_over(&self, below: &Component, poly: &Flat) -> bool {
        self.witnesses.iter().any(|witness| witness.is_zero_of(poly) && witness.lies_on(below))
    }

    /// Whether these leave `main` finitely many values at the solutions above a component.
    pub(super) fn is_bound_by(&self, polys: &[Flat], below: &Component, main: usize) -> bool {
        let binds =
            |Witness { prime, point }: &Witness| polys.iter().any(|poly| !poly.image_in(main, prime, point).is_empty());
        self.witnesses.iter().all(|witness| binds(witness) || !witness.lies_on(below))
    }

    pub(super) fn may_cover(&self, outer: &Component, inner: &Component) -> bool {
        let is_inner = |witness: &Witness| {
            witness.lies_on(inner)
                && !inner.chain.iter().any(|(unknown, poly)| witness.is_zero_of(&poly.leading_in(*unknown)))
        };
        self.witnesses.iter().all(|witness| !is_inner(witness) || witness.lies_on(outer))
    }

    /// The irreducible polynomials that `main` has at the solutions above finitely many points: one, or none.
    pub(super) fn links_unless_several(&self, below: &Component, main: usize) -> Result<Option<Vec<Flat>>> {
        let above = Vec::from_iter(self.witnesses.iter().filter(|witness| witness.lies_on(below)));
        let Some(first) = above.first() else { return Ok(Some(Vec::new())) };
        if self.known_link(first, below, main).is_none() {
            let lowest = Vec::from_iter(below.chain.iter().map(|(unknown, _)| *unknown).chain([main]));
            let mut order = Vec::from_iter(self.known.borrow()[0].chain.iter().map(|(unknown, _)| *unknown));
            order.retain(|unknown| !lowest.contains(unknown));
            let found = (self.decompose)(lowest.into_iter().chain(order).rev().collect())?;
            self.known.borrow_mut().extend(found);
        }
        let link = self.known_link(first, below, main);
        Ok(link.filter(|link| above.iter().all(|witness| witness.is_zero_of(link))).map(|link| vec![link]))
    }

    /// From a chain that begins with the same unknowns. A linear link needs only those that it holds.
    fn known_link(&self, witness: &Witness, below: &Component, main: usize) -> Option<Flat> {
        self.known.borrow().iter().filter(|component| witness.lies_on(component)).find_map(
            |Component { chain, .. }| {
                let shared = chain.iter().zip(&below.chain).take_while(|(a, b)| a.0 == b.0).count();
                let place = chain.iter().position(|(unknown, _)| *unknown == main)?;
                let link = &chain[place].1;
                let fits = match link.degree(main) {
                    1 => chain[shared..place].iter().all(|(unknown, _)| link.degree(*unknown) == 0),
                    _ => place == shared && shared == below.chain.len(),
                };
                fits.then(|| link.clone())
            },
        )
    }
}
