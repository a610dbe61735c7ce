//! Square-free decomposition, for every kind of polynomial and in every characteristic.

use std::collections::BTreeMap;

use hensel_arith::control::Result;

/// Coprime square-free parts with their multiplicities, ascending.
pub type Parts<P> = Vec<(P, usize)>;

/// Polynomials with a derivative and a gcd.
pub trait Differential {
    type Poly: Clone;

    fn is_constant(&self, poly: &Self::Poly) -> bool;
    fn derivative(&self, poly: &Self::Poly) -> Result<Self::Poly>;
    fn difference(&self, a: Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;
    fn product(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;
    /// The gcd, and both polynomials divided by it.
    fn cofactors(&self, a: &Self::Poly, b: &Self::Poly) -> Result<[Self::Poly; 3]>;

    /// Yun's algorithm. It misses the factors whose derivative is zero, and sees a multiplicity only modulo the
    /// characteristic.
    fn yun(&self, poly: &Self::Poly) -> Result<Parts<Self::Poly>> {
        let [repeated, mut rest, mut slope] = self.cofactors(poly, &self.derivative(poly)?)?;
        if self.is_constant(&repeated) {
            return Ok(Vec::from_iter((!self.is_constant(&rest)).then_some((rest, 1))));
        }
        let (mut parts, mut multiplicity) = (Vec::new(), 0);
        while !self.is_constant(&rest) {
            let part;
            [part, rest, slope] = self.cofactors(&rest, &self.difference(slope, &self.derivative(&rest)?)?)?;
            multiplicity += 1;
            parts.extend((!self.is_constant(&part)).then_some((part, multiplicity)));
        }
        Ok(parts)
    }

    /// The decomposition of a product, from those of its two factors.
    fn merge(&self, mut first: Parts<Self::Poly>, second: Parts<Self::Poly>) -> Result<Parts<Self::Poly>> {
        let mut found = Vec::new();
        for (mut part, multiplicity) in second {
            for (other, other_multiplicity) in &mut first {
                let [common, this, others] = self.cofactors(&part, other)?;
                (part, *other) = (this, others);
                found.push((common, multiplicity + *other_multiplicity));
            }
            found.push((part, multiplicity));
        }
        self.collect(first.into_iter().chain(found).collect())
    }

    /// Multiplies the coprime parts of each multiplicity together.
    fn collect(&self, parts: Parts<Self::Poly>) -> Result<Parts<Self::Poly>> {
        let mut products = BTreeMap::new();
        for (part, multiplicity) in parts.into_iter().filter(|(part, _)| !self.is_constant(part)) {
            let product = match products.remove(&multiplicity) {
                Some(known) => self.product(&known, &part)?,
                None => part,
            };
            products.insert(multiplicity, product);
        }
        Ok(products.into_iter().map(|(multiplicity, part)| (part, multiplicity)).collect())
    }
}
