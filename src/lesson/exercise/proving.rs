//! Exercises in building a derivation.

use super::outcome::{Judged, Standing, ask, run};
use super::statement::{Exercise, Kind};
use crate::answer::{Answer, Block, Content, Error, Prose, say};
use crate::proof::prove;
use crate::proof::state::goals::Proof;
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

    /// Judges this exercise's proof after a step, whose answer is given. If it is not enough, the answer says why.
    pub fn judge_proof(&self, proof: &Proof, mut answer: Answer, lesson: &Session) -> Judged {
        let barred = self.bar(proof.sources(), lesson);
        let Some(nodes) = answer.proof().map(|derivation| derivation.nodes(true)) else {
            let Some(refusal) = barred else { return Judged::new(Standing::Begun, answer) };
            answer.blocks.push(Block::Warning(say!("{} `:undo` takes a step back.", refusal)));
            return Judged::new(Standing::Wrong, answer);
        };
        let unused = self.uses.iter().find(|rule| nodes.iter().all(|node| node.rule().name() != *rule));
        let lack: Prose = match (barred, unused) {
            (Some(refusal), _) => say!("That earns no credit: {}", refusal),
            (_, Some(rule)) => say!("The exercise asks for a tree with {} in it.", rule.as_str()),
            _ if proof.used_auto() => "The exercise is to do it without `:auto`.".into(),
            _ => return Judged::right(answer),
        };
        answer.blocks.push(Block::Note(say!("{} `:answer` starts it again.", lack)));
        Judged::new(Standing::Wrong, answer)
    }

    /// Opens the proof, and takes any steps that are given, with `;` between them.
    pub(super) fn prove(&self, goal: &str, steps: &str, lesson: &Session, scope: &Session) -> Judged {
        let mut session = lesson.clone();
        let mut answer = ask(&mut session, prove::prove, goal);
        (session.definitions, session.finished_proof) = (scope.definitions.clone(), None);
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
                    return Judged::new(
                        Standing::Wrong,
                        Answer { error: Some(refused(error.message.clone())), ..taken },
                    );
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
        match session.proof.as_ref().or(session.finished_proof.as_ref()) {
            Some(proof) => Judged { proof: session.proof.clone(), ..self.judge_proof(proof, answer, lesson) },
            None => Judged::new(Standing::Wrong, answer),
        }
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
