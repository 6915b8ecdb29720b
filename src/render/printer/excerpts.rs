//! Writes part of a long term: its start, or the neighbourhood of a redex.

use super::Printer;
use crate::answer::Formula;
use crate::render::Style;
use crate::render::notation::{self, Level};
use crate::render::words::{Token, Words};
use crate::syntax::{Term, deep};

const LONGEST_GLIMPSE: usize = 400;

impl Printer<'_> {
    /// As much of the formula as `limit` columns hold, and whether that is all of it.
    pub fn start_of(&mut self, formula: &Formula, limit: usize) -> (Words, bool) {
        let mut out = self.words();
        let is_whole = self.write_start(formula, Level::Binder, limit, &mut out);
        (out, is_whole)
    }

    /// A term with the part at `path` highlighted. Only the definitions on the way there are unfolded.
    pub fn around_redex(&mut self, term: &Term, path: &[u8], limit: usize) -> Words {
        let mut out = self.words();
        let (above, near) = path.split_at(path.len().saturating_sub(limit / 12));
        if !above.is_empty() {
            out.word("… ", Style::Faint);
        }
        // Each part off the way gets an equal share of the room, if the whole term does not fit.
        let fits = self.whole(&Formula::Term(term.clone()), limit).is_some();
        self.write_around(
            term.at(above).unwrap_or(term),
            near,
            Level::Binder,
            if fits { limit } else { (limit / 2 / (near.len() + 2)).max(8) },
            &mut out,
        );
        out
    }

    fn write_around(&mut self, term: &Term, path: &[u8], required: Level, share: usize, out: &mut Words) {
        let (mut whole, mut positions) = (self.words(), 0..);
        let _ = self.write_layer(
            &Formula::Term(term.clone()),
            notation::of_term(term, self.screen, false),
            required,
            &mut whole,
            |printer, child, level, out| {
                let mut part = printer.words();
                match (child, path.split_first()) {
                    (Formula::Term(child), Some((turn, rest))) if positions.next() == Some(*turn) => {
                        deep(|| printer.write_around(child, rest, level, share, &mut part))
                    }
                    _ => drop(printer.write_start(child, level, share, &mut part)),
                }
                out.append(part);
                Ok(())
            },
        );
        if path.is_empty() {
            whole.restyle(Style::Current);
        }
        out.append(whole);
    }

    fn write_start(&mut self, formula: &Formula, required: Level, limit: usize, out: &mut Words) -> bool {
        // A term's first word may be very deep in it. Going there is worth it for a result, and not for each of many glimpses.
        let depth = if limit < LONGEST_GLIMPSE { 4 * limit } else { limit.max(100_000) };
        let is_whole = self.spell(formula, required, (limit, depth), out).is_ok();
        if !is_whole {
            let count = |wanted: fn(&Token) -> bool| out.tokens.iter().filter(|token| wanted(token)).count();
            let unclosed =
                count(|token| matches!(token, Token::Open)) - count(|token| matches!(token, Token::Close));
            out.word("…", Style::Faint);
            out.tokens.extend(std::iter::repeat_n(Token::Close, unclosed));
        }
        is_whole
    }
}
