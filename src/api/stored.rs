//! The forms that serde reads and writes. Reading checks all that the constructors check.
//!
//! These forms are kept in every later version; tests/library/stored.rs holds a sample of each.

use std::collections::BTreeMap;

use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::domain::{Scalar, monomial, symbol};
use super::{
    Domain, Entry, Error, GaloisField, Integer, Integers, Matrix, NumberField, Polynomial, PrimeField, Rational,
    RationalFunction, Rationals,
};

/// Both traits for a type, by way of a plainer one.
macro_rules! stored_as {
    ([$($generics:tt)*] $type:ty, $form:ty, $write:expr, $read:expr) => {
        impl<$($generics)*> Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let write: fn(&Self) -> $form = $write;
                write(self).serialize(serializer)
            }
        }

        impl<'de, $($generics)*> Deserialize<'de> for $type {
            fn deserialize<S: Deserializer<'de>>(deserializer: S) -> Result<Self, S::Error> {
                let read: fn($form) -> Result<Self, Error> = $read;
                read(<$form>::deserialize(deserializer)?).map_err(S::Error::custom)
            }
        }
    };
}

stored_as!([] Integer, String, Self::to_string, |text| text.parse());
stored_as!([] Rational, String, Self::to_string, |text| text.parse());

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum DomainForm {
    Integers,
    Rationals,
    Prime(Integer),
    Roots(Vec<Polynomial<Rationals>>),
    Galois(Polynomial<PrimeField>),
}

fn other_domain<T>() -> Result<T, Error> {
    Err(Error::invalid("the stored value is over another kind of domain"))
}

stored_as!([] Integers, DomainForm, |_| DomainForm::Integers, |form| match form {
    DomainForm::Integers => Ok(Self),
    _ => other_domain(),
});
stored_as!([] Rationals, DomainForm, |_| DomainForm::Rationals, |form| match form {
    DomainForm::Rationals => Ok(Self),
    _ => other_domain(),
});
stored_as!([] PrimeField, DomainForm, |field| DomainForm::Prime(field.prime()), |form| match form {
    DomainForm::Prime(prime) => Self::new(prime),
    _ => other_domain(),
});
stored_as!([] GaloisField, DomainForm, |field| DomainForm::Galois(field.minimal_polynomial()), |form| match form {
    DomainForm::Galois(minimal) => Self::new(&minimal),
    _ => other_domain(),
});
stored_as!(
    [] NumberField,
    DomainForm,
    |field| DomainForm::Roots(field.roots().map(|(_, minimal)| minimal).collect()),
    |form| match &form {
        DomainForm::Roots(roots) if let [first, others @ ..] = &roots[..] => {
            others.iter().try_fold(Self::new(first)?, |field, minimal| field.extend(minimal))
        }
        _ => other_domain(),
    }
);

#[derive(Serialize, Deserialize)]
struct PolynomialForm<D, C> {
    domain: D,
    terms: Vec<(C, BTreeMap<String, u32>)>,
}

stored_as!(
    [D: Domain<Element: Serialize + DeserializeOwned> + Serialize + DeserializeOwned] Polynomial<D>,
    PolynomialForm<D, D::Element>,
    |poly| {
        let terms = poly.terms().map(|term| {
            (term.coefficient().clone(), term.powers().map(|(name, exponent)| (name.into(), exponent)).collect())
        });
        PolynomialForm { domain: poly.domain.clone(), terms: terms.collect() }
    },
    |PolynomialForm { domain, terms }| {
        let term = |(coefficient, powers): (D::Element, BTreeMap<String, u32>)| {
            let powers = powers.iter().map(|(name, &exponent)| Ok((symbol(name)?, exponent)));
            Ok(monomial(coefficient.into_expr(), powers.collect::<Result<Vec<_>, Error>>()?.into_iter()))
        };
        Self::sum_of(&domain, terms.into_iter().map(term).collect::<Result<_, Error>>()?)
    }
);

#[derive(Serialize, Deserialize)]
struct QuotientForm<P> {
    numerator: P,
    denominator: P,
}

stored_as!(
    [D: Domain<Element: Serialize + DeserializeOwned> + Serialize + DeserializeOwned] RationalFunction<D>,
    QuotientForm<Polynomial<D>>,
    |value| QuotientForm { numerator: value.numerator().clone(), denominator: value.denominator().clone() },
    |form| Self::new(&form.numerator, &form.denominator)
);

stored_as!(
    [T: Entry + Serialize + DeserializeOwned] Matrix<T>,
    Vec<Vec<T>>,
    |matrix| matrix.rows().map(<[T]>::to_vec).collect(),
    Self::from_rows
);
