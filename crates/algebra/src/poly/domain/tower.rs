//! Variables that stand for roots, each of a polynomial in those before it.
//!
//! A variable in one of those polynomials is part of the coefficients too, as `a` is beside `sqrt(a^2+1)`.
//! The others are free.

use std::sync::OnceLock;

use hensel_arith::Integer;
use hensel_arith::control::{Control, Error, Result};
use indexmap::IndexMap;

use super::numbers::{Known, RationalPoly, once};
use super::{Domain, Folded};
use crate::poly::Flat;

pub struct Tower {
    /// The integers or a prime field.
    pub base: Domain,
    pub(super) roots: Vec<Root>,
    pub(super) is_free: Vec<bool>,
    /// Whether every polynomial is known to be irreducible over the roots before it.
    is_field: bool,
    pub(super) known: Known,
    folded: OnceLock<Folded>,
}

/// `lead * variable^degree = tail`, where `lead` is free of roots.
#[derive(Clone)]
pub(super) struct Root {
    pub variable: usize,
    pub degree: u32,
    lead: Flat,
    tail: Flat,
}

impl Root {
    fn new(variable: usize, minimal: &Flat) -> Self {
        let degree = minimal.degree(variable);
        let tail = minimal.filter(|exponents| exponents[variable] < degree).neg();
        Self { variable, degree, lead: minimal.leading_in(variable), tail }
    }

    pub fn minimal(&self) -> Flat {
        self.lead.clone().shifted(self.variable, self.degree).sub(&self.tail)
    }

    /// For a root of a polynomial over the integers: the pseudo-remainder of each coefficient, as if of degree `top`.
    fn remainders(&self, poly: &Flat, top: u32, prime: Option<&Integer>, control: &Control) -> Result<Flat> {
        let (degree, lead, tail) = (self.degree as usize, self.lead.leading(), self.tail.to_dense(self.variable));
        let (tail, scale) = (Integer::entries(tail.coefficients()), lead.pow(top as usize + 1 - degree));
        let (mut rows, mut monomial) = (IndexMap::<Vec<u32>, Vec<Integer>>::new(), vec![0; poly.variables()]);
        for (exponents, coefficient) in poly.terms() {
            monomial.copy_from_slice(exponents);
            monomial[self.variable] = 0;
            if !rows.contains_key(&monomial) {
                rows.insert(monomial.clone(), vec![Integer::ZERO; top as usize + 1]);
            }
            rows[&monomial][exponents[self.variable] as usize] = coefficient * &scale;
        }
        let mut result = Flat::zero(poly.variables());
        for (mut monomial, mut row) in rows {
            control.check()?;
            while let Some(highest) = row.pop() {
                let highest =
                    if let Some(prime) = prime.filter(|_| lead.is_one()) { highest.symmetric(prime) } else { highest };
                control.tick(row.len())?;
                if row.len() < degree {
                    monomial[self.variable] = row.len() as u32;
                    result.push(&monomial, highest);
                } else if !highest.is_zero() {
                    let (digit, shift) = (highest / lead, row.len() - degree);
                    tail.iter().for_each(|(power, c)| row[shift + power] += &digit * *c);
                }
            }
        }
        Ok(result.sorted())
    }

    fn mentions(&self, variable: usize) -> bool {
        self.variable == variable || self.lead.degree(variable) + self.tail.degree(variable) > 0
    }
}

impl Tower {
    /// Beyond this degree, inverses and gcds cost too much, and only normal forms are computed.
    pub const MOST_DEGREE: usize = 256;

    pub fn new(variables: usize) -> Self {
        Self::over(Domain::Integers, variables)
    }

    pub fn over(base: Domain, variables: usize) -> Self {
        Self {
            base,
            roots: Vec::new(),
            is_free: vec![true; variables],
            is_field: true,
            known: Known::default(),
            folded: OnceLock::new(),
        }
    }

    fn with_roots(&self, roots: Vec<Root>, is_field: bool) -> Self {
        // A root of degree 1 is only a name for a value, and binds nothing.
        let mut is_free = vec![true; self.is_free.len()];
        for root in &roots {
            let bound = if root.degree > 1 { root.minimal().occurring() } else { vec![root.variable] };
            bound.into_iter().for_each(|variable| is_free[variable] = false);
        }
        Self { roots, is_free, is_field, ..Self::over(self.base.clone(), 0) }
    }

    /// With `variable` as one more root. If the leading coefficient of `minimal` has no inverse, it stays unrelated.
    pub fn adjoin(&self, variable: usize, minimal: Flat, is_irreducible: bool, control: &Control) -> Result<Self> {
        let [minimal] = self.reduce([minimal], control)?;
        let lead = minimal.leading_in(variable);
        let can_invert = minimal.degree(variable) > 0 && (self.is_workable() || !self.has_roots(&lead));
        let mut roots = self.roots.clone();
        if let Some(factor) = if can_invert { self.rationalizer(&lead, control)? } else { None } {
            let [minimal] = self.reduce([minimal.mul(&factor, control)?], control)?;
            let lead = minimal.leading_in(variable).leading().clone();
            let minimal = match &self.base {
                Domain::Finite(field) => field.reduce(minimal.scale(&field.inverse(&lead))),
                _ => {
                    let content = minimal.integer_content().with_sign_of(&lead);
                    minimal.unscale(&content)
                }
            };
            roots.push(Root::new(variable, &minimal));
        }
        let is_field = self.is_field && is_irreducible && roots.len() > self.roots.len();
        Ok(self.with_roots(roots, is_field))
    }

    /// The same field, in which a root such as `sqrt(x+1)` is free, and `x` is a name for its square less one.
    pub fn parametrized(&self) -> Self {
        let mut roots = self.roots.clone();
        for (i, root) in self.roots.iter().enumerate().filter(|(_, root)| root.degree > 1) {
            let minimal = root.minimal();
            let is_own = |variable: usize| self.roots.iter().filter(|other| other.mentions(variable)).count() == 1;
            let is_solvable = |&v: &usize| minimal.degree(v) == 1 && minimal.leading_in(v).is_constant() && is_own(v);
            if let Some(variable) = minimal.occurring().into_iter().find(is_solvable) {
                roots[i] = Root::new(variable, &minimal);
            }
        }
        self.with_roots(roots, self.is_field)
    }

    pub fn degree(&self) -> usize {
        self.roots.iter().fold(1, |degree, root| degree.saturating_mul(root.degree as usize))
    }

    /// Whether it is a field, and small enough for inverses and gcds. Modulo a prime, whether it is a finite field.
    pub fn is_workable(&self) -> bool {
        self.is_field
            && if self.base.prime().is_some() { self.is_numeric() } else { self.degree() <= Self::MOST_DEGREE }
    }

    pub fn check_degree(&self) -> Result<()> {
        let error = Error::Limit { what: "the degree of a field of roots", limit: Self::MOST_DEGREE };
        if self.degree() > Self::MOST_DEGREE && self.base.prime().is_none() { Err(error) } else { Ok(()) }
    }

    /// Nothing in characteristic zero.
    pub(super) fn folded(&self, control: &Control) -> Result<Option<&Folded>> {
        let Domain::Finite(base) = &self.base else { return Ok(None) };
        self.check_workable()?;
        once(&self.folded, || Folded::new(self, base, control)).map(Some)
    }

    pub fn check_workable(&self) -> Result<()> {
        if let Some(prime) = self.base.prime().filter(|_| !self.is_workable()) {
            let problem = if self.is_numeric() { "be irreducible" } else { "hold no variable but roots" };
            return Err(Error::Invalid(format!(
                "this needs a field, so modulo {prime} the polynomial of each root must {problem}"
            )));
        }
        self.check_degree()?;
        if self.is_field {
            Ok(())
        } else {
            Err(Error::Undecided("the roots may have a relation that hensel cannot find".into()))
        }
    }

    /// Without the last root that neither `poly` nor another root holds, if there is one and it is not the only one.
    pub fn subfield_for(&self, poly: &Flat) -> Option<Self> {
        let mut roots: Vec<Root> = self.roots.iter().filter(|root| root.degree > 1).cloned().collect();
        let is_spare = |root: &Root| {
            poly.degree(root.variable) == 0 && roots.iter().filter(|other| other.mentions(root.variable)).count() == 1
        };
        roots.remove(roots.iter().rposition(is_spare).filter(|_| roots.len() > 1)?);
        Some(self.with_roots(roots, self.is_field))
    }

    /// Whether the roots are numbers.
    pub fn is_numeric(&self) -> bool {
        self.is_free.iter().filter(|is_free| !**is_free).count() == self.roots.len()
    }

    pub fn is_root(&self, variable: usize) -> bool {
        self.roots.iter().any(|root| root.variable == variable)
    }

    pub fn has_roots(&self, poly: &Flat) -> bool {
        self.roots.iter().any(|root| poly.degree(root.variable) > 0)
    }

    /// That of the root that was adjoined last.
    pub fn last_polynomial(&self) -> Flat {
        self.roots[self.roots.len() - 1].minimal()
    }

    /// Each root of a degree above 1 with its polynomial, the last first.
    pub fn minimal_polynomials(&self) -> impl Iterator<Item = (usize, Flat)> {
        self.roots.iter().rev().filter(|root| root.degree > 1).map(|root| (root.variable, root.minimal()))
    }

    /// With zeros for the variables that are not free.
    pub fn free_part(&self, exponents: &[u32]) -> Vec<u32> {
        self.free_exponents(exponents).collect()
    }

    pub(super) fn free_exponents(&self, exponents: &[u32]) -> impl Iterator<Item = u32> {
        exponents.iter().zip(&self.is_free).map(|(&exponent, &is_free)| if is_free { exponent } else { 0 })
    }

    /// The normal forms, all times one factor that is free of roots.
    pub fn reduce<const N: usize>(&self, mut polys: [Flat; N], control: &Control) -> Result<[Flat; N]> {
        reduce_by(&self.roots, self.base.prime(), &mut polys, control).map(|()| polys)
    }

    /// The greatest monomial in the free variables of a polynomial other than zero, and its coefficient.
    pub fn leading_term(&self, poly: &Flat) -> (Vec<u32>, Flat) {
        let rows = poly.terms().map(|(exponents, _)| exponents);
        let greatest = rows.max_by(|a, b| self.free_exponents(a).cmp(self.free_exponents(b))).expect("it is not zero");
        let monomial = self.free_part(greatest);
        let coefficient = poly.filter(|exponents| self.free_exponents(exponents).eq(monomial.iter().copied()));
        let coefficient = coefficient.div_monomial(&monomial);
        (monomial, coefficient)
    }

    /// A factor that frees a coefficient of its roots, unless it is a divisor of zero.
    pub fn rationalizer(&self, coefficient: &Flat, control: &Control) -> Result<Option<Flat>> {
        let (mut value, mut factor) = (coefficient.clone(), coefficient.one());
        for (level, root) in self.roots.iter().enumerate().rev() {
            if value.degree(root.variable) == 0 {
                continue;
            }
            // Euclid's algorithm, on remainders beside the multiple of the value that each of them is.
            let (main, zero) = (root.variable, Flat::zero(value.variables()));
            let (mut upper, mut lower) = ([root.minimal(), zero], [value, factor.one()]);
            while lower[0].degree(main) > 0 {
                let gap = upper[0].degree(main) - lower[0].degree(main);
                let (top, lead) = (upper[0].leading_in(main).shifted(main, gap), lower[0].leading_in(main));
                for (upper, lower) in upper.iter_mut().zip(&lower) {
                    *upper = upper.mul(&lead, control)?.sub(&lower.mul(&top, control)?);
                }
                reduce_by(&self.roots[..level], self.base.prime(), &mut upper, control)?;
                let content = Integer::gcd_of(upper.iter().flat_map(Flat::coefficients)).max(Integer::ONE);
                upper = upper.map(|poly| poly.unscale(&content));
                if upper[0].degree(main) < lower[0].degree(main) {
                    std::mem::swap(&mut upper, &mut lower);
                }
            }
            let [remainder, weight] = lower;
            (value, [factor]) = (remainder, self.reduce([factor.mul(&weight, control)?], control)?);
        }
        Ok((!value.is_zero()).then_some(factor))
    }

    /// Both times a number that frees the leading coefficient of the first of its roots.
    pub fn rationalize<const N: usize>(&self, mut polys: [Flat; N], control: &Control) -> Result<[Flat; N]> {
        let factor = self.rationalizer(&self.leading_term(&polys[0]).1, control)?.ok_or(Error::DivisionByZero)?;
        for poly in polys.iter_mut().filter(|_| !factor.is_one()) {
            *poly = poly.mul(&factor, control)?;
        }
        self.reduce(polys, control)
    }

    /// With a positive leading coefficient that is free of roots, and without integer content.
    pub fn primitive(&self, poly: &Flat, control: &Control) -> Result<Flat> {
        let [poly] = self.rationalize([poly.clone()], control)?;
        let content = poly.integer_content().with_sign_of(self.leading_term(&poly).1.leading());
        Ok(poly.unscale(&content))
    }

    /// The quotient times an integer, if there is no remainder, where the roots are numbers and only `main` is free.
    /// The divisor's leading coefficient is an integer.
    pub fn div_in_main(&self, dividend: &Flat, divisor: &Flat, main: usize, control: &Control) -> Result<Option<Flat>> {
        let (degree, lead) = (divisor.degree(main), divisor.leading_in(main).leading().clone());
        let (mut rest, mut quotient) = (dividend.clone(), Flat::zero(dividend.variables()));
        while let Some(gap) = rest.degree(main).checked_sub(degree).filter(|_| !rest.is_zero()) {
            control.check()?;
            // Only the top coefficient need be in normal form.
            let top = rest.leading_in(main);
            let [digit, scale] = self.reduce([top.clone(), top.one()], control)?;
            let RationalPoly { numerator: digit, denominator: scale } =
                RationalPoly::new(digit, scale.leading() * &lead);
            if !scale.is_one() {
                (rest, quotient) = (rest.scale(&scale), quotient.scale(&scale));
            }
            let digit = digit.shifted(main, gap);
            rest = rest.sub(&digit.mul(divisor, control)?).filter(|exponents| exponents[main] < degree + gap);
            quotient.append(digit);
        }
        Ok(self.reduce([rest], control)?[0].is_zero().then(|| quotient.sorted()))
    }

    /// The quotients, all times one factor that is free of roots, if no division leaves a remainder.
    pub fn div_exact<const N: usize>(
        &self,
        dividends: [&Flat; N],
        divisor: &Flat,
        control: &Control,
    ) -> Result<Option<[Flat; N]>> {
        let [divisor, factor] = self.rationalize([divisor.clone(), divisor.one()], control)?;
        let (monomial, lead) = self.leading_term(&divisor);
        // What is left of each dividend, and then the quotients.
        let mut state = dividends.iter().map(|poly| poly.mul(&factor, control)).collect::<Result<Vec<_>>>()?;
        state.resize(2 * N, Flat::zero(divisor.variables()));
        reduce_by(&self.roots, self.base.prime(), &mut state, control)?;
        while let Some(i) = state[..N].iter().position(|rest| !rest.is_zero()) {
            control.check()?;
            let (greatest, top) = self.leading_term(&state[i]);
            let shift = greatest.iter().zip(&monomial).map(|(a, b)| a.checked_sub(*b));
            let Some(shift) = shift.collect::<Option<Vec<u32>>>() else { return Ok(None) };
            let exact = top.div_exact(&lead, control)?;
            for poly in state.iter_mut().filter(|_| exact.is_none()) {
                *poly = poly.mul(&lead, control)?;
            }
            let term = exact.unwrap_or(top).mul_monomial(&shift);
            (state[i], state[N + i]) = (state[i].sub(&term.mul(&divisor, control)?), state[N + i].add(&term));
            reduce_by(&self.roots, self.base.prime(), &mut state, control)?;
        }
        Ok(state.split_off(N).try_into().ok())
    }
}

fn reduce_by(roots: &[Root], prime: Option<&Integer>, polys: &mut [Flat], control: &Control) -> Result<()> {
    let shorten = |polys: &mut [Flat]| {
        if let Some(prime) = prime {
            polys.iter_mut().for_each(|poly| *poly = std::mem::replace(poly, Flat::zero(0)).into_symmetric(prime));
        }
    };
    shorten(polys);
    for root @ Root { variable, degree, lead, tail } in roots.iter().rev() {
        let highest = |polys: &[Flat]| polys.iter().map(|poly| poly.degree(*variable)).max().unwrap_or(0);
        let top = highest(polys);
        if top < *degree {
            continue;
        }
        // A pass over all terms lowers the degree by the gap below the root's leading power.
        let passes = (top - degree) / (degree - tail.degree(*variable)) + 1;
        if passes > 1 && (top < 4 * degree || prime.is_some() && lead.is_one()) && root.minimal().occurring().len() == 1
        {
            polys
                .iter_mut()
                .try_for_each(|poly| root.remainders(poly, top, prime, control).map(|rest| *poly = rest))?;
            shorten(polys);
            continue;
        }
        let power = Flat::power_of(lead.variables(), *variable, *degree);
        while highest(polys) >= *degree {
            control.check()?;
            for poly in &mut *polys {
                let high = poly.filter(|exponents| exponents[*variable] >= *degree).div_monomial(power.exponents(0));
                let low = poly.filter(|exponents| exponents[*variable] < *degree);
                *poly = if lead.is_one() { low } else { low.mul(lead, control)? }.add(&high.mul(tail, control)?);
            }
            shorten(polys);
        }
    }
    Ok(())
}
