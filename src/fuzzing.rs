//! The entry points of `fuzz/`, which the tests also drive. None of them touches a file.

use std::path::Path;

use crate::answer::{Content, Request};
use crate::classroom::Classroom;
use crate::classroom::memory::Memory;
use crate::commands;
#[cfg(feature = "terminal")]
use crate::lesson::lecture::{Audience, Format, Lecture};
use crate::lesson::{check, markdown};
use crate::reader::{scan, text};
use crate::render::export;
use crate::render::{Page, Place, Screen, json};
use crate::session::Session;

const FUEL: u64 = 5_000;

/// Takes a script, an Agda file, or a zip of what a student hands in, by how it starts.
pub fn script(bytes: &[u8]) {
    #[cfg(feature = "terminal")]
    if bytes.starts_with(b"PK") {
        return crate::repl::scripts_in_zip(bytes).iter().for_each(|script| statements(script));
    }
    let Ok(script) = text::decode(bytes) else { return };
    if !script.starts_with("module") {
        return statements(&script);
    }
    let mut classroom = Classroom::new(Memory::default());
    classroom.session.settings.fuel = FUEL;
    classroom.run_file(Path::new("F.agda"), &script);
}

/// Runs, draws and exports each, with little fuel.
fn statements(script: &str) {
    scan::is_unfinished(script);
    let mut session = Session::default();
    for statement in scan::statements(script) {
        session.settings.fuel = FUEL;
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

/// Reads a lesson. If it is short, it is checked, and rendered in every format.
pub fn lesson(bytes: &[u8]) {
    let Ok(text) = text::decode(bytes) else { return };
    let read = || markdown::read(&text).ok().filter(|lesson| lesson.pages.len() == 1);
    read().map(check::check);
    #[cfg(feature = "terminal")]
    if let Some((mut lecture, _)) = read().map(|lesson| Lecture::run(lesson, Audience::Lecturer)) {
        lecture.pictures = lecture.addresses().into_iter().map(|address| (address, "a.png".into())).collect();
        for format in [Format::Html, Format::Article, Format::Beamer, Format::Typst, Format::Markdown] {
            lecture.written(format, &text);
        }
        let _ = crate::lesson::handout::handout(&text);
    }
}
