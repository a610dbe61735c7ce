//! Faugère's F4: all the pairs of the least degree are reduced together, in one matrix.

use hensel_arith::control::{Control, Result};

use super::arithmetic::{Arithmetic, Found};
use super::basis::{Basis, Rule};
use super::matrix::Builder;
use super::pairs::{Pair, Pairs};

/// What one matrix did, for [`super::story`].
pub struct Round {
    pub degree: u64,
    pub inputs: Vec<usize>,
    pub pairs: Vec<Pair>,
    /// Its rows and columns.
    pub size: [usize; 2],
    pub found: Vec<usize>,
}

pub struct F4<'a> {
    pub arithmetic: &'a mut dyn Arithmetic,
    /// The most pairs or inputs in one matrix.
    pub most_rows: usize,
    pub control: &'a Control,
}

impl F4<'_> {
    /// Makes a minimal basis of what its rules generate. The first `counted` variables count in a degree.
    pub fn complete(&mut self, basis: &mut Basis, counted: usize) -> Result<Vec<Round>> {
        let degree_of = |rule: &Rule| {
            let degrees =
                basis.tail(rule).chain(rule.lead.as_deref()).map(|monomial| basis.packing.degree(monomial, counted));
            degrees.max().unwrap_or(0)
        };
        let mut waiting = Vec::from_iter(basis.rules.iter().map(degree_of).enumerate());
        let (mut pairs, mut rounds) = (Pairs::new(counted), Vec::new());
        while let Some(degree) = waiting.iter().map(|input| input.1).chain(pairs.least_degree()).min() {
            let inputs = waiting.extract_if(.., |input| input.1 == degree).take(self.most_rows).map(|input| input.0);
            let inputs = Vec::from_iter(inputs);
            let pairs_taken = pairs.take(degree, self.most_rows - inputs.len());
            let mut round = Round { degree, inputs, pairs: pairs_taken, size: [0; 2], found: Vec::new() };
            self.reduce(basis, &mut round)?;
            for &rule in &round.found {
                self.control.check()?;
                pairs.update(basis, rule);
                basis.activate(rule);
            }
            rounds.extend(self.control.sink().map(|_| round));
            if basis.is_whole_ring() {
                break;
            }
        }
        Ok(rounds)
    }

    fn reduce(&mut self, basis: &mut Basis, round: &mut Round) -> Result<()> {
        let mut builder = Builder::new(basis);
        round.inputs.iter().for_each(|&input| builder.push_whole(input));
        round.pairs.sort_unstable_by(|a, b| basis.packing.compare(&a.lcm, &b.lcm));
        for alike in round.pairs.chunk_by(|a, b| a.lcm == b.lcm) {
            let mut rules = Vec::from_iter(alike.iter().flat_map(|pair| pair.rules));
            rules.sort_unstable();
            rules.dedup();
            builder.push_differences(
                &rules,
                &basis.packing.packed(&Vec::from_iter(basis.packing.exponents(&alike[0].lcm)))?,
            );
        }
        let (matrix, free) = builder.finish(self.arithmetic.short_residues(), self.control)?;
        round.size = [matrix.rows + matrix.reduced, matrix.reduced + matrix.free];
        self.control.enter(format!(
            "a basis in degree {}, with a matrix of {} by {}",
            round.degree, round.size[0], round.size[1]
        ));
        round.found = keep(basis, self.arithmetic.echelon(&matrix)?, &free);
        Ok(())
    }

    /// For each monomial that a rule reduces, a rule whose tail is its normal form.
    pub fn normal_forms(&mut self, basis: &mut Basis, monomials: &[Vec<u64>]) -> Result<Vec<usize>> {
        let words = basis.packing.words;
        let (mut builder, mut forms, mut are_free) =
            (Builder::new(basis), Vec::new(), vec![None; basis.families.len()]);
        for monomial in monomials {
            self.control.check()?;
            let number = basis.reducer(monomial).expect("a rule reduces it");
            let Rule { family, tail, .. } = &basis.rules[number];
            let is_free = are_free[*family].get_or_insert_with(|| {
                Vec::from_iter(basis.families[*family].chunks(words).map(|monomial| basis.reducer(monomial).is_none()))
            });
            let is_done = basis.lead(number) == monomial && tail.iter().all(|&place| is_free[place as usize]);
            if !is_done {
                builder.push_tail(number, Some(monomial));
            }
            forms.push(is_done.then_some(number));
        }
        let (matrix, free) = builder.finish(self.arithmetic.short_residues(), self.control)?;
        let mut new = keep(basis, self.arithmetic.remainders(&matrix)?, &free).into_iter();
        let numbered = |(form, monomial): (Option<usize>, &Vec<u64>)| {
            form.or_else(|| new.next().inspect(|&rule| basis.rules[rule].lead = Some(monomial.clone())))
                .expect("each row has a remainder")
        };
        Ok(forms.into_iter().zip(monomials).map(numbered).collect())
    }

    /// Leaves the members of the reduced basis whose leads are wanted active, by ascending leads.
    pub fn interreduce(&mut self, basis: &mut Basis, is_wanted: &dyn Fn(&[u32]) -> bool) -> Result<()> {
        let wanted = basis.leads().into_iter().zip(&basis.active).filter(|(lead, _)| is_wanted(lead));
        let mut leads = Vec::from_iter(wanted.map(|(_, &rule)| basis.lead(rule).to_vec()));
        leads.sort_by(|a, b| basis.packing.compare(a, b));
        let rules = self.normal_forms(basis, &leads)?;
        basis.set_active(rules);
        Ok(())
    }
}

/// Adds the rows of one matrix as a family of rules, with only the monomials that they have.
fn keep(basis: &mut Basis, mut found: Vec<Found>, free: &[u64]) -> Vec<usize> {
    let (words, first) = (basis.packing.words, basis.rules.len());
    let (mut places, mut family) = (vec![0; free.len() / words], Vec::new());
    found.iter().flat_map(|row| &row.tail).for_each(|&column| places[column as usize] = 1);
    for (place, monomial) in places.iter_mut().zip(free.chunks(words)).filter(|(place, _)| **place == 1) {
        *place = (family.len() / words) as u32;
        family.extend(monomial);
    }
    found.iter_mut().flat_map(|row| &mut row.tail).for_each(|column| *column = places[*column as usize]);
    for Found { lead, tail, start } in found {
        let lead = lead.map(|column| free[column * words..][..words].to_vec());
        basis.rules.push(Rule::new(lead, (basis.families.len(), family.len() / words), tail, start));
    }
    basis.families.push(family);
    (first..basis.rules.len()).collect()
}
