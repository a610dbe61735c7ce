//! What the leading monomials of a basis say about its ideal.

use hensel_arith::Integer;
use hensel_arith::control::{Control, Result};

use super::order::divides;

/// Monomials, none of which divides another.
pub struct Staircase {
    pub variables: usize,
    pub leads: Vec<Vec<u32>>,
}

impl Staircase {
    pub fn is_whole_ring(&self) -> bool {
        self.leads.iter().any(|lead| lead.iter().all(|&exponent| exponent == 0))
    }

    /// Whether only finitely many monomials are under it.
    pub fn is_finite(&self) -> bool {
        let mut is_bounded = vec![self.is_whole_ring(); self.variables];
        self.leads.iter().filter_map(|lead| only_variable(lead)).for_each(|variable| is_bounded[variable] = true);
        !is_bounded.contains(&false)
    }

    /// The dimension and the degree; nothing if there is no solution.
    ///
    /// The monomials under it fall into boxes that are finite in some directions, and infinite in the others.
    pub fn dimension(&self, control: &Control) -> Result<Option<(usize, Integer)>> {
        let mut best = None::<(usize, Integer)>;
        let mut pending = vec![(self.leads.clone(), (0..self.variables).collect::<Vec<_>>(), 0, Integer::ONE)];
        while let Some((leads, mut open, infinite, count)) = pending.pop() {
            control.check()?;
            if leads.iter().any(|lead| open.iter().all(|&variable| lead[variable] == 0)) {
                continue;
            }
            // Leads without a common variable each take one dimension away.
            let (mut is_taken, mut apart) = (vec![false; self.variables], 0);
            let mut shares = vec![0; self.variables];
            for lead in &leads {
                let held = (0..self.variables).filter(|&variable| lead[variable] > 0);
                held.clone().for_each(|variable| shares[variable] += 1);
                if !held.clone().any(|variable| is_taken[variable]) {
                    held.for_each(|variable| is_taken[variable] = true);
                    apart += 1;
                }
            }
            let most = infinite + open.len() - apart;
            if best.as_ref().is_some_and(|best| best.0 > most) {
                continue;
            }
            if apart == leads.len() {
                let degree = |lead: &Vec<u32>| Integer::from(lead.iter().copied().map(u64::from).sum::<u64>());
                let count = leads.iter().map(degree).fold(count, |product, factor| product * factor);
                best = Some((most, best.filter(|best| best.0 == most).map_or(Integer::ZERO, |best| best.1) + count));
                continue;
            }
            let place = (0..open.len()).max_by_key(|&place| shares[open[place]]).expect("some lead holds one");
            let variable = open.swap_remove(place);
            let mut steps = Vec::from_iter(leads.iter().map(|lead| lead[variable]).chain([0]));
            steps.sort_unstable();
            steps.dedup();
            for (place, &step) in steps.iter().enumerate() {
                let slice = minimal(leads.iter().filter(|lead| lead[variable] <= step).map(|lead| {
                    let mut lead = lead.clone();
                    lead[variable] = 0;
                    lead
                }));
                let length = steps.get(place + 1).map(|next| next - step);
                pending.push((
                    slice,
                    open.clone(),
                    infinite + usize::from(length.is_none()),
                    &count * Integer::from(length.unwrap_or(1)),
                ));
            }
        }
        Ok(best)
    }

    /// As many variables as the dimension, and as late ones as possible, such that no lead is in those alone.
    pub fn free_variables(&self, control: &Control) -> Result<Vec<usize>> {
        let (mut free, mut rest) = (Vec::new(), Self { variables: self.variables, leads: self.leads.clone() });
        let dimension = self.dimension(control)?.map(|(dimension, _)| dimension);
        for variable in (0..self.variables).rev() {
            let without = rest.leads.iter().cloned().map(|mut lead| {
                lead[variable] = 0;
                lead
            });
            let trial = Self { variables: self.variables, leads: minimal(without) };
            if Some(free.len()) < dimension && trial.dimension(control)?.map(|(dimension, _)| dimension) == dimension {
                free.push(variable);
                rest = trial;
            }
        }
        Ok(free)
    }
}

fn only_variable(monomial: &[u32]) -> Option<usize> {
    let mut held = (0..monomial.len()).filter(|&variable| monomial[variable] > 0);
    held.next().filter(|_| held.next().is_none())
}

fn minimal(monomials: impl Iterator<Item = Vec<u32>>) -> Vec<Vec<u32>> {
    monomials.fold(Vec::new(), |mut kept: Vec<Vec<u32>>, monomial| {
        if !kept.iter().any(|other| divides(other, &monomial)) {
            kept.retain(|other| !divides(&monomial, other));
            kept.push(monomial);
        }
        kept
    })
}
