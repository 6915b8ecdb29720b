//! What is done to a lesson's text before it is read. Every line keeps its number.

use std::collections::BTreeMap;
use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::attributes::says_private;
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

/// With plain spaces and line ends, and no margin.
pub fn tidied(markdown: &str) -> String {
    let markdown = text::unify(markdown).replace(['\u{a0}', '\u{202f}'], " ");
    // Markdown would take a file that is all indented for one block of code.
    let first = markdown.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let margin = &first[..first.len() - first.trim_start().len()];
    markdown.lines().flat_map(|line| [line.strip_prefix(margin).unwrap_or(line), "\n"]).collect()
}

/// The fields of the front matter, and the text without that matter.
pub fn without_front_matter(markdown: &str) -> (BTreeMap<String, String>, String) {
    let blanks = markdown.lines().take_while(|line| line.trim().is_empty()).count();
    let mut lines = markdown.lines().skip(blanks).map(str::trim_end);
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
    let is_named = matter.iter().filter_map(field).any(|(key, _)| key == "title");
    if !is_named && first.and_then(field).is_none_or(|(key, _)| key.contains(' ')) {
        return (BTreeMap::new(), markdown.into());
    }
    let unindented = matter.iter().rev().filter(|line| !line.starts_with(' ')).filter_map(field);
    let fields = unindented.map(|(key, text)| (key, scalar(&text).into())).collect();
    let rest = markdown.split_inclusive('\n').skip(blanks + length + 2).collect::<String>();
    (fields, "\n".repeat(blanks + length + 2) + &rest)
}

/// A value in the front matter, without its quotes or a comment after it.
fn scalar(text: &str) -> &str {
    let text = text.trim();
    let start = text.strip_prefix(['"', '\'']).and_then(|inside| inside.find(&text[..1])).unwrap_or(0);
    let end = text[start..].find(" # ").map_or(text.len(), |length| start + length);
    text[..end].trim_end().trim_matches(['"', '\''])
}

/// Takes `{#id .class key=value}` from the end of each heading. A table such as `{(0, 1)}` stays.
pub fn without_heading_attributes(markdown: &str, doubts: &mut Vec<Fault>) -> String {
    let is_attribute = |word: &str| {
        let is_pair = word.split_once('=').is_some_and(|(key, _)| key.len() > 1 && key.is_ascii());
        is_pair
            || matches!(word, "-" | ":")
            || word.starts_with(['#', '.', ':']) && word.contains(char::is_alphanumeric)
    };
    let is_heading = |event: &Event| matches!(event, Event::Start(Tag::Heading { .. }));
    rewritten(markdown, is_heading, |line, heading| {
        let Some((before, rest)) = heading.rsplit_once('{') else { return heading.into() };
        let Some((attributes, after)) = rest.split_once('}') else { return heading.into() };
        let unquoted: String = attributes.split('"').step_by(2).collect();
        let is_last = after.lines().next().is_none_or(|rest| rest.trim_matches([' ', '#']).is_empty());
        if !is_last || unquoted.trim().is_empty() || !unquoted.split_whitespace().all(is_attribute) {
            return heading.into();
        }
        if attributes.split_whitespace().any(|word| !word.starts_with('#') && says_private(word)) {
            doubts.push(Fault(line, "a heading cannot hide its section, so that is shown".into()));
        }
        format!("{}{after}", before.trim_end_matches(' '))
    })
}

/// Writes `\(…\)` as `$…$` and `\[…\]` as `$$…$$`, and likewise with mdBook's doubled backslashes.
pub fn with_dollars(markdown: &str, doubts: &mut Vec<Fault>) -> String {
    const BRACKETS: [(&str, &str, &str); 4] =
        [(r"\\(", r"\\)", "$"), (r"\\[", r"\\]", "$$"), (r"\(", r"\)", "$"), (r"\[", r"\]", "$$")];
    const LONGEST: usize = 2000;
    let (mut result, mut done, mut is_code) = (String::new(), 0, false);
    let (mut counted, mut line) = (0, 1);
    for (event, span) in Parser::new_ext(markdown, EXTENSIONS).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(_)) | Event::End(TagEnd::CodeBlock) => is_code = !is_code,
            // Markdown takes the backslash for an escape, so it stands just before some text.
            Event::Text(_) if !is_code && span.start > done && markdown[..span.start].ends_with('\\') => {
                let start = span.start - 1;
                let rest = &markdown[start..markdown.floor_char_boundary(start + LONGEST)];
                let found = BRACKETS.iter().find(|(opener, ..)| rest.starts_with(opener));
                let Some((opener, closer, dollars)) = found else { continue };
                let paragraph = rest[opener.len()..].split("\n\n").next().unwrap_or_default();
                match paragraph.split_once(closer) {
                    // A citation, `\[1\]`.
                    Some((tex, _)) if *dollars == "$$" && tex.parse::<u32>().is_ok() => {}
                    Some((tex, _)) if !tex.trim().is_empty() => {
                        let formula = if *dollars == "$" { tex.trim() } else { tex };
                        result.extend([&markdown[done..start], dollars, formula, dollars]);
                        result.extend(tex.matches('\n').skip(formula.matches('\n').count()));
                        done = start + opener.len() + tex.len() + closer.len();
                    }
                    _ if *dollars == "$$" && paragraph.contains(']') => {}
                    _ => {
                        line += markdown[counted..start.max(counted)].matches('\n').count();
                        counted = start.max(counted);
                        doubts.push(Fault(line, format!("`{opener}` has no `{closer}` in its paragraph")));
                    }
                }
            }
            _ => {}
        }
    }
    result + &markdown[done..]
}

/// In TeX, `%` hides the rest of its line. A formula of one line keeps it, as a remainder or a percentage.
pub fn without_tex_comments(tex: &str) -> String {
    let mut kept = String::new();
    for line in tex.split_inclusive('\n') {
        let comment =
            line.match_indices('%').find(|(at, _)| line.ends_with('\n') && !line[..*at].ends_with('\\'));
        match comment {
            Some((at, _)) => kept.extend([&line[..at], "\n"]),
            None => kept += line,
        }
    }
    kept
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
    (name.starts_with(char::is_alphabetic) && after.starts_with([' ', '\n', '>', '/']))
        .then(|| name.to_lowercase())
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
