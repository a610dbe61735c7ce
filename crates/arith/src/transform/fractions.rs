//! Lists of fractions from their residues, with as few primes as each list needs.
//!
//! A random sum of a list's fractions shows its common denominator, and the size of its numerators. The first prime
//! takes no part in that, and checks every fraction.

use crate::control::{Control, Result, Rng, explain};
use crate::{Crt, Field, GrowingCrt, Integer, Modulus, primes};

pub struct Image {
    pub prime: Modulus,
    pub rows: Vec<Vec<u64>>,
}

/// A least common denominator, and the numerators over it.
pub type Member = (Integer, Vec<Integer>);

/// A value this many bits below its modulus is hardly so by chance.
const DOUBT_BITS: usize = 30;

pub(super) fn is_long(value: &Integer, modulus_bits: usize) -> bool {
    value.bits() + DOUBT_BITS > modulus_bits
}

/// The least number that makes all these residues short, if they very likely are fractions.
pub(super) fn common_denominator<'a>(
    mut values: impl Iterator<Item = &'a Integer>,
    modulus: &Integer,
) -> Option<Integer> {
    values.try_fold(Integer::ONE, |denominator, value| {
        let value = (value * &denominator).symmetric(modulus);
        Some(if is_long(&value, modulus.bits()) {
            denominator * value.likely_denominator(modulus)?
        } else {
            denominator
        })
    })
}

struct Lifting {
    spare: Image,
    crt: Crt,
    /// For each list, its residues at each prime.
    residues: Vec<Vec<Vec<u64>>>,
    /// The sums of the lists that are not yet done.
    sums: GrowingCrt,
    done: Vec<Member>,
}

/// Nothing once `next` gives nothing.
pub fn lift(
    next: &mut dyn FnMut() -> Result<Option<Vec<Image>>>,
    rng: &mut Rng,
    control: &Control,
) -> Result<Option<Vec<Member>>> {
    let Some(spare) = next()?.and_then(|mut images| images.pop()) else { return Ok(None) };
    let (count, longest) = (spare.rows.len(), spare.rows.iter().map(Vec::len).max().unwrap_or(0));
    let weights = Vec::from_iter((0..longest).map(|_| rng.u64(1..1 << 8)));
    let mut lifting = Lifting {
        spare,
        crt: Crt::default(),
        residues: vec![Vec::new(); count],
        sums: GrowingCrt::unknown(count),
        done: Vec::new(),
    };
    let mut next_try = 0;
    while lifting.done.len() < count {
        let Some(images) = next()? else { return Ok(None) };
        if !images.is_empty() {
            lifting.absorb(images, &weights);
        }
        let taken = lifting.crt.primes().len();
        control.enter(format!("lifting from {taken} primes, with {} of {count} polynomials done", lifting.done.len()));
        if taken >= next_try {
            next_try = taken + taken / 12;
            while lifting.done.len() < count && lifting.read_next() {
                control.check()?;
            }
        }
    }
    explain!(
        control,
        Lift,
        "The coefficients are read from their images modulo {} primes, of which one only confirms them.",
        lifting.crt.primes().len() + 1
    );
    Ok(Some(lifting.done))
}

impl Lifting {
    fn absorb(&mut self, images: Vec<Image>, weights: &[u64]) {
        let (done, primes) = (self.done.len(), Vec::from_iter(images.iter().map(|image| image.prime)));
        let sums = |Image { prime, rows }: &Image| {
            rows[done..].iter().map(|row| prime.dot(row, &weights[..row.len()])).collect()
        };
        self.sums.absorb_all(&primes, images.iter().map(sums).collect());
        for Image { prime, rows } in images {
            self.residues.iter_mut().zip(rows).skip(done).for_each(|(known, row)| known.push(row));
            self.crt.push(prime);
        }
    }

    fn read_next(&mut self) -> bool {
        let (list, sum, modulus) = (self.done.len(), &self.sums.values[0], &self.sums.modulus);
        // Neighbours share most of their denominators, and a numerator alone takes half the primes.
        let hint = self.done.last().map(|member| &member.0).filter(|hint| !hint.is_one());
        let read = |hint: &Integer| {
            let denominator = (sum * hint).likely_denominator(modulus)? * hint;
            let numerator = (sum * &denominator).symmetric(modulus);
            let common = numerator.gcd(&denominator);
            // The sum may have lost a factor, or be zero by chance.
            let (count, denominator) = (
                primes::expected_count(numerator.bits() - common.bits().min(numerator.bits()) + 2 * DOUBT_BITS),
                denominator / common,
            );
            let all = self.crt.primes().len();
            self.numerators(list, &denominator, count.min(all))
                .or_else(|| (count < all).then(|| self.numerators(list, &denominator, all))?)
        };
        let Some(member) = hint.and_then(read).or_else(|| read(&Integer::ONE)) else { return false };
        self.sums.values.remove(0);
        self.residues[list] = Vec::new();
        self.done.push(member);
        true
    }

    /// From the first `count` primes.
    fn numerators(&self, list: usize, denominator: &Integer, count: usize) -> Option<Member> {
        let primes = &self.crt.primes()[..count];
        let mut rows = self.residues[list][..count].to_vec();
        rows.iter_mut()
            .zip(primes)
            .zip(denominator.residues_at(primes))
            .for_each(|((row, prime), factor)| prime.scale(row, &factor));
        let (mut values, mut denominator) = (self.crt.integers(rows), denominator.clone());
        let bits = primes.iter().map(|prime| prime.value().ilog2() as usize).sum::<usize>();
        if values.iter().any(|value| is_long(value, bits)) {
            let modulus = primes.iter().fold(Integer::ONE, |product, prime| product * Integer::from(prime.value()));
            let lacking = common_denominator(values.iter().filter(|value| is_long(value, bits)), &modulus)?;
            if !lacking.is_one() {
                values.iter_mut().for_each(|value| *value = (&*value * &lacking).symmetric(&modulus));
                denominator *= lacking;
            }
        }
        let (prime, mut expected) = (&self.spare.prime, self.spare.rows[list].clone());
        prime.scale(&mut expected, &denominator.residue(prime));
        (prime.residues(&values) == expected).then_some((denominator, values))
    }
}
