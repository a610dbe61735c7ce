//! The field of quotients of polynomials in several minor variables, over which (3.18) is then solved.

use hensel_arith::control::{Control, Result};
use hensel_arith::{Field, Integer};

use super::entries::Entries;
use crate::gcd::{Over, cofactors};
use crate::poly::Flat;

/// Zero, or a numerator and a denominator in lowest terms, the latter monic or with a positive leading coefficient.
type PolyRatio = Option<[Flat; 2]>;

pub(super) struct Quotients<'a> {
    variables: usize,
    over: Over<'a>,
    /// A field's operations return no error, so they stop only by `poll`, as those of integers do.
    control: Control,
}

impl<'a> Quotients<'a> {
    pub fn new(variables: usize, over: Over<'a>) -> Self {
        Self { variables, over, control: Control::default() }
    }

    fn times(&self, a: &Flat, b: &Flat) -> Flat {
        within_limits(a.mul(b, &self.control))
    }

    fn lowest_terms(&self, parts: [Flat; 2]) -> PolyRatio {
        let (domain, control) = (self.over.domain, &self.control);
        let reduced = |part: Flat| within_limits(domain.reduce(part, control));
        let [above, below] = parts.map(reduced);
        if above.is_zero() {
            return None;
        }
        let [_, above, below] = within_limits(cofactors(&above, &below, self.over, control));
        let unit = match domain.prime() {
            Some(prime) => below.leading().inverse_modulo(prime).expect("it is reduced"),
            None => if below.leading().is_negative() { -1 } else { 1 }.into(),
        };
        Some([above, below].map(|part| reduced(part.scale(&unit))))
    }
}

fn within_limits<T>(result: Result<T>) -> T {
    result.expect("the systems are small")
}

impl Field for Quotients<'_> {
    type Element = PolyRatio;
    type Sum = PolyRatio;

    fn characteristic(&self) -> Integer {
        self.over.domain.prime().cloned().unwrap_or_default()
    }

    fn order(&self) -> Integer {
        Integer::ZERO
    }

    fn element(&self, value: &Integer) -> PolyRatio {
        self.entry(&Flat::constant(self.variables, value.clone()))
    }

    fn to_integer(&self, a: &PolyRatio) -> Option<Integer> {
        let Some([above, below]) = a else { return Some(Integer::ZERO) };
        (above.is_constant() && below.is_one()).then(|| above.leading().clone())
    }

    fn add(&self, a: &PolyRatio, b: &PolyRatio) -> PolyRatio {
        let (Some(a), Some(b)) = (a, b) else { return a.as_ref().or(b.as_ref()).cloned() };
        self.lowest_terms([self.times(&a[0], &b[1]).add(&self.times(&b[0], &a[1])), self.times(&a[1], &b[1])])
    }

    fn sub(&self, a: &PolyRatio, b: &PolyRatio) -> PolyRatio {
        self.add(a, &b.as_ref().and_then(|[above, below]| self.lowest_terms([above.neg(), below.clone()])))
    }

    fn mul(&self, a: &PolyRatio, b: &PolyRatio) -> PolyRatio {
        let (a, b) = (a.as_ref()?, b.as_ref()?);
        self.lowest_terms([0, 1].map(|side| self.times(&a[side], &b[side])))
    }

    fn inverse(&self, unit: &PolyRatio) -> PolyRatio {
        let [above, below] = unit.clone().expect("only units are inverted");
        self.lowest_terms([below, above])
    }

    fn add_product(&self, sum: &mut PolyRatio, a: &PolyRatio, b: &PolyRatio) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    fn settle(&self, sum: PolyRatio) -> PolyRatio {
        sum
    }

    fn quick_gcd(&self, _: &[PolyRatio], _: &[PolyRatio]) -> Option<Vec<PolyRatio>> {
        None
    }
}

impl Entries for Quotients<'_> {
    fn entry(&self, form: &Flat) -> PolyRatio {
        self.lowest_terms([form.clone(), form.one()])
    }

    fn form(&self, entry: &PolyRatio, _: Flat) -> Option<(Flat, Integer)> {
        let Some([above, below]) = entry else { return Some((Flat::zero(self.variables), Integer::ONE)) };
        below.is_constant().then(|| (above.clone(), below.leading().clone()))
    }
}
