use std::collections::BTreeMap;
use std::time::Duration;

use hensel_algebra::eliminate::{Component, solve_system};
use hensel_algebra::poly::{Dense, Domain, Flat};
use hensel_arith::ball::{Ball, ComplexBall, Format};
use hensel_arith::control::{Control, Rng};
use hensel_arith::{Integer, Rational};

use super::certify::Shared;
use super::decompose::{by_bases, by_guided_projections};
use super::parametrize::{Outcome, parametrize};
use super::{Numerical, Solutions, in_finite_field};
use crate::ideal::tests::{fractions, ideals, poly};
use crate::ideal::{Kind, Order};

const RATION: Duration = Duration::from_millis(300);

/// Each unknown is one of a few affine functions of the earlier ones. The equations are then mixed.
/// With the solutions and their multiplicities.
fn known_system(rng: &mut Rng, width: usize, control: &Control) -> (Vec<Flat>, BTreeMap<Vec<i64>, usize>) {
    let (mut polys, mut points) = (Vec::<Flat>::new(), vec![Vec::new()]);
    for unknown in 0..width {
        let choices =
            Vec::from_iter((0..rng.usize(1..4)).map(|_| Vec::from_iter((0..=unknown).map(|_| rng.i64(-2..3)))));
        let factor = |weights: &Vec<i64>| {
            let start = Flat::power_of(width, unknown, 1).sub(&Flat::constant(width, weights[unknown].into()));
            (0..unknown)
                .fold(start, |sum, other| sum.sub(&Flat::power_of(width, other, 1).scale(&weights[other].into())))
        };
        polys.push(Flat::product(width, choices.iter().map(factor), control).unwrap());
        let extended = |point: &Vec<i64>, weights: &Vec<i64>| {
            [&point[..], &[weights[unknown] + point.iter().zip(weights).map(|(a, b)| a * b).sum::<i64>()]].concat()
        };
        points = points.iter().flat_map(|point| choices.iter().map(|weights| extended(point, weights))).collect();
    }
    for target in 0..width {
        let multiple = polys[(target + 1) % width].mul(&poly(rng, width, usize::from(target == 0), 2, 2), control);
        polys[target] = polys[target].add(&multiple.unwrap());
    }
    let mut counted = BTreeMap::new();
    points.into_iter().for_each(|point| *counted.entry(point).or_default() += 1);
    (polys, counted)
}

fn vanishes(poly: &Flat, point: &[i64], control: &Control) -> bool {
    poly.evaluate(&Vec::from_iter(point.iter().map(|&value| Integer::from(value)).enumerate()), control)
        .unwrap()
        .is_zero()
}

fn holds(component: &Component, point: &[i64], control: &Control) -> bool {
    let is_met = |(unknown, poly): &(usize, Flat)| {
        vanishes(poly, point, control) && !vanishes(&poly.leading_in(*unknown), point, control)
    };
    component.chain.iter().all(is_met)
}

#[test]
fn both_ways_to_components_lose_and_invent_no_solution() {
    let (mut rng, control) = (Rng::with_seed(1), Control::default());
    let fractions = fractions(Domain::Integers, &control);
    for round in 0..80 {
        let width = 2 + round % 2;
        let ((polys, points), ideals) =
            (known_system(&mut rng, width, &control), ideals(&fractions, width, Order::new(Kind::Lex, width)));
        let projected = solve_system(polys.clone(), &ideals.unknowns, &fractions, None, None, RATION).unwrap();
        assert!(projected.is_some() || width > 2);
        for found in projected.into_iter().chain([by_bases(&ideals, polys).unwrap()]) {
            assert!(
                found.len() == points.len() && found.iter().all(|one| one.degree() == 1 && one.chain.len() == width)
            );
            assert!(points.keys().all(|point| found.iter().any(|one| holds(one, point, &control))), "round {round}");
        }
    }
}

#[test]
fn a_guide_changes_neither_the_order_nor_the_form_of_solutions() {
    let (mut rng, control, mut compared) = (Rng::with_seed(5), Control::default(), 0);
    let fractions = fractions(Domain::Integers, &control);
    // These have true solutions over a false family, and a whole line over a true point.
    let rare: [&[([u32; 4], i64)]; 2] = [
        &[([0, 3, 0, 0], 2), ([0, 1, 0, 1], -1), ([0; 4], 1)],
        &[([1, 0, 1, 0], 3), ([1, 1, 0, 0], -3), ([0, 1, 0, 1], -2), ([0, 0, 1, 0], -1)],
    ];
    for round in 0..300 {
        let width = if round < rare.len() { 4 } else { 2 + round % 3 };
        let mut polys = Vec::from_iter((0..width).map(|_| poly(&mut rng, width, 2, 3 + round % 2, 1)));
        if let Some(terms) = rare.get(round) {
            let terms = terms.iter().map(|(exponents, value)| Flat::monomial(exponents, (*value).into()));
            polys[0] = terms.fold(Flat::zero(width), |sum, term| sum.add(&term));
        }
        // Symmetry brings many branches, conjugates over one point, and false families.
        for place in (1..width).filter(|_| round % 5 < 3) {
            let rotate = |old: &[u32], new: &mut [u32]| (0..width).for_each(|i| new[(i + place) % width] = old[i]);
            polys[place] = polys[0].map_exponents(width, rotate).sorted();
        }
        let ideals = ideals(&fractions, width, Order::new(Kind::Grevlex, width));
        if ideals.staircase(&polys).unwrap().is_finite()
            && let Some(plain) = solve_system(polys.clone(), &ideals.unknowns, &fractions, None, None, RATION).unwrap()
        {
            let found = by_bases(&ideals, polys.clone()).unwrap();
            let guided = by_guided_projections(&ideals, &polys, &found).unwrap().unwrap();
            assert!(guided.iter().map(|one| &one.chain).eq(plain.iter().map(|one| &one.chain)), "round {round}");
            compared += usize::from(plain.len() > 1);
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn families_are_solutions_and_cover_every_small_one() {
    let (mut rng, control) = (Rng::with_seed(2), Control::default());
    let fractions = fractions(Domain::Integers, &control);
    let ideals = ideals(&fractions, 3, Order::new(Kind::Lex, 3));
    for round in 0..60 {
        let mut product = || poly(&mut rng, 3, 2, 2, 1).mul(&poly(&mut rng, 3, 1 + round % 2, 2, 1), &control).unwrap();
        let polys = Vec::from_iter((0..1 + round % 3).map(|_| product()));
        let projected = solve_system(polys.clone(), &ideals.unknowns, &fractions, None, None, RATION).unwrap();
        for found in projected.into_iter().chain([by_bases(&ideals, polys.clone()).unwrap()]) {
            assert!(found.iter().all(|one| polys.iter().all(|poly| one.is_zero_of(poly, &control).unwrap())));
            for point in (0..125).map(|code| [code % 5 - 2, code / 5 % 5 - 2, code / 25 - 2]) {
                let is_solution = polys.iter().all(|poly| vanishes(poly, &point, &control));
                assert_eq!(is_solution, found.iter().any(|one| holds(one, &point, &control)), "{round}: {point:?}");
            }
        }
    }
}

#[test]
fn numbers_are_the_known_solutions_with_their_multiplicities() {
    let (mut rng, control) = (Rng::with_seed(3), Control::default());
    for round in 0..80 {
        let width = 2 + round % 2;
        let (mut equations, mut points) = known_system(&mut rng, width, &control);
        equations.extend((round % 3 == 0).then(|| equations[0].add(&equations[1])));
        let denominators = Vec::from_iter((round % 4 == 0).then(|| Flat::power_of(width, 1, 1)));
        points.retain(|point, _| denominators.is_empty() || point[1] != 0);
        let numerical = Numerical {
            width,
            equations,
            denominators,
            unknowns: (0..width).collect(),
            constants: Vec::new(),
            format: Format::Double,
            is_real_only: round % 5 == 0,
            proves: round % 7 == 0,
            control: &control,
        };
        let Solutions::Finite(all) = numerical.solve().unwrap() else { panic!("round {round}") };
        let found = all.iter().map(|one| {
            (
                Vec::from_iter(one.values.iter().map(|parts| parts.each_ref().map(|part| part.to_double()))),
                one.multiplicity,
            )
        });
        let expected =
            points.into_iter().map(|(point, count)| (point.iter().map(|&value| [value as f64, 0.0]).collect(), count));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "round {round}");
    }
}

#[test]
fn solutions_in_a_prime_field_are_those_of_a_search() {
    let (mut rng, control) = (Rng::with_seed(4), Control::default());
    for round in 0..90 {
        let prime: i64 = [2, 3, 5, 7, 11][round % 5];
        let fractions = fractions(Domain::modulo(prime.into()), &control);
        let reduced = |poly: Flat| poly.into_symmetric(&prime.into());
        let polys = Vec::from_iter((0..1 + round % 3).map(|_| reduced(poly(&mut rng, 3, 3, 4, 4))));
        let least = -(prime - 1) / 2;
        let all = (0..prime.pow(3)).map(|code| {
            [code / prime / prime, code / prime % prime, code % prime].map(|value| Integer::from(value + least))
        });
        let is_solution = |point: &[Integer; 3]| {
            let point = Vec::from_iter(point.iter().cloned().enumerate());
            polys.iter().all(|poly| reduced(poly.evaluate(&point, &control).unwrap()).is_zero())
        };
        let found = in_finite_field(&ideals(&fractions, 3, Order::new(Kind::Lex, 3)), &polys, &[]).unwrap();
        let found = found.iter().map(|values| [0, 1, 2].map(|i| values[i].leading().clone()));
        assert!(found.eq(all.filter(is_solution)), "round {round}");
    }
}

fn square_less(variable: usize, value: i64) -> Flat {
    Flat::power_of(2, variable, 2).sub(&Flat::constant(2, value.into()))
}

#[test]
fn krawczyks_test_reaches_the_solution_or_refuses() {
    let polys = [square_less(0, 4), square_less(1, 9)];
    let off = |value: i64, bits: i64| ComplexBall::from(Ball::exact(value) + Ball::exact(1).scaled(-bits));
    for bits in [3, 30, 50, 60, 100, 300] {
        let distances = Shared::new(&polys).distances(&[off(2, bits), ComplexBall::exact(-3)], 400);
        assert_eq!(distances.is_some(), bits >= 60);
        assert!(distances.is_none_or(|distances| (0..4).contains(&(distances[0].bits() + bits - 1))), "{bits}");
    }
    // A double root, and two complex ones as near to it.
    for constant in [0, 1] {
        let near = Flat::power_of(2, 0, 1).sub(&Flat::constant(2, 2.into())).pow(2, &Control::default()).unwrap();
        let polys = [near.scale(&(Integer::ONE << 300)).add(&Flat::constant(2, constant.into())), square_less(1, 9)];
        assert!(
            [20, 45, 100, 200]
                .iter()
                .all(|&bits| Shared::new(&polys).distances(&[off(2, bits), off(3, 300)], 400).is_none())
        );
    }
}

#[test]
fn a_parametrization_that_is_a_little_off_or_short_is_refused() {
    let control = Control::default();
    let fractions = fractions(Domain::Integers, &control);
    let ideals = ideals(&fractions, 2, Order::new(Kind::Grevlex, 2));
    let polys = [Flat::power_of(2, 0, 1).sub(&Flat::power_of(2, 1, 2)), square_less(1, 4)];
    let Outcome::Finite(mut found) = parametrize(&polys, 2, &control).unwrap() else { panic!("there are two") };
    assert!(Shared::new(&polys).vanish_on(&found, &control).unwrap() && found.is_complete(&ideals).unwrap());
    found.polys[1] = polys[1].mul(&square_less(1, 5), &control).unwrap();
    assert!(!found.is_complete(&ideals).unwrap());
    let huge = Integer::ONE << 500;
    found.coordinates[0].factor = &found.coordinates[0].factor * &Rational::new(&huge + Integer::ONE, huge);
    assert!(!Shared::new(&polys).vanish_on(&found, &control).unwrap());
    found.minimal = Dense::new(vec![(-3).into(), 0.into(), 1.into()]);
    assert!(!Shared::new(&polys[1..]).vanish_on(&found, &control).unwrap());
}
