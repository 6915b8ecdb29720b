//! A typeset page as a fragment of HTML, for the REPL in a browser. All its text is escaped.

use super::markup::Markup;
use super::text::escape_xml;
use crate::render::page::pieces::Piece;
use crate::render::words::Words;
use crate::render::{Line, Page, paint};

/// A browser would freeze while it laid out more.
const MOST_BYTES: usize = 600_000;
const MOST_STYLED_BYTES: usize = 20_000;
const MOST_PLAIN_BYTES: usize = 100_000;

pub fn fragment(page: &Page) -> String {
    let mut legend = Vec::new();
    let (mut parts, mut end) = (Vec::new(), page.lines.len());
    // A legend stands after what it explains, so the page is gone through backwards.
    for (line, piece) in page.pieces.iter().rev() {
        parts.push(lines(
            &page.lines[*line..end],
            &Markup { legend: &legend, labels: &page.labels, ..Markup::default() },
        ));
        if let Piece::Legend(glosses) = piece {
            legend = glosses.clone();
        }
        parts.push(typeset(piece, Markup { legend: &legend, labels: &page.labels, ..Markup::default() }));
        end = *line;
    }
    parts.push(lines(
        &page.lines[..end],
        &Markup { legend: &legend, labels: &page.labels, ..Markup::default() },
    ));
    let (mut html, mut rest) = (String::new(), parts.into_iter().rev().peekable());
    while let Some(part) = rest.next_if(|part| html.len() + part.len() <= MOST_BYTES) {
        html += &part;
    }
    html + if rest.peek().is_some() { TOO_LONG } else { "" }
}

const TOO_LONG: &str = "<p class=\"faint\">This is too long for a page. <span class=\"code\">:export --last all.txt</span> has all of it.</p>";

fn typeset<'a>(piece: &'a Piece, mut markup: Markup<'a>) -> String {
    let rows = |rows: &[Vec<Words>], (open, between, close): (&str, &str, &str)| {
        let row = |row: &Vec<Words>| {
            format!(
                "{open}{}{close}\n",
                row.iter().map(|cell| markup.words(cell)).collect::<Vec<_>>().join(between)
            )
        };
        rows.iter().map(row).collect::<String>()
    };
    match piece {
        // A word runs on into its sentence, and a mark hangs beside it.
        Piece::Paragraph(lead, words)
            if lead.width == 0 || lead.line().text().starts_with(char::is_alphabetic) =>
        {
            format!("<p>{}{}</p>\n", markup.words(lead), markup.words(words))
        }
        Piece::Paragraph(lead, words) => {
            format!(
                "<p class=\"led\"><span>{}</span><span>{}</span></p>\n",
                markup.words(lead),
                markup.words(words)
            )
        }
        Piece::Heading(words) => format!("<h2>{}</h2>\n", markup.words(words)),
        Piece::Columns(cells) => {
            format!("<table class=\"columns\">{}</table>\n", rows(cells, ("<tr><td>", "<td>", "")))
        }
        Piece::Goals { rows: goals, current } => {
            let row = |(number, cells): &(usize, Vec<Words>)| {
                let class = if number == current { " class=\"goal\"" } else { "" };
                let open = format!("<tr{class} data-run=\":goal {number}\"><td>");
                rows(std::slice::from_ref(cells), (&open, "<td>", ""))
            };
            format!("<table class=\"columns\">{}</table>\n", goals.iter().map(row).collect::<String>())
        }
        Piece::Steps(cells) => rows(cells, ("<p class=\"reduct\">", "&emsp;", "</p>")),
        Piece::Legend(glosses) => markup.glosses(glosses, 0),
        Piece::Table(table) => format!("<figure><section>{}</section></figure>\n", markup.cell(table)),
        Piece::Rules(trees) => {
            format!(
                "<div class=\"rules\">{}</div>\n",
                trees.iter().map(|tree| markup.tree(tree, 0)).collect::<String>()
            )
        }
        Piece::Figure(figure, remarks) => {
            (markup.legend, markup.remarks) = (&figure.legend, Some(remarks));
            let mut parts = Vec::new();
            // The conclusion is last on the page, and first to be stepped through.
            for part in figure.parts.iter().rev() {
                let (due, mut tree) =
                    (if markup.steps > 0 { markup.steps + 1 } else { 0 }, part.tree.clone());
                if let Some(mut title) = part.label.clone() {
                    title.word(" = ", crate::render::Style::Faint);
                    title.append(std::mem::take(&mut tree.conclusion));
                    tree.conclusion = title;
                }
                parts.insert(0, format!("<section>{}</section>\n", markup.tree(&tree, due)));
                if let Some(heading) = &part.heading {
                    parts.insert(0, format!("<p class=\"case\">{}</p>\n", markup.words(heading)));
                }
            }
            let claim = figure.parts.last().map(|part| escape_xml(&part.tree.conclusion.line().text()));
            format!(
                "<figure class=\"derivation\" tabindex=\"0\" aria-label=\"Derivation of {}\">{}</figure>{}\n",
                claim.unwrap_or_default(),
                parts.concat(),
                markup.glosses(&figure.legend, 0)
            )
        }
    }
}

fn lines(lines: &[Line], markup: &Markup) -> String {
    if lines.iter().all(|line| line.width() == 0) {
        return if lines.is_empty() { String::new() } else { "<div class=\"gap\"></div>".into() };
    }
    let plain = lines.iter().map(|line| paint(line, None)).collect::<Vec<_>>().join("\n");
    match plain.len() {
        ..MOST_STYLED_BYTES => format!(
            "<pre>{}</pre>\n",
            lines.iter().map(|line| markup.line(line)).collect::<Vec<_>>().join("\n")
        ),
        MOST_STYLED_BYTES..MOST_PLAIN_BYTES => format!("<pre>{}</pre>\n", escape_xml(&plain)),
        _ => format!(
            "<pre>{}…</pre>{TOO_LONG}",
            escape_xml(&plain[..plain.floor_char_boundary(MOST_PLAIN_BYTES)])
        ),
    }
}
