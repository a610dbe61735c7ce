//! Pictures.

use hensel_expr::Expr;
use hensel_expr::display::{brief, unquoted};
use hensel_expr::plot::{Curve, Plot, Point, Style, Trace};
use hensel_expr::syntax::Op;

use crate::builtins::{Builtin, function};
use crate::call::Call;
use crate::failure::{Outcome, Stop};

pub(crate) const TABLE: &[Builtin] = &[function(
    ("plot2d", "curves, options..."),
    "Draws a curve or a list of them: an expression, an equation, `[discrete, xs, ys]`, `[discrete, points]` or \
     `[parametric, x, y, [t, from, to]]`. The options are the ranges `[x, from, to]` and `[y, from, to]`, `logx`, \
     `logy`, `same_xy`, and lists that start with `xlabel`, `ylabel`, `title`, `legend`, `style` or `svg_file`.",
    ["plot2d([sin(x),cos(x)],[x,0,2*%pi],[title,\"Waves\"])", "done"],
    plot,
)
.also(&["wxplot2d"])
.quoting()];

/// Options of Maxima's that only change the look.
const WITHOUT_EFFECT: &str = "adapt_depth axes background_color box color grid2d label nticks plot_format plot_realpart \
                              point_type run_viewer sample xtics ytics yx_ratio";

#[derive(Default)]
struct Request {
    plot: Plot,
    /// In the order in which they were given.
    ranges: Vec<(Expr, [f64; 2])>,
    labels: [Option<String>; 2],
    legend: Option<Vec<String>>,
    styles: Vec<Style>,
    file: Option<Expr>,
}

fn plot(call: &mut Call) -> Outcome {
    call.evaluate_from(1)?;
    let curves = lenient_value(call, &call.args[0].clone())?;
    let is_one =
        |items: &[Expr]| items.first().is_some_and(|kind| kind.is_named("discrete") || kind.is_named("parametric"));
    let curves = curves.operands_of(Op::List).filter(|items| !is_one(items)).unwrap_or(std::slice::from_ref(&curves));
    let mut request = Request::default();
    (1..call.args.len()).try_for_each(|index| request.take(call, index))?;
    request.set_ranges(call, curves)?;
    for (place, given) in curves.iter().enumerate() {
        let (curve, name) = request.curve(call, given)?;
        if curve.extent.is_none() && curves.len() > 1 {
            call.interpreter.note(format!("{}: {} has no real point in this range", call.name, brief(given)));
        }
        let label = match &request.legend {
            Some(legend) => legend.get(place).cloned(),
            None => (curves.len() > 1).then(|| name.clone().unwrap_or_else(|| format!("curve {}", place + 1))),
        };
        if curves.len() == 1
            && given.op() != Some(Op::Equal)
            && let Some(name) = name
        {
            request.plot.axes[1].label = name;
        }
        let style = request.styles.get(place % request.styles.len().max(1)).copied().unwrap_or(Style::Lines);
        request.plot.traces.push(Trace { curve, style, label });
    }
    for (axis, label) in request.plot.axes.iter_mut().zip(request.labels) {
        axis.label = label.unwrap_or(std::mem::take(&mut axis.label));
    }
    let Some(file) = request.file else {
        let text = call.named(request.plot.in_text(call.interpreter.settings.linel))?;
        let svg = if call.interpreter.presenter.is_some() { call.named(request.plot.in_svg())? } else { String::new() };
        call.interpreter.present(text, || crate::Figure::Svg(svg));
        return Ok(Expr::done());
    };
    let svg = call.named(request.plot.in_svg())?;
    call.args[0] = file.clone();
    call.write_out(0, svg + "\n", false).map(|()| Expr::list(vec![file]))
}

/// What fails for want of a number, as an `if` does, stays as it is written, and is evaluated at each point.
fn lenient_value(call: &mut Call, written: &Expr) -> Outcome {
    if let Some(items) = written.operands_of(Op::List) {
        return items.iter().map(|item| lenient_value(call, item)).collect::<Outcome<_>>().map(Expr::list);
    }
    match call.interpreter.evaluate(written) {
        Err(Stop::Failed(failure)) if !failure.error.must_stop() => Ok(Expr::form(Op::Sequence, vec![written.clone()])),
        outcome => outcome,
    }
}

fn number(call: &Call, expr: &Expr) -> Outcome<Option<f64>> {
    if expr.is_constant() { Ok(call.algebra().double_at(expr, &[])?) } else { Ok(None) }
}

fn range(call: &Call, given: &Expr) -> Outcome<(Expr, [f64; 2])> {
    if let Some([name @ Expr::Symbol(_), from, to]) = given.operands_of(Op::List)
        && let Some((from, to)) = number(call, from)?.zip(number(call, to)?)
        && (to - from).is_normal()
    {
        return Ok((name.clone(), [from.min(to), from.max(to)]));
    }
    call.fail(format!("{} is no option, and no range such as [x,0,1] between two real numbers", brief(given)))
}

fn style(call: &Call, given: &Expr) -> Outcome<Style> {
    match given.listed().first().and_then(Expr::as_symbol).map(|name| &**name) {
        Some("lines") => Ok(Style::Lines),
        Some("points" | "dots") => Ok(Style::Points),
        Some("linespoints") => Ok(Style::Both),
        _ => call.fail(format!("a style is lines, points or linespoints, but not {}", brief(given))),
    }
}

/// An expression as a function of some variables.
struct Values {
    expr: Expr,
    variables: Vec<Expr>,
    /// The first failure, which is the answer if no point has a value.
    failure: Option<Stop>,
}

impl Values {
    fn new(call: &Call, expr: &Expr, variables: &[&Expr]) -> Outcome<Self> {
        let variables = Vec::from_iter(variables.iter().copied().cloned());
        let is_function = |name: &hensel_expr::Name| {
            call.interpreter.functions.contains_key(name) || crate::builtins::find(name).is_some()
        };
        let expr =
            match expr.is_call_of("lambda") || !variables.contains(expr) && expr.as_symbol().is_some_and(is_function) {
                true => Expr::form(Op::Call, [std::slice::from_ref(expr), &variables].concat()),
                false => call.algebra().with_root_sums_rounded(expr.plain())?,
            };
        Ok(Self { expr, variables, failure: None })
    }

    fn at(&mut self, call: &mut Call, values: &[f64]) -> Outcome<Option<f64>> {
        call.algebra().control.check()?;
        if self.expr.has_values_for(&self.variables) {
            return Ok(call
                .algebra()
                .double_at(&self.expr, &Vec::from_iter(self.variables.iter().zip(values.iter().copied())))?);
        }
        let bindings =
            self.variables.iter().zip(values).map(|(name, value)| Ok((name.clone(), Some(Expr::float(*value)?))));
        let outcome = call
            .interpreter
            .with_bindings(bindings.collect::<Outcome<_>>()?, |interpreter| interpreter.evaluate(&self.expr));
        match outcome {
            Ok(value) if value.is_constant() || value.as_truth() == Some(false) => number(call, &value),
            Ok(value) => call.fail(format!("a curve must have numbers for values, but one is {}", brief(&value))),
            Err(Stop::Failed(failure)) if !failure.error.must_stop() => {
                self.failure.get_or_insert(Stop::Failed(failure));
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }
}

fn unless_failed(curve: Curve, values: impl IntoIterator<Item = Values>) -> Outcome<Curve> {
    values.into_iter().find_map(|values| values.failure).filter(|_| curve.extent.is_none()).map_or(Ok(curve), Err)
}

impl Request {
    fn take(&mut self, call: &Call, index: usize) -> Outcome<()> {
        let option = &call.args[index];
        let Some((Expr::Symbol(name), values)) = option.listed().split_first() else {
            return call.wrong(index, "an option or a range");
        };
        let is_on = values.first().is_none_or(|value| value.as_truth() != Some(false));
        match (&**name, values) {
            ("logx" | "logy", [] | [_]) => self.plot.axes[usize::from(&**name == "logy")].is_logarithmic = is_on,
            ("same_xy", [] | [_]) => self.plot.is_to_scale = is_on,
            ("xlabel" | "ylabel", [text]) => {
                self.labels[usize::from(&**name == "ylabel")] = Some(if is_on { unquoted(text) } else { String::new() })
            }
            ("title", [text]) => self.plot.title = is_on.then(|| unquoted(text)),
            ("legend", _) => self.legend = Some(values.iter().filter(|_| is_on).map(unquoted).collect()),
            ("nolegend", []) => self.legend = Some(Vec::new()),
            ("style", _) => self.styles = values.iter().map(|value| style(call, value)).collect::<Outcome<_>>()?,
            ("svg_file", [file @ Expr::Text(_)]) => self.file = Some(file.clone()),
            (name, _) if name.ends_with("_file") => {
                return call.fail("hensel writes only SVG, by [svg_file,\"name.svg\"]");
            }
            (name, _)
                if name.starts_with("gnuplot_")
                    || WITHOUT_EFFECT.split_whitespace().any(|known| known == name.trim_start_matches("no")) =>
            {
                call.interpreter.note(format!("{}: the option {name} has no effect in hensel", call.name))
            }
            _ => self.ranges.push(range(call, option)?),
        }
        Ok(())
    }

    /// The first range is the horizontal one, unless it is for `y` and no curve needs a variable.
    fn set_ranges(&mut self, call: &Call, curves: &[Expr]) -> Outcome<()> {
        let is_vertical =
            |(name, _): &(Expr, _)| name.is_named("y") && curves.iter().all(|curve| curve.op() == Some(Op::List));
        let first = usize::from(self.ranges.first().is_some_and(is_vertical));
        if first == 1 && self.ranges.len() == 2 {
            self.ranges.reverse();
            return self.set_ranges(call, &[Expr::ZERO]);
        }
        if first + self.ranges.len() > 2 {
            return call.fail("there are more ranges than axes");
        }
        for (axis, (name, ends)) in self.plot.axes[first..].iter_mut().zip(&self.ranges) {
            let [Some(from), Some(to)] = ends.map(|end| axis.coordinate(end)) else {
                return call.fail("the range of a logarithmic axis must be positive");
            };
            (axis.range, axis.label) = (Some([from, to]), name.to_string());
        }
        Ok(())
    }

    fn point(&self, values: [Option<f64>; 2]) -> Option<Point> {
        Some([self.plot.axes[0].coordinate(values[0]?)?, self.plot.axes[1].coordinate(values[1]?)?])
    }

    /// With its name, if it has a formula for one.
    fn curve(&self, call: &mut Call, given: &Expr) -> Outcome<(Curve, Option<String>)> {
        let (axes, shown) = (&self.plot.axes, self.plot.axes.each_ref().map(|axis| axis.range));
        let name = Some(brief(given.operands_of(Op::Sequence).map_or(given, |written| &written[0])));
        match (given.operands_of(Op::List), given.operands_of(Op::Equal), &self.ranges[..], shown) {
            (Some([kind, data @ ..]), ..) if kind.is_named("discrete") => Ok((self.discrete(call, data)?, None)),
            (Some([kind, x, y, ends, ..]), ..) if kind.is_named("parametric") => {
                let (variable, ends) = range(call, ends)?;
                let [mut x, mut y] = [Values::new(call, x, &[&variable])?, Values::new(call, y, &[&variable])?];
                let curve = Curve::along(
                    &mut |t| Ok::<_, Stop>(self.point([x.at(call, &[t])?, y.at(call, &[t])?])),
                    ends,
                    shown,
                )?;
                Ok((unless_failed(curve, [x, y])?, None))
            }
            (Some(_), ..) => {
                call.fail(format!("{} is no curve; a list must start with discrete or parametric", brief(given)))
            }
            (_, Some(_), [(x, _), (y, _)], [Some(across), Some(up)]) => {
                let mut gap = Values::new(call, &call.algebra().left_less_right(given)?, &[x, y])?;
                let curve =
                    Curve::where_zero(&mut |[x, y]| gap.at(call, &[axes[0].value(x), axes[1].value(y)]), [across, up])?;
                Ok((unless_failed(curve, [gap])?, name))
            }
            (_, Some(_), ..) => call.fail("an equation needs two ranges, such as [x,-1,1] and [y,-1,1]"),
            (.., [(variable, _), ..], [Some(across), _]) => {
                let mut height = Values::new(call, given, &[variable])?;
                let point = &mut |x| {
                    Ok::<_, Stop>(height.at(call, &[axes[0].value(x)])?.and_then(|y| Some([x, axes[1].coordinate(y)?])))
                };
                let curve = Curve::along(point, across, shown)?;
                Ok((unless_failed(curve, [height])?, name))
            }
            _ => call.fail("a function needs a range, such as [x,0,1]"),
        }
    }

    fn discrete(&self, call: &mut Call, data: &[Expr]) -> Outcome<Curve> {
        // An argument that failed does so again, with its own message.
        data.iter()
            .filter(|part| part.op() == Some(Op::Sequence))
            .try_for_each(|part| call.interpreter.evaluate(part).map(drop))?;
        let items = |expr: &Expr| expr.operands_of(Op::List).or(expr.arguments_of("matrix")).map(<[Expr]>::to_vec);
        let pair = |(place, item): (usize, Expr)| match item.operands_of(Op::List) {
            Some([x, y]) => [x.clone(), y.clone()],
            _ => [Expr::number(place + 1), item],
        };
        let pairs: Vec<[Expr; 2]> = match data.iter().map(items).collect::<Option<Vec<_>>>().as_deref() {
            Some([points]) => points.iter().cloned().enumerate().map(pair).collect(),
            Some([xs, ys]) if xs.len() == ys.len() => xs.iter().zip(ys).map(|(x, y)| [x.clone(), y.clone()]).collect(),
            _ => return call.fail("discrete takes a list of points, or two lists of one length"),
        };
        if let Some(odd) = pairs.iter().flatten().find(|value| !value.is_constant()) {
            return call.fail(format!("a point must have two numbers, but one has {}", brief(odd)));
        }
        let points = pairs
            .iter()
            .map(|[x, y]| Ok(self.point([number(call, x)?, number(call, y)?])))
            .collect::<Outcome<Vec<_>>>()?;
        if points.contains(&None) {
            call.interpreter.note(format!(
                "{}: points that are not real, or not positive on a logarithmic axis, are left out",
                call.name
            ));
        }
        Ok(Curve::through(&points))
    }
}
