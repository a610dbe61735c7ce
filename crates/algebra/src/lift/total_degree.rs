//! The extended Zassenhaus algorithm: lifting two factors into all variables at once, by total degree
//! (Wang and Rothschild 1975, Section 8). The point has been moved to the origin.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use hensel_arith::Integer;
use hensel_arith::control::{Claim, Control, Math, Result, Rng, explain};
use itertools::Itertools;

use super::Pair;
use crate::poly::{Dense, Flat};

/// The terms of `poly` whose total degree in the variables other than `main` passes a test.
pub fn by_total_degree(poly: &Flat, main: usize, keep: impl Fn(usize) -> bool) -> Flat {
    poly.filter(|exponents| keep(exponents.iter().map(|&e| e as usize).sum::<usize>() - exponents[main] as usize))
}

/// `[F, G]` whose product is `target` in all terms of total degree below `order`. `G` keeps its leading coefficient.
pub fn lift_by_total_degree(
    target: &Flat,
    main: usize,
    pair: &Pair,
    order: usize,
    control: &Control,
) -> Result<[Flat; 2]> {
    control.enter("lifting by total degree");
    explain!(
        control,
        Idea,
        "Two factors are lifted into all the other variables at once. $F_k$ and $G_k$ are the lifts whose product is right in all terms of a total degree below $k$ in those."
    );
    let (modulus, to_flat) = (&pair.modulus, |dense: &Dense| Flat::from_dense(target.variables(), main, dense));
    let truncated = |poly: Flat| by_total_degree(&poly, main, |degree| degree < order).symmetric(modulus);
    let (mut f, mut g) = (to_flat(&pair.f), to_flat(&pair.g));
    let (mut residual, mut stored) = (truncated(f.mul(&g, control)?.sub(target)), BTreeMap::new());
    let origin = || {
        Vec::from_iter((0..target.variables()).filter(|&variable| variable != main).map(|variable| (variable, 0usize)))
    };
    for degree in 1..order {
        control.check()?;
        let lowest = by_total_degree(&residual, main, |power| power == degree);
        if lowest.is_zero() {
            continue;
        }
        explain!(
            control,
            Idea,
            "The error $F_k*G_k$ less the polynomial begins at the total degree $k$ in the other variables. Its terms of that degree are called $W_k$."
        );
        explain!(control, Lift, "$W_{} = {}$", degree, lowest);
        explain!(
            control,
            Idea,
            "For each power ${}^i$ in $W_k$, Euclid's algorithm gives $alpha_i$ and $beta_i$ with $alpha_i*F_1 + beta_i*G_1 = {}^i$. Put $beta_i$ for each such power in $W_k$, and subtract that from $F_k$; likewise $alpha_i$ for $G_k$. This cancels $W_k$. A fraction stands for its residue.",
            Math::Main,
            Math::Main
        );
        // Put `alpha_i` for `x^i` to get `A(W)`, and `beta_i` to get `B(W)`.
        let mut images = [Flat::zero(target.variables()), Flat::zero(target.variables())];
        for (power, coefficient) in lowest.coefficients_in(main) {
            if let Entry::Vacant(slot) = stored.entry(power) {
                let [alpha, beta] =
                    pair.solve(&Dense::from_entries([(power as usize, Integer::ONE)]), modulus, control)?;
                explain!(control, Lift, "$alpha_{} = {}$, $beta_{} = {}$", power, Math::in_fractions(&alpha, modulus), power, Math::in_fractions(&beta, modulus) => [Claim::equal(&alpha.mul(&pair.f, control)?, &Dense::from_entries([(power as usize, Integer::ONE)]).sub(&beta.mul(&pair.g, control)?)).modulo(modulus)]);
                slot.insert([to_flat(&alpha), to_flat(&beta)]);
            }
            for (image, solution) in images.iter_mut().zip(&stored[&power]) {
                *image = image.add(&solution.mul(&coefficient, control)?);
            }
        }
        let [a, b] = images.map(|image| image.symmetric(modulus));
        let next_f = f.sub(&b).symmetric(modulus);
        residual = truncated(residual.sub(&a.mul(&next_f, control)?).sub(&b.mul(&g, control)?));
        (f, g) = (next_f, g.sub(&a).symmetric(modulus));
        explain!(
            control, Lift, "$F_{} = {}$, $G_{} = {}$", degree + 1, f, degree + 1, g
            => [
                Claim::equal(target, &Math::product(&[f.clone(), g.clone()])).modulo(modulus).near(&origin(), degree + 1),
            ]
        );
    }
    Ok([f, g])
}

/// Points without end, those with the most zeros first: every value other than zero makes the lifting swell.
pub fn points_with_zeros(variables: Vec<usize>, mut rng: Rng) -> impl Iterator<Item = Vec<(usize, Integer)>> {
    /// For each number of zeros, how many ways of placing them are tried, and with how many sets of values.
    const PLACINGS: usize = 20;
    const DRAWS: i64 = 3;
    let count = variables.len();
    let sparse = (0..count).flat_map(move |size| (0..count).combinations(size).take(PLACINGS));
    let sparse = sparse
        .flat_map(|places| (1..=if places.is_empty() { 1 } else { DRAWS }).map(move |range| (places.clone(), range)));
    sparse
        .chain((2..).map(move |draw| ((0..count).collect(), draw / 2)))
        .map(move |(places, range): (Vec<usize>, i64)| {
            let mut value =
                |i: usize| if places.contains(&i) { rng.i64(1..=range) * if rng.bool() { 1 } else { -1 } } else { 0 };
            variables.iter().enumerate().map(|(i, &variable)| (variable, value(i).into())).collect()
        })
        .unique()
}
