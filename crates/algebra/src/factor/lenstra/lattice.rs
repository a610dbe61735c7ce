//! The lattice (3.5): the multiples of a factor `h`, modulo `p^k` and each `(Y - s)^(n_Y + 1)`.

use hensel_arith::control::{Control, Explain, Math, Result, explain};
use hensel_arith::linalg::{finish_reduction, reduce_large};
use hensel_arith::{Arrange, Integer, Modulus};
use itertools::Itertools;

use crate::factor::Point;
use crate::lift::{Pair, PrimePower, lift_by_total_degree, truncate};
use crate::poly::{Dense, Flat};

/// The factor is among the first of the reduced vectors, if it is there at all.
const VECTORS_TRIED: usize = 3;

pub(super) struct Multiples {
    main: usize,
    modulus: Integer,
    /// The monomials in the other variables, ascending.
    monomials: Vec<Vec<u32>>,
    /// `h` times each of them, reduced.
    generators: Vec<Flat>,
    /// Whether the lack of a short vector is to prove something, which takes a basis that is truly reduced.
    pub is_for_proof: bool,
}

impl Multiples {
    /// Lifts the monic factor `h` of the image, beside its cofactor, to a modulus of at least `bits` bits.
    pub fn lift(
        poly: &Flat,
        (main, values): &Point,
        [cofactor, h]: [&Dense; 2],
        (prime, bits): (&Modulus, usize),
        control: &Control,
    ) -> Result<Self> {
        let (degrees, quiet, base) = (poly.degrees(), control.quiet(), Integer::from(prime.value()));
        let image = poly.evaluate(values, control)?.to_dense(*main);
        let modulus = PrimePower::above(*prime, bits).value;
        let pair = Pair::new(&cofactor.symmetric(&base), h, &base, control)?.lift(&image, &modulus, &quiet)?;
        let order = values.iter().map(|(variable, _)| degrees[*variable] as usize).sum::<usize>() + 1;
        let [_, series] = lift_by_total_degree(&poly.translate(values, control)?, *main, &pair, order, &quiet)?;
        let reduce = |poly: Flat| truncate(poly, (values, &degrees), &modulus, control);
        let lifted = reduce(series.translate_back(values, control)?)?;
        explain!(control, Lift, "Its factor {} modulo {} lifts to h = {} modulo {}.", h, base, lifted, modulus);
        let ranges =
            degrees.iter().enumerate().map(|(variable, &degree)| 0..=if variable == *main { 0 } else { degree });
        let monomials: Vec<Vec<u32>> = ranges.multi_cartesian_product().collect();
        let generators =
            monomials.iter().map(|monomial| reduce(lifted.clone().mul_monomial(monomial))).collect::<Result<_>>()?;
        Ok(Self { main: *main, modulus, monomials, generators, is_for_proof: false })
    }

    /// The shortest vectors of a reduced basis, for multiples up to a degree in the main variable.
    /// At that degree, only the first `leading` monomials in the others may occur.
    pub fn short_vectors(&self, degree: usize, leading: usize, control: &Control) -> Result<Vec<Flat>> {
        let own_degree = self.generators[0].degree(self.main);
        let at_power =
            |(power, monomial): (u32, &Vec<u32>)| Flat::monomial(monomial, Integer::ONE).shifted(self.main, power);
        let dimension = degree * self.monomials.len() + leading;
        let columns: Vec<Flat> =
            (0..=degree as u32).cartesian_product(&self.monomials).take(dimension).map(at_power).collect();
        let small = columns
            .iter()
            .take(own_degree as usize * self.monomials.len())
            .map(|monomial| monomial.scale(&self.modulus));
        let shifts = (0..=degree as u32 - own_degree).cartesian_product(&self.generators);
        let basis = small.chain(shifts.map(|(power, generator)| generator.clone().shifted(self.main, power)));
        let entry = |poly: &Flat, column: &Flat| {
            poly.terms()
                .find(|(exponents, _)| *exponents == column.exponents(0))
                .map_or(Integer::ZERO, |term| term.1.clone())
        };
        let mut rows: Vec<Vec<Integer>> =
            basis.take(dimension).map(|poly| columns.iter().map(|column| entry(&poly, column)).collect()).collect();
        let shown = |rows: &[Vec<Integer>]| {
            Math::Matrix(rows.iter().map(|row| row.iter().map(Explain::math).collect()).collect())
        };
        explain!(
            control,
            Recombine,
            "Up to degree {}, with the columns {}, the lattice has the basis {}",
            degree,
            columns,
            shown(&rows)
        );
        reduce_large(&mut rows, control)?;
        if self.is_for_proof {
            finish_reduction(&mut rows, control)?;
        }
        rows.arrange_by_key(|row| row.iter().map(|entry| entry * entry).sum::<Integer>());
        explain!(control, Recombine, "LLL reduces it to {}", shown(&rows));
        let polynomial = |row: &Vec<Integer>| {
            row.iter()
                .zip(&columns)
                .fold(Flat::zero(columns[0].variables()), |sum, (c, column)| sum.add(&column.scale(c)))
        };
        Ok(rows.iter().take(VECTORS_TRIED).map(polynomial).collect())
    }
}
