//! The arithmetic operators, on values and on references, with sums and products of iterators.

use std::borrow::Borrow;
use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use hensel_expr::Expr;
use hensel_expr::syntax::Op;

use super::polynomial::check_same;
use super::{Domain, Error, Integer, Options, Polynomial, Rational, RationalFunction};

fn or_panic<T>(outcome: Result<T, Error>) -> T {
    outcome.unwrap_or_else(|error| panic!("{error}"))
}

/// One operator and its assigning form, from what it does to two references.
macro_rules! operator {
    ([$($domain:ident)?] $type:ty, $trait:ident $method:ident, $assigning:ident $assign:ident, $work:expr) => {
        impl<$($domain: Domain,)? T: Borrow<$type>> $trait<T> for &$type {
            type Output = $type;

            fn $method(self, other: T) -> $type {
                let work: fn(&$type, &$type) -> $type = $work;
                work(self, other.borrow())
            }
        }

        impl<$($domain: Domain,)? T: Borrow<$type>> $trait<T> for $type {
            type Output = $type;

            fn $method(self, other: T) -> $type {
                (&self).$method(other)
            }
        }

        impl<$($domain: Domain,)? T: Borrow<$type>> $assigning<T> for $type {
            fn $assign(&mut self, other: T) {
                *self = (&*self).$method(other);
            }
        }
    };
}

macro_rules! ring {
    ([$($domain:ident)?] $type:ty, add: $add:expr, mul: $mul:expr, neg: $neg:expr) => {
        operator!([$($domain)?] $type, Add add, AddAssign add_assign, $add);
        operator!([$($domain)?] $type, Sub sub, SubAssign sub_assign, |a, b| a + -b);
        operator!([$($domain)?] $type, Mul mul, MulAssign mul_assign, $mul);

        impl<$($domain: Domain)?> Neg for &$type {
            type Output = $type;

            fn neg(self) -> $type {
                let work: fn(&$type) -> $type = $neg;
                work(self)
            }
        }

        impl<$($domain: Domain)?> Neg for $type {
            type Output = $type;

            fn neg(self) -> $type {
                -&self
            }
        }
    };
}

ring!([] Integer, add: |a, b| Integer(&a.0 + &b.0), mul: |a, b| Integer(&a.0 * &b.0), neg: |a| Integer(-&a.0));
ring!([] Rational, add: |a, b| Rational(&a.0 + &b.0), mul: |a, b| Rational(&a.0 * &b.0), neg: |a| Rational(-&a.0));
ring!(
    [D] Polynomial<D>,
    add: |a, b| or_panic(a.combined(Op::Sum, b, &Options::plain())),
    mul: |a, b| or_panic(a.checked_mul(b, &Options::plain())),
    neg: |a| a * -1
);
ring!(
    [D] RationalFunction<D>,
    add: |a, b| or_panic(a.combined(b, |fractions, a, b| fractions.add(a, b))),
    mul: |a, b| or_panic(a.combined(b, |fractions, a, b| fractions.mul(a, b))),
    neg: |a| a * -1
);
operator!([] Rational, Div div, DivAssign div_assign, |a, b| Rational(&a.0 * &or_panic(b.0.reciprocal().map_err(Error::inner))));
operator!([D] RationalFunction<D>, Div div, DivAssign div_assign, |a, b| or_panic(a.checked_div(b)));

impl<D: Domain, T: Borrow<Polynomial<D>>> Div<T> for &Polynomial<D> {
    type Output = RationalFunction<D>;

    fn div(self, divisor: T) -> RationalFunction<D> {
        or_panic(RationalFunction::new_with(self, divisor.borrow(), &Options::plain()))
    }
}

impl<D: Domain, T: Borrow<Polynomial<D>>> Div<T> for Polynomial<D> {
    type Output = RationalFunction<D>;

    fn div(self, divisor: T) -> RationalFunction<D> {
        &self / divisor
    }
}

/// With an `i64` on either side.
macro_rules! with_numbers {
    ($type:ident: $($trait:ident $method:ident $assigning:ident $assign:ident),*) => {$(
        with_numbers!(@for $type, $type<D>, $trait $method);
        with_numbers!(@for $type, &$type<D>, $trait $method);

        impl<D: Domain> $assigning<i64> for $type<D> {
            fn $assign(&mut self, number: i64) {
                *self = (&*self).$method(number);
            }
        }
    )*};
    (@for $type:ident, $operand:ty, $trait:ident $method:ident) => {
        impl<D: Domain> $trait<i64> for $operand {
            type Output = $type<D>;

            fn $method(self, number: i64) -> $type<D> {
                let constant = $type::<D>::from(self.domain().constant(number));
                self.$method(constant)
            }
        }

        impl<D: Domain> $trait<$operand> for i64 {
            type Output = $type<D>;

            fn $method(self, other: $operand) -> $type<D> {
                $type::<D>::from(other.domain().constant(self)).$method(other)
            }
        }
    };
}
with_numbers!(Polynomial: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign);
with_numbers!(
    RationalFunction: Add add AddAssign add_assign, Sub sub SubAssign sub_assign, Mul mul MulAssign mul_assign,
    Div div DivAssign div_assign
);

/// All terms are sorted at once.
fn sum_of_polynomials<D: Domain>(terms: Vec<Polynomial<D>>) -> Option<Polynomial<D>> {
    let domain = terms.first()?.domain.clone();
    let expr = |term: Polynomial<D>| check_same(&domain, &term.domain).map(|()| term.expr);
    let exprs: Vec<Expr> = or_panic(terms.into_iter().map(expr).collect());
    Some(or_panic(Polynomial::sum_of(&domain, exprs)))
}

/// Neighbours meet first, so that the operands stay alike in size.
fn in_pairs<T>(items: Vec<T>, combine: fn(T, T) -> T) -> Option<T> {
    itertools::Itertools::tree_reduce(items.into_iter(), combine)
}

/// Into an `Option` over any domain, and into the type itself where the domain needs no parameter.
macro_rules! folding {
    ($type:ident, $trait:ident $method:ident, $empty:literal, $fold:expr) => {
        folding!(@of $type<D>, $type, $trait $method, $empty, $fold);
        folding!(@of &'a $type<D>, $type, $trait $method, $empty, $fold);
    };
    (@of $item:ty, $type:ident, $trait:ident $method:ident, $empty:literal, $fold:expr) => {
        #[allow(clippy::extra_unused_lifetimes)]
        impl<'a, D: Domain> $trait<$item> for Option<$type<D>> {
            fn $method<I: Iterator<Item = $item>>(items: I) -> Self {
                $fold(items.map(|item| Borrow::<$type<D>>::borrow(&item).clone()).collect())
            }
        }

        #[allow(clippy::extra_unused_lifetimes)]
        impl<'a, D: Domain + Default> $trait<$item> for $type<D> {
            fn $method<I: Iterator<Item = $item>>(items: I) -> Self {
                items.$method::<Option<Self>>().unwrap_or_else(|| Self::default() + $empty)
            }
        }
    };
}
folding!(Polynomial, Sum sum, 0, sum_of_polynomials);
folding!(Polynomial, Product product, 1, |items| in_pairs::<Polynomial<D>>(items, Mul::mul));
folding!(RationalFunction, Sum sum, 0, |items| in_pairs::<RationalFunction<D>>(items, Add::add));
folding!(RationalFunction, Product product, 1, |items| in_pairs::<RationalFunction<D>>(items, Mul::mul));

macro_rules! folding_numbers {
    ($($type:ident),*) => {$(
        impl<T: Borrow<$type>> Sum<T> for $type {
            fn sum<I: Iterator<Item = T>>(items: I) -> Self {
                items.fold(0.into(), Add::add)
            }
        }

        impl<T: Borrow<$type>> Product<T> for $type {
            fn product<I: Iterator<Item = T>>(items: I) -> Self {
                items.fold(1.into(), Mul::mul)
            }
        }
    )*};
}
folding_numbers!(Integer, Rational);
