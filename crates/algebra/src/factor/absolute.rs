//! Factoring over the complex numbers.
//!
//! An irreducible polynomial is the product of conjugates of one absolute factor. A simple point lies on only one of
//! them. So modulo a prime at which such a point is rational, the factor through it is absolutely irreducible, and
//! tells how many there can be. Lifted, a coefficient of it gives the field (after Bertone, Chèze and Galligo).

use std::sync::Arc;

use hensel_arith::control::{Control, Result, Rng, explain};
use hensel_arith::linalg::Congruence;
use hensel_arith::{Integer, Modulus, primes, remove_powers, word_gcd};

use super::{Options, factor, univariate};
use crate::lift::FactorTree;
use crate::poly::{Dense, Domain, Flat, PolyRing, Tower};

pub struct AbsoluteFactor {
    /// A polynomial in the root too.
    pub factor: Flat,
    /// That of the root, for the least field of the factor. Over the rationals it is the variable.
    pub minimal: Dense,
    pub power: usize,
}

/// One of each set of conjugate factors, of a polynomial other than zero in which `root` does not occur.
pub fn absolute_factors(poly: Flat, root: usize, control: &Control) -> Result<Vec<AbsoluteFactor>> {
    let mut factors = factor(poly, &Options::default(), &control.quiet())?.factors;
    factors.sort_by_cached_key(|(factor, power)| (factor.total_degree(), *power, factor.clone()));
    let split = |(whole, power): (Flat, usize)| {
        let (factor, minimal) =
            split(&whole, root, control)?.unwrap_or((whole, Dense::new(vec![Integer::ZERO, Integer::ONE])));
        Ok(AbsoluteFactor { factor, minimal, power })
    };
    factors.into_iter().map(split).collect()
}

/// Nothing if an irreducible polynomial stays so.
fn split(poly: &Flat, root: usize, control: &Control) -> Result<Option<(Flat, Dense)>> {
    let (degrees, occurring, total) = (poly.degrees(), poly.occurring(), poly.total_degree());
    // Conjugates have the same monomials, so their number divides each degree, and each corner of the Newton polytope.
    let corners = degrees.iter().chain(poly.exponents(0)).chain(poly.exponents(poly.len() - 1));
    if corners.fold(total as u64, |gcd, &degree| word_gcd(gcd, degree.into())) == 1 {
        explain!(
            control,
            Proof,
            "{} is absolutely irreducible: no number of conjugates divides all its degrees.",
            poly
        );
        return Ok(None);
    }
    let main = occurring[0];
    if occurring.len() == 1
        || occurring.len() == 2 && poly.terms().all(|(exponents, _)| exponents.iter().sum::<u32>() as usize == total)
    {
        let variable = |variable: usize| Flat::power_of(degrees.len(), variable, 1);
        let other = occurring.get(1).map_or(poly.one(), |&other| variable(other));
        return Ok(Some((variable(main).sub(&other.shifted(root, 1)), poly.to_dense(main))));
    }
    let main = occurring.iter().copied().min_by_key(|&variable| degrees[variable]).unwrap_or(main);
    // The same input should always give the same field, and small points give short ones.
    let (mut rng, mut primes) = (Rng::with_seed(0), primes::from(1 << 24).map(Modulus::new));
    for attempt in 0i64.. {
        let range = (attempt + 1) / 2 * (attempt / 8 + 1);
        let draw =
            |&variable: &usize| (variable, Integer::from(if attempt == 1 { 1 } else { rng.i64(-range..=range) }));
        let point = Vec::from_iter(occurring.iter().filter(|&&variable| variable != main).map(draw));
        let image = poly.evaluate(&point, control)?.to_dense(main);
        if image.degree() < degrees[main] as usize {
            continue;
        }
        let search = Search { poly, main, root, point, image: image.primitive(), control };
        let Some(Local { prime, factor }) = search.local_factor(&mut primes)? else { continue };
        if factor.len() > image.degree() {
            explain!(
                control,
                Proof,
                "{} is absolutely irreducible: modulo {} it is irreducible, and has a simple point.",
                poly,
                prime.value()
            );
            return Ok(None);
        }
        if let Some(minimal) = search.field(&prime, &factor)?
            && let Some(factor) = search.factor_over(&minimal)?
        {
            explain!(
                control,
                Proof,
                "{} has {} conjugate factors, and its image modulo {} allows no more.",
                poly,
                minimal.degree(),
                prime.value()
            );
            return Ok(Some((factor, minimal)));
        }
    }
    unreachable!("few points and primes are unlucky")
}

/// An absolutely irreducible factor modulo a prime, on the line.
struct Local {
    prime: Modulus,
    factor: Vec<u64>,
}

/// A polynomial and its image on a line, which has the full degree.
struct Search<'a> {
    poly: &'a Flat,
    main: usize,
    root: usize,
    point: Vec<(usize, Integer)>,
    image: Dense,
    control: &'a Control,
}

impl Search<'_> {
    /// Nothing if the image seems to have a repeated root.
    fn local_factor(&self, primes: &mut dyn Iterator<Item = Modulus>) -> Result<Option<Local>> {
        let control = self.control;
        for prime in primes.filter(|prime| !prime.residues(self.poly.coefficients()).contains(&0)) {
            let ring = PolyRing::new(&prime, control);
            let image = ring.monic(self.image.reduce(&prime));
            let point = Vec::from_iter(self.point.iter().map(|(variable, value)| (*variable, value.residue(&prime))));
            let on_line = |poly: &Flat| poly.evaluate_modulo(&point, &prime).to_dense(self.main).reduce(&prime);
            if on_line(self.poly).len() <= self.image.degree() || !ring.is_square_free(&image)? {
                break;
            }
            let Some(root) = ring.some_root(&image, &mut Rng::with_seed(0))? else { continue };
            let options = Options { domain: Domain::modulo(prime.value().into()), ..Options::default() };
            let factors =
                factor(options.domain.reduce(self.poly.clone(), control)?, &options, &control.quiet())?.factors;
            // A factor without the main variable would be a further one.
            if factors.iter().all(|(factor, _)| factor.degree(self.main) > 0) {
                let factor =
                    factors.iter().map(|(factor, _)| on_line(factor)).find(|factor| ring.evaluate(factor, &root) == 0);
                return Ok(factor.map(|factor| Local { prime, factor: ring.monic(factor) }));
            }
        }
        Ok(None)
    }

    /// A polynomial for the field of a local factor's coefficients, if that has one root for each possible conjugate.
    fn field(&self, prime: &Modulus, local: &[u64]) -> Result<Option<Dense>> {
        let (control, ring, degree) = (self.control, PolyRing::new(prime, self.control), self.image.degree());
        let Some(count) = Some(degree / (local.len() - 1)).filter(|count| count * (local.len() - 1) == degree) else {
            return Ok(None);
        };
        hensel_arith::control::limits::Limit::new("the degree of a field of roots", Tower::MOST_DEGREE).check(count)?;
        control.enter("finding the field of a factor");
        let (base, factors) = (
            FactorTree::base(prime, degree),
            [local.to_vec(), ring.quotient(&ring.monic(self.image.reduce(prime)), local)?],
        );
        let mut tree = FactorTree::new(&self.image, &factors, prime, &base, control)?;
        // The factor's coefficients, or else its values, at small integers.
        for choice in 0..local.len() + 2 {
            let mut number = |bits: usize| {
                let lifted = tree.lift(bits)?.swap_remove(0);
                let at = |x: Integer| lifted.coefficients().iter().rfold(Integer::ZERO, |sum, c| sum * &x + c);
                Ok(-(local.len() - 2).checked_sub(choice).map_or_else(
                    || at((choice + 2 - local.len()).into()),
                    |power| lifted.coefficients()[power].clone(),
                ))
            };
            let most_bits = (count + 1) * (2 * (self.image.bits() + 3 * degree) + count + 32);
            match minimal_polynomial(&mut number, count, &base, most_bits, control)? {
                Some(minimal) if minimal.degree() == count => return tidied(minimal, control).map(Some),
                Some(_) => {}
                None => break,
            }
        }
        Ok(None)
    }

    /// The shortest factor over the field with as many conjugates as the field's degree, if there is one.
    fn factor_over(&self, minimal: &Dense) -> Result<Option<Flat>> {
        let (control, variables) = (self.control, self.poly.variables());
        let tower =
            Tower::new(variables).adjoin(self.root, Flat::from_dense(variables, self.root, minimal), true, control)?;
        let options = Options { domain: Domain::Algebraic(Arc::new(tower)), ..Options::default() };
        let factors =
            factor(self.poly.clone(), &options, &control.quiet())?.factors.into_iter().map(|(factor, _)| factor);
        let fitting =
            factors.filter(|factor| factor.degree(self.main) as usize * minimal.degree() == self.image.degree());
        Ok(fitting.min_by_key(|factor| (factor.len(), factor.bits(), factor.clone())))
    }
}

/// That of a number of at most this degree, which is known modulo any power of a prime. No proof rests on it.
fn minimal_polynomial(
    number: &mut dyn FnMut(usize) -> Result<Integer>,
    degree: usize,
    base: &Modulus,
    most_bits: usize,
    control: &Control,
) -> Result<Option<Dense>> {
    /// A relation that is shorter than chance gives, by so many bits in all, is taken to be true.
    const MARGIN_BITS: usize = 40;
    let (mut lattice, step) = (Congruence::new(degree + 1), Integer::from(base.value()));
    while lattice.modulus().bits() <= most_bits {
        let modulus = step.pow(((2 * lattice.modulus().bits() + 128) as f64 / step.log2()) as usize);
        let value = number(modulus.bits() - 1)?;
        let powers = Vec::from_iter(
            std::iter::successors(Some(Integer::ONE), |power| Some((power * &value).symmetric(&modulus)))
                .take(degree + 1),
        );
        while *lattice.modulus() < modulus {
            lattice.refine(&powers, base, control)?;
            let relation = Dense::new(lattice.shortest().to_vec());
            if (relation.bits() + 1) * (degree + 1) + MARGIN_BITS < lattice.modulus().bits() && relation.degree() > 0 {
                let is_zero = |poly: &Dense| {
                    poly.coefficients()
                        .iter()
                        .zip(&powers)
                        .map(|(c, power)| c * power)
                        .sum::<Integer>()
                        .modulo(&modulus)
                        .is_zero()
                };
                let factors = univariate::factor(&relation.primitive(), None, &control.quiet())?;
                if let Some((minimal, _)) = factors.into_iter().find(|(factor, _)| is_zero(factor)) {
                    return Ok(Some(minimal));
                }
            }
        }
    }
    Ok(None)
}

/// A polynomial for the same field that is plainer, if a shift and a multiple of the root give one.
fn tidied(minimal: Dense, control: &Control) -> Result<Dense> {
    const SMALL_PRIMES: usize = 200;
    let (degree, lead) = (minimal.degree(), minimal.leading());
    let with_root = |poly: &Dense, scale: &Integer| {
        Dense::new(poly.coefficients().iter().enumerate().map(|(power, c)| c * scale.pow(degree - power)).collect())
            .primitive()
    };
    let without_content = |mut monic: Dense| -> Result<Dense> {
        let common = Integer::gcd_of(&monic.coefficients()[..degree]);
        let mut bases = Vec::from_iter(
            primes::from(2).take(SMALL_PRIMES).map(Integer::from).filter(|prime| prime.divides(&common)),
        );
        let mut rest = common.abs();
        bases.iter().try_for_each(|prime| remove_powers(&mut rest, prime, control).map(drop))?;
        bases.extend(
            Integer::coprime_basis(vec![rest.clone(), rest.gcd(lead)])
                .into_iter()
                .map(|base| base.exact_root(degree).unwrap_or(base))
                .filter(|base| !base.is_one()),
        );
        for base in bases {
            while let Some(smaller) = monic
                .coefficients()
                .iter()
                .enumerate()
                .map(|(power, c)| c.div_exact(&base.pow(degree - power)))
                .collect()
            {
                monic = Dense::new(smaller);
            }
        }
        Ok(monic)
    };
    let monic = with_root(&minimal, &(lead * Integer::from(degree)));
    let shift = [(0, -(&monic.coefficients()[degree - 1] / Integer::from(degree)))];
    let centred = without_content(Flat::from_dense(1, 0, &monic).translate(&shift, control)?.to_dense(0))?;
    let mut best = [without_content(monic)?, minimal.clone()]
        .into_iter()
        .filter(|_| degree > 2)
        .fold(centred, |best, other| if other.bits() + other.leading().bits() < best.bits() { other } else { best });
    // One of a root and its negative: the cube root of 2, say, and not of -2.
    if best.coefficients().iter().rev().skip(1).step_by(2).rfind(|c| !c.is_zero()).is_some_and(|c| !c.is_negative()) {
        best = with_root(&best, &(-1).into());
    }
    Ok(best)
}
