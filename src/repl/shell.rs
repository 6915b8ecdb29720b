//! Runs statements, does what they ask of the outside world, and shows their answers.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::files;
use super::output::{Output, State};
use super::signals::Activity;
use crate::answer::{Answer, Block, Error, Piece, Prose, Request, say};
use crate::render::{Page, Place, json};
use crate::session::{SAVED_HEADER, Session};
use crate::syntax::scan::{self, Statement};

pub struct Shell {
    pub session: Session,
    pub(super) output: Output,
    pub(super) activity: Activity,
    /// How many statements have had an error.
    pub(super) errors: usize,
    has_quit: bool,
    /// The scripts being run, outermost first.
    loading: Vec<PathBuf>,
}

const DEEPEST_LOAD: usize = 32;

impl Shell {
    pub fn new(session: Session, output: Output) -> Self {
        Self {
            session,
            output,
            activity: Activity::default(),
            errors: 0,
            has_quit: false,
            loading: Vec::new(),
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
        self.run_script(Some(&path.display().to_string()), script);
        self.loading.pop();
    }

    /// Runs each statement in turn, and goes on after an error. Typed input has no `file`.
    pub fn run_script(&mut self, file: Option<&str>, script: &str) {
        let is_at_prompt = self.activity.with(|doing| doing.is_at_prompt);
        for statement in scan::statements(script).filter(|statement| !statement.is_blank()) {
            // At the prompt, Ctrl-C also drops the rest of a paste or a loaded file.
            if self.is_over() || is_at_prompt && self.session.interrupt.is_raised() {
                break;
            }
            self.session.interrupt.clear();
            self.activity.with(|doing| doing.since = Some(Instant::now()));
            let answer = self.answer(&statement);
            self.show(answer, Place { file, statement: &statement });
        }
        self.activity.with(|doing| doing.since = None);
    }

    /// Reports something that belongs to no statement, on standard error.
    pub fn complain(&mut self, kind: &str, message: &str) {
        let answer = Answer::says(say!("{}: {}", Piece::Strong(kind.into()), message));
        let place = Place { file: None, statement: &Statement::default() };
        let page = Page::of(&answer, place, self.output.screen(&self.session.settings));
        self.output.print_error(&page.lines, &self.session.settings);
    }

    fn answer(&mut self, statement: &Statement) -> Answer {
        let mut answer = self.session.run(statement);
        let done = match answer.request.take() {
            None => return answer,
            Some(Request::Quit) => {
                self.has_quit = true;
                Ok(answer)
            }
            Some(Request::Load(path)) => self.load(&path),
            Some(Request::Save { path, script, overwrite }) => {
                let is_ours = path.is_file()
                    && files::read(&path).is_ok_and(|old| old.is_empty() || old.starts_with(SAVED_HEADER));
                write(&path, &script, overwrite || is_ours, "save")
            }
        };
        done.unwrap_or_else(Answer::from)
    }

    pub(super) fn show(&mut self, mut answer: Answer, place: Place) {
        let screen = self.output.screen(&self.session.settings);
        let mut page = Page::of(&answer, place, screen);
        if self.output.json {
            let object = json::answer(&answer, &page, place, screen).or_else(|| {
                answer = Answer {
                    model: answer.model,
                    verdict: answer.verdict,
                    ..Error::new(json::TOO_LARGE).into()
                };
                page = Page::of(&answer, place, screen);
                json::answer(&answer, &page, place, screen)
            });
            self.output.send(&(object.unwrap_or_default() + "\n"));
        } else if answer.error.is_some() {
            self.output.print_error(&page.lines, &self.session.settings);
        } else if place.file.is_none() || !answer.is_receipt {
            self.output.print(&page.lines, &self.session.settings);
        }
        self.errors += usize::from(answer.error.is_some());
        self.session.remember(page.branches, page.abbreviations);
    }

    /// A file named in a script is looked for beside that script first.
    pub(super) fn beside_script(&self, path: &Path) -> PathBuf {
        let beside = self.loading.last().and_then(|script| script.parent()).map(|folder| folder.join(path));
        beside.filter(|beside| beside.exists()).unwrap_or_else(|| path.into())
    }

    fn load(&mut self, typed: &Path) -> Result<Answer, Error> {
        let path = self.beside_script(typed);
        let name = Prose::code(typed.display().to_string());
        if path.canonicalize().is_ok_and(|path| self.loading.contains(&path)) {
            return Err(Error::new(say!("{} is already being loaded: a file cannot load itself", name)));
        }
        if self.loading.len() >= DEEPEST_LOAD {
            return Err(Error::new(say!("files load one another too deep: the limit is {}", DEEPEST_LOAD)));
        }
        let script = files::read(&path).map_err(Error::new)?;
        let before = self.errors;
        self.run_file(&path, &script);
        match self.errors - before {
            0 => Ok(Answer::receipt(say!("Loaded {}.", name))),
            1 => Err(Error::new(say!("{} was loaded, with one error", name))),
            count => Err(Error::new(say!("{} was loaded, with {} errors", name, count))),
        }
    }
}

fn write(path: &Path, contents: &str, overwrite: bool, command: &str) -> Result<Answer, Error> {
    let name = Prose::code(path.display().to_string());
    match files::write(path, contents, overwrite) {
        Ok(()) => Ok(Answer::of([Block::Note(say!("Wrote {}.", name))])),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            Err(Error::new(say!("{} already exists", name))
                .with_help(format!("`:{command}! {}` overwrites it", path.display())))
        }
        Err(error) => Err(Error::new(say!("cannot write {}: {}", name, files::reason(&error)))),
    }
}
