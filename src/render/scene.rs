//! Chooses what one screen shows of a derivation that it cannot hold.
//!
//! The tree grows from its conclusion, a bar at a time, in the order in which a lecturer would write
//! on a board: lookups first, and lemmas about named terms last. A bar stays if the tree still fits,
//! and if it does not cost more in made-up names than it is worth.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::figure::{Above, Figure, Tree};
use super::fitting::{Layout, size};
use super::printer::{Printer, Widths};
use super::selection::{Bars, CONCLUSION, Kind, MOST_PREMISES, NodeId, Selection};
use super::{Medium, tree};
use crate::answer::Formula;
use crate::kernel::Rule;
use crate::settings::Notation;
use crate::syntax::{Term, TermKind};

#[derive(Clone)]
pub struct Scene<'a> {
    pub selection: Selection,
    pub figure: Figure,
    /// With the names that the figure uses.
    pub printer: Printer<'a>,
    layout: Layout,
    /// How far the figure and its legend fall short of two thirds of their rows.
    empty_rows: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// It may have double bars, and several parts.
    Answer,
    /// One tree with a bar for each rule, to be stepped through.
    Steps,
}

/// What each thing on the screen is worth to the class.
const BAR: isize = 11;
const NAME: isize = -3;
/// On top of that, for each name past the few that anyone can keep in mind.
const ANOTHER_NAME: isize = -3;
const FEW_NAMES: usize = 5;
const SUMMARY: isize = -4;
const PART: isize = -17;
const UNSTATED_PREMISE: isize = -20;
/// A stub that hides how lemmas are put together.
const HIDDEN_CITATIONS: isize = -14;
/// While something is left out.
const EMPTY_ROW: isize = -8;
const NOTHING_LEFT_OUT: isize = 20;

/// How many bars may turn out not to fit before the tree counts as grown.
const MOST_SETBACKS: usize = 6;

impl<'a> Scene<'a> {
    /// Grows a stub into at most `rows` rows, if even one bar fits them.
    pub fn grow(stub: &Selection, rows: usize, purpose: Purpose, printer: &Printer<'a>) -> Self {
        let screen = printer.screen;
        let one_part = |layout| Layout { lifts: false, ..layout };
        if let Some(whole) =
            stub.clone().whole(screen.nodes.min(4 * rows)).filter(|_| purpose == Purpose::Steps)
        {
            let mut layouts = Layout::trees(screen);
            if layouts.is_empty() {
                layouts.push(Layout::outline(screen));
            }
            let mut scenes =
                layouts.into_iter().filter_map(|layout| Self::of(&whole, one_part(layout), rows, printer));
            if let Some(scene) =
                scenes.find(|scene| scene.figure.summarised.is_empty() && scene.unstated() == 0)
            {
                return scene;
            }
        }
        let bars = if purpose == Purpose::Answer { Bars::Abridged } else { Bars::Single };
        let best_of = |layouts: &[Layout], rows| {
            let layouts =
                layouts.iter().map(|layout| Layout { lifts: purpose == Purpose::Answer, ..*layout });
            layouts
                .filter_map(|layout| Self::grow_in(stub, layout, bars, rows, printer))
                .rev()
                .max_by_key(Self::worth)
        };
        let outline = Layout { trims: screen.notation == Notation::Named, ..Layout::outline(screen) };
        let outline = [if screen.medium == Medium::Typeset {
            Layout { is_outline: false, ..outline }
        } else {
            outline
        }];
        let tight = tight_layouts(printer);
        let mut best = best_of(&tight, rows);
        if best.as_ref().is_none_or(|best| best.unstated() > 0) {
            let shorter = |layout: &Layout| Layout {
                widths: Widths { term: screen.width / 6, value: 7, env: 0 },
                ..*layout
            };
            let tersest: Vec<Layout> = tight.iter().skip(1).map(shorter).collect();
            best = best_of(&tersest, rows).into_iter().chain(best).max_by_key(Self::worth);
        }
        best.or_else(|| best_of(&outline, rows)).unwrap_or_else(|| {
            let mut selection = stub.clone();
            selection.open(CONCLUSION, 2, Bars::Single);
            let (mut unbounded, layout) = (printer.clone(), one_part(outline[0]));
            unbounded.screen.width = if layout.is_outline { screen.width } else { 100 * screen.width };
            let (mut figure, mut printer) =
                layout.apply(&selection, &unbounded).unwrap_or((Figure::default(), unbounded));
            printer.screen = screen;
            (figure.legend, figure.summarised) = printer.short_legend();
            Self { selection, figure, printer, layout, empty_rows: 0 }
        })
    }

    /// The same scene with one node folded or unfolded, if that fits.
    pub fn toggled(&self, id: NodeId, rows: usize, printer: &Printer<'a>) -> Option<Self> {
        let mut selection = self.selection.clone();
        match selection[id].kind {
            Kind::Step(_) => selection.close(id),
            _ => open_with_leaves(&mut selection, id, MOST_PREMISES, Bars::Single),
        }
        Self::of(&selection, self.layout, rows, printer)
    }

    /// Whether a node's judgement is on the screen.
    pub fn states(&self, id: NodeId) -> bool {
        self.subtrees().any(|tree| tree.node == Some(id) && !matches!(tree.above, Above::Nothing))
    }

    pub fn states_premises_of(&self, id: NodeId) -> bool {
        self.selection.premises(id).iter().all(|premise| self.states(*premise))
    }

    fn grow_in(
        stub: &Selection,
        layout: Layout,
        bars: Bars,
        rows: usize,
        printer: &Printer<'a>,
    ) -> Option<Self> {
        let opened = |selection: &Selection, id, most, open: fn(&mut Selection, NodeId, usize, Bars)| {
            let mut selection = selection.clone();
            open(&mut selection, id, most, bars);
            let is_allowed = id == CONCLUSION || selection.drawn().len() <= printer.screen.nodes;
            is_allowed.then(|| Self::of(&selection, layout, rows, printer)).flatten()
        };
        let first = |most| {
            opened(stub, CONCLUSION, most, open_with_leaves)
                .or_else(|| opened(stub, CONCLUSION, most, Selection::open))
        };
        let is_long = stub[CONCLUSION].source.premise_count(stub.side_conditions) > 2;
        let choices = if is_long { &[2, 3, MOST_PREMISES][..] } else { &[MOST_PREMISES] };
        let mut scene = choices.iter().copied().filter_map(first).max_by_key(Self::worth)?;
        let mut best = scene.clone();
        let mut queue = BinaryHeap::from_iter(scene.stubs_above(CONCLUSION, 0));
        let mut setbacks = 0;
        while let Some(Reverse((cost, id))) = queue.pop().filter(|_| setbacks < MOST_SETBACKS) {
            let is_worthwhile =
                |grown: &Self| grown.worth() + BAR > scene.worth() && grown.unstated() <= scene.unstated();
            match opened(&scene.selection, id, 4, open_with_leaves).filter(is_worthwhile) {
                Some(grown) => scene = grown,
                None => {
                    setbacks += 1;
                    continue;
                }
            }
            queue.extend(scene.stubs_above(id, cost));
            if scene.worth() >= best.worth() {
                best = scene.clone();
            }
        }
        Some(best)
    }

    fn of(selection: &Selection, layout: Layout, rows: usize, printer: &Printer<'a>) -> Option<Self> {
        let (screen, mut printer) = (printer.screen, printer.clone());
        if layout.trims {
            selection.drawn().into_iter().for_each(|id| printer.learn_roles(selection[id].source.claim()));
        }
        let (mut figure, mut printer) = layout.apply(selection, &printer)?;
        let used = match (figure.parts.as_slice(), layout.is_outline) {
            ([only], false) if only.heading.is_none() => size(&only.tree, screen).1,
            _ => tree::draw(&figure, screen).len(),
        };
        let left = rows.checked_sub(used)?.saturating_sub(1);
        let fits = |legend: &[_]| legend.is_empty() || tree::legend(legend, screen).len() <= left;
        let mut fuller = printer.clone();
        (figure.legend, figure.summarised) = printer.short_legend();
        if !fits(&figure.legend) {
            return None;
        } else if !figure.summarised.is_empty()
            && let Some(legend) = fuller.whole_legend(figure.legend.len() + 2 * figure.summarised.len())
            && fits(&legend)
        {
            (figure.legend, figure.summarised, printer) = (legend, Vec::new(), fuller);
        }
        let empty_rows = (rows * 2 / 3).saturating_sub(used + tree::legend(&figure.legend, screen).len());
        Some(Self { selection: selection.clone(), figure, printer, layout, empty_rows })
    }

    fn subtrees(&self) -> impl Iterator<Item = &Tree> {
        self.figure.parts.iter().flat_map(|part| part.tree.subtrees())
    }

    fn unstated(&self) -> usize {
        self.subtrees().filter(|tree| matches!(tree.above, Above::Nothing)).count()
    }

    fn worth(&self) -> isize {
        let bars = self.subtrees().filter(|tree| matches!(tree.above, Above::Bar(_))).count();
        let Figure { legend, summarised, parts, stubs, branches, .. } = &self.figure;
        let counts = [
            (bars, BAR),
            (legend.len(), NAME),
            (legend.len().saturating_sub(FEW_NAMES), ANOTHER_NAME),
            (summarised.len(), SUMMARY),
            (parts.iter().filter(|part| part.heading.is_none() || part.label.is_some()).count(), PART),
            (self.unstated(), UNSTATED_PREMISE),
            (
                branches
                    .iter()
                    .filter(|(number, id)| stubs.contains(number) && self.hides_citations(*id))
                    .count(),
                HIDDEN_CITATIONS,
            ),
            (if stubs.is_empty() { 0 } else { self.empty_rows }, EMPTY_ROW),
            (usize::from(stubs.is_empty()), NOTHING_LEFT_OUT),
        ];
        counts.into_iter().map(|(count, worth)| count as isize * worth).sum()
    }

    fn is_lemma(&self, term: &Term) -> bool {
        term.free().is_empty() && self.printer.has_label(&Formula::Term(term.clone()))
    }

    fn hides_citations(&self, stub: NodeId) -> bool {
        let subject = self.selection[stub].source.claim().subject();
        subject.is_some_and(|(env, term)| {
            env.is_empty() && !self.is_lemma(term) && self.is_lemma(term.spine().0)
        })
    }

    /// The stubs among a node's premises, each with how long it can wait.
    fn stubs_above(&self, id: NodeId, cost: usize) -> Vec<Reverse<(usize, NodeId)>> {
        let (selection, rule) = (&self.selection, self.selection[id].source.rule());
        let premises = selection.premises(id);
        let wait = |(position, premise): (usize, &NodeId)| {
            let source = &selection[*premise].source;
            let term = source.claim().subject().map(|(_, term)| term);
            let delay =
                match (term.filter(|term| self.is_lemma(term)), term.map(|term| term.spine().0.kind()), rule)
                {
                    _ if source.way_to_goal().is_some() || selection.is_marked(*premise) => position,
                    (_, _, Some(Rule::Induction)) => {
                        if position + 1 < premises.len() {
                            200
                        } else {
                            0
                        }
                    }
                    _ if source.derivation().is_some_and(|done| !done.hypotheses().is_empty()) => 1,
                    (Some(lemma), ..) if applies_itself(lemma) => 80,
                    (Some(_), ..) => 35,
                    (_, Some(TermKind::Var(_)), _) => 3,
                    (_, _, Some(Rule::IfTrue | Rule::IfFalse)) if position == 0 => 40,
                    (_, _, Some(Rule::Lam)) if position + 1 < premises.len() => 25,
                    _ => 10,
                };
            let may_open =
                matches!(selection[*premise].kind, Kind::Stub) && !selection.is_automatic(*premise);
            may_open.then_some(Reverse((cost + delay, *premise)))
        };
        premises.iter().enumerate().filter_map(wait).collect()
    }
}

fn tight_layouts(printer: &Printer) -> Vec<Layout> {
    let mut layouts = Layout::trees(printer.screen);
    let Some(&terse) = layouts.last() else { return layouts };
    let trimmed = |widths| Layout { widths, trims: true, ..terse };
    // An index counts every variable, so none may be left out.
    if printer.screen.notation == Notation::Named {
        layouts[0] = trimmed(Widths { value: layouts[1].widths.value, ..terse.widths });
        layouts[1] = trimmed(Widths { value: 9, term: printer.screen.width / 3, ..terse.widths });
    }
    layouts[2].widths.value = 9;
    layouts
}

/// A bar with no premises takes no more room than a stub.
fn open_with_leaves(selection: &mut Selection, id: NodeId, most: usize, bars: Bars) {
    selection.open(id, most, bars);
    for premise in selection.premises(id).to_vec() {
        let node = &selection[premise];
        if matches!(node.kind, Kind::Stub)
            && (selection.is_tiny(premise) || node.source.premise_count(true) == 0)
        {
            selection.open(premise, most, bars);
            if !selection.premises(premise).is_empty() {
                selection.close(premise);
            }
        }
    }
}

/// A fixed-point combinator's workings are the last thing that a program's derivation is about.
fn applies_itself(term: &Term) -> bool {
    let is_self_application = |part: &Term| matches!(part.kind(), TermKind::App(a, b) if a == b);
    term.size() < 24 && term.parts().any(is_self_application)
}
