//! Powers and roots.

use super::Integer;

impl Integer {
    pub fn pow(&self, exponent: usize) -> Self {
        // The twos in a word take one shift, and no product.
        if let Some(word) = self.to_i64().filter(|word| *word != 0 && word % 2 == 0 && exponent > 64) {
            let twos = word.trailing_zeros() as usize;
            return Self::from(word >> twos).pow(exponent) << (twos * exponent);
        }
        (0..usize::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { square * self } else { square }
        })
    }

    /// The `degree`-th root of the magnitude, rounded down, by Newton's method from above.
    pub fn root(&self, degree: usize) -> Self {
        let value = self.abs();
        let root_bits = value.bits().div_ceil(degree);
        if root_bits <= 1 {
            return value.min(Self::ONE);
        }
        // The root of the upper half of the digits is a start from which few steps are needed.
        let dropped = root_bits / 2;
        let mut root = ((&value >> (dropped * degree)).root(degree) + Self::ONE) << dropped;
        loop {
            let next = (&root * Self::from(degree - 1) + &value / root.pow(degree - 1)) / Self::from(degree);
            if next >= root {
                return root;
            }
            root = next;
        }
    }

    pub fn exact_root(&self, degree: usize) -> Option<Self> {
        let root = self.root(degree).with_sign_of(self);
        (root.pow(degree) == *self).then_some(root)
    }
}
