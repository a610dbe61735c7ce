//! A solved system (3.18), as steps for a reader.

use hensel_arith::control::{Math, explain};
use hensel_arith::{Integer, Rational};
use itertools::Itertools;

use super::entries::Entries;
use super::search::Search;
use super::series::HenselFactor;
use crate::poly::Dense;

impl<F: Entries> Search<'_, F> {
    pub(super) fn explain_system(
        &self,
        hensel: &HenselFactor<F>,
        image: &Dense,
        (variables, [main_degree, minor_degree, orders]): (usize, [usize; 3]),
        matrix: &[Vec<F::Element>],
        solution: &[F::Element],
    ) {
        let terms = |entry: &F::Element, order: usize, power: usize| {
            let (form, below) = self.form(entry, order, variables).expect("only numbers were divided by");
            let term = |(exponents, coefficient): (&[u32], &Integer)| {
                let minors = self.minors.iter().map(|&minor| (Math::Variable(minor), exponents[minor]));
                let powers = [(Math::Main, power as u32)].into_iter().chain(minors).collect();
                (Rational::new(coefficient.clone(), below.clone()).to_string(), powers)
            };
            form.terms().map(term).collect_vec()
        };
        let series = |series: &[Vec<F::Element>]| {
            let entries = series.iter().take(orders).enumerate().flat_map(|(order, poly)| {
                poly.iter().enumerate().rev().map(move |(power, entry)| (entry, order, power))
            });
            Math::Polynomial(entries.flat_map(|(entry, order, power)| terms(entry, order, power)).collect())
        };
        let value = |entry: &F::Element| Math::Polynomial(terms(entry, 0, 0));
        let unknowns = || {
            itertools::iproduct!((0..main_degree).rev(), 0..=minor_degree)
                .map(|(j, k)| Math::Text(format!("g[{j},{k}]")))
        };
        let (control, shift) = (self.control, hensel.shift(main_degree));
        explain!(
            control,
            Lift,
            "Up to the degree {}, the lift of {} is $H = {}$.",
            orders - 1,
            image,
            series(&hensel.scaled(orders))
        );
        explain!(
            control,
            Idea,
            "The Moses-Yun polynomial $W_j$ is ${}^j$ divided by the cofactor of $H$, modulo $H$. So $H$ divides a polynomial exactly if putting $W_j$ for each ${}^j$ in it gives zero.",
            Math::Main,
            Math::Main
        );
        for (j, polynomial) in hensel.polynomials.iter().enumerate().skip(shift).take(main_degree + 1).rev() {
            explain!(control, Lift, "$W_{} = {}$", j, series(polynomial));
        }
        match self.minors[..] {
            [minor] => explain!(
                control,
                Idea,
                "The unknown $g[j,k]$ is the coefficient of ${}^j*{}^k$ in $G$.",
                Math::Main,
                Math::Variable(minor)
            ),
            _ => explain!(
                control,
                Idea,
                "The unknown $g[j,k]$ holds the terms of total degree $k$ in the coefficient of ${}^j$ in $G$.",
                Math::Main
            ),
        }
        explain!(
            control,
            Idea,
            "Each row is one equation: the first entry, which comes from the known leading coefficient, plus each other entry times its unknown, is zero. Beside it stands the term of the series that it comes from."
        );
        let shown = || Math::Matrix {
            columns: [Math::Text("1".into())].into_iter().chain(unknowns()).collect(),
            labels: itertools::iproduct!((0..image.degree()).rev(), 0..orders)
                .map(|(power, order)| self.label(power, order))
                .collect(),
            rows: matrix.iter().map(|row| row.iter().map(value).collect()).collect(),
        };
        explain!(
            control,
            Recombine,
            "For $m = {}$ and $e = {}$, putting the $W_j$ into ${}^{}*G$ gives the system {}",
            main_degree,
            minor_degree,
            Math::Main,
            shift,
            shown()
        );
        let equation = |(unknown, entry)| Math::Joined(" = ", vec![unknown, value(entry)]);
        explain!(
            control,
            Recombine,
            "It has the solution ${}$.",
            Math::Joined(", ", unknowns().zip(solution).map(equation).collect())
        );
    }

    /// With several minor variables, a power of their sum stands for all terms of that degree.
    fn label(&self, power: usize, order: usize) -> Math {
        let minor = match self.minors[..] {
            [minor] => Math::Variable(minor),
            _ => Math::Product(vec![Math::Joined(
                " + ",
                self.minors.iter().map(|&minor| Math::Variable(minor)).collect(),
            )]),
        };
        Math::Polynomial(vec![("1".into(), vec![(Math::Main, power as u32), (minor, order as u32)])])
    }
}
