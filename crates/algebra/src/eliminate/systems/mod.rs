//! Systems of polynomial equations, as triangular components.
//!
//! Resultants project the solutions onto fewer unknowns, and may add false ones. Each component of the projection is a
//! field. Over it, the gcd of the equations has just the true values of the eliminated unknown for its roots.
//! Variables that are no unknowns are parameters, and no polynomial in them alone counts as zero.
//!
//! Scripts pick solutions by their places, so a small system is taken apart in the way that gives Maxima's order and
//! parameters. That way can be far slower, so in a large system the easiest equation goes first.

mod component;
mod guide;

use std::sync::Arc;
use std::time::Duration;

use hensel_arith::Arrange;
use hensel_arith::control::{Control, Error, Result};
use itertools::Itertools;

pub use self::component::{Component, without_covered};
pub use self::guide::Guide;
use super::ordering::sort_branches;
use super::resultant::of_polynomials as resultant;
use crate::factor::{Factors, Options, factor};
use crate::gcd::{GcdMethod, Over, cofactors, gcd};
use crate::poly::{Domain, Flat, Tower};
use crate::rational::Fractions;

/// A system is small if at most three equations are not linear, and the product of their degrees is at most this.
const MOST_ORDERED: usize = 100;

/// If the parameters may be related, it gets each polynomial in them that is taken not to be zero.
pub type Confirm<'a> = &'a dyn Fn(&Flat) -> Result<()>;

/// Every solution is in some component, at a point where no leading coefficient of that vanishes.
/// Nothing if the projections would take more than about this `time`, or more memory than there is.
/// A guide shortens them, and changes no answer.
pub fn solve_system(
    polys: Vec<Flat>,
    unknowns: &[usize],
    fractions: &Fractions,
    confirm: Option<Confirm>,
    guide: Option<Guide>,
    time: Duration,
) -> Result<Option<Vec<Component>>> {
    fractions.control.enter("solving equations");
    let degrees =
        polys.iter().map(|poly| degree_in(poly, unknowns) as usize).filter(|&degree| degree > 1).collect_vec();
    let is_small = degrees.len() <= 3 && degrees.into_iter().fold(1, usize::saturating_mul) <= MOST_ORDERED;
    let control = fractions.control.quiet().rationed(time);
    let solver = Solver { is_small, guide, control, ..Solver::new(polys[0].variables(), fractions, confirm)? };
    match solver.solve(polys, unknowns) {
        Err(Error::Limit { .. } | Error::OutOfMemory { .. }) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The components of a lex basis, by ascending leads, that has finitely many solutions in these unknowns.
pub fn split_lex_basis(
    basis: &[Flat],
    variables: usize,
    unknowns: &[usize],
    fractions: &Fractions,
    confirm: Option<Confirm>,
) -> Result<Vec<Component>> {
    let solver = Solver::new(variables, fractions, confirm)?;
    let mut found = Vec::from_iter(basis.iter().all(|poly| holds_any(poly, unknowns)).then(|| solver.whole()));
    for (place, &main) in unknowns.iter().enumerate().rev() {
        let polys = basis.iter().filter(|poly| poly.degree(main) > 0 && !holds_any(poly, &unknowns[..place]));
        let extend = |below: &Component| {
            // The first that keeps its degree is the gcd of all (Gianni; Kalkbrener).
            for poly in polys.clone() {
                if !below.is_zero_of(&poly.leading_in(main), &solver.control)? {
                    return Ok(solver.extend(below, std::slice::from_ref(poly), main, false)?.0);
                }
            }
            Ok(vec![below.clone()])
        };
        found = found.iter().map(extend).flatten_ok().collect::<Result<_>>()?;
    }
    Ok(found)
}

#[derive(Clone)]
struct Solver<'a> {
    roots: Arc<Tower>,
    is_small: bool,
    confirm: Option<Confirm<'a>>,
    guide: Option<Guide<'a>>,
    control: Control,
}

fn holds_any(poly: &Flat, unknowns: &[usize]) -> bool {
    unknowns.iter().any(|&unknown| poly.degree(unknown) > 0)
}

fn degree_in(poly: &Flat, unknowns: &[usize]) -> u32 {
    poly.terms().map(|(exponents, _)| unknowns.iter().map(|&unknown| exponents[unknown]).sum()).max().unwrap_or(0)
}

/// In nanoseconds, roughly, if it lifts a univariate polynomial of this degree. Products, resultants and lattices draw on
/// the ration by themselves.
fn cost_of_factoring(poly: &Flat, degree: usize) -> f64 {
    (20_000 + poly.len() * (1 + poly.bits() / 64) * (1000 + 20 * degree)) as f64
}

impl<'a> Solver<'a> {
    fn new(variables: usize, fractions: &Fractions, confirm: Option<Confirm<'a>>) -> Result<Self> {
        let roots = match &fractions.domain {
            Domain::Algebraic(tower) => tower.clone(),
            _ => Arc::new(Tower::new(variables)),
        };
        roots.check_workable()?;
        Ok(Self { roots, is_small: false, confirm, guide: None, control: fractions.control.quiet() })
    }

    fn whole(&self) -> Component {
        Component::whole(self.roots.clone())
    }

    /// For the solutions at which these vanish too.
    fn narrowed<'p>(&self, polys: impl Iterator<Item = &'p Flat> + Clone) -> Self {
        Self { guide: self.guide.as_ref().map(|guide| guide.narrowed(polys)), ..self.clone() }
    }

    fn without_covered(&self, found: Vec<Component>) -> Result<Vec<Component>> {
        let may_cover = |outer: &_, inner: &_| self.guide.as_ref().is_none_or(|guide| guide.may_cover(outer, inner));
        component::without_covered_if(found, may_cover, &self.control)
    }

    fn resultant(&self, a: &Flat, b: &Flat, main: usize) -> Result<Flat> {
        // Common factors are frequent in families, and cheaper to find.
        if self.have_common_factor(a, b, main)? {
            return Ok(Flat::zero(a.variables()));
        }
        resultant(a, b, main, &Domain::Integers, &self.control)
    }

    fn have_common_factor(&self, a: &Flat, b: &Flat, main: usize) -> Result<bool> {
        Ok(gcd(a, b, GcdMethod::Auto.over_integers(), &self.control)?.degree(main) > 0)
    }

    fn solve(&self, polys: Vec<Flat>, unknowns: &[usize]) -> Result<Vec<Component>> {
        let (control, whole) = (&self.control, self.whole());
        control.check()?;
        let mut polys: Vec<Flat> = polys.iter().map(|poly| whole.reduce(poly, control)).collect::<Result<_>>()?;
        polys.retain(|poly| !poly.is_zero());
        if let Some(constant) = polys.iter().find(|poly| !holds_any(poly, unknowns)) {
            return self.take_as_nonzero(constant, &whole).map(|()| Vec::new());
        }
        if polys.is_empty() {
            return Ok(vec![whole]);
        }
        let occurring: Vec<usize> =
            unknowns.iter().copied().filter(|&unknown| polys.iter().any(|poly| poly.degree(unknown) > 0)).collect();
        if let [only] = occurring[..] {
            // Even a false family can lead to true solutions, where its leading coefficients vanish.
            let solver =
                if unknowns.len() == 1 { self.narrowed(polys.iter()) } else { Self { guide: None, ..self.clone() } };
            return Ok(solver.extend(&whole, &polys, only, false)?.0);
        }
        let mut factored = Vec::new();
        for poly in polys {
            control.consume(|| cost_of_factoring(&poly, 0))?;
            let mut found: Factors = factor(poly, &Options::default(), control)?.factors;
            for (constant, _) in found.extract_if(.., |(factor, _)| !holds_any(factor, unknowns)) {
                self.take_as_nonzero(&constant, &whole)?;
            }
            let main =
                unknowns.iter().rev().find(|&&unknown| found.iter().any(|(factor, _)| factor.degree(unknown) > 0));
            sort_branches(&mut found, *main.expect("it holds one"));
            factored.push(found.into_iter().map(|(factor, _)| factor).collect_vec());
        }
        let factored = factored.into_iter().unique().collect();
        let found =
            if self.is_small { self.in_order(factored, unknowns)? } else { self.easiest_first(factored, unknowns)? };
        self.without_covered(found)
    }

    /// The solutions of equations that are given by their irreducible factors.
    fn easiest_first(&self, mut factored: Vec<Vec<Flat>>, unknowns: &[usize]) -> Result<Vec<Component>> {
        // An unknown that occurs linearly goes first, and best with a coefficient that cannot vanish.
        let rank = |poly: &Flat, unknown: usize| (poly.degree(unknown), holds_any(&poly.leading_in(unknown), unknowns));
        let easiest = |poly: &Flat| {
            let held = unknowns.iter().copied().filter(|&unknown| poly.degree(unknown) > 0);
            held.map(|unknown| (rank(poly, unknown), unknown)).min_by_key(|unknown| unknown.0).expect("it holds one")
        };
        let hardest = |factors: &Vec<Flat>| {
            factors.iter().map(|factor| (easiest(factor).0, factors.len() > 1, factor.len())).max()
        };
        let chosen = factored.remove(factored.iter().position_min_by_key(hardest).unwrap_or(0));
        let mut found = Vec::new();
        for pivot in &chosen {
            let others = factored.iter().filter(|factors| !factors.contains(pivot));
            let others = others.map(|factors| Flat::product(pivot.variables(), factors.clone(), &self.control));
            found.extend(self.eliminate(pivot, others.collect::<Result<_>>()?, easiest(pivot).1, unknowns)?);
        }
        Ok(found)
    }

    /// The same in Maxima's order: all equations split first.
    fn in_order(&self, mut factored: Vec<Vec<Flat>>, unknowns: &[usize]) -> Result<Vec<Component>> {
        self.control.check()?;
        let Some(place) = factored.iter().rposition(|factors| factors.len() > 1) else {
            let mut polys = factored.concat();
            // The unknown goes first whose leading term has the least degree, so a linear one if there is any.
            // One equation is solved for an unknown whose leading coefficient is constant, or else for the first, as
            // long as the formula is a simple one.
            let rank = |&(place, unknown): &(usize, usize)| {
                let (poly, position) = (&polys[place], unknowns.iter().position(|&other| other == unknown));
                let (degree, inner) = (poly.degree(unknown), degree_in(&poly.leading_in(unknown), unknowns));
                let is_simple = degree <= 2 || degree == 3 && poly.coefficients_in(unknown).len() == 2;
                let alone = (polys.len() == 1).then_some((!is_simple, position.filter(|_| inner > 0 && is_simple)));
                (alone, degree + inner, place, position.filter(|_| inner > 0))
            };
            let choices = itertools::iproduct!(0..polys.len(), unknowns.iter().rev().copied());
            let (place, main) = choices
                .filter(|&(place, unknown)| polys[place].degree(unknown) > 0)
                .min_by_key(rank)
                .expect("each holds one");
            let pivot = polys.remove(place);
            return self.eliminate(&pivot, polys, main, unknowns);
        };
        let (factors, mut found) = (factored.remove(place), Vec::new());
        for factor in factors {
            let (before, after) = factored.split_at(place);
            let unmet =
                |others: &[Vec<Flat>]| others.iter().filter(|option| !option.contains(&factor)).cloned().collect_vec();
            found.extend(self.in_order([unmet(before), vec![vec![factor.clone()]], unmet(after)].concat(), unknowns)?);
        }
        Ok(found)
    }

    /// As in Maxima, each elimination turns the solutions around.
    fn eliminate(&self, pivot: &Flat, others: Vec<Flat>, main: usize, unknowns: &[usize]) -> Result<Vec<Component>> {
        let solver = self.narrowed(others.iter().chain([pivot]));
        let is_alone = others.is_empty();
        let (mut holding, mut projected): (Vec<Flat>, Vec<Flat>) =
            others.into_iter().partition(|poly| poly.degree(main) > 0);
        holding.arrange_by_key(|poly| (poly.degree(main), poly.len()));
        // A resultant without the pivot removes most false solutions, before they can multiply.
        let extra = holding.first().zip(holding.get(1)).filter(|_| pivot.degree(main) > 1);
        let pairs = Vec::from_iter(holding.iter().map(|poly| (pivot, poly)).chain(extra));
        let rest = Vec::from_iter(unknowns.iter().copied().filter(|&unknown| unknown != main));
        projected.extend(solver.resultants(&pairs, main, &rest)?);
        holding.insert(0, pivot.clone());
        let mut found = solver.lift(&holding, projected, main, &rest)?;
        if !is_alone {
            found.reverse();
            found.iter_mut().flat_map(|link| &mut link.are_reversed).for_each(|is_reversed| *is_reversed ^= true);
        }
        Ok(found)
    }

    /// The last ones swell the most, and decide only the order of their factors. So a sole true factor stands for them.
    fn resultants(&self, pairs: &[(&Flat, &Flat)], main: usize, unknowns: &[usize]) -> Result<Vec<Flat>> {
        if let (Some(guide), [last]) = (&self.guide, unknowns)
            && let Some(links) = guide.links_unless_several(&self.whole(), *last)?
        {
            for (a, b) in pairs {
                if !self.have_common_factor(a, b, main)? {
                    return Ok(vec![Flat::product(a.variables(), links, &self.control)?]);
                }
            }
        }
        pairs.iter().map(|(a, b)| self.resultant(a, b, main)).collect()
    }

    /// The solutions of `polys`, which hold `main`, over those of `projected` in the other `unknowns`.
    fn lift(&self, polys: &[Flat], projected: Vec<Flat>, main: usize, unknowns: &[usize]) -> Result<Vec<Component>> {
        let mut found = Vec::new();
        for below in self.solve(projected.clone(), unknowns)? {
            let (above, exceptions) = self.extend(&below, polys, main, below.chain.len() < unknowns.len())?;
            found.extend(above);
            // Each exception holds on only a part of the family, so this comes to an end.
            for exception in
                exceptions.into_iter().filter(|poly| holds_any(poly, unknowns)).map(Flat::primitive).unique()
            {
                let narrower =
                    projected.iter().chain(below.chain.iter().map(|(_, poly)| poly)).cloned().chain([exception]);
                found.extend(self.lift(polys, narrower.collect(), main, unknowns)?);
            }
        }
        self.without_covered(found)
    }

    /// The solutions in `main` over a component. Over a family, also polynomials at whose zeros there may be others.
    fn extend(
        &self,
        below: &Component,
        polys: &[Flat],
        main: usize,
        is_family: bool,
    ) -> Result<(Vec<Component>, Vec<Flat>)> {
        let control = &self.control;
        let guide = self.guide.as_ref().filter(|guide| !is_family && guide.is_bound_by(polys, below, main));
        if let Some(guide) = guide
            && let Some(links) = guide.links_unless_several(below, main)?
        {
            let found = links.into_iter().map(|link| below.adjoin(main, link, control));
            return Ok((found.collect::<Result<_>>()?, Vec::new()));
        }
        let mut polys: Vec<Flat> = polys.iter().map(|poly| below.reduce(poly, control)).collect::<Result<_>>()?;
        polys.retain(|poly| !poly.is_zero());
        polys.arrange_by_key(|poly| (poly.degree(main), poly.len()));
        let Some((first, others)) = polys.split_first() else { return Ok((vec![below.clone()], Vec::new())) };
        if !others.is_empty() || first.degree(main) > 1 || is_family {
            below.tower.check_workable()?;
        }
        control.consume(|| polys.iter().map(|poly| cost_of_factoring(poly, 0)).sum())?;
        let domain = if below.tower.degree() > 1 { Domain::Algebraic(below.tower.clone()) } else { Domain::Integers };
        let (over, mut common, mut exceptions) =
            (Over { domain: &domain, method: GcdMethod::Auto }, first.clone(), Vec::new());
        for other in others {
            if common.degree(main) == 0 {
                break;
            }
            if !is_family && self.confirm.is_none() {
                common = gcd(&common, other, over, control)?;
                continue;
            }
            let [shared, this, others] = cofactors(&common, other, over, control)?;
            let without_main = [&this, &others].into_iter().find(|cofactor| cofactor.degree(main) == 0).cloned();
            exceptions.push(without_main.map_or_else(|| self.resultant(&this, &others, main), Ok)?);
            exceptions.extend([common.leading_in(main), shared.leading_in(main)]);
            common = shared;
        }
        exceptions.push(common.leading_in(main));
        let mut factors = match common.degree(main) {
            0 => Vec::new(),
            1 if !is_family => vec![(common, 1)],
            degree => {
                control.consume(|| cost_of_factoring(&common, degree as usize * below.tower.degree()))?;
                factor(common, &Options { domain: domain.clone(), ..Options::default() }, control)?.factors
            }
        };
        factors.retain(|(factor, _)| factor.degree(main) > 0);
        sort_branches(&mut factors, main);
        let mut found = Vec::new();
        for (factor, _) in factors {
            if guide.is_none_or(|guide| guide.has_zero_over(below, &factor)) {
                let above = below.adjoin(main, factor, control)?;
                exceptions.push(above.tower.last_polynomial().leading_in(main));
                found.push(above);
            }
        }
        exceptions.iter().try_for_each(|poly| self.take_as_nonzero(poly, below))?;
        let exceptions = exceptions.iter().filter(|_| is_family).map(|poly| below.reduce(poly, control));
        Ok((found, exceptions.collect::<Result<_>>()?))
    }

    /// At all solutions in a component, as its norm says.
    fn take_as_nonzero(&self, poly: &Flat, component: &Component) -> Result<()> {
        let Some(confirm) = self.confirm else { return Ok(()) };
        let mut norm = component.reduce(poly, &self.control)?;
        for (unknown, minimal) in component.chain.iter().rev() {
            if norm.degree(*unknown) > 0 {
                norm = resultant(minimal, &norm, *unknown, &Domain::Integers, &self.control)?;
            }
        }
        if norm.is_zero() { Ok(()) } else { confirm(&norm) }
    }
}
