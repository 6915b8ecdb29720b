//! Fits a selection of nodes to a width.
//!
//! A tree that is too wide first gets names for its environments and long values, then has
//! subtrees lifted out as 𝒟₁, 𝒟₂, …, and on a very narrow screen becomes an outline.

use rustc_hash::FxHashMap;

use super::figure::{Above, Bar, Figure, Part, Tree};
use super::printer::{Printer, Widths};
use super::selection::{CONCLUSION, Kind, Node, NodeId, Selection};
use super::words::Words;
use super::{Medium, Screen, Style, tree, typeset};
use crate::answer::Formula;
use crate::syntax::{Claim, Name, deep};

const OUTLINE_BELOW: usize = 48;
const TALLEST_PART: usize = 18;
const DEEPEST_OUTLINE: usize = 6;

#[derive(Clone, Copy)]
pub struct Layout {
    pub widths: Widths,
    /// An environment shows only the variables that its term uses.
    pub trims: bool,
    /// A subtree may be drawn as a part of its own.
    pub lifts: bool,
    pub is_outline: bool,
}

impl Layout {
    /// With ever shorter names. A narrow screen has none.
    pub fn trees(screen: Screen) -> Vec<Self> {
        let width = screen.width;
        let roomy = Widths { term: width * 3 / 5, value: width / 2, env: width / 2 };
        let named = Widths { value: (width * 3 / 10).max(12), env: 0, ..roomy };
        let terse = Widths { term: (width * 9 / 20).max(16), value: 12, env: 0 };
        let layout = |widths| Self { widths, trims: false, lifts: true, is_outline: false };
        [roomy, named, terse].into_iter().filter(|_| width >= OUTLINE_BELOW).map(layout).collect()
    }

    pub fn outline(screen: Screen) -> Self {
        let widths = Widths { term: (screen.width / 2).max(20), value: 12, env: 0 };
        Self { widths, trims: false, lifts: true, is_outline: true }
    }

    /// The figure without its legend, and the printer with the names that it made up; or `None` if
    /// some step is too wide.
    pub fn apply<'a>(self, selection: &Selection, printer: &Printer<'a>) -> Option<(Figure, Printer<'a>)> {
        let mut trial = printer.clone();
        let figure = Fitter::new(selection, &mut trial, self).figure()?;
        trial.trims = false;
        let trees = || figure.parts.iter().flat_map(|part| part.tree.subtrees());
        if trees().any(|tree| matches!(tree.above, Above::Nothing)) {
            let conditions = trees().filter_map(|tree| {
                if let Above::Bar(bar) = &tree.above { bar.conditions.as_ref() } else { None }
            });
            trial.keep_names_in(
                trees().map(|tree| &tree.conclusion).chain(conditions),
                printer.abbreviations.len(),
            );
        }
        // Some environments written out and others named would be a muddle.
        let is_mixed = self.widths.env > 0
            && !self.trims
            && trial.abbreviations.keys().any(|formula| matches!(formula, Formula::Env(_)));
        (!is_mixed).then_some((figure, trial))
    }
}

impl Figure {
    /// Tries ever shorter names, and keeps the first that needs the fewest parts.
    pub fn of_any_height(selection: &Selection, printer: &mut Printer, legend_lines: usize) -> Self {
        let mut best: Option<(Self, Printer)> = None;
        for layout in Layout::trees(printer.screen) {
            let is_better = |(figure, _): &(Self, _)| {
                best.as_ref().is_none_or(|(best, _)| figure.parts.len() < best.parts.len())
            };
            best = layout.apply(selection, printer).filter(is_better).or(best);
            if best.as_ref().is_some_and(|(best, _)| best.parts.len() == 1) {
                break;
            }
        }
        let Some((mut figure, trial)) =
            best.or_else(|| Layout::outline(printer.screen).apply(selection, printer))
        else {
            return Self::default();
        };
        let widths = printer.widths;
        *printer = trial;
        figure.legend = printer.legend(legend_lines);
        printer.widths = widths;
        figure
    }
}

/// The columns and rows that a tree takes in the screen's medium.
pub fn size(tree: &Tree, screen: Screen) -> (usize, usize) {
    if screen.medium == Medium::Typeset { typeset::size(tree) } else { tree::size(tree) }
}

/// A stub's label.
pub fn label(name: &str, node: &Node, printer: &Printer) -> Words {
    let mut label = printer.words();
    label.word(name, Style::Abbreviation);
    if let Kind::More(count) = node.kind {
        label.word(&format!(" ({count} more)"), Style::Faint);
    }
    label
}

struct Fitter<'f, 'a> {
    selection: &'f Selection,
    printer: &'f mut Printer<'a>,
    layout: Layout,
    headings: Vec<Words>,
    conclusions: FxHashMap<NodeId, Words>,
    /// For each node that has a number, the leaf that refers to it.
    references: FxHashMap<NodeId, Tree>,
    figure: Figure,
}

impl<'f, 'a> Fitter<'f, 'a> {
    fn new(selection: &'f Selection, printer: &'f mut Printer<'a>, layout: Layout) -> Self {
        let mut conclusions = FxHashMap::default();
        (printer.widths, printer.trims) = (Widths::all(printer.screen.width), false);
        let headings =
            selection.headings.iter().map(|heading| printer.prose(heading, Style::Plain)).collect();
        let has_cases = !selection.headings.is_empty();
        let roots = if has_cases { selection.premises(CONCLUSION) } else { &[CONCLUSION] };
        let drawn = selection.drawn().into_iter().skip(usize::from(has_cases));
        for id in drawn.filter(|id| !matches!(selection[*id].kind, Kind::More(_))) {
            let claim = selection[id].source.claim();
            let whole =
                if roots.contains(&id) { spelled_out(claim, printer, layout.is_outline) } else { None };
            (printer.widths, printer.trims) = (layout.widths, layout.trims);
            conclusions.insert(id, whole.unwrap_or_else(|| printer.claim(claim)));
        }
        let figure = Figure { is_outline: layout.is_outline, ..Figure::default() };
        Self { selection, printer, layout, headings, conclusions, references: FxHashMap::default(), figure }
    }

    fn figure(mut self) -> Option<Figure> {
        let selection = self.selection;
        if selection.headings.is_empty() {
            let tree = self.tree(CONCLUSION, 0)?;
            self.figure.parts.push(Part { label: None, heading: None, tree });
        }
        for (case, heading) in selection.premises(CONCLUSION).iter().zip(std::mem::take(&mut self.headings)) {
            let (first, tree) = (self.figure.parts.len(), self.tree(*case, 0)?);
            self.figure.parts.push(Part { label: None, heading: None, tree });
            self.figure.parts[first].heading = Some(heading);
        }
        Some(self.figure)
    }

    fn tree(&mut self, id: NodeId, depth: usize) -> Option<Tree> {
        if let Some(reference) = self.references.get(&id) {
            return Some(reference.clone());
        }
        let node = &self.selection[id];
        let step = match &node.kind {
            Kind::Step(step) => step,
            Kind::Goal(number) => {
                return Some(self.under(id, self.words(&format!("goal {number}"), Style::Unknown)));
            }
            Kind::Stub | Kind::More(_) => return Some(self.refer(id, None)),
        };
        let is_too_deep = self.layout.is_outline && depth >= DEEPEST_OUTLINE && !self.selection.is_tiny(id);
        let is_lifted = node.uses > 1 || is_too_deep;
        if is_lifted && !self.layout.lifts {
            return None;
        }
        let depth = if is_lifted { 0 } else { depth };
        let premises = step.premises.iter().map(|premise| deep(|| self.tree(*premise, depth + 1)));
        let premises = premises.collect::<Option<_>>()?;
        let conditions = step.conditions.iter().map(|condition| self.printer.prose(condition, Style::Plain));
        let conditions = conditions.reduce(|mut all, next| {
            all.sentence("   ", Style::Plain);
            all.append_group(next);
            all
        });
        let bar = Bar {
            rule: self.words(&step.rule, Style::Rule),
            is_double: step.is_double,
            conditions,
            premises,
        };
        let mut tree = self.concluding(id, Above::Bar(bar));
        if !self.layout.is_outline {
            self.narrow(&mut tree)?;
        }
        Some(if is_lifted { self.refer(id, Some(tree)) } else { tree })
    }

    /// Lifts premises out, the largest first, until the tree fits.
    fn narrow(&mut self, tree: &mut Tree) -> Option<()> {
        let (screen, lifts) = (self.printer.screen, self.layout.lifts);
        loop {
            let (width, height) = size(tree, screen);
            let Above::Bar(Bar { premises, .. }) = &mut tree.above else { return Some(()) };
            if width <= screen.width && (height <= TALLEST_PART || !lifts) {
                return Some(());
            }
            let may_go = |premise: &&mut Tree| match premise.above {
                Above::Bar(_) => lifts,
                Above::Label(_) => true,
                Above::Nothing => false,
            };
            // A tall subtree goes first; then whichever is widest, which may be a label's conclusion.
            let premise = premises.iter_mut().filter(may_go).max_by_key(|premise| {
                let (width, height) = size(premise, screen);
                (height > 4, width * height)
            })?;
            *premise = match premise.clone() {
                Tree { above: Above::Label(label), node, .. } => Tree { node, ..Tree::bare(label) },
                subtree => self.refer(subtree.node?, Some(subtree)),
            };
        }
    }

    /// Numbers a node, and gives the leaf that stands for it. With no tree, it is a stub.
    fn refer(&mut self, id: NodeId, tree: Option<Tree>) -> Tree {
        let node = &self.selection[id];
        let (naming, numbers) =
            (&self.printer.naming, self.figure.branches.iter().map(|(number, _)| *number));
        let next = numbers.clone().fold(naming.parts.len(), usize::max) + 1;
        let number = naming
            .number_of(&node.block())
            .filter(|own| numbers.clone().all(|other| other != *own))
            .unwrap_or(next);
        self.figure.branches.push((number, id));
        let label = label(Name::numbered("𝒟", number).as_str(), node, self.printer);
        match tree {
            Some(tree) => self.figure.parts.push(Part { label: Some(label.clone()), heading: None, tree }),
            None => self.figure.stubs.push(number),
        }
        let reference = match node.kind {
            Kind::More(_) => Tree { node: Some(id), ..Tree::bare(label) },
            _ => self.under(id, label),
        };
        self.references.insert(id, reference.clone());
        reference
    }

    fn under(&self, id: NodeId, label: Words) -> Tree {
        self.concluding(id, Above::Label(label))
    }

    fn concluding(&self, id: NodeId, above: Above) -> Tree {
        Tree { conclusion: self.conclusions.get(&id).cloned().unwrap_or_default(), above, node: Some(id) }
    }

    fn words(&self, text: &str, style: Style) -> Words {
        let mut words = self.printer.words();
        words.word(text, style);
        words
    }
}

/// The final conclusion with no abbreviation in it, if there is room.
fn spelled_out(claim: &Claim, printer: &mut Printer, may_wrap: bool) -> Option<Words> {
    let screen = printer.screen;
    let room = if may_wrap { 2 * screen.width } else { screen.width - 10 };
    let words = printer.clone().whole_question(&claim.into(), room)?;
    (screen.medium != Medium::Typeset || typeset::width(&words) + 14 <= screen.width).then_some(words)
}
