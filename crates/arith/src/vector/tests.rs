use super::*;
use crate::control::{Control, Rng};
use crate::{Field, primes};

/// The results of every kernel on inputs that depend only on the arguments.
fn run_kernels(modulus: &Modulus, len: usize, extreme: bool) -> Vec<Vec<u64>> {
    let mut rng = Rng::with_seed(len as u64);
    let least = if extreme { modulus.value() - 1 } else { 0 };
    let mut draw = |count: usize| -> Vec<u64> { (0..count).map(|_| rng.u64(least..modulus.value())).collect() };
    let rows = if len < 12 { 2100 } else { 37 };
    let (a, b, weights, matrix) = (draw(len), draw(len), draw(rows), draw(rows * len));
    let changed = |kernel: &dyn Fn(&mut Vec<u64>)| {
        let mut target = a.clone();
        kernel(&mut target);
        target
    };
    let indices: Vec<u32> = (0..len).map(|i| (i * 7 % rows) as u32).collect();
    vec![
        changed(&|target| add(modulus, target, &b)),
        changed(&|target| sub(modulus, target, &b)),
        changed(&|target| mul(modulus, target, &b)),
        changed(&|target| scale(modulus, target, b[0])),
        changed(&|target| add_scaled(modulus, target, &b, b[0])),
        changed(&|target| mul_gathered(modulus, target, &weights, &indices)),
        changed(&|target| add_rows(modulus, target, &matrix, len, &weights)),
        changed(&|target| add_crossed_rows(modulus, target, &matrix, &matrix)),
        changed(&|target| {
            let mut sums = [[0; BATCH]; 3];
            sum_and_advance(modulus, target, &b, &[len / 3, len / 3, len], &mut sums);
            target.extend(sums.as_flattened());
        }),
        changed(&|target| {
            target.push(1);
            euclid(modulus, target, &mut [&b[1..], &[1]].concat());
        }),
        changed(&|target| modulus.add_rows(target, &matrix, &weights)),
        modulus.convolve(&a, &weights),
        vec![dot(modulus, &matrix, &matrix)],
        convolve(modulus, &a, &weights),
        modulus.convolve(&matrix, &matrix[len..]),
    ]
}

#[test]
fn every_backend_agrees_with_the_portable_one() {
    for value in [2, 3, 65_537, (1 << 31) - 1, (1 << 50) - 27, primes::FOURIER[0].modulus.value()] {
        for (len, extreme) in [(1, false), (7, true), (8, false), (11, false), (33, false), (300, false), (300, true)] {
            let results = Backend::available().map(|backend| {
                CHOSEN.set(Some(backend));
                run_kernels(&Modulus::new(value), len, extreme)
            });
            let results: Vec<_> = results.collect();
            assert!(results.iter().all(|result| *result == results[0]), "modulus {value}, length {len}");
        }
    }
}

/// Each slot from the third on gains a sum of earlier ones, with as many terms as one may have in the last.
fn program(slots: u32, weights: u32, rng: &mut Rng) -> Sums {
    let mut sums = Sums::default();
    for target in 2..slots {
        let count = if target + 1 == slots { Sums::MOST_TERMS as u32 } else { rng.u32(1..9) };
        sums.runs.push([target, count]);
        sums.terms.extend((0..count).map(|_| [rng.u32(..target), rng.u32(..weights)]));
    }
    sums
}

fn run_plainly(prime: &Modulus, mut slots: Vec<u64>, sums: &Sums, weights: &[u64]) -> Vec<u64> {
    for (target, terms) in sums.iter() {
        for &[source, weight] in terms {
            let product = u128::from(slots[source as usize]) * u128::from(weights[weight as usize]);
            slots[target] = prime.reduce(product + u128::from(slots[target]));
        }
    }
    slots
}

#[test]
fn a_program_does_in_each_lane_what_it_says() {
    in_every_setting(|| {
        let mut rng = Rng::with_seed(1);
        for (prime, width) in [(2, 8), (65_537, 16), ((1 << 31) - 1, 16), ((1 << 31) + 11, 8), ((1 << 50) - 27, 16)] {
            let (modulus, mut sums) = (Modulus::new(prime), program(12, 5, &mut rng));
            let mut draw = |count| Vec::from_iter((0..count).map(|_| prime - 1 - rng.u64(..prime.min(9))));
            let (start, weights) = (draw(12 * width), draw(5));
            let lane = |values: &[u64], lane: usize| Vec::from_iter(values[lane..].iter().step_by(width).copied());
            let run = |sums: &Sums, results| {
                let run = Run {
                    program: std::slice::from_ref(sums),
                    weights: &weights,
                    width,
                    start: start.clone(),
                    results,
                };
                modulus.run_program(run, &Control::default()).unwrap()
            };
            let values = run(&sums, 0..12);
            assert!((0..width).all(|i| lane(&values, i) == run_plainly(&modulus, lane(&start, i), &sums, &weights)));
            if modulus.as_short(&weights).is_some() {
                sums.terms.iter_mut().for_each(|term| term[1] = weights[term[1] as usize] as u32);
                sums.holds_residues = true;
            }
            assert_eq!(run(&sums, 9..12), values[9 * width..]);
        }
    });
}

#[test]
fn a_bundle_works_modulo_each_of_its_primes() {
    use bundle::{Bundle, Residues};
    in_every_setting(|| {
        let (mut rng, mut supply) = (Rng::with_seed(2), primes::from(1 << 49));
        let bundle = Bundle(std::array::from_fn(|_| Modulus::new(supply.next().unwrap())));
        let sums = program(9, 4, &mut rng);
        let mut draw =
            |count| Vec::from_iter((0..count).map(|_| Residues(bundle.0.map(|prime| rng.u64(..prime.value())))));
        let lane =
            |cells: &[Residues], step, lane: usize| Vec::from_iter(cells.iter().step_by(step).map(|cell| cell.0[lane]));
        for width in 1..=Bundle::WIDTH {
            let (start, weights) = (draw(9 * width), draw(4));
            let mut values = start.clone();
            bundle.add_sums(&mut values, width, &sums, &weights);
            for (i, prime) in bundle.0.iter().enumerate() {
                let expected = run_plainly(prime, lane(&start[width - 1..], width, i), &sums, &lane(&weights, 1, i));
                assert_eq!(lane(&values[width - 1..], width, i), expected);
            }
        }
        let (mut start, mut has_failed) = (draw(5 * 11), [false; LANES]);
        start[0].0[3] = 0;
        let mut solved = start.clone();
        bundle.solve(&mut solved, 5, &mut has_failed);
        assert_eq!(has_failed, std::array::from_fn(|i| i == 3));
        for (i, prime) in bundle.0.iter().enumerate().filter(|(i, _)| *i != 3) {
            for cell in 25..55 {
                let product = prime.dot(&lane(&start[cell % 5..25], 5, i), &lane(&solved[cell / 5 * 5..][..5], 1, i));
                assert_eq!(product, prime.neg(start[cell].0[i]));
            }
        }
    });
}
