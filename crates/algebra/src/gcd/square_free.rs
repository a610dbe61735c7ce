//! Square-free decomposition over every domain.

use hensel_arith::control::{Control, Math, Result, explain};
use hensel_arith::{Field, GrowingCrt, Integer, primes, running_totals};

use super::modular::{ATTEMPTS, choose_grading};
use super::{GcdMethod, Over, cofactors, split_contents, univariate};
use crate::poly::interpolate::{BlackBox, Monomials, order_for};
use crate::poly::{Dense, Differential, Domain, Flat, Graded, Grading, Images, Job, Needs, Parts, PolyRing};

/// Reading a fraction takes 40 bits to spare, and a repeated part has at most half of the leading integer.
const LONG_LEADING_BITS: usize = 80;

/// Decomposes a stripped polynomial.
pub fn square_free(poly: &Flat, over: Over, control: &Control) -> Result<Parts<Flat>> {
    debug_assert!(over.domain.is_stripped(poly));
    if let Some(folded) = over.domain.folded(control)? {
        let (poly, over, quiet) = (folded.fold(poly), Over { domain: &folded.domain, ..over }, &control.quiet());
        let lowest = poly.lowest_degrees();
        let mut parts = square_free(&over.domain.primitive(poly.div_monomial(&lowest), control)?, over, quiet)?;
        let powers = lowest.iter().enumerate().filter(|(_, power)| **power > 0);
        parts.extend(powers.map(|(variable, &power)| (Flat::power_of(lowest.len(), variable, 1), power as usize)));
        return Ok(folded.unfold_each(join_by_multiplicity(parts, over, quiet)?));
    }
    let found = match (&over.domain.occurring(poly)[..], over.method, over.domain) {
        ([], ..) => Some(Vec::new()),
        (&[variable], GcdMethod::Auto, Domain::Integers) => {
            let parts = square_free_dense(&poly.to_dense(variable), control)?;
            Some(
                parts
                    .iter()
                    .map(|(part, power)| (Flat::from_dense(poly.variables(), variable, part), *power))
                    .collect(),
            )
        }
        ([_, _, ..], GcdMethod::Auto, Domain::Integers | Domain::Finite(_)) => from_images(poly, over.domain, control)?,
        _ => None,
    };
    let parts = found.map_or_else(|| from_gcds(poly, over, control), Ok)?;
    for (part, multiplicity) in &parts {
        explain!(control, Reduce, "The square-free part of multiplicity {} is {}.", multiplicity, part);
    }
    Ok(parts)
}

/// Decomposes a primitive polynomial in one variable over the integers.
pub fn square_free_dense(poly: &Dense, control: &Control) -> Result<Parts<Dense>> {
    OneVariable(&control.quiet()).yun(poly)
}

struct OneVariable<'a>(&'a Control);

impl Differential for OneVariable<'_> {
    type Poly = Dense;

    fn is_constant(&self, poly: &Dense) -> bool {
        poly.degree() == 0
    }

    fn derivative(&self, poly: &Dense) -> Result<Dense> {
        Ok(poly.derivative())
    }

    fn difference(&self, a: Dense, b: &Dense) -> Result<Dense> {
        Ok(a.sub(b))
    }

    fn product(&self, a: &Dense, b: &Dense) -> Result<Dense> {
        a.mul(b, self.0)
    }

    fn cofactors(&self, a: &Dense, b: &Dense) -> Result<[Dense; 3]> {
        if b.is_zero() {
            return Ok([a.clone(), Dense::constant(1.into()), b.clone()]);
        }
        univariate::cofactors(a, b, self.0)
    }
}

/// Polynomials over any domain, with the derivative in one of their variables.
struct InMain<'a> {
    main: usize,
    over: Over<'a>,
    control: &'a Control,
}

impl Differential for InMain<'_> {
    type Poly = Flat;

    fn is_constant(&self, poly: &Flat) -> bool {
        self.over.domain.is_constant(poly)
    }

    fn derivative(&self, poly: &Flat) -> Result<Flat> {
        self.over.domain.reduce(poly.derivative(self.main), self.control)
    }

    fn difference(&self, a: Flat, b: &Flat) -> Result<Flat> {
        self.over.domain.reduce(a.sub(b), self.control)
    }

    fn product(&self, a: &Flat, b: &Flat) -> Result<Flat> {
        self.over.domain.mul(a, b, self.control)
    }

    fn cofactors(&self, a: &Flat, b: &Flat) -> Result<[Flat; 3]> {
        explain!(self.control, Reduce, "Yun's algorithm asks for the gcd of {} and {}.", a, b);
        cofactors(a, b, self.over, &self.control.nested(Math::Variable(self.main)))
    }
}

/// Multiplies coprime polynomials of the same multiplicity together.
pub fn join_by_multiplicity(parts: Parts<Flat>, over: Over, control: &Control) -> Result<Parts<Flat>> {
    InMain { main: 0, over, control }.collect(parts)
}

/// Yun's algorithm on each part that is primitive in its main variable.
fn from_gcds(poly: &Flat, over: Over, control: &Control) -> Result<Parts<Flat>> {
    let (domain, mut all) = (over.domain, Vec::new());
    for primitive in split_contents(poly.clone(), over, control)? {
        if let Some((root, prime)) = domain.characteristic_root(&primitive) {
            all.extend(from_gcds(&root, over, control)?.into_iter().map(|(part, power)| (part, power * prime)));
            continue;
        }
        let strides = primitive.strides(vec![0; poly.variables()]);
        let has_derivative =
            |&variable: &usize| domain.prime().is_none_or(|prime| !prime.divides(&strides[variable].into()));
        let ring =
            InMain { main: domain.occurring(&primitive).into_iter().find(has_derivative).unwrap_or(0), over, control };
        let parts = ring.yun(&primitive)?;
        if domain.prime().is_none_or(|prime| *prime > primitive.degree(ring.main).into()) {
            all.extend(parts);
            continue;
        }
        // What it misses in a small characteristic has no derivative in this variable.
        let rest = domain.div(&primitive, &multiplied_out(&parts, poly.variables(), domain, control)?, control)?;
        all.extend(ring.merge(parts, from_gcds(&rest, over, control)?)?);
    }
    let all = all.into_iter().map(|(part, power)| Ok((domain.primitive(part, control)?, power)));
    join_by_multiplicity(all.collect::<Result<_>>()?, over, control)
}

fn multiplied_out(parts: &Parts<Flat>, variables: usize, domain: &Domain, control: &Control) -> Result<Flat> {
    let powers = parts.iter().map(|(part, power)| domain.pow(part, *power, control));
    domain.product(variables, powers.collect::<Result<_>>()?, control)
}

/// Runs Yun's algorithm on univariate images and interpolates the parts, so that no large gcd is ever formed.
fn from_images(poly: &Flat, domain: &Domain, control: &Control) -> Result<Option<Parts<Flat>>> {
    let degrees = [poly.degrees()];
    let (_, grading) = choose_grading(&[poly], &degrees, control)?;
    let others = grading.others(&degrees[0]);
    let inputs = [grading.apply(poly, &others, control)?];
    let order = order_for(poly.len(), grading.degree + degrees[0].iter().sum::<u32>() as usize);
    let needs = Needs { order, unit: inputs[0].leading(), attempts: ATTEMPTS };
    Ok(domain
        .by_images(&Problem { poly, grading: &grading, others: &others, inputs: &inputs, domain, control }, needs)?
        .flatten())
}

struct Problem<'a> {
    poly: &'a Flat,
    grading: &'a Grading,
    others: &'a [usize],
    inputs: &'a [Graded<'a>; 1],
    domain: &'a Domain,
    control: &'a Control,
}

impl Job for Problem<'_> {
    /// Nothing if the characteristic hides some factor from Yun's algorithm.
    type Output = Option<Parts<Flat>>;

    fn attempt<F: Field>(&self, images: &Images<F>, _: usize) -> Result<Option<Self::Output>> {
        let (control, input) = (self.control, &self.inputs[0]);
        let shape_of =
            |parts: &Parts<Vec<F::Element>>| Vec::from_iter(parts.iter().map(|(part, power)| (part.len(), *power)));
        let decompose = |field: &F, image: &[F::Element]| {
            let ring = PolyRing::new(field, control);
            ring.yun(&ring.monic(image.to_vec()))
        };
        let point = images.field.random_units(self.others.len(), &mut control.rng());
        let shape = shape_of(&decompose(images.field, &input.image(images.field, &point))?);
        if shape.iter().map(|(len, multiplicity)| (len - 1) * multiplicity).sum::<usize>() < input.degree() {
            return Ok(Some(None));
        }
        let multiplicities: Vec<usize> = shape.iter().map(|(_, multiplicity)| *multiplicity).collect();
        explain!(control, Image, "At a random point {}, the multiplicities are {}.", images, multiplicities);
        if multiplicities == [1] {
            explain!(control, Proof, "A repeated factor would show in that image, so there is none.");
            return Ok(Some(Some(vec![(self.poly.clone(), 1)])));
        }
        // The simple factors are often most of the polynomial, and a division yields them.
        let omitted = usize::from(multiplicities[0] == 1);
        // A long leading integer is mostly not a part's own, which is then cheaper to find as a denominator.
        let as_fractions = self.domain.prime().is_none() && input.leading().bits() > LONG_LEADING_BITS;
        let solve = |field: &F, image: &[F::Element]| {
            let leading = &image[image.len() - 1];
            let scale = match as_fractions {
                true => field.mul(leading, &field.inverse(&field.element(input.leading()))),
                false => leading.clone(),
            };
            let parts = Some(decompose(field, image)?).filter(|parts| shape_of(parts) == shape);
            Ok(parts.map(|parts| {
                let joined = parts.into_iter().skip(omitted).flat_map(|(part, _)| part).collect();
                vec![PolyRing::new(field, control).scale(joined, &scale)]
            }))
        };
        let source = BlackBox { inputs: self.inputs, solve: &solve, control };
        let (length, strategy) = (shape[omitted..].iter().map(|(len, _)| len).sum(), GcdMethod::Auto.strategy(&source));
        let read = |terms: &Monomials, crt: &GrowingCrt| match as_fractions {
            true => numerators_by_part(&shape[omitted..], terms, crt),
            false => crt.settled(),
        };
        source.reconstruct(images, strategy, &[length], &read, &|_, terms, values| {
            Ok(self.confirm(&shape, terms, values)?.map(Some))
        })
    }
}

/// The coefficients of the parts, each over a denominator of its own.
fn numerators_by_part(shape: &[(usize, usize)], terms: &Monomials, crt: &GrowingCrt) -> Option<Vec<Integer>> {
    // A try costs the square of the length, so long moduli get few.
    let taken = primes::expected_count(crt.modulus.bits());
    if !taken.is_multiple_of((taken / 32).next_power_of_two()) {
        return None;
    }
    let mut all = Vec::new();
    for end in running_totals(shape.iter().map(|(len, _)| *len)) {
        all.extend(crt.numerators(all.len()..terms.slot(end - 1).end)?);
    }
    Some(all)
}

impl Problem<'_> {
    /// `shape` has the length and the multiplicity of each part of the image.
    fn confirm(&self, shape: &[(usize, usize)], terms: &Monomials, values: &[Integer]) -> Result<Option<Parts<Flat>>> {
        let (domain, control, mut parts, mut start) = (self.domain, self.control, Vec::new(), 0);
        for &(len, multiplicity) in shape.iter().filter(|(_, multiplicity)| *multiplicity > 1) {
            let part =
                domain.primitive(self.grading.restore(self.others, terms, start..start + len, values), control)?;
            // With these degrees, the parts have as many roots together as the image has distinct ones.
            if self.grading.degree_of(&part) + 1 != len {
                return Ok(None);
            }
            parts.push((part, multiplicity));
            start += len;
        }
        let repeated = multiplied_out(&parts, self.poly.variables(), domain, control)?;
        let Some(simple) = domain.div_exact(self.poly, &repeated, control)? else { return Ok(None) };
        if !simple.is_constant() {
            parts.insert(0, (domain.primitive(simple, control)?, 1));
        }
        explain!(control, Proof, "The parts multiply back, and their image has no repeated root.");
        Ok(Some(parts))
    }
}
