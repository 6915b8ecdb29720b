//! Lays an answer out as lines for a terminal.

use unicode_width::UnicodeWidthStr;

use super::figure::{Above, Figure, Tree};
use super::line::hang;
use super::printer::Printer;
use super::{Line, Screen, Style, ascii, boxes, reduction, tree};
use crate::answer::{Answer, Block, Branch, Error, Example, Formula, Prose, Schema, Verdict, say};
use crate::syntax::Name;
use crate::syntax::scan::Statement;

/// An answer as it is shown, and what the names made up for it stand for.
#[derive(Default)]
pub struct Page {
    pub lines: Vec<Line>,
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
            Block::Verdict(verdict, prose) => {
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
            Block::Result { result, names, is_whole } => {
                self.page.lines.extend(reduction::result(result, names, *is_whole, &mut self.printer))
            }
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
                let height =
                    self.screen.height.saturating_sub(self.page.lines.len() + 3).max(self.screen.height / 2);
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
        self.page.lines.extend(page.lines);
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

    fn columns(&mut self, rows: &[Vec<Prose>]) {
        let widths = self.printer.widths;
        self.printer.widths.value = self.screen.width.max(60) * 2 / 5;
        let cells: Vec<Vec<_>> = rows
            .iter()
            .map(|row| row.iter().map(|cell| self.printer.prose(cell, Style::Plain)).collect())
            .collect();
        self.printer.widths = widths;

        // A cell that would push the others too far right gets a line to itself.
        let most = self.screen.width * 9 / 20;
        let width_of = |column: usize| {
            let inner = cells.iter().filter(|row| column + 1 < row.len());
            inner.map(|row| row[column].width).filter(|width| *width <= most).max().unwrap_or(0) + 2
        };
        let count = cells.iter().map(Vec::len).max().unwrap_or(0);
        let mut starts = vec![0];
        (1..count).for_each(|column| starts.push(starts[column - 1] + width_of(column - 1)));
        if starts.last().is_some_and(|start| start + 20 > self.screen.width) {
            starts[1..].fill(2);
        }
        for row in &cells {
            let mut lines = vec![Line::default()];
            for (cell, start) in row.iter().zip(&starts) {
                let mut line = lines.pop().unwrap_or_default();
                if line.width() > 0 && line.width() + 2 > *start {
                    lines.push(std::mem::take(&mut line));
                }
                line.pad_to(*start);
                lines.extend(hang(&line, cell.wrap(self.screen.width - start)));
            }
            self.page.lines.extend(lines);
        }
    }

    /// Rules side by side, as many to a row as fit.
    fn rules(&mut self, schemas: &[Schema]) {
        let mut row: Vec<Line> = Vec::new();
        for schema in schemas {
            let drawn = self.rule(schema);
            let width = |lines: &[Line]| lines.iter().map(Line::width).max().unwrap_or(0);
            let mut start = if row.is_empty() { 0 } else { width(&row) + 4 };
            if start > 0 && start + width(&drawn) > self.screen.width {
                self.page.lines.extend(row.drain(..).rev().chain([Line::default()]));
                start = 0;
            }
            row.resize_with(row.len().max(drawn.len()), Line::default);
            for (line, part) in row.iter_mut().zip(drawn.iter().rev()) {
                line.pad_to(start);
                line.append(part);
            }
        }
        self.page.lines.extend(row.into_iter().rev());
    }

    fn rule(&self, schema: &Schema) -> Vec<Line> {
        let words = |text: &str, style| {
            let mut words = self.printer.words();
            words.sentence(text, style);
            words
        };
        let leaf = |text: &&str| Tree::bare(words(text, Style::Plain));
        let name = words(schema.rule.name(), Style::Rule);
        let mut tree = leaf(&schema.conclusion);
        tree.above = Above::Bar(name.clone(), schema.premises.iter().map(leaf).collect());
        if tree::size(&tree).0 <= self.screen.width {
            return tree::lines_of(&tree, self.screen.ascii);
        }
        let stacked = |text: &&str| words(text, Style::Plain).wrap(self.screen.width);
        let bar = words(&"─".repeat(self.screen.width.saturating_sub(name.width + 1)), Style::Faint).line();
        let bar = bar.then(&name.line().indented(1));
        schema.premises.iter().flat_map(stacked).chain([bar]).chain(stacked(&schema.conclusion)).collect()
    }

    fn error(&mut self, error: &Error, place: Place) {
        let (line, column, _) = place.of(error);
        let lead = place.file.map(|file| format!("{file}:{line}:{column}: ")).unwrap_or_default();
        let mut words = self.printer.words();
        words.sentence(&lead, Style::Strong);
        words.sentence(&format!("{}: ", error.heading), Style::Fails);
        words.append(self.printer.prose(&error.message, Style::Plain));
        self.page.lines.extend(words.wrap(self.screen.width));
        if let Some(span) = &error.span {
            self.point_at(span, place);
        }
        if let Some(help) = &error.help {
            self.paragraph(("help: ", Style::Unknown), &help.as_str().into(), Style::Plain);
        }
    }

    fn point_at(&mut self, span: &crate::syntax::Span, place: Place) {
        let (_, column, text) = place.statement.locate(span.start);
        let marked = place.statement.text.get(span.clone()).and_then(|marked| marked.lines().next());
        self.excerpt(text, column - 1, marked.map_or(0, |marked| marked.chars().count()));
    }

    /// The part of a line around an error, with carets under `length` characters from `start`.
    fn excerpt(&mut self, text: &str, start: usize, length: usize) {
        let room = self.screen.width - 2;
        let safe = |c: char| ascii::printable(c.encode_utf8(&mut [0; 4]), self.screen.ascii).into_owned();
        let dots = safe('…');
        let take = |characters: &mut dyn Iterator<Item = char>, room: usize| {
            let (mut taken, mut used) = (Vec::new(), 0);
            for piece in characters.map(safe) {
                used += piece.width();
                if used + dots.width() > room {
                    taken.push(dots.clone());
                    break;
                }
                taken.push(piece);
            }
            taken
        };
        let (before, after) = text.split_at(text.char_indices().nth(start).map_or(text.len(), |(at, _)| at));
        let mut before = take(&mut before.chars().rev(), room - after.width().clamp(1, room / 3));
        before.reverse();
        let before = before.concat();
        let after = take(&mut after.chars(), room - before.width());
        let carets = after.iter().take(length).map(|piece| piece.width()).sum::<usize>().max(1);
        self.page.lines.push(Line::of(before.clone() + &after.concat(), Style::Plain).indented(2));
        self.page.lines.push(Line::of("^".repeat(carets), Style::Fails).indented(2 + before.width()));
    }
}
