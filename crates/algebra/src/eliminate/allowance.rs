//! How much work projections may take before bases take over. It is counted, so that no answer depends on a clock.

use std::cell::Cell;

use hensel_arith::control::{Error, Result};

use crate::poly::{Flat, Tower};

/// In word operations, about.
const MOST_WORK: f64 = 1e9;

pub(super) struct Allowance(Cell<f64>);

fn words(poly: &Flat) -> f64 {
    (poly.len() * (1 + poly.bits() / 64)) as f64
}

/// How many monomials of this degree there are in so many variables.
fn monomials(degree: usize, variables: usize) -> f64 {
    let (few, many) = (degree.min(variables.saturating_sub(1)), degree.max(variables.saturating_sub(1)));
    (1..=few.min(200)).map(|step| (many + step) as f64 / step as f64).product()
}

impl Allowance {
    pub fn new() -> Self {
        Self(Cell::new(if std::env::var("ALLOW").is_ok() { 0.0 } else { MOST_WORK }))
    }

    pub fn unlimited() -> Self {
        Self(Cell::new(f64::INFINITY))
    }

    fn spend(&self, work: f64) -> Result<()> {
        self.0.set(self.0.get() - work);
        if self.0.get() < 0.0 {
            Err(Error::Limit { what: "the work of projections", limit: MOST_WORK as usize })
        } else {
            Ok(())
        }
    }

    pub fn spend_on_resultant(&self, a: &Flat, b: &Flat, main: usize) -> Result<()> {
        let ([m, n], degrees) = ([a, b].map(|poly| poly.degree(main) as usize), [a, b].map(Flat::degrees));
        let bounds = degrees[0].iter().zip(&degrees[1]).enumerate().filter(|(variable, _)| *variable != main);
        let bounds =
            Vec::from_iter(bounds.map(|(_, (&a, &b))| n * a as usize + m * b as usize).filter(|&bound| bound > 0));
        let in_box = bounds.iter().map(|&bound| bound as f64 + 1.0).product::<f64>();
        let total = (a.total_degree() * n + b.total_degree() * m - m * n).min(a.total_degree() * b.total_degree());
        let terms = in_box.min(monomials(total, bounds.len() + 1)).min(monomials(n, a.len()) * monomials(m, b.len()));
        let bits = n * (a.bits() + a.len().ilog2() as usize) + m * (b.bits() + b.len().ilog2() as usize);
        if std::env::var("LOG").is_ok() {
            eprintln!("R {} {terms} {bits} {m} {n} {} {} {}", now(), bounds.len(), words(a), words(b));
        }
        self.spend(1.0)
    }

    pub fn spend_on_factors(&self, poly: &Flat) -> Result<()> {
        if std::env::var("LOG").is_ok() {
            eprintln!("F {} {} {} {} {}", now(), poly.len(), poly.bits(), poly.total_degree(), poly.occurring().len());
        }
        self.spend(1.0)
    }

    pub fn spend_on_gcd(&self, polys: &[Flat], tower: &Tower, main: usize) -> Result<()> {
        if std::env::var("LOG").is_ok() {
            eprintln!(
                "G {} {} {} {} {} {} {} {}",
                now(),
                polys.iter().map(words).sum::<f64>(),
                tower.degree(),
                polys.len(),
                polys[0].degree(main),
                u8::from(tower.is_numeric()),
                tower.minimal_polynomials().map(|(_, poly)| words(&poly)).sum::<f64>(),
                polys[0].occurring().into_iter().filter(|&v| !tower.is_root(v)).count()
            );
        }
        self.spend(1.0)
    }
}
fn now() -> u128 {
    std::time::SystemTime::now().duration_since(std::time::UNIX_EPOCH).unwrap().as_micros()
}
