//! Matrices and linear systems.

use fastrand::Rng;
use hensel::{Domain, ErrorKind, Integers, Matrix, Poly, Polynomial, PrimeField, RationalFunction, solve_linear};

use crate::domains::{on_every_domain, random};

fn column<D: Domain>(vector: &[RationalFunction<D>]) -> Matrix<RationalFunction<D>> {
    Matrix::from_rows([vector.to_vec()]).unwrap().transpose()
}

#[test]
fn determinants_inverses_and_solutions_agree() {
    fn check<D: Domain>(domain: D) {
        let rng = &mut Rng::with_seed(4);
        for _ in 0..5 {
            let [a, b] = [(); 2].map(|()| Matrix::from_fn(2, 2, |_, _| random(&domain, rng)).unwrap());
            let determinant = a.determinant().unwrap();
            assert_eq!(determinant, &a[(0, 0)] * &a[(1, 1)] - &a[(0, 1)] * &a[(1, 0)]);
            assert_eq!(a.product(&b).unwrap().determinant().unwrap(), &determinant * b.determinant().unwrap());
            assert_eq!(a.characteristic_polynomial("t").unwrap().coefficient("t", 0).unwrap(), determinant);
            let quotients =
                |value: &Matrix<Polynomial<D>>| value.map(|entry| RationalFunction::from(entry.clone())).unwrap();
            assert_eq!(a.inverse().unwrap().product(&quotients(&a)).unwrap().to_string(), "matrix([1,0],[0,1])");

            let wide = Matrix::from_fn(2, 3, |_, _| random(&domain, rng)).unwrap();
            let sides = [(); 2].map(|()| random(&domain, rng));
            let solution = wide.solve(&sides).unwrap().unwrap();
            let image = |vector| quotients(&wide).product(&column(vector)).unwrap();
            assert_eq!(image(solution.particular()), column(&sides.map(RationalFunction::from)));
            assert_eq!(solution.kernel().len() + wide.rank().unwrap(), 3);
            assert!(solution.kernel().all(|(_, vector)| image(vector).rows().all(|row| row[0].is_zero())));
        }
    }
    on_every_domain!(check);
}

#[test]
fn a_system_may_be_solvable_only_modulo_a_prime() {
    fn solve<D: Domain>(domain: D) -> Option<String> {
        let [x, y] = ["x", "y"].map(|name| domain.variable(name));
        let solution = solve_linear(&[&x + &y - 1, &x - &y - 2, 2 * &x + &y], &["x", "y"]).unwrap()?;
        Some(format!("{} {}", solution.particular()[0], solution.particular()[1]))
    }
    assert_eq!([solve(Integers), solve(PrimeField::new(7).unwrap())], [None, None]);
    assert_eq!(solve(PrimeField::new(5).unwrap()).as_deref(), Some("-1 2"));
}

#[test]
fn misshapen_input_is_refused() {
    let (x, wide) = (Poly::variable("x"), Integers.matrix([[1, 2, 3]]).unwrap());
    assert!(
        Matrix::<Poly>::from_fn(0, 2, |_, _| x.clone()).is_err() && Integers.matrix([vec![1], vec![1, 2]]).is_err()
    );
    assert!(
        wide.determinant().is_err()
            && wide.inverse().is_err()
            && wide.product(&wide).is_err()
            && wide.solve(&[]).is_err()
    );
    assert_eq!(Integers.matrix([[1, 2], [2, 4]]).unwrap().inverse().unwrap_err().kind(), ErrorKind::DivisionByZero);
    assert!(solve_linear(&[&x * &x], &["x"]).is_err() && solve_linear(&[&x + 1], &["x", "x"]).is_err());
    assert!(Matrix::from_rows([[x]]).unwrap().characteristic_polynomial("x").is_err());
    assert!(Matrix::from_rows([[5, 7].map(|prime| PrimeField::new(prime).unwrap().constant(1))]).is_err());
}
