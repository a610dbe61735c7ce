//! A plot in text.

use hensel_arith::control::Result;

use super::{Plot, Point, tamed};

const ROWS: usize = 21;
const MARKS: [char; 6] = ['*', 'o', '#', 'x', '@', '%'];

impl Plot {
    /// In lines of at most about this width.
    pub fn in_text(&self, width: usize) -> Result<String> {
        let width = width.clamp(40, 200);
        // A character is about twice as high as wide.
        let window = self.window((width - 8) as f64 / (2 * ROWS) as f64)?;
        let heights = self.axes[1].ticks(window.0[1], 7);
        let margin = heights.iter().map(|(_, label)| label.len()).max().unwrap_or(0).min(width / 2);
        let columns = width - margin - 2;
        let cell = |[across, up]: Point| {
            ((across * (columns - 1) as f64).round() as usize, (up * (ROWS - 1) as f64).round() as usize)
        };
        let mut grid = vec![vec![' '; columns]; ROWS];
        let origin = [0, 1].map(|axis| {
            Some(window.share(axis, 0.0))
                .filter(|share| *share > 0.0 && *share < 1.0 && !self.axes[axis].is_logarithmic)
        });
        origin[0].into_iter().for_each(|share| grid.iter_mut().for_each(|row| row[cell([share, 0.0]).0] = ':'));
        origin[1].into_iter().for_each(|share| grid[cell([0.0, share]).1].fill('.'));
        for (trace, mark) in self.traces.iter().zip(MARKS.into_iter().cycle()) {
            let lines = window.lines(trace);
            let along = lines.iter().flat_map(|line| line.windows(2)).flat_map(|pair| {
                let steps = ((pair[1][0] - pair[0][0]).abs().max((pair[1][1] - pair[0][1]).abs()) * columns as f64)
                    as usize
                    + 1;
                (0..=steps).map(move |step| {
                    [0, 1].map(|axis| pair[0][axis] + (pair[1][axis] - pair[0][axis]) * step as f64 / steps as f64)
                })
            });
            along.chain(window.marks(trace)).map(cell).for_each(|(column, row)| grid[row][column] = mark);
        }
        let mut lines = Vec::from_iter(self.title.iter().map(|title| format!("{:^width$}", tamed(title, width))));
        lines.extend((!self.axes[1].label.is_empty()).then(|| tamed(&self.axes[1].label, width)));
        for (row, cells) in grid.iter().enumerate().rev() {
            let tick = heights.iter().find(|(height, _)| cell([0.0, window.share(1, *height)]).1 == row);
            let (label, edge) = tick.map_or(("", '|'), |(_, label)| (label, '+'));
            lines.push(format!("{label:>margin$} {edge}{}", String::from_iter(cells)));
        }
        let (mut edge, mut numbers) = (vec!['-'; columns], String::new());
        for (place, label) in self.axes[0].ticks(window.0[0], columns / 9) {
            let column = cell([window.share(0, place), 0.0]).0.min(columns - 1);
            let start = (margin + 2 + column).saturating_sub(label.len() / 2).min(width.saturating_sub(label.len()));
            if numbers.is_empty() || start > numbers.len() {
                edge[column] = '+';
                numbers = format!("{numbers:start$}{label}");
            }
        }
        lines.extend([format!("{:margin$} +{}", "", String::from_iter(edge)), numbers]);
        lines.extend(
            (!self.axes[0].label.is_empty())
                .then(|| format!("{:margin$}  {:^columns$}", "", tamed(&self.axes[0].label, columns))),
        );
        for (trace, mark) in self.traces.iter().zip(MARKS.into_iter().cycle()) {
            lines.extend(
                trace.label.iter().map(|label| format!("{:margin$}  {mark} {}", "", tamed(label, columns - 2))),
            );
        }
        Ok(itertools::join(lines.iter().map(|line| line.trim_end()), "\n"))
    }
}
