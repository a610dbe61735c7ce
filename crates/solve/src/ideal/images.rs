//! Images of a run over the rationals: it is recorded at one prime, and replayed at others.

use std::hash::Hash;

use hensel_arith::control::{Control, Error, Result, Rng};
use hensel_arith::fractions::{Image, Member, lift};
use hensel_arith::vector::LANES;
use hensel_arith::vector::bundle::{Bundle, Residues};
use hensel_arith::{Field, Modulus, primes};

use super::arithmetic::InField;
use super::monomials::with_room;
use super::problem::Problem;
use super::quotient::Coefficients;
use super::trace::{Recorder, Replay, Trace};

/// Lists of residues from the coefficients of a run; nothing if its prime is unlucky.
pub type Reader<'a> = &'a (dyn Fn(&Modulus, Coefficients<Modulus>, &mut Rng) -> Result<Option<Vec<Vec<u64>>>> + Sync);

/// A computation in a field, given the bits for its exponents.
type Run<'a, T> = &'a dyn Fn(&mut InField<Modulus>, u32, &mut Rng) -> Result<T>;

/// A prime, and a value for each parameter.
pub type Place = (Modulus, Vec<u64>);

/// Fresh primes and points.
pub struct Supply {
    pub primes: Box<dyn Iterator<Item = u64>>,
    pub rng: Rng,
}

pub struct Recording<'a> {
    pub problem: &'a Problem,
    trace: Trace,
    /// The first replay, which was held against the whole run, and its places.
    pub witness: (Replay, Vec<Place>),
    pub control: &'a Control,
}

impl Supply {
    pub fn for_input(input: &impl Hash, control: &Control) -> Self {
        let mut rng = control.rng_for(input);
        let least = 1 << (Modulus::MAX_BITS - 1);
        Self { primes: Box::new(primes::from(rng.u64(least..2 * least - least / 16))), rng }
    }

    pub fn prime(&mut self) -> Modulus {
        Modulus::new(self.primes.next().expect("there are primes enough"))
    }

    pub fn short_prime(&mut self) -> u64 {
        primes::from(self.rng.u64(1 << 30..15 << 27)).next().expect("there are primes enough")
    }

    fn place(&mut self, problem: &Problem) -> Place {
        let prime = self.prime();
        (prime, prime.random_units(problem.parameters.len(), &mut self.rng))
    }

    fn places(&mut self, problem: &Problem) -> Vec<Place> {
        (0..LANES).map(|_| self.place(problem)).collect()
    }
}

/// At the inputs. A lane past the places repeats the last.
fn start(problem: &Problem, places: &[Place]) -> Replay {
    let place = |lane: usize| &places[lane.min(places.len() - 1)];
    let inputs: [Vec<u64>; LANES] = std::array::from_fn(|lane| problem.residues(&place(lane).0, &place(lane).1));
    let cells = (0..problem.coefficients.len()).map(|term| Residues(inputs.each_ref().map(|lane| lane[term])));
    Replay::new(Bundle(std::array::from_fn(|lane| place(lane).0)), cells)
}

impl<'a> Recording<'a> {
    /// Does a run until it agrees with itself at eight fresh primes.
    pub fn new<T>(problem: &'a Problem, supply: &mut Supply, control: &'a Control, run: Run<T>) -> Result<(Self, T)> {
        loop {
            // The run only steers, and a short prime is the quickest. If it is unlucky, the eight others tell.
            let prime = Modulus::new(supply.short_prime());
            let (point, places) =
                (prime.random_units(problem.parameters.len(), &mut supply.rng), supply.places(problem));
            let (recorder, outcome) = with_room(|bits| {
                let mut arithmetic = InField::new(&prime, problem.residues(&prime, &point), control);
                let (witness, rng) = (start(problem, &places), supply.rng.fork());
                arithmetic.recorder = Some(Recorder { trace: Trace::default(), witness, rng });
                run(&mut arithmetic, bits, &mut supply.rng).map(|outcome| (arithmetic.recorder, outcome))
            })?;
            if let Some(Recorder { trace, witness, .. }) =
                recorder.filter(|recorder| !recorder.witness.has_failed.contains(&true))
            {
                return Ok((Self { problem, trace, witness: (witness, places), control }, outcome));
            }
        }
    }

    pub fn read(&self, replay: &Replay, lane: usize, reader: Reader, rng: &mut Rng) -> Result<Option<Vec<Vec<u64>>>> {
        if replay.has_failed[lane] {
            Ok(None)
        } else {
            reader(&replay.bundle.0[lane], &|at| replay.coefficients[at].0[lane], rng)
        }
    }

    /// `work` is about that of reading one.
    pub fn images(
        &self,
        places: &[Place],
        (reader, work): (Reader, usize),
        rng: &mut Rng,
    ) -> Result<Vec<Option<Vec<Vec<u64>>>>> {
        let (tasks, work) = (
            places.chunks(LANES).map(|places| (places, rng.fork())),
            (self.trace.work() / LANES + work) * places.len(),
        );
        let bundles = self.control.map(work, tasks, |(places, mut rng)| {
            let replay = self.trace.replay(start(self.problem, places), self.control)?;
            (0..places.len()).map(|lane| self.read(&replay, lane, reader, &mut rng)).collect::<Result<Vec<_>>>()
        })?;
        Ok(bundles.into_iter().flatten().collect())
    }

    /// The fractions of which these are images, if there are no parameters. Nothing if the reader was made for an
    /// unlucky prime.
    pub fn lift(&self, supply: &mut Supply, (reader, work): (Reader, usize)) -> Result<Option<Vec<Member>>> {
        let (replay, mut waiting, mut rng) = (&self.witness.0, 0..LANES - 1, supply.rng.fork());
        let mut next = || -> Result<Option<Vec<Image>>> {
            // Short fractions need only the first few lanes.
            if let Some(lane) = waiting.next() {
                return Ok(self
                    .read(replay, lane, reader, &mut supply.rng)?
                    .map(|rows| vec![Image { prime: replay.bundle.0[lane], rows }]));
            }
            let bundles = self.control.tasks_at_once(self.trace.work() + LANES * work);
            let places = Vec::from_iter((0..bundles).flat_map(|_| supply.places(self.problem)));
            let images = self.images(&places, (reader, work), &mut supply.rng)?.into_iter().zip(places);
            Ok(Some(images.filter_map(|(rows, (prime, _))| Some(Image { prime, rows: rows? })).collect()))
        };
        let Some(members) = lift(&mut next, &mut rng, self.control)? else { return Ok(None) };
        // The first lane has confirmed them, but it may have been unlucky in the same way as those that found them.
        let (last, prime) = (self.read(replay, LANES - 1, reader, &mut rng)?, &replay.bundle.0[LANES - 1]);
        let agrees = |((denominator, numerators), row): (&Member, &Vec<u64>)| {
            let scale = prime.element(denominator);
            numerators
                .iter()
                .zip(row)
                .all(|(numerator, residue)| prime.element(numerator) == Field::mul(prime, &scale, residue))
        };
        Ok(last.is_some_and(|rows| members.iter().zip(&rows).all(agrees)).then_some(members))
    }
}

/// Tries something that only bad luck makes fail.
pub fn persist<T>(mut attempt: impl FnMut(usize) -> Result<Option<T>>) -> Result<T> {
    const MOST_ATTEMPTS: usize = 100;
    let found = (0..MOST_ATTEMPTS).find_map(|number| attempt(number).transpose());
    found.unwrap_or(Err(Error::Limit { what: "the number of unlucky primes in a row", limit: MOST_ATTEMPTS }))
}
