//! Runs of products and quotients by short polynomials, on terms that stay packed in two words throughout.
//!
//! A short polynomial needs no heap: each of its terms has a place in the other operand, and a scan finds the greatest.

use hensel_arith::control::{Control, Result, make_room, poll_after, poll_at};

use super::Flat;

/// Past this many terms, the scan costs more than the blocks do.
const MOST_TERMS: usize = 12;

/// Exponents and a coefficient. A list of them descends, and ends in [`END`].
type Term = (i64, i64);

/// Its sums with all keys are below all keys.
const END: Term = (i64::MIN / 2, 0);

/// Each exponent has the bits for a degree, and one more that stays clear.
struct Fields {
    widths: Vec<u32>,
    guards: i64,
}

impl Fields {
    fn new(degrees: impl Iterator<Item = u64>) -> Option<Self> {
        let widths: Vec<u32> = degrees.map(|degree| if degree == 0 { 0 } else { degree.ilog2() + 2 }).collect();
        (widths.iter().sum::<u32>() <= 61).then_some(())?;
        Some(Self { guards: widths.iter().fold(0, |guards, &width| guards << width | (1 << width) >> 1), widths })
    }

    fn pack(&self, poly: &Flat) -> Option<Vec<Term>> {
        let key = |row: &[u32]| {
            row.iter().zip(&self.widths).fold(0, |key, (&exponent, &width)| key << width | i64::from(exponent))
        };
        let mut terms = Vec::with_capacity(poly.len() + 1);
        for (row, coefficient) in poly.terms() {
            terms.push((key(row), coefficient.to_i64()?));
        }
        terms.push(END);
        Some(terms)
    }

    fn unpack(&self, terms: &[Term]) -> Flat {
        let (terms, count) = (&terms[..terms.len() - 1], self.widths.len());
        make_room::<u32>(terms.len() * (count + 4));
        let mut exponents = vec![0; terms.len() * count];
        for (row, &(mut key, _)) in exponents.chunks_mut(count.max(1)).zip(terms) {
            for (exponent, &width) in row.iter_mut().zip(&self.widths).rev() {
                (*exponent, key) = ((key & ((1 << width) - 1)) as u32, key >> width);
            }
        }
        Flat::from_parts(count, exponents, terms.iter().map(|&(_, coefficient)| coefficient.into()).collect())
    }
}

/// The products of each term of a short polynomial with those of a long one, by falling keys.
struct Scan<'a> {
    short: &'a [Term],
    places: [usize; MOST_TERMS],
}

impl<'a> Scan<'a> {
    fn new(short: &'a [Term]) -> Self {
        Self { short: &short[..short.len() - 1], places: [0; MOST_TERMS] }
    }

    /// Negative at the end.
    #[inline(always)]
    fn next_key(&self, long: &[Term]) -> i64 {
        self.short.iter().zip(self.places).fold(-1, |greatest, (item, place)| greatest.max(item.0 + long[place].0))
    }

    /// Adds up what `product` makes of the pairs with this key, and moves past them.
    #[inline(always)]
    fn take(&mut self, key: i64, long: &[Term], product: impl Fn(Term, Term) -> i128) -> i128 {
        self.short.iter().zip(&mut self.places).fold(0, |sum, (&item, place)| {
            let (other, is_due) = (long[*place], item.0 + long[*place].0 == key);
            *place += usize::from(is_due);
            sum + product(item, (other.0, other.1 * i64::from(is_due)))
        })
    }
}

fn times(a: Term, b: Term) -> i128 {
    i128::from(a.1) * i128::from(b.1)
}

/// Puts a term before the end, if it is not zero. Fails if it is no word.
#[inline(always)]
fn push(terms: &mut Vec<Term>, key: i64, coefficient: i128) -> Option<()> {
    if coefficient != 0 {
        let last = terms.len() - 1;
        terms[last] = (key, coefficient.try_into().ok()?);
        terms.push(END);
        poll_at(last);
    }
    Some(())
}

fn is_short(poly: &Flat) -> bool {
    (1..=MOST_TERMS).contains(&poly.len()) && poly.bits() <= 58
}

impl Flat {
    /// The product of short polynomials, unless something does not fit in words.
    pub(super) fn product_of_short(factors: &[Self]) -> Option<Self> {
        factors.iter().all(|factor| is_short(factor) && factor.len() <= 4).then_some(())?;
        let degrees: Vec<Vec<u32>> = factors.iter().map(Self::degrees).collect();
        let fields = Fields::new(
            (0..factors[0].variables).map(|i| degrees.iter().map(|coefficient| u64::from(coefficient[i])).sum()),
        )?;
        let mut long = vec![(0, 1), END];
        for factor in factors {
            let (short, mut product) = (fields.pack(factor)?, Vec::with_capacity(2 * long.len()));
            let mut scan = Scan::new(&short);
            product.push(END);
            while let key @ 0.. = scan.next_key(&long) {
                push(&mut product, key, scan.take(key, &long, times))?;
            }
            long = product;
        }
        Some(fields.unpack(&long))
    }

    /// A power of a short polynomial, unless something does not fit in words.
    ///
    /// With keys as the exponents of one variable, `g = f^k` obeys `f g' = k g f'`. That gives each term from the greater
    /// ones (Euler).
    pub(super) fn power_of_short(&self, exponent: usize) -> Option<Self> {
        let fields = Fields::new(self.degrees().iter().map(|&degree| u64::from(degree) * exponent as u64))?;
        let weight_bits = fields.widths.iter().sum::<u32>() as usize + self.bits();
        (is_short(self) && weight_bits <= 58 && self.sum_of_magnitudes().log2() * exponent as f64 <= 75.0)
            .then_some(())?;
        let (base, count) = (fields.pack(self)?, exponent as i64);
        let (lead, mut scan) = (base[0], Scan::new(&base[1..]));
        let mut power = vec![(lead.0 * count, lead.1.checked_pow(exponent as u32)?), END];
        while let key @ 0.. = scan.next_key(&power) {
            let sum =
                scan.take(key, &power, |item, other| times((0, item.1.wrapping_mul(count * item.0 - other.0)), other));
            let (key, weight) = (key - lead.0, lead.1 * (key - lead.0 - count * lead.0));
            let coefficient = i64::try_from(sum).map_or_else(|_| sum / i128::from(weight), |sum| (sum / weight).into());
            push(&mut power, key, coefficient)?;
        }
        Some(fields.unpack(&power))
    }

    /// The quotient by all of some polynomials that very likely divide, if they do.
    pub fn div_by_all(&self, divisors: &[&Self], control: &Control) -> Result<Option<Self>> {
        let (short, mut others): (Vec<&Self>, Vec<&Self>) = divisors.iter().partition(|divisor| is_short(divisor));
        let mut rest = self.div_by_short(&short).unwrap_or_else(|| {
            others.extend(&short);
            self.clone()
        });
        for divisor in others {
            let Some(quotient) = rest.div_exact(divisor, control)? else { return Ok(None) };
            rest = quotient;
        }
        Ok(Some(rest))
    }

    /// Nothing if a division leaves a remainder, or if something does not fit in words.
    fn div_by_short(&self, divisors: &[&Self]) -> Option<Self> {
        let degrees = Some(self.degrees()).filter(|_| !divisors.is_empty())?;
        let fields = Fields::new(degrees.iter().map(|&degree| degree.into()))?;
        let mut dividend = fields.pack(self)?;
        for divisor in divisors {
            poll_after(dividend.len());
            divisor.degrees().iter().zip(&degrees).all(|(power, most)| power <= most).then_some(())?;
            let (short, mut quotient, mut next) = (fields.pack(divisor)?, Vec::with_capacity(dividend.len()), 0);
            let (lead, mut scan) = (short[0], Scan::new(&short[1..]));
            quotient.push(END);
            while let key @ 0.. = scan.next_key(&quotient).max(dividend[next].0) {
                let is_due = dividend[next].0 == key;
                let rest = i128::from(dividend[next].1 * i64::from(is_due)) - scan.take(key, &quotient, times);
                next += usize::from(is_due);
                if rest != 0 {
                    // An exponent that would be negative borrows from its clear bit.
                    let is_multiple = key >= lead.0 && (key | (key - lead.0)) & fields.guards == 0;
                    let digit = if lead.1 == 1 { rest } else { rest / i128::from(lead.1) };
                    (is_multiple && digit * i128::from(lead.1) == rest && quotient.len() < 64 * dividend.len())
                        .then_some(())?;
                    push(&mut quotient, key - lead.0, digit)?;
                }
            }
            dividend = quotient;
        }
        Some(fields.unpack(&dividend))
    }
}
