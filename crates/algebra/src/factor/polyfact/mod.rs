//! Claybrook's POLYFACT of 1974: a search among the polynomial's own terms, which learns where to look first.
//!
//! The search evaluates nothing and lifts nothing; a polynomial in one variable goes to the shared method instead.
//! It is bounded and incomplete, so a factor that it can neither
//! split nor prove irreducible is reported as a doubt.

mod classes;
mod file;
mod formula;
mod heuristics;
mod irreducible;
mod model;
mod search;
mod special;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use classes::{Class, Feature};
use hensel_arith::control::{Claim, Control, Result, explain};
pub use heuristics::Knowledge;
use search::Search;
pub use search::Statistics;

use super::{Factors, Options, in_one_variable};
use crate::gcd::{split_contents, square_free};
use crate::poly::Flat;

/// What POLYFACT keeps from one polynomial to the next.
#[derive(Default)]
pub struct Experience {
    pub knowledge: Knowledge,
    /// Factors that may be reducible, until somebody takes them.
    pub doubts: Vec<Flat>,
    /// The figures of the latest factorization.
    pub statistics: Statistics,
}

#[derive(Clone, Default)]
pub struct Polyfact {
    experience: Arc<Mutex<Experience>>,
    pub is_frozen: bool,
    /// In training mode, the numbers of terms `M` and `N` for the first split.
    pub hint: Option<(usize, usize)>,
}

impl Polyfact {
    pub fn experience(&self) -> MutexGuard<'_, Experience> {
        self.experience.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Factors a stripped polynomial.
pub(super) fn factor(poly: Flat, options: &Options, control: &Control) -> Result<Factors> {
    let (mut factors, mut pending, quiet) = (Factors::new(), vec![(poly, 1)], control.quiet());
    let (mut experience, mut hint) = (options.polyfact.experience(), options.polyfact.hint);
    (experience.statistics, experience.doubts) = Default::default();
    while let Some((poly, multiplicity)) = pending.pop() {
        let repeated = square_free(&poly, options.over(), &quiet)?;
        let difference = special::difference_of_powers(&poly, options, &quiet)?;
        let class = Class::default()
            .with(Feature::UnitCoefficients, poly.coefficients().iter().all(|c| c.is_unit()))
            .with(Feature::SingleVariable, poly.occurring().len() == 1)
            .with(Feature::DifferenceOfPowers, difference.is_some())
            .with(Feature::RepeatedFactors, repeated.iter().any(|(_, power)| *power > 1));
        explain!(
            control,
            Idea,
            "POLYFACT looks for a factor among the polynomial's own terms, and learns where to look first. It keeps what it learns apart by class. A class has a digit for each of seven features, 1 if it is present: coefficients that are all 1 or -1; terms that combined when the factors were multiplied; no second term found for a factor; too few terms found; only one variable; a difference of powers; repeated factors."
        );
        explain!(control, Reduce, "{} is in class {}.", poly, class);
        let parts = if class.has(Feature::SingleVariable) {
            let found = in_one_variable(&poly, poly.occurring()[0], options, control)?;
            factors.extend(found.into_iter().map(|(factor, power)| (factor, power * multiplicity)));
            continue;
        } else if class.has(Feature::RepeatedFactors) {
            explain!(control, Reduce, "It has repeated factors, which are taken apart.");
            pending.extend(repeated.into_iter().map(|(part, power)| (part, power * multiplicity)));
            continue;
        } else if let Some(factor) = difference {
            explain!(
                control, Reduce, "It is a difference of powers, so {} divides it.", factor
                => [Claim::divides(&factor, &poly)]
            );
            vec![poly.div(&factor, control)?, factor]
        } else if irreducible::is_evident(&poly, options, control)? {
            factors.push((poly, multiplicity));
            continue;
        } else {
            let search = Search::new(&poly, class, &mut experience, !options.polyfact.is_frozen, control);
            search
                .run(hint.take())?
                .map_or_else(|| split_contents(poly.clone(), options.over(), control), |pair| Ok(pair.into()))?
        };
        if parts.len() == 1 {
            explain!(control, Proof, "The search ends without a factor of {}, which proves nothing.", poly);
            experience.doubts.push(poly.clone());
            factors.push((poly, multiplicity));
        } else {
            pending.extend(parts.into_iter().map(|part| (part.primitive(), multiplicity)));
        }
    }
    Ok(factors)
}
