//! What the typeset formats draw: a derivation cut into parts, or a table of tables.

use crate::answer::{Answer, Formula};
use crate::render::figure::Figure;
use crate::render::printer::{Gloss, Printer, Widths};
use crate::render::words::Words;
use crate::render::{Screen, Style, boxes};
use crate::syntax::Value;

pub enum Picture {
    Tree(Figure),
    Table(Cell, Vec<Gloss>),
}

pub enum Cell {
    Text(Words),
    Table { title: Option<Words>, rows: Vec<[Cell; 2]> },
}

const DEEPEST_TABLE: u32 = 3;
/// A table with more distinct parts than this is drawn flat.
const MOST_NESTED_PARTS: usize = 40;

impl Picture {
    pub fn of(answer: &Answer, screen: Screen) -> Option<Self> {
        let mut printer = Printer::new(screen, &answer.labels);
        if let Some(branch) = answer.tree() {
            return Some(Self::Tree(Figure::up_to(branch, screen.nodes, &mut printer)));
        }
        let value = answer.table()?;
        printer.widths = Widths::all(28);
        let depth = if Value::parts([value]).nth(MOST_NESTED_PARTS).is_none() { DEEPEST_TABLE } else { 1 };
        let whole = if boxes::rows(value).is_empty() {
            Cell::Text(printer.definition(&Formula::Value(value.clone()), 1))
        } else {
            cell(value, depth, &mut printer)
        };
        Some(Self::Table(whole, printer.legend(40)))
    }
}

fn cell(value: &Value, depth: u32, printer: &mut Printer) -> Cell {
    let (shown, left_out) = boxes::shown_rows(value);
    let mut inner = |part: Option<&Value>| match part {
        Some(part) if depth > 1 && boxes::is_boxed(part) => cell(part, depth - 1, printer),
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
