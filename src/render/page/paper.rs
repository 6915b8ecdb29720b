//! Typesets an answer for a document. Its trees are those that a screen drew, and every name is explained.

use super::{Page, Place, Writer};
use crate::answer::{self, Answer, Block, Formula, Naming, Prose};
use crate::render::cells::Cell;
use crate::render::document::{Piece, SLIDE};
use crate::render::figure::Figure;
use crate::render::printer::Widths;
use crate::render::words::Words;
use crate::render::{Screen, Style, reduction, typeset};
use crate::syntax::Name;

#[derive(Clone, Copy)]
pub struct Paper {
    pub shown_on: Screen,
    pub refitting: Refitting,
    /// The n of 𝒟ₙ, if the answer is a part.
    pub part: Option<usize>,
}

/// Whether a tree may be cut into more parts than the screen's. Those take numbers that `:zoom` would give to others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Refitting {
    IfTooLarge,
    Never,
}

/// The columns of `𝒟₁₂ = `.
const LABEL_WIDTH: usize = 9;
/// A chain may have so many terms.
const MOST_STEPS: usize = 200;

impl Page {
    /// `blocks` are those of the answer that are wanted, and `sheet` is the room for them.
    pub(in crate::render) fn on_paper(
        earlier: &Naming,
        answer: &Answer,
        blocks: Vec<Block>,
        paper: Paper,
        sheet: Screen,
    ) -> Self {
        let mut shown =
            Self::after(earlier, answer, Place::NOWHERE, Screen { ascii: false, ..paper.shown_on });
        let mut naming = earlier.clone();
        // An answer within this one is laid out again, and numbers its own parts.
        let branches = shown.branches.filter(|_| !shown.figures.is_empty());
        naming.add(branches.clone(), shown.abbreviations.clone());
        shown.figures.reverse();
        let mut writer = Writer { paper: Some((paper, shown.figures)), ..Writer::new(answer, sheet) };
        writer.printer.go_on_from(naming);
        let is_prompt = |block: &&Block| matches!(block, Block::Indented(..));
        let (prompt, rest) = blocks.split_at(blocks.first().filter(is_prompt).map_or(0, |_| 1));
        prompt.iter().for_each(|block| writer.block(block));
        answer
            .error
            .iter()
            .for_each(|error| writer.error(&answer::Error { span: None, ..error.clone() }, Place::NOWHERE));
        writer.explain_all();
        writer.blocks_on_paper(rest);
        let mut page = writer.finish();
        page.abbreviations.extend(shown.abbreviations);
        page.branches =
            [branches, page.branches].into_iter().flatten().reduce(|old, new| [old, new].concat());
        page
    }
}

impl Writer<'_> {
    /// Sets a block that a document has in another form than a browser, and tells whether it is one.
    pub(super) fn block_on_paper(&mut self, block: &Block) -> bool {
        let Some((paper, _)) = self.paper else { return false };
        let line = |words| Piece::Paragraph(Words::default(), words);
        let piece = match block {
            Block::Blank | Block::Excerpt(_) => None,
            Block::Display(formula) => Some(line(self.printer.definition(formula, 4))),
            Block::Result { result, names } if !names.is_empty() => {
                reduction::result(result, names, &self.printer).first().map(|first| line(first.into()))
            }
            Block::Result { result, .. } | Block::WholeResult(result) => Some(line(
                self.printer.start_of(&Formula::Term(result.term()), self.screen.width * SLIDE.1 / 2).0,
            )),
            Block::Table(value) => {
                let most_rows =
                    if self.screen.height <= SLIDE.1 { self.screen.height / 2 - 3 } else { usize::MAX };
                Some(Piece::Table(Cell::of(value, most_rows, &mut self.printer)))
            }
            Block::Goals(goals) => return self.blocks_on_paper(&[Block::Columns(goals.rows().1)]),
            Block::Reasoning(reasoning) => {
                let most = if paper.refitting == Refitting::Never { self.screen.height } else { MOST_STEPS };
                return self.blocks_on_paper(&reasoning.blocks(most));
            }
            Block::Appendix(more) if paper.refitting == Refitting::IfTooLarge => {
                return self.blocks_on_paper(more);
            }
            Block::Screen(answer) => {
                let mut naming = Naming::clone(&self.printer.naming);
                naming.add(self.page.branches.clone(), self.page.abbreviations.clone());
                naming.add(
                    None,
                    self.printer
                        .abbreviations
                        .iter()
                        .map(|(formula, name)| (*name, formula.clone()))
                        .collect(),
                );
                let page = Page::on_paper(
                    &naming,
                    answer,
                    answer.blocks.clone(),
                    Paper { part: None, ..paper },
                    self.screen,
                );
                self.include_after(page);
                None
            }
            Block::Paragraph(prose) | Block::Indented(_, prose) if pictures(prose).next().is_some() => {
                return self.around_pictures(block, prose);
            }
            _ => return false,
        };
        piece.into_iter().for_each(|piece| self.set(piece));
        true
    }

    fn blocks_on_paper(&mut self, blocks: &[Block]) -> bool {
        for block in blocks {
            self.printer.widths = Widths::all(self.screen.width / 2);
            self.block(block);
            self.explain_all();
        }
        true
    }

    /// Each picture stands by itself, between the words before and after it.
    fn around_pictures(&mut self, block: &Block, prose: &Prose) -> bool {
        let mut lead = if let Block::Indented(lead, _) = block { lead.clone() } else { String::new() };
        let mut shown = pictures(prose);
        for run in prose.0.split(|piece| matches!(piece, answer::Piece::Picture(_))) {
            let mut words = Prose(run.to_vec());
            if let Some(answer::Piece::Text(first)) = words.0.first_mut() {
                *first = first.trim_start().into();
            }
            if words.0.iter().any(|piece| *piece != "".into()) {
                self.paragraph((&std::mem::take(&mut lead), Style::Faint), &words, Style::Plain);
            }
            shown.next().into_iter().for_each(|picture| self.set(Piece::Picture(picture.clone())));
        }
        true
    }

    /// Sets the next figure that the screen drew, and tells whether there was one.
    pub(super) fn figure_as_shown(&mut self) -> bool {
        let Some((paper, Some((mut figure, selection)))) =
            self.paper.as_mut().map(|(paper, rest)| (*paper, rest.pop()))
        else {
            return false;
        };
        let width = self.screen.width - paper.part.map_or(0, |_| LABEL_WIDTH);
        let is_too_large = figure.parts.iter().any(|part| {
            let (columns, rows) = typeset::size(&part.titled());
            columns > width || rows > self.screen.height
        });
        if paper.refitting == Refitting::IfTooLarge && (is_too_large || figure.is_outline) {
            let mut printer = self.printer.clone();
            printer.screen.width = width - LABEL_WIDTH;
            figure = Figure::of_any_height(&selection, &mut printer, MOST_STEPS);
            self.printer.keep_names_of(&printer);
            self.page
                .abbreviations
                .extend(printer.abbreviations.into_iter().map(|(formula, name)| (name, formula)));
            self.number_parts(&figure, &selection);
        }
        if let Some(number) = paper.part {
            let mut label = self.printer.words();
            label.word(Name::numbered("𝒟", number).as_str(), Style::Abbreviation);
            if let Some(heading) = figure.parts.iter_mut().find_map(|part| part.heading.as_mut()) {
                label.sentence(". ", Style::Plain);
                label.append(std::mem::take(heading));
                *heading = label;
            } else if let Some(whole) = figure.parts.last_mut() {
                whole.label = Some(label);
            }
        }
        self.set(Piece::Figure(figure.clone(), Default::default()));
        if paper.refitting == Refitting::Never && !figure.stubs.is_empty() {
            let stubs = Prose::list(figure.stubs.iter().map(|number| Name::numbered("𝒟", *number).as_str()));
            self.block(&Block::Note(answer::say!("Not drawn here: {}.", stubs)));
        }
        self.page.figures.push((figure, selection));
        true
    }

    /// A document cannot be asked about a name, so each is written out if that takes only a few more.
    fn explain_all(&mut self) {
        let mut fuller = self.printer.clone();
        let (mut legend, summarised) = self.printer.short_legend();
        if let Some(whole) = fuller.whole_legend(legend.len() + 2 * summarised.len()) {
            (legend, self.printer) = (whole, fuller);
        }
        if !legend.is_empty() {
            self.set(Piece::Legend(legend));
        }
    }
}

fn pictures(prose: &Prose) -> impl Iterator<Item = &answer::Picture> {
    prose
        .0
        .iter()
        .filter_map(|piece| if let answer::Piece::Picture(own) = piece { Some(own.as_ref()) } else { None })
}
