//! Matrices of polynomials or of quotients.

use std::fmt;
use std::ops::Index;

use hensel_arith::control;
use hensel_expr::{Expr, Rows};

use super::domain::symbol;
use super::polynomial::check_same;
use super::workspace::{LowestTerms, Workspace};
use super::{Domain, Error, ErrorKind, Factorization, Options, Polynomial, RationalFunction, Solution};

/// The side of an entry that only this crate sees.
pub(crate) trait Sealed<D>: Sized {
    fn own_domain(&self) -> &D;
    fn to_expr(&self) -> Expr;
    fn from_quotient(domain: &D, quotient: LowestTerms) -> Result<Self, Error>;
}

/// What a [`Matrix`] or a linear equation is made of: a [`Polynomial`] or a [`RationalFunction`].
///
/// ```
/// use hensel::{Entry, Matrix, Poly};
///
/// fn is_regular(entry: impl Entry) -> Result<bool, hensel::Error> {
///     Ok(Matrix::from_rows([[entry]])?.rank()? == 1)
/// }
/// let x = Poly::variable("x");
/// assert!(is_regular(&x / &x)? && !is_regular(&x - &x)?);
/// # Ok::<(), hensel::Error>(())
/// ```
#[expect(private_bounds)]
pub trait Entry: Sealed<Self::Domain> + Clone + fmt::Debug + Eq + std::hash::Hash + Send + Sync {
    /// Where its coefficients come from.
    type Domain: Domain;
}

impl<D: Domain> Entry for Polynomial<D> {
    type Domain = D;
}

impl<D: Domain> Entry for RationalFunction<D> {
    type Domain = D;
}

impl<D: Domain> Sealed<D> for Polynomial<D> {
    fn own_domain(&self) -> &D {
        &self.domain
    }

    fn to_expr(&self) -> Expr {
        self.expr.clone()
    }

    fn from_quotient(domain: &D, quotient: LowestTerms) -> Result<Self, Error> {
        Self::from_quotient(domain, &quotient)
    }
}

impl<D: Domain> Sealed<D> for RationalFunction<D> {
    fn own_domain(&self) -> &D {
        self.domain()
    }

    fn to_expr(&self) -> Expr {
        self.expr()
    }

    fn from_quotient(domain: &D, quotient: LowestTerms) -> Result<Self, Error> {
        Ok(Self::from_parts(domain, quotient))
    }
}

/// The one domain of some entries.
pub(super) fn shared_domain<'a, T: Entry + 'a>(
    entries: impl IntoIterator<Item = &'a T>,
) -> Result<&'a T::Domain, Error> {
    let mut domains = entries.into_iter().map(T::own_domain);
    let first = domains.next().ok_or_else(|| Error::invalid("at least one entry is needed, to tell the domain"))?;
    domains.try_for_each(|domain| check_same(first, domain)).map(|()| first)
}

/// A matrix with at least one entry, indexed by `(row, column)` from 0. Zero entries cost the algorithms nothing.
///
/// ```
/// use hensel::{Matrix, Poly};
///
/// let names = ["x", "y", "z"].map(Poly::variable);
/// let vandermonde = Matrix::from_fn(3, 3, |row, column| names[row].pow(column as u32).unwrap())?;
/// assert_eq!(vandermonde[(1, 2)].to_string(), "y^2");
/// assert_eq!(vandermonde.determinant()?.factor()?.to_string(), "(y-x)*(z-x)*(z-y)");
/// # Ok::<(), hensel::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix<T: Entry> {
    rows: Vec<Vec<T>>,
}

impl<T: Entry> Matrix<T> {
    /// Fails if there is no entry, if the rows differ in length, or if the entries are over different fields.
    ///
    /// ```
    /// use hensel::{Matrix, Poly};
    ///
    /// assert_eq!(Matrix::from_rows([["a", "b"].map(Poly::variable)])?.to_string(), "matrix([a,b])");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn from_rows(rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>) -> Result<Self, Error> {
        let rows: Vec<Vec<T>> = rows.into_iter().map(Vec::from_iter).collect();
        shared_domain(rows.iter().flatten())?;
        match rows.iter().all(|row| row.len() == rows[0].len()) {
            true => Ok(Self { rows }),
            false => Err(Error::invalid("the rows of a matrix must be equally long")),
        }
    }

    /// From the entry for each row and column.
    ///
    /// ```
    /// let matrix = hensel::Matrix::from_fn(2, 2, |i, j| hensel::Poly::constant(i32::from(i == j)))?;
    /// assert_eq!(matrix.to_string(), "matrix([1,0],[0,1])");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn from_fn(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> T) -> Result<Self, Error> {
        Self::from_rows((0..height).map(|i| Vec::from_iter((0..width).map(|j| entry(i, j)))))
    }

    /// The numbers of rows and of columns.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// assert_eq!(hensel::Integers.matrix([[1, 2, 3]])?.shape(), (1, 3));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.rows[0].len())
    }

    /// The rows, from the top.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.rows().last(), Some(&[3, 4].map(hensel::Poly::constant)[..]));
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> {
        self.rows.iter().map(Vec::as_slice)
    }

    /// With rows for columns.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.transpose().to_string(), "matrix([1,3],[2,4])");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self { rows: (0..self.shape().1).map(|j| self.rows.iter().map(|row| row[j].clone()).collect()).collect() }
    }

    /// With each entry changed.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.map(|entry| entry * 2)?.to_string(), "matrix([2,4],[6,8])");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn map<U: Entry>(&self, mut change: impl FnMut(&T) -> U) -> Result<Matrix<U>, Error> {
        Matrix::from_rows(self.rows().map(|row| Vec::from_iter(row.iter().map(&mut change))))
    }

    fn domain(&self) -> &T::Domain {
        self.rows[0][0].own_domain()
    }

    fn exprs(&self) -> Rows {
        self.rows().map(|row| row.iter().map(T::to_expr).collect()).collect()
    }

    fn compute<U>(
        &self,
        options: &Options,
        work: impl FnOnce(&Workspace, Rows) -> control::Result<U>,
    ) -> Result<U, Error> {
        options.over(self.domain(), |workspace| work(workspace, self.exprs()))
    }

    fn like<U: Entry<Domain = T::Domain>>(&self, rows: Vec<Vec<LowestTerms>>) -> Result<Matrix<U>, Error> {
        let row = |row: Vec<LowestTerms>| row.into_iter().map(|entry| U::from_quotient(self.domain(), entry)).collect();
        Ok(Matrix { rows: rows.into_iter().map(row).collect::<Result<_, _>>()? })
    }

    /// The product with a matrix that has as many rows as this has columns.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.product(&matrix)?.to_string(), "matrix([7,10],[15,22])");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn product(&self, other: &Self) -> Result<Self, Error> {
        check_same(self.domain(), other.domain())?;
        self.like(self.compute(&Options::new(), |work, rows| work.product(&rows, &other.exprs()))?)
    }

    /// The determinant of a square matrix.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.determinant()?.to_string(), "-2");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn determinant(&self) -> Result<T, Error> {
        self.determinant_with(&Options::new())
    }

    /// [`Matrix::determinant`] with options.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.determinant_with(&hensel::Options::new().threads(1))?.to_string(), "-2");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn determinant_with(&self, options: &Options) -> Result<T, Error> {
        T::from_quotient(self.domain(), self.compute(options, |work, rows| work.determinant(&rows))?)
    }

    /// The determinant of a variable times the identity, less the matrix.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.characteristic_polynomial("t")?.to_string(), "t^2-5*t-2");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn characteristic_polynomial(&self, variable: &str) -> Result<T, Error> {
        let variable = symbol(variable)?;
        T::from_quotient(
            self.domain(),
            self.compute(&Options::new(), |work, rows| work.characteristic(&rows, &variable))?,
        )
    }

    /// The rank, for all but special values of the variables.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// assert_eq!(hensel::PrimeField::new(2)?.matrix([[1, 2], [3, 4]])?.rank()?, 1);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn rank(&self) -> Result<usize, Error> {
        self.compute(&Options::new(), |work, rows| work.rank(&rows))
    }

    /// The inverse. For a singular matrix, the error is a division by zero.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.inverse()?.to_string(), "matrix([-2,1],[3/2,-1/2])");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn inverse(&self) -> Result<Matrix<RationalFunction<T::Domain>>, Error> {
        self.inverse_with(&Options::new())
    }

    /// [`Matrix::inverse`] with options.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.inverse_with(&hensel::Options::new().threads(1))?[(0, 1)].to_string(), "1");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn inverse_with(&self, options: &Options) -> Result<Matrix<RationalFunction<T::Domain>>, Error> {
        let inverse = self.compute(options, |work, rows| work.inverse(&rows))?;
        self.like(inverse.ok_or_else(|| Error::new(ErrorKind::DivisionByZero, "the matrix is singular"))?)
    }

    /// All vectors whose product with the matrix is `sides`, which has an entry for each row; `None` if there is none.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// let solution = matrix.solve(&[5, 6].map(hensel::Poly::constant))?.unwrap();
    /// assert_eq!(solution.particular(), ["-4".parse()?, "9/2".parse()?]);
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn solve(&self, sides: &[T]) -> Result<Option<Solution<T::Domain>>, Error> {
        self.solve_with(sides, &Options::new())
    }

    /// [`Matrix::solve`] with options.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert!(matrix.solve_with(&[5, 6].map(hensel::Poly::constant), &hensel::Options::new().threads(1))?.is_some());
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn solve_with(&self, sides: &[T], options: &Options) -> Result<Option<Solution<T::Domain>>, Error> {
        if sides.len() != self.rows.len() {
            return Err(Error::invalid(format!("there are {} right sides for {} rows", sides.len(), self.rows.len())));
        }
        check_same(self.domain(), shared_domain(sides)?)?;
        let found = self.compute(options, |work, mut rows| {
            rows.iter_mut().zip(sides).for_each(|(row, side)| row.push(side.to_expr()));
            work.solve_augmented(&rows)
        })?;
        Ok(found.map(|all| Solution::new(self.domain(), all)))
    }
}

impl<T: Entry> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.rows[row][column]
    }
}

/// On one line, as the language writes it.
impl<T: Entry> fmt::Display for Matrix<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Expr::matrix(self.exprs()).fmt(f)
    }
}

impl<D: Domain> Matrix<Polynomial<D>> {
    /// The irreducible factors of the determinant, found without its expansion where that is faster. Their product may
    /// then be confirmed only at random points, with a chance of error below 2^-100.
    ///
    /// ```
    /// let [a, b] = ["a", "b"].map(hensel::Poly::variable);
    /// let matrix = hensel::Matrix::from_rows([[a.clone(), b.clone()], [b, a]])?;
    /// assert_eq!(matrix.factored_determinant()?.to_string(), "-(b-a)*(b+a)");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn factored_determinant(&self) -> Result<Factorization<D>, Error> {
        self.factored_determinant_with(&Options::new())
    }

    /// [`Matrix::factored_determinant`] with options.
    ///
    /// ```
    /// use hensel::Domain;
    ///
    /// let matrix = hensel::Integers.matrix([[1, 2], [3, 4]])?;
    /// assert_eq!(matrix.factored_determinant_with(&hensel::Options::new().threads(1))?.to_string(), "-2");
    /// # Ok::<(), hensel::Error>(())
    /// ```
    pub fn factored_determinant_with(&self, options: &Options) -> Result<Factorization<D>, Error> {
        Ok(Factorization::new(self.domain(), self.compute(options, |work, rows| work.factors_of_determinant(&rows))?))
    }
}
