//! What a lesson's Markdown shows, as events. The lesson is read from these, and its handout is written from them.

use std::collections::BTreeMap;
use std::ops::Range;

use pulldown_cmark::{Event, HeadingLevel, Parser, Tag, TagEnd};
use rustc_hash::FxHashSet;

use super::{hidden, source};
use crate::lesson::fault::Fault;

pub struct Document {
    pub matter: BTreeMap<String, String>,
    pub text: String,
}

pub struct Part<'a> {
    pub event: Event<'a>,
    pub span: Range<usize>,
    /// From 1.
    pub line: usize,
}

impl Document {
    pub fn new(markdown: &str, doubts: &mut Vec<Fault>) -> Self {
        let (matter, text) =
            source::without_front_matter(&hidden::without_notes(&source::tidied(markdown), doubts));
        let text = source::without_html_blocks(text, doubts);
        let text = source::without_heading_attributes(&text, doubts);
        Self { matter, text: source::with_dollars(&text, doubts) }
    }

    pub fn parts(&self) -> Vec<Part<'_>> {
        let (mut parts, mut cited) = (Vec::new(), FxHashSet::default());
        let (mut counted, mut line) = (0, 1);
        for (event, span) in Parser::new_ext(&self.text, source::EXTENSIONS).into_offset_iter() {
            if span.start > counted {
                line += self.text[counted..span.start].matches('\n').count();
                counted = span.start;
            }
            if let Event::FootnoteReference(label) = &event {
                cited.insert(label.to_lowercase());
            }
            parts.push(Part { event, span, line });
        }
        // A footnote that nothing cites is not shown.
        let mut uncited_until = 0;
        parts.retain(|part| {
            match &part.event {
                Event::Start(Tag::FootnoteDefinition(label)) if !cited.contains(&label.to_lowercase()) => {
                    uncited_until = uncited_until.max(part.span.end);
                }
                Event::InlineHtml(html) if html.starts_with("<!--") => return false,
                _ => {}
            }
            part.span.end > uncited_until
        });
        if !self.matter.contains_key("title") {
            promote_headings(&mut parts);
        }
        parts
    }
}

/// Where no heading is large enough to be the title, the largest ones start the pages.
fn promote_headings(parts: &mut [Part]) {
    let level =
        |part: &Part| if let Event::End(TagEnd::Heading(level)) = part.event { Some(level) } else { None };
    let Some(largest) = parts.iter().filter_map(level).min().filter(|level| *level > HeadingLevel::H2) else {
        return;
    };
    for part in parts {
        if let Event::Start(Tag::Heading { level, .. }) | Event::End(TagEnd::Heading(level)) = &mut part.event
            && *level == largest
        {
            *level = HeadingLevel::H2;
        }
    }
}
