//! The core as a web page's worker calls it. The page itself is in `web/`.

mod host;

use std::path::PathBuf;

use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::answer::{Answer, LessonRequest, Prose, Request, Role, say};
use crate::classroom::Classroom;
use crate::classroom::completion;
use crate::lesson::submission;
use crate::proof::{agda, open_proof, prove};
use crate::reader::scan;
use crate::render::Place;
use crate::settings::SETTINGS;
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
        match journal {
            Some(journal) => self.come_back(&journal, shows_page),
            None => self.begin_visit(shows_page),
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
            let has_exercise = course.lesson.pages[course.page()].exercises().next().is_some();
            let page = course.practice.is_none().then(|| course.page() + 1);
            json!({"name": course.origin, "page": page, "hasExercise": has_exercise, "isHandout": course.is_handout()})
        });
        let mut rules = Vec::new();
        if let Some(proof) = &self.0.session.proof {
            for (name, wanted) in prove::choices(proof) {
                let asks = wanted.map(|what| format!("Type {}.", what.replace('`', "")));
                rules.push(json!({"name": name, "asks": asks}));
            }
        }
        let sheet = self.0.course.as_ref().or(self.0.last_course.as_ref()).filter(|course| course.is_file());
        let sheet = sheet.map(|course| json!({"name": course.origin, "title": course.lesson.title, "isOpen": self.0.course.is_some()}));
        json!({"lesson": lesson, "sheet": sheet, "rules": rules, "isUnsubmitted": self.is_unsubmitted()})
            .to_string()
    }

    /// As JSON: the built-in lessons, with the progress in each.
    pub fn lessons(&mut self) -> String {
        json!(self.0.progress().entries().collect::<Vec<_>>()).to_string()
    }

    /// The statements of a shared link.
    pub fn script(&self) -> String {
        self.0.shared_script()
    }

    fn come_back(&mut self, journal: &str, shows_page: bool) {
        let page = self.0.replay_journal(journal);
        // The last worker may have ended before it stored all that it had done.
        self.0.keep_again();
        if !shows_page {
            return;
        }
        if let Some(page) = page {
            self.0.show(Answer { role: Role::Reply, ..page }, Place::NOWHERE);
        }
        if let Some(proof) = self.0.session.proof.clone() {
            let goals = open_proof::advance(&mut self.0.session, proof, Vec::new());
            self.0.show(goals.unwrap_or_else(Answer::from), Place::NOWHERE);
        }
    }

    /// The settings come after the definitions, which might not be made again with less fuel.
    fn begin_visit(&mut self, shows_page: bool) {
        self.0.start_journal();
        let (mut settings, mut changed) = (self.0.session.settings.clone(), Vec::new());
        for setting in SETTINGS {
            if let Some(value) = self.0.host.setting(setting.name)
                && value != (setting.show)(&settings)
                && setting.set(&mut settings, value).is_ok()
            {
                changed.push(Prose::code(format!(":set {} {value}", setting.name)));
            }
        }
        self.0.session.settings.fuel = self.0.session.settings.fuel.max(settings.fuel);
        if self.0.has_saved_session() {
            self.0.resume(shows_page);
        }
        self.0.session.settings = settings;
        self.0.note_state();
        if !changed.is_empty() {
            self.0
                .show(Answer::says(say!("From your last visit: {}.", Prose::list(changed))), Place::NOWHERE);
        }
    }

    /// Whether the handout has an answer that its last submission did not have.
    fn is_unsubmitted(&self) -> bool {
        let course = self.0.course.as_ref().or(self.0.last_course.as_ref());
        let Some(course) = course.filter(|course| course.is_handout()) else { return false };
        let submitted = self.0.host.submission(&submission::heading(&course.lesson)).unwrap_or_default();
        let mut answers = course.lesson.exercises().filter_map(|own| course.record.to_hand_in(&own.id));
        answers.any(|kept| !submitted.contains(&kept.script))
    }

    /// `:quit` ends a script, and a page has nothing else to leave.
    fn stay(&mut self) {
        if std::mem::take(&mut self.0.has_quit) {
            self.0.show(Answer::says("To leave, close the tab.".into()), Place::NOWHERE);
        }
    }
}
