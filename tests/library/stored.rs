//! What serde has written must open in every later version.

use std::fmt::Debug;

use hensel::{Domain, Integers, Matrix, NumberField, Poly, Polynomial, PrimeField, RationalFunction, Rationals};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{from_str, to_string};

fn is_stored_as<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, text: &str) {
    assert_eq!(to_string(&value).unwrap(), text);
    assert_eq!(from_str::<T>(text).unwrap(), value);
}

#[test]
fn each_type_keeps_its_form() {
    is_stored_as(
        Integers.parse("2^70*x*y^2-1").unwrap(),
        r#"{"domain":"integers","terms":[["1180591620717411303424",{"x":1,"y":2}],["-1",{}]]}"#,
    );
    is_stored_as(
        PrimeField::new(7).unwrap().parse("6*x").unwrap(),
        r#"{"domain":{"prime":"7"},"terms":[["-1",{"x":1}]]}"#,
    );
    is_stored_as(
        NumberField::new(&"a^2-2".parse().unwrap()).unwrap().parse("x/a").unwrap(),
        concat!(
            r#"{"domain":{"roots":[{"domain":"rationals","terms":[["1",{"a":2}],["-2",{}]]}]},"#,
            r#""terms":[[{"domain":"rationals","terms":[["1/2",{"a":1}]]},{"x":1}]]}"#
        ),
    );
    is_stored_as(
        "1/x".parse::<RationalFunction>().unwrap(),
        r#"{"numerator":{"domain":"integers","terms":[["1",{}]]},"denominator":{"domain":"integers","terms":[["1",{"x":1}]]}}"#,
    );
    is_stored_as(
        hensel::GaloisField::new(&PrimeField::new(3).unwrap().parse("a^2+1").unwrap()).unwrap(),
        r#"{"galois":{"domain":{"prime":"3"},"terms":[["1",{"a":2}],["1",{}]]}}"#,
    );
    is_stored_as(Rationals.matrix([[0]]).unwrap(), r#"[[{"domain":"rationals","terms":[]}]]"#);
}

#[test]
fn reading_checks_what_it_reads() {
    assert!(from_str::<Polynomial<PrimeField>>(r#"{"domain":{"prime":"8"},"terms":[]}"#).is_err());
    assert!(from_str::<Poly>(r#"{"domain":{"prime":"7"},"terms":[]}"#).is_err());
    for term in [r#"["1/2",{}]"#, r#"["1",{"":1}]"#, r#"["1",{"x":-1}]"#, r#"["1",{"x":20000000}]"#] {
        assert!(from_str::<Poly>(&format!(r#"{{"domain":"integers","terms":[{term}]}}"#)).is_err(), "{term}");
    }
    assert!(from_str::<NumberField>(r#"{"roots":[]}"#).is_err() && from_str::<Matrix<Poly>>("[[]]").is_err());
    let unsorted = r#"{"domain":"integers","terms":[["1",{}],["2",{"x":1,"y":0}],["-1",{}]]}"#;
    assert_eq!(from_str::<Poly>(unsorted).unwrap().to_string(), "2*x");
}
