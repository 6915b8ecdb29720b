//! Lays an answer out: as lines for a terminal, or as pieces to be typeset.

mod columns;
mod errors;
mod figures;
mod pager;
mod paper;
mod reasoning;
mod remarks;
mod schemas;

use crate::answer::{Answer, Block, Error, Example, Formula, Naming, Prose, Role, Verdict, say};
use crate::reader::scan::Statement;
use crate::render::cells::Cell;
use crate::render::document::Piece;
use crate::render::figure::Figure;
use crate::render::line::hang;
use crate::render::printer::{Gloss, Printer};
use crate::render::scene::Purpose;
use crate::render::selection::Selection;
use crate::render::{Line, Medium, Screen, Style, ascii, boxes, reduction, tree};
use crate::syntax::Name;
pub use pager::Pager;
pub(super) use paper::{Paper, Refitting};
use schemas::schema_tree;

/// An answer as it is shown, and what the names made up for it stand for.
#[derive(Default)]
pub struct Page {
    pub lines: Vec<Line>,
    /// Where it is typeset: what stands between its lines, each before the line of that number.
    pieces: Vec<(usize, Piece)>,
    /// Its own trees, each with what it shows of its derivation.
    pub(super) figures: Vec<(Figure, Selection)>,
    /// They go before the lines, and to another stream.
    pub warnings: Vec<Line>,
    /// The parts that it is the first to number, if the answer has a tree.
    pub branches: Option<Vec<Block>>,
    pub abbreviations: Vec<(Name, Formula)>,
    /// The line on which each block starts, and then the one on which the legend does.
    starts: Vec<usize>,
    legend: Vec<Gloss>,
    /// Where it is typeset: what the user's own names for values stand for.
    pub(super) labels: Vec<Gloss>,
    /// How many lines its tree takes, if it has just one, with the notes on it.
    figure_rows: Option<usize>,
}

/// Where a statement came from. At the prompt there is no file.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub file: Option<&'a str>,
    pub statement: &'a Statement,
}

const LEGEND_LINES: usize = 10;
const MOST_GLOSSED_LABELS: usize = 60;
const SHORTEST_FIGURE: usize = 6;

impl Place<'_> {
    /// For an answer that belongs to no statement.
    pub const NOWHERE: Place<'static> = Place { file: None, statement: &Statement::EMPTY };

    /// The line and column to blame for an error, and that line's text.
    pub fn of(&self, error: &Error) -> (usize, usize, &str) {
        let code = &self.statement.code;
        self.statement
            .locate(error.span.as_ref().map_or(code.len() - code.trim_start().len(), |span| span.start))
    }
}

impl Page {
    /// On a terminal, a tree gives up the rows that the answer needs to fit.
    pub fn of(answer: &Answer, place: Place, screen: Screen) -> Self {
        Self::after(&Naming::default(), answer, place, screen)
    }

    /// Its names and its numbers go on from those that have been given.
    pub fn after(earlier: &Naming, answer: &Answer, place: Place, screen: Screen) -> Self {
        let mut page = Self::written(earlier, answer, place, screen, None);
        if screen.medium != Medium::Terminal || page.rows() < screen.height {
            return page;
        }
        // The statement and the next prompt take a row each.
        let mut room = usize::MAX;
        while let Some(rows) =
            page.figure_rows.filter(|_| page.rows() + 2 > screen.height && room > SHORTEST_FIGURE)
        {
            room = (rows + screen.height).saturating_sub(page.rows() + 2).min(room - 1).max(SHORTEST_FIGURE);
            page = Self::written(earlier, answer, place, screen, Some(room));
        }
        page
    }

    /// Where it is typeset: all of it, in order.
    pub(super) fn document(&self) -> Vec<Piece> {
        let (mut all, mut done) = (Vec::new(), 0);
        let lines = |from: usize, to: usize| (from < to).then(|| Piece::Lines(self.lines[from..to].to_vec()));
        for (line, piece) in &self.pieces {
            all.extend(lines(done, *line).into_iter().chain([piece.clone()]));
            done = *line;
        }
        all.into_iter().chain(lines(done, self.lines.len())).collect()
    }

    fn rows(&self) -> usize {
        self.warnings.len() + self.lines.len()
    }

    fn written(
        earlier: &Naming,
        answer: &Answer,
        place: Place,
        screen: Screen,
        figure_room: Option<usize>,
    ) -> Self {
        let mut writer = Writer { figure_room, ..Writer::new(answer, screen) };
        writer.printer.go_on_from(earlier.clone());
        if writer.is_typeset() {
            writer.warnings(answer, place);
        }
        if let Some(error) = &answer.error {
            writer.error(error, place);
        }
        for block in &answer.blocks {
            writer.start_block();
            match block {
                Block::Excerpt(span) => writer.point_at(span, place),
                _ => writer.block(block),
            }
        }
        writer.start_block();
        writer.legend();
        writer.fold_long_lines();
        writer.gloss_labels();
        if screen.medium != Medium::Typeset {
            writer.page.warnings = errors::warnings(answer, place, screen);
        }
        writer.finish()
    }
}

struct Writer<'a> {
    page: Page,
    printer: Printer<'a>,
    screen: Screen,
    /// The rows for a tree, if the whole is too tall.
    figure_room: Option<usize>,
    purpose: Purpose,
    /// For a document, with the figures that the screen drew and that are still to come, last first.
    paper: Option<(Paper, Vec<(Figure, Selection)>)>,
}

impl<'a> Writer<'a> {
    fn new(answer: &'a Answer, screen: Screen) -> Self {
        Self {
            page: Page::default(),
            printer: Printer::new(screen, &answer.labels),
            screen,
            figure_room: None,
            purpose: if answer.role == Role::Walk { Purpose::Steps } else { Purpose::Answer },
            paper: None,
        }
    }
}

impl Writer<'_> {
    fn finish(mut self) -> Page {
        self.page
            .abbreviations
            .extend(self.printer.abbreviations.into_iter().map(|(formula, name)| (name, formula)));
        self.page
    }

    fn start_block(&mut self) {
        self.fold_long_lines();
        self.page.starts.push(self.page.lines.len());
    }

    fn is_typeset(&self) -> bool {
        self.screen.medium == Medium::Typeset
    }

    fn set(&mut self, piece: Piece) {
        self.page.pieces.push((self.page.lines.len(), piece));
    }

    fn fold_long_lines(&mut self) {
        if self.is_typeset() {
            return;
        }
        let latest = self.page.lines.split_off(self.page.starts.last().copied().unwrap_or(0));
        self.page.lines.extend(latest.into_iter().flat_map(|line| line.folded(self.screen.width)));
    }

    fn block(&mut self, block: &Block) {
        match block {
            _ if self.paper.is_some() && self.block_on_paper(block) => {}
            Block::Heading(prose) if self.is_typeset() => {
                let words = self.printer.prose(prose, Style::Plain);
                self.set(Piece::Heading(words));
            }
            Block::Steps(steps) if self.is_typeset() => {
                let rows = steps
                    .iter()
                    .enumerate()
                    .map(|(number, step)| reduction::cells(step, number == 0, &mut self.printer));
                let piece = Piece::Columns(rows.collect());
                self.set(piece);
            }
            Block::Table(value) if self.is_typeset() => {
                // A table is scaled down, where that keeps its boxes inside one another.
                let widths = self.printer.widths;
                self.printer.screen.width = self.screen.width.max(90);
                let table = Cell::of(value, usize::MAX, &mut self.printer);
                (self.printer.widths, self.printer.screen) = (widths, self.screen);
                self.set(Piece::Table(table));
            }
            Block::Rules(schemas) if self.is_typeset() => self
                .set(Piece::Rules(schemas.iter().map(|schema| schema_tree(schema, &self.printer)).collect())),
            Block::Verdict(headline) => {
                let (verdict, prose) = (headline.verdict(), headline.prose());
                let style = match verdict {
                    Verdict::Holds => Style::Holds,
                    Verdict::Fails => Style::Fails,
                    Verdict::Unknown => Style::Unknown,
                };
                self.paragraph((&format!("{}: ", verdict.word()), style), prose, Style::Plain);
            }
            Block::Paragraph(prose) => self.paragraph(("", Style::Plain), prose, Style::Plain),
            Block::Point(prose) => self.paragraph(("  • ", Style::Faint), prose, Style::Plain),
            Block::Repair(repair) => self.block(&Block::Point(repair.prose())),
            Block::Indented(lead, prose) => self.paragraph((lead, Style::Faint), prose, Style::Plain),
            Block::Note(prose) => self.paragraph(("", Style::Plain), prose, Style::Faint),
            Block::Heading(prose) => self.paragraph(("", Style::Plain), prose, Style::Strong),
            Block::Excerpt(_) | Block::Appendix(_) => {}
            Block::Blank => self.page.lines.push(Line::default()),
            Block::Display(formula) => self
                .page
                .lines
                .extend(self.printer.definition(formula, self.screen.height / 2).wrap(self.screen.width)),
            Block::Columns(rows) => self.columns(rows),
            Block::Goals(goals) => self.goals(goals),
            Block::Warning(prose) => self.paragraph(("warning: ", Style::Unknown), prose, Style::Plain),
            Block::Result { result, names } => {
                self.page.lines.extend(reduction::result(result, names, &self.printer))
            }
            Block::WholeResult(result) => self.page.lines.extend(reduction::whole(result, self.screen)),
            Block::Steps(steps) => self.page.lines.extend(reduction::steps(steps, &mut self.printer)),
            Block::Reasoning(reasoning) => self.reasoning(reasoning),
            Block::Example(example) => self.example(example),
            Block::Screen(answer) => {
                // The pager needs a row, and the statement another.
                let height = self.screen.height.saturating_sub(2).max(10);
                self.go_on_with(answer, Place::NOWHERE, Screen { height, ..self.screen });
            }
            Block::Tree(branch) => self.derivation(branch),
            Block::Draft(draft) => self.draft(draft),
            Block::Table(value) => {
                // The verdict, the prompt and the legend of what came before need room too.
                let legend = tree::legend(&self.printer.clone().legend(LEGEND_LINES), self.screen);
                let taken = self.page.lines.len() + legend.len() + 3;
                let height = self.screen.height.saturating_sub(taken).max(self.screen.height / 2);
                self.page.lines.extend(boxes::draw(value, height, &mut self.printer));
            }
            Block::Rules(schemas) => self.rules(schemas),
        }
    }

    fn paragraph(&mut self, (lead, lead_style): (&str, Style), prose: &Prose, style: Style) {
        if self.is_typeset() {
            let (mut mark, words) = (self.printer.words(), self.printer.prose(prose, style));
            mark.word(lead, lead_style);
            return self.set(Piece::Paragraph(mark, words));
        }
        let lead = Line::of(ascii::printable(lead, self.screen.ascii), lead_style);
        let lines = self.printer.prose(prose, style).wrap(self.screen.width.saturating_sub(lead.width()));
        self.page.lines.extend(hang(&lead, lines));
    }

    /// A statement as if it had been typed, and its answer in the room that is left.
    fn example(&mut self, example: &Example) {
        let Example { statement, answer, settings, naming } = example;
        self.block(&example.prompt(self.screen.ascii));
        if let Some(naming) = naming {
            return self.numbered_example(example, naming);
        }
        let height = self.screen.height.saturating_sub(self.page.lines.len()).max(12);
        let screen = Screen { height, nodes: settings.nodes, side_conditions: settings.order, ..self.screen };
        let answer = &Answer { blocks: example.in_brief(), ..answer.clone() };
        // On a page each part has a button, so no two may share a number.
        if self.is_typeset() {
            self.go_on_with(answer, Place { file: None, statement }, screen);
        } else {
            self.include(Page::of(answer, Place { file: None, statement }, screen));
        }
    }

    /// A lesson that says `:zoom 2` means the 𝒟₂ of the usual screen, so every screen draws the same.
    fn numbered_example(&mut self, Example { statement, answer, settings, .. }: &Example, naming: &Naming) {
        let naming = Naming { drawing: self.printer.naming.drawing, ..naming.clone() };
        let usual = Screen { ascii: self.screen.ascii, ..Screen::of_lessons(settings) };
        let mut page = if self.is_typeset() {
            let paper = Paper { shown_on: usual, refitting: Refitting::Never, part: None };
            Page::on_paper(
                &naming,
                answer,
                answer.blocks.clone(),
                paper,
                Screen { medium: Medium::Typeset, ..usual },
            )
        } else {
            Page::after(&naming, answer, Place { file: None, statement }, usual)
        };
        page.branches = page.branches.map(|new| [naming.parts, new].concat());
        self.include(page);
    }

    /// Includes another answer, whose names and numbers go on from this page's.
    fn go_on_with(&mut self, answer: &Answer, place: Place, screen: Screen) {
        let mut naming = Naming::clone(&self.printer.naming);
        naming.add(self.page.branches.clone(), self.page.abbreviations.clone());
        self.include_after(Page::after(&naming, answer, place, screen));
    }

    fn include_after(&mut self, mut page: Page) {
        if let Some(earlier) = self.page.branches.take() {
            page.branches = Some([earlier, page.branches.unwrap_or_default()].concat());
        }
        self.include(page);
    }

    fn gloss_labels(&mut self) {
        let mut labels: Vec<_> = self.printer.labels.values.iter().filter(|_| self.is_typeset()).collect();
        labels.sort_by_key(|(_, label)| (label.len(), *label));
        for (value, label) in labels.into_iter().take(MOST_GLOSSED_LABELS) {
            let (mut printer, mut name) = (self.printer.clone(), self.printer.words());
            printer.is_out_of_names = true;
            name.name(label, Style::Value);
            self.page.labels.push((name, printer.definition(&Formula::Value(value.clone()), 1)));
        }
    }

    fn include(&mut self, page: Page) {
        let before = self.page.lines.len();
        self.page.pieces.extend(page.pieces.into_iter().map(|(line, piece)| (before + line, piece)));
        self.page.lines.extend(page.warnings.into_iter().chain(page.lines));
        self.page.branches = page.branches.or(self.page.branches.take());
        self.page.abbreviations.splice(0..0, page.abbreviations);
        self.page.labels.extend(page.labels);
    }

    fn legend(&mut self) {
        let legend = self.printer.legend(LEGEND_LINES);
        if self.is_typeset() {
            self.set(Piece::Legend(legend.clone()));
        } else if !legend.is_empty() {
            self.page.lines.extend(tree::legend(&legend, self.screen));
        }
        self.page.legend = legend;
        let left_out = self.undefined();
        if !left_out.0.is_empty() {
            self.block(&Block::Note(left_out));
        }
    }

    fn undefined(&mut self) -> Prose {
        match self.printer.take_undefined().as_slice() {
            [] => Prose::default(),
            [first, ..] => say!("For other names, try `:value {}`.", first.as_str()),
        }
    }
}
