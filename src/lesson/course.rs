//! A lesson being taken.

use std::rc::Rc;

use super::exercise::{Attempt, Exercise, Judged, Likeness, Standing, verdict_in};
use super::file::Lesson;
use super::page::{Watch, run_page};
use super::practice::Practice;
use super::progress::Record;
use crate::answer::{Answer, Block, Content, Error, Piece, Prose, Role, Verdict, say};
use crate::reader::scan::Statement;
use crate::session::definitions::Definitions;
use crate::session::{Answered, Call, Session};
use crate::settings::Names;

pub struct Course {
    /// A built-in lesson's name, a file's whole path, or the place in some practice.
    pub key: String,
    pub lesson: Rc<Lesson>,
    pub record: Record,
    /// What made the lesson up, if something did.
    pub practice: Option<Practice>,
    page: usize,
    /// The lesson's session at the start, and after each page that has been run.
    sessions: Vec<Session>,
    hints_given: usize,
    /// The right verdict, once it is given and only its witness is wanted.
    verdict: Option<Verdict>,
    /// The steps of the open proof so far.
    steps: Vec<String>,
}

impl Course {
    pub fn new(key: String, lesson: Lesson, record: Record) -> Self {
        Self {
            key,
            lesson: Rc::new(lesson),
            record,
            practice: None,
            page: 0,
            sessions: vec![Session::default()],
            hints_given: 0,
            verdict: None,
            steps: Vec::new(),
        }
    }

    /// From 0.
    pub fn page(&self) -> usize {
        self.page
    }

    pub fn is_on_last_page(&self) -> bool {
        self.page + 1 == self.lesson.pages.len()
    }

    /// Whether this page has an exercise that Enter does not pass.
    pub fn is_waiting(&self) -> bool {
        self.verdict.is_none()
            && self.exercise().is_ok_and(|exercise| !self.record.solved.contains(&exercise.id))
    }

    pub fn is_handout(&self) -> bool {
        self.lesson.exercises().any(|exercise| exercise.solution.is_none())
    }

    /// Goes to a page, runs its statements, and lets the user use its definitions and its last drawing.
    pub fn turn_to(&mut self, page: usize, user: &mut Session) -> Answered {
        self.turn_watching(page, user, &mut |_, _, _| {})
    }

    pub(super) fn turn_watching(&mut self, page: usize, user: &mut Session, watch: &mut Watch) -> Answered {
        let lesson = self.lesson.clone();
        if page >= lesson.pages.len() {
            return Err(Error::new(say!("this lesson has {} pages", lesson.pages.len())));
        }
        self.leave_page(user);
        let mut blocks = Vec::new();
        for number in page.min(self.sessions.len() - 1)..=page {
            let mut session = self.sessions[number].clone();
            session.interrupt = user.interrupt.clone();
            blocks = run_page(&lesson.pages[number].items, &mut session, watch);
            if user.interrupt.is_raised() {
                return Err(Error::new("interrupted"));
            }
            self.sessions.truncate(number + 1);
            self.sessions.push(session);
        }
        (self.page, self.hints_given, self.verdict) = (page, 0, None);
        self.record.page = self.record.page.max(page + 1);
        user.definitions.use_lesson(Some(&self.session().definitions));
        user.drawings.last = self.session().drawings.last.clone().or(user.drawings.last.take());
        let title = lesson.pages[page].title.as_str();
        let place = if self.practice.is_some() {
            title.into()
        } else {
            say!("{}  ({}/{})", title, page + 1, lesson.pages.len())
        };
        blocks.insert(0, Block::Heading(place));
        blocks.push(Block::Note(self.footer()));
        Ok(Answer { role: Role::Page, ..Answer::of(blocks) })
    }

    /// Ends the proof that this page's exercise opened, if it is still open.
    pub fn leave_page(&self, user: &mut Session) {
        let is_asked = |goal| self.exercise().is_ok_and(|exercise| exercise.asks_for(goal, self.session()));
        if self.sessions.len() > 1 && user.proof_goal().is_some_and(is_asked) {
            user.proof = None;
        }
    }

    /// Judges the text from `start` on as an answer: to the exercise whose id it starts with, or else to this page's.
    pub fn answer(&mut self, statement: &Statement, mut start: usize, user: &mut Session) -> Answered {
        if let Some((page, length)) = self.lesson.addressed(&statement.code[start..]) {
            if page != self.page {
                self.turn_to(page, user)?;
            }
            start += length;
        }
        let (lesson, given) = (self.lesson.clone(), Call::from(statement, start));
        let exercise = lesson.pages[self.page].exercise().ok_or_else(no_exercise)?;
        let mut text = given.text().split_whitespace().collect::<Vec<_>>().join(" ");
        let has_verdict = self.verdict.is_some();
        let Judged { standing, answer } = exercise.judge(Attempt {
            given,
            lesson: self.session(),
            student: user,
            has_verdict,
            wants_advice: true,
        });
        match (verdict_in(&text), self.verdict) {
            (Some((verdict, _)), _) if standing == Standing::Begun && exercise.follow_up().is_some() => {
                // The last hint is the one about the witness.
                (self.verdict, self.hints_given) = (Some(verdict), exercise.hints.len())
            }
            (None, Some(verdict)) => text = format!("{}: {text}", verdict.word()),
            _ => {}
        }
        if matches!(answer.content, Content::OpenProof { .. }) {
            self.steps = Vec::from_iter(Some(text.clone()).filter(|text| !text.is_empty()));
        }
        Ok(self.note(Judged { standing, answer }, &text, user))
    }

    /// Follows a proof that is built step by step, and gives credit if it is the one that this page asks for.
    pub fn notice(&mut self, statement: &Statement, mut answer: Answer, user: &Session) -> Answer {
        match (&answer.content, statement.command()) {
            (Content::OpenProof { .. }, Some(("prove", _))) => self.steps.clear(),
            (Content::OpenProof { .. } | Content::FinishedProof { .. }, _) => {
                // The order's proofs are steps of their own only while the setting is on.
                let order = |is_on| format!(":set order {}", if is_on { "on" } else { "off" });
                let was_on = self.steps.iter().rfind(|step| step.starts_with(":set order"));
                if was_on.map_or(self.session().settings.order, |step| *step == order(true))
                    != user.settings.order
                {
                    self.steps.push(order(user.settings.order));
                }
                self.steps.push(Call::from(statement, 0).source());
            }
            _ => {}
        }
        match self.exercise().ok().and_then(|exercise| exercise.notice(&mut answer, self.session())) {
            Some(standing) => self.note(Judged { standing, answer }, &self.steps.join("; "), user),
            None => answer,
        }
    }

    pub fn hint(&mut self) -> Answered {
        let exercise = self.exercise()?;
        let hints = &exercise.hints;
        let index = self.hints_given.min(hints.len().saturating_sub(1));
        let hint = hints.get(index).ok_or_else(|| Error::new("this exercise has no hint"))?;
        let more = match index + 1 < hints.len() {
            true => Some("`:hint` again says more."),
            false => exercise.solution.as_ref().map(|_| "`:solution` gives an answer."),
        };
        let hint = Block::Paragraph(say!("Hint {} of {}: {}", index + 1, hints.len(), hint.as_str()));
        self.hints_given += 1;
        Ok(Answer::of([hint].into_iter().chain(more.map(|more| Block::Note(more.into())))))
    }

    pub fn solution(&mut self) -> Answered {
        let lesson = self.lesson.clone();
        let exercise = lesson.pages[self.page].exercise().ok_or_else(no_exercise)?;
        let solution = exercise
            .solution
            .as_ref()
            .ok_or_else(|| Error::new("this is a handout, and has no solutions"))?;
        let mut blocks = vec![Block::Paragraph("One solution:".into())];
        blocks.extend(exercise.typed(solution).into_iter().map(|line| Block::Point(Prose::code(line))));
        blocks.extend(exercise.moral.as_deref().map(|moral| Block::Paragraph(moral.into())));
        blocks.push(Block::Note("Type it in, or go on with `:next`.".into()));
        if !self.record.solved.contains(&exercise.id) {
            self.record.shown.insert(exercise.id.clone());
        }
        Ok(Answer::of(blocks))
    }

    /// Keeps an answer for `:submit`, and praises it if it is right.
    fn note(&mut self, Judged { standing, mut answer }: Judged, text: &str, user: &Session) -> Answer {
        let lesson = self.lesson.clone();
        let Some(exercise) = lesson.pages[self.page].exercise() else { return answer };
        if !text.is_empty() {
            let mut script = format!(":answer {}: {text}\n", exercise.id);
            let helpers = if user.settings.names == Names::Letters {
                script = format!(":set names letters\n{script}:set names words\n");
                user.definitions.script()
            } else {
                Definitions::script_for(user.definitions.named_in(text).collect())
            };
            self.record.keep_answer(&exercise.id, helpers + &script, standing.is_right());
        }
        let Standing::Right(likeness) = standing else { return answer };
        let (praise, remark) = match likeness {
            _ if exercise.is_partly_checked => {
                ("That passes the open checks.", "It will be marked by further ones too.")
            }
            Likeness::Same => ("Right.", exercise.moral.as_deref().unwrap_or_default()),
            Likeness::Special => (
                "Right,",
                "but it is a special case. Can you find one with more unknowns? `:solution` shows one.",
            ),
            Likeness::Other if exercise.moral.is_none() => ("Right.", ""),
            Likeness::Other => ("Right.", "`:solution` shows another answer, and what to take from it."),
        };
        let praise = say!("{} {}", Piece::Strong(praise.into()), remark);
        let next = if self.is_handout() {
            "Enter goes on · `:submit FILE` saves your answers"
        } else {
            "Enter goes on."
        };
        answer.blocks.extend([Block::Paragraph(praise), Block::Note(next.into())]);
        self.record.solved.insert(exercise.id.clone());
        answer
    }

    fn footer(&self) -> Prose {
        match self.exercise() {
            Ok(exercise) if self.is_waiting() => say!(
                "{} · `:hint` · {} · {}",
                exercise.how_to_answer(),
                if exercise.solution.is_some() { "`:solution`" } else { "`:submit`" },
                if self.practice.is_some() {
                    "`:next` · `:lesson stop`"
                } else {
                    "`:next` skips · `:back`"
                }
            ),
            Ok(exercise) => say!("Solved before. Enter goes on · {} · `:back`", exercise.how_to_answer()),
            Err(_) => "Enter goes on · `:back` · or try any statement".into(),
        }
    }

    fn exercise(&self) -> Result<&Exercise, Error> {
        self.lesson.pages[self.page].exercise().ok_or_else(no_exercise)
    }

    /// The lesson's session as the current page leaves it.
    fn session(&self) -> &Session {
        &self.sessions[(self.page + 1).min(self.sessions.len() - 1)]
    }
}

fn no_exercise() -> Error {
    Error::new("this page has no exercise").with_help("Enter or `:next` goes on".to_string())
}
