//! Runs statements, does what they ask of the outside world, and shows their answers.

use std::io::{IsTerminal, stdin};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::home::{Bookmark, Home};
use super::output::{Output, State};
use super::signals::Activity;
use super::{files, walker};
use crate::answer::{Answer, Error, LessonRequest, Piece, Request, Role, Ruling, say};
use crate::kernel::Derivation;
use crate::lesson::Course;
use crate::lesson::progress::Progress;
use crate::render::{Page, Place, json};
use crate::session::{Answered, SAVED_HEADER, Session, walk};
use crate::syntax::scan::{self, Statement};

pub struct Shell {
    pub session: Session,
    pub(super) output: Output,
    pub(super) activity: Activity,
    pub(super) home: Home,
    pub(super) course: Option<Course>,
    pub(super) progress: Progress,
    /// Only the REPL saves its session.
    pub(super) is_interactive: bool,
    /// The revision of the definitions, and the place in a lesson, when they were last saved.
    pub(super) saved: (u64, Option<Bookmark>),
    /// How many statements have had an error.
    pub(super) errors: usize,
    has_quit: bool,
    is_in_saved_script: bool,
    /// What the last answer left to be freed, which is done only if more is to come.
    spent: Option<Ruling>,
    /// The scripts being run, outermost first.
    pub(super) loading: Vec<PathBuf>,
    /// The scripts that this session has run or saved.
    pub(super) known_files: FxHashSet<PathBuf>,
}

impl Shell {
    pub fn new(session: Session, output: Output) -> Self {
        Self {
            session,
            output,
            activity: Activity::default(),
            home: Home::default(),
            course: None,
            progress: Progress::default(),
            is_interactive: false,
            saved: (0, None),
            errors: 0,
            has_quit: false,
            is_in_saved_script: false,
            spent: None,
            loading: Vec::new(),
            known_files: FxHashSet::default(),
        }
    }

    pub fn has_failed(&self) -> bool {
        self.errors > 0 || self.output.state == State::Failed
    }

    pub fn is_over(&self) -> bool {
        self.has_quit || self.output.state != State::Open
    }

    pub fn run_file(&mut self, path: &Path, script: &str) {
        self.loading.push(path.canonicalize().unwrap_or_else(|_| path.into()));
        let outer = std::mem::replace(&mut self.is_in_saved_script, script.starts_with(SAVED_HEADER));
        self.run_script(Some(&path.display().to_string()), script);
        self.is_in_saved_script = outer;
        self.known_files.extend(self.loading.pop());
    }

    /// Runs each statement in turn, and goes on after an error. Typed input has no `file`.
    pub fn run_script(&mut self, file: Option<&str>, script: &str) {
        self.run(file, scan::statements(script).filter(|statement| !statement.is_blank()));
    }

    /// Standard input as a script, in which an empty line does what Enter does in a lesson.
    pub fn run_piped(&mut self, script: &str) {
        self.run(Some("stdin"), scan::statements(script));
    }

    /// What was typed or pasted at the prompt.
    pub fn run_typed(&mut self, typed: &str) {
        match typed.trim() {
            "" => self.run(None, [Statement::default()]),
            word @ ("help" | "quit" | "exit" | "next" | "?") if !self.session.is_defined(word) => {
                self.run_script(None, &format!(":{word}"))
            }
            _ => self.run_script(None, typed),
        }
        self.spent = None;
    }

    /// A script that leaves a proof unfinished has failed, so that homework can be graded by exit status.
    pub fn finish(&mut self) {
        if self.session.proof_goal().is_some() {
            self.complain("error", "the input ends, but a proof is still open");
            self.errors += 1;
        }
    }

    fn run(&mut self, file: Option<&str>, statements: impl IntoIterator<Item = Statement>) {
        let is_at_prompt = self.activity.with(|doing| doing.is_at_prompt);
        for statement in statements {
            // At the prompt, Ctrl-C also drops the rest of a paste or a loaded file.
            if self.is_over() || is_at_prompt && self.session.interrupt.is_raised() {
                break;
            }
            let is_enter =
                statement.is_empty_line() && self.course.is_some() && self.session.proof_goal().is_none();
            if statement.is_blank() && !is_enter {
                continue;
            }
            // A command may run for long, and the terminal may be closed meanwhile.
            if self.loading.is_empty() && statement.command().is_some_and(|(name, _)| name != "value") {
                self.keep_session();
            }
            self.spent = None;
            self.session.interrupt.clear();
            self.activity.start();
            let answer = if is_enter {
                self.lesson(LessonRequest::Enter, &statement)
            } else {
                self.answer(&statement)
            };
            self.show(answer.unwrap_or_else(Answer::from), Place { file, statement: &statement });
            // Only now, so that a slow disk does not hold the answer up.
            self.keep_progress();
        }
        self.keep_session();
    }

    /// Reports something that belongs to no statement, on standard error.
    pub fn complain(&mut self, kind: &str, message: &str) {
        let answer = Answer::says(say!("{}: {}", Piece::Strong(kind.into()), message));
        let page = Page::of(&answer, Place::NOWHERE, self.output.screen(&self.session.settings));
        self.output.print_error(&page.lines, &self.session.settings);
    }

    fn answer(&mut self, statement: &Statement) -> Answered {
        let is_saved = self.is_in_saved_script && statement.command().is_none_or(|(name, _)| name == "value");
        let mut answer =
            if is_saved { self.session.run_saved(statement) } else { self.session.run(statement) };
        match answer.request.take() {
            None => {
                if let Some(course) = self.course.as_mut().filter(|_| answer.goals == Some(0)) {
                    answer = course.notice(answer);
                }
                let is_bare = statement.command().is_none() && self.session.proof_goal().is_none();
                if let Some(error) = answer
                    .error
                    .as_mut()
                    .filter(|_| is_bare && self.course.as_ref().is_some_and(Course::is_waiting))
                {
                    error.help = Some("to answer the exercise, start with `:answer`".into());
                }
                Ok(answer)
            }
            Some(Request::Quit) => {
                self.has_quit = true;
                Ok(answer)
            }
            Some(Request::Load(path)) => self.load(&path),
            Some(Request::Save { path, script, overwrite }) => self.save(&path, &script, overwrite),
            Some(Request::Export(request)) => self.export(&request),
            Some(Request::Walk(derivation)) => self.walk(&derivation, answer),
            Some(Request::Lesson(request)) => self.lesson(request, statement).map(|mut reply| {
                reply.warnings.splice(0..0, answer.warnings);
                reply
            }),
        }
    }

    /// On a terminal the tree is revealed key by key, and then left whole. Elsewhere the steps are listed.
    fn walk(&mut self, derivation: &Derivation, mut answer: Answer) -> Answered {
        let settings = &self.session.settings;
        if self.output.is_terminal() && stdin().is_terminal() {
            self.activity.stop();
            let walked = walker::walk(derivation, &answer.labels, settings, self.output.theme(settings));
            walked.map_err(|error| Error::new(say!("cannot use the terminal: {}", files::reason(&error))))?;
        } else {
            answer.blocks.splice(0..1, walk::steps(derivation, settings.order));
        }
        Ok(answer)
    }

    pub(super) fn show(&mut self, mut answer: Answer, place: Place) {
        let screen = self.output.screen(&self.session.settings);
        let mut page = Page::of(&answer, place, screen);
        self.activity.stop();
        if !self.output.json {
            self.output.print_error(&page.warnings, &self.session.settings);
        }
        if self.output.json {
            let object = json::answer(&answer, &page, place, screen).or_else(|| {
                answer = Answer {
                    model: answer.model,
                    ruling: answer.ruling.take(),
                    warnings: std::mem::take(&mut answer.warnings),
                    ..Error::new(json::TOO_LARGE).into()
                };
                page = Page::of(&answer, place, screen);
                json::answer(&answer, &page, place, screen)
            });
            self.output.send(&(object.unwrap_or_default() + "\n"));
        } else if answer.error.is_some() {
            self.output.print_error(&page.lines, &self.session.settings);
        } else if place.file.is_none() || answer.role != Role::Receipt {
            if answer.role == Role::Page {
                self.output.start_page(place.file.is_none());
            }
            self.output.print(&page.lines, &self.session.settings);
        }
        self.errors += usize::from(answer.error.is_some());
        self.session.remember(page.branches, page.abbreviations);
        self.spent = answer.ruling;
    }
}
