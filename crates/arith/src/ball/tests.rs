use super::linear::{are_coprime, independent_columns};
use super::*;
use crate::control::Rng;
use crate::testing::integer;
use crate::vector::in_every_setting;
use crate::{Integer, Rational};

fn fraction(rng: &mut Rng, bits: usize) -> Rational {
    Rational::new(integer(rng, bits), integer(rng, bits).abs() + Integer::ONE)
}

fn holds(ball: &Ball, value: &Rational) -> bool {
    ball.ends().is_some_and(|[low, high]| low.to_rational() <= *value && *value <= high.to_rational())
}

/// Whether two balls meet, and are narrow enough for that to mean something.
fn agree(a: &ComplexBall, b: &ComplexBall, bits: usize) -> bool {
    let gap = a - b;
    gap.may_be_zero() && gap.greatest().scaled(bits as i64) < a.greatest().max(Magnitude::ONE)
}

fn points(rng: &mut Rng, precision: usize) -> impl Iterator<Item = ComplexBall> {
    (0..12).map(move |kind| {
        let [real, imaginary] = [(); 2].map(|()| {
            Ball::of(&Rational::new(rng.i32(1..4000).into(), rng.choice([-997, 997]).unwrap().into()), precision)
        });
        ComplexBall {
            real: if kind % 3 == 0 { Ball::ZERO } else { real },
            imaginary: if kind % 3 == 1 { Ball::ZERO } else { imaginary },
        }
    })
}

#[test]
fn arithmetic_encloses_that_of_fractions() {
    in_every_setting(|| {
        let mut rng = Rng::with_seed(1);
        for _ in 0..500 {
            let (precision, [a, b]) = (
                rng.usize(32..400),
                [(); 2].map(|()| {
                    let bits = rng.usize(1..600);
                    fraction(&mut rng, bits)
                }),
            );
            let [x, y] = [&a, &b].map(|value| Ball::of(value, precision));
            assert!(holds(&(&x + &y), &(&a + &b)) && holds(&(&x - &y), &(&a - &b)) && holds(&(&x * &y), &(&a * &b)));
            assert!(
                holds(&x.pow(7), &a.pow(7))
                    && holds(&x.square().sqrt(), &if a.is_negative() { -&a } else { a.clone() })
            );
            match b.reciprocal() {
                Ok(inverse) => assert!(holds(&(&x / &y), &(&a * &inverse))),
                Err(_) => assert!(!(&x / &y).is_finite()),
            }
            assert!((&x * &y).radius().scaled(precision as i64 - 8) <= (&x * &y).greatest());
        }
    });
}

#[test]
fn each_function_undoes_its_inverse_on_and_off_the_axes() {
    type Function = fn(&ComplexBall) -> ComplexBall;
    let pairs: [[Function; 2]; 8] = [
        [ComplexBall::exp, ComplexBall::log],
        [ComplexBall::sin, ComplexBall::asin],
        [ComplexBall::cos, ComplexBall::acos],
        [ComplexBall::tan, ComplexBall::atan],
        [ComplexBall::sinh, ComplexBall::asinh],
        [ComplexBall::cosh, ComplexBall::acosh],
        [ComplexBall::tanh, ComplexBall::atanh],
        [|value| value.pow(&6.into()), |value| value.root(6)],
    ];
    for precision in [64, 300, 5000] {
        for point in points(&mut Rng::with_seed(2), precision) {
            for (place, [function, inverse]) in pairs.iter().enumerate() {
                assert!(agree(&function(&inverse(&point)), &point, precision - 30), "{place} at {point:?}");
                assert!(agree(&inverse(&point.at(40)), &inverse(&point), 16), "{place} at {point:?}");
            }
        }
    }
}

#[test]
fn a_wide_ball_gives_the_values_at_its_ends() {
    let functions: [fn(&ComplexBall) -> ComplexBall; 8] = [
        ComplexBall::exp,
        ComplexBall::log,
        ComplexBall::sin,
        ComplexBall::cosh,
        ComplexBall::atan,
        ComplexBall::gamma,
        ComplexBall::erf,
        |value| value.root(3),
    ];
    for (point, function) in itertools::iproduct!(Vec::from_iter(points(&mut Rng::with_seed(3), 100)), functions) {
        let wide = function(&point.widened(Magnitude::power_of_two(-20), true));
        for side in [-1, 1] {
            assert!((&wide - function(&(&point + ComplexBall::exact(side).scaled(-20)))).may_be_zero(), "{point:?}");
        }
    }
}

#[test]
fn constants_and_special_functions_meet_their_identities() {
    for precision in [64, 1500] {
        let one = ComplexBall::exact(1).at(precision);
        let (pi, bits) = (ComplexBall::from(Ball::pi(precision)), precision - 40);
        assert!(agree(&one.atan().scaled(2), &pi, bits) && agree(&one.exp(), &Ball::e(precision).into(), bits));
        let third = Rational::new((-7).into(), 3.into());
        assert!(agree(
            &ComplexBall::gamma_at(&third, precision),
            &ComplexBall::from(Ball::of(&third, precision)).gamma(),
            bits
        ));
        assert!(agree(&one.scaled(-3).log().exp(), &one.scaled(-3), bits));
        assert!(agree(
            &Ball::exp_of_fraction(&third, precision).into(),
            &Ball::of(&third, precision).exp().into(),
            bits
        ));
        assert!(agree(&one.scaled(-1).gamma().square(), &pi, bits));
        assert!(agree(
            &ComplexBall::half_turns(&third, precision),
            &(ComplexBall::from(Ball::of(&third, precision)) * &pi).turned().exp(),
            bits
        ));
        // The slopes of `gamma` at 1 and of `erf` anywhere.
        let step = one.scaled(-(precision as i64) / 2);
        let slope = |function: fn(&ComplexBall) -> ComplexBall, point: &ComplexBall| {
            ((function(&(point + &step)) - function(point)) / &step)
                .widened(function(point).greatest().max(Magnitude::ONE).scaled(10) * step.greatest(), false)
        };
        assert!(agree(
            &slope(ComplexBall::gamma, &one),
            &Ball::euler_gamma(precision).neg().into(),
            precision / 2 - 20
        ));
        let far = ComplexBall { real: Ball::exact(15), imaginary: Ball::exact(-14) };
        assert!(
            agree(&far.at(100).erf(), &far.at(precision + 400).erf(), 80) && !(far.at(100).erf() - &one).may_be_zero()
        );
        for point in points(&mut Rng::with_seed(4), precision).take(4) {
            assert!(agree(&(&point + &one).gamma(), &(&point * point.gamma()), bits));
            assert!(agree(
                &slope(ComplexBall::erf, &point),
                &(point.square().neg().exp().scaled(1) / pi.root(2)),
                precision / 2 - 20
            ));
        }
    }
}

#[test]
fn a_bigfloat_shows_the_nearest_decimal_also_beside_a_tie() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..2000 {
        let digits = rng.usize(1..40);
        let leading = Decimal::nearest(&(&fraction(&mut rng, 200) + &Rational::new(1.into(), 7.into())), digits).digits;
        let tie = Decimal {
            digits: &leading * Integer::from(10) + Integer::from(5).with_sign_of(&leading),
            exponent: rng.i64(-60..60),
        };
        let value = &tie.to_rational()
            * &Rational::new((Integer::ONE << 200) + Integer::from(rng.i32(-1..=1)), Integer::ONE << 200);
        let (format, nearest) = (Format::Digits(digits), Decimal::nearest(&value, digits));
        let error = &(&nearest.to_rational() - &value)
            * &Decimal { digits: 2.into(), exponent: -nearest.exponent }.to_rational();
        assert!(error.pow(2) <= Rational::ONE && nearest.scientific().0.len() == digits);
        let Float::Big(float) = format.of_rational(&value).unwrap() else { panic!("digits give a bigfloat") };
        assert!(float.shown() == nearest && float.value.mantissa.bits() <= format.bits());
        let ball = Ball::of(&value, format.bits() + 30);
        assert!(
            ball.radius().is_zero()
                || format.of_ball(&ball).unwrap().is_none() && format.obstacle(&ball) == Some(tie.to_rational())
        );
    }
}

#[test]
fn a_dyadic_has_the_digits_of_its_fraction_at_ties_and_powers_of_ten_too() {
    let mut rng = Rng::with_seed(7);
    for round in 0..6000 {
        let value = match round % 3 {
            0 => Dyadic { mantissa: integer(&mut rng, 150), exponent: rng.i64(-500..100) },
            1 => Dyadic { mantissa: integer(&mut rng, 8), exponent: rng.i64(-12..4) },
            _ => {
                let power = Integer::from(10).pow(rng.usize(..30)) << 20;
                Dyadic { mantissa: power + Integer::from(rng.i32(-2..3)), exponent: -20 }
            }
        };
        let count = rng.usize(1..if round % 3 == 1 { 12 } else { 45 });
        assert_eq!(Decimal::nearest_to_dyadic(&value, count), Decimal::nearest(&value.to_rational(), count));
    }
}

#[test]
fn doubles_are_the_nearest_down_to_the_least() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..2000 {
        let decimal = Decimal {
            digits: integer(&mut rng, 90),
            exponent: if rng.bool() { rng.i64(-355..-330) } else { rng.i64(-40..290) },
        };
        assert_eq!(decimal.to_rational().to_float(), decimal.to_string().parse::<f64>().unwrap(), "{decimal}");
    }
}

#[test]
fn elimination_calls_nothing_independent_that_is_not() {
    let root = ComplexBall::exact(2).at(200).root(2);
    for (offset, is_apart) in [(ComplexBall::ZERO, false), (ComplexBall::exact(1).scaled(-150), true)] {
        let rows = [[root.clone(), ComplexBall::exact(2) + &offset], [ComplexBall::exact(1), root.clone()]];
        let found = independent_columns(rows.map(|row| row.into_iter().enumerate().collect()).into(), 2);
        assert_eq!(found.len(), 1 + usize::from(is_apart));
        let polys = [
            vec![ComplexBall::exact(-2), ComplexBall::ZERO, ComplexBall::exact(1)],
            vec![&root + offset, ComplexBall::exact(1)],
        ];
        assert_eq!(are_coprime(polys), is_apart);
    }
}
