//! Fits a derivation to a width. The one shape that comes out feeds every renderer.
//!
//! A tree that is too wide first gets names for its environments and long values, then has
//! subtrees lifted out as 𝒟₁, 𝒟₂, …, and on a very narrow screen becomes an outline. A huge
//! derivation shows only its top, with numbered stubs.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::printer::{Gloss, Printer, Widths};
use super::words::Words;
use super::{Style, tree};
use crate::answer::{Branch, Formula};
use crate::kernel::{Derivation, Rule};
use crate::syntax::{Claim, Name, deep};

pub struct Figure {
    /// Each part comes before any that refers to it, so the conclusion is last.
    pub parts: Vec<Part>,
    pub legend: Vec<Gloss>,
    /// What 𝒟₁, 𝒟₂, … stand for.
    pub branches: Vec<Branch>,
    /// The numbers of those that are not drawn.
    pub stubs: Vec<usize>,
    pub is_outline: bool,
}

pub struct Part {
    /// 𝒟ₙ, unless it is the main tree.
    pub label: Option<Words>,
    pub tree: Tree,
}

#[derive(Clone)]
pub struct Tree {
    pub conclusion: Words,
    pub above: Above,
}

#[derive(Clone)]
pub enum Above {
    Bar(Words, Vec<Tree>),
    /// The label of a part or a stub.
    Label(Words),
    /// The conclusion is itself just a label.
    Nothing,
}

const OUTLINE_BELOW: usize = 48;
const MOST_PREMISES: usize = 6;
const TALLEST_PART: usize = 18;
const DEEPEST_OUTLINE: usize = 6;
/// A subtree this small takes no more room than a stub would.
const TRIFLE: usize = 3;

impl Figure {
    /// The whole derivation if it is small enough, and else as much of its top as one screen holds.
    pub fn of(branch: &Branch, printer: &mut Printer) -> Self {
        let screen = printer.screen;
        let whole = Selection::of(branch, screen.nodes, screen.side_conditions);
        if !whole.is_partial && whole.nodes.len() <= screen.nodes {
            return whole.fit(printer, screen.nodes.max(40));
        }
        let mut budget = screen.nodes.min(2 * screen.height);
        loop {
            let mut trial = printer.clone();
            let figure =
                Selection::of(branch, budget, screen.side_conditions).fit(&mut trial, screen.height / 4);
            if budget <= 3 || tree::draw(&figure, screen).len() + 5 <= screen.height {
                *printer = trial;
                return figure;
            }
            budget = budget * 4 / 5;
        }
    }
}

/// The nodes that will be drawn. The first is the conclusion.
struct Selection {
    nodes: Vec<Node>,
    is_partial: bool,
}

struct Node {
    source: Branch,
    kind: Kind,
    /// How many nodes have it as a premise.
    uses: usize,
}

enum Kind {
    Step(Rule, Vec<usize>),
    Stub,
    /// The premises that a long list has no room for.
    More,
}

impl Selection {
    /// Takes nodes level by level until there are `budget` of them.
    fn of(root: &Branch, budget: usize, side_conditions: bool) -> Self {
        let mut nodes = vec![Node { source: root.clone(), kind: Kind::Stub, uses: 1 }];
        let mut shared = FxHashMap::<Derivation, usize>::default();
        let mut queue = VecDeque::from([0]);
        while let Some(index) = queue.pop_front() {
            let Branch { derivation, skipped } = nodes[index].source.clone();
            let premises = derivation.shown_premises(side_conditions).get(skipped..).unwrap_or_default();
            let room = if premises.len() > MOST_PREMISES { MOST_PREMISES - 1 } else { MOST_PREMISES };
            if index > 0
                && nodes.len() + premises.len().min(room) > budget
                && !is_trifle(&derivation, side_conditions)
            {
                continue;
            }
            let mut children = Vec::new();
            for premise in premises.iter().take(room) {
                let known = shared.get(premise).copied();
                children.push(known.unwrap_or(nodes.len()));
                if let Some(known) = known {
                    nodes[known].uses += 1;
                    continue;
                }
                if !is_trifle(premise, side_conditions) {
                    shared.insert(premise.clone(), nodes.len());
                }
                queue.push_back(nodes.len());
                nodes.push(Node { source: premise.clone().into(), kind: Kind::Stub, uses: 1 });
            }
            if premises.len() > room {
                children.push(nodes.len());
                let source = Branch { derivation: derivation.clone(), skipped: skipped + room };
                nodes.push(Node { source, kind: Kind::More, uses: 1 });
            }
            nodes[index].kind = Kind::Step(derivation.rule(), children);
        }
        Self { is_partial: nodes.iter().any(|node| matches!(node.kind, Kind::Stub)), nodes }
    }

    /// Tries ever shorter names, and keeps the first that needs the fewest parts.
    fn fit<'a>(&self, printer: &mut Printer<'a>, legend_lines: usize) -> Figure {
        let width = printer.screen.width;
        let roomy = Widths { term: width * 3 / 5, value: width / 2, env: width / 2 };
        let named = Widths { value: (width * 3 / 10).max(12), env: 0, ..roomy };
        let terse = Widths { term: (width * 9 / 20).max(16), value: 12, env: 0 };
        let attempt = |widths, is_outline| {
            let mut trial = printer.clone();
            let figure = Fitter::new(self, &mut trial, widths, is_outline).figure();
            figure.map(|figure| (figure, trial))
        };
        let mut best: Option<(Figure, Printer<'a>)> = None;
        for widths in [roomy, named, terse].into_iter().filter(|_| width >= OUTLINE_BELOW) {
            let Some((figure, trial)) = attempt(widths, false) else { continue };
            let names_envs = || trial.abbreviations.keys().any(|formula| matches!(formula, Formula::Env(_)));
            let is_mixed = widths.env > 0 && names_envs();
            if !is_mixed && best.as_ref().is_none_or(|(best, _)| figure.parts.len() < best.parts.len()) {
                best = Some((figure, trial));
            }
            if best.as_ref().is_some_and(|(best, _)| best.parts.len() == 1) {
                break;
            }
        }
        let outline = Widths { term: (width / 2).max(20), ..terse };
        let Some((mut figure, trial)) = best.or_else(|| attempt(outline, true)) else {
            return Figure::empty(true);
        };
        let widths = printer.widths;
        *printer = trial;
        figure.legend = printer.legend(legend_lines);
        printer.widths = widths;
        figure
    }
}

impl Figure {
    fn empty(is_outline: bool) -> Self {
        Self { parts: Vec::new(), legend: Vec::new(), branches: Vec::new(), stubs: Vec::new(), is_outline }
    }
}

fn is_trifle(derivation: &Derivation, side_conditions: bool) -> bool {
    let mut pending = vec![derivation];
    for _ in 0..TRIFLE {
        let Some(node) = pending.pop() else { break };
        pending.extend(node.shown_premises(side_conditions).iter().take(TRIFLE));
    }
    pending.is_empty()
}

struct Fitter<'f, 'a> {
    nodes: &'f [Node],
    printer: &'f mut Printer<'a>,
    conclusions: Vec<Words>,
    /// For each node that has a number, the leaf that refers to it.
    references: FxHashMap<usize, Tree>,
    figure: Figure,
}

impl<'f, 'a> Fitter<'f, 'a> {
    fn new(selection: &'f Selection, printer: &'f mut Printer<'a>, widths: Widths, is_outline: bool) -> Self {
        let mut conclusions = Vec::new();
        for (index, node) in selection.nodes.iter().enumerate() {
            let claim = node.source.derivation.claim();
            let whole = if index == 0 { spelled_out(claim, printer, is_outline) } else { None };
            printer.widths = widths;
            conclusions.push(whole.unwrap_or_else(|| printer.claim(claim)));
        }
        Self {
            nodes: &selection.nodes,
            printer,
            conclusions,
            references: FxHashMap::default(),
            figure: Figure::empty(is_outline),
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
        let Kind::Step(rule, children) = &node.kind else { return Some(self.refer(index, None)) };
        let is_deep = self.figure.is_outline && depth >= DEEPEST_OUTLINE;
        let is_lifted = node.uses > 1
            || is_deep && !is_trifle(&node.source.derivation, self.printer.screen.side_conditions);
        let depth = if is_lifted { 0 } else { depth };
        let premises =
            children.iter().map(|child| deep(|| self.tree(*child, depth + 1))).collect::<Option<_>>()?;
        let mut name = self.printer.words();
        name.word(rule.name(), Style::Rule);
        let mut tree =
            Tree { conclusion: self.conclusions[index].clone(), above: Above::Bar(name, premises) };
        if !self.figure.is_outline {
            self.narrow(&mut tree, children)?;
        }
        Some(if is_lifted { self.refer(index, Some(tree)) } else { tree })
    }

    /// Lifts premises out, the largest first, until the tree fits.
    fn narrow(&mut self, tree: &mut Tree, children: &[usize]) -> Option<()> {
        let screen = self.printer.screen;
        loop {
            let (width, height) = tree::size(tree);
            let Above::Bar(_, premises) = &mut tree.above else { return Some(()) };
            if width <= screen.width && height <= TALLEST_PART {
                return Some(());
            }
            let sizes: Vec<_> = premises.iter().map(tree::size).collect();
            let is_subtree =
                |i: &usize| matches!(&premises[*i].above, Above::Bar(_, above) if !above.is_empty());
            let largest = |candidates: &mut dyn Iterator<Item = usize>| {
                candidates.max_by_key(|i| sizes[*i].0 * sizes[*i].1)
            };
            let position = largest(&mut (0..premises.len()).filter(is_subtree).filter(|i| sizes[*i].1 > 4))
                .or_else(|| {
                largest(&mut (0..premises.len()).filter(|i| !matches!(premises[*i].above, Above::Nothing)))
            })?;
            let premise = premises[position].clone();
            premises[position] = match premise.above {
                Above::Label(label) => Tree { conclusion: label, above: Above::Nothing },
                _ => self.refer(children[position], Some(premise)),
            };
        }
    }

    /// Numbers a node, and gives the leaf that stands for it. With no tree, it is a stub.
    fn refer(&mut self, index: usize, tree: Option<Tree>) -> Tree {
        let node = &self.nodes[index];
        self.figure.branches.push(node.source.clone());
        let number = self.figure.branches.len();
        let mut label = self.printer.words();
        label.word(Name::numbered("𝒟", number).as_str(), Style::Abbreviation);
        match tree {
            Some(tree) => self.figure.parts.push(Part { label: Some(label.clone()), tree }),
            None => self.figure.stubs.push(number),
        }
        let reference = if let Kind::More = node.kind {
            let more = node.source.derivation.premises().len() - node.source.skipped;
            label.word(&format!(" ({more} more)"), Style::Faint);
            Tree { conclusion: label, above: Above::Nothing }
        } else {
            Tree { conclusion: self.conclusions[index].clone(), above: Above::Label(label) }
        };
        self.references.insert(index, reference.clone());
        reference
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
