//! An answer at the prompt: it is judged, closed, judged again as marking would, and kept.

use super::{Course, no_exercise};
use crate::answer::{Answer, Block, Content, Error, Formula, Piece, Precedence, Prose, say};
use crate::lesson::exercise::{Attempt, Exercise, Judged, Likeness, Standing, verdict_in};
use crate::lesson::phrase::Phrase;
use crate::lesson::record::{Kept, State};
use crate::lesson::submission::{Submission, close, close_words, fresh_scope};
use crate::proof::state::goals::Proof;
use crate::proof::steps::{SideConditions, steps};
use crate::proof::{names, prove};
use crate::reader::scan::Statement;
use crate::render::spelled_within;
use crate::session::{Answered, Call, Session};

const LONGEST_WRITTEN_OUT: usize = 100_000;

impl Course {
    /// Judges the text from `start` on as an answer: to the exercise whose id it starts with, or else to this page's.
    pub fn answer(
        &mut self,
        statement: &Statement,
        mut start: usize,
        user: &mut Session,
        is_typed: bool,
    ) -> Answered {
        let scope = self.scope.take();
        let lesson = self.lesson.clone();
        if let Some((number, length)) = lesson.addressed(&statement.code[start..])
            && let Some((page, _)) = lesson.exercise_pages().nth(number)
        {
            if page != self.page {
                self.turn_to(page, user)?;
            }
            let part = lesson.exercise_pages().take(number).filter(|(own, _)| *own == page).count();
            if part != self.part {
                self.choose_part(part);
            }
            start += length;
        }
        let exercise = lesson.pages[self.page].exercises().nth(self.part).ok_or_else(no_exercise)?;
        let given = Call::from(statement, start);
        if exercise.is_written() && !given.as_typed().is_empty() {
            let kept = Answer::says("That is kept, for your lecturer to read. Enter goes on.".into());
            let closed = close_words(&exercise.id, given.as_typed());
            return Ok(self.keep(Judged::new(Standing::Written, kept), vec![closed], user));
        }
        let mut text = given.on_one_line();
        if text.is_empty()
            && is_typed
            && let Some(answer) = self.reopen_draft(exercise, user)
        {
            return Ok(answer);
        }
        let (student, precedence) = match &scope {
            Some((scope, precedence)) => (scope, *precedence),
            None => (&*user, if is_typed { Precedence::Own } else { Precedence::Either }),
        };
        let (lesson, has_verdict) = (self.session(), self.verdict.is_some());
        let wants_advice = !self.lesson.withheld.contains(&"hint");
        let mut judged =
            exercise.judge(Attempt { given, lesson, student, precedence, has_verdict, wants_advice });
        match (verdict_in(&text), self.verdict) {
            (Some((verdict, _)), _)
                if judged.standing == Standing::Begun && exercise.follow_up().is_some() =>
            {
                // The last hint is the one about the witness.
                (self.verdict, self.hints_given) = (Some(verdict), exercise.hints.len())
            }
            (None, Some(verdict)) if !text.is_empty() => text = format!("{}: {text}", verdict.word()),
            _ => {}
        }
        let mut closings = vec![close(&exercise.id, &text, student, Precedence::Own)];
        if precedence == Precedence::Either {
            closings.push(close(&exercise.id, &text, student, precedence));
        }
        closings.extend(written_out(exercise, &text, &judged));
        let proof = judged.proof.take();
        let answer = if text.is_empty() { judged.answer } else { self.keep(judged, closings, user) };
        if proof.is_some() && scope.is_none() || exercise.is_proof() && answer.proof().is_some() {
            user.proof = proof;
        }
        Ok(answer)
    }

    /// For what was typed at a waiting exercise without `:answer`, and has been run as a statement. It is the answer if
    /// it can be nothing else, or is known to be right. A term may be just an experiment, and is offered.
    pub fn notice_bare(&mut self, statement: &Statement, mut answer: Answer, user: &mut Session) -> Answered {
        let Some(exercise) =
            self.exercise().ok().filter(|own| !own.is_written() && !self.record.is_solved(&own.id))
        else {
            return Ok(answer);
        };
        let (given, lesson, has_verdict) = (Call::from(statement, 0), self.session(), self.verdict.is_some());
        let says_verdict = exercise.asks_for_verdict()
            && verdict_in(given.text()).is_some_and(|(_, rest)| rest.is_empty() || answer.error.is_some());
        let attempt = Attempt {
            given,
            lesson,
            student: user,
            precedence: Precedence::Own,
            has_verdict,
            wants_advice: false,
        };
        if exercise.is_proof() {
            // A rule opens the proof, unless that would put an earlier start aside.
            let (given, end) = (attempt.given.clone(), attempt.given.argument.end);
            let opened = exercise.judge(Attempt { given: given.narrowed(end..end), ..attempt }).proof;
            let is_step =
                opened.is_some_and(|proof| proof.all_rules().any(|rule| prove::starts_with(&given, *rule)));
            return match (is_step && !user.is_defined(given.split().0.text()), self.draft()) {
                (true, None) => self.answer(statement, 0, user, true),
                (true, Some(_)) => {
                    Err(Error::new("no proof is open").with_help("`:answer` goes on with yours".to_string()))
                }
                _ => Ok(answer),
            };
        }
        let judged = exercise.judge(attempt);
        let is_right = judged.standing.is_right() && !exercise.is_partly_checked;
        if says_verdict || is_right || judged.meaning.is_some() && answer.error.is_some() {
            return self.answer(statement, 0, user, true);
        } else if matches!(judged.meaning, Some(Phrase::Term(_))) {
            answer.blocks.push(Block::Note(
                "That was only evaluated. To answer the exercise, start with `:answer`.".into(),
            ));
        }
        Ok(answer)
    }

    /// Follows a proof that is built step by step, if it is the one that this page asks for.
    pub fn notice(&mut self, answer: Answer, user: &Session) -> Answer {
        let proof = match answer.content {
            Content::OpenProof { .. } => user.proof.as_ref(),
            Content::FinishedProof { .. } => user.finished_proof.as_ref(),
            _ => None,
        };
        let lesson = self.lesson.clone();
        let part = proof.and_then(|proof| self.part_that_asks_for(proof.conclusion()));
        let exercise = part.and_then(|part| lesson.pages[self.page].exercises().nth(part));
        let (Some(proof), Some(part), Some(exercise)) = (proof, part, exercise) else { return answer };
        self.part = part;
        let judged = exercise.judge_proof(proof, answer, self.session(), user);
        // Steps no longer show where they came from, so those that earn nothing must not be kept as if they did.
        if judged.standing == Standing::Wrong || !proof.is_begun() && self.draft().is_none() {
            return judged.answer;
        }
        let closings = self.as_steps(exercise, proof);
        self.keep(judged, closings, user)
    }

    /// The steps of a proof that was left half built, as a closed answer.
    pub(super) fn draft(&self) -> Option<&Kept> {
        let exercise = self.exercise().ok().filter(|exercise| exercise.is_proof())?;
        let latest = self.record.answers(&exercise.id).find(|kept| kept.state != State::Wrong)?;
        Some(latest).filter(|kept| kept.state == State::Unfinished && !kept.text(&exercise.id).is_empty())
    }

    /// Judges a closed answer as marking does.
    pub(super) fn mark(&self, script: &str, exercise: &Exercise, lesson: &Session, user: &Session) -> Judged {
        match Submission::read(script, &self.lesson).steps.as_slice() {
            [step] => step.judge(exercise, lesson, &fresh_scope(lesson, user)),
            _ => Error::new("this answer cannot be read back").into(),
        }
    }

    fn reopen_draft(&self, exercise: &Exercise, user: &mut Session) -> Option<Answer> {
        let is_open = user.proof_goal().is_some_and(|goal| exercise.asks_for(goal, self.session()));
        let draft = self.draft().filter(|_| !is_open)?;
        let Judged { mut answer, proof, .. } = self.mark(&draft.script, exercise, self.session(), user);
        user.proof = Some(proof?);
        answer
            .blocks
            .push(Block::Note("This is as far as you had come. `:answer` again starts afresh.".into()));
        Some(answer)
    }

    fn as_steps(&self, exercise: &Exercise, proof: &Proof) -> Vec<String> {
        let written = |side_conditions| steps(proof, self.session().settings.order, side_conditions);
        let ways = [SideConditions::Routine, SideConditions::Written].into_iter().filter_map(written);
        let found = proof.conclusion().affirmed().value().filter(|_| exercise.asks_for_value());
        let found =
            found.and_then(|value| spelled_within(&Formula::Value(value.clone()), LONGEST_WRITTEN_OUT));
        // The lesson's own families and lemmas will be there when it is marked.
        let mut own = Session::default();
        for definition in names::kept(proof) {
            if !self.session().definitions.is_current(&definition) {
                own.definitions.insert(definition);
            }
        }
        let text = |steps: Vec<String>| [found.as_slice(), &steps].concat().join("; ");
        ways.map(|steps| close(&exercise.id, &text(steps), &own, Precedence::Own)).collect()
    }

    /// Keeps an answer for `:submit`. One that is right is kept, and praised, as the first of its `closings`
    /// that marking takes for the same answer.
    fn keep(&mut self, judged: Judged, closings: Vec<String>, user: &Session) -> Answer {
        let lesson = self.lesson.clone();
        let Some(exercise) = lesson.pages[self.page].exercises().nth(self.part) else { return judged.answer };
        let agrees = |script: &String| {
            let marked = self.mark(script, exercise, self.session(), user);
            marked.standing.is_right() && marked.meaning == judged.meaning
        };
        let script = closings.into_iter().find(|script| !judged.standing.is_right() || agrees(script));
        if user.interrupt.is_raised() {
            return Error::new("interrupted").into();
        }
        let Judged { standing, mut answer, .. } = judged;
        let Some(script) = script else {
            let reason = "that cannot be written down so that marking would accept it. Give it in fewer steps, or with fewer names.";
            return if standing.is_right() { Judged::not_yet(reason, answer).answer } else { answer };
        };
        let (id, question) = (&exercise.id, self.record.question(&exercise.id));
        let kept =
            Kept { given: self.now, question, state: State::of(standing), is_carried_over: false, script };
        self.record.keep(id, kept);
        if let Standing::Right(likeness) = standing {
            self.record.solved.insert(id.clone());
            answer.blocks.extend(self.praise(exercise, likeness));
        } else if standing == Standing::Written {
            self.record.solved.insert(id.clone());
        } else if standing != Standing::Begun && self.record.is_solved(id) {
            answer.blocks.extend(self.answer_so_far().map(Block::Note));
        }
        answer
    }

    fn praise(&self, exercise: &Exercise, likeness: Likeness) -> [Block; 2] {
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
        let next = if self.is_handout() {
            "Enter goes on · `:submit FILE` saves your answers"
        } else {
            "Enter goes on."
        };
        [
            Block::Paragraph(say!("{} {}", Piece::Strong(praise.into()), remark)),
            Block::Note(Prose::from(next)),
        ]
    }
}

/// An answer that needs no definitions.
fn close_plainly(exercise: &Exercise, text: &str) -> String {
    close(&exercise.id, text, &Session::default(), Precedence::Own)
}

/// An answer as what it means, for when its definitions would mean something else among the lesson's.
fn written_out(exercise: &Exercise, text: &str, judged: &Judged) -> Option<String> {
    let formula = match judged.meaning.clone().filter(|_| judged.standing.is_right())? {
        Phrase::Term(term) => Formula::Term(term),
        Phrase::Value(value) => Formula::Value(value),
        Phrase::Type(ty) => Formula::Type(ty),
    };
    let verdict = verdict_in(text).filter(|_| exercise.follow_up().is_some());
    let start = verdict.map(|(verdict, _)| format!("{}: ", verdict.word())).unwrap_or_default();
    Some(close_plainly(exercise, &(start + &spelled_within(&formula, LONGEST_WRITTEN_OUT)?)))
}
