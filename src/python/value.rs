//! What a `hensel.Poly` holds.

use std::hash::{DefaultHasher, Hash, Hasher};

use hensel_expr::Expr;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use super::numbers::from_rational;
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
