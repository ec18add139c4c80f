//! Markdown tables that also line up in a terminal.

use std::fmt::{self, Display, Formatter};
use std::iter;

/// Rows of a name and figures, the header first.
pub struct Table(Vec<Vec<String>>);

impl Table {
    pub fn new(corner: &str, columns: impl IntoIterator<Item = impl ToString>) -> Table {
        let mut table = Table(Vec::new());
        table.row(corner, columns);
        table
    }

    pub fn row(&mut self, name: &str, cells: impl IntoIterator<Item = impl ToString>) {
        let cells = cells.into_iter().map(|cell| cell.to_string());
        self.0.push(iter::once(name.to_owned()).chain(cells).collect());
    }

    fn width(&self, column: usize) -> usize {
        self.0.iter().map(|row| row[column].chars().count()).fold(3, usize::max)
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, row) in self.0.iter().enumerate() {
            write!(f, "| {:1$} |", row[0], self.width(0))?;
            for (column, cell) in row.iter().enumerate().skip(1) {
                write!(f, " {cell:>0$} |", self.width(column))?;
            }
            writeln!(f)?;
            if index == 0 {
                write!(f, "|{}|", "-".repeat(self.width(0) + 2))?;
                for column in 1..row.len() {
                    write!(f, "{}:|", "-".repeat(self.width(column) + 1))?;
                }
                writeln!(f)?;
            }
        }
        Ok(())
    }
}
