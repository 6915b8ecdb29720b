//! SVG: the drawing of the screen, on a grid of cells, with its strokes as real lines.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::text::escape_xml;
use crate::render::document::{Document, Piece, Sheet};
use crate::render::{Line, Screen, Style, tree};

const CELL: (usize, usize) = (12, 22);
const MARGIN: usize = 20;

/// The sheets of a derivation, one below another.
pub fn lines(document: &Document, screen: Screen) -> Vec<Line> {
    let piece = |piece: &Piece| match piece {
        Piece::Figure(figure, _) => tree::draw(figure, screen),
        Piece::Paragraph(_, words) => words.wrap(screen.width),
        Piece::Legend(glosses) => tree::legend(glosses, screen),
        Piece::Lines(lines) => lines.clone(),
        _ => Vec::new(),
    };
    let sheet = |sheet: &Sheet| sheet.pieces.iter().map(piece).collect::<Vec<_>>().join(&Line::default());
    document.sheets.iter().map(sheet).collect::<Vec<_>>().join(&[Line::default(), Line::default()][..])
}

pub fn picture(lines: &[Line]) -> String {
    let (mut texts, mut solid, mut dotted) = (String::new(), String::new(), String::new());
    for (row, line) in lines.iter().enumerate() {
        let (top, mut left) = (MARGIN + row * CELL.1, MARGIN);
        let middle = top + CELL.1 / 2;
        for (text, style) in &line.0 {
            let characters: Vec<char> = text.chars().collect();
            let is_ink = |c: &char| *c != ' ' && arms(*c).is_none();
            for run in characters.chunk_by(|a, b| {
                a.is_ascii_graphic() && b.is_ascii_graphic()
                    || b.width() == Some(0)
                    || a == b && "─┄═".contains(*a)
            }) {
                let width = CELL.0 * run.iter().map(|c| c.width().unwrap_or(0)).sum::<usize>();
                if run[0] == '═' {
                    solid += &format!("M{left} {}h{width}M{left} {}h{width}", middle - 2, middle + 2);
                } else if let Some([west, east, north, south]) = arms(run[0]) {
                    let centre = left + width / 2;
                    let path = if run[0] == '┄' { &mut dotted } else { &mut solid };
                    let (from, to) =
                        (if west { left } else { centre }, if east { left + width } else { centre });
                    if west || east {
                        *path += &format!("M{from} {middle}H{to}");
                    }
                    let (from, to) =
                        (if north { top } else { middle }, if south { top + CELL.1 } else { middle });
                    if north || south {
                        *path += &format!("M{centre} {from}V{to}");
                    }
                } else if is_ink(&run[0]) {
                    // A symbol may come from a wider font, so each is made to fit its own cell.
                    let (word, form) = match run {
                        ['𝒟'] => ("D".into(), " font-style=\"italic\"".into()),
                        [c, ..] if c.is_ascii() => (escape_xml(&String::from_iter(run)), String::new()),
                        _ => (
                            String::from_iter(run),
                            format!(" textLength=\"{width}\" lengthAdjust=\"spacingAndGlyphs\""),
                        ),
                    };
                    texts += &format!(
                        "<text x=\"{left}\" y=\"{}\" fill=\"{}\"{form}>{word}</text>\n",
                        middle + 6,
                        colour(*style)
                    );
                }
                left += width;
            }
        }
    }
    let columns = lines.iter().map(|line| line.text().trim_end().width()).max().unwrap_or(0);
    let (width, height) = (2 * MARGIN + columns * CELL.0, 2 * MARGIN + lines.len() * CELL.1);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"'DejaVu Sans Mono', Menlo, monospace\" font-size=\"19.9\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         <path d=\"{solid}\" stroke=\"#333\" stroke-width=\"1.4\" fill=\"none\"/>\n\
         <path d=\"{dotted}\" stroke=\"#333\" stroke-width=\"1.4\" stroke-dasharray=\"2 4\" fill=\"none\"/>\n{texts}</svg>\n"
    )
}

/// Whether a stroke of a bar or a box reaches west, east, north and south.
fn arms(c: char) -> Option<[bool; 4]> {
    let reaching = ["─┄┐┘┤┬┴┼", "─┄┌└├┬┴┼", "│└┘├┤┴┼", "│┌┐├┤┬┼"].map(|strokes| strokes.contains(c));
    reaching.contains(&true).then_some(reaching)
}

fn colour(style: Style) -> &'static str {
    match style {
        Style::Value => "#1144aa",
        Style::Env => "#772299",
        Style::Abbreviation => "#aa1166",
        Style::Rule => "#885500",
        Style::Faint => "#555",
        _ => "#000",
    }
}
