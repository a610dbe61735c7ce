//! Linear systems and their solutions.

use super::domain::symbol;
use super::matrix::shared_domain;
use super::workspace::{LowestTerms, Solutions};
use super::{Domain, Entry, Error, Integers, Options, RationalFunction};

/// All solutions of a linear system: a particular one, plus any combination of the kernel's vectors. Other variables
/// than the unknowns are taken to have no special values.
///
/// ```
/// let [x, y] = ["x", "y"].map(hensel::Poly::variable);
/// let solution = hensel::solve_linear(&[&x + &y - 3, &x - &y - 1], &["x", "y"])?.unwrap();
/// assert_eq!(solution.particular(), ["2".parse()?, "1".parse()?]);
/// assert_eq!(solution.kernel().len(), 0);
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solution<D: Domain = Integers> {
    particular: Vec<RationalFunction<D>>,
    kernel: Vec<(usize, Vec<RationalFunction<D>>)>,
}

impl<D: Domain> Solution<D> {
    pub(super) fn new(domain: &D, Solutions { particular, free }: Solutions) -> Self {
        let typed = |vector: Vec<LowestTerms>| {
            vector.into_iter().map(|value| RationalFunction::from_parts(domain, value)).collect()
        };
        Self {
            particular: typed(particular),
            kernel: free.into_iter().map(|(place, entry)| (place, typed(entry))).collect(),
        }
    }

    /// The value of each unknown, when the free ones are zero.
    ///
    /// ```
    /// let [x, y] = ["x", "y"].map(hensel::Poly::variable);
    /// let solution = hensel::solve_linear(&[&x + 2 * &y - 3], &["x", "y"])?.unwrap();
    /// assert_eq!(solution.particular(), ["3".parse()?, "0".parse()?]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn particular(&self) -> &[RationalFunction<D>] {
        &self.particular
    }

    /// The place of each free unknown, with the vector of the kernel that has 1 there and 0 at the other free ones.
    ///
    /// ```
    /// let [x, y] = ["x", "y"].map(hensel::Poly::variable);
    /// let solution = hensel::solve_linear(&[&x + 2 * &y - 3], &["x", "y"])?.unwrap();
    /// assert!(solution.kernel().eq([(1, &["-2".parse()?, "1".parse()?][..])]));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn kernel(&self) -> impl ExactSizeIterator<Item = (usize, &[RationalFunction<D>])> {
        self.kernel.iter().map(|(place, vector)| (*place, &vector[..]))
    }
}

/// The values of the unknowns at which all expressions are zero; `None` if there are none. Fails if one is not linear
/// in them, or if there is no expression to tell the domain.
///
/// ```
/// let [a, x, y] = ["a", "x", "y"].map(hensel::Poly::variable);
/// let solution = hensel::solve_linear(&[&x + &a * &y - 1, &x - &y], &["x", "y"])?.unwrap();
/// assert_eq!(solution.particular()[0].to_string(), "1/(a+1)");
/// # Ok::<(), hensel::Error>(())
/// ```
pub fn solve_linear<T: Entry>(equations: &[T], unknowns: &[&str]) -> Result<Option<Solution<T::Domain>>, Error> {
    solve_linear_with(equations, unknowns, &Options::new())
}

/// [`solve_linear`] with options.
///
/// ```
/// let x = hensel::Poly::variable("x");
/// assert_eq!(hensel::solve_linear_with(&[&x - 1, &x - 2], &["x"], &hensel::Options::new().threads(1))?, None);
/// # Ok::<(), hensel::Error>(())
/// ```
pub fn solve_linear_with<T: Entry>(
    equations: &[T],
    unknowns: &[&str],
    options: &Options,
) -> Result<Option<Solution<T::Domain>>, Error> {
    let domain = shared_domain(equations)?;
    let unknowns = unknowns.iter().map(|name| symbol(name)).collect::<Result<Vec<_>, _>>()?;
    let found =
        options.over(domain, |work| work.solve(&Vec::from_iter(equations.iter().map(T::to_expr)), &unknowns))?;
    Ok(found.map(|all| Solution::new(domain, all)))
}
