//! The table of mathematical functions, a row for each.

use std::collections::HashMap;
use std::sync::LazyLock;

use hensel_arith::ball::ComplexBall;
use hensel_arith::control::Result;

use crate::syntax::{Grammar, Op, Statements};
use crate::{Algebra, Expr};

/// An expression in `x`, and perhaps `y`, as a user would type it.
pub type Formula = &'static str;

#[derive(Clone, Copy)]
pub struct Function {
    pub name: &'static str,
    pub kind: Kind,
    /// The value at `-x`, where `y` is that at `x`.
    pub mirrored: Option<Formula>,
    /// The value at `%i*x`.
    pub on_imaginary_axis: Option<Formula>,
    /// Whole arguments with whole values, or with none.
    pub values: &'static [(i32, Option<i32>)],
    /// The sign and the function that it becomes a quarter of a turn on.
    pub quarter_turn: Option<(i32, &'static str)>,
    /// The derivative. On a cut, it is the one along the cut.
    pub slope: Option<Formula>,
    /// The real and the imaginary part at `x+%i*y`.
    pub parts: Option<[Formula; 2]>,
    pub on_reals: OnReals,
    pub floats: Floats,
    /// Whether LaTeX has a command of its name.
    pub is_tex_operator: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// One side of a right triangle over another.
    Wave {
        is_hyperbolic: bool,
        above: Side,
        below: Side,
    },
    Inverse(Inverse),
    Logarithm,
    Magnitude,
    Gamma,
    /// It has no singular point, and its series follows from its derivative.
    Entire,
    /// It has steps or corners, and no series.
    Piecewise,
    /// Nothing is known of it but what it does to real arguments.
    Other,
}

/// Of a right triangle whose longest side is 1.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    One,
    Sine,
    Cosine,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Inverse {
    /// The wave that it undoes.
    pub of: &'static str,
    /// It is analytic unless one of these is real and not positive.
    pub cuts: &'static [Formula],
    /// By simpler functions, with the same values on the cuts.
    pub definition: Formula,
    /// The ends of its real values in halves of `%pi`, where `None` is no end, if equations are solved through it.
    pub range: Option<[Option<i32>; 2]>,
    /// A right triangle with this angle, in the order of [`Side`].
    pub triangle: Option<[Formula; 3]>,
}

/// What its values are for real arguments.
#[derive(Clone, Copy, PartialEq)]
pub enum OnReals {
    Complex,
    Real,
    Positive,
    OfTheSameSign,
}

#[derive(Clone, Copy)]
pub enum Floats {
    Unknown,
    /// On real doubles, and on balls.
    Own(fn(f64) -> f64, fn(&ComplexBall) -> ComplexBall),
    /// One over another function.
    OneOver(&'static str),
    /// Another function of one over the argument.
    OfOneOver(&'static str),
}

use Floats::{OfOneOver, OneOver, Own};
use OnReals::{Complex, OfTheSameSign, Positive, Real};
use Side::{Cosine, One, Sine};

const ODD: Option<Formula> = Some("-y");
const EVEN: Option<Formula> = Some("y");

const fn row(name: &'static str, kind: Kind, on_reals: OnReals) -> Function {
    Function {
        name,
        kind,
        mirrored: None,
        on_imaginary_axis: None,
        values: &[],
        quarter_turn: None,
        slope: None,
        parts: None,
        on_reals,
        floats: Floats::Unknown,
        is_tex_operator: false,
    }
}

const fn circular(name: &'static str, [above, below]: [Side; 2], slope: Formula, floats: Floats) -> Function {
    let mirrored = if matches!(above, Sine) || matches!(below, Sine) { ODD } else { EVEN };
    let kind = Kind::Wave { is_hyperbolic: false, above, below };
    Function { mirrored, slope: Some(slope), floats, is_tex_operator: true, ..row(name, kind, Real) }
}

const fn hyperbolic(name: &'static str, [above, below]: [Side; 2], slope: Formula, floats: Floats) -> Function {
    let (values, on_reals): (&[_], _) = match (above, below) {
        (Sine, _) => (&[(0, Some(0))], OfTheSameSign),
        (_, Sine) => (&[(0, None)], Real),
        _ => (&[(0, Some(1))], Positive),
    };
    let (kind, is_tex_operator) = (Kind::Wave { is_hyperbolic: true, above, below }, matches!(floats, Own(..)));
    Function { kind, values, on_reals, is_tex_operator, ..circular(name, [above, below], slope, floats) }
}

const fn undoing(of: &'static str, definition: Formula, cuts: &'static [Formula]) -> Inverse {
    Inverse { of, cuts, definition, range: None, triangle: None }
}

const fn inverse(name: &'static str, inverse: Inverse, slope: Formula, floats: Floats) -> Function {
    Function { mirrored: ODD, slope: Some(slope), floats, ..row(name, Kind::Inverse(inverse), Complex) }
}

static FUNCTIONS: &[Function] = &[
    Function {
        quarter_turn: Some((1, "cos")),
        on_imaginary_axis: Some("%i*sinh(x)"),
        parts: Some(["sin(x)*cosh(y)", "cos(x)*sinh(y)"]),
        ..circular("sin", [Sine, One], "cos(x)", Own(f64::sin, ComplexBall::sin))
    },
    Function {
        quarter_turn: Some((-1, "sin")),
        on_imaginary_axis: Some("cosh(x)"),
        parts: Some(["cos(x)*cosh(y)", "-sin(x)*sinh(y)"]),
        ..circular("cos", [Cosine, One], "-sin(x)", Own(f64::cos, ComplexBall::cos))
    },
    Function {
        quarter_turn: Some((-1, "cot")),
        on_imaginary_axis: Some("%i*tanh(x)"),
        ..circular("tan", [Sine, Cosine], "sec(x)^2", Own(f64::tan, ComplexBall::tan))
    },
    Function { quarter_turn: Some((-1, "tan")), ..circular("cot", [Cosine, Sine], "-csc(x)^2", OneOver("tan")) },
    Function { quarter_turn: Some((-1, "csc")), ..circular("sec", [One, Cosine], "sec(x)*tan(x)", OneOver("cos")) },
    Function { quarter_turn: Some((1, "sec")), ..circular("csc", [One, Sine], "-csc(x)*cot(x)", OneOver("sin")) },
    Function {
        on_imaginary_axis: Some("%i*sin(x)"),
        parts: Some(["sinh(x)*cos(y)", "cosh(x)*sin(y)"]),
        ..hyperbolic("sinh", [Sine, One], "cosh(x)", Own(f64::sinh, ComplexBall::sinh))
    },
    Function {
        on_imaginary_axis: Some("cos(x)"),
        parts: Some(["cosh(x)*cos(y)", "sinh(x)*sin(y)"]),
        ..hyperbolic("cosh", [Cosine, One], "sinh(x)", Own(f64::cosh, ComplexBall::cosh))
    },
    Function {
        on_imaginary_axis: Some("%i*tan(x)"),
        ..hyperbolic("tanh", [Sine, Cosine], "sech(x)^2", Own(f64::tanh, ComplexBall::tanh))
    },
    hyperbolic("coth", [Cosine, Sine], "-csch(x)^2", OneOver("tanh")),
    hyperbolic("sech", [One, Cosine], "-sech(x)*tanh(x)", OneOver("cosh")),
    hyperbolic("csch", [One, Sine], "-csch(x)*coth(x)", OneOver("sinh")),
    Function {
        on_imaginary_axis: Some("%i*asinh(x)"),
        ..inverse(
            "asin",
            Inverse {
                range: Some([Some(-1), Some(1)]),
                triangle: Some(["1", "x", "sqrt(1-x^2)"]),
                ..undoing("sin", "-%i*log(%i*x+sqrt(1-x^2))", &["1-x^2"])
            },
            "1/sqrt(1-x^2)",
            Own(f64::asin, ComplexBall::asin),
        )
    },
    Function {
        mirrored: Some("%pi-y"),
        ..inverse(
            "acos",
            Inverse {
                range: Some([Some(0), Some(2)]),
                triangle: Some(["1", "sqrt(1-x^2)", "x"]),
                ..undoing("cos", "-%i*log(x+%i*sqrt(1-x^2))", &["1-x^2"])
            },
            "-1/sqrt(1-x^2)",
            Own(f64::acos, ComplexBall::acos),
        )
    },
    Function {
        on_reals: OfTheSameSign,
        ..inverse(
            "atan",
            Inverse {
                range: Some([Some(-1), Some(1)]),
                triangle: Some(["sqrt(1+x^2)", "x", "1"]),
                ..undoing("tan", "%i*(log(1-%i*x)-log(1+%i*x))/2", &["1+x^2"])
            },
            "1/(1+x^2)",
            Own(f64::atan, ComplexBall::atan),
        )
    },
    Function {
        on_reals: Real,
        ..inverse("acot", undoing("cot", "atan(1/x)", &["1+1/x^2"]), "-1/(1+x^2)", OfOneOver("atan"))
    },
    Function {
        mirrored: None,
        values: &[(1, Some(0))],
        ..inverse("asec", undoing("sec", "acos(1/x)", &["1-1/x^2"]), "1/(x^2*sqrt(1-1/x^2))", OfOneOver("acos"))
    },
    Function {
        values: &[(0, None)],
        ..inverse("acsc", undoing("csc", "asin(1/x)", &["1-1/x^2"]), "-1/(x^2*sqrt(1-1/x^2))", OfOneOver("asin"))
    },
    Function {
        values: &[(0, Some(0))],
        on_reals: OfTheSameSign,
        ..inverse(
            "asinh",
            Inverse { range: Some([None, None]), ..undoing("sinh", "log(x+sqrt(1+x^2))", &["1+x^2"]) },
            "1/sqrt(1+x^2)",
            Own(f64::asinh, ComplexBall::asinh),
        )
    },
    Function {
        mirrored: None,
        values: &[(1, Some(0))],
        ..inverse(
            "acosh",
            Inverse { range: Some([Some(0), None]), ..undoing("cosh", "log(x+sqrt(x-1)*sqrt(x+1))", &["x-1", "x+1"]) },
            "1/(sqrt(x-1)*sqrt(x+1))",
            Own(f64::acosh, ComplexBall::acosh),
        )
    },
    Function {
        values: &[(0, Some(0)), (1, None)],
        ..inverse(
            "atanh",
            Inverse { range: Some([None, None]), ..undoing("tanh", "(log(1+x)-log(1-x))/2", &["1-x^2"]) },
            "1/(1-x^2)",
            Own(f64::atanh, ComplexBall::atanh),
        )
    },
    Function {
        values: &[(1, None)],
        ..inverse("acoth", undoing("coth", "atanh(1/x)", &["1-1/x^2"]), "1/(1-x^2)", OfOneOver("atanh"))
    },
    Function {
        mirrored: None,
        values: &[(1, Some(0))],
        ..inverse(
            "asech",
            undoing("sech", "acosh(1/x)", &["1/x-1", "1/x+1"]),
            "-1/(x^2*sqrt(1/x-1)*sqrt(1/x+1))",
            OfOneOver("acosh"),
        )
    },
    Function {
        mirrored: None,
        on_reals: Real,
        ..inverse("acsch", undoing("csch", "asinh(1/x)", &["1+1/x^2"]), "-1/(x^2*sqrt(1+1/x^2))", OfOneOver("asinh"))
    },
    Function {
        slope: Some("1/x"),
        floats: Own(f64::ln, ComplexBall::log),
        is_tex_operator: true,
        ..row("log", Kind::Logarithm, Complex)
    },
    Function {
        slope: Some("x/abs(x)"),
        floats: Own(f64::abs, |value| value.abs().into()),
        ..row("abs", Kind::Magnitude, Real)
    },
    Function { floats: Own(libm::tgamma, ComplexBall::gamma), ..row("gamma", Kind::Gamma, Real) },
    Function {
        mirrored: ODD,
        values: &[(0, Some(0))],
        slope: Some("2*exp(-x^2)/sqrt(%pi)"),
        floats: Own(libm::erf, ComplexBall::erf),
        ..row("erf", Kind::Entire, OfTheSameSign)
    },
    Function { is_tex_operator: true, ..row("max", Kind::Piecewise, Real) },
    Function { is_tex_operator: true, ..row("min", Kind::Piecewise, Real) },
    row("signum", Kind::Piecewise, OfTheSameSign),
    row("unit_step", Kind::Piecewise, Real),
    row("hstep", Kind::Piecewise, Real),
    row("floor", Kind::Piecewise, Real),
    row("ceiling", Kind::Piecewise, Real),
    row("round", Kind::Piecewise, Real),
    row("truncate", Kind::Piecewise, Real),
    row("mod", Kind::Piecewise, Real),
    row("kron_delta", Kind::Piecewise, Real),
    row("atan2", Kind::Other, Real),
    row("binomial", Kind::Other, Real),
];

impl Function {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        FUNCTIONS.iter()
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|function| function.name == name)
    }

    pub fn as_inverse(&self) -> Option<&Inverse> {
        if let Kind::Inverse(inverse) = &self.kind { Some(inverse) } else { None }
    }

    /// The function that undoes a wave.
    pub fn principal_inverse(&self) -> Option<&'static Self> {
        Self::all().find(|function| function.as_inverse().is_some_and(|inverse| inverse.of == self.name))
    }

    fn formulas(&self) -> impl Iterator<Item = Formula> {
        let of_inverse = |inverse: &Inverse| {
            [&[inverse.definition], inverse.cuts, inverse.triangle.as_slice().as_flattened()].concat()
        };
        let single = [self.mirrored, self.on_imaginary_axis, self.slope].into_iter().flatten();
        single.chain(self.parts.into_iter().flatten()).chain(self.as_inverse().into_iter().flat_map(of_inverse))
    }
}

impl Expr {
    /// The row of the function that it is a call of.
    pub fn function(&self) -> Option<&'static Function> {
        Function::named(self.head()?.as_symbol()?)
    }

    /// The function and the argument, if it is a call of an elementary function of one argument.
    pub fn as_elementary(&self) -> Option<(&'static Function, &Self)> {
        let function = self.function().filter(|function| !matches!(function.kind, Kind::Piecewise | Kind::Other))?;
        if let [_, argument] = self.operands_of(Op::Call)? { Some((function, argument)) } else { None }
    }

    pub fn is_elementary_call(&self) -> bool {
        self.as_elementary().is_some()
    }
}

impl Algebra<'_> {
    /// A formula of the table, with values for `x` and `y`.
    pub(crate) fn instance(&self, formula: Formula, values: &[&Expr]) -> Result<Expr> {
        static TREES: LazyLock<HashMap<Formula, Expr>> = LazyLock::new(|| {
            let read = |text| Statements::of(text).read(&Grammar::default()).and_then(|statement| statement.tree.ok());
            let tree = |text| (text, Expr::from_tree(read(text).expect("the table has no syntax error"), 0));
            Function::all().flat_map(Function::formulas).map(tree).collect()
        });
        self.filled_in(&TREES[formula], values)
    }

    fn filled_in(&self, tree: &Expr, values: &[&Expr]) -> Result<Expr> {
        match ["x", "y"].iter().position(|name| tree.is_named(name)) {
            Some(place) => Ok(values[place].plain().clone()),
            None => self.map_operands(tree, &mut |part| self.filled_in(part, values)),
        }
    }
}
