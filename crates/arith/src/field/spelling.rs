//! The elements of an extension field as integers, so that any polynomial can hold them.

use crate::Integer;

/// A polynomial in a root is spelled by its value at a large power of two (Kronecker). So sums of products of
/// spellings spell the sums of products of the elements, but a product of three may not.
#[derive(Clone, PartialEq)]
pub struct Spelling {
    prime: Integer,
    /// The root's power by the degree, from the constant term up.
    tail: Vec<Integer>,
    /// Those of one digit.
    words: usize,
}

impl Spelling {
    /// A digit has room for the sum of two to this many products.
    const SPARE_BITS: usize = 33;

    /// For a root of a monic polynomial, given from its constant term up.
    pub fn new(prime: &Integer, minimal: &[Integer]) -> Self {
        let tail = Vec::from_iter(minimal[..minimal.len() - 1].iter().map(|c| (-c).modulo(prime)));
        let words = (2 * prime.bits() + minimal.len().ilog2() as usize + 1 + Self::SPARE_BITS).div_ceil(64);
        Self { prime: prime.clone(), tail, words }
    }

    pub fn prime(&self) -> &Integer {
        &self.prime
    }

    pub fn degree(&self) -> usize {
        self.tail.len()
    }

    pub fn order(&self) -> Integer {
        self.prime.pow(self.degree())
    }

    pub fn tail(&self) -> &[Integer] {
        &self.tail
    }

    /// The normal form, from the residues that are not negative of the coordinates.
    pub fn write(&self, coordinates: &[Integer]) -> Integer {
        let mut words = vec![0; self.words * coordinates.len()];
        for (digit, coordinate) in words.chunks_mut(self.words).zip(coordinates) {
            match coordinate.to_u64() {
                Some(word) => digit[0] = word,
                None => digit.iter_mut().zip(coordinate.to_words()).for_each(|(word, limb)| *word = limb),
            }
        }
        Integer::from_words(false, &words)
    }

    /// The coordinates, as [`Self::write`] takes them, of any spelling.
    pub fn read(&self, spelled: &Integer) -> Vec<Integer> {
        let (mut words, mut carry) = (spelled.to_words(), false);
        words.resize((words.len() / self.words + 1) * self.words, 0);
        let mut digits = Vec::with_capacity(words.len() / self.words + self.degree());
        for digit in words.chunks_mut(self.words) {
            digit.iter_mut().for_each(|word| (*word, carry) = word.carrying_add(0, carry));
            // A negative digit has borrowed from the next.
            let is_negative = digit[self.words - 1] >> 63 == 1;
            carry |= is_negative;
            digit.iter_mut().filter(|_| is_negative).for_each(|word| *word = !*word);
            let magnitude = match digit {
                [word] => Integer::from(*word),
                _ => Integer::from_words(false, digit),
            };
            let magnitude = if is_negative { magnitude + Integer::ONE } else { magnitude };
            digits.push(if is_negative == spelled.is_negative() { magnitude } else { -magnitude });
        }
        self.reduce(digits)
    }

    /// The coordinates of a polynomial in the root.
    pub fn reduce(&self, mut poly: Vec<Integer>) -> Vec<Integer> {
        while poly.len() > self.degree()
            && let Some(top) = poly.pop()
        {
            let (top, start) = (top.modulo(&self.prime), poly.len() - self.degree());
            if !top.is_zero() {
                let pairs = poly[start..].iter_mut().zip(&self.tail).filter(|(_, weight)| !weight.is_zero());
                pairs.for_each(|(digit, weight)| *digit += &top * weight);
            }
        }
        poly.resize(self.degree(), Integer::ZERO);
        let is_large = |digit: &&mut Integer| digit.is_negative() || **digit >= self.prime;
        poly.iter_mut().filter(is_large).for_each(|digit| *digit = digit.modulo(&self.prime));
        poly
    }

    pub fn normal(&self, spelled: &Integer) -> Integer {
        self.write(&self.read(spelled))
    }
}
