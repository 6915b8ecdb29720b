//! Takes out what other Markdown tools hide: comments of each dialect, and hidden divs, spans and blocks.
//!
//! This comes before Markdown is parsed, since a note may cross paragraphs and cells, and a stray backquote may
//! put it in what Markdown takes for code. Every line keeps its number.

use super::attributes::{says_private, staff_word};
use super::fences::{self, Fence};
use super::source::tag_name;
use crate::lesson::fault::Fault;

/// What opens and closes a comment in HTML, Obsidian, Liquid, Jinja, MDX, Hugo, CriticMarkup, kramdown and others.
pub const COMMENTS: &[(&str, &str)] = &[
    ("<!--", "-->"),
    ("%%", "%%"),
    ("{% comment", "endcomment %}"),
    ("{%- comment", "endcomment -%}"),
    ("{# ", "#}"),
    ("{#- ", "#}"),
    ("{{/*", "*/}}"),
    ("{/*", "*/}"),
    ("{{!", "}}"),
    ("<%", "%>"),
    ("<?", "?>"),
    ("<![CDATA[", "]]>"),
    ("{>>", "<<}"),
    ("{::comment}", "{:/comment}"),
    ("{::comment}", "{:/}"),
    ("\\begin{comment}", "\\end{comment}"),
    ("\\iffalse", "\\fi"),
];
const UNSEEN_ELEMENTS: &[&str] = &["script", "style", "template", "noscript"];
const EMPTY_ELEMENTS: &[&str] = &["br", "hr", "img", "input", "link", "meta"];
/// What may stand before a line's text in a list or a quotation.
const MARGIN: [char; 3] = [' ', '\t', '>'];

pub fn without_notes(markdown: &str, doubts: &mut Vec<Fault>) -> String {
    let unclosed = vec![false; COMMENTS.len()];
    let mut scanner = Scanner { rest: markdown, kept: String::new(), line: 1, code: None, unclosed, doubts };
    while !scanner.rest.is_empty() {
        scanner.line();
    }
    scanner.kept
}

struct Scanner<'a> {
    rest: &'a str,
    kept: String,
    line: usize,
    code: Option<Code<'a>>,
    /// The comments whose closer is known not to come again.
    unclosed: Vec<bool>,
    doubts: &'a mut Vec<Fault>,
}

/// A fenced block that is open.
#[derive(Clone, Copy)]
struct Code<'a> {
    fence: &'a str,
    quotations: usize,
    is_ours: bool,
    is_private: bool,
}

impl Scanner<'_> {
    fn line(&mut self) {
        let line = first_line(self.rest);
        let text = line.trim_start_matches(MARGIN);
        let margin = line.len() - text.len();
        let quotations = line[..margin].matches('>').count();
        if let Some(code) = self.code.take().filter(|code| quotations >= code.quotations) {
            let is_end =
                text.starts_with(code.fence) && text.trim_matches(['`', '~', ' ', '\t', '\n']).is_empty();
            self.code = (!is_end).then_some(code);
            return match code {
                Code { is_private: true, .. } => self.hide(line.len()),
                Code { is_ours: true, .. } => self.inline(),
                _ => self.keep(line.len()),
            };
        }
        if let Some((fence, info)) = opening_fence(text) {
            let is_ours = !matches!(fences::meaning(info), Fence::Other);
            let is_private = !is_ours && (says_private(info) || info.trim().starts_with("{="));
            self.code = Some(Code { fence, quotations, is_ours, is_private });
            if is_private {
                self.doubt_hiding(info);
            }
            return if is_private { self.hide(line.len()) } else { self.keep(line.len()) };
        }
        self.keep(margin);
        match div_marker(text) {
            Some(attributes) if says_private(attributes) => self.hide_element(div_length(self.rest)),
            Some(attributes) => {
                if !attributes.is_empty() {
                    self.doubt(format!("`{}` means nothing here, so what it holds is shown", text.trim()));
                }
                self.hide(text.len());
            }
            None if text.starts_with("% ") => self.hide(text.len()),
            None => {
                self.hide(link_comment_length(self.rest).unwrap_or(0));
                self.inline();
            }
        }
    }

    /// To the end of the line, or of the line on which a note that starts in it ends.
    fn inline(&mut self) {
        // Within a span of code, how much text is left after it.
        let mut after_span = usize::MAX;
        while let Some(c) = self.rest.chars().next() {
            let is_in_span = self.rest.len() > after_span;
            if c == '`' && !is_in_span {
                let ticks = &self.rest[..self.rest.len() - self.rest.trim_start_matches('`').len()];
                self.keep(ticks.len());
                if let Some(length) = first_line(self.rest).find(ticks) {
                    after_span = self.rest.len() - length - ticks.len();
                    // A span that starts with a comment is about that comment.
                    if COMMENTS.iter().any(|(opener, _)| self.rest.starts_with(opener)) {
                        self.keep(length);
                    }
                }
            } else if self.rest.starts_with("\\<") || !self.hides_note(is_in_span) {
                self.keep(if self.rest.starts_with("\\<") { 2 } else { c.len_utf8() });
                if c == '\n' {
                    return;
                }
            }
        }
    }

    /// Hides the note that starts here, if one does.
    fn hides_note(&mut self, is_in_span: bool) -> bool {
        let rest = self.rest;
        for (index, (opener, closer)) in COMMENTS.iter().enumerate() {
            let Some(inside) = rest.strip_prefix(opener).filter(|_| !self.unclosed[index]) else { continue };
            let Some(length) = inside.find(closer) else {
                self.unclosed[index] = true;
                continue;
            };
            let has_fence = inside[..length].contains("```") || inside[..length].contains("~~~");
            if (has_fence && self.code.is_some()) || (is_in_span && inside[..length].contains("\n\n")) {
                continue;
            }
            if is_in_span {
                self.doubt("a comment between backquotes is left out; is one of them stray?".into());
            } else if has_fence && !self.is_at_margin() {
                self.doubt(format!("the comment that `{opener}` opens here hides a block of code"));
            }
            self.hide(opener.len() + length + closer.len());
            return true;
        }
        if is_in_span || self.code.is_some() {
            return false;
        }
        if rest.starts_with("<!--") {
            let paragraph = rest.find("\n\n").filter(|_| !self.is_at_margin());
            self.doubt("this comment is never closed, so what follows it is left out".into());
            self.hide(paragraph.unwrap_or(rest.len()));
        } else if let Some((name, tag)) = unseen_element(rest) {
            let is_empty = tag.ends_with("/>") || EMPTY_ELEMENTS.contains(&name.as_str());
            self.hide_element(if is_empty { Some(tag.len()) } else { element_length(rest, &name) });
        } else if let Some(length) = private_span_length(rest) {
            self.hide(length);
        }
        self.rest.len() < rest.len()
    }

    fn hide_element(&mut self, length: Option<usize>) {
        self.doubt_hiding(nearby(first_line(self.rest)).split('>').next().unwrap_or_default());
        if length.is_none() {
            self.doubt("this hidden part is never closed, so what follows it is left out".into());
        } else if length.is_some_and(|length| self.rest[..length].lines().any(opens_our_block)) {
            self.doubt("this hidden part is left out, so the blocks in it are not run".into());
        }
        self.hide(length.unwrap_or(self.rest.len()));
    }

    /// Other tools may show what is only named as private, so its author is told.
    fn doubt_hiding(&mut self, attributes: &str) {
        if let Some(word) = staff_word(attributes) {
            self.doubt(format!("this part is marked `{word}`, so it is left out"));
        }
    }

    fn is_at_margin(&self) -> bool {
        self.kept.trim_end_matches(MARGIN).chars().next_back().is_none_or(|c| c == '\n')
    }

    fn keep(&mut self, length: usize) {
        let (text, rest) = self.rest.split_at(length);
        self.kept += text;
        self.line += text.matches('\n').count();
        self.rest = rest;
    }

    fn hide(&mut self, length: usize) {
        let (text, rest) = self.rest.split_at(length);
        self.kept.extend(text.matches('\n'));
        self.line += text.matches('\n').count();
        self.rest = rest;
    }

    fn doubt(&mut self, message: String) {
        self.doubts.push(Fault(self.line, message));
    }
}

fn first_line(text: &str) -> &str {
    text.split_inclusive('\n').next().unwrap_or_default()
}

/// The start of some text, as far as a tag or a span may reach.
fn nearby(text: &str) -> &str {
    &text[..text.floor_char_boundary(1000)]
}

/// The fence and the words after it.
fn opening_fence(line: &str) -> Option<(&str, &str)> {
    let text = line.trim_start_matches(|c: char| c.is_ascii_digit() || " \t>-*+.)".contains(c));
    let mark = text.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (fence, info) = text.split_at(text.len() - text.trim_start_matches(mark).len());
    (fence.len() >= 3 && !info.contains('`')).then_some((fence, info))
}

fn opens_our_block(line: &str) -> bool {
    opening_fence(line).is_some_and(|(_, info)| !matches!(fences::meaning(info), Fence::Other))
}

/// What follows the colons of `::: {.class}`. It is empty where a div ends.
fn div_marker(line: &str) -> Option<&str> {
    Some(line.trim_start_matches(MARGIN).strip_prefix(":::")?.trim_matches([':', ' ', '\t', '\n']))
}

fn div_length(text: &str) -> Option<usize> {
    let (mut depth, mut length) = (0, 0);
    for line in text.split_inclusive('\n') {
        length += line.len();
        match div_marker(line) {
            Some("") if depth == 1 => return Some(length),
            Some("") => depth -= 1,
            Some(_) => depth += 1,
            None => {}
        }
    }
    None
}

/// `[//]: # (a note)`, which Markdown itself hides only after a blank line.
fn link_comment_length(text: &str) -> Option<usize> {
    let line = first_line(text).trim_end();
    let (label, target) = line.strip_prefix('[')?.split_once("]:")?;
    let note = target.trim_start().strip_prefix('#').or(target.trim_start().strip_prefix("<>"))?;
    if label.starts_with('^') || !(label == "//" || label == "comment" || note.starts_with(" (")) {
        return None;
    }
    let paragraph = text.split("\n\n").next()?;
    let end = [")\n", "\"\n", "'\n"].iter().filter_map(|closer| paragraph.find(closer)).min();
    let is_one_line = note.is_empty() || line.ends_with([')', '"', '\'']);
    Some(if is_one_line { line.len() } else { end.map_or(paragraph.len(), |end| end + 1) })
}

/// The name and the opening tag of an element that a browser does not show.
fn unseen_element(text: &str) -> Option<(String, &str)> {
    let name = tag_name(nearby(text)).filter(|_| !text.starts_with("</"))?;
    let tag = &text[..=nearby(text).find('>')?];
    let is_marked = |attribute: &str| {
        let values = tag.split(attribute).skip(1).filter_map(|rest| match rest.chars().next()? {
            quote @ ('"' | '\'') => rest.split(quote).nth(1),
            _ => rest.split(' ').next(),
        });
        values.into_iter().any(says_private)
    };
    let is_hidden = tag.split([' ', '\n', '=', '>']).any(|word| word.eq_ignore_ascii_case("hidden"));
    let is_unseen =
        UNSEEN_ELEMENTS.contains(&name.as_str()) || is_hidden || is_marked("class=") || is_marked("style=");
    is_unseen.then_some((name, tag))
}

fn element_length(text: &str, name: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, _) in text.match_indices('<') {
        if tag_name(nearby(&text[at..])).is_some_and(|found| found == name) {
            depth += if text[at..].starts_with("</") { -1 } else { 1 };
            if depth == 0 {
                return Some(at + text[at..].find('>')? + 1);
            }
        }
    }
    None
}

/// Pandoc's `[a note]{.hidden}`.
fn private_span_length(text: &str) -> Option<usize> {
    let (inside, after) = nearby(text.strip_prefix('[')?).split_once(']')?;
    let (attributes, _) = after.strip_prefix("{.")?.split_once('}')?;
    says_private(attributes).then_some(inside.len() + attributes.len() + "[]{.}".len())
}
