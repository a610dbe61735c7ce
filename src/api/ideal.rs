//! Gröbner bases, and the solutions of polynomial systems.

use hensel_expr::Expr;
use hensel_solve::ideal::{Kind, Order};

use super::domain::symbol;
use super::matrix::shared_domain;
use super::polynomial::check_same;
use super::workspace::Ranking;
use super::{Domain, Entry, Error, Integer, Integers, Options, Polynomial, RationalFunction, Root};

/// How monomials compare. The first unknown is the greatest.
///
/// ```
/// use hensel::{GroebnerBasis, MonomialOrder, Poly};
///
/// let curve: [Poly; 2] = ["x-t^2".parse()?, "y-t^3".parse()?];
/// let basis = GroebnerBasis::new(&curve, &["t", "x", "y"], MonomialOrder::Eliminating(1))?;
/// assert!(basis.members().contains(&"x^3-y^2".parse()?));
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// By the power of the first unknown, then of the second, and so on.
    Lex,
    /// By the total degree, and then as [`Self::Lex`].
    Grlex,
    /// By the total degree; then the greater has less of the last unknown. Bases come quickest in this one.
    Grevlex,
    /// As [`Self::Lex`], from the last unknown.
    Invlex,
    /// As [`Self::Grevlex`] in so many of the first unknowns, and then likewise in the others.
    Eliminating(usize),
}

impl MonomialOrder {
    pub(crate) fn ranking(self, unknowns: Vec<Expr>) -> Ranking {
        let count = unknowns.len();
        let order = match self {
            Self::Lex => Order::new(Kind::Lex, count),
            Self::Grlex => Order::new(Kind::Grlex, count),
            Self::Grevlex => Order::new(Kind::Grevlex, count),
            Self::Invlex => Order::new(Kind::Invlex, count),
            Self::Eliminating(first) => {
                Order::new(Kind::Grevlex, first.min(count)).then(Kind::Grevlex, count.saturating_sub(first))
            }
        };
        Ranking { unknowns, order }
    }
}

/// The reduced Gröbner basis of an ideal. Other variables than its unknowns are parameters without special values,
/// and numbers other than zero are units, over the integers too.
///
/// ```
/// use hensel::{GroebnerBasis, MonomialOrder, Poly};
///
/// let [x, y] = ["x", "y"].map(Poly::variable);
/// let basis = GroebnerBasis::new(&[&x * &x + &y * &y - 1, &x - &y], &["x", "y"], MonomialOrder::Lex)?;
/// assert_eq!(basis.members(), [2 * &y * &y - 1, &x - &y]);
/// assert_eq!(basis.normal_form(&(&x * &y))?.to_string(), "1/2");
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct GroebnerBasis<D: Domain = Integers> {
    members: Vec<Polynomial<D>>,
    ranking: Ranking,
    domain: D,
}

impl<D: Domain> std::fmt::Debug for GroebnerBasis<D> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("GroebnerBasis").field("members", &self.members).finish_non_exhaustive()
    }
}

fn symbols(names: &[&str]) -> Result<Vec<Expr>, Error> {
    names.iter().map(|name| symbol(name)).collect()
}

fn exprs<T: Entry>(entries: &[T]) -> Vec<Expr> {
    entries.iter().map(T::to_expr).collect()
}

impl<D: Domain> GroebnerBasis<D> {
    /// Fails if there is no generator to tell the domain.
    ///
    /// ```
    /// use hensel::{Domain, GroebnerBasis, MonomialOrder, PrimeField};
    ///
    /// let x = PrimeField::new(5)?.variable("x");
    /// let basis = GroebnerBasis::new(&[&x * &x + 1, 2 * &x + 1], &["x"], MonomialOrder::Grevlex)?;
    /// assert_eq!(basis.members(), [x - 2]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new(generators: &[Polynomial<D>], unknowns: &[&str], order: MonomialOrder) -> Result<Self, Error> {
        Self::new_with(generators, unknowns, order, &Options::new())
    }

    /// [`GroebnerBasis::new`] with options.
    ///
    /// ```
    /// use hensel::{GroebnerBasis, MonomialOrder, Options, Poly};
    ///
    /// let (x, options) = (Poly::variable("x"), Options::new().groebner_proof(true));
    /// let basis = GroebnerBasis::new_with(&[&x - 1, &x - 2], &["x"], MonomialOrder::Lex, &options)?;
    /// assert_eq!(basis.members(), [Poly::constant(1)]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn new_with(
        generators: &[Polynomial<D>],
        unknowns: &[&str],
        order: MonomialOrder,
        options: &Options,
    ) -> Result<Self, Error> {
        let (domain, ranking) = (shared_domain(generators)?.clone(), order.ranking(symbols(unknowns)?));
        let found = options.over(&domain, |work| work.basis(&exprs(generators), &ranking, false))?;
        Ok(Self {
            members: found.into_iter().map(|[member, _]| Polynomial::new(&domain, member)).collect(),
            ranking,
            domain,
        })
    }

    /// By ascending leading monomials. Each is primitive with a positive leading coefficient, or monic modulo a prime.
    ///
    /// ```
    /// use hensel::{GroebnerBasis, MonomialOrder, Poly};
    ///
    /// assert!(GroebnerBasis::new(&[Poly::constant(0)], &["x"], MonomialOrder::Lex)?.members().is_empty());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn members(&self) -> &[Polynomial<D>] {
        &self.members
    }

    /// The remainder by the basis, which is zero just for the members of the ideal. No unknown is in its denominator.
    ///
    /// ```
    /// use hensel::{GroebnerBasis, MonomialOrder, Poly};
    ///
    /// let basis = GroebnerBasis::new(&["a*x^2-1".parse::<Poly>()?], &["x"], MonomialOrder::Lex)?;
    /// assert_eq!(basis.normal_form(&"x^3".parse()?)?.to_string(), "x/a");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn normal_form(&self, poly: &Polynomial<D>) -> Result<RationalFunction<D>, Error> {
        self.normal_form_with(poly, &Options::new())
    }

    /// [`GroebnerBasis::normal_form`] with options.
    ///
    /// ```
    /// use hensel::{GroebnerBasis, MonomialOrder, Options, Poly};
    ///
    /// let basis = GroebnerBasis::new(&["x^2+1".parse::<Poly>()?], &["x"], MonomialOrder::Lex)?;
    /// assert!(basis.normal_form_with(&"x^4-1".parse()?, &Options::new().threads(1))?.is_zero());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn normal_form_with(&self, poly: &Polynomial<D>, options: &Options) -> Result<RationalFunction<D>, Error> {
        check_same(&self.domain, &poly.domain)?;
        let mut found =
            options.over(&self.domain, |work| work.reduce(&poly.expr, &exprs(&self.members), &self.ranking))?;
        Ok(RationalFunction::from_parts(&self.domain, found.pop().expect("the remainder is last")))
    }

    /// The dimension and the degree of the ideal; `None` if it has no solution. In dimension 0, the degree counts the
    /// solutions with their multiplicities.
    ///
    /// ```
    /// use hensel::{GroebnerBasis, MonomialOrder, Poly};
    ///
    /// let circle = GroebnerBasis::new(&["x^2+y^2-1".parse::<Poly>()?], &["x", "y"], MonomialOrder::Grevlex)?;
    /// assert_eq!(circle.dimension()?, Some((1, 2.into())));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn dimension(&self) -> Result<Option<(usize, Integer)>, Error> {
        let found = Options::new().over(&self.domain, |work| work.dimension(&exprs(&self.members), &self.ranking))?;
        Ok(found.map(|(dimension, degree)| (dimension, Integer(degree))))
    }
}

/// Each distinct complex solution of polynomials or quotients with rational coefficients, as a [`Root`] for each
/// unknown, which has the multiplicity of the solution. They are sorted. Fails if there are infinitely many.
///
/// ```
/// let [x, y] = ["x", "y"].map(hensel::Poly::variable);
/// let solutions = hensel::nsolve(&[&x * &x + &y * &y + 1, &x - &y], &["x", "y"], 5)?;
/// assert_eq!((solutions.len(), solutions[1][0].to_string()), (2, "0.70711*%i".into()));
/// # Ok::<(), hensel::Error>(())
/// ```
pub fn nsolve<T: Entry>(equations: &[T], unknowns: &[&str], digits: usize) -> Result<Vec<Vec<Root>>, Error> {
    nsolve_with(equations, unknowns, digits, &Options::new())
}

/// [`nsolve`] with options.
///
/// ```
/// let (x, options) = (hensel::Poly::variable("x"), hensel::Options::new().groebner_proof(true));
/// assert_eq!(hensel::nsolve_with(&[&x * &x, x.pow(3)?], &["x"], 5, &options)?[0][0].multiplicity(), 2);
/// # Ok::<(), hensel::Error>(())
/// ```
pub fn nsolve_with<T: Entry>(
    equations: &[T],
    unknowns: &[&str],
    digits: usize,
    options: &Options,
) -> Result<Vec<Vec<Root>>, Error> {
    some_solutions(equations, unknowns, (digits, false), options)
}

/// Those of [`nsolve`] that are real, which are faster to find.
///
/// ```
/// let [x, y] = ["x", "y"].map(hensel::Poly::variable);
/// let solutions = hensel::nsolve_real(&[x.pow(3)? - &y, &y - 2], &["x", "y"], 5)?;
/// assert_eq!(solutions.concat().iter().map(ToString::to_string).collect::<Vec<_>>(), ["1.2599", "2.0000"]);
/// # Ok::<(), hensel::Error>(())
/// ```
pub fn nsolve_real<T: Entry>(equations: &[T], unknowns: &[&str], digits: usize) -> Result<Vec<Vec<Root>>, Error> {
    nsolve_real_with(equations, unknowns, digits, &Options::new())
}

/// [`nsolve_real`] with options.
///
/// ```
/// let x = hensel::Poly::variable("x");
/// assert!(hensel::nsolve_real_with(&[&x * &x + 1], &["x"], 5, &hensel::Options::new().threads(1))?.is_empty());
/// # Ok::<(), hensel::Error>(())
/// ```
pub fn nsolve_real_with<T: Entry>(
    equations: &[T],
    unknowns: &[&str],
    digits: usize,
    options: &Options,
) -> Result<Vec<Vec<Root>>, Error> {
    some_solutions(equations, unknowns, (digits, true), options)
}

fn some_solutions<T: Entry>(
    equations: &[T],
    unknowns: &[&str],
    (digits, are_real): (usize, bool),
    options: &Options,
) -> Result<Vec<Vec<Root>>, Error> {
    let unknowns = symbols(unknowns)?;
    let found = options
        .over(shared_domain(equations)?, |work| work.solutions(&exprs(equations), &unknowns, digits, are_real))?;
    let typed = |(values, multiplicity): (Vec<_>, usize)| {
        values.into_iter().map(|parts| Root { parts, multiplicity }).collect()
    };
    Ok(found.into_iter().map(typed).collect())
}
