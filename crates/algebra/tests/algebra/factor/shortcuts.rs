//! The ways to factor that need no lifting.

use hensel_algebra::factor::{Options, factor};
use hensel_algebra::internals::{factor_by_kronecker, polygon_proves_irreducible};
use hensel_algebra::poly::{Domain, Flat};
use hensel_arith::control::{Control, Rng};
use itertools::Itertools;

use crate::random::Sizes;

#[test]
fn no_product_is_called_irreducible_and_most_sparse_polynomials_are() {
    let (control, mut rng, mut proved) = (Control::default(), Rng::with_seed(1), 0);
    let is_proved =
        |poly: &Flat| poly.occurring().len() > 1 && polygon_proves_irreducible(poly, &poly.degrees(), &control);
    for (variables, degree) in [2, 3, 5].into_iter().cartesian_product([1, 3, 40]).cycle().take(900) {
        let [a, b] = [(); 2].map(|()| Sizes::new(variables, 5, degree, 1).draw(&mut rng).stripped());
        assert!(a.len() == 1 || b.len() == 1 || !is_proved(&a.mul(&b, &control).unwrap()), "{a:?} {b:?}");
        proved += usize::from(is_proved(&a));
    }
    assert!(proved > 450, "{proved}");
}

#[test]
fn kroneckers_substitution_agrees_with_lifting() {
    let (mut rng, control) = (Rng::with_seed(1), Control::default());
    for (prime, variables, _) in itertools::iproduct!([2, 3, 101], [2, 3], 0..8) {
        let options = Options { domain: Domain::modulo(prime.into()), ..Options::default() };
        let [a, b] = [(); 2].map(|()| Sizes::new(variables, 4, 4 - variables as u32, 5).draw(&mut rng));
        let factors = if variables == 2 { vec![a.clone(), a, b] } else { vec![a, b] };
        let poly = options.domain.product(variables, factors, &control).unwrap();
        if poly.len() < 2 {
            continue;
        }
        let poly = poly.clone().div_monomial(&poly.lowest_degrees());

        let lifted = factor(poly.clone(), &options, &control).unwrap().factors;
        assert!(factor_by_kronecker(&poly, &options, &control).unwrap() == lifted.into_iter().sorted().collect_vec());
    }
}
