//! Lessons and practice: finding them, turning pages, keeping progress and handing in.

use std::path::Path;

use super::{Classroom, Host};
use crate::answer::{Answer, Block, Error, LessonRequest, Prose, say};
use crate::lesson::practice::Practice;
use crate::lesson::progress::{Progress, SUBMISSION_HEADER};
use crate::lesson::{Course, library, markdown};
use crate::reader::scan::Statement;
use crate::session::Answered;
use crate::session::suggest::nearest;

impl<H: Host> Classroom<H> {
    pub(super) fn lesson(&mut self, request: LessonRequest, statement: &Statement) -> Answered {
        let no_lesson = || Error::new("no lesson is open").with_help("`:lesson` lists them".to_string());
        match (request, &mut self.course) {
            (LessonRequest::List, _) => Ok(self.progress().listing()),
            (LessonRequest::Open { name, page }, _) => self.open_lesson(&name, page),
            (LessonRequest::Practice { topic, seed }, _) => {
                let practice = Practice::new(topic.as_deref(), seed.unwrap_or_else(|| self.host.seed()))?;
                self.practise(practice)
            }
            (LessonRequest::Submit { path, overwrite }, _) => self.submit(&path, overwrite),
            (_, None) => Err(no_lesson()),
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
        let (key, text) =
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
        let record = self.progress().record(&key);
        let stopped =
            record.stopped_at(&lesson).filter(|stopped| *stopped > 1 && page.is_none() && self.is_typed);
        let mut answer = self.begin(Course::new(key, lesson, record), page.unwrap_or(1))?;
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

    pub(super) fn practise(&mut self, practice: Practice) -> Answered {
        let mut course = Course::new(practice.key(), practice.lesson()?, Default::default());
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

    fn close_lesson(&mut self) -> Answer {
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
    fn submit(&mut self, typed: &Path, overwrite: bool) -> Answered {
        let course =
            self.course.as_ref().or(self.last_course.as_ref()).filter(|course| course.practice.is_none());
        let course = course.ok_or_else(|| {
            Error::new("no lesson is open").with_help("`:lesson FILE` opens a handout".to_string())
        })?;
        let lesson = course.lesson.clone();
        let (script, answered) = course.record.submission(&lesson);
        let path = self.expanded(typed);
        // Only answers to the same lesson are replaced unasked.
        let header = script.lines().next().unwrap_or(SUBMISSION_HEADER);
        let is_earlier =
            self.host.is_file(&path) && self.read(&path).is_ok_and(|old| old.starts_with(header));
        let name = self.write(&path, &script, overwrite || is_earlier, "submit")?;
        let count = answered.iter().filter(|(_, answer)| answer.is_some()).count();
        let mut blocks = vec![Block::Paragraph(say!(
            "Wrote {}, with answers to {} of {} exercises.",
            name,
            count,
            answered.len()
        ))];
        for (wanted, heading) in [(Some(false), "Not yet right"), (None, "Not answered")] {
            let ids: Vec<_> = answered
                .iter()
                .filter(|(_, answer)| *answer == wanted)
                .map(|(id, _)| Prose::code(*id))
                .collect();
            blocks.extend((!ids.is_empty()).then(|| Block::Note(say!("{}: {}.", heading, Prose::list(ids)))));
        }
        Ok(Answer::of(blocks))
    }

    pub(super) fn keep_progress(&mut self) {
        let Some(course) = self.course.as_ref().filter(|course| course.practice.is_none()) else { return };
        let before = self.progress.record(&course.key);
        self.progress.add(&course.key, &course.record);
        if self.progress.record(&course.key) != before {
            self.store.keep_progress(&mut self.host, &mut self.progress);
        }
    }
}
