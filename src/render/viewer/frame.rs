//! Draws one screen of a viewer: the claim, the scene with its legend, and a pane about the chosen step.

use super::{Mode, Viewer};
use crate::answer::conditions::conditions;
use crate::answer::why::why;
use crate::answer::{Prose, say};
use crate::render::figure::{Above, Figure, Tree};
use crate::render::line::hang;
use crate::render::printer::{Printer, Widths, glosses_for};
use crate::render::scene::Scene;
use crate::render::selection::{Kind, NodeId};
use crate::render::words::Words;
use crate::render::{Line, Style, ascii, fitting, reduction, tree};
use crate::syntax::Name;

impl<'a> Viewer<'a> {
    /// As many lines as the screen has rows.
    pub fn frame(&self) -> Vec<Line> {
        let screen = self.printer.screen;
        let mut lines = match (self.scenes.last(), self.in_full) {
            (Some((depth, scene)), None) => self.around(scene, *depth),
            (_, top) => {
                let (lines, _) = self.judgement_in_full();
                let top = top.unwrap_or(0).min(lines.len().saturating_sub(screen.height - 2));
                self.claim(self.cursor.depth()).into_iter().chain(lines.into_iter().skip(top)).collect()
            }
        };
        lines.resize_with(screen.height - 1, Line::default);
        lines.extend(self.sentence(&self.printer, &self.keys(), Style::Faint, 1));
        lines.into_iter().filter_map(|line| line.folded(screen.width).into_iter().next()).collect()
    }

    /// The rows for a scene whose conclusion is at some depth. Above the root, the claim takes one.
    pub(super) fn tree_rows(&self, depth: usize) -> usize {
        self.printer.screen.height.saturating_sub(self.pane_rows() + 2 + usize::from(depth > 0)).max(2)
    }

    fn pane_rows(&self) -> usize {
        let screen = self.printer.screen;
        let sentence = if screen.width < 72 && screen.height >= 20 { 3 } else { 2 };
        if self.mode == Mode::Walk { sentence } else { sentence + 4 }
    }

    fn keys(&self) -> Prose {
        match (self.mode, self.in_full, self.printer.screen.width >= 72) {
            (_, Some(_), _) => "↑ ↓ scroll   any other key goes back".into(),
            (Mode::Walk, _, is_wide) => {
                let keys = if is_wide {
                    "Space or →: next   ←: back   s: skip subtree   f: in full"
                } else {
                    "→ next  ← back  s skip"
                };
                format!("{}/{}   {keys}   q: leave", self.step(), self.cursor.total()).into()
            }
            (Mode::Explore, _, true) => {
                "↑ premise  ↓ conclusion  ← → aside  Space: fold, unfold  f: in full  q: leave".into()
            }
            (Mode::Explore, _, false) => "↑ ↓ ← → move  Space fold  f full  q leave".into(),
        }
    }

    fn around(&self, scene: &Scene<'a>, depth: usize) -> Vec<Line> {
        let (screen, rows) = (self.printer.screen, self.tree_rows(depth));
        let mut figure = Figure { legend: Vec::new(), ..scene.figure.clone() };
        let way = self.way();
        for part in &mut figure.parts {
            part.tree.relabel(&mut |id| {
                let node = &scene.selection[id];
                let number = self.printer.naming.number_of(&node.block());
                let name = number.map_or("⋮", |number| Name::numbered("𝒟", number).as_str());
                (!matches!(node.kind, Kind::Goal(_))).then(|| fitting::label(name, node, &self.printer))
            });
            match self.mode {
                Mode::Walk if self.has_begun => reveal(&mut part.tree, &way),
                Mode::Walk => {
                    hide_above(&mut part.tree);
                    part.tree.conclusion.restyle(Style::Current);
                }
                Mode::Explore => choose(&mut part.tree, &way),
            }
        }
        let mut printer = scene.printer.clone();
        (printer.is_out_of_names, printer.widths) = (true, Widths::all(screen.width / 2));
        let mut lines = tree::draw(&figure, screen);
        let pane = self.pane(&printer);
        let shown =
            lines.iter().chain(&pane).flat_map(|line| &line.0).filter(|(_, style)| *style != Style::Hidden);
        let shown = shown.map(|(text, _)| text.as_str()).collect::<Vec<_>>().join(" ");
        let legend = glosses_for(&shown, &scene.figure.legend, usize::MAX);
        if !legend.is_empty() {
            lines.extend([Line::default()].into_iter().chain(tree::legend(&legend, screen)));
        }
        lines.resize_with(rows, Line::default);
        lines.push(Line::of(ascii::printable("─", screen.ascii).repeat(screen.width), Style::Faint));
        let claim = (depth > 0).then(|| self.claim(depth)).into_iter().flatten();
        claim.chain(lines).chain(pane).collect()
    }

    /// The root claim, with no made-up name in it.
    fn claim(&self, depth: usize) -> Vec<Line> {
        let mut printer = self.printer.clone();
        let lead = say!("{} step{} above ", depth, if depth == 1 { "" } else { "s" });
        let (mut words, claim) = (printer.prose(&lead, Style::Faint), self.cursor.at(0).source.claim());
        let room = printer.screen.width.saturating_sub(words.width);
        (printer.is_out_of_names, printer.widths) = (true, Widths::all(room / 2));
        words.append(printer.whole_question(&claim.into(), room).unwrap_or_else(|| printer.claim(claim)));
        clipped(words.line().folded(printer.screen.width), 1, &printer)
    }

    fn pane(&self, printer: &Printer) -> Vec<Line> {
        let (here, width) = (&self.cursor.here().source, printer.screen.width);
        let reason = match (here.rule(), here.derivation()) {
            _ if !self.has_begun => "This is what is to be shown. Which rule applies?".into(),
            (_, Some(done))
                if self.mode == Mode::Explore
                    && let Some(needed) = needs(done) =>
            {
                say!("{}, since {}.", done.rule(), needed)
            }
            (_, Some(done)) => say!("{}: {}", done.rule(), why(done)),
            (Some(rule), _) => say!("{}: the goals above it are not all proved.", rule),
            (None, _) => "This goal is open.".into(),
        };
        if self.mode == Mode::Walk {
            return self.sentence(printer, &reason, Style::Plain, self.pane_rows());
        }
        let whole = self.printer.clone().whole_question(&here.claim().into(), 2 * width - 12);
        let judgement = whole.unwrap_or_else(|| printer.clone().claim(here.claim()));
        let mut lines = clipped(judgement.wrap(width), 2, printer);
        lines.extend(self.sentence(printer, &reason, Style::Plain, self.pane_rows() - 2 - lines.len()));
        if let Some((term, path)) = self.cursor.place().filter(|(_, path)| !path.is_empty()) {
            let words = self.printer.clone().around_redex(term, &path, width);
            let place = hang(&Line::of("in ", Style::Faint), words.wrap(width - 3));
            let marked = |line: Line| Some([reduction::underline(&line, printer.screen.ascii)?, line]);
            lines.extend(
                place.into_iter().find_map(marked).into_iter().flat_map(|pair| pair.into_iter().rev()),
            );
        }
        lines
    }

    fn sentence(&self, printer: &Printer, prose: &Prose, style: Style, most: usize) -> Vec<Line> {
        clipped(printer.clone().prose(prose, style).wrap(printer.screen.width), most, printer)
    }

    /// The lines, and the printer with the names that they use.
    pub(super) fn judgement_in_full(&self) -> (Vec<Line>, Printer<'a>) {
        let (mut printer, here) = (self.printer.clone(), &self.cursor.here().source);
        let screen = printer.screen;
        let whole = printer.whole_question(&here.claim().into(), screen.width * screen.height / 2);
        let mut lines = whole.unwrap_or_else(|| printer.claim(here.claim())).wrap(screen.width);
        if let Some(done) = here.derivation() {
            let since = needs(done).map(|needed| say!(" It needs {}.", needed)).unwrap_or_default();
            lines.push(Line::default());
            lines.extend(
                printer
                    .prose(&say!("{}: {}{}", done.rule(), why(done), since), Style::Plain)
                    .wrap(screen.width),
            );
        }
        let mut legend = printer.legend(screen.height);
        legend.extend(printer.short_legend().0);
        if !legend.is_empty() {
            lines.extend([Line::default()].into_iter().chain(tree::legend(&legend, screen)));
        }
        (lines, printer)
    }
}

/// All of a step's side conditions, if it has any.
fn needs(step: &crate::kernel::Derivation) -> Option<Prose> {
    let mut needed = conditions(step, true);
    needed
        .extend(step.premises().last().filter(|_| step.has_side_condition()).map(|less| less.claim().into()));
    (!needed.is_empty()).then(|| Prose::list(needed))
}

/// The first `most` lines, with a mark if there were more.
fn clipped(mut lines: Vec<Line>, most: usize, printer: &Printer) -> Vec<Line> {
    if lines.len() > most {
        lines.truncate(most);
        let dots = Line::of(ascii::printable(" …", printer.screen.ascii), Style::Faint);
        let last =
            lines.pop().and_then(|last| last.folded(printer.screen.width - dots.width()).into_iter().next());
        lines.extend(last.map(|last| last.then(&dots)));
    }
    lines
}

/// Marks the step at the end of `way`.
fn choose(tree: &mut Tree, way: &[NodeId]) {
    match (&mut tree.above, way) {
        (above, [_]) => {
            tree.conclusion.restyle(Style::Current);
            match above {
                Above::Bar(bar) => bar.rule.restyle(Style::Current),
                Above::Label(label) => label.restyle(Style::Current),
                Above::Nothing => {}
            }
        }
        (Above::Bar(bar), [_, rest @ ..]) => {
            bar.premises
                .iter_mut()
                .filter(|premise| premise.node.as_ref() == rest.first())
                .for_each(|premise| choose(premise, rest));
        }
        _ => {}
    }
}

/// Marks that step too, and hides the steps after it.
fn reveal(tree: &mut Tree, way: &[NodeId]) {
    let rest = way.get(1..).unwrap_or_default();
    if let Above::Bar(bar) = &mut tree.above {
        let next = bar.premises.iter().position(|premise| premise.node.as_ref() == rest.first());
        bar.premises.iter_mut().skip(next.map_or(0, |next| next + 1)).for_each(hide_above);
        next.into_iter().for_each(|next| reveal(&mut bar.premises[next], rest));
    }
    if rest.is_empty() {
        choose(tree, way);
    }
}

fn hide_above(tree: &mut Tree) {
    let hide = |words: &mut Words| words.restyle(Style::Hidden);
    match &mut tree.above {
        Above::Bar(bar) => {
            [&mut bar.rule].into_iter().chain(&mut bar.conditions).for_each(hide);
            for premise in &mut bar.premises {
                hide(&mut premise.conclusion);
                hide_above(premise);
            }
        }
        Above::Label(label) => hide(label),
        Above::Nothing => {}
    }
}
