//! Roots as numbers.

use std::cmp::Reverse;

use hensel_arith::ball::{Ball, Format};
use hensel_arith::{Arrange, Rational};
use hensel_expr::display::brief;
use hensel_expr::syntax::Op;
use hensel_expr::{Algebra, Bracket, Expr, Univariate};

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::{Outcome, Stop};

pub(crate) const TABLE: &[Builtin] = &[
    function(
        ("allroots", "p"),
        "All complex roots of a polynomial whose coefficients are any constants, as the nearest doubles. Each comes as \
        often as it is a root, by real and then by imaginary parts.",
        ["allroots(x^3-x^2+2*x-2)", "[x = -1.414213562373095*%i,x = 1.414213562373095*%i,x = 1.0]"],
        |call| all_roots(call, Format::Double),
    ),
    function(
        ("bfallroots", "p"),
        "Likewise, as bigfloats. Every digit of both parts is right.",
        ["bfallroots(x^2-10^9*x+1),fpprec:20", "[x = 1.000000000000000001b-9,x = 9.99999999999999999b8]"],
        |call| all_roots(call, call.algebra().big_format()),
    ),
    function(
        ("realroots", "p, accuracy?"),
        "The real roots of a polynomial whose coefficients are real constants: exactly if they are fractions, and else a \
        fraction that is off by less than half the accuracy.",
        ["realroots((3*x-1)*(x^3-2),1/10)", "[x = 1/3,x = 41/32]"],
        real_roots,
    ),
    function(
        ("nroots", "p, low?, high?"),
        "How many real roots, with their multiplicities, are above `low` and at most `high`. Those may be any real \
        constants, `minf` and `inf`.",
        ["nroots(x^3-x,-1,inf)", "2"],
        count_roots,
    ),
    function(
        ("find_root", "expr, x?, low, high"),
        "The nearest double to a root of an expression, an equation or a function, between two points at which its signs \
        differ.",
        ["find_root(cos(x)=x,x,0,1)", "0.7390851332151607"],
        |call| find_root(call, Format::Double),
    )
    .quoting(),
    function(
        ("bf_find_root", "expr, x?, low, high"),
        "Likewise, as a bigfloat.",
        ["bf_find_root(sin,3,4),fpprec:25", "3.141592653589793238462643b0"],
        |call| find_root(call, call.algebra().big_format()),
    )
    .quoting(),
    function(
        ("mnewton", "equations, unknowns, guess"),
        "The simple solution that Newton's method leads to from a guess, with every digit right, or else `[]`. It gives \
        bigfloats if the guess, an equation or `newtonepsilon` has one.",
        ["mnewton([x^2+y^2=4,y=exp(x)],[x,y],[1,2])", "[[x = 0.6392630748084189,y = 1.895083829593426]]"],
        newton,
    ),
];

impl Call<'_> {
    fn univariate<'a>(&self, algebra: &Algebra<'a>, format: Option<Format>) -> Outcome<Univariate<'a>> {
        let coefficients = if format.is_some() { "constant" } else { "real" };
        let expected = format!("a polynomial in one variable with {coefficients} coefficients, other than zero");
        let [given] = &self.equations(0)?[..] else { return self.wrong(0, &expected) };
        let expr =
            algebra.left_less_right(&if format.is_some() { algebra.in_fractions(given)? } else { given.clone() })?;
        let poly = Univariate::new(algebra, &expr, format.unwrap_or(Format::Double).bits())?;
        poly.filter(|poly| format.is_some() || poly.is_real()).map_or_else(|| self.wrong(0, &expected), Ok)
    }
}

fn all_roots(call: &Call, format: Format) -> Outcome {
    let algebra = call.algebra();
    let poly = call.univariate(&algebra, Some(format))?;
    let equations =
        |(root, count)| std::iter::repeat_n(Expr::equation(poly.variable.clone(), algebra.complex_float(root)), count);
    Ok(Expr::list(poly.rounded_roots(format, false)?.into_iter().flat_map(equations).collect()))
}

fn real_roots(call: &mut Call) -> Outcome {
    let accuracy = call.args.get(1).cloned().unwrap_or_else(|| call.interpreter.settings.option("rootsepsilon"));
    let Some(accuracy) = &accuracy.exact_value().filter(|value| *value > Rational::ZERO) else {
        return call.fail("the accuracy must be a positive number");
    };
    let poly = call.univariate(&call.algebra(), None)?;
    let (mut found, variable) = (poly.real_roots(accuracy)?, poly.variable);
    found.arrange_by(|a, b| (Reverse(a.1), &a.0).cmp(&(Reverse(b.1), &b.0)));
    let multiplicities = Expr::list(found.iter().map(|(_, power)| Expr::number(*power)).collect());
    call.interpreter.settings.context.options.insert("multiplicities", multiplicities);
    Ok(Expr::list(found.into_iter().map(|(value, _)| Expr::equation(variable.clone(), Expr::Number(value))).collect()))
}

fn count_roots(call: &mut Call) -> Outcome {
    let (algebra, mut ends) = (call.algebra(), ["minf", "inf"].map(Expr::symbol));
    for (index, end) in call.args.iter().enumerate().skip(1) {
        if !end.is_infinite() && (!end.is_constant() || algebra.sign(end)?.is_none()) {
            return call.wrong(index, "a real number, minf or inf");
        }
        ends[index - 1] = algebra.in_fractions(end.plain())?;
    }
    let [above_low, above_high] = call.univariate(&algebra, None)?.count_above(&algebra, ends.each_ref())?;
    Ok(Expr::number(above_low.saturating_sub(above_high)))
}

/// What `find_root` is given: something to evaluate once a name has a value.
struct Target {
    name: Expr,
    program: Expr,
    /// Its value while the name has none, if balls can be put around that.
    formula: Option<Expr>,
}

impl Target {
    fn new(call: &mut Call) -> Outcome<Self> {
        let (name, program) = match call.args.len() {
            3 => {
                let (name, function) = (Expr::symbol("the argument"), call.interpreter.evaluate(&call.args[0])?);
                (name.clone(), Expr::form(Op::Call, vec![function, name]))
            }
            _ => (call.variable(1)?.clone(), call.args[0].clone()),
        };
        let mut target = Self { name, program, formula: None };
        target.formula = match target.value(call, None) {
            Err(Stop::Failed(failure)) if !failure.error.must_stop() => None,
            outcome => Some(outcome?).filter(|formula| formula.has_values_for(std::slice::from_ref(&target.name))),
        };
        Ok(target)
    }

    fn value(&self, call: &mut Call, point: Option<Expr>) -> Outcome {
        if let (Some(formula), Some(point)) = (&self.formula, &point) {
            return Ok(call.algebra().substitute(formula, &self.name, point)?);
        }
        let bindings = Vec::from_iter(self.name.as_symbol().map(|_| (self.name.clone(), point.clone())));
        let value = call.interpreter.with_bindings(bindings, |interpreter| interpreter.evaluate(&self.program))?;
        let value = point.map_or(Ok(value.clone()), |point| call.algebra().substitute(&value, &self.name, &point))?;
        Ok(call.algebra().left_less_right(&value)?)
    }

    fn ball(&self, call: &mut Call, point: &Rational, bits: usize) -> Outcome<Ball> {
        match &self.formula {
            Some(formula) => Ok(call.algebra().real_ball_at(formula, &self.name, point, bits)?),
            None => self
                .value(call, Some(Expr::Number(point.clone())))
                .and_then(|value| Ok(call.algebra().real_ball(&value, bits)?)),
        }
    }
}

fn find_root(call: &mut Call, format: Format) -> Outcome {
    let first = call.args.len() - 2;
    call.evaluate_from(first)?;
    let (target, mut ends) = (Target::new(call)?, Vec::new());
    for end in [first, first + 1].map(|index| call.args[index].clone()) {
        let point = call.algebra().real_ball(&end, format.bits() + 64)?;
        let value = target.value(call, Some(end.clone()))?;
        let value = call.algebra().real_ball(&value, 8)?;
        if value.is_zero() {
            return Ok(call.algebra().in_format(&end, Some(format))?);
        }
        ends.push((point.middle().clone().trimmed(), value));
    }
    ends.arrange_by(|a, b| a.0.cmp(&b.0));
    let mut bracket =
        Bracket { ends: [0, 1].map(|side| ends[side].0.clone()), values: [0, 1].map(|side| ends[side].1.clone()) };
    if bracket.values[0].sign() == bracket.values[1].sign() {
        return match call.interpreter.settings.option("find_root_error") {
            otherwise if otherwise.as_truth() != Some(true) => Ok(otherwise),
            _ => call.fail(format!(
                "the sign is the same at {} and at {}",
                brief(&call.args[first]),
                brief(&call.args[first + 1])
            )),
        };
    }
    let root = Expr::Float(bracket.root(&mut |point, bits| target.ball(call, point, bits), format)?);
    let is_root = match &target.formula {
        _ if bracket.ends[0] == bracket.ends[1] => true,
        Some(formula) => call.algebra().is_bounded_on(formula, &target.name, &bracket)?,
        // Of a program, only values are known.
        None => bracket.values.iter().all(|value| ends.iter().any(|end| value.greatest().scaled(1) < end.1.least())),
    };
    if is_root { Ok(root) } else { call.fail(format!("the sign changes at {root}, but that is a pole or a jump")) }
}

fn newton(call: &mut Call) -> Outcome {
    let (algebra, unknowns, guess) = (call.algebra(), call.unknowns(1)?, Expr::flattened(&call.args[2..]));
    let exprs =
        call.equations(0)?.iter().map(|equation| algebra.left_less_right(equation)).collect::<Result<Vec<_>, _>>()?;
    if exprs.is_empty() || exprs.len() != unknowns.len() || !exprs.iter().all(|expr| expr.has_values_for(&unknowns)) {
        return call.wrong(0, "an equation for each unknown, in known functions of those alone");
    }
    if guess.len() != unknowns.len() || !guess.iter().all(Expr::is_constant) {
        return call.wrong(2, "a number for each unknown");
    }
    let [tolerance, most_steps] = ["newtonepsilon", "newtonmaxiter"].map(|name| call.interpreter.settings.option(name));
    let format = algebra.format_among(call.args.iter().chain([&tolerance])).unwrap_or(Format::Double);
    let most_steps = most_steps.as_integer().and_then(|count| count.to_usize()).unwrap_or(50);
    let Some(values) = algebra.solution_from(&exprs, &unknowns, &guess, format, most_steps)? else {
        call.interpreter.note(format!(
            "mnewton: {most_steps} steps from this guess lead to no simple solution; there may be others"
        ));
        return Ok(Expr::list(Vec::new()));
    };
    Ok(Expr::list(vec![Expr::list(
        unknowns.into_iter().zip(values).map(|(unknown, value)| Expr::equation(unknown, value)).collect(),
    )]))
}
