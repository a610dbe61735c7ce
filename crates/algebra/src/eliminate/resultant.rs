//! Resultants: by interpolation, as the determinant of Bézout's matrix, or by the subresultant sequence.

use hensel_arith::control::{Claim, Control, Explain, Math, Result, explain, limits};
use hensel_arith::linalg::length_bits;
use hensel_arith::{Crt, Field, Integer, Modulus, in_field, primes};

use super::determinant::share_of;
use super::fraction_free::Budget;
use super::lanes::inverted;
use super::{Sparse, determinant};
use crate::gcd::last_subresultant;
use crate::poly::interpolate::{Bounded, Inputs, raised};
use crate::poly::{Dense, Domain, Flat, PolyRing};
use crate::rational::{Fraction, Fractions, MAIN};

/// Past this degree, the minors of Bézout's matrix are too many.
const MOST_BEZOUT_DEGREE: u32 = 14;

/// The determinant of the Sylvester matrix of two polynomials in the main variable.
pub fn resultant(a: &Fraction, b: &Fraction, fractions: &Fractions) -> Result<Fraction> {
    if let Some((folded, plain)) = fractions.folded_if_field()? {
        let plain = Fractions { control: &plain.control.quiet(), ..plain };
        return Ok(folded.unfold_fraction(&resultant(&folded.fold_fraction(a), &folded.fold_fraction(b), &plain)?));
    }
    let (domain, control) = (fractions.unrelated().domain, fractions.control);
    let [first, second] =
        [(a, b), (b, a)].map(|(this, other)| domain.pow(&this.denominator, other.degree() as usize, control));
    fractions.of(of_polynomials(&a.numerator, &b.numerator, MAIN, &domain, control)?, first?.mul(&second?, control)?)
}

/// For a polynomial of positive degree in the main variable.
pub fn discriminant(poly: &Fraction, fractions: &Fractions) -> Result<Fraction> {
    let (degree, control, numerator) = (poly.degree(), fractions.control, &poly.numerator);
    // The two derivatives of the homogeneous form have a resultant of a lower order, with no factor but a number.
    let other = numerator.scale(&degree.into()).sub(&numerator.derivative(MAIN).shifted(MAIN, 1));
    let unsigned = if fractions.domain.prime().is_none()
        && degree > 1
        && other.degree(MAIN) + 1 == degree
        && numerator.occurring().len() > 1
    {
        let whole = of_polynomials(&numerator.derivative(MAIN), &other, MAIN, &Domain::Integers, control)?;
        let below = poly.denominator.pow(2 * degree as usize - 2, control)?;
        fractions.of(whole.unscale(&Integer::from(degree).pow(degree as usize - 2)), below)?
    } else {
        let slope = fractions.of(numerator.derivative(MAIN), poly.denominator.clone())?;
        // Modulo a prime, the derivative may have a lower degree than the formula counts on.
        let (leading, lost) = (fractions.leading(poly)?, degree - 1 - slope.degree());
        let whole = fractions.mul(resultant(poly, &slope, fractions)?, fractions.pow(&leading, lost as usize)?)?;
        fractions.div(whole, leading)?
    };
    if degree % 4 < 2 { Ok(unsigned) } else { fractions.neg(&unsigned) }
}

pub fn of_polynomials(a: &Flat, b: &Flat, main: usize, domain: &Domain, control: &Control) -> Result<Flat> {
    let found = by_best_method(a, b, main, domain, control)?;
    if a.degree(main) > 0 && b.degree(main) > 0 {
        explain!(control.outline(), Proof, "The resultant has {} terms.", found.len() => [Claim::equal(&sylvester(a, b, main), &found)]);
    }
    Ok(found)
}

/// The resultant by its definition, for a claim.
fn sylvester(a: &Flat, b: &Flat, main: usize) -> Math {
    let size = a.degree(main) + b.degree(main);
    let shifts = [(a, b), (b, a)]
        .into_iter()
        .flat_map(|(this, other)| (0..other.degree(main)).rev().map(|shift| this.clone().shifted(main, shift)));
    Math::Determinant(
        shifts.map(|row| (0..size).rev().map(|power| row.coefficient_in(main, power).math()).collect()).collect(),
    )
}

fn by_best_method(a: &Flat, b: &Flat, main: usize, domain: &Domain, control: &Control) -> Result<Flat> {
    let (variables, [high, low]) = (a.variables(), [a, b].map(|poly| poly.degree(main)));
    if a.is_zero() || b.is_zero() {
        return Ok(Flat::zero(variables));
    }
    if high < low {
        let swapped = by_best_method(b, a, main, domain, control)?;
        return domain.reduce(if high & low & 1 == 1 { swapped.neg() } else { swapped }, control);
    }
    if low == 0 {
        return domain.pow(b, high as usize, control);
    }
    explain!(control.outline(), Reduce, "A resultant is taken, of the degrees {} and {}.", high, low);
    let stride = a.strides(b.strides(vec![0; variables]))[main];
    if stride > 1 {
        explain!(
            control.outline(),
            Reduce,
            "All exponents are multiples of {}, so it is that power of a smaller one.",
            stride
        );
        let strides: Vec<u32> = (0..variables).map(|variable| if variable == main { stride } else { 1 }).collect();
        let [a, b] = [a, b].map(|poly| poly.clone().deflate(&strides));
        return domain.pow(&by_best_method(&a, &b, main, domain, control)?, stride as usize, control);
    }
    if a.occurring() == [main] && b.occurring() == [main] {
        explain!(control.outline(), Image, "Its coefficients are numbers, so Euclid's algorithm finds it.");
        return match of_numbers(&a.to_dense(main), &b.to_dense(main), domain, control)? {
            Some(value) => Ok(Flat::constant(variables, value)),
            None => last_subresultant(a, b, main, domain, control),
        };
    }
    let coefficients = [a, b].map(|poly| Vec::from_iter(poly.coefficients_in(main)));
    let euclid = Euclid { coefficients: &coefficients, degrees: [high as usize, low as usize], control };
    let inputs = Inputs::new(&Vec::from_iter(coefficients.iter().flatten().map(|(_, coefficient)| coefficient)));
    let bounded = Bounded::new(&inputs, 1, |degrees| euclid.degree_bound(degrees), euclid.bound_bits(), domain);
    let products = (high as usize + 40) * (low as usize + 1);
    let share = bounded.as_ref().map_or(f64::INFINITY, |bounded| share_of(bounded.cost(products)));
    let granted = share.min(control.ration());
    let mut budget = Budget(granted);
    if high <= MOST_BEZOUT_DEGREE
        && budget.spend(6 * a.len() * b.len() * low as usize, 2)
        && let Some(found) = determinant::within(bezout(a, b, main, domain, control)?, &mut budget, domain, control)?
    {
        explain!(control.outline(), Proof, "The resultant is that determinant: the matrix was Bézout's." => [Claim::equal(&sylvester(a, b, main), &found)]);
        return control.consume(|| granted - budget.0).map(|()| found);
    }
    control.consume(|| if granted < share && high <= MOST_BEZOUT_DEGREE { granted } else { granted - budget.0 })?;
    // With few terms, or few remainders, the sequence stays far below the bounds.
    let is_sparse =
        low == 1 || (a.len() * b.len()).pow(2) < (budget.0 / 1e4) as usize && 4 * coefficients[0].len() < high as usize;
    match bounded.filter(|_| !is_sparse) {
        Some(bounded) => {
            explain!(
                control.outline(),
                Interpolate,
                "The resultant is interpolated from images by Euclid's algorithm, within proven bounds."
            );
            let mut found = bounded.run(variables, products, &|prime, values| euclid.solve(prime, values), control)?;
            domain.reduce(found.swap_remove(0), control)
        }
        None => {
            explain!(control.outline(), Reduce, "The subresultant sequence gives the resultant.");
            last_subresultant(a, b, main, domain, control)
        }
    }
}

/// A matrix whose determinant is the resultant, and whose size is only the degree of `a`, the higher one.
///
/// Its rows are polynomials of a lower degree than that: first shifts of `b`, and then combinations in which the
/// leading terms of `a` and of a shifted `b` cancel, one more each time.
pub(super) fn bezout(a: &Flat, b: &Flat, main: usize, domain: &Domain, control: &Control) -> Result<Sparse<Flat>> {
    let [high, low] = [a, b].map(|poly| poly.degree(main));
    let (shifted, mut row, mut rows) = (b.clone().shifted(main, high - low), Flat::zero(a.variables()), Vec::new());
    for step in 0..low {
        let cross = shifted
            .mul(&a.coefficient_in(main, high - step), control)?
            .sub(&a.mul(&b.coefficient_in(main, low - step), control)?);
        row = domain.reduce(row.shifted(main, 1).add(&cross), control)?;
        rows.push(row.clone());
    }
    rows.splice(..0, (0..high - low).map(|shift| b.clone().shifted(main, shift)));
    let entries =
        |row: &Flat| row.coefficients_in(main).into_iter().map(|(power, entry)| (power as usize, entry)).collect();
    Ok(Sparse { rows: rows.iter().map(entries).collect(), width: high as usize, variables: a.variables() })
}

/// Euclid's algorithm at many points side by side.
struct Euclid<'a> {
    /// Those that are not zero, with their powers.
    coefficients: &'a [Vec<(u32, Flat)>; 2],
    degrees: [usize; 2],
    control: &'a Control,
}

impl Euclid<'_> {
    /// Each term of the resultant has the same weight if a coefficient weighs its power. So any multiple of the powers
    /// may be added to the `degrees` of the coefficients, and taken off at the end.
    fn degree_bound(&self, degrees: &[i64]) -> i64 {
        let ([m, n], (first, second)) =
            (self.degrees.map(|degree| degree as i64), degrees.split_at(self.coefficients[0].len()));
        let bound = |slope: i64| {
            let greatest = |side: usize, degrees: &[i64]| {
                self.coefficients[side]
                    .iter()
                    .zip(degrees)
                    .map(|((power, _), weight)| weight + slope * i64::from(*power))
                    .max()
            };
            n * greatest(0, first).unwrap_or(0) + m * greatest(1, second).unwrap_or(0) - slope * m * n
        };
        (-3..=3).map(bound).min().unwrap_or(0)
    }

    fn bound_bits(&self) -> usize {
        let norms = |side: usize| {
            Vec::from_iter(self.coefficients[side].iter().map(|(_, coefficient)| coefficient.sum_of_magnitudes()))
        };
        hadamard_bits([&norms(0), &norms(1)], self.degrees)
    }

    fn solve(&self, prime: &Modulus, values: Vec<Vec<u64>>) -> Result<Vec<Vec<u64>>> {
        let (lanes, mut values) = (values[0].len(), values.into_iter());
        let polys = [0, 1].map(|side| {
            let mut poly = vec![vec![0; lanes]; self.degrees[side] + 1];
            self.coefficients[side]
                .iter()
                .zip(&mut values)
                .for_each(|((power, _), lanes)| poly[*power as usize] = lanes);
            poly
        });
        let ([mut upper, mut lower], mut result, mut has_failed) = (polys.clone(), vec![1; lanes], vec![false; lanes]);
        while lower.len() > 1 {
            self.control.check()?;
            let (before, lead) = (upper.len(), lower.pop().expect("it is not empty"));
            let mut inverse = inverted(prime, &lead, &mut has_failed);
            prime.scale(&mut inverse, &prime.neg(1));
            while let Some(shift) = upper.len().checked_sub(lower.len() + 1) {
                let mut digit = upper.pop().expect("it is longer");
                prime.mul_all(&mut digit, &inverse);
                upper[shift..]
                    .iter_mut()
                    .zip(&lower)
                    .for_each(|(entry, other)| prime.add_crossed_rows(entry, other, &digit));
            }
            while upper.len() > 1
                && upper[upper.len() - 1].iter().zip(&has_failed).all(|(&lane, &skips)| skips || lane == 0)
            {
                upper.pop();
            }
            prime.mul_all(&mut result, &raised(prime, &lead, (before - upper.len()) as u32));
            if (before - 1) & lower.len() & 1 == 1 {
                prime.scale(&mut result, &prime.neg(1));
            }
            lower.push(lead);
            std::mem::swap(&mut upper, &mut lower);
        }
        prime.mul_all(&mut result, &raised(prime, &lower[0], upper.len() as u32 - 1));
        for lane in (0..lanes).filter(|&lane| has_failed[lane]) {
            let [a, b] = polys.each_ref().map(|poly| Vec::from_iter(poly.iter().map(|coefficient| coefficient[lane])));
            result[lane] = with_degrees(PolyRing::new(prime, self.control), a, b)?;
        }
        Ok(vec![result])
    }
}

/// The determinant of the Sylvester matrix for these lengths, although a leading coefficient may be zero.
fn with_degrees(ring: PolyRing<Modulus>, a: Vec<u64>, b: Vec<u64>) -> Result<u64> {
    let (prime, [m, n]) = (ring.field, [a.len() as u64 - 1, b.len() as u64 - 1]);
    let (a, b) = (ring.trim(a), ring.trim(b));
    let (Some(&a_lead), Some(&b_lead)) = (a.last(), b.last()) else { return Ok(0) };
    let scale = match (m + 1 - a.len() as u64, n + 1 - b.len() as u64) {
        (0, lost) => prime.pow(a_lead, lost),
        (lost, 0) => prime.pow(if n % 2 == 1 { prime.neg(b_lead) } else { b_lead }, lost),
        _ => return Ok(0),
    };
    Ok(prime.mul(scale, ring.resultant(&a, &b)?))
}

fn hadamard_bits([a, b]: [&[Integer]; 2], [m, n]: [usize; 2]) -> usize {
    (length_bits(a) * n as f64 + length_bits(b) * m as f64) as usize + 1
}

/// Nothing where primes do not pay. They cost what the bound says, however small the resultant; a few remainders cost
/// only what they hold.
fn of_numbers(a: &Dense, b: &Dense, domain: &Domain, control: &Control) -> Result<Option<Integer>> {
    const FEW_REMAINDERS: usize = 12;
    control.enter("computing a resultant");
    if let Domain::Finite(base) = domain {
        return Ok(in_field!(base.base(), |field| {
            let ring = PolyRing::new(field, control);
            field.to_integer(&ring.resultant(&ring.reduce(a.coefficients()), &ring.reduce(b.coefficients()))?)
        }));
    }
    let prime = &primes::FOURIER[0].modulus;
    let (ring, mut upper, mut lower) = (PolyRing::new(prime, control), a.reduce(prime), b.reduce(prime));
    for _ in 0..FEW_REMAINDERS {
        if lower.len() <= 1 {
            return Ok(None);
        }
        let remainder = ring.rem(&upper, &lower)?;
        (upper, lower) = (lower, remainder);
    }
    let (bits, leading) =
        (hadamard_bits([a.coefficients(), b.coefficients()], [a.degree(), b.degree()]), a.leading() * b.leading());
    if limits::INTEGER_BITS.check(bits).is_err() {
        return Ok(None);
    }
    let primes = primes::past_bound(bits, primes::large().filter(|prime| leading.residue(prime) != 0))?;
    let images = control.map(primes.len() * 200 * (a.degree() + b.degree()), &primes, |prime| {
        Ok(vec![PolyRing::new(prime, control).resultant(&a.reduce(prime), &b.reduce(prime))?])
    })?;
    Ok(Crt::new(primes).integers(images).pop())
}

/// The resultants with the first polynomial that has the main variable, and the polynomials that lack it. Nothing if
/// all lack it.
pub fn eliminate_main(polys: Vec<Flat>, fractions: &Fractions) -> Result<Option<Vec<Fraction>>> {
    let mut polys = Vec::from_iter(polys.into_iter().map(Fraction::from));
    let Some(first) = polys.iter().position(|poly| poly.degree() > 0) else { return Ok(None) };
    let pivot = polys.remove(first);
    let without = |poly: Fraction| if poly.degree() > 0 { resultant(&poly, &pivot, fractions) } else { Ok(poly) };
    polys.into_iter().map(without).collect::<Result<_>>().map(Some)
}
