//! Products and exact quotients of long integer sequences, by transforms modulo several primes.

use super::primes::{self, FOURIER, FOURIER_BITS, FourierPrime};
use super::{Crt, Integer, Modulus, Ntt, vector};
use crate::control::{Control, Result};

/// The non-zero entries of a sequence with their positions, from the last down. Never empty.
pub(crate) type Entries<'a> = [(usize, &'a Integer)];

/// Past this many primes, reducing and recombining cost more than long division.
const MOST_DIVISION_PRIMES: usize = 400;

/// The product of two magnitudes.
pub(super) fn multiply_words(a: &[u64], b: &[u64]) -> Vec<u64> {
    // With limbs of half a word, two primes hold every sum.
    let len = 2 * (a.len() + b.len());
    let rows = [&FOURIER[0], &FOURIER[1]].map(|prime| {
        let ntt = Ntt::new(prime, len);
        let limbs = |words: &[u64]| {
            let mut limbs: Vec<u64> = words.iter().flat_map(|word| [word & 0xffff_ffff, word >> 32]).collect();
            limbs.resize(ntt.len(), 0);
            limbs
        };
        let mut product = limbs(a);
        ntt.convolve(&mut product, limbs(b));
        product
    });
    let (mut words, mut carry) = (vec![0; len / 2], 0);
    for (i, sum) in Crt::pair(rows.into()).take(len).enumerate() {
        carry += sum;
        words[i / 2] |= (carry as u64 & 0xffff_ffff) << (i % 2 * 32);
        carry >>= 32;
    }
    words
}

fn max_bits(entries: &Entries) -> usize {
    entries.iter().map(|(_, value)| value.bits()).max().unwrap_or(0)
}

/// Bits enough for any sum of `terms` products, and for [`Crt::integers`] to see its sign.
fn product_bits(a_bits: usize, b_bits: usize, terms: usize) -> usize {
    a_bits + b_bits + terms.next_power_of_two().ilog2() as usize + 2
}

/// The time of [`convolve_integers`], in products of two words.
pub(crate) fn convolution_cost(len: usize, product_bits: usize) -> usize {
    let (len, primes) = (Ntt::length_for(len), (product_bits + 12).div_ceil(FOURIER_BITS));
    primes.saturating_mul(len.saturating_mul(len.ilog2() as usize / 2 + primes.min(FOURIER.len())).saturating_add(1000))
}

fn scatter(entries: &Entries, ntt: &Ntt) -> Vec<u64> {
    let mut residues = vec![0; ntt.len()];
    for (position, value) in entries {
        residues[*position] = value.residue(&ntt.modulus);
    }
    residues
}

/// The non-zero entries of the sequence whose residues are `rows`, from the last down.
fn gather(primes: &[FourierPrime], rows: &[Vec<u64>], control: &Control) -> Result<Vec<(usize, Integer)>> {
    const BLOCK: usize = 1 << 14;
    let (crt, len) = (Crt::new(primes.iter().map(|prime| prime.modulus).collect()), rows[0].len());
    let blocks = control.map(4 * len * rows.len(), (0..len).step_by(BLOCK).rev(), |start| {
        control.check()?;
        let block = (start..len.min(start + BLOCK)).rev();
        let positions: Vec<usize> = block.filter(|&i| rows.iter().any(|row| row[i] != 0)).collect();
        let residues = rows.iter().map(|row| positions.iter().map(|&i| row[i]).collect()).collect();
        Ok(positions.into_iter().zip(crt.integers(residues)))
    })?;
    Ok(blocks.into_iter().flatten().collect())
}

/// The product of two sequences as polynomials.
pub(crate) fn convolve_integers(a: &Entries, b: &Entries, control: &Control) -> Result<Vec<(usize, Integer)>> {
    let (len, bits) = (a[0].0 + b[0].0 + 1, product_bits(max_bits(a), max_bits(b), a.len().min(b.len())));
    let Some(primes) = FOURIER.get(..bits.div_ceil(FOURIER_BITS)) else {
        return convolve_packed(a, b, bits.div_ceil(64), control);
    };
    control.reserve::<u64>(Ntt::length_for(len) * (primes.len() + 3))?;
    let rows = control.map(convolution_cost(len, bits), primes, |prime| {
        control.check()?;
        let ntt = Ntt::new(prime, len);
        let mut product = scatter(a, &ntt);
        ntt.convolve(&mut product, scatter(b, &ntt));
        product.truncate(len);
        Ok(product)
    })?;
    gather(primes, &rows, control)
}

/// Kronecker's substitution: each sequence becomes one integer, with `slot` words to an entry.
fn convolve_packed(a: &Entries, b: &Entries, slot: usize, control: &Control) -> Result<Vec<(usize, Integer)>> {
    control.reserve::<u64>((a[0].0 + b[0].0 + 2).saturating_mul(slot * 16))?;
    let pack = |entries: &Entries| {
        let mut signs = [vec![0; (entries[0].0 + 1) * slot], vec![0; (entries[0].0 + 1) * slot]];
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
pub(crate) enum Division<T> {
    Exact(T),
    Inexact,
    /// Long division has to decide.
    Undecided,
}

/// Divides values at the roots of unity. `a` must be at least as long as `b`.
///
/// The quotient found satisfies `q * b = a` modulo every prime. Once the primes exceed what either side
/// could reach, the two are equal, so no multiplication is needed to check.
pub(crate) fn divide_integers(a: &Entries, b: &Entries, control: &Control) -> Result<Division<Vec<(usize, Integer)>>> {
    let (len, quotient_len, b_bits) = (a[0].0 + 1, a[0].0 - b[0].0 + 1, max_bits(b));
    let (mut primes, mut rows) = (Vec::new(), Vec::new());
    let mut needed = product_bits(max_bits(a).max(b_bits), 2, b.len());
    for _ in 0..3 {
        let count = needed.div_ceil(FOURIER_BITS);
        if count > MOST_DIVISION_PRIMES {
            break;
        }
        control.reserve::<u64>(Ntt::length_for(len) * (count + 6))?;
        primes.extend(primes::fourier().take(count).skip(rows.len()));
        let divide = |prime| control.check().map(|()| divide_modulo(a, b, &Ntt::new(prime, len)));
        for row in control.map(convolution_cost(len, needed), &primes[rows.len()..], divide)? {
            let Some(mut row) = row else { return Ok(Division::Undecided) };
            if row.drain(quotient_len..).any(|residue| residue != 0) {
                return Ok(Division::Inexact);
            }
            rows.push(row);
        }
        let quotient = gather(&primes, &rows, control)?;
        let quotient_bits = quotient.iter().map(|(_, value)| value.bits()).max().unwrap_or(0);
        needed = product_bits(quotient_bits, b_bits, b.len().min(quotient.len()));
        if needed <= count * FOURIER_BITS {
            return Ok(Division::Exact(quotient));
        }
    }
    Ok(Division::Undecided)
}

/// The cyclic quotient, unless `b` vanishes at one of the points.
fn divide_modulo(a: &Entries, b: &Entries, ntt: &Ntt) -> Option<Vec<u64>> {
    // Stretching the variable moves the points off the roots of unity, where cyclotomic factors vanish.
    const STRETCH: u64 = 0x1_2345_6789;
    let modulus: &Modulus = &ntt.modulus;
    let stretch = modulus.powers(STRETCH, ntt.len());
    let [mut quotient, mut divisor] = [a, b].map(|entries| {
        let mut values = scatter(entries, ntt);
        vector::mul(modulus, &mut values, &stretch);
        ntt.forward(&mut values);
        values
    });
    if divisor.contains(&0) {
        return None;
    }
    divisor.chunks_mut(4096).for_each(|block| modulus.invert_all(block));
    vector::mul(modulus, &mut quotient, &divisor);
    ntt.inverse(&mut quotient);
    vector::mul(modulus, &mut quotient, &modulus.powers(modulus.inverse(STRETCH), ntt.len()));
    Some(quotient)
}
