//! The last derivation or table, as a file for slides, the web or Agda.

mod agda;
mod html;
mod latex;
mod svg;
mod typst;

use super::figure::Figure;
use super::printer::{Gloss, Printer, Widths};
use super::words::Words;
use super::{Page, Place, Screen, boxes, json, paint};
use crate::answer::{Answer, Block, Export, Format, Formula};
use crate::syntax::{Value, subscript_digit};

/// A wider tree is split, as it is on a screen this wide.
const COLUMNS: usize = 96;
const MOST_STEPS: usize = 200;
const DEEPEST_TABLE: u32 = 3;

/// What the typeset formats draw.
enum Picture {
    Tree(Figure),
    Table(Cell, Vec<Gloss>),
}

enum Cell {
    Text(Words),
    Table { title: Option<Words>, rows: Vec<[Cell; 2]> },
}

/// The file's contents, or why there can be none.
pub fn export(export: &Export, screen: Screen) -> Result<String, String> {
    let Export { answer, format, .. } = export;
    let branch = answer
        .blocks
        .iter()
        .find_map(|block| if let Block::Tree(branch) = block { Some(branch) } else { None });
    let table = answer
        .blocks
        .iter()
        .find_map(|block| if let Block::Table(value) = block { Some(value) } else { None });
    // A file has more room than a screen, unless the user has asked for less, to suit a slide.
    let nodes = if screen.nodes < crate::settings::Settings::default().nodes {
        screen.nodes
    } else {
        screen.nodes.max(MOST_STEPS)
    };
    let page = |screen| {
        Page::of(answer, Place { file: None, statement: &Default::default() }, Screen { nodes, ..screen })
    };
    let wide = Screen { width: COLUMNS, height: 40, ascii: false, ..screen };
    let mut printer = Printer::new(wide, &answer.labels);
    let picture = match (branch, table) {
        (Some(branch), _) => Picture::Tree(Figure::up_to(branch, nodes, &mut printer)),
        (_, Some(value)) => {
            printer.widths = Widths::all(28);
            let depth = if Value::parts([value]).nth(40).is_none() { DEEPEST_TABLE } else { 1 };
            let cell = if boxes::rows(value).is_empty() {
                Cell::Text(printer.definition(&Formula::Value(value.clone()), 1))
            } else {
                cell(value, depth, &mut printer)
            };
            Picture::Table(cell, printer.legend(40))
        }
        _ => return Err("there is nothing to export".into()),
    };
    Ok(match *format {
        Format::Text => page(screen).lines.iter().map(|line| paint(line, None) + "\n").collect(),
        Format::Json => {
            let answer = Answer {
                derivation: branch.map(|branch| branch.derivation.clone()),
                ..Answer::clone(answer)
            };
            json::answer(&answer, &page(screen), Place { file: None, statement: &Default::default() }, screen)
                .ok_or(json::TOO_LARGE)?
                + "\n"
        }
        Format::Latex { is_fragment, has_overlays } => latex::document(&picture, is_fragment, has_overlays),
        Format::Typst => typst::document(&picture),
        Format::Html => html::page(&picture),
        Format::Svg => svg::picture(&match (&picture, table) {
            (Picture::Tree(figure), _) => super::tree::draw(figure, wide),
            (_, value) => {
                Page::of(
                    &Answer { labels: answer.labels.clone(), ..Answer::of(value.cloned().map(Block::Table)) },
                    Place { file: None, statement: &Default::default() },
                    wide,
                )
                .lines
            }
        }),
        Format::Agda { is_standalone } => {
            let name = export.path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
            agda::module(
                &branch.ok_or("Agda takes a derivation, and the last drawing is a table")?.derivation,
                name,
                is_standalone,
            )?
        }
    })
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
        gap.word(&format!("… {left_out} more"), super::Style::Faint);
        rows.insert(rows.len() - 2, [Cell::Text(gap), Cell::Text(printer.words())]);
    }
    Cell::Table { title: printer.name_of(&Formula::Value(value.clone())), rows }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Height {
    Line,
    Below,
    Above,
}

/// Splits text into runs by where they stand, with `₁` and `ᶜ` as the plain `1` and `c`.
fn runs(text: &str) -> Vec<(Height, String)> {
    let mut runs: Vec<(Height, String)> = Vec::new();
    for c in text.chars() {
        let (height, c) = match (subscript_digit(c), c) {
            (Some(digit), _) => (Height::Below, digit),
            (_, 'ᶜ') => (Height::Above, 'c'),
            _ => (Height::Line, c),
        };
        match runs.last_mut() {
            Some((last, run)) if *last == height => run.push(c),
            _ => runs.push((height, c.into())),
        }
    }
    runs
}

fn escape_xml(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
