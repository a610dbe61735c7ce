use hensel_arith::Integer;
use hensel_arith::control::{Control, Rng};
use hensel_arith::testing::{in_every_setting, integer};
use itertools::Itertools;

use crate::random::Sizes;
use hensel_algebra::eliminate::{Reduced, Sparse, determinant_in_parts, discriminant, rank};
use hensel_algebra::factor::{Options, factor};
use hensel_algebra::gcd::GcdMethod;
use hensel_algebra::internals::Cramer;
use hensel_algebra::internals::Minors;
use hensel_algebra::internals::{self, Budget, Elimination};
use hensel_algebra::poly::{Domain, Flat};
use hensel_algebra::rational::{Fraction, Fractions};

type Rows = Vec<Vec<Flat>>;

pub fn domains() -> Vec<Domain> {
    let primes = [2.into(), 1009.into(), (Integer::ONE << 61) - Integer::ONE].map(Domain::modulo);
    [&primes[..], &[Domain::Integers, Domain::Integers]].concat()
}

pub fn fractions<'a>(domain: &Domain, control: &'a Control) -> Fractions<'a> {
    Fractions { domain: domain.clone(), method: GcdMethod::Auto, frees_denominators: false, control }
}

pub fn sparse<T: From<Flat>>(rows: &Rows) -> Sparse<T> {
    let entries = |row: &Vec<Flat>| {
        row.iter()
            .cloned()
            .enumerate()
            .filter(|(_, entry)| !entry.is_zero())
            .map(|(j, entry)| (j, entry.into()))
            .collect()
    };
    Sparse { rows: rows.iter().map(entries).collect(), width: rows[0].len(), variables: rows[0][0].variables() }
}

/// Bareiss's elimination as it stands in textbooks: the rank, and the determinant if the matrix is square.
pub fn plainly(mut rows: Rows, domain: &Domain) -> (usize, Flat) {
    let (control, mut previous, mut done, mut sign) = (&Control::default(), rows[0][0].one(), 0, Integer::ONE);
    for column in 0..rows[0].len() {
        let Some(place) = (done..rows.len()).find(|&i| !rows[i][column].is_zero()) else { continue };
        rows.swap(done, place);
        sign *= Integer::from(if place == done { 1 } else { -1 });
        let pivot = rows[done].clone();
        done += 1;
        for row in &mut rows[done..] {
            let cross = |j: usize| {
                row[j].mul(&pivot[column], control).unwrap().sub(&row[column].mul(&pivot[j], control).unwrap())
            };
            *row = (0..row.len())
                .map(|j| domain.div(&domain.reduce(cross(j), control).unwrap(), &previous, control).unwrap())
                .collect();
        }
        previous = pivot[column].clone();
    }
    (done, domain.reduce(previous.scale(&(sign * Integer::from(u32::from(done == rows.len())))), control).unwrap())
}

/// Some have zeros, units, a common factor in a row, or a row that depends on others, or that nearly does.
pub fn draw(height: usize, width: usize, sizes: Sizes, domain: &Domain, rng: &mut Rng) -> Rows {
    let (control, zeros) = (&Control::default(), rng.usize(..7));
    let mut entry = |_| match rng.usize(..10) {
        kind if kind < zeros => Flat::zero(sizes.variables),
        9 => Flat::constant(sizes.variables, Integer::from(1 - 2 * rng.i32(0..2))),
        _ => sizes.draw(rng),
    };
    let mut rows: Rows = (0..height).map(|_| (0..width).map(&mut entry).collect()).collect();
    let (weight, kind) = (sizes.draw(rng), rng.usize(..6));
    for j in (0..width).filter(|_| kind < 3 && height > 2) {
        let multiple = rows[1][j].mul(&weight, control).unwrap();
        rows[0][j] = if kind == 0 {
            multiple.add(&rows[0][j].mul(&weight, control).unwrap())
        } else {
            multiple.add(&rows[2][j])
        };
    }
    if kind == 2 {
        let first_prime = hensel_arith::primes::FOURIER[0].modulus.value();
        rows[0][0] = rows[0][0].add(&Flat::constant(sizes.variables, first_prime.into()));
    }
    rows.into_iter().map(|row| row.into_iter().map(|entry| domain.reduce(entry, control).unwrap()).collect()).collect()
}

const SHAPES: [(usize, Sizes); 6] = [
    (14, Sizes::new(1, 1, 0, 40)),
    (3, Sizes::new(1, 1, 0, 200)),
    (6, Sizes::new(1, 3, 3, 60)),
    (5, Sizes::new(2, 3, 2, 4)),
    (4, Sizes::new(3, 2, 2, 20)),
    (4, Sizes::new(7, 1, 1, 2)),
];

#[test]
fn every_method_gives_the_determinant() {
    in_every_setting(|| {
        let (control, mut rng, endless) = (&Control::default(), Rng::with_seed(1), || Budget(f64::INFINITY));
        for (domain, (size, sizes), _) in itertools::iproduct!(&domains(), SHAPES, 0..3) {
            let rows = draw(size, size, sizes, domain, &mut rng);
            let (expected, matrix) = (plainly(rows.clone(), domain).1, sparse::<Flat>(&rows));
            assert_eq!(
                internals::determinant_of_polynomials(matrix.clone(), domain, control).unwrap(),
                expected,
                "{rows:?}"
            );
            let eliminated = Elimination::new(matrix.clone(), domain, control).determinant(&mut endless()).unwrap();
            assert_eq!(eliminated.unwrap(), expected);
            if size > 6 || matrix.blocks().is_none() {
                continue;
            }
            let expanded = Minors::plan(&matrix, usize::MAX).unwrap().expand(domain, &mut endless(), control).unwrap();
            assert_eq!(expanded.unwrap(), std::slice::from_ref(&expected));
            let cramer = Cramer::new(&matrix, domain, control).unwrap();
            assert!(cramer.cost(domain) > 1e7 || cramer.interpolate(domain).unwrap() == [expected], "{rows:?}");
        }
    });
}

#[test]
fn large_matrices_of_integers_and_their_characteristic_polynomials() {
    let (control, mut rng, domain) = (&Control::default(), Rng::with_seed(2), &Domain::Integers);
    for round in 0..16 {
        let rows = draw(24, 24, Sizes::new(1, 1, 0, [1, 20][round % 2]), domain, &mut rng);
        assert_eq!(
            internals::determinant_of_polynomials(sparse(&rows), domain, control).unwrap(),
            plainly(rows, domain).1
        );
    }
    for (domain, size) in itertools::iproduct!(&domains(), [4, 5, 7, 9]) {
        let mut rows = draw(size, size, Sizes::new(1, 1, 0, 2), domain, &mut rng);
        for (i, row) in rows.iter_mut().enumerate() {
            row[i] =
                domain.reduce(row[i].add(&Flat::monomial(&[1], (2 * rng.i32(-1..2) + 1).into())), control).unwrap();
        }
        assert_eq!(
            internals::determinant_of_polynomials(sparse(&rows), domain, control).unwrap(),
            plainly(rows, domain).1
        );
    }
}

#[test]
fn kernels_are_as_large_as_the_rank_allows_and_in_lowest_terms() {
    in_every_setting(|| {
        let (control, mut rng) = (&Control::default(), Rng::with_seed(3));
        for (domain, (size, sizes), extra) in itertools::iproduct!(&domains(), SHAPES, 0..3) {
            let (rows, fractions) = (draw(size, size + extra, sizes, domain, &mut rng), &fractions(domain, control));
            let expected = plainly(rows.clone(), domain).0;
            assert_eq!(rank(sparse(&rows), fractions).unwrap(), expected);
            let kernel = Reduced::of(sparse(&rows), fractions).unwrap().kernel(sizes.variables, fractions).unwrap();
            assert_eq!(kernel.len(), size + extra - expected);
            for vector in kernel {
                assert!(
                    vector.iter().all(
                        |entry| *entry == fractions.of(entry.numerator.clone(), entry.denominator.clone()).unwrap()
                    )
                );
                let (cleared, zero) = (fractions.common_denominator(&vector).unwrap().0, Flat::zero(sizes.variables));
                for row in &rows {
                    let sum =
                        row.iter().zip(&cleared).fold(zero.clone(), |sum, (a, b)| sum.add(&a.mul(b, control).unwrap()));
                    assert!(domain.reduce(sum, control).unwrap().is_zero(), "{rows:?}");
                }
            }
        }
    });
}

#[test]
fn interpolation_survives_points_at_which_the_matrix_is_singular() {
    let (control, mut rng, domain) = (&Control::default(), Rng::with_seed(4), &Domain::modulo(331.into()));
    // The first row of the square vanishes at one of any 20 consecutive values of `x`.
    let (x, mut singular) = (Flat::power_of(2, 0, 1), 0);
    let roots = (0..331).step_by(20).map(|root| x.sub(&Flat::constant(2, root.into())));
    let vanishing = domain.product(2, roots.collect(), control).unwrap();
    for _ in 0..30 {
        let mut rows = draw(4, 6, Sizes::new(2, 3, 2, 8), domain, &mut rng);
        rows[0][..4].iter_mut().for_each(|entry| *entry = domain.mul(entry, &vanishing, control).unwrap());
        let matrix = sparse::<Flat>(&rows);
        let Some(cramer) = matrix.blocks().map(|_| Cramer::new(&matrix, domain, control).unwrap()) else { continue };
        let expanded = Minors::plan(&matrix, usize::MAX).unwrap().expand(domain, &mut Budget(f64::INFINITY), control);
        let expanded = expanded.unwrap().unwrap();
        // Interpolation takes a run of consecutive values of `x`, at least one more than the degree.
        let has_singular_point = !expanded[0].is_zero() && expanded[0].degree(0) >= 20;
        singular += usize::from(has_singular_point);
        assert_eq!(cramer.interpolate(domain).unwrap(), expanded);
    }
    assert!(singular >= 10, "{singular}");
}

fn sylvester(a: &Flat, b: &Flat, domain: &Domain) -> Flat {
    let (size, zero) = (a.degree(0) + b.degree(0), Flat::zero(a.variables()));
    let row = |poly: &Flat, shift: u32| {
        let entry =
            |column: u32| (poly.degree(0) + shift).checked_sub(column).map(|power| poly.coefficient_in(0, power));
        (0..size).map(|column| entry(column).unwrap_or(zero.clone())).collect()
    };
    let rows =
        (0..b.degree(0)).map(|shift| row(a, shift)).chain((0..a.degree(0)).map(|shift| row(b, shift))).collect_vec();
    if rows.is_empty() { a.one() } else { plainly(rows, domain).1 }
}

#[test]
fn resultants_are_sylvester_determinants() {
    let shapes = [
        Sizes::new(1, 30, 20, 30),
        Sizes::new(1, 3, 9, 3),
        Sizes::new(2, 9, 4, 70),
        Sizes::new(2, 4, 6, 2),
        Sizes::new(3, 4, 3, 3),
    ];
    in_every_setting(|| {
        let (control, mut rng, small) = (&Control::default(), Rng::with_seed(5), Domain::modulo(503.into()));
        for (domain, sizes, _) in itertools::iproduct!(domains().iter().chain([&small]), shapes, 0..2) {
            let [a, b] = [(); 2].map(|()| domain.reduce(sizes.draw(&mut rng), control).unwrap());
            if !a.is_zero() && !b.is_zero() {
                assert_eq!(
                    internals::resultant_of_polynomials(&a, &b, 0, domain, control).unwrap(),
                    sylvester(&a, &b, domain),
                    "{a:?} {b:?}"
                );
            }
        }
    });
}

#[test]
fn a_discriminant_is_the_square_of_the_differences_of_the_roots() {
    let (control, mut rng) = (&Control::default(), Rng::with_seed(6));
    for count in [1, 2, 3, 4, 5, 6] {
        let roots = (0..count).map(|_| Flat::monomial(&[0, rng.u32(0..3)], integer(&mut rng, 4))).collect_vec();
        let poly = Flat::product(2, roots.iter().map(|root| Flat::power_of(2, 0, 1).sub(root)), control).unwrap();
        let differences = roots.iter().array_combinations().map(|[a, b]| a.sub(b).pow(2, control).unwrap());
        let expected = Fraction::from(Flat::product(2, differences, control).unwrap());
        assert!(discriminant(&poly.into(), &fractions(&Domain::Integers, control)).unwrap() == expected);
    }
}

#[test]
fn a_sum_over_factored_denominators_is_the_sum_by_gcds() {
    let (control, mut rng) = (&Control::default(), Rng::with_seed(7));
    for (domain, variables, _) in itertools::iproduct!(&domains(), 1..4, 0..6) {
        let fractions = &fractions(domain, control);
        let mut draw = |_| domain.reduce(Sizes::new(variables, 3, 2, 3).draw(&mut rng), control).unwrap();
        let pool = (0..5).map(&mut draw).filter(|candidate| !candidate.is_zero()).collect_vec();
        let mut term = |_| {
            (0..3).filter_map(|_| Some((rng.choice(&pool)?.clone(), rng.choice([-2, -1, -1, 1, 2])?))).collect_vec()
        };
        let mut terms = (0..5).map(&mut term).collect_vec();
        // The last term takes the first away again, so that its poles must cancel.
        terms.push(
            [&terms[0][..], &[(domain.reduce(Flat::constant(variables, (-1).into()), control).unwrap(), 1)]].concat(),
        );
        let power = |(base, exponent): &(Flat, i64)| {
            let power = fractions.pow(&base.clone().into(), exponent.unsigned_abs() as usize).unwrap();
            if *exponent < 0 { fractions.reciprocal(power).unwrap() } else { power }
        };
        let quotients =
            terms.iter().map(|term| fractions.product(variables, term.iter().map(power).collect()).unwrap());
        let expected = quotients.reduce(|sum, term| fractions.add(sum, term).unwrap()).unwrap();
        assert!(fractions.sum_of_products(variables, terms.clone()).unwrap() == expected, "{terms:?}");
    }
}

/// Products of matrices, their squares, and products that one entry spoils.
#[test]
fn the_parts_of_a_determinant_have_the_factors_of_its_expansion() {
    in_every_setting(|| {
        let (mut rng, control, mut interpolated) = (Rng::with_seed(9), &Control::default(), 0);
        for (round, domain) in domains().iter().cycle().take(40).enumerate() {
            let (size, sizes, over) =
                (3 + round % 2, Sizes::new(4, 1, 1, [3, 70][round % 7 / 6]), fractions(domain, control));
            let [a, b] =
                [(); 2].map(|()| Rows::from_iter((0..size).map(|_| (0..size).map(|_| sizes.draw(&mut rng)).collect())));
            let b = if round % 3 == 0 { &a } else { &b };
            let entry = |i: usize, j: usize| {
                let spoiler = Flat::constant(4, u32::from(round % 8 == 1 && i + j == 0).into());
                domain
                    .reduce(
                        (0..size).fold(spoiler, |sum, k| sum.add(&a[i][k].mul(&b[k][j], control).unwrap())),
                        control,
                    )
                    .unwrap()
            };
            let rows = Rows::from_iter((0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()));
            let split = |poly| factor(poly, &Options { domain: domain.clone(), ..Options::default() }, control);
            let Some(parts) = determinant_in_parts(sparse(&rows), &over).unwrap() else { continue };
            interpolated += parts.iter().filter(|part| part.is_irreducible).count();
            let found = over.factored_parts(4, parts, &split).unwrap();
            let wanted =
                over.factored(plainly(rows, domain).1.into(), 1, |poly| Ok(split(poly)?.into_parts(4))).unwrap();
            assert_eq!(found.constant, wanted.constant, "round {round}");
            assert!(found.powers.into_iter().sorted().eq(wanted.powers.into_iter().sorted()), "round {round}");
        }
        assert!(interpolated > 20 || hensel_arith::control::thresholds::EXPANSION_SHARE.get() > 0);
    });
}
