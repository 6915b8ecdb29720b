//! Fits a derivation to a width.
//!
//! A tree that is too wide first gets names for its environments and long values, then has
//! subtrees lifted out as 𝒟₁, 𝒟₂, …, and on a very narrow screen becomes an outline. A huge
//! derivation shows only its top, with numbered stubs.

use rustc_hash::FxHashMap;

use super::figure::{Above, Figure, Part, Tree};
use super::printer::{Printer, Widths};
use super::selection::{Kind, Node, Selection, is_trifle};
use super::words::Words;
use super::{Style, tree};
use crate::answer::{Branch, Draft, Formula};
use crate::syntax::{Claim, Name, deep};

const OUTLINE_BELOW: usize = 48;
const TALLEST_PART: usize = 18;
const DEEPEST_OUTLINE: usize = 6;

impl Figure {
    /// The whole derivation if it is small enough, and else as much of its top as one screen holds.
    pub fn of(branch: &Branch, printer: &mut Printer) -> Self {
        let screen = printer.screen;
        let whole = Selection::of(branch, screen.nodes, screen.side_conditions);
        if !whole.has_stubs() && whole.nodes.len() <= screen.nodes {
            return fit(&whole, printer, screen.nodes.max(40));
        }
        let mut budget = screen.nodes.min(2 * screen.height);
        loop {
            let mut trial = printer.clone();
            let figure =
                fit(&Selection::of(branch, budget, screen.side_conditions), &mut trial, screen.height / 4);
            if budget <= 3 || tree::draw(&figure, screen).len() + 5 <= screen.height {
                *printer = trial;
                return figure;
            }
            budget = budget * 4 / 5;
        }
    }

    /// About so many nodes, however many screens they take.
    pub fn up_to(branch: &Branch, nodes: usize, printer: &mut Printer) -> Self {
        fit(&Selection::of(branch, nodes, printer.screen.side_conditions), printer, nodes.max(40))
    }

    pub fn of_draft(draft: &Draft, printer: &mut Printer) -> Self {
        fit(&Selection::of_draft(draft), printer, 20)
    }
}

/// Tries ever shorter names, and keeps the first that needs the fewest parts.
fn fit<'a>(selection: &Selection, printer: &mut Printer<'a>, legend_lines: usize) -> Figure {
    let width = printer.screen.width;
    let roomy = Widths { term: width * 3 / 5, value: width / 2, env: width / 2 };
    let named = Widths { value: (width * 3 / 10).max(12), env: 0, ..roomy };
    let terse = Widths { term: (width * 9 / 20).max(16), value: 12, env: 0 };
    let attempt = |widths, is_outline| {
        let mut trial = printer.clone();
        let figure = Fitter::new(selection, &mut trial, widths, is_outline).figure();
        figure.map(|figure| (figure, trial))
    };
    let mut best: Option<(Figure, Printer<'a>)> = None;
    for widths in [roomy, named, terse].into_iter().filter(|_| width >= OUTLINE_BELOW) {
        let Some((figure, trial)) = attempt(widths, false) else { continue };
        let is_mixed =
            widths.env > 0 && trial.abbreviations.keys().any(|formula| matches!(formula, Formula::Env(_)));
        if !is_mixed && best.as_ref().is_none_or(|(best, _)| figure.parts.len() < best.parts.len()) {
            best = Some((figure, trial));
        }
        if best.as_ref().is_some_and(|(best, _)| best.parts.len() == 1) {
            break;
        }
    }
    let outline = Widths { term: (width / 2).max(20), ..terse };
    let Some((mut figure, trial)) = best.or_else(|| attempt(outline, true)) else { return Figure::default() };
    let widths = printer.widths;
    *printer = trial;
    figure.legend = printer.legend(legend_lines);
    printer.widths = widths;
    figure
}

struct Fitter<'f, 'a> {
    nodes: &'f [Node],
    printer: &'f mut Printer<'a>,
    conclusions: Vec<Words>,
    step_of: FxHashMap<usize, usize>,
    /// For each node that has a number, the leaf that refers to it.
    references: FxHashMap<usize, Tree>,
    figure: Figure,
}

impl<'f, 'a> Fitter<'f, 'a> {
    fn new(selection: &'f Selection, printer: &'f mut Printer<'a>, widths: Widths, is_outline: bool) -> Self {
        let nodes = &selection.nodes;
        let mut conclusions = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            let whole = if index == 0 { spelled_out(&node.claim, printer, is_outline) } else { None };
            printer.widths = widths;
            conclusions.push(whole.unwrap_or_else(|| printer.claim(&node.claim)));
        }
        let order = selection.steps();
        let steps = order
            .iter()
            .filter_map(|index| Some(nodes[*index].source.as_ref()?.derivation.clone()))
            .collect();
        let figure = Figure { steps, is_outline, ..Figure::default() };
        Self {
            nodes,
            printer,
            conclusions,
            step_of: order.into_iter().zip(0..).collect(),
            references: FxHashMap::default(),
            figure,
        }
    }

    /// `None` if some single step is too wide.
    fn figure(mut self) -> Option<Figure> {
        let tree = self.tree(0, 0)?;
        self.figure.parts.push(Part { label: None, tree });
        Some(self.figure)
    }

    fn tree(&mut self, index: usize, depth: usize) -> Option<Tree> {
        if let Some(reference) = self.references.get(&index) {
            return Some(reference.clone());
        }
        let node = &self.nodes[index];
        let (rule, children) = match &node.kind {
            Kind::Step(rule, children) => (rule, children),
            Kind::Open(number) => {
                return Some(self.under(index, self.words(&format!("goal {number}"), Style::Unknown)));
            }
            Kind::Stub | Kind::More(_) => return Some(self.refer(index, None)),
        };
        let is_small = || {
            node.source
                .as_ref()
                .is_some_and(|source| is_trifle(&source.derivation, self.printer.screen.side_conditions))
        };
        let is_lifted = node.uses > 1 || self.figure.is_outline && depth >= DEEPEST_OUTLINE && !is_small();
        let depth = if is_lifted { 0 } else { depth };
        let premises =
            children.iter().map(|child| deep(|| self.tree(*child, depth + 1))).collect::<Option<_>>()?;
        let above = Above::Bar(self.words(rule.name(), Style::Rule), premises);
        let mut tree = Tree {
            conclusion: self.conclusions[index].clone(),
            above,
            step: self.step_of.get(&index).copied(),
        };
        if !self.figure.is_outline {
            self.narrow(&mut tree, children)?;
        }
        Some(if is_lifted { self.refer(index, Some(tree)) } else { tree })
    }

    /// Lifts premises out, the largest first, until the tree fits.
    fn narrow(&mut self, tree: &mut Tree, children: &[usize]) -> Option<()> {
        loop {
            let (width, height) = tree::size(tree);
            let Above::Bar(_, premises) = &mut tree.above else { return Some(()) };
            if width <= self.printer.screen.width && height <= TALLEST_PART {
                return Some(());
            }
            let sizes = premises.iter().map(tree::size).enumerate();
            let candidates =
                sizes.filter(|(position, _)| !matches!(premises[*position].above, Above::Nothing));
            // A tall subtree goes first; then whichever is widest, which may be a label's conclusion.
            let (position, _) =
                candidates.max_by_key(|(_, (width, height))| (*height > 4, width * height))?;
            premises[position] = match premises[position].clone() {
                Tree { above: Above::Label(label), .. } => Tree::bare(label),
                subtree => self.refer(children[position], Some(subtree)),
            };
        }
    }

    /// Numbers a node, and gives the leaf that stands for it. With no tree, it is a stub.
    fn refer(&mut self, index: usize, tree: Option<Tree>) -> Tree {
        let node = &self.nodes[index];
        self.figure.branches.push(node.source.clone());
        let number = self.figure.branches.len();
        let mut label = self.words(Name::numbered("𝒟", number).as_str(), Style::Abbreviation);
        match tree {
            Some(tree) => self.figure.parts.push(Part { label: Some(label.clone()), tree }),
            None => self.figure.stubs.push(number),
        }
        let reference = if let Kind::More(count) = node.kind {
            label.word(&format!(" ({count} more)"), Style::Faint);
            Tree::bare(label)
        } else {
            self.under(index, label)
        };
        self.references.insert(index, reference.clone());
        reference
    }

    fn under(&self, index: usize, label: Words) -> Tree {
        Tree { above: Above::Label(label), ..Tree::bare(self.conclusions[index].clone()) }
    }

    fn words(&self, text: &str, style: Style) -> Words {
        let mut words = self.printer.words();
        words.word(text, style);
        words
    }
}

/// The final conclusion with no abbreviation in it, if there is room.
fn spelled_out(claim: &Claim, printer: &mut Printer, may_wrap: bool) -> Option<Words> {
    let room = if may_wrap { 2 * printer.screen.width } else { printer.screen.width - 10 };
    let mut trial = printer.clone();
    trial.widths = Widths::all(room);
    let words = trial.claim(claim);
    (words.width <= room && trial.abbreviations.len() == printer.abbreviations.len()).then_some(words)
}
