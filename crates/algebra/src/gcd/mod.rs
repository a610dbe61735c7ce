//! Greatest common divisors, and the contents and square-free decompositions that rest on them.
//! It knows no factoring.

mod algebraic;
mod content;
mod ez;
mod modular;
mod shortcuts;
mod simple_extension;
mod square_free;
mod subresultant;
mod univariate;

use std::borrow::Cow;

pub use content::content;
pub(crate) use content::{contents_apart, some_content, split_contents};
use hensel_arith::control::{Control, Math, Result, explain};
pub use square_free::square_free;
pub(crate) use square_free::{join_by_multiplicity, square_free_dense};
pub use subresultant::resultant as last_subresultant;

use crate::poly::{Domain, Flat};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum GcdMethod {
    /// Dense or sparse interpolation, as suits the input.
    #[default]
    Auto,
    /// Moses and Yun's EZ-GCD.
    Ez,
    /// The same with Wang's lifting.
    Eez,
    Subresultant,
    /// Brown's dense modular algorithm.
    Dense,
    Sparse,
}

/// The domain that gcds are taken over, and the algorithm for them.
#[derive(Clone, Copy)]
pub struct Over<'a> {
    pub domain: &'a Domain,
    pub method: GcdMethod,
}

impl GcdMethod {
    pub fn over_integers(self) -> Over<'static> {
        Over { domain: &Domain::Integers, method: self }
    }
}

/// The gcd, and both polynomials divided by it. Not both may be zero. Over a tower, the two quotients share a unit.
pub fn cofactors(a: &Flat, b: &Flat, over: Over, control: &Control) -> Result<[Flat; 3]> {
    if let Some(folded) = over.domain.folded(control)? {
        let found =
            cofactors(&folded.fold(a), &folded.fold(b), Over { domain: &folded.domain, ..over }, &control.quiet())?;
        return Ok(found.map(|poly| folded.unfold(&poly)));
    }
    if let Domain::Algebraic(tower) = over.domain {
        return algebraic::cofactors([a, b], tower, over, control);
    }
    let common = gcd(a, b, over, control)?;
    let [a, b] = [a, b].map(|poly| over.domain.div(poly, &common, control));
    Ok([common, a?, b?])
}

/// The greatest common divisor: with a positive leading coefficient, and monic modulo a prime.
pub fn gcd(a: &Flat, b: &Flat, over: Over, control: &Control) -> Result<Flat> {
    let (domain, method) = (over.domain, over.method);
    if a.is_zero() || b.is_zero() {
        let other = a.add(b);
        return match domain {
            Domain::Integers => Ok(if other.leading().is_negative() { other.neg() } else { other }),
            _ => domain.primitive(other, control),
        };
    }
    if let (Domain::Integers, GcdMethod::Auto) = (domain, method)
        && let Some(divisor) = shortcuts::divisor_among(a, b, control)?
    {
        explain!(control, Proof, "One input divides the other.");
        return Ok(if divisor.leading().is_negative() { divisor.neg() } else { divisor.clone() });
    }
    let common_term = |poly: &Flat| match domain {
        Domain::Integers => Flat::monomial(&poly.lowest_degrees(), poly.integer_content().abs()),
        _ => Flat::monomial(&poly.lowest_degrees(), 1.into()),
    };
    if let Domain::Algebraic(_) = domain {
        return cofactors(a, b, over, control).map(|[common, ..]| common);
    }
    let [a_term, b_term] = [a, b].map(common_term);
    let lowest: Vec<u32> = a_term.exponents(0).iter().zip(b_term.exponents(0)).map(|(a, b)| *a.min(b)).collect();
    let term = Flat::monomial(&lowest, a_term.leading().gcd(b_term.leading()));
    if !term.is_one() {
        explain!(control, Reduce, "All terms share {}.", term);
    }
    if a.len() == 1 || b.len() == 1 {
        explain!(control, Proof, "One input is a single term, so the gcd is the greatest term that divides both.");
        return Ok(term);
    }
    let (mut a, mut b) = (a.without_term(&a_term), b.without_term(&b_term));
    if a == b {
        explain!(control, Proof, "Apart from single terms, the inputs are equal.");
        return domain.primitive(a.into_owned(), control)?.mul(&term, control);
    }
    let strides = a.strides(b.strides(vec![0; a.variables()]));
    let strides: Vec<u32> =
        strides.into_iter().map(|stride| if method == GcdMethod::Auto { stride.max(1) } else { 1 }).collect();
    if strides.iter().any(|&stride| stride > 1) {
        explain!(
            control,
            Reduce,
            "Both are polynomials in the powers in {}, which now stand for the variables.",
            Flat::monomial(&strides, 1.into())
        );
        [a, b] = [a, b].map(|poly| Cow::Owned(poly.into_owned().deflate(&strides)));
    }
    let common = domain.primitive(stripped_gcd(&a, &b, over, control)?, control)?.inflate(&strides);
    if term.is_one() { Ok(common) } else { common.mul(&term, control) }
}

/// The gcd, up to its sign, of two polynomials that no single term divides.
fn stripped_gcd(a: &Flat, b: &Flat, over: Over, control: &Control) -> Result<Flat> {
    debug_assert!(over.domain.is_stripped(a) && over.domain.is_stripped(b));
    let degrees = [a.degrees(), b.degrees()];
    if degrees[0].iter().zip(&degrees[1]).all(|(a, b)| *a == 0 || *b == 0) {
        explain!(control, Proof, "The inputs share no variable.");
        return Ok(a.one());
    }
    if over.method == GcdMethod::Auto
        && let Some(common) = shortcuts::from_coefficients([a, b], &degrees, over, control)?
    {
        return Ok(common);
    }
    let occurring: Vec<usize> = (0..a.variables()).filter(|&i| degrees[0][i] + degrees[1][i] > 0).collect();
    let found = match (over.method, &occurring[..]) {
        (GcdMethod::Subresultant, _) => None,
        (_, &[variable]) => {
            let [first, second] = [a, b].map(|poly| poly.to_dense(variable));
            let common = match over.domain {
                Domain::Finite(base) => {
                    let common = first.gcd_modulo(&second, base, control)?;
                    explain!(
                        control,
                        Proof,
                        "Euclid's algorithm modulo {} ends with degree {}.",
                        base.prime(),
                        common.degree()
                    );
                    common
                }
                _ => univariate::gcd(&first, &second, control)?,
            };
            Some(Flat::from_dense(a.variables(), variable, &common))
        }
        (GcdMethod::Ez | GcdMethod::Eez, _) if over.domain.prime().is_none() => {
            Some(ez::gcd(a, b, over.method, control)?)
        }
        _ => modular::gcd([a, b], &degrees, over, control)?,
    };
    found.map_or_else(|| subresultant::gcd(a, b, over, control), Ok)
}

/// Chooses a main variable that both have, and leaves their primitive parts in it to `primitive_gcd`.
fn without_contents(
    [a, b]: [&Flat; 2],
    over: Over,
    control: &Control,
    primitive_gcd: impl FnOnce([Flat; 2], usize) -> Result<Flat>,
) -> Result<Flat> {
    let degrees = over.domain.degrees(a).into_iter().zip(b.degrees()).enumerate();
    let shared = degrees.filter(|(_, (a, b))| *a > 0 && *b > 0).min_by_key(|(_, (a, b))| *a.max(b));
    let (main, quiet) = (shared.map_or(0, |(variable, _)| variable), control.quiet());
    let contents = [content(a, main, over, &quiet)?, content(b, main, over, &quiet)?];
    let common = gcd(&contents[0], &contents[1], over, &quiet)?;
    explain!(
        control,
        Reduce,
        "In the main variable {}, the contents are {}, with gcd {}.",
        Math::Variable(main),
        contents,
        common
    );
    let primitives = [over.domain.div(a, &contents[0], control)?, over.domain.div(b, &contents[1], control)?];
    over.domain.mul(&primitive_gcd(primitives, main)?, &common, control)
}
