//! Puts answers into a document as a screen shows them: the same bars, and the same names.

use super::document::{Document, Piece, SLIDE};
use super::page::{Paper, Refitting};
use super::{Medium, Page, Place, Screen, paint};
use crate::answer::{Answer, Block, Example, Naming, Prose, say};
use crate::settings::Settings;
use crate::syntax::{Name, Term};

const MOST_PARTS: usize = 120;
/// Each sheet about a larger term is slow to lay out, and shows little but names.
const LARGEST_TERM: u32 = 2000;

impl Document {
    /// Some blocks of an answer that `screen` has shown, and then a sheet for each part that was left out.
    pub fn add_with_parts(
        &mut self,
        answer: &Answer,
        blocks: Vec<Block>,
        mut naming: Naming,
        screen: Screen,
    ) {
        let is_huge = |(_, term): (_, &Term)| term.size() > LARGEST_TERM;
        let most = match answer.draft() {
            // A smaller `nodes` asks for the top alone.
            _ if screen.nodes < Settings::default().nodes => 1,
            Some(root) if root.claim().subject().is_some_and(is_huge) => MOST_PARTS / 30,
            _ => MOST_PARTS,
        };
        let (mut drawn, mut pending) = (Vec::new(), Vec::new());
        let mut next = Some((answer.clone(), blocks, answer.opens.and_then(|opened| opened.part)));
        for count in 1.. {
            let Some((shown, blocks, part)) = next.take() else { break };
            let paper = Paper { shown_on: screen, refitting: Refitting::IfTooLarge, part };
            let page = Page::on_paper(&naming, &shown, blocks, paper, self.screen);
            drawn.extend(part);
            for (figure, _) in page.figures.iter().rev() {
                drawn.extend(
                    figure
                        .branches
                        .iter()
                        .map(|(number, _)| *number)
                        .filter(|own| !figure.stubs.contains(own)),
                );
                pending.extend(figure.stubs.iter().rev().filter(|_| page.figures.len() == 1));
            }
            self.turn(None);
            self.add(page.document());
            naming.add(page.branches, page.abbreviations);
            pending.retain(|number| !drawn.contains(number));
            next = pending.pop_if(|_| count < most).and_then(|number: usize| {
                let blocks = vec![naming.parts.get(number - 1)?.clone()];
                Some((
                    Answer { labels: answer.labels.clone(), ..Answer::of(blocks.clone()) },
                    blocks,
                    Some(number),
                ))
            });
        }
        if !pending.is_empty() {
            let stubs = pending.iter().rev().map(|number| Name::numbered("𝒟", *number).as_str());
            self.add_text(vec![Block::Note(say!("Not drawn: {}.", Prose::list(stubs)))]);
        }
    }

    /// A lesson's statement and its answer, with only the parts that the screen has.
    pub fn add_example(&mut self, example: &Example) {
        let Example { answer, naming, .. } = example;
        let (screen, part) =
            (Screen::of_lessons(&example.settings), answer.opens.and_then(|opened| opened.part));
        // The way back from a part is for the prompt.
        let blocks =
            example.in_brief().into_iter().filter(|block| part.is_none() || !matches!(block, Block::Note(_)));
        let blocks = [example.prompt(false)].into_iter().chain(blocks).collect();
        let paper = Paper { shown_on: screen, refitting: Refitting::Never, part };
        let sheet = Screen {
            width: self.screen.width,
            height: SLIDE.1,
            medium: Medium::Typeset,
            ascii: false,
            ..screen
        };
        self.add(
            Page::on_paper(&naming.clone().unwrap_or_default(), answer, blocks, paper, sheet).document(),
        );
    }

    pub fn add_text(&mut self, blocks: Vec<Block>) {
        self.add(self.text(blocks));
    }

    pub fn add_solution(&mut self, blocks: Vec<Block>) {
        self.add(vec![Piece::Solution(self.text(blocks))]);
    }

    fn text(&self, blocks: Vec<Block>) -> Vec<Piece> {
        let paper = Paper { shown_on: self.screen, refitting: Refitting::Never, part: None };
        Page::on_paper(&Naming::default(), &Answer::default(), blocks, paper, self.screen).document()
    }
}

/// A lesson's statement and its answer, as the lines of a terminal.
pub fn transcript(example: &Example) -> Vec<String> {
    let (naming, screen) =
        (example.naming.clone().unwrap_or_default(), Screen::of_lessons(&example.settings));
    let prompt = Page::of(&Answer::of([example.prompt(screen.ascii)]), Place::NOWHERE, screen);
    let page =
        Page::after(&naming, &example.answer, Place { file: None, statement: &example.statement }, screen);
    prompt.lines.iter().chain(&page.lines).map(|line| paint(line, None)).collect()
}
