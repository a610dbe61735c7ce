//! Sasaki and Inaba's method: a factor from one Hensel factor and its Moses-Yun polynomials.
//!
//! If the Hensel factor divides `G`, then the coefficients of `G` weigh its Moses-Yun polynomials to zero. That is a
//! linear system over the rationals. With three or more variables, it factors a bivariate image (Section 3.2).

mod lift;
mod series;

use itertools::Itertools;

use super::true_factors::{choose_point, lift_and_combine, main_variable};
use super::{Options, small_primes, univariate};
use crate::arith::{Field, Integer, Rational, Rationals, primes};
use crate::control::{Claim, Control, Explain, Math, Result, explain};
use crate::gcd::content;
use crate::linalg::Echelon;
use crate::poly::{Dense, Flat, PolyRing};
use series::HenselFactor;

/// Splits a primitive, square-free polynomial into irreducible factors.
pub(super) fn split(poly: &Flat, options: &Options, control: &Control) -> Result<Vec<Flat>> {
    let main = main_variable(poly, options)?;
    let control = &control.nested(Math::Variable(main));
    let (point, image) = choose_point(poly, main, options, control)?;
    let images = univariate::irreducibles(&image.primitive(), None, &control.quiet())?;
    explain!(
        control,
        Image,
        "At {} the image is {}.",
        Math::point(point.1.iter().cloned()), Math::scaled_product(&image.content(), &images)
        => [
            Claim::equal(poly, &Math::scaled_product(&image.content(), &images)).at(&point.1),
            Claim::irreducible(&Math::product(&images)),
        ]
    );
    let (kept, others) = point.1.split_at(1);
    let bivariate = poly.evaluate(others, control)?.translate(kept, control)?;
    if bivariate != *poly {
        explain!(
            control,
            Point,
            "In two variables, and with the second standing for its distance from the point, it is {}.",
            bivariate
        );
    }
    let factors = Bivariate { variables: poly.variables(), main, minor: kept[0].0, options, control }
        .factor(bivariate, images)?;
    if others.is_empty() {
        return factors.iter().map(|factor| factor.translate_back(kept, control)).collect();
    }
    if factors.len() == 1 {
        explain!(
            control, Proof, "{} is irreducible: any split of it would show in that image.", poly
            => [Claim::irreducible(poly)]
        );
        return Ok(vec![poly.clone()]);
    }
    let images: Vec<Dense> =
        factors.iter().map(|factor| factor.coefficient_in(kept[0].0, 0).to_dense(main).primitive()).collect();
    lift_and_combine(poly, &point, (&images, &options.prime_for(&image, small_primes(), control)?), options, control)
}

struct Bivariate<'a> {
    variables: usize,
    main: usize,
    minor: usize,
    options: &'a Options,
    control: &'a Control,
}

impl Bivariate<'_> {
    /// The factors of positive degree in the main variable; the last keeps any content.
    fn factor(&self, mut rest: Flat, mut images: Vec<Dense>) -> Result<Vec<Flat>> {
        let (control, mut factors) = (self.control, Vec::new());
        // A Hensel factor of high degree gives more equations at each order.
        images.sort_by_key(|image| (image.degree(), image.coefficients().to_vec()));
        while let [_, .., chosen] = &images[..] {
            let Some(factor) = self.least_multiple(&rest, chosen)? else { break };
            explain!(
                control, Proof, "{} divides, and is irreducible since no lower degree has a solution.", factor
                => [Claim::divides(&factor, &rest), Claim::irreducible(&factor)]
            );
            let own = factor.coefficient_in(self.minor, 0).to_dense(self.main);
            let is_outside = |image: Dense| Ok(own.div_exact(&image, control)?.is_none().then_some(image));
            images = images.into_iter().filter_map(|image| is_outside(image).transpose()).collect::<Result<_>>()?;
            rest = rest.div(&factor, control)?;
            factors.push(factor);
        }
        explain!(
            control,
            Proof,
            "{} is irreducible: no lower degree is left that a factor could have.",
            self.primitive(&rest)?
            => [Claim::irreducible(&self.primitive(&rest)?)]
        );
        factors.push(rest);
        Ok(factors)
    }

    /// The proper factor of `poly` that contains a factor of its image, by the search over the degrees `m` and `e`.
    fn least_multiple(&self, poly: &Flat, image: &Dense) -> Result<Option<Flat>> {
        self.control.enter("solving linear systems");
        let (control, leading) = (self.control, poly.leading_in(self.main).to_dense(self.minor));
        let (variables, most) = ([self.main, self.minor], poly.degree(self.minor) as usize);
        let mut hensel = HenselFactor::new(poly, variables, image, PolyRing::new(&Rationals, control))?;
        for main_degree in self.least_degree(poly, image, &leading)?..poly.degree(self.main) as usize {
            // Section 4's first trial is at half the degree.
            for minor_degree in [(most / 2).max(leading.degree()), most].into_iter().dedup() {
                // (3.19) gives the least order. Past the degree of a resultant, only a true factor remains a solution.
                let mut orders = (main_degree * (minor_degree + 1)).div_ceil(image.degree());
                loop {
                    let matrix = hensel.matrix([main_degree, minor_degree], orders, &leading)?;
                    let Some(solution) = solve(&Rationals, &matrix, control)? else { break };
                    let candidate = self.polynomial(&solution, minor_degree, &leading)?;
                    if poly.div_exact(&candidate, control)?.is_some() {
                        hensel.explain(orders, &leading);
                        let shown =
                            || Math::Matrix(matrix.iter().map(|row| row.iter().map(Explain::math).collect()).collect());
                        explain!(
                            control,
                            Recombine,
                            "For m = {} and e = {}, the linear system is {}",
                            main_degree,
                            minor_degree,
                            shown()
                        );
                        explain!(control, Recombine, "It has the solution {}.", solution);
                        return Ok(Some(candidate));
                    }
                    orders += orders.div_ceil(4);
                }
                explain!(
                    control,
                    Recombine,
                    "From {}, m = {} and e = {} have no solution.",
                    image,
                    main_degree,
                    minor_degree
                );
            }
        }
        Ok(None)
    }

    /// A main degree below which the systems have no solution even modulo a prime, where they cost far less.
    fn least_degree(&self, poly: &Flat, image: &Dense, leading: &Dense) -> Result<usize> {
        /// For this many unknowns or fewer, the search over the rationals is quick, and is shown whole.
        const FEW_UNKNOWNS: usize = 24;
        const MOST_DOUBLINGS: usize = 3;
        let (control, [degree, most]) = (self.control, [self.main, self.minor].map(|own| poly.degree(own) as usize));
        if degree * most <= FEW_UNKNOWNS {
            return Ok(image.degree());
        }
        let whole = poly.coefficient_in(self.minor, 0).to_dense(self.main);
        let prime = Options::default().prime_for(&whole, primes::large(), control)?;
        let mut hensel = HenselFactor::new(poly, [self.main, self.minor], image, PolyRing::new(&prime, control))?;
        // A solution times the main variable is one for the next degree, so the degrees can be bisected.
        let mut open = image.degree()..degree;
        while !open.is_empty() {
            let (middle, mut is_solvable) = (open.start + open.len() / 2, true);
            for doublings in 0..MOST_DOUBLINGS {
                let orders = ((middle * (most + 1)).div_ceil(image.degree()) + 1) << doublings;
                is_solvable =
                    is_solvable && solve(&prime, &hensel.matrix([middle, most], orders, leading)?, control)?.is_some();
            }
            open = if is_solvable { open.start..middle } else { middle + 1..open.end };
        }
        if open.start > image.degree() {
            explain!(
                control,
                Recombine,
                "From {}, no m below {} has a solution modulo {}.",
                image,
                open.start,
                prime.value()
            );
        }
        Ok(open.start)
    }

    /// The primitive part of the polynomial whose lower coefficients are `solution`.
    fn polynomial(&self, solution: &[Rational], minor_degree: usize, leading: &Dense) -> Result<Flat> {
        let common = solution.iter().fold(Integer::ONE, |common, value| common.lcm(value.denominator()));
        let cleared = |row: &[Rational]| {
            Dense::new(row.iter().map(|value| value.numerator() * (&common / value.denominator())).collect())
        };
        let rows = solution.chunks(minor_degree + 1).rev().map(cleared).chain([leading.scale(&common)]);
        let poly =
            Flat::from_coefficients(rows.map(|row| Flat::from_dense(self.variables, self.minor, &row)), self.main);
        self.primitive(&poly)
    }

    fn primitive(&self, poly: &Flat) -> Result<Flat> {
        Ok(poly.div(&content(poly, self.main, self.options.over(), &self.control.quiet())?, self.control)?.primitive())
    }
}

/// A solution in which the first unknown is 1, without it.
fn solve<F: Field>(field: &F, matrix: &[Vec<F::Element>], control: &Control) -> Result<Option<Vec<F::Element>>> {
    let mut equations = Echelon::new(field, matrix[0].len());
    for row in matrix {
        control.check()?;
        if equations.nullity() == 0 {
            break;
        }
        equations.insert([&row[1..], &row[..1]].concat());
    }
    Ok(equations.kernel().pop().and_then(|mut solution| (solution.pop() == Some(field.one())).then_some(solution)))
}
