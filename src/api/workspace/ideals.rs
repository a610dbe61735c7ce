//! Gröbner bases, and division by them.

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fraction;
use hensel_arith::Integer;
use hensel_arith::control::Result;
use hensel_expr::display::brief;
use hensel_expr::{Expr, System};
use hensel_solve::ideal::{Ideals, Order};
use itertools::Itertools;

use super::{LowestTerms, Workspace, invalid, parts};

/// The unknowns from the greatest, and how their monomials compare.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Ranking {
    pub unknowns: Vec<Expr>,
    pub order: Order,
}

impl Workspace<'_> {
    pub(super) fn check_unknowns(&self, unknowns: &[Expr]) -> Result<()> {
        unknowns.iter().try_for_each(|unknown| self.check_variable(unknown))?;
        match unknowns.iter().sorted().tuple_windows().find(|(a, b)| a == b) {
            Some((twice, _)) => invalid(format!("the unknown {twice} is named twice")),
            None if unknowns.is_empty() => invalid("name the unknowns"),
            None => Ok(()),
        }
    }

    fn with_ideals<T>(
        &self,
        polys: &[Expr],
        ranking: &Ranking,
        work: impl FnOnce(&System, &Ideals) -> Result<T>,
    ) -> Result<T> {
        self.check_unknowns(&ranking.unknowns)?;
        let system = System::of_polynomials(&self.algebra, polys, &ranking.unknowns)?;
        let system = system.or_else(|odd| invalid(format!("{} is no polynomial in the unknowns", brief(&odd))))?;
        system.with_ideals(ranking.order.clone(), |ideals| work(&system, ideals))
    }

    /// The reduced basis, by ascending leads. With `keeps_fractions` it is monic if a generator has a denominator.
    pub fn basis(&self, generators: &[Expr], ranking: &Ranking, keeps_fractions: bool) -> Result<Vec<LowestTerms>> {
        self.with_ideals(generators, ranking, |system, ideals| {
            let is_monic = keeps_fractions && system.fractions.iter().any(|poly| !poly.denominator.is_one());
            let scaled = |member: Flat| match is_monic {
                true => ideals.fractions.of(member.clone(), ideals.leading_coefficient(&member)),
                false => Ok(Fraction::from(member)),
            };
            ideals
                .basis(&system.numerators())?
                .into_iter()
                .map(|member| parts(&system.ring, &scaled(member)?))
                .collect()
        })
    }

    /// A quotient for each divisor, and then the remainder.
    pub fn reduce(&self, poly: &Expr, divisors: &[Expr], ranking: &Ranking) -> Result<Vec<LowestTerms>> {
        self.with_ideals(&[divisors, std::slice::from_ref(poly)].concat(), ranking, |system, ideals| {
            let (dividend, divisors) = system.fractions.split_last().expect("there is a dividend");
            let division = ideals.divide_fractions(dividend, divisors)?;

            division.quotients.iter().chain([&division.remainder]).map(|part| parts(&system.ring, part)).collect()
        })
    }

    /// With the degree; nothing if there is no solution.
    pub fn dimension(&self, generators: &[Expr], ranking: &Ranking) -> Result<Option<(usize, Integer)>> {
        self.with_ideals(generators, ranking, |system, ideals| {
            ideals.graded().staircase(&system.numerators())?.dimension(self.algebra.control)
        })
    }
}
