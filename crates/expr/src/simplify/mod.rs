//! Simplifying and rewriting expressions, under the settings in an [`Algebra`]. Nothing here evaluates: a name has no
//! value, and the functions of a user are not called.

pub(crate) mod arithmetic;
pub(crate) mod complex;
mod denest;
pub(crate) mod dot;
pub(crate) mod expand;

mod growing;
pub(crate) mod laws;
pub(crate) mod power;
pub(crate) mod radicals;
pub(crate) mod regroup;
pub(crate) mod sharing;
pub(crate) mod substitute;
mod trigonometry;

use std::cell::RefCell;

use hensel_algebra::gcd::GcdMethod;
use hensel_algebra::poly::Domain;
use hensel_arith::Integer;
use hensel_arith::control::Control;
use indexmap::IndexSet;

use crate::{Context, Expr, Relation};

/// The settings under which expressions are combined.
#[derive(Clone, Copy)]
pub struct Algebra<'a> {
    /// Variables that rank above all others, the most main last.
    pub ratvars: &'a [Expr],
    pub gcd: GcdMethod,
    /// Where rational forms take their coefficients: the integers, or the residues of `modulus`.
    pub domain: &'a Domain,
    /// A `modulus` that is no prime. The domain is then the integers, and only [`Ring::for_form`] is allowed.
    pub composite: Option<&'a Integer>,
    /// If `algebraic` is set, the variables that stand for roots. Denominators are then freed of roots too.
    pub relations: Option<&'a [Relation]>,
    pub context: &'a Context,
    /// Whether `sqrt(x^2)` is `abs(x)`.
    pub are_variables_real: bool,
    /// Whether a ring looks for all relations among its variables, as it does once a zero has gone unseen.
    pub relates_kernels: bool,
    pub control: &'a Control,
    /// Where to leave what a user should know about a result, if anybody reads it.
    pub notes: Option<&'a Notes>,
}

impl Algebra<'_> {
    /// For ordinary expressions, to which `modulus` does not apply.
    pub fn over_integers(&self) -> Self {
        Self { domain: &Domain::Integers, composite: None, ..*self }
    }

    pub fn modulus(&self) -> Option<&Integer> {
        self.domain.prime().or(self.composite)
    }

    pub fn note(&self, note: String) {
        self.notes.into_iter().for_each(|notes| notes.add(note.clone()));
    }

    /// [`Self::over_integers`], and with the variables in Maxima's order.
    pub fn plain(&self) -> Self {
        Self { ratvars: &[], relations: None, ..self.over_integers() }
    }
}

/// Remarks on a result, each once, in the order that they were made.
#[derive(Default)]
pub struct Notes(RefCell<IndexSet<String>>);

impl Notes {
    pub fn add(&self, note: String) {
        self.0.borrow_mut().insert(note);
    }

    pub fn take(&self) -> Vec<String> {
        self.0.take().into_iter().collect()
    }
}
