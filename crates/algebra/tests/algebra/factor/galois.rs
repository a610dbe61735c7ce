//! Factors over fields of prime-power order, and over the complex numbers.

use std::sync::Arc;

use hensel_algebra::factor::{Options, absolute_factors, factor};
use hensel_algebra::gcd::last_subresultant;
use hensel_algebra::poly::{Domain, Flat, GaloisField, Tower};
use hensel_arith::Integer;
use hensel_arith::control::{Control, Rng};
use hensel_arith::testing::in_every_setting;
use itertools::Itertools;

use crate::random::Sizes;

/// Irreducible over every field: it has degree 1 in variable 0, with the coefficient 1.
fn linear(sizes: Sizes, rng: &mut Rng) -> Flat {
    sizes.draw(rng).filter(|exponents| exponents[0] == 0).add(&Flat::power_of(sizes.variables, 0, 1))
}

#[test]
fn planted_factors_come_back_over_every_kind_of_finite_field() {
    let fields: [(u64, usize); 12] = [
        (2, 2),
        (2, 8),
        (2, 33),
        (2, 70),
        (3, 2),
        (3, 5),
        (3, 12),
        (3, 26),
        (251, 2),
        (65537, 3),
        ((1 << 31) - 1, 2),
        ((1 << 61) - 1, 2),
    ];
    in_every_setting(|| {
        let (mut rng, control) = (Rng::with_seed(1), &Control::default());
        for (prime, degree) in fields {
            let minimal = GaloisField::new(prime.into()).first_irreducible(degree, false, control).unwrap();
            let tower =
                Tower::over(Domain::modulo(prime.into()), 4).adjoin(3, Flat::from_dense(4, 3, &minimal), true, control);
            let domain = Domain::Algebraic(Arc::new(tower.unwrap()));
            for power in [1, 2, 3] {
                let planted = [power, 1, 1]
                    .map(|power| (domain.reduce(linear(Sizes::new(4, 9, 2, 9), &mut rng), control).unwrap(), power));
                let whole =
                    planted.iter().flat_map(|(factor, power)| vec![factor.clone(); *power]).sorted().collect_vec();
                let product = domain.product(4, whole.clone(), control).unwrap();
                let found = factor(product, &Options { domain: domain.clone(), ..Options::default() }, control)
                    .unwrap()
                    .factors;
                assert!(
                    found.into_iter().flat_map(|(factor, power)| vec![factor; power]).sorted().eq(whole),
                    "{prime}^{degree}"
                );
            }
            // The root's own polynomial splits into its conjugates.
            let own = domain.reduce(Flat::from_dense(4, 0, &minimal), control).unwrap();
            let count = || factor(own, &Options { domain, ..Options::default() }, control).unwrap().factors.len();
            assert!(degree > 12 || count() == degree);
        }
    });
}

#[test]
fn a_norm_gives_back_its_field_and_a_near_miss_stays_whole() {
    let (mut rng, control) = (Rng::with_seed(2), &Control::default());
    let norm = |minimal: &Flat, poly: &Flat| {
        last_subresultant(minimal, poly, 3, &Domain::Integers, control).unwrap().primitive()
    };
    for degree in (2..6).cycle().take(24) {
        let root = Flat::power_of(4, 3, 1);
        let minimal = Flat::power_of(4, 3, degree)
            .sub(&root.scale(&Integer::from(2 * rng.i32(0..4))))
            .sub(&root.one().scale(&2.into()));
        let whole = norm(&minimal, &linear(Sizes::new(4, 9, 2, 3), &mut rng).add(&root.shifted(1, 3)));
        let [found] = &absolute_factors(whole.clone(), 3, control).unwrap()[..] else { panic!("it is irreducible") };
        assert_eq!((found.minimal.degree(), found.power), (degree as usize, 1));
        assert_eq!(norm(&Flat::from_dense(4, 3, &found.minimal), &found.factor), whole);
        // This constant vanishes modulo the first prime that is tried.
        let missed = absolute_factors(whole.add(&Flat::constant(4, 16_777_259.into())), 3, control).unwrap();
        assert_eq!(missed.iter().map(|found| found.minimal.degree()).collect_vec(), [1]);
    }
}
