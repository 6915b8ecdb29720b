//! Reads a lesson's Markdown. The manual's chapter for lecturers gives the format.

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Parser, Tag, TagEnd};

use super::exercise::Exercise;
use super::fault::Fault;
use crate::answer::{Block, Piece, Prose, Verdict};
use crate::syntax::scan::{self, Statement};
use crate::syntax::text;

pub struct Lesson {
    pub title: String,
    pub pages: Vec<Page>,
}

pub struct Page {
    pub title: String,
    pub line: usize,
    pub items: Vec<Item>,
}

pub enum Item {
    Text(Vec<Block>),
    Statements { statements: Vec<Statement>, expected: Expected },
    Exercise(Box<Exercise>),
}

/// What a block of statements says of itself, after `lam`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expected {
    Verdict(Verdict),
    Error,
    /// They hold, and are not shown.
    Hidden,
}

const MOST_PAGES: usize = 500;

impl Page {
    pub fn exercise(&self) -> Option<&Exercise> {
        self.items
            .iter()
            .find_map(|item| if let Item::Exercise(exercise) = item { Some(exercise.as_ref()) } else { None })
    }
}

impl Lesson {
    pub fn read(markdown: &str) -> Result<Self, Fault> {
        let markdown = outdented(&text::unify(markdown).replace(['\u{a0}', '\u{202f}'], " "));
        let mut reader = Reader::default();
        let mut counted = 0;
        for (event, span) in Parser::new(&markdown).into_offset_iter() {
            if span.start > counted {
                reader.line += markdown[counted..span.start].matches('\n').count();
                counted = span.start;
            }
            reader.take(event)?;
        }
        reader.pages.retain(|page| !page.items.is_empty());
        let title = reader.title.ok_or(Fault(1, "a lesson starts with a title, as in `# Tables`".into()))?;
        let lesson = Self { title, pages: reader.pages };
        let mut ids = rustc_hash::FxHashSet::default();
        if let Some(twin) = lesson.exercises().find(|exercise| !ids.insert(&exercise.id)) {
            return Err(Fault(twin.line, format!("another exercise also has the id `{}`", twin.id)));
        }
        match lesson.pages.len() {
            1..=MOST_PAGES => Ok(lesson),
            _ => Err(Fault(1, format!("a lesson has from 1 to {MOST_PAGES} pages, each under a heading"))),
        }
    }

    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.pages.iter().filter_map(Page::exercise)
    }
}

/// Markdown would take a file that is all indented for one block of code.
fn outdented(markdown: &str) -> String {
    let first = markdown.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let margin = &first[..first.len() - first.trim_start().len()];
    markdown.lines().flat_map(|line| [line.strip_prefix(margin).unwrap_or(line), "\n"]).collect()
}

#[derive(Default)]
struct Reader {
    /// From 0.
    line: usize,
    title: Option<String>,
    pages: Vec<Page>,
    /// The paragraph, heading or list item being read.
    prose: Prose,
    /// The blocks of the list being read, and how deep it nests.
    list: Vec<Block>,
    list_depth: usize,
    emphasis: usize,
    /// The words after the fence of the code block being read, and its first line.
    fence: Option<(String, usize)>,
    plain: String,
}

impl Reader {
    fn take(&mut self, event: Event) -> Result<(), Fault> {
        match event {
            Event::Start(Tag::CodeBlock(kind)) => {
                self.end_prose();
                let info =
                    if let CodeBlockKind::Fenced(info) = kind { info.to_string() } else { String::new() };
                self.fence = Some((info, self.line + 2));
            }
            Event::Text(text) if self.fence.is_some() => self.plain.push_str(&text),
            Event::End(TagEnd::CodeBlock) => self.end_code()?,
            Event::Start(Tag::Emphasis | Tag::Strong) => self.emphasis += 1,
            Event::End(TagEnd::Emphasis | TagEnd::Strong) => self.emphasis = self.emphasis.saturating_sub(1),
            Event::Text(text) | Event::InlineHtml(text) => {
                self.plain.push_str(&text);
                self.prose.0.push(if self.emphasis > 0 {
                    Piece::Strong(text.to_string())
                } else {
                    Piece::Text(text.replace('`', "'"))
                });
            }
            Event::Code(code) => {
                self.plain.push_str(&code);
                self.prose.0.push(Piece::Code(code.to_string()));
            }
            Event::SoftBreak | Event::HardBreak => self.prose.0.push(" ".into()),
            Event::End(TagEnd::Heading(HeadingLevel::H1 | HeadingLevel::H2)) => {
                self.prose = Prose::default();
                let title = std::mem::take(&mut self.plain);
                self.title.get_or_insert_with(|| title.clone());
                self.pages.push(Page { title, line: self.line + 1, items: Vec::new() });
            }
            Event::Rule => {
                let title = self.pages.last().map(|page| page.title.clone()).unwrap_or_default();
                self.pages.push(Page { title, line: self.line + 1, items: Vec::new() });
            }
            Event::Start(Tag::List(_)) => {
                self.end_prose();
                self.list_depth += 1;
            }
            Event::End(TagEnd::List(_)) => {
                self.list_depth = self.list_depth.saturating_sub(1);
                self.end_list();
            }
            Event::End(TagEnd::Paragraph | TagEnd::Item | TagEnd::Heading(_)) => self.end_prose(),
            _ => {}
        }
        Ok(())
    }

    fn end_prose(&mut self) {
        self.plain.clear();
        match std::mem::take(&mut self.prose) {
            prose if prose.0.is_empty() => {}
            prose if self.list_depth > 0 => self.list.push(Block::Point(prose)),
            prose => self.add(Item::Text(vec![Block::Paragraph(prose)])),
        }
    }

    fn end_list(&mut self) {
        let points = std::mem::take(&mut self.list);
        if !points.is_empty() {
            self.add(Item::Text(points));
        }
    }

    fn end_code(&mut self) -> Result<(), Fault> {
        self.end_list();
        let (code, (info, line)) = (std::mem::take(&mut self.plain), self.fence.take().unwrap_or_default());
        let expected = match info.split_whitespace().collect::<Vec<_>>().as_slice() {
            ["exercise"] if self.pages.last().is_some_and(|page| page.exercise().is_some()) => {
                return Err(Fault(line - 1, "a page has at most one exercise".into()));
            }
            ["exercise"] => {
                self.add(Item::Exercise(Box::new(Exercise::read(&code, line)?)));
                return Ok(());
            }
            ["lam"] => Expected::Verdict(Verdict::Holds),
            ["lam", "fails"] => Expected::Verdict(Verdict::Fails),
            ["lam", "unknown"] => Expected::Verdict(Verdict::Unknown),
            ["lam", "error"] => Expected::Error,
            ["lam", "hidden"] => Expected::Hidden,
            ["lam", ..] => {
                return Err(Fault(
                    line - 1,
                    "after `lam` comes `fails`, `unknown`, `error`, `hidden` or nothing".into(),
                ));
            }
            _ => {
                self.add(Item::Text(
                    code.lines().map(|line| Block::Paragraph(Prose::code(format!("    {line}")))).collect(),
                ));
                return Ok(());
            }
        };
        let statements = scan::statements(&code).filter(|statement| !statement.is_blank());
        let statements =
            statements.map(|statement| Statement { line: statement.line + line - 1, ..statement }).collect();
        self.add(Item::Statements { statements, expected });
        Ok(())
    }

    /// What comes before the title belongs to a first page without one.
    fn add(&mut self, item: Item) {
        match self.pages.last_mut() {
            Some(page) => page.items.push(item),
            None => self.pages.push(Page { title: String::new(), line: 1, items: vec![item] }),
        }
    }
}
