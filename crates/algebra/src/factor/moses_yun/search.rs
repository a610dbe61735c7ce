//! The search over the degrees `m` and `e` for a system (3.18) that has a solution.

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::linalg::Echelon;
use hensel_arith::{Arrange, BigModulus, Field, Integer, Rational, primes};
use itertools::Itertools;

use super::entries::Entries;
use super::series::HenselFactor;
use crate::factor::Options;
use crate::gcd::content;
use crate::poly::{Dense, Flat, PolyRing};

/// Those of the largest system that `poly` can lead to.
pub(super) fn unknowns(poly: &Flat, main: usize) -> usize {
    (poly.degree(main) as usize - 1) * (poly.total_degree_without(main) + 1)
}

/// The point is the origin.
pub(super) struct Search<'a, F> {
    pub field: &'a F,
    pub main: usize,
    pub minors: Vec<usize>,
    pub options: &'a Options,
    pub control: &'a Control,
}

impl<F: Entries> Search<'_, F> {
    /// The factors of positive degree in the main variable; the last keeps any content.
    pub fn factor(&self, mut rest: Flat, mut images: Vec<Dense>) -> Result<Vec<Flat>> {
        let (control, domain, mut factors) = (self.control, &self.options.domain, Vec::new());
        // A Hensel factor of high degree gives more equations at each order.
        images.arrange_by_key(|image| (image.degree(), image.coefficients().to_vec()));
        while let [_, .., chosen] = &images[..] {
            let Some(factor) = self.least_multiple(&rest, chosen)? else { break };
            explain!(
                control, Proof, "{} divides, and is irreducible since no lower degree has a solution.", factor
                => [Claim::divides(&factor, &rest), Claim::irreducible(&factor)]
            );
            let origin = self.at_origin(&factor);
            let is_outside = |image: Dense| {
                let divisor = Flat::from_dense(origin.variables(), self.main, &image);
                Ok(domain.div_exact(&origin, &divisor, control)?.is_none().then_some(image))
            };
            images = images.into_iter().filter_map(|image| is_outside(image).transpose()).collect::<Result<_>>()?;
            rest = domain.div(&rest, &factor, control)?;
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

    fn at_origin(&self, poly: &Flat) -> Flat {
        poly.filter(|exponents| self.minors.iter().all(|&minor| exponents[minor] == 0))
    }

    fn hensel_factor<'a, G: Entries>(
        &'a self,
        field: &'a G,
        poly: &Flat,
        image: &Dense,
    ) -> Result<HenselFactor<'a, G>> {
        HenselFactor::new(field.series(poly, self.main), image, PolyRing::new(field, self.control))
    }

    /// The proper factor of `poly` that contains a factor of its image.
    fn least_multiple(&self, poly: &Flat, image: &Dense) -> Result<Option<Flat>> {
        self.control.enter("solving linear systems");
        let (control, leading, most) = (self.control, poly.leading_in(self.main), poly.total_degree_without(self.main));
        let mut hensel = self.hensel_factor(self.field, poly, image)?;
        for main_degree in self.least_degree(poly, image)?..poly.degree(self.main) as usize {
            // Section 4's first trial is at half the degree.
            for minor_degree in [(most / 2).max(leading.total_degree()), most].into_iter().dedup() {
                // (3.19) gives the least order. Past the degree of a resultant, only a true factor remains a solution.
                let mut orders = (main_degree * (minor_degree + 1)).div_ceil(image.degree());
                loop {
                    let matrix = hensel.matrix([main_degree, minor_degree], orders)?;
                    let Some(solution) = solve(self.field, &matrix, control)? else { break };
                    if let Some(candidate) = self.polynomial(&solution, minor_degree, &leading)?
                        && self.options.domain.div_exact(poly, &candidate, control)?.is_some()
                    {
                        self.explain_system(&hensel, &leading, [main_degree, minor_degree, orders], &matrix, &solution);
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

    /// A main degree below which no system has a solution. That shows modulo a prime, where they cost far less.
    fn least_degree(&self, poly: &Flat, image: &Dense) -> Result<usize> {
        /// For this many unknowns or fewer, the search is quick, and is shown whole.
        const FEW_UNKNOWNS: usize = 24;
        const FEW_POLYNOMIALS: usize = 8;
        if unknowns(poly, self.main) <= if self.minors.len() == 1 { FEW_UNKNOWNS } else { FEW_POLYNOMIALS } {
            return Ok(image.degree());
        }
        // A factor stays one along any line through the origin.
        let (mut rng, along) = (self.control.rng(), Flat::power_of(poly.variables(), self.minors[0], 1));
        let line = self.minors[1..].iter().try_fold(poly.clone(), |poly, &minor| {
            poly.substitute(minor, &along.scale(&rng.i64(1..1000).into()), self.control)
        })?;
        if let Some(prime) = self.options.domain.prime() {
            return self.bisect(&BigModulus::new(prime.clone()), &line, image);
        }
        let whole = self.at_origin(poly).to_dense(self.main);
        self.bisect(&Options::default().prime_for(&whole, primes::large(), self.control)?, &line, image)
    }

    /// A solution times the main variable is one for the next degree, so the degrees can be bisected.
    fn bisect(&self, field: &impl Entries, poly: &Flat, image: &Dense) -> Result<usize> {
        const MOST_DOUBLINGS: usize = 3;
        let (mut hensel, most) = (self.hensel_factor(field, poly, image)?, poly.total_degree_without(self.main));
        let mut open = image.degree()..poly.degree(self.main) as usize;
        while !open.is_empty() {
            let (middle, mut is_solvable) = (open.start + open.len() / 2, true);
            for doublings in 0..MOST_DOUBLINGS {
                let orders = ((middle * (most + 1)).div_ceil(image.degree()) + 1) << doublings;
                is_solvable =
                    is_solvable && solve(field, &hensel.matrix([middle, most], orders)?, self.control)?.is_some();
            }
            open = if is_solvable { open.start..middle } else { middle + 1..open.end };
        }
        if open.start > image.degree() {
            let prime = field.characteristic();
            explain!(
                self.control,
                Recombine,
                "From {}, no m below {} has a solution modulo {}.",
                image,
                open.start,
                prime
            );
        }
        Ok(open.start)
    }

    fn form(&self, entry: &F::Element, order: usize, variables: usize) -> Option<(Flat, Integer)> {
        self.field.form(entry, Flat::power_of(variables, self.minors[0], order as u32))
    }

    /// The primitive part of the polynomial whose lower coefficients are `solution`, if those are polynomials.
    fn polynomial(&self, solution: &[F::Element], minor_degree: usize, leading: &Flat) -> Result<Option<Flat>> {
        let (orders, mut forms) = (minor_degree + 1, Vec::new());
        let degree = solution.len() / orders;
        for (place, entry) in solution.iter().enumerate() {
            let Some((form, below)) = self.form(entry, place % orders, leading.variables()) else { return Ok(None) };
            forms.push((form.shifted(self.main, (degree - 1 - place / orders) as u32), below));
        }
        let common = forms.iter().fold(Integer::ONE, |common, (_, below)| common.lcm(below));
        let top = leading.scale(&common).shifted(self.main, degree as u32);
        self.primitive(&forms.iter().fold(top, |sum, (form, below)| sum.add(&form.scale(&(&common / below))))).map(Some)
    }

    fn primitive(&self, poly: &Flat) -> Result<Flat> {
        let (domain, control) = (&self.options.domain, &self.control.quiet());
        let content = content(poly, self.main, self.options.over(), control)?;
        domain.primitive(domain.div(poly, &content, control)?, control)
    }

    fn explain_system(
        &self,
        hensel: &HenselFactor<F>,
        leading: &Flat,
        [main_degree, minor_degree, orders]: [usize; 3],
        matrix: &[Vec<F::Element>],
        solution: &[F::Element],
    ) {
        let terms = |entry: &F::Element, order: usize, power: usize| {
            let (form, below) = self.form(entry, order, leading.variables()).expect("only numbers were divided by");
            let term = |(exponents, coefficient): (&[u32], &Integer)| {
                let minors = self.minors.iter().map(|&minor| (Math::Variable(minor), exponents[minor]));
                let powers = [(Math::Main, power as u32)].into_iter().chain(minors).collect();
                (Rational::new(coefficient.clone(), below.clone()).to_string(), powers)
            };
            form.terms().map(term).collect_vec()
        };
        let series = |series: &[Vec<F::Element>]| {
            let entries = series.iter().take(orders).enumerate().flat_map(|(order, poly)| {
                poly.iter().enumerate().rev().map(move |(power, entry)| (entry, order, power))
            });
            Math::Polynomial(entries.flat_map(|(entry, order, power)| terms(entry, order, power)).collect())
        };
        let row = |row: &[F::Element]| row.iter().map(|entry| Math::Polynomial(terms(entry, 0, 0))).collect_vec();
        let control = self.control;
        explain!(control, Lift, "To order {}, the Hensel factor is {}.", orders - 1, series(&hensel.scaled(orders)));
        for (j, polynomial) in hensel.polynomials.iter().enumerate().rev() {
            explain!(control, Lift, "W_{} = {}", j, series(polynomial));
        }
        let shown = || Math::Matrix(matrix.iter().map(|entry| row(entry)).collect());
        explain!(
            control,
            Recombine,
            "For m = {} and e = {}, the linear system is {}",
            main_degree,
            minor_degree,
            shown()
        );
        explain!(control, Recombine, "It has the solution {}.", Math::Joined(", ", row(solution)));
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
