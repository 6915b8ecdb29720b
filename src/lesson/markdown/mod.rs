//! Reads a lesson's Markdown. What a terminal cannot show as Markdown would is a doubt, with its line.

mod attributes;
mod document;
mod fences;
mod hidden;
mod source;
#[cfg(feature = "terminal")]
mod writer;

use std::mem::take;

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Tag, TagEnd};

use super::fault::{Fault, Remarks};
use super::file::{HELP, Item, Lesson, Page};
use crate::answer::{Block, Picture, Piece, Prose};
use crate::reader::tex;
use crate::reader::words::words;
use document::Document;
#[cfg(feature = "terminal")]
pub use {
    fences::{PRIVATE_KEYS, is_private},
    hidden::COMMENTS,
    writer::{Filling, Lines, Written, written},
};

/// How the doubt about a picture ends.
pub const NO_PICTURE: &str = "is shown only by `--render`, and elsewhere its description stands in for it";
const MOST_PAGES: usize = 500;
/// Deeper lists and quotations are indented no further.
const DEEPEST: usize = 6;

/// The lesson, or its first fault.
pub fn read(markdown: &str) -> Result<Lesson, Fault> {
    let (lesson, remarks) = read_all(markdown);
    remarks.faults.into_iter().next().map_or(Ok(lesson), Err)
}

/// As much of the lesson as can be read, and all that is wrong with it.
pub fn read_all(markdown: &str) -> (Lesson, Remarks) {
    let mut reader = Reader::default();
    let document = Document::new(markdown, &mut reader.remarks.doubts);
    for part in document.parts() {
        reader.line = part.line - 1;
        reader.take(part.event);
    }
    let mut matter = document.matter;
    let Reader { title, mut pages, mut remarks, .. } = reader;
    pages.retain(|page| !page.items.is_empty());
    let title = title.or(matter.remove("title")).unwrap_or_else(|| {
        remarks.faults.push(Fault(1, "a lesson starts with a title, as in `# Tables`".into()));
        String::new()
    });
    pages.iter_mut().filter(|page| page.title.is_empty()).for_each(|page| page.title = title.clone());
    let identity = matter.remove("id").unwrap_or_else(|| title.clone());
    let allowed = matter.remove("allow").unwrap_or_default();
    let is_off =
        matter.get("help").is_some_and(|help| ["off", "no", "false"].contains(&help.to_lowercase().as_str()));
    let withheld = HELP
        .into_iter()
        .filter(|command| is_off && words(&allowed).all(|(_, word)| word != *command))
        .collect();
    let mut lesson = Lesson { title, identity, withheld, pages };
    lesson.digest_questions();
    lesson.note_any_zoom();
    let mut ids = rustc_hash::FxHashSet::default();
    for twin in lesson.exercises().filter(|exercise| !ids.insert(&exercise.id)) {
        remarks.faults.push(Fault(twin.line, format!("another exercise also has the id `{}`", twin.id)));
    }
    if lesson.pages.len() > MOST_PAGES || lesson.pages.is_empty() && remarks.faults.is_empty() {
        remarks
            .faults
            .push(Fault(1, format!("a lesson has from 1 to {MOST_PAGES} pages, each under a heading")));
        lesson.pages.clear();
    }
    remarks.faults.sort_by_key(|fault| fault.0);
    remarks.doubts.sort_by_key(|doubt| doubt.0);
    (lesson, remarks)
}

#[derive(Default)]
struct Reader {
    /// From 0.
    line: usize,
    title: Option<String>,
    pages: Vec<Page>,
    remarks: Remarks,
    /// The paragraph, heading or cell being read, and the same without its styles.
    prose: Prose,
    plain: String,
    emphasis: usize,
    /// The addresses of the links that are open.
    links: Vec<String>,
    /// The picture that is being described: its address, and where it starts in `prose` and in `plain`.
    picture: Option<(String, usize, usize)>,
    /// The lists, quotations and footnotes that are open, outermost first, and their blocks so far.
    margins: Vec<Margin>,
    indented: Vec<Block>,
    table: Vec<Vec<Prose>>,
    /// The words after the fence of the code block being read, and its first line.
    fence: Option<(String, usize)>,
}

struct Margin {
    /// What stands before the next paragraph.
    mark: String,
    /// The next item's number, in a numbered list.
    number: Option<u64>,
}

const QUOTED: &str = "│ ";

impl Reader {
    fn take(&mut self, event: Event) {
        match event {
            Event::Start(tag) => self.start(tag),
            Event::End(TagEnd::CodeBlock) => self.end_code(),
            Event::End(tag) => self.end(tag),
            Event::Text(text) if self.fence.is_some() => self.plain.push_str(&text),
            Event::Text(text) => self.text(&text),
            Event::Code(code) => self.code(&code),
            Event::InlineMath(tex) => self.math(&tex),
            Event::DisplayMath(tex) => {
                self.end_prose();
                self.math(&tex);
                self.plain.clear();
                let formula = take(&mut self.prose);
                self.block(Block::Indented("    ".into(), formula));
            }
            Event::InlineHtml(html) | Event::Html(html) => match source::tag_name(&html) {
                Some(name) if source::is_harmless(&name) => self.text(if name == "br" { " " } else { "" }),
                _ => {
                    if !html.starts_with("</") {
                        self.doubt(format!("the HTML `{}` is shown as it is written", html.trim()));
                    }
                    self.text(&html);
                }
            },
            Event::FootnoteReference(label) => self.text(&format!("[{label}]")),
            Event::TaskListMarker(is_done) => self.text(if is_done { "[x] " } else { "[ ] " }),
            Event::SoftBreak | Event::HardBreak => self.text(" "),
            Event::Rule => {
                let title = self.pages.last().map(|page| page.title.clone()).unwrap_or_default();
                self.pages.push(Page { title, line: self.line + 1, ..Page::default() });
            }
        }
    }

    fn start(&mut self, tag: Tag) {
        match tag {
            Tag::CodeBlock(kind) => {
                self.end_prose();
                let info =
                    if let CodeBlockKind::Fenced(info) = kind { info.to_string() } else { String::new() };
                self.fence = Some((info, self.line + 2));
            }
            Tag::Emphasis | Tag::Strong | Tag::TableHead | Tag::Heading { .. } => self.emphasis += 1,
            Tag::Strikethrough => self.text("~~"),
            Tag::Link { dest_url, .. } => self.links.push(dest_url.to_string()),
            Tag::Image { dest_url, .. } => {
                self.doubt(format!("the picture {dest_url} {NO_PICTURE}"));
                self.picture = Some((dest_url.to_string(), self.prose.0.len(), self.plain.len()));
                self.links.push(format!("picture: {dest_url}"));
            }
            Tag::List(number) => self.indent(String::new(), number),
            Tag::BlockQuote(_) => self.indent(QUOTED.into(), None),
            Tag::FootnoteDefinition(label) => self.indent(format!("[{label}] "), None),
            Tag::Item => {
                let is_outermost = self.margins.len() == 1;
                if let Some(list) = self.margins.last_mut() {
                    let mark = list.number.map_or("•".into(), |number| format!("{number}."));
                    list.mark = format!("{}{mark} ", if is_outermost { "  " } else { "" });
                    list.number = list.number.map(|number| number.saturating_add(1));
                }
            }
            Tag::Table(_) => {
                self.end_prose();
                self.table.push(Vec::new());
            }
            Tag::TableRow => self.table.push(Vec::new()),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        if matches!(tag, TagEnd::Emphasis | TagEnd::Strong | TagEnd::TableHead | TagEnd::Heading(_)) {
            self.emphasis = self.emphasis.saturating_sub(1);
        }
        match tag {
            TagEnd::Strikethrough => self.text("~~"),
            TagEnd::Link | TagEnd::Image => {
                let picture = self.picture.take_if(|_| tag == TagEnd::Image);
                let description = picture
                    .as_ref()
                    .and_then(|(.., start)| self.plain.get(*start..))
                    .unwrap_or_default()
                    .to_owned();
                if let Some(address) = self.links.pop().filter(|address| !self.plain.ends_with(address)) {
                    self.text(&format!(" ({address})"));
                }
                if let Some((address, start, _)) = picture {
                    let in_words = Prose(self.prose.0.split_off(start.min(self.prose.0.len())));
                    self.prose.0.push(Piece::Picture(Box::new(Picture { address, description, in_words })));
                }
            }
            TagEnd::Heading(HeadingLevel::H1 | HeadingLevel::H2) => {
                self.end_indented();
                self.prose = Prose::default();
                let title = take(&mut self.plain);
                self.title.get_or_insert_with(|| title.clone());
                self.pages.push(Page { title, line: self.line + 1, ..Page::default() });
            }
            TagEnd::List(_) | TagEnd::BlockQuote(_) | TagEnd::FootnoteDefinition => {
                self.margins.pop();
                if self.margins.is_empty() {
                    self.end_indented();
                }
            }
            TagEnd::TableCell => {
                self.plain.clear();
                self.table.last_mut().into_iter().for_each(|row| row.push(take(&mut self.prose)));
            }
            TagEnd::Table => {
                let rows = take(&mut self.table);
                self.block(Block::Columns(rows));
            }
            TagEnd::Paragraph | TagEnd::Item | TagEnd::Heading(_) | TagEnd::HtmlBlock => self.end_prose(),
            _ => {}
        }
    }

    fn text(&mut self, text: &str) {
        let text = if self.prose.0.is_empty() { text.trim_start() } else { text };
        self.plain.push_str(text);
        self.prose.0.extend((!text.is_empty()).then(|| {
            if self.emphasis > 0 { Piece::Strong(text.into()) } else { Piece::Text(text.replace('`', "'")) }
        }));
    }

    fn code(&mut self, code: &str) {
        self.plain.push_str(code);
        self.prose.0.push(Piece::Code(code.into()));
    }

    fn math(&mut self, typed: &str) {
        let typed = source::without_tex_comments(typed);
        if typed.replace("\\%", "").contains('%') {
            self.doubt("TeX would hide what follows `%` in this formula, but it is shown".into());
        }
        let (formula, unknown) = tex::in_symbols(&typed);
        if let Some(name) = unknown {
            self.doubt(format!("`\\{name}` has no symbol here, so it is shown as it is written"));
        }
        self.code(&formula.split_whitespace().collect::<Vec<_>>().join(" "));
    }

    fn doubt(&mut self, message: String) {
        self.remarks.doubts.push(Fault(self.line + 1, message));
    }

    fn indent(&mut self, mark: String, number: Option<u64>) {
        self.end_prose();
        self.margins.push(Margin { mark, number });
    }

    fn end_prose(&mut self) {
        self.plain.clear();
        let prose = take(&mut self.prose);
        if prose.0.is_empty() {
            return;
        }
        // An item's mark stands before its first paragraph only.
        let mark = |margin: &mut Margin| {
            let next =
                if margin.mark == QUOTED { QUOTED.into() } else { " ".repeat(margin.mark.chars().count()) };
            std::mem::replace(&mut margin.mark, next)
        };
        let hidden = self.margins.len().saturating_sub(DEEPEST);
        let lead: String = self.margins.iter_mut().skip(hidden).map(mark).collect();
        self.block(if lead.is_empty() { Block::Paragraph(prose) } else { Block::Indented(lead, prose) });
    }

    fn block(&mut self, block: Block) {
        if self.margins.is_empty() { self.add(Item::Text(vec![block])) } else { self.indented.push(block) }
    }

    fn end_indented(&mut self) {
        let blocks = take(&mut self.indented);
        if !blocks.is_empty() {
            self.add(Item::Text(blocks));
        }
    }

    fn end_code(&mut self) {
        self.end_indented();
        let (code, (info, line)) = (take(&mut self.plain), self.fence.take().unwrap_or_default());
        if let Some(item) = fences::item(&info, &code, line, &mut self.remarks) {
            self.add(item);
        }
    }

    /// What comes before the title belongs to a first page without one.
    fn add(&mut self, item: Item) {
        match self.pages.last_mut() {
            Some(page) => page.items.push(item),
            None => self.pages.push(Page { line: 1, items: vec![item], ..Page::default() }),
        }
    }
}
