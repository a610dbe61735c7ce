//! Factoring modulo 2, on packed words. There a square costs so little that no table of powers pays.

use hensel_arith::control::{Control, Result};
use hensel_arith::{BitPoly, BitResidues};

/// So many degrees share one gcd.
const BLOCK: usize = 48;

/// The irreducible factors of a square-free polynomial of positive degree.
pub(super) fn irreducibles(poly: BitPoly, control: &Control) -> Result<Vec<BitPoly>> {
    control.enter("factoring modulo a prime");
    let (x, mut rest) = (BitPoly::power_of_x(1), BitResidues::new(poly));
    let (mut factors, mut power, mut covered) = (Vec::new(), x.clone(), 0);
    while 2 * (covered + 1) < rest.modulus.len() {
        // A factor of degree `d` divides `x^(2^d) - x`.
        let (mut differences, mut product) = (Vec::new(), BitPoly::power_of_x(0));
        for _ in 0..BLOCK.min(covered + 8).min((rest.modulus.len() - 1) / 2 - covered) {
            control.check()?;
            power = rest.square(&power);
            differences.push(power.clone().plus(&x));
            product = rest.mul(&product, &differences[differences.len() - 1]);
        }
        let mut found = rest.modulus.clone().gcd(product);
        if found.len() == rest.modulus.len() {
            rest.modulus = BitPoly::power_of_x(0);
        } else if found.len() > 1 {
            rest = BitResidues::new(rest.modulus.div_rem(&found).0);
            power = power.div_rem(&rest.modulus).1;
        }
        for difference in differences {
            covered += 1;
            let is_single = found.len() <= 2 * covered;
            let class = if is_single { found.clone() } else { difference.gcd(found.clone()) };
            if class.len() > 1 {
                found = found.div_rem(&class).0;
                factors.extend(if is_single { vec![class] } else { of_equal_degree(class, covered, control)? });
            }
        }
    }
    factors.extend(Some(rest.modulus).filter(|last| last.len() > 1));
    Ok(factors)
}

/// The trace of a random residue is 0 modulo half of the factors.
fn of_equal_degree(class: BitPoly, degree: usize, control: &Control) -> Result<Vec<BitPoly>> {
    let (mut factors, mut pending, mut rng) = (Vec::new(), vec![class], control.rng());
    while let Some(poly) = pending.pop() {
        if poly.len() <= degree + 1 {
            factors.extend(Some(poly).filter(|factor| factor.len() > 1));
            continue;
        }
        let (random, residues) = (BitPoly::random(poly.len() - 1, &mut rng), BitResidues::new(poly.clone()));
        let trace = (1..degree)
            .try_fold(random.clone(), |sum, _| control.check().map(|()| residues.square(&sum).plus(&random)))?;
        let part = residues.modulus.gcd(trace);
        pending.extend([poly.div_rem(&part).0, part]);
    }
    Ok(factors)
}
