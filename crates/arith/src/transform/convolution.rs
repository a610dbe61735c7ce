//! Products and exact quotients of long integer sequences, by transforms modulo several primes.

use crate::control::{Control, Result, copy_of, poll_after, poll_at, polled, thresholds, zeros};
use crate::primes::{FOURIER, FOURIER_BITS, FourierPrime};
use crate::{Crt, Field, Integer, Modulus, Ntt, Simplex, primes, vector};

/// The non-zero entries of a sequence with their positions, from the last down. Never empty.
pub type Entries<'a> = [(usize, &'a Integer)];

/// Past this many primes, reducing and recombining cost more than long integers do.
pub const MOST_PRIMES: usize = 400;
/// A longer integer is slow to stop, and takes more memory than a row for each prime.
const MOST_PACKED_BITS: usize = 1 << 27;

/// The product of two magnitudes.
pub fn multiply_words(a: &[u64], b: &[u64]) -> Vec<u64> {
    // Two primes hold every sum of products of limbs.
    let terms = 2 * a.len().min(b.len());
    let limb_bits = (2 * FOURIER_BITS - 2 - terms.next_power_of_two().ilog2() as usize) / 2;
    let [a_limbs, b_limbs] = [a, b].map(|words| (64 * words.len()).div_ceil(limb_bits));
    let (len, mask) = (a_limbs + b_limbs - 1, (1 << limb_bits) - 1);
    let limbs = |words: &[u64], count: usize| {
        let mut limbs = zeros(Ntt::length_for(len));
        for (i, limb) in limbs[..count].iter_mut().enumerate() {
            poll_at(i);
            let (place, shift) = (i * limb_bits / 64, i * limb_bits % 64);
            let pair = u128::from(words[place]) | u128::from(words.get(place + 1).copied().unwrap_or(0)) << 64;
            *limb = (pair >> shift) as u64 & mask;
        }
        limbs
    };
    let (first, second) = (limbs(a, a_limbs), (a != b).then(|| limbs(b, b_limbs)));
    let row = |prime: &FourierPrime, mut product: Vec<u64>, other: Option<Vec<u64>>| {
        let ntt = Ntt::new(prime, len);
        ntt.forward(&mut product);
        let other = other.map_or_else(
            || copy_of(&product),
            |mut other| {
                ntt.forward(&mut other);
                other
            },
        );
        vector::mul(&ntt.modulus, &mut product, &other);
        ntt.inverse(&mut product);
        product
    };
    let rows = vec![row(&FOURIER[0], copy_of(&first), second.as_deref().map(copy_of)), row(&FOURIER[1], first, second)];
    let (mut words, mut carry) = (zeros(a.len() + b.len() + 4), 0);
    for (i, sum) in Crt::pair(rows).take(len).chain([0; 2]).enumerate() {
        poll_at(i);
        carry += sum;
        let (place, limb) = (i * limb_bits / 64, u128::from(carry as u64 & mask) << (i * limb_bits % 64));
        words[place] |= limb as u64;
        words[place + 1] |= (limb >> 64) as u64;
        carry >>= limb_bits;
    }
    words
}

fn max_bits(entries: &Entries) -> usize {
    entries.iter().map(|(_, value)| value.bits()).max().unwrap_or(0)
}

/// Bits enough for any sum of `terms` products.
fn product_bits(a_bits: usize, b_bits: usize, terms: usize) -> usize {
    a_bits + b_bits + terms.next_power_of_two().ilog2() as usize
}

/// About how many primes it takes when the bits of two operands add up to `bits`.
pub fn prime_count(bits: usize) -> usize {
    (bits + 12).div_ceil(FOURIER_BITS)
}

/// The time of a product of length `len` on a [`Positions::Line`], in products of two words.
pub fn convolution_cost(len: usize, bits: usize) -> usize {
    let (len, primes) = (Ntt::length_for(len), prime_count(bits));
    let for_one_prime = len as f64 * (len.ilog2() as usize / 2 + primes.min(FOURIER.len())) as f64 + 1000.0;
    (for_one_prime * (primes * thresholds::KRONECKER_COST.get()) as f64 / 100.0) as usize
}

/// What the positions of a sequence stand for.
pub enum Positions {
    /// The powers of one variable.
    Line,
    /// Monomials in several.
    Simplex(Simplex),
}

/// The way between coefficients and values modulo one prime.
enum Evaluator<'a> {
    /// The variable is first stretched by this factor.
    Line(Ntt, u64),
    Simplex(&'a Simplex, &'a Modulus),
}

impl Evaluator<'_> {
    fn values(&self, entries: &Entries) -> Vec<u64> {
        let scatter = |modulus: &Modulus, len: usize| {
            let mut residues = zeros(len);
            polled(entries).for_each(|(_, (position, value))| residues[*position] = value.residue(modulus));
            residues
        };
        match self {
            Self::Simplex(simplex, modulus) => simplex.evaluate(modulus, scatter(modulus, simplex.len())),
            Self::Line(ntt, factor) => {
                let mut values = scatter(&ntt.modulus, ntt.len());
                stretch(&ntt.modulus, &mut values[..=entries[0].0], *factor);
                ntt.forward(&mut values);
                values
            }
        }
    }

    fn coefficients(&self, mut values: Vec<u64>) -> Vec<u64> {
        match self {
            Self::Simplex(simplex, modulus) => simplex.interpolate(modulus, values),
            Self::Line(ntt, factor) => {
                ntt.inverse(&mut values);
                stretch(&ntt.modulus, &mut values, ntt.modulus.inverse(*factor));
                values
            }
        }
    }
}

/// Writes `factor * x` for `x`.
fn stretch(modulus: &Modulus, coefficients: &mut [u64], factor: u64) {
    const BLOCK: usize = 1024;
    if factor != 1 {
        let (mut powers, step) =
            (modulus.powers(&factor, BLOCK.min(coefficients.len())), modulus.pow(factor, BLOCK as u64));
        for block in coefficients.chunks_mut(BLOCK) {
            vector::mul(modulus, block, &powers[..block.len()]);
            vector::scale(modulus, &mut powers, step);
        }
    }
}

/// The non-zero entries of the sequence whose residues are `rows`, from the last down.
fn gather(primes: &[FourierPrime], rows: &[Vec<u64>], control: &Control) -> Result<Vec<(usize, Integer)>> {
    // Each entry costs the square of the number of primes.
    let step = ((1 << 18) / rows.len().pow(2)).clamp(16, 1 << 14);
    let (crt, len) = (Crt::new(primes.iter().map(|prime| prime.modulus).collect()), rows[0].len());
    let blocks = control.map(4 * len * rows.len(), (0..len).step_by(step).rev(), |start| {
        control.check()?;
        let block = (start..len.min(start + step)).rev();
        let positions: Vec<usize> = block.filter(|&i| rows.iter().any(|row| row[i] != 0)).collect();
        let residues = rows.iter().map(|row| positions.iter().map(|&i| row[i]).collect()).collect();
        Ok(positions.into_iter().zip(crt.integers(residues)))
    })?;
    let mut entries = Vec::with_capacity(blocks.iter().map(ExactSizeIterator::len).sum());
    blocks.into_iter().try_for_each(|block| control.check().map(|()| entries.extend(block)))?;
    Ok(entries)
}

/// Kronecker's substitution: each sequence becomes one integer, with `slot` words to an entry.
fn convolve_packed(a: &Entries, b: &Entries, slot: usize, control: &Control) -> Result<Vec<(usize, Integer)>> {
    control.reserve::<u64>((a[0].0 + b[0].0 + 2).saturating_mul(slot * 16))?;
    let pack = |entries: &Entries| {
        let mut signs = [(); 2].map(|()| zeros((entries[0].0 + 1) * slot));
        for (position, value) in entries {
            let words = value.to_words();
            signs[usize::from(value.is_negative())][position * slot..][..words.len()].copy_from_slice(&words);
        }
        Integer::from_words(false, &signs[0]) - Integer::from_words(false, &signs[1])
    };
    let product = pack(a) * pack(b);
    control.check()?;
    let (base, mut borrow, mut entries) = (Integer::ONE << (64 * slot), false, Vec::new());
    for (position, words) in product.to_words().chunks(slot).chain([&[][..]]).enumerate() {
        poll_after(position * slot);
        let digit = Integer::from_words(false, words) + Integer::from(u32::from(borrow));
        borrow = digit.bits() >= 64 * slot;
        let digit = if borrow { digit - &base } else { digit };
        if !digit.is_zero() {
            entries.push((position, if product.is_negative() { -digit } else { digit }));
        }
    }
    entries.reverse();
    Ok(entries)
}

/// What a fast attempt at exact division found.
pub enum Division<T> {
    Exact(T),
    Inexact,
    /// Long division has to decide.
    Undecided,
}

impl Positions {
    /// The number of values, when a line would need `len`.
    fn len(&self, len: usize) -> usize {
        if let Self::Simplex(simplex) = self { simplex.len() } else { Ntt::length_for(len) }
    }

    fn degree(&self, position: usize) -> usize {
        if let Self::Simplex(simplex) = self { simplex.degree_at(position) as usize } else { position }
    }

    fn evaluator<'a>(&'a self, prime: &'a FourierPrime, len: usize, stretch: u64) -> Evaluator<'a> {
        match self {
            Self::Line => Evaluator::Line(Ntt::new(prime, len), stretch),
            Self::Simplex(simplex) => Evaluator::Simplex(simplex, &prime.modulus),
        }
    }

    /// The product of two sequences as polynomials.
    pub fn multiply(&self, a: &Entries, b: &Entries, control: &Control) -> Result<Vec<(usize, Integer)>> {
        let (len, bits) = (self.len(a[0].0 + b[0].0 + 1), product_bits(max_bits(a), max_bits(b), a.len().min(b.len())));
        let count = primes::expected_count(bits);
        let packs = count > MOST_PRIMES || count > FOURIER.len() && len.saturating_mul(bits) < MOST_PACKED_BITS;
        if packs && matches!(self, Self::Line) {
            return convolve_packed(a, b, (bits + 2).div_ceil(64), control);
        }
        control.reserve::<u64>(len * (count + 3))?;
        let primes = primes::past_bound(bits, primes::fourier())?;
        let rows = control.map(convolution_cost(len, bits), &primes, |prime| {
            control.check()?;
            let evaluator = self.evaluator(prime, len, 1);
            let mut product = evaluator.values(a);
            control.check()?;
            vector::mul(&prime.modulus, &mut product, &evaluator.values(b));
            control.check().map(|()| evaluator.coefficients(product))
        })?;
        gather(&primes, &rows, control)
    }

    /// Divides by values.
    ///
    /// The quotient found satisfies `q * b = a` modulo every prime. Once the primes exceed what either side
    /// could reach, the two are equal, so no multiplication is needed to check.
    pub fn divide(&self, a: &Entries, b: &Entries, control: &Control) -> Result<Division<Vec<(usize, Integer)>>> {
        let degree = |entries: &Entries| entries.iter().map(|entry| self.degree(entry.0)).max().unwrap_or(0);
        let Some(room) = degree(a).checked_sub(degree(b)) else { return Ok(Division::Inexact) };
        let (len, b_bits, mut rows) = (self.len(a[0].0 + 1), max_bits(b), Vec::new());
        let mut needed = product_bits(max_bits(a).max(b_bits), 2, b.len());
        for _ in 0..3 {
            let count = primes::expected_count(needed);
            if count > MOST_PRIMES {
                break;
            }
            control.reserve::<u64>(len * (count + 4))?;
            let primes = primes::past_bound(needed, primes::fourier())?;
            let divide = |prime| self.divide_modulo(a, b, prime, control);
            for row in control.map(convolution_cost(len, needed), &primes[rows.len()..], divide)? {
                let Some(row) = row else { return Ok(Division::Undecided) };
                if row.iter().enumerate().any(|(position, &residue)| residue != 0 && self.degree(position) > room) {
                    return Ok(Division::Inexact);
                }
                rows.push(row);
            }
            let quotient = gather(&primes, &rows, control)?;
            let quotient_bits = quotient.iter().map(|(_, value)| value.bits()).max().unwrap_or(0);
            needed = product_bits(quotient_bits, b_bits, b.len().min(quotient.len()));
            if primes::past_bound(needed, primes).is_ok() {
                return Ok(Division::Exact(quotient));
            }
        }
        Ok(Division::Undecided)
    }

    /// The polynomial through the quotients of the values, unless `b` vanishes at one of the points.
    fn divide_modulo(
        &self,
        a: &Entries,
        b: &Entries,
        prime: &FourierPrime,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        /// Moves the points off the roots of unity, where cyclotomic factors vanish.
        const STRETCH: u64 = 0x1_2345_6789;
        control.check()?;
        let evaluator = self.evaluator(prime, a[0].0 + 1, STRETCH);
        let mut quotient = evaluator.values(b);
        if quotient.contains(&0) {
            return Ok(None);
        }
        quotient.chunks_mut(4096).for_each(|block| prime.modulus.invert_all(block));
        control.check()?;
        vector::mul(&prime.modulus, &mut quotient, &evaluator.values(a));
        control.check().map(|()| Some(evaluator.coefficients(quotient)))
    }
}
