//! Lays an answer out as lines for a terminal.

mod columns;
mod errors;
mod figures;
mod pager;
pub mod pieces;
mod reasoning;
mod schemas;

use crate::answer::{Answer, Block, Error, Example, Formula, Prose, Role, Verdict, say};
use crate::reader::scan::Statement;
use crate::render::cells::Cell;
use crate::render::line::hang;
use crate::render::printer::{Gloss, Printer};
use crate::render::scene::Purpose;
use crate::render::{Line, Medium, Naming, Screen, Style, ascii, boxes, reduction, tree};
use crate::syntax::Name;
pub use pager::Pager;
use pieces::Piece;
pub use schemas::schema_tree;

/// An answer as it is shown, and what the names made up for it stand for.
#[derive(Default)]
pub struct Page {
    pub lines: Vec<Line>,
    /// Where it is typeset: what stands between its lines, each before the line of that number.
    pub(super) pieces: Vec<(usize, Piece)>,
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
        let Writer { mut page, printer, .. } = writer;
        if screen.medium != Medium::Typeset {
            page.warnings = errors::warnings(answer, place, screen);
        }
        page.abbreviations.extend(printer.abbreviations.into_iter().map(|(formula, name)| (name, formula)));
        page
    }
}

struct Writer<'a> {
    page: Page,
    printer: Printer<'a>,
    screen: Screen,
    /// The rows for a tree, if the whole is too tall.
    figure_room: Option<usize>,
    purpose: Purpose,
}

impl<'a> Writer<'a> {
    fn new(answer: &'a Answer, screen: Screen) -> Self {
        Self {
            page: Page::default(),
            printer: Printer::new(screen, &answer.labels),
            screen,
            figure_room: None,
            purpose: if answer.role == Role::Walk { Purpose::Steps } else { Purpose::Answer },
        }
    }
}

impl Writer<'_> {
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
            Block::Heading(prose) if self.is_typeset() => {
                let words = self.printer.prose(prose, Style::Plain);
                self.set(Piece::Heading(words));
            }
            Block::Steps(steps) if self.is_typeset() => {
                let rows = steps
                    .iter()
                    .enumerate()
                    .map(|(number, step)| reduction::cells(step, number == 0, &mut self.printer));
                let piece = Piece::Steps(rows.collect());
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
    fn example(&mut self, Example { statement, answer, settings }: &Example) {
        let prompt = if self.screen.ascii { "> " } else { "λ> " };
        self.paragraph(
            (prompt, Style::Faint),
            &Prose::code(statement.code.split_whitespace().collect::<Vec<_>>().join(" ")),
            Style::Code,
        );
        let height = self.screen.height.saturating_sub(self.page.lines.len()).max(12);
        let screen = Screen { height, nodes: settings.nodes, side_conditions: settings.order, ..self.screen };
        // On a page each part has a button, so no two may share a number.
        if self.is_typeset() {
            self.go_on_with(answer, Place { file: None, statement }, screen);
        } else {
            self.include(Page::of(answer, Place { file: None, statement }, screen));
        }
    }

    /// Includes another answer, whose names and numbers go on from this page's.
    fn go_on_with(&mut self, answer: &Answer, place: Place, screen: Screen) {
        let mut naming = Naming::clone(&self.printer.naming);
        naming.add(self.page.branches.clone(), self.page.abbreviations.clone());
        let mut page = Page::after(&naming, answer, place, screen);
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
