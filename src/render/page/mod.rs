//! Lays an answer out as lines for a terminal.

mod columns;
mod errors;
mod schemas;

use crate::answer::{Answer, Block, Branch, Error, Example, Formula, Prose, Verdict, say};
use crate::render::figure::Figure;
use crate::render::line::hang;
use crate::render::printer::Printer;
use crate::render::{Line, Screen, Style, ascii, boxes, reduction, tree};
use crate::syntax::Name;
use crate::syntax::scan::Statement;

/// An answer as it is shown, and what the names made up for it stand for.
#[derive(Default)]
pub struct Page {
    pub lines: Vec<Line>,
    /// They go before the lines, and to another stream.
    pub warnings: Vec<Line>,
    /// 𝒟₁, 𝒟₂, …, if the answer has a tree.
    pub branches: Option<Vec<Option<Branch>>>,
    pub abbreviations: Vec<(Name, Formula)>,
}

/// Where a statement came from. At the prompt there is no file.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub file: Option<&'a str>,
    pub statement: &'a Statement,
}

const LEGEND_LINES: usize = 10;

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
    pub fn of(answer: &Answer, place: Place, screen: Screen) -> Self {
        let mut writer =
            Writer { page: Self::default(), printer: Printer::new(screen, &answer.labels), screen };
        if let Some(error) = &answer.error {
            writer.error(error, place);
        }
        for block in &answer.blocks {
            match block {
                Block::Excerpt(span) => writer.point_at(span, place),
                _ => writer.block(block),
            }
        }
        writer.legend();
        let Writer { mut page, printer, .. } = writer;
        page.warnings = errors::warnings(answer, place, screen);
        page.abbreviations.extend(printer.abbreviations.into_iter().map(|(formula, name)| (name, formula)));
        page.lines = page.lines.into_iter().flat_map(|line| line.folded(screen.width)).collect();
        page
    }
}

struct Writer<'a> {
    page: Page,
    printer: Printer<'a>,
    screen: Screen,
}

impl Writer<'_> {
    fn block(&mut self, block: &Block) {
        match block {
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
            Block::Note(prose) => self.paragraph(("", Style::Plain), prose, Style::Faint),
            Block::Heading(prose) => self.paragraph(("", Style::Plain), prose, Style::Strong),
            Block::Excerpt(_) => {}
            Block::Blank => self.page.lines.push(Line::default()),
            Block::Display(formula) => self
                .page
                .lines
                .extend(self.printer.definition(formula, self.screen.height / 2).wrap(self.screen.width)),
            Block::Columns(rows) => self.columns(rows),
            Block::Warning(prose) => self.paragraph(("warning: ", Style::Unknown), prose, Style::Plain),
            Block::Result { result, names } => {
                self.page.lines.extend(reduction::result(result, names, &self.printer))
            }
            Block::WholeResult(result) => self.page.lines.extend(reduction::whole(result, self.screen)),
            Block::Steps(steps) => self.page.lines.extend(reduction::steps(steps, &mut self.printer)),
            Block::Example(example) => self.example(example),
            Block::Tree(branch) => {
                let figure = Figure::of(branch, &mut self.printer);
                self.figure(figure);
            }
            Block::Draft(draft) => {
                let figure = Figure::of_draft(draft, &mut self.printer);
                self.figure(Figure { stubs: Vec::new(), ..figure });
                self.page.lines.push(Line::default());
            }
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
        let page = Page::of(answer, Place { file: None, statement }, screen);
        self.page.lines.extend(page.warnings.into_iter().chain(page.lines));
        self.page.branches = page.branches.or(self.page.branches.take());
        self.page.abbreviations.splice(0..0, page.abbreviations);
    }

    fn figure(&mut self, figure: Figure) {
        self.page.lines.extend(tree::draw(&figure, self.screen));
        let mut left_out = self.undefined();
        if let Some(first) = figure.stubs.first() {
            let stubs = Prose::list(figure.stubs.iter().map(|n| Name::numbered("𝒟", *n).as_str()));
            left_out = say!("Not drawn: {}; try `:zoom {}`. ", stubs, *first).then(left_out);
        }
        if !left_out.0.is_empty() {
            self.block(&Block::Note(left_out));
        }
        self.page.branches = Some(figure.branches);
    }

    fn legend(&mut self) {
        let legend = self.printer.legend(LEGEND_LINES);
        if !legend.is_empty() {
            self.page.lines.extend(tree::legend(&legend, self.screen));
        }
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
