//! Quotients of polynomials, in lowest terms over any domain.
//! With them come partial fractions, series, sums and roots. It knows no matrix of polynomials.

mod calculus;
mod compose;
mod divisors;
mod factored;
mod partial;
mod poles;
mod radicals;
mod residues;
mod rewrite;
mod roots;
mod series;

mod telescoping;

mod univariate;

pub use factored::{Factored, Split};
use hensel_arith::control::{Control, Error, Result, limits};
use hensel_arith::{Arrange, Integer};
pub use partial::PartialFraction;
pub use poles::Powers;
pub use radicals::{Generated, Generator, Radical, tower_of};

pub use residues::PrincipalPart;
pub use univariate::MAIN;

use crate::gcd::{GcdMethod, Over, cofactors};
use crate::poly::{Domain, Flat};

/// The two parts are coprime. The denominator's leading coefficient is positive, and 1 modulo a prime.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: Flat,
    pub denominator: Flat,
}

impl From<Flat> for Fraction {
    fn from(numerator: Flat) -> Self {
        Self { denominator: numerator.one(), numerator }
    }
}

impl Fraction {
    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }
}

/// The arithmetic of fractions over one domain.
#[derive(Clone)]
pub struct Fractions<'a> {
    pub domain: Domain,
    pub method: GcdMethod,
    /// Whether the leading coefficient of a denominator is always freed of roots.
    pub frees_denominators: bool,
    pub control: &'a Control,
}

impl Fractions<'_> {
    pub fn over(&self) -> Over<'_> {
        Over { domain: &self.domain, method: self.method }
    }

    pub fn over_integers(&self) -> Self {
        Self { domain: Domain::Integers, ..*self }
    }

    /// With any roots as unrelated variables. Its results are right, but need [`Self::settle`] for their lowest terms.
    pub fn unrelated(&self) -> Self {
        Self { domain: self.domain.without_roots().clone(), ..*self }
    }

    /// A result of [`Self::unrelated`], in lowest terms.
    pub fn settle(&self, fraction: Fraction) -> Result<Fraction> {
        if let Domain::Algebraic(tower) = &self.domain { self.lowest_terms_over(tower, fraction) } else { Ok(fraction) }
    }

    /// The quotient of any two polynomials with integer coefficients.
    pub fn of(&self, numerator: Flat, denominator: Flat) -> Result<Fraction> {
        let plain = self.unrelated();
        let [numerator, denominator] = [numerator, denominator].map(|part| plain.domain.reduce(part, self.control));
        let denominator = Some(denominator?).filter(|part| !part.is_zero()).ok_or(Error::DivisionByZero)?;
        let [numerator, denominator] = plain.cancel(numerator?, denominator)?;
        self.settle(self.coprime(numerator, denominator))
    }

    /// The image of a polynomial with rational coefficients. Any roots in it stay as they are.
    pub fn embed(&self, fraction: Fraction) -> Result<Fraction> {
        let Some(prime) = self.domain.prime() else { return Ok(fraction) };
        if fraction.denominator.is_one() {
            return Ok(Fraction { numerator: fraction.numerator.into_symmetric(prime), ..fraction });
        }
        self.coefficients_modulo(fraction, prime)
    }

    /// Fails if a result of [`Self::unrelated`] is zero after all.
    pub fn check_divisor(&self, fraction: &Fraction) -> Result<()> {
        match &self.domain {
            _ if fraction.is_zero() => Err(Error::DivisionByZero),
            Domain::Algebraic(tower) if tower.reduce([fraction.numerator.clone()], self.control)?[0].is_zero() => {
                Err(Error::DivisionByZero)
            }
            _ => Ok(()),
        }
    }

    /// From coprime parts, of which the second is not zero.
    fn coprime(&self, numerator: Flat, denominator: Flat) -> Fraction {
        let lead = denominator.leading();
        let [numerator, denominator] = match self.domain.without_roots() {
            Domain::Finite(field) if !lead.is_one() => {
                let inverse = field.inverse(lead);
                [numerator, denominator].map(|part| field.reduce(part.scale(&inverse)))
            }
            _ if lead.is_negative() => [numerator.neg(), denominator.neg()],
            _ => [numerator, denominator],
        };
        Fraction { numerator, denominator }
    }

    /// Both without their gcd.
    fn cancel(&self, a: Flat, b: Flat) -> Result<[Flat; 2]> {
        if a.is_one() || b.is_one() {
            return Ok([a, b]);
        }
        if a.len() == 1 || b.len() == 1 {
            return Ok(self.without_common_term(a, b));
        }
        cofactors(&a, &b, self.over(), self.control).map(|[_, a, b]| [a, b])
    }

    /// [`Self::cancel`] where one of them is a single term, without a copy.
    fn without_common_term(&self, a: Flat, b: Flat) -> [Flat; 2] {
        let (term, other) = if b.len() == 1 { (&b, &a) } else { (&a, &b) };
        let integer = match self.domain.prime() {
            Some(_) => Integer::ONE,
            None => Integer::gcd_of(term.coefficients().iter().chain(other.coefficients())),
        };
        let mut powers = term.exponents(0).to_vec();
        // The last terms have the lowest powers, most often.
        for (exponents, _) in other.terms().rev() {
            if powers.iter().all(|&power| power == 0) {
                break;
            }
            powers.iter_mut().zip(exponents).for_each(|(power, exponent)| *power = *exponent.min(power));
        }
        let is_one = powers.iter().all(|&power| power == 0);
        [a, b].map(|poly| if is_one { poly } else { poly.div_monomial(&powers) }.unscale(&integer))
    }

    pub fn neg(&self, fraction: &Fraction) -> Result<Fraction> {
        let numerator = self.unrelated().domain.reduce(fraction.numerator.neg(), self.control)?;
        Ok(Fraction { numerator, denominator: fraction.denominator.clone() })
    }

    pub fn reciprocal(&self, fraction: Fraction) -> Result<Fraction> {
        if fraction.is_zero() {
            Err(Error::DivisionByZero)
        } else {
            Ok(self.coprime(fraction.denominator, fraction.numerator))
        }
    }

    pub fn mul(&self, first: Fraction, second: Fraction) -> Result<Fraction> {
        let plain = self.unrelated();
        let [a, d] = plain.cancel(first.numerator, second.denominator)?;
        let [c, b] = plain.cancel(second.numerator, first.denominator)?;
        self.settle(self.coprime(plain.domain.mul(&a, &c, self.control)?, plain.domain.mul(&b, &d, self.control)?))
    }

    pub fn div(&self, dividend: Fraction, divisor: Fraction) -> Result<Fraction> {
        self.mul(dividend, self.reciprocal(divisor)?)
    }

    pub fn pow(&self, base: &Fraction, exponent: usize) -> Result<Fraction> {
        let power = |part: &Flat| self.unrelated().domain.pow(part, exponent, self.control);
        self.settle(Fraction { numerator: power(&base.numerator)?, denominator: power(&base.denominator)? })
    }

    /// Roots modulo a prime are reduced at each step, so a number among them has powers of any height.
    pub fn power(&self, base: &Fraction, exponent: &Integer) -> Result<Fraction> {
        if !self.domain.is_modular_tower() {
            return self.pow(base, exponent.to_usize().unwrap_or(usize::MAX));
        }
        let degree =
            [&base.numerator, &base.denominator].iter().flat_map(|part| self.domain.degrees(part)).max().unwrap_or(0);
        limits::DEGREE.check((exponent * Integer::from(degree)).to_usize().unwrap_or(usize::MAX))?;
        (0..exponent.bits()).rev().try_fold(base.numerator.one().into(), |power, bit| {
            self.control.check()?;
            let square = self.pow(&power, 2)?;
            if exponent.bit(bit) { self.mul(square, base.clone()) } else { Ok(square) }
        })
    }

    /// Only what the denominators share can cancel from the sum (Henrici).
    pub fn add(&self, first: Fraction, second: Fraction) -> Result<Fraction> {
        let (plain, control) = (self.unrelated(), self.control);
        if first.is_zero() || second.is_zero() {
            return self.settle(if first.is_zero() { second } else { first });
        }
        let [shared, this, others] = cofactors(&first.denominator, &second.denominator, plain.over(), control)?;
        let sum = first.numerator.mul(&others, control)?.add(&second.numerator.mul(&this, control)?);
        let sum = plain.domain.reduce(sum, control)?;
        if sum.is_zero() {
            return Ok(sum.into());
        }
        let [numerator, shared] = plain.cancel(sum, shared)?;
        self.settle(
            self.coprime(numerator, plain.domain.product(this.variables(), vec![this, others, shared], control)?),
        )
    }

    /// The sum of many. Those with a single term for denominator are added all at once.
    pub fn sum(&self, variables: usize, terms: Vec<Fraction>) -> Result<Fraction> {
        let (simple, others): (Vec<_>, Vec<_>) = terms.into_iter().partition(|term| term.denominator.len() == 1);
        let (mut common, mut powers) = (Integer::ONE, vec![0; variables]);
        for below in simple.iter().map(|term| &term.denominator).filter(|below| !below.is_one()) {
            common = common.lcm(below.leading());
            powers.iter_mut().zip(below.exponents(0)).for_each(|(power, exponent)| *power = *exponent.max(power));
        }
        let (common, mut numerator) = (Flat::monomial(&powers, common), Flat::zero(variables));
        for (i, Fraction { numerator: above, denominator: below }) in simple.into_iter().enumerate() {
            self.control.tick(i)?;
            numerator.append(match below == common {
                true => above,
                false => above
                    .mul(&common.clone().div_monomial(below.exponents(0)).unscale(below.leading()), self.control)?,
            });
        }
        let sum = self.of(numerator.sorted(), common)?;
        if others.is_empty() {
            return Ok(sum);
        }
        let all = others.into_iter().chain((!sum.is_zero()).then_some(sum));
        let products = all.map(|term| vec![(term.numerator, 1), (term.denominator, -1)]).collect();
        self.settle(self.unrelated().sum_of_products(variables, products)?)
    }

    pub fn product(&self, variables: usize, mut factors: Vec<Fraction>) -> Result<Fraction> {
        if variables > 1
            && factors.len() > 2
            && self.domain.prime().is_none()
            && factors.iter().all(|factor| factor.denominator.len() == 1)
        {
            let (above, below): (Vec<Flat>, Vec<Flat>) =
                factors.into_iter().map(|factor| (factor.numerator, factor.denominator)).unzip();
            let [above, below] = [above, below].map(|parts| Flat::product(variables, parts, self.control));
            return self.of(above?, below?);
        }
        if variables == 1 && factors.len() > 8 {
            // In one variable, halves meet in one fast product.
            let upper = self.product(variables, factors.split_off(factors.len() / 2))?;
            return self.mul(self.product(variables, factors)?, upper);
        }
        factors.arrange_by_key(|factor| factor.numerator.len());
        let mut factors = factors.into_iter();
        let first = factors.next().unwrap_or_else(|| Flat::constant(variables, Integer::ONE).into());
        factors.try_fold(first, |product, factor| self.mul(product, factor))
    }

    /// With coefficients of least magnitude modulo any number. It need not be prime, so nothing is cancelled modulo it.
    pub fn coefficients_modulo(&self, fraction: Fraction, modulus: &Integer) -> Result<Fraction> {
        let Fraction { numerator, denominator } = fraction;
        if !denominator.is_constant() {
            return self.of(numerator.into_symmetric(modulus), denominator.into_symmetric(modulus));
        }
        let inverse = denominator.leading().inverse_modulo(modulus).ok_or(Error::DivisionByZero)?;
        Ok(numerator.scale(&inverse).into_symmetric(modulus).into())
    }
}
