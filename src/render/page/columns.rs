//! Lays out rows of cells that line up.

use super::Writer;
use crate::answer::{Goals, Prose};
use crate::render::document::Piece;
use crate::render::line::hang;
use crate::render::words::Words;
use crate::render::{Line, Style};

impl Writer<'_> {
    pub(super) fn goals(&mut self, goals: &Goals) {
        let (numbers, rows) = goals.rows();
        if !self.is_typeset() {
            return self.columns(&rows);
        }
        let rows = numbers.into_iter().zip(self.cells(&rows)).collect();
        self.set(Piece::Goals { rows, current: goals.current });
    }

    fn cells(&mut self, rows: &[Vec<Prose>]) -> Vec<Vec<Words>> {
        let widths = self.printer.widths;
        self.printer.widths.value = self.screen.width.max(60) * 2 / 5;
        let cells = rows
            .iter()
            .map(|row| row.iter().map(|cell| self.printer.prose(cell, Style::Plain)).collect())
            .collect();
        self.printer.widths = widths;
        cells
    }

    pub(super) fn columns(&mut self, rows: &[Vec<Prose>]) {
        let cells = self.cells(rows);
        if self.is_typeset() {
            return self.set(Piece::Columns(cells));
        }

        // A cell that would push the others too far right gets a line to itself.
        let most = self.screen.width * 9 / 20;
        let width_of = |column: usize| {
            let inner = cells.iter().filter(|row| column + 1 < row.len());
            inner.map(|row| row[column].width).filter(|width| *width <= most).max().unwrap_or(0) + 2
        };
        let count = cells.iter().map(Vec::len).max().unwrap_or(0);
        let mut starts = vec![0];
        (1..count).for_each(|column| starts.push(starts[column - 1] + width_of(column - 1)));
        if starts.last().is_some_and(|start| start + 20 > self.screen.width) {
            starts[1..].fill(2);
        }
        for row in &cells {
            let mut lines = vec![Line::default()];
            for (cell, start) in row.iter().zip(&starts) {
                let mut line = lines.pop().unwrap_or_default();
                if line.width() > 0 && line.width() + 2 > *start {
                    lines.push(std::mem::take(&mut line));
                }
                line.pad_to(*start);
                lines.extend(hang(&line, cell.wrap(self.screen.width - start)));
            }
            self.page.lines.extend(lines);
        }
    }
}
