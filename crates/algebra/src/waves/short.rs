//! The search for a form with few terms.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use hensel_arith::control::Result;
use hensel_arith::{Arranged, Integer, Rational};
use itertools::Itertools;

use super::{Angle, Angles, Monomial, Terms, Wave, add_term, scaled};

/// A form that grows past this many terms is not tried for a way back to fewer.
const MOST_TERMS: usize = 200_000;

/// A polynomial in the squares of one cosine and its sine, by the powers of both.
type InSquares = BTreeMap<[u32; 2], Rational>;

impl Angles<'_> {
    /// The shortest of several forms, and the first of them on a tie. It has no term if the polynomial is zero.
    pub fn shortened(&mut self, terms: &Terms) -> Result<Terms> {
        if terms.len() < 2 {
            return Ok(terms.clone());
        }
        let in_powers = self.in_few_powers(terms)?;
        let in_powers = self.with_sums_of_angles(in_powers)?;
        let mut best = self.in_few_powers(&in_powers).map(|again| shorter(in_powers, again))?;
        if best.len() < 2 {
            return Ok(best);
        }
        let mut others = vec![self.as_sums(terms, Angle::is_parallel_to)?];
        if !self.are_plainly_independent(terms) {
            let fourier = self.fourier(terms)?;
            others.extend(self.taken_apart(fourier.clone(), MOST_TERMS)?);
            others.push(fourier);
        }
        for form in others {
            let joined = self.with_sums_of_angles(form)?;
            if let Some(halved) = self.in_half_angles(&joined) {
                let halved = self.in_few_powers(&halved)?;
                best = shorter(best, self.with_sums_of_angles(halved)?);
            }
            best = shorter(best, self.with_squares(joined));
        }
        Ok(best)
    }

    /// Whether the angles can be taken away one by one, each with a part that only its own multiples have.
    pub fn are_plainly_independent(&self, terms: &Terms) -> bool {
        let mut left = Vec::from_iter(angles_of(terms).into_iter().map(|angle| &self.all[angle]));
        let stands_out = |angle: &Angle, all: &[&Angle]| {
            let others = || all.iter().filter(|other| !angle.is_parallel_to(other));
            angle.parts().any(|part| others().all(|other| other.multiples[part].is_zero()))
        };
        while let Some(place) = left.iter().position(|angle| stands_out(angle, &left)) {
            left.swap_remove(place);
        }
        left.is_empty()
    }

    /// Angle by angle, with the squares of the sine or of the cosine, whichever gives fewer terms.
    fn in_few_powers(&self, terms: &Terms) -> Result<Terms> {
        let mut terms = terms.clone();
        for angle in angles_of(&terms) {
            let [cosine, sine] = [false, true].map(|is_sine| Wave { angle, is_sine });
            let mut classes = BTreeMap::<Monomial, InSquares>::new();
            for (monomial, value) in std::mem::take(&mut terms) {
                let powers = [cosine, sine].map(|wave| monomial.power_of(wave));
                let rest = monomial.with_power(cosine, powers[0] % 2).with_power(sine, powers[1] % 2);
                classes.entry(rest).or_default().insert(powers.map(|power| power / 2), value);
            }
            for (rest, class) in classes {
                self.control.check()?;
                for ([first, second], value) in in_few_squares(class, self.square_of_unit(angle)) {
                    add_term(&mut terms, rest.clone().times(cosine, 2 * first).times(sine, 2 * second), value);
                }
            }
        }
        Ok(terms)
    }

    /// The formulas for a sum of two angles, read backwards. The sums that save the most terms come first.
    fn with_sums_of_angles(&mut self, mut terms: Terms) -> Result<Terms> {
        loop {
            let mut found = BTreeMap::<(usize, usize, i32), Vec<(Monomial, Wave)>>::new();
            for (step, monomial) in terms.keys().enumerate() {
                self.control.tick(step)?;
                for (place, &(b, _)) in monomial.0.iter().enumerate().filter(|(_, (wave, _))| !wave.is_sine) {
                    for &(a, _) in &monomial.0[..place] {
                        if let Some((_, side)) = self.partner(&terms, monomial, [a, b]) {
                            found.entry((a.angle, b.angle, side)).or_default().push((monomial.clone(), a));
                        }
                    }
                }
            }
            let Some(most) = found.values().map(Vec::len).max() else { return Ok(terms) };
            let best = found.into_iter().filter(|(_, all)| 4 * all.len() > 3 * most);
            for (key, all) in best.arranged_by_key(|(_, all)| Reverse(all.len())) {
                for (monomial, a) in all {
                    let b = Wave { angle: key.1, is_sine: false };
                    let Some((partner, side)) = self.partner(&terms, &monomial, [a, b]) else { continue };
                    terms.remove(&partner);
                    let value = terms.remove(&monomial).expect("it has a partner");
                    let add = &mut |monomial, value| add_term(&mut terms, monomial, value);
                    self.add_of_sum((monomial.over(a).over(b), value), a.is_sine, (key.0, key.1, side), add);
                }
            }
        }
    }

    /// For a term with a wave `a` and a cosine `b`: the term that completes a wave of their sum or difference, and which.
    fn partner(&self, terms: &Terms, monomial: &Monomial, [a, b]: [Wave; 2]) -> Option<(Monomial, i32)> {
        let unit = self.square_of_unit(a.angle);
        if a.angle == b.angle || unit != self.square_of_unit(b.angle) {
            return None;
        }
        let partner = monomial.clone().over(a).over(b).times(a.other(), 1).times(b.other(), 1);
        let sign = sign_between(terms.get(&partner)?, terms.get(monomial)?)?;
        Some((partner, if a.is_sine { sign } else { sign * unit }))
    }

    /// The number of half an angle, if that has whole multiples too.
    fn half_of(&mut self, angle: usize) -> Option<usize> {
        let mut half = Some(&self.all[angle]).filter(|angle| !angle.multiples.iter().any(Integer::is_odd))?.clone();
        half.multiples.iter_mut().for_each(|multiple| *multiple = &*multiple / &Integer::from(2));
        Some(self.number_of(half)?.0)
    }

    /// With products for the waves of double angles. Nothing if there is none.
    fn in_half_angles(&mut self, terms: &Terms) -> Option<Terms> {
        let mut halved = None::<Terms>;
        for double in angles_of(terms) {
            let Some(angle) = self.half_of(double) else { continue };
            let [cosine, sine] = [false, true].map(|is_sine| Wave { angle, is_sine });
            let mut next = Terms::new();
            for (monomial, value) in halved.as_ref().unwrap_or(terms) {
                let rest = |wave: Wave| monomial.clone().over(wave);
                match monomial.0.iter().find(|(wave, _)| wave.angle == double) {
                    None => add_term(&mut next, monomial.clone(), value.clone()),
                    Some(&(wave, _)) if wave.is_sine => {
                        add_term(&mut next, rest(wave).times(cosine, 1).times(sine, 1), scaled(value, 2))
                    }
                    Some(&(wave, _)) => {
                        add_term(&mut next, rest(wave).times(cosine, 2), scaled(value, 2));
                        add_term(&mut next, rest(wave), -value);
                    }
                }
            }
            halved = Some(next);
        }
        halved
    }

    /// With one square for each `1 ± cos(2a)`.
    fn with_squares(&mut self, mut terms: Terms) -> Terms {
        let mut waiting = Vec::from_iter(terms.keys().cloned());
        while let Some(monomial) = waiting.pop() {
            let is_double = |wave: &Wave| !wave.is_sine && !self.all[wave.angle].multiples.iter().any(Integer::is_odd);
            let with_sign = |wave: Wave| {
                Some((wave, sign_between(terms.get(&monomial.clone().over(wave))?, terms.get(&monomial)?)?))
            };
            let Some((double, sign)) = monomial.0.iter().map(|(wave, _)| *wave).filter(is_double).find_map(with_sign)
            else {
                continue;
            };
            let angle = self.half_of(double.angle).expect("it is double");
            let value = terms.remove(&monomial).expect("it has a partner");
            let rest = monomial.over(double);
            terms.remove(&rest);
            let square = rest.times(Wave { angle, is_sine: sign < 0 }, 2);
            add_term(
                &mut terms,
                square.clone(),
                scaled(&value, if sign < 0 { 2 * self.square_of_unit(angle) } else { 2 }),
            );
            waiting.push(square);
        }
        terms
    }
}

fn shorter<K, V>(first: BTreeMap<K, V>, second: BTreeMap<K, V>) -> BTreeMap<K, V> {
    if second.len() < first.len() { second } else { first }
}

fn angles_of(terms: &Terms) -> BTreeSet<usize> {
    terms.keys().flat_map(|monomial| &monomial.0).map(|(wave, _)| wave.angle).collect()
}

/// 1 if they are equal, and -1 if they are opposite.
fn sign_between(a: &Rational, b: &Rational) -> Option<i32> {
    if a == b { Some(1) } else { (*a == -b).then_some(-1) }
}

/// In `u = C²` and `v = S²`, where `u = 1 + σv`. The powers of both that divide it come out; the rest is written in `u`,
/// in `v`, or with terms of one degree.
fn in_few_squares(given: InSquares, unit: i32) -> InSquares {
    if given.len() < 2 {
        return given;
    }
    let without_sines = |poly: &InSquares| rewritten(poly, |[u, v]| ([u, 0], v), [([1, 0], unit), ([0, 0], -unit)]);
    let without_cosines = |poly: &InSquares| rewritten(poly, |[u, v]| ([0, v], u), [([0, 1], unit), ([0, 0], 1)]);
    let mut common = [0, 0];
    let mut without_common = |poly: InSquares, place: usize| -> InSquares {
        common[place] = poly.keys().map(|powers| powers[place]).min().unwrap_or(0);
        let lowered = |(mut powers, value): ([u32; 2], Rational)| {
            powers[place] -= common[place];
            (powers, value)
        };
        poly.into_iter().map(lowered).collect()
    };
    let in_cosines = without_common(without_sines(&given), 0);
    let in_sines = without_common(without_cosines(&in_cosines), 1);
    let in_cosines = without_sines(&in_sines);
    let degree = in_cosines.keys().map(|[u, _]| *u).max().unwrap_or(0);
    let level = rewritten(&in_cosines, |[u, _]| ([u, 0], degree - u), [([1, 0], 1), ([0, 1], -unit)]);
    let best = shorter(shorter(in_cosines, in_sines), level);
    shorter(given, best.into_iter().map(|([u, v], value)| ([u + common[0], v + common[1]], value)).collect())
}

/// Each term becomes the powers that `split` keeps, times a power of a sum of two terms.
fn rewritten(poly: &InSquares, split: impl Fn([u32; 2]) -> ([u32; 2], u32), sum: [([u32; 2], i32); 2]) -> InSquares {
    let by_power =
        poly.iter().map(|(powers, value)| (split(*powers), value)).into_group_map_by(|((_, power), _)| *power);
    // By Horner's rule.
    (0..=by_power.keys().copied().max().unwrap_or(0)).rev().fold(InSquares::new(), |higher, power| {
        let mut next = InSquares::new();
        for (([u, v], value), ([more_u, more_v], sign)) in higher.iter().cartesian_product(sum) {
            add_term(&mut next, [u + more_u, v + more_v], scaled(value, sign));
        }
        for ((kept, _), value) in by_power.get(&power).into_iter().flatten() {
            add_term(&mut next, *kept, (*value).clone());
        }
        next
    })
}
