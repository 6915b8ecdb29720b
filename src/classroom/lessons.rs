//! Lessons and practice: finding them, turning pages, keeping progress and handing in.

use std::path::Path;

use super::ledger::Ledger;
use super::{Classroom, Host};
use crate::answer::{Answer, Block, Error, LessonRequest, say};
use crate::lesson::practice::Practice;
use crate::lesson::progress::Progress;
use crate::lesson::record::Record;
use crate::lesson::{Course, Lesson, library, markdown, submission};
use crate::reader::scan::Statement;
use crate::session::suggest::nearest;
use crate::session::{Answered, Session};

/// A seed of `:practice` should be easy to type again.
const SEEDS: u32 = 10_000;

impl<H: Host> Classroom<H> {
    pub(super) fn lesson(&mut self, request: LessonRequest, statement: &Statement) -> Answered {
        let no_lesson = || Error::new("no lesson is open").with_help("`:lesson` lists them".to_string());
        if let Some(course) = self.course.as_mut().filter(|_| !matches!(request, LessonRequest::Answer(_))) {
            course.scope = None;
        }
        self.refresh_course()?;
        match (request, &mut self.course) {
            (LessonRequest::List, _) => Ok(self.progress().listing()),
            (LessonRequest::Open { name, page }, _) => self.open_lesson(&name, page),
            (LessonRequest::Practice { topic, seed }, _) => {
                let practice = Practice::new(
                    topic.as_deref(),
                    seed.unwrap_or_else(|| u64::from(self.host.seed() % SEEDS)),
                )?;
                self.practise(practice)
            }
            (LessonRequest::Submit { path, overwrite }, _) => self.submit(&path, overwrite),
            (LessonRequest::ListAnswers, _) => Ok(self.course_to_hand_in()?.0.list_answers()),
            (_, None) => Err(no_lesson()),
            (LessonRequest::Scope(precedence), Some(course)) => {
                course.open_scope(precedence, &self.session)?;
                Ok(Answer::receipt("Until the next `:answer`, definitions stand apart from yours.".into()))
            }
            (LessonRequest::Enter, Some(course)) if course.is_waiting() => {
                Ok(Answer::says("This page has an exercise. `:hint` helps, and `:next` skips it.".into()))
            }
            (
                LessonRequest::Next | LessonRequest::Enter,
                Some(Course { practice: Some(practice), record, .. }),
            ) => {
                let next = practice.next(record);
                self.practise(next)
            }
            (LessonRequest::Next | LessonRequest::Enter, Some(course)) => {
                match course.next_part(&mut self.session) {
                    Some(part) => Ok(part),
                    None if course.is_on_last_page() => Ok(self.close_lesson()),
                    None => course.turn_to(course.page() + 1, &mut self.session),
                }
            }
            (LessonRequest::Stop, Some(_)) => Ok(self.close_lesson()),
            (LessonRequest::Back, Some(course)) => {
                course.turn_to(course.page().saturating_sub(1), &mut self.session)
            }
            (LessonRequest::Again, Some(course)) => course.turn_to(course.page(), &mut self.session),
            (LessonRequest::Answer(start), Some(course)) => {
                course.answer(statement, start, &mut self.session, self.is_typed)
            }
            (LessonRequest::Hint, Some(course)) => course.hint(),
            (LessonRequest::Solution, Some(course)) => course.solution(),
        }
    }

    /// With what other programs have stored meanwhile.
    pub fn progress(&mut self) -> &Progress {
        self.progress.merge(&self.store.progress(&mut self.host));
        self.report_warnings();
        &self.progress
    }

    /// Opens a built-in lesson or a file, at a page counted from 1.
    pub(super) fn open_lesson(&mut self, name: &Path, page: Option<usize>) -> Answered {
        let typed = name.display().to_string();
        let path = self.beside_script(name);
        let (origin, text) =
            match library::named(&typed).filter(|lesson| lesson.name == typed || !self.host.is_file(&path)) {
                Some(lesson) => (lesson.name.into(), lesson.markdown.into()),
                None => {
                    let help = nearest(&typed, library::names())
                        .map_or("`:lesson` lists the lessons".into(), |guess| {
                            format!("did you mean `:lesson {guess}`?")
                        });
                    let text = self.read(&path).map_err(|reason| {
                        Error::new(reason).with_help(Some(help).filter(|_| self.host.find(&path).is_none()))
                    })?;
                    (self.host.find(&path).unwrap_or(path).display().to_string(), text)
                }
            };
        let lesson =
            markdown::read(&text).map_err(|fault| Error::new(format!("{typed}:{}: {}", fault.0, fault.1)))?;
        let (key, record) = self.record_of(&lesson, &origin);
        let mut course = Course::new(origin, key, lesson, record);
        refresh(&mut course, &self.progress, &mut self.ledger, self.host.now(), &self.session)?;
        let stopped = course.record.stopped_at(&course.lesson);
        let stopped = stopped.filter(|stopped| *stopped > 1 && page.is_none() && self.is_typed);
        let mut answer = self.begin(course, page.unwrap_or(1))?;
        if let Some((stopped, footer)) = stopped.zip(answer.blocks.last_mut()) {
            *footer = Block::Note(say!(
                "You stopped at page {}: `:lesson {} {}` goes there · Enter goes on from here",
                stopped,
                typed,
                stopped
            ));
        }
        Ok(answer)
    }

    /// What a lesson's progress is stored under, and that progress.
    fn record_of(&mut self, lesson: &Lesson, origin: &str) -> (String, Record) {
        let progress = self.progress().clone();
        if library::named(origin).is_some_and(|built_in| built_in.name == origin) {
            return (origin.into(), progress.record(origin));
        }
        let identity_at = |path: &str| {
            let text = self.host.is_file(path.as_ref()).then(|| self.read(path.as_ref()))?.ok()?;
            Some(markdown::read(&text).ok()?.identity)
        };
        (Progress::key_of(lesson), progress.gathered(lesson, origin, identity_at))
    }

    /// Gives the open lesson what other sessions have stored meanwhile, and a stamp for what comes next.
    pub(super) fn refresh_course(&mut self) -> Result<(), Error> {
        if self.course.is_some() {
            self.progress();
        }
        let Some(course) = &mut self.course else { return Ok(()) };
        refresh(course, &self.progress, &mut self.ledger, self.host.now(), &self.session)
    }

    pub(super) fn practise(&mut self, mut practice: Practice) -> Answered {
        let mut course = Course::new(practice.key(), practice.key(), practice.lesson()?, Default::default());
        course.practice = Some(practice);
        self.begin(course, 1)
    }

    fn begin(&mut self, mut course: Course, page: usize) -> Answered {
        let answer = course.turn_to(page.saturating_sub(1), &mut self.session)?;
        if let Some(earlier) = self.course.replace(course) {
            earlier.leave_page(&mut self.session);
        }
        Ok(answer)
    }

    pub(super) fn close_lesson(&mut self) -> Answer {
        let Some(course) = self.course.take() else { return Answer::default() };
        course.leave_page(&mut self.session);
        self.session.definitions.use_lesson(None);
        if let Some(practice) = &course.practice {
            return Answer::says(practice.summary(&course.record));
        }
        let (title, is_over) = (course.lesson.title.as_str(), course.is_on_last_page());
        let how = if is_over { "That is the end of" } else { "You have left" };
        let mut prose = say!("{} “{}”: {}.", how, title, course.record.tally_in(&course.lesson));
        let mut later = library::LESSONS.iter().skip_while(|lesson| lesson.name != course.key).skip(1);
        if let Some(next) = later.next().filter(|_| is_over) {
            prose = say!("{} Next: `:lesson {}`", prose, next.name);
            if let Some(needed) = later.find(|lesson| !lesson.is_optional).filter(|_| next.is_optional) {
                prose = say!("{}, which is optional, or `:lesson {}`", prose, needed.name);
            }
        } else if course.is_handout() {
            prose = say!("{} `:submit FILE` saves your answers, to hand in.", prose);
        }
        self.last_course = Some(course);
        Answer::says(prose)
    }

    /// A lesson can be handed in while it is open, and after it has ended.
    fn course_to_hand_in(&mut self) -> Result<(&mut Course, &Session), Error> {
        self.progress();
        let course =
            self.course.as_mut().or(self.last_course.as_mut()).filter(|course| course.practice.is_none());
        let course = course.ok_or_else(|| {
            Error::new("no lesson is open").with_help("`:lesson FILE` opens a handout".to_string())
        })?;
        refresh(course, &self.progress, &mut self.ledger, self.host.now(), &self.session)?;
        Ok((course, &self.session))
    }

    /// Only answers to the same lesson are replaced unasked, and those that are in no other place stay.
    fn submit(&mut self, typed: &Path, overwrite: bool) -> Answered {
        let path = self.expanded(typed);
        let old = if self.host.is_file(&path) { self.read(&path).ok() } else { None };
        let (course, session) = self.course_to_hand_in()?;
        let is_earlier = match old.filter(|old| old.starts_with(&submission::heading(&course.lesson))) {
            Some(old) => course.take_in(&old, session)?,
            None => false,
        };
        let ((script, count, found), total) =
            (course.submission(session)?, course.lesson.exercises().count());
        let name = self.write(&path, &script, overwrite || is_earlier, "submit")?;
        let wrote = say!("Wrote {}, with answers to {} of {} exercises.", name, count, total);
        Ok(Answer::of([Block::Paragraph(wrote)].into_iter().chain(found)))
    }

    pub(super) fn keep_progress(&mut self) {
        let Some(course) = self.course.as_ref().or(self.last_course.as_ref()) else { return };
        let before = self.progress.record(&course.key);
        if course.practice.is_none() && course.record != before {
            self.progress.add(&course.key, &course.record);
            if self.progress.record(&course.key) != before {
                self.store.keep_progress(&mut self.host, &mut self.progress);
            }
        }
    }
}

fn refresh(
    course: &mut Course,
    progress: &Progress,
    ledger: &mut Ledger,
    now: u64,
    user: &Session,
) -> Result<(), Error> {
    for key in course.record.adopted.clone().iter().chain([&course.key]) {
        course.record.merge(&progress.record(key));
    }
    ledger.clock.pass(course.record.latest());
    course.now = ledger.tick(now);
    course.bring_up_to_date(user)
}
