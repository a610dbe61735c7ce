//! A Hensel factor and its Moses-Yun polynomials, as power series (Section 2).

use hensel_arith::Field;
use hensel_arith::control::Result;

use super::lift::{Series, SeriesLift};
use crate::poly::{Dense, PolyRing};

pub(super) struct HenselFactor<'a, F: Field> {
    ring: PolyRing<'a, F>,
    /// The leading coefficient of the whole, by order.
    leading: Vec<F::Element>,
    lift: SeriesLift<'a, F>,
    /// With the first Moses-Yun polynomial `W`, this is the `V` for which `W * cofactor + V * factor = 1`.
    partner: Series<F>,
    /// `W_j`, the remainder of `x^j * W` by the factor, for each `j` below the degree of the whole.
    pub polynomials: Vec<Series<F>>,
}

impl<'a, F: Field> HenselFactor<'a, F> {
    /// `image` is a factor of `whole` at order zero, prime to its cofactor.
    pub fn new(whole: Series<F>, image: &Dense, ring: PolyRing<'a, F>) -> Result<Self> {
        let degree = whole[0].len() - 1;
        let leading = whole.iter().map(|poly| poly.get(degree).cloned().unwrap_or_default()).collect();
        let lift = SeriesLift::new(ring, whole, ring.monic(ring.reduce(image.coefficients())))?;
        let mut hensel = Self { ring, leading, lift, partner: Vec::new(), polynomials: vec![Vec::new(); degree] };
        hensel.extend()?;
        Ok(hensel)
    }

    /// Adds one order to everything.
    fn extend(&mut self) -> Result<()> {
        let (ring, order) = (self.ring, self.partner.len());
        self.lift.extend_to(order + 1)?;
        let known = ring.add(
            ring.product_at(&self.polynomials[0], &self.lift.cofactor, order),
            &ring.product_at(&self.partner, &self.lift.factor, order),
        );
        let (first, partner) = self.lift.solve(ring.sub(if order == 0 { ring.one() } else { Vec::new() }, &known))?;
        self.polynomials[0].push(first);
        self.partner.push(partner);
        self.extend_higher_polynomials();
        Ok(())
    }

    /// Each is `x` times the one before, less the multiple of the factor that cancels its top coefficient.
    fn extend_higher_polynomials(&mut self) {
        let (ring, order, top) = (self.ring, self.lift.factor.len() - 1, self.lift.factor[0].len() - 2);
        for j in 1..self.polynomials.len() {
            let before = &self.polynomials[j - 1];
            let tops: Series<F> =
                before.iter().map(|poly| ring.trim(poly.get(top).cloned().into_iter().collect())).collect();
            let next =
                ring.sub(ring.mul(&ring.x(), &before[order]), &self.ring.product_at(&tops, &self.lift.factor, order));
            self.polynomials[j].push(next);
        }
    }

    /// The power of `x` that the unknown factor is multiplied by. Any row of (2.11) will do, unless `x` divides the
    /// Hensel factor; the paper's example takes the first.
    pub fn shift(&self, main_degree: usize) -> usize {
        if self.ring.field.is_zero(&self.lift.factor[0][0]) { 0 } else { self.polynomials.len() - 1 - main_degree }
    }

    /// The system (3.18) for a factor of the given degrees, with equations for this many `orders`.
    /// Its first column is the known leading coefficient; the others are the unknowns, from the top down.
    pub fn matrix(&mut self, [main_degree, minor_degree]: [usize; 2], orders: usize) -> Result<Vec<Vec<F::Element>>> {
        while self.lift.factor.len() < orders {
            self.extend()?;
        }
        let (field, leading) = (self.ring.field, &self.leading);
        let shift = self.shift(main_degree);
        let row = |(power, order): (usize, usize)| {
            let entry = |j: usize, lag: usize| {
                order
                    .checked_sub(lag)
                    .and_then(|order| self.polynomials[j + shift][order].get(power))
                    .cloned()
                    .unwrap_or_default()
            };
            let known = leading
                .iter()
                .enumerate()
                .fold(F::Element::default(), |sum, (lag, c)| field.add(&sum, &field.mul(c, &entry(main_degree, lag))));
            let unknown = (0..main_degree).rev().flat_map(|j| (0..=minor_degree).map(move |lag| (j, lag)));
            std::iter::once(known).chain(unknown.map(|(j, lag)| entry(j, lag))).collect()
        };
        Ok(itertools::iproduct!((0..self.lift.factor[0].len() - 1).rev(), 0..orders).map(row).collect())
    }

    /// The factor with the leading coefficient that step 1 gives it.
    pub fn scaled(&self, orders: usize) -> Series<F> {
        let leading: Series<F> = self.leading.iter().map(|entry| self.ring.trim(vec![entry.clone()])).collect();
        (0..orders).map(|order| self.ring.product_at(&leading, &self.lift.factor, order)).collect()
    }
}
