//! Choosing the points of a curve: more where it bends, and no line across a pole or a jump.

use hensel_arith::Arrange;

use super::Point;

/// The pieces that a range is first cut into, and the cells along each side of an implicit curve's window.
const PIECES: usize = 240;
const CELLS: usize = 120;
/// A piece that is not straight after so many halvings holds a pole or a jump.
const MOST_HALVINGS: usize = 24;
const MOST_POINTS_IN_A_PIECE: usize = 1000;
/// How far a line may be from the curve, as a share of the picture.
const TOLERANCE: f64 = 1e-3;

pub struct Curve {
    /// Runs of points that are joined.
    pub strokes: Vec<Vec<Point>>,
    /// On each axis, the part that is worth showing.
    pub extent: Option<[[f64; 2]; 2]>,
}

/// On each axis: the least and the greatest coordinate, if this share of the points at each end is left out.
fn extent<'p>(points: impl Iterator<Item = &'p Point> + Clone, share: f64) -> Option<[[f64; 2]; 2]> {
    let [first, second] = [0, 1].map(|axis| {
        let mut all = Vec::from_iter(points.clone().map(|point| point[axis]));
        all.arrange_by(f64::total_cmp);
        let skipped = (all.len() as f64 * share) as usize;
        Some([*all.get(skipped)?, all[all.len() - 1 - skipped]])
    });
    Some([first?, second?])
}

/// Near `place / count`, but not on it: even steps would miss a wave that fits them.
fn uneven(place: usize, count: usize, [from, to]: [f64; 2]) -> f64 {
    let nudge = if place.is_multiple_of(count) {
        0.0
    } else {
        ((place * place) as f64 * 0.618_033_988_749_895).fract() * 0.4 - 0.2
    };
    if place == count { to } else { from + (to - from) * (place as f64 + nudge) / count as f64 }
}

type Sample = (f64, Option<Point>);

struct Tracer<'f, E> {
    point: &'f mut dyn FnMut(f64) -> Result<Option<Point>, E>,
    /// Where most of the curve lies, or what is shown of it.
    usual: [[f64; 2]; 2],
    points_left: usize,
    has_pole: bool,
    strokes: Vec<Vec<Point>>,
}

impl<E> Tracer<'_, E> {
    /// How many times its own width a coordinate lies outside the usual range.
    fn excess(&self, point: &Point, axis: usize) -> f64 {
        let [low, high] = self.usual[axis];
        (low - point[axis]).max(point[axis] - high).max(0.0) / (high - low)
    }

    fn add(&mut self, point: Option<Point>, is_joined: bool) {
        match (point, self.strokes.last_mut().filter(|_| is_joined)) {
            (Some(point), Some(stroke)) => stroke.push(point),
            (Some(point), None) => self.strokes.push(vec![point]),
            (None, _) => {}
        }
    }

    /// Adds the points after the first, up to the second.
    fn follow(&mut self, from: Sample, to: Sample, halvings: usize) -> Result<(), E> {
        let place = from.0.midpoint(to.0);
        if halvings == MOST_HALVINGS
            || self.points_left == 0
            || from.1.or(to.1).is_none()
            || [from.0, to.0].contains(&place)
        {
            let is_far = |point: &Point| self.excess(point, 0).max(self.excess(point, 1)) > 3.0;
            self.has_pole |= from.1.iter().chain(&to.1).any(is_far);
            self.add(to.1, false);
            return Ok(());
        }
        let middle = (place, (self.point)(place)?);
        self.points_left -= 1;
        let is_near = |a: Point, b: Point, c: Point, axis: usize| {
            let excess = [a, b, c].iter().map(|point| self.excess(point, axis)).fold(f64::INFINITY, f64::min);
            (a[axis].midpoint(c[axis]) - b[axis]).abs()
                <= (TOLERANCE + excess / 10.0) * (self.usual[axis][1] - self.usual[axis][0])
        };
        if let (Some(a), Some(b), Some(c)) = (from.1, middle.1, to.1)
            && is_near(a, b, c, 0)
            && is_near(a, b, c, 1)
        {
            [middle.1, to.1].into_iter().for_each(|point| self.add(point, true));
            return Ok(());
        }
        self.follow(from, middle, halvings + 1)?;
        self.follow(middle, to, halvings + 1)
    }
}

impl Curve {
    /// A gap in the points ends a stroke.
    pub fn through(points: &[Option<Point>]) -> Self {
        let strokes = points
            .split(Option::is_none)
            .filter(|run| !run.is_empty())
            .map(|run| run.iter().flatten().copied().collect());
        Self { strokes: strokes.collect(), extent: extent(points.iter().flatten(), 0.0) }
    }

    /// The points for a parameter in a range. `shown` has the ranges of the axes, where those are given.
    pub fn along<E>(
        point: &mut dyn FnMut(f64) -> Result<Option<Point>, E>,
        range: [f64; 2],
        shown: [Option<[f64; 2]>; 2],
    ) -> Result<Self, E> {
        let places = (0..=PIECES).map(|piece| uneven(piece, PIECES, range));
        let first = places.map(|place| Ok((place, point(place)?))).collect::<Result<Vec<Sample>, E>>()?;
        let points = first.iter().filter_map(|(_, point)| point.as_ref());
        let Some((most, all)) = extent(points.clone(), 0.05).zip(extent(points, 0.0)) else {
            return Ok(Self::through(&[]));
        };
        let usual = [0, 1].map(|axis| {
            let is_wide = |[low, high]: &[f64; 2]| {
                high - low > 1e-12 * high.abs() && high - low > 1e-4 * (all[axis][1] - all[axis][0]).min(1.0)
            };
            let flat = [all[axis][0] - 1.0 - all[axis][0].abs(), all[axis][1] + 1.0 + all[axis][1].abs()];
            shown[axis].into_iter().chain([most[axis], all[axis]].into_iter().filter(is_wide)).next().unwrap_or(flat)
        });
        let mut tracer = Tracer { point, usual, points_left: 0, has_pole: false, strokes: Vec::new() };
        tracer.add(first[0].1, false);
        for pair in first.windows(2) {
            tracer.points_left = MOST_POINTS_IN_A_PIECE;
            tracer.follow(pair[0], pair[1], 0)?;
        }
        let mut shown = extent(tracer.strokes.iter().flatten(), 0.0);
        for ([low, high], [from, to]) in shown.iter_mut().flatten().zip(usual).filter(|_| tracer.has_pole) {
            (*low, *high) = (low.max(from - (to - from) / 4.0), high.min(to + (to - from) / 4.0));
        }
        Ok(Self { strokes: tracer.strokes, extent: shown })
    }

    /// Where a function changes its sign without a pole or a jump, by marching squares.
    pub fn where_zero<E>(
        value: &mut dyn FnMut(Point) -> Result<Option<f64>, E>,
        window: [[f64; 2]; 2],
    ) -> Result<Self, E> {
        let mut corners = Vec::new();
        for (row, column) in itertools::iproduct!(0..=CELLS, 0..=CELLS) {
            let point = [uneven(column, CELLS, window[0]), uneven(row, CELLS, window[1])];
            corners.push(value(point)?.map(|value| (point, value)));
        }
        // For each corner, on the edge to the right and on the one upwards.
        let mut crossings = vec![[None; 2]; corners.len()];
        for (place, (side, step)) in itertools::iproduct!(0..corners.len(), [1, CELLS + 1].into_iter().enumerate()) {
            if let Some((a, b)) = corners[place].zip(corners.get(place + step).copied().flatten())
                && (side == 1 || place % (CELLS + 1) < CELLS)
                && (a.1 > 0.0) != (b.1 > 0.0)
            {
                crossings[place][side] = crossing(value, a, b)?;
            }
        }
        let mut strokes = Vec::new();
        for place in itertools::iproduct!(0..CELLS, 0..CELLS).map(|(row, column)| row * (CELLS + 1) + column) {
            let edges =
                [crossings[place][0], crossings[place + 1][1], crossings[place + CELLS + 1][0], crossings[place][1]];
            let mut ends = Vec::from_iter(edges.into_iter().flatten());
            // At a saddle, the middle tells which corners belong together.
            if let (&[bottom, right, top, left], Some((_, first))) = (&ends[..], corners[place]) {
                let middle = value([bottom[0].midpoint(top[0]), left[1].midpoint(right[1])])?;
                ends.rotate_left(usize::from(middle.is_some_and(|middle| (middle > 0.0) != (first > 0.0))));
            }
            strokes.extend(ends.chunks_exact(2).map(<[Point]>::to_vec));
        }
        Ok(Self { extent: (!strokes.is_empty()).then_some(window), strokes })
    }
}

/// Between two points with values of opposite signs. Nothing unless the values come together.
fn crossing<E>(
    value: &mut dyn FnMut(Point) -> Result<Option<f64>, E>,
    mut a: (Point, f64),
    mut b: (Point, f64),
) -> Result<Option<Point>, E> {
    let (gap, between) =
        ((a.1 - b.1).abs(), |a: Point, b: Point, share: f64| [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis])));
    for _ in 0..6 {
        let point = between(a.0, b.0, 0.5);
        let Some(found) = value(point)? else { return Ok(None) };
        *(if (found > 0.0) == (a.1 > 0.0) { &mut a } else { &mut b }) = (point, found);
    }
    Ok(((a.1 - b.1).abs() < gap / 2.0).then(|| between(a.0, b.0, a.1 / (a.1 - b.1))))
}
