//! Resultants: by the subresultant sequence, or modulo primes where that is long and in one variable.

use crate::arith::{Field, GrowingCrt, Integer, Modulus, in_field, primes};
use crate::control::{Control, Result, limits};
use crate::gcd::last_subresultant;
use crate::poly::{Dense, Domain, Flat, PolyRing};
use crate::rational::{Fraction, Fractions, MAIN};

/// The determinant of the Sylvester matrix of two polynomials in the main variable.
pub(crate) fn resultant(a: &Fraction, b: &Fraction, fractions: &Fractions) -> Result<Fraction> {
    let (domain, control) = (fractions.unrelated().domain, fractions.control);
    let [first, second] =
        [(a, b), (b, a)].map(|(own, other)| domain.pow(&own.denominator, other.degree() as usize, control));
    fractions.of(of_polynomials(&a.numerator, &b.numerator, MAIN, &domain, control)?, first?.mul(&second?, control)?)
}

/// For a polynomial of positive degree in the main variable.
pub(crate) fn discriminant(poly: &Fraction, fractions: &Fractions) -> Result<Fraction> {
    let slope = fractions.of(poly.numerator.derivative(MAIN), poly.denominator.clone())?;
    // Modulo a prime, the derivative may have a lower degree than the formula counts on.
    let (leading, lost) = (fractions.leading(poly)?, poly.degree() - 1 - slope.degree());
    let whole = fractions.mul(resultant(poly, &slope, fractions)?, fractions.pow(&leading, lost as usize)?)?;
    let unsigned = fractions.div(whole, leading)?;
    if poly.degree() % 4 < 2 { Ok(unsigned) } else { fractions.neg(&unsigned) }
}

pub(super) fn of_polynomials(a: &Flat, b: &Flat, main: usize, domain: &Domain, control: &Control) -> Result<Flat> {
    if a.is_zero() || b.is_zero() {
        return Ok(Flat::zero(a.variables()));
    }
    if a.occurring() == [main] && b.occurring() == [main] {
        let dense = [a, b].map(|poly| poly.to_dense(main));
        if let Domain::Prime(base) = domain {
            let resultant = in_field!(base.base(), |field| field.to_integer(&modulo(
                PolyRing::new(field, control),
                &dense[0],
                &dense[1]
            )?));
            return Ok(Flat::constant(a.variables(), resultant.expect("the field is prime")));
        }
        if primes_pay(&dense[0], &dense[1], control)? {
            return Ok(Flat::constant(a.variables(), by_primes(&dense[0], &dense[1], control)?));
        }
    }
    last_subresultant(a, b, main, domain, control)
}

/// Hadamard's bound, and a bit for the sign.
fn bound_bits(a: &Dense, b: &Dense) -> usize {
    let norm_bits = |poly: &Dense| poly.bits() + poly.degree().ilog2() as usize / 2 + 1;
    norm_bits(a) * b.degree() + norm_bits(b) * a.degree() + 1
}

/// Primes cost what the bound says, however small the resultant; a few remainders cost only what they hold.
fn primes_pay(a: &Dense, b: &Dense, control: &Control) -> Result<bool> {
    const FEW_REMAINDERS: usize = 16;
    let prime = primes::large().next().expect("there are large primes");
    let (ring, mut a_image, mut b_image) = (PolyRing::new(&prime, control), a.reduce(&prime), b.reduce(&prime));
    for _ in 0..FEW_REMAINDERS {
        if b_image.len() <= 1 {
            return Ok(false);
        }
        let remainder = ring.rem(&a_image, &b_image)?;
        (a_image, b_image) = (b_image, remainder);
    }
    Ok(limits::INTEGER_BITS.check(bound_bits(a, b)).is_ok())
}

fn by_primes(a: &Dense, b: &Dense, control: &Control) -> Result<Integer> {
    const AT_ONCE: usize = 64;
    control.enter("computing a resultant");
    let (bits, leading) = (bound_bits(a, b), a.leading() * b.leading());
    let (mut usable, mut crt) = (primes::large().filter(|prime| leading.residue(prime) != 0), GrowingCrt::unknown(1));
    while crt.modulus.bits() <= bits {
        let primes: Vec<Modulus> = usable.by_ref().take(AT_ONCE.min(bits / 48 + 1)).collect();
        let image = |prime: &Modulus| modulo(PolyRing::new(prime, control), a, b);
        let images = control.map(AT_ONCE * 200 * (a.degree() + b.degree()), &primes, image)?;
        primes.iter().zip(images).for_each(|(prime, image)| crt.absorb(prime, &[image]));
    }
    Ok(crt.values.swap_remove(0))
}

fn modulo<F: Field>(ring: PolyRing<F>, a: &Dense, b: &Dense) -> Result<F::Element> {
    let (field, mut resultant) = (ring.field, ring.field.one());
    let (mut a, mut b) = (ring.reduce(a.coefficients()), ring.reduce(b.coefficients()));
    while b.len() > 1 {
        ring.control.check()?;
        let remainder = ring.rem(&a, &b)?;
        let lost = a.len() - remainder.len().max(1);
        resultant = field.mul(&resultant, &field.raise(&b[b.len() - 1], lost as u64));
        if a.len().is_multiple_of(2) && b.len().is_multiple_of(2) {
            resultant = field.neg(&resultant);
        }
        (a, b) = (b, remainder);
    }
    Ok(b.first().map(|constant| field.mul(&resultant, &field.raise(constant, a.len() as u64 - 1))).unwrap_or_default())
}
