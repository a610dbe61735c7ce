//! The search over the degrees `m` and `e` for a system (3.18) that has a solution.

use hensel_arith::control::{Claim, Control, Math, Result, explain};
use hensel_arith::linalg::Echelon;
use hensel_arith::{Arrange, BigModulus, Field, Integer, primes};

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
        while images.len() > 1
            && let Some(factor) = self.some_factor(&rest, &images)?
        {
            explain!(
                control, Proof, "{} divides. It is irreducible, since a factor of it would have been a solution for a lower $m$.", factor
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
        let last = || self.primitive(&rest);
        match images.len() {
            1 => {
                explain!(control, Proof, "{} is irreducible: only one factor of the image is left for it.", last()? => [Claim::bounds(&last()?, &self.at_origin(&last()?), 1), Claim::irreducible(&last()?)])
            }
            _ => {
                explain!(control, Proof, "{} is irreducible: a factor that holds the lift would have been a solution for some $m$.", last()? => [Claim::irreducible(&last()?)])
            }
        }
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

    /// Section 4: some factor has at most half the degree, so that is tried with each Hensel factor before the whole.
    fn some_factor(&self, poly: &Flat, images: &[Dense]) -> Result<Option<Flat>> {
        self.control.enter("solving linear systems");
        explain!(
            self.control,
            Idea,
            "Only one factor of the image is lifted, to a series $H$. The true factor $G$ that $H$ divides is sought with the polynomial's own leading coefficient, the degree $m$ in {}, and a total degree of at most $e$ in the rest. For each $m$ and $e$, that is a linear system for its other coefficients. A small $e$ is cheap, so half the polynomial's is tried first, with each factor of the image in turn.",
            Math::Main
        );
        let most = poly.total_degree_without(self.main);
        let half = (most / 2).max(poly.leading_in(self.main).total_degree());
        let trials = images.iter().rev().filter(|_| half < most).map(|image| (image, half));
        for (image, minor_degree) in trials.chain(images.last().map(|image| (image, most))) {
            if let Some(factor) = self.least_multiple(poly, image, minor_degree)? {
                return Ok(Some(factor));
            }
        }
        Ok(None)
    }

    /// The proper factor of `poly` that contains a factor of its image, if its degree in the minor variables is low enough.
    fn least_multiple(&self, poly: &Flat, image: &Dense, minor_degree: usize) -> Result<Option<Flat>> {
        let (control, leading, mut hensel) =
            (self.control, poly.leading_in(self.main), self.hensel_factor(self.field, poly, image)?);
        for main_degree in self.least_degree(poly, image, minor_degree)?..poly.degree(self.main) as usize {
            // (3.19) gives the least order. Past the degree of a resultant, only a true factor remains a solution.
            let mut orders = (main_degree * (minor_degree + 1)).div_ceil(image.degree());
            loop {
                let matrix = hensel.matrix([main_degree, minor_degree], orders)?;
                let Some(solution) = solve(self.field, &matrix, control)? else { break };
                if let Some(candidate) = self.polynomial(&solution, minor_degree, &leading)?
                    && self.options.domain.div_exact(poly, &candidate, control)?.is_some()
                {
                    self.explain_system(
                        &hensel,
                        image,
                        (poly.variables(), [main_degree, minor_degree, orders]),
                        &matrix,
                        &solution,
                    );
                    return Ok(Some(candidate));
                }
                orders += orders.div_ceil(4);
            }
            explain!(
                control,
                Recombine,
                "With the lift of {}, the system for $m = {}$ and $e = {}$ has no solution.",
                image,
                main_degree,
                minor_degree
            );
        }
        Ok(None)
    }

    /// A main degree below which no system has a solution. That shows modulo a prime, where they cost far less.
    fn least_degree(&self, poly: &Flat, image: &Dense, minor_degree: usize) -> Result<usize> {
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
            return self.bisect(&BigModulus::new(prime.clone()), &line, image, minor_degree);
        }
        let whole = self.at_origin(poly).to_dense(self.main);
        self.bisect(&Options::default().prime_for(&whole, primes::large(), self.control)?, &line, image, minor_degree)
    }

    /// A solution times the main variable is one for the next degree, so the degrees can be bisected.
    fn bisect(&self, field: &impl Entries, poly: &Flat, image: &Dense, minor_degree: usize) -> Result<usize> {
        const MOST_DOUBLINGS: usize = 3;
        let mut hensel = self.hensel_factor(field, poly, image)?;
        let mut open = image.degree()..poly.degree(self.main) as usize;
        while !open.is_empty() {
            let (middle, mut is_solvable) = (open.start + open.len() / 2, true);
            for doublings in 0..MOST_DOUBLINGS {
                let orders = ((middle * (minor_degree + 1)).div_ceil(image.degree()) + 1) << doublings;
                is_solvable = is_solvable
                    && solve(field, &hensel.matrix([middle, minor_degree], orders)?, self.control)?.is_some();
            }
            open = if is_solvable { open.start..middle } else { middle + 1..open.end };
        }
        if open.start > image.degree() {
            let prime = field.characteristic();
            explain!(
                self.control,
                Recombine,
                "With the lift of {} and $e = {}$, no $m$ below {} has a solution, as the systems modulo {} show.",
                image,
                minor_degree,
                open.start,
                prime
            );
        }
        Ok(open.start)
    }

    pub(super) fn form(&self, entry: &F::Element, order: usize, variables: usize) -> Option<(Flat, Integer)> {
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
