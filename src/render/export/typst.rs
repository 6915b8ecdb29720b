//! Typst. The few definitions that it needs are in the file, so nothing is downloaded.

use super::sheet::{Item, Sheet};
use super::text::{Height, raised, runs};
use crate::render::cells::Cell;
use crate::render::figure::{Above, Tree};
use crate::render::words::{Token, Words};
use crate::render::{Screen, Style};

const PREAMBLE: &str = r#"#set page(width: auto, height: auto, margin: 1cm)
#set text(font: ("New Computer Modern", "New Computer Modern Math", "Libertinus Serif"), size: 14pt)
#set par(spacing: 0.9em, hanging-indent: 1.5em)
#let infer(rule, conclusion, conditions: none, ..premises) = {
  let above = if premises.pos() == () { ([],) } else { premises.pos() }
  let across(body) = grid.cell(colspan: above.len(), inset: (y: 0.35em), body)
  grid(
    columns: above.len() + 1, align: center + bottom, column-gutter: (1.5em,) * (above.len() - 1) + (0.3em,),
    ..above, [],
    ..if conditions != none { (across(conditions), []) },
    grid.hline(end: above.len(), stroke: 0.6pt),
    across(conclusion), grid.cell(align: left + top, move(dy: -0.3em, text(size: 0.8em, rule))),
  )
}
#let above(name, conclusion) = grid(align: center, inset: (y: 0.35em), name, conclusion)
#let beside(..trees) = grid(columns: trees.pos().len(), align: bottom, column-gutter: 2em, ..trees)
#let rows(..cells) = table(columns: 2, align: left + horizon, inset: 0.5em, stroke: 0.6pt, ..cells)
#let named(name, body) = grid(columns: 2, align: horizon, column-gutter: 0.5em, name + " =", body)
#let words(most, body) = context block(width: calc.min(measure(body).width + 1pt, most.to-absolute()), par(body))
"#;

pub fn document(sheets: &[Sheet], screen: Screen) -> String {
    let sheet = |sheet: &Sheet| {
        let running = |cells: Vec<String>, gap| {
            format!(
                "#words({}em, {})\n",
                sheet.width(screen) / 2,
                cells.join(&format!(" + h({gap}em, weak: true) + "))
            )
        };
        let item = |item: &Item| match item {
            Item::Trees(trees) => format!(
                "#block(beside({}))\n",
                trees.iter().map(|own| tree(own, 1)).collect::<Vec<_>>().join(", ")
            ),
            Item::Table(table) => format!("#block({})\n", cell(table)),
            Item::Line(cells) => {
                running(["[]".into()].into_iter().chain(cells.iter().map(content)).collect(), 1)
            }
        };
        let gloss = |(name, meaning): &(Words, Words)| {
            format!(
                "{}({} + \" = \" + {})",
                if meaning.width < 50 { "box" } else { "" },
                content(name),
                content(meaning)
            )
        };
        let legend = ["[where]".into()].into_iter().chain(sheet.legend.iter().map(gloss)).collect();
        sheet
            .items
            .iter()
            .map(item)
            .chain((!sheet.legend.is_empty()).then(|| running(legend, 2)))
            .collect::<String>()
    };
    format!("{PREAMBLE}\n{}", sheets.iter().map(sheet).collect::<Vec<_>>().join("\n#v(2em)\n\n"))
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
                conditions.chain(premises).collect::<String>()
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
            Token::Word(text, style) => {
                (text.as_str(), *style, if *style == Style::Strong { "strong" } else { "" })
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
        let quoted =
            text.replace('\\', "\\\\").replace('"', "\\\"").replace('ƛ', "λ").replace("  ", "\u{2002}");
        // An italic f leans into what is raised after it.
        let gap = if function == "super" { "#h(0.12em);" } else { "" };
        format!("{gap}#{}({function}(\"{quoted}\"));", if is_marked { "underline" } else { "" })
    };
    format!("[{}]", calls.into_iter().map(call).collect::<String>())
}
