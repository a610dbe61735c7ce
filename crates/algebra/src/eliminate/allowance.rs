//! How much work projections may take before bases take over. No answer may depend on a clock, so steps on images are
//! estimated from their sizes, in units of about a millisecond. Normal forms and gcds with parameters defy estimates;
//! they are stopped by a ration for their products.

use std::cell::Cell;

use hensel_arith::control::{Error, Result};

use crate::poly::{Flat, Tower};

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
    pub fn ration(work: f64) -> u64 {
        (work * 9000.0) as u64
    }

    pub fn new(work: f64) -> Self {
        Self(Cell::new(work))
    }

    fn spend(&self, work: f64) -> Result<()> {
        self.0.set(self.0.get() - work);
        if self.0.get() < 0.0 { Err(Error::Limit { what: "the work of projections", limit: 0 }) } else { Ok(()) }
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
        self.spend(terms * (1 + bits / 50) as f64 * (m * n + 30) as f64 / 1e5)
    }

    pub fn spend_on_factors(&self, poly: &Flat) -> Result<()> {
        self.spend(0.02 + words(poly) / 800.0)
    }

    /// An inverse in a tower has as many coefficients as its degree, and each is as many times longer.
    pub fn spend_on_gcd(&self, polys: &[Flat], tower: &Tower, main: usize) -> Result<()> {
        let (size, degree) = (polys.iter().map(words).sum::<f64>(), tower.degree() as f64);
        let lowest = f64::from(polys[0].degree(main));
        if tower.degree() == 1 || polys.len() == 1 && lowest <= 1.0 && !tower.has_roots(&polys[0].leading_in(main)) {
            let factoring = if polys.len() == 1 { lowest / 40.0 } else { 0.0 };
            return self.spend(0.02 + size * (1.0 + factoring) / 500.0);
        }
        if !tower.is_numeric() {
            return Ok(());
        }
        let minimal = Vec::from_iter(tower.minimal_polynomials().map(|(_, poly)| words(&poly)));
        let length = (minimal.iter().sum::<f64>() / degree).max(1.0);
        let work = degree.powi(2) * size / 400.0 + degree.powi(3) * degree.min(8.0) * length * length / 150.0;
        // A single root needs no lattice.
        self.spend(if minimal.len() == 1 && polys.len() > 1 && degree > 4.0 { work / 25.0 } else { work })
    }
}
