//! Writes Markdown for what a lesson shows. Nothing is written unless an arm here asks for it, so a link's title,
//! a tag's attributes and a comment that no page shows all stay behind.

use std::mem::take;

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Tag, TagEnd};

use super::document::{Document, Part};
use super::fences::{self, Fence};
use super::source;
use crate::answer::Verdict;
use crate::lesson::fault::Remarks;
use crate::lesson::file::{Expected, Item};
use crate::reader::scan::Statement;

/// Lines of text, each after the number of the line that it comes from.
pub type Lines = Vec<(usize, String)>;

const OPEN_MATTER: &[&str] = &["title", "id", "help", "allow"];

/// What is put in the place of a block.
pub enum Written {
    /// With the words for its fence.
    Code(&'static str, Lines),
    /// Paragraphs of Markdown.
    Text(Vec<String>),
}

/// What a handout or a lecture has in the place of the lesson's own.
pub trait Filling {
    /// `None` leaves statements as they are, and an exercise out.
    fn block(&self, item: &Item) -> Option<Written>;

    fn picture(&self, address: &str) -> String {
        address.into()
    }

    /// HTML that a lesson shows as it is written.
    fn html(&self, html: &str) -> String {
        html.into()
    }
}

pub fn written(markdown: &str, filling: &dyn Filling) -> Lines {
    let document = Document::new(markdown, &mut Vec::new());
    let mut writer = Writer { source: &document.text, line: 1, ..Writer::default() };
    let matter: Vec<_> = OPEN_MATTER.iter().filter_map(|key| document.matter.get_key_value(*key)).collect();
    if !matter.is_empty() {
        writer.whole_line("---");
        for (key, text) in matter {
            let quote = if text.contains([':', '#']) { "\"" } else { "" };
            writer.whole_line(&format!("{key}: {quote}{text}{quote}"));
        }
        writer.whole_line("---");
    }
    for part in document.parts() {
        writer.take(part, filling);
    }
    writer.lines
}

#[derive(Default)]
struct Writer<'a> {
    source: &'a str,
    line: usize,
    lines: Lines,
    gap: Gap,
    /// For each open item, quotation and footnote, what stands before its next line and before later ones.
    margins: Vec<(String, String)>,
    /// What ends each open emphasis and link.
    closers: Vec<String>,
    /// Where the last text ended in the source.
    text_end: usize,
    /// The number of columns, in a table.
    columns: Option<usize>,
    /// The words on the fence and the text of the open block of code, and its first line.
    code: Option<(String, String, usize)>,
}

/// What must come before the next text.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    #[default]
    None,
    Space,
    Line,
    Blank,
}

impl Writer<'_> {
    fn take(&mut self, Part { event, span, line }: Part, filling: &dyn Filling) {
        self.line = line;
        let typed = &self.source[span.clone()];
        match event {
            Event::Start(Tag::Image { dest_url, .. }) => {
                self.open("![", &format!("](<{}>)", filling.picture(&dest_url)))
            }
            Event::Start(tag) => self.start(tag, typed),
            Event::End(TagEnd::CodeBlock) => self.end_code(filling),
            Event::End(tag) => self.end(tag),
            Event::Text(text) => match &mut self.code {
                Some((_, code, _)) => *code += &text,
                None => {
                    // Words keep their escapes and entities.
                    let is_escaped = span.start > self.text_end && self.source[..span.start].ends_with('\\');
                    self.put(&format!("{}{typed}", if is_escaped { "\\" } else { "" }));
                    self.text_end = span.end;
                }
            },
            Event::Code(code) => {
                let ticks = &typed[..typed.len() - typed.trim_start_matches('`').len()];
                let is_spaced = code.starts_with(' ') && code.ends_with(' ') && !code.trim().is_empty();
                let pad = if is_spaced || code.starts_with('`') || code.ends_with('`') { " " } else { "" };
                self.literal(&format!("{ticks}{pad}{code}{pad}{ticks}"));
            }
            Event::InlineMath(tex) => self.literal(&format!("${}$", source::without_tex_comments(&tex))),
            Event::DisplayMath(tex) => self.literal(&format!("$${}$$", source::without_tex_comments(&tex))),
            Event::InlineHtml(html) | Event::Html(html) => match source::tag_name(&html) {
                Some(name) if source::is_harmless(&name) => {
                    self.put(&format!("<{}{name}>", if html.starts_with("</") { "/" } else { "" }));
                }
                _ => self.literal(&filling.html(&html)),
            },
            Event::FootnoteReference(label) => self.put(&format!("[^{label}]")),
            Event::TaskListMarker(is_done) => self.put(if is_done { "[x] " } else { "[ ] " }),
            Event::SoftBreak | Event::HardBreak => self.leave(Gap::Space),
            Event::Rule => {
                self.leave(Gap::Blank);
                self.whole_line("___");
            }
        }
    }

    fn start(&mut self, tag: Tag, typed: &str) {
        match tag {
            Tag::Paragraph | Tag::HtmlBlock => self.leave(Gap::Blank),
            Tag::Heading { level, .. } => {
                self.leave(Gap::Blank);
                self.put(&format!("{} ", "#".repeat(level as usize)));
            }
            Tag::CodeBlock(kind) => {
                let info =
                    if let CodeBlockKind::Fenced(info) = kind { info.to_string() } else { String::new() };
                self.code = Some((info, String::new(), self.line + 1));
            }
            Tag::List(_) => self.leave(if self.margins.is_empty() { Gap::Blank } else { Gap::Line }),
            Tag::Item => {
                let mark =
                    typed.trim_start_matches([' ', '\t', '>']).split_whitespace().next().unwrap_or("-");
                self.leave(Gap::Line);
                self.margins.push((format!("{mark} "), " ".repeat(mark.len() + 1)));
            }
            Tag::BlockQuote(_) => self.indent("> ".into(), "> "),
            Tag::FootnoteDefinition(label) => self.indent(format!("[^{label}]: "), "    "),
            Tag::Table(columns) => {
                self.leave(Gap::Blank);
                self.columns = Some(columns.len());
            }
            Tag::TableHead | Tag::TableRow => self.put("|"),
            Tag::TableCell => self.put(" "),
            Tag::Emphasis => self.open(typed.get(..1).unwrap_or("*"), typed.get(..1).unwrap_or("*")),
            Tag::Strong => self.open(typed.get(..2).unwrap_or("**"), typed.get(..2).unwrap_or("**")),
            Tag::Strikethrough => self.open("~~", "~~"),
            Tag::Link { link_type: LinkType::Autolink | LinkType::Email, .. } => self.open("<", ">"),
            Tag::Link { dest_url, .. } => self.open("[", &format!("](<{dest_url}>)")),
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image => {
                let closer = self.closers.pop().unwrap_or_default();
                self.put(&closer);
            }
            TagEnd::Item | TagEnd::BlockQuote(_) | TagEnd::FootnoteDefinition => {
                if self.margins.last().is_some_and(|(next, later)| next != later) {
                    self.put("");
                }
                self.margins.pop();
                self.leave(if tag == TagEnd::Item { Gap::Line } else { Gap::Blank });
            }
            TagEnd::TableCell => self.put(" |"),
            TagEnd::TableHead => self.whole_line(&format!("|{}", "---|".repeat(self.columns.unwrap_or(0)))),
            TagEnd::TableRow => self.leave(Gap::Line),
            TagEnd::Table | TagEnd::Paragraph | TagEnd::Heading(_) => {
                self.columns = None;
                self.leave(Gap::Blank);
            }
            _ => {}
        }
    }

    fn end_code(&mut self, filling: &dyn Filling) {
        let (info, code, line) = self.code.take().unwrap_or_default();
        let (info, lines) = match fences::item(&info, &code, line, &mut Remarks::default()) {
            Some(item) if let Some(own) = filling.block(&item) => match own {
                Written::Code(info, lines) => (info, lines),
                Written::Text(paragraphs) => {
                    for paragraph in paragraphs {
                        self.leave(Gap::Blank);
                        self.whole_line(&paragraph);
                    }
                    return self.leave(Gap::Blank);
                }
            },
            Some(Item::Statements { statements, expected }) => {
                (fence(expected), script(&statements, expected))
            }
            Some(Item::Text(_)) => {
                let is_language =
                    info.chars().all(char::is_alphanumeric) && matches!(fences::meaning(&info), Fence::Other);
                let lines = (line..).zip(code.lines().map(String::from)).collect();
                (if is_language { info.as_str() } else { "text" }, lines)
            }
            Some(Item::Exercise(_)) | None => return,
        };
        let runs = lines.iter().flat_map(|(_, text)| text.split(|c| c != '`'));
        let ticks = "`".repeat(runs.map(str::len).max().unwrap_or(0).max(2) + 1);
        self.leave(Gap::Blank);
        self.whole_line(&format!("{ticks}{info}"));
        for (line, text) in lines {
            self.line = line;
            self.whole_line(&text);
        }
        self.whole_line(&ticks);
        self.leave(Gap::Blank);
    }

    fn open(&mut self, opener: &str, closer: &str) {
        self.put(opener);
        self.closers.push(closer.into());
    }

    fn indent(&mut self, first: String, later: &str) {
        self.leave(Gap::Blank);
        if !self.is_at_mark() {
            self.blank_line();
        }
        self.gap = Gap::Line;
        self.margins.push((first, later.into()));
    }

    /// Whether an item has begun, and has no text yet.
    fn is_at_mark(&self) -> bool {
        self.margins.iter().any(|(next, later)| next != later)
    }

    fn leave(&mut self, gap: Gap) {
        let is_first = self.is_at_mark()
            || self.lines.last().is_some_and(|(_, last)| last.trim_matches(['>', ' ']).is_empty());
        self.gap = self.gap.max(if is_first { gap.min(Gap::Line) } else { gap });
    }

    fn blank_line(&mut self) {
        let margin: String = self
            .margins
            .iter()
            .take_while(|(next, later)| next == later)
            .map(|(_, later)| later.as_str())
            .collect();
        if !self.lines.is_empty() {
            self.lines.push((self.line, margin.trim_end().into()));
        }
    }

    fn whole_line(&mut self, text: &str) {
        self.leave(Gap::Line);
        self.put(text);
        self.leave(Gap::Line);
    }

    /// Code or a formula, on one line.
    fn literal(&mut self, text: &str) {
        let text = text.replace('\n', " ");
        self.put(&if self.columns.is_some() { text.replace('|', "\\|") } else { text });
    }

    fn put(&mut self, text: &str) {
        let gap = take(&mut self.gap);
        if gap == Gap::Blank {
            self.blank_line();
        }
        // A line that starts with a letter cannot be taken for a new block, but a heading has one line only.
        let is_in_heading =
            self.lines.last().is_some_and(|(_, last)| last.trim_start_matches(['>', ' ']).starts_with('#'));
        let may_break = text.starts_with(char::is_alphabetic) && !is_in_heading;
        match (self.lines.last_mut(), gap) {
            (Some((_, last)), Gap::None) => *last += text,
            (Some((_, last)), Gap::Space) if !may_break => last.extend([" ", text]),
            _ => {
                let margins =
                    self.margins.iter_mut().map(|(next, later)| std::mem::replace(next, later.clone()));
                self.lines.push((self.line, margins.collect::<String>() + text));
            }
        }
    }
}

fn fence(expected: Expected) -> &'static str {
    match expected {
        Expected::Verdict(Verdict::Holds) => "lam",
        Expected::Verdict(Verdict::Fails) => "lam fails",
        Expected::Verdict(Verdict::Unknown) => "lam unknown",
        Expected::Error => "lam error",
        Expected::Hidden => "lam hidden",
    }
}

/// Statements, with only the comments that a page shows.
fn script(statements: &[Statement], expected: Expected) -> Lines {
    let mut lines = Lines::new();
    for statement in statements {
        if lines.last().is_some_and(|(last, _)| last + 1 < statement.line) {
            lines.push((statement.line, String::new()));
        }
        let text = if expected == Expected::Hidden { &statement.code } else { &statement.text };
        let own = (statement.line..).zip(text.lines().map(|line| line.trim_end().to_owned()));
        lines.extend(own.filter(|(_, line)| !line.is_empty()));
    }
    lines
}
