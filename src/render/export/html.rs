//! HTML: one self-contained page, or a fragment for the REPL in a browser. All its text is escaped.

use super::markup::Markup;
use super::text::escape_xml;
use crate::render::document::{Document, Piece};
use crate::render::printer::Gloss;
use crate::render::words::Words;
use crate::render::{Line, Page, paint};

/// A browser would freeze while it laid out more.
const MOST_BYTES: usize = 600_000;
const MOST_STYLED_BYTES: usize = 20_000;
const MOST_PLAIN_BYTES: usize = 100_000;

const TOO_LONG: &str = "<p class=\"faint\">This is too long for a page. <span class=\"code\">:export --last all.txt</span> has all of it.</p>";

pub fn page(document: &Document) -> String {
    let first = document.sheets.first().and_then(|sheet| sheet.pieces.first());
    let title = document.title.clone().or_else(|| match first? {
        Piece::Figure(figure, _) => figure.parts.last().map(|part| part.tree.conclusion.line().text()),
        Piece::Paragraph(_, words) => Some(words.line().text()),
        _ => None,
    });
    let mut body = String::new();
    for (number, sheet) in document.sheets.iter().enumerate() {
        let whole = document
            .title
            .iter()
            .filter(|_| number == 0)
            .map(|title| format!("<h1>{}</h1>\n", escape_xml(title)));
        let own = sheet
            .title
            .iter()
            .filter(|_| number > 0 || !sheet.is_continued)
            .map(|title| format!("<h2>{}</h2>\n", escape_xml(title)));
        let parts: String = whole.chain(own).chain(typeset_all(&sheet.pieces, &[], true)).collect();
        body += &format!("<article id=\"page-{}\">\n{parts}</article>\n", number + 1);
    }
    let (before, after) = include_str!("page.html").split_once("{body}").unwrap_or_default();
    let before = before.replace("{markup.css}", include_str!("markup.css"));
    before.replace("{title}", &escape_xml(&title.unwrap_or_else(|| "A table".into())))
        + &body
        + &after.replace("{stepping.js}", include_str!("stepping.js"))
}

pub fn fragment(page: &Page) -> String {
    let (mut html, mut rest) =
        (String::new(), typeset_all(&page.document(), &page.labels, false).into_iter().peekable());
    while let Some(part) = rest.next_if(|part| html.len() + part.len() <= MOST_BYTES) {
        html += &part;
    }
    html + if rest.peek().is_some() { TOO_LONG } else { "" }
}

/// A legend stands after what it explains, so the pieces are gone through backwards.
fn typeset_all(pieces: &[Piece], labels: &[Gloss], stands_alone: bool) -> Vec<String> {
    let (mut legend, mut parts): (&[Gloss], _) = (&[], Vec::new());
    for piece in pieces.iter().rev() {
        if let Piece::Legend(glosses) = piece {
            legend = glosses;
        }
        parts.push(typeset(piece, Markup { legend, labels, stands_alone, ..Markup::default() }));
        // A statement starts an answer, and the one before it has names of its own.
        if matches!(piece, Piece::Paragraph(lead, _) if stands_alone && lead.line().text() == "λ> ") {
            legend = &[];
        }
    }
    parts.reverse();
    parts
}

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
        Piece::Lines(own) => lines(own, &markup),
        Piece::Picture(picture) => format!(
            "<figure><img src=\"{}\" alt=\"{1}\"><figcaption>{1}</figcaption></figure>\n",
            escape_xml(&picture.address),
            escape_xml(&picture.description)
        ),
        Piece::Solution(pieces) => {
            format!(
                "<details><summary>Solution</summary>\n{}</details>\n",
                typeset_all(pieces, &[], true).concat()
            )
        }
        Piece::Legend(glosses) => markup.glosses(glosses),
        Piece::Table(table) => format!("<figure><section>{}</section></figure>\n", markup.cell(table)),
        Piece::Rules(trees) => {
            format!(
                "<div class=\"rules\">{}</div>\n",
                trees.iter().map(|tree| markup.tree(tree, 0)).collect::<String>()
            )
        }
        Piece::Figure(figure, remarks) => {
            markup.remarks = Some(remarks);
            if !markup.stands_alone {
                markup.legend = &figure.legend;
            }
            let mut parts = Vec::new();
            // The conclusion is last on the page, and first to be stepped through.
            for part in figure.parts.iter().rev() {
                let due = if markup.steps > 0 { markup.steps + 1 } else { 0 };
                parts.insert(0, format!("<section>{}</section>\n", markup.tree(&part.titled(), due)));
                if let Some(heading) = &part.heading {
                    parts.insert(0, format!("<p class=\"case\">{}</p>\n", markup.words(heading)));
                }
            }
            let claim = figure.parts.last().map(|part| escape_xml(&part.tree.conclusion.line().text()));
            format!(
                "<figure class=\"derivation\" tabindex=\"0\" aria-label=\"Derivation of {}\">{}</figure>{}\n",
                claim.unwrap_or_default(),
                parts.concat(),
                markup.glosses(&figure.legend)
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
