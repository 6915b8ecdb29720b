//! The session that other programs get: a classroom whose files and screen are in memory.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::classroom::memory::{Markup, Memory};
use crate::classroom::{Classroom, completion};
use crate::engine::Interrupt;
use crate::reader::scan;
use crate::render::json::Report;

/// Definitions, settings, an open proof and an open lesson, over the prelude.
///
/// It does no I/O: `:load`, `:save` and `:export` use its [`files`](Self::files). It stays on the thread
/// that made it.
pub struct Session(Classroom<Memory>);

impl Default for Session {
    fn default() -> Self {
        Self::new(Markup::Plain)
    }
}

impl Session {
    /// A fresh session, whose answers are drawn with this markup.
    ///
    /// ```
    /// use lamden_repl::{Markup, Session};
    ///
    /// let answers = Session::new(Markup::Html).run(":derive id");
    /// assert!(answers[0].text.starts_with('<'));
    /// ```
    pub fn new(markup: Markup) -> Self {
        let mut classroom = Classroom::new(Memory { markup, ..Memory::default() });
        classroom.json = true;
        Self(classroom)
    }

    /// Runs each statement of a script, and goes on after an error. There is an answer for each, and for each
    /// statement of a file that it loads. A warning that belongs to no statement comes in a last answer.
    ///
    /// ```
    /// let mut session = lamden_repl::Session::default();
    /// let answers = session.run(":set width 40\n:chek id\nfact 5");
    /// let error = answers[1].error.as_ref().unwrap();
    /// assert_eq!((error.line, error.help.as_deref()), (2, Some("did you mean `:check`?")));
    /// assert_eq!(answers[2].term.as_deref(), Some("120"));
    /// ```
    pub fn run(&mut self, script: &str) -> Vec<Report> {
        self.0.run_script(None, script);
        self.0.has_quit = false;
        let (mut reports, text) =
            (std::mem::take(&mut self.0.host.reports), std::mem::take(&mut self.0.host.shown));
        if !text.is_empty() {
            reports.push(Report { ok: true, line: 1, text, ..Report::default() });
        }
        reports
    }

    /// Whether a prompt should wait for another line before it runs this.
    ///
    /// ```
    /// assert!(lamden_repl::Session::is_unfinished("twice = λf. (λx."));
    /// ```
    pub fn is_unfinished(typed: &str) -> bool {
        scan::is_unfinished(typed)
    }

    /// What Tab offers: the byte at which the last word starts, and what that word may become.
    ///
    /// ```
    /// let session = lamden_repl::Session::default();
    /// assert_eq!(session.complete(":der"), (1, vec!["derive".to_string()]));
    /// ```
    pub fn complete(&self, typed: &str) -> (usize, Vec<String>) {
        let files = |line: &str| completion::among_files(typed, line, self.0.host.files.keys());
        let (start, candidates) = completion::complete(typed, &self.0.session.vocabulary(), files);
        (start, candidates.into_iter().map(|candidate| candidate.replacement).collect())
    }

    /// The files that statements read and write. Progress in lessons is kept here too, under `state/`.
    ///
    /// ```
    /// let mut session = lamden_repl::Session::default();
    /// session.files().insert("k.lam".into(), "first = λx y. x".into());
    /// session.run(":load k.lam\n:derive first\n:export first.svg");
    /// assert!(session.files().contains_key(std::path::Path::new("first.svg")));
    /// ```
    pub fn files(&mut self) -> &mut BTreeMap<PathBuf, Vec<u8>> {
        &mut self.0.host.files
    }

    /// A handle with which another thread can stop the running statement.
    pub fn interrupt(&self) -> Interrupt {
        self.0.session.interrupt.clone()
    }
}
