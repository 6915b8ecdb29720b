//! Lessons: finding them, turning pages, keeping progress, and `--check-lesson`.

use std::path::Path;

use super::{Classroom, Host};
use crate::answer::{Answer, Block, Error, LessonRequest, Prose, say};
use crate::lesson::{Course, Lesson, check, library};
use crate::render::{Page, Place, Screen};
use crate::session::Answered;
use crate::session::suggest::nearest;
use crate::settings::Settings;
use crate::syntax::scan::Statement;

/// A page shares 24 rows with the prompt.
const TALLEST_PAGE: usize = 23;

impl<H: Host> Classroom<H> {
    pub(super) fn lesson(&mut self, request: LessonRequest, statement: &Statement) -> Answered {
        let no_lesson = || Error::new("no lesson is open").with_help("`:lesson` lists them".to_string());
        match (request, &mut self.course) {
            (LessonRequest::List, _) => {
                self.progress.merge(&self.store.progress(&mut self.host));
                Ok(self.progress.listing())
            }
            (LessonRequest::Open { name, page }, _) => self.open_lesson(&name, page),
            (_, None) => Err(no_lesson()),
            (LessonRequest::Enter, Some(course)) if course.is_waiting() => {
                Ok(Answer::says("This page has an exercise. `:hint` helps, and `:next` skips it.".into()))
            }
            (LessonRequest::Next | LessonRequest::Enter, Some(course)) if !course.is_on_last_page() => {
                course.turn_to(course.page() + 1, &mut self.session)
            }
            (LessonRequest::Next | LessonRequest::Enter | LessonRequest::Stop, Some(_)) => {
                Ok(self.close_lesson())
            }
            (LessonRequest::Back, Some(course)) => {
                course.turn_to(course.page().saturating_sub(1), &mut self.session)
            }
            (LessonRequest::Again, Some(course)) => course.turn_to(course.page(), &mut self.session),
            (LessonRequest::Answer(start), Some(course)) => {
                course.answer(statement, start, &mut self.session)
            }
            (LessonRequest::Hint, Some(course)) => course.hint(),
            (LessonRequest::Solution, Some(course)) => course.solution(),
        }
    }

    /// Opens a built-in lesson or a file, at a page counted from 1.
    pub(super) fn open_lesson(&mut self, name: &Path, page: usize) -> Answered {
        let typed = name.display().to_string();
        let (key, markdown) = match library::named(&typed) {
            Some(markdown) => (typed.clone(), markdown.into()),
            None => {
                let path = self.beside_script(name);
                let guess = nearest(&typed, library::LESSONS.iter().map(|(name, _)| *name));
                let help = guess.map_or("`:lesson` lists the lessons".into(), |guess| {
                    format!("did you mean `:lesson {guess}`?")
                });
                let markdown = self.read(&path).map_err(|reason| {
                    Error::new(reason).with_help(Some(help).filter(|_| self.host.find(&path).is_none()))
                })?;
                (self.host.find(&path).unwrap_or(path).display().to_string(), markdown)
            }
        };
        let lesson = Lesson::read(&markdown)
            .map_err(|fault| Error::new(format!("{typed}:{}: {}", fault.0, fault.1)))?;
        self.progress.merge(&self.store.progress(&mut self.host));
        let mut course = Course::new(key.clone(), lesson, self.progress.solved(&key));
        let answer = course.turn_to(page.saturating_sub(1), &mut self.session)?;
        if let Some(earlier) = self.course.replace(course) {
            earlier.leave_page(&mut self.session);
        }
        Ok(answer)
    }

    fn close_lesson(&mut self) -> Answer {
        let Some(course) = self.course.take() else { return Answer::default() };
        course.leave_page(&mut self.session);
        self.session.definitions.use_lesson(None);
        let solved =
            course.lesson.exercises().filter(|exercise| course.solved.contains(&exercise.id)).count();
        let title = course.lesson.title.as_str();
        let mut prose = say!(
            "{} “{}”, with {} of {} exercises solved.",
            if course.is_on_last_page() { "That is the end of" } else { "You have left" },
            title,
            solved,
            course.lesson.exercises().count()
        );
        if let Some((next, _)) = library::LESSONS
            .iter()
            .skip_while(|(name, _)| *name != course.key)
            .nth(1)
            .filter(|_| course.is_on_last_page())
        {
            prose = say!("{} Next: `:lesson {}`", prose, *next);
        }
        Answer::says(prose)
    }

    pub(super) fn keep_progress(&mut self) {
        let Some(course) = &self.course else { return };
        let before = self.progress.clone();
        self.progress.note(course);
        if self.progress != before {
            self.store.keep_progress(&mut self.host, &mut self.progress);
        }
    }

    /// `--check-lesson`. A page that is too tall gets a warning, and anything else an error.
    pub fn check_lesson(&mut self, name: &str, markdown: &str) {
        let report_at = |classroom: &mut Self, line, answer| {
            classroom.show(
                answer,
                Place { file: Some(name), statement: &Statement { line, ..Statement::default() } },
            );
        };
        let report = match Lesson::read(markdown) {
            Ok(lesson) => check::check(lesson),
            Err(fault) => return report_at(self, fault.0, Error::new(fault.1).into()),
        };
        let is_sound = report.findings.is_empty();
        for (statement, warned) in report.doubted {
            self.show(warned, Place { file: Some(name), statement: &statement });
        }
        for finding in report.findings {
            report_at(
                self,
                finding.line,
                Answer { error: Some(Error::new(finding.message)), ..finding.evidence },
            );
        }
        let screen = Screen::new(&Settings::default(), None);
        for (line, page) in &report.pages {
            let height = Page::of(page, Place::NOWHERE, screen).lines.len();
            if height > TALLEST_PAGE {
                self.complain("warning", &format!("{name}:{line}: this page takes {height} lines, and an 80×24 screen has room for {TALLEST_PAGE}"));
            }
        }
        if is_sound {
            let summary = say!(
                "{} is sound. Pages: {}. Exercises: {}.",
                Prose::code(name),
                report.pages.len(),
                report.exercises
            );
            report_at(self, 1, Answer::of([Block::Paragraph(summary)]));
        }
    }
}
