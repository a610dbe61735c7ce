//! Sums over all roots of a polynomial: `'lsum(body, %r, rootsof(poly, %r))`.

use std::collections::BTreeMap;

use hensel_algebra::rational::MAIN;
use hensel_arith::control::{Error, Result};

use crate::{Algebra, Expr, Ring};

#[derive(Clone, Copy)]
pub(crate) struct RootSum<'e> {
    pub body: &'e Expr,
    pub name: &'e Expr,
    pub poly: &'e Expr,
}

impl Expr {
    pub(crate) fn as_root_sum(&self) -> Option<RootSum<'_>> {
        let [body, name, roots] = self.noun_arguments("lsum")? else { return None };
        let [poly, unknown] = roots.arguments_of("rootsof")? else { return None };
        (unknown == name).then_some(RootSum { body, name, poly })
    }

    pub fn is_root_sum(&self) -> bool {
        self.as_root_sum().is_some()
    }
}

impl Algebra<'_> {
    /// It stays, unless the body is rational in the root.
    pub(crate) fn root_sum(&self, RootSum { body, name, poly }: RootSum) -> Result<Expr> {
        let is_free = |part: &Expr| !part.contains(name);
        if !body.is_container()
            && !body.any_part(&|part| part.is_kernel() && part != name && !is_free(part))
            && let Some((ring, fraction)) = self.rational_in(&[body, poly], name)?
        {
            let poly = ring.fraction(poly)?;
            if poly.degree() == 0 || poly.denominator.degree(MAIN) > 0 {
                return Err(Error::Invalid(format!("rootsof needs a polynomial in {name} that is no constant")));
            }
            return ring.quotient(&ring.fractions.trace(&fraction, &poly.numerator)?);
        }
        Ok(Expr::noun("lsum", [body.clone(), name.clone(), Expr::call("rootsof", [poly.clone(), name.clone()])]))
    }

    /// With one sum for each polynomial, if an expression is linear in several. Equal values then cancel.
    pub(crate) fn with_root_sums_joined(&self, expr: &Expr) -> Result<Expr> {
        if Ring::unrelated(self, &[expr])?.variables.iter().filter(|variable| variable.is_root_sum()).count() < 2 {
            return Ok(expr.clone());
        }
        let Some(groups) = self.by_kernels(expr, &Expr::symbol(" none"), &Expr::is_root_sum)? else {
            return Ok(expr.clone());
        };
        let (mut bodies, mut terms) = (BTreeMap::<_, Vec<Expr>>::new(), Vec::new());
        for [kernels, coefficient] in &groups {
            match kernels.as_root_sum().filter(|sum| !coefficient.contains(sum.name)) {
                Some(RootSum { body, name, poly }) => {
                    bodies.entry((name, poly)).or_default().push(self.product(vec![coefficient.clone(), body.clone()])?)
                }
                None => terms.push(self.product(vec![coefficient.clone(), kernels.clone()])?),
            }
        }
        for ((name, poly), all) in bodies {
            let (body, mut kept) = (self.sum(all)?, Vec::new());
            let groups = self.by_kernels(&body, name, &|kernel| kernel.contains(name))?;
            for [kernels, weight] in groups.unwrap_or_else(|| vec![[body, Expr::ONE]]) {
                let ring = Ring::in_main(&self.plain(), &[&weight, poly], name)?;
                let above = ring.fraction(&weight)?.numerator.into();
                if !ring.fractions.modulo(&above, &ring.fraction(poly)?.numerator)?.is_zero() {
                    kept.push(self.product(vec![weight, kernels])?);
                }
            }
            terms.push(self.root_sum(RootSum { body: &self.sum(kept)?, name, poly })?);
        }
        self.sum(terms)
    }
}
