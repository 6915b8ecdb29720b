//! Draws results, and the steps that lead to them.

use unicode_width::UnicodeWidthStr;

use super::line::hang;
use super::printer::Printer;
use super::words::Words;
use super::{Line, Screen, Style, ascii};
use crate::answer::{Formula, Labels, Prose, Reduct, Step, say};
use crate::syntax::{Name, Term, TermKind};

/// A result that takes more lines than this is shortened.
const RESULT_LINES: usize = 12;
const STEP_LINES: usize = 4;

/// A result under its first name, if it has one, and with its other spellings in a comment.
pub fn result(result: &Reduct, names: &[Name], printer: &Printer) -> Vec<Line> {
    let width = printer.screen.width;
    let no_labels = Labels::default();
    let mut plain = Printer::new(printer.screen, &no_labels);
    let Some((first, others)) = names.split_first() else {
        let formula = Formula::Term(result.term());
        let (mut words, is_all) = plain.start_of(&formula, RESULT_LINES * width.max(60) * 3 / 4);
        if result.size() == 1 && !is_all {
            words = plain.brief(&formula);
        }
        let more = (!is_all).then(|| {
            plain.prose(&say!("This is shortened; `:all` shows all of it."), Style::Faint).wrap(width)
        });
        return words.wrap(width).into_iter().chain(more.into_iter().flatten()).collect();
    };
    let mut words = printer.words();
    words.name(first.as_str(), Style::Term);
    let others = others.iter().map(|name| plain.brief(&Formula::Term(Term::var(*name))));
    let mut others: Vec<_> = others.collect();
    let used = words.width + others.iter().map(|name| name.width + 2).sum::<usize>() + 5;
    others.extend(
        (result.size() < width)
            .then(|| plain.whole(&Formula::Term(result.term()), width.saturating_sub(used)))
            .flatten(),
    );
    for (index, mut other) in others.into_iter().enumerate() {
        words.word(if index == 0 { "  --" } else { "," }, Style::Faint);
        words.space();
        other.restyle(Style::Faint);
        words.append(other);
    }
    words.wrap(width)
}

pub fn whole(result: &Reduct, screen: Screen) -> Vec<Line> {
    let (words, _) =
        Printer::new(screen, &Labels::default()).start_of(&Formula::Term(result.term()), usize::MAX);
    words.wrap(screen.width)
}

/// Each term with its redex underlined, and the step's rules after the underline, or its law before it.
pub fn steps(steps: &[Step], printer: &mut Printer) -> Vec<Line> {
    let screen = printer.screen;
    let mut lines = Vec::new();
    let law_of =
        |step: &Step| Some(Line::of(ascii::printable(step.law.as_ref()?, screen.ascii), Style::Rule));
    // A law that would push the terms too far right gets a line to itself.
    let widths = steps.iter().filter_map(law_of).map(|law| law.width() + 1);
    let margin = widths.filter(|width| *width <= screen.width / 3).max().unwrap_or(3);
    for (number, step @ Step { redex, aside, .. }) in steps.iter().enumerate() {
        let mut lead = match law_of(step) {
            Some(law) => law,
            None if number == 0 && (steps.len() > 1 || redex.is_some()) => Line::of("   ", Style::Faint),
            None => Line::of(if screen.ascii { "-> " } else { "—→ " }, Style::Faint),
        };
        if step.law.is_some() && lead.width() >= margin {
            lines.push(std::mem::take(&mut lead));
        }
        lead.pad_to(margin);
        let words = marked_term(step, STEP_LINES * screen.width.max(60), printer);
        let wrapped = hang(&lead, words.wrap(screen.width - margin));
        let last_marked = wrapped.iter().rposition(|line| underline(line, screen.ascii).is_some());
        for (row, line) in wrapped.into_iter().enumerate() {
            let mut marks = underline(&line, screen.ascii);
            lines.push(line);
            if let Some((marks, (_, label))) = marks
                .as_mut()
                .zip(redex.as_ref())
                .filter(|(_, (_, label))| Some(row) == last_marked && !label.is_empty())
            {
                let label = Line::of(ascii::printable(label, screen.ascii), Style::Rule);
                if marks.width() + 1 + label.width() > screen.width {
                    lines.push(std::mem::replace(marks, Line::of("  ", Style::Plain)));
                }
                marks.append(&label.indented(1));
            }
            lines.extend(marks);
        }
        let aside =
            aside.iter().flat_map(|aside: &Prose| printer.prose(aside, Style::Faint).wrap(screen.width - 3));
        lines.extend(aside.map(|line| line.indented(3)));
    }
    lines
}

fn marked_term(Step { term, redex, .. }: &Step, limit: usize, printer: &mut Printer) -> Words {
    // A whole λ is marked only before a backward step. It has no redex to show, and so keeps its name.
    let is_function = matches!(term.kind(), TermKind::Lam(..));
    if let Some((path, _)) = redex.as_ref().filter(|(path, _)| !(path.is_empty() && is_function)) {
        return printer.around_redex(term, path, limit);
    }
    let mut words = printer.start_of(&Formula::Term(term.clone()), limit).0;
    if redex.is_some() {
        words.restyle(Style::Current);
    }
    words
}

/// Marks under the highlighted part of a line, so that it shows without colour too.
pub fn underline(line: &Line, is_ascii: bool) -> Option<Line> {
    let is_marked = |(_, style): &(String, Style)| *style == Style::Current;
    let (first, last) = line.0.iter().position(is_marked).zip(line.0.iter().rposition(is_marked))?;
    let width = |spans: &[(String, Style)]| spans.iter().map(|(text, _)| text.width()).sum();
    Some(
        Line::of(ascii::printable("‾", is_ascii).repeat(width(&line.0[first..=last])), Style::Rule)
            .indented(width(&line.0[..first])),
    )
}

/// A step for a medium that underlines: its arrow or its law, and then its term with its rules and its aside.
pub fn cells(
    step @ Step { redex, aside, law, .. }: &Step,
    is_first: bool,
    printer: &mut Printer,
) -> Vec<Words> {
    let (lead, style) = law.as_deref().map_or(("⟶", Style::Faint), |law| (law, Style::Rule));
    let mut term = marked_term(step, 3 * printer.screen.width, printer);
    let rules = redex
        .iter()
        .filter(|(_, rules)| !rules.is_empty())
        .map(|(_, rules)| (say!("({})", rules.as_str()), Style::Rule));
    for (remark, style) in rules.chain(aside.iter().map(|aside| (aside.clone(), Style::Faint))) {
        term.sentence("   ", Style::Plain);
        term.append(printer.prose(&remark, style));
    }
    vec![printer.prose(&if is_first { "" } else { lead }.into(), style), term]
}
