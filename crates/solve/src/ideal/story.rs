//! The steps of a run, for `explain`.

use hensel_algebra::poly::Flat;
use hensel_arith::control::{Control, Explain, Math, explain};

use super::basis::Basis;
use super::f4::Round;
use super::order::Order;
use super::problem::Problem;

/// Whether a run is short enough to be told pair by pair.
pub fn is_small(problem: &Problem) -> bool {
    let degree = |terms: &Vec<Vec<u32>>| terms.iter().map(|term| term.iter().sum::<u32>()).max().unwrap_or(0);
    problem.coefficients.len() <= 24 && problem.monomials.iter().map(degree).fold(1, u32::saturating_mul) <= 18
}

pub fn summarize(rounds: &[Round], control: &Control) {
    for Round { degree, inputs, pairs, size, found } in rounds {
        explain!(
            control,
            Reduce,
            "In degree {}, {} generators and {} pairs make a matrix of {} by {}, which gives {} new members.",
            degree,
            inputs.len(),
            pairs.len(),
            size[0],
            size[1],
            found.len()
        );
    }
}

pub fn change_of_order(solutions: usize, control: &Control) {
    explain!(
        control,
        Reduce,
        "That basis, for grevlex, leaves {} monomials unreduced. Linear algebra on those gives the basis for the wanted order.",
        solutions
    );
}

pub fn homogenizing(control: &Control) {
    explain!(
        control,
        Reduce,
        "That basis, for grevlex, is made homogeneous with one more variable, and completed in the wanted order."
    );
}

/// A run that took one pair at a time.
pub struct Story<'a> {
    pub problem: &'a Problem,
    pub order: &'a Order,
    pub control: &'a Control,
}

impl Story<'_> {
    /// With its terms in the order of the run.
    fn poly(&self, poly: &Flat) -> Math {
        let mut terms = Vec::from_iter(poly.terms());
        terms.sort_by_cached_key(|(exponents, _)| {
            std::cmp::Reverse(
                self.order.key(&Vec::from_iter(self.problem.variables.iter().map(|&variable| exponents[variable]))),
            )
        });
        let powers = |exponents: &[u32]| (0..).map(Math::Variable).zip(exponents.iter().copied()).collect();
        Math::Polynomial(terms.into_iter().map(|(exponents, value)| (value.to_string(), powers(exponents))).collect())
    }

    /// `members` are the rules that the rounds found.
    pub fn tell(&self, basis: &Basis, rounds: &[Round], members: &[Flat]) {
        let (control, first) = (self.control, self.problem.monomials.len());
        let name = |rule: usize| Math::Text(format!("g{}", rule + 1 - first));
        explain!(
            control,
            Reduce,
            "Each polynomial is written with its leading term first. A member of the basis reduces any term that its leading term divides. Constant factors do not matter."
        );
        for Round { inputs, pairs, found, .. } in rounds {
            let subject = match &pairs[..] {
                [pair] => {
                    let lcm = self
                        .problem
                        .variables
                        .iter()
                        .map(|&variable| Math::Variable(variable))
                        .zip(basis.packing.exponents(&pair.lcm));
                    let lcm = Math::Polynomial(vec![("1".into(), lcm.collect())]);
                    explain!(
                        control,
                        Reduce,
                        "The leading terms of {} and {} both divide {}. Their S-polynomial is the difference of their multiples in which that cancels.",
                        name(pair.rules[0]),
                        name(pair.rules[1]),
                        lcm
                    );
                    "It".math()
                }
                _ => Math::Text(format!("Generator {}", inputs[0] + 1)),
            };
            match found[..] {
                [rule] => explain!(
                    control,
                    Reduce,
                    "{} reduces to {} = {}, which joins the basis.",
                    subject,
                    name(rule),
                    self.poly(&members[rule - first])
                ),
                _ => explain!(control, Reduce, "{} reduces to 0.", subject),
            }
        }
        explain!(
            control,
            Proof,
            "No other pair can give anything new: its leading terms have no variable in common, or a third one divides their least common multiple."
        );
        let kept = Math::Joined(", ", basis.active.iter().map(|&rule| name(rule)).collect());
        explain!(
            control,
            Reduce,
            "The members whose leading terms no other divides are {}. Each is reduced by the rest.",
            kept
        );
    }
}
