//! Lifting the images of known factors gives those factors back.

use hensel_arith::control::{Control, Rng};
use hensel_arith::testing::{in_every_setting, integer};
use hensel_arith::{Integer, Modulus};

use crate::random::Sizes;
use hensel_algebra::internals::{FactorTree, Pair, PrimePower, lift_by_total_degree};
use hensel_algebra::poly::{Dense, Flat};

const PRIME: Modulus = Modulus::new(101);

fn monic(rng: &mut Rng, bits: usize) -> Dense {
    Dense::new((0..rng.usize(1..7)).map(|_| integer(rng, bits)).chain([Integer::ONE]).collect())
}

/// Monic polynomials that are coprime modulo the prime, and their product.
fn coprime(count: usize, bits: usize, rng: &mut Rng, control: &Control) -> (Vec<Dense>, Dense) {
    let factors = Vec::from_iter((0..count).map(|_| monic(rng, bits)));
    let product = Dense::product(factors.iter(), control).unwrap();
    if PrimePower::suits(&PRIME, &product, control).unwrap() {
        (factors, product)
    } else {
        coprime(count, bits, rng, control)
    }
}

fn pair_of(factors: &[Dense], product: &Dense, bits: usize, control: &Control) -> Pair {
    let (prime, least) = (Integer::from(PRIME.value()), Integer::ONE << bits);
    let pair = Pair::new(&factors[0].symmetric(&prime), &factors[1].symmetric(&prime), &prime, control).unwrap();
    pair.lift(product, &least, control).unwrap()
}

#[test]
fn a_pair_lifts_to_its_factors_and_solves_for_any_target() {
    let (mut rng, control) = (Rng::with_seed(1), &Control::default());
    for bits in [3, 30, 200].repeat(10) {
        let (factors, product) = coprime(2, bits, &mut rng, control);
        let pair = pair_of(&factors, &product, bits + 2, control);
        assert_eq!([&pair.f, &pair.g], [&factors[0], &factors[1]]);
        let target = monic(&mut rng, bits);
        let [a, b] = pair.solve(&target, &pair.modulus, control).unwrap();
        let rest = target.sub(&a.mul(&pair.f, control).unwrap()).sub(&b.mul(&pair.g, control).unwrap());
        assert!(rest.symmetric(&pair.modulus).is_zero() && (a.is_zero() || a.degree() < pair.g.degree()));
    }
}

#[test]
fn a_tree_lifts_to_all_its_factors_in_any_steps() {
    in_every_setting(|| {
        let (mut rng, control) = (Rng::with_seed(2), &Control::default());
        for (count, bits) in itertools::iproduct!(2..7, [3, 70, 900]) {
            let (factors, product) = coprime(count, bits, &mut rng, control);
            let images = Vec::from_iter(factors.iter().map(|factor| factor.reduce(&PRIME)));
            let base = FactorTree::base(&PRIME, product.degree());
            let mut tree = FactorTree::new(&product, &images, &PRIME, &base, control).unwrap();
            tree.lift(bits / 3).unwrap();
            assert_eq!(tree.lift(bits + 2).unwrap(), factors);
        }
    });
}

#[test]
fn lifting_by_total_degree_restores_the_other_variables() {
    let (mut rng, control) = (Rng::with_seed(3), &Control::default());
    for _ in 0..20 {
        let (images, product) = coprime(2, 5, &mut rng, control);
        let [f, g] = [&images[0], &images[1]].map(|image| {
            let is_lower =
                |exponents: &[u32]| (exponents[0] as usize) < image.degree() && exponents[1] + exponents[2] > 0;
            Flat::from_dense(3, 0, image).add(&Sizes::new(3, 12, 2, 5).draw(&mut rng).filter(is_lower))
        });
        let pair = pair_of(&images, &product, 40, control);
        assert_eq!(lift_by_total_degree(&f.mul(&g, control).unwrap(), 0, &pair, 9, control).unwrap(), [f, g]);
    }
}
