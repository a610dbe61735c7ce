//! Random expressions against their values at a point, and against their own text.

use hensel_algebra::gcd::GcdMethod;
use hensel_algebra::poly::Domain;
use hensel_arith::ball::Format;
use hensel_arith::control::{Control, Result, Rng};
use hensel_expr::syntax::{Grammar, Statements};
use hensel_expr::{Algebra, Context, Expr, Function};
use num_complex::Complex64;

fn with_algebra(test: impl FnOnce(&Algebra, &mut Rng)) {
    let algebra = Algebra {
        ratvars: &[],
        gcd: GcdMethod::Auto,
        domain: &Domain::Integers,
        composite: None,
        relations: None,
        context: &Context::EMPTY,
        relates_kernels: false,
        are_variables_real: true,
        control: &Control::default(),
        notes: None,
    };
    test(&algebra, &mut Rng::with_seed(1));
}

fn read(algebra: &Algebra, text: &str) -> Result<Expr> {
    let tree = Statements::of(text).read(&Grammar::default()).unwrap().tree.unwrap_or_else(|_| panic!("{text}"));
    algebra.resimplify_all(&Expr::from_tree(tree, 0))
}

fn draw(rng: &mut Rng, depth: usize) -> String {
    const FORMS: [&str; 11] =
        ["A+B", "A+B", "A-B", "A*B", "A*B", "A/B", "A^2", "A^-3", "sqrt(A)", "exp(A/9)", "sin(A)"];
    if depth == 0 {
        return rng.choice(["x", "y", "x", "2", "(-3)", "%i", "%pi"]).unwrap().into();
    }
    let [a, b] = [depth - 1, rng.usize(..depth)].map(|depth| draw(rng, depth));
    format!("({})", rng.choice(FORMS).unwrap().replace('A', &a).replace('B', &b))
}

/// With floats put in as text, so that nothing is simplified before they are there.
fn value(algebra: &Algebra, text: &str, x: f64) -> Option<Complex64> {
    let tree = Expr::from_tree(Statements::of(text).read(&Grammar::default())?.tree.ok()?, 0);
    fn at(algebra: &Algebra, tree: &Expr, x: f64) -> Result<Expr> {
        match tree.as_symbol().map(|name| &**name) {
            Some("x") => Expr::float(x),
            Some("y") => Expr::float(1.3),
            _ => algebra.in_floats(&algebra.map_operands(tree, &mut |part| at(algebra, part, x))?, false),
        }
    }
    let value = at(algebra, &tree, x).ok().filter(Expr::is_constant)?;
    let [real, imaginary] = algebra.rounded_parts(&value, Format::Double).ok()?.map(|part| part.to_double());
    Some(Complex64::new(real, imaginary)).filter(|value| value.norm() < 1e6)
}

fn is_near(a: Complex64, b: Complex64) -> bool {
    (a - b).norm() < 1e-6 * (1.0 + a.norm())
}

#[test]
fn simplifying_and_expanding_keep_the_value_on_both_sides_of_zero() {
    with_algebra(|algebra, rng| {
        let mut compared = 0;
        for (round, x) in (0..600).zip([0.7, -0.7].into_iter().cycle()) {
            let text = draw(rng, 1 + round % 3);
            let (Ok(expr), Some(expected)) = (read(algebra, &text), value(algebra, &text, x)) else { continue };
            for form in [algebra.expand(&expr), algebra.ratsimp(&expr), Ok(expr)] {
                let form = form.unwrap().to_string();
                assert!(
                    value(algebra, &form, x).is_some_and(|found| is_near(expected, found)),
                    "{text} is not {form} at {x}"
                );
            }
            compared += 1;
        }
        assert!(compared > 500, "{compared}");
    });
}

#[test]
fn the_one_line_form_reads_back_and_the_order_is_total() {
    with_algebra(|algebra, rng| {
        let mut all = Vec::from_iter((0..300).filter_map(|round| read(algebra, &draw(rng, round % 4)).ok()));
        for expr in &all {
            let again = read(algebra, &expr.to_string()).unwrap();
            assert!(algebra.ratsimp(&algebra.difference(again, expr.clone()).unwrap()).unwrap().is_zero(), "{expr}");
        }
        all.sort();
        assert!(all.iter().enumerate().all(|(i, a)| all[i..].iter().all(|b| a <= b && b.cmp(a) == a.cmp(b).reverse())));
    });
}

#[test]
fn each_row_of_the_table_agrees_with_the_values_of_its_function() {
    with_algebra(|algebra, _| {
        for (function, x) in itertools::iproduct!(Function::all(), [0.4, 1.7]) {
            let at = |argument: &str| value(algebra, &format!("{}({argument})", function.name), x);
            let Some(direct) = at("x") else { continue };
            let agrees = |formula: &str, expected: Complex64| {
                let found = value(algebra, formula, x).unwrap();
                assert!(is_near(found, expected), "{}: {formula} is {found} at {x}, and not {expected}", function.name);
            };
            let call = format!("{}(x)", function.name);
            function.mirrored.iter().for_each(|formula| agrees(&formula.replace('y', &call), at("-x").unwrap()));
            function.on_imaginary_axis.iter().for_each(|formula| agrees(formula, at("%i*x").unwrap()));
            function.parts.iter().for_each(|[a, b]| agrees(&format!("{a}+%i*({b})"), at("x+%i*y").unwrap()));
            function
                .slope
                .iter()
                .for_each(|formula| agrees(formula, (at("x+10^-6").unwrap() - at("x-10^-6").unwrap()) * 5e5));
            if let Some(inverse) = function.as_inverse() {
                agrees(inverse.definition, direct);
                agrees(&format!("{}({call})", inverse.of), x.into());
            }
        }
    });
}
