//! A value as a typeset table of tables.

use super::printer::{Printer, Widths};
use super::words::Words;
use super::{Style, boxes, typeset};
use crate::answer::Formula;
use crate::syntax::Value;

const DEEPEST_TABLE: u32 = 3;

#[derive(Clone)]
pub enum Cell {
    Text(Words),
    Table { title: Option<Words>, rows: Vec<[Cell; 2]> },
}

impl Cell {
    /// As many boxes deep as the screen holds.
    pub fn of(value: &Value, most_rows: usize, printer: &mut Printer) -> Self {
        let screen = printer.screen;
        let drawn = |depth, printer: &mut Printer| {
            printer.widths = Widths::all(28);
            if boxes::rows(value).is_empty() {
                Self::Text(printer.definition(&Formula::Value(value.clone()), 1))
            } else {
                cell(value, depth, most_rows, printer)
            }
        };
        let fits = |depth: &u32| {
            let (columns, rows) = drawn(*depth, &mut printer.clone()).size();
            columns <= screen.width && rows + 4 <= screen.height
        };
        let is_small = Value::parts([value]).nth(40).is_none();
        let depth = (2..=DEEPEST_TABLE).rev().filter(|_| is_small).find(fits).unwrap_or(1);
        drawn(depth, printer)
    }

    /// Columns and rows.
    pub fn size(&self) -> (usize, usize) {
        match self {
            Self::Text(words) => (typeset::width(words), 1),
            Self::Table { title, rows } => {
                let column = |side: usize| rows.iter().map(|row| row[side].size().0 + 3).max().unwrap_or(0);
                let height = rows.iter().map(|[input, output]| input.size().1.max(output.size().1) + 1).sum();
                (column(0) + column(1) + title.as_ref().map_or(0, |title| title.width + 4), height)
            }
        }
    }
}

fn cell(value: &Value, depth: u32, most_rows: usize, printer: &mut Printer) -> Cell {
    let (shown, left_out) = boxes::shown_rows(value, most_rows);
    let mut inner = |part: Option<&Value>| match part {
        Some(part) if depth > 1 && boxes::is_boxed(part) => cell(part, depth - 1, most_rows, printer),
        Some(part) => Cell::Text(boxes::unboxed(part, printer)),
        None => Cell::Text(printer.words()),
    };
    let mut rows: Vec<_> =
        shown.into_iter().map(|(input, output)| [inner(Some(input)), inner(output)]).collect();
    if left_out > 0 {
        let mut gap = printer.words();
        gap.word(&format!("… {left_out} more"), Style::Faint);
        rows.insert(rows.len() - 2, [Cell::Text(gap), Cell::Text(printer.words())]);
    }
    Cell::Table { title: printer.name_of(&Formula::Value(value.clone())), rows }
}
