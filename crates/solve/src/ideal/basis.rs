//! The shape of a growing basis: its monomials, and where its coefficients are kept. Their values are the arithmetic's.

use std::ops::Range;

use hensel_arith::control::Result;

use super::monomials::Packing;

/// The place of -1 among the coefficients.
pub const MINUS_ONE: u32 = 0;

/// A polynomial as a rule: its lead equals its tail.
#[derive(Clone)]
pub struct Rule {
    /// An input has none, and all its terms in its tail.
    pub lead: Option<Vec<u64>>,
    /// The number of a list of monomials, which the rules from one matrix share.
    pub family: usize,
    /// The places of its monomials in that list.
    pub tail: Vec<u32>,
    /// A bit for each of those places, unless they are only a small part of the list.
    pub occupied: Vec<u64>,
    /// The place of its first coefficient.
    pub start: usize,
}

impl Rule {
    /// Its family has so many `monomials`.
    pub fn new(lead: Option<Vec<u64>>, (family, monomials): (usize, usize), tail: Vec<u32>, start: usize) -> Self {
        let mut occupied = Vec::new();
        if 6 * tail.len() > monomials {
            occupied.resize(monomials.div_ceil(64), 0);
            tail.iter().for_each(|&place| occupied[place as usize / 64] |= 1 << (place % 64));
        }
        Self { lead, family, tail, occupied, start }
    }

    pub fn coefficients(&self) -> Range<usize> {
        self.start..self.start + self.tail.len()
    }
}

pub struct Basis {
    pub packing: Packing,
    pub families: Vec<Vec<u64>>,
    pub rules: Vec<Rule>,
    /// The rules whose leads no other divides, from the oldest.
    pub active: Vec<usize>,
    masks: Vec<u64>,
}

impl Basis {
    pub fn new(packing: Packing) -> Self {
        Self { packing, families: Vec::new(), rules: Vec::new(), active: Vec::new(), masks: Vec::new() }
    }

    pub fn lead(&self, rule: usize) -> &[u64] {
        self.rules[rule].lead.as_ref().expect("it is no input")
    }

    pub fn tail<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = &'a [u64]> {
        let words = self.packing.words;
        rule.tail.iter().map(move |&place| &self.families[rule.family][place as usize * words..][..words])
    }

    /// Adds a rule with monomials of its own, which is not yet active.
    pub fn push(
        &mut self,
        lead: Option<&[u32]>,
        tail: &mut dyn Iterator<Item = &[u32]>,
        start: usize,
    ) -> Result<usize> {
        let mut monomials = Vec::new();
        for exponents in tail {
            self.packing.pack(exponents, &mut monomials)?;
        }
        let lead = lead.map(|lead| self.packing.packed(lead)).transpose()?;
        let count = monomials.len() / self.packing.words;
        self.rules.push(Rule::new(lead, (self.families.len(), count), (0..count as u32).collect(), start));
        self.families.push(monomials);
        Ok(self.rules.len() - 1)
    }

    /// Lets a rule reduce, in the place of those whose leads it divides.
    pub fn activate(&mut self, rule: usize) {
        let mask = self.packing.mask(self.lead(rule));
        for place in (0..self.active.len()).rev() {
            if mask & !self.masks[place] == 0 && self.packing.divides(self.lead(rule), self.lead(self.active[place])) {
                self.active.remove(place);
                self.masks.remove(place);
            }
        }
        self.active.push(rule);
        self.masks.push(mask);
    }

    /// For rules none of whose leads divides another.
    pub fn set_active(&mut self, rules: Vec<usize>) {
        self.masks = rules.iter().map(|&rule| self.packing.mask(self.lead(rule))).collect();
        self.active = rules;
    }

    /// The active rules, not yet active, under another packing. `change` gets the exponents of each rule's monomials.
    pub fn repacked(&self, packing: Packing, change: &dyn Fn(&mut [Vec<u32>])) -> Result<Self> {
        let mut other = Self::new(packing);
        for &number in &self.active {
            let rule = &self.rules[number];
            let monomials = [self.lead(number)].into_iter().chain(self.tail(rule));
            let mut monomials = Vec::from_iter(monomials.map(|monomial| self.packing.exponents(monomial).collect()));
            change(&mut monomials);
            other.push(Some(&monomials[0]), &mut monomials[1..].iter().map(Vec::as_slice), rule.start)?;
        }
        Ok(other)
    }

    pub fn reducer(&self, monomial: &[u64]) -> Option<usize> {
        let lacking = !self.packing.mask(monomial);
        // Most masks fail, which several show at once without a branch: only zero gains a top bit when 1 is subtracted.
        let has_candidate = |masks: &[u64]| {
            masks.iter().map(|mask| mask & lacking).fold(0, |any, excess| any | (excess.wrapping_sub(1) & !excess))
                >> 63
                == 1
        };
        let (groups, _) = self.masks.as_chunks::<16>();
        let starts = (0..self.masks.len())
            .step_by(16)
            .filter(|start| groups.get(start / 16).is_none_or(|masks| has_candidate(masks)));
        let places = starts.flat_map(|start| start..self.masks.len().min(start + 16));
        let mut candidates = places.filter(|&place| self.masks[place] & lacking == 0).map(|place| self.active[place]);
        candidates.find(|&rule| self.packing.divides(self.lead(rule), monomial))
    }

    /// Whether it holds 1.
    pub fn is_whole_ring(&self) -> bool {
        self.active.last().is_some_and(|&rule| self.lead(rule).iter().all(|&word| word == 0))
    }

    /// The exponents of the active leads.
    pub fn leads(&self) -> Vec<Vec<u32>> {
        self.active.iter().map(|&rule| self.packing.exponents(self.lead(rule)).collect()).collect()
    }
}
