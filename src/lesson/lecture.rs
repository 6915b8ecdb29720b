//! `--render`: runs a lesson, and writes all of it with its answers filled in.

use rustc_hash::FxHashMap;

use super::check::Report;
use super::file::{Expected, Item, Lesson};
use super::markdown::{self, Filling, Written};
use super::page::run_block;
use crate::answer::{Block, Example, Picture, Piece, Prose};
use crate::render::document::{Document, SLIDE};
use crate::render::export::{html, latex, typst};
use crate::render::{Medium, Screen, paper};
use crate::session::Session;
use crate::settings::Settings;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Html,
    Article,
    Beamer,
    Typst,
    Markdown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    Lecturer,
    Students,
}

/// A lesson that has been run.
pub struct Lecture {
    lesson: Lesson,
    audience: Audience,
    /// What each block of statements shows, by its first line.
    examples: FxHashMap<usize, Vec<Example>>,
    /// How the document refers to each picture that it can show, by the address in the lesson.
    pub pictures: FxHashMap<String, String>,
}

/// A section of an article or of a web page is as long as it needs to be.
const ENDLESS: usize = 1 << 20;

impl Lecture {
    /// The report has each answer that is not what its block promises.
    pub fn run(lesson: Lesson, audience: Audience) -> (Self, Report) {
        let (mut session, mut report, mut examples) =
            (Session::default(), Report::default(), FxHashMap::default());
        for page in &lesson.pages {
            for item in &page.items {
                if let Item::Statements { statements, expected } = item
                    && let Some(first) = statements.first()
                {
                    let mut watch =
                        |statement: &_, expected, answer: &_| report.watch(statement, expected, answer);
                    let shown = run_block(statements, *expected, page, &mut session, &mut watch);
                    // What is hidden stays so, even if it goes wrong.
                    examples
                        .insert(first.line, if *expected == Expected::Hidden { Vec::new() } else { shown });
                }
            }
            session.proof = None;
        }
        (Self { lesson, audience, examples, pictures: FxHashMap::default() }, report)
    }

    /// The addresses of the lesson's pictures.
    pub fn addresses(&self) -> Vec<String> {
        let items = self.lesson.pages.iter().flat_map(|page| &page.items);
        let mut blocks: Vec<Block> = items
            .flat_map(|item| if let Item::Text(blocks) = item { blocks.clone() } else { Vec::new() })
            .collect();
        let pieces = blocks.iter_mut().flat_map(prose_in).flat_map(|prose| &prose.0);
        pieces
            .filter_map(
                |piece| if let Piece::Picture(own) = piece { Some(own.address.clone()) } else { None },
            )
            .collect()
    }

    /// `source` is the lesson's text.
    pub fn written(&self, format: Format, source: &str) -> String {
        match format {
            Format::Html => html::page(&self.document(ENDLESS)),
            Format::Article => latex::document(&self.document(ENDLESS), false, false),
            Format::Beamer => latex::document(&self.document(SLIDE.1), false, true),
            Format::Typst => typst::document(&self.document(ENDLESS)),
            Format::Markdown => {
                markdown::written(source, self).iter().flat_map(|(_, line)| [line, "\n"]).collect()
            }
        }
    }

    fn document(&self, height: usize) -> Document {
        let screen = Screen {
            width: SLIDE.0,
            height,
            medium: Medium::Typeset,
            ..Screen::of_lessons(&Settings::default())
        };
        let mut document = Document::new(Some(self.lesson.title.clone()), screen);
        for page in &self.lesson.pages {
            document.turn(Some(page.title.clone()));
            for item in &page.items {
                match item {
                    Item::Text(blocks) => {
                        document.add_text(blocks.iter().flat_map(|block| self.illustrated(block)).collect())
                    }
                    Item::Statements { .. } => {
                        self.shown_by(item).iter().for_each(|own| document.add_example(own))
                    }
                    Item::Exercise(exercise) => {
                        document.add_text(vec![Block::Paragraph(exercise.question())]);
                        if self.audience == Audience::Lecturer && exercise.solution.is_some() {
                            document
                                .add_solution(exercise.worked().into_iter().map(Block::Paragraph).collect());
                        }
                    }
                }
            }
        }
        document
    }

    fn shown_by(&self, item: &Item) -> &[Example] {
        let Item::Statements { statements, .. } = item else { return &[] };
        statements.first().and_then(|first| self.examples.get(&first.line)).map_or(&[], Vec::as_slice)
    }

    /// With the document's address for each picture, or else its words. Those of a table also stand after it.
    fn illustrated(&self, block: &Block) -> Vec<Block> {
        let (mut block, mut shown) = (block.clone(), Vec::new());
        for prose in prose_in(&mut block) {
            let piece = |piece: Piece| match piece {
                Piece::Picture(own) if let Some(address) = self.pictures.get(&own.address) => {
                    shown.push(Piece::Picture(Box::new(Picture { address: address.clone(), ..*own })));
                    Vec::from_iter(shown.last().cloned())
                }
                Piece::Picture(own) => own.in_words.0,
                other => vec![other],
            };
            prose.0 = std::mem::take(&mut prose.0).into_iter().flat_map(piece).collect();
        }
        let after =
            (matches!(block, Block::Columns(_)) && !shown.is_empty()).then(|| Block::Paragraph(Prose(shown)));
        [block].into_iter().chain(after).collect()
    }
}

impl Filling for Lecture {
    fn block(&self, item: &Item) -> Option<Written> {
        Some(match item {
            Item::Text(_) => return None,
            Item::Statements { .. } if self.shown_by(item).is_empty() => Written::Text(Vec::new()),
            Item::Statements { .. } => Written::Code(
                "text",
                self.shown_by(item).iter().flat_map(paper::transcript).map(|line| (0, line)).collect(),
            ),
            Item::Exercise(exercise) => {
                let worked = exercise.worked().into_iter().filter(|_| self.audience == Audience::Lecturer);
                Written::Text(
                    [exercise.question()].into_iter().chain(worked).map(|own| in_markdown(&own)).collect(),
                )
            }
        })
    }

    fn picture(&self, address: &str) -> String {
        self.pictures.get(address).map_or(address, String::as_str).into()
    }

    fn html(&self, html: &str) -> String {
        escaped(html)
    }
}

fn prose_in(block: &mut Block) -> Vec<&mut Prose> {
    match block {
        Block::Paragraph(prose) | Block::Indented(_, prose) => vec![prose],
        Block::Columns(rows) => rows.iter_mut().flatten().collect(),
        _ => Vec::new(),
    }
}

fn in_markdown(prose: &Prose) -> String {
    let code = |text: &str| {
        let ticks = "`".repeat(1 + text.split(|c| c != '`').map(str::len).max().unwrap_or(0));
        if ticks.len() > 1 { format!("{ticks} {text} {ticks}") } else { format!("`{text}`") }
    };
    let piece = |piece: &Piece| match piece {
        Piece::Strong(text) => format!("**{}**", escaped(text)),
        Piece::Code(text) => code(text),
        Piece::Text(text) => text
            .split('`')
            .enumerate()
            .map(|(place, part)| if place % 2 == 1 { code(part) } else { escaped(part) })
            .collect(),
        _ => String::new(),
    };
    prose.0.iter().map(piece).collect()
}

fn escaped(text: &str) -> String {
    text.chars().flat_map(|c| "\\`*_[]<>#&$~|".contains(c).then_some('\\').into_iter().chain([c])).collect()
}
