use hensel_arith::ball::{Ball, ComplexBall, Magnitude};
use hensel_arith::control::{Control, Result, Rng};
use hensel_arith::testing::integer;
use hensel_arith::vector::in_every_setting;
use hensel_arith::{Integer, Rational};

use super::evaluate::Evaluator;
use super::{Roots, Source, fractions_among};

/// Exact coefficients.
struct Given(Vec<ComplexBall>);

impl Source for Given {
    fn coefficients(&self, _: usize) -> Result<Vec<ComplexBall>> {
        Ok(self.0.clone())
    }

    fn without_mirrored(&self, _: usize, _: &Rational) -> Result<Box<dyn Source + '_>> {
        unreachable!("these tests round nothing")
    }
}

fn with_roots(roots: &[ComplexBall]) -> Given {
    Given(roots.iter().fold(vec![ComplexBall::exact(1)], |poly, root| {
        let raised = [ComplexBall::ZERO].into_iter().chain(poly.clone());
        raised.zip(poly.into_iter().chain([ComplexBall::ZERO])).map(|(high, low)| high - low * root).collect()
    }))
}

fn point(rng: &mut Rng, bits: usize, is_real: bool) -> ComplexBall {
    let [real, imaginary] =
        [(); 2].map(|()| Ball::from((integer(rng, bits) << 1) + Integer::ONE).scaled(-(bits as i64)));
    ComplexBall { real, imaginary: if is_real { Ball::ZERO } else { imaginary } }
}

#[test]
fn values_enclose_the_exact_ones_as_narrowly_as_is_asked() {
    in_every_setting(|| {
        let (mut rng, control) = (Rng::with_seed(1), Control::default());
        for round in 0..60 {
            let (bits, spread) = ([8, 45, 70, 400, 1600][round % 5], [0, 3, 200][round % 3]);
            let mut scaled = |bits, is_real| point(&mut rng, bits, is_real).scaled(rng.i64(-spread..=spread));
            let poly = Given((0..2 + round / 2).map(|_| scaled(100, round % 2 == 0)).collect());
            let points = Vec::from_iter((0..11).map(|place| scaled(bits, place < 3)));
            let exact =
                |point: &ComplexBall| poly.0.iter().rev().fold(ComplexBall::ZERO, |sum, term| sum * point + term);
            let requests = Vec::from_iter(
                points.iter().map(|point| (point, exact(point).greatest().scaled(-rng.i64(0..3 * bits as i64)))),
            );
            let values = Evaluator::new(&poly, &control).unwrap().values(&requests).unwrap();
            for ((point, tolerance), value) in requests.into_iter().zip(values) {
                assert!(value.radius() <= tolerance && (value.at(0) - exact(point)).may_be_zero(), "round {round}");
            }
        }
    });
}

#[test]
fn each_root_of_a_product_is_in_a_ball_of_its_own() {
    in_every_setting(|| {
        let (mut rng, control) = (Rng::with_seed(2), Control::default());
        for round in 0..24 {
            let mut known: Vec<ComplexBall> = Vec::new();
            for _ in 0..=round / 2 {
                let is_real = rng.bool();
                let fresh = point(&mut rng, 30, is_real);
                known.push(match (round % 4, known.last()) {
                    (1, _) => fresh.scaled(rng.i64(-700..700)),
                    (2 | 3, Some(last)) if rng.u8(..4) > 0 => last + fresh.scaled(-rng.i64(10..300)),
                    _ => fresh,
                });
            }
            let mirrored = Vec::from_iter(
                known.iter().filter(|root| round % 3 == 0 && !root.is_real()).map(ComplexBall::conjugate),
            );
            known.extend(mirrored);
            let poly = with_roots(&known);
            let mut roots = Roots::complex(&poly, 60, &control).unwrap();
            for bits in [0, 900] {
                roots
                    .refine(|_, ball| if bits == 0 { Magnitude::INFINITE } else { ball.greatest().scaled(-bits) })
                    .unwrap();
                let paired = roots.all().iter().filter(|root| root.is_paired).map(|root| root.ball.conjugate());
                let balls = Vec::from_iter(roots.all().iter().map(|root| root.ball.clone()).chain(paired));
                assert_eq!(balls.len(), known.len());
                for root in &known {
                    assert_eq!(balls.iter().filter(|ball| (*ball - root).may_be_zero()).count(), 1, "round {round}");
                }
            }
        }
    });
}

#[test]
fn a_fraction_is_found_and_a_near_miss_is_not() {
    let (control, large) = (Control::default(), Integer::ONE << 200);
    for miss in [0, 1] {
        // `(3*x-1)*(x^2-2)`, scaled and perhaps moved.
        let mut integers = Vec::from([2, -6, -1, 3].map(|coefficient| Integer::from(coefficient) * &large));
        integers[0] += Integer::from(miss);
        let poly = Given(integers.iter().cloned().map(ComplexBall::exact).collect());
        let found = fractions_among(&mut Roots::real(&poly, &control).unwrap(), &integers).unwrap();
        assert_eq!(found, [None, (miss == 0).then(|| Rational::new(1.into(), 3.into())), None]);
    }
}
