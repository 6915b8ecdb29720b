//! One self-contained page for projecting.

use super::sheet::{Cell, Item, Sheet};
use super::text::escape_xml;
use crate::render::Style;
use crate::render::figure::{Above, Tree};
use crate::render::printer::Gloss;
use crate::render::words::Words;

pub fn page(sheets: &[Sheet]) -> String {
    let title = match sheets.first().and_then(|sheet| sheet.items.first()) {
        Some(Item::Trees(trees)) => trees.first().map(|tree| tree.conclusion.line().text()),
        Some(Item::Line(cells)) => cells.last().map(|words| words.line().text()),
        _ => None,
    };
    let (before, after) = include_str!("page.html").split_once("{body}").unwrap_or_default();
    before.replace("{title}", &escape_xml(&title.unwrap_or_else(|| "A table".into()))) + &body(sheets) + after
}

fn body(sheets: &[Sheet]) -> String {
    let (mut text, mut steps) = (String::new(), 0);
    for Sheet { items, legend } in sheets {
        let due = if steps > 0 { steps + 1 } else { 0 };
        for item in items {
            text += &match item {
                Item::Trees(trees) => format!(
                    "<section>{}</section>\n",
                    trees.iter().map(|own| tree(own, due, &mut steps, legend)).collect::<String>()
                ),
                Item::Table(table) => format!("<section>{}</section>\n", cell(table, legend)),
                Item::Line(cells) => format!(
                    "<p>{}</p>\n",
                    cells.iter().map(|words| spans(words, legend)).collect::<Vec<_>>().join("&emsp;")
                ),
            };
        }
        let entries: String = legend
            .iter()
            .map(|(name, meaning)| format!("<li>{} = {}</li>\n", spans(name, legend), spans(meaning, legend)))
            .collect();
        text.extend(
            (!legend.is_empty())
                .then(|| format!("<ul data-due=\"{due}\"><li class=\"faint\">where</li>\n{entries}</ul>\n")),
        );
    }
    text
}

/// `data-due` is the step from which an element shows. `steps` counts the bars so far.
fn tree(this: &Tree, due: usize, steps: &mut usize, legend: &[Gloss]) -> String {
    let (above, bar) = match &this.above {
        Above::Nothing => (String::new(), String::new()),
        Above::Label(label) => {
            (format!("<div data-due=\"{due}\">{}</div>", spans(label, legend)), String::new())
        }
        Above::Bar(bar) => {
            *steps += 1;
            let (own, rule) = (*steps, escape_xml(&bar.rule.line().text()));
            let conditions = bar.conditions.iter().map(|words| {
                format!("<div class=\"conditions\" data-due=\"{own}\">{}</div>", spans(words, legend))
            });
            let line = format!(
                "<hr data-due=\"{own}\"><button class=\"rule\" data-due=\"{own}\" aria-expanded=\"true\">{rule}</button>"
            );
            (
                bar.premises.iter().map(|premise| tree(premise, own, steps, legend)).collect(),
                conditions.chain([line]).collect(),
            )
        }
    };
    let conclusion = spans(&this.conclusion, legend);
    format!(
        "<div class=\"step\"><div class=\"premises\">{above}</div>{bar}<div class=\"conclusion\" data-due=\"{due}\">{conclusion}</div></div>\n"
    )
}

fn cell(this: &Cell, legend: &[Gloss]) -> String {
    match this {
        Cell::Text(words) => spans(words, legend),
        Cell::Table { title, rows } => {
            let rows: String = rows
                .iter()
                .map(|[input, output]| {
                    format!("<tr><td>{}<td>{}\n", cell(input, legend), cell(output, legend))
                })
                .collect();
            format!(
                "<table>{}{rows}</table>",
                title
                    .as_ref()
                    .map(|title| format!("<caption>{}</caption>", spans(title, legend)))
                    .unwrap_or_default()
            )
        }
    }
}

fn spans(words: &Words, legend: &[Gloss]) -> String {
    let span = |(text, style): &(String, Style)| {
        let gloss =
            legend.iter().find(|(name, _)| *style == Style::Abbreviation && name.line().text() == *text);
        match (gloss, escape_xml(text)) {
            (Some((_, meaning)), text) => format!(
                "<abbr tabindex=\"0\" data-meaning=\"{}\">{text}</abbr>",
                escape_xml(&meaning.line().text())
            ),
            (None, text) if *style == Style::Plain => text,
            (None, text) if *style == Style::Current => format!("<u>{text}</u>"),
            (None, text) => format!("<span class=\"{}\">{text}</span>", format!("{style:?}").to_lowercase()),
        }
    };
    words.line().0.iter().map(span).collect()
}
