//! Loops over residues, written once for [`Lanes`] and run on the widest instructions that the machine has.
//! It knows nothing of what a vector stands for.

#[cfg(target_arch = "x86_64")]
mod avx2;
pub mod bundle;
mod carryless;
mod columns;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod kernels;
pub mod long_horner;
pub mod pairs;
mod portable;
#[cfg(target_arch = "x86_64")]
pub(crate) mod short;
#[cfg(target_arch = "x86_64")]
pub(crate) mod short_sums;
mod sums;
#[cfg(test)]
mod tests;
mod transform;

pub(crate) use carryless::Carryless;
pub(crate) use columns::{COLUMNS, weighted_rows};
pub use kernels::BATCH;
pub use sums::{Run, Sums};

use crate::Modulus;

/// How many doubles, or primes of a bundle, the kernels take side by side.
pub const LANES: usize = 8;
type Doubles = [f64; LANES];

#[inline(always)]
fn each(value: impl Fn(usize) -> f64) -> Doubles {
    let mut lanes = [0.0; LANES];
    for (lane, slot) in lanes.iter_mut().enumerate() {
        *slot = value(lane);
    }
    lanes
}

/// A few residues side by side.
trait Lanes: Copy {
    const WIDTH: usize;
    type Vector: Copy;
    /// A vector made ready to multiply by.
    type Multiplier: Copy;
    /// A sum of up to [`MAX_PRODUCTS`] products, not yet reduced.
    type Sum: Copy;
    /// Up to this many products, reducing each costs less than reducing their sum.
    const FEW_PRODUCTS: usize = 0;

    /// Reads the start of `source`; lanes past its end are zero.
    fn load(self, source: &[u64]) -> Self::Vector;
    /// Writes as many lanes as fit.
    fn store(self, target: &mut [u64], vector: Self::Vector);
    fn splat(self, residue: u64) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn multiplier(self, vector: Self::Vector) -> Self::Multiplier;
    fn mul(self, a: Self::Vector, b: Self::Multiplier) -> Self::Vector;
    fn empty_sum(self) -> Self::Sum;
    fn add_product(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> Self::Vector;
    /// The sum of the lanes as plain integers.
    fn total(self, vector: Self::Vector) -> u64;
    /// Fills the lanes with copies of `pattern`, whose length is a power of two from 2 to the width.
    fn repeat(self, pattern: &[u64]) -> Self::Vector;
    /// `a0 b0 a1 b1 ...`, over two vectors.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// Undoes [`Self::zip`].
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
}

const MAX_PRODUCTS: usize = 2048;

/// An instruction set. Only `best` and `available` make one, after asking the processor.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Backend {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Ifma,
}

impl Backend {
    #[inline]
    fn best() -> Self {
        static BEST: std::sync::LazyLock<Backend> =
            std::sync::LazyLock::new(|| Backend::available().last().unwrap_or(Backend::Portable));
        #[cfg(any(test, feature = "testing"))]
        if let Some(chosen) = CHOSEN.get() {
            return chosen;
        }
        *BEST
    }

    /// From the narrowest to the widest.
    fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let wide = [(Self::Avx2, avx2::is_supported()), (Self::Ifma, ifma::is_supported())];
        #[cfg(not(target_arch = "x86_64"))]
        let wide: [(Self, bool); 0] = [];
        std::iter::once(Self::Portable).chain(wide.into_iter().filter(|pair| pair.1).map(|pair| pair.0))
    }
}

/// Declares functions that run the generic kernel of the same name on the best backend.
macro_rules! dispatch {
    ($($(#[$doc:meta])* fn $module:ident::$name:ident($($arg:ident: $kind:ty),*) $(-> $result:ty)?;)*) => {$(
        $(#[$doc])*
        #[inline]
        pub fn $name(modulus: &Modulus, $($arg: $kind),*) $(-> $result)? {
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2,fma")]
            fn with_avx2(modulus: &Modulus, $($arg: $kind),*) $(-> $result)? {
                $module::$name(avx2::Avx2::new(modulus), modulus, $($arg),*)
            }
            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512dq,avx512ifma,bmi2")]
            fn with_ifma(modulus: &Modulus, $($arg: $kind),*) $(-> $result)? {
                $module::$name(ifma::Ifma::new(modulus), modulus, $($arg),*)
            }
            #[inline(never)]
            fn with_words(modulus: &Modulus, $($arg: $kind),*) $(-> $result)? {
                $module::$name(portable::Portable(modulus), modulus, $($arg),*)
            }
            match Backend::best() {
                Backend::Portable => with_words(modulus, $($arg),*),
                // SAFETY: the processor has the features of the backend that `best` returns.
                #[cfg(target_arch = "x86_64")]
                Backend::Avx2 => unsafe { with_avx2(modulus, $($arg),*) },
                // SAFETY: likewise.
                #[cfg(target_arch = "x86_64")]
                Backend::Ifma => unsafe { with_ifma(modulus, $($arg),*) },
            }
        }
    )*};
}

dispatch! {
    /// `target[i] += source[i]`
    fn kernels::add(target: &mut [u64], source: &[u64]);
    /// `target[i] -= source[i]`
    fn kernels::sub(target: &mut [u64], source: &[u64]);
    /// `target[i] *= source[i]`
    fn kernels::mul(target: &mut [u64], source: &[u64]);
    /// `target[i] *= factor`
    fn kernels::scale(target: &mut [u64], factor: u64);
    /// `target[i] += source[i] * factor`, where `source` may hold any words below 2^50
    fn kernels::add_scaled(target: &mut [u64], source: &[u64], factor: u64);
    /// `target[i] *= table[indices[i]]`
    fn kernels::mul_gathered(target: &mut [u64], table: &[u64], indices: &[u32]);
    fn kernels::dot(a: &[u64], b: &[u64]) -> u64;
    /// `target[i] += sum of weights[j] * rows[j * stride + i]`
    fn kernels::add_rows(target: &mut [u64], rows: &[u64], stride: usize, weights: &[u64]);
    /// With `a` and `b` each cut into `n` rows as long as the target: `target[i] += sum of a[j][i] * b[n-1-j][i]`.
    fn kernels::add_crossed_rows(target: &mut [u64], a: &[u64], b: &[u64]);
    /// Runs a program on slots of `width` residues, a multiple of [`LANES`].
    fn sums::add_sums(values: &mut [u64], width: usize, sums: &Sums, weights: &[u64]);
    /// The product of two polynomials, the schoolbook way.
    fn kernels::convolve(a: &[u64], b: &[u64]) -> Vec<u64>;
    /// Euclid's algorithm without inversions; leaves a gcd in `a`. Both polynomials must be trimmed.
    fn kernels::euclid(a: &mut Vec<u64>, b: &mut Vec<u64>);
    /// [`BATCH`] times, sums each run of `values` and then multiplies them by `ratios`. The runs end at `ends`.
    fn kernels::sum_and_advance(values: &mut [u64], ratios: &[u64], ends: &[usize], sums: &mut [[u64; BATCH]]);
    /// Evaluates at the roots of unity, in an order that only [`transform_back`] needs to know.
    fn transform::transform(values: &mut [u64], twiddles: &[u64]);
    /// The transpose of [`transform()`].
    fn transform::transform_back(values: &mut [u64], twiddles: &[u64]);
}

/// Whether adding up products costs far less than reducing each, which favours the quadratic algorithms.
pub fn delays_reductions(modulus: &Modulus) -> bool {
    #[cfg(target_arch = "x86_64")]
    if Backend::best() == Backend::Ifma || short::serves(modulus) {
        return true;
    }
    _ = modulus;
    false
}

/// Runs plain loops, such as those on floating-point rows, compiled for the best backend. `work` must be inlined.
#[inline]
pub fn widened<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,fma")]
    fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f,avx512dq,avx512ifma,bmi2")]
    fn with_ifma<T>(work: impl FnOnce() -> T) -> T {
        work()
    }
    match Backend::best() {
        Backend::Portable => work(),
        // SAFETY: the processor has the features of the backend that `best` returns.
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2 => unsafe { with_avx2(work) },
        // SAFETY: likewise.
        #[cfg(target_arch = "x86_64")]
        Backend::Ifma => unsafe { with_ifma(work) },
    }
}

#[cfg(any(test, feature = "testing"))]
thread_local! {
    static CHOSEN: std::cell::Cell<Option<Backend>> = const { std::cell::Cell::new(None) };
}

/// Runs a test on each backend with lowered thresholds, and then as the program runs.
#[cfg(any(test, feature = "testing"))]
pub fn in_every_setting(test: impl Fn()) {
    for backend in Backend::available().map(Some).chain([None]) {
        CHOSEN.set(backend);
        crate::control::thresholds::ARE_LOWERED.set(backend.is_some());
        test();
    }
}
