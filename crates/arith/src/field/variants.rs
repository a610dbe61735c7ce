//! Fields whose elements have the same type, joined into one. So the algorithms are compiled once for all of them,
//! and only the kernels once for each.

use super::big::{BigExtension, BigModulus};
use super::binary::Binary;
use super::bits::Bits;
use super::digits::Digits;
use super::logarithms::Logarithms;
use super::montgomery::{Long, Montgomery};
use super::subfield::Subfield;
use super::trinomial::Trinomial;
use super::{Field, Multiplier};
use crate::Integer;
use crate::control::Rng;
use crate::control::thresholds::Threshold;
use crate::vector::{BATCH, Sums};

macro_rules! joined_fields {
    ($(#[$doc:meta])* $name:ident, $kind:ident of $element:ty { $($variant:ident($field:ty),)* }) => {
        pub(super) enum $kind {
            $($variant($field),)*
        }

        $(#[$doc])*
        pub struct $name {
            kind: $kind,
            /// What integers spell, if that is more than the prime field.
            pub(super) subfield: Option<Box<Subfield>>,
        }

        impl From<$kind> for $name {
            fn from(kind: $kind) -> Self {
                Self { kind, subfield: None }
            }
        }

        impl Field for $name {
            type Element = $element;
            type Sum = $element;

            fn add_product(&self, sum: &mut $element, a: &$element, b: &$element) {
                *sum = self.add(sum, &self.mul(a, b));
            }

            fn settle(&self, sum: $element) -> $element {
                sum
            }

            fn element(&self, value: &Integer) -> $element {
                match (&self.subfield, &self.kind) {
                    (Some(subfield), _) => self.with_coordinates(&subfield.coordinates(value)),
                    $((_, $kind::$variant(field)) => field.element(value),)*
                }
            }

            fn to_integer(&self, a: &$element) -> Option<Integer> {
                match (&self.subfield, &self.kind) {
                    (Some(subfield), _) => subfield.spell(self.coordinates(a)),
                    $((_, $kind::$variant(field)) => field.to_integer(a),)*
                }
            }

            forward! { [$($kind::$variant),*]
                characteristic() -> Integer;
                order() -> Integer;
                coordinates(a: &$element) -> Vec<u64>;
                with_coordinates(coordinates: &[u64]) -> $element;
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
    (@match $joined:ident, [$($variant:path),*], $method:ident, $args:tt) => {
        match &$joined.kind { $($variant(field) => field.$method $args,)* }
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
    WordField, WordKind of u64 {
        Bits(Bits),
        Trinomial(Trinomial),
        Binary(Binary<1, u64>),
        Logarithms(std::sync::Arc<Logarithms>),
        Quadratic(Digits<2>),
        Cubic(Digits<3>),
        Higher(Digits<24>),
        Wide(Montgomery<1, u64>),
    }
}

joined_fields! {
    /// The fields whose elements take up to four words.
    LongField, LongKind of Long {
        Two(Montgomery<2, Long>),
        Four(Montgomery<4, Long>),
        BinaryOfTwo(Binary<2, Long>),
        BinaryOfFour(Binary<4, Long>),
        FewDigits(Digits<4, Long, u128>),
        SomeDigits(Digits<16, Long, u128>),
        ManyDigits(Digits<64, Long, u64>),
    }
}

joined_fields! {
    /// All larger fields.
    BigField, BigKind of Integer {
        Residues(BigModulus),
        Extension(BigExtension),
    }
}
