//! The entry points of `fuzz/`, which the tests also drive. None of them touches a file.

use crate::answer::{Content, Request};
use crate::commands;
use crate::lesson::{check, markdown};
use crate::reader::{scan, text};
use crate::render::export;
use crate::render::{Page, Place, Screen, json};
use crate::session::Session;

/// Runs, draws and exports every statement of a script, with little fuel.
pub fn script(bytes: &[u8]) {
    let Ok(script) = text::decode(bytes) else { return };
    scan::is_unfinished(&script);
    let mut session = Session::default();
    for statement in scan::statements(&script) {
        session.settings.fuel = 5_000;
        let answer = commands::run(&mut session, &statement);
        let (screen, place) =
            (Screen::new(&session.settings, None), Place { file: Some("f"), statement: &statement });
        if let Content::Request(Request::Export(request)) = &answer.content {
            let _ = export::export(request, screen);
        }
        let page = Page::after(&session.drawings.naming_for(&answer), &answer, place, screen);
        assert!(
            page.lines
                .iter()
                .all(|line| line.width() <= screen.width && !line.text().contains(char::is_control))
        );
        json::answer(&answer, answer.content.derivation(), &page, place, screen);
        session.drawings.remember(&answer, page, screen);
    }
}

/// Reads a lesson, and checks it if it is short.
pub fn lesson(bytes: &[u8]) {
    if let Some(lesson) = text::decode(bytes).ok().and_then(|text| markdown::read(&text).ok())
        && lesson.pages.len() == 1
    {
        check::check(lesson);
    }
}
