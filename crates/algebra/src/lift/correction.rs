//! Correction coefficients (Wang 1978, Section 6).
//!
//! Given coprime `P_i` and an error `C`, find `alpha_i` of lower degree in the main variable than `P_i`, such that
//! the `alpha_i`, each times all the other `P_j`, add up to `C`. The solution for the univariate images is
//! stored, and is lifted one variable at a time, as the end of that section proposes.

use hensel_arith::control::{Control, Result};
use hensel_arith::{BigModulus, Field, Integer, Modulus};

use crate::poly::{Dense, Flat, PolyRing, Residues};

/// The modulus `b` that stands in for rational arithmetic.
#[derive(Clone)]
pub struct PrimePower {
    pub prime: Modulus,
    pub value: Integer,
}

impl PrimePower {
    /// The least power above `2^bits`.
    pub fn above(prime: Modulus, bits: usize) -> Self {
        let base = Integer::from(prime.value());
        let estimate = base.pow((bits as f64 / base.log2()) as usize);
        let value =
            std::iter::successors(Some(estimate), |power| Some(power * &base)).find(|power| power.bits() > bits);
        Self { prime, value: value.unwrap_or(base) }
    }

    /// Whether `poly` keeps its degree and stays square-free modulo `prime`.
    pub fn suits(prime: &Modulus, poly: &Dense, control: &Control) -> Result<bool> {
        Ok(poly.leading().residue(prime) != 0 && PolyRing::new(prime, control).is_square_free(&poly.reduce(prime))?)
    }
}

/// The solutions for the errors `1, x, x^2, ...`: for each factor, a row for each power.
enum Shares {
    Words(Modulus, Vec<Vec<u64>>),
    Integers(BigModulus, Vec<Vec<Integer>>),
}

pub struct Corrector<'a> {
    main: usize,
    modulus: &'a PrimePower,
    degrees: Vec<usize>,
    shares: Shares,
    levels: Vec<Level>,
    control: &'a Control,
}

/// One variable beside the main one.
struct Level {
    variable: usize,
    value: Integer,
    /// The solution is wanted below this order.
    orders: usize,
    /// For each factor, the product of the others, expanded at the value.
    cofactors: Vec<Vec<Flat>>,
}

impl<'a> Corrector<'a> {
    /// The `factors` are in `main` and the variables of `point`. Solutions are cut off beyond `degrees`.
    pub fn new(
        factors: &[Flat],
        main: usize,
        (point, degrees): (&[(usize, Integer)], &[u32]),
        modulus: &'a PrimePower,
        control: &'a Control,
    ) -> Result<Self> {
        let (mut factors, mut levels) = (factors.to_vec(), Vec::new());
        let mut cofactors = if point.is_empty() { Vec::new() } else { cofactors(&factors, &modulus.value, control)? };
        for (variable, value) in point.iter().rev() {
            let expand = |poly: &Flat| poly.taylor(*variable, value, Some(&modulus.value), control);
            let expanded = cofactors.iter().map(expand).collect::<Result<Vec<_>>>()?;
            cofactors = expanded.iter().map(|orders| orders[0].clone()).collect();
            factors = factors
                .iter()
                .map(|poly| poly.evaluate(&[(*variable, value.clone())], control))
                .collect::<Result<_>>()?;
            let orders = degrees[*variable] as usize + 1;
            levels.push(Level { variable: *variable, value: value.clone(), orders, cofactors: expanded });
        }
        let images: Vec<Dense> = factors.iter().map(|factor| factor.to_dense(main)).collect();
        let shares = match modulus.value.to_modulus() {
            Some(field) => Shares::Words(field, share_rows(&field, &images, modulus, control)?),
            None => {
                let field = BigModulus::new(modulus.value.clone());
                Shares::Integers(field.clone(), share_rows(&field, &images, modulus, control)?)
            }
        };
        Ok(Self { main, modulus, degrees: images.iter().map(Dense::degree).collect(), shares, levels, control })
    }

    /// The correction coefficients for an error of lower degree than the product of the factors.
    pub fn solve(&self, error: &Flat) -> Result<Vec<Flat>> {
        self.solve_from(error, &self.levels)
    }

    fn solve_from(&self, error: &Flat, levels: &[Level]) -> Result<Vec<Flat>> {
        self.control.check()?;
        let Some((level, lower)) = levels.split_first() else {
            let solutions = self.solve_univariate(&error.to_dense(self.main));
            return Ok(solutions.iter().map(|dense| Flat::from_dense(error.variables(), self.main, dense)).collect());
        };
        let (modulus, zero) = (&self.modulus.value, Flat::zero(error.variables()));
        let mut errors = error.taylor(level.variable, &level.value, Some(modulus), self.control)?;
        errors.resize(level.orders, zero.clone());
        let mut solutions = vec![vec![zero; level.orders]; self.degrees.len()];
        for order in 0..level.orders {
            let error = errors[order].symmetric(modulus);
            if error.is_zero() {
                continue;
            }
            for (i, part) in self.solve_from(&error, lower)?.into_iter().enumerate().filter(|(_, part)| !part.is_zero())
            {
                for (error, cofactor) in errors[order..].iter_mut().zip(&level.cofactors[i]).skip(1) {
                    *error = error.sub(&part.mul(cofactor, self.control)?);
                }
                solutions[i][order] = part;
            }
        }
        solutions
            .iter()
            .map(|orders| Flat::from_taylor(orders, level.variable, &level.value, modulus, self.control))
            .collect()
    }

    /// [`Self::solve`] for the univariate images of the factors.
    pub fn solve_univariate(&self, error: &Dense) -> Vec<Dense> {
        fn combine<F: Field>(field: &F, rows: &[F::Element], degree: usize, error: &Dense) -> Residues<F> {
            let weights: Residues<F> = error.coefficients().iter().map(|c| field.element(c)).collect();
            let mut solution = vec![F::Element::default(); degree];
            field.add_rows(&mut solution, rows, &weights);
            solution
        }
        let solution = |(i, &degree): (usize, &usize)| match &self.shares {
            Shares::Words(field, rows) => Dense::from_residues(&combine(field, &rows[i], degree, error), field),
            Shares::Integers(field, rows) => {
                Dense::new(combine(field, &rows[i], degree, error)).symmetric(&self.modulus.value)
            }
        };
        self.degrees.iter().enumerate().map(solution).collect()
    }
}

/// For each factor, the product of the others.
pub(super) fn cofactors(factors: &[Flat], modulus: &Integer, control: &Control) -> Result<Vec<Flat>> {
    let others = |i: usize| factors.iter().enumerate().filter(move |(j, _)| i != *j).map(|(_, factor)| factor.clone());
    (0..factors.len())
        .map(|i| Ok(Flat::product(factors[0].variables(), others(i), control)?.symmetric(modulus)))
        .collect()
}

fn share_rows<F: Field>(
    field: &F,
    images: &[Dense],
    modulus: &PrimePower,
    control: &Control,
) -> Result<Vec<Residues<F>>> {
    let (ring, small) = (PolyRing::new(field, control), PolyRing::new(&modulus.prime, control));
    let factors: Vec<_> = images.iter().map(|image| ring.reduce(image.coefficients())).collect();
    let small_factors: Vec<_> = images.iter().map(|image| image.reduce(&modulus.prime)).collect();
    let (product, small_product) = (ring.product(&factors), small.product(&small_factors));
    control.reserve::<Integer>(product.len().pow(2))?;
    let rows = |(factor, small_factor): (&Residues<F>, &Vec<u64>)| {
        let inverse = small.inverse_modulo(&small.quotient(&small_product, small_factor)?, small_factor)?;
        let inverse: Vec<Integer> =
            inverse.expect("the prime suits the image").into_iter().map(Integer::from).collect();
        let (mut inverse, monic) = (ring.reduce(&inverse), ring.monic(factor.clone()));
        let (mut precision, cofactor) = (Integer::from(modulus.prime.value()), ring.quotient(&product, factor)?);
        while precision < modulus.value {
            let excess = ring.sub(ring.rem(&ring.mul(&inverse, &cofactor), &monic)?, &ring.one());
            inverse = ring.sub(inverse.clone(), &ring.rem(&ring.mul(&inverse, &excess), &monic)?);
            precision = precision.pow(2);
        }
        Ok(ring.shifted_rows(&inverse, &monic, product.len()))
    };
    factors.iter().zip(&small_factors).map(rows).collect()
}
