//! Shows an answer that is still too tall a screen at a time, each with a legend of its own.

use super::Page;
use crate::answer::{Labels, say};
use crate::render::printer::{Gloss, Printer, glosses_for};
use crate::render::{Line, Screen, Style, tree};

pub struct Pager {
    lines: Vec<Line>,
    starts: Vec<usize>,
    legend: Vec<Gloss>,
    /// The first line that has not been shown.
    next: usize,
}

impl Pager {
    /// Cuts a page down to its first screen, and keeps the rest, if it is too tall.
    /// A short last block stays in view if the answer `ends_in_its_result`.
    pub fn cut(page: &mut Page, ends_in_its_result: bool, screen: Screen) -> Option<Self> {
        if page.rows() < screen.height {
            return None;
        }
        let starts = std::mem::take(&mut page.starts);
        let mut lines = std::mem::take(&mut page.lines);
        lines.truncate(starts.last().copied().unwrap_or(0));
        let room = screen.height.saturating_sub(2 + page.warnings.len()).max(4);
        let last = starts.iter().rfind(|start| **start < lines.len()).copied().unwrap_or(0);
        let is_short = ends_in_its_result && last > 0 && lines.len() - last <= room / 5;
        let ending = if is_short { lines.split_off(last) } else { Vec::new() };
        let mut pager = Self { lines, starts, legend: std::mem::take(&mut page.legend), next: 0 };
        page.lines = pager.take(room, &ending, screen);
        Some(pager).filter(|pager| !pager.is_done())
    }

    pub fn next_screen(&mut self, screen: Screen) -> Vec<Line> {
        self.take(screen.height - 2, &[], screen)
    }

    pub fn is_done(&self) -> bool {
        self.next >= self.lines.len()
    }

    fn take(&mut self, room: usize, ending: &[Line], screen: Screen) -> Vec<Line> {
        let furthest = self.lines.len().min(self.next + room);
        let mut ends: Vec<usize> = (self.next + 1..=furthest).rev().collect();
        // Best is to stop between blocks, and next before a line that goes on from no other.
        ends.sort_by_key(|end| {
            let is_indented = self.lines.get(*end).is_some_and(|line| line.text().starts_with(' '));
            let awkwardness = if self.starts.contains(end) || *end == self.lines.len() {
                0
            } else if self.is_in_short_block(*end, room) {
                room
            } else {
                room / 4 + if is_indented { 5 } else { 0 }
            };
            furthest - end + awkwardness
        });
        let screens = ends.into_iter().map(|end| (end, self.screen_up_to(end, room, ending, screen)));
        let (end, mut lines) = { screens }.find(|(_, lines)| lines.len() <= room).unwrap_or_else(|| {
            let end = furthest.min(self.next + 1);
            (end, self.screen_up_to(end, room, ending, screen))
        });
        lines.truncate(room);
        self.next = end;
        lines
    }

    /// Whether a line's block starts on this screen, and could have the next to itself.
    fn is_in_short_block(&self, line: usize, room: usize) -> bool {
        let after = self.starts.partition_point(|start| *start <= line);
        let (start, end) = (self.starts[..after].last(), self.starts.get(after));
        start.zip(end).is_some_and(|(start, end)| *start > self.next && end - start < room)
    }

    fn screen_up_to(&self, end: usize, room: usize, ending: &[Line], screen: Screen) -> Vec<Line> {
        let no_labels = Labels::default();
        let note = |prose| Printer::new(screen, &no_labels).prose(&prose, Style::Faint).wrap(screen.width);
        let mut lines = self.lines[self.next..end].to_vec();
        if end < self.lines.len() {
            let left = self.lines.len() - end;
            lines.extend(note(say!(
                "⋮ {} more line{}: Enter, or `:more`.",
                left,
                if left == 1 { "" } else { "s" }
            )));
        }
        lines.extend_from_slice(ending);
        let text = lines.iter().map(Line::text).collect::<Vec<_>>().join(" ");
        let legend =
            |depth| Some(glosses_for(&text, &self.legend, depth)).filter(|legend| !legend.is_empty());
        let drawn = |depth| legend(depth).map(|legend| tree::legend(&legend, screen)).unwrap_or_default();
        let short = [usize::MAX, 1].into_iter().map(drawn).find(|legend| legend.len() <= room / 2);
        lines.extend(short.unwrap_or_default());
        let is_defined = |name: &str| lines.iter().any(|line| line.text().contains(&format!("{name} = ")));
        let mut names =
            lines.iter().flat_map(|line| &line.0).filter(|(_, style)| *style == Style::Abbreviation);
        let undefined = names.find(|(name, _)| !is_defined(name) && !name.starts_with(['𝒟', 'D']));
        let offer = undefined.map(|(name, _)| note(say!("For other names, try `:value {}`.", name.as_str())));
        lines.extend(offer.unwrap_or_default());
        lines.into_iter().flat_map(|line| line.folded(screen.width)).collect()
    }
}
