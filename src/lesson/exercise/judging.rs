//! Judges an answer by what it means, and not by how it is written.

use super::{Check, Exercise, Kind};
use crate::answer::{Answer, Block, Content, Error, Verdict, say};
use crate::commands;
use crate::engine::filter::unknowns::{Choice, unknowns_in};
use crate::engine::{Fuel, Interrupt};
use crate::judge::OUT_OF_FUEL;
use crate::lesson::phrase::{Phrase, Sort};
use crate::session::{Answered, Session};
use crate::settings::DEFAULT_FUEL;
use crate::syntax::scan::{self, Statement};
use crate::syntax::{Claim, Name, Value, words};

const ANSWER: &str = "answer";

/// An answer with more unknowns than this is taken under its own names only.
const MOST_RENAMED: usize = 6;

/// What came of an `:answer`.
pub enum Judged {
    Right(Answer),
    /// It is wrong, or it has only opened a proof.
    Other(Answer),
}

impl Exercise {
    /// A rule that the exercise asks for, and that a proof does not use.
    pub fn unused_rule(&self, proof: &crate::kernel::Derivation) -> Option<&str> {
        self.uses
            .iter()
            .find(|rule| proof.nodes(true).iter().all(|node| node.rule().name() != *rule))
            .map(String::as_str)
    }

    /// Whether this is an exercise in proving just this claim.
    pub fn asks_for(&self, claim: &Claim, lesson: &Session) -> bool {
        let Kind::Proof(goal) = &self.kind else { return false };
        let mut session = lesson.clone();
        run(&mut session, &format!(":prove {goal}"));
        session.proof_goal() == Some(claim)
    }

    pub fn judge(
        &self,
        statement: &Statement,
        start: usize,
        lesson: &Session,
        user: &mut Session,
    ) -> Result<Judged, Error> {
        let given = statement.code[start..].trim();
        if let Some(barred) = self.without.iter().find(|barred| mentions(given, barred)) {
            return Ok(Judged::Other(not_yet(
                say!("the exercise is to do it without {}.", barred.as_str()),
                Answer::default(),
            )));
        }
        let mut session = lesson.clone();
        session.interrupt = user.interrupt.clone();
        match &self.kind {
            Kind::Proof(goal) => {
                let opened = run(&mut session, &format!(":prove {goal}"));
                user.proof = session.proof;
                Ok(Judged::Other(opened))
            }
            _ if given.is_empty() => {
                Err(Error::new(say!("the answer is missing: type {}", self.how_to_answer())))
            }
            Kind::Verdict(claim) => judge_verdict(given, run(&mut session, &format!(":check {claim}"))),
            Kind::Phrase { sort, checks, any_unknowns } => {
                let own = self.solution(lesson).map(|solution| unknowns_in([&solution])).unwrap_or_default();
                let (phrase, warnings) = lesson.read_answer(*sort, (statement, start), user, &own);
                let phrase = match phrase {
                    Ok(phrase) => phrase,
                    Err(error) => return Ok(Judged::Other(Answer { warnings, ..error.into() })),
                };
                let Some(refusal) = attempt(&phrase, checks, &session)? else {
                    return Ok(Judged::Right(Answer::default()));
                };
                // A letter of the exercise may also be the student's name for the answer.
                let named = lesson.read_answer(*sort, (statement, start), user, &[]).0.ok();
                let renamed = self.renamings(&phrase, lesson).into_iter().filter(|_| *any_unknowns);
                for other in named.filter(|named| *named != phrase).into_iter().chain(renamed) {
                    if attempt(&other, checks, &session)?.is_none() {
                        return Ok(Judged::Right(Answer::default()));
                    }
                }
                Ok(Judged::Other(Answer { warnings, ..refusal }))
            }
        }
    }

    /// The solution, if it is a value.
    fn solution(&self, lesson: &Session) -> Option<Value> {
        let text = scan::statements(&self.solution).next()?;
        let phrase = lesson.read_answer(Sort::Value, (&text, 0), lesson, &[]).0.ok()?;
        if let Phrase::Value(value) = phrase { Some(value) } else { None }
    }

    /// The answer with its unknowns renamed to the solution's, in every way.
    fn renamings(&self, phrase: &Phrase, lesson: &Session) -> Vec<Phrase> {
        let (Phrase::Value(value), Some(solution)) = (phrase, self.solution(lesson)) else {
            return Vec::new();
        };
        let (own, mut names) = (unknowns_in([value]), unknowns_in([&solution]));
        names.extend((names.len()..own.len()).map(|spare| Name::numbered("z", spare)));
        let mut choices: Vec<Vec<Name>> =
            if names.len() <= MOST_RENAMED { vec![Vec::new()] } else { Vec::new() };
        for _ in &own {
            let longer = |chosen: &Vec<Name>| {
                names
                    .iter()
                    .filter(|name| !chosen.contains(name))
                    .map(|name| [chosen.as_slice(), &[*name]].concat())
                    .collect::<Vec<_>>()
            };
            choices = choices.iter().flat_map(longer).collect();
        }
        let mut fuel = Fuel::new(DEFAULT_FUEL, &Interrupt::default());
        let rename = |chosen: Vec<Name>| {
            Choice(own.iter().copied().zip(chosen.into_iter().map(Value::unknown)).collect())
                .apply(value, &mut fuel)
                .ok()
        };
        choices.into_iter().filter_map(rename).map(Phrase::Value).collect()
    }
}

/// Whether the names and numbers of `phrase` come one after another in `answer`.
fn mentions(answer: &str, phrase: &str) -> bool {
    let [answer, phrase] =
        [answer, phrase].map(|text| words::words(text).map(|(_, word)| Name::read(word)).collect::<Vec<_>>());
    !phrase.is_empty() && answer.windows(phrase.len()).any(|words| words == phrase)
}

fn judge_verdict(given: &str, mut truth: Answer) -> Result<Judged, Error> {
    let verdict = match given.to_lowercase().as_str() {
        "holds" | "yes" | "true" => Verdict::Holds,
        "fails" | "no" | "false" => Verdict::Fails,
        "unknown" => Verdict::Unknown,
        _ => return Err(Error::new("the answer here is `holds` or `fails`")),
    };
    if let Some(error) = truth.error.take() {
        return Err(broken(error));
    }
    Ok(if truth.verdict() == Some(verdict) {
        Judged::Right(truth)
    } else {
        Judged::Other(not_yet("it is the other way.", truth))
    })
}

/// Why an answer is wrong, or `None` if it is right.
fn attempt(phrase: &Phrase, checks: &[Check], lesson: &Session) -> Result<Option<Answer>, Error> {
    if matches!(phrase, Phrase::Value(value) if value.leaves().iter().all(|leaf| leaf.is_bottom())) {
        return Ok(Some(not_yet(
            "every term has ⊥, so it says nothing. Find a value that says more.",
            Answer::default(),
        )));
    }
    let mut session = lesson.clone();
    session.name(Name::new(ANSWER), phrase.clone());
    for check in checks {
        let mut outcome = run(&mut session, &check.statement);
        let Some(error) = outcome.error.take() else { continue };
        if session.interrupt.is_raised() {
            return Err(error);
        }
        outcome.labels.values.retain(|_, label| label != ANSWER);
        outcome.labels.terms.retain(|_, label| label.as_str() != ANSWER);
        let reason = match (outcome.verdict(), &check.otherwise) {
            (None, _) => say!("that is not the kind of thing asked for: {}", error.message),
            (Some(Verdict::Unknown), _) if !outcome.blocks.iter().any(|block| matches!(block, Block::Point(point) if *point == OUT_OF_FUEL.into())) => {
                "a check of your answer could be neither proved nor refuted.".into()
            }
            (Some(Verdict::Unknown), _) => {
                "a check of your answer ran out of fuel. Does it recurse for ever, on new arguments each time?".into()
            }
            (_, Some(otherwise)) => otherwise.as_str().into(),
            (Some(Verdict::Fails), None) => "your answer needs this to hold, and it fails.".into(),
            (Some(Verdict::Holds), None) => "your answer needs this to fail, and it holds.".into(),
        };
        // A check that has its own words may hold the solution, so it is not shown.
        let is_shown = check.otherwise.is_none();
        outcome.blocks.retain(|block| is_shown && !matches!(block, Block::Note(_)));
        return Ok(Some(not_yet(reason, outcome)));
    }
    Ok(None)
}

fn not_yet(reason: impl Into<crate::answer::Prose>, evidence: Answer) -> Answer {
    Answer {
        error: Some(Error { heading: "not yet", ..Error::new(reason) }),
        content: Content::Words,
        warnings: Vec::new(),
        ..evidence
    }
}

fn broken(error: Error) -> Error {
    Error::new(say!("this exercise is broken: {}", error.message))
}

/// Runs a line of the exercise. An error in it has no place in what the student typed.
fn run(session: &mut Session, line: &str) -> Answer {
    let answered: Answered = scan::statements(line)
        .next()
        .map(|statement| commands::run(session, &statement))
        .ok_or_else(|| Error::new("a line is empty"));
    let mut answer = answered.unwrap_or_else(Answer::from);
    answer.error = answer.error.map(|error| Error { span: None, ..error });
    answer
}
