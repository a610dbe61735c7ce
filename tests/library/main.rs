//! The public interface, as another crate sees it.

mod domains;
mod ideals;
mod linear;
#[cfg(feature = "serde")]
mod released;
#[cfg(feature = "serde")]
mod stored;

use std::time::{Duration, Instant};

use hensel::{CancelToken, Error, ErrorKind, Factorization, Integer, Interpreter, Method, Options, Poly, Record, Term};

fn poly(text: &str) -> Poly {
    text.parse().unwrap()
}

fn corpus(text: &str) -> impl Iterator<Item = Poly> {
    text.lines().filter(|line| !line.starts_with('#')).map(|line| poly(line.split_once(": ").unwrap().1))
}

fn multiplied(factorization: &Factorization) -> Poly {
    let start = Poly::constant(factorization.constant().clone());
    factorization.factors().fold(start, |product, (factor, power)| product * factor.pow(power as u32).unwrap())
}

#[test]
fn values_can_be_shared_between_threads() {
    fn shareable<T: Send + Sync>() -> usize {
        size_of::<T>()
    }
    assert!(shareable::<(Poly, Term, Integer, Factorization, Options, CancelToken, Error, Interpreter, Record)>() > 0);
}

#[test]
fn polynomials_are_equal_however_they_arose() {
    let (x, y) = (Poly::variable("x"), Poly::variable("y"));
    assert_eq!((&x + &y) * (&x - &y) + &y * &y, x.pow(2).unwrap());
    assert_eq!(-(&x + &y) + &y + Poly::constant(1), poly("1 - x"));
    assert_eq!(poly("(x²−1)/(x+1)"), poly("x-1"));
    assert!((&x - &x).is_zero() && poly("0").terms().next().is_none());
    let odd = Poly::variable("if") * Poly::variable("2 a");
    assert_eq!(poly(&odd.to_string()), odd);
}

#[test]
fn decompositions_multiply_back() {
    let whole = poly("-6*x^2*(x+y)^2*(x^2-1)^3");
    assert_eq!(whole.factor().unwrap().to_string(), "-6*(x-1)^3*x^2*(x+1)^3*(y+x)^2");
    assert_eq!(whole.square_free().unwrap().to_string(), "-6*x^2*(x^2-1)^3*(y+x)^2");
    for text in ["0", "-12", "x", "-x-1"] {
        assert_eq!(multiplied(&poly(text).factor().unwrap()), poly(text));
    }
    assert_eq!(whole.gcd(&poly("4*x*y+4*x^2")).unwrap(), poly("2*x*(x+y)"));
    assert_eq!(whole.div_exact(&poly("x+2")).unwrap(), None);
}

#[test]
fn the_traps_give_the_same_factors_for_every_seed_and_thread_count() {
    let counts: Vec<usize> = corpus(include_str!("../traps.txt"))
        .map(|trap| {
            let first = trap.factor().unwrap();
            assert_eq!(multiplied(&first), trap);
            (1..4).for_each(|seed| {
                assert_eq!(trap.factor_with(&Options::new().seed(seed).threads(seed as usize)).unwrap(), first)
            });
            first.factors().len()
        })
        .collect();
    assert_eq!(counts, [5, 2, 4, 1, 3, 2, 3, 3, 3, 2, 2, 3, 1, 2, 8, 30, 12, 8, 2, 2, 3, 3, 2, 16, 4, 3]);
}

#[test]
fn every_method_factors_the_small_corpus_alike() {
    for (small, method) in corpus(include_str!("../small.txt")).flat_map(|small| {
        [Method::Eez, Method::Ez, Method::Lenstra, Method::MosesYun].map(|method| (small.clone(), method))
    }) {
        assert_eq!(small.factor_with(&Options::new().method(method)).unwrap(), small.factor().unwrap());
    }
}

#[test]
fn errors_have_kinds() {
    let kind = |text: &str| text.parse::<Poly>().unwrap_err().kind();
    assert_eq!(["2x", "", "1/x", "f(x)", "x/2", "a:1", "1/0", "x^(10^9)"].map(kind), {
        use ErrorKind::*;
        [Syntax, Syntax, Invalid, Invalid, Invalid, Invalid, DivisionByZero, Limit]
    });
    assert_eq!("x +\n  * 2".parse::<Poly>().unwrap_err().position(), Some((2, 3)));
    assert_eq!(poly("a+b+c+d+e+f").pow(100_000).unwrap_err().kind(), ErrorKind::OutOfMemory);
    assert_eq!("-12".parse::<Integer>().unwrap().to_i128(), Some(-12));
    assert!("1e3".parse::<Integer>().is_err());
}

#[test]
fn long_work_can_be_stopped() {
    let (slow, token) = (poly("x^200000+x+1"), CancelToken::new());
    let stopped = |options: Options| slow.factor_with(&options).unwrap_err().kind();
    assert_eq!(stopped(Options::new().timeout(Duration::from_millis(20))), ErrorKind::Timeout);
    assert_eq!(stopped(Options::new().deadline(Instant::now())), ErrorKind::Timeout);
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| stopped(Options::new().cancel_token(&token)));
        token.cancel();
        assert_eq!(worker.join().unwrap(), ErrorKind::Cancelled);
    });
}

#[test]
fn the_interpreter_keeps_its_state_and_prints_into_records() {
    let mut interpreter = Interpreter::new();
    interpreter.run("a:x^2-1$ e:x$ for i thru 40000 do e:[e]$").unwrap();
    let records = interpreter.run("print(\"a is\",a); factr(a); quit(); 1;").unwrap();
    assert_eq!((records.len(), records[0].label(), records[0].output()), (2, "D4", "a is x^2-1\n"));
    assert!(records[1].notes().any(|note| note.contains("did you mean factor")));
}
