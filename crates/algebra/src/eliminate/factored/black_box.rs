//! The factors of a determinant, interpolated from their values on [`Planes`].
//!
//! The image on the line has the full degree, so it allows no more factors than it has, or has classes of them. If as
//! many are found, and their product is the determinant, they are irreducible. That product alone is confirmed at
//! random points.

use hensel_arith::control::{Control, Result, Rng, explain};
use hensel_arith::{Crt, Field, GrowingCrt, Integer, Modulus, primes};

use super::planes::{Line, Planes, Values, frame_for, geometric, start_lift};
use crate::eliminate::Sparse;
use crate::eliminate::lanes::Cramer;
use crate::factor::{self, Factorization, Factors, Options, finite_field};
use crate::lift::BivariateLift;
use crate::poly::interpolate::{self, Monomials, Sampled, Sampler};
use crate::poly::{Dense, Domain, Flat, Images, Job, Needs, Parts, PolyRing, Residues};

/// A wrong product passes with a chance below two to minus this.
const CERTAINTY_BITS: f64 = 100.0;
/// Past this total degree, not even one plane fits in memory.
const MOST_DEGREE: usize = 4000;
const ATTEMPTS: usize = 6;

/// Given the nanoseconds, roughly, that the black box has taken: whether another way has finished.
type Rival<'a> = &'a dyn Fn(f64) -> Result<bool>;

/// Nothing if the determinant is irreducible, if the rival wins, or after much bad luck. If a variable occurs only in
/// its powers by some number, the factors are irreducible as polynomials in that power.
pub(super) fn factor(
    matrix: &Sparse<Flat>,
    domain: &Domain,
    is_overtaken: Rival,
    control: &Control,
) -> Result<Option<Factorization>> {
    let cramer = &Cramer::new(matrix, domain, control)?;
    let bound = |weight: &dyn Fn(usize) -> i64| matrix.minor_degree(&cramer.inputs.degrees(weight)).max(0) as usize;
    let (degree, dimension) = (bound(&|_| 1), cramer.inputs.dimension());
    let point_cost = (cramer.products() + cramer.inputs.cost() + 8 * degree + 100) as f64;
    // Even the shortest factors take a start and some planes.
    if degree > MOST_DEGREE || is_overtaken(20.0 * (degree * degree) as f64 * point_cost + 3e6)? {
        return Ok(None);
    }
    control.enter("interpolating factors");
    let degrees = (0..dimension).map(|axis| bound(&|other| i64::from(other == axis)).min(degree)).collect();
    let problem = Problem { matrix, cramer, domain, degree, degrees, point_cost, is_overtaken, control };
    Ok(domain.by_images(&problem, Needs { order: 1 << 31, unit: &Integer::ONE, attempts: ATTEMPTS })?.flatten())
}

struct Problem<'a> {
    matrix: &'a Sparse<Flat>,
    cramer: &'a Cramer<'a>,
    domain: &'a Domain,
    /// Bounds on the total degree, and on that along each axis.
    degree: usize,
    degrees: Vec<usize>,
    point_cost: f64,
    is_overtaken: Rival<'a>,
    control: &'a Control,
}

/// A line, and the determinant's factors on it.
struct Start<F: Field> {
    line: Line<F::Element>,
    factors: Parts<Residues<F>>,
}

/// The same over the integers.
struct Exact {
    line: Line<Integer>,
    image: Dense,
    factors: Parts<Dense>,
}

impl Exact {
    /// Nothing if the prime divides the leading coefficient.
    fn reduce<F: Field>(&self, ring: PolyRing<F>) -> Option<Start<F>> {
        let factors = self
            .factors
            .iter()
            .map(|(factor, power)| (ring.monic(ring.reduce(factor.coefficients())), *power))
            .collect();
        (!ring.field.is_zero(&ring.field.element(self.image.leading())))
            .then(|| Start { line: self.line.reduce(ring.field), factors })
    }
}

impl Line<Integer> {
    fn reduce<F: Field>(&self, field: &F) -> Line<F::Element> {
        let [start, direction] =
            [&self.start, &self.direction].map(|vector| vector.iter().map(|c| field.element(c)).collect());
        Line { start, direction }
    }
}

impl Job for Problem<'_> {
    type Output = Option<Factorization>;

    fn attempt<F: Field>(&self, images: &Images<F>, attempt: usize) -> Result<Option<Self::Output>> {
        let (field, control) = (images.field, self.control);
        let ring = PolyRing::new(field, control);
        // Along an axis, each coefficient of a factor is interpolated apart, which takes fewer points.
        let axis = self.degrees.iter().rposition(|&degree| degree == self.degree).filter(|_| attempt == 0);
        let exact = self.domain.prime().is_none().then(|| self.exact_start(axis, attempt)).transpose()?;
        let start =
            exact.as_ref().map_or_else(|| self.random_start(ring, axis).map(Some), |exact| Ok(exact.reduce(ring)));
        let degree_of =
            |start: &Start<F>| start.factors.iter().map(|(factor, power)| (factor.len() - 1) * power).sum::<usize>();
        if exact.as_ref().is_some_and(|exact| exact.image.is_zero()) && axis.is_none() {
            return Ok(self.confirm(field, Vec::new(), Some(Integer::ZERO))?.map(Some));
        }
        let Some(Start { line, mut factors }) =
            start?.filter(|start| axis.is_none() || degree_of(start) == self.degree)
        else {
            return Ok(None);
        };
        if factors.is_empty() {
            return Ok(self.confirm(field, Vec::new(), exact.map(|exact| exact.image.leading().clone()))?.map(Some));
        }
        let (count, planes) = (factors.len(), Planes::new(Values::new(self.cramer, ring), line, &factors)?);
        let is_whole = |factors: &Parts<Residues<F>>| matches!(factors[..], [(_, 1)]);
        if !is_whole(&factors) && !planes.join(&mut factors)? || exact.is_some() && factors.len() < count {
            return Ok(None);
        }
        if is_whole(&factors) {
            return Ok(Some(None));
        }
        explain!(
            control.outline(),
            Image,
            "On a line, the determinant has factors of the degrees {}. They are interpolated.",
            Vec::from_iter(factors.iter().map(|(factor, _)| factor.len() - 1))
        );
        let first = self.with_box(&planes, &factors, axis, &|sparse| sparse.sparsest(field))?;
        let Some((_, terms)) = first else { return Ok((self.is_overtaken)(0.0)?.then_some(None)) };
        let places = Vec::from_iter((1..=terms.residues.len()).map(Integer::from));
        let shapes = self.restore(&terms.monomials, &places, axis, &factors);
        let found = match exact {
            Some(exact) => self.over_integers(images, &exact, axis, &terms, &shapes)?,
            None => self.over_prime_field(images, terms.residues, &shapes)?,
        };
        Ok(found.map(Some))
    }
}

/// Shapes have the places of their coefficients, counted from 1.
fn place_of(number: &Integer) -> usize {
    number.to_usize().expect("places are counted") - 1
}

impl Problem<'_> {
    /// With `axis` for its direction if there is one, and then with the variable itself for `x`.
    fn line<E: Default>(&self, axis: Option<usize>, one: E, mut draw: impl FnMut() -> E) -> Line<E> {
        let [mut start, mut direction] = [(); 2].map(|()| Vec::from_iter(self.degrees.iter().map(|_| draw())));
        if let Some(axis) = axis {
            direction.fill_with(E::default);
            (start[axis], direction[axis]) = (E::default(), one);
        }
        Line { start, direction }
    }

    fn random_start<F: Field>(&self, ring: PolyRing<F>, axis: Option<usize>) -> Result<Start<F>> {
        let mut rng = self.control.rng();
        let line = self.line(axis, ring.field.one(), || ring.field.random(&mut rng));
        let image = Values::new(self.cramer, ring).on(&line, self.degree)?;
        Ok(Start { line, factors: if image.len() > 1 { finite_field::factor(ring, &image)? } else { Vec::new() } })
    }

    /// Over the integers, an image seldom splits more than the determinant does.
    fn exact_start(&self, axis: Option<usize>, attempt: usize) -> Result<Exact> {
        let (control, range, mut rng) =
            (self.control, (4 * self.degree.pow(2) as i64 + 16) << (2 * attempt), self.control.rng());
        let line = self.line(axis, Integer::ONE, || rng.i64(-range..=range).into());
        let bits = self.matrix.minor_bits() + self.degree * (range.ilog2() as usize + 2);
        let primes = primes::past_bound(bits, primes::large())?;
        let (cramer, degree) = (self.cramer, self.degree);
        let rows = control.map(primes.len() * self.degree * self.point_cost as usize, &primes, |prime| {
            let mut image = Values::new(cramer, PolyRing::new(prime, control)).on(&line.reduce(prime), degree)?;
            image.resize(degree + 1, 0);
            Ok(image)
        })?;
        let image = Dense::new(Crt::new(primes).integers(rows));
        let factors = match image.degree() {
            0 => Vec::new(),
            _ => factor::factor(Flat::from_dense(1, 0, &image), &Options::default(), &control.quiet())?.factors,
        };
        Ok(Exact {
            line,
            image,
            factors: factors.into_iter().map(|(factor, power)| (factor.to_dense(0), power)).collect(),
        })
    }

    /// Runs sparse interpolation on the factors.
    fn with_box<F: Field, T>(
        &self,
        planes: &Planes<F>,
        factors: &Parts<Residues<F>>,
        axis: Option<usize>,
        work: &dyn Fn(&interpolate::Sparse<F>) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let (ring, degrees) = (planes.values.ring, Vec::from_iter(factors.iter().map(|(factor, _)| factor.len() - 1)));
        let (frame, image) = (
            frame_for(ring, factors)?,
            ring.product(&Vec::from_iter(factors.iter().map(|(factor, _)| factor.clone()))),
        );
        let Some(start) = start_lift(&frame, &image, factors)? else { return Ok(None) };
        let most = degrees.iter().copied().max().unwrap_or(0);
        let bound = |(other, &degree): (usize, &usize)| if Some(other) == axis { 0 } else { degree.min(most) as u32 };
        let slowness = if ring.field.root_of_unity(1).is_some() { 1.0 } else { 4.0 };
        let cost = slowness * planes.size() as f64 * self.point_cost;
        let source = Lifted { planes, start, degrees, axis, cost, is_overtaken: self.is_overtaken };
        work(&interpolate::Sparse {
            source: &source,
            degrees: self.degrees.iter().enumerate().map(bound).collect(),
            control: self.control,
        })
    }

    /// Each factor in the matrix's variables, with its multiplicity.
    fn restore<E>(
        &self,
        monomials: &Monomials,
        values: &[Integer],
        axis: Option<usize>,
        factors: &Parts<Vec<E>>,
    ) -> Factors {
        let (axes, mut slots, mut exponents) =
            (&self.cramer.inputs.axes, 0..monomials.slots(), vec![0; self.matrix.variables]);
        let mut restore = |length: usize| {
            let mut poly = Flat::zero(exponents.len());
            for (power, slot) in slots.by_ref().take(if axis.is_some() { length } else { 1 }).enumerate() {
                for term in monomials.slot(slot) {
                    for (other, (&(variable, stride), &exponent)) in axes.iter().zip(monomials.row(term)).enumerate() {
                        exponents[variable] = stride * if Some(other) == axis { power as u32 } else { exponent };
                    }
                    poly.push(&exponents, values[term].clone());
                }
            }
            poly.sorted()
        };
        factors.iter().map(|(factor, power)| (restore(factor.len()), *power)).collect()
    }

    fn over_integers<F: Field>(
        &self,
        images: &Images<F>,
        exact: &Exact,
        axis: Option<usize>,
        terms: &interpolate::Terms<F>,
        shapes: &Factors,
    ) -> Result<Option<Factorization>> {
        // A multiple of what made each factor monic.
        let (content, mut scales) = (exact.image.content(), vec![Integer::ONE; terms.residues.len()]);
        for ((shape, _), (factor, _)) in shapes.iter().zip(&exact.factors) {
            let scale = factor.leading() * &content;
            shape.coefficients().iter().for_each(|place| scales[place_of(place)] = scale.clone());
        }
        let scaled = |field: &F, mut values: Vec<F::Element>| {
            field.mul_all(&mut values, &field.elements(&Vec::from_iter(&scales)));
            values
        };
        let mut residues = |field: &F| {
            let ring = PolyRing::new(field, self.control);
            let Some(Start { line, factors }) = exact.reduce(ring) else { return Ok(None) };
            let planes = Planes::new(Values::new(self.cramer, ring), line, &factors)?;
            Ok(self
                .with_box(&planes, &factors, axis, &|sparse| sparse.on_monomials(field, 0, &terms.monomials))?
                .map(|values| scaled(field, values)))
        };
        let mut accept = |values: &[Integer]| {
            let factors = Vec::from_iter(shapes.iter().map(|(shape, power)| {
                (shape.map_coefficients(|place| values[place_of(place)].clone()).primitive(), *power)
            }));
            // The determinant's leading coefficient on the line is its content times those of the factors.
            let point = Vec::from_iter(
                self.cramer
                    .inputs
                    .axes
                    .iter()
                    .zip(&exact.line.direction)
                    .map(|(&(variable, _), value)| (variable, value.clone())),
            );
            let mut product = Integer::ONE;
            for ((factor, power), (image, _)) in factors.iter().zip(&exact.factors) {
                let top =
                    self.deflated(factor).filter(|exponents| exponents.iter().sum::<u32>() as usize == image.degree());
                product *= top.evaluate(&point, self.control)?.leading().pow(*power);
            }
            let constant = if product.is_zero() { None } else { exact.image.leading().div_exact(&product) };
            constant.map_or(Ok(None), |constant| self.confirm(images.field, factors, Some(constant)))
        };
        let most_bits = self.matrix.minor_bits() + self.degrees.iter().sum::<usize>() + 2 * content.bits();
        images.come_back(
            (&scaled(images.field, terms.residues.clone()), most_bits),
            &mut residues,
            &GrowingCrt::settled,
            &mut accept,
            self.control,
        )
    }

    /// The factors in the field of the images may be conjugates of each other.
    fn over_prime_field<F: Field>(
        &self,
        images: &Images<F>,
        mut values: Vec<F::Element>,
        shapes: &Factors,
    ) -> Result<Option<Factorization>> {
        let (field, mut factors, mut count) = (images.field, Factors::new(), 0);
        for (shape, power) in shapes {
            let Some(lead) = shape.coefficients().first() else { return Ok(None) };
            let inverse = field.inverse(&values[place_of(lead)]);
            shape
                .coefficients()
                .iter()
                .map(place_of)
                .for_each(|place| values[place] = field.mul(&values[place], &inverse));
            let alike = shapes.iter().filter(|(other, _)| other.len() == shape.len()).count();
            let Some((norm, conjugates)) = images.norm(shape, &values, alike, self.control)? else { return Ok(None) };
            if !factors.iter().any(|(known, _)| *known == norm) {
                factors.push((norm, *power));
                count += conjugates;
            }
        }
        if count == shapes.len() { self.confirm(field, factors, None) } else { Ok(None) }
    }

    fn deflated(&self, poly: &Flat) -> Flat {
        let mut strides = vec![1; poly.variables()];
        self.cramer.inputs.axes.iter().for_each(|&(variable, stride)| strides[variable] = stride);
        poly.clone().deflate(&strides)
    }

    /// The determinant, and the product of the factors, at a random point.
    fn sample<F: Field>(&self, field: &F, factors: &Factors, rng: &mut Rng) -> Result<[F::Element; 2]> {
        let (axes, mut product) = (&self.cramer.inputs.axes, field.one());
        let point = Vec::from_iter(axes.iter().map(|_| field.random(rng)));
        for (factor, power) in factors {
            let mut values = field.elements(&Vec::from_iter(factor.coefficients()));
            for (&(variable, stride), value) in axes.iter().zip(&point) {
                field.mul_by_powers(
                    &mut values,
                    value,
                    &Vec::from_iter(factor.column(variable).map(|exponent| exponent / stride)),
                    factor.degree(variable) / stride,
                );
            }
            product = field.mul(&product, &field.raise(&field.total(&values), *power as u64));
        }
        Ok([Values::new(self.cramer, PolyRing::new(field, self.control)).at(&point, &[])?.swap_remove(0), product])
    }

    /// Whether the determinant is a constant times the product. Modulo a prime, the first point gives the constant.
    ///
    /// Two different polynomials agree at a random point with a chance of at most their degree over the order of the
    /// field. Over the integers each point has its own prime, which may be one of the few that divide the difference.
    fn confirm<F: Field>(
        &self,
        field: &F,
        factors: Factors,
        constant: Option<Integer>,
    ) -> Result<Option<Factorization>> {
        let degree = factors.iter().map(|(factor, power)| self.deflated(factor).total_degree() * power).sum::<usize>();
        if degree > self.degree || factors.iter().any(|(factor, _)| factor.is_constant()) {
            return Ok(None);
        }
        let (mut rng, is_modular) = (self.control.rng_for(&self.matrix.rows), constant.is_none());
        let constant = match constant {
            Some(constant) => constant,
            None => match self.sample(field, &factors, &mut rng)? {
                [value, product]
                    if !field.is_zero(&product)
                        && let Some(constant) = field.to_integer(&field.mul(&value, &field.inverse(&product))) =>
                {
                    constant
                }
                _ => return Ok(None),
            },
        };
        let bits = self.matrix.minor_bits()
            + constant.bits()
            + factors.iter().map(|(factor, power)| factor.sum_of_magnitudes().bits() * power).sum::<usize>();
        // The primes have 50 bits, and no gap between them is as long as 2^11.
        let gain = if is_modular {
            field.order().log2() - ((self.degree + 1) as f64).log2()
        } else {
            48.0 - ((self.degree + 42 * bits) as f64).log2()
        };
        for _ in 0..(CERTAINTY_BITS / gain).ceil() as usize {
            fn agree<F: Field>(field: &F, [value, product]: [F::Element; 2], constant: &Integer) -> bool {
                value == field.mul(&product, &field.element(constant))
            }
            let is_equal = match is_modular {
                true => agree(field, self.sample(field, &factors, &mut rng)?, &constant),
                false => {
                    let prime =
                        &Modulus::new(primes::from(rng.u64(1 << 49..3 << 48)).next().expect("there are primes enough"));
                    agree(prime, self.sample(prime, &factors, &mut rng)?, &constant)
                }
            };
            if !is_equal {
                return Ok(None);
            }
        }
        Ok(Some(Factorization { constant: constant.into(), factors }))
    }
}

/// The factors, as sparse interpolation asks for them.
struct Lifted<'a, F: Field> {
    planes: &'a Planes<'a, F>,
    start: BivariateLift<'a, F>,
    degrees: Vec<usize>,
    axis: Option<usize>,
    /// That of one point.
    cost: f64,
    is_overtaken: Rival<'a>,
}

impl<F: Field> Sampled<F> for Lifted<'_, F> {
    fn along<'a>(&'a self, field: &'a F, start: &[F::Element], ratio: &[F::Element]) -> Sampler<'a, F> {
        let (mut start, ratio, Self { planes, start: lift, degrees, axis, .. }) =
            (start.to_vec(), ratio.to_vec(), self);
        axis.iter().for_each(|&axis| start[axis] = F::Element::default());
        Box::new(move |places| {
            if (self.is_overtaken)(places.end as f64 * self.cost)? {
                return Ok(vec![None]);
            }
            planes.values.ring.control.map(
                places.len() * self.cost as usize,
                geometric(field, &start, &ratio, places),
                |point| {
                    let slots =
                        |factor: Vec<F::Element>| factor.into_iter().take(if axis.is_some() { usize::MAX } else { 1 });
                    Ok(planes
                        .factors_through(&point, lift, degrees)?
                        .map(|factors| vec![factors.into_iter().flat_map(slots).collect()]))
                },
            )
        })
    }
}
