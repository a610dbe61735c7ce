//! Sums of many quotients, with their denominators kept as powers of irreducible polynomials.
//!
//! A common denominator then needs no gcd. Only a factor that has the same power in both terms can cancel from their
//! sum, and an image shows whether it does.

use std::collections::{BTreeMap, HashMap};

use hensel_arith::control::{Result, thresholds};
use hensel_arith::{Arrange, Field, Integer, Modulus, primes};
use indexmap::IndexMap;

use super::{Fraction, Fractions};
use crate::factor::{Options, factor};
use crate::poly::{Flat, PolyRing};

/// Polynomials, each to a power other than zero. None with a negative power is zero.
pub type Powers = Vec<(Flat, i64)>;

/// The number of each factor, ascending, with its power.
type Exponents = Vec<(usize, i64)>;

/// In lowest terms, but for the integer.
struct Term {
    numerator: Flat,
    integer: Integer,
    exponents: Exponents,
}

struct Poles<'a> {
    fractions: &'a Fractions<'a>,
    variables: usize,
    /// Each irreducible polynomial with a variable of it, and its image in that.
    factors: IndexMap<Flat, (usize, Vec<u64>)>,
    factored: HashMap<Flat, (Integer, Exponents)>,
    products: HashMap<Exponents, Flat>,
    /// Where images are taken, unless the domain's prime is too large.
    point: Option<(Modulus, Vec<u64>)>,
}

impl Fractions<'_> {
    /// For a domain that relates no roots, unless it has a modulus.
    pub fn sum_of_products(&self, variables: usize, terms: Vec<Powers>) -> Result<Fraction> {
        let below = terms.iter().flatten().filter(|(poly, power)| *power < 0 && poly.len() > 1);
        let is_cheap = |poly: &Flat| poly.len() <= thresholds::FACTORED_TERMS.get() && poly.total_degree() <= 64;
        let has_roots = self.domain.is_modular_tower() || self.domain.spelling().is_some();
        if has_roots
            || below.clone().map(|(_, power)| -power).sum::<i64>() <= 2
            || !below.clone().all(|(poly, _)| is_cheap(poly))
        {
            let quotients = terms.into_iter().map(|powers| self.of_powers(variables, powers));
            return self.sum_by_halves(quotients.collect::<Result<_>>()?);
        }
        let prime = match self.domain.prime() {
            Some(prime) => prime.to_modulus(),
            None => Some(primes::FOURIER[0].modulus),
        };
        let point = prime.map(|prime| (prime, prime.random_units(variables, &mut self.control.rng())));
        let mut poles = Poles {
            fractions: self,
            variables,
            factors: IndexMap::new(),
            factored: HashMap::new(),
            products: HashMap::new(),
            point,
        };
        // The short denominators are the quickest to factor, and their factors divide the others.
        let mut shortest_first: Vec<&Flat> = below.map(|(poly, _)| poly).collect();
        shortest_first.arrange_by_key(|poly| poly.len());
        shortest_first.into_iter().try_for_each(|poly| poles.factorize(poly).map(drop))?;
        let mut terms = terms.into_iter().map(|powers| poles.term(powers)).collect::<Result<Vec<_>>>()?;
        // Neighbours then share the most factors.
        terms.sort_by(|a, b| a.exponents.cmp(&b.exponents));
        let Term { numerator, integer, exponents } = poles.sum(terms)?;
        let common = match self.domain.prime() {
            Some(_) => Integer::ONE,
            None => Integer::gcd_of(std::iter::once(&integer).chain(numerator.coefficients())),
        };
        let denominator = self.domain.reduce(poles.product(&exponents)?.scale(&(integer / &common)), self.control)?;
        Ok(self.coprime(numerator.unscale(&common), denominator))
    }

    fn of_powers(&self, variables: usize, powers: Powers) -> Result<Fraction> {
        let power = |(base, exponent): (Flat, i64)| {
            let base = if exponent < 0 { self.reciprocal(base.into())? } else { base.into() };
            if exponent.abs() == 1 { Ok(base) } else { self.pow(&base, exponent.unsigned_abs() as usize) }
        };
        self.product(variables, powers.into_iter().map(power).collect::<Result<_>>()?)
    }

    /// For at least one term.
    fn sum_by_halves(&self, mut terms: Vec<Fraction>) -> Result<Fraction> {
        if terms.len() == 1 {
            return Ok(terms.swap_remove(0));
        }
        let upper = self.sum_by_halves(terms.split_off(terms.len() / 2))?;
        self.add(self.sum_by_halves(terms)?, upper)
    }
}

impl Poles<'_> {
    /// Divides by each of some factors as often as that is possible, up to its limit. Gives how often it was.
    fn divide_out(&self, poly: &mut Flat, limits: impl Iterator<Item = (usize, i64)>) -> Result<Exponents> {
        let (domain, control) = (&self.fractions.domain, self.fractions.control);
        let mut likely: Exponents = limits.filter(|(_, most)| *most > 0 && !poly.is_zero()).collect();
        if let Some((prime, point)) = self.point.as_ref().filter(|_| !likely.is_empty()) {
            let (ring, values) =
                (PolyRing::new(prime, control), poly.terms_at_point(point.iter().copied().enumerate(), prime));
            let mut images = BTreeMap::new();
            for (number, most) in &mut likely {
                let (main, divisor) = &self.factors[*number];
                let mut image =
                    images.entry(*main).or_insert_with(|| poly.image_of_values(*main, &values, prime)).clone();
                let (limit, mut count) = (
                    (*most).min(if image.is_empty() || divisor.len() < 2 {
                        poly.degree(*main).into()
                    } else {
                        i64::MAX
                    }),
                    0,
                );
                while count < limit
                    && divisor.len() > 1
                    && let (quotient, remainder) = ring.div_rem(&image, divisor)?
                    && remainder.is_empty()
                {
                    (image, count) = (quotient, count + 1);
                }
                *most = if divisor.len() > 1 { count } else { limit };
            }
            likely.retain(|(_, count)| *count > 0);
        }
        let factor = |number: usize| self.factors.get_index(number).expect("it is known").0;
        if domain.prime().is_none() && !likely.is_empty() {
            let divisors =
                likely.iter().flat_map(|&(number, count)| std::iter::repeat_n(factor(number), count as usize));
            if let Some(quotient) = poly.div_by_all(&Vec::from_iter(divisors), control)? {
                *poly = quotient;
                return Ok(likely);
            }
        }
        for (number, most) in &mut likely {
            let mut count = 0;
            while count < *most
                && let Some(quotient) = domain.div_exact(poly, factor(*number), control)?
            {
                (*poly, count) = (quotient, count + 1);
            }
            *most = count;
        }
        likely.retain(|(_, count)| *count > 0);
        Ok(likely)
    }

    fn factorize(&mut self, poly: &Flat) -> Result<(Integer, Exponents)> {
        /// With more factors than this, trying all of them costs more than factoring.
        const MOST_TRIED: usize = 64;
        if let Some(known) = self.factored.get(poly) {
            return Ok(known.clone());
        }
        let tried = if poly.total_degree() > 1 { self.factors.len().min(MOST_TRIED) } else { 0 };
        let lowest = poly.lowest_degrees();
        let mut rest = poly.clone().div_monomial(&lowest);
        let tried =
            (0..tried).filter(|&number| self.factors.get_index(number).is_some_and(|(factor, _)| factor.len() > 1));
        let mut exponents = BTreeMap::from_iter(self.divide_out(&mut rest, tried.map(|number| (number, i64::MAX)))?);
        let rest = rest.mul_monomial(&lowest);
        let options =
            Options { domain: self.fractions.domain.clone(), gcd: self.fractions.method, ..Options::default() };
        let found = factor(rest, &options, &self.fractions.control.quiet())?;
        let mut integer = found.constant.numerator().clone();
        for (factor, power) in found.factors {
            if factor.leading().is_negative() && power % 2 == 1 {
                integer = -integer;
            }
            let (factor, main) =
                (if factor.leading().is_negative() { factor.neg() } else { factor.clone() }, factor.occurring()[0]);
            let image = self
                .point
                .as_ref()
                .map(|(prime, point)| {
                    factor.image_of_values(
                        main,
                        &factor.terms_at_point(point.iter().copied().enumerate(), prime),
                        prime,
                    )
                })
                .unwrap_or_default();
            *exponents.entry(self.factors.insert_full(factor, (main, image)).0).or_default() += power as i64;
        }
        let found = (integer, Vec::from_iter(exponents));
        self.factored.insert(poly.clone(), found.clone());
        Ok(found)
    }

    fn term(&mut self, powers: Powers) -> Result<Term> {
        let (domain, control) = (&self.fractions.domain, self.fractions.control);
        let (above, below): (Powers, Powers) = powers.into_iter().partition(|(_, power)| *power > 0);
        let (mut integer, mut exponents, mut parts) = (Integer::ONE, BTreeMap::<usize, i64>::new(), Vec::new());
        for (poly, power) in below {
            let (content, numbers) = self.factorize(&poly)?;
            poly.check_degrees_of_power(-power as usize)?;
            integer *= domain.pow(&Flat::constant(0, content), -power as usize, control)?.leading();
            numbers.into_iter().for_each(|(number, count)| *exponents.entry(number).or_default() -= count * power);
        }
        for (mut poly, power) in above {
            let limits = exponents.iter().map(|(&number, &left)| (number, (left + power - 1) / power));
            for (number, count) in self.divide_out(&mut poly, limits)? {
                *exponents.entry(number).or_default() -= count * power;
            }
            parts.push(if power == 1 { poly } else { domain.pow(&poly, power as usize, control)? });
        }
        let surplus: Exponents =
            exponents.iter().filter(|(_, left)| **left < 0).map(|(&number, left)| (number, -left)).collect();
        parts.extend((!surplus.is_empty()).then(|| self.product(&surplus)).transpose()?);
        let numerator = domain.product(self.variables, parts, control)?;
        let exponents = exponents.into_iter().filter(|(_, left)| *left > 0 && !numerator.is_zero()).collect();
        Ok(Term { numerator, integer, exponents })
    }

    fn product(&mut self, exponents: &[(usize, i64)]) -> Result<Flat> {
        let (domain, control) = (&self.fractions.domain, self.fractions.control);
        let is_single = |number: usize| self.factors.get_index(number).is_some_and(|(factor, _)| factor.len() == 1);
        let product = match exponents {
            [] => return Ok(Flat::constant(self.variables, Integer::ONE)),
            _ if let Some(known) = self.products.get(exponents) => return Ok(known.clone()),
            [(number, power)] => {
                domain.pow(self.factors.get_index(*number).expect("it is known").0, *power as usize, control)?
            }
            _ if self.variables > 2
                && exponents.iter().any(|(number, _)| is_single(*number))
                && !exponents.iter().all(|(number, _)| is_single(*number)) =>
            {
                let (single, longer): (Exponents, Exponents) =
                    exponents.iter().partition(|(number, _)| is_single(*number));
                self.product(&longer)?.mul(&self.product(&single)?, control)?
            }
            _ => {
                // In several variables, a product of two long halves costs more than one factor at a time.
                let (lower, upper) =
                    exponents.split_at(if self.variables <= 2 { exponents.len() / 2 } else { exponents.len() - 1 });
                domain.mul(&self.product(lower)?, &self.product(upper)?, control)?
            }
        };
        self.products.insert(exponents.to_vec(), product.clone());
        Ok(product)
    }

    fn sum(&mut self, mut terms: Vec<Term>) -> Result<Term> {
        if terms.len() == 1 {
            return Ok(terms.swap_remove(0));
        }
        let (domain, control) = (&self.fractions.domain, self.fractions.control);
        let second = self.sum(terms.split_off(terms.len() / 2))?;
        let first = self.sum(terms)?;
        let powers = itertools::merge_join_by(&first.exponents, &second.exponents, |a, b| a.0.cmp(&b.0)).map(|pair| {
            let (number, (this, other)) = (pair.reduce(|first, _| first).0, pair.left_and_right());
            (number, [this, other].map(|side| side.map_or(0, |(_, power)| *power)))
        });
        let (powers, integer): (Vec<(usize, [i64; 2])>, _) =
            (powers.collect(), first.integer.lcm(&second.integer).abs());
        let mut widened = |term: Term, side: usize| {
            let missing = powers
                .iter()
                .map(|(number, sides)| (*number, sides[1 - side] - sides[side]))
                .filter(|(_, power)| *power > 0);
            let cofactor = self.product(&Vec::from_iter(missing))?.scale(&(&integer / &term.integer));
            if cofactor.is_one() { Ok(term.numerator) } else { term.numerator.mul(&cofactor, control) }
        };
        let mut numerator = domain.reduce(widened(first, 0)?.add(&widened(second, 1)?), control)?;
        let shared =
            powers.iter().filter(|(_, [this, other])| this == other).map(|(number, [this, _])| (*number, *this));
        let cancelled = BTreeMap::from_iter(self.divide_out(&mut numerator, shared)?);
        let left = powers
            .iter()
            .map(|(number, [this, other])| (*number, this.max(other) - cancelled.get(number).unwrap_or(&0)));
        let exponents = left.filter(|(_, power)| *power > 0 && !numerator.is_zero()).collect();
        Ok(Term { numerator, integer, exponents })
    }
}
