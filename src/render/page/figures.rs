//! Lays out a tree, whole if it may be, and says what is not drawn.

use super::Writer;
use super::remarks::remarks;
use crate::answer::{Block, Branch, Draft, Prose, Reading, say};
use crate::kernel::Derivation;
use crate::render::cases::{self, Cases};
use crate::render::document::Piece;
use crate::render::figure::Figure;
use crate::render::fitting::size;
use crate::render::scene::{Purpose, Scene};
use crate::render::selection::{Kind, Selection};
use crate::render::{Line, Style, agda, tree};
use crate::syntax::Name;

/// The rows that an answer needs besides its tree: a verdict, the statement and the prompt.
const OTHER_ROWS: usize = 4;

impl<'a> Writer<'a> {
    pub(super) fn derivation(&mut self, Branch { derivation, skipped }: &Branch) {
        if self.printer.labels.reading == Reading::ProofTerm
            && let Ok(declaration) = agda::declaration(derivation, "proof")
        {
            return self.proof_term(&declaration);
        }
        let (labels, side_conditions) = (self.printer.labels, self.screen.side_conditions);
        let stub = |root: &Derivation| {
            Selection::stub(Draft::Done(root.clone()), *skipped, side_conditions).citing(labels)
        };
        let may_be_terse =
            !side_conditions && *skipped == 0 && !(self.is_typeset() && self.purpose == Purpose::Steps);
        let stub = match cases::by_cases(derivation, labels).filter(|_| may_be_terse) {
            Some(Cases { induction, opening, headings }) => {
                self.block(&Block::Paragraph(opening));
                stub(&induction).terse(headings)
            }
            None if may_be_terse && derivation.is_general() && derivation.claim().denied().is_none() => {
                stub(derivation).terse(Vec::new())
            }
            None => stub(derivation),
        };
        if self.figure_as_shown() {
            return;
        }
        let may_be_whole =
            self.figure_room.is_none() && !(self.is_typeset() && self.purpose == Purpose::Steps);
        if let Some(whole) = stub.clone().sharing().whole(self.screen.nodes).filter(|_| may_be_whole) {
            let mut printer = self.printer.clone();
            let figure = Figure::of_any_height(&whole, &mut printer, self.screen.nodes.max(40));
            // A typeset page is laid out only once, so it has to know now whether this fits.
            let rows = || figure.parts.iter().map(|part| size(&part.tree, self.screen).1 + 2).sum::<usize>();
            if !self.is_typeset() || rows() + figure.legend.len() + OTHER_ROWS <= self.screen.height {
                self.printer = printer;
                return self.figure(&figure, &whole, Prose::default());
            }
        }
        self.scene(self.grown(&stub), Prose::default());
    }

    /// Where an open proof is too tall, its top matters most, since the next goal is there.
    pub(super) fn draft(&mut self, draft: &Draft) {
        let (side_conditions, labels) = (self.screen.side_conditions, self.printer.labels);
        let stub = |draft: &Draft| Selection::stub(draft.clone(), 0, side_conditions).citing(labels);
        if self.figure_as_shown() {
            return;
        } else if let Some(whole) = stub(draft).whole(usize::MAX - 1).filter(|_| self.figure_room.is_none()) {
            let figure = Figure::of_any_height(&whole, &mut self.printer, 20);
            self.figure(&figure, &whole, Prose::default());
        } else {
            let mut way = vec![draft.clone()];
            for position in draft.way_to_goal().unwrap_or_default() {
                way.extend(way.last().and_then(|below| below.premise(position)));
            }
            let lowest = way.len().saturating_sub(self.screen.height / 2);
            for (below, root) in way.iter().enumerate().skip(lowest) {
                let scene = self.grown(&stub(root));
                let is_goal = |id| matches!(scene.selection[id].kind, Kind::Goal(_));
                if below + 2 >= way.len() || scene.selection.drawn().into_iter().any(is_goal) {
                    let note = say!(
                        "{} below this, in `:explore`. ",
                        if below == 1 { "One step is".into() } else { format!("{below} steps are") }
                    );
                    self.scene(scene, if below > 0 { note } else { Prose::default() });
                    break;
                }
            }
        }
        self.page.lines.push(Line::default());
    }

    fn proof_term(&mut self, declaration: &str) {
        for text in declaration.lines() {
            let mut words = self.printer.words();
            words.sentence(text.trim_start(), Style::Code);
            let indent = (text.len() - text.trim_start().len()).min(self.screen.width / 2);
            let lines = words.wrap(self.screen.width - indent - 2).into_iter().enumerate();
            self.page.lines.extend(lines.map(|(row, line)| line.indented(indent + 2 * row.min(1))));
        }
    }

    fn grown(&self, stub: &Selection) -> Scene<'a> {
        let room = self.figure_room.unwrap_or(self.screen.height.saturating_sub(OTHER_ROWS));
        let note = if self.screen.width < 72 { 2 } else { 1 };
        Scene::grow(
            stub,
            room.saturating_sub(note),
            if self.is_typeset() { self.purpose } else { Purpose::Answer },
            &self.printer,
        )
    }

    fn scene(&mut self, scene: Scene<'a>, note: Prose) {
        let widths = self.printer.widths;
        self.printer = scene.printer;
        self.printer.widths = widths;
        self.figure(&scene.figure, &scene.selection, note);
    }

    fn figure(&mut self, figure: &Figure, selection: &Selection, mut note: Prose) {
        let start = self.page.lines.len();
        if self.is_typeset() {
            self.set(Piece::Figure(figure.clone(), remarks(figure, selection, &self.printer)));
        } else {
            self.page.lines.extend(tree::draw(figure, self.screen));
        }
        let value = figure.summarised.first().map(|name| say!("`:value {}`", name.as_str()));
        let stubs = Prose::list(figure.stubs.iter().map(|n| Name::numbered("𝒟", *n).as_str()));
        note = match (figure.stubs.first(), value) {
            (Some(_), _) if self.is_typeset() => {
                say!("{}Not drawn: {}. Choose one to open it. ", note, stubs)
            }
            (Some(n), Some(value)) => {
                say!("{}Not drawn: {}; try `:zoom {}`, {} or `:explore`. ", note, stubs, *n, value)
            }
            (Some(n), None) => say!("{}Not drawn: {}; try `:zoom {}` or `:explore`. ", note, stubs, *n),
            (None, Some(value)) => say!("{}{} opens a name that is only summed up. ", note, value),
            (None, None) => note,
        }
        .then(self.undefined());
        if !note.0.is_empty() {
            self.block(&Block::Note(note.trimmed()));
        }
        self.page.figure_rows = self.page.branches.is_none().then(|| self.page.lines.len() - start);
        self.number_parts(figure, selection);
        self.page.figures.push((figure.clone(), selection.clone()));
    }

    pub(super) fn number_parts(&mut self, figure: &Figure, selection: &Selection) {
        let new = figure.branches.iter().filter(|(number, _)| *number > self.printer.naming.parts.len());
        self.page.branches = Some(new.map(|(_, id)| selection[*id].block()).collect());
    }
}
