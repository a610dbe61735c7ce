//! Inverse functions on complex floats. Far from 0 their definitions cancel, so Kahan's formulas take over.

use num_complex::Complex64;

const FAR: f64 = 10.0;

/// The roots of `1-z` and `1+z`. On a cut, each is taken from above.
fn roots(z: Complex64) -> [Complex64; 2] {
    [-z, z].map(|z| Complex64::new(1.0 + z.re, z.im + 0.0).sqrt())
}

pub(super) fn complex_asin(z: Complex64) -> Complex64 {
    if z.norm() < FAR {
        return z.asin();
    }
    let [below, above] = roots(z);
    Complex64::new(z.re.atan2((below * above).re), (below.conj() * above).im.asinh())
}

pub(super) fn complex_acos(z: Complex64) -> Complex64 {
    if z.norm() < FAR {
        return z.acos();
    }
    let [below, above] = roots(z);
    Complex64::new(2.0 * below.re.atan2(above.re), (above.conj() * below).im.asinh())
}

pub(super) fn complex_asinh(z: Complex64) -> Complex64 {
    if z.norm() < FAR { z.asinh() } else { -Complex64::I * complex_asin(Complex64::I * z) }
}
