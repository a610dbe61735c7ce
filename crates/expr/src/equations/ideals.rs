//! Expressions as polynomials in some of their variables, for ideals and systems.

use hensel_algebra::eliminate::Component;
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::{Fraction, Fractions};
use hensel_arith::ball::Format;
use hensel_arith::control::{Control, Error, Result};
use hensel_solve::ideal::{Ideals, Kind, Order};
use hensel_solve::system::{self, Constant, Numerical, Solution, Solutions};

use crate::display::brief;
use crate::{Algebra, Expr, Ring, Univariate, Unknowns};

/// Quotients of polynomials in the unknowns. Whatever else occurs is free of those.
pub struct System<'a> {
    pub ring: Ring<'a>,
    pub unknowns: Vec<usize>,
    pub fractions: Vec<Fraction>,
    /// Whether nothing may rest on fresh primes.
    pub proves: bool,
}

impl<'a> System<'a> {
    /// Or else a root or a function that holds an unknown.
    pub fn new(algebra: &Algebra<'a>, exprs: &[Expr], unknowns: &[Expr]) -> Result<Result<Self, Expr>> {
        let sought = Unknowns::new(unknowns);
        let ring = Ring::relating(algebra, &Vec::from_iter(exprs.iter().chain(unknowns)), None, |root| {
            !sought.occur_in(root)
        })?;
        let odd = ring.variables.iter().find(|variable| sought.occur_in(variable) && !unknowns.contains(variable));
        if let Some(odd) = odd.or_else(|| unknowns.iter().find(|unknown| ring.number_of(unknown).is_none())) {
            return Ok(Err(odd.clone()));
        }
        Ok(Ok(Self {
            unknowns: unknowns.iter().filter_map(|unknown| ring.number_of(unknown)).collect(),
            fractions: exprs.iter().map(|expr| ring.fraction(expr)).collect::<Result<_>>()?,
            proves: algebra.context.is_on("grobner_proof"),
            ring,
        }))
    }

    /// Or else what is no polynomial in the unknowns.
    pub fn of_polynomials(algebra: &Algebra<'a>, equations: &[Expr], unknowns: &[Expr]) -> Result<Result<Self, Expr>> {
        let exprs = equations.iter().map(|equation| algebra.left_less_right(equation)).collect::<Result<Vec<_>>>()?;
        Ok(Self::new(algebra, &exprs, unknowns)?.and_then(|system| {
            let quotient = system.fractions.iter().position(|fraction| system.holds_unknown(&fraction.denominator));
            quotient.map_or(Ok(system), |place| Err(exprs[place].clone()))
        }))
    }

    pub fn numerators(&self) -> Vec<Flat> {
        self.fractions.iter().map(|fraction| fraction.numerator.clone()).collect()
    }

    fn holds_unknown(&self, poly: &Flat) -> bool {
        self.unknowns.iter().any(|&unknown| poly.degree(unknown) > 0)
    }

    fn denominators(&self) -> Vec<Flat> {
        let all = self.fractions.iter().map(|fraction| &fraction.denominator).filter(|poly| self.holds_unknown(poly));
        std::collections::BTreeSet::from_iter(all).into_iter().cloned().collect()
    }

    fn watched(&self) -> Control {
        self.ring.algebra.control.naming(|| self.ring.variables.iter().map(brief).collect())
    }

    pub fn with_ideals<T, E>(&self, order: Order, work: impl FnOnce(&Ideals) -> Result<T, E>) -> Result<T, E> {
        let (ring, confirm) = (&self.ring, |poly: &Flat| self.ring.confirm_divisor(poly));
        work(&Ideals {
            fractions: &Fractions { control: &self.watched(), ..ring.fractions.clone() },
            width: ring.variables.len(),
            unknowns: self.unknowns.clone(),
            order,
            proves: self.proves,
            confirm: ring.is_doubtful().then_some(&confirm),
        })
    }

    fn graded<T>(&self, work: impl FnOnce(&Ideals) -> Result<T>) -> Result<T> {
        self.with_ideals(Order::new(Kind::Grevlex, self.unknowns.len()), work)
    }

    /// Without those on which a denominator vanishes.
    pub fn components(&self) -> Result<Vec<Component>> {
        let all = self.graded(|ideals| system::components(ideals, self.numerators()))?;
        let mut kept = Vec::new();
        for component in all {
            let poles =
                self.fractions.iter().map(|poly| component.is_zero_of(&poly.denominator, self.ring.algebra.control));
            kept.extend((!poles.collect::<Result<Vec<_>>>()?.contains(&true)).then_some(component));
        }
        Ok(kept)
    }

    /// A variable that occurs and is no unknown, nor one of those that are `known`.
    fn parameter(&self, known: &[usize]) -> Option<&Expr> {
        let mut occurring = self
            .fractions
            .iter()
            .flat_map(|fraction| fraction.numerator.occurring())
            .chain(self.denominators().into_iter().flat_map(|poly| poly.occurring()));
        occurring
            .find(|variable| !self.unknowns.contains(variable) && !known.contains(variable))
            .map(|variable| &self.ring.variables[variable])
    }

    /// Under a prime modulus.
    pub fn residue_solutions(&self) -> Result<Vec<Vec<Flat>>> {
        let is_root = |&variable: &usize| matches!(&self.ring.fractions.domain, Domain::Algebraic(tower) if tower.is_root(variable));
        if let Some(parameter) = self.parameter(&Vec::from_iter((0..self.ring.variables.len()).filter(is_root))) {
            return Err(Error::Invalid(format!(
                "under a modulus, only linear systems may have a parameter such as {}",
                brief(parameter)
            )));
        }
        self.graded(|ideals| system::in_finite_field(ideals, &self.numerators(), &self.denominators()))
    }

    /// The roots that occur, and those that their polynomials hold.
    fn constants(&self) -> Vec<Constant<'_>> {
        let Domain::Algebraic(tower) = &self.ring.fractions.domain else { return Vec::new() };
        let mut needed = Vec::from_iter(
            self.fractions
                .iter()
                .flat_map(|fraction| [fraction.numerator.occurring(), fraction.denominator.occurring()])
                .flatten(),
        );
        let mut constants = Vec::new();
        for (variable, minimal) in Vec::from_iter(tower.minimal_polynomials()).into_iter().rev() {
            let name = &self.ring.variables[variable];
            if needed.contains(&variable)
                && name.is_constant()
                && minimal.occurring().iter().all(|&other| tower.is_root(other))
            {
                needed.extend(minimal.occurring());
                constants.insert(
                    0,
                    Constant {
                        variable,
                        minimal,
                        value: Box::new(move |bits| self.ring.algebra.ball_around(name, bits)),
                    },
                );
            }
        }
        constants
    }
}

impl Algebra<'_> {
    /// All solutions of equations whose coefficients are algebraic numbers, or of one in one unknown with any constants.
    pub fn numerical_solutions(
        &self,
        equations: &[Expr],
        unknowns: &[Expr],
        format: Format,
        is_real_only: bool,
    ) -> Result<Vec<Solution>> {
        let invalid = |problem: String| Err(Error::Invalid(problem));
        if self.modulus().is_some() {
            return invalid("numbers are not sought under a modulus; `solve` gives the residues".into());
        }
        let exprs = equations
            .iter()
            .map(|equation| self.left_less_right(&self.in_fractions(equation)?))
            .collect::<Result<Vec<_>>>()?;
        if let ([only], [unknown]) = (&exprs[..], unknowns)
            && let Some(poly) = Univariate::new(self, only, format.bits())?.filter(|poly| poly.variable == *unknown)
        {
            let roots = poly.rounded_roots(format, is_real_only)?.into_iter();
            return Ok(roots.map(|(root, multiplicity)| Solution { values: vec![root], multiplicity }).collect());
        }
        let system = match System::new(self, &exprs, unknowns)? {
            Ok(system) => system,
            Err(odd) => {
                return invalid(format!("the equations must be rational in the unknowns, but hold {}", brief(&odd)));
            }
        };
        let constants = system.constants();
        if let Some(odd) = system.parameter(&Vec::from_iter(constants.iter().map(|constant| constant.variable))) {
            let problem = format!("the coefficients must be algebraic numbers, but hold {}", brief(odd));
            return Err(if odd.is_constant() && !self.relates_kernels {
                Error::Undecided(problem)
            } else {
                Error::Invalid(problem)
            });
        }
        let numerical = Numerical {
            width: system.ring.variables.len(),
            equations: system.numerators(),
            denominators: system.denominators(),
            unknowns: system.unknowns.clone(),
            constants,
            format,
            is_real_only,
            proves: system.proves,
            control: &system.watched(),
        };
        match numerical.solve()? {
            Solutions::Finite(all) => Ok(all),
            Solutions::OfDimension(dimension) => {
                invalid(format!("there are infinitely many complex solutions, a set of dimension {dimension}"))
            }
        }
    }
}
