//! A plot in SVG.

use hensel_arith::control::Result;
use itertools::Itertools;
use svg::node::element::{Circle, Element, Line, Path, Rectangle, Text, Title};
use svg::{Document, Node};

use super::{Plot, Point, Style, tamed};

const WIDTH: f64 = 640.0;
/// Of the frame.
const HEIGHT: f64 = 360.0;
const LINE_HEIGHT: f64 = 18.0;
/// Okabe and Ito's, which those who see few colours can tell apart.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000"];

fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

fn text(content: &str, most: usize, [x, y]: Point, anchor: &str) -> Text {
    Text::new(tamed(content, most)).set("x", rounded(x)).set("y", rounded(y)).set("text-anchor", anchor)
}

fn line([x1, y1]: Point, [x2, y2]: Point, colour: &str) -> Line {
    Line::new().set("x1", x1).set("y1", y1).set("x2", x2).set("y2", y2).set("stroke", colour)
}

fn dot([x, y]: Point, radius: f64, colour: &str) -> Circle {
    Circle::new().set("cx", x).set("cy", y).set("r", radius).set("fill", colour)
}

impl Plot {
    pub fn in_svg(&self) -> Result<String> {
        let (left, top, width) = (84.0, if self.title.is_some() { 40.0 } else { 16.0 }, WIDTH - 112.0);
        let (window, bottom) = (self.window(width / HEIGHT)?, top + HEIGHT);
        let placed = |[across, up]: Point| [left + across * width, bottom - up * HEIGHT].map(rounded);
        let mut parts = Vec::<Element>::new();
        for (place, axis) in self.axes.iter().enumerate() {
            for (coordinate, label) in axis.ticks(window.0[place], 9) {
                let share = window.share(place, coordinate);
                let [from, to] = [0.0, 1.0].map(|end| placed(if place == 0 { [share, end] } else { [end, share] }));
                parts.push(
                    line(from, to, if coordinate == 0.0 && !axis.is_logarithmic { "#999999" } else { "#e4e4e4" })
                        .into(),
                );
                let (at, anchor) = if place == 0 {
                    ([from[0], bottom + 16.0], "middle")
                } else {
                    ([left - 6.0, from[1] + 4.0], "end")
                };
                parts.push(text(&label, 30, at, anchor).into());
            }
        }
        let frame = Rectangle::new().set("x", left).set("y", top).set("width", width).set("height", HEIGHT);
        parts.push(frame.set("fill", "none").set("stroke", "#444444").into());
        parts.extend(
            self.title
                .iter()
                .map(|title| text(title, 70, [left + width / 2.0, 26.0], "middle").set("font-size", 15).into()),
        );
        parts.push(text(&self.axes[0].label, 80, [left + width / 2.0, bottom + 36.0], "middle").into());
        parts.push(
            text(&self.axes[1].label, 54, [-top - HEIGHT / 2.0, 18.0], "middle").set("transform", "rotate(-90)").into(),
        );
        let mut end = bottom + 44.0;
        for (trace, colour) in self.traces.iter().zip(COLOURS.into_iter().cycle()) {
            let spelled = |line: &Vec<Point>| {
                line.iter().map(|point| placed(*point)).dedup().map(|[x, y]| format!("{x} {y}")).join(" ")
            };
            let data = window.lines(trace).iter().map(|line| format!("M{}", spelled(line))).join("");
            let path = Path::new().set("d", data).set("fill", "none").set("stroke", colour).set("stroke-width", 1.8);
            parts.push(path.set("stroke-linejoin", "round").set("stroke-linecap", "round").into());
            let radius = if trace.style == Style::Lines { 1.0 } else { 3.0 };
            parts.extend(window.marks(trace).into_iter().map(|point| dot(placed(point), radius, colour).into()));
            // The legend stands below, where it hides no curve.
            if let Some(label) = &trace.label {
                let height = end + LINE_HEIGHT / 2.0;
                parts.push(match trace.style {
                    Style::Points => dot([left + 12.0, height], radius, colour).into(),
                    _ => line([left, height], [left + 24.0, height], colour).set("stroke-width", 1.8).into(),
                });
                parts.push(text(label, 76, [left + 32.0, height + 4.0], "start").into());
                end += LINE_HEIGHT;
            }
        }
        let page =
            Document::new().set("width", WIDTH).set("height", end + 6.0).set("viewBox", (0.0, 0.0, WIDTH, end + 6.0));
        let mut page = page.set("role", "img").set("font-family", "sans-serif").set("font-size", 12);
        page.append(Title::new(tamed(self.title.as_deref().unwrap_or("A plot"), 200)));
        page.append(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "#ffffff"));
        parts.into_iter().for_each(|part| page.append(part));
        Ok(page.to_string())
    }
}
