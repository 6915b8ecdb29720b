//! One self-contained page for projecting.

use super::{Cell, Picture, escape_xml};
use crate::render::Style;
use crate::render::figure::{Above, Tree};
use crate::render::printer::Gloss;
use crate::render::words::Words;

pub fn page(picture: &Picture) -> String {
    let (mut body, legend, title) = match picture {
        Picture::Tree(figure) => {
            // The conclusion comes first here, since that is where stepping starts.
            let parts = figure.parts.iter().rev().map(|part| {
                let due = part.label.as_ref().and(part.tree.step).map_or(0, |step| step + 1);
                let label = part
                    .label
                    .as_ref()
                    .map(|label| format!("<span data-due=\"{due}\">{} =</span>", spans(label, &[])))
                    .unwrap_or_default();
                format!("<section>{label}{}</section>\n", tree(&part.tree, due, &figure.legend))
            });
            (
                parts.collect(),
                &figure.legend,
                figure.parts.last().map(|main| main.tree.conclusion.line().text()),
            )
        }
        Picture::Table(table, legend) => {
            (format!("<section>{}</section>\n", cell(table, legend)), legend, None)
        }
    };
    if !legend.is_empty() {
        let entries: String = legend
            .iter()
            .map(|(name, meaning)| format!("<li>{} = {}</li>\n", spans(name, legend), spans(meaning, legend)))
            .collect();
        body += &format!("<ul><li class=\"faint\">where</li>\n{entries}</ul>\n");
    }
    let (before, after) = include_str!("page.html").split_once("{body}").unwrap_or_default();
    before.replace("{title}", &escape_xml(&title.unwrap_or_else(|| "A table".into()))) + &body + after
}

/// `data-due` is the step from which an element shows.
fn tree(this: &Tree, due: usize, legend: &[Gloss]) -> String {
    let own = this.step.map_or(due, |step| step + 1);
    let (above, bar) = match &this.above {
        Above::Nothing => (String::new(), String::new()),
        Above::Label(label) => {
            (format!("<div data-due=\"{due}\">{}</div>", spans(label, legend)), String::new())
        }
        Above::Bar(rule, premises) => (
            premises.iter().map(|premise| tree(premise, own, legend)).collect(),
            format!(
                "<hr data-due=\"{own}\"><button class=\"rule\" data-due=\"{own}\" aria-expanded=\"true\">{}</button>",
                escape_xml(&rule.line().text())
            ),
        ),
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
            (None, text) => format!("<span class=\"{}\">{text}</span>", format!("{style:?}").to_lowercase()),
        }
    };
    words.line().0.iter().map(span).collect()
}
