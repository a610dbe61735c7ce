//! Where each variable's exponent sits in the key of a term. Keys compare as their monomials do.

/// The bits of one exponent, counted from the top of a key's first word. They lie within one word.
#[derive(Clone, Copy)]
pub(super) struct Field {
    pub degree: u32,
    pub start: u32,
    pub end: u32,
    mask: u32,
}

impl Field {
    #[inline(always)]
    fn word(&self) -> usize {
        self.end.saturating_sub(1) as usize / 64
    }

    #[inline(always)]
    fn shift(&self) -> u32 {
        self.end.wrapping_neg() % 64
    }

    #[inline(always)]
    pub fn read(&self, key: &[u64]) -> u32 {
        (key[self.word()] >> self.shift()) as u32 & self.mask
    }

    /// The field must be clear.
    #[inline(always)]
    pub fn write(&self, key: &mut [u64], exponent: u32) {
        key[self.word()] |= u64::from(exponent) << self.shift();
    }
}

pub(super) struct Fields {
    pub by_variable: Vec<Field>,
    /// The variable of each bit.
    owners: Vec<u16>,
    /// The length of a key.
    pub words: usize,
}

impl Fields {
    /// For a polynomial of exactly these degrees.
    pub fn new(degrees: impl ExactSizeIterator<Item = u32>) -> Self {
        let (mut by_variable, mut owners) = (Vec::with_capacity(degrees.len()), Vec::with_capacity(64));
        for degree in degrees {
            let (width, used) = (u32::BITS - degree.leading_zeros(), owners.len() as u32);
            let start = if used % 64 + width > 64 { used.next_multiple_of(64) } else { used };
            owners.resize((start + width) as usize, by_variable.len() as u16);
            by_variable.push(Field { degree, start, end: start + width, mask: ((1u64 << width) - 1) as u32 });
        }
        Self { by_variable, words: owners.len().div_ceil(64).max(1), owners }
    }

    /// How many bits of a key are taken, from its top.
    pub fn bits(&self) -> usize {
        self.owners.len()
    }

    #[inline]
    pub fn pack(&self, exponents: &[u32], key: &mut [u64]) {
        match key {
            [only] => {
                *only = self
                    .by_variable
                    .iter()
                    .zip(exponents)
                    .fold(0, |word, (field, &e)| word | u64::from(e) << field.shift())
            }
            _ => self.by_variable.iter().zip(exponents).for_each(|(field, &exponent)| field.write(key, exponent)),
        }
    }

    /// The first variable that occurs in a key from this bit on.
    #[inline(always)]
    pub fn first_variable(&self, key: &[u64], from: u32) -> Option<usize> {
        let mut place = from as usize / 64;
        let mut word = key.get(place)? & u64::MAX >> (from % 64);
        while word == 0 {
            place += 1;
            word = *key.get(place)?;
        }
        Some(self.owners[64 * place + word.leading_zeros() as usize].into())
    }

    /// The variables that occur in a key from this bit on, with their exponents.
    #[inline]
    pub fn powers<'a>(&'a self, key: &'a [u64], mut from: u32) -> impl Iterator<Item = (usize, u32)> + 'a {
        std::iter::from_fn(move || {
            let variable = self.first_variable(key, from)?;
            from = self.by_variable[variable].end;
            Some((variable, self.by_variable[variable].read(key)))
        })
    }
}
