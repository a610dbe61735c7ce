//! Gröbner bases, and the operations on ideals that rest on them. It knows no solution as a number.
//!
//! Over a prime field, one run of F4 gives the basis. Otherwise a run is recorded at one prime and replayed at others,
//! and at values of the parameters. Roots among the coefficients are unknowns, with their polynomials as generators.

pub(crate) mod arithmetic;
mod basis;
mod division;
mod echelon;
mod f4;
mod fglm;
mod functions;
pub(crate) mod images;
mod matrix;
pub(crate) mod monomials;
mod operations;
mod order;
mod pairs;
mod parameters;
pub(crate) mod problem;
pub(crate) mod quotient;
pub(crate) mod route;
mod staircase;
mod story;
#[cfg(test)]
pub(crate) mod tests;
mod trace;

use arithmetic::InField;
pub use division::Division;
use functions::Functions;
use hensel_algebra::eliminate::Confirm;
use hensel_algebra::poly::{Domain, Flat, PolyRing};
use hensel_algebra::rational::Fractions;
use hensel_arith::control::limits::Limit;
use hensel_arith::control::{Result, Rng};
use hensel_arith::{Field, FiniteField, Integer, Modulus, Rational, Rationals, in_field};
use images::{Recording, Supply, persist};
use monomials::with_room;
pub use order::{Kind, Order};
use problem::{Problem, Shapes};
use quotient::Coefficients;
use route::{Goal, Plan};
pub use staircase::Staircase;
use story::Story;

const TERMS: Limit = Limit::new("the number of terms on the way to a basis", u32::MAX as usize);

/// Ideals in some of the variables. The others are parameters, or roots of the domain.
#[derive(Clone)]
pub struct Ideals<'a> {
    pub fractions: &'a Fractions<'a>,
    /// How many variables the polynomials have.
    pub width: usize,
    /// From the greatest.
    pub unknowns: Vec<usize>,
    pub order: Order,
    /// Whether nothing may rest on fresh primes or random combinations.
    pub proves: bool,
    /// If the parameters may be related, it gets each polynomial in them that is divided by.
    pub confirm: Option<Confirm<'a>>,
}

/// Turns the tails of rules into polynomials.
type Speller<'a, F> = &'a dyn Fn(&Shapes, Vec<Vec<<F as Field>::Element>>) -> Result<Vec<Flat>>;

impl Ideals<'_> {
    fn problem(&self, generators: &[Flat]) -> Result<Problem> {
        let roots = match &self.fractions.domain {
            Domain::Algebraic(tower) if generators.iter().any(|poly| self.has_roots(poly)) => {
                tower.check_workable()?;
                tower.minimal_polynomials().collect()
            }
            _ => Vec::new(),
        };
        Ok(Problem::new(generators, self.width, &self.unknowns, &roots))
    }

    fn has_roots(&self, poly: &Flat) -> bool {
        let Domain::Algebraic(tower) = &self.fractions.domain else { return false };
        tower.minimal_polynomials().any(|(root, _)| poly.degree(root) > 0)
    }

    /// The reduced basis, by ascending leads. Each member is primitive with a positive lead, or monic.
    pub fn basis(&self, generators: &[Flat]) -> Result<Vec<Flat>> {
        self.basis_without(generators, 0)
    }

    /// Its members without so many of the first unknowns.
    fn basis_without(&self, generators: &[Flat], eliminated: usize) -> Result<Vec<Flat>> {
        let (problem, control) = (&self.problem(generators)?, self.fractions.control);
        let goal = Goal { problem, order: &self.order, eliminated };
        let is_told = control.sink().is_some() && story::is_small(problem);
        let domain = &self.fractions.domain;
        match if domain.is_modular_tower() { domain.without_roots() } else { domain } {
            Domain::Integers
                if let [only] = generators
                    && !only.is_zero()
                    && eliminated == 0
                    && problem.parameters.is_empty() =>
            {
                let content = only.integer_content().with_sign_of(self.leading_coefficient(only).leading());
                Ok(vec![only.clone().unscale(&content)])
            }
            Domain::Finite(base) if problem.parameters.is_empty() => {
                let small = base.prime().to_modulus().filter(|_| base.spelling().is_none()).map(FiniteField::Vector);
                in_field!(small.as_ref().unwrap_or(base.base()), |field| self.in_prime_field(&goal, field))
            }
            Domain::Finite(_) => self.in_functions(&goal),
            _ if self.confirm.is_some() && !problem.parameters.is_empty() => self.in_functions(&goal),
            _ if !self.proves && !is_told => self.by_images(&goal, &mut Supply::for_input(problem, control)),
            _ if !problem.parameters.is_empty() => self.in_functions(&goal),
            _ => self.in_field(&goal, &Rationals, problem.numbers(&Rationals), &|shapes, tails| {
                Ok(problem.members(shapes, tails.iter().map(|tail| cleared(tail))))
            }),
        }
    }

    fn in_prime_field<F: Field>(&self, goal: &Goal, field: &F) -> Result<Vec<Flat>> {
        self.in_field(goal, field, goal.problem.numbers(field), &|shapes, tails| {
            // Modulo 2, the residue of least magnitude is 1 whatever its sign.
            let negated = |value: &F::Element| -field.to_integer(&field.neg(value)).expect("it is in the field");
            let whole = |value: &F::Element| {
                if self.fractions.domain.spelling().is_some() {
                    field.to_integer(value).unwrap_or_default()
                } else {
                    negated(value)
                }
            };
            Ok(goal
                .problem
                .members(shapes, tails.into_iter().map(|tail| (Integer::ONE, tail.iter().map(whole).collect()))))
        })
    }

    fn in_functions(&self, goal: &Goal) -> Result<Vec<Flat>> {
        let (problem, control) = (goal.problem, &self.fractions.control.quiet());
        let fractions = Fractions { control, ..self.fractions.unrelated() };
        let field = Functions::new(fractions.clone(), problem.parameters.len());
        let basis = self.in_field(
            goal,
            &field,
            problem.coefficients.iter().map(|poly| field.of(poly)).collect(),
            &|shapes, tails| {
                let member = |(shape, tail)| {
                    fractions.domain.reduce(problem.member(shapes, shape, &field.cleared(tail)?), fractions.control)
                };
                shapes.members.iter().zip(tails).map(member).collect()
            },
        );
        field.check()?;
        let spread = |divisor: &Flat| {
            divisor.map_exponents(self.width, |old, new| {
                problem.parameters.iter().zip(old).for_each(|(&place, &exponent)| new[place] = exponent)
            })
        };
        self.confirm
            .map_or(Ok(()), |confirm| field.divisors().iter().try_for_each(|divisor| confirm(&spread(divisor))))
            .and(basis)
    }

    fn in_field<F: Field>(
        &self,
        goal: &Goal,
        field: &F,
        inputs: Vec<F::Element>,
        spell: Speller<F>,
    ) -> Result<Vec<Flat>> {
        let (control, mut rng) = (self.fractions.control, Supply::for_input(goal.problem, self.fractions.control).rng);
        let is_told = control.sink().is_some() && story::is_small(goal.problem);
        let (shapes, tails) = with_room(|bits| {
            let mut arithmetic = InField::new(field, inputs.clone(), control);
            let is_finite = !field.characteristic().is_zero() && goal.problem.parameters.is_empty();
            arithmetic.rng = (is_finite && !self.proves).then(|| rng.fork());
            let plan = if is_told {
                let (basis, rounds) = goal.directly(&mut f4::F4 { most_rows: 1, ..arithmetic.f4() }, goal.order, 32)?;
                let found = Plan::of(&basis, &Vec::from_iter(goal.problem.monomials.len()..basis.rules.len()))?;
                let members = spell(&found.shapes, found.own_tails(&arithmetic, &mut rng)?)?;
                Story { problem: goal.problem, order: goal.order, control }.tell(&basis, &rounds, &members);
                goal.finish(&mut arithmetic.f4(), basis)?
            } else {
                goal.plan(&mut arithmetic, bits, &mut rng)?
            };
            plan.own_tails(&arithmetic, &mut rng).map(|tails| (plan.shapes, tails))
        })?;
        spell(&shapes, tails)
    }

    fn by_images(&self, goal: &Goal, supply: &mut Supply) -> Result<Vec<Flat>> {
        let (problem, control) = (goal.problem, self.fractions.control);
        persist(|attempt| {
            let (recording, plan) =
                Recording::new(problem, supply, control, &|arithmetic, bits, rng| goal.plan(arithmetic, bits, rng))?;
            let reader = |prime: &Modulus, coefficients: Coefficients<Modulus>, rng: &mut Rng| {
                plan.tails(PolyRing::new(prime, control), coefficients, rng)
            };
            let lengths = Vec::from_iter(plan.shapes.members.iter().map(|member| member.tail.len()));
            if lengths.iter().all(|&length| length == 0) || problem.parameters.is_empty() {
                let lifted = recording.lift(supply, (&reader, plan.work()))?;
                return Ok(lifted.map(|rows| problem.members(&plan.shapes, rows.into_iter())));
            }
            let members = parameters::interpolate(&recording, (&reader, plan.work()), &lengths, supply, attempt)?;
            Ok(members.map(|all| {
                plan.shapes
                    .members
                    .iter()
                    .zip(all)
                    .map(|(shape, row)| problem.member(&plan.shapes, shape, &row))
                    .collect()
            }))
        })
    }

    /// The leading monomials of the basis, for which no coefficient needs lifting.
    pub fn staircase(&self, generators: &[Flat]) -> Result<Staircase> {
        let (problem, control, variables) = (&self.problem(generators)?, self.fractions.control, self.unknowns.len());
        if self.proves || self.confirm.is_some() || self.fractions.domain.prime().is_some() || !self.order.is_graded() {
            return Ok(Staircase {
                variables,
                leads: self.basis(generators)?.iter().map(|member| self.lead(member)).collect(),
            });
        }
        let goal = Goal { problem, order: &self.order, eliminated: 0 };
        let (_, mut leads) =
            Recording::new(problem, &mut Supply::for_input(problem, control), control, &|arithmetic, bits, _| {
                Ok(goal.directly(&mut arithmetic.f4(), goal.order, bits)?.0.leads())
            })?;
        leads.retain(|lead| goal.is_wanted(lead));
        leads.iter_mut().for_each(|lead| lead.truncate(variables));
        Ok(Staircase { variables, leads })
    }

    /// The same unknowns in the order in which bases come quickest.
    pub fn graded(&self) -> Self {
        Self { order: Order::new(Kind::Grevlex, self.unknowns.len()), ..self.clone() }
    }
}

/// A least common denominator, and the numerators over it.
pub(crate) fn cleared(values: &[Rational]) -> (Integer, Vec<Integer>) {
    let denominator = values.iter().fold(Integer::ONE, |common, value| common.lcm(value.denominator()));
    let numerators = values.iter().map(|value| &denominator / value.denominator() * value.numerator()).collect();
    (denominator, numerators)
}
