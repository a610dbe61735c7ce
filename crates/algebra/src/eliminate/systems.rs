//! Systems of polynomial equations, as triangular components.
//!
//! Resultants project the solutions onto fewer unknowns, and may add false ones. Each component of the projection is a
//! field. Over it, the gcd of the equations has just the true values of the eliminated unknown for its roots.
//! Variables that are no unknowns are parameters, and no polynomial in them alone counts as zero.
//!
//! Scripts pick solutions by their places, so a small system is taken apart in the way that gives Maxima's order and
//! parameters. That way can be far slower, so in a large system the easiest equation goes first.

use std::sync::Arc;

use hensel_arith::Arrange;
use hensel_arith::control::{Control, Error, Result};
use itertools::Itertools;

use super::allowance::Allowance;
use super::ordering::sort_branches;
use super::resultant::of_polynomials as resultant;
use super::{Formula, Formulas};
use crate::factor::{Factors, Options, factor};
use crate::gcd::{GcdMethod, Over, cofactors, gcd};
use crate::poly::{Domain, Flat, Tower};
use crate::rational::Fractions;

/// A system is small if at most three equations are not linear, and the product of their degrees is at most this.
const MOST_ORDERED: usize = 100;

/// Solutions that are conjugate, or a family of them. The unknowns without an equation are free.
#[derive(Clone)]
pub struct Component {
    /// Each unknown with its irreducible polynomial, which holds only the unknowns before it and the free ones.
    pub chain: Vec<(usize, Flat)>,
    /// The field that the coefficients' roots and the chain generate.
    tower: Arc<Tower>,
    /// The field before each link of the chain.
    lower: Vec<Arc<Tower>>,
    /// For each link, whether its values are listed backwards.
    are_reversed: Vec<bool>,
}

/// If the parameters may be related, it gets each polynomial in them that is taken not to be zero.
pub type Confirm<'a> = &'a dyn Fn(&Flat) -> Result<()>;

/// Every solution is in some component, at a point where no leading coefficient of that vanishes.
/// Nothing if the projections would take more than about `work` milliseconds.
pub fn solve_system(
    polys: Vec<Flat>,
    unknowns: &[usize],
    fractions: &Fractions,
    confirm: Option<Confirm>,
    work: f64,
) -> Result<Option<Vec<Component>>> {
    fractions.control.enter("solving equations");
    let degrees =
        polys.iter().map(|poly| degree_in(poly, unknowns) as usize).filter(|&degree| degree > 1).collect_vec();
    let is_small = degrees.len() <= 3 && degrees.into_iter().fold(1, usize::saturating_mul) <= MOST_ORDERED;
    let (allowance, control) = (Allowance::new(work), fractions.control.quiet().rationed(Allowance::ration(work)));
    let solver = Solver { is_small, allowance, control, ..Solver::new(polys[0].variables(), fractions, confirm)? };
    match solver.solve(polys, unknowns) {
        Err(Error::Limit { .. }) => Ok(None),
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

/// Those that the formulas of no other give, from the largest.
pub fn without_covered(mut found: Vec<Component>, control: &Control) -> Result<Vec<Component>> {
    found.arrange_by_key(|component| component.chain.len());
    let mut kept: Vec<Component> = Vec::new();
    for component in found {
        let covering = kept.iter().map(|other| other.covers(&component, control));
        if !covering.process_results(|mut verdicts| verdicts.any(|covers| covers))? {
            kept.push(component);
        }
    }
    Ok(kept)
}

struct Solver<'a> {
    roots: Arc<Tower>,
    is_small: bool,
    confirm: Option<Confirm<'a>>,
    allowance: Allowance,
    control: Control,
}

impl Component {
    fn reduce(&self, poly: &Flat, control: &Control) -> Result<Flat> {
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

fn holds_any(poly: &Flat, unknowns: &[usize]) -> bool {
    unknowns.iter().any(|&unknown| poly.degree(unknown) > 0)
}

fn degree_in(poly: &Flat, unknowns: &[usize]) -> u32 {
    poly.terms().map(|(exponents, _)| unknowns.iter().map(|&unknown| exponents[unknown]).sum()).max().unwrap_or(0)
}

impl<'a> Solver<'a> {
    fn new(variables: usize, fractions: &Fractions, confirm: Option<Confirm<'a>>) -> Result<Self> {
        let roots = match &fractions.domain {
            Domain::Algebraic(tower) => tower.clone(),
            _ => Arc::new(Tower::new(variables)),
        };
        roots.check_workable()?;
        Ok(Self {
            roots,
            is_small: false,
            confirm,
            allowance: Allowance::new(f64::INFINITY),
            control: fractions.control.quiet(),
        })
    }

    fn whole(&self) -> Component {
        Component { chain: Vec::new(), tower: self.roots.clone(), lower: Vec::new(), are_reversed: Vec::new() }
    }

    fn resultant(&self, a: &Flat, b: &Flat, main: usize) -> Result<Flat> {
        // The estimate knows nothing of common factors, which are frequent in families.
        if gcd(a, b, GcdMethod::Auto.over_integers(), &self.control)?.degree(main) > 0 {
            return Ok(Flat::zero(a.variables()));
        }
        self.allowance.spend_on_resultant(a, b, main)?;
        resultant(a, b, main, &Domain::Integers, &self.control)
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
            return Ok(self.extend(&whole, &polys, only, false)?.0);
        }
        let mut factored = Vec::new();
        for poly in polys {
            self.allowance.spend_on_factors(&poly)?;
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
        without_covered(found, control)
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
        let is_alone = others.is_empty();
        let (mut holding, mut projected): (Vec<Flat>, Vec<Flat>) =
            others.into_iter().partition(|poly| poly.degree(main) > 0);
        holding.arrange_by_key(|poly| (poly.degree(main), poly.len()));
        // A resultant without the pivot removes most false solutions, before they can multiply.
        let extra = holding.first().zip(holding.get(1)).filter(|_| pivot.degree(main) > 1);
        for (a, b) in holding.iter().map(|poly| (pivot, poly)).chain(extra) {
            projected.push(self.resultant(a, b, main)?);
        }
        holding.insert(0, pivot.clone());
        let rest = Vec::from_iter(unknowns.iter().copied().filter(|&unknown| unknown != main));
        let mut found = self.lift(&holding, projected, main, &rest)?;
        if !is_alone {
            found.reverse();
            found.iter_mut().flat_map(|link| &mut link.are_reversed).for_each(|is_reversed| *is_reversed ^= true);
        }
        Ok(found)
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
        without_covered(found, &self.control)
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
        let mut polys: Vec<Flat> = polys.iter().map(|poly| below.reduce(poly, control)).collect::<Result<_>>()?;
        polys.retain(|poly| !poly.is_zero());
        polys.arrange_by_key(|poly| (poly.degree(main), poly.len()));
        let Some((first, others)) = polys.split_first() else { return Ok((vec![below.clone()], Vec::new())) };
        if !others.is_empty() || first.degree(main) > 1 || is_family {
            below.tower.check_workable()?;
        }
        self.allowance.spend_on_gcd(&polys, &below.tower, main)?;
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
            _ => factor(common, &Options { domain: domain.clone(), ..Options::default() }, control)?.factors,
        };
        factors.retain(|(factor, _)| factor.degree(main) > 0);
        sort_branches(&mut factors, main);
        let mut found = Vec::new();
        for (factor, _) in factors {
            let tower = below.tower.adjoin(main, factor, true, control)?;
            let poly = tower.last_polynomial();
            exceptions.push(poly.leading_in(main));
            let (chain, lower) = (
                [&below.chain[..], &[(main, poly)]].concat(),
                [&below.lower[..], std::slice::from_ref(&below.tower)].concat(),
            );
            let are_reversed = [&below.are_reversed[..], &[true]].concat();
            found.push(Component { chain, tower: Arc::new(tower), lower, are_reversed });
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
