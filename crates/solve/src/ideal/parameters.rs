//! Coefficients that are quotients in parameters, from their values.
//!
//! On a line from one fixed point, a member's values show its common denominator up to a factor that does not depend on
//! the line (Kaltofen and Yang). That makes it a polynomial with known values, which the sparse interpolator recovers.
//! Then the numerators are such polynomials too.

use hensel_algebra::poly::interpolate::{Sampled, Sampler, Sparse, Terms};
use hensel_algebra::poly::{Flat, PolyRing};
use hensel_arith::control::{Result, Rng, limits};
use hensel_arith::fractions::{Image, lift};
use hensel_arith::linalg::Recurrence;
use hensel_arith::vector::LANES;
use hensel_arith::{Field, Integer, Modulus, primes};

use super::images::{Reader, Recording, Supply};

/// The tails at one prime.
struct BlackBox<'a> {
    recording: &'a Recording<'a>,
    reader: (Reader<'a>, usize),
    prime: Modulus,
    seed: u64,
}

/// Values of the members' denominators.
struct Denominators<'a> {
    tails: &'a BlackBox<'a>,
    origin: Vec<u64>,
    /// These turn values at 1, 2, 3 and so on into a sequence whose recurrence is their denominator.
    moments: Vec<Vec<u64>>,
    weights: &'a [u64],
}

struct Numerators<'a> {
    tails: &'a BlackBox<'a>,
    denominators: &'a Terms<Modulus>,
}

impl BlackBox<'_> {
    fn at(&self, points: Vec<Vec<u64>>) -> Result<Vec<Option<Vec<Vec<u64>>>>> {
        let places = Vec::from_iter(points.into_iter().map(|point| (self.prime, point)));
        self.recording.images(&places, self.reader, &mut Rng::with_seed(self.seed))
    }
}

fn nth_point(prime: &Modulus, start: &[u64], ratio: &[u64], index: usize) -> Vec<u64> {
    start.iter().zip(ratio).map(|(&start, &ratio)| prime.mul(start, prime.pow(ratio, index as u64))).collect()
}

impl<'a> Denominators<'a> {
    fn new(tails: &'a BlackBox<'a>, weights: &'a [u64], count: usize, rng: &mut Rng) -> Self {
        let (prime, nodes) = (&tails.prime, Vec::from_iter(1..=count as u64));
        let spread = |&node: &u64| {
            nodes
                .iter()
                .filter(|&&other| other != node)
                .fold(1, |product, &other| prime.mul(product, prime.sub(node, other)))
        };
        let mut moments = vec![Vec::from_iter(nodes.iter().map(spread))];
        prime.invert_all(&mut moments[0]);
        for power in 1..count {
            moments.push(moments[power - 1].clone());
            prime.mul_all(&mut moments[power], &nodes);
        }
        Self { tails, origin: prime.random_units(tails.recording.problem.parameters.len(), rng), moments, weights }
    }

    /// Over their values at the origin. Nothing if the line has too few points, or an unlucky one.
    fn at(&self, point: &[u64]) -> Result<Option<Vec<u64>>> {
        let (prime, ring) = (&self.tails.prime, PolyRing::new(&self.tails.prime, self.tails.recording.control));
        let on_line = |step: u64| {
            self.origin
                .iter()
                .zip(point)
                .map(|(&from, &to)| prime.add(from, prime.mul(step, prime.sub(to, from))))
                .collect()
        };
        let images = self.tails.at((1..=self.moments.len() as u64).map(on_line).collect())?;
        let Some(images) = images.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        let denominator = |member: usize| {
            let sums = Vec::from_iter(
                images.iter().map(|tails| prime.dot(&tails[member], &self.weights[..tails[member].len()])),
            );
            let mut recurrence = Recurrence::new(prime);
            let settles =
                recurrence.settles(prime, &Vec::from_iter(self.moments.iter().map(|row| prime.dot(row, &sums))));
            let poly = Some(recurrence.characteristic()).filter(|poly| settles && poly[0] != 0)?;
            Some(prime.mul(ring.evaluate(&poly, &1), prime.inverse(poly[0])))
        };
        Ok((0..images[0].len()).map(denominator).collect())
    }
}

impl Sampled<Modulus> for Denominators<'_> {
    fn along<'a>(&'a self, prime: &'a Modulus, start: &[u64], ratio: &[u64]) -> Sampler<'a, Modulus> {
        let (start, ratio) = (start.to_vec(), ratio.to_vec());
        Box::new(move |points| {
            points
                .map(|index| Ok(self.at(&nth_point(prime, &start, &ratio, index))?.map(|values| vec![values])))
                .collect()
        })
    }
}

impl Sampled<Modulus> for Numerators<'_> {
    fn along<'a>(&'a self, prime: &'a Modulus, start: &[u64], ratio: &[u64]) -> Sampler<'a, Modulus> {
        let (start, ratio, Terms { monomials, residues }) = (start.to_vec(), ratio.to_vec(), self.denominators);
        Box::new(move |points| {
            let points = Vec::from_iter(points.map(|index| nth_point(prime, &start, &ratio, index)));
            let cleared = |(tails, point): (Option<Vec<Vec<u64>>>, &Vec<u64>)| {
                let (mut tails, values) = (tails?, monomials.at(prime, point));
                for (tail, slot) in tails.iter_mut().zip((0..).map(|member| monomials.slot(member))) {
                    prime.scale(tail, &prime.dot(&values[slot.clone()], &residues[slot]));
                }
                Some(vec![tails.concat()])
            };
            Ok(self.tails.at(points.clone())?.into_iter().zip(&points).map(cleared).collect())
        })
    }
}

/// The terms of the denominators and of the numerators at one prime.
type Parts = [Terms<Modulus>; 2];

struct Interpolation<'a> {
    recording: &'a Recording<'a>,
    reader: (Reader<'a>, usize),
    /// The length of each tail.
    lengths: &'a [usize],
    /// The points on a line, which are more than any degree.
    count: usize,
}

impl Interpolation<'_> {
    /// On the monomials that another prime has shown, if any has.
    fn at(&mut self, prime: Modulus, known: Option<&Parts>, rng: &mut Rng) -> Result<Option<Parts>> {
        let (control, parameters) = (self.recording.control, self.recording.problem.parameters.len());
        let tails = BlackBox { recording: self.recording, reader: self.reader, prime, seed: rng.u64(..) };
        let weights = prime.random_units(self.lengths.iter().copied().max().unwrap_or(0), rng);
        let mut source = Denominators::new(&tails, &weights, self.count, rng);
        while known.is_none() && source.at(&prime.random_units(parameters, rng))?.is_none() {
            if tails.at(vec![prime.random_units(parameters, rng)])?[0].is_none() {
                return Ok(None);
            }
            self.count = (self.count + self.count / 4 + 1).next_multiple_of(LANES);
            limits::DEGREE.check(self.count)?;
            control.reserve::<u64>(self.count * self.count)?;
            source = Denominators::new(&tails, &weights, self.count, rng);
        }
        let terms = |source: &dyn Sampled<Modulus>, part: usize| {
            let sparse = Sparse { source, degrees: vec![self.count as u32; parameters], control };
            let Some(known) = known else { return Ok(sparse.sparsest(&prime)?.map(|(_, terms)| terms)) };
            let monomials = known[part].monomials.clone();
            Ok(sparse.on_monomials(&prime, 0, &monomials)?.map(|residues| Terms { monomials, residues }))
        };
        let Some(mut denominators) = terms(&source, 0)? else { return Ok(None) };
        for member in 0..self.lengths.len() {
            let residues = &mut denominators.residues[denominators.monomials.slot(member)];
            let Some(&first) = residues.first().filter(|first| **first != 0) else { return Ok(None) };
            prime.scale(residues, &prime.inverse(first));
        }
        let numerators = terms(&Numerators { tails: &tails, denominators: &denominators }, 1)?;
        Ok(numerators.map(|numerators| [denominators, numerators]))
    }

    /// For each member, the part and the slot of each of its coefficients.
    fn slots(&self) -> impl Iterator<Item = Vec<[usize; 2]>> {
        self.lengths.iter().enumerate().scan(0, |start, (member, length)| {
            *start += length;
            Some([[0, member]].into_iter().chain((*start - length..*start).map(|slot| [1, slot])).collect())
        })
    }

    fn image(&self, prime: Modulus, parts: &Parts) -> Image {
        let residues = |[part, slot]: [usize; 2]| &parts[part].residues[parts[part].monomials.slot(slot)];
        Image {
            prime,
            rows: self.slots().map(|slots| slots.into_iter().flat_map(residues).copied().collect()).collect(),
        }
    }
}

/// For each member, its denominator and then the numerators of its tail. Nothing after bad luck.
pub fn interpolate(
    recording: &Recording,
    reader: (Reader, usize),
    lengths: &[usize],
    supply: &mut Supply,
    attempt: usize,
) -> Result<Option<Vec<Vec<Flat>>>> {
    let (problem, mut rng) = (recording.problem, supply.rng.fork());
    recording.control.enter("interpolating the parameters of a basis");
    let mut interpolation = Interpolation { recording, reader, lengths, count: LANES };
    // Logarithms are cheap at a few primes, but an input could be made for those.
    let prime = if attempt == 0 { primes::FOURIER[rng.usize(..primes::FOURIER.len())].modulus } else { supply.prime() };
    let Some(known) = interpolation.at(prime, None, &mut rng)? else { return Ok(None) };
    let mut first = Some(interpolation.image(prime, &known));
    let mut next = || {
        let prime = supply.prime();
        Ok(match first.take() {
            Some(image) => Some(vec![image]),
            None => interpolation
                .at(prime, Some(&known), &mut supply.rng)?
                .map(|parts| vec![interpolation.image(prime, &parts)]),
        })
    };
    let Some(lifted) = lift(&mut next, &mut rng, recording.control)? else { return Ok(None) };
    let spelled = |(slots, (_, values)): (Vec<[usize; 2]>, (Integer, Vec<Integer>))| {
        let mut values = values.into_iter();
        let poly = |[part, slot]: [usize; 2]| {
            let (monomials, mut poly) = (&known[part].monomials, Flat::zero(problem.parameters.len()));
            monomials.slot(slot).zip(&mut values).for_each(|(term, value)| poly.push(monomials.row(term), value));
            poly.sorted()
        };
        Vec::from_iter(slots.into_iter().map(poly))
    };
    let members = Vec::from_iter(interpolation.slots().zip(lifted).map(spelled));
    let (replay, (prime, point)) = (&recording.witness.0, &recording.witness.1[0]);
    let value = |poly: &Flat| prime.total(&poly.terms_at_point(point.iter().copied().enumerate(), prime));
    let agrees = |(member, mut tail): (&Vec<Flat>, Vec<u64>)| {
        prime.scale(&mut tail, &value(&member[0]));
        member[1..].iter().map(value).eq(tail)
    };
    let is_confirmed =
        recording.read(replay, 0, reader.0, &mut rng)?.is_some_and(|tails| members.iter().zip(tails).all(agrees));
    Ok(is_confirmed.then_some(members))
}
