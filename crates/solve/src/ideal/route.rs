//! The way to a basis in one field. Other orders are far slower than those by degree, so they are reached from grevlex.

use std::ops::Range;

use hensel_algebra::poly::PolyRing;
use hensel_arith::Field;
use hensel_arith::control::{Control, Result, Rng};

use super::arithmetic::InField;
use super::basis::Basis;
use super::f4::{F4, Round};
use super::fglm::{self, Changed};
use super::monomials::Packing;
use super::order::{Kind, Order};
use super::problem::{Problem, Shapes};
use super::quotient::{Action, Coefficients, Powers, Quotient};
use super::staircase::Staircase;

/// With more solutions than this, dense linear algebra is no way to change the order.
const MOST_SOLUTIONS: usize = 1 << 13;

pub struct Goal<'a> {
    pub problem: &'a Problem,
    /// That of the unknowns.
    pub order: &'a Order,
    /// Only the members without so many of the first unknowns are wanted.
    pub eliminated: usize,
}

/// Where a run leaves the wanted rules.
pub struct Plan {
    pub shapes: Shapes,
    source: Source,
}

enum Source {
    Rules(Vec<Range<usize>>),
    Powers(Powers, Change),
    Actions(Vec<Action>, usize, Change),
}

struct Change {
    order: Order,
    leads: Vec<Vec<u32>>,
    are_wanted: Vec<bool>,
}

impl<F: Field> InField<'_, F> {
    pub fn f4<'s>(&'s mut self) -> F4<'s> {
        F4 { most_rows: usize::MAX, control: self.control, arithmetic: self }
    }
}

impl Goal<'_> {
    /// The roots among the coefficients come last.
    fn full(&self, order: &Order) -> Order {
        order.clone().then(Kind::Lex, self.problem.variables.len() - self.problem.unknowns)
    }

    pub fn is_wanted(&self, lead: &[u32]) -> bool {
        let has_any = |exponents: &[u32]| exponents.iter().any(|&exponent| exponent > 0);
        let (unknowns, roots) = lead.split_at(self.problem.unknowns);
        !has_any(&unknowns[..self.eliminated]) && (has_any(unknowns) || !has_any(roots))
    }

    /// A minimal basis, straight in the given order.
    pub fn directly(&self, f4: &mut F4, order: &Order, bits: u32) -> Result<(Basis, Vec<Round>)> {
        let mut basis = self.problem.basis(Packing::new(&self.full(order), bits))?;
        f4.complete(&mut basis, self.problem.unknowns).map(|rounds| (basis, rounds))
    }

    /// Whether no two generators have a variable in common in their leads, so that they are a basis already.
    fn is_reached(&self) -> bool {
        let (order, mut is_taken) = (self.full(self.order), vec![false; self.problem.variables.len()]);
        let leads = self.problem.monomials.iter().filter_map(|terms| terms.iter().max_by(|a, b| order.compare(a, b)));
        leads
            .flat_map(|lead| lead.iter().enumerate())
            .all(|(variable, &exponent)| exponent == 0 || !std::mem::replace(&mut is_taken[variable], true))
    }

    pub fn plan<F: Field>(&self, arithmetic: &mut InField<F>, bits: u32, rng: &mut Rng) -> Result<Plan> {
        let (is_direct, control) = (self.order.is_graded() || self.is_reached(), arithmetic.control);
        let first = if is_direct { self.order.clone() } else { Order::new(Kind::Grevlex, self.problem.unknowns) };
        let (mut basis, rounds) = self.directly(&mut arithmetic.f4(), &first, bits)?;
        super::story::summarize(&rounds, control);
        if is_direct || basis.is_whole_ring() {
            return self.finish(&mut arithmetic.f4(), basis);
        }
        arithmetic.f4().interreduce(&mut basis, &|_| true)?;
        let staircase = Staircase { variables: self.problem.variables.len(), leads: basis.leads() };
        let quotient = if staircase.is_finite() { Quotient::new(&basis, MOST_SOLUTIONS, control)? } else { None };
        let terms: usize = basis.active.iter().map(|&rule| basis.rules[rule].tail.len() + 1).sum();
        // A few short rules with many solutions are better left sparse.
        let Some(mut quotient) = quotient.filter(|quotient| quotient.size() <= 64.max(terms * terms)) else {
            let basis = self.by_homogenizing(&mut arithmetic.f4(), &basis, bits, control)?;
            return self.finish(&mut arithmetic.f4(), basis);
        };
        super::story::change_of_order(quotient.size(), control);
        control.enter("changing the order of a basis");
        let (order, ring) = (self.full(self.order), PolyRing::new(arithmetic.field, control));
        // Exact fractions would swell in a sequence of powers.
        if order.ends_in_one_variable() && !ring.field.characteristic().is_zero() {
            let powers = quotient.powers(&mut arithmetic.f4(), &mut basis)?;
            if let Some(changed) =
                fglm::in_last_variable(&powers, &order, ring, &|at| arithmetic.coefficients[at].clone(), rng)?
            {
                let (shapes, change) = self.wanted(changed.shapes, order);
                return Ok(Plan { shapes, source: Source::Powers(powers, change) });
            }
        }
        let actions = quotient.actions(&mut arithmetic.f4(), &mut basis)?;
        let changed =
            fglm::in_any_order(&actions, quotient.size(), &order, ring, &|at| arithmetic.coefficients[at].clone())?;
        let (shapes, change) = self.wanted(changed.shapes, order);
        Ok(Plan { shapes, source: Source::Actions(actions, quotient.size(), change) })
    }

    fn wanted(&self, mut shapes: Shapes, order: Order) -> (Shapes, Change) {
        let leads = Vec::from_iter(shapes.members.iter().map(|member| member.lead.clone()));
        shapes.members.retain(|member| self.is_wanted(&member.lead));
        (shapes, Change { order, are_wanted: leads.iter().map(|lead| self.is_wanted(lead)).collect(), leads })
    }

    /// With one more variable to make all terms of one degree, no tail grows beyond the degree at hand. Since a basis
    /// by degrees is homogenized, that brings in no solutions at infinity.
    fn by_homogenizing(&self, f4: &mut F4, graded: &Basis, bits: u32, control: &Control) -> Result<Basis> {
        let (unknowns, order) = (self.problem.unknowns, self.full(self.order));
        let wider = Packing::new(&self.full(&self.order.clone().then(Kind::Lex, 1)), bits);
        let mut basis = graded.repacked(wider, &|monomials| {
            let degree: u32 = monomials[0][..unknowns].iter().sum();
            monomials
                .iter_mut()
                .for_each(|monomial| monomial.insert(unknowns, degree - monomial[..unknowns].iter().sum::<u32>()));
        })?;
        super::story::homogenizing(control);
        super::story::summarize(&f4.complete(&mut basis, unknowns + 1)?, control);
        let mut basis = basis.repacked(Packing::new(&order, bits), &|monomials| {
            monomials.iter_mut().for_each(|monomial| _ = monomial.remove(unknowns));
        })?;
        for rule in 0..basis.rules.len() {
            if basis.reducer(basis.lead(rule)).is_none() {
                basis.activate(rule);
            }
        }
        Ok(basis)
    }

    pub fn finish(&self, f4: &mut F4, mut basis: Basis) -> Result<Plan> {
        f4.interreduce(&mut basis, &|lead| self.is_wanted(lead))?;
        Plan::of(&basis, &basis.active)
    }
}

impl Plan {
    pub fn of(basis: &Basis, rules: &[usize]) -> Result<Self> {
        let ranges = rules.iter().map(|&rule| basis.rules[rule].coefficients()).collect();
        Ok(Self { shapes: Shapes::of(basis, rules)?, source: Source::Rules(ranges) })
    }

    /// About that of [`Self::tails`], in word operations.
    pub fn work(&self) -> usize {
        match &self.source {
            Source::Rules(_) => 0,
            Source::Powers(powers, _) => powers.work(),
            Source::Actions(_, size, _) => size.saturating_pow(3),
        }
    }

    /// The coefficients of each tail; nothing if the field is unlucky.
    pub fn tails<F: Field>(
        &self,
        ring: PolyRing<F>,
        coefficients: Coefficients<F>,
        rng: &mut Rng,
    ) -> Result<Option<Vec<Vec<F::Element>>>> {
        let (changed, change) = match &self.source {
            Source::Rules(ranges) => {
                return Ok(Some(ranges.iter().map(|range| range.clone().map(coefficients).collect()).collect()));
            }
            Source::Powers(powers, change) => {
                (fglm::in_last_variable(powers, &change.order, ring, coefficients, rng)?, change)
            }
            Source::Actions(actions, size, change) => {
                (Some(fglm::in_any_order(actions, *size, &change.order, ring, coefficients)?), change)
            }
        };
        let agrees = |changed: &Changed<F>| changed.shapes.members.iter().map(|member| &member.lead).eq(&change.leads);
        let wanted = |changed: Changed<F>| {
            changed.tails.into_iter().zip(&change.are_wanted).filter(|tail| *tail.1).map(|tail| tail.0).collect()
        };
        Ok(changed.filter(agrees).map(wanted))
    }

    /// [`Self::tails`] in the field of the run itself, where only a random function can be unlucky.
    pub fn own_tails<F: Field>(&self, arithmetic: &InField<F>, rng: &mut Rng) -> Result<Vec<Vec<F::Element>>> {
        loop {
            let ring = PolyRing::new(arithmetic.field, arithmetic.control);
            if let Some(tails) = self.tails(ring, &|at| arithmetic.coefficients[at].clone(), rng)? {
                return Ok(tails);
            }
        }
    }
}
