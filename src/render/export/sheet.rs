//! What the typeset formats draw. A sheet is a screen: it has a size, and a legend of its own.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::answer::{Block, Draft, Formula, Labels, Piece, Prose, Reduct, Step, say};
use crate::kernel::Derivation;
use crate::render::cells::Cell;
use crate::render::figure::{Above, Part, Tree};
use crate::render::page::schema_tree;
use crate::render::printer::{Gloss, Printer, Widths};
use crate::render::scene::{Purpose, Scene};
use crate::render::selection::{Kind, Selection};
use crate::render::words::Words;
use crate::render::{Screen, Style, fitting, reduction, tree, typeset};
use crate::syntax::{Name, Value};

#[derive(Default)]
pub struct Sheet {
    pub items: Vec<Item>,
    pub legend: Vec<Gloss>,
}

pub enum Item {
    /// Side by side. The label of a part is the start of its conclusion.
    Trees(Vec<Tree>),
    Table(Cell),
    /// Running text, with a wider space between its cells.
    Line(Vec<Words>),
}

/// The columns and rows of a Beamer frame in `\footnotesize`, and of a part of a picture. Typst can nest no deeper.
pub const SLIDE: (usize, usize) = (92, 22);
pub const PICTURE: (usize, usize) = (104, 26);

/// The columns of `𝒟₁₂ = `.
const LABEL_WIDTH: usize = 9;
const MOST_TREE_SHEETS: usize = 120;
/// Each sheet about a larger term is slow to lay out, and shows little but names.
const LARGEST_TERM: u32 = 2000;

/// Deals blocks out to sheets. A name means the same on all of them.
pub struct Paginator<'a> {
    sheets: Vec<Sheet>,
    sheet: Sheet,
    /// With the names on the sheet that is being filled.
    printer: Printer<'a>,
    labels: &'a Labels,
    screen: Screen,
}

impl<'a> Paginator<'a> {
    pub fn sheets(blocks: &[Block], labels: &'a Labels, screen: Screen) -> Vec<Sheet> {
        let mut paginator = Self {
            sheets: Vec::new(),
            sheet: Sheet::default(),
            printer: Printer::new(screen, labels),
            labels,
            screen,
        };
        blocks.iter().for_each(|block| paginator.block(block));
        paginator.turn();
        paginator.sheets
    }

    fn block(&mut self, block: &Block) {
        match block {
            Block::Verdict(headline) => self.line(&[say!(
                "{}: {}",
                Piece::Strong(headline.verdict().word().into()),
                headline.prose().clone()
            )]),
            Block::Paragraph(prose) | Block::Note(prose) | Block::Heading(prose) | Block::Warning(prose) => {
                self.line(std::slice::from_ref(prose))
            }
            Block::Point(prose) => self.line(&["•".into(), prose.clone()]),
            Block::Repair(repair) => self.block(&Block::Point(repair.prose())),
            Block::Indented(lead, prose) => self.line(&[lead.trim().into(), prose.clone()]),
            Block::Columns(rows) => rows.iter().for_each(|row| self.line(row)),
            Block::Goals(goals) => goals.rows().1.iter().for_each(|row| self.line(row)),
            Block::Display(formula) => self.add(|printer| Item::Line(vec![printer.definition(formula, 4)])),
            Block::Result { result, .. } | Block::WholeResult(result) => self.result(result),
            Block::Steps(steps) => {
                steps.iter().enumerate().for_each(|(number, step)| self.step(step, number == 0))
            }
            Block::Tree(branch) => self.tree(Draft::Done(branch.derivation.clone()), branch.skipped),
            Block::Reasoning(reasoning) => {
                reasoning.blocks(self.screen.nodes).iter().for_each(|block| self.block(block))
            }
            Block::Draft(draft) => self.tree(draft.clone(), 0),
            Block::Table(value) => self.table(value),
            Block::Rules(schemas) => {
                let mut trees = schemas
                    .iter()
                    .map(|schema| schema_tree(schema, &self.printer))
                    .collect::<Vec<_>>()
                    .into_iter()
                    .peekable();
                while let Some(first) = trees.next() {
                    let mut row = vec![first];
                    while let Some(next) = trees
                        .next_if(|next| width(row.iter().chain([next]), self.screen) <= self.screen.width)
                    {
                        row.push(next);
                    }
                    self.add(|_| Item::Trees(row.clone()));
                }
            }
            Block::Example(example) => {
                self.line(&[Prose::code(format!("λ> {}", example.statement.code.trim()))]);
                self.turn();
                self.sheets.extend(Paginator::sheets(
                    &example.answer.blocks,
                    &example.answer.labels,
                    self.screen,
                ));
            }
            Block::Screen(answer) => {
                self.turn();
                self.sheets.extend(Paginator::sheets(&answer.blocks, &answer.labels, self.screen));
            }
            Block::Appendix(blocks) => blocks.iter().for_each(|block| self.block(block)),
            Block::Blank | Block::Excerpt(_) => {}
        }
    }

    fn line(&mut self, cells: &[Prose]) {
        self.add(|printer| Item::Line(cells.iter().map(|cell| printer.prose(cell, Style::Plain)).collect()));
    }

    fn result(&mut self, result: &Reduct) {
        let room = self.screen.width * self.screen.height / 2;
        self.add(|printer| Item::Line(vec![printer.start_of(&Formula::Term(result.term()), room).0]));
    }

    fn step(&mut self, step: &Step, is_first: bool) {
        self.add(|printer| Item::Line(reduction::cells(step, is_first, printer)));
    }

    fn table(&mut self, value: &Value) {
        let most_rows = if self.screen.height <= SLIDE.1 { self.screen.height / 2 - 3 } else { usize::MAX };
        self.add(|printer| Item::Table(Cell::of(value, most_rows, printer)));
    }

    /// The conclusion comes first, and then a sheet for each stub.
    fn tree(&mut self, root: Draft, skipped: usize) {
        self.turn();
        let is_huge = root.claim().subject().is_some_and(|(_, term)| term.size() > LARGEST_TERM);
        let mut numbers = FxHashMap::<(Derivation, usize), usize>::default();
        let (mut pending, mut count, mut drawn) = (vec![(0, root, skipped)], 0, 0);
        let most = if self.screen.nodes < crate::settings::Settings::default().nodes {
            // A smaller `nodes` asks for the top alone.
            1
        } else if is_huge {
            MOST_TREE_SHEETS / 30
        } else {
            MOST_TREE_SHEETS
        };
        while let Some((number, source, skipped)) = pending.pop_if(|_| drawn < most) {
            let stub = Selection::stub(source, skipped, self.screen.side_conditions).citing(self.labels);
            let mut printer = self.printer.clone();
            printer.screen.width -= if number > 0 { LABEL_WIDTH } else { 0 };
            let Scene { selection, figure, printer, .. } =
                Scene::grow(&stub, self.screen.height, Purpose::Steps, &printer);
            let waiting = pending.len();
            for Part { mut tree, .. } in figure.parts {
                tree.relabel(&mut |id| {
                    let node = Some(&selection[id]).filter(|node| !matches!(node.kind, Kind::Goal(_)))?;
                    let key = node.source.derivation().map(|done| (done.clone(), node.skipped));
                    let own = key.map_or(count + 1, |key| *numbers.entry(key).or_insert(count + 1));
                    if own > count {
                        count = own;
                        pending.insert(waiting, (own, node.source.clone(), node.skipped));
                    }
                    Some(fitting::label(Name::numbered("𝒟", own).as_str(), node, &printer))
                });
                if number > 0 {
                    let mut titled = printer.words();
                    titled.word(Name::numbered("𝒟", number).as_str(), Style::Abbreviation);
                    titled.word(" = ", Style::Faint);
                    titled.append(std::mem::take(&mut tree.conclusion));
                    tree.conclusion = titled;
                }
                self.sheet.items.push(Item::Trees(vec![tree]));
            }
            (self.sheet.legend, self.printer, drawn) = (figure.legend, printer, drawn + 1);
            self.printer.screen = self.screen;
            if !pending.is_empty() {
                self.turn();
            }
        }
        if !pending.is_empty() {
            let stubs = pending.iter().rev().map(|(number, ..)| Name::numbered("𝒟", *number).as_str());
            self.line(&[say!("Not drawn: {}.", Prose::list(stubs))]);
        }
    }

    /// Puts an item on this sheet if there is room, and else on the next.
    fn add(&mut self, item: impl Fn(&mut Printer<'a>) -> Item) {
        let mut printer = self.printer.clone();
        printer.widths = Widths::all(self.screen.width / 2);
        let (new, mut fuller) = (item(&mut printer), printer.clone());
        let (mut names, summarised) = printer.short_legend();
        if let Some(whole) = fuller.whole_legend(names.len() + 2 * summarised.len()) {
            (names, printer) = (whole, fuller);
        }
        let legend = [self.sheet.legend.clone(), names].concat();
        let rows: usize = self.sheet.items.iter().chain([&new]).map(|item| item.size(self.screen).1).sum();
        if rows + tree::legend(&legend, self.screen).len() < self.screen.height || self.sheet.items.is_empty()
        {
            self.sheet.items.push(new);
            (self.sheet.legend, self.printer) = (legend, printer);
            return;
        }
        let is_caption = |last: &mut Item| matches!((&new, last), (Item::Table(_), Item::Line(cells)) if cells.iter().all(|cell| cell.line().text().ends_with(':')));
        let caption = if self.sheet.items.len() > 1 { self.sheet.items.pop_if(is_caption) } else { None };
        self.turn();
        self.add(item);
        self.sheet.items.splice(0..0, caption);
    }

    fn turn(&mut self) {
        if !self.sheet.items.is_empty() {
            self.sheets.push(std::mem::take(&mut self.sheet));
            let Printer { abbreviations, mut earlier, .. } =
                std::mem::replace(&mut self.printer, Printer::new(self.screen, self.labels));
            Rc::make_mut(&mut earlier).extend(abbreviations);
            self.printer.earlier = earlier;
        }
    }
}

impl Sheet {
    /// Columns and rows. Running text counts for its rows alone.
    pub fn size(&self, screen: Screen) -> (usize, usize) {
        let legend = if self.legend.is_empty() { 0 } else { 1 + tree::legend(&self.legend, screen).len() };
        self.items
            .iter()
            .map(|item| item.size(screen))
            .fold((0, legend), |all, own| (all.0.max(own.0), all.1 + own.1))
    }

    /// The columns of a picture of it, at which its running text is broken.
    pub fn width(&self, screen: Screen) -> usize {
        let has_text = self.items.iter().any(|item| matches!(item, Item::Line(_)));
        let glosses = self.legend.iter().filter(|gloss| is_unbroken(gloss));
        let widest = glosses.map(|(name, meaning)| typeset::width(name) + typeset::width(meaning) + 14).max();
        self.size(screen).0.max(screen.width * if has_text { 15 } else { 12 } / 20).max(widest.unwrap_or(0))
    }

    pub fn bars(&self) -> usize {
        let trees = self
            .items
            .iter()
            .filter_map(|item| if let Item::Trees(trees) = item { Some(trees) } else { None });
        trees
            .flatten()
            .flat_map(Tree::subtrees)
            .filter(|tree| tree.node.is_some() && matches!(tree.above, Above::Bar(_)))
            .count()
    }
}

impl Item {
    fn size(&self, screen: Screen) -> (usize, usize) {
        match self {
            Self::Trees(trees) => (
                width(trees, screen),
                1 + trees.iter().map(|tree| fitting::size(tree, screen).1).max().unwrap_or(0),
            ),
            Self::Table(cell) => cell.size(),
            Self::Line(cells) => (
                0,
                1 + (cells.iter().map(|cell| cell.width + 2).sum::<usize>() * 5 / 4).div_ceil(screen.width)
                    * 5
                    / 4,
            ),
        }
    }
}

/// Whether an entry of a legend is kept on one line.
pub fn is_unbroken((_, meaning): &Gloss) -> bool {
    typeset::width(meaning) < 68
}

fn width<'t>(trees: impl IntoIterator<Item = &'t Tree>, screen: Screen) -> usize {
    trees.into_iter().map(|tree| fitting::size(tree, screen).0 + 4).sum::<usize>().saturating_sub(4)
}
