//! Interpolation under proven bounds on degrees and coefficients, so that the answer needs no check.
//!
//! The monomials within the bounds are closed under division. Taken as indices into a row of points on each axis, they
//! are also just the points that determine such a polynomial: by divided differences along each axis in turn.

use hensel_arith::control::{Control, Result, poll_after};
use hensel_arith::{Arrange, Crt, Field, Integer, Modulus, primes};

use super::Inputs;
use crate::poly::{Domain, Flat};

/// How many points are solved side by side.
const LANES: usize = 64;
/// The residues of all outputs together.
const MOST_CELLS: f64 = 6e7;
const MOST_AXES: usize = 12;

/// From the lanes of each input, those of each output.
pub type LaneSolver<'a> = &'a (dyn Fn(&Modulus, Vec<Vec<u64>>) -> Result<Vec<Vec<u64>>> + Sync);

/// Polynomials that follow from the values of some inputs.
pub struct Bounded<'a> {
    inputs: &'a Inputs<'a>,
    outputs: usize,
    /// For each axis. The last is left out if all terms have the total degree.
    degrees: Vec<usize>,
    total: usize,
    points: f64,
    primes: Primes,
}

enum Primes {
    /// Enough for coefficients of so many bits.
    Large(usize),
    Own(Modulus),
}

impl<'a> Bounded<'a> {
    /// `bound` gives a degree that no output exceeds from those of the inputs, under any weights. Over the integers,
    /// no coefficient exceeds `2^bits`. Gives nothing if there would be too many points.
    pub fn new(
        inputs: &'a Inputs<'a>,
        outputs: usize,
        bound: impl Fn(&[i64]) -> i64,
        bits: usize,
        domain: &Domain,
    ) -> Option<Self> {
        let count =
            Some(inputs.dimension()).filter(|count| (1..=MOST_AXES).contains(count) && domain.spelling().is_none())?;
        let total = bound(&inputs.degrees(|_| 1)).max(0);
        let is_homogeneous = -bound(&inputs.degrees(|_| -1)) == total;
        let degree = |axis: usize| bound(&inputs.degrees(|other| i64::from(other == axis))).clamp(0, total) as usize;
        let degrees: Vec<usize> = (0..count - usize::from(is_homogeneous)).map(degree).collect();
        let total = Some(total as usize).filter(|&total| total < 1 << 22)?;
        // How many points have each sum of indices.
        let mut counts = vec![1.0];
        for &degree in &degrees {
            let sums: Vec<f64> =
                counts.iter().scan(0.0, |sum, count| Some(std::mem::replace(sum, *sum + count) + count)).collect();
            let up_to = |index: usize| sums[index.min(sums.len() - 1)];
            let window = |sum: usize| up_to(sum) - sum.checked_sub(degree + 1).map_or(0.0, up_to);
            counts = (0..(counts.len() + degree).min(total + 1)).map(window).collect();
        }
        // A modulus that the vector kernels take and that has points enough needs no other prime.
        let prime = domain.prime().and_then(Integer::to_modulus).filter(|prime| prime.value() > 4 * total as u64 + 256);
        let primes = prime.map_or(Primes::Large(bits), Primes::Own);
        let this = Self { inputs, outputs, degrees, total, points: counts.iter().sum(), primes };
        (this.points * (outputs * this.prime_count() + 2 * count) as f64 <= MOST_CELLS).then_some(this)
    }

    fn prime_count(&self) -> usize {
        if let Primes::Large(bits) = self.primes { primes::expected_count(bits) } else { 1 }
    }

    /// In nanoseconds, roughly, if one point takes this many products to solve.
    pub fn cost(&self, products: usize) -> f64 {
        let (primes, lines) = (self.prime_count() as f64, self.degrees.iter().sum::<usize>() as f64);
        let per_output = primes * (0.4 * lines + 6.0 * self.degrees.len() as f64 + primes) + 80.0;
        let per_point = 0.6 * primes * (products + self.inputs.cost()) as f64 + 60.0 * self.degrees.len() as f64;
        (self.points + LANES as f64 / 4.0) * (per_point + self.outputs as f64 * per_output)
    }

    /// The outputs, with coefficients that are still to be reduced modulo a prime of the domain.
    pub fn run(&self, variables: usize, products: usize, solve: LaneSolver, control: &Control) -> Result<Vec<Flat>> {
        control.enter("interpolating");
        control.consume(|| self.cost(products))?;
        control.reserve::<u64>(self.points as usize * (self.outputs * (self.prime_count() + 4) + 4 * variables))?;
        let (points, mut rng) = (self.enumerate(), control.rng());
        let lines: Vec<_> = (0..self.degrees.len()).map(|axis| lines_along(&points, axis)).collect();
        let primes: Vec<Modulus> = match self.primes {
            Primes::Large(bits) => primes::past_bound(bits, primes::large())?,
            Primes::Own(prime) => vec![prime],
        };
        let seeded = primes.iter().map(|prime| (prime, prime.random_units(self.degrees.len(), &mut rng)));
        let rows = control.map(self.cost(products) as usize, seeded, |(prime, starts)| {
            let mut cells = self.values(prime, &points, &starts, products, solve, control)?;
            for step in [divide_differences, leave_newtons_basis] {
                for (lines, &start) in lines.iter().zip(&starts) {
                    control.check()?;
                    lines
                        .iter()
                        .for_each(|like| self.along(like, &mut cells, |rows, width| step(prime, rows, width, start)));
                }
            }
            Ok(cells)
        })?;
        let mut polys = vec![Flat::zero(variables); self.outputs];
        let (values, mut exponents) = (Crt::new(primes).integers(rows), vec![0; variables]);
        for (point, values) in points.iter().zip(values.chunks(self.outputs)).rev() {
            let last = self.total as u32 - point.iter().sum::<u32>();
            for (&(variable, stride), index) in self.inputs.axes.iter().zip(point.iter().chain([&last])) {
                exponents[variable] = index * stride;
            }
            polys.iter_mut().zip(values).for_each(|(poly, value)| poly.push(&exponents, value.clone()));
        }
        Ok(polys)
    }

    /// In ascending lexicographic order.
    fn enumerate(&self) -> Vec<Vec<u32>> {
        self.degrees.iter().fold(vec![Vec::new()], |points, &degree| {
            let longer = |point: &Vec<u32>| {
                let room = degree.min(self.total - point.iter().sum::<u32>() as usize) as u32;
                poll_after(room as usize);
                Vec::from_iter((0..=room).map(|index| [point, &[index][..]].concat()))
            };
            points.iter().flat_map(longer).collect()
        })
    }

    /// The outputs at each point. On an axis, the points count up from its start.
    fn values(
        &self,
        prime: &Modulus,
        points: &[Vec<u32>],
        starts: &[u64],
        products: usize,
        solve: LaneSolver,
        control: &Control,
    ) -> Result<Vec<u64>> {
        let weights = self.inputs.weights(prime);
        let work = if self.prime_count() < 4 { points.len() * (products + self.inputs.cost()) } else { 0 };
        let batches = control.map(work, points.chunks(LANES), |batch| {
            control.check()?;
            let along = |(axis, &start): (usize, &u64)| {
                batch.iter().map(|point| prime.add(start, point[axis].into())).collect()
            };
            let mut coordinates: Vec<Vec<u64>> = starts.iter().enumerate().map(along).collect();
            coordinates.resize(self.inputs.dimension(), vec![1; batch.len()]);
            let outputs = solve(prime, self.inputs.at(prime, &weights, &coordinates, batch.len()))?;
            Ok(Vec::from_iter((0..batch.len()).flat_map(|lane| outputs.iter().map(move |output| output[lane]))))
        })?;
        Ok(batches.concat())
    }

    /// Applies a step to lines of one length, laid side by side.
    fn along(&self, lines: &[Vec<u32>], cells: &mut [u64], step: impl Fn(&mut [u64], usize)) {
        let (length, outputs) = (lines[0].len(), self.outputs);
        for lines in lines.chunks((2048 / (length * outputs)).max(1)) {
            let places = (0..length).flat_map(|i| lines.iter().map(move |line| line[i] as usize * outputs));
            let mut rows = Vec::with_capacity(length * lines.len() * outputs);
            places.clone().for_each(|place| rows.extend_from_slice(&cells[place..][..outputs]));
            step(&mut rows, lines.len() * outputs);
            places.zip(rows.chunks(outputs)).for_each(|(place, row)| cells[place..][..outputs].copy_from_slice(row));
        }
    }
}

/// The numbers of the points on each line in the direction of an axis, grouped by length. Single points are left out.
fn lines_along(points: &[Vec<u32>], axis: usize) -> Vec<Vec<Vec<u32>>> {
    let across = |point: &u32| (&points[*point as usize][..axis], &points[*point as usize][axis + 1..]);
    let mut order: Vec<u32> = (0..points.len() as u32).collect();
    order.sort_by(|a, b| across(a).cmp(&across(b)));
    let mut lines: Vec<Vec<u32>> =
        order.chunk_by(|a, b| across(a) == across(b)).filter(|line| line.len() > 1).map(Vec::from).collect();
    lines.arrange_by_key(Vec::len);
    lines.chunk_by(|a, b| a.len() == b.len()).map(Vec::from).collect()
}

/// From values at consecutive points to Newton's basis. There is a row of `width` lines for each point.
fn divide_differences(prime: &Modulus, rows: &mut [u64], width: usize, _start: u64) {
    let (length, mut copy) = (rows.len() / width, rows.to_vec());
    let mut factorials = vec![1; length];
    for order in 1..length {
        poll_after(rows.len());
        let kept = (length - order) * width;
        copy[..kept].copy_from_slice(&rows[(order - 1) * width..][..kept]);
        prime.sub_all(&mut rows[order * width..], &copy[..kept]);
        factorials[order] = prime.mul(factorials[order - 1], order as u64);
    }
    prime.invert_all(&mut factorials);
    rows.chunks_mut(width).zip(&factorials).skip(2).for_each(|(row, inverse)| prime.scale(row, inverse));
}

fn leave_newtons_basis(prime: &Modulus, rows: &mut [u64], width: usize, start: u64) {
    let (length, mut copy) = (rows.len() / width, rows.to_vec());
    for order in (0..length - 1).rev() {
        poll_after(rows.len());
        let kept = (length - 1 - order) * width;
        copy[..kept].copy_from_slice(&rows[(order + 1) * width..]);
        prime.add_scaled(&mut rows[order * width..][..kept], &copy[..kept], &prime.neg(prime.add(start, order as u64)));
    }
}

/// The outputs along a random line, as polynomials of at most this degree.
pub fn on_a_line(
    inputs: &Inputs,
    degree: usize,
    prime: &Modulus,
    solve: LaneSolver,
    control: &Control,
) -> Result<Vec<Vec<u64>>> {
    let mut rng = control.rng();
    let axis = |_| {
        let [start, slope] = [(); 2].map(|()| prime.random(&mut rng));
        (0..=degree as u64).map(|step| prime.add(start, prime.mul(slope, step))).collect()
    };
    let coordinates: Vec<Vec<u64>> = (0..inputs.dimension()).map(axis).collect();
    let mut outputs = solve(prime, inputs.at(prime, &inputs.weights(prime), &coordinates, degree + 1))?;
    for output in &mut outputs {
        divide_differences(prime, output, 1, 0);
        leave_newtons_basis(prime, output, 1, 0);
    }
    Ok(outputs)
}
