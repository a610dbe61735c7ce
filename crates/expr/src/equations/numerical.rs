//! The roots of a polynomial whose coefficients are constants, as numbers.

use std::cmp::Ordering;

use hensel_algebra::factor::{Factors, Options, factor, square_free_factors};
use hensel_algebra::gcd::cofactors;
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::MAIN;
use hensel_arith::ball::{Ball, ComplexBall, Float, Format};
use hensel_arith::control::{Error, Result, limits};
use hensel_arith::{Arrange, Integer, Rational};
use hensel_solve::roots::{Roots, Source, fractions_among};

use crate::display::brief;
use crate::numeric::enclose::Encloser;
use crate::syntax::Op;
use crate::{Algebra, Expr, Ring};

/// A polynomial other than zero, by its square-free parts.
pub struct Univariate<'a> {
    pub variable: Expr,
    /// The multiplicity of zero as a root.
    pub zeros: usize,
    pub parts: Vec<(Part<'a>, usize)>,
}

/// A square-free polynomial that is not zero at zero.
pub struct Part<'a> {
    algebra: Algebra<'a>,
    variable: Expr,
    coefficients: Vec<Expr>,
    /// Whether each coefficient is shown to be real.
    is_real: bool,
    /// Past this precision, a multiple root or a part that is zero has gone unseen.
    most_precision: usize,
}

impl<'a> Univariate<'a> {
    /// Nothing unless it is a polynomial in one variable with constant coefficients, other than zero.
    /// `bits` are about those that will be asked of its roots.
    pub fn new(algebra: &Algebra<'a>, expr: &Expr, bits: usize) -> Result<Option<Self>> {
        let algebra = algebra.plain();
        let names = Ring::unrelated(&algebra, &[expr])?.variables;
        let mut names = names.iter().filter(|name| !name.is_constant() && expr.contains(name));
        let variable = names.next().cloned().unwrap_or_else(|| Expr::symbol("x"));
        if !variable.is_variable() || names.next().is_some() {
            return Ok(None);
        }
        let ring = Ring::in_main(&algebra, &[expr], &variable)?;
        let fraction = ring.fraction(expr)?;
        if fraction.denominator.degree(MAIN) > 0 {
            return Ok(None);
        }
        let mut poly = fraction.numerator;
        // The terms at both ends decide how many roots there are, and how many of them are zero.
        for is_leading in [true, false].into_iter().filter(|_| ring.variables.len() > 1) {
            while !poly.is_zero() {
                let power = if is_leading { poly.degree(MAIN) } else { poly.lowest_degrees()[MAIN] };
                if !algebra.is_zero_constant(&ring.expanded(&poly.coefficient_in(MAIN, power))?)? {
                    break;
                }
                poly = poly.filter(|exponents| exponents[MAIN] != power);
            }
        }
        if poly.is_zero() {
            return Ok(None);
        }
        let zeros = poly.lowest_degrees()[MAIN];
        let poly = poly.div_monomial(Flat::power_of(ring.variables.len(), MAIN, zeros).exponents(0));
        let mut parts = Vec::new();
        for (part, multiplicity) in
            square_free_parts(&ring, poly)?.into_iter().filter(|(part, _)| part.degree(MAIN) > 0)
        {
            parts.push((Part::new(&ring, &part, bits)?, multiplicity));
        }
        Ok(Some(Self { variable, zeros: zeros as usize, parts }))
    }

    pub fn is_real(&self) -> bool {
        self.parts.iter().all(|(part, _)| part.is_real)
    }

    /// Both parts of each root with its multiplicity, by real and then by imaginary parts.
    pub fn rounded_roots(&self, format: Format, are_real: bool) -> Result<Vec<([Float; 2], usize)>> {
        let zero = format.of_rational(&Rational::ZERO)?;
        let mut all = Vec::from_iter((self.zeros > 0).then(|| ([zero.clone(), zero], self.zeros)));
        for (part, multiplicity) in &self.parts {
            let control = part.algebra.control;
            let roots = if are_real && part.is_real {
                Roots::real(part, control)
            } else {
                Roots::complex(part, format.bits() + 20, control)
            };
            let roots =
                roots?.rounded(format)?.into_iter().filter(|[_, imaginary]| !are_real || imaginary.sign().is_eq());
            all.extend(roots.map(|root| (root, *multiplicity)));
        }
        all.arrange_by(|(a, _), (b, _)| a[0].compare_as_shown(&b[0]).then_with(|| a[1].compare(&b[1])));
        Ok(all)
    }

    /// For real coefficients: each real root with its multiplicity, exactly or off by less than half the accuracy.
    pub fn real_roots(&self, accuracy: &Rational) -> Result<Vec<(Rational, usize)>> {
        let mut found = Vec::from_iter((self.zeros > 0).then_some((Rational::ZERO, self.zeros)));
        for (part, multiplicity) in &self.parts {
            let mut roots = Roots::real(part, part.algebra.control)?;
            let known = match part.integers() {
                Some(integers) => fractions_among(&mut roots, &integers)?,
                None => part.fractions_among(&mut roots)?,
            };
            found.extend(roots.near_fractions(accuracy, known)?.into_iter().map(|root| (root, *multiplicity)));
        }
        Ok(found)
    }

    /// For real coefficients: how many real roots are above each of some real constants, `minf` or `inf`.
    pub fn count_above<const N: usize>(&self, algebra: &Algebra, ends: [&Expr; N]) -> Result<[usize; N]> {
        let mut counts = [0; N];
        for (count, end) in counts.iter_mut().zip(ends) {
            let is_below_zero = if end.is_infinite() {
                end.is_named("minf")
            } else {
                algebra.sign_of_constant(end)? == Some(Ordering::Less)
            };
            *count = if is_below_zero { self.zeros } else { 0 };
        }
        for (part, multiplicity) in &self.parts {
            let mut roots = Roots::real(part, algebra.control)?;
            for (count, end) in counts.iter_mut().zip(ends) {
                let is_root = !end.is_infinite() && algebra.is_zero_constant(&part.at(end))?;
                for place in 0..roots.all().len() {
                    let is_above = match end.is_infinite() {
                        true => end.is_named("minf"),
                        false => {
                            roots.compare_to(place, &|bits| Ok(algebra.ball_around(end, bits)?.real), is_root)?.is_gt()
                        }
                    };
                    *count += if is_above { *multiplicity } else { 0 };
                }
            }
        }
        Ok(counts)
    }

    pub fn has_real_root(&self) -> Result<bool> {
        Ok(!self.rounded_roots(Format::Digits(3), true)?.is_empty())
    }
}

fn square_free_parts(ring: &Ring, poly: Flat) -> Result<Factors> {
    let domain = match &ring.fractions.domain {
        Domain::Algebraic(tower) if tower.is_workable() && tower.has_roots(&poly) => ring.fractions.domain.clone(),
        _ => Domain::Integers,
    };
    Ok(square_free_factors(poly, &Options { domain, ..Options::default() }, &ring.algebra.control.quiet())?.factors)
}

impl<'a> Part<'a> {
    fn new(ring: &Ring<'a>, poly: &Flat, bits: usize) -> Result<Self> {
        let (algebra, degree) = (ring.algebra, poly.degree(MAIN) as usize);
        algebra.control.reserve::<[Expr; 16]>(degree)?;
        let mut part = Self {
            algebra,
            variable: ring.variables[MAIN].clone(),
            coefficients: vec![Expr::ZERO; degree + 1],
            is_real: true,
            most_precision: usize::MAX,
        };
        if poly.occurring().iter().all(|&variable| variable == MAIN) {
            poly.terms().for_each(|(exponents, value)| {
                part.coefficients[exponents[MAIN] as usize] = Expr::number(value.clone())
            });
            return Ok(part);
        }
        for (power, coefficient) in poly.coefficients_in(MAIN) {
            let coefficient = ring.expanded(&coefficient)?;
            part.is_real =
                part.is_real && algebra.noting_doubt(algebra.sign_of_constant(&coefficient))?.flatten().is_some();
            part.coefficients[power as usize] = coefficient;
        }
        let given = part.coefficients.iter().map(Expr::bits_of_numbers).max().unwrap_or(0);
        part.most_precision =
            if algebra.relates_kernels { 1 << 17 } else { 1 << 12 } + 4 * bits + 16 * (given + degree);
        Ok(part)
    }

    pub fn integers(&self) -> Option<Vec<Integer>> {
        self.coefficients.iter().map(|coefficient| coefficient.as_integer().cloned()).collect()
    }

    /// Its value at anything, not simplified.
    fn at(&self, value: &Expr) -> Expr {
        polynomial(self.coefficients.iter().cloned(), value)
    }

    /// A fraction is a root only of all the polynomials that stand beside the independent constants, and so of the first.
    fn fractions_among(&self, roots: &mut Roots) -> Result<Vec<Option<Rational>>> {
        let (poly, mut known) = (self.at(&self.variable), vec![None; roots.all().len()]);
        let ring = Ring::in_main(&self.algebra, &[&poly], &self.variable)?;
        let poly = ring.fraction(&poly)?.numerator;
        let first = poly
            .filter(|exponents| exponents[1..] == poly.exponents(0)[1..])
            .map_exponents(1, |old, new| new[0] = old[MAIN]);
        for (factor, _) in factor(first, &Default::default(), &self.algebra.control.quiet())?.factors {
            let dense = factor.to_dense(0);
            let [constant, lead] = dense.coefficients() else { continue };
            let value = Rational::new(-constant, lead.clone());
            if self.algebra.is_zero_constant(&self.at(&Expr::Number(value.clone())))? {
                for (place, slot) in known.iter_mut().enumerate() {
                    if roots.compare_to(place, &|bits| Ok(Ball::of(&value, bits)), true)?.is_eq() {
                        *slot = Some(value.clone());
                    }
                }
            }
        }
        Ok(known)
    }
}

fn polynomial(coefficients: impl Iterator<Item = Expr>, value: &Expr) -> Expr {
    let term = |(power, coefficient): (usize, Expr)| match power {
        0 => coefficient,
        _ => Expr::form(Op::Product, vec![coefficient, value.clone().raised(power)]),
    };
    Expr::form(Op::Sum, coefficients.enumerate().filter(|(_, coefficient)| !coefficient.is_zero()).map(term).collect())
}

impl Source for Part<'_> {
    fn coefficients(&self, precision: usize) -> Result<Vec<ComplexBall>> {
        if precision > self.most_precision.min(4 * limits::INTEGER_BITS.most) {
            let shown = brief(&self.algebra.resimplify_all(&self.at(&self.variable))?);
            return Err(Error::Undecided(format!(
                "hensel cannot tell whether {shown} has a multiple root, or one with a part that is zero"
            )));
        }
        let mut encloser = Encloser::new(&self.algebra, precision);
        let ball = |coefficient: &Expr| match coefficient.as_integer() {
            Some(whole) => Ok(ComplexBall::exact(whole.clone())),
            None => encloser.ball(coefficient).map(|ball| if self.is_real { ball.real.into() } else { ball }),
        };
        self.coefficients.iter().map(ball).collect()
    }

    fn without_mirrored(&self, part: usize, value: &Rational) -> Result<Box<dyn Source + '_>> {
        let algebra = Algebra { relates_kernels: true, ..self.algebra };
        let (variable, twice) = (self.variable.clone(), Expr::Number(value + value));
        let mirror = match part {
            0 => algebra.difference(twice, variable)?,
            _ => algebra.difference(variable, algebra.product(vec![twice, Expr::symbol("%i")])?)?,
        };
        let conjugate = |coefficient: &Expr| {
            if self.is_real { Ok(coefficient.clone()) } else { algebra.conjugate_of_constant(coefficient) }
        };
        let conjugates = self.coefficients.iter().map(conjugate).collect::<Result<Vec<_>>>()?;
        let polys = [self.at(&self.variable), polynomial(conjugates.into_iter(), &mirror)];
        let ring = Ring::in_main(&algebra, &[&polys[0], &polys[1]], &self.variable)?;
        if let Domain::Algebraic(tower) = &ring.fractions.domain {
            tower.check_workable()?;
        }
        let [own, mirrored] = polys.map(|poly| ring.fraction(&poly));
        let [_, rest, _] =
            cofactors(&own?.numerator, &mirrored?.numerator, ring.fractions.over(), &algebra.control.quiet())?;
        Ok(Box::new(Part { most_precision: self.most_precision, ..Part::new(&ring, &rest, 0)? }))
    }
}

impl Algebra<'_> {
    /// Off the negative axis, conjugation goes through roots too.
    fn conjugate_of_constant(&self, constant: &Expr) -> Result<Expr> {
        let (base, exponent) = constant.split_power();
        match constant.op() {
            _ if self.sign_of_constant(constant)?.is_some() => Ok(constant.clone()),
            Some(Op::Sum | Op::Product) => {
                self.map_operands(constant, &mut |operand| self.conjugate_of_constant(operand))
            }
            Some(Op::Power) if exponent.as_number().is_some() && self.sign_of_constant(base)?.is_none() => {
                self.power(self.conjugate_of_constant(base)?, exponent.clone())
            }
            _ => self.conjugate(constant),
        }
    }
}
