//! Text in, drawn answers out: scripts, lessons, progress, loading, saving and exporting. It reaches
//! files, stored state and the screen only through its [`Host`].

mod authoring;
pub mod completion;
mod files;
mod host;
// Only a page, which can lose its worker, starts a journal.
#[cfg_attr(not(feature = "browser"), allow(dead_code))]
mod journal;
mod ledger;
mod lessons;
pub mod memory;
mod resume;
mod show;
mod stored;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::answer::{Answer, Content, Draft, Error, LessonRequest, Request, Role, say};
use crate::commands::{self, SAVED_HEADER};
use crate::lesson::Course;
use crate::lesson::progress::Progress;
use crate::proof::agda;
use crate::reader::scan::{self, Statement};
use crate::render::viewer::{Mode, Viewer};
use crate::render::{Page, Pager, Place};
use crate::session::{Answered, Session};
pub use host::{Existing, Folder, Host, Lock, Output, reason};
use journal::Journal;
use ledger::Ledger;
use stored::{Bookmark, Store};

pub struct Classroom<H> {
    pub session: Session,
    pub host: H,
    /// Answers are reports, for another program.
    pub json: bool,
    /// Only an interactive session is saved for `--resume`.
    pub is_interactive: bool,
    /// Every statement is answered, even a definition in a script.
    pub is_conversing: bool,
    /// How many statements have had an error.
    pub errors: usize,
    store: Store,
    pub course: Option<Course>,
    /// The lesson that was closed last, which can still be handed in.
    pub last_course: Option<Course>,
    progress: Progress,
    ledger: Ledger,
    journal: Option<Journal>,
    has_unstored_definitions: bool,
    /// The place in a lesson when the session was last saved.
    stored_place: Option<Bookmark>,
    /// The rest of the last answer, if it was too tall.
    pager: Option<Pager>,
    pub has_quit: bool,
    /// What is running was typed or pasted, so an interrupt drops the rest of it.
    is_typed: bool,
    is_in_saved_script: bool,
    /// What the last answer carried. A large derivation is slow to free, so that waits until more is to come.
    garbage: Content,
    /// The scripts being run, outermost first.
    loading: Vec<PathBuf>,
    /// The scripts that this session has run or saved.
    known_files: FxHashSet<PathBuf>,
}

impl<H: Host> Classroom<H> {
    pub fn new(mut host: H) -> Self {
        Self {
            session: Session::default(),
            store: Store::new(host.folder(Folder::State)),
            ledger: Ledger::new(host.seed()),
            host,
            json: false,
            is_interactive: false,
            is_conversing: false,
            errors: 0,
            course: None,
            last_course: None,
            progress: Progress::default(),
            journal: None,
            has_unstored_definitions: false,
            stored_place: None,
            pager: None,
            has_quit: false,
            is_typed: false,
            is_in_saved_script: false,
            garbage: Content::Words,
            loading: Vec::new(),
            known_files: FxHashSet::default(),
        }
    }

    pub fn is_over(&self) -> bool {
        self.has_quit || self.host.is_closed()
    }

    pub fn run_file(&mut self, path: &Path, script: &str) {
        self.loading.push(self.host.find(path).unwrap_or_else(|| path.into()));
        let outer = std::mem::replace(&mut self.is_in_saved_script, script.starts_with(SAVED_HEADER));
        let name = path.display().to_string();
        if agda::is_module(&name) {
            self.check_module(&name, script)
        } else {
            self.run_script(Some(&name), script)
        }
        self.is_in_saved_script = outer;
        self.known_files.extend(self.loading.pop());
        if let Some(course) = &mut self.course {
            course.scope = None;
        }
    }

    /// Runs each statement in turn, and goes on after an error. Typed input has no `file`.
    pub fn run_script(&mut self, file: Option<&str>, script: &str) {
        self.run(file, scan::statements(script).filter(|statement| !statement.is_blank()));
    }

    /// What was typed or pasted at the prompt.
    pub fn run_typed(&mut self, typed: &str) {
        self.session.interrupt.clear();
        self.is_typed = true;
        match typed.trim() {
            "" if self.pager.is_some() => self.run_script(None, ":more"),
            "" => self.run(None, [Statement::default()]),
            word @ ("help" | "quit" | "exit" | "next" | "?") if !self.session.is_defined(word) => {
                self.run_script(None, &format!(":{word}"))
            }
            words if self.course.as_ref().is_some_and(|course| course.takes_as_words(words)) => {
                let text = crate::reader::text::unify(words);
                self.run(None, [Statement { code: text.clone(), text, line: 1, ..Statement::default() }])
            }
            _ => self.run_script(None, typed),
        }
        (self.is_typed, self.garbage) = (false, Content::Words);
    }

    /// Does what a statement that asked for this would do, with no text to be misread.
    #[cfg(feature = "browser")]
    pub fn request(&mut self, request: Request) {
        self.is_typed = true;
        let mut answer = self.carry_out(request, &Statement::EMPTY).unwrap_or_else(Answer::from);
        self.is_typed = false;
        answer.blocks.extend(self.note_changes());
        self.note_state();
        self.show(answer, Place::NOWHERE);
        self.keep_progress();
        self.keep_session();
    }

    /// A script that leaves a proof unfinished has failed.
    pub fn finish(&mut self) {
        if self.session.proof.is_some() {
            self.complain("error", "the input ends, but a proof is still open");
            self.errors += 1;
        }
    }

    /// Runs statements, among which an empty line does what Enter does in a lesson.
    pub fn run(&mut self, file: Option<&str>, statements: impl IntoIterator<Item = Statement>) {
        for statement in statements {
            if self.is_over() || self.is_typed && self.session.interrupt.is_raised() {
                break;
            }
            let is_enter = statement.is_empty_line() && self.course.is_some() && self.session.proof.is_none();
            if statement.is_blank() && !is_enter {
                continue;
            }
            // Anything but a definition may run for long, and the terminal may be closed meanwhile.
            if self.loading.is_empty() && !(statement.may_define() && statement.code.contains(['=', '≡'])) {
                self.keep_session();
            }
            self.garbage = Content::Words;
            self.session.interrupt.clear();
            self.host.start_statement();
            let answer = if is_enter {
                self.lesson(LessonRequest::Enter, &statement)
            } else {
                self.answer(&statement)
            };
            let mut answer = answer.unwrap_or_else(Answer::from);
            answer.blocks.extend(self.note_changes());
            self.note_state();
            self.show(answer, Place { file, statement: &statement });
            // Only now, so that a slow disk does not hold the answer up.
            self.keep_progress();
        }
        self.keep_session();
    }

    fn answer(&mut self, statement: &Statement) -> Answered {
        let is_saved = self.is_in_saved_script && statement.may_define();
        let run = if is_saved { commands::run_saved } else { commands::run };
        if self.course.as_ref().is_some_and(|course| course.withholds(statement, &self.session)) {
            return match statement.command() {
                Some(("hint", _)) => self.lesson(LessonRequest::Hint, statement),
                _ => Err(Error::new("this sheet turns that command off while it is open")),
            };
        }
        self.catch_up(statement);
        let scope = self.course.as_mut().and_then(|course| course.scope.as_mut());
        let (is_scoped, session) = (scope.is_some(), scope.map_or(&mut self.session, |(scope, _)| scope));
        let mut answer = run(session, statement);
        if let Content::Request(request) = answer.content {
            let mut reply = self.carry_out(request, statement)?;
            reply.warnings.splice(0..0, answer.warnings);
            if let Content::OpenProof { .. } = reply.content {
                self.note_shown(statement, &reply);
            }
            return Ok(reply);
        } else if is_scoped {
            return Ok(answer);
        }
        if !self.session.definitions.has_changes() {
            self.note_state();
            self.note_shown(statement, &answer);
        }
        if let Role::Walk | Role::Explore = answer.role {
            return self.view(if answer.role == Role::Walk { Mode::Walk } else { Mode::Explore }, answer);
        }
        let is_bare = statement.command().is_none() && self.session.proof.is_none();
        let may_answer =
            self.is_typed && is_bare && answer.verdict().is_none() && !self.session.definitions.has_changes();
        if may_answer || matches!(answer.content, Content::OpenProof { .. } | Content::FinishedProof { .. }) {
            self.refresh_course()?;
        }
        if let Some(course) = &mut self.course {
            answer = course.notice(answer, &self.session);
            if let Some(error) = answer.error.as_mut().filter(|_| is_bare && course.is_waiting()) {
                error.help = Some("to answer the exercise, start with `:answer`".into());
            }
            if may_answer {
                return course.notice_bare(statement, answer, &mut self.session);
            }
        }
        Ok(answer)
    }

    fn carry_out(&mut self, request: Request, statement: &Statement) -> Answered {
        match request {
            Request::Quit => {
                self.has_quit = true;
                Ok(Answer::default())
            }
            Request::More => self.more(),
            Request::Load(path) => self.load(&path),
            Request::Save { path, script, overwrite } => self.save(&path, &script, overwrite),
            Request::Export(request) => self.export(&request),
            Request::Lesson(request) => self.lesson(request, statement),
        }
    }

    /// On a screen the tree is shown key by key, and then left as `:derive` draws it. Elsewhere a walk's steps are listed.
    fn view(&mut self, mode: Mode, mut answer: Answer) -> Answered {
        let settings = &self.session.settings;
        match answer.draft() {
            Some(root) if self.host.has_keys() => {
                let mut naming = self.session.drawings.naming_for(&answer);
                let page = Page::after(&naming, &answer, Place::NOWHERE, self.screen());
                naming.add(page.branches, page.abbreviations);
                let mut viewer = Viewer::new(mode, root, &answer.labels, naming, self.screen());
                let viewed = self.host.view(&mut viewer, settings);
                viewed.map_err(|error| Error::new(say!("cannot use the terminal: {}", reason(&error))))?;
                self.session.drawings.viewed = viewer.naming().abbreviations.clone();
            }
            Some(Draft::Done(root)) if mode == Mode::Walk && !self.host.typesets() => {
                drop(answer.blocks.splice(0..1, commands::walk::steps(&root, settings.order)))
            }
            _ => {}
        }
        Ok(answer)
    }
}
