//! The choice of method, and the choices that a user fixes to replay a worked example.

use std::sync::{Arc, OnceLock};

use hensel_arith::control::{Control, Error, Result};
use hensel_arith::{Integer, Modulus};

use super::{Point, polyfact};
use crate::gcd::{GcdMethod, Over};
use crate::lift::PrimePower;
use crate::poly::{Dense, Domain, Flat};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// The fastest way for the input.
    #[default]
    Auto,
    /// Wang 1978.
    Eez,
    /// Wang and Rothschild 1975.
    Ez,
    /// Lenstra 1983.
    Lenstra,
    /// Sasaki and Inaba.
    MosesYun,
    /// Claybrook 1974.
    Polyfact,
}

/// The bound on coefficients that lifting by total degree starts with.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Bound {
    #[default]
    Gelfond,
    /// Wang and Rothschild's guess.
    Heuristic,
    Given(Integer),
}

#[derive(Clone, Default)]
pub struct Options {
    pub method: Method,
    pub gcd: GcdMethod,
    pub domain: Domain,
    /// Values for all variables but the main one, to replay a worked example.
    pub point: Vec<(usize, Integer)>,
    /// The main variable of the papers' methods, wherever it occurs.
    pub main: Option<usize>,
    /// The papers' methods take no short cuts.
    pub is_as_published: bool,
    /// Wang's method predetermines only the leading coefficients.
    pub skips_prediction: bool,
    /// Where a method says what it left to another, and why.
    pub declined: Arc<OnceLock<&'static str>>,
    /// The prime to work modulo, to replay a worked example.
    pub prime: Option<Modulus>,
    pub bound: Bound,
    pub polyfact: polyfact::Polyfact,
}

impl Options {
    pub fn over(&self) -> Over<'_> {
        Over { domain: &self.domain, method: self.gcd }
    }

    /// With any roots as variables.
    pub(super) fn without_roots(&self) -> Self {
        Self { domain: self.domain.without_roots().clone(), ..self.clone() }
    }

    /// The same method, for a side problem that the fixed choices were not meant for.
    pub(super) fn without_choices(&self) -> Self {
        Self { point: Vec::new(), prime: None, ..self.clone() }
    }

    pub(super) fn decline(&self, reason: &'static str) {
        self.declined.get_or_init(|| reason);
    }

    /// The one that the user's point leaves free, or that the user has named.
    pub(super) fn main_variable(&self, poly: &Flat) -> Result<Option<usize>> {
        Ok(self.fixed_point(poly)?.map(|(main, _)| main).or(self.main.filter(|&main| poly.degree(main) > 0)))
    }

    /// The user's point, if there is one, for the variables of `poly`.
    pub(super) fn fixed_point(&self, poly: &Flat) -> Result<Option<Point>> {
        if self.point.is_empty() {
            return Ok(None);
        }
        let mut free = poly.occurring();
        let values: Vec<_> = self.point.iter().filter(|(variable, _)| free.contains(variable)).cloned().collect();
        free.retain(|variable| values.iter().all(|(fixed, _)| fixed != variable));
        match free[..] {
            [main] => Ok(Some((main, values))),
            _ => Err(Error::Invalid(format!(
                "factor_point must leave exactly one variable free, but leaves {}",
                free.len()
            ))),
        }
    }

    /// The user's prime, or the first of `candidates`, modulo which `image` stays square-free and of full degree.
    pub(super) fn prime_for(
        &self,
        image: &Dense,
        candidates: impl Iterator<Item = Modulus>,
        control: &Control,
    ) -> Result<Modulus> {
        for prime in self.prime.into_iter().chain(candidates.take_while(|_| self.prime.is_none())) {
            if PrimePower::suits(&prime, image, control)? {
                return Ok(prime);
            }
        }
        Err(unsuitable_prime())
    }
}

pub(super) fn unsuitable_prime() -> Error {
    Error::Invalid(
        "factor_prime does not suit: modulo it, the univariate polynomial loses its degree or has a repeated factor"
            .into(),
    )
}

pub(super) fn unsuitable_point(reason: &str) -> Error {
    Error::Invalid(format!("factor_point does not suit: {reason}"))
}
