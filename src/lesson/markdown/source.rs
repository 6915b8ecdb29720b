//! What is done to a lesson's text before it is read. Every line keeps its number.

use std::collections::BTreeMap;
use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::lesson::fault::Fault;
use crate::reader::text;

pub const EXTENSIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_MATH)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS);

/// The tags that lose nothing by being left out.
const HARMLESS: &[&str] =
    &["b", "br", "center", "code", "div", "em", "i", "kbd", "p", "span", "strong", "summary", "tt"];
/// Taking one block's tags away may uncover another block.
const MOST_ROUNDS: usize = 16;

/// With plain spaces and line ends, no margin and no HTML comments.
pub fn tidied(markdown: &str) -> String {
    let markdown = text::unify(markdown).replace(['\u{a0}', '\u{202f}'], " ");
    // Markdown would take a file that is all indented for one block of code.
    let first = markdown.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let margin = &first[..first.len() - first.trim_start().len()];
    let markdown: String =
        markdown.lines().flat_map(|line| [line.strip_prefix(margin).unwrap_or(line), "\n"]).collect();
    let is_html = |event: &Event| matches!(event, Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_));
    rewritten(&markdown, is_html, |_, mut html| {
        let mut kept = String::new();
        while let Some((before, rest)) = html.split_once("<!--") {
            let (comment, after) = rest.split_once("-->").unwrap_or((rest, ""));
            kept.extend([before].into_iter().chain(comment.matches('\n')));
            html = after;
        }
        kept + html
    })
}

/// The fields of the front matter, and the text without that matter.
pub fn without_front_matter(markdown: &str) -> (BTreeMap<String, String>, String) {
    let mut lines = markdown.lines().map(str::trim_end);
    let closers: &[&str] = match lines.next() {
        Some("---") => &["---", "..."],
        Some("+++") => &["+++"],
        _ => &[],
    };
    let length = lines.clone().position(|line| closers.contains(&line)).unwrap_or(0);
    let matter: Vec<&str> = lines.take(length).collect();
    let field =
        |line: &&str| line.split_once([':', '=']).map(|(key, text)| (key.trim().to_owned(), text.to_owned()));
    let first = matter.iter().find(|line| !line.starts_with('#'));
    if first.and_then(field).is_none_or(|(key, _)| key.contains(' ')) {
        return (BTreeMap::new(), markdown.into());
    }
    let unindented = matter.iter().rev().filter(|line| !line.starts_with(' ')).filter_map(field);
    let fields = unindented.map(|(key, text)| (key, text.trim().trim_matches(['"', '\'']).into())).collect();
    let rest = markdown.split_inclusive('\n').skip(length + 2).collect::<String>();
    (fields, "\n".repeat(length + 2) + &rest)
}

/// Takes the tags out of each block of HTML, so that the Markdown inside it is read.
pub fn without_html_blocks(mut markdown: String, doubts: &mut Vec<Fault>) -> String {
    for _ in 0..MOST_ROUNDS {
        let is_block = |event: &Event| matches!(event, Event::Start(Tag::HtmlBlock));
        let lowered = rewritten(&markdown, is_block, |first_line, html| {
            let mut is_code = false;
            let mut lower = |(number, line): (usize, &str)| {
                is_code |= line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
                if is_code { line.into() } else { without_tags(line.trim_start_matches(' '), number, doubts) }
            };
            (first_line..).zip(html.split_inclusive('\n')).map(&mut lower).collect()
        });
        if std::mem::replace(&mut markdown, lowered) == markdown {
            break;
        }
    }
    markdown
}

/// The name of the tag that some text starts with, in lower case.
pub fn tag_name(html: &str) -> Option<String> {
    let rest = html.strip_prefix("</").or(html.strip_prefix('<'))?;
    let (name, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_alphanumeric())?);
    (name.starts_with(char::is_alphabetic) && after.starts_with([' ', '>', '/'])).then(|| name.to_lowercase())
}

pub fn is_harmless(tag: &str) -> bool {
    HARMLESS.contains(&tag)
}

fn without_tags(mut line: &str, number: usize, doubts: &mut Vec<Fault>) -> String {
    let mut kept = String::new();
    while let Some((start, length)) =
        line.find('<').and_then(|start| Some((start, line[start..].find('>')? + 1)))
    {
        kept += &line[..start];
        let Some(name) = tag_name(&line[start..]) else {
            kept.push('<');
            line = &line[start + 1..];
            continue;
        };
        let doubt = match name.as_str() {
            _ if is_harmless(&name) || line[start..].starts_with("</") => None,
            "details" => {
                Some("`<details>` cannot fold here, so what it holds is shown; a `hint:` stays hidden".into())
            }
            _ => Some(format!("the HTML tag `<{name}>` is left out, and only its text is shown")),
        };
        doubts.extend(doubt.map(|doubt| Fault(number, doubt)));
        kept += if matches!(name.as_str(), "br" | "td" | "th" | "summary") { " " } else { "" };
        line = &line[start + length..];
    }
    kept + line
}

/// Gives `change` the line and the text of each event that `is_wanted`.
fn rewritten(
    markdown: &str,
    is_wanted: impl Fn(&Event) -> bool,
    mut change: impl FnMut(usize, &str) -> String,
) -> String {
    let (mut result, mut done, mut line) = (String::new(), 0, 1);
    for (event, Range { start, end }) in Parser::new_ext(markdown, EXTENSIONS).into_offset_iter() {
        if is_wanted(&event) && start >= done {
            line += markdown[done..start].matches('\n').count();
            result.extend([&markdown[done..start], &change(line, &markdown[start..end])]);
            line += markdown[start..end].matches('\n').count();
            done = end;
        }
    }
    result + &markdown[done..]
}
