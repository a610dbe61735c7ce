//! Where products of coefficients are added up: in as few words as their size allows.

use hensel_arith::Integer;

/// A sum of products of coefficients. Its default is zero.
pub trait Cell: Default + Clone {
    type Factor: Clone + Send + Sync;
    fn factor(value: &Integer) -> Option<Self::Factor>;
    fn holding(value: &Integer) -> Option<Self>;
    fn add_product(&mut self, a: &Self::Factor, b: &Self::Factor);
    fn is_zero(&self) -> bool;
    fn into_integer(self) -> Integer;
}

/// These do not notice an overflow, so the caller bounds the sums first.
macro_rules! bounded_cells {
    ($($word:ty),*) => {$(
        impl Cell for $word {
            type Factor = i64;

            fn factor(value: &Integer) -> Option<i64> {
                value.to_i64()
            }

            fn holding(value: &Integer) -> Option<Self> {
                value.to_i128()?.try_into().ok()
            }

            #[inline(always)]
            fn add_product(&mut self, a: &i64, b: &i64) {
                *self += Self::from(*a) * Self::from(*b);
            }

            #[inline(always)]
            fn is_zero(&self) -> bool {
                *self == 0
            }

            #[inline(always)]
            fn into_integer(self) -> Integer {
                self.into()
            }
        }
    )*};
}
bounded_cells!(i64, i128);

/// Three words in two's complement: more than any sum of products of words can need.
#[derive(Default, Clone)]
pub struct Triple([u64; 3]);

impl Cell for Triple {
    type Factor = i64;

    fn factor(value: &Integer) -> Option<i64> {
        value.to_i64()
    }

    fn holding(value: &Integer) -> Option<Self> {
        value.to_i128().map(|value| Self([value as u64, (value >> 64) as u64, (value >> 127) as u64]))
    }

    #[inline(always)]
    fn add_product(&mut self, a: &i64, b: &i64) {
        let (product, [low, middle, high]) = (i128::from(*a) * i128::from(*b), self.0);
        let (sum, carry) = (u128::from(middle) << 64 | u128::from(low)).overflowing_add(product as u128);
        self.0 =
            [sum as u64, (sum >> 64) as u64, high.wrapping_add((product >> 127) as u64).wrapping_add(carry.into())];
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.0[0] | self.0[1] | self.0[2] == 0
    }

    #[inline]
    fn into_integer(self) -> Integer {
        let [low, middle, high] = self.0;
        let narrow = i128::from(middle as i64) << 64 | i128::from(low);
        if high == (narrow >> 127) as u64 {
            return narrow.into();
        }
        (Integer::from(high as i64) << 128) + Integer::from_words(false, &[low, middle])
    }
}

/// Six words in two's complement: more than any sum of products of factors of [`Fixed::MOST_BITS`] bits can need.
#[derive(Default, Clone)]
pub struct Fixed([u64; 6]);

impl Fixed {
    pub const MOST_BITS: usize = 160;

    fn negated<const WORDS: usize>(words: [u64; WORDS]) -> [u64; WORDS] {
        let mut borrow = false;
        words.map(|word| {
            let negated;
            (negated, borrow) = 0u64.borrowing_sub(word, borrow);
            negated
        })
    }

    fn magnitude<const WORDS: usize>(value: &Integer, most_bits: usize) -> Option<[u64; WORDS]> {
        let mut words = [0; WORDS];
        match value.to_i128().map(i128::unsigned_abs) {
            Some(narrow) => words[..2].copy_from_slice(&[narrow as u64, (narrow >> 64) as u64]),
            None if value.bits() > most_bits => return None,
            None => words.iter_mut().zip(value.to_words()).for_each(|(word, limb)| *word = limb),
        }
        Some(words)
    }
}

impl Cell for Fixed {
    /// Whether it is negative, and the words of the magnitude.
    type Factor = (bool, [u64; 3]);

    fn factor(value: &Integer) -> Option<Self::Factor> {
        Some((value.is_negative(), Self::magnitude(value, Self::MOST_BITS)?))
    }

    fn holding(value: &Integer) -> Option<Self> {
        Self::magnitude(value, 2 * Self::MOST_BITS + 32)
            .map(|words| Self(if value.is_negative() { Self::negated(words) } else { words }))
    }

    #[inline]
    fn add_product(&mut self, (a_sign, a): &Self::Factor, (b_sign, b): &Self::Factor) {
        let mut product = [0; 6];
        for (i, &x) in a.iter().enumerate() {
            for (j, &y) in b.iter().enumerate() {
                (product[i + j], product[i + 3]) = x.carrying_mul_add(y, product[i + j], product[i + 3]);
            }
        }
        // To subtract is to add the complement, and one.
        let mut carry = a_sign != b_sign;
        let mask = u64::from(carry).wrapping_neg();
        self.0.iter_mut().zip(product).for_each(|(word, limb)| (*word, carry) = word.carrying_add(limb ^ mask, carry));
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    fn into_integer(self) -> Integer {
        let is_negative = (self.0[5] as i64) < 0;
        Integer::from_words(is_negative, &if is_negative { Self::negated(self.0) } else { self.0 })
    }
}

impl Cell for Integer {
    type Factor = Integer;

    fn factor(value: &Integer) -> Option<Integer> {
        Some(value.clone())
    }

    fn holding(value: &Integer) -> Option<Self> {
        Some(value.clone())
    }

    fn add_product(&mut self, a: &Integer, b: &Integer) {
        *self = if self.is_zero() { a * b } else { a * b + &*self };
    }

    fn is_zero(&self) -> bool {
        self.is_zero()
    }

    fn into_integer(self) -> Integer {
        self
    }
}

/// The words of the positive products and of the negative ones, added up in place.
#[derive(Default, Clone)]
pub(in crate::poly) struct Limbs([Vec<u64>; 2]);

impl Limbs {
    /// Past this, ibig's product gains more than its allocations cost.
    pub const MOST_BITS: usize = 2048;
}

impl Cell for Limbs {
    /// Whether it is negative, and the words of the magnitude.
    type Factor = (bool, Vec<u64>);

    fn factor(value: &Integer) -> Option<Self::Factor> {
        Some((value.is_negative(), value.to_words()))
    }

    fn holding(value: &Integer) -> Option<Self> {
        let mut cell = Self::default();
        cell.0[usize::from(value.is_negative())] = value.to_words();
        Some(cell)
    }

    fn add_product(&mut self, (a_sign, a): &Self::Factor, (b_sign, b): &Self::Factor) {
        let (sum, (short, long)) =
            (&mut self.0[usize::from(a_sign != b_sign)], if a.len() <= b.len() { (a, b) } else { (b, a) });
        // One word more holds the carries of all products.
        if sum.len() <= a.len() + b.len() {
            sum.resize(a.len() + b.len() + 1, 0);
        }
        for (shift, &factor) in short.iter().enumerate() {
            let ((lower, higher), mut carry) = (sum[shift..].split_at_mut(long.len()), 0);
            for (word, &other) in lower.iter_mut().zip(long) {
                carry += u128::from(*word) + u128::from(factor) * u128::from(other);
                (*word, carry) = (carry as u64, carry >> 64);
            }
            for word in higher {
                carry += u128::from(*word);
                (*word, carry) = (carry as u64, carry >> 64);
            }
        }
    }

    fn is_zero(&self) -> bool {
        self.0.iter().all(Vec::is_empty)
    }

    fn into_integer(self) -> Integer {
        match &self.0 {
            [only, none] | [none, only] if none.is_empty() => Integer::from_words(self.0[0].is_empty(), only),
            [positive, negative] => Integer::from_words(false, positive) - Integer::from_words(false, negative),
        }
    }
}
