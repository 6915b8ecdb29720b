//! Lays out an error: its place, its message, and carets under the part to blame.

use unicode_width::UnicodeWidthStr;

use super::{Place, Writer};
use crate::answer::{Answer, Error, Prose, Warning};
use crate::render::document::Piece;
use crate::render::{Line, Screen, Style, ascii};
use crate::syntax::Span;

/// A message may quote whatever was typed, so one that is longer than this keeps only its ends.
const MOST_MESSAGE_LINES: usize = 12;

pub(super) fn warnings(answer: &Answer, place: Place, screen: Screen) -> Vec<Line> {
    let mut writer = Writer::new(answer, screen);
    writer.warnings(answer, place);
    writer.legend();
    writer.page.lines.into_iter().flat_map(|line| line.folded(screen.width)).collect()
}

impl Writer<'_> {
    pub(super) fn warnings(&mut self, answer: &Answer, place: Place) {
        for Warning { message, span } in &answer.warnings {
            let (line, column, _) = place.statement.locate(span.start);
            self.message(place.file.map(|file| (file, line, column)), ("warning", Style::Unknown), message);
        }
    }

    pub(super) fn error(&mut self, error: &Error, place: Place) {
        let (line, column, _) = place.of(error);
        self.message(
            place.file.map(|file| (file, line, column)),
            (error.heading, Style::Fails),
            &error.message,
        );
        if let Some(span) = &error.span {
            self.point_at(span, place);
        }
        if let Some(help) = &error.help {
            self.paragraph(("help: ", Style::Unknown), &help.as_str().into(), Style::Plain);
        }
    }

    fn message(
        &mut self,
        at: Option<(&str, usize, usize)>,
        (heading, style): (&str, Style),
        message: &Prose,
    ) {
        let lead = at.map(|(file, line, column)| format!("{file}:{line}:{column}: ")).unwrap_or_default();
        let mut words = self.printer.words();
        words.sentence(&lead, Style::Strong);
        words.sentence(&format!("{heading}: "), style);
        words.append(self.printer.prose(message, Style::Plain));
        let mut lines = words.wrap(self.screen.width);
        if lines.len() > MOST_MESSAGE_LINES * 80 / self.screen.width.min(80) {
            let gap = Line::of(ascii::printable("…", self.screen.ascii), Style::Faint);
            lines.splice(2..lines.len() - 2, [gap]);
        } else if self.is_typeset() {
            return self.set(Piece::Paragraph(self.printer.words(), words));
        }
        self.page.lines.extend(lines);
    }

    pub(super) fn point_at(&mut self, span: &Span, place: Place) {
        let (_, column, text) = place.statement.locate(span.start);
        let marked = place.statement.text.get(span.clone()).and_then(|marked| marked.lines().next());
        self.excerpt(text, column - 1, marked.map_or(0, |marked| marked.chars().count()));
    }

    /// The part of a line around an error, with carets under `length` characters from `start`.
    fn excerpt(&mut self, text: &str, start: usize, length: usize) {
        let room = self.screen.width - 2;
        let safe = |c: char| ascii::printable(c.encode_utf8(&mut [0; 4]), self.screen.ascii).into_owned();
        let dots = safe('…');
        let take = |characters: &mut dyn Iterator<Item = char>, room: usize| {
            let (mut taken, mut used) = (Vec::new(), 0);
            for piece in characters.map(safe) {
                used += piece.width();
                if used + dots.width() > room {
                    taken.push(dots.clone());
                    break;
                }
                taken.push(piece);
            }
            taken
        };
        let (before, after) = text.split_at(text.char_indices().nth(start).map_or(text.len(), |(at, _)| at));
        let mut before = take(&mut before.chars().rev(), room - after.width().clamp(1, room / 3));
        before.reverse();
        let before = before.concat();
        let after = take(&mut after.chars(), room - before.width());
        let carets = after.iter().take(length).map(|piece| piece.width()).sum::<usize>().max(1);
        self.page.lines.push(Line::of(before.clone() + &after.concat(), Style::Plain).indented(2));
        self.page.lines.push(Line::of("^".repeat(carets), Style::Fails).indented(2 + before.width()));
    }
}
