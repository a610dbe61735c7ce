//! Python's integers and fractions. Long ones go by their bytes, never by their digits.

use hensel_arith::control::limits;
use hensel_arith::{Integer, Rational};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt};
use pyo3::{IntoPyObjectExt, intern};

use super::worker::raised;

/// Of anything that can be an index.
pub(super) fn integer(object: &Bound<PyAny>) -> PyResult<Integer> {
    let py = object.py();
    match object.extract::<i64>() {
        Ok(small) => return Ok(small.into()),
        Err(error) if !error.is_instance_of::<pyo3::exceptions::PyOverflowError>(py) => return Err(error),
        Err(_) => {}
    }
    let value = object.call_method0(intern!(py, "__index__"))?;
    let bits: usize = value.call_method0(intern!(py, "bit_length"))?.extract()?;
    limits::INTEGER_BITS.check(bits).map_err(raised)?;
    let bytes = value.abs()?.call_method1(intern!(py, "to_bytes"), (bits.div_ceil(64) * 8, intern!(py, "little")))?;
    let words = bytes.cast::<PyBytes>()?.as_bytes().as_chunks().0.iter().map(|word| u64::from_le_bytes(*word));
    Ok(Integer::from_words(value.lt(0)?, &Vec::from_iter(words)))
}

/// Of anything that has a numerator and a denominator.
pub(super) fn rational(object: &Bound<PyAny>) -> PyResult<Rational> {
    let py = object.py();
    if object.is_instance_of::<PyInt>() || !object.hasattr(intern!(py, "denominator"))? {
        return integer(object).map(Rational::from);
    }
    let [above, below] =
        [intern!(py, "numerator"), intern!(py, "denominator")].map(|part| integer(&object.getattr(part)?));
    Ok(&Rational::from(below?).reciprocal().map_err(raised)? * &above?.into())
}

pub(super) fn from_integer<'py>(py: Python<'py>, value: &Integer) -> PyResult<Bound<'py, PyAny>> {
    if let Some(small) = value.to_i64() {
        return small.into_bound_py_any(py);
    }
    let bytes = PyBytes::new(py, &Vec::from_iter(value.to_words().into_iter().flat_map(u64::to_le_bytes)));
    let magnitude = py.get_type::<PyInt>().call_method1(intern!(py, "from_bytes"), (bytes, intern!(py, "little")))?;
    if value.is_negative() { magnitude.neg() } else { Ok(magnitude) }
}

/// The numerator and the denominator.
pub(super) fn from_rational<'py>(py: Python<'py>, value: &Rational) -> PyResult<Bound<'py, PyAny>> {
    (from_integer(py, value.numerator())?, from_integer(py, value.denominator())?).into_bound_py_any(py)
}
