//! Draws a figure in characters: premises above a bar, with the rule beside it.

use super::figure::{Above, Bar, Figure, Part, Tree};
use super::line::hang;
use super::printer::Gloss;
use super::words::Words;
use super::{Line, Screen, Style, ascii};
use crate::syntax::deep;

const GAP: isize = 3;

pub fn draw(figure: &Figure, screen: Screen) -> Vec<Line> {
    let mut lines = Vec::new();
    for part in &figure.parts {
        if let Some(sentence) = in_a_sentence(part) {
            lines.extend(sentence.wrap(screen.width));
            continue;
        } else if let Some(heading) = &part.heading {
            lines.extend(heading.wrap(screen.width));
        } else if !lines.is_empty() {
            lines.push(Line::default());
        }
        let title = part.label.as_ref().map(|label| label.line().then(&Line::of(" =", around(label))));
        if figure.is_outline {
            lines.extend(title);
            outline(&part.tree, [String::new(), String::new()], screen, &mut lines);
        } else {
            lines.extend(titled(&part.tree, title, screen));
        }
    }
    if !figure.legend.is_empty() {
        lines.push(Line::default());
        lines.extend(legend(&figure.legend, screen));
    }
    lines
}

/// A case that has no premises drawn: `Base, n = 0: J, by var.`
fn in_a_sentence(part: &Part) -> Option<Words> {
    let reason = match &part.tree.above {
        Above::Label(label) => label,
        Above::Bar(Bar { rule, conditions: None, premises, is_double: false }) if premises.is_empty() => rule,
        _ => return None,
    };
    let mut words = part
        .heading
        .clone()
        .filter(|heading| part.label.is_none() && heading.line().text().ends_with(':'))?;
    words.space();
    words.append_group(part.tree.conclusion.clone());
    words.sentence(", by ", Style::Plain);
    words.append(reason.clone());
    words.word(".", Style::Plain);
    Some(words)
}

/// The style of the strokes that go with some words.
fn around(words: &Words) -> Style {
    if words.has_style(Style::Hidden) { Style::Hidden } else { Style::Faint }
}

/// A tree with its title beside its conclusion if there is room, and else above it.
fn titled(tree: &Tree, title: Option<Line>, screen: Screen) -> Vec<Line> {
    let mut lines = lines_of(tree, screen.ascii);
    let Some((title, last)) = title.zip(lines.last()) else { return lines };
    let indent = last.width() - tree.conclusion.width;
    let shift = (title.width() + 1).saturating_sub(indent);
    if size(tree).0 + shift > screen.width {
        return [title].into_iter().chain(lines).collect();
    }
    lines.pop();
    let conclusion =
        title.indented(indent + shift - title.width() - 1).then(&tree.conclusion.line().indented(1));
    lines.iter().map(|line| line.indented(shift)).chain([conclusion]).collect()
}

/// `where  t₁ = …     γ₁ = …`, with as many definitions on a line as fit.
pub fn legend(glosses: &[Gloss], screen: Screen) -> Vec<Line> {
    let start = Line::of(if screen.width < 48 { "" } else { "where  " }, Style::Faint);
    let room = screen.width - start.width();
    let mut lines: Vec<Line> = Vec::new();
    let mut may_share = false;
    for (name, meaning) in glosses {
        let name = name.line().then(&Line::of(" = ", Style::Plain));
        let entry = hang(&name, meaning.wrap(room.saturating_sub(name.width())));
        match (lines.last_mut(), entry.as_slice()) {
            (Some(last), [short]) if may_share && last.width() + 4 + short.width() <= room => {
                last.append(&short.indented(4))
            }
            _ => lines.extend(entry.iter().cloned()),
        }
        may_share = entry.len() == 1;
    }
    if start.width() == 0 {
        lines.insert(0, Line::of("where", Style::Faint));
    }
    hang(&start, lines)
}

/// The columns and rows that a tree takes.
pub fn size(tree: &Tree) -> (usize, usize) {
    let rows = Drawing::of(tree).rows;
    let (left, right) = span(rows.iter().flatten());
    ((right - left) as usize, rows.len())
}

pub fn lines_of(tree: &Tree, ascii: bool) -> Vec<Line> {
    let rows = Drawing::of(tree).rows;
    let (left, _) = span(rows.iter().flatten());
    let stroke = |symbol, length| ascii::printable(symbol, ascii).repeat(length);
    let line = |row: &Vec<Mark>| {
        let mut line = Line::default();
        for mark in row {
            line.pad_to((mark.left - left) as usize);
            let (before, after) = match mark.bar {
                Stroke::None => (String::new(), String::new()),
                Stroke::Solid(length) if mark.words.has_style(Style::Current) => {
                    (stroke("━", length) + " ", String::new())
                }
                Stroke::Solid(length) => (stroke("─", length) + " ", String::new()),
                Stroke::Double(length) => (stroke("═", length) + " ", String::new()),
                Stroke::Dotted(length) if mark.words.has_style(Style::Current) => {
                    (stroke("━", length / 2) + " ", format!(" {}", stroke("━", length - length / 2)))
                }
                Stroke::Dotted(length) => {
                    (stroke("┄", length / 2) + " ", format!(" {}", stroke("┄", length - length / 2)))
                }
            };
            let style = around(mark.words);
            line.push(&before, style);
            line.append(&mark.words.line());
            line.push(&after, style);
        }
        line
    };
    rows.iter().rev().map(line).collect()
}

/// Where everything in a tree goes. Row 0 is the conclusion.
struct Drawing<'a> {
    rows: Vec<Vec<Mark<'a>>>,
}

struct Mark<'a> {
    left: isize,
    bar: Stroke,
    words: &'a Words,
}

#[derive(Clone, Copy)]
enum Stroke {
    None,
    /// So many strokes, before the words.
    Solid(usize),
    Double(usize),
    /// So many strokes, around the words.
    Dotted(usize),
}

impl<'a> Drawing<'a> {
    fn of(tree: &'a Tree) -> Self {
        let width = tree.conclusion.width as isize;
        let at = |left, bar, words| vec![Mark { left, bar, words }];
        let rows = match &tree.above {
            Above::Nothing => vec![at(0, Stroke::None, &tree.conclusion)],
            Above::Label(label) => {
                let dots = Stroke::Dotted(tree.conclusion.width.saturating_sub(label.width + 2).max(2));
                vec![at(0, Stroke::None, &tree.conclusion), at(0, dots, label)]
            }
            Above::Bar(Bar { rule, is_double, conditions, premises }) => {
                let mut above = Self { rows: Vec::new() };
                premises.iter().for_each(|premise| above.put_beside(deep(|| Self::of(premise))));
                let (mut left, mut right) = span(above.rows.iter().take(1).flatten());
                if let Some(conditions) = conditions {
                    let start = (left + right - conditions.width as isize).div_euclid(2);
                    (left, right) = (left.min(start), right.max(start + conditions.width as isize));
                    above.rows.insert(0, at(start, Stroke::None, conditions));
                }
                let stroke = if *is_double { Stroke::Double } else { Stroke::Solid };
                let start = (left + right - width).div_euclid(2);
                let (bar_start, bar_end) = (left.min(start), right.max(start + width));
                let below = [
                    at(start, Stroke::None, &tree.conclusion),
                    at(bar_start, stroke((bar_end - bar_start) as usize), rule),
                ];
                below.into_iter().chain(above.rows).collect()
            }
        };
        Self { rows }
    }

    /// Slides another tree in from the right until some row of it is one gap from this one's.
    fn put_beside(&mut self, other: Self) {
        let clearance = |(mine, theirs): (&Vec<Mark>, &Vec<Mark>)| span(mine).1 + GAP - span(theirs).0;
        let shift = self.rows.iter().zip(&other.rows).map(clearance).max().unwrap_or(0);
        self.rows.resize_with(self.rows.len().max(other.rows.len()), Vec::new);
        for (row, marks) in self.rows.iter_mut().zip(other.rows) {
            row.extend(marks.into_iter().map(|mark| Mark { left: mark.left + shift, ..mark }));
        }
    }
}

fn span<'m>(marks: impl IntoIterator<Item = &'m Mark<'m>>) -> (isize, isize) {
    let ends = |mark: &Mark| {
        let bar = match mark.bar {
            Stroke::None => 0,
            Stroke::Solid(length) | Stroke::Double(length) => length + 1,
            Stroke::Dotted(length) => length + 2,
        };
        (mark.left, mark.left + (bar + mark.words.width) as isize)
    };
    marks.into_iter().map(ends).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}

/// The conclusion first, and each premise indented below it. `guides` go before its first line
/// and before the others.
fn outline(tree: &Tree, guides: [String; 2], screen: Screen, lines: &mut Vec<Line>) {
    let (reason, bar) = match &tree.above {
        Above::Bar(bar) => (Some(&bar.rule), Some(bar)),
        Above::Label(label) => (Some(label), None),
        Above::Nothing => (None, None),
    };
    let conditions = bar.and_then(|bar| bar.conditions.clone()).map(Tree::bare);
    let premises: Vec<&Tree> = tree.premises().iter().chain(&conditions).collect();
    let mut words = tree.conclusion.clone();
    if let Some(reason) = reason {
        words.space();
        let is_current = reason.has_style(Style::Current);
        words.word(if is_current { "▶" } else { "[" }, around(reason));
        words.append(reason.clone());
        words.word(if bar.is_some_and(|bar| bar.is_double) { "*" } else { "" }, around(reason));
        words.word(if is_current { "◀" } else { "]" }, around(reason));
    }
    let faint = |guide: &str| Line::of(ascii::printable(guide, screen.ascii), around(&tree.conclusion));
    let (first, later) =
        (faint(&guides[0]), faint(&format!("{}{} ", guides[1], if premises.is_empty() { " " } else { "│" })));
    let room = screen.width.saturating_sub(first.width());
    let wrapped = words.wrap(if words.width <= room { room } else { room.saturating_sub(2) });
    lines.extend(
        wrapped
            .iter()
            .enumerate()
            .map(|(row, line)| if row == 0 { &first } else { &later }.clone().then(line)),
    );
    for (position, premise) in premises.iter().enumerate() {
        let (branch, trunk) = if position + 1 == premises.len() { ("└ ", "  ") } else { ("├ ", "│ ") };
        outline(premise, [branch, trunk].map(|guide| format!("{}{guide}", guides[1])), screen, lines);
    }
}
