//! The logarithms and arctangents in the integral of a quotient.

use hensel_algebra::eliminate::{Logarithms, arctangents, shared_logarithms};
use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::control::Result;

use super::root_sums::RootSum;
use crate::ring::zeros::Zero;
use crate::simplify::complex::Parts;
use crate::{Algebra, Expr, Ring};

/// A weight times a function of a polynomial.
pub(super) struct Logarithm {
    pub weight: Expr,
    pub argument: Expr,
    pub is_arctangent: bool,
    /// If it is summed over roots: their name, and their polynomial.
    pub roots: Option<[Expr; 2]>,
}

/// The ring of a quotient needs this variable too.
pub(super) fn spare() -> Expr {
    Expr::symbol(" residue")
}

impl Logarithm {
    fn plain(weight: Expr, argument: Expr) -> Self {
        Self { weight, argument, is_arctangent: false, roots: None }
    }

    /// With another value in place of the function's.
    pub fn with_value(&self, value: Expr, algebra: &Algebra) -> Result<Expr> {
        let term = algebra.product(vec![self.weight.clone(), value])?;
        let Some([name, poly]) = &self.roots else { return Ok(term) };
        algebra.root_sum(RootSum { body: &term, name, poly })
    }

    /// Whether its argument is real wherever the variable is.
    pub fn is_real(&self, algebra: &Algebra) -> Result<bool> {
        Ok(self.roots.is_none() && algebra.is_real(&self.argument)?)
    }
}

impl Ring<'_> {
    /// For a proper quotient over an irreducible factor. If they are to be `continuous` along the real line, all
    /// arguments that are not real are the variable less a root.
    pub(super) fn logarithms(&self, above: &Fraction, factor: &Flat, continuous: bool) -> Result<Vec<Logarithm>> {
        let (algebra, over, variable) = (self.algebra, &self.fractions, &self.variables[MAIN]);
        let residue = over.div(above.clone(), factor.derivative(MAIN).into())?;
        if residue.degree() + residue.denominator.degree(MAIN) == 0 {
            return Ok(vec![Logarithm::plain(self.quotient(&residue)?, self.recursive(factor)?)]);
        }
        let degree = factor.degree(MAIN);
        if (2..degree).any(|divisor| degree.is_multiple_of(divisor))
            && let Some(found) = self.shared_logarithms(above, factor)?
            && (!continuous
                || found.iter().try_fold(true, |all, term| term.is_real(&algebra).map(|real| all && real))?)
        {
            return Ok(found);
        }
        let (argument, mut found) = (algebra.difference(variable.clone(), spare())?, Vec::new());
        for zero in self.zeros(factor)? {
            found.extend(algebra.in_real_form(self.at_zero(&residue, factor, &zero)?, &argument, variable, zero)?);
        }
        Ok(found)
    }

    fn shared_logarithms(&self, above: &Fraction, factor: &Flat) -> Result<Option<Vec<Logarithm>>> {
        let (algebra, over, variable) = (self.algebra, &self.fractions, &self.variables[MAIN]);
        let [content, primitive] = over.content(above.clone(), Some(MAIN))?;
        let place = self.number_of(&spare()).expect("the ring was made with it");
        let Some(Logarithms { residues, argument }) = shared_logarithms(&primitive.numerator, factor, place, over)?
        else {
            return Ok(None);
        };
        let scale = over.div(content, primitive.denominator.into())?;
        let (weight, mut found) = (over.mul(scale, factor.one().shifted(MAIN, 1).into())?, Vec::new());
        for zero in self.zeros(&residues)? {
            let weight = self.at_zero(&weight, &residues, &zero)?;
            found.extend(algebra.in_real_form(weight, &self.recursive(&argument)?, variable, zero)?);
        }
        Ok(Some(found))
    }
}

impl Algebra<'_> {
    /// A weight times the logarithm of a polynomial, in which [`spare`] stands for a root.
    fn in_real_form(&self, weight: Parts, argument: &Expr, variable: &Expr, zero: Zero) -> Result<Vec<Logarithm>> {
        let primitive = |poly: &Expr| {
            let ring = Ring::in_main(self, &[poly], variable)?;
            let [_, primitive] = ring.fractions.unrelated().content(ring.fraction(poly)?, Some(MAIN))?;
            ring.recursive(&primitive.numerator.primitive())
        };
        let Parts { real, imaginary } = self.at_zero(argument, &spare(), &zero)?;
        match zero {
            Zero::All { name, poly } => {
                Ok(vec![Logarithm { roots: Some([name, poly]), ..Logarithm::plain(weight.real, real) }])
            }
            Zero::Single(_) => Ok(vec![Logarithm::plain(weight.real, primitive(&real)?)]),
            Zero::Pair(_) => {
                let squares = [&real, &imaginary].map(|part| self.power(part.clone(), Expr::number(2)));
                let length = primitive(&self.sum(squares.into_iter().collect::<Result<_>>()?)?)?;
                let ring = Ring::in_main(self, &[&real, &imaginary], variable)?;
                let twice = self.product(vec![Expr::number(2), weight.imaginary])?;
                let mut found = vec![Logarithm::plain(weight.real, length)];
                for argument in arctangents(ring.fraction(&real)?, ring.fraction(&imaginary)?, &ring.fractions)? {
                    found.push(Logarithm {
                        is_arctangent: true,
                        ..Logarithm::plain(twice.clone(), ring.quotient(&argument)?)
                    });
                }
                found.retain(|term| !term.weight.is_zero());
                Ok(found)
            }
        }
    }
}
