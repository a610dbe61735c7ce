//! The inverses of the circular and hyperbolic functions, by logarithms. Those also fix the values on the cuts.

use super::ComplexBall;

impl ComplexBall {
    /// `sqrt(1 - z^2)`
    fn other_side(&self) -> Self {
        match self.real.is_zero() {
            true => Self::exact(1) - self.square(),
            false => (Self::exact(1) - self) * (Self::exact(1) + self),
        }
        .root(2)
    }

    /// The angle whose cosine and sine are these.
    fn angle_of(cosine: &Self, sine: &Self) -> Self {
        let [forward, backward] = [sine.turned(), sine.turned_back()].map(|turned| cosine + turned);
        match cosine.is_real() && sine.is_real() {
            true => forward.angle().into(),
            // The two are reciprocals, and the smaller has lost digits.
            false if forward.greatest() < backward.greatest() => backward.reciprocal().log().turned_back(),
            false => forward.log().turned_back(),
        }
    }

    pub fn asin(&self) -> Self {
        Self::angle_of(&self.other_side(), self)
    }

    pub fn acos(&self) -> Self {
        Self::angle_of(self, &self.other_side())
    }

    pub fn atan(&self) -> Self {
        if self.is_real() { self.real.atan().into() } else { self.turned().atanh().turned_back() }
    }

    pub fn asinh(&self) -> Self {
        self.turned_back().asin().turned()
    }

    pub fn acosh(&self) -> Self {
        match self.is_real() && self.other_side().is_real() {
            true => self.acos().turned(),
            false => (self + (self - Self::exact(1)).root(2) * (self + Self::exact(1)).root(2)).log(),
        }
    }

    pub fn atanh(&self) -> Self {
        match self.real.is_zero() {
            true => Self::from(self.imaginary.atan()).turned(),
            false => ((Self::exact(1) + self).log() - (Self::exact(1) - self).log()).scaled(-1),
        }
    }
}
