//! Univariate polynomials over the integers, as plain vectors.

use hensel_arith::control::{Control, Explain, Math, Result, copy_of, pad, poll_after, polled, zeros};
use hensel_arith::{Division, Integer, Modulus, Positions, convolution_cost, primes, word_gcd};

use super::PolyRing;
use super::flat::cell::{Cell, Limbs};

/// Coefficients from the constant term up; the last is not zero.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Dense(Vec<Integer>);

impl Clone for Dense {
    fn clone(&self) -> Self {
        Self(copy_of(&self.0))
    }
}

impl Dense {
    pub fn new(mut coefficients: Vec<Integer>) -> Self {
        poll_after(coefficients.len());
        coefficients.truncate(coefficients.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
        Self(coefficients)
    }

    pub fn constant(value: Integer) -> Self {
        Self::new(vec![value])
    }

    /// From positions and values, the greatest position first.
    pub fn from_entries(entries: impl IntoIterator<Item = (usize, Integer)>) -> Self {
        let mut coefficients = Vec::new();
        for (position, value) in entries {
            pad(&mut coefficients, position + 1);
            coefficients[position] = value;
        }
        Self::new(coefficients)
    }

    /// With the coefficients of least magnitude.
    pub fn from_residues(residues: &[u64], modulus: &Modulus) -> Self {
        Self::new(residues.iter().map(|&residue| modulus.signed(residue).into()).collect())
    }

    pub fn coefficients(&self) -> &[Integer] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Zero for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn leading(&self) -> &Integer {
        self.0.last().unwrap_or(const { &Integer::ZERO })
    }

    pub fn bits(&self) -> usize {
        Integer::max_bits(&self.0)
    }

    pub fn map(&self, mut change: impl FnMut(&Integer) -> Integer) -> Self {
        Self::new(polled(&self.0).map(|(_, c)| change(c)).collect())
    }

    pub fn scale(&self, factor: &Integer) -> Self {
        self.map(|c| c * factor)
    }

    pub fn symmetric(&self, modulus: &Integer) -> Self {
        self.map(|c| c.symmetric(modulus))
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    pub fn content(&self) -> Integer {
        Integer::gcd_of(self.0.iter().rev()).with_sign_of(self.leading())
    }

    pub fn primitive(&self) -> Self {
        let content = self.content();
        if content.is_one() { self.clone() } else { self.map(|c| c / &content) }
    }

    pub fn derivative(&self) -> Self {
        Self::new(polled(&self.0).skip(1).map(|(i, c)| c * Integer::from(i)).collect())
    }

    /// The image modulo a word, trimmed.
    pub fn reduce(&self, modulus: &Modulus) -> Vec<u64> {
        let mut residues = modulus.residues(&self.0);
        residues.truncate(residues.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
        residues
    }

    /// The greatest `k` for which this is a polynomial in `x^k`.
    pub fn stride(&self) -> usize {
        let positions = polled(&self.0).filter(|(_, c)| !c.is_zero());
        positions.fold(0, |gcd, (position, _)| word_gcd(position as u64, gcd)).max(1) as usize
    }

    /// Writes `x` for `x^stride`.
    pub fn deflate(&self, stride: usize) -> Self {
        Self(self.0.iter().step_by(stride).cloned().collect())
    }

    /// Writes `x^stride` for `x`.
    pub fn inflate(&self, stride: usize) -> Self {
        Self::from_entries(Integer::entries(&self.0).into_iter().map(|(i, c)| (i * stride, c.clone())))
    }

    pub fn sub(&self, other: &Self) -> Self {
        let mut difference = copy_of(&self.0);
        pad(&mut difference, other.0.len());
        difference.iter_mut().zip(&other.0).for_each(|(c, other)| *c -= other);
        Self::new(difference)
    }

    pub fn mul(&self, other: &Self, control: &Control) -> Result<Self> {
        let (a, b) = (Integer::entries(&self.0), Integer::entries(&other.0));
        let len = self.0.len() + other.0.len();
        if transforms_pay(a.len() * b.len(), len, self.bits() + other.bits()) {
            return Ok(Self::from_entries(Positions::Line.multiply(&a, &b, control)?));
        }

        match a.len().min(b.len()) > 3
            && self.bits() + other.bits() > 110
            && self.bits().min(other.bits()) <= Limbs::MOST_BITS
        {
            true => Self::schoolbook::<Limbs>([&a, &b], len, control),
            false => Self::schoolbook::<Integer>([&a, &b], len, control),
        }
    }

    fn schoolbook<C: Cell>(entries: [&[(usize, &Integer)]; 2], len: usize, control: &Control) -> Result<Self> {
        let [a, b] = entries
            .map(|own| Vec::from_iter(own.iter().map(|(i, c)| (*i, C::factor(c).expect("the cells take any size")))));
        let mut product = zeros::<C>(len);
        for (i, x) in a {
            control.check()?;
            b.iter().for_each(|(j, y)| product[i + j].add_product(&x, y));
        }
        Ok(Self::new(product.into_iter().map(C::into_integer).collect()))
    }

    pub fn product<'a>(mut factors: impl Iterator<Item = &'a Self>, control: &Control) -> Result<Self> {
        factors.try_fold(Self::constant(Integer::ONE), |product, factor| product.mul(factor, control))
    }

    /// The quotient, if `divisor`, which is not zero, divides exactly.
    pub fn div_exact(&self, divisor: &Self, control: &Control) -> Result<Option<Self>> {
        if self.is_zero() {
            return Ok(Some(Self::default()));
        }
        let Some(shift) = self.degree().checked_sub(divisor.degree()) else { return Ok(None) };
        if !divisor.leading().divides(self.leading()) || !divisor.0[0].divides(&self.0[0]) {
            return Ok(None);
        }
        let entries = Integer::entries(&divisor.0);
        if transforms_pay(entries.len() * shift / 2, self.0.len(), self.bits()) {
            match Positions::Line.divide(&Integer::entries(&self.0), &entries, control)? {
                Division::Exact(quotient) => return Ok(Some(Self::from_entries(quotient))),
                Division::Inexact => return Ok(None),
                Division::Undecided => {}
            }
        }
        // Mignotte's bound on a true quotient stops a false one from growing for long, and an image most often at once.
        let most_bits = self.bits() + shift + self.0.len().ilog2() as usize + 1;
        let (mut cells, mut plausible_bits) = (copy_of(&self.0), Some(self.bits() + 64));
        for i in (0..=shift).rev() {
            control.check()?;
            let top = &mut cells[i + divisor.degree()];
            let Some(digit) = top.div_exact(divisor.leading()).filter(|digit| digit.bits() <= most_bits) else {
                return Ok(None);
            };
            if plausible_bits.take_if(|bits| digit.bits() > *bits).is_some() {
                let ring = PolyRing::new(&primes::FOURIER[0].modulus, control);
                let [dividend, divisor] = [self, divisor].map(|poly| poly.reduce(ring.field));
                if !divisor.is_empty() && !ring.rem(&dividend, &divisor)?.is_empty() {
                    return Ok(None);
                }
            }
            *top = digit.clone();
            entries[1..].iter().for_each(|(j, y)| cells[i + j] -= &digit * *y);
        }
        let quotient = cells.split_off(divisor.degree());
        Ok(cells.iter().all(Integer::is_zero).then_some(Self(quotient)))
    }
}

/// Whether transforms beat this many `products` of coefficients whose sizes add up to `bits`.
fn transforms_pay(products: usize, len: usize, bits: usize) -> bool {
    products * Integer::product_cost(bits) > convolution_cost(len, bits)
}

impl Explain for Dense {
    fn math(&self) -> Math {
        Math::univariate(&self.0)
    }
}
