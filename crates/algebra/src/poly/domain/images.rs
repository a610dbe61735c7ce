//! How a domain takes images in finite fields, and how it comes back from them.
//!
//! | domain | its images are over | the way back |
//! |---|---|---|
//! | the integers | word-size primes | Chinese remaindering |
//! | a large finite field | itself | nothing |
//! | a small finite field | an extension with enough points | products of conjugates |

use std::collections::HashMap;

use hensel_arith::control::{Control, Explain, Math, Result, explain};
use hensel_arith::{Field, GrowingCrt, Integer, Modulus, in_field, primes};

use super::Domain;
use crate::poly::Flat;

type Solve<'a, F> = dyn FnMut(&F) -> Result<Option<Vec<<F as Field>::Element>>> + 'a;

/// Work that is done on images, in whichever field the domain offers.
pub trait Job {
    type Output;

    /// Gives nothing if the field or some random choice was unlucky. Attempts count from 0.
    fn attempt<F: Field>(&self, images: &Images<F>, attempt: usize) -> Result<Option<Self::Output>>;
}

/// What a job asks of its fields.
pub struct Needs<'a> {
    /// With this many elements, there are points enough and bad luck is rare.
    pub order: u64,
    /// It must not vanish.
    pub unit: &'a Integer,
    pub attempts: usize,
}

/// One field, and the way back from it.
pub struct Images<'a, F> {
    pub field: &'a F,
    unit: &'a Integer,
    /// The number of elements that the domain has, or zero.
    order: &'a Integer,
    /// Over the integers, the field of another prime.
    modulo: Option<fn(Modulus) -> F>,
}

impl Domain {
    /// Offers one field after another until the job is done. A tower's images are taken at its places instead.
    pub fn by_images<J: Job>(&self, job: &J, needs: Needs) -> Result<Option<J::Output>> {
        let (unit, mut primes) = (needs.unit, primes::large().filter(|prime| needs.unit.residue(prime) != 0));
        for attempt in 0..needs.attempts {
            let found = match self {
                Self::Integers => {
                    let field = &primes.next().expect("there are primes enough");
                    job.attempt(&Images { field, unit, order: &Integer::ZERO, modulo: Some(|prime| prime) }, attempt)?
                }
                Self::Finite(base) => {
                    // One failure is mere chance. After more, the field grows.
                    let (order, least) =
                        (&base.order(), needs.order.saturating_mul(1 << (3 * attempt.saturating_sub(1)).min(40)));
                    in_field!(&*base.with_order(least), |field| job
                        .attempt(&Images { field, unit, order, modulo: None }, attempt))?
                }
                Self::Algebraic(_) => None,
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }
}

impl<F: Field> Images<'_, F> {
    /// Brings coefficients back to the domain, until `accept` takes them.
    ///
    /// `residues` gives them in another field, or nothing if that shows them to be wrong.
    /// Over the integers, `read` guesses them from the primes so far, up to `most_bits`, a bound on the true ones.
    pub fn come_back<T>(
        &self,
        (first, most_bits): (&[F::Element], usize),
        residues: &mut Solve<F>,
        read: &dyn Fn(&GrowingCrt) -> Option<Vec<Integer>>,
        accept: &mut dyn FnMut(&[Integer]) -> Result<Option<T>>,
        control: &Control,
    ) -> Result<Option<T>> {
        let integers =
            |field: &F, values: &[F::Element]| values.iter().map(|c| field.to_integer(c)).collect::<Option<Vec<_>>>();
        let Some(values) = integers(self.field, first) else { return Ok(None) };
        let Some(modulo) = self.modulo else { return accept(&values) };
        let (first_prime, mut rejected, mut failures) = (self.field.order(), Vec::new(), 0);
        let mut crt = GrowingCrt { values, modulus: first_prime.clone() };
        for prime in
            primes::large().filter(|prime| first_prime != prime.value().into() && self.unit.residue(prime) != 0)
        {
            match read(&crt) {
                Some(values) if values != rejected => {
                    if let Some(result) = accept(&values)? {
                        return Ok(Some(result));
                    }
                    rejected = values;
                }
                None if crt.modulus.bits() <= most_bits + 10 => {}
                _ => failures += 1,
            }
            if failures >= 3 {
                break;
            }
            explain!(control, Interpolate, "The coefficients need another prime, {}.", prime.value());
            let field = modulo(prime);
            match residues(&field)?.and_then(|values| integers(&field, &values)) {
                Some(values) => crt.absorb(&prime, &prime.residues(&values)),
                None => failures += 1,
            }
        }
        Ok(None)
    }

    pub fn norm(
        &self,
        shape: &Flat,
        values: &[F::Element],
        most: usize,
        control: &Control,
    ) -> Result<Option<(Flat, usize)>> {
        let field = self.field;
        let value = |place: &Integer| &values[place.to_usize().unwrap_or(0) - 1];
        if shape.coefficients().iter().all(|place| field.to_integer(value(place)).is_some()) {
            return Ok(Some((shape.map_coefficients(|place| field.to_integer(value(place)).unwrap_or_default()), 1)));
        }
        let mut conjugates = vec![Vec::from_iter(shape.coefficients().iter().map(|place| value(place).clone()))];
        loop {
            let next = conjugates[conjugates.len() - 1].iter().map(|c| field.power(c, self.order, control));
            match next.collect::<Result<Vec<_>>>()? {
                next if next == conjugates[0] => break,
                _ if conjugates.len() == most => return Ok(None),
                next => conjugates.push(next),
            }
        }
        let mut product = HashMap::from([(vec![0; shape.variables()], field.one())]);
        for conjugate in &conjugates {
            let mut next: HashMap<Vec<u32>, F::Element> = HashMap::new();
            for (exponents, coefficient) in product.iter().filter(|(_, c)| !field.is_zero(c)) {
                control.check()?;
                for ((shift, _), factor) in shape.terms().zip(conjugate) {
                    let sum = next.entry(exponents.iter().zip(shift).map(|(a, b)| a + b).collect()).or_default();
                    *sum = field.add(sum, &field.mul(coefficient, factor));
                }
            }
            product = next;
        }
        let mut norm = Flat::zero(shape.variables());
        product
            .iter()
            .for_each(|(exponents, c)| norm.push(exponents, field.to_integer(c).expect("Frobenius fixes it")));
        Ok(Some((norm.sorted(), conjugates.len())))
    }
}

/// Where the images are, to follow "at a point".
impl<F: Field> Explain for Images<'_, F> {
    fn math(&self) -> Math {
        let (prime, order) = (self.field.characteristic(), self.field.order());
        let degree = (order.log2() / prime.log2()).round();
        Math::Text(if prime == order {
            format!("modulo {prime}")
        } else {
            format!("in the field of {prime}^{degree} elements")
        })
    }
}
