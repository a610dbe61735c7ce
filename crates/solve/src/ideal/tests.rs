use hensel_algebra::gcd::GcdMethod;
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::Fractions;
use hensel_arith::control::{Control, Rng};
use hensel_arith::testing::{all_kinds_of_primes, in_every_setting, integer};
use hensel_arith::{Integer, primes};

use super::images::Supply;
use super::order::divides;
use super::route::Goal;
use super::{Ideals, Kind, Order, Staircase};

pub fn fractions(domain: Domain, control: &Control) -> Fractions<'_> {
    Fractions { domain, method: GcdMethod::Auto, frees_denominators: false, control }
}

/// The variables past those of the order are parameters.
pub fn ideals<'a>(fractions: &'a Fractions, width: usize, order: Order) -> Ideals<'a> {
    Ideals { fractions, width, unknowns: (0..order.variables()).collect(), order, proves: false, confirm: None }
}

pub fn poly(rng: &mut Rng, width: usize, degree: usize, terms: usize, bits: usize) -> Flat {
    (0..terms).fold(Flat::zero(width), |sum, _| {
        let mut exponents = vec![0; width];
        (0..rng.usize(..=degree + 1).min(degree)).for_each(|_| exponents[rng.usize(..width)] += 1);
        sum.add(&Flat::monomial(&exponents, integer(rng, bits)))
    })
}

fn some_order(rng: &mut Rng, variables: usize) -> Order {
    let kinds = [Kind::Lex, Kind::Grlex, Kind::Grevlex, Kind::Invlex];
    let first = if rng.bool() { variables } else { rng.usize(1..=variables) };
    Order::new(kinds[rng.usize(..4)], first).then(kinds[rng.usize(..4)], variables - first)
}

fn system(rng: &mut Rng, ideals: &Ideals, bits: usize) -> Vec<Flat> {
    let (count, Fractions { domain, control, .. }) = (ideals.unknowns.len() + rng.usize(..3) - 1, ideals.fractions);
    let polys = (0..count).map(|_| domain.reduce(poly(rng, ideals.width, 2, 4, bits), control).unwrap());
    polys.filter(|poly| !poly.is_zero()).collect()
}

/// Buchberger's algorithm, with no criterion and no matrix.
fn plain_basis(ideals: &Ideals, generators: &[Flat]) -> Vec<Flat> {
    let mut basis = ideals.interreduced(generators).unwrap();
    loop {
        let pairs = (0..basis.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        let mut remainders = pairs.map(|(a, b)| {
            let difference = ideals.s_polynomial(&basis[a], &basis[b]).unwrap().numerator;
            ideals.divide(&difference, &basis).unwrap().remainder.numerator
        });
        let Some(new) = remainders.find(|remainder| !remainder.is_zero()) else { return basis };
        basis = ideals.interreduced(&[basis, vec![new]].concat()).unwrap();
    }
}

fn agree_with_buchberger(domain: Domain, parameters: usize, rounds: usize, rng: &mut Rng) {
    let control = Control::default();
    let fractions = fractions(domain, &control);
    for round in 0..rounds {
        let unknowns = 2 + round % 2 * usize::from(parameters < 2);
        let mut ideals = ideals(&fractions, unknowns + parameters, some_order(rng, unknowns));
        ideals.proves = round % 5 == 0;
        let generators = system(rng, &ideals, [1, 3, 40][if parameters == 0 { round % 3 } else { 0 }]);
        assert!(ideals.basis(&generators).unwrap() == plain_basis(&ideals, &generators), "round {round}");
    }
}

#[test]
fn bases_over_the_rationals_are_buchbergers() {
    in_every_setting(|| agree_with_buchberger(Domain::Integers, 0, 60, &mut Rng::with_seed(1)));
}

#[test]
fn bases_over_prime_fields_are_buchbergers() {
    let mut rng = Rng::with_seed(2);
    all_kinds_of_primes().into_iter().for_each(|prime| agree_with_buchberger(Domain::modulo(prime), 0, 30, &mut rng));
}

#[test]
fn bases_with_parameters_are_buchbergers() {
    let mut rng = Rng::with_seed(3);
    for (domain, parameters) in [(Domain::Integers, 1), (Domain::Integers, 2), (Domain::modulo(7.into()), 1)] {
        agree_with_buchberger(domain, parameters, 40, &mut rng);
    }
}

#[test]
fn random_combinations_of_rows_miss_nothing_in_a_small_field() {
    let (mut rng, control) = (Rng::with_seed(4), Control::default());
    for prime in [2, 3, 32_003] {
        let fractions = fractions(Domain::modulo(prime.into()), &control);
        let quick = ideals(&fractions, 8, Order::new(Kind::Grevlex, 8));
        let dense = (0..8).map(|_| fractions.domain.reduce(poly(&mut rng, 8, 2, 90, 9), &control).unwrap());
        let generators = Vec::from_iter(dense);
        assert!(quick.basis(&generators).unwrap() == Ideals { proves: true, ..quick }.basis(&generators).unwrap());
    }
}

#[test]
fn unlucky_primes_are_found_out_wherever_they_come() {
    let (mut rng, control) = (Rng::with_seed(5), Control::default());
    let fractions = fractions(Domain::Integers, &control);
    for round in 0..120 {
        let ideals = ideals(&fractions, 2 + round % 2, some_order(&mut rng, 2));
        let mut supply = Supply { primes: Box::new(primes::from(1 << 49)), rng: rng.fork() };
        let recording = Supply { primes: Box::new(std::iter::empty()), rng: supply.rng.clone() }.short_prime();
        let first = Vec::from_iter([recording].into_iter().chain(primes::from(1 << 49).take(30)));
        // The recording prime, a witness, a later prime, or most of the first nine.
        let unlucky = [0..1, 1..2, 4..6, 11..14, 0..8, 2..9][round / 2 % 6].clone();
        let multiple = first[unlucky].iter().fold(Integer::ONE, |product, &prime| product * Integer::from(prime));
        let mut generators = system(&mut rng, &ideals, 2);
        let shift = poly(&mut rng, ideals.width, 2, 2, 2).scale(&multiple);
        generators[0] = generators[if round % 4 < 2 { 0 } else { generators.len() - 1 }].add(&shift);
        let goal = Goal { problem: &ideals.problem(&generators).unwrap(), order: &ideals.order, eliminated: 0 };
        assert!(ideals.by_images(&goal, &mut supply).unwrap() == plain_basis(&ideals, &generators), "round {round}");
    }
}

#[test]
fn a_division_adds_up_and_leaves_nothing_to_reduce() {
    let (mut rng, control) = (Rng::with_seed(6), Control::default());
    let fractions = fractions(Domain::Integers, &control);
    for _ in 0..50 {
        let ideals = ideals(&fractions, 3, some_order(&mut rng, 2));
        let (dividend, divisors) = (poly(&mut rng, 3, 4, 8, 4), system(&mut rng, &ideals, 3));
        let division = ideals.divide(&dividend, &divisors).unwrap();
        for (_, monomial) in ideals.terms(&division.remainder.numerator) {
            assert!(divisors.iter().all(|divisor| !divides(&ideals.lead(divisor), &ideals.lead(&monomial))));
        }
        let products = division.quotients.into_iter().zip(divisors).map(|(a, b)| fractions.mul(a, b.into()).unwrap());
        let sum = fractions.sum(3, products.chain([division.remainder]).collect()).unwrap();
        assert!(sum.numerator == dividend && sum.denominator.is_one());
    }
}

#[test]
fn operations_on_ideals_keep_their_laws() {
    let (mut rng, control) = (Rng::with_seed(7), Control::default());
    let fractions = fractions(Domain::Integers, &control);
    for round in 0..30 {
        let ideals = ideals(&fractions, 2, some_order(&mut rng, 2));
        let [a, b] = [(); 2].map(|()| system(&mut rng, &ideals, 2));
        let times = |polys: &[Flat], factor: &Flat| {
            Vec::from_iter(polys.iter().map(|poly| poly.mul(factor, &control).unwrap()))
        };
        let (common, factor) = (ideals.intersection(&a, &b).unwrap(), &b[..1]);
        assert!(ideals.contains(&a, &common).unwrap() && ideals.contains(&b, &common).unwrap());
        assert!(b.iter().all(|poly| ideals.contains(&common, &times(&a, poly)).unwrap()), "round {round}");
        assert!(ideals.quotient(&times(&a, &b[0]), factor).unwrap() == ideals.basis(&a).unwrap());
        let saturated = ideals.saturation(&a, factor).unwrap();
        assert!(ideals.saturation(&times(&times(&a, &b[0]), &b[0]), factor).unwrap() == saturated);
        assert!(ideals.quotient(&saturated, factor).unwrap() == saturated && ideals.contains(&saturated, &a).unwrap());
        assert!(ideals.is_basis(&common).unwrap());
        assert!(
            common.len() < 2
                || !ideals.contains(&common[1..], &common).unwrap()
                || !ideals.is_basis(&common[1..]).unwrap()
        );
    }
}

#[test]
fn dimension_and_degree_tell_how_the_monomials_under_a_staircase_grow() {
    let (mut rng, control) = (Rng::with_seed(8), Control::default());
    for _ in 0..200 {
        let mut leads = Vec::from_iter((0..rng.usize(..5)).map(|_| Vec::from_iter((0..3).map(|_| rng.u32(..6) % 4))));
        leads.sort();
        leads.dedup();
        let is_least = |lead: &&Vec<u32>| leads.iter().filter(|other| divides(other, lead)).count() == 1;
        let staircase = Staircase { variables: 3, leads: leads.iter().filter(is_least).cloned().collect() };
        let count = |most: u32| {
            let all = (0..16 * 16 * 16).map(|code| [code % 16, code / 16 % 16, code / 256]);
            all.filter(|one| one.iter().sum::<u32>() <= most && !leads.iter().any(|lead| divides(lead, one))).count()
        };
        let (mut counts, mut expected) = (Vec::from_iter((10..14).map(count)), None);
        for dimension in 0..4 {
            expected = (counts[0] > 0).then(|| (dimension, Integer::from(counts[0]))).or(expected);
            counts = counts.windows(2).map(|pair| pair[1] - pair[0]).collect();
        }
        assert!(staircase.dimension(&control).unwrap() == expected, "{leads:?}");
    }
}
