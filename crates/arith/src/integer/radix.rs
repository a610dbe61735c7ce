//! Between binary and decimal with products alone, for numbers of moderate length.
//!
//! Both sides use limbs below 2^28, so that a whole column of a product is added up in a vector lane before any carry.

use std::sync::OnceLock;

use super::Integer;
use crate::vector::{COLUMNS, weighted_rows};

const DIGITS: usize = 8;
const DECIMAL: u64 = 10u64.pow(DIGITS as u32);
const BITS: usize = 28;
const BINARY: u64 = 1 << BITS;
/// So many old limbs make one step of Horner's rule. The products in a column then add up to less than a word.
const BLOCK: usize = 120;

/// Turns the sums of columns, the least first, into limbs.
fn carry<const BASE: u64>(sums: &mut Vec<u64>) {
    let mut carried = 0;
    for sum in sums.iter_mut() {
        (carried, *sum) = ((*sum + carried) / BASE, (*sum + carried) % BASE);
    }
    while sums.pop_if(|limb| *limb == 0).is_some() {}
}

/// Powers of the old base, in the new one.
struct Table {
    /// For each stretch of columns, a row for each power below [`BLOCK`] that reaches it.
    stretches: Vec<Vec<u64>>,
    /// The power by [`BLOCK`], with a stretch of zeros at either end.
    step: Vec<u64>,
}

impl Table {
    fn new<const OLD: u64, const NEW: u64>() -> Self {
        let (mut stretches, mut power) = (Vec::new(), vec![1]);
        for _ in 0..BLOCK {
            stretches.resize(power.len().div_ceil(COLUMNS), Vec::new());
            for (stretch, limbs) in stretches.iter_mut().zip(power.chunks(COLUMNS)) {
                stretch.extend(limbs.iter().chain(&[0; COLUMNS]).take(COLUMNS));
            }
            power = power.iter().chain(&[0, 0]).map(|limb| limb * OLD).collect();
            carry::<NEW>(&mut power);
        }
        Self { stretches, step: [&[0; COLUMNS], &power[..], &[0; COLUMNS]].concat() }
    }

    /// The sums of one stretch of columns in `high * step + block`. `high` has its greatest limb first.
    fn sums(&self, high: &[u64], block: &[u64], stretch: usize) -> [u64; COLUMNS] {
        let rows = self.stretches.get(stretch).map_or(&[][..], |rows| rows);
        let rows_sum = weighted_rows(block.get(BLOCK - rows.len() / COLUMNS..).unwrap_or_default(), rows, COLUMNS);
        let end = (stretch + 1) * COLUMNS;
        let reach = end.min(high.len());
        let factors = &high[high.len() - reach..];
        let step = self.step.get(end + 1 - reach..).unwrap_or_default();
        let higher = weighted_rows(&factors[..reach.min(step.len().saturating_sub(COLUMNS))], step, 1);
        std::array::from_fn(|i| rows_sum[i] + higher[i])
    }
}

/// From limbs in the old base, the least first, to limbs in the new one, the greatest first.
fn convert<const OLD: u64, const NEW: u64>(limbs: &[u64]) -> Vec<u64> {
    static TABLES: [OnceLock<Table>; 2] = [const { OnceLock::new() }; 2];
    let table = TABLES[usize::from(OLD == BINARY)].get_or_init(Table::new::<OLD, NEW>);
    limbs.chunks(BLOCK).rfold(Vec::new(), |high, block| {
        let len = high.len() + block.len() + block.len() / 8 + 2;
        let mut sums = Vec::with_capacity(len + COLUMNS);
        (0..len.div_ceil(COLUMNS)).for_each(|stretch| sums.extend(table.sums(&high, block, stretch)));
        sums.truncate(len);
        carry::<NEW>(&mut sums);
        sums.reverse();
        sums
    })
}

/// The value of eight digits. Each step joins neighbours in all parts of the word at once.
#[inline]
fn limb_of(digits: [u8; DIGITS]) -> u64 {
    let single = u64::from_le_bytes(digits) & 0x0f0f_0f0f_0f0f_0f0f;
    let pairs = (single * 10 + (single >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xffff_ffff
}

/// Undoes [`limb_of`]. The products stand for divisions by 100 and by 10.
#[inline]
fn digits_of(limb: u64) -> [u8; DIGITS] {
    let fours = (limb / 10_000) | ((limb % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | ((pairs - 10 * tens) << 8) | 0x3030_3030_3030_3030).to_le_bytes()
}

/// From decimal digits alone.
pub(super) fn from_decimal(digits: &[u8]) -> Integer {
    let (first, whole) = digits.as_rchunks::<DIGITS>();
    let top = first.iter().fold(0, |limb, digit| 10 * limb + u64::from(digit - b'0'));
    let limbs = convert::<DECIMAL, BINARY>(&Vec::from_iter(whole.iter().rev().copied().map(limb_of).chain([top])));
    // Two limbs make seven bytes.
    let mut bytes = Vec::with_capacity(4 * limbs.len());
    for pair in limbs.rchunks(2) {
        bytes.extend_from_slice(&pair.iter().fold(0, |word, limb| word << BITS | limb).to_le_bytes()[..7]);
    }
    Integer::signed(false, ibig::UBig::from_le_bytes(&bytes))
}

/// Appends the digits of the magnitude, which is not zero.
pub(super) fn push_decimal(value: &Integer, text: &mut String) {
    let bytes = value.magnitude().to_le_bytes();
    let (whole, last) = bytes.as_chunks::<7>();
    let word = |bytes: &[u8]| bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
    let words = whole.iter().map(|bytes| word(bytes)).chain([word(last)]);
    let pairs = Vec::from_iter(words.map(|word| [word % BINARY, word / BINARY]));
    let digits = Vec::from_iter(convert::<BINARY, DECIMAL>(pairs.as_flattened()).into_iter().map(digits_of));
    text.push_str(str::from_utf8(digits.as_flattened()).expect("they are digits").trim_start_matches('0'));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Rng;

    #[test]
    fn both_ways_agree_with_ibig() {
        let mut rng = Rng::with_seed(1);
        for len in (35..200).chain([255, 256, 257, 959, 960, 961, 1011, 1012, 1920, 9300, 18_100, 19_999, 70_000]) {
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
