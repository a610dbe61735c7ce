//! What a step asserts, as data. The sentence is for the reader, and the claim for the tests, which check every one.

use super::{Explain, Math};

#[derive(Clone, Debug)]
pub enum Claim {
    /// Two polynomials agree modulo a number, if one is given, and in all terms below a total degree at a point.
    Congruent {
        sides: [Math; 2],
        modulus: Option<Math>,
        point: Vec<(usize, Math)>,
        order: usize,
    },
    Divides([Math; 2]),
    /// Over the domain; so is each factor of a product.
    Irreducible(Math),
    SquareFree(Math),
    /// In the main variable, an image has the degree of the whole, and this many irreducible factors of positive degree.
    /// So the whole has no more, if it is primitive.
    Bounds {
        whole: Math,
        image: Math,
        factors: usize,
    },
}

impl Claim {
    pub fn equal(left: &impl Explain, right: &impl Explain) -> Self {
        Self::Congruent { sides: [left.math(), right.math()], modulus: None, point: Vec::new(), order: 1 }
    }

    pub fn divides(divisor: &impl Explain, multiple: &impl Explain) -> Self {
        Self::Divides([divisor.math(), multiple.math()])
    }

    pub fn irreducible(poly: &impl Explain) -> Self {
        Self::Irreducible(poly.math())
    }

    pub fn bounds(whole: &impl Explain, image: &impl Explain, factors: usize) -> Self {
        Self::Bounds { whole: whole.math(), image: image.math(), factors }
    }

    pub fn modulo(mut self, number: &impl Explain) -> Self {
        if let Self::Congruent { modulus, .. } = &mut self {
            *modulus = Some(number.math());
        }
        self
    }

    pub fn at(self, values: &[(usize, impl Explain)]) -> Self {
        self.near(values, 1)
    }

    pub fn near(mut self, values: &[(usize, impl Explain)], below: usize) -> Self {
        if let Self::Congruent { point, order, .. } = &mut self {
            (*point, *order) = (values.iter().map(|(variable, value)| (*variable, value.math())).collect(), below);
        }
        self
    }
}
