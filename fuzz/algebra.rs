//! Products, quotients, gcds and factors of structured polynomials, against plain arithmetic and the slow methods.
//!
//! A build for fuzzing lowers all thresholds, so that this small input takes the paths for large input.

#![no_main]

use std::collections::BTreeMap;
use std::time::Duration;

use hensel::{ErrorKind, Interpreter, Options, Poly};
use ibig::IBig;
use libfuzzer_sys::arbitrary::{Result, Unstructured};

const NAMES: [&str; 4] = ["w", "x", "y", "z"];
/// The first prime that the modular algorithms work with.
const WORKING_PRIME: u64 = (1008 << 40) + 1;
const MODULI: [&str; 8] = ["2", "3", "7", "101", "32003", "2^31-1", "2^61-1", "2^127-1"];

#[derive(Clone, Default, PartialEq)]
struct Plain(BTreeMap<[u32; 4], IBig>);

impl Plain {
    fn add_term(&mut self, exponents: [u32; 4], coefficient: IBig) {
        let sum = self.0.remove(&exponents).unwrap_or_default() + coefficient;
        self.0.extend((sum != IBig::from(0)).then_some((exponents, sum)));
    }

    fn add_multiple(&mut self, shift: [u32; 4], factor: &IBig, other: &Self) {
        other.0.iter().for_each(|(exponents, c)| self.add_term(std::array::from_fn(|i| shift[i] + exponents[i]), factor * c));
    }

    fn mul(&self, other: &Self) -> Self {
        let mut product = Self::default();
        self.0.iter().for_each(|(exponents, c)| product.add_multiple(*exponents, c, other));
        product
    }

    fn div_exact(&self, divisor: &Self) -> Option<Self> {
        let ((lead, leading), mut rest, mut quotient) = (divisor.0.last_key_value()?, self.clone(), Self::default());
        let degree = self.0.keys().map(|exponents| exponents.iter().sum::<u32>()).max().unwrap_or(0);
        while let Some((top, c)) = rest.0.last_key_value() {
            if (0..4).any(|i| top[i] < lead[i]) || top.iter().sum::<u32>() > degree || c % leading != IBig::from(0) {
                return None;
            }
            let (shift, factor) = (std::array::from_fn(|i| top[i] - lead[i]), c / leading);
            rest.add_multiple(shift, &-&factor, divisor);
            quotient.add_term(shift, factor);
        }
        Some(quotient)
    }

    fn text(&self) -> String {
        let term = |(exponents, c): (&[u32; 4], &IBig)| {
            NAMES.iter().zip(exponents).fold(format!("+({c})"), |term, (name, power)| format!("{term}*{name}^{power}"))
        };
        self.0.iter().map(term).fold("0".into(), |sum, term| sum + &term)
    }

    fn fast(&self) -> Poly {
        self.text().parse().unwrap()
    }
}

/// Adds up to `most` terms in the first `variables`.
fn with_terms(mut poly: Plain, most: usize, variables: usize, input: &mut Unstructured) -> Result<Plain> {
    for _ in 0..input.int_in_range(1..=most)? {
        let mut exponents = [0; 4];
        for exponent in &mut exponents[..variables] {
            *exponent = input.int_in_range(0..=[9, 5, 3, 2][variables - 1])?;
        }
        let scale = match input.int_in_range(0..=11)? {
            0 => IBig::from(WORKING_PRIME),
            1 => (IBig::from(1) << input.int_in_range(20..=130)?) - 1,
            _ => IBig::from(1),
        };
        poly.add_term(exponents, scale * IBig::from(input.int_in_range(-9..=9)?));
    }
    Ok(poly)
}

/// A few terms, or a power of a linear form, which fills a simplex.
fn draw(variables: usize, input: &mut Unstructured) -> Result<Plain> {
    if input.ratio(3, 4)? {
        return with_terms(Plain::default(), 6, variables, input);
    }
    let mut linear = Plain::default();
    for variable in (0..variables).chain([4]) {
        linear.add_term(std::array::from_fn(|i| u32::from(i == variable)), input.int_in_range(1..=3)?.into());
    }
    let power = (0..input.int_in_range(0..=3)?).fold(linear.clone(), |power, _| power.mul(&linear));
    with_terms(power, 1, variables, input)
}

fn check(input: &mut Unstructured) -> Result<()> {
    let variables = input.int_in_range(1..=4)?;
    let (a, b, c) = (draw(variables, input)?, draw(variables, input)?, draw(variables, input)?);
    let (first, second) = (a.mul(&b), a.mul(&c));
    if first.0.is_empty() || second.0.is_empty() {
        return Ok(());
    }
    assert_eq!(a.fast() * b.fast(), first.fast());
    let (near_divisor, near_product) = (with_terms(b.clone(), 2, variables, input)?, with_terms(first.clone(), 2, variables, input)?);
    for (dividend, divisor) in [(&first, &b), (&first, &near_divisor), (&near_product, &b), (&first, &c)] {
        if !divisor.0.is_empty() {
            assert_eq!(dividend.fast().div_exact(&divisor.fast()).unwrap(), dividend.div_exact(divisor).map(|q| q.fast()));
        }
    }
    let modulus = if input.ratio(1, 2)? { "false" } else { input.choose(&MODULI)? };
    let script = format!(
        "a:{}$ b:{}$ p:expand({})$ q:expand({})$ n:expand({})$ modulus:{modulus}$
        same(u,v):=is(ratsimp(u-v)=0)$
        count(e):=if atom(e) or numberp(e) then (if numberp(e) then 0 else 1) elseif op(e)=\"^\" then second(e)*count(first(e))
            elseif op(e)=\"+\" then 1 else apply(\"+\",map(count,args(e)))$
        same(gcd(p,q),block([gcd:subres],gcd(p,q)));
        same(gcd(n,q),block([gcd:subres],gcd(n,q)));
        same(factor(p),p) and (ratsimp(p)=0 or count(factor(p))=count(factor(a))+count(factor(b)));
        same(sqfr(expand(p*a)),p*a);
        is(factor(n)=block([factor_method:ez],factor(n)));
        is(factor(p)=block([factor_method:eez],factor(p)));",
        a.text(), b.text(), first.text(), second.text(), near_product.text()
    );
    let options = Options::new().threads(1).seed(input.arbitrary::<u8>()?.into()).timeout(Duration::from_millis(200));
    for record in Interpreter::with_options(&options).run(&script).unwrap() {
        let is_slow = record.error().is_some_and(|error| error.kind() == ErrorKind::Timeout);
        assert!(is_slow || record.error().is_none() && record.result().is_none_or(|result| result == "true"), "{record:?} in {script}");
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = check(&mut Unstructured::new(bytes));
});
