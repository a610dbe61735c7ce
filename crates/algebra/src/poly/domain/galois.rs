//! A finite field as a domain of coefficients: its normal forms, and the fields that its images are taken in.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use hensel_arith::control::{Control, Result};
use hensel_arith::{Field, FiniteField, Integer, Modulus, Spelling, in_field};

use crate::poly::{Flat, PolyRing};

/// The elements of a prime field are the residues of least magnitude; those of any other have a [`Spelling`].
pub struct GaloisField {
    prime: Integer,
    spelling: Option<Spelling>,
    /// By their degree over this field.
    extensions: Mutex<BTreeMap<usize, Arc<FiniteField>>>,
    base: OnceLock<Arc<FiniteField>>,
    /// The last field of a root, so that its tables serve the next statement too.
    adjoined: Mutex<Option<Arc<Self>>>,
}

impl GaloisField {
    pub fn new(prime: Integer) -> Self {
        Self { prime, spelling: None, extensions: Mutex::default(), base: OnceLock::new(), adjoined: Mutex::default() }
    }

    /// The field of a root of a monic polynomial, of degree 2 or more, that is irreducible over this prime field.
    pub(super) fn adjoin(&self, minimal: &[Integer]) -> Arc<Self> {
        let spelling = Some(Spelling::new(&self.prime, minimal));
        let mut last = self.adjoined.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|field| field.spelling != spelling);
        last.get_or_insert_with(|| Arc::new(Self { spelling, ..Self::new(self.prime.clone()) })).clone()
    }

    pub fn prime(&self) -> &Integer {
        &self.prime
    }

    /// Nothing for a prime field.
    pub fn spelling(&self) -> Option<&Spelling> {
        self.spelling.as_ref()
    }

    pub fn order(&self) -> Integer {
        self.spelling().map_or_else(|| self.prime.clone(), Spelling::order)
    }

    #[inline]
    pub fn normal(&self, value: &Integer) -> Integer {
        self.spelling().map_or_else(|| value.symmetric(&self.prime), |spelling| spelling.normal(value))
    }

    pub fn reduce(&self, poly: Flat) -> Flat {
        match &self.spelling {
            Some(spelling) => poly.map_coefficients(|c| spelling.normal(c)),
            None => poly.into_symmetric(&self.prime),
        }
    }

    pub fn inverse(&self, unit: &Integer) -> Integer {
        let inverse = match self.spelling {
            Some(_) => in_field!(self.base(), |field| field.to_integer(&Field::inverse(field, &field.element(unit)))),
            None => unit.inverse_modulo(&self.prime),
        };
        inverse.expect("it is reduced")
    }

    /// The inverse of Frobenius's map, on each coefficient.
    pub(super) fn characteristic_roots(&self, poly: Flat) -> Flat {
        let Some(spelling) = &self.spelling else { return poly };
        let prime = self.prime.wrapped() as u64;
        in_field!(self.base(), |field| poly.map_coefficients(|c| {
            let root = (1..spelling.degree()).fold(field.element(c), |power, _| field.raise(&power, prime));
            field.to_integer(&root).expect("it is in the field")
        }))
    }

    /// The field itself.
    pub fn base(&self) -> &FiniteField {
        self.shared_base()
    }

    fn shared_base(&self) -> &Arc<FiniteField> {
        /// Larger tables cost more than a problem in the field itself is likely to.
        const MOST_TABLED_BITS: usize = 15;
        self.base.get_or_init(|| {
            Arc::new(match &self.spelling {
                Some(spelling) if self.prime.is_odd() && spelling.order().bits() <= MOST_TABLED_BITS => {
                    containing(spelling, 1)
                }
                Some(spelling) => FiniteField::spelled(spelling),
                None => FiniteField::prime(&self.prime),
            })
        })
    }

    /// The least extension with this many elements. That always reaches 2^25.
    pub fn with_order(&self, least: u64) -> Arc<FiniteField> {
        let degree = match self.spelling().map(Spelling::order) {
            Some(order) => (1..).find(|&degree| order.pow(degree) >= least.min(1 << 31).into()).unwrap_or(1),
            None => FiniteField::degree_for(&self.prime, least),
        };
        if degree == 1 {
            return self.shared_base().clone();
        }
        let build = || match &self.spelling {
            Some(spelling) => containing(spelling, degree),
            None => FiniteField::extension(self.prime.wrapped() as u64, degree),
        };
        self.extensions
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry(degree)
            .or_insert_with(|| build().into())
            .clone()
    }
}

/// A field of this degree over a small one, with some root of that one's polynomial to tell where it lies.
fn containing(spelling: &Spelling, degree: usize) -> FiniteField {
    let (prime, control) = (Modulus::new(spelling.prime().wrapped() as u64), &Control::single_threaded());
    let build = || -> Result<FiniteField> {
        let degree = degree * spelling.degree();
        let large = match FiniteField::tabled(prime.value(), degree) {
            Some(tabled) => tabled,
            None => {
                let minimal = PolyRing::new(&prime, control).first_irreducible(degree, &|_| Ok(true))?;
                FiniteField::spelled(&Spelling::new(
                    spelling.prime(),
                    &Vec::from_iter(minimal.into_iter().map(Integer::from)),
                ))
            }
        };
        let powers = in_field!(&large, |field| {
            let minimal = Vec::from_iter(spelling.tail().iter().map(|c| field.element(&-c)).chain([field.one()]));
            let root =
                PolyRing::new(field, control).some_root(&minimal, &mut control.rng())?.expect("its degree divides");
            Vec::from_iter(field.powers(&root, spelling.degree()).iter().map(|power| field.coordinates(power)))
        });
        Ok(large.containing(spelling, &powers))
    };
    build().expect("nothing stops it")
}
