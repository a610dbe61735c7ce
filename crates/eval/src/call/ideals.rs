//! The arguments of the functions on ideals: polynomials, lists of them, and then the variables.

use hensel_algebra::poly::Flat;
use hensel_algebra::rational::Fraction;
use hensel_arith::control::Result;
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Expr, Ring, System};
use hensel_solve::ideal::{Ideals, Kind, Order};

use super::Call;
use crate::failure::Outcome;

const KINDS: [(&str, Kind); 4] =
    [("lex", Kind::Lex), ("grlex", Kind::Grlex), ("grevlex", Kind::Grevlex), ("invlex", Kind::Invlex)];

/// A call's polynomials, each argument's in a list.
pub(crate) struct Given<'a> {
    pub ideals: &'a Ideals<'a>,
    pub ring: &'a Ring<'a>,
    pub arguments: Vec<&'a [Fraction]>,
    gives_terms: bool,
}

fn kind(name: &Expr) -> Option<Kind> {
    KINDS
        .iter()
        .find(|(known, _)| name.as_symbol().is_some_and(|name| name.eq_ignore_ascii_case(known)))
        .map(|(_, kind)| *kind)
}

/// A name, or a list of blocks that each have a name and a number of variables.
fn order(value: &Expr, variables: usize) -> Option<Order> {
    let Some(blocks) = value.operands_of(Op::List) else { return Some(Order::new(kind(value)?, variables)) };
    let order = blocks.iter().try_fold(Order::default(), |order, block| {
        let [name, count] = block.operands_of(Op::List)? else { return None };
        Some(order.then(kind(name)?, count.as_integer()?.to_usize().filter(|&count| count <= variables)?))
    });
    order.filter(|order| order.variables() == variables)
}

impl Call<'_> {
    /// From the first of these options that is not `false`.
    pub(crate) fn monomial_order(&self, options: &[&'static str], variables: usize) -> Outcome<Order> {
        let mut values = options.iter().map(|&name| (name, self.interpreter.settings.option(name)));
        let Some((name, value)) = values.find(|(_, value)| value.as_truth() != Some(false)) else {
            return Ok(Order::new(Kind::Lex, variables));
        };
        if value.is_named("elimination_order_1") && name == "poly_monomial_order" && variables > 0 {
            return Ok(Order::new(Kind::Lex, 1)
                .followed_by(&self.monomial_order(&["poly_secondary_elimination_order"], variables - 1)?));
        }
        order(&value, variables).map_or_else(
            || self.fail(format!("{name} must be lex, grlex, grevlex, invlex, or blocks such as [[grevlex,2],[lex,1]] for all {variables} variables, but is {}", brief(&value))),
            Ok,
        )
    }

    /// Reads the arguments that `kinds` marks: `p` for a polynomial, `l` for a list of them, and `v` for the variables.
    pub(crate) fn with_polynomials(&self, kinds: &str, work: &dyn Fn(&Given) -> Outcome) -> Outcome {
        let (mut lists, mut unknowns) = (Vec::new(), Vec::new());
        for (index, kind) in kinds.chars().enumerate() {
            match kind {
                'v' => unknowns = self.unknowns(index)?,
                'p' if self.args[index].op() == Some(Op::List) => return self.wrong(index, "one polynomial"),
                'p' | 'l' => lists.push(self.equations(index)?),
                _ => {}
            }
        }
        let order = self.monomial_order(&["poly_monomial_order"], unknowns.len())?;
        self.with_lists(lists, &unknowns, order, work)
    }

    pub(crate) fn with_lists(
        &self,
        lists: Vec<Vec<Expr>>,
        unknowns: &[Expr],
        order: Order,
        work: &dyn Fn(&Given) -> Outcome,
    ) -> Outcome {
        let algebra = self.algebra();
        let system = System::of_polynomials(&algebra, &lists.concat(), unknowns)?
            .or_else(|odd| self.fail(format!("expected polynomials in the variables, but got {}", brief(&odd))))?;
        let mut rest = &system.fractions[..];
        let arguments = lists.iter().filter_map(|list| rest.split_off(..list.len())).collect();
        let gives_terms = algebra.context.is_on("poly_return_term_list");
        system.with_ideals(order, |ideals| work(&Given { ideals, ring: &system.ring, arguments, gives_terms }))
    }
}

impl Given<'_> {
    pub fn one(&self, index: usize) -> &Fraction {
        &self.arguments[index][0]
    }

    /// Without their denominators, which are units, and without zeros.
    pub fn generators(&self, index: usize) -> Vec<Flat> {
        self.arguments[index].iter().filter(|poly| !poly.is_zero()).map(|poly| poly.numerator.clone()).collect()
    }

    pub fn expanded(&self, poly: &Fraction) -> Result<Expr> {
        let Fraction { numerator, denominator } = poly;
        if denominator.is_constant() && !self.gives_terms {
            return self.ring.expanded_over(numerator, denominator);
        }
        let (ring, algebra) = (self.ring, self.ring.algebra);
        let term = |(coefficient, monomial): (Flat, Flat)| {
            algebra.product(vec![
                ring.quotient(&ring.fractions.of(coefficient, denominator.clone())?)?,
                ring.expanded(&monomial)?,
            ])
        };
        let terms = self.ideals.terms(numerator).into_iter().map(term).collect::<Result<_>>()?;
        if self.gives_terms { Ok(Expr::list(terms)) } else { algebra.sum(terms) }
    }

    pub fn list(&self, polys: impl IntoIterator<Item = impl Into<Fraction>>) -> Outcome {
        Ok(Expr::list(polys.into_iter().map(|poly| self.expanded(&poly.into())).collect::<Result<_>>()?))
    }
}
