//! Between binary and decimal by halves, with products alone.
//!
//! Both sides use limbs below 2^60, so that a whole column of a product is added up before any carry.

use std::sync::OnceLock;

use super::Integer;

const DIGITS: usize = 18;
const DECIMAL: u64 = 10u64.pow(DIGITS as u32);
const BITS: usize = 60;
const BINARY: u64 = 1 << BITS;
/// So many products of limbs, and a carry, fit in two words.
const COLUMN: usize = 255;
/// Below this many limbs, Horner's rule is quicker than halving.
const LEAF: usize = 4;

/// The quotient and remainder by the base.
#[inline(always)]
fn split<const BASE: u64>(value: u128) -> (u128, u64) {
    if BASE == BINARY {
        return (value >> BITS, value as u64 % BASE);
    }
    // The reciprocal to 128 bits gives the quotient, or up to three less.
    const RECIPROCAL: u128 =
        ((u128::MAX / DECIMAL as u128) << 59) + ((u128::MAX % DECIMAL as u128) << 59) / DECIMAL as u128;
    let ([high, low], [upper, lower]) = [value, RECIPROCAL].map(|own| [own >> 64, own & u128::from(u64::MAX)]).into();
    let quotient = (high * upper + ((high * lower) >> 64) + ((low * upper) >> 64)) >> 59;
    let rest = (value as u64).wrapping_sub((quotient as u64).wrapping_mul(BASE));
    (quotient + u128::from(rest / BASE), rest % BASE)
}

/// `a * b + c`, the least limb first. `b` is given reversed.
fn mul_add<const BASE: u64>(a: &[u64], reversed: &[u64], c: &[u64]) -> Vec<u64> {
    let (mut limbs, mut carry) = (Vec::with_capacity(a.len() + reversed.len()), 0);
    for place in 0..(a.len() + reversed.len()).max(c.len()) {
        let (a, b) = match (place + 1).checked_sub(reversed.len()) {
            Some(skipped) => (&a[skipped.min(a.len())..], reversed),
            None => (a, &reversed[reversed.len() - place - 1..]),
        };
        let (mut sum, mut spilled) = (carry + u128::from(c.get(place).copied().unwrap_or(0)), 0);
        for (a, b) in a.chunks(COLUMN).zip(b.chunks(COLUMN)) {
            let (high, low) =
                split::<BASE>(a.iter().zip(b).fold(sum, |sum, (&x, &y)| sum + u128::from(x) * u128::from(y)));
            (sum, spilled) = (low.into(), spilled + high);
        }
        let (high, low) = if sum < BASE.into() { (0, sum as u64) } else { split::<BASE>(sum) };
        limbs.push(low);
        carry = spilled + high;
    }
    while limbs.pop_if(|limb| *limb == 0).is_some() {}
    limbs
}

/// The old base to the power of `2^level`, in the new one, with the greatest limb first.
fn power<const OLD: u64, const NEW: u64>(level: usize) -> &'static [u64] {
    static POWERS: [[OnceLock<Vec<u64>>; 16]; 2] = [const { [const { OnceLock::new() }; 16] }; 2];
    POWERS[usize::from(OLD == BINARY)][level].get_or_init(|| {
        let Some(root) = level.checked_sub(1).map(power::<OLD, NEW>) else {
            return [OLD / NEW, OLD % NEW].into_iter().skip_while(|&limb| limb == 0).collect();
        };
        mul_add::<NEW>(&Vec::from_iter(root.iter().rev().copied()), root, &[]).into_iter().rev().collect()
    })
}

fn convert<const OLD: u64, const NEW: u64>(limbs: &[u64]) -> Vec<u64> {
    if limbs.len() > LEAF {
        let level = (limbs.len() - 1).ilog2() as usize;
        let (low, high) = limbs.split_at(1 << level);
        return mul_add::<NEW>(&convert::<OLD, NEW>(high), power::<OLD, NEW>(level), &convert::<OLD, NEW>(low));
    }
    let mut converted: Vec<u64> = Vec::with_capacity(LEAF + 1);
    for &limb in limbs.iter().rev() {
        let mut carry = u128::from(limb);
        for own in &mut converted {
            (carry, *own) = split::<NEW>(u128::from(*own) * u128::from(OLD) + carry);
        }
        while carry > 0 {
            let (high, low) = split::<NEW>(carry);
            converted.push(low);
            carry = high;
        }
    }
    converted
}

/// The same bits, in limbs of another width.
fn regrouped(limbs: &[u64], old: usize, new: usize) -> Vec<u64> {
    let (mut groups, mut held, mut count) = (Vec::with_capacity(limbs.len() * old / new + 1), 0u128, 0);
    for &limb in limbs {
        (held, count) = (held | u128::from(limb) << count, count + old);
        while count >= new {
            groups.push((held & ((1 << new) - 1)) as u64);
            (held, count) = (held >> new, count - new);
        }
    }
    groups.push(held as u64);
    groups
}

/// From decimal digits alone.
pub(super) fn from_decimal(digits: &[u8]) -> Integer {
    let limb = |digits: &[u8]| digits.iter().fold(0, |limb, digit| 10 * limb + u64::from(digit - b'0'));
    let limbs = convert::<DECIMAL, BINARY>(&Vec::from_iter(digits.rchunks(DIGITS).map(limb)));
    Integer::from_words(false, &regrouped(&limbs, BITS, 64))
}

/// Appends the digits of the magnitude, which is not zero.
pub(super) fn push_decimal(value: &Integer, text: &mut String) {
    for (i, &limb) in convert::<BINARY, DECIMAL>(&regrouped(&value.to_words(), 64, BITS)).iter().rev().enumerate() {
        // A leading one makes the zeros show.
        let padding = u64::from(i > 0);
        text.push_str(&itoa::Buffer::new().format(limb + padding * DECIMAL)[padding as usize..]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Rng;

    #[test]
    fn both_ways_agree_with_ibig() {
        let mut rng = Rng::with_seed(1);
        for len in (35..200).chain([1151, 1152, 1153, 4608, 4609, 9300, 18_100, 19_999, 70_000]) {
            let (ten, two) = (Integer::from(10).pow(len), Integer::ONE << (10 * len / 3));
            for value in [ten.random_below(&mut rng), &ten - Integer::ONE, &two - Integer::ONE, ten, two] {
                let digits = value.magnitude().to_string();
                assert_eq!(value.to_string(), digits);
                assert_eq!(Integer::parse(&format!("-00{digits}")), Some(-value));
            }
        }
        assert_eq!(Integer::parse("123456789012345678901234567890x"), None);
    }
}
