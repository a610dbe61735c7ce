//! Pictures, read back from their SVG.

use crate::{answers_in, check, hensel, records_of};

fn svg(arguments: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let found =
        answers_in(folder.path(), &format!("f(u):=if u<0 then 0 else 1$ plot2d({arguments},[svg_file,\"a.svg\"]);"));
    assert_eq!(found, ["[\"a.svg\"]"]);
    std::fs::read_to_string(folder.path().join("a.svg")).unwrap()
}

/// The runs of joined points, in a window from -2 to 2 on both axes.
fn strokes(curve: &str) -> Vec<Vec<[f64; 2]>> {
    let svg = svg(&format!("{curve},[x,-2,2],[y,-2,2]"));
    let data = svg.split_once("<path d=\"").unwrap().1.split_once('"').unwrap().0;
    let stroke = |run: &str| {
        let numbers = Vec::from_iter(run.split(' ').map(|number| number.parse::<f64>().unwrap()));
        numbers.chunks(2).map(|point| [(point[0] - 84.0) / 132.0 - 2.0, (376.0 - point[1]) / 90.0 - 2.0]).collect()
    };
    data.split('M').skip(1).map(stroke).collect()
}

#[test]
fn every_point_lies_on_its_curve() {
    let on = |curve: &str, gap: fn([f64; 2]) -> f64| {
        let points = strokes(curve).concat();
        assert!(points.len() > 100 && points.into_iter().all(|point| gap(point).abs() < 1e-3), "{curve}");
    };
    on("sin(3*x)", |[x, y]| y - (3.0 * x).sin());
    on("x^2+y^2=2", |[x, y]| x.hypot(y) - 2f64.sqrt());
    on("y=1/x", |[x, y]| x * y - 1.0);
    on("[parametric,cos(t),sin(t)/2,[t,0,7]]", |[x, y]| x.hypot(2.0 * y) - 1.0);
    on("(sqrt(10^40+x)-10^20)*10^20", |[x, y]| y - x / 2.0);
    on("lambda([u],max(u,0))", |[x, y]| y - x.max(0.0));
}

#[test]
fn no_line_crosses_a_pole_or_a_jump() {
    for (curve, count) in [("1/(x-1/3)", 2), ("tan(2*x)", 3), ("f(x)", 2), ("floor(x+1/2)/2", 5), ("tanh(500*x)", 1)] {
        assert_eq!(strokes(curve).len(), count, "{curve}");
    }
}

#[test]
fn a_label_stays_text() {
    let svg = svg("[x,x^2],[x,0,1],[title,\"<script>&\u{1b}\"],[legend,\"</text>\",\"]]>\"]");
    assert!(svg.contains("&lt;script&gt;&amp; ") && svg.contains("&lt;/text&gt;") && !svg.contains(['\u{1b}']));
    assert!(!svg.contains("<script") && !svg.contains("]]>"));
}

#[test]
fn text_fits_the_line() {
    let records = records_of(&mut hensel(), "linel:50$ wxplot2d([discrete,[1,10,100],[1,4,9]],logx,[style,points]);");
    let text = records[1]["output"].as_str().unwrap();
    assert!(
        text.lines().all(|line| line.len() <= 50) && text.matches('*').count() == 3 && text.contains("100"),
        "{text}"
    );
}

#[test]
fn what_cannot_be_drawn_is_an_error() {
    check(&[
        ("plot2d(a*x,[x,0,1])", "error: must have numbers"),
        ("plot2d(sqrt(-1-x^2),[x,0,1])", "error: no point to draw"),
        ("plot2d(x)", "error: needs a range"),
        ("plot2d(x,[x,1,1])", "error: no range"),
        ("plot2d(x,[x,0,1],logx)", "error: must be positive"),
        ("plot2d(x=y,[x,0,1])", "error: two ranges"),
        ("plot2d([discrete,[1,2],[1]])", "error: one length"),
        ("plot2d(x,[x,0,1],[png_file,\"a.png\"])", "error: only SVG"),
        ("plot2d(1/0,[x,0,1])", "error: division by zero"),
    ]);
}
