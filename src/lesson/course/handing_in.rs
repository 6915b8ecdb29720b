//! The answers that a student hands in: keeping them in step with the sheet, listing them, and writing them.

use super::Course;
use crate::answer::{Answer, Block, Error, Prose, say};
use crate::commands;
use crate::lesson::digest::Digest;
use crate::lesson::record::{Edition, Kept, State};
use crate::lesson::stamp::Stamp;
use crate::lesson::submission::{self, Number, Submission, fresh_scope};
use crate::reader::words::shortened;
use crate::session::Session;

/// Of an answer that is quoted, in bytes.
const LONGEST_QUOTED: usize = 60;

impl Course {
    /// Makes this file the edition that counts, and judges again the answers that were given to another wording.
    pub fn bring_up_to_date(&mut self, user: &Session) -> Result<(), Error> {
        if !self.is_file() {
            return Ok(());
        }
        let lesson = self.lesson.clone();
        let questions = lesson.exercises().map(|exercise| (exercise.id.clone(), exercise.digest)).collect();
        let edition =
            Edition { opened: self.now, path: self.origin.clone(), title: lesson.title.clone(), questions };
        let is_same = |old: &Edition| Edition { opened: self.now, ..old.clone() } == edition;
        if !self.record.edition.as_ref().is_some_and(is_same) {
            self.record.edition = Some(edition);
        }
        for (page, exercise) in lesson.exercise_pages() {
            let latest = self.record.answers(&exercise.id).map(|kept| kept.given).max();
            let is_stale = |kept: &&Kept| kept.question != exercise.digest && Some(kept.given) > latest;
            let stale: Vec<Kept> =
                self.record.attempts(&exercise.id).iter().filter(is_stale).cloned().collect();
            for kept in stale {
                let session = self.session_after(page, user)?;
                let state = State::of(self.mark(&kept.script, exercise, &session, user).standing);
                if user.interrupt.is_raised() {
                    return Err(Error::new("interrupted"));
                }
                let is_carried_over = kept.is_carried_over || kept.question != Digest::default();
                self.record
                    .keep(&exercise.id, Kept { question: exercise.digest, state, is_carried_over, ..kept });
            }
        }
        Ok(())
    }

    /// What is to be handed in for this page's exercise, if the lesson is a file.
    pub(super) fn answer_so_far(&self) -> Option<Prose> {
        let id = &self.exercise().ok().filter(|_| self.is_file())?.id;
        let kept = self.record.to_hand_in(id)?;
        let remark = match (kept.is_carried_over, kept.state) {
            (true, State::Right) => " The question has changed since, so read it again.",
            (true, _) => " The question has changed since, and this does not pass now.",
            (false, State::Wrong) => " It is not yet right.",
            (false, _) => "",
        };
        Some(say!("To hand in: `{}`.{}", Prose::code(shortened(kept.text(id), LONGEST_QUOTED)), remark))
    }

    /// The answer to a bare `:submit`.
    pub fn list_answers(&self) -> Answer {
        let mut blocks = Vec::new();
        for exercise in self.lesson.exercises() {
            let (id, chosen) = (&exercise.id, self.record.to_hand_in(&exercise.id));
            let standing = match chosen.map(|kept| kept.state) {
                None => "not answered",
                Some(State::Wrong) => "not yet right",
                Some(State::Unfinished) => "not finished",
                Some(State::Right) if exercise.is_written() => "for your lecturer to read",
                Some(State::Right) if exercise.is_partly_checked => "passes the open checks",
                Some(State::Right) => "right",
            };
            blocks.push(Block::Paragraph(say!("{}: {}", Prose::code(id), standing)));
            let mut others: Vec<&Kept> =
                self.record.attempts(id).iter().filter(|kept| kept.state == State::Right).collect();
            others.retain(|kept| chosen.is_none_or(|chosen| chosen.script != kept.script));
            others.dedup_by_key(|kept| &kept.script);
            for (margin, kept) in chosen
                .map(|kept| ("    ", kept))
                .into_iter()
                .chain(others.into_iter().map(|kept| ("    earlier: ", kept)))
            {
                let helpers = kept.script.lines().skip(1).take_while(|line| !line.starts_with(":answer"));
                let lines = helpers.chain([kept.text(id)]).map(|line| Prose::code(shortened(line, 400)));
                blocks.extend(lines.map(|line| Block::Indented(margin.into(), line)));
            }
        }
        blocks.push(Block::Note(
            "`:submit FILE` writes them. To hand in an earlier one, give it again.".into(),
        ));
        Answer::of(blocks)
    }

    /// Keeps the answers of an earlier submission, as older than any other. Says whether it had no others.
    pub fn take_in(&mut self, script: &str, user: &Session) -> Result<bool, Error> {
        let (lesson, submission) = (self.lesson.clone(), Submission::read(script, &self.lesson));
        let mut student = fresh_scope(&self.session_after(lesson.pages.len() - 1, user)?, user);
        for step in &submission.steps {
            let Some((page, exercise)) =
                step.answers.and_then(|(Number(number), _)| lesson.exercise_pages().nth(number))
            else {
                commands::run_definition(&mut student, &step.statement);
                continue;
            };
            let (id, session) = (&exercise.id, self.session_after(page, user)?);
            let script = step.closed(exercise, &session, &student);
            if self.record.answers(id).all(|kept| kept.script != script) {
                let state = State::of(self.mark(&script, exercise, &session, user).standing);
                if state == State::Right {
                    self.record.solved.insert(id.clone());
                }
                let question = self.record.question(id);
                self.record.keep(
                    id,
                    Kept { given: Stamp::default(), question, state, is_carried_over: false, script },
                );
            }
        }
        Ok(!submission.has_stray_answer)
    }

    /// The submission, how many answers it has, and what marking it with the open checks finds.
    pub fn submission(&mut self, user: &Session) -> Result<(String, usize, Vec<Block>), Error> {
        let lesson = self.lesson.clone();
        let chosen = |id: &str| self.record.to_hand_in(id);
        let script = submission::written(
            &lesson,
            lesson.exercises().filter_map(|own| Some(chosen(&own.id)?.script.as_str())),
        );
        let steps = Submission::read(&script, &lesson).steps;
        let (mut passing, mut failing, mut missing, mut changed) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut written = Vec::new();
        for (number, (page, exercise)) in lesson.exercise_pages().enumerate() {
            let id = Prose::code(&exercise.id);
            let Some(step) =
                steps.iter().find(|step| step.answers.is_some_and(|(own, _)| own == Number(number)))
            else {
                missing.push(id);
                continue;
            };
            if self.record.to_hand_in(&exercise.id).is_some_and(|kept| kept.is_carried_over) {
                changed.push(id.clone());
            }
            let session = self.session_after(page, user)?;
            if exercise.is_written() {
                written.push(id);
            } else if step.judge(exercise, &session, &fresh_scope(&session, user)).standing.is_right() {
                passing.push(id);
            } else {
                failing.push(id);
            }
        }
        if user.interrupt.is_raised() {
            return Err(Error::new("interrupted"));
        }
        let count = passing.len() + failing.len() + written.len();
        let found = [
            ("Passing the open checks", passing),
            ("Not yet right", failing),
            ("For your lecturer to read", written),
            ("Not answered", missing),
            ("Given before the question changed", changed),
        ];
        let found = found.into_iter().filter(|(_, ids)| !ids.is_empty());
        Ok((
            script,
            count,
            found.map(|(heading, ids)| Block::Note(say!("{}: {}.", heading, Prose::list(ids)))).collect(),
        ))
    }
}
