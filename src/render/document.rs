//! What is typeset: an answer in the browser, an export, or a whole lecture. Every format is written from this.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::cells::Cell;
use super::figure::{Above, Figure, Tree};
use super::printer::Gloss;
use super::selection::NodeId;
use super::words::{Token, Words};
use super::{Line, Screen, Style, typeset};
use crate::answer::Picture;

pub struct Document {
    /// A lecture has one.
    pub title: Option<String>,
    pub sheets: Vec<Sheet>,
    /// The room on one sheet.
    pub screen: Screen,
}

/// A frame, a section or a cropped page. It explains all the names on it.
pub struct Sheet {
    pub title: Option<String>,
    /// It goes on under the title of the one before, or is the first and has the lecture's.
    pub is_continued: bool,
    pub pieces: Vec<Piece>,
}

#[derive(Clone)]
pub enum Piece {
    /// Running text, after the mark or the word that it hangs from.
    Paragraph(Words, Words),
    Heading(Words),
    Columns(Vec<Vec<Words>>),
    /// A row of cells for each goal, after its number.
    Goals {
        rows: Vec<(usize, Vec<Words>)>,
        current: usize,
    },
    Figure(Figure, FxHashMap<NodeId, Remark>),
    Rules(Vec<Tree>),
    Table(Cell),
    Legend(Vec<Gloss>),
    /// Characters that line up as on a terminal.
    Lines(Vec<Line>),
    Picture(Picture),
    /// What a lecturer shows only after the class has tried.
    Solution(Vec<Piece>),
}

/// What there is to say of a judgement in a figure, when it is pointed at.
#[derive(Clone)]
pub struct Remark {
    /// The whole term, with this judgement's part of it marked.
    pub place: Option<Words>,
    pub reason: Option<Words>,
    /// The statement that opens it, if it is a stub or a goal.
    pub opener: Option<String>,
}

/// The columns and rows of a Beamer frame in `\footnotesize`, and of a part of a picture. Typst can nest no deeper.
pub const SLIDE: (usize, usize) = (92, 22);
pub const PICTURE: (usize, usize) = (104, 26);

/// Heights, in points of `\footnotesize`: a line of text, a row of a tree or a table, and the gap after a piece.
const LINE: usize = 11;
const ROW: usize = 8;
const GAP: usize = 4;
const TITLE: usize = 24;
const PICTURE_HEIGHT: usize = 12 * LINE;
/// Between two rules, in columns.
const RULE_GAP: usize = 4;
const LONGEST_LEGEND: usize = 24;

impl Document {
    pub fn new(title: Option<String>, screen: Screen) -> Self {
        Self { title, sheets: Vec::new(), screen }
    }

    pub fn turn(&mut self, title: Option<String>) {
        self.sheets.pop_if(|last| last.pieces.is_empty());
        let is_continued =
            title.is_some() && title == *self.sheets.last().map_or(&self.title, |last| &last.title);
        self.sheets.push(Sheet { title, is_continued, pieces: Vec::new() });
    }

    /// Deals out the pieces of one answer, among which a name has one meaning. They stay together if they can. Otherwise
    /// each goes on the current sheet if it fits there with its legend, and else on the next, with its caption. One that is
    /// too tall for any sheet is halved first.
    pub fn add(&mut self, pieces: Vec<Piece>) {
        let (mut pending, mut glosses) = (VecDeque::new(), Glosses::default());
        for mut piece in pieces {
            if let Piece::Legend(own) | Piece::Figure(Figure { legend: own, .. }, _) = &mut piece {
                glosses.all.extend(own.drain(..).map(|gloss| (gloss.0.line().text(), gloss)));
            }
            pending.extend(Some(piece).filter(|piece| !matches!(piece, Piece::Legend(_))));
        }
        let screen = self.screen;
        let height_of = |pieces: &[Piece], glosses: &Glosses| {
            pieces.iter().chain(&glosses.legend(pieces)).map(|piece| piece.height(screen)).sum::<usize>()
        };
        let whole = height_of(pending.make_contiguous(), &glosses);
        if whole > self.room() && whole <= self.full_room() {
            self.go_on();
        }
        let mut placed =
            if whole <= self.room() { Vec::from(std::mem::take(&mut pending)) } else { Vec::new() };
        while let Some(piece) = pending.pop_front() {
            placed.push(piece);
            let Some(piece) = (height_of(&placed, &glosses) > self.room()).then(|| placed.pop()).flatten()
            else {
                continue;
            };
            let is_first = placed.iter().chain(self.pieces()).all(Piece::is_caption);
            let is_too_tall =
                is_first || height_of(std::slice::from_ref(&piece), &glosses) > self.full_room();
            if let Some([first, second]) = is_too_tall.then(|| piece.halves()).flatten() {
                pending.push_front(second);
                pending.push_front(first);
            } else if is_first {
                placed.push(piece);
            } else {
                pending.push_front(piece);
                let caption = placed.pop_if(|last| last.is_caption());
                self.put(std::mem::take(&mut placed), &mut glosses);
                self.go_on();
                placed.extend(caption);
            }
        }
        self.put(placed, &mut glosses);
    }

    /// A legend for which there is no room has the next sheet.
    fn put(&mut self, pieces: Vec<Piece>, glosses: &mut Glosses) {
        let legend = glosses.legend(&pieces);
        self.extend(pieces);
        if let Some(legend @ Piece::Legend(own)) = &legend {
            glosses.explained.extend(own.iter().map(|(name, _)| name.line().text()));
            if legend.height(self.screen) > self.room() + GAP {
                self.go_on();
            }
        }
        self.extend(legend);
    }

    fn extend(&mut self, pieces: impl IntoIterator<Item = Piece>) {
        if let Some(sheet) = self.sheets.last_mut() {
            sheet.pieces.extend(pieces);
        }
    }

    fn go_on(&mut self) {
        if let Some(last) = self.sheets.last_mut().filter(|last| !last.pieces.iter().all(Piece::is_caption)) {
            let pieces = Vec::from_iter(last.pieces.pop_if(|piece| piece.is_caption()));
            let title = last.title.clone();
            self.sheets.push(Sheet { title, is_continued: true, pieces });
        }
    }

    fn pieces(&self) -> &[Piece] {
        self.sheets.last().map_or(&[], |sheet| &sheet.pieces)
    }

    fn full_room(&self) -> usize {
        let is_titled = self.sheets.last().is_some_and(|sheet| sheet.title.is_some());
        (self.screen.height * LINE).saturating_sub(if is_titled { TITLE } else { 0 })
    }

    fn room(&self) -> usize {
        self.full_room().saturating_sub(self.pieces().iter().map(|piece| piece.height(self.screen)).sum())
    }
}

/// What the names of one answer stand for.
#[derive(Default)]
struct Glosses {
    all: IndexMap<String, Gloss>,
    /// Those that an earlier sheet has.
    explained: IndexSet<String>,
}

impl Glosses {
    /// For the names in some pieces, and for those in their meanings. A long one leaves out what is explained earlier.
    fn legend(&self, pieces: &[Piece]) -> Option<Piece> {
        let places = |words: &Words| -> Vec<usize> {
            let names = words.tokens.iter().filter_map(|token| match token {
                Token::Name(name, _) => self.all.get_index_of(name),
                _ => None,
            });
            names.collect()
        };
        let mut used: IndexSet<usize> = pieces.iter().flat_map(Piece::words).flat_map(places).collect();
        let mut next = 0;
        while let Some((name, (_, meaning))) =
            used.get_index(next).and_then(|place| self.all.get_index(*place))
        {
            next += 1;
            if used.len() < LONGEST_LEGEND || !self.explained.contains(name) {
                used.extend(places(meaning));
            }
        }
        used.sort();
        (!used.is_empty()).then(|| Piece::Legend(used.iter().map(|place| self.all[*place].clone()).collect()))
    }
}

impl Sheet {
    /// Whether it fits a screen, on which type is larger if there are fewer columns and rows.
    pub fn fits(&self, screen: Screen) -> bool {
        let height: usize = self.pieces.iter().map(|piece| piece.height(screen)).sum();
        let title = if self.title.is_some() { TITLE } else { 0 };
        height + title <= screen.height * LINE
            && self.pieces.iter().all(|piece| piece.width(screen) <= screen.width)
    }

    /// The columns of a picture of it, at which its running text is broken.
    pub fn width(&self, screen: Screen) -> usize {
        let has_text =
            self.pieces.iter().any(|piece| matches!(piece, Piece::Paragraph(..) | Piece::Columns(_)));
        let least = screen.width * if has_text { 15 } else { 12 } / 20;
        self.pieces.iter().map(|piece| piece.width(screen)).fold(least, usize::max)
    }
}

impl Piece {
    /// It belongs with what follows: a statement, or a line that ends in a colon.
    pub fn is_caption(&self) -> bool {
        match self {
            Self::Paragraph(lead, words) => {
                lead.line().text().ends_with("> ") || words.line().text().ends_with(':')
            }
            other => matches!(other, Self::Heading(_)),
        }
    }

    /// The columns of what cannot be broken.
    pub fn width(&self, screen: Screen) -> usize {
        let widest = match self {
            Self::Figure(figure, _) => figure.parts.iter().map(|part| typeset::size(&part.titled()).0).max(),
            Self::Rules(trees) => rows_of_rules(trees, screen).into_iter().map(width_of_rules).max(),
            Self::Table(table) => Some(table.size().0),
            Self::Legend(glosses) => {
                glosses.iter().filter(|gloss| is_unbroken(gloss)).map(|gloss| width_of_gloss(gloss) + 8).max()
            }
            Self::Columns(rows) => Some(column_widths(rows, screen).iter().sum()),
            _ => None,
        };
        widest.unwrap_or(0)
    }

    fn height(&self, screen: Screen) -> usize {
        let lines = |width: usize, room: usize| LINE * width.div_ceil(room.max(1)).max(1);
        let text = |words: &Words| lines(typeset::width(words), screen.width.saturating_sub(2));
        let tree = |tree: &Tree| ROW * typeset::size(tree).1 + GAP;
        GAP + match self {
            Self::Paragraph(lead, words) => {
                lines(typeset::width(lead) + typeset::width(words), screen.width.saturating_sub(2))
            }
            Self::Heading(words) => text(words),
            Self::Columns(rows) => {
                let widths = column_widths(rows, screen);
                let cell = |(cell, width): (&Words, &usize)| lines(typeset::width(cell), *width);
                rows.iter().map(|row| 2 + row.iter().zip(&widths).map(cell).max().unwrap_or(LINE)).sum()
            }
            Self::Goals { rows, .. } => LINE * rows.len(),
            Self::Figure(figure, _) => figure
                .parts
                .iter()
                .map(|part| tree(&part.tree) + part.heading.as_ref().map_or(0, |own| text(own) + GAP))
                .sum(),
            Self::Rules(trees) => {
                rows_of_rules(trees, screen).into_iter().filter_map(|row| row.iter().map(tree).max()).sum()
            }
            Self::Table(table) => ROW * table.size().1 + GAP,
            Self::Legend(glosses) => {
                let (mut height, mut used) = (LINE, 8);
                for width in glosses.iter().map(width_of_gloss) {
                    used += width;
                    if used > screen.width {
                        (height, used) =
                            (height + lines(width, screen.width), width % screen.width.max(1) + 3);
                    }
                }
                height
            }
            Self::Lines(lines) => LINE * lines.len(),
            Self::Picture(_) => PICTURE_HEIGHT + LINE,
            Self::Solution(pieces) => pieces.iter().map(|piece| piece.height(screen)).sum(),
        }
    }

    /// A figure's conclusion comes first, unless it has cases.
    fn halves(&self) -> Option<[Self; 2]> {
        fn split<T: Clone>(items: &[T], at: usize) -> Option<[Vec<T>; 2]> {
            (items.len() > 1).then(|| [items[..at].to_vec(), items[at..].to_vec()])
        }
        Some(match self {
            Self::Columns(rows) => split(rows, rows.len() / 2)?.map(Self::Columns),
            Self::Rules(trees) => split(trees, trees.len() / 2)?.map(Self::Rules),
            Self::Lines(lines) => split(lines, lines.len() / 2)?.map(Self::Lines),
            Self::Solution(pieces) => split(pieces, pieces.len() / 2)?.map(Self::Solution),
            Self::Figure(figure, remarks) => {
                let mut halves = split(&figure.parts, figure.parts.len() / 2)?;
                if figure.parts.iter().all(|part| part.heading.is_none()) {
                    halves.reverse();
                }
                halves.map(|parts| Self::Figure(Figure { parts, ..figure.clone() }, remarks.clone()))
            }
            _ => return None,
        })
    }

    fn words(&self) -> Vec<&Words> {
        fn in_tree(tree: &Tree) -> impl Iterator<Item = &Words> {
            let conditions = |tree| match tree {
                &Tree { above: Above::Bar(ref bar), .. } => bar.conditions.as_ref(),
                _ => None,
            };
            tree.subtrees().flat_map(move |own| [&own.conclusion].into_iter().chain(conditions(own)))
        }
        fn in_cell(cell: &Cell) -> Vec<&Words> {
            match cell {
                Cell::Text(words) => vec![words],
                Cell::Table { rows, .. } => rows.iter().flatten().flat_map(in_cell).collect(),
            }
        }
        match self {
            Self::Paragraph(_, words) | Self::Heading(words) => vec![words],
            Self::Columns(rows) => rows.iter().flatten().collect(),
            Self::Goals { rows, .. } => rows.iter().flat_map(|(_, row)| row).collect(),
            Self::Figure(figure, _) => {
                figure.parts.iter().flat_map(|part| in_tree(&part.tree).chain(&part.heading)).collect()
            }
            Self::Table(table) => in_cell(table),
            _ => Vec::new(),
        }
    }
}

/// As many to a row as fit.
pub fn rows_of_rules(mut trees: &[Tree], screen: Screen) -> Vec<&[Tree]> {
    let mut rows = Vec::new();
    while !trees.is_empty() {
        let count =
            (2..=trees.len()).take_while(|count| width_of_rules(&trees[..*count]) <= screen.width).last();
        let (row, rest) = trees.split_at(count.unwrap_or(1));
        rows.push(row);
        trees = rest;
    }
    rows
}

fn width_of_rules(row: &[Tree]) -> usize {
    row.iter().map(|tree| typeset::size(tree).0 + RULE_GAP).sum::<usize>().saturating_sub(RULE_GAP)
}

/// With the gap after each. The widest give way until all fit.
pub fn column_widths(rows: &[Vec<Words>], screen: Screen) -> Vec<usize> {
    let widest =
        |column| rows.iter().filter_map(|row| row.get(column)).map(typeset::width).max().unwrap_or(0);
    let wanted: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(|column| widest(column) * 11 / 10 + 3)
        .collect();
    let total = |most: &usize| wanted.iter().map(|width| *width.min(most)).sum::<usize>();
    let most = (1..=screen.width).rfind(|most| total(most) + 2 <= screen.width).unwrap_or(1);
    wanted.iter().map(|width| most.min(*width)).collect()
}

/// Whether an entry of a legend is kept on one line.
pub fn is_unbroken((_, meaning): &Gloss) -> bool {
    typeset::width(meaning) < 68
}

fn width_of_gloss((name, meaning): &Gloss) -> usize {
    typeset::width(name) + typeset::width(meaning) + 7
}

impl From<&Line> for Words {
    fn from(line: &Line) -> Self {
        let mut words = Self::default();
        line.0
            .iter()
            .filter(|(_, style)| *style != Style::Hidden)
            .for_each(|(text, style)| words.sentence(text, *style));
        words
    }
}
