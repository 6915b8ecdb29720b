//! Typst. The few definitions that it needs are in the file, so nothing is downloaded.

use super::text::{Height, raised, runs};
use crate::render::cells::Cell;
use crate::render::document::{Document, Piece, Sheet, rows_of_rules};
use crate::render::figure::{Above, Part, Tree};
use crate::render::printer::Gloss;
use crate::render::words::{Token, Words};
use crate::render::{Screen, Style};

/// A picture is as large as what is on it.
const PICTURE: &str = r#"#set page(width: auto, height: auto, margin: 1cm)
#set text(size: 14pt)
#set par(spacing: 0.9em)
#let shown(body) = body
#let words(most, body) = context block(width: calc.min(measure(body).width + 1pt, most.to-absolute()), body)
"#;
const LECTURE: &str = r#"#set page(paper: "a4", margin: 2cm, numbering: "1")
#set text(size: 11pt, ligatures: false)
#show heading: set block(above: 1.6em, below: 0.9em)
#let shown(body) = layout(room => {
  let factor = calc.min(1, room.width / measure(body).width) * 100%
  block(width: 100%, breakable: false, align(center, scale(factor, reflow: true, box(width: measure(body).width, body))))
})
#let words(most, body) = body
"#;
const DEFINITIONS: &str = r#"#set text(font: ("New Computer Modern", "New Computer Modern Math", "Libertinus Serif"))
#show raw: set text(font: ("DejaVu Sans Mono", "New Computer Modern Math"), size: 1.05em)
#let led(lead, body) = grid(columns: 2, lead + sym.wj, body)
#let aligned(count, ..cells) = grid(columns: count, column-gutter: 1.2em, row-gutter: 0.7em, ..cells)
#let infer(rule, conclusion, conditions: none, double: false, ..premises) = {
  let above = if premises.pos() == () { ([],) } else { premises.pos() }
  let across(body) = grid.cell(colspan: above.len(), inset: (y: 0.35em), body)
  grid(
    columns: above.len() + 1, align: center + bottom, column-gutter: (1.5em,) * (above.len() - 1) + (0.3em,),
    ..above, [],
    ..if conditions != none { (across(conditions), []) },
    grid.hline(end: above.len(), stroke: if double { 1.6pt } else { 0.6pt }),
    across(conclusion), grid.cell(align: left + top, move(dy: -0.3em, text(size: 0.8em, rule))),
  )
}
#let above(name, conclusion) = grid(align: center, inset: (y: 0.35em), name, grid.hline(stroke: (thickness: 0.6pt, dash: "dotted")), conclusion)
#let beside(..trees) = grid(columns: trees.pos().len(), align: bottom, column-gutter: 2em, ..trees)
#let rows(..cells) = table(columns: 2, align: left + horizon, inset: 0.5em, stroke: 0.6pt, ..cells)
#let named(name, body) = grid(columns: 2, align: horizon, column-gutter: 0.5em, name + " =", body)
"#;

pub fn document(Document { title, sheets, screen }: &Document) -> String {
    let sheet = |sheet: &Sheet| {
        let heading = match &sheet.title {
            Some(_) if sheet.is_continued => String::new(),
            Some(own) => format!("\n#heading({})\n", string(own)),
            None => "\n#v(2em)\n\n".into(),
        };
        heading
            + &sheet.pieces.iter().map(|own| piece(own, sheet.width(*screen), *screen)).collect::<String>()
    };
    let start = title
        .as_ref()
        .map(|own| string(own))
        .map(|own| format!("#set document(title: {own})\n#align(center, text(size: 1.7em, {own}))\n"));
    let body: String = sheets.iter().map(sheet).collect();
    format!(
        "{}{DEFINITIONS}\n{}{body}",
        if title.is_some() { LECTURE } else { PICTURE },
        start.unwrap_or_default()
    )
}

/// In a picture, running text is broken at `width`.
fn piece(this: &Piece, width: usize, screen: Screen) -> String {
    let running =
        |body: String| format!("#block(sticky: {}, words({}em, {body}))\n", this.is_caption(), width / 2);
    let beside = |trees: &[Tree]| {
        format!(
            "#block(shown(beside({})))\n",
            trees.iter().map(|own| tree(own, 1)).collect::<Vec<_>>().join(", ")
        )
    };
    let aligned = |rows: Vec<&Vec<Words>>| {
        let count = rows.iter().map(|row| row.len()).max().unwrap_or(1).max(1);
        let cells =
            rows.iter().flat_map(|row| (0..count).map(|column| row.get(column).map_or("[]".into(), content)));
        running(format!("aligned({count}, {})", cells.collect::<Vec<_>>().join(", ")))
    };
    match this {
        Piece::Paragraph(lead, words) if lead.width == 0 => running(content(words)),
        Piece::Paragraph(lead, words) => running(format!("led({}, {})", content(lead), content(words))),
        Piece::Heading(words) => running(format!("strong({})", content(words))),
        Piece::Columns(rows) => aligned(rows.iter().collect()),
        Piece::Goals { rows, .. } => aligned(rows.iter().map(|(_, row)| row).collect()),
        Piece::Figure(figure, _) => {
            let part = |part: &Part| {
                part.heading
                    .iter()
                    .map(content)
                    .map(running)
                    .chain([beside(&[part.titled()])])
                    .collect::<String>()
            };
            figure.parts.iter().map(part).collect()
        }
        Piece::Rules(trees) => rows_of_rules(trees, screen).into_iter().map(beside).collect(),
        Piece::Table(table) => format!("#block(shown({}))\n", cell(table)),
        Piece::Legend(glosses) => {
            let gloss = |(name, meaning): &Gloss| {
                let kept = if meaning.width < 50 { "box" } else { "" };
                format!(" + h(2em, weak: true) + {kept}({} + \" = \" + {})", content(name), content(meaning))
            };
            running(format!("[where]{}", glosses.iter().map(gloss).collect::<String>()))
        }
        Piece::Lines(lines) => lines.iter().map(|line| running(content(&line.into()))).collect(),
        Piece::Picture(picture) => format!(
            "#shown(image({}, alt: {1}))\n#align(center, {1})\n",
            string(&picture.address),
            string(&picture.description)
        ),
        Piece::Solution(own) => own.iter().map(|inner| piece(inner, width, screen)).collect(),
    }
}

fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn named(name: Option<&Words>, body: String) -> String {
    name.map_or(body.clone(), |name| format!("named({}, {body})", content(name)))
}

fn tree(this: &Tree, depth: usize) -> String {
    let conclusion = content(&this.conclusion);
    match &this.above {
        Above::Nothing => format!("box(inset: (y: 0.35em), {conclusion})"),
        Above::Label(label) => format!("above({}, {conclusion})", content(label)),
        Above::Bar(bar) => {
            let conditions =
                bar.conditions.iter().map(|conditions| format!(", conditions: {}", content(conditions)));
            let premises = bar
                .premises
                .iter()
                .map(|premise| format!(",\n{}{}", "  ".repeat(depth), tree(premise, depth + 1)));
            format!(
                "infer({}, {conclusion}{})",
                content(&bar.rule),
                conditions
                    .chain(bar.is_double.then(|| ", double: true".into()))
                    .chain(premises)
                    .collect::<String>()
            )
        }
    }
}

fn cell(this: &Cell) -> String {
    match this {
        Cell::Text(words) => content(words),
        Cell::Table { title, rows } => named(
            title.as_ref(),
            format!("rows({})", rows.iter().flatten().map(cell).collect::<Vec<_>>().join(", ")),
        ),
    }
}

/// All text goes in as strings, so nothing in a name is read as markup.
fn content(words: &Words) -> String {
    let mut calls: Vec<(&str, bool, String)> = Vec::new();
    for token in &raised(&words.tokens) {
        let (text, style, on_line) = match token {
            Token::Word(text, Style::Faint) if text == "`" => continue,
            Token::Word(text, style @ (Style::Strong | Style::Holds | Style::Fails | Style::Unknown)) => {
                (text.as_str(), *style, "strong")
            }
            Token::Word(text, style) => {
                (text.as_str(), *style, if *style == Style::Code { "raw" } else { "" })
            }
            Token::Name(text, style) => (text.as_str(), *style, "emph"),
            Token::Space => (" ", Style::Plain, ""),
            Token::Open | Token::Close => continue,
        };
        for (height, run) in runs(text, style) {
            let function = match height {
                Height::Line => on_line,
                Height::Below => "sub",
                Height::Above => "super",
            };
            match calls.last_mut() {
                Some(("", false, plain)) if function.is_empty() && style != Style::Current => *plain += &run,
                _ => calls.push((function, style == Style::Current, run)),
            }
        }
    }
    let call = |(function, is_marked, text): (&str, bool, String)| {
        let quoted = string(&text.replace('ƛ', "λ").replace("  ", "\u{2002}"));
        // An italic f leans into what is raised after it.
        let gap = if function == "super" { "#h(0.12em);" } else { "" };
        format!("{gap}#{}({function}({quoted}));", if is_marked { "underline" } else { "" })
    };
    format!("[{}]", calls.into_iter().map(call).collect::<String>())
}
