use super::*;
use crate::control::Rng;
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
        vec![dot(modulus, &matrix, &matrix)],
        convolve(modulus, &a, &weights),
        modulus.convolve(&matrix, &matrix[len..]),
    ]
}

#[test]
fn every_backend_agrees_with_the_portable_one() {
    for value in [2, 3, 65_537, (1 << 50) - 27, primes::FOURIER[0].modulus.value()] {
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
