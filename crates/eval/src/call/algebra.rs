//! The rings of arguments, and factoring under the options of the session.

use std::collections::BTreeSet;

use hensel_algebra::factor::{self, Factorization, Factors, Method, Options};
use hensel_algebra::poly::Flat;
use hensel_algebra::rational::{Fraction, MAIN};
use hensel_arith::control::{Control, Result};
use hensel_expr::display::brief;
use hensel_expr::{Algebra, Expr, Ring, Unknowns};

use super::Call;
use crate::failure::Outcome;

impl Call<'_> {
    /// The ring of the first `count` arguments. Any further ones are variables, ranked as by `ratvars`.
    pub fn ring(&self, count: usize) -> Outcome<Ring<'_>> {
        (0..count).try_for_each(|i| self.scalar(i).map(drop))?;
        Ok(Ring::new(&self.ranked(count)?, &Vec::from_iter(&self.args))?)
    }

    /// [`Self::ring`] for polynomials in the last variable named, or else in the most main one that occurs.
    pub fn ring_in_main(&self, count: usize) -> Outcome<Ring<'_>> {
        (0..count).try_for_each(|i| self.scalar(i).map(drop))?;
        let (algebra, args) = (self.ranked(count)?, Vec::from_iter(&self.args));
        let occurs = |variable: &&Expr| variable.op().is_some() || args.iter().any(|arg| arg.contains(variable));
        let main = Ring::unrelated(&algebra, &args)?.variables.iter().find(occurs).cloned();
        Ok(Ring::in_main(&algebra, &args, &main.unwrap_or_else(|| Expr::symbol("x")))?)
    }

    /// The algebra in which the arguments after the first `count`, if any, take the place of `ratvars`.
    pub fn ranked(&self, count: usize) -> Outcome<Algebra<'_>> {
        (count..self.args.len()).filter(|&i| !self.args[i].is_kernel()).try_for_each(|i| self.variable(i).map(drop))?;
        let ratvars = &self.args[count..];
        Ok(if ratvars.is_empty() { self.algebra() } else { Algebra { ratvars, ..self.algebra() } })
    }

    /// In rational form if any argument is.
    pub fn like_arguments(&self, ring: &Ring, fraction: &Fraction) -> Result<Expr> {
        if self.args.iter().any(Expr::is_rational_form) { ring.rational(fraction) } else { ring.quotient(fraction) }
    }

    /// An argument that is a polynomial in the main variable.
    pub fn polynomial(&self, ring: &Ring, index: usize) -> Outcome<Fraction> {
        let fraction = ring.fraction(&self.args[index])?;
        if fraction.denominator.degree(MAIN) == 0 {
            if ring.is_doubtful() && !fraction.is_zero() {
                ring.confirm_divisor(&fraction.numerator.leading_in(MAIN))?;
            }
            Ok(fraction)
        } else {
            self.wrong(index, &format!("a polynomial in {}", ring.variables[MAIN]))
        }
    }

    /// [`Self::polynomial`], with no root or function of the main variable among its coefficients.
    pub fn pure_polynomial(&self, ring: &Ring, index: usize) -> Outcome<Fraction> {
        let (poly, main) = (self.polynomial(ring, index)?, &ring.variables[MAIN]);
        let sought = Unknowns::new(std::slice::from_ref(main));
        let mut others = [poly.numerator.occurring(), poly.denominator.occurring()]
            .concat()
            .into_iter()
            .filter(|&other| other != MAIN);
        match others
            .any(|other| sought.occur_in(&ring.variables[other]) || ring.algebra.rests_on(&ring.variables[other], main))
        {
            true => self.wrong(index, &format!("a polynomial in {main}")),
            false => Ok(poly),
        }
    }

    pub fn factor_options(&self, ring: &Ring) -> Options {
        let settings = &self.interpreter.settings;
        let point = settings
            .factor_point
            .iter()
            .filter_map(|(variable, value)| Some((ring.number_of(variable)?, value.clone())));
        Options {
            method: settings.factor_method,
            gcd: settings.gcd,
            domain: if ring.fractions.domain.is_modular_tower() {
                &ring.fractions.domain
            } else {
                ring.fractions.domain.without_roots()
            }
            .clone(),
            point: point.collect(),
            main: settings
                .ratvars
                .iter()
                .rev()
                .find_map(|variable| ring.number_of(variable))
                .filter(|_| settings.factor_method != Method::Auto),
            is_as_published: settings.context.switch("factor_shortcuts") == Some(false),
            skips_prediction: settings.context.switch("factor_predetermine") == Some(false),
            declined: Default::default(),
            prime: settings.factor_prime,
            bound: settings.factor_bound.clone(),
            polyfact: settings.polyfact.clone(),
        }
    }

    /// The irreducible factors of a polynomial other than zero, under all the options. Without a modulus, roots count as variables.
    pub fn factorize(&self, ring: &Ring, poly: Flat) -> Result<Factorization> {
        self.noting_doubts(ring, self.factor_options(ring), |options, control| factor::factor(poly, options, control))
    }

    /// Factors that are coprime over the ring's own domain.
    pub fn coprime_factors(&self, ring: &Ring, poly: Flat) -> Result<Factors> {
        self.noting_doubts(ring, self.options_over(ring), |options, control| {
            factor::coprime_factors(poly, options, control)
        })
    }

    pub fn options_over(&self, ring: &Ring) -> Options {
        Options { domain: ring.fractions.domain.clone(), ..self.factor_options(ring) }
    }

    pub fn noting_doubts<T>(
        &self,
        ring: &Ring,
        options: Options,
        work: impl FnOnce(&Options, &Control) -> Result<T>,
    ) -> Result<T> {
        options.polyfact.experience().doubts.clear();
        let result = work(&options, &self.watched(ring))?;
        if let Some(reason) = options.declined.get() {
            self.interpreter
                .note(format!("factor_method:{} {reason}", self.interpreter.settings.option("factor_method")));
        }
        for doubt in std::mem::take(&mut options.polyfact.experience().doubts) {
            let doubt = brief(&ring.expanded(&doubt)?);
            self.interpreter.note(format!("polyfact could neither split {doubt} nor show that it is irreducible"));
        }
        Ok(result)
    }

    pub fn factored(&self, ring: &Ring, fraction: Fraction) -> Result<Expr> {
        ring.factored(fraction, |poly| self.factorize(ring, poly), Ring::expanded)
    }

    pub fn factors_of(&self, expr: &Expr) -> Result<Expr> {
        if expr.as_number().is_some() {
            return Ok(expr.plain().clone());
        }
        let ring = Ring::new(&self.algebra(), &[expr])?;
        self.factored(&ring, ring.fractions.keeping_factors(ring.unsettled(expr)?)?)
    }

    /// The handle for an algorithm whose steps `explain` may be waiting for.
    pub fn watched(&self, ring: &Ring) -> Control {
        ring.algebra.control.naming(|| ring.variables.iter().map(brief).collect())
    }

    /// The order of all expressions is fixed, so only that of rational forms can follow.
    pub fn rank_first(&mut self, variables: &[Expr]) {
        let ranked = &mut self.interpreter.settings.ratvars;
        let named = BTreeSet::from_iter(variables);
        ranked.retain(|variable| !named.contains(variable));
        ranked.extend(variables.iter().rev().cloned());
        let remark = "hensel keeps its order of terms and of parts; only rational forms follow `ratvars`";
        self.interpreter.note(format!("{}: {remark}", self.name));
    }
}
