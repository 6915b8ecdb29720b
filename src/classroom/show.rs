//! Draws an answer, and hands it to the host.

use super::journal::Line;
use super::{Classroom, Host, Output};
use crate::answer::{Answer, Block, Content, Error, Found, Piece, Prose, Role, say};
use crate::proof::lemma::in_printed_rules;
use crate::render::export;
use crate::render::{Medium, Page, Pager, Place, Screen, json};
use crate::session::Answered;

impl<H: Host> Classroom<H> {
    pub fn show(&mut self, mut answer: Answer, place: Place) {
        let is_heard = answer.role != Role::Receipt
            || place.file.is_none()
            || self.is_conversing && self.loading.is_empty();
        if !is_heard
            && !self.json
            && !self.host.typesets()
            && answer.warnings.is_empty()
            && answer.error.is_none()
        {
            return;
        }
        let screen = self.screen();
        let mut page = Page::after(&self.session.drawings.naming_for(&answer), &answer, place, screen);
        let settings = &self.session.settings;
        if self.json {
            // A lemma that is too large to write out still has its verdict.
            let printed = in_printed_rules(&self.session, answer.clone()).ok();
            let proof = printed.as_ref().and_then(|printed| printed.content.derivation());
            let report = json::answer(&answer, proof, &page, place, screen).or_else(|| {
                let verdict =
                    answer.content.ruling().map(|ruling| Content::Verdict(ruling.clone(), Found::Nothing));
                answer = Answer {
                    model: answer.model,
                    content: verdict.unwrap_or_default(),
                    warnings: std::mem::take(&mut answer.warnings),
                    ..Error::new(json::TOO_LARGE).into()
                };
                page = Page::of(&answer, place, screen);
                json::answer(&answer, None, &page, place, screen)
            });
            self.host.show(Output::Report(&report.unwrap_or_default(), &page), settings);
        } else if screen.medium == Medium::Typeset {
            let html =
                if is_heard || !answer.warnings.is_empty() { export::fragment(&page) } else { String::new() };
            self.host.show_typeset(html, &answer);
        } else {
            let is_typed = place.file.is_none();
            // No one can ask for more in the middle of a script.
            let is_paged = settings.height.is_some() || is_typed && screen.medium == Medium::Terminal;
            if is_paged && !page.lines.is_empty() && !matches!(answer.blocks[..], [Block::WholeResult(_)]) {
                let ends_in_its_result = answer.role != Role::Page
                    && matches!(
                        answer.blocks.last(),
                        Some(Block::Paragraph(_) | Block::Verdict(_) | Block::Result { .. })
                    );
                self.pager = Pager::cut(&mut page, ends_in_its_result, screen);
            }
            self.host.show(Output::Problem(&page.warnings), settings);
            let lines = page.lines.as_slice();
            match answer.role {
                _ if answer.error.is_some() => self.host.show(Output::Problem(lines), settings),
                _ if !is_heard => {}
                Role::Page => self.host.show(Output::Page { lines, is_typed }, settings),
                _ => self.host.show(Output::Answer(lines), settings),
            }
        }
        self.errors += usize::from(answer.error.is_some());
        let drawn = self.session.drawings.count;
        self.session.drawings.remember(&answer, page, screen);
        if self.session.drawings.count > drawn {
            self.write_down(Line::Drawn(self.session.drawings.count));
        }
        self.garbage = answer.content;
    }

    /// `:more`
    pub(super) fn more(&mut self) -> Answered {
        let mut pager = self.pager.take().ok_or_else(|| Error::new("the last answer has no more to it"))?;
        let lines = pager.next_screen(self.screen());
        self.host.show(Output::Answer(&lines), &self.session.settings);
        self.pager = Some(pager).filter(|pager| !pager.is_done());
        Ok(Answer::default())
    }

    /// Reports something that belongs to no statement.
    pub fn complain(&mut self, kind: &str, message: &str) {
        self.report(kind, message.into());
    }

    pub(super) fn warn(&mut self, message: Prose) {
        self.report("warning", message);
    }

    fn report(&mut self, kind: &str, message: Prose) {
        let answer = Answer::says(say!("{}: {}", Piece::Strong(kind.into()), message));
        let page = Page::of(&answer, Place::NOWHERE, self.screen());
        if self.host.typesets() {
            self.host.show_typeset(export::fragment(&page), &answer);
        } else {
            self.host.show(Output::Problem(&page.lines), &self.session.settings);
        }
    }

    pub(super) fn screen(&self) -> Screen {
        let screen = Screen::new(&self.session.settings, self.host.size());
        if self.host.typesets() { Screen { medium: Medium::Typeset, ..screen } } else { screen }
    }
}
