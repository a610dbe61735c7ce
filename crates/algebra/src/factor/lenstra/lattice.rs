//! The lattice (3.5): the multiples of a factor `h`, modulo `p^k` and each `(Y - s)^(n_Y + 1)`.

use hensel_arith::control::{Claim, Control, Explain, Math, Result, explain};
use hensel_arith::linalg::{finish_reduction, reduce_large};
use hensel_arith::{Arranged, Integer, Modulus};
use itertools::Itertools;

use super::shape::Shape;
use crate::factor::{Options, Point, local_factors, small_primes};
use crate::lift::{Pair, PrimePower, lift_by_total_degree};
use crate::poly::{Dense, Flat};

/// A monic factor of the image that is irreducible modulo a prime.
pub(super) struct LocalFactor {
    prime: Modulus,
    pub factor: Dense,
    cofactor: Dense,
}

impl LocalFactor {
    /// One of the highest degree within `part`, which divides the image.
    pub fn choose(image: &Dense, part: &Dense, options: &Options, control: &Control) -> Result<Self> {
        let prime = options.prime_for(image, small_primes(), control)?;
        let (factor, mut others) = (
            local_factors(part, &prime, control)?.pop().expect("it is not constant"),
            local_factors(image, &prime, control)?,
        );
        explain!(control, Image, "Modulo {} the image is {}. Its factor {} is taken.", prime.value(), Math::scaled_product(&image.leading().symmetric(&prime.value().into()), &others), factor => [Claim::equal(image, &Math::scaled_product(image.leading(), &others)).modulo(&prime.value())]);
        others.retain(|other| *other != factor);
        let cofactor = Dense::product(others.iter(), control)?.scale(image.leading()).symmetric(&prime.value().into());
        Ok(Self { prime, factor, cofactor })
    }
}

/// It grows by one monomial at a time, and keeps what reducing has gained.
pub(super) struct Multiples<'a> {
    main: usize,
    modulus: Integer,
    shape: &'a Shape,
    /// `h` times each monomial of the shape, reduced.
    generators: Vec<Flat>,
    columns: Vec<Flat>,
    rows: Vec<Vec<Integer>>,
    control: &'a Control,
}

impl<'a> Multiples<'a> {
    /// Lifts the local factor to `h`, with a modulus of at least `bits` bits.
    pub fn lift(
        poly: &Flat,
        (main, values): &Point,
        (local, bits): (&LocalFactor, usize),
        shape: &'a Shape,
        control: &'a Control,
    ) -> Result<Self> {
        let (quiet, modulus, main) = (control.quiet(), PrimePower::above(local.prime, bits).value, *main);
        let image = poly.evaluate(values, control)?.to_dense(main);
        let pair = Pair::new(&local.cofactor, &local.factor, &local.prime.value().into(), control)?
            .lift(&image, &modulus, &quiet)?;
        let [cofactor, series] =
            lift_by_total_degree(&poly.translate(values, control)?, main, &pair, shape.total + 1, &quiet)?;
        let reduce = |series: Flat| {
            Ok(series
                .filter(|exponents| shape.has(exponents, main))
                .translate_back(values, control)?
                .symmetric(&modulus))
        };
        let times = |monomial: &Vec<u32>| {
            reduce(series.mul(&Flat::monomial(monomial, Integer::ONE).translate(values, control)?, control)?)
        };
        let generators: Vec<Flat> = shape.monomials.iter().map(times).collect::<Result<_>>()?;
        let powers = || {
            values.iter().map(|value| Math::power_of_distance(value, shape.degrees[value.0] as usize + 1)).collect_vec()
        };
        let excess = || {
            reduce(
                cofactor
                    .mul(&generators[0].translate(values, control)?, control)?
                    .sub(&poly.translate(values, control)?),
            )
        };
        explain!(control, Lift, "From here on, {} and {} count as zero. Modulo those, that factor lifts to a divisor of the polynomial: $h = {}$.", modulus, powers(), generators[0] => [Claim::equal(&excess()?, &0usize)]);
        if shape.total < shape.degrees.iter().sum::<u32>() as usize {
            explain!(
                control,
                Lift,
                "So does each product of more than {} of those distances from the point.",
                shape.total
            );
        }
        Ok(Self { main, modulus, shape, generators, columns: Vec::new(), rows: Vec::new(), control })
    }

    /// The greatest monomial that a vector can have.
    pub fn last_column(&self) -> &Flat {
        &self.columns[self.columns.len() - 1]
    }

    /// Adds a column, and a row whose greatest monomial it is.
    fn grow(&mut self) {
        let (power, place) =
            ((self.columns.len() / self.generators.len()) as u32, self.columns.len() % self.generators.len());
        self.columns.push(Flat::monomial(&self.shape.monomials[place], Integer::ONE).shifted(self.main, power));
        let member = match power.checked_sub(self.generators[0].degree(self.main)) {
            Some(shift) => self.generators[place].clone().shifted(self.main, shift),
            None => self.last_column().scale(&self.modulus),
        };
        let entry = |column: &Flat| {
            member
                .terms()
                .find(|(exponents, _)| *exponents == column.exponents(0))
                .map_or(Integer::ZERO, |term| term.1.clone())
        };
        self.rows.iter_mut().for_each(|row| row.push(Integer::ZERO));
        self.rows.push(self.columns.iter().map(entry).collect());
    }

    /// The vectors of a reduced basis in this dimension, the shortest first. Only if `is_for_proof` is it certain to be reduced.
    pub fn short_vectors(&mut self, dimension: usize, is_for_proof: bool) -> Result<impl Iterator<Item = Flat>> {
        let (control, is_new) = (self.control, self.rows.is_empty());
        (self.rows.len()..dimension).for_each(|_| self.grow());
        let shown = |this: &Self| Math::matrix(this.columns.iter().map(Flat::math).collect(), &this.rows);
        if is_new {
            explain!(
                control,
                Idea,
                "The true factor that $h$ divides is a multiple of $h$ with small coefficients, while other multiples have huge ones. The multiples up to some leading monomial form a lattice: all whole combinations of a few rows, with a column for each monomial. The first rows are the modulus times monomials, which count as zero. The others are $h$ times monomials, less what counts as zero."
            );
            explain!(
                control,
                Recombine,
                "Up to the leading monomial {}, the lattice has the rows {}",
                self.last_column(),
                shown(self)
            );
            reduce_large(&mut self.rows, control)?;
        }
        if is_for_proof {
            finish_reduction(&mut self.rows, control)?;
        }
        if is_new {
            explain!(
                control,
                Recombine,
                "The LLL algorithm combines them into short rows of the same lattice: {}",
                shown(self)
            );
        }
        let polynomial = |row: &Vec<Integer>| {
            row.iter()
                .zip(&self.columns)
                .fold(Flat::zero(self.columns[0].variables()), |sum, (c, column)| sum.add(&column.scale(c)))
        };
        Ok(self
            .rows
            .iter()
            .arranged_by_key(|row| row.iter().map(|entry| entry * entry).sum::<Integer>())
            .map(polynomial))
    }
}
