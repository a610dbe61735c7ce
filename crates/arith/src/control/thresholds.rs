//! The sizes at which one algorithm takes over from another. They change times, never results.
//!
//! `scripts/bench/run thresholds` measures each against its multiples, and docs/benchmarks.md has the figures.

use std::sync::LazyLock;

/// Only a build made for that measurement reads `HENSEL_THRESHOLD=NAME=VALUE`.
const IS_TUNABLE: bool = option_env!("HENSEL_TUNABLE").is_some();

#[derive(Clone, Copy)]
pub struct Threshold {
    name: &'static str,
    value: usize,
    /// The value under which small input takes the path meant for large input, for tests and fuzzing.
    lowered: usize,
}

#[cfg(any(test, feature = "testing"))]
thread_local! {
    pub(crate) static ARE_LOWERED: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

#[inline(always)]
fn are_lowered() -> bool {
    #[cfg(any(test, feature = "testing"))]
    return ARE_LOWERED.get();
    #[cfg(not(any(test, feature = "testing")))]
    cfg!(fuzzing)
}

impl Threshold {
    #[inline(always)]
    pub fn get(self) -> usize {
        static TRIED: LazyLock<Option<(String, usize)>> = LazyLock::new(|| {
            let setting = std::env::var("HENSEL_THRESHOLD").ok()?;
            setting.split_once('=').and_then(|(name, value)| Some((name.into(), value.parse().ok()?)))
        });
        match IS_TUNABLE.then(|| TRIED.as_ref()).flatten() {
            Some((name, value)) if name == self.name => *value,
            _ if are_lowered() => self.lowered,
            _ => self.value,
        }
    }
}

macro_rules! thresholds {
    ($($(#[$doc:meta])* $name:ident = $value:literal, lowered $lowered:literal;)*) => {$(
        $(#[$doc])*
        pub const $name: Threshold = Threshold { name: stringify!($name), value: $value, lowered: $lowered };
    )*};
}

thresholds! {
    /// From this many bits in both operands, the NTT beats ibig's product.
    INTEGER_NTT_BITS = 12_000, lowered 130;
    /// Past this many bits in a ball's divisor, Newton's reciprocal beats long division.
    NEWTON_RECIPROCAL_BITS = 24_000, lowered 100;
    /// From this many bits, reducing blocks of words beats ibig's remainder by a word.
    BLOCK_RESIDUE_BITS = 320, lowered 64;

    /// What a step of Horner's rule on balls costs beside its digits, in word operations of the vector kernel.
    BALL_STEP_COST = 4_000, lowered 200;

    /// Past this degree modulo one Fourier prime, transforms beat the schoolbook product.
    MODULAR_NTT_DEGREE = 256, lowered 4;
    /// Likewise for Newton's division against long division.
    NEWTON_DIVISION_DEGREE = 384, lowered 4;
    /// Likewise for reducing by transforms against a table of powers.
    NEWTON_REDUCTION_DEGREE = 128, lowered 4;
    /// Likewise for the half-gcd against single steps of Euclid's algorithm, which keep their quotients.
    HALF_GCD_DEGREE = 192, lowered 8;
    /// From this many new values, a recurrence takes them by halves, with long products.
    RECURRENCE_LEAP = 1_024, lowered 4;
    /// Past this many nodes, a Vandermonde system is split in halves.
    VANDERMONDE_NODES = 1_500, lowered 3;
    /// Up to this degree, the vector kernel for Euclid's algorithm beats the half-gcd.
    EUCLID_DEGREE = 4_000, lowered 3;
    /// The cost of a modular composition beside that of powering, in percent of its count of products.
    COMPOSITION_COST = 200, lowered 1;
    /// Up to this degree, Berlekamp's algorithm beats Cantor and Zassenhaus's modulo a small prime.
    BERLEKAMP_DEGREE = 32, lowered 4;
    /// Past this length of the shorter factor, Karatsuba's product beats the schoolbook in a field without transforms.
    KARATSUBA_LENGTH = 96, lowered 3;
    /// From this degree for each term, a polynomial is searched for factors term by term before any lifting.
    LACUNARY_DEGREE_PER_TERM = 8, lowered 1;
    /// Past this length of the shorter factor, Hensel lifting multiplies digits by transforms.
    DIGIT_NTT_LENGTH = 12, lowered 1;
    /// Up to this many factors modulo the prime, trying their subsets beats a lattice.
    SUBSET_FACTORS = 8, lowered 2;

    /// The cost of a product by Kronecker's substitution, in percent of its model.
    KRONECKER_COST = 100, lowered 1;
    /// The cost of a product on the simplex, in percent of its model.
    SIMPLEX_COST = 100, lowered 1;
    /// A sparse product is cut into parts of about this many products of terms, for threads and for the cache.
    PART_PRODUCTS = 65_536, lowered 8;
    /// While no more than this many products of terms fall on each monomial, a tournament beats adding up in an array.
    TOURNAMENT_LIKE_TERMS = 2, lowered 1;
    /// Past this many variables, `expand` lists the powers of each term instead of a row of exponents.
    WIDE_VARIABLES = 200, lowered 2;
    /// From this many monomials in a row, a sum is read straight into the stored form.
    PACKED_TERMS = 32, lowered 2;
    /// Work below about this many word operations is not worth waking a thread for.
    PARALLEL_WORK = 400_000, lowered 10_000;

    /// Up to this many cells of their box for each term of the inputs, a grid beats sparse interpolation.
    GRID_CELLS_PER_TERM = 8, lowered 1;
    /// Up to this many known terms in a coefficient, solving for them beats another grid at each further prime.
    KNOWN_TERMS = 64, lowered 2;
    /// Up to this degree in one variable for each degree of a field past 2, a gcd keeps the root as a symbol.
    SYMBOLIC_ROOT_DEGREE = 8, lowered 1;
    /// Up to this degree, univariate gcds are cheap, and a higher degree leaves fewer terms in each coefficient.
    CHEAP_GCD_DEGREE = 128, lowered 2;
    /// From this degree in the main variable, with a unit for each 16 bits, a look for contents pays before lifting.
    CONTENT_DEGREE = 16, lowered 2;
    /// Up to this many terms for each unit of the highest degree, a look at the Newton polygon pays.
    POLYGON_TERMS_PER_DEGREE = 4, lowered 1;
    /// Up to this degree of a number field, a lattice at single places beats the search for primes that split it.
    LATTICE_FIELD_DEGREE = 12, lowered 3;
    /// Past this many coefficients in a number field, division by images beats long division.
    FIELD_DIVISION_TERMS = 48, lowered 1;
    /// Work on polynomials gives way to interpolation once that would cost no more than this, in percent of the work done.
    INTERPOLATION_PREFERENCE = 200, lowered 1_000_000;
    /// The time that the expansion of a determinant gets, in percent of that spent on interpolating its factors.
    EXPANSION_SHARE = 16, lowered 0;
    /// Past this many primes for each entry of a matrix of integers, long products and exact divisions beat images.
    BAREISS_PRIMES = 100, lowered 1;
    /// Past this many cells for each entry that is not zero, an image of a matrix is eliminated without its zeros.
    SPARSE_CELLS_PER_ENTRY = 200, lowered 1;
    /// Up to this many terms in each denominator, a sum of quotients factors them instead of taking gcds.
    FACTORED_TERMS = 2_000, lowered 2_000;
    /// Wang's algorithm takes over when our main variable's degree is this many times 10 more than the least.
    EEZ_DEGREE_RATIO = 80, lowered 80;
}
