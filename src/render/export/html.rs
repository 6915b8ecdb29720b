//! One self-contained page for projecting.

use super::markup::Markup;
use super::sheet::{Item, Sheet};
use super::text::escape_xml;

pub fn page(sheets: &[Sheet]) -> String {
    let title = match sheets.first().and_then(|sheet| sheet.items.first()) {
        Some(Item::Trees(trees)) => trees.first().map(|tree| tree.conclusion.line().text()),
        Some(Item::Line(cells)) => cells.last().map(|words| words.line().text()),
        _ => None,
    };
    let (before, after) = include_str!("page.html").split_once("{body}").unwrap_or_default();
    let before = before.replace("{markup.css}", include_str!("markup.css"));
    before.replace("{title}", &escape_xml(&title.unwrap_or_else(|| "A table".into()))) + &body(sheets) + after
}

fn body(sheets: &[Sheet]) -> String {
    let (mut text, mut markup) = (String::new(), Markup { has_tooltips: true, ..Markup::default() });
    for Sheet { items, legend } in sheets {
        let due = if markup.steps > 0 { markup.steps + 1 } else { 0 };
        markup.legend = legend;
        for item in items {
            text += &match item {
                Item::Trees(trees) => {
                    format!(
                        "<section>{}</section>\n",
                        trees.iter().map(|own| markup.tree(own, due)).collect::<String>()
                    )
                }
                Item::Table(table) => format!("<section>{}</section>\n", markup.cell(table)),
                Item::Line(cells) => {
                    format!(
                        "<p>{}</p>\n",
                        cells.iter().map(|words| markup.words(words)).collect::<Vec<_>>().join("&emsp;")
                    )
                }
            };
        }
        text += &markup.glosses(legend, due);
    }
    text
}
