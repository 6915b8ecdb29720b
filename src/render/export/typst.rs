//! Typst. The few definitions that it needs are in the file, so nothing is downloaded.

use super::{Cell, Height, Picture, runs};
use crate::render::figure::{Above, Tree};
use crate::render::words::{Token, Words};

const PREAMBLE: &str = r#"#set page(width: auto, height: auto, margin: 1cm)
#set text(font: ("New Computer Modern", "New Computer Modern Math"), size: 14pt)
#set par(spacing: 2em)
#let infer(rule, conclusion, ..premises) = box(grid(
  columns: 2, align: center + bottom, inset: (y: 0.35em), column-gutter: 0.3em,
  grid(columns: calc.max(1, premises.pos().len()), align: bottom, column-gutter: 1.5em, ..premises), [],
  grid.hline(end: 1, stroke: 0.6pt),
  conclusion, grid.cell(align: left + top, move(dy: -0.65em, text(size: 0.8em, rule))),
))
#let above(name, conclusion) = box(grid(align: center, inset: (y: 0.35em), name, conclusion))
#let rows(..cells) = table(columns: 2, align: left + horizon, inset: 0.5em, stroke: 0.6pt, ..cells)
#let named(name, body) = grid(columns: 2, align: horizon, column-gutter: 0.5em, name + " =", body)
"#;

pub fn document(picture: &Picture) -> String {
    let (displays, legend): (Vec<String>, _) = match picture {
        Picture::Tree(figure) => (
            figure.parts.iter().map(|part| named(part.label.as_ref(), tree(&part.tree, 1))).collect(),
            &figure.legend,
        ),
        Picture::Table(table, legend) => (vec![cell(table)], legend),
    };
    let mut text =
        displays.iter().fold(PREAMBLE.to_owned(), |text, display| format!("{text}\n#block({display})\n"));
    if !legend.is_empty() {
        let row = |(index, (name, meaning)): (usize, &(Words, Words))| {
            format!(
                "  [{}], {}, \"=\", {},\n",
                if index == 0 { "where" } else { "" },
                content(name),
                content(meaning)
            )
        };
        text += &format!(
            "\n#grid(columns: 4, gutter: 0.7em,\n{})\n",
            legend.iter().enumerate().map(row).collect::<String>()
        );
    }
    text
}

fn named(name: Option<&Words>, body: String) -> String {
    name.map_or(body.clone(), |name| format!("named({}, {body})", content(name)))
}

fn tree(this: &Tree, depth: usize) -> String {
    let conclusion = content(&this.conclusion);
    match &this.above {
        Above::Nothing => format!("box(inset: (y: 0.35em), {conclusion})"),
        Above::Label(label) => format!("above({}, {conclusion})", content(label)),
        Above::Bar(rule, premises) => {
            let premises: String = premises
                .iter()
                .map(|premise| format!(",\n{}{}", "  ".repeat(depth), tree(premise, depth + 1)))
                .collect();
            format!("infer({}, {conclusion}{premises})", content(rule))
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
    let mut content = String::new();
    let mut plain = String::new();
    let quoted =
        |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('ƛ', "λ"));
    for token in words.tokens.iter().chain([&Token::Name(String::new(), crate::render::Style::Plain)]) {
        let (text, is_name) = match token {
            Token::Word(text, _) => (text.as_str(), false),
            Token::Name(text, _) => (text.as_str(), true),
            Token::Space => (" ", false),
            Token::Open | Token::Close => continue,
        };
        for (height, run) in
            runs(text).into_iter().chain(text.is_empty().then(|| (Height::Above, String::new())))
        {
            let function = match height {
                Height::Line if !is_name => {
                    plain += &run;
                    continue;
                }
                Height::Line => "emph",
                Height::Below => "sub",
                Height::Above => "super",
            };
            content.extend((!plain.is_empty()).then(|| format!("#{};", quoted(&std::mem::take(&mut plain)))));
            content.extend((!run.is_empty()).then(|| format!("#{function}({});", quoted(&run))));
        }
    }
    format!("[{content}]")
}
