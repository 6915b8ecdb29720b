//! Runs the statements on a page of a lesson.

use super::file::{Expected, Item, Page};
use crate::answer::{Answer, Block, Content, Error, Example, Prose, Role, say};
use crate::commands;
use crate::reader::scan::Statement;
use crate::render::{self, Place, Screen};
use crate::session::Session;

/// Is told each statement that a page runs, what the page expects of it, and its answer.
pub type Watch<'a> = dyn FnMut(&Statement, Expected, &Answer) + 'a;

pub fn run_page(page: &Page, session: &mut Session, watch: &mut Watch) -> Vec<Block> {
    let mut blocks = Vec::new();
    let has_parts = page.exercises().count() > 1;
    for item in &page.items {
        match item {
            Item::Text(text) => blocks.extend([Block::Blank].into_iter().chain(text.iter().cloned())),
            Item::Exercise(exercise) if has_parts => blocks.push(Block::Note(say!(
                "Answer this with `{}`",
                Prose::code(format!(":answer {}: …", exercise.id))
            ))),
            Item::Exercise(_) => {}
            Item::Statements { statements, expected } => {
                blocks.extend((*expected != Expected::Hidden).then_some(Block::Blank));
                let examples = run_block(statements, *expected, page, session, watch);
                blocks.extend(examples.into_iter().map(|example| Block::Example(Box::new(example))));
            }
        }
    }
    session.proof = None;
    blocks.drain(..1.min(blocks.len()));
    blocks
}

/// Runs a block of a page, and gives the statements that are shown.
pub fn run_block(
    statements: &[Statement],
    expected: Expected,
    page: &Page,
    session: &mut Session,
    watch: &mut Watch,
) -> Vec<Example> {
    let mut examples = Vec::new();
    for statement in statements {
        let answer = run_statement(statement, session);
        watch(statement, expected, &answer);
        let naming = page.numbers_parts.then(|| session.drawings.naming_for(&answer));
        if let Some(naming) = &naming {
            let screen = Screen::of_lessons(&session.settings);
            session.drawings.remember(
                &answer,
                render::Page::after(naming, &answer, Place::NOWHERE, screen),
                screen,
            );
        }
        if expected != Expected::Hidden || answer.error.is_some() {
            examples.push(Example {
                statement: statement.clone(),
                answer,
                settings: session.settings.clone(),
                naming,
            });
        }
    }
    examples
}

/// A lesson's statement, with what a page has no room for left out of its answer.
fn run_statement(statement: &Statement, session: &mut Session) -> Answer {
    let mut answer = commands::run(session, statement);
    if matches!(answer.content, Content::Request(_)) || answer.role == Role::Walk {
        return Error::new("a lesson cannot run this command; it can ask the student to").into();
    }
    if answer.role == Role::Receipt {
        answer.blocks.clear();
    } else if answer.blocks.iter().any(|block| matches!(block, Block::Rules(_))) {
        answer.blocks.retain(|block| !matches!(block, Block::Blank | Block::Note(_)));
    }
    answer
}
