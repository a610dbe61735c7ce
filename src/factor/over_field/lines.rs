//! Multivariate factoring over a large finite field, along the lines through one random point.
//!
//! On each line the polynomial is bivariate. One random line shows which univariate factors belong together, and
//! since all lines share that univariate image, their lifts can be interpolated without any matching.

use crate::arith::Field;
use crate::control::{Result, Rng};
use crate::factor::{finite_field, subsets};
use crate::gcd::content_over;
use crate::lift::{Series, SeriesLift};
use crate::linalg::{Echelon, equal_columns};
use crate::poly::{Multi, MultiRing, Residues};

/// Linear relations are tried with this many orders beyond the degree; a search over subsets does the rest.
const SPARE_ORDERS: usize = 6;

/// The irreducible factors of a polynomial that is primitive and separable in `main`.
pub(super) fn split<F: Field>(ring: &MultiRing<F>, poly: &Multi<F>, main: usize) -> Result<Vec<Multi<F>>> {
    let others: Vec<usize> = ring.occurring(poly).into_iter().filter(|&variable| variable != main).collect();
    if ring.degree(poly, main) == 1 {
        return Ok(vec![poly.clone()]);
    }
    let Some((&radius, slopes)) = others.split_first() else {
        let factors = finite_field::factor(ring.ring, &ring.dense(poly, main))?;
        return Ok(factors.iter().map(|(factor, _)| ring.univariate(factor, main)).collect());
    };
    let (lines, mut rng) = (Lines { ring, main, radius, slopes }, ring.ring.control.rng());
    loop {
        let point: Vec<(usize, F::Element)> =
            others.iter().map(|&variable| (variable, ring.ring.field.random(&mut rng))).collect();
        if let Some(factors) = lines.attempt(poly, &point, &mut rng)? {
            return Ok(factors);
        }
    }
}

/// Coordinates in which one variable is the distance along a line, and the others are its slopes.
struct Lines<'a, F> {
    ring: &'a MultiRing<'a, F>,
    main: usize,
    radius: usize,
    slopes: &'a [usize],
}

impl<F: Field> Lines<'_, F> {
    fn attempt(&self, poly: &Multi<F>, point: &[(usize, F::Element)], rng: &mut Rng) -> Result<Option<Vec<Multi<F>>>> {
        let (ring, field) = (self.ring, self.ring.ring.field);
        let centred =
            point.iter().try_fold(poly.clone(), |poly, (variable, value)| ring.translate(&poly, *variable, value))?;
        let pencil = self.change_radius(centred, |radius, slopes| Some(radius + slopes)).unwrap_or_default();
        let line = self.series(
            &self.slopes.iter().fold(pencil.clone(), |poly, &slope| ring.evaluate(&poly, slope, &field.random(rng))),
        );
        if line[0].len() <= ring.degree(poly, self.main) || !ring.ring.is_square_free(&line[0])? {
            return Ok(None);
        }
        // Each group lies within one irreducible factor, so finding as many factors as groups proves them irreducible.
        let (mut groups, mut rest, mut factors) = (self.groups(&line)?, poly.clone(), Vec::new());
        groups.sort_by_key(Vec::len);
        for group in &groups[..groups.len() - 1] {
            let multiple = self.interpolate(&pencil, group, self.slopes, rng)?;
            let Some(centred) = multiple.and_then(|poly| self.change_radius(poly, u32::checked_sub)) else {
                return Ok(None);
            };
            let multiple = point
                .iter()
                .try_fold(centred, |poly, (variable, value)| ring.translate(&poly, *variable, &field.neg(value)))?;
            let factor = ring.div(&multiple, &content_over(ring, &multiple, self.main)?)?;
            let Some(quotient) = ring.div_exact(&rest, &factor)? else { return Ok(None) };
            rest = quotient;
            factors.push(factor);
        }
        factors.push(rest);
        Ok(Some(factors))
    }

    /// Changes each exponent of the radius by the sum of those of the slopes.
    fn change_radius(&self, poly: Multi<F>, change: impl Fn(u32, u32) -> Option<u32>) -> Option<Multi<F>> {
        let term = |(mut exponents, coefficient): (Vec<u32>, F::Element)| {
            exponents[self.radius] =
                change(exponents[self.radius], self.slopes.iter().map(|&slope| exponents[slope]).sum())?;
            Some((exponents, coefficient))
        };
        poly.into_iter().map(term).collect()
    }

    fn series(&self, bivariate: &Multi<F>) -> Series<F> {
        let mut series = vec![Vec::new(); self.ring.degree(bivariate, self.radius) + 1];
        self.ring
            .coefficients(bivariate, self.radius)
            .iter()
            .for_each(|(&order, poly)| series[order as usize] = self.ring.dense(poly, self.main));
        series
    }

    /// The lift of a monic factor of the image, with the whole leading coefficient. A true factor becomes a polynomial.
    fn lift(&self, line: &Series<F>, factor: &Residues<F>) -> Result<Multi<F>> {
        let (ring, degree) = (self.ring, line[0].len() - 1);
        let mut lift = SeriesLift::new(ring.ring, line.clone(), factor.clone())?;
        lift.extend_to(line.len())?;
        let leading: Series<F> = line.iter().map(|poly| poly.get(degree).cloned().into_iter().collect()).collect();
        Ok(self.polynomial(&ring.ring.series_product(&leading, &lift.factor, line.len())?))
    }

    fn polynomial(&self, series: &Series<F>) -> Multi<F> {
        let terms = series
            .iter()
            .zip(0..)
            .flat_map(|(poly, order)| self.ring.univariate(poly, self.main).into_iter().map(move |term| (term, order)));
        let at_order = |((mut exponents, coefficient), order): ((Vec<u32>, F::Element), u32)| {
            exponents[self.radius] = order;
            (exponents, coefficient)
        };
        terms.map(at_order).collect()
    }

    fn interpolate(
        &self,
        pencil: &Multi<F>,
        factor: &Residues<F>,
        slopes: &[usize],
        rng: &mut Rng,
    ) -> Result<Option<Multi<F>>> {
        let Some((&slope, others)) = slopes.split_first() else {
            return self.lift(&self.series(pencil), factor).map(Some);
        };
        let image = |value: &F::Element, rng: &mut Rng| {
            self.interpolate(&self.ring.evaluate(pencil, slope, value), factor, others, rng)
        };
        self.ring.interpolate(slope, self.ring.degree(pencil, slope), rng, image)
    }

    /// The images of the irreducible factors on one line.
    fn groups(&self, line: &Series<F>) -> Result<Vec<Residues<F>>> {
        let (ring, poly) = (self.ring.ring, self.polynomial(line));
        let merge = |factors: &[Residues<F>], group: &[usize]| {
            ring.product(&group.iter().map(|&i| factors[i].clone()).collect::<Vec<_>>())
        };
        let local: Vec<Residues<F>> =
            finite_field::factor(ring, &line[0])?.into_iter().map(|(factor, _)| factor).collect();
        let classes: Vec<Residues<F>> = self.related(line, &local)?.iter().map(|class| merge(&local, class)).collect();
        let scaled = self
            .ring
            .mul(&poly, &self.ring.coefficients(&poly, self.main).into_values().next_back().unwrap_or_default())?;
        let divides = |subset: &[usize], _: &[usize]| {
            Ok(self.ring.div_exact(&scaled, &self.lift(line, &merge(&classes, subset))?)?.is_some())
        };
        Ok(subsets::search(classes.len(), divides, ring.control)?.iter().map(|group| merge(&classes, group)).collect())
    }

    /// Classes of local factors that no true factor separates: over one, the high orders of `F G' / G` sum to zero.
    fn related(&self, line: &Series<F>, local: &[Residues<F>]) -> Result<Vec<Vec<usize>>> {
        let (ring, orders, mut derivatives) = (self.ring.ring, line.len()..line.len() + SPARE_ORDERS, Vec::new());
        for factor in local.iter().filter(|_| local.len() > 3) {
            let mut lift = SeriesLift::new(ring, line.clone(), factor.clone())?;
            lift.extend_to(orders.end)?;
            let slope: Series<F> = lift.factor.iter().map(|poly| ring.derivative(poly)).collect();
            derivatives.push(
                orders.clone().map(|order| ring.product_at(&lift.cofactor, &slope, order)).collect::<Series<F>>(),
            );
        }
        let mut equations = Echelon::new(ring.field, local.len());
        for (order, power) in
            itertools::iproduct!(0..SPARE_ORDERS, 0..line[0].len()).filter(|_| !derivatives.is_empty())
        {
            ring.control.check()?;
            equations.insert(
                derivatives.iter().map(|series| series[order].get(power).cloned().unwrap_or_default()).collect(),
            );
        }
        Ok(equal_columns(&equations.kernel(), local.len()))
    }
}
