//! The core as a web page's worker calls it. The page itself is in `web/`.

mod host;

use std::path::PathBuf;

use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::answer::{Answer, LessonRequest, Request, Role};
use crate::classroom::Classroom;
use crate::classroom::completion;
use crate::proof::agda;
use crate::reader::scan;
use crate::render::Place;
use host::Worker;

#[wasm_bindgen]
pub struct Core(Classroom<Worker>);

#[wasm_bindgen]
impl Core {
    pub fn create() -> Self {
        let mut classroom = Classroom::new(Worker::default());
        classroom.is_interactive = true;
        Self(classroom)
    }

    pub fn put_file(&mut self, path: &str, bytes: Vec<u8>) {
        self.0.host.files.insert(path.into(), bytes);
    }

    pub fn resize(&mut self, columns: usize, rows: usize) {
        self.0.host.size = (columns, rows);
    }

    /// Brings back the session that wrote a journal, or else the stored one.
    pub fn start(&mut self, journal: Option<String>, shows_page: bool) {
        if let Some(journal) = journal {
            if let Some(page) = self.0.replay_journal(&journal).filter(|_| shows_page) {
                self.0.show(Answer { role: Role::Reply, ..page }, Place::NOWHERE);
            }
        } else {
            self.0.start_journal();
            if self.0.has_saved_session() {
                self.0.resume(shows_page);
            }
        }
        let is_idle = self.0.course.is_none() && shows_page;
        if let Some(welcome) = self.0.progress().welcome().filter(|_| is_idle) {
            self.0.show(Answer::says(welcome), Place::NOWHERE);
        }
    }

    /// Merges this session's work into the stored files again.
    pub fn keep(&mut self) {
        self.0.keep_again();
    }

    pub fn is_unfinished(typed: &str) -> bool {
        scan::is_unfinished(typed)
    }

    pub fn run(&mut self, typed: &str) {
        self.0.run_typed(typed);
        self.stay();
    }

    /// Opens a built-in lesson, or a file: as a lesson if it is Markdown, and else as `:load` does.
    pub fn open(&mut self, name: &str, page: Option<usize>) {
        let path = PathBuf::from(name);
        let is_markdown = [".md", ".markdown"].iter().any(|end| name.to_lowercase().ends_with(end));
        let is_lesson = is_markdown && !agda::is_module(name) || !self.0.host.files.contains_key(&path);
        self.0.request(if is_lesson {
            Request::Lesson(LessonRequest::Open { name: path, page })
        } else {
            Request::Load(path)
        });
        self.stay();
    }

    /// As JSON: the text before the word that is completed, and what that word may become.
    pub fn complete(&self, typed: &str) -> String {
        let files = |line: &str| completion::among_files(typed, line, self.0.host.files.keys());
        let (start, candidates) = completion::complete(typed, &self.0.session.vocabulary(), files);
        json!({"before": &typed[..start], "candidates": candidates}).to_string()
    }

    /// As JSON: what the page has buttons for.
    pub fn state(&self) -> String {
        let lesson = self.0.course.as_ref().map(|course| {
            let has_exercise = course.lesson.pages[course.page()].exercise().is_some();
            json!({"name": course.origin, "hasExercise": has_exercise, "isHandout": course.is_handout()})
        });
        let rules = self.0.session.proof.iter().flat_map(|proof| proof.rules()).map(|rule| rule.name());
        json!({"lesson": lesson, "rules": rules.collect::<Vec<_>>()}).to_string()
    }

    /// As JSON: the built-in lessons, with the progress in each.
    pub fn lessons(&mut self) -> String {
        json!(self.0.progress().entries().collect::<Vec<_>>()).to_string()
    }

    /// The statements of a shared link.
    pub fn script(&self) -> String {
        self.0.shared_script()
    }

    /// `:quit` ends a script, and a page has nothing else to leave.
    fn stay(&mut self) {
        if std::mem::take(&mut self.0.has_quit) {
            self.0.show(Answer::says("To leave, close the tab.".into()), Place::NOWHERE);
        }
    }
}
