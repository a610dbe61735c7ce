//! Whatever a step claims is checked, for each method, with good and bad choices.

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Error, Explain, Math, Rng, Sink, Stage, Step};

use crate::eliminate::{domains, draw, fractions, plainly, sparse};
use crate::random::Sizes;
use hensel_algebra::eliminate::{Reduced, determinant, resultant};
use hensel_algebra::factor::{Bound, Method, Options, factor};
use hensel_algebra::gcd::square_free;
use hensel_algebra::poly::{Domain, Flat};

/// One more than any input has, for a variable that a step brings in.
const VARIABLES: usize = 4;

fn value(math: &Math, step: &Step) -> Flat {
    let control = &Control::default();
    let number = |text: &str| Integer::parse(text).map(|value| Flat::constant(VARIABLES, value));
    let power = |(base, exponent): &(Math, u32)| value(base, step).pow(*exponent as usize, control).unwrap();
    let product = |factors: Vec<Flat>| Flat::product(VARIABLES, factors, control).unwrap();
    match math {
        Math::Text(text) => number(text).unwrap_or(Flat::power_of(VARIABLES, VARIABLES - 1, 1)),
        Math::Variable(variable) => Flat::power_of(VARIABLES, *variable, 1),
        Math::Main => value(&step.main, step),
        Math::Product(factors) => product(factors.iter().map(|factor| value(factor, step)).collect()),
        Math::Polynomial(terms) => terms.iter().fold(Flat::zero(VARIABLES), |sum, (coefficient, powers)| {
            sum.add(&product(powers.iter().map(power).chain(number(coefficient)).collect()))
        }),
        Math::Determinant(rows) if rows.is_empty() => product(Vec::new()),
        Math::Determinant(rows) => {
            plainly(
                rows.iter().map(|row| row.iter().map(|entry| value(entry, step)).collect()).collect(),
                &Domain::Integers,
            )
            .1
        }
        _ => panic!("{math:?} is no polynomial"),
    }
}

fn holds(claim: &Claim, step: &Step, domain: &Domain) -> bool {
    let (control, options) = (&Control::default(), Options { domain: domain.clone(), ..Options::default() });
    let read = |math: &Math| domain.reduce(value(math, step), control).unwrap();
    match claim {
        Claim::Congruent { sides, modulus, point, order } => {
            let point = Vec::from_iter(point.iter().map(|(variable, coordinate)| {
                (*variable, value(coordinate, step).coefficients().iter().sum::<Integer>())
            }));
            let moved = read(&sides[0]).sub(&read(&sides[1])).translate(&point, control).unwrap();
            let low =
                moved.filter(|exponents| point.iter().map(|pair| exponents[pair.0] as usize).sum::<usize>() < *order);
            let low = domain.reduce(low, control).unwrap();
            modulus.iter().fold(low, |low, number| low.symmetric(value(number, step).leading())).is_zero()
        }
        Claim::Divides([divisor, multiple]) => {
            domain.div_exact(&read(multiple), &read(divisor), control).unwrap().is_some()
        }
        Claim::Irreducible(Math::Product(factors)) => {
            factors.iter().all(|factor| holds(&Claim::Irreducible(factor.clone()), step, domain))
        }
        Claim::Irreducible(poly) => {
            let found = factor(read(poly), &options, control).unwrap();
            matches!(found.factors[..], [(_, 1)]) && (domain.prime().is_some() || found.constant.numerator().is_unit())
        }
        Claim::Bounds { whole, image, factors } => {
            let (main, image) = (value(&step.main, step).occurring()[0], read(image));
            let found = factor(image.clone(), &options, control).unwrap().factors;
            let count: usize = found.iter().filter(|(factor, _)| factor.degree(main) > 0).map(|(_, power)| power).sum();
            count == *factors && image.degree(main) == read(whole).degree(main)
        }
        Claim::SquareFree(poly) => {
            square_free(&read(poly).stripped(), options.over(), control).unwrap().iter().all(|part| part.1 == 1)
        }
    }
}

/// Gives the number of claims.
fn check(poly: &Flat, options: &Options) -> usize {
    let sink = Sink::with_claims();
    let outcome = factor(poly.clone(), options, &Control::default().reporting_to(sink.clone()));
    assert!(matches!(outcome, Ok(_) | Err(Error::Invalid(_))));
    check_steps(&sink.take(), &options.domain, poly)
}

fn check_steps(steps: &[Step], domain: &Domain, poly: &dyn std::fmt::Debug) -> usize {
    for step in steps {
        assert!(
            step.sentence.matches("{}").count() == step.values.len() && step.sentence.matches('$').count() % 2 == 0,
            "{}",
            step.sentence
        );
        let is_verdict = step.stage == Stage::Proof && step.sentence.contains("is irreducible");
        assert!(!is_verdict || !step.claims.is_empty(), "no claim: {}", step.sentence);
        for claim in &step.claims {
            assert!(holds(claim, step, domain), "{}\n{claim:?}\nfor {poly:?}", step.sentence);
        }
    }
    steps.iter().map(|step| step.claims.len()).sum()
}

fn check_random_inputs(options: &Options, choose: impl Fn(&mut Options, usize, &mut Rng)) {
    const INPUTS: usize = 2000;
    let (mut rng, control, mut claims) = (Rng::with_seed(1), &Control::default(), 0);
    for round in 0..INPUTS {
        let (variables, is_small) =
            ([1, 2, 2, 3][round % 4], matches!(options.method, Method::Lenstra | Method::Polyfact));
        let sizes = Sizes::new(
            variables,
            3,
            if variables == 1 { 3 } else { 2 - u32::from(is_small && variables + round % 3 > 2) },
            2,
        );
        let product = Flat::product(variables, [(); 2].map(|()| sizes.draw(&mut rng)), control).unwrap();
        let poly = if round % 7 == 0 { product.add(&product.one()) } else { product };
        let (poly, mut options) = (options.domain.reduce(poly, control).unwrap(), options.clone());
        choose(&mut options, variables, &mut rng);
        claims += if poly.is_zero() { 0 } else { check(&poly, &options) };
    }
    assert!(claims > INPUTS);
}

/// Small points often have extraneous factors, and small bounds hide true ones.
fn with_bad_choices(method: Method) {
    check_random_inputs(&Options { method, ..Options::default() }, |options, variables, rng| {
        options.point =
            (1..if rng.bool() { variables } else { 0 }).map(|variable| (variable, rng.i64(-2..=2).into())).collect();
        options.bound = [Bound::Gelfond, Bound::Heuristic, Bound::Given(rng.i64(1..4).into())][rng.usize(..3)].clone();
        options.main = rng.bool().then(|| rng.usize(..variables));
        (options.is_as_published, options.skips_prediction) = (rng.usize(..5) == 0, rng.bool());
    });
}

#[test]
fn those_of_auto_hold_over_the_integers_and_modulo_primes() {
    for domain in [Domain::Integers, Domain::modulo(3.into()), Domain::modulo(101.into())] {
        check_random_inputs(&Options { domain, ..Options::default() }, |_, _, _| {});
    }
}

#[test]
fn those_of_wang_hold() {
    with_bad_choices(Method::Eez);
}

#[test]
fn those_of_wang_and_rothschild_hold() {
    with_bad_choices(Method::Ez);
}

#[test]
fn those_of_lenstra_hold() {
    with_bad_choices(Method::Lenstra);
}

#[test]
fn those_of_sasaki_and_inaba_hold() {
    with_bad_choices(Method::MosesYun);
    for prime in [2, 7] {
        let options = Options { method: Method::MosesYun, domain: Domain::modulo(prime.into()), ..Options::default() };
        check_random_inputs(&options, |_, _, _| {});
    }
}

#[test]
fn those_of_claybrook_hold() {
    with_bad_choices(Method::Polyfact);
}

#[test]
fn a_false_claim_is_seen() {
    let (sink, [x, y]) = (Sink::default(), [0, 1].map(|poly| Flat::power_of(2, poly, 1)));
    sink.report(Stage::Proof, "", Vec::new(), Vec::new());
    let (step, sum) = (&sink.take()[0], x.add(&y));
    let square = Math::product(&[sum.clone(), sum.clone()]);
    let claims = [
        Claim::irreducible(&sum.scale(&2.into())),
        Claim::irreducible(&sum.clone().shifted(1, 1)),
        Claim::divides(&x, &square),
        Claim::bounds(&square, &square, 1),
        Claim::bounds(&square, &sum, 1),
        Claim::equal(&Math::Determinant(vec![vec![x.math(), y.math()]; 2]), &x),
        Claim::SquareFree(square),
        Claim::equal(&sum, &sum.scale(&3.into())).modulo(&5usize),
        Claim::equal(&sum, &x).at(&[(1, 1usize)]),
        Claim::equal(&sum, &x).near(&[(1, 0usize)], 2),
    ];
    assert!(claims.iter().all(|claim| !holds(claim, step, &Domain::Integers)));
}

#[test]
fn those_of_elimination_hold() {
    let (mut rng, domains, mut claims) = (Rng::with_seed(2), domains(), [0; 3]);
    for round in 0..600 {
        let (domain, size, sink) = (&domains[round % domains.len()], rng.usize(2..=5), Sink::with_claims());
        let (control, sizes) = (
            &Control::default().reporting_to(sink.clone()).quiet(),
            Sizes::new(2, rng.usize(1..=2), rng.u32(0..=2), 3),
        );
        let (fractions, rows) = (&fractions(domain, control), draw(size, size + 1, sizes, domain, &mut rng));
        determinant(sparse(&rows.iter().map(|row| row[..size].to_vec()).collect()), fractions).unwrap();
        claims[0] += check_steps(&sink.take(), domain, &rows);
        Reduced::of(sparse(&rows), fractions).unwrap();
        claims[1] += check_steps(&sink.take(), domain, &rows);
        let [a, b] = [(); 2].map(|()| domain.reduce(Sizes::new(2, 4, 3, 3).draw(&mut rng), control).unwrap());
        resultant(&a.clone().into(), &b.clone().into(), fractions).unwrap();
        claims[2] += check_steps(&sink.take(), domain, &[a, b]);
    }
    assert!(claims.iter().all(|&count| count > 500), "{claims:?}");
}
