//! Factors.

use super::{Builtin, Call, function};
use crate::control::{Control, Result};
use crate::display::brief;
use crate::eval::failure::Outcome;
use crate::expr::{Algebra, Expr, Ring};
use crate::factor::{self, Factorization, Factors, Options};
use crate::poly::{Domain, Flat};
use crate::rational::Fraction;
use crate::syntax::Op;

pub(super) const TABLE: &[Builtin] = &[
    function(
        ("factor", "expr, field?"),
        "The irreducible factors of an integer, a polynomial or a quotient. A field is named by an irreducible \
        polynomial in one variable, which then stands for its root, or by roots such as `sqrt(2)` and `[%i,2^(1/3)]`.",
        ["factor(x^4-y^4)", "-(y-x)*(y+x)*(y^2+x^2)"],
        factor,
    ),
    function(
        ("gfactor", "expr"),
        "Factors over the Gaussian rationals.",
        ["gfactor(x^2+y^2)", "(y-%i*x)*(y+%i*x)"],
        |call| factor_with_roots(call, &[Expr::symbol("%i")]),
    ),
    function(
        ("sqfr", "expr"),
        "The square-free decomposition: factors grouped by multiplicity, with contents apart.",
        ["sqfr(4*x^4+4*x^3-3*x^2-4*x-1)", "(2*x+1)^2*(x^2-1)"],
        square_free,
    ),
];

impl Call<'_> {
    pub(super) fn factor_options(&self, ring: &Ring) -> Options {
        let settings = &self.interpreter.settings;
        let point = settings
            .factor_point
            .iter()
            .filter_map(|(variable, value)| Some((ring.number_of(variable)?, value.clone())));
        Options {
            method: settings.factor_method,
            gcd: settings.gcd,
            domain: ring.fractions.unrelated().domain,
            point: point.collect(),
            prime: settings.factor_prime,
            bound: settings.factor_bound.clone(),
            polyfact: settings.polyfact.clone(),
        }
    }

    /// The irreducible factors of a polynomial other than zero, under all the options. Roots count as variables.
    pub(super) fn factorize(&self, ring: &Ring, poly: Flat) -> Result<Factorization> {
        self.noting_doubts(ring, self.factor_options(ring), |options, control| factor::factor(poly, options, control))
    }

    /// Factors that are coprime over the ring's own domain.
    pub(super) fn coprime_factors(&self, ring: &Ring, poly: Flat) -> Result<Factors> {
        self.noting_doubts(ring, self.options_over(ring), |options, control| {
            factor::coprime_factors(poly, options, control)
        })
    }

    fn options_over(&self, ring: &Ring) -> Options {
        Options { domain: ring.fractions.domain.clone(), ..self.factor_options(ring) }
    }

    fn noting_doubts<T>(
        &self,
        ring: &Ring,
        options: Options,
        work: impl FnOnce(&Options, &Control) -> Result<T>,
    ) -> Result<T> {
        options.polyfact.experience().doubts.clear();
        let result = work(&options, &self.watched(ring))?;
        for doubt in std::mem::take(&mut options.polyfact.experience().doubts) {
            let doubt = brief(&ring.expanded(&doubt)?);
            self.interpreter.note(format!("polyfact could neither split {doubt} nor show that it is irreducible"));
        }
        Ok(result)
    }

    pub(super) fn factored(&self, ring: &Ring, fraction: Fraction) -> Result<Expr> {
        ring.factored(fraction, |poly| self.factorize(ring, poly), Ring::expanded)
    }

    fn factored_over_field(&self, ring: &Ring, expr: &Expr) -> Result<Expr> {
        let decompose = |poly| {
            self.noting_doubts(ring, self.options_over(ring), |options, control| factor::factor(poly, options, control))
        };
        ring.factored(ring.fraction(expr)?, decompose, Ring::expanded)
    }

    /// The algebra to extend by roots.
    fn extensible(&self) -> Outcome<Algebra<'_>> {
        match self.algebra() {
            algebra if algebra.domain.prime().is_none() => Ok(algebra),
            _ => self.fail("an algebraic extension cannot be combined with a modulus"),
        }
    }
}

const FIELDS: &str =
    "an irreducible polynomial of degree 2 or more in a new variable, such as a^2-2, or roots, such as sqrt(2) or %i";

fn factor(call: &mut Call) -> Outcome {
    if let Some(field) = call.args.get(1) {
        let roots = field.operands_of(Op::List).unwrap_or(std::slice::from_ref(field));
        let are_roots = roots.iter().all(|root| root.is_algebraic_number() && root.as_number().is_none());
        return if are_roots && !roots.is_empty() {
            factor_with_roots(call, roots)
        } else {
            factor_with_minimal(call, field)
        };
    }
    let algebra = call.algebra();
    call.each(|expr| match expr.as_number() {
        Some(number) => algebra.factored_number(number),
        None => {
            let ring = Ring::new(&algebra, &[expr])?;
            call.factored(&ring, ring.fractions.keeping_factors(ring.unsettled(expr)?)?)
        }
    })
}

/// Over the field of these roots, and of those in the expression.
fn factor_with_roots(call: &Call, roots: &[Expr]) -> Outcome {
    let algebra = call.extensible()?;
    call.each(|expr| {
        let ring =
            Ring::relating(&algebra, &Vec::from_iter(roots.iter().chain([expr])), None, Expr::is_algebraic_number)?;
        if let Domain::Algebraic(tower) = &ring.fractions.domain {
            tower.check_workable()?;
        }
        call.factored_over_field(&ring, expr)
    })
}

/// Over the field that a root of `minimal` generates.
fn factor_with_minimal(call: &Call, minimal: &Expr) -> Outcome {
    let algebra = call.extensible()?;
    let root = call.argument(1, FIELDS, |_| {
        let ring = Ring::unrelated(&algebra, &[minimal]).ok()?;
        let own = ring.fraction(minimal).ok().filter(|own| own.denominator.is_constant())?.numerator;
        let [root] = own.occurring()[..] else { return None };
        (own.degree(root) > 1 && ring.variables[root].is_variable()).then(|| ring.variables[root].clone())
    })?;
    call.each(|expr| {
        let mut ring = Ring::unrelated(&algebra, &[expr, minimal])?;
        if ring.variables.len() == 1 && expr.contains(&root) {
            call.interpreter
                .note(format!("factor: {root} stands for a root of {}, so no variable is left", brief(minimal)));
        }
        ring.fractions.domain = factor::number_field(ring.fraction(minimal)?.numerator, algebra.control)?;
        call.factored_over_field(&ring, expr)
    })
}

fn square_free(call: &mut Call) -> Outcome {
    let algebra = call.algebra();
    call.each(|expr| {
        let ring = Ring::new(&algebra, &[expr])?;
        let (options, control) = (call.factor_options(&ring), call.watched(&ring));
        let fraction = ring.fractions.keeping_factors(ring.unsettled(expr)?)?;
        ring.factored(fraction, |poly| factor::square_free_factors(poly, &options, &control), Ring::recursive)
    })
}
