//! The search for an M-term factor.
//!
//! A term `T` is some term `P` of that factor times a term of the other. Dividing the remaining terms by `T / P`
//! offers the rest of the factor.

use std::borrow::Cow;
use std::collections::HashSet;

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::primes::is_prime;
use hensel_arith::{Arranged, Integer};
use itertools::Itertools;

use super::Experience;
use super::classes::{Class, Feature};
use super::formula::Member;
use super::heuristics::{Heuristics, Knowledge, TermMeasures};
use super::model::{MOST_TERMS, Model, Order, corners};
use crate::poly::Flat;

/// Each model of each pass may form this many sets and combinations.
const EFFORT: usize = 4000;
/// So many combinations that a look at the corners rejects count as one.
const GLANCES: usize = 8;
/// A pass that restores cancelled terms is a long shot, and gets this many times less.
const LONG_SHOT: usize = 4;

/// The figures that the paper's tables report.
#[derive(Clone, Default)]
pub struct Statistics {
    /// Trial divisions, in the searches that succeeded and in those that failed before any had.
    pub trials: usize,
    /// For the first split: the possibilities in the poorest term, the richest, and the one selected.
    pub possibilities: Option<[usize; 3]>,
    /// For the first split: the size of `F_0`, and how many of it rank at least as high as the one that succeeded.
    pub search_space: Option<[usize; 2]>,
}

/// How much of the search space a pass covers.
#[derive(Clone, Copy)]
struct Pass {
    /// How many terms may serve as `T`.
    terms: usize,
    repair: Repair,
}

/// What a pass assumes to have happened to the products of the factor's terms with `T / P`.
#[derive(Clone, Copy, PartialEq)]
enum Repair {
    Nothing,
    /// They combined with others: their monomials are there, but not their coefficients.
    Combined,
    /// One of them combined.
    OneCombined,
    /// This many cancelled.
    Cancelled(usize),
    /// Each combined with one product of the other factor, as in two linear forms. The corners tell them apart.
    Crossed,
}

impl Repair {
    /// How many terms of the factor no term of the polynomial offers.
    fn missing(self, model: &Model) -> usize {
        match self {
            Self::Nothing | Self::Combined | Self::Crossed => 0,
            Self::OneCombined => 1,
            Self::Cancelled(count) => count.min(model.m - 1),
        }
    }

    fn assumption(self) -> &'static str {
        match self {
            Self::Nothing => "none of the products combined",
            Self::Combined => "the products combined with others, so their coefficients are guessed",
            Self::OneCombined => "one product combined with another, so one term is guessed",
            Self::Cancelled(_) => "products cancelled, so their terms are guessed",
            Self::Crossed => "each product combined with one other, and the extreme terms tell the two apart",
        }
    }

    fn effort(self) -> usize {
        GLANCES * if matches!(self, Self::Cancelled(_)) { EFFORT / LONG_SHOT } else { EFFORT }
    }

    /// The terms that the factor may have beside those that the polynomial offers.
    fn restorations(self, model: &Model, control: &Control) -> Result<Vec<Flat>> {
        if matches!(self, Self::Nothing | Self::Crossed) { Ok(Vec::new()) } else { model.restorations(control) }
    }

    /// `F_1` in the order in which it is tried.
    fn ordered(self, completions: Vec<Flat>, ranked: impl FnOnce(Vec<Flat>) -> Vec<Flat>) -> Vec<Flat> {
        match self {
            Self::Combined => completions,
            // Few products fall on a term of low degree.
            Self::OneCombined => completions.into_iter().arranged_by_key(Flat::total_degree).collect(),
            _ => ranked(completions),
        }
    }

    /// The terms that may fill in for the missing ones, and the most effort to spend on them.
    fn fillers<'a>(
        self,
        model: &Model,
        restorations: &'a [Flat],
        term: usize,
        cofactor: &Flat,
    ) -> (Cow<'a, [Flat]>, usize) {
        match self {
            // There are so many terms to restore that one wrong `P` could use up all the effort.
            Self::OneCombined => (model.with_monomials_present(restorations, term, cofactor).into(), EFFORT),
            _ => (restorations.into(), usize::MAX),
        }
    }
}

pub(super) struct Search<'a> {
    poly: &'a Flat,
    class: Class,
    heuristics: Heuristics,
    /// Whether the heuristics are those before any learning.
    is_unlearned: bool,
    experience: &'a mut Experience,
    learns: bool,
    corners: Vec<(Order, usize)>,
    tried: HashSet<Flat>,
    effort_left: usize,
    control: &'a Control,
}

impl<'a> Search<'a> {
    pub fn new(
        poly: &'a Flat,
        class: Class,
        experience: &'a mut Experience,
        learns: bool,
        control: &'a Control,
    ) -> Self {
        let heuristics = experience.knowledge.heuristics(class);
        Self {
            poly,
            class,
            heuristics,
            is_unlearned: false,
            experience,
            learns,
            corners: corners(poly),
            tried: HashSet::new(),
            effort_left: 0,
            control,
        }
    }

    /// Two factors, the M-term one last. A `hint` gives `M` and `N`.
    pub fn run(mut self, hint: Option<(usize, usize)>) -> Result<Option<[Flat; 2]>> {
        self.control.enter("searching among the terms");
        let (poly, measures) = (self.poly, self.measures()?);
        let given = hint.map(|(m, n)| Model { poly, m, n, is_simplified: m * n != poly.len() });
        let (few, all) =
            (Pass { terms: 3, repair: Repair::Nothing }, Pass { terms: poly.len(), repair: Repair::Nothing });
        // A term that arose by combining leads nowhere, so a simplified polynomial gets more than one start.
        let first = given
            .into_iter()
            .chain(Model::unsimplifiable(poly))
            .map(|model| (model, if model.is_simplified { all } else { Pass { terms: 1, ..few } }));
        let later = [few, all].into_iter().flat_map(|pass| Model::simplified(poly).map(move |model| (model, pass)));
        // Terms that cancelled no longer count towards `t`.
        let lenient = Model::simplified(poly)
            .step_by(2)
            .map(|model| Model { n: (model.n / 2).saturating_sub(2).max(1), ..model });
        let repairs = [Repair::OneCombined, Repair::Combined, Repair::Cancelled(1), Repair::Cancelled(2)]
            .into_iter()
            .cartesian_product(lenient.collect_vec());
        let sizes = (2..=self.corner_terms().len().min(MOST_TERMS)).rev();
        let crossed = sizes.map(|m| (Repair::Crossed, Model { poly, m, n: 1, is_simplified: true }));
        explain!(
            self.control,
            Idea,
            "A model guesses that one factor has $M$ terms and the other $N$. Each term of the first then divides $N$ terms of the product, and the monomials that do are the possibilities."
        );
        for (model, pass) in
            first.chain(later).chain(repairs.chain(crossed).map(|(repair, model)| (model, Pass { repair, ..few })))
        {
            if let Some(factors) = self.attempt(&model, pass, &measures)? {
                return Ok(Some(factors));
            }
        }
        // The terms are the same after a failure, so term selection learns from that too (Section II).
        if self.learns
            && let Some(model) = given.into_iter().chain(Model::simplified(poly)).next()
        {
            self.learn_term(&model, &measures)?;
        }
        // After a split, a failure is most often the attempt to split an irreducible factor.
        let statistics = &mut self.experience.statistics;
        statistics.trials += if statistics.possibilities.is_none() { self.tried.len() } else { 0 };
        Ok(None)
    }

    fn corner_terms(&self) -> Vec<usize> {
        self.corners.iter().map(|(_, term)| *term).unique().collect()
    }

    fn measures(&self) -> Result<Vec<TermMeasures>> {
        let measure = |(exponents, coefficient): (&[u32], &Integer)| {
            let size = coefficient.abs().to_i64().map_or(u64::MAX, i64::unsigned_abs);
            let is_prime = size == 1 || size < u64::MAX && is_prime(&size.into(), self.control)?;
            Ok([
                exponents.iter().map(|&e| u64::from(e)).sum(),
                exponents.iter().filter(|&&e| e > 0).count() as u64,
                size,
                u64::from(!is_prime),
            ])
        };
        self.poly.terms().map(measure).collect()
    }

    /// A hidden feature moves the polynomial to another class, with heuristics of its own.
    fn reclassify(&mut self, feature: Feature) {
        if !self.class.has(feature) {
            self.class = self.class.with(feature, true);
            (self.heuristics, self.is_unlearned) = (self.experience.knowledge.heuristics(self.class), false);
            explain!(self.control, Reduce, "The search shows one more feature, so the class is now {}.", self.class);
        }
    }

    fn attempt(
        &mut self,
        model: &Model,
        Pass { terms, repair }: Pass,
        measures: &[TermMeasures],
    ) -> Result<Option<[Flat; 2]>> {
        let control = self.control;
        if model.is_simplified {
            self.reclassify(Feature::Simplified);
        }
        // What was learned is about terms that are there, and misleads where some must be restored.
        if repair != Repair::Nothing && !self.is_unlearned {
            (self.heuristics, self.is_unlearned) = (Knowledge::default().heuristics(self.class), true);
        }
        let list = || {
            model
                .list(&self.poly.degrees())
                .iter()
                .skip(1)
                .map(|monomial| Flat::monomial(monomial, 1.into()))
                .collect_vec()
        };
        explain!(
            control,
            Point,
            "The model is $M = {}$, $N = {}$, with the possibilities [{}]. It supposes that {}.",
            model.m,
            model.n,
            list(),
            repair.assumption()
        );
        explain!(
            control,
            Idea,
            "The heuristics select a term $T$ of the polynomial. It should be a term $P$ of the factor times a term of the other. $F_0$ lists the choices for $P$, the most promising first."
        );
        let (restorations, missing) = (repair.restorations(model, control)?, repair.missing(model));
        let corners = self.corner_terms();
        let mut unused = if repair == Repair::Crossed { corners.clone() } else { (0..self.poly.len()).collect() };
        let (mut first_choice, mut longest) = (None, 0);
        self.effort_left = repair.effort();
        for _ in 0..terms {
            let Some(term) = self.heuristics.select_term(&mut unused, measures) else { break };
            let first_choice = *first_choice.get_or_insert(term);
            let selected = Flat::monomial(self.poly.exponents(term), self.poly.coefficients()[term].clone());
            let first_terms = self.ranked(model, term, model.possibilities_in(term, control)?);
            explain!(control, Point, "$T = {}$, and $F_0$ is [{}].", selected, first_terms);
            for first in &first_terms {
                if !self.spend(GLANCES)? {
                    return Ok(None);
                }
                let cofactor = selected.div(first, control)?;
                let mut completions = match repair {
                    Repair::Combined => model.with_monomials_present(&restorations, term, &cofactor),
                    Repair::Crossed => model.uncombined(&corners, first, &cofactor, control)?,
                    _ => model.completions(term, &cofactor),
                };
                if missing == 0 {
                    model.prune(first, &mut completions, &self.corners);
                }
                longest = longest.max(completions.len());
                if completions.len() + missing + 1 < model.m {
                    continue;
                }
                let completions = repair.ordered(completions, |completions| self.ranked(model, term, completions));
                explain!(
                    control,
                    Idea,
                    "The factor's other terms were multiplied by $T/P$ too. So dividing the polynomial's other terms by that gives the choices for them, $F_1$. Each sum of $P$ and $M - 1$ of these is tried by division."
                );
                explain!(control, Point, "$P = {}$, and $F_1$ is [{}].", first, completions);
                let (fillers, most_effort) = repair.fillers(model, &restorations, term, &cofactor);
                let reserved = self.effort_left.saturating_sub(most_effort);
                self.effort_left -= reserved;
                let found = self.combine(model, first, (&completions, model.m - 1 - missing), (&fillers, missing))?;
                self.effort_left += reserved;
                let Some(factors) = found else { continue };
                self.analyse(model, measures, [first_choice, term], (&first_terms, first), &factors[1])?;
                return Ok(Some(factors));
            }
        }
        if longest + 1 < model.m {
            self.reclassify(if longest == 0 { Feature::NoSecondTerm } else { Feature::TooFewTerms });
        }
        Ok(None)
    }

    fn ranks(&self, model: &Model, term: usize, possibilities: &[Flat]) -> Vec<Member> {
        self.heuristics.rank(&possibilities.iter().map(|possibility| model.features(possibility, term)).collect_vec())
    }

    fn ranked(&self, model: &Model, term: usize, possibilities: Vec<Flat>) -> Vec<Flat> {
        self.ranks(model, term, &possibilities).iter().map(|member| possibilities[member.index].clone()).collect()
    }

    /// For each term, how many possibilities it has. The one with the fewest is what term selection learns from.
    fn learn_term(&mut self, model: &Model, measures: &[TermMeasures]) -> Result<Vec<usize>> {
        let count = |term: usize| Ok(model.possibilities_in(term, self.control)?.len());
        let counts = (0..self.poly.len()).map(count).collect::<Result<Vec<usize>>>()?;
        if self.learns {
            self.experience.knowledge.learn_term(self.class, measures, counts.iter().position_min().unwrap_or(0));
        }
        Ok(counts)
    }

    fn spend(&mut self, glances: usize) -> Result<bool> {
        self.effort_left = self.effort_left.saturating_sub(glances);
        self.control.check().map(|()| self.effort_left > 0)
    }

    /// Tries `first` with every choice of so many terms from each of two sets.
    fn combine(
        &mut self,
        model: &Model,
        first: &Flat,
        found: (&[Flat], usize),
        restored: (&[Flat], usize),
    ) -> Result<Option<[Flat; 2]>> {
        for found in found.0.iter().combinations(found.1) {
            for restored in restored.0.iter().combinations(restored.1) {
                let terms = found.iter().chain(&restored).copied().chain([first]);
                let is_misfit = !restored.is_empty() && model.misfit(terms, &self.corners).is_some();
                if !self.spend(if is_misfit { 1 } else { GLANCES })? {
                    return Ok(None);
                }
                if is_misfit {
                    continue;
                }
                let candidate = found.iter().chain(&restored).fold(first.clone(), |sum, term| sum.add(term));
                // The polynomial has no term for a factor, so neither has any factor of it.
                let is_stripped = candidate.len() > 1
                    && candidate.integer_content().is_unit()
                    && candidate.lowest_degrees().iter().all(|&e| e == 0);
                if !is_stripped || !self.tried.insert(candidate.clone().primitive()) {
                    continue;
                }

                match self.poly.div_exact(&candidate, self.control)?.filter(|quotient| !quotient.is_constant()) {
                    Some(quotient) => {
                        explain!(
                            self.control, Recombine, "{} divides, and leaves {}.", candidate, quotient
                            => [Claim::equal(self.poly, &Math::product(&[candidate.clone(), quotient.clone()]))]
                        );
                        return Ok(Some([quotient, candidate]));
                    }
                    None => explain!(self.control, Recombine, "{} does not divide.", candidate),
                }
            }
        }
        Ok(None)
    }

    /// Records a success, and learns from it. `selected` was the first choice for `T`, and `term` the one that worked.
    fn analyse(
        &mut self,
        model: &Model,
        measures: &[TermMeasures],
        [selected, term]: [usize; 2],
        (set, first): (&[Flat], &Flat),
        factor: &Flat,
    ) -> Result<()> {
        let (counts, ranks) = (self.learn_term(model, measures)?, self.ranks(model, term, set));
        let needed = ranks.iter().find(|member| set[member.index] == *first).map_or(0.0, |member| member.rank);
        let Experience { knowledge, statistics, .. } = &mut *self.experience;
        statistics.trials += self.tried.len();

        statistics.possibilities.get_or_insert([
            counts.iter().copied().min().unwrap_or(0),
            counts.iter().copied().max().unwrap_or(0),
            counts[selected],
        ]);
        statistics.search_space.get_or_insert([set.len(), ranks.iter().filter(|member| member.rank >= needed).count()]);
        if self.learns {
            factor.terms().for_each(|(exponents, c)| {
                knowledge.learn_possibility(model.features(&Flat::monomial(exponents, c.clone()), term))
            });
        }
        Ok(())
    }
}
