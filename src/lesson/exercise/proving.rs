//! Exercises in building a derivation.

use super::outcome::{Judged, Likeness, Standing, ask, run};
use super::statement::{Exercise, Kind};
use crate::answer::{Answer, Block, Content, Error, Prose, say};
use crate::proof::prove;
use crate::reader::scan;
use crate::session::Session;
use crate::syntax::Claim;

impl Exercise {
    /// Whether this is an exercise in proving just this claim.
    pub fn asks_for(&self, claim: &Claim, lesson: &Session) -> bool {
        let Kind::Proof(goal) = &self.kind else { return false };
        let mut session = lesson.clone();
        ask(&mut session, prove::prove, goal);
        session.proof_goal() == Some(claim)
    }

    /// The standing of an answer that finishes this exercise's proof. If that is not enough, the answer says why.
    pub fn notice(&self, answer: &mut Answer, lesson: &Session) -> Option<Standing> {
        let Content::FinishedProof { ruling, used_auto } = &answer.content else { return None };
        let proof = ruling.derivation().filter(|proof| self.asks_for(proof.claim(), lesson))?;
        let nodes = proof.nodes(true);
        let unused = self.uses.iter().find(|rule| nodes.iter().all(|node| node.rule().name() != *rule));
        let lack: Prose = match unused {
            Some(rule) => say!("The exercise asks for a tree with {} in it.", rule.as_str()),
            None if *used_auto => "The exercise is to do it without `:auto`.".into(),
            None => return Some(Standing::Right(Likeness::Same)),
        };
        answer.blocks.push(Block::Note(say!("{} `:answer` starts it again.", lack)));
        Some(Standing::Wrong)
    }

    /// Opens the proof for the student, and takes any steps that are given, with `;` between them.
    pub(super) fn prove(&self, goal: &str, steps: &str, lesson: &Session, student: &mut Session) -> Judged {
        let mut session = lesson.clone();
        let mut answer = ask(&mut session, prove::prove, goal);
        session.definitions.fall_back_on(&student.definitions);
        for (number, step) in (1_usize..).zip(steps.split(';').map(str::trim).filter(|step| !step.is_empty()))
        {
            let refused =
                |reason: Prose| Error::new(say!("at step {}, {}: {}", number, Prose::code(step), reason));
            if session.proof.is_none() {
                return refused("the proof is already finished".into()).into();
            } else if !is_step(step) {
                return refused("that is no step of a proof".into()).into();
            }
            let taken = run(&mut session, step);
            match &taken.error {
                Some(error) => {
                    return Judged {
                        standing: Standing::Wrong,
                        answer: Answer { error: Some(refused(error.message.clone())), ..taken },
                    };
                }
                None if matches!(
                    taken.content,
                    Content::OpenProof { .. } | Content::FinishedProof { .. }
                ) =>
                {
                    answer = taken
                }
                None => {}
            }
        }
        student.proof = session.proof;
        let standing = self.notice(&mut answer, lesson).unwrap_or(Standing::Begun);
        Judged { standing, answer }
    }
}

/// No other command may run, since it could change the fuel or the goal.
fn is_step(step: &str) -> bool {
    scan::statements(step).all(|statement| match statement.command() {
        Some(("set", end)) => statement.code[end..].trim_start().starts_with("order "),
        Some((name, _)) => matches!(name, "undo" | "auto" | "goal"),
        None => true,
    })
}
