//! Symbolic preprocessing: from the rows that are to be reduced to a program that reduces them, in any field.
//!
//! The program has a slot for each monomial and each row. With weights in the rows' slots, it leaves the remainder of
//! that combination in the slots of the monomials that no rule reduces. Each slot is one dot product of earlier ones.

use hensel_arith::control::{Control, Result};
use hensel_arith::vector::Sums;

use super::basis::{Basis, MINUS_ONE};
use super::monomials::{OVERFLOW, Table};

const UNKNOWN: u32 = u32::MAX;
/// About so many terms stay in the cache while a panel is transposed. Long rows get more, or their sums would be short.
const PANEL_TERMS: usize = 1 << 17;

pub struct Matrix {
    /// The slots are the rows to reduce, the monomials that are reduced, and the free ones; the greatest come first.
    pub rows: usize,
    pub reduced: usize,
    pub free: usize,
    /// In panels, whose sources fit in the cache.
    pub program: Vec<Sums>,
}

impl Matrix {
    pub fn slots(&self) -> usize {
        self.rows + self.reduced + self.free
    }

    pub fn first_free(&self) -> usize {
        self.rows + self.reduced
    }

    pub fn entries(&self) -> usize {
        self.program.iter().map(|panel| panel.terms.len()).sum()
    }

    /// Only the terms between slots that are kept, with the free slots in a new order.
    pub fn restricted(&self, is_kept: &[bool], free: &[usize]) -> Self {
        let mut slots = vec![UNKNOWN; self.slots()];
        let kept = (0..self.first_free()).filter(|&slot| is_kept[slot]);
        let all = kept.clone().chain(free.iter().map(|column| self.first_free() + column));
        all.zip(0..).for_each(|(old, new)| slots[old] = new);
        let restrict = |panel: &Sums| {
            let mut sums = Sums::default();
            for (target, terms) in panel.iter().filter(|(target, _)| slots[*target] != UNKNOWN) {
                let (before, renamed) =
                    (sums.terms.len(), |&[source, weight]: &[u32; 2]| [slots[source as usize], weight]);
                sums.terms.extend(terms.iter().map(renamed).filter(|term| term[0] != UNKNOWN));
                let count = (sums.terms.len() - before) as u32;
                sums.runs.extend((count > 0).then_some([slots[target], count]));
            }
            sums
        };
        let rows = kept.clone().take_while(|&slot| slot < self.rows).count();
        Self {
            rows,
            reduced: kept.count() - rows,
            free: free.len(),
            program: self.program.iter().map(restrict).collect(),
        }
    }
}

/// A multiple of a rule's tail.
#[derive(Clone, Copy)]
struct Row {
    rule: usize,
    /// Where the numbers of its monomials are: of all its family's, or else of just its own.
    numbers: usize,
    is_shared: bool,
    /// The monomial that is subtracted from it, if any.
    lead: u32,
}

pub struct Builder<'a> {
    basis: &'a Basis,
    monomials: Table,
    /// For each monomial, the row that replaces it.
    reducers: Vec<Option<Row>>,
    rows: Vec<Row>,
    /// Many rows are one multiple of rules of one family, and share the work of hashing it.
    multiples: Table,
    /// For each multiple, where its numbers begin, and the bits that say which of them are known.
    shared: Vec<[usize; 2]>,
    numbers: Vec<u32>,
    are_known: Vec<u64>,
    multiplier: Vec<u64>,
}

impl<'a> Builder<'a> {
    pub fn new(basis: &'a Basis) -> Self {
        let words = basis.packing.words;
        Self {
            basis,
            monomials: Table::new(words),
            reducers: Vec::new(),
            rows: Vec::new(),
            multiples: Table::new(words + 1),
            shared: Vec::new(),
            numbers: Vec::new(),
            are_known: Vec::new(),
            multiplier: vec![0; words + 1],
        }
    }

    /// The tail of the multiple of a rule that has this lead, or of the rule itself.
    fn row(&mut self, number: usize, lead: Option<&[u64]>) -> Row {
        let (rule, words) = (&self.basis.rules[number], self.basis.packing.words);
        let family = &self.basis.families[rule.family];
        for (place, word) in self.multiplier[..words].iter_mut().enumerate() {
            *word = lead.map_or(0, |lead| lead[place] - self.basis.lead(number)[place]);
        }
        self.multiplier[words] = rule.family as u64;
        let (multiplier, is_shared) = (&self.multiplier[..words], !rule.occupied.is_empty());
        let monomial = |place: u32| &family[place as usize * words..][..words];
        let mut numbers = self.numbers.len();
        if is_shared {
            let multiple = self.multiples.insert(&self.multiplier) as usize;
            if multiple == self.shared.len() {
                self.shared.push([numbers, self.are_known.len()]);
                self.numbers.resize(numbers + family.len() / words, 0);
                self.are_known.resize(self.are_known.len() + rule.occupied.len(), 0);
            }
            numbers = self.shared[multiple][0];
            let are_known = &mut self.are_known[self.shared[multiple][1]..];
            for ((known, &occupied), first) in are_known.iter_mut().zip(&rule.occupied).zip((0..).step_by(64)) {
                let mut lacking = occupied & !std::mem::replace(known, *known | occupied);
                while lacking != 0 {
                    let place = first + lacking.trailing_zeros();
                    self.numbers[numbers + place as usize] = self.monomials.insert_product(multiplier, monomial(place));
                    lacking &= lacking - 1;
                }
            }
        } else {
            self.numbers
                .extend(rule.tail.iter().map(|&place| self.monomials.insert_product(multiplier, monomial(place))));
        }
        Row { rule: number, numbers, is_shared, lead: UNKNOWN }
    }

    /// Asks for the remainder of a rule's tail, in the multiple that has this lead.
    pub fn push_tail(&mut self, rule: usize, lead: Option<&[u64]>) {
        let row = self.row(rule, lead);
        self.rows.push(row);
    }

    /// Asks for the remainder of a whole rule.
    pub fn push_whole(&mut self, rule: usize) {
        let lead = self.basis.rules[rule].lead.as_ref().map_or(UNKNOWN, |lead| self.monomials.insert(lead));
        let row = self.row(rule, None);
        self.rows.push(Row { lead, ..row });
    }

    /// Asks for the remainders of the differences between the multiples of some rules that have one lead.
    pub fn push_differences(&mut self, rules: &[usize], lcm: &[u64]) {
        let lead = self.monomials.insert(lcm);
        let first = self.row(rules[0], Some(lcm));
        self.reducers.resize(self.monomials.len(), None);
        self.reducers[lead as usize] = Some(first);
        for &rule in &rules[1..] {
            let row = self.row(rule, Some(lcm));
            self.rows.push(Row { lead, ..row });
        }
    }

    /// The matrix, and its free monomials.
    pub fn finish(mut self, residues: Option<&[u64]>, control: &Control) -> Result<(Matrix, Vec<u64>)> {
        let (packing, mut monomial, mut done) = (&self.basis.packing, Vec::new(), 0);
        while done < self.monomials.len() {
            control.tick(done * 32 + 31)?;
            self.monomials.get(done).clone_into(&mut monomial);
            if packing.overflows(&monomial) {
                return Err(OVERFLOW);
            }
            self.reducers.resize(self.monomials.len(), None);
            if self.reducers[done].is_none() {
                self.reducers[done] = self.basis.reducer(&monomial).map(|rule| self.row(rule, Some(&monomial)));
            }
            done += 1;
        }
        let mut order = Vec::from_iter((0..done).map(|number| (packing.key(self.monomials.get(number)), number)));
        order.sort_unstable_by(|a, b| {
            b.0.cmp(&a.0).then_with(|| packing.compare(self.monomials.get(b.1), self.monomials.get(a.1)))
        });
        let (reduced, free): (Vec<usize>, Vec<usize>) =
            order.into_iter().map(|(_, number)| number).partition(|&number| self.reducers[number].is_some());
        let (mut slots, mut sources) = (vec![0; done], std::mem::take(&mut self.rows));
        let rows = sources.len();
        reduced.iter().chain(&free).zip(rows as u32..).for_each(|(&number, slot)| slots[number] = slot);
        self.numbers.iter_mut().for_each(|number| *number = slots[*number as usize]);
        sources.iter_mut().filter(|row| row.lead != UNKNOWN).for_each(|row| row.lead = slots[row.lead as usize]);
        sources.extend(reduced.iter().filter_map(|&number| self.reducers[number]));
        let entries = sources.iter().map(|row| self.basis.rules[row.rule].tail.len()).sum();
        control.reserve::<[u32; 2]>(entries)?;
        let height = (PANEL_TERMS * sources.len() / entries.max(1)).clamp(Sums::MOST_TERMS / 4, Sums::MOST_TERMS);
        let panels = sources.chunks(height).zip((0..).step_by(height));
        let program = control.map(4 * entries, panels, |(panel, first)| {
            control.check().map(|()| self.transposed(panel, first, rows + done, residues))
        })?;
        let monomials = free.iter().flat_map(|&number| self.monomials.get(number)).copied().collect();
        Ok((Matrix { rows, reduced: reduced.len(), free: free.len(), program }, monomials))
    }

    /// Visits the slot of each term with its weight, and the lead with the last argument.
    #[inline(always)]
    fn for_each_term<W>(
        &self,
        row: &Row,
        weights: impl Iterator<Item = W>,
        minus_one: W,
        mut visit: impl FnMut(usize, W),
    ) {
        let (tail, slots) = (&self.basis.rules[row.rule].tail, &self.numbers[row.numbers..]);
        match row.is_shared {
            true => tail.iter().zip(weights).for_each(|(&place, weight)| visit(slots[place as usize] as usize, weight)),
            false => slots.iter().zip(weights).for_each(|(&slot, weight)| visit(slot as usize, weight)),
        }
        if row.lead != UNKNOWN {
            visit(row.lead as usize, minus_one);
        }
    }

    fn transposed(&self, panel: &[Row], first: u32, slots: usize, residues: Option<&[u64]>) -> Sums {
        let (mut ends, mut sums, mut total) = (vec![0u32; slots], Sums::default(), 0);
        let places = |row: &Row| self.basis.rules[row.rule].coefficients();
        let counts = &mut ends[..];
        panel.iter().for_each(|row| self.for_each_term(row, places(row), 0, |slot, _| counts[slot] += 1));
        for (end, slot) in ends[first as usize..].iter_mut().zip(first..).filter(|(count, _)| **count > 0) {
            sums.runs.push([slot, *end]);
            (*end, total) = (total, total + *end);
        }
        sums.terms = vec![[0; 2]; total as usize];
        sums.holds_residues = residues.is_some();
        for (row, source) in panel.iter().zip(first..) {
            let (terms, ends) = (&mut sums.terms[..], &mut ends[..]);
            let mut put = move |slot: usize, weight: u32| {
                let end = ends[slot];
                ends[slot] = end + 1;
                terms[end as usize] = [source, weight];
            };
            match residues {
                Some(residues) => {
                    let minus_one = &residues[MINUS_ONE as usize];
                    self.for_each_term(row, residues[places(row)].iter(), minus_one, move |slot, &weight| {
                        put(slot, weight as u32)
                    });
                }
                None => {
                    self.for_each_term(row, places(row), MINUS_ONE as usize, move |slot, place| put(slot, place as u32))
                }
            }
        }
        sums
    }
}
