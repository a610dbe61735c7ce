//! All solutions of a system as floats, each certified and correctly rounded.

use std::collections::HashMap;

use hensel_algebra::gcd::GcdMethod;
use hensel_algebra::poly::{Dense, Domain, Flat};
use hensel_algebra::rational::Fractions;
use hensel_arith::ball::{Ball, ComplexBall, Float, Format, Magnitude};
use hensel_arith::control::{Control, Error, Result, explain, limits};
use hensel_arith::{Arrange, Integer, Rational};

use super::certify::Shared;
use super::coincidence::{Coincidences, Line};
use super::parametrize::{Outcome, Parametrization, parametrize};
use crate::ideal::images::{Supply, persist};
use crate::ideal::{Ideals, Kind, Order};
use crate::roots::Roots;

/// Beyond those that are printed, for small coordinates and for the test's loss.
const SPARE_BITS: usize = 56;

/// A variable that stands for one root of a polynomial in it and in earlier constants.
pub struct Constant<'a> {
    pub variable: usize,
    pub minimal: Flat,
    /// To some bits.
    pub value: Box<dyn Fn(usize) -> Result<ComplexBall> + 'a>,
}

pub struct Numerical<'a> {
    /// Every variable is an unknown or a constant.
    pub width: usize,
    pub equations: Vec<Flat>,
    /// Their zeros are left out.
    pub denominators: Vec<Flat>,
    pub unknowns: Vec<usize>,
    pub constants: Vec<Constant<'a>>,
    pub format: Format,
    pub is_real_only: bool,
    pub proves: bool,
    pub control: &'a Control,
}

pub struct Solution {
    /// Both parts of each unknown.
    pub values: Vec<[Float; 2]>,
    pub multiplicity: usize,
}

pub enum Solutions {
    /// Sorted by the real and then the imaginary part of each unknown in turn.
    Finite(Vec<Solution>),
    OfDimension(usize),
}

/// A solution, for its conjugate too if it is paired.
struct Point {
    balls: Vec<ComplexBall>,
    multiplicity: Ball,
    is_paired: bool,
}

/// One system's solutions on their way to floats.
struct Rounder<'a> {
    system: &'a Numerical<'a>,
    /// The new number of each variable.
    places: &'a [usize],
    solutions: &'a Parametrization,
    shared: Shared<'a>,
    is_substituted: bool,
    coincidences: Coincidences<'a>,
    /// At one precision.
    lines: HashMap<Line, Vec<bool>>,
}

impl Numerical<'_> {
    pub fn solve(&self) -> Result<Solutions> {
        // Each denominator gets an inverse. The unknowns come last, since the last variable should tell solutions apart.
        let (added, mut places) = (self.denominators.len(), vec![0; self.width]);
        let order = self.constants.iter().map(|constant| constant.variable).chain(self.unknowns.iter().copied());
        order.zip(added..).for_each(|(variable, place)| places[variable] = place);
        let width = added + self.constants.len() + self.unknowns.len();
        let moved = |poly: &Flat| {
            poly.map_exponents(width, |old, new| {
                old.iter().zip(&places).for_each(|(exponent, &place)| new[place] += exponent)
            })
        };
        let given = self.equations.iter().chain(self.constants.iter().map(|constant| &constant.minimal));
        let mut polys = Vec::from_iter(given.filter(|poly| !poly.is_zero()).map(moved));
        polys.extend(
            self.denominators
                .iter()
                .map(moved)
                .enumerate()
                .map(|(inverse, poly)| poly.one().sub(&poly.shifted(inverse, 1))),
        );
        let fractions = Fractions {
            domain: Domain::Integers,
            method: GcdMethod::Auto,
            frees_denominators: false,
            control: &self.control.quiet(),
        };
        let ideals = |width: usize| Ideals {
            fractions: &fractions,
            width,
            unknowns: (0..width).collect(),
            order: Order::new(Kind::Grevlex, width),
            proves: true,
            confirm: None,
        };
        persist(|_| match parametrize(&polys, width, self.control)? {
            Outcome::Other(staircase) => {
                let staircase = if self.proves { ideals(width).staircase(&polys)? } else { staircase };
                Ok(match staircase.dimension(self.control)? {
                    Some((dimension, _)) => (dimension > 0).then_some(Solutions::OfDimension(dimension)),
                    None => Some(Solutions::Finite(Vec::new())),
                })
            }
            Outcome::Finite(found) if self.proves && !found.is_complete(&ideals(found.coordinates.len() + 1))? => {
                Ok(None)
            }
            Outcome::Finite(found) => Ok(self.rounded(&found, &places)?.map(Solutions::Finite)),
        })
    }

    /// Nothing if the parametrization proves wrong.
    fn rounded(&self, solutions: &Parametrization, places: &[usize]) -> Result<Option<Vec<Solution>>> {
        let (control, mut bits) = (self.control, self.format.bits() + SPARE_BITS);
        let supply = (!self.proves).then(|| Supply::for_input(&solutions.polys, control));
        let (shared, coincidences) = (Shared::new(&solutions.polys), Coincidences::new(solutions, supply, control));
        let mut rounder = Rounder {
            system: self,
            places,
            solutions,
            shared,
            is_substituted: false,
            coincidences,
            lines: HashMap::new(),
        };
        let has_zero = solutions.minimal.coefficients()[0].is_zero();
        let rest = Dense::new(solutions.minimal.coefficients()[usize::from(has_zero)..].to_vec());
        let mut roots = match self.is_real_only && self.constants.is_empty() {
            _ if rest.degree() == 0 => None,
            true => Some(Roots::real(&rest, control)?),
            false => Some(Roots::complex(&rest, bits, control)?),
        };
        loop {
            limits::INTEGER_BITS.check(bits / 4)?;
            let points = solutions.points(roots.as_mut(), has_zero, bits)?;
            let Some(certified) = rounder.certified(&points, bits)? else { return Ok(None) };
            if let Some(mut all) = rounder.round(&points, &certified, bits)? {
                let way = if rounder.is_substituted { "Exact substitution" } else { "Krawczyk's test" };
                explain!(
                    control,
                    Proof,
                    "The roots of that form's polynomial give the digits. {} proves each solution.",
                    way
                );
                let compare = |(a, b): (&Float, &Float)| a.compare_as_shown(b);
                all.arrange_by(|a, b| {
                    a.values
                        .as_flattened()
                        .iter()
                        .zip(b.values.as_flattened())
                        .map(compare)
                        .find(|order| order.is_ne())
                        .unwrap_or(std::cmp::Ordering::Equal)
                });
                return Ok(Some(all));
            }
            bits *= 2;
        }
    }
}

impl Parametrization {
    fn points(&self, roots: Option<&mut Roots>, has_zero: bool, bits: usize) -> Result<Vec<Point>> {
        let numerators = Vec::from_iter(
            self.multiplicities.iter().chain(&self.coordinates).map(|given| (&given.numerator, &given.factor)),
        );
        let (derivative, mut found) = (self.minimal.derivative(), Vec::new());
        if let Some(roots) = roots {
            let values = roots.quotients(&numerators, (&derivative, f64::from(u8::from(has_zero))), bits)?;
            found.extend(values.into_iter().zip(roots.all().iter().map(|root| root.is_paired)));
        }
        if has_zero {
            let constant = |poly: &Dense| poly.coefficients().first().cloned().unwrap_or_default();
            let value = |(poly, factor): &(&Dense, &Rational)| {
                Ball::of(&(*factor * &Rational::new(constant(poly), constant(&derivative))), bits).into()
            };
            found.push((numerators.iter().map(value).chain([ComplexBall::ZERO]).collect(), false));
        }
        let point = |(mut balls, is_paired): (Vec<ComplexBall>, bool)| {
            let multiplicity = if self.multiplicities.is_some() { balls.remove(0).real } else { Ball::exact(1) };
            Point { balls, multiplicity, is_paired }
        };
        Ok(found.into_iter().map(point).collect())
    }
}

impl Rounder<'_> {
    /// For each point, how far to widen its balls so that they are proven to hold a solution.
    fn certified(&mut self, points: &[Point], bits: usize) -> Result<Option<Vec<Vec<Magnitude>>>> {
        let (control, width) = (self.system.control, self.solutions.coordinates.len() + 1);
        if !self.is_substituted
            && !self.system.proves
            && self.solutions.multiplicities.is_none()
            && self.solutions.polys.len() == width
        {
            let (shared, terms) = (&self.shared, self.solutions.polys.iter().map(Flat::len).sum::<usize>());
            let distances = control.map(500 * terms * points.len(), points, |point| {
                control.check().map(|()| shared.distances(&point.balls, bits + 16))
            })?;
            if let Some(distances) = distances.into_iter().collect() {
                return Ok(Some(distances));
            }
        }
        self.is_substituted = self.is_substituted || self.shared.vanish_on(self.solutions, control)?;
        Ok(self.is_substituted.then(|| vec![vec![Magnitude::ZERO; width]; points.len()]))
    }

    /// Whether the constants have their values at a point, and not those of other roots. A polynomial whose derivative
    /// is not zero in a box has at most one root there.
    fn is_meant(&self, balls: &[ComplexBall], values: &[ComplexBall], bits: usize) -> Option<bool> {
        let (mut point, mut verdict) = (vec![ComplexBall::ZERO; self.system.width], Some(true));
        for (Constant { variable, minimal, .. }, value) in self.system.constants.iter().zip(values) {
            let gap = &balls[self.places[*variable]] - value;
            if !gap.may_be_zero() {
                return Some(false);
            }
            point[*variable] = value.widened(gap.greatest(), false);
            verdict = verdict.filter(|_| !minimal.derivative(*variable).value_at(&point, bits).may_be_zero());
        }
        verdict
    }

    /// Nothing if more bits are needed.
    fn round(&mut self, points: &[Point], distances: &[Vec<Magnitude>], bits: usize) -> Result<Option<Vec<Solution>>> {
        let (system, mut all) = (self.system, Vec::new());
        let constants = system.constants.iter().map(|constant| (constant.value)(bits)).collect::<Result<Vec<_>>>()?;
        self.lines.clear();
        for (place, (point, distances)) in points.iter().zip(distances).enumerate() {
            let balls = Vec::from_iter(
                point.balls.iter().zip(distances).map(|(ball, &distance)| ball.widened(distance, !point.is_paired)),
            );
            let conjugates = Vec::from_iter(balls.iter().filter(|_| !constants.is_empty()).map(ComplexBall::conjugate));
            let is_mirror_meant =
                if point.is_paired { self.is_meant(&conjugates, &constants, bits) } else { Some(false) };
            let Some((is_meant, is_mirror_meant)) = self.is_meant(&balls, &constants, bits).zip(is_mirror_meant) else {
                return Ok(None);
            };
            let is_not_real = |&unknown: &usize| !balls[self.places[unknown]].imaginary.least().is_zero();
            if !is_meant && !is_mirror_meant || system.is_real_only && system.unknowns.iter().any(is_not_real) {
                continue;
            }
            let mut values = Vec::new();
            for variable in system.unknowns.iter().map(|&unknown| self.places[unknown]) {
                system.control.check()?;
                let mut part =
                    |part: usize| self.round_part(balls[variable].parts()[part], [variable, part], points, place);
                let Some(parts) = part(0)?.zip(part(1)?) else { return Ok(None) };
                values.push(<[Float; 2]>::from(parts));
            }
            let count = Some(&point.multiplicity)
                .filter(|count| count.radius().bits() < -2)
                .map(|count| count.middle().nearest_integer());
            let Some(multiplicity) = count.as_ref().and_then(Integer::to_usize) else { return Ok(None) };
            let mirrored = || values.iter().map(|[real, imaginary]| [real.clone(), imaginary.neg()]).collect();
            all.extend(is_mirror_meant.then(|| Solution { values: mirrored(), multiplicity }));
            all.extend(is_meant.then_some(Solution { values, multiplicity }));
        }
        Ok(Some(all))
    }

    fn round_part(
        &mut self,
        ball: &Ball,
        [variable, part]: [usize; 2],
        points: &[Point],
        place: usize,
    ) -> Result<Option<Float>> {
        let format = self.system.format;
        match if ball.sign().is_some() { format.of_ball(ball)? } else { None } {
            Some(float) if float.sign().is_eq() && !ball.is_zero() => {
                Err(Error::Invalid("a part of a solution is too small for a float".into()))
            }
            Some(float) => Ok(Some(float)),
            None => {
                let Some(value) = format.obstacle(ball) else { return Ok(None) };
                let (line, point) = (Line { variable, part, value }, &points[place]);
                if point.is_paired && !self.lines.contains_key(&line) {
                    let verdicts = self
                        .coincidences
                        .on_line(&line, &Vec::from_iter(points.iter().map(|point| &point.balls[variable])))?;
                    self.lines.insert(line.clone(), verdicts);
                }
                let root = &point.balls[point.balls.len() - 1].real;
                let is_on_line = if point.is_paired {
                    self.lines[&line][place]
                } else {
                    self.coincidences.has_value(&line, root)?
                };
                is_on_line.then(|| format.of_rational(&line.value)).transpose()
            }
        }
    }
}
