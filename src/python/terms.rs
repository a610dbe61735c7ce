//! Factors and gcds of bare terms, for SymPy's own polynomials. The first exponent is that of the most main variable.

use hensel_algebra::factor::{Options, factor};
use hensel_algebra::gcd;
use hensel_algebra::gcd::{GcdMethod, Over};
use hensel_algebra::poly::{Domain, Flat};
use hensel_arith::control::{Control, limits};
use hensel_arith::{Integer, control};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::numbers::{from_integer, integer};
use super::worker::{Deadline, raised};
use crate::api::Error;
use crate::api::workspace::prime_field;

type Terms<T> = Vec<(Vec<u32>, T)>;

/// From pairs of `count` exponents and a coefficient.
pub(super) fn read<T>(
    terms: &Bound<PyAny>,
    count: usize,
    deadline: Deadline,
    coefficient: fn(&Bound<PyAny>) -> PyResult<T>,
) -> PyResult<Terms<T>> {
    let term = |(i, term): (usize, PyResult<Bound<PyAny>>)| {
        deadline.tick(terms.py(), i)?;
        let (exponents, value): (Vec<i64>, Bound<PyAny>) = term?.extract()?;
        if exponents.len() != count || exponents.iter().any(|&exponent| exponent < 0) {
            return Err(PyValueError::new_err(format!("a term needs {count} exponents that are not negative")));
        }
        exponents.iter().try_for_each(|&exponent| limits::DEGREE.check(exponent as usize)).map_err(raised)?;
        Ok((exponents.into_iter().map(|exponent| exponent as u32).collect(), coefficient(&value)?))
    };
    terms.try_iter()?.enumerate().map(term).collect()
}

fn flat(terms: Terms<Integer>, count: usize, domain: &Domain, control: &Control) -> control::Result<Flat> {
    limits::VARIABLES.check(count)?;
    let mut poly = Flat::zero(count);
    terms.into_iter().for_each(|(exponents, coefficient)| poly.push(&exponents, coefficient));
    match domain.reduce(poly.sorted(), control)? {
        poly if poly.is_zero() => Err(control::Error::Invalid("the polynomial is zero".into())),
        poly => Ok(poly),
    }
}

fn write<'py>(py: Python<'py>, poly: &Flat) -> PyResult<Bound<'py, PyDict>> {
    let terms = PyDict::new(py);
    for (i, (exponents, coefficient)) in poly.terms().enumerate() {
        Deadline::after(None).tick(py, i)?;
        terms.set_item(PyTuple::new(py, exponents)?, from_integer(py, coefficient)?)?;
    }
    Ok(terms)
}

/// Runs `work` on polynomials other than zero.
fn solve<const N: usize, T: Send + 'static>(
    polys: [&Bound<PyAny>; N],
    count: usize,
    modulus: Option<Bound<PyAny>>,
    work: fn(Vec<Flat>, Domain, &Control) -> control::Result<T>,
) -> PyResult<T> {
    let (deadline, modulus) = (Deadline::after(None), modulus.as_ref().map(integer).transpose()?);
    let all = polys.iter().map(|poly| read(poly, count, deadline, integer)).collect::<PyResult<Vec<_>>>()?;
    let whole = move |control: &Control| {
        let domain = modulus.map_or(Ok(Domain::Integers), |prime| prime_field(prime, control))?;
        let flats =
            all.into_iter().map(|terms| flat(terms, count, &domain, control)).collect::<control::Result<_>>()?;
        work(flats, domain, control)
    };
    deadline.run(polys[0].py(), |control| whole(control).map_err(Error::inner))
}

type Factors<'py> = (Bound<'py, PyAny>, Vec<(Bound<'py, PyDict>, usize)>);

/// The constant, and each irreducible factor with its multiplicity.
#[pyfunction]
pub(super) fn factors<'py>(
    terms: Bound<'py, PyAny>,
    count: usize,
    modulus: Option<Bound<PyAny>>,
) -> PyResult<Factors<'py>> {
    let found = solve([&terms], count, modulus, |mut polys, domain, control| {
        factor(polys.remove(0), &Options { domain, ..Options::default() }, control)
    })?;
    let py = terms.py();
    let factors =
        found.factors.iter().map(|(factor, power)| Ok((write(py, factor)?, *power))).collect::<PyResult<_>>()?;
    Ok((from_integer(py, found.constant.numerator())?, factors))
}

/// The gcd, and both polynomials divided by it.
#[pyfunction]
pub(super) fn cofactors<'py>(
    first: Bound<'py, PyAny>,
    second: Bound<'py, PyAny>,
    count: usize,
    modulus: Option<Bound<PyAny>>,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let found = solve([&first, &second], count, modulus, |polys, domain, control| {
        gcd::cofactors(&polys[0], &polys[1], Over { domain: &domain, method: GcdMethod::Auto }, control)
    })?;
    found.iter().map(|poly| write(first.py(), poly)).collect()
}

#[pyfunction]
pub(super) fn product<'py>(
    first: Bound<'py, PyAny>,
    second: Bound<'py, PyAny>,
    count: usize,
    modulus: Option<Bound<PyAny>>,
) -> PyResult<Bound<'py, PyDict>> {
    write(
        first.py(),
        &solve([&first, &second], count, modulus, |polys, domain, control| {
            domain.reduce(polys[0].mul(&polys[1], control)?, control)
        })?,
    )
}

/// Nothing unless the division is exact.
#[pyfunction]
pub(super) fn quotient<'py>(
    first: Bound<'py, PyAny>,
    second: Bound<'py, PyAny>,
    count: usize,
    modulus: Option<Bound<PyAny>>,
) -> PyResult<Option<Bound<'py, PyDict>>> {
    let found = solve([&first, &second], count, modulus, |polys, domain, control| {
        domain.div_exact(&polys[0], &polys[1], control)
    })?;
    found.map(|quotient| write(first.py(), &quotient)).transpose()
}
