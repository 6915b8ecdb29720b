//! Draws a value as a table of rows. Tables inside it are boxes inside boxes while they fit.

use super::printer::{Printer, Widths};
use super::words::Words;
use super::{Line, Style, ascii};
use crate::answer::Formula;
use crate::syntax::{Value, ValueKind};

/// An input and its output; or, with no output, a part of a join that is not a row.
pub type Cells<'a> = (&'a Value, Option<&'a Value>);

const DEEPEST: u32 = 6;
const MOST_PLAIN_ROWS: usize = 200;
const MOST_NESTED_ROWS: usize = 10;

/// The deepest drawing that fits in `height` lines, or else the flat one.
pub fn draw(value: &Value, height: usize, printer: &mut Printer) -> Vec<Line> {
    let width = printer.screen.width;
    let widths = printer.widths;
    printer.widths = Widths::all((width / 2).saturating_sub(4).max(12));
    let nested = (2..=value.rank().min(DEEPEST)).rev().find_map(|depth| {
        let mut trial = printer.clone();
        let lines = table(value, depth, (width, height), &mut trial)?;
        Some((lines, trial))
    });
    let lines = match nested {
        Some((lines, trial)) => {
            *printer = trial;
            Some(lines)
        }
        None => table(value, 1, (width, usize::MAX), printer),
    };
    printer.widths = widths;
    lines.unwrap_or_else(|| printer.definition(&Formula::Value(value.clone()), 6).wrap(width))
}

/// A value's rows, or none if it is not a table.
pub fn rows(value: &Value) -> Vec<Cells<'_>> {
    match value.kind() {
        ValueKind::Table(rows) => {
            rows.sorted().into_iter().map(|row| (&row.input, Some(&row.output))).collect()
        }
        ValueKind::Map(..) | ValueKind::Join(..) => value
            .leaves()
            .into_iter()
            .map(|leaf| leaf.as_map().map_or((leaf, None), |(v, w)| (v, Some(w))))
            .collect(),
        _ => Vec::new(),
    }
}

/// No more rows to show than one over `most`, and how many are left out before the last two of them.
pub fn shown_rows(value: &Value, most: usize) -> (Vec<Cells<'_>>, usize) {
    let mut rows = rows(value);
    let most = most.min(if value.rank() > 1 { MOST_NESTED_ROWS } else { MOST_PLAIN_ROWS });
    if rows.len() <= most + 1 {
        return (rows, 0);
    }
    let left_out = rows.drain(most.clamp(3, MOST_NESTED_ROWS) - 2..rows.len() - 2).count();
    (rows, left_out)
}

/// Whether a value inside a table is worth a box of its own.
pub fn is_boxed(value: &Value) -> bool {
    let count = value.as_table().map_or_else(|| rows(value).len(), |rows| rows.len());
    count > 1 || count == 1 && value.rank() > 1
}

fn table(
    value: &Value,
    depth: u32,
    (width, height): (usize, usize),
    printer: &mut Printer,
) -> Option<Vec<Line>> {
    let (rows, left_out) = shown_rows(value, usize::MAX);
    let room = width.checked_sub(7).filter(|room| *room >= 4 && !rows.is_empty())?;
    let mut height = height.checked_sub(2)?;
    let mut cells: Vec<[Vec<Line>; 2]> = Vec::new();
    for (input, output) in rows {
        let share = if depth > 1 { room } else { room / 2 };
        let left = cell(input, depth - 1, (share, height), printer)?;
        let share = if depth > 1 { room.checked_sub(widest(&left))? } else { room - room / 2 };
        let right =
            output.map_or(Some(Vec::new()), |output| cell(output, depth - 1, (share, height), printer))?;
        height = height.checked_sub(left.len().max(right.len()))?;
        cells.push([left, right]);
    }
    if left_out > 0 {
        let mut gap = printer.words();
        gap.sentence(&format!("… {left_out} more"), Style::Faint);
        cells.insert(cells.len() - 2, [gap.wrap(room / 2), Vec::new()]);
    }
    let title = printer.name_of(&Formula::Value(value.clone())).map(|name| name.line());
    if left_out == 0 && title.is_some() {
        printer.drawn.push(Formula::Value(value.clone()));
    }
    let lines = frame(&cells, title, printer.screen.ascii);
    let is_ruled = cells.iter().flatten().any(|cell| cell.len() > 1);
    (widest(&lines) <= width && (!is_ruled || cells.len() <= height + 1)).then_some(lines)
}

fn cell(value: &Value, depth: u32, room: (usize, usize), printer: &mut Printer) -> Option<Vec<Line>> {
    if depth > 0 && is_boxed(value) {
        return table(value, depth, room, printer);
    }
    Some(unboxed(value, printer).wrap(room.0))
}

/// A value on one line. A small table that has a name shows both: `Ft(2) = {(2, 2)}`.
pub fn unboxed(value: &Value, printer: &mut Printer) -> Words {
    let formula = Formula::Value(value.clone());
    let mut words = printer.brief(&formula);
    if value.rank() == 1 && !is_boxed(value) && printer.has_label(&formula) {
        let content = printer.definition(&formula, 2);
        if content.width <= 12 {
            words.word(" = ", Style::Faint);
            words.append(content);
        }
    }
    words
}

fn widest(lines: &[Line]) -> usize {
    lines.iter().map(Line::width).max().unwrap_or(0)
}

fn frame(cells: &[[Vec<Line>; 2]], title: Option<Line>, ascii: bool) -> Vec<Line> {
    let faint = |text: &str| Line::of(ascii::printable(text, ascii), Style::Faint);
    let column = |side: usize| cells.iter().map(|row| widest(&row[side])).max().unwrap_or(0);
    let (left, right) = (column(0).max(title.as_ref().map_or(0, Line::width)), column(1));
    let stroke = |length| "─".repeat(length);
    let rule = |[start, middle, end]: [&str; 3]| {
        faint(&format!("{start}{}{middle}{}{end}", stroke(left + 2), stroke(right + 2)))
    };
    let mut lines = vec![match title {
        Some(title) => faint("┌ ").then(&title).then(&faint(&format!(
            " {}┬{}┐",
            stroke(left - title.width()),
            stroke(right + 2)
        ))),
        None => rule(["┌", "┬", "┐"]),
    }];
    let is_ruled = cells.iter().flatten().any(|cell| cell.len() > 1);
    for (index, row) in cells.iter().enumerate() {
        if is_ruled && index > 0 {
            lines.push(rule(["├", "┼", "┤"]));
        }
        let height = row[0].len().max(row[1].len());
        // What is not a row has no output, and so no divider.
        let divider = if row[1].is_empty() { "   " } else { " │ " };
        for y in 0..height {
            let mut line = faint("│ ");
            for (cell, edge, border) in [(&row[0], left + 2, divider), (&row[1], left + right + 5, " │")] {
                let centred = y.checked_sub((height - cell.len()) / 2).and_then(|y| cell.get(y));
                line.append(centred.unwrap_or(&Line::default()));
                line.pad_to(edge);
                line.append(&faint(border));
            }
            lines.push(line);
        }
    }
    lines.push(rule(["└", "┴", "┘"]));
    lines
}
