//! Pictures of curves in the plane, as text and as SVG. It knows a curve only by its points.

mod axes;
mod characters;
mod sampling;
mod vectors;

pub use axes::Axis;
use hensel_arith::control::{Error, Result};
pub use sampling::Curve;

/// On a logarithmic axis, a coordinate is the logarithm to the base 10.
pub type Point = [f64; 2];

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Lines,
    Points,
    Both,
}

pub struct Trace {
    pub curve: Curve,
    pub style: Style,
    /// What the legend calls it.
    pub label: Option<String>,
}

#[derive(Default)]
pub struct Plot {
    pub axes: [Axis; 2],
    pub title: Option<String>,
    /// Whether a unit is as long on both axes.
    pub is_to_scale: bool,
    pub traces: Vec<Trace>,
}

/// The part of the plane that is shown: the ends of each axis.
#[derive(Clone, Copy)]
struct Window([[f64; 2]; 2]);

impl Plot {
    /// For a frame that is so many times as wide as high.
    fn window(&self, shape: f64) -> Result<Window> {
        let mut ends = [[0.0; 2]; 2];
        for (place, (axis, ends)) in self.axes.iter().zip(&mut ends).enumerate() {
            let extents = self.traces.iter().filter_map(|trace| trace.curve.extent).map(|extent| extent[place]);
            let nothing = || Error::Invalid("there is no point to draw: no value in the range is a real number".into());
            let [low, high] = extents.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).ok_or_else(nothing)?;
            let is_flat = high - low <= 1e-13 * high.abs();
            let margin = if is_flat { if high == 0.0 { 1.0 } else { high.abs() / 10.0 } } else { (high - low) / 25.0 };
            *ends = axis.range.unwrap_or([low - margin, high + margin]);
        }
        if self.is_to_scale {
            let spans = ends.map(|[low, high]| high - low);
            for (ends, (span, wanted)) in
                ends.iter_mut().zip(spans.into_iter().zip([spans[1] * shape, spans[0] / shape]))
            {
                let more = (wanted - span).max(0.0) / 2.0;
                *ends = [ends[0] - more, ends[1] + more];
            }
        }
        match ends.iter().all(|[low, high]| (high - low).is_normal()) {
            true => Ok(Window(ends)),
            false => Err(Error::Invalid("the values are too large or too close to draw".into())),
        }
    }
}

impl Window {
    /// From 0 at one end of an axis to 1 at the other.
    fn share(&self, axis: usize, value: f64) -> f64 {
        (value - self.0[axis][0]) / (self.0[axis][1] - self.0[axis][0])
    }

    fn shares(&self, point: &Point) -> Point {
        [0, 1].map(|axis| self.share(axis, point[axis]).clamp(-1e12, 1e12))
    }

    /// The points of a trace that get a mark, as shares.
    fn marks(&self, trace: &Trace) -> Vec<Point> {
        let marked = trace.curve.strokes.iter().filter(|stroke| trace.style != Style::Lines || stroke.len() == 1);
        let is_inside = |point: &Point| point.iter().all(|share| (-1e-9..=1.0 + 1e-9).contains(share));
        marked.flatten().map(|point| self.shares(point)).filter(is_inside).collect()
    }

    /// The lines of a trace that are inside, as shares.
    fn lines(&self, trace: &Trace) -> Vec<Vec<Point>> {
        let mut lines = Vec::<Vec<Point>>::new();
        let pairs =
            trace.curve.strokes.iter().filter(|_| trace.style != Style::Points).flat_map(|stroke| stroke.windows(2));
        for [from, to] in pairs.filter_map(|pair| clipped(self.shares(&pair[0]), self.shares(&pair[1]))) {
            match lines.last_mut().filter(|line| line.last() == Some(&from)) {
                Some(line) => line.push(to),
                None => lines.push(vec![from, to]),
            }
        }
        lines
    }
}

/// The part of a segment in the unit square (Liang and Barsky).
fn clipped(from: Point, to: Point) -> Option<[Point; 2]> {
    let (mut enters, mut leaves) = (0f64, 1f64);
    for (start, step) in [0, 1].map(|axis| (from[axis], to[axis] - from[axis])) {
        if step != 0.0 {
            let [a, b] = [0.0, 1.0].map(|edge| (edge - start) / step);
            (enters, leaves) = (enters.max(a.min(b)), leaves.min(a.max(b)));
        } else if !(0.0..=1.0).contains(&start) {
            return None;
        }
    }
    let at = |share: f64| {
        if share == 1.0 {
            to
        } else {
            [0, 1].map(|axis| (from[axis] + share * (to[axis] - from[axis])).clamp(0.0, 1.0))
        }
    };
    (enters <= leaves).then(|| [at(enters), at(leaves)])
}

/// A label on one line and of at most so many characters, none of which steers a terminal or breaks XML.
fn tamed(text: &str, most: usize) -> String {
    let plain = text.chars().map(|c| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c });
    if text.chars().count() > most {
        plain.take(most.saturating_sub(3)).chain("...".chars()).collect()
    } else {
        plain.collect()
    }
}
