//! Tables of text.

use std::fmt;

use itertools::Itertools;

#[derive(Clone, Debug)]
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    fn with_columns(&self, columns: &[usize]) -> String {
        let cells = |row: &Vec<String>| columns.iter().map(|&column| row[column].clone()).collect();
        Self { header: cells(&self.header), rows: self.rows.iter().map(cells).collect() }.to_string()
    }

    /// As several tables if it is too wide, each with the first column.
    pub fn within(&self, width: usize) -> String {
        let mut groups = vec![vec![0]];
        for column in 1..self.header.len() {
            let last = groups.last_mut().expect("there is one");
            last.push(column);
            if last.len() > 2 && self.with_columns(last).lines().any(|line| line.chars().count() > width) {
                last.pop();
                groups.push(vec![0, column]);
            }
        }
        groups.iter().map(|columns| self.with_columns(columns)).join("\n\n")
    }
}

/// With its cells to the right, in a form that Markdown reads too.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut table = comfy_table::Table::new();
        table.load_style(comfy_table::presets::ASCII_MARKDOWN).set_header(&self.header).add_rows(&self.rows);
        table.column_iter_mut().for_each(|column| column.set_cell_alignment(comfy_table::CellAlignment::Right));
        table.fmt(f)
    }
}
