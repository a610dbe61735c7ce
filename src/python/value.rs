//! What a `hensel.Poly` holds.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use hensel_expr::Expr;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use super::numbers::{from_integer, from_rational};
use super::worker::Deadline;
use crate::api::{Polynomial, Rationals};

/// An expanded polynomial in names.
#[pyclass(frozen, eq, module = "hensel._native")]
#[derive(PartialEq)]
pub(super) struct Value(pub Expr);

impl Value {
    fn polynomial(&self) -> Polynomial<Rationals> {
        Polynomial::new(&Rationals, self.0.clone())
    }
}

#[pymethods]
impl Value {
    fn __hash__(&self) -> u64 {
        // The greatest terms tell polynomials apart well enough.
        let mut hasher = DefaultHasher::new();
        self.polynomial().terms().take(256).for_each(|term| term.hash(&mut hasher));
        hasher.finish()
    }

    fn __len__(&self) -> usize {
        self.polynomial().term_count()
    }

    fn variables(&self) -> Vec<String> {
        self.polynomial().variables().map(String::from).collect()
    }

    fn degree(&self, variable: &str) -> Option<u32> {
        self.polynomial().degree(variable)
    }

    /// For a polynomial with whole coefficients: the exponents of these names in each term, with its coefficient.
    fn rows<'py>(&self, py: Python<'py>, names: Vec<String>) -> PyResult<Bound<'py, PyDict>> {
        let (poly, rows, columns) =
            (self.polynomial(), PyDict::new(py), BTreeMap::from_iter(names.iter().map(String::as_str).zip(0..)));
        for (i, term) in poly.terms().enumerate() {
            Deadline::after(None).tick(py, i)?;
            let mut exponents = vec![0; names.len()];
            term.powers().for_each(|(name, exponent)| exponents[columns[name]] = exponent);
            rows.set_item(PyTuple::new(py, exponents)?, from_integer(py, term.coefficient().0.numerator())?)?;
        }
        Ok(rows)
    }

    /// Each term's exponents, for the variables that occur, with the numerator and denominator of its coefficient.
    fn terms<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (poly, terms) = (self.polynomial(), PyList::empty(py));
        let names = Vec::from_iter(poly.variables());
        for (i, term) in poly.terms().enumerate() {
            Deadline::after(None).tick(py, i)?;
            let mut powers = term.powers().peekable();
            let exponents = names
                .iter()
                .map(|name| powers.next_if(|candidate| candidate.0 == *name).map_or(0, |candidate| candidate.1));
            terms.append((PyTuple::new(py, exponents)?, from_rational(py, &term.coefficient().0)?))?;
        }
        Ok(terms)
    }
}
