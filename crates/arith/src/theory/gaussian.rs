//! Factoring Gaussian integers.

use crate::control::{Control, Result};
use crate::{BigModulus, Field, Integer, factor_integer};

/// The real and the imaginary part.
pub type Gaussian = [Integer; 2];

/// The unit and the prime powers of a number other than zero. The primes lie in the first quadrant, with the real ones
/// first and the others by their norms.
pub fn factor_gaussian(mut rest: Gaussian, control: &Control) -> Result<(Gaussian, Vec<(Gaussian, usize)>)> {
    // The content apart, so that no prime is squared in the norm.
    let content = rest[0].gcd(&rest[1]);
    let parts = [norm(&rest) / &content / &content, content];
    let mut below = std::collections::BTreeSet::new();
    for part in &parts {
        below.extend(factor_integer(part, control)?.into_iter().map(|(prime, _)| prime));
    }
    let mut factors = Vec::new();
    for rational in below {
        for prime in primes_above(rational, control)? {
            let mut count = 0;
            while let Some(quotient) = divided(&rest, &prime) {
                control.check()?;
                (rest, count) = (quotient, count + 1);
            }
            factors.extend((count > 0).then_some((prime, count)));
        }
    }
    factors.sort_by_key(|(prime, _)| !prime[1].is_zero());
    Ok((rest, factors))
}

fn norm([real, imaginary]: &Gaussian) -> Integer {
    real * real + imaginary * imaginary
}

fn divided([a, b]: &Gaussian, divisor: &Gaussian) -> Option<Gaussian> {
    let ([c, d], size) = (divisor, norm(divisor));
    Some([(a * c + b * d).div_exact(&size)?, (b * c - a * d).div_exact(&size)?])
}

fn primes_above(prime: Integer, control: &Control) -> Result<Vec<Gaussian>> {
    let (quarter, residue) = prime.div_rem(&4.into());
    if !residue.is_one() {
        return Ok(vec![if prime.is_odd() { [prime, Integer::ZERO] } else { [Integer::ONE, Integer::ONE] }]);
    }
    let (field, mut base) = (BigModulus::new(prime.clone()), Integer::ONE);
    let root_of_minus_one = loop {
        base += Integer::ONE;
        let power = field.power(&base, &quarter, control)?;
        if prime.divides(&(&power * &power + Integer::ONE)) {
            break power;
        }
    };
    // Cornacchia: the first remainder below the prime's square root is a side.
    let (mut long, mut side) = (prime.clone(), root_of_minus_one);
    while &side * &side > prime {
        (long, side) = (side.clone(), long.modulo(&side));
    }
    let other = (&prime - &side * &side).root(2);
    let mut both = vec![[side.clone(), other.clone()], [other, side]];
    both.sort();
    Ok(both)
}
