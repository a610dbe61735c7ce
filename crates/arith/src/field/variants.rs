//! Fields whose elements have the same type, joined into one. So the algorithms are compiled once for all of them,
//! and only the kernels once for each.

use super::binary::Binary;
use super::bits::Bits;
use super::digits::Digits;
use super::logarithms::Logarithms;
use super::montgomery::{Long, Montgomery};
use super::{Field, Multiplier};
use crate::Integer;
use crate::control::Rng;
use crate::control::thresholds::Threshold;
use crate::vector::{BATCH, Sums};

macro_rules! joined_fields {
    ($(#[$doc:meta])* $name:ident of $element:ty { $($variant:ident($field:ty),)* }) => {
        $(#[$doc])*
        pub enum $name { $($variant($field),)* }

        impl Field for $name {
            type Element = $element;
            type Sum = $element;

            fn add_product(&self, sum: &mut $element, a: &$element, b: &$element) {
                *sum = self.add(sum, &self.mul(a, b));
            }

            fn settle(&self, sum: $element) -> $element {
                sum
            }

            forward! { [$($variant)*]
                characteristic() -> Integer;
                order() -> Integer;
                element(value: &Integer) -> $element;
                elements(values: &[&Integer]) -> Vec<$element>;
                to_integer(a: &$element) -> Option<Integer>;
                nth(index: u64) -> $element;
                random(rng: &mut Rng) -> $element;
                one() -> $element;
                add(a: &$element, b: &$element) -> $element;
                sub(a: &$element, b: &$element) -> $element;
                mul(a: &$element, b: &$element) -> $element;
                inverse(unit: &$element) -> $element;
                total(values: &[$element]) -> $element;
                add_all(target: &mut [$element], source: &[$element]) -> ();
                sub_all(target: &mut [$element], source: &[$element]) -> ();
                mul_all(target: &mut [$element], source: &[$element]) -> ();
                mul_gathered(target: &mut [$element], table: &[$element], indices: &[u32]) -> ();
                scale(target: &mut [$element], factor: &$element) -> ();
                add_scaled(target: &mut [$element], source: &[$element], factor: &$element) -> ();
                dot(a: &[$element], b: &[$element]) -> $element;
                add_spaced_rows(target: &mut [$element], rows: &[$element], stride: usize, weights: &[$element]) -> ();
                add_crossed_rows(target: &mut [$element], a: &[$element], b: &[$element]) -> ();
                sum_and_advance(values: &mut [$element], ratios: &[$element], ends: &[usize], sums: &mut [[$element; BATCH]]) -> ();
                add_sums(values: &mut [$element], width: usize, sums: &Sums, weights: &[$element]) -> ();
                convolve(a: &[$element], b: &[$element]) -> Vec<$element>;
                is_past(threshold: Threshold, degree: usize) -> bool;
                quick_gcd(a: &[$element], b: &[$element]) -> Option<Vec<$element>>;
                multiplier(poly: &[$element], least_len: usize) -> Multiplier<$element>;
                mul_cyclic(multiplier: &Multiplier<$element>, other: &[$element]) -> Vec<$element>;
            }
        }
    };
}

macro_rules! forward {
    (@match $joined:ident, [$($variant:ident)*], $method:ident, $args:tt) => {
        match $joined { $(Self::$variant(field) => field.$method $args,)* }
    };
    ($variants:tt $($method:ident($($arg:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[inline(never)]
        fn $method(&self, $($arg: $kind),*) -> $result {
            forward!(@match self, $variants, $method, ($($arg),*))
        }
    )*};
}

joined_fields! {
    /// The fields whose elements are words, but for the primes of the vector kernels.
    WordField of u64 {
        Bits(Bits),
        Binary(Binary),
        Logarithms(Logarithms),
        Quadratic(Digits<2>),
        Cubic(Digits<3>),
        Higher(Digits<24>),
        Wide(Montgomery<1, u64>),
    }
}

joined_fields! {
    /// The primes of up to 256 bits.
    LongField of Long {
        Two(Montgomery<2, Long>),
        Four(Montgomery<4, Long>),
    }
}
