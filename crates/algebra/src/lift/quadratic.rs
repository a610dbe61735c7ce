//! Zassenhaus's quadratic lifting of two factors (Wang and Rothschild 1975, Section 7).

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::{BigModulus, Integer};

use crate::poly::{Dense, PolyRing};

/// `F * G = U` and `alpha * F + beta * G = 1`, modulo a power of a prime. Coefficients are symmetric.
pub struct Pair {
    pub f: Dense,
    pub g: Dense,
    pub alpha: Dense,
    pub beta: Dense,
    pub modulus: Integer,
}

impl Pair {
    /// The factors must be coprime modulo the prime, and keep their degrees. Their coefficients may be the true ones.
    pub fn new(f: &Dense, g: &Dense, prime: &Integer, control: &Control) -> Result<Self> {
        let field = BigModulus::new(prime.clone());
        let ring = PolyRing::new(&field, control);
        let (small_f, small_g) = (ring.reduce(f.coefficients()), ring.reduce(g.coefficients()));
        let alpha = ring.inverse_modulo(&small_f, &small_g)?.expect("the factors are coprime");
        let beta = ring.quotient(&ring.sub(ring.one(), &ring.mul(&alpha, &small_f)), &small_g)?;
        let [alpha, beta] = [alpha, beta].map(|residues| Dense::new(residues).symmetric(prime));
        Ok(Self { f: f.clone(), g: g.clone(), alpha, beta, modulus: prime.clone() })
    }

    /// Squares the modulus until it reaches `least`. `G` keeps its leading coefficient.
    pub fn lift(mut self, product: &Dense, least: &Integer, control: &Control) -> Result<Self> {
        while self.modulus < *least {
            let square = self.modulus.pow(2);
            let error = self.f.mul(&self.g, control)?.sub(product).symmetric(&square);
            if !error.is_zero() {
                let [g_error, f_error] = self.solve(&error, &square, control)?;
                (self.f, self.g) = (self.f.sub(&f_error).symmetric(&square), self.g.sub(&g_error).symmetric(&square));
                explain!(control, Lift, "Modulo {}: $F = {}$, $G = {}$.", square, self.f, self.g => [Claim::equal(product, &Math::product(&[self.f.clone(), self.g.clone()])).modulo(&square)]);
            }
            let excess = self
                .alpha
                .mul(&self.f, control)?
                .sub(&Dense::constant(Integer::ONE).sub(&self.beta.mul(&self.g, control)?));
            let [alpha_error, beta_error] = self.solve(&excess, &square, control)?;
            (self.alpha, self.beta) =
                (self.alpha.sub(&alpha_error).symmetric(&square), self.beta.sub(&beta_error).symmetric(&square));
            self.modulus = square;
        }
        Ok(self)
    }

    /// `[A, B]` with `A * F + B * G = target` modulo `modulus`, and `A` of lower degree than `G`.
    /// The modulus may be the square of ours if ours divides the target.
    pub fn solve(&self, target: &Dense, modulus: &Integer, control: &Control) -> Result<[Dense; 2]> {
        let field = BigModulus::new(modulus.clone());
        let ring = PolyRing::new(&field, control);
        let [target, f, g, alpha, beta] =
            [target, &self.f, &self.g, &self.alpha, &self.beta].map(|poly| ring.reduce(poly.coefficients()));
        let (quotient, a) = ring.div_rem(&ring.mul(&alpha, &target), &g)?;
        let b = ring.add(ring.mul(&f, &quotient), &ring.mul(&beta, &target));
        Ok([a, b].map(|residues| Dense::new(residues).symmetric(modulus)))
    }
}
