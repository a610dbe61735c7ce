//! A Hensel factor and its Moses-Yun polynomials, as power series (Section 2).

use super::lift::{Series, SeriesLift};
use crate::arith::{Field, Rational, Rationals};
use crate::control::{Math, Result, explain};

use crate::poly::{Dense, Flat, PolyRing};

pub(super) struct HenselFactor<'a, F: Field> {
    ring: PolyRing<'a, F>,
    minor: usize,
    lift: SeriesLift<'a, F>,
    /// With the first Moses-Yun polynomial `W`, this is the `V` for which `W * cofactor + V * factor = 1`.
    partner: Series<F>,
    /// `W_j`, the remainder of `x^j * W` by the factor, for each `j` below the degree of the whole.
    polynomials: Vec<Series<F>>,
}

impl<'a, F: Field> HenselFactor<'a, F> {
    /// `image` is a factor of `poly` where the minor variable is zero, prime to its cofactor.
    pub fn new(poly: &Flat, [main, minor]: [usize; 2], image: &Dense, ring: PolyRing<'a, F>) -> Result<Self> {
        let whole: Series<F> = (0..=poly.degree(minor))
            .map(|power| ring.reduce(poly.coefficient_in(minor, power).to_dense(main).coefficients()))
            .collect();
        let lift = SeriesLift::new(ring, whole, ring.monic(ring.reduce(image.coefficients())))?;
        let mut hensel =
            Self { ring, minor, lift, partner: Vec::new(), polynomials: vec![Vec::new(); poly.degree(main) as usize] };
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

    /// The system (3.18) for a factor of the given degrees, with equations for this many `orders`.
    /// Its first column is the known leading coefficient; the others are the unknowns, from the top down.
    pub fn matrix(
        &mut self,
        [main_degree, minor_degree]: [usize; 2],
        orders: usize,
        leading: &Dense,
    ) -> Result<Vec<Vec<F::Element>>> {
        while self.lift.factor.len() < orders {
            self.extend()?;
        }
        let (field, leading) = (self.ring.field, self.ring.reduce(leading.coefficients()));
        // Any row of (2.11) will do, unless `x` divides the factor; the paper's example takes the first.
        let shift = if field.is_zero(&self.lift.factor[0][0]) { 0 } else { self.polynomials.len() - 1 - main_degree };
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
}

impl HenselFactor<'_, Rationals> {
    /// Reports the factor, with the leading coefficient that step 1 gives it, and its Moses-Yun polynomials.
    pub fn explain(&self, orders: usize, leading: &Dense) {
        let shown = |series: &[Vec<Rational>]| {
            let terms = series
                .iter()
                .take(orders)
                .zip(0..)
                .flat_map(|(poly, order)| poly.iter().enumerate().rev().map(move |(power, c)| (order, power, c)));
            let term = |(order, power, c): (u32, usize, &Rational)| {
                (c.to_string(), vec![(Math::Main, power as u32), (Math::Variable(self.minor), order)])
            };
            Math::Polynomial(terms.filter(|(_, _, c)| !Rationals.is_zero(c)).map(term).collect())
        };
        let leading: Series<Rationals> =
            self.ring.reduce(leading.coefficients()).into_iter().map(|c| self.ring.trim(vec![c])).collect();
        let scaled = || {
            (0..orders)
                .map(|order| self.ring.product_at(&leading, &self.lift.factor, order))
                .collect::<Series<Rationals>>()
        };
        explain!(self.ring.control, Lift, "To order {}, the Hensel factor is {}.", orders - 1, shown(&scaled()));
        for (j, series) in self.polynomials.iter().enumerate().rev() {
            explain!(self.ring.control, Lift, "W_{} = {}", j, shown(series));
        }
    }
}
