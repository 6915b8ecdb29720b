//! The frames of `:walk`. The whole tree is laid out once, so nothing moves as it is revealed.

use super::figure::{Above, Figure, Tree};
use super::printer::Printer;
use super::{Line, Screen, Style, tree};
use crate::answer::why::why;
use crate::answer::{Labels, say};
use crate::kernel::Derivation;

pub struct Walk<'a> {
    figure: Figure,
    printer: Printer<'a>,
    /// The first line of the drawing that is on the screen.
    top: usize,
}

/// The sentence and the keys take this many rows at the bottom.
const STATUS_ROWS: usize = 5;

impl<'a> Walk<'a> {
    pub fn new(derivation: &Derivation, labels: &'a Labels, screen: Screen, most_steps: usize) -> Self {
        let mut printer = Printer::new(screen, labels);
        let figure = Figure::up_to(&derivation.clone().into(), most_steps, &mut printer);
        Self { figure, printer, top: usize::MAX }
    }

    /// The number of rules. Frame 0 shows the conclusion alone, and frame n the first n rules.
    pub fn len(&self) -> usize {
        self.figure.steps.len()
    }

    pub fn frame(&mut self, number: usize, rows: usize) -> Vec<Line> {
        let screen = self.printer.screen;
        let room = rows.saturating_sub(STATUS_ROWS).max(1);
        let mut figure = self.figure.revealed(number);
        // When the parts do not fit together, each has the screen while its steps are taken.
        if tree::draw(&figure, screen).len() > room {
            figure.parts.retain(|part| {
                number.checked_sub(1).map_or(part.label.is_none(), |step| part.tree.has_step(step))
            });
        }
        let drawing = tree::draw(&figure, screen);
        let is_current = |line: &Line| line.0.iter().any(|(_, style)| *style == Style::Current);
        // The view scrolls only when the current step would be out of it.
        let (first, last) =
            drawing.iter().position(is_current).zip(drawing.iter().rposition(is_current)).unwrap_or_default();
        let lowest = drawing.len().saturating_sub(room);
        self.top = self.top.min(lowest).min(first.saturating_sub(1)).max((last + 1).saturating_sub(room));
        let mut lines: Vec<Line> = drawing.into_iter().skip(self.top).take(room).collect();
        lines.resize_with(room + 1, Line::default);
        let sentence = match number.checked_sub(1).and_then(|index| self.figure.steps.get(index)) {
            Some(step) => say!("{}: {}", step.rule(), why(step)),
            None => "This is what is to be shown. Which rule applies?".into(),
        };
        let mut printer = self.printer.clone();
        lines.extend(printer.prose(&sentence, Style::Plain).wrap(screen.width));
        lines.resize_with(room + STATUS_ROWS - 1, Line::default);
        let keys = say!("{}/{}   Space or →: next   ←: back   q: leave", number, self.len());
        lines.extend(printer.prose(&keys, Style::Faint).wrap(screen.width).into_iter().take(1));
        lines.into_iter().filter_map(|line| line.folded(screen.width).into_iter().next()).take(rows).collect()
    }
}

impl Figure {
    /// The figure after `count` steps: the last of them stands out, and what comes later is invisible.
    pub fn revealed(&self, count: usize) -> Self {
        let mut figure = self.clone();
        for part in &mut figure.parts {
            let is_due = part.label.is_none() || part.tree.step.is_some_and(|step| step < count);
            part.label.iter_mut().filter(|_| !is_due).for_each(|label| label.restyle(Style::Hidden));
            reveal(&mut part.tree, count, is_due);
        }
        if let Some(main) = figure.parts.last_mut().filter(|_| count == 0) {
            main.tree.conclusion.restyle(Style::Current);
        }
        figure
    }
}

impl Tree {
    fn has_step(&self, step: usize) -> bool {
        self.step == Some(step)
            || matches!(&self.above, Above::Bar(_, premises) if premises.iter().any(|premise| premise.has_step(step)))
    }
}

fn reveal(tree: &mut Tree, count: usize, is_due: bool) {
    let is_taken = is_due && tree.step.is_some_and(|step| step < count);
    let is_current = is_due && tree.step.is_some_and(|step| step + 1 == count);
    let restyle = |words: &mut super::words::Words, is_shown: bool| match (is_shown, is_current) {
        (false, _) => words.restyle(Style::Hidden),
        (true, true) => words.restyle(Style::Current),
        (true, false) => {}
    };
    restyle(&mut tree.conclusion, is_due);
    match &mut tree.above {
        Above::Bar(rule, premises) => {
            restyle(rule, is_taken);
            premises.iter_mut().for_each(|premise| reveal(premise, count, is_taken));
        }
        Above::Label(label) => restyle(label, is_due),
        Above::Nothing => {}
    }
}
