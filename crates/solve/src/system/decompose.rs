//! The solutions of any system as triangular components, by bases (Gianni, Trager and Zacharias).
//!
//! With as many unknowns as the dimension taken for parameters, the solutions are finitely many, and a lex basis gives
//! them. That misses only those at which some leading coefficient vanishes, and each of those makes a narrower system.

use std::collections::BTreeSet;
use std::time::Duration;

use hensel_algebra::eliminate::{Component, Guide, solve_system, split_lex_basis, without_covered};
use hensel_algebra::factor::{Options, factor};
use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fractions;
use hensel_arith::control::Result;

use crate::ideal::{Ideals, Kind, Order, Staircase};

/// The rations of projections: before bases are asked at all; with a guide, which spares them the worst; and without one.
const FIRST_RATION: Duration = Duration::from_millis(50);
const GUIDED_RATION: Duration = Duration::from_secs(2);
const FULL_RATION: Duration = Duration::from_secs(6);

/// Every solution is in some component, at a point where no leading coefficient of that vanishes.
///
/// Projections give Maxima's order and free unknowns, so they are preferred unless they swell.
pub fn components(ideals: &Ideals, polys: Vec<Flat>) -> Result<Vec<Component>> {
    let project = |time| solve_system(polys.clone(), &ideals.unknowns, ideals.fractions, ideals.confirm, None, time);
    if let Some(found) = project(FIRST_RATION)? {
        return Ok(found);
    }
    let fractions = Fractions { control: &ideals.fractions.control.quiet(), ..ideals.fractions.clone() };
    let ideals = &Ideals { fractions: &fractions, ..ideals.graded() };
    let Some((dimension, count)) = ideals.staircase(&polys)?.dimension(fractions.control)? else {
        return by_bases(ideals, polys);
    };
    // With parameters, bases swell as readily as projections.
    let is_numeric = polys.iter().flat_map(Flat::occurring).all(|variable| ideals.unknowns.contains(&variable));
    if (dimension > 0 || !is_numeric && !count.is_one())
        && let Some(found) = project(FULL_RATION)?
    {
        return Ok(found);
    }
    let found = by_bases(ideals, polys.clone())?;
    if dimension > 0 || solution_count(&found) == 1 {
        return Ok(found);
    }
    Ok(by_guided_projections(ideals, &polys, &found)?.unwrap_or(found))
}

/// Finitely many solutions, which bases have `found`, in the order and form that projections give.
pub(super) fn by_guided_projections(
    ideals: &Ideals,
    polys: &[Flat],
    found: &[Component],
) -> Result<Option<Vec<Component>>> {
    let decompose = |unknowns| by_bases(&Ideals { unknowns, ..ideals.clone() }, polys.to_vec());
    let projected = Guide::new(found, &decompose, ideals.fractions.control).and_then(|guide| {
        solve_system(polys.to_vec(), &ideals.unknowns, ideals.fractions, ideals.confirm, Some(guide), GUIDED_RATION)
    });
    match projected {
        // Another way may meet a question that it cannot decide, and that must not cost the answer.
        Err(error) if !error.must_stop() => Ok(None),
        outcome => Ok(outcome?.filter(|all| solution_count(all) == solution_count(found))),
    }
}

fn solution_count(components: &[Component]) -> usize {
    components.iter().map(Component::degree).sum()
}

/// Where there is a choice, the last unknowns are left free.
pub(super) fn by_bases(ideals: &Ideals, polys: Vec<Flat>) -> Result<Vec<Component>> {
    let (graded, control) = (ideals.graded(), ideals.fractions.control);
    let (mut pending, mut seen, mut found) = (vec![polys], BTreeSet::new(), Vec::new());
    while let Some(polys) = pending.pop() {
        let with = |polys: &[Flat], factors: Vec<Flat>| {
            Vec::from_iter(factors.into_iter().rev().map(|factor| [polys, &[factor]].concat()))
        };
        if let Some((place, factors)) = first_reducible(ideals, &polys)? {
            pending.extend(with(&[&polys[..place], &polys[place + 1..]].concat(), factors));
            continue;
        }
        let staircase = graded.staircase(&polys)?;
        if staircase.is_whole_ring() {
            continue;
        }
        if staircase.is_finite() {
            found.extend(generic_components(ideals, &polys, ideals.unknowns.clone())?);
            continue;
        }
        let basis = graded.basis(&polys)?;
        if !seen.insert(basis.clone()) {
            continue;
        }
        if let Some((_, factors)) = first_reducible(ideals, &basis)? {
            pending.extend(
                factors
                    .into_iter()
                    .rev()
                    .map(|factor| graded.basis(&[&basis[..], &[factor]].concat()))
                    .collect::<Result<Vec<_>>>()?,
            );
            continue;
        }
        let (bound, free) = bound_and_free(ideals, &staircase)?;
        let generic = generic_components(ideals, &polys, bound.clone())?;
        let order = Order::new(Kind::Grevlex, bound.len()).then(Kind::Grevlex, free.len());
        let in_blocks = Ideals { unknowns: [&bound[..], &free[..]].concat(), order, ..ideals.clone() }.basis(&basis)?;
        let over_free = Ideals { unknowns: bound, ..ideals.clone() }.graded();
        let leads = over_free.minimized(&in_blocks).into_iter().map(|member| over_free.leading_coefficient(&member));
        let links =
            generic.iter().flat_map(|component| &component.chain).map(|(unknown, poly)| poly.leading_in(*unknown));
        let mut exceptions = BTreeSet::new();
        for lead in BTreeSet::from_iter(leads.chain(links)) {
            exceptions.extend(factors_in_unknowns(ideals, &lead)?.into_iter().map(|(factor, _)| factor));
        }
        pending.extend(with(&polys, exceptions.into_iter().collect()));
        found.extend(generic);
    }
    without_covered(found, control)
}

fn bound_and_free(ideals: &Ideals, staircase: &Staircase) -> Result<(Vec<usize>, Vec<usize>)> {
    let free = Vec::from_iter(
        staircase.free_variables(ideals.fractions.control)?.into_iter().rev().map(|place| ideals.unknowns[place]),
    );
    Ok((ideals.unknowns.iter().copied().filter(|unknown| !free.contains(unknown)).collect(), free))
}

/// With the other unknowns as parameters.
fn generic_components(ideals: &Ideals, polys: &[Flat], unknowns: Vec<usize>) -> Result<Vec<Component>> {
    let lex = Ideals { order: Order::new(Kind::Lex, unknowns.len()), unknowns, ..ideals.clone() };
    split_lex_basis(&lex.basis(polys)?, ideals.width, &lex.unknowns, ideals.fractions, ideals.confirm)
}

fn factors_in_unknowns(ideals: &Ideals, poly: &Flat) -> Result<Vec<(Flat, usize)>> {
    let has_unknown = |poly: &Flat| ideals.unknowns.iter().any(|&unknown| poly.degree(unknown) > 0);
    if !has_unknown(poly) {
        return Ok(Vec::new());
    }
    let (kept, constants): (Vec<_>, Vec<_>) = factor(poly.clone(), &Options::default(), ideals.fractions.control)?
        .factors
        .into_iter()
        .partition(|(factor, _)| has_unknown(factor));
    ideals.confirm.map_or(Ok(()), |confirm| constants.iter().try_for_each(|(constant, _)| confirm(constant)))?;
    Ok(kept)
}

/// The place of a polynomial that has several factors or a repeated one, and those.
fn first_reducible(ideals: &Ideals, polys: &[Flat]) -> Result<Option<(usize, Vec<Flat>)>> {
    for (place, poly) in polys.iter().enumerate() {
        let factors = factors_in_unknowns(ideals, poly)?;
        if factors.iter().map(|(_, power)| power).sum::<usize>() > 1 {
            return Ok(Some((place, factors.into_iter().map(|(factor, _)| factor).collect())));
        }
    }
    Ok(None)
}
