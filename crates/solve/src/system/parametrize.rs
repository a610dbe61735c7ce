//! Finitely many solutions as quotients in one root of one polynomial (Kronecker; Rouillier).
//!
//! That root is a linear form which tells the solutions apart: the last variable if it does, and else a new one.

use hensel_algebra::poly::{Dense, Flat, PolyRing, Residues};
use hensel_arith::control::{Control, Error, Result, Rng, explain};
use hensel_arith::linalg::characteristic_polynomial;
use hensel_arith::{Field, Integer, Modulus, Rational};

use crate::ideal::images::{Recording, Supply, persist};
use crate::ideal::problem::Problem;
use crate::ideal::quotient::{Coefficients, Powers, Quotient};
use crate::ideal::route::Goal;
use crate::ideal::{Kind, Order, Staircase};

const MOST_SOLUTIONS: usize = 100_000;

/// At a root, a fraction times a polynomial, over the derivative of the minimal one.
pub struct Coordinate {
    pub factor: Rational,
    pub numerator: Dense,
}

pub struct Parametrization {
    /// The given polynomials, and that of the new variable if there is one.
    pub polys: Vec<Flat>,
    /// Square-free. The last variable is its root.
    pub minimal: Dense,
    /// Of the other variables.
    pub coordinates: Vec<Coordinate>,
    /// Unless all are 1.
    pub multiplicities: Option<Coordinate>,
}

pub enum Outcome {
    Finite(Parametrization),
    /// None, or infinitely many.
    Other(Staircase),
}

/// A run in the hope that the last variable will do.
struct Trial<'a> {
    recording: Recording<'a>,
    powers: Powers,
    /// How many values the last variable takes.
    distinct: usize,
    /// Whether its powers span the quotient, which shows that it tells the solutions apart.
    spans: bool,
}

fn square_free_part<F: Field>(ring: PolyRing<F>, poly: &[F::Element]) -> Result<Residues<F>> {
    ring.quotient(poly, &ring.gcd(poly, &ring.derivative(poly))?).map(|part| ring.monic(part))
}

/// The number of distinct roots.
pub fn count_roots<F: Field>(ring: PolyRing<F>, poly: &[F::Element]) -> Result<usize> {
    Ok(square_free_part(ring, poly)?.len() - 1)
}

fn problem_of(polys: &[Flat], width: usize) -> Problem {
    Problem::new(polys, width, &Vec::from_iter(0..width), &[])
}

/// With one more variable, which is a random form with coefficients up to `size`.
fn with_form(polys: &[Flat], width: usize, size: i64, rng: &mut Rng) -> Vec<Flat> {
    let mut form = Flat::zero(width + 1);
    for variable in 0..=width {
        let weight = if variable < width { rng.i64(1..=size) * if rng.bool() { 1 } else { -1 } } else { 1 };
        form.push(Flat::power_of(width + 1, variable, 1).exponents(0), weight.into());
    }
    polys
        .iter()
        .map(|poly| poly.map_exponents(width + 1, |old, new| new[..width].copy_from_slice(old)))
        .chain([form])
        .collect()
}

impl<'a> Trial<'a> {
    fn new(problem: &'a Problem, supply: &mut Supply, control: &'a Control) -> Result<Result<Self, Staircase>> {
        let goal = Goal { problem, order: &Order::new(Kind::Grevlex, problem.width), eliminated: 0 };
        let (recording, outcome) = Recording::new(problem, supply, control, &|arithmetic, bits, _| {
            let (mut basis, _) = goal.directly(&mut arithmetic.f4(), goal.order, bits)?;
            let staircase = Staircase { variables: problem.width, leads: basis.leads() };
            if staircase.is_whole_ring() || !staircase.is_finite() {
                return Ok(Err(staircase));
            }
            let too_many = Error::Limit { what: "the number of solutions", limit: MOST_SOLUTIONS };
            let mut quotient = Quotient::new(&basis, MOST_SOLUTIONS, control)?.ok_or(too_many)?;
            quotient.powers(&mut arithmetic.f4(), &mut basis).map(Ok)
        })?;
        let powers = match outcome {
            Ok(powers) => powers,
            Err(staircase) => return Ok(Err(staircase)),
        };
        let replay = &recording.witness.0;
        let ring = PolyRing::new(&replay.bundle.0[0], control);
        let minimal = powers.in_last(ring, &|at| replay.coefficients[at].0[0], &mut supply.rng)?.minimal;
        Ok(Ok(Self { distinct: count_roots(ring, &minimal)?, spans: minimal.len() > powers.size(), recording, powers }))
    }

    /// The minimal polynomial without its leading 1, the numerators, and that of the multiplicities if need be.
    fn image(
        &self,
        prime: &Modulus,
        coefficients: Coefficients<Modulus>,
        rng: &mut Rng,
    ) -> Result<Option<Vec<Vec<u64>>>> {
        let (ring, size) = (PolyRing::new(prime, self.recording.control), self.powers.size());
        let (found, is_radical) = (self.powers.in_last(ring, coefficients, rng)?, self.distinct == size);
        let minimal = if is_radical { found.minimal.clone() } else { square_free_part(ring, &found.minimal)? };
        if minimal.len() != self.distinct + 1 {
            return Ok(None);
        }
        let Some(mut rows) = found.coordinates(ring, &minimal, &ring.derivative(&minimal))? else { return Ok(None) };
        if !is_radical {
            let characteristic = match found.minimal.len() > size {
                true => found.minimal,
                false => {
                    let operator = self.powers.action.in_field(prime, coefficients);
                    characteristic_polynomial(prime, size, |vector| operator.apply(vector), ring.control)?
                }
            };
            // The residues of its logarithmic derivative are the multiplicities.
            rows.push(ring.quotient(&ring.derivative(&characteristic), &ring.quotient(&characteristic, &minimal)?)?);
        }
        rows.insert(0, minimal);
        rows.iter_mut().for_each(|row| row.resize(self.distinct, 0));
        Ok(Some(rows))
    }

    fn lift(&self, polys: Vec<Flat>, supply: &mut Supply) -> Result<Option<Parametrization>> {
        let reader =
            |prime: &Modulus, coefficients: Coefficients<Modulus>, rng: &mut Rng| self.image(prime, coefficients, rng);
        let Some(mut rows) = self.recording.lift(supply, (&reader, self.powers.work()))? else { return Ok(None) };
        let (lead, mut minimal) = rows.remove(0);
        minimal.push(lead.clone());
        let coordinate = |(below, above): (Integer, _)| Coordinate {
            factor: Rational::new(lead.clone(), below),
            numerator: Dense::new(above),
        };
        let mut coordinates = Vec::from_iter(rows.into_iter().map(coordinate));
        let multiplicities = coordinates.pop_if(|_| self.distinct < self.powers.size());
        Ok(Some(Parametrization { polys, minimal: Dense::new(minimal), coordinates, multiplicities }))
    }
}

/// All `width` variables are unknowns.
pub fn parametrize(polys: &[Flat], width: usize, control: &Control) -> Result<Outcome> {
    let (mut supply, mut distinct) = (Supply::for_input(&polys, control), None);
    persist(|attempt| {
        // The coefficients of the form lengthen those of the result, so they start small.
        let size = 4 << (3 * attempt).min(40);
        let tried = if attempt == 0 { polys.to_vec() } else { with_form(polys, width, size, &mut supply.rng) };
        let problem = problem_of(&tried, width + attempt.min(1));
        let trial = match Trial::new(&problem, &mut supply, control)? {
            Ok(trial) => trial,
            Err(staircase) => return Ok(Some(Outcome::Other(staircase))),
        };
        if !trial.spans && attempt > 0 && distinct.is_none() {
            let generic = problem_of(&with_form(polys, width, 1 << 60, &mut supply.rng), width + 1);
            distinct = Trial::new(&generic, &mut supply, control)?.ok().map(|trial| trial.distinct);
        }
        if !trial.spans && distinct != Some(trial.distinct) {
            return Ok(None);
        }
        explain!(
            control,
            Image,
            "A basis modulo a prime shows {} solutions, of which {} are distinct. One linear form tells them apart, and each unknown is a quotient of polynomials in it.",
            trial.powers.size(),
            trial.distinct
        );
        Ok(trial.lift(tried, &mut supply)?.map(Outcome::Finite))
    })
}
