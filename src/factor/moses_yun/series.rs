//! A Hensel factor and its Moses-Yun polynomials, as power series over the rationals (Section 2).

use crate::arith::{Field, Rational, Rationals};
use crate::control::{Control, Math, Result, explain};
use crate::poly::{Dense, Flat, PolyRing};

/// For each power of the minor variable, a polynomial in the main one.
type Series = Vec<Vec<Rational>>;

pub(super) struct HenselFactor<'a> {
    ring: PolyRing<'a, Rationals>,
    minor: usize,
    whole: Series,
    /// The monic factor, and its cofactor.
    factor: Series,
    cofactor: Series,
    /// With the first Moses-Yun polynomial `W`, this is the `V` for which `W * cofactor + V * factor = 1`.
    partner: Series,
    /// `W_j`, the remainder of `x^j * W` by the factor, for each `j` below the degree of the whole.
    polynomials: Vec<Series>,
}

fn rational(poly: &Dense) -> Vec<Rational> {
    poly.coefficients().iter().map(|c| c.clone().into()).collect()
}

impl<'a> HenselFactor<'a> {
    /// `image` is a factor of `poly` where the minor variable is zero, prime to its cofactor.
    pub fn new(poly: &Flat, [main, minor]: [usize; 2], image: &Dense, control: &'a Control) -> Result<Self> {
        let ring = PolyRing::new(&Rationals, control);
        let whole: Series =
            (0..=poly.degree(minor)).map(|power| rational(&poly.coefficient_in(minor, power).to_dense(main))).collect();
        let factor = ring.monic(rational(image));
        let cofactor = ring.quotient(&whole[0], &factor)?;
        let first = ring.inverse_modulo(&cofactor, &factor)?.expect("the image is square-free");
        let partner = ring.quotient(&ring.sub(ring.one(), &ring.mul(&first, &cofactor)), &factor)?;
        let mut polynomials = vec![Vec::new(); poly.degree(main) as usize];
        polynomials[0].push(first);
        let mut hensel = Self {
            ring,
            minor,
            whole,
            factor: vec![factor],
            cofactor: vec![cofactor],
            partner: vec![partner],
            polynomials,
        };
        hensel.extend_higher_polynomials();
        Ok(hensel)
    }

    /// The coefficient of one order in a product, from the orders known so far.
    fn product_at(&self, a: &Series, b: &Series, order: usize) -> Vec<Rational> {
        let pairs = a.iter().enumerate().filter_map(|(i, a)| Some((a, b.get(order.checked_sub(i)?)?)));
        pairs.fold(Vec::new(), |sum, (a, b)| self.ring.add(sum, &self.ring.mul(a, b)))
    }

    /// `(A, B)` with `A * cofactor + B * factor = target` at order zero.
    fn solve(&self, target: Vec<Rational>) -> Result<(Vec<Rational>, Vec<Rational>)> {
        let ring = self.ring;
        let own = ring.rem(&ring.mul(&target, &self.polynomials[0][0]), &self.factor[0])?;
        let other = ring.quotient(&ring.sub(target, &ring.mul(&own, &self.cofactor[0])), &self.factor[0])?;
        Ok((own, other))
    }

    fn lift(&mut self) -> Result<()> {
        let (ring, order) = (self.ring, self.factor.len());
        ring.control.check()?;
        let error = ring.sub(
            self.whole.get(order).cloned().unwrap_or_default(),
            &self.product_at(&self.factor, &self.cofactor, order),
        );
        let (factor, cofactor) = self.solve(error)?;
        self.factor.push(factor);
        self.cofactor.push(cofactor);
        let excess = ring.add(
            self.product_at(&self.polynomials[0], &self.cofactor, order),
            &self.product_at(&self.partner, &self.factor, order),
        );
        let (first, partner) = self.solve(ring.sub(Vec::new(), &excess))?;
        self.polynomials[0].push(first);
        self.partner.push(partner);
        self.extend_higher_polynomials();
        Ok(())
    }

    /// Each is `x` times the one before, less the multiple of the factor that cancels its top coefficient.
    fn extend_higher_polynomials(&mut self) {
        let (ring, order, top) = (self.ring, self.factor.len() - 1, self.factor[0].len() - 2);
        for j in 1..self.polynomials.len() {
            let before = &self.polynomials[j - 1];
            let tops: Series =
                before.iter().map(|poly| ring.trim(poly.get(top).cloned().into_iter().collect())).collect();
            let next = ring.sub(ring.mul(&ring.x(), &before[order]), &self.product_at(&tops, &self.factor, order));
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
    ) -> Result<Vec<Vec<Rational>>> {
        while self.factor.len() < orders {
            self.lift()?;
        }
        // Any row of (2.11) will do, unless `x` divides the factor; the paper's example takes the first.
        let shift = if self.factor[0][0].is_zero() { 0 } else { self.polynomials.len() - 1 - main_degree };
        let row = |(power, order): (usize, usize)| {
            let entry = |j: usize, lag: usize| {
                order
                    .checked_sub(lag)
                    .and_then(|order| self.polynomials[j + shift][order].get(power))
                    .cloned()
                    .unwrap_or_default()
            };
            let known = rational(leading)
                .iter()
                .enumerate()
                .fold(Rational::ZERO, |sum, (lag, c)| &sum + &(c * &entry(main_degree, lag)));
            let unknown = (0..main_degree).rev().flat_map(|j| (0..=minor_degree).map(move |lag| (j, lag)));
            std::iter::once(known).chain(unknown.map(|(j, lag)| entry(j, lag))).collect()
        };
        Ok(itertools::iproduct!((0..self.factor[0].len() - 1).rev(), 0..orders).map(row).collect())
    }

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
        let leading: Series = rational(leading).into_iter().map(|c| self.ring.trim(vec![c])).collect();
        let scaled = || (0..orders).map(|order| self.product_at(&leading, &self.factor, order)).collect::<Series>();
        explain!(self.ring.control, Lift, "To order {}, the Hensel factor is {}.", orders - 1, shown(&scaled()));
        for (j, series) in self.polynomials.iter().enumerate().rev() {
            explain!(self.ring.control, Lift, "W_{} = {}", j, shown(series));
        }
    }
}
