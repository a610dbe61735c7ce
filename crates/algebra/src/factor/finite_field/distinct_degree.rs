//! Distinct-degree factorization by baby steps and giant steps (Kaltofen and Shoup).

use hensel_arith::Field;
use hensel_arith::control::Result;

use super::frobenius::Frobenius;
use crate::poly::{Composer, PolyRing, QuotientRing, Residues};

/// The baby steps together hold at most this many coefficients.
const MOST_CELLS: usize = 1 << 24;

/// The product of all irreducible factors of one degree.
pub struct DegreeClass<F: Field> {
    pub degree: usize,
    pub product: Residues<F>,
}

impl<F: Field> DegreeClass<F> {
    pub fn count(&self) -> usize {
        (self.product.len() - 1) / self.degree
    }
}

/// The classes of a monic square-free polynomial of positive degree.
///
/// A factor of degree `d` divides `x^(q^i) - x^(q^j)` exactly when `d` divides `i - j`.
pub fn distinct_degree<F: Field>(ring: PolyRing<F>, poly: &[F::Element]) -> Result<Vec<DegreeClass<F>>> {
    ring.control.enter("factoring modulo a prime");
    let (quotient, degree) = (QuotientRing::new(ring, poly)?, poly.len() - 1);
    let stride = (degree / 2).isqrt().min(MOST_CELLS / degree).max(1);
    let frobenius = Frobenius::new(&quotient, stride)?;
    let (mut babies, mut giant) = (Vec::new(), quotient.reduce(ring.x()));
    for _ in 0..stride {
        let next = frobenius.apply(&giant)?;
        babies.push(std::mem::replace(&mut giant, next));
    }
    let (mut classes, mut rest, mut covered, mut leap) = (Vec::new(), poly.to_vec(), 0, None);
    while 2 * (covered + 1) < rest.len() {
        if covered > 0 {
            let leap = match &mut leap {
                Some(leap) => leap,
                empty => empty.insert(Composer::new(&quotient, &giant, rest.len() / 2 / stride)?),
            };
            giant = leap.compose(&giant)?;
        }
        let differences: Vec<Residues<F>> = babies.iter().rev().map(|baby| ring.sub(giant.clone(), baby)).collect();
        let product = differences[1..].iter().try_fold(differences[0].clone(), |product, difference| {
            ring.control.check().map(|()| quotient.mul(&product, difference))
        })?;
        let mut found = ring.gcd(&rest, &product)?;
        rest = ring.quotient(&rest, &found)?;
        for (degree, difference) in (covered + 1..).zip(&differences) {
            let is_single = found.len() <= 2 * degree;
            let product = if is_single { found.clone() } else { ring.gcd(&found, difference)? };
            if product.len() > 1 {
                found = ring.quotient(&found, &product)?;
                classes.push(DegreeClass { degree: if is_single { product.len() - 1 } else { degree }, product });
            }
        }
        covered += stride;
    }
    classes.extend((rest.len() > 1).then(|| DegreeClass { degree: rest.len() - 1, product: rest }));
    Ok(classes)
}
