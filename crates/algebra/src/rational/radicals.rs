//! The tower that some radicals generate, with the relations among them.

use std::sync::Arc;

use hensel_arith::ball::ComplexBall;
use hensel_arith::control::{Control, Result};
use hensel_arith::{Arranged, Integer, Rational, factor_word, remove_powers};
use itertools::Itertools;

use super::Fraction;
use crate::factor::{Factors, Options, cyclotomic, factor};
use crate::poly::{Domain, Flat, Tower};

/// A variable whose power by `degree` is `radicand`. `%i` is the one with a negative number for that.
pub struct Radical {
    pub variable: usize,
    pub degree: u32,
    pub radicand: Fraction,
}

impl Radical {
    fn natural(&self) -> Option<&Integer> {
        let Fraction { numerator, denominator } = &self.radicand;
        (numerator.is_constant() && denominator.is_one() && *numerator.leading() > Integer::ZERO)
            .then(|| numerator.leading())
    }
}

pub enum Generator {
    Radical(Radical),
    /// A variable, and a polynomial that it is some root of.
    Root(usize, Flat),
    /// The same, if the polynomial is known to be irreducible over the others.
    Irreducible(usize, Flat),
    /// A variable that is `exp(%i*%pi/n)`, and `n`.
    Unity(usize, u32),
}

pub struct Generated {
    pub tower: Tower,
    /// The first [`Generator::Root`] whose polynomial splits, and a factor of that.
    pub reducible: Option<(usize, Flat)>,
}

/// Approximations choose among the factors of a radical's polynomial.
const PRECISION: usize = 1024;

/// Each generator may hold those before it. The radicals of numbers come first, and of those with one radicand, the
/// highest degree should. Modulo a prime there are no radicals.
pub fn tower_of(base: &Domain, variables: usize, generators: &[Generator], control: &Control) -> Result<Generated> {
    let radicals = generators
        .iter()
        .filter_map(|generator| if let Generator::Radical(radical) = generator { Some(radical) } else { None });
    let radicals: Vec<&Radical> = radicals.collect();
    let (mut tower, mut relations) =
        (Arc::new(Tower::over(base.clone(), variables)), Relations::new(variables, &radicals, control)?);
    let (mut count, mut reducible) = (0, None);
    for (place, generator) in generators.iter().enumerate() {
        control.check()?;
        let (variable, minimal, is_irreducible) = match generator {
            Generator::Radical(radical) => {
                let (degree, power) = relations.least_power(count, control)?;
                count += 1;
                let (minimal, is_irreducible) =
                    minimal_polynomial(radical, &generators[..=place], degree, power, &tower, control)?;
                (radical.variable, minimal, is_irreducible)
            }
            &Generator::Unity(variable, half_order) => {
                let Some(cyclotomic) = cyclotomic(2 * half_order as usize, control)? else { continue };
                let cyclotomic = Flat::from_dense(variables, variable, &cyclotomic);
                let (minimal, is_irreducible) = match tower.degree() {
                    1 => (cyclotomic, true),
                    _ => own_factor(cyclotomic, variable, &generators[..=place], &tower, control)?,
                };
                (variable, minimal, is_irreducible)
            }
            Generator::Irreducible(variable, minimal) => (*variable, minimal.clone(), true),
            Generator::Root(variable, minimal) => {
                let factors = factors_over(minimal, *variable, &tower, control)?;
                let is_irreducible = matches!(factors[..], [(_, 1)]);
                let proper = factors.into_iter().map(|(factor, _)| factor).min_by_key(|part| part.degree(*variable));
                reducible = reducible.or(proper.filter(|_| !is_irreducible).map(|factor| (*variable, factor)));
                (*variable, minimal.clone(), is_irreducible)
            }
        };
        tower = Arc::new(tower.adjoin(variable, minimal, is_irreducible, control)?);
    }
    Ok(Generated { tower: Arc::into_inner(tower).expect("factoring keeps no tower"), reducible })
}

/// For the last generator, a radical that has `power` for its power by `degree`; and whether that is proven irreducible.
fn minimal_polynomial(
    radical: &Radical,
    generators: &[Generator],
    degree: u32,
    Fraction { numerator, denominator }: Fraction,
    tower: &Arc<Tower>,
    control: &Control,
) -> Result<(Flat, bool)> {
    let binomial = denominator.clone().shifted(radical.variable, degree).sub(&numerator);
    // Real roots of numbers have no relations but those of their exponents (Mordell), and `%i` is not real.
    let is_number = radical.radicand.numerator.is_constant() && radical.radicand.denominator.is_constant();
    let can_prove = tower.is_workable() && (denominator.is_one() || degree as usize <= Tower::MOST_DEGREE);
    let is_irreducible = degree == 1
        || is_number
        || can_prove && {
            let value = numerator.mul(&denominator.pow(degree as usize - 1, control)?, control)?;
            tower.proves_irreducible(degree, &value, control)?
        };
    if is_irreducible || !tower.is_numeric() && tower.degree().saturating_mul(degree as usize) > 64 {
        return Ok((binomial, is_irreducible));
    }
    own_factor(binomial, radical.variable, generators, tower, control)
}

/// The irreducible factor that the last generator is a root of; or else all of its polynomial.
fn own_factor(
    poly: Flat,
    variable: usize,
    generators: &[Generator],
    tower: &Arc<Tower>,
    control: &Control,
) -> Result<(Flat, bool)> {
    let mut values = vec![ComplexBall::UNKNOWN; poly.variables()];
    for generator in generators {
        match generator {
            Generator::Radical(Radical { variable, degree, radicand }) => {
                let [above, below] =
                    [&radicand.numerator, &radicand.denominator].map(|part| part.value_at(&values, PRECISION));
                values[*variable] = (above / below).root(*degree);
            }
            &Generator::Unity(variable, half_order) => {
                values[variable] = ComplexBall::half_turns(&Rational::new(Integer::ONE, half_order.into()), PRECISION);
            }
            _ => {}
        }
    }
    if !values[variable].is_finite() {
        return Ok((poly, false));
    }
    // It is the one that is left when all others are certainly not zero there.
    let mut factors = factors_over(&poly, variable, tower, control)?;
    factors.retain(|(factor, _)| factor.value_at(&values, PRECISION).may_be_zero());
    Ok(factors.pop().filter(|_| factors.is_empty()).map_or((poly, false), |(factor, _)| (factor, true)))
}

/// The irreducible factors that hold `variable`; none if the tower would grow past what is workable.
fn factors_over(poly: &Flat, variable: usize, tower: &Arc<Tower>, control: &Control) -> Result<Factors> {
    let domain = if tower.degree() > 1 { Domain::Algebraic(tower.clone()) } else { tower.base.clone() };
    let [poly] = tower.reduce([poly.clone()], control)?;
    let degree = poly.degree(variable) as usize;
    if degree == 0 || degree > Tower::MOST_DEGREE && domain.prime().is_none() || !tower.is_workable() {
        return Ok(Vec::new());
    }
    let mut factors = factor(poly, &Options { domain, ..Options::default() }, &control.quiet())?.factors;
    factors.retain(|(factor, _)| factor.degree(variable) > 0);
    Ok(factors)
}

/// Each radical is a product of fractional powers of some bases: coprime integers, and the other radicands.
/// Modulo whole exponents these products form a group, which is kept in echelon form.
struct Relations<'a> {
    radicals: &'a [&'a Radical],
    bases: Vec<Fraction>,
    /// The common denominator of all exponents.
    unit: Integer,
    /// For each radical, the numerators of its exponents.
    exponents: Vec<Vec<Integer>>,
    /// For each base, exponents that start there, followed by the powers of the radicals that give them.
    pivots: Vec<Vec<Integer>>,
}

impl<'a> Relations<'a> {
    fn new(variables: usize, radicals: &'a [&'a Radical], control: &Control) -> Result<Self> {
        let numbers = coprime_bases(radicals);

        let mut bases: Vec<Fraction> =
            numbers.iter().map(|base| Flat::constant(variables, base.clone()).into()).collect();
        for radical in radicals.iter().filter(|radical| radical.natural().is_none()) {
            bases.extend((!bases.contains(&radical.radicand)).then(|| radical.radicand.clone()));
        }
        let unit = radicals.iter().fold(Integer::ONE, |unit, radical| unit.lcm(&radical.degree.into()));
        let exponents = |radical: &&Radical| {
            let step = &unit / Integer::from(radical.degree);
            let count = |(j, base): (usize, &Fraction)| match (radical.natural(), numbers.get(j)) {
                (Some(number), Some(base)) => remove_powers(&mut number.clone(), base, control),
                _ => Ok(usize::from(*base == radical.radicand)),
            };
            bases.iter().enumerate().map(|base| Ok(&step * Integer::from(count(base)?))).collect::<Result<Vec<_>>>()
        };
        let exponents = radicals.iter().map(exponents).collect::<Result<_>>()?;
        let whole = |j: usize| {
            (0..bases.len() + radicals.len()).map(|i| if i == j { unit.clone() } else { Integer::ZERO }).collect()
        };
        Ok(Self { radicals, pivots: (0..bases.len()).map(whole).collect(), bases, unit, exponents })
    }

    /// The least power of the next radical that the earlier ones and the bases give, and its value.
    fn least_power(&mut self, level: usize, control: &Control) -> Result<(u32, Fraction)> {
        let count = self.bases.len();
        let mut row = self.exponents[level].clone();
        row.extend((0..self.radicals.len()).map(|i| Integer::from(u32::from(i == level))));
        for (j, pivot) in self.pivots.iter_mut().enumerate() {
            if !row[j].is_zero() {
                let [common, s, t] = pivot[j].extended_gcd(&row[j]);
                let (u, v) = (&pivot[j] / &common, &row[j] / &common);
                for (pivot, entry) in pivot.iter_mut().zip(&mut row) {
                    (*pivot, *entry) = (&s * &*pivot + &t * &*entry, &u * &*entry - &v * &*pivot);
                }
            }
        }
        let small = |value: &Integer| value.abs().to_usize().expect("it is no more than a degree");
        let degree = &row[count + level];
        let mut value = Fraction::from(self.bases[0].numerator.one());
        let mut rest: Vec<Integer> = self.exponents[level].iter().map(|exponent| exponent * degree).collect();
        for (i, earlier) in self.radicals[..level].iter().enumerate().filter(|(i, _)| !row[count + i].is_zero()) {
            let power = (-&row[count + i]).modulo(&earlier.degree.into());
            rest.iter_mut().zip(&self.exponents[i]).for_each(|(rest, exponent)| *rest -= exponent * &power);
            value.numerator = value.numerator.shifted(earlier.variable, small(&power) as u32);
        }
        for (base, rest) in self.bases.iter().zip(rest).filter(|(_, rest)| !rest.is_zero()) {
            let (power, mut sides) = (rest / &self.unit, [&base.numerator, &base.denominator]);
            sides.rotate_left(usize::from(power.is_negative()));
            for (part, side) in [&mut value.numerator, &mut value.denominator].into_iter().zip(sides) {
                *part = part.mul(&side.pow(small(&power), control)?, control)?;
            }
        }
        Ok((small(degree) as u32, value))
    }
}

/// Coprime integers whose powers make up the natural radicands. None is a power by a prime of any degree.
fn coprime_bases(radicals: &[&Radical]) -> Vec<Integer> {
    let mut bases = Integer::coprime_basis(radicals.iter().filter_map(|radical| radical.natural()).cloned().collect());
    let primes = radicals.iter().flat_map(|radical| factor_word(radical.degree as usize)).map(|(prime, _)| prime);
    for (prime, place) in itertools::iproduct!(primes.into_iter().arranged().dedup(), 0..bases.len()) {
        while let Some(root) = bases[place].exact_root(prime) {
            bases[place] = root;
        }
    }
    bases
}
